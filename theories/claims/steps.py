"""The small steps that the lemmas about claims share with the decision procedures."""

from __future__ import annotations

from functools import lru_cache

from formal.tactics import Term, Theorem, derived
from formal.tactics.statements import unfold_once
from theories.foundations.independence import mutual_indep
from theories.foundations.probability import events, p, p_space, prob, prob_space

_LEFT_FOLDED = {p_space, events, prob, prob_space, mutual_indep}


@lru_cache(maxsize=4096)
def unfolding(term: Term) -> Theorem | None:
    """⊢ term = its definition's right side, if it has one that applies."""
    found = None if term.head in _LEFT_FOLDED else unfold_once(term)
    return found[1] if found else None


def unfolded(term: Term) -> Theorem:
    """The `unfolding` of a term that has one."""
    equation = unfolding(term)
    assert equation is not None
    return equation


def same_prob(equation: Theorem) -> Theorem:
    """From ⊢ A = B to ⊢ P(A) = P(B)."""
    return derived.congruence(prob(p, equation.conclusion.args[0]), [derived.reflexive(p), equation])


def same_probs(*identities: Term) -> list[Theorem]:
    """⊢ P(A) = P(B) for each A = B that holds of all sets."""
    derived.together(*identities)
    return [same_prob(derived.evident(each)) for each in identities]
