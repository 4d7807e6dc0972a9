"""The rational functions that the calculus, the claims and the dynamic gates share."""

from fractions import Fraction

import pytest

from formal import kernel as k
from formal.algebra.rational_functions import FactoredField, Field, Limits, NoNormalForm, as_fraction
from formal.tactics import Vars, real

x, y = Vars("x y", k.REAL)


def test_equal_functions_are_one_ratio():
    field = Field(x, y)
    assert field.ratio(1 / x - 1 / (x + y)) == field.ratio(y / (x * x + y * x))
    assert 1 - 2 * field.ratio(x / y) / 3 == field.ratio((3 * y - 2 * x) / (3 * y))


@pytest.mark.parametrize("limits", [Limits(monomials=4), Limits(products=5)])
def test_the_caller_sets_the_limits(limits):
    term = (x + y + 1) * (x + y + 2)
    assert len(Field(term).ratio(term).top) == 6
    with pytest.raises(NoNormalForm, match="too large"):
        Field(term, limits=limits).ratio(term)


def test_a_zero_denominator_has_no_normal_form():
    with pytest.raises(NoNormalForm, match="denominator is zero"):
        Field(x).ratio(1 / (x - x))


def test_coordinates_are_over_the_earlier_terms():
    assert Field(x, y).coordinates([1 / x, y, (2 + x * y) / x]) == [{0: 1}, {1: 1}, {0: 2, 1: 1}]


@pytest.mark.parametrize("term", [x - x, (y * y - x) / (3 * x - 6 * y), -x / (y * y - x) ** 3, real(-2)])
def test_a_factored_term_is_the_same_function(term):
    field = FactoredField(x, y)
    assert field.of(field.term(field.of(term))) == field.of(term)


def test_coefficients_without_atoms_are_plain_numbers():
    assert as_fraction(FactoredField().of(real(1) / 3 - 1)) == Fraction(-2, 3)
