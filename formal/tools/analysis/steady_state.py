"""The steady-state availability, as the theorem that the probability of working tends to it."""

from __future__ import annotations

import decimal
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from importlib import import_module

from formal import kernel as k
from formal.circuits.budget import Exhausted, room_for
from formal.circuits.diagram import diagram_of
from formal.circuits.terms import events
from formal.kernel import Term, Theorem
from formal.tactics import And, Lambda, Lemma, ProofError, derived, real, recalling
from formal.tactics.numerically import numerically
from formal.tactics.resolution import forward, given_that
from formal.tools.analysis.counts import PRECISIONS, count_bounds, for_all_times, is_long, is_tight
from formal.tools.analysis.expressions import t
from formal.tools.analysis.independence import independence_of_leaves, independence_step, with_few_hypotheses
from formal.tools.analysis.leaf import Leaf
from formal.tools.analysis.results import Figure, Step, Unavailable, rounded
from formal.tools.analysis.static_system import MAX_FORMULA_NODES, StaticSystem
from theories.analysis import steady_states as rules
from theories.foundations.calculus.definitions import at_infinity
from theories.foundations.probability import p, prob_space

_ZERO, _ONE = real(0), real(1)
_LONGEST_FORMULA = 500
#: The laws whose last value is a rate. Each has a theorem `LAW_of_rate_zero` too.
_WITH_A_RATE = ("exp_dist", "erlang_dist", "gamma_dist")
#: For each law, the theory and the theorem that give the limit of a component's probability of being down.
_LIMITS = {
    "exp_dist": ("settling_laws", "exp_dist_tends_to_one"),
    "exp_cycles": ("settling_laws", "unavailability_tends_to"),
    "weibull_dist": ("aging_laws", "weibull_dist_tends_to_one"),
    "shifted_weibull_dist": ("special_laws", "shifted_weibull_dist_tends_to_one"),
    "erlang_dist": ("aging_laws", "erlang_dist_tends_to_one"),
    "gamma_dist": ("special_laws", "gamma_dist_tends_to_one"),
    "lognormal_dist": ("special_laws", "lognormal_dist_tends_to_one"),
}


def limit_of_availability(system: StaticSystem, as_formula: bool = False) -> Figure:
    """The limit of the availability, for a system without a Markov part. May raise `Unavailable`.

    With `as_formula`, it is an exact term even where all the values are numbers.

    >>> from formal.models import build, component
    >>> from formal.tools.analysis.system import System
    >>> system = System(build(component("A", rate=1, repair=3) | component("B", rate=0)))
    >>> figure = limit_of_availability(system)
    >>> figure, figure.theorem.conclusion.args[0].args[0](t)
    (<0.75, proved>, P(Ω ∖ (Down(A, t) ∪ {B ≤ t})))
    """
    if unproved := [leaf.name for leaf in system.leaves if leaf.reason or not leaf.fact]:
        raise Unavailable(f"that of {unproved[0]} does not enter as a theorem")
    facts = system.facts(None)
    steps = [limit_of_leaf(leaf, fact) for leaf, fact in zip(system.leaves, facts, strict=True)]
    limits = [step.theorem for step in steps]
    failed = [fact.conclusion.args[0].args[1] for fact in facts]
    courses = [rules.course(Lambda(t, event)) for event in failed]
    symbolic = as_formula or bool(k.free_variables(*(limit.conclusion.args[2] for limit in limits)))
    count = _count(system, courses, limits, symbolic)
    theorem = _of_count(count, failed, limits, symbolic)
    lemma = rules.prob_tends_to_of_counts if symbolic else rules.limit_bounds_of_counts
    steps += [
        independence_step(facts),
        Step("the weighted count of the circuit, at those limits", "count", count),
        Step("the count is the limit of the availability", lemma.name, theorem),
    ]
    if symbolic:
        return Figure(term=theorem.conclusion.args[2], theorem=theorem, steps=tuple(steps))
    lower, upper = (end.data for end in count_bounds(count))
    return Figure.between(
        max(lower, Fraction(0)), min(upper, Fraction(1)), theorem=theorem, steps=tuple(steps)
    )


@cache
def _lemma(theory: str, name: str) -> Lemma:
    lemma: Lemma = getattr(import_module(f"theories.analysis.{theory}"), name)
    return lemma


def limit_of_leaf(leaf: Leaf, fact: Theorem) -> Step:
    """⊢ P(the leaf's event) → a term as t → ∞, from the law that its fact assumes."""
    event, value = fact.conclusion.args[0].args[1], fact.conclusion.args[1]
    laws = [each for each in fact.hypotheses if str(each.head) in _LIMITS and each.args[1] in {*event.args}]
    try:
        if leaf.constant:
            by, theorem = rules.fixed_prob_tends_to, forward(rules.fixed_prob_tends_to, fact)
        elif laws:
            theory, name = _LIMITS[law := str(laws[0].head)]
            is_idle = law in _WITH_A_RATE and laws[0].args[-1] is _ZERO
            by = _lemma(theory, f"{law}_of_rate_zero" if is_idle else name)
            theorem = _by_law(by, laws[0])
        else:
            by, always = rules.prob_tends_to_of_formula, for_all_times(fact)
            limit = _limit_of_formula(value, leaf.conditions)
            rule = by(history=Lambda(t, event), f=Lambda(t, value), l=limit.conclusion.args[2])
            theorem = derived.apply(rule, k.generalise(t, k.discharge(t >= 0, always)), limit)
    except (ProofError, k.KernelError):
        raise Unavailable(f"no theorem gives that of {leaf.name}") from None
    return Step(f"the long-run probability of {leaf.name}", by.name, theorem)


def _by_law(lemma: Lemma, law: Term) -> Theorem:
    """The lemma at this law. Its conditions on numbers are proved, and those on symbols are assumed."""
    rule = given_that(lemma, law)
    needed = rule.conclusion.args[0]
    claims = needed.args if needed.head is k.AND else [needed]
    return derived.apply(rule, *(k.assume(x) if k.free_variables(x) else numerically(x) for x in claims))


def _limit_of_formula(formula: Term, conditions: Sequence[Term]) -> Theorem:
    from theories.foundations.calculus.limit_taking import take_limit

    if len(list(k.subterms(formula))) > _LONGEST_FORMULA:
        raise Exhausted("a part's formula is too long for its limit to be taken")
    return take_limit(rules.theory.start(k.TRUE, given=list(conditions)), Lambda(t, formula), at_infinity)


def _count(system: StaticSystem, courses: list[Term], limits: list[Theorem], symbolic: bool) -> Theorem:
    """The count of the circuit's complement, over the courses of the leaves' events."""
    universe, inputs = k.Var("", rules.COURSE), [k.Var(leaf.name, rules.COURSE) for leaf in system.leaves]
    gates = events(system.gates, universe, {each.data: each for each in inputs})
    values = [limit.conclusion.args[2] for limit in limits]
    flags = {at: value is _ONE for at, value in enumerate(values) if value is _ZERO or value is _ONE}
    key = (id(circuit := gates[system.root]), *map(id, inputs), frozenset(flags.items()))
    if key not in system.diagrams:  # the diagram of the events is for sets of another sort
        system.diagrams[key] = diagram_of(
            circuit, universe, inputs, system.meter, list(gates.values()), flags
        )
    diagram = system.diagrams[key]
    if symbolic and len(diagram.live) > MAX_FORMULA_NODES:
        raise Exhausted(
            f"the steady state of {system.top} is past the limit of {MAX_FORMULA_NODES:,} decision nodes. "
            "Give the parameters values with --set."
        )
    weights = [
        _from_limit(rules.long_run_prob_course, limit, history=each.args[0])
        for each, limit in zip(courses, limits, strict=True)
    ]

    def weighed(bits: int | None) -> Theorem:
        system.meter.check(f"evaluating the decision diagram of {system.top}")
        with room_for(diagram.levels):
            return diagram.count.weigh(
                [rules.ALL_TIMES, *courses], rules.IN_THE_LONG_RUN, weights, bits, True
            )

    if symbolic:
        return weighed(None)
    for bits in PRECISIONS:
        try:
            count = weighed(bits)
        except k.KernelError as error:
            if bits == PRECISIONS[-1]:
                raise Unavailable(f"the kernel cannot evaluate the limit: {error}") from None
            continue
        if is_tight(*(end.data for end in count_bounds(count))) or bits * len(diagram.nodes) > 10**9:
            break
    return count


def _from_limit(lemma: Lemma, limit: Theorem, *rest: Theorem, **values: Term) -> Theorem:
    return derived.apply(lemma(l=limit.conclusion.args[2], **values), limit, *rest)


def _of_count(count: Theorem, failed: list[Term], limits: list[Theorem], symbolic: bool) -> Theorem:
    """From the count of a circuit of courses to the limit of the probability of its event."""
    counted = count.conclusion if symbolic else count.conclusion.args[0].args[0].args[0]
    _, _, courses, circuit, value = counted.args
    of_inputs, of_circuit = _at_time(courses, circuit)
    inputs, works = of_inputs.conclusion.args[1], of_circuit.conclusion.args[1]
    each_time = derived.conjoin(of_inputs, of_circuit, *independence_of_leaves(inputs))
    if t in k.free_variables(*each_time.hypotheses):
        raise Unavailable("the independence of its parts is known only at one time")

    def all_settle(known: Sequence[Theorem]) -> Theorem:
        settle = rules.all_settle_nil.theorem
        for event, limit in zip(reversed(failed), reversed(known), strict=True):
            rest = settle.conclusion.args[1]
            settle = _from_limit(rules.all_settle_cons, limit, settle, history=Lambda(t, event), Hs=rest)
        return settle

    given = (
        k.assume(prob_space(p)),
        k.generalise(t, each_time),
        with_few_hypotheses(limits, all_settle),
        count,
    )
    values = {"Hs": courses, "K": circuit, "inputs": Lambda(t, inputs), "history": Lambda(t, works)}
    if symbolic:
        return derived.apply(rules.prob_tends_to_of_counts(x=value, **values), *given)
    lower, upper = count_bounds(count)
    widened = _in_decimals(lower, upper)
    (low, _), (_, high) = (each.args for each in widened.conclusion.args)
    rule = rules.limit_bounds_of_counts(lower=lower, upper=upper, a=low, b=high, **values)
    return derived.apply(rule, *given, widened)


def _in_decimals(lower: Term, upper: Term) -> Theorem:
    """⊢ a ≤ lower ∧ upper ≤ b, for the bounds a and b that are printed."""
    if is_long(lower.data, upper.data):
        x, y = k.Var("x", k.REAL), k.Var("y", k.REAL)
        return k.instantiate(recalling.schema(And(x <= x, y <= y)), {x: lower, y: upper})
    low, high = rounded(lower.data, decimal.ROUND_FLOOR), rounded(upper.data, decimal.ROUND_CEILING)
    return derived.conjoin(
        numerically(real(Fraction(low)) <= lower), numerically(upper <= real(Fraction(high)))
    )


def _at_time(courses: Term, circuit: Term) -> tuple[Theorem, Theorem]:
    """That the list of courses, and the circuit over them, are the same of their events at the time t."""
    found: dict[Term, Theorem] = {}
    joins = {k.UNION: rules.at_time_union, k.INTER: rules.at_time_inter, k.DIFF: rules.at_time_diff}
    for part in k.subterms(courses, circuit, children=_parts):
        below = [found[each] for each in _parts(part)]
        if part.head is rules.course:
            found[part] = rules.at_time_course(history=part.args[0])
        elif part.head is k.EMPTY:
            found[part] = rules.at_time_empty.theorem
        elif part.head is k.NIL:
            found[part] = rules.all_at_time_nil.theorem
        elif part.head is k.CONS:
            found[part] = forward(rules.all_at_time_cons, *below)
        elif part.head is k.AT_LEAST:
            found[part] = forward(rules.at_time_at_least, *below, k=part.args[1])
        else:
            found[part] = forward(joins[part.head], *below)  # type: ignore[index]
    return found[courses], found[circuit]


def _parts(term: Term) -> Sequence[Term]:
    return () if term.head is rules.course else term.args[::2] if term.head is k.AT_LEAST else term.args
