"""`formal draw` and `formal example`."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from case_studies.models import NAMES, load
from formal.cli import main
from formal.models import loads


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(main, line.split(), catch_exceptions=False)


def test_examples_are_listed_and_written(run):
    assert [entry["name"] for entry in json.loads(run("example --json").stdout)["examples"]] == list(NAMES)
    assert loads(run("example smart-grid").stdout) == load("smart_grid")
    assert json.loads(run("example capacitor -o . --json").stdout)["file"] == "capacitor.toml"
    assert loads(Path("capacitor.toml").read_text()) == load("capacitor")


def test_an_edited_example_is_kept(run):
    assert run("example capacitor -o c.toml").exit_code == run("example capacitor -o c.toml").exit_code == 0
    edited = Path("c.toml").read_text().replace("0.004", "0.005")
    Path("c.toml").write_text(edited)
    assert run("example capacitor -o c.toml").exit_code == 2
    assert Path("c.toml").read_text() == edited


def test_a_drawing_replaces_only_an_unedited_drawing(run):
    run("example drive_by_wire -o m.toml")
    assert ElementTree.fromstring(run("draw m.toml").stdout).tag.endswith("svg")
    assert run("draw m.toml -o d.svg").exit_code == 0
    result = json.loads(run("draw m.toml -o d.svg --set TF=0.25 --json").stdout)
    drawing = Path(result["file"]).read_text(encoding="utf-8")
    assert drawing == result["svg"] and "λ = 0.25" in drawing
    Path("d.svg").write_text(drawing.replace("Throttle", "Accelerator"), encoding="utf-8")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert [run(f"draw m.toml -o {name}").exit_code for name in ("d.svg", "m.toml", ".")] == [2, 2, 2]
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
    assert len(before) == 2


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("example capacitr", "did you mean capacitor?"),
        ("example -o x.toml", "name the example"),
        ("example capacitor -o absent/x.toml", "cannot write"),
        ("draw absent.xml", "absent.xml: cannot read"),
        ("draw bad.dft", "bad.dft:2: B is used but not defined"),
        ("draw bad.dft -o x.png", "ends in .svg"),
    ],
)
def test_bad_input_has_status_2(run, line, message):
    Path("bad.dft").write_text("toplevel A;\nA or B C; C lambda=1;")
    result = run(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
