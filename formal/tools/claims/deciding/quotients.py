"""Small identities of quotients, by clearing the denominators and comparing polynomials in Horner's form."""

from __future__ import annotations

from collections.abc import Callable

from formal import kernel as k
from formal.algebra.horner import Horner
from formal.algebra.rational_functions import ARITHMETIC, arithmetic
from formal.kernel import Term, Theorem
from formal.tactics import Implies, Vars, derived, real

MAX_DIVISIONS = 16  # more rarely leave polynomials that are small

a, b, d, e, m, n = Vars("a b d e m n", k.REAL)


def _is(value: Term, above: Term, below: Term) -> Term:
    return k.And(below != 0, value * below == above)


_BOTH = [_is(a, m, d), _is(b, n, e)]
_WHOLE = _is(a, a, real(1))
_RULES: dict[object, Term] = {
    k.ADD: Implies(_BOTH, _is(a + b, m * e + n * d, d * e)),
    k.SUB: Implies(_BOTH, _is(a - b, m * e - n * d, d * e)),
    k.MUL: Implies(_BOTH, _is(a * b, m * n, d * e)),
    k.DIV: Implies([*_BOTH, b != 0], _is(a / b, m * e, d * n)),
    k.NEG: Implies(_BOTH[0], _is(-a, -m, d)),
}
_EQUAL = Implies([*_BOTH, m * e == n * d], a == b)


def _applied(rule: Term, *premises: Theorem) -> Theorem:
    values: dict[Term, Term] = {}
    for names, premise in zip(((a, d, m), (b, e, n)), premises, strict=False):
        product, above = premise.conclusion.args[1].args
        values |= dict(zip(names, (*product.args, above), strict=True))
    return derived.apply(k.instantiate(derived.evident(rule), values), *premises)


def _divides(term: Term) -> bool:
    return term.head is k.DIV and term.args[1].head != "number"


def quotient_identity(
    left: Term, right: Term, horner: Horner, nonzero: Callable[[Term], Theorem]
) -> Theorem | None:
    """⊢ left = right, where `nonzero` proves each `d ≠ 0`; None if they differ or are too large.

    >>> quotient_identity(a / b * b, a, Horner(), k.assume)
    b ≠ 0 ⊢ (a/b)·b = a
    """
    parts = list(arithmetic(left, right))
    if not any(map(_divides, parts)):
        return horner.identity(left, right)
    if sum(map(_divides, parts)) > MAX_DIVISIONS:
        return None
    cleared: dict[Term, Theorem] = {}

    def fraction(term: Term) -> Theorem:
        return cleared.get(term) or k.instantiate(derived.evident(_WHOLE), {a: term})

    for part in parts:
        if _divides(part) or (part.head in ARITHMETIC and any(each in cleared for each in part.args)):
            owed = [_due(part.args[1], nonzero)] if part.head is k.DIV else []
            cleared[part] = _applied(_RULES[part.head], *map(fraction, part.args), *owed)
    first, second = fraction(left), fraction(right)
    (left_times, left_above), (right_times, right_above) = (
        each.conclusion.args[1].args for each in (first, second)
    )
    crosswise = horner.identity(left_above * right_times.args[1], right_above * left_times.args[1])
    return crosswise and _applied(_EQUAL, first, second, crosswise)


def _due(divisor: Term, nonzero: Callable[[Term], Theorem]) -> Theorem:
    is_plain = divisor.head == "number" and divisor.data
    return derived.evident(divisor != 0) if is_plain else nonzero(divisor != 0)
