"""What can be decided only once all the files of a model are read, each with its note."""

from dataclasses import replace

from ..expr import ONE, ZERO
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
            (name, each.place) for each in draft.dependencies for name in (each.trigger, *each.dependents)
        ]
        for name, place in uses:
            if name not in defined:
                draft.undefined.setdefault(name, place)
    if draft.undefined:
        draft.nodes += [Component(name, place=place) for name, place in draft.undefined.items()]
        place = next(iter(draft.undefined.values()))
        draft.note(place, list(draft.undefined), "used but not defined, and so taken for a basic event")


def settle_dormancies(draft: Draft) -> None:
    """A spare's own dormancy decides; without one its gate's name does, and failing that it is hot."""
    positions = {node.name: i for i, node in enumerate(draft.nodes)}
    for standby in draft.standbys:
        gate, key, named = standby.keyword, standby.key, _DORMANCIES.get(standby.keyword)
        found: dict[str, list[str]] = {}
        for name in standby.spares:
            if name not in positions or not isinstance(spare := draft.nodes[positions[name]], Component):
                continue  # the model refuses it
            decision = ""
            if name not in draft.with_dormancy and spare.dormancy == ONE:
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
