"""Orders of a module's variables that are worth trying.

Reference: S. Minato, "Binary Decision Diagrams and Applications for VLSI CAD", 1996.
"""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Callable
from functools import reduce
from operator import or_

from formal.kernel import Term

_HUGE = 1e30
_WEIGHING_STEPS = 600_000
_MOST_GATES_PEELED = 20
_GATES_PER_LEAF = 15


class Body:
    """The `parts` of one module, its top last. `below` has the numbers of each part's operands.

    >>> Body([], [[], [], [0, 1], [], [1, 3], [2, 4]]).by_weight(focus=4)
    [1, 0, 3]
    """

    def __init__(self, parts: list[Term], below: list[list[int]]) -> None:
        self.parts, self.below = parts, below
        #: How many leaves each part would have if nothing were shared.
        self.sizes = _sizes(below, [not each for each in below])

    def depth_first(self, key: Callable[[int], float], top: int = -1) -> list[int]:
        """The leaves in the order that a search meets them, which takes each gate's operands by `key`."""
        met: dict[int, None] = {}
        stack = [top % len(self.below)]
        while stack:
            if (part := stack.pop()) not in met:
                met[part] = None
                stack += sorted(self.below[part], key=key)[::-1]
        return [part for part in met if not self.below[part]]

    def shared_first(self) -> list[int]:
        """Depth first, as the model is written, but for taking the most used operands first."""
        uses = Counter(part for operands in self.below for part in operands)
        return self.depth_first(lambda part: -uses[part])

    def largest_first(self) -> list[int]:
        """Depth first into the largest operand, after the few leaves that the topmost gates add."""
        order = self.depth_first(lambda part: -self.sizes[part])
        gate, core = len(self.below) - 1, set(order)
        for _ in range(_MOST_GATES_PEELED):
            if not self.below[gate] or len(core) <= 0.9 * len(order):
                break
            gate = max(self.below[gate], key=self.sizes.__getitem__)
            core = set(self.depth_first(float, gate))
        return sorted(order, key=core.__contains__)

    @property
    def is_expanded(self) -> bool:
        """Whether it has as many gates for each leaf as a network, which is expanded link by link."""
        return len(self.below) > _GATES_PER_LEAF * sum(not each for each in self.below)

    def outermost_first(self) -> list[int]:
        """Each leaf before those that lie deeper in its gates, which is the order of such an expansion."""
        bits = {part: 1 << at for at, part in enumerate(p for p, each in enumerate(self.below) if not each)}
        deeper, within = dict.fromkeys(bits, 0), list[int]()
        for part, operands in enumerate(self.below):
            within.append(reduce(or_, [within[each] for each in operands], bits.get(part, 0)))
            for leaf in bits.keys() & operands:
                deeper[leaf] |= within[part]
        return sorted(deeper, key=lambda leaf: -deeper[leaf].bit_count())

    def by_weight(self, focus: float, bulk: float = 0, begun: float = 0) -> list[int]:
        """Let a weight flow down from the top, take the heaviest leaf away, and begin again.

        This is Minato's dynamic weight assignment, but a gate does not share its weight out evenly.
        `focus` favours the operands that have lost most of their leaves, and `bulk` the large ones;
        a gate that has lost an operand adds `begun`. So what has been started is soon finished.
        """
        below, order = list(self.below), []
        left = [not each for each in below]
        gates = [part for part, operands in enumerate(below) if operands][::-1]
        leaves = [part for part, is_leaf in enumerate(left) if is_leaf]
        at_once = 1 + len(leaves) * sum(map(len, below)) // _WEIGHING_STEPS
        while leaves:
            now = _sizes(below, left)
            pull = [
                size and (full / size) ** focus * full**bulk
                for full, size in zip(self.sizes, now, strict=True)
            ]
            weight = [0.0] * (len(below) - 1) + [1.0]
            for gate in (gates := [each for each in gates if now[each]]):
                operands = below[gate] = [part for part in below[gate] if now[part]]
                flow = weight[gate] + begun * (len(operands) < len(self.below[gate]))
                flow /= sum([pull[part] for part in operands])
                for part in operands:
                    weight[part] += flow * pull[part]
            for leaf in heapq.nlargest(at_once, leaves, key=weight.__getitem__):
                order.append(leaf)
                left[leaf] = False
            leaves = [leaf for leaf in leaves if left[leaf]]
        return order


def _sizes(below: list[list[int]], counted: list[bool]) -> list[float]:
    sizes = [float(each) for each in counted]
    for gate, operands in enumerate(below):
        if operands:
            sizes[gate] = min(sum([sizes[part] for part in operands]), _HUGE)
    return sizes
