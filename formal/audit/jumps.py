"""Integrals of functions that jump, cut into smooth pieces where a comparison inside them changes.

An integrand reports each comparison that it makes, as the gap between the two sides. Where a gap has opposite
signs at the ends of an interval, the interval is cut at its root. A needless cut changes nothing, and a jump
that is missed is left to the quadrature, as any other rough function is.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from itertools import pairwise

from formal.audit import numerics
from formal.audit.numerics import Function
from formal.audit.reals import Real, Unknown, middle

_INSET, _MOST_CUTS = Fraction(1, 10**24), 200
#: The gaps that have been reported to each integral under way, the innermost last.
_LISTENING: list[list[Fraction]] = []


def report(left: Real, right: Real) -> None:
    """Tell the integral that is being computed, if there is one, that its integrand compares two numbers."""
    if _LISTENING:
        _LISTENING[-1].append(middle(left) - middle(right))


@contextmanager
def _listening() -> Iterator[list[Fraction]]:
    _LISTENING.append([])
    try:
        yield _LISTENING[-1]
    finally:
        _LISTENING.pop()


def _gaps(function: Function, point: Fraction) -> list[Fraction]:
    with _listening() as gaps:
        function(point)
    return gaps


def _ends(low: Fraction, high: Fraction) -> tuple[Fraction, Fraction]:
    return low + (high - low) * _INSET, high - (high - low) * _INSET


def _first_cut(function: Function, low: Fraction, high: Fraction) -> Fraction | None:
    """Exact for a gap that is linear; for any other, the pieces are cut again until they are tiny."""
    left, right = _ends(low, high)
    for first, last in zip(_gaps(function, left), _gaps(function, right), strict=False):
        if first * last < 0:
            cut = (left + (right - left) * first / (first - last)).limit_denominator(10**18)
            if min(cut - low, high - cut) > 1e-15:
                return cut
    return None


def _cuts(function: Function, low: Fraction, high: Fraction) -> list[Fraction]:
    points, waiting = [low, high], [(low, high)]
    while waiting:
        start, end = waiting.pop()
        if (cut := _first_cut(function, start, end)) is not None:
            points.append(cut)
            waiting += [(start, cut), (cut, end)]
        if len(points) > _MOST_CUTS:
            raise Unknown("an integrand jumps too often")
    return sorted(points)


def integral(function: Function, low: Real, high: Real) -> Real:
    """By quadrature on each smooth piece.

    >>> def step(x):
    ...     report(x, Fraction(1, 3))
    ...     return 3 if x < Fraction(1, 3) else 0
    >>> float(integral(step, 0, 1))
    1.0
    """
    start, end = middle(numerics.number(low)), middle(numerics.number(high))
    if start == end:
        return Fraction(0)
    if _LISTENING:  # an outer integrand has a corner where a jump of this one reaches an end
        _LISTENING[-1] += [gap for each in _ends(start, end) for gap in _gaps(function, each)]
    with _listening():
        return sum((numerics.integral(function, *each) for each in pairwise(_cuts(function, start, end))), 0)
