"""Functional dependencies (FDEP), turned into ordinary gates.

A dependent component fails at the earlier of its own failure and its trigger's, which is an OR gate.
That loses one thing: within the instant of a failure, a trigger comes strictly before its dependents,
and these come in no set order. Only a gate that compares failure times can tell, so a dependency is
kept as a coupling, for a Markov chain, where one failure could reach two inputs of such a gate.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from .coupling import describe, is_coupled, spare_gates
from .errors import MAX_NODES, ModelError, Place, suggestion
from .expr import ONE
from .graph import FreshNames, inputs_first
from .model import Model
from .nodes import (
    DYNAMIC_KINDS,
    NEGATING_KINDS,
    Component,
    Dependency,
    EventTree,
    Fixed,
    Gate,
    Kind,
    Node,
    Tree,
)
from .validate import repeated

_START = "\0"  # stands for all components with a fixed probability, which fail in the same instant


class _NotGates(ModelError):
    """No gates have the effect of these dependencies."""


Triggers = Mapping[str, Mapping[str, Place]]


def with_dependencies(model: Model, dependencies: Sequence[Dependency]) -> Model:
    """The model with the dependencies: written out as gates if that is exact, and else as couplings."""
    if not dependencies:
        return model
    triggers = _triggers(model, dependencies)
    spares = {name for gate in spare_gates(model) for name in gate.inputs[1:]}
    if (
        all(each.probability == ONE and each.trigger not in spares for each in dependencies)
        and model.components.keys() >= triggers.keys()
        and not is_coupled(model)
    ):
        with suppress(_NotGates):
            affected = set(triggers)
            for gate in model.gates.values():
                if affected.intersection(gate.inputs):
                    affected.add(gate.name)
                    if gate.kind in ("pand", "por", "after"):
                        _check_order(model, gate, triggers)
            lowered = _Lowering(model, triggers).lowered()
            if not is_coupled(lowered):
                return lowered
    return model.replace(couplings=[*model.couplings, *dependencies])


def as_gates(model: Model, dependencies: Sequence[Dependency]) -> tuple[Model, dict[str, str]]:
    """The model with these FDEPs written out, and the node that then stands for each dependent.

    The dependents must have only static gates above them.
    """
    lowering = _Lowering(model, _triggers(model, dependencies))
    return lowering.lowered(), {name: lowering.effective[name] for name in lowering.triggers}


def _triggers(model: Model, dependencies: Sequence[Dependency]) -> Triggers:
    triggers: dict[str, dict[str, Place]] = {}
    for dependency in dependencies:
        place = dependency.place
        for name in dependency.inputs:
            if name not in model.nodes:
                raise ModelError(f"{name} is used but not defined{suggestion(name, model.nodes)}", place)
        if not dependency.dependents:
            raise ModelError(f"{dependency.title} has no dependent event", place)
        for name in dependency.dependents:
            if name != dependency.trigger:
                triggers.setdefault(name, {})[dependency.trigger] = place
    return triggers


def causes(model: Model, roots: Iterable[str], triggers: Triggers) -> set[str]:
    """The components whose own failure can be the instant at which one of the roots fails."""
    reached = inputs_first(roots, lambda name: [*model.nodes[name].inputs, *triggers.get(name, ())])
    found = (model.components[name] for name in reached if name in model.components)
    return {_START if isinstance(node.law, Fixed) else node.name for node in found}


def check_untied(model: Model, gates: Iterable[str], dependencies: Sequence[Dependency]) -> None:
    """Exclusive priority gates equal the inclusive ones only if no two inputs can fail in one instant."""
    triggers = _triggers(model, dependencies)
    for gate in map(model.gates.__getitem__, gates):
        if repeated(cause for name in gate.inputs for cause in causes(model, [name], triggers)):
            cause = f"the inputs of {gate.name} can fail in the same instant"
            raise ModelError(
                f"an exclusive {gate.kind.upper()} gate is not supported where {cause}", gate.place
            )


def _check_order(model: Model, gate: Gate, triggers: Triggers) -> None:
    """A tie passes `pand` and `por`, as does the true order unless a dependency delays an earlier input.

    `after` is the mirror image: a tie stops it, as does the true order unless its first input is delayed.
    """
    for position, name in enumerate(gate.inputs[:-1] if gate.kind == "pand" else gate.inputs[:1]):
        delays = {t: p for node in model.below(name) for t, p in triggers.get(node.name, {}).items()}
        others = causes(model, gate.inputs[position + 1 :], triggers) if delays else set()
        for trigger, place in delays.items():
            if others & causes(model, [trigger], triggers):
                raise _NotGates(f"{trigger} can reach two inputs of {describe(gate)} in one instant", place)


class _Lowering:
    """Rewrites each gate over its inputs' effective failures.

    Dependencies may form loops. The failures that follow are the least solution, and each round of
    triggering fails at least one more dependent, so one round for each dependent on a loop reaches it.
    """

    def __init__(self, model: Model, triggers: Triggers) -> None:
        self.model, self.triggers = model, triggers
        self.nodes: dict[str, Node] = dict(model.components)
        self.fresh = FreshNames(model.nodes)
        self.effective: dict[str, str] = {}
        self.spares = {n for gate in model.gates.values() if gate.kind == "spare" for n in gate.inputs[1:]}

    def lowered(self) -> Model:
        for group in self._loops():
            if len(group) > 1:
                self._unroll(group)
            elif isinstance(node := self.model.nodes[group[0]], Gate):
                self._keep(self._rewritten(node))
                self.effective[node.name] = self._triggered(node)
            else:
                self.effective[node.name] = self._triggered(node)
        tops = [self.effective[top] for top in self.model.tops]
        trees = [self._retargeted(tree) for tree in self.model.trees.values()]
        triggered = [*self.model.triggered, *((name, self.effective[name]) for name in self.triggers)]
        return self.model.replace(nodes=self.nodes.values(), tops=tops, trees=trees, triggered=triggered)

    def _needs(self, name: str) -> list[str]:
        return [*self.model.nodes[name].inputs, *self.triggers.get(name, ())]

    def _loops(self) -> list[list[str]]:
        """The strongly connected groups, each after those it needs (Kosaraju's algorithm)."""
        users: dict[str, list[str]] = {name: [] for name in self.model.nodes}
        for name in users:
            for needed in self._needs(name):
                users[needed].append(name)
        placed: set[str] = set()
        groups = []
        for name in reversed(inputs_first(users, users.__getitem__)):
            if name not in placed:
                groups.append(inputs_first([name], lambda n: [m for m in self._needs(n) if m not in placed]))
                placed.update(groups[-1])
        return groups

    def _add(self, stem: str, place: Place, kind: Kind, inputs: Iterable[str]) -> str:
        names = tuple(dict.fromkeys(inputs))
        if len(names) == 1:
            return names[0]
        gate = Gate(self.fresh(stem), kind, names, anonymous=True, place=place)
        self.nodes[gate.name] = gate
        return gate.name

    def _keep(self, gate: Gate) -> None:
        self.nodes[gate.name] = gate
        self.effective[gate.name] = gate.name

    def _triggered(self, node: Node, without: Iterable[str] = (), own: str = "") -> str:
        if node.name in self.spares:
            return node.name  # its gate takes the triggers into account
        skipped = set(without)
        triggers = [t for t in self.triggers.get(node.name, ()) if t in self.effective and t not in skipped]
        return self._add(
            node.name, node.place, "or", [own or node.name, *(self.effective[t] for t in triggers)]
        )

    def _rewritten(self, gate: Gate) -> Gate:
        if gate.kind != "spare" or not any(name in self.triggers for name in gate.inputs):
            return replace(gate, inputs=tuple(self.effective[name] for name in gate.inputs))
        name, place = gate.name, gate.place
        main = self.model.nodes[gate.inputs[0]]
        # What fails every input simply fails the gate, and leaves the spares independent of it.
        common = [
            t
            for t in self.triggers.get(main.name, ())
            if all(t in self.triggers.get(n, ()) for n in gate.inputs)
        ]
        chain = [self._triggered(main, common) if isinstance(main, Component) else self.effective[main.name]]
        for unit in gate.inputs[1:]:
            own = [self.effective[t] for t in self.triggers.get(unit, ()) if t not in common]
            if own:
                before = self._add(name, place, "spare", chain)
                lost = self._add(name, place, "and", [before, self._add(name, place, "or", own)])
                chain = [
                    self._add(name, place, "or", [self._add(name, place, "spare", [before, unit]), lost])
                ]
            else:
                chain.append(unit)
        failures = [self._add(name, place, "spare", chain), *(self.effective[t] for t in common)]
        return replace(gate, kind="or", inputs=tuple(dict.fromkeys(failures)))

    def _unroll(self, group: list[str]) -> None:
        members = set(group)
        dependents = [self.model.nodes[name] for name in group if name in self.triggers]
        gates = [gate for name, gate in self.model.gates.items() if name in members]
        place = next(p for node in dependents for t, p in self.triggers[node.name].items() if t in members)
        for gate in gates:
            if gate.kind in NEGATING_KINDS:
                raise ModelError(f"an FDEP that loops back through {describe(gate)} is not supported", place)
            if gate.kind in DYNAMIC_KINDS:
                raise _NotGates(f"an FDEP loops back through {describe(gate)}", place)
        if len(self.nodes) + len(group) * len(dependents) > MAX_NODES:
            raise ModelError(
                f"this loop of FDEPs takes the model past the limit of {MAX_NODES:,} nodes", place
            )
        for rounds_left in range(len(dependents), -1, -1):
            self.effective.update(
                {n.name: self._triggered(n) for n in dependents if isinstance(n, Component)}
            )
            for gate in gates:
                copy = self._rewritten(gate)
                if rounds_left:
                    copy = replace(copy, name=self.fresh(gate.name), anonymous=True, label="")
                self.nodes[copy.name] = copy
                self.effective[gate.name] = self._triggered(gate, own=copy.name)

    def _retargeted(self, tree: Tree) -> Tree:
        if not isinstance(tree, EventTree):
            return replace(tree, boxes=tuple(self.effective[box] for box in tree.boxes))
        paths = (replace(path, events=tuple(self.effective[e] for e in path.events)) for path in tree.paths)
        return replace(tree, paths=tuple(paths))
