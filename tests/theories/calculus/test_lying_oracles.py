"""The known ways in which computer algebra goes wrong. None of them may yield a theorem."""

import pytest
import sympy

from formal import kernel as k
from formal.algebra.exp_polynomials import ExpPolynomial
from formal.algebra.rational_functions import NoNormalForm
from formal.tactics import INT, REAL, TRUE, If, Lambda, ProofError, Var, Vars, exp, ln, real
from theories.foundations.calculus import closed_form, improper, oracle
from theories.foundations.calculus.definitions import at_infinity, at_point
from theories.foundations.calculus.powers import rpow
from theories.foundations.calculus.sums import geometric_sum
from theories.foundations.calculus.tactics import (
    differentiate,
    exp_identity,
    integrate,
    integrate_to_infinity,
    take_limit,
)
from theories.foundations.numbers import partial_sum, power

a, b, t, x = Vars("a b t x", REAL)
i = Var("i", INT)
STANDBY = Lambda(x, exp(-a * x - b * (t - x)))
EQUAL_RATES = Lambda(x, exp(-b * x - b * (t - x)))


def knowing(*given):
    return improper.theory.start(TRUE, given)


def test_the_wrong_branch_at_equal_rates_is_rejected():
    assert integrate(knowing(t >= 0), EQUAL_RATES, 0, t).conclusion.args[3] is t * exp(-(b * t))
    with pytest.raises(ProofError):
        integrate(knowing(t >= 0, b > 0), EQUAL_RATES, 0, t, antiderivative=Lambda(x, x))
    with pytest.raises(ProofError):
        integrate(knowing(t >= 0, b > 0), EQUAL_RATES, 0, t, equals=t)


@pytest.mark.parametrize("given", [[], [a == b]], ids=["unknown", "equal"])
def test_the_two_rate_formula_needs_distinct_rates(given):
    with pytest.raises(ProofError, match="≠ 0"):
        integrate(knowing(a > 0, b > 0, t >= 0, *given), STANDBY, 0, t)


def test_distinct_rates_stay_a_hypothesis():
    value = (exp(-a * t) - exp(-b * t)) / (b - a)
    theorem = integrate(knowing(t >= 0, a != b), STANDBY, 0, t, equals=value)
    assert theorem.hypotheses == {k.And(t >= 0, a != b)}


def test_a_limit_does_not_guess_the_order_of_parameters():
    hazard = Lambda(x, (a * exp(-a * x) + b * exp(-b * x)) / (exp(-a * x) + exp(-b * x)))
    with pytest.raises(ProofError):
        take_limit(knowing(a > 0, b > 0), hazard, at_infinity, equals=a)
    scaled = Lambda(x, (a + b * exp((a - b) * x)) / (1 + exp((a - b) * x)))
    with pytest.raises(ProofError, match="needs b − a > 0"):
        take_limit(knowing(a > 0, b > 0), scaled, at_infinity, equals=a)
    assert take_limit(knowing(a < b), scaled, at_infinity, equals=a).hypotheses == {a < b}


@pytest.mark.parametrize("given", [[], [a >= 0], [a < 0]], ids=str)
def test_decay_needs_a_positive_rate(given):
    with pytest.raises(ProofError, match="needs a > 0"):
        take_limit(knowing(*given), Lambda(x, exp(-a * x)), at_infinity)
    with pytest.raises(ProofError):
        integrate_to_infinity(knowing(*given), Lambda(x, exp(-a * x)), 0)


def test_a_mean_shows_the_sign_that_it_needs_and_is_never_vacuous():
    mean = closed_form.mttf(exp(-a * t), t, [a >= 0])
    assert (a > 0) in mean.theorem.hypotheses and (a > 0) in set(mean.conditions)
    assert closed_form.mttf(exp(-a * t), t, [a <= 0]) is None
    assert closed_form.mttf(exp(-a * t) + exp(a * t), t) is None


@pytest.mark.parametrize(
    ("body", "approach", "wrong"),
    [(1 - exp(-x), at_infinity, 0), (x, at_infinity, 0), (x / x, at_point(0), 0), (1 / x, at_point(0), 0)],
    ids=str,
)
def test_a_wrong_limit_is_rejected(body, approach, wrong):
    with pytest.raises(ProofError):
        take_limit(knowing(), Lambda(x, body), approach, equals=wrong)


def test_an_expansion_that_lies_yields_nothing(monkeypatch):
    honest = ExpPolynomial._summands
    monkeypatch.setattr(ExpPolynomial, "_summands", lambda self, terms: honest(self, terms)[1:])
    reliability = 1 - (1 - exp(-t)) * (1 - exp(-3 * t))
    assert closed_form.expand(reliability, t) is None
    assert closed_form.mttf(reliability, t) is None
    with pytest.raises(ProofError):
        take_limit(knowing(), Lambda(t, 1 + reliability), at_infinity)
    with pytest.raises(ProofError):
        integrate(knowing(), Lambda(t, reliability), 0, 1)


@pytest.mark.parametrize("lie", [lambda y: sympy.Integer(0), lambda y: y * sympy.log(y), sympy.exp])
def test_a_sympy_that_lies_yields_no_integral(monkeypatch, lie):
    monkeypatch.setattr(sympy, "integrate", lambda _, variable, **__: lie(variable))
    with pytest.raises(ProofError):
        integrate(knowing(), Lambda(x, ln(x)), 1, 2)


def test_the_integral_that_sympy_gets_wrong_is_not_zero():
    with pytest.raises(ProofError):
        integrand = Lambda(x, rpow(1 - x, real("1/2")) * ln(1 - x))
        integrate(knowing(), integrand, 0, 1, equals=0, antiderivative=Lambda(x, real(0)))


def test_an_antiderivative_must_hold_across_the_interval():
    with pytest.raises(ProofError, match="≠ 0"):
        integrate(knowing(), Lambda(x, 1 / x**2), -1, 1, antiderivative=Lambda(x, -1 / x))
    with pytest.raises(ProofError):
        integrate(knowing(), Lambda(x, 1 / x), 0, 1)


def test_reversed_bounds_are_refused():
    with pytest.raises(ProofError, match="needs"):
        integrate(knowing(), Lambda(x, x), 5, 2)


def test_sympy_gets_no_conditional_term():
    with pytest.raises(ProofError, match="not elementary"):
        integrate(knowing(), Lambda(x, If(x > 0, x, 0)), -1, 1)
    with pytest.raises(ProofError):
        differentiate(knowing(), Lambda(x, If(x > 0, x, 0)), 0)


@pytest.mark.parametrize(
    ("ratio", "count", "total"), [(1, 0, 0), (1, 4, 4), (2, 0, 0), (2, 4, 15), (0, 2, 1)]
)
def test_the_geometric_sum_covers_ratio_one_and_the_empty_range(ratio, count, total):
    proof = knowing()
    assert proof.evaluate(partial_sum(Lambda(i, power(ratio, i)), count)).conclusion.args[1] is real(total)
    proof.use(geometric_sum(x=ratio, n=count))
    with pytest.raises(ProofError):
        proof.use(geometric_sum(x=ratio, n=-3))


Y = sympy.Dummy()


@pytest.mark.parametrize(
    "answer",
    [
        sympy.Integral(Y, Y),
        sympy.Sum(Y, (sympy.Dummy(), 0, 3)),
        sympy.Piecewise((Y, Y > 0), (1, True)),
        sympy.nan,
        sympy.zoo,
        sympy.oo,
        sympy.I * Y,
        sympy.Float(0.5) * Y,
        sympy.erf(Y),
        sympy.Symbol("x"),
    ],
    ids=lambda each: type(each).__name__,
)
def test_only_the_allow_list_comes_back(answer):
    with pytest.raises(NoNormalForm):
        oracle.from_sympy(answer, {Y: x})


def test_equal_things_are_never_unequal_and_near_things_never_equal():
    exp_identity(knowing(), (x + 1) ** 2, x**2 + 2 * x + 1)
    with pytest.raises(ProofError):
        knowing().have((x + 1) ** 2 != x**2 + 2 * x + 1)
    with pytest.raises(ProofError):
        exp_identity(knowing(), exp(x), exp(x + real("1e-40")))
    with pytest.raises(ProofError, match="≠ 0"):
        exp_identity(knowing(), (exp(x) - 1) / (exp(x) - 1), 1)


@pytest.mark.parametrize("name", ["E", "I", "lambda", "oo", "__import__('sys').exit()"])
def test_names_stay_inert(name):
    named = Var(name, REAL)
    theorem = integrate(knowing(), Lambda(x, named * named / x), 1, 2, equals=named**2 * (ln(2) - ln(1)))
    assert named in k.free_variables(theorem.conclusion)


def test_sympy_sees_no_assumptions_and_no_names(monkeypatch):
    seen, honest = set(), sympy.integrate

    def spy(integrand, variable, **options):
        seen.update(integrand.free_symbols)
        return honest(integrand, variable, **options)

    monkeypatch.setattr(sympy, "integrate", spy)
    integrate(knowing(a > 0), Lambda(x, a / x), 1, 2)
    assert len(seen) == 2
    assert all(isinstance(each, sympy.Dummy) and each.assumptions0 == {"commutative": True} for each in seen)
