"""A capacitor whose constant failure rate follows from its electrical and thermal stress.

The base rate grows with V, the operating over the rated voltage, and with Top, the temperature in °C.
One factor for the environment and one for the quality then scale it. The rate is built as the paper
prints it. The paper gives no numbers, so those at the end are illustrative.

Main definitions: `cap_base_rate`, `environment_factor`, `quality_factor`, `cap_failure_rate`.
Main results: `capacitor_survival_at_any_temperature`, `capacitor_hazard_at_any_temperature`,
`capacitor_mttf_at_any_temperature`, `capacitor_variance_at_any_temperature`.
Assumptions: the lifetime X is a real random variable, exponential with that rate. The theorems that end in
`_exp_rv` construct it, as the paper does, from a standard uniform variable U.
Reference: N. Abbasi, O. Hasan and S. Tahar, "Formal Lifetime Reliability Analysis Using Continuous Random
Variables", 2010, Definitions 4 to 8 and Theorems 6 to 10.
"""

from collections.abc import Sequence

from theories.prelude import *
from theories.foundations.calculus.powers import rpow, rpow_nonneg, rpow_of_pos, rpow_pos
from theories.foundations.extended_reals import is_finite, real_part
from theories.foundations.integrands import extended
from theories.foundations.quantities import is_random
from theories.lifetimes.errata import TEMPERATURE_UNBOUNDED
from theories.lifetimes.exponential_moments import second_moment_exponential, variance_exponential
from theories.lifetimes.inverse_transform import for_exp_rv
from theories.lifetimes.moments import X, second_moment, variance
from theories.lifetimes.mttf import mttf, mttf_exponential
from theories.lifetimes.survival import hazard_exponential, hazard_function, hazard_is, survival_exponential
from theories.lifetimes.survival import survival_function

theory = Theory("A capacitor under stress")

# The letters are the paper's: A and B are real constants of the base rate here, and not events.
STRESS = A, B, V, Ns, H, Top, NT, G = Vars("A B V Ns H Top NT G", REAL)
CODES = environment, quality = Vars("environment quality", INT)
rate = Var("lam", REAL)
_voltage, _heat = V / Ns, (Top + 273) / NT
_lifetime = extended(X)


def _by_code(code: Term, factors: Sequence[str]) -> Term:
    """The factor for the codes 0, 1, …; the last one serves for all others."""
    chosen = real(factors[-1])
    for index, factor in reversed(list(enumerate(factors[:-1]))):
        chosen = If(code == index, real(factor), chosen)
    return chosen


cap_base_rate = theory.definition(
    "cap_base_rate",
    STRESS,
    A * rpow(rpow(_voltage, H) + 1, B) * exp(rpow(_heat, G)),
    "The base failure rate λb.",
    opaque=True,
)
environment_factor = theory.definition(
    "environment_factor",
    [environment],
    _by_code(environment, ["1", "1", "2", "4", "5", "7", "7.5", "8", "15"]),
    "The factor πE for the operating environment.",
)
quality_factor = theory.definition(
    "quality_factor",
    [quality],
    _by_code(quality, ["1.5", "1", "0.3", "0.1", "0.03"]),
    "The factor πQ for the quality level.",
)
cap_failure_rate = theory.definition(
    "cap_failure_rate",
    [*STRESS, *CODES],
    cap_base_rate(*STRESS) * environment_factor(environment) * quality_factor(quality),
    "The part's failure rate λp.",
    opaque=True,
)

_RATE = cap_failure_rate(*STRESS, *CODES)
_RANGES = [
    A > 0,
    Ns > 0,
    NT > 0,
    B >= 0,
    G >= 0,
    H >= 0,
    V >= 0,
    V <= 1,
    environment >= 0,
    quality >= 0,
]
_PHYSICAL_RANGES = [*_RANGES, Top >= -273]
stressed = theory.section(
    prob_space(p), is_random(X), *_RANGES, rate == _RATE, exp_dist(p, _lifetime, rate), variables=[A, B, X]
)


@theory.theorem(given=_PHYSICAL_RANGES, shows=And(_voltage >= 0, rpow(_voltage, H) + 1 > 0, _heat >= 0))
def cap_powers_defined(proof: Proof) -> None:
    """From −273 °C up, no power in the base rate has a negative base."""
    proof.use(rpow_nonneg)


@theory.theorem(given=_RANGES, shows=_RATE > 0)
def cap_failure_rate_pos_at_any_temperature(proof: Proof) -> None:
    """The failure rate is positive, since the temperature enters only through an exponential."""
    proof.have(rpow(_voltage, H) + 1 > 0, proof.use(rpow_nonneg(x=_voltage, y=H)))
    proof.have(cap_base_rate(*STRESS) > 0, cap_base_rate, proof.use(rpow_pos, y=B), exp_pos)
    proof.by(cap_failure_rate)


def _as_exponential(proof: Proof, fact: Lemma, lifetime: Term) -> None:
    proof.use(cap_failure_rate_pos_at_any_temperature())
    proof.use(fact(X=lifetime, m=rate))


@stressed.theorem(given=[t > 0], shows=survival_function(p, _lifetime, t) == exp(-(rate * t)))
def capacitor_survival_at_any_temperature(proof: Proof) -> None:
    """The capacitor's survival function."""
    _as_exponential(proof, survival_exponential, _lifetime)


@stressed.theorem(given=[t > 0], shows=hazard_is(_lifetime, t, rate))
def capacitor_hazard_at_any_temperature(proof: Proof) -> None:
    """The capacitor's hazard rate is its failure rate, at all times."""
    _as_exponential(proof, hazard_exponential, _lifetime)


@stressed.theorem(shows=mttf(p, _lifetime) == Normal(1 / rate))
def capacitor_mttf_at_any_temperature(proof: Proof) -> None:
    """The capacitor's mean time to failure."""
    _as_exponential(proof, mttf_exponential, _lifetime)


@stressed.theorem(shows=second_moment(p, X) == Normal(2 / rate**2))
def capacitor_second_moment_at_any_temperature(proof: Proof) -> None:
    """The second moment of the capacitor's lifetime."""
    _as_exponential(proof, second_moment_exponential, X)


@stressed.theorem(shows=variance(p, X) == Normal(1 / rate**2))
def capacitor_variance_at_any_temperature(proof: Proof) -> None:
    """The variance of the capacitor's lifetime."""
    _as_exponential(proof, variance_exponential, X)


def _as_in_paper(number: int, general: Lemma) -> Lemma:
    """The paper's theorem, which is about the lifetime exp_rv(λp, U)."""
    name = general.name.replace("_at_any_temperature", "_exp_rv")
    lemma = for_exp_rv(theory, general, name, cap_failure_rate_pos_at_any_temperature)
    theory.result(f"life.thm{number}", lemma, erratum=TEMPERATURE_UNBOUNDED)
    return lemma


capacitor_survival_exp_rv = _as_in_paper(6, capacitor_survival_at_any_temperature)
capacitor_hazard_exp_rv = _as_in_paper(7, capacitor_hazard_at_any_temperature)
capacitor_mttf_exp_rv = _as_in_paper(8, capacitor_mttf_at_any_temperature)
capacitor_second_moment_exp_rv = _as_in_paper(9, capacitor_second_moment_at_any_temperature)
capacitor_variance_exp_rv = _as_in_paper(10, capacitor_variance_at_any_temperature)


def _at_physical_temperatures(general: Lemma) -> Lemma:
    """The special case in which every power has its usual meaning."""
    end = 1 + next(index for index, each in enumerate(general.given) if each is _RANGES[-1])
    given = [*general.given[:end], _PHYSICAL_RANGES[-1], *general.given[end:]]

    def script(proof: Proof) -> None:
        proof.use(general())

    script.__doc__ = f"The case of `{general.name}` from −273 °C up."
    name = general.name.removesuffix("_at_any_temperature")
    return theory.theorem(given=given, shows=general.shows, name=name)(script)


cap_failure_rate_pos = _at_physical_temperatures(cap_failure_rate_pos_at_any_temperature)
capacitor_survival = _at_physical_temperatures(capacitor_survival_at_any_temperature)
capacitor_hazard = _at_physical_temperatures(capacitor_hazard_at_any_temperature)
capacitor_mttf = _at_physical_temperatures(capacitor_mttf_at_any_temperature)
capacitor_second_moment = _at_physical_temperatures(capacitor_second_moment_at_any_temperature)
capacitor_variance = _at_physical_temperatures(capacitor_variance_at_any_temperature)

# Illustrative figures.

EXAMPLE = {
    **dict(zip(STRESS, map(real, ["0.004", "2", "0.5", "0.4", "3", "40", "358", "9"]), strict=True)),
    environment: to_term(2),
    quality: to_term(2),
}
_base, _rate = (substitute(each, EXAMPLE) for each in (cap_base_rate(*STRESS), _RATE))
worked_example = theory.section(
    prob_space(p), is_random(X), exp_dist(p, _lifetime, _rate), variables=[A, B, X]
)


def _elementary(proof: Proof, term: Term) -> Theorem:
    """⊢ term = its value in exp and ln, for a term in the example's rates."""
    power = proof.equation(substitute(rpow(_voltage, H), EXAMPLE), rpow_of_pos).conclusion.args[1]
    proof.have(power > 0, exp_pos)
    return proof.equation(
        term, cap_failure_rate, cap_base_rate, environment_factor, quality_factor, rpow_of_pos
    )


@theory.theorem(
    shows=And(approximately(_base, "0.0470178517381078"), approximately(_rate, "0.0282107110428647"))
)
def capacitor_example_rates(proof: Proof) -> None:
    """The base rate and the failure rate of the example."""
    proof.by_numerics(_elementary(proof, _base), _elementary(proof, _rate))


def _by_figure(proof: Proof, fact: Lemma, **time: Term | int) -> None:
    """Close an enclosure by a theorem about every capacitor, taken at the example's values."""
    values = {variable.data: value for variable, value in EXAMPLE.items()}
    found = proof.use(fact(**values, lam=_rate, **time))
    equation = conjunct(found, 0) if fact is capacitor_hazard else found
    proof.by_numerics(equation, _elementary(proof, equation.conclusion.args[1]))


def _finite_near(moment: Term, digits: str) -> Term:
    return And(is_finite(moment), approximately(real_part(moment), digits))


@worked_example.theorem(shows=approximately(survival_function(p, _lifetime, 10), "0.754192898282024"))
def capacitor_example_survival(proof: Proof) -> None:
    """The probability that the example lasts 10 units of time."""
    _by_figure(proof, capacitor_survival, t=10)


@worked_example.theorem(
    given=[t > 0], shows=approximately(hazard_function(p, _lifetime, t), "0.0282107110428647")
)
def capacitor_example_hazard(proof: Proof) -> None:
    """The example's hazard rate."""
    _by_figure(proof, capacitor_hazard)


@worked_example.theorem(shows=_finite_near(mttf(p, _lifetime), "35.4475290778936"))
def capacitor_example_mttf(proof: Proof) -> None:
    """The example's mean time to failure."""
    _by_figure(proof, capacitor_mttf)


@worked_example.theorem(shows=_finite_near(second_moment(p, X), "2513.05463545623"))
def capacitor_example_second_moment(proof: Proof) -> None:
    """The second moment of the example's lifetime."""
    _by_figure(proof, capacitor_second_moment)


@worked_example.theorem(shows=_finite_near(variance(p, X), "1256.52731772811"))
def capacitor_example_variance(proof: Proof) -> None:
    """The variance of the example's lifetime."""
    _by_figure(proof, capacitor_variance)
