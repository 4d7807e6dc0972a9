"""Claims given as sympy or z3 expressions, or as terms."""

import pickle
from random import Random

import pytest
import sympy
import z3
from sympy import Eq, Rational, exp

import formal
from formal.tactics import REAL, Var, Vars, substitute
from theories.dynamic_diagrams.operators import R_AND, R_OR, X, Y
from theories.fault_trees.gates import OR_FT_gate
from theories.prelude import A, B, indep, is_event, p, prob, prob_space

x, y = sympy.symbols("x y")
a, b = sympy.symbols("a b", positive=True)


def test_a_symbols_assumptions_are_visible_hypotheses():
    verdict = formal.prove(sympy.Le(a / (a + b), 1, evaluate=False))
    assert (
        verdict
        and "a" in verdict.claim.partition("⟹")[0]
        and len(verdict.theorem.conclusion.args[0].args) == 2
    )
    assert formal.prove(x / (x + y) <= 1).status == "refuted"
    n = sympy.Symbol("n", integer=True)
    assert formal.prove(n >= 1, n > 0) and formal.prove(x >= 1, x > 0).status == "refuted"


def test_a_denominator_still_owes_its_condition():
    claim = Eq((x**2 - 1) / (x - 1), x + 1)
    assert (
        formal.prove(claim).needs and formal.prove(claim, x > 1) and formal.prove(sympy.Implies(x > 1, claim))
    )


def test_a_float_means_its_decimal():
    assert formal.prove(Eq(0.1 * x, x / 10, evaluate=False)) and formal.prove(
        z3.Real("x") * 0.1 == z3.Real("x") / 10
    )


@pytest.mark.parametrize(
    "name", ["E", "I", "e", "lambda", "R1", "P", "given", "inf", "x y", "__import__('os')", "1"]
)
def test_any_name_is_only_a_name(name):
    odd = sympy.Symbol(name)
    assert formal.prove(odd**2 + x**2 >= 2 * odd * x)
    claim = odd**2 <= odd + x**2
    assert claim.subs(formal.prove(claim).counterexample) is sympy.false


def test_seeded_claims_agree_with_the_users_own_library():
    random, u, v = Random(19), z3.Real("U"), z3.Int("v")
    for _ in range(12):
        c = [random.randint(-3, 3) for _ in range(4)]
        claim = z3.If(u > c[0], u * u, c[1] - u) + v * v >= c[2] * v + c[3]
        solver, verdict = z3.Solver(), formal.prove(claim)
        solver.add(z3.Not(claim))
        assert verdict.status == ("refuted" if solver.check() == z3.sat else "proved")
        if not verdict:
            assert z3.is_false(z3.simplify(z3.substitute(claim, *verdict.counterexample)))


def test_boolean_symbols_are_events():
    assert formal.prove(sympy.Equivalent(~(x | y), ~x & ~y))
    for claim in (sympy.Equivalent(~(x & y), ~x & ~y), sympy.Equivalent(x, y), x | y, x >> y):
        assert claim.subs(formal.prove(claim).counterexample.values) is sympy.false
    first, second = z3.Bools("a b")
    assert formal.prove(second, [first, z3.Implies(first, second)])


def test_terms_are_claims():
    union = prob(p, OR_FT_gate([A, B])) == 1 - (1 - prob(p, A)) * (1 - prob(p, B))
    assert formal.prove(union, [prob_space(p), is_event(A), indep(p, A, B)])
    assert formal.prove(union).status == "refuted" and formal.prove(R_AND(X, R_OR(X, Y)) == X)
    big, small = Vars("R r", REAL)
    assert formal.prove(big * big >= 0, small > 0)
    values = formal.prove(big > small).counterexample.values
    assert formal.prove(~substitute(big > small, values))


def test_the_functions_of_sympy():
    assert formal.prove(exp(x) >= 1 + x) and formal.prove(sympy.Max(x, y) + sympy.Min(x, y) >= x + y)
    assert formal.prove(sympy.Piecewise((x, x > 0), (-x, True)) >= x * Rational(1, 2), "x > -5")


@pytest.mark.parametrize(
    "claim, assume, cause",
    [
        (x == y, (), "Eq"),
        (Eq(x / x, 1), (), "evaluate=False"),
        (sympy.sin(x) <= 1, (), "sin"),
        (sympy.Function("f")(x) > 0, (), "f has no"),
        (sympy.Symbol("R") > 0, "R > 1", "give both as expressions"),
        (x > 0, sympy.Symbol("x", real=True) > 1, "both named x"),
        (z3.And(z3.Bool("q"), z3.Real("x") > 0), (), "Boolean q"),
        (prob(Var("q", p.sort), A) >= 0, (), "one probability space"),
        (3, (), "not a int"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_cannot_be_said_is_refused(claim, assume, cause):
    with pytest.raises(formal.ClaimError, match=cause):
        formal.prove(claim, assume)


def test_a_verdict_crosses_a_process_boundary():
    for verdict in (formal.prove(x**2 >= 0), formal.prove(x**2 >= x), formal.prove("P(A & B) == P(A)*P(B)")):
        there = pickle.loads(pickle.dumps(verdict))
        assert there.theorem is None and there.status == verdict.to_dict()["status"]
        assert there.counterexample == verdict.counterexample
