"""A model's curves over time. They are computed; the figures of its analysis are dots on them."""

from __future__ import annotations

import math
import time
from bisect import bisect_left
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import flint
from markupsafe import Markup

from formal.circuits.budget import Meter
from formal.models import Model, Varying, outcomes
from formal.models.nodes import NEGATING_KINDS
from formal.render.html.plots import Curve, bars, curves
from formal.tools.analysis.results import Figure, SequenceResult, TopResult
from formal.tools.analysis.system import System
from formal.tools.reports.wording import headed, per

#: Some probabilities at a time.
_Values = Callable[[Fraction], list[float]]

_MOST_POINTS, _FEWEST_POINTS, _SECONDS_FOR_A_CURVE = 160, 12, 5
_MOST_LINES, _MOST_BARS = 9, 24
# So many that 1 − R has right digits down to the least float.
_BITS = 1200
_HORIZONS = [digit * Fraction(10) ** power for power in range(-12, 16) for digit in (1, 2, 5)]


def _survival(system: System) -> Callable[[Fraction], Any]:
    survival = system.survival()
    may_stray = any(isinstance(each.law, Varying) for each in system.model.components.values())

    def at(moment: Fraction) -> Any:
        system.meter.check(f"computing the curve of {system.top}")
        if may_stray:
            system.model.check_at(moment)  # a formula may be no probability at other times than those asked
        return survival(moment)

    return at


def _both_ways(system: System) -> _Values:
    survival = _survival(system)

    def at(moment: Fraction) -> list[float]:
        with flint.ctx.workprec(_BITS):
            works = survival(moment)
            return [float(works), float(1 - works)]

    return at


def _hazard(system: System, horizon: Fraction) -> _Values:
    """−R′/R, from the fall of R over a short step."""
    survival, step = _survival(system), horizon / 10**7

    def at(moment: Fraction) -> list[float]:
        with flint.ctx.workprec(_BITS):
            return [float(1 - survival(moment + step) / survival(moment)) / float(step)]

    return at


def _hazard_plot(system: System, results: Sequence[TopResult], horizon: Fraction) -> list[Markup]:
    """Only a lifetime has one. The time 0 is left out, as the rate may be infinite there."""
    model = system.model
    if results[0].repairable or any(
        getattr(n, "kind", "") in NEGATING_KINDS for n in model.below(system.top)
    ):
        return []
    (points,) = _sampled(_hazard(system, horizon), horizon)
    points = [(x, float(f"{y:.5g}")) for x, y in points[1:] if math.isfinite(y)]
    line = Curve(model.name or system.top, points, _dots([(each.time, each.hazard_rate) for each in results]))
    return [curves([line], _time_axis(model), headed("hazard rate", per(model.unit)))] if points else []


def _settling_time(values: _Values) -> Fraction:
    """A round time by which the curve has made most of its way."""
    first, last = values(Fraction(0))[0], values(_HORIZONS[-1])[0]
    index = bisect_left(
        _HORIZONS, True, key=lambda each: abs(values(each)[0] - last) <= abs(first - last) / 20
    )
    return _HORIZONS[index] if first != last else Fraction(1)


def _sampled(values: _Values, horizon: Fraction) -> list[list[tuple[float, float]]]:
    """The points of each of the values. A large model gets fewer."""
    started = time.process_time()
    values(horizon)
    affordable = int(_SECONDS_FOR_A_CURVE / max(time.process_time() - started, 1e-6))
    steps = max(_FEWEST_POINTS, min(_MOST_POINTS, affordable))
    moments = [horizon * i / steps for i in range(steps + 1)]
    rows = [values(moment) for moment in moments]
    return [list(zip(map(float, moments), column, strict=True)) for column in zip(*rows, strict=True)]


def _dots(figures: Sequence[tuple[Fraction | None, Figure | None]]) -> list[tuple[float, float]]:
    known = [(moment, each) for moment, each in figures if each and each.value is not None]
    return [(float(moment), float(each)) for moment, each in known if moment is not None]


def _time_axis(model: Model) -> str:
    return f"time ({model.unit})" if model.unit else "time"


def top_plots(
    analysed: Sequence[tuple[Model, Sequence[TopResult]]],
    meter: Meter,
    horizon: Fraction | None = None,
    *,
    hazard: bool = False,
) -> list[Markup]:
    """The chances of working and of having failed, for one top event of each model, if time plays a part.

    The curves end at `horizon`, or at the last time that was analysed, or else where they have settled.
    """
    working, failed = [], []
    for model, results in analysed:
        system = System(model, results[0].top, meter)
        if not system.needs_time:
            return []
        values = _both_ways(system)
        horizon = horizon or max(each.time or Fraction(0) for each in results) or _settling_time(values)
        up, down = _sampled(values, horizon)
        name = model.name or system.top
        working.append(Curve(name, up, _dots([(each.time, each.reliability) for each in results])))
        failed.append(Curve(name, down, _dots([(each.time, each.failure) for each in results])))
    names = (
        ("availability", "unavailability")
        if results[0].repairable
        else ("reliability", "failure probability")
    )
    plots = [
        curves(lines, _time_axis(model), name) for lines, name in zip((working, failed), names, strict=True)
    ]
    return plots + (_hazard_plot(system, results, horizon) if hazard and horizon else [])


def outcome_plots(
    model: Model, rows: Sequence[SequenceResult], meter: Meter, horizon: Fraction | None = None
) -> list[Markup]:
    """The outcomes of one tree as bars at the last time, and as curves if they are few and change."""
    last = max(rows, key=lambda row: row.time or 0).time
    if any(row.probability.value is None for row in rows):
        return []
    final = [(row.sequence, float(row.probability)) for row in rows if row.time == last]
    likeliest = sorted(final, key=lambda row: -row[1])[:_MOST_BARS]
    measure = model.measure(rows[0].initiating_event)
    title = measure + (f" at time {float(last):g}" if last is not None else "")
    title += f", for the {_MOST_BARS} likeliest" * (len(final) > _MOST_BARS)
    plots = [bars(final if len(final) <= _MOST_BARS else likeliest, title)]
    horizon = horizon or last
    if not horizon or len(final) > _MOST_LINES:
        return plots
    logic, ends = outcomes(model)
    ends = tuple(each for each in ends if each.tree == rows[0].initiating_event)
    terms = [term for each in ends for term in each.terms]
    systems = {event: System(logic, event, meter) for event, _ in terms}
    if not any(factor.uses_time or systems[event].needs_time for event, factor in terms):
        return plots
    chances = {event: _both_ways(system) for event, system in systems.items()}

    def values(moment: Fraction) -> list[float]:
        chance = {event: each(moment)[1] for event, each in chances.items()}
        return [
            sum(factor.substitute(time=moment).evaluate() * chance[event] for event, factor in each.terms)
            for each in ends
        ]

    lines = [
        Curve(
            each.name,
            points,
            _dots([(row.time, row.probability) for row in rows if row.sequence == each.name]),
        )
        for each, points in zip(ends, _sampled(values, horizon), strict=True)
    ]
    return [*plots, curves(lines, _time_axis(model), measure, may_be_logarithmic=True)]
