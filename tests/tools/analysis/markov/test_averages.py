"""The average unavailability of a Markov part, against the integral of a matrix exponential."""

import random
from fractions import Fraction

import mpmath
import pytest

from formal import kernel as k
from formal.models import build, component, crew, loads, seq, spare
from formal.tools.analysis.markov import averages
from formal.tools.analysis.markov.measures import whole_part
from formal.tools.analysis.system import System
from theories.analysis import analyze


def average_of(model, time):
    return analyze(model, time, average=True).results[0].average_unavailability


def integrated(size, moves, down, time):
    """With one more state that gathers the time spent down, as Van Loan does."""
    with mpmath.workdps(80):
        generator = mpmath.zeros(size + 1)
        for (source, target), rate in moves.items():
            generator[source, target] += mpmath.mpf(rate)
            generator[source, source] -= mpmath.mpf(rate)
        for state in down:
            generator[state, size] = 1
        mean = mpmath.expm(generator * mpmath.mpf(time))[0, size] / mpmath.mpf(time)
        return Fraction(mpmath.nstr(mean, 50))


def assert_encloses(figure, value, digits=15):
    assert figure.assurance == "proved"
    assert figure.lower <= value <= figure.upper
    assert figure.digits >= digits


@pytest.mark.parametrize("seed", range(8))
def test_a_random_chain(seed):
    rng = random.Random(seed)
    size, time = rng.randint(2, 6), rng.choice(["0.001", "2.3", "8760", "1e7"])
    pairs = [(i, i + 1) for i in range(size - 1)] + [tuple(rng.sample(range(size), 2)) for _ in range(size)]
    moves = {pair: f"{rng.randint(1, 9)}e{rng.randint(-7, 0)}" for pair in pairs}
    down = rng.sample(range(1, size), rng.randint(1, size - 1))
    written = ", ".join(f'{{ from = "s{i}", to = "s{j}", rate = {rate} }}' for (i, j), rate in moves.items())
    names = ", ".join(f'"s{i}"' for i in down)
    model = loads(
        f'version = 1\ntop = "C"\n[chains.C]\nstart = "s0"\ndown = [{names}]\nmoves = [{written}]\n'
    )
    assert_encloses(average_of(model, time), integrated(size, moves, down, time))


def test_two_units_with_one_fitter():
    a, b = (component(name, rate="1e-6", repair="0.125") for name in "AB")
    moves = {(0, 1): "2e-6", (1, 0): "0.125", (1, 2): "1e-6", (2, 1): "0.125"}
    (result,) = analyze(build(a & b, crew("fitter", a, b)), 8760, average=True).results
    assert_encloses(result.average_unavailability, integrated(3, moves, [2], 8760))
    assert result.sil_band == "better than SIL 4"


def test_a_part_beside_other_components():
    a, b, c = component("A", rate=2), component("B", rate=3), component("C", rate=1)
    model = build((a & b) | c | component("D", probability="0.25"), seq(a, b))
    without_d = integrated(3, {(0, 1): 2, (1, 2): 4, (0, 2): 1}, [2], 1)
    assert_encloses(average_of(model, 1), Fraction(1, 4) + without_d * 3 / 4)


def test_the_theorem_assumes_only_that_the_model_moves_at_its_rates():
    a, b, c = (component(name, rate=1, dormancy=0) for name in "ABC")
    system = System(build(spare(a, c) & spare(b, c)))
    theorem, chain = averages.average(system, Fraction(2)).theorem, whole_part(system, "").chain
    assert set(theorem.hypotheses) == {chain.hypothesis}
    exists, bounds = theorem.conclusion.args
    curve, start, end = exists.args
    assert (start.data, end.data) == (0, 2)
    assert curve(time := k.Var("time", k.REAL)).args[1] is chain.event(time)
    assert bounds.args[0].args[1].args == (curve, end)


def test_a_command_that_sets_the_note_is_refused():
    """The note would then tell of more than the inspection."""
    a, b = (component(name, rate=1) for name in "AB")
    system = System(build(a & b, seq(a, b)))
    chain = whole_part(system, "").chain
    earlier = [k.solve(k.to_term(0) < 1)] * chain.width
    with pytest.raises(k.KernelError):
        averages._untouched(chain.terms["commands"](averages.STATE), averages.STATE, 1, earlier)


def test_a_weibull_lifetime_beside_the_part_leaves_it_computed():
    a, b = (component(name, rate=1) for name in "AB")
    figure = average_of(build((a & b) | component("W", shape=2, scale=3), seq(a, b)), 2)
    expected = mpmath.quad(lambda x: 1 - (1 + x) * mpmath.exp(-x - (x / 3) ** 2), [0, 2]) / 2
    assert figure.assurance == "computed" and "W has no constant rate" in figure.reason
    assert float(figure) == pytest.approx(float(expected), rel=1e-12)


def test_too_many_states_leave_it_computed(monkeypatch):
    monkeypatch.setattr(averages, "_MOST_STATES", 3)
    a, b, c = (component(name, rate=1) for name in "ABC")
    figure = average_of(build(a & b & c, seq(a, b, c)), 2)
    assert figure.assurance == "computed" and "past 3 states" in figure.reason
    expected = integrated(4, {(0, 1): 1, (1, 2): 1, (2, 3): 1}, [3], 2)
    assert float(figure) == pytest.approx(float(expected), rel=1e-10)
