"""`equiv`, and claims about a model."""

import random
import re
from math import inf
from pathlib import Path

import pytest

import formal
from case_studies.models import load
from formal.models import loads
from tests.tools.claims.random_models import ORDERED, fails, failure_time, orders, random_model, states
from tests.tools.claims.restructuring import regrouped, with_a_gate_flipped

ARALIA = Path(__file__).parents[4] / "shared" / "corpus" / "openpsa" / "aralia"


def model(top, more="", **laws):
    names = sorted(set(re.findall(r"\b[A-Z]\b", top)))
    components = "".join(f"{name} = {{ {laws.get(name, 'rate = 1')} }}\n" for name in names)
    return loads(f'version = 1\ntop = "{top}"\n{more}\n[components]\n{components}')


def test_a_fault_tree_in_one_format_is_a_block_diagram_in_another():
    tree = loads("toplevel T; T or A G; G 2of3 B C D; A lambda=1; B lambda=1; C lambda=1; D lambda=2;")
    result = formal.equiv(tree, model("series(kofn(2, D, C, B), A)"))
    assert result.status == "proved" and result.theorem.rests_on("rule")
    assert result.rate_differences == (("D", "rate 2", "rate 1"),)


def test_equal_rates_written_differently_do_not_differ():
    first = model("or(A, B)", "[parameters]\nx = 0.5", A='rate = "2*x"', B="rate = 1e-3")
    assert formal.equiv(first, model("or(B, A)", B='rate = "1/1000"')).rate_differences == ()


def test_static_models_differ_on_a_smallest_set():
    chance, verdicts = random.Random(8), set()
    for i in range(40):
        first = random_model(chance, 4)
        second = regrouped(first, chance) if i % 4 == 0 else random_model(chance, 4)
        sizes = [len(state) for state in states() if fails(first, state) != fails(second, state)]
        result = formal.equiv(first, second, (first.top(), second.top()))
        verdicts.add(result.status)
        assert result.status == ("refuted" if sizes else "proved")
        if sizes:
            failed = {name for name, down in result.counterexample.items() if down}
            assert fails(first, failed) != fails(second, failed) and len(failed) == min(sizes)
    assert verdicts == {"proved", "refuted"}


def test_dynamic_models_differ_on_a_shortest_order():
    chance, verdicts = random.Random(9), set()
    for i in range(12):
        first = random_model(chance, 3, ORDERED)
        second = regrouped(first, chance) if i % 3 == 0 else random_model(chance, 3, ORDERED)
        differing = [at for at in orders() if failure_time(first, at) != failure_time(second, at)]
        failing = [[time for time in at.values() if time != inf] for at in differing]
        untied = [each for each in failing if len(set(each)) == len(each)]
        result = formal.equiv(first, second)
        verdicts.add(result.status)
        assert result.status == ("refuted" if differing else "proved")
        if differing:
            assert failure_time(first, result.counterexample) != failure_time(second, result.counterexample)
            assert len(result.failures) == min(map(len, untied or failing))
    assert verdicts == {"proved", "refuted"}


@pytest.mark.parametrize(
    ("first", "second", "failures"),
    [
        ("or(pand(A, B), pand(B, A))", "and(A, B)", None),
        ("pand(A, B, C)", "pand(pand(A, B), C)", None),
        ("hsp(A, B)", "and(B, A)", None),
        ("csp(A, B)", "csp(A, B)", None),
        ("or(C, csp(A, B))", "series(csp(A, B), C, and(A, C))", None),
        ("xor(C, pand(A, B))", "not(iff(pand(A, B), C))", None),
        ("pand(A, B)", "and(A, B)", ("B", "A")),
        ("and(not(C), pand(A, B))", "and(not(C), A, B)", ("B", "A")),
        ("csp(A, B)", "and(A, B)", ()),
        ("csp(A, B)", "csp(B, A)", ()),
        ("csp(A, B, C)", "csp(A, C, B)", ("A",)),
    ],
)
def test_the_order_of_failures_and_of_spares_counts(first, second, failures):
    result = formal.equiv(model(first), model(second))
    assert (result.status, result.failures) == (("proved", ()) if failures is None else ("refuted", failures))


def test_a_dormancy_is_data_and_not_structure():
    warm, hot = (model("wsp(A, B)", B=f"rate = 1, dormancy = {each}") for each in (0.5, 1))
    result = formal.equiv(warm, hot)
    assert result.status == "proved" and [each.component for each in result.rate_differences] == ["B"]


def test_models_that_differ_only_at_a_tie():
    pair = model("pand(A, B)"), model("after(B, A)")
    assert (
        formal.equiv(*pair).counterexample == {"A": 1, "B": 1} and "--no-ties" in formal.equiv(*pair).notes[0]
    )
    assert formal.equiv(*pair, ties=False).status == "proved"


@pytest.mark.skipif(not ARALIA.is_dir(), reason="the corpus is not here")
def test_a_real_tree_against_its_copies():
    tree, chance = formal.load(ARALIA / "baobab2.xml"), random.Random(1)
    assert formal.equiv(tree, regrouped(tree, chance)).status == "proved"
    assert formal.equiv(tree, with_a_gate_flipped(tree, chance)).status == "refuted"


def _some(parts):
    return f"(1 - {'*'.join(f'(1 - {each})' for each in parts)})"


def test_the_printed_solar_array_formula_is_refuted_and_the_corrected_one_proved():
    q = {i: f"(1 - exp(-x{i}*t))" for i in range(1, 15)}
    first, last, beta = [q[i] for i in range(1, 5)], [q[i] for i in range(7, 15)], f"{q[5]}*{q[6]}"
    alpha, gamma = _some(first), _some(last)
    u, v = (_some(f"{each}*{beta}" for each in group) for group in (first, last))
    printed = f"F(t) == {alpha} + {beta}*{q[7]} + {gamma} - {u} - {alpha}*{gamma} - {v} + {u}*{gamma}"
    verdict = formal.prove(printed, model=load("solar_array"))
    assert verdict.status == "refuted" and all(each > 0 for each in verdict.counterexample.values.values())
    assert (
        formal.prove(f"F(t) == {_some([alpha, beta, gamma])}", model=load("solar_array")).status == "proved"
    )


LAM = "[parameters]\nlam = 0.001\ntwice = '2*lam'"
PAIR = {"A": 'rate = "lam"', "B": 'rate = "twice"'}


@pytest.mark.parametrize(
    ("subject", "text", "status"),
    [
        (("or(A, B)", LAM, PAIR), "R(t) == exp(-3*lam*t)", "proved"),
        (("or(A, B)", LAM, PAIR), "R(t) == exp(-0.003*t)", "proved"),
        (("or(A, B)", LAM, PAIR), "R(t) == exp(-(lam + 0.002)*t)", "refuted"),
        (("or(A, B)", LAM, PAIR), "R(t) == exp(-3*lam*t) + twice - 2*lam", "proved"),
        (("or(A, B)", LAM, PAIR), "R(s + t) == R(s)*R(t); s >= 0; t >= 0", "proved"),
        (("or(A, B)", LAM, PAIR), "R(10) + F(10) == 1", "proved"),
        (("or(A, B)", LAM, PAIR), "R(10) >= 0.9704455335485", "proved"),
        (("or(A, B)", LAM, PAIR), "R(10) >= 0.9704455335486", "refuted"),
        (("or(A, B)", LAM, PAIR), "R(10) >= exp(-0.03)", "proved"),
        (("or(A, B)", LAM, PAIR), "R(t) >= 0.97; t <= 10", "proved"),
        (("or(A, B)", LAM, PAIR), "R(t) >= 0.97; t <= 11", "refuted"),
        (("and(A, B)", "", {"A": "probability = 0.1", "B": "probability = 0.2"}), "F(0) == A*B", "proved"),
        (("and(A, B)", "", {"A": "probability = 0.1", "B": "probability = 0.2"}), "F(0) <= 0.02", "proved"),
        (("or(A)", "", {"A": "rate = 1, repair = 9"}), "A(t) >= 0.9", "proved"),
        (("or(A)", "", {"A": "shape = 1.5, scale = 10"}), "R(t) == exp(-(t/10)**1.5)", "proved"),
        (("or(A)", "", {"A": "shape = 2, scale = 10"}), "R(t) == exp(-t**2/100)", "proved"),
        (("or(A)", "", {"A": "shape = 2, scale = 10"}), "R(t) == exp(-(t/10)**1.5)", "refuted"),
        (("csp(A, B)", "", {}), "R(t) == (A*exp(-B*t) - B*exp(-A*t))/(A - B)", "proved"),
        (("csp(A, B)", "", {}), "R(t) == exp(-A*t)*(1 + B*t); A == B", "proved"),
        (("and(A, B)", "", {}), "MTTF == 1/A + 1/B - 1/(A + B)", "proved"),
        (("and(A, B)", "", {}), "MTTF == 1/A + 1/B", "refuted"),
        (("and(A, B)", "", {}), "1.4 < MTTF <= 1.5", "proved"),
        (("and(A, B)", "", {}), "R(1e9) > 0.5", "refuted"),
        (("or(A)", "", {"A": "shape = 2, scale = 10"}), "8.86 < MTTF < 8.87", "proved"),
        (("csp(A, B)", "", {}), "R(t) == 5; A - B == 0", "undecided"),
    ],
)
def test_claims_about_a_model(subject, text, status):
    claim, *assumptions = text.split(";")
    verdict = formal.prove(claim, assumptions, model=model(*subject[:2], **subject[2]), seconds=120)
    assert verdict.status == status, verdict


def test_an_availability_does_not_pass_for_a_reliability():
    with pytest.raises(formal.ClaimError, match="availability"):
        formal.prove("R(t) >= 0.9", model=model("or(A)", A="rate = 1, repair = 9"))


def test_a_value_that_is_set_is_not_generalised():
    subject, claim = model("or(A, B)", LAM, **PAIR), "R(t) == exp(-(lam + 4)*t)"
    assert formal.prove(claim, model=subject, overrides=["lam=2"]).status == "proved"
    assert formal.prove(claim, model=subject).status == "refuted"


@pytest.mark.parametrize(
    ("claim", "cause"),
    [("R(t) == exp(-lamm*t)", "did you mean lam"), ("R(-1) == 1", "negative"), ("lam > 0", "says nothing")],
)
def test_a_claim_that_does_not_fit_the_model(claim, cause):
    with pytest.raises(formal.ClaimError, match=cause):
        formal.prove(claim, model=model("or(A, B)", LAM, **PAIR))
