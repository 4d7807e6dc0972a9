"""The constant that `slopes` defines, for statements that need none of its theorems.

`theories.foundations.early_definitions` says why it stands apart.
"""

from theories.prelude import *

_early = Theory("Early definition of a slope")

f, g = Vars("f g", Fun(REAL, REAL))
L = Var("L", REAL)


def within(value: Term, bound: Term) -> Term:
    """−bound ≤ value ≤ bound."""
    return And(-bound <= value, value <= bound)


def on_every_step(claim: Term) -> Term:
    """The claim holds for all 0 ≤ a ≤ b ≤ t."""
    return ForAll([a, b], Implies([a >= 0, a <= b, b <= t], claim))


def _step(start: Term, end: Term, slope: Term, length: Term, bound: Term) -> Term:
    sizes = [within(each, bound) for each in (start, end, slope)]
    error = end - start - slope * length
    return And(*sizes, within(end - start, bound * length), within(error, bound * length * length))


def steps_within(function: Term, slope: Term, bound: Term) -> Term:
    """On every step the function has this slope, with this bound on the sizes and the error."""
    return on_every_step(_step(function(a), function(b), slope(a), b - a, bound))


has_slope = _early.definition(
    "has_slope",
    [f, g, t],
    Exists(L, steps_within(f, g, L)),
    "On [0, t], f and g are bounded, and f(b) − f(a) is g(a)·(b − a) up to a multiple of (b − a)².",
)
