"""`formal mark` on notebooks, and on a folder of hand-ins."""

import csv
import json
from pathlib import Path

import pytest
from click.testing import CliRunner

import formal
from formal.cli import main

SHEET = """
from formal.tactics import REAL, Exercise, Theory, Var
x = Var("x", REAL)
one = Exercise("one", Theory("Sheet"), given=[x > 1], shows=x * x > 1)
two = Exercise("two", Theory("Sheet"), given=[x > 2], shows=x * x > 4)
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in").mkdir()


def mark(*arguments):
    return CliRunner().invoke(main, ["mark", *arguments])


def notebook(*cells):
    return json.dumps({"cells": [{"cell_type": "code", "source": each.splitlines(True)} for each in cells]})


def test_a_folder_is_marked_into_one_table():
    Path("in/bo").mkdir()
    Path("in/.ipynb_checkpoints").mkdir()
    for name, text in {
        "=ann.py": formal.lesson("probability").solutions() + "print('noise')",
        "bo/work.ipynb": notebook("%matplotlib inline\neither_alarm = 0.069", "1/0", "own_fuses = 0.5"),
        ".ipynb_checkpoints/old.ipynb": notebook(),
        "cy.py": "def broken(:",
        "di.py": "import os\nos._exit(0)",
        "ed.pdf": "",
    }.items():
        Path("in", name).write_text(text, encoding="utf-8")
    done = mark("in", "--lesson", "probability", "--csv", "marks.csv")
    assert done.exit_code == 1 and "ed.pdf" in done.stderr and "noise" not in done.output
    ann, bo, cy, di = csv.DictReader(Path("marks.csv").read_text(encoding="utf-8").splitlines())
    assert (ann["file"], ann["passed"], ann["out of"], ann["notes"]) == ("'=ann.py", "7", "7", "")
    assert [bo[each] for each in ("file", "either_alarm", "own_fuses", "exactly_one")] == [
        "bo/work.ipynb", "passed", "failed", "missing",
    ]  # fmt: skip
    assert bo["notes"].startswith("code cell 2: ZeroDivisionError")
    assert cy["either_alarm"] == "unmarked" and cy["notes"].startswith("cy.py:1: ")
    assert di["passed"] == "0" and "ended early" in di["notes"]


def test_a_hand_in_that_never_ends_is_stopped():
    Path("in/slow.py").write_text("import time\ntime.sleep(1000)")
    done = mark("in", "--timeout", "1")
    (row,) = csv.DictReader(done.stdout.splitlines())
    assert (done.exit_code, row["both_fail"], row["notes"]) == (1, "unmarked", "it was stopped after 1 s")


def test_marks_that_were_found_before_a_crash_stand_and_the_sheet_is_no_hand_in():
    Path("in/own_sheet.py").write_text(SHEET)
    Path("in/al.py").write_text("import os, own_sheet\ndef one(proof): pass\ndef two(proof): os._exit(3)")
    (row,) = json.loads(mark("in", "--sheet", "in/own_sheet.py", "--json").stdout)["hand_ins"]
    assert [each["status"] for each in row["marks"]] == ["passed", "unmarked"] and row["passed"] == 1


def test_one_notebook_is_marked_as_one_file_is():
    Path("a.ipynb").write_text(notebook("len?\n!ls\neither_alarm = 0.069  # right?", "own_fuse = 1"))
    done = mark("a.ipynb", "--lesson", "probability")
    assert "either_alarm: passed" in done.stdout and "misspelt as" in done.stdout and done.exit_code == 1


def test_a_lesson_s_exercises_are_listed():
    listed = json.loads(mark("--lesson", "probability", "--json").stdout)["exercises"]
    assert [each["exercise"] for each in listed] == list(formal.lesson("probability").exercises)
    assert "shows  P(A ∩ B) ≤ P(A ∪ B)" in mark("--lesson", "probability").stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["in"], "holds no .py or .ipynb"),
        ([".", "--csv", "mine.csv"], "mine.csv exists"),
        ([".", "--csv", "absent/marks.csv"], "absent is not a folder"),
        ([".", "--timeout", "nan"], "--timeout"),
        (["bad.ipynb"], "not a notebook"),
        (["bad.ipynb", "--csv", "new.csv"], "for a folder"),
        (["--lesson", "probabilty"], "no lesson"),
        (["--lesson", "probability", "--sheet", "s.py"], "not both"),
    ],
)
def test_bad_input_is_refused_before_any_marking(arguments, message):
    Path("mine.csv").write_text("mine")
    Path("bad.ipynb").write_text("[]")
    done = mark(*arguments)
    assert done.exit_code == 2 and message in done.stderr and Path("mine.csv").read_text() == "mine"
