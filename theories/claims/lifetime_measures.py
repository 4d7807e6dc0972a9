"""The mean, the variance and the hazard rate of a lifetime, from a formula for its distribution function.

Main definitions: `mean_life`, `life_variance`, `life_hazard`.
Main results: `mean_life_of_cdf`, `life_variance_of_cdf`, `life_hazard_of_cdf`.
"""

from theories.prelude import *
from theories.claims.lifetime_events import almost_sure, ever_fails
from theories.dynamic_diagrams.failure_times import F, failed, has_cdf, know_cdf, lifetime, lifetime_nonneg
from theories.dynamic_diagrams.failure_times import random_variable_of_lifetime
from theories.dynamic_diagrams.operators import Y
from theories.foundations.calculus.definitions import (
    from_right,
    has_derivative,
    has_integral_to_infinity,
    limit,
)
from theories.foundations.calculus.improper import has_integral_to_infinity_congr
from theories.foundations.calculus.limits import limit_eq
from theories.foundations.calculus.tactics import differentiate
from theories.foundations.countable import fail_before
from theories.foundations.expectation import has_expec
from theories.foundations.expectation_rules import has_expec_of_equal_on_space
from theories.foundations.extended_reals import is_finite, real_part
from theories.foundations.integrands import extended
from theories.foundations.quantities import at_most, is_random, pointwise, positive_part
from theories.lifetimes.distributions import scale, shape, weibull_dist
from theories.lifetimes.layer_cake import convex_weight, layer_cake, weighted_survival
from theories.lifetimes.moments import variance, variance_eq_moments
from theories.lifetimes.mttf import IDENTITY, UNIT_SLOPE, convex_weight_identity, mttf, mttf_eq_integral
from theories.lifetimes.survival import hazard_quotient, right_hazard_of_derivative, survival_curve
from theories.lifetimes.survival import survival_function

theory = Theory("Mean, variance and hazard in claims", uses=imported_theories())

m = Var("m", REAL)

finite_part = theory.definition(
    "finite_part",
    [X],
    pointwise(If(is_finite(X(omega)), real_part(X(omega)), 0)),
    "The failure time as a real quantity, which is 0 where the part never fails.",
    opaque=True,
)
mean_life = theory.definition(
    "mean_life",
    [p, X],
    real_part(mttf(p, X)),
    "The mean time to failure as a real number; it is unspecified if that is ∞.",
    notation="mean({1})",
)
life_variance = theory.definition(
    "life_variance",
    [p, X],
    real_part(variance(p, finite_part(X))),
    "The variance of a failure time that is almost surely finite, as a real number.",
    notation="variance({1})",
)
life_hazard = theory.definition(
    "life_hazard",
    [p, X, t],
    limit(hazard_quotient(survival_curve(X), t), from_right(0)),
    "The rate of failure just after time t among the parts that still work. It has a value at time 0 too.",
    notation="hazard({1}, {2})",
)

_extended = Var("value", EXTREAL)


@theory.theorem(given=[_extended == Normal(y), x == real_part(_extended)], shows=x == y)
def real_part_of_normal(proof: Proof) -> None:
    """A finite moment as a real number."""


space = theory.section(prob_space(p))
with_law = space.section(has_cdf(p, X, F))
_survival, _weighted = Lambda(t, 1 - F(t)), Lambda(t, 2 * t * (1 - F(t)))


@with_law.theorem(given=[has_integral_to_infinity(_survival, 0, l)], shows=mean_life(p, X) == l)
def mean_life_of_cdf(proof: Proof) -> None:
    """The mean is the area above the distribution function."""
    value, curve = know_cdf(proof, X, F), Lambda(t, Reliability(p, X, t))
    proof.use(random_variable_of_lifetime())
    proof.have(fail_before(p, X, 0) == NOTHING, fail_before, lifetime_nonneg)
    with proof.claim(_survival(x) == curve(x), fixing=[x], given=[x > 0]) as block:
        block.by(at(value, x))
    proof.use(has_integral_to_infinity_congr(f=_survival, g=curve, a=0, l=l))
    proof.use(mttf_eq_integral(), prob_empty)


_G = Var("G", F.sort)
_no_later = ForAll(omega, ext_le(X(omega), Y(omega)))


@with_law.theorem(given=[has_cdf(p, Y, _G), _no_later, t >= 0, 1 - F(t) > 0], shows=1 - _G(t) != 0)
def may_survive_of_earlier(proof: Proof) -> None:
    """A system may outlive a time if something that fails no later may."""
    values = at(know_cdf(proof, X, F), t), at(know_cdf(proof, Y, _G), t)
    with proof.claim(
        member(omega, failed(X, t)), fixing=[omega], given=[member(omega, failed(Y, t))]
    ) as block:
        block.by(fail_event, at(proof.fact(_no_later), omega))
    proof.have(failed(Y, t) <= failed(X, t))
    proof.by(*values, prob_mono(A=failed(Y, t), B=failed(X, t)))


_real, _finite = finite_part(X), almost_sure(p, ever_fails(X))
_same_law = CDF(p, extended(_real), t) == CDF(p, X, t)
finite_lifetime = space.section(lifetime(p, X), _finite)


@finite_lifetime.theorem(shows=And(is_event(at_most(_real, t)), _same_law))
def cdf_finite_part(proof: Proof) -> None:
    """To change a lifetime on a null set leaves its law as it is."""
    endless = p_space(p) - ever_fails(X)
    begun, early = proof.cases(t >= 0)
    for case, event in ((begun, failed(X, t) | endless), (early, failed(X, t))):
        with case.claim(at_most(_real, t) == event) as block:
            block.ext(omega)
            block.by(fail_event, finite_part, lifetime_nonneg())
    begun.have(failed(X, t) & endless == NOTHING, fail_event)
    begun.by(prob_add_of_disjoint(A=failed(X, t), B=endless), prob_compl(A=ever_fails(X)))


@finite_lifetime.theorem(shows=is_random(_real))
def random_finite_part(proof: Proof) -> None:
    """The finite part of a lifetime is a random variable."""
    proof.rewrite(random_variable)
    proof.fix(t)
    proof.use(cdf_finite_part())


@finite_lifetime.theorem(
    given=[weibull_dist(p, X, shape, scale)], shows=weibull_dist(p, extended(_real), shape, scale)
)
def weibull_dist_finite_part(proof: Proof) -> None:
    """So the finite part of a Weibull lifetime is one."""
    law = proof.unfolded(weibull_dist(p, X, shape, scale))
    proof.rewrite(weibull_dist)
    proof.fix(t)
    proof.by(at(law, t), proof.use(cdf_finite_part()), alone=True)


_SQUARE, _DOUBLE = Lambda(x, x * x), Lambda(x, 2 * x)


@theory.theorem(shows=convex_weight(_SQUARE, _DOUBLE))
def convex_weight_square(proof: Proof) -> None:
    """The square is a convex weight."""
    proof.rewrite(convex_weight)
    _, slope, _ = proof.parts()
    slope.fix(a)
    differentiate(slope, _SQUARE, a, equals=2 * a)


@with_law.theorem(
    given=[_finite, has_integral_to_infinity(_survival, 0, l), has_integral_to_infinity(_weighted, 0, m)],
    shows=life_variance(p, X) == m - l * l,
)
def life_variance_of_cdf(proof: Proof) -> None:
    """The first two moments are integrals of the survival function."""
    value, time = know_cdf(proof, X, F), _real(omega)
    proof.use(random_finite_part())
    proof.use(convex_weight_identity())
    proof.use(convex_weight_square())
    with proof.claim(positive_part(time) == time, fixing=[omega]) as positive:
        positive.by(finite_part, lifetime_nonneg())
    for weight, slope, formula, moment in (
        (IDENTITY, UNIT_SLOPE, _survival, l),
        (_SQUARE, _DOUBLE, _weighted, m),
    ):
        curve = weighted_survival(extended(_real), slope)
        with proof.claim(formula(x) == curve(x), fixing=[x], given=[x > 0]) as block:
            block.by(at(value, x), block.use(cdf_finite_part(t=x)), only=[x > 0])
        proof.use(has_integral_to_infinity_congr(f=formula, g=curve, a=0, l=moment))
        known = proof.use(layer_cake(Y=_real, H=weight, h=slope, l=moment)).conclusion.args[1]
        with proof.claim(has_expec(p, pointwise(weight(time)), moment)) as block:
            with block.claim(
                known(omega) == weight(time), fixing=[omega], given=[member(omega, p_space(p))]
            ) as same:
                same.by(at(positive.qed(), omega), alone=True)
            block.use(has_expec_of_equal_on_space(Y=known, Z=pointwise(weight(time)), x=moment, y=moment))
    proof.use(variance_eq_moments(X=_real, mu=l, m2=m))


@theory.theorem(
    given=[has_cdf(p, X, F), t >= 0, has_derivative(_survival, t, d), _survival(t) != 0],
    shows=life_hazard(p, X, t) == -d / _survival(t),
)
def life_hazard_of_cdf(proof: Proof) -> None:
    """The hazard rate is the density over the survival function."""
    value, rate = know_cdf(proof, X, F), -d / _survival(t)
    with proof.claim(survival_function(p, X, x) == _survival(x), fixing=[x], given=[x >= 0]) as block:
        block.by(at(value, x))
    proof.identity(d, -(rate * _survival(t)))
    proof.use(right_hazard_of_derivative(g=_survival, l=rate))
    proof.use(limit_eq(f=hazard_quotient(survival_curve(X), t), F=from_right(0), l=rate))
