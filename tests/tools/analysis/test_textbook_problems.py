"""First textbook problems, typed in as they stand, against answers that were worked out apart."""

import csv
import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from formal.cli.analyze import command

PROBLEMS = Path(__file__).parent / "problems"
ROWS = list(csv.DictReader((PROBLEMS / "expected.tsv").read_text().splitlines(), delimiter="\t"))


def run(arguments):
    name, *flags = arguments.split()
    done = CliRunner().invoke(command, [str(PROBLEMS / name), *flags])
    assert done.exit_code == 0, done.output
    return done.stdout


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['arguments']} {row['key']}")
def test_each_answer_is_right_and_proved(row):
    (result,) = json.loads(run(row["arguments"] + " --json"))["results"]
    key = row["key"]
    assert float(result[key]) == pytest.approx(float(row["expected"]), rel=1e-13)
    assert result["assurance" if key == "failure_probability" else f"{key}_assurance"] == "proved"


def test_the_measures_are_in_each_form_of_output():
    shown = run("proof_test.toml --average --explain")
    assert "0.00010098328098659" in shown and "SIL 3" in shown and "time_average_eq" in shown
    shown = run("wear.toml --hazard --quantile 0.1 --frequency")
    assert "1392.10623634577" in shown and "azard rate" in shown and "9.41764533584249e-5" in shown
    rows = {row["measure"]: row for row in csv.DictReader(run("wear.toml --quantile 0.1 --csv").splitlines())}
    assert (float(rows["quantile"]["of"]), rows["quantile"]["assurance"]) == (0.1, "proved")


@pytest.mark.parametrize("level", ["0", "1", "10", "-0.1", "B10"])
def test_a_level_that_is_no_probability_is_refused(level):
    assert CliRunner().invoke(command, [str(PROBLEMS / "wear.toml"), "--quantile", level]).exit_code == 2
