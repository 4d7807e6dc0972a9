"""Each step of a structured proof, and what a failed one says."""

import pytest

from formal.tactics import (
    INT,
    REAL,
    And,
    Choose,
    Exists,
    ForAll,
    Fun,
    Implies,
    KernelError,
    Lambda,
    ProofError,
    Set,
    Theory,
    Var,
    Vars,
    approximately,
    exp,
    reverse,
)
from theories.block_diagrams import diagrams
from theories.foundations import exponential
from theories.foundations.exponential import exp_pos
from theories.foundations.independence import independent_events
from theories.foundations.lists import Q, R, append, append_assoc, length, list_prod
from theories.foundations.numbers import partial_sum, power
from theories.foundations.probability import EVENT, p, prob

x, y, z = Vars("x y z", REAL)
i, n = Vars("i n", INT)
A, B = Vars("A B", Set(REAL))
f = Var("f", Fun(REAL, REAL))


@pytest.fixture
def theory():
    return Theory("Scratch", uses=[exponential.theory])


def closes(proof, statement):
    theorem = proof.qed()
    return theorem.conclusion is statement and not theorem.hypotheses


def test_induction_on_the_naturals(theory):
    claim = 2 * partial_sum(Lambda(i, i + 0 * x), n) == n * (n - 1)
    proof = theory.start(claim, [n >= 0])
    proof.by_induction(n)
    assert closes(proof, Implies(n >= 0, claim))


def test_induction_needs_a_natural_number(theory):
    with pytest.raises(ProofError, match="n ≥ 0"):
        theory.start(power(1, n) == 1).by_induction(n)


def test_a_lemma_is_instantiated_on_the_goal_s_terms(theory):
    claim = exp(x * y) + exp(exp(z)) > 0
    proof = theory.start(claim)
    proof.by(exp_pos)
    assert closes(proof, claim)


def test_witnesses_and_names(theory):
    given, claim = Exists(x, f(x) > 1), Exists(y, f(y - 1) > 0)
    proof = theory.start(claim, [given])
    proof.obtain(x, f(x) > 1)
    proof.let(z, x + 1)
    proof.witness(z)
    assert closes(proof, Implies(given, claim))


def test_a_variable_in_use_cannot_name_a_witness(theory):
    with pytest.raises(ProofError, match="x is in use"):
        theory.start(x > 5, [x > 0]).obtain(x, x > 5)


def test_choice(theory):
    root = Choose(y, y * y == 4)
    proof = theory.start(root * root == 4)
    proof.choice(root, 2)
    assert closes(proof, root * root == 4)


def test_cases_must_cover_everything(theory):
    assert len(theory.start(x * x >= 0).cases(x < 0, x == 0, x > 0)) == 3
    with pytest.raises(ProofError):
        theory.start(x != 0).cases(x < 0, x > 0)


def test_sets_blocks_and_contradiction(theory):
    claim = And(A - (A - B) == A & B, x * x != -1)
    proof = theory.start(claim)
    sets, square = proof.parts()
    sets.ext(y)
    with square.claim(z * z >= 0, fixing=[z]) as block:
        block.suffices(z**2 >= 0)
    square.contradiction()
    assert closes(proof, claim)


def test_a_calculation_checks_every_link(theory):
    proof = theory.start((x + y) ** 2 >= 4 * x * y)
    chain = proof.calc((x + y) ** 2).algebra((x - y) ** 2 + 4 * x * y)
    with pytest.raises(ProofError):
        chain.lt(4 * x * y)
    chain.ge(4 * x * y)
    assert closes(proof, (x + y) ** 2 >= 4 * x * y)


def test_algebra_asks_for_non_zero_denominators(theory):
    claim = (x**2 - 1) / (x - 1) == x + 1
    with pytest.raises(ProofError, match="x − 1 ≠ 0"):
        theory.start(claim).by_algebra()
    proof = theory.start(claim, [x > 1])
    proof.by_algebra()
    assert closes(proof, Implies(x > 1, claim))


def test_rewriting_under_binders_backwards_and_along_long_lists(theory):
    proof = theory.start(x == x)
    assert proof.evaluate(Lambda(y, list_prod([y]))).conclusion.args[1] is Lambda(y, y * 1)
    assert proof.evaluate(power(x, 2)).conclusion.args[1] is x * (x * 1)
    turned = reverse(append_assoc(L=Q, M=R, N=Q))
    assert proof.equation(append(Q, append(R, Q)), turned).conclusion.args[1] is append(append(Q, R), Q)
    assert (
        proof.evaluate(append([x] * 1500, [y])).conclusion.args[1]
        is proof.evaluate(append([x], [x] * 1499 + [y])).conclusion.args[1]
    )
    assert proof.evaluate(length([x, y, z])).conclusion.args[1].data == 3


def test_numerics_get_the_last_digit_right(theory):
    proof = theory.start(approximately(exp(1), "2.718281828459045"))
    proof.by_numerics()
    assert "enclose" in proof.qed().rests_on("rule")
    with pytest.raises(ProofError, match=r"2\.718281828459045"):
        theory.start(approximately(exp(1), "2.718281828459046")).by_numerics()


def test_a_false_goal_comes_with_a_counterexample_and_its_line(theory):
    @theory.theorem(given=[x >= 1], shows=x < x**2)
    def too_bold(proof):
        proof.by()

    with pytest.raises(ProofError) as failure:
        too_bold.theorem  # noqa: B018
    assert (failure.value.verdict, failure.value.counterexample) == ("false", {"x": "1"})
    assert "goal   x < x²" in str(failure.value) and "test_proof.py:" in failure.value.place


@pytest.mark.parametrize(
    "claim", [exp(x) > 0, length(append(Q, R)) == length(append(R, Q)), power(1, n * n) == 1]
)
def test_a_true_goal_is_never_called_false(claim):
    with pytest.raises(ProofError) as failure:
        Theory("No lemmas").start(claim).by()
    assert failure.value.verdict == "undecided"


def test_a_lemma_that_did_not_apply_is_named(theory):
    with pytest.raises(ProofError, match="nothing matched exp_pos"):
        theory.start(f(x) > 0).by(exp_pos)


def test_a_script_cannot_pass_off_another_theorem(theory):
    @theory.theorem(shows=x > 0)
    def swapped(proof):
        proof.goal = x == x

    @theory.theorem(shows=x > 0)
    def assumed(proof):
        from formal.kernel import assume

        proof.know(assume(x > 0))

    @theory.theorem(shows=ForAll(x, x > 0))
    def circular(proof):
        proof.by(circular())

    for lemma, cause in [(swapped, "something else"), (assumed, "something else"), (circular, "itself")]:
        with pytest.raises(KernelError, match=cause):
            lemma.theorem  # noqa: B018


def test_runaway_matching_ends_in_an_answer():
    first, second = Vars("A B", EVENT)
    d = diagrams.parallel([diagrams.atomic(first), diagrams.atomic(second)])
    proof = diagrams.theory.start(prob(p, first) == 2, independent_events(diagrams.rbd_blocks(d)))
    with pytest.raises(ProofError):
        proof.by(diagrams.prob_rbd_struct_of_indep(d=d))
