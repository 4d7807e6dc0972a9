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

_FIRST_TURN, _LONGEST_TURN = 4_000, 20_000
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
# find, which suits small models; the second is mostly the best.
_ENTRIES = (
    _Entry(Body.shared_first, 0, 12),
    _Entry(Body.finishing_gates, 1, 1),
    _Entry(partial(Body.by_weight, focus=8, bulk=0.25), 130_000, 1),
    _Entry(partial(Body.by_weight, focus=3, begun=0.03), 500_000, 2),
    _Entry(Body.largest_first, 650_000, 1),
    _Entry(partial(Body.by_weight, focus=4, begun=1), 1_000_000, 1),
)
#: With more repeated parts in one module, the first rule seldom wins, and it joins the race late.
_MOST_REPEATS = 100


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
        self.flags = {inputs[at]: value for at, value in self.fixed.items()}
        new = folded(circuit, universe, self.flags)
        self.shape = Shape(new[circuit], universe, {new[gate] for gate in gates if gate in new})
        self.bodies, self._regrouped = list(self.shape.bodies()), self.shape.regrouped

    def order(self, rule: Callable[[Body], list[int]]) -> list[Term]:
        """The inputs and modules from the top level down, with each module's own by this rule."""
        order = [body.parts[at] for body in self.bodies for at in rule(body)]
        return order or [each for each in self.inputs if each is self.shape.circuit]

    def entries(self) -> list[_Entry]:
        """The orders to race. Gates that spell out a diagram have their own, which gets a head start."""
        lead = 100 * sum(len(body.parts) for body in self.bodies if body.is_expanded)
        if not lead and any(body.repeats > _MOST_REPEATS for body in self.bodies):
            first, second, *others = _ENTRIES
            entries = [first._replace(start=30_000), second._replace(start=0), *others]
            return sorted(entries, key=lambda each: each.start)
        if not lead:
            return list(_ENTRIES)
        own = _Entry(lambda body: body.outermost_first() if body.is_expanded else body.shared_first(), 0, 1)
        return [own, *(each._replace(start=each.start + lead) for each in _ENTRIES)]

    def count(self, order: list[Term], give_up: Callable[..., Sequence[int]] | None = None) -> k.Count:
        regrouped = self._regrouped if give_up else self._regrouped | self.shape.in_brackets(order)
        return k.count(self.circuit, self.universe, self.inputs, order, regrouped, self.flags, give_up)


def positions(order: Sequence[Term], inputs: Sequence[Term]) -> dict[int, int]:
    """The position of the input at each level that has one."""
    position = {variable: at for at, variable in enumerate(inputs)}
    return {level: position[part] for level, part in enumerate(order) if part in position}


class Race:
    """Builds a `Plan` under several orders by turns. It can go on where it stopped, or to another part."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self._waiting = plan, plan.entries()
        self._runners: list[_Runner] = []
        #: The steps of all turns that ended without a diagram.
        self.spent = 0
        # A gate that is cut short starts again from its first operand, so a turn should cover a large vote.
        operands = plan.shape.operands
        votes = [int(gate.args[1].data) * len(x) for gate, x in operands.items() if gate.head is k.AT_LEAST]
        self._least_turn = _FIRST_TURN + 4 * len(operands) + min(4 * max(votes, default=0), 2_000_000)

    def diagram(
        self, meter: Meter, most_steps: float = math.inf, part: tuple[Term, Sequence[Term]] | None = None
    ) -> Diagram:
        """The first to be finished, of the circuit or of a `part` with its own inputs.

        Raises `TooLarge` once the race has `spent` more than `most_steps`.
        """
        plan = self.plan
        top, inputs = part or (plan.circuit, plan.inputs)
        with room_for(len(plan.shape.variables)):
            while True:
                runner = self._next()
                steps = self._least_turn + min(runner.steps // 2, _LONGEST_TURN)
                try:
                    built = runner.count.build(steps, top)
                    break
                except k.OverBudget as stopped:
                    runner.steps, self.spent = runner.steps + steps, self.spent + steps
                    runner.history.append((stopped.args[0], runner.steps))
                if self.spent > most_steps:
                    raise TooLarge
                if len(self._runners) > 1 and meter.megabytes() > 0.7 * meter.budget.megabytes:
                    self._runners = [max(self._runners, key=lambda each: (each.history[-1][0], -each.steps))]
                    self._waiting = []
                    gc.collect()
                meter.check(f"building the decision diagram ({self.spent:,} steps)")
        count = runner.count
        if part:
            count = k.Count(partial(count.build, top=top), partial(count.weigh, part=part))
        fixed = {at: plan.flags[each] for at, each in enumerate(inputs) if each in plan.flags}
        return Diagram(count, *built, positions(runner.order, inputs), fixed)

    def _next(self) -> _Runner:
        if self._waiting and self.spent >= self._waiting[0].start:
            entry = self._waiting.pop(0)
            order = self.plan.order(entry.order)
            if not any(all(map(is_, order, each.order)) for each in self._runners):
                self._runners.append(_Runner(order, self.plan.count(order), entry.handicap))
        self._runners = sorted(self._runners, key=lambda each: each.cost(self._runners))
        return self._runners[0]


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
    return Race(Plan(circuit, universe, inputs, gates, fixed)).diagram(meter, most_steps)
