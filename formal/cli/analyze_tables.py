"""An analysis for the terminal: the answer first, then what explains it, then notes and hypotheses."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby

from formal.cli.page import Cell, Page
from formal.cli.styled import Text
from formal.kernel import Theorem
from formal.models import Model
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
from formal.tools.analysis.sweeps import settings_text
from formal.tools.reports.tidying import tidy
from formal.tools.reports.wording import (
    BAND,
    Measure,
    assumed_by,
    figure_text,
    hypotheses_in_brief,
    key_columns,
    samples_in_words,
    spread_of,
    table_of,
    theorems_of,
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


def _capital(words: str) -> str:
    return words[:1].upper() + words[1:]


def _print_reasons(page: Page, figures: Iterable[Figure]) -> None:
    for reason in dict.fromkeys(each.reason for each in figures if not each.theorem):
        page.say(_marked(reason or "no theorem bounds it"))


def _print_notes(page: Page, notes: Iterable[str]) -> None:
    for note in dict.fromkeys(notes):
        page.say((_capital(note) + "." * (not note.endswith(".")), "yellow"))


def _print_measure(page: Page, measure: Measure, result: TopResult, unit: str) -> None:
    name = _capital(measure.named_at(result.time, unit))
    value = f"{figure_text(measure.figure)} {measure.unit}".rstrip()
    page.say((f"{name}: ", "bold"), f"{value}  ", _assurance(measure.figure))
    if measure.key == "average_unavailability" and result.sil_band:
        page.say((f"{BAND}: ", "bold"), result.sil_band)


def _print_figures(page: Page, results: Sequence[TopResult], unit: str) -> None:
    """One result is a line for each measure. Several are a table of the measures that differ among them."""
    table = table_of(results, unit)
    if table.panels and len({result.time for result in results}) == 1 and results[0].time is not None:
        page.say(_capital(when(results[0].time, unit).strip()) + ":")
    doubted: dict[str, dict[str, None]] = {}
    for panel in table.panels:
        cells: list[list[Cell]] = [
            [
                *keys,
                *("none" if x is None else figure_text(x) for x in row),
                *panel.bands[at : at + 1],
                _verdict(*(x for x in row if x is not None)) if any(x is not None for x in row) else "",
            ]
            for at, (keys, row) in enumerate(zip(table.keys, panel.figures, strict=True))
        ]
        page.table([*table.headings, *panel.headings], cells, len(table.headings))
        for row in panel.figures:
            for measure, figure in zip(panel.measures, row, strict=True):
                if figure is not None and not figure.theorem:
                    doubted.setdefault(figure.reason, {})[measure.name] = None
    for reason, named in doubted.items():
        page.say(f"{_capital(', '.join(named))}: ", _marked(reason or "no theorem bounds it"))
    for measure in table.alone:
        _print_measure(page, measure, results[0], unit)


def _print_samples(page: Page, rows: Sequence[TopResult | SequenceResult], measure: str, unit: str) -> None:
    headings, keys = key_columns(rows, unit)
    named = [[row.sequence] if isinstance(row, SequenceResult) else [] for row in rows]
    sampled = [
        ([*a, *b], row.uncertainty) for a, b, row in zip(named, keys, rows, strict=True) if row.uncertainty
    ]
    if sampled:
        page.gap()
        words = samples_in_words([found for _, found in sampled])
        page.say((f"Uncertainty of the {measure}  ", "bold"), _marked(words))
        headings = ["outcome"] * len(named[0]) + headings
        cells = [[*key, *spread_of(found).values()] for key, found in sampled]
        page.table([*headings, *spread_of(sampled[0][1])], cells, len(headings))


def _print_formula(page: Page, result: TopResult) -> None:
    if result.formula and result.settings:
        page.say(f"With {settings_text(result.settings)}:")
    if formula := result.formula:
        from formal.render.latex import latex

        name, term = "A(t)" if result.repairable else "R(t)", tidy(formula.term)
        page.say((f"{name} = ", "bold"), f"{text(term)}  ", _assurance(formula))
        page.say(f"LaTeX: {latex(term)}", indent=2)
    conditions = [*(formula.conditions if formula else ()), *(result.mttf.conditions if result.mttf else ())]
    if conditions:
        page.say(f"where {', '.join(dict.fromkeys(map(text, conditions)))}", indent=2)


def _print_structure(page: Page, result: TopResult, moment: str) -> None:
    swept = f" with {settings_text(result.settings)}" * bool(result.settings)
    if found := result.cut_sets:
        page.gap()
        page.say((f"Minimal cut sets{swept}: {found.count:,}  ", "bold"), _marked(found.count_reason))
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
        _print_importance(page, result.importance, moment + swept)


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
    for _, same in groupby(results, key=lambda each: each.settings):
        _print_formula(page, next(same))
    _print_notes(page, (note for result in results for note in result.notes))
    _print_samples(
        page, results, "unavailability" if results[0].repairable else "failure probability", model.unit
    )
    for result in results:
        _print_structure(page, result, when(result.time, model.unit))
    for line in _IMPORTANCE_KEY if results[0].importance else ():
        page.say(line)


def _print_tree(page: Page, model: Model, rows: Sequence[SequenceResult]) -> None:
    tree, (headings, keys) = rows[0].initiating_event, key_columns(rows, model.unit)
    page.say((title(model, tree), "bold underline"))
    moment = when(rows[0].time, model.unit) * (len({row.time for row in rows}) == 1)
    cells: list[list[Cell]] = [
        [row.sequence, *key, figure_text(row.probability), _verdict(row.probability)]
        for row, key in zip(rows, keys, strict=True)
    ]
    page.table(["outcome", *headings, model.measure(tree) + moment, "assurance"], cells, 1 + len(headings))
    _print_reasons(page, (row.probability for row in rows))
    _print_notes(page, (note for row in rows for note in row.notes or ()))
    _print_samples(page, rows, model.measure(tree), model.unit)


def _print_hypotheses(page: Page, theorems: Sequence[Theorem | None], in_full: bool, case: str = "") -> None:
    claims = assumed_by(theorems)
    if claims and in_full:
        page.say(f"Proved{case and ' with '}{case} under these hypotheses:")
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
    cases: dict[str, list[Theorem | None]] = {}  # the laws at different values of a sweep exclude each other
    for result in analysis.results:
        cases.setdefault(settings_text(result.settings) * hypotheses, []).extend(theorems_of([result]))
    for row in analysis.sequences:
        cases.setdefault(settings_text(row.settings) * hypotheses, []).append(row.probability.theorem)
    for case, theorems in cases.items():
        _print_hypotheses(page, theorems, hypotheses, case)
    page.gap()
    for line in explanation:
        page.say(line.strip(), indent=len(line) - len(line.lstrip()))
        if line.endswith("\n"):
            page.gap()
