"""Bounds on a circuit whose diagram is too large: the unlikely parts of the diagram are left unknown.

This code only chooses what to give up. Whatever it chooses, the count rule's enclosure holds.
"""

from __future__ import annotations

import gc
import heapq
import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from formal.circuits.budget import Exhausted, Meter, collecting_only_new_objects, room_for
from formal.circuits.diagram import Diagram, Plan
from formal.circuits.diagram import positions as positions_
from formal.circuits.ordering import Body
from formal.kernel import Term

_Nodes = Callable[[int], tuple[int, int, int]]
_RULES: list[Callable[[Body], list[int]]] = [partial(Body.by_weight, focus=3, begun=0.03), Body.shared_first]
_FIRST_WIDTH, _GROWTH, _GREATEST_WIDTH = 4, 4, 2**30
#: The probabilities above which a union is given up whole. At the last, none is.
_LIKELY = (0.1, 0.18, 0.25, 0.33, 0.5, math.inf)
#: Widening goes on while it leaves no more than this share of the gap. Else fewer unions are given up.
_GOOD_PROGRESS = 0.8
#: The search stops once the bounds are so near, relative to their size.
_NEAR_ENOUGH = 1e-4
_CHECK_EVERY = 20_000


class _Beam:
    """Keeps, at each level of a conjunction, the `width` pairs of nodes that are likeliest to be reached.

    An intricate union that is more than `likely` is given up whole. To take it for certain raises the upper
    bound by a small factor, and leaves the width to the rare events that guard it.
    """

    def __init__(self, weights: dict[int, float], width: int, likely: float, meter: Meter) -> None:
        self._weights, self._width, self._likely, self._meter = weights, width, likely, meter
        self._bounds = {0: (0.0, 0.0), 1: (1.0, 1.0), 2: (0.0, 1.0), 3: (0.0, 1.0)}
        self._until_check = _CHECK_EVERY

    def bounds(self, edge: int, node: _Nodes, modules: dict[int, int]) -> tuple[float, float]:
        """The edge's probability, roughly, if all that is unknown is false and if it is true."""
        if edge not in self._bounds:
            level, *branches = node(edge >> 1)
            low, high = (self.bounds(each ^ edge & 1, node, modules) for each in branches)
            ends = self.bounds(modules[level], node, modules) if level in modules else [self._weights[level]]
            least, most = ([q * high[end] + (1 - q) * low[end] for q in ends] for end in (0, 1))
            self._bounds[edge] = min(least), max(most)
        return self._bounds[edge]

    def __call__(self, f: int, g: int, node: _Nodes, modules: dict[int, int]) -> list[int]:
        given_up: list[int] = []
        reach: dict[int, dict[tuple[int, int], float]] = {}
        levels: list[int] = []

        def arrive(f: int, g: int, mass: float) -> None:
            if f > g:
                f, g = g, f
            if f > 1 and g > 3 and f != g:
                level, other = node(f >> 1)[0], node(g >> 1)[0]
                if (pairs := reach.get(level := level if level < other else other)) is None:
                    pairs = reach[level] = {}
                    heapq.heappush(levels, level)
                pairs[f, g] = pairs.get((f, g), 0.0) + mass

        arrive(f, g, 1.0)
        whole = max(f, g) ** 2 + min(f, g)
        # A union comes as the conjunction of two complements, whose edges are odd.
        is_likely = (
            f & g & 1 and 1 - min(self.bounds(each, node, modules)[0] for each in (f, g)) > self._likely
        )
        while levels:
            pairs = list(reach.pop(level := heapq.heappop(levels)).items())
            if is_likely and len(pairs) > 2:
                return [whole]
            if len(pairs) > self._width:
                pairs.sort(key=lambda pair: -pair[1])
                given_up += [g * g + f for (f, g), _ in pairs[self._width :]]
                del pairs[self._width :]
            if level not in self._weights:
                self._weights[level] = self.bounds(modules[level], node, modules)[1]
            q = self._weights[level]
            for (f, g), mass in pairs:
                (at, f0, f1), (other, g0, g1) = node(f >> 1), node(g >> 1)
                f0, f1 = (f0 ^ f & 1, f1 ^ f & 1) if at == level else (f, f)
                g0, g1 = (g0 ^ g & 1, g1 ^ g & 1) if other == level else (g, g)
                arrive(f0, g0, mass * (1 - q))
                arrive(f1, g1, mass * q)
            self._until_check -= len(pairs)
            if self._until_check < 0:
                self._until_check = _CHECK_EVERY
                self._meter.check(f"bounding the probability (diagrams {self._width:,} nodes wide)")
        return given_up


class _Trial(NamedTuple):
    order: list[Term]
    width: int
    #: An index into `_LIKELY`.
    likely: int


def _truncated(
    plan: Plan, trial: _Trial, weights: Sequence[float], meter: Meter
) -> tuple[Diagram, float, float]:
    """The diagram, and roughly the bounds that it gives."""
    meter.check("bounding the probability")
    positions = positions_(trial.order, plan.inputs)
    beam = _Beam(
        {level: weights[at] for level, at in positions.items()}, trial.width, _LIKELY[trial.likely], meter
    )
    count = plan.count(trial.order, beam)
    with room_for(2 * len(trial.order)):
        root, modules, nodes = count.build(2**62)
        lower, upper = beam.bounds(root, nodes.__getitem__, modules)
    return Diagram(count, root, modules, nodes, positions, plan.fixed, truncated=True), lower, upper


@collecting_only_new_objects()
def narrowest(plan: Plan, weights: Sequence[float], meter: Meter) -> Diagram | None:
    """The best truncated diagram that the budget allows, from ever wider ones. None if it allows none.

    >>> from formal import kernel as k
    >>> U, A, B = (k.Var(name, k.Set(k.ALPHA)) for name in "UAB")
    >>> narrowest(Plan(A & B, U, [A, B]), [0.1, 0.2], Meter()).truncated
    True
    """
    best, least_gap, is_near = None, math.inf, False

    def gap_of(trial: _Trial) -> float:
        nonlocal best, least_gap, is_near
        gc.collect()
        found, lower, upper = _truncated(plan, trial, weights, meter)
        if upper - lower < least_gap:
            best, least_gap, is_near = found, upper - lower, upper - lower <= _NEAR_ENOUGH * lower
        return upper - lower

    last = len(_LIKELY) - 1
    with suppress(Exhausted):
        starts = (_Trial(order, _FIRST_WIDTH, at) for order in map(plan.order, _RULES) for at in (0, last))
        # Where the two are as good, no union was worth giving up.
        gap, trial = min(((gap_of(each), each) for each in starts), key=lambda x: (x[0], -x[1].likely))
        widen = True
        while not is_near and trial.width < _GREATEST_WIDTH:
            if widen or trial.likely == last:
                trial = trial._replace(width=trial.width * _GROWTH)
            else:
                trial = trial._replace(likely=trial.likely + 1)
            before, gap = gap, gap_of(trial)
            widen = not widen or gap <= _GOOD_PROGRESS * before
    return best
