"""The minimal cut sets that are listed, with their theorems."""

from __future__ import annotations

import math
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import islice

from formal import kernel as k
from formal.circuits.diagram import diagram_of
from formal.kernel import Theorem
from formal.tactics.numerics import bounds
from formal.tools.analysis.cut_set_proofs import CutSetProofs
from formal.tools.analysis.results import CutSet, CutSets, Figure, rounded
from formal.tools.analysis.system import UNIVERSE, System

_COST_UNIT = 2**40
_IMPOSSIBLE = 2**100


def _cost(probability: Fraction) -> int:
    """−log p as an integer, so that sums are exact and ties stay ties."""
    if not probability:
        return _IMPOSSIBLE
    return max(0, round(_COST_UNIT * (math.log(probability.denominator) - math.log(probability.numerator))))


def cut_sets(
    proofs: CutSetProofs, listed: int, time: Fraction | None = None, weighed: bool = False
) -> CutSets:
    """The count, and the `listed` most probable at the time; if they are not `weighed`, the shortest."""
    system, family = proofs.system, proofs.family
    weights = system.probabilities(time) if weighed else None
    costs = [1] * len(system.leaves) if weights is None else [_cost(each) for each in weights]
    reason = system.reason if weighed else ""
    if min(listed, family.count()) > proofs.limit:
        reason = f"at most {proofs.limit:,} cut sets of a tree of this size are proved"
    facts = system.facts(time) if weighed and not reason else None
    found: list[CutSet] = []
    minimal: list[Theorem] = []
    enclosures: list[Theorem] = []
    for members in islice(family.cheapest_first(costs), listed):
        if len(found) % 1000 == 999:
            system.meter.check("listing cut sets")
        value = (
            None if weights is None else rounded(math.prod((weights[i] for i in members), start=Fraction(1)))
        )
        if len(found) < proofs.limit:
            minimal.append(proofs.minimal(members))
        if facts is not None and (enclosed := _probability(system, proofs.union([members]), facts)):
            value = enclosed[0]
            enclosures.append(system.at_time(enclosed[1], time))
        elif facts is not None:
            reason = "the kernel's bounds on a set's probability stay too wide"
        found.append(CutSet(tuple(system.leaves[i].name for i in members), value))
    return CutSets(
        *(family.count(), tuple(found), reason, tuple(minimal), tuple(enclosures)),
        complete=proofs.complete,
        count_reason=(system.reason if weighed else "") or proofs.why_incomplete,
    )


def _probability(
    system: System, event: k.Term, facts: list[Theorem]
) -> tuple[Decimal | None, Theorem] | None:
    diagram = diagram_of(event, UNIVERSE, system.inputs, system.meter)
    for bits in (192, 2048, 32768):
        with suppress(k.KernelError):
            lower, upper = bounds(theorem := system.enclosure(diagram, facts, bits))
            if upper - lower <= lower / 10**20:
                return Figure.between(lower, upper).value, theorem
    return None
