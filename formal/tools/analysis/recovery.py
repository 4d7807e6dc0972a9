"""Checks whether a failure probability in t is that of a lifetime, so that the system never recovers.

Only a formula that never falls and rises to 1 is taken for one. That of a repaired part may never fall
either, but it levels off below 1. Signs are settled for certain; what is not shown counts as recovery.
"""

from __future__ import annotations

import math
from collections import defaultdict
from contextlib import suppress
from enum import Enum
from fractions import Fraction
from functools import lru_cache, reduce
from typing import NamedTuple, TypeAlias

from formal.models import Expr, ModelError, expression
from formal.models.certain import Calculation, simplest
from formal.models.expr import ONE, PI, TIME, ZERO, apply

_Limit: TypeAlias = Expr | float  # a float is ±∞
_Exponentials: TypeAlias = dict[tuple[Fraction, int], Fraction]  # ∑ c·tⁿ·e^(a·t), by a and n
_MOST_TERMS = 200


class Course(Enum):
    """Each value says it in words."""

    LIFETIME = "rises to 1 and never falls"
    PASSES_ONE = "does not stay within [0, 1] for all time"
    LEVELS_OFF = "levels off below 1, as that of a repaired part does"
    MAY_FALL = "is not shown to rise for all time"


class _NotShown(Exception):
    pass


class _Trend(NamedTuple):
    """A function that is monotone over a span of time, by its values at the two ends."""

    start: Expr
    end: _Limit

    @property
    def direction(self) -> int:
        return _compare(self.end, self.start)


def _compare(a: _Limit, b: _Limit) -> int:
    if isinstance(a, Expr) and isinstance(b, Expr):
        return Calculation().compare(a, b)
    x, y = (each if isinstance(each, float) else 0.0 for each in (a, b))
    return (x > y) - (x < y)


def _require(holds: bool) -> None:
    if not holds:
        raise _NotShown


def _negated(x: _Trend) -> _Trend:
    return _Trend(-x.start, -x.end)


def _joined(op: str, a: _Trend, b: _Trend) -> _Trend:
    """For an operation that rises with both of its arguments."""
    _require(a.direction * b.direction >= 0)
    if isinstance(a.end, Expr) and isinstance(b.end, Expr):
        end: _Limit = apply(op, a.end, b.end)
    elif op in ("min", "max"):
        end = a.end if (_compare(a.end, b.end) > 0) == (op == "max") else b.end
    else:
        end = a.end if isinstance(a.end, float) else b.end
    return _Trend(apply(op, a.start, b.start), end)


def _size(x: _Trend) -> tuple[_Trend, bool]:
    """The absolute value of what keeps its sign, and whether that sign is minus."""
    signs = {_compare(each, ZERO) for each in x}
    _require(not signs >= {1, -1})
    return (_negated(x), True) if -1 in signs else (x, False)


def _product(a: _Trend, b: _Trend) -> _Trend:
    if any(not _compare(x.start, ZERO) and not x.direction for x in (a, b)):
        return _Trend(ZERO, ZERO)
    (a, first), (b, second) = _size(a), _size(b)
    return _joined("mul", a, b) if first == second else _negated(_joined("mul", a, b))


def _power(x: _Trend, power: Expr) -> _Trend:
    rises = _compare(power, ZERO)
    _require(rises != 0 and not _size(x)[1] and (rises > 0 or _compare(x.start, ZERO) > 0))
    if isinstance(x.end, float) or not _compare(x.end, ZERO):
        return _Trend(x.start**power, math.inf if isinstance(x.end, float) == (rises > 0) else ZERO)
    return _Trend(x.start**power, x.end**power)


_AT_INFINITY: dict[str, tuple[_Limit, _Limit]] = {
    "exp": (ZERO, math.inf),
    "log": (-math.inf, math.inf),
    "atan": (-PI / 2, PI / 2),
    "floor": (-math.inf, math.inf),
}


def _through(op: str, x: _Trend) -> _Trend:
    if isinstance(x.end, float):
        return _Trend(apply(op, x.start), _AT_INFINITY[op][x.end > 0])
    _require(op != "floor")  # the floor of a limit is not the limit of the floor
    return _Trend(apply(op, x.start), apply(op, x.end))


def _piecewise(test: Expr, yes: Expr, no: Expr, span: _Trend) -> _Trend:
    """A choice by whether the time has passed some instant."""
    _require(test.op in ("lt", "leq") and TIME in test.args)
    instant, before, after = (test.args[1], yes, no) if test.args[0] == TIME else (test.args[0], no, yes)
    _require(not instant.uses_time)
    if _compare(instant, span.start) < 0 or _compare(instant, span.end) > 0:
        return _trend(after if _compare(instant, span.start) < 0 else before, span)
    first, second = _trend(before, _Trend(span.start, instant)), _trend(after, _Trend(instant, span.end))
    _require(not {first.direction, _compare(second.start, first.end), second.direction} >= {1, -1})
    return _Trend(first.start, second.end)


def _trend(value: Expr, span: _Trend) -> _Trend:
    if not value.uses_time or value == TIME:
        return span if value.uses_time else _Trend(value, value)
    op, args = value.op, value.args
    if op == "ite":
        return _piecewise(args[0], args[1], args[2], span)
    if op in ("lt", "leq"):
        return _piecewise(value, ONE, ZERO, span)
    if op == "pow" and args[1].uses_time:
        return _trend(apply("exp", args[1] * apply("log", args[0])), span)
    if op == "div" and args[0].uses_time and args[1].op == "add" and args[0] in args[1].args:
        rest = list(args[1].args)  # x/(c + x) is 1 − c/(c + x)
        rest.remove(args[0])
        if not any(each.uses_time for each in rest):
            return _trend(1 - apply("add", *rest) / args[1], span)
    parts = [_trend(each, span) for each in args]
    match op:
        case "neg":
            return _negated(parts[0])
        case "sub":
            return _joined("add", parts[0], _negated(parts[1]))
        case "add" | "min" | "max":
            return reduce(lambda a, b: _joined(op, a, b), parts)
        case "mul":
            return reduce(_product, parts)
        case "div":
            return _product(parts[0], _power(parts[1], -ONE))
        case "pow":
            return _power(parts[0], args[1])
    _require(op in _AT_INFINITY)
    return _through(op, parts[0])


def _collected(terms: list[tuple[Fraction, int, Fraction]]) -> _Exponentials:
    _require(len(terms) <= _MOST_TERMS)
    total: _Exponentials = defaultdict(Fraction)
    for rate, degree, coefficient in terms:
        total[rate, degree] += coefficient
    return {key: coefficient for key, coefficient in total.items() if coefficient}


def _times(f: _Exponentials, g: _Exponentials) -> _Exponentials:
    return _collected([(a + b, m + n, c * d) for (a, m), c in f.items() for (b, n), d in g.items()])


def _exponentials(value: Expr) -> _Exponentials:
    zero, value = Fraction(0), simplest(value)
    if value.value is not None:
        return _collected([(zero, 0, value.value)])
    match value.op, value.args:
        case "time", _:
            return {(zero, 1): Fraction(1)}
        case "add", args:
            return _collected([(*key, c) for each in args for key, c in _exponentials(each).items()])
        case "mul", args:
            return reduce(_times, map(_exponentials, args))
        case "neg", (x,):
            return {key: -c for key, c in _exponentials(x).items()}
        case "sub", (a, b):
            return _exponentials(a + -b)
        case "div", (a, b) if b.value:
            return _exponentials(a * (1 / b.value))
        case "pow", (x, power) if power.value in range(1, 65):
            return reduce(_times, [_exponentials(x)] * int(power.value or 0))
        case "exp", (x,) if set(exponent := _exponentials(x)) == {(zero, 1)}:
            return {(exponent[zero, 1], 0): Fraction(1)}
    raise _NotShown


def _slope(f: _Exponentials, shift: Fraction) -> _Exponentials:
    """f′ − shift·f, which has the sign of the derivative of e^(−shift·t)·f."""
    lowered = [(a, n - 1, c * n) for (a, n), c in f.items() if n]
    return _collected([*lowered, *((a, n, c * (a - shift)) for (a, n), c in f.items())])


def _at_start(f: _Exponentials) -> Fraction:
    return sum((c for (_, degree), c in f.items() if not degree), Fraction(0))


def _trend_of_exponentials(value: Expr) -> _Trend:
    """The density is not negative if it starts so, and rises once one of its exponentials is divided out."""
    f = _exponentials(value)
    _require(all(rate < 0 or rate == degree == 0 for rate, degree in f))
    density = _slope(f, Fraction(0))
    while any(c < 0 for c in density.values()):
        _require(_at_start(density) >= 0)
        density = _slope(density, min(density)[0])
    return _Trend(expression(_at_start(f)), expression(f.get((Fraction(0), 0), 0)))


@lru_cache(maxsize=1024)
def course_of(probability: Expr) -> Course:
    """How a probability goes on from the time 0. It must have no other parameter.

    >>> formulas = "1 - (1 + t) * exp(-t)", "0.1 * (1 - exp(-t))", "1 - exp(-mod(t, 10))", "t / 100"
    >>> [course_of(expression(each)).name for each in formulas]
    ['LIFETIME', 'LEVELS_OFF', 'MAY_FALL', 'PASSES_ONE']
    """
    for method in (lambda value: _trend(value, _Trend(ZERO, math.inf)), _trend_of_exponentials):
        with suppress(_NotShown, ModelError):
            trend = method(probability)
            if trend.direction < 0:
                break
            if _compare(trend.start, ZERO) < 0 or _compare(trend.end, ONE) > 0:
                return Course.PASSES_ONE
            return Course.LEVELS_OFF if _compare(trend.end, ONE) else Course.LIFETIME
    return Course.MAY_FALL
