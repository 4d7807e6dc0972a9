"""The expansion of a small reliability by derived rules."""

import random

import pytest

from formal import kernel as k
from formal.algebra.exp_polynomials import ExpPolynomial
from formal.tactics import REAL, Vars, exp, real
from theories.foundations.calculus.small_expansions import small_expansion

t, a = Vars("t a", REAL)
A, B, C = (exp(-real(rate) * t) for rate in ("1.234567e-7", "0.002", "0.004"))


@pytest.mark.parametrize(
    "formula",
    [
        A,
        A * B + (1 - A) * C,
        B * B - C + A,
        1 - (1 - A) ** 4,
        A * (1 - real("10/3") * (B - C)),
        real("0.1") + A * 0 + B,
        (1 + real("0.002") * t + (real("0.002") * t) ** 2 / 2) * B * (1 - t * C),
        exp(-(t * 3) / 7) * exp(-t) - -exp(-(real(2) * t)) / real("0.3"),
        (1 - A) ** 12,
        A - A,
    ],
)
def test_it_proves_the_expansion_and_no_other(formula):
    expansion = ExpPolynomial(formula, t).term()
    theorem = small_expansion(expansion, formula, t)
    assert theorem.conclusion is (expansion == formula) and not theorem.hypotheses
    assert small_expansion(expansion + A, formula, t) is None


UNFIT = [a * A, exp(-a * t), A / B, A / 0, A / (1 + t), exp(1 - t), exp(t), exp(0 * t), exp(1) * A, k.LN(A)]


@pytest.mark.parametrize("formula", UNFIT)
def test_other_formulas_are_left_to_the_general_method(formula):
    assert small_expansion(formula, formula, t) is None


def test_a_long_expansion_is_given_up():
    formula = real(1)
    for power in range(12):
        formula *= 1 - exp(-real(2**power) * t)
    assert small_expansion(formula, formula, t) is None


@pytest.mark.parametrize("seed", range(20))
def test_it_agrees_with_the_untrusted_algebra(seed):
    draw = random.Random(seed)
    parts = [t, real(1), real("2/3"), *(exp(-real(draw.randint(1, 4)) * t) for _ in range(4))]
    for _ in range(7):
        parts.append(draw.choice([k.ADD, k.SUB, k.MUL])(draw.choice(parts[-3:]), draw.choice(parts)))
    expansion = ExpPolynomial(parts[-1], t).term()
    theorem = small_expansion(expansion, parts[-1], t)
    assert theorem.conclusion is (expansion == parts[-1]) and "ring" not in theorem.rests_on("rule")
