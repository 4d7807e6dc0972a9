"""Which gates a bound should keep: those that settle the states which the bounds so far leave open.

States are drawn where a truncated diagram is unknown. A set of states is an integer with a bit for each.
This is abstraction refinement, led by counterexamples that are as likely as their share of the gap.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Collection, Sequence
from functools import cache, reduce
from operator import and_, or_

from formal import kernel as k
from formal.circuits.budget import Meter
from formal.circuits.diagram import Diagram, Plan
from formal.circuits.ordering import Body
from formal.kernel import Term

STATES = 1000
_ALL = (1 << STATES) - 1
_DIGITS = b"01"
#: A module of fewer parts is kept whole, and so many gates more than are needed are kept for nothing.
_SMALL_MODULE, _FREE_GATES = 100, 30
Bounds = Callable[[int], tuple[float, float]]


def _at_least(least: int, sets: Sequence[int]) -> int:
    if least == 1 or least == len(sets):
        return reduce(or_ if least == 1 else and_, sets)
    have = [_ALL] + [0] * least
    for each in sets:
        have[1:] = [have[count + 1] | have[count] & each for count in range(least)]
    return have[least]


def _drawn(probability: float, rng: random.Random) -> bytearray:
    """A binary digit for each state. Only the distances between those of the rarer kind are drawn."""
    usual, rare = probability > 0.5, min(probability, 1 - probability)
    row, at = bytearray([_DIGITS[usual]]) * STATES, -1.0
    while rare > 1e-12 and (at := at + 1 + math.log1p(-rng.random()) // math.log1p(-rare)) < STATES:
        row[int(at)] = _DIGITS[not usual]
    return row


def open_states(
    diagram: Diagram, bounds: Bounds, weights: Sequence[float], rng: random.Random, meter: Meter
) -> dict[int, int]:
    """For each input's position, the states in which it is true, of some where the diagram is unknown.

    `bounds` gives an edge's probability if all that is unknown is false, and if it is true.
    """
    rows = [_drawn(each, rng) for each in weights]

    def chance(edge: int, is_open: bool) -> float:
        lower, upper = bounds(edge)
        return max(upper - lower * is_open, 0)

    @cache
    def choices(edge: int, is_open: bool) -> tuple[float, float, int, int, int]:
        """The chances that the variable is false and that it is known, its level, and the two branches."""
        level, low, high = diagram.nodes[edge >> 1]
        low, high, module = low ^ edge & 1, high ^ edge & 1, diagram.modules.get(level)
        least, most = (weights[diagram.inputs[level]],) * 2 if module is None else bounds(module)
        off, on = (1 - most) * chance(low, is_open), least * chance(high, is_open)
        total = off + on + (most - least) * max(chance(low, False), chance(high, False)) or 1
        return off / total, (off + on) / total, level, low, high

    for state in range(STATES):
        if not state % 20:
            meter.check("bounding the probability")
        to_do = [(diagram.root, True)]  # each edge is to be unknown, or else not false
        while to_do:
            edge, is_open = to_do.pop()
            while edge > 3:
                off, known, level, low, high = choices(edge, is_open)
                edge = low if (pick := rng.random()) < off else high
                if level in diagram.inputs:
                    rows[diagram.inputs[level]][state] = _DIGITS[pick >= off]
                elif pick < known:
                    to_do.append((diagram.modules[level] ^ (pick < off), False))
                else:
                    to_do.append((diagram.modules[level], True))
                    edge, is_open = high if chance(high, False) >= chance(low, False) else low, False
    return {at: int(row, 2) for at, row in enumerate(rows)}


class Gates:
    """A plan's `parts`, operands first and by number, each as a vote among operands that may be negated."""

    def __init__(self, plan: Plan) -> None:
        self._plan, shape = plan, plan.shape
        self.parts = list(k.subterms(shape.circuit, children=shape.operands.__getitem__))
        self._number = number = {part: at for at, part in enumerate(self.parts)}
        self._inputs = {number[each]: at for at, each in enumerate(plan.inputs) if each in number}
        #: For each gate: how many operands make it true, and each operand with whether it is negated.
        self.votes: dict[int, tuple[int, list[tuple[int, bool]]]] = {}
        sizes = [1] * len(self.parts)
        for gate, part in enumerate(self.parts):
            if operands := [number[each] for each in shape.operands[part]]:
                least = 1 if part.head is k.UNION else len(operands)
                signed = [(each, part.head is k.DIFF and at == 1) for at, each in enumerate(operands)]
                self.votes[gate] = int(part.args[1].data) if part.head is k.AT_LEAST else least, signed
                sizes[gate] = min(1 + sum(sizes[each] for each in operands), _SMALL_MODULE)
        self._small = {at for at in self.votes if sizes[at] < _SMALL_MODULE}

    def known(self, states: dict[int, int], kept: Collection[int]) -> list[tuple[int, int]]:
        """The states in which each part is false, and true, if all gates but the `kept` are unknown."""
        found = []
        for at, part in enumerate(self.parts):
            if at not in self.votes:
                true = (
                    states[self._inputs[at]] if at in self._inputs else _ALL * (part is self._plan.universe)
                )
                found.append((_ALL ^ true, true))
            elif at in kept:
                least, operands = self.votes[at]
                false = _at_least(len(operands) + 1 - least, [found[each][sign] for each, sign in operands])
                found.append((false, _at_least(least, [found[each][not sign] for each, sign in operands])))
            else:
                found.append((0, 0))
        return found

    def unsettled(self, states: dict[int, int], kept: Collection[int]) -> int:
        """The states in which the top needs some other gate."""
        return _ALL ^ reduce(or_, self.known(states, kept)[-1])

    def refined(self, states: dict[int, int], kept: set[int], share: float) -> set[int]:
        """The kept gates and the most needed others, enough to settle this share of the unsettled states."""
        wanted = self.unsettled(states, kept)
        needs = self._needs(self.known(states, self.votes), wanted, kept)
        threshold, best = wanted.bit_count() / 2, None
        while best is None or threshold >= 1:
            more = self._with_small_modules(kept | {at for at in self.votes if needs[at] > threshold})
            if best is not None and len(more) > len(kept) + _FREE_GATES:
                break
            if (
                best is not None
                or self.unsettled(states, more).bit_count() <= (1 - share) * wanted.bit_count()
            ):
                best = more
            threshold /= 1.5
        return best

    def _needs(self, values: list[tuple[int, int]], wanted: int, kept: set[int]) -> list[int]:
        """In how many of the wanted states each part serves to explain the top's value.

        A gate is explained by just enough operands. As in a sequence of tests, those come first that have
        the least expected cost for their chance to do so. The cost is the number of new gates.
        """
        costs: dict[tuple[int, bool], float] = {}
        taken: dict[int, list[tuple[int, int]]] = {gate: [] for gate in self.votes}
        for gate, (least, operands) in self.votes.items():
            for value, enough in ((False, len(operands) + 1 - least), (True, least)):
                mine, cost = wanted & values[gate][value], float(gate not in kept)
                options = [
                    (x, costs.get((x, value ^ no), 0), mine & values[x][value ^ no]) for x, no in operands
                ]
                options = [each for each in options if each[2]]
                have = [mine] + [0] * (enough if enough < len(operands) else 0)
                for each, price, agreeing in sorted(options, key=lambda x: (x[1] + 1e-3) / x[2].bit_count()):
                    used = agreeing & ~have[-1] if have[1:] else agreeing
                    have[1:] = [have[count + 1] | have[count] & used for count in range(len(have) - 1)]
                    taken[gate].append((each, used))
                    cost += price * used.bit_count() / mine.bit_count()
                costs[gate, value] = min(cost, 1e30)
        needs = [0] * (len(self.parts) - 1) + [wanted]
        for gate in reversed(self.votes):
            for each, used in taken[gate]:
                needs[each] |= needs[gate] & used
        return [each.bit_count() for each in needs]

    def _with_small_modules(self, kept: set[int]) -> set[int]:
        whole = {at for at in kept & self._small if self.parts[at] in self._plan.shape.variables}
        for gate in reversed(self.votes):
            if gate in whole:
                whole.update(each for each, _ in self.votes[gate][1] if each in self.votes)
        return kept | whole

    def borders(self, kept: Collection[int]) -> list[int]:
        """The top, and before it each gate that is kept while one that it feeds is not, or the reverse."""
        pairs = ((gate, each) for gate, (_, operands) in self.votes.items() for each, _ in operands)
        found = {each for gate, each in pairs if each in self.votes and (gate in kept) != (each in kept)}
        return [*sorted(found), len(self.parts) - 1]

    def order(self, kept: Collection[int], rule: Callable[[Body], list[int]]) -> list[Term]:
        """The variables of the kept gates as the rule orders them without the rest, and then the others.

        A module that is given up is no variable. Its weight and the complement would each be all of [0, 1].
        """
        dropped = {self.parts[at] for at in self.votes if at not in kept}
        first = []
        for whole in self._plan.bodies:
            if body := _without(whole, dropped):
                first += [body.parts[at] for at in rule(body)]
            else:
                dropped.add(whole.parts[-1])
        return [each for each in dict.fromkeys(first + self._plan.order(_as_written)) if each not in dropped]


def _as_written(body: Body) -> list[int]:
    return [at for at, operands in enumerate(body.below) if not operands]


def _without(body: Body, dropped: set[Term]) -> Body | None:
    """What the top still reaches. None if that is no leaf."""
    top = len(body.parts) - 1
    reached = {top} if body.parts[top] not in dropped else set()
    for gate in range(top, -1, -1):
        if gate in reached:
            reached.update(each for each in body.below[gate] if body.parts[each] not in dropped)
    number: dict[int, int] = {}
    below: list[list[int]] = []
    for part in sorted(reached):
        operands = [number[each] for each in body.below[part] if each in number]
        if operands or not body.below[part]:
            number[part] = len(below)
            below.append(operands)
    return Body([body.parts[each] for each in number], below) if top in number else None
