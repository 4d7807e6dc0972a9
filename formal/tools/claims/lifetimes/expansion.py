"""Proposes the indicator of an event about lifetimes as a sum of products, for the kernel to check.

The event depends only on the interval between levels in which each unit fails, and on the order in which
the units of a group fail within an interval. A run of failures x < … < y in an interval (s, t] is a signed
sum of products of runs that have ended by s or by t.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, permutations, product
from math import comb, factorial, prod
from typing import NamedTuple, TypeAlias

from formal.tools.claims.deciding.solving import Budget, Undecided
from formal.tools.claims.language.binding import substituted
from formal.tools.claims.language.evaluation import Evaluation, Point
from formal.tools.claims.language.nodes import RELATIONS, TIME, Node, number
from formal.tools.claims.language.notation import typed
from formal.tools.claims.lifetimes.setting import Setting, names_in

MAX_CELLS = 4096
MAX_TERMS = 150
#: The gates that are sure to fail if their inputs are.
FINITE_GATES = ("series", "parallel", "hsp", "vote", "standby")
#: The gates that have a distribution function of their own if their inputs are independent.
MODULAR_GATES = (*FINITE_GATES, "pand", "por", "after")


class Run(NamedTuple):
    """The units fail in this strict order, by the level with this place; or, without one, at any time."""

    units: tuple[Node, ...]
    level: int | None


Sum: TypeAlias = Counter[frozenset[Run]]


def _inputs(node: Node) -> tuple[Node, ...]:
    return () if node.op == "instant" else node.args[:2] if node.op == "standby" else node.args


def _parts(node: Node, apart_from: Node | None = None) -> Iterator[Node]:
    """With repetition, and without what is inside a number."""
    if node != apart_from:
        yield node
        for each in _inputs(node):
            yield from _parts(each, apart_from)


def is_modular(gate: Node, setting: Setting) -> bool:
    """Whether the gate's inputs are independent of each other."""
    inputs = [names_in(each) for each in _inputs(gate)]
    return (
        gate.op in MODULAR_GATES
        and all(each.op != "instant" for each in _parts(gate))
        and not any(a & b for a, b in combinations(inputs, 2))
        and setting.line_of(names_in(gate)) is not None
    )


def _compares(node: Node) -> bool:
    """Whether the order of the failures beneath it matters."""
    if node.op in RELATIONS:
        return all(each.op != "instant" for each in node.args)
    return node.kind == TIME and bool(_inputs(node)) and node.op not in FINITE_GATES


class Shape:
    """An event's `units`, which share no lifetime; the `groups` of those whose order matters; its `levels`.

    >>> from formal.tools.claims.language.reader import read_question
    >>> question = read_question("P(X < Y * Z and W > t) > 0", ["indep(W, X, Y, Z)"])
    >>> shape = Shape(question.claim.args[0].args[0], Setting.of(question))
    >>> [[typed(each) for each in group] for group in shape.groups]
    [['X', 'Y * Z'], ['W']]
    """

    def __init__(self, event: Node, setting: Setting, opened: Node | None = None) -> None:
        self._event, self._setting, self._opened = event, setting, opened
        self.compared: list[Node] = []
        self._together: list[list[Node]] = []
        self.units = list(dict.fromkeys(self._units(event, False)))
        self.levels = list(dict.fromkeys(each.args[0] for each in _parts(event) if each.op == "instant"))
        self.groups = [[each] for each in self.units]
        for some in self._together:
            joined = {each for group in self.groups if set(group) & set(some) for each in group}
            rest = [group for group in self.groups if not joined & set(group)]
            self.groups = [[each for each in self.units if each in joined], *rest] if joined else rest

    def _is_unit(self, node: Node, compared: bool) -> bool:
        if node.op == "time":
            return True
        if node == self._opened or not is_modular(node, self._setting):
            return False
        if compared and any(each.op not in ("time", *FINITE_GATES) for each in _parts(node)):
            return False
        return names_in(node).isdisjoint(_parts(self._event, apart_from=node))

    def _units(self, node: Node, compared: bool) -> list[Node]:
        if self._is_unit(node, compared):
            self.compared += [node] if compared and node not in self.compared else []
            return [node]
        if node.op == "standby":
            raise Undecided(
                f"{typed(node)} has a closed form only if its inputs are independent lifetimes that occur "
                "nowhere else in the same measure"
            )
        found = [unit for each in _inputs(node) for unit in self._units(each, compared or _compares(node))]
        self._together += [found] if _compares(node) else []
        return found

    def expanded(self, rising: Sequence[Node], budget: Budget) -> Sum:
        """`rising` are the levels that are not negative, in their order."""
        count = len(rising)
        if prod(factorial(len(g)) * comb(len(g) + count, count) for g in self.groups) > MAX_CELLS:
            raise Undecided(f"an event tells apart more than {MAX_CELLS:,} orders of failures")
        names = {unit: Node("time", value=str(i)) for i, unit in enumerate(self.units)}
        places = {each: number(rising.index(each) + 1 if each in rising else -1) for each in self.levels}
        instants = {Node("instant", (old,)): Node("instant", (new,)) for old, new in places.items()}
        event = substituted(self._event, names | instants)

        def over(groups: Sequence[list[Node]], times: dict[str, Fraction]) -> Sum:
            if not groups:
                return Counter({frozenset(): int(Evaluation(Point(times)).holds(event))})
            budget.left()
            total: Sum = Counter()
            size = len(groups[0])
            for order, intervals in product(
                permutations(groups[0]), combinations_with_replacement(range(count + 1), size)
            ):
                cell = list(zip(order, intervals, strict=True))
                own = {names[u].value: j + Fraction(i + 1, size + 1) for i, (u, j) in enumerate(cell)}
                found = over(groups[1:], times | own)
                for j in set(intervals):
                    found = _times(found, _within(tuple(u for u, place in cell if place == j), j, count))
                total.update(found)
            return Counter({term: c for term, c in total.items() if c})

        found = over(self.groups, {})
        if len(found) > MAX_TERMS:
            raise Undecided(f"the probability of an event has more than {MAX_TERMS} terms")
        return found


def _times(first: Sum, second: Sum) -> Sum:
    found: Sum = Counter()
    for (a, c), (b, d) in product(first.items(), second.items()):
        found[a | b] += c * d
    return found


def _within(order: tuple[Node, ...], interval: int, count: int) -> Sum:
    """That the units fail in this order, after the level before the interval and by the one at its end."""
    found: Sum = Counter()
    for cut in range(len(order) + 1 if interval else 1):
        runs = [
            Run(order[:cut][::-1], interval - 1),
            Run(order[cut:], interval if interval < count else None),
        ]
        found[frozenset(each for each in runs if len(each.units) > (each.level is None))] += (-1) ** cut
    return found
