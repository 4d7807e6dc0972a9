"""A model's expressions as real terms, and the values and plain text of such terms."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any

import flint

from formal import kernel as k
from formal.circuits.sensitivity import ball_of
from formal.kernel import Term
from formal.models import Expr
from formal.models.numbers import number_text
from formal.tactics import If, exp, ln, real

t = k.Var("t", k.REAL)
_LARGEST_PRODUCT = 64
_COMPARISONS = {"lt": operator.lt, "leq": operator.le, "eq": operator.eq}


def symbol(name: str) -> Term:
    """The variable for a parameter that has no value. It is never the time."""
    return k.Var("`t`" if name == "t" else name, k.REAL)


@lru_cache(maxsize=4096)
def real_term(value: Expr) -> Term:
    """The same expression as a term, in the variable t.

    >>> from formal.models import expression
    >>> real_term(expression("1 - exp(-(a * t))^2")), real_term(expression("max(exp(1), 2)"))
    (1 − (e^(−a·t))², e¹)
    """
    if value.value is not None:
        return real(value.value)
    if not value.args:
        return symbol(value.name) if value.name else t if value.op == "time" else 4 * k.ATAN(1)
    args = [real_term(each) for each in value.args]
    if value.op in _COMPARISONS:
        return _choice(_COMPARISONS[value.op](*args), real(1), real(0))
    return _OPERATORS[value.op](*args)


def _choice(test: Term, yes: Term, no: Term) -> Term:
    """A comparison of closed terms is settled here, as ball arithmetic has no cases."""
    if k.free_variables(test):
        return If(test, yes, no)
    with flint.ctx.workprec(1024):
        gap = evaluate([test.args[1] - test.args[0]])[0]
    holds = {k.LT: gap > 0, k.LE: not gap < 0, k.EQ: gap.contains(0)}
    return yes if next(verdict for relation, verdict in holds.items() if relation is test.head) else no


def _power(base: Term, exponent: Term) -> Term:
    if exponent.head == "number" and exponent.data.denominator == 1:
        whole = int(exponent.data)
        if whole < 0:
            return 1 / _power(base, real(-whole))
        if whole <= _LARGEST_PRODUCT:
            return base**whole
        return _power(base, real(whole // 2)) ** 2 * base ** (whole % 2)
    return _choice(base == 0, _choice(exponent == 0, real(1), real(0)), exp(exponent * ln(base)))


def _asin(x: Term) -> Term:
    return 2 * k.ATAN(x / (1 + _power(1 - x * x, real("1/2"))))


_OPERATORS: Mapping[str, Callable[..., Term]] = {
    "add": lambda *terms: reduce(k.ADD, terms),
    "mul": lambda *terms: reduce(k.MUL, terms),
    "min": lambda *terms: reduce(lambda a, b: _choice(a <= b, a, b), terms),
    "max": lambda *terms: reduce(lambda a, b: _choice(a <= b, b, a), terms),
    "ite": lambda test, yes, no: _choice(test == 0, no, yes),
    "floor": lambda x: k.TO_REAL(k.FLOOR(x)),
    "acos": lambda x: 2 * k.ATAN(1) - _asin(x),
    "neg": k.NEG, "sub": k.SUB, "div": k.DIV, "pow": _power, "exp": exp, "log": ln,
    "sin": k.SIN, "cos": k.COS, "atan": k.ATAN, "asin": _asin,
}  # fmt: skip
_ON_BALLS: Mapping[str, Callable[..., Any]] = {
    "+": operator.add, "*": operator.mul, "/": operator.truediv, "to_real": operator.pos,
    "-": lambda a, b=None: -a if b is None else a - b,
    "rpow": lambda a, b: a if a.is_zero() else a**b,
    "to_int": flint.arb.floor, "exp": flint.arb.exp, "ln": flint.arb.log,
    "sin": flint.arb.sin, "cos": flint.arb.cos, "atan": flint.arb.atan,
    "<": operator.lt, "<=": operator.le, "=": operator.eq, "ite": lambda test, yes, no: yes if test else no,
}  # fmt: skip


def evaluator(terms: Sequence[Term]) -> Callable[[Fraction], list[Any]]:
    """A function from the time to balls for these terms, at the working precision. It proves nothing."""
    parts = list(k.subterms(*terms))

    def at(time: Fraction) -> list[Any]:
        ball = {t: ball_of(time)}
        for part in parts:
            if part.head == "number":
                ball[part] = ball_of(part.data)
            elif part is not t:
                ball[part] = _ON_BALLS[str(part.head)](*[ball[arg] for arg in part.args])
        return [ball[term] for term in terms]

    return at


def evaluate(terms: Sequence[Term]) -> list[Any]:
    """Balls for closed terms."""
    return evaluator(terms)(Fraction(0))


def written_size(term: Term) -> int:
    """The number of signs in a term when its shared parts are written out."""
    size: dict[Term, int] = {}
    for part in k.subterms(term):
        size[part] = 1 + sum(size[arg] for arg in part.args)
    return size[term]


_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_INFIX = {k.ADD: (" + ", _SUM), k.SUB: (" - ", _SUM), k.MUL: ("*", _PRODUCT), k.DIV: ("/", _PRODUCT)}


def plain(term: Term) -> str:
    """A real term as it is typed.

    >>> plain(2 * exp(-(real("1e-4") * t)) - (1 - t) / (t * t))
    '2*exp(-1e-4*t) - (1 - t)/(t*t)'
    """
    done: dict[Term, tuple[str, int]] = {}

    def operand(part: Term, least: int) -> str:
        return done[part][0] if done[part][1] >= least else f"({done[part][0]})"

    for part in k.subterms(term):
        head, args = part.head, part.args
        if head == "number":
            digits = number_text(part.data)
            done[part] = digits, _SUM if part.data < 0 else _PRODUCT if "/" in digits else _ATOM
        elif head == "var":
            done[part] = part.data, _ATOM
        elif isinstance(head, k.Symbol) and head in _INFIX:
            sign, binding = _INFIX[head]
            done[part] = operand(args[0], binding) + sign + operand(args[1], binding + 1), binding
        elif head is k.NEG:
            done[part] = "-" + operand(args[0], _PRODUCT), _SUM
        elif head is k.TO_REAL:
            done[part] = done[args[0]]
        elif str(head) == "rpow":
            done[part] = f"{operand(args[0], _ATOM)}**{operand(args[1], _ATOM)}", _POWER
        else:
            name = {"to_int": "floor", "ln": "log", "<": "lt", "<=": "leq", "=": "eq"}.get(str(head), head)
            done[part] = f"{name}({', '.join(done[arg][0] for arg in args)})", _ATOM
    return done[term][0]
