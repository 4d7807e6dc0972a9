"""Exact arithmetic on rates: rational numbers, or rational functions of whatever else the rates mention."""

import operator
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, TypeAlias

import flint

from formal import kernel as k
from formal.kernel import Term
from formal.tactics import real

Coefficient: TypeAlias = Any  # flint's fmpq, or an element of one of sympy's fields
ARITHMETIC: dict[object, Callable[..., Any]] = {
    k.ADD: operator.add, k.SUB: operator.sub, k.MUL: operator.mul, k.DIV: operator.truediv,
    k.NEG: operator.neg,
}  # fmt: skip


def _arithmetic_parts(*terms: Term) -> list[Term]:
    return list(k.subterms(*terms, children=lambda term: term.args if term.head in ARITHMETIC else ()))


def _number(value: Any) -> Term:
    return real(Fraction(int(value.numerator), int(value.denominator)))


def product(factors: Sequence[Term]) -> Term:
    """The product, without factors of 1."""
    kept = [each for each in factors if each is not real(1)]
    return reduce(operator.mul, kept) if kept else real(1)


def signed_sum(terms: Iterable[tuple[bool, Term]]) -> Term:
    """The sum of terms, each with whether it is subtracted. A long one is halved, to keep it shallow."""
    ordered = sorted(terms, key=lambda pair: pair[0])
    if len(ordered) > 16:
        half = len(ordered) // 2
        flip = ordered[half][0]
        left, right = (
            signed_sum(ordered[:half]),
            signed_sum((sign != flip, term) for sign, term in ordered[half:]),
        )
        return left - right if flip else left + right
    (negative, first), *rest = ordered or [(False, real(0))]
    total = -first if negative else first
    for negative, term in rest:
        total = total - term if negative else total + term
    return total


class Field:
    """The coefficients that some values generate. `divisors` are the factors that it has written below a bar.

    >>> x = k.Var("x", k.REAL)
    >>> field = Field([x])
    >>> field.term(field.of(x / (2 * x * x - x))), list(field.divisors)
    (1/(2·x − 1), [2·x − 1])
    """

    def __init__(self, values: Iterable[Term]) -> None:
        values = list(values)
        parts, self._inside = _arithmetic_parts(*values), set(k.subterms(*values))
        self._atoms = [part for part in parts if part.head not in ARITHMETIC and part.head != "number"]
        self._known: dict[Term, Coefficient] = {}
        self.divisors: dict[Term, None] = {}
        self.one: Coefficient = flint.fmpq(1)
        if self._atoms:
            import sympy  # slow to import, and numbers do without

            functions, *generators = sympy.field([sympy.Dummy() for _ in self._atoms], sympy.QQ)
            self._known, self.one = dict(zip(self._atoms, generators, strict=True)), functions.one

    @property
    def is_symbolic(self) -> bool:
        return bool(self._atoms)

    def mentions(self, term: Term) -> bool:
        """Whether the term is a part of one of the values, and so has nothing to do with time."""
        return term in self._inside

    def of(self, term: Term) -> Coefficient:
        """The coefficient that a term stands for."""
        for part in () if term in self._known else _arithmetic_parts(term):
            if part.head == "number":
                self._known[part] = self.one * part.data.numerator / part.data.denominator
            elif part not in self._known:
                self._known[part] = ARITHMETIC[part.head](*[self._known[arg] for arg in part.args])
        return self._known[term]

    def signed(self, value: Coefficient) -> tuple[bool, Term]:
        """Whether a coefficient is written with a minus sign, and what follows the sign."""
        if not self._atoms:
            return value < 0, _number(abs(value))
        (above, over), (below, under) = value.numer.factor_list(), value.denom.factor_list()
        divisors = [self._polynomial(factor) for factor, power in under for _ in range(power)]
        self.divisors |= dict.fromkeys(divisors)
        factors = [self._polynomial(factor) ** power for factor, power in over]
        top = product([_number(abs(above / below)), *factors])
        return above / below < 0, reduce(operator.truediv, divisors, top)

    def term(self, value: Coefficient) -> Term:
        """A term that stands for the coefficient."""
        return signed_sum([self.signed(value)])

    def _polynomial(self, polynomial: Any) -> Term:
        return signed_sum(
            (factor < 0, product([_number(abs(factor)), *map(operator.pow, self._atoms, powers)]))
            for powers, factor in polynomial.terms()
        )
