"""The mean time to failure is the area under the survival function.

The failure time may be ∞, and may be 0 with a positive probability. It must almost surely not be negative.

Main definition: `mttf`. Main results: `mttf_eq_integral`, `mttf_infinite`, `mttf_exponential`.
Reference: M. Rausand and A. Høyland, "System Reliability Theory", second edition, 2004, chapter 2.
"""

from theories.prelude import *
from formal.tactics.derived import transport
from theories.foundations.calculus.definitions import f, has_infinite_integral, has_integral_to_infinity
from theories.foundations.calculus.definitions import integrable, integral
from theories.foundations.calculus.improper import has_integral_to_infinity_congr
from theories.foundations.calculus.limits import bound_of_eventually
from theories.foundations.calculus.tactics import differentiate, integrate_to_infinity
from theories.foundations.countable import exists_natural_gt, fail_before, fail_before_is_event
from theories.foundations.expectation import above_zero, expec, expec_of_almost_nonneg, expec_of_integrand
from theories.foundations.expectation import parts_are_integrands, random_above_zero
from theories.foundations.extended_reals import real_part
from theories.foundations.integrands import rises_to
from theories.foundations.monotone_events import prob_fail_before_le
from theories.foundations.rising_limits import le_of_rises_to, rises_to_unique_limit
from theories.lifetimes import layer_cake
from theories.lifetimes.layer_cake import capped, convex_weight, know_integrals_converge
from theories.lifetimes.layer_cake import survival_integrals_rise, time, weighted_survival

theory = Theory("Mean time to failure", uses=[layer_cake.theory])

m = Var("m", REAL)  # a constant failure rate
IDENTITY, UNIT_SLOPE = Lambda(x, x), Lambda(x, real(1))

mttf = theory.definition("mttf", [p, X], expec(p, X), "The mean time to failure, which may be ∞.")

_curve = Lambda(t, Reliability(p, X, t))
_NEVER_NEGATIVE = prob(p, fail_before(p, X, 0)) == 0
_areas = Lambda(n, integral(_curve, 0, n))


@theory.theorem(shows=convex_weight(IDENTITY, UNIT_SLOPE))
def convex_weight_identity(proof: Proof) -> None:
    """Time itself is a convex weight."""
    proof.rewrite(convex_weight)
    _, slope, _ = proof.parts()
    slope.fix(a)
    differentiate(slope, IDENTITY, a)


@theory.theorem(shows=rises_to(Lambda(n, capped(time, n)), ext_max(time, Normal(0))))
def capped_rises(proof: Proof) -> None:
    """Stopping later and later tends to the time itself, even if that is ∞."""
    proof.rewrite(rises_to)
    _, passes = proof.parts()
    passes.fix(t)
    passes.assume()
    passes.obtain(n, And(n >= 1, t < n), exists_natural_gt(q=t))
    passes.witness(n)


lifetime = theory.section(prob_space(p), random_variable(p, X))
nonneg_lifetime = lifetime.section(_NEVER_NEGATIVE)


@lifetime.theorem(given=[ForAll(t, Implies(t < 0, CDF(p, X, t) == 0))], shows=_NEVER_NEGATIVE)
def never_negative_of_cdf(proof: Proof) -> None:
    """A distribution function that is 0 before time 0 leaves no probability to negative times."""
    proof.use(prob_fail_before_le, c=0)
    proof.use(fail_before_is_event(t=0))


@nonneg_lifetime.theorem(
    given=[ForAll(b, Implies(b >= 0, integrable(_curve, 0, b)))], shows=rises_to(_areas, mttf(p, X))
)
def areas_rise_to_mttf(proof: Proof) -> None:
    """The areas under the survival function up to n rise to the mean time to failure."""
    same = proof.derive(weighted_survival(X, UNIT_SLOPE) == _curve, alone=True)
    proof.use(random_above_zero)
    proof.use(parts_are_integrands(T=X))
    proof.have(
        mttf(p, X) == expec(p, above_zero(X)),
        expec_of_almost_nonneg,
        expec_of_integrand,
    )
    with proof.claim(rises_to(Lambda(n, capped(X(omega), n)), above_zero(X)(omega)), fixing=[omega]) as block:
        block.rewrite(above_zero)
        block.use(capped_rises)
    proof.use(convex_weight_identity)
    rule = survival_integrals_rise(T=X, S=above_zero(X), H=IDENTITY, h=UNIT_SLOPE)
    proof.use(transport(proof.equation(rule.conclusion, same), rule))


@nonneg_lifetime.theorem(given=[has_integral_to_infinity(_curve, 0, l)], shows=mttf(p, X) == Normal(l))
def mttf_eq_integral(proof: Proof) -> None:
    """The mean time to failure is the integral of the survival function."""
    know_integrals_converge(proof, _curve, l)
    proof.use(areas_rise_to_mttf)
    proof.use(rises_to_unique_limit)


@nonneg_lifetime.theorem(given=[has_infinite_integral(_curve, 0)], shows=mttf(p, X) == PosInf)
def mttf_infinite(proof: Proof) -> None:
    """If that integral diverges, the mean time to failure is ∞."""
    diverges, bound = proof.unfolded(has_infinite_integral(_curve, 0)), real_part(mttf(p, X))
    proof.know(conjunct(diverges, 0))
    proof.use(areas_rise_to_mttf)
    passed = proof.know(at(conjunct(diverges, 1), bound)).conclusion.args[1]
    late = proof.obtain(a, ForAll(x, Implies(x >= a, passed(x))), proof.use(bound_of_eventually))
    proof.obtain(n, And(n >= 1, a < n), exists_natural_gt(q=a))
    proof.by(at(late, n), le_of_rises_to(s=_areas, top=mttf(p, X)))


@lifetime.theorem(
    given=[ForAll(t, CDF(p, X, t) == If(t >= 0, 1 - f(t), 0)), has_integral_to_infinity(f, 0, l)],
    shows=mttf(p, X) == Normal(l),
)
def mttf_of_survival_formula(proof: Proof) -> None:
    """The mean of a distribution with a survival formula from time 0 on is that formula's integral."""
    proof.use(never_negative_of_cdf)
    proof.use(has_integral_to_infinity_congr, g=_curve)
    proof.use(mttf_eq_integral)


@lifetime.theorem(given=[m > 0, exp_dist(p, X, m)], shows=mttf(p, X) == Normal(1 / m))
def mttf_exponential(proof: Proof) -> None:
    """An exponential lifetime lasts, on average, the reciprocal of its rate."""
    decay = Lambda(t, exp(-(m * t)))
    integrate_to_infinity(proof, decay, 0, equals=1 / m)
    proof.use(mttf_of_survival_formula, proof.unfolded(exp_dist(p, X, m)))
