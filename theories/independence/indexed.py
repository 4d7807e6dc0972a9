"""Independence of any indexed family of random variables. Functions of separate groups are independent.

The index set may be infinite, and of any sort. A function of the group J is a random variable of the space
`of_group(J)`, which has only the events that the group decides.

Main definitions: `indep_vars`, `group_events`.
Main results: `indep_var_of_disjoint_groups`, `indep_vars_grouped`, `indep_vars_iff_independent`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, section 20.
"""

from theories.prelude import *
from theories.dynamic_diagrams import reliability
from theories.dynamic_diagrams.operators import TIME, Y
from theories.dynamic_diagrams.reliability import indep_var
from theories.foundations.lists import ITEM, OTHER
from theories.independence import indexed_events
from theories.independence.dynkin import pi_system
from theories.independence.families import indep_of_indep_families, independent, mutual_indep_of_picks, picks
from theories.independence.families import pooled, separate, separate_mono
from theories.independence.indexed_events import DISJOINT, SEPARATE_GROUPS, E, Fs, I, J, K, chosen_from
from theories.independence.indexed_events import distinct_in, distinct_in_without, family_union
from theories.independence.indexed_events import family_union_subset_events, for_each, g, groups, i
from theories.independence.indexed_events import indep_sets, indep_sets_grouped, indep_sets_mono, j, members
from theories.independence.indexed_events import pi_systems, s, separate_of_indep_sets
from theories.independence.indexed_events import subset_events_of_indep_sets, subset_family_union
from theories.independence.sigma_algebras import fail_event_mem_sigma, generated, prob_space_generated
from theories.independence.sigma_algebras import random_variable_generated, subset_sigma, time_events
from theories.independence.sigma_algebras import time_events_subset_iff, time_events_subset_sigma

theory = Theory("Independent random variables", uses=[indexed_events.theory, reliability.theory])
space = theory.section(prob_space(p))

Z = Var("Z", Fun(ITEM, TIME))
_EVENTS_OF_Z = Lambda(i, time_events(p, Z(i)))
indep_vars = theory.definition(
    "indep_vars",
    [p, Z, I],
    indep_sets(p, _EVENTS_OF_Z, I),
    "The failure times are random variables, and are mutually independent.",
    opaque=True,
)
group_events = theory.definition(
    "group_events",
    [p, Z, J],
    family_union(_EVENTS_OF_Z, J),
    "The events {Z(i) ≤ t} of all the failure times of a group.",
    opaque=True,
)


@theory.theorem(shows=pi_system(time_events(p, X)))
def pi_system_time_events(proof: Proof) -> None:
    """To have failed by two times is to have failed by the earlier."""
    proof.rewrite(pi_system)
    proof.fix(A, B)
    proof.assume()
    for event, time in (A, a), (B, b):
        known = proof.rewritten(proof.fact(member(event, time_events(p, X))), time_events)
        proof.obtain(time, event == fail_event(p, X, time), known)
    proof.have(A & B == If(a <= b, A, B), fail_event_mono(s=a, t=b), fail_event_mono(s=b, t=a))


def of_group(group: Term) -> Term:
    """The probability space that the failure times of a group generate."""
    return generated(p, group_events(p, Z, group))


def _know_systems(proof: Proof) -> None:
    proof.know(proof.unfolded(indep_vars(p, Z, I)))
    with proof.claim(pi_system(_EVENTS_OF_Z(i)), fixing=[i], given=[member(i, I)]) as block:
        block.use(pi_system_time_events(X=Z(i)))


@theory.theorem(given=[indep_vars(p, Z, I), member(i, I)], shows=random_variable(p, Z(i)))
def random_variable_of_indep_vars(proof: Proof) -> None:
    """Independent failure times are random variables."""
    proof.use(subset_events_of_indep_sets(Fs=_EVENTS_OF_Z), proof.unfolded(indep_vars(p, Z, I)))
    proof.by(time_events_subset_iff(X=Z(i)))


@theory.theorem(given=[member(i, J)], shows=random_variable(of_group(J), Z(i)))
def random_variable_in_group(proof: Proof) -> None:
    """A member of a group is a function of the group."""
    proof.rewrite(group_events)
    proof.use(subset_family_union(Fs=_EVENTS_OF_Z))
    proof.use(random_variable_generated(X=Z(i), G=family_union(_EVENTS_OF_Z, J)))


@theory.theorem(given=[indep_vars(p, Z, I), J <= I], shows=group_events(p, Z, J) <= events(p))
def group_events_subset(proof: Proof) -> None:
    """A group of independent failure times has only events."""
    proof.rewrite(group_events)
    proof.use(family_union_subset_events(Fs=_EVENTS_OF_Z), proof.unfolded(indep_vars(p, Z, I)))


independent_times = space.section(indep_vars(p, Z, I))


@independent_times.theorem(given=[J <= I], shows=prob_space(of_group(J)))
def prob_space_of_group(proof: Proof) -> None:
    """A group generates a probability space."""
    proof.use(prob_space_generated(G=group_events(p, Z, J)), group_events_subset())


@independent_times.theorem(given=DISJOINT, shows=separate(group_events(p, Z, J), group_events(p, Z, K)))
def separate_of_indep_vars(proof: Proof) -> None:
    """Separate groups of independent failure times generate independent σ-algebras."""
    proof.rewrite(group_events)
    _know_systems(proof)
    proof.use(separate_of_indep_sets(Fs=_EVENTS_OF_Z))


@independent_times.theorem(
    given=[*DISJOINT, is_event(A, of_group(J)), is_event(B, of_group(K))], shows=indep(p, A, B)
)
def indep_of_disjoint_groups(proof: Proof) -> None:
    """Events that separate groups of independent failure times decide are independent."""
    first, second = proof.use(separate_of_indep_vars()).conclusion.args[1:]
    proof.use(indep_of_indep_families(G=first, H=second))


@independent_times.theorem(
    given=[*DISJOINT, random_variable(of_group(J), X), random_variable(of_group(K), Y)],
    shows=indep_var(p, X, Y),
)
def indep_var_of_disjoint_groups(proof: Proof) -> None:
    """Functions of two separate groups of independent failure times are independent."""
    proof.rewrite(indep_var)
    proof.fix(r, t)
    proof.use(fail_event_mem_sigma(G=group_events(p, Z, J), t=r))
    proof.use(fail_event_mem_sigma(G=group_events(p, Z, K), X=Y))
    proof.use(indep_of_disjoint_groups(A=fail_event(p, X, r), B=fail_event(p, Y, t)))


_W = Var("W", Fun(OTHER, TIME))
_FUNCTIONS_OF_GROUPS = for_each(groups, random_variable(of_group(members(g)), _W(g)), g)


@independent_times.theorem(given=[*SEPARATE_GROUPS, _FUNCTIONS_OF_GROUPS], shows=indep_vars(p, _W, groups))
def indep_vars_grouped(proof: Proof) -> None:
    """Functions of any number of separate groups of independent failure times are independent."""
    proof.rewrite(indep_vars)
    _know_systems(proof)
    sigmas = proof.use(indep_sets_grouped(Fs=_EVENTS_OF_Z)).conclusion.args[1]
    with proof.claim(time_events(p, _W(g)) <= sigmas(g), fixing=[g], given=[member(g, groups)]) as block:
        block.use(at(block.fact(_FUNCTIONS_OF_GROUPS), g))
        block.by(time_events_subset_sigma(G=group_events(p, Z, members(g)), X=_W(g)), group_events)
    proof.use(indep_sets_mono(Fs=sigmas, I=groups, J=groups, Hs=proof.goal.args[1]))


# The list form.


@theory.theorem(given=[chosen_from(E, Fs, s)], shows=picks(p, list_map(E, s), list_map(Fs, s)))
def picks_of_chosen_from(proof: Proof) -> None:
    """A choice at each index is a pick from each family."""
    _, step = proof.induct(s, i)
    step.by(subset_sigma(G=Fs(i)))


@theory.theorem(given=[distinct_in(s, J)], shows=pooled(list_map(Fs, s)) <= family_union(Fs, J))
def pooled_subset_family_union(proof: Proof) -> None:
    """Some families of a group have no more events than the group."""
    _, step = proof.induct(s, i)
    step.use(subset_family_union())


_EACH_LIST = ForAll(s, Implies(distinct_in(s, I), independent(p, list_map(Fs, s))))


@space.theorem(given=[pi_systems(I)], shows=indep_sets(p, Fs, I) == _EACH_LIST)
def indep_sets_iff_independent(proof: Proof) -> None:
    """π-systems are independent exactly if every finite list of different ones is."""
    forward, backward = proof.parts()
    forward.assume()
    forward.fix(s)
    forward.assume()
    _, step = forward.induct(s, j)
    only = Lambda(i, i == j)
    step.use(subset_events_of_indep_sets(i=j))
    step.use(subset_family_union(i=j, J=only))
    step.use(pooled_subset_family_union(J=I - only), distinct_in_without(J=I))
    step.use(separate_of_indep_sets(J=only, K=I - only))
    larger = {"G": family_union(Fs, only), "H": family_union(Fs, I - only)}
    step.use(separate_mono(**larger, G2=Fs(j), H2=pooled(list_map(Fs, s))))
    (each,) = backward.forget(backward.assume())
    backward.rewrite(indep_sets)
    measurable, multiply = backward.parts()
    measurable.fix(i)
    measurable.by(at(each, [i]))
    multiply.fix(s, E)
    multiply.assume()
    multiply.use(at(each, s))
    multiply.use(picks_of_chosen_from())
    multiply.use(mutual_indep_of_picks(Gs=list_map(Fs, s), L=list_map(E, s)))
    multiply.use(prob_inter_list_of_indep(L=list_map(E, s)))


@space.theorem(shows=indep_vars(p, Z, I) == substitute(_EACH_LIST, {Fs: _EVENTS_OF_Z}))
def indep_vars_iff_independent(proof: Proof) -> None:
    """Failure times are independent exactly if every finite list of different ones is."""
    proof.rewrite(indep_vars)
    proof.use(indep_sets_iff_independent(Fs=_EVENTS_OF_Z), pi_system_time_events)
