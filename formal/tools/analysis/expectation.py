"""The system's lifetime as a term, and the theorem that the MTTF is its expected value."""

from __future__ import annotations

from collections.abc import Sequence

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import Lambda, Lemma, derived
from formal.tactics.resolution import backward, concluding, forward, unfolding
from formal.tactics.statements import unfold_once
from formal.tools.analysis.expressions import t
from formal.tools.analysis.independence import line_of, with_few_hypotheses
from formal.tools.analysis.leaf import settled
from formal.tools.analysis.results import Step
from theories.analysis import system_lifetimes as rules
from theories.dynamic_diagrams.early_definitions import first_of, kth_failure
from theories.dynamic_diagrams.failure_times import has_cdf, standby
from theories.dynamic_diagrams.operators import R_AFTER, R_ALWAYS, R_AND, R_INCLUSIVE_AFTER, R_NEVER, R_OR
from theories.foundations.probability import is_event, p, p_space, prob_space
from theories.foundations.random_variables import CDF, exp_dist, fail_event, random_variable
from theories.independence.tactics import Independence, items

_NEVER_NEGATIVE: dict[object, Lemma] = {
    R_ALWAYS: rules.never_negative_always,
    R_NEVER: rules.never_negative_never,
    R_AND: rules.never_negative_series,
    R_OR: rules.never_negative_parallel,
    R_AFTER: rules.never_negative_after,
    R_INCLUSIVE_AFTER: rules.never_negative_inclusive_after,
    first_of: rules.never_negative_first_of,
    standby: rules.never_negative_standby,
    kth_failure: rules.never_negative_kth_failure,
}


def lifetime_of(event: Term, facts: Sequence[Theorem]) -> Theorem | None:
    """⊢ at all times t ≥ 0, the event is that a certain lifetime has ended.

    `facts` are those of the event's leaves at the time t. None if a leaf has no failure time, as one that
    is only a formula in t has none.
    """
    line = line_of([fact.conclusion.args[0].args[1] for fact in facts])
    leaves = []
    for fact in facts:
        if (leaf := _leaf(fact, line)) is None:
            return None
        leaves.append(leaf)
    ends = with_few_hypotheses(
        leaves, lambda known: _through_gates(event, {x.conclusion.args[3]: x for x in known})
    )
    return k.generalise(t, k.discharge(t >= 0, ends))


def life_in(always: Theorem) -> Term:
    """The lifetime of which `lifetime_of` speaks."""
    return always.conclusion.args[0](t).args[1].args[1]


def expected_lifetime(event: Term, facts: Sequence[Theorem], integral: Theorem) -> Step | None:
    """From the integral of the probability that the event has not happened, to ⊢ mttf(lifetime) = it."""
    if (always := lifetime_of(event, facts)) is None:
        return None
    _, _, *value = integral.conclusion.args
    lemma = rules.mttf_of_ends_as if value else rules.mttf_infinite_of_ends_as
    rule = lemma(X=life_in(always), history=Lambda(t, event), **({"l": value[0]} if value else {}))
    theorem = derived.apply(rule, k.assume(prob_space(p)), always, integral)
    return Step("the expected lifetime of the system", lemma.name, theorem)


def _leaf(fact: Theorem, line: Independence) -> Theorem | None:
    """⊢ ends_as(the leaf's failure time, t, its event), from the laws that its fact assumes."""
    event, space = fact.conclusion.args[0].args[1], k.assume(prob_space(p))
    if event.head == "var":
        return forward(rules.ends_as_from_the_start, space, line.prove(is_event(event)), k.assume(t >= 0))
    if event.head is not fail_event:
        return None
    time = event.args[1]
    random = line.prove(random_variable(p, time))
    if time.head != "var":
        nonnegative = _never_negative(time, fact)
        return nonnegative and forward(rules.ends_as_of_never_negative, space, random, nonnegative, t=t)
    for law in (each for each in fact.hypotheses if each.args[1:2] and each.args[1] is time):
        if law.head is has_cdf:
            nonnegative = forward(rules.never_negative_of_has_cdf, k.assume(law))
            return forward(rules.ends_as_of_never_negative, space, random, nonnegative, t=t)
        if law.head is exp_dist:
            return forward(rules.ends_as_of_exp_dist, space, random, k.assume(law), t=t)
        if found := unfold_once(law):
            body = _from_zero(law) or derived.transport(found[1], k.assume(law))
            equation = body.conclusion.args[0](t) if body.conclusion.head is k.FORALL else k.TRUE
            if (
                equation.head is k.EQ
                and equation.args[0] is CDF(p, time, t)
                and equation.args[1].head is k.ITE
            ):
                rule = rules.ends_as_of_cdf(X=time, f=Lambda(t, equation.args[1].args[1]))
                if rule.conclusion.args[0].args[-1] is body.conclusion:
                    return derived.apply(rule, space, random, body)
    return None


def _from_zero(law: Term) -> Theorem | None:
    """The distribution function of a gamma or log-normal law, with its case before the time 0 apart."""
    if str(law.head) not in ("gamma_dist", "lognormal_dist"):
        return None
    from theories.analysis import special_slopes as laws

    if str(law.head) == "lognormal_dist":
        return forward(laws.lognormal_cdf_from_zero, k.assume(law))
    sign = law.args[3] >= 0
    return forward(laws.gamma_cdf_from_zero, k.assume(law), settled(k.assume(sign), sign))


def _never_negative(time: Term, fact: Theorem) -> Theorem | None:
    """For the failure time of a dynamic part, each of whose components has a lifetime."""
    laws = [
        forward(rules.never_negative_of_has_cdf, k.assume(law))
        for law in fact.hypotheses
        if law.head is has_cdf
    ]

    def rule(claim: Term) -> Theorem:
        if claim.head is rules.never_negative and claim.args[0].head in _NEVER_NEGATIVE:
            return concluding(_NEVER_NEGATIVE[claim.args[0].head], claim)
        if claim.head is rules.never_negative:
            raise LookupError
        return unfolding(claim)

    try:
        return backward(rules.never_negative(time), rule, {each.conclusion: each for each in laws})
    except LookupError:
        return None


def _through_gates(event: Term, ends: dict[Term, Theorem]) -> Theorem:
    """⊢ ends_as(lifetime, t, event), for a circuit without negation over the events of `ends`."""
    space, begun = k.assume(prob_space(p)), k.assume(t >= 0)

    def inputs(gate: Term) -> Sequence[Term]:
        if gate in ends or gate.head is p_space:
            return ()
        return items(gate.args[2]) if gate.head is k.AT_LEAST else gate.args

    for gate in k.subterms(event, children=inputs):
        if gate in ends:
            continue
        below = [ends[each] for each in inputs(gate)]
        if gate.head is k.AT_LEAST:
            each_ends = rules.all_end_as_nil.theorem
            for first in reversed(below):
                each_ends = forward(rules.all_end_as_cons, first, each_ends)
            ends[gate] = forward(rules.ends_as_kth_failure, space, begun, each_ends, k=gate.args[1])
        elif gate.head is p_space:
            ends[gate] = forward(rules.ends_as_always, space, begun)
        else:
            lemmas = {
                k.UNION: rules.ends_as_series,
                k.INTER: rules.ends_as_parallel,
                k.EMPTY: rules.ends_as_never,
            }
            ends[gate] = forward(lemmas[gate.head], space, *below)  # type: ignore[index]
    return ends[event]
