"""Definitions that an analysis states its results with, apart from the theories that they belong to.

To import a theory is to build all its statements, and those of the theories beneath it. A command that
recalls its lemmas needs these few constants and nothing else of their theories. Each theory lists its own by
`Theory.include`, and that is where the book and `formal show` have them.
"""

from theories.prelude import *
from formal.render.layout import ATOM, POWER, SUM, set_notation
from theories.foundations.extended_reals import is_finite, real_part
from theories.foundations.integrands import T, pos_fn_integral

_early = Theory("Early definitions")
_a, _b = Vars("a b", EXTREAL)

factorial = _early.recursive(
    "factorial",
    [INT, REAL],
    lambda factorial: [factorial(0) == 1, factorial(n + 1) == (to_real(n) + 1) * factorial(n)],
    "The product 1·2·…·n, as a real number.",
)
set_notation(factorial, "{0}!", POWER, 100)
time_plus = _early.definition(
    "time_plus",
    [_a, _b],
    If(
        And(is_finite(_a), is_finite(_b)),
        Normal(real_part(_a) + real_part(_b)),
        If((_a == PosInf) | (_b == PosInf), PosInf, NegInf),
    ),
    "One stretch of time after another. If either never ends, neither does their sum.",
)
set_notation(time_plus, "{0} + {1}", SUM)
fail_before = _early.definition(
    "fail_before",
    [p, X, t],
    p_space(p) & Lambda(omega, ext_lt(X(omega), Normal(t))),
    "The part has failed strictly before time t.",
    opaque=True,
    notation="{{1} < {2}}",
)
positive_part = _early.definition("positive_part", [x], If(x >= 0, x, 0), "The larger of x and 0.")
set_notation(positive_part, "{0}⁺", POWER, ATOM)
above_zero = _early.definition(
    "above_zero",
    [T],
    Lambda(omega, ext_max(T(omega), Normal(0))),
    "The positive part.",
    opaque=True,
    notation="{0}⁺",
)
below_zero = _early.definition(
    "below_zero",
    [T],
    Lambda(
        omega,
        If(
            T(omega) == NegInf, PosInf, Normal(If(T(omega) == PosInf, 0, positive_part(-real_part(T(omega)))))
        ),
    ),
    "The negative part, taken positively.",
    opaque=True,
    notation="{0}⁻",
)
_gain, _loss = pos_fn_integral(p, above_zero(T)), pos_fn_integral(p, below_zero(T))
expec = _early.definition(
    "expec",
    [p, T],
    If(is_finite(_gain), If(is_finite(_loss), Normal(real_part(_gain) - real_part(_loss)), NegInf), PosInf),
    "The expected value. By convention it is ∞ if both parts have an infinite integral.",
    opaque=True,
    notation="E[{1}]",
)
mttf = _early.definition("mttf", [p, X], expec(p, X), "The mean time to failure, which may be ∞.")
