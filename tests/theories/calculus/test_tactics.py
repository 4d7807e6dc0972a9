"""The calculus tactics on the terms that users give them."""

from fractions import Fraction

import pytest

from formal import kernel as k
from formal.tactics import INT, REAL, TRUE, ForAll, Implies, Lambda, ProofError, Var, Vars, exp, ln, real
from theories.foundations.calculus import improper
from theories.foundations.calculus.definitions import (
    at_infinity,
    at_point,
    continuous_at,
    continuous_on,
    f,
    from_left,
    from_right,
    g,
    has_derivative,
    has_integral,
    has_integral_to_infinity,
    integral,
    tends_to,
)
from theories.foundations.calculus.powers import rpow
from theories.foundations.calculus.tactics import (
    continuity,
    continuity_on,
    differentiate,
    exp_identity,
    integrate,
    integrate_to_infinity,
    take_limit,
)
from theories.foundations.numbers import absolute, converges, power, s

a, b, c, t, x = Vars("a b c t x", REAL)
n = Var("n", INT)
HALF = real("1/2")


def knowing(*given):
    return improper.theory.start(TRUE, given)


@pytest.mark.parametrize(
    ("body", "slope", "given"),
    [
        (x**3 - 2 * x, 3 * t**2 - 2, []),
        (exp(-a * x) * exp(-b * x), -(a + b) * exp(-(a + b) * t), []),
        (1 / (1 + exp(-x)), exp(t) / (1 + exp(t)) ** 2, []),
        (x * ln(x) - x, ln(t), [t > 0]),
        (power(a * x, n), a * n * power(a * t, n - 1), [n >= 1]),
        (exp(-rpow(x / b, c)), -c / b * rpow(t / b, c - 1) * exp(-rpow(t / b, c)), [t > 0, b > 0]),
        (f(2 * x) * x, 2 * c * t + f(2 * t), [has_derivative(f, 2 * t, c)]),
        (f(x) * f(x), 2 * f(t) * g(t), [ForAll(x, Implies(x > 0, has_derivative(f, x, g(x)))), t > 1]),
    ],
    ids=str,
)
def test_differentiate(body, slope, given):
    theorem = differentiate(knowing(*given), Lambda(x, body), t, equals=slope)
    assert theorem.conclusion is has_derivative(Lambda(x, body), t, slope)


def test_a_derivative_comes_without_clutter():
    assert differentiate(knowing(), Lambda(x, a * x + b), t).conclusion.args[2] is a


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (ln(x), "needs t > 0"),
        (1 / x, "needs t ≠ 0"),
        (rpow(x, HALF), "needs t > 0"),
        (absolute(x), "no rule and no known fact gives the derivative"),
        (f(x), "no rule and no known fact gives the derivative"),
        (rpow(x, x), "no rule and no known fact gives the derivative"),
        (k.TO_REAL(k.FLOOR(x)), "no rule and no known fact gives the derivative"),
    ],
    ids=str,
)
def test_a_derivative_that_may_not_exist_is_refused(body, message):
    with pytest.raises(ProofError, match=message):
        differentiate(knowing(), Lambda(x, body), t)


@pytest.mark.parametrize(
    ("body", "approach", "value", "given"),
    [
        (b / (a + b) + a / (a + b) * exp(-(a + b) * x), at_infinity, b / (a + b), [a > 0, b > 0]),
        ((1 + x**3) * exp(-x) + 2, at_infinity, 2, []),
        (exp(x) * exp(-2 * x), at_infinity, 0, []),
        (ln(1 + exp(-x)) + 3 / x, at_infinity, ln(1 + real(0)), []),
        (f(x) * (1 - exp(-x)), at_infinity, c, [tends_to(f, at_infinity, c)]),
        ((x**2 + 1) / exp(x), at_point(0), 1, []),
        (f(x) + x, from_left(b), f(b) + b, [continuous_on(f, a, b), a < b]),
        (f(t - x), from_right(0), f(t - 0), [continuous_at(f, t - 0)]),
    ],
    ids=str,
)
def test_take_limit(body, approach, value, given):
    theorem = take_limit(knowing(*given), Lambda(x, body), approach, equals=value)
    assert theorem.conclusion is tends_to(Lambda(x, body), approach, value)


def test_limits_of_sequences():
    sequence = Lambda(n, (s(n) + power(HALF, n)) * exp(1 / (n + 1)) + 1 / n + n * n * exp(-a * n))
    theorem = take_limit(knowing(converges(s, c), a > 0), sequence, equals=c)
    assert theorem.conclusion is converges(sequence, c)
    with pytest.raises(ProofError, match="needs"):
        take_limit(knowing(), Lambda(n, power(-1, n)))


def test_continuity_on_an_interval_does_not_reach_past_its_ends():
    weibull = Lambda(x, exp(-rpow(x / b, c)))
    assert continuity_on(knowing(b > 0, c > 0), weibull, 0, t).conclusion is continuous_on(weibull, 0, t)
    with pytest.raises(ProofError):
        continuity(knowing(continuous_on(f, 0, 1)), f, 1)
    with pytest.raises(ProofError):
        continuity_on(knowing(), Lambda(x, 1 / x), 0, 1)


@pytest.mark.parametrize(
    ("body", "start", "end", "value", "given"),
    [
        (x**2, 0, 3, 9, []),
        (a * exp(-a * x) * (1 - exp(-b * x)), 0, t, 1 - exp(-a * t) - a * (1 - exp(-(a + b) * t)) / (a + b),
         [a > 0, b > 0, t >= 0]),
        (x * exp(x), 0, 1, 1, []),
        (1 / x, 1, t, ln(t) - ln(1), [t >= 1]),
        (ln(x), 1, 2, 2 * ln(2) - 1 - ln(1), []),
        (exp(x), t, t, 0, []),
    ],
    ids=str,
)  # fmt: skip
def test_integrate(body, start, end, value, given):
    proof, integrand = knowing(*given), Lambda(x, body)
    theorem = integrate(proof, integrand, start, end, equals=value)
    assert theorem.conclusion is has_integral(integrand, start, end, value)
    assert (integral(integrand, start, end) == value) in {each.conclusion for each in proof.known}


def test_an_integrand_may_be_unbounded_at_an_end():
    integrand = Lambda(x, HALF * rpow(x, HALF - 1))
    theorem = integrate(knowing(), integrand, 0, 1, antiderivative=Lambda(x, rpow(x, HALF)))
    assert theorem.conclusion is has_integral(integrand, 0, 1, rpow(1, HALF) - rpow(0, HALF))


def test_integrate_to_infinity():
    integrand = Lambda(x, x**2 * a * exp(-a * x))
    theorem = integrate_to_infinity(knowing(a > 0), integrand, 0, equals=2 / a**2)
    assert theorem.conclusion is has_integral_to_infinity(integrand, 0, 2 / a**2)


@pytest.mark.parametrize(
    ("left", "right", "given"),
    [
        (exp(a) * exp(-a), 1, []),
        (exp(t / 3) ** 2 * exp(t / 5), exp(13 * t / 15), []),
        (exp(-t / b) * exp(-a * t), exp(-(1 + a * b) * t / b), [b != 0]),
        ((exp(-a * t) - exp(-a * (t + x))) / (x * exp(-a * t)), (1 - exp(-a * x)) / x, [x > 0]),
        ((1 - exp(2 * x)) / (1 - exp(x)), 1 + exp(x), [1 - exp(x) != 0]),
        (exp(real("1e-60") * t) * exp(t), exp((1 + Fraction(1, 10**60)) * t), []),
    ],
    ids=lambda each: str(each)[:30],
)
def test_exp_identity(left, right, given):
    assert exp_identity(knowing(*given), left, right).conclusion is (left == right)


def test_the_tactics_rest_on_few_axioms():
    assert differentiate(knowing(), Lambda(x, x * x), t).rests_on("axiom") == []
    theorem = integrate_to_infinity(knowing(), Lambda(x, exp(-x)), 0)
    assert theorem.rests_on("axiom") == ["exp_add", "monotone_bounded_converges", "one_add_le_exp"]
