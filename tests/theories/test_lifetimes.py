"""The lifetime theorems say what they should: wrong variants fail, and the figures are confirmed."""

from fractions import Fraction
from math import floor

import mpmath
import pytest

from case_studies import capacitor, models
from formal.tactics import REAL, ProofError, Var, approximately, real
from theories.foundations import expectation_rules, quantities
from theories.foundations.expectation import has_expec
from theories.foundations.expectation_rules import linearity
from theories.foundations.extended_reals import Normal
from theories.foundations.integrands import Y, Z
from theories.foundations.probability import omega, p, prob_space
from theories.foundations.quantities import is_random, measurability, pointwise
from theories.lifetimes import exponential_moments, mttf, square_sums, staircase, survival, weibull_erlang
from theories.lifetimes.moments import X, second_moment

x = Var("x", REAL)


def reprove(lemma, *, without=None, shows=None):
    """Run a lemma's own proof on a changed statement."""
    given = [each for each in lemma.given if each is not without]
    assert len(given) == len(lemma.given) - (without is not None)
    return lemma.restated(given, lemma.shows if shows is None else shows).theorem


def test_an_unchanged_statement_is_proved_again():
    assert reprove(survival.hazard_exponential).conclusion is survival.hazard_exponential.statement


@pytest.mark.parametrize(
    ("lemma", "hypothesis"),
    [
        (square_sums.sum_squares_geometric, square_sums.P != 1),
        (staircase.staircase_le_square, staircase.n >= 0),
        (survival.survival_at_zero, survival.survival_at_zero.given[-1]),
        (survival.hazard_exponential, survival.t > 0),
        (weibull_erlang.hazard_weibull, weibull_erlang.t > 0),
        (weibull_erlang.survival_weibull_at_zero, weibull_erlang.shape > 0),
        (mttf.mttf_eq_integral, mttf.mttf_eq_integral.given[2]),
        (mttf.mttf_exponential, mttf.m > 0),
        (capacitor.cap_powers_defined, capacitor.Top >= -273),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_a_needed_hypothesis_cannot_be_dropped(lemma, hypothesis):
    with pytest.raises(ProofError):
        reprove(lemma, without=hypothesis)


def test_the_variance_does_not_pass_for_the_second_moment():
    wrong = second_moment(p, X) == Normal(1 / exponential_moments.m**2)
    with pytest.raises(ProofError):
        reprove(exponential_moments.second_moment_exponential, shows=wrong)


def test_a_wrong_last_digit_is_not_proved():
    lemma = capacitor.capacitor_example_survival
    value = lemma.shows.args[0].args[1]
    with pytest.raises(ProofError, match="enclosures do not show"):
        reprove(lemma, shows=approximately(value, "0.754192898282025"))


def test_the_exponential_s_moments_assume_nothing_about_the_integral():
    moment = exponential_moments.kurt_exponential.theorem
    assert "pos_fn_integral" in moment.rests_on("definition")
    assert set(moment.rests_on("axiom")) == {
        "exp_add",
        "exp_ln",
        "one_add_le_exp",
        "monotone_bounded_converges",
    }


@pytest.mark.parametrize("n", [0, 1, 3])
@pytest.mark.parametrize("point", ["0", "1/3", "7/8", "1", "29/10", "3", "10"])
def test_the_staircase_is_the_paper_s(n, point):
    value = Fraction(point)
    expected = Fraction(floor(2**n * value), 2**n) ** 2 if value < n else n
    proof = staircase.theory.start(staircase.staircase(n, real(value)) == real(expected))
    proof.rewrite(staircase.round_down, unfold=True)
    assert not proof.qed().hypotheses


@pytest.mark.parametrize(
    ("code", "factor"), list(enumerate(["1", "1", "2", "4", "5", "7", "7.5", "8", "15", "15"]))
)
def test_the_environment_factors(code, factor):
    assert not capacitor.theory.start(capacitor.environment_factor(code) == real(factor)).qed().hypotheses


@pytest.mark.parametrize(("code", "factor"), list(enumerate(["1.5", "1", "0.3", "0.1", "0.03", "0.03"])))
def test_the_quality_factors(code, factor):
    assert not capacitor.theory.start(capacitor.quality_factor(code) == real(factor)).qed().hypotheses


def test_the_capacitor_s_figures_agree_with_quadrature():
    with mpmath.workdps(30):
        base = (
            mpmath.mpf("0.004")
            * (mpmath.mpf("1.25") ** 3 + 1) ** 2
            * mpmath.exp((mpmath.mpf(313) / 358) ** 9)
        )
        rate = base * mpmath.mpf("0.6")
        first, second = (
            mpmath.quad(lambda t, k=k: t**k * rate * mpmath.exp(-rate * t), [0, 100, 1000, mpmath.inf])
            for k in (1, 2)
        )
        figures = {
            capacitor.capacitor_example_hazard: rate,
            capacitor.capacitor_example_survival: mpmath.exp(-10 * rate),
            capacitor.capacitor_example_mttf: first,
            capacitor.capacitor_example_second_moment: second,
            capacitor.capacitor_example_variance: second - first**2,
        }
        for lemma, value in figures.items():
            claim = lemma.theorem.conclusion.args[1]
            below, above = (claim.args[1] if claim.args[1].head is claim.head else claim).args
            lower, upper, exact = below.args[0].data, above.args[1].data, Fraction(str(value))
            assert lower < exact < upper and upper - lower < exact / 10**14, lemma.name


def test_the_shipped_model_has_the_proved_rate():
    model = models.load("capacitor")
    rate = model.resolve(model.components["capacitor"].law.rate).evaluate()
    assert rate == pytest.approx(0.0282107110428647, rel=1e-13)


def test_a_quantity_of_unknown_parts_is_not_measurable():
    proof = quantities.theory.start(x == x, given=[prob_space(p), is_random(Y)])
    with pytest.raises(ProofError):
        measurability(proof, pointwise(Y(omega) + Z(omega)))


def test_linearity_does_not_multiply_expected_values():
    proof = expectation_rules.theory.start(
        x == x, given=[prob_space(p), has_expec(p, Y, x), has_expec(p, Z, x)]
    )
    with pytest.raises(ProofError, match="not known"):
        linearity(proof, pointwise(Y(omega) * Z(omega)))
