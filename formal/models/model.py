"""The model: flat, immutable tables of named nodes, checked when they are put together."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import Any, TypeVar, cast

from formal.display import PICTURES

from . import validate
from .coupling import couplings_in_words
from .errors import MAX_NODES, NOWHERE, ModelError, Place, located, suggestion, visible
from .expr import ONE, Expr, ExprLike, expression
from .graph import cycle_error, inputs_first
from .nodes import (
    BLOCK_KINDS,
    Bound,
    Component,
    ConsequenceDiagram,
    Coupling,
    EventTree,
    Fixed,
    Gate,
    Node,
    Parameter,
    Tree,
    Varying,
    law_values,
    tree_inputs,
)

# The trees of Open-PSA's consequences start so, and name an initiating event in their next column.
_CONSEQUENCE_COLUMNS = (("consequence",), ("consequence group",))
_Named = TypeVar("_Named", bound=Node | Parameter | Tree)


@dataclass(frozen=True, init=False, repr=False)
class Model:
    """A system: its components and gates, its top events, and its event trees and consequence diagrams.

    `nodes` lists every node after its inputs. With `tops=None`, the tops are the named gates that
    nothing uses. A `Model` that exists is valid: all else raises `ModelError`.

    >>> pumps = Model([Component("A"), Component("B"), Gate("top", "and", ("A", "B"))])
    >>> pumps.tops, list(pumps.components), pumps.gates["top"].inputs
    (('top',), ['A', 'B'], ('A', 'B'))
    """

    nodes: Mapping[str, Node]
    tops: tuple[str, ...]
    parameters: Mapping[str, Parameter]
    trees: Mapping[str, Tree]
    time: Fraction | None
    name: str
    unit: str  # of time; only a label
    place: Place = field(compare=False)
    bounds: tuple[Bound, ...] = field(compare=False)
    notes: tuple[str, ...] = field(compare=False)  # what a reader had to decide, for the user to see
    couplings: tuple[Coupling, ...]  # restrictions, crews, and the dependencies that gates cannot express
    #: Each component whose dependencies became gates, with the node that also holds its triggers.
    triggered: tuple[tuple[str, str], ...] = field(compare=False)

    def __init__(
        self,
        nodes: Iterable[Node],
        tops: Iterable[str] | None = None,
        parameters: Iterable[Parameter] = (),
        trees: Iterable[Tree] = (),
        time: ExprLike | None = None,
        name: str = "",
        unit: str = "",
        place: Place = NOWHERE,
        bounds: Iterable[Bound] = (),
        notes: Iterable[str] = (),
        couplings: Iterable[Coupling] = (),
        triggered: Iterable[tuple[str, str]] = (),
    ) -> None:
        state = self.__dict__
        state["notes"] = tuple(dict.fromkeys(map(visible, notes)))
        name, unit = visible(name), visible(unit)
        state.update(name=name, unit=unit, place=place, bounds=tuple(bounds), time=_mission_time(time, place))
        state.update(parameters=MappingProxyType(_table(parameters)), trees=MappingProxyType(_table(trees)))
        table = _table(nodes)
        state["couplings"] = tuple(couplings)
        state["triggered"] = tuple(pair for pair in triggered if pair[0] in table and pair[1] in table)
        used = validate.references(table, self.trees, self.couplings)
        if tops is None:
            unused = (node for node in table.values() if node.name not in used)
            tops = (node.name for node in unused if isinstance(node, Gate) and node.inputs)
        state["tops"] = tuple(dict.fromkeys(tops))
        for top in self.tops:
            if top not in table:
                raise ModelError(f"the top event {top} is not defined{suggestion(top, table)}", place)
        order = inputs_first(
            [*self.tops, *table],
            lambda name: table[name].inputs,
            lambda cycle: cycle_error("gates", cycle, table[cycle[0]].place),
        )
        state["nodes"] = MappingProxyType({name: self._classified(table[name]) for name in order})
        validate.structure(self)
        validate.values(self, self.time)

    def _classified(self, node: Node) -> Node:
        """Only the whole model tells whether a probability depends on the time, through its parameters."""
        if isinstance(node, Component) and isinstance(node.law, Fixed | Varying):
            with located(node.place, node.name):
                kind = Varying if self.resolve(node.law.probability).uses_time else Fixed
            if not isinstance(node.law, kind):
                return replace(node, law=kind(node.law.probability))
        return node

    @cached_property
    def components(self) -> Mapping[str, Component]:
        """The components by name, those beneath the tops first, in depth-first order."""
        return MappingProxyType({n: node for n, node in self.nodes.items() if isinstance(node, Component)})

    @cached_property
    def gates(self) -> Mapping[str, Gate]:
        """The gates by name, each after its inputs."""
        return MappingProxyType({n: node for n, node in self.nodes.items() if isinstance(node, Gate)})

    @cached_property
    def symbols(self) -> tuple[str, ...]:
        """The parameters that have no value."""
        return tuple(name for name, entry in self.parameters.items() if entry.value is None)

    @cached_property
    def _values(self) -> Mapping[str, Expr]:
        return validate.parameter_values(self.parameters)

    def resolve(self, value: ExprLike, time: ExprLike | None = None) -> Expr:
        """The expression with every parameter that has a value, and the time if given, replaced."""
        return expression(value).substitute(self._values, time)

    def top(self, name: str | None = None) -> str:
        """The node that a user asked for, or the only top event if they named none."""
        if name is None and len(self.tops) == 1:
            return self.tops[0]
        if name is None:
            choice = f"several top events; choose one of {', '.join(self.tops[:20])}"
            raise ModelError(f"the model has {choice if self.tops else 'no top event'}", self.place)
        if name not in self.nodes:
            raise ModelError(
                f"no gate or component is named {name}{suggestion(name, self.nodes)}", self.place
            )
        return name

    def asked(self, name: str | None = None) -> str:
        """As `top`, but a dependent component stands for its failure by any cause, its triggers included.

        >>> from formal.models import build, component
        >>> a, b = component("A", rate=1), component("B", rate=1)
        >>> model = build(a & b, dependencies={a: [b]})
        >>> model.gates[model.asked("B")].inputs
        ('B', 'A')
        """
        whole = dict(self.triggered).get(name or "")
        if name is not None and whole == name:
            cause = f"{name} is a spare that a dependency can fail; ask about its spare gate instead"
            raise ModelError(cause, self.nodes[name].place)
        return whole or self.top(name)

    def below(self, *roots: str) -> list[Node]:
        """The roots and all beneath them, depth first, each node after its inputs."""
        nodes = self.nodes
        return [nodes[name] for name in inputs_first(map(self.top, roots), lambda name: nodes[name].inputs)]

    def is_block_diagram(self, top: str | None = None) -> bool:
        """Whether the top event was written with series, parallel or k-out-of-n blocks."""
        return any(isinstance(node, Gate) and node.kind in BLOCK_KINDS for node in self.below(self.top(top)))

    def measure(self, tree: str) -> str:
        """What the figures of this tree's outcomes are: a `frequency` or a `probability`.

        >>> from formal.models import build, component, consequence_diagram
        >>> boxes = [component("A", probability=0.1)]
        >>> build(consequence_diagram("fire", boxes, {"lost": "NO"}, frequency=3)).measure("fire")
        'frequency'
        """
        trees = [self.trees[tree]]
        if isinstance(trees[0], EventTree) and trees[0].functional_events[:1] in _CONSEQUENCE_COLUMNS:
            sources = {path.steps[1][1] for path in trees[0].paths if len(path.steps) > 1}
            trees += [self.trees[name] for name in sources & self.trees.keys()]
        return "frequency" if any(each.frequency != ONE for each in trees) else "probability"

    def in_use(self) -> list[Node]:
        """All the nodes beneath the tops and the trees."""
        return self.below(
            *self.tops, *(name for tree in self.trees.values() for name, _ in tree_inputs(tree))
        )

    def require_data(self, *roots: str) -> None:
        """Raise `ModelError` if a component in use, or beneath these roots, has no failure data."""
        for node in self.below(*roots) if roots else self.in_use():
            if isinstance(node, Component) and node.law is None:
                raise ModelError(
                    f"the basic event {node.name} has no probability or failure rate", node.place
                )

    def require_independent(self, purpose: str) -> None:
        """Raise `ModelError` if the model has a feature that only a Markov chain can express.

        >>> from formal.models import build, component, spare
        >>> a, b, c = map(component, "ABC")
        >>> build(spare(a, c) & spare(b, c)).require_independent("simplify")  # doctest: +ELLIPSIS
        Traceback (most recent call last):
        formal.models.errors.ModelError: simplify needs ... but the model has the shared spare C
        """
        for _, feature, place in couplings_in_words(self):
            cause = f"{purpose} needs components that fail on their own, but the model has {feature}"
            raise ModelError(cause, place)

    def check_at(self, time: ExprLike) -> None:
        """Raise `ModelError` if this time is negative, or a probability is out of range then."""
        when = _mission_time(time, NOWHERE)
        if self._uses_time:
            validate.values(self, when)

    @cached_property
    def _uses_time(self) -> bool:
        laws = (value for node in self.components.values() for value in law_values(node.law).values())
        deviates = (each.deviate for each in self.parameters.values() if each.deviate)
        paths = (path for tree in self.trees.values() if isinstance(tree, EventTree) for path in tree.paths)
        values = [
            *(*laws, *self._values.values(), *(bound.value for bound in self.bounds)),
            *(value for each in deviates for value in each.arguments),
            *(*(tree.frequency for tree in self.trees.values()), *(path.factor for path in paths)),
        ]
        return any(value.uses_time for value in values)

    def replace(self, **changes: Any) -> Model:
        """A model made of the same arguments but for these, and checked anew."""
        return Model(**{**self._arguments(), **changes})

    def noted(self, notes: Iterable[str]) -> Model:
        """The same model with these notes too. Unlike `replace`, it need not be checked again."""
        model = object.__new__(Model)
        model.__dict__.update(self.__dict__, notes=tuple(dict.fromkeys([*self.notes, *map(visible, notes)])))
        return model

    def grafted(self, components: Iterable[Component], source: Model) -> Model:
        """The model with these components, and the parameters of `source`, in the places of its own.

        Nothing is checked, so it is for a sweep, where only numbers change and `source` has checked those.
        """
        model, new = self.noted(()), {each.name: each for each in components}
        state = model.__dict__
        for key, changed in (("nodes", new), ("components", new), ("parameters", source.parameters)):
            state[key] = MappingProxyType(getattr(self, key) | changed)
        state["_values"] = {**self._values, **source._values}
        return model

    def _arguments(self) -> dict[str, Any]:
        tables = {key: tuple(getattr(self, key).values()) for key in ("nodes", "parameters", "trees")}
        return {key: tables.get(key, getattr(self, key)) for key in self.__match_args__}

    def __reduce__(self) -> tuple[type[Model], tuple[Any, ...]]:
        return Model, tuple(self._arguments().values())

    def __hash__(self) -> int:
        return hash((frozenset(self.nodes.values()), self.tops, self.time))

    def __repr__(self) -> str:
        counts = f"{len(self.components)} components, {len(self.gates)} gates"
        return f"<Model {self.name or ', '.join([*self.tops, *self.trees][:3])}: {counts}>"

    def _repr_svg_(self) -> str:
        return PICTURES["Model"](self)


def _table(entries: Iterable[_Named]) -> dict[str, _Named]:
    table: dict[str, _Named] = {}
    for entry in entries:
        if not entry.name.strip() or not entry.name.isprintable():
            raise ModelError(f"the name {entry.name!r} is empty or holds an invisible character", entry.place)
        if entry.name in table:
            raise validate.duplicate_error(table[entry.name], entry)
        if len(table) == MAX_NODES:
            raise ModelError(f"the model is past the limit of {MAX_NODES:,} nodes", entry.place)
        table[entry.name] = _harmless(entry)
    return table


def _harmless(entry: _Named) -> _Named:
    """The entry with no text that a terminal would obey: a label is escaped, and a name is refused."""
    names: Iterable[str] = ()
    if isinstance(entry, EventTree):
        states = (word for path in entry.paths for step in path.steps for word in step)
        names = {*entry.functional_events, *(path.sequence for path in entry.paths), *states}
    elif isinstance(entry, ConsequenceDiagram):
        names = (outcome.name for outcome in entry.classes)
    for name in sorted(names):
        if visible(name) != name:
            raise ModelError(f"the name {name!r} holds an invisible character", entry.place)
    label: str = getattr(entry, "label", "")
    if label.isprintable():
        return entry
    labelled: Any = entry  # not every kind of entry has a label
    return cast(_Named, replace(labelled, label=visible(label.replace("\r\n", "\n"), keep="\n\t")))


def _mission_time(time: ExprLike | None, place: Place) -> Fraction | None:
    if time is None:
        return None
    with located(place, "the mission time"):
        value = expression(time).value
        if value is None or value < 0:
            raise ModelError(f"{expression(time)} is not a number that is 0 or more")
    return value
