"""Other values for a model's parameters, components and house events."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from .builder import law_of
from .errors import NOWHERE, ModelError, Place, excerpt, located, suggestion
from .expr import Expr, ExprLike, expression
from .model import Model
from .nodes import Component, Erlang, Fixed, Gate, Law, Varying, law_values
from .syntax import expand_range
from .validate import check_defined, check_range

LAW_FIELDS = ("probability", "rate", "repair", "phases", "shape", "scale")
FIELDS = (*LAW_FIELDS, "dormancy", "value")
Setting = ExprLike | bool | None


@dataclass(frozen=True)
class Override:
    """`target` is `NAME` or `NAME.field`. `field` is for a target that names none."""

    target: str
    value: Setting
    place: Place = NOWHERE
    field: str = ""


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
        return [Override(name, value) for name, value in values.items()]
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
    for names, chosen in (([target], ""), ([stem], field), (target, ""), (stem, field)):
        if chosen in ("", *FIELDS):
            names = expand_range(names) if isinstance(names, str) else names
            if all(name in model.nodes or name in model.parameters for name in names):
                yield from ((name, chosen) for name in names)
                return


def apply_overrides(model: Model, overrides: Iterable[Override]) -> Model:
    """The model with the overrides, of which a later one wins over an earlier one."""
    nodes, parameters = dict(model.nodes), dict(model.parameters)
    fields: dict[str, dict[str, Expr]] = {}
    places: dict[str, Place] = {}
    for entry in overrides:
        with located(entry.place, f"cannot set {entry.target}"):
            for name, field in list(targets(model, entry.target)) or _unknown(model, entry.target):
                node, value = nodes.get(name), entry.value
                is_parameter = name in parameters and (node is None or (field or entry.field) == "value")
                if name in parameters and node and not (field or entry.field):
                    raise ModelError(f"it names a parameter and an event; write {name}.value or {name}.rate")
                if is_parameter:
                    if field not in ("", "value"):
                        raise ModelError(f"{name} is a parameter, which has no {field}")
                    if parameters[name].settled:
                        raise ModelError(
                            "it decides how a lifetime or an event tree is read; change it in the file"
                        )
                    known = None if value is None or value == "?" else _checked(model, value)
                    parameters[name] = replace(parameters[name], value=known)
                elif isinstance(node, Component):
                    field = field or entry.field
                    field = _main_field(node) if field in ("", "value") else field
                    fields.setdefault(name, {})[field] = number = _checked(model, value)
                    places[name] = entry.place
                    check_range(field, number)
                elif isinstance(node, Gate):
                    nodes[name] = _house(node, value)
    for name, values in fields.items():
        node = model.components[name]
        with located(places[name], f"cannot set {name}"):
            dormancy = values.pop("dormancy", node.dormancy)
            nodes[name] = replace(node, law=_changed(node.law, values), dormancy=dormancy)
    if nodes == model.nodes and parameters == model.parameters:
        return model
    changed = model.replace(nodes=nodes.values(), parameters=parameters.values())
    _check_new_ties(model, changed, places)
    return changed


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
    hint = suggestion(stem if field in FIELDS else target, [*model.parameters, *model.components])
    raise ModelError(f"the model has no such parameter or component{hint}")


def _checked(model: Model, value: Setting) -> Expr:
    if value is None or value == "?":
        raise ModelError("only a parameter can be left without a value")
    result = expression(value)
    check_defined(result, model.parameters)
    return result


def _main_field(node: Component) -> str:
    values = law_values(node.law)
    if "rate" in values:
        return "rate"
    if "probability" in values and not isinstance(node.law, Varying):
        return "probability"
    choices = ["shape", "scale"] if "shape" in values else ["rate", "probability"]
    raise ModelError(f"say which value is meant: {' or '.join(f'{node.name}.{field}' for field in choices)}")


def _changed(law: Law | None, values: dict[str, Expr]) -> Law | None:
    """The law with these values; or, if they do not fit it, the law that they make by themselves."""
    old = law_values(law) | ({"phases": expression(law.phases)} if isinstance(law, Erlang) else {})
    try:
        return law_of(old | values)
    except ModelError:
        if "phases" in values and "rate" in old and "repair" not in old:
            raise
        return law_of(values)


def _house(gate: Gate, value: Setting) -> Gate:
    if gate.kind not in ("true", "false"):
        raise ModelError("it is a gate, which has no value of its own")
    word = str(value).lower()
    if word not in ("true", "false", "1", "0"):
        raise ModelError("a house event is true or false")
    return replace(gate, kind="true" if word in ("true", "1") else "false")
