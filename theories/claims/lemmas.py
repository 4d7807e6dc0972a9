"""Two small tools for deciding claims: witnesses that tell sets apart, and tangents of the exponential.

Main results: `eq_of_agree_at_witness`, `subset_of_holds_at_witness`, `exp_against_exp`.
"""

from theories.prelude import *
from theories.foundations.axioms import exp_add, one_add_le_exp

theory = Theory("Witnesses and tangents")


def agree(first: Term, second: Term, outcome: Term) -> Term:
    return member(outcome, first) == member(outcome, second)


def includes(first: Term, second: Term, outcome: Term) -> Term:
    return Implies(member(outcome, first), member(outcome, second))


_DIFFERENCE, _EXCEPTION = (Choose(omega, ~test(A, B, omega)) for test in (agree, includes))


@theory.theorem(given=[agree(A, B, _DIFFERENCE)], shows=A == B)
def eq_of_agree_at_witness(proof: Proof) -> None:
    """Two sets are equal if they agree at the outcome that is chosen to tell them apart."""
    proof.ext(omega)
    proof.choice(_DIFFERENCE, omega)


@theory.theorem(given=[includes(A, B, _EXCEPTION)], shows=A <= B)
def subset_of_holds_at_witness(proof: Proof) -> None:
    """One set lies within another if the outcome that is chosen as an exception is none."""
    with proof.claim(includes(A, B, omega), fixing=[omega]) as anywhere:
        anywhere.choice(_EXCEPTION, omega)


@theory.theorem(
    shows=And((x < y) == (exp(x) < exp(y)), (y < x) == (exp(y) < exp(x)), exp(y) * (1 + x - y) <= exp(x))
)
def exp_against_exp(proof: Proof) -> None:
    """The exponential keeps the order, and lies above each of its tangents."""
    proof.have(exp(x) == exp(y) * exp(x - y), exp_add(x=y, y=x - y))
    proof.have(proof.goal.args[2], one_add_le_exp, exp_pos)
    proof.by(exp_lt_of_lt(), exp_lt_of_lt(x=y, y=x))
