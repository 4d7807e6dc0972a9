"""Other values for a model's parameters, components and house events."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from formal.frozen import frozen

from .common_causes import group_of, members_of
from .datasheet import SHEET_KEYS, DataSheet, main_key
from .errors import NOWHERE, ModelError, Place, excerpt, located, suggestion
from .expr import Expr, ExprLike, expression
from .formulas import expand_range
from .model import Model
from .nodes import (
    Chain,
    Component,
    Crew,
    Erlang,
    Fixed,
    Gate,
    Law,
    Node,
    Parameter,
    Varying,
    law_of,
    law_values,
)
from .oversights import hidden_parameters, spares
from .validate import check_defined, check_range

LAW_FIELDS = (
    *("probability", "rate", "repair", "phases", "shape", "scale", *SHEET_KEYS),
    *("test_interval", "median", "sigma", "gamma_shape", "shift"),
)
FIELDS = (*LAW_FIELDS, "dormancy", "switch", "value")
Setting = ExprLike | bool | None


@frozen
class Override:
    """`target` is `NAME` or `NAME.field`. `field` is for a target that names none; `unit` is the value's."""

    target: str
    value: Setting
    place: Place = NOWHERE
    field: str = ""
    unit: str = ""


def override(model: Model, values: Mapping[str, Setting] | Iterable[str]) -> Model:
    """The model with other values, given as a mapping or as `NAME=VALUE` texts.

    A name is a parameter, a house event, a component (for its rate or probability) or `component.field`.
    The value None, or `?`, turns a parameter into a symbol.

    >>> from formal.models import build, component
    >>> model = build(component("A", rate="x") | component("B", rate=1), parameters={"x": 2})
    >>> changed = override(model, ["x=?", "B.repair=1/24"])
    >>> changed.symbols, changed.components["B"].law
    (('x',), Repairable(rate=expression('1'), repair=expression('1/24')))
    """
    return apply_overrides(model, parse_overrides(values))


def parse_overrides(values: Mapping[str, Setting] | Iterable[str]) -> list[Override]:
    if isinstance(values, Mapping):
        return [Override(str(name), value) for name, value in values.items()]
    overrides = []
    for text in [values] if isinstance(values, str) else values:
        name, _, value = (part.strip() for part in text.rpartition("="))
        if not name or not value:
            raise ModelError(f"expected NAME=VALUE but found {excerpt(text)}")
        overrides.append(Override(name, value))
    return overrides


def targets(model: Model, target: str) -> Iterator[tuple[str, str]]:
    """The (name, field) pairs that a target stands for; none if the model has no such name."""
    stem, _, field = target.rpartition(".")
    for names, chosen in (
        ([target], ""),
        ([stem], field),
        (stem, field) if field in FIELDS else (target, ""),
    ):
        if chosen in ("", *FIELDS):
            names = expand_range(names) if isinstance(names, str) else names
            if all(name in model.nodes or name in model.parameters for name in names):
                yield from ((name, chosen) for name in names)
                return
    if field in SHEET_KEYS:  # a group's parameter, given as on a data sheet
        yield from ((name, field) for name in members_of(model.nodes, stem))


def apply_overrides(model: Model, overrides: Iterable[Override]) -> Model:
    """The model with the overrides, of which a later one wins over an earlier one, with a note."""
    return _changes(model, overrides).applied()


class Entries(NamedTuple):
    """The nodes and parameters that some values are given to, as they then are, and what is to be noted."""

    nodes: Mapping[str, Node]
    parameters: Mapping[str, Parameter]
    notes: Sequence[str]


def entries(model: Model, values: Mapping[str, Setting]) -> Entries:
    """What `override` would change. No model is made of them, so they are not yet checked in full."""
    changes = _changes(model, parse_overrides(values))
    names = dict.fromkeys(name for name, _ in changes.given)
    nodes = {n: x for n in names if (x := changes.nodes.get(n)) and x is not model.nodes[n]}
    parameters = {n: y for n in names if (y := changes.parameters.get(n)) and y is not model.parameters[n]}
    return Entries(nodes, parameters, changes.sheet.notes)


def _changes(model: Model, overrides: Iterable[Override]) -> "_Changes":
    changes = _Changes(model)
    for entry in overrides:
        with located(entry.place, f"cannot set {entry.target}"):
            for name, field in list(targets(model, entry.target)) or _unknown(model, entry.target):
                changes.set(name, field, entry)
    changes.finish()
    return changes


class _Given(NamedTuple):
    key: str
    value: Expr | str | None
    entry: Override


class _Changes:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.nodes, self.parameters = dict(model.nodes.items()), dict(model.parameters.items())
        self.sheet = DataSheet(model.unit, "hour" if _seems_in_hours(model) else "")
        self.given: dict[tuple[str, str], _Given] = {}
        self.fields: dict[str, dict[str, Expr]] = {}
        self.places: dict[str, Place] = {}
        #: For a parameter of a common-cause group: all the members, and the values that they were given.
        self.of_members: dict[str, tuple[list[str], dict[str, _Given]]] = {}

    def set(self, name: str, field: str, entry: Override) -> None:
        node, key = self.nodes.get(name), field or entry.field
        if name in self.parameters and node and not key:
            raise ModelError(f"it names a parameter and an event; write {name}.value or {name}.rate")
        if field and entry.field not in ("", field):
            if entry.unit:
                raise ModelError(f"it stands in the column of {entry.field}, in {entry.unit}")
            self.sheet.note(f"{entry.target} sets the {field}, in the column of {entry.field}.", entry.place)
        if name in self.parameters and (node is None or key == "value"):
            if field not in ("", "value") or key in SHEET_KEYS:
                raise ModelError(f"{name} is a parameter, which has no {key}")
            self._parameter(name, key or "value", entry)
        elif isinstance(node, Component):
            key = _main_field(node) if key in ("", "value") else key
            value, field = self._number(key, entry), SHEET_KEYS.get(key, key)
            check_range(field, value)
            self._record(name, field, _Given(key, value, entry))
            self.fields.setdefault(name, {})[field] = value
            self.places[name] = entry.place
        elif group := group_of(self.model.nodes, name):
            self._member(name, *group, key, entry)
        elif node and node.inputs[:1] == (f"[{name}]",):
            raise ModelError("it is in a common-cause group, whose values must be given in the model's file")
        elif isinstance(node, Gate):
            self.nodes[name] = house = _house(node, entry.value)
            if field not in ("", "value", "probability") or key in SHEET_KEYS or entry.unit:
                raise ModelError(f"a house event is true or false, and has no {key or 'unit'}")
            self._record(name, "state", _Given("state", house.kind, entry))

    def _member(self, name: str, group: str, members: list[str], key: str, entry: Override) -> None:
        if key in ("", "value"):
            if written := self.model.components[f"[{name}]"].given_as:
                raise _ambiguous(name, written)
            key = "rate" if f"{group}.rate" in self.parameters else "probability"
        if (shared := f"{group}.{SHEET_KEYS.get(key, key)}") not in self.parameters:
            raise ModelError(f"the members of the common-cause group {group} have no {key}")
        given = _Given(key, self._number(key, entry), entry)
        self._record(name, shared.rpartition(".")[2], given)
        self.of_members.setdefault(shared, (members, {}))[1][name] = given

    def _share_among_members(self) -> None:
        for shared, (members, given) in self.of_members.items():
            (name, first), *_ = given.items()
            if len(given) < len(members) or any(each.value != first.value for each in given.values()):
                cause = f"the members of a common-cause group have the same values; set them all, or {shared}"
                raise ModelError(f"cannot set {name}: {cause}", first.entry.place)
            self._record(shared, "value", first._replace(key="value"))
            self.parameters[shared] = replace(self.parameters[shared], value=expression(first.value or 0))

    def _parameter(self, name: str, key: str, entry: Override) -> None:
        if self.parameters[name].settled:
            raise ModelError("it decides how a lifetime or an event tree is read; change it in the file")
        value = None if entry.value is None or entry.value == "?" else self._number(key, entry)
        if entry.unit and value is not None and value != expression(entry.value or 0):
            self.sheet.note(f"the parameter {name} is converted from {entry.unit}, to {value}.", entry.place)
        self._record(name, "value", _Given("value", value, entry))
        self.parameters[name] = replace(self.parameters[name], value=value, deviate=None)

    def _number(self, key: str, entry: Override) -> Expr:
        value = _checked(self.model, entry.value)
        reserved = [replace(self.parameters[n], place=NOWHERE) for n in ("t", "pi") if n in self.parameters]
        for note in hidden_parameters(reserved, [value], self.model.time):
            self.sheet.note(note, entry.place)
        return self.sheet.convert(key, value, entry.place, entry.unit)

    def _record(self, name: str, field: str, new: _Given) -> None:
        """Two values in one table, or under two keys, contradict each other; else the later one wins."""
        old = self.given.get((name, field), new)
        self.given[name, field] = new
        if old.value == new.value:
            return
        before, place = old.entry.place, new.entry.place
        if before.file == place.file and old.key != new.key:
            raise ModelError(f"{old.key} and {new.key} give {name} different values; keep one")
        if before.file and before.file == place.file:
            raise ModelError(f"{name} has another value on line {before.line}")
        was, now = ("?" if each.value is None else each.value for each in (old, new))
        self.sheet.note(f"the {field} of {name} is set twice: {now} is used, and {was} is dropped.", before)

    def _component(self, node: Component, values: dict[str, Expr], is_spare: bool) -> Component:
        name, place = node.name, self.places[node.name]
        if "dormancy" in values and not is_spare:
            self.sheet.note(f"{name} is no spare, so its dormancy has no effect.", place)
        dormancy = values.pop("dormancy", node.dormancy)
        node = replace(node, switch=values.pop("switch", node.switch))
        if isinstance(node.law, Chain) and not values:
            return replace(node, dormancy=dormancy)
        law = _changed(node.law, values)
        keys = {field: field for field in getattr(law, "__match_args__", ())}
        if lost := [field for field in getattr(node.law, "__match_args__", ()) if field not in keys]:
            text = f"{name} now has just {' and '.join(keys)}, and loses its {' and '.join(lost)}."
            self.sheet.note(text, place)
        if SHEET_KEYS.get(node.given_as) in keys:
            keys[SHEET_KEYS[node.given_as]] = node.given_as
        keys.update((field, self.given[name, field].key) for field in values)
        self.sheet.check_together(keys, place)
        return replace(node, law=law, dormancy=dormancy, given_as=main_key(keys.values()))

    def finish(self) -> None:
        model = self.model
        waiting = spares(model) if any("dormancy" in each for each in self.fields.values()) else set()
        self._share_among_members()
        for name, values in self.fields.items():
            with located(self.places[name], f"cannot set {name}"):
                self.nodes[name] = self._component(model.components[name], values, name in waiting)

    def applied(self) -> Model:
        model = self.model
        if not self.given:
            return model
        notes = [*model.notes, *self.sheet.notes]
        changed = model.replace(nodes=self.nodes.values(), parameters=self.parameters.values(), notes=notes)
        _check_new_ties(model, changed, self.places)
        return changed


def _seems_in_hours(model: Model) -> bool:
    """FIT values were read as per hour, and 8760, Open-PSA's default time, is a year in hours."""
    return model.time == 8760 or any(node.given_as == "fit" for node in model.components.values())


def _check_new_ties(before: Model, after: Model, places: Mapping[str, Place]) -> None:
    """Fixed probabilities all fail at the start, and the readers settle what such a tie means."""

    def fixed(model: Model, name: str) -> bool:
        return name in model.components and isinstance(model.components[name].law, Fixed)

    newly = {name for name in places if fixed(after, name) and not fixed(before, name)}
    for gate in after.gates.values() if newly else ():
        if gate.kind in ("pand", "por", "after"):
            tied = [{n.name for n in after.below(each) if fixed(after, n.name)} for each in gate.inputs]
            if sum(map(bool, tied)) > 1 and (names := newly.intersection(set().union(*tied))):
                cause = f"two inputs of {gate.name} could then fail in one instant; change it in the file"
                raise ModelError(
                    f"cannot set {min(names)} to a fixed probability: {cause}", places[min(names)]
                )


def _unknown(model: Model, target: str) -> list[tuple[str, str]]:
    stem, _, field = target.rpartition(".")
    if stem in model.components:
        raise ModelError(
            f"unknown field {field}{suggestion(field, FIELDS) or '; the fields are ' + ', '.join(FIELDS)}"
        )
    if members_of(model.nodes, stem or target):
        own = [name for name in model.parameters if name.rpartition(".")[0] == (stem or target)]
        raise ModelError(f"the values of this common-cause group are {', '.join(own)}")
    if any(isinstance(each, Crew) and each.name == (stem or target) for each in model.couplings):
        raise ModelError("a crew has no value that can be set; change its size in the file")
    hint = suggestion(stem if field in FIELDS else target, [*model.parameters, *model.components])
    raise ModelError(f"the model has no such parameter or component{hint}")


def _checked(model: Model, value: Setting) -> Expr:
    if value is None or value == "?":
        raise ModelError("only a parameter can be left without a value")
    result = expression(value)
    check_defined(result, model.parameters)
    return result


def _ambiguous(name: str, key: str) -> ModelError:
    choice = f"{name}.{key} or {name}.{SHEET_KEYS[key]}"
    return ModelError(f"it was given by its {key}, so say which value is meant: {choice}")


def _main_field(node: Component) -> str:
    if isinstance(node.law, Chain):
        raise ModelError("it is a chain; write its rates with parameters, and set those")
    if key := node.given_as:
        raise _ambiguous(node.name, key)
    values = law_values(node.law)
    if "rate" in values:
        return "rate"
    if "probability" in values and not isinstance(node.law, Varying):
        return "probability"
    choices = list(values) if {"shape", "median"} & values.keys() else ["rate", "probability"]
    raise ModelError(f"say which value is meant: {' or '.join(f'{node.name}.{field}' for field in choices)}")


def _changed(law: Law | None, values: dict[str, Expr]) -> Law | None:
    """The law with these values; or, if they do not fit it, the law that they make by themselves."""
    old = law_values(law) | ({"phases": expression(law.phases)} if isinstance(law, Erlang) else {})
    try:
        return law_of(old | values)
    except ModelError:
        if "phases" in values and "rate" in old and "repair" not in old:
            raise
        if {"repair", "test_interval"} <= old.keys() | values.keys() and "rate" not in values:
            raise ModelError("a component has a repair or a test_interval, but not both") from None
        return law_of(values)


def _house(gate: Gate, value: Setting) -> Gate:
    if gate.kind not in ("true", "false"):
        raise ModelError("it is a gate, which has no value of its own")
    word = str(value).lower()
    if word not in ("true", "false", "1", "0"):
        raise ModelError("a house event is true or false")
    return replace(gate, kind="true" if word in ("true", "1") else "false")
