"""The minimal cut sets that are listed, with their theorems."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import islice

from formal import kernel as k
from formal.circuits.budget import Exhausted
from formal.circuits.diagram import diagram_of
from formal.kernel import Theorem
from formal.tactics.numerics import bounds
from formal.tools.analysis.cut_set_proofs import OUT_OF_BUDGET, CutSetProofs
from formal.tools.analysis.results import CutSet, CutSets, Figure, rounded
from formal.tools.analysis.static_system import UNIVERSE
from formal.tools.analysis.system import System

_COST_UNIT = 2**40
_IMPOSSIBLE = 2**100


def _cost(probability: Fraction) -> int:
    """−log p as an integer, so that sums are exact and ties stay ties."""
    if not probability:
        return _IMPOSSIBLE
    return max(0, round(_COST_UNIT * (math.log(probability.denominator) - math.log(probability.numerator))))


def cut_sets(
    proofs: CutSetProofs, listed: int, time: Fraction | None = None, weighed: bool = False, times: int = 1
) -> CutSets:
    """The count, and the `listed` most probable at one of so many `times`; if not `weighed`, the shortest."""
    system, family = proofs.system, proofs.family
    weights = system.probabilities(time) if weighed else None
    costs = [1] * len(system.leaves) if weights is None else [_cost(each) for each in weights]
    sets: list[list[int]] = []
    found: list[CutSet] = []
    for members in islice(family.cheapest_first(costs), listed):
        if len(found) % 1000 == 999:
            system.meter.check("listing cut sets")
        value = (
            None if weights is None else rounded(math.prod((weights[i] for i in members), start=Fraction(1)))
        )
        sets.append(members)
        found.append(CutSet(tuple(system.leaves[i].name for i in members), value))
    doubt = system.reason if weighed else ""
    counted = CutSets(family.count(), tuple(found), left_out=proofs.left_out)
    partial = proofs.why_incomplete if proofs.left_out else ""
    if doubt or len(sets) > proofs.limit:
        reason = doubt or f"at most {proofs.limit:,} cut sets of a tree of this size are proved"
        return replace(counted, reason=reason, count_reason=partial or reason)
    result = replace(counted, reason=OUT_OF_BUDGET, count_reason=partial or OUT_OF_BUDGET)
    with suppress(Exhausted), system.meter.share(1 / (1 + times)):
        minimal = tuple(map(proofs.minimal, sets))
        facts = system.facts(time) if weighed else []
        bounded = [_probability(system, proofs.union([each]), facts) for each in sets if weighed]
        if all(bounded):
            for at, (value, _) in enumerate(filter(None, bounded)):
                found[at] = CutSet(found[at].events, value)
            enclosures = tuple(system.at_time(theorem, time) for _, theorem in filter(None, bounded))
            result = replace(
                result, most_probable=tuple(found), reason="", minimal=minimal, enclosures=enclosures
            )
        else:
            result = replace(
                result, reason="the kernel's bounds on a set's probability stay too wide", minimal=minimal
            )
        result = replace(result, complete=proofs.complete, count_reason=proofs.why_incomplete)
    return result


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
