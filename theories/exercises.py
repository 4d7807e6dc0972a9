"""The exercises of the third tutorial, from the easiest up.

An answer is a function with the exercise's name, in a file that `formal mark answers.py` judges:

    from theories.prelude import *

    def long_series(proof):
        proof.by_induction(n)

To work step by step, take `long_series.start()`.
"""

from formal.tactics import Exercise, REAL, Var
from theories.fault_trees import gates
from theories.fault_trees.gates import AND_FT_gate, OR_FT_gate
from theories.foundations.event_lists import L, all_events, list_prob
from theories.foundations.lists import list_sum, mem, one_minus_list
from theories.foundations.numbers import n, power
from theories.foundations.probability import A, B, is_event, p, prob, prob_space

q = Var("q", REAL)
_events = [prob_space(p), all_events(p, L)]

both_fail = Exercise(
    "both_fail",
    gates.theory,
    given=[prob_space(p), is_event(A), is_event(B)],
    shows=prob(p, A & B) >= prob(p, A) + prob(p, B) - 1,
    doc="Two likely failures are likely to come together, whether or not they are independent.",
)
long_series = Exercise(
    "long_series",
    gates.theory,
    given=[q >= 0, q <= 1, n >= 0],
    shows=power(1 - q, n) >= 1 - n * q,
    doc="The reliability of n parts in series, each failing with the probability q, is at least 1 − n·q.",
)
weakest_input = Exercise(
    "weakest_input",
    gates.theory,
    given=[*_events, mem(B, L)],
    shows=prob(p, B) <= prob(p, OR_FT_gate(L)),
    doc="An OR gate is at least as likely to fail as any one of its inputs.",
)
all_fail = Exercise(
    "all_fail",
    gates.theory,
    given=_events,
    shows=prob(p, AND_FT_gate(p, L)) >= 1 - list_sum(one_minus_list(list_prob(p, L))),
    doc="The first exercise, for any number of inputs.",
)
