"""What tells two coupled models apart: an order of failures, or proved bounds that do not meet."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import NamedTuple, TypeAlias

from formal import kernel as k
from formal.circuits.budget import Meter
from formal.kernel import Theorem
from formal.models import Chain, Fixed, Model
from formal.models.expr import ONE, ZERO
from formal.models.nodes import law_values
from formal.tactics.arithmetic import conclude
from formal.tactics.numerics import bounds
from formal.tools.analysis.markov.races import START, Races
from formal.tools.analysis.markov.semantics import DOWN, PHASE, Machine, Slot, State
from formal.tools.analysis.markov.wiring import Wiring
from formal.tools.analysis.system import System
from formal.tools.claims.language.counterexample import time_text
from formal.tools.claims.model_measures import Design

_MOST_TRIED_IN_TURN, _RANDOM_RUNS = 3000, 200
#: A component, and the state that it moves to if it is a chain. Those with a fixed probability come first.
_Step: TypeAlias = tuple[str, str]
_Run: TypeAlias = tuple[_Step, ...]


class _Luck(dict[Slot, bool]):
    """Whatever is left to chance goes well, but for the components that are given as failed."""

    def __init__(self, machine: Machine, failed: Sequence[str] = ()) -> None:
        super().__init__({(DOWN, name): True for name in failed})
        self._machine = machine

    def __missing__(self, coin: Slot) -> bool:
        return self._machine.chance(coin) == ONE


class _Pair:
    """Two models that see the same failures. One that starts a race, or that either forbids, is left out."""

    def __init__(self, models: Sequence[tuple[Model, str]], meter: Meter) -> None:
        self.machines, self._meter = [Machine(Wiring(logic), top) for logic, top in models], meter
        self._racing = {name for machine in self.machines for name in Races(machine).possible}
        nodes = [node for machine in self.machines for node in machine.components]
        laws = {node.name: node.law for node in nodes}
        self.is_comparable = START not in self._racing and all(
            type(node.law) is type(law := laws[node.name]) and (not isinstance(law, Fixed) or law == node.law)
            for node in nodes
        )
        self.fixed = [
            n for n, law in laws.items() if isinstance(law, Fixed) and law.probability not in (ZERO, ONE)
        ]
        self._names = list(laws)

    def _changes(self, machine: Machine, state: State) -> dict[_Step, State]:
        found: dict[_Step, State] = {}
        for event in (each for each in machine.events(state) if each.rates):
            name, law = event.component, machine.wiring.logic.components[event.component].law
            if isinstance(law, Chain):
                found[name, law.states[int(event.changes[PHASE, name])]] = event.changes  # type: ignore[arg-type]
            elif not state[DOWN, name]:
                found[name, ""] = machine.failing(state, name)
        return found

    def start(self, failed: Sequence[str]) -> list[State]:
        coins = [_Luck(machine, failed) for machine in self.machines]
        return [
            m.settled(m.blank, m.drawn(luck), luck, False)
            for m, luck in zip(self.machines, coins, strict=True)
        ]

    def moves(self, states: list[State]) -> dict[_Step, list[State]]:
        """For each step that both allow, its changes in each."""
        self._meter.check("looking for failures that tell the models apart")
        each = [self._changes(*pair) for pair in zip(self.machines, states, strict=True)]
        return {
            step: [own.get(step, {}) for own in each]
            for step in {**each[0], **each[1]}
            if step[0] not in self._racing
            and all(
                step in own or (DOWN, step[0]) not in state for own, state in zip(each, states, strict=True)
            )
        }

    def after(self, states: list[State], changes: list[State]) -> list[State]:
        triples = zip(self.machines, states, changes, strict=True)
        return [m.settled(state, made, _Luck(m), False) if made else state for m, state, made in triples]

    def tops(self, states: list[State]) -> list[bool]:
        return [bool(state[DOWN, machine.root]) for machine, state in zip(self.machines, states, strict=True)]

    def replayed(self, run: _Run) -> list[State] | None:
        """The states after a run, if it can happen and leaves just one top down."""
        states = self.start([name for name, _ in run if name in self.fixed])
        for step in (each for each in run if each[0] not in self.fixed):
            if (changes := self.moves(states).get(step)) is None:
                return None
            states = self.after(states, changes)
        return states if len(set(self.tops(states))) > 1 else None

    def runs(self) -> Iterator[tuple[_Run, list[State]]]:
        """The shortest runs in turn, and then some long ones at random."""
        yield from islice(self._shortest(), _MOST_TRIED_IN_TURN)
        rng = random.Random(0)
        for _ in range(_RANDOM_RUNS):
            run: _Run = tuple((name, "") for name in self.fixed if rng.random() < 0.3)
            states = self.start([name for name, _ in run])
            while (moves := self.moves(states)) and len(run) < 3 * len(self._names):
                step = rng.choice(list(moves))
                yield (run := (*run, step)), (states := self.after(states, moves[step]))

    def _shortest(self) -> Iterator[tuple[_Run, list[State]]]:
        waiting: list[tuple[_Run, list[State]]] = [((), self.start([]))]
        seen: set[object] = set()
        yield waiting[0]
        for run, states in waiting:  # grows as it is read
            begun = [name for name, _ in run]
            drawn = (
                [name for name in self.fixed if name not in begun] if set(begun) <= set(self.fixed) else []
            )
            found = [((name, ""), self.start([*begun, name])) for name in drawn]
            found += [(step, self.after(states, changes)) for step, changes in self.moves(states).items()]
            for step, new in found:
                key = tuple(x[slot] for m, x in zip(self.machines, new, strict=True) for slot in m.variables)
                if key not in seen:
                    seen.add(key)
                    waiting.append(((*run, step), new))
                    yield waiting[-1]


class FailureSequence(NamedTuple):
    """When each component fails, in order, and what comes of it."""

    times: dict[str, Fraction]
    words: str


def failure_sequence(models: Sequence[tuple[Model, str]], meter: Meter) -> FailureSequence | None:
    """Failures that both models allow, and after which just one top is down. None if none is found.

    >>> from formal.models import build, component, spare
    >>> a, b, c = (component(name, rate=1) for name in "ABC")
    >>> shared = build(spare(a, c) | spare(b, c))
    >>> failure_sequence([(shared, "top"), (build((a | b) & c), "top")], Meter()).words
    'if just A fails and then B fails, the first has failed and the second has not'
    """
    pair = _Pair(models, meter)
    runs = pair.runs() if pair.is_comparable else ()
    run = next((run for run, states in runs if len(set(pair.tops(states))) > 1), None)
    if run is None:
        return None
    for step in range(len(run))[::-1]:
        run = shorter if pair.replayed(shorter := run[:step] + run[step + 1 :]) else run
    states = pair.replayed(run)
    if states is None:
        raise AssertionError("a counterexample does not stand up to evaluation")
    times, said, now = dict[str, Fraction](), [], Fraction(0)
    for name, state in run:
        now += name not in pair.fixed
        laws = (logic.components[name].law for logic, _ in models if name in logic.components)
        if not isinstance(law := next(laws), Chain) or state in law.down:
            times.setdefault(name, now)
        said.append(
            f"{name} " + (f"moves to {state}" if state else "fails" if now else "has failed at the start")
        )
    cause = f"if just {' and then '.join(said)}" if said else "with no failure"
    down, up = ("first", "second")[:: 1 if pair.tops(states)[0] else -1]
    return FailureSequence(times, f"{cause}, the {down} has failed and the {up} has not")


def _telling_times(models: Sequence[tuple[Model, str]]) -> list[Fraction]:
    """Powers of ten near the mean times of the quickest and the slowest move."""
    laws = (law_values(node.law) for logic, _ in models for node in logic.components.values())
    rates = [
        x.value for law in laws for key, x in law.items() if key.startswith(("rate", "repair")) and x.value
    ]
    powers = [math.floor(-math.log10(each)) for each in (max(rates, default=1), min(rates, default=1))]
    return [Fraction(10) ** power for power in dict.fromkeys(powers)]


def different_figures(models: Sequence[tuple[Model, str]], meter: Meter) -> tuple[Theorem, str] | None:
    """⊢ one top is less likely to be down than the other at some time, with that in words; or None.

    >>> from formal.models import build, component, crew
    >>> a, b = (component(name, rate=1, repair=1) for name in "AB")
    >>> models = [(build(a & b, crew("fitter", a, b)), "top"), (build(a & b), "top")]
    >>> different_figures(models, Meter())[1].split(" is down")[0]
    'at time 1 the first'
    """
    designs = [Design(System(logic, top, meter), str(i)) for i, (logic, top) in enumerate(models, 1)]
    for time in _telling_times(models):
        figures = [design.system.failure(time) for design in designs]
        known = [d.own(x.theorem) for d, x in zip(designs, figures, strict=True) if x.theorem]
        if len(known) < len(designs) or any(each.conclusion.head is not k.AND for each in known):
            return None
        low, high = sorted(known, key=bounds)
        if bounds(low)[1] < bounds(high)[0]:
            less, more = (each.conclusion.args[0].args[1] for each in (low, high))
            first, second = figures
            words = f"the first is down with the probability {first}, and the second with {second}"
            return conclude(less < more, [low, high]), f"at time {time_text(time)} {words}"
    return None
