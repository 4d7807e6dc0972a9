"""Verdicts on chosen claims."""

from fractions import Fraction
from math import inf
from types import SimpleNamespace

import pytest

import formal
from formal.kernel import genuine
from formal.tactics import recalling
from formal.tools.claims.deciding.attempt import Attempt
from formal.tools.claims.deciding.solving import Budget
from theories.dynamic_diagrams.operators import R_AFTER, R_AND, X, Y, Z
from theories.foundations.probability import omega

TABLE_6 = """
X·ALWAYS = ALWAYS; (X·Y)·Z = X·(Y·Z); X·Y = Y·X; X·X = X; X·NEVER = X; X+ALWAYS = X; (X+Y)+Z = X+(Y+Z);
X+Y = Y+X; X+X = X; X+NEVER = NEVER; X+(X·Y) = X; X▷(Y▷Z) = ((X▷Y)+(X▷Z))+(Y▷Z); (X▷Y)+(Y▷X) = NEVER;
X▷(Y·Z) = (X▷Y)·(X▷Z); X·(Y+Z) = (X·Y)+(X·Z); X+(Y·Z) = (X+Y)·(X+Z); X⊵Y = (X▷Y)·(XΔY);
X▷(Y+Z) = (X▷Y)+(X▷Z); XΔY = YΔX"""
PAIRWISE = "indep(A, B); indep(A, C); indep(B, C)"


def verdict_on(text, **options):
    claim, *assumptions = text.split(";")
    return formal.prove(claim, assumptions, **options)


def test_all_nineteen_laws_can_be_typed_in():
    assert [formal.prove(law).status for law in TABLE_6.split(";")] == ["proved"] * 19


@pytest.mark.parametrize(
    "text",
    [
        "wsp(Y, X, X) == X + Y; X != Y",
        "X + Y < 5; X < 3; Y <= t; t < 4",
        "X * Y <= Y <= X + Y",
        "ALWAYS < NEVER",
        "~(A | B) == ~A & ~B",
        "atleast(2, A, B, C) == A&B | A&C | B&C",
        "A != ~A",
        "disjoint(A, C); A <= B; disjoint(B, C)",
        "P(A | B) == P(A) + P(B) - P(A & B)",
        "P(A | B) == P(A) + P(B) - P(A)*P(B); indep(A, B)",
        "P(A | B | C) == P(A) + P(B) + P(C); disjoint(A, B, C)",
        "P(A | B | C) <= P(A) + P(B) + P(C)",
        "P(atleast(2, A, B, C)) == 3*p**2 - 2*p**3; indep(A, B, C); P(A) == p; P(B) == p; P(C) == p",
        "P((A | B) & (A | C)) >= P(A | B)*P(A | C); indep(A, B, C)",
        "P(A&B | C&D) <= P(A)*P(B) + P(D); indep(A, B, C)",
        "P(A & B) - P(A)*P(B) <= 1/4",
        "P((A|B)&(C|D)&(E|F)&(G|H)) >= 1 - (1 - P(A&C&E&G))*(1 - P(B&D&F&H)); indep(A, B, C, D, E, F, G, H)",
        "3*p**2 - 2*p**3 >= p; 0.5 <= p <= 1",
        "3*p**2 - 2*p**3 > p; 0.5 < p < 1",
        "P(A | B | C) < P(A) + P(B) + P(C); indep(A, B, C); P(A) > 0; P(B) > 0; P(C) > 0",
        "exp(exp(0))**2 == exp(2)",
        "P(A & B)/P(B) == P(A); indep(A, B); P(B) > 0",
        "indep(~A, B, C | D); indep(A, B, C, D)",
        "indep(H ^ G, L, atleast(2, M, S, C), ~A); indep(A, S, G, C, L, B, M, H)",
        "indep(A, NEVER, B, C); indep(C, A, ~B, A)",
        "indep(A ^ B, B, C); indep(A, B, C); P(A) == 0.5",
        "P(A&B&C&D) <= P(A)*P(B)*P(C); indep(A, B, C)",
        "P(A | B | C) <= 0.271; indep(A, B, C); P(A) <= 0.1; P(B) <= 0.1; P(C) <= 0.1",
        "1 - (1 - exp(-a*t))*(1 - exp(-b*t))*(1 - exp(-c*t)) >= exp(-a*t); a > 0; b > 0; c > 0; t >= 0",
        "P(A) == 0 or P(A) == 1; indep(A, A)",
        "not disjoint(A, B); P(A) + P(B) > 1",
        "(1 - exp(-a*t))**2 == 1 - 2*exp(-a*t) + exp(-2*a*t)",
        "1/(1 + exp(x)) + 1/(1 + exp(-x)) == 1",
        "exp(t/a + t/b) == exp(t/a)*exp(t/b); a > 0; b > 0",
        "exp(exp(x + y)) == exp(exp(x)*exp(y))",
        "exp(0.123456)*exp(1) == exp(1.123456)",
        "1 - exp(-a*t) <= a*t",
        "exp(-0.0001*t) >= 0.99; 0 <= t <= 100",
        "2.718 < exp(1) < 2.719",
        "x/(1 + 1) + x/(y - y + 2) == x*y/y; y > 0",
        "P(A | B)/(1 - P(C)) <= 2*(P(A) + P(B))*(1 + P(A)); indep(A, B, C); P(C) == 0.5",
        "0.1 + 0.2 == 0.3",
        "x**0 == 1",
    ],
)
def test_a_true_claim_gets_a_theorem_with_no_further_hypothesis(text):
    verdict = verdict_on(text)
    assert verdict.status == "proved" and "contradict" not in str(verdict.warnings), verdict
    assert not genuine(verdict.theorem).hypotheses


def test_the_theorem_speaks_of_the_librarys_operators():
    statement = formal.prove("after(X, Y * Z) == after(X, Y) * after(X, Z)").theorem.conclusion
    left, right = R_AFTER(X, R_AND(Y, Z)), R_AND(R_AFTER(X, Y), R_AFTER(X, Z))
    assert statement.args[1] is (left(omega) == right(omega))


@pytest.mark.parametrize(
    ("text", "suggested"),
    [
        ("wsp(Y, X, X) == X + Y", ("X != Y",)),
        ("wsp(Y, X, X) * Z == (X + Y) * Z", ("X != Y",)),
        ("X▷(Y▷Z) = ((X▷Y)+(X▷Z))·(Y▷Z)", None),
        ("X + Y == X * Y", None),
        ("A ^ B == A | B", None),
        ("P(A | B) == P(A) + P(B) - P(A)*P(B)", ("indep(A, B)",)),
        ("P(A | B) == P(A) + P(B)", ("disjoint(A, B)",)),
        (f"P(A & B & C) == P(A)*P(B)*P(C); {PAIRWISE}", ("indep(A, B, C)",)),
        ("disjoint(A, B); P(A & B) == 0", None),
        ("P(A & B) == P(A)*P(B); P(A & B) == 0; P(A) > 0; P(B) > 0", None),
        ("indep(A | B, B & C, D); indep(A, B, C, D)", None),
        ("P(A | B | C) <= 0.27; indep(A, B, C); P(A) <= 0.1; P(B) <= 0.1; P(C) <= 0.1", None),
        ("(1 - exp(-a*t))*(1 - exp(-b*t)) >= 0; a > 0; t > 0", ("b >= 0",)),
        ("exp(-a*t) <= 1", ("a >= 0", "t >= 0")),
        ("exp(x + y) > exp(x)*exp(y); x > 0; y > 0", None),
        ("exp(-0.0001*t) >= 0.99; 0 <= t <= 101", None),
        ("1/x == x", None),
        ("3*p**2 - 2*p**3 > p; 0.5 < p <= 1", None),
        ("P(A | B | C) < P(A) + P(B) + P(C); indep(A, B, C); P(A) > 0", None),
        ("3*p**2 - 2*p**3 >= p; 0.499 <= p <= 1", None),
        ("(x + 1)**2 != x**2 + 2*x + 1", None),
        ("exp(1e-30) == 1", None),
    ],
)
def test_a_false_claim_is_refuted_and_only_a_proved_hypothesis_is_suggested(text, suggested):
    verdict = verdict_on(text)
    assert (verdict.status, verdict.theorem) == ("refuted", None)
    assert (verdict.suggestion and verdict.suggestion.assume) == suggested
    if suggested:
        assert verdict_on(";".join([text, *suggested])).status == "proved"


@pytest.mark.parametrize(("claim", "note"), [("R + R == R", "failure time"), ("P(A | B) >= P(A)", "union")])
def test_a_likely_misreading_is_pointed_out(claim, note):
    assert note in formal.prove(claim).notes[0]


def test_a_tie_is_shown_with_both_sides():
    found = formal.prove("wsp(Y, X, X) == X + Y").counterexample
    assert found.values == {"X": 1, "Y": 1}
    assert found.lines() == ["at X = Y = 1", "WSP(Y, X, X) = ∞", "X + Y = 1"]


def test_a_counterexample_has_no_tie_that_it_does_not_need():
    values = formal.prove("after(X, Y) * Z == X * Z").counterexample.values
    assert sorted(values.values()) == [1, 2, 3] and inf not in values.values()


def test_pairwise_independence_is_refuted_in_four_outcomes():
    outcomes = verdict_on(f"indep(A, B, C); {PAIRWISE}").counterexample.outcomes
    assert [each.probability for each in outcomes] == [Fraction(1, 4)] * 4


@pytest.mark.parametrize(
    ("text", "needs"),
    [
        ("(x**2 - 1)/(x - 1) == x + 1", ("x != 1",)),
        ("1/x == 1/x", ("x != 0",)),
        ("x**-1 * x == 1", ("x != 0",)),
        ("a/(a - b) + b/(b - a) == 1", ("a != b",)),
        ("x*y/(x*y) == 1; x > 0", ("y != 0",)),
        ("P(A & B)/P(B) == P(A); indep(A, B)", ("P(B) != 0",)),
    ],
)
def test_a_denominator_that_may_be_zero_is_named(text, needs):
    verdict = verdict_on(text)
    assert (verdict.status, verdict.theorem, verdict.needs) == ("undecided", None, needs)
    assert verdict.suggestion.assume == needs and not verdict


@pytest.mark.parametrize(
    "text",
    [
        "1/0 == 1/0",
        "1/(x - x) == 1",
        "x/x == 1; x == 0",
        "0**-1 == 0",
        "(2 - d)/m + n/(2 - d) == ((2 - d)**2 + m*n)/((2 - d)*m); d == 2; m > 0",
        "exp(a/(2 - d))*exp(b/(2 - d)) == exp((a + b)/(2 - d)); d == 2",
        "exp(a/(x - x))*exp(b/(x - x)) == exp((a + b)/(x - x))",
    ],
)
def test_a_certain_division_by_zero_is_never_proved(text):
    verdict = verdict_on(text)
    assert verdict.status == "undecided" and "always divides by 0" in verdict.reason


@pytest.mark.parametrize(
    "text",
    [
        "x == 5; x > 1; x < 0",
        "X == Y; X < Y; after(X, Y) < NEVER",
        "A == B; disjoint(A, ALWAYS); disjoint(~A, ALWAYS)",
        "P(A) == 2; indep(A, B); disjoint(A, B); P(A) > 0; P(B) > 0",
    ],
)
def test_contradictory_assumptions_are_warned_of(text):
    verdict = verdict_on(text)
    assert verdict.status == "proved" and "contradict" in verdict.warnings[0]


@pytest.mark.parametrize(
    ("text", "seconds", "reason"),
    [
        ("x**2 != 2", 20, "rational"),
        ("(a+b+c+d+e+f+g+h)**50 == (h+a+b+c+d+e+f+g)**50", 20, "limit"),
        ("X * Y == Y * X", 1e-9, "no answer within"),
    ],
)
def test_what_is_not_settled_is_undecided(text, seconds, reason):
    verdict = verdict_on(text, seconds=seconds)
    assert verdict.status == "undecided" and reason in verdict.reason


def test_a_step_that_the_solver_gives_up_on_leaves_the_claim_undecided(monkeypatch):
    def give_up(*_):
        raise formal.kernel.Unproved("the solver gave up")

    monkeypatch.setattr("formal.tools.claims.deciding.pointwise.Outcomes.everywhere", give_up)
    verdict = formal.prove("P(A | B) <= P(A) + P(B)")
    assert verdict.status == "undecided" and "ran out of budget" in verdict.reason


def test_a_theorem_of_another_claim_is_not_passed_off(monkeypatch):
    other = formal.prove("X == X").theorem
    monkeypatch.setattr(Attempt, "settle", lambda *_: other)
    with pytest.raises(formal.kernel.KernelError, match="other than the claim"):
        formal.prove("X == Y")


def test_a_point_that_is_no_counterexample_is_not_shown(monkeypatch):
    point = formal.prove("X == Y").counterexample.point
    monkeypatch.setattr(Attempt, "settle", lambda *_: point)
    with pytest.raises(AssertionError, match="evaluation"):
        formal.prove("X * Y == Y * X")


def test_the_time_for_a_lemma_is_not_taken_from_a_claim_s_budget(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(recalling, "time", SimpleNamespace(process_time=lambda: now[0]))
    monkeypatch.setattr(recalling, "_seconds_on_lemmas", 0.0)
    budget = Budget(5)
    with recalling.proving_lemma():
        now[0] += 40
        with recalling.proving_lemma():
            now[0] += 60
    now[0] += 2
    assert budget.left() == 3
    now[0] += 3
    assert budget.is_spent
