"""`formal audit`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import asdict

import click
from rich import box
from rich.table import Table
from rich.text import Text

from formal.cli.output import FAILED, UNDECIDED, console, json_option, print_json, progress, stop
from formal.tools.library.auditing import Audit, Audited, audit
from formal.tools.library.index import InputError
from formal.tools.library.workers import default_jobs

_LONGEST_INSTANCE = 300
_COORDINATES = "U1, U2, … are uniform on [0, 1), and E1, E2, … exponential with rate 1; all are independent."


@click.command("audit")
@click.argument("targets", nargs=-1, metavar="[ID | PREFIX | NAME | FILE.py]...")
@click.option("--replay", is_flag=True, help="Check each solver step again with cvc5.")
@click.option("--quick", is_flag=True, help="Audit only a sample, which the seed chooses.")
@click.option("--seed", type=int, default=0, show_default=True, help="The seed of all sampling.")
@click.option("--jobs", type=click.IntRange(min=1), default=default_jobs, help="How many processes to use.")
@json_option
def command(targets: tuple[str, ...], replay: bool, quick: bool, seed: int, jobs: int, as_json: bool) -> None:
    """Look for grounds to doubt the library, some of its results, or a theory file of your own.

    The axioms are evaluated on concrete cases; each theorem needs a non-trivial instance; and false
    variants of it must not be provable. A theory file is a Python program, and is run.
    """
    try:
        report = audit(*targets, replay=replay, quick=quick, seed=seed, jobs=jobs, progress=progress)
    except InputError as error:
        stop(error)
    if as_json:
        print_json(
            {"status": report.status, "failures": report.failures, "doubts": report.doubts} | asdict(report)
        )
    else:
        _print(report)
    for label, lines in (("failed", report.failures), ("undecided", report.doubts)):
        for line in lines:
            click.echo(f"{label}: {line}", err=True)
    if report.status != "passed":
        raise SystemExit(FAILED if report.failures else UNDECIDED)


def _table(title: str, headings: Sequence[str], rows: Iterable[Sequence[str | Text]]) -> None:
    table = Table(title=Text(title, "bold"), title_justify="left", box=box.SIMPLE_HEAD)
    for heading in headings:
        table.add_column(heading, overflow="fold", no_wrap=heading != headings[-1])
    for row in rows:
        table.add_row(*row)
    if table.rows:
        console().print(table)


def _instances(row: Audited) -> Text:
    lines = []
    for each in row.theorems:
        line = Text(f"{each.name}: " * (len(row.theorems) > 1))
        if each.instance:
            line.append(", ".join(f"{name} = {value}" for name, value in each.instance.values.items()))
            line.truncate(_LONGEST_INSTANCE, overflow="ellipsis")
        notes = [*filter(None, [each.detail]), *(each.instance.caveats if each.instance else ())]
        line.append(
            f" ({'; '.join(notes)})" if notes else "" if each.instance and each.instance.values else "exact",
            "dim",
        )
        lines.append(line)
    return Text("\n").join(lines)


def _counted(statuses: Iterable[str]) -> str:
    return ", ".join(f"{number} {status}" for status, number in Counter(statuses).most_common())


def _print(report: Audit) -> None:
    cases = [
        (each.name, each.status, f"{each.met} of {each.cases}", "; ".join(each.caveats))
        for each in report.axioms
    ]
    _table("Axioms", ["axiom", "status", "hypotheses met", "rests on"], cases)
    for title, rows in (("Instances", report.results), ("As the papers print them", report.as_printed)):
        _table(title, ["id", "status", "values"], [(each.id, each.status, _instances(each)) for each in rows])
    lines = (
        [_COORDINATES, ""]
        if any("Ω" in str(each.instance) for row in report.results for each in row.theorems)
        else []
    )
    lines.append(f"Axioms: {_counted(each.status for each in report.axioms) or 'none is used'}.")
    wording = {"instance": "with a non-trivial instance", "excused": "with a stated reason for having none"}
    lines.append(f"Results: {_counted(wording.get(each.status, each.status) for each in report.results)}.")
    if report.as_printed:
        lines.append(f"As printed: {', '.join(f'{each.id} is {each.status}' for each in report.as_printed)}.")
    lines.append(
        f"Variants: {sum(each.evaluated for each in report.mutants)} evaluated, "
        f"{sum(each.false for each in report.mutants)} found false, "
        f"{sum(len(each.provable) for each in report.mutants)} of those provable "
        f"({sum(each.stopped for each in report.mutants)} proofs were stopped for time)."
    )
    if replay := report.replay:
        lines.append(
            f"Solver obligations: {replay.confirmed} confirmed by cvc5 ({replay.rate:.1%}), "
            f"{replay.undecided} undecided, {replay.contradicted} contradicted. "
            f"{replay.methods.get('as exported', 0)} were confirmed at the first attempt, whole and in "
            "standard SMT-LIB."
        )
    console().print("\n".join(lines))
    console().print(Text(f"The audit {report.status.replace('undecided', 'is undecided')}.", "bold"))
