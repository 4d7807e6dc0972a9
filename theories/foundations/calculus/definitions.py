"""What a limit, a derivative and an integral are. Each is defined from ε and δ; none is assumed.

One notion of limit serves for a point, for either side of it and for ∞. The integral is Newton's: the
increase of a continuous antiderivative. For an integrand that is continuous inside the interval, even
if unbounded at an end, it is the (improper) Riemann integral. An integrand with a jump inside has none.

Main definitions: `eventually`, `tends_to`, `continuous_at`, `continuous_on`, `has_derivative`,
`has_integral`, `integral`, `has_integral_to_infinity`.
Reference: W. Rudin, "Principles of Mathematical Analysis", third edition, 1976, chapters 4 to 6.
"""

from formal.tactics import *
from theories.foundations.letters import *
from formal.kernel import constructors
from formal.render.layout import PRODUCT, RELATION, SUM, set_notation
from theories.foundations import numbers
from theories.foundations.numbers import absolute, converges, s

theory = Theory("Limits, derivatives and integrals defined", uses=[numbers.theory])

FUNCTION = Fun(REAL, REAL)
APPROACH = datatype(
    "Approach",
    lambda _: {
        "at_point": {"point_approached": REAL},
        "from_right": {"left_end": REAL},
        "from_left": {"right_end": REAL},
        "at_infinity": {},
    },
)
at_point, from_right, from_left, _at_infinity = (each.make for each in constructors(APPROACH))
at_infinity = _at_infinity()
set_notation(at_point, "{0}")
set_notation(from_right, "{0}⁺", inside=100)
set_notation(from_left, "{0}⁻", inside=100)
set_notation(_at_infinity, "∞")

f, g, h, G = Vars("f g h G", FUNCTION)
m = Var("m", REAL)
F, P = Var("F", APPROACH), Var("P", Set(REAL))

near = theory.recursive(
    "near",
    [APPROACH, REAL, REAL, BOOL],
    lambda near: [
        near(at_point(a), delta, x) == And(x != a, a - delta < x, x < a + delta),
        near(from_right(a), delta, x) == And(a < x, x < a + delta),
        near(from_left(a), delta, x) == And(a - delta < x, x < a),
        near(at_infinity, delta, x) == (x > 1 / delta),
    ],
    "x is within δ of what is approached, and on the side that it is approached from.",
)
eventually = theory.definition(
    "eventually",
    [F, P],
    Exists(delta, And(delta > 0, ForAll(x, Implies(near(F, delta, x), P(x))))),
    "The property holds at all points that are near enough.",
)
tends_to = theory.definition(
    "tends_to",
    [f, F, l],
    ForAll(eps, Implies(eps > 0, eventually(F, Lambda(x, absolute(f(x) - l) < eps)))),
    "The function tends to the limit.",
)
limit = theory.definition("limit", [f, F], Choose(l, tends_to(f, F, l)), "The limit, if there is one.")
sequence_limit = theory.definition(
    "sequence_limit", [s], Choose(l, converges(s, l)), "The limit of a sequence, if there is one."
)
continuous_at = theory.definition(
    "continuous_at", [f, x], tends_to(f, at_point(x), f(x)), "The function tends to its value at the point."
)
continuous_on = theory.definition(
    "continuous_on",
    [f, a, b],
    ForAll(
        x,
        And(
            Implies([a <= x, x < b], tends_to(f, from_right(x), f(x))),
            Implies([a < x, x <= b], tends_to(f, from_left(x), f(x))),
        ),
    ),
    "The function is continuous on the closed interval [a, b]; at an end, from the inside.",
)
has_derivative = theory.definition(
    "has_derivative",
    [f, x, d],
    tends_to(Lambda(y, (f(y) - f(x)) / (y - x)), at_point(x), d),
    "The difference quotient at x tends to d.",
    opaque=True,
)
antiderivative = theory.definition(
    "antiderivative",
    [G, f, a, b],
    And(continuous_on(G, a, b), ForAll(x, Implies([a < x, x < b], has_derivative(G, x, f(x))))),
    "G is continuous on [a, b], and its derivative on (a, b) is f.",
)
has_integral = theory.definition(
    "has_integral",
    [f, a, b, l],
    And(a <= b, Exists(G, And(antiderivative(G, f, a, b), l == G(b) - G(a)))),
    "The integral of f from a to b exists, and is l.",
)
integral = theory.definition(
    "integral", [f, a, b], Choose(l, has_integral(f, a, b, l)), "The integral from a to b, if there is one."
)
integrable = theory.definition(
    "integrable", [f, a, b], has_integral(f, a, b, integral(f, a, b)), "The integral from a to b exists."
)
has_integral_to_infinity = theory.definition(
    "has_integral_to_infinity",
    [f, a, l],
    And(
        ForAll(b, Implies(b >= a, integrable(f, a, b))),
        tends_to(Lambda(b, integral(f, a, b)), at_infinity, l),
    ),
    "The integral of f from a to b tends to l as b grows.",
)
has_infinite_integral = theory.definition(
    "has_infinite_integral",
    [f, a],
    And(
        ForAll(b, Implies(b >= a, integrable(f, a, b))),
        ForAll(m, eventually(at_infinity, Lambda(b, integral(f, a, b) > m))),
    ),
    "The integral of f from a to b grows beyond every bound.",
)
set_notation(tends_to, "{0.body} → {2} as {0.bound} → {1}", RELATION - 1, RELATION + 1)
set_notation(limit, "lim_({0.bound} → {1}) {0.body}", SUM - 1, PRODUCT)
set_notation(sequence_limit, "lim_({0.bound} → ∞ in ℤ) {0.body}", SUM - 1, PRODUCT)
set_notation(integral, "∫_({1})^{2} {0.body} d{0.bound}", SUM - 1, PRODUCT)
set_notation(has_integral, "∫_({1})^{2} {0.body} d{0.bound} exists and is {3}", RELATION, PRODUCT)
set_notation(has_integral_to_infinity, "∫_({1})^∞ {0.body} d{0.bound} converges to {2}", RELATION, PRODUCT)
set_notation(has_infinite_integral, "∫_({1})^∞ {0.body} d{0.bound} = ∞", RELATION, PRODUCT)
