"""Every paper result has its expected status. The book's tests prove all the other theorems."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest

from formal.tools.library.index import library
from theories.papers import PAPERS

ROOT = Path(__file__).parents[2]
VERDICTS = ROOT.parent / "shared/papers/results.tsv"
STATUS = {"holds": "proved", "needs_hypothesis": "proved-with-hypothesis", "refuted": "refuted"}
IDS = [each for paper in PAPERS for each in paper.ids]


@pytest.fixture(scope="module")
def rows():
    """In a shuffled order and a process of its own, so that no proof leans on an earlier one."""
    targets = [*(paper.prefix for paper in PAPERS), "case_studies"]
    command = [sys.executable, "-m", "formal", "check", *targets, "--shuffle", "7", "--jobs", "1", "--json"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    return {row["id"]: row for row in json.loads(done.stdout)["results"]}


def test_every_result_and_figure_is_proved(rows):
    assert {name: row["error"] for name, row in rows.items() if row["status"] == "failed"} == {}
    assert len(IDS) == 129 and set(IDS) == set(library().results) < set(rows)


def test_the_statuses_are_the_catalogue_s(rows):
    if not VERDICTS.exists():
        pytest.skip("the catalogue of verdicts is not beside the project")
    with VERDICTS.open(encoding="utf-8") as file:
        expected = {row["id"]: STATUS[row["verdict"]] for row in csv.DictReader(file, delimiter="\t")}
    assert {name: rows[name]["status"] for name in IDS} == expected


def test_no_result_is_narrower_than_its_paper(rows):
    assert [name for name, row in rows.items() if row["narrower"]] == []


def test_all_axioms_stand_in_one_file_and_within_the_budget(rows):
    axioms = library().axioms
    assert {library().home[each].module for each in axioms.values()} == {"theories.foundations.axioms"}
    assert len(axioms) <= 10 and all(each.doc for each in axioms.values())
    used = {name for row in rows.values() for name in row["axioms"]}
    assert used == set(axioms)


def test_the_structural_results_rest_on_no_axiom(rows):
    closed_forms = (
        "fta.thm4",
        "fta.eq5",
        "ccd.thm26",
        "ccd.table6",
        "drbd.thm3.5",
        "drbd.thm3.6",
        "drbd.thm3.7",
    )
    structural = [
        name for name in IDS if name.startswith(("fta", "ccd", "drbd")) and not name.startswith(closed_forms)
    ]
    assert [name for name in structural if rows[name]["axioms"]] == []


def test_every_refutation_explains_itself():
    for result in library().results.values():
        if result.status == "refuted":
            assert result.erratum and result.counterexample.refutes, result.id
