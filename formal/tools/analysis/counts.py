"""From the weighted count of a circuit to a theorem about its probability, as it is shown."""

from __future__ import annotations

import decimal
from fractions import Fraction

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import And, ForAll, Implies, Lemma, Vars, derived, real, recalling
from formal.tactics.numerics import bounds
from formal.tools.analysis.expressions import t
from formal.tools.analysis.independence import independence_of_leaves
from formal.tools.analysis.results import rounded
from theories.analysis.counting import (
    prob_bounds_of_counts,
)
from theories.foundations.probability import p, prob_space

PRECISIONS = (128, 512, 2048, 8192, 32768)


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
    return upper - lower <= lower / 10**18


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
    enclosure, (x, y) = derived.conjunct(found, 0), Vars("x y", k.REAL)
    lower, upper = bounds(enclosure)
    if is_long(lower, upper):
        return enclosure
    known = And(And(real(lower) <= x, x <= upper), And(x >= 0, x <= 1, y == 1 - x))
    value, lower, upper = (y, 1 - upper, 1 - lower) if of_complement else (x, lower, upper)
    low = Fraction(rounded(max(lower, Fraction(0)), decimal.ROUND_FLOOR))
    high = Fraction(rounded(min(upper, Fraction(1)), decimal.ROUND_CEILING))
    rule = recalling.solve(Implies(known, And(real(low) <= value, value <= high)))
    complement, one_minus = found.conclusion.args[1].args[2].args
    return k.modus_ponens(k.instantiate(rule, {x: one_minus.args[1], y: complement}), found)


def for_all_times(theorem: Theorem) -> Theorem:
    """Replace each hypothesis H(t), other than t ≥ 0, by ∀t. t ≥ 0 ⟹ H(t)."""
    for claim in [
        each for each in theorem.hypotheses if each is not (t >= 0) and t in k.free_variables(each)
    ]:
        always = k.specialise(k.assume(ForAll(t, Implies(t >= 0, claim))), t)
        theorem = derived.cut(k.modus_ponens(always, k.assume(t >= 0)), theorem)
    return theorem
