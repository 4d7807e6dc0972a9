"""What stands beside a tree: dependencies, restrictions, crews, and the state diagrams of chains."""

from collections.abc import Iterator
from math import hypot

from formal.models import Chain, Component, Coupling, Crew, Dependency, Model, Move
from formal.models.coupling import spare_gates, watched_by
from formal.models.expr import ONE
from formal.models.graph import inputs_first

from .captions import caption, shortened, tip, value_text
from .figure import (
    BAD,
    DYNAMIC,
    EVENT,
    GOOD,
    INK,
    NAME,
    NOTE,
    PLAIN,
    Figure,
    box,
    column,
    text_figure,
    wrapped,
)

_MOST_STATES, _MOST_MOVES, _MOST_COUPLINGS = 8, 24, 24
_LEVEL = 22  # how much higher an arc runs than those that it spans


def related(model: Model, roots: list[str]) -> tuple[list[Coupling], list[str]]:
    """The couplings that bear on the roots, and the gates outside their trees that do."""
    links: dict[str, list[str]] = {name: list(node.inputs) for name, node in model.nodes.items()}
    for name, node in model.components.items():
        links[name] += watched_by(model, node)
    for gate in spare_gates(model):
        for name in gate.inputs[1:]:
            links[name].append(gate.name)
    for each in model.couplings:
        is_dependency = isinstance(each, Dependency)
        for name in (
            each.inputs[1:] if is_dependency else inputs_first(each.inputs, lambda n: model.nodes[n].inputs)
        ):
            links[name] += each.inputs[:1] if is_dependency else each.inputs
    reached = set(inputs_first(roots, links.__getitem__))
    drawn, others = {node.name for node in model.below(*roots)}, []
    for name, gate in reversed(list(model.gates.items())):
        if name in reached and name not in drawn and gate.inputs:
            others.append(name)
            drawn.update(node.name for node in model.below(name))
    couplings = [c for c in model.couplings if not reached.isdisjoint(c.inputs[isinstance(c, Dependency) :])]
    return couplings, others


def beside(model: Model, roots: list[str], couplings: list[Coupling], max_inputs: int) -> Iterator[Figure]:
    """A figure for each coupling, and for each chain beneath the roots."""
    drawn = {node.name for node in model.below(*roots)}
    for each in couplings[:_MOST_COUPLINGS]:
        yield _coupling(model, each, drawn, max_inputs)
    if len(couplings) > _MOST_COUPLINGS:
        yield box([(f"{len(couplings) - _MOST_COUPLINGS:,} more are not drawn", NOTE)], "", dashed=True)
    nodes = model.below(*roots, *(name for each in couplings for name in each.inputs))
    chains = [node for node in nodes if isinstance(node, Component) and isinstance(node.law, Chain)]
    for node in chains[:_MOST_COUPLINGS]:
        if (
            isinstance(law := node.law, Chain)
            and len(law.states) <= _MOST_STATES
            and len(law.moves) <= _MOST_MOVES
        ):
            yield column(text_figure(wrapped(node.name, NAME, 300, 1)), _states(model, law), gap=6)


def _coupling(model: Model, coupling: Coupling, drawn: set[str], max_inputs: int) -> Figure:
    def named(name: str | int) -> Figure:
        if isinstance(name, int):
            return box([(f"{name:,} more", NOTE)], "", dashed=True)
        node = model.nodes[name]
        lines = wrapped(name, NAME, 104, 3) if name in drawn else caption(model, node, 104, named=True)
        return box(lines, EVENT, least=(36, 0), tip=tip(model, node))

    members = coupling.inputs[isinstance(coupling, Dependency) :]
    if isinstance(coupling, Dependency):
        chance = f"with p = {value_text(model, coupling.probability)}"
        word, meaning = ("FDEP", "fails") if coupling.probability == ONE else ("PDEP", f"fails, {chance}")
    elif isinstance(coupling, Crew):
        word, meaning = f"Crew {coupling.name}", f"repairs {coupling.size} at a time"
    else:
        word = coupling.kind.upper()
        meaning = "fail from left to right" if coupling.kind == "seq" else "only one can be down"
    head = box([*wrapped(word, NAME, 150, 1), *wrapped(meaning, NOTE, 150, 2)], DYNAMIC, tip=coupling.title)
    row, ports = Figure(), list[float]()
    for child in map(named, shortened(members, max_inputs)):
        left = row.width + 10 * bool(ports)
        ports.append(left + child.port)
        row.place(child, left, 20)
    row.port = (ports[0] + ports[-1]) / 2
    for ends in (
        ((row.port, 0), (row.port, 10)),
        ((ports[0], 10), (ports[-1], 10)),
        *(((x, 10), (x, 20)) for x in ports),
    ):
        row.line(*ends, dashed=True)
    if not isinstance(coupling, Dependency):
        return column(head, row)
    arrow = Figure(10, 18, 5)
    arrow.line((5, 0), (5, 18))
    _arrowhead(arrow, 5, 18, 0, 1)
    return column(named(coupling.trigger), arrow, head, row)


def _arrowhead(figure: Figure, x: float, y: float, dx: float, dy: float) -> None:
    length = hypot(dx, dy)
    dx, dy = 7 * dx / length, 7 * dy / length
    figure.shape(x, y, f"l{-dx - dy * 0.4:.1f} {-dy + dx * 0.4:.1f}l{dy * 0.8:.1f} {-dx * 0.8:.1f}z", INK)


def _states(model: Model, chain: Chain) -> Figure:
    """The states in a row, the down ones last. Moves to the right run above it, and those back below."""
    order = sorted(chain.states, key=lambda state: state != chain.start and state in chain.down)
    place = {state: i for i, state in enumerate(order)}
    spans = sorted(chain.moves, key=lambda move: abs(place[move.target] - place[move.source]))
    labels = {move: wrapped(value_text(model, move.rate), NOTE, 130, 1) for move in spans}
    levels, taken = {}, list[tuple[int, int, int]]()
    for move in spans:
        left, right = sorted((place[move.source], place[move.target]))
        side = -1 if place[move.source] == left else 1
        beneath = (abs(level) for a, b, level in taken if a < right and left < b and level * side > 0)
        levels[move] = side * (1 + max(beneath, default=0))
        taken.append((left, right, levels[move]))
    gap = max(30, *(NOTE.width(lines[0][0]) - 20 for lines in labels.values()))
    figure, top = Figure(), _LEVEL * max(0, *(-level for level in levels.values())) + 14
    boxes: dict[str, tuple[float, float]] = {}
    for state in order:
        lines = [*wrapped(state, PLAIN, 90, 1), *[("down", NOTE)] * (state in chain.down)]
        shape = box(lines, BAD if state in chain.down else GOOD, least=(84, 38), tip=state)
        boxes[state] = (figure.width + gap if boxes else 20), shape.width
        figure.place(shape, boxes[state][0], top)
    figure.line((0, top + 19), (20, top + 19))
    _arrowhead(figure, 20, top + 19, 1, 0)

    def foot(state: str, other: str, move: Move) -> float:
        """Arcs leave a side of the box in the order that keeps them from crossing there."""
        ends = [m for m in spans if levels[m] * levels[move] > 0 and state in (m.source, m.target)]
        alike = [
            m
            for m in ends
            if (place[m.source] + place[m.target] > 2 * place[state]) == (place[other] > place[state])
        ]
        offset = 36 - 30 * alike.index(move) / max(len(alike) - 1, 2)
        return boxes[state][0] + boxes[state][1] / 2 + (offset if place[other] > place[state] else -offset)

    for move in spans:
        start, end, level = (
            foot(move.source, move.target, move),
            foot(move.target, move.source, move),
            levels[move],
        )
        edge = top + 38 * (level > 0)
        y = edge + _LEVEL * level
        figure.line((start, edge), (start, y), (end, y), (end, edge))
        _arrowhead(figure, end, edge, 0, -level)
        figure.write_centred((start + end) / 2, y + (8 if level > 0 else -8), labels[move])
        figure.height = max(figure.height, y + 16)
    figure.port, figure.outline = figure.width / 2, []
    return figure
