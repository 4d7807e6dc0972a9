"""Three standard designs, each with the formula that textbooks give for it.

A part occurs twice in each, so `prob_rbd_struct_of_indep` does not apply. The kernel counts the circuit
instead, as it does for a user's model, and the result is multiplied out.

Main results: `prob_bridge_of_indep`, `prob_triple_modular_redundancy`, `prob_pair_with_common_cause`.
"""

from theories.prelude import *
from formal import kernel
from theories.analysis import counting
from theories.analysis.counting import BY_PROBABILITY, prob_of_counts

theory = Theory("Bridges, votes and common causes", uses=[counting.theory])

D, E, U = Vars("D E U", EVENT)
beta = Var("beta", REAL)


def _by_counting(proof: Proof, chances: dict[Term, Term]) -> None:
    """Close P(circuit) = formula, where each input is known to have its probability among the `chances`."""
    circuit, inputs = proof.goal.args[0].args[1], list(chances)
    count = kernel.count(circuit, U, inputs, inputs, {})
    count.build(1000)
    weights = [proof.fact(prob(p, each) == chance) for each, chance in chances.items()]
    counted = proof.know(count.weigh([p_space(p), *inputs], BY_PROBABILITY, weights, None))
    proof.use(prob_of_counts(L=inputs, E=circuit, x=counted.conclusion.args[-1]))
    proof.by_algebra(proof.have(prob(p, circuit) == counted.conclusion.args[-1]))


def _independent(chances: dict[Term, Term]) -> list[Term]:
    parts = to_term(list(chances))
    return [*independent_events(parts), *(prob(p, each) == chance for each, chance in chances.items())]


_three, _five = dict.fromkeys((A, B, C), r), dict.fromkeys((A, B, C, D, E), r)
_pair = {A: (1 - beta) * q, B: (1 - beta) * q, C: beta * q}


@theory.theorem(given=_independent(_three), shows=prob(p, (A & B) | (A & C) | (B & C)) == 3 * r**2 - 2 * r**3)
def prob_triple_modular_redundancy(proof: Proof) -> None:
    """Triple modular redundancy (TMR): three parts each work with the probability r, and two are enough."""
    _by_counting(proof, _three)


@theory.theorem(
    given=_independent(_five),
    shows=prob(p, (A & C) | (B & D) | (A & E & D) | (B & E & C)) == 2 * r**2 + 2 * r**3 - 5 * r**4 + 2 * r**5,
)
def prob_bridge_of_indep(proof: Proof) -> None:
    """A bridge network of like parts: the lines A, C and B, D, whose middles are joined by E."""
    _by_counting(proof, _five)


@theory.theorem(
    given=_independent(_pair),
    shows=prob(p, (A | C) & (B | C)) == beta * q + (1 - beta * q) * ((1 - beta) * q) ** 2,
)
def prob_pair_with_common_cause(proof: Proof) -> None:
    """The beta-factor model: each of two parts fails on its own, in A or B, or by the common cause C."""
    _by_counting(proof, _pair)
