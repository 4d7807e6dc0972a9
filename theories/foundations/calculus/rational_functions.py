"""Exact rational functions of a term's atoms. They only propose: no theorem rests on them."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property, reduce
from math import lcm
from typing import Any

import flint

from formal import kernel as k
from formal.tactics import Term, real
from theories.foundations.calculus.steps import ARITHMETIC

MAX_MONOMIALS = 2000


class NoNormalForm(Exception):
    """A term is outside the class that can be normalised, or its normal form is too large."""


class Ratio:
    """A quotient of polynomials in lowest terms, with a monic denominator."""

    def __init__(self, top: Any, bottom: Any) -> None:
        if not bottom.is_one():
            if bottom.is_zero():
                raise NoNormalForm("a denominator is zero")
            common = top.gcd(bottom)
            top, bottom = top / common, bottom / common
            top, bottom = top / bottom.leading_coefficient(), bottom / bottom.leading_coefficient()
        if len(top) + len(bottom) > MAX_MONOMIALS:
            raise NoNormalForm("a coefficient is too large")
        self.top, self.bottom = top, bottom

    @cached_property
    def key(self) -> tuple[str, str]:
        return str(self.top), str(self.bottom)

    @property
    def number(self) -> Fraction | None:
        """The value, if no atom occurs."""
        if not (self.top.is_constant() and self.bottom.is_one()):
            return None
        return fraction(self.top.leading_coefficient()) if self else Fraction(0)

    @property
    def looks_negative(self) -> bool:
        return bool(self) and bool(self.top.leading_coefficient() < 0)

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ratio) and self.key == other.key

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __neg__(self) -> Ratio:
        return Ratio(-self.top, self.bottom)

    def __add__(self, other: Ratio) -> Ratio:
        if self.bottom == other.bottom:
            return Ratio(self.top + other.top, self.bottom)
        return Ratio(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __sub__(self, other: Ratio) -> Ratio:
        return self + -other

    def __mul__(self, other: Ratio) -> Ratio:
        return Ratio(self.top * other.top, self.bottom * other.bottom)

    def __truediv__(self, other: Ratio) -> Ratio:
        return Ratio(self.top * other.bottom, self.bottom * other.top)


def fraction(value: Any) -> Fraction:
    return Fraction(int(value.p), int(value.q))


OPERATIONS: dict[object, Any] = {
    k.ADD: operator.add, k.SUB: operator.sub, k.MUL: operator.mul,
    k.DIV: operator.truediv, k.NEG: operator.neg,
}  # fmt: skip


def operands(term: Term) -> tuple[Term, ...]:
    return term.args if term.head in ARITHMETIC else ()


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


class Field:
    """The rational functions of whatever is not arithmetic in some terms."""

    def __init__(self, *roots: Term) -> None:
        parts = k.subterms(*roots, children=operands)
        self.atoms = [part for part in parts if part.head not in ARITHMETIC and part.head != "number"]
        self._context = flint.fmpq_mpoly_ctx.get(("x", max(1, len(self.atoms))), "deglex")
        self._one = self._context.constant(1)
        generators = zip(self.atoms, self._context.gens(), strict=False)
        self._ratios = {atom: Ratio(generator, self._one) for atom, generator in generators}

    def constant(self, value: Fraction | int) -> Ratio:
        return Ratio(self._context.constant(flint.fmpq(value.numerator, value.denominator)), self._one)

    def ratio(self, term: Term) -> Ratio:
        known = self._ratios
        for part in k.subterms(term, children=lambda each: () if each in known else operands(each)):
            if part.head == "number":
                known[part] = self.constant(part.data)
            elif part not in known:
                known[part] = OPERATIONS[part.head](*[known[arg] for arg in part.args])
        return known[term]

    def monomials(self, ratio: Ratio) -> list[tuple[Ratio, Fraction]]:
        """The ratio as a sum of multiples of monomials over its denominator."""
        return [
            (Ratio(self._context.term(exp_vec=powers), ratio.bottom), fraction(coefficient))
            for powers, coefficient in ratio.top.terms()
        ]

    def mentions(self, ratio: Ratio) -> list[Term]:
        degrees = zip(self.atoms, ratio.top.degrees(), ratio.bottom.degrees(), strict=False)
        return [atom for atom, top, bottom in degrees if top > 0 or bottom > 0]

    def linear(self, ratio: Ratio, atom: Term) -> tuple[Ratio, Ratio]:
        """The slope in an atom, and the rest. Only for a linear function are both free of the atom."""
        index = next(i for i, each in enumerate(self.atoms) if each is atom)
        slope = Ratio(ratio.top.derivative(index), ratio.bottom)
        return slope, ratio - slope * self._ratios[atom]

    def _polynomial(self, polynomial: Any) -> Term:
        def monomial(powers: tuple[Any, ...], size: Fraction) -> Term:
            atoms = [_raised(atom, int(n)) for atom, n in zip(self.atoms, powers, strict=False) if n]
            return product([real(size), *atoms])

        parts = [(bool(c < 0), monomial(powers, abs(fraction(c)))) for powers, c in polynomial.terms()]
        return signed_sum(sorted(parts, key=lambda part: part[0]))

    def term(self, ratio: Ratio) -> Term:
        """The ratio as a term, with its denominator in factors."""
        if ratio.bottom.is_one():
            return self._polynomial(ratio.top)
        scale, factors = ratio.bottom.factor()
        top = ratio.top / scale
        common = reduce(lcm, [int(c.q) for c in top.coeffs()], 1)
        below = [_raised(self._polynomial(factor), int(n)) for factor, n in factors]
        return self._polynomial(top * common) / product([real(common), *below])


def _raised(base: Term, exponent: int) -> Term:
    if exponent > 1000:
        raise NoNormalForm("a power is too high")
    return base**exponent
