"""An analysis for the terminal: the answer first, then what explains it, then notes and hypotheses."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import groupby

from rich.text import Text

from formal.cli.page import Cell, Page
from formal.kernel import Theorem
from formal.models import Model
from formal.models.numbers import number_text
from formal.render.latex import latex
from formal.render.text import text
from formal.tools.analysis.results import (
    Analysis,
    Figure,
    Formula,
    Importance,
    SequenceResult,
    TopResult,
    hypotheses_of,
    short,
)
from formal.tools.reports.tidying import tidy
from formal.tools.reports.wording import (
    Measure,
    assumed_by,
    figure_text,
    hypotheses_in_brief,
    measures_of,
    title,
    when,
)

_IMPORTANCE_KEY = (
    "F is the top's probability; F₁ and F₀ are F with and without the event.",
    "Birnbaum = F₁ − F₀, Fussell-Vesely (FV) = (F − F₀)/F, RAW = F₁/F, RRW = F/F₀.",
    "FV by cut sets = P(a minimal cut set with the event has failed)/F.",
)


def _marked(reason: str) -> Text:
    return Text(f"computed: {reason}", "yellow") if reason else Text("proved", "green")


def _verdict(*figures: Figure) -> Text:
    """For a cell, which has no room for the reason."""
    if not all(each.theorem for each in figures):
        return Text("computed", "yellow")
    return Text("proved bounds" if any(each.bounds_only for each in figures) else "proved", "green")


def _assurance(found: Figure | Formula) -> Text:
    if not found.theorem:
        return Text(f"computed: {found.reason}", "yellow")
    return _verdict(found) if isinstance(found, Figure) else _marked("")


def _time(time: Fraction | None) -> str:
    return "any" if time is None else number_text(time)


def _in(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def _capital(words: str) -> str:
    return words[:1].upper() + words[1:]


def _print_reasons(page: Page, figures: Iterable[Figure]) -> None:
    for reason in dict.fromkeys(each.reason for each in figures if not each.theorem):
        page.say(_marked(reason or "no theorem bounds it"))


def _print_measure(page: Page, measure: Measure, moment: str) -> None:
    name = _capital(measure.name) + moment * measure.is_timed
    value = f"{figure_text(measure.figure)} {measure.unit}".rstrip()
    page.say((f"{name}: ", "bold"), f"{value}  ", _assurance(measure.figure))


def _print_figures(page: Page, results: Sequence[TopResult], unit: str) -> None:
    """One result is a line for each measure. Several are a table of the measures that differ among them."""
    rows = [{each.key: each for each in measures_of(result, unit)} for result in results]
    measures = {key: each for row in reversed(rows) for key, each in row.items()}
    tabled = [key for key, each in measures.items() if each.is_timed and len(rows) > 1]
    if tabled:
        cells: list[list[Cell]] = [
            [
                _time(result.time),
                *(figure_text(row[key].figure) if key in row else "none" for key in tabled),
                _verdict(*(row[key].figure for key in tabled if key in row)),
            ]
            for result, row in zip(results, rows, strict=True)
        ]
        names = [_in(measures[key].name, measures[key].unit) for key in tabled]
        page.table([_in("time", unit), *names, "assurance"], cells)
        _print_reasons(page, (row[key].figure for row in rows for key in tabled if key in row))
    for key, measure in measures.items():
        if key not in tabled:
            _print_measure(page, measure, when(results[0].time, unit))


def _print_formula(page: Page, result: TopResult) -> None:
    if formula := result.formula:
        name, term = "A(t)" if result.repairable else "R(t)", tidy(formula.term)
        page.say((f"{name} = ", "bold"), f"{text(term)}  ", _assurance(formula))
        page.say(f"LaTeX: {latex(term)}", indent=2)
    conditions = [*(formula.conditions if formula else ()), *(result.mttf.conditions if result.mttf else ())]
    if conditions:
        page.say(f"where {', '.join(dict.fromkeys(map(text, conditions)))}", indent=2)


def _print_structure(page: Page, result: TopResult, moment: str) -> None:
    if found := result.cut_sets:
        page.gap()
        page.say((f"Minimal cut sets: {found.count:,}  ", "bold"), _marked(found.count_reason))
        if found.most_probable and (found.reason or found.count_reason):
            page.say("Those listed: ", _marked(found.reason))
        rows = [
            ("" if value is None else short(value, 6), ", ".join(events) or "(none: it holds as it is)")
            for events, value in found.most_probable
        ]
        if rows:
            page.table((f"probability{moment}", "events"), rows)
    if result.importance is not None:
        page.gap()
        _print_importance(page, result.importance, moment)


def _print_importance(page: Page, rows: Sequence[Importance], moment: str) -> None:
    reason = next((row.reason for row in rows if row.reason), "")
    page.say((f"Importance{moment}  ", "bold"), _marked(reason))
    is_mixed = bool(reason) and not all(row.reason for row in rows)
    has_shares = any(row.fussell_vesely_cut_sets is not None for row in rows)
    excuse = next((row.cut_sets_reason for row in rows if row.cut_sets_reason != row.reason), "")
    if excuse and has_shares:
        page.say("FV by cut sets: ", _marked(excuse))
    elif excuse:
        page.say((f"No FV by cut sets: {excuse}", "yellow"))
    columns = ["event", "probability", "Birnbaum", "FV", "RAW", "RRW"]
    cells = [
        [
            row.event,
            *(short(each, 6) for each in row[1:]),
            *[short(row.fussell_vesely_cut_sets, 6)] * has_shares,
            *[row.assurance] * is_mixed,
        ]
        for row in rows
    ]
    page.table([*columns, *["FV by cut sets"] * has_shares, *["assurance"] * is_mixed], cells)


def _print_top(page: Page, model: Model, results: Sequence[TopResult]) -> None:
    page.say((title(model, results[0].top), "bold underline"))
    _print_figures(page, results, model.unit)
    for result in results:
        if result.sil_band:
            moment = when(result.time, model.unit) * (len(results) > 1)
            page.say((f"IEC 61508 band of that PFDavg{moment}, for low demand: ", "bold"), result.sil_band)
    _print_formula(page, results[0])
    for note in dict.fromkeys(note for result in results for note in result.notes):
        page.say((_capital(note) + "." * (not note.endswith(".")), "yellow"))
    for result in results:
        _print_structure(page, result, when(result.time, model.unit))
    for line in _IMPORTANCE_KEY if results[0].importance else ():
        page.say(line)


def _print_tree(page: Page, model: Model, rows: Sequence[SequenceResult]) -> None:
    tree, is_timed = rows[0].initiating_event, len({row.time for row in rows}) > 1
    page.say((title(model, tree), "bold underline"))
    measure = model.measure(tree) + ("" if is_timed else when(rows[0].time, model.unit))
    cells: list[list[Cell]] = [
        [row.sequence, *[_time(row.time)] * is_timed, figure_text(row.probability), _verdict(row.probability)]
        for row in rows
    ]
    page.table(["outcome", *[_in("time", model.unit)] * is_timed, measure, "assurance"], cells, 1 + is_timed)
    _print_reasons(page, (row.probability for row in rows))


def _print_hypotheses(page: Page, theorems: Sequence[Theorem | None], in_full: bool) -> None:
    claims = assumed_by(theorems)
    if claims and in_full:
        page.say("Proved under these hypotheses:")
        tidied = {text(claim): text(tidy(claim)) for claim in claims}
        for line in hypotheses_of(*theorems):
            page.say(tidied[line], indent=2)
    elif brief := hypotheses_in_brief(claims):
        page.say(f"Assumes {brief} (see --hypotheses).")


def print_analysis(analysis: Analysis, hypotheses: bool = False, explanation: Iterable[str] = ()) -> None:
    """Each top event, each tree, the readers' notes, and the hypotheses in brief or in full."""
    page, model = Page(), analysis.model
    for _, results in groupby(analysis.results, key=lambda each: each.top):
        _print_top(page, model, list(results))
        page.gap()
    for _, rows in groupby(analysis.sequences, key=lambda each: each.initiating_event):
        _print_tree(page, model, list(rows))
        page.gap()
    for note in model.notes:
        page.say((f"Note: {note}", "yellow"))
    theorems = [
        *(each.figure.theorem for result in analysis.results for each in measures_of(result)),
        *(result.formula.theorem for result in analysis.results if result.formula),
        *(row.probability.theorem for row in analysis.sequences),
    ]
    _print_hypotheses(page, theorems, hypotheses)
    page.gap()
    for line in explanation:
        page.say(line.strip(), indent=len(line) - len(line.lstrip()))
        if line.endswith("\n"):
            page.gap()
