"""A Markov part as one leaf of the static tree: proved where it can be, and else computed with the reason."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property
from typing import Any

from formal import kernel as k
from formal.circuits.budget import Meter
from formal.kernel import Term, Theorem
from formal.models import Chain, Component, Expr, ModelError, Repairable
from formal.models.expr import named_parameters
from formal.models.nodes import law_values
from formal.tactics import And, If, Implies, Vars, real, recalling
from formal.tools.analysis.chains import Enclosure, StateSpace
from formal.tools.analysis.dynamic.laws import phase_law
from formal.tools.analysis.dynamic.part import TooLarge
from formal.tools.analysis.expressions import real_term, symbol, t
from formal.tools.analysis.leaf import Leaf, Solver
from formal.tools.analysis.markov.commands import Program
from formal.tools.analysis.markov.curves import Curve
from formal.tools.analysis.markov.semantics import Machine
from formal.tools.analysis.markov.wiring import Wiring
from theories.foundations.probability import EVENT, p, prob

MOST_STATES = 2_000_000
#: Exploration stops once the states that are left cannot change this share of the probability.
_TOLERANCE = 1e-13
_BYTES_PER_STATE = 1200  # with its moves
_SMALLEST, _LARGEST = Fraction(1, 10**98), 10**98  # the weights that the kernel takes
_UNDERFLOW = Fraction(1, 10**270)  # bounds that doubles cannot narrow, whatever the budget
_VALUE, _LOWER, _UPPER = Vars("x a b", k.REAL)


def is_memoryless(node: Component) -> bool:
    """Whether a finite chain has the component's law."""
    return isinstance(node.law, Repairable | Chain) or phase_law(node) is not None


def is_in_range(weight: Expr) -> bool:
    """Whether the kernel takes this rate, or this probability of a start."""
    return _SMALLEST < (weight.value if weight.value is not None else weight.evaluate()) < _LARGEST


def _pinned(value: Term, lower: Term, upper: Term) -> Term:
    """The value itself if it is within the bounds, in a form that ball arithmetic can evaluate."""
    return If(And(lower <= value, value <= upper), value, lower)


@cache
def _pinning() -> Theorem:
    return recalling.solve(
        Implies(And(_LOWER <= _VALUE, _VALUE <= _UPPER), _VALUE == _pinned(_VALUE, _LOWER, _UPPER))
    )


def _as_equation(found: Enclosure) -> Theorem:
    values = {_VALUE: found.term, _LOWER: real(found.lower), _UPPER: real(found.upper)}
    return k.modus_ponens(k.instantiate(_pinning(), values), found.theorem)


def _is_narrow(found: Enclosure) -> bool:
    return found.upper - found.lower <= max(found.upper / 10**9, _UNDERFLOW)


def probability_of(name: str, time: Term) -> Term:
    """That of a part about which there is no theorem."""
    return prob(p, k.Var(name, k.Fun(k.REAL, EVENT))(time))


def within(name: str, bounds: Callable[[Fraction], tuple[Fraction, Fraction]], reason: str) -> Leaf:
    """A leaf of which only computed bounds at each time are known."""

    def at(time: Fraction) -> Theorem:
        value = probability_of(name, real(time))
        return k.assume(value == _pinned(value, *map(real, bounds(time))))

    return Leaf(name, None, "computation", reason=reason, special=at)


def by_formula(name: str, probability: Term, conditions: tuple[Term, ...], reason: str) -> Leaf:
    """A leaf whose probability is a computed formula in t."""
    fact = k.assume(probability_of(name, t) == probability)
    return Leaf(name, fact, "computation", conditions=conditions, reason=reason)


class MarkovPart:
    """All that influences one node, as one chain.

    >>> from formal.models import build, component, spare
    >>> a, b, c = (component(name, rate=1, dormancy=0) for name in "ABC")
    >>> part = MarkovPart(Wiring(build(spare(a, c) & spare(b, c))), "top", Meter())
    >>> round(float(part.enclosure(Fraction(1)).upper), 12)
    0.205158651497
    """

    def __init__(self, wiring: Wiring, name: str, meter: Meter) -> None:
        self._begin(name, meter)
        self.wiring, self.machine = wiring, Machine(wiring, name)
        components = self.machine.components
        wiring.logic.require_data(*(node.name for node in components))
        self.recovers = name in wiring.recovering and any(
            node.name in wiring.recovering for node in components
        )
        #: A component whose law no finite chain has, if there is one.
        self.worn = next((node for node in components if not is_memoryless(node)), None)

    def _begin(self, name: str, meter: Meter) -> None:
        self.name, self.meter = name, meter
        self._space: StateSpace | None = None
        self._horizon, self._tried = Fraction(-1), 0
        #: The same part in cases, whose formula is shorter.
        self.otherwise: Solver | None = None
        self._enclosures: dict[Fraction, Enclosure] = {}
        self._expected: Sequence[Fraction] = ()

    @cached_property
    def program(self) -> Program:
        return Program(self.machine, self.meter)

    @cached_property
    def _values(self) -> list[Expr]:
        worn = (node for node in self.machine.components if not is_memoryless(node))
        return [*self.program.weights, *(value for node in worn for value in law_values(node.law).values())]

    @cached_property
    def symbols(self) -> list[str]:
        """The parameters without a value on which it depends."""
        return sorted({name for value in self._values for name in named_parameters(value)})

    @cached_property
    def conditions(self) -> tuple[Term, ...]:
        """That each symbolic rate is positive."""
        values = (real_term(each) for each in self.program.weights if each.parameters)
        return tuple(dict.fromkeys([*(symbol(name) > 0 for name in self.symbols), *(x > 0 for x in values)]))

    @property
    def legend(self) -> str:
        return self.program.legend

    @cached_property
    def chain(self) -> Any:
        return self.program.chain()

    @cached_property
    def until_it_fails(self) -> Any:
        """The stopped chain. It is another process, which two theorems may not call by one name."""
        return self.chain.stopped(f"{self.chain.name} until it fails")

    @cached_property
    def working(self) -> Any:
        """The chain that measures the states in which the part is up."""
        return self.chain.measuring(~self.chain.down)

    @property
    def is_numeric(self) -> bool:
        """Whether the kernel can enclose its measures."""
        return not (self.worn or self.symbols) and all(map(is_in_range, self.program.weights))

    def explored(self, chain: Any, most: int = MOST_STATES, **limits: Any) -> StateSpace:
        """The states of one of its chains, as far as the budget allows."""
        room = int((self.meter.budget.megabytes - self.meter.megabytes()) * 2**20 / _BYTES_PER_STATE)
        return self.program.explored(
            chain, self.meter.seconds_left() / 3, max_states=min(most, room), **limits
        )

    def whole(self, most: int = MOST_STATES) -> StateSpace | None:
        """All its states, unless they are too many."""
        if not (self._space and self._space.complete) and most > self._tried:
            self._tried, space = most, self.explored(self.chain, most)
            self._space = space if space.complete else self._space
        return self._space if self._space and self._space.complete else None

    def space(self, horizon: Fraction) -> StateSpace:
        """All its states, or those that are most likely to be reached by this time."""
        if self._space is None or (not self._space.complete and horizon > self._horizon):
            self._horizon = horizon * (4 if self._space else 1)  # more times may follow
            self._space = self.explored(self.chain, horizon=self._horizon, tolerance=_TOLERANCE)
        return self._space

    def expect(self, times: Sequence[Fraction]) -> None:
        """Take note of times that will be asked about, as one solution passes through them all."""
        self._expected = [each for each in times if each not in self._enclosures]

    def enclosure(self, time: Fraction) -> Enclosure:
        if time in self._expected:
            times, self._expected = self._expected, ()
            space = self.space(max(times))
            self.meter.report(f"solving the Markov chain of {self.name}: {space.explored:,} states")
            found = zip(times, space.probability(times, self.meter.seconds_left() / 3), strict=True)
            self._enclosures |= {at: each for at, each in found if _is_narrow(each)}
        if time not in self._enclosures:
            space = self.space(time)
            self.meter.report(f"solving the Markov chain of {self.name}: {space.explored:,} states")
            (self._enclosures[time],) = space.probability([time], self.meter.seconds_left() / 2)
        return self._enclosures[time]

    @property
    def shortfall(self) -> str:
        """Why its bounds are wide, if they are."""
        if all(map(_is_narrow, self._enclosures.values())):
            return ""
        if self._space and not self._space.complete:
            return f"the Markov chain of {self.name} outgrew the budget after {self._space.explored:,} states"
        return f"the Markov chain of {self.name} could not be solved more closely within the budget"

    @cached_property
    def _curve(self) -> Curve:
        return Curve(self.meter)

    def roughly(self, time: Fraction) -> float:
        """The probability of being down, for plots."""
        if self.worn:
            return float(sum(self.simulation.probability(time)) / 2)
        return self._curve.at(self.space(time), time)

    @cached_property
    def simulation(self) -> Any:
        from formal.tools.analysis.markov.simulation import Simulation

        return Simulation(self.program, self.meter)

    @cached_property
    def closed(self) -> Leaf | str:
        """The leaf with a formula in t, or why there is none."""
        from formal.tools.analysis.markov.closed_form import ClosedForm

        if self.worn:
            return f"{self.worn.name} has no constant rate"
        if self.recovers:
            return "it is a Markov chain with repair"
        with suppress(TooLarge, ModelError):
            if self.otherwise and isinstance(found := self.otherwise.closed, Leaf):
                return found
        try:
            form = ClosedForm(self.program, self.meter)
        except TooLarge as error:
            return str(error)
        reason = "the formula of its Markov chain was derived exactly, but outside the kernel"
        return by_formula(self.name, form.probability, form.conditions, reason)

    def _fact(self, time: Fraction) -> Theorem:
        return _as_equation(self.enclosure(time))

    def _between(self, time: Fraction) -> Theorem:
        return self.enclosure(time).theorem

    def _event(self, time: Term) -> Term:
        event: Term = self.chain.event(time)
        return event

    def leaf(self) -> Leaf:
        """May raise `ModelError` for a race that matters, and `TooLarge`."""
        if self.worn:
            from formal.tools.analysis.markov.simulation import METHOD

            if self.symbols:
                cause = f"the dynamic part {self.name} needs values for its parameters: {self.closed}"
                raise ModelError(cause, self.wiring.nodes[self.name].place)
            found = within(self.name, self.simulation.probability, f"{self.closed}, so it was {METHOD}")
        elif self.is_numeric:
            facts: dict[str, Any] = {"special": self._fact, "event": self._event, "between": self._between}
            found = Leaf(self.name, None, "prob_between_of_transient", **facts)
        elif isinstance(self.closed, Leaf):
            found = self.closed
        elif self.symbols:
            found = Leaf(self.name, None, "computation", conditions=self.conditions, reason=self.closed)
        else:
            cause = f"a rate or probability in {self.name} is outside 1e-98 to 1e98"
            raise ModelError(cause, self.wiring.nodes[self.name].place)
        return replace(found, recovers=self.recovers, part=self)


def small_enough(part: MarkovPart, most: int) -> bool:
    """Whether the kernel can take the whole chain of a part, in so many states."""
    with suppress(TooLarge):
        return not part.worn and part.is_numeric and part.whole(most) is not None
    return False
