import csv
import re
from pathlib import Path

import pytest

from formal.models import ModelError, dumps, load, loads
from formal.models.nodes import DYNAMIC_KINDS

from .oracle import markov, outcome_values, probability

CORPUS = Path(__file__).resolve().parents[3] / "shared" / "corpus"
pytestmark = pytest.mark.skipif(not CORPUS.is_dir(), reason="the corpus is not beside this checkout")
TOO_LARGE_TO_ENUMERATE = ("aralia/", "baobab/", "cea9601/", "chinese/")
REFUSED_BY_NAME = {"rejected": "cycle|dormancy 3|overlap|primary cannot be shared"}
COUPLED = {"seq", "mutex", "pdep", "shared-spare", "spare-overlap", "spare-module", "nondeterministic"}


def rows(table):
    if not CORPUS.is_dir():
        return []
    with (CORPUS / table).open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


def each(table):
    return pytest.mark.parametrize("row", rows(table), ids=lambda row: " ".join(list(row.values())[:2]))


def open_psa(files):
    return load(*(CORPUS / "openpsa" / name for name in files.split()))


@each("openpsa/expected.tsv")
def test_open_psa_top_events(row):
    if "substitutions" in row["files"]:
        with pytest.raises(ModelError, match=r"substitutions\.xml:35: substitutions are not supported"):
            open_psa(row["files"])
        return
    model = open_psa(row["files"])
    assert row["top"] in model.tops
    assert model.time == int(row["mission_time"])
    if not row["files"].startswith(TOO_LARGE_TO_ENUMERATE):
        expected = pytest.approx(float(row["probability"]), rel=1e-5)
        assert probability(model, row["top"]) == expected
        assert probability(loads(dumps(model)), row["top"]) == expected


@pytest.mark.parametrize("files", sorted({row["files"] for row in rows("openpsa/expected_sequences.tsv")}))
def test_open_psa_sequences(files):
    table = [row for row in rows("openpsa/expected_sequences.tsv") if row["files"] == files]
    expected = {(row["initiating_event"], row["sequence"]): float(row["probability"]) for row in table}
    model = open_psa(files)
    assert outcome_values(model) == pytest.approx(expected, rel=1e-5)
    assert outcome_values(loads(dumps(model))) == pytest.approx(expected, rel=1e-5)


@each("openpsa/invalid.tsv")
def test_invalid_files_are_refused_with_cause_and_line(row):
    if row["kind"] == "arity":  # SCRAM refuses 2 of 2, which the standard allows
        model = load(CORPUS / "openpsa" / row["files"], require_data=False)
        assert any(gate.k == len(gate.inputs) == 2 for gate in model.gates.values())
        return
    with pytest.raises(ModelError) as caught:
        open_psa(row["files"])
    wording = {
        "cycle": "form a cycle",
        "undefined": "used but not defined",
        "duplicate": "twice|two paths",
        "value": r"outside \[0, 1\]|not positive",
        "missing": "no probability",
        "ccf": "group Pumps",
        "syntax": "unexpected element|not well-formed",
    }
    assert re.search(wording[row["kind"]], caught.value.cause)
    assert caught.value.file.endswith(Path(row["files"]).name)
    assert "<" in Path(caught.value.file).read_text().splitlines()[caught.value.line - 1]


@each("galileo/expected.tsv")
def test_galileo(row):
    path = CORPUS / "galileo" / row["file"]
    reasons = [
        REFUSED_BY_NAME[feature] for feature in row["features"].split(",") if feature in REFUSED_BY_NAME
    ]
    if reasons and row["file"] != "dftcalc_ftpp_complex.dft":  # Storm takes no gate for a dependent
        with pytest.raises(ModelError, match=rf"\.dft:\d+: .*({'|'.join(reasons)})"):
            load(path)
        return
    model = load(path)
    assert loads(dumps(model)).components == model.components
    assert len(loads(dumps(model)).couplings) == len(model.couplings)
    if row["unreliability"] == "NA" or COUPLED.intersection(row["features"].split(",")):
        return
    expected = pytest.approx(float(row["unreliability"]), rel=1e-8)
    if not any(gate.kind in DYNAMIC_KINDS for gate in model.gates.values()):
        assert probability(model, t=float(row["time"])) == expected
    elif len(model.components) <= 9:
        assert markov(model, float(row["time"])) == expected
