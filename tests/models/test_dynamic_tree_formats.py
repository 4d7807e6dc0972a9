"""Galileo and Storm's JSON, what their readers decide, and trees without data."""

import json
import math

import pytest
from click.testing import CliRunner

from formal.cli import main
from formal.models import ModelError, Repairable, load, loads
from formal.tools.claims.equivalence import equiv
from formal.tools.claims.simplification import simplify
from theories.analysis import analyze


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


@pytest.mark.parametrize(
    ("gates", "data"),
    [
        (
            ("g.toml", 'version = 1\ntop = "csp(A, B)"'),
            ("d.dft", "toplevel A; A lambda=0.5; B lambda=0.25;"),
        ),
        (
            ("g.dft", "toplevel T; T csp A B;"),
            ("d.toml", "version = 1\n[components]\nA.rate = 0.5\nB.rate = 0.25"),
        ),
    ],
)
def test_a_spare_is_cold_whichever_file_defines_it(write, gates, data):
    assert load(write(*gates), write(*data)).components["B"].dormancy.value == 0


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("toplevel T; T and A B; A lambda=1; B lambda=1 dorm=0;", "B: a dormancy has no effect"),
        ("toplevel T; T wsp A B; A lambda=1; B prob=0.1 dorm=0;", "B: dorm has no effect on a fixed"),
        ("toplevel T; T or A A; A lambda=1;", "A: T lists it more than once"),
        ("toplevel T; T or A F; F fdep X A; A lambda=1; X lambda=1;", "F: an FDEP never fails"),
        ("toplevel T; T or A; G or A; A lambda=1;", "G: defined, but no part of any top event"),
        ("toplevel A; A shape=2 rate=3;", "A: the Weibull rate is read as Storm reads it"),
        ("toplevel A; A lambda=2 repair=3;", "A: repair is a rate"),
        (
            'version=1\ntop="A"\ndependencies.X=["A"]\n[components]\nA.rate=1\nX={rate=1,repair=1}',
            "A: a failure that X causes lasts only until X recovers",
        ),
    ],
)
def test_what_was_decided_is_noted(text, note):
    [found] = loads(text).notes
    assert found.startswith("line ")
    assert note in found


def test_repair_under_static_gates():
    model = loads("toplevel T; T vot2 A B; A lambda=0.2 repair=2; B lambda=0.3 repair=2;")
    assert isinstance(model.components["A"].law, Repairable)
    down = math.prod(rate / (rate + 2) * -math.expm1(-rate - 2) for rate in (0.2, 0.3))
    assert float(analyze(model, 1).results[0].failure.value) == pytest.approx(down, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("T pand A B; A lambda=1 repair=1;", "A is repairable"),
        ("T or A; F fdep B A; A lambda=1 repair=1;", "in or beneath a dependency"),
        ("T or B; G or A; F fdep G B; A lambda=1 repair=1;", "in or beneath a dependency"),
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


GALILEO = """param x;
toplevel T; T or V S P; V 2of3 A B C; S wsp D E; P pand F G; dep fdep A B;
A lambda=x/2; B prob=0.1; C shape=2 rate=3; D lambda=1e-3; E lambda=0.1 dorm=0.3;
F lambda=2 phases=3; G prob=0;"""
NODES = {
    "T": {"type": "or", "children": ["1", "2", 3], "label": "T"},
    "V": {"type": "vot", "voting": 2, "children": ["5", "6", "7"]},
    "S": {"type": "spare", "children": ["8", "9"]},
    "P": {"type": "pand", "inclusive": True, "children": ["10", "11"]},
    "dep": {"type": "fdep", "children": ["5", "6"]},
    "A": {"type": "be", "distribution": "exponential", "rate": "(x)/(2)", "transient": False},
    "B": {"type": "be", "distribution": "probability", "prob": "0.1", "dorm": "1"},
    "C": {"type": "be", "distribution": "weibull", "shape": "2", "rate": "3"},
    "D": {"type": "be_exp", "rate": 0.001, "repair": "0"},
    "E": {"type": "be", "rate": "0.1", "dorm": "3/10"},
    "F": {"type": "be", "distribution": "erlang", "rate": "2", "phases": 3},
    "G": {"type": "be", "distribution": "const", "failed": False},
    "box": {"type": "compound"},
}


def storm_json(nodes, parameters=None):
    """One node a line, from line 2 on."""
    lines = [json.dumps({"data": {"id": str(i), "name": n, **nodes[n]}}) for i, n in enumerate(nodes)]
    return (
        f'{{"toplevel": "0", "parameters": {json.dumps(parameters)}, "nodes": [\n' + ",\n".join(lines) + "]}"
    )


JSON = storm_json(NODES, ["x"])


def test_storm_json_gives_the_same_model_as_galileo(write):
    assert loads(JSON) == load(write("m.json", JSON.encode("utf-16"))) == loads(GALILEO)


def test_a_json_key_without_meaning_is_noted():
    notes = loads(JSON.replace('"rate": "0.1"', '"rate": "0.1", "cov": 0.5'), name="m.json").notes
    assert notes[-1].startswith("m.json:11: 'cov': this key has no meaning")


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ('"toplevel": "0"', '"toplevel": "T"', 1, "no node has the id 'T'"),
        ('"nodes"', '"gates"', 1, "not a fault tree in Storm's JSON form"),
        ('"voting": 2,', "", 3, '"voting" is missing'),
        ('"voting": 2,', '"voting": 2', 3, "not valid JSON"),
        ('"voting": 2,', '"voting": 2, "voting": 3,', 3, "given twice"),
        ('["8", "9"]', '["8", "99"]', 4, "no node has the id '99'"),
        ('["8", "9"]', '["8", "9",]', 4, "no comma before ]"),
        ('["8", "9"]', '"8"', 4, "must be a list"),
        ('["8", "9"]', "[" * 5000, 4, "nesting is past the limit"),
        ('"pand"', '"pdep"', 5, '"probability" is missing'),
        ('"inclusive": true', '"inclusive": "no"', 5, "true or false"),
        ('"transient": false', '"transient": true', 7, "transient failures are not supported"),
        ('"id": "6"', '"id": "5"', 8, "the id '5' is given twice"),
        ('"name": "B"', '"name": "A"', 8, "A is defined twice"),
        ('"weibull"', '"gamma"', 9, "unknown distribution"),
        ("0.001", "-0.001", 10, "is negative"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_storm_json_errors(refusal, old, new, line, cause):
    found_line, found_cause = refusal("m.json", JSON.replace(old, new))
    assert cause in found_cause
    assert found_line == line


WITHOUT_DATA = {
    "named.toml": 'version = 1\ngates.T = "or(A, and(B, C))"\ncomponents = { A = {}, B = {}, C = {} }',
    "bare.toml": 'version = 1\ngates.T = "or(A, and(B, C))"',
    "named.dft": "toplevel T; T or A G; G and B C; A; B; C lambda=1;",
    "bare.dft": "toplevel T; T or A G; G and B C;",
    **{
        f"{tag}.xml": f"""<opsa-mef><define-fault-tree name="F"><define-gate name="T"><or><{tag} name="A"/>
        <and><{tag} name="B"/><{tag} name="C"/></and></or></define-gate></define-fault-tree></opsa-mef>"""
        for tag in ("basic-event", "event")
    },
    "bare.json": storm_json(
        {
            "T": {"type": "or", "children": ["2", "1"]},
            "G": {"type": "and", "children": ["3", "4"]},
            **{name: {"type": "be"} for name in "ABC"},
        }
    ),
}


@pytest.mark.parametrize("name", WITHOUT_DATA)
def test_a_tree_without_data(write, name):
    path = write(name, WITHOUT_DATA[name])
    [result] = analyze(path, cut_sets=True).results
    assert [events for events, _ in result.cut_sets.most_probable] == [("A",), ("B", "C")]
    assert result.failure is None
    assert equiv(path, write("other.dft", "toplevel T; T and G H; G or A B; H or A C;")).status == "proved"
    assert simplify(path).status == "proved"
    assert "<svg" in CliRunner().invoke(main, ["draw", str(path)]).stdout
    for asked in ({}, {"cut_sets": True, "mttf": True}, {"cut_sets": True, "importance": True}):
        with pytest.raises(ModelError, match=r"the basic event A .*has no probability"):
            analyze(path, 1, **asked)


def test_data_may_come_from_elsewhere(write):
    settings = [f"{name}.probability=0.5" for name in "ABC"]
    model = load(write("m.dft", WITHOUT_DATA["bare.dft"]), overrides=settings)
    assert analyze(model).results[0].failure.value == 0.625


def test_a_slip_is_no_event_without_data():
    with pytest.raises(ModelError, match="pmup is used but not defined"):
        loads("toplevel T; T or valve pmup; valve; pump;", require_data=False)


def test_a_report_of_a_dynamic_tree_without_data(write, tmp_path):
    path, page = write("m.dft", "toplevel T; T or A S; S csp B C;"), tmp_path / "m.html"
    run = CliRunner().invoke(main, ["analyze", str(path), "--cut-sets", "--json", "--report", str(page)])
    [result] = json.loads(run.stdout)["results"]
    assert [each["events"] for each in result["cut_sets"]] == [["A"], ["S"]]
    assert (result["failure_probability"], result["assurance"]) == (None, "proved")  # of its cut sets
    assert "no probability or failure rate" in page.read_text(encoding="utf-8")
