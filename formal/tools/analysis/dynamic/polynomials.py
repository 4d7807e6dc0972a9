"""Polynomials in times and exponentials, which propose the closed forms that the kernel then checks.

Different exponentials stay different unknowns, as they are for the kernel's ring rule, so a product
of two is never merged into one.
"""

from collections import Counter
from collections.abc import Iterable
from typing import TypeAlias

from formal import kernel as k
from formal.algebra.rational_functions import Coefficient, FactoredField, balanced_sum, product
from formal.kernel import Term
from formal.tactics import real
from formal.tools.analysis.dynamic.part import TooLarge

Monomial: TypeAlias = tuple[tuple[int, int], ...]  # the numbers of its unknowns, with their powers
Polynomial: TypeAlias = dict[Monomial, Coefficient]

MAX_TERMS = 400
MAX_SYMBOLIC_TERMS = 40


def _times(first: Monomial, second: Monomial) -> Monomial:
    return tuple(sorted((Counter(dict(first)) + Counter(dict(second))).items()))


class Algebra:
    """Polynomials over a field, whose unknowns are the `times` and exponentials of linear forms in them.

    >>> y = k.Var("y", k.REAL)
    >>> Algebra(FactoredField(), [y]).antiderivative(y * k.EXP(-(2 * y)), y)
    −0.5·(y·e^(−2·y)) − 0.25·e^(−2·y)
    """

    def __init__(self, field: FactoredField, times: Iterable[Term]) -> None:
        self.field = field
        self._unknowns: list[Term] = []
        self._expanded: dict[Term, Polynomial] = {}
        self._limit = MAX_SYMBOLIC_TERMS if field.atoms else MAX_TERMS
        self._varying = set(times)
        for time in times:
            self._add_unknown(time)

    def _add_unknown(self, term: Term) -> None:
        self._expanded[term] = {((len(self._unknowns), 1),): self.field.one}
        self._unknowns.append(term)

    def _collect(self, terms: Iterable[tuple[Monomial, Coefficient]]) -> Polynomial:
        total: Polynomial = {}
        for monomial, factor in terms:
            total[monomial] = total[monomial] + factor if monomial in total else factor
            if len(total) > 4 * self._limit:
                break
        total = (
            {monomial: factor for monomial, factor in total.items() if factor}
            if len(total) <= 4 * self._limit
            else total
        )
        if len(total) > self._limit:
            raise TooLarge(f"its closed form has more than {self._limit} terms")
        return total

    def varies(self, term: Term) -> bool:
        """Whether the term depends on a time."""
        for part in k.subterms(term, children=lambda each: () if each in self._expanded else each.args):
            if not self._varying.isdisjoint(part.args):
                self._varying.add(part)
        return term in self._varying

    def expand(self, term: Term) -> Polynomial:
        """The polynomial that a term stands for."""
        self.varies(term)
        for part in k.subterms(term, children=self._still_to_expand):
            if part in self._expanded:
                continue
            if part not in self._varying:
                self._expanded[part] = self._collect([((), self.field.of(part))])
            elif part.head is k.EXP:
                self._add_unknown(part)
            else:
                self._expanded[part] = self._combine(part.head, [self._expanded[arg] for arg in part.args])
        return self._expanded[term]

    def _still_to_expand(self, term: Term) -> tuple[Term, ...]:
        return term.args if term in self._varying and term not in self._expanded else ()

    def _combine(self, operation: object, operands: list[Polynomial]) -> Polynomial:
        first, last = operands[0].items(), operands[-1].items()
        if operation is k.MUL:
            return self._collect((_times(m, n), a * b) for m, a in first for n, b in last)
        second = last if operation is k.ADD else [(monomial, -factor) for monomial, factor in last]
        return self._collect([*(() if operation is k.NEG else first), *second])

    def term(self, polynomial: Polynomial) -> Term:
        """A term that stands for the polynomial."""
        terms = []
        for monomial, factor in sorted(polynomial.items(), key=lambda pair: (bool(pair[0]), pair[0])):
            negative, size = self.field.signed(factor)
            unknowns = product([self._unknowns[index] ** power for index, power in monomial])
            terms.append((negative, product([size, unknowns])))
        return balanced_sum(terms)

    def _slope(self, exponential: Term, time: Term) -> Coefficient:
        (monomial,) = self._expanded[time]
        return self.expand(exponential.args[0]).get(monomial, 0 * self.field.one)

    def simplest_exponent(self, exponential: Term, time: Term) -> Term:
        """The one way to write an exponent that is a multiple of the time: 0, or −(rate·time)."""
        slope = self._slope(exponential, time)
        return -product([self.field.term(-slope), time]) if slope else real(0)

    def antiderivative(self, integrand: Term, time: Term) -> Term:
        """Integrate each c·yⁿ·exp(s·y) by parts, or as a power where s is 0."""
        (((index, _),),) = self._expanded[time]
        terms = []
        for monomial, factor in self.expand(integrand).items():
            rest = tuple(pair for pair in monomial if pair[0] != index)
            degree = dict(monomial).get(index, 0)
            exponentials = [
                (self._unknowns[i], power) for i, power in rest if self._unknowns[i].head is k.EXP
            ]
            slope = sum(power * self._slope(each, time) for each, power in exponentials)
            if not slope:
                terms.append((_times(rest, ((index, degree + 1),)), factor / (degree + 1)))
                continue
            for power in range(degree, -1, -1):
                terms.append((_times(rest, ((index, power),)), factor / slope))
                factor = -factor * power / slope
        return self.term(self._collect(terms))
