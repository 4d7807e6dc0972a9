"""Sums of terms c·tᵏ·e^(−a·t). They only propose: the kernel checks whatever is made of them.

The class is closed under sums, products and integration, and holds the reliability of every system
of exponential parts. `ExpPolynomial` merges a product of exponentials into one. `UnmergedAlgebra` keeps
them apart, as the kernel's ring rule does, so that this rule alone can check its results.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from math import inf
from typing import NamedTuple, TypeVar

from formal import kernel as k
from formal.algebra.rational_functions import (
    Coefficient,
    FactoredField,
    Field,
    NoNormalForm,
    Ratio,
    balanced_sum,
    common_denominator,
    dependent_parts,
    operands,
    product,
    signed_sum,
)
from formal.tactics import Term, exp, real
from formal.tactics.syntax import fresh

MAX_TERMS = 600
MAX_OPERATIONS = 150_000
MAX_CHECKED = 20_000


class Monomial(NamedTuple):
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


Terms = dict[Monomial, Ratio]
Powers = tuple[tuple[int, int], ...]  # an unmerged monomial: the numbers of its unknowns, with their powers
Polynomial = dict[Powers, Coefficient]
_Key = TypeVar("_Key")


def _collected(pairs: Iterable[tuple[_Key, Coefficient]], limit: float = inf) -> dict[_Key, Coefficient]:
    """Like terms added up. Until they cancel, there may be four times as many as the limit allows."""
    terms: dict[_Key, Coefficient] = {}
    for monomial, c in pairs:
        terms[monomial] = terms[monomial] + c if monomial in terms else c
        if len(terms) > 4 * limit:
            break
    else:
        terms = {monomial: c for monomial, c in terms.items() if c}
    if len(terms) > limit:
        raise NoNormalForm(f"its closed form has more than {limit} terms")
    return terms


def _combined(
    head: object, args: list[dict[_Key, Coefficient]], times: Callable[[_Key, _Key], _Key], limit: float = inf
) -> dict[_Key, Coefficient]:
    """The sum, difference, negative or product, where `times` multiplies two monomials."""
    first, last = args[0].items(), args[-1].items()
    if head is k.MUL:
        return _collected(((times(m, n), a * b) for m, a in first for n, b in last), limit)
    second = last if head is k.ADD else [(monomial, -c) for monomial, c in last]
    return _collected([*(() if head is k.NEG else first), *second], limit)


def _integrated(c: Coefficient, degree: int, slope: Coefficient) -> Iterator[tuple[int, Coefficient]]:
    """The powers of t and their coefficients in the integral of c·t^degree·e^(slope·t), by parts."""
    if not slope:
        yield degree + 1, c / (degree + 1)
        return
    for power in range(degree, -1, -1):
        c = c / slope
        yield power, c
        c = -c * power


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

    def __init__(self, term: Term, time: Term, max_terms: int = MAX_TERMS) -> None:
        self._max_terms = max_terms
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
            if len(done[part]) > self._max_terms:
                raise NoNormalForm(f"it has more than {self._max_terms} terms")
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
            return {Monomial(self._zero, self._zero, 1): self._one}
        if part.head is exp:
            slope, offset = self._field.linear(self._field.ratio(part.args[0]), self.time)
            if self.time in {*self._field.mentions(slope), *self._field.mentions(offset)}:
                raise NoNormalForm("an exponent is not linear")
            return {Monomial(-slope, offset, 0): self._one}
        if not args:
            return _collected([(Monomial(self._zero, self._zero, 0), self._field.ratio(part))])
        head = part.head
        if head is k.DIV:
            head, args = k.MUL, [args[0], self._inverse(part.args[1], args[1])]
        if head is k.MUL:
            self._spend(_weight(args[0]) * _weight(args[1]))
        return _combined(head, args, self._times)

    def _inverse(self, written: Term, terms: Terms) -> Terms:
        if len(terms) == 1 and not (monomial := next(iter(terms))).degree:
            return {Monomial(-monomial.rate, -monomial.offset, 0): self._one / terms[monomial]}
        if written in self._varying:
            raise NoNormalForm("the variable occurs in a denominator")
        return {Monomial(self._zero, self._zero, 0): self._one / self._field.ratio(written)}

    def _plus(self, first: Ratio, second: Ratio) -> Ratio:
        if (first, second) not in self._sums:
            self._sums[first, second] = first + second
        return self._sums[first, second]

    def _times(self, a: Monomial, b: Monomial) -> Monomial:
        return Monomial(self._plus(a.rate, b.rate), self._plus(a.offset, b.offset), a.degree + b.degree)

    def _summands(self, terms: Terms) -> list[Summand]:
        def order(monomial: Monomial) -> tuple[object, ...]:
            rate = monomial.rate
            return len(rate.top), sum(rate.top.coeffs()), rate.key, len(monomial.offset.top), monomial.degree

        summands = []
        for monomial in sorted(terms, key=order):
            negative, field = terms[monomial].looks_negative, self._field
            size = field.term(-terms[monomial] if negative else terms[monomial])
            size = product([size, exp(field.term(monomial.offset))]) if monomial.offset else size
            if monomial.degree > 1000:
                raise NoNormalForm("a power is too high")
            summands.append(
                Summand(negative, size, monomial.degree, field.term(monomial.rate) if monomial.rate else None)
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
        pairs = [
            (monomial._replace(degree=degree), factor)
            for monomial, c in self._terms.items()
            for degree, factor in _integrated(c, monomial.degree, -monomial.rate)
        ]
        return self._sum(_collected(pairs))


def simplified(term: Term) -> Term:
    """A term with like exponentials collected, or the term itself if that fails."""
    try:
        return ExpPolynomial(term, fresh(k.REAL)).term()
    except NoNormalForm:
        return term


def _times(first: Powers, second: Powers) -> Powers:
    return tuple(sorted((Counter(dict(first)) + Counter(dict(second))).items()))


class UnmergedAlgebra:
    """Polynomials over a field, whose unknowns are the `times` and exponentials of linear forms in them.

    >>> y = k.Var("y", k.REAL)
    >>> UnmergedAlgebra(FactoredField(), [y]).antiderivative(y * k.EXP(-(2 * y)), y)
    −0.5·(y·e^(−2·y)) − 0.25·e^(−2·y)
    """

    def __init__(self, field: FactoredField, times: Sequence[Term], max_terms: int = MAX_TERMS) -> None:
        self.field = field
        self._unknowns: list[Term] = []
        self._expanded: dict[Term, Polynomial] = {}
        self._limit = max_terms
        self._varying = set(times)
        for time in times:
            self._add_unknown(time)

    def _add_unknown(self, term: Term) -> None:
        self._expanded[term] = {((len(self._unknowns), 1),): self.field.one}
        self._unknowns.append(term)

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
                self._expanded[part] = _collected([((), self.field.of(part))])
            elif part.head is k.EXP:
                self._add_unknown(part)
            else:
                self._expanded[part] = _combined(
                    part.head, [self._expanded[arg] for arg in part.args], _times, self._limit
                )
        return self._expanded[term]

    def _still_to_expand(self, term: Term) -> tuple[Term, ...]:
        return term.args if term in self._varying and term not in self._expanded else ()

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
            for power, c in _integrated(factor, degree, slope):
                terms.append((_times(rest, ((index, power),)), c))
        return self.term(_collected(terms, self._limit))
