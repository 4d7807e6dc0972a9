"""The proof language as a student meets it: the prelude, sections, inferred instances and failures."""

import pytest

from formal.kernel import free_variables
from theories import prelude
from theories.lifetimes.mttf import mttf, mttf_exponential
from theories.prelude import *  # noqa: F403

# ruff: noqa: F405
theory = Theory("A student's first file", uses=imported_theories())
EVENTS = [prob_space(p), is_event(A), is_event(B)]
FAILED = fail_event(p, X, t)
COMPLEMENT = prob(p, compl(p, FAILED)) == 1 - prob(p, FAILED)


def failure(step, goal=TRUE, given=()):
    with pytest.raises(ProofError) as raised:
        step(theory.start(goal, given))
    return raised.value


def unmet(error):
    return [(each.lemma, str(each.hypothesis)) for each in error.unmet]


def test_each_letter_of_the_prelude_has_its_own_name_and_the_documented_sort():
    letters = {name: each for name in prelude.__all__ if isinstance(each := getattr(prelude, name), Term)}
    found = {name: each for name, each in letters.items() if each.head == "var"}
    table = {"a b c d l q r t x y z delta eps": REAL, "i j k n": INT, "p": SPACE, "omega": OUTCOME}
    table |= {"A B C": EVENT, "L M": List(EVENT), "X": Fun(OUTCOME, EXTREAL), "Xs": List(X.sort)}
    expected = {name: sort for names, sort in table.items() for name in names.split()}
    assert {name: each.sort for name, each in found.items()} == expected
    assert len({each.data for each in found.values()}) == len(found)


def test_imported_theories_are_those_of_the_calling_file():
    names = {"imported_theories": imported_theories}
    assert eval("imported_theories()", names) == []
    (used,) = eval("imported_theories()", names | {"lemma": prob_compl, "letter": X})
    assert prob_compl in used.lemmas


def test_a_section_puts_its_hypotheses_first_and_keeps_them_to_itself():
    outer = Theory("Signs").section(x > 0)
    inner = outer.section(y > x)

    @inner.theorem(given=[z > y], shows=z > 0)
    def third_is_positive(proof):
        """The hypotheses add up."""

    @outer.theorem(shows=y > 0)
    def second_is_positive(proof):
        """This lacks the inner hypothesis."""

    assert third_is_positive.theorem.conclusion is Implies([x > 0, y > x, z > y], z > 0)
    with pytest.raises(ProofError, match="counterexample"):
        _ = second_is_positive.theorem


def test_a_section_refuses_a_letter_with_two_sorts():
    with pytest.raises(KernelError, match="x has sort Real in this section"):
        Theory("Sorts").section(variables=[x]).theorem(shows=Var("x", INT) >= 0)


@pytest.mark.parametrize("step", ["use", "by"])
@pytest.mark.parametrize(
    ("lemma", "goal", "given"),
    [
        (prob_mono, prob(p, A & B) <= prob(p, B), EVENTS),
        (length_append, length(append(Xs, Xs)) == length(Xs) + length(Xs), []),
        (length_map, length(list_map(Lambda(A, prob(p, A) + 1), L)) == length(L), []),
    ],
    ids=["plain", "polymorphic", "higher-order"],
)
def test_the_instance_is_inferred_from_the_goal(step, lemma, goal, given):
    proof = theory.start(goal, given) if given else Proof(goal)  # the list lemmas are automatic in a theory
    with pytest.raises(ProofError):
        proof.by()
    getattr(proof, step)(lemma)
    assert proof.qed().conclusion is Implies(given, goal)


def test_the_instance_is_inferred_from_known_facts_unless_a_value_is_given():
    proof = theory.start(TRUE, [exp_dist(p, X, a), z >= 0, y >= 0])
    assert proof.use(reliability_of_exp_dist).conclusion is (Reliability(p, X, y) == exp(-(a * y)))
    assert proof.use(reliability_of_exp_dist, t=z).conclusion is (Reliability(p, X, z) == exp(-(a * z)))
    with pytest.raises(KernelError, match="no variable Z; it has p, A"):
        proof.use(prob_compl, Z=A)
    with pytest.raises(ProofError, match="goes with a lemma"):
        proof.use(prob_compl(A=A), A=B)


@pytest.mark.parametrize("step", ["use", "by"])
def test_a_wrong_guess_gives_no_wrong_theorem(step):
    def attempt(proof):
        getattr(proof, step)(prob_mono)
        proof.qed()

    assert failure(attempt, prob(p, A) <= prob(p, A & B), EVENTS).verdict == "undecided"


def test_only_limits_the_known_facts():
    given = [x > 1, y > 1]
    assert theory.start(TRUE, given).have(x > 0, only=[x > 1]).conclusion is (x > 0)
    error = failure(lambda proof: proof.by(only=[y > 1]), x > 0, given)
    assert [str(each) for each in error.known] == ["y > 1"]
    assert "z > 1 is not among" in str(failure(lambda proof: proof.by(only=[z > 1]), x > 0, given))
    error = failure(lambda proof: proof.use(prob_compl, A=A, only=[prob_space(p)]), TRUE, EVENTS)
    assert unmet(error) == [("prob_compl", "A ∈ events")]


def test_fact_keep_and_forget():
    proof = theory.start(z > 0, [x > 1, y > 1, z > 1])
    assert proof.fact(And(z > 1, x > 1)).conclusion is And(z > 1, x > 1)
    (aside,) = proof.forget(z > 1)
    with pytest.raises(ProofError):
        proof.by()
    proof.keep(y > 1, aside)
    assert list(map(str, free_variables(*[each.conclusion for each in proof.known]))) == ["y", "z"]
    assert proof.qed().conclusion is Implies([x > 1, y > 1, z > 1], z > 0)


STEPS = {
    "by": lambda proof: proof.by(prob_compl),
    "have": lambda proof: proof.have(COMPLEMENT, prob_compl),
    "use": lambda proof: proof.use(prob_compl),
    "calc": lambda proof: proof.calc(COMPLEMENT.args[0]).eq(COMPLEMENT.args[1], prob_compl),
    "rewrite": lambda proof: proof.rewrite(prob_compl),
    "rewrite by an instance": lambda proof: proof.rewrite(prob_compl(A=FAILED)),
    "by_algebra": lambda proof: proof.by_algebra(prob_compl),
}


@pytest.mark.parametrize("step", STEPS.values(), ids=STEPS)
def test_a_failure_names_exactly_the_missing_hypothesis(step):
    error = failure(step, COMPLEMENT, [prob_space(p)])
    assert unmet(error) == [("prob_compl", "{X ≤ t} ∈ events")]
    assert "prob_compl needs {X ≤ t} ∈ events, which is not known" in str(error)
    assert "<code>prob_compl</code> needs {X ≤ t} ∈ events" in error._repr_html_()
    proof = theory.start(COMPLEMENT, [prob_space(p), is_event(FAILED)])
    step(proof)
    assert COMPLEMENT in set(proof.qed().conclusion.args)


def test_a_lemma_that_rewrite_passed_over_is_named_when_the_goal_fails():
    def attempt(proof):
        proof.rewrite(Reliability, CDF, prob_compl)
        proof.by()

    error = failure(attempt, COMPLEMENT.args[0] == Reliability(p, X, t), [prob_space(p)])
    assert unmet(error) == [("prob_compl", "{X ≤ t} ∈ events")]


def test_use_does_not_fall_back_on_an_instance_that_says_nothing():
    error = failure(lambda proof: proof.use(prob_mono), prob(p, A) <= prob(p, B), EVENTS)
    assert unmet(error) == [("prob_mono", "A ⊆ B")]


def test_a_lemma_that_never_applied_is_reported_at_one_instance():
    error = failure(lambda proof: proof.by(exp_of_parts), exp(a * t) == exp(b * t) * exp(c * t) + 1)
    assert len(error.unmet) <= len(exp_of_parts.given)


def test_a_false_goal_names_no_hypothesis():
    assert unmet(failure(lambda proof: proof.by(prob_compl), prob(p, compl(p, A)) == 2, EVENTS)) == []


@pytest.mark.parametrize(
    ("goal", "given", "lemmas"),
    [
        (prob(p, A & B) >= prob(p, A) + prob(p, B) - 1, EVENTS, [prob_union, prob_le_one]),
        (
            prob(p, compl(p, A | B)) == (1 - prob(p, A)) * (1 - prob(p, B)),
            [*EVENTS, indep(p, A, B)],
            [prob_compl, prob_union],
        ),
        (
            Reliability(p, X, x + y) == Reliability(p, X, x) * Reliability(p, X, y),
            [exp_dist(p, X, c), x >= 0, y >= 0],
            [reliability_of_exp_dist, exp_of_sum],
        ),
    ],
    ids=["Bonferroni", "neither fails", "no memory"],
)
def test_first_exercises(goal, given, lemmas):
    proof = theory.start(goal, given)
    proof.by(*lemmas)
    assert proof.qed().conclusion is Implies(given, goal)


def test_mean_life_of_two_exponential_parts_in_series():
    Y = Var("Y", X.sort)
    first = Lambda(omega, ext_min(X(omega), Y(omega)))
    x_fails, y_fails, one_fails = (fail_event(p, each, t) for each in (X, Y, first))
    given = [prob_space(p), random_variable(p, X), random_variable(p, Y), a > 0, b > 0]
    given += [exp_dist(p, X, a), exp_dist(p, Y, b), ForAll(t, indep(p, x_fails, y_fails))]
    goal = mttf(p, first) == Normal(1 / (a + b))
    proof = theory.start(goal, given)
    with proof.claim(one_fails == x_fails | y_fails, fixing=[t]) as either:
        either.by(fail_event)
    with proof.claim(random_variable(p, first)) as block:
        block.rewrite(random_variable, either.qed())
    with proof.claim(exp_dist(p, first, a + b)) as block:
        block.rewrite(exp_dist, CDF, either.qed())
        block.fix(t)
        block.use(prob_union, A=x_fails, B=y_fails)
        block.have(exp(-((a + b) * t)) == exp(-(a * t)) * exp(-(b * t)), exp_of_sum)
        block.have(indep(p, x_fails, y_fails))
        block.by(*[at(block.unfolded(law), t) for law in (exp_dist(p, X, a), exp_dist(p, Y, b))])
    proof.use(mttf_exponential)
    assert proof.qed().conclusion is Implies(given, goal)
