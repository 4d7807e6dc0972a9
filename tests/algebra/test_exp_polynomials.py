"""Exponential polynomials, with products of exponentials merged and with them kept apart."""

import pytest

from formal import kernel as k
from formal.algebra.exp_polynomials import ExpPolynomial, UnmergedAlgebra
from formal.algebra.rational_functions import FactoredField, NoNormalForm
from formal.tactics import Vars, exp

t, c = Vars("t c", k.REAL)


def test_only_one_form_merges_exponentials():
    difference = exp(-t) * exp(-2 * t) - exp(-3 * t)
    assert len(ExpPolynomial(difference, t)) == 0
    assert len(UnmergedAlgebra(FactoredField(), [t]).expand(difference)) == 2


def test_both_forms_integrate_by_parts():
    integrand = t * exp(-(c * t)) * exp(-t) + t
    expected = t * t / 2 - (t / (c + 1) + 1 / (c + 1) ** 2) * exp(-(c + 1) * t)
    merged = ExpPolynomial(integrand, t).antiderivative()
    unmerged = UnmergedAlgebra(FactoredField(c), [t]).antiderivative(integrand, t)
    assert [len(ExpPolynomial(each - expected, t)) for each in (merged, unmerged)] == [0, 0]


def test_the_caller_sets_the_limit():
    term = (1 - exp(-t)) * (1 - exp(-2 * t))
    with pytest.raises(NoNormalForm, match="more than 3 terms"):
        ExpPolynomial(term, t, max_terms=3)
    with pytest.raises(NoNormalForm, match="more than 3 terms"):
        UnmergedAlgebra(FactoredField(), [t], max_terms=3).expand(term)
