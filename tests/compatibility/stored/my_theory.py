"""A user's theory, which must go on being proved as it stands."""

from formal.tactics import REAL, And, Lambda, Theory, Vars, exp
from theories.fault_trees import gates
from theories.foundations.calculus.definitions import has_integral_to_infinity
from theories.foundations.calculus.tactics import integrate_to_infinity
from theories.foundations.event_lists import L, all_events, inter_list
from theories.foundations.lists import mem
from theories.foundations.probability import B, is_event, p, prob, prob_mono, prob_space

theory = Theory("Redundancy", uses=[gates.theory])
c, r, t = Vars("c r t", REAL)
doubled = theory.definition("doubled", [r], 1 - (1 - r) ** 2, "The reliability of two parts in parallel.")


@theory.theorem(given=[r >= 0, r <= 1], shows=doubled(r) >= r)
def le_doubled(proof):
    """A second part does no harm."""


@theory.theorem(
    given=[prob_space(p), all_events(p, L), mem(B, L)],
    shows=prob(p, gates.AND_FT_gate(p, L)) <= prob(p, B),
)
def and_gate_le_input(proof):
    """An AND gate is no likelier to fail than any of its inputs."""
    with proof.claim(And(is_event(B), inter_list(p, L) <= B)) as within:
        within.by_induction(L)
    proof.by(prob_mono(A=inter_list(p, L)))


reliability = Lambda(t, exp(-(c * t)))


@theory.theorem(given=[c > 0], shows=has_integral_to_infinity(reliability, 0, 1 / c))
def mean_life_of_part(proof):
    """A part lives for the reciprocal of its rate."""
    integrate_to_infinity(proof, reliability, 0, equals=1 / c)
