"""Conditional probability: the law of total probability, and Bayes' rule.

The probability of A given B is P(A ∩ B)/P(B). The theorems name it as a number x with
P(A ∩ B) = x·P(B), which needs no division and so holds even where B is impossible.

Main results: `prob_total_of_two_cases`, `bayes_rule`.
"""

from theories.prelude import *
from theories.foundations import probability

theory = Theory("Conditional probability", uses=[probability.theory])

two_events = theory.section(prob_space(p), is_event(A), is_event(B))
_either_way = [prob(p, A & B) == x * prob(p, B), prob(p, A - B) == y * (1 - prob(p, B))]
_total = x * prob(p, B) + y * (1 - prob(p, B))


@two_events.theorem(given=_either_way, shows=prob(p, A) == _total)
def prob_total_of_two_cases(proof: Proof) -> None:
    """The law of total probability, if A has the conditional probability x given B, and y otherwise.

    With B the event that one part works, this is the pivotal decomposition of a system.
    """
    proof.by(prob_split)


@two_events.theorem(
    given=[*_either_way, prob(p, A) > 0], shows=prob(p, A & B) / prob(p, A) == x * prob(p, B) / _total
)
def bayes_rule(proof: Proof) -> None:
    """Bayes' rule: the conditional probability of a cause B, given that its effect A is seen."""
    proof.rewrite(proof.fact(_either_way[0]), proof.use(prob_total_of_two_cases()))
