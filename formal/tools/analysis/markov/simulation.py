"""A part with lifetimes that are not exponential, by seeded simulation of its commands. It proves nothing."""

from __future__ import annotations

import math
from fractions import Fraction
from statistics import NormalDist
from typing import Any

import numpy as np

from formal import kernel as k
from formal.circuits.budget import Meter
from formal.kernel.explore import ranges
from formal.models import Gamma, LogNormal, ModelError, ShiftedWeibull, Weibull
from formal.tools.analysis.markov.commands import Program

RUNS, SEED, CONFIDENCE = 400_000, 1, 0.99
METHOD = (
    f"simulated in {RUNS:,} runs with the seed {SEED}; its bounds are a {CONFIDENCE:.0%} confidence interval"
)
_BATCH = 50_000
_Z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)


def _lifetimes(law: Any, generator: np.random.Generator, count: int) -> Any:
    if isinstance(law, Weibull):
        return law.scale.evaluate() * generator.weibull(law.shape.evaluate(), count)
    if isinstance(law, ShiftedWeibull):
        return law.shift.evaluate() + _lifetimes(Weibull(law.shape, law.scale), generator, count)
    if isinstance(law, Gamma):
        rate = law.rate.evaluate()
        return (
            generator.gamma(law.gamma_shape.evaluate(), 1 / rate, count) if rate else np.full(count, np.inf)
        )
    return generator.lognormal(math.log(law.median.evaluate()), law.sigma.evaluate(), count)


def _operands(term: k.Term) -> list[k.Term]:
    return [] if term.head is k.APPLY else list(term.args)


class Simulation:
    """Each run draws every lifetime, and uses it up at the speed that the state gives it.

    >>> from formal.models import build, component
    >>> from formal.tools.analysis.markov.semantics import Machine
    >>> from formal.tools.analysis.markov.wiring import Wiring
    >>> machine = Machine(Wiring(build(component("A", shape=2, scale=1))), "A")
    >>> lower, upper = Simulation(Program(machine, Meter()), Meter()).probability(Fraction(1))
    >>> lower < 1 - math.exp(-1) < upper < lower + 0.005
    True
    """

    def __init__(self, program: Program, meter: Meter) -> None:
        self._program, self._meter, machine = program, meter, program.machine
        rules = program.rules
        self._laws = {
            node.name: node.law for node in machine.components if any(r.ages == node.name for r in rules)
        }
        for node in machine.components:
            if node.name in self._laws and not isinstance(
                node.law, Weibull | ShiftedWeibull | LogNormal | Gamma
            ):
                cause = (
                    f"{node.name} has no time of failure, and so cannot be in the Markov part {machine.root}"
                )
                raise ModelError(cause, node.place)
        self._rates = np.array([rule.rate.evaluate() for rule in rules])
        # Clock 0 stands for all the exponential rules.
        self._clock = np.array([["", *self._laws].index(rule.ages) for rule in rules], int)
        roots = [program.down, *(each for rule in rules for each in (rule.guard, *rule.changes.values()))]
        self._parts = list(k.subterms(*roots, children=_operands))
        self._is_lasting = not any(name in machine.wiring.recovering for name in machine.order)
        self._is_lasting &= not any(hasattr(node.law, "moves") for node in machine.components)
        # Sorting rows is slow, so they are told apart by a hash of 64 bits.
        self._mixers = np.random.default_rng(SEED).integers(2**64, size=program.width, dtype=np.uint64)
        self._horizon, self._falls, self._rises = -1.0, np.zeros(0), np.zeros(0)

    def probability(self, time: Fraction) -> tuple[Fraction, Fraction]:
        """Wilson's interval for the probability of being down, with a correction for continuity."""
        when = float(min(time, Fraction(10**300)))
        self._run(math.inf if self._is_lasting else when)
        down = int(np.searchsorted(self._falls, when, "right") - np.searchsorted(self._rises, when, "right"))

        def end(count: float, sign: int) -> float:
            spread = _Z * math.sqrt(_Z**2 / 4 + count * (1 - count / RUNS))
            return (count + _Z**2 / 2 + sign * spread) / (RUNS + _Z**2)

        return Fraction(end(down - 0.5, -1) if down else 0), Fraction(
            end(down + 0.5, 1) if down < RUNS else 1
        )

    def mean_time(self) -> tuple[Fraction, Fraction] | None:
        """The interval of the normal approximation; None if some run never fails. Nothing may be repaired."""
        self._run(math.inf)
        if len(self._falls) < RUNS:
            return None
        mean, error = self._falls.mean(), _Z * self._falls.std(ddof=1) / math.sqrt(RUNS)
        return Fraction(max(mean - error, 0)), Fraction(mean + error)

    def _run(self, horizon: float) -> None:
        if horizon > self._horizon:
            generator, changes = np.random.default_rng(SEED), ([np.zeros(0)], [np.zeros(0)])
            for done in range(0, RUNS, _BATCH):
                self._batch(generator, horizon, changes, done)
            self._horizon, (self._falls, self._rises) = horizon, (np.sort(np.concatenate(x)) for x in changes)

    def _batch(self, generator: np.random.Generator, horizon: float, changes: Any, done: int) -> None:
        program, machine = self._program, self._program.machine
        firsts = np.array(
            [[row.get(i, 0) for i in range(program.width)] for _, row in program.starts], np.int16
        )
        chances = np.array([chance.evaluate() for chance, _ in program.starts])
        states, at = firsts, generator.choice(len(firsts), _BATCH, p=chances / chances.sum())
        left = np.array(
            [np.zeros(_BATCH), *(_lifetimes(x, generator, _BATCH) for x in self._laws.values())]
        ).T
        now, was_down = np.zeros(_BATCH), np.zeros(_BATCH, bool)
        while len(at):
            self._meter.check(f"simulating {machine.root}: {done:,} of {RUNS:,} runs")
            value = ranges(self._parts, states)
            down = value[program.down][0][at]
            changes[0].append(now[down & ~was_down])
            changes[1].append(now[was_down & ~down])
            rates = (
                np.array([value[rule.guard][0] for rule in program.rules]).reshape(-1, len(states)).T
                * self._rates
            )
            speeds = (rates @ (self._clock[:, None] == np.arange(left.shape[1])))[at]
            left[:, 0] = generator.standard_exponential(len(at))
            waits = np.divide(left, speeds, out=np.full(left.shape, np.inf), where=speeds > 0)
            clock, wait = waits.argmin(1), waits.min(1)
            goes_on = (wait < np.inf) & (now + wait <= horizon)
            if machine.root not in machine.wiring.recovering:
                goes_on &= ~down
            at, clock, wait, was_down = at[goes_on], clock[goes_on], wait[goes_on], down[goes_on]
            now, left = now[goes_on] + wait, np.maximum(left[goes_on] - wait[:, None] * speeds[goes_on], 0)
            if len(at):
                sums = (rates[at] * (self._clock == clock[:, None])).cumsum(1)
                chosen = (sums <= generator.random(len(at))[:, None] * sums[:, -1:]).sum(1)
                states, at = self._moved(states, value, at * len(program.rules) + chosen)

    def _moved(self, states: Any, value: Any, moves: Any) -> tuple[Any, Any]:
        """The states that the moves lead to, and which of them each run is in. A move is made only once."""
        distinct, which = np.unique(moves, return_inverse=True)
        sources, chosen = np.divmod(distinct, len(self._program.rules))
        new = states[sources]
        for number, rule in enumerate(self._program.rules):
            rows = np.flatnonzero(chosen == number)
            for i, term in rule.changes.items():
                new[rows, i] = value[term][0][sources[rows]]
        _, firsts, position = np.unique(new.astype(np.uint64) @ self._mixers, True, True)
        return new[firsts], position[which]
