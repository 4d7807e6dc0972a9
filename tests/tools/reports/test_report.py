"""`formal analyze --report` and `--explain`."""

import base64
import json
import math
from pathlib import Path

import pytest
from click.testing import CliRunner
from lxml import etree, html

from formal.circuits.budget import Budget, Meter
from formal.cli import main
from formal.models import loads
from formal.tools.reports import report_plots
from formal.tools.reports.report import full_report
from theories.analysis import analyze

ODD = '<b>&"x'
ODD_MODEL = f"""
version = 1
name = '{ODD} plant'
unit = '{ODD} $hours$'
top = 'or(`{ODD}`, and(pump1, pump2))'
time = 100
[components]
'{ODD}' = {{ rate = 1e-3, label = '</svg><script>alert(1)</script>' }}
"pump1..pump2" = {{ rate = 2e-3 }}
[consequence_diagrams.'{ODD} tree']
boxes = ['{ODD}']
outcomes.'{ODD} up' = "YES"
outcomes.'_$\\down$' = "NO"
"""
PAIR = 'version = 1\ntop = "{}"\n{}\n[components]\nA = {{ {} }}\nB = {{ {} }}\n'


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def analyse(model, *options, status=0):
        Path("model.toml").write_text(model, encoding="utf-8")
        done = CliRunner().invoke(main, ["analyze", "model.toml", *options], catch_exceptions=False)
        assert done.exit_code == status, done.stderr
        return done

    return analyse


def read(path="out.html"):
    page = html.fromstring(Path(path).read_text(encoding="utf-8"))
    return page, " ".join(page.body.text_content().split())


def test_a_report_has_every_part_and_changes_nothing_that_is_printed(run):
    model = PAIR.format("and(A, B)", "time = 100", "rate = 0.01", "rate = 0.02")
    assert run(model, "--json", "--report", "out.html").stdout == run(model, "--json").stdout
    page, words = read()
    assert page.xpath("//h3/text()") == ["Diagram", "Over time", "Formula", "Minimal cut sets", "Importance"]
    assert f"{(1 - math.exp(-1)) * (1 - math.exp(-2)):.15f}"[:-2] in words
    assert "Minimal cut sets: 1. proved" in words and "Importance at time 100. proved" in words
    assert (
        "mutually independent" in words and "exp_dist(A,0.01)" in words and "prob_fail_of_exp_dist" in words
    )


def test_what_is_only_computed_is_never_called_proved(run):
    model = PAIR.format("pand(A, B)", "time = 1", "shape = 2, scale = 3", "shape = 2, scale = 1")
    assert "has no derivation. It is only computed" in run(model, "--explain").stdout
    run(model.replace("time = 1", "time = 0"), "--report", "out.html")
    page, words = read()
    assert page.xpath("//span[@class='badge proved'][not(ancestor::p[@class='aside'])]") == []
    assert "No figure here is a theorem" in words


@pytest.mark.parametrize(
    ("head", "first", "options", "says", "plots"),
    [
        ("", "probability = 0.5", [], "No curve: no figure of it is a number that changes", 0),
        ('symbols = ["lam"]\ntime = 1', 'rate = "lam"', [], "No curve: give a value to lam", 0),
        ("", "rate = 0.5", ["--cut-sets"], "Minimal cut sets: 2", 3),
        ("time = 3", "rate = 1, repair = 2", [], "Steady-state availability", 2),
        ("time = 2", 'probability = "4*t - 7.5"', [], "No curve:", 0),
    ],
)
def test_a_report_says_why_a_part_is_missing(run, head, first, options, says, plots):
    run(PAIR.format("or(A, B)", head, first, "probability = 0.25"), *options, "--report", "out.html")
    page, words = read()
    assert says in words and len(page.xpath("//img[contains(@alt, 'against time')]")) == plots


def test_a_spent_budget_costs_the_extras_and_not_the_report():
    asked = analyze(loads(PAIR.format("or(A, B)", "time = 1", "rate = 1", "rate = 1")))
    page = full_report(asked, None, 10, [], Budget(seconds=0), lambda _: None)
    assert "0.864664716763387" in page and "only as far as they were asked for: the time budget" in page


def test_gates_have_probabilities_and_importance_has_a_chart(run):
    run(
        PAIR.format("or(A, and(A, B))", "", "probability = 0.5", "probability = 0.25"), "--report", "out.html"
    )
    page, words = read()
    assert "P = 0.5" in words and "P = 0.125" in words
    assert "Fussell-Vesely of A, B" in page.xpath("//img/@alt")


def test_the_hazard_curve_is_the_law_s(monkeypatch):
    monkeypatch.setattr(report_plots, "curves", lambda lines, *_, **__: lines)
    model = loads(PAIR.format("or(A, B)", "time = 2", "shape = 2, scale = 1", "rate = 0.5"))
    (line,) = report_plots.top_plots([(model, analyze(model).results)], report_plots.Meter(), hazard=True)[2]
    assert [y for _, y in line.points] == pytest.approx([2 * x + 0.5 for x, _ in line.points], rel=1e-4)


def test_a_sweep_as_a_table_data_and_a_plot(run):
    model = PAIR.format("or(A, B)", "", "probability = 0.5", "probability = 0.5")
    table = run(model, "--sweep", "A=0:1:3", "--report", "out.html").stdout
    assert [line.split() for line in table.splitlines()[2:5]] == [
        [a, top, "proved"] for a, top in (("0", "0.5"), ("0.5", "0.75"), ("1", "1"))
    ]
    assert read()[0].xpath("//img/@alt") == ["failure probability against A: "]
    assert '"A": "0.25000000000000000"' in run(model, "--sweep", "A=0.25", "--json").stdout
    assert run(model, "--sweep", "A=0.25", "--csv").stdout.splitlines()[1].endswith(",0.25000000000000000")


def test_a_report_is_written_though_a_top_outgrew_the_budget(run, monkeypatch):
    from formal.circuits.budget import Exhausted
    from formal.tools.analysis import request

    def top_results(system, *rest, real=request._top_results):
        if system.top == "B":
            raise Exhausted("the budget ran out.")
        return real(system, *rest)

    monkeypatch.setattr(request, "_top_results", top_results)
    model = PAIR.format("", "", "probability = 0.125", "probability = 0.5").replace('""', '["A", "B"]')
    run(model, "--report", "out.html", status=3)
    assert "0.125" in read()[1] and "Not finished: B" in read()[1]


def test_the_curves_are_the_model_s(monkeypatch):
    monkeypatch.setattr(report_plots, "curves", lambda lines, *_, **__: lines)
    model = loads(PAIR.format("and(A, B)", "time = 10", "rate = 1e-30", "rate = 0.1"))
    _, (failed,) = report_plots.top_plots([(model, analyze(model).results)], Meter())
    assert failed.points[0] == (0, 0) and failed.marked == [
        pytest.approx(failed.points[-1], rel=1e-12, abs=0)
    ]
    for time, value in failed.points:
        assert value == pytest.approx(-1e-30 * time * math.expm1(-0.1 * time), rel=1e-12, abs=0)


def test_a_report_replaces_only_an_unedited_report(run):
    model = PAIR.format("or(A, B)", "", "probability = 0.5", "probability = 0.5")
    run(model, "--report", "out.html")
    run(model, "--set", "A=0.125", "--report", "out.html")
    assert "--set A=0.125" in read()[1]
    edited = Path("out.html").read_text(encoding="utf-8").replace("Dependability report", "Approved")
    Path("out.html").write_text(edited, encoding="utf-8")
    assert "is not as this tool wrote it" in run(model, "--report", "out.html", status=2).stderr
    assert Path("out.html").read_text(encoding="utf-8") == edited
    assert "ends in .html" in run(model, "--report", "model.toml", status=2).stderr


def test_explain_names_the_theorems_that_the_kernel_was_given(run):
    model = PAIR.format("or(A, B)", "time = 1", "shape = 2, scale = 3", "probability = 0.25")
    (found,) = json.loads(run(model, "--explain", "--json").stdout)["explanation"]
    weibull, fixed, independent, count, last = found["steps"]
    assert "mutual_indep_of_picks" in independent["theorems"] and not independent["assumed"]
    assert "prob_fail_of_weibull_dist" in weibull["theorems"] and not weibull["assumed"]
    assert fixed["assumed"] and fixed["theorems"] == []
    assert "count" in count["rules"] and last["theorems"] == ["prob_bounds_of_counts"]
    assert "by prob_fail_of_weibull_dist: " in run(model, "--explain").stdout
    assert "choose one of --csv and --explain" in run(model, "--explain", "--csv", status=2).stderr


def test_in_a_browser_it_needs_nothing_else_and_names_stay_text(run, watched, tmp_path):
    run(ODD_MODEL, "--report", "out.html")
    for width in (1280, 360):
        with watched(tmp_path / "out.html", width) as tab:
            tab.goto((tmp_path / "out.html").as_uri())
            tab.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
            assert tab.inner_text("h1") == f"{ODD} plant" and tab.title().startswith(ODD)
            for place in ("td", "svg text", "mtext"):
                assert ODD in tab.locator(place).all_text_contents(), place
            assert tab.locator("script").count() == 0
            assert tab.evaluate("[...document.images].map(each => each.naturalWidth > 0)") == [True] * 7
            tab.click("a[href='#hypotheses']")
            assert tab.inner_text(":target") == "Hypotheses"
    last_plot = etree.fromstring(base64.b64decode(read()[0].xpath("//img/@src")[-1].split(",")[1]))
    assert {f"{ODD} up", "_$\\down$", f"time ({ODD} $hours$)"} <= {
        each.strip() for each in last_plot.itertext()
    }
