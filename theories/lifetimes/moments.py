"""The statistics of a real random variable: moments, spread and shape.

An expected value is an extended real, so a moment may be ∞. The mean, the standard deviation and the
ratios are reals, and are unspecified where an expected value in them is not finite.

Main definitions: `nth_moment`, `second_moment`, `variance`, `std_dev`, `coef_of_var`, `m_abs_dev`,
`skew`, `kurt`. Main results: `variance_eq_moments`, `third_central_moment`, `fourth_central_moment`.
Reference: N. Abbasi, O. Hasan and S. Tahar, "Formal Lifetime Reliability Analysis Using Continuous Random
Variables", 2010, Table 1.
"""

from theories.prelude import *
from theories.foundations import expectation
from theories.foundations.calculus.powers import sqrt
from theories.foundations.expectation import expec, has_expec
from theories.foundations.expectation_rules import by_linearity
from theories.foundations.extended_reals import real_part
from theories.foundations.integrands import QUANTITY, extended
from theories.foundations.quantities import pointwise

theory = Theory("Moments", uses=[expectation.theory])

X = Var("X", QUANTITY)  # a real random variable, where a failure time may be infinite
mu, m2, m3, m4 = Vars("mu m2 m3 m4", REAL)


def expected(value: Term) -> Term:
    """The expected value of the quantity that has this value at the outcome ω."""
    return expec(p, extended(pointwise(value)))


mean_of = theory.definition(
    "mean_of", [p, X], real_part(expected(X(omega))), "The expected value, as a real.", notation="mean({1})"
)
_deviation = X(omega) - mean_of(p, X)
nth_moment = theory.definition(
    "nth_moment", [p, X, k], expected(power(X(omega), k)), "The expected value of the k-th power."
)
second_moment = theory.definition(
    "second_moment", [p, X], expected(X(omega) ** 2), "The expected value of the square.", notation="E[{1}²]"
)
variance = theory.definition(
    "variance", [p, X], expected(_deviation**2), "The expected squared distance from the mean."
)
std_dev = theory.definition("std_dev", [p, X], sqrt(real_part(variance(p, X))), "The standard deviation.")
coef_of_var = theory.definition(
    "coef_of_var", [p, X], std_dev(p, X) / mean_of(p, X), "The coefficient of variation."
)
m_abs_dev = theory.definition(
    "m_abs_dev", [p, X], expected(absolute(_deviation)), "The mean absolute deviation from the mean."
)
skew = theory.definition(
    "skew", [p, X], real_part(expected(_deviation**3)) / std_dev(p, X) ** 3, "The skewness."
)
kurt = theory.definition(
    "kurt",
    [p, X],
    real_part(expected(_deviation**4)) / std_dev(p, X) ** 4,
    "The kurtosis, not its excess over 3.",
)

_x = X(omega)
_MOMENTS = [has_expec(p, pointwise(_x**order), value) for order, value in enumerate([mu, m2, m3, m4], 1)]


@theory.theorem(given=[has_expec(p, X, mu)], shows=mean_of(p, X) == mu)
def mean_of_has_expec(proof: Proof) -> None:
    """An expected value that exists is the mean."""
    proof.by(has_expec)


def _by_expansion(proof: Proof, value: Term, expansion: Term) -> None:
    """Prove an equation for an expected value about the mean, by multiplying it out."""
    proof.rewrite(variance, proof.use(mean_of_has_expec()))
    with proof.claim(has_expec(p, pointwise(value), proof.goal.args[1].args[0])) as block:
        by_linearity(block, pointwise(expansion))
    proof.by(proof.unfolded(block.qed().conclusion), alone=True)


space = theory.section(prob_space(p), variables=[X])


@space.theorem(given=[*_MOMENTS[:2]], shows=variance(p, X) == Normal(m2 - mu**2))
def variance_eq_moments(proof: Proof) -> None:
    """The variance is the second moment less the square of the mean."""
    _by_expansion(proof, (_x - mu) ** 2, _x**2 - 2 * mu * _x + mu**2)


@space.theorem(given=[*_MOMENTS[:3]], shows=expected(_deviation**3) == Normal(m3 - 3 * mu * m2 + 2 * mu**3))
def third_central_moment(proof: Proof) -> None:
    """The third moment about the mean, from the moments about 0."""
    _by_expansion(proof, (_x - mu) ** 3, _x**3 - 3 * mu * _x**2 + 3 * mu**2 * _x - mu**3)


@space.theorem(
    given=[*_MOMENTS], shows=expected(_deviation**4) == Normal(m4 - 4 * mu * m3 + 6 * mu**2 * m2 - 3 * mu**4)
)
def fourth_central_moment(proof: Proof) -> None:
    """The fourth moment about the mean, from the moments about 0."""
    _by_expansion(proof, (_x - mu) ** 4, _x**4 - 4 * mu * _x**3 + 6 * mu**2 * _x**2 - 4 * mu**3 * _x + mu**4)
