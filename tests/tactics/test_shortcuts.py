"""Steps that need no call of the solver, and facts that are set aside before an induction."""

import pytest

from formal import kernel as k
from formal.tactics import INT, REAL, Exists, ForAll, Fun, Implies, Proof, ProofError, Var, Vars, at, derived
from formal.tactics.instances import Instances
from formal.tactics.rules import rule_of

x, y, z = Vars("x y z", REAL)
n, i = Vars("n i", INT)
f, g = Vars("f g", Fun(REAL, REAL))
s = Var("s", Fun(INT, REAL))
RISES = ForAll(i, s(i) <= s(i + 1))


def solver_steps(theorem):
    """The conclusions of the solver's steps that had premises: a schema has none."""
    own = [theorem.conclusion] if theorem.rule == "solver" and theorem.premises else []
    return own + [each for premise in theorem.premises for each in solver_steps(premise)]


def supposing(given, goal):
    proof = Proof(Implies(given, goal))
    proof.assume()
    return proof


@pytest.mark.parametrize(
    ("given", "goal"),
    [
        ([x > 0, Implies(x > 0, Exists(y, f(y) > x))], Exists(y, f(y) > x)),
        ([x > 0, ForAll(y, Implies(y > 0, (f(y) > y) & (g(y) > y)))], g(x) > x),
        ([x > 0], (f(x) > y) | ~(f(x) > y)),
        ([x > 0], (f(x) <= f(x)) & (n == n)),
    ],
)
def test_a_goal_that_a_known_fact_concludes_needs_no_solver(given, goal):
    theorem = supposing(given, goal).qed()
    assert theorem.conclusion is Implies(given, goal) and not theorem.hypotheses
    assert not solver_steps(theorem)


@pytest.mark.parametrize(
    ("given", "goal"),
    [
        ([x < 0, ForAll(y, Implies(y > 0, f(y) > y))], f(x) > x),
        ([Implies(x > 0, y > 0), Implies(y > 0, x > 0)], x > 0),
        ([x > 0], (y > 0) | ~(z > 0)),
        ([x > 0], y < y),
    ],
)
def test_chaining_shows_nothing_that_does_not_follow(given, goal):
    with pytest.raises(ProofError):
        supposing(given, goal).qed()


def test_a_congruence_rests_on_its_equations_alone():
    equations = [k.assume((x > 0) == (y > 0)), k.assume(x == y), derived.reflexive(z)]
    theorem = derived.congruence(k.ITE(x > 0, x, z), equations)
    assert theorem.conclusion is (k.ITE(x > 0, x, z) == k.ITE(y > 0, y, z))
    assert theorem.hypotheses == {(x > 0) == (y > 0), x == y}


def test_a_term_is_matched_again_once_an_equation_makes_it_fit():
    instances = Instances([rule_of(k.assume(ForAll(y, f(g(y)) == y)))])
    instances.add_terms(f(x))
    instances.grow([], 1)
    assert not instances.theorems
    instances.add_fact(k.assume(x == g(z)))
    instances.grow([], 1)
    assert (f(g(z)) == z) in instances.theorems


def test_a_forgotten_assumption_serves_in_an_induction():
    proof = supposing([RISES, n >= 0], s(0) <= s(n))
    (rises,) = proof.forget(RISES)
    _, step = proof.induct(n)
    step.by(at(rises, n))
    assert not proof.qed().hypotheses


def test_a_forgotten_assumption_on_the_variable_is_named():
    proof = supposing([s(n + 1) > 0, s(0) > 0, n >= 0], s(n) > 0)
    (next_term,) = proof.forget(s(n + 1) > 0)
    _, step = proof.induct(n)
    step.by(next_term)
    with pytest.raises(ProofError, match=r"any n, but .* assumption s\(n \+ 1\) > 0"):
        proof.qed()


def test_an_induction_says_that_it_needs_a_natural_number():
    proof = supposing([RISES, n >= 0], s(0) <= s(n))
    proof.forget(n >= 0)
    with pytest.raises(ProofError, match="induction on n needs n ≥ 0"):
        proof.induct(n)


@pytest.mark.parametrize(
    "conditions",
    [
        [x * y == z],
        [x + 1 == y, x * y == z],
        [z * 1 == x * y, x * y == z],  # the name is in an earlier condition
        [x * y == z, x * y == z],
        [z + z - x * y == z],
        [x * y == z, x > 0],
    ],
)
def test_a_schema_whose_conditions_name_terms(conditions):
    claim = derived.chain(*conditions, 2 * z == x * y + y * x)
    theorem = derived.evident(claim)
    assert theorem.conclusion is claim and not theorem.hypotheses
    with pytest.raises(k.Unproved):
        derived.evident(derived.chain(*conditions, z == x * y + 1))
