"""The value of a closed expression in 60-digit decimals, to find values that are out of range."""

import decimal
import math
import operator
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import reduce

from .errors import ModelError, excerpt
from .expr import Expr

_CONTEXT = decimal.Context(prec=60, Emax=10**6, Emin=-(10**6))


def _in_floats(function: Callable[[float], float]) -> Callable[[Decimal], Decimal]:
    return lambda x: Decimal(function(float(x)))


_FUNCTIONS: Mapping[str, Callable[..., Decimal | bool]] = {
    "pi": lambda: Decimal(math.pi),
    "add": lambda *terms: reduce(operator.add, terms),
    "mul": lambda *factors: reduce(operator.mul, factors),
    "min": min,
    "max": max,
    "neg": operator.neg,
    "sub": operator.sub,
    "div": operator.truediv,
    "pow": lambda base, power: base**power if power else Decimal(1),
    "exp": Decimal.exp,
    "log": Decimal.ln,
    "floor": lambda x: x.to_integral_value(decimal.ROUND_FLOOR),
    "lt": operator.lt,
    "leq": operator.le,
    "eq": operator.eq,
    **{name: _in_floats(getattr(math, name)) for name in ("sin", "cos", "asin", "acos", "atan")},
}


def approximate(term: Expr) -> Decimal:
    """The value of an expression with no parameter and no time in it."""
    with decimal.localcontext(_CONTEXT):
        return _value(term, {})


def _value(term: Expr, known: dict[int, Decimal]) -> Decimal:
    if id(term) not in known:  # a part that is shared is worked out once
        known[id(term)] = _computed(term, known)
    return known[id(term)]


def _computed(term: Expr, known: dict[int, Decimal]) -> Decimal:
    if term.value is not None:
        return Decimal(term.value.numerator) / term.value.denominator
    if term.op in ("parameter", "time"):
        raise ModelError(f"{term.name or 'the mission time'} has no value")
    if term.op == "ite":
        return _value(term.args[1] if _value(term.args[0], known) else term.args[2], known)
    arguments = [_value(arg, known) for arg in term.args]
    try:
        result = Decimal(_FUNCTIONS[term.op](*arguments))
    except decimal.Overflow:
        raise ModelError(f"{_shown(term)} is too large") from None
    except (ArithmeticError, ValueError):
        result = Decimal("NaN")
    if not result.is_finite():
        raise ModelError(f"{_shown(term)} is undefined")
    return result


def _shown(term: Expr) -> str:
    return excerpt(str(term)) if term.size < 30 else f"the result of {term.op}"
