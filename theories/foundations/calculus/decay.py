"""Limits at ∞: an exponential decay outweighs every polynomial.

Main definition: `subexponential`. Main results: `exp_decay`, `power_mul_exp_tends_to_zero`.
"""

from theories.prelude import *
from theories.foundations.axioms import one_add_le_exp
from theories.foundations.calculus import continuity
from theories.foundations.calculus.definitions import at_infinity, f, g, tends_to
from theories.foundations.calculus.limit_algebra import by_limit_algebra
from theories.foundations.calculus.limits import by_estimate, conclude_eventually, eventually_gt, show_limit
from theories.foundations.calculus.steps import show_body

theory = Theory("Exponential decay", uses=[continuity.theory])


subexponential = theory.definition(
    "subexponential",
    [f],
    ForAll(r, Implies(r > 0, tends_to(Lambda(x, f(x) * exp(-(r * x))), at_infinity, 0))),
    "The function grows more slowly than any exponential.",
)


@theory.theorem(shows=tends_to(Lambda(x, c / x), at_infinity, 0))
def inverse_tends_to_zero(proof: Proof) -> None:
    """A constant over x vanishes at ∞."""
    show_limit(proof, eps)
    conclude_eventually(proof, eventually_gt(a=absolute(c) / eps))


@theory.theorem(shows=tends_to(Lambda(x, c / (x + r)), at_infinity, 0))
def shifted_inverse_tends_to_zero(proof: Proof) -> None:
    """So does a constant over x plus a constant."""
    show_limit(proof, eps)
    conclude_eventually(proof, eventually_gt(a=absolute(c) / eps - r))


@theory.theorem(given=[r > 0], shows=tends_to(Lambda(x, exp(-(r * x))), at_infinity, 0))
def exp_decay(proof: Proof) -> None:
    """An exponential with a positive rate decays, since e^y exceeds y."""
    small = proof.know(inverse_tends_to_zero(c=1)).conclusion
    facts = one_add_le_exp(x=r * x), exp_mul_exp_neg(x=r * x), exp_pos(x=-(r * x))
    by_estimate(proof, small, small, 1 / r, *facts)


@theory.theorem(
    given=[subexponential(f), r > 0], shows=tends_to(Lambda(x, f(x) * exp(-(r * x))), at_infinity, 0)
)
def decay_of_subexponential(proof: Proof) -> None:
    """Any decay outweighs a subexponential function."""
    proof.by(at(proof.unfolded(subexponential(f)), r))


def _take_any_rate(proof: Proof) -> None:
    show_body(proof)
    proof.fix(r)
    proof.assume()


_halves = exp(-(r / 2 * x))


@theory.theorem(shows=subexponential(Lambda(x, c)))
def subexponential_const(proof: Proof) -> None:
    """A constant is subexponential."""
    _take_any_rate(proof)
    proof.use(exp_decay)
    by_limit_algebra(proof, proof.goal.args[0])


@theory.theorem(shows=subexponential(Lambda(x, x)))
def subexponential_id(proof: Proof) -> None:
    """Half of a decay is enough to keep x bounded."""
    _take_any_rate(proof)
    small, y = proof.use(exp_decay(r=r / 2)).conclusion, r / 2 * x
    facts = one_add_le_exp(x=y), exp_mul_exp_neg(x=y), exp_pos(x=-y), exp_of_sum(x=-y, y=-y, z=-(r * x))
    by_estimate(proof, small, small, 1 / r, *facts)


@theory.theorem(given=[subexponential(f), subexponential(g)], shows=subexponential(Lambda(x, f(x) * g(x))))
def subexponential_mul(proof: Proof) -> None:
    """Each factor of a product is outweighed by half of the decay."""
    _take_any_rate(proof)
    for each in (f, g):
        proof.use(decay_of_subexponential(f=each, r=r / 2))
    halved = exp_of_sum(x=_halves.args[0], y=_halves.args[0], z=-(r * x))
    by_limit_algebra(proof, Lambda(x, (f(x) * _halves) * (g(x) * _halves)), halved)


@theory.theorem(given=[n >= 0], shows=subexponential(Lambda(x, power(x, n))))
def subexponential_power(proof: Proof) -> None:
    """Every natural power is subexponential."""
    zero, step = proof.induct(n)
    zero.rewrite(power)
    zero.know(subexponential_const(c=1))
    step.rewrite(power)
    step.know(subexponential_id())
    step.use(subexponential_mul)


@theory.theorem(given=[n >= 0, r > 0], shows=tends_to(Lambda(x, power(x, n) * exp(-(r * x))), at_infinity, 0))
def power_mul_exp_tends_to_zero(proof: Proof) -> None:
    """Any decay outweighs any power."""
    proof.use(subexponential_power)
    proof.use(decay_of_subexponential)
