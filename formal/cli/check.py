"""`formal check`."""

from __future__ import annotations

import random
import sys
from collections import Counter
from contextlib import redirect_stdout
from dataclasses import asdict
from itertools import groupby

import click
from rich import box
from rich.table import Table
from rich.text import Text

from formal.cli.output import FAILED, console, json_option, print_json, progress, stop
from formal.kernel import axioms
from formal.render.text import statement_text
from formal.tactics.statements import FAULTS
from formal.tools.library.checking import Checked, check_all, selected
from formal.tools.library.index import InputError, is_file_name, library
from formal.tools.library.workers import default_jobs
from theories.papers import paper_of

_STYLES = {"proved": "green", "proved-with-hypothesis": "cyan", "refuted": "yellow", "failed": "bold red"}


@click.command("check")
@click.argument("targets", nargs=-1, metavar="[ID | PREFIX | NAME | FILE.py]...")
@click.option(
    "--jobs", type=click.IntRange(min=1), default=default_jobs, help="How many processes to prove in."
)
@click.option(
    "--shuffle", type=int, metavar="SEED", help="Prove in a random order; the results are the same."
)
@json_option
def command(targets: tuple[str, ...], jobs: int, shuffle: int | None, as_json: bool) -> None:
    """Prove results from scratch: all of them, or those named.

    An id is `fta.thm1`, and a prefix `fta` or `drbd.table6`. A theorem's name or a module of the
    library, such as `theories`, will do too. A theory file is a Python program, and is run.
    """
    with redirect_stdout(sys.stderr):  # whatever a theory file prints is no result
        reports = _check(targets, jobs, shuffle)
    added = {
        name: statement_text(each.conclusion)
        for name, each in axioms().items()
        if name not in library().axioms
    }
    if as_json:
        rows = [asdict(each) | {"seconds": f"{each.seconds:#.15g}"} for each in reports]
        print_json({"results": rows, "added_axioms": added})
    else:
        _print_tables(reports, added)
    failures = [each for each in reports if each.status == "failed"]
    for failure in failures:
        click.echo(f"\n{failure.id}: {failure.error}", err=True)
    if failures:
        raise SystemExit(FAILED)


def _check(targets: tuple[str, ...], jobs: int, shuffle: int | None) -> list[Checked]:
    try:
        results = selected(targets)
    except InputError as error:
        stop(error)
    order = list(range(len(results)))
    if shuffle is not None:
        random.Random(shuffle).shuffle(order)
    if any(map(is_file_name, targets)):
        jobs = 1  # so that an axiom stated in the middle of a proof is seen here
    with progress("proving", len(results)) as done:
        reports = check_all([results[i] for i in order], jobs, done, regroup=shuffle is None)
    found = dict(zip(order, reports, strict=True))
    return [found[index] for index in range(len(results))]


def _statement(row: Checked) -> Text:
    shown = Text(row.brief)
    if row.printed:
        shown = Text.assemble(("printed: ", "bold"), row.printed, ("\ncorrected: ", "bold"), shown)
    for note in row.notes:
        shown.append(f"\n{note}", "italic")
    return shown


def _summary(reports: list[Checked]) -> str:
    counts, faults = Counter(each.status for each in reports), Counter(each.fault for each in reports)
    grades = ", ".join(
        f"{faults[each]} {each}{'s' * (faults[each] > 1 and each != 'rounding')}"
        for each in FAULTS
        if faults[each]
    )
    wording = {
        "refuted": f"refuted as printed and proved as corrected ({grades})",
        "proved-with-hypothesis": "proved with an added hypothesis",
    }
    parts = ", ".join(f"{n} {wording.get(status, status)}" for status, n in counts.items())
    meanings = [f"({each}) means: {meaning}." for each, meaning in FAULTS.items() if faults[each]]
    return "\n".join([*meanings, f"{len(reports)} checked: {parts}."])


def _print_tables(reports: list[Checked], added: dict[str, str]) -> None:
    out = console()
    for paper, rows in groupby(reports, key=lambda each: paper_of(each.id)):
        title = f"{paper.subject}: {paper.citation}" if paper else "Theorems"
        table = Table(title=Text(title, "bold"), title_justify="left", box=box.SIMPLE_HEAD)
        table.add_column("id", no_wrap=True)
        table.add_column("status", overflow="fold", max_width=11)
        table.add_column("statement", overflow="fold")
        table.add_column("s", justify="right", no_wrap=True)
        for row in rows:
            status = Text(row.status.replace("-", " "), _STYLES[row.status])
            if row.fault:
                status.append(f"\n({row.fault})")
            table.add_row(row.id, status, _statement(row), f"{row.seconds:.2f}")
        out.print(table)
    if any(each.brief != each.statement for each in reports):
        out.print("`formal show ID` prints a shortened statement in full.")
    out.print(_summary(reports))
    for name, statement in added.items():
        out.print(Text(f"Added axiom {name}, not proved: {statement}", "bold yellow"))
