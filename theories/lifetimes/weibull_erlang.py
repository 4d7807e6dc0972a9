"""Survival, hazard and mean of the Weibull and Erlang distributions.

The Weibull hazard rate is a power of t: it falls for a shape below 1 and rises for one above. Below 1
it is unbounded near t = 0, so the formula is for t > 0. At t = 0 a shape above 1 gives the rate 0 from
the right, and the shape 1 is the exponential case.

Main results: `survival_weibull`, `hazard_weibull`, `survival_erlang`, `mttf_erlang`.
Reference: M. Rausand and A. Høyland, "System Reliability Theory", second edition, 2004, chapter 2.
"""

from theories.prelude import *
from theories.foundations.axioms import one_add_le_exp
from theories.foundations.calculus.definitions import from_right, has_integral_to_infinity, tends_to
from theories.foundations.calculus.improper import gamma_integral, has_integral_to_infinity_add
from theories.foundations.calculus.improper import has_integral_to_infinity_congr
from theories.foundations.calculus.improper import has_integral_to_infinity_scale
from theories.foundations.calculus.limits import tends_to_squeeze
from theories.foundations.calculus.powers import rpow, rpow_add, rpow_one, rpow_pos, rpow_tends_to_zero
from theories.foundations.calculus.powers import zero_rpow
from theories.foundations.calculus.sums import factorial, one_le_factorial, power_mul, power_pos
from theories.foundations.calculus.tactics import have_eventually, integrate_to_infinity, take_limit
from theories.foundations.inequalities import quotient_le_quotient
from theories.lifetimes import distributions
from theories.lifetimes.distributions import erlang_dist, erlang_survival, prob_fail_of_erlang_dist
from theories.lifetimes.distributions import prob_fail_of_weibull_dist, scale, shape, weibull_dist
from theories.lifetimes.distributions import weibull_survival
from theories.lifetimes.mttf import mttf, mttf_of_survival_formula
from theories.lifetimes.survival import by_hazard_rule, hazard_is, hazard_of_derivative, hazard_quotient
from theories.lifetimes.survival import survival_curve, survival_function

theory = Theory("Hazard rates that rise or fall", uses=[distributions.theory])

_erlang = Lambda(t, erlang_survival(k, c, t))


@theory.theorem(
    given=[weibull_dist(p, X, shape, scale), t >= 0],
    shows=survival_function(p, X, t) == weibull_survival(shape, scale, t),
)
def survival_weibull(proof: Proof) -> None:
    """The survival function of a Weibull lifetime."""
    proof.by(prob_fail_of_weibull_dist)


weibull = theory.section(shape > 0, scale > 0, weibull_dist(p, X, shape, scale))


@weibull.theorem(shows=survival_function(p, X, 0) == 1)
def survival_weibull_at_zero(proof: Proof) -> None:
    """A Weibull part works at time 0. This needs a positive shape, since 0⁰ is 1."""
    proof.identity(0 / scale, real(0))
    proof.by(survival_weibull, zero_rpow, exp_zero)


_weibull_rate = shape / scale * rpow(t / scale, shape - 1)


@weibull.theorem(given=[t > 0], shows=hazard_is(X, t, _weibull_rate))
def hazard_weibull(proof: Proof) -> None:
    """The hazard rate of a Weibull lifetime."""
    survival = Lambda(t, weibull_survival(shape, scale, t))
    by_hazard_rule(proof, hazard_of_derivative, survival, _weibull_rate, survival_weibull)


_early = Lambda(x, rpow(x / scale, shape - 1) / scale)
_quotient_at_zero = hazard_quotient(survival_curve(X), real(0))


@weibull.theorem(given=[x > 0], shows=And(_quotient_at_zero(x) >= 0, _quotient_at_zero(x) <= _early(x)))
def weibull_early_failures(proof: Proof) -> None:
    """The chance of failing by a time x is at most (x/scale)^shape."""
    ratio, wear = x / scale, rpow(x / scale, shape)
    proof.have(ratio > 0)
    split = proof.have(wear == rpow(ratio, shape - 1) * ratio, rpow_add(x=ratio, y=shape - 1, z=1), rpow_one)
    proof.identity(wear / x, _early(x), split)
    at_zero, later = proof.use(survival_weibull_at_zero), proof.use(survival_weibull(t=x))
    proof.identity(_quotient_at_zero(x), (1 - exp(-wear)) / x, proof.derive(0 + x == x), at_zero, later)
    proof.use(quotient_le_quotient(d=x, r=1 - exp(-wear), x=wear), one_add_le_exp(x=-wear))
    proof.use(
        quotient_le_quotient(d=x, r=0, x=1 - exp(-wear)), exp_le_of_le(x=-wear, y=0), exp_zero, rpow_pos
    )


@weibull.theorem(given=[shape > 1], shows=tends_to(_quotient_at_zero, from_right(0), 0))
def right_hazard_weibull_at_zero(proof: Proof) -> None:
    """A part that wears out starts with the hazard rate 0."""
    approach, zero = from_right(0), Lambda(x, real(0))
    take_limit(proof, Lambda(x, x / scale), approach, equals=0)
    have_eventually(proof, x, approach, x / scale >= 0)
    proof.use(rpow_tends_to_zero, y=shape - 1)
    for bound in (zero, _early):
        take_limit(proof, bound, approach, equals=0)
    have_eventually(proof, x, approach, weibull_early_failures.shows, weibull_early_failures())
    proof.use(tends_to_squeeze)


@theory.theorem(given=[scale > 0, weibull_dist(p, X, 1, scale)], shows=exp_dist(p, X, 1 / scale))
def exp_dist_of_weibull(proof: Proof) -> None:
    """A Weibull lifetime of shape 1 is exponential."""
    proof.rewrite(exp_dist)
    proof.fix(t)
    proof.identity(1 / scale * t, t / scale)
    proof.by(at(proof.unfolded(weibull_dist(p, X, 1, scale)), t), rpow_one)


@theory.theorem(given=[erlang_dist(p, X, k, c), t >= 0], shows=survival_function(p, X, t) == _erlang(t))
def survival_erlang(proof: Proof) -> None:
    """An Erlang part survives while fewer than k of its phases have ended."""
    proof.by(prob_fail_of_erlang_dist)


@theory.theorem(given=[c > 0, k >= 0], shows=has_integral_to_infinity(_erlang, 0, k / c))
def erlang_survival_integral(proof: Proof) -> None:
    """Each phase adds 1/c to the area under the survival function."""
    zero, step = proof.induct(k)
    nothing = Lambda(t, 0 * exp(-(c * t)))
    integrate_to_infinity(zero, nothing, 0, equals=0 / c)
    zero.use(has_integral_to_infinity_congr)
    step.have(has_integral_to_infinity(_erlang, 0, k / c))
    step.use(one_le_factorial(n=k))
    step.use(power_pos, n=k)
    gamma, _, area = step.use(gamma_integral(n=k, r=c)).conclusion.args
    factor = power(c, k) / factorial(k)
    phase, _, added = step.use(has_integral_to_infinity_scale, f=gamma, l=area, c=factor).conclusion.args
    both = step.use(has_integral_to_infinity_add, f=_erlang, g=phase).conclusion.args[0]
    wanted = step.goal.args[0]
    with step.claim(both(x) == wanted(x), fixing=[x], given=[x > 0]) as block:
        block.by_algebra(partial_sum, block.use(power_mul, y=x))
    step.use(has_integral_to_infinity_congr, g=wanted, l=k / c + added)
    step.identity(k / c + added, (k + 1) / c, power)


@theory.theorem(
    given=[prob_space(p), random_variable(p, X), c > 0, k >= 1, erlang_dist(p, X, k, c)],
    shows=mttf(p, X) == Normal(k / c),
)
def mttf_erlang(proof: Proof) -> None:
    """The mean of an Erlang lifetime is k times that of one phase."""
    proof.use(erlang_survival_integral)
    proof.use(mttf_of_survival_formula, proof.unfolded(erlang_dist(p, X, k, c)))
