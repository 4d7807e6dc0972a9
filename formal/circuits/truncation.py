"""Bounds on a circuit whose diagram is too large: what matters least is left unknown.

Whole gates are given up if few of the likely states need them, and so are the unlikely branches of the rest.
This code only chooses what to give up. Whatever it chooses, the count rule's enclosure holds.
"""

from __future__ import annotations

import gc
import heapq
import random
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from formal.circuits.budget import Exhausted, Meter, collecting_only_new_objects, room_for
from formal.circuits.diagram import Diagram, Plan, positions
from formal.circuits.ordering import Body
from formal.circuits.relevance import STATES, Bounds, Gates, open_states

_Nodes = Callable[[int], tuple[int, int, int]]
_RULES: list[Callable[[Body], list[int]]] = [partial(Body.by_weight, focus=3, begun=0.03), Body.shared_first]
_FIRST_WIDTH, _GROWTH, _GREATEST_WIDTH = 4, 4, 2**30
#: The share of the gap that the next gates are to close. It is halved when they do more harm than good.
_FIRST_SHARE, _LEAST_SHARE = 0.5, 0.03
#: The search stops once the bounds are so near, relative to their size.
_NEAR_ENOUGH = 1e-4
_CHECK_EVERY = 20_000


class _Beam:
    """Keeps, at each level of a conjunction, the `width` pairs of nodes that are likeliest to be reached."""

    def __init__(self, weights: dict[int, float], width: int, meter: Meter) -> None:
        self._weights, self.width, self._meter = weights, width, meter
        self._bounds = {0: (0.0, 0.0), 1: (1.0, 1.0), 2: (0.0, 1.0), 3: (0.0, 1.0)}
        self._until_check = _CHECK_EVERY

    def bounds(self, edge: int, node: _Nodes, modules: dict[int, int]) -> tuple[float, float]:
        """The edge's probability, roughly, if all that is unknown is false and if it is true."""
        if edge not in self._bounds:
            level, off, on = node(edge >> 1)
            low, high = self.bounds(off ^ edge & 1, node, modules), self.bounds(on ^ edge & 1, node, modules)
            ends = self.bounds(modules[level], node, modules) if level in modules else [self._weights[level]]
            if len(ends) == 1:
                q = ends[0]
                self._bounds[edge] = q * high[0] + (1 - q) * low[0], q * high[1] + (1 - q) * low[1]
            else:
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
            if len(pairs) > self.width:
                pairs.sort(key=lambda pair: -pair[1])
                given_up += [g * g + f for (f, g), _ in pairs[self.width :]]
                del pairs[self.width :]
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
                self._meter.check(f"bounding the probability (diagrams {self.width:,} nodes wide)")
        return given_up


class _Trial(NamedTuple):
    kept: set[int]
    rule: Callable[[Body], list[int]]
    width: int


class _Outcome(NamedTuple):
    """`bounds` are rough, and only guide the search."""

    trial: _Trial
    diagram: Diagram
    bounds: Bounds

    @property
    def gap(self) -> float:
        lower, upper = self.bounds(self.diagram.root)
        return upper - lower


def _truncated(plan: Plan, gates: Gates, trial: _Trial, weights: Sequence[float], meter: Meter) -> _Outcome:
    meter.check("bounding the probability")
    order = gates.order(trial.kept, trial.rule)
    inputs = positions(order, plan.inputs)
    beam = _Beam({level: weights[at] for level, at in inputs.items()}, trial.width, meter)
    count = plan.count(order, beam)
    with room_for(2 * len(order)):
        for gate in gates.borders(trial.kept):
            meter.check("bounding the probability")
            beam.width = trial.width * (gate in trial.kept)
            count.build(2**62, gates.parts[gate])
        root, modules, nodes = count.build(2**62)
        bounds = partial(beam.bounds, node=nodes.__getitem__, modules=modules)
        bounds(root)
    return _Outcome(trial, Diagram(count, root, modules, nodes, inputs, plan.fixed, truncated=True), bounds)


@collecting_only_new_objects()
def narrowest(plan: Plan, weights: Sequence[float], meter: Meter) -> Diagram | None:
    """The best truncated diagram that the budget allows, from ever larger ones. None if it allows none.

    >>> from formal import kernel as k
    >>> U, A, B = (k.Var(name, k.Set(k.ALPHA)) for name in "UAB")
    >>> narrowest(Plan(A & B, U, [A, B]), [0.1, 0.2], Meter()).truncated
    True
    """
    gates, rng, share, width = Gates(plan), random.Random(0), _FIRST_SHARE, _FIRST_WIDTH
    best: _Outcome | None = None

    def improves(trial: _Trial) -> bool:
        nonlocal best
        gc.collect()
        found = _truncated(plan, gates, trial, weights, meter)
        if is_better := best is None or found.gap < best.gap:
            best = found
        return is_better

    with suppress(Exhausted):
        improves(_Trial(set(), _RULES[0], width))
        while (
            best and best.gap > _NEAR_ENOUGH * best.bounds(best.diagram.root)[0] and width <= _GREATEST_WIDTH
        ):
            kept, rule, _ = best.trial
            states = None
            if len(kept) < len(gates.votes):
                with room_for(2 * best.diagram.levels):
                    states = open_states(best.diagram, best.bounds, weights, rng, meter)
            # If the kept gates would settle most of those states, it is width that the diagram lacks.
            if states is None or gates.unsettled(states, kept).bit_count() < STATES / 2:
                if width == _FIRST_WIDTH and improves(
                    _Trial(kept, other := _RULES[rule is _RULES[0]], width)
                ):
                    rule = other
                improves(_Trial(kept, rule, width := width * _GROWTH))
            elif not improves(_Trial(gates.refined(states, kept, share), rule, width)):
                share, width = max(share / 2, _LEAST_SHARE), width * _GROWTH
    return best.diagram if best else None
