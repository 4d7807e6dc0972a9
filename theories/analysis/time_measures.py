"""The measures that an engineer reads off a probability over time: its average, its slope and its inverse.

Main definitions: `time_average`, `failure_density`, `hazard_rate`, `reaches_between`.
Main results: `time_average_eq`, `hazard_rate_eq`, `reaches_between_of_ends_as`.
Reference: M. Rausand and A. Høyland, "System Reliability Theory", second edition, 2004, chapters 2 and 10.
"""

from theories.prelude import *
from theories.analysis import system_lifetimes
from theories.analysis.system_lifetimes import ends_as
from theories.foundations.calculus import derivatives, gauge
from theories.foundations.calculus.definitions import f, g, has_derivative, has_integral
from theories.foundations.calculus.derivatives import derivative_unique
from theories.foundations.calculus.gauge import gauge_integrable, gauge_integral, gauge_integral_eq
from theories.foundations.calculus.gauge import has_gauge_integral, has_gauge_integral_congr
from theories.foundations.calculus.gauge import has_gauge_integral_of_has_integral
from theories.independence.families import history

theory = Theory(
    "Averages, frequencies and quantiles", uses=[system_lifetimes.theory, derivatives.theory, gauge.theory]
)

time_average = theory.definition(
    "time_average", [f, t], gauge_integral(f, 0, t) / t, "The mean of a function from the time 0 to t."
)
failure_density = theory.definition(
    "failure_density",
    [f, t],
    -Choose(d, has_derivative(f, t, d)),
    "How fast the reliability f falls at t, if it has a derivative there.",
)
hazard_rate = theory.definition(
    "hazard_rate", [f, t], failure_density(f, t) / f(t), "That density, given survival until t."
)
reaches_between = theory.definition(
    "reaches_between",
    [f, q, a, b],
    ForAll(x, And(Implies([0 <= x, x <= a], f(x) < q), Implies(x >= b, f(x) >= q))),
    "The function is below the level q until a, and at or above it from b on.",
)
differentiable = Exists(x, has_derivative(f, t, x))


@theory.theorem(
    given=[has_integral(f, a, b, l), ForAll(x, Implies([a < x, x < b], f(x) == g(x)))],
    shows=has_gauge_integral(g, a, b, l),
)
def area_of_piece(proof: Proof) -> None:
    """A function may jump at the ends of a span, as an unavailability does at a test."""
    proof.use(has_gauge_integral_of_has_integral())
    proof.use(has_gauge_integral_congr(m=l))


@theory.theorem(
    given=[has_gauge_integral(f, 0, t, l)], shows=And(gauge_integrable(f, 0, t), time_average(f, t) == l / t)
)
def time_average_eq(proof: Proof) -> None:
    """The average from the integral."""
    proof.use(gauge_integral_eq(a=0, b=t))
    proof.by(time_average)


@theory.theorem(given=[has_derivative(f, t, d)], shows=And(differentiable, failure_density(f, t) == -d))
def failure_density_eq(proof: Proof) -> None:
    """The density from the derivative."""
    slope = Choose(d, has_derivative(f, t, d))
    proof.choice(slope, d)
    proof.use(derivative_unique(a=t, l=d, m=slope))
    exists, value = proof.parts()
    exists.witness(d)
    value.by(failure_density)


@theory.theorem(
    given=[has_derivative(f, t, d), f(t) == y], shows=And(differentiable, hazard_rate(f, t) == -d / y)
)
def hazard_rate_eq(proof: Proof) -> None:
    """The hazard rate from the derivative."""
    proof.use(failure_density_eq())
    proof.by(hazard_rate)


always_ends = ForAll(t, Implies(t >= 0, ends_as(p, X, t, history(t))))


@theory.theorem(
    given=[
        prob_space(p),
        always_ends,
        And(0 <= a, a <= b),
        prob(p, history(a)) < q,
        prob(p, history(b)) >= q,
    ],
    shows=reaches_between(Lambda(t, prob(p, history(t))), q, a, b),
)
def reaches_between_of_ends_as(proof: Proof) -> None:
    """The failure probability of a lifetime never falls, so two of its values place a quantile."""
    proof.rewrite(reaches_between)
    proof.fix(x)
    instances = [at(proof.fact(always_ends), time) for time in (a, b, x)]
    proof.forget(always_ends)
    proof.by(*instances, ends_as, cdf_mono(s=x, t=a), cdf_mono(s=b, t=x))
