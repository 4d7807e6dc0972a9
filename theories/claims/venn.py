"""The regions into which some events cut a space, and the linear facts that follow. It only searches."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import gcd, lcm
from operator import mul
from typing import Any

import flint
import z3

from theories.claims.solving import Budget, check

MAX_REGIONS = 4096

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


def regions_of(tables: Sequence[int], possible: int) -> list[int] | None:
    """The ways that no event tells apart, as bits; None if there are too many."""
    regions = [possible] if possible else []
    for table in tables:
        regions = [part for region in regions for part in (region & table, region & ~table) if part]
        if len(regions) > MAX_REGIONS:
            return None
    return regions


class Venn:
    """The scores of some combinations, the `axes`, in each region. Their coefficients are whole numbers.

    Each axis is in the `basis`, or has a `dependency`. The values that the basis can take together make
    a polytope, whose corners are the regions.
    """

    def __init__(self, tables: Sequence[int], regions: Sequence[int], axes: Sequence[Combination]) -> None:
        self.regions, self._axes = regions, axes
        self._happens = [[1 if region & table else 0 for region in regions] for table in tables]
        self._scores = [self._whole_scores({j: int(c) for j, c in axis.items()}) for axis in axes]
        reduced, scale, rank = flint.fmpz_mat([[1] * len(regions), *self._scores]).transpose().rref()
        rows = [row[1:] for row in reduced.tolist()[1:rank]]
        self.basis = [next(i for i, entry in enumerate(row) if entry) for row in rows]

        def dependency(i: int) -> Factors:
            entries = zip(self.basis, (int(row[i]) for row in rows), strict=True)
            return {pivot: Fraction(n, int(scale)) for pivot, n in entries if n}

        #: For each other axis, the multiples of the basis whose sum differs from it by a constant.
        self.dependency = {i: dependency(i) for i in sorted(set(range(len(axes))) - set(self.basis))}

    def _whole_scores(self, weights: Mapping[int, int]) -> list[int]:
        scores = [0] * len(self.regions)
        for j, c in weights.items():
            scores = [score + c * happens for score, happens in zip(scores, self._happens[j], strict=True)]
        return scores

    def bounds(self, combination: Combination) -> tuple[Fraction, Fraction]:
        """The least and the greatest score."""
        scale = lcm(*[each.denominator for each in combination.values()])
        scores = self._whole_scores({j: int(c * scale) for j, c in combination.items()})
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
