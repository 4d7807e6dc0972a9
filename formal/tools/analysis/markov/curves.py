"""The probability of being down at many times, from one pass of uniformisation. It proves nothing."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np

from formal import kernel as k
from formal.circuits.budget import Meter
from formal.tools.analysis.chains import StateSpace
from formal.tools.analysis.expressions import evaluate

_MOST_SQUARED = 400  # states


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

    def at(self, space: StateSpace, time: Fraction) -> float:
        if space is not self._space:
            self._begin(space)
        mean = float(min(time, Fraction(10**100))) * self._rate
        if mean > 1000 and space.found <= _MOST_SQUARED:
            return self._by_squaring(mean, space.down)
        spread = 9 * math.sqrt(mean) + 30
        while len(self._after) <= mean + spread and not self._is_settled:
            self._meter.check("computing the curve of a Markov chain")
            old, flow = self._values, self._chances * self._values[self._target]
            self._values = self._stay * old + np.bincount(self._source, flow, len(old))
            self._is_settled = bool((abs(self._values - old) <= 1e-15 * old).all())
            self._after.append(float(self._first @ self._values))
        if not mean or mean - spread > len(self._after):
            return self._after[-1 if mean else 0]
        steps = np.arange(max(0, int(mean - spread)), int(mean + spread))
        logarithms = np.cumsum(np.log(mean / np.maximum(steps, 1)))
        weights = np.exp(logarithms - logarithms.max())
        return float(weights @ np.array(self._after)[np.minimum(steps, len(self._after) - 1)] / weights.sum())

    def _by_squaring(self, mean: float, down: Any) -> float:
        step, halvings = np.diag(self._stay), math.ceil(math.log2(mean)) + 4
        np.add.at(step, (self._source, self._target), self._chances)
        whole = term = np.eye(len(down))
        for count in range(1, 12):
            term = term @ step * (mean / 2**halvings / count)
            whole = whole + term
        for _ in range(halvings):
            whole = whole / whole.sum(1, keepdims=True)
            whole = whole @ whole
        return float(self._first @ whole @ down)
