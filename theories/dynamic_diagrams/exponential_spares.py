"""Closed forms for the after operator and for cold and hot spares, with exponential lifetimes.

A cold spare with the active life A fails at Y + A on the system's clock, which is `standby(Y, A, 0)`.
Every rate is allowed, 0 included; where two rates coincide the formula takes another form.

Main results: `rel_after_of_exp_dist`, `rel_hot_spare_of_exp_dist`, `rel_cold_spare_of_exp_dist`,
`rel_cold_spare_of_equal_rates`.
Reference: Y. Elderhalli, O. Hasan and S. Tahar, "A Formally Verified HOL Algebra for Dynamic
Reliability Block Diagrams", Concordia University, 2019.
"""

from theories.prelude import *
from theories.dynamic_diagrams import distributions, reliability
from theories.dynamic_diagrams.convolution import cdf_after, cdf_exponential_standby
from theories.dynamic_diagrams.convolution import cdf_exponential_standby_of_equal_rates, exponential_cdf
from theories.dynamic_diagrams.convolution import up_to
from theories.dynamic_diagrams.distributions import has_cdf_of_exp_dist
from theories.dynamic_diagrams.failure_times import E, failed, lifetime, lifetime_after, lifetime_standby
from theories.dynamic_diagrams.failure_times import random_variable_of_lifetime, standby
from theories.dynamic_diagrams.operators import R_AFTER, R_CSP, R_HSP, TIME, Y
from theories.dynamic_diagrams.reliability import Rel, indep_var, rel_eq_one_sub_cdf, rel_hot_spare_of_indep
from theories.dynamic_diagrams.slopes import slope_of

theory = Theory("Cold and hot spares", uses=[distributions.theory, reliability.theory])

A = Var("A", TIME)  # the active life of a spare, counted from the switch-over
lam, alpha, nu = Vars("lam alpha nu", REAL)
space = theory.section(prob_space(p), variables=[A])
IN_TURN = standby(Y, A, 0)


def exponential(time: Term, rate: Term) -> list[Term]:
    """The hypotheses that a time is an exponential lifetime."""
    return [lifetime(p, time), exp_dist(p, time, rate)]


def survival(rate: Term, time: Term = t) -> Term:
    """exp(−rate·time)."""
    return exp(-(rate * time))


@space.theorem(given=[lifetime(p, X)], shows=Rel(p, X, t) == 1 - prob(p, failed(X, t)))
def rel_of_lifetime(proof: Proof) -> None:
    """Reliability is the probability of no failure."""
    proof.by(rel_eq_one_sub_cdf, random_variable_of_lifetime)


@space.theorem(given=[*exponential(X, c), t >= 0], shows=Rel(p, X, t) == survival(c))
def rel_of_exp_dist(proof: Proof) -> None:
    """The reliability of an exponential block."""
    proof.by(rel_of_lifetime, prob_fail_of_exp_dist)


@space.theorem(
    given=[*exponential(X, lam), *exponential(Y, nu), indep_var(p, X, Y), lam + nu != 0, t >= 0],
    shows=Rel(p, R_AFTER(X, Y), t) == survival(lam) + lam / (lam + nu) * (1 - survival(lam + nu)),
)
def rel_after_of_exp_dist(proof: Proof) -> None:
    """X ▷ Y works while X does, and for ever once X has failed first."""
    share = proof.let(c, lam / (lam + nu))
    rates = proof.have(c * (lam + nu) == lam)
    laws = exponential_cdf(lam), exponential_cdf(nu), Lambda(y, (c * survival(nu, y) - 1) * survival(lam, y))
    slopes = [proof.know(slope_of(each)).conclusion.args[1] for each in laws]
    instance = cdf_after(Y=X, X=Y, **dict(zip("FGKfvg", [*laws, *slopes], strict=True)))
    proof.have(instance.conclusion.args[0].args[-1], rates, alone=True)
    found = proof.use(instance, has_cdf_of_exp_dist)
    both = exp_of_sum(z=-((lam + nu) * t), x=-(lam * t), y=-(nu * t))
    complement = proof.use(rel_of_lifetime, lifetime_after())
    proof.by(found, complement, share, both, exp_zero, alone=True)


@space.theorem(given=[*exponential(X, real(0)), lifetime(p, Y), t >= 0], shows=Rel(p, R_AFTER(X, Y), t) == 1)
def rel_after_of_rate_zero(proof: Proof) -> None:
    """If X has the rate 0, X ▷ Y never fails; this covers λ + ν = 0."""
    proof.use(lifetime_after())
    proof.use(prob_mono(A=failed(R_AFTER(X, Y), t), B=failed(X, t)), fail_event)
    proof.by(rel_of_lifetime, prob_fail_of_exp_dist, exp_zero)


@space.theorem(
    given=[*exponential(Y, lam), *exponential(X, alpha), indep_var(p, X, Y), t >= 0],
    shows=Rel(p, R_HSP(Y, X), t) == 1 - (1 - survival(lam)) * (1 - survival(alpha)),
)
def rel_hot_spare_of_exp_dist(proof: Proof) -> None:
    """A hot spare, for all rates."""
    proof.by(rel_hot_spare_of_indep, random_variable_of_lifetime, rel_of_exp_dist)


@space.theorem(given=[is_event(E), is_event(B), prob(p, B) == 0], shows=prob(p, E | B) == prob(p, E))
def prob_union_null(proof: Proof) -> None:
    """An event of probability 0 adds nothing."""
    proof.by(prob_union, prob_mono(A=E & B))


@space.theorem(
    given=[lifetime(p, Y), is_event(E), is_event(B), prob(p, B) == 0], shows=up_to(E | B, b) == up_to(E, b)
)
def up_to_union_null(proof: Proof) -> None:
    """Nor does it add anything within {Y ≤ b}."""
    part, null = failed(Y, b) & E, failed(Y, b) & B
    proof.use(prob_union_null(E=part, B=null), prob_mono(A=null))
    proof.have(failed(Y, b) & (E | B) == part | null)


@space.theorem(
    given=[lifetime(p, Y), *exponential(A, alpha)],
    shows=Rel(p, R_CSP(Y, IN_TURN), t) == 1 - prob(p, failed(IN_TURN, t)),
)
def rel_cold_spare_eq_standby(proof: Proof) -> None:
    """A cold spare fails at Y + A, but for the tie A = 0, which has probability 0."""
    cold, total = failed(R_CSP(Y, IN_TURN), t), failed(IN_TURN, t)
    proof.use(lifetime_standby(X=A, d=0))
    proof.use(lifetime_after(X=IN_TURN))
    proof.have(total == cold | (total & failed(A, 0)), fail_event, standby)
    proof.have(prob(p, failed(A, 0)) == 0, prob_fail_of_exp_dist, exp_zero)
    proof.use(
        prob_union_null(E=cold, B=total & failed(A, 0)), prob_mono(A=total & failed(A, 0), B=failed(A, 0))
    )
    proof.by(rel_of_lifetime)


_COLD = [prob_space(p), *exponential(Y, lam), *exponential(A, alpha), indep_var(p, Y, A), t >= 0]


@theory.theorem(
    given=[*_COLD, lam != alpha],
    shows=Rel(p, R_CSP(Y, IN_TURN), t)
    == survival(lam) + lam / (lam - alpha) * (survival(alpha) - survival(lam)),
)
def rel_cold_spare_of_exp_dist(proof: Proof) -> None:
    """A cold spare whose rate is not the main part's."""
    found = proof.use(cdf_exponential_standby(X=A, d=0, s=lam, c=lam / (lam - alpha)), has_cdf_of_exp_dist)
    proof.by(found, proof.use(rel_cold_spare_eq_standby), alone=True)


@theory.theorem(
    given=[*_COLD, lam == alpha],
    shows=Rel(p, R_CSP(Y, IN_TURN), t) == survival(lam) + lam * t * survival(alpha),
)
def rel_cold_spare_of_equal_rates(proof: Proof) -> None:
    """A cold spare with the main part's rate: the sum of the two lives is Erlang."""
    found = proof.use(cdf_exponential_standby_of_equal_rates(X=A, d=0), has_cdf_of_exp_dist)
    proof.by(found, proof.use(rel_cold_spare_eq_standby), alone=True)
