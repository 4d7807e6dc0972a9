"""Regions that linear inequalities cut from the sample space: whether one is empty, and integrals over it.

An outcome is a sequence of independent coordinates. An even one is uniform on [0, 1), an odd one is
exponential with rate 1, and a negative one is any real number and has no distribution.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from formal.audit.reals import Real, Unknown, exp, near

#: A monomial lists its coordinates, each as often as its power; () is the constant.
Polynomial: TypeAlias = dict[tuple[int, ...], Fraction]
#: A sum of polynomial × exp(linear form), by that form's terms.
_Integrand: TypeAlias = dict[frozenset[tuple[tuple[int, ...], Fraction]], Polynomial]

ONE: Polynomial = {(): Fraction(1)}
_ZERO = Fraction(0)


def plus(left: Polynomial, right: Polynomial, factor: Fraction | int = 1) -> Polynomial:
    """left + factor × right."""
    total = dict(left)
    for monomial, weight in right.items():
        total[monomial] = total.get(monomial, _ZERO) + factor * weight
    return {monomial: weight for monomial, weight in total.items() if weight}


def times(left: Polynomial, right: Polynomial) -> Polynomial:
    total: Polynomial = {}
    for mine, weight in left.items():
        total = plus(total, {tuple(sorted(mine + theirs)): each for theirs, each in right.items()}, weight)
    return total


def coefficients(polynomial: Polynomial, coordinate: int) -> list[Polynomial]:
    """The coefficient of each power of the coordinate, from the 0th up."""
    degree = max((monomial.count(coordinate) for monomial in polynomial), default=0)
    found: list[Polynomial] = [{} for _ in range(degree + 1)]
    for monomial, weight in polynomial.items():
        found[monomial.count(coordinate)][tuple(each for each in monomial if each != coordinate)] = weight
    return found


def _at(powers: list[Polynomial], value: Polynomial) -> Polynomial:
    total: Polynomial = {}
    for coefficient in reversed(powers):
        total = plus(times(total, value), coefficient)
    return total


class Bound(NamedTuple):
    """The coordinate is below, or above, a linear form in lower coordinates."""

    coordinate: int
    slope: tuple[tuple[int, Fraction], ...]
    offset: Fraction
    strict: bool
    below: bool

    def negated(self) -> Bound:
        return self._replace(strict=not self.strict, below=not self.below)

    def form(self) -> Polynomial:
        return {(each,): weight for each, weight in self.slope} | ({(): self.offset} if self.offset else {})

    def coordinates(self) -> list[int]:
        return [self.coordinate, *(each for each, _ in self.slope)]


def below_zero(form: Polynomial, strict: bool) -> Bound | bool:
    """form < 0, or form ≤ 0, for a linear form."""
    terms = sorted((monomial[0], weight) for monomial, weight in form.items() if monomial)
    constant = form.get((), _ZERO)
    if not terms:
        return constant < 0 if strict else constant <= 0
    coordinate, lead = terms.pop()
    slope = tuple((each, -weight / lead) for each, weight in terms)
    return Bound(coordinate, slope, -constant / lead, strict, lead > 0)


def _split(bounds: list[Bound]) -> tuple[int, list[Bound], list[Bound], list[Bound]]:
    """The highest coordinate, its tightest lower and upper bounds, and the bounds on the others."""
    top = max(each.coordinate for each in bounds)
    own = [each for each in bounds if each.coordinate == top]
    if top >= 0:
        own.append(Bound(top, (), _ZERO, top % 2 == 1, False))
        own += [] if top % 2 else [Bound(top, (), Fraction(1), True, True)]
    own.sort(key=lambda each: (-each.offset if each.below else each.offset, each.strict))
    lower, upper = ({each.slope: each for each in own if each.below is side} for side in (False, True))
    return (
        top,
        list(lower.values()),
        list(upper.values()),
        [each for each in bounds if each.coordinate != top],
    )


def _whole_range(coordinates: Iterable[int]) -> list[Bound]:
    return [Bound(each, (), _ZERO, False, False) for each in set(coordinates) if each >= 0]


def _ordered(smaller: Bound, larger: Bound, strict: bool) -> Bound | bool:
    return below_zero(plus(smaller.form(), larger.form(), -1), strict)


def is_feasible(bounds: Iterable[Bound]) -> bool:
    """Whether some outcome meets all the bounds, by Fourier–Motzkin elimination."""
    left = list(bounds)
    while left:
        _, lower, upper, left = _split(left)
        for low in lower:
            for high in upper:
                if (implied := _ordered(low, high, low.strict or high.strict)) is False:
                    return False
                left += [] if implied is True else [implied]
        left += _whole_range(other for each in (*lower, *upper) for other, _ in each.slope)
    return True


def integral(bounds: Iterable[Bound], polynomial: Polynomial = ONE) -> Real:
    """The expectation of a polynomial over a region, in closed form; by default, its probability.

    >>> integral([Bound(2, ((0, Fraction(1)),), Fraction(0), True, True)])  # one uniform below another
    Fraction(1, 2)
    """
    bounds = list(bounds)
    coordinates = {each for bound in bounds for each in bound.coordinates()}.union(*polynomial)
    density = frozenset(((each,), Fraction(-1)) for each in coordinates if each % 2)
    exact: dict[Fraction, Fraction] = {}
    for piece in _integrated([*bounds, *_whole_range(coordinates)], {density: polynomial}):
        for exponent, weight in piece.items():
            power = dict(exponent).get((), _ZERO)
            exact[power] = exact.get(power, _ZERO) + weight.get((), _ZERO)
    total: Real = _ZERO
    for power, factor in exact.items():
        term = factor * exp(power) if factor else _ZERO
        # A long fraction is a rounded irrational number, such as a rate of ln 2.
        if max(power.denominator, factor.denominator).bit_length() > 200:
            term = term * near(1, 1e-60)
        total = total + term
    return total


def _integrated(bounds: list[Bound], integrand: _Integrand) -> Iterator[_Integrand]:
    """Integrate the highest coordinate out, once for each choice of the two bounds that bind."""
    if not bounds:
        yield integrand
        return
    top, lower, upper, rest = _split(bounds)
    for low in lower:
        for high in upper or [None]:  # type: ignore[list-item]
            binding = [_ordered(each, low, False) for each in lower if each is not low]
            if high is not None:
                binding += [_ordered(high, each, False) for each in upper if each is not high]
                binding.append(_ordered(low, high, True))
            region = [*rest, *(each for each in binding if isinstance(each, Bound))]
            if all(each is not False for each in binding) and is_feasible(region):
                yield from _integrated(region, _between(integrand, top, low, high))


def _between(integrand: _Integrand, coordinate: int, low: Bound, high: Bound | None) -> _Integrand:
    result: _Integrand = {}
    for terms, polynomial in integrand.items():
        exponent, powers = coefficients(dict(terms), coordinate), coefficients(polynomial, coordinate)
        rate = exponent[1][()] if exponent[1:] else _ZERO
        if high is None and rate >= 0:
            raise Unknown("an expectation does not converge")
        if rate:  # the antiderivative is q × exp, where rate × q + q′ is the polynomial
            above: Polynomial = {}
            for power in reversed(range(len(powers))):
                above = powers[power] = plus({}, plus(powers[power], above, -(power + 1)), 1 / rate)
        else:
            powers = [{}, *(plus({}, each, Fraction(1, power + 1)) for power, each in enumerate(powers))]
        for sign, end in ((-1, low), (1, high)):
            if end is not None:
                key = frozenset(_at(exponent, end.form()).items())
                result[key] = plus(result.get(key, {}), _at(powers, end.form()), sign)
    return result
