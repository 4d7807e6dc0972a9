"""The probability of being down at many times, from one pass of uniformisation. It proves nothing."""

from __future__ import annotations

import math
from fractions import Fraction
from itertools import count, takewhile
from typing import Any

import numpy as np

from formal import kernel as k
from formal.circuits.budget import Meter
from formal.tools.analysis.chains import StateSpace
from formal.tools.analysis.expressions import evaluate

_MOST_SQUARED = 400  # states
_MANY_STEPS = 10_000


def _spread(mean: float) -> float:
    return 9 * math.sqrt(mean) + 30


def _mixed(after: list[float], mean: float) -> float:
    """The mean of the values after a Poisson number of steps. The last one stands for all later ones."""
    if not mean or mean - _spread(mean) > len(after):
        return after[-1 if mean else 0]
    steps = np.arange(max(0, int(mean - _spread(mean))), int(mean + _spread(mean)))
    logarithms = np.cumsum(np.log(mean / np.maximum(steps, 1)))
    weights = np.exp(logarithms - logarithms.max())
    return float(weights @ np.array(after)[np.minimum(steps, len(after) - 1)] / weights.sum())


class Curve:
    """Keeps the probability after each step, which serves for all times. Unexplored states stand still.

    >>> from formal.tools.analysis.chains import Chain, Command, explore, variable
    >>> space = explore(Chain([Command(variable(0) == 0, 1, {0: 1})], variable(0) == 1))
    >>> round(Curve(Meter()).at(space, Fraction(1)), 9)
    0.632120559
    """

    def __init__(self, meter: Meter) -> None:
        self._meter = meter
        self._space: StateSpace | None = None

    def _begin(self, space: StateSpace) -> None:
        chain, (self._source, command, self._target) = space.chain, space.moves
        speeds = np.array(evaluate([k.to_term(each.rate) for each in chain.commands]), float)[command]
        leaving = np.bincount(self._source, speeds, space.found)
        self._space, self._rate = space, 1.01 * float(leaving.max()) or 1.0
        self._chances, self._stay = speeds / self._rate, 1 - leaving / self._rate
        self._first = np.bincount(
            space.starts, np.array(evaluate([x for x, _ in chain.starts]), float), space.found
        )
        self._values = space.down.astype(float)
        self._after, self._is_settled = [float(self._first @ self._values)], False
        self._horizon, self._parts = Fraction(0), list[tuple[float, list[float]]]()

    def at(self, space: StateSpace, time: Fraction) -> float:
        if space is not self._space:
            self._begin(space)
        mean = float(min(time, Fraction(10**100))) * self._rate
        if mean > 1000 and space.found <= _MOST_SQUARED:
            return self._by_squaring(mean, space.down)
        if mean > _MANY_STEPS and not self._is_settled and time > self._horizon:
            self._split(space, 2 * min(time, Fraction(10**100)))
        if mean > _MANY_STEPS and self._parts and time <= self._horizon:
            return sum(_mixed(after, float(time) * rate) for rate, after in self._parts)
        while len(self._after) <= mean + _spread(mean) and not self._is_settled:
            old, self._values = self._values, self._step(self._values, 1)
            self._is_settled = bool((abs(self._values - old) <= 1e-15 * old).all())
            self._after.append(float(self._first @ self._values))
        return _mixed(self._after, mean)

    def _step(self, old: Any, share: float) -> Any:
        self._meter.check("computing the curve of a Markov chain")
        new = self._stay * old + np.bincount(self._source, self._chances * old[self._target], len(old))
        return new if share == 1 else old + share * (new - old)

    def _split(self, space: StateSpace, horizon: Fraction) -> None:
        """For a stiff chain, the steps of its slow part and of its fast part, which serve up to this time."""
        self._horizon, self._parts = horizon, []
        if found := space.split(False, float(horizon), self._meter.seconds_left() / 2):
            slow, fast = found[0]  # of the lower bound, and so negated
            values, rests = fast.values, [0.0]
            while not fast.enough(len(rests), None):
                rests.insert(-1, -float(self._first @ values))
                values = self._step(values, self._rate / fast.rate)
            steps = takewhile(lambda step: not slow.enough(step, None), count())
            self._parts = [
                (slow.rate, [-float(self._first @ slow.raised(k)) for k in steps]),
                (fast.rate, rests),
            ]

    def _by_squaring(self, mean: float, down: Any) -> float:
        step, halvings = np.diag(self._stay), math.ceil(math.log2(mean)) + 4
        np.add.at(step, (self._source, self._target), self._chances)
        whole = term = np.eye(len(down))
        for order in range(1, 12):
            term = term @ step * (mean / 2**halvings / order)
            whole = whole + term
        for _ in range(halvings):
            whole = whole / whole.sum(1, keepdims=True)
            whole = whole @ whole
        return float(self._first @ whole @ down)
