"""`formal analyze`, as a user runs it."""

import csv
import io
import json
import math
import signal
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import pytest
from click.testing import CliRunner

from case_studies import models
from formal.cli import main
from formal.models import Component, Fixed, Gate, Model, dumps, expression
from theories.analysis import analyze


def run(*args):
    return CliRunner().invoke(main, ["analyze", *map(str, args)], catch_exceptions=False)


def results(*args, key="results"):
    done = run(*args, "--json")
    assert done.exit_code == 0, done.stderr
    return json.loads(done.stdout)[key]


@pytest.fixture
def model(tmp_path):
    def write(top, *components, head=""):
        path = tmp_path / "model.toml"
        text = f"version = 1\ntop = '{top}'\n{head}\n[components]\n" + "\n".join(components)
        path.write_text(text, encoding="utf-8")
        return path

    return write


@pytest.fixture
def example(tmp_path):
    def write(name):
        (tmp_path / f"{name}.toml").write_text(models.text(name), encoding="utf-8")
        return tmp_path / f"{name}.toml"

    return write


def near(text, expected):
    return float(text) == pytest.approx(expected, rel=1e-13, abs=0)


def test_the_stable_keys_at_several_times(model):
    path = model("parallel(A, B)", "A = {rate = 0.5}", "B = {rate = 0.5}")
    rows = results(path, "--time", 0, 1, "--time", "2.5", "--cut-sets", "--mttf", "--formula")
    assert [(row["top"], float(row["time"])) for row in rows] == [("top", 0), ("top", 1), ("top", 2.5)]
    for row in rows:
        time = float(row["time"])
        assert near(row["failure_probability"], (1 - math.exp(-time / 2)) ** 2)
        assert Decimal(row["lower"]) <= Decimal(row["failure_probability"]) <= Decimal(row["upper"])
        assert sum(map(str.isdigit, row["failure_probability"].partition("e")[0])) >= 15
        assert (row["assurance"], row["minimal_cut_sets"]) == ("proved", 1) and near(row["mttf"], 3)
        assert near(row["reliability"], expression(row["formula"]).evaluate(time=time))
        assert "exp_dist(A, 0.5)" in row["hypotheses"] and row["cut_sets_assurance"] == "proved"


@pytest.mark.parametrize(
    ("top", "law", "key", "expected"),
    [
        ("parallel(A, B)", "probability = 1e-300", "failure_probability", "1e-600"),
        ("series(A, B)", "probability = 1e-300", "failure_probability", "2e-300"),
        ("series(A, B)", "rate = 1e-300", "failure_probability", "2e-300"),
        ("series(A, B)", "rate = 5000", "reliability", "1.13548386531473610e-4343"),
        ("parallel(A, B)", 'probability = "1 - 1e-300"', "reliability", "2e-300"),
        ("series(A, B)", "probability = 1", "reliability", "0"),
        ("series(A, B)", "probability = 0", "failure_probability", "0"),
        ("series(A, B)", "rate = 0", "failure_probability", "0"),
        ("series(A, B)", "shape = 2, scale = 2", "reliability", "0.60653065971263342"),
        ("series(A, B)", "phases = 2, rate = 1", "reliability", "0.54134113294645077"),
        ("series(A, B)", "phases = 20, rate = 1", "failure_probability", "3.175055202146526e-19"),
        ("series(A, B)", 'probability = "asin(t/2)/pi"', "reliability", "0.69444444444444444"),
    ],
)
def test_extreme_values_keep_their_digits(model, top, law, key, expected):
    (row,) = results(model(top, f"A = {{{law}}}", f"B = {{{law}}}"), "--time", 1)
    assert abs(Decimal(row[key]) - Decimal(expected)) <= Decimal(expected) / 10**14
    assert row["assurance"] == "proved"


def test_availability(example):
    (row,) = results(example("solar_array_availability"), "--mttf")
    assert near(row["steady_state_availability"], 40 / 343) and row["reliability"] is None
    assert float(row["availability"]) + float(row["failure_probability"]) == pytest.approx(1)
    assert near(row["mttf"], 0.555070841875502) and row["mttf_assurance"] == "proved"


def test_one_repairable_unit(model):
    (row,) = results(model("A", "A = {rate = 1, repair = 3}"), "--time", 0.5)
    assert near(row["availability"], 0.75 + 0.25 * math.exp(-2)) and row["availability_assurance"] == "proved"


def test_the_classes_of_a_diagram_add_up(example):
    rows = results(example("smart_grid"), key="sequences")
    assert len(rows) == 9 and {row["assurance"] for row in rows} == {"proved"}
    assert abs(sum(Fraction(row["probability"]) for row in rows) - 1) < Fraction(1, 10**15)
    wind, sun = (1 - math.exp(-0.13)) ** 5, 1 - math.exp(-0.55)
    assert near(rows[-1]["probability"], (wind * sun) ** 4)


def test_parameters_may_stay_symbolic(model):
    path = model("parallel(A, B)", 'A = {rate = "x"}', 'B = {rate = "2*x"}', head="[parameters]\nx = 1")
    (row,) = results(path, "--set", "x=?", "--mttf")
    at = {"x": expression(3)}
    assert near(expression(row["mttf"]).evaluate(at), 7 / 18) and row["failure_probability"] is None
    assert near(expression(row["formula"]).evaluate(at, 1), math.exp(-3) + math.exp(-6) - math.exp(-9))
    (row,) = results(path, "--set", "x=?", "--time", 2)
    assert near(expression(row["failure_probability"]).evaluate(at), (1 - math.exp(-6)) * (1 - math.exp(-12)))


def test_names_stay_text_in_tables_and_csv(model):
    path = model("or(`=1+1`, `[red]x`)", '"=1+1" = {probability = 0.5}', '"[red]x" = {probability = 0.25}')
    assert "[red]x" in run(path, "--importance").stdout
    rows = list(csv.DictReader(io.StringIO(run(path, "--csv", "--cut-sets", "--importance").stdout)))
    assert (rows[0]["measure"], float(rows[0]["value"]), rows[0]["assurance"]) == (
        "failure_probability",
        0.625,
        "proved",
    )
    assert {row["of"] for row in rows} == {"", "'=1+1", "[red]x"}


def test_risk_reduction_is_infinite_for_an_event_in_every_cut_set(model):
    path = model("and(A, or(B, C))", *[f"{name} = {{rate = 0.3}}" for name in "ABC"])
    first = results(path, "--time", 1, "--importance")[0]["importance"][0]
    assert (first["event"], first["risk_reduction"], float(first["fussell_vesely"])) == ("A", "inf", 1)


def test_tables_show_the_figures_and_the_hypotheses(example):
    out = run(example("solar_array"), "--top", "x1", "--time", "1e6", "--hypotheses").stdout
    assert "0.632120558828558" in out and "proved" in out and "exp_dist(x1, 0.000001)" in out


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ([], "add --time"),
        (["--time", "-1"], "0 or more"),
        (["--time", "soon"], "not a number"),
        (["--time", "1,5"], "with a point"),
        (["--time", 1, "--top", "a"], "did you mean A"),
        (["--time", 1, "--set", "Z=1"], "Z"),
        (["--time", 1, "--json", "--csv"], "one of"),
        (["--time", 1, "--max-seconds", "nan"], "above 0"),
        (["--importance", "--mttf"], "add --time"),
    ],
)
def test_bad_requests_are_refused(model, options, cause):
    done = run(model("series(A, B)", "A = {rate = 1}", "B = {rate = 2}"), *options)
    assert (done.exit_code, done.stdout) == (2, "") and cause in done.stderr


def test_a_chain_of_ten_thousand_gates():
    law, size = Fixed(expression("1/2")), 10_000
    nodes = [Component(f"c{i}", law) for i in range(50)] + [Gate("g0", "or", ("c0", "c1"))]
    nodes += [Gate(f"g{i}", ("or", "and")[i % 2], (f"g{i - 1}", f"c{i % 50}")) for i in range(1, size)]
    (result,) = analyze(Model(nodes), cut_sets=True).results
    assert float(result.failure) == pytest.approx(1 / 3, rel=1e-13) and result.cut_sets.count == 25


def test_a_diagram_deeper_than_the_interpreter_s_stack():
    nodes = [Component(f"c{i}", Fixed(expression("1e-4"))) for i in range(1200)]
    nodes += [Gate(f"g{i}", "and", (a.name, b.name)) for i, (a, b) in enumerate(pairwise(nodes))]
    nodes.append(Gate("top", "or", tuple(node.name for node in nodes[1200:])))
    limit = sys.getrecursionlimit()
    (result,) = analyze(Model(nodes), cut_sets=True, importance=True).results
    assert float(result.failure) == pytest.approx(1199e-8, rel=1e-3) and result.cut_sets.count == 1199
    assert sys.getrecursionlimit() == limit


@pytest.fixture(scope="module")
def hopeless(tmp_path_factory):
    """Pairs along the edges of an expander graph: its diagram is huge in every order."""
    size = 211
    pairs = {tuple(sorted((i, j % size))) for i in range(1, size) for j in (i + 1, pow(i, -1, size), 5 * i)}
    nodes = [Component(f"c{i}", Fixed(expression("0.1"))) for i in range(size)]
    gates = [Gate(f"g{i}_{j}", "and", (f"c{i}", f"c{j}")) for i, j in sorted(pairs) if i != j]
    path = tmp_path_factory.mktemp("hopeless") / "model.toml"
    path.write_text(dumps(Model([*nodes, *gates, Gate("top", "or", tuple(each.name for each in gates))])))
    return path


def test_a_spent_time_budget_gives_status_3_and_advice(hopeless):
    done = run(hopeless, "--max-seconds", 0.5)
    assert done.exit_code == 3 and "Raise --max-seconds" in done.stderr


def test_a_spent_memory_budget_does_too(hopeless):
    """In a process of its own, since this one would first use up all that earlier tests have freed."""
    command = [sys.executable, "-m", "formal", "analyze", hopeless, "--max-megabytes", "10"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 3 and "memory budget of 10 MB" in done.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_stops_it_cleanly(hopeless):
    script = (
        "import sys, formal.cli, formal.cli.analyze as a; a._QUIET_SECONDS = 0; formal.cli.main(sys.argv[1:])"
    )
    command = [sys.executable, "-c", script, "analyze", hopeless]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        assert any("steps" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        out, errors = process.communicate(timeout=60)
    assert (process.returncode, out) == (130, "") and "Interrupted" in errors and "Traceback" not in errors
