"""Importance measures: computed for all events in one pass, and then enclosed by the kernel one by one."""

from __future__ import annotations

import decimal
import math
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import Any

import flint

from formal import kernel as k
from formal.circuits.budget import Exhausted, TooLarge
from formal.circuits.diagram import Diagram, diagram_of
from formal.circuits.sensitivity import Sensitivity, ball_of, sensitivities
from formal.circuits.shares import shares
from formal.kernel import Term, Theorem
from formal.kernel.count import folded
from formal.tactics import And, Implies, Vars, derived, real, recalling
from formal.tactics.numerics import bounds
from formal.tools.analysis.cut_set_proofs import OUT_OF_BUDGET, CutSetProofs
from formal.tools.analysis.results import DIGITS, INFINITY, Figure, Importance, rounded
from formal.tools.analysis.static_system import UNIVERSE
from formal.tools.analysis.system import System

#: Rows are proved while rows × times × tops × (decision nodes + 10 × gates and events) stays within this.
MOST_WORK = 1_000_000
MOST_NODES_FOR_SHARES, _MOST_STEPS_FOR_SHARES = 20_000, 2_000_000
_FLAGS_AT_ONCE, _FEW_EVENTS = 6, 4
# A difference that is 0 is never exact in balls, and from the second precision on it is within 1e-300.
_PRECISIONS = (192, 1152, 4608)
_LONGEST_NUMBER = 12_000  # in bits, that a theorem may hold
_TOP, _FAILED, _WORKING, _HELD = Vars("F F1 F0 H", k.REAL)
*_OPERANDS, _LOWER, _UPPER = Vars("a x b c y d lower upper", k.REAL)
_Interval = tuple[Fraction, Fraction]


def _decimal(ball: Any) -> Decimal:
    return Decimal(ball.mid().str(DIGITS, radius=False))


def _ratio(above: Any, below: Any) -> Decimal | None:
    if below.is_zero():
        return None if above.is_zero() else INFINITY if above > 0 else -INFINITY
    return _decimal(above / below)


class Importances:
    """The importance of a system's leaves at each of so many `times`, where it is one of so many `tops`.

    >>> from formal.models import build, component, or_
    >>> system = System(build(or_(component("A", probability=0.5), component("B", probability=0))))
    >>> for row in Importances(system, CutSetProofs(system, 0)).at(None):
    ...     print(row.event, float(row.birnbaum), row.assurance)
    A 1.0 proved
    B 0.5 proved
    """

    def __init__(self, system: System, cut_sets: CutSetProofs, times: int = 1, tops: int = 1) -> None:
        self._system, self._cut_sets, self._times = system, cut_sets, times
        self._work = MOST_WORK // (times * tops)
        # A flag must be free to show its importance: all at once if that is cheap, else a few at a time.
        self._whole = cut_sets.whole((1 + len(system.flags)) * (2 * len(system.reduced.nodes) + 2000))

    def at(self, time: Fraction | None) -> tuple[Importance, ...]:
        """Each leaf's measures, from the largest Fussell-Vesely down."""
        system = self._system
        weights = system.probabilities(time)
        found = self._sensitivities(weights)
        held, no_shares = self._shares(weights)
        rows = {}
        with flint.ctx.workprec(128):
            for at, (total, slope, failed, working) in enumerate(found):
                ratios = (
                    _ratio(slope * ball_of(weights[at]), total),
                    _ratio(failed, total),
                    _ratio(total, working),
                )
                rows[at] = Importance(system.leaves[at].name, rounded(weights[at]), _decimal(slope), *ratios)
                rows[at].fussell_vesely_cut_sets = _ratio(held[at], total) if held else None
                rows[at].cut_sets_reason = no_shares or self._cut_sets.why_incomplete
        ranked = sorted(rows, key=lambda at: (-(rows[at].fussell_vesely or 0), -rows[at].birnbaum))
        size = len(system.reduced.live) + 10 * system.size
        most = self._work // size
        facts = system.facts(time)
        top = cache(partial(system.enclosure, system.reduced, facts))
        excuse = system.reason or f"for a model of this size, the first {most:,} events are proved"
        reasons = dict.fromkeys(ranked, excuse)
        to_prove = [] if system.reason else ranked[:most]
        reasons |= dict.fromkeys(to_prove, OUT_OF_BUDGET)
        with suppress(Exhausted), system.meter.share(1 / (1 + self._times)):
            for at in to_prove:
                proved = self._proved(rows[at], at, facts, top, time)
                rows[at], reasons[at] = (
                    proved or rows[at],
                    "" if proved else "the kernel's bounds stay too wide",
                )
        for at, row in rows.items():
            row.reason, row.cut_sets_reason = reasons[at], row.cut_sets_reason or reasons[at]
        return tuple(rows[at] for at in ranked)

    def _freeing(self, at: int) -> Diagram:
        if at not in self._system.flags:
            return self._system.reduced
        return self._whole or self._freed.get(at) or self._with_free([at])

    def _with_free(self, free: list[int], most_steps: float = math.inf) -> Diagram:
        fixed = {at: value for at, value in self._system.flags.items() if at not in free}
        return self._system.diagram_fixing(fixed, most_steps)

    @cached_property
    def _freed(self) -> dict[int, Diagram]:
        """A diagram for each flag that changes the folded top. Those that switch little on share one."""
        system = self._system

        def top_without(flag: int | None) -> Term:
            others = {system.inputs[at]: value for at, value in system.flags.items() if at != flag}
            return folded(system.circuit, UNIVERSE, others)[system.circuit]

        simplest = top_without(None)
        tops = {at: top for at in system.flags if (top := top_without(at)) is not simplest}
        events = len(k.free_variables(simplest))
        added = {at: len(k.free_variables(top)) - events for at, top in tops.items()}
        light = sorted((at for at in added if added[at] <= _FEW_EVENTS), key=added.__getitem__)
        found: dict[int, Diagram] = {}
        for start in range(0, len(light), _FLAGS_AT_ONCE):
            batch = light[start : start + _FLAGS_AT_ONCE]
            with suppress(TooLarge):
                steps = _FLAGS_AT_ONCE * (len(system.reduced.nodes) + 5000)
                found |= dict.fromkeys(batch, self._with_free(batch, steps))
        return {at: found.get(at) or self._with_free([at]) for at in tops}

    def _sensitivities(self, weights: list[Fraction]) -> list[Sensitivity]:
        meter = self._system.meter
        found = sensitivities(self._whole or self._system.reduced, weights, meter)
        by_diagram: dict[int, list[Sensitivity]] = {}
        for at, diagram in ({} if self._whole else self._freed).items():
            if id(diagram) not in by_diagram:
                by_diagram[id(diagram)] = sensitivities(diagram, weights, meter)
            found[at] = by_diagram[id(diagram)][at]
        return found

    def _shares(self, weights: list[Fraction]) -> tuple[list[Any] | None, str]:
        """For each leaf, the probability that a minimal cut set with it has failed; or why there is none."""
        if self._cut_sets.negates:
            return None, "the tree negates, so it is not the union of its cut sets"
        if self._whole and len(self._whole.live) <= MOST_NODES_FOR_SHARES:
            family = self._cut_sets.family
            for bits in _PRECISIONS:
                with suppress(TooLarge), flint.ctx.workprec(bits):
                    found = shares(family, list(map(ball_of, weights)), flint.arb(1), _MOST_STEPS_FOR_SHARES)
                    if all(each.rel_accuracy_bits() > 70 for each in found):
                        return found, ""
                    continue
                break
        return None, "the unions of its cut sets take too large a diagram"

    def _proved(
        self, row: Importance, at: int, facts: list[Theorem], top: Any, time: Fraction | None
    ) -> Importance | None:
        """The row with the middles of the kernel's bounds, if these are tight."""
        system, proofs, diagram = self._system, self._cut_sets, self._freeing(at)
        union = None
        if not row.cut_sets_reason:
            event = proofs.union(each for each in proofs.all_sets or () if at in each)
            union = diagram_of(event, UNIVERSE, system.inputs, system.meter)
        for bits in _PRECISIONS[not row.birnbaum or not row.probability :]:
            with suppress(k.KernelError):
                given = {
                    _TOP: top(bits),
                    _FAILED: system.enclosure(diagram, facts, bits, {at: True}),
                    _WORKING: system.enclosure(diagram, facts, bits, {at: False}),
                    **({_HELD: system.enclosure(union, facts, bits)} if union else {}),
                }
                found = _enclosed({name: bounds(each) for name, each in given.items()})
                values = [_value(found or {}, measure) for measure in _MEASURES]
                # A tiny value must not pass for 0 because its bounds are tiny too.
                if found and [each == 0 for each in values[:4]] == [each == 0 for each in row[2:]]:
                    break
        else:
            return None
        birnbaum, *ratios, by_cut_sets = values
        assert birnbaum is not None
        proved = Importance(row.event, row.probability, birnbaum, *ratios)
        proved.theorem = system.at_time(_theorem(given, found), time)
        proved.fussell_vesely_cut_sets = by_cut_sets if union else row.fussell_vesely_cut_sets
        proved.cut_sets_reason = row.cut_sets_reason
        return proved


_MEASURES = (_FAILED - _WORKING, (_TOP - _WORKING) / _TOP, _FAILED / _TOP, _TOP / _WORKING, _HELD / _TOP)


def _interval(term: Term, known: dict[Term, _Interval]) -> _Interval:
    if term in known:
        return known[term]
    (a, b), (c, d) = (_interval(each, known) for each in term.args)
    ends = [a - d, b - c] if term.head is k.SUB else [a / c, a / d, b / c, b / d]
    return min(ends), max(ends)


def _enclosed(known: dict[Term, _Interval]) -> dict[Term, _Interval] | None:
    """Decimal bounds on each measure, or on both halves of one that divides by 0. None if any are wide."""
    if any(end.denominator.bit_length() > _LONGEST_NUMBER for ends in known.values() for end in ends):
        return None
    found = {}
    for measure in _MEASURES if _HELD in known else _MEASURES[:-1]:
        is_undefined = measure.head is k.DIV and known[measure.args[1]][0] <= 0
        if is_undefined and any(known[measure.args[1]]):
            return None
        for term in measure.args if is_undefined else [measure]:
            lower, upper = _interval(term, known)
            found[term] = lower, upper = (
                _outward(lower, decimal.ROUND_FLOOR),
                _outward(upper, decimal.ROUND_CEILING),
            )
            is_zero = Figure.between(lower, upper).is_nearly_zero and (lower == upper or not is_undefined)
            if upper - lower > abs(lower) / 10**20 and not is_zero:
                return None
    return found


def _outward(value: Fraction, rounding: str) -> Fraction:
    return Fraction(decimal.Context(25, rounding).divide(value.numerator, value.denominator))


def _value(found: dict[Term, _Interval], measure: Term) -> Decimal | None:
    if measure in found:
        return Figure.between(*found[measure]).value
    lower, upper = found.get(measure.args[0], (0, 0))
    return INFINITY if lower > 0 else -INFINITY if upper < 0 else None


def _between(term: Term, lower: Term, upper: Term) -> Term:
    return And(lower <= term, term <= upper)


def _theorem(given: dict[Term, Theorem], found: dict[Term, _Interval]) -> Theorem:
    """Interval arithmetic, from the theorems about the names to the bounds that were `found`."""

    def enclosure(term: Term, ends: _Interval | None = None) -> Theorem:
        if term in given and ends is None:
            return given[term]
        parts = [enclosure(each) for each in term.args or [term]]
        values = [
            each
            for below, above in (part.conclusion.args for part in parts)
            for each in (below.args[0], *above.args)
        ]
        ends = ends or _interval(term, {name: bounds(given[name]) for name in term.args})
        put = dict(zip(_OPERANDS, values, strict=False)) | {_LOWER: real(ends[0]), _UPPER: real(ends[1])}
        rule = k.instantiate(_interval_rule(term.head), put)
        return derived.apply(rule, k.calculate(rule.conclusion.args[0]), *parts)

    return derived.conjoin(*map(enclosure, found, found.values()))


@cache
def _interval_rule(operator: object) -> Theorem:
    """If some numbers compare so, bounds on x and y give bounds on x − y, on x / y, or else on x itself."""
    a, x, b, c, y, d = _OPERANDS
    if operator is k.SUB:
        test, result = And(a - d >= _LOWER, b - c <= _UPPER), x - y
    elif operator is k.DIV:
        test, result = And(c > 0, _LOWER * c <= a, _LOWER * d <= a, b <= _UPPER * c, b <= _UPPER * d), x / y
    else:
        test, result = And(a >= _LOWER, b <= _UPPER), x
    claim = _between(result, _LOWER, _UPPER)
    claim = claim if result is x else Implies(_between(y, c, d), claim)
    return recalling.schema(Implies(test, Implies(_between(x, a, b), claim)))
