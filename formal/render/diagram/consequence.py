"""Cause-consequence diagrams: decision boxes with a YES and a NO exit, from the top down."""

from collections import deque
from dataclasses import dataclass, field

from formal.models import ConsequenceDiagram, Model

from .captions import caption, tip
from .figure import (
    BAD,
    EVENT,
    GATE,
    GOOD,
    NAME,
    NOTE,
    PAPER,
    PLAIN,
    Figure,
    Line,
    Style,
    box,
    column,
    rectangle,
    size_of,
    wrapped,
)

_ANSWER = Style(9, bold=True)
_EXITS = 17
_DEPTH = 30


@dataclass
class _State:
    """The paths that begin with the answers so far."""

    level: int
    noes: int
    rows: list[tuple[str, tuple[bool | None, ...]]]
    children: list["_State"] = field(default_factory=list)


class ConsequenceDrawing:
    def __init__(self, model: Model, diagram: ConsequenceDiagram, max_nodes: int) -> None:
        self.model, self.diagram, self.max_nodes = model, diagram, max_nodes
        self.size = len(diagram.boxes)

    def figure(self) -> Figure:
        diagram = self.diagram
        by_count = not any(outcome.rows for outcome in diagram.classes)
        merges = by_count and self.size > 2 and self.size * (self.size + 1) // 2 <= self.max_nodes
        start = _rounded(wrapped(diagram.name, NAME, 200, 2) + wrapped(diagram.label, PLAIN, 200, 3))
        return column(start, self._lattice() if merges else self._tree(self._plan()), gap=18, joined=True)

    def _decision(self, level: int, least_width: float = 0) -> Figure:
        node = self.model.nodes[self.diagram.boxes[level]]
        lines = [*caption(self.model, node, 112, named=True), ("works?", NOTE)]
        figure = box(lines, EVENT, least=(max(72, least_width), 0), tip=tip(self.model, node))
        half, top = figure.width / 2, figure.height
        for left, word, fill in ((0, "YES", GOOD), (half, "NO", BAD)):
            figure.shape(left, top, rectangle(half, _EXITS), fill)
            figure.write_centred(left + half / 2, top + _EXITS / 2, [(word, _ANSWER)])
        figure.height += _EXITS
        return figure

    def _counted(self, least: int, most: int) -> list[str]:
        return [c.name for c in self.diagram.classes if any(least <= count <= most for count in c.no_counts)]

    def _advanced(self, state: _State) -> _State:
        """The state at the next box that matters, or past the last one."""
        while state.level < self.size and not self._counted(state.noes, state.noes + self.size - state.level):
            if any(row[state.level] is not None for _, row in state.rows):
                break
            state.level += 1
        return state

    def _plan(self) -> _State:
        rows = [(outcome.name, row) for outcome in self.diagram.classes for row in outcome.rows]
        root = self._advanced(_State(0, 0, rows))
        waiting = deque([(root, 0)])
        room = max(3, self.max_nodes // 12)
        while waiting and room:
            state, depth = waiting.popleft()
            if state.level < self.size and depth < _DEPTH:
                room -= 1
                for works in (True, False):
                    matching = [(name, row) for name, row in state.rows if row[state.level] in (None, works)]
                    state.children.append(
                        self._advanced(_State(state.level + 1, state.noes + (not works), matching))
                    )
                waiting += [(child, depth + 1) for child in state.children]
        return root

    def _tree(self, state: _State) -> Figure:
        if not state.children:
            names = [name for name, _ in state.rows]
            names += self._counted(state.noes, state.noes + self.size - state.level)
            return _consequence(list(dict.fromkeys(names)), self.size - state.level)
        head = self._decision(state.level)
        yes, no = map(self._tree, state.children)
        exits = head.width / 2
        apart = max(yes.width - yes.port + 16 + no.port, exits)
        row = Figure(port=yes.port + apart / 2)
        row.place(yes, 0, 24)
        row.place(no, yes.port + apart - no.port, 24)
        for side in (-1, 1):
            start, end = row.port + side * exits / 2, row.port + side * apart / 2
            row.line((start, 0), (start, 12), (end, 12), (end, 24))
        return column(head, row)

    def _lattice(self) -> Figure:
        """When only the number of NO answers matters, paths that agree on it run together."""
        ends = [_consequence(self._counted(count, count), 0) for count in range(self.size + 1)]
        width = max(self._decision(level).width for level in range(self.size))
        pitch = max(width, *(end.width for end in ends)) + 18
        figure = Figure(port=pitch * (self.size + 1) / 2)
        top = 0.0
        for level in range(self.size):
            decision = self._decision(level, width)
            bottom = top + decision.height
            for noes in range(level + 1):
                middle = figure.port + (noes - level / 2) * pitch
                figure.place(decision, middle - decision.port, top)
                for side in (-1, 1):
                    start, end = middle + side * width / 4, middle + side * pitch / 2
                    figure.line((start, bottom), (start, bottom + 5), (end, bottom + 17), (end, bottom + 24))
            top = bottom + 24
        for noes, ending in enumerate(ends):
            figure.place(ending, (noes + 0.5) * pitch - ending.port, top)
        return figure


def _rounded(lines: list[Line]) -> Figure:
    width, height = size_of(lines)
    width, height = width + 8, height + 12
    figure = Figure(width + 20, height, width / 2 + 10)
    side = f"a10 {height / 2:.1f} 0 0 1 0"
    figure.shape(10, 0, f"h{width:.1f}{side} {height:.1f}h{-width:.1f}{side} {-height:.1f}z", EVENT)
    figure.write_centred(figure.port, height / 2, lines)
    return figure


def _consequence(names: list[str], boxes_left: int) -> Figure:
    """An octagon with the outcomes of a path, or a dashed box for the paths that are not drawn."""
    if boxes_left:
        return box(
            [(f"{boxes_left} more box{'es' * (boxes_left > 1)}", NOTE)],
            PAPER,
            dashed=True,
            tip=", ".join(names),
        )
    lines = wrapped(", ".join(names), NAME, 100, 4) or [("no outcome", NOTE)]
    width, height = size_of(lines)
    width, height = width + 6, height - 2
    figure = Figure(width + 16, height + 16, width / 2 + 8)
    moves = f"h{width:.1f}l8 8v{height:.1f}l-8 8h{-width:.1f}l-8 -8v{-height:.1f}z"
    figure.shape(8, 0, moves, GATE if names else PAPER, tip=", ".join(names))
    figure.write_centred(figure.port, figure.height / 2, lines)
    return figure
