"""Probability spaces, failure times and repairable components as values of the evaluator."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

from formal.audit.evaluator import UNSPECIFIED, Evaluator
from formal.audit.outcomes import (
    EVERYTHING,
    NOTHING,
    Event,
    Outcome,
    Quantile,
    cells,
    event,
    expectation,
    sign_of,
)
from formal.audit.reals import Real, Unknown, exp, ln
from formal.audit.regions import integral
from formal.audit.samples import Sampler
from formal.audit.search import is_proper
from formal.audit.values import (
    EVENT,
    INT,
    OUTCOME,
    REAL,
    Built,
    Named,
    Shape,
    Vocabulary,
    coordinate_name,
    show,
)
from theories.foundations.probability import prob_space

SPACE, EXTREAL = Shape("Space"), Shape("ExtReal")
TIME, QUANTITY = Shape("Fun", (OUTCOME, EXTREAL)), Shape("Fun", (OUTCOME, REAL))
COMPONENT = Shape("Fun", (INT, Shape("Pair", (TIME, TIME))))
NEVER = Built("PosInf")


def finite(value: Any) -> Built:
    return Built("Normal", (value,))


def _space(carrier: Event, events: Named, measure: str, weigh: Callable[[Event], Any]) -> Built:
    return Built("space", (carrier, events, Named(measure, weigh)))


def conditioned(carrier: Event) -> Built:
    """The product space, cut down to an event."""
    events = Named("its Borel sets", lambda each: (each - carrier).is_empty)
    return _space(
        carrier, events, "the product measure, rescaled", lambda each: each.probability / carrier.probability
    )


def _is_sure_or_empty(each: Event) -> bool:
    return each.is_empty or (EVERYTHING - each).is_empty


_BOREL = Named("the Borel sets", lambda _: True)
PRODUCT = _space(EVERYTHING, _BOREL, "the product measure", lambda each: each.probability)
#: A space that does not hold all the outcomes; one with few events; and a measure that is not additive.
HALF = conditioned(event(lambda w: w[0] < Fraction(1, 2)))
COARSE = _space(
    EVERYTHING, Named("{∅, Ω}", _is_sure_or_empty), "P²", lambda each: each.probability * each.probability
)
IMPROPER = Built("space", (EVERYTHING, _BOREL, COARSE.fields[2]))


def sample_space(sampler: Sampler) -> Built:
    return sampler.random.choice([HALF, COARSE, IMPROPER]) if sampler.at_edge(0.4) else PRODUCT


@cache
def _kolmogorov(space: Built, vocabulary: Vocabulary) -> tuple[bool, frozenset[str]]:
    evaluators = [Evaluator(vocabulary, seed) for seed in range(2)]
    return all(each.unfold(prob_space, [space]) for each in evaluators), frozenset(evaluators[0].caveats)


def is_prob_space(evaluator: Evaluator, space: Built) -> bool:
    """Kolmogorov's conditions as the library states them, evaluated once for each space."""
    truth, _ = _kolmogorov(space, evaluator.vocabulary)
    if truth:
        evaluator.caveats.add("Kolmogorov's conditions were sampled")
    return truth


def sample_events(sampler: Sampler) -> Named:
    """A sequence of sets that is empty from some point on, so that its union can be formed."""
    first = [sampler.draw(EVENT) for _ in range(4)]
    return Named(f"{show(tuple(first))}, then ∅", lambda n: first[n] if 0 <= n < len(first) else NOTHING)


def lebesgue_integral(_: Evaluator, space: Built, function: Callable[[Outcome], Built]) -> Built:
    """The mean of a function with values in [0, ∞], where 0·∞ is 0; unspecified if one is negative."""
    carrier = space.fields[0]

    def kind(outcome: Outcome) -> str:
        value = function(outcome) if carrier(outcome) else finite(0)
        below = value.fields and sign_of(value.fields[0]) < 0
        return "NegInf" if below else value.constructor

    kinds = list(cells(kind))
    if any(each == "NegInf" for _, each in kinds):
        return finite(UNSPECIFIED)
    if any(each == "PosInf" and sign_of(integral(bounds)) > 0 for bounds, each in kinds):
        return NEVER
    total = expectation(lambda outcome: (function(outcome).fields or [0])[0] if carrier(outcome) else 0)
    return finite(total / carrier.probability)


class Wish:
    """Passed to a random variable in the place of an outcome, it asks the variable to take another law."""

    def __init__(self, text: str, law: Callable[[Outcome], Any]) -> None:
        self.text, self.law = text, law


class Variable(Named):
    """A random variable that grants the first wish made of it. Its law gives a number, or ±∞."""

    def __init__(self, text: str, law: Callable[[Outcome], Any], extended: bool = True) -> None:
        super().__init__(text, law)
        self.extended, self.settled = extended, False

    def __call__(self, point: Any) -> Any:
        if isinstance(point, Wish):
            if not self.settled:
                self.text, self.function, self.settled = point.text, point.law, True
            return finite(Fraction(1)) if self.extended else Fraction(1)
        value = self.function(point)
        return finite(value) if self.extended and not isinstance(value, Built) else value


def wish(variable: Callable[[Any], Any], text: str, law: Callable[[Outcome], Any]) -> None:
    """Ask a variable, or the one within a function of it, to take a law. A recipe's own function stays."""
    try:
        variable(Wish(text, law))
    except (TypeError, AttributeError):
        raise Unknown("the variable cannot take another law") from None


def constant(value: Any, extended: bool = True) -> Variable:
    return Variable(show(value), lambda _: value, extended)


def discrete(coordinate: int, values: Sequence[Any], first: Fraction, extended: bool = True) -> Variable:
    """The first value with one probability, and the others with equal shares of the rest."""
    cuts = [first + (1 - first) * Fraction(index, len(values) - 1) for index in range(len(values) - 1)]
    name = coordinate_name(coordinate)
    cases = [f"{show(value)} if {name} < {cut}" for value, cut in zip(values, cuts, strict=False)]

    def law(outcome: Outcome) -> Any:
        return next(
            (each for each, cut in zip(values, cuts, strict=False) if outcome[coordinate] < cut), values[-1]
        )

    return Variable(f"({', else '.join([*cases, show(values[-1])])})", law, extended)


def sample_variable(sampler: Sampler, extended: bool) -> Variable:
    """One that fails early or late, with any plain sample of a time between; or an edge case."""
    random = sampler.random
    if sampler.at_edge(0.7):
        if random.random() < 0.2:
            index = sampler.coordinate(exponential=True)
            return Variable(coordinate_name(index), lambda w: w[index], extended)
        pool: list[Any] = [Fraction(each) for each in (-1, 0, 0, 1, 1, 2, 3)]
        pool += [NEVER, NEVER, Built("NegInf")] * extended
        return discrete(sampler.coordinate(), random.sample(pool, 2), sampler.chance(), extended)
    early, late = Fraction(random.randrange(1, 20), 100), Fraction(random.randrange(31, 60), 10)
    return discrete(sampler.coordinate(), [early, late], sampler.chance(), extended)


def is_constant(variable: Callable[[Outcome], Any]) -> bool:
    """Whether none of a few times splits the variable's values."""

    def is_below(time: Fraction, outcome: Outcome) -> bool:
        value = variable(outcome)
        if isinstance(value, Built):
            return bool(value.fields[0] <= time) if value.fields else value != NEVER
        return bool(value <= time)

    times = [Fraction(each) for each in ("1", "1/4", "5/2", "0", "100")]
    return not any(is_proper(event(lambda w, t=t: is_below(t, w)).probability) for t in times)  # type: ignore[misc]


def wish_exponential(sampler: Sampler, _: Built, variable: Callable[[Any], Any], rate: Real) -> None:
    if sign_of(rate) > 0:
        index = sampler.coordinate(exponential=True)
        wish(variable, f"{coordinate_name(index)}/({show(rate)})", lambda w: w[index] / rate)


def wish_uniform(sampler: Sampler, _: Built, variable: Callable[[Any], Any], low: Any, high: Any) -> None:
    if sign_of(high - low) > 0:
        index = sampler.coordinate()
        text = f"{show(low)} + {show(high - low)}·{coordinate_name(index)}"
        wish(variable, text, lambda w: low + (high - low) * w[index])


def wish_weibull(sampler: Sampler, _: Built, variable: Callable[[Any], Any], shape: Any, scale: Any) -> None:
    def cdf(time: Any) -> Real:
        return 1 - exp(-exp(shape * ln(time / scale))) if sign_of(time) > 0 else 0

    if sign_of(shape) > 0 and sign_of(scale) > 0:
        index = sampler.coordinate()
        text = f"the Weibull({show(shape)}, {show(scale)}) quantile of {coordinate_name(index)}"
        wish(variable, text, lambda w: Quantile(w[index], cdf))


def wish_erlang(sampler: Sampler, _: Built, variable: Callable[[Any], Any], phases: int, rate: Any) -> None:
    if 0 < phases <= 20 and sign_of(rate) > 0:
        clocks = [sampler.coordinate(exponential=True) for _ in range(phases)]
        text = f"({' + '.join(map(coordinate_name, clocks))})/({show(rate)})"
        wish(variable, text, lambda w: sum(w[each] for each in clocks) / rate)


class Component:
    """Two cycles of an up time and a repair time; after them it stays up."""

    def __init__(self, sampler: Sampler) -> None:
        self._first = [Built("pair", (sampler.draw(TIME), sampler.draw(TIME))) for _ in range(2)]
        self._later = Built("pair", (constant(NEVER), constant(NEVER)))

    def __call__(self, index: int) -> Built:
        return self._first[index] if 0 <= index < len(self._first) else self._later

    def __str__(self) -> str:
        return f"(the cycles {show(tuple(self._first))}, then up for ever)"


def wish_availability(
    sampler: Sampler, _: Built, component: Callable[[int], Built], rates: Built, *__: Any
) -> None:
    """Up for ever with probability μ/(λ + μ), and else down for good after a time of rate λ + μ.

    At each time this component is up with the very probability of one that fails and is repaired at
    these rates, and it has few enough coordinates for that to be computed exactly.
    """
    failure, repair = rates.fields
    if sign_of(total := failure + repair) > 0:
        coin, clock = sampler.coordinate(), sampler.coordinate(exponential=True)
        lasting = f"{coordinate_name(coin)} < {show(repair / total)}"
        text = f"(∞ if {lasting}, else {coordinate_name(clock)}/({show(total)}))"
        up, down = component(0).fields
        wish(up, text, lambda w: NEVER if w[coin] < repair / total else w[clock] / total)
        for each in (down, *component(1).fields):
            wish(each, show(NEVER), lambda _: NEVER)
