"""The rules for closed terms: `enclose` bounds one by Arb's balls, and `calculate` works in exact fractions.

The examples take the kernel's public names, the real variables x and y, and the integer variable n.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from operator import add, eq, le, lt, methodcaller, mul, neg, not_, pos, sub, truediv
from types import MappingProxyType
from typing import Any

from formal.kernel.definitions import primitive
from formal.kernel.sorts import BOOL, REAL, KernelError, require
from formal.kernel.terms import (
    ADD,
    AND,
    DIV,
    EQ,
    FLOOR,
    ITE,
    LE,
    LT,
    MUL,
    NEG,
    NOT,
    SUB,
    TO_REAL,
    And,
    Term,
    checked,
    subterms,
    to_term,
)
from formal.kernel.theorem import Theorem, derive

# These mean the usual real functions. Outside its domain a function's value is unspecified, as is x/0.
EXP, LN, SIN, COS, ATAN = (primitive(name, REAL, REAL) for name in ("exp", "ln", "sin", "cos", "atan"))
_RATIONAL: dict[object, Any] = {ADD: add, SUB: sub, MUL: mul, DIV: truediv, NEG: neg, TO_REAL: pos}
_EXACT: dict[object, Any] = _RATIONAL | {EQ: eq, LE: le, LT: lt, NOT: not_, AND: lambda *parts: all(parts)}
_METHODS = {FLOOR: "floor", EXP: "exp", LN: "log", SIN: "sin", COS: "cos", ATAN: "atan"}
_BALL = _RATIONAL | {f: methodcaller(name) for f, name in _METHODS.items()} | {ITE: lambda a, b: a.union(b)}
MAX_BITS = 100_000


def _operands(term: Term) -> Sequence[Term]:
    """`If(a ≤ v ∧ v ≤ b, v, a)` lies between a and b, whatever v is. Any other `If` fails at its test."""
    if term.head is ITE and term.args[0].head is AND and term.args[0].args[-1].head is LE:
        (test, value, low), high = term.args, term.args[0].args[-1].args[1]
        if test is And(low <= value, value <= high):
            return low, high
    return term.args


@lru_cache(maxsize=256)  # a sweep evaluates the same terms at many points
def _schedule(*terms: Term) -> tuple[dict[Term, int], list[tuple[Any, ...]]]:
    """Each part's place in the order of evaluation; and its operation, or itself, with operands' places."""
    place = {part: at for at, part in enumerate(subterms(*terms, children=_operands))}
    return place, [(_BALL.get(x.head, x), *[*map(place.get, _operands(x)), None, None][:2]) for x in place]


def balls(terms: Sequence[Term], at: Mapping[Term, Term] = MappingProxyType({})) -> list[Any]:
    """A finite ball around each term's value, at the working precision and `at` some variables' values."""
    from flint import arb, fmpq  # only now, since a recalled theorem needs no arithmetic

    (place, steps), ball = _schedule(*terms), list[Any]()
    for step, first, second in steps:
        if type(step) is not Term:
            ball.append(step(ball[first]) if second is None else step(ball[first], ball[second]))
        elif step.head == "number" or step in at:
            ball.append(balls([at[step]])[0] if step in at else arb(fmpq(*step.data.as_integer_ratio())))
        else:
            raise KernelError(f"{step} is not built from numbers and elementary functions")
    require(all(map(arb.is_finite, ball)), "a value is undefined, or too near to where it is undefined")
    return [ball[place[term]] for term in terms]


def between(term: Term, ball: Any) -> Term:
    """lower ≤ term ∧ term ≤ upper, for the ends of a ball."""
    import flint

    # Widening is safe, and keeps a value such as exp(-10**9) from needing a billion digits.
    tiny = flint.arb((1, -MAX_BITS))  # mantissa and exponent
    if not ball.is_zero() and ball.abs_upper() < tiny:
        ball = flint.arb(0, tiny)
    require(ball.abs_upper() < 1 / tiny, "the value is too large to write out")
    ends = [map(int, end.man_exp()) for end in (ball.lower(), ball.upper())]
    lower, upper = (Fraction(mantissa << max(power, 0), 1 << max(-power, 0)) for mantissa, power in ends)
    return And(to_term(lower) <= term, term <= to_term(upper))


def precision(bits: int) -> Any:
    import flint

    require(type(bits) is int and 2 <= bits <= MAX_BITS, f"the precision is from 2 to {MAX_BITS} bits")
    return flint.ctx.workprec(bits)


def enclose(term: Term, bits: int = 128, at: Mapping[Term, Term] | None = None) -> Theorem:
    """⊢ lower ≤ term ∧ term ≤ upper, for two rationals found with so many bits.

    The term is closed, but for the variables that `at` gives closed values. Those equations are hypotheses.

    >>> enclose(EXP(1), bits=8)
    ⊢ e¹ ≥ 171/64 ∧ e¹ ≤ 175/64
    >>> enclose(EXP(x), 8, at={x: to_term(1, REAL)})
    x = 1 ⊢ e^x ≥ 171/64 ∧ e^x ≤ 175/64
    """
    term, at = checked(term, REAL), {checked(x, REAL): checked(y, REAL) for x, y in (at or {}).items()}
    with precision(bits):
        return derive("enclose", between(term, *balls([term], at)), hypotheses=map(EQ, at, at.values()))


def calculate(claim: Term) -> Theorem:
    """⊢ claim, if it joins comparisons of rational numbers by ∧ and ¬, and exact arithmetic finds it true.

    >>> calculate(to_term(1) / 3 + to_term(1) / 6 == Fraction(1, 2))
    ⊢ 1/3 + 1/6 = 0.5
    """
    value: dict[Term, Any] = {}
    for part in subterms(checked(claim, BOOL)):
        require(part.head == "number" or part.head in _EXACT, "the claim is not about rational numbers alone")
        require(part.head is not DIV or value[part.args[1]], "a denominator is 0")
        value[part] = _EXACT[part.head](*map(value.get, part.args)) if part.args else part.data
    require(value[claim], "the claim is false")
    return derive("calculate", claim)
