"""The Lebesgue integral, the inverse transform and the gamma function mean what the textbooks mean."""

from fractions import Fraction

import mpmath
import pytest

from formal.audit.evaluator import Evaluator
from formal.audit.outcomes import Decay, event
from formal.audit.reals import Unknown
from formal.tactics import real, substitute
from formal.tactics.numerics import bounds
from formal.tools.library.auditing import audit
from formal.tools.library.instances.spaces import PRODUCT, Variable
from formal.tools.library.instances.vocabulary import VOCABULARY
from theories.foundations.calculus.gamma import lower_gamma
from theories.foundations.calculus.special_values import enclose_special
from theories.foundations.integrands import T, pos_fn_integral, slice_sum
from theories.lifetimes import inverse_transform, means
from theories.lifetimes.distributions import scale, shape
from theories.lifetimes.gamma_lognormal import mu, sigma
from theories.prelude import c, p


@pytest.mark.parametrize("law", [lambda w: 3 * w[0], lambda w: w[1] / 2 + (w[0] < Fraction(1, 3))])
def test_the_sums_that_define_the_integral_rise_to_the_mean_that_the_audit_computes(law):
    values = {p: PRODUCT, T: Variable("T", law)}
    mean = float(Evaluator(VOCABULARY).value(pos_fn_integral(p, T), values).fields[0])
    for steps in (1, 4, 16):
        below = float(
            Evaluator(VOCABULARY).value(slice_sum(p, T, real(Fraction(1, steps)), 8 * steps), values)
        )
        assert mean - 1 / steps < below < mean


@pytest.mark.parametrize(("order", "end"), [("1.5", "2"), ("4", "0.5"), ("0.75", "3")])
def test_the_incomplete_gamma_function_is_mpmath_s(order, end):
    value = Evaluator(VOCABULARY).value(lower_gamma(real(order), real(end)))
    assert float(value) == pytest.approx(float(mpmath.gammainc(order, 0, end)), rel=1e-9)


@pytest.mark.parametrize("level", ["-1", "0", "1/3", "9/10", "1", "2"])
def test_the_audit_s_uniform_variable_is_uniform(level):
    bound, expected = Fraction(level), min(max(Fraction(level), 0), 1)
    assert float(event(lambda w: 1 - Decay(w[1]) <= bound).probability) == pytest.approx(float(expected))
    assert float(event(lambda w: Decay(w[1]) > bound).probability) == pytest.approx(float(1 - expected))


@pytest.mark.parametrize(
    "made", [lambda u: 2 - u, lambda u: u + 1, lambda u: (1 - u).logarithm(), lambda u: u < u]
)
def test_the_audit_does_no_other_arithmetic_on_it(made):
    with pytest.raises(Unknown):
        event(lambda w: made(Decay(w[1])))


@pytest.mark.parametrize(
    "name", ["exp_dist_exp_rv", "gamma_fn_succ", "prob_fail_of_gamma_dist", "prob_fail_of_lognormal_dist"]
)
def test_the_new_laws_have_instances(name):
    assert audit(name, quick=True).results[0].status == "instance"


@pytest.mark.parametrize(
    ("lemma", "parameters", "survival"),
    [
        (means.mttf_weibull, {shape: "0.7", scale: "3"}, lambda t: mpmath.exp(-((t / 3) ** 0.7))),
        (means.mttf_gamma, {shape: "2.5", c: "4"}, lambda t: mpmath.gammainc(2.5, 4 * t, regularized=True)),
        (means.mttf_lognormal, {mu: "-1", sigma: "0.5"}, lambda t: mpmath.ncdf(-(mpmath.log(t) + 1) / 0.5)),
    ],
)
def test_a_mean_is_the_area_under_the_textbook_s_survival_function(lemma, parameters, survival):
    mean = substitute(lemma.shows.args[1].args[0], {name: real(each) for name, each in parameters.items()})
    area = mpmath.quad(survival, [0, 1, 10, mpmath.inf])
    assert float(bounds(enclose_special(mean))[0]) == pytest.approx(float(area), rel=1e-9)


def test_the_constructed_variable_assumes_only_a_uniform_one_and_the_reals():
    lemma = inverse_transform.exp_dist_exp_rv
    assert [str(each.head) for each in lemma.given] == ["prob_space", "std_uniform", "<"]
    assert set(lemma.theorem.rests_on("axiom")) <= {"exp_add", "exp_ln", "one_add_le_exp"}
