"""`formal mark`."""

from __future__ import annotations

import math
import os
import re
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from pathlib import Path

import click

from formal.cli.output import FAILED, json_option, print_json, progress, stop
from formal.render.text import text
from formal.tactics import Exercise
from formal.tactics.exercise import Mark
from formal.tools.course.marking import Sheet, answers_in, marks, sheet_of
from formal.tools.library.index import InputError
from formal.tools.reports.saving import save

_SECONDS = 120.0


@click.command("mark")
@click.argument("answers", required=False, metavar="[ANSWERS]")
@click.option("--sheet", metavar="EXERCISES.py", help="Exercises of your own, in place of the tutorial's.")
@click.option("--lesson", metavar="NAME", help="The exercises of a lesson of the book, such as lifetimes.")
@click.option("--csv", "table", metavar="FILE", help="Write a folder's marks to this new file.")
@click.option(
    "--timeout", type=float, metavar="SECONDS", help=f"For each file of a folder; {_SECONDS:g} by default."
)
@json_option
def command(
    answers: str | None,
    sheet: str | None,
    lesson: str | None,
    table: str | None,
    timeout: float | None,
    as_json: bool,
) -> None:
    """Mark a file of answers or a folder of them, or with neither list the exercises.

    ANSWERS is a .py file, a notebook, or a folder of both, whose marks are one CSV table. An answer has
    its exercise's name; a proof is a function that takes the proof. The files are Python programs, and
    are run. The status is 0 only if every exercise is passed.
    """
    folder = Path(answers) if answers and os.path.isdir(answers) else None
    if sheet is not None and lesson is not None:
        stop("give --sheet or --lesson, and not both")
    if folder is None and (table is not None or timeout is not None):
        stop("--csv and --timeout are for a folder of hand-ins" + f", and {answers} is none" * bool(answers))
    if timeout is not None and not 0 < timeout < math.inf:
        stop("--timeout must be a positive number of seconds")
    try:
        with redirect_stdout(sys.stderr):  # whatever the files print is no result
            exercises = sheet_of(sheet, lesson)
        if answers is None:
            _list(exercises, as_json)
            return
        if folder is None:
            found = _mark_file(Path(answers), exercises, as_json)
        else:
            found = _mark_folder(folder, exercises, sheet, lesson, table, timeout or _SECONDS, as_json)
    except InputError as error:
        stop(error)
    if not all(found):
        raise SystemExit(FAILED)


def _as_json(found: Sequence[Mark]) -> dict[str, object]:
    rows = [
        {"exercise": each.exercise, "status": each.status, "reason": each.reason or None} for each in found
    ]
    return {"marks": rows, "passed": sum(map(bool, found))}


def _mark_file(path: Path, exercises: Sheet, as_json: bool) -> list[Mark]:
    with redirect_stdout(sys.stderr):
        given, errors = answers_in(path)
        found = list(marks(exercises, given))
    for each in errors:
        click.echo(f"note: {path}: {each}", err=True)
    if as_json:
        print_json(_as_json(found))
    else:
        click.echo("\n".join([*map(repr, found), f"{sum(map(bool, found))} of {len(found)} passed."]))
    return found


def _mark_folder(
    folder: Path,
    exercises: Sheet,
    sheet: str | None,
    lesson: str | None,
    table: str | None,
    seconds: float,
    as_json: bool,
) -> list[Mark]:
    from formal.tools.course.hand_ins import as_csv, hand_ins, mark_apart

    if table is not None and os.path.lexists(Path(table)):  # now, and not only after all the marking
        stop(f"{Path(table)} exists; choose another name or remove it")
    if table is not None and not Path(table).parent.is_dir():
        stop(f"cannot write {table}: {Path(table).parent} is not a folder")
    files, others = hand_ins(folder, sheet)
    for each in others:
        click.echo(f"note: {each} is neither .py nor .ipynb, and is not marked", err=True)
    names, marked = [each.name for each in exercises], []
    with progress("marking", len(files)) as done:
        for path in files:
            marked.append(mark_apart(folder, path, names, sheet, lesson, seconds))
            done(path.name)
    if table is not None:
        save(Path(table), as_csv(marked))
    if as_json:
        print_json(
            {"hand_ins": [{"file": it.file, **_as_json(it.marks), "notes": it.notes} for it in marked]}
        )
    elif table is None:
        click.echo(as_csv(marked), nl=False)
    else:
        click.echo(f"Marked {len(marked)} hand-in{'s' * (len(marked) > 1)}, and wrote {table}")
    return [mark for each in marked for mark in each.marks]


def _list(exercises: Sheet, as_json: bool) -> None:
    rows, paragraphs = [], []
    for each in exercises:
        proof = each if isinstance(each, Exercise) else getattr(each, "exercise", None)
        if isinstance(each, Exercise):
            task = each.doc
        else:
            task = re.sub("<sup>(.*?)</sup>", r"^(\1)", " ".join([*each.words.split(), each.form]))
        if proof is None:
            statement = getattr(each, "stated", None)
            lines = [f"claim  {statement}"] if statement else []
        else:
            statement = text(proof.statement)
            lines = [*(f"given  {text(claim)}" for claim in proof.given), f"shows  {text(proof.shows)}"]
        rows.append({"exercise": each.name, "statement": statement, "task": task})
        paragraphs.append("\n  ".join([f"{each.name}: {task}", *lines]) + "\n")
    if as_json:
        print_json({"exercises": rows})
    else:
        click.echo("\n".join(paragraphs))
