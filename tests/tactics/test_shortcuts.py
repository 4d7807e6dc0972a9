"""Steps that spare the solver a call prove the same things, and nothing more."""

import pytest

from formal import kernel as k
from formal.tactics import ProofError, Theory, Vars, cons, derived
from theories.foundations import event_lists
from theories.foundations.event_lists import L, all_events
from theories.foundations.probability import A, B, inter_is_event, is_event, p, prob_space, union_is_event


@pytest.fixture
def solver_calls(monkeypatch):
    calls, solve = [], k.solve
    monkeypatch.setattr(k, "solve", lambda goal, *rest: calls.append(goal) or solve(goal, *rest))
    return calls


def test_a_side_condition_needs_no_solver(solver_calls):
    given, goal = [prob_space(p), is_event(B), all_events(p, cons(A, L))], all_events(p, cons(A & (A | B), L))
    for _ in range(2):  # the first time, the lemmas themselves may have to be proved
        solver_calls.clear()
        proof = event_lists.theory.start(goal, given)
        assert proof.qed().conclusion is k.IMPLIES(k.And(*given), goal)
    assert solver_calls == []


def test_the_lemmas_behind_a_side_condition_are_credited():
    theory = Theory("Side conditions", uses=[event_lists.theory])

    @theory.theorem(given=[prob_space(p), is_event(A), is_event(B)], shows=is_event(A & (A | B)))
    def nested(proof):
        proof.by()

    assert nested.theorem and set(nested.record.uses) == {inter_is_event, union_is_event}


@pytest.mark.parametrize("given", [[prob_space(p), is_event(A)], [is_event(A), is_event(B)]])
def test_a_side_condition_that_lacks_a_premise_fails(given):
    with pytest.raises(ProofError):
        event_lists.theory.start(is_event(A & B), given).qed()


def test_claims_that_go_together_share_a_call(solver_calls):
    (x,) = Vars("x_together", k.REAL)
    claims = [x + i > x for i in range(1, 8)]
    derived.split(k.assume(claims[0] & claims[1]))
    solver_calls.clear()
    derived.together(*claims)
    assert all(derived.evident(each).conclusion is each for each in claims)
    assert len(solver_calls) == 1


def test_a_false_claim_gains_nothing_by_its_company():
    (x,) = Vars("x_in_company", k.REAL)
    derived.together(x <= x, x < x)
    with pytest.raises(k.Unproved):
        derived.evident(x < x)


@pytest.mark.parametrize("size", [2, 3, 6, 7, 33, 70])
def test_a_conjunction_of_any_size_comes_apart(size):
    parts = Vars(" ".join(f"part{i}" for i in range(size)), k.BOOL)
    whole = derived.conjoin(*map(k.assume, parts))
    assert all(each.conclusion is part for each, part in zip(derived.split(whole), parts, strict=True))
