"""Claims that can be read two ways, conditional probability, and the hints on gates."""

import json
import shlex

import pytest
from click.testing import CliRunner

import formal
from formal.cli import main
from formal.tools.claims.deciding.findings import Finding
from formal.tools.claims.language.notation import typed
from formal.tools.claims.language.reader import read_question


def run(*args):
    return CliRunner().invoke(main, args, catch_exceptions=False)


def verdict_on(text):
    claim, *assumptions = text.split(";")
    return formal.prove(claim, assumptions)


def offered(warning):
    return shlex.split(warning.partition("For that meaning, write ")[2])


@pytest.mark.parametrize(
    ("text", "status", "reading", "other"),
    [
        ("P(A|B) = P(B|A)", "proved", "conditional", "refuted"),
        ("P(A|B)*P(B) == P(A & B)", "refuted", "conditional", "proved"),
        ("P(A ∪ B | C) >= P(C)", "proved", "conditional", "refuted"),
        ("P(A & B) == 0.1; P(A|B) == 0.5; P(B) == 0.2", "refuted", "conditional", "proved"),
        ("P(AB) <= P(A); P(B) > 0", "refuted", "intersection", "proved"),
        ("R1 + R2 <= 1; 0 <= R1 <= 1; 0 <= R2 <= 1", "proved", "as numbers", "refuted"),
        ("R*R == R; R >= r", "proved", "as numbers", "refuted"),
        ("AND + AND == AND", "proved", "as numbers", "refuted"),
        ("X * NEVER == X", "proved", "fault-tree algebra", "refuted"),
        ("X + Y <= t; X <= t; after(X, Y) >= X", "refuted", "fault-tree algebra", "proved"),
        ("csp(A, B) == after(B, A)", "proved", "of a model", "refuted"),
        ("csp(A, B) == csp(B, A)", "refuted", "of a model", "proved"),
        ("csp(A, B) == 3; A == 2; B == 1", "refuted", "of a model", "proved"),
        ("wsp(A, B, C) == B; C > A; B > A", "proved", "of a model", "refuted"),
        ("AND(A, B) <= A", "refuted", "as events", "proved"),
        ("not(A) == B; A & B != A", "proved", "NOT gate", "refuted"),
        ("OR(A, B) == A + B", "refuted", "fault-tree algebra", "proved"),
        ("e**2 == exp(2)", "refuted", "constant", "proved"),
        ("x > 2; x == e", "refuted", "constant", "proved"),
        ("π > e", "refuted", "constants", "proved"),
        ("e/e == 1", "undecided", "constant", "proved"),
        ("X + X > e; X == 2", "refuted", "as numbers and with the constant", "proved"),
    ],
)
def test_the_warning_comes_first_and_its_spelling_has_the_other_verdict(text, status, reading, other):
    verdict = verdict_on(text)
    assert verdict.status == status and reading in verdict.warnings[0]
    assert verdict.lines()[0] == f"warning: {verdict.warnings[0]}"
    assert f"the claim is {other}." in verdict.warnings[0]
    assert json.loads(run("prove", *offered(verdict.warnings[0]), "--json").stdout)["status"] == other


@pytest.mark.parametrize(
    "text",
    [
        "P(A|B) <= 1",
        "P(A|B) == 2",
        "P(A ∪ B) == P(B ∪ A)",
        "P(A | B | C) >= P(A)",
        "X * Y == Y * X",
        "R1 * R2 <= R1; 0 <= R1 <= 1; 0 <= R2 <= 1",
        "after(X, Y * Z) == after(X, Y) * after(X, Z)",
        "csp(A, B) >= A",
        "wsp(Y, X, X) == hsp(Y, X); X != Y",
        "e > 3",
        "1/x <= pi",
        "pi + e == e + pi",
        "pi > 0.5; 0 <= pi <= 1",
    ],
)
def test_there_is_no_warning_where_the_readings_agree(text):
    assert verdict_on(text).warnings == ()


def test_an_undecided_reading_may_differ(monkeypatch):
    assert "may differ" in verdict_on("pi != 3.141592653589793").warnings[0]
    monkeypatch.setattr("formal.tools.claims.ambiguity.decide", lambda *_: Finding(reason="no time"))
    assert "may differ" in verdict_on("P(A|B) <= 1").warnings[0]


def test_a_constant_in_a_claim_about_a_model(tmp_path):
    (path := tmp_path / "one.dft").write_text("toplevel T; T or A B; A lambda=0.001; B lambda=0.001;")
    verdict = formal.prove("R(t) >= 0.99", "t <= pi", model=path)
    assert verdict.status == "refuted" and "the claim is proved" in verdict.warnings[0]
    assert run("prove", "--model", str(path), *offered(verdict.warnings[0])).exit_code == 0


@pytest.mark.parametrize(
    ("text", "result", "other"),
    [("R + R", "R", "2*r"), ("X * NEVER", "X", "NEVER"), ("P(A | A)", "P(A)", "1")],
)
def test_simplify_warns_where_its_result_is_wrong_in_the_other_reading(text, result, other):
    found = json.loads(run("simplify", text, "--json").stdout)
    assert found["result"] == result
    assert run("simplify", text).stdout.startswith(f"warning: {found['warnings'][0]}\n")
    again = json.loads(run("simplify", *offered(found["warnings"][0]), "--json").stdout)
    assert formal.prove(f"{again['result']} == {other}", again["needs"])


@pytest.mark.parametrize("text", ["P(A | B & B)", "P(A ∪ B ∪ B)", "A & A", "X * Y", "e + e"])
def test_simplify_is_silent_otherwise(text):
    assert formal.simplify(text).warnings == ()


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("P(A given B) == P(B given A) * P(A)/P(B); P(A) > 0; P(B) > 0", "proved"),
        ("P(A & B & C) == P(A) * P(B given A) * P(C given A & B); P(A & B) > 0", "proved"),
        ("P(A given B) == P(A); indep(A, B); P(B) > 0", "proved"),
        ("P(B given A) > P(B); P(A given B) > P(A); P(A) > 0; P(B) > 0", "proved"),
        ("P(A given A | B) >= P(A given B); P(B) > 0", "proved"),
        ("P(A given B) + P(A given ~B) == 1; 0 < P(B) < 1", "refuted"),
        ("P(A given B) <= 1", "undecided"),
        ("given + 1 > given", "proved"),
    ],
)
def test_conditional_probability(text, status):
    verdict, claim = verdict_on(text), read_question(text.split(";")[0]).claim
    assert (verdict.status, verdict.warnings) == (status, ())
    assert read_question(typed(claim)).claim == claim


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("A AND B", "AND gate is A & B for events, and X + Y"),
        ("A OR B", "OR gate is A | B for events, and X * Y"),
        ("(A) Or (B)", "OR gate is A | B for events, and X * Y"),
        ("A B", "AND gate is A & B"),
        ("A(B + C)", "AND gate is A & B"),
        ("NOT A", "~A"),
        ("A'", "~A"),
        ("A XOR B", "A ^ B"),
        ("sin(1 - x)", "no function sin. "),
        ("wsp(A, B)", "standby(main, spare, dormancy)"),
        ("P(A | B, C)", "given B & C"),
        ("A given B", "inside P"),
    ],
)
def test_no_hint_points_to_the_wrong_gate(text, hint):
    with pytest.raises(formal.ClaimError) as caught:
        read_question(f"{text} == Z")
    assert hint in caught.value.cause and "product" not in caught.value.cause


@pytest.mark.parametrize("text", ["2x", "x(1 - y)", "P(A)P(B)", "P(A) (1 - P(B))"])
def test_numbers_side_by_side_are_a_product(text):
    with pytest.raises(formal.ClaimError, match="a product of numbers"):
        read_question(f"{text} == 1")


def test_a_notebook_shows_the_warning_first():
    for answer in formal.prove("P(A|B) == P(B|A)"), formal.simplify("P(A|A)"):
        page = answer._repr_html_()
        assert page.index("A given") < page.index("∪")
