"""Survival, hazard and mean of the Weibull and Erlang distributions.

The Weibull hazard rate is a power of t: it falls for a shape below 1 and rises for one above. Below 1
it is unbounded near t = 0, so it is stated for t > 0.

Main results: `survival_weibull`, `hazard_weibull`, `survival_erlang`, `mttf_erlang`.
Reference: M. Rausand and A. Høyland, "System Reliability Theory", second edition, 2004, chapter 2.
"""

from formal.tactics import INT, REAL, Lambda, Proof, Theory, Vars, exp, real
from theories.foundations.calculus.definitions import has_integral_to_infinity
from theories.foundations.calculus.improper import (
    gamma_integral,
    has_integral_to_infinity_add,
    has_integral_to_infinity_congr,
    has_integral_to_infinity_scale,
)
from theories.foundations.calculus.powers import rpow, zero_rpow
from theories.foundations.calculus.sums import factorial, one_le_factorial, power_mul, power_pos
from theories.foundations.calculus.tactics import integrate_to_infinity
from theories.foundations.exponential import exp_zero
from theories.foundations.extended_reals import Normal
from theories.foundations.numbers import partial_sum, power
from theories.foundations.probability import p, prob_space
from theories.foundations.random_variables import X, random_variable
from theories.lifetimes import distributions
from theories.lifetimes.distributions import (
    erlang_dist,
    erlang_survival,
    prob_fail_of_erlang_dist,
    prob_fail_of_weibull_dist,
    weibull_dist,
    weibull_survival,
)
from theories.lifetimes.mttf import mttf, mttf_of_survival_formula
from theories.lifetimes.survival import by_hazard_rule, hazard_is, hazard_of_derivative, survival_function

theory = Theory("Weibull and Erlang lifetimes", uses=[distributions.theory])

c, t, x, shape, scale = Vars("c t x shape scale", REAL)
(k,) = Vars("k", INT)
_WEIBULL = [shape > 0, scale > 0, weibull_dist(p, X, shape, scale)]
_erlang = Lambda(t, erlang_survival(k, c, t))


@theory.theorem(
    given=[weibull_dist(p, X, shape, scale), t >= 0],
    shows=survival_function(p, X, t) == weibull_survival(shape, scale, t),
)
def survival_weibull(proof: Proof) -> None:
    """The survival function of a Weibull lifetime."""
    proof.by(prob_fail_of_weibull_dist)


@theory.theorem(given=_WEIBULL, shows=survival_function(p, X, 0) == 1)
def survival_weibull_at_zero(proof: Proof) -> None:
    """A Weibull part works at time 0. This needs a positive shape, since 0⁰ is 1."""
    proof.identity(0 / scale, real(0))
    proof.by(survival_weibull(t=0), zero_rpow(y=shape), exp_zero)


_weibull_rate = shape / scale * rpow(t / scale, shape - 1)


@theory.theorem(given=[*_WEIBULL, t > 0], shows=hazard_is(X, t, _weibull_rate))
def hazard_weibull(proof: Proof) -> None:
    """The hazard rate of a Weibull lifetime."""
    survival = Lambda(t, weibull_survival(shape, scale, t))
    by_hazard_rule(proof, hazard_of_derivative, survival, _weibull_rate, survival_weibull)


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
    zero.use(has_integral_to_infinity_congr(f=nothing, g=zero.goal.args[0], a=0, l=0 / c))
    step.have(has_integral_to_infinity(_erlang, 0, k / c))
    step.use(one_le_factorial(n=k))
    step.use(power_pos(x=c, n=k))
    gamma, _, area = step.use(gamma_integral(n=k, r=c)).conclusion.args
    factor = power(c, k) / factorial(k)
    phase, _, added = step.use(has_integral_to_infinity_scale(f=gamma, a=0, l=area, c=factor)).conclusion.args
    both = step.use(has_integral_to_infinity_add(f=_erlang, g=phase, a=0, l=k / c, m=added)).conclusion.args[
        0
    ]
    wanted = step.goal.args[0]
    with step.claim(both(x) == wanted(x), fixing=[x], given=[x > 0]) as block:
        block.by_algebra(partial_sum, block.use(power_mul(x=c, y=x, n=k)))
    step.use(has_integral_to_infinity_congr(f=both, g=wanted, a=0, l=k / c + added))
    step.identity(k / c + added, (k + 1) / c, power)


@theory.theorem(
    given=[prob_space(p), random_variable(p, X), c > 0, k >= 1, erlang_dist(p, X, k, c)],
    shows=mttf(p, X) == Normal(k / c),
)
def mttf_erlang(proof: Proof) -> None:
    """The mean of an Erlang lifetime is k times that of one phase."""
    proof.use(erlang_survival_integral())
    proof.use(mttf_of_survival_formula(f=_erlang, l=k / c), proof.unfolded(erlang_dist(p, X, k, c)))
