"""Exact rational functions of a term's atoms. They only propose: no theorem rests on them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, reduce
from math import inf, lcm
from typing import Any, NamedTuple, TypeAlias

import flint

from formal import kernel as k
from formal.tactics import Term, real

ARITHMETIC: dict[object, Callable[..., Any]] = {
    k.ADD: operator.add, k.SUB: operator.sub, k.MUL: operator.mul, k.DIV: operator.truediv,
    k.NEG: operator.neg,
}  # fmt: skip
Coefficient: TypeAlias = Any  # a `Ratio`, or flint's much faster fmpq where there are no atoms


class NoNormalForm(Exception):
    """A term is outside the class that can be normalised, or its normal form is too large."""


class ZeroDenominator(NoNormalForm, ZeroDivisionError):
    """A term divides by something that is identically zero."""


class Limits(NamedTuple):
    """The most monomials in one ratio, and the most pairs of them in one multiplication."""

    monomials: float = 2000
    products: float = inf
    message: str = "a coefficient is too large"


DEFAULT_LIMITS = Limits()


class Ratio:
    """A quotient of polynomials in lowest terms, with a monic denominator. Integers mix with it."""

    def __init__(self, top: Any, bottom: Any, limits: Limits) -> None:
        if not bottom.is_one():
            if bottom.is_zero():
                raise ZeroDenominator("a denominator is zero")
            common = top.gcd(bottom)
            top, bottom = top / common, bottom / common
            top, bottom = top / bottom.leading_coefficient(), bottom / bottom.leading_coefficient()
        if len(top) + len(bottom) > limits.monomials:
            raise NoNormalForm(limits.message)
        self.top, self.bottom, self.limits = top, bottom, limits

    @cached_property
    def key(self) -> tuple[str, str]:
        return str(self.top), str(self.bottom)

    @property
    def number(self) -> Fraction | None:
        """The value, if no atom occurs."""
        if not (self.top.is_constant() and self.bottom.is_one()):
            return None
        return as_fraction(self.top.leading_coefficient()) if self else Fraction(0)

    @property
    def looks_negative(self) -> bool:
        return bool(self) and bool(self.top.leading_coefficient() < 0)

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ratio) and self.key == other.key

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def _times(self, first: Any, second: Any) -> Any:
        if len(first) * len(second) > self.limits.products:
            raise NoNormalForm(self.limits.message)
        return first * second

    def _parts(self, other: Ratio | int) -> tuple[Any, Any]:
        return (
            (other.top, other.bottom)
            if isinstance(other, Ratio)
            else (self.bottom**0 * other, self.bottom**0)
        )

    def __neg__(self) -> Ratio:
        return Ratio(-self.top, self.bottom, self.limits)

    def __add__(self, other: Ratio | int) -> Ratio:
        top, bottom = self._parts(other)
        if self.bottom == bottom:
            return Ratio(self.top + top, bottom, self.limits)
        common = self.bottom.gcd(bottom)
        mine, theirs = self.bottom / common, bottom / common
        total = self._times(self.top, theirs) + self._times(top, mine)
        return Ratio(total, self._times(mine, bottom), self.limits)

    def __sub__(self, other: Ratio | int) -> Ratio:
        return self + -other

    def __rsub__(self, other: int) -> Ratio:
        return -self + other

    def __mul__(self, other: Ratio | int) -> Ratio:
        top, bottom = self._parts(other)
        return Ratio(self._times(self.top, top), self._times(self.bottom, bottom), self.limits)

    def __truediv__(self, other: Ratio | int) -> Ratio:
        top, bottom = self._parts(other)
        return Ratio(self._times(self.top, bottom), self._times(self.bottom, top), self.limits)

    __radd__, __rmul__ = __add__, __mul__


def common_denominator(ratios: Sequence[Ratio], one: Ratio) -> Ratio:
    """The least common multiple of the denominators."""
    common = one
    for ratio in ratios:
        common *= Ratio(ratio.bottom / ratio.bottom.gcd(common.top), one.bottom, one.limits)
    return common


def as_fraction(value: Any) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def operands(term: Term) -> tuple[Term, ...]:
    return term.args if term.head in ARITHMETIC else ()


def arithmetic(*terms: Term) -> Iterator[Term]:
    """The parts of the terms down to their atoms, operands first."""
    return k.subterms(*terms, children=operands)


def dependent_parts(term: Term, variable: Term) -> set[Term]:
    """The subterms in which the variable occurs."""
    found = {variable}
    for part in k.subterms(term):
        if not found.isdisjoint(part.args):
            found.add(part)
    return found


def product(factors: Iterable[Term]) -> Term:
    """The product, without factors of 1."""
    rest = [factor for factor in factors if factor is not real(1)]
    return reduce(k.MUL, rest) if rest else real(1)


def signed_sum(parts: Iterable[tuple[bool, Term]]) -> Term:
    """The sum of terms, each subtracted if it is marked negative."""
    total = None
    for negative, part in parts:
        if total is None:
            total = (real(-part.data) if part.head == "number" else -part) if negative else part
        else:
            total = total - part if negative else total + part
    return real(0) if total is None else total


def balanced_sum(parts: Iterable[tuple[bool, Term]]) -> Term:
    """A signed sum with the added terms first. A long one is halved, to keep it shallow."""
    ordered = sorted(parts, key=lambda part: part[0])
    if len(ordered) <= 16:
        return signed_sum(ordered)
    half = len(ordered) // 2
    flip = ordered[half][0]
    right = balanced_sum((sign != flip, term) for sign, term in ordered[half:])
    return signed_sum([(False, balanced_sum(ordered[:half])), (flip, right)])


class Field:
    """The rational functions of whatever is not arithmetic in some terms.

    >>> x = k.Var("x", k.REAL)
    >>> field = Field(x)
    >>> field.term(field.ratio((x * x - 1) / (x - 1)))
    x + 1
    """

    def __init__(self, *roots: Term, limits: Limits = DEFAULT_LIMITS) -> None:
        self.atoms = [part for part in arithmetic(*roots) if not operands(part) and part.head != "number"]
        self._context = flint.fmpq_mpoly_ctx.get(("x", max(1, len(self.atoms))), "deglex")
        self._one, self._limits = self._context.constant(1), limits
        generators = zip(self.atoms, self._context.gens(), strict=False)
        self._ratios = {atom: Ratio(generator, self._one, limits) for atom, generator in generators}

    def constant(self, value: Fraction | int) -> Ratio:
        top = self._context.constant(flint.fmpq(value.numerator, value.denominator))
        return Ratio(top, self._one, self._limits)

    def ratio(self, term: Term) -> Ratio:
        known = self._ratios
        for part in k.subterms(term, children=lambda each: () if each in known else operands(each)):
            if part.head == "number":
                known[part] = self.constant(part.data)
            elif part not in known:
                known[part] = ARITHMETIC[part.head](*[known[arg] for arg in part.args])
        return known[term]

    def monomials(self, ratio: Ratio) -> list[tuple[Ratio, Fraction]]:
        """The ratio as a sum of multiples of monomials over its denominator."""
        return [
            (Ratio(self._context.term(exp_vec=powers), ratio.bottom, self._limits), as_fraction(coefficient))
            for powers, coefficient in ratio.top.terms()
        ]

    def mentions(self, ratio: Ratio) -> list[Term]:
        degrees = zip(self.atoms, ratio.top.degrees(), ratio.bottom.degrees(), strict=False)
        return [atom for atom, top, bottom in degrees if top > 0 or bottom > 0]

    def linear(self, ratio: Ratio, atom: Term) -> tuple[Ratio, Ratio]:
        """The slope in an atom, and the rest. Only for a linear function are both free of the atom."""
        index = next(i for i, each in enumerate(self.atoms) if each is atom)
        slope = Ratio(ratio.top.derivative(index), ratio.bottom, self._limits)
        return slope, ratio - slope * self._ratios[atom]

    def coordinates(self, terms: Sequence[Term]) -> list[dict[int, Fraction]]:
        """Each term as a rational combination of independent earlier ones, or of itself, by their places."""
        ratios = [self.ratio(term) for term in terms]
        common = common_denominator(ratios, self.constant(1))
        polynomials = [(each * common).top.to_dict() for each in ratios]
        monomials = list(dict.fromkeys(monomial for each in polynomials for monomial in each))
        entries = [each.get(monomial, 0) for monomial in monomials for each in polynomials]
        reduced, rank = flint.fmpq_mat(len(monomials), len(terms), entries).rref()
        rows = [[as_fraction(reduced[i, j]) for j in range(len(terms))] for i in range(rank)]
        pivots = {next(j for j, entry in enumerate(row) if entry): row for row in rows}
        return [{pivot: row[j] for pivot, row in pivots.items() if row[j]} for j in range(len(terms))]

    def _monomials(self, terms: Iterable[tuple[Any, Any]]) -> Iterator[tuple[bool, Term]]:
        for powers, c in terms:
            atoms = [_raised(atom, int(n)) for atom, n in zip(self.atoms, powers, strict=False) if n]
            yield bool(c < 0), product([real(abs(as_fraction(c))), *atoms])

    def _polynomial(self, polynomial: Any) -> Term:
        return signed_sum(sorted(self._monomials(polynomial.terms()), key=lambda part: part[0]))

    def term(self, ratio: Ratio) -> Term:
        """The ratio as a term, with its denominator in factors."""
        return self.quotient(ratio)

    def quotient(self, ratio: Ratio, positive_at: Fraction | None = None) -> Term:
        """As `term`, with each factor of the denominator positive where all atoms have this value."""
        if ratio.bottom.is_one():
            return self._polynomial(ratio.top)
        scale, factors = ratio.bottom.factor()
        if positive_at is not None:
            point = [flint.fmpq(*positive_at.as_integer_ratio())] * self._context.nvars()
            scale *= (-1) ** sum(int(n) for factor, n in factors if factor(*point) < 0)
            factors = [(-factor if factor(*point) < 0 else factor, n) for factor, n in factors]
        top = ratio.top / scale
        common = reduce(lcm, [int(c.q) for c in top.coeffs()], 1)
        below = [_raised(self._polynomial(factor), int(n)) for factor, n in factors]
        return self._polynomial(top * common) / product([real(common), *below])


class FactoredField(Field):
    """A field of any size whose elements are written in factors. `divisors` are those written below a bar.

    >>> x = k.Var("x", k.REAL)
    >>> field = FactoredField(x)
    >>> field.term(field.of(x / (2 * x * x - x))), list(field.divisors)
    (1/(2·x − 1), [2·x − 1])
    """

    def __init__(self, *roots: Term) -> None:
        super().__init__(*roots, limits=Limits(monomials=inf))
        self.subterms = set(k.subterms(*roots))
        self.divisors: dict[Term, None] = {}
        self.one = self.of(real(1))

    def of(self, term: Term) -> Coefficient:
        """The coefficient that a term stands for."""
        return self.ratio(term) if self.atoms else self.ratio(term).top(0)

    def _factors(self, polynomial: Any) -> tuple[Any, list[tuple[Term, int]]]:
        """The content and the factors, each with a positive first term in lexicographic order."""
        content, factors = polynomial.factor()
        found = []
        for factor, power in factors:
            terms = sorted(factor.terms(), reverse=True)
            sign = 1 if terms[0][1] > 0 else -1
            content *= sign**power
            terms = [(powers, sign * c) for powers, c in terms]
            found.append(
                (factor.degrees()[0], int(power), _dense(terms), balanced_sum(self._monomials(terms)))
            )
        return content, [(term, power) for _, power, _, term in sorted(found, key=lambda each: each[:3])]

    def signed(self, value: Coefficient) -> tuple[bool, Term]:
        """Whether a coefficient is written with a minus sign, and what follows the sign."""
        if not self.atoms:
            return value < 0, real(abs(as_fraction(value)))
        (above, over), (below, under) = self._factors(value.top), self._factors(value.bottom)
        divisors = [factor for factor, power in under for _ in range(power)]
        self.divisors |= dict.fromkeys(divisors)
        top = product([real(abs(as_fraction(above / below))), *(factor**power for factor, power in over)])
        return above / below < 0, reduce(operator.truediv, divisors, top)

    def term(self, ratio: Coefficient) -> Term:
        return signed_sum([self.signed(ratio)])


def _dense(terms: list[tuple[Any, Any]], depth: int = 0) -> Any:
    """A polynomial's coefficients as nested lists, highest power first, by which factors are ordered."""
    if depth == len(terms[0][0]):
        return terms[0][1]
    zero: Any = 0 if depth + 1 == len(terms[0][0]) else []
    rows = [[each for each in terms if each[0][depth] == n] for n in range(terms[0][0][depth], -1, -1)]
    return [_dense(row, depth + 1) if row else zero for row in rows]


def _raised(base: Term, exponent: int) -> Term:
    if exponent > 1000:
        raise NoNormalForm("a power is too high")
    return base**exponent
