"""Reliability block diagrams, from left to right. A figure's port is the height of its two ends."""

from collections import deque

from formal.models import Component, Gate, Model

from .captions import caption, extent, repeated_legend, repeated_nodes, shortened, standby, threshold, tip
from .figure import (
    DYNAMIC,
    EVENT,
    GATE,
    INK,
    NOTE,
    PAPER,
    REPEATED,
    Figure,
    Style,
    box,
    circle,
    flowed,
    rectangle,
    text_figure,
)

_DEPTH = 12
_GAP = 16
_ROW_WIDTH = 1100
_FRAME = "#9aa3b0"
_MARK = Style(10, bold=True)


class BlockDiagram:
    def __init__(self, model: Model, top: str, max_nodes: int, max_inputs: int) -> None:
        self.model, self.top, self.max_inputs = model, top, max_inputs
        self.repeated = repeated_nodes(model, top)
        self.shows_repeats = False
        self.opened: dict[str, str] = {}  # each group that is drawn in full, and the group in which it is
        waiting = deque([(top, "", 0)])
        while waiting:
            name, parent, depth = waiting.popleft()
            shown = self._shown(name)
            if (
                shown
                and name not in self.opened
                and depth < _DEPTH
                and (len(shown) <= max_nodes or not depth)
            ):
                self.opened[name] = parent
                max_nodes -= len(shown)
                waiting += [(child, name, depth + 1) for child in shown if isinstance(child, str)]

    def _shown(self, name: str) -> list[str | int]:
        """A group that has to be cut short is cut well short, as a few more blocks would say no more."""
        inputs = self.model.nodes[name].inputs
        return shortened(
            inputs, self.max_inputs if len(inputs) <= self.max_inputs else max(3, self.max_inputs // 2)
        )

    def figure(self) -> Figure:
        body = self._node(self.top, "")
        figure = Figure(body.width + 56)
        figure.place(body, 28, 0)
        for end, inner in ((4, 28), (figure.width - 4, figure.width - 28)):
            figure.line((end, body.port), (inner, body.port))
            figure.shape(end, body.port - 4, circle(4), INK)
        notes = [repeated_legend("the same block in several places")] if self.shows_repeats else []
        return flowed([figure, *notes], 0, 12)

    def _node(self, entry: str | int, parent: str, note: str = "") -> Figure:
        if isinstance(entry, int):
            return _sideways(box([(f"{entry:,} more", NOTE)], PAPER, least=(48, 36), dashed=True))
        node = self.model.nodes[entry]
        is_repeated = entry in self.repeated
        self.shows_repeats |= is_repeated
        if isinstance(node, Gate) and self.opened.get(entry) == parent:
            group = self._group(node)
            is_plain = not is_repeated and (node.anonymous or (not parent and not node.label))
            return group if is_plain else _framed(self.model, group, node, is_repeated)
        folded = isinstance(node, Gate) and bool(node.inputs)
        if isinstance(node, Gate):
            note = f"{node.kind} of {extent(self.model, entry)}" if folded else node.kind
        lines = caption(self.model, node, 112, [note], named=is_repeated)
        fill = REPEATED if is_repeated else EVENT if isinstance(node, Component) else PAPER
        return _sideways(box(lines, fill, least=(48, 36), dashed=folded, tip=tip(self.model, node)))

    def _group(self, gate: Gate) -> Figure:
        members = []
        for position, entry in enumerate(self._shown(gate.name)):
            is_spare = gate.kind == "spare" and position and isinstance(entry, str)
            members.append(self._node(entry, gate.name, standby(self.model, str(entry)) if is_spare else ""))
        if gate.kind in ("series", "or"):
            return _series(members)
        if gate.kind == "spare":
            return _switched(members)
        if gate.kind in ("parallel", "and"):
            return _parallel(members)
        working = f"{len(gate.inputs) - gate.k + 1}/{len(gate.inputs)}"
        words = {"kofn": threshold(gate), "atleast": working, "cardinality": f"{threshold(gate)} failed"}
        is_dynamic = gate.kind in ("pand", "por", "after")
        return _series(
            [_parallel(members), _junction(words.get(gate.kind, gate.kind), DYNAMIC if is_dynamic else GATE)]
        )


def _sideways(figure: Figure) -> Figure:
    figure.port = figure.height / 2
    return figure


def _row(members: list[Figure]) -> Figure:
    row = Figure(port=max(member.port for member in members))
    for index, member in enumerate(members):
        if index:
            row.line((row.width, row.port), (row.width + _GAP, row.port))
        row.place(member, row.width + _GAP * bool(index), row.port - member.port)
    return row


def _series(members: list[Figure]) -> Figure:
    """In one row, or if that is too long in several, with the line running back between them."""
    lines: list[list[Figure]] = [[]]
    for member in members:
        if (
            len(lines[-1]) > 1
            and sum(earlier.width + _GAP for earlier in lines[-1]) + member.width > _ROW_WIDTH
        ):
            lines.append([])
        lines[-1].append(member)
    rows = [_row(line) for line in lines]
    if len(rows) == 1:
        return rows[0]
    right = max(row.width for row in rows) + 2 * _GAP
    figure = Figure(right + _GAP, port=rows[0].port)
    trail: list[tuple[float, float]] = [(0, figure.port)]
    for row in rows:
        top = figure.height + 2 * _GAP * bool(figure.height)
        if top:
            trail += [(right, trail[-1][1]), (right, top - _GAP), (4, top - _GAP), (4, top + row.port)]
        figure.line(*trail, (_GAP, top + row.port))
        figure.place(row, _GAP, top)
        trail = [(_GAP + row.width, top + row.port)]
    figure.line(
        *trail, (figure.width - 6, trail[0][1]), (figure.width - 6, figure.port), (figure.width, figure.port)
    )
    return figure


def _rungs(members: list[Figure]) -> tuple[Figure, list[float]]:
    """The members one below the other and joined on the left, with the heights of their loose right ends."""
    figure = Figure(max(member.width for member in members) + 2 * _GAP)
    ports: list[float] = []
    for member in members:
        left, top = (figure.width - member.width) / 2, figure.height + 12 * bool(ports)
        ports.append(top + member.port)
        figure.line((0, ports[-1]), (left, ports[-1]))
        figure.line((left + member.width, ports[-1]), (figure.width, ports[-1]))
        figure.place(member, left, top)
    figure.line((0, ports[0]), (0, ports[-1]))
    middle = (ports[0] + ports[-1]) / 2
    figure.port = next((port for port in ports if abs(port - middle) < 12), middle)
    return figure, ports


def _with_leads(inner: Figure) -> Figure:
    """Short leads keep the rails of nested groups apart."""
    figure = Figure(inner.width + 8, port=inner.port)
    figure.place(inner, 4, 0)
    figure.line((0, inner.port), (4, inner.port))
    figure.line((figure.width - 4, inner.port), (figure.width, inner.port))
    return figure


def _parallel(members: list[Figure]) -> Figure:
    figure, ports = _rungs(members)
    figure.line((figure.width, ports[0]), (figure.width, ports[-1]))
    return _with_leads(figure)


def _switched(members: list[Figure]) -> Figure:
    """Standby redundancy: a switch that rests on the main block, and moves on to each spare."""
    figure, ports = _rungs(members)
    contacts, pivot = figure.width, figure.width + 30
    figure.line((contacts, ports[0]), (pivot, figure.port), (pivot + 8, figure.port))
    for port in ports[1:]:
        figure.line((contacts, port), (pivot, figure.port), dashed=True, stroke=_FRAME)
    for port in ports:
        figure.shape(contacts, port - 3, circle(3), PAPER)
    figure.shape(pivot, figure.port - 3, circle(3), INK)
    figure.width = pivot + 8
    return _with_leads(figure)


def _junction(text: str, fill: str) -> Figure:
    radius = max(16, round(_MARK.width(text) / 2) + 5)
    figure = Figure(2 * radius, 2 * radius, radius)
    figure.shape(radius, 0, circle(radius), fill)
    figure.write_centred(radius, radius, [(text, _MARK)])
    return figure


def _framed(model: Model, group: Figure, gate: Gate, is_repeated: bool) -> Figure:
    title = text_figure(caption(model, gate, max(group.width, 112), named=True), "start")
    width, top = max(group.width, title.width) + 20, title.height + 12
    figure = Figure(width, top + group.height + 10, top + group.port)
    fill = REPEATED if is_repeated else PAPER
    figure.shape(
        0, 0, rectangle(width, figure.height), fill, dashed=True, stroke=_FRAME, tip=tip(model, gate)
    )
    left = (width - group.width) / 2
    figure.line((0, figure.port), (left, figure.port))
    figure.line((width - left, figure.port), (width, figure.port))
    figure.place(title, 10, 5)
    figure.place(group, left, top)
    return figure
