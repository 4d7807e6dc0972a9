"""Writes a model in our own format."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from ..coupling import spare_gates, waiting_with, watched_by
from ..errors import MAX_NESTING
from ..expr import ONE, Expr, expression, quoted
from ..formulas import BARE_NAME
from ..graph import FreshNames
from ..model import Model
from ..networks import inner_gates
from ..nodes import (
    Chain,
    Component,
    ConsequenceDiagram,
    Dependency,
    Erlang,
    EventTree,
    Gate,
    Parameter,
    Restriction,
    law_values,
    tree_inputs,
)


def dumps(model: Model) -> str:
    """The text of a TOML file that reads back as the same system.

    >>> from formal.models import build, component
    >>> print(dumps(build(component("A", rate="1e-6") | component("B", probability="1/3"), time=10)))
    version = 1
    top = "or(A, B)"
    time = 10
    <BLANKLINE>
    [components]
    A = { rate = 1e-6 }
    B = { probability = "1/3" }
    """
    formulas = _Formulas(model)
    top = model.gates.get("top")
    in_place = top and model.tops == ("top",) and not top.label and formulas.uses["top"] == 1
    in_place = in_place and "top" not in formulas.networks
    tops = [formulas.text["top"]] if in_place else [_name(name) for name in model.tops]
    head = {
        "version": "1",
        "name": model.name and _string(model.name),
        "top": _string(tops[0]) if len(tops) == 1 else _array(map(_string, tops)) if tops else "",
        "time": "" if model.time is None else _value(expression(model.time)),
        "unit": model.unit and _string(model.unit),
        "symbols": _names(model.symbols) if model.symbols else "",
    }
    spares = set(waiting_with(model.nodes, (name for gate in spare_gates(model) for name in gate.inputs[1:])))
    plain = {name: node for name, node in model.components.items() if not isinstance(node.law, Chain)}
    gates = [
        g
        for g in model.gates.values()
        if g.name not in formulas.inlined
        and g.name not in formulas.in_networks
        and not (in_place and g is top)
    ]
    sections = [
        _section("", head),
        _section("parameters", {name: _parameter(p) for name, p in model.parameters.items()}),
        _section("gates", {gate.name: _gate(gate, formulas) for gate in reversed(gates)}),
        _section(
            "components",
            {_literal(name): _component(node, name in spares) for name, node in plain.items()},
        ),
        *(_chain(node, name in spares) for name, node in model.components.items() if name not in plain),
        *(_network(model.gates[name]) for name in formulas.networks),
        *_couplings(model),
    ]
    for tree in model.trees.values():
        sections += _event_tree(tree, formulas) if isinstance(tree, EventTree) else _diagram(tree)
    return "\n".join(filter(None, sections))


class _Formulas:
    """The formula of each gate. An anonymous gate that is used once is written where it is used."""

    def __init__(self, model: Model) -> None:
        self.uses = Counter([*model.tops, *(name for gate in model.gates.values() for name in gate.inputs)])
        self.uses.update(name for tree in model.trees.values() for name, _ in tree_inputs(tree))
        coupled = [name for each in model.couplings for name in each.inputs]
        coupled += [name for each in model.components.values() for name in watched_by(model, each)]
        self.uses.update(coupled)
        boxes = (tree.boxes for tree in model.trees.values() if isinstance(tree, ConsequenceDiagram))
        need_names = {*model.tops, *coupled}.union(*boxes)
        self.networks: list[str] = []
        self.in_networks: set[str] = set()
        for gate in model.gates.values():
            if (inner := inner_gates(model, gate)) is not None:
                within = Counter(name for each in (gate.name, *inner) for name in model.gates[each].inputs)
                if all(self.uses[name] == within[name] for name in inner):
                    self.networks.append(gate.name)
                    self.in_networks |= {gate.name, *inner}
                    need_names.update(link.name for link in (gate.network.links if gate.network else ()))
        self.text: dict[str, str] = {}
        self.inlined: set[str] = set()
        depth: dict[str, int] = {}
        for name, gate in model.gates.items():
            numbers = {"atleast": [gate.k], "kofn": [gate.k], "cardinality": [gate.k, gate.most]}.get(
                gate.kind, []
            )
            arguments = ", ".join([*map(str, numbers), *map(self.use, gate.inputs)])
            self.text[name] = f"{gate.kind}({arguments})" if arguments else gate.kind
            depth[name] = 1 + max((depth[child] for child in gate.inputs if child in self.inlined), default=0)
            used_once = gate.anonymous and self.uses[name] == 1 and name not in need_names
            if used_once and not gate.label and depth[name] < MAX_NESTING // 2:
                self.inlined.add(name)

    def use(self, name: str) -> str:
        return self.text[name] if name in self.inlined else _name(name)


def _name(name: str) -> str:
    bare = re.fullmatch(BARE_NAME, name) and ".." not in name and name not in ("true", "false")
    return name if bare else quoted(name)


def _literal(name: str) -> str:
    """A name for a place where a range of names may stand."""
    return quoted(name) if ".." in name else name


def _string(text: str) -> str:
    """A TOML string, with escapes for all that reading a file would otherwise tidy away."""
    plain = json.dumps(text, ensure_ascii=False)
    return "".join(c if c.isprintable() and c != "\ufffd" else f"\\U{ord(c):08x}" for c in plain)


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _string(name)


def _value(value: Expr) -> str:
    text = str(value)
    return text if value.value is not None and "/" not in text and len(text) < 19 else _string(text)


def _array(items: Iterable[str]) -> str:
    return f"[{', '.join(items)}]"


def _names(names: Iterable[str]) -> str:
    return _array(_string(_literal(name)) for name in names)


def _pairs(entries: dict[str, str]) -> list[str]:
    return [f"{_key(key)} = {value}" for key, value in entries.items() if value]


def _inline(entries: dict[str, str]) -> str:
    return f"{{ {', '.join(_pairs(entries))} }}" if _pairs(entries) else "{}"


def _section(header: str, entries: dict[str, str]) -> str:
    lines = _pairs(entries)
    return "".join(line + "\n" for line in ([f"[{header}]", *lines] if header and lines else lines))


def _parameter(entry: Parameter) -> str:
    if entry.deviate is None:
        return _value(entry.value) if entry.value else ""
    name = entry.deviate.distribution
    given = {
        key: _array(map(_value, values)) if name == "histogram" else _value(values[0])
        for key, values in entry.deviate.given.items()
    }
    return _inline({"distribution": _string(name), **given})


def _gate(gate: Gate, formulas: _Formulas) -> str:
    formula = _string(formulas.text[gate.name])
    return _inline({"formula": formula, "label": _string(gate.label)}) if gate.label else formula


def _component(node: Component, is_spare: bool) -> str:
    entries = {key: _value(value) for key, value in law_values(node.law).items()}
    entries["phases"] = str(node.law.phases) if isinstance(node.law, Erlang) else ""
    return _inline({**entries, **_beside_law(node, is_spare)})


def _beside_law(node: Component, is_spare: bool) -> dict[str, str]:
    return {
        "dormancy": _value(node.dormancy) if is_spare or node.dormancy != ONE else "",
        "switch": _value(node.switch) if node.switch != ONE else "",
        "label": node.label and _string(node.label),
    }


def _chain(node: Component, is_spare: bool) -> str:
    law = node.law
    assert isinstance(law, Chain)
    rows = ({"from": _string(m.source), "to": _string(m.target), "rate": _value(m.rate)} for m in law.moves)
    moves = "".join(f"    {_inline(row)},\n" for row in rows)
    entries = {"start": _string(law.start), "down": _names(law.down), "moves": f"[\n{moves}]"}
    return _section(f"chains.{_key(_literal(node.name))}", {**_beside_law(node, is_spare), **entries})


def _network(gate: Gate) -> str:
    assert gate.network is not None
    ends = {"source": _string(gate.network.source), "sink": _string(gate.network.sink)}
    links = (
        f"links.{_key(_literal(name))} = {_array(map(_string, at))}\n" for name, *at in gate.network.links
    )
    head = _section(f"networks.{_key(gate.name)}", {"label": gate.label and _string(gate.label), **ends})
    return head + "".join(links)


def _couplings(model: Model) -> Iterator[str]:
    triggered: dict[str, list[str]] = {}
    restrictions: dict[str, str] = {}
    crews: dict[str, str] = {}
    for each in model.couplings:
        if isinstance(each, Dependency):
            chance = "" if each.probability == ONE else _value(each.probability)
            entry = _inline({"dependents": _names(each.dependents), "probability": chance})
            triggered.setdefault(each.trigger, []).append(entry)
        elif isinstance(each, Restriction):
            restrictions[_unused(each.name, restrictions)] = _inline({each.kind: _names(each.inputs)})
        else:
            crews[_unused(each.name, crews)] = _inline(
                {"members": _names(each.members), "size": str(each.size)}
            )
    yield _section(
        "dependencies", {k: rows[0] if len(rows) == 1 else _array(rows) for k, rows in triggered.items()}
    )
    yield _section("restrictions", restrictions)
    yield _section("crews", crews)


def _unused(name: str, taken: dict[str, str]) -> str:
    return FreshNames(taken)(name) if name in taken else name


def _shared(tree: EventTree | ConsequenceDiagram) -> dict[str, str]:
    frequency = "" if tree.frequency == ONE else _value(tree.frequency)
    return {"label": tree.label and _string(tree.label), "frequency": frequency}


def _event_tree(tree: EventTree, formulas: _Formulas) -> Iterator[str]:
    paths = []
    for path in tree.paths:
        entries = {
            "states": _inline({event: _string(state) for event, state in path.steps}),
            "when": _array(_string(formulas.use(event)) for event in path.events) if path.events else "",
            "factor": _value(path.factor) if path.weighted else "",
            "sequence": _string(path.sequence),
        }
        paths.append(f"    {_inline(entries)},\n")
    entries = {"events": _names(tree.functional_events), "paths": f"[\n{''.join(paths)}]"}
    yield _section(f"event_trees.{_key(tree.name)}", {**_shared(tree), **entries})


def _diagram(diagram: ConsequenceDiagram) -> Iterator[str]:
    header = f"consequence_diagrams.{_key(diagram.name)}"
    yield _section(header, {**_shared(diagram), "boxes": _names(diagram.boxes)})
    words = {True: "YES", False: "NO", None: "-"}
    outcomes = {}
    for outcome in diagram.classes:
        paths = [_string(" ".join(words[answer] for answer in row)) for row in outcome.rows]
        paths += [_inline({"no": _array(map(str, outcome.no_counts))})] if outcome.no_counts else []
        outcomes[outcome.name] = paths[0] if len(paths) == 1 else _array(paths)
    yield _section(f"{header}.outcomes", outcomes)
