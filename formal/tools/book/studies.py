"""A case study's diagrams, curves and figures, from the same model files that `formal example` writes."""

from __future__ import annotations

from fractions import Fraction

from markupsafe import Markup

from case_studies import models
from formal.circuits.budget import Meter
from formal.render.html import page
from formal.tools.analysis.request import analyze
from formal.tools.book.contents import Study
from formal.tools.reports.report_plots import outcome_plots, top_plots


def exhibit(study: Study) -> Markup:
    """The figures are proved on the way."""
    analyses = [analyze(models.load(name), study.times, top=study.top) for name in study.models]
    first, horizon = analyses[0], Fraction(study.horizon)
    if first.sequences:
        plots = outcome_plots(first.model, first.sequences, Meter(), horizon)
    else:
        plots = top_plots([(each.model, each.results) for each in analyses], Meter(), horizon)
    shown = [(name, models.text(name), each) for name, each in zip(study.models, analyses, strict=True)]
    return Markup(page("book/exhibit.html", shown=shown, plots=plots))
