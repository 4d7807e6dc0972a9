"""An independent list stays so when its families are reordered, left out or merged.

These are the steps by which the tactic `Independence` goes from a model's one line of independence to
the independence of any separate groups of its components. Only reordering and merging need Dynkin's theorem.

Main definition: `regroups`. Main results: `regroups_swap`, `regroups_merge`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, section 4.
"""

from theories.prelude import *
from formal.tactics.deferring import for_proofs
from theories.independence.families import Gs, Hs, indep_families, indep_families_symm, independent, pooled
from theories.independence.families import pooled_subset_events, separate, separate_mono
from theories.independence.sigma_algebras import OMEGA, G, H, S, decided, inter_mem_sigma, sigma, sigma_closed
from theories.independence.sigma_algebras import sigma_mono, sigma_subset_events

with for_proofs():
    from theories.independence import dynkin
    from theories.independence.dynkin import indep_sigma_of_pi_system, indep_sigma_union, pi_system

theory = Theory("Reordering, dropping and merging", uses=lambda: [dynkin.theory])

Ks = Var("Ks", Gs.sort)
NO_EVENTS = empty(EVENT)

regroups = theory.definition(
    "regroups",
    [p, Gs, Hs],
    And(pooled(Hs) <= pooled(Gs), Implies(independent(p, Gs), independent(p, Hs))),
    "The second list has no events but those of the first, and is independent if the first is.",
)


@theory.theorem(given=[independent(p, cons(G, Gs))], shows=G <= events(p))
def independent_head(proof: Proof) -> None:
    """The first of some independent families consists of events."""


@theory.theorem(given=[independent(p, cons(G, Gs))], shows=independent(p, Gs))
def independent_tail(proof: Proof) -> None:
    """The others are independent."""


@theory.theorem(given=[regroups(p, Gs, Hs), independent(p, Gs)], shows=independent(p, Hs))
def independent_of_regroups(proof: Proof) -> None:
    """A regrouped list is independent."""


@theory.theorem(shows=regroups(p, Gs, []))
def regroups_nil(proof: Proof) -> None:
    """All the families may be left out."""


@theory.theorem(given=[regroups(p, Gs, Hs), regroups(p, Hs, Ks)], shows=regroups(p, Gs, Ks))
def regroups_trans(proof: Proof) -> None:
    """One regrouping after another."""


@theory.theorem(given=[regroups(p, Gs, Hs)], shows=regroups(p, cons(G, Gs), Hs))
def regroups_drop(proof: Proof) -> None:
    """The first family may be left out."""


@theory.theorem(given=[regroups(p, Gs, Hs)], shows=regroups(p, cons(G, Gs), cons(G, Hs)))
def regroups_keep(proof: Proof) -> None:
    """The first family may stay while the others are regrouped."""
    proof.by(separate_mono(H=pooled(Gs), G2=G, H2=pooled(Hs)))


space = theory.section(prob_space(p))
_REST, _LIST = pooled(Gs), cons(G, cons(H, Gs))


def _show_independent(proof: Proof) -> Proof:
    """The proof that the new list is independent, which knows what the old one says."""
    proof.rewrite(regroups)
    _, keeps = proof.parts()
    keeps.assume()
    keeps.have(And(G <= events(p), H <= events(p), separate(G, H | _REST), separate(H, _REST)))
    keeps.use(pooled_subset_events())
    return keeps


@space.theorem(shows=regroups(p, _LIST, cons(G | H, Gs)))
def regroups_merge(proof: Proof) -> None:
    """The first two families may be taken as one."""
    _show_independent(proof).use(indep_sigma_union(S=G, G=H, H=_REST))


@space.theorem(shows=regroups(p, _LIST, cons(H, cons(G, Gs))))
def regroups_swap(proof: Proof) -> None:
    """The first two families may change places."""
    step = _show_independent(proof)
    step.use(separate_mono(H=H | _REST, G2=G, H2=_REST | H))
    step.use(separate_mono(H=H | _REST, G2=G, H2=_REST))
    step.use(indep_families_symm(G=sigma(p, H), H=sigma(p, _REST)))
    step.use(indep_sigma_union(S=G, G=_REST, H=H))
    step.use(indep_families_symm(G=sigma(p, G | _REST), H=sigma(p, H)))


@space.theorem(shows=regroups(p, Gs, cons(NO_EVENTS, Gs)))
def regroups_empty(proof: Proof) -> None:
    """An empty family, which is all that a constant needs, is independent of everything."""
    proof.rewrite(regroups)
    _, keeps = proof.parts()
    keeps.assume()
    keeps.use(sigma_subset_events(G=_REST), pooled_subset_events())
    for claim in pi_system(NO_EVENTS), indep_families(p, NO_EVENTS, sigma(p, _REST)):
        with keeps.claim(claim) as block:
            block.rewrite(pi_system, indep_families)
    keeps.use(indep_sigma_of_pi_system(G=NO_EVENTS, H=sigma(p, _REST)))


# What a group decides.


@theory.theorem(given=[G | H <= S], shows=And(G <= S, H <= S))
def subsets_of_union_subset(proof: Proof) -> None:
    """What holds a union holds both its parts."""


@theory.theorem(given=[G <= S, H <= S], shows=G | H <= S)
def union_subset(proof: Proof) -> None:
    """What holds two families holds their union."""


@theory.theorem(given=[decided(A, G), G <= H], shows=decided(A, H))
def decided_mono(proof: Proof) -> None:
    """A larger family decides as much."""
    proof.by(sigma_mono())


@theory.theorem(shows=decided(OMEGA, G))
def space_mem_sigma(proof: Proof) -> None:
    """Any family decides the certain event."""
    proof.by(sigma_closed())


@theory.theorem(shows=decided(NOTHING, G))
def empty_mem_sigma(proof: Proof) -> None:
    """Any family decides the impossible event."""
    proof.by(sigma_closed(A=OMEGA))


@theory.theorem(given=[decided(A, G), decided(B, G)], shows=decided(A | B, G))
def union_mem_sigma(proof: Proof) -> None:
    """σ(G) is closed under unions."""
    proof.by(sigma_closed())


some_events = space.section(G <= events(p))


@some_events.theorem(given=[decided(A, G)], shows=is_event(A))
def is_event_of_decided(proof: Proof) -> None:
    """What events decide is an event."""
    proof.by(sigma_subset_events())


@some_events.theorem(given=[decided(A, G), decided(B, G)], shows=decided(A - B, G))
def diff_mem_sigma(proof: Proof) -> None:
    """σ(G) is closed under differences."""
    proof.use(is_event_of_decided())
    proof.have(A - B == A & (OMEGA - B))
    proof.use(inter_mem_sigma(B=OMEGA - B), sigma_closed(A=B))


@space.theorem(given=[mutual_indep(p, [A, B]), all_events(p, [A, B])], shows=indep(p, A, B))
def indep_of_mutual_indep(proof: Proof) -> None:
    """For two events, the two notions agree."""
    product = proof.use(prob_inter_list_of_indep(L=[A, B]))
    within = proof.use(subset_and_nonneg_of_event(A=B))
    same = proof.derive(A & (B & OMEGA) == A & B, within, alone=True)
    proof.by(proof.rewritten(proof.rewritten(product, unfold=True), same), alone=True)
