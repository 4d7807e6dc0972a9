"""The gauge integral, which admits jumps and ignores null sets.

G is an indefinite integral of f if it is continuous, and has the slope f when measured against some control.
With the control x this is an antiderivative, so the integral extends Newton's. It is known to be the integral
of Denjoy, Perron, Henstock and Kurzweil, and so to extend Lebesgue's on an interval. No proof uses that.

Main definitions: `indefinite_integral`, `has_gauge_integral`, `gauge_integral`, `almost_everywhere`.
Main results: `has_gauge_integral_of_has_integral`, `has_gauge_integral_unique`, `has_gauge_integral_le`,
`has_gauge_integral_linear`, `has_gauge_integral_join`, `has_gauge_integral_congr_ae`.
"""

from theories.prelude import *
from formal.render.layout import PRODUCT, RELATION, SUM, set_notation
from theories.foundations.calculus import control_algebra, integrals
from theories.foundations.calculus.continuity import continuous_at_of_continuous_on, continuous_on_add
from theories.foundations.calculus.continuity import continuous_on_congr, continuous_on_const
from theories.foundations.calculus.continuity import continuous_on_mul, continuous_on_subinterval
from theories.foundations.calculus.continuity import sides_of_interval
from theories.foundations.calculus.control_algebra import around, by_remainders
from theories.foundations.calculus.control_algebra import each_term, exists_dominating_control
from theories.foundations.calculus.control_algebra import is_control_id, is_control_of_controls
from theories.foundations.calculus.control_algebra import is_control_of_dominates, is_control_step
from theories.foundations.calculus.control_algebra import little_o_of_controls, little_o_of_dominates
from theories.foundations.calculus.control_algebra import little_o_step, psi, show_controls, step_at, summed
from theories.foundations.calculus.controls import IDENTITY, controls, inside, is_control, le_of_controls
from theories.foundations.calculus.controls import little_o_of_derivative, phi, remainder
from theories.foundations.calculus.definitions import G, P, antiderivative, continuous_on, f, g
from theories.foundations.calculus.definitions import at_infinity, has_derivative, has_integral, m, tends_to
from theories.foundations.calculus.derivatives import derivative_const
from theories.foundations.calculus.integrals import H, antiderivative_linear, continuous_on_of_antiderivative
from theories.foundations.calculus.integrals import controls_of_antiderivative, obtain_antiderivative
from theories.foundations.calculus.limits import abs_mul_le
from theories.foundations.calculus.steps import obtain_from, show_body, unfold
from theories.foundations.numbers import s

theory = Theory("The gauge integral", uses=[integrals.theory, control_algebra.theory])

Q = Var("Q", P.sort)
ZERO = Lambda(x, real(0))

indefinite_integral = theory.definition(
    "indefinite_integral",
    [G, f, a, b],
    And(continuous_on(G, a, b), Exists(phi, controls(phi, G, f, a, b))),
    "G is continuous on [a, b], and against some control its slope on (a, b) is f.",
)
has_gauge_integral = theory.definition(
    "has_gauge_integral",
    [f, a, b, l],
    And(a <= b, Exists(G, And(indefinite_integral(G, f, a, b), l == G(b) - G(a)))),
    "The gauge integral of f from a to b exists, and is l.",
)
gauge_integral = theory.definition(
    "gauge_integral",
    [f, a, b],
    Choose(l, has_gauge_integral(f, a, b, l)),
    "The gauge integral from a to b, if there is one.",
    opaque=True,
)
gauge_integrable = theory.definition(
    "gauge_integrable",
    [f, a, b],
    has_gauge_integral(f, a, b, gauge_integral(f, a, b)),
    "The gauge integral from a to b exists.",
)

has_gauge_integral_to_infinity = theory.definition(
    "has_gauge_integral_to_infinity",
    [f, a, l],
    And(
        ForAll(b, Implies(b >= a, gauge_integrable(f, a, b))),
        tends_to(Lambda(b, gauge_integral(f, a, b)), at_infinity, l),
    ),
    "The gauge integral of f from a to b tends to l as b grows.",
)


def _exceptions(holds: Term) -> Term:
    return Lambda(x, If(holds(x), real(0), 1))


almost_everywhere = theory.definition(
    "almost_everywhere",
    [P, a, b],
    indefinite_integral(ZERO, _exceptions(P), a, b),
    "The property holds on [a, b] but for a null set: one whose indicator has the indefinite integral 0.",
    opaque=True,
)
set_notation(gauge_integral, "∫*_({1})^{2} {0.body} d{0.bound}", SUM - 1, PRODUCT)
set_notation(has_gauge_integral, "∫*_({1})^{2} {0.body} d{0.bound} exists and is {3}", RELATION, PRODUCT)
set_notation(
    has_gauge_integral_to_infinity, "∫*_({1})^∞ {0.body} d{0.bound} converges to {2}", RELATION, PRODUCT
)

_G_of_f, _H_of_g = indefinite_integral(G, f, a, b), indefinite_integral(H, g, a, b)
indefinite = theory.section(_G_of_f)


def obtain_control(proof: Proof, control: Term, fact: Term) -> None:
    """From a known `indefinite_integral`, know that it is continuous, and name a control of it."""
    parts = unfold(proof.derive(fact))
    proof.know(conjunct(parts, 0))
    _, function, slope, start, end = obtain_from(proof, control, conjunct(parts, 1)).conclusion.args
    proof.use(is_control_of_controls(phi=control, G=function, f=slope, a=start, b=end))


def show_indefinite(proof: Proof, control: Term) -> tuple[Proof, Proof]:
    """To show an `indefinite_integral`: the proofs of continuity, and of the slope at any z inside."""
    show_body(proof)
    continuous, controlled = proof.parts()
    controlled.witness(control)
    return continuous, show_controls(controlled)


def slope_under(proof: Proof, function: Term, slope: Term, *chain: Term) -> Theorem:
    """The negligible remainder at z: the first of the chain controls it, and each next one dominates."""
    found = proof.use(little_o_of_controls(phi=chain[0], G=function, f=slope))
    return passed_up(proof, found, *chain[1:])


def passed_up(proof: Proof, found: Theorem, *chain: Term) -> Theorem:
    """A `little_o`, under each of a chain of ever steeper controls in turn."""
    for steeper in chain:
        small, control, _ = found.conclusion.args
        found = proof.use(little_o_of_dominates(f=small, phi=control, psi=steeper))
    return found


@indefinite.theorem(shows=continuous_on(G, a, b))
def continuous_on_of_indefinite(proof: Proof) -> None:
    """An indefinite integral is continuous."""
    proof.know(conjunct(proof.unfolded(_G_of_f), 0))


@theory.theorem(given=[antiderivative(G, f, a, b)], shows=_G_of_f)
def indefinite_of_antiderivative(proof: Proof) -> None:
    """An antiderivative is an indefinite integral."""
    proof.use(continuous_on_of_antiderivative())
    proof.use(controls_of_antiderivative())
    show_body(proof)
    proof.parts()[1].witness(IDENTITY)


@indefinite.theorem(given=[a <= c, d <= b], shows=indefinite_integral(G, f, c, d))
def indefinite_subinterval(proof: Proof) -> None:
    """An indefinite integral serves on a smaller interval."""
    obtain_control(proof, phi, _G_of_f)
    continuous, slope = show_indefinite(proof, phi)
    continuous.use(continuous_on_subinterval(f=G))
    slope_under(slope, G, f, phi)


_SHIFTED = ForAll(x, Implies([a <= x, x <= b], H(x) == G(x) + c))


@indefinite.theorem(given=[_SHIFTED, inside(f(z) == g(z))], shows=_H_of_g)
def indefinite_congr(proof: Proof) -> None:
    """Only the values within the interval matter, and a constant may be added."""
    shifted, same = proof.forget(_SHIFTED, inside(f(z) == g(z)))
    obtain_control(proof, phi, _G_of_f)
    continuous, slope = show_indefinite(proof, phi)
    continuous.know(continuous_on_const())
    raised = continuous.use(continuous_on_add(f=G, g=Lambda(x, c))).conclusion.args[0]
    continuous.use(continuous_on_congr(f=raised, g=H), shifted)
    small, equal = slope_under(slope, G, f, phi), slope.use(at(same, z))
    with slope.claim(
        remainder(H, g(z))(y) == remainder(G, f(z))(y), fixing=[y], given=[a < y, y < b]
    ) as block:
        block.by(equal, at(shifted, y), at(shifted, z))
    by_remainders(slope, small, small, 1, around(slope), at(slope.forget(block.qed())[0], x))


def by_congruence(proof: Proof, found: Theorem, *facts: Fact, shift: Value = 0) -> None:
    """Close an `indefinite_integral` from one whose two functions the facts show to be the same."""
    (function, slope, start, end), (wanted, its_slope, _, _) = found.conclusion.args, proof.goal.args
    proof.know(found)
    proof.use(indefinite_congr(G=function, f=slope, H=wanted, g=its_slope, a=start, b=end, c=shift), *facts)


@theory.theorem(shows=indefinite_integral(ZERO, ZERO, a, b))
def indefinite_zero(proof: Proof) -> None:
    """The zero function is its own indefinite integral."""
    line, slope, _, _ = proof.know(antiderivative_linear(c=0)).conclusion.args
    by_congruence(proof, proof.use(indefinite_of_antiderivative(G=line, f=slope)))


def combination(first: Term, second: Term) -> Term:
    """The function c·first + d·second."""
    return Lambda(x, c * first(x) + d * second(x))


@theory.theorem(
    shows=absolute(c * x + d * y) <= (absolute(c) + absolute(d) + 1) * (absolute(x) + absolute(y))
)
def abs_combination_le(proof: Proof) -> None:
    """A linear combination is at most a multiple of the sizes of its parts."""
    proof.let(q, absolute(c) + absolute(d) + 1)
    proof.by(abs_mul_le(x=c, y=x, c=q), abs_mul_le(x=d, c=q))


def by_combination(
    proof: Proof, c: Value, first: Theorem, d: Value, second: Theorem, *equations: Theorem
) -> None:
    """Close a `little_o` of c times one negligible function plus d times another."""
    bound = abs_combination_le(c=c, x=first.conclusion.args[0](y), d=d, y=second.conclusion.args[0](y))
    size, most = bound.conclusion.args
    wanted = proof.goal.args[0](y)
    with proof.claim(absolute(wanted) <= most, fixing=[y]) as block:
        block.by(block.identity(wanted, size.args[0], *equations), bound, alone=True, depth=0)
    by_remainders(proof, first, second, most.args[0], at(proof.forget(block.qed())[0], x))


@indefinite.theorem(given=[_H_of_g], shows=indefinite_integral(combination(G, H), combination(f, g), a, b))
def indefinite_linear(proof: Proof) -> None:
    """Indefinite integrals combine linearly, under the sum of their controls."""
    obtain_control(proof, phi, _G_of_f)
    obtain_control(proof, psi, _H_of_g)
    both = summed(proof, phi, psi)
    continuous, slope = show_indefinite(proof, both)
    products = []
    for factor, function in ((c, G), (d, H)):
        continuous.know(continuous_on_const(c=factor))
        products.append(continuous.use(continuous_on_mul(f=Lambda(x, factor), g=function)).conclusion.args[0])
    continuous.use(continuous_on_add(f=products[0], g=products[1]))
    by_combination(slope, c, slope_under(slope, G, f, phi, both), d, slope_under(slope, H, g, psi, both))


@indefinite.theorem(given=[_H_of_g, a <= b, inside(f(z) <= g(z))], shows=G(b) - G(a) <= H(b) - H(a))
def indefinite_le(proof: Proof) -> None:
    """A larger integrand has a larger increase."""
    difference = proof.use(indefinite_linear(c=-1, d=1)).conclusion
    obtain_control(proof, phi, difference)
    proof.by(proof.use(le_of_controls(G=difference.args[0], f=difference.args[1])), alone=True)


@theory.theorem(given=[indefinite_integral(G, f, a, c), indefinite_integral(G, f, c, b)], shows=_G_of_f)
def indefinite_join(proof: Proof) -> None:
    """Two intervals join, whatever the integrand does where they meet: the control may jump there."""
    obtain_control(proof, phi, indefinite_integral(G, f, a, c))
    obtain_control(proof, psi, indefinite_integral(G, f, c, b))
    with proof.claim(continuous_on(G, a, b)) as block:
        for side, one_sided in sides_of_interval(block, x):
            side.by(one_sided(f=G, b=c), one_sided(f=G, a=c))
    proof.know(is_control_step())
    both = summed(proof, phi, psi)
    whole = summed(proof, both, step_at(c))
    _, slope = show_indefinite(proof, whole)
    before, after, meeting = slope.cases(z < c, z > c, z == c)
    passed_up(before, before.use(little_o_of_controls(b=c)), both, whole)
    passed_up(after, after.use(little_o_of_controls(phi=psi, a=c)), both, whole)
    meeting.use(continuous_at_of_continuous_on(f=G, x=z))
    passed_up(meeting, meeting.use(little_o_step(d=f(z))), whole)


_LISTED = Exists(n, And(n >= 0, z == s(n)))
_MOSTLY_DERIVATIVE = inside(Or(has_derivative(G, z, f(z)), _LISTED))


@theory.theorem(given=[a <= b, continuous_on(G, a, b), _MOSTLY_DERIVATIVE], shows=_G_of_f)
def indefinite_of_derivative_off_countable(proof: Proof) -> None:
    """The fundamental theorem of calculus, with countably many points excepted."""
    [mostly] = proof.forget(_MOSTLY_DERIVATIVE)
    with proof.claim(each_term(is_control(step_at(s(n))))) as block:
        block.fix(n)
        block.by(is_control_step(c=s(n)))
    steps = proof.use(exists_dominating_control(Gs=Lambda(n, step_at(s(n)))))
    [steeper, _] = proof.forget(obtain_from(proof, psi, steps), block.qed())
    proof.use(at(steeper, 0))
    proof.use(is_control_of_dominates(phi=step_at(s(0))))
    proof.know(is_control_id())
    whole = summed(proof, psi, IDENTITY)
    _, slope = show_indefinite(proof, whole)
    slope.use(at(mostly, z))
    smooth, excepted = slope.cases(has_derivative(G, z, f(z)), _LISTED)
    passed_up(smooth, smooth.use(little_o_of_derivative(d=f(z))), whole)
    obtain_from(excepted, n, excepted.fact(_LISTED))
    excepted.use(at(steeper, n))
    excepted.use(continuous_at_of_continuous_on(f=G, x=z))
    passed_up(excepted, excepted.use(little_o_step(c=s(n), d=f(z))), psi, whole)


_SAME_WHERE_P = inside(Implies(P(z), f(z) == g(z)))


@indefinite.theorem(given=[almost_everywhere(P, a, b), _SAME_WHERE_P], shows=indefinite_integral(G, g, a, b))
def indefinite_congr_ae(proof: Proof) -> None:
    """The integrand may be changed at will on a null set."""
    [same] = proof.forget(_SAME_WHERE_P)
    obtain_control(proof, phi, _G_of_f)
    obtain_control(proof, psi, proof.know(proof.unfolded(almost_everywhere(P, a, b))).conclusion)
    both = summed(proof, phi, psi)
    _, slope = show_indefinite(proof, both)
    own, null = slope_under(slope, G, f, phi, both), slope_under(slope, ZERO, _exceptions(P), psi, both)
    usual, rare = slope.cases(P(z))
    by_combination(usual, 1, own, 0, null, usual.derive(g(z) == f(z), at(same, z)))
    by_combination(rare, 1, own, g(z) - f(z), null, rare.derive(_exceptions(P)(z) == 1))


@theory.theorem(given=[inside(P(z))], shows=almost_everywhere(P, a, b))
def almost_everywhere_of_everywhere(proof: Proof) -> None:
    """The empty set is null."""
    show_body(proof)
    by_congruence(proof, indefinite_zero())


@theory.theorem(given=[a <= b, inside(Or(P(z), _LISTED))], shows=almost_everywhere(P, a, b))
def almost_everywhere_off_countable(proof: Proof) -> None:
    """A countable set is null."""
    [mostly] = proof.forget(inside(Or(P(z), _LISTED)))
    show_body(proof)
    proof.know(continuous_on_const(c=0))
    with proof.claim(inside(Or(has_derivative(ZERO, z, _exceptions(P)(z)), _LISTED))) as block:
        block.fix(z)
        block.by(at(mostly, z), derivative_const(c=0, a=z))
    proof.use(indefinite_of_derivative_off_countable(G=ZERO, f=_exceptions(P)))


@theory.theorem(
    given=[almost_everywhere(P, a, b), inside(Implies(P(z), Q(z)))], shows=almost_everywhere(Q, a, b)
)
def almost_everywhere_mono(proof: Proof) -> None:
    """A part of a null set is null."""
    show_body(proof)
    proof.know(indefinite_zero())
    proof.use(indefinite_congr_ae(G=ZERO, f=ZERO, g=_exceptions(Q)))


# The integral as a number.

_f_integral, _g_integral = has_gauge_integral(f, a, b, l), has_gauge_integral(g, a, b, m)
f_integrable = theory.section(_f_integral)


@indefinite.theorem(given=[a <= b, l == G(b) - G(a)], shows=_f_integral)
def has_gauge_integral_of_indefinite(proof: Proof) -> None:
    """The integral is the increase of an indefinite integral."""
    show_body(proof)
    proof.parts()[1].witness(G)


def by_indefinite(proof: Proof, found: Theorem, *facts: Fact) -> None:
    """Close a `has_gauge_integral` from an indefinite integral."""
    function, slope, start, end = proof.know(found).conclusion.args
    rule = has_gauge_integral_of_indefinite(G=function, f=slope, a=start, b=end, l=proof.goal.args[3])
    proof.use(rule, *facts)


@theory.theorem(given=[has_integral(f, a, b, l)], shows=_f_integral)
def has_gauge_integral_of_has_integral(proof: Proof) -> None:
    """Where Newton's integral exists, the gauge integral agrees with it."""
    obtain_antiderivative(proof, G, has_integral(f, a, b, l))
    by_indefinite(proof, proof.use(indefinite_of_antiderivative()))


@f_integrable.theorem(given=[_g_integral], shows=has_gauge_integral(combination(f, g), a, b, c * l + d * m))
def has_gauge_integral_linear(proof: Proof) -> None:
    """The integral is linear."""
    obtain_antiderivative(proof, G, _f_integral)
    obtain_antiderivative(proof, H, _g_integral)
    by_indefinite(proof, proof.use(indefinite_linear()))


@f_integrable.theorem(given=[_g_integral, inside(f(z) <= g(z))], shows=l <= m)
def has_gauge_integral_le(proof: Proof) -> None:
    """A larger integrand has a larger integral."""
    obtain_antiderivative(proof, G, _f_integral)
    obtain_antiderivative(proof, H, _g_integral)
    proof.use(indefinite_le())


@f_integrable.theorem(given=[has_gauge_integral(f, a, b, m)], shows=l == m)
def has_gauge_integral_unique(proof: Proof) -> None:
    """The integral depends neither on the indefinite integral nor on the control."""
    proof.use(has_gauge_integral_le(g=f))
    proof.use(has_gauge_integral_le(g=f, l=m, m=l))


@f_integrable.theorem(shows=And(gauge_integrable(f, a, b), gauge_integral(f, a, b) == l))
def gauge_integral_eq(proof: Proof) -> None:
    """An integral that exists is the integral."""
    chosen = Choose(l, _f_integral)
    proof.choice(chosen, l)
    proof.by(gauge_integral, has_gauge_integral_unique(m=chosen))


def evaluated(proof: Proof, found: Theorem) -> Theorem:
    """From a `has_gauge_integral`, know that the integral exists, and its value."""
    return proof.use(gauge_integral_eq(**dict(zip("fabl", found.conclusion.args, strict=True))), found)


@f_integrable.theorem(given=[almost_everywhere(P, a, b), _SAME_WHERE_P], shows=has_gauge_integral(g, a, b, l))
def has_gauge_integral_congr_ae(proof: Proof) -> None:
    """Integrands that agree almost everywhere have the same integral."""
    obtain_antiderivative(proof, G, _f_integral)
    by_indefinite(proof, proof.use(indefinite_congr_ae()))


@f_integrable.theorem(given=[inside(f(z) == g(z)), l == m], shows=_g_integral)
def has_gauge_integral_congr(proof: Proof) -> None:
    """Integrands that agree inside the interval have the same integral."""
    obtain_antiderivative(proof, G, _f_integral)
    by_indefinite(proof, proof.use(indefinite_congr(H=G, c=0)))


@theory.theorem(
    given=[has_gauge_integral(f, a, c, l), has_gauge_integral(f, c, b, m)],
    shows=has_gauge_integral(f, a, b, l + m),
)
def has_gauge_integral_join(proof: Proof) -> None:
    """The integrals over two adjoining intervals add, even if the integrand jumps between them."""
    obtain_antiderivative(proof, G, has_gauge_integral(f, a, c, l))
    obtain_antiderivative(proof, H, has_gauge_integral(f, c, b, m))
    joined = Lambda(x, If(x <= c, G(x), H(x) + (G(c) - H(c))))
    proof.use(indefinite_congr(H=joined, g=f, b=c, c=0))
    proof.use(indefinite_congr(G=H, H=joined, g=f, a=c, c=G(c) - H(c)))
    by_indefinite(proof, proof.use(indefinite_join(G=joined)))


@indefinite.theorem(
    given=[a <= c, c <= d, d <= b],
    shows=And(gauge_integrable(f, c, d), gauge_integral(f, c, d) == G(d) - G(c)),
)
def gauge_integral_of_indefinite(proof: Proof) -> None:
    """An indefinite integral gives the integral over every part of its interval."""
    proof.use(indefinite_subinterval())
    evaluated(proof, proof.use(has_gauge_integral_of_indefinite(a=c, b=d, l=G(d) - G(c))))


@theory.theorem(
    given=[gauge_integrable(f, a, b)], shows=indefinite_integral(Lambda(x, gauge_integral(f, a, x)), f, a, b)
)
def indefinite_gauge_integral(proof: Proof) -> None:
    """The integral up to x is an indefinite integral."""
    obtain_antiderivative(proof, G, has_gauge_integral(f, a, b, gauge_integral(f, a, b)))
    with proof.claim(gauge_integral(f, a, x) == G(x) + -G(a), fixing=[x], given=[a <= x, x <= b]) as block:
        block.by(block.use(gauge_integral_of_indefinite(c=a, d=x)), alone=True)
    by_congruence(proof, proof.fact(_G_of_f), shift=-G(a))


_RUNNING = ForAll(t, Implies(t >= a, has_gauge_integral(f, a, t, G(t))))


@theory.theorem(given=[_RUNNING, b >= a], shows=And(_G_of_f, G(a) == 0))
def indefinite_of_gauge_integrals(proof: Proof) -> None:
    """A function that gives the integral up to every time is an indefinite integral, and starts at 0."""
    [running] = proof.forget(_RUNNING)
    obtain_antiderivative(proof, H, proof.use(at(running, b)).conclusion)
    with proof.claim(G(x) == H(x) + -H(a), fixing=[x], given=[a <= x, x <= b]) as same:
        own = same.use(gauge_integral_of_indefinite(G=H, c=a, d=x))
        same.by(own, evaluated(same, same.use(at(running, x))), alone=True)
    whole, start = proof.parts()
    by_congruence(whole, whole.fact(indefinite_integral(H, f, a, b)), shift=-H(a))
    start.by(at(same.qed(), a))
