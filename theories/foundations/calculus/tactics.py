"""The calculus tactics. Each takes the proof, makes its theorem known there, and returns it."""

from theories.foundations.calculus.differentiation import differentiate
from theories.foundations.calculus.exp_algebra import by_exp_algebra, exp_identity
from theories.foundations.calculus.integration import integrate, integrate_to_infinity
from theories.foundations.calculus.limit_taking import continuity, continuity_on, take_limit
from theories.foundations.calculus.limits import have_eventually

__all__ = [
    "by_exp_algebra",
    "continuity",
    "continuity_on",
    "differentiate",
    "exp_identity",
    "have_eventually",
    "integrate",
    "integrate_to_infinity",
    "take_limit",
]
