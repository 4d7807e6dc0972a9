"""Bounds on a circuit whose diagram is too large: the unlikely parts of the diagram are left unknown.

This code only chooses what to give up. Whatever it chooses, the count rule's enclosure holds.
"""

from __future__ import annotations

import gc
import heapq
import math
from collections.abc import Callable, Sequence
from functools import partial

from formal.circuits.budget import Exhausted, Meter, room_for
from formal.circuits.diagram import Diagram, Plan
from formal.circuits.ordering import Body

_Nodes = Callable[[int], tuple[int, int, int]]
_RULES = (
    partial(Body.by_weight, focus=3, begun=0.03),
    partial(Body.by_weight, focus=8, bulk=0.25),
    Body.largest_first,
    Body.shared_first,
)
_FIRST_WIDTH, _WIDTH_OF_CHOICE, _GROWTH = 2, 30, 4
#: The search stops once the bounds are so near, relative to their size.
_NEAR_ENOUGH = 1e-4
_CHECK_EVERY = 20_000


class _Beam:
    """Keeps, at each level of a conjunction, the `width` pairs of nodes that are likeliest to be reached."""

    def __init__(self, weights: dict[int, float], width: int, meter: Meter) -> None:
        self._weights, self._width, self._meter = weights, width, meter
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
        while levels:
            pairs = list(reach.pop(level := heapq.heappop(levels)).items())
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


def truncated(
    plan: Plan, rule: Callable[[Body], list[int]], weights: Sequence[float], width: int, meter: Meter
) -> tuple[Diagram, float, float]:
    """A truncated diagram of about this width, and roughly the bounds that it gives."""
    positions = plan.positions(order := plan.order(rule))
    beam = _Beam({level: weights[at] for level, at in positions.items()}, width, meter)
    count = plan.count(order, beam)
    with room_for(2 * len(order)):
        root, modules, nodes = count.build(2**62)
        lower, upper = beam.bounds(root, nodes.__getitem__, modules)
    return Diagram(count, root, modules, nodes, positions, plan.fixed, truncated=True), lower, upper


def narrowest(plan: Plan, weights: Sequence[float], meter: Meter) -> Diagram | None:
    """The best truncated diagram that the budget allows, from ever wider ones. None if it allows none.

    >>> from formal import kernel as k
    >>> U, A, B = (k.Var(name, k.Set(k.ALPHA)) for name in "UAB")
    >>> narrowest(Plan(A & B, U, [A, B]), [0.1, 0.2], Meter()).truncated
    True
    """
    best, least_gap = None, math.inf
    rules: list[Callable[[Body], list[int]]] = list(_RULES)
    width = _FIRST_WIDTH
    try:
        while True:
            gaps = []
            for rule in rules:
                meter.check("bounding the probability")
                found, lower, upper = truncated(plan, rule, weights, width, meter)
                gaps.append(upper - lower)
                if upper - lower <= _NEAR_ENOUGH * lower:
                    return found
                if upper - lower < least_gap:
                    best, least_gap = found, upper - lower
                del found
                gc.collect()
            if width >= _WIDTH_OF_CHOICE:
                rules = [rules[gaps.index(min(gaps))]]
            width *= _GROWTH
    except Exhausted:
        return best
