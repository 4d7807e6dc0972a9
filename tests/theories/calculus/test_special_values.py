"""The proved digits of Γ, the gamma distribution function and Φ are mpmath's."""

from fractions import Fraction

import mpmath
import pytest

from formal import kernel as k
from formal.tactics import REAL, And, If, KernelError, Var, exp, ln, real
from formal.tactics.numerics import bounds
from theories.foundations.calculus.gamma import gamma_cdf, gamma_fn
from theories.foundations.calculus.normal import normal_cdf
from theories.foundations.calculus.special_values import enclose_special


@pytest.fixture(autouse=True)
def precise():
    with mpmath.workdps(700):
        yield


def agrees(term, expected, digits=30):
    theorem = enclose_special(term)
    assert theorem.conclusion.args[0].args[1] is term and not theorem.hypotheses
    low, high = (mpmath.mpf(each.numerator) / each.denominator for each in bounds(theorem))
    return low <= expected <= high and high - low <= abs(expected) * mpmath.mpf(10) ** -digits


@pytest.mark.parametrize("shape", ["1e-9", "0.5", "1", "1.4", "7", "171.25", "5000"])
def test_the_gamma_function(shape):
    assert agrees(gamma_fn(real(shape)), mpmath.gamma(shape))


@pytest.mark.parametrize(
    ("shape", "time"), [("0.3", "1e-40"), ("0.3", "2"), ("2.5", "2.5"), ("2.5", "90"), ("800", "700")]
)
def test_the_gamma_distribution_has_digits_in_both_tails(shape, time):
    term, expected = gamma_cdf(real(shape), real(time)), mpmath.gammainc(shape, 0, time, regularized=True)
    assert agrees(term, expected) and agrees(1 - term, 1 - expected)


@pytest.mark.parametrize("point", ["-12", "-1.96", "0", "1e-30", "0.5", "9"])
def test_the_normal_distribution_has_digits_in_both_tails(point):
    term, expected = normal_cdf(real(point)), mpmath.ncdf(mpmath.mpf(point))
    assert agrees(term, expected) and agrees(1 - term, 1 - expected)


def test_arguments_may_be_any_closed_terms():
    assert agrees(
        normal_cdf((ln(1000) - 7) / real("0.8")), mpmath.ncdf((mpmath.log(1000) - 7) / mpmath.mpf("0.8"))
    )
    assert agrees(3 * gamma_fn(1 + 1 / gamma_fn(exp(1))), 3 * mpmath.gamma(1 + 1 / mpmath.gamma(mpmath.e)))


def test_an_argument_that_is_zero_only_within_rounding():
    assert agrees(normal_cdf(ln(exp(1)) - 1), mpmath.mpf("0.5"))


def test_the_ends_of_the_range():
    assert bounds(enclose_special(gamma_cdf(2, -3))) == (0, 0) == bounds(enclose_special(gamma_cdf(2, 0)))
    for term in (1 - gamma_cdf(2, real("1e12")), normal_cdf(-1000), gamma_cdf(4000, real("1e-9"))):
        low, high = bounds(enclose_special(term))
        assert low <= high and max(-low, high) < Fraction(1, 10**300)


@pytest.mark.parametrize(
    ("term", "why"),
    [
        (gamma_fn(0), "unspecified"),
        (gamma_cdf(real("-0.5"), 1), "unspecified"),
        (gamma_fn(10**7), "up to 5,000"),
        (gamma_cdf(real("1e400"), 1), "up to 5,000"),
        (gamma_fn(Var("x", REAL)), "not built from numbers"),
    ],
)
def test_what_has_no_digits_is_refused(term, why):
    with pytest.raises(KernelError, match=why):
        enclose_special(term)


v, w = Var("v", REAL), Var("w", REAL)
one, two = real(1), real(2)


@pytest.mark.parametrize(("low", "high"), [(one, two), (two, one)])
def test_the_kernel_bounds_a_held_value_by_its_ends(low, high):
    below, above = bounds(k.enclose(If(And(low <= v, v <= high), v, low)))
    assert 0.99 < below <= 1 and 2 <= above < 2.01


@pytest.mark.parametrize(
    "term",
    [
        If(And(one <= v, v <= two), w, one),
        If(And(one <= v, w <= two), v, one),
        If(And(one <= w, v <= two), v, one),
        If(And(one <= v, v <= two), v, real(7)),
        If(And(one <= v, v <= two), one, v),
        If(And(v <= one, v <= two), v, one),
        If(And(one <= v, two <= v), v, one),
        If(And(one <= v, v <= w), v, one),
        If(And(one <= v, v == two), v, one),
        If((one <= v) | (v <= two), v, one),
        If(k.TRUE, one, two),
    ],
    ids=str,
)
def test_the_kernel_bounds_no_other_choice(term):
    with pytest.raises(KernelError, match="not built from numbers"):
        k.enclose(term)
