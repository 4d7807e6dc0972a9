"""Terms as sympy expressions.

Real analysis becomes sympy's own. Anything else, such as a gate or a set, becomes an undefined function of
its name. Symbols carry no assumptions, but that an integer is one.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from functools import cache, partial
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import BooleanFunction

from formal import kernel as k
from formal.kernel import Symbol, Term
from formal.tactics.exchange.subjects import Translation, subject_of
from formal.tactics.statements import Definition, definition_of, unfold_once

_NUMBERS = (k.REAL, k.INT)
# sympy would settle some relations by sampling, and leave True in the place of the statement.
_LT, _LE, _EQ = (partial(each, evaluate=False) for each in (sympy.Lt, sympy.Le, sympy.Eq))
_BUILT_IN: Mapping[object, Callable[..., Any]] = {
    k.ADD: operator.add, k.SUB: operator.sub, k.MUL: operator.mul, k.DIV: operator.truediv,
    k.NEG: operator.neg, k.TO_REAL: operator.pos, k.FLOOR: sympy.floor, k.LT: _LT, k.LE: _LE,
    k.EXP: sympy.exp, k.LN: sympy.log, k.SIN: sympy.sin, k.COS: sympy.cos, k.ATAN: sympy.atan,
    k.AND: sympy.And, k.OR: sympy.Or, k.NOT: sympy.Not, k.IMPLIES: sympy.Implies,
    k.TRUE.head: lambda: sympy.true, k.FALSE.head: lambda: sympy.false,
}  # fmt: skip
# The library's constants, which no user's constant can share a name with.
_LIBRARY: Mapping[str, Callable[..., Any]] = {
    "absolute": sympy.Abs, "power": sympy.Pow, "rpow": sympy.Pow, "sqrt": sympy.sqrt,
    "factorial": sympy.factorial, "Normal": operator.pos, "PosInf": lambda: sympy.oo,
    "NegInf": lambda: -sympy.oo, "ext_le": _LE, "ext_lt": _LT, "ext_min": sympy.Min,
    "ext_max": sympy.Max,
}  # fmt: skip


def to_sympy(value: object) -> Any:
    """A term, formula, figure or theorem as a sympy expression; a definition as a list of equations.

    A theorem holds for all values of its symbols. sympy simplifies as it builds, so that x/x arrives as 1.

    >>> x = k.Var("x", k.REAL)
    >>> to_sympy(1 - k.EXP(-2 * x)).diff(sympy.Symbol("x"))
    2*exp(-2*x)
    """
    if not isinstance(value, Term) and getattr(value, "value", None) is not None:
        return sympy.sympify(value, strict=True)
    subject, _ = subject_of(value)
    if isinstance(subject, Definition):
        equations = [each.conclusion for each in subject.equations]
        return [_Translation(each, subject.symbol)(each) for each in equations]
    return _Translation(subject)(subject)


@cache
def _predicate(name: str) -> Any:
    return type(name, (BooleanFunction,), {"_eval_simplify": lambda self, **_: self})


def _undefined(name: str, term: Term, args: list[Any]) -> Any:
    if not args:
        return sympy.Symbol(name)
    if term.sort is k.BOOL:
        return _predicate(name)(*args)
    # Unless it is told, sympy asks a Lambda whether it commutes, and fails on a constant one.
    told = {"commutative": True} if any(isinstance(each, sympy.Lambda) for each in args) else {}
    return sympy.Function(name, **told)(*args)


class _Translation(Translation):
    def __init__(self, root: Term, spelt: Symbol | None = None) -> None:
        super().__init__(root)
        self._spelt = spelt

    def _node(self, term: Term, args: list[Any]) -> Any:
        head = term.head
        if head == "number":
            return sympy.Rational(term.data.numerator, term.data.denominator)
        if head == "var":
            return sympy.Symbol(self._names[term], **({"integer": True} if term.sort is k.INT else {}))
        if not isinstance(head, Symbol):
            point = self._names.bound(term)
            return sympy.Lambda(self(point), self(term(point)))
        if head is k.EQ:
            return sympy.Equivalent(*args) if term.args[0].sort is k.BOOL else _EQ(*args)
        if head is k.ITE:
            test, yes, no = args
            if term.sort is k.BOOL:
                return sympy.ITE(*args)
            return sympy.Piecewise((yes, test), (no, True), evaluate=not test.free_symbols)
        if head is k.APPLY:
            if term.sort is k.BOOL:
                return _undefined("member", term, args[::-1])
            is_named = term.args[0].head == "var"
            return _undefined(args[0].name, term, args[1:]) if is_named else _undefined("apply", term, args)
        if head is not self._spelt:
            if native := _BUILT_IN.get(head) or _LIBRARY.get(head.name):
                with sympy.evaluate(not any(each.has(AppliedUndef) for each in args)):  # or sympy may not end
                    return native(*args)
            if _abbreviates_a_formula(head) and (found := unfold_once(term)):
                return self(found[1].conclusion.args[1])
        return _undefined(head.name, term, args)


def _abbreviates_a_formula(symbol: Symbol) -> bool:
    """Whether it is a plain function of numbers, which `diff` and `lambdify` should see through."""
    definition = definition_of(symbol)
    is_plain = definition is not None and not definition.opaque and len(definition.equations) == 1
    return is_plain and all(sort in _NUMBERS for sort in (*symbol.params, symbol.result))
