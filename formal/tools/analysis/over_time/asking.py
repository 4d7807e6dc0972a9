"""Which measures over time are asked for, and the fields of a result that they fill."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from formal.frozen import frozen
from formal.models import Component, Fixed, ModelError
from formal.models.expr import ONE, ZERO
from formal.tools.analysis.results import Figure
from formal.tools.analysis.system import System

Attempt = Callable[[str, bool, Callable[[], Figure]], Figure | None]


@frozen
class OverTime:
    """Each measure imports its theory only when it is asked for."""

    average: bool = False
    hazard: bool = False
    quantile: Fraction | None = None
    frequency: bool = False

    def __post_init__(self) -> None:
        if self.quantile is not None and not 0 < self.quantile < 1:
            raise ModelError("a quantile's level is above 0 and below 1, such as 0.1 for the B10 life")

    def __bool__(self) -> bool:
        return self.average or self.hazard or self.quantile is not None or self.frequency

    def fields(
        self, system: System, times: Sequence[Fraction | None], attempt: Attempt
    ) -> Iterator[dict[str, Any]]:
        """For each time. Without one, only a system that does not depend on it has a measure at a time."""
        lasting: dict[str, Any] = {}
        if (level := self.quantile) is not None:
            from formal.tools.analysis.over_time.quantile import quantile

            lasting["quantile"] = found = attempt("quantile", True, lambda: quantile(system, level))
            lasting["quantile_level"] = None if found is None else level
        at_a_time: dict[str, Callable[[System, Fraction], Figure]] = {}
        if self.average:
            from formal.tools.analysis.over_time.average import average_unavailability

            at_a_time["average_unavailability"] = average_unavailability
        if self.hazard:
            from formal.tools.analysis.over_time.slopes import hazard_rate

            at_a_time["hazard_rate"] = hazard_rate
        if self.frequency:
            from formal.tools.analysis.over_time.frequency import (
                failure_frequency,
                mean_time_between_failures,
            )

            at_a_time["failure_frequency"] = failure_frequency
            long_run = attempt("steady-state frequency", True, lambda: failure_frequency(system, None))
            if long_run is not None:
                between = attempt("MTBF", True, lambda: mean_time_between_failures(long_run))
                lasting |= {"steady_state_frequency": long_run, "mtbf": between}
        for time in times:
            when = Fraction(1) if time is None and not system.needs_time else time
            row = {} if when is None else self._at(system, when, at_a_time, attempt)
            yield lasting | row | {"sil_band": sil_band(row.get("average_unavailability"))}

    @staticmethod
    def _at(
        system: System,
        time: Fraction,
        wanted: dict[str, Callable[[System, Fraction], Figure]],
        attempt: Attempt,
    ) -> dict[str, Figure | None]:
        return {
            key: attempt(key.replace("_", " "), True, partial(measure, system, time))
            for key, measure in wanted.items()
        }


def mtbf_notes(system: System) -> list[str]:
    """What the MTBF is, since books differ on that, and a fixed probability makes it no one system's."""
    notes = ["the MTBF is 1 over the steady-state frequency: the mean time up plus the mean time down"]
    parts = (node for node in system.model.below(system.top) if isinstance(node, Component))
    chances = (
        each.name for each in parts if isinstance(each.law, Fixed) and each.law.probability not in (ZERO, ONE)
    )
    if name := next(chances, None):
        notes.append(
            f"since {name} has a fixed probability, in any one system it has failed for good or never fails. "
            "The frequency is the mean over both kinds of system, and the MTBF is that of neither; "
            f"--set {name}.probability=0 gives that of a system in which it works"
        )
    return notes


def sil_band(average: Figure | None) -> str | None:
    """The band of IEC 61508 for low demand in which a PFDavg falls; None if its bounds lie in two.

    >>> [sil_band(Figure.between(x, x)) for x in (Fraction(1, 10), Fraction(1, 1000), Fraction(1, 10**6))]
    ['worse than SIL 1', 'SIL 2', 'better than SIL 4']
    """
    if average is None or average.value is None:
        return None
    names = ("worse than SIL 1", "SIL 1", "SIL 2", "SIL 3", "SIL 4", "better than SIL 4")
    ends = [Fraction(average.value) if end is None else end for end in (average.lower, average.upper)]
    bands = {names[sum(end < Fraction(1, 10**power) for power in range(1, 6))] for end in ends}
    return bands.pop() if len(bands) == 1 else None
