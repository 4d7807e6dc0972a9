"""The probability of any event that is built from independent ones, by cases on one of them at a time.

`apart(p, H, L)` says that H is independent of whatever happens among the independent events L. It holds
of Ω and of ∅. If it holds of H and G for a list that begins with A, then it holds of "H if A happens,
and G if not" for the rest of the list, so a decision diagram can be climbed from its leaves.

Main definition: `apart`. Main result: `apart_branch`, which is Shannon's expansion.
"""

from formal.tactics import TL, And, ForAll, Implies, Proof, Term, Theory, Vars, at, conjunct, cons
from formal.tactics.derived import congruence, evident, reflexive
from theories.claims.solving import conclude
from theories.foundations import event_lists
from theories.foundations.event_lists import L, all_events, inter_list, list_prob
from theories.foundations.independence import S, mutual_indep
from theories.foundations.lists import is_sublist, list_prod
from theories.foundations.probability import (
    EVENT,
    NOTHING,
    A,
    is_event,
    p,
    p_space,
    prob,
    prob_space,
    prob_split,
)

theory = Theory("Branching on independent events", uses=[event_lists.theory])

H, G, C = Vars("H G C", EVENT)


def branch(condition: Term, then: Term, otherwise: Term) -> Term:
    """The event `then` where the condition happens, and `otherwise` elsewhere."""
    return (condition & then) | (otherwise - condition)


def branch_prob(condition: Term, then: Term, otherwise: Term) -> Term:
    return prob(p, condition) * prob(p, then) + (1 - prob(p, condition)) * prob(p, otherwise)


def _multiplies(event: Term, chosen: Term) -> Term:
    meet = inter_list(p, chosen)
    return And(is_event(meet), prob(p, event & meet) == prob(p, event) * list_prod(list_prob(p, chosen)))


apart = theory.definition(
    "apart",
    [p, H, L],
    And(is_event(H), ForAll(S, Implies(is_sublist(S, L), _multiplies(H, S)))),
    "The event multiplies with the events of every sub-list.",
)


def _show_apart(proof: Proof) -> Proof:
    """Unfold the goal, and return the proof for one sub-list S."""
    proof.rewrite(apart)
    _, multiplies = proof.parts()
    multiplies.fix(S)
    multiplies.assume()
    return multiplies


@theory.theorem(given=[apart(p, H, L)], shows=is_event(H), automatic=True, triggers=[apart(p, H, L)])
def is_event_of_apart(proof: Proof) -> None:
    """Only an event is apart from others."""
    proof.by(conjunct(proof.unfolded(apart(p, H, L)), 0))


@theory.theorem(given=[apart(p, H, L), is_sublist(S, L)], shows=_multiplies(H, S))
def multiplies_of_apart(proof: Proof) -> None:
    """The event multiplies with one sub-list."""
    proof.by(at(conjunct(proof.unfolded(apart(p, H, L)), 1), S))


@theory.theorem(
    given=[apart(p, H, cons(A, L)), is_sublist(S, L)],
    shows=And(
        _multiplies(H, S),
        prob(p, H & (A & inter_list(p, S))) == prob(p, H) * (prob(p, A) * list_prod(list_prob(p, S))),
    ),
)
def multiplies_with_head(proof: Proof) -> None:
    """The event multiplies with a sub-list, with and without the first event."""
    proof.by(*[multiplies_of_apart(L=cons(A, L), S=chosen) for chosen in (S, cons(A, S))])


@theory.theorem(given=[all_events(p, L), is_sublist(S, L)], shows=all_events(p, S))
def all_events_of_sublist(proof: Proof) -> None:
    """Events that are chosen from a list of events."""
    _, step = proof.induct(L, A, generalising=[S])
    step.by(at(step.hypothesis, S), at(step.hypothesis, TL(S)), all_events(p, cons(A, TL(S))))


@theory.theorem(given=[prob_space(p), all_events(p, L), mutual_indep(p, L)], shows=apart(p, p_space(p), L))
def apart_space(proof: Proof) -> None:
    """The certain event is apart from any independent events."""
    independent = proof.unfolded(mutual_indep(p, L))
    _show_apart(proof).by(at(independent, S), all_events_of_sublist())


@theory.theorem(given=[prob_space(p), all_events(p, L)], shows=apart(p, NOTHING, L))
def apart_empty(proof: Proof) -> None:
    """The impossible event is apart from any events."""
    _show_apart(proof).by(all_events_of_sublist())


@theory.theorem(given=[apart(p, H, cons(A, L))], shows=apart(p, H, L))
def apart_tail(proof: Proof) -> None:
    """The first event may be forgotten."""
    _show_apart(proof).by(multiplies_of_apart(L=cons(A, L)))


@theory.theorem(
    given=[prob_space(p), is_event(A), is_event(H), is_event(G), is_event(C)],
    shows=prob(p, branch(A, H, G) & C) == prob(p, H & (A & C)) + prob(p, G & C) - prob(p, G & (A & C)),
)
def prob_branch_inter(proof: Proof) -> None:
    """Within A a branch is its first arm, and outside A its second."""
    whole = branch(A, H, G) & C
    facts = [proof.use(prob_split(A=each, B=A)) for each in (whole, G & C)]
    for same in whole & A == H & (A & C), whole - A == (G & C) - A, (G & C) & A == G & (A & C):
        facts.append(congruence(prob(p, same.args[0]), [reflexive(p), evident(same)]))
    proof.by(conclude(proof.goal, facts))


@theory.theorem(
    given=[prob_space(p), is_event(A), apart(p, H, cons(A, L)), apart(p, G, cons(A, L))],
    shows=And(apart(p, branch(A, H, G), L), prob(p, branch(A, H, G)) == branch_prob(A, H, G)),
)
def apart_branch(proof: Proof) -> None:
    """Shannon's expansion: a branch on A has the mean of its arms' probabilities, and is apart from L."""
    meet, product = inter_list(p, S), list_prod(list_prob(p, S))
    expands = And(is_event(meet), prob(p, branch(A, H, G) & meet) == branch_prob(A, H, G) * product)
    with proof.claim(expands, fixing=[S], given=[is_sublist(S, L)]) as within:
        arms = [within.use(multiplies_with_head(H=arm)) for arm in (H, G)]
        within.by(conclude(expands, [*arms, within.use(prob_branch_inter(C=meet))]))
    proof.have(proof.goal.args[1], at(within.qed(), []), depth=0)
    is_apart, _ = proof.parts()
    _show_apart(is_apart).by(at(within.qed(), S), depth=0)
