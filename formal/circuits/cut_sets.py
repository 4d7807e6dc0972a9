"""Minimal cut sets, held in a zero-suppressed diagram so that billions can be counted without a list.

A cut set is a set of inputs whose failure, with all others working, fails the top. So where a circuit
negates, the inputs that must work are left out: these are not its prime implicants.
Reference: A. Rauzy, "New algorithms for fault trees analysis", 1993.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from itertools import count
from typing import TypeAlias

from formal.circuits.budget import Meter, room_for
from formal.circuits.diagram import Diagram

_Chain: TypeAlias = "tuple[int, _Chain] | None"
_NO_SET, _EMPTY_SET = 0, 1
_CHECK_EVERY = 100_000


class CutSetFamily:
    """The minimal cut sets of a diagram; an input is named by its position.

    If it is known to be `coherent`, so that no failure ever mends the top, they are found sooner.

    >>> from formal import kernel as k
    >>> from formal.circuits.diagram import diagram_of
    >>> U, A, B, C = (k.Var(name, k.Set(k.ALPHA)) for name in "UABC")
    >>> family = CutSetFamily(diagram_of((A | B) & (A | C), U, [A, B, C], Meter()), Meter())
    >>> family.count(), list(family.cheapest_first([1, 1, 1]))
    (2, [[0], [1, 2]])
    """

    def __init__(self, diagram: Diagram, meter: Meter, coherent: bool = False) -> None:
        self.diagram = diagram
        #: (level, the sets without its variable, the rest of those with it), each after its branches.
        self.nodes = [(diagram.levels, 0, 0)] * 2
        #: For a module, the sets that take it out of the state in which it is when nothing has failed.
        self.modules: dict[int, int] = {}
        #: The modules that have failed when nothing else has.
        self.inverted: set[int] = set()
        with room_for(diagram.levels):
            self.root = self._minimise(meter, coherent)

    def _minimise(self, meter: Meter, coherent: bool) -> int:
        nodes, decisions, inverted = self.nodes, self.diagram.nodes, self.inverted
        unique: dict[tuple[int, int, int], int] = {}
        kept: dict[int, int] = {}
        solved = {0: _NO_SET, 1: _EMPTY_SET}
        until_check = _CHECK_EVERY

        def node(level: int, low: int, high: int) -> int:
            if high == _NO_SET:
                return low
            key = (level, low, high)
            if (found := unique.get(key)) is None:
                found = unique[key] = len(nodes)
                nodes.append(key)
            return found

        def without(sets: int, smaller: int) -> int:
            """The sets that hold none of the smaller ones; both families are minimal.

            In a coherent diagram a set can hold a smaller one only by being it, so this is their difference.
            """
            nonlocal until_check
            if sets == smaller or (smaller == _EMPTY_SET and not coherent):
                return _NO_SET
            if sets < 2 or smaller < 2:
                return sets
            level, low, high = nodes[sets]
            other, other_low, other_high = nodes[smaller]
            while other < level:
                other, other_low, other_high = nodes[smaller := other_low]
            if smaller < 2:
                return _NO_SET if smaller and not coherent else sets
            key = (sets + smaller) * (sets + smaller) + sets
            if (found := kept.get(key)) is None:
                if not (until_check := until_check - 1):
                    until_check = _CHECK_EVERY
                    meter.check(f"finding the minimal cut sets ({len(nodes):,} nodes)")
                    if len(kept) > 6_000_000:
                        kept.clear()
                if other == level:
                    smaller, high = other_low, without(high, other_high)
                high = high if coherent else without(high, smaller)
                found = kept[key] = node(level, without(low, smaller), high)
            return found

        def branches(edge: int) -> tuple[int, int, int]:
            level, low, high = decisions[edge >> 1]
            low, high = low ^ edge & 1, high ^ edge & 1
            return (level, high, low) if level in inverted else (level, low, high)

        def minimal(edge: int) -> int:
            if edge not in solved:
                level, low, high = branches(edge)
                spared = minimal(low)
                solved[edge] = node(level, spared, without(minimal(high), spared))
            return solved[edge]

        tested = {decisions[index][0] for index in self.diagram.live}
        for level, edge in [each for each in self.diagram.modules.items() if each[0] in tested]:
            at_rest = edge
            while at_rest > 1:
                at_rest = branches(at_rest)[1]
            if at_rest:
                inverted.add(level)
            self.modules[level] = minimal(edge ^ at_rest)
        return minimal(self.diagram.root)

    def count(self) -> int:
        """How many there are."""
        sizes = [0, 1]
        for level, low, high in self.nodes[2:]:
            sizes.append(sizes[low] + sizes[high] * sizes[self.modules.get(level, _EMPTY_SET)])
        return sizes[self.root]

    def cheapest_first(self, costs: Sequence[int]) -> Iterator[list[int]]:
        """The sets one by one, by the sum of their inputs' costs."""
        cost = {level: costs[position] for level, position in self.diagram.inputs.items()}
        least = [sum(costs) + 1, 0]
        for level, low, high in self.nodes[2:]:
            if level not in cost:
                cost[level] = least[self.modules[level]]
            least.append(least[high] + cost[level] if not low else min(least[low], least[high] + cost[level]))
        # The bound is exact and the latest of equals goes first, so no search is wasted on ties.
        serial = count(0, -1)
        heap: list[tuple[int, int, _Chain, _Chain]] = [(least[self.root], 1, (self.root, None), None)]
        while heap and self.root != _NO_SET:
            bound, _, to_do, chosen = heapq.heappop(heap)
            if to_do is None:
                yield sorted(_unchained(chosen))
                continue
            here, rest = to_do
            if here == _EMPTY_SET:
                heapq.heappush(heap, (bound, next(serial), rest, chosen))
                continue
            (level, low, high), bound = self.nodes[here], bound - least[here]
            if low != _NO_SET:
                heapq.heappush(heap, (bound + least[low], next(serial), (low, rest), chosen))
            if level in self.modules:
                to_do = (self.modules[level], (high, rest))
            else:
                to_do, chosen = (high, rest), (self.diagram.inputs[level], chosen)
            heapq.heappush(heap, (bound + cost[level] + least[high], next(serial), to_do, chosen))


def _unchained(chain: _Chain) -> Iterator[int]:
    while chain:
        item, chain = chain
        yield item
