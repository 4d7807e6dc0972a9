"""The vocabulary of the axioms of the Lebesgue integral over a probability space.

A quantity is a real function of the outcome. It is a failure time that happens to be finite, and is
written alike. The integral is taken of non-negative measurable functions, and may be ∞.

Main definitions: `extended`, `indicator`, `is_integrand`, `rises_to`; the primitive `pos_fn_integral`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, sections 15 and 16.
"""

from formal.tactics import *
from theories.foundations.letters import *
from formal.kernel import primitive
from formal.render.layout import RELATION, set_notation
from theories.foundations import extended_reals, probability
from theories.foundations.extended_reals import EXTREAL, Normal, ext_le, ext_lt
from theories.foundations.numbers import s
from theories.foundations.probability import OUTCOME, SPACE, A, is_event, omega, p, p_space

theory = Theory("Integrands", uses=[probability.theory, extended_reals.theory])

QUANTITY = Fun(OUTCOME, REAL)
Y, Z = Vars("Y Z", QUANTITY)
Ys = Var("Ys", Fun(INT, QUANTITY))
S, T = Vars("S T", Fun(OUTCOME, EXTREAL))
top = Var("top", EXTREAL)

extended = theory.definition(
    "extended",
    [Y],
    Lambda(omega, Normal(Y(omega))),
    "A real quantity, seen as one with values in the extended reals.",
    opaque=True,
)
indicator = theory.definition(
    "indicator", [A, omega], If(member(omega, A), real(1), 0), "1 on a set, and 0 off it."
)
is_integrand = theory.definition(
    "is_integrand",
    [p, T],
    And(
        ForAll(t, is_event(p_space(p) & Lambda(omega, ext_le(T(omega), Normal(t))))),
        ForAll(omega, ext_le(Normal(0), T(omega))),
    ),
    "The function is measurable, and its values lie in [0, ∞].",
)
rises_to = theory.definition(
    "rises_to",
    [s, top],
    And(
        ForAll(n, Implies(n >= 0, And(s(n) <= s(n + 1), ext_le(Normal(s(n)), top)))),
        ForAll(t, Implies(ext_lt(Normal(t), top), Exists(n, And(n >= 0, t < s(n))))),
    ),
    "The sequence never falls, and tends to a limit that may be ∞.",
)
#: The Lebesgue integral of an integrand, in [0, ∞]. Of any other function it is unspecified.
pos_fn_integral = primitive("pos_fn_integral", SPACE, T.sort, EXTREAL)
set_notation(pos_fn_integral, "∫({1}) dP")
set_notation(rises_to, "{0.body} ↑ {1} as {0.bound} → ∞ in ℤ", RELATION - 1, RELATION + 1)
