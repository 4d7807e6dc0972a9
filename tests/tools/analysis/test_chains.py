"""Theorems about Markov chains, against closed forms."""

from fractions import Fraction
from math import comb, factorial

import mpmath
import pytest

from formal import kernel as k
from formal.tactics import REAL, TRUE, And, If, Or, Vars, exp, real
from formal.tools.analysis.chains import (
    BadProposal,
    Chain,
    Command,
    Incomplete,
    Infinite,
    explore,
    long_run_formula,
    mean_time_formula,
    variable,
)
from theories.foundations.calculus.definitions import (
    has_infinite_integral,
    has_integral_to_infinity,
    tends_to,
)
from theories.foundations.probability import is_event, p, prob

RARE = Fraction(1, 10**6)
x, y = variable(0), variable(1)
a, b, q = Vars("a b q", REAL)


def units(count, failures, failure, repair=0):
    each = [variable(i) for i in range(count)]
    commands = [Command(v == 0, failure, {i: 1}) for i, v in enumerate(each)]
    commands += [Command(v == 1, repair, {i: 0}) for i, v in enumerate(each)]
    return Chain(commands, sum(each[1:], each[0]) >= failures)


def swaps(count):
    return [{i: i + 1, i + 1: i} for i in range(count - 1)]


def binomial_tail(count, least, chance):
    return sum(comb(count, i) * chance**i * (1 - chance) ** (count - i) for i in range(least, count + 1))


def exact(function):
    with mpmath.workdps(150):
        return Fraction(mpmath.nstr(function(), 140))


def check(found, value, chain, digits=10):
    assert found.theorem.hypotheses == {chain.hypothesis}
    assert found.theorem.conclusion is And(k.to_term(found.lower) <= found.term, found.term <= found.upper)
    assert found.lower <= value <= found.upper
    assert found.upper - found.lower <= value / 10**digits


def passage_time(count, failures, failure, repair):
    """The birth-death recurrence for the mean time from none down to so many."""
    total = step = 0
    for down in range(failures):
        step = (1 + down * repair * step) / ((count - down) * failure)
        total += step
    return total


@pytest.mark.parametrize("count", [2, 5, 8])
def test_stiff_units_with_a_crew_each(count):
    chain, times = units(count, count, RARE, 1), [Fraction(1, 2), 100_000]
    space, steady = explore(chain), RARE / (1 + RARE)
    for time, found, often in zip(times, space.probability(times), space.frequency(times), strict=True):
        one = steady * exact(
            lambda t=time: -mpmath.expm1(-mpmath.mpf(int(t * 2)) / 2 * mpmath.mpf("1.000001"))
        )
        if time < 1:
            check(often, count * one ** (count - 1) * (1 - one) * RARE, chain)
        check(found, one**count, chain)
        assert found.term is prob(p, chain.event(time))
    assert chain.is_event(1).conclusion is is_event(chain.event(1))
    check(limit := space.long_run_probability(), steady**count, chain)
    assert limit.exists.conclusion.head is tends_to and limit.exists.conclusion.args[2] is limit.term
    check(space.long_run_frequency(), count * steady**count, chain)
    check(
        mean := explore(stopped := chain.stopped()).mean_time(), passage_time(count, count, RARE, 1), stopped
    )
    assert (
        mean.exists.conclusion.head is has_integral_to_infinity
        and mean.exists.conclusion.args[2] is mean.term
    )


def test_the_reliability_of_a_stiff_pair():
    def unreliability():
        rate = mpmath.mpf("1e-6")
        root = mpmath.sqrt((3 * rate + 1) ** 2 - 8 * rate**2)
        slow, fast = (3 * rate + 1 - root) / 2, (3 * rate + 1 + root) / 2
        return 1 - (fast * mpmath.exp(-slow * 10**5) - slow * mpmath.exp(-fast * 10**5)) / root

    chain = units(2, 2, RARE, 1).stopped()
    check(explore(chain).probability([10**5])[0], exact(unreliability), chain)


def test_thousands_of_states_with_and_without_symmetries():
    chain = units(12, 9, Fraction(1, 1000)).stopped()
    value = binomial_tail(12, 9, exact(lambda: -mpmath.expm1(-mpmath.mpf("0.01"))))
    for symmetries, size in (([], 4017), (swaps(12), 10)):
        space = explore(chain, symmetries=symmetries)
        assert space.complete and len(space.states) == size
        check(space.probability([10])[0], value, chain)
        check(space.mean_time(), passage_time(12, 9, Fraction(1, 1000), 0), chain)


def test_a_long_queue_with_one_crew():
    size, load = 130, Fraction(1, 200)
    commands = [Command(x == i, (size - i) * load, {0: i + 1}) for i in range(size)]
    chain = Chain([*commands, Command(x > 0, 1, {0: x - 1})], x >= 20)
    weights = [load**i * factorial(size) / factorial(size - i) for i in range(size + 1)]
    check(explore(chain).long_run_probability(), sum(weights[20:]) / sum(weights), chain)


def test_a_budget_gives_bounds_and_reports_progress():
    chain, seen = units(18, 3, Fraction(1, 1000)), []
    value = binomial_tail(18, 3, exact(lambda: -mpmath.expm1(-mpmath.mpf("0.01"))))
    space = explore(chain, horizon=10, tolerance=0.1, progress=lambda *counts: seen.append(counts))
    assert not space.complete and seen[-1] == (space.explored, space.found) and len(seen) > 2
    check(space.probability([10])[0], value, chain, digits=1)
    for limited in (explore(chain, max_states=100), explore(chain, seconds=0)):
        (found,) = limited.probability([10])
        assert found.lower <= value <= found.upper and not limited.complete
        for measure in (limited.mean_time, limited.long_run_probability, limited.long_run_frequency):
            with pytest.raises(Incomplete):
                measure()


def test_a_random_start_an_irrational_rate_and_two_ends():
    commands = [Command(x == 0, exp(1), {0: 1}), Command(x == 0, 1, {0: 2})]
    chain = Chain(commands, x == 2, starts=[(Fraction(3, 4), {}), (Fraction(1, 4), {0: 2}), (0, {0: 9})])
    space = explore(chain)
    check(space.long_run_probability(), exact(lambda: 0.25 + 0.75 / (1 + mpmath.e)), chain)
    never = space.mean_time()
    assert isinstance(never, Infinite) and never.theorem.conclusion.head is has_infinite_integral
    with pytest.raises(ValueError, match="add up to 1"):
        explore(Chain(commands, x == 2, starts=[(Fraction(3, 4), {})]))


def test_a_remote_chance_of_lasting_for_ever_makes_the_mean_infinite():
    chain = Chain([Command(x == 0, 1, {0: 1}), Command(x == 0, real("1e-40"), {0: 2})], x == 1)
    assert isinstance(explore(chain).mean_time(), Infinite)


def test_a_chain_that_never_moves():
    up, down = explore(Chain([], x == 1)), explore(Chain([], x == 0))
    assert up.probability([1])[0].upper == 0 == up.long_run_probability().upper
    assert isinstance(up.mean_time(), Infinite)
    assert down.probability([1])[0].lower == 1 and down.mean_time().upper == 0


def test_a_rate_that_depends_on_the_state():
    shared = [
        Command(v == 0, real("1e-3") * If(w == 1, real(3), 1), {i: 1})
        for i, (v, w) in enumerate([(x, y), (y, x)])
    ]
    chain = Chain(shared, And(x == 1, y == 1))
    check(explore(chain).mean_time(), Fraction(2500, 3), chain)


def test_proposals_are_checked():
    last = variable(2)
    either = Or(x == 1, y == 1)
    fails = [Command(And(v == 0, ~either), 1, {i: 1}) for i, v in enumerate((x, y))]
    chain = Chain([*fails, Command(either, 1, {2: 1})], last == 1)
    space = explore(chain, blanks={1: x == 1})
    assert [1, -1, 0] in space.states.tolist()
    check(space.mean_time(), Fraction(3, 2), chain)
    assert chain.is_symmetry({0: 1, 1: 0}) and not chain.is_symmetry({0: 2, 2: 0})
    for lie in ({"blanks": {1: TRUE}}, {"symmetries": [{0: 2, 2: 0}]}):
        with pytest.raises(BadProposal):
            explore(chain, **lie)
    with pytest.raises(ValueError, match="stopped"):
        explore(units(2, 2, 1, 1)).mean_time()


def assert_formula(found, expected, chain, given):
    k.ring(found.term, expected)
    assert found.theorem.conclusion.args[2] is found.term
    assert found.theorem.hypotheses <= {chain.hypothesis, *given}


def test_formulas():
    chain, given = units(2, 2, a, b), [a > 0, b > 0]
    assert_formula(long_run_formula(chain, given), (a / (a + b)) ** 2, chain, given)
    assert_formula(long_run_formula(chain, given, frequency=True), 2 * b * (a / (a + b)) ** 2, chain, given)
    assert_formula(
        mean_time_formula(chain.stopped(), given), (3 * a + b) / (2 * a * a), chain.stopped(), given
    )
    assert long_run_formula(chain, [a > 0]) is None
    assert long_run_formula(units(8, 2, a, b), given) is None


def test_formulas_with_a_switch_and_with_two_ends():
    given = [a > 0, b > 0, q >= 0, q <= 1]
    commands = [Command(x == 0, a * q, {0: 1}), Command(x == 0, a * (1 - q), {0: 2})]
    standby = Chain([*commands, Command(x == 1, b, {0: 2})], x == 2)
    assert_formula(mean_time_formula(standby, given), 1 / a + q / b, standby, given)
    assert_formula(long_run_formula(ends := Chain(commands, x == 2), given), 1 - q, ends, given)
    assert mean_time_formula(ends, given) is None
