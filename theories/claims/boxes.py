"""A polynomial that is not negative while each unknown lies between two numbers, as probabilities do.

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
from formal.kernel import Term, Theorem
from formal.tactics import Vars, derived, real
from theories.claims.identities import Algebra, Substitution
from theories.claims.rational_functions import RationalFunctions, as_fraction

_MOST_POLYNOMIALS = 3000
_HIGHEST_DEGREE = 24
_a, _b, _c = Vars("a b c", k.REAL)
_DISTANCE: dict[object, Term] = {order: k.IMPLIES(order(_a, _b), _b - _a >= 0) for order in (k.LE, k.LT)}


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
                if end.head == "number" and (term not in best or (end.data < best[term][0]) == side):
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

    def not_negative(self, form: Term) -> Theorem:
        parts = list(k.subterms(form, children=lambda term: () if term in self._distances else term.args))
        derived.together(*[part >= 0 for part in parts if part.head == "number"])
        found: dict[Term, Theorem] = {}
        for part in parts:
            if part in self._distances:
                order = self._distances[part]
                values = dict(zip((_a, _b), order.conclusion.args, strict=True))
                instance = k.instantiate(derived.evident(_DISTANCE[order.conclusion.head]), values)
                found[part] = k.modus_ponens(instance, order)
            elif part.head == "number":
                found[part] = derived.evident(part >= 0)
            else:
                rule = k.IMPLIES(k.And(_a >= 0, _b >= 0), (_a + _b if part.head is k.ADD else _a * _b) >= 0)
                instance = k.instantiate(derived.evident(rule), {_a: part.args[0], _b: part.args[1]})
                found[part] = derived.apply(instance, *[found[each] for each in part.args])
        return found[form]


def within_bounds(
    claim: Term, known: Substitution, facts: Iterable[Theorem], algebra: Algebra
) -> Theorem | None:
    """⊢ left ≤ right, if the difference has no negative coefficient in this form."""
    left, right = claim.args
    equation = known(right - left)
    difference = equation.conclusion.args[1]
    functions = RationalFunctions(difference)
    polynomial, denominators = functions.of[difference]
    if denominators or polynomial.total_degree() < 2:
        return None
    writer = _Form(functions.atoms, facts)
    try:
        form = writer.of(polynomial)
    except _Negative:
        return None
    rule = derived.evident(k.IMPLIES(k.And(_b - _a == _c, _c >= 0), _a <= _b))
    same = derived.transitive(equation, algebra.ring(difference, form))
    return derived.apply(
        k.instantiate(rule, {_a: left, _b: right, _c: form}), same, writer.not_negative(form)
    )
