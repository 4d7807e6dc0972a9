"""Limits, derivatives and integrals, computed numerically.

The solvers propose a limit or an antiderivative, which is then held to the library's ε-δ definition.
The shortcuts stand in for a definition where that would take too long. Axioms are tested without them.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from formal.audit import jumps, numerics
from formal.audit.evaluator import Evaluator
from formal.audit.numerics import NUMERICAL, Function
from formal.audit.quantifiers import SAMPLED
from formal.audit.reals import Real, Unknown
from formal.audit.samples import RealFunction
from formal.audit.values import REAL, Built, Named, Solver, show


def limit(function: Function, approach: Built) -> Real:
    if not approach.fields:
        return numerics.limit(function, lambda step: 1 / step)
    side = -1 if approach.constructor == "from_left" else 1
    return numerics.limit(function, lambda step: approach.fields[0] + side * step)


def _antiderivative(function: Function, start: Real, *_: Real) -> Named:
    return Named(
        f"the integral from {show(start)} of {show(function)}", numerics.antiderivative(function, start)
    )


def _derivative(function: Function, *_: Real) -> Named:
    if isinstance(function, RealFunction):
        return function.derivative
    return Named(f"the derivative of {show(function)}", lambda x: numerics.derivative(function, x))


def _proposing(position: int, compute: Callable[..., Any]) -> Solver:
    def find(_: Evaluator, *others: Any) -> tuple[Sequence[Any], bool]:
        try:
            return [compute(*others)], False
        except numerics.Divergent:
            return [], False

    return Solver(position, find)


def _computed(compute: Callable[..., Real]) -> Callable[..., Real]:
    def value(evaluator: Evaluator, *values: Any) -> Real:
        evaluator.caveats.add(NUMERICAL)
        return evaluator.keeping((compute, *values), lambda: compute(*values))  # type: ignore[no-any-return]

    return value


def _to_infinity(function: Function, start: Real) -> Real:
    return numerics.integral(function, start, None)


def _converges(evaluator: Evaluator, sequence: Function, value: Real) -> bool:
    try:
        return evaluator.equal(REAL, _computed(numerics.sequence_limit)(evaluator, sequence), value)
    except numerics.Divergent:
        return False


def _has_integral(evaluator: Evaluator, function: Function, low: Real, high: Real, value: Real) -> bool:
    return not evaluator.less(high, low) and evaluator.equal(
        REAL, _integral(evaluator, function, low, high), value
    )


def _integral(evaluator: Evaluator, function: Function, low: Real, high: Real) -> Real:
    if evaluator.less(high, low):
        raise Unknown("an integral over a reversed interval is unspecified")
    return _computed(numerics.integral)(evaluator, function, low, high)


def _has_integral_to_infinity(evaluator: Evaluator, function: Function, start: Real, value: Real) -> bool:
    return evaluator.equal(REAL, _computed(_to_infinity)(evaluator, function, start), value)


def _gauge_integral(evaluator: Evaluator, function: Function, low: Real, high: Real) -> Real:
    if evaluator.less(high, low):
        raise Unknown("an integral over a reversed interval is unspecified")
    return _computed(jumps.integral)(evaluator, function, low, high)


def _has_gauge_integral(evaluator: Evaluator, function: Function, low: Real, high: Real, value: Real) -> bool:
    return not evaluator.less(high, low) and evaluator.equal(
        REAL, _gauge_integral(evaluator, function, low, high), value
    )


def _has_gauge_integral_to_infinity(
    evaluator: Evaluator, function: Function, start: Real, value: Real
) -> bool:
    """Jumps are sought on a first stretch, and the tail is taken to be smooth."""
    early = _gauge_integral(evaluator, function, start, start + 64)
    return evaluator.equal(REAL, early + _computed(_to_infinity)(evaluator, function, start + 64), value)


def _is_borel(evaluator: Evaluator, _: Any) -> bool:
    evaluator.caveats.add("a set or function that can be computed was taken to be measurable")
    return True


def _almost_everywhere(evaluator: Evaluator, holds: Function, low: Real, high: Real) -> bool:
    """At some points too irregular to be the exceptions."""
    evaluator.caveats.add(SAMPLED)
    points = (low + (high - low) * Fraction(each, 1013) for each in (97, 499, 941))
    return not evaluator.less(low, high) or all(map(holds, points))


SOLVERS = {
    "has_gauge_integral": [_proposing(3, jumps.integral)],
    "converges": [_proposing(1, numerics.sequence_limit)],
    "tends_to": [_proposing(2, limit)],
    "has_derivative": [_proposing(2, numerics.derivative)],
    "antiderivative": [_proposing(1, _derivative), _proposing(0, _antiderivative)],
    "has_integral": [_proposing(3, numerics.integral)],
    "has_integral_to_infinity": [_proposing(2, _to_infinity)],
}
SHORTCUTS: dict[str, Callable[..., Any]] = {
    "converges": _converges,
    "has_integral": _has_integral,
    "integral": _integral,
    "has_gauge_integral": _has_gauge_integral,
    "gauge_integral": _gauge_integral,
    "has_gauge_integral_to_infinity": _has_gauge_integral_to_infinity,
    "is_borel": _is_borel,
    "is_measurable": _is_borel,
    "almost_everywhere": _almost_everywhere,
    "has_integral_to_infinity": _has_integral_to_infinity,
}
