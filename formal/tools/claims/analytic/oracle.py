"""Asks sympy for antiderivatives and antidifferences. Its answers are guesses, which the kernel checks."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from formal import kernel as k
from formal.algebra.rational_functions import ARITHMETIC, NoNormalForm
from formal.tactics import Term, to_real
from formal.tools.claims.analytic.algebra import as_real, varies
from formal.tools.claims.analytic.context import Stuck
from formal.tools.claims.deciding.solving import Budget
from theories.foundations.calculus import oracle
from theories.foundations.calculus.sums import factorial
from theories.foundations.numbers import power

_SECONDS = 2.0


class _Late(BaseException):
    """Not an `Exception`, which sympy would catch."""


@contextmanager
def _briefly(budget: Budget) -> Iterator[None]:
    import sympy  # noqa: F401  # its import is not to be interrupted

    own, earlier, calls = Budget(min(_SECONDS, budget.left())), sys.getprofile(), 0

    def watch(*_: object) -> None:
        nonlocal calls
        calls += 1
        if calls % 1024 == 0 and own.is_spent:
            raise _Late

    sys.setprofile(watch)
    try:
        yield
    except (_Late, NoNormalForm, NotImplementedError, ValueError) as error:
        raise Stuck("sympy proposes no closed form") from error
    finally:
        sys.setprofile(earlier)


def antiderivative(integrand: Term, variable: Term, budget: Budget) -> Term:
    with _briefly(budget):
        return oracle.ask_sympy(integrand, variable)


def antidifference(summand: Term, index: Term, budget: Budget) -> Term:
    """A supposed u with u(i + 1) − u(i) = the summand, by Gosper's algorithm."""
    with _briefly(budget):
        import sympy
        from sympy.concrete.gosper import gosper_term

        names = {to_real(index): sympy.Dummy(integer=True)}

        def there(term: Term) -> Any:
            if term.head == "number":
                return sympy.Rational(term.data.numerator, term.data.denominator)
            if term.head in ARITHMETIC:
                return ARITHMETIC[term.head](*map(there, term.args))
            if term in names or not varies(term, index):
                return names.setdefault(term, sympy.Dummy())
            functions = {power: sympy.Pow, factorial: sympy.factorial, k.EXP: sympy.exp}
            if term.head not in functions:
                raise NoNormalForm("the terms are not hypergeometric")
            return functions[term.head](*[there(as_real(a) if a.sort is k.INT else a) for a in term.args])

        multiple = gosper_term(there(summand), names[to_real(index)])
        if multiple is None:
            raise NoNormalForm("the sum has no closed form")
        return oracle.from_sympy(sympy.factor(multiple), {new: old for old, new in names.items()}) * summand
