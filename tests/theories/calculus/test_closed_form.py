"""Closed forms and mean times to failure, against Markov chains solved in exact fractions."""

import operator
import random
from fractions import Fraction
from functools import cache, reduce
from itertools import combinations
from math import factorial

import pytest

from formal import kernel as k
from formal.tactics import REAL, Lambda, Vars, exp, real
from theories.foundations.calculus.closed_form import expand, mttf
from theories.foundations.calculus.definitions import has_infinite_integral, has_integral_to_infinity
from theories.foundations.calculus.powers import rpow

a, b, d, q, t = Vars("a b d q t", REAL)


def survives(rate):
    return exp(-(k.to_term(rate, REAL) * t))


def parallel(*parts):
    return 1 - reduce(operator.mul, [1 - part for part in parts])


def warm_spare(main, active, dormant):
    return survives(main) + main / (main + dormant - active) * (survives(active) - survives(main + dormant))


def at_least(count, parts):
    if count <= 0 or count > len(parts):
        return real(int(count <= 0))
    return parts[0] * at_least(count - 1, parts[1:]) + (1 - parts[0]) * at_least(count, parts[1:])


@pytest.mark.parametrize("seed", range(8))
def test_voting_agrees_with_its_markov_chain(seed):
    choose = random.Random(seed)
    rates = [Fraction(choose.choice([1, 1, 2, 3, 17]), choose.choice([1, 1000])) for _ in range(2 + seed % 3)]
    needed = choose.randint(1, len(rates))

    @cache
    def mean_from(working):
        if len(working) < needed:
            return 0
        onward = sum(rates[i] * mean_from(working - {i}) for i in working)
        return (1 + onward) / sum(rates[i] for i in working)

    reliability = at_least(needed, [survives(rate) for rate in rates])
    mean = mean_from(frozenset(range(len(rates))))
    found = mttf(reliability, t)
    assert found.theorem.conclusion is has_integral_to_infinity(Lambda(t, reliability), 0, mean)
    assert found.term is real(mean) and not found.theorem.hypotheses
    expanded = expand(reliability, t)
    assert expanded.theorem.conclusion is (reliability == expanded.term)


def test_equal_rates_are_collected():
    assert str(expand(parallel(*[survives(2)] * 3), t).term) == "3·e^(−2·t) − 3·e^(−4·t) + e^(−6·t)"


def test_erlang():
    series = sum(((2 * t) ** i / factorial(i) for i in range(1, 7)), real(1))
    assert mttf(survives(2) * series, t).term is real("7/2")


def value_at(term, **values):
    closed = k.substitute(term, {k.Var(name, REAL): real(value) for name, value in values.items()})
    return k.enclose(closed).conclusion.args[0].args[0].data


def test_a_warm_spare_keeps_its_conditions():
    given = [a > 0, b > 0, d >= 0, a + d - b != 0]
    reliability = warm_spare(a, b, d)
    assert set(expand(reliability, t, given).conditions) >= {given[3]}
    mean = mttf(reliability, t, given)
    assert set(mean.conditions) == mean.theorem.hypotheses == set(given)
    assert float(value_at(mean.term, a=2, b=5, d=1)) == pytest.approx(1 / 2 + (2 / 3) / 5)
    assert expand(reliability, t, given[:3]) is None


def test_a_large_symbolic_mean_stays_a_sum():
    rates = Vars("a b c d", REAL)
    mean = mttf(parallel(*map(survives, rates)), t, [rate > 0 for rate in rates])
    expected = sum((-1) ** (n + 1) / sum(some) for n in range(1, 5) for some in combinations([1, 2, 4, 7], n))
    assert float(value_at(mean.term, a=1, b=2, c=4, d=7)) == pytest.approx(expected)
    assert str(mean.term).startswith("1/a + 1/b")


@pytest.mark.parametrize(
    "reliability",
    [real(1), survives(0), parallel(survives(1), real("1e-300")), parallel(survives(1), exp(-2))],
)
def test_a_top_that_may_never_occur(reliability):
    mean = mttf(reliability, t)
    assert mean.term is None and not mean.theorem.hypotheses
    assert mean.theorem.conclusion is has_infinite_integral(Lambda(t, reliability), 0)


def test_a_top_that_has_occurred_at_the_start():
    assert mttf(0 * survives(1), t).term is real(0)


def test_a_symbolic_limit_becomes_a_condition_unless_it_cannot_be_met():
    reliability = parallel(survives(1), q)
    assert (q > 0) in set(mttf(reliability, t, [q >= 0]).conditions)
    assert mttf(reliability, t, [q <= 0]) is None


def test_an_irrational_rate():
    assert float(value_at(mttf(survives(2 * exp(-3)), t).term)) == pytest.approx(10.042768461593832)


@pytest.mark.parametrize(
    "reliability",
    [
        exp(-rpow(t, 2)),
        exp(-t * t),
        1 / (1 + t),
        survives(1) / 0,
        parallel(*[survives(2**i) for i in range(40)]),
    ],
    ids=["weibull", "square", "rational", "zero denominator", "too many terms"],
)
def test_other_kinds_have_no_closed_form(reliability):
    assert expand(reliability, t) is None and mttf(reliability, t) is None


def test_what_grows_has_no_mean():
    assert mttf(t, t) is None and mttf(exp(t), t) is None
