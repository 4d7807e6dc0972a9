"""For each input of a coherent circuit, the probability that some minimal cut set with it has failed."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any

from formal.circuits.budget import TooLarge, room_for
from formal.circuits.cut_sets import CutSetFamily


class _Closures:
    """Decision diagrams, without negation, of the states that hold one of a family's sets."""

    def __init__(self, family: CutSetFamily, most_steps: int) -> None:
        self._sets, self._steps_left = family.nodes, most_steps
        self.nodes = [(family.diagram.levels, 0, 0)] * 2
        self._unique: dict[tuple[int, int, int], int] = {}
        self._joined: dict[tuple[int, int], int] = {}
        self._whole = {0: 0, 1: 1}

    def _node(self, level: int, low: int, high: int) -> int:
        self._steps_left -= 1
        if self._steps_left < 0:
            raise TooLarge
        if low != high and (level, low, high) not in self._unique:
            self._unique[level, low, high] = len(self.nodes)
            self.nodes.append((level, low, high))
        return self._unique.get((level, low, high), low)

    def _either(self, f: int, g: int) -> int:
        f, g = (f, g) if f < g else (g, f)
        if f < 2 or f == g:
            return 1 if f == 1 else g
        if (f, g) not in self._joined:
            (at, f0, f1), (other, g0, g1) = self.nodes[f], self.nodes[g]
            f0, f1 = (f0, f1) if at <= other else (f, f)
            g0, g1 = (g0, g1) if other <= at else (g, g)
            self._joined[f, g] = self._node(min(at, other), self._either(f0, g0), self._either(f1, g1))
        return self._joined[f, g]

    def of(self, sets: int, member: int | None, found: dict[int, int]) -> int:
        """Of all the sets, or of what is left of those with the variable at the level `member`."""
        if sets not in found:
            level, low, high = self._sets[sets]
            if member is not None and level >= member:
                return self.of(high, None, self._whole) if level == member else 0
            without = self.of(low, member, found)
            found[sets] = self._node(level, without, self._either(without, self.of(high, member, found)))
        return found[sets]


def shares(family: CutSetFamily, weights: Sequence[Any], one: Any, most_steps: int) -> list[Any]:
    """One for each input, in any ring with this unit. May raise `TooLarge`.

    >>> from formal import kernel as k
    >>> from formal.circuits.budget import Meter
    >>> from formal.circuits.diagram import diagram_of
    >>> U, A, B, C = (k.Var(name, k.Set(k.ALPHA)) for name in "UABC")
    >>> family = CutSetFamily(diagram_of(A | (B & C), U, [A, B, C], Meter()), Meter())
    >>> shares(family, [0.5, 0.5, 0.5], 1.0, 100)
    [0.5, 0.25, 0.25]
    """
    diagram, closures = family.diagram, _Closures(family, most_steps)
    weight, found = diagram.values(weights, one)[1], [one - one] * len(weights)

    @cache
    def value(index: int) -> Any:
        level, low, high = closures.nodes[index]
        if index < 2:
            return one if index else one - one
        return (one - weight[level]) * value(low) + weight[level] * value(high)

    # A cut set with a module is one of the module's own beside the rest, and the two are independent.
    to_do = [(family.root, one)]
    with room_for(2 * diagram.levels):
        while to_do:
            sets, outside = to_do.pop()
            for level in _levels(family, sets):
                rest = outside * value(closures.of(sets, level, {}))
                if level in family.modules:
                    to_do.append((family.modules[level], rest))
                else:
                    found[diagram.inputs[level]] = rest * weight[level]
    return found


def _levels(family: CutSetFamily, sets: int) -> set[int]:
    seen, stack = set(), [sets]
    while stack:
        if (index := stack.pop()) > 1 and index not in seen:
            seen.add(index)
            stack += family.nodes[index][1:]
    return {family.nodes[index][0] for index in seen}
