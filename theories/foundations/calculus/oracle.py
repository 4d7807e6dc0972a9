"""Asking sympy for an antiderivative. The answer is a guess, which the kernel checks by differentiating.

Terms go there node by node, as nameless symbols without assumptions, and come back through an allow-list.
"""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from typing import Any

from formal import kernel as k
from formal.tactics import Term, exp, ln, real
from theories.foundations.calculus.powers import rpow
from formal.algebra.rational_functions import ARITHMETIC, NoNormalForm, product
from formal.algebra.rational_functions import dependent_parts


def ask_sympy(integrand: Term, variable: Term) -> Term:
    """A supposed antiderivative. Raises `NoNormalForm` if the question or the answer has no translation.

    >>> x = k.Var("x", k.REAL)
    >>> ask_sympy(1 / x, x)
    ln(x)
    """
    import sympy  # slow to import, and exponential polynomials do without

    functions = {**ARITHMETIC, exp: sympy.exp, ln: sympy.log, rpow: sympy.Pow}
    varying, there = dependent_parts(integrand, variable), {variable: sympy.Dummy()}
    back = {there[variable]: variable}
    for part in k.subterms(integrand, children=lambda each: each.args if each.head in functions else ()):
        if part.head == "number":
            there[part] = sympy.Rational(part.data.numerator, part.data.denominator)
        elif part.head in functions:
            there[part] = functions[part.head](*[there[arg] for arg in part.args])
        elif part not in varying:
            there[part] = sympy.Dummy()
            back[there[part]] = part
        elif part is not variable:
            raise NoNormalForm("the integrand is not elementary")
    return from_sympy(sympy.integrate(there[integrand], there[variable], conds="none", meijerg=False), back)


def from_sympy(answer: Any, atoms: dict[Any, Term]) -> Term:
    """The term for sums, products, powers, exp and log of rationals and atoms; nothing else has one."""
    import sympy

    if answer in atoms:
        return atoms[answer]
    if isinstance(answer, sympy.Rational):
        return real(Fraction(int(answer.p), int(answer.q)))
    if answer is sympy.E:
        return exp(1)
    if not isinstance(answer, sympy.Add | sympy.Mul | sympy.Pow | sympy.exp | sympy.log):
        raise NoNormalForm(f"sympy's answer contains {type(answer).__name__}")
    args = [from_sympy(arg, atoms) for arg in answer.args]
    if isinstance(answer, sympy.Add | sympy.Mul):
        return reduce(k.ADD, args) if isinstance(answer, sympy.Add) else product(args)
    if not isinstance(answer, sympy.Pow):
        return (exp if isinstance(answer, sympy.exp) else ln)(*args)
    if not (answer.exp.is_Integer and abs(answer.exp) <= 1000):
        return rpow(*args)
    return args[0] ** int(answer.exp) if answer.exp >= 0 else 1 / args[0] ** int(-answer.exp)
