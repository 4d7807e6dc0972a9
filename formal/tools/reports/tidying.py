"""A formula rewritten for the eye. Each rule is an identity for t ≥ 0, so the value is the proved one."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache

from formal import kernel as k
from formal.kernel import Term
from formal.render.layout import set_notation
from formal.tactics import ForAll, If, Implies, real
from formal.tools.analysis.expressions import t

#: The `mod` of the model language, whose result has the sign of its first argument. It is only ever printed.
MOD = k.declare("printed_mod", k.REAL, k.REAL, k.REAL)
set_notation(MOD, "mod({0}, {1})")
_ZERO, _ONE = real(0), real(1)
_ARITHMETIC = (k.ADD, k.SUB, k.MUL, k.DIV, k.NEG, k.EXP, k.ITE, k.FLOOR, k.TO_REAL, k.EQ, k.LT, k.LE)


def tidy(term: Term, with_mod: bool = True) -> Term:
    """The same real term, or hypothesis, without idle factors, and with `mod` and plain conditions put back.

    Not `with_mod`, it uses no function that the term does not, and so suits a program that read the term.

    >>> from formal.models import expression
    >>> from formal.tools.analysis.expressions import real_term
    >>> tidy(real_term(expression("1 - exp(-0.001 * mod(t, 720))")))
    1 − e^(−0.001·mod(t, 720))
    """
    if term.head is k.FORALL and term.args[0].sort.args[0] is k.REAL and t not in k.free_variables(term):
        body = term.args[0](t)
        if body.head is k.IMPLIES and body.args[0] is (t >= 0):
            return ForAll(t, Implies(t >= 0, tidy(body.args[1], with_mod)))
    return _tidied(term, Fraction(0) if with_mod else None)


def _operands(term: Term) -> tuple[Term, ...]:
    return term.args if term.head in _ARITHMETIC or str(term.head) in ("ln", "rpow", "sin", "cos") else ()


@lru_cache(maxsize=256)
def _tidied(term: Term, earliest: Fraction | None) -> Term:
    """Equal to the term wherever t ≥ `earliest`. Only `mod` needs that, so None does without it."""
    done: dict[Term, Term] = {}
    for part in k.subterms(term, children=_operands):
        args = [done[each] for each in _operands(part)]
        if args and isinstance(part.head, k.Symbol):
            done[part] = _rewritten(part.head(*args), earliest)
        else:
            done[part] = part
    return done[term]


def _number(term: Term) -> Fraction | None:
    return term.data if term.head == "number" and term.sort is k.REAL else None


def _rewritten(term: Term, earliest: Fraction | None) -> Term:
    if term.head is k.ITE:
        return _choice(*term.args, earliest=earliest)
    if term.sort is not k.REAL:
        return term
    if term.head is k.MUL:
        return _product(*term.args)
    if term.head is k.SUB:
        return _difference(*term.args, earliest=earliest)
    first, last = term.args[0], term.args[-1]
    if term.head is k.NEG and (first is _ZERO or first.head is k.NEG):
        return first if first is _ZERO else first.args[0]
    if term.head is k.EXP and first is _ZERO:
        return _ONE
    if (term.head is k.DIV and last is _ONE) or (term.head is k.ADD and last is _ZERO):
        return first
    return last if term.head is k.ADD and first is _ZERO else term


def _product(left: Term, right: Term) -> Term:
    a, b = _number(left), _number(right)
    if a is not None and b is not None:
        return real(a * b)
    if a == 0 or b == 0:
        return _ZERO
    if a == 1 or b == 1:
        return right if a == 1 else left
    if b is not None:
        return _product(right, left)
    if left.head is k.NEG or (a is not None and a < 0):
        return k.NEG(_product(left.args[0] if a is None else real(-a), right))
    return k.MUL(left, right)


def _difference(left: Term, right: Term, *, earliest: Fraction | None) -> Term:
    a, b = _number(left), _number(right)
    if a is not None and b is not None:
        return real(a - b)
    if b == 0:
        return left
    if right.head is k.SUB and right.args[0] is left:
        return right.args[1]
    if earliest is None or right.head is not k.MUL:
        return k.SUB(left, right)
    for divisor, whole in (right.args, right.args[::-1]):
        ratio = k.DIV(left, divisor)
        if (_number(divisor) or 0) > 0 and whole is _floor(ratio) and _is_not_negative(left, earliest):
            return MOD(left, divisor)
        if whole is If(ratio < 0, k.NEG(_floor(k.NEG(ratio))), _floor(ratio)):
            return MOD(left, divisor)
    return k.SUB(left, right)


def _floor(term: Term) -> Term:
    return k.TO_REAL(k.FLOOR(term))


def _is_not_negative(term: Term, earliest: Fraction) -> bool:
    delay = _number(term.args[1]) if term.head is k.SUB and term.args[0] is t else None
    return term is t or (delay is not None and delay <= earliest)


def _choice(test: Term, yes: Term, no: Term, *, earliest: Fraction | None) -> Term:
    """The model language has no truth values, so it tests whether a 1 or a 0 is 0."""
    while test.head is k.EQ and test.args[1] is _ZERO and test.args[0].head is k.ITE:
        inner, if_so, if_not = test.args[0].args
        if {if_so, if_not} != {_ZERO, _ONE}:
            break
        test, yes, no = (inner, no, yes) if if_so is _ONE else (inner, yes, no)
    if earliest is not None and test.head in (k.LE, k.LT) and test.args[0] is t:
        start = _number(test.args[1]) or Fraction(0)
        no = _tidied(no, start) if start > earliest else no
    return If(test, yes, no)
