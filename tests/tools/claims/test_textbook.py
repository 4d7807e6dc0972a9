"""Claims for all n, with functions and with calculus: the exam, the domain, and oracles that lie."""

from fractions import Fraction
from math import prod

import mpmath
import pytest

import formal
from formal.algebra.exp_polynomials import ExpPolynomial
from formal.tools.claims.analytic import oracle
from tests.tools.claims.sheets import is_of_lifetimes, sheet

# The benchmark runs all of the second sheet, with the few claims that stay undecided.
ROWS = [row for row in sheet("exam") if not is_of_lifetimes(row)] + sheet("textbook")[:200:70]


def verdict_on(text, seconds=20):
    claim, *assumptions = text.split("; ")
    return formal.prove(claim, assumptions, seconds=seconds)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row.claim[:50])
def test_a_textbook_claim_gets_its_verdict(row):
    verdict = formal.prove(row.claim, row.assumptions)
    assert verdict.status == row.status, verdict
    assert not any("contradict" in each for each in verdict.warnings)


@pytest.mark.parametrize(
    ("text", "needs"),
    [
        ("exp(ln(x)) == x", "x > 0"),
        ("sqrt(x)**2 == x", "x >= 0"),
        ("x**n * x == x**(n + 1); integer(n)", "n >= 0"),
        ("integral(1, t, 0, x) == x", "0 <= x"),
        ("sum(1/a, i, 1, n) == n/a; n >= 1", "a != 0"),
    ],
)
def test_a_domain_must_be_provable(text, needs):
    verdict = verdict_on(text)
    assert verdict.status == "undecided" and needs in verdict.needs and verdict.suggestion


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("sum(i/i, i, 0, n) >= 0; n >= 0", "it needs i != 0 for each i"),
        ("integral(t/t, t, -1, 1) == 2", "it needs t != 0 for each t"),
        ("0 * integral(exp(t), t, 0, inf) == 0", "nor that it exists"),
        ("limit(t, t, inf) == limit(t, t, inf)", "nor that it exists"),
        ("diff(max(t, 0), t) >= 0", "nor that it exists"),
    ],
)
def test_what_is_undefined_or_does_not_exist_is_not_proved(text, reason):
    verdict = verdict_on(text, seconds=2)
    assert verdict.status == "undecided" and reason in verdict.reason


def test_a_forgotten_bound_on_n_is_suggested():
    verdict = verdict_on("sum(binomial(n, i) * p^i * (1-p)^(n-i), i, 0, n) == 1")
    assert verdict.counterexample.values["n"] < 0 and verdict.suggestion.assume == ("n >= 0",)


def test_assumptions_about_a_family_may_contradict_each_other():
    assert "contradict" in verdict_on("sum(a[i], i, 1, n) >= 0; a[i] > 0; a[i] < 0").warnings[0]


def test_a_long_sum_is_closed_and_not_written_out():
    assert verdict_on("sum(i, i, 1, 1000000) == 500000500000")


def test_simplify_collects_functions_and_sums():
    assert formal.simplify("min(a, b) + min(a, b)").result == "2*min(a, b)"
    assert formal.simplify("sum(a[i], i, 1, n) - sum(a[i], i, 1, n)").result == "0"


def test_the_theorem_says_that_the_value_exists():
    assert "converges" in str(verdict_on("integral(exp(-t), t, 0, inf) == 1").theorem)


def test_an_irrational_counterexample_is_an_enclosure():
    verdict = verdict_on("t >= 1; exp(-t) == 1/2")
    low, high = map(Fraction, verdict.as_json()["enclosures"]["t"])
    with mpmath.workdps(50):
        assert low < Fraction(str(mpmath.log(2))) < high < low + Fraction(1, 10**20)
    assert "t ≈ 0.693147180559945" in repr(verdict)


def test_a_counterexample_gives_n_and_the_members_of_a_family():
    values = verdict_on("prod(q[i], i, 1, n) >= q[1]; 0 <= q[i] <= 1; n >= 1").counterexample.values
    members = [values[f"q[{i}]"] for i in range(1, int(values["n"]) + 1)]
    assert all(0 <= each <= 1 for each in members) and prod(members) < members[0]


def test_a_lying_oracle_yields_no_theorem(monkeypatch):
    honest = ["integral(ln(t), t, 1, 2) == 2*ln(2) - 1", "sum(1/2**i, i, 0, inf) == 2"]
    assert all(map(verdict_on, honest))
    monkeypatch.setattr(oracle, "antiderivative", lambda _, x, __: x)
    monkeypatch.setattr(oracle, "antidifference", lambda summand, *_: -summand)
    monkeypatch.setattr(ExpPolynomial, "antiderivative", lambda self: self.term())
    lies = ["integral(ln(t), t, 1, 2) == 1", "sum(1/2**i, i, 0, inf) == 1", "integral(t, t, 0, 1) == 1"]
    assert not any(verdict_on(text, seconds=1).theorem for text in [*honest, *lies])
