"""The gamma and log-normal distributions of a failure time.

The gamma distribution is Erlang's with any positive number of phases. A lifetime is log-normal if its
logarithm is normal, with the mean μ and the standard deviation σ.

Main definitions: `gamma_dist`, `lognormal_dist`.
Main results: `prob_fail_of_gamma_dist`, `gamma_dist_iff_erlang_dist`, `prob_fail_of_lognormal_dist`.
Reference: M. Rausand and A. Høyland, "System Reliability Theory", second edition, 2004, chapter 2.
"""

from theories.prelude import *
from theories.foundations.calculus.gamma import gamma_cdf, gamma_cdf_of_whole
from theories.foundations.calculus.normal import normal_cdf
from theories.lifetimes import distributions
from theories.lifetimes.distributions import erlang_dist, erlang_survival, shape

theory = Theory("The gamma and log-normal distributions", uses=[distributions.theory])

mu, sigma = Vars("mu sigma", REAL)

gamma_dist = theory.definition(
    "gamma_dist",
    [p, X, shape, c],
    ForAll(t, CDF(p, X, t) == gamma_cdf(shape, c * t)),
    "The failure time has a gamma distribution, with this shape and the rate c.",
)
lognormal_dist = theory.definition(
    "lognormal_dist",
    [p, X, mu, sigma],
    ForAll(t, CDF(p, X, t) == If(t > 0, normal_cdf((ln(t) - mu) / sigma), 0)),
    "The logarithm of the failure time is normal, with the mean μ and the standard deviation σ.",
)


@theory.theorem(
    given=[gamma_dist(p, X, shape, c)],
    shows=prob(p, fail_event(p, X, t)) == gamma_cdf(shape, c * t),
    triggers=[(gamma_dist(p, X, shape, c), fail_event(p, X, t))],
)
def prob_fail_of_gamma_dist(proof: Proof) -> None:
    """The failure probability of a gamma lifetime."""
    proof.by(at(proof.unfolded(gamma_dist(p, X, shape, c)), t))


@theory.theorem(given=[c > 0, k >= 1], shows=gamma_dist(p, X, to_real(k), c) == erlang_dist(p, X, k, c))
def gamma_dist_iff_erlang_dist(proof: Proof) -> None:
    """A gamma distribution with a whole shape is Erlang's."""
    erlang = If(t >= 0, 1 - erlang_survival(k, c, t), 0)
    with proof.claim(gamma_cdf(to_real(k), c * t) == erlang, fixing=[t]) as same:
        later, earlier = same.cases(t >= 0)
        later.use(gamma_cdf_of_whole(t=c * t, n=k))
        earlier.by(gamma_cdf)
    proof.rewrite(gamma_dist, erlang_dist, same.qed())


lognormal = theory.section(lognormal_dist(p, X, mu, sigma))


@lognormal.theorem(
    given=[t > 0],
    shows=prob(p, fail_event(p, X, t)) == normal_cdf((ln(t) - mu) / sigma),
    triggers=[(lognormal_dist(p, X, mu, sigma), fail_event(p, X, t))],
)
def prob_fail_of_lognormal_dist(proof: Proof) -> None:
    """The failure probability of a log-normal lifetime."""
    proof.by(at(proof.unfolded(lognormal_dist(p, X, mu, sigma)), t))


@lognormal.theorem(given=[t <= 0], shows=prob(p, fail_event(p, X, t)) == 0)
def prob_fail_of_lognormal_dist_at_zero(proof: Proof) -> None:
    """A log-normal part works at time 0."""
    proof.by(at(proof.unfolded(lognormal_dist(p, X, mu, sigma)), t))


@lognormal.theorem(shows=prob(p, fail_event(p, X, t)) == If(t > 0, normal_cdf((ln(t) - mu) / sigma), 0))
def prob_fail_of_lognormal_dist_anytime(proof: Proof) -> None:
    """Both cases in one formula."""
    proof.by(at(proof.unfolded(lognormal_dist(p, X, mu, sigma)), t))
