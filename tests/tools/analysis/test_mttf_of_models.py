"""The formula and the mean time to failure of whole models."""

import csv
import math
from fractions import Fraction
from pathlib import Path

import pytest

from formal import kernel as k
from formal.models import and_, build, component, load, or_, parallel, spare
from formal.tools.analysis.expressions import t
from formal.tools.analysis.lifetime import Unavailable, formula, mean_time_to_failure
from formal.tools.analysis.quadrature import mean_by_quadrature
from formal.tools.analysis.system import System
from theories.foundations.calculus.definitions import has_integral_to_infinity

CORPUS = Path(__file__).parents[3].parent / "shared" / "corpus" / "galileo"
SUPPORTED = {"static", "prob", "erlang", "repeated", "independent-spares", "pand-por", "fdep"}


def corpus_rows():
    if not CORPUS.exists():
        return [pytest.param(None, None, marks=pytest.mark.skip(reason="the corpus is absent"))]
    with (CORPUS / "expected.tsv").open() as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["mttf"] != "NA"]
    return sorted(
        {(row["file"], row["mttf"]) for row in rows if set(row["features"].split(",")) <= SUPPORTED}
    )


def mean_of(top):
    return mean_time_to_failure(System(build(top)))


@pytest.mark.parametrize(("name", "expected"), corpus_rows())
def test_the_corpus(name, expected):
    system = System(load(CORPUS / name))
    mean = mean_time_to_failure(system)
    assert float(mean) == pytest.approx(float(expected), rel=1e-10)
    assert (mean.assurance == "proved") == (not system.reason)


def test_the_theorem_is_about_the_model():
    system = System(build(parallel(component("A", rate=2), component("B", rate=3))))
    mean, exact = mean_time_to_failure(system), Fraction(1, 2) + Fraction(1, 3) - Fraction(1, 5)
    works = system.reliability_theorem().conclusion.args[0]
    assert mean.steps[-2].theorem.conclusion is has_integral_to_infinity(k.Lambda(t, works), 0, exact)
    assert str(mean.theorem.conclusion) == "mttf(A + B) = 19/30"
    assert mean.lower == mean.upper == exact
    assert t not in k.free_variables(*mean.theorem.hypotheses)
    found = formula(system)
    assert found.theorem.conclusion is (works == found.term)
    assert found.text == "e^(−2·t) + e^(−3·t) − e^(−5·t)"


def test_a_symbolic_mean():
    mean = mean_of(and_(component("A", rate="x"), component("B", rate=0.5)))
    assert (str(mean), mean.assurance) == ("(4·x² + 2·x + 1)/(x·(2·x + 1))", "proved")
    assert list(map(str, mean.conditions)) == ["x > 0"]


def test_a_symbolic_weibull_has_no_mean():
    with pytest.raises(Unavailable, match="--set"):
        mean_of(or_(component("A", shape="k", scale=1), component("B", rate=1)))


@pytest.mark.parametrize("shape", [0.05, 0.5, 1, 3.5, 40])
def test_weibull_is_proved(shape):
    mean = mean_of(component("A", shape=shape, scale=1000))
    assert float(mean) == pytest.approx(1000 * math.gamma(1 + 1 / shape), rel=1e-13)
    assert mean.assurance == "proved"


def test_a_log_normal_mean_is_proved():
    mean = mean_of(component("A", median=3000, sigma="0.8"))
    assert float(mean) == pytest.approx(3000 * math.exp(0.32), rel=1e-13)
    assert mean.assurance == "proved"


def test_a_weibull_beside_a_part_that_may_never_fail():
    assert float(mean_of(and_(component("A", shape=2, scale=1), component("B", probability=0.5)))) == math.inf


def test_a_low_plateau_counts():
    rare = or_(component("B", rate="1e-60"), component("C", probability=1 - Fraction(1, 10**50)))
    system = System(build(and_(component("A", rate=1), rare)))
    assert float(mean_by_quadrature(system, "")) == pytest.approx(
        float(mean_time_to_failure(system)), rel=1e-11
    )


def test_too_many_terms_fall_back_on_quadrature():
    rates = [2**i for i in range(11)]
    system = System(build(parallel(*[component(f"C{rate}", rate=rate) for rate in rates])))
    expected = sum(Fraction((-1) ** (total.bit_count() + 1), total) for total in range(1, 2**11))
    mean = mean_time_to_failure(system)
    assert (float(mean), mean.assurance) == (pytest.approx(float(expected), rel=1e-14), "proved")
    assert formula(system).theorem and "(1 − " in formula(system).text


def test_weibull_lifetimes_add_under_a_cold_spare():
    main, standby = component("A", shape=2, scale=1), component("B", shape=0.5, scale=3, dormancy=0)
    assert float(mean_of(spare(main, standby))) == pytest.approx(
        math.gamma(1.5) + 3 * math.gamma(3), rel=1e-10
    )
