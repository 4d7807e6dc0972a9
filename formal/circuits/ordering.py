"""Orders of a module's variables that are worth trying.

Reference: S. Minato, "Binary Decision Diagrams and Applications for VLSI CAD", 1996.
"""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Callable
from functools import reduce
from operator import or_

from formal.kernel import INTER, UNION, Term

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
        self.sizes = _sizes(below)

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
    def repeats(self) -> int:
        """How often a part is used beyond its first use. It is 0 for a true tree, which any search suits."""
        return sum(map(len, self.below)) - len(self.below) + 1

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
        scale = [size**bulk for size in self.sizes]
        return self._by_flow(focus, scale, [1.0] * len(scale), lambda gate, size: begun)

    def finishing_gates(self) -> list[int]:
        """As `by_weight`, but a begun gate adds more if it is narrow and lacks few leaves.

        Each ∩ that is half read may double the width of the diagram. So it is slow to be begun, as it draws
        little of the weight and passes on only half, and it is quick to be finished.
        """
        if not self.repeats:
            return self.depth_first(float)
        heads = [part.head if below else None for part, below in zip(self.parts, self.below, strict=True)]
        scale = [4.0 if head is None else 0.15 if head is INTER else 1.0 for head in heads]
        passed = [0.5 if head is INTER else 1.0 for head in heads]

        leaves = sum(head is None for head in heads)

        def begun(gate: int, size: float) -> float:
            lacking = min(size, leaves)  # where parts are shared at every depth, sizes are exponential
            return (0.3 if heads[gate] is UNION else 0.45) / (lacking * len(self.below[gate]))

        return self._by_flow(9, scale, passed, begun)

    def _by_flow(
        self, focus: float, scale: list[float], passed: list[float], begun: Callable[[int, float], float]
    ) -> list[int]:
        """A part draws weight by its `scale`, and has `passed` on a share of it. A `begun` gate adds some."""
        below, order, now = list(self.below), list[int](), list(self.sizes)
        above: list[list[int]] = [[] for _ in below]
        gates = [part for part, operands in enumerate(below) if operands]
        leaves = [part for part, operands in enumerate(below) if not operands]
        for gate in gates:
            for part in below[gate]:
                above[part].append(gate)
        pull, added = [*scale[:-1], 1.0], [0.0] * len(below)
        total = [sum([pull[part] for part in operands]) for operands in below]
        at_once = 1 + len(leaves) * sum(map(len, below)) // _WEIGHING_STEPS
        while leaves:
            weight = [0.0] * (len(below) - 1) + [1.0]  # each part's, for a unit of its pull
            for gate in reversed(gates):
                flow = (weight[gate] * pull[gate] * passed[gate] + added[gate]) / total[gate]
                for part in below[gate]:
                    weight[part] += flow
            changed = set()
            for leaf in heapq.nlargest(at_once, leaves, key=weight.__getitem__):
                order.append(leaf)
                now[leaf] = 0
                changed.update(above[leaf])
            for gate in filter(changed.__contains__, gates):
                changed.update(above[gate])
                operands = below[gate] = [part for part in below[gate] if now[part]]
                size = now[gate] = min(sum([now[part] for part in operands]), _HUGE)
                if size and above[gate]:
                    pull[gate] = (self.sizes[gate] / size) ** focus * scale[gate]
                total[gate] = sum([pull[part] for part in operands])
                added[gate] = begun(gate, size) if 0 < len(operands) < len(self.below[gate]) else 0
            gates, leaves = list(filter(now.__getitem__, gates)), list(filter(now.__getitem__, leaves))
        return order


def _sizes(below: list[list[int]]) -> list[float]:
    sizes: list[float] = []
    for operands in below:
        sizes.append(min(sum([sizes[part] for part in operands]), _HUGE) if operands else 1.0)
    return sizes
