"""Which lemmas an analysis goes on to need, so that a first run can prove them on a second core.

These are only guesses: a wrong one costs processor time, and changes no result. Each list begins with what
the analysis needs last, so that the two processes meet in the middle.
"""

from __future__ import annotations

from contextlib import AbstractContextManager

from formal.tactics.ahead import Plans, proving_ahead

__all__ = ["on_two_cores"]


def _of(module: str, *names: str) -> list[str]:
    return [f"theories.{module}.{name}" for name in names]


_COUNT = [
    *_of("foundations.independence", "indep_given_of_multiplies"),
    *_of("analysis.counting", "prob_bounds_of_counts"),
]
_PICKS = _of("independence.families", "mutual_indep_of_picks")
_STATIC = [*_PICKS, *_COUNT[:1]]
_GROUPS = [
    *_of("independence.regrouping", "regroups_merge"),
    *_of("independence.sigma_algebras", "prob_space_generated"),
    *_COUNT,
]
_SPARE = [*_GROUPS[:1], *_of("independence.measurable", "random_variable_standby"), *_GROUPS[1:], *_PICKS]
_CHAIN = [
    *_PICKS,
    *_COUNT,
    *_of("markov.transient", "exp_series_le"),
    *_of("foundations.calculus.integrals", "le_of_derivative_nonneg"),
]
_REPAIR = [
    *_of("independence.indexed", "indep_vars_grouped", "prob_space_of_group"),
    *_of("availability.stages", "ending_within", "slices_nearly_cancel", "le_of_slope_le"),
    *_of("availability.alternation", "prob_up_within_cycles", "cycles_start_up"),
    *_of("analysis.steady_states", "limit_bounds_of_counts"),
    *_of("analysis.settling_laws", "unavailability_tends_to"),
    *_COUNT,
    *_PICKS,
]
_MEAN = [
    *_of("foundations.calculus.integrals", "has_integral_unique"),
    *_of("analysis.system_lifetimes", "mttf_of_ends_as", "ends_as_of_exp_dist", "ends_as_series"),
    *_of("foundations.calculus.improper", "has_integral_to_infinity_add", "has_integral_to_infinity_scale"),
    *_of("foundations.calculus.improper", "has_integral_to_infinity_of_derivative"),
    *_of("foundations.calculus.decay", "exp_decay"),
    *_of("foundations.calculus.derivatives", "derivative_comp", "derivative_exp"),
]
# The quadrature comes between these two lists, and leaves the worker time for the second.
_EXPANSIONS = [
    *_of("analysis.expansions", "expands_ln", "expands_comp", "expands_exp", "series_of_expands"),
    *_PICKS,
    *_COUNT,
]
_AREA = [
    *_of("analysis.quadrature", "accurate_step", "accurate_rest", "area_by_rule"),
    *_of("analysis.tails", "whole_area_of_falls"),
    *_of("analysis.system_lifetimes", "ends_as_of_cdf", "mttf_of_ends_as", "ends_as_series"),
]
_NORMAL = [
    *_of("analysis.special_slopes", "derivative_normal_cdf_by_exp"),
    *_of("analysis.tails", "falls_normal", "continuous_lognormal"),
]
_GAMMA = [
    *_of("analysis.special_slopes", "derivative_gamma_cdf_by_exp"),
    *_of("analysis.tails", "falls_gamma"),
]


def plans(mttf: bool) -> Plans:
    """For the first lemma of each kind of analysis, those that follow it.

    >>> "exp_integral" in plans(mttf=True), "exp_integral" in plans(mttf=False)
    (True, False)
    """
    mean = _MEAN if mttf else []
    return {
        "prob_bounds_of_counts": mean or _STATIC,
        "cdf_exponential_standby": [*mean, *_SPARE],
        "cdf_exponential_standby_of_equal_rates": [*mean, *_SPARE],
        "has_cdf_after": [*mean, *_GROUPS],
        "prob_between_of_transient": _CHAIN,
        "prob_down_of_exp_cycles": _REPAIR,
        "prob_fail_of_lognormal_dist_anytime": [*_EXPANSIONS, *_NORMAL, *_AREA]
        if mttf
        else [*_COUNT, *_PICKS],
        "lower_gamma_series_rest": [*_EXPANSIONS, *_GAMMA, *_AREA] if mttf else [*_COUNT, *_PICKS],
        **({"exp_integral": mean} if mean else {}),
    }


def on_two_cores(mttf: bool) -> AbstractContextManager[None]:
    """A block for a command's analysis, in which a worker helps with the lemmas that the disk lacks.

    >>> with on_two_cores(mttf=False):
    ...     pass
    """
    return proving_ahead(plans(mttf))
