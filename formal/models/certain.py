"""Signs, floors and comparisons of closed expressions: settled for certain, or refused.

Arb's balls with rising precision tell different values apart, and a normal form shows equal ones equal.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from typing import TYPE_CHECKING, Any

import flint

from .errors import ModelError, excerpt
from .normal_form import Form, NoForm, Product, Sum

if TYPE_CHECKING:  # `Expr.evaluate` rests on this module, so new terms are made by the class of a given one
    from .expr import Expr

PRECISIONS = (256, 2048, 16384)
_LARGEST_BITS = 3_400_000  # a million digits
_COMPARISONS = {"lt": operator.lt, "leq": operator.le, "eq": operator.eq}
_ARITHMETIC: Mapping[str, Callable[..., Any]] = {
    "add": lambda *terms: reduce(operator.add, terms),
    "mul": lambda *factors: reduce(operator.mul, factors),
    "neg": operator.neg, "sub": operator.sub, "div": operator.truediv, "pow": operator.pow,
    "exp": lambda x: x.exp(), "log": lambda x: x.log(),
}  # fmt: skip
#: The sine of so many twelfths of a turn, where it is rational.
_SINES = {0: "0", 1: "1/2", 3: "1", 5: "1/2", 6: "0", 7: "-1/2", 9: "-1", 11: "-1/2"}


def is_closed(value: Expr) -> bool:
    return not value.parameters and not value.uses_time


def _number(like: Expr, value: Fraction | int) -> Expr:
    return type(like)("number", value=Fraction(value))


def _shown(term: Expr) -> str:
    return excerpt(str(term)) if term.size < 30 else f"the result of {term.op}"


def _arb(value: Fraction) -> Any:
    return flint.arb(flint.fmpq(value.numerator, value.denominator))


def _difference(a: Expr, b: Expr) -> Expr:
    """Unlike `a - b`, it may pass the limits on what a user writes."""
    return a if b.value == 0 else type(a)("sub", (a, b), size=a.size + b.size + 1)


class Calculation:
    """Questions about closed expressions. A part that they share is worked out once.

    >>> from formal.models import expression
    >>> print(Calculation().settled(expression("floor(log10(0.001))")))
    -3
    >>> [Calculation().sign(expression(each)) for each in ("1 + exp(-1e9) - 1", "sqrt(2) * sqrt(8) - 4")]
    [1, 0]
    """

    def __init__(self) -> None:
        # Each entry holds its expression, so that no other takes over its id.
        self._settled: dict[int, tuple[Expr, Expr]] = {}
        self._balls: dict[tuple[int, int], tuple[Expr, Any]] = {}
        self._forms: dict[int, tuple[Expr, Form]] = {}

    def settled(self, term: Expr) -> Expr:
        """The same value, defined, and with no comparison, choice or floor outermost."""
        if term.value is not None:
            return term
        if id(term) not in self._settled:
            self._settled[id(term)] = term, self._step(term)
        return self._settled[id(term)][1]

    def _step(self, term: Expr) -> Expr:
        op, args = term.op, term.args
        if op in ("parameter", "time"):
            raise ModelError(f"{term.name or 'the mission time'} has no value")
        if op in _COMPARISONS:
            return _number(term, _COMPARISONS[op](self.compare(*args), 0))
        if op == "ite":
            return self.settled(args[1] if self.sign(args[0]) else args[2])
        if op in ("min", "max"):
            better = 1 if op == "max" else -1
            return self.settled(reduce(lambda a, b: b if self.compare(b, a) == better else a, args))
        if op == "floor":
            return _number(term, self._floor(args[0]))
        if op == "pow" and not self.sign(args[0]) and self.sign(args[1]) >= 0:
            return _number(term, 0 if self.sign(args[1]) else 1)
        if not self._is_defined(term):
            raise ModelError(f"{_shown(term)} is undefined")
        return term

    def _is_defined(self, term: Expr) -> bool:
        match term.op, term.args:
            case "div", (_, below):
                return self.sign(below) != 0
            case "log", (x,):
                return self.sign(x) > 0
            case "pow", (base, power) if self.sign(base) <= 0:
                whole = self.rational(power)
                return self.sign(base) < 0 and whole is not None and whole.denominator == 1
            case "asin" | "acos", (x,):
                return self.compare(x, _number(x, 1)) <= 0 <= self.compare(x, _number(x, -1))
        return True

    def ball(self, term: Expr, bits: int) -> Any:
        """A ball around the value. With too few bits it may be infinite."""
        term = self.settled(term)
        if (id(term), bits) not in self._balls:
            args = [self.ball(each, bits) for each in term.args]
            with flint.ctx.workprec(bits):
                found = self._applied(term, args)
                if term.op in ("exp", "pow") and found.abs_lower() > flint.arb(2) ** _LARGEST_BITS:
                    raise ModelError(f"{_shown(term)} is too large")
            self._balls[id(term), bits] = term, found
        return self._balls[id(term), bits][1]

    def _applied(self, term: Expr, args: list[Any]) -> Any:
        if not args:
            return flint.arb.pi() if term.value is None else _arb(term.value)
        if term.op == "exp" and args[0] > _LARGEST_BITS:
            raise ModelError(f"{_shown(term)} is too large")
        function = _ARITHMETIC.get(term.op) or getattr(flint.arb, term.op)
        found = function(*args)
        # A whole power of a negative base, or the very end of a domain, needs an exact argument.
        needs_exact = not found.is_finite() and term.op in ("pow", "asin", "acos")
        exact = self.rational(term.args[-1]) if needs_exact else None
        return found if exact is None else function(*args[:-1], _arb(exact))

    def _form(self, term: Expr) -> Form:
        term = self.settled(term)
        if term.value is not None:
            return Form.number(term.value)
        if id(term) not in self._forms:
            found = Form.whole(term)
            with suppress(NoForm):
                if term.op in _ARITHMETIC:
                    found = _ARITHMETIC[term.op](*[self._form(each) for each in term.args])
                elif term.op in ("sin", "cos"):
                    pi = Form.whole(type(term)("pi"))
                    twelfths = (self._form(term.args[0]) * Form.number(6) / pi).rational()
                    if twelfths is not None and twelfths.denominator == 1:
                        sine = _SINES.get((int(twelfths) + 3 * (term.op == "cos")) % 12)
                        found = found if sine is None else Form.number(Fraction(sine))
            self._forms[id(term)] = term, found
        return self._forms[id(term)][1]

    def rational(self, term: Expr) -> Fraction | None:
        """The value, if it is seen to be rational."""
        return self._form(term).rational()

    def _product_ball(self, product: Product, bits: int) -> Any:
        found = flint.arb(1)
        for (kind, content), power in product:
            if kind == "exp":
                found *= (self._product_ball(content, bits) * _arb(power)).exp()
            else:
                base = self.ball(content, bits) if kind == "whole" else flint.arb(content)
                found *= (base.log() if kind == "log" else base) ** _arb(power)
        return found

    def _sum_ball(self, terms: Sum, bits: int) -> Any:
        return sum((_arb(c) * self._product_ball(each, bits) for each, c in terms.items()), flint.arb(0))

    def accurate(self, term: Expr, wanted: int) -> Any:
        """A ball with so many right bits, or exactly 0."""
        for bits in PRECISIONS:
            found = self.ball(term, bits)
            if not (found.is_finite() and found.rel_accuracy_bits() >= wanted):
                form = self._form(term)  # what cancels is gone from it
                with flint.ctx.workprec(bits):
                    found = self._sum_ball(form.above, bits) / self._sum_ball(form.below, bits)
            if found.is_finite() and found.rel_accuracy_bits() >= wanted:
                return found
        raise ModelError(
            f"cannot tell whether {_shown(term)} is 0: {PRECISIONS[-1]:,} bits do not tell it from 0, "
            "and no exact rule shows that it is. Write the value more simply"
        )

    def sign(self, term: Expr) -> int:
        """−1, 0 or 1."""
        found = self.accurate(term, 2) if term.value is None else term.value
        return int(found > 0) - int(found < 0)

    def compare(self, a: Expr, b: Expr) -> int:
        """The sign of a − b."""
        if a.value is not None and b.value is not None:
            return (a.value > b.value) - (a.value < b.value)
        return self.sign(_difference(a, b))

    def _floor(self, term: Expr) -> int:
        if (exact := self.rational(term)) is not None:
            return math.floor(exact)
        for bits in PRECISIONS:
            found = self.ball(term, bits)
            with flint.ctx.workprec(bits):
                if (
                    found.is_finite()
                    and found.rad() < 0.25
                    and found.abs_upper() < flint.arb(2) ** (bits - 8)
                ):
                    nearest = int((found.mid() + 0.5).mid().floor().unique_fmpz())
                    return nearest - (self.compare(term, _number(term, nearest)) < 0)
        raise ModelError(f"{_shown(term)} is too large for its whole part to be found")


def simplest(value: Expr) -> Expr:
    """A closed expression that is rational in disguise, as a number; any other as it is.

    >>> from formal.models import expression
    >>> print(simplest(expression("sqrt(4) - 2")), simplest(expression("exp(1)")))
    0 exp(1)
    """
    found = Calculation().rational(value) if value.args and is_closed(value) else None
    return value if found is None else _number(value, found)
