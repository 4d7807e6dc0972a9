"""Proposes swaps of interchangeable pieces of a part. The kernel checks each against the commands."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import pairwise

from formal.models import Component, Dependency, Expr, Gate, failed
from formal.models.expr import watched
from formal.models.nodes import map_law
from formal.tools.analysis.markov.semantics import ORDER_KINDS, Machine, Slot

_MOST_NODES = 2000


class _Graph:
    """The nodes and couplings as coloured vertices, with labelled edges in both directions."""

    def __init__(self, machine: Machine) -> None:
        wiring, inside = machine.wiring, set(machine.order)
        couplings = [each for each in wiring.logic.couplings if each.inputs[0] in inside]
        self.vertices: list[Hashable] = [*machine.order, *dict.fromkeys(couplings)]
        self.number = {vertex: i for i, vertex in enumerate(self.vertices)}
        self.edges: list[list[tuple[int, int]]] = [[] for _ in self.vertices]
        self.siblings: list[list[int]] = []
        kinds: list[Hashable] = []
        for name in machine.order:
            node = machine.nodes[name]
            if isinstance(node, Gate):
                kinds.append((node.kind, node.k, name == machine.root))
                self._link(name, node.inputs, len(node.inputs) * (node.kind in ("spare", *ORDER_KINDS)))
            else:
                kinds.append(_data(node, bool(wiring.slowed(name))))
                self._link(name, wiring.watched[name], 0)
        for each in dict.fromkeys(couplings):
            kind = getattr(each, "kind", None)
            kinds.append((kind, getattr(each, "probability", None), getattr(each, "size", None)))
            self._link(
                each, each.inputs, 1 if isinstance(each, Dependency) else len(each.inputs) * (kind == "seq")
            )
        known: dict[Hashable, int] = {}
        self.colours = self.refined([[known.setdefault(kind, len(known)) for kind in kinds]])[0]

    def _link(self, vertex: Hashable, names: tuple[str, ...] | list[str], ordered: int) -> None:
        """The first so many of the names have their own places, and the others may change places."""
        ends = [
            (min(i, ordered) + 1, self.number[name]) for i, name in enumerate(names) if name in self.number
        ]
        self.edges[self.number[vertex]] += ends
        for label, end in ends:
            self.edges[end].append((-label, self.number[vertex]))
        self.siblings.append([end for label, end in ends if label > ordered])

    def refined(self, colourings: list[list[int]]) -> list[list[int]]:
        """Split colours by those of the neighbours, alike in each colouring, until none splits."""
        count = 0
        while True:
            known: dict[Hashable, int] = {}
            colourings = [
                [
                    known.setdefault((own, *sorted((label, old[j]) for label, j in edges)), len(known))
                    for own, edges in zip(old, self.edges, strict=True)
                ]
                for old in colourings
            ]
            if len(known) == count:
                return colourings
            count = len(known)

    def swap(self, a: int, b: int) -> dict[int, int] | None:
        """An exchange of two vertices, and of as little else as that takes."""
        first, second = list(self.colours), list(self.colours)
        while True:
            first[a] = second[b] = -1
            first[b] = second[a] = -2
            first, second = self.refined([first, second])
            if sorted(first) != sorted(second):
                return None
            leaving, entering = defaultdict(list), defaultdict(list)
            for vertex, (one, other) in enumerate(zip(first, second, strict=True)):
                if one != other:
                    leaving[one].append(vertex)
                    entering[other].append(vertex)
            undecided = next((colour for colour, cell in leaving.items() if len(cell) > 1), None)
            if undecided is None:
                return {cell[0]: entering[colour][0] for colour, cell in leaving.items()}
            a, b = leaving[undecided][0], entering[undecided][0]


def _data(node: Component, waits: bool) -> Hashable:
    def nameless(value: Expr) -> Expr:
        return value.substitute({failed(name).name: failed("") for name in watched(value)})

    return map_law(node.law, nameless), node.dormancy if waits else None, node.switch


def symmetries(machine: Machine) -> Iterator[dict[Slot, Slot]]:
    """Permutations of the variables, each of which exchanges two neighbouring inputs of a gate.

    >>> from formal.models import build, component
    >>> from formal.tools.analysis.markov.wiring import Wiring
    >>> a, b, c = component("A", rate=1), component("B", rate=1), component("C", rate=2)
    >>> list(symmetries(Machine(Wiring(build(a & b & c)), "top")))
    [{('down', 'A'): ('down', 'B'), ('down', 'B'): ('down', 'A')}]
    """
    if len(machine.order) > _MOST_NODES:
        return
    graph, swapped = _Graph(machine), set[tuple[int, int]]()
    for siblings in reversed(graph.siblings):
        alike = defaultdict(list)
        for vertex in sorted(siblings):
            alike[graph.colours[vertex]].append(vertex)
        for a, b in (pair for cell in alike.values() for pair in pairwise(cell)):
            if (a, b) not in swapped and (swap := graph.swap(a, b)):
                swapped.update(swap.items())
                to = {graph.vertices[i]: graph.vertices[j] for i, j in swap.items()}
                modules = {frozenset(each): each for each in machine.modules}
                for module in machine.modules:
                    to[module] = modules.get(frozenset((str(to.get(g, g)), i) for g, i in module), module)
                moved = {slot: (slot[0], to.get(slot[1], slot[1])) for slot in machine.variables}
                if set(moved.values()) == moved.keys():
                    yield {slot: image for slot, image in moved.items() if slot != image}
