"""Mutual independence of a list of named things: failure times, events, or whole histories.

Each thing is given by the family of events that it generates. `independent(p, [a, b, c])` says that all
that a decides is independent of all that b and c decide together, and so on down the list. It is the one
line of independence in a theorem about a model. `indep_vars_iff_independent` shows that it is the
textbook's notion.

Main definitions: `indep_families`, `independent`.
Main results: `picks_cons`, `mutual_indep_of_picks`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, section 4.
"""

from theories.prelude import *
from theories.foundations.event_lists import EVENTS
from theories.independence import sigma_algebras
from theories.independence.sigma_algebras import FAMILY, G, H, decided, inter_mem_sigma, just, mem_time_events
from theories.independence.sigma_algebras import sigma, sigma_closed, sigma_mono, sigma_subset_events
from theories.independence.sigma_algebras import subset_sigma, time_events

theory = Theory("Independence of named things", uses=[sigma_algebras.theory])

G2, H2 = Vars("G2 H2", FAMILY)
Gs, Hs = Vars("Gs Hs", List(FAMILY))
N, history = Var("N", EVENTS), Var("history", Fun(REAL, EVENT))

indep_families = theory.definition(
    "indep_families",
    [p, G, H],
    ForAll([A, B], Implies([member(A, G), member(B, H)], indep(p, A, B))),
    "Each event of one family is independent of each event of the other.",
)


def separate(first: Term, second: Term) -> Term:
    """The σ-algebras that two families generate are independent."""
    return indep_families(p, sigma(p, first), sigma(p, second))


pooled = theory.recursive(
    "pooled",
    [Gs.sort, FAMILY],
    lambda pool: [pool([]) == empty(EVENT), pool(cons(G, Gs)) == G | pool(Gs)],
    "The events of all the families together.",
)
independent = theory.recursive(
    "independent",
    [SPACE, Gs.sort, BOOL],
    lambda each: [
        each(p, []) == TRUE,
        each(p, cons(G, Gs)) == And(G <= events(p), separate(G, pooled(Gs)), each(p, Gs)),
    ],
    "The families consist of events, and their σ-algebras are mutually independent.",
)
history_events = theory.definition(
    "history_events",
    [history],
    Lambda(A, Exists(t, A == history(t))),
    "The events of a part that has one for each time. The family is written as the part itself.",
    notation="{0}",
)
picks = theory.recursive(
    "picks",
    [SPACE, EVENTS, Gs.sort, BOOL],
    lambda picks: [
        picks(p, [], Gs) == TRUE,
        picks(p, cons(A, L), Gs) == And(Gs != [], decided(A, HD(Gs)), picks(p, L, TL(Gs))),
    ],
    "Each event is decided by the family in the same position.",
)


@theory.theorem(given=[indep_families(p, G, H), member(A, G), member(B, H)], shows=indep(p, A, B))
def indep_of_indep_families(proof: Proof) -> None:
    """One event from each of two independent families."""
    proof.use(at(proof.unfolded(indep_families(p, G, H)), A, B))


@theory.theorem(given=[indep_families(p, G, H)], shows=indep_families(p, H, G))
def indep_families_symm(proof: Proof) -> None:
    """Independence is symmetric."""
    proof.rewrite(indep_families)
    proof.fix(B, A)
    proof.by(indep_of_indep_families())


@theory.theorem(given=[indep_families(p, G, H), G2 <= G, H2 <= H], shows=indep_families(p, G2, H2))
def indep_families_mono(proof: Proof) -> None:
    """Parts of independent families are independent."""
    proof.rewrite(indep_families)
    proof.fix(A, B)
    proof.by(indep_of_indep_families())


@theory.theorem(given=[separate(G, H), G2 <= G, H2 <= H], shows=separate(G2, H2))
def separate_mono(proof: Proof) -> None:
    """So are the σ-algebras of the parts."""
    proof.use(sigma_mono(G=G2, H=G))
    proof.use(sigma_mono(G=H2))
    proof.use(indep_families_mono(G=sigma(p, G), H=sigma(p, H), G2=sigma(p, G2), H2=sigma(p, H2)))


@theory.theorem(given=[independent(p, Gs)], shows=pooled(Gs) <= events(p))
def pooled_subset_events(proof: Proof) -> None:
    """Independent families consist of events."""
    proof.by_induction(Gs)


@theory.theorem(shows=decided(A, just(A)))
def decided_by_itself(proof: Proof) -> None:
    """An event decides itself."""
    proof.by(subset_sigma(G=just(A)), proof.equation(member(A, just(A)), just))


@theory.theorem(shows=decided(fail_event(p, X, t), time_events(p, X)))
def decided_by_time(proof: Proof) -> None:
    """A failure time decides whether the part has failed."""
    proof.by(subset_sigma(G=time_events(p, X)), mem_time_events())


@theory.theorem(shows=member(history(t), history_events(history)))
def mem_history_events(proof: Proof) -> None:
    """A history holds its event at each time."""
    proof.rewrite(history_events)
    proof.witness(t)


@theory.theorem(shows=decided(history(t), history_events(history)))
def decided_by_history(proof: Proof) -> None:
    """A history decides its event at each time."""
    proof.by(subset_sigma(G=history_events(history)), mem_history_events())


@theory.theorem(shows=picks(p, [], Gs))
def picks_nil(proof: Proof) -> None:
    """No event need be picked."""


@theory.theorem(given=[decided(A, G), picks(p, L, Gs)], shows=picks(p, cons(A, L), cons(G, Gs)))
def picks_cons(proof: Proof) -> None:
    """One more event, from one more family."""


@theory.theorem(given=[picks(p, L, Gs)], shows=picks(p, cons(A, L), cons(just(A), Gs)))
def picks_event(proof: Proof) -> None:
    """One more event, which is a family of its own."""
    proof.by(decided_by_itself())


@theory.theorem(
    given=[picks(p, L, Gs)], shows=picks(p, cons(fail_event(p, X, t), L), cons(time_events(p, X), Gs))
)
def picks_failure(proof: Proof) -> None:
    """One more failure, of a part with a failure time of its own."""
    proof.by(decided_by_time())


space = theory.section(prob_space(p))
_MULTIPLIES = prob(p, inter_list(p, N)) == list_prod(list_prob(p, N))


@space.theorem(
    given=[independent(p, Gs), picks(p, L, Gs), is_sublist(N, L)],
    shows=And(all_events(p, L), decided(inter_list(p, N), pooled(Gs)), _MULTIPLIES),
)
def prob_inter_of_picks(proof: Proof) -> None:
    """Any of the events that are picked from independent families multiply."""
    none, step = proof.induct(L, A, generalising=[Gs, N])
    none.by(sigma_closed(G=pooled(Gs)), inter_list(p, []), list_prod(list_prob(p, [])))
    (hypothesis,) = step.forget(step.hypothesis)
    step.let(G, HD(Gs))
    step.let(Hs, TL(Gs))
    step.have(Gs == cons(G, Hs))
    step.have(And(is_event(A), decided(A, pooled(Gs))), sigma_subset_events(), sigma_mono(H=pooled(Gs)))
    step.use(sigma_mono(G=pooled(Hs), H=pooled(Gs)))
    left_out, chosen = step.cases(is_sublist(N, L))
    left_out.use(at(hypothesis, Hs, N))
    rest = inter_list(p, TL(N))
    chosen.have(N == cons(A, TL(N)))
    chosen.use(at(hypothesis, Hs, TL(N)))
    chosen.use(pooled_subset_events())
    chosen.use(inter_mem_sigma(G=pooled(Gs), B=rest))
    chosen.use(indep_of_indep_families(G=sigma(p, G), H=sigma(p, pooled(Hs)), B=rest))


@space.theorem(given=[independent(p, Gs), picks(p, L, Gs)], shows=And(all_events(p, L), mutual_indep(p, L)))
def mutual_indep_of_picks(proof: Proof) -> None:
    """Events that are decided by independent families, one by each, are mutually independent."""
    measurable, multiply = proof.parts()
    measurable.use(prob_inter_of_picks(N=[]))
    multiply.rewrite(mutual_indep)
    multiply.fix(N)
    multiply.assume()
    multiply.use(prob_inter_of_picks())
