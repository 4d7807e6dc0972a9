"""Each paper's printed figures beside ours, which are found when the book is built."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from markupsafe import Markup

from case_studies import models, solar_array
from case_studies.rates import failure_rates
from formal import kernel as k
from formal.circuits.budget import Meter
from formal.render.html import page
from formal.render.html.plots import Curve, curves
from formal.tools.analysis.request import analyze
from formal.tools.analysis.results import Analysis, Figure, rounded
from formal.tools.analysis.system import System
from formal.tools.book.sampling import sample_smart_grid
from formal.tools.reports.report_plots import top_plots
from theories.papers import Paper

# Table VI of the cause-consequence paper, for each load shed: by its theorem, by hand and by Monte Carlo.
_TABLE_VI = {
    "0%": ("11.0791226877e-2", "11.08e-2", "15.31e-2"),
    "12.5%": ("32.4963936847e-2", "32.49e-2", "26.45e-2"),
    "25%": ("35.7443052783e-2", "35.74e-2", "40.12e-2"),
    "75%": ("13.9295728515e-11", "13.93e-11", "20.93e-11"),
    "87.5%": ("24.9995145396e-16", "24.99e-16", "21.99e-16"),
    "100%": ("16.8254717074e-21", "16.83e-21", "25.83e-21"),
}
_STEADY_STATE = "0.116618075802"  # of the availability paper's solar array
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_TRIALS, _SEED = 1_000_000, 1


class Printed(NamedTuple):
    """A paper's figure in its own digits, and how it compares with ours."""

    digits: str
    exponent: str
    verdict: str


def _difference(theirs: Fraction, ours: Figure) -> str:
    assert ours.value is not None
    share = float(theirs / Fraction(ours.value) - 1)
    mantissa, _, exponent = f"{abs(share):.1e}".partition("e-")
    is_slight = abs(share) < 1e-4
    percent = f"{100 * abs(share):.2g}%" if abs(share) < 0.1 else f"{abs(share):.0%}"
    size = f"{mantissa} parts in 10{str(int(exponent)).translate(_RAISED)}" if is_slight else percent
    return f"too {'high' if share > 0 else 'low'} by {size}"


def compared(printed: str, ours: Figure) -> Printed:
    """A printed figure is right if ours rounds to it.

    >>> third = Figure.between(Fraction(1, 3), Fraction(1, 3))
    >>> [compared(each, third).verdict for each in ("33.3e-2", "0.334", "0.40")]
    ['every digit agrees', 'off by 1 in the last digit', 'too high by 20%']
    """
    assert ours.value is not None
    theirs = Fraction(printed)
    units = abs(theirs - Fraction(ours.value)) / Fraction(10) ** int(Decimal(printed).as_tuple().exponent)
    verdict = {0: "every digit agrees", 1: "off by 1 in the last digit"}.get(round(units))
    digits, _, exponent = printed.partition("e")
    return Printed(digits, exponent.replace("-", "−"), verdict or _difference(theirs, ours))


def _value(term: k.Term) -> Fraction:
    """A closed term, far beyond the digits that are shown."""
    value: Fraction = k.enclose(term).conclusion.args[0].args[0].data
    return value


def _evaluated(formula: k.Term, ours: Figure | None) -> Printed:
    """What a paper's formula gives, to 12 digits."""
    assert ours is not None
    return compared(f"{rounded(_value(formula)):.12g}", ours)


def _curves(*analyses: Analysis) -> list[Markup]:
    return top_plots([(each.model, each.results) for each in analyses], Meter())


def _working(analysis: Analysis, times: Sequence[Fraction]) -> list[tuple[float, float]]:
    """The points of a curve of reliability or availability. They are computed, and not proved."""
    works = System(analysis.model, analysis.results[0].top, Meter()).survival()
    return [(float(each), float(works(each))) for each in times]


def _fault_trees() -> dict[str, Any]:
    analysis = analyze(models.load("solar_array"), [1000, 10000, 30000, 60000])
    rates = failure_rates("solar_array")
    values = {rate: rates[x.data] for rate, x in zip(solar_array.RATES, solar_array.TIMES, strict=True)}
    formulas = {
        "Theorem 4 as printed": k.substitute(solar_array.THEOREM_4_AS_PRINTED, values),
        "Equation 5 as printed": k.substitute(solar_array.EQUATION_5_AS_PRINTED, values),
    }

    def at(formula: k.Term, hours: Fraction | None) -> k.Term:
        (time,) = k.free_variables(formula)
        return k.substitute(formula, {time: k.to_term(hours or 0, k.REAL)})

    rows = [
        (row, [_evaluated(at(each, row.time), row.failure) for each in formulas.values()])
        for row in analysis.results
    ]
    times = [Fraction(hours) for hours in range(0, 60001, 2000)]
    lines = [Curve("ours", [(t, 1 - works) for t, works in _working(analysis, times)])]
    lines += [
        Curve(name, [(float(t), float(_value(at(each, t)))) for t in times])
        for name, each in formulas.items()
    ]
    return {"rows": rows, "plots": [curves(lines, "time (hours)", "failure probability")]}


def _availability() -> dict[str, Any]:
    analysis = analyze(models.load("solar_array_availability"), [1, 5, 10])
    ours = analysis.results[0].steady_state
    assert ours is not None
    line = _working(analysis, [Fraction(i, 10) for i in range(101)])
    lines = [
        Curve("ours", line),
        Curve("the paper's steady state", [(t, float(_STEADY_STATE)) for t in (0, 10)]),
    ]
    return {
        "ours": ours,
        "printed": compared(_STEADY_STATE, ours),
        "plots": [curves(lines, "time", "availability")],
    }


def _dynamic_diagrams() -> dict[str, Any]:
    times = [1000, 10000, 50000, 100000]
    spared, plain = (analyze(models.load(name), times) for name in ("sen_plus", "sen_plus_no_spares"))
    drive = analyze(models.load("drive_by_wire"), times[:3])
    return {
        "network": list(zip(plain.results, spared.results, strict=True)),
        "network_plots": top_plots(
            [(it.model, it.results[:2]) for it in (spared, plain)], Meter(), Fraction(30000)
        )[:1],
        "drive": drive.results,
        "drive_plots": _curves(drive)[:1],
    }


def _consequences() -> dict[str, Any]:
    classes = analyze(models.load("smart_grid"), [1]).sequences
    rows = [
        (row, [compared(each, row.probability) for each in _TABLE_VI.get(row.sequence, ())], sample)
        for row, sample in zip(classes, sample_smart_grid(_TRIALS, _SEED), strict=True)
    ]
    turbine = analyze(models.load("wind_turbine"), [1], top="turbine").sequences
    return {"rows": rows, "trials": _TRIALS, "seed": _SEED, "turbine": turbine}


def _lifetimes() -> dict[str, Any]:
    (ours,) = analyze(models.load("capacitor"), [10], mttf=True, hazard=True).results
    rate = k.to_term(Fraction("0.004"), k.REAL) * (Fraction(5, 4) ** 3 + 1) ** 2
    rate = rate * k.EXP(k.to_term(Fraction(40 + 273, 358) ** 9, k.REAL)) * 2 * Fraction("0.3")
    stated = [
        ("life.thm6", "R(10) = exp(−10·λ)", k.EXP(-10 * rate), ours.reliability),
        ("life.thm7", "h(10) = λ", rate, ours.hazard_rate),
        ("life.thm8", "MTTF = 1/λ", 1 / rate, ours.mttf),
    ]
    rows = [(id, words, _evaluated(formula, figure), figure) for id, words, formula, figure in stated]
    return {"rows": rows, "plots": _curves(analyze(models.load("capacitor"), [10, 50, 150]))[:1]}


_FIGURES: dict[str, Callable[[], dict[str, Any]]] = {
    "fta": _fault_trees,
    "avail": _availability,
    "drbd": _dynamic_diagrams,
    "ccd": _consequences,
    "life": _lifetimes,
}


def reproduction(paper: Paper) -> Markup:
    """The paper's tables and curves beside ours. Our figures are proved on the way."""
    return Markup(page("book/reproduction.html", paper=paper.prefix, **_FIGURES[paper.prefix]()))
