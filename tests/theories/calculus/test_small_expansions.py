"""The expansion of a small reliability by its shape."""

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
    ],
)
def test_it_proves_the_expansion_and_no_other(formula):
    expansion = ExpPolynomial(formula, t).term()
    theorem = small_expansion(expansion, formula, t)
    assert theorem.conclusion is (expansion == formula) and not theorem.hypotheses
    assert small_expansion(expansion + A, formula, t) is None


@pytest.mark.parametrize("formula", [t * A, a * A, exp(-a * t), A / B, exp(1 - t), k.LN(A), (1 - A) ** 30])
def test_other_formulas_are_left_to_the_general_method(formula):
    assert small_expansion(formula, formula, t) is None
