"""Galileo, what its reader decides, and trees without data."""

import json
import math

import pytest
from click.testing import CliRunner

from formal.cli import main
from formal.models import ModelError, Repairable, load, loads
from theories.analysis import analyze
from theories.claims.equivalence import equiv
from theories.claims.simplification import simplify


def pair(gate, attributes=""):
    return loads(f"toplevel T;\nT {gate} A B;\nA lambda=0.5;\nB lambda=0.25 {attributes};", name="m.dft")


@pytest.mark.parametrize(
    ("gate", "attributes", "dormancy", "note"),
    [
        ("csp", "", "0", "cold as csp says"),
        ("csp", "dorm=0", "0", None),
        ("csp", "dorm=1", "1", "dorm of 1 is used, though csp stands for 0"),
        ("hsp", "", "1", None),
        ("hsp", "dorm=0.5", "0.5", "dorm of 0.5 is used, though hsp stands for 1"),
        ("wsp", "", "1", "this spare is hot"),
        ("spare", "", "1", "this spare is hot"),
        ("wsp", "dorm=0.5", "0.5", None),
    ],
)
def test_the_dormancy_of_a_spare(gate, attributes, dormancy, note):
    model = pair(gate, attributes)
    assert str(model.components["B"].dormancy) == dormancy
    assert [each.startswith("m.dft:2: B: ") and note in each for each in model.notes] == [True] * bool(note)


def test_a_cold_spare_adds_its_whole_life():
    assert analyze(pair("csp"), mttf=True).results[0].mttf.value == 6


def test_repair_under_static_gates():
    model = loads("toplevel T; T vot2 A B; A lambda=0.2 repair=2; B lambda=0.3 repair=2;")
    assert isinstance(model.components["A"].law, Repairable)
    down = math.prod(rate / (rate + 2) * -math.expm1(-rate - 2) for rate in (0.2, 0.3))
    assert float(analyze(model, 1).results[0].failure.value) == pytest.approx(down, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("T pand A B; A lambda=1 repair=1;", "A is repairable"),
        ("T or A; F fdep B A; A lambda=1 repair=1;", "only under static gates"),
        ("T or B; G or A; F fdep G B; A lambda=1 repair=1;", "only under static gates"),
        ("T or A B; A prob=0.1 repair=1;", "only with an exponential lifetime"),
        ("T sand A B; A lambda=1;", "SAND .* is not supported: T$"),
        ("T rdep=2 A B; A lambda=1;", "RDEP .* is not supported"),
        ("T 2insp4 A B; A lambda=1;", "an inspection module is not supported"),
        ("T nand A B; A lambda=1;", "can be written in TOML or Open-PSA$"),
    ],
)
def test_what_other_dialects_have_is_refused_by_name(text, cause):
    with pytest.raises(ModelError, match=cause):
        loads(f"toplevel T; B lambda=1; {text}")


WITHOUT_DATA = {
    "named.toml": 'version = 1\ngates.T = "or(A, and(B, C))"\ncomponents = { A = {}, B = {}, C = {} }',
    "named.dft": "toplevel T; T or A G; G and B C; A; B; C lambda=1;",
    **{
        f"{tag}.xml": f"""<opsa-mef><define-fault-tree name="F"><define-gate name="T"><or><{tag} name="A"/>
        <and><{tag} name="B"/><{tag} name="C"/></and></or></define-gate></define-fault-tree></opsa-mef>"""
        for tag in ("basic-event", "event")
    },
}


@pytest.mark.parametrize("name", WITHOUT_DATA)
def test_a_tree_without_data(write, name):
    path = write(name, WITHOUT_DATA[name])
    [result] = analyze(path, cut_sets=True).results
    assert [events for events, _ in result.cut_sets.most_probable] == [("A",), ("B", "C")]
    assert result.failure is None
    assert (
        equiv(path, write("other.dft", "toplevel T; T and G H; G or A B; H or A C; A; B; C;")).status
        == "proved"
    )
    assert simplify(path).status == "proved"
    assert "<svg" in CliRunner().invoke(main, ["draw", str(path)]).stdout
    for asked in ({}, {"cut_sets": True, "mttf": True}, {"cut_sets": True, "importance": True}):
        with pytest.raises(ModelError, match=r"the basic event A .*has no probability"):
            analyze(path, 1, **asked)


def test_data_may_come_from_elsewhere(write):
    settings = [f"{name}.probability=0.5" for name in "ABC"]
    model = load(write("m.dft", WITHOUT_DATA["named.dft"]), overrides=settings)
    assert analyze(model).results[0].failure.value == 0.625


def test_a_slip_is_no_event_without_data():
    with pytest.raises(ModelError, match="pmup is used but not defined"):
        loads("toplevel T; T or valve pmup; valve; pump;", require_data=False)


def test_a_report_of_a_dynamic_tree_without_data(write, tmp_path):
    path, page = write("m.dft", "toplevel T; T or A S; S csp B C; A; B; C;"), tmp_path / "m.html"
    run = CliRunner().invoke(main, ["analyze", str(path), "--cut-sets", "--json", "--report", str(page)])
    [result] = json.loads(run.stdout)["results"]
    assert [each["events"] for each in result["cut_sets"]] == [["A"], ["S"]]
    assert (result["failure_probability"], result["assurance"]) == (None, "computed")
    assert "no probability or failure rate" in page.read_text(encoding="utf-8")
