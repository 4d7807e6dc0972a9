"""The exponential function, from its addition formula and its tangent at 0.

Main results: `exp_zero`, `exp_pos`, `exp_lt_of_lt`, `exp_tangent`, and for the logarithm `ln_exp`, `ln_mul`.
"""

from formal.tactics import *
from theories.foundations.letters import *
from theories.foundations import axioms
from theories.foundations.axioms import exp_add, exp_ln, one_add_le_exp

theory = Theory("The exponential function", uses=[axioms.theory])


@theory.theorem(shows=exp(0) == 1)
def exp_zero(proof: Proof) -> None:
    """The exponential starts at 1."""
    proof.by(exp_add(x=0, y=0), one_add_le_exp)


@theory.theorem(shows=exp(x) * exp(-x) == 1, triggers=[exp(-x)])
def exp_mul_exp_neg(proof: Proof) -> None:
    """Negating the exponent gives the reciprocal."""
    proof.by(exp_add(y=-x), exp_zero)


@theory.theorem(shows=exp(x) > 0)
def exp_pos(proof: Proof) -> None:
    """The exponential is positive."""
    proof.by(exp_mul_exp_neg, one_add_le_exp, one_add_le_exp(x=-x))


@theory.theorem(shows=Implies(x < y, exp(x) < exp(y)), triggers=[(exp(x), exp(y))])
def exp_lt_of_lt(proof: Proof) -> None:
    """The exponential is strictly increasing."""
    proof.by(exp_add(y=y - x), one_add_le_exp, exp_pos())


@theory.theorem(given=[z == x + y], shows=exp(z) == exp(x) * exp(y))
def exp_of_sum(proof: Proof) -> None:
    """The addition formula, for an exponent that is a sum without being written as one."""
    proof.by(exp_add)


@theory.theorem(shows=Implies(x <= y, exp(x) <= exp(y)), triggers=[(exp(x), exp(y))])
def exp_le_of_le(proof: Proof) -> None:
    """The exponential never falls."""
    proof.by(exp_lt_of_lt)


@theory.theorem(shows=exp(x) * (1 + y - x) <= exp(y), triggers=[(exp(x), exp(y))])
def exp_tangent(proof: Proof) -> None:
    """The exponential lies above each of its tangents."""
    proof.by(exp_add(y=y - x), one_add_le_exp, exp_pos())


@theory.theorem(shows=ln(exp(x)) == x)
def ln_exp(proof: Proof) -> None:
    """The logarithm undoes the exponential."""
    proof.by(exp_pos, exp_ln, exp_lt_of_lt, exp_lt_of_lt(x=ln(exp(x)), y=x))


@theory.theorem(shows=ln(1) == 0)
def ln_one(proof: Proof) -> None:
    """The logarithm vanishes at 1."""
    proof.by(ln_exp, exp_zero)


@theory.theorem(given=[x > 0, y > 0], shows=ln(x * y) == ln(x) + ln(y))
def ln_mul(proof: Proof) -> None:
    """The logarithm turns a product into a sum."""
    proof.by(ln_exp(x=ln(x) + ln(y)), exp_add, exp_ln, exp_ln(x=y))


@theory.theorem(given=[x > 0, x < y], shows=ln(x) < ln(y), triggers=[(ln(x), ln(y))])
def ln_lt_of_lt(proof: Proof) -> None:
    """The logarithm is strictly increasing."""
    proof.by(exp_le_of_le, exp_ln, exp_ln(x=y))


@theory.theorem(given=[x > 0, y > 0], shows=x * (ln(y) - ln(x)) <= y - x, triggers=[(ln(x), ln(y))])
def ln_tangent(proof: Proof) -> None:
    """The logarithm lies below each of its tangents."""
    proof.by(exp_tangent, exp_ln, exp_ln(x=y))


@theory.theorem(given=[z == x + y, exp(x) == a, exp(y) == b], shows=exp(z) == a * b)
def exp_of_parts(proof: Proof) -> None:
    """The addition formula, for parts whose exponentials are known."""
    proof.by(exp_add)


@theory.theorem(given=[z == -x, exp(x) == a], shows=exp(z) == 1 / a)
def exp_of_opposite(proof: Proof) -> None:
    """The reciprocal of an exponential that is known."""
    proof.by(exp_mul_exp_neg)
