"""Claims about lifetimes with distributions."""

import csv
import random
from pathlib import Path

import mpmath
import pytest

from formal import prove
from formal.tools.claims.deciding.decide import decide
from formal.tools.claims.deciding.findings import Background
from formal.tools.claims.deciding.solving import Budget
from formal.tools.claims.language import numbers
from formal.tools.claims.language.evaluation import Evaluation, Formulas, Point
from formal.tools.claims.language.reader import read_question
from formal.tools.claims.lifetimes import chances, expansion, simulation

PAIR = ["X ~ exponential(a)", "Y ~ exponential(b)"]
BOTH = [*PAIR, "indep(X, Y)"]


def rows(name):
    with (Path(__file__).parent / name).open(encoding="utf-8") as file:
        found = csv.DictReader(file, delimiter="\t")
        return [row for row in found if row["topic"] in ("lifetime probability", "hazard and MTTF")]


@pytest.mark.parametrize("row", rows("exam.tsv") + rows("lifetime_claims.tsv"), ids=lambda row: row["claim"])
def test_textbook_claims(row):
    verdict = prove(row["claim"], list(filter(None, row["assumptions"].split(" ; "))))
    assert verdict.status == {"true": "proved", "false": "refuted"}[row["truth"]]
    assert not verdict.theorem or not verdict.theorem.hypotheses


def test_a_theorem_assumes_the_laws_and_independence_alone():
    assert str(prove("P(X < Y) == a/(a + b)", BOTH).theorem) == (
        "⊢ prob_space(p) ∧ lifetime(X) ∧ lifetime(Y) ∧ exp_dist(X, a) ∧ exp_dist(Y, b) ∧ independent([X, Y]) "
        "∧ a > 0 ∧ b > 0 ⟹ P({X < Y}) = a/(a + b)"
    )


@pytest.mark.parametrize(
    "claim",
    ["P(X < Y) == a/(a + b)", "P(min(X, Y) > 1) == exp(-a - b)", "mean(min(X, Y)) == 1/(a + b)"],
)
def test_independence_is_never_assumed(claim):
    verdict = prove(claim, PAIR)
    assert not verdict
    assert verdict.suggestion.assume == ("indep(X, Y)",)


def test_pairwise_independence_is_not_mutual():
    laws = [f"{name} ~ exponential(1)" for name in "XYZ"]
    assert not prove("P(min(X, Y, Z) > 1) == exp(-3)", [*laws, "indep(X, Y)", "indep(X, Z)", "indep(Y, Z)"])


def test_a_law_is_never_assumed():
    verdict = prove("P(X < Y) > 0", ["X ~ exponential(a)", "indep(X, Y)"])
    assert verdict.status == "undecided"
    assert "Y has no law" in verdict.reason
    verdict = prove("P(X > 2 given X > 1) == P(X > 1)", "P(X > 1) > 0")
    assert verdict.status == "refuted"
    assert "in the counterexample, X ~ erlang(2, 1)" in verdict.notes


@pytest.mark.parametrize(
    ("claim", "assume"),
    [
        ("P(min(X, Y) > t) == P(X > t) * P(Y > t)", ["indep(X, Y)"]),
        ("P(min(X, Y) > t) <= exp(-a*t)", [*PAIR, "t >= 0"]),
        ("P(X > s) >= P(X > t)", ["s <= t"]),
    ],
)
def test_what_holds_without_a_law_or_independence(claim, assume):
    assert prove(claim, assume)


@pytest.mark.parametrize(
    ("claim", "assume", "words"),
    [
        ("mean(pand(X, Y)) > 0", BOTH, "may never fail"),
        ("variance(pand(X, Y)) >= 0", BOTH, "may never fail"),
        ("hazard(X, t) == a", PAIR[:1], "t >= 0"),
        ("hazard(X, t) >= 0", ["X ~ weibull(k, eta)", "t >= 0"], "t > 0"),
        ("mean(standby(X, Y, d)) > 0", BOTH, "d <= 1"),
        ("mean(X) == 1/a", [*PAIR[:1], "X ~ exponential(b)"], "two laws"),
        ("mean(X) == 1/a", [*BOTH, "X < Y"], "not about numbers"),
        ("mean(X) == 1/a", [*PAIR, "not indep(X, Y)"], "not about numbers"),
        ("mean(X) == 1/t", ["X ~ exponential(t)"], "another name"),
    ],
)
def test_what_is_not_decided_says_why(claim, assume, words):
    verdict = prove(claim, assume)
    assert verdict.status == "undecided"
    assert words in verdict.reason


def test_a_wrong_expansion_yields_no_theorem(monkeypatch):
    honest = expansion.Shape.expanded
    monkeypatch.setattr(chances.Shape, "expanded", lambda *args: {t: 2 * c for t, c in honest(*args).items()})
    verdict = prove("P(U < V) == 1", ["U ~ exponential(1)", "V ~ exponential(1)", "indep(U, V)"])
    assert verdict.status == "undecided"


def test_a_counterexample_needs_the_simulation(monkeypatch):
    monkeypatch.setattr(simulation.Simulation, "agrees", lambda *_: False)
    assert prove("mean(X) == a", PAIR[:1]).status == "undecided"


def value_of(measure, assume):
    """The number that the proved closed form gives, read off a counterexample."""
    question, formulas = read_question(f"{measure} == -1", assume), Formulas()
    found = decide(question, Budget(20), Background(measures=formulas))
    assert found.point, found.reason
    node = question.claim.args[0]
    return question, node, float(numbers.decimal(Evaluation(Point(), formulas).calculation(node), 15))


def random_time(chance, depth):
    if not depth or chance.random() < 0.3:
        return chance.choice("XYZ")
    gate = chance.choice(["min", "max", "pand", "por", "before", "vote"])
    inputs = [random_time(chance, depth - 1) for _ in range(3 if gate == "vote" else 2)]
    return f"{gate}({'2, ' * (gate == 'vote')}{', '.join(inputs)})"


@pytest.mark.parametrize("seed", range(4, 10))
def test_random_events_agree_with_simulation(seed):
    chance = random.Random(seed)

    def comparison():
        other = chance.choice(["0.5", "1", random_time(chance, 1)])
        return f"{random_time(chance, 2)} {chance.choice(['<', '<=', '>', '>='])} {other}"

    event = f"{comparison()} {chance.choice(['and', 'or', 'and not'])} {comparison()}"
    laws = ["X ~ exponential(1)", "Y ~ exponential(0.5)", "Z ~ erlang(2, 3)"]
    question, node, value = value_of(f"P({event})", [*laws, "indep(X, Y, Z)"])
    draws = simulation.Simulation(question.assumptions[:3], lambda each: float(each.value))
    assert draws.agrees(node, value)
    assert not draws.agrees(node, value + 0.02)


@pytest.mark.parametrize("seed", range(4))
def test_random_moments_and_hazards_agree_with_mpmath(seed):
    chance = random.Random(seed)
    a, b, c = (chance.randint(1, 9) for _ in range(3))
    gate, works = chance.choice(
        [
            ("max(min(X, Y), min(X, Z))", lambda x, y, z: x * (y + z - y * z)),
            ("vote(2, X, Y, Z)", lambda x, y, z: x * y + x * z + y * z - 2 * x * y * z),
            ("max(X, min(Y, Z))", lambda x, y, z: x + y * z - x * y * z),
        ]
    )
    assume = [f"X ~ exponential({a})", f"Y ~ exponential({b})", f"Z ~ erlang(2, {c})", "indep(X, Y, Z)"]

    def survival(t):
        return works(mpmath.exp(-a * t), mpmath.exp(-b * t), (1 + c * t) * mpmath.exp(-c * t))

    mean = mpmath.quad(survival, [0, 1, mpmath.inf])
    expected = {
        f"mean({gate})": mean,
        f"variance({gate})": mpmath.quad(lambda t: 2 * t * survival(t), [0, 1, mpmath.inf]) - mean**2,
        f"hazard({gate}, 0.25)": -mpmath.diff(survival, 0.25) / survival(0.25),
    }
    for measure, value in expected.items():
        assert value_of(measure, assume)[2] == pytest.approx(float(value), rel=1e-9)
