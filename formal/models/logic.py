"""What a model means: its failure logic in a few kinds of gate, and its outcomes as events."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations

from formal.frozen import frozen

from .errors import Place
from .expr import ONE, Expr
from .graph import FreshNames
from .model import Model
from .nodes import (
    Answers,
    Component,
    ConsequenceDiagram,
    EventTree,
    Gate,
    Kind,
    Node,
    OutcomeClass,
    Path,
    map_law,
)

CORE_KINDS = frozenset(
    {"and", "or", "not", "xor", "atleast", "true", "false", "spare", "pand", "por", "after"}
)


@frozen(slots=True)
class Outcome:
    """A sequence of an event tree, or a class of a consequence diagram.

    Its value is the sum over `terms` of factor · P(event). Paths without factors of their own are
    joined in one event, so that paths which overlap are not counted twice.
    """

    tree: str
    name: str
    terms: tuple[tuple[str, Expr], ...]


class _Gates:
    """New gates of the core kinds, beside the nodes of a model."""

    def __init__(self, model: Model) -> None:
        self.added: dict[tuple[Kind, tuple[str, ...], int], Gate] = {}
        self._fresh = FreshNames(model.nodes)

    def add(self, stem: str, place: Place, kind: Kind, inputs: Iterable[str], k: int = 0) -> str:
        names = tuple(dict.fromkeys(inputs))
        if kind in ("and", "or") and len(names) == 1:
            return names[0]
        if kind == "and" and not names:
            kind = "true"
        key = (kind, names, k)
        if key not in self.added:
            self.added[key] = Gate(self._fresh(stem), kind, names, k, anonymous=True, place=place)
        return self.added[key].name

    def between(self, stem: str, place: Place, inputs: tuple[str, ...], least: int, most: int) -> str:
        bounds = [self.add(stem, place, "atleast", inputs, least)] if least else []
        if most < len(inputs):
            bounds.append(self.add(stem, place, "not", [self.add(stem, place, "atleast", inputs, most + 1)]))
        return self.add(stem, place, "and", bounds)

    def lowered(self, gate: Gate) -> Gate:
        name, place, inputs = gate.name, gate.place, gate.inputs
        match gate.kind:
            case "series" | "parallel":
                return replace(gate, kind="or" if gate.kind == "series" else "and")
            case "kofn":
                return replace(gate, kind="atleast", k=len(inputs) - gate.k + 1)
            case "nand" | "nor" | "iff":
                inner: Kind = "and" if gate.kind == "nand" else "or" if gate.kind == "nor" else "xor"
                return replace(gate, kind="not", inputs=(self.add(name, place, inner, inputs),))
            case "imply":
                return replace(gate, kind="or", inputs=(self.add(name, place, "not", inputs[:1]), inputs[1]))
            case "cardinality":
                within = self.between(name, place, inputs, gate.k, gate.most)
                return replace(gate, kind="and", inputs=(within,), k=0, most=0)
        return gate


def failure_logic(model: Model) -> Model:
    """The same system with gates of `CORE_KINDS` only, and its parameters' values in its components.

    Every node keeps its name and meaning.

    >>> from formal.models import build, component, series
    >>> chain = build(series(component("A", rate="2*x"), component("B", rate=1)), parameters={"x": 3})
    >>> logic = failure_logic(chain)
    >>> logic.gates["top"].kind, logic.components["A"].law
    ('or', Exponential(rate=expression('6')))
    """
    if not model.parameters and all(gate.kind in CORE_KINDS for gate in model.gates.values()):
        return model
    gates = _Gates(model)
    nodes = _lowered_nodes(model, gates)
    return model.replace(nodes=[*nodes, *gates.added.values()])


def resolved(model: Model, node: Component) -> Component:
    """The component with the values of the model's parameters put in."""
    dormancy, switch = model.resolve(node.dormancy), model.resolve(node.switch)
    return replace(node, law=map_law(node.law, model.resolve), dormancy=dormancy, switch=switch)


def _lowered_nodes(model: Model, gates: _Gates) -> list[Node]:
    return [gates.lowered(n) if isinstance(n, Gate) else resolved(model, n) for n in model.nodes.values()]


def outcomes(model: Model) -> tuple[Model, tuple[Outcome, ...]]:
    """The failure logic with an event added for each outcome, and the outcomes of all the trees.

    >>> from formal.models import build, component, consequence_diagram
    >>> pumps = [component(name, probability=0.1) for name in "AB"]
    >>> diagram = consequence_diagram("pumps", pumps, {"fine": "YES YES", "one down": 1})
    >>> logic, found = outcomes(build(diagram))
    >>> [(outcome.name, len(outcome.terms)) for outcome in found]
    [('fine', 1), ('one down', 1)]
    """
    gates = _Gates(model)
    nodes = _lowered_nodes(model, gates)
    found = []
    for tree in model.trees.values():
        for name, terms in _sequences(tree, gates) if isinstance(tree, EventTree) else _classes(tree, gates):
            scaled = tuple((event, model.resolve(tree.frequency * factor)) for event, factor in terms)
            found.append(Outcome(tree.name, name, scaled))
    return model.replace(nodes=[*nodes, *gates.added.values()]), tuple(found)


_Terms = Iterator[tuple[str, list[tuple[str, Expr]]]]


def _sequences(tree: EventTree, gates: _Gates) -> _Terms:
    reaching: dict[str, list[Path]] = {}
    for path in tree.paths:
        reaching.setdefault(path.sequence, []).append(path)
    for name, paths in reaching.items():
        terms = [(gates.add(name, path.place, "and", path.events), path.factor) for path in paths]
        if not any(path.weighted for path in paths):
            terms = [(gates.add(name, tree.place, "or", (event for event, _ in terms)), ONE)]
        yield name, terms


def _classes(diagram: ConsequenceDiagram, gates: _Gates) -> _Terms:
    for outcome in diagram.classes:
        name, place = outcome.name, outcome.place
        events = [gates.between(name, place, diagram.boxes, count, count) for count in outcome.no_counts]
        for row in outcome.rows:
            asked = [(box, works) for box, works in zip(diagram.boxes, row, strict=True) if works is not None]
            answers = [gates.add(box, place, "not", [box]) if works else box for box, works in asked]
            events.append(gates.add(name, place, "and", answers))
        yield name, [(gates.add(name, place, "or", events), ONE)]


def class_paths(diagram: ConsequenceDiagram, outcome: OutcomeClass) -> Iterator[Answers]:
    """The paths of a class one by one, those given by their number of NO answers included.

    >>> one_down = OutcomeClass("one down", no_counts=(1,))
    >>> list(class_paths(ConsequenceDiagram("pumps", ("A", "B"), (one_down,)), one_down))
    [(False, True), (True, False)]
    """
    yield from outcome.rows
    positions = range(len(diagram.boxes))
    for count in outcome.no_counts:
        for down in combinations(positions, count):
            yield tuple(position not in down for position in positions)


def modules(model: Model, top: str | None = None) -> set[str]:
    """The nodes beneath the top, itself included, whose descendants are reached only through them.

    A module is independent of all that lies outside it. This is Dutuit and Rauzy's linear-time search.

    >>> from formal.models import build, component, and_, or_
    >>> a, b, c, d = map(component, "ABCD")
    >>> model = build(and_(or_(a, b, name="G"), or_(c, d, name="H"), a))
    >>> sorted(modules(model) & set(model.gates))
    ['H', 'top']
    """
    nodes = model.nodes
    entered: dict[str, int] = {}
    left: dict[str, int] = {}
    last_seen: dict[str, int] = {}
    pending = [(model.top(top), False)]
    clock = 0
    while pending:
        name, leaving = pending.pop()
        last_seen[name] = clock = clock + 1
        if leaving:
            left[name] = clock
        elif name not in entered:
            entered[name] = clock
            pending.append((name, True))
            pending.extend((child, False) for child in nodes[name].inputs)
    span: dict[str, tuple[int, int]] = {}
    found = set()
    for name in left:
        first = min((span[child][0] for child in nodes[name].inputs), default=left[name])
        last = max((span[child][1] for child in nodes[name].inputs), default=entered[name])
        if entered[name] < first and last < left[name]:
            found.add(name)
        span[name] = min(first, entered[name]), max(last, last_seen[name])
    return found
