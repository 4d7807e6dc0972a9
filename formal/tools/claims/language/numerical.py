"""Numerical estimates of integrals, derivatives and limits, as balls whose radius is an estimated error.

They never refute a claim alone. They confirm a counterexample to a closed form that the kernel has proved.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias

import flint

from formal.tools.claims.language.numbers import Undetermined

_Function: TypeAlias = Callable[[Any], Any]
_TERMS = 150


def _estimate(coarse: Any, fine: Any) -> Any:
    error = 4 * abs(coarse - fine) + abs(fine) * flint.arb(2) ** -64 + flint.arb(2) ** -90
    if not error.is_finite():
        raise Undetermined
    return flint.arb(fine.mid(), error.upper())


def integral(function: _Function, start: Any, end: Any | None) -> Any:
    """By the double exponential rule; an `end` of None is infinity.

    >>> with flint.ctx.workprec(128):
    ...     integral(lambda t: (-t).exp(), flint.arb(0), None).contains(1)
    True
    """
    if end is not None and (end - start).is_zero():
        return flint.arb(0)
    totals = [flint.arb(0), flint.arb(0)]
    with flint.ctx.workprec(256):
        for step in range(-144, 145):
            place = flint.arb(step) / 32
            far = (place.sinh() * 3 / 2).exp()
            weight = far * place.cosh() * 3 / 2
            if end is not None:
                weight, far = weight * (end - start) / (1 + far) ** 2, (end - start) * far / (1 + far)
            totals[step % 2] += weight * function((start.mid() + far).mid())
    return _estimate(totals[0] / 16, (totals[0] + totals[1]) / 32)


def derivative(function: _Function, point: Any) -> Any:
    """By the difference quotients on both sides."""
    step = flint.arb(2) ** -70
    with flint.ctx.workprec(flint.ctx.prec + 256):
        here = function(point.mid())
        return _estimate(*[(function(point.mid() + each) - here) / each for each in (step, -step)])


def limit(function: _Function, point: Any | None) -> Any:
    """By the values on both sides of a point, or far out if that is None."""
    step = flint.arb(2) ** -80
    with flint.ctx.workprec(flint.ctx.prec + 512):
        near = (1 / step, 2 / step) if point is None else (point.mid() - step, point.mid() + step)
        return _estimate(*map(function, near))


def sequence_limit(term: Callable[[int], Any]) -> Any:
    """By two late terms: very late ones, unless they hold a sum that is too long."""
    try:
        with flint.ctx.workprec(flint.ctx.prec + 256):
            return _estimate(term(2**80), term(2**81 + 1))
    except Undetermined:
        return _estimate(term(_TERMS), term(2 * _TERMS + 1))
