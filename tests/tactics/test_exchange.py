"""Terms go to sympy and z3 and come back with the same value; what has no meaning here is refused."""

from fractions import Fraction
from random import Random

import mpmath
import pytest
import sympy
import z3
from click.testing import CliRunner

import formal
from formal import kernel as k
from formal.cli import main
from formal.tactics import INT, REAL, If, KernelError, ProofError, Theory, Var, Vars, exp, ln, real
from formal.tactics.statements import Definition
from formal.tools.library.index import library
from theories.dynamic_diagrams.operators import R_WSP
from theories.fault_trees.gates import OR_FT_gate
from theories.foundations.probability import prob_union

VARIABLES = Vars("x lambda E", REAL)
MEANING = {
    k.ADD: lambda a, b: a + b, k.SUB: lambda a, b: a - b, k.MUL: lambda a, b: a * b, k.NEG: lambda a: -a,
    k.DIV: lambda a, b: mpmath.mpf(a) / b, k.EXP: mpmath.exp, k.LN: mpmath.log, k.TO_REAL: lambda a: a,
    k.LT: lambda a, b: a < b, k.LE: lambda a, b: a <= b, k.ITE: lambda c, a, b: a if c else b,
    k.NOT: lambda a: not a, k.AND: lambda *a: all(a), k.OR: lambda *a: any(a),
}  # fmt: skip


def value(term, point):
    if term.head == "number":
        return mpmath.mpf(term.data.numerator) / term.data.denominator
    if term.head == "var":
        return point[term.data]
    return MEANING[term.head](*[value(each, point) for each in term.args])


def random_term(random, depth):
    if not depth:
        return random.choice([*VARIABLES, real(Fraction(random.randint(-9, 9), random.choice([1, 3, 10])))])
    a, b = (random_term(random, random.randrange(depth)) for _ in "ab")
    x = random.choice(VARIABLES)
    return random.choice(
        [
            a + b,
            a - b,
            a * b,
            -a,
            a / (1 + b * b),
            exp(a / (1 + a * a)),
            ln(2 + a * a),
            If(x < Fraction(1, 7), a, b),
        ]
    )


@pytest.mark.parametrize("out", [formal.to_sympy, formal.to_z3])
def test_a_round_trip_keeps_the_value(out):
    random = Random(19)
    with mpmath.workdps(40):
        for _ in range(80):
            term = random_term(random, 4)
            back = formal.to_term(out(term))
            for _ in range(3):
                point = {each.data: mpmath.mpf(random.uniform(-2, 2)) for each in VARIABLES}
                assert mpmath.almosteq(value(back, point), value(term, point), 1e-30, 1e-30), term


def test_sympy_itself_agrees_on_the_value():
    random = Random(20)
    for _ in range(30):
        term, point = random_term(random, 3), {each.data: random.uniform(-2, 2) for each in VARIABLES}
        there = sympy.sympify(term).subs({sympy.Symbol(name): each for name, each in point.items()})
        assert float(there) == pytest.approx(float(value(term, point)), abs=1e-12)


@pytest.mark.parametrize("out", [formal.to_sympy, formal.to_z3])
def test_a_sample_of_the_whole_library_goes_out(out):
    for entry in list(library().entries.values())[::11]:
        assert str(out(entry if isinstance(entry, Definition) else entry.statement))


def test_a_definition_serves_in_a_users_solver():
    gate = formal.to_z3(OR_FT_gate)
    events = gate.declaration.domain(0)
    first, second = z3.Consts("A B", gate.declaration.range())
    nil, cons = events.constructor(0), events.constructor(1)
    both = gate.declaration(cons(first, cons(second, nil())))
    for other, answer in ((z3.SetUnion(first, second), z3.unsat), (first, z3.unknown)):
        solver = z3.SimpleSolver()
        solver.set(mbqi=False)
        solver.add(*gate.equations, *gate.beneath, both != other)
        assert solver.check() == answer
    assert str(formal.to_sympy(R_WSP)) == "[Eq(R_WSP(Y, Xa, Xd), R_AND(R_AFTER(Xa, Y), R_AFTER(Y, Xd)))]"


def test_a_theorem_keeps_its_hypotheses():
    x = VARIABLES[0]
    conditional = k.solve(x * x > 1, [k.assume(x > 1)])
    assert str(formal.to_sympy(conditional)) == "Implies(1 < x, 1 < x**2)"
    solver = z3.Solver()
    solver.add(z3.Not(formal.to_z3(conditional)))
    assert solver.check() == z3.unsat
    assert "prob_space(p)" in str(formal.to_z3(prob_union))


def test_a_lemma_that_cannot_be_proved_does_not_leave():
    false = Theory("False").theorem(shows=VARIABLES[0] > 0, name="all_positive")(lambda proof: None)
    with pytest.raises(ProofError):
        formal.to_z3(false)


def test_variables_that_look_alike_stay_apart():
    assert len(formal.to_sympy(Var("n", REAL) - Var("n", INT)).free_symbols) == 2


def test_assumptions_of_symbols_become_hypotheses():
    x, n = sympy.Symbol("x", positive=True), sympy.Symbol("n", integer=True, positive=True)
    lemma = Theory("Signs").theorem(shows=sympy.Ge(x * n, x, evaluate=False), name="grows")(
        lambda proof: None
    )
    assert set(map(str, lemma.given)) == {"x > 0", "n > 0"} and lemma.theorem.conclusion is lemma.statement
    assert Theory("Signs").start(z3.Real("y") + 0.1 > 0, given=[z3.Real("y") >= 0]).qed()


@pytest.mark.parametrize(
    "given, exact", [(0.1, Fraction(1, 10)), (1e-9, Fraction(1, 10**9)), ("0.10000000000000000001", None)]
)
def test_a_float_means_its_decimal(given, exact):
    assert formal.to_term(sympy.Float(given)).data == (exact or Fraction(given))


X = sympy.Symbol("x")


@pytest.mark.parametrize(
    "expression, named",
    [
        (sympy.I * X, "I"),
        (sympy.nan, "nan"),
        (sympy.zoo, "zoo"),
        (sympy.erfi(X), "erfi"),
        (sympy.Function("exp")(X), "exp"),
        (sympy.Piecewise((1, X > 0)), "Piecewise"),
        (sympy.Symbol("n", prime=True) + 1, "prime=True"),
        (sympy.Symbol("n", even=True) + 1, "even=True"),
        (sympy.Symbol("z", imaginary=True) + 1, "imaginary=True"),
        (sympy.Symbol("x", positive=True) + X, "both named x"),
        (z3.Int("i") / 2, "div"),
        (z3.Real("x") ** z3.Real("y"), r"0\*\*0"),
        (z3.BitVec("b", 8) + 1, "BitVec"),
        (z3.Function("f", z3.RealSort(), z3.RealSort())(1), "f has no"),
        (z3.ForAll([z3.Real("x")], z3.Real("x") > 0), "quantifier"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_has_no_faithful_meaning_is_refused_by_name(expression, named):
    with pytest.raises(KernelError, match=named):
        formal.to_term(expression)


def test_a_statement_that_sympy_has_settled_is_refused():
    with pytest.raises(KernelError, match="evaluate=False"):
        Theory("Cancelled").start(sympy.Eq(X / X, 1))


@pytest.mark.parametrize("name", ["OR_FT_gate", "R_WSP", "fta.thm2", "rbd_struct"])
def test_show_prints_a_statement_for_another_tool(name):
    printed = {
        each: CliRunner().invoke(main, ["show", name, "--as", each]).stdout
        for each in ("sympy", "z3", "latex")
    }
    assert "Eq(" in printed["sympy"] and "\\" in printed["latex"]
    assert len(z3.parse_smt2_string(printed["z3"], ctx=z3.Context())) >= 1
