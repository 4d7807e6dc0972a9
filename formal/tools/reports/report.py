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
from formal.models import Model, ModelError
from formal.render.html import page
from formal.render.html.filters import hypotheses
from formal.render.latex import latex
from formal.tactics.statements import definition_of
from formal.tools.analysis.request import analyze
from formal.tools.analysis.results import Analysis, TopResult
from formal.tools.reports import wording
from formal.tools.reports.charts import importance_plots, sweep_plots, with_gate_probabilities
from formal.tools.reports.explain import derivations
from formal.tools.reports.report_plots import outcome_plots, top_plots

_MOST_DRAWN, _MOST_TIMES = 12, 6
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
    late = {each.name for each in analysis.unfinished}

    def plots(name: str, rows: Sequence[Any], is_tree: bool) -> list[Markup]:
        if rows[0].settings:
            return sweep_plots(model, rows)
        if name in late or (is_tree and any(row.probability.bounds_only for row in rows)):
            raise Exhausted("it outgrew the budget")
        return (
            outcome_plots(model, rows, meter) if is_tree else top_plots([(model, rows)], meter, hazard=True)
        )

    def drawn(row: TopResult) -> Model:
        is_plain = row.settings or row.top in late
        return model if is_plain else with_gate_probabilities(model, row.top, row.time, meter)

    kinds: list[tuple[Sequence[tuple[str, Sequence[Any]]], bool]] = [(by_top, False), (by_tree, True)]
    tops, trees = (
        [
            _section(name, rows, i, partial(plots, name, rows, is_tree))
            for i, (name, rows) in enumerate(groups)
        ]
        for groups, is_tree in kinds
    )
    theorems = [
        *wording.theorems_of(analysis.results),
        *(row.probability.theorem for row in analysis.sequences),
    ]
    return page(
        "report.html",
        title=model.name or PurePath(next(iter(sources), "")).stem or "A model",
        model=model,
        sources=sources,
        notes=[*notes, *(f"not finished: {name}, as {reason}" for name, reason in analysis.unfinished)],
        latex=latex,
        drawn=drawn,
        importance_plots=importance_plots,
        tops=tops,
        trees=trees,
        assumed=_assumed(theorems),
        derivations=derivations(analysis),
    )


def _completed(asked: TopResult, full: TopResult | None) -> TopResult:
    if full is None:
        return asked
    notes = tuple(dict.fromkeys([*asked.notes, *full.notes]))
    is_number = full.formula is not None and full.formula.term.head == "number"  # the reliability once more
    formula = asked.formula if is_number else full.formula
    return replace(asked, cut_sets=full.cut_sets, formula=formula, importance=full.importance, notes=notes)


def full_report(
    asked: Analysis, top: str | None, listed: int, sources: Sequence[str], budget: Budget, progress: Progress
) -> str:
    """The page for an analysis, with the cut sets, formula and importance added as far as the budget goes."""
    meter, notes, analysis = Meter(budget, progress), [], asked
    times = list(dict.fromkeys(each.time for each in asked.results if each.time is not None))
    if asked.results and not asked.unfinished and not asked.results[0].settings:
        try:
            more = analyze(
                asked.model,
                times if len(times) <= _MOST_TIMES else times[-1:],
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
            full = {(each.top, each.time): each for each in more.results}
            results = (_completed(each, full.get((each.top, each.time))) for each in asked.results)
            analysis = replace(asked, results=tuple(results))
    return report(analysis, sources, notes, meter)
