"""What the terminal, JSON, CSV and a notebook say of the same results."""

import re
from fractions import Fraction

import pytest

from formal.cli.analyze_tables import print_analysis
from formal.models import build, component, expression, loads
from formal.tools.analysis.request import analyze
from formal.tools.analysis.results import Figure
from formal.tools.reports.analyze_data import as_csv_text, as_data
from formal.tools.reports.wording import figure_text

PAIR = build(component("A", rate="x") & component("B", rate=0.002), parameters={"x": 0.001})


def words(html):
    return " ".join(re.sub(r"<style>.*?</style>|<[^>]*>", " ", html, flags=re.DOTALL).split())


def test_a_formula_for_programs_is_tidy_and_has_the_same_value():
    analysis = analyze(build(component("A", rate="x"), parameters={"x": None}), 1)
    (row,) = as_data(analysis)["results"]
    assert row["failure_probability"] == "1 - exp(-x)"
    assert ",1 - exp(-x)," in as_csv_text(analysis)


def test_a_formula_for_programs_gains_no_function():
    model = loads('version = 1\ntop = "v"\ncomponents.v = { rate = 0.5, test_interval = 4 }', "toml")
    analysis = analyze(model, 5, formula=True)
    (row,) = as_data(analysis)["results"]
    assert "mod" in row["formula_text"] and "mod" not in row["formula"]
    value = expression(row["formula"]).substitute(time=5).evaluate()
    assert value == pytest.approx(float(analysis.results[0].reliability))


def test_the_band_follows_the_average(capsys):
    print_analysis(analyze(PAIR, 100, average=True, quantile=0.5))
    lines = capsys.readouterr().out.splitlines()
    (at,) = [at for at, line in enumerate(lines) if line.startswith("Average unavailability up to time 100:")]
    assert lines[at + 1].startswith("IEC 61508 band") and lines[at + 1].endswith("SIL 2")


def test_each_table_of_many_measures_fits_with_its_assurance(capsys):
    print_analysis(analyze(PAIR, [100, 200], average=True, hazard=True, frequency=True))
    rows = [line for line in capsys.readouterr().out.splitlines() if line.startswith(("100 ", "200 "))]
    assert len(rows) == 6 and all(line.endswith("proved") and len(line) <= 80 for line in rows)


def test_a_notebook_shows_the_values_of_a_sweep_and_every_measure():
    shown = words(analyze(PAIR, 100, sweep=["x=0.003,0.007"], hazard=True)._repr_html_())
    assert "x failure probability hazard rate assurance 0.003 " in shown and "proved 0.007 " in shown


def test_an_interval_is_shown_only_where_few_digits_are_certified():
    def shown(lower, upper, **fields):
        theorem = analyze(PAIR, 100).results[0].failure.theorem
        return figure_text(Figure.between(Fraction(lower), Fraction(upper), theorem=theorem, **fields))

    assert shown("0.58461538461482", "0.58461538461593") == "0.584615384615"
    assert " to " in shown("0.58461538461482", "0.58461538461593", bounds_only=True)
    assert " to " in shown("0.58461", "0.58462")
