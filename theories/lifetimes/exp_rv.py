"""The lifetime paper's theorems on the exponential variable that it constructs.

Each is the case X = exp_rv(m, U) of a theorem about any exponential variable.

Main results: `second_moment_exp_rv`, `variance_exp_rv`, `survival_exp_rv`, `hazard_exp_rv`.
Assumptions: U is a standard uniform variable, and the rate m is positive.
Reference: N. Abbasi, O. Hasan and S. Tahar, "Formal Lifetime Reliability Analysis Using Continuous Random
Variables", 2010, Theorems 2 to 5.
"""

from theories.prelude import *
from theories.foundations.calculus.definitions import at_point, tends_to
from theories.foundations.integrands import extended
from theories.lifetimes import exponential_moments, inverse_transform
from theories.lifetimes.errata import HAZARD_AT_ZERO, MISPLACED_EXPONENT
from theories.lifetimes.exponential_moments import second_moment_exponential, variance_exponential
from theories.lifetimes.exponential_staircase import expec_staircase_exponential, misprinted_step_limits
from theories.lifetimes.exponential_staircase import staircase_terms_converge
from theories.lifetimes.inverse_transform import U, exp_dist_exp_rv, exp_rv, for_exp_rv, m, std_uniform
from theories.lifetimes.mttf import mttf_exponential
from theories.lifetimes.survival import hazard_exponential, hazard_quotient, no_hazard_exponential_at_zero
from theories.lifetimes.survival import right_hazard_exponential, survival_curve, survival_exponential

theory = Theory(
    "The constructed exponential variable", uses=[inverse_transform.theory, exponential_moments.theory]
)

mttf_exp_rv = for_exp_rv(theory, mttf_exponential, "mttf_exp_rv")
expec_staircase_exp_rv = for_exp_rv(theory, expec_staircase_exponential, "expec_staircase_exp_rv")
second_moment_exp_rv = for_exp_rv(theory, second_moment_exponential, "second_moment_exp_rv")
variance_exp_rv = for_exp_rv(theory, variance_exponential, "variance_exp_rv")
survival_exp_rv = for_exp_rv(theory, survival_exponential, "survival_exp_rv")
hazard_exp_rv = for_exp_rv(theory, hazard_exponential, "hazard_exp_rv")
right_hazard_exp_rv = for_exp_rv(theory, right_hazard_exponential, "right_hazard_exp_rv")

_lifetime = extended(exp_rv(m, U))


@theory.refutation(
    printed=Exists(l, tends_to(hazard_quotient(survival_curve(_lifetime), t), at_point(0), l)),
    given=[prob_space(p), std_uniform(p, U), m > 0, t >= 0],
    at={t: 0},
)
def no_hazard_exp_rv_at_zero(proof: Proof) -> None:
    """At time 0 the two-sided limit does not exist."""
    proof.use(exp_dist_exp_rv())
    proof.use(no_hazard_exponential_at_zero(X=_lifetime))


theory.result(
    "life.thm2.split",
    expec_staircase_exp_rv,
    staircase_terms_converge,
    misprinted_step_limits,
    erratum=MISPLACED_EXPONENT,
)
theory.result("life.thm2", second_moment_exp_rv)
theory.result("life.thm3", variance_exp_rv)
theory.result("life.thm4", survival_exp_rv)
theory.result(
    "life.thm5",
    hazard_exp_rv,
    right_hazard_exp_rv,
    counterexample=no_hazard_exp_rv_at_zero,
    added_hypothesis="t > 0, or the limit is taken from the right",
    erratum=HAZARD_AT_ZERO,
)
