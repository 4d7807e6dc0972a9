"""Results behave as Python values."""

import copy
import math
import pickle
import subprocess
import sys
from fractions import Fraction

import numpy
import pandas
import pytest
import sympy
import z3

import formal
from formal.models import ModelError, and_, build, component, or_, parallel, series
from formal.tactics import REAL, Var
from formal.testing import assert_equivalent, assert_meets, assert_proved, assert_refuted
from theories.analysis import Figure

PUMPS = build(parallel(component("A", rate=0.001), component("B", rate=0.002)))
WIDE = Figure.between(Fraction(1, 10), Fraction(2, 10))


@pytest.fixture(scope="module")
def analysis():
    return formal.analyze(PUMPS, [100, 1000], mttf=True, formula=True, cut_sets=True, importance=True)


def test_a_figure_is_a_number(analysis):
    figure, exact = analysis.results[0].failure, -math.expm1(-0.1) * -math.expm1(-0.2)
    assert 0.017 < figure < Fraction(18, 1000) and figure < analysis.results[1].failure < math.inf
    assert figure == float(figure) and figure == pytest.approx(exact) and not figure < math.nan
    assert [1 - figure, figure * 2, figure + figure, figure**2] == pytest.approx(
        [1 - exact, 2 * exact, 2 * exact, exact**2]
    )
    assert (
        f"{figure:.3e} {figure:.1%} {figure:>20} {round(figure, 3)}"
        == "1.725e-02 1.7%   0.0172500495677764 0.017"
    )
    assert hash(figure) == hash(float(figure))


def test_a_figure_equals_its_exact_value():
    a, b, c = (component(name, probability=0.1) for name in "ABC")
    figure = formal.analyze(build(and_(or_(a, b), or_(a, c)))).results[0].failure
    assert figure == 0.109 == figure and figure <= Fraction(109, 1000) and not figure < 0.109
    assert figure > Fraction(109, 1000) - Fraction(1, 10**16)


def test_an_interval_never_passes_for_its_middle():
    assert 0.05 < WIDE < 0.25 and WIDE != 0.15 and f"{WIDE:.3f}" == "0.1 to 0.2"
    assert math.isnan(WIDE.to_dict()["value"]) and WIDE.to_dict()["lower"] <= Fraction(1, 10)
    for use in (lambda: WIDE < 0.16, lambda: WIDE + 1, lambda: sympy.sympify(WIDE)):
        with pytest.raises(ValueError, match=r"0.1 to 0.2"):
            use()


def test_sympy_takes_formulas_and_figures(analysis):
    result, t = analysis.results[0], sympy.Symbol("t")
    reliability = sympy.sympify(result.formula)
    assert sympy.lambdify(t, reliability)(100) == pytest.approx(float(result.reliability))
    assert (
        sympy.integrate(reliability, (t, 0, sympy.oo))
        == sympy.Rational(3500, 3)
        == sympy.nsimplify(result.mttf)
    )
    assert reliability.diff(t).subs(t, 0) == 0 and "e^{" in sympy.latex(reliability)
    worn = formal.analyze(build(series(component("W", shape=2, scale="eta"))), formula=True).results[0]
    assert sympy.sympify(worn.formula) == sympy.exp(-((t / sympy.Symbol("eta")) ** 2))


def test_results_are_rows_of_a_table(analysis):
    frame = pandas.DataFrame(analysis.results)
    assert list(frame["time"]) == [100, 1000] and set(frame["assurance"]) == {"proved"}
    assert frame["failure_probability"].dtype == frame["mttf"].dtype == numpy.float64
    assert frame["mttf"][0] == pytest.approx(3500 / 3) and frame["minimal_cut_sets"][0] == 1
    assert frame.equals(pandas.DataFrame(analysis.to_dict()["results"]))


def test_results_cross_to_another_process_without_their_theorems(analysis):
    code = "import pickle, sys; sys.stdout.buffer.write(pickle.dumps(pickle.load(sys.stdin.buffer)))"
    done = subprocess.run([sys.executable, "-c", code], input=pickle.dumps(analysis), capture_output=True)
    before, after = analysis.results[0], pickle.loads(done.stdout).results[0]
    assert after.to_dict() == before.to_dict() and after.hypotheses == before.hypotheses
    assert (
        after.failure.theorem is after.formula.theorem is None and after.formula.term is before.formula.term
    )
    assert copy.deepcopy(before).failure.theorem is before.failure.theorem


def test_assertions_fail_with_their_cause():
    assert_meets(PUMPS, "mttf", at_least=1000, at_most=1200)
    a, b = component("A"), component("B")
    for assertion, cause in [
        (
            lambda: assert_meets(PUMPS, "failure_probability", at_most=0.1, times=[100, 1000]),
            "at 1000 is 0.54",
        ),
        (lambda: assert_meets(PUMPS, "steady_state_availability", at_least=0, times=1), "has no value"),
        (lambda: assert_proved("x**2 >= x", "x >= 0"), "x = "),
        (lambda: assert_proved("x > 1", ["x > 2", "x < 0"]), "contradict"),
        (lambda: assert_refuted("x**2 >= 0"), "proved"),
        (lambda: assert_equivalent(build(a | b), build(a & b)), "refuted"),
    ]:
        with pytest.raises(AssertionError, match=cause):
            assertion()
    with pytest.raises(ValueError, match="no measure"):
        assert_meets(PUMPS, "mtbr", at_least=1, times=1)


def test_rates_times_and_overrides_come_as_the_user_has_them():
    rate, x = sympy.Symbol("lambda", positive=True), Var("lambda", REAL)
    for twice in (2 * rate, 2 * z3.Real("lambda"), 2 * x):
        model = build(parallel(component("A", rate=sympy.Float(0.001)), component("B", rate=twice)))
        assert [str(each) for each in formal.analyze(model, formula=True).results[0].formula.conditions] == [
            "2·lambda > 0"
        ]
        for times in (numpy.array([100.0, 1000.0]), numpy.array([[100], [1000]]), pandas.Series([100, 1000])):
            found = formal.analyze(model, times, overrides={rate: 1e-3})
            assert found.results == formal.analyze(PUMPS, [100, 1000]).results
    for time in (numpy.float32(0.1), numpy.array(0.1), sympy.Rational(1, 10)):
        assert formal.analyze(PUMPS, time).results[0].time == Fraction(1, 10)
    with pytest.raises(ModelError, match="erfi"):
        component("A", rate=sympy.erfi(rate))
