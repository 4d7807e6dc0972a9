"""Exact numbers: reading them as they are written, and writing them back."""

import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from .errors import MAX_DIGITS, MAX_EXPONENT, ModelError, excerpt

UNSIGNED = r"(?:[0-9]++\.?[0-9]*+|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_DECIMAL = re.compile(rf"[-+]?{UNSIGNED}")


def exact(value: str | int | float | Fraction | Decimal) -> Fraction:
    """The number as it is written: the float 0.1 is one tenth.

    >>> exact(0.1), exact("2.5e-3"), exact("1/3")
    (Fraction(1, 10), Fraction(1, 400), Fraction(1, 3))
    """
    if isinstance(value, bool):
        raise ModelError(f"{str(value).lower()} is not a number")
    if isinstance(value, int | Fraction):
        return Fraction(value)
    text = str(value).strip().replace("\N{MINUS SIGN}", "-")
    numerator, slash, denominator = text.partition("/")
    if not slash:
        return _decimal(text)
    if not (_DECIMAL.fullmatch(numerator.strip()) and _DECIMAL.fullmatch(denominator.strip())):
        return _decimal(text)  # raises, and quotes the whole text
    divisor = _decimal(denominator.strip())
    if not divisor:
        raise ModelError(f"{excerpt(text)} divides by zero")
    return _decimal(numerator.strip()) / divisor


@lru_cache(maxsize=1024)  # large models repeat a few values
def _decimal(text: str) -> Fraction:
    if len(text) > MAX_DIGITS:
        raise ModelError(f"{excerpt(text)} is past the limit of {MAX_DIGITS} digits")
    if not _DECIMAL.fullmatch(text):
        hint = "; write decimals with a point" if _DECIMAL.fullmatch(text.replace(",", ".")) else ""
        raise ModelError(f"{excerpt(text)} is not a number{hint}")
    if abs(int(text.lower().partition("e")[2] or 0)) > MAX_EXPONENT:
        raise ModelError(f"the exponent of {excerpt(text)} is past the limit of ±{MAX_EXPONENT}")
    return Fraction(text)


def number_text(value: Fraction) -> str:
    """The number written exactly: as a decimal if it has one, and else as a fraction.

    >>> [number_text(Fraction(n, d)) for n, d in [(1, 8), (3, 10**7), (1, 3), (8760, 1)]]
    ['0.125', '3e-7', '1/3', '8760']
    """
    places = value.denominator.bit_length()
    scaled, rest = divmod(abs(value.numerator) * 10**places, value.denominator)
    if rest:
        return f"{Decimal(value.numerator)}/{Decimal(value.denominator)}"
    if not scaled:
        return "0"
    padded = str(Decimal(scaled))  # str(int) has a limit on digits
    digits = padded.rstrip("0")
    decimal = Decimal(f"{'-' * (value < 0)}{digits}e{len(padded) - len(digits) - places}")
    return format(decimal, "f" if -4 < decimal.adjusted() < 12 else "e").replace("e+", "e")
