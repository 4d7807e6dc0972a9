"""Ranges of numbers, for the times of an analysis and the values of a sweep."""

from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

from .errors import ModelError, excerpt
from .numbers import exact

MAX_VALUES = 10_000


def numbers(given: Any) -> list[Fraction]:
    """One number, or `FROM:TO:COUNT` in equal steps, or with `:log` in equal ratios.

    A value between the ends is rounded to 15 digits, so that the number shown is the number used.

    >>> [float(each) for each in numbers("0:1:3") + numbers("1e-4:1e-2:3:log")]
    [0.0, 0.5, 1.0, 0.0001, 0.001, 0.01]
    """
    if not isinstance(given, str) or ":" not in given:
        return [exact(given)]
    parts = [part.strip() for part in given.split(":")]
    if len(parts) < 3 or parts[3:] not in ([], ["log"]):
        raise ModelError(f"expected FROM:TO:COUNT or FROM:TO:COUNT:log but found {excerpt(given)}")
    first, last, count = map(exact, parts[:3])
    if count.denominator != 1 or not 2 <= count <= MAX_VALUES:
        raise ModelError(f"the COUNT of FROM:TO:COUNT is a whole number from 2 to {MAX_VALUES:,}")
    if parts[3:] and min(first, last) <= 0:
        raise ModelError("a logarithmic range needs ends above 0")
    fine, shown = Context(40), Context(15)

    def decimal(value: Fraction) -> Decimal:
        return fine.divide(value.numerator, value.denominator)

    def at(share: Fraction) -> Decimal:
        if parts[3:]:
            return fine.multiply(decimal(first), fine.power(decimal(last / first), decimal(share)))
        return decimal(first + (last - first) * share)

    return [first, *(Fraction(shown.plus(at(i / (count - 1)))) for i in range(1, int(count) - 1)), last]
