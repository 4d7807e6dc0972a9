"""The solar array of the DFH-3 satellite: a fault tree of 14 basic events, one of which occurs four times.

The tree reduces to 13 minimal cut sets. Theorem 4 and Equation 5 of the paper give closed forms for
exponential lifetimes; both are refuted here, and the corrected form is proved for all rates. The
rates of the figures are illustrative, not the paper's.

Main results: `solar_tree_reduces`, `prob_solar_tree_of_indep`, `prob_solar_ft_exponential`.
Reference: W. Ahmed and O. Hasan, "Towards Formal Fault Tree Analysis using Theorem Proving", 2015.
"""

from collections.abc import Sequence
from functools import reduce
from operator import add, mul

from theories.prelude import *
from case_studies.rates import failure_rates
from theories.fault_trees import gates
from theories.fault_trees.gates import AND_FT_gate, OR_FT_gate, prob_and_gate_of_indep, prob_or_gate_of_indep
from theories.foundations.event_lists import EVENTS
from theories.foundations.grouping import prob_of_stands_for, stands_for_lists, stands_for_union
from theories.foundations.random_variables import TIME

theory = Theory("The solar array fault tree", uses=[gates.theory])

NUMBERS = range(1, 15)
BASIC_EVENTS = Vars(" ".join(f"A{i}" for i in NUMBERS), EVENT)
TIMES = Vars(" ".join(f"x{i}" for i in NUMBERS), TIME)
RATES = Vars(" ".join(f"c{i}" for i in NUMBERS), REAL)
N = Var("N", EVENTS)


def _full_tree(events: Sequence[Term]) -> Term:
    x = dict(zip(NUMBERS, events, strict=True))

    def any_of(*inputs: Term) -> Term:
        return OR_FT_gate(inputs)

    unlocking = any_of(x[1], x[2])
    deployment = any_of(any_of(x[3], x[4]), AND_FT_gate(p, [x[5], x[6]]), any_of(x[3], x[7], x[8]))
    locking, orientation = any_of(x[3], x[9]), any_of(x[10], x[11])
    mechanical = any_of(x[12], x[13], any_of(x[3], x[14]))
    return any_of(unlocking, deployment, locking, orientation, mechanical)


def _three_branches(first: Value, pair: Value, rest: Value) -> Term:
    return OR_FT_gate([OR_FT_gate(first), AND_FT_gate(p, pair), OR_FT_gate(rest)])


def reduced_tree(events: Sequence[Term]) -> Term:
    """The minimal cut sets: the fifth and sixth events together, and each of the others alone."""
    return _three_branches(events[:4], events[4:6], events[6:])


def _product(factors: Sequence[Term]) -> Term:
    return reduce(mul, factors)


def reduced_tree_probability(q: Sequence[Term]) -> Term:
    """The top event's probability, from those of the 14 basic events."""
    return 1 - (1 - q[4] * q[5]) * _product([1 - each for each in (*q[:4], *q[6:])])


_FAILURES = [fail_event(p, each, t) for each in TIMES]
Solar_FT = theory.definition(
    "Solar_FT", [p, *TIMES, t], _full_tree(_FAILURES), "The solar array has failed by time t.", opaque=True
)
_TOP = Solar_FT(p, *TIMES, t)


@theory.theorem(shows=_full_tree(BASIC_EVENTS) == reduced_tree(BASIC_EVENTS))
def solar_tree_reduces(proof: Proof) -> None:
    """The tree over any events equals the union of its minimal cut sets."""
    proof.rewrite(unfold=True)


@theory.theorem(shows=_TOP == reduced_tree(_FAILURES), paper="fta.lemma2.mcs")
def solar_ft_eq_cut_sets(proof: Proof) -> None:
    """The solar array's fault tree equals its reduced form."""
    proof.rewrite(Solar_FT, solar_tree_reduces(**_named(BASIC_EVENTS, _FAILURES)))


def _named(variables: Sequence[Term], values: Sequence[Value]) -> dict[str, Value]:
    return {variable.data: value for variable, value in zip(variables, values, strict=True)}


def _none_fails(events: Term) -> Term:
    return list_prod(one_minus_list(list_prob(p, events)))


@theory.theorem(
    given=independent_events(append(L, append(M, N))),
    shows=prob(p, _three_branches(L, M, N))
    == 1 - _none_fails(L) * (1 - list_prod(list_prob(p, M))) * _none_fails(N),
)
def prob_or_and_or_of_indep(proof: Proof) -> None:
    """An OR of an OR, an AND and an OR, over separate groups of independent events."""
    first, pair, rest = union_list(L), inter_list(p, M), union_list(N)
    proof.use(mutual_indep_of_append)
    proof.use(mutual_indep_of_append, L=M)
    for group in (L, M, N):
        proof.use(stands_for_lists(L=group))
    proof.use(stands_for_union, B=rest, M=N)
    parts = [
        proof.use(prob_of_stands_for, A=pair, B=rest, M=N),
        proof.use(prob_of_stands_for, A=first),
        *(
            proof.use(each)
            for each in (prob_or_gate_of_indep(), prob_and_gate_of_indep(L=M), prob_or_gate_of_indep(L=N))
        ),
    ]
    flat = proof.have(_three_branches(L, M, N) == first | (pair | rest), alone=True)
    proof.by_algebra(flat, *[proof.rewritten(each, OR_FT_gate, AND_FT_gate) for each in parts])


@theory.theorem(
    given=independent_events(to_term(BASIC_EVENTS)),
    shows=prob(p, reduced_tree(BASIC_EVENTS))
    == reduced_tree_probability([prob(p, each) for each in BASIC_EVENTS]),
)
def prob_solar_tree_of_indep(proof: Proof) -> None:
    """The reduced tree's probability, for any 14 independent events."""
    general = prob_or_and_or_of_indep(L=BASIC_EVENTS[:4], M=BASIC_EVENTS[4:6], N=BASIC_EVENTS[6:])
    proof.by_algebra(proof.use(proof.rewritten(general, append, list_prob, one_minus_list, list_prod)))


_EXPONENTIAL = [
    t >= 0,
    *independent_events(fail_event_list(p, TIMES, t)),
    *(exp_dist(p, time, rate) for time, rate in zip(TIMES, RATES, strict=True)),
]
_Q = [1 - exp(-(rate * t)) for rate in RATES]
_SINGLES = (*RATES[:4], *RATES[6:])


@theory.theorem(given=_EXPONENTIAL, shows=prob(p, _TOP) == reduced_tree_probability(_Q))
def prob_solar_ft_product(proof: Proof) -> None:
    """The solar array with independent exponential lifetimes, as a product over its cut sets."""
    listed = proof.equation(fail_event_list(p, TIMES, t), fail_event_list)
    tree = proof.use(
        proof.rewritten(prob_solar_tree_of_indep(**_named(BASIC_EVENTS, _FAILURES)), reverse(listed))
    )
    laws = [proof.use(prob_fail_of_exp_dist(X=time, c=rate)) for time, rate in zip(TIMES, RATES, strict=True)]
    proof.rewrite(solar_ft_eq_cut_sets, tree, *laws)


@theory.theorem(shows=exp(-((RATES[0] + RATES[1]) * t)) == exp(-(RATES[0] * t)) * exp(-(RATES[1] * t)))
def survival_of_summed_rates(proof: Proof) -> None:
    """Adding rates multiplies the chances of survival."""
    proof.use(exp_of_sum)


@theory.theorem(
    given=_EXPONENTIAL, shows=prob(p, _TOP) == 1 - (1 - _Q[4] * _Q[5]) * exp(-(reduce(add, _SINGLES) * t))
)
def prob_solar_ft_exponential(proof: Proof) -> None:
    """The corrected closed form, for all rates: the twelve single cut sets act as one part."""
    proof.by_algebra(proof.use(prob_solar_ft_product()), survival_of_summed_rates)


def _printed(second_term: Term, inside: Sequence[Term]) -> Term:
    """The shape that Theorem 4 and Equation 5 share; they differ in these two places."""
    pair = _Q[4] * _Q[5]
    first, rest = (1 - _product([1 - q for q in group]) for group in (_Q[:4], _Q[6:]))
    with_first, with_rest = (
        1 - _product([1 - q * pair for q in group]) for group in (inside[:4], inside[6:])
    )
    return first + second_term + rest - with_first - first * rest - with_rest + with_first * rest


THEOREM_4_AS_PRINTED = _printed(_Q[4] * _Q[5] * _Q[6], _Q)
EQUATION_5_AS_PRINTED = _printed(_Q[4] * _Q[5], [q**2 for q in _Q])
_EVEN_ODDS: dict[Term, Value] = {t: 1, **dict.fromkeys(RATES, ln(2))}


def _compute(proof: Proof, rates: Sequence[Value], time: Value) -> None:
    proof.by_numerics(proof.use(prob_solar_ft_product(t=time, **_named(RATES, rates))))


@theory.refutation(given=_EXPONENTIAL, printed=prob(p, _TOP) == THEOREM_4_AS_PRINTED, at=_EVEN_ODDS)
def solar_theorem_as_printed_is_false(proof: Proof) -> None:
    """With every basic event at probability 1/2, the printed Theorem 4 gives about 0.467 for 0.9998."""
    _compute(proof, [ln(2)] * 14, 1)


@theory.refutation(given=_EXPONENTIAL, printed=prob(p, _TOP) == EQUATION_5_AS_PRINTED, at=_EVEN_ODDS)
def solar_equation_as_printed_is_false(proof: Proof) -> None:
    """With every basic event at probability 1/2, the printed Equation 5 gives about 0.846 for 0.9998."""
    _compute(proof, [ln(2)] * 14, 1)


_CORRECTION = (
    "P(top) = 1 − (1 − α)(1 − β)(1 − γ), that is 1 − (1 − q5·q6)·exp(−t·Σ cᵢ) with the sum over the twelve "
    "other events, given independence at the time t itself."
)
theory.result(
    "fta.thm4",
    prob_solar_ft_exponential,
    counterexample=solar_theorem_as_printed_is_false,
    erratum=Erratum(
        "E1",
        "P(top) = α + β·q7 + γ − U − αγ − V + Uγ. Here α and γ are the OR gates of events 1 to 4 and "
        "7 to 14, β = q5·q6, and U and V are 1 − ∏(1 − qᵢ·β) over the same two groups.",
        "The second term has a stray factor q7, and U and V multiply cut sets that share events 5 and 6 "
        "as if they were independent. The paper also assumes independence at another time than t; the "
        "counterexample grants it at t. With all rates ln 2 and t = 1, the true value is 16381/16384 and the "
        "printed one 7830737/16777216.",
        _CORRECTION,
        "The paper, as far as its extracted text shows; no proof script was found to compare.",
    ),
)
theory.result(
    "fta.eq5",
    prob_solar_ft_exponential,
    counterexample=solar_equation_as_printed_is_false,
    erratum=Erratum(
        "E2",
        "The expression of Theorem 4, without the factor q7, and with qᵢ²·β inside U and V.",
        "U and V should be αβ and βγ. With all rates ln 2 and t = 1, the true value is 16381/16384 and the "
        "printed one 3631766657/4294967296.",
        _CORRECTION,
        "The paper, as far as its extracted text shows.",
    ),
)


def _figures(hours: int, true: str, theorem: str, equation: str) -> Lemma:
    rates = [failure_rates("solar_array")[each.data] for each in TIMES]
    values = {t: real(hours), **dict(zip(RATES, rates, strict=True))}
    terms = (prob(p, _TOP), THEOREM_4_AS_PRINTED, EQUATION_5_AS_PRINTED)
    claims = [
        approximately(substitute(a, values), b) for a, b in zip(terms, (true, theorem, equation), strict=True)
    ]
    given = [substitute(each, values) for each in _EXPONENTIAL[1:]]

    @theory.theorem(given=given, shows=And(*claims), name=f"solar_array_at_{hours}_hours")
    def figures(proof: Proof) -> None:
        """The failure probability at the illustrative rates, and what the two printed forms would give."""
        _compute(proof, rates, hours)

    return figures


solar_array_at_1000_hours = _figures(1000, "0.0897443965267575", "0.0897146795223617", "0.0897470452133498")
solar_array_at_10000_hours = _figures(10000, "0.610481616917667", "0.607186216064158", "0.611974461313823")
