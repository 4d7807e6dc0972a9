"""The further laws and the measures over time, against enumeration and mpmath."""

import itertools
import math
import random
from fractions import Fraction
from functools import partial

import mpmath
import pytest
from mpmath import mpf

from formal.models import ModelError, and_, atleast, build, component, kofn, or_, spare
from formal.tools.analysis.over_time import average, frequency, shared
from theories.analysis import analyze

LAWS = [
    ({"rate": "0.7"}, lambda t: -mpmath.expm1(-mpf("0.7") * t)),
    ({"shape": "1.5", "scale": 2}, lambda t: -mpmath.expm1(-((t / 2) ** 1.5))),
    ({"shape": "0.5", "scale": 3}, lambda t: -mpmath.expm1(-((t / 3) ** 0.5))),
    ({"probability": "0.0625"}, lambda t: mpf("0.0625")),
    ({"median": 2, "sigma": "0.75"}, lambda t: mpmath.ncdf(mpmath.log(t / 2) / 0.75) if t else 0),
    ({"gamma_shape": "2.5", "rate": 2}, lambda t: mpmath.gammainc(2.5, 0, 2 * t, regularized=True)),
    ({"shape": 2, "scale": 1, "shift": "0.5"}, lambda t: -mpmath.expm1(-(max(t - 0.5, 0) ** 2))),
]


@pytest.fixture(autouse=True)
def precise():
    with mpmath.workdps(25):
        yield


def tested(rate, interval):
    return {
        "rate": rate,
        "test_interval": interval,
    }, lambda t: -mpmath.expm1(-mpf(rate) * (t % mpf(interval)))


tested.__test__ = False


def repaired(rate, repair):
    total = mpf(rate) + repair
    return {"rate": rate, "repair": repair}, lambda t: -rate / total * mpmath.expm1(-total * t)


def voted(laws, needed):
    """A vote, and its failure probability as a sum over all the states."""

    def down(t):
        each = [cdf(mpf(t)) for _, cdf in laws]
        states = (s for s in itertools.product((0, 1), repeat=len(laws)) if sum(s) >= needed)
        return sum(math.prod(q if x else 1 - q for q, x in zip(each, s, strict=True)) for s in states)

    parts = [component(f"c{i}", **values) for i, (values, _) in enumerate(laws)]
    return build(atleast(needed, *parts)), down


def assert_close(figure, expected, assurance="proved"):
    assert figure.assurance == assurance, figure.reason
    assert float(figure) == pytest.approx(float(expected), rel=2e-14)


@pytest.mark.parametrize("seed", range(4))
def test_the_measures_of_lifetimes(seed):
    rng = random.Random(seed)
    model, down = voted([LAWS[3 + seed], *rng.sample(LAWS[:3], 2)], rng.choice([1, 2, 3]) if seed else 2)
    (result,) = analyze(model, "1.25", hazard=True, frequency=True, quantile="0.3", average=True).results
    slope = mpmath.diff(down, 1.25)
    assert_close(result.failure, down(1.25))
    assert_close(result.failure_frequency, slope)
    assert_close(result.hazard_rate, slope / (1 - down(1.25)))
    assert_close(result.quantile, mpmath.findroot(lambda t: down(t) - mpf("0.3"), float(result.quantile)))
    assert float(result.average_unavailability) == pytest.approx(
        mpmath.quad(down, [0, 0.5, 1.25]) / 1.25, 1e-13
    )
    laws = {"exp_dist", "weibull_dist", "lognormal_dist", "gamma_dist", "shifted_weibull_dist", "prob_space"}
    for figure in (result.hazard_rate, result.quantile):
        assert {line.partition("(")[0] for line in figure.hypotheses} <= laws | {"independent", "P"}


@pytest.mark.parametrize(("laws", "needed"), [(LAWS[:2], 2), (LAWS[1:4], 2), ([LAWS[2]] * 3, 2)])
def test_the_mean_and_the_average_of_weibull_parts_are_proved(laws, needed):
    model, down = voted(laws, needed)
    (result,) = analyze(model, 2, mttf=True, average=True).results
    assert_close(result.mttf, mpmath.quad(lambda t: 1 - down(t), [0, 1, 4, 16, 100, 1000, 20000]))
    assert_close(result.average_unavailability, mpmath.quad(down, [0, 2]) / 2)
    assert "mttf(" in str(result.mttf.theorem.conclusion.args[0].args[0])[:10]


def test_the_mean_of_a_large_vote_is_proved():
    model = build(kofn(60, *(component(f"c{i}", rate=1) for i in range(70))))
    assert_close(analyze(model, mttf=True).results[0].mttf, sum(Fraction(1, i) for i in range(60, 71)))


@pytest.mark.parametrize("seed", range(3))
def test_the_average_of_tested_parts(seed, monkeypatch):
    rng = random.Random(seed)
    laws = [tested(rng.choice(["0.01", "0.2"]), rng.choice(["0.5", "0.75", "2"])) for _ in range(2)]
    model, down = voted([*laws, rng.choice([repaired(1, 20), LAWS[0], LAWS[3]])], rng.choice([1, 2, 3]))
    expected = mpmath.quad(down, [*mpmath.linspace(0, 2.25, 10), mpf("2.3")], method="gauss-legendre") / mpf(
        "2.3"
    )
    (result,) = analyze(model, "2.3", average=True).results
    assert_close(result.failure, down(mpf("2.3")))
    assert_close(result.average_unavailability, expected)
    monkeypatch.setattr(average, "MAX_PROVED_PIECES", 0)
    assert_close(analyze(model, "2.3", average=True).results[0].average_unavailability, expected, "computed")


def test_a_test_mends_at_once():
    (result,) = analyze(build(component("A", rate=1, test_interval="0.1")), "0.3").results
    assert result.failure.upper == 0 and any("--average" in note for note in result.notes)


def test_the_frequency_by_a_chain_and_by_importance(monkeypatch):
    rates = [(1, 20), (2, 5), (3, 7)]
    model, _ = voted([repaired(*each) for each in rates], 2)

    def crossing(t):
        q = [repaired(*each)[1](t) for each in rates]
        others = ([q[j] for j in range(3) if j != i] for i in range(3))
        return sum(
            r * (1 - x) * (a + b - 2 * a * b) for (r, _), x, (a, b) in zip(rates, q, others, strict=True)
        )

    for assurance in ("proved", "computed"):
        (result,) = analyze(model, "0.25", frequency=True).results
        assert_close(result.failure_frequency, crossing(0.25), assurance)
        assert_close(result.steady_state_frequency, crossing(1000), assurance)
        assert_close(result.mtbf, 1 / crossing(1000), assurance)
        monkeypatch.setattr(frequency, "MAX_LEAVES_IN_A_CHAIN", 0)


def test_a_slope_without_a_theorem(monkeypatch):
    monkeypatch.setattr(shared, "formula_of", partial(shared.formula_of, most_nodes=0))
    model, down = voted(LAWS[4:], 2)
    (result,) = analyze(model, 1, hazard=True).results
    assert_close(result.hazard_rate, mpmath.diff(down, 1) / (1 - down(1)), "computed")


@pytest.mark.parametrize(("shape", "expected"), [("0.5", math.inf), (1, 0.25), (2, 0)])
def test_the_hazard_rate_at_the_start(shape, expected):
    (result,) = analyze(build(component("A", shape=shape, scale=4)), 0, hazard=True).results
    assert float(result.hazard_rate) == expected


def test_quantiles_at_the_ends():
    a, b = component("A", probability="0.25"), component("B", rate=1)
    found = [
        analyze(build(top), quantile=q).results[0].quantile
        for top, q in ((or_(a, b), "0.2"), (and_(a, b), "0.3"), (and_(a, b), "0.25"))
    ]
    assert list(map(float, found)) == [0, math.inf, math.inf]


def test_what_has_no_meaning_is_left_out_with_a_note():
    (result,) = analyze(build(component("A", rate=1, repair=1)), 1, hazard=True, quantile=0.5).results
    assert not result.over_time and [note[:11] for note in result.notes] == ["no quantile", "no hazard r"]
    with pytest.raises(ModelError, match="--time"):
        analyze(build(component("A", rate=1)), average=True)


@pytest.mark.parametrize(("values", "cdf"), LAWS[4:6])
def test_a_cold_spare_behind_a_further_law(values, cdf):
    model = build(spare(component("A", **values), component("B", rate=1), dormancy=0))
    expected = mpmath.quad(lambda x: cdf(2 - x) * mpmath.exp(-x), [0, 1, 2])
    assert float(analyze(model, 2).results[0].failure) == pytest.approx(expected, rel=1e-10)


def test_a_simulated_part_gives_only_an_interval():
    a, b, c = component("A", shape=2, scale=1), component("B", rate=1), component("C", rate=1)
    (result,) = analyze(build(spare(a, c, dormancy=0) & spare(b, c, dormancy=0)), 1, average=True).results
    assert result.average_unavailability.digits < 5 and result.average_unavailability.assurance == "computed"
