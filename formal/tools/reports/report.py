"""An analysis as one page of HTML, which needs no other file."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby
from pathlib import PurePath
from typing import Any

from markupsafe import Markup

from formal import kernel
from formal.circuits.budget import Budget, Exhausted, Meter, Progress
from formal.kernel import Term, Theorem
from formal.models import ModelError
from formal.render.html import page
from formal.render.html.filters import hypotheses
from formal.tactics.statements import definition_of
from formal.tools.analysis.request import analyze
from formal.tools.analysis.results import Analysis, TopResult
from formal.tools.reports.explain import derivations
from formal.tools.reports.report_plots import outcome_plots, top_plots

_MOST_DRAWN = 12
_MEANINGS = {
    "prob_space": "Probabilities obey Kolmogorov's conditions.",
    "independent": "These components are mutually independent: no common cause lies behind their failures.",
    "=": "These values are as the model gives them.",
    "<": "These quantities are in range.",
    "<=": "These quantities are in range.",
}


@dataclass(frozen=True)
class _Section:
    """The rows of one top event or one tree. `excuse` says why it has no plot."""

    name: str
    rows: Sequence[Any]
    is_drawn: bool
    plots: Sequence[Markup]
    excuse: str


def _section(name: str, rows: Sequence[Any], place: int, plot: Callable[[], list[Markup]]) -> _Section:
    if place >= _MOST_DRAWN:
        return _Section(
            name, rows, False, [], f"only the first {_MOST_DRAWN} are drawn; choose this one with --top"
        )
    try:
        plots = plot()
    except OverflowError:
        return _Section(name, rows, True, [], "its numbers are too large to plot")
    except (ModelError, Exhausted, kernel.KernelError) as error:
        return _Section(name, rows, True, [], error.cause if isinstance(error, ModelError) else str(error))
    return _Section(
        name, rows, True, plots, "" if plots else "no figure of it is a number that changes with time"
    )


def _meaning(claim: Term) -> str:
    while claim.head in (kernel.FORALL, kernel.IMPLIES):  # "for all t ≥ 0", said of another hypothesis
        claim = claim.args[-1]
        claim = claim.args[0] if claim.head == "lambda" else claim
    definition = definition_of(claim.head) if isinstance(claim.head, kernel.Symbol) else None
    return _MEANINGS.get(str(claim.head)) or (
        f"`{definition.name}`: {definition.doc}" if definition else "Also:"
    )


def _assumed(theorems: Sequence[Theorem | None]) -> dict[str, list[Term]]:
    """The hypotheses, under what they mean."""
    groups: dict[str, list[Term]] = {}
    for claim in hypotheses(theorems):
        groups.setdefault(_meaning(claim), []).append(claim)
    return groups


def report(
    analysis: Analysis, sources: Sequence[str] = (), notes: Sequence[str] = (), meter: Meter | None = None
) -> str:
    """The page. `sources` say where the model comes from, and `notes` what had to be left out.

    >>> from formal.models import build, component
    >>> from formal.tools.analysis.request import analyze
    >>> "0.125" in report(analyze(build(component("A", probability=0.5) & component("B", probability=0.25))))
    True
    """
    model, meter = analysis.model, meter or Meter()
    by_top = [(name, [*rows]) for name, rows in groupby(analysis.results, lambda each: each.top)]
    by_tree = [
        (name, [*rows]) for name, rows in groupby(analysis.sequences, lambda each: each.initiating_event)
    ]
    tops = [
        _section(name, rows, i, partial(top_plots, [(model, rows)], meter))
        for i, (name, rows) in enumerate(by_top)
    ]
    trees = [
        _section(name, rows, i, partial(outcome_plots, model, rows, meter))
        for i, (name, rows) in enumerate(by_tree)
    ]
    measures = [
        each for row in analysis.results for each in (row.failure, row.steady_state, row.mttf, row.formula)
    ]
    theorems = [
        each.theorem for each in (*measures, *(row.probability for row in analysis.sequences)) if each
    ]
    return page(
        "report.html",
        title=model.name or PurePath(next(iter(sources), "")).stem or "A model",
        model=model,
        sources=sources,
        notes=notes,
        tops=tops,
        trees=trees,
        assumed=_assumed(theorems),
        derivations=derivations(analysis),
    )


def _asked_for(result: TopResult) -> dict[str, Any]:
    """The measures that a report has only if they were asked for."""
    return {key: getattr(result, key) for key in ("mttf", "sil_band", "quantile_level", *result.over_time)}


def full_report(
    asked: Analysis, top: str | None, listed: int, sources: Sequence[str], budget: Budget, progress: Progress
) -> str:
    """The page for an analysis, with the cut sets, formula and importance added as far as the budget goes."""
    meter, notes, analysis = Meter(budget, progress), [], asked
    if asked.results:
        try:
            more = analyze(
                asked.model,
                [each.time for each in asked.results if each.time is not None],
                top=top,
                cut_sets=True,
                formula=True,
                importance=all(each.failure for each in asked.results),
                listed=listed,
                budget=budget,
                progress=progress,
            )
        except (ModelError, Exhausted) as error:
            notes.append(
                f"cut sets, formula and importance are given only as far as they were asked for: {error}"
            )
        else:
            results = [
                replace(full, **_asked_for(old), notes=tuple(dict.fromkeys([*old.notes, *full.notes])))
                for old, full in zip(asked.results, more.results, strict=True)
            ]
            analysis = replace(asked, results=tuple(results))
    return report(analysis, sources, notes, meter)
