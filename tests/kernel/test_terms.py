"""Terms are well sorted, exact, shared, and cannot capture."""

import weakref
from fractions import Fraction
from uuid import uuid4

import pytest

from formal import kernel as k
from formal.kernel import BOOL, INT, REAL, KernelError, Lambda, Var, terms

x, y, z = (Var(name, REAL) for name in "xyz")
n, P = Var("n", INT), Var("P", BOOL)
f, A = Var("f", k.Fun(REAL, REAL)), Var("A", k.Set(REAL))


@pytest.mark.parametrize("value", [0.1, 1e-9, 0.5, float("nan"), True, "1", None])
def test_only_exact_numbers_are_terms(value):
    with pytest.raises(KernelError, match="exact"):
        x + value
    with pytest.raises(KernelError, match="exact"):
        n < value  # noqa: B015


def test_an_integer_is_compared_with_a_fraction_as_a_real():
    claim = n < Fraction(1, 2)
    assert claim.args[0].head is k.TO_REAL
    assert k.solve(k.IMPLIES(claim, n <= 0)).hypotheses == frozenset()
    assert k.solve(k.to_term(Fraction(1, 3)) * 3 == 1)
    assert k.solve(k.DIV(1, 2) == Fraction(1, 2))


@pytest.mark.parametrize(
    "use", [bool, lambda t: t and t, lambda t: not t, lambda t: t in [P], lambda _: 0 < x < 1]
)
def test_a_formula_has_no_truth_value(use):
    with pytest.raises(KernelError, match="truth value"):
        use(x == y)


@pytest.mark.parametrize("rule", [k.solve, k.assume, lambda claim: k.axiom("a_bool", claim)])
@pytest.mark.parametrize("claim", [True, False, x, 1])
def test_only_a_formula_is_a_goal_or_hypothesis(rule, claim):
    with pytest.raises(KernelError):
        rule(claim)


@pytest.mark.parametrize(
    "build",
    [
        lambda: P + P,
        lambda: -A,
        lambda: P < P,
        lambda: x & y,
        lambda: x == P,
        lambda: f(P),
        lambda: x(y),
        lambda: k.NOT(P, P),
        lambda: k.AND(),
        lambda: k.AND(P, x),
        lambda: k.NIL(),
        lambda: k.NIL(sort=REAL),
        lambda: k.to_term([]),
        lambda: k.to_term([x, P]),
        lambda: k.to_term(x, INT),
        lambda: k.to_term(Fraction(1), INT),
        lambda: k.ADD(x, y, sort=INT),
        lambda: x**-1,
        lambda: x**1001,
        lambda: x ** Fraction(1, 2),
        lambda: k.And(x),
        lambda: Lambda(x + 1, x),
        lambda: Var(1, REAL),
        lambda: Var("x", "Real"),
        lambda: k.Fun(REAL, "Real"),
        lambda: k.substitute(x, {x: n}),
        lambda: k.substitute(x + 1, {x + 1: y}),
        lambda: k.substitute(x, {}, {REAL: INT}),
        lambda: k.substitute(x, {}, {k.List(k.ALPHA): INT}),
        lambda: k.substitute(x, {}, {k.ALPHA: "Int"}),
        lambda: k.new_sort("Real"),
        lambda: k.new_sort("List"),
        lambda: k.new_sort("'a"),
        lambda: k.declare("no_sorts"),
        lambda: k.declare("bad_sort", "Real"),
        lambda: k.declare("two words", REAL),
        lambda: k.declare("cons", REAL),
    ],
)
def test_ill_formed_terms_are_refused(build):
    with pytest.raises(KernelError):
        build()


def test_operators_mean_what_they_show():
    two, three = k.to_term(2), k.to_term(3)
    B = Var("B", A.sort)
    for claim in [
        two < 3, three > 2, two <= 2, two >= 2, three >= 2, two != 3, two + 3 == 5, 1 + two == 3,
        two - 3 == -1, 3 - two == 1, two * 3 == 6, 3 * two == 6, three / 2 * 2 == 3, 3 / two * 2 == 3,
        -two == -2, two**3 == 8,
        ~(two > 2), ~(two < 2), P | ~P, ~(P & ~P), A & B <= A, A | B >= A, (A - B)(x) == (A(x) & ~B(x)),
        (A | B)(x) == (A(x) | B(x)), (A & B)(x) == (A(x) & B(x)), ~k.EMPTY(sort=A.sort)(x), k.And(),
        k.FLOOR(Fraction(-1, 2)) == -1, k.ITE(k.FALSE, 1, 2) == 2,
    ]:  # fmt: skip
        assert k.solve(claim).conclusion is claim


def test_zero_to_the_zero_is_one():
    assert x**0 is k.to_term(1, REAL)
    assert k.to_term(0) ** 0 is k.to_term(1)


def test_terms_are_the_same_up_to_renaming_beta_and_eta():
    assert Lambda(x, x + z) is Lambda(y, y + z)
    assert Lambda(x, x + z)(y) is y + z
    assert Lambda(x, f(x)) is f
    assert Lambda(x, Lambda(y, x - y))(y, x) is y - x
    g = Var("g", k.Fun(REAL, f.sort))
    assert Lambda(x, Lambda(y, g(x, y))) is g
    assert Lambda(x, g(x, x))(y) is g(y, y)
    assert Lambda(x, Lambda(y, f(x)))(y, z) is f(y)
    assert Lambda(x, Lambda(y, g(y, x)))(x, y) is g(y, x)


def test_substitution_does_not_capture():
    above = k.EXISTS(Lambda(y, x < y))
    assert k.substitute(above, {x: y}) is k.EXISTS(Lambda(z, y < z))
    assert k.substitute(x - y, {x: y, y: x}) is y - x
    nested = Lambda(x, f(x + 1) + Lambda(y, f(x * y))(2))
    assert k.substitute(nested, {f: Lambda(z, z - x)})(y) is (y + 1 - x) + (y * 2 - x)
    h = Var("h", k.Set(REAL))
    deep = k.substitute(k.ForAll([x], h(x + 1)), {h: Lambda(z, k.ForAll([y], z < y))})
    assert deep is k.ForAll([x, y], x + 1 < y)


def test_the_inside_of_a_binder_enters_no_rule():
    inside = Lambda(x, x > 0).args[0]
    for use in (k.assume, k.solve, lambda t: Lambda(n, t), lambda t: k.substitute(P, {P: t})):
        with pytest.raises(KernelError, match="inside of a binder"):
            use(inside)


def test_sorts_are_instantiated_everywhere():
    a = Var("a", k.ALPHA)
    general = k.ForAll([a], k.to_term([a]) != [])
    assert k.substitute(general, {}, {k.ALPHA: REAL}) is k.ForAll([x], k.to_term([x]) != [])
    assert k.substitute(a == a, {a: n}, {k.ALPHA: INT}) is (n == n)


def test_a_list_takes_the_widest_sort_of_its_items():
    assert k.to_term([1, n, x]).sort is k.List(REAL)
    assert k.to_term([1, Fraction(1, 2)]).sort is k.List(REAL)
    assert k.to_term([1, 2]) is k.CONS(1, k.CONS(2, []))


def test_very_deep_terms_need_no_recursion():
    total = x
    for _ in range(20_000):
        total = total + y
    assert list(k.free_variables(k.substitute(total, {y: z}))) == [x, z]
    assert len(list(k.subterms(total))) == 20_002


def test_a_reduction_under_a_binder_keeps_the_outer_variable():
    sort = k.SortVar(uuid4().hex)  # so that none of these terms exists yet
    a, b, c = (Var(name, sort) for name in "abc")
    g, h = (Var(name, k.Fun(sort, k.Fun(sort, sort))) for name in "gh")
    apply_to = Var("F", k.Fun(k.Fun(sort, sort), sort))
    one = Var("one", k.Fun(sort, sort))
    beta = k.substitute(Lambda(a, apply_to(Lambda(b, g(b, a)))), {apply_to: Lambda(one, one(c))})
    assert beta is g(c) and not beta.loose
    eta = k.substitute(Lambda(a, Lambda(b, h(b, a))), {h: Lambda(a, Lambda(b, g(b, a)))})
    assert eta is g
    inner = Lambda(a, Lambda(b, g(b, a))).args[0]
    assert (inner.loose, inner.args[0].loose) == (1, 3)


def test_an_application_that_was_well_sorted_vouches_for_no_other():
    same = k.declare(f"same_{uuid4().hex}", k.ALPHA, k.ALPHA, k.ALPHA)
    for _ in range(2):
        assert [same(*args).sort for args in [(x, y), (n, n), (n, x), (P, P)]] == [REAL, INT, REAL, BOOL]
        assert same(n, x).args[0].head is k.TO_REAL and same(n, n, sort=REAL).args[1].head is k.TO_REAL
        assert same(x, y).args[1] is y and same(x, y).head is same
        for args, sort in [((x, P), None), ((x,), None), ((x, y, z), None), ((x, y), INT), ((x, 0.5), None)]:
            with pytest.raises(KernelError):
                same(*args, sort=sort)


def test_a_substitution_is_simultaneous_and_leaves_the_callers_values_alone():
    values = {x: y + 1, y: x}
    assert k.substitute(x * y + z, values) is (y + 1) * x + z
    assert len(values) == 2


def test_subterms_come_once_each_and_arguments_first():
    found = k.subterms((x + y) * (x + y) - z, z, -x)
    expected = [x, y, x + y, (x + y) * (x + y), z, (x + y) * (x + y) - z, -x]
    assert list(map(id, found)) == list(map(id, expected))
    assert list(k.subterms()) == []


def test_a_term_is_shared_while_it_lives_and_then_forgotten():
    name = uuid4().hex
    key, variable = ("var", name, REAL), Var(name, REAL)
    assert terms._TERMS[key]() is variable is Var(name, REAL)
    del variable
    assert key not in terms._TERMS


def test_a_term_made_again_as_its_twin_dies_stays_shared():
    name, made = uuid4().hex, []
    variable = Var(name, REAL)
    watch = weakref.ref(variable, lambda _: made.append(Var(name, REAL)))  # runs before the kernel's own
    del variable
    assert watch() is None and made[0] is Var(name, REAL)


def test_numbers_are_one_term_only_if_they_are_equal():
    values = [Fraction(a, b) for a in (-2, -1, 1, 2, 2**61) for b in (1, 2, 3)]
    made = [k.to_term(each) for each in values]
    assert [each.data for each in made] == values and len(set(made)) == len(set(values))


def test_what_is_put_in_is_not_replaced_again_in_a_later_hypothesis():
    both = k.discharge(P, k.modus_ponens(k.assume(k.IMPLIES(x < y, y < z)), k.assume(x < y)))
    found = k.instantiate(both, {x: y, y: x + y})
    assert found.conclusion is k.IMPLIES(P, x + y < z)
    assert found.hypotheses == {k.IMPLIES(y < x + y, x + y < z), y < x + y}
