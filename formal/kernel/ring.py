"""The ring rule: equality of rational functions, by sympy's exact polynomials.

The examples take the kernel's public names, the real variables x and y, and the integer variable n.
"""

from __future__ import annotations

from collections import Counter
from math import prod
from typing import Any

from formal.kernel.sorts import INT, REAL, require
from formal.kernel.terms import ADD, DIV, IMPLIES, MUL, NEG, SUB, TO_REAL, And, Term, checked, subterms
from formal.kernel.theorem import Theorem, derive

_OPERATIONS = (ADD, SUB, MUL, NEG, DIV, TO_REAL)


def ring(left: Term, right: Term) -> Theorem:
    """⊢ (every denominator ≠ 0) ⟹ left = right; without the condition if no denominator owes one.

    Whatever is not arithmetic is an atom, and reaches sympy as a nameless generator.

    >>> ring(x * y / y, x)
    ⊢ y ≠ 0 ⟹ x·y/y = x
    """
    import sympy  # slow to import, and many proofs do without

    require(checked(left).sort in (INT, REAL) and checked(right, left.sort) is right, "ring compares numbers")
    parts = list(subterms(left, right, children=lambda t: t.args if t.head in _OPERATIONS else ()))
    atoms = [part for part in parts if part.head not in _OPERATIONS and part.head != "number"]
    polynomials, *generators = sympy.ring([sympy.Dummy() for _ in atoms], sympy.QQ)
    # A value is a numerator and the factors of a denominator, each of which is non-zero if the
    # conditions hold. Nothing is ever cancelled.
    value: dict[Term, tuple[Any, Counter[Any]]]
    value = {atom: (generator, Counter()) for atom, generator in zip(atoms, generators, strict=True)}
    conditions: dict[Term, None] = {}

    def times(numerator: Any, factors: Counter[Any]) -> Any:
        return prod(factors.elements(), start=numerator)

    def add(first: Term, sign: int, second: Term) -> tuple[Any, Counter[Any]]:
        (a, below_a), (b, below_b) = value[first], value[second]
        return times(a, below_b - below_a) + sign * times(b, below_a - below_b), below_a | below_b

    for part in parts:
        if part.head == "number":
            value[part] = polynomials(sympy.QQ(part.data.numerator, part.data.denominator)), Counter()
        elif part.head in (ADD, SUB):
            value[part] = add(part.args[0], 1 if part.head is ADD else -1, part.args[1])
        elif part.head in _OPERATIONS:
            (a, below_a), (b, below_b) = value[part.args[0]], value[part.args[-1]]
            if part.head is MUL:
                value[part] = a * b, below_a + below_b
            elif part.head is not DIV:
                value[part] = -a if part.head is NEG else a, below_a
            elif b and b.is_ground and not below_b:
                value[part] = a.quo_ground(b.LC), below_a
            else:
                conditions[part.args[1] != 0] = None
                lead = b.LC if b else 1  # so that x − y and y − x are one factor
                value[part] = times(a, below_b).quo_ground(lead), below_a + Counter([b.quo_ground(lead)])
    require(not add(left, -1, right)[0], "the two sides differ as rational functions")
    return derive("ring", IMPLIES(And(*conditions), left == right) if conditions else left == right)
