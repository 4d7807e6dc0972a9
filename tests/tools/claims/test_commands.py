"""The three commands: exit statuses, JSON, and errors."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from formal.cli import main

TREE = "toplevel T; T or A G; G and A B; A lambda=0.001; B lambda=0.002;"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("tree.dft").write_text(TREE)
    Path("other.dft").write_text(TREE.replace("G and", "G or"))


def run(*args):
    return CliRunner().invoke(main, args, catch_exceptions=False)


@pytest.mark.parametrize(
    ("args", "code", "status"),
    [
        (["prove", "wsp(Y, X, X) == X + Y", "--assume", "X != Y"], 0, "proved"),
        (["prove", "wsp(Y, X, X) == X + Y"], 1, "refuted"),
        (["prove", "(x**2 - 1)/(x - 1) == x + 1"], 3, "undecided"),
        (["prove", "-x - h <= 0", "--assume", "-x <= h"], 0, "proved"),
        (["prove", "--model", "tree.dft", "R(1) >= 0.999"], 0, "proved"),
        (["prove", "--model", "tree.dft", "--set", "A=1", "R(1) >= 0.999"], 1, "refuted"),
        (["prove", "--model", "tree.dft", "--top", "G", "R(10) >= 0.999"], 0, "proved"),
        (["equiv", "tree.dft", "tree.dft"], 0, "proved"),
        (["equiv", "tree.dft", "other.dft"], 1, "refuted"),
        (["equiv", "tree.dft", "other.dft", "--top", "T", "--top", "A"], 0, "proved"),
        (["simplify", "X + X"], 0, "proved"),
        (["simplify", "tree.dft"], 0, "proved"),
    ],
)
def test_the_exit_status_goes_with_the_verdict(args, code, status):
    as_text, as_json = run(*args), run(*args, "--json")
    assert (as_text.exit_code, as_json.exit_code, json.loads(as_json.stdout)["status"]) == (
        code,
        code,
        status,
    )
    assert as_text.stdout and not as_text.stderr


@pytest.mark.parametrize(
    ("args", "counterexample"),
    [
        (["prove", "wsp(Y, X, X) == X + Y"], {"X": "1.0000000000000000", "Y": "1.0000000000000000"}),
        (["prove", "X < NEVER"], {"X": "inf"}),
        (["prove", "x > 0", "--assume", "x >= 0"], {"x": "0.0000000000000000"}),
        (["prove", "3*x != 1"], {"x": "0.33333333333333333"}),
        (["prove", "A | B == A"], {"A": False, "B": True}),
        (["prove", "P(A) == 0"], {"A": [1]}),
        (["equiv", "tree.dft", "other.dft"], {"A": False, "B": True}),
    ],
)
def test_counterexamples_in_json(args, counterexample):
    assert json.loads(run(*args, "--json").stdout)["counterexample"] == counterexample


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["prove", "X + == Y"], "column 5"),
        (["prove", ""], "empty"),
        (["prove", "X == X", "--top", "T"], "--model"),
        (["prove", "X == X", "--timeout", "nan"], "positive"),
        (["prove", "--model", "missing.toml", "R(1) > 0"], "missing.toml"),
        (["equiv", "tree.dft", "other.dft", "--top", "H"], "no gate"),
        (["simplify", "missing.toml"], "missing.toml"),
        (["simplify", "X == X"], "formal prove"),
        (["simplify", "tree.dft", "--assume", "X < Y"], "expression"),
        (["simplify", "tree.dft", "--output", "other.dft"], "exists"),
    ],
)
def test_bad_input_is_status_2(args, message):
    result = run(*args)
    assert (result.exit_code, result.stdout, message in result.stderr) == (2, "", True), result.stderr
    assert Path("other.dft").read_text() == TREE.replace("G and", "G or")


def test_a_simplified_model_is_written_and_is_the_same_model():
    assert run("simplify", "tree.dft", "--output", "small.toml").exit_code == 0
    assert "B" not in Path("small.toml").read_text()
    assert run("equiv", "tree.dft", "small.toml").exit_code == 0
