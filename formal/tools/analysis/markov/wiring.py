"""What can influence what in a model: through gates, and also through spares, dependencies and crews."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from copy import copy
from typing import TypeAlias

from formal.models import Component, Crew, Dependency, Model, Restriction
from formal.models.coupling import activators, recoveries, spare_gates, watched_by
from formal.models.expr import ONE
from formal.models.graph import inputs_first

#: Spare gates, each with the position of an input. It also names the spare module that they can claim.
Claims: TypeAlias = tuple[tuple[str, int], ...]


class Wiring:
    """The links between the nodes of a model's failure logic.

    What waits as a spare is read off the model as it was written. One made from it is given its `waiting`.

    >>> from formal.models import build, component, spare
    >>> a, b, c = (component(name, rate=1) for name in "ABC")
    >>> wiring = Wiring(build(spare(a, c, name="G") & spare(b, c, name="H")))
    >>> sorted(wiring.influencing(["G"]))
    ['A', 'B', 'C', 'G', 'H']
    """

    def __init__(self, logic: Model, waiting: Mapping[str, Claims] | None = None) -> None:
        self.logic, self.nodes = logic, logic.nodes
        self.waiting = activators(logic) if waiting is None else waiting
        self.recovering = recoveries(logic)
        self.primaries = {gate.inputs[0] for gate in spare_gates(logic)}
        #: The gates that can claim each spare. A primary is never free for them.
        self.claims: dict[str, Claims] = {}
        for gate in spare_gates(logic):
            for position, name in enumerate(gate.inputs):
                if name not in self.primaries:
                    self.claims[name] = (*self.claims.get(name, ()), (gate.name, position))
        self.watched = {name: watched_by(logic, node) for name, node in logic.components.items()}
        self.crews = {
            name: each for each in logic.couplings if isinstance(each, Crew) for name in each.members
        }
        #: The dependencies that fail a node for good, and the triggers that keep one down while they are.
        self.causes: dict[str, list[Dependency]] = defaultdict(list)
        self.follows: dict[str, list[str]] = defaultdict(list)
        for each in logic.couplings:
            if isinstance(each, Dependency):
                for name in dict.fromkeys(each.dependents):
                    if name != each.trigger and name in self.recovering:
                        self.follows[name].append(each.trigger)
                    elif name != each.trigger:
                        self.causes[name].append(each)
        #: The restrictions that a node's failure might break.
        self.restrictions: dict[str, list[Restriction]] = defaultdict(list)
        for each in logic.couplings:
            if isinstance(each, Restriction):
                for name in inputs_first(each.inputs, self.reads):
                    self.restrictions[name].append(each)

    def revalued(self, components: Iterable[Component], source: Model) -> Wiring:
        """The same links, with these components and the parameters of `source`. Only numbers may differ."""
        other = copy(self)
        other.logic = self.logic.grafted(components, source)
        other.nodes = other.logic.nodes
        return other

    def reads(self, name: str) -> list[str]:
        """The nodes whose failure can fail this one in the same step."""
        return [*self.nodes[name].inputs, *self.follows.get(name, ())]

    def slowed(self, name: str) -> Claims:
        """The module of a component that ages more slowly while it waits, and otherwise nothing."""
        node = self.nodes[name]
        return self.waiting.get(name, ()) if isinstance(node, Component) and node.dormancy != ONE else ()

    def enclosing(self, module: Claims) -> list[Claims]:
        """The module, after those that must be at work for it to be."""
        found = [module] if module else []
        for each in found:  # grows as it is read
            found += [outer for gate, _ in each if (outer := self.waiting.get(gate)) and outer not in found]
        order = {name: position for position, name in enumerate(self.nodes)} if len(found) > 1 else {}
        return sorted(found, key=lambda each: -min(order.get(gate, 0) for gate, _ in each))

    def rivals(self, name: str) -> list[str]:
        """The other gates that can claim a spare of this gate."""
        node = self.nodes[name]
        spares = node.inputs[1:] if getattr(node, "kind", "") == "spare" else ()
        return [*{gate: 0 for each in spares for gate, _ in self.claims.get(each, ()) if gate != name}]

    def has_switch(self, name: str) -> bool:
        return getattr(self.nodes[name], "switch", ONE) != ONE and name in self.claims

    def couples(self, name: str) -> list[str]:
        """The nodes, other than its inputs, whose state bears on a node."""
        acts = name in self.watched or name in self.causes
        return [
            *self.follows.get(name, ()),
            *(each.trigger for each in self.causes.get(name, ())),
            *(other for each in self.restrictions.get(name, ()) if acts for other in each.inputs),
            *self.watched.get(name, ()),
            *(self.crews[name].members if name in self.crews else ()),
            *(gate for module in self.enclosing(self.slowed(name)) for gate, _ in module),
            *(gate for gate, _ in self.claims.get(name, ()) if self.has_switch(name)),
            *self.rivals(name),
        ]

    def influencing(self, roots: Iterable[str]) -> list[str]:
        """The roots, and all that can bear on when they are down."""
        return inputs_first(roots, lambda name: [*self.nodes[name].inputs, *self.couples(name)])
