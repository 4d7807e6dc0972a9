"""Sums of terms c·tᵏ·e^(−a·t). They only propose: the kernel checks whatever is made of them.

The class is closed under sums, products and integration, and holds the reliability of every system
of exponential parts.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from formal import kernel as k
from formal.tactics import Term, exp
from formal.tactics.syntax import fresh
from formal.algebra.rational_functions import Field, NoNormalForm, Ratio, operands, product
from formal.algebra.rational_functions import common_denominator, signed_sum
from formal.algebra.rational_functions import dependent_parts

MAX_TERMS = 600
MAX_OPERATIONS = 150_000
MAX_CHECKED = 20_000


class Shape(NamedTuple):
    """t^degree · e^(offset − rate·t)."""

    rate: Ratio
    offset: Ratio
    degree: int


class Summand(NamedTuple):
    """±size · t^degree · e^(−rate·t) as terms; `rate` is None where there is no exponential in t."""

    negative: bool
    size: Term
    degree: int
    rate: Term | None

    def term(self, time: Term) -> Term:
        decay = [] if self.rate is None else [exp(-product([self.rate, time]))]
        return product([self.size, time**self.degree, *decay])


Terms = dict[Shape, Ratio]


def _collected(pairs: Iterable[tuple[Shape, Ratio]]) -> Terms:
    terms: Terms = {}
    for shape, coefficient in pairs:
        terms[shape] = terms[shape] + coefficient if shape in terms else coefficient
    return {shape: coefficient for shape, coefficient in terms.items() if coefficient}


def _weight(terms: Terms) -> int:
    return sum(len(coefficient.top) for coefficient in terms.values())


class ExpPolynomial:
    """A term expanded in a variable. Raises `NoNormalForm` if it is of another kind, or too large.

    >>> t = k.Var("t", k.REAL)
    >>> expanded = ExpPolynomial((1 + t * exp(-t)) * exp(-2 * t), t)
    >>> expanded.term()
    e^(−2·t) + t·e^(−3·t)
    >>> expanded.antiderivative()
    −0.5·e^(−2·t) − 1/9·e^(−3·t) − 1/3·t·e^(−3·t)
    """

    def __init__(self, term: Term, time: Term) -> None:
        self.time, self._varying = time, dependent_parts(term, time)
        parts = list(k.subterms(term, children=operands))
        leaves = [each for each in parts if not operands(each)]
        inside = [each.args[0] if each.head is exp else each for each in leaves]
        steady = [each for each in leaves if each.head is exp and each not in self._varying]
        self._field = Field(*inside, *steady, time)
        if any(atom in self._varying and atom is not time for atom in self._field.atoms):
            raise NoNormalForm("it is not built from powers and exponentials of the variable")
        self._zero, self._one = self._field.constant(0), self._field.constant(1)
        self._sums: dict[tuple[Ratio, Ratio], Ratio] = {}
        self._room = MAX_OPERATIONS
        self._terms = self._expanded(parts)

    def __len__(self) -> int:
        return len(self._terms)

    def _expanded(self, parts: list[Term]) -> Terms:
        done: dict[Term, Terms] = {}
        uses = Counter(arg for part in parts for arg in operands(part))
        for part in parts:
            done[part] = self._node(part, [done[arg] for arg in operands(part)])
            self._spend(len(done[part]))
            if len(done[part]) > MAX_TERMS:
                raise NoNormalForm(f"it has more than {MAX_TERMS} terms")
            for arg in operands(part):
                uses[arg] -= 1
                if not uses[arg]:
                    del done[arg]
        return done[parts[-1]]

    def _spend(self, operations: int) -> None:
        self._room -= operations
        if self._room < 0:
            raise NoNormalForm("expanding it takes too many steps")

    def _node(self, part: Term, args: list[Terms]) -> Terms:
        if part is self.time:
            return {Shape(self._zero, self._zero, 1): self._one}
        if part.head is exp:
            slope, offset = self._field.linear(self._field.ratio(part.args[0]), self.time)
            if self.time in {*self._field.mentions(slope), *self._field.mentions(offset)}:
                raise NoNormalForm("an exponent is not linear")
            return {Shape(-slope, offset, 0): self._one}
        if not args:
            return _collected([(Shape(self._zero, self._zero, 0), self._field.ratio(part))])
        if part.head is k.MUL:
            return self._times(*args)
        if part.head is k.DIV:
            return self._times(args[0], self._inverse(part.args[1], args[1]))
        last = args[-1].items() if part.head is k.ADD else [(shape, -c) for shape, c in args[-1].items()]
        return _collected([*(args[0].items() if args[1:] else ()), *last])

    def _inverse(self, written: Term, terms: Terms) -> Terms:
        if len(terms) == 1 and not (shape := next(iter(terms))).degree:
            return {Shape(-shape.rate, -shape.offset, 0): self._one / terms[shape]}
        if written in self._varying:
            raise NoNormalForm("the variable occurs in a denominator")
        return {Shape(self._zero, self._zero, 0): self._one / self._field.ratio(written)}

    def _plus(self, first: Ratio, second: Ratio) -> Ratio:
        if (first, second) not in self._sums:
            self._sums[first, second] = first + second
        return self._sums[first, second]

    def _times(self, first: Terms, second: Terms) -> Terms:
        self._spend(_weight(first) * _weight(second))
        return _collected(
            (Shape(self._plus(a.rate, b.rate), self._plus(a.offset, b.offset), a.degree + b.degree), c * d)
            for a, c in first.items()
            for b, d in second.items()
        )

    def _summands(self, terms: Terms) -> list[Summand]:
        def order(shape: Shape) -> tuple[object, ...]:
            rate = shape.rate
            return len(rate.top), sum(rate.top.coeffs()), rate.key, len(shape.offset.top), shape.degree

        summands = []
        for shape in sorted(terms, key=order):
            negative, field = terms[shape].looks_negative, self._field
            size = field.term(-terms[shape] if negative else terms[shape])
            size = product([size, exp(field.term(shape.offset))]) if shape.offset else size
            if shape.degree > 1000:
                raise NoNormalForm("a power is too high")
            summands.append(
                Summand(negative, size, shape.degree, field.term(shape.rate) if shape.rate else None)
            )
        return summands

    def _sum(self, terms: Terms) -> Term:
        return signed_sum((each.negative, each.term(self.time)) for each in self._summands(terms))

    def require_checkable(self) -> None:
        """The ring rule puts all the terms over one denominator: refuse what would then be too large."""
        common = common_denominator(list(self._terms.values()), self._one)
        if _weight(self._terms) * len(common.top) > MAX_CHECKED:
            raise NoNormalForm("its coefficients are too large")

    def summands(self) -> list[Summand]:
        """The terms, slowest decay first."""
        return self._summands(self._terms)

    def term(self) -> Term:
        return self._sum(self._terms)

    def antiderivative(self) -> Term:
        """By parts, until the power is used up. It divides by every rate that is not identically zero."""
        pairs = []
        for shape, c in self._terms.items():
            if not shape.rate:
                pairs.append(
                    (shape._replace(degree=shape.degree + 1), c / self._field.constant(shape.degree + 1))
                )
                continue
            for degree in range(shape.degree, -1, -1):
                c = c / shape.rate
                pairs.append((shape._replace(degree=degree), -c))
                c = c * self._field.constant(degree)
        return self._sum(_collected(pairs))


def simplified(term: Term) -> Term:
    """A term with like exponentials collected, or the term itself if that fails."""
    try:
        return ExpPolynomial(term, fresh(k.REAL)).term()
    except NoNormalForm:
        return term
