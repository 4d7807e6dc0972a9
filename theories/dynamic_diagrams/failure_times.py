"""Lifetimes, their distribution functions, and the failure times of spares and priority gates.

A lifetime is a random failure time that is not negative. It may be 0 or ∞ with positive probability, as for
a part that is broken from the start or never breaks. Comparisons and sums of lifetimes are proved to be
measurable, by writing their events as countable unions over the rationals.

Main definitions: `lifetime`, `has_cdf`, `standby`.
Main results: `lifetime_after`, `lifetime_standby`.
"""

from theories.prelude import *
from formal.tactics.deferring import for_proofs
from theories.dynamic_diagrams import operators
from theories.dynamic_diagrams.operators import R_AFTER, R_AND, Y
from theories.foundations import random_variables
from theories.foundations.calculus.steps import show_body
from theories.foundations.extended_reals import is_finite, real_part

with for_proofs():
    from theories.foundations.countable import by_open_cover, earlier_is_event

theory = Theory("Lifetimes and their combinations", uses=[operators.theory, random_variables.theory])

E, F = Var("E", EVENT), Var("F", Fun(REAL, REAL))
_x, _y = real_part(X(omega)), real_part(Y(omega))

lifetime = theory.definition(
    "lifetime",
    [p, X],
    And(random_variable(p, X), ForAll(omega, ext_le(Normal(0), X(omega)))),
    "The failure time is a random variable with values in [0, ∞].",
)
has_cdf = theory.definition(
    "has_cdf",
    [p, X, F],
    And(lifetime(p, X), ForAll(t, Implies(t >= 0, CDF(p, X, t) == F(t)))),
    "X is a lifetime, and from time 0 on its distribution function is F.",
)
standby = theory.definition(
    "standby",
    [Y, X, d],
    Lambda(
        omega,
        If(is_finite(Y(omega)) & is_finite(X(omega)), Normal(If(_x > d * _y, _y + _x - d * _y, _y)), PosInf),
    ),
    "A main part Y with a spare of life X, which ages at d times its usual speed while it waits: "
    "when Y fails, the spare has X − d·Y left, or has failed already.",
    opaque=True,
)
fails_earlier = theory.definition(
    "fails_earlier",
    [p, X, Y],
    p_space(p) & Lambda(omega, ext_lt(X(omega), Y(omega))),
    "X fails strictly before Y.",
    notation="{{1} < {2}}",
)


def earlier(first: Term, second: Term) -> Term:
    """The event {first < second}."""
    return fails_earlier(p, first, second)


def failed(time: Term, by: Term | int) -> Term:
    """The event {time ≤ by}."""
    return fail_event(p, time, by)


one_lifetime = theory.section(lifetime(p, X))


@one_lifetime.theorem(shows=random_variable(p, X))
def random_variable_of_lifetime(proof: Proof) -> None:
    """A lifetime is a random variable."""
    proof.by(conjunct(proof.unfolded(lifetime(p, X)), 0))


@one_lifetime.theorem(shows=is_event(failed(X, t)), automatic=True, triggers=[failed(X, t)])
def fail_event_of_lifetime(proof: Proof) -> None:
    """That a lifetime has ended is an event."""
    proof.by(random_variable_of_lifetime)


@one_lifetime.theorem(shows=ext_le(Normal(0), X(omega)), triggers=[(lifetime(p, X), X(omega))])
def lifetime_nonneg(proof: Proof) -> None:
    """A lifetime is never negative."""
    proof.by(at(conjunct(proof.unfolded(lifetime(p, X)), 1), omega))


def know_cdf(proof: Proof, time: Term, function: Term) -> Theorem:
    """From a known `has_cdf`, know that the time is a lifetime; return ∀t ≥ 0. CDF(t) = function(t)."""
    both = proof.unfolded(has_cdf(p, time, function))
    proof.know(conjunct(both, 0))
    return conjunct(both, 1)


def show_lifetime(proof: Proof) -> tuple[Proof, Proof]:
    """To show a lifetime: the proofs that {X ≤ t} is an event, and that X(ω) is not negative."""
    show_body(proof)
    measurable, nonnegative = proof.parts()
    show_body(measurable)
    measurable.fix(t)
    nonnegative.fix(omega)
    return measurable, nonnegative


two_lifetimes = theory.section(prob_space(p), lifetime(p, X), lifetime(p, Y))


@two_lifetimes.theorem(shows=is_event(earlier(Y, X)))
def earlier_lifetime_is_event(proof: Proof) -> None:
    """That one lifetime ends before another is an event."""
    proof.use(earlier_is_event(X=Y, Y=X), random_variable_of_lifetime)


@two_lifetimes.theorem(shows=lifetime(p, R_AND(X, Y)))
def lifetime_series(proof: Proof) -> None:
    """The first of two failures is a lifetime."""
    measurable, nonnegative = show_lifetime(proof)
    measurable.have(failed(R_AND(X, Y), t) == failed(X, t) | failed(Y, t), fail_event)
    nonnegative.by(lifetime_nonneg)


@theory.theorem(shows=failed(R_AFTER(X, Y), t) == failed(X, t) & earlier(Y, X))
def fail_event_after(proof: Proof) -> None:
    """X ▷ Y has failed if X has, and Y failed before it."""
    proof.by(fail_event)


@two_lifetimes.theorem(shows=lifetime(p, R_AFTER(X, Y)))
def lifetime_after(proof: Proof) -> None:
    """X ▷ Y is a lifetime."""
    measurable, nonnegative = show_lifetime(proof)
    measurable.by(fail_event_after, earlier_lifetime_is_event)
    nonnegative.by(lifetime_nonneg)


_DORMANCY = [d >= 0, d <= 1]


@one_lifetime.theorem(
    given=[lifetime(p, Y), *_DORMANCY],
    shows=member(omega, failed(standby(Y, X, d), t))
    == And(member(omega, failed(Y, t)), ext_le(X(omega), Normal(t - (1 - d) * _y))),
    triggers=[member(omega, failed(standby(Y, X, d), t))],
)
def mem_fail_event_standby(proof: Proof) -> None:
    """The pair has failed by t if the main part has, and the spare's age t − (1 − d)·Y exceeds its life."""
    proof.by(standby, fail_event, lifetime_nonneg, lifetime_nonneg(X=Y))


@two_lifetimes.theorem(given=_DORMANCY, shows=lifetime(p, standby(Y, X, d)))
def lifetime_standby(proof: Proof) -> None:
    """A part with a spare has a lifetime."""
    measurable, nonnegative = show_lifetime(proof)
    nonnegative.by(standby, lifetime_nonneg)
    pair = standby(Y, X, d)
    saved = failed(Y, t) - failed(pair, t)
    slack = _x + (1 - d) * _y - t
    pieces = Lambda(q, failed(Y, t) - failed(Y, q) - failed(X, t - (1 - d) * q))
    earliest = _y - If(is_finite(X(omega)) & (slack < 1), slack, 1)
    with measurable.claim(is_event(saved)) as block:
        by_open_cover(block, pieces, earliest, _y, mem_fail_event_standby, fail_event, lifetime_nonneg)
    measurable.have(failed(pair, t) == failed(Y, t) - saved, mem_fail_event_standby)
