"""The time and memory that an analysis may take, and the watch that is kept on them."""

from __future__ import annotations

import gc
import mmap
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from formal.display import PlainError
from formal.frozen import frozen

Progress = Callable[[str], None]


@frozen
class Budget:
    """Seconds by the clock, and megabytes beyond what the process held at the start."""

    seconds: float = 300
    megabytes: float = 3000


class Exhausted(PlainError):
    """The analysis outgrew its budget or a limit. The message says at what, and what may help."""

    #: Whether more time might have been enough.
    out_of_time = False


class TooLarge(Exception):
    """A piece of work passed the number of steps that its caller allowed it, who has another way."""


def _resident_megabytes() -> float:
    try:
        with open("/proc/self/statm", "rb", buffering=0) as sizes:
            return int(sizes.read(256).split()[1]) * mmap.PAGESIZE / 2**20
    except OSError:
        return sys.getallocatedblocks() * 80 / 2**20  # a diagram's share per block, dictionaries included


class Meter:
    """One budget, from now on.

    >>> Meter(Budget(seconds=0)).check("counting")
    Traceback (most recent call last):
    formal.circuits.budget.Exhausted: the time budget of 0 s ran out while counting. ...
    """

    def __init__(self, budget: Budget | None = None, progress: Progress | None = None) -> None:
        self.budget, self._progress = budget or Budget(), progress
        self._started, self._held = time.monotonic(), _resident_megabytes()
        self._deadline, self._next_glance = self._started + self.budget.seconds, self._started

    def seconds_left(self) -> float:
        """Until the end of the budget, or of the present `share` of it."""
        return self._deadline - time.monotonic()

    @contextmanager
    def share(self, fraction: float) -> Iterator[None]:
        """Within the block, the time runs out after this fraction of what is left."""
        whole = self._deadline
        self._deadline = min(whole, time.monotonic() + fraction * self.seconds_left())
        try:
            yield
        finally:
            self._deadline = whole

    def megabytes(self) -> float:
        """The memory taken since the start."""
        return _resident_megabytes() - self._held

    def report(self, doing: str) -> None:
        """Report the progress of work that watches the budget by itself."""
        if self._progress:
            self._progress(doing)

    def glance(self, doing: str) -> None:
        """As `check`, between steps so short that to read the memory each time would slow them."""
        if (now := time.monotonic()) >= min(self._next_glance, self._deadline):
            self._next_glance = now + 0.02
            self.check(doing)

    def check(self, doing: str) -> None:
        """Report progress, and raise `Exhausted` if the budget is spent."""
        self.report(doing)
        if self.seconds_left() <= 0:
            spent, option = f"time budget of {self.budget.seconds:g} s", "--max-seconds"
        elif self.megabytes() > self.budget.megabytes:
            spent, option = f"memory budget of {self.budget.megabytes:g} MB", "--max-megabytes"
        else:
            return
        advice = f"Raise {option}, ask for fewer measures, or analyse one subsystem at a time with --top."
        error = Exhausted(f"the {spent} ran out while {doing}. {advice}")
        error.out_of_time = option == "--max-seconds"
        raise error


@contextmanager
def collecting_only_new_objects() -> Iterator[None]:
    """In a notebook that holds much else, each collection of given-up diagrams would take seconds."""
    is_ours = not gc.get_freeze_count()
    if is_ours:
        gc.freeze()
    try:
        yield
    finally:
        if is_ours:
            gc.unfreeze()


@contextmanager
def room_for(levels: int) -> Iterator[None]:
    """Let recursion go as deep as a diagram, and keep the collector from walking its nodes in vain."""
    limit, collecting = sys.getrecursionlimit(), gc.isenabled()
    sys.setrecursionlimit(limit + 3 * levels)
    gc.disable()
    try:
        yield
    except MemoryError:
        raise Exhausted(
            "the machine ran out of memory. Analyse one subsystem at a time with --top."
        ) from None
    finally:
        sys.setrecursionlimit(limit)
        if collecting:
            gc.enable()
