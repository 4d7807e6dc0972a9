"""The event that a block works at a given time, and its probability.

A series works while both blocks do and a parallel pair while either does, so for independent blocks
their reliabilities are those of the static diagrams.

Main definitions: `DRBD_event`, `Rel`, `proper`, `indep_var`.
Main results: `drbd_event_and`, `drbd_event_or`, `rel_eq_one_sub_cdf`, `rel_and_of_indep`, `rel_or_of_indep`.
Reference: Y. Elderhalli, O. Hasan and S. Tahar, "A Formally Verified HOL Algebra for Dynamic
Reliability Block Diagrams", Concordia University, 2019.
"""

from theories.prelude import *
from theories.dynamic_diagrams import operators
from theories.dynamic_diagrams.early_definitions import DRBD_event as DRBD_event, indep_var as indep_var
from theories.dynamic_diagrams.operators import R_AND, R_HSP, R_OR, Y
from theories.foundations import independence, random_variables
from theories.foundations.random_variables import s

theory = Theory(
    "The reliability of a block", uses=[operators.theory, random_variables.theory, independence.theory]
)

theory.include(DRBD_event)
Rel = theory.definition(
    "Rel", [p, X, t], prob(p, DRBD_event(p, X, t)), "The probability that the block still works at time t."
)
_IN_RANGE = And(ext_le(Normal(0), X(omega)), ext_lt(X(omega), PosInf))
proper = theory.definition(
    "proper",
    [p, X],
    And(random_variable(p, X), ForAll(omega, _IN_RANGE)),
    "The failure time is a random variable that is finite and not negative.",
)
theory.include(indep_var)


@theory.theorem(given=[proper(p, X)], shows=random_variable(p, X), automatic=True, triggers=[proper(p, X)])
def random_variable_of_proper(proof: Proof) -> None:
    """A proper failure time is a random variable."""
    proof.by(conjunct(proof.unfolded(proper(p, X)), 0))


@theory.theorem(given=[proper(p, X)], shows=_IN_RANGE, triggers=[(proper(p, X), X(omega))])
def nonneg_and_finite_of_proper(proof: Proof) -> None:
    """A proper failure time is finite and not negative, whatever the outcome."""
    proof.by(at(conjunct(proof.unfolded(proper(p, X)), 1), omega))


@theory.theorem(given=[indep_var(p, X, Y)], shows=indep(p, fail_event(p, X, s), fail_event(p, Y, t)))
def indep_fail_events_of_indep_var(proof: Proof) -> None:
    """Independent failure times have independent failure events."""
    proof.by(at(proof.unfolded(indep_var(p, X, Y)), s, t))


@theory.theorem(shows=DRBD_event(p, X, t) == compl(p, fail_event(p, X, t)))
def drbd_event_eq_compl(proof: Proof) -> None:
    """A block works exactly if it has not failed."""
    proof.by(DRBD_event, fail_event)


random_time = theory.section(prob_space(p), random_variable(p, X))


@random_time.theorem(
    shows=is_event(DRBD_event(p, X, t)),
    automatic=True,
    triggers=[(random_variable(p, X), DRBD_event(p, X, t))],
)
def drbd_event_is_event(proof: Proof) -> None:
    """That a random failure time is still to come is an event."""
    proof.by(drbd_event_eq_compl)


@theory.theorem(
    shows=DRBD_event(p, R_AND(X, Y), t) == DRBD_event(p, X, t) & DRBD_event(p, Y, t), paper="drbd.eq5"
)
def drbd_event_and(proof: Proof) -> None:
    """A series works while both its blocks do."""
    proof.by(DRBD_event)


@theory.theorem(
    shows=DRBD_event(p, R_OR(X, Y), t) == DRBD_event(p, X, t) | DRBD_event(p, Y, t), paper="drbd.eq6"
)
def drbd_event_or(proof: Proof) -> None:
    """A parallel pair works while either block does."""
    proof.by(DRBD_event)


@random_time.theorem(shows=Rel(p, X, t) == 1 - CDF(p, X, t), paper="drbd.thm3.1")
def rel_eq_one_sub_cdf(proof: Proof) -> None:
    """Reliability is one minus the distribution function; the paper's "proper" is more than this needs."""
    proof.by(drbd_event_eq_compl, prob_compl)


independent_blocks = random_time.section(random_variable(p, Y), indep_var(p, X, Y))
_EITHER_WORKS = 1 - (1 - Rel(p, X, t)) * (1 - Rel(p, Y, t))


@independent_blocks.theorem(shows=indep(p, DRBD_event(p, X, s), DRBD_event(p, Y, t)))
def indep_drbd_events_of_indep_var(proof: Proof) -> None:
    """Independent blocks work independently."""
    first, second = fail_event(p, X, s), fail_event(p, Y, t)
    proof.have(DRBD_event(p, X, s) & DRBD_event(p, Y, t) == compl(p, first | second), drbd_event_eq_compl)
    proof.use(indep_fail_events_of_indep_var)
    proof.use(prob_union(A=first, B=second))
    proof.by(drbd_event_eq_compl, prob_compl)


@independent_blocks.theorem(shows=Rel(p, R_AND(X, Y), t) == Rel(p, X, t) * Rel(p, Y, t), paper="drbd.thm3.3")
def rel_and_of_indep(proof: Proof) -> None:
    """The reliabilities of independent blocks in series multiply."""
    proof.by(drbd_event_and, indep_drbd_events_of_indep_var(s=t))


@independent_blocks.theorem(shows=Rel(p, R_OR(X, Y), t) == _EITHER_WORKS)
def rel_or_of_indep(proof: Proof) -> None:
    """The unreliabilities of independent blocks in parallel multiply."""
    proof.by(drbd_event_or, indep_drbd_events_of_indep_var(s=t), prob_union)


@independent_blocks.theorem(shows=Rel(p, R_HSP(Y, X), t) == _EITHER_WORKS)
def rel_hot_spare_of_indep(proof: Proof) -> None:
    """A hot spare is a parallel pair."""
    proof.by(rel_or_of_indep)


theory.result("drbd.thm3.4", rel_or_of_indep, rel_hot_spare_of_indep)
