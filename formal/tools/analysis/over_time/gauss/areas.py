"""The area under a model's probability, over a mission or for all time, as a proved enclosure."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from itertools import islice

import flint

from formal import kernel as k
from formal.circuits.sensitivity import ball_of
from formal.kernel import Term, Theorem
from formal.tactics import And, Lambda, ProofError, Vars, derived, real
from formal.tactics.resolution import forward
from formal.tools.analysis.counts import for_all_times
from formal.tools.analysis.expressions import evaluate, t
from formal.tools.analysis.over_time import shared
from formal.tools.analysis.over_time.conditions import assuming, require_only, unconditional
from formal.tools.analysis.over_time.gauss import majorants
from formal.tools.analysis.over_time.gauss.majorants import CENTRE, END, ORDER, RADIUS
from formal.tools.analysis.over_time.gauss.planning import OVERHEAD, Estimate, Panel, panels, slack_within
from formal.tools.analysis.over_time.gauss.rules import accuracy
from formal.tools.analysis.over_time.gauss.special import Evaluable, special_parts
from formal.tools.analysis.over_time.pieces import NotSmooth, Piece, pieces
from formal.tools.analysis.over_time.shared import NoTheorem
from formal.tools.analysis.system import System
from theories.analysis import quadrature, tails
from theories.foundations.axioms import integrable_of_continuous
from theories.foundations.calculus.continuity import continuous_on_subinterval
from theories.foundations.calculus.gamma import gamma_cdf
from theories.foundations.calculus.special_values import narrowed
from theories.foundations.calculus.steps import restate, unfold
from theories.foundations.probability import p, prob_space

#: The most nodes of quadrature times operations in the formula. A special value counts as many operations.
MAX_WORK, _SPECIAL_WORK = 600_000, 100
#: Calculus on a formula costs about the square of its size.
MAX_OPERATIONS = 600
#: A gamma law of a larger shape takes long series, at many nodes.
MAX_SHAPE = 100
#: The error of one piece, as a share of the whole area.
_TOLERANCE = Fraction(1, 2 * 10**18)
_MOST_CORNERS, _MOST_TRIES = 100, 400
_a, _b, _w, _x, _y = Vars("a b w x y", k.REAL)


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except NotSmooth:
        raise NoTheorem("a formula has cases that do not turn on a rational time") from None
    except (ProofError, k.KernelError, OverflowError):
        raise NoTheorem("a part's formula is not shown to be continuous, or has an extreme value") from None


def _for_all(within: Term, fact: Theorem, *conditions: Term) -> Theorem:
    """⊢ ∀t. within ⟹ the fact, whose conditions on t follow from that."""
    for condition in conditions:
        if condition in fact.hypotheses and condition is not within:
            fact = derived.cut(k.solve(condition, [k.assume(within)]), fact)
    return k.generalise(t, k.discharge(within, fact))


def _is_share(system: System, equation: Theorem) -> Theorem:
    """From ⊢ P(an event of the system) = a term to ⊢ 0 ≤ the term ≤ 1."""
    event = system.is_event_theorem(negated=equation.conclusion.args[0].args[1] is not system.event)
    return forward(tails.formula_is_share, k.assume(prob_space(p)), for_all_times(event), equation)


def _integrable(continuous: Theorem, start: Fraction, end: Fraction) -> Theorem:
    f, ends = continuous.conclusion.args[0], (real(start), real(end))
    whole = k.instantiate(continuous, {END: ends[1]})
    part = assuming(continuous_on_subinterval, whole, f=f, a=0, b=ends[1], c=ends[0], d=ends[1])
    return assuming(integrable_of_continuous, part, f=f, a=ends[0], b=ends[1])


class _Span:
    """A stretch of time within which the formula has no cases, and the plan for its area."""

    def __init__(self, piece: Piece, formula: Term, end: Fraction) -> None:
        self.piece, self.end = piece, end
        self.same, general, floors = piece.smoothed(formula)
        self.expands = k.instantiate(majorants.expansion(general), floors)
        self.variation = Evaluable(self.expands.conclusion.args[-1])
        self.height = Evaluable(self.same.conclusion.args[1])
        self.panels: list[Panel] = []


class _Quadrature:
    def __init__(self, system: System, formula: Term, estimate: float) -> None:
        self.system, self.tolerance, self._work = system, Fraction(estimate) * _TOLERANCE, 0
        if sum(1 for _ in k.subterms(formula)) > MAX_OPERATIONS:
            raise NoTheorem(f"its formula is past the limit of {MAX_OPERATIONS} operations for a proof")
        shapes = evaluate([part.args[0] for part in special_parts(formula) if part.head is gamma_cdf])
        if any(each > MAX_SHAPE for each in shapes):
            raise NoTheorem(f"a gamma shape is past the limit of {MAX_SHAPE} for a proof")
        if not self.tolerance:
            raise NoTheorem("it is 0, or too small")

    def precision(self, end: Fraction) -> int:
        return 64 * (2 + max(0, math.ceil(_bits(self.tolerance / end) / 64)))

    def plan(self, span: _Span) -> None:
        size = sum(1 for _ in k.subterms(span.height.abstract)) + _SPECIAL_WORK * len(span.height.names)
        with flint.ctx.workprec(self.precision(span.end)):
            for panel in panels(
                Estimate(span.expands, span.variation), span.piece.start, span.end, self.tolerance
            ):
                self.system.meter.check(f"integrating {self.system.top} over time")
                self._work += (size + 20) * (OVERHEAD + len(panel.rule.points if panel.rule else ()))
                if self._work > MAX_WORK:
                    raise NoTheorem(f"bounding its error is past the limit of {MAX_WORK:,} operations")
                span.panels.insert(0, panel)

    def area(self, integrable: Theorem, share: Theorem, spans: Sequence[tuple[_Span, Theorem]]) -> Theorem:
        """⊢ the integral = a term that can be enclosed.

        `share` says that the integrand is from 0 to 1, and a span's theorem that it is smooth there.
        """
        own = dict(zip(("f", "start", "end"), integrable.conclusion.args, strict=True))
        total = None
        for span, agree in spans:
            for panel in span.panels:
                self.system.meter.check(f"integrating {self.system.top} over time")
                ends = {"a": real(panel.start), "b": real(panel.end)}
                if panel.rule:
                    found = self._by_rule(span, panel, [integrable, agree], own | ends)
                else:
                    found = assuming(quadrature.area_of_sliver, integrable, share, **own, **ends)
                if total:
                    values = {"y": total.conclusion.args[1], "z": found.conclusion.args[1]}
                    found = assuming(
                        quadrature.area_continued, integrable, total, found, **own, **ends, **values
                    )
                total = found
        assert total
        return total

    def _by_rule(self, span: _Span, panel: Panel, known: list[Theorem], values: dict[str, Term]) -> Theorem:
        assert panel.rule
        centre, radius, rule = real(panel.centre), real(panel.radius), accuracy(panel.rule)
        bits, precision = _bits(slack_within(panel, self.tolerance)), self.precision(span.end)
        numbers = {CENTRE: centre, RADIUS: radius}
        expands = k.instantiate(span.expands, {**numbers, ORDER: k.to_term(panel.rule.order)})
        if span.variation.names:
            expands = restate(expands, 4, span.variation.at(numbers, bits, precision))
        summed = derived.reflexive(real(0))
        add = derived.evident(derived.chain(_a == _b, _x == _y, _a + _w * _x == _b + _w * _y))
        for weight, node in panel.rule.points:
            height = span.height.at({t: centre + radius * node}, bits, precision)
            sides = zip((_a, _b, _x, _y), (*summed.conclusion.args, *height.conclusion.args), strict=True)
            summed = derived.apply(k.instantiate(add, {_w: real(weight), **dict(sides)}), summed, height)
        values |= zip(("g", "c", "r", "n", "v"), expands.conclusion.args, strict=True)
        values |= {
            "Q": rule.conclusion.args[0],
            "eps": rule.conclusion.args[2],
            "y": summed.conclusion.args[1],
        }
        values |= {"low": real(span.piece.start), "high": real(span.end)}
        return narrowed(assuming(quadrature.area_by_rule, *known, rule, expands, summed, **values), precision)


def _bits(small: Fraction) -> int:
    return small.denominator.bit_length() - small.numerator.bit_length() + 1


def areas_over(
    system: System, equation: Theorem, spans: Sequence[Piece], estimate: float
) -> Iterator[tuple[Theorem, Theorem, Theorem]]:
    """For each span: ⊢ the probability there = a term; ⊢ that has an integral; ⊢ it = an enclosable term.

    `equation` is the formula of the probability, and `estimate` is about the area of all the spans.
    """
    with _explained():
        formula = equation.conclusion.args[1]
        prover = _Quadrature(system, formula, estimate / len(spans))
        planned, share = [], _is_share(system, equation)
        for piece in spans:
            planned.append(_Span(piece, formula, piece.end))
            prover.plan(planned[-1])
        for span in planned:
            piece = span.piece
            same, general, floors = replace(piece, tests={}).smoothed(formula, keep_powers=True)
            integrable = _integrable(
                k.instantiate(majorants.continuous(general), floors), piece.start, piece.end
            )
            agree = _for_all(piece.within, derived.transitive(derived.symmetric(span.same), same))
            between = share.conclusion
            bounds = [
                derived.congruence(each, [same if x is formula else derived.reflexive(x) for x in each.args])
                for each in between.args
            ]
            bounded = _for_all(
                piece.within, derived.transport(derived.congruence(between, bounds), share), t >= 0
            )
            value = require_only(unconditional(prover.area(integrable, bounded, [(span, agree)])), [equation])
            yield (
                derived.transitive(equation, same),
                unfold(require_only(unconditional(integrable), [])),
                value,
            )


class _Last(Piece):
    """The span that never ends."""

    @property
    def within(self) -> Term:
        return real(self.start) < t


def _tail(prover: _Quadrature, smooth: Term, start: Fraction) -> Theorem:
    """⊢ the formula falls as 1/t² does, from a time after which its area is within the tolerance."""
    survival, far, tolerance = shared.failing(prover.system, working=True), start, ball_of(prover.tolerance)
    bound, size = None, None
    for _ in range(_MOST_TRIES):
        far = Fraction(f"{float(far) * (1.1 if bound else 1.5):.3g}")
        with flint.ctx.workprec(prover.precision(far)):
            if not bound and survival(far) * ball_of(far) < tolerance:
                bound = majorants.tail(smooth, lambda each: Estimate(each).holds({END: far}))  # noqa: B023
                size = bound and Estimate(bound, Evaluable(bound.conclusion.args[2]))
            if bound and size and size.at({END: far}) * ball_of(far) < tolerance:
                return k.instantiate(bound, {END: real(far)})
    raise NoTheorem("its tail is too long")


def whole_area(system: System, equation: Theorem, estimate: float) -> tuple[Theorem, Theorem]:
    """⊢ the integral of a reliability's formula from 0 to ∞ is l; and ⊢ l = a term that can be enclosed.

    >>> from formal.models import build, component
    >>> seal = System(build(component("seal", gamma_shape=2.5, rate=0.5)))
    >>> shared.proved(shared.enclosed(whole_area(seal, shared.formula_of(seal, True), 5.0)[1]))
    <5, proved>
    """
    with _explained():
        formula = equation.conclusion.args[1]
        prover = _Quadrature(system, formula, estimate)
        *early, last = islice(pieces([formula], Fraction(10**300)), _MOST_CORNERS)
        if last.end < 10**300 or last.floors:
            raise NotSmooth
        last = _Last(last.start, last.end, last.floors, last.tests, last.is_smooth)
        same = last.smoothed(formula)[0]
        falls = _tail(prover, same.conclusion.args[1], max(last.start, Fraction(estimate)))
        g, far, size, _ = falls.conclusion.args
        spans = [*(_Span(piece, formula, piece.end) for piece in early), _Span(last, formula, far.data)]
        for span in spans:
            prover.plan(span)
        continuous, share = majorants.continuous(formula), _is_share(system, equation)
        agreeing = [
            (x, _for_all(And(real(x.piece.start) < t, t < x.end), derived.symmetric(x.same), x.piece.within))
            for x in spans
        ]
        bounded = _for_all(And(real(0) < t, t < far), share, t >= 0)
        head = prover.area(_integrable(continuous, Fraction(0), far.data), bounded, agreeing)
        precision = prover.precision(far.data)
        falls = restate(falls, 2, Evaluable(size).at({}, precision, precision))
        known = (
            k.generalise(END, continuous),
            _for_all(t > 0, derived.conjunct(share, 0), t >= 0),
            _for_all(t >= far, derived.symmetric(same), last.within),
            falls,
        )
        values = {"f": Lambda(t, formula), "g": g, "b": far, "v": falls.conclusion.args[2]}
        area, value = derived.split(assuming(tails.whole_area_of_falls, *known, **values))
        known_head, rest = value.conclusion.args[1].args
        value = derived.transitive(
            value, derived.congruence(known_head + rest, [head, derived.reflexive(rest)])
        )
        return require_only(unconditional(area), [equation]), require_only(unconditional(value), [equation])
