"""Races: failures, or claims of a spare, that fall in one instant in no set order.

The wiring shows where one might occur. Only then are all orders tried, in every state. Two states are
alike if the Laplace transforms of their chances of being down agree at an arbitrary point, which is
worked out exactly, modulo a large prime.
"""

from __future__ import annotations

import hashlib
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from functools import cache, cached_property, partial
from graphlib import CycleError, TopologicalSorter
from itertools import permutations

import flint

from formal.circuits.budget import Meter
from formal.models import Expr, Fixed, Gate, ModelError
from formal.models.graph import inputs_first
from formal.tools.analysis.dynamic.part import TooLarge
from formal.tools.analysis.markov.blanks import Relevance
from formal.tools.analysis.markov.semantics import (
    ACTIVE,
    DOOMED,
    DOWN,
    NO_COINS,
    ORDER_KINDS,
    USES,
    Coins,
    Machine,
    State,
)

START = ""  # stands for the components that fail at time 0
_PRIME = 2**61 - 1
_MOST_STATES, _MOST_STATES_WITH_REPAIR, _MOST_RIVALS = 200_000, 3000, 6


class Races:
    """Which components' events might start a race.

    >>> from formal.models import loads
    >>> from formal.tools.analysis.markov.wiring import Wiring
    >>> model = loads("toplevel T; T pand A B; F fdep X A B; X lambda=1; A lambda=1; B lambda=1;")
    >>> Races(Machine(Wiring(model), "T")).possible
    {'X': 'T'}
    """

    def __init__(self, machine: Machine) -> None:
        self._machine, self._wiring = machine, machine.wiring
        self.users: dict[str, list[str]] = defaultdict(list)
        self._wakes: dict[str, list[str]] = defaultdict(list)
        for name in machine.order:
            for each in machine.reads[name]:
                self.users[each].append(name)
        for name in machine.dependents:
            wakers = [each.trigger for each in self._wiring.causes.get(name, ())]
            wakers += [gate for gate, _ in self._wiring.claims.get(name, ()) if self._wiring.has_switch(name)]
            rules = set(self._wiring.restrictions.get(name, ()))
            wakers += [n for n in machine.order if rules.intersection(self._wiring.restrictions.get(n, ()))]
            for each in wakers:
                self._wakes[each].append(name)
        self._gates = [node for name in machine.order if isinstance(node := machine.nodes[name], Gate)]
        sharing = (gate.name for gate in self._gates if self._wiring.rivals(gate.name))
        self.groups = [*{tuple(sorted(inputs_first([name], self._wiring.rivals))): 0 for name in sharing}]
        self._above = cache(lambda name: frozenset(inputs_first([name], self.users.__getitem__)))

    @cached_property
    def possible(self) -> dict[str, str]:
        """The place at which each such race might show."""
        machine = self._machine
        if not machine.dependents and not self.groups:
            return {}
        firsts = [
            n.name for n in machine.components if isinstance(n.law, Fixed) and n.law.probability.value != 0
        ]
        firsts += [gate.name for gate in self._gates if gate.kind in ("true", "not")]
        events = {node.name: [node.name] for node in machine.components if not isinstance(node.law, Fixed)}
        return {name: at for name, nodes in (events | {START: firsts}).items() if (at := self._site(nodes))}

    def _site(self, nodes: list[str]) -> str:
        def woken(name: str) -> list[str]:
            return [each for above in self._above(name) for each in self._wakes[above]]

        later = set(inputs_first([each for name in nodes for each in woken(name)], woken))
        if len(nodes) == 1 and nodes[0] not in self._wiring.recovering:
            later.discard(nodes[0])
        steps = [self._above(name) for name in sorted(later)]
        at_once = frozenset[str]().union(*map(self._above, nodes))
        for group in self.groups:
            for reached in (at_once, frozenset[str]().union(*steps)):
                if self._is_contested(group, reached):
                    return " and ".join(group)
        for name, inputs, needs_two in self._sites if len(steps) > 1 else ():
            reaching = [found for step in steps if (found := step.intersection(inputs))]
            if len(reaching) > 1 and len(frozenset[str]().union(*reaching)) > needs_two:
                return name
        return ""

    def _is_contested(self, group: tuple[str, ...], reached: frozenset[str]) -> bool:
        wiring = self._wiring
        inputs = {gate: set(wiring.nodes[gate].inputs) for gate in group}
        shared = {name for each in inputs.values() for name in each if len(wiring.claims.get(name, ())) > 1}
        lost = sum(not reached.isdisjoint(each - shared) for each in inputs.values())
        if any(gate in wiring.recovering for gate in group):
            return bool(lost or shared & reached)
        return lost + (len(shared & reached) if len(shared) > 1 else 0) > 1

    @cached_property
    def _sites(self) -> list[tuple[str, tuple[str, ...], bool]]:
        """What can tell two failures' order: its name, its inputs, and whether it takes two of these."""
        machine, wiring = self._machine, self._wiring
        sites = [(gate.name, gate.inputs, True) for gate in self._gates if gate.kind in ORDER_KINDS]
        rules = {rule: 0 for name in machine.order for rule in wiring.restrictions.get(name, ())}
        crews = {wiring.crews[name]: 0 for name in machine.order if name in wiring.crews}
        sites += [(each.title, each.inputs, False) for each in rules]
        sites += [(each.title, each.inputs, False) for each in crews]
        # A module may be put to work just before it fails. That shows only if its parts matter elsewhere.
        for module in machine.modules:
            gates = {gate for gate, _ in module}
            heads = {wiring.nodes[gate].inputs[position] for gate, position in module}
            beneath = set(inputs_first(heads, wiring.reads))
            others = (name for name in machine.order if name not in beneath | gates)
            if (ACTIVE, module) in machine.variables and any(
                (beneath - heads).intersection([*wiring.reads(name), *wiring.couples(name)])
                or wiring.waiting.get(name) == module
                for name in [*others, *gates]
            ):
                outer = [gate for each in wiring.enclosing(module) for gate, _ in each]
                sites.append(
                    (outer[-1], tuple(name for gate in outer for name in wiring.nodes[gate].inputs), True)
                )
        return sites

    def check(self, meter: Meter) -> None:
        """Raise `ModelError` if some race changes the chance that the root is down."""
        if self.possible:
            _AllOrders(self._machine, self, meter).check()

    def fingerprint(self, meter: Meter) -> int:
        """A number that two roots share just if they are down with the same probability at all times."""
        return _AllOrders(self._machine, self, meter).check()


@cache
def _residue(value: Expr) -> int:
    """The value modulo the prime, with an arbitrary one for each symbol and each irrational function."""
    if value.value is not None:
        return value.value.numerator * pow(value.value.denominator, -1, _PRIME) % _PRIME
    args = [flint.nmod(_residue(each), _PRIME) for each in value.args]
    match value.op:
        case "add":
            return int(sum(args[1:], args[0]))
        case "mul":
            return int(args[0] * _residue(Expr("mul", value.args[1:]))) if args else 1
        case "sub":
            return int(args[0] - args[1])
        case "div" if args[1] != 0:
            return int(args[0] / args[1])
    return _arbitrary(str(value))


def _arbitrary(text: str) -> int:
    return int.from_bytes(hashlib.sha256(text.encode()).digest()) % _PRIME


class _AllOrders:
    def __init__(self, machine: Machine, races: Races, meter: Meter) -> None:
        self._machine, self._races, self._meter = machine, races, meter
        self._relevance = Relevance(machine)
        self._numbers: dict[Hashable, int] = {}
        self._states: list[State] = []
        self._choices: list[tuple[str, list[int]]] = []
        self._order = cache(lambda first: machine.ordered([*first, *machine.order]))

    def _too_large(self, cause: str) -> TooLarge:
        machine, site = self._machine, next(iter(self._races.possible.values()), self._machine.root)
        text = f"cannot tell whether the order of simultaneous failures at {site} matters, as {cause}"
        return TooLarge(str(ModelError(text, machine.nodes[machine.root].place)))

    def _steps(self, old: State, changes: State, coins: Coins) -> Iterator[State]:
        machine = self._machine
        yield (new := machine.step(old, changes, coins))
        for group in self._races.groups:
            moved = [gate for gate in group if new[USES, gate] != old[USES, gate]]
            wanting = [g for g in group if g in moved or (g in machine.wiring.recovering and new[USES, g])]
            if len(wanting) > _MOST_RIVALS:
                raise self._too_large(f"more than {_MOST_RIVALS} gates want a spare at once")
            for first in permutations(wanting) if moved and len(wanting) > 1 else ():
                yield machine.step(old, changes, coins, self._order(first))

    def _check_restrictions(self, cause: str, state: State, name: str) -> None:
        """Which gate gets a spare must not decide whether a restriction lets this node fail."""
        machine, races = self._machine, self._races
        if races.groups and cause in races.possible and name in machine.wiring.restrictions:
            steps = self._steps(state, machine.failing(state, name), NO_COINS)
            if not state[DOWN, name] and len({machine.obeys(name, state, new) for new in steps}) > 1:
                raise self._refusal(cause)

    def _ends(self, cause: str, old: State, changes: State, coins: Coins) -> list[State]:
        machine, ends = self._machine, []
        pending, seen = list(self._steps(old, changes, coins)), set()
        while pending:
            state = pending.pop()
            doomed = [name for name in machine.dependents if state.get((DOOMED, name)) is True]
            if (key := (self._relevance.key(state), *doomed)) not in seen:
                seen.add(key)
                self._watch(len(seen))
                matters = self._relevance.within(state)
                alive = [n for n in machine.dependents if (DOWN, n) in matters and not state[DOWN, n]]
                for name in filter(partial(machine.wanted, state), alive):
                    self._check_restrictions(cause, state, name)
                due = [name for name in alive if machine.is_due(state, name)]
                ends += [] if due or doomed else [state]
                for name in dict.fromkeys([*due, *doomed]):
                    pending += self._steps(state, machine.firing(state, [name]), coins)
        return ends

    def _watch(self, count: int) -> None:
        if count > _MOST_STATES:
            raise self._too_large(f"that takes more than {_MOST_STATES:,} states")
        if count % 200 == 0:
            self._meter.check(f"trying the orders of simultaneous failures beneath {self._machine.root}")

    def _followed(self, cause: str, state: State, changes: State | None) -> Iterable[tuple[int, int]]:
        """The chance and the number of each next state. Where there is a choice, it is noted."""
        machine = self._machine

        def ends(coins: Coins) -> list[State]:
            made = machine.drawn(coins) if changes is None else changes
            if cause in self._races.possible:
                return self._ends(cause, state, made, coins)
            return [machine.settled(state, made, coins, one_by_one=False)]

        for chance, found in machine.outcomes(ends):
            numbers = [
                self._numbers.setdefault(self._relevance.key(each), len(self._numbers)) for each in found
            ]
            for number, each in zip(numbers, found, strict=True):
                self._states += [each] * (number == len(self._states))
            self._choices += [(cause, numbers)] * (len(set(numbers)) > 1)
            yield _residue(chance), numbers[0]

    def check(self) -> int:
        machine, moves = self._machine, list[dict[int, int]]()
        starts = list(self._followed(START, machine.blank, None))
        for number, state in enumerate(self._states):  # grows as it is read
            self._watch(number + 1)
            moves.append(defaultdict(int))
            matters = {name for _, name in self._relevance.within(state)}
            for name in (node.name for node in machine.components if node.name in matters):
                self._check_restrictions(name, state, name)
            for event in (each for each in machine.events(state) if each.component in matters):
                law = machine.wiring.logic.components[event.component].law
                for _, rate in event.rates:
                    speed = _residue(rate) * (_arbitrary(repr(law)) if event.ages else 1)
                    for chance, target in self._followed(event.component, state, event.changes):
                        moves[-1][target] += speed * chance
            moves[-1].pop(number, None)
        values = self._transforms(moves)
        for cause, numbers in self._choices:
            if len({values[each] for each in numbers}) > 1:
                raise self._refusal(cause)
        return sum(chance * values[number] for chance, number in starts) % _PRIME

    def _transforms(self, moves: list[dict[int, int]]) -> list[int]:
        point, size = _arbitrary("s"), len(moves)
        values = [int(state[DOWN, self._machine.root] is True) for state in self._states]
        try:
            for i in list(TopologicalSorter(dict(enumerate(moves))).static_order()):
                inflow = values[i] + sum(rate * values[j] for j, rate in moves[i].items())
                values[i] = inflow * pow(point + sum(moves[i].values()), -1, _PRIME) % _PRIME
        except CycleError:
            if size > _MOST_STATES_WITH_REPAIR:
                raise self._too_large(
                    f"its chain has repair and over {_MOST_STATES_WITH_REPAIR:,} states"
                ) from None
            matrix = flint.nmod_mat(size, size, _PRIME)
            for i, row in enumerate(moves):
                for j, rate in [*((j, -rate) for j, rate in row.items()), (i, point + sum(row.values()))]:
                    matrix[i, j] = rate % _PRIME
            values = [int(each) for each in matrix.solve(flint.nmod_mat(size, 1, values, _PRIME)).entries()]
        return values

    def _refusal(self, cause: str) -> ModelError:
        machine, wiring = self._machine, self._machine.wiring
        above = set(inputs_first([cause], self._races.users.__getitem__)) if cause else set(machine.order)
        causes = (each for name in machine.dependents for each in wiring.causes.get(name, ()))
        dependency = next((each for each in causes if each.trigger in above), None)
        when = (
            f"when {cause} fails{' or is repaired' * (cause in wiring.recovering)}" if cause else "at time 0"
        )
        what = "the order of claims"
        if dependency:
            what = f"the order in which {dependency.title} fails {', '.join(dependency.dependents[:6])}"
        site = self._races.possible[cause]
        text = f"a race changes the result: {when}, {what} is not set, and it matters at {site}"
        return ModelError(text, (dependency or machine.nodes[cause or machine.root]).place)
