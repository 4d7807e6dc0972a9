"""Independence of any indexed family of sets of events, and of groups of them.

The index set may be infinite, and of any sort. The main result is that separate groups generate independent
σ-algebras. Its proof shows the finite intersections of a group to be a π-system, and uses Dynkin's theorem.

Main definitions: `indep_sets`, `family_union`.
Main results: `separate_of_indep_sets`, `indep_sets_grouped`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, Theorem 4.2 and its corollaries.
"""

from theories.prelude import *
from theories.foundations.lists import ITEM, ITEMS, OTHER
from theories.independence import dynkin
from theories.independence.dynkin import pi_system, separate_of_pi_systems
from theories.independence.families import indep_families, indep_of_indep_families, separate, separate_mono
from theories.independence.sigma_algebras import FAMILY, OMEGA, G, decided, inter_mem_sigma, sigma
from theories.independence.sigma_algebras import sigma_closed, sigma_mono, sigma_subset_events, subset_sigma

theory = Theory("Infinitely many independent events", uses=[dynkin.theory])

# Here i and j are indices of any sort, and g names a group.
i, j = Vars("i j", ITEM)
g, h = Vars("g h", OTHER)
I, J, K = Vars("I J K", Set(ITEM))
s, s2 = Vars("s s2", ITEMS)
E, E2 = Vars("E E2", Fun(ITEM, EVENT))
Fs = Var("Fs", Fun(ITEM, FAMILY))
groups, members = Var("groups", Set(OTHER)), Var("members", Fun(OTHER, I.sort))
NO_INDEX = empty(ITEM)

distinct_in = theory.recursive(
    "distinct_in",
    [ITEMS, I.sort, BOOL],
    lambda within: [
        within(nil(ITEM), I) == TRUE,
        within(cons(i, s), I) == And(member(i, I), ~mem(i, s), within(s, I)),
    ],
    "The list names members of the set, and none of them twice.",
)
chosen_from = theory.recursive(
    "chosen_from",
    [E.sort, Fs.sort, ITEMS, BOOL],
    lambda chosen: [
        chosen(E, Fs, nil(ITEM)) == TRUE,
        chosen(E, Fs, cons(i, s)) == And(member(E(i), Fs(i)), chosen(E, Fs, s)),
    ],
    "At each listed index, the event belongs to the family.",
)


def all_happen(chosen: Term, indices: Term) -> Term:
    """The intersection of the events at the listed indices."""
    return inter_list(p, list_map(chosen, indices))


def multiplies(chosen: Term, indices: Term) -> Term:
    """The probability of that intersection is the product of the probabilities."""
    return prob(p, all_happen(chosen, indices)) == list_prod(list_prob(p, list_map(chosen, indices)))


def for_each(indices: Term, claim: Term, index: Term = i) -> Term:
    """The claim holds at each index of the set."""
    return ForAll(index, Implies(member(index, indices), claim))


indep_sets = theory.definition(
    "indep_sets",
    [p, Fs, I],
    And(
        for_each(I, Fs(i) <= events(p)),
        ForAll([s, E], Implies([distinct_in(s, I), chosen_from(E, Fs, s)], multiplies(E, s))),
    ),
    "The families consist of events, and events from finitely many different families always multiply.",
)
family_union = theory.definition(
    "family_union",
    [Fs, J],
    Lambda(A, Exists(i, And(member(i, J), member(A, Fs(i))))),
    "The events of all the families of a group.",
)
_IS_CYLINDER = And(distinct_in(s, J), chosen_from(E, Fs, s), C == all_happen(E, s))
cylinders = theory.definition(
    "cylinders",
    [p, Fs, J],
    Lambda(C, Exists([s, E], _IS_CYLINDER)),
    "The intersections of events from finitely many different families of a group.",
)
_CYLINDERS = cylinders(p, Fs, J)


def pi_systems(indices: Term) -> Term:
    """Each of these families is closed under intersections."""
    return for_each(indices, pi_system(Fs(i)))


@theory.theorem(given=[indep_sets(p, Fs, I), member(i, I)], shows=Fs(i) <= events(p))
def subset_events_of_indep_sets(proof: Proof) -> None:
    """Independent families consist of events."""
    proof.use(at(conjunct(proof.unfolded(indep_sets(p, Fs, I)), 0), i))


@theory.theorem(
    given=[indep_sets(p, Fs, I), distinct_in(s, I), chosen_from(E, Fs, s)], shows=multiplies(E, s)
)
def multiplies_of_indep_sets(proof: Proof) -> None:
    """Events from different families multiply."""
    proof.use(at(conjunct(proof.unfolded(indep_sets(p, Fs, I)), 1), s, E))


@theory.theorem(given=[distinct_in(s, J), mem(j, s)], shows=member(j, J))
def mem_of_distinct_in(proof: Proof) -> None:
    """A listed index is in the set."""
    proof.by_induction(s)


@theory.theorem(given=[distinct_in(s, J), J <= I], shows=distinct_in(s, I))
def distinct_in_mono(proof: Proof) -> None:
    """Indices in a set are in any larger one."""
    proof.by_induction(s)


@theory.theorem(given=[distinct_in(s, J), ~mem(j, s)], shows=distinct_in(s, J - Lambda(i, i == j)))
def distinct_in_without(proof: Proof) -> None:
    """An index that is not listed may leave the set."""
    proof.by_induction(s)


@theory.theorem(
    given=[distinct_in(s, J), distinct_in(s2, K), J <= I, K <= I, J & K == NO_INDEX],
    shows=distinct_in(append(s, s2), I),
)
def distinct_in_append(proof: Proof) -> None:
    """Lists from disjoint sets share no index."""
    none, step = proof.induct(s, i)
    none.by(distinct_in_mono(s=s2, J=K))
    step.by(mem_of_distinct_in(s=s2, J=K, j=i))


@theory.theorem(shows=chosen_from(E, Fs, append(s, s2)) == And(chosen_from(E, Fs, s), chosen_from(E, Fs, s2)))
def chosen_from_append(proof: Proof) -> None:
    """Two lists of choices, joined."""
    proof.by_induction(s)


@theory.theorem(
    given=[distinct_in(s, J), for_each(J, E2(i) == E(i))],
    shows=And(list_map(E2, s) == list_map(E, s), chosen_from(E2, Fs, s) == chosen_from(E, Fs, s)),
)
def same_choice(proof: Proof) -> None:
    """Only the events at the listed indices matter."""
    proof.by_induction(s)


@theory.theorem(given=[member(i, J)], shows=Fs(i) <= family_union(Fs, J))
def subset_family_union(proof: Proof) -> None:
    """A union holds each of its families."""
    with proof.claim(member(A, family_union(Fs, J)), fixing=[A], given=[member(A, Fs(i))]) as block:
        block.rewrite(family_union)
        block.witness(i)


@theory.theorem(given=[for_each(J, Fs(i) <= G)], shows=family_union(Fs, J) <= G)
def family_union_subset(proof: Proof) -> None:
    """What holds each family holds their union."""
    each, inside = proof.fact(for_each(J, Fs(i) <= G)), member(A, family_union(Fs, J))
    with proof.claim(member(A, G), fixing=[A], given=[inside]) as block:
        block.obtain(
            i, And(member(i, J), member(A, Fs(i))), block.rewritten(block.fact(inside), family_union)
        )
        block.by(at(each, i))


@theory.theorem(given=[J <= K], shows=family_union(Fs, J) <= family_union(Fs, K))
def family_union_mono(proof: Proof) -> None:
    """A larger group has more events."""
    with proof.claim(Fs(i) <= family_union(Fs, K), fixing=[i], given=[member(i, J)]) as block:
        block.use(subset_family_union(J=K))
    proof.use(family_union_subset(G=family_union(Fs, K)))


@theory.theorem(given=[indep_sets(p, Fs, I), J <= I], shows=family_union(Fs, J) <= events(p))
def family_union_subset_events(proof: Proof) -> None:
    """A group of independent families consists of events."""
    with proof.claim(Fs(i) <= events(p), fixing=[i], given=[member(i, J)]) as block:
        block.use(subset_events_of_indep_sets())
    proof.use(family_union_subset(G=events(p)))


@theory.theorem(given=[_IS_CYLINDER], shows=member(C, _CYLINDERS))
def mem_cylinders(proof: Proof) -> None:
    """Each such intersection is a cylinder."""
    proof.rewrite(cylinders)
    proof.witness(s, E)


def _obtain_cylinder(proof: Proof, event: Term, group: Term, indices: Term, chosen: Term) -> None:
    claim = substitute(_IS_CYLINDER, {C: event, J: group, s: indices, E: chosen})
    known = proof.fact(member(event, cylinders(p, Fs, group)))
    proof.obtain(indices, Exists(chosen, claim), proof.rewritten(known, cylinders))
    proof.obtain(chosen, claim)


def _changed(event: Term) -> Term:
    return Lambda(i, If(i == j, event, E(i)))


_NARROWED = _changed(A & E(j))


@theory.theorem(
    given=[pi_system(Fs(j)), member(A, Fs(j)), chosen_from(E, Fs, s)],
    shows=And(
        chosen_from(_NARROWED, Fs, s), all_happen(_NARROWED, s) == If(mem(j, s), A, OMEGA) & all_happen(E, s)
    ),
)
def narrowed_choice(proof: Proof) -> None:
    """One event of a choice may be cut down by another of its family."""
    proof.know(at(proof.unfolded(pi_system(Fs(j))), A, E(j)))
    proof.by_induction(s)


@theory.theorem(
    given=[pi_system(Fs(j)), member(j, J), member(A, Fs(j)), member(C, _CYLINDERS)],
    shows=member(A & C, _CYLINDERS),
)
def inter_mem_cylinders(proof: Proof) -> None:
    """A cylinder stays one when it is cut down by an event of the group."""
    _obtain_cylinder(proof, C, J, s, E)
    listed, new = proof.cases(mem(j, s))
    listed.use(narrowed_choice())
    listed.use(mem_cylinders(C=A & C, E=_NARROWED))
    new.use(distinct_in_without())
    new.use(same_choice(J=J - Lambda(i, i == j), E2=_changed(A)))
    new.use(mem_cylinders(C=A & C, s=cons(j, s), E=_changed(A)))


@theory.theorem(given=[pi_systems(J)], shows=pi_system(_CYLINDERS))
def pi_system_cylinders(proof: Proof) -> None:
    """The cylinders of π-systems are a π-system."""
    (closed,) = proof.forget(pi_systems(J))
    proof.rewrite(pi_system)
    proof.fix(A, B)
    proof.assume()
    with proof.claim(B <= OMEGA) as block:
        _obtain_cylinder(block, B, J, s, E)
    given = [distinct_in(s, J), chosen_from(E, Fs, s)]
    with proof.claim(member(all_happen(E, s) & B, _CYLINDERS), fixing=[s, E], given=given) as cut:
        none, step = cut.induct(s, j)
        none.have(all_happen(E, nil(ITEM)) & B == B)
        step.use(inter_mem_cylinders(A=E(j), C=all_happen(E, s) & B), at(closed, j))
        step.have(all_happen(E, cons(j, s)) & B == E(j) & (all_happen(E, s) & B))
    _obtain_cylinder(proof, A, J, s, E)
    proof.use(at(cut.qed(), s, E))


space = theory.section(prob_space(p))
_UNION = family_union(Fs, J)


@space.theorem(
    given=[_UNION <= events(p), distinct_in(s, J), chosen_from(E, Fs, s)],
    shows=decided(all_happen(E, s), _UNION),
)
def cylinder_decided(proof: Proof) -> None:
    """A group decides its cylinders."""
    none, step = proof.induct(s, i)
    none.by(sigma_closed(G=_UNION))
    step.use(
        inter_mem_sigma(G=_UNION, A=E(i), B=all_happen(E, s)), subset_family_union(), subset_sigma(G=_UNION)
    )


@space.theorem(given=[_UNION <= events(p)], shows=And(_UNION <= _CYLINDERS, _CYLINDERS <= events(p)))
def cylinders_between(proof: Proof) -> None:
    """The cylinders are events, and each event of the group is a cylinder."""
    holds, within = proof.parts()
    with (
        holds.claim(Fs(i) <= _CYLINDERS, fixing=[i], given=[member(i, J)]) as each,
        each.claim(member(A, _CYLINDERS), fixing=[A], given=[member(A, Fs(i))]) as block,
    ):
        block.have(A <= OMEGA, subset_family_union(), subset_and_nonneg_of_event())
        block.use(mem_cylinders(C=A, s=[i], E=Lambda(j, A)))
    holds.use(family_union_subset(G=_CYLINDERS))
    with within.claim(is_event(C), fixing=[C], given=[member(C, _CYLINDERS)]) as block:
        _obtain_cylinder(block, C, J, s, E)
        block.use(cylinder_decided())
        block.by(sigma_subset_events(G=_UNION))


DISJOINT = [J <= I, K <= I, J & K == NO_INDEX]


@theory.theorem(
    given=[indep_sets(p, Fs, I), *DISJOINT], shows=indep_families(p, _CYLINDERS, cylinders(p, Fs, K))
)
def indep_cylinders(proof: Proof) -> None:
    """Cylinders of separate groups are independent: together they are one longer choice."""
    proof.rewrite(indep_families)
    proof.fix(A, B)
    proof.assume()
    _obtain_cylinder(proof, A, J, s, E)
    _obtain_cylinder(proof, B, K, s2, E2)
    both = Lambda(i, If(member(i, J), E(i), E2(i)))
    proof.use(same_choice(E2=both))
    proof.use(same_choice(s=s2, J=K, E=E2, E2=both))
    proof.use(distinct_in_append())
    proof.use(multiplies_of_indep_sets(s=append(s, s2), E=both), chosen_from_append(E=both))
    proof.use(multiplies_of_indep_sets(), distinct_in_mono())
    proof.use(multiplies_of_indep_sets(s=s2, E=E2), distinct_in_mono(s=s2, J=K))


independent_systems = space.section(indep_sets(p, Fs, I), pi_systems(I))


@independent_systems.theorem(given=DISJOINT, shows=separate(_UNION, family_union(Fs, K)))
def separate_of_indep_sets(proof: Proof) -> None:
    """Two separate groups of independent π-systems generate independent σ-algebras."""
    for group in J, K:
        proof.use(family_union_subset_events(J=group))
        proof.use(cylinders_between(J=group))
        proof.use(pi_system_cylinders(J=group), only=[pi_systems(I), group <= I])
    proof.use(indep_cylinders())
    larger = {"G": _CYLINDERS, "H": cylinders(p, Fs, K)}
    proof.use(separate_of_pi_systems(**larger))
    proof.use(separate_mono(**larger, G2=_UNION, H2=family_union(Fs, K)))


#: The groups are pairwise disjoint, and lie within the index set I.
SEPARATE_GROUPS = [
    for_each(groups, members(g) <= I, g),
    ForAll(
        [g, h], Implies([member(g, groups), member(h, groups), g != h], members(g) & members(h) == NO_INDEX)
    ),
]
_listed, _outcome = Var("listed", List(OTHER)), Var("outcome", Fun(OTHER, EVENT))
members_of_all = theory.recursive(
    "members_of_all",
    [members.sort, _listed.sort, I.sort],
    lambda each: [
        each(members, nil(OTHER)) == NO_INDEX,
        each(members, cons(g, _listed)) == members(g) | each(members, _listed),
    ],
    "The members of all the listed groups.",
)
_ALL_MEMBERS = members_of_all(members, _listed)


@theory.theorem(
    given=[*SEPARATE_GROUPS, distinct_in(_listed, groups), member(h, groups), ~mem(h, _listed)],
    shows=And(_ALL_MEMBERS <= I, members(h) & _ALL_MEMBERS == NO_INDEX),
)
def apart_from_other_groups(proof: Proof) -> None:
    """A group shares no member with any number of others."""
    _, step = proof.induct(_listed, g)
    within, apart = step.forget(*SEPARATE_GROUPS)
    step.by(at(within, g), at(apart, h, g))


_SIGMAS = Lambda(g, sigma(p, family_union(Fs, members(g))))


@independent_systems.theorem(
    given=[*SEPARATE_GROUPS, distinct_in(_listed, groups), chosen_from(_outcome, _SIGMAS, _listed)],
    shows=And(
        decided(all_happen(_outcome, _listed), family_union(Fs, _ALL_MEMBERS)), multiplies(_outcome, _listed)
    ),
)
def groups_multiply(proof: Proof) -> None:
    """Events that separate groups decide multiply."""
    none, step = proof.induct(_listed, g)
    none.by(sigma_closed(G=family_union(Fs, members_of_all(members, nil(OTHER)))))
    rest, whole = all_happen(_outcome, _listed), members_of_all(members, cons(g, _listed))
    own, others = family_union(Fs, members(g)), family_union(Fs, _ALL_MEMBERS)
    step.use(apart_from_other_groups(h=g))
    step.use(separate_of_indep_sets(J=members(g), K=_ALL_MEMBERS))
    step.use(family_union_subset_events(J=whole))
    step.forget(*SEPARATE_GROUPS, pi_systems(I))
    step.use(indep_of_indep_families(G=sigma(p, own), H=sigma(p, others), A=_outcome(g), B=rest))
    for group in members(g), _ALL_MEMBERS:
        step.use(family_union_mono(J=group, K=whole))
        step.use(sigma_mono(G=family_union(Fs, group), H=family_union(Fs, whole)))
    step.use(inter_mem_sigma(G=family_union(Fs, whole), A=_outcome(g), B=rest))


_Hs = Var("Hs", Fs.sort)


@theory.theorem(
    given=[for_each(I, _Hs(i) <= Fs(i)), distinct_in(s, I), chosen_from(E, _Hs, s)],
    shows=chosen_from(E, Fs, s),
)
def chosen_from_mono(proof: Proof) -> None:
    """A choice from smaller families is a choice from the larger ones."""
    proof.by_induction(s)


@theory.theorem(
    given=[indep_sets(p, Fs, I), J <= I, for_each(J, _Hs(i) <= Fs(i))], shows=indep_sets(p, _Hs, J)
)
def indep_sets_mono(proof: Proof) -> None:
    """Fewer and smaller families are independent too."""
    proof.rewrite(indep_sets)
    measurable, multiply = proof.parts()
    measurable.fix(i)
    measurable.by(subset_events_of_indep_sets())
    multiply.fix(s, E)
    multiply.assume()
    multiply.use(chosen_from_mono(I=J))
    multiply.use(multiplies_of_indep_sets(), distinct_in_mono())


@independent_systems.theorem(given=SEPARATE_GROUPS, shows=indep_sets(p, _SIGMAS, groups))
def indep_sets_grouped(proof: Proof) -> None:
    """Any number of separate groups of independent π-systems generate independent σ-algebras."""
    proof.rewrite(indep_sets)
    measurable, multiply = proof.parts()
    measurable.fix(g)
    measurable.assume()
    measurable.use(family_union_subset_events(J=members(g)))
    measurable.use(sigma_subset_events(G=family_union(Fs, members(g))))
    multiply.fix(_listed, _outcome)
    multiply.assume()
    multiply.use(groups_multiply())
