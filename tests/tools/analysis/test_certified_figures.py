"""Digits, comparisons and recovery: what stands beside a figure is settled for certain."""

import math
import random
from dataclasses import replace
from fractions import Fraction

import mpmath
import pytest

from formal.models import ModelError, after, build, component, expression, load
from formal.models.certain import Calculation
from formal.tools.analysis.recovery import course_of
from formal.tools.reports.analyze_data import as_csv_text, as_data
from formal.tools.reports.report import report
from theories.analysis import Analysis, Figure, System, TopResult, analyze


def result_of(probability, time=1000, **asked):
    return analyze(build(component("A", probability=probability)), time, **asked).results[0]


@pytest.mark.parametrize(
    ("probability", "shown"),
    [
        ("10^floor(log10(0.001))", "0.001"),
        ("1/ceil(sqrt(2)*sqrt(8))", "0.25"),
        ("1/floor(5 - exp(-1000*t))", "0.25"),
        ("ite(gt(1 + exp(-1000*t), 1), 0.1, 0.2)", "0.1"),
        ("ite(eq(exp(-t), 0), 0.1, 0.2)", "0.2"),
        ("ite(leq(exp(log(3)), 3), 0.1, log(-1))", "0.1"),
        ("ite(sin(pi), 0.1, 0.2)", "0.2"),
        ("mod(log(8), log(2))", "0"),
        ("(sqrt(4) - 2)^0.5", "0"),
        ("(-0.5)^sqrt(4)", "0.25"),
        ("asin(sqrt(2)/sqrt(2))/pi", "0.5"),
    ],
)
def test_steps_are_taken_on_the_right_side(probability, shown):
    assert repr(result_of(probability).failure) == f"<{shown}, proved>"


@pytest.mark.parametrize(
    ("probability", "cause"),
    [
        ("floor(sin(1)^2 + cos(1)^2)/2", "cannot tell whether"),
        ("1 + exp(-1000)", "outside"),
        ("1 - exp(1e-90)", "outside"),
        ("1/(sqrt(4) - 2)", "undefined"),
    ],
)
def test_what_is_unsettled_or_barely_out_of_range_is_refused(probability, cause):
    with pytest.raises(ModelError, match=cause):
        result_of(probability)


def test_the_normal_form_agrees_with_balls():
    generator, rational = random.Random(1), 0

    def formula(depth):
        if not depth:
            return generator.choice(["2", "4", "8", "0.5", "6", "pi"])
        shape = generator.choice(["exp({})", "log({})", "sqrt({})", *(f"({{}} {op} {{}})" for op in "+-*/^")])
        return shape.format(formula(depth - 1), formula(generator.randrange(depth)))

    for _ in range(400):
        value, calculation = expression(formula(3)), Calculation()
        try:
            ball, exact = calculation.ball(value, 256), calculation.rational(value)
        except ModelError:
            continue
        if exact is not None and value.args and abs(exact) < 1e300:
            rational += 1
            assert float(ball) == pytest.approx(float(exact), rel=1e-12, abs=1e-60), value
    assert rational > 5


def test_wide_bounds_are_an_interval_in_every_output():
    model = build(component("A", probability=0.5))
    wide = Figure.between(Fraction(1, 10000), Fraction(1, 1000), theorem=System(model).failure().theorem)
    analysis = Analysis(model, (TopResult("A", None, wide, wide),), ())
    row = as_data(analysis)["results"][0]
    assert (row["failure_probability"], float(row["lower"]), float(row["upper"])) == (None, 1e-4, 1e-3)
    assert repr(wide) == "<0.0001 to 0.001, proved>"
    for page in (wide._repr_html_(), report(analysis)):
        assert "0.0001 to 0.001" in page and "0.00055" not in page
    assert "0.00055" not in as_csv_text(analysis)


def test_an_integrated_part_shows_no_more_digits_than_its_tolerance_allows():
    first, second = (component(name, shape=2, scale=1) for name in "AB")
    figure = System(build(after(first, second))).failure(1)
    assert 10 <= figure.digits <= 12
    assert figure.lower < Fraction(math.expm1(-1) ** 2 / 2) < figure.upper


def test_the_steady_state_is_proved_and_sees_a_hidden_zero_rate():
    model = build(component("a", rate=1, repair=3) | component("c", rate="sqrt(4) - 2"))
    assert repr(analyze(model, 1).results[0].steady_state) == "<0.75, proved>"


@pytest.mark.parametrize(
    ("probability", "course"),
    [
        ("1 - exp(-(t/3)^1.5)", "LIFETIME"),
        ("1 - 2*exp(-t) + exp(-2*t)", "LIFETIME"),
        ("1 - exp(-t)*(1 + t + t^2/2)", "LIFETIME"),
        ("t^2/(4 + t^2)", "LIFETIME"),
        ("1 - 0.5^t", "LIFETIME"),
        ("ite(lt(t, 5), 0, 1 - exp(-(t - 5)^2))", "LIFETIME"),
        ("ite(lt(t, 5), 0.5, 1 - exp(-(t - 5)^2))", "MAY_FALL"),
        ("1 - exp(-t)*(1 + 2*t)", "MAY_FALL"),
        ("1 - exp(-t)*(1 + t^2*2)/2", "MAY_FALL"),
        ("1 - exp(-(t - 1)^2)", "MAY_FALL"),
        ("sin(t)^2", "MAY_FALL"),
        ("exp(-t)", "MAY_FALL"),
        ("min(0.5, t)", "LEVELS_OFF"),
    ],
)
def test_the_course_of_a_formula(probability, course):
    assert course_of(expression(probability)).name == course


def test_a_tested_part_has_an_availability_and_its_json_keeps_the_reliability_key():
    analysis = analyze(build(component("A", probability="1 - exp(-1e-3*mod(t, 100))")), 1000, mttf=True)
    row = as_data(analysis)["results"][0]
    assert float(row["availability"]) == float(row["reliability"]) == 1 and row["mttf"] is None
    assert ",availability," in as_csv_text(analysis) and ",reliability," not in as_csv_text(analysis)


def test_a_curve_is_right_at_the_instant_of_a_test():
    system = System(build(component("A", probability="mod(t, 0.1)")))
    assert system.curve(["0.3", "0.35"]) == [1, 0.95]


@pytest.mark.parametrize(
    ("probability", "mean"),
    [("min(1, t/100)", "50"), ("geq(t, 7)", "7"), ("1 - 1/(1 + t)^2", "1"), ("1 - exp(-sqrt(t))", "2")],
)
def test_the_mean_of_a_lifetime_that_is_a_formula(probability, mean):
    assert str(result_of(probability, 1, mttf=True).mttf) == mean


def test_a_tail_too_heavy_to_integrate_gives_no_number():
    result = result_of("t/(1 + t)", 1, mttf=True)
    assert result.mttf is None and "may be infinite" in result.notes[0]


def test_every_digit_of_an_integrated_mean_is_right(tmp_path):
    from formal.tools.analysis.quadrature import mean_by_quadrature

    path = tmp_path / "vote.toml"
    path.write_text('version = 1\ntop = "atleast(30, c1..c60)"\n[components]\n"c1..c60" = { rate = 1 }\n')
    mean = mean_by_quadrature(System(load(path)), "it is a test")
    with mpmath.workdps(30):
        assert str(mean.value) == mpmath.nstr(
            mpmath.harmonic(60) - mpmath.harmonic(30), 17, strip_zeros=False
        )


@pytest.mark.parametrize(
    ("lower", "upper", "written"),
    [
        ("0.01273070782938558", "0.0127307078293865", "0.012730707829386"),
        ("0.24999999999", "0.25000000001", "0.25000000000"),
        ("0.2499999", "0.2500001", None),
    ],
)
def test_json_and_csv_give_the_certified_digits_of_a_nearly_exact_figure(lower, upper, written):
    analysis = analyze(build(component("A", probability=0.25)), 1)
    (result,) = analysis.results
    figure = Figure.between(Fraction(lower), Fraction(upper), theorem=result.failure.theorem)
    analysis = replace(analysis, results=(replace(result, failure=figure),))
    assert as_data(analysis)["results"][0]["failure_probability"] == written
    assert f",{written or ''},{lower}" in as_csv_text(analysis)
