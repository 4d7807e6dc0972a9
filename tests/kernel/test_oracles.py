"""The three rules that trust a library: the solver, polynomial identity, and ball arithmetic."""

import os
import signal
import threading
from contextlib import suppress
from fractions import Fraction

import mpmath
import pytest
import z3
from hypothesis import given, settings
from hypothesis import strategies as st

from formal import kernel as k
from formal.kernel import EXP, INT, LN, REAL, KernelError, Lambda, Unproved, Var, solver

x, y, z = (Var(name, REAL) for name in "xyz")
n, f = Var("n", INT), Var("f", k.Fun(REAL, REAL))
A, B = Var("A", k.Set(REAL)), Var("B", k.Set(REAL))
L = Var("L", k.List(REAL))
EMPTY_LIST, CONS_CELL = k.constructors(L.sort)
HD, TL = CONS_CELL.selectors
seeded = settings(derandomize=True, max_examples=60, deadline=None, database=None)


@pytest.mark.parametrize(
    "claim",
    [
        x / x == 1,
        x / 0 == 0,
        x / 0 == y / 0,
        (x**2 - 1) / (x - 1) == x + 1,
        (x + 1) ** 2 != x**2 + 2 * x + 1,
        EXP(x) > 0,
        f(x) == f(y),
        A - B == B - A,
        Var("x", INT) == x,
        HD(k.NIL(sort=L.sort)) == 0,
        Lambda(x, x + y) == Lambda(x, x + z),
        Lambda(x, x + 1) == Lambda(x, x + 2),
        Lambda(x, y - x * z) == Lambda(x, z - x * y),
        k.ForAll([x], k.EXISTS(Lambda(y, x < y))) == k.EXISTS(Lambda(y, k.ForAll([x], x < y))),
        k.EXISTS(Lambda(Var("a", k.ALPHA), Var("a", k.ALPHA) != Var("b", k.ALPHA))),
        k.to_term(Fraction(-1, 3)) > 0,
        k.FALSE,
    ],
)
def test_the_solver_proves_no_falsehood(claim, monkeypatch):
    monkeypatch.setattr(solver, "RESOURCE_LIMIT", 100_000)
    with pytest.raises(Unproved):
        k.solve(claim)


@pytest.mark.parametrize(
    "claim",
    [
        k.IMPLIES(x != 0, x / x == 1),
        k.IMPLIES(f == Lambda(x, x * y + z), f(2) == 2 * y + z),
        k.IMPLIES(y == z, Lambda(x, x + y) == Lambda(x, x + z)),
        Lambda(x, x < y) & Lambda(x, x > y) == k.EMPTY(sort=A.sort),
        k.IMPLIES(A == Lambda(x, k.EXISTS(Lambda(y, x == y * y))), ~A(-1)),
        k.OR(EMPTY_LIST.test(L), L == k.CONS(HD(L), TL(L))),
        k.PAIR(x, n) != k.PAIR(x, n + 1),
        k.to_term([[x]]) != [[x], [y]],
        k.to_term(Fraction(-7, 3)) * 3 == -7,
        k.to_term(-2) * n == -n - n,
    ],
)
def test_the_solver_knows_functions_sets_and_datatypes(claim):
    theorem = k.solve(claim)
    assert theorem.conclusion is claim and theorem.rule == "solver"


def test_shared_terms_stay_small_for_the_solver():
    doubled = x
    for _ in range(60):
        doubled = doubled + doubled
    for claim in (doubled == 2**60 * x, k.ForAll([x], doubled == 2**60 * x)):
        assert len(k.Script([claim]).text) < 10_000
        assert k.solve(claim).conclusion is claim


@pytest.mark.parametrize(
    "name", ["E", "I", "lambda", "true", "x) (assert false", "|", "__import__('os')", "", "x_1", "é"]
)
def test_a_name_is_only_a_name(name):
    hostile = Var(name, REAL)
    with pytest.raises(Unproved) as failure:
        k.solve(hostile == x)
    assert failure.value.countermodel[hostile] != failure.value.countermodel[x]
    assert k.ring(hostile * hostile, hostile**2).conclusion is (hostile * hostile == hostile**2)
    with pytest.raises(KernelError):
        k.ring(hostile * hostile, k.to_term(-1, REAL))


def test_running_out_of_budget_neither_proves_nor_refutes(monkeypatch):
    a, b, c = (Var(name, INT) for name in "abc")
    monkeypatch.setattr(solver, "RESOURCE_LIMIT", 10_000)
    with pytest.raises(Unproved, match="budget of 30,000") as failure:
        k.solve(k.IMPLIES(k.And(a > 0, b > 0), a**3 + b**3 != c**3), effort=3)
    assert failure.value.countermodel is None


@pytest.mark.parametrize("effort", [0, 1001, 1.5, "unsat"])
def test_the_budget_is_the_only_option(effort):
    with pytest.raises(KernelError, match="effort"):
        k.solve(x == x, effort=effort)


def test_z3_s_own_terms_and_contexts_are_kept_out():
    outside = z3.Real("x_0")
    z3.Solver().add(outside != outside)
    for attempt in (
        lambda: k.solve(outside == outside),
        lambda: k.solve(k.FALSE, [z3.BoolVal(False)]),
        lambda: x + outside,
    ):
        with pytest.raises(KernelError):
            attempt()


@pytest.mark.parametrize("scale", [-1, 2, Fraction(-2, 3)])
def test_ring_tells_a_denominator_from_its_multiples(scale):
    multiple = scale * x - scale * y
    theorem = k.ring(1 / (x - y), scale / multiple)
    assert theorem.conclusion.args[0] is k.And(x - y != 0, multiple != 0)
    with pytest.raises(KernelError, match="differ"):
        k.ring(1 / (x - y), 1 / multiple)


def test_ring_owes_a_proof_for_each_denominator():
    one = k.to_term(1, REAL)
    assert k.ring(x / x, one).conclusion is k.IMPLIES(x != 0, x / x == 1)
    assert k.ring(0 / x, 0 * one).conclusion.args[0] is (x != 0)
    assert k.ring(1 / (1 / x), x).conclusion.args[0] is k.And(x != 0, 1 / x != 0)
    assert k.ring(x / (y - y) * 0, x * 0).conclusion.args[0] is (y - y != 0)
    assert k.ring(x / (2 * one), x * Fraction(1, 2)).conclusion.head is k.EQ
    two_rates = k.ring((EXP(x) - EXP(y)) / (x - y) * (x - y), EXP(x) - EXP(y))
    assert two_rates.conclusion.args[0] is (x - y != 0) and two_rates.rule == "ring"
    assert k.ring(k.TO_REAL(n * n), k.TO_REAL(n) * n).conclusion.head is k.EQ


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (x, y),
        (x + 1, x),
        (x / y, y / x),
        (-x, x),
        (EXP(x + y), EXP(x) * EXP(y)),
        (f(x), f(y)),
        (A, A),
        (x, n),
        (k.FLOOR(x), k.FLOOR(y)),
    ],
)
def test_ring_refuses_what_is_no_identity(left, right):
    with pytest.raises(KernelError):
        k.ring(left, right)


_OPERATIONS = {
    k.ADD: Fraction.__add__,
    k.SUB: Fraction.__sub__,
    k.MUL: Fraction.__mul__,
    k.DIV: Fraction.__truediv__,
}


def _value(term, point):
    if term.head in ("var", "number"):
        return point.get(term, term.data)
    values = [_value(arg, point) for arg in term.args]
    return -values[0] if term.head is k.NEG else _OPERATIONS[term.head](*values)


_numbers = st.integers(-3, 3).map(lambda value: k.to_term(value, REAL))


def _terms(leaves):
    def grow(inner):
        return st.builds(
            lambda op, a, b: op(a, b), st.sampled_from(list(_OPERATIONS)), inner, inner
        ) | inner.map(k.NEG)

    return st.recursive(leaves, grow, max_leaves=6)


@seeded
@given(_terms(_numbers))
def test_ring_and_enclose_agree_with_exact_arithmetic(term):
    try:
        exact = _value(term, {})
    except ZeroDivisionError:
        with pytest.raises(KernelError):
            k.enclose(term)
        return
    assert k.ring(term, k.to_term(exact)).rule == "ring"
    with pytest.raises(KernelError):
        k.ring(term, k.to_term(exact + 1))
    lower, upper = _bounds(k.enclose(term), term)
    assert lower <= exact <= upper < lower + Fraction(1, 10**30)


@seeded
@given(*[_terms(_numbers | st.sampled_from([x, y]))] * 3)
def test_ring_proves_the_field_laws_and_not_their_near_misses(a, b, c):
    try:
        telling = all(_value(each, {x: Fraction(17, 5), y: Fraction(-23, 7)}) for each in (a, b, c))
    except ZeroDivisionError:
        return
    if telling:
        assert k.ring(a / c + b / a, (a * a + b * c) / (c * a)).rule == "ring"
        with pytest.raises(KernelError):
            k.ring(a / c - b / a, (a * a + b * c) / (c * a))


def _bounds(theorem, term):
    lower, upper = theorem.conclusion.args[0].args[0], theorem.conclusion.args[1].args[1]
    assert theorem.conclusion is k.And(lower <= term, term <= upper) and theorem.rule == "enclose"
    return lower.data, upper.data


@pytest.mark.parametrize(
    ("symbol", "function"),
    [(EXP, mpmath.exp), (LN, mpmath.log), (k.SIN, mpmath.sin), (k.COS, mpmath.cos), (k.ATAN, mpmath.atan)],
)
@pytest.mark.parametrize("bits", [2, 20, 200])
def test_enclosures_hold_the_true_value(symbol, function, bits):
    term = symbol(Fraction(7, 4))
    lower, upper = _bounds(k.enclose(term, bits), term)
    with mpmath.workdps(120):
        assert lower < Fraction(str(function(mpmath.mpf(7) / 4))) < upper
    assert upper - lower < Fraction(64, 2**bits)


def test_enclosures_of_floors_zero_and_tiny_values():
    for term, value in [(k.TO_REAL(k.FLOOR(Fraction(-5, 2))), -3), (LN(1), 0)]:
        assert _bounds(k.enclose(term), term) == (value, value)
    lower, upper = _bounds(k.enclose(EXP(-(10**9))), EXP(-(10**9)))
    assert lower <= 0 < upper < Fraction(1, 10**30_000)
    assert _bounds(k.enclose(EXP(-700)), EXP(-700))[0] > 0


@pytest.mark.parametrize(
    "term", [x, LN(0), LN(-1), 0 * LN(-1), k.DIV(0, 0), 1 / (EXP(1) - EXP(1)), EXP(10**9), k.to_term(1), f(1)]
)
def test_an_open_undefined_or_huge_term_has_no_enclosure(term):
    with pytest.raises(KernelError):
        k.enclose(term)


def test_a_binary_fraction_is_its_own_enclosure_down_to_the_least_that_is_written_out():
    for value in (Fraction(-3, 2), Fraction(3), Fraction(6), Fraction(3 * 2**70), Fraction(1, 2**100_000)):
        assert _bounds(k.enclose(k.to_term(value)), k.to_term(value)) == (value, value)
    lower, upper = _bounds(k.enclose(tiny := k.to_term(Fraction(1, 2**100_001))), tiny)
    assert -lower == upper and 1 <= upper * 2**100_000 < 2


def test_an_enclosure_at_some_values_assumes_them():
    term, two = (x - y) / y, k.to_term(2, REAL)
    for value in (3, 5):
        at = {x: k.to_term(value, REAL), y: two * two}
        theorem = k.enclose(term, 64, at)
        assert _bounds(theorem, term) == (Fraction(value - 4, 4),) * 2
        assert theorem.hypotheses == {x == at[x], y == two * two}
    assert not k.enclose(two, 64, {}).hypotheses


@pytest.mark.parametrize(
    ("term", "at"),
    [
        (x + y, {x: EXP(1)}),
        (x + y, {x: y, y: EXP(1)}),
        (x, {x: x}),
        (x, {x: LN(0)}),
        (k.SIN(1 / x), {x: LN(1)}),
        (x, {x: 1}),
        (x, {x: k.to_term(1)}),
        (EXP(1), {"x": EXP(1)}),
        (k.TO_REAL(k.Var("n", k.INT)), {k.Var("n", k.INT): k.to_term(Fraction(1, 2))}),
        (k.ITE(k.Var("P", k.BOOL), EXP(1), EXP(2)), {k.Var("P", k.BOOL): k.TRUE}),
    ],
)
def test_the_values_of_an_enclosure_are_closed_real_terms_for_all_its_variables(term, at):
    with pytest.raises(KernelError):
        k.enclose(term, 64, at)


@pytest.mark.parametrize("bits", [1, 100_001, 64.0])
def test_the_precision_is_bounded(bits):
    with pytest.raises(KernelError, match="precision"):
        k.enclose(EXP(1), bits)


def test_a_number_of_any_length_reaches_the_solver():
    assert k.solve(EXP(-(10**9)) < Fraction(1, 10**5000), [k.enclose(EXP(-(10**9)))]).rule == "solver"


def test_global_solver_options_do_not_reach_a_proof():
    z3.set_param("smt.arith.solver", 0)  # no arithmetic at all
    assert k.solve(k.IMPLIES(x < y, x < y + 1)).rule == "solver"
    assert z3.get_param("smt.arith.solver") != "0"


def test_each_attempt_has_a_fresh_context_a_resource_limit_and_a_clock(monkeypatch):
    attempts = []
    monkeypatch.setattr(z3.Solver, "set", lambda self, **options: attempts.append((self.ctx, options)))
    monkeypatch.setattr(z3.Solver, "check", lambda self: z3.unknown)
    with pytest.raises(Unproved, match="gave up"):
        k.solve(x == x)
    assert len({id(context) for context, _ in attempts} - {id(z3.main_ctx())}) == 2
    searches = ["mbqi", "arith.nl.nra_check_assignment"]
    fixed = {"timeout": 20_000, "ctrl_c": False, "string_solver": "none"}
    assert [options for _, options in attempts] == [
        {"rlimit": 1_000_000} | fixed | dict.fromkeys(searches, False),
        {"rlimit": 2_000_000} | fixed | dict.fromkeys(searches, True),
    ]


@pytest.mark.slow
def test_ctrl_c_is_not_taken_for_a_solver_that_gave_up():
    a, b, c = (Var(name, INT) for name in "abc")
    claim = k.IMPLIES(k.And(a > 0, b > 0), a**3 + b**3 != c**3)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT]).start()
        for _ in range(3):
            with suppress(Unproved):
                k.solve(claim)
    signal.signal(signal.SIGINT, previous)
