"""Checks a counterexample by drawing lifetimes. It shares nothing with the prover."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import pairwise
from math import inf, sqrt
from typing import Any

import numpy as np

from formal.tools.claims.language.evaluation import COMPARE
from formal.tools.claims.language.nodes import Node

DRAWS = 200_000
_STANDARD_ERRORS = 6
_WINDOW = 0.02  # on each side of the time of a hazard rate, relative to it


def _when(happens: Any, time: Any) -> Any:
    return np.where(happens, time, inf)


_GATES: dict[str, Callable[..., Any]] = {
    "series": lambda *times: reduce(np.minimum, times),
    "parallel": lambda *times: reduce(np.maximum, times),
    "hsp": np.maximum,
    "after": lambda x, y: _when(x > y, x),
    "incl_after": lambda x, y: _when(x >= y, x),
    "simult": lambda x, y: _when(x == y, x),
    "before": lambda x, y: _when(x < y, x),
    "incl_before": lambda x, y: _when(x <= y, x),
    "csp": lambda main, spare: _when(spare > main, spare),
    "wsp": lambda y, active, dormant: np.minimum(_when(active > y, active), _when(y > dormant, y)),
    "por": lambda *times: _when(times[0] == reduce(np.minimum, times), times[0]),
    "pand": lambda *times: _when(np.all([a <= b for a, b in pairwise(times)], axis=0), times[-1]),
    "and": lambda *parts: np.all(parts, axis=0),
    "or": lambda *parts: np.any(parts, axis=0),
    "not": np.logical_not,
    **COMPARE,
}


class Simulation:
    """Lifetimes with these laws, independent but for the `twins`. `value` gives a number of the claim.

    >>> from formal.tools.claims.language.reader import read_question
    >>> question = read_question("mean(X) == 1", ["X ~ exponential(2)"])
    >>> draws = Simulation(question.assumptions, lambda node: float(node.value))
    >>> draws.agrees(question.claim.args[0], 0.5), draws.agrees(question.claim.args[0], 0.52)
    (True, False)
    """

    def __init__(
        self, laws: Sequence[Node], value: Callable[[Node], float], twins: Sequence[Node] = ()
    ) -> None:
        self._value, chance = value, np.random.default_rng(0)
        self._times = {law.args[0]: self._drawn(law, chance) for law in laws}
        self._times |= {twins[0]: self._times[twins[1]]} if twins else {}

    def _drawn(self, law: Node, chance: np.random.Generator) -> Any:
        *first, last = map(self._value, law.args[1:])
        if law.op == "weibull":
            return last * chance.weibull(first[0], DRAWS)
        return chance.gamma(first[0] if first else 1, 1 / last, DRAWS)

    def _at(self, node: Node) -> Any:
        if node.op == "time":
            return self._times[node]
        if node.op in ("instant", "always", "never"):
            return np.full(
                DRAWS, self._value(node.args[0]) if node.args else 0 if node.op == "always" else inf
            )
        if node.op == "standby":
            main, spare = map(self._at, node.args[:2])
            with np.errstate(invalid="ignore"):
                left = np.maximum(spare - self._value(node.args[2]) * main, 0)
                return _when(np.isfinite(main + spare), main + left)
        inputs = list(map(self._at, node.args))
        if node.op == "vote":
            ends = np.sort([np.zeros(DRAWS), *inputs, np.full(DRAWS, inf)], axis=0)
            return ends[min(node.value, len(inputs) + 1)]
        return _GATES[node.op](*inputs)

    def agrees(self, measure: Node, value: float) -> bool:
        """Whether the value is within six standard errors of the estimate."""
        draws = self._at(measure.args[0])
        if measure.op == "chance":
            error = sqrt(max(value * (1 - value), 0) / DRAWS) + 1 / DRAWS
            return bool(abs(draws.mean() - value) <= _STANDARD_ERRORS * error)
        if measure.op == "hazard":
            start, end = (self._value(measure.args[1]) * (1 + side * _WINDOW) for side in (-1, 1))
            expected = value * (np.clip(draws, start, end) - start).sum()
            failures = np.count_nonzero((start < draws) & (draws <= end))
            return bool(
                abs(failures - expected) <= _STANDARD_ERRORS * (sqrt(abs(expected)) + 1) + _WINDOW * expected
            )
        draws = draws if measure.op == "mean" else (draws - draws.mean()) ** 2
        return bool(
            abs(draws.mean() - value) <= _STANDARD_ERRORS * draws.std() / sqrt(DRAWS) + 1e-12 * abs(value)
        )
