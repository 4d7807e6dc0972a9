"""Analyses the structure of a top event whose components lack failure data."""

from __future__ import annotations

from collections.abc import Sequence

from formal.circuits.budget import Meter
from formal.models import Component, Model
from formal.models.coupling import is_coupled
from formal.models.nodes import DYNAMIC_KINDS
from formal.tools.analysis import measures
from formal.tools.analysis.cut_set_proofs import CutSetProofs
from formal.tools.analysis.leaf import Leaf
from formal.tools.analysis.results import TopResult
from formal.tools.analysis.system import Leaves, System

_REASON = "only the structure is known"


class _Names(Leaves):
    """The leaves that the top would have with data, with no fact about any of them."""

    def __init__(self, logic: Model, top: str, meter: Meter) -> None:
        super().__init__(logic, [], meter)
        if is_coupled(logic):
            from formal.tools.analysis.markov.parts import Parts, separated

            self.wiring, self.names = separated(logic, [top])
            self.logic, parts = self.wiring.logic, Parts(self.wiring, self.names.get(top, top))
            self.dynamic = {name: self[name] for name in parts.outermost}
        elif any(getattr(node, "kind", "") in DYNAMIC_KINDS for node in logic.below(top)):
            from formal.tools.analysis.dynamic.solving import outermost_parts

            self.dynamic = {name: self[name] for name in outermost_parts(logic, top)}

    def __getitem__(self, name: str) -> Leaf:
        return Leaf(name, None, "", reason=_REASON)


def lacking_data(logic: Model, roots: Sequence[str]) -> str:
    """Says which components beneath the roots have no failure data; empty if all have some."""
    names = [node.name for node in logic.below(*roots) if isinstance(node, Component) and node.law is None]
    if len(names) > 1:
        return f"the basic event {names[0]} and {len(names) - 1:,} more have no probability or failure rate"
    return f"the basic event {names[0]} has no probability or failure rate" if names else ""


def structure_of(logic: Model, top: str, listed: int, meter: Meter) -> TopResult:
    """A result that holds only the minimal cut sets, shortest first.

    >>> from formal.models import build, component
    >>> a, b, c = map(component, "ABC")
    >>> found = structure_of(build(a | (b & c)), "top", 10, Meter()).cut_sets
    >>> [events for events, _ in found.most_probable]
    [('A',), ('B', 'C')]
    """
    leaves = _Names(logic, top, meter)
    system = System(logic, top, meter, leaves)
    cut_sets = measures.cut_sets(CutSetProofs(system, listed), listed)
    notes = [f"no probabilities: {lacking_data(logic, [top])}"]
    notes += ["in cut sets, each dynamic part is one event, named by its gate"] * bool(leaves.dynamic)
    return TopResult(top, None, None, None, cut_sets=cut_sets, notes=tuple(notes))
