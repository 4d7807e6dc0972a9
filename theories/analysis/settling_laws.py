"""The long-run probability of failure of an exponential component, with repair or without.

Main results: `exp_dist_tends_to_one`, `exp_dist_of_rate_zero`, `unavailability_tends_to`.
"""

from theories.prelude import *
from theories.analysis import steady_states
from theories.analysis.steady_states import prob_tends_to, prob_tends_to_of_formula
from theories.availability import cycles, renewal
from theories.availability.alternation import exp_cycles
from theories.availability.cycles import down
from theories.availability.renewal import prob_down_of_exp_cycles
from theories.foundations.calculus.decay import exp_decay
from theories.foundations.calculus.definitions import at_infinity, tends_to
from theories.foundations.calculus.limits import tends_to_const, tends_to_mul, tends_to_sub

theory = Theory("Exponential components in the long run", uses=[steady_states.theory, renewal.theory])


@theory.theorem(given=[r > 0], shows=tends_to(Lambda(t, a - a * exp(-(r * t))), at_infinity, a))
def rise_tends_to(proof: Proof) -> None:
    """An exponential rise ends at its level."""
    level = proof.know(tends_to_const(c=a, F=at_infinity)).conclusion.args[0]
    decay = proof.use(exp_decay()).conclusion.args[0]
    rest = proof.use(tends_to_mul(f=level, l=a, g=decay, m=0, F=at_infinity)).conclusion.args
    found = proof.use(tends_to_sub(f=level, l=a, g=rest[0], m=rest[2], F=at_infinity))
    proof.by(proof.rewritten(found, proof.have(a - a * 0 == a)), alone=True)


def by_formula(proof: Proof, limit: Theorem, *facts: Fact) -> None:
    """Show that a probability has the limit of a formula, which the facts show it to equal from time 0 on."""
    formula, _, value = proof.know(limit).conclusion.args
    probability = proof.goal.args[0](t)
    with proof.claim(probability == formula(t), fixing=[t], given=[t >= 0]) as each:
        each.by(*facts)
    proof.use(prob_tends_to_of_formula(history=Lambda(t, probability.args[1]), f=formula, l=value))


@theory.theorem(given=[exp_dist(p, X, c), c > 0], shows=prob_tends_to(fail_event(p, X, t), 1))
def exp_dist_tends_to_one(proof: Proof) -> None:
    """A part that fails at a positive rate, and is not repaired, fails in the end."""
    by_formula(proof, proof.use(rise_tends_to(a=1, r=c)), prob_fail_of_exp_dist())


@theory.theorem(given=[exp_dist(p, X, 0)], shows=prob_tends_to(fail_event(p, X, t), 0))
def exp_dist_of_rate_zero(proof: Proof) -> None:
    """A part of rate 0 never fails."""
    by_formula(proof, tends_to_const(c=0, F=at_infinity), prob_fail_of_exp_dist(c=0), exp_zero)


@theory.theorem(
    given=[prob_space(p), exp_cycles(p, cycles.X, pair(c, r)), c + r > 0],
    shows=prob_tends_to(down, c / (c + r)),
)
def unavailability_tends_to(proof: Proof) -> None:
    """A part that fails at the rate c and is repaired at the rate r is down for the share c/(c + r)."""
    by_formula(proof, proof.use(rise_tends_to(a=c / (c + r), r=c + r)), prob_down_of_exp_cycles())
