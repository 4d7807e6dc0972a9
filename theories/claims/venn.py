"""The regions into which some events cut a space, and the linear facts that follow. It only searches."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import Any

import flint
import z3

from theories.claims.solving import Budget, check

MAX_REGIONS = 4096

#: A coefficient for some of the events, by their places.
Combination = Mapping[int, Fraction]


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
    """Which of the events happen in each region. Each event is in the `basis`, or has a `dependency`."""

    def __init__(self, tables: Sequence[int], regions: Sequence[int]) -> None:
        self.regions = regions
        self._rows = [[int(bool(region & table)) for table in tables] for region in regions]
        reduced, scale, rank = flint.fmpz_mat([[1, *row] for row in self._rows]).rref()
        rows = [row[1:] for row in reduced.tolist()[1:rank]]
        self.basis = [next(j for j, entry in enumerate(row) if entry) for row in rows]

        def dependency(j: int) -> Combination:
            entries = zip(self.basis, (int(row[j]) for row in rows), strict=True)
            return {j: Fraction(1), **{pivot: Fraction(-n, int(scale)) for pivot, n in entries if n}}

        #: For each other event, a combination with the basis whose score is the same everywhere.
        self.dependency = {j: dependency(j) for j in sorted(set(range(len(tables))) - set(self.basis))}

    def bounds(self, combination: Combination) -> tuple[Fraction, Fraction]:
        """The least and the greatest score."""
        scale = lcm(*[each.denominator for each in combination.values()])
        whole = [(j, int(c * scale)) for j, c in combination.items()]
        scores = [sum(c for j, c in whole if row[j]) for row in self._rows]
        return Fraction(min(scores), scale), Fraction(max(scores), scale)

    def _ask(self, solver: Any, count: int, commands: Iterator[str], budget: Budget) -> list[Fraction] | None:
        declared = [f"(declare-const x{i} Real)" for i in range(count)]
        solver.from_string("\n".join([*declared, *commands]))
        if check(solver, budget) != z3.sat:
            return None
        values = [solver.model().eval(z3.Real(f"x{i}", solver.ctx), True) for i in range(count)]
        return [Fraction(each.as_string()) for each in values]

    def weights(self, probabilities: Combination, budget: Budget) -> list[Fraction] | None:
        """Probabilities of the regions that give the basis these, if there are any."""
        count = len(self._rows)

        def commands() -> Iterator[str]:
            yield from (f"(assert (>= x{i} 0))" for i in range(count))
            yield f"(assert (= {_sum(dict.fromkeys(range(count), Fraction(1)))} 1))"
            for j in self.basis:
                inside = {i: Fraction(1) for i, row in enumerate(self._rows) if row[j]}
                yield f"(assert (= {_sum(inside)} {_number(probabilities[j])}))"

        return self._ask(z3.SimpleSolver(ctx=z3.Context()), count, commands(), budget)

    def violated(self, probabilities: Combination, budget: Budget) -> Combination | None:
        """A combination whose bounds these probabilities break: a face of the polytope of possible ones."""
        last = len(self.basis)

        def score(values: Sequence[Fraction | int]) -> str:
            return _sum({i: Fraction(each) for i, each in enumerate([*values, 1]) if each})

        def commands() -> Iterator[str]:
            corners = [[row[j] for j in self.basis] for row in self._rows]
            yield from (f"(assert (>= {score(corner)} 0))" for corner in corners)
            centre = [Fraction(sum(column), len(corners)) for column in zip(*corners, strict=True)]
            yield f"(assert (= {score(centre)} 1))"
            yield f"(minimize {score([probabilities[j] for j in self.basis])})"

        found = self._ask(z3.Optimize(ctx=z3.Context()), last + 1, commands(), budget)
        if (
            not found
            or found[last] + sum(c * probabilities[j] for c, j in zip(found, self.basis, strict=False)) >= 0
        ):
            return None
        unit = Fraction(
            gcd(*[c.numerator for c in found[:last]]), lcm(*[c.denominator for c in found[:last]])
        )
        return {j: c / unit for j, c in zip(self.basis, found, strict=False) if c}


def _number(value: Fraction) -> str:
    size = f"(/ {abs(value.numerator)}.0 {value.denominator}.0)"
    return f"(- {size})" if value < 0 else size


def _sum(coefficients: Combination) -> str:
    return f"(+ 0.0 {' '.join(f'(* {_number(c)} x{i})' for i, c in coefficients.items())} 0.0)"
