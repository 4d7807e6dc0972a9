"""Fault trees, from the top down.

A gate that is repeated, or that would make its part of the drawing too wide or deep, continues in a
numbered part of its own behind a transfer triangle. Once the drawing is full, such gates stay folded.
"""

from collections import deque
from dataclasses import dataclass, field
from math import ceil

from formal.models import Component, Gate, Model
from formal.models.coupling import waiting_with

from .captions import caption, extent, repeated_legend, repeated_nodes, shortened, standby, tip
from .figure import EVENT, NOTE, REPEATED, Figure, box, column, flowed, size_of, text_figure
from .symbols import event_symbol, gate_symbol, house_symbol, transfer_symbol

_PAGE_WIDTH = 1200
_DEPTH = 6
_STACK = 6  # more basic events than this under one gate are listed downwards
_ORDERED = ("spare", "pand", "por", "after", "imply")


@dataclass
class _Branch:
    """A gate as it is drawn: an input is a name, a number of inputs left out, or a list of events."""

    gate: Gate
    inputs: list[str | int | list[str | int]]
    opened: dict[str, "_Branch"] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return sum(len(entry) if isinstance(entry, list) else 1 for entry in self.inputs)


class FaultTree:
    def __init__(self, model: Model, top: str, max_nodes: int, max_inputs: int) -> None:
        self.model, self.top, self.max_inputs = model, top, max_inputs
        self.room = max_nodes
        self.repeated = repeated_nodes(model, top)
        self.numbers: dict[str, int] = {}
        self.shows_repeats = self.folds = False

    def figure(self) -> Figure:
        if not self.model.nodes[self.top].inputs:
            return self._leaf(self.top)
        parts: list[_Branch] = []
        waiting = deque([self.top])
        while waiting:
            name = waiting.popleft()
            if name not in self.numbers and (self.room > 0 or not parts):
                self.numbers[name] = len(parts)
                parts.append(self._plan(name, waiting))
        figures = [self._part(part) for part in parts]
        notes = [repeated_legend("repeated event")] if self.shows_repeats else []
        if self.folds:
            notes.append(
                text_figure([("A dashed triangle stands for a part that is not drawn.", NOTE)], "start")
            )
        drawing = flowed(figures, max(_PAGE_WIDTH, *(figure.width for figure in figures)), 44)
        return flowed([drawing, *notes], 0, 12)

    def _branch(self, name: str) -> _Branch:
        gate = self.model.gates[name]
        events = [child for child in gate.inputs if child in self.model.components]
        if len(events) <= _STACK or gate.kind in _ORDERED:
            return _Branch(gate, list(shortened(gate.inputs, self.max_inputs)))
        listed = shortened(events, 2 * self.max_inputs)
        rows = ceil(len(listed) / min(3, ceil(len(listed) / 8)))
        others = shortened([child for child in gate.inputs if child in self.model.gates], self.max_inputs)
        return _Branch(
            gate, [*others, *(listed[start : start + rows] for start in range(0, len(listed), rows))]
        )

    def _entry_width(self, entry: str | int | list[str | int]) -> float:
        if isinstance(entry, list):
            return 36 + max(map(self._entry_width, entry))
        lines = caption(self.model, self.model.nodes[entry], 104) if isinstance(entry, str) else []
        return max(40, size_of(lines)[0]) + 14

    def _width(self, branch: _Branch) -> float:
        return sum(map(self._entry_width, branch.inputs))

    def _plan(self, name: str, waiting: deque[str]) -> _Branch:
        """Open gates level by level while the part has room, and leave the others waiting."""
        root = self._branch(name)
        width = self._width(root)
        self.room -= root.size
        level = deque([(root, 1)])
        while level:
            branch, depth = level.popleft()
            for child in branch.inputs:
                if not isinstance(child, str) or not self.model.nodes[child].inputs:
                    continue
                inner = self._branch(child)
                growth = max(0, self._width(inner) - self._entry_width(child))
                fits = depth < _DEPTH and width + growth <= _PAGE_WIDTH and inner.size <= self.room
                if fits and child not in self.repeated:
                    branch.opened[child] = inner
                    width += growth
                    self.room -= inner.size
                    level.append((inner, depth + 1))
                else:
                    waiting.append(child)
        return root

    def _part(self, root: _Branch) -> Figure:
        number = self.numbers[root.gate.name]
        return (
            column(transfer_symbol(number), self._subtree(root), gap=10, joined=True)
            if number
            else self._subtree(root)
        )

    def _described(self, gate: Gate, symbol: Figure) -> Figure:
        lines = caption(self.model, gate, 130)
        return (
            column(box(lines, EVENT, tip=tip(self.model, gate)), symbol, gap=10, joined=True)
            if lines
            else symbol
        )

    def _subtree(self, branch: _Branch) -> Figure:
        gate = branch.gate
        spares = {name: standby(self.model, name) for name in gate.inputs[1:] if gate.kind == "spare"}
        waiting = waiting_with(self.model.nodes, spares)
        kinds = {standby(self.model, name)[0] for name in waiting}
        head = self._described(
            gate, gate_symbol(gate, f"{kinds.pop().upper() if len(kinds) == 1 else 'W'}SP")
        )
        row = Figure()
        ports: list[float] = []
        for entry in branch.inputs:
            if isinstance(entry, list):
                child = self._stack(entry)
            elif isinstance(entry, int):
                child = box([(f"{entry:,} more", NOTE)], "", dashed=True)
            elif entry in branch.opened:
                child = self._subtree(branch.opened[entry])
            else:
                child = self._leaf(entry, spares.get(entry, ""))
            left = row.clearance(child, 24) + 14 if ports else 0
            if left < 0:  # its lower levels reach out beneath those before it
                row, before = Figure(), row
                row.place(before, -left, 0)
                ports, left = [port - left for port in ports], 0
            ports.append(left + child.port)
            row.place(child, left, 24)
        row.outline.append((ports[0], 0, ports[-1], 24))
        row.port = (ports[0] + ports[-1]) / 2
        row.port = next(
            (port for port in ports if abs(port - row.port) < 14), row.port
        )  # spares the line a kink
        row.line((row.port, 0), (row.port, 12))
        row.line((ports[0], 12), (ports[-1], 12))
        for port in ports:
            row.line((port, 12), (port, 24))
        return column(head, row)

    def _fill(self, name: str) -> str:
        self.shows_repeats |= name in self.repeated
        return REPEATED if name in self.repeated else EVENT

    def _leaf(self, name: str, note: str = "") -> Figure:
        node = self.model.nodes[name]
        if isinstance(node, Component):
            return column(
                event_symbol(self._fill(name), tip(self.model, node)),
                text_figure(caption(self.model, node, 104, [note])),
                gap=3,
            )
        if not node.inputs:
            return column(
                house_symbol(tip(self.model, node)),
                text_figure(caption(self.model, node, 104, [node.kind])),
                gap=3,
            )
        number = self.numbers.get(name)
        self.folds |= not number
        lines = caption(self.model, node, 104, [] if number else [extent(self.model, name)])
        return column(transfer_symbol(number, tip(self.model, node)), text_figure(lines), gap=3)

    def _stack(self, entries: list[str | int]) -> Figure:
        stack = Figure()
        middle = 0.0
        for entry in entries:
            node = self.model.nodes[entry] if isinstance(entry, str) else None
            text = text_figure(
                caption(self.model, node, 130) if node else [(f"{entry:,} more", NOTE)], "start"
            )
            top, height = stack.height + 4, max(text.height, 22)
            middle = top + height / 2
            stack.line((0, middle), (10 if node else 30, middle), dashed=not node)
            if node:
                stack.place(event_symbol(self._fill(node.name), tip(self.model, node), 10), 10, middle - 10)
            stack.place(text, 36, middle - text.height / 2)
            stack.height = top + height
        stack.line((0, 0), (0, middle))
        stack.outline = []
        return stack
