"""The Weibull and Erlang distributions of a failure time.

A Weibull part wears out (shape above 1) or wears in (shape below 1). An Erlang part passes through k
exponential phases of one rate, and fails at the end of the last.

Main definitions: `weibull_dist`, `erlang_dist`.
Main results: `prob_fail_of_weibull_dist`, `prob_fail_of_erlang_dist`.
Reference: M. Rausand and A. Høyland, "System Reliability Theory", second edition, 2004, chapter 2.
"""

from theories.prelude import *
from theories.foundations import random_variables
from theories.foundations.calculus.powers import rpow
from theories.foundations.calculus.sums import factorial

theory = Theory("Wear and phases: Weibull and Erlang defined", uses=[random_variables.theory])

shape, scale = Vars("shape scale", REAL)


def weibull_survival(shape: Term, scale: Term, t: Term) -> Term:
    """The probability that a Weibull part outlives a time t ≥ 0."""
    return exp(-rpow(t / scale, shape))


def erlang_survival(k: Term, c: Term, t: Term) -> Term:
    """The probability that fewer than k phases of rate c have ended by a time t ≥ 0."""
    return exp(-(c * t)) * partial_sum(Lambda(i, power(c * t, i) / factorial(i)), k)


weibull_dist = theory.definition(
    "weibull_dist",
    [p, X, shape, scale],
    ForAll(t, CDF(p, X, t) == If(t >= 0, 1 - weibull_survival(shape, scale, t), 0)),
    "The failure time has a Weibull distribution.",
)
erlang_dist = theory.definition(
    "erlang_dist",
    [p, X, k, c],
    ForAll(t, CDF(p, X, t) == If(t >= 0, 1 - erlang_survival(k, c, t), 0)),
    "The failure time has an Erlang distribution: k phases, each of rate c.",
)


@theory.theorem(
    given=[weibull_dist(p, X, shape, scale), t >= 0],
    shows=prob(p, fail_event(p, X, t)) == 1 - weibull_survival(shape, scale, t),
    triggers=[(weibull_dist(p, X, shape, scale), fail_event(p, X, t))],
)
def prob_fail_of_weibull_dist(proof: Proof) -> None:
    """The failure probability of a Weibull lifetime."""
    proof.by(at(proof.unfolded(weibull_dist(p, X, shape, scale)), t))


@theory.theorem(
    given=[erlang_dist(p, X, k, c), t >= 0],
    shows=prob(p, fail_event(p, X, t)) == 1 - erlang_survival(k, c, t),
    triggers=[(erlang_dist(p, X, k, c), fail_event(p, X, t))],
)
def prob_fail_of_erlang_dist(proof: Proof) -> None:
    """The failure probability of an Erlang lifetime."""
    proof.by(at(proof.unfolded(erlang_dist(p, X, k, c)), t))
