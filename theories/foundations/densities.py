"""Densities of failure times, alone and in pairs, and the uniform distribution.

A density is asked only to integrate to the probabilities. It may jump, be unbounded, or be anything at all on
a null set, and its mass may be less than 1, for a part that may never fail.

Main definitions: `has_pdf`, `has_joint_pdf`, `uniform_dist`, `uniform_pdf`.
Main results: `indefinite_cdf`, `has_pdf_of_uniform_dist`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, section 20.
"""

from theories.prelude import *
from theories.foundations import random_variables
from theories.foundations.calculus import piecewise
from theories.foundations.calculus.definitions import FUNCTION, f
from theories.foundations.calculus.gauge import almost_everywhere, gauge_integrable, gauge_integral
from theories.foundations.calculus.gauge import has_gauge_integral, indefinite_integral
from theories.foundations.calculus.gauge import indefinite_of_gauge_integrals
from theories.foundations.calculus.piecewise import integrate_pieces
from theories.foundations.calculus.steps import show_body

theory = Theory("Densities", uses=[piecewise.theory, random_variables.theory])

Y = Var("Y", X.sort)
f_XY = Var("f_XY", Fun(REAL, FUNCTION))
_CDF = Lambda(x, CDF(p, X, x))
_SECTION = Lambda(x, f_XY(x, y))
_RECTANGLE = prob(p, fail_event(p, Y, t) & fail_event(p, X, c))

has_pdf = theory.definition(
    "has_pdf",
    [p, X, f],
    ForAll(t, Implies(t >= 0, has_gauge_integral(f, 0, t, CDF(p, X, t)))),
    "f is a density of X: from time 0 on, P(X ≤ t) is the gauge integral of f.",
)
has_joint_pdf = theory.definition(
    "has_joint_pdf",
    [p, X, Y, f_XY],
    ForAll(
        [c, t],
        Implies(
            [c >= 0, t >= 0],
            And(
                almost_everywhere(Lambda(y, gauge_integrable(_SECTION, 0, c)), 0, t),
                has_gauge_integral(Lambda(y, gauge_integral(_SECTION, 0, c)), 0, t, _RECTANGLE),
            ),
        ),
    ),
    "The joint density of X and Y: its integral over x ≤ c exists for almost every y, and the integral of "
    "that over y ≤ t is the probability of the rectangle.",
)
uniform_dist = theory.definition(
    "uniform_dist",
    [p, X, a, b],
    ForAll(t, CDF(p, X, t) == If(t <= a, 0, If(t <= b, (t - a) / (b - a), 1))),
    "The failure time is uniformly distributed between a and b.",
)
uniform_pdf = theory.definition(
    "uniform_pdf",
    [a, b, x],
    If(And(a < x, x < b), 1 / (b - a), 0),
    "The uniform density, with its two jumps.",
)


@theory.theorem(
    given=[has_pdf(p, X, f), b >= 0], shows=And(indefinite_integral(_CDF, f, 0, b), CDF(p, X, 0) == 0)
)
def indefinite_cdf(proof: Proof) -> None:
    """A distribution function is the indefinite integral of its density that starts at 0."""
    proof.use(indefinite_of_gauge_integrals(G=_CDF, a=0), proof.unfolded(has_pdf(p, X, f)))


@theory.theorem(
    given=[prob_space(p), random_variable(p, X), has_pdf(p, X, f), t <= 0], shows=CDF(p, X, t) == 0
)
def cdf_eq_zero_of_pdf(proof: Proof) -> None:
    """A failure time with a density does not come by time 0."""
    proof.by(conjunct(proof.use(indefinite_cdf(b=0)), 1), cdf_mono(s=t, t=0))


@theory.theorem(
    given=[uniform_dist(p, X, a, b)],
    shows=CDF(p, X, t) == If(t <= a, 0, If(t <= b, (t - a) / (b - a), 1)),
    triggers=[(uniform_dist(p, X, a, b), CDF(p, X, t))],
)
def cdf_of_uniform_dist(proof: Proof) -> None:
    """The distribution function of a uniform failure time."""
    proof.by(at(proof.unfolded(uniform_dist(p, X, a, b)), t))


def integrate_uniform(proof: Proof, integrand: Term, piece: Term, *facts: Fact) -> list[Proof]:
    """Know the integral up to t of what is `piece` between a and b and else 0, for each place of t."""
    zero, cases = Lambda(x, real(0)), proof.cases(t <= a, And(a < t, t <= b), b < t)
    for count, case in enumerate(cases, 1):
        integrate_pieces(case, integrand, [*[real(0), a, b][:count], t], [zero, piece, zero][:count], *facts)
    return cases


@theory.theorem(
    given=[uniform_dist(p, X, a, b), a >= 0, a < b], shows=has_pdf(p, X, Lambda(x, uniform_pdf(a, b, x)))
)
def has_pdf_of_uniform_dist(proof: Proof) -> None:
    """A uniform lifetime has a density, although its distribution function has two corners."""
    show_body(proof)
    proof.fix(t)
    proof.assume()
    for case in integrate_uniform(proof, proof.goal.args[0], Lambda(x, 1 / (b - a))):
        case.by(cdf_of_uniform_dist)
