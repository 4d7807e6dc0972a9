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
from formal.models.certain import Calculation, is_closed
from formal.models.expr import apply
from formal.models.numbers import number_text
from formal.tactics import If, exp, ln, real

t = k.Var("t", k.REAL)
_LARGEST_PRODUCT = 64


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
    calculation, known = Calculation(), dict[int, tuple[Expr, Term]]()

    def term(part: Expr) -> Term:
        if id(part) not in known:
            known[id(part)] = part, converted(calculation.settled(part) if is_closed(part) else part)
        return known[id(part)][1]

    def converted(part: Expr) -> Term:
        """Ball arithmetic has no cases, so each one that hangs on numbers alone is settled first."""
        if part.value is not None:
            return real(part.value)
        match part.op, part.args:
            case _, ():
                return symbol(part.name) if part.name else t if part.op == "time" else 4 * k.ATAN(1)
            case "ite", (test, yes, no) if is_closed(test):
                return term(yes if calculation.sign(test) else no)
            case "min" | "max", args if len(closed := [each for each in args if is_closed(each)]) > 1:
                rest = [each for each in args if not is_closed(each)]
                return _OPERATORS[part.op](term(apply(part.op, *closed)), *map(term, rest))
            case "pow", (base, exponent):
                whole = calculation.rational(exponent) if is_closed(exponent) else None
                if whole is not None and whole.denominator == 1:
                    return _whole_power(term(base), int(whole))
                power = exp(term(exponent) * ln(term(base)))
                if is_closed(base) and calculation.sign(base):
                    return power
                at_zero = term(apply("eq", exponent, 0))
                return at_zero if is_closed(base) else If(term(base) == 0, at_zero, power)
            case "asin", (x,):
                return 2 * k.ATAN(term(x / (1 + (1 - x * x) ** Fraction(1, 2))))
            case "acos", (x,):
                return 2 * k.ATAN(1) - term(apply("asin", x))
        return _OPERATORS[part.op](*map(term, part.args))

    return term(value)


def _whole_power(base: Term, power: int) -> Term:
    if power < 0:
        return 1 / _whole_power(base, -power)
    if power <= _LARGEST_PRODUCT:
        return base**power
    return _whole_power(base, power // 2) ** 2 * base ** (power % 2)


def _compared(relation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], bool | None]:
    """A comparison of balls, which is None where they do not settle it."""
    return lambda a, b: relation(a, b) if a < b or a > b or a == b else None


def _gamma_cdf(shape: Any, x: Any) -> Any:
    """At a large shape, Arb's lower function may lose all its digits, and the upper one does not."""
    if shape > 50 and x > 1:
        return 1 - x.gamma_upper(shape, regularized=1)
    return x if x.is_zero() else x.gamma_lower(shape, regularized=1)


_OPERATORS: Mapping[str, Callable[..., Term]] = {
    "add": lambda *terms: reduce(k.ADD, terms),
    "mul": lambda *terms: reduce(k.MUL, terms),
    "min": lambda *terms: reduce(lambda a, b: If(a <= b, a, b), terms),
    "max": lambda *terms: reduce(lambda a, b: If(a <= b, b, a), terms),
    "ite": lambda test, yes, no: If(test == 0, no, yes),
    "lt": lambda a, b: If(a < b, real(1), real(0)),
    "leq": lambda a, b: If(a <= b, real(1), real(0)),
    "eq": lambda a, b: If(a == b, real(1), real(0)),
    "floor": lambda x: k.TO_REAL(k.FLOOR(x)),
    "neg": k.NEG, "sub": k.SUB, "div": k.DIV, "exp": exp, "log": ln,
    "sin": k.SIN, "cos": k.COS, "atan": k.ATAN,
}  # fmt: skip
_ON_BALLS: Mapping[str, Callable[..., Any]] = {
    "+": operator.add, "*": operator.mul, "/": operator.truediv, "to_real": operator.pos,
    "-": lambda a, b=None: -a if b is None else a - b,
    "rpow": lambda a, b: a if a.is_zero() else a**b,
    "normal_cdf": lambda z: (-z / flint.arb(2).sqrt()).erfc() / 2,
    "gamma_cdf": _gamma_cdf,
    "gamma_fn": flint.arb.gamma, "to_int": flint.arb.floor, "exp": flint.arb.exp, "ln": flint.arb.log,
    "sin": flint.arb.sin, "cos": flint.arb.cos, "atan": flint.arb.atan,
    "<": _compared(operator.lt), "<=": _compared(operator.le), "=": _compared(operator.eq),
    "ite": lambda test, yes, no: yes.union(no) if test is None else yes if test else no,
}  # fmt: skip


def pinned_ends(term: Term) -> tuple[Term, ...]:
    """The a and b of `If(a ≤ v ∧ v ≤ b, v, a)`, which stands for a value v of which only bounds are known."""
    if term.head is k.ITE and term.args[0].head is k.AND and term.args[0].args[-1].head is k.LE:
        (test, value, low), high = term.args, term.args[0].args[-1].args[1]
        if test is k.And(low <= value, value <= high):
            return low, high
    return ()


def evaluator(
    terms: Sequence[Term], others: Mapping[Term, Any] | None = None
) -> Callable[[Fraction], list[Any]]:
    """A function from the time to balls for these terms, at the working precision. It proves nothing.

    `others` has a ball for each further variable, and is read at each call.
    """
    parts = list(k.subterms(*terms, children=lambda part: pinned_ends(part) or part.args))
    pinned = {part: ends for part in parts if (ends := pinned_ends(part))}

    def at(time: Fraction) -> list[Any]:
        ball = {t: ball_of(time), **(others or {})}
        for part in parts:
            if part.head == "number":
                ball[part] = ball_of(part.data)
            elif part in pinned:
                ball[part] = ball[pinned[part][0]].union(ball[pinned[part][1]])
            elif part not in ball:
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
