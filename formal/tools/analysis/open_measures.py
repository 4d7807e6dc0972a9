"""Further measures of a sweep, each proved once with symbols for the values that vary."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeVar

from formal import kernel as k
from formal.algebra.rational_functions import ARITHMETIC
from formal.kernel import Term, Theorem
from formal.tactics import ProofError, derived, real
from formal.tactics.syntax import replace
from formal.tools.analysis.system import System
from formal.tools.analysis.templates import Values, of_numbers

_General = TypeVar("_General")
_number = k.Var("number", k.REAL)


def in_general(
    system: System, fewest: int, prove: Callable[..., _General | None], *arguments: Any
) -> _General | None:
    """What `prove` makes of the system with symbols, in a sweep of so many values. It is proved only once.

    That system has the logic of the first value, so `prove` must take all numbers from its leaves.
    """
    instances = system.instances
    if instances is None or (general := instances.with_symbols(fewest)) is None:
        return None
    if (key := (prove, *arguments)) not in instances.measures:
        instances.measures[key] = None
        instances.measures[key] = prove(general, *arguments)
    with suppress(k.KernelError, ProofError):
        for claim in general.conditions:
            of_numbers(k.substitute(claim, system.values))
        found: _General | None = instances.measures[key]
        return found
    return None


def at_values(theorem: Theorem, values: Values) -> Theorem | None:
    """The instance, without its hypotheses about numbers; None if one of them is false.

    >>> x = k.Var("x", k.REAL)
    >>> at_values(k.assume(x < 2), {x: real(1)}), at_values(k.assume(x < 2), {x: real(2)})
    (⊢ 1 < 2, None)
    """
    with suppress(k.KernelError, ProofError):
        found = k.instantiate(theorem, values)
        for claim in found.hypotheses:
            if not k.free_variables(claim):
                found = derived.cut(of_numbers(claim), found)
        return found
    return None


def worked_out(theorem: Theorem, term: Term, values: Values) -> tuple[Theorem, Fraction] | None:
    """The instance with a number in the place of the term, and that number; None unless it is rational.

    >>> x, y = k.Var("x", k.REAL), k.Var("y", k.REAL)
    >>> worked_out(k.assume(y == 1 / x + 1), 1 / x + 1, {x: real(2)})
    (y = 1/2 + 1 ⊢ y = 1.5, Fraction(3, 2))
    """
    exact: dict[Term, Fraction] = {}
    with suppress(KeyError, ZeroDivisionError):
        for part in k.subterms(term):
            if (leaf := values.get(part, part)).head == "number":
                exact[part] = leaf.data
            else:
                exact[part] = ARITHMETIC[part.head](*map(exact.__getitem__, part.args))
        found = at_values(_with_number(theorem, term), {**values, _number: real(exact[term])})
        return (found, exact[term]) if found else None
    return None


@lru_cache(maxsize=16)
def _with_number(theorem: Theorem, term: Term) -> Theorem:
    claim = k.Lambda(_number, replace(theorem.conclusion, {term: _number}))
    return derived.leibniz(claim, k.assume(term == _number), theorem)
