"""What is said of the papers' faults is graded, labelled, and no harsher than the facts."""

import json

import pytest
from click.testing import CliRunner

import formal
from formal.cli import main
from formal.render.text import text
from formal.tools.library.index import library

FAULTS = {
    **dict.fromkeys(["fta.thm4", "fta.eq5", "avail.thm6", "avail.table2.not"], "error"),
    **dict.fromkeys(["drbd.table6.12", "avail.table2.nand"], "misprint"),
    **dict.fromkeys(["ccd.table6.25", "ccd.table6.75", "ccd.table6.87_5"], "rounding"),
}


def said(*arguments):
    done = CliRunner(env={"COLUMNS": "400"}).invoke(main, arguments)
    assert done.exit_code == 0, done.output
    return " ".join(done.stdout.split())


def test_exactly_the_refuted_results_are_graded():
    assert {name: each.fault for name, each in library().results.items() if each.fault} == FAULTS


def test_a_refuted_row_labels_both_forms_and_the_summary_counts_the_grades_apart():
    table = said("check", "drbd.table6.12", "avail.table2.not", "drbd.table6.3", "--jobs", "1")
    assert "printed: X ▷ (Y ▷ Z) = ((X ▷ Y) + (X ▷ Z)) (Y ▷ Z), with no operator" in table
    assert "corrected: X ▷ (Y ▷ Z) = ((X ▷ Y) + (X ▷ Z)) + (Y ▷ Z)" in table
    assert "2 refuted as printed and proved as corrected (1 error, 1 misprint), 1 proved." in table


def test_the_grade_is_in_every_output():
    rows = json.loads(said("check", "drbd.table6.12", "drbd.eq10", "--json"))["results"]
    assert [(row["fault"], bool(row["printed"])) for row in rows] == [("misprint", True), (None, False)]
    assert said("show", "drbd.table6.12").startswith("drbd.table6.12: refuted (misprint: ")
    assert json.loads(said("show", "drbd.table6.12", "--json"))["fault"] == "misprint"
    checked = formal.check("drbd.table6.12")
    assert checked[0].fault == "misprint"
    assert "refuted: misprint" in formal.show("drbd.table6.12")._repr_html_()
    assert all(each in checked._repr_html_() for each in ("refuted: misprint", "<b>corrected:</b>"))


def test_a_remark_is_not_called_an_erratum():
    errata = {each.erratum for each in library().results.values() if each.erratum}
    assert {each.label for each in errata if each.is_remark} == {"E11", "E19"}
    assert "remark E11" in said("check", "drbd.eq10")
    shown = said("show", "drbd.eq10")
    assert "Remark E11" in shown and "Erratum" not in shown and "Fault:" not in shown


@pytest.mark.parametrize(
    ("result", "special_case", "needless"),
    [
        ("fta.thm1", "prob_and_gate_of_indep", "L ⊆ events"),
        ("life.thm6", "capacitor_survival", "Top ≥ −273"),
        ("life.thm7", "capacitor_hazard", "Top ≥ −273"),
        ("life.thm8", "capacitor_mttf", "Top ≥ −273"),
        ("life.thm9", "capacitor_second_moment", "Top ≥ −273"),
        ("life.thm10", "capacitor_variance", "Top ≥ −273"),
    ],
)
def test_a_result_does_without_the_hypothesis_of_its_special_case(result, special_case, needless):
    (stated,), special = library().results[result].lemmas, library().entries[special_case]
    general = library().entries[stated.name.replace("_exp_rv", "_at_any_temperature")]
    assert needless not in map(text, stated.given)
    assert general.shows is special.shows
    assert {*map(text, special.given)} ^ {*map(text, general.given)} == {needless}


def test_what_is_reconstructed_or_assumed_is_said():
    results = library().results
    assert "reconstructed" in results["avail.thm9"].remark


def test_the_lifetime_paper_s_results_construct_their_exponential_variable():
    results = {name: each for name, each in library().results.items() if name.startswith("life")}
    said = {
        name: " ".join(text(lemma.statement) for lemma in each.obligations) for name, each in results.items()
    }
    assert [name for name in said if "exp_dist" in said[name]] == []
    assert all("exp_rv" in said[f"life.thm{number}"] for number in ("2.split", *range(2, 11)))
