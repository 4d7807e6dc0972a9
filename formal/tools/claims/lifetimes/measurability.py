"""That a gate's failure time is a random variable, and that a claim about failure times is an event."""

from __future__ import annotations

from formal import kernel as k
from formal.tactics import Lemma, Term, Theorem
from formal.tactics.resolution import backward, concluding, unfolding
from theories.claims.lifetime_events import (
    random_variable_before,
    random_variable_incl_before,
    whole_space_is_event,
)
from theories.claims.order_gates import before, incl_before
from theories.dynamic_diagrams.failure_times import fails_earlier, lifetime, random_variable_of_lifetime
from theories.dynamic_diagrams.reliability import DRBD_event, drbd_event_is_event
from theories.foundations import probability
from theories.foundations.countable import fail_before, fail_before_is_event
from theories.foundations.random_variables import fail_event, fail_event_is_event, random_variable
from theories.independence.measurable import CLOSURE, fails_earlier_is_event, random_variable_constant

_TIMES: dict[object, Lemma] = CLOSURE | {
    "var": random_variable_of_lifetime, "lambda": random_variable_constant,
    before: random_variable_before, incl_before: random_variable_incl_before,
}  # fmt: skip
_EVENTS: dict[object, Lemma] = {
    k.INTER: probability.inter_is_event, k.UNION: probability.union_is_event,
    probability.p_space: whole_space_is_event,
    k.DIFF: probability.diff_is_event, fails_earlier: fails_earlier_is_event,
    fail_event: fail_event_is_event, fail_before: fail_before_is_event, DRBD_event: drbd_event_is_event,
}  # fmt: skip


def _rule(claim: Term) -> Theorem:
    if claim.head in (lifetime, probability.prob_space):
        return k.assume(claim)
    if claim.head is not random_variable and claim.head is not k.APPLY:
        return unfolding(claim)
    lemma = (_TIMES if claim.head is random_variable else _EVENTS).get(claim.args[1].head)
    return concluding(lemma, claim) if lemma else unfolding(claim, 1)


def measurable(claim: Term) -> Theorem:
    """`random_variable` or `is_event`, under the hypothesis that each name is a lifetime.

    >>> from theories.prelude import X, is_event, p, t
    >>> measurable(is_event(fail_event(p, X, t)))
    lifetime(X) ⊢ {X ≤ t} ∈ events
    """
    return backward(claim, _rule, {})
