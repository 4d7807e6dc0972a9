"""An analysis as JSON and as CSV."""

from __future__ import annotations

import csv
import decimal
import io
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

from formal.kernel import Term
from formal.render.latex import latex
from formal.render.text import text
from formal.tools.analysis.expressions import plain
from formal.tools.analysis.results import (
    DIGITS,
    OVER_TIME,
    SHOWN_DIGITS,
    Analysis,
    CutSets,
    Figure,
    Formula,
    SequenceResult,
    TopResult,
    assurance_of,
    hypotheses_of,
    rounded,
)
from formal.tools.reports.tidying import tidy

_COLUMNS = ("top", "time", "measure", "of", "value", "lower", "upper", "assurance", "reason")


def number(value: Decimal | Fraction | None, rounding: str = decimal.ROUND_HALF_EVEN) -> str | None:
    """A decimal string of 17 significant digits.

    >>> number(Fraction(1, 8)), number(Decimal("3e-7")), number(Decimal("Infinity"))
    ('0.12500000000000000', '3.0000000000000000e-7', 'inf')
    """
    if value is None:
        return None
    return _written(rounded(value, rounding) if isinstance(value, Fraction) else value, DIGITS)


def _written(value: Decimal, digits: int) -> str:
    if value.is_infinite():
        return "inf" if value > 0 else "-inf"
    exponent = value.adjusted() if value else 0
    return format(value, f".{digits - 1 - exponent}f" if -5 < exponent < digits - 1 else f".{digits - 1}e")


def _typed(term: Term) -> str:
    return plain(tidy(term, with_mod=False))


def _value(figure: Figure) -> str | None:
    """A figure with 10 to 14 certified digits has just those. With fewer, its bounds alone give it."""
    if figure.value is None:
        return None if figure.term is None else _typed(figure.term)
    if figure.interval and not figure.is_nearly_zero:
        from formal.tools.reports.wording import is_nearly_exact

        return _written(figure.value, figure.digits) if is_nearly_exact(figure) else None
    digits = DIGITS if figure.is_nearly_zero else max(figure.digits, SHOWN_DIGITS)
    return _written(figure.value, digits)


def _figure(figure: Figure | None, key: str, prefix: str = "") -> dict[str, Any]:
    """Where parameters have no value, the figure is a formula in them."""
    shown = figure or Figure()
    return {
        key: _value(shown),
        f"{prefix}lower": number(shown.lower, decimal.ROUND_FLOOR),
        f"{prefix}upper": number(shown.upper, decimal.ROUND_CEILING),
        f"{prefix}assurance": figure and figure.assurance,
        f"{prefix}reason": shown.reason or None,
        **({f"{prefix}bounds_only": True} if shown.bounds_only else {}),
    }


def _measure(figure: Figure | None, key: str) -> dict[str, Any]:
    return _figure(figure, key, f"{key}_") if figure else {key: None}


def _formula(formula: Formula | None) -> dict[str, Any]:
    if formula is None:
        return {"formula": None}
    return {
        "formula": _typed(formula.term),
        "formula_text": text(tidy(formula.term)),
        "formula_latex": latex(tidy(formula.term)),
        "formula_conditions": [text(each) for each in formula.conditions],
        "formula_assurance": "proved" if formula.theorem else "computed",
        "formula_reason": formula.reason or None,
    }


def _cut_sets(found: CutSets | None) -> dict[str, Any]:
    if found is None:
        return {"minimal_cut_sets": None}
    return {
        "minimal_cut_sets": found.count,
        "cut_sets": [
            {"events": events, "probability": number(value)} for events, value in found.most_probable
        ],
        "cut_sets_assurance": found.assurance,
        "cut_sets_reason": found.reason or None,
        "minimal_cut_sets_assurance": found.count_assurance,
        "minimal_cut_sets_reason": found.count_reason or None,
        **({"cut_sets_left_out": found.left_out} if found.left_out else {}),
    }


def _estimate(value: float) -> str:
    return _written(Decimal(repr(value)), DIGITS)


def _settings(row: TopResult | SequenceResult) -> dict[str, Any]:
    return {name: x if isinstance(x, bool) else number(x) for name, x in (row.settings or {}).items()}


def _varied(row: TopResult | SequenceResult) -> dict[str, Any]:
    """The keys of a sweep and of samples, which are absent from any other analysis."""
    keys: dict[str, Any] = {"settings": _settings(row)} if row.settings else {}
    if found := row.uncertainty:
        keys["uncertainty"] = {
            **{key: _estimate(x) if isinstance(x, float) else x for key, x in vars(found).items()},
            "quantiles": {str(level): _estimate(x) for level, x in found.quantiles.items()},
        }
        keys |= {"uncertainty_assurance": found.assurance, "uncertainty_reason": found.reason}
    return keys


def _result(result: TopResult, model_notes: tuple[str, ...]) -> dict[str, Any]:
    has_reliability_key = not result.repairable or result.recovers_by_formula  # programs rely on it there
    row = {
        "top": result.top,
        "time": number(result.time),
        **_varied(result),
        **_figure(result.failure, "failure_probability"),
        **_measure(result.reliability if has_reliability_key else None, "reliability"),
        **_measure(result.reliability if result.repairable else None, "availability"),
        **_measure(result.steady_state, "steady_state_availability"),
        **_measure(result.mttf, "mttf"),
        **{name: cell for key in OVER_TIME for name, cell in _measure(getattr(result, key), key).items()},
        "sil_band": result.sil_band,
        "quantile_level": number(result.quantile_level),
        **_formula(result.formula),
        **_cut_sets(result.cut_sets),
    }
    if result.failure is None:  # with no time, it speaks of the measures that there are
        given = [each for each in (result.mttf, result.formula, result.steady_state) if each]
        given += result.over_time.values()
        reason = next((each.reason for each in [*given, result.cut_sets] if each and each.reason), None)
        proved = given and all(each.theorem for each in given)
        if result.cut_sets and not given:
            reason = reason or result.cut_sets.count_reason
            proved = not reason
        row |= {"assurance": "proved" if proved else "computed", "reason": None if proved else reason}
    if result.importance is not None:
        row["importance"] = [
            {key: value if isinstance(value, str) else number(value) for key, value in each._asdict().items()}
            for each in result.importance
        ]
        excuse = next((each.reason for each in result.importance if each.reason), "")
        row |= {"importance_assurance": assurance_of(excuse), "importance_reason": excuse or None}
    further = {
        "steady_state_availability": result.steady_state,
        "mttf": result.mttf,
        "formula": result.formula,
        **result.over_time,
    }
    row |= {f"{key}_hypotheses": hypotheses_of(each.theorem) for key, each in further.items() if each}
    return row | {"hypotheses": result.hypotheses, "notes": [*model_notes, *result.notes]}


def as_data(analysis: Analysis) -> dict[str, Any]:
    """What `--json` writes."""
    notes = analysis.model.notes
    sequences = [
        {
            "initiating_event": each.initiating_event,
            "sequence": each.sequence,
            "time": number(each.time),
            **_varied(each),
            **_figure(each.probability, "probability"),
            "hypotheses": hypotheses_of(each.probability.theorem),
            "notes": [*notes, *(each.notes or ())],
        }
        for each in analysis.sequences
    ]
    results = [_result(each, notes) for each in analysis.results]
    unfinished = (
        {"unfinished": [each._asdict() for each in analysis.unfinished]} if analysis.unfinished else {}
    )
    return {"results": results, "sequences": sequences, "notes": list(notes)} | unfinished


def inert(cell: str) -> str:
    """A spreadsheet would run text that begins like a formula; an apostrophe keeps it text.

    >>> inert("=1+1")
    "'=1+1"
    """
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def _figure_cells(figure: Figure) -> list[Any]:
    value, lower, upper, assurance, *_ = _figure(figure, "value").values()
    reason = figure.reason or "bounds only" * figure.bounds_only
    return [inert(value) if figure.value is None else value, lower, upper, assurance, inert(reason)]


def _marked(reason: str) -> list[str]:
    return ["", "", assurance_of(reason), inert(reason)]


def _rows(result: TopResult) -> Iterator[list[Any]]:
    figures = {
        "failure_probability": result.failure,
        "availability" if result.repairable else "reliability": result.reliability,
        "steady_state_availability": result.steady_state,
        "mttf": result.mttf,
    }
    yield from ([measure, "", *_figure_cells(figure)] for measure, figure in figures.items() if figure)
    of = {"average_unavailability": result.sil_band, "quantile": number(result.quantile_level)}
    yield from ([key, of.get(key) or "", *_figure_cells(figure)] for key, figure in result.over_time.items())
    if formula := result.formula:
        figure = Figure(term=formula.term, theorem=formula.theorem, reason=formula.reason)
        yield ["formula", inert(", ".join(map(text, formula.conditions))), *_figure_cells(figure)]
    if found := result.cut_sets:
        yield ["minimal_cut_sets", "", found.count, *_marked(found.count_reason)]
        for events, value in found.most_probable:
            yield ["cut_set", inert(" & ".join(events)), number(value), *_marked(found.reason)]
    for row in result.importance or ():
        for measure, value in zip(row._fields[2:], row[2:], strict=True):
            yield [measure, inert(row.event), number(value), *_marked(row.reason)]
        share = number(row.fussell_vesely_cut_sets)
        yield ["fussell_vesely_cut_sets", inert(row.event), share, *_marked(row.cut_sets_reason)]
    yield from (["note", "", "", "", "", "", inert(note)] for note in result.notes)


def _sampled_rows(row: TopResult | SequenceResult, of: str = "") -> Iterator[list[Any]]:
    if found := row.uncertainty:
        values = {key: x for key, x in vars(found).items() if isinstance(x, float)}
        values |= {f"quantile_{level}": x for level, x in found.quantiles.items()}
        for key, value in values.items():
            yield [f"uncertainty_{key}", of, _estimate(value), *_marked(found.reason)]


def as_csv_text(analysis: Analysis) -> str:
    """What `--csv` writes. A sweep adds a column for each of its names."""
    out = io.StringIO()
    table = csv.writer(out, lineterminator="\n")
    swept = (
        next((row.settings for rows in (analysis.results, analysis.sequences) for row in rows), None) or {}
    )
    table.writerow([*_COLUMNS, *(f"settings.{name}" if name in _COLUMNS else inert(name) for name in swept)])

    def write(top: str, source: TopResult | SequenceResult, rows: list[list[Any]]) -> None:
        settings = [str(each).lower() for each in _settings(source).values()]
        table.writerows([inert(top), number(source.time), *row, *settings] for row in rows)

    for result in analysis.results:
        write(result.top, result, [*_rows(result), *_sampled_rows(result)])
    for each in analysis.sequences:
        name = inert(each.sequence)
        row = ["sequence", name, *_figure_cells(each.probability)]
        notes = [["note", name, "", "", "", "", inert(note)] for note in each.notes or ()]
        write(each.initiating_event, each, [row, *_sampled_rows(each, name), *notes])
    table.writerows(
        [inert(name), "", "unfinished", *[""] * 5, inert(why), *[""] * len(swept)]
        for name, why in analysis.unfinished
    )
    return out.getvalue()
