"""Canonical forms of rational functions and of integer terms. They only propose; the ring rule checks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from typing import Any

from formal import kernel as k
from formal.algebra.rational_functions import (
    ARITHMETIC,
    Field,
    Ratio,
    arithmetic,
    as_fraction,
    operands,
    product,
)
from formal.render.text import text
from formal.tactics import Term, real
from formal.tactics.arithmetic import is_atom
from formal.tactics.syntax import replace, with_arguments

_HIGHEST_POWER = 12
_name = lru_cache(maxsize=20_000)(text)


def parts(*terms: Term) -> Iterator[Term]:
    """The subterms outside binders, operands first."""
    return k.subterms(*terms, children=lambda each: () if each.head == "lambda" else each.args)


def having(terms: list[Term], *heads: object) -> list[Term]:
    return [each for each in parts(*terms) if each.head in heads]


def varies(term: Term, variable: Term) -> bool:
    return variable in k.free_variables(term)


def atoms_of(*terms: Term) -> list[Term]:
    return [each for each in arithmetic(*terms) if not operands(each) and each.head != "number"]


def unknowns_of(*claims: Term) -> list[Term]:
    """The variables and atoms that the solver sees in the claims."""
    found = k.subterms(*claims, children=lambda each: () if is_atom(each) else each.args)
    return [each for each in found if is_atom(each) or each.head == "var"]


def field_of(*terms: Term) -> Field:
    """A field whose atoms have a fixed order, so that equal ratios are written alike."""
    return Field(*sorted(atoms_of(*terms), key=_name), *terms)


def canonical(term: Term) -> Term:
    field = field_of(term)
    return field.term(field.ratio(term))


def as_real(term: Term) -> Term:
    """An integer term with the conversion to a real at its leaves."""
    if term.head in ARITHMETIC:
        return ARITHMETIC[term.head](*map(as_real, term.args))  # type: ignore[no-any-return]
    return k.to_term(term, k.REAL)


def as_integer(term: Term) -> Term | None:
    """The way back, for a real term that is an integer by its form.

    >>> as_integer(as_real(2 * k.Var("n", k.INT) - 1)).sort
    Int
    """
    if term.head == "number":
        return k.to_term(int(term.data)) if term.data.denominator == 1 else None
    if term.head is k.TO_REAL:
        return term.args[0]
    args = list(map(as_integer, operands(term)))
    if not args or term.head is k.DIV or any(each is None for each in args):
        return None
    return ARITHMETIC[term.head](*args)  # type: ignore[no-any-return]


@lru_cache(maxsize=4096)
def canonical_integer(term: Term) -> Term:
    found = as_integer(canonical(as_real(term)))
    return term if found is None else found


def polynomial_part(field: Field, ratio: Ratio) -> list[tuple[Term, Fraction]]:
    """The monomials of what is left of a ratio without its proper fraction, with their coefficients."""
    whole = Ratio(ratio.top // ratio.bottom, ratio.bottom**0, ratio.limits)
    return [(field.term(monomial), c) for monomial, c in field.monomials(whole)]


@lru_cache(maxsize=4096)
def offset(term: Term) -> tuple[Term, Fraction]:
    """A term as the rest, and a number that is added to it.

    >>> offset(2 * (k.Var("n", k.INT) + 1))
    (2·n, Fraction(2, 1))
    """
    number = as_real(term) if term.sort is k.INT else term
    field = field_of(number)
    ratio = field.ratio(number)
    added = next((c for each, c in polynomial_part(field, ratio) if each is real(1)), Fraction(0))
    rest = field.term(ratio - field.constant(added))
    found = as_integer(rest) if term.sort is k.INT else None
    return rest if found is None else found, added


def constant(term: Term) -> Fraction | None:
    """The number that a term comes to by algebra, if it does."""
    rest, added = offset(term)
    return added if rest.head == "number" else None


def factors(term: Term) -> tuple[Fraction, list[tuple[Term, int]]]:
    """A number and irreducible polynomials, with their powers, whose product the term is."""
    field = field_of(term)
    ratio = field.ratio(term)
    (above, over), (below, under) = ratio.top.factor(), ratio.bottom.factor()
    found = [(each, int(n)) for each, n in over] + [(each, -int(n)) for each, n in under]
    one = ratio.bottom**0
    return as_fraction(above / below), [(field.term(Ratio(each, one, ratio.limits)), n) for each, n in found]


def fraction(term: Term) -> tuple[Term, Term]:
    """The numerator and the denominator, in lowest terms."""
    field = field_of(term)
    ratio = field.ratio(term)
    above, below = (Ratio(each, each**0, ratio.limits) for each in (ratio.top, ratio.bottom))
    return field.term(above), field.term(below)


def separated(term: Term, variable: Term) -> list[tuple[Term, Term]]:
    """The term as a sum of products, each of a factor without the variable and of a simplest one with it.

    >>> a, x = k.Var("a", k.REAL), k.Var("x", k.REAL)
    >>> separated((a + x) / (a * x), x)
    [(1, 1/x), (1/a, 1)]
    """
    field = field_of(term)
    ratio, moving = field.ratio(term), [varies(each, variable) for each in field.atoms] or [False]
    one, below = ratio.bottom**0, ratio.bottom**0
    for factor, count in ratio.bottom.factor()[1]:
        if any(degree > 0 and flag for degree, flag in zip(factor.degrees(), moving, strict=True)):
            below *= factor**count
    groups: dict[tuple[int, ...], Any] = defaultdict(lambda: one * 0)
    for powers, c in ratio.top.terms():
        key = tuple(int(n) * flag for n, flag in zip(powers, moving, strict=True))
        groups[key] += one.context().term(c, tuple(int(n) - m for n, m in zip(powers, key, strict=True)))
    found = []
    for key, weight in groups.items():
        part = Ratio(one.context().term(1, key), below, ratio.limits)
        found.append((field.term(Ratio(weight * below, ratio.bottom, ratio.limits)), field.term(part)))
    return found


def unmerged(term: Term) -> Term:
    """The term with each exponential of a sum as a product, so that equal products are written alike.

    >>> a, b = k.Var("a", k.REAL), k.Var("b", k.REAL)
    >>> unmerged(k.EXP(2 * a - b))
    (e^a)²/e^b
    """
    apart = {}
    for atom in (each for each in atoms_of(term) if each.head is k.EXP):
        field, sides = field_of(atom.args[0]), ([real(1)], [real(1)])
        for monomial, c in field.monomials(field.ratio(atom.args[0])):
            count = abs(c.numerator) if abs(c.numerator) <= _HIGHEST_POWER else 1
            sides[c < 0].append(k.EXP(field.term(monomial * field.constant(abs(c) / count))) ** count)
        apart[atom] = product(sides[0]) / product(sides[1])
    return canonical(replace(term, apart))


def mapped(term: Term, change: Callable[[Term], Term]) -> Term:
    """The term with `change` applied to each part outside binders, operands first."""
    done: dict[Term, Term] = {}
    for part in parts(term):
        inside = part.args and part.head != "lambda"
        done[part] = change(with_arguments(part, [done[arg] for arg in part.args]) if inside else part)
    return done[term]
