"""Proves a goal: by its normal form and the solver, and then by the methods that take more time."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from formal import kernel as k
from formal.algebra.rational_functions import NoNormalForm
from formal.render.text import text
from formal.tactics import ProofError, Term, Theorem, Vars, derived, exp, ln
from formal.tools.claims.analytic import events, facts
from formal.tools.claims.analytic.algebra import atoms_of, canonical, field_of, having, unmerged
from formal.tools.claims.analytic.context import Context, Stuck, schema
from theories.foundations.calculus.powers import sqrt
from theories.foundations.calculus.steps import rewritten
from theories.foundations.numbers import power

#: What ends one way to a proof, and leaves the others open.
DEAD_ENDS = (Stuck, ProofError, NoNormalForm)
_a, _b = Vars("a b", k.REAL)


def use(context: Context, rule: Theorem, depth: int = 0) -> Theorem:
    """The conclusion of an instance of a lemma, each of whose hypotheses is shown."""
    while rule.conclusion.head is k.IMPLIES:
        rule = k.modus_ponens(rule, show(context, rule.conclusion.args[0], depth))
    return rule


def by_cases(context: Context, cases: list[Term], prove: Callable[[Context], Theorem]) -> Theorem:
    exhaustive = context.require(k.OR(*cases))
    return derived.by_cases(exhaustive, [k.discharge(each, prove(context.assuming(each))) for each in cases])


def _merged(context: Context, *terms: Term) -> tuple[list[Theorem], list[Theorem]]:
    """Equations that write each term by independent exponentials, and those of the exponentials."""
    equations = facts.basis(context, [each for each in atoms_of(*terms) if each.head is exp])
    changes = rewritten(list(terms), {each.conclusion.args[0]: each for each in equations})
    return [changes.get(each) or derived.reflexive(each) for each in terms], equations


def simplified(context: Context, term: Term, logarithms: bool = False, merged: bool = True) -> Term:
    """A proposal for a plain form of the term, in which what cancels is gone."""
    normal = canonical(context.methods.normalised(context, term, logarithms=logarithms)[1].conclusion.args[1])
    return canonical(_merged(context, unmerged(normal))[0][0].conclusion.args[1]) if merged else normal


def identity(context: Context, left: Term, right: Term) -> Theorem | None:
    if not field_of(left - right).ratio(left - right):
        return context.ring(left, right)
    (first, second), equations = _merged(context, left, right)
    left, right = first.conclusion.args[1], second.conclusion.args[1]
    if not equations or field_of(left - right).ratio(left - right):
        return None
    return derived.transitive(first, context.ring(left, right, *equations), derived.symmetric(second))


def by_arithmetic(context: Context, goal: Term, *more: Theorem) -> Theorem:
    """A goal in normal form, from the facts about its atoms."""
    if goal.head in (k.EQ, k.SUBSET) and k.is_set(goal.args[0].sort):
        return events.by_set_algebra(context, goal)
    if goal.head in (k.EQ, k.LE) and goal.args[0].sort is k.REAL and not more:
        with suppress(Stuck, NoNormalForm):
            if same := identity(context, *goal.args):
                values = {_a: goal.args[0], _b: goal.args[1]}
                return same if goal.head is k.EQ else schema(k.IMPLIES(_a == _b, _a <= _b), values, same)
    is_order = goal.head in (k.LE, k.LT) and not more and context.is_plausible(goal)
    if is_order and (found := facts.by_exponentials(context, goal)):
        return found
    if not more and (found := context.holds(goal)):
        return found
    claims = [goal, *context.facts]
    is_curved = more or having([goal], power) or having(claims, exp, ln)
    related = [*more, *facts.relations(context, claims)] if is_curved and context.is_plausible(goal) else []
    if related and (found := context.holds(goal, *related)):
        return found
    raise Stuck(f"it needs {text(goal)}")


def _in_normal_form(context: Context, goal: Term, depth: int, tried: dict[str, None]) -> Theorem:
    if goal.head is k.AND:
        return derived.conjoin(*[_in_normal_form(context, each, depth, tried) for each in goal.args])
    try:
        return by_arithmetic(context, goal)
    except Stuck:
        if not depth or not context.is_plausible(goal):
            raise
    for name, method in context.methods.beyond_arithmetic.items():
        try:
            return method(context, goal, depth)
        except Inapplicable:
            continue
        except DEAD_ENDS:
            tried[name] = None
    raise Stuck(f"it needs {text(goal)}")


class Inapplicable(Stuck):
    """The goal is not of the kind that a method is for."""


def show(context: Context, goal: Term, depth: int = 0, tried: dict[str, None] | None = None) -> Theorem:
    """The goal's theorem, or `Stuck`. `depth` is how often methods may be nested; `tried` gets their names.

    >>> from formal.tools.claims.analytic.methods import context_of
    >>> from formal.tools.claims.deciding.solving import Budget
    >>> show(context_of([k.assume(_a > 0)], Budget(20)), ln(_a * exp(_b)) == ln(_a) + _b)
    a > 0 ⊢ ln(a·e^b) = ln(a) + b
    """
    if found := context.proved(goal):
        return found
    if goal.head is k.AND:
        return derived.conjoin(*[show(context, each, depth, tried) for each in goal.args])
    if goal.head is k.IMPLIES:
        return k.discharge(goal.args[0], show(context.assuming(goal.args[0]), goal.args[1], depth))
    if goal.head is k.FORALL:
        variable = context.variable(goal.args[0].sort.args[0])
        body = goal.args[0](variable)
        given, claim = body.args if body.head is k.IMPLIES else (k.TRUE, body)
        inner = show(context.assuming(given, over_range=variable.sort is k.INT), claim, depth)
        return context.remember(k.generalise(variable, inner if claim is body else k.discharge(given, inner)))
    if goal.head in (k.LE, k.LT) and goal.args[0].sort is k.INT:
        return context.require(goal)
    forms: list[tuple[Context, Theorem]] = []
    for allowed in dict.fromkeys((0, depth)):
        for place, logarithms in enumerate((False, True)):
            if place == len(forms):
                if place and not having([forms[0][1].conclusion.args[1], *forms[0][0].facts], power, sqrt):
                    break
                known, equation = context.methods.normalised(context, goal, logarithms=logarithms)
                forms.append((context.restated(known), equation))
            with suppress(*DEAD_ENDS):
                inner_context, equation = forms[place]
                found = _in_normal_form(
                    inner_context, equation.conclusion.args[1], allowed, {} if tried is None else tried
                )
                return context.remember(derived.transport(derived.symmetric(equation), found))
    raise Stuck(f"it needs {text(goal)}")
