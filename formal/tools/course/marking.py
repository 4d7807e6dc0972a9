"""Marking one file of answers in this process."""

from __future__ import annotations

import json
import re
import sys
import types
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from formal.render.spelling import did_you_mean
from formal.tactics import Exercise, Lemma, Theorem
from formal.tactics.exercise import Mark
from formal.tools.library.index import InputError, described, run_file

if TYPE_CHECKING:
    from formal.tools.course.exercises import Task

Sheet: TypeAlias = "Sequence[Exercise | Task]"
_MAGIC = re.compile(r"^([ \t]*)(?:[%!?](?![= ]).*|! .*|[\w.]+\?+\s*?)$", re.MULTILINE)


def sheet_of(sheet: str | None, lesson_name: str | None) -> Sheet:
    """The exercises of a file, or of a lesson, or else of the tutorial.

    >>> sheet_of(None, None)[0].name, sheet_of(None, "probability")[0].name
    ('both_fail', 'either_alarm')
    """
    if lesson_name is not None:
        from formal.tools.course.lesson import lesson

        return list(lesson(lesson_name).exercises.values())
    from theories import exercises as tutorial_sheet

    module = tutorial_sheet if sheet is None else run_file(Path(sheet))
    if sheet is not None:  # answers that import the sheet must not run it again, and define its names twice
        sys.modules.setdefault(Path(sheet).stem, module)
    found = list(dict.fromkeys(each for each in vars(module).values() if isinstance(each, Exercise)))
    if not found:
        raise InputError(f"{sheet}: it sets no exercise; give each Exercise a name at the top of the file")
    if len({each.name for each in found}) < len(found):
        raise InputError(f"{sheet}: two exercises have the same name")
    return found


def _code_cells(path: Path) -> list[str]:
    try:
        cells = json.loads(path.read_bytes())["cells"]
        return ["".join(each["source"]) for each in cells if each["cell_type"] == "code"]
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(f"{path}: it is not a notebook as Jupyter saves one") from None


def _without_magics(cell: str) -> str:
    """IPython's own lines become `pass`, unless the cell is Python as it stands."""
    try:
        compile(cell, "<cell>", "exec", dont_inherit=True)
    except (SyntaxError, ValueError):
        return _MAGIC.sub(r"\1pass", cell)
    return cell


def answers_in(path: Path) -> tuple[Mapping[str, object], list[str]]:
    """Run a hand-in, for its names and the errors of its cells. As in Jupyter, an error ends one cell."""
    if path.suffix.lower() != ".ipynb":
        return vars(run_file(path)), []
    module, errors = types.ModuleType(f"<{path.stem}>"), []
    sys.modules[module.__name__] = module
    vars(module)["display"] = lambda *values, **options: None
    for place, cell in enumerate(_code_cells(path), 1):
        try:
            exec(compile(_without_magics(cell), f"<cell {place}>", "exec", dont_inherit=True), vars(module))
        except (Exception, SystemExit) as error:
            errors.append(f"code cell {place}: {type(error).__name__}: {str(error).partition(chr(10))[0]}")
    return vars(module), errors


def _mark(exercise: Exercise | Task, given: Mapping[str, object]) -> Mark:
    answer, is_proof = given.get(exercise.name), isinstance(exercise, Exercise)
    if answer is None or (is_proof and not (callable(answer) or isinstance(answer, Theorem))):
        own = [
            name
            for name, each in given.items()
            if getattr(each, "__module__", "" if is_proof else given["__name__"]) == given["__name__"]
        ]
        hint = did_you_mean(exercise.name, own).replace("Did you mean", "Is it misspelt as")
        lacking = "function" if is_proof else "answer"
        return Mark(exercise.name, "missing", f"the file has no {lacking} of this name.{hint}")
    try:
        return exercise.mark(answer.theorem if isinstance(answer, Lemma) else answer)  # type: ignore[arg-type]
    except (Exception, SystemExit) as error:
        return Mark(exercise.name, "failed", described(error))


def marks(sheet: Sheet, given: Mapping[str, object]) -> Iterator[Mark]:
    """Each exercise's mark, as it is found."""
    return (_mark(each, given) for each in sheet)
