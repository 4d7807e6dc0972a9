"""Sequences and outcome classes: sums of events' probabilities, each with its factor."""

from __future__ import annotations

import decimal
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, partial, reduce

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.models import Outcome
from formal.tactics import And, Implies, Vars, derived, real
from formal.tactics.numerics import bounds
from formal.tactics.syntax import fresh, replace
from formal.tools.analysis.expressions import real_term
from formal.tools.analysis.independence import merged
from formal.tools.analysis.results import Figure, Step, rounded
from formal.tools.analysis.system import System

_MOST_PROVED_TERMS = 400
_ONE = real(1)
_a, _b, _c, _d, _x, _y = Vars("a b c d x y", k.REAL)
_KNOWN = And(_a <= _x, _x <= _b)
_SCALED = derived.chain(_KNOWN, _c >= 0, And(_c * _a <= _c * _x, _c * _x <= _c * _b))
_ADDED = derived.chain(_KNOWN, And(_c <= _y, _y <= _d), And(_a + _c <= _x + _y, _x + _y <= _b + _d))
_WIDENED = derived.chain(_KNOWN, And(_c <= _a, _b <= _d), And(_c <= _x, _x <= _d))


def _total(terms: list[Term]) -> Term:
    return reduce(k.ADD, terms)


def _weighted(factor: Term, value: Term) -> Term:
    return value if factor is _ONE else factor * value


def outcome_value(outcome: Outcome, time: Fraction | None, system_of: Callable[[str], System]) -> Figure:
    """∑ factor·P(event) over the outcome's terms."""
    by_event = defaultdict(list)
    for event, factor in outcome.terms:
        by_event[event].append(real_term(factor.substitute(time=time)))
    factors = [_total(each) for each in by_event.values()]
    figures = [system_of(event).failure(time) for event in by_event]
    if len(factors) == 1 and factors[0] is _ONE:
        return figures[0]
    if any(each.value is None for each in figures) or k.free_variables(*factors):
        return _symbolic(factors, [system_of(event).failure_equation(time) for event in by_event], figures)
    enclosures = [_enclosure(factor) for factor in factors]
    lower = upper = Fraction(0)
    for enclosure, figure in zip(enclosures, figures, strict=True):
        corners = [a * b for a in bounds(enclosure) for b in (figure.lower, figure.upper) if b is not None]
        lower, upper = lower + min(corners), upper + max(corners)
    lower, upper = (
        Fraction(rounded(lower, decimal.ROUND_FLOOR)),
        Fraction(rounded(upper, decimal.ROUND_CEILING)),
    )
    theorems = [each.theorem for each in figures if each.theorem]
    reason = next((each.reason for each in figures if each.reason), "")
    if not reason and len(figures) > _MOST_PROVED_TERMS:
        reason = f"each path's probability is proved, but a sum of over {_MOST_PROVED_TERMS} is not"
    if not reason:
        try:
            exactly = _rational_sum(factors, theorems, lower, upper)
            theorem = merged(exactly or _bounded_sum(enclosures, theorems, lower, upper), theorems)
        except (k.Unproved, ValueError):
            reason = "each path's probability is proved, but the solver did not confirm their sum"
        else:
            last = Step("the sum", "calculate" if exactly else "solver", theorem)
            steps = (*(step for each in figures for step in each.steps), last)
            return Figure.between(lower, upper, theorem=theorem, steps=steps)
    return Figure.between(lower, upper, reason=reason)


@lru_cache(maxsize=1024)  # a sweep asks again for each value
def _enclosure(factor: Term) -> Theorem:
    """With as many bits as 20 digits need, since the terms of a factor may nearly cancel."""
    for bits in (256, 1024):
        with suppress(k.KernelError):
            lower, upper = bounds(found := k.enclose(factor, bits))
            if upper - lower <= abs(lower) / 10**20:
                return found
    return k.enclose(factor, 8192)


def _middle(enclosure: Theorem) -> Term:
    return enclosure.conclusion.args[0].args[1]


def _rational_sum(
    factors: list[Term], events: list[Theorem], lower: Fraction, upper: Fraction
) -> Theorem | None:
    """As `_bounded_sum` but without the solver, if the factors are rational and not negative."""

    def by(schema: Term, values: dict[Term, Term], *enclosures: Theorem) -> Theorem:
        for names, each in zip(((_a, _x, _b), (_c, _y, _d)), enclosures, strict=False):
            (low, middle), (_, high) = (side.args for side in each.conclusion.args)
            values = values | dict(zip(names, (low, middle, high), strict=True))
        found = derived.apply(k.instantiate(derived.evident(schema), values), *enclosures)
        return found if schema is _ADDED else k.modus_ponens(found, k.calculate(found.conclusion.args[0]))

    with suppress(k.KernelError):
        terms = [x if f is _ONE else by(_SCALED, {_c: f}, x) for f, x in zip(factors, events, strict=True)]
        return by(_WIDENED, {_c: real(lower), _d: real(upper)}, reduce(partial(by, _ADDED, {}), terms))
    return None


def _bounded_sum(factors: list[Theorem], events: list[Theorem], lower: Fraction, upper: Fraction) -> Theorem:
    total = _total([_weighted(_middle(a), _middle(b)) for a, b in zip(factors, events, strict=True)])
    given = [*events, *(each for each in factors if _middle(each).head != "number")]
    names = {_middle(each): fresh(k.REAL) for each in given}
    claim = Implies([each.conclusion for each in given], And(real(lower) <= total, total <= upper))
    rule = k.instantiate(k.solve(replace(claim, names)), {name: part for part, name in names.items()})
    return k.modus_ponens(rule, derived.conjoin(*given))


def _symbolic(factors: list[Term], equations: list[Theorem], figures: list[Figure]) -> Figure:
    def scaled(factor: Term, equation: Theorem) -> Theorem:
        return derived.congruence(factor * equation.conclusion.args[0], [derived.reflexive(factor), equation])

    def added(first: Theorem, second: Theorem) -> Theorem:
        return derived.congruence(first.conclusion.args[0] + second.conclusion.args[0], [first, second])

    theorem = merged(reduce(added, map(scaled, factors, equations)), equations)
    reason = next((each.reason for each in figures if each.reason), "")
    return Figure(term=theorem.conclusion.args[1], theorem=None if reason else theorem, reason=reason)
