"""Stiff models as a user gives them: failure rates of 1e-6 beside repair rates of 1, against mpmath."""

import json
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from click.testing import CliRunner

from formal.cli import main
from formal.tools.analysis.chains import Chain, Command, explore, variable
from formal.tools.analysis.chains.stiff import NoSplit, TimeScales

HOURS = 100_000


@pytest.fixture(autouse=True)
def precisely():
    with mpmath.workdps(120):
        yield


def analysed(tmp_path, lines, *options):
    (path := tmp_path / "stiff.toml").write_text("\n".join(["version = 1", *lines]))
    run = CliRunner().invoke(main, ["analyze", str(path), "--time", str(HOURS), "--json", *options])
    assert run.exit_code == 0, run.output
    return json.loads(run.stdout, parse_float=str)["results"][0]


def assert_certified(result, key, exact):
    lower, upper = (mpmath.mpf(result[f"{key}{end}"]) for end in ("lower", "upper"))
    assert result[f"{key}assurance"] == "proved"
    assert lower <= exact <= upper and upper - lower < exact * 1e-10


def births_and_deaths(up, down):
    q = mpmath.zeros(len(up) + 1)
    for i, (failing, mending) in enumerate(zip(up, down, strict=True)):
        q[i, i + 1], q[i + 1, i] = failing, mending
        q[i, i] -= failing
        q[i + 1, i + 1] -= mending
    return q


def test_five_units_and_one_fitter(tmp_path):
    lines = ['top = "and(U1..U5)"', "[components]", '"U1..U5" = { rate = 1e-6, repair = 1 }']
    result = analysed(tmp_path, [*lines, "[crews.fitter]", 'members = ["U1..U5"]'], "--mttf", "--frequency")
    q = births_and_deaths([mpmath.mpf(n) / 10**6 for n in range(5, 0, -1)], [1] * 5)
    down = mpmath.expm(q * HOURS)[0, 5]
    assert 1e-28 < down < 2e-28
    assert_certified(result, "", down)
    assert_certified(result, "mttf_", mpmath.lu_solve(-q[:5, :5], mpmath.ones(5, 1))[0])
    assert_certified(result, "steady_state_frequency_", down)  # it is mended at the rate 1, and has settled
    assert_certified(result, "steady_state_availability_", 1 - down)


def test_the_unreliability_of_a_chain_with_repair(tmp_path):
    moves = [f'{{ from = "s{i}", to = "s{i + 1}", rate = 1e-6 }},' for i in range(6)]
    moves += [f'{{ from = "s{i + 1}", to = "s{i}", rate = 1 }},' for i in range(5)]
    lines = ['top = "K"', "[chains.K]", 'start = "s0"', 'down = ["s6"]', "moves = [", *moves, "]"]
    result = analysed(tmp_path, lines, "--mttf", "--quantile", "1e-31")
    q = births_and_deaths([mpmath.mpf(10) ** -6] * 6, [1] * 5 + [0])
    assert_certified(result, "", mpmath.expm(q * HOURS)[0, 6])
    assert_certified(result, "mttf_", mpmath.lu_solve(-q[:6, :6], mpmath.ones(6, 1))[0])
    early, late = (mpmath.expm(q * mpmath.mpf(result[f"quantile_{end}"]))[0, 6] for end in ("lower", "upper"))
    assert result["quantile_assurance"] == "proved" and early < mpmath.mpf("1e-31") < late < early * (
        1 + 1e-10
    )


def at_least(count, chances):
    spread = [mpmath.mpf(1)]
    for chance in chances:
        spread = [a * (1 - chance) + b * chance for a, b in zip([*spread, 0], [0, *spread], strict=True)]
    return sum(spread[count:])


def down_at(time, rate, repair):
    rate, repair = (mpmath.mpf(each.numerator) / each.denominator for each in (rate, repair))
    return rate / (rate + repair) * -mpmath.expm1(-(rate + repair) * time)


RATES = [Fraction(10 + i, 10**7) for i in range(10)]


def test_a_thousand_states_that_never_settle(tmp_path):
    """Two units are never mended. Each of the others looks at the next, to no effect but one chain."""
    units = [
        f'U{i} = {{ rate = "{rate} + 1e-60 * failed(U{i + 1})", repair = 1 }}'
        for i, rate in enumerate(RATES[:8])
    ]
    units += [f'U8 = {{ rate = "{RATES[8]} + 1e-60 * failed(U9)" }}', f'U9 = {{ rate = "{RATES[9]}" }}']
    result = analysed(tmp_path, ['top = "atleast(7, U0..U9)"', "[components]", *units], "--average")

    def exact(time):
        return at_least(7, [down_at(time, rate, Fraction(i < 8)) for i, rate in enumerate(RATES)])

    assert exact(HOURS) < 1e-29
    assert_certified(result, "", exact(HOURS))
    with mpmath.workdps(20):
        mean = mpmath.quad(lambda time: exact(time) * 10**30, [0, 1, 10, 100, HOURS]) / HOURS / 10**30
    assert abs(mpmath.mpf(result["average_unavailability"]) / mean - 1) < 1e-10
    assert result["average_unavailability_assurance"] == "proved"


def independent_units(repairs, needed):
    commands = [Command(variable(i) == 0, rate, {i: 1}) for i, rate in enumerate(RATES)]
    commands += [Command(variable(i) == 1, rate, {i: 0}) for i, rate in enumerate(repairs)]
    return Chain(commands, sum(map(variable, range(1, 10)), variable(0)) >= needed)


@pytest.mark.parametrize(
    "repairs", [[1, 1], [1, 2, Fraction(1, 2), Fraction(1, 4)] * 2], ids=["256 slow states", "uneven repairs"]
)
def test_slow_steps_at_early_and_late_times(repairs):
    times, repairs = [3, 1000, HOURS], [*map(Fraction, repairs), *[Fraction(0)] * (10 - len(repairs))]
    for time, found in zip(times, explore(independent_units(repairs, 9)).probability(times), strict=True):
        exact = Fraction(
            mpmath.nstr(at_least(9, [down_at(time, *x) for x in zip(RATES, repairs, strict=True)]), 60)
        )
        assert found.lower <= exact <= found.upper < found.lower * (1 + Fraction(1, 10**10))


def test_the_first_failure_of_many_repairable_units():
    """Alike units, explored without their symmetry, have the law of a chain that only counts them."""
    commands = [
        Command(variable(i) == x, [Fraction(1, 10**6), 1][x], {i: 1 - x}) for i in range(11) for x in (0, 1)
    ]
    chain = Chain(commands, sum(map(variable, range(1, 11)), variable(0)) >= 6).stopped()
    q = births_and_deaths([mpmath.mpf(n) / 10**6 for n in range(11, 5, -1)], [1, 2, 3, 4, 5, 0])
    law, space = mpmath.expm(q * HOURS), explore(chain)
    assert space.found > 1000
    for (found,), exact in (
        (space.probability([HOURS]), law[0, 6]),
        (space.frequency([HOURS]), law[0, 5] * q[5, 6]),
    ):
        assert (
            found.lower
            <= Fraction(mpmath.nstr(exact, 60))
            <= found.upper
            < found.lower * (1 + Fraction(1, 10**10))
        )
    (rough,) = explore(chain, max_states=700).probability([HOURS])
    assert rough.lower <= Fraction(mpmath.nstr(law[0, 6], 60)) <= rough.upper < 1e-10


def test_fast_states_that_go_round_are_not_split_off():
    assert not TimeScales(3, np.array([0, 1, 2]), np.array([1, 2, 1]), np.array([1e-6, 1, 1]), 1e7).rate


def test_a_split_keeps_to_its_time():
    scales = TimeScales(3, np.array([0, 1, 1]), np.array([1, 0, 2]), np.array([1e-6, 1, 1e-6]), 1e7)
    with pytest.raises(NoSplit):
        scales.split(down := np.array([0.0, 0, 1]), down, np.array([1.0, 0, 0]), seconds=-1)


def test_exploration_ends_once_rounding_hides_the_other_states():
    """Hundreds of steps leave 12 digits, so that no number of states would meet a tolerance of 1e-13."""
    rates = [Fraction(10 + i, 10**7) for i in range(17)]
    fails = [Command(variable(i) == 0, rate, {i: 1}) for i, rate in enumerate(rates)]
    mends = [Command(variable(i) == 1, 1, {i: 0}) for i in range(17)]
    chain = Chain(fails + mends, sum(map(variable, range(1, 17)), variable(0)) >= 1)
    space = explore(chain, horizon=20, tolerance=1e-13)
    (found,) = space.probability([20])
    each = (mpmath.mpf(x.numerator) / x.denominator for x in rates)
    exact = Fraction(
        mpmath.nstr(1 - mpmath.fprod(1 + x / (1 + x) * mpmath.expm1(-20 * (1 + x)) for x in each), 40)
    )
    assert space.explored < 5_000
    assert found.lower <= exact <= found.upper < found.lower * (1 + Fraction(1, 10**11))
