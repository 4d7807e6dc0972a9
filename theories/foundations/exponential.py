"""The exponential function, from its addition formula and its tangent at 0.

Main results: `exp_zero`, `exp_pos`, `exp_lt_of_lt`.
"""

from formal.tactics import REAL, Implies, Proof, Theory, Vars, exp
from theories.foundations import axioms
from theories.foundations.axioms import exp_add, one_add_le_exp

theory = Theory("The exponential function", uses=[axioms.theory])

x, y, z = Vars("x y z", REAL)


@theory.theorem(shows=exp(0) == 1)
def exp_zero(proof: Proof) -> None:
    """The exponential starts at 1."""
    proof.by(exp_add(x=0, y=0), one_add_le_exp(x=0))


@theory.theorem(shows=exp(x) * exp(-x) == 1, triggers=[exp(-x)])
def exp_mul_exp_neg(proof: Proof) -> None:
    """Negating the exponent gives the reciprocal."""
    proof.by(exp_add(y=-x), exp_zero)


@theory.theorem(shows=exp(x) > 0)
def exp_pos(proof: Proof) -> None:
    """The exponential is positive."""
    proof.by(exp_mul_exp_neg(), one_add_le_exp(), one_add_le_exp(x=-x))


@theory.theorem(shows=Implies(x < y, exp(x) < exp(y)), triggers=[(exp(x), exp(y))])
def exp_lt_of_lt(proof: Proof) -> None:
    """The exponential is strictly increasing."""
    proof.by(exp_add(y=y - x), one_add_le_exp(x=y - x), exp_pos())


@theory.theorem(given=[z == x + y], shows=exp(z) == exp(x) * exp(y))
def exp_of_sum(proof: Proof) -> None:
    """The addition formula, for an exponent that is a sum without being written as one."""
    proof.by(exp_add())
