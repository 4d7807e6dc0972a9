"""Finds an induction: the integer, its first value, and the assumptions that the claim must carry along."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

from formal import kernel as k
from formal.tactics import Lambda, Term, Theorem, derived
from formal.tools.claims.analytic.algebra import canonical_integer, constant, having, varies
from formal.tools.claims.analytic.context import Context, Stuck
from formal.tools.claims.analytic.prover import DEAD_ENDS, Inapplicable, by_cases, show
from formal.tools.claims.analytic.samples import bounds_on
from theories.claims.families import range_inter, range_union
from theories.claims.ranges import induction_from, range_prod, range_sum
from theories.fault_trees.voting import binomial
from theories.foundations.calculus.sums import factorial
from theories.foundations.numbers import power

_RECURSIVE = (range_sum, range_prod, range_union, range_inter, power, factorial, binomial)


def first_values(context: Context, variable: Term) -> list[Term]:
    """The lower bounds of an integer: those that are names, and then the greatest number."""
    bounds = [
        canonical_integer(each) for each in bounds_on(variable, list(context.facts))[0] if each.sort is k.INT
    ]
    numbers = [value for each in bounds if (value := constant(each)) is not None]
    if not numbers:
        numbers = [Fraction(n) for n in (1, 0) if context.holds(variable >= n)][:1]
    named = [each for each in dict.fromkeys(bounds) if constant(each) is None]
    return named + ([k.to_term(int(max(numbers)))] if numbers else [])


def induct(
    context: Context,
    variable: Term,
    start: Term,
    claim: Term,
    prove: Callable[[Context, Term, Term], Theorem],
) -> Theorem:
    """⊢ claim, given a way to prove it at a value of the variable: at the start, and at m + 1 from m."""
    step, about = (
        context.variable(k.INT),
        [each for each in context.known if varies(each.conclusion, variable)],
    )
    rest = context.restated(
        [each for each in context.known if not varies(each.conclusion, variable)], deeper=True
    )

    def at(term: Term, value: Term) -> Term:
        return k.substitute(term, {variable: value})

    later = rest.assuming(start <= step, *[at(each.conclusion, step + 1) for each in about])
    carried = []
    for fact in about:
        with suppress(Stuck):
            if fact.conclusion.head is not k.EQ:
                carried.append((fact, show(later, at(fact.conclusion, step))))
    # An assumption that is not carried along cannot have helped to carry another.
    if len(carried) < len(about):
        later = rest.assuming(start <= step, *[at(each.conclusion, step + 1) for each, _ in carried])
        carried = [(each, show(later, at(each.conclusion, step))) for each, _ in carried]
    given = k.And(*[each.conclusion for each, _ in carried])
    whole = Lambda(variable, k.IMPLIES(given, claim))
    base = k.discharge(at(given, start), prove(rest.assuming(at(given, start)), at(claim, start), start))
    earlier = k.modus_ponens(k.assume(whole(step)), derived.conjoin(*[each for _, each in carried]))
    found = prove(later.restated([*later.known, earlier], deeper=True), at(claim, step + 1), step + 1)
    for part in derived.split(k.assume(at(given, step + 1))):
        found = derived.cut(part, found)
    found, both = k.discharge(at(given, step + 1), found), k.And(start <= step, whole(step))
    for place in (0, 1):
        found = derived.cut(derived.conjunct(k.assume(both), place), found)
    steps = k.generalise(step, k.discharge(both, found))
    rule = induction_from(Q=whole, K=start, N=variable)
    theorem = derived.apply(rule, base, steps, context.require(start <= variable))
    return k.modus_ponens(theorem, derived.conjoin(*[each for each, _ in carried]))


def by_induction(context: Context, goal: Term, depth: int) -> Theorem:
    """On each integer that counts a range or a power; if that fails, with its first value set apart."""
    counts = [arg for each in having([goal], *_RECURSIVE) for arg in each.args if arg.sort is k.INT]
    variables = [each for each in k.free_variables(k.TRUE, *counts) if each.sort is k.INT]
    if not variables:
        raise Inapplicable
    for variable in variables:
        for start in first_values(context, variable):
            with suppress(*DEAD_ENDS):
                return induct(
                    context, variable, start, goal, lambda inner, claim, _: show(inner, claim, depth - 1)
                )
    for variable in variables if depth > 1 else ():
        for start in first_values(context, variable):
            with suppress(*DEAD_ENDS):
                cases = [variable == start, start + 1 <= variable]
                return by_cases(context, cases, lambda case: show(case, goal, depth - 1))
    raise Stuck("no induction was found")
