"""Closed expressions as quotients of sums of products, in which equal values mostly look equal.

No ball shows that a difference is exactly 0. This does, by the laws of exp, log and powers alone.
"""

from __future__ import annotations

import math
from collections import defaultdict
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

import flint

from formal.frozen import frozen

if TYPE_CHECKING:
    from .expr import Expr

#: ("exp", a product), ("prime", p), ("log", p), or ("whole", an expression that is not looked into).
Atom: TypeAlias = tuple[str, Any]
Product: TypeAlias = frozenset[tuple[Atom, Fraction]]  # each atom with its power
Sum: TypeAlias = dict[Product, Fraction]  # each product with its coefficient, which is never 0

_MOST_TERMS = 2_000
_MOST_BITS = 20_000
_EMPTY: Product = frozenset()
_UNIT: Sum = {_EMPTY: Fraction(1)}


class NoForm(Exception):
    """The form would be too large, or the laws do not apply."""


def _term(coefficient: Fraction, *powers: tuple[Atom, Fraction]) -> Sum:
    """The whole part of a prime's power goes into the coefficient."""
    total: dict[Atom, Fraction] = defaultdict(Fraction)
    for atom, power in powers:
        total[atom] += power
    for atom, power in total.items():
        if atom[0] == "prime":
            if abs(power) * atom[1].bit_length() > _MOST_BITS:
                raise NoForm
            coefficient *= Fraction(atom[1]) ** math.floor(power)
            total[atom] = power % 1
    return {frozenset(each for each in total.items() if each[1]): coefficient} if coefficient else {}


def _added(*sums: Sum) -> Sum:
    total: Sum = defaultdict(Fraction)
    for each in sums:
        for product, coefficient in each.items():
            total[product] += coefficient
    return {product: coefficient for product, coefficient in total.items() if coefficient}


def _multiplied(first: Sum, second: Sum) -> Sum:
    bits = max((c.numerator * c.denominator).bit_length() for c in (Fraction(1), *first.values()))
    if len(first) * len(second) > _MOST_TERMS or bits > _MOST_BITS:
        raise NoForm
    return _added(*(_term(c * d, *a, *b) for a, c in first.items() for b, d in second.items()))


def _primes(whole: int) -> list[tuple[int, int]]:
    """A large factor may be left whole. That hides some equalities, and makes no false one."""
    return [(int(factor), int(power)) for factor, power in flint.fmpz(whole).factor(trial_limit=1000)]


@frozen
class Form:
    """The value `above`/`below`."""

    above: Sum
    below: Sum

    @classmethod
    def number(cls, value: Fraction | int) -> Form:
        return cls(_term(Fraction(value)), _UNIT)

    @classmethod
    def whole(cls, value: Expr) -> Form:
        """A value of which nothing is known, but that it equals itself."""
        return cls(_term(Fraction(1), (("whole", value), Fraction(1))), _UNIT)

    def __add__(self, other: Form) -> Form:
        if self.below == other.below:
            return Form(_added(self.above, other.above), self.below)
        above = _added(_multiplied(self.above, other.below), _multiplied(other.above, self.below))
        return Form(above, _multiplied(self.below, other.below))

    def __neg__(self) -> Form:
        return Form({product: -coefficient for product, coefficient in self.above.items()}, self.below)

    def __sub__(self, other: Form) -> Form:
        return self + -other

    def __mul__(self, other: Form) -> Form:
        return Form(_multiplied(self.above, other.above), _multiplied(self.below, other.below))

    def __truediv__(self, other: Form) -> Form:
        if len(other.above) != 1:
            return self * Form(other.below, other.above)
        ((product, coefficient),) = other.above.items()
        inverse = _term(1 / coefficient, *((atom, -power) for atom, power in product))
        return self * Form(_multiplied(other.below, inverse), _UNIT)

    def __pow__(self, other: Form) -> Form:
        power = other.rational()
        if power is None or power.denominator != 1 or abs(power) > 16:
            return (other * self.log()).exp()
        result = math.prod([self] * abs(int(power)), start=Form.number(1))
        return result if power >= 0 else Form.number(1) / result

    def rational(self) -> Fraction | None:
        """The value, if it is seen to be rational."""
        product, coefficient = next(iter(self.below.items()))
        ratio = self.above.get(product, 0) / coefficient
        return ratio if self.above == {each: c * ratio for each, c in self.below.items() if ratio} else None

    def exp(self) -> Form:
        if (value := self.rational()) is None and self.below != _UNIT:
            raise NoForm
        powers = []
        for product, coefficient in (self.above if value is None else _term(value)).items():
            match list(product):
                case [(("log", prime), 1)]:
                    powers.append((("prime", prime), coefficient))
                case _:
                    powers.append((("exp", product), coefficient))
        return Form(_term(Fraction(1), *powers), _UNIT)

    def log(self) -> Form:
        if self.below != _UNIT or len(self.above) != 1:
            raise NoForm
        ((product, coefficient),) = self.above.items()
        if coefficient < 0 or any(kind not in ("exp", "prime") for (kind, _), _ in product):
            raise NoForm
        primes = [(prime, Fraction(power)) for prime, power in _primes(coefficient.numerator)]
        primes += [(prime, Fraction(-power)) for prime, power in _primes(coefficient.denominator)]
        primes += [(prime, power) for (kind, prime), power in product if kind == "prime"]
        logarithms = [_term(power, (("log", prime), Fraction(1))) for prime, power in primes]
        exponents = [{inner: power} for (kind, inner), power in product if kind == "exp"]
        return Form(_added(*logarithms, *exponents), _UNIT)
