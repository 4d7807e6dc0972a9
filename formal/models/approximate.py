"""The value of a closed expression to 60 digits, all of them right."""

from __future__ import annotations

from decimal import Context, Decimal
from typing import TYPE_CHECKING

from .certain import Calculation

if TYPE_CHECKING:
    from .expr import Expr

_DIGITS = 60
_LEAST_EXPONENT = -(10**6)
_CONTEXT = Context(prec=_DIGITS, Emax=10**15, Emin=-(10**15))


def approximate(term: Expr) -> Decimal:
    """The value of an expression with no parameter and no time in it. It is 0 only if the value is.

    >>> from formal.models import expression
    >>> f"{approximate(expression('1 - exp(-1e-80)')):.3g}"
    '1.00e-80'
    """
    if term.value is not None:
        return _CONTEXT.divide(term.value.numerator, term.value.denominator)
    ball = Calculation().accurate(term, 210)
    if ball.is_zero():
        return Decimal(0)
    middle, _, exponent = ball.mid_rad_10exp(_DIGITS + 5)
    return _CONTEXT.create_decimal(f"{middle}e{max(int(exponent), _LEAST_EXPONENT)}")
