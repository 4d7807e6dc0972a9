"""The failure probability of a part by numerical integration, where it has no closed form. It is not a proof.

The inputs of each gate must be independent. Every integrand is a product of probabilities and densities,
and nothing is subtracted, so even a tiny result keeps its relative accuracy.
"""

import math
from bisect import insort
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, lru_cache, partial, reduce
from itertools import pairwise
from typing import Any, TypeAlias

import flint

from formal.frozen import frozen
from formal.models import Component, Erlang, Fixed, Gate, ModelError, Weibull
from formal.models.approximate import approximate
from formal.models.nodes import Gamma, LogNormal, Node, ShiftedWeibull
from formal.tools.analysis.dynamic.laws import phase_law
from formal.tools.analysis.dynamic.part import TooLarge

TOLERANCE = 1e-12
MAX_POINTS = 3_000_000
SHAPES = 0.15, 100
_LEVELS = 9
_UNDERFLOW = 1e-290
Curve: TypeAlias = Callable[[float], float]


@frozen
class _Law:
    """From time 0 on: the probabilities of having failed and of working, and the density after 0."""

    failed: Curve
    working: Curve
    density: Curve


def _law(failed: Curve, working: Curve, density: Curve) -> _Law:
    return _Law(*(lru_cache(64)(curve) for curve in (failed, working, density)))


def _constant(probability: float) -> _Law:
    return _Law(lambda _: probability, lambda _: 1 - probability, lambda _: 0.0)


def _weibull(shape: float, scale: float) -> _Law:
    def wear(x: float) -> float:
        return (x / scale) ** shape if x < scale or shape * math.log(x / scale) < 700 else 1e300

    return _Law(
        lambda x: -math.expm1(-wear(x)),
        lambda x: math.exp(-wear(x)),
        lambda x: wear(x) * math.exp(-wear(x)) * shape / x if x else 0.0,
    )


def _erlang(phases: int, rate: float) -> _Law:
    def exactly(count: int, x: float) -> float:
        age = rate * x
        return math.exp(count * math.log(age) - age - math.lgamma(count + 1)) if age else float(count == 0)

    def working(x: float) -> float:
        return math.fsum(exactly(count, x) for count in range(phases))

    def failed(x: float) -> float:
        if rate * x > phases:
            return 1 - working(x)
        return math.fsum(exactly(count, x) for count in range(phases, 2 * phases + 40))

    return _Law(failed, working, lambda x: rate * exactly(phases - 1, x))


def _lognormal(median: float, sigma: float) -> _Law:
    def score(x: float) -> float:
        return (math.log(x) - math.log(median)) / sigma / math.sqrt(2) if x else -math.inf

    return _Law(
        lambda x: math.erfc(-score(x)) / 2,
        lambda x: math.erfc(score(x)) / 2,
        lambda x: math.exp(-(score(x) ** 2)) / x / sigma / math.sqrt(2 * math.pi) if x else 0.0,
    )


def _gamma(shape: float, rate: float) -> _Law:
    def density(x: float) -> float:
        age = rate * x
        return rate * math.exp((shape - 1) * math.log(age) - age - math.lgamma(shape)) if age else 0.0

    return _law(
        lambda x: float(flint.arb(rate * x).gamma_lower(shape, regularized=1)) if rate * x else 0.0,
        lambda x: float(flint.arb(rate * x).gamma_upper(shape, regularized=1)) if rate * x else 1.0,
        density,
    )


def _vote(needed: int, inputs: Sequence[_Law]) -> _Law:
    """Failed once so many of the inputs have; counted from whichever end is nearer."""
    spare = len(inputs) - needed + 1
    if not 0 < needed <= len(inputs):
        return _constant(float(needed <= 0))
    by_failures, limit = needed <= spare, min(needed, spare)

    @lru_cache(4)
    def tally(x: float, with_density: bool) -> tuple[float, float, float]:
        # below[i]: i inputs are counted so far; pivotal[i]: the same, with one more failing just at x.
        below, pivotal, reached = [1.0] + [0.0] * (limit - 1), [0.0] * limit, 0.0
        for law in inputs:
            yes, no = (law.failed(x), law.working(x))[:: 1 if by_failures else -1]
            now = law.density(x) if with_density else 0.0
            reached += below[-1] * yes
            pivotal = [
                a * no + b * yes + c * now for a, b, c in zip(pivotal, [0.0, *pivotal], below, strict=False)
            ]
            below = [a * no + b * yes for a, b in zip(below, [0.0, *below], strict=False)]
        return (reached, sum(below), pivotal[-1]) if by_failures else (sum(below), reached, pivotal[-1])

    return _Law(lambda x: tally(x, False)[0], lambda x: tally(x, False)[1], lambda x: tally(x, True)[2])


@cache
def _abscissas(level: int) -> list[tuple[float, float]]:
    """The points that a level of the tanh-sinh rule adds: distance from an end of [0, 1], and weight."""
    step = 0.5 ** (level + 1)
    points = []
    for i in range(1, int(5.5 / step) + 1, 2 if level else 1):
        near = 1 / (1 + math.exp(math.pi * math.sinh(i * step)))
        points.append((near, math.pi * math.cosh(i * step) * near * (1 - near)))
    return points


class Quadrature:
    """The failure probability of the last of the nodes, each of which follows its inputs."""

    def __init__(self, nodes: Sequence[Node]) -> None:
        self._nodes, self._points = {node.name: node for node in nodes}, 0
        self._scales: list[float] = []
        self._nearest = 1e-20  # how near to its ends an integral looks: nearer where a density is unbounded
        self._horizon = 0.0  # by then every component that can fail has, as far as floats can tell
        self._laws: dict[str, _Law] = {}
        for node in nodes:
            self._laws[node.name] = self._component(node) if isinstance(node, Component) else self._gate(node)
        self._top = nodes[-1]

    def __call__(self, time: Fraction) -> Any:
        """A ball whose radius is the tolerance, which the error estimates have met."""
        self._points, law = 0, self._laws[self._top.name]
        end = float(time) if time < self._horizon else self._horizon
        try:
            failed = law.failed(end)
            smaller = failed if failed <= 0.5 else law.working(end)
        except (TooLarge, RecursionError, OverflowError) as error:
            cause = (
                error if isinstance(error, TooLarge) else "it is nested too deeply, or its rates are extreme"
            )
            problem = f"{self._top.name} cannot be integrated numerically: {cause}"
            raise TooLarge(str(ModelError(problem, self._top.place))) from None
        ball = flint.arb(smaller, smaller * TOLERANCE + (_UNDERFLOW if smaller else 0))
        return ball if failed <= 0.5 else 1 - ball

    def _component(self, component: Component) -> _Law:
        law = phase_law(component) or component.law
        if isinstance(law, Fixed):
            return _constant(law.probability.evaluate())
        if isinstance(law, Weibull):
            shape, scale = law.shape.evaluate(), law.scale.evaluate()
            if not SHAPES[0] <= shape <= SHAPES[1]:
                cause = f"under a dynamic gate a Weibull shape must be from {SHAPES[0]} to {SHAPES[1]}"
                raise ModelError(f"{component.name} has the shape {law.shape}: {cause}", component.place)
            self._nearest = min(self._nearest, 1e-20 ** (1 / shape))
            self._horizon += scale * 800 ** (1 / shape)
            insort(self._scales, scale)
            return _weibull(shape, scale)
        if isinstance(law, LogNormal) and 0.01 <= (sigma := law.sigma.evaluate()) <= 10:
            median = law.median.evaluate()
            self._horizon += median * math.exp(39 * sigma)
            self._nearest = min(self._nearest, 1e-20 * math.exp(-10 * sigma))
            insort(self._scales, median)
            return _lognormal(median, sigma)
        if isinstance(law, Gamma) and SHAPES[0] <= (shape := law.gamma_shape.evaluate()) <= SHAPES[1]:
            if not (rate := law.rate.evaluate()):
                return _constant(0.0)
            self._nearest = min(self._nearest, 1e-20 ** (1 / shape))
            self._horizon += (3 * shape + 900) / rate
            insort(self._scales, shape / rate)
            return _gamma(shape, rate)
        if isinstance(law, LogNormal | Gamma | ShiftedWeibull):
            limit = {
                LogNormal: "sigma must be from 0.01 to 10",
                Gamma: f"gamma_shape must be from {SHAPES[0]} to {SHAPES[1]}",
                ShiftedWeibull: "a shift is not supported",
            }[type(law)]
            raise ModelError(f"{component.name} is under a dynamic gate, where {limit}", component.place)
        assert isinstance(law, Erlang)
        if not approximate(law.rate):
            return _constant(0.0)
        if not _UNDERFLOW < (rate := law.rate.evaluate()) < 1 / _UNDERFLOW:
            cause = f"a rate that is integrated numerically must be 0, or from {_UNDERFLOW} to its reciprocal"
            raise ModelError(f"{component.name} has the rate {law.rate}: {cause}", component.place)
        self._horizon += (3 * law.phases + 900) / rate
        insort(self._scales, law.phases / rate)
        return _weibull(1.0, 1 / rate) if law.phases == 1 else _erlang(law.phases, rate)

    def _gate(self, gate: Gate) -> _Law:
        inputs = [self._laws[name] for name in gate.inputs]
        match gate.kind:
            case "and" | "true":
                return _vote(len(inputs), inputs)
            case "or" | "false":
                return _vote(1, inputs)
            case "atleast":
                return _vote(gate.k, inputs)
            case "after":
                return self._filtered(inputs[0], inputs[1].failed, inputs[1].working, 0.0)
            case "pand":
                return reduce(lambda a, b: self._filtered(b, a.failed, a.working, a.failed(0.0)), inputs)
            case "por":
                others = _vote(1, inputs[1:])
                return self._filtered(inputs[0], others.working, others.failed, 1.0)
        law = inputs[0]
        for name in gate.inputs[1:]:
            spare = self._nodes[name]
            assert isinstance(spare, Component)
            law = self._standby(law, self._laws[name], spare.dormancy.evaluate())
        return law

    def _filtered(self, law: _Law, counts: Curve, is_void: Curve, counts_at_start: float) -> _Law:
        """Fails when `law` does, if that failure counts, which has a probability that depends on its time."""

        def share(weight: Curve, at_start: float, x: float) -> float:
            return law.failed(0.0) * at_start + self._integral(lambda y, _: law.density(y) * weight(y), x)

        return _law(
            partial(share, counts, counts_at_start),
            lambda x: law.working(x) + share(is_void, 1 - counts_at_start, x),
            lambda x: law.density(x) * counts(x),
        )

    def _standby(self, main: _Law, spare: _Law, dormancy: float) -> _Law:
        def convolved(curve: Curve, x: float) -> float:
            def integrand(y: float, in_use: float) -> float:
                return main.density(y) * curve(dormancy * y + in_use)

            return main.failed(0.0) * curve(x) + self._integral(integrand, x)

        return _law(
            partial(convolved, spare.failed),
            lambda x: main.working(x) + convolved(spare.working, x),
            lambda x: main.density(x) * spare.failed(dormancy * x) + convolved(spare.density, x),
        )

    def _integral(self, integrand: Callable[[float, float], float], end: float) -> float:
        """Integrate integrand(y, end − y) from 0 to the end, in pieces that meet at the time scales."""
        if not end:
            return 0.0
        cuts = [0.0]
        for scale in self._scales:
            if 3 * cuts[-1] < scale < end / 2:
                cuts.append(scale)
        pieces = [(a, b - a, end - b) for a, b in pairwise([*cuts, end])]
        terms = [
            math.pi / 4 * width * integrand(a + width / 2, rest + width / 2) for a, width, rest in pieces
        ]
        estimate, nearest = 0.0, self._nearest * min([1.0, *(scale / end for scale in self._scales[:1])])
        if nearest < _abscissas(0)[-1][0]:
            raise TooLarge("its time scales are too far apart")
        for level in range(_LEVELS):
            points = [(near, weight) for near, weight in _abscissas(level) if near > nearest]
            self._points += 2 * len(points) * len(pieces)
            if self._points > MAX_POINTS:
                raise TooLarge(f"it needs more than {MAX_POINTS:,} points")
            terms += [
                weight * width * integrand(a + left * width, rest + right * width)
                for a, width, rest in pieces
                for near, weight in points
                for left, right in ((near, 1 - near), (1 - near, near))
            ]
            previous, estimate = estimate, math.fsum(terms) * 0.5 ** (level + 1)
            if level >= 2 and abs(estimate - previous) <= TOLERANCE * estimate + _UNDERFLOW:
                return estimate
        raise TooLarge(f"an integral did not settle to a relative error of {TOLERANCE}")
