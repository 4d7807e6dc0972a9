"""Sharing out proofs so that all processes end together, and few lemmas are proved in two of them."""

from __future__ import annotations

import multiprocessing
from collections.abc import Callable, Iterator, Sequence

from formal.tools.library.workers import Report, in_parallel

# Neighbours here share most of what lies beneath them: calculus at one end, and counting at the other.
_LINE = (
    "case_studies.capacitor", "theories.lifetimes", "theories.foundations.calculus", "theories.availability",
    "case_studies.solar_array_availability", "theories.foundations", "theories.dynamic_diagrams",
    "case_studies.spared_systems",
)  # fmt: skip


def place_in_line(module: str) -> int:
    """A sort key that puts theories beside those with which they share the most lemmas."""
    fitting = [name for name in _LINE if f"{module}.".startswith(f"{name}.")]
    return _LINE.index(max(fitting, key=len)) if fitting else len(_LINE)


def rounds(length: int, jobs: int) -> list[list[int]]:
    """Each process's way round a ring of tasks. Pairs set out back to back, and go on until they meet.

    >>> rounds(4, 2)
    [[0, 1, 2, 3], [3, 2, 1, 0]]
    """
    starts = [(job // 2) * length // ((jobs + 1) // 2) for job in range(jobs)]
    return [
        [(start + (~i if job % 2 else i)) % length for i in range(length)] for job, start in enumerate(starts)
    ]


def along_line(work: Callable[[int], Report], line: Sequence[int], jobs: int) -> Iterator[tuple[int, Report]]:
    """Each index with `work(index)`, as they finish. A process takes neighbours until it meets another.

    >>> sorted(along_line(lambda index: index * index, [2, 0, 1], jobs=2))
    [(0, 0), (1, 1), (2, 4)]
    """
    taken = multiprocessing.RawArray("b", len(line))  # a race here costs only some work done twice

    def turn(ticket: int) -> list[Report]:
        if taken[at := ticket % len(line)]:
            return []
        taken[at] = 1
        return [work(line[at])]

    ways, left = rounds(len(line), min(jobs, len(line))), dict.fromkeys(line)
    tickets = [[job * len(line) + at for at in way] for job, way in enumerate(ways)]
    for ticket, reports in in_parallel(turn, tickets, jobs):
        if reports and (index := line[ticket % len(line)]) in left:
            del left[index]
            yield index, reports[0]
    for index in left:  # whatever a process took and did not live to finish
        yield index, work(index)
