"""A network as a graph: junctions in columns by their distance from the source, and a box on each link."""

from collections import Counter, defaultdict

from formal.models import Component, Gate, Model
from formal.models.networks import distances, inner_gates, neighbours
from formal.models.nodes import Network

from .captions import caption, tip
from .figure import EVENT, GATE, HEADING, INK, NOTE, Figure, box, circle, flowed, text_figure, wrapped

_CAPTION_WIDTH, _GAP, _RADIUS = 90, 14, 4


def with_networks_folded(model: Model) -> tuple[Model, dict[str, list[str]]]:
    """The model in which each network is one block, to be drawn apart; and the links of each."""
    nodes, networks = dict(model.nodes), dict[str, list[str]]()
    for name, gate in model.gates.items():
        if gate.network and (inner := inner_gates(model, gate)) is not None:
            networks[name] = [link.name for link in gate.network.links]
            nodes[name] = Component(name, label=gate.label or f"network of {len(networks[name])} links")
            nodes = {key: node for key, node in nodes.items() if key not in inner}
    return model.replace(nodes=nodes.values()) if networks else model, networks


def _places(network: Network) -> dict[str, tuple[int, float]]:
    """Each junction's column, and its row, which follows its neighbours' on the left."""
    near = neighbours(network.links)
    depth = distances(near, network.source)
    if sum(each >= depth[network.sink] for each in depth.values()) > 1:
        depth[network.sink] = max(depth.values()) + 1
    columns: dict[int, list[str]] = defaultdict(list)
    for junction, column in depth.items():
        columns[column].append(junction)
    places: dict[str, tuple[int, float]] = {}

    def pull(junction: str) -> float:
        rows = [places[other][1] for other in near[junction] if other in places]
        return sum(rows) / len(rows) if rows else 0

    for column, (_, junctions) in enumerate(sorted(columns.items())):
        for row, junction in enumerate(sorted(junctions, key=pull)):
            places[junction] = column, row - (len(junctions) - 1) / 2
    return places


def network_figure(model: Model, gate: Gate) -> Figure:
    """The graph under its name."""
    network = gate.network
    assert network is not None
    places, boxes = _places(network), []
    for link in network.links:
        node = model.nodes[link.name]
        lines = caption(model, node, _CAPTION_WIDTH, named=True)
        boxes.append(box(lines, GATE if isinstance(node, Gate) else EVENT, tip=tip(model, node)))
    width, height = (max(getattr(each, side) for each in boxes) + _GAP for side in ("width", "height"))
    abreast = max(Counter(frozenset(link[1:]) for link in network.links).values())
    points = {name: (2.1 * width * x, 2 * (height + _GAP) * abreast * y) for name, (x, y) in places.items()}
    middles: list[tuple[float, float]] = []
    for _, one, other in network.links:
        x, y = ((a + b) / 2 for a, b in zip(points[one], points[other], strict=True))
        spots = (
            (x, y + height * ((i + 1) // 2) * (-1) ** i) for i in range(4 * len(boxes) + 4 * len(points))
        )
        taken = [*middles, *points.values()]
        free = (
            s for s in spots if all(abs(s[0] - a) >= width or abs(s[1] - b) >= height - 1 for a, b in taken)
        )
        middles.append(next(free, (x, y)))
    left, top = -width - 50 - 2 * _RADIUS, min(y for _, y in [*middles, *points.values()]) - height / 2
    graph = Figure()
    for (_, one, other), middle in zip(network.links, middles, strict=True):
        graph.line(*((x - left, y - top) for x, y in (points[one], middle, points[other])))
    for each, (x, y) in zip(boxes, middles, strict=True):
        graph.place(each, x - left - each.width / 2, y - top - each.height / 2)
    for name, (x, y) in points.items():
        role = {network.source: " (source)", network.sink: " (sink)"}.get(name, "")
        label, room = text_figure(wrapped(name + role, NOTE, width + 50 * bool(role), 1)), 2 * _RADIUS
        if role:  # at the ends, where no link passes
            corner = -label.width - room if name == network.source else room, -label.height / 2
        else:
            corner = -label.width / 2, room if y >= 0 else -room - label.height
        graph.shape(x - left, y - top - _RADIUS, circle(_RADIUS), INK, tip=name)
        graph.place(label, x - left + corner[0], y - top + corner[1])
    return flowed([text_figure(wrapped(gate.name, HEADING, 600, 1), "start"), graph], 0, 10)
