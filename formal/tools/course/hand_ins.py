"""Marking a folder of hand-ins, each in a process of its own, so that none affects another's marks."""

from __future__ import annotations

import csv
import io
import json
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from formal.tactics.exercise import Mark
from formal.tools.course.marking import answers_in, marks, sheet_of
from formal.tools.library.index import InputError
from formal.tools.reports.analyze_data import inert

_LONGEST_NOTE = 300


@dataclass(frozen=True)
class HandIn:
    """A mark for each exercise; "unmarked" where the file did not get that far, and `notes` say why."""

    file: str
    marks: Sequence[Mark]
    notes: Sequence[str]

    @property
    def passed(self) -> int:
        return sum(map(bool, self.marks))


def hand_ins(folder: Path, sheet: str | None) -> tuple[list[Path], list[Path]]:
    """The .py and .ipynb files in a folder and beneath it, and the others. Hidden ones are neither."""
    found = [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file()
        and not any(
            part.startswith((".", "__pycache__", "__MACOSX")) for part in path.relative_to(folder).parts
        )
        and not (sheet and path.samefile(sheet))
    ]
    answers = [path for path in found if path.suffix.lower() in (".py", ".ipynb")]
    if not answers:
        raise InputError(f"{folder}: it holds no .py or .ipynb file")
    return answers, [path for path in found if path not in answers]


def _run(command: Sequence[str], folder: str, seconds: float) -> str:
    """Why the process did not finish, if it did not. Whatever it started ends with it."""
    quiet = subprocess.DEVNULL
    search_path = os.pathsep.join(map(os.path.abspath, filter(None, sys.path)))
    process = subprocess.Popen(
        command,
        stdin=quiet,
        stdout=quiet,
        stderr=quiet,
        cwd=folder,
        env={**os.environ, "PYTHONPATH": search_path, "MPLBACKEND": "agg"},
        start_new_session=True,
    )
    try:
        return f"its process ended early, with the status {process.wait(seconds)}"
    except subprocess.TimeoutExpired:
        return f"it was stopped after {seconds:g} s"
    finally:
        if hasattr(os, "killpg"):
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()


def mark_apart(
    folder: Path, path: Path, names: Sequence[str], sheet: str | None, lesson: str | None, seconds: float
) -> HandIn:
    """Mark one file in a new process. The marks that were found before the time ran out stand."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        report, desk = Path(scratch, "report"), Path(scratch, "desk")
        report.touch()
        desk.mkdir()
        order = [str(report), str(path.resolve()), sheet and str(Path(sheet).resolve()), lesson]
        ending = _run([sys.executable, "-P", "-m", __name__, json.dumps(order)], str(desk), seconds)
        lines = report.read_text(encoding="utf-8").split("\n")[:-1]  # the last may have been cut short
    rows = [json.loads(line.replace(json.dumps(f"{folder.resolve()}{os.sep}")[1:-1], "")) for line in lines]
    found = {row[1]: Mark(*row[1:]) for row in rows if row[0] == "mark"}
    notes = [row[1] for row in rows if row[0] in ("note", "error")]
    if len(found) < len(names) and not any(row[0] == "error" for row in rows):
        notes.append(ending)
    every = [found.get(name, Mark(name, "unmarked")) for name in names]
    return HandIn(path.relative_to(folder).as_posix(), every, notes)


def as_csv(marked: Sequence[HandIn]) -> str:
    """One row for each file, and one column for each exercise.

    >>> print(as_csv([HandIn("=ann.py", [Mark("one", "passed"), Mark("two", "failed", "false")], [])]))
    file,passed,out of,one,two,notes
    '=ann.py,1,2,passed,failed,two: false
    """
    table = io.StringIO()
    writer = csv.writer(table, lineterminator="\n")
    writer.writerow(
        ["file", "passed", "out of", *(inert(each.exercise) for each in marked[0].marks), "notes"]
    )
    for each in marked:
        reasons = [f"{mark.exercise}: {mark.reason}" for mark in each.marks if mark.status == "failed"]
        notes = "; ".join(note.splitlines()[0][:_LONGEST_NOTE] for note in [*each.notes, *reasons])
        statuses = [mark.status for mark in each.marks]
        writer.writerow([inert(each.file), each.passed, len(statuses), *statuses, inert(notes)])
    return table.getvalue()


def _serve(report: str, path: str, sheet: str | None, lesson: str | None) -> None:
    with open(report, "w", encoding="utf-8") as file:

        def tell(*row: str) -> None:
            file.write(json.dumps(row) + "\n")
            file.flush()

        try:
            exercises = sheet_of(sheet, lesson)
            given, errors = answers_in(Path(path))
        except InputError as error:
            tell("error", str(error))
            return
        for each in errors:
            tell("note", each)
        for mark in marks(exercises, given):
            tell("mark", mark.exercise, mark.status, mark.reason)


if __name__ == "__main__":
    _serve(*json.loads(sys.argv[1]))
    os._exit(0)  # a thread that the hand-in left running must not hold up the marker
