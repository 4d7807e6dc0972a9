"""A component that fails and is repaired for ever, as a value of the evaluator.

That it is up is an event of infinitely many coordinates. The evaluator finds it, by its definition, on the
outcomes where the first few cycles outlast the time. All the others are allowed to go either way.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations
from math import prod
from typing import Any

from formal.audit.evaluator import Evaluator
from formal.audit.outcomes import NOTHING, Event, Outcome
from formal.audit.quantifiers import SAMPLED
from formal.audit.reals import Real, Unknown, middle, near, width
from formal.audit.samples import Sampler
from formal.audit.values import REAL, Built, Named
from formal.tools.library.instances.spaces import PRODUCT, Variable
from theories.availability.cycles import avail_event, cycle_start, union_avail_events
from theories.foundations.random_variables import fail_event

_CYCLES = 6


class Endless:
    """Each up time and each repair time has an exponential coordinate of its own."""

    def __init__(self, failure: Fraction, repair: Fraction) -> None:
        self._rates, self._cycle = (failure, repair), cache(self._new_cycle)

    def _new_cycle(self, index: int) -> Built:
        def time(stage: int, rate: Fraction) -> Variable:
            variable = Variable(f"E{stage + 1}/({rate})", lambda w: w[2 * stage + 1] / rate)
            variable.settled = True
            return variable

        return Built("pair", tuple(time(2 * abs(index) + at, rate) for at, rate in enumerate(self._rates)))

    def __call__(self, index: int) -> Built:
        return self._cycle(index)

    def __str__(self) -> str:
        failure, repair = self._rates
        return f"(up for E1/({failure}), down for E2/({repair}), up for E3/({failure}), and so on for ever)"


class Bracketed:
    """An event of which all that is known is one within it, and one that holds it."""

    def __init__(self, inner: Event, outer: Event) -> None:
        self.inner, self.outer = inner, outer

    def __call__(self, outcome: Outcome) -> bool:
        if (inside := self.inner(outcome)) is not self.outer(outcome):
            raise Unknown("an outcome has more cycles than are followed")
        return inside

    def __getattr__(self, name: str) -> Any:
        raise Unknown("an operation on an event that is known only from within and without")

    @cached_property
    def probability(self) -> Real:
        least, most = self.inner.probability, self.outer.probability
        return near(least, 2 * (middle(most - least) + Fraction(width(most))))


def _up(evaluator: Evaluator, space: Built, component: Any, time: Any) -> Any:
    if not isinstance(component, Endless):
        return evaluator.unfold(union_avail_events, [space, component, time])
    early = NOTHING
    for index in range(_CYCLES):
        early |= evaluator.unfold(avail_event, [space, component, index, time])
    start = Named(
        "the start of a late cycle", lambda w: evaluator.unfold(cycle_start, [component, _CYCLES, w])
    )
    return Bracketed(early, early | evaluator.unfold(fail_event, [space, start, time]))


def _are_independent(
    evaluator: Evaluator, space: Built, times: Callable[[int], Any], indices: Callable[[int], bool]
) -> bool:
    """Whether sampled events {Z(i) ≤ t} of the first few indices multiply; random sets would not test it."""
    evaluator.caveats.add(SAMPLED)
    _, is_event, prob = space.fields
    chosen = [
        evaluator.unfold(fail_event, [space, times(index), abs(evaluator.sampler.draw(REAL))])
        for index in filter(indices, range(8))
    ]
    for group in (each for size in range(2, len(chosen) + 1) for each in combinations(chosen, size)):
        together = group[0]
        for each in group[1:]:
            together &= each
        if not evaluator.equal(REAL, prob(together), prod(map(prob, group))):
            return False
    return all(map(is_event, chosen))


def _repaired(sampler: Sampler) -> Mapping[str, Any]:
    failure, repair = sampler.chance(), sampler.chance()
    rates = Built("pair", (failure, repair))
    return {"p": PRODUCT, "X": Endless(failure, repair), "m": rates, "t": Fraction(1, 2)}


SHORTCUTS = {"union_avail_events": _up, "indep_vars": _are_independent}
RECIPES = {"availability_of_exp_cycles": _repaired}
