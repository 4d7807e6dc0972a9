"""Models written in Python: parts that hold their inputs, and `build`, which lays them out flat."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

from formal.frozen import frozen

from .common_causes import SCHEMES, CommonCause, with_common_causes
from .coupling import waiting_with
from .datasheet import SHEET_KEYS, DataSheet, main_key
from .dependencies import with_dependencies
from .deviates import Deviate
from .errors import NOWHERE, ModelError, Place, excerpt, located
from .expr import ONE, ZERO, Expr, ExprLike, expression, named_parameters
from .graph import FreshNames
from .model import Model
from .networks import with_networks
from .nodes import (
    Answers,
    Chain,
    Component,
    ConsequenceDiagram,
    Coupling,
    Crew,
    Dependency,
    EventTree,
    Gate,
    Kind,
    Law,
    Link,
    Move,
    Network,
    Node,
    OutcomeClass,
    Parameter,
    Path,
    Restriction,
    Tree,
    law_of,
)
from .oversights import expressions, hidden_parameters


@frozen(eq=False, repr=False)
class Part:
    """A component or a gate with all beneath it. `&`, `|`, `^` and `~` combine failures.

    An input may also be the name of a part that is defined elsewhere in the model.

    >>> a, b = component("A"), component("B")
    >>> build(a & ~b).gates["top"].inputs
    ('A', 'top/1')
    """

    node: Node  # a gate's name may be empty, and its inputs are filled in by `build`
    inputs: tuple[Input, ...] = ()
    spare_dormancy: Expr | None = None
    data: Mapping[str, Expr] | None = None  # as given, for `build` to read in the model's unit of time

    def __and__(self, other: Input) -> Part:
        return and_(self, other)

    def __or__(self, other: Input) -> Part:
        return or_(self, other)

    def __xor__(self, other: Input) -> Part:
        return gate("xor", self, other)

    def __invert__(self) -> Part:
        return not_(self)

    def __bool__(self) -> bool:
        raise TypeError("combine parts with &, | and ~, not with and, or and not")

    def __repr__(self) -> str:
        return f"<Part {self.node.name or getattr(self.node, 'kind', '')}>"


Input: TypeAlias = Part | str


def sheet_law(values: Mapping[str, Expr], sheet: DataSheet, place: Place = NOWHERE) -> Law | None:
    """The law that has exactly these values, of which some may be under the keys of a data sheet."""
    fields = sheet.fields(values, place)
    try:
        return law_of(fields)
    except ModelError as error:
        meanings = [f"{key} gives the {SHEET_KEYS[key]}" for key in values if key in SHEET_KEYS]
        raise ModelError(error.cause + (f" ({', '.join(meanings)})" if meanings else "")) from None


def component(
    name: str,
    *,
    probability: ExprLike | None = None,
    rate: ExprLike | None = None,
    repair: ExprLike | None = None,
    phases: int | None = None,
    shape: ExprLike | None = None,
    scale: ExprLike | None = None,
    dormancy: ExprLike = 1,
    label: str = "",
    reliability: ExprLike | None = None,
    mttf: ExprLike | None = None,
    mtbf: ExprLike | None = None,
    fit: ExprLike | None = None,
    mttr: ExprLike | None = None,
    repair_time: ExprLike | None = None,
    switch: ExprLike = 1,
    test_interval: ExprLike | None = None,
    median: ExprLike | None = None,
    sigma: ExprLike | None = None,
    gamma_shape: ExprLike | None = None,
    shift: ExprLike | None = None,
) -> Part:
    """A component. The values that are given choose its law. `fit` counts failures in 10⁹ hours.

    >>> component("pump", rate=0.001, repair="1/24").node.law
    Repairable(rate=expression('0.001'), repair=expression('1/24'))
    >>> component("fan", mttf=50000).node.law
    Exponential(rate=expression('2e-5'))
    """
    given = {
        "probability": probability,
        "rate": rate,
        "repair": repair,
        "phases": phases,
        "shape": shape,
        "scale": scale,
    }
    given.update(
        test_interval=test_interval, median=median, sigma=sigma, gamma_shape=gamma_shape, shift=shift
    )
    given.update(reliability=reliability, mttf=mttf, mtbf=mtbf, fit=fit, mttr=mttr, repair_time=repair_time)
    with located(NOWHERE, name):
        data = {key: expression(value) for key, value in given.items() if value is not None}
        law, key = sheet_law(data, DataSheet("hours")), main_key(data)
        node = Component(name, law, expression(dormancy), label, given_as=key, switch=expression(switch))
        return Part(node, data=data if key else None)


def chain(
    name: str,
    start: str,
    down: str | Iterable[str],
    moves: Mapping[tuple[str, str], ExprLike],
    *,
    dormancy: ExprLike = 1,
    switch: ExprLike = 1,
    label: str = "",
) -> Part:
    """A Markov chain that stands wherever a component can. `moves` has the rate of each (from, to).

    >>> chain("valve", "open", "stuck", {("open", "stuck"): 1e-4, ("stuck", "open"): 0.1}).node.law.states
    ('open', 'stuck')
    """
    with located(NOWHERE, name):
        steps = tuple(Move(source, target, expression(rate)) for (source, target), rate in moves.items())
        law = Chain(start, (down,) if isinstance(down, str) else tuple(down), steps)
        return Part(Component(name, law, expression(dormancy), label, switch=expression(switch)))


def gate(kind: Kind, *inputs: Input, k: int = 0, most: int = 0, name: str = "", label: str = "") -> Part:
    """A gate of any kind that `Gate` describes.

    >>> build(gate("nand", component("A"), component("B"))).gates["top"].kind
    'nand'
    """
    for entry in inputs:
        if not isinstance(entry, Part | str):
            raise ModelError(f"an input of a gate is a part or a name, not a {type(entry).__name__}")
    return Part(Gate(name, kind, (), k, most, label), inputs)


def and_(*inputs: Input, name: str = "", label: str = "") -> Part:
    """Fails when all its inputs have failed."""
    return gate("and", *inputs, name=name, label=label)


def or_(*inputs: Input, name: str = "", label: str = "") -> Part:
    """Fails when any input has failed."""
    return gate("or", *inputs, name=name, label=label)


def not_(event: Input, *, name: str = "", label: str = "") -> Part:
    """Holds while its input has not failed."""
    return gate("not", event, name=name, label=label)


def atleast(k: int, *inputs: Input, name: str = "", label: str = "") -> Part:
    """Fails when k or more of its inputs have failed."""
    return gate("atleast", *inputs, k=k, name=name, label=label)


def series(*blocks: Input, name: str = "", label: str = "") -> Part:
    """Works while all its blocks work."""
    return gate("series", *blocks, name=name, label=label)


def parallel(*blocks: Input, name: str = "", label: str = "") -> Part:
    """Works while any block works."""
    return gate("parallel", *blocks, name=name, label=label)


def kofn(k: int, *blocks: Input, name: str = "", label: str = "") -> Part:
    """Works while k or more of its blocks work."""
    return gate("kofn", *blocks, k=k, name=name, label=label)


def spare(
    main: Input, *spares: Input, dormancy: ExprLike | None = None, name: str = "", label: str = ""
) -> Part:
    """A main part with spares. `dormancy` is for all of them; without it each has its own.

    >>> pair = build(spare(component("A", rate=1), component("B", rate=1), dormancy=0))
    >>> pair.components["B"].dormancy
    expression('0')
    """
    part = gate("spare", main, *spares, name=name, label=label)
    return replace(part, spare_dormancy=None if dormancy is None else expression(dormancy))


def after(later: Input, earlier: Input, *, name: str = "", label: str = "") -> Part:
    """Fails when the first input fails strictly after the second."""
    return gate("after", later, earlier, name=name, label=label)


def network(
    name: str, source: str, sink: str, links: Mapping[Input, tuple[str, str]], *, label: str = ""
) -> Part:
    """Fails when no path of working links joins the source to the sink. Each link has two junctions.

    >>> a, b, c = map(component, "ABC")
    >>> build(network("ring", "in", "out", {a: ("in", "x"), b: ("x", "out"), c: ("in", "out")}))
    <Model ring: 3 components, 3 gates>
    """
    names, _ = _asked(list(links))
    if any(isinstance(ends, str) or len(ends) != 2 for ends in links.values()):
        raise ModelError(f"each link of the network {name} joins two junctions")
    joints = tuple(Link(each, *map(str, ends)) for each, ends in zip(names, links.values(), strict=True))
    return Part(Gate(name, "or", label=label, network=Network(str(source), str(sink), joints)), tuple(links))


@frozen(eq=False)
class TreePart:
    """An event tree or a consequence diagram, with the parts that it uses."""

    tree: Tree
    parts: tuple[Part, ...] = ()


@frozen(eq=False)
class CouplingPart:
    """A restriction, a crew, a dependency or a common-cause group, with the parts that it names."""

    coupling: Coupling | CommonCause
    parts: tuple[Part, ...] = ()


def seq(*events: Input, name: str = "") -> CouplingPart:
    """For `build`: these can fail only from left to right.

    >>> a, b = component("A"), component("B")
    >>> build(a & b, seq(a, b)).couplings[0].title
    'the SEQ A, B'
    """
    names, parts = _asked(events)
    return CouplingPart(Restriction(name or ", ".join(names), "seq", names), parts)


def mutex(*events: Input, name: str = "") -> CouplingPart:
    """For `build`: while one of these is down, no other can fail.

    >>> a, b = component("open"), component("short")
    >>> build(a | b, mutex(a, b, name="modes")).couplings[0].title
    'the MUTEX modes'
    """
    names, parts = _asked(events)
    return CouplingPart(Restriction(name or ", ".join(names), "mutex", names), parts)


def pdep(probability: ExprLike, trigger: Input, *dependents: Input) -> CouplingPart:
    """For `build`: when the trigger fails, then with this probability so do all the dependents.

    >>> a, b = component("A"), component("B")
    >>> build(a & b, pdep(0.2, a, b)).couplings[0].title
    'the PDEP triggered by A'
    """
    names, parts = _asked([trigger, *dependents])
    return CouplingPart(Dependency(names[0], names[1:], probability=expression(probability)), parts)


def crew(name: str, *members: Input, size: int = 1) -> CouplingPart:
    """For `build`: at most `size` of these are under repair at a time, in the order of their failures.

    >>> a, b = (component(name, rate=0.001, mttr=10) for name in "AB")
    >>> build(a & b, crew("fitter", a, b)).couplings[0].members
    ('A', 'B')
    """
    names, parts = _asked(members)
    return CouplingPart(Crew(name, names, size), parts)


def common_cause(
    name: str,
    *members: Input,
    beta: ExprLike | None = None,
    mgl: Sequence[ExprLike] = (),
    alpha: Sequence[ExprLike] = (),
    phi: Sequence[ExprLike] = (),
) -> CouplingPart:
    """For `build`: a share of the members' rate or probability fails several of them at once.

    >>> a, b = (component(name, rate=0.001) for name in "AB")
    >>> list(build(a & b, common_cause("pumps", a, b, beta=0.1)).components)
    ['[A]', '[A B]', '[B]']
    """
    names, parts = _asked(members)
    factors = zip(SCHEMES, ([] if beta is None else [beta], mgl, alpha, phi), strict=True)
    given = [
        CommonCause(name, names, key, tuple(map(expression, each))) for key, each in factors if len(each)
    ]
    if len(given) != 1:
        raise ModelError(f"the common-cause group {name} needs just one of {', '.join(SCHEMES)}")
    return CouplingPart(given[0], parts)


_ANSWERS = {"yes": True, "y": True, "no": False, "n": False, "-": None, "*": None}
Paths: TypeAlias = str | int | Iterable[str | int]


def answers(text: str) -> Answers:
    """A path written as `YES NO -`."""
    words = re.findall(r"[^\s,]+", text)
    for word in words:
        if word.lower() not in _ANSWERS:
            raise ModelError(f"{excerpt(word)} is no answer: write YES, NO, or - for irrelevant")
    return tuple(_ANSWERS[word.lower()] for word in words)


def _asked(parts: Sequence[Input]) -> tuple[tuple[str, ...], tuple[Part, ...]]:
    names = tuple(part if isinstance(part, str) else part.node.name for part in parts)
    if not all(names):
        raise ModelError(
            "each part that a tree, a dependency, a restriction or a crew refers to needs a name"
        )
    return names, tuple(part for part in parts if isinstance(part, Part))


def consequence_diagram(
    name: str,
    boxes: Sequence[Input],
    outcomes: Mapping[str, Paths],
    *,
    frequency: ExprLike = 1,
    label: str = "",
) -> TreePart:
    """A cause-consequence diagram. An outcome is given by paths, or by numbers of NO answers.

    >>> turbine = consequence_diagram(
    ...     "turbine", [component("IG"), component("PC")], {"success": 0, "failure": ["YES NO", "NO -"]}
    ... )
    >>> build(turbine).trees["turbine"].classes[1].rows
    ((True, False), (False, None))
    """
    classes = []
    for outcome, paths in outcomes.items():
        entries = [paths] if isinstance(paths, str | int) else list(paths)
        rows = tuple(answers(entry) for entry in entries if isinstance(entry, str))
        classes.append(OutcomeClass(outcome, rows, tuple(e for e in entries if isinstance(e, int))))
    names, parts = _asked(boxes)
    return TreePart(ConsequenceDiagram(name, names, tuple(classes), expression(frequency), label), parts)


def event_tree(
    name: str,
    events: Sequence[Input],
    sequences: Mapping[str, str | Iterable[str]],
    *,
    frequency: ExprLike = 1,
    label: str = "",
) -> TreePart:
    """An event tree whose functional events each work (YES) or have failed (NO).

    >>> fire = event_tree("fire", [component("sprinkler")], {"out": "YES", "spreads": "NO"})
    >>> [path.steps for path in build(fire).trees["fire"].paths]
    [(('sprinkler', 'YES'),), (('sprinkler', 'NO'),)]
    """
    names, parts = _asked(events)
    rows = [
        (s, text, NOWHERE)
        for s, texts in sequences.items()
        for text in ([texts] if isinstance(texts, str) else texts)
    ]
    paths, working = binary_paths(name, names, rows)
    return TreePart(EventTree(name, names, paths, expression(frequency), label), (*parts, *working))


def binary_paths(
    tree: str, events: Sequence[str], rows: Iterable[tuple[str, str, Place]]
) -> tuple[tuple[Path, ...], list[Part]]:
    """The paths for (sequence, answers, place) rows, and the gates that stand for their YES answers."""
    working: dict[str, Part] = {}
    paths = []
    for sequence, text, place in rows:
        with located(place, f"the sequence {sequence}"):
            row = answers(text)
            if len(row) != len(events):
                raise ModelError(
                    f"a path has {len(row)} answer(s) for {len(events)} events; write - for irrelevant"
                )
        asked = [(event, works) for event, works in zip(events, row, strict=True) if works is not None]
        for event, works in asked:
            if works and event not in working:
                working[event] = Part(
                    Gate(f"{tree}/{event}/works", "not", anonymous=True, place=place), (event,)
                )
        steps = tuple((event, "YES" if works else "NO") for event, works in asked)
        needs = tuple(working[event].node.name if works else event for event, works in asked)
        paths.append(Path(steps, sequence, needs, place=place))
    return tuple(paths), list(working.values())


def flatten(roots: Iterable[Part], sheet: DataSheet | None = None) -> list[Node]:
    """The nodes of named parts and of all beneath them. Unnamed gates are named after what holds them."""
    pending = list(dict.fromkeys(roots))
    stems = {part: part.node.name for part in pending}
    for part in pending:  # grows as it is read
        for child in part.inputs:
            if isinstance(child, Part) and child not in stems:
                stems[child] = child.node.name or stems[part]
                pending.append(child)
    taken = {part.node.name for part in pending} | {
        c for p in pending for c in p.inputs if isinstance(c, str)
    }
    fresh = FreshNames(taken)
    names = {part: part.node.name or fresh(stems[part]) for part in pending}
    nodes: list[Node] = []
    standbys: list[tuple[Gate, Expr]] = []
    for part in pending:
        node = part.node
        if isinstance(node, Gate):
            inputs = tuple(child if isinstance(child, str) else names[child] for child in part.inputs)
            node = replace(node, name=names[part], inputs=inputs, anonymous=node.anonymous or not node.name)
            if part.spare_dormancy is not None:
                standbys.append((node, part.spare_dormancy))
        elif part.data and sheet:
            with located(NOWHERE, node.name):
                node = replace(node, law=sheet_law(part.data, sheet))
        nodes.append(node)
    table = {node.name: node for node in nodes} if standbys else {}
    dormancies: dict[str, tuple[Expr, Place]] = {}
    for standby, dormancy in standbys:
        for name in waiting_with(table, standby.inputs[1:]):
            if dormancies.setdefault(name, (dormancy, standby.place))[0] != dormancy:
                raise ModelError(
                    f"the gates that share the spare {name} differ in its dormancy", standby.place
                )
    return [
        _with_dormancy(node, *dormancies[node.name]) if node.name in dormancies else node for node in nodes
    ]


def _with_dormancy(node: Node, dormancy: Expr, place: Place) -> Node:
    if isinstance(node, Gate):
        return node  # the name is defined twice, which the model refuses
    if node.dormancy not in (ONE, dormancy):
        wanted = {ZERO: "cold", ONE: "hot"}.get(dormancy, f"of dormancy {dormancy}")
        raise ModelError(
            f"{node.name} has dormancy {node.dormancy}, but its gate's spares are {wanted}", place
        )
    return replace(node, dormancy=dormancy)


def named(part: Input, name: str, place: Place = NOWHERE, label: str = "") -> Part:
    """The part under this name; one that has a name already is passed through a one-input gate."""
    if isinstance(part, str) or part.node.name:
        part = or_(part)
    return replace(part, node=replace(part.node, name=name, place=place, label=label or part.node.label))


def build(
    *tops: Part | TreePart | CouplingPart,
    time: ExprLike | None = None,
    parameters: Mapping[str, ExprLike | Deviate | None] | None = None,
    dependencies: Mapping[Input, Sequence[Input]] | None = None,
    name: str = "",
    unit: str = "",
) -> Model:
    """The model with these top events and trees. A parameter that is given no value stays a symbol.

    `dependencies` maps a trigger to the components that fail with it (FDEP). What `seq`, `mutex`,
    `pdep`, `crew` and `common_cause` give stands among the tops.

    >>> a, b, c = (component(name, rate="x") for name in "ABC")
    >>> model = build(a | b & c, time=1000)
    >>> model, model.symbols
    (<Model top: 3 components, 2 gates>, ('x',))
    """
    trees = [top for top in tops if isinstance(top, TreePart)]
    events = [top for top in tops if not isinstance(top, TreePart | CouplingPart)]
    coupled = [top for top in tops if isinstance(top, CouplingPart)]
    if not (events or trees) or not all(isinstance(event, Part) for event in events):
        raise ModelError("build takes one or more parts, event trees or consequence diagrams")
    events = [
        e if e.node.name else named(e, f"top{i}" if len(events) > 1 else "top")
        for i, e in enumerate(events, 1)
    ]
    roots = [*events, *(part for tree in trees for part in tree.parts)]
    roots += [part for each in coupled for part in each.parts]
    couplings = [each.coupling for each in coupled if isinstance(each.coupling, Restriction | Crew)]
    groups = [each.coupling for each in coupled if isinstance(each.coupling, CommonCause)]
    triggers = [each.coupling for each in coupled if isinstance(each.coupling, Dependency)]
    for trigger, dependents in (dependencies or {}).items():
        names, parts = _asked([trigger, *dependents])
        triggers.append(Dependency(names[0], names[1:]))
        roots += parts
    sheet = DataSheet(unit)
    nodes = flatten(roots, sheet)
    uncertain = {key: value for key, value in (parameters or {}).items() if isinstance(value, Deviate)}
    values = {
        key: value.mean if isinstance(value, Deviate) else None if value is None else expression(value)
        for key, value in (parameters or {}).items()
    }
    used = [*filter(None, values.values()), *expressions([*nodes, *(tree.tree for tree in trees)])]
    used += [each.probability for each in triggers] + [x for each in groups for x in each.factors]
    used += [value for each in uncertain.values() for value in each.arguments]
    symbols = sorted({symbol for value in used for symbol in named_parameters(value)} - values.keys())
    entries = [Parameter(key, value, deviate=uncertain.get(key)) for key, value in values.items()]
    entries += map(Parameter, symbols)
    expansion = with_common_causes(with_networks(nodes), groups)
    notes = [*sheet.notes, *hidden_parameters(entries, used, time), *expansion.notes]
    model = Model(
        expansion.nodes,
        [e.node.name for e in events],
        entries + expansion.parameters,
        [t.tree for t in trees],
        time,
        name,
        unit,
        bounds=expansion.bounds,
        notes=notes,
        couplings=couplings,
    )
    return with_dependencies(model, triggers)
