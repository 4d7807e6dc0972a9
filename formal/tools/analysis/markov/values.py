"""Truths and whole numbers that are either known, or terms about the state.

What is known is worked out at once. So the same code runs one state, and writes the command for all.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from typing import TypeAlias

from formal import kernel as k
from formal.kernel import Term

Value: TypeAlias = Term | int  # a truth is a bool


def _joined(head: k.Symbol, deciding: bool, values: Iterable[Value]) -> Value:
    parts: dict[Term, None] = {}
    for value in values:
        if isinstance(value, Term):
            parts.update(dict.fromkeys(value.args if value.head is head else [value]))
        elif value == deciding:
            return deciding
    return head(*parts) if len(parts) > 1 else next(iter(parts), not deciding)


def all_of(*values: Value) -> Value:
    return _joined(k.AND, False, values)


def any_of(*values: Value) -> Value:
    return _joined(k.OR, True, values)


def negated(value: Value) -> Value:
    if not isinstance(value, Term):
        return not value
    return value.args[0] if value.head is k.NOT else k.NOT(value)


def equal(value: Value, number: int) -> Value:
    return value == number


def choice(test: Value, yes: Value, no: Value) -> Value:
    """One of two whole numbers."""
    if not isinstance(test, Term):
        return yes if test else no
    return yes if is_same(yes, no) else k.ITE(test, whole(yes), whole(no))


def count(values: Iterable[Value]) -> Value:
    """How many are true."""
    ones = [choice(each, 1, 0) for each in values]
    known, terms = (
        sum(each for each in ones if isinstance(each, int)),
        [x for x in ones if isinstance(x, Term)],
    )
    return reduce(k.ADD, [*terms, *[whole(known)] * bool(known)]) if terms else known


def at_least(least: int, values: Iterable[Value]) -> Value:
    listed = list(values)
    terms = [each for each in listed if isinstance(each, Term)]
    least -= sum(each is True for each in listed)
    if least <= 0 or least > len(terms):
        return least <= 0
    return any_of(*terms) if least == 1 else all_of(*terms) if least == len(terms) else count(terms) >= least


def is_same(first: Value, second: Value) -> bool:
    return first is second or (isinstance(first, int) and isinstance(second, int) and first == second)


def whole(value: Value) -> Term:
    return value if isinstance(value, Term) else k.to_term(int(value), k.INT)


def truth(value: Value) -> Term:
    return value if isinstance(value, Term) else k.TRUE if value else k.FALSE
