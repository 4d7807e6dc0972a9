"""Antiderivatives, and the integral over an interval.

Main results: `le_of_derivative_nonneg`, `eq_of_derivative_zero`, `has_integral_of_antiderivative`,
`has_integral_unique`, linearity and monotonicity, `integral_split`, `antiderivative_integral`.
Assumptions: the completeness of the reals; `antiderivative_integral` needs only that the integral exists.
Reference: W. Rudin, "Principles of Mathematical Analysis", third edition, 1976, chapters 5 and 6.
"""

from theories.prelude import *
from formal.tactics import derived
from theories.foundations.calculus import controls as controlled_slopes
from theories.foundations.calculus import derivatives
from theories.foundations.calculus.continuity import continuous_on_add, continuous_on_congr
from theories.foundations.calculus.continuity import continuous_on_const, continuous_on_mul
from theories.foundations.calculus.continuity import continuous_on_of_continuous_at, continuous_on_sub
from theories.foundations.calculus.continuity import continuous_on_subinterval
from theories.foundations.calculus.controls import IDENTITY, controls, le_of_controls, little_o_of_derivative
from theories.foundations.calculus.definitions import FUNCTION, G, antiderivative, continuous_at
from theories.foundations.calculus.definitions import continuous_on, f, g, has_derivative, has_integral
from theories.foundations.calculus.definitions import integrable, integral, m
from theories.foundations.calculus.derivatives import continuous_of_derivative, derivative_add
from theories.foundations.calculus.derivatives import derivative_congr_on, derivative_const, derivative_id
from theories.foundations.calculus.derivatives import derivative_mul, derivative_sub
from theories.foundations.calculus.steps import show_body, unfold

theory = Theory("Integrals", uses=[derivatives.theory, controlled_slopes.theory])

H = Var("H", FUNCTION)
_G_of_f, _H_of_g = antiderivative(G, f, a, b), antiderivative(H, g, a, b)


def _inside(claim: Term) -> Term:
    return ForAll(x, Implies([a < x, x < b], claim))


with_antiderivative = theory.section(_G_of_f)


@with_antiderivative.theorem(shows=continuous_on(G, a, b))
def continuous_on_of_antiderivative(proof: Proof) -> None:
    """An antiderivative is continuous."""
    proof.know(derived.conjunct(unfold(proof.derive(_G_of_f)), 0))


@with_antiderivative.theorem(given=[a < x, x < b], shows=has_derivative(G, x, f(x)))
def derivative_of_antiderivative(proof: Proof) -> None:
    """Inside the interval, an antiderivative has the integrand as its derivative."""
    proof.by(at(derived.conjunct(unfold(proof.derive(_G_of_f)), 1), x))


def _show_antiderivative(proof: Proof) -> tuple[Proof, Proof]:
    """The proofs of continuity, and of the derivative at any x inside."""
    show_body(proof)
    continuous, slope = proof.parts()
    slope.fix(x)
    slope.assume()
    return continuous, slope


_throughout = ForAll(x, Implies([a <= x, x <= b], has_derivative(G, x, f(x))))


@theory.theorem(given=[_throughout], shows=_G_of_f)
def antiderivative_of_derivative(proof: Proof) -> None:
    """A derivative at the ends too makes continuity automatic."""
    continuous, _ = _show_antiderivative(proof)
    with continuous.claim(continuous_at(G, x), fixing=[x], given=[a <= x, x <= b]) as each:
        each.use(continuous_of_derivative, l=f(x))
    continuous.use(continuous_on_of_continuous_at)


@with_antiderivative.theorem(given=[a <= c, d <= b], shows=antiderivative(G, f, c, d))
def antiderivative_subinterval(proof: Proof) -> None:
    """An antiderivative serves on a smaller interval."""
    continuous, slope = _show_antiderivative(proof)
    continuous.by(continuous_on_of_antiderivative, continuous_on_subinterval)
    slope.by(derivative_of_antiderivative)


@with_antiderivative.theorem(given=[_inside(f(x) == g(x))], shows=antiderivative(G, g, a, b))
def antiderivative_congr(proof: Proof) -> None:
    """Only the integrand's values inside the interval matter."""
    continuous, slope = _show_antiderivative(proof)
    continuous.by(continuous_on_of_antiderivative)
    slope.by(derivative_of_antiderivative)


def _by_both(proof: Proof, continuity: Theorem, derivative: Theorem) -> None:
    continuous, slope = _show_antiderivative(proof)
    continuous.by(continuous_on_of_antiderivative(), continuous_on_of_antiderivative(G=H, f=g), continuity)
    slope.by(derivative_of_antiderivative(), derivative_of_antiderivative(G=H, f=g), derivative)


@with_antiderivative.theorem(
    given=[_H_of_g], shows=antiderivative(Lambda(x, G(x) + H(x)), Lambda(x, f(x) + g(x)), a, b)
)
def antiderivative_add(proof: Proof) -> None:
    """Antiderivatives add."""
    _by_both(proof, continuous_on_add(f=G, g=H), derivative_add(f=G, g=H, a=x, l=f(x), m=g(x)))


@with_antiderivative.theorem(
    given=[_H_of_g], shows=antiderivative(Lambda(x, G(x) - H(x)), Lambda(x, f(x) - g(x)), a, b)
)
def antiderivative_sub(proof: Proof) -> None:
    """Antiderivatives subtract."""
    _by_both(proof, continuous_on_sub(f=G, g=H), derivative_sub(f=G, g=H, a=x, l=f(x), m=g(x)))


@with_antiderivative.theorem(shows=antiderivative(Lambda(x, c * G(x)), Lambda(x, c * f(x)), a, b))
def antiderivative_scale(proof: Proof) -> None:
    """A constant factor passes to the antiderivative."""
    continuous, slope = _show_antiderivative(proof)
    constant = Lambda(x, c)
    continuous.by(continuous_on_of_antiderivative, continuous_on_const, continuous_on_mul(f=constant, g=G))
    product = derivative_mul(f=constant, g=G, a=x, l=0, m=f(x))
    slope.by(derivative_of_antiderivative, derivative_const, product)


@theory.theorem(shows=antiderivative(Lambda(x, c * x), Lambda(x, c), a, b))
def antiderivative_linear(proof: Proof) -> None:
    """A line is an antiderivative of its slope."""
    with proof.claim(has_derivative(Lambda(x, c * x), x, c), fixing=[x], given=[a <= x, x <= b]) as slope:
        product = derivative_mul(f=Lambda(x, c), g=Lambda(x, x), a=x, l=0, m=1)
        slope.by(derivative_const, derivative_id, product)
    proof.use(antiderivative_of_derivative(G=Lambda(x, c * x), f=Lambda(x, c)))


@with_antiderivative.theorem(shows=controls(IDENTITY, G, f, a, b))
def controls_of_antiderivative(proof: Proof) -> None:
    """An antiderivative needs no control but x itself."""
    show_body(proof)
    rises, slope = proof.parts()
    show_body(rises)
    slope.fix(z)
    slope.assume()
    slope.use(derivative_of_antiderivative(x=z))
    slope.use(little_o_of_derivative(d=f(z)))


interval = theory.section(a <= b)


@interval.theorem(given=[_G_of_f, _inside(f(x) >= 0)], shows=G(a) <= G(b))
def le_of_derivative_nonneg(proof: Proof) -> None:
    """A function whose derivative is not negative does not fall."""
    proof.use(continuous_on_of_antiderivative())
    proof.use(controls_of_antiderivative())
    proof.use(le_of_controls(phi=IDENTITY))


_zero = Lambda(x, real(0))


@interval.theorem(given=[antiderivative(G, _zero, a, b)], shows=G(b) == G(a))
def eq_of_derivative_zero(proof: Proof) -> None:
    """A function whose derivative vanishes is constant."""
    mirrored, slope, _, _ = proof.use(antiderivative_scale(f=_zero, c=-1)).conclusion.args
    proof.use(le_of_derivative_nonneg(f=_zero))
    proof.use(le_of_derivative_nonneg(G=mirrored, f=slope))


@interval.theorem(given=[_G_of_f], shows=has_integral(f, a, b, G(b) - G(a)))
def has_integral_of_antiderivative(proof: Proof) -> None:
    """The integral is the increase of an antiderivative."""
    show_body(proof)
    _, exists = proof.parts()
    exists.witness(G)


def obtain_antiderivative(proof: Proof, function: Term, fact: Term) -> None:
    """Name an antiderivative behind an integral that is known."""
    ordered, exists = derived.split(unfold(proof.derive(fact)))
    proof.know(ordered)
    proof.obtain(function, exists.conclusion.args[0](function), exists)


_f_integral, _g_integral = has_integral(f, a, b, l), has_integral(g, a, b, m)


def _obtain_both(proof: Proof) -> None:
    obtain_antiderivative(proof, G, _f_integral)
    obtain_antiderivative(proof, H, _g_integral)


def _by_antiderivative(proof: Proof, instance: Theorem) -> None:
    function, integrand, start, end = proof.use(instance).conclusion.args
    proof.use(has_integral_of_antiderivative(G=function, f=integrand, a=start, b=end))


f_integrable = theory.section(_f_integral)
both_integrable = f_integrable.section(_g_integral)


@both_integrable.theorem(shows=has_integral(Lambda(x, f(x) + g(x)), a, b, l + m))
def has_integral_add(proof: Proof) -> None:
    """The integral of a sum."""
    _obtain_both(proof)
    _by_antiderivative(proof, antiderivative_add())


@both_integrable.theorem(shows=has_integral(Lambda(x, f(x) - g(x)), a, b, l - m))
def has_integral_sub(proof: Proof) -> None:
    """The integral of a difference."""
    _obtain_both(proof)
    _by_antiderivative(proof, antiderivative_sub())


@f_integrable.theorem(shows=has_integral(Lambda(x, c * f(x)), a, b, c * l))
def has_integral_scale(proof: Proof) -> None:
    """A constant factor leaves an integral."""
    obtain_antiderivative(proof, G, _f_integral)
    proof.have(c * l == c * G(b) - c * G(a))
    _by_antiderivative(proof, antiderivative_scale())


@f_integrable.theorem(given=[_inside(f(x) == g(x))], shows=has_integral(g, a, b, l))
def has_integral_congr(proof: Proof) -> None:
    """Integrands that agree inside the interval have the same integral."""
    obtain_antiderivative(proof, G, _f_integral)
    _by_antiderivative(proof, antiderivative_congr())


@interval.theorem(shows=has_integral(Lambda(x, c), a, b, c * (b - a)))
def has_integral_const(proof: Proof) -> None:
    """The integral of a constant is the area of a rectangle."""
    proof.have(c * (b - a) == c * b - c * a)
    _by_antiderivative(proof, antiderivative_linear())


@both_integrable.theorem(given=[_inside(f(x) <= g(x))], shows=l <= m)
def has_integral_le(proof: Proof) -> None:
    """A larger integrand has a larger integral."""
    _obtain_both(proof)
    gap, slope, _, _ = proof.use(antiderivative_sub, H=G).conclusion.args
    proof.use(le_of_derivative_nonneg(G=gap, f=slope))


@f_integrable.theorem(given=[has_integral(f, a, b, m)], shows=l == m)
def has_integral_unique(proof: Proof) -> None:
    """The integral does not depend on the choice of antiderivative."""
    proof.use(has_integral_le(g=f))
    proof.use(has_integral_le, m=l)


@f_integrable.theorem(shows=integral(f, a, b) == l)
def integral_eq(proof: Proof) -> None:
    """An integral that exists is the integral."""
    chosen = Choose(l, _f_integral)
    proof.choice(chosen, l)
    proof.by(integral, has_integral_unique(m=chosen))


@f_integrable.theorem(shows=integrable(f, a, b))
def integrable_of_has_integral(proof: Proof) -> None:
    """A function with an integral is integrable."""
    proof.by(integral_eq)


@f_integrable.theorem(
    given=[_inside(And(c <= f(x), f(x) <= d))], shows=And(c * (b - a) <= l, l <= d * (b - a))
)
def has_integral_bounds(proof: Proof) -> None:
    """Bounds on the integrand bound the integral."""
    proof.know(derived.conjunct(unfold(proof.derive(_f_integral)), 0))
    proof.use(has_integral_const)
    proof.use(has_integral_const(c=d))
    proof.use(has_integral_le, f=Lambda(x, c), g=f)
    proof.use(has_integral_le(g=Lambda(x, d), m=d * (b - a)))


@with_antiderivative.theorem(
    given=[a <= c, c <= d, d <= b], shows=And(integrable(f, c, d), integral(f, c, d) == G(d) - G(c))
)
def integral_of_antiderivative(proof: Proof) -> None:
    """An antiderivative gives the integral over every part of its interval."""
    _by_antiderivative(proof, antiderivative_subinterval())
    proof.use(integral_eq)


@theory.theorem(
    given=[integrable(f, a, b), a <= c, c <= b],
    shows=And(
        integrable(f, a, c), integrable(f, c, b), integral(f, a, b) == integral(f, a, c) + integral(f, c, b)
    ),
)
def integral_split(proof: Proof) -> None:
    """An integral is the sum of those over the two parts of its interval."""
    obtain_antiderivative(proof, G, has_integral(f, a, b, integral(f, a, b)))
    proof.by(integral_of_antiderivative, integral_of_antiderivative(d=b))


@theory.theorem(given=[integrable(f, a, b)], shows=antiderivative(Lambda(x, integral(f, a, x)), f, a, b))
def antiderivative_integral(proof: Proof) -> None:
    """The integral up to x is an antiderivative."""
    obtain_antiderivative(proof, G, has_integral(f, a, b, integral(f, a, b)))
    shifted, area = Lambda(x, G(x) - G(a)), Lambda(x, integral(f, a, x))
    with proof.claim(shifted(x) == area(x), fixing=[x], given=[a <= x, x <= b]) as equal:
        equal.by(integral_of_antiderivative)
    continuous, slope = _show_antiderivative(proof)
    constant = Lambda(x, G(a))
    facts = continuous_on_of_antiderivative(), continuous_on_const(c=G(a))
    continuous.use(continuous_on_sub(f=G, g=constant), *facts)
    continuous.use(continuous_on_congr)
    facts = derivative_of_antiderivative(), derivative_const(a=x, c=G(a))
    slope.use(derivative_sub(f=G, g=constant, a=x, l=f(x), m=0), *facts)
    slope.use(derivative_congr_on, g=area, l=f(x) - 0)
