"""The further laws and the measures over time, against enumeration and mpmath."""

import itertools
import math
import random
from fractions import Fraction
from functools import partial

import mpmath
import pytest
from mpmath import mpf

from formal.kernel import Unproved
from formal.models import ModelError, and_, atleast, build, component, kofn, or_, spare
from formal.tools.analysis.over_time import average, birnbaum, frequency, shared
from formal.tools.analysis.over_time.gauss import areas, rules
from formal.tools.analysis.quadrature import mean_by_quadrature
from formal.tools.analysis.system import System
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


def no_theorem(*_):
    raise shared.NoTheorem


def assert_only_laws(*figures):
    laws = {"exp_dist", "weibull_dist", "lognormal_dist", "gamma_dist", "shifted_weibull_dist", "erlang_dist"}
    allowed = laws | {"exp_cycles", "tested_exp_dist", "prob_space", "independent", "P"}
    assert {line.partition("(")[0] for figure in figures for line in figure.hypotheses} <= allowed


def assert_encloses(figure, expected):
    """The oracle has about 20 digits."""
    assert_close(figure, expected)
    slack = abs(expected) / 10**19 + mpf("1e-40")
    assert mpf(figure.lower.numerator) / figure.lower.denominator <= expected + slack
    assert mpf(figure.upper.numerator) / figure.upper.denominator >= expected - slack
    assert_only_laws(figure)


def drawn(kind, rng):
    """A law with random values, its distribution function, and its mean."""
    a, b, c = (rng.randint(5, 30) * Fraction(1, 10) for _ in range(3))
    x, y, z = (mpf(each.numerator) / each.denominator for each in (a, b, c))
    return {
        "lognormal": (
            {"median": a, "sigma": b / 2},
            lambda t: mpmath.ncdf(mpmath.log(t / x) / (y / 2)) if t else 0,
            x * mpmath.exp(y * y / 8),
        ),
        "gamma": (
            {"gamma_shape": a, "rate": b},
            lambda t: mpmath.gammainc(x, 0, y * t, regularized=True),
            x / y,
        ),
        "shifted": (
            {"shape": a, "scale": b, "shift": c},
            lambda t: -mpmath.expm1(-((max(t - z, 0) / y) ** x)),
            z + y * mpmath.gamma(1 + 1 / x),
        ),
    }[kind]


@pytest.mark.parametrize("kind", ["lognormal", "gamma", "shifted"])
def test_the_mean_of_one_part(kind):
    values, _, mean = drawn(kind, random.Random(kind))
    figure = analyze(build(component("A", **values)), mttf=True).results[0].mttf
    assert_encloses(figure, mean)
    assert str(figure.theorem.conclusion.args[0]).startswith("mttf(A) = ")


def test_the_mean_of_a_system_with_a_corner():
    rng = random.Random(5)
    shifted, erlang = (
        drawn("shifted", rng),
        ({"rate": 2, "phases": 2}, lambda t: 1 - (1 + 2 * t) * mpmath.exp(-2 * t)),
    )
    model, down = voted([shifted[:2], erlang, LAWS[1], LAWS[3]], 3)
    corner = mpf(shifted[0]["shift"].numerator) / shifted[0]["shift"].denominator
    expected = mpmath.quad(lambda t: 1 - down(t), [0, *(corner + each for each in (0, 1, 4, 16, 100))])
    assert_encloses(analyze(model, mttf=True).results[0].mttf, expected)
    assert float(mean_by_quadrature(System(model), "")) == pytest.approx(float(expected), rel=2e-14)


def test_the_average_of_a_worn_part_beside_tests_and_repair():
    model, down = voted([LAWS[2], tested("0.25", "0.75"), repaired(1, 20)], 2)
    figure = analyze(model, 2, average=True).results[0].average_unavailability
    assert_encloses(figure, mpmath.quad(down, [0, 0.1, 0.75, 1.5, 2]) / 2)


def test_the_error_of_a_rule_cannot_be_understated():
    rule = rules.gauss_rule(2)
    with pytest.raises(Unproved):
        rules.accuracy(rule._replace(error=rule.error / 2))


def test_a_large_gamma_shape_is_integrated_numerically():
    figure = analyze(build(component("A", gamma_shape=4000, rate=4)), mttf=True).results[0].mttf
    assert_close(figure, 1000, "computed")
    assert "gamma shape" in figure.reason


def test_an_area_past_the_limit_says_so(monkeypatch):
    monkeypatch.setattr(areas, "MAX_WORK", 100)
    figure = analyze(build(component("A", **LAWS[5][0])), mttf=True).results[0].mttf
    assert_close(figure, 1.25, "computed")
    assert "limit of 100 operations" in figure.reason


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
    assert_close(result.average_unavailability, mpmath.quad(down, [0, 0.5, 1.25]) / 1.25)
    assert_only_laws(result.hazard_rate, result.quantile, result.average_unavailability)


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

    for assurance in ("proved", "proved", "computed"):
        (result,) = analyze(model, "0.25", frequency=True).results
        assert_close(result.failure_frequency, crossing(0.25), assurance)
        assert_close(result.steady_state_frequency, crossing(1000), assurance)
        assert_close(result.mtbf, 1 / crossing(1000), assurance)
        if not frequency.MAX_LEAVES_IN_A_CHAIN:
            monkeypatch.setattr(birnbaum, "proved_frequency", no_theorem)
        monkeypatch.setattr(frequency, "MAX_LEAVES_IN_A_CHAIN", 0)


def at_least(needed, chances):
    counts = [mpf(1)]
    for q in chances:
        counts = [same * (1 - q) + fewer * q for same, fewer in zip([*counts, 0], [0, *counts], strict=True)]
    return sum(counts[needed:])


@pytest.mark.parametrize("seed", range(3))
def test_the_frequency_of_many_parts(seed):
    rng = random.Random(seed)
    laws = [repaired(rng.randint(1, 5), rng.randint(10, 50)) for _ in range(13)] + [LAWS[0], LAWS[3]]
    laws += [({"probability": 0}, lambda t: mpf(0)), *[tested("0.25", "0.125")] * (seed == 2)]
    needed = rng.randint(2, 6)
    model = build(atleast(needed, *(component(f"c{i}", **values) for i, (values, _) in enumerate(laws))))

    def crossing(t):
        q = [cdf(mpf(t)) for _, cdf in laws]
        rests = (q[:i] + q[i + 1 :] for i in range(len(q)))
        return sum(
            mpf(values.get("rate", 0)) * (1 - own) * (at_least(needed - 1, rest) - at_least(needed, rest))
            for (values, _), own, rest in zip(laws, q, rests, strict=True)
        )

    for result in analyze(model, ["0.25", "0.3125"], frequency=True).results:
        assert_encloses(result.failure_frequency, crossing(float(result.time)))
    if seed < 2:
        assert_encloses(result.steady_state_frequency, crossing(1000))
        assert_encloses(result.mtbf, 1 / crossing(1000))
    else:
        assert result.mtbf is None


def test_a_gate_that_negates_has_no_sum_of_importances():
    system = System(build(component("A", rate=1) ^ component("B", shape=2, scale=1)))
    with pytest.raises(shared.NoTheorem, match="negates"):
        birnbaum.proved_frequency(system, Fraction(1))
    assert analyze(system.model, 1, frequency=True).results[0].failure_frequency is None


def test_the_mtbf_says_what_it_is():
    pump = component("pump", rate="0.001", repair="0.1")
    (alone,) = analyze(build(pump), frequency=True).results
    (mixed,) = analyze(build(pump | component("valve", probability="0.1")), frequency=True).results
    assert (float(alone.mtbf), float(mixed.mtbf)) == pytest.approx((1010, 1010 / 0.9))
    assert [note for note in alone.notes if "MTBF" in note] == [
        "the MTBF is 1 over the steady-state frequency: the mean time up plus the mean time down"
    ]
    assert any("--set valve.probability=0" in note for note in mixed.notes)


def test_a_slope_without_a_formula_or_a_theorem(monkeypatch):
    monkeypatch.setattr(shared, "formula_of", partial(shared.formula_of, most_nodes=0))
    model, down = voted(LAWS[4:], 2)
    expected = mpmath.diff(down, 1) / (1 - down(1))
    assert_encloses(analyze(model, 1, hazard=True).results[0].hazard_rate, expected)
    monkeypatch.setattr(birnbaum, "proved_frequency", no_theorem)
    assert_close(analyze(model, 1, hazard=True).results[0].hazard_rate, expected, "computed")


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"shape": "0.5", "scale": 4}, math.inf),
        ({"shape": 1, "scale": 4}, 0.25),
        ({"shape": "1.01", "scale": 4}, 0),
        ({"gamma_shape": "0.9", "rate": 3}, math.inf),
        ({"gamma_shape": 1, "rate": 3}, 3),
        ({"gamma_shape": "1.5", "rate": 3}, 0),
        ({"median": 1, "sigma": 5}, 0),
        ({"rate": 3, "phases": 2}, 0),
    ],
)
def test_the_hazard_rate_at_the_start(values, expected):
    (result,) = analyze(build(component("A", **values) | component("B", rate=1)), 0, hazard=True).results
    assert_close(result.hazard_rate, expected + 1, "computed" if expected == math.inf else "proved")


@pytest.mark.parametrize("seed", range(2))
def test_the_hazard_rate_just_after_a_corner(seed):
    rng = random.Random(seed)
    late = {"shape": 1, "scale": 2, "shift": "0.5"}, lambda t: -mpmath.expm1(-max(t - 0.5, 0) / 2)
    model, down = voted([late, LAWS[6], *rng.sample(LAWS[:6], 2)], rng.randint(1, 3))
    expected = mpmath.diff(down, 0.5, direction=1) / (1 - down(0.5))
    assert_encloses(analyze(model, "0.5", hazard=True).results[0].hazard_rate, expected)


def test_the_hazard_rate_of_a_large_diagram():
    rates = [Fraction(i, 64) for i in range(1, 46)]
    model = build(atleast(20, *(component(f"c{i}", rate=rate) for i, rate in enumerate(rates))))
    assert len(System(model).reduced.live) > shared.MAX_NODES

    def down(t):
        return at_least(20, [-mpmath.expm1(-float(rate) * t) for rate in rates])

    assert_encloses(
        analyze(model, 1, hazard=True).results[0].hazard_rate, mpmath.diff(down, 1) / (1 - down(mpf(1)))
    )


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
