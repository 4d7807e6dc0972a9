"""Finds the Venn regions of some events, and the linear facts that follow. It proves nothing itself."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import compress
from math import gcd, lcm
from operator import mul
from typing import Any

import flint
import z3

from formal.tools.claims.deciding.solving import Budget, check

MAX_REGIONS = 4096
MAX_WORK = 40_000_000  # ways times terms

#: A coefficient for some of the events, by their places.
Combination = Mapping[int, Fraction]
#: The same for some of the axes of a `Venn`.
Factors = Mapping[int, Fraction]


def truth_table(index: int, count: int) -> int:
    """Of the 2^count ways in which `count` events may turn out, those in which this one happens, as bits.

    >>> f"{truth_table(0, 2):04b} {truth_table(1, 2):04b}"
    '1010 1100'
    """
    run = 2 ** (2**index)
    return int((2 ** (2**count) - 1) // (run + 1) * run)


class TooManyRegions(Exception):
    """The axes tell more ways apart than a linear programme can take."""


def _scores(weights: Mapping[int, int], happens: Mapping[int, bytes], count: int) -> list[int]:
    scores = [0] * count
    for j, c in weights.items():
        scores = [score + c if bit else score for score, bit in zip(scores, happens[j], strict=True)]
    return scores


def _bits(table: int, count: int) -> bytes:
    """The lowest first, each as a byte."""
    return f"{table:0{count}b}"[::-1].encode().translate(bytes.maketrans(b"01", b"\0\1"))


class Venn:
    """The scores of some combinations, the `axes`, in each region. Their coefficients are whole numbers.

    Each axis is in the `basis`, or has a `dependency`. The values that the basis can take together make
    a polytope, whose corners are the regions.
    """

    def __init__(self, tables: Sequence[int], possible: int, axes: Sequence[Combination]) -> None:
        count, self._axes = possible.bit_length(), axes
        if count * sum(map(len, axes)) > MAX_WORK:
            raise TooManyRegions
        happens = {j: _bits(tables[j] & possible, count) for axis in axes for j in axis}
        by_way = [_scores({j: int(c) for j, c in axis.items()}, happens, count) for axis in axes]
        corners: dict[tuple[int, ...], int] = {}
        for way, *corner in compress(zip(range(count), *by_way, strict=True), _bits(possible, count)):
            corners.setdefault(tuple(corner), way)
            if len(corners) > MAX_REGIONS:
                raise TooManyRegions
        #: For each region, the first of the possible ways that no axis tells apart.
        self.regions = regions = list(corners.values())
        self._happens = {j: bytes(map(bits.__getitem__, regions)) for j, bits in happens.items()}
        self._scores = [[scores[way] for way in regions] for scores in by_way]
        reduced, scale, rank = flint.fmpz_mat([[1] * len(regions), *self._scores]).transpose().rref()
        rows = [row[1:] for row in reduced.tolist()[1:rank]]
        self.basis = [next(i for i, entry in enumerate(row) if entry) for row in rows]

        def dependency(i: int) -> Factors:
            entries = zip(self.basis, (int(row[i]) for row in rows), strict=True)
            return {pivot: Fraction(n, int(scale)) for pivot, n in entries if n}

        #: For each other axis, the multiples of the basis whose sum differs from it by a constant.
        self.dependency = {i: dependency(i) for i in sorted(set(range(len(axes))) - set(self.basis))}

    def bounds(self, combination: Combination) -> tuple[Fraction, Fraction]:
        """The least and the greatest score of a sum of multiples of the axes."""
        scale = lcm(*[each.denominator for each in combination.values()])
        scores = _scores(
            {j: int(c * scale) for j, c in combination.items()}, self._happens, len(self.regions)
        )
        return Fraction(min(scores), scale), Fraction(max(scores), scale)

    def combined(self, factors: Factors) -> Combination:
        """The sum of these multiples of the axes."""
        total: dict[int, Fraction] = defaultdict(Fraction)
        for i, factor in factors.items():
            for j, c in self._axes[i].items():
                total[j] += factor * c
        return {j: c for j, c in total.items() if c}

    def _place(self, chances: Sequence[Fraction]) -> list[Fraction]:
        return [sum((c * chances[j] for j, c in self._axes[i].items()), Fraction(0)) for i in self.basis]

    def weights(self, chances: Sequence[Fraction], budget: Budget) -> list[Fraction] | None:
        """Probabilities of the regions that give the axes the values that these of the events do."""
        count = len(self.regions)
        commands = [f"(assert (>= x{r} 0))" for r in range(count)]
        commands.append(f"(assert (= {_sum([1] * count)} 1))")
        for i, value in zip(self.basis, self._place(chances), strict=True):
            commands.append(f"(assert (= {_sum(self._scores[i])} {_number(value)}))")
        return _ask(z3.SimpleSolver(ctx=z3.Context()), count, commands, budget)

    def violated(self, chances: Sequence[Fraction], budget: Budget) -> Combination | None:
        """A combination whose bounds these probabilities of the events break: a face of the polytope."""
        scores, place = [self._scores[i] for i in self.basis], self._place(chances)
        corners = dict.fromkeys(zip(*scores, strict=True))
        centre = [Fraction(sum(each), len(each)) for each in scores]
        commands = [f"(assert (>= {_sum([*corner, 1])} 0))" for corner in corners]
        commands += [f"(assert (= {_sum([*centre, 1])} 1))", f"(minimize {_sum([*place, 1])})"]
        found = _ask(z3.Optimize(ctx=z3.Context()), len(place) + 1, commands, budget)
        if not found or sum(map(mul, found, [*place, 1])) >= 0:
            return None
        return whole(self.combined(dict(zip(self.basis, found, strict=False))))


def whole(combination: Combination) -> Combination:
    """The least positive multiple with whole coefficients.

    >>> whole({0: Fraction(2, 3), 1: Fraction(-4)})
    {0: Fraction(1, 1), 1: Fraction(-6, 1)}
    """
    weights = combination.values()
    unit = Fraction(gcd(*[c.numerator for c in weights]), lcm(*[c.denominator for c in weights]))
    return {j: c / unit for j, c in combination.items()}


def _ask(solver: Any, count: int, commands: Sequence[str], budget: Budget) -> list[Fraction] | None:
    declared = [f"(declare-const x{i} Real)" for i in range(count)]
    solver.from_string("\n".join([*declared, *commands]))
    if check(solver, budget) != z3.sat:
        return None
    model = solver.model()
    return [Fraction(model.eval(z3.Real(f"x{i}", solver.ctx), True).as_string()) for i in range(count)]


def _number(value: Fraction | int) -> str:
    size = f"(/ {abs(value.numerator)}.0 {value.denominator}.0)"
    return f"(- {size})" if value < 0 else size


def _sum(coefficients: Sequence[Fraction | int]) -> str:
    return f"(+ 0.0 {' '.join(f'(* {_number(c)} x{i})' for i, c in enumerate(coefficients) if c)} 0.0)"
