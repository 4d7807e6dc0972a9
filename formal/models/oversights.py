"""What a model may say without meaning it: values that have no effect, and names that mean two things."""

import math
import re
from collections.abc import Collection, Iterable, Iterator

from .coupling import activators, spare_gates, waiting_with, watched_by
from .errors import NOWHERE, ModelError, Place
from .expr import ONE, PI, Expr, ExprLike, expression
from .model import Model
from .nodes import Component, EventTree, Gate, Node, Parameter, Tree, law_values

_BUILT_IN = {"t": "the time", "pi": "the number 3.14159..."}
_LIKE_A_RANGE = re.compile(r".*[0-9]-[0-9]+|(.+)(?:[0-9]+|[A-Z])-\1(?:[0-9]+|[A-Z])")


def _at(place: Place, text: str) -> str:
    return text if place == NOWHERE else f"{place}: {text}"


def expressions(entries: Iterable[Node | Parameter | Tree]) -> Iterator[Expr]:
    """Every expression that these hold."""
    for entry in entries:
        if isinstance(entry, Component):
            yield from (*law_values(entry.law).values(), entry.dormancy, entry.switch)
        elif isinstance(entry, Parameter):
            yield from filter(None, [entry.value])
        elif not isinstance(entry, Gate):
            yield entry.frequency
            yield from (path.factor for path in entry.paths) if isinstance(entry, EventTree) else ()


def _uses_pi(value: Expr) -> bool:
    return value == PI or any(map(_uses_pi, value.args))


def _restates_built_in(entry: Parameter, time: ExprLike | None) -> bool:
    """Whether the parameter only declares the time or pi again, so that both readings agree."""
    if entry.value is None:
        return entry.name == "t"
    if entry.name == "t":
        return time is not None and entry.value == expression(time)
    return (
        not (entry.value.parameters or entry.value.uses_time)
        and abs(entry.value.evaluate() - math.pi) < 0.002
    )


def hidden_parameters(
    parameters: Iterable[Parameter], values: Iterable[Expr], time: ExprLike | None
) -> list[str]:
    """Notes on a parameter `t` or `pi` that the built-in name hides; a refusal if it was likely meant."""
    hidden = [entry for entry in parameters if entry.name in _BUILT_IN]
    values = list(values) if hidden else []
    notes = []
    for entry in hidden:
        name = entry.name
        if any(value.uses_time if name == "t" else _uses_pi(value) for value in values):
            text = f"{name} in an expression is {_BUILT_IN[name]}, and not the parameter {name}"
            if not any(name in value.parameters for value in values) and not _restates_built_in(entry, time):
                raise ModelError(f"{text}; rename the parameter, or write `{name}`", entry.place)
            notes.append(_at(entry.place, f"{text}, which is written `{name}`."))
    return notes


def spares(model: Model) -> set[str]:
    """The names of all that may wait as a spare."""
    waiting = (name for gate in model.gates.values() if gate.kind == "spare" for name in gate.inputs[1:])
    return {node.name for node in model.below(*waiting)}


def never_waiting(model: Model) -> Iterator[str]:
    """A note on the spares whose dormancy has no effect, since they also serve elsewhere."""
    waiting = activators(model)
    names = waiting_with(model.nodes, (name for gate in spare_gates(model) for name in gate.inputs[1:]))
    busy = [model.components[name] for name in names if name not in waiting]
    text = "a spare that is also in use elsewhere is at work from the start, so a dormancy has no effect on"
    return _listed([node for node in busy if node.dormancy != ONE], text)


def oversights(model: Model, files: Collection[str]) -> Iterator[str]:
    """Notes on what these files define to no effect, or to another effect than it seems."""
    nodes = [node for node in model.nodes.values() if node.place.file in files]
    inputs = {name for gate in model.gates.values() for name in gate.inputs}
    inputs.update(node.name for node in model.in_use())
    inputs.update(name for each in model.couplings for name in each.inputs)
    inputs.update(name for each in model.components.values() for name in watched_by(model, each))
    waiting = spares(model)
    components = [node for node in nodes if isinstance(node, Component)]
    unused = [node for node in components if node.name not in inputs]
    yield from _listed(unused, "no gate or tree uses")
    idle = [node for node in components if node.dormancy != ONE and node.name not in waiting]
    yield from _listed(idle, "only a spare has a dormancy, so it has no effect on")
    for gate in nodes:
        name = gate.inputs[0] if len(gate.inputs) == 1 else ""
        if isinstance(gate, Gate) and gate.kind != "not" and _LIKE_A_RANGE.fullmatch(name[:200]):
            yield _at(gate.place, f"{name} is one name; a range is written like x1..x3.")


def _listed(nodes: list[Component], text: str) -> Iterator[str]:
    if nodes:
        more = f" and {len(nodes) - 5} more" if len(nodes) > 5 else ""
        yield _at(nodes[0].place, f"{text} {', '.join(node.name for node in nodes[:5])}{more}.")
