"""Small polynomial identities, by bringing both sides to Horner's form with the laws of a ring.

The kernel's ring rule imports sympy, which takes longer than most claims and small models do in all. Here
the solver proves only those laws, and the numbers are calculated. A form is a number or a + x·b, where x is
its earliest atom, a is free of x, and b is not 0. Equal polynomials have the same form.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, reduce
from math import inf
from typing import NamedTuple

from formal import kernel as k
from formal.algebra.rational_functions import ARITHMETIC, arithmetic
from formal.kernel import Term, Theorem
from formal.tactics import Vars, derived, real

MAX_STEPS = 1500  # beyond which the import is the cheaper way
MAX_DEPTH = 100
MAX_BITS = 1000

a, b, c, d, e, f, g, x = Vars("a b c d e f g x", k.REAL)
ZERO, ONE, MINUS_ONE = real(0), real(1), real(-1)


@dataclass(eq=False)
class _Law:
    """`left` = `right`, if each term of `given` has the form that is named beside it."""

    left: Term
    right: Term
    given: tuple[tuple[Term, Term], ...] = ()

    @cached_property
    def statement(self) -> Term:
        return derived.chain(*[term == form for term, form in self.given], self.left == self.right)


_ATOM, _NUMBER = _Law(x, ZERO + x * ONE), _Law(a, a)
_BY_OPERANDS: dict[object, _Law] = {
    k.ADD: _Law(a + b, e, ((a, c), (b, d), (c + d, e))),
    k.MUL: _Law(a * b, e, ((a, c), (b, d), (c * d, e))),
    k.SUB: _Law(a - b, e, ((a, c), (b, d), (d * MINUS_ONE, f), (c + f, e))),
    k.NEG: _Law(-a, e, ((a, c), (c * MINUS_ONE, e))),
}
_SWAP: dict[object, _Law] = {each: _Law(each(a, b), e, ((each(b, a), e),)) for each in (k.ADD, k.MUL)}
_PLUS_ZERO, _TIMES_ZERO, _TIMES_ONE = _Law(a + ZERO, a), _Law(a * ZERO, ZERO), _Law(a * ONE, a)
_ADD_BELOW = _Law((a + x * b) + c, e + x * b, ((a + c, e),))
_ADD_ALIKE = _Law((a + x * b) + (c + x * d), e + x * f, ((a + c, e), (b + d, f)))
_CANCEL = _Law((a + x * b) + (c + x * d), e, ((a + c, e), (b + d, ZERO)))
_DISTRIBUTE = _Law((a + x * b) * c, g, ((a * c, e), (b * c, f), (e + (ZERO + x * f), g)))
_PLAIN_LAWS = (
    _ATOM,
    _NUMBER,
    *_BY_OPERANDS.values(),
    *_SWAP.values(),
    _PLUS_ZERO,
    _TIMES_ZERO,
    _TIMES_ONE,
    _ADD_BELOW,
)


class _Step(NamedTuple):
    """An instance of a law. It is proved only once the whole identity is seen to be within the limits."""

    form: Term
    law: _Law
    values: dict[Term, Term]
    premises: list[_Step]


class _Unsuitable(Exception):
    """The terms are too large, or are no polynomials."""


def _pieces(form: Term) -> tuple[Term, Term, Term]:
    """The a, x and b of a + x·b."""
    return form.args[0], form.args[1].args[0], form.args[1].args[1]


class Horner:
    """Its limit on steps is for all its identities together, which share their parts."""

    def __init__(self) -> None:
        self._ranks: dict[Term, int] = {}
        self._parts: dict[Term, _Step] = {}
        self._operations: dict[Term, _Step] = {}
        self._steps: list[_Step] = []
        self._theorems: dict[int, Theorem] = {}

    def identity(self, left: Term, right: Term) -> Theorem | None:
        """⊢ left = right; None if they differ, divide by more than numbers, or are too large.

        >>> Horner().identity((a + b) * (a - b) / 2, a * a / 2 - b * b / 2)
        ⊢ (a + b)·(a − b)/2 = a²/2 − b²/2
        """
        parts = list(arithmetic(left, right))
        divisors = [each.args[1] for each in parts if each.head is k.DIV]
        if len(parts) > MAX_STEPS or any(each.head != "number" or each is ZERO for each in divisors):
            return None
        try:
            for part in parts:
                if part not in self._parts:
                    self._parts[part] = self._of_part(part)
        except _Unsuitable:
            return None
        first, second = self._parts[left], self._parts[right]
        if first.form is not second.form:
            return None
        self._prove_steps()
        return derived.transitive(self._theorems[id(first)], derived.symmetric(self._theorems[id(second)]))

    def _prove_steps(self) -> None:
        waiting = self._steps[len(self._theorems) :]
        derived.together(*[law.statement for law in _PLAIN_LAWS])
        for step in waiting:
            theorem = k.instantiate(derived.evident(step.law.statement), step.values)
            premises = [self._theorems[id(each)] for each in step.premises]
            self._theorems[id(step)] = reduce(k.modus_ponens, premises, theorem)

    def _by(self, law: _Law, values: dict[Term, Term], depth: int = 0) -> _Step:
        if len(self._steps) >= MAX_STEPS:
            raise _Unsuitable
        premises = []
        for term, name in law.given:
            wanted = k.substitute(term, values)
            premises.append(self._operation(wanted, depth + 1) if term.args else self._parts[wanted])
            if name is not ZERO:
                values[name] = premises[-1].form
        self._steps.append(_Step(k.substitute(law.right, values), law, values, premises))
        return self._steps[-1]

    def _of_part(self, part: Term) -> _Step:
        """The step for a part of a side, whose own parts have theirs."""
        if part.head == "number":
            return self._by(_NUMBER, {a: _modest(part)})
        if part.head not in ARITHMETIC:
            self._ranks[part] = len(self._ranks)
            return self._by(_ATOM, {x: part})
        if part.head is k.DIV:
            dividend, divisor = part.args
            return self._by(_Law(a / divisor, e, ((a, c), (c * (1 / divisor.data), e))), {a: dividend})
        return self._by(_BY_OPERANDS[part.head], dict(zip((a, b), part.args, strict=False)))

    def _rank(self, form: Term) -> float:
        return self._ranks[_pieces(form)[1]] if form.args else inf

    def _operation(self, term: Term, depth: int) -> _Step:
        """The step for the sum or the product of two forms."""
        if depth > MAX_DEPTH:
            raise _Unsuitable
        if term not in self._operations:
            self._operations[term] = self._by(*self._law_for(term, depth), depth)
        return self._operations[term]

    def _law_for(self, term: Term, depth: int) -> tuple[_Law, dict[Term, Term]]:
        (first, second), adds = term.args, term.head is k.ADD
        if self._rank(first) > self._rank(second):
            return _SWAP[term.head], {a: first, b: second}
        if second is ZERO or (second is ONE and not adds):
            return _PLUS_ZERO if adds else _TIMES_ZERO if second is ZERO else _TIMES_ONE, {a: first}
        if not first.args:
            value = first.data + second.data if adds else first.data * second.data
            return _Law(term, _modest(real(value))), {}
        values = dict(zip((a, x, b), _pieces(first), strict=True))
        if not adds or self._rank(first) < self._rank(second):
            return _ADD_BELOW if adds else _DISTRIBUTE, {**values, c: second}
        values[c], _, values[d] = _pieces(second)
        cancels = self._operation(values[b] + values[d], depth + 1).form is ZERO
        return _CANCEL if cancels else _ADD_ALIKE, values


def _modest(number: Term) -> Term:
    if max(abs(number.data.numerator), number.data.denominator).bit_length() > MAX_BITS:
        raise _Unsuitable
    return number
