"""Inclusion-exclusion, and the bounds that come of cutting it short. No independence is assumed.

Main results: `inclusion_exclusion`, `union_bound`, `bonferroni_lower_bound`.
Reference: W. Ahmed and O. Hasan, "Towards Formal Fault Tree Analysis using Theorem Proving", 2015.
"""

from theories.prelude import *
from theories.fault_trees import gates
from theories.fault_trees.gates import OR_FT_gate
from theories.foundations.event_lists import EVENTS
from theories.foundations.independence import S

theory = Theory("Inclusion-exclusion and bounds", uses=[gates.theory])

LL = Var("LL", List(EVENTS))
space = theory.section(prob_space(p))
event_list = space.section(all_events(p, L))

pair_sum = theory.recursive(
    "pair_sum",
    [SPACE, EVENTS, REAL],
    lambda pairs: [
        pairs(p, []) == 0,
        pairs(p, cons(A, L)) == sum_over(Lambda(B, prob(p, A & B)), L) + pairs(p, L),
    ],
    "The sum of P(A ∩ B) over all pairs of positions in the list.",
)


def signed_sum(sublists: Term, within: Term | None = None) -> Term:
    """The sum of (−1)^(|S| + 1)·P(⋂S) over the sub-lists S, each cut down to `within` if that is given."""
    event = inter_list(p, S) if within is None else within & inter_list(p, S)
    return sum_over(Lambda(S, power(-1, length(S) + 1) * prob(p, event)), sublists)


@theory.theorem(shows=signed_sum(list_map(Lambda(S, cons(A, S)), LL), C) == -signed_sum(LL, C & A))
def signed_sum_cons(proof: Proof) -> None:
    """One more event in every sub-list turns the sign, and narrows the context."""
    _, step = proof.induct(LL, L)
    step.have(power(-1, length(cons(A, L)) + 1) == -power(-1, length(L) + 1))
    step.have(C & inter_list(p, cons(A, L)) == (C & A) & inter_list(p, L))


@theory.theorem(
    given=[C <= p_space(p)],
    shows=signed_sum(nonempty_sublists(cons(A, L)), C)
    == prob(p, C & A) + signed_sum(nonempty_sublists(L), C) - signed_sum(nonempty_sublists(L), C & A),
)
def signed_sum_nonempty_cons(proof: Proof) -> None:
    """A non-empty sub-list is the first event alone, or has others without it, or has others with it."""
    proof.have(C & (A & p_space(p)) == C & A)
    proof.rewrite(nonempty_sublists, sum_over, sum_over_append, signed_sum_cons)
    proof.have(power(-1, length([A]) + 1) == 1, power(-1, 2), alone=True)


@space.theorem(
    given=[is_event(C), all_events(p, L)],
    shows=prob(p, C & union_list(L)) == signed_sum(nonempty_sublists(L), C),
)
def inclusion_exclusion_within(proof: Proof) -> None:
    """Inclusion-exclusion within any event C, which is the form that induction can carry."""
    _, step = proof.induct(L, A, generalising=[C])
    rest = union_list(L)
    without, with_first = step.use(at(step.hypothesis, C)), step.use(at(step.hypothesis, C & A))
    union = step.use(prob_union(A=C & A, B=C & rest))
    split = step.derive(
        prob(p, C & (A | rest)) == prob(p, C & A) + prob(p, C & rest) - prob(p, (C & A) & rest),
        union,
        alone=True,
    )
    step.rewrite(split, without, with_first, union_list, signed_sum_nonempty_cons)


@event_list.theorem(shows=prob(p, union_list(L)) == signed_sum(nonempty_sublists(L)), paper="fta.thm3")
def inclusion_exclusion(proof: Proof) -> None:
    """The probability of a union is the signed sum over all the non-empty sub-lists."""
    with proof.claim(signed_sum(LL, p_space(p)) == signed_sum(LL), fixing=[LL]) as whole_space:
        whole_space.by_induction(LL)
    proof.by(inclusion_exclusion_within)


@event_list.theorem(shows=prob(p, OR_FT_gate(L)) <= list_sum(list_prob(p, L)))
def union_bound(proof: Proof) -> None:
    """The rare-event approximation never falls below the true probability."""
    proof.by_induction(L, prob_union)


@space.theorem(
    given=[is_event(C), all_events(p, L)],
    shows=prob(p, C & union_list(L)) <= sum_over(Lambda(B, prob(p, C & B)), L),
)
def union_bound_within(proof: Proof) -> None:
    """The union bound within an event C."""
    _, step = proof.induct(L, A)
    step.by(prob_union(A=C & A, B=C & union_list(L)))


@event_list.theorem(shows=list_sum(list_prob(p, L)) - pair_sum(p, L) <= prob(p, OR_FT_gate(L)))
def bonferroni_lower_bound(proof: Proof) -> None:
    """The first two orders of inclusion-exclusion never exceed the true probability."""
    proof.by_induction(L, prob_union, union_bound_within)
