"""Cut sets and importance: measures that are read off the decision diagram, and are not theorems."""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any

import flint

from formal.circuits.cut_sets import CutSetFamily
from formal.circuits.sensitivity import sensitivities
from formal.tools.analysis.results import DIGITS, INFINITY, CutSet, CutSets, Importance, rounded
from formal.tools.analysis.system import System

_COST_UNIT = 2**40
_IMPOSSIBLE = 2**100


def _cost(probability: Fraction) -> int:
    """−log p as an integer, so that sums are exact and ties stay ties."""
    if not probability:
        return _IMPOSSIBLE
    return max(0, round(_COST_UNIT * (math.log(probability.denominator) - math.log(probability.numerator))))


def cut_sets(system: System, family: CutSetFamily, weights: list[Fraction] | None, listed: int) -> CutSets:
    """The count, and the `listed` most probable; without probabilities, the shortest."""
    costs = [1] * len(system.leaves) if weights is None else [_cost(each) for each in weights]
    found: list[CutSet] = []
    for members in islice(family.cheapest_first(costs), listed):
        if len(found) % 1000 == 999:
            system.meter.check("listing cut sets")
        product = None if weights is None else math.prod((weights[i] for i in members), start=Fraction(1))
        names = tuple(system.leaves[i].name for i in members)
        found.append(CutSet(names, None if product is None else rounded(product)))
    return CutSets(family.count(), tuple(found))


def _decimal(ball: Any) -> Decimal:
    return Decimal(ball.mid().str(DIGITS, radius=False))


def _ratio(above: Any, below: Any) -> Decimal | None:
    if below.is_zero():
        return None if above.is_zero() else INFINITY if above > 0 else -INFINITY
    return _decimal(above / below)


def importance(system: System, weights: list[Fraction]) -> tuple[Importance, ...]:
    """Each leaf's measures, from the largest Fussell-Vesely down."""
    rows = []
    found = sensitivities(system.diagram, weights, system.meter)
    with flint.ctx.workprec(128):
        for leaf, q, (total, slope, failed, working) in zip(system.leaves, weights, found, strict=True):
            share = _ratio(slope * flint.fmpq(q.numerator, q.denominator), total)
            ratios = share, _ratio(failed, total), _ratio(total, working)
            rows.append(Importance(leaf.name, rounded(q), _decimal(slope), *ratios))
    return tuple(sorted(rows, key=lambda row: (-(row.fussell_vesely or 0), -row.birnbaum)))
