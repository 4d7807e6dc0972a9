"""Proposes the slow and the fast part of a stiff chain's solution, for the kernel to check.

The kernel bounds e^(Qt)·v from above by any sequence with w(k + 1) ≥ w(k) + Q·w(k)/rate, at any rate. Where
the quickly left states hold the values that the others dictate, that rate may be as slow as the failures are.
What then remains of the function dies out within some repair times. So the work does not grow with the
ratio of the rates. A poor proposal gives wide bounds, and never wrong ones.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

_UNIT = 2.0**-53
_LEAST_GAP = 6  # between the rate of the slow steps, and the least at which a fast state is left
_NEGLIGIBLE, _SMALLEST = 1e-14, 1e-250
_FORGOTTEN = 1e-19  # a chance of still being in the fast states, which no rounded value would show
_QUICK_PERIOD = 30  # fast steps in the longest mean stay in a fast state
_DECAYS = 100  # mean stays in a fast state, after which nothing is left of a transient
_MOST_VALUES, _MOST_SWEEPS = 15_000_000, 40
_SPARE_STEPS = 24  # for the error at the end of the sequence to die out backwards


class NoSplit(Exception):
    """The fast states are not left for good soon enough, or the time is over."""


class Part(NamedTuple):
    """In the order in which the kernel takes it."""

    values: Any
    enough: Callable[[int, Any], bool]
    rate: float
    raised: Callable[[int], Any]


def _steps_for(mean: float, tail: float) -> int:
    """A number that a Poisson variable reaches with at most this probability, by Chernoff's bound."""
    steps = int(mean) + 1
    while mean and steps - mean + steps * math.log(mean / steps) > math.log(tail):
        steps += 1 + steps // 200
    return steps + 1


class _Moves:
    """The moves out of some of the states."""

    def __init__(self, among: Any, source: Any, target: Any, speed: Any) -> None:
        self.states, kept = np.flatnonzero(among), np.flatnonzero(among[source])
        kept = kept[np.argsort(source[kept], kind="stable")]  # a run of moves is the quickest to sum
        self._source, self._target, self._speed = source[kept], target[kept], speed[kept]
        moving, self._firsts = np.unique(self._source, return_index=True)
        self._moving, self._flows = np.searchsorted(self.states, moving), np.zeros(len(kept))
        self.leaving = self.inflow(np.ones(len(among)))

    def _summed(self, flows: Any) -> Any:
        total = np.zeros(len(self.states))
        total[self._moving] = np.add.reduceat(np.multiply(flows, self._speed, out=flows), self._firsts)
        return total

    def inflow(self, values: Any) -> Any:
        return self._summed(values.take(self._target, out=self._flows, mode="clip"))

    def drift(self, values: Any) -> Any:
        changes = values.take(self._target, out=self._flows, mode="clip")
        return self._summed(np.subtract(changes, values.take(self._source, mode="clip"), out=changes))


def _homes(slow: Any, source: Any, target: Any, speed: Any) -> Any:
    """The slow state to which the likeliest moves lead from each state, unless they go round in a circle."""
    home, order = np.arange(len(slow)), np.argsort(speed)
    order = order[~slow[source[order]]]
    home[source[order]] = target[order]  # the likeliest move is written last
    for _ in range(len(slow).bit_length()):
        home = home[home]
    return home


def _net_rate(slow: Any, home: Any, source: Any, target: Any, speed: Any) -> float:
    """At most the rate at which a slow state is left, other than for an excursion that returns to it."""
    leaving, back = np.bincount(source, speed, len(slow)), slow * 1.0
    own = _Moves(np.ones(len(slow), bool), source, target, speed * (home[source] == home[target]))
    for _ in range(_DECAYS):
        back[~slow] = own.inflow(back)[~slow] / leaving[~slow]
    return float((leaving - own.inflow(back))[slow].max())


class TimeScales:
    """A chain's states, as slow and fast ones. `rate` is that of the slow steps, or 0 if they save nothing.

    >>> moves = np.array([0, 1, 1]), np.array([1, 0, 2]), np.array([1e-6, 1, 1e-6])
    >>> TimeScales(3, *moves, horizon=1e7).rate, TimeScales(3, *moves, horizon=10).rate
    (1e-07, 0.0)
    """

    def __init__(self, size: int, source: Any, target: Any, speed: Any, horizon: float) -> None:
        leaving = np.bincount(source, speed, size)
        levels, self._horizon, self.rate, self._deadline = np.unique(leaving), horizon, 0.0, math.inf
        self._fastest = 1.05 * float(levels[-1])
        below, periods = np.maximum(levels[:-1], 1 / horizon), self._fastest / levels[1:]
        # In products with the generator: a slow step takes about a hundred, and a fast one five.
        work = 100 * (below * horizon + 50) + 5 * _DECAYS * periods
        worth = np.flatnonzero((levels[1:] >= _LEAST_GAP * below) & (work < 10 * self._fastest * horizon))
        moves = source.astype(np.intp), target.astype(np.intp), speed
        for gap in worth[work[worth].argsort()]:
            self._slowly, self._period = float(below[gap]), math.ceil(periods[gap])
            home = _homes(slow := leaving <= self._slowly, *moves)
            # With one slow state and quick repairs, plain steps settle before they lose digits.
            if slow[home].all() and (slow.sum() > 1 or self._period > _QUICK_PERIOD):
                self._slow, self._fast = _Moves(slow, *moves), _Moves(~slow, *moves)
                self.rate = max(1.05 * _net_rate(slow, home, *moves), 1 / horizon)
                # More than the kernel allows for its rounding, and than ours.
                self._margin = (2 * int(np.bincount(source).max()) + 24) * _UNIT
                break

    def _check_time(self) -> None:
        if time.monotonic() > self._deadline:
            raise NoSplit

    def _settled(self, values: Any, first: Any) -> tuple[Any, int, int, float]:
        """The values after so many fast steps that the fast states are forgotten, and those steps.

        Then come the steps after which what is left of the fast part is negligible, and what that is.
        """
        fast, staying, largest = self._fast, np.zeros(len(values)), values.max()
        staying[fast.states], stays = 1, 1 - fast.leaving / self._fastest
        for rounds in range(1, 20 * _DECAYS):
            before = staying.max()
            for _ in range(self._period):
                self._check_time()
                values, old = values.copy(), values
                for each in (self._slow, fast):
                    values[each.states] += each.drift(old) / self._fastest
                staying[fast.states] = stays * staying[fast.states] + fast.inflow(staying) / self._fastest
            negligible = max(_NEGLIGIBLE * float(first @ values), _SMALLEST * max(largest, 1))
            if staying.max() * largest <= negligible:
                return values, rounds * self._period, rounds * self._period, negligible
            if staying.max() < _FORGOTTEN and first @ values > 0:  # from here on, it decays at a steady pace
                more = math.log(negligible / largest / staying.max()) / math.log(staying.max() / before)
                return (
                    values,
                    rounds * self._period,
                    math.ceil(rounds + 1.02 * more) * self._period,
                    negligible,
                )
            if rounds >= _DECAYS // 2 and staying.max() > 1e-2:
                break
        raise NoSplit

    def _sequence(self, start: Any, steps: int, surplus: float, tolerance: float, floor: float) -> Any:
        """w(k + 1) = w(k) + Q·w(k)/rate, with each flow off by a `surplus` in favour of growth.

        It runs forwards on the slow states. The fast ones take the change from the sweep before.
        """
        slow, fast, rate = self._slow, self._fast, self.rate
        if (steps + _SPARE_STEPS) * len(start) > _MOST_VALUES:
            raise NoSplit
        rows = np.tile(start, (steps + _SPARE_STEPS, 1))
        change, size = np.zeros((2, len(rows), len(fast.states)))
        outflow = {each: each.leaving - surplus * (each.leaving + rate) for each in (slow, fast)}
        gap = self._slowly / fast.leaving.min()
        for sweep in range(_MOST_SWEEPS):
            rough = max(tolerance, gap ** (sweep + 1) / (self._slowly * self._horizon))
            for k, w in enumerate(rows):
                if k:
                    old = rows[k - 1]
                    slope = (1 + surplus) * slow.inflow(old) - outflow[slow] * old[slow.states]
                    w[slow.states] = old[slow.states] + slope / rate
                    w[fast.states] = (w if sweep else old)[fast.states]
                for _ in range(20 * _DECAYS):
                    self._check_time()
                    inflow = (1 + surplus) * fast.inflow(w)
                    size[k], lack = abs(inflow) + fast.leaving * floor, outflow[fast] * w[fast.states]
                    w[fast.states] = (inflow := inflow - rate * change[k]) / outflow[fast]
                    if (abs(inflow - lack) <= rough * size[k]).all():
                        break
            found = rows[:, fast.states]
            before, change = change, np.diff(found, axis=0, append=2 * found[-1:] - found[-2:-1])
            if rough == tolerance and (rate * abs(change - before) <= tolerance * size)[:steps].all():
                return rows[:steps]
        raise NoSplit

    def _slow_part(self, values: Any, first: Any) -> tuple[Any, Any, int]:
        """The slow steps, what must be added to them to cover all rounding, and the number of fast steps."""
        settled, steps, fast_steps, floor = self._settled(values, first)
        share, mean = self.rate / self._fastest, self.rate * self._horizon
        if steps * share > 12:  # going so far back would cancel too many digits
            raise NoSplit
        # The binomial series takes the fast steps back.
        k = np.arange(_steps_for(3 * steps * share + 1, 1e-20))
        weights = np.cumprod([1, *(-(steps + k) / (k + 1) * share / (1 - share))])
        weights *= math.exp(-steps * math.log1p(-share))
        length = _steps_for(mean, floor / max(values.max(), floor)) + 1
        later = self._sequence(settled, length + len(weights), 0, self._margin / 4, floor)
        rows = np.array([weights @ later[i : i + len(weights)] for i in range(length)])
        # A solution that grows a little too fast has room in each inequality, so a small share of it will do.
        surplus = 0.25 / (self._slowly * self._horizon + 10)
        scale = self._margin / surplus + (2000 + 50 * self._period) * _UNIT
        start = scale * abs(weights) @ later[: len(weights)] + floor
        return rows, self._sequence(start, length, surplus, surplus / 8, 0), fast_steps

    def split(self, lower: Any, upper: Any, first: Any, seconds: float) -> list[list[Part]]:
        """The parts of −`lower` and of `upper`, for the start distribution `first`. May raise `NoSplit`."""
        self._deadline = time.monotonic() + seconds
        rows, room, steps = self._slow_part(lower, first)
        below = self._parts(-lower, room - rows, steps)
        if upper is not lower:
            rows, room, steps = self._slow_part(upper, first)
        return [below, self._parts(upper, room + rows, steps)]

    def _parts(self, values: Any, rows: Any, steps: int) -> list[Part]:
        rest = values - rows[0]
        rest += self._margin * (abs(rest) + abs(values))
        return [
            Part(rows[0], lambda k, _: k >= len(rows), self.rate, rows.__getitem__),
            Part(rest, lambda k, _: k > steps, self._fastest, lambda _: -math.inf),
        ]
