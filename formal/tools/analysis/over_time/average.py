"""The average unavailability over a mission, which IEC 61508 calls PFDavg."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache
from itertools import count, islice
from typing import Any

import flint

from formal import kernel as k
from formal.algebra.exp_polynomials import ExpPolynomial
from formal.algebra.rational_functions import NoNormalForm
from formal.circuits.budget import Exhausted
from formal.circuits.sensitivity import ball_of
from formal.kernel import Term, Theorem
from formal.tactics import Lambda, Proof, ProofError, Vars, derived, real
from formal.tactics.resolution import forward
from formal.tactics.syntax import replace as replaced
from formal.tools.analysis.expressions import t
from formal.tools.analysis.open_measures import at_values, in_general
from formal.tools.analysis.over_time import shared
from formal.tools.analysis.over_time.pieces import NotSmooth, Piece, pieces
from formal.tools.analysis.over_time.shared import NoTheorem
from formal.tools.analysis.results import Figure, Step, Unavailable, midpoint
from formal.tools.analysis.static_system import MAX_FORMULA_NODES
from formal.tools.analysis.sweeps import FEWEST
from formal.tools.analysis.system import System
from formal.tools.analysis.templates import Values
from theories.analysis import time_measures as rules

MAX_PROVED_PIECES, MAX_PIECES = 400, 5000
_MOST_TERMS, _LEVELS, _MOST_HALVINGS = 150, 6, 12
_start, _end = Vars("start_of_piece end_of_piece", k.REAL)


@lru_cache(maxsize=32)
def _integral(smooth: Term) -> Theorem:
    """⊢ start ≤ end ⟹ the integral between them, once for all the pieces that have this term.

    It assumes that no denominator with a symbol in it is 0.
    """
    from theories.foundations.calculus.integration import integrate

    try:
        antiderivative = Lambda(t, ExpPolynomial(smooth, t, _MOST_TERMS).antiderivative())
        proof = Proof(k.TRUE)
        proof.know(k.assume(_start <= _end))
        for part in k.subterms(antiderivative(t)):
            if part.head is k.DIV and k.free_variables(part.args[1]):
                proof.know(k.assume(part.args[1] != 0))
        area = antiderivative(_end) - antiderivative(_start)
        return k.discharge(
            _start <= _end, integrate(proof, Lambda(t, smooth), _start, _end, area, antiderivative)
        )
    except (NoNormalForm, ProofError):
        raise NoTheorem("the unavailability is not a sum of exponentials, or has too many terms") from None


def _over_piece(equation: Theorem, piece: Piece, intervals: Values) -> Theorem:
    """The test `intervals` of a sweep are left open in the integral, so that it serves all their values."""
    same, smooth, floors = piece.smoothed(equation.conclusion.args[1])
    general = _integral(replaced(smooth, {value: name for name, value in intervals.items()}))
    rule = at_values(general, {_start: real(piece.start), _end: real(piece.end), **floors, **intervals})
    if rule is None:
        raise NoTheorem("its antiderivative has a denominator that is 0 between two tests")
    area = k.modus_ponens(rule, k.calculate(rule.conclusion.args[0]))
    return _of_the_model(area, piece, derived.transitive(equation, same))


def _of_the_model(area: Theorem, piece: Piece, equation: Theorem) -> Theorem:
    """From the integral of a term to that of the probability which equals it within the piece."""
    down, agree = equation.conclusion.args[0], shared.throughout(piece.within, equation)
    integrand, start, end, value = area.conclusion.args
    return derived.apply(
        rules.area_of_piece(f=integrand, g=Lambda(t, down), a=start, b=end, l=value), area, agree
    )


def _joined(areas: list[Theorem]) -> Theorem:
    from theories.foundations.calculus.gauge import has_gauge_integral_join

    if len(areas) == 1:
        return areas[0]
    half = len(areas) // 2
    return forward(has_gauge_integral_join, _joined(areas[:half]), _joined(areas[half:]))


def _closed_form(system: System, spans: list[Piece]) -> tuple[Theorem, Theorem]:
    """The unavailability at any time, and its integral."""
    equation, areas = shared.formula_of(system, working=False), []
    divisors = {x.args[0].args[-1] for x in spans[0].floors if x.args[0].head is k.DIV} - {real(1)}
    intervals = {name: value for name, value in system.values.items() if value in divisors}
    if len(spans) > MAX_PROVED_PIECES:
        raise NoTheorem(f"a proof covers at most {MAX_PROVED_PIECES} spans between tests")
    for piece in spans:
        system.meter.check("integrating the unavailability")
        try:
            areas.append(_over_piece(equation, piece, intervals))
        except (NotSmooth, k.Unproved):
            raise NoTheorem("a formula has cases that do not turn on a rational time") from None
    return equation, _joined(areas)


def _with_symbols(system: System, time: Fraction) -> tuple[Theorem, Theorem] | None:
    with suppress(NoTheorem):
        return _closed_form(system, _spans(system, time))
    return None


def _of_a_sweep(system: System, time: Fraction) -> Figure | None:
    """An instance of the closed form with symbols for the values that vary."""
    if (general := in_general(system, FEWEST, _with_symbols, time)) and (
        area := at_values(general[1], system.values)
    ):
        with suppress(NoTheorem):
            return _figure(general[0], area)
    return None


def _spans(system: System, time: Fraction) -> list[Piece]:
    spans = list(islice(pieces(shared.leaf_formulas(system), time), MAX_PIECES + 1))
    if len(spans) > MAX_PIECES:
        raise Unavailable(f"no average unavailability: the mission has more than {MAX_PIECES:,} tests")
    return spans


def _by_series(system: System, time: Fraction, rough: Figure) -> Figure:
    """For Weibull parts. The rough figure says where to cut the series."""
    from formal.tools.analysis.over_time.areas import area_under

    equation = shared.formula_of(system, working=False, most_nodes=MAX_FORMULA_NODES)
    area, value = area_under(equation.conclusion.args[1], time, float(rough) * float(time), system.meter)
    return _figure(equation, _of_the_model(area, Piece(Fraction(0), time), equation), value)


def _by_quadrature(system: System, spans: list[Piece], rough: Figure) -> Figure:
    from formal.tools.analysis.over_time.gauss.areas import areas_over

    equation, areas, values = shared.formula_of(system, working=False), [], {}
    found = areas_over(system, equation, spans, float(rough) * float(spans[-1].end))
    for piece, (same, area, value) in zip(spans, found, strict=True):
        areas.append(_of_the_model(area, piece, same))
        values[value.conclusion.args[0]] = value
    whole = _joined(areas)
    return _figure(equation, whole, shared.replaced(derived.reflexive(whole.conclusion.args[3]), values))


def _figure(equation: Theorem, area: Theorem, value: Theorem | None = None) -> Figure:
    exists, mean = derived.split(forward(rules.time_average_eq, area))
    if value:
        quotient = mean.conclusion.args[1]
        mean = derived.transitive(
            mean, derived.congruence(quotient, [value, derived.reflexive(quotient.args[1])])
        )
    steps = Step("the unavailability at any time", "count", equation), Step("its integral", "integrate", area)
    return shared.proved(shared.enclosed(mean), *steps, statement=exists)


@cache
def _nodes(level: int) -> list[tuple[Fraction, Any]]:
    """The points that a level of the tanh-sinh rule adds, as distances from an end, with their weights."""
    found = []
    for i in count(level > 0, 2 if level else 1):
        u = flint.arb(i) / 2 ** (level + 1)
        near = 1 / (1 + (flint.arb.pi() * u.sinh()).exp())
        if near < 1e-40:
            break
        found.append((midpoint(near), flint.arb.pi() * u.cosh() * near * (1 - near) / (1 if i else 2)))
    return found


def _area(down: Callable[[Fraction], Any], start: Fraction, end: Fraction, goal: Any, depth: int = 0) -> Any:
    """A ball whose radius is the estimated error. The points crowd at the ends, where a repair is quick."""
    width, total, area = end - start, flint.arb(0), flint.arb(0)
    for level in range(_LEVELS):
        total += sum(
            (down(start + width * x) + down(end - width * x)) * weight for x, weight in _nodes(level)
        )
        before, area = area, (total * ball_of(width) / 2 ** (level + 1)).mid()
        if level > 1 and abs(area - before) <= goal * area + flint.arb(2) ** -900:
            return area
    if depth == _MOST_HALVINGS:
        return flint.arb(area, abs(area - before).upper())
    middle = (start + end) / 2
    return _area(down, start, middle, goal, depth + 1) + _area(down, middle, end, goal, depth + 1)


def average_unavailability(system: System, time: Fraction) -> Figure:
    """The mean of the probability of being down, from the time 0 to this one.

    >>> from formal.models import build, component
    >>> valve = System(build(component("valve", rate=2e-6, test_interval=8760)))
    >>> average_unavailability(valve, Fraction(8760))
    <0.00870906489092436, proved>
    """
    shared.require_numbers(system, "average unavailability")
    if not time:
        raise Unavailable("no average unavailability up to the time 0")
    if (found := _of_a_sweep(system, time)) is not None:
        return found
    spans = _spans(system, time)
    try:
        return _figure(*_closed_form(system, spans))
    except NoTheorem as obstacle:
        reason = f"it is integrated numerically, since {obstacle}"
    if any(leaf.part for leaf in system.leaves):
        from formal.tools.analysis.markov.averages import average

        try:
            with system.meter.share(0.5):
                return average(system, time)
        except (Unavailable, Exhausted) as obstacle:
            reason = f"it is integrated numerically, since {obstacle}"
        return _numerically(system.in_closed_form(), spans, reason)
    rough = _numerically(system.in_closed_form(), spans, reason)
    if len(spans) > MAX_PROVED_PIECES:
        return rough
    if not rough.value:
        return replace(rough, reason="it is integrated numerically, and is 0 or below 1e-240")
    try:
        with system.meter.share(0.5):
            if len(spans) == 1:
                with suppress(NoTheorem):
                    return _by_series(system, time, rough)
            return _by_quadrature(system, spans, rough)
    except (NoTheorem, Exhausted) as obstacle:
        return replace(rough, reason=f"it is integrated numerically, since {obstacle}")


def _numerically(system: System, spans: list[Piece], reason: str) -> Figure:
    down, noise = shared.failing(system), shared.noise(system, spans[-1].end)
    with flint.ctx.workprec(192):
        goal = ball_of(max(noise, Fraction(1, 10**16)))
        mean = sum(_area(down, piece.start, piece.end, goal) for piece in spans) / ball_of(spans[-1].end)
        error = midpoint(mean.rad() / mean.mid()) if mean.mid() > flint.arb(2) ** -800 else Fraction(0)
        return shared.computed(
            mean.mid() if mean.mid() > flint.arb(2) ** -800 else 0 * goal, noise + error, reason
        )
