"""Every statistic of the exponential distribution.

All the moments come from the layer-cake formula and the gamma integral: E[Xᵏ] = k!/mᵏ. The rest is algebra.

Main results: `nth_moment_exponential`, `second_moment_exponential`, `variance_exponential`,
`m_abs_dev_exponential`, `skew_exponential`, `kurt_exponential`.
Assumptions: X is a real random variable, exponential with a positive rate m.
Reference: N. Abbasi, O. Hasan and S. Tahar, "Formal Lifetime Reliability Analysis Using Continuous Random
Variables", 2010, Theorems 2 and 3.
"""

from theories.prelude import *
from formal.kernel import generalise
from theories.foundations.calculus.improper import gamma_integral, has_integral_to_infinity_congr
from theories.foundations.calculus.improper import has_integral_to_infinity_scale
from theories.foundations.calculus.integrals import has_integral_congr, integrable_of_has_integral
from theories.foundations.calculus.integrals import integral_eq
from theories.foundations.calculus.powers import derivative_power_succ, sqrt_of_square
from theories.foundations.calculus.sums import factorial, power_le_power, power_nonneg, power_pos
from theories.foundations.calculus.tactics import exp_identity, integrate
from theories.foundations.expectation import has_expec
from theories.foundations.expectation_rules import by_linearity, has_expec_of_almost_equal, linearity
from theories.foundations.extended_reals import real_part
from theories.foundations.inequalities import scaled_le
from theories.foundations.integrands import extended
from theories.foundations.quantities import at_most, is_random, measurability, pointwise, positive_part
from theories.lifetimes import moments
from theories.lifetimes.layer_cake import capped, convex_weight, has_expec_capped_weight, layer_cake
from theories.lifetimes.layer_cake import weighted_survival
from theories.lifetimes.moments import X, coef_of_var, expected, fourth_central_moment, kurt, m_abs_dev
from theories.lifetimes.moments import mean_of, nth_moment, second_moment, skew, std_dev, third_central_moment
from theories.lifetimes.moments import variance, variance_eq_moments
from theories.lifetimes.mttf import IDENTITY, UNIT_SLOPE, convex_weight_identity

theory = Theory("Moments of the exponential distribution", uses=[moments.theory])

m = Var("m", REAL)  # a constant failure rate
EXPONENTIAL = [prob_space(p), is_random(X), m > 0, exp_dist(p, extended(X), m)]
_POSITIVE = p_space(p) - at_most(X, real(0))
_weight, _slope = Lambda(x, power(x, k + 1)), Lambda(x, (k + 1) * power(x, k))
exponential = theory.section(*EXPONENTIAL, variables=[X])


@exponential.theorem(shows=And(is_event(_POSITIVE), prob(p, _POSITIVE) == 1))
def exponential_almost_surely_positive(proof: Proof) -> None:
    """An exponential lifetime is positive with probability 1."""
    proof.have(prob(p, at_most(X, real(0))) == 0, prob_fail_of_exp_dist, exp_zero)
    proof.by(prob_compl(A=at_most(X, real(0))))


def _off_null_set(proof: Proof, known: Term, wanted: Term, value: Term) -> None:
    """Carry an expected value over to a quantity that is the same wherever X is positive."""
    measurability(proof, wanted)
    proof.use(exponential_almost_surely_positive())
    proof.use(has_expec_of_almost_equal(Y=known, Z=wanted, x=value, A=_POSITIVE))


@theory.theorem(given=[k >= 0], shows=convex_weight(_weight, _slope))
def convex_weight_power(proof: Proof) -> None:
    """Each power from the first on is a convex weight."""
    proof.rewrite(convex_weight)
    _, slope, rises = proof.parts()
    slope.fix(x)
    slope.use(derivative_power_succ, a=x)
    rises.fix(x, y)
    rises.assume()
    rises.use(scaled_le(d=k + 1, r=0, x=power(x, k)), power_nonneg)
    rises.use(scaled_le(d=k + 1, r=power(x, k), x=power(y, k)), power_le_power(n=k))


@exponential.theorem(
    given=[k >= 0], shows=has_expec(p, pointwise(power(X(omega), k)), factorial(k) / power(m, k))
)
def has_expec_power_exponential(proof: Proof) -> None:
    """E[Xᵏ⁺¹] is the integral of (k + 1)·tᵏ·e^(−mt)."""
    zero, step = proof.induct(k)
    by_linearity(zero, pointwise(real(1)))
    gamma, _, area = step.use(gamma_integral, n=k).conclusion.args
    step.use(has_integral_to_infinity_scale, c=k + 1)
    scaled, survival = Lambda(x, (k + 1) * gamma(x)), weighted_survival(extended(X), _slope)
    with step.claim(scaled(x) == survival(x), fixing=[x], given=[x > 0]) as block:
        block.by_algebra(reliability_of_exp_dist(X=extended(X), c=m, t=x))
    step.use(has_integral_to_infinity_congr, g=survival)
    step.use(convex_weight_power())
    step.use(layer_cake)
    _off_null_set(
        step, pointwise(_weight(positive_part(X(omega)))), pointwise(_weight(X(omega))), (k + 1) * area
    )
    step.use(power_pos)
    step.identity((k + 1) * area, factorial(k + 1) / power(m, k + 1), factorial)


@exponential.theorem(given=[k >= 0], shows=nth_moment(p, X, k) == Normal(factorial(k) / power(m, k)))
def nth_moment_exponential(proof: Proof) -> None:
    """The k-th moment is k!/mᵏ."""
    proof.by(proof.unfolded(proof.use(has_expec_power_exponential).conclusion))


_RAW = {"mu": 1 / m, "m2": 2 / m**2, "m3": 6 / m**3, "m4": 24 / m**4}
_HAS_RAW = [has_expec(p, pointwise(X(omega) ** order), value) for order, value in enumerate(_RAW.values(), 1)]


@exponential.theorem(shows=And(*_HAS_RAW))
def first_moments_exponential(proof: Proof) -> None:
    """The first four moments, written out."""
    for order, part in enumerate(proof.parts(), 1):
        _, quantity, value = part.use(has_expec_power_exponential(k=order)).conclusion.args
        same = [
            part.identity(old, new, power, factorial)
            for old, new in ((quantity(omega), X(omega) ** order), (value, part.goal.args[2]))
        ]
        part.have(quantity == part.goal.args[1], generalise(omega, same[0]), alone=True)


@exponential.theorem(shows=And(expected(X(omega)) == Normal(1 / m), mean_of(p, X) == 1 / m))
def mean_exponential(proof: Proof) -> None:
    """The mean is the reciprocal of the rate."""
    proof.use(first_moments_exponential)
    proof.by(proof.unfolded(_HAS_RAW[0]), alone=True)


@exponential.theorem(shows=second_moment(p, X) == Normal(2 / m**2))
def second_moment_exponential(proof: Proof) -> None:
    """The second moment is 2/m²."""
    proof.use(first_moments_exponential)
    proof.by(proof.unfolded(_HAS_RAW[1]), alone=True)


def _central(proof: Proof, rule: Lemma, order: int, value: Term) -> Theorem:
    """Know a moment about the mean, by the rule that expands it."""
    raw = proof.use(first_moments_exponential())
    for part in range(order):
        proof.know(conjunct(raw, part))
    expanded = proof.use(rule(**dict(list(_RAW.items())[:order])))
    moment, normal = expanded.conclusion.args
    return proof.have(moment == Normal(value), expanded, proof.identity(normal.args[0], value), alone=True)


@exponential.theorem(shows=variance(p, X) == Normal(1 / m**2))
def variance_exponential(proof: Proof) -> None:
    """The variance is 1/m²."""
    _central(proof, variance_eq_moments, 2, 1 / m**2)


@exponential.theorem(shows=std_dev(p, X) == 1 / m)
def std_dev_exponential(proof: Proof) -> None:
    """The standard deviation equals the mean."""
    proof.identity(1 / m**2, (1 / m) ** 2)
    root = proof.use(sqrt_of_square)
    proof.by(root, proof.use(variance_exponential), alone=True)


@exponential.theorem(shows=coef_of_var(p, X) == 1)
def coef_of_var_exponential(proof: Proof) -> None:
    """The coefficient of variation is 1, whatever the rate."""
    proof.by_algebra(coef_of_var, proof.use(std_dev_exponential), proof.use(mean_exponential))


def _by_standardising(proof: Proof, central: Theorem) -> None:
    moment, normal = central.conclusion.args
    value = proof.have(real_part(moment) == normal.args[0], central, alone=True)
    proof.by_algebra(skew, kurt, value, proof.use(std_dev_exponential()))


@exponential.theorem(shows=skew(p, X) == 2)
def skew_exponential(proof: Proof) -> None:
    """The skewness is 2."""
    _by_standardising(proof, _central(proof, third_central_moment, 3, 2 / m**3))


@exponential.theorem(shows=kurt(p, X) == 9)
def kurt_exponential(proof: Proof) -> None:
    """The kurtosis is 9."""
    _by_standardising(proof, _central(proof, fourth_central_moment, 4, 9 / m**4))


_stopped = pointwise(capped(extended(X)(omega), t))


@exponential.theorem(given=[t >= 0], shows=has_expec(p, _stopped, (1 - exp(-(m * t))) / m))
def has_expec_capped_exponential(proof: Proof) -> None:
    """The expected working time within [0, t]."""
    decay, area = Lambda(x, exp(-(m * x))), (1 - exp(-(m * t))) / m
    survival = weighted_survival(extended(X), UNIT_SLOPE)
    integrate(proof, decay, 0, t, equals=area)
    proof.use(has_integral_congr, reliability_of_exp_dist, g=survival)
    for lemma in (integrable_of_has_integral, integral_eq):
        proof.use(lemma, f=survival)
    proof.use(has_expec_capped_weight, convex_weight_identity, H=IDENTITY)


@exponential.theorem(shows=m_abs_dev(p, X) == Normal(2 / (exp(1) * m)))
def m_abs_dev_exponential(proof: Proof) -> None:
    """The mean absolute deviation is 2/(e·m), since |X − μ| = X + μ − 2·min(X, μ)."""
    proof.rewrite(m_abs_dev, conjunct(proof.use(mean_exponential), 1))
    proof.know(conjunct(proof.use(first_moments_exponential), 0))
    stopped = proof.use(has_expec_capped_exponential(t=1 / m)).conclusion.args[1]
    combination, distance = (
        pointwise(X(omega) + 1 / m - 2 * stopped(omega)),
        pointwise(absolute(X(omega) - 1 / m)),
    )
    value = linearity(proof, combination)
    _off_null_set(proof, combination, distance, value)
    same = exp_identity(proof, value, 2 / (exp(1) * m))
    proof.by(proof.unfolded(has_expec(p, distance, value)), same, alone=True)
