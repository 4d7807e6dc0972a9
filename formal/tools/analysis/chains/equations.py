"""Proposes solutions of a chain's linear equations, for the kernel to check.

A stiff chain is split at a state that it keeps returning to. The equations for one excursion are well
conditioned, so doubles solve them, and the solution is refined to any precision.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from flint import arb, arb_mat, ctx

#: With so many bits, all is done in doubles.
DOUBLES = 53
_MOST_IN_BALLS, _MOST_INVERTED = 120, 4_000
_QUICK_SWEEPS, _MOST_SWEPT_MOVES = 200, 10**9


def _spread(values: Any, source: Any, target: Any) -> Any:
    """For each state, the least value among the states that it can reach."""
    while (lower := values[target] < values[source]).any():
        np.minimum.at(values, source[lower], values[target[lower]])
    return values


def closed_classes(size: int, source: Any, target: Any) -> Any:
    """For each state, the first state of its closed class, or −1 if it is left for good sooner or later.

    >>> closed_classes(4, np.array([0, 0, 1, 2]), np.array([1, 3, 2, 1])).tolist()
    [-1, 1, 1, 3]
    """
    first = _spread(np.arange(size), source, target)
    last = -_spread(-first, source, target)
    heads = (first == np.arange(size)) & (last == first)
    inside = _spread(np.where(heads, 0, 1), target, source) == 0
    return np.where(inside, first, -1)


class Equations:
    """The generator Q of an explored chain, in doubles or at the working precision."""

    def __init__(self, size: int, moves: Any, rates: Sequence[Any], exact: bool) -> None:
        self.size, self._exact, (self._source, command, self._target) = size, exact, moves
        self._speeds = np.array(rates, float)[command]
        self._rates = np.array([each.mid() for each in rates], object)[command] if exact else self._speeds

    def _vector(self, values: Any) -> Any:
        if isinstance(values, int):
            return np.full(self.size, arb(values) if self._exact else float(values))
        spread = np.broadcast_to(values, self.size).astype(float)
        return np.array([arb(each) for each in spread.tolist()], object) if self._exact else spread

    def drift(self, values: Any) -> Any:
        """Q times the values."""
        total = self._vector(0)
        np.add.at(total, self._source, self._rates * (values[self._target] - values[self._source]))
        return total

    def entry_rate(self, inside: Any) -> Any:
        """The rate at which each state enters the set."""
        return np.where(inside, self._vector(0), self.drift(self._vector(inside)))

    def _in_doubles(self, free: Any) -> Callable[[Any], Any]:
        leaving = np.bincount(self._source, self._speeds, self.size)[free]
        kept, place = free[self._source] & free[self._target], np.cumsum(free) - 1
        source, target, speeds = place[self._source[kept]], place[self._target[kept]], self._speeds[kept]
        size, inverse = len(leaving), None

        def solve(right: Any) -> Any:
            nonlocal inverse
            sweeps = _QUICK_SWEEPS if size <= _MOST_INVERTED else _MOST_SWEPT_MOVES // (len(source) + 1000)
            now = right / leaving
            for _ in range(sweeps if inverse is None else 0):
                now, before = (right + np.bincount(source, speeds * now[target], size)) / leaving, now
                if (abs(now - before) <= 1e-16 * abs(now)).all():
                    return now
            if size > _MOST_INVERTED:
                return now
            if inverse is None:
                matrix = np.eye(size)
                np.add.at(matrix, (source, target), -speeds / leaving[source])
                inverse = np.linalg.inv(matrix)
            return inverse @ (right / leaving)

        return solve

    def _in_balls(self, free: Any, rights: Sequence[Any]) -> list[Any]:
        place, size = (np.cumsum(free) - 1).tolist(), int(free.sum())
        matrix, solutions, is_free = arb_mat(size, size), [self._vector(0) for _ in rights], free.tolist()
        sources, targets = self._source.tolist(), self._target.tolist()
        for source, target, rate in zip(sources, targets, self._rates, strict=True):
            if is_free[source]:
                matrix[place[source], place[source]] += rate
                if is_free[target]:
                    matrix[place[source], place[target]] -= rate
        found = matrix.solve(arb_mat([list(right[free]) for right in rights]).transpose(), algorithm="approx")
        for solution, column in zip(solutions, found.transpose().tolist(), strict=True):
            solution[free] = column
        return solutions

    def solve(self, free: Any, *rights: Any) -> list[Any]:
        """For each right side b, the x with −Qx = b on the free states and x = 0 on the others."""
        if not free.any():
            return [self._vector(0) for _ in rights]
        if self._exact and free.sum() <= _MOST_IN_BALLS:
            return self._in_balls(free, rights)
        roughly = self._in_doubles(free)
        return [self._refined(free, right, roughly) for right in rights]

    def _refined(self, free: Any, right: Any, roughly: Callable[[Any], Any]) -> Any:
        solution, lack = self._vector(0), right[free]
        if not self._exact:
            solution[free] = roughly(lack)
            return solution
        first = scale = max(abs(each).mid() for each in lack)
        while scale > first * arb(2) ** (48 - ctx.prec):
            solution[free] += roughly((lack / scale).astype(float)).astype(object) * scale
            lack = (right + self.drift(solution))[free]
            before, scale = scale, max(abs(each).mid() for each in lack)
            if not scale < before / 2:
                break
        return solution

    def times_to(self, inside: Any, start: int) -> Any:
        """Each state's mean time to the set, which every state can reach."""
        one, free = self._vector(1), ~inside
        if inside[start] or not (self._target == start).any():
            return self.solve(free, one)[0]
        free[start], entering = False, self.entry_rate(inside)
        length, fatal = self.solve(free, one, entering)
        whole = (1 + self.drift(length)[start]) / (entering[start] + self.drift(fatal)[start])
        return length + (one - fatal) * whole

    def gains(self, values: Any, classes: Any) -> list[Any]:
        """The h of Poisson's equation for these values, and its g from below and from above."""
        one, passing = self._vector(1), classes < 0
        values, others = one * values, classes != np.arange(self.size)
        earned, length = self.solve(others & ~passing, values, one)
        # By renewal, the gain of a class is what one excursion from its first state earns, over its length.
        heads = np.flatnonzero(~others)
        if len(heads) == 1 and self._exact and not passing.any():  # with bits to spare, h is a difference
            rates, targets = (each[self._source == heads[0]] for each in (self._rates, self._target))
            only = (values[heads[0]] + rates @ earned[targets]) / (1 + rates @ length[targets])
            return [earned - length * only, *[np.full(self.size, only)] * 2]
        gain = self._vector(0)
        gain[heads] = (values + self.drift(earned))[heads] / (one + self.drift(length))[heads]
        if len(heads) == 1 or len({str(each) for each in gain[heads]}) == 1:
            gain, margin = gain[np.full(self.size, heads[0])], self._vector(0)
        else:
            gain = np.where(passing, self._vector(0), gain[classes])
            mixed, staying = self.solve(passing, self.drift(gain), one)
            gain = gain + mixed
            slack = 2.0**-50 if not self._exact else arb(2) ** (16 - ctx.prec)
            worst = max(abs(each) for each in self.drift(gain)[passing]) if passing.any() else 0
            rounding = slack * float(np.bincount(self._source, self._speeds, 1).max()) * max(gain[heads])
            margin = staying * (2 * (worst + rounding))
        return [self.solve(others, values - gain)[0], gain - margin, gain + margin]
