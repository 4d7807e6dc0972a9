"""Shortens an arithmetic expression by expanding or factoring it, and by collecting like terms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from formal.algebra.rational_functions import as_fraction
from formal.tactics import Term
from formal.tools.claims.deciding.expansion import Expansion
from formal.tools.claims.deciding.findings import Background, is_analytic
from formal.tools.claims.deciding.translation import Translation
from formal.tools.claims.language.nodes import Node, Question, number
from formal.tools.claims.language.notation import typed

_MOST_TERMS = 500
_ONE = number(1)


def _product(factors: Sequence[Node]) -> Node:
    parts = [
        part
        for each in factors
        if each != _ONE
        for part in (each.args if each.op == "product" and "/" not in each.value else [each])
    ]
    return Node("product", tuple(parts), "*" * len(parts)) if parts[1:] else [*parts, _ONE][0]


def _power(base: Node, exponent: int) -> Node:
    return base if exponent == 1 else Node("power", (base,), exponent)


def _negated(node: Node) -> Node:
    if node.op == "product":
        return Node("product", (_negated(node.args[0]), *node.args[1:]), node.value)
    return Node("neg", (node,))


def _sum(terms: Sequence[tuple[Fraction, Node]]) -> Node:
    ordered = sorted((each for each in terms if each[0]), key=lambda each: each[0] < 0)
    parts = [_product([number(abs(c)), monomial]) for c, monomial in ordered]
    if ordered and ordered[0][0] < 0:
        parts[0] = _negated(parts[0])
    signs = "+" + "".join("+-"[c < 0] for c, _ in ordered[1:])
    return Node("sum", tuple(parts), signs) if parts[1:] else [*parts, number(0)][0]


def _written(polynomial: Any, atoms: Sequence[Node], divisor: Sequence[int] = ()) -> Node:
    """The polynomial, with each term's exponentials as one; `divisor` has powers of them to divide by."""
    terms: dict[Node, Fraction] = defaultdict(Fraction)
    for degrees, coefficient in polynomial.terms():
        powers = [
            (atom, int(n) - less)
            for atom, n, less in zip(atoms, degrees, divisor or [0] * len(atoms), strict=False)
            if n != less
        ]
        factors = [
            _power(atom, n) for atom, n in sorted(powers, key=lambda each: typed(each[0])) if atom.op != "exp"
        ]
        exponent = _sum([(Fraction(n), atom.args[0]) for atom, n in powers if atom.op == "exp"])
        if exponent != number(0) and (exponent := collected(exponent, always=True)) != number(0):
            factors.append(Node("exp", (exponent,)))
        terms[_product(factors)] += as_fraction(coefficient)
    return _sum([(c, monomial) for monomial, c in terms.items()])


def _shortest(polynomial: Any, atoms: Sequence[Node]) -> Node:
    constant, factors = polynomial.factor()
    parts = [_power(_written(factor, atoms), count) for factor, count in factors]
    factored = _sum([(as_fraction(constant), _product(sorted(parts, key=lambda each: each.op != "sum")))])
    return min(_written(polynomial, atoms), factored, key=lambda each: len(typed(each)))


def collected(node: Node, always: bool = False) -> Node:
    """An equal number, where both are defined. Unless `always`, the node itself if none is shorter."""
    translation = Translation()
    if is_analytic(Question(node), Background()):
        from formal.tools.claims.analytic.terms import AnalyticTranslation

        translation = AnalyticTranslation()
    term: Term = translation(node)
    functions = Expansion(term)
    atoms = [translation.origin[each] for each in functions.atoms]
    if functions.divides_by_zero:
        return node
    above, below = functions.ratio(term).top, functions.ratio(term).bottom
    if max(len(above), len(below)) > _MOST_TERMS:
        return node
    degrees = [int(n) for n in below.monoms()[0]]
    if len(below) == 1 and all(atom.op == "exp" for atom, n in zip(atoms, degrees, strict=False) if n):
        result = _written(above, atoms, degrees) if any(degrees) else _shortest(above, atoms)
    else:
        result = Node("product", (_shortest(above, atoms), _shortest(below, atoms)), "*/")
    return result if always or len(typed(result)) < len(typed(node)) else node
