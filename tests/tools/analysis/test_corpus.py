"""Every supported row of the reference tables. The slow trees are left to the benchmark."""

import csv
from pathlib import Path

import pytest

from formal.models import ModelError, load
from theories.analysis import analyze

CORPUS = Path(__file__).parents[4] / "shared" / "corpus"
pytestmark = pytest.mark.skipif(not CORPUS.is_dir(), reason="the corpus is not beside this checkout")
SLOW = ("cea9601", "das9701", "nus9601", "edf9204", "edfpa14", "edfpa15", "das9601")
UNSUPPORTED = {"nondeterministic", "rejected"}


def rows(table, keep=lambda row: True):
    if not CORPUS.is_dir():
        return []
    with (CORPUS / table).open(encoding="utf-8") as lines:
        found = [row for row in csv.DictReader(lines, delimiter="\t") if keep(row)]
    return [pytest.param(row, id="-".join(list(row.values())[:3]).replace(" ", "+")) for row in found]


def quick(row):
    return not any(name in row["files"] for name in (*SLOW, "substitutions"))


def open_psa(row):
    return load(*[CORPUS / "openpsa" / name for name in row["files"].split()])


@pytest.mark.parametrize(
    "row", rows("openpsa/expected.tsv", lambda row: quick(row) and "aralia" not in row["files"])
)
def test_open_psa_tops(row):
    (result,) = analyze(open_psa(row), row["mission_time"], top=row["top"], cut_sets=True).results
    assert result.failure.assurance == "proved"
    assert float(result.failure) == pytest.approx(float(row["probability"]), rel=1e-5, abs=0)
    assert result.cut_sets.count == int(row["minimal_cut_sets"])


@pytest.mark.parametrize("row", rows("openpsa/aralia_exact.tsv", quick))
def test_aralia(row):
    (result,) = analyze(open_psa(row), cut_sets=True).results
    assert (result.top, result.failure.assurance) == (row["top"], "proved")
    assert float(result.failure) == pytest.approx(float(row["probability"]), rel=1e-14, abs=0)
    assert result.cut_sets.count == int(row["minimal_cut_sets"])


@pytest.mark.parametrize(
    "files", sorted({row.values[0]["files"] for row in rows("openpsa/expected_sequences.tsv")})
)
def test_open_psa_sequences(files):
    expected = [
        row.values[0] for row in rows("openpsa/expected_sequences.tsv", lambda row: row["files"] == files)
    ]
    found = {
        (each.initiating_event, each.sequence): each for each in analyze(open_psa(expected[0])).sequences
    }
    for row in expected:
        figure = found[row["initiating_event"], row["sequence"]].probability
        assert figure.assurance == "proved"
        assert float(figure) == pytest.approx(float(row["probability"]), rel=1e-5, abs=0)


def quick_chain(row):
    return not row["file"].startswith(("dftcalc_ftpp", "examples_cm_3", "examples_cm_2"))


def supported(row):
    return UNSUPPORTED.isdisjoint(row["features"].split(","))


@pytest.mark.parametrize(
    "row",
    rows(
        "galileo/expected.tsv",
        lambda row: supported(row) and row["unreliability"] != "NA" and quick_chain(row),
    ),
)
def test_galileo(row):
    (result,) = analyze(CORPUS / "galileo" / row["file"], row["time"], mttf=row["mttf"] != "NA").results
    assert float(result.failure) == pytest.approx(float(row["unreliability"]), rel=1e-8, abs=0)
    assert result.failure.assurance == "proved" and result.failure.digits >= 10
    if row["mttf"] != "NA":
        assert float(result.mttf) == pytest.approx(float(row["mttf"]), rel=1e-8)


@pytest.mark.parametrize(
    "row", rows("galileo/expected.tsv", lambda row: not supported(row) and "complex" not in row["file"])
)
def test_galileo_refusals(row):
    with pytest.raises(ModelError) as refusal:
        analyze(CORPUS / "galileo" / row["file"], 1)
    assert refusal.value.line > 0
