"""Drives the kernel's exploration: which states come next, what to leave blank, and when to stop."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from flint import arb

from formal import kernel as k
from formal.kernel import Term, Value
from formal.kernel.enclose import balls, precision
from formal.kernel.explore import operands, ranges
from formal.tools.analysis.chains.chain import Chain
from formal.tools.analysis.chains.space import StateSpace

_BATCH_BYTES = 1 << 27  # for the values of all terms, and for all successors, of one batch
_MOST_STATE_BYTES = 1 << 29
_FIRST_LOOK = 2_000  # states, before the bounds are first compared with the tolerance
_ROUGHNESS = 1e4  # how far a rough chance may be too high; a look at the bounds costs a whole solution


class BadProposal(ValueError):
    """The kernel refused a symmetry, or needed a variable that was left blank."""


class _Reduction:
    """Blanks what the conditions allow, and then sorts each row by the symmetries."""

    def __init__(self, blanks: Mapping[int, Term], orders: Sequence[Sequence[int]]) -> None:
        self._blanks = blanks
        self.parts = list(k.subterms(*blanks.values(), children=operands))
        self._moved = [np.flatnonzero(np.array(order) != np.arange(len(order))) for order in orders]
        self._images = [np.array(order)[moved] for order, moved in zip(orders, self._moved, strict=True)]

    def __call__(self, rows: Any) -> tuple[Any, list[tuple[int, Any]]]:
        blank = np.zeros(rows.shape[::-1], bool)
        for first in range(0, len(rows) if self._blanks else 0, 1 << 14):
            some = slice(first, first + (1 << 14))
            value = ranges(self.parts, rows[some])
            for number, condition in self._blanks.items():
                blank[number, some] = value[condition][0]
        rows[blank.T] = -1
        turns, unsorted = [], np.arange(len(rows))
        while len(unsorted) and self._moved:
            some_rows, turned = rows[unsorted], np.zeros(len(unsorted), bool)
            for number, (moved, images) in enumerate(zip(self._moved, self._images, strict=True)):
                if len(at := _larger(some_rows[:, images], some_rows[:, moved])):
                    some_rows[at[:, None], moved], turned[at] = some_rows[at[:, None], images], True
                    turns.append((number, mask := np.zeros(len(rows), bool)))
                    mask[unsorted[at]] = True
            rows[unsorted], unsorted = some_rows, unsorted[turned]
        return blank.T, turns


def _larger(these: Any, those: Any) -> Any:
    """The rows of `these` that come later in a dictionary."""
    if not these.shape[1]:
        return np.zeros(0, int)
    at = np.arange(len(these)), (these != those).argmax(axis=1)
    return np.flatnonzero(these[at] > those[at])


class _Frontier:
    """The unexplored states, each with a rough chance of being reached by the horizon."""

    def __init__(self, chain: Chain, horizon: float | None) -> None:
        self.waiting, self._chance, self._depth = np.zeros(0, np.int32), np.zeros(0), np.zeros(0)
        self._horizon, (self._rates, self._starts) = horizon, chain.rough_weights

    def add(self, begun: list[int], moves: Any, new: int) -> None:
        known = len(self._chance)
        self.waiting = np.concatenate([self.waiting, np.arange(known, known + new, dtype=np.int32)])
        self._chance, self._depth = (np.concatenate([a, np.zeros(new)]) for a in (self._chance, self._depth))
        if not known:
            np.add.at(self._chance, begun, self._starts)
        elif self._horizon is not None:
            source, command, target = moves
            leaving, depth = np.bincount(source, self._rates[command])[source], self._depth[source] + 1
            taken = -np.expm1(-leaving * self._horizon / depth) * self._rates[command] / leaving
            np.add.at(self._chance, target, self._chance[source] * taken)
            self._depth[target[target >= known]] = depth[target >= known]

    def chance(self) -> float:
        """Roughly, that of reaching an unexplored state by the horizon."""
        return float(self._chance[self.waiting].sum())

    def is_slight(self, down: Any, tolerance: float) -> bool:
        """Whether that chance may be within the tolerance, beside that of reaching a down state."""
        return self.chance() < min(_ROUGHNESS * tolerance, self._chance[down].sum() / _ROUGHNESS)

    def take(self, most: int) -> Any:
        if self._horizon is not None and len(self.waiting) > most:
            self.waiting = self.waiting[np.argpartition(-self._chance[self.waiting], most)]
        taken, self.waiting = self.waiting[:most], self.waiting[most:]
        return np.sort(taken)  # so that moves are listed in the order of their states' values


def explore(
    chain: Chain,
    blanks: Mapping[int, Term] | None = None,
    symmetries: Sequence[Mapping[int, int]] = (),
    *,
    max_states: int = 2_000_000,
    seconds: float | None = None,
    horizon: Value | None = None,
    tolerance: float = 0,
    progress: Callable[[int, int], object] | None = None,
) -> StateSpace:
    """Explore the chain, until `max_states` states have been found or the `seconds` are over.

    A variable is forgotten in the states where its condition in `blanks` holds. With a `horizon`, the
    states most likely to be reached by then go first, and it is enough that the bounds at that time are
    within the relative `tolerance`. `progress` is told how many states are explored, and how many found.

    >>> from formal.tools.analysis.chains import Command, variable
    >>> failures = variable(0)
    >>> space = explore(Chain([Command(k.TRUE, 1, {0: failures + 1})], failures == 2), max_states=20)
    >>> space.complete, round(float(space.probability([1])[0].upper), 10)
    (False, 0.1839397206)
    """
    with precision(128):
        if not sum(balls([chance for chance, _ in chain.starts]), arb(0)).contains(1):
            raise ValueError("the probabilities of the starts do not add up to 1")
        until = None if horizon is None else float(balls([k.to_term(horizon, k.REAL)])[0])
    numbers = [each.data for each in chain.parts if each.head == "number"]
    numbers += [value for _, state in chain.starts for value in state.values()]
    rule, orders = chain.rule(small=max(numbers, default=0) < 120), [chain.order(each) for each in symmetries]
    reduction = _Reduction({i: c for i, c in (blanks or {}).items() if i < chain.width}, orders)
    row_bytes = 4 * len(chain.parts) + 3 * (chain.width + 32) * len(chain.commands)
    batch, began = max(64, _BATCH_BYTES // row_bytes), time.monotonic()
    max_states = min(max_states, _MOST_STATE_BYTES // chain.width)
    space, frontier, look = StateSpace(chain, rule), _Frontier(chain, until), _FIRST_LOOK
    try:
        for order in orders:
            rule.symmetry(order)
        while not space.found or len(frontier.waiting):
            chosen = frontier.take(batch if until is None else min(batch, max(256, space.explored // 4)))
            begun, moves, rows, down = rule.expand(chosen, reduction)
            space.record(len(chosen), begun, moves, rows, down)
            frontier.add(begun, moves, len(rows))
            space.unexplored = frontier.waiting
            if progress:
                progress(space.explored, space.found)
            if space.found >= max_states or (seconds is not None and time.monotonic() - began > seconds):
                break
            is_ending = len(rows) < len(chosen)  # then the last states may cost less than a look
            is_due = space.explored >= look and not is_ending and not space.complete
            if is_due and horizon is not None and frontier.is_slight(space.down, tolerance):
                if space.is_enough(horizon, tolerance):
                    break
                look = space.explored * 3 // (1 if space.is_stiff else 2)  # there a look costs more
    except k.KernelError as refusal:
        if blanks or symmetries:
            raise BadProposal(str(refusal)) from None
        raise ValueError(f"the chain cannot be explored, as a variable leaves its range: {refusal}") from None
    return space
