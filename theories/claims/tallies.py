"""The score and the weighted sum of a combination of events, written out term by term.

In the score, the terms for A ∩ B and A ∩ C go inside the term for A. The solver then passes over them
wherever A fails, which makes inclusion-exclusion for 8 events some twenty times quicker.

Main results: `tally_plus_term`, `tally_nest`.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce

from theories.prelude import *
from formal.kernel import INTER
from formal.tactics.derived import apply
from theories.claims import combinations
from theories.claims.combinations import W, no_terms, over_events, plus_term, score, weighted_prob

theory = Theory("Writing out a combination", uses=[combinations.theory])

total, value = Vars("total value", REAL)


def _tally(terms: Term, its_score: Term, its_value: Term) -> Term:
    return And(over_events(p, terms), score(omega, terms) == its_score, weighted_prob(p, terms) == its_value)


def _within(event: Term, amount: Term) -> Term:
    return If(member(omega, event), amount, 0)


@theory.theorem(shows=_tally(no_terms(), real(0), real(0)))
def tally_no_terms(proof: Proof) -> None:
    """With no terms, both sums are 0."""
    proof.by()


@theory.theorem(
    given=[is_event(A)],
    shows=Implies(
        _tally(W, total, value), _tally(plus_term(c, A, W), _within(A, c) + total, c * prob(p, A) + value)
    ),
)
def tally_plus_term(proof: Proof) -> None:
    """One more event adds one term to each sum."""
    proof.by()


@theory.theorem(
    shows=Implies(
        _tally(W, _within(A & B, d) + (_within(A, c) + total), value),
        _tally(W, _within(A, _within(B, d) + c) + total, value),
    )
)
def tally_nest(proof: Proof) -> None:
    """What is scored within a part of A is scored within A."""
    proof.by()


def tallied(weights: Mapping[Term, Fraction], known_event: Callable[[Term], Theorem]) -> Theorem:
    """⊢ for the combination with these weights: it is one of events ∧ its score = … ∧ its weighted sum = …"""
    parts: dict[Term | None, dict[Term, None]] = defaultdict(dict)
    for event in weights:
        while event.head is INTER:
            parts[event.args[0]][event] = None
            event = event.args[0]
        parts[None][event] = None

    def with_event(written: Theorem, event: Term) -> Theorem:
        terms, so_far, weighted = (part.args[1] for part in written.conclusion.args)
        step = tally_plus_term(A=event, c=real(weights.get(event, 0)), W=terms, total=so_far, value=weighted)
        written = apply(step, known_event(event), written)
        for part in parts[event]:
            written = with_event(written, part)
            terms, scored, weighted = (each.args[1] for each in written.conclusion.args)
            inner, outer = scored.args[0].args[1], scored.args[1].args[0].args[1]
            step = tally_nest(
                A=event, B=part.args[1], c=outer, d=inner, W=terms, total=so_far, value=weighted
            )
            written = apply(step, written)
        return written

    return reduce(with_event, parts[None], tally_no_terms.theorem)
