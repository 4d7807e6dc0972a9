"""What can be decided only once all the files of a model are read, each with its note."""

from dataclasses import replace

from ..coupling import recoveries, spare_gates, waiting_with
from ..errors import ModelError, suggestion
from ..expr import ONE, ZERO, Expr
from ..model import Model
from ..nodes import Component, Fixed, tree_inputs
from .source import Draft

_DORMANCIES = {"csp": ZERO, "hsp": ONE}


def define_leaves(draft: Draft) -> None:
    """Where no file defines any component, the names that the gates leave open are the components.

    Otherwise such a name is more likely a slip, unless its reader has entered it as a basic event.
    """
    if not any(isinstance(node, Component) for node in draft.nodes):
        defined = {node.name for node in draft.nodes}
        uses = [(name, node.place) for node in draft.nodes for name in node.inputs]
        uses += [use for tree in draft.trees for use in tree_inputs(tree)]
        uses += [
            (name, each.place) for each in (*draft.dependencies, *draft.couplings) for name in each.inputs
        ]
        for name, place in uses:
            if name not in defined:
                draft.undefined.setdefault(name, place)
    if draft.undefined:
        draft.nodes += [Component(name, place=place) for name, place in draft.undefined.items()]
        place = next(iter(draft.undefined.values()))
        draft.note(place, list(draft.undefined), "used but not defined, and so taken for a basic event")


def require_definitions(model: Model, draft: Draft) -> None:
    """Raise `ModelError` if a component in use was never defined, and has been given no data since."""
    for node in model.in_use() if draft.undefined else ():
        if isinstance(node, Component) and node.law is None and node.name in draft.undefined:
            hint = suggestion(node.name, (name for name in model.nodes if name not in draft.undefined))
            cause = f"{node.name} is used but not defined, and so has no probability or failure rate{hint}"
            raise ModelError(f"the basic event {cause}", node.place)


def settle_dormancies(draft: Draft) -> None:
    """A spare's own dormancy decides; without one its gate's name does, and failing that it is hot."""
    positions = {node.name: i for i, node in enumerate(draft.nodes)}
    table = {node.name: node for node in draft.nodes} if draft.standbys else {}
    settled: dict[str, Expr] = {}
    for standby in draft.standbys:
        gate, key, named = standby.keyword, standby.key, _DORMANCIES.get(standby.keyword)
        found: dict[str, list[str]] = {}
        for name in waiting_with(table, standby.spares):
            spare = table[name]
            assert isinstance(spare, Component)
            decision = ""
            if name not in draft.with_dormancy:
                if settled.setdefault(name, named or ONE) != (named or ONE):
                    cause = f"{name} is a cold spare of one gate and a hot spare of another; give it a {key}"
                    raise ModelError(cause, standby.place)
                draft.nodes[positions[name]] = replace(spare, dormancy=named or ONE)
                if named is None:
                    decision = f"no {key} is given, so this spare is hot and ages while it waits"
                elif named == ZERO and key == "dorm":
                    decision = "no dorm is given, so this spare is cold as csp says; Storm takes it for hot"
            elif named not in (None, spare.dormancy):
                decision = f"its {key} of {spare.dormancy} is used, though {gate} stands for {named}"
            if isinstance(spare.law, Fixed):
                idle = spare.dormancy != ONE and name in draft.with_dormancy
                decision = f"{key} has no effect on a fixed probability" if idle else ""
            if decision:
                found.setdefault(decision, []).append(name)
        for decision, names in found.items():
            draft.note(standby.place, names, decision)


def note_idle(model: Model, draft: Draft) -> None:
    """Note what a Galileo or JSON file declares to no effect."""
    used = {*model.tops, *(name for tree in model.trees.values() for name, _ in tree_inputs(tree))}
    used.update(name for gate in model.gates.values() for name in gate.inputs)
    used.update(each.trigger for each in draft.dependencies)
    used.update(name for each in draft.couplings for name in each.inputs)
    in_spare_gates = {node.name for node in model.below(*(gate.name for gate in spare_gates(model)))}
    declared = [node for node in draft.nodes if node.name in draft.meant_for_use]
    unused = [node for node in declared if node.name not in used]
    never_waiting = [
        node
        for node in declared
        if isinstance(node, Component) and node.dormancy != ONE and node.name not in in_spare_gates
    ]
    for nodes, decision in (
        (unused, "defined, but no part of any top event"),
        (never_waiting, "a dormancy has no effect outside a spare gate"),
    ):
        if nodes:
            draft.note(nodes[0].place, [node.name for node in nodes], decision)


def note_recoveries(model: Model, draft: Draft) -> None:
    """Note the dependencies whose triggers can recover, since that could be read two ways."""
    recovers = recoveries(model) if draft.dependencies else {}
    for each in draft.dependencies:
        if each.trigger in recovers:
            decision = f"a failure that {each.trigger} causes lasts only until {each.trigger} recovers"
            draft.note(each.place, each.dependents, decision)
