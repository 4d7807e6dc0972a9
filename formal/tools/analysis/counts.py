"""From the weighted count of a circuit to a theorem about its probability, as it is shown."""

from __future__ import annotations

import decimal
from contextlib import suppress
from fractions import Fraction
from functools import cache

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import And, ForAll, Implies, Lemma, Vars, derived, real, recalling
from formal.tactics.numerically import enclosed, in_unit_interval
from formal.tactics.numerics import bounds
from formal.tools.analysis.expressions import t
from formal.tools.analysis.independence import independence_of_leaves
from formal.tools.analysis.results import rounded
from theories.analysis.counting import (
    prob_bounds_of_counts,
)
from theories.foundations.probability import p, prob_space

PRECISIONS = (128, 512, 2048, 8192, 32768)
_x, _y, _lower, _upper, _low, _high = Vars("x y lower upper low high", k.REAL)


def count_bounds(count: Theorem) -> tuple[Term, Term]:
    """The two numbers between which the count rule enclosed a count."""
    below, above = count.conclusion.args[0].args[0].args[1].args
    return below.args[0], above.args[1]


def of_probability(count: Theorem, lemma: Lemma = prob_bounds_of_counts) -> Theorem:
    """From bounds on a count to what the lemma shows."""
    _, _, inputs, event, _ = count.conclusion.args[0].args[0].args[0].args
    lower, upper = count_bounds(count)
    return by_independence(lemma, count, L=inputs, E=event, lower=lower, upper=upper)


def is_tight(lower: Fraction, upper: Fraction) -> bool:
    """Whether the bounds give all the digits that are shown."""
    (a, b), (c, d) = lower.as_integer_ratio(), upper.as_integer_ratio()
    return (c * b - a * d) * 10**18 <= a * d


def is_long(*numbers: Fraction) -> bool:
    """Whether they have too many digits to go to the solver."""
    return max(each.denominator for each in numbers).bit_length() > 12_000


def by_independence(lemma: Lemma, count: Theorem, **values: Term) -> Theorem:
    """The lemma's conclusion from the count, which is its last hypothesis, and the line of independence."""
    return derived.apply(
        lemma(**values), k.assume(prob_space(p)), *independence_of_leaves(values["L"]), count
    )


def in_decimals(found: Theorem, of_complement: bool) -> Theorem:
    """From what `prob_bounds_of_counts` shows to the bounds that are printed."""
    enclosure = derived.conjunct(found, 0)
    lower, upper = bounds(enclosure)
    if is_long(lower, upper):
        return enclosure
    complement, one_minus = found.conclusion.args[1].args[2].args
    ends = (1 - upper, 1 - lower) if of_complement else (lower, upper)
    low, high = map(real, outward(*ends))
    values = {_x: one_minus.args[1], _y: complement, _lower: real(lower), _upper: real(upper)}
    values |= {_low: low, _high: high}
    with suppress(k.KernelError):
        rule = k.instantiate(_rounding(of_complement), values)
        bits = 128 + max(lower.denominator, upper.denominator).bit_length()
        return derived.apply(rule, enclosed(rule.conclusion.args[0], bits), found)
    numbers = {name: values.pop(name) for name in (_lower, _upper, _low, _high)}  # they are cut off at 0 or 1
    rule = recalling.solve(k.substitute(_rounded(of_complement), numbers))
    return k.modus_ponens(k.instantiate(rule, values), found)


def outward(lower: Fraction, upper: Fraction) -> tuple[Fraction, Fraction]:
    """Bounds on a probability, rounded to the digits that are printed."""
    low = max(rounded(lower, decimal.ROUND_FLOOR), decimal.Decimal(0))
    high = min(rounded(upper, decimal.ROUND_CEILING), decimal.Decimal(1))
    return Fraction(*low.as_integer_ratio()), Fraction(*high.as_integer_ratio())


def _rounded(of_complement: bool) -> Term:
    known = And(And(_lower <= _x, _x <= _upper), And(_x >= 0, _x <= 1, _y == 1 - _x))
    value = _y if of_complement else _x
    return Implies(known, And(_low <= value, value <= _high))


@cache
def _rounding(of_complement: bool) -> Theorem:
    lower, upper = (1 - _upper, 1 - _lower) if of_complement else (_lower, _upper)
    return derived.evident(
        k.IMPLIES(in_unit_interval([lower - _low, _high - upper]), _rounded(of_complement))
    )


def for_all_times(theorem: Theorem) -> Theorem:
    """Replace each hypothesis H(t), other than t ≥ 0, by ∀t. t ≥ 0 ⟹ H(t)."""
    for claim in [
        each for each in theorem.hypotheses if each is not (t >= 0) and t in k.free_variables(each)
    ]:
        always = k.specialise(k.assume(ForAll(t, Implies(t >= 0, claim))), t)
        theorem = derived.cut(k.modus_ponens(always, k.assume(t >= 0)), theorem)
    return theorem
