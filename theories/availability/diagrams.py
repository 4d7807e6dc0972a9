"""Availability block diagrams: series, parallel and their two combinations, of any number of units.

Each shape has a theorem for one time t, and the paper's theorem for the limit over t = 0, 1, 2, … The
units have positive rates and obey them, and at each time their events are independent, as they are if
each unit has its own repair crew. Groups may differ in size, and may be empty.

Main results: `series_avail_converges`, `parallel_avail_converges`, `series_parallel_avail_converges`,
`parallel_series_avail_converges`.
Reference: W. Ahmed and O. Hasan, "Formal Availability Analysis using Theorem Proving", 2016.
"""

from theories.prelude import *
from theories.availability import units
from theories.availability.exponential import inst_avail
from theories.availability.systems import Share, System
from theories.availability.units import U, Us, avail_event_list, avail_event_list_append, exp_units_at
from theories.availability.units import list_prob_of_exp_units, rates_of
from theories.block_diagrams.diagrams import in_parallel
from theories.block_diagrams.structures import list_prod_of_map, one_minus_list_of_map, parallel_series_struct
from theories.block_diagrams.structures import parallel_struct, prob_parallel_of_indep
from theories.block_diagrams.structures import prob_parallel_series_of_indep, prob_series_of_indep
from theories.block_diagrams.structures import prob_series_parallel_of_indep, series_parallel_struct
from theories.block_diagrams.structures import series_struct
from theories.foundations.lists import Q

theory = Theory("Availability block diagrams", uses=[units.theory])

UUs, h = Var("UUs", List(Us.sort)), Var("h", Fun(REALS, REAL))
_ups = avail_event_list(p, Us, t)
_groups = list_map(Lambda(Us, _ups), UUs)


def all_of(share: Share, members: Term = Us) -> Term:
    """The product of a share over some units."""
    return prod_over(Lambda(U, share(rates_of(U))), members)


def none_of(share: Share) -> Term:
    """The product of one minus a share."""
    return all_of(lambda m: 1 - share(m))


def by_static_formula(proof: Proof, static: Theorem, *lists: Term) -> None:
    """Close a goal about one time by a theorem about independent events, for these lists of units."""
    shares = [proof.use(list_prob_of_exp_units(Us=each)) for each in lists]
    proof.rewrite(proof.use(static), *shares, list_prod_of_map, one_minus_list_of_map)


SERIES = System(series_struct(p, _ups), lambda a, u: all_of(a), _ups, Us)
PARALLEL = System(parallel_struct(_ups), lambda a, u: 1 - none_of(a), _ups, Us)
_all_ups = avail_event_list(p, flat(UUs), t)
SERIES_PARALLEL = System(
    series_parallel_struct(p, _groups),
    lambda a, u: prod_over(Lambda(Us, 1 - none_of(a)), UUs),
    _all_ups,
    flat(UUs),
)
PARALLEL_SERIES = System(
    parallel_series_struct(p, _groups),
    lambda a, u: 1 - prod_over(Lambda(Us, 1 - all_of(a)), UUs),
    _all_ups,
    flat(UUs),
)


@theory.theorem(**SERIES.at_time)
def series_avail_at(proof: Proof) -> None:
    """The availability at time t of units in series."""
    by_static_formula(proof, prob_series_of_indep(L=_ups), Us)


@theory.theorem(**SERIES.in_the_limit, paper="avail.thm3")
def series_avail_converges(proof: Proof) -> None:
    """In the long run, a series is up with the product of its units' availabilities."""
    SERIES.take_to_limit(proof, series_avail_at)


@theory.theorem(**PARALLEL.at_time)
def parallel_avail_at(proof: Proof) -> None:
    """The availability at time t of units in parallel."""
    by_static_formula(proof, prob_parallel_of_indep(L=_ups), Us)


@theory.theorem(**PARALLEL.in_the_limit, paper="avail.thm4")
def parallel_avail_converges(proof: Proof) -> None:
    """In the long run, units in parallel are up unless all of them are down."""
    PARALLEL.take_to_limit(proof, parallel_avail_at)


@theory.theorem(shows=flat(_groups) == _all_ups)
def flat_avail_event_lists(proof: Proof) -> None:
    """The events of the groups are the events of all their units."""
    proof.by_induction(UUs, avail_event_list_append, depth=1)


@theory.theorem(
    given=[prob_space(p), exp_units_at(flat(UUs))],
    shows=prod_over(Lambda(L, h(list_prob(p, L))), _groups)
    == prod_over(Lambda(Us, h(list_map(Lambda(U, inst_avail(rates_of(U), t)), Us))), UUs),
)
def prod_over_groups(proof: Proof) -> None:
    """In a product over the groups, each group's probabilities are the availabilities of its units."""
    _, step = proof.induct(UUs, Us)
    step.use(list_prob_of_exp_units())


def _by_groups(proof: Proof, static: Lemma, factor: Term) -> None:
    proof.use(list_prob_of_exp_units(Us=flat(UUs)))
    equations = [
        proof.use(proof.rewritten(static(LL=_groups), flat_avail_event_lists)),
        proof.use(prod_over_groups(h=Lambda(Q, factor))),
    ]
    proof.rewrite(*equations, list_prod_of_map, one_minus_list_of_map)


@theory.theorem(**SERIES_PARALLEL.at_time)
def series_parallel_avail_at(proof: Proof) -> None:
    """The availability at time t of redundant stages in series."""
    _by_groups(proof, prob_series_parallel_of_indep, in_parallel(Q))


@theory.theorem(**SERIES_PARALLEL.in_the_limit, paper="avail.thm5")
def series_parallel_avail_converges(proof: Proof) -> None:
    """The steady-state availability of redundant stages in series."""
    SERIES_PARALLEL.take_to_limit(proof, series_parallel_avail_at)


@theory.theorem(**PARALLEL_SERIES.at_time)
def parallel_series_avail_at(proof: Proof) -> None:
    """The availability at time t of redundant branches, each a series."""
    _by_groups(proof, prob_parallel_series_of_indep, 1 - list_prod(Q))


@theory.theorem(**PARALLEL_SERIES.in_the_limit, paper="avail.eq6")
def parallel_series_avail_converges(proof: Proof) -> None:
    """The steady-state availability of redundant branches, each a series."""
    PARALLEL_SERIES.take_to_limit(proof, parallel_series_avail_at)
