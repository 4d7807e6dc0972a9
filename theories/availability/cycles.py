"""A repairable component works, fails, is repaired, and works again.

A component is its sequence of cycles, each a pair of an up time and a repair time. It is available at
t if t falls within some up time. The paper has a finite list of cycles, after which the component stays
down; `finite_cycles` turns such a list into a sequence, so every theorem covers the paper's case too.

Main definitions: `avail_event`, `union_avail_events`, `union_unavail_events`, `finite_cycles`.
Main results: `reliability_le_availability`, `mem_up_of_finite_cycles`.
Reference: W. Ahmed and O. Hasan, "Formal Availability Analysis using Theorem Proving", 2016.
"""

from theories.prelude import *
from theories.foundations import random_variables
from theories.foundations.early_definitions import time_plus as time_plus
from theories.foundations.random_variables import TIME

theory = Theory("Cycles of failure and repair", uses=[random_variables.theory])

CYCLE = Pair(TIME, TIME)
COMPONENT = Fun(INT, CYCLE)
# Here X is a repairable component: the sequence of its cycles.
X, cycle, cycles = Var("X", COMPONENT), Var("cycle", CYCLE), Var("cycles", List(CYCLE))
T, D = Vars("T D", TIME)

theory.include(time_plus)
cycle_start = theory.recursive(
    "cycle_start",
    [COMPONENT, INT, OUTCOME, EXTREAL],
    lambda start: [
        start(X, 0, omega) == Normal(0),
        start(X, k + 1, omega)
        == time_plus(start(X, k, omega), time_plus(FST(X(k))(omega), SND(X(k))(omega))),
    ],
    "When cycle k begins: the sum of the up and repair times before it.",
)
_start = cycle_start(X, k, omega)
avail_event = theory.definition(
    "avail_event",
    [p, X, k, t],
    p_space(p)
    & Lambda(omega, And(ext_le(_start, Normal(t)), ext_lt(Normal(t), time_plus(_start, FST(X(k))(omega))))),
    "Time t falls within the up time of cycle k.",
    opaque=True,
)
union_avail_events = theory.definition(
    "union_avail_events",
    [p, X, t],
    big_union(Lambda(k, avail_event(p, X, k, t))),
    "The component is up at time t.",
    opaque=True,
    notation="Up({1}, {2})",
)
union_unavail_events = theory.definition(
    "union_unavail_events",
    [p, X, t],
    compl(p, union_avail_events(p, X, t)),
    "The component is down at time t.",
    notation="Down({1}, {2})",
)
_NO_TIME = Lambda(omega, Normal(0))
nth_cycle = theory.recursive(
    "nth_cycle",
    [cycles.sort, INT, CYCLE],
    lambda nth: [
        nth([], k) == pair(_NO_TIME, _NO_TIME),
        nth(cons(cycle, cycles), k) == If(k == 0, cycle, nth(cycles, k - 1)),
    ],
    "Cycle k of a list, counting from 0. Past the end there is no up time.",
)
finite_cycles = theory.definition(
    "finite_cycles", [cycles], Lambda(k, nth_cycle(cycles, k)), "The component that has just these cycles."
)

up, down = union_avail_events(p, X, t), union_unavail_events(p, X, t)


@theory.theorem(shows=member(omega, up) == Exists(k, And(k >= 0, member(omega, avail_event(p, X, k, t)))))
def mem_up_iff(proof: Proof) -> None:
    """A component is up if some cycle has it up."""
    proof.rewrite(union_avail_events, big_union)


@theory.theorem(shows=up <= p_space(p), automatic=True, triggers=[up])
def up_subset_space(proof: Proof) -> None:
    """Being up is a set of outcomes."""
    with proof.claim(member(omega, p_space(p)), fixing=[omega], given=[member(omega, up)]) as inside:
        inside.obtain(k, And(k >= 0, member(omega, avail_event(p, X, k, t))), mem_up_iff())
        inside.by(avail_event)


@theory.theorem(given=[k >= 0], shows=avail_event(p, X, k, t) <= up)
def avail_event_subset_up(proof: Proof) -> None:
    """Each cycle's up time counts."""
    within = member(omega, avail_event(p, X, k, t))
    with proof.claim(member(omega, up), fixing=[omega], given=[within]) as some:
        some.rewrite(mem_up_iff)
        some.witness(k)


@theory.theorem(given=[t >= 0], shows=avail_event(p, X, 0, t) == compl(p, fail_event(p, FST(X(0)), t)))
def first_avail_event(proof: Proof) -> None:
    """The first cycle has the component up until its first failure."""
    proof.by(avail_event, fail_event)


@theory.theorem(
    given=[prob_space(p), t >= 0, is_event(fail_event(p, FST(X(0)), t)), is_event(up)],
    shows=Reliability(p, FST(X(0)), t) <= prob(p, up),
)
def reliability_le_availability(proof: Proof) -> None:
    """Availability is at least reliability, whatever the distributions: repair can only help."""
    first = compl(p, fail_event(p, FST(X(0)), t))
    proof.by(first_avail_event, avail_event_subset_up, prob_mono(A=first, B=up), prob_compl)


_listed = finite_cycles(cons(pair(T, D), cycles))


@theory.theorem(
    given=[prob_space(p), t >= 0, random_variable(p, T), is_event(union_avail_events(p, _listed, t))],
    shows=Reliability(p, T, t) <= prob(p, union_avail_events(p, _listed, t)),
)
def reliability_le_availability_of_list(proof: Proof) -> None:
    """The same for a finite list of at least one cycle."""
    proof.have(FST(_listed(0)) == T)
    proof.use(reliability_le_availability, is_event(fail_event(p, T, t)))


theory.result("avail.thm1", reliability_le_availability, reliability_le_availability_of_list)


@theory.theorem(given=[k >= length(cycles)], shows=nth_cycle(cycles, k) == pair(_NO_TIME, _NO_TIME))
def nth_cycle_past_end(proof: Proof) -> None:
    """Past the end of the list, cycles take no time."""
    proof.by_induction(cycles, generalising=[k])


_in_listed_cycle = member(omega, avail_event(p, finite_cycles(cycles), k, t))


@theory.theorem(
    shows=member(omega, union_avail_events(p, finite_cycles(cycles), t))
    == Exists(k, And(k >= 0, k < length(cycles), _in_listed_cycle))
)
def mem_up_of_finite_cycles(proof: Proof) -> None:
    """For a list of cycles, being up is the paper's finite union."""
    with proof.claim(k < length(cycles), fixing=[k], given=[_in_listed_cycle]) as listed:
        listed.by(avail_event, nth_cycle_past_end)
    proof.rewrite(mem_up_iff)
    forward, _ = proof.parts()
    forward.assume()
    forward.obtain(k, And(k >= 0, _in_listed_cycle))
    forward.witness(k)
    forward.by(at(listed.qed(), k))
