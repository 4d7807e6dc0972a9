"""Proves that a polynomial is non-negative when each unknown is bounded, as probabilities are.

It is written as a sum of products of the distances to those ends (Bernstein's form). If no coefficient
is negative, that shows the inequality, at sizes where the solver's general method has long given up.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any

import flint

from formal import kernel as k
from formal.algebra.rational_functions import arithmetic, as_fraction
from formal.kernel import Term, Theorem
from formal.tactics import Vars, derived, real
from formal.tactics.syntax import with_arguments
from formal.tools.claims.deciding.expansion import Expansion
from formal.tools.claims.deciding.identities import Algebra, Substitution

_MOST_POLYNOMIALS = 3000
_HIGHEST_DEGREE = 24
_a, _b, _c = Vars("a b c", k.REAL)


class _Negative(Exception):
    """A coefficient is negative, or there are too many."""


def _ends(facts: Iterable[Theorem]) -> list[dict[Term, tuple[Fraction, Theorem]]]:
    """The best lower and the best upper bound that the facts give each term as they stand."""
    ends: list[dict[Term, tuple[Fraction, Theorem]]] = [{}, {}]
    for fact in facts:
        for each in derived.split(fact):
            part = each.conclusion
            for side, best in enumerate(ends) if part.head in (k.LE, k.LT) else ():
                end, term = part.args[side], part.args[1 - side]
                if end.head != "number":
                    continue
                known = best[term][0] if term in best else None
                if known is None or (_is_strict(each) if end.data == known else (end.data < known) == side):
                    best[term] = end.data, each
    return ends


class _Form:
    def __init__(self, atoms: Sequence[Term], facts: Iterable[Theorem]) -> None:
        self._atoms, (self._lower, self._upper) = atoms, _ends(facts)
        self._done: dict[str, Term] = {}
        self._distances: dict[Term, Theorem] = {}

    def of(self, polynomial: Any) -> Term:
        """The polynomial from numbers that are not negative, and distances, by + and · alone."""
        if polynomial.is_constant():
            value = as_fraction(polynomial.coeffs()[0]) if polynomial else Fraction(0)
            if value < 0:
                raise _Negative
            return real(value)
        if (key := str(polynomial)) not in self._done:
            if len(self._done) > _MOST_POLYNOMIALS:
                raise _Negative
            self._done[key] = self._expanded(polynomial)
        return self._done[key]

    def _expanded(self, polynomial: Any) -> Term:
        index, degree = next((i, int(n)) for i, n in enumerate(polynomial.degrees()) if n > 0)
        atom = self._atoms[index]
        if atom not in self._lower or atom not in self._upper or degree > _HIGHEST_DEGREE:
            raise _Negative
        (low, above), (high, below) = self._lower[atom], self._upper[atom]
        if low >= high:
            raise _Negative
        u, v = atom - low, high - atom
        self._distances |= {u: above, v: below}
        # With z = u/v, the atom is v·(low + high·z)/width, and 1 is v·(1 + z)/width.
        start, end = (flint.fmpq(each.numerator, each.denominator) for each in (low, high))
        value, unit = (flint.fmpq_poly(each) / (end - start) for each in ([start, end], [1, 1]))
        coefficients = [polynomial * 0] * (degree + 1)
        for n in range(degree + 1):
            weights, here = value**n * unit ** (degree - n), polynomial.subs({index: 0})
            coefficients = [each + here * weights[i] for i, each in enumerate(coefficients)]
            polynomial = polynomial.derivative(index) / (n + 1)
        terms = [
            reduce(k.MUL, [u] * i + [v] * (degree - i), self.of(each))
            for i, each in enumerate(coefficients)
            if each
        ]
        return reduce(k.ADD, terms)

    def sign(self, form: Term) -> Theorem:
        """⊢ form > 0 if one of its products has no factor that may be 0, and else ⊢ form ≥ 0."""
        parts = list(k.subterms(form, children=lambda term: () if term in self._distances else term.args))
        numbers = {part: part > 0 if part.data else part >= 0 for part in parts if part.head == "number"}
        derived.together(*numbers.values())
        found = {part: derived.evident(sign) for part, sign in numbers.items()}
        for part in parts:
            if part in self._distances:
                order = self._distances[part]
                found[part] = _by(
                    k.IMPLIES(_like(order, _a, _b), _like(order, 0, _b - _a)), order.conclusion, order
                )
            elif part.args:
                first, second = (found[each] for each in part.args)
                adds, both = part.head is k.ADD, [first, second]
                decisive = (max if adds else min)(both, key=_is_strict)
                given = k.And(_like(first, 0, _a), _like(second, 0, _b))
                found[part] = _by(
                    k.IMPLIES(given, _like(decisive, 0, _a + _b if adds else _a * _b)), part, *both
                )
        return found[form]


def _is_strict(order: Theorem) -> bool:
    return order.conclusion.head is k.LT


def _like(order: Theorem, left: Term | int, right: Term) -> Term:
    """left < right if the theorem is strict, and else left ≤ right."""
    return (k.LT if _is_strict(order) else k.LE)(left, right)


def _by(rule: Term, pair: Term, *premises: Theorem) -> Theorem:
    """The rule, with the operands of `pair` for a and b."""
    return derived.apply(
        k.instantiate(derived.evident(rule), dict(zip((_a, _b), pair.args, strict=True))), *premises
    )


def within_bounds(
    claim: Term, known: Substitution, facts: Iterable[Theorem], algebra: Algebra
) -> Theorem | None:
    """⊢ left ≤ right, or left < right, if this form of the difference shows it."""
    left, right = claim.args
    equation = known(right - left)
    difference = equation.conclusion.args[1]
    functions = Expansion(difference)
    divisors = [part.args[1] for part in arithmetic(difference) if part.head is k.DIV]
    if functions.divides_by_zero or any(functions.ratio(each).number is None for each in divisors):
        return None
    polynomial = functions.ratio(difference).top
    if polynomial.total_degree() < 2:
        return None
    writer = _Form(functions.atoms, facts)
    try:
        form = writer.of(polynomial)
    except _Negative:
        return None
    sign = writer.sign(form)
    if claim.head is k.LT and not _is_strict(sign):
        return None
    rule = k.IMPLIES(k.And(_b - _a == _c, _like(sign, 0, _c)), with_arguments(claim, [_a, _b]))
    same = derived.transitive(equation, algebra.ring(difference, form))
    return derived.apply(k.instantiate(derived.evident(rule), {_a: left, _b: right, _c: form}), same, sign)
