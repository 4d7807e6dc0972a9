"""A circuit's decision diagram: found by racing variable orders through the count rule."""

from __future__ import annotations

import gc
import math
from bisect import bisect
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from operator import is_
from typing import Any, NamedTuple

from formal import kernel as k
from formal.circuits.budget import Meter, TooLarge, room_for
from formal.circuits.ordering import Body
from formal.circuits.shape import Shape
from formal.frozen import frozen
from formal.kernel import Term
from formal.kernel.count import folded

_FIRST_TURN, _LONGEST_TURN = 4_000, 60_000
# An order that lags on the early gates may yet win on the last, so it is slowed by no more than this.
_GREATEST_PENALTY = 14


@frozen
class Diagram:
    """What `Count.build` returns, with the position in the circuit's inputs of the input at each level.

    It holds only where the `fixed` inputs have those values. If it is `truncated`, it gives only bounds.
    """

    count: k.Count
    root: int
    modules: dict[int, int]
    nodes: list[tuple[int, int, int]]
    inputs: dict[int, int]
    fixed: dict[int, bool] = field(default_factory=dict)
    truncated: bool = False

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


class _Entry(NamedTuple):
    """A way to order variables. It joins the race after `start` steps, and runs `handicap` times slower."""

    order: Callable[[Body], list[int]]
    start: int
    handicap: int


# No one rule suits all trees, and they differ by factors of a thousand. The first costs nothing to
# find, which suits small models; the second is mostly near the best.
_ENTRIES = (
    _Entry(Body.shared_first, 0, 12),
    _Entry(partial(Body.by_weight, focus=3, begun=0.03), 1, 1),
    _Entry(partial(Body.by_weight, focus=8, bulk=0.25), 230_000, 1),
    _Entry(Body.largest_first, 650_000, 1),
    _Entry(partial(Body.by_weight, focus=4, begun=1), 1_000_000, 1),
)


@dataclass
class _Runner:
    order: list[Term]
    count: k.Count
    handicap: int
    steps: int = 0
    #: After each turn: the gates built, and the steps taken.
    history: list[tuple[int, int]] = field(default_factory=lambda: [(0, 0)])

    def cost(self, rivals: Sequence[_Runner]) -> float:
        """Its steps so far, which count for more if a rival got further with fewer."""
        built = self.history[-1][0]
        passed = [
            each.history[bisect(each.history, (built + 1, 0))]
            for each in rivals
            if each.history[-1][0] > built
        ]
        lag = self.steps / min([steps for _, steps in passed], default=math.inf)
        return self.steps * self.handicap * min(max(1, lag) ** 3, _GREATEST_PENALTY)


class Plan:
    """A circuit with its constants folded and its modules found, ready to be counted in some order.

    `gates` are as for `Shape`, and `fixed` gives some inputs, by position, a truth value.
    """

    def __init__(
        self,
        circuit: Term,
        universe: Term,
        inputs: Sequence[Term],
        gates: Collection[Term] = (),
        fixed: Mapping[int, bool] | None = None,
    ) -> None:
        self.circuit, self.universe, self.inputs, self.fixed = circuit, universe, inputs, dict(fixed or {})
        self._flags = {inputs[at]: value for at, value in self.fixed.items()}
        new = folded(circuit, universe, self._flags)
        self.shape = Shape(new[circuit], universe, {new[gate] for gate in gates if gate in new})
        self._bodies, self._regrouped = list(self.shape.bodies()), self.shape.regrouped

    def order(self, rule: Callable[[Body], list[int]]) -> list[Term]:
        """The inputs and modules from the top level down, with each module's own by this rule."""
        order = [body.parts[at] for body in self._bodies for at in rule(body)]
        return order or [each for each in self.inputs if each is self.shape.circuit]

    def entries(self) -> list[_Entry]:
        """The orders to race. Gates that spell out a diagram have their own, which gets a head start."""
        lead = 100 * sum(len(body.parts) for body in self._bodies if body.is_expanded)
        if not lead:
            return list(_ENTRIES)
        own = _Entry(lambda body: body.outermost_first() if body.is_expanded else body.shared_first(), 0, 1)
        return [own, *(each._replace(start=each.start + lead) for each in _ENTRIES)]

    def count(self, order: list[Term], give_up: Callable[..., Sequence[int]] | None = None) -> k.Count:
        return k.count(self.circuit, self.universe, self.inputs, order, self._regrouped, self._flags, give_up)

    def positions(self, order: list[Term]) -> dict[int, int]:
        """The position of the input at each level that has one."""
        position = {variable: at for at, variable in enumerate(self.inputs)}
        return {level: position[part] for level, part in enumerate(order) if part in position}


def diagram_of(
    circuit: Term,
    universe: Term,
    inputs: Sequence[Term],
    meter: Meter,
    gates: Collection[Term] = (),
    fixed: Mapping[int, bool] | None = None,
    most_steps: float = math.inf,
) -> Diagram:
    """Build a `Plan` under several orders by turns, and keep the first to finish, or raise `TooLarge`.

    >>> U, A, B = (k.Var(name, k.Set(k.ALPHA)) for name in "UAB")
    >>> diagram_of((A & B) - A, U, [A, B], Meter()).root
    0
    """
    plan = Plan(circuit, universe, inputs, gates, fixed)
    shape, waiting, spent = plan.shape, plan.entries(), 0
    runners: list[_Runner] = []
    # A gate that is cut short starts again from its first operand, so a turn should cover a large vote.
    votes = [
        int(gate.args[1].data) * len(parts)
        for gate, parts in shape.operands.items()
        if gate.head is k.AT_LEAST
    ]
    least_turn = _FIRST_TURN + 4 * len(shape.operands) + min(4 * max(votes, default=0), 2_000_000)
    with room_for(len(shape.variables)):
        while True:
            if waiting and spent >= waiting[0].start:
                entry = waiting.pop(0)
                order = plan.order(entry.order)
                if not any(all(map(is_, order, each.order)) for each in runners):
                    runners.append(_Runner(order, plan.count(order), entry.handicap))
            runners = sorted(runners, key=lambda each: each.cost(runners))
            runner = runners[0]
            steps = least_turn + min(runner.steps // 2, _LONGEST_TURN)
            try:
                root, modules, nodes = runner.count.build(steps)
            except k.OverBudget as stopped:
                runner.steps, spent = runner.steps + steps, spent + steps
                runner.history.append((stopped.args[0], runner.steps))
            else:
                return Diagram(runner.count, root, modules, nodes, plan.positions(runner.order), plan.fixed)
            if spent > most_steps:
                raise TooLarge
            if len(runners) > 1 and meter.megabytes() > 0.7 * meter.budget.megabytes:
                runners, waiting = [max(runners, key=lambda each: (each.history[-1][0], -each.steps))], []
                gc.collect()
            meter.check(f"building the decision diagram ({spent:,} steps)")
