"""What the measures over time share: the formula that their proofs start from, and numerical values."""

from __future__ import annotations

import decimal
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import flint

from formal import kernel as k
from formal.circuits.budget import Exhausted
from formal.kernel import Term, Theorem
from formal.models import Gate, ModelError
from formal.models.nodes import NEGATING_KINDS
from formal.tactics import And, Implies, Vars, derived, real, recalling
from formal.tactics.numerics import bounds
from formal.tools.analysis.counts import for_all_times
from formal.tools.analysis.expressions import pinned_ends, t
from formal.tools.analysis.results import Figure, Step, Unavailable, midpoint, rounded
from formal.tools.analysis.system import System

#: Calculus on a formula costs about the square of its size.
MAX_NODES = 400
#: The relative error of a Markov part's curve, which is found in double precision.
_ROUGH = Fraction(1, 10**11)
_PRECISIONS = (192, 1024, 8192)
_x, _y, _lower, _upper, _low, _high = Vars("x y lower upper low high", k.REAL)
_WIDENED = derived.chain(
    _x == _y,
    And(_lower <= _y, _y <= _upper),
    And(_low <= _lower, _upper <= _high),
    And(_low <= _x, _x <= _high),
)
_BEGUN = derived.chain(_lower >= 0, And(_lower < t, t < _upper), t >= 0)


class NoTheorem(Exception):
    """Why a figure can only be computed."""


def require_numbers(system: System, measure: str) -> None:
    if system.symbols:
        raise Unavailable(f"no {measure}: give {', '.join(system.symbols)} values with --set")


def negating_gate(system: System) -> str:
    gates = (node for node in system.model.below(system.top) if isinstance(node, Gate))
    return next((gate.name for gate in gates if gate.kind in NEGATING_KINDS), "")


def recovery(system: System) -> str:
    """Why the top may work again after it has failed, if it may."""
    if leaf := next((leaf for leaf in system.leaves if leaf.recovers), None):
        return leaf.doubt or f"{leaf.name} can recover"
    return f"{gate} negates its inputs" if (gate := negating_gate(system)) else ""


def formula_of(system: System, working: bool, most_nodes: int = MAX_NODES) -> Theorem:
    """t ≥ 0 ⊢ P(it works, or has failed, at t) = a term; or `NoTheorem`."""
    if part := next((leaf for leaf in system.leaves if leaf.part), None):
        raise NoTheorem(f"the Markov part {part.name} has no proved formula in t")
    if system.reason:
        raise NoTheorem(system.reason)
    if len(system.reduced.live) > most_nodes:
        raise NoTheorem(f"its formula is past the limit of {most_nodes:,} decision nodes for a proof")
    try:
        return for_all_times(system.formula_theorem() if working else system.failure_equation())
    except (Exhausted, ModelError) as error:
        raise NoTheorem(str(error)) from None


def leaf_formulas(system: System) -> list[Term]:
    return [leaf.fact.conclusion.args[1] for leaf in system.leaves if leaf.fact]


def noise(system: System, time: Fraction | None = None) -> Fraction:
    """The relative error of the values of `failing`, beyond their radius.

    A Markov part may be simulated or only bounded, which its bounds at a time show.
    """
    if not any(leaf.part and not leaf.fact for leaf in system.leaves):
        return system.tolerance
    figure = Figure() if time is None else system.failure(time)
    width = 1 - (figure.lower or 0) / figure.upper if figure.upper else 0
    return system.tolerance + _ROUGH + width


def failing(system: System, working: bool = False) -> Callable[[Fraction], Any]:
    """The probability of being down, or of working, as a ball that is tight or else negligible."""
    survival = system.survival()

    def at(time: Fraction) -> Any:
        for bits in _PRECISIONS:
            system.meter.check(f"evaluating {system.top} over time")
            with flint.ctx.workprec(max(bits, flint.ctx.prec)):
                ball = survival(time) if working else 1 - survival(time)
            if ball.rel_accuracy_bits() > 100 or ball.rad() < flint.arb(2) ** -1000:
                break
        if not ball.is_finite():
            raise Unavailable(
                f"the probability of {system.top} cannot be evaluated at the time {float(time)}"
            )
        return ball

    return at


def computed(value: Any, error: Fraction, reason: str) -> Figure:
    """A figure from a ball, with an estimate of its relative error."""
    middle = Fraction(0) if value.contains(0) else midpoint(value)
    if error < Fraction(1, 10**16):
        return Figure(rounded(middle), reason=reason)
    return Figure.between(middle - abs(middle) * error, middle + abs(middle) * error, reason=reason)


def has_special_values(term: Term) -> bool:
    """Whether the kernel would meet Γ, Φ or the gamma distribution function in enclosing the term."""
    evaluated = k.subterms(term, children=lambda part: pinned_ends(part) or part.args)
    return any(str(part.head) in ("gamma_fn", "gamma_cdf", "normal_cdf") for part in evaluated)


def enclosed(equation: Theorem) -> Theorem:
    """From ⊢ x = a closed term to ⊢ lower ≤ x ≤ upper, in as many digits as can be had."""
    subject, value = equation.conclusion.args
    if has_special_values(value):
        from theories.foundations.calculus.special_values import enclosable

        equation = derived.transitive(equation, enclosable(value, 256))
        value = equation.conclusion.args[1]
    for bits in _PRECISIONS:
        try:
            found = k.enclose(value, bits)
        except k.KernelError as error:
            if bits < _PRECISIONS[-1]:
                continue
            raise NoTheorem(str(error)) from None
        lower, upper = bounds(found)
        if upper - lower <= abs(lower) / 10**18:
            break
    if max(lower.denominator, upper.denominator).bit_length() > 12_000:
        raise NoTheorem("its bounds are too small to write out")
    low = real(Fraction(rounded(lower, decimal.ROUND_FLOOR)))
    high = real(Fraction(rounded(upper, decimal.ROUND_CEILING)))
    ends = {_lower: real(lower), _upper: real(upper), _low: low, _high: high}
    rule = derived.apply(
        k.instantiate(derived.evident(_WIDENED), {_x: subject, _y: value, **ends}), equation, found
    )
    return k.modus_ponens(rule, k.calculate(rule.conclusion.args[0]))


def proved(enclosure: Theorem, *steps: Step, statement: Theorem | None = None) -> Figure:
    """The figure of an enclosure. Its theorem says too that what is enclosed exists."""
    lower, upper = bounds(enclosure)
    theorem = derived.conjoin(statement, enclosure) if statement else enclosure
    return Figure.between(
        lower, upper, theorem=theorem, steps=(*steps, Step("its value", "enclose", theorem))
    )


def not_negative(figure: Figure) -> Figure:
    """The figure of a rate or a frequency, whose lower bound need not be shown below 0."""
    return replace(figure, lower=Fraction(0)) if figure.lower and figure.lower < 0 else figure


def throughout(within: Term, equation: Theorem) -> Theorem:
    """From t ≥ 0, within ⊢ P(…) = a term, to ⊢ ∀t. within ⟹ the term = P(…)."""
    (start, _), (_, end) = (each.args for each in within.args)
    rule = k.instantiate(derived.evident(_BEGUN), {_lower: start, _upper: end})
    begun = derived.apply(rule, k.calculate(start >= 0), k.assume(within))
    return k.generalise(t, k.discharge(within, derived.cut(begun, derived.symmetric(equation))))


def replaced(equation: Theorem, equations: dict[Term, Theorem]) -> Theorem:
    """The equation, with these terms replaced on its right, outside any function's body."""
    done, right = dict(equations), equation.conclusion.args[1]

    def operands(part: Term) -> Sequence[Term]:
        return () if part in equations or part.head == "lambda" else part.args

    for part in k.subterms(right, children=operands):
        if not done.keys().isdisjoint(operands(part)):
            done[part] = derived.congruence(
                part, [done.get(each) or derived.reflexive(each) for each in part.args]
            )
    return derived.transitive(equation, done[right]) if right in done else equation


def quotient(above: Figure | None, below: Figure) -> Figure:
    """One figure over another, or with None the reciprocal; proved if both theorems are enclosures."""
    figures = [each for each in (above, below) if each is not None]
    ends = [(Fraction(1),) * 2 if each is None else _ends(each) for each in (above, below)]
    if ends[1][0] <= 0:
        raise Unavailable("a figure would be divided by one that is 0, or all but")
    lower = Fraction(rounded(max(ends[0][0], Fraction(0)) / ends[1][1], decimal.ROUND_FLOOR))
    upper = Fraction(rounded(ends[0][1] / ends[1][0], decimal.ROUND_CEILING))
    theorems = list(filter(None, map(_enclosure, figures)))
    if len(theorems) < len(figures):
        reason = next((each.reason for each in figures if each.reason), "it is the quotient of two figures")
        is_sharp = any(each.lower is None for each in figures)
        return (
            Figure(rounded(upper), reason=reason) if is_sharp else Figure.between(lower, upper, reason=reason)
        )
    names = (_x, _y)[-len(theorems) :]
    known = [
        And(real(bounds(each)[0]) <= x, x <= bounds(each)[1]) for each, x in zip(theorems, names, strict=True)
    ]
    value = (real(1) if above is None else _x) / _y
    lower = lower if all(bounds(each)[0] >= 0 for each in theorems) else -upper
    rule = recalling.solve(Implies(known, And(real(lower) <= value, value <= upper)))
    subjects = {x: each.conclusion.args[0].args[1] for each, x in zip(theorems, names, strict=True)}
    theorem = derived.apply(k.instantiate(rule, subjects), *theorems)
    for figure, enclosure in zip(figures, theorems, strict=True):
        if figure.theorem and figure.theorem is not enclosure:
            theorem = derived.conjoin(derived.conjunct(figure.theorem, 0), theorem)
    steps = (*(step for each in figures for step in each.steps), Step("the quotient", "solver", theorem))
    return not_negative(Figure.between(lower, upper, theorem=theorem, steps=steps))


def _ends(figure: Figure) -> tuple[Fraction, Fraction]:
    if enclosure := _enclosure(figure):
        return bounds(enclosure)
    if figure.lower is None or figure.upper is None:
        return Fraction(figure.value or 0), Fraction(figure.value or 0)
    return figure.lower, figure.upper


def _enclosure(figure: Figure) -> Theorem | None:
    """The figure's theorem, without its statement that what is enclosed exists."""
    if (theorem := figure.theorem) is None or theorem.conclusion.head is not k.AND:
        return None
    if _is_enclosure(theorem.conclusion.args[-1]) and len(theorem.conclusion.args) == 2:
        return derived.conjunct(theorem, 1)
    return theorem if _is_enclosure(theorem.conclusion) else None


def _is_enclosure(claim: Term) -> bool:
    if claim.head is not k.AND or [each.head for each in claim.args] != [k.LE, k.LE]:
        return False
    (low, value), (same, high) = (each.args for each in claim.args)
    return value is same and low.head == high.head == "number"
