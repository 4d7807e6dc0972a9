"""The standard normal distribution function Φ.

The square of a standard normal variable, halved, has the gamma distribution of shape 1/2. Φ is defined
that way. It is then proved to rise from 0 to 1, with a derivative in proportion to e^(−z²/2), and only
one function does that. The constant √2·Γ(1/2) is √(2π), but the library has no theory of π.

Main definition: `normal_cdf`.
Main results: `derivative_normal_cdf`, `normal_cdf_neg`, `normal_cdf_mono`, `normal_cdf_tends_to_one`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, section 20.
"""

from theories.prelude import *
from theories.foundations.axioms import integrable_of_continuous
from theories.foundations.calculus import gamma
from theories.foundations.calculus.definitions import G, antiderivative, at_infinity, continuous_at
from theories.foundations.calculus.definitions import eventually, f, g, has_derivative, has_integral, integral
from theories.foundations.calculus.definitions import tends_to
from theories.foundations.calculus.derivatives import derivative_congr_on
from theories.foundations.calculus.gamma import continuous_gamma_cdf, damped_power_succ, derivative_gamma_cdf
from theories.foundations.calculus.gamma import gamma_cdf, gamma_cdf_mono, gamma_cdf_tends_to_one, gamma_fn
from theories.foundations.calculus.gamma import gamma_fn_le, gamma_fn_pos, lower_gamma
from theories.foundations.calculus.integrals import derivative_of_antiderivative, integral_of_antiderivative
from theories.foundations.calculus.integrals import obtain_antiderivative
from theories.foundations.calculus.limit_algebra import by_limit_algebra
from theories.foundations.calculus.limits import bound_of_eventually, conclude_eventually, eventually_gt
from theories.foundations.calculus.limits import show_limit, within
from theories.foundations.calculus.powers import rpow, sqrt, sqrt_mul_self, sqrt_of_square
from theories.foundations.calculus.steps import obtain_from, show_body
from theories.foundations.calculus.tactics import continuity_on, differentiate

theory = Theory("The normal distribution function", uses=[gamma.theory])

HALF = real("1/2")
_within = Lambda(z, gamma_cdf(HALF, z * z / 2))  # the probability of lying between −z and z
_upper, _lower = Lambda(z, (1 + _within(z)) / 2), Lambda(z, (1 - _within(z)) / 2)

normal_cdf = theory.definition(
    "normal_cdf",
    [z],
    If(z >= 0, _upper(z), _lower(z)),
    "The standard normal distribution function.",
    opaque=True,
    notation="Φ({0})",
)
NORMAL_CDF, BELL = Lambda(z, normal_cdf(z)), Lambda(z, exp(-(z * z / 2)) / (sqrt(2) * gamma_fn(HALF)))


@theory.theorem(shows=normal_cdf(-z) == 1 - normal_cdf(z))
def normal_cdf_neg(proof: Proof) -> None:
    """The normal distribution is symmetric about 0."""
    proof.identity(-z * -z / 2, z * z / 2)
    proof.by(normal_cdf, proof.derive(Implies(z == 0, _within(z) == 0), gamma_cdf))


@theory.theorem(
    given=[a <= b], shows=And(normal_cdf(a) >= 0, normal_cdf(a) <= normal_cdf(b), normal_cdf(b) <= 1)
)
def normal_cdf_mono(proof: Proof) -> None:
    """Φ rises, from at least 0 to at most 1."""
    low, high = a * a / 2, b * b / 2
    proof.have(And(Implies(a >= 0, low <= high), Implies(b < 0, high <= low)))
    proof.by(normal_cdf, gamma_cdf_mono(r=HALF, a=low, b=high), gamma_cdf_mono(r=HALF, a=high, b=low))


def grows_without_bound(function: Term) -> Term:
    """The function tends to ∞ at ∞."""
    return ForAll(y, eventually(at_infinity, Lambda(x, function(x) > y)))


@theory.theorem(
    given=[tends_to(g, at_infinity, l), grows_without_bound(f)],
    shows=tends_to(Lambda(x, g(f(x))), at_infinity, l),
)
def tends_to_comp_at_infinity(proof: Proof) -> None:
    """A limit at ∞ is also the limit along any function that tends to ∞."""
    show_limit(proof, eps)
    close = proof.know(within(proof, tends_to(g, at_infinity, l), eps))
    late = obtain_from(proof, a, proof.use(bound_of_eventually(P=close.conclusion.args[1])))
    conclude_eventually(proof, at(proof.fact(grows_without_bound(f)), a), at(late, f(x)))


def limit_along(proof: Proof, known: Theorem, inner: Term, start: Term, *facts: Fact) -> Theorem:
    """Know a limit at ∞ along an inner function, which by the facts exceeds y at each x beyond `start`.

    >>> proof = theory.start(TRUE, given=[tends_to(g, at_infinity, l)])
    >>> limit_along(proof, proof.known[0], Lambda(x, 2 * x), y / 2).conclusion
    g(2·x) → l as x → ∞
    """
    with proof.claim(eventually(at_infinity, Lambda(x, inner(x) > y)), fixing=[y]) as block:
        conclude_eventually(block, eventually_gt(a=start), *facts)
    outer, _, value = known.conclusion.args
    found = proof.use(tends_to_comp_at_infinity(g=outer, f=inner, l=value), known)
    proof.forget(block.qed())
    return found


@theory.theorem(shows=tends_to(NORMAL_CDF, at_infinity, 1))
def normal_cdf_tends_to_one(proof: Proof) -> None:
    """Φ tends to 1."""
    limit_along(proof, proof.use(gamma_cdf_tends_to_one(r=HALF)), Lambda(x, x * x / 2), absolute(y) + 2)
    by_limit_algebra(proof, _upper, normal_cdf, eventually_gt(a=0))


@theory.theorem(shows=And(sqrt(2) > 0, sqrt(2) * sqrt(2) == 2, gamma_fn(HALF) > 0))
def bell_constants_pos(proof: Proof) -> None:
    """The factors that scale the bell curve are positive."""
    proof.by(sqrt_mul_self(x=2), gamma_fn_pos(r=HALF))


_root = rpow(z * z / 2, HALF)


@theory.theorem(given=[Or(c == 1, c == -1), c * z > 0], shows=has_derivative(_within, z, 2 * c * BELL(z)))
def derivative_normal_within(proof: Proof) -> None:
    """On either side of 0, the probability between −z and z changes at twice the height of the bell."""
    square = z * z / 2
    proof.use(bell_constants_pos())
    proof.have(square > 0, only=[c * z > 0])
    root = proof.rewritten(proof.use(sqrt_of_square(x=c * z / sqrt(2), y=square)), sqrt)
    step = conjunct(proof.use(damped_power_succ(r=HALF, t=square)), 1)
    density = proof.use(derivative_gamma_cdf(r=HALF, t=square)).conclusion.args[2]
    slope = proof.derive(density.args[0] == _root * exp(-square) / square, step, only=[square > 0])
    slope = proof.rewritten(slope)
    found = differentiate(proof, _within, z).conclusion.args[2]
    proof.identity(
        found, 2 * c * BELL(z), slope, proof.derive(_root == c * z / sqrt(2), root, sqrt, alone=True)
    )


@theory.theorem(
    given=[a < 0, b > 0], shows=And(antiderivative(_lower, BELL, a, 0), antiderivative(_upper, BELL, 0, b))
)
def antiderivatives_of_bell(proof: Proof) -> None:
    """Each half of Φ is an antiderivative of the bell curve."""
    proof.use(bell_constants_pos())
    with proof.claim(continuous_at(Lambda(t, gamma_cdf(HALF, t)), t), fixing=[t]) as block:
        block.use(continuous_gamma_cdf(r=HALF))
    for half, sign in zip(proof.parts(), (-1, 1), strict=True):
        function, _, start, end = half.goal.args
        continuity_on(half, function, start, end)
        show_body(half)
        _, inside = half.parts()
        inside.fix(z)
        inside.assume()
        inside.use(derivative_normal_within(c=sign))
        differentiate(inside, function, z, equals=BELL(z))


@theory.theorem(shows=has_derivative(NORMAL_CDF, z, BELL(z)))
def derivative_normal_cdf(proof: Proof) -> None:
    """The derivative of Φ is the bell curve, at 0 too."""
    proof.let(b, absolute(z) + 1)
    proof.use(bell_constants_pos())
    continuity_on(proof, BELL, -b, b)
    proof.use(integrable_of_continuous(f=BELL, a=-b))
    obtain_antiderivative(proof, G, has_integral(BELL, -b, b, integral(BELL, -b, b)))
    proof.use(antiderivatives_of_bell(a=-b))
    proof.have(_within(real(0)) == 0, gamma_cdf, alone=True)
    shifted = Lambda(x, G(x) - G(0) + HALF)
    with proof.claim(shifted(x) == normal_cdf(x), fixing=[x], given=[-b < x, x < b]) as same:
        after, before = same.cases(x >= 0)
        for case, half, ends, part in ((after, _upper, (0, b), (0, x)), (before, _lower, (-b, 0), (x, 0))):
            for function, (start, end) in ((G, (-b, b)), (half, ends)):
                case.use(integral_of_antiderivative(G=function, f=BELL, a=start, b=end, c=part[0], d=part[1]))
            case.by(normal_cdf)
    proof.use(derivative_of_antiderivative(f=BELL, a=-b, x=z))
    differentiate(proof, shifted, z, equals=BELL(z))
    proof.use(derivative_congr_on(f=shifted, g=NORMAL_CDF, a=z, l=BELL(z), b=-b, c=b))


@theory.theorem(given=[z >= 2], shows=1 - normal_cdf(z) <= exp(-(z * z / 2)) / gamma_fn(HALF))
def normal_tail_le(proof: Proof) -> None:
    """The tail of the normal distribution falls at least as fast as the bell curve."""
    proof.let(a, z * z / 2)
    proof.have(a >= 2)
    root, decay, whole = rpow(a, HALF), exp(-a), gamma_fn(HALF)
    small = proof.derive(
        root <= a - HALF, proof.rewritten(proof.use(sqrt_mul_self(x=a)), sqrt), only=[a >= 2]
    )
    bound = proof.use(gamma_fn_le(r=HALF))
    tail = proof.derive(whole - lower_gamma(HALF, a) <= decay, bound, small, exp_pos(x=-a), only=[a >= 2])
    value = proof.derive(normal_cdf(z) == (1 + lower_gamma(HALF, a) / whole) / 2, normal_cdf, gamma_cdf)
    proof.rewrite(reverse(proof.fact(a == z * z / 2)))
    proof.by(value, tail, exp_pos(x=-a), gamma_fn_pos(r=HALF), alone=True)
