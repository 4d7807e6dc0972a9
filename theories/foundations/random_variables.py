"""Failure times as random variables, their distribution functions, and the exponential distribution.

A failure time is a function from outcomes to the extended reals.
Main definitions: `fail_event`, `random_variable`, `CDF`, `Reliability`, `exp_dist`, `fail_event_list`.
Main results: `cdf_mono`, `reliability_of_exp_dist`.
"""

from formal.tactics import *
from theories.foundations.letters import *
from theories.foundations import event_lists, exponential, extended_reals
from theories.foundations.event_lists import EVENTS
from theories.foundations.extended_reals import EXTREAL, Normal, ext_le
from theories.foundations.probability import OUTCOME, SPACE, is_event, omega, p, p_space, prob, prob_mono
from theories.foundations.probability import prob_space

theory = Theory("Random variables", uses=[event_lists.theory, extended_reals.theory, exponential.theory])

TIME = Fun(OUTCOME, EXTREAL)
X, Xs = Var("X", TIME), Var("Xs", List(TIME))
s = Var("s", REAL)

fail_event = theory.definition(
    "fail_event",
    [p, X, t],
    p_space(p) & Lambda(omega, ext_le(X(omega), Normal(t))),
    "The part has failed by time t.",
    opaque=True,
    notation="{{1} ≤ {2}}",
)
fail_event_list = theory.recursive(
    "fail_event_list",
    [SPACE, List(TIME), REAL, EVENTS],
    lambda each: [each(p, [], t) == [], each(p, cons(X, Xs), t) == cons(fail_event(p, X, t), each(p, Xs, t))],
    "The failure event of each part.",
)
random_variable = theory.definition(
    "random_variable",
    [p, X],
    ForAll(t, is_event(fail_event(p, X, t))),
    "Having failed by a given time is always an event.",
)
CDF = theory.definition(
    "CDF", [p, X, t], prob(p, fail_event(p, X, t)), "The probability of failure by time t."
)
Reliability = theory.definition(
    "Reliability", [p, X, t], 1 - CDF(p, X, t), "The probability of surviving time t."
)
exp_dist = theory.definition(
    "exp_dist",
    [p, X, c],
    ForAll(t, CDF(p, X, t) == If(t >= 0, 1 - exp(-(c * t)), 0)),
    "The failure time is exponentially distributed, with rate c.",
)


@theory.theorem(
    given=[random_variable(p, X)],
    shows=is_event(fail_event(p, X, t)),
    automatic=True,
    triggers=[fail_event(p, X, t)],
)
def fail_event_is_event(proof: Proof) -> None:
    """A random variable's failure event is an event."""
    proof.by(at(proof.unfolded(random_variable(p, X)), t))


@theory.theorem(given=[s <= t], shows=fail_event(p, X, s) <= fail_event(p, X, t))
def fail_event_mono(proof: Proof) -> None:
    """What has failed stays failed."""
    proof.by(fail_event)


@theory.theorem(given=[prob_space(p), random_variable(p, X), s <= t], shows=CDF(p, X, s) <= CDF(p, X, t))
def cdf_mono(proof: Proof) -> None:
    """A distribution function never falls."""
    proof.by(fail_event_mono, prob_mono(A=fail_event(p, X, s), B=fail_event(p, X, t)))


@theory.theorem(
    given=[exp_dist(p, X, c), t >= 0],
    shows=prob(p, fail_event(p, X, t)) == 1 - exp(-(c * t)),
    triggers=[(exp_dist(p, X, c), fail_event(p, X, t))],
)
def prob_fail_of_exp_dist(proof: Proof) -> None:
    """The failure probability of an exponential lifetime."""
    proof.by(at(proof.unfolded(exp_dist(p, X, c)), t))


@theory.theorem(given=[exp_dist(p, X, c), t >= 0], shows=Reliability(p, X, t) == exp(-(c * t)))
def reliability_of_exp_dist(proof: Proof) -> None:
    """The reliability of an exponential lifetime."""
    proof.by(prob_fail_of_exp_dist)
