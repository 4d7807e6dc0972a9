"""Terms as quotients of polynomials in their atoms. This only looks ahead: the kernel proves."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import flint

from formal import kernel as k
from formal.kernel import Term
from formal.tools.claims.deciding.solving import Undecided

MAX_MONOMIALS = 70_000
MAX_PRODUCTS = 3_000_000
OPERATIONS = (k.ADD, k.SUB, k.MUL, k.NEG, k.DIV)


def arithmetic(*terms: Term) -> Iterator[Term]:
    """The parts of the terms down to their atoms, operands first."""
    return k.subterms(*terms, children=lambda term: term.args if term.head in OPERATIONS else ())


class Quotient(NamedTuple):
    """`below` counts the factors of the denominator, by the terms that were divided by."""

    above: Any
    below: Counter[Term]


class RationalFunctions:
    """The terms, multiplied out. Raises `Undecided` if one grows too large.

    >>> x = k.Var("x", k.REAL)
    >>> difference = (x * x - 1) / (x - 1) - (x + 1)
    >>> RationalFunctions(difference).is_zero(difference)
    True
    """

    def __init__(self, *terms: Term) -> None:
        parts = list(arithmetic(*terms))
        self.atoms = [part for part in parts if part.head not in OPERATIONS and part.head != "number"]
        self._ring = flint.fmpq_mpoly_ctx.get(("x", max(1, len(self.atoms))), "deglex")
        self.of = {
            atom: Quotient(each, Counter()) for atom, each in zip(self.atoms, self._ring.gens(), strict=False)
        }
        for part in parts:
            if part not in self.of:
                self.of[part] = self._quotient(part)
        #: If so, a common denominator is 0, and all numerators look alike.
        self.divides_by_zero = any(each.head is k.DIV and not self.of[each.args[1]].above for each in parts)

    def _quotient(self, term: Term) -> Quotient:
        if term.head == "number":
            return Quotient(
                self._ring.constant(flint.fmpq(term.data.numerator, term.data.denominator)), Counter()
            )
        first, second = self.of[term.args[0]], self.of[term.args[-1]]
        if term.head is k.NEG:
            return Quotient(-first.above, first.below)
        if term.head is k.MUL:
            return Quotient(_times(first.above, second.above), first.below + second.below)
        if term.head is not k.DIV:
            a, b = self.numerators(term.args)
            return Quotient(a + b if term.head is k.ADD else a - b, first.below | second.below)
        above = self._scaled(first.above, second.below)
        if second.above.is_constant() and not second.above.is_zero():
            return Quotient(above / second.above.coeffs()[0], first.below)
        return Quotient(above, first.below + Counter([term.args[1]]))

    def _scaled(self, polynomial: Any, factors: Counter[Term]) -> Any:
        for factor in factors.elements():
            polynomial = _times(polynomial, self.of[factor].above)
        return polynomial

    def numerators(self, terms: Sequence[Term]) -> list[Any]:
        """The numerators over a common denominator."""
        common: Counter[Term] = Counter()
        for term in terms:
            common |= self.of[term].below
        return [self._scaled(self.of[term].above, common - self.of[term].below) for term in terms]

    def is_zero(self, term: Term) -> bool:
        return bool(self.of[term].above.is_zero()) and not self.divides_by_zero

    def lowest_terms(self, term: Term) -> tuple[Any, Any]:
        """A numerator and a denominator with no common factor."""
        above, below = self.of[term].above, self._scaled(self._ring.constant(1), self.of[term].below)
        common = above.gcd(below)
        return above / common, below / common

    def coordinates(self, terms: Sequence[Term]) -> list[dict[int, Fraction]]:
        """Each term as a rational combination of independent earlier ones, or of itself, by their places."""
        polynomials = [each.to_dict() for each in self.numerators(terms)]
        monomials = list(dict.fromkeys(monomial for each in polynomials for monomial in each))
        entries = [each.get(monomial, 0) for monomial in monomials for each in polynomials]
        reduced, rank = flint.fmpq_mat(len(monomials), len(terms), entries).rref()
        rows = [[as_fraction(reduced[i, j]) for j in range(len(terms))] for i in range(rank)]
        pivots = [next(j for j, entry in enumerate(row) if entry) for row in rows]
        return [
            {pivot: row[j] for pivot, row in zip(pivots, rows, strict=True) if row[j]}
            for j in range(len(terms))
        ]


def as_fraction(number: Any) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def _times(first: Any, second: Any) -> Any:
    if len(first) * len(second) > MAX_PRODUCTS or len(product := first * second) > MAX_MONOMIALS:
        raise Undecided(f"multiplied out, this has more than the limit of {MAX_MONOMIALS:,} terms")
    return product
