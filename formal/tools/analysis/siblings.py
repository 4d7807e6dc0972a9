"""The top events and sequences of one request, whose diagrams are built together where that pays."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from formal import kernel as k
from formal.circuits.diagram import Diagram
from formal.circuits.terms import beneath, events
from formal.tools.analysis.leaves import ComponentLeaves
from formal.tools.analysis.static_system import UNIVERSE, StaticSystem, flag_of
from theories.foundations.probability import EVENT

if TYPE_CHECKING:
    from formal.circuits.sharing import Sharing

_SMALLEST_SYSTEM = 60


class Siblings:
    """The systems with these `names`. Nothing is looked at until a large one asks for its diagram."""

    def __init__(self, leaves: ComponentLeaves, names: Sequence[str]) -> None:
        self._leaves, self._roots = leaves, [leaves.names.get(name, name) for name in dict.fromkeys(names)]

    @cached_property
    def _sharing(self) -> Sharing:
        from formal.circuits.sharing import Sharing

        leaves = self._leaves
        names, gates = beneath(leaves.logic, self._roots, leaves.dynamic)
        inputs = {name: k.Var(name, EVENT) for name in names}
        flags = {each: flag for name, each in inputs.items() if (flag := flag_of(leaves[name])) is not None}
        found = events(gates, UNIVERSE, inputs)
        return Sharing([found[root] for root in self._roots], UNIVERSE, list(found.values()), flags)

    def diagram(self, system: StaticSystem) -> Diagram | None:
        """Without the system's flags. None if it is to build its own, as it must for a short formula."""
        if len(self._roots) < 2 or system.size < _SMALLEST_SYSTEM or system.symbols:
            return None
        return self._sharing.diagram(system.circuit, system.inputs, system.flags, system.meter)
