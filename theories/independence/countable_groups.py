"""The unions, and the intersections, of separate countable groups of independent events are independent.

A countable group decides its own union and intersection, so both results are cases of
`indep_sets_grouped`. There may be any number of groups, and a group may be empty.

Main definitions: `indep_events`, `is_countable`, `union_over`, `inter_over`.
Main results: `indep_events_iff_indep_sets`, `indep_countable_unions`, `indep_countable_inters`.
Reference: Y. Elderhalli, O. Hasan and S. Tahar, "A Formally Verified HOL Algebra for Dynamic
Reliability Block Diagrams", Concordia University, 2019.
"""

from theories.prelude import *
from formal.render.layout import PRODUCT, SUM, set_notation
from theories.foundations.countable import exists_of_mem_big_union, mem_big_union
from theories.foundations.lists import ITEM
from theories.independence import indexed_events
from theories.independence.dynkin import pi_system
from theories.independence.indexed_events import E2, SEPARATE_GROUPS, E, I, J, chosen_from, distinct_in
from theories.independence.indexed_events import family_union, for_each, g, groups, i, indep_sets
from theories.independence.indexed_events import indep_sets_grouped, indep_sets_mono, j, members, multiplies
from theories.independence.indexed_events import multiplies_of_indep_sets, s, subset_events_of_indep_sets
from theories.independence.indexed_events import subset_family_union
from theories.independence.sigma_algebras import OMEGA, G, closure, decided, just, sigma, sigma_algebra_sigma
from theories.independence.sigma_algebras import sigma_closed, subset_sigma

theory = Theory("Countable groups of independent events", uses=[indexed_events.theory])

number = Var("number", Fun(ITEM, INT))

indep_events = theory.definition(
    "indep_events",
    [p, E, I],
    And(for_each(I, is_event(E(i))), ForAll(s, Implies(distinct_in(s, I), multiplies(E, s)))),
    "The sets are events, and any finitely many of them, at different indices, multiply.",
)
is_numbering = theory.definition(
    "is_numbering",
    [number, J],
    ForAll(
        [i, j],
        Implies([member(i, J), member(j, J)], And(number(i) >= 0, Implies(number(i) == number(j), i == j))),
    ),
    "Each member of the set has a natural number of its own.",
)
is_countable = theory.definition(
    "is_countable", [J], Exists(number, is_numbering(number, J)), "The set is finite, or countably infinite."
)
union_over = theory.definition(
    "union_over",
    [E, J],
    Lambda(omega, Exists(i, And(member(i, J), member(omega, E(i))))),
    "Some event of the group happens.",
)
inter_over = theory.definition(
    "inter_over",
    [p, E, J],
    OMEGA & Lambda(omega, for_each(J, member(omega, E(i)))),
    "All events of the group happen.",
)
set_notation(union_over, "⋃_({0.bound} ∈ {1}) {0.body}", SUM - 1, PRODUCT)
set_notation(inter_over, "⋂_({1.bound} ∈ {2}) {1.body}", SUM - 1, PRODUCT)
_SINGLY = Lambda(i, just(E(i)))


@theory.theorem(shows=member(B, just(A)) == (B == A))
def mem_just(proof: Proof) -> None:
    """The family of one event has no other."""
    proof.rewrite(just)


@theory.theorem(shows=(just(A) <= G) == member(A, G))
def just_subset_iff(proof: Proof) -> None:
    """To hold the family of one event is to hold the event."""
    forward, backward = proof.parts()
    forward.by(mem_just(B=A))
    backward.by(mem_just)


@theory.theorem(
    shows=And(
        chosen_from(E, _SINGLY, s), Implies(chosen_from(E2, _SINGLY, s), list_map(E2, s) == list_map(E, s))
    )
)
def only_choice(proof: Proof) -> None:
    """Families of one event leave one choice."""
    proof.by_induction(s, mem_just)


@theory.theorem(shows=indep_events(p, E, I) == indep_sets(p, _SINGLY, I))
def indep_events_iff_indep_sets(proof: Proof) -> None:
    """Events are independent exactly if their families of one event are, which is how the paper says it."""
    forward, backward = proof.parts()
    forward.assume()
    given = forward.unfolded(indep_events(p, E, I))
    forward.rewrite(indep_sets)
    measurable, multiply = forward.parts()
    measurable.fix(i)
    measurable.by(at(conjunct(given, 0), i), just_subset_iff(A=E(i), G=events(p)))
    multiply.fix(s, E2)
    multiply.by(at(conjunct(given, 1), s), only_choice())
    backward.assume()
    backward.rewrite(indep_events)
    measurable, multiply = backward.parts()
    measurable.fix(i)
    measurable.by(subset_events_of_indep_sets(Fs=_SINGLY), just_subset_iff(A=E(i), G=events(p)))
    multiply.fix(s)
    multiply.by(multiplies_of_indep_sets(Fs=_SINGLY), only_choice())


_EACH_DECIDED = for_each(J, decided(E(i), G))
countable_group = theory.section(is_countable(J), _EACH_DECIDED)


@countable_group.theorem(shows=decided(union_over(E, J), G))
def union_over_mem_sigma(proof: Proof) -> None:
    """A σ-algebra holds the union of a countable group of its events."""
    (each,) = proof.forget(_EACH_DECIDED)
    proof.obtain(number, is_numbering(number, J), proof.unfolded(is_countable(J)))
    own, row = proof.unfolded(is_numbering(number, J)), Var("F", Fun(INT, EVENT))
    chosen = Choose(j, And(member(j, J), number(j) == n))
    numbered = proof.let(row, Lambda(n, If(member(chosen, J), E(chosen), NOTHING)))
    proof.forget(numbered)
    with proof.claim(decided(row(n), G), fixing=[n], given=[n >= 0]) as block:
        block.by(block.equation(row(n), numbered), at(each, chosen), sigma_closed(A=OMEGA))
    proof.know(sigma_algebra_sigma())
    proof.use(at(closure(proof, sigma(p, G), 2), row))
    proof.suffices(big_union(row) == union_over(E, J))
    proof.ext(omega)
    proof.rewrite(union_over)
    forward, backward = proof.parts()
    forward.assume()
    forward.obtain(n, And(n >= 0, member(omega, row(n))), exists_of_mem_big_union(F=row))
    forward.witness(chosen)
    forward.by(forward.equation(row(n), numbered))
    backward.assume()
    backward.obtain(i, And(member(i, J), member(omega, E(i))))
    found = substitute(chosen, {n: number(i)})
    backward.have(found == i, backward.choice(found, i), at(own, i, found))
    backward.use(
        mem_big_union(F=row, n=number(i)), backward.equation(row(number(i)), numbered), at(own, i, i)
    )


@countable_group.theorem(shows=decided(inter_over(p, E, J), G))
def inter_over_mem_sigma(proof: Proof) -> None:
    """And it holds the intersection, by De Morgan."""
    outside = Lambda(i, OMEGA - E(i))
    with proof.claim(decided(outside(i), G), fixing=[i], given=[member(i, J)]) as block:
        block.by(at(block.fact(_EACH_DECIDED), i), sigma_closed(A=E(i)))
    proof.use(union_over_mem_sigma(E=outside))
    same = proof.derive(
        inter_over(p, E, J) == OMEGA - union_over(outside, J), inter_over, union_over, alone=True
    )
    proof.by(same, sigma_closed(A=union_over(outside, J)))


_COUNTABLE = for_each(groups, is_countable(members(g)), g)
countable_groups = theory.section(prob_space(p), indep_events(p, E, I), *SEPARATE_GROUPS, _COUNTABLE)


def _by_grouping(proof: Proof, is_decided: Lemma) -> None:
    """Each group decides its own event, and the σ-algebras of separate groups are independent."""
    joined, own = proof.goal.args[1], family_union(_SINGLY, members(g))
    proof.have(indep_sets(p, _SINGLY, I), indep_events_iff_indep_sets())
    with proof.claim(pi_system(_SINGLY(i)), fixing=[i], given=[member(i, I)]) as block:
        block.rewrite(pi_system, mem_just)
        block.by(alone=True)
    sigmas = proof.use(indep_sets_grouped(Fs=_SINGLY)).conclusion.args[1]
    with proof.claim(just(joined(g)) <= sigmas(g), fixing=[g], given=[member(g, groups)]) as block:
        with block.claim(decided(E(i), own), fixing=[i], given=[member(i, members(g))]) as each:
            each.use(subset_family_union(Fs=_SINGLY, J=members(g)))
            each.by(subset_sigma(G=own), mem_just(A=E(i), B=E(i)))
        block.use(is_decided(J=members(g), G=own))
        block.by(just_subset_iff(A=joined(g), G=sigmas(g)))
    proof.use(indep_sets_mono(Fs=sigmas, I=groups, J=groups, Hs=Lambda(g, just(joined(g)))))
    proof.by(indep_events_iff_indep_sets(E=joined, I=groups))


_AS_SETS = "The paper writes indep_sets of one-event families: see indep_events_iff_indep_sets."


@countable_groups.theorem(
    shows=indep_events(p, Lambda(g, union_over(E, members(g))), groups), paper="drbd.thm3.14", remark=_AS_SETS
)
def indep_countable_unions(proof: Proof) -> None:
    """The unions of separate countable groups of independent events are independent."""
    _by_grouping(proof, union_over_mem_sigma)


@countable_groups.theorem(
    shows=indep_events(p, Lambda(g, inter_over(p, E, members(g))), groups),
    paper="drbd.thm3.15",
    remark=_AS_SETS,
)
def indep_countable_inters(proof: Proof) -> None:
    """The intersections of separate countable groups of independent events are independent."""
    _by_grouping(proof, inter_over_mem_sigma)
