"""Shares one budget among the top events and sequences, so that one which outgrows it spoils no other."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Generic, TypeVar

from formal.circuits.budget import Exhausted, Meter, collecting_only_new_objects
from formal.tools.analysis.results import Analysis, Unfinished

_Row = TypeVar("_Row")
_SHORTEST_TURN = 0.25
_MOST_NAMED = 8


class Incomplete(Exhausted):
    """Some figures outgrew the budget. The `analysis` has those that were found, and names the others."""

    def __init__(self, analysis: Analysis) -> None:
        names = [each.name for each in analysis.unfinished]
        more = f" and {len(names) - _MOST_NAMED:,} more" * (len(names) > _MOST_NAMED)
        listed = ", ".join(names[:_MOST_NAMED]) + more
        super().__init__(f"{analysis.unfinished[0].reason} Not finished: {listed}.")
        self.analysis = analysis


class Job(Generic[_Row]):
    """The rows of one top event or sequence. Those that `work` yields before it is `Exhausted` are kept."""

    def __init__(self, name: str, work: Callable[[], Iterable[_Row]]) -> None:
        self.name, self._work = name, work
        self.rows: list[_Row] = []
        self.unfinished: Unfinished | None = None
        #: The seconds that it had, if more might let it finish.
        self.cut_short_at: float | None = None

    def run(self, meter: Meter) -> None:
        rows, allowed = [], meter.seconds_left()
        self.unfinished = self.cut_short_at = None
        try:
            for row in self._work():
                rows.append(row)
        except Exhausted as error:
            self.unfinished = Unfinished(self.name, str(error))
            self.cut_short_at = allowed if error.out_of_time else None
        if self.unfinished:
            gc.collect()  # the diagrams that were given up
        if len(rows) >= len(self.rows):
            self.rows = rows


@collecting_only_new_objects()
def take_turns(jobs: Sequence[Job[Any]], meter: Meter) -> tuple[Unfinished, ...]:
    """Give each job an even share of the time that is left, and another turn if that would be twice as long.

    >>> job = Job("top", lambda: [1, 2])
    >>> take_turns([job], Meter()), job.rows
    ((), [1, 2])
    """
    waiting = list(jobs)
    while waiting:
        for done, job in enumerate(waiting):
            with meter.share(
                max(1 / (len(waiting) - done), _SHORTEST_TURN / max(meter.seconds_left(), 1e-9))
            ):
                job.run(meter)
        late = [job for job in jobs if job.cut_short_at is not None]
        turn = meter.seconds_left() / max(len(late), 1)
        waiting = [job for job in late if turn > max(2 * (job.cut_short_at or 0), 0)]
    return tuple(job.unfinished for job in jobs if job.unfinished)
