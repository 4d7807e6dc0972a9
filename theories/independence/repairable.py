"""A repairable component decides whether it is down, so independent components are down independently.

The events of a component are those of all its up times and repair times. Each cycle starts at a sum of those
times, and so being up at a time is a countable union of events that they decide.

Main definition: `cycle_events`. Main results: `down_is_event`, `decided_by_cycles`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, section 13.
"""

from theories.prelude import *
from theories.availability.cycles import COMPONENT, X, avail_event, cycle_start, down, time_plus
from theories.availability.cycles import union_avail_events, union_unavail_events
from theories.independence import measurable
from theories.independence.measurable import random_variable_constant, random_variable_time_plus
from theories.independence.sigma_algebras import decided, generated, generated_parts, prob_space_generated
from theories.independence.sigma_algebras import random_variable_generated, time_events
from theories.independence.tactics import DECIDED, SOURCES

theory = Theory("Independent repairable components", uses=[measurable.theory])

_UP_TIME, _REPAIR_TIME = FST(X(k)), SND(X(k))
_START = Lambda(omega, cycle_start(X, k, omega))

cycle_events = theory.definition(
    "cycle_events",
    [p, X],
    Lambda(A, Exists(k, And(k >= 0, member(A, time_events(p, _UP_TIME) | time_events(p, _REPAIR_TIME))))),
    "The events of all a component's up times and repair times. The family is written as the component.",
    notation="{1}",
)


def _random_cycles(space: Term) -> Term:
    return ForAll(
        k, Implies(k >= 0, And(random_variable(space, _UP_TIME), random_variable(space, _REPAIR_TIME)))
    )


def _know_sum(proof: Proof, first: Term, second: Term) -> Term:
    """Know that the sum of two random times is one, and return it."""
    proof.use(random_variable_time_plus(X=first, Y=second))
    return Lambda(omega, time_plus(first(omega), second(omega)))


random_cycles = theory.section(prob_space(p), _random_cycles(p), variables=[X])


@random_cycles.theorem(given=[n >= 0], shows=random_variable(p, substitute(_START, {k: n})))
def random_variable_cycle_start(proof: Proof) -> None:
    """Each cycle starts at a random time."""
    first, step = proof.induct(n)
    first.rewrite(cycle_start)
    first.use(random_variable_constant(value=Normal(0)))
    step.use(at(step.forget(_random_cycles(p))[0], n))
    _know_sum(step, substitute(_START, {k: n}), _know_sum(step, FST(X(n)), SND(X(n))))
    step.rewrite(cycle_start)


@random_cycles.theorem(shows=is_event(down))
def down_is_event(proof: Proof) -> None:
    """If all its up times and repair times are random variables, a component's being down is an event."""
    with proof.claim(is_event(avail_event(p, X, k, t)), fixing=[k], given=[k >= 0]) as block:
        block.use(random_variable_cycle_start(n=k))
        block.use(at(block.forget(_random_cycles(p))[0], k))
        within = fail_event(p, _START, t) - fail_event(p, _know_sum(block, _START, _UP_TIME), t)
        block.have(avail_event(p, X, k, t) == within, avail_event, fail_event, alone=True)
    proof.use(big_union_is_event(F=Lambda(k, avail_event(p, X, k, t))))
    proof.by(union_avail_events)


_OWN = cycle_events(p, X)


@theory.theorem(given=[prob_space(p), _OWN <= events(p)], shows=decided(down, _OWN))
def decided_by_cycles(proof: Proof) -> None:
    """A component's own times decide whether it is down."""
    part = generated(p, _OWN)
    with proof.claim(_random_cycles(part)) as each:
        each.fix(k)
        each.assume()
        for time in _UP_TIME, _REPAIR_TIME:
            with each.claim(member(A, _OWN), fixing=[A], given=[member(A, time_events(p, time))]) as block:
                block.rewrite(cycle_events)
                block.witness(k)
            each.use(random_variable_generated(X=time, G=_OWN))
    found = proof.use(down_is_event(p=part), prob_space_generated(G=_OWN))
    definitions = union_unavail_events, compl, union_avail_events, avail_event
    proof.rewrite(*definitions)
    proof.by(proof.rewritten(found, *definitions, generated_parts))


SOURCES[COMPONENT] = lambda component: cycle_events(p, component)
DECIDED[union_unavail_events] = decided_by_cycles
