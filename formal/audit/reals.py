"""Real numbers for the evaluator: exact fractions while they last, and then mpmath's intervals."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias

from mpmath import libmp

BITS = 256
#: Two intervals that overlap count as equal, unless they are wider than this part of their size
#: and wider than 1e-12.
COARSEST = 0.05


class Unknown(Exception):
    """A term could not be evaluated. This is the third truth value, and never passes for true."""


def _operator(operation: Callable[..., Any], swapped: bool = False) -> Callable[[Near, Any], Any]:
    def method(self: Near, other: Any) -> Any:
        if not isinstance(other, int | Fraction | Near):
            return NotImplemented
        left, right = (near(other), self) if swapped else (self, near(other))
        if operation is libmp.mpi_div and right.holds_zero():
            raise Unknown("a divisor is too near to 0")
        return Near(operation(left.ends, right.ends, BITS))

    return method


class Near:
    """A real number that is known to lie in an interval.

    >>> float(exp(Fraction(1)) * exp(Fraction(-1)))
    1.0
    """

    __slots__ = ("ends",)

    def __init__(self, ends: tuple[Any, Any]) -> None:
        self.ends = ends

    __add__ = __radd__ = _operator(libmp.mpi_add)
    __mul__ = __rmul__ = _operator(libmp.mpi_mul)
    __sub__, __rsub__ = _operator(libmp.mpi_sub), _operator(libmp.mpi_sub, swapped=True)
    __truediv__, __rtruediv__ = _operator(libmp.mpi_div), _operator(libmp.mpi_div, swapped=True)

    def __neg__(self) -> Near:
        return Near(libmp.mpi_neg(self.ends))

    def __abs__(self) -> Near:
        return Near(libmp.mpi_abs(self.ends))

    def __float__(self) -> float:
        return float(libmp.to_float(libmp.mpi_mid(self.ends, BITS)))

    def __repr__(self) -> str:
        return str(libmp.to_str(libmp.mpi_mid(self.ends, BITS), 15))

    def holds_zero(self) -> bool:
        return bool(libmp.mpf_sign(self.ends[0]) <= 0 <= libmp.mpf_sign(self.ends[1]))

    def width(self) -> float:
        return float(libmp.to_float(libmp.mpi_delta(self.ends, 53)))


Real: TypeAlias = int | Fraction | Near


def near(value: Real, radius: float | Fraction = 0) -> Near:
    """The value as an interval, widened by the radius."""
    if not isinstance(value, Near):
        top, bottom = value.numerator, value.denominator
        value = Near(
            (libmp.from_rational(top, bottom, BITS, "f"), libmp.from_rational(top, bottom, BITS, "c"))
        )
    if not radius:
        return value
    if not math.isfinite(radius):
        raise Unknown("a value has no finite error bound")
    reach = libmp.from_float(float(radius))
    return Near(libmp.mpi_add(value.ends, (libmp.mpf_neg(reach), reach), BITS))


def middle(value: Real) -> Fraction:
    """A fraction within the interval."""
    if not isinstance(value, Near):
        return Fraction(value)
    if not math.isfinite(size := float(value)):
        raise Unknown("a value is too large")
    return Fraction(*map(int, libmp.to_rational(libmp.mpi_mid(value.ends, BITS)))) if size else Fraction(0)


def width(value: Real) -> float:
    return value.width() if isinstance(value, Near) else 0.0


def compare(left: Real, right: Real) -> tuple[int, float]:
    """The sign of the difference. If it is 0 only as far as can be told, the tolerance too.

    >>> compare(exp(Fraction(1)), 3), compare(Fraction(1, 2), Fraction(2, 4))
    ((-1, 0.0), (0, 0.0))
    """
    if not isinstance(left, Near) and not isinstance(right, Near):
        return (left > right) - (left < right), 0.0
    if left is right:
        return 0, 0.0
    gap = near(left) - right
    if not gap.holds_zero():
        return libmp.mpf_sign(gap.ends[0]), 0.0
    sizes = [abs(each) for each in (near(left), near(right)) if not each.holds_zero()]
    tolerance = (gap / sizes[0] if sizes else gap).width()
    if gap.width() < 1e-12:
        tolerance = min(tolerance, gap.width())
    if not tolerance <= COARSEST:
        raise Unknown("two values are known too roughly to compare")
    return 0, tolerance


def _elementary(function: Callable[..., Any], at: int, exactly: int) -> Callable[[Any], Real]:
    def evaluate(value: Any) -> Real:
        if not isinstance(value, int | Fraction | Near):
            raise Unknown("an elementary function of a random quantity")
        if not isinstance(value, Near) and value == at:
            return Fraction(exactly)
        if not abs(float(near(value))) < 1e200 and function is not libmp.mpi_log:
            raise Unknown("an argument is too large")
        return Near(function(near(value).ends, BITS))

    return evaluate


exp, ln = _elementary(libmp.mpi_exp, 0, 1), _elementary(libmp.mpi_log, 1, 0)
sin, cos = _elementary(libmp.mpi_sin, 0, 0), _elementary(libmp.mpi_cos, 0, 1)
atan = _elementary(libmp.mpi_atan, 0, 0)
