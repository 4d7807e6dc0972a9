"""`formal prove --file`."""

import json

import pytest
from click.testing import CliRunner

from formal.cli import main

SHEET = """# From a paper; with a comment
x*x >= 0

x*x >= x ; x >= 1   # why
false: x*x >= x
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def checked(text, *options, encoding="utf-8"):
        (tmp_path / "claims.txt").write_bytes(text.encode(encoding))
        return CliRunner().invoke(main, ["prove", "--file", "claims.txt", *options])

    return checked


@pytest.mark.parametrize("encoding, newline", [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r")])
def test_a_verdict_to_a_line(run, encoding, newline):
    result = run(SHEET.replace("\n", newline), encoding=encoding)
    heads = [line.split(": ")[:2] for line in result.stdout.splitlines()]
    assert result.exit_code == 0 and heads == [
        ["claims.txt:2", "proved"],
        ["claims.txt:4", "proved"],
        ["claims.txt:5", "refuted, as expected"],
        ["3 checked", "2 proved, 1 refuted; none not as expected."],
    ]


@pytest.mark.parametrize(
    "line, status, said",
    [
        ("x > 0", 1, "at x = "),
        ("false: x*x >= 0", 1, "marked as false"),
        ("x >", 2, ":1: error"),
        ("x/x == 1", 3, "x"),
    ],
)
def test_one_surprise_sets_the_status_and_stops_nothing(run, line, status, said):
    result = run(f"{line}\n{SHEET}")
    assert result.exit_code == status and said in result.stdout and "4 checked" in result.stdout


def test_a_table_and_shared_assumptions(run):
    result = run(
        "Topic\ttruth\tclaim\tassumptions\na\ttrue\tx > z\tx > y\nb\tfalse\tx > z\n",
        "--assume",
        "y > z",
        "--json",
    )
    assert [(row["line"], row["status"]) for row in json.loads(result.stdout)["results"]] == [
        (2, "proved"),
        (3, "refuted"),
    ]


@pytest.mark.parametrize(
    "text, cause", [("# nothing\n", "0 claims"), ("truth\tclaim\nmaybe\tx > 0", "claims.txt:2")]
)
def test_a_bad_sheet_is_refused(run, text, cause):
    result = run(text)
    assert result.exit_code == 2 and cause in result.stderr
