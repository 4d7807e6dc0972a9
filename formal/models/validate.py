"""The checks that every model passes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import product
from typing import TYPE_CHECKING

from .coupling import check_couplings, describe
from .errors import MAX_PATHS, MAX_PHASES, NOWHERE, ModelError, excerpt, located, suggestion
from .expr import ONE, ZERO, Expr, expression, failed, named_parameters, watched
from .graph import cycle_error, inputs_first
from .nodes import (
    ARITY,
    Component,
    ConsequenceDiagram,
    Coupling,
    Dependency,
    Erlang,
    EventTree,
    Gate,
    Node,
    Parameter,
    Tree,
    law_values,
    tree_inputs,
)

if TYPE_CHECKING:
    from .model import Model

#: Each test is given the way to find the sign of the value less a bound.
_RANGES: Mapping[str, tuple[Callable[[Callable[[int], int]], bool], str]] = {
    "unit": (lambda less: less(0) >= 0 >= less(1), "is outside [0, 1]"),
    "non-negative": (lambda less: less(0) >= 0, "is negative"),
    "positive": (lambda less: less(0) > 0, "is not positive"),
}
_FIELD_RANGES = {"probability": "unit", "dormancy": "unit", "shape": "positive", "scale": "positive"}
_FIELD_RANGES["switch"] = "unit"
_FIELD_RANGES |= dict.fromkeys(("test_interval", "median", "sigma", "gamma_shape"), "positive")
_MOST_WATCHED = 12  # each combination of their states has a rate of its own
_NOUNS = {Gate: "gate", Component: "basic event", Parameter: "parameter"}


def duplicate_error(first: Node | Parameter | Tree, second: Node | Parameter | Tree) -> ModelError:
    earlier = f" (first at {first.place})" if first.place != NOWHERE else ""
    one, other = (_NOUNS.get(type(entry), "tree") for entry in (first, second))
    if one != other:
        return ModelError(f"{first.name} is defined twice, as a {one} and a {other}{earlier}", second.place)
    return ModelError(f"the {one} {first.name} is defined twice{earlier}", second.place)


def references(
    nodes: Mapping[str, Node], trees: Mapping[str, Tree], couplings: Iterable[Coupling] = ()
) -> set[str]:
    """The names that gates and trees use. They must be defined, as must those of the couplings."""
    uses = [(name, node.place) for node in nodes.values() for name in node.inputs]
    uses += [use for tree in trees.values() for use in tree_inputs(tree)]
    for name, place in [*uses, *((name, each.place) for each in couplings for name in each.inputs)]:
        if name not in nodes:
            raise ModelError(f"{name} is used but not defined{suggestion(name, nodes)}", place)
    return {name for name, _ in uses}


def parameter_values(parameters: Mapping[str, Parameter]) -> dict[str, Expr]:
    """Each parameter that has a value, in terms of the symbols and the time alone."""

    def used_by(name: str) -> list[str]:
        entry = parameters[name]
        if entry.value is None:
            return []
        with located(entry.place):
            check_defined(entry.value, parameters)
        return named_parameters(entry.value)

    resolved: dict[str, Expr] = {}
    for name in inputs_first(
        parameters, used_by, lambda c: cycle_error("parameters", c, parameters[c[0]].place)
    ):
        if (value := parameters[name].value) is not None:
            with located(parameters[name].place, f"the parameter {name}"):
                resolved[name] = value.substitute(resolved)
                _check_has_value(resolved[name])
    return resolved


def check_defined(value: Expr, parameters: Mapping[str, Parameter]) -> None:
    for name in named_parameters(value):
        if name not in parameters:
            raise ModelError(f"the parameter {name} is used but not defined{suggestion(name, parameters)}")


def _check_has_value(value: Expr) -> None:
    if value.args and not value.parameters and not value.uses_time:
        from .certain import PRECISIONS, Calculation  # brings in Arb, which rational numbers do without

        Calculation().ball(value, PRECISIONS[0])


def known_value(value: Expr) -> Fraction | Decimal | None:
    """The value, exact if it is rational, or None if it depends on a symbol or the time."""
    if value.value is not None:
        return value.value
    from .approximate import approximate

    return None if value.parameters or value.uses_time else approximate(value)


def check_range(what: str, value: Expr, allowed: str = "") -> None:
    """Raise if the value is known and out of range."""
    holds, complaint = _RANGES[allowed or _FIELD_RANGES.get(what, "non-negative")]
    if value.parameters or value.uses_time:
        return
    if (number := value.value) is not None:
        is_in_range = holds(lambda bound: number.numerator - bound * number.denominator)
    else:
        from .certain import Calculation

        calculation = Calculation()
        is_in_range = holds(lambda bound: calculation.compare(value, expression(bound)))
    if not is_in_range:
        shown = str(value) if value.value is not None else f"{known_value(value):.6g}"
        shown = excerpt(str(value)) if shown == "1.00000" else shown  # rounding must not hide the excess
        raise ModelError(f"the {what} {shown} {complaint}")


def _check(model: Model, time: Fraction | None, what: str, value: Expr, may_vary: bool) -> None:
    if value.value is not None:
        check_range(what, value)
        return
    check_defined(value, model.parameters)
    value = model.resolve(value)
    if value.uses_time and not may_vary:
        raise ModelError(f"the {what} may not depend on the time; only a component's probability may")
    names = watched(value)
    if names and not what.startswith(("rate", "repair")):
        raise ModelError(f"the {what} may not use failed(...), which is for rates")
    if len(names) > _MOST_WATCHED:
        raise ModelError(f"the {what} is past the limit of {_MOST_WATCHED} names in failed(...)")
    for states in product((ZERO, ONE), repeat=len(names)):
        known = {failed(name).name: state for name, state in zip(names, states, strict=True)}
        check_range(what, value.substitute(known, time))


def components(model: Model, nodes: Iterable[Component], time: Fraction | None) -> None:
    """Check that these components' numbers are in range, with the model's parameters."""
    seen: dict[object, Component] = {}
    for node in nodes:
        if seen.setdefault((node.law, node.dormancy, node.switch), node) is not node:
            continue
        with located(node.place, node.name):
            for what, value in {
                **law_values(node.law),
                "dormancy": node.dormancy,
                "switch": node.switch,
            }.items():
                _check(model, time, what, value, what == "probability")
            if isinstance(node.law, Erlang) and not 1 <= node.law.phases <= MAX_PHASES:
                raise ModelError(f"the number of phases must be from 1 to {MAX_PHASES}")


def values(model: Model, time: Fraction | None) -> None:
    """Check that all numbers are in range, at this time if one is given."""
    model.resolve(ONE)  # checks the parameters even if nothing uses them
    for bound in model.bounds:
        with located(bound.place):
            check_range(bound.what, model.resolve(bound.value, time), bound.range)
    for entry in model.parameters.values():
        with located(entry.place):
            for value in entry.deviate.arguments if entry.deviate else ():
                check_defined(value, model.parameters)
            for what, value, allowed in entry.deviate.ranges() if entry.deviate else ():
                check_range(what, model.resolve(value, time), allowed)
    components(model, model.components.values(), time)
    for each in model.couplings:
        if isinstance(each, Dependency):
            with located(each.place, each.title):
                _check(model, time, "probability", each.probability, False)
    for tree in model.trees.values():
        with located(tree.place, tree.name):
            _check(model, time, "frequency", tree.frequency, True)
        for path in tree.paths if isinstance(tree, EventTree) else ():
            with located(path.place, f"the path to {path.sequence}"):
                _check(model, time, "factor", path.factor, True)


def structure(model: Model) -> None:
    """Check the gates and the trees."""
    for gate in model.gates.values():
        if complaint := _gate_fault(gate):
            raise ModelError(f"{describe(gate)} {complaint}", gate.place)
    check_couplings(model)
    for tree in model.trees.values():
        if isinstance(tree, EventTree):
            _check_event_tree(tree)
        else:
            _check_diagram(tree)


def repeated(names: Iterable[str]) -> str | None:
    """The first name that occurs a second time."""
    seen: set[str] = set()
    for name in names:
        if name in seen:
            return name
        seen.add(name)
    return None


def _gate_fault(gate: Gate) -> str:
    if gate.kind not in ARITY:
        return f"is of no known kind{suggestion(gate.kind, ARITY)}"
    count = len(gate.inputs)
    least, most = ARITY[gate.kind]
    if count < least or (most is not None and count > most):
        return f"takes {least}{'' if most is not None else ' or more'} input(s), not {count}"
    if gate.kind in ("atleast", "kofn") and not 1 <= gate.k <= count:
        return f"asks for {gate.k} of its {count} input(s)"
    if gate.kind == "cardinality" and not 0 <= gate.k <= gate.most <= count:
        return f"asks for {gate.k} to {gate.most} of its {count} input(s)"
    if twice := repeated(gate.inputs):
        return f"lists {twice} twice"
    return ""


def _check_event_tree(tree: EventTree) -> None:
    if not 1 <= len(tree.paths) <= MAX_PATHS:
        raise ModelError(f"the event tree {tree.name} must have from 1 to {MAX_PATHS:,} paths", tree.place)
    if twice := repeated(tree.functional_events):
        raise ModelError(f"the event tree {tree.name} lists {twice} twice", tree.place)
    known = set(tree.functional_events)
    seen = set()
    for path in tree.paths:
        for event, _ in path.steps:
            if event not in known:
                cause = f"the functional event {event} is used but not defined{suggestion(event, known)}"
                raise ModelError(cause, path.place)
        if path.steps in seen:
            raise ModelError(f"the event tree {tree.name} has two paths with the same states", path.place)
        seen.add(path.steps)


def _check_diagram(diagram: ConsequenceDiagram) -> None:
    count = len(diagram.boxes)
    if not count or not diagram.classes:
        raise ModelError(f"the diagram {diagram.name} needs a decision box and an outcome", diagram.place)
    if twice := repeated(diagram.boxes) or repeated(outcome.name for outcome in diagram.classes):
        raise ModelError(f"the diagram {diagram.name} lists {twice} twice", diagram.place)
    for outcome in diagram.classes:
        with located(outcome.place, f"the outcome {outcome.name}"):
            if not outcome.rows and not outcome.no_counts:
                raise ModelError("it has no path")
            for row in outcome.rows:
                if len(row) != count:
                    raise ModelError(
                        f"a path has {len(row)} answer(s) for {count} boxes; write - for irrelevant"
                    )
            if not all(0 <= number <= count for number in outcome.no_counts):
                raise ModelError(f"the number of NO answers must be from 0 to {count}")
