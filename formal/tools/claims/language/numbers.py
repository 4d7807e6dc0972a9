"""The sign and the digits of a real number that is built from rationals and the usual functions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction
from functools import reduce
from math import factorial
from typing import Any, TypeAlias

import flint

_MAX_TERMS = 20_000
_Sum: TypeAlias = dict[Fraction, Fraction]  # Σ coefficient·e^exponent, by exponent
_ZERO = Fraction(0)
_ONE: _Sum = {_ZERO: Fraction(1)}

#: A calculation, given the way to make a number of a Fraction. Its numbers have + − · / and `exp`.
Calculation: TypeAlias = Callable[[Callable[[Fraction], Any]], Any]


class Undetermined(ArithmeticError):
    """A value is undefined, or its sign cannot be told."""


def _product(first: _Sum, second: _Sum) -> _Sum:
    if first is _ONE or second is _ONE:
        return second if first is _ONE else first
    if len(first) * len(second) > _MAX_TERMS:
        raise Undetermined
    result: _Sum = defaultdict(Fraction)
    for a, c in first.items():
        for b, d in second.items():
            result[a + b] += c * d
    return {exponent: c for exponent, c in result.items() if c}


class _Exact:
    """A quotient of sums of c·e^q with rational c and q. By Lindemann, it is 0 only if it looks so."""

    def __init__(self, above: _Sum, below: _Sum | None = None) -> None:
        self.above = {exponent: c for exponent, c in above.items() if c}
        self.below = _ONE if below is None else below
        if not self.below:
            raise Undetermined

    def __add__(self, other: _Exact) -> _Exact:
        a, b = _product(self.above, other.below), _product(other.above, self.below)
        return _Exact(a | {q: c + a.get(q, 0) for q, c in b.items()}, _product(self.below, other.below))

    def __neg__(self) -> _Exact:
        return _Exact({exponent: -c for exponent, c in self.above.items()}, self.below)

    def __sub__(self, other: _Exact) -> _Exact:
        return self + -other

    def __mul__(self, other: _Exact) -> _Exact:
        return _Exact(_product(self.above, other.above), _product(self.below, other.below))

    def __truediv__(self, other: _Exact) -> _Exact:
        return self * _Exact(other.below, other.above)

    def exp(self) -> _Exact:
        return _Exact({self.rational(): Fraction(1)})

    def log(self) -> _Exact:
        if self.below != _ONE or list(self.above.values()) != [1]:
            raise Undetermined
        return _Exact({_ZERO: next(iter(self.above))})

    def gamma(self) -> _Exact:
        if (value := self.rational()).denominator != 1 or not 0 < value < 200:
            raise Undetermined
        return _Exact({_ZERO: Fraction(factorial(int(value) - 1))})

    def rational(self) -> Fraction:
        exponent = next(iter(self.below))
        ratio = self.above.get(exponent, 0) / self.below[exponent]
        if self.above != {q: c * ratio for q, c in self.below.items() if ratio}:
            raise Undetermined
        return ratio


def raised(base: Any, exponent: Any) -> Any:
    """A power with any exponent, of a base that is not negative."""
    if isinstance(base, _Exact):
        root, power = base.rational(), exponent.rational()
        if root < 0 or (root == 0 and power < 0):
            raise Undetermined
        if root in (0, 1):
            return _Exact({_ZERO: root if power else Fraction(1)})
        if max(abs(power.numerator), power.denominator) >= 1000:
            raise Undetermined
        found = Fraction(*[int(flint.fmpz(n).root(power.denominator)) for n in root.as_integer_ratio()])
        if found**power.denominator != root:
            raise Undetermined
        return _Exact({_ZERO: found**power.numerator})
    if base.is_zero() and exponent.is_zero():
        return base + 1
    if not (base > 0 or (base.is_zero() and exponent > 0)):
        raise Undetermined
    return base if base.is_zero() else base**exponent


def extreme(op: str, parts: list[Any]) -> Any:
    """The "min" or the "max" of the numbers."""
    if isinstance(parts[0], flint.arb):
        return reduce(getattr(flint.arb, op), parts)
    return (min if op == "min" else max)(parts, key=_Exact.rational if isinstance(parts[0], _Exact) else None)


def _quotient(value: Fraction) -> Any:
    return flint.fmpq(value.numerator, value.denominator)


def exactly_rational(calculation: Calculation) -> Fraction:
    """The value of a calculation without exp; FLINT's fractions are many times quicker than Python's."""
    value = calculation(_quotient)
    return Fraction(int(value.p), int(value.q))


def _ball(calculation: Calculation, bits: int) -> Any:
    with flint.ctx.workprec(bits):
        return calculation(lambda value: flint.arb(_quotient(value)))


def rational(calculation: Calculation) -> Fraction | None:
    """The exact value, if it is rational and that can be seen."""
    try:
        value: _Exact = calculation(lambda each: _Exact({_ZERO: each}))
        return value.rational()
    except Undetermined:
        return None


def sign(calculation: Calculation) -> int:
    """−1, 0 or 1, for certain.

    >>> sign(lambda number: number(Fraction(1)).exp() * number(Fraction(-1)).exp() - number(Fraction(1)))
    0
    """
    for bits in (128, 2048):
        ball = _ball(calculation, bits)
        if ball > 0 or ball < 0 or ball.is_zero():
            return int(ball > 0) - int(ball < 0)
    exact = rational(calculation)
    if exact is None:
        raise Undetermined
    return (exact > 0) - (exact < 0)


def decimal(calculation: Calculation, digits: int) -> Decimal:
    """The value, rounded to so many digits."""
    for bits in (4 * digits + 64, 4 * digits + 4096):
        ball = _ball(calculation, bits)
        if ball.rel_accuracy_bits() > 4 * digits + 16:
            break
    else:
        if rational(calculation) == 0:
            return Decimal(0)
        digits = min(digits, int(0.3 * ball.rel_accuracy_bits()) - 1)  # a model's figure has no more
    middle, _, exponent = ball.mid_rad_10exp(max(digits, 0) + 10)
    if digits < 1 or not ball.is_finite() or abs(int(exponent)) > 999_000:
        raise Undetermined
    return Context(prec=digits).create_decimal(f"{middle}e{exponent}")
