"""Small inputs that invite a wrong answer, each with the right one in cases/expected.tsv.

`key` is a key of the first result, `sequence:NAME`, or `note` for a word that a note must hold.
Where `may_refuse` is yes, a refusal with its cause is right too.
"""

import csv
import json
import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from formal.cli import main

CASES = Path(__file__).parent / "cases"
ROWS = list(csv.DictReader((CASES / "expected.tsv").read_text("utf-8").splitlines(), delimiter="\t"))


def run(*arguments):
    return CliRunner().invoke(main, ["analyze", *arguments], catch_exceptions=False)


@pytest.mark.parametrize("row", ROWS, ids=[row["arguments"] for row in ROWS])
def test_the_answer_is_right_or_is_refused(row, monkeypatch):
    monkeypatch.chdir(CASES)
    arguments, key, expected = row["arguments"].split(), row["key"], row["expected"]
    done = run(*arguments, "--json")
    if expected == "refused" or (done.exit_code and row["may_refuse"] == "yes"):
        assert done.exit_code in (2, 3) and done.stderr.strip()
        return
    assert done.exit_code == 0, done.stderr
    data = json.loads(done.stdout)
    if key == "note":
        notes = [each for each in data["notes"] if re.search(rf"\b{expected}\b", each, re.IGNORECASE)]
        assert notes and notes[0] in data["results"][0]["notes"]
        assert "".join(notes[0].split()) in "".join(run(*arguments).stdout.split())
    elif key.startswith("sequence:"):
        (found,) = [each for each in data["sequences"] if f"sequence:{each['sequence']}" == key]
        assert float(found["probability"]) == pytest.approx(float(expected), rel=1e-9)
    else:
        assert float(data["results"][0][key]) == pytest.approx(float(expected), rel=1e-9)
