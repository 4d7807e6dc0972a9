"""The normal and gamma laws, in the forms that the analysis of a model needs.

Main results: `derivative_normal_cdf_by_exp`, `derivative_gamma_cdf_by_exp`.
"""

from theories.prelude import *
from theories.foundations.calculus import gamma, normal
from theories.foundations.calculus.definitions import has_derivative
from theories.foundations.calculus.gamma import derivative_gamma_cdf, gamma_cdf, gamma_fn
from theories.foundations.calculus.normal import derivative_normal_cdf, normal_cdf
from theories.foundations.calculus.powers import rpow_of_pos, sqrt
from theories.lifetimes import gamma_lognormal
from theories.lifetimes.gamma_lognormal import gamma_dist, lognormal_dist, mu, sigma

theory = Theory("Densities by exp and ln", uses=[gamma.theory, normal.theory, gamma_lognormal.theory])

HALF = real("0.5")


@theory.theorem(
    shows=has_derivative(
        Lambda(x, normal_cdf(x)), z, exp(-(z * z / 2)) / (exp(HALF * ln(2)) * gamma_fn(HALF))
    )
)
def derivative_normal_cdf_by_exp(proof: Proof) -> None:
    """The bell curve."""
    proof.by(derivative_normal_cdf(), sqrt, rpow_of_pos(x=2, y=HALF))


@theory.theorem(
    given=[r > 0, t > 0],
    shows=has_derivative(Lambda(x, gamma_cdf(r, x)), t, exp((r - 1) * ln(t)) * exp(-t) / gamma_fn(r)),
)
def derivative_gamma_cdf_by_exp(proof: Proof) -> None:
    """The gamma density."""
    proof.by(derivative_gamma_cdf(), rpow_of_pos(x=t, y=r - 1))


@theory.theorem(
    given=[gamma_dist(p, X, r, c), c >= 0],
    shows=ForAll(t, CDF(p, X, t) == If(t >= 0, gamma_cdf(r, c * t), 0)),
)
def gamma_cdf_from_zero(proof: Proof) -> None:
    """A gamma lifetime is not negative."""
    proof.fix(t)
    proof.by(at(proof.unfolded(gamma_dist(p, X, r, c)), t), gamma_cdf)


@theory.theorem(
    given=[lognormal_dist(p, X, mu, sigma)],
    shows=ForAll(t, CDF(p, X, t) == If(t >= 0, If(t > 0, normal_cdf((ln(t) - mu) / sigma), 0), 0)),
)
def lognormal_cdf_from_zero(proof: Proof) -> None:
    """Nor is a log-normal one."""
    proof.fix(t)
    proof.by(at(proof.unfolded(lognormal_dist(p, X, mu, sigma)), t))
