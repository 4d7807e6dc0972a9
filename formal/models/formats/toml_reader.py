"""Our own format. docs/models.md describes it."""

from collections.abc import Sequence
from dataclasses import replace

from ..builder import Part, answers, binary_paths, flatten, named, sheet_law
from ..common_causes import SCHEMES, CommonCause, with_common_causes
from ..coupling import waiting_with
from ..datasheet import DataSheet, hours_in, main_key
from ..deviates import STANDS_FOR_ITS_MEAN, deviate
from ..errors import MAX_NODES, ModelError, Place, located
from ..expr import ONE, ZERO, Expr
from ..formulas import expand_range, parse_formula
from ..graph import FreshNames
from ..networks import with_networks
from ..nodes import (
    Chain,
    Component,
    ConsequenceDiagram,
    Crew,
    Dependency,
    EventTree,
    Gate,
    Law,
    Link,
    Move,
    Network,
    OutcomeClass,
    Parameter,
    Path,
    Restriction,
)
from ..overrides import LAW_FIELDS
from ..oversights import expressions, hidden_parameters
from ..validate import repeated
from .source import Draft, Source, Standby
from .toml_values import Value, parse

VERSION = 1
_SETTINGS = ("version", "name", "top", "time", "unit", "symbols")
_SECTIONS = (
    "parameters",
    "components",
    "chains",
    "networks",
    "common_causes",
    "gates",
    "dependencies",
    "restrictions",
    "crews",
    "event_trees",
    "consequence_diagrams",
)


def read(sources: Sequence[Source], draft: Draft) -> None:
    """Add what these files hold to the draft."""
    files = [_top_level(parse(source)) for source in sources]
    reader = _Reader(draft)
    for file in files:
        reader.settings(file)
    reader.unit(files)
    for section in _SECTIONS:
        for file in files:
            for entry in file[section].table().values() if section in file else ():
                if (
                    entry.name in ("top", "time", "version")
                    and section == "components"
                    and type(entry.raw) is not dict
                ):
                    raise ModelError(f"{entry.name} must stand above the first [section]", entry.place)
                getattr(reader, section)(entry)
    for file in files:
        for entry in file["top"].each() if "top" in file else ():
            draft.tops.append((reader.event(entry, "top"), entry.place))
    reader.finish()


def _top_level(root: Value) -> dict[str, Value]:
    version = root.table().get("version")
    if version is not None and version.expect(int, "a whole number, without quotes") != VERSION:
        raise ModelError(f"this release reads only version = {VERSION} of the format", version.place)
    file = root.table(_SETTINGS + _SECTIONS)
    if version is None:
        raise ModelError(f"the file must start with the line: version = {VERSION}", root.place)
    return file


def _is_timed(file: dict[str, Value]) -> bool:
    """Whether a value of this file may depend on the unit of time."""
    components = file["components"].table().values() if "components" in file else ()
    values = [item for each in components if type(each.raw) is dict for item in each.table().items()]
    return bool({"time", "parameters", "chains"} & file.keys()) or any(
        value.expression().uses_time if key in ("probability", "reliability") else key in LAW_FIELDS
        for key, value in values
    )


def _names(value: Value) -> tuple[str, ...]:
    names: list[str] = []
    for item in value.each():
        with located(item.place):
            names += expand_range(item.text())
            if len(names) > MAX_NODES:
                raise ModelError(f"the list is past the limit of {MAX_NODES:,} names")
    return tuple(names)


def _junction(value: Value) -> str:
    return str(value.raw) if type(value.raw) is int else value.text()


def _label(table: dict[str, Value]) -> str:
    return table["label"].text() if "label" in table else ""


def _factor(table: dict[str, Value], key: str) -> Expr:
    return table[key].expression() if key in table else ONE


class _Reader:
    """Has a method for each section, which takes one entry."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.parts: list[Part] = []
        self.taken = {node.name for node in draft.nodes}
        self.fresh = FreshNames(self.taken)
        self.without_dormancy: set[str] = set()
        self.hot: set[str] = set()
        self.groups: list[CommonCause] = []
        self.sheet = DataSheet("")

    def add(self, part: Part) -> None:
        if len(self.parts) == MAX_NODES:
            raise ModelError(f"the model is past the limit of {MAX_NODES:,} nodes", part.node.place)
        self.parts.append(part)
        self.taken.add(part.node.name)

    def unit(self, files: list[dict[str, Value]]) -> None:
        """Settle the model's unit of time. That of a file without times or rates is only a label."""
        stated = [(file["unit"], _is_timed(file)) for file in files if "unit" in file and file["unit"].text()]
        for entry, is_timed in sorted(stated, key=lambda each: not each[1]):
            unit = entry.text()
            first = self.draft.unit = self.sheet.unit = self.draft.unit or unit
            if (hours_in(unit) or unit) != (hours_in(first) or first):
                cause = f"the unit is {unit} here, but {first} in another file of this model"
                if is_timed and hours_in(unit) and hours_in(first):
                    raise ModelError(cause, entry.place)
                self.sheet.note(f"{cause}; nothing is converted.", entry.place)

    def settings(self, file: dict[str, Value]) -> None:
        if "name" in file and not self.draft.name:
            self.draft.name = file["name"].text()
        if "time" in file:
            time = file["time"].expression().value
            if time is None or time < 0:
                raise ModelError("the time must be a number that is 0 or more", file["time"].place)
            if self.draft.time not in (None, time):
                raise ModelError("another file of this model gives another time", file["time"].place)
            self.draft.time = time
        if "symbols" in file:
            self.draft.parameters += [
                Parameter(name, None, file["symbols"].place) for name in _names(file["symbols"])
            ]

    def parameters(self, entry: Value) -> None:
        if type(entry.raw) is not dict:
            self.draft.parameters.append(Parameter(entry.name, entry.expression(), entry.place))
            return
        table = entry.table(required=["distribution"])
        name = table.pop("distribution").text()
        values = {key: [item.expression() for item in value.each()] for key, value in table.items()}
        with located(entry.place, entry.name):
            drawn = deviate(name, **values)
            self.draft.parameters.append(Parameter(entry.name, drawn.mean, entry.place, deviate=drawn))
        self.draft.note(entry.place, [entry.name], STANDS_FOR_ITS_MEAN)

    def components(self, entry: Value) -> None:
        entry.expect(dict, "a table, such as { rate = 0.001 } or { probability = 0.1 }")
        if entry.raw and all(type(value) is dict for value in entry.raw.values()):
            raise ModelError("put a name that holds a dot in quotes", entry.place)
        table = entry.table((*LAW_FIELDS, "dormancy", "switch", "label"))
        values = {key: table[key].expression() for key in table if key in LAW_FIELDS}
        with located(entry.place, entry.name):
            law, names = sheet_law(values, self.sheet, entry.place), expand_range(entry.name)
        if ".." in entry.name and names == [entry.name]:
            text = f"{entry.name} is one component; a range is written like x1..x3 or xA..xC."
            self.sheet.note(text, entry.place)
        self._add_components(names, law, table, entry.place, main_key(values))

    def chains(self, entry: Value) -> None:
        required = ("start", "down", "moves")
        table = entry.table((*required, "dormancy", "switch", "label"), required)
        keys = ("from", "to", "rate")
        rows = [item.table(keys, keys) for item in table["moves"].each()]
        moves = tuple(Move(row["from"].text(), row["to"].text(), row["rate"].expression()) for row in rows)
        with located(entry.place):
            names = expand_range(entry.name)
        self._add_components(
            names, Chain(table["start"].text(), _names(table["down"]), moves), table, entry.place
        )

    def _add_components(
        self, names: list[str], law: Law | None, table: dict[str, Value], place: Place, key: str = ""
    ) -> None:
        dormancy, switch = _factor(table, "dormancy"), _factor(table, "switch")
        for name in names:
            self.add(Part(Component(name, law, dormancy, _label(table), place, key, switch)))
        if "dormancy" in table:
            self.draft.with_dormancy.update(names)
        if law and "dormancy" not in table:
            self.without_dormancy.update(names)
        elif "dormancy" in table and dormancy == ONE:
            self.hot.update(names)

    def networks(self, entry: Value) -> None:
        required = ("source", "sink", "links")
        table, links = entry.table((*required, "label"), required), list[Link]()
        for name, ends in table["links"].table().items():
            wanted = 'a list of the two junctions that it joins, such as ["in", "x"]'
            if len(ends.expect(list, wanted)) != 2:
                raise ModelError(f"the link {name} must be {wanted}", ends.place)
            with located(ends.place):
                names = expand_range(name)
            links += [Link(each, *map(_junction, ends.each())) for each in names]
        if twice := repeated(link.name for link in links):
            raise ModelError(f"the network {entry.name} lists {twice} twice", entry.place)
        network = Network(_junction(table["source"]), _junction(table["sink"]), tuple(links))
        gate = Gate(entry.name, "or", label=_label(table), place=entry.place, network=network)
        self.add(Part(gate, tuple(link.name for link in links)))

    def common_causes(self, entry: Value) -> None:
        table = entry.table(("members", *SCHEMES), ["members"])
        if len(given := [key for key in SCHEMES if key in table]) != 1:
            cause = f"the common-cause group {entry.name} needs just one of {', '.join(SCHEMES)}"
            raise ModelError(cause, entry.place)
        factors = tuple(item.expression() for item in table[given[0]].each())
        self.groups.append(CommonCause(entry.name, _names(table["members"]), given[0], factors, entry.place))

    def gates(self, entry: Value) -> None:
        table = (
            entry.table(("formula", "label"), ["formula"]) if type(entry.raw) is dict else {"formula": entry}
        )
        formula = table["formula"]
        text = str(formula.raw).lower() if type(formula.raw) is bool else formula.text()
        with located(formula.place, entry.name):
            self.add(named(parse_formula(text, formula.place), entry.name, entry.place, _label(table)))

    def event(self, value: Value, stem: str) -> str:
        """The name of the node that a formula stands for, which is added if it is new."""
        text = value.text()
        if text in self.taken:
            return text
        with located(value.place, value.name):
            formula = parse_formula(text, value.place)
        if isinstance(formula, str):
            return formula
        is_top = stem == "top"
        name = stem if is_top and stem not in self.taken else self.fresh(stem)
        assert isinstance(formula.node, Gate)
        self.add(replace(formula, node=replace(formula.node, name=name, anonymous=not is_top)))
        return name

    def dependencies(self, entry: Value) -> None:
        if not any(type(item.raw) is dict for item in entry.each()):
            self.draft.dependencies.append(Dependency(entry.name, _names(entry), entry.place))
            return
        for item in entry.each():
            table = item.table(("dependents", "probability"), ["dependents"])
            names, chance = _names(table["dependents"]), _factor(table, "probability")
            self.draft.dependencies.append(Dependency(entry.name, names, item.place, chance))

    def restrictions(self, entry: Value) -> None:
        wanted = 'a table with one list, such as { seq = ["A", "B"] } or { mutex = ["A", "B"] }'
        if len(entry.expect(dict, wanted)) != 1:
            raise ModelError(f"{entry.name} must be {wanted}", entry.place)
        ((key, names),) = entry.table(("seq", "mutex")).items()
        restriction = Restriction(entry.name, "seq" if key == "seq" else "mutex", _names(names), entry.place)
        self.draft.couplings.append(restriction)

    def crews(self, entry: Value) -> None:
        table = entry.table(("members", "size"), ["members"])
        size = table["size"].expect(int, "a whole number") if "size" in table else 1
        self.draft.couplings.append(Crew(entry.name, _names(table["members"]), size, entry.place))

    def event_trees(self, entry: Value) -> None:
        table = entry.table(("events", "sequences", "paths", "frequency", "label"), ["events"])
        if ("sequences" in table) == ("paths" in table):
            raise ModelError(f"the event tree {entry.name} needs either sequences or paths", entry.place)
        events = _names(table["events"])
        if "paths" in table:
            paths = tuple(self._path(item) for item in table["paths"].each())
        else:
            sequences = table["sequences"].table().items()
            rows = [(name, row.text(), row.place) for name, rows in sequences for row in rows.each()]
            paths, working = binary_paths(entry.name, events, rows)
            for part in working:
                self.add(part)
        tree = EventTree(entry.name, events, paths, _factor(table, "frequency"), _label(table), entry.place)
        self.draft.trees.append(tree)

    def _path(self, entry: Value) -> Path:
        table = entry.table(("states", "sequence", "when", "factor"), ["states", "sequence"])
        sequence = table["sequence"].text()
        steps = tuple((event, state.text()) for event, state in table["states"].table().items())
        events = (
            tuple(self.event(item, f"path to {sequence}") for item in table["when"].each())
            if "when" in table
            else ()
        )
        return Path(steps, sequence, events, _factor(table, "factor"), entry.place, "factor" in table)

    def consequence_diagrams(self, entry: Value) -> None:
        table = entry.table(("boxes", "outcomes", "frequency", "label"), ["boxes", "outcomes"])
        classes = []
        for name, paths in table["outcomes"].table().items():
            counts, texts = [], []
            for path in paths.each():
                if type(path.raw) is dict:
                    counts += [
                        n.expect(int, "a whole number") for n in path.table(["no"], ["no"])["no"].each()
                    ]
                else:
                    texts.append(path.expect(str, 'a path such as "YES NO -", or a count such as { no = 2 }'))
            with located(paths.place, name):
                classes.append(OutcomeClass(name, tuple(map(answers, texts)), tuple(counts), paths.place))
        frequency, boxes = _factor(table, "frequency"), _names(table["boxes"])
        diagram = ConsequenceDiagram(entry.name, boxes, tuple(classes), frequency, _label(table), entry.place)
        self.draft.trees.append(diagram)

    def finish(self) -> None:
        draft, pending, nodes = self.draft, list(self.parts), flatten(self.parts)
        table = {node.name: node for node in nodes}
        for part, node in zip(pending, nodes, strict=True):  # the parts grow as they are read
            pending += [child for child in part.inputs if isinstance(child, Part)]
            if isinstance(node, Gate) and node.kind == "spare":
                keyword = {None: "wsp", ZERO: "csp", ONE: "hsp"}[part.spare_dormancy]
                draft.standbys.append(Standby(keyword, node.inputs[1:], node.place, "dormancy"))
                waiting = waiting_with(table, node.inputs[1:])
                for name in waiting if keyword == "wsp" else ():
                    if name in self.without_dormancy:
                        advice = "or write csp(...) for cold, hsp(...) for hot"
                        raise ModelError(f"the spare {name} needs a dormancy; {advice}", node.place)
                if keyword == "csp" and (hot := self.hot.intersection(waiting)):
                    text = f"csp makes {', '.join(sorted(hot))} cold, and overrules dormancy = 1."
                    self.sheet.note(text, node.place)
        expansion = with_common_causes(with_networks(nodes), self.groups)
        draft.nodes += expansion.nodes
        draft.with_dormancy |= {
            x for x, first in expansion.first_member.items() if first in draft.with_dormancy
        }
        draft.parameters += expansion.parameters
        draft.bounds += expansion.bounds
        draft.notes += expansion.notes
        values = expressions([*draft.nodes, *draft.parameters, *draft.trees])
        draft.notes += [*self.sheet.notes, *hidden_parameters(draft.parameters, values, draft.time)]
