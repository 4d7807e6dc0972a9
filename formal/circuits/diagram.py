"""A circuit's decision diagram: found by racing variable orders through the count rule."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from formal import kernel as k
from formal.circuits.budget import Meter, room_for
from formal.circuits.ordering import Shape
from formal.kernel import Term

_SLICE = 20_000


@dataclass(frozen=True)
class Diagram:
    """What `Count.build` returns, with the position in the circuit's inputs of the input at each level."""

    count: k.Count
    root: int
    modules: dict[int, int]
    nodes: list[tuple[int, int, int]]
    inputs: dict[int, int]

    @property
    def levels(self) -> int:
        return self.nodes[0][0]

    @cached_property
    def live(self) -> list[int]:
        """The nodes that the root needs, each after its branches and after the module that it tests."""
        seen, stack = {0}, [self.root >> 1]
        while stack:
            if (index := stack.pop()) not in seen:
                seen.add(index)
                level, low, high = self.nodes[index]
                stack += (low >> 1, high >> 1, self.modules.get(level, 0) >> 1)
        return sorted(seen)[1:]

    def values(self, weights: Sequence[Any], one: Any) -> tuple[dict[int, Any], dict[int, Any]]:
        """The count of each live edge, and the weight of each level, in any ring with this unit."""
        weight = {level: weights[position] for level, position in self.inputs.items()}
        value = {0: one - one, 1: one}
        for index in self.live:
            level, low, high = self.nodes[index]
            if level not in weight:
                weight[level] = value[self.modules[level]]
            value[2 * index] = here = value[low] + weight[level] * (value[high] - value[low])
            value[2 * index + 1] = one - here
        return value, weight


@dataclass
class _Runner:
    order: list[Term]
    count: k.Count
    steps: int = 0
    built: int = 0


def diagram_of(circuit: Term, universe: Term, inputs: Sequence[Term], meter: Meter) -> Diagram:
    """Build under several orders by turns, and keep the first to finish.

    >>> U, A, B = (k.Var(name, k.Set(k.ALPHA)) for name in "UAB")
    >>> diagram_of((A & B) - A, U, [A, B], Meter()).root
    0
    """
    shape = Shape(circuit, universe)
    waiting = shape.orders()
    runners: list[_Runner] = []
    with room_for(len(shape.variables)):
        while True:
            if order := next(waiting, None if runners else []):
                runners.append(_Runner(order, k.count(circuit, universe, inputs, order)))
            elif not runners:
                runners.append(_Runner([], k.count(circuit, universe, inputs, [])))
            runner = min(runners, key=lambda each: each.steps)
            steps = _SLICE + 4 * len(shape.operands)
            try:
                root, modules, nodes = runner.count.build(steps)
            except k.OverBudget as stopped:
                runner.steps, runner.built = runner.steps + steps, stopped.args[0]
                meter.check(f"building the decision diagram ({sum(each.steps for each in runners):,} steps)")
                continue
            position = {variable: at for at, variable in enumerate(inputs)}
            levels = {level: position[part] for level, part in enumerate(runner.order) if part in position}
            return Diagram(runner.count, root, modules, nodes, levels)
