"""Measures at derived times, the steady state, and claims about two models at once."""

import pytest
from click.testing import CliRunner

import formal
from formal.cli import main
from formal.models import ModelError
from tests.tools.claims.test_models import model

LAM = "[parameters]\nlam = 1e-3\nmu = 0.1"
RATE, REPAIRED = 'rate = "lam"', 'rate = "lam", repair = "mu"'


def of(top, law=RATE, more=LAM):
    return model(top, more, **dict.fromkeys("ABCD", law))


def verdict_on(text, subject, **options):
    claim, *assumptions = text.split(";")
    return formal.prove(claim, assumptions, model=subject, seconds=120, **options)


@pytest.mark.parametrize(
    ("top", "law", "text", "status"),
    [
        ("or(A)", RATE, "R(1/lam) == exp(-1)", "proved"),
        ("or(A)", RATE, "R(MTTF) == exp(-1)", "proved"),
        ("or(A)", RATE, "R(MTTF) == 1/2", "refuted"),
        ("or(A)", RATE, "R(ln(2)/lam) == 1/2", "proved"),
        ("or(A)", RATE, "R(-1/lam) == 7", "undecided"),
        ("and(A, B)", RATE, "R(MTTF) == 2*exp(-1.5) - exp(-3); lam > 0", "proved"),
        ("and(A, B)", RATE, "R(MTTF) > 0.39", "proved"),
        ("and(A, B)", RATE, "R(1/lam) >= 0.7", "refuted"),
        ("pand(or(A, B), B)", RATE, "R(t) <= 1", "undecided"),
        ("pand(or(A, B), B)", RATE, "0.36 < R(1000) < 0.37", "proved"),
        ("or(A)", "shape = 2, scale = 10", "MTTF > 8.87", "refuted"),
        ("and(A, B)", RATE, "R(inf) == 0", "proved"),
        ("or(A)", RATE, "R(n) <= 1; integer(n)", "proved"),
        ("and(A, B)", "median = 1, sigma = 1", "R(t) + F(t) == 1", "proved"),
        ("or(A)", REPAIRED, "A(inf) == mu/(lam + mu)", "proved"),
        ("or(A)", REPAIRED, "A(inf) == 100/101", "proved"),
        ("or(A)", REPAIRED, "A(inf) == 0.99", "refuted"),
        ("or(A)", REPAIRED, "A(t) >= A(inf); lam > 0; mu > 0", "proved"),
        ("and(A, B)", REPAIRED, "U(inf) == (lam/(lam + mu))**2", "proved"),
        ("and(A, B)", REPAIRED, "U(inf) < 1e-4", "proved"),
        ("and(A, B)", REPAIRED, "U(inf) < 1e-5", "refuted"),
        ("and(A, B)", REPAIRED, "MTTF == (3*lam + mu)/(2*lam**2)", "proved"),
        ("and(A, B)", REPAIRED, "MTTF > 50000", "proved"),
    ],
)
def test_derived_times_and_the_steady_state(top, law, text, status):
    verdict = verdict_on(text, of(top, law))
    assert verdict.status == status, verdict


@pytest.mark.parametrize(
    ("first", "second", "text", "status"),
    [
        ("or(and(A, B), and(C, D))", "and(or(A, C), or(B, D))", "R1(t) >= R2(t)", "proved"),
        ("or(and(A, B), and(C, D))", "and(or(A, C), or(B, D))", "R2(t) >= R1(t)", "refuted"),
        ("and(A, B)", "or(A)", "MTTF1 == 1.5 * MTTF2", "proved"),
        ("kofn(2, A, B, C)", "or(A)", "R1(t) >= R2(t)", "refuted"),
        ("kofn(2, A, B, C)", "or(A)", "R1(t) >= R2(t); t <= ln(2)/lam", "proved"),
    ],
)
def test_two_designs(first, second, text, status):
    verdict = verdict_on(text, [of(first), of(second)])
    assert verdict.status == status, verdict


def test_a_comparison_is_for_all_rates_where_it_can_be():
    rates = {"A": "rate = 1", "B": "rate = 2"}
    verdict = verdict_on("R1(t) >= R2(t)", [model("and(A, B)", **rates), model("or(A, B)", **rates)])
    assert verdict.claim == "A > 0 ∧ B > 0 ∧ t ≥ 0 ⟹ R1(t) ≥ R2(t)"
    verdict = verdict_on("R1(t) >= R2(t)", [model("or(A)", **rates), model("or(B)", **rates)])
    assert (verdict.status, verdict.claim) == ("proved", "t ≥ 0 ⟹ R1(t) ≥ R2(t)")
    assert "for all values it is false" in verdict.notes[0]


def test_one_name_may_have_two_laws():
    designs = [model("or(A)", A="rate = 1"), model("or(A)", A="rate = 2")]
    assert verdict_on("R2(t) >= R1(t)", designs).status == "refuted"
    laws = {str(each) for each in verdict_on("R1(t) >= R2(t)", designs).theorem.hypotheses}
    assert {"exp_dist(A.1, 1)", "exp_dist(A.2, 2)"} <= laws


def test_an_override_goes_to_the_models_that_have_the_name():
    designs = [model("or(A)"), model("or(B)")]
    assert verdict_on("R1(1) > R2(1)", designs, overrides=["B=2"])
    with pytest.raises(ModelError, match="C"):
        verdict_on("R1(1) > R2(1)", designs, overrides=["C=2"])


def test_the_command_takes_two_models(tmp_path):
    for name, gate in (("one", "and"), ("two", "or")):
        (tmp_path / f"{name}.dft").write_text(f"toplevel T; T {gate} A B; A lambda=1; B lambda=2;")
    (tmp_path / "claims.txt").write_text("R1(t) >= R2(t)\nMTTF1 > MTTF2\n")
    both = [f"--model={tmp_path / name}.dft" for name in ("one", "two")]

    def run(*arguments):
        return CliRunner().invoke(main, ["prove", *arguments])

    assert run(*both, "R1(t) >= R2(t)").exit_code == 0
    assert run(*both, "R1(t) <= R2(t)").exit_code == 1
    assert run(*both, f"--file={tmp_path / 'claims.txt'}").exit_code == 0
    assert "once for each" in run(both[0], "R1(t) >= R2(t)").output


def test_an_exponential_under_a_law_s_integral_is_left_alone():
    parts = model("and(A, B)", "", A="shape = 2, scale = 1, shift = 1", B="median = 1, sigma = 1")
    assert verdict_on("F(t) == 0; t <= 1", parts).status == "proved"


@pytest.mark.parametrize(
    "text", ["integral(R(t), t, 0, inf) == MTTF", "diff(R(t), t) <= 0", "sum(R(k), k, 0, 3) > 0"]
)
def test_a_measure_under_a_binder_is_refused_by_name(text):
    with pytest.raises(formal.ClaimError, match=r"R\([tk]\) cannot stand under"):
        verdict_on(text, of("or(A)"))
