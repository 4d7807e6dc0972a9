"""Proposes when a variable can no longer matter, so that states which differ only in it are one."""

from __future__ import annotations

from formal.models import Gate
from formal.models.expr import ONE
from formal.models.graph import inputs_first
from formal.tools.analysis.markov.semantics import (
    ACTIVE,
    ARMED,
    DOWN,
    PHASE,
    SAFE,
    USES,
    Machine,
    Slot,
    State,
)
from formal.tools.analysis.markov.values import Value, all_of, any_of, equal, negated

_CLAIMS = "claims"  # who holds a spare; no variable


class Relevance:
    """A graph of slots. One matters if the root's does, or one that leads to it matters and is still open.

    >>> from formal.models import build, component
    >>> from formal.tools.analysis.markov.wiring import Wiring
    >>> a, b, c = (component(name, rate=1) for name in "ABC")
    >>> machine = Machine(Wiring(build((a | b) & c)), "top")
    >>> state = machine.step(machine.blank, {(DOWN, "A"): True}, {})
    >>> sorted(name for _, name in Relevance(machine).within(state))
    ['C', 'top', 'top/1']
    """

    def __init__(self, machine: Machine) -> None:
        self._machine, self._root = machine, (DOWN, machine.root)
        self._leads: dict[Slot, list[Slot]] = {}
        pending: list[Slot] = [self._root]
        while pending:
            if (slot := pending.pop()) not in self._leads:
                self._leads[slot] = self._needs(slot)
                pending += self._leads[slot]

    def _needs(self, slot: Slot) -> list[Slot]:
        wiring, (kind, subject) = self._machine.wiring, slot
        if kind == USES:
            inputs = wiring.nodes[subject].inputs
            return [*((DOWN, name) for name in inputs), *((_CLAIMS, n) for n in inputs if n in wiring.claims)]
        if kind == _CLAIMS:
            return [(USES, gate) for gate, _ in wiring.claims[subject]]
        if kind == ACTIVE:
            outer = (wiring.waiting.get(gate) for gate, _ in subject)
            return [*((USES, gate) for gate, _ in subject), *((ACTIVE, each) for each in outer if each)]
        if kind == ARMED:
            return [] if isinstance(subject, str) else [(DOWN, subject.trigger)]
        if kind == PHASE:
            return []
        node, causes = wiring.nodes[subject], wiring.causes.get(subject, [])
        is_spare = isinstance(node, Gate) and node.kind == "spare"
        names = [*(() if is_spare else node.inputs), *wiring.follows.get(subject, ())]
        names += wiring.watched.get(subject, ())
        names += wiring.crews[subject].members if subject in wiring.crews else ()
        if causes or not isinstance(node, Gate):
            names += [name for rule in wiring.restrictions.get(subject, ()) for name in rule.inputs]
        return [
            *((DOWN, name) for name in names),
            *((DOWN, each.trigger) if each.probability == ONE else (ARMED, each) for each in causes),
            *(
                own
                for own in ((USES, subject), (PHASE, subject), (ARMED, subject))
                if own in self._machine.variables
            ),
            *[(ACTIVE, wiring.slowed(subject))] * bool(wiring.slowed(subject)),
            *[(_CLAIMS, subject)] * wiring.has_switch(subject),
        ]

    def _is_open(self, slot: Slot, state: State) -> Value:
        machine, (kind, subject) = self._machine, slot
        if kind in (USES, _CLAIMS, DOWN) and subject in machine.wiring.recovering:
            return True
        if kind == USES:
            return negated(equal(state[slot], len(machine.nodes[subject].inputs)))
        if kind in (_CLAIMS, DOWN):
            return negated(any_of(state[DOWN, subject], kind == DOWN and machine.is_safe(state, subject)))
        return kind == PHASE or negated(state.get(slot, False))

    def within(self, state: State) -> set[Slot]:
        """The variables that matter in a known state."""
        found, pending = {self._root}, [self._root]
        while pending:
            if self._is_open(slot := pending.pop(), state) is True:
                pending += (new := [each for each in self._leads[slot] if each not in found])
                found.update(new)
        return {slot for slot in self._machine.variables if _vertex(slot) in found}

    def key(self, state: State) -> tuple[Value | None, ...]:
        """What tells a known state from those that behave otherwise."""
        matters = self.within(state)
        return tuple(state[slot] if slot in matters else None for slot in self._machine.variables)

    def conditions(self, state: State, sweeps: int) -> dict[Slot, Value]:
        """When each variable does not matter. A loop matters as a whole, until sweeps narrow it."""
        users: dict[Slot, list[Slot]] = {slot: [] for slot in self._leads}
        for slot, needed in self._leads.items():
            for each in needed:
                users[each].append(slot)
        matters: dict[Slot, Value] = {}

        def is_needed(slot: Slot) -> Value:
            known = (each for each in users[slot] if each in matters and each != slot)
            return any_of(slot == self._root, *(all_of(matters[x], self._is_open(x, state)) for x in known))

        for loop in self._loops(users):
            matters.update(dict.fromkeys(loop, any_of(*map(is_needed, loop))))
            for slot in loop * sweeps * (len(loop) > 1):
                matters[slot] = is_needed(slot)
        return {slot: negated(matters.get(_vertex(slot), False)) for slot in self._machine.variables}

    def _loops(self, users: dict[Slot, list[Slot]]) -> list[list[Slot]]:
        order = inputs_first([self._root], self._leads.__getitem__)[::-1]
        rank = {slot: i for i, slot in enumerate(order)}
        placed: set[Slot] = set()
        loops = []
        for slot in order:
            if slot not in placed:
                loop = inputs_first([slot], lambda each: [x for x in users[each] if x not in placed])
                loops.append(sorted(loop, key=rank.__getitem__))
                placed.update(loop)
        return loops


def _vertex(slot: Slot) -> Slot:
    return (DOWN, slot[1]) if slot[0] == SAFE else slot
