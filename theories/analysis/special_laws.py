"""A gamma, log-normal or shifted Weibull component fails in the end.

Main results: `gamma_dist_tends_to_one`, `lognormal_dist_tends_to_one`, `shifted_weibull_dist_tends_to_one`.
"""

from theories.prelude import *
from theories.analysis import aging_laws
from theories.analysis.aging_laws import one_sub_tends_to_one, weibull_survival_vanishes
from theories.analysis.settling_laws import by_formula
from theories.analysis.steady_states import prob_tends_to
from theories.foundations.calculus.definitions import at_infinity
from theories.foundations.calculus.gamma import gamma_cdf, gamma_cdf_tends_to_one
from theories.foundations.calculus.limits import (
    eventually_gt,
    have_eventually,
    tends_to_congr,
    tends_to_const,
)
from theories.foundations.calculus.normal import limit_along, normal_cdf_tends_to_one
from theories.foundations.calculus.powers import rpow
from theories.lifetimes.distributions import scale, shape
from theories.lifetimes.gamma_lognormal import gamma_dist, lognormal_dist, mu, prob_fail_of_gamma_dist
from theories.lifetimes.gamma_lognormal import prob_fail_of_lognormal_dist, sigma
from theories.lifetimes.maintained import prob_fail_of_shifted_weibull_dist, shift, shifted_weibull_dist

theory = Theory("Further laws in the long run", uses=[aging_laws.theory])

_FAILED = fail_event(p, X, t)


def _by_late_formula(proof: Proof, limit: Theorem, start: Term | int, *facts: Fact) -> None:
    """Show that the probability has the limit of a formula, which it equals after some time."""
    formula, _, value = limit.conclusion.args
    with proof.claim(formula(t) == prob(p, _FAILED), fixing=[t], given=[t > start]) as each:
        each.by(*facts)
    have_eventually(proof, t, at_infinity, formula(t) == prob(p, _FAILED), eventually_gt(a=start))
    proof.use(tends_to_congr(f=formula, g=proof.goal.args[0], F=at_infinity, l=value))


@theory.theorem(given=[gamma_dist(p, X, shape, c), shape > 0, c > 0], shows=prob_tends_to(_FAILED, 1))
def gamma_dist_tends_to_one(proof: Proof) -> None:
    """A gamma part fails in the end."""
    limit = limit_along(proof, proof.use(gamma_cdf_tends_to_one(r=shape)), Lambda(x, c * x), y / c)
    by_formula(proof, limit, prob_fail_of_gamma_dist())


@theory.theorem(given=[gamma_dist(p, X, shape, 0)], shows=prob_tends_to(_FAILED, 0))
def gamma_dist_of_rate_zero(proof: Proof) -> None:
    """At the rate 0 it never does."""
    by_formula(proof, tends_to_const(c=0, F=at_infinity), prob_fail_of_gamma_dist(c=0), gamma_cdf)


@theory.theorem(given=[lognormal_dist(p, X, mu, sigma), sigma > 0], shows=prob_tends_to(_FAILED, 1))
def lognormal_dist_tends_to_one(proof: Proof) -> None:
    """A log-normal part fails in the end."""
    level = mu + sigma * y
    passes = ln_lt_of_lt(x=exp(level), y=x), ln_exp(x=level), exp_pos(x=level)
    score = Lambda(x, (ln(x) - mu) / sigma)
    limit = limit_along(proof, proof.use(normal_cdf_tends_to_one()), score, exp(level), *passes)
    _by_late_formula(proof, limit, 0, prob_fail_of_lognormal_dist())


@theory.theorem(
    given=[shifted_weibull_dist(p, X, shape, scale, shift), shape > 0, scale > 0],
    shows=prob_tends_to(_FAILED, 1),
)
def shifted_weibull_dist_tends_to_one(proof: Proof) -> None:
    """A shift does not change the end."""
    survival = limit_along(proof, proof.use(weibull_survival_vanishes()), Lambda(x, x - shift), y + shift)
    limit = proof.use(one_sub_tends_to_one(f=survival.conclusion.args[0]))
    _by_late_formula(proof, limit, absolute(shift), prob_fail_of_shifted_weibull_dist(), rpow)
