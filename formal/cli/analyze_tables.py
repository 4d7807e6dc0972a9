"""An analysis as tables for the terminal."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import groupby

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from formal.cli.output import console
from formal.kernel import Theorem
from formal.models.numbers import number_text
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
from formal.tools.reports.explain import at_time

_MOST_HYPOTHESES = 24
_LONGEST_HYPOTHESIS = 150
_IMPORTANCE_KEY = (
    "With F for the top's probability, and F₁ and F₀ for it when the event has and has not happened:\n"
    "Birnbaum = F₁ − F₀, Fussell-Vesely = (F − F₀)/F, RAW = F₁/F, RRW = F/F₀.\n"
    "FV by cut sets = P(a minimal cut set with the event has failed)/F."
)


def _table(out: Console, columns: Sequence[str], rows: Iterable[Sequence[str | Text]]) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for column in columns:
        table.add_column(Text(column), overflow="fold")
    for row in rows:
        table.add_row(*[Text(cell) if isinstance(cell, str) else cell for cell in row])
    out.print(table)
    out.print()


def _assurance(found: Figure | Formula) -> Text:
    proved = "proved bounds" if isinstance(found, Figure) and found.bounds_only else "proved"
    return Text(proved, "green") if found.theorem else Text(f"computed: {found.reason}", "yellow")


def _marked(reason: str) -> Text:
    return Text(f"computed: {reason}", "yellow") if reason else Text("proved", "green")


def _time(time: Fraction | None) -> str:
    return "any" if time is None else number_text(time)


def _print_hypotheses(out: Console, theorems: Sequence[Theorem | None]) -> None:
    """A large event tree has a line of independence for each path, which must not crowd out the laws."""
    lines = hypotheses_of(*theorems)
    repeats = set([line for line in lines if line.startswith("independent(")][2:-1])
    shown = [line for line in lines if line not in repeats][:_MOST_HYPOTHESES]
    if shown:
        out.print("Proved under these hypotheses:")
        for line in shown:
            cut = len(line) > _LONGEST_HYPOTHESIS
            out.print(f"  {line[: _LONGEST_HYPOTHESIS - 33]} … {line[-30:]}" if cut else f"  {line}")
        if len(lines) > len(shown):
            out.print(f"  and {len(lines) - len(shown):,} more, which --json lists")
        out.print()


def _print_measures(out: Console, result: TopResult) -> None:
    for name, figure in (("Steady-state availability", result.steady_state), ("MTTF", result.mttf)):
        if figure:
            out.print(
                Text.assemble((f"{name}: ", "bold"), f"{figure}  ", _assurance(figure)),
                soft_wrap=True,
            )
    if formula := result.formula:
        name = "A(t)" if result.repairable else "R(t)"
        out.print(
            Text.assemble((f"{name} = ", "bold"), f"{formula.text}  ", _assurance(formula)), soft_wrap=True
        )
        out.print(f"  LaTeX: {formula.latex}", soft_wrap=True)
    conditions = [*(formula.conditions if formula else ()), *(result.mttf.conditions if result.mttf else ())]
    if conditions:
        out.print(f"  where {', '.join(dict.fromkeys(map(text, conditions)))}")
    for note in result.notes:
        out.print(Text(note[0].upper() + note[1:] + "." * (not note.endswith(".")), "yellow"))
    if result.steady_state or result.mttf or formula or result.notes:
        out.print()


def _print_structure(out: Console, result: TopResult) -> None:
    if found := result.cut_sets:
        out.print(
            Text.assemble((f"Minimal cut sets: {found.count:,}  ", "bold"), _marked(found.count_reason))
        )
        if found.most_probable and (found.reason or found.count_reason):
            out.print(Text.assemble("Those listed: ", _marked(found.reason)))
        rows = [
            ("" if value is None else short(value, 6), ", ".join(events) or "(none: it holds as it is)")
            for events, value in found.most_probable
        ]
        _table(out, (f"probability{at_time(result.time)}", "events"), rows) if rows else out.print()
    if result.importance is not None:
        _print_importance(out, result.importance, at_time(result.time))


def _print_importance(out: Console, rows: Sequence[Importance], when: str) -> None:
    reason = next((row.reason for row in rows if row.reason), "")
    out.print(Text.assemble((f"Importance{when}  ", "bold"), _marked(reason)))
    is_mixed = bool(reason) and not all(row.reason for row in rows)
    has_shares = any(row.fussell_vesely_cut_sets is not None for row in rows)
    excuse = next((row.cut_sets_reason for row in rows if row.cut_sets_reason != row.reason), "")
    if excuse and has_shares:
        out.print(Text.assemble("FV by cut sets: ", _marked(excuse)))
    elif excuse:
        out.print(Text(f"No FV by cut sets: {excuse}", "yellow"))
    columns = ["event", "probability", "Birnbaum", "Fussell-Vesely", "RAW", "RRW"]
    cells = [
        [
            row.event,
            *(short(each, 6) for each in row[1:]),
            *[short(row.fussell_vesely_cut_sets, 6)] * has_shares,
            *[row.assurance] * is_mixed,
        ]
        for row in rows
    ]
    _table(out, [*columns, *["FV by cut sets"] * has_shares, *["assurance"] * is_mixed], cells)


def _print_top(out: Console, results: list[TopResult], unit: str) -> None:
    first = results[0]
    out.print(Text(f"Top event {first.top}", "bold"))
    names = ("unavailability", "availability") if first.repairable else ("failure probability", "reliability")
    rows = [
        (_time(each.time), str(each.failure), str(each.reliability), _assurance(each.failure))
        for each in results
        if each.failure and each.reliability
    ]
    if rows:
        _table(out, (f"time{unit}", *names, "assurance"), rows)
    _print_measures(out, first)
    for result in results:
        _print_structure(out, result)
    if first.importance:
        out.print(_IMPORTANCE_KEY, end="\n\n")
    measures = [*(each.failure for each in results), first.steady_state, first.mttf, first.formula]
    _print_hypotheses(out, [each.theorem for each in measures if each])


def _print_tree(out: Console, rows: list[SequenceResult], unit: str, measure: str) -> None:
    out.print(Text(f"Outcomes of {rows[0].initiating_event}", "bold"))
    cells = [
        (row.sequence, _time(row.time), str(row.probability), _assurance(row.probability)) for row in rows
    ]
    _table(out, ("outcome", f"time{unit}", measure, "assurance"), cells)
    _print_hypotheses(out, [row.probability.theorem for row in rows])


def print_analysis(analysis: Analysis) -> None:
    """Each top event, and then each tree, with the hypotheses of its theorems."""
    out, unit = console(), f" ({analysis.model.unit})" if analysis.model.unit else ""
    for note in analysis.model.notes:  # first, since they say what the figures are about
        out.print(Text(f"Note: {note}", "yellow"), soft_wrap=True)
    if analysis.model.notes:
        out.print()
    for _, results in groupby(analysis.results, key=lambda each: each.top):
        _print_top(out, list(results), unit)
    for tree, rows in groupby(analysis.sequences, key=lambda each: each.initiating_event):
        _print_tree(out, list(rows), unit, analysis.model.measure(tree))
