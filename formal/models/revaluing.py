"""The models of a sweep. They differ only in some numbers, so only what those reach is checked again."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple, cast

from . import validate
from .errors import ModelError
from .expr import ONE, ZERO, Expr, named_parameters
from .graph import inputs_first
from .logic import resolved
from .model import Model
from .nodes import Component, Dependency, Erlang, EventTree, Parameter, law_values
from .overrides import Entries


class Revalued(NamedTuple):
    """A model, and those of its components that may have changed, with the parameters' values put in."""

    model: Model
    components: list[Component]


def _values(component: Component) -> list[Expr]:
    return [*law_values(component.law).values(), component.dormancy, component.switch]


def _used_by(parameter: Parameter) -> set[str]:
    values = [parameter.value, *(parameter.deviate.arguments if parameter.deviate else ())]
    return {name for value in values if value is not None for name in named_parameters(value)}


def _shape(component: Component) -> object:
    """What a check or a choice of solver may ask of its law, which at 0 or 1 is often of another kind."""
    law = component.law
    ends = [(x == ZERO, x == ONE and key == "probability") for key, x in law_values(law).items()]
    kinds = [(x.parameters, x.uses_time, x.value is None) for x in _values(component)]
    spare = (component.dormancy == ZERO, component.dormancy == ONE, component.switch == ZERO)
    return type(law), isinstance(law, Erlang) and law.phases, ends, kinds, spare, component.switch == ONE


class Revaluer:
    """Makes models like the `first`, with other values for the names of some entries.

    >>> from formal.models import build, component
    >>> from formal.models.overrides import entries
    >>> model = build(component("A", rate="2*x") | component("B", rate=1), parameters={"x": 2})
    >>> like = Revaluer(model, entries(model, {"x": 2}))
    >>> [each.law for each in like.revalued(entries(model, {"x": 3})).components]
    [Exponential(rate=expression('6'))]
    >>> like.revalued(entries(model, {"x": 0})) is None
    True
    """

    def __init__(self, first: Model, changed: Entries) -> None:
        self._first, uses = first, {name: _used_by(each) for name, each in first.parameters.items()}
        reached = set(changed.parameters)
        for name in inputs_first(uses, lambda each: sorted(uses[each])):
            if uses[name] & reached:
                reached.add(name)

        def is_reached(values: Iterable[Expr]) -> bool:
            return any(not reached.isdisjoint(value.parameters) for value in values)

        components = first.components.values()
        own = [each for each in components if each.name in changed.nodes or is_reached(_values(each))]
        self._components = {each.name: each for each in own}
        alike: dict[object, str] = {}
        #: For each component, the first that has the same values whatever the sweep does.
        self._twins = [
            x.name if x.name in changed.nodes else alike.setdefault((x.law, x.dormancy, x.switch), x.name)
            for x in own
        ]
        self._bounds = [each for each in first.bounds if is_reached([each.value])]
        values = [*(x for each in own for x in _values(each)), *(each.value for each in self._bounds)]
        named = [*sorted(reached), *(name for value in values for name in named_parameters(value))]
        self._parameters = {n: first.parameters[n] for n in inputs_first(named, lambda n: sorted(uses[n]))}
        #: The components whose values change, with the parameters' first values put in.
        self.first_components = [resolved(first, each) for each in own]
        self._shapes = {
            name: _shape(resolved(first, self._components[name])) for name in dict.fromkeys(self._twins)
        }
        self._is_local = changed.nodes.keys() <= self._components.keys() and not is_reached(_others(first))

    def revalued(self, changed: Entries) -> Revalued | None:
        """None if more than numbers would change, or if a value is bad: `override` then says why."""
        if not self._is_local:
            return None
        first, nodes = self._first, cast("dict[str, Component]", {**self._components, **changed.nodes})
        parameters = {**self._parameters, **changed.parameters}
        try:
            core = Model((), (), parameters.values(), time=first.time, bounds=self._bounds)
            found = {name: resolved(core, nodes[name]) for name in self._shapes}
            if any(_shape(found[name]) != shape for name, shape in self._shapes.items()):
                return None
            validate.components(first, found.values(), first.time)  # other checks look only at the shapes
        except ModelError:
            return None
        twins = zip(nodes.values(), map(found.__getitem__, self._twins), strict=True)
        components = [
            y if y.name == x.name else replace(x, law=y.law, dormancy=y.dormancy, switch=y.switch)
            for x, y in twins
        ]
        return Revalued(first.grafted(nodes.values(), core).noted(changed.notes), components)


def _others(model: Model) -> list[Expr]:
    """The values that are neither a component's nor a parameter's."""
    paths = [path for tree in model.trees.values() if isinstance(tree, EventTree) for path in tree.paths]
    return [
        *(tree.frequency for tree in model.trees.values()),
        *(path.factor for path in paths),
        *(each.probability for each in model.couplings if isinstance(each, Dependency)),
    ]
