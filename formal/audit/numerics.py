"""Numerical limits, derivatives, integrals and roots. Their errors are estimated, not bounded."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import Any, TypeAlias

import mpmath

from formal.audit.reals import Near, Real, Unknown, compare, middle, near, width

Function: TypeAlias = Callable[[Any], Any]

NUMERICAL = "a limit or integral was computed numerically"
_PLACES = (3, 4, 5, 6, 7, 8, 16, 33, 64, 201, 2000, 10**6 + 1, 10**12, 10**18 + 1, 10**30, 10**30 + 1)
_DIGITS = 20


class Divergent(Unknown):
    """The steps of a sequence do not shrink, as far as it can be followed."""


def number(value: Any) -> Real:
    """The value itself, unless it depends on the outcome."""
    if not isinstance(value, int | Fraction | Near):
        raise Unknown("a limit or integral of a random quantity")
    return value


def _size(value: Real) -> float:
    return abs(float(near(value)))


def settled_value(values: Iterable[Any], least: int = 3) -> Real:
    """Where some values are heading, from as many of them as can be computed."""
    seen: list[Real] = []
    error = 0.0
    with suppress(Unknown):
        for value in values:
            seen.append(number(value))
            if len(seen) >= 3:
                error = max(2 * _size(seen[-1] - seen[-2]), _size(seen[-2] - seen[-3]))
                if len(seen) >= least and error <= 1e-16 * _size(seen[-1]):
                    break
    if len(seen) < 3:
        raise Unknown("too few terms of a limit can be computed")
    steps = [_size(after - before) for before, after in pairwise(seen)]
    if len(steps) >= 5 and min(steps) > max(0.8 * steps[0], 10 * width(seen[-1])):
        raise Divergent("a sequence does not settle")
    # A value too small for a float must not pass for a limit other than 0.
    return seen[-1] if seen[-1] == seen[-2] == seen[-3] else near(seen[-1], max(error, 1e-40))


def sequence_limit(sequence: Function) -> Real:
    """The limit of a sequence; a wide interval if it does not settle.

    >>> float(sequence_limit(lambda n: Fraction(2 * n + 1, n)))
    2.0
    """
    return settled_value(map(sequence, _PLACES), least=9)


def limit(function: Function, point: Callable[[Fraction], Any]) -> Real:
    """The limit of function(point(h)) as h falls to 0."""
    return settled_value(function(point(Fraction(1, 10**power))) for power in (18, 22, 26))


def derivative(function: Function, point: Real) -> Real:
    """The difference quotient from both sides, over a step that the function's precision allows."""
    here = number(function(point))
    step = Fraction(max(width(here), 1e-60) ** 0.5)
    left, right = ((function(point + each) - here) / each for each in (-step, step))
    return near((left + right) / 2, _size(left - right))


def integral(function: Function, low: Real, high: Real | None) -> Real:
    """By quadrature. `high` is None for ∞.

    >>> float(integral(lambda x: x * x, 0, 3))
    9.0
    """
    start = middle(number(low))
    if high is None:
        return _over_unit(lambda u: function(start + u / (1 - u)) / (1 - u) ** 2)
    end = middle(number(high))
    if start < 0 < end or end < 0 < start:  # where a distribution begins, and a sample function breaks
        return integral(function, start, 0) + integral(function, 0, end)
    if start == end:
        return Fraction(0)
    if (length := end - start) > 100:  # or all that happens near the start would fall between the nodes
        split = start + length / 32
        rest = _over_unit(lambda u: (end - split) * function(split + u * (end - split)))
        return integral(function, start, split) + rest
    return length * _over_unit(lambda u: function(start + u * length))


def _over_unit(function: Function) -> Real:
    """By the first method that settles: for a smooth integrand, an unbounded one, or one with a kink."""
    noise = [0.0]

    def integrand(node: Any) -> Any:
        point = Fraction(*map(int, mpmath.libmp.to_rational(node._mpf_)))
        if not 0 < point < 1:
            return 0
        value = near(number(function(point)))
        noise[0] = max(noise[0], value.width() * min(point, 1 - point))
        return mpmath.mp.make_mpf(value.ends[0])

    with mpmath.workdps(_DIGITS):
        for method, degree, enough in (("gauss-legendre", 4, 1e-14), ("tanh-sinh", 6, 1e-10)):
            value, error = mpmath.quad(integrand, [0, 1], method=method, maxdegree=degree, error=True)
            if error <= enough * max(1, abs(value)):
                break
        else:
            value, error = _halving(integrand, mpmath.mpf(0), mpmath.mpf(1), value), 1e-11
        if abs(value) > 1e15:
            raise Unknown("an integral does not settle")
        radius = 100 * float(error) + 1e-15 * max(1, float(abs(value))) + 10 * noise[0]
        return near(Near((value._mpf_, value._mpf_)), radius)


def _halving(integrand: Function, low: Any, high: Any, whole: Any) -> Any:
    """A kink settles within the shortest step. A jump, which has no antiderivative, does not."""
    half = (low + high) / 2
    parts = [(low, half), (half, high)]
    values = [mpmath.quad(integrand, each, method="gauss-legendre", maxdegree=2) for each in parts]
    if abs(sum(values) - whole) <= 1e-11:
        return sum(values)
    if high - low < 2**-20:
        raise Unknown("an integral does not settle")
    return sum(_halving(integrand, *each, value) for each, value in zip(parts, values, strict=True))


class _Beside(Near):
    """A rough value plus a precise one. Where two share the rough part, it cancels from their difference."""

    __slots__ = ("precise", "rough")

    def __init__(self, rough: Near, precise: Real) -> None:
        super().__init__((rough + precise).ends)
        self.rough, self.precise = rough, precise

    def __sub__(self, other: Any) -> Any:
        shared = isinstance(other, _Beside) and other.rough is self.rough
        return self.precise - other.precise if shared else Near(self.ends) - other


def antiderivative(function: Function, start: Real) -> Function:
    """x ↦ the integral up to x, with differences over short steps as precise as a derivative needs."""
    anchors = {middle(start): near(0)}

    def at(point: Any) -> Real:
        point = middle(number(point))
        nearest = min(anchors, key=lambda each: abs(each - point))
        if abs(point - nearest) > 1e-11:
            anchors[point] = anchors[nearest] + integral(function, nearest, point)
            nearest = point
        return _Beside(anchors[nearest], integral(function, nearest, point))

    return cache(at)


def roots(function: Function, low: Fraction, high: Fraction) -> Iterator[Real]:
    """A narrow interval around each change of sign that a grid between two points shows.

    >>> [round(float(each), 6) for each in roots(lambda x: x * x - 2, Fraction(0), Fraction(2))]
    [1.414214]
    """

    def sign(point: Fraction) -> int:
        return compare(number(function(point)), 0)[0]

    for left, right in pairwise(low + (high - low) * Fraction(step, 32) for step in range(33)):
        if (first := sign(left)) != sign(right):
            for _ in range(80):
                half = (left + right) / 2
                left, right = (half, right) if sign(half) == first else (left, half)
            yield near(left, 2 * (right - left))
