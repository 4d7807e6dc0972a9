"""Simplifying expressions and models."""

import random
from itertools import pairwise

import pytest

import formal
from case_studies.models import load
from formal.models import loads
from formal.tools.claims.language.notation import typed
from formal.tools.claims.language.reader import read_expression
from tests.tools.claims.random_claims import random_event, random_time
from tests.tools.claims.random_models import fails, random_model, states


@pytest.mark.parametrize(
    ("text", "result", "laws"),
    [
        ("X * (X + Y) * after(Z, Z)", "X", ["and_absorb", "after_self", "and_never"]),
        ("C*B*A + A*B", "A * B", ["or_absorb"]),
        ("A + B + (B + A)*C", "B + A", ["or_absorb"]),
        ("after(X, Y) * W * after(X, Z)", "after(X, Y * Z) * W", ["after_and_distrib"]),
        ("wsp(Y, X, NEVER)", "after(X, Y)", ["wsp_never_dormant"]),
        ("wsp(Y, X, X)", "wsp(Y, X, X)", []),
        ("wsp(Y, X, X); X != Y", "X + Y", ["wsp_eq_or_of_no_tie"]),
        ("A & B | A & ~B", "A", ["union_factor", "union_compl_self", "inter_space"]),
        ("atleast(2, A, B) & A", "A & B", ["voting_gate_all", "inter_idem"]),
        ("P(A | A & B) + P(A)", "2*P(A)", ["union_absorb", "algebra"]),
        ("1 - (1 - exp(-a*t))**2 + exp(-2*a*t)", "2*exp(-a*t)", ["algebra"]),
        ("exp(a)/exp(a - b)", "exp(b)", ["algebra"]),
        ("x**2 + 2*x*y + y**2", "(x + y)**2", ["algebra"]),
    ],
)
def test_each_step_names_its_law(text, result, laws):
    expression, *assumptions = text.split(";")
    simplified = formal.simplify(expression, assumptions)
    assert (simplified.result, [step.law for step in simplified.steps]) == (result, laws)
    assert (
        simplified.theorem.conclusion
        is formal.prove(f"{expression} == {result}", assumptions).theorem.conclusion
    )


def test_cancelling_states_its_condition():
    simplified = formal.simplify("(x**2 - 1)/(x - 1)")
    assert (simplified.result, simplified.needs) == ("x + 1", ("x != 1",))
    assert str(simplified.theorem.conclusion).startswith("x ≠ 1 ⟹")


def test_a_division_by_zero_has_no_result():
    assert formal.simplify("1/(x - x)").status == "undecided"


@pytest.mark.parametrize("make", [random_time, random_event])
def test_every_step_of_a_random_expression_is_an_identity(make):
    chance, steps = random.Random(6), 0
    for _ in range(6):
        text, _ = make(chance, 3)
        simplified = formal.simplify(text)
        forms = [text, *(step.result for step in simplified.steps)]
        events = ["A <= Ω"] if make is random_event else []
        assert all(formal.prove(f"{a} == {b}", events) for a, b in pairwise(forms))
        assert typed(read_expression(forms[-1], events)[0]) == simplified.result
        steps += len(simplified.steps)
    assert steps > 6


def test_the_solar_array_comes_to_its_minimal_cut_sets():
    simplified = formal.simplify(load("solar_array"))
    assert 'top = "or(x1, x2, x3, x4, and(x5, x6), x7, x8, x9, x10, x11, x12, x13, x14)"' in simplified.result
    assert {step.law for step in simplified.steps} == {"union_assoc", "union_idem"}
    assert loads(simplified.result).components == load("solar_array").components


def test_blocks_stay_blocks_and_spares_stay_spares():
    model = loads(
        'version = 1\ntop = "parallel(series(A, B), series(A, wsp(C, D)), series(A, B, E))"\n[components]\n'
        + "".join(f"{name} = {{ rate = 1 }}\n" for name in "ABCE")
        + "D = { rate = 1, dormancy = 0.5 }"
    )
    simplified = formal.simplify(model)
    assert 'top = "series(A, parallel(B, spare(C, D)))"' in simplified.result
    assert any("gone: E" in note for note in simplified.notes)


def test_random_models_keep_their_function_and_do_not_grow():
    chance = random.Random(7)
    for _ in range(40):
        model = random_model(chance, gates=7)
        result = loads(formal.simplify(model).result)
        assert all(fails(model, state) == fails(result, state) for state in states())
        assert len(result.components) <= len(model.components)
        assert not formal.simplify(result).steps
