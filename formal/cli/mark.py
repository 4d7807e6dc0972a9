"""`formal mark`."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from contextlib import redirect_stdout
from pathlib import Path

import click

from formal.cli.output import FAILED, json_option, print_json, stop
from formal.render.spelling import did_you_mean
from formal.render.text import text
from formal.tactics import Exercise, Lemma, Theorem
from formal.tactics.exercise import Mark
from formal.tools.library.index import InputError, described, run_file
from theories import exercises as tutorial_sheet


@click.command("mark")
@click.argument("answers", required=False, metavar="[ANSWERS.py]")
@click.option("--sheet", metavar="EXERCISES.py", help="Exercises of your own, in place of the tutorial's.")
@json_option
def command(answers: str | None, sheet: str | None, as_json: bool) -> None:
    """Mark a file of proofs, or with no file list the exercises.

    An answer is a function that has its exercise's name and takes the proof. Both files are Python
    programs, and are run. The status is 0 only if every exercise is passed.
    """
    try:
        with redirect_stdout(sys.stderr):  # whatever the files print is no result
            exercises = _exercises(sheet)
            given = None if answers is None else vars(run_file(Path(answers)))
            marks = [] if given is None else [_mark(each, given) for each in exercises]
    except InputError as error:
        stop(error)
    if answers is None:
        _list(exercises, as_json)
        return
    passed = sum(map(bool, marks))
    if as_json:
        rows = [
            {"exercise": each.exercise, "status": each.status, "reason": each.reason or None}
            for each in marks
        ]
        print_json({"marks": rows, "passed": passed})
    else:
        click.echo("\n".join([*map(repr, marks), f"{passed} of {len(marks)} passed."]))
    if passed < len(marks):
        raise SystemExit(FAILED)


def _exercises(sheet: str | None) -> list[Exercise]:
    module = tutorial_sheet if sheet is None else run_file(Path(sheet))
    if sheet is not None:  # answers that import the sheet must not run it again, and define its names twice
        sys.modules.setdefault(Path(sheet).stem, module)
    found = list(dict.fromkeys(each for each in vars(module).values() if isinstance(each, Exercise)))
    if not found:
        raise InputError(f"{sheet}: it sets no exercise; give each Exercise a name at the top of the file")
    if len({each.name for each in found}) < len(found):
        raise InputError(f"{sheet}: two exercises have the same name")
    return found


def _mark(exercise: Exercise, given: Mapping[str, object]) -> Mark:
    answer = given.get(exercise.name)
    if not (callable(answer) or isinstance(answer, Theorem)):
        own = [name for name, each in given.items() if getattr(each, "__module__", "") == given["__name__"]]
        hint = did_you_mean(exercise.name, own).replace("Did you mean", "Is it misspelt as")
        return Mark(exercise.name, "missing", f"the file has no function of this name.{hint}")
    try:
        return exercise.mark(answer.theorem if isinstance(answer, Lemma) else answer)
    except (Exception, SystemExit) as error:
        return Mark(exercise.name, "failed", described(error))


def _list(exercises: list[Exercise], as_json: bool) -> None:
    if as_json:
        rows = [
            {"exercise": each.name, "statement": text(each.statement), "task": each.doc} for each in exercises
        ]
        print_json({"exercises": rows})
        return
    for each in exercises:
        given = [f"given  {text(claim)}" for claim in each.given]
        click.echo("\n  ".join([f"{each.name}: {each.doc}", *given, f"shows  {text(each.shows)}\n"]))
