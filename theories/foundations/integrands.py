"""The Lebesgue integral over a probability space, defined.

A quantity is a real function of the outcome. It is a failure time that happens to be finite, and is
written alike. The integral is taken of non-negative measurable functions, and may be ∞. Cut the
range of a function into slices of equal height, and weigh each slice by the probability that the function
passes its top. The integral is the least upper bound of all such sums.

Main definitions: `extended`, `indicator`, `is_integrand`, `rises_to`, `slice_sum`, `pos_fn_integral`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, sections 15 and 16.
"""

from formal.tactics import *
from theories.foundations.letters import *
from formal.render.layout import RELATION, set_notation
from theories.foundations import extended_reals, probability
from theories.foundations.extended_reals import EXTREAL, Normal, ext_le, ext_lt
from theories.foundations.numbers import s
from theories.foundations.probability import OUTCOME, SPACE, A, is_event, omega, p, p_space, prob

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


def passes(level: Term) -> Term:
    """The outcomes at which T exceeds the level."""
    return p_space(p) & Lambda(omega, ext_lt(Normal(level), T(omega)))


slice_sum = theory.recursive(
    "slice_sum",
    [SPACE, T.sort, REAL, INT, REAL],
    lambda total: [
        total(p, T, d, 0) == 0,
        total(p, T, d, n + 1) == total(p, T, d, n) + d * prob(p, passes((n + 1) * d)),
    ],
    "The lowest n slices of height d, each weighed by the probability that T passes its top.",
)
below_slice_sum = theory.definition(
    "below_slice_sum",
    [p, T, t],
    Exists([d, n], And(d > 0, n >= 0, t < slice_sum(p, T, d, n))),
    "Some sum of slices of T exceeds t.",
)
pos_fn_integral = theory.definition(
    "pos_fn_integral",
    [p, T],
    Choose(top, ForAll(t, ext_lt(Normal(t), top) == below_slice_sum(p, T, t))),
    "The Lebesgue integral of an integrand: the least upper bound, in [0, ∞], of its sums of slices.",
    opaque=True,
    notation="∫({1}) dP",
)
set_notation(rises_to, "{0.body} ↑ {1} as {0.bound} → ∞ in ℤ", RELATION - 1, RELATION + 1)
