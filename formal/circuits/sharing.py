"""Circuits over much the same gates, such as an event tree's sequences, built in one table of nodes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from operator import or_

from formal import kernel as k
from formal.circuits.budget import Exhausted, Meter, TooLarge
from formal.circuits.diagram import Diagram, Plan, Race
from formal.circuits.shape import arguments
from formal.kernel import Term
from formal.kernel.count import folded

#: A circuit of fewer parts is built alone, in less time than it takes to find what it shares.
FEWEST_PARTS = 100
#: A circuit joins a group that already has this share of its parts. With less, no one order suits both.
_LEAST_COMMON = 0.85
_MOST_BITS = 10**9
_HEAD_START, _TURN = 40_000, 20_000


class _Group:
    """One race for all its circuits. Where that is slow, each circuit's own race runs beside it.

    The group gets twice the steps that those have taken, and less each time that one of them wins. So an
    order that suits none of the circuits costs little.
    """

    def __init__(self) -> None:
        self.circuits: list[Term] = []
        self.served: set[Term] = set()
        self.parts = 0
        self.race: Race | None = None
        self.allowed: float = _HEAD_START
        self.losses = 0


class Sharing:
    """The diagrams of several circuits. `flags` give some of their inputs a truth value.

    >>> U, *inputs = (k.Var(name, k.Set(k.ALPHA)) for name in ["U", *(f"A{i}" for i in range(99))])
    >>> A, B, *rest = inputs
    >>> support = reduce(k.UNION, rest)
    >>> sharing = Sharing([support & A, support & B], U, (), {})
    >>> sharing.diagram(support & A, [A, *rest], {}, Meter()).count.build(0)[0] > 0
    True
    >>> len(sharing.diagram(support & B, [B, *rest], {}, Meter()).nodes)  # two more than the first
    199
    """

    def __init__(
        self, circuits: Sequence[Term], universe: Term, gates: Collection[Term], flags: Mapping[Term, bool]
    ) -> None:
        self._universe, self._gates, self._flags = universe, gates, flags
        self._groups: dict[Term, _Group] = {}
        circuits = list(dict.fromkeys(circuits))
        new = folded(self._joined(circuits), universe, flags)
        parts = list(k.subterms(*[new[each] for each in circuits], children=arguments))
        if len(parts) ** 2 > _MOST_BITS:
            return
        within: dict[Term, int] = {}
        for at, part in enumerate(parts):
            within[part] = reduce(or_, [within[each] for each in arguments(part)], 1 << at)
        groups: list[_Group] = []
        for circuit in sorted(circuits, key=lambda each: -within[new[each]].bit_count()):
            own = within[new[circuit]]
            if own.bit_count() < FEWEST_PARTS:
                break
            group = max(groups, key=lambda each: (each.parts & own).bit_count(), default=_Group())
            if (group.parts & own).bit_count() < _LEAST_COMMON * own.bit_count():
                groups.append(group := _Group())
            group.circuits.append(circuit)
            group.parts |= own
        self._groups = {each: group for group in groups if group.circuits[1:] for each in group.circuits}

    def _joined(self, circuits: list[Term]) -> Term:
        """A gate that is never built. It keeps each circuit whole, as a union would not."""
        return k.AT_LEAST(self._universe, 1, circuits)

    def _race(self, circuits: list[Term]) -> Race:
        whole = self._joined(circuits)
        parts = list(k.subterms(whole, children=arguments))
        uses = Counter(each for part in parts for each in arguments(part))
        inputs = [part for part in parts if part.head == "var" and part is not self._universe]
        fixed = {at: self._flags[each] for at, each in enumerate(inputs) if each in self._flags}
        # Sequences that begin alike share a bracket, which no model names.
        gates = [*self._gates, *(part for part, count in uses.items() if count > 1)]
        return Race(Plan(whole, self._universe, inputs, gates, fixed))

    def diagram(
        self, circuit: Term, inputs: Sequence[Term], fixed: Mapping[int, bool], meter: Meter
    ) -> Diagram | None:
        """None if it is in no group, or if its `fixed` inputs are not the flags."""
        group = self._groups.get(circuit)
        if not group or any(self._flags.get(each) != fixed.get(at) for at, each in enumerate(inputs)):
            return None
        own = None
        group.served.add(circuit)
        try:
            while True:
                group.race = group.race or self._race(group.circuits)
                if group.race.spent <= group.allowed or not group.losses:
                    with suppress(TooLarge):
                        found = group.race.diagram(meter, group.allowed, (circuit, inputs))
                        group.allowed += _TURN
                        return found
                own = own or Race(Plan(circuit, self._universe, inputs, self._gates, fixed))
                before = own.spent
                try:
                    found = own.diagram(meter, before + _TURN / 4)
                except TooLarge:
                    continue
                finally:
                    group.allowed += 2 * (own.spent - before) / (1 + group.losses)
                group.losses += 1
                return found
        except Exhausted:
            if meter.megabytes() > meter.budget.megabytes / 3:  # the bounds, and the others, need the room
                group.race, group.allowed, group.losses = None, _HEAD_START, group.losses + 1
            raise
        finally:
            # The nodes of a finished group would count against the memory of all that follow.
            if len(group.served) == len(group.circuits) and group.race and group.race.spent > _HEAD_START:
                group.race, group.served, group.allowed = None, set(), _HEAD_START
