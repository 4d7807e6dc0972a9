"""`formal analyze`."""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

import click

from formal.circuits.budget import Budget, Exhausted, Progress
from formal.cli.output import UNDECIDED, is_terminal, json_option, print_json, spinner, stop
from formal.models import ModelError, exact, load
from formal.models.ranges import numbers

if TYPE_CHECKING:
    from formal.tools.analysis.results import Analysis

_QUIET_SECONDS = 10
_SECONDS_FOR_A_LATE_REPORT = 10  # for the curves of what was found, once the budget is spent


class _Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Read `--time 10 20` as `--time 10 --time 20`."""
        spread: list[str] = []
        for word in args:
            follows_time = spread[-2:-1] == ["--time"] or "".join(spread[-1:]).startswith("--time=")
            spread += ["--time", word] if follows_time and _is_number(word.split(":")[0]) else [word]
        return super().parse_args(ctx, spread)


def _is_number(word: str) -> bool:
    try:
        exact(word)
    except ModelError:
        return False
    return True


def _times(_: click.Context, __: click.Parameter, words: tuple[str, ...]) -> list[Fraction]:
    try:
        times = [time for word in words for time in numbers(word)]
    except ModelError as error:
        raise click.BadParameter(error.cause) from None
    if any(each < 0 for each in times):
        raise click.BadParameter("a time is 0 or more")
    return times


def _level(_: click.Context, __: click.Parameter, word: str | None) -> Fraction | None:
    if word is not None and not (_is_number(word) and 0 < exact(word) < 1):
        raise click.BadParameter("a level is above 0 and below 1, such as 0.1 for the B10 life")
    return None if word is None else exact(word)


def _positive(_: click.Context, __: click.Parameter, value: float) -> float:
    if math.isnan(value) or value <= 0:
        raise click.BadParameter("a budget is a number above 0")
    return value


@contextmanager
def _progress() -> Iterator[Progress]:
    """A spinner on a terminal; elsewhere a line now and then, once the run has become a long one."""
    if is_terminal(sys.stderr):
        with spinner() as say:
            yield say
        return
    last = time.monotonic()

    def report(doing: str) -> None:
        nonlocal last
        if time.monotonic() - last > _QUIET_SECONDS:
            last = time.monotonic()
            click.echo(f"still {doing}", err=True)

    yield report


@click.command("analyze", cls=_Command)
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option(
    "--time",
    "times",
    multiple=True,
    callback=_times,
    metavar="T...",
    help="Times, or FROM:TO:COUNT. Default: the model's.",
)
@click.option("--top", metavar="NAME", help="Analyse only this gate, event tree or consequence diagram.")
@click.option("--cut-sets", is_flag=True, help="Count the minimal cut sets, and list the most probable.")
@click.option("--mttf", is_flag=True, help="Give the mean time to failure.")
@click.option("--average", is_flag=True, help="Give the average unavailability (PFDavg) and its SIL band.")
@click.option("--hazard", is_flag=True, help="Give the hazard rate.")
@click.option("--quantile", callback=_level, metavar="Q", help="Give the time to failure probability Q.")
@click.option("--frequency", is_flag=True, help="Give the failure frequency and the MTBF.")
@click.option("--formula", is_flag=True, help="Give the reliability as a formula in t.")
@click.option("--importance", is_flag=True, help="Give each event's importance measures.")
@click.option(
    "--list", "listed", type=click.IntRange(0), default=10, show_default=True, help="Cut sets to list."
)
@click.option(
    "--set", "overrides", multiple=True, metavar="NAME=VALUE", help="Override a value; ? for a symbol."
)
@click.option(
    "--sweep", multiple=True, metavar="NAME=VALUES", help="Repeat for A,B,C or FROM:TO:COUNT[:log]."
)
@click.option("--samples", type=click.IntRange(2), metavar="N", help="Draw the uncertain parameters N times.")
@click.option("--seed", type=click.IntRange(0), metavar="S", help="The seed of the samples. Default: 0.")
@click.option("--rates", metavar="FILE.csv", help="Override values from a table.")
@click.option(
    "--max-seconds", default=float(Budget.seconds), callback=_positive, show_default=True, help="Time budget."
)
@click.option(
    "--max-megabytes",
    default=float(Budget.megabytes),
    callback=_positive,
    show_default=True,
    help="Memory budget.",
)
@click.option("--hypotheses", is_flag=True, help="State the theorems' hypotheses in full.")
@click.option(
    "--explain", is_flag=True, help="Give each figure's derivation, with the theorems that it uses."
)
@click.option(
    "--report", metavar="FILE.html", help="Also write a page with the diagram, curves and all measures."
)
@click.option("--csv", "as_csv", is_flag=True, help="Write the result as CSV, one figure a row.")
@json_option
def command(
    files: tuple[str, ...],
    times: list[Fraction],
    top: str | None,
    cut_sets: bool,
    mttf: bool,
    average: bool,
    hazard: bool,
    quantile: Fraction | None,
    frequency: bool,
    formula: bool,
    importance: bool,
    listed: int,
    overrides: tuple[str, ...],
    sweep: tuple[str, ...],
    samples: int | None,
    seed: int | None,
    rates: str | None,
    max_seconds: float,
    max_megabytes: float,
    hypotheses: bool,
    explain: bool,
    report: str | None,
    as_csv: bool,
    as_json: bool,
) -> None:
    """Compute a model's figures, each proved by the kernel or marked as only computed.

    FILE is TOML, Open-PSA XML or Galileo. Several files make one model.
    """
    if as_csv and (as_json or explain or hypotheses):
        other = "--json" if as_json else "--explain" if explain else "--hypotheses"
        raise click.UsageError(f"choose one of --csv and {other}")
    if report is not None and not report.lower().endswith((".html", ".htm")):
        raise click.UsageError("a report is a web page, so give it a name that ends in .html")
    if seed is not None and samples is None:
        raise click.UsageError("--seed is for --samples N")
    started, outgrown = time.monotonic(), None
    try:
        model = load(*files, overrides=overrides, rates=rates, require_data=not (cut_sets or top or sweep))
        from formal.tools.analysis.foresight import on_two_cores
        from formal.tools.analysis.request import analyze  # only now, so that a bad file is refused at once

        with _progress() as progress, on_two_cores(mttf):
            analysis = analyze(
                model,
                times,
                top=top,
                cut_sets=cut_sets,
                mttf=mttf,
                average=average,
                hazard=hazard,
                quantile=quantile,
                frequency=frequency,
                formula=formula,
                importance=importance,
                listed=listed,
                budget=Budget(max_seconds, max_megabytes),
                progress=progress,
                sweep=sweep,
                samples=samples,
                seed=seed or 0,
            )
    except ModelError as error:
        stop(error)
    except Exhausted as error:
        found: Analysis | None = getattr(error, "analysis", None)
        if not found or not (found.results or found.sequences):
            stop(error, UNDECIDED)
        analysis, outgrown = found, str(error)
    if not (analysis.results or outgrown) and any(
        (cut_sets, mttf, formula, importance, average, hazard, quantile, frequency)
    ):
        click.echo("note: the further measures are for top events; name a gate with --top", err=True)
    _print(analysis, hypotheses, explain, as_csv, as_json)
    if report:
        from formal.tools.reports.report import full_report
        from formal.tools.reports.saving import save, stamped

        sources = [*files, *filter(None, [rates]), *(f"--set {each}" for each in overrides)]
        sources += [f"--sweep {each}" for each in sweep]
        spent = time.monotonic() - started
        left = Budget(
            min(max_seconds, _SECONDS_FOR_A_LATE_REPORT) if outgrown else max_seconds - spent, max_megabytes
        )
        with _progress() as progress:
            page = full_report(analysis, top, listed, sources, left, progress)
        save(Path(report), stamped(page))
        click.echo(f"Wrote {report}", err=True)
    if outgrown:
        stop(outgrown, UNDECIDED)


def _print(analysis: Analysis, hypotheses: bool, explain: bool, as_csv: bool, as_json: bool) -> None:
    sys.set_int_max_str_digits(0)  # a count of cut sets may have any number of digits
    if as_json:
        from formal.tools.reports.analyze_data import as_data
        from formal.tools.reports.explain import derivations, explanation_data

        print_json(
            as_data(analysis) | ({"explanation": explanation_data(derivations(analysis))} if explain else {})
        )
    elif as_csv:
        from formal.tools.reports.analyze_data import as_csv_text

        for note in analysis.model.notes:
            click.echo(f"note: {note}", err=True)
        click.echo(as_csv_text(analysis), nl=False)
    else:
        from formal.cli.analyze_tables import print_analysis

        print_analysis(analysis, hypotheses, _explanation(analysis) if explain else ())


def _explanation(analysis: Analysis) -> Iterator[str]:
    from formal.tools.reports.explain import derivations, explanation_lines

    return explanation_lines(derivations(analysis))
