"""Random claims of each textbook form, whose truth comes from brute force or from mpmath."""

import random
from fractions import Fraction
from itertools import product
from math import comb, inf, prod

import mpmath
import pytest

import formal

GATES = {
    "before": lambda x, y, z: x if x < y else inf,
    "incl_before": lambda x, y, z: x if x <= y else inf,
    "PAND": lambda x, y, z: y if x <= y else inf,
    "POR": lambda x, y, z: x if x <= y else inf,
    "AND": lambda x, y, z: max(x, y),
    "min": lambda x, y, z: min(x, y),
    "vote": lambda *times: sorted(times)[1],
}
FUNCTIONS = {
    "exp(-{}*t)": lambda c, t: mpmath.exp(-c * t),
    "t*exp(-{}*t)": lambda c, t: t * mpmath.exp(-c * t),
    "1/(1 + {}*t)**2": lambda c, t: 1 / (1 + c * t) ** 2,
    "t*exp(-{}*t**2)": lambda c, t: t * mpmath.exp(-c * t**2),
}


def gate(chance, depth):
    if not depth:
        place = chance.randrange(3)
        return "XYZ"[place], lambda times: times[place]
    name, parts = chance.choice(list(GATES)), [gate(chance, chance.randrange(depth)) for _ in range(3)]
    inputs = ["2", *(text for text, _ in parts)] if name == "vote" else [text for text, _ in parts[:2]]
    return f"{name}({', '.join(inputs)})", lambda times: GATES[name](*[value(times) for _, value in parts])


def function(chance):
    (first, f), (second, g) = chance.sample(list(FUNCTIONS.items()), 2)
    a, b, c = (chance.randint(1, 3) for _ in range(3))
    return f"{c}*{first.format(a)} + {second.format(b)}", lambda t: c * f(a, t) + g(b, t)


def assert_value(text, value, *assumptions):
    """That the value is within a narrow interval is proved, and that it lies above it is refuted."""
    low, high = (f"{float(value) + side * 1e-6:.9f}" for side in (-1, 1))
    assert formal.prove(f"{low} <= {text} <= {high}", assumptions).status == "proved"
    assert formal.prove(f"{text} > {high}", assumptions).status == "refuted"


@pytest.mark.parametrize("seed", range(8))
def test_gates_against_every_order_of_failures(seed):
    chance = random.Random(seed)
    (left, f), (right, g) = gate(chance, 2), gate(chance, 2)
    holds = all(f(times) <= g(times) for times in product([1, 2, 3, inf], repeat=3))
    assert formal.prove(f"{left} <= {right}").status == ("proved" if holds else "refuted")


@pytest.mark.parametrize("seed", range(3))
def test_sums_and_products_for_all_n(seed):
    chance = random.Random(seed)
    a, b, c = (chance.randint(1, 3) for _ in range(3))
    cases = {
        f"sum({a}*i + {b}, i, 1, n) <= {c}*n**2 + n": lambda n: a * n * (n + 1) / 2 + b * n <= c * n**2 + n,
        f"prod(1 + {a}/i, i, 1, n) >= {b} + n": lambda n: (
            prod(1 + Fraction(a, i + 1) for i in range(n)) >= b + n
        ),
        f"sum(binomial(n, i)*{a}**i, i, 0, n) == {c + 1}**n": lambda n: (
            sum(comb(n, i) * a**i for i in range(n + 1)) == (c + 1) ** n
        ),
    }
    for claim, holds in cases.items():
        verdict = formal.prove(claim, ["integer(n)", "n >= 1"])
        assert verdict.status == ("proved" if all(map(holds, range(1, 60))) else "refuted"), verdict
        assert verdict or not holds(int(verdict.counterexample.values["n"]))


@pytest.mark.parametrize("seed", range(2))
def test_calculus_against_mpmath(seed):
    text, f = function(random.Random(seed))
    end = ("inf", "2")[seed % 2]
    assert_value(f"integral({text}, t, 0, {end})", mpmath.quad(f, [0, mpmath.mpf(end)]))
    assert_value(f"diff({text}, t)", mpmath.diff(f, 0.5), "t == 0.5")
    assert_value(f"limit(({text} - {float(f(0)):g})/t, t, 0)", mpmath.diff(f, 0))


@pytest.mark.parametrize("seed", range(2))
def test_functions_against_mpmath(seed):
    chance = random.Random(seed)
    a, b = (chance.randint(2, 30) / 4 for _ in range(2))
    value = mpmath.log(a) * mpmath.sqrt(b) + min(a**b, b) + mpmath.gamma(a) / max(a, 2)
    assert_value(f"ln({a})*sqrt({b}) + min({a}**{b}, {b}) + gamma({a})/max({a}, 2)", value)


@pytest.mark.parametrize("seed", range(2))
def test_inequalities_against_a_minimum(seed):
    chance = random.Random(seed)
    a, b = chance.randint(2, 4), chance.randint(2, 5) / 4
    least = min(mpmath.exp(-a * i / 500) + b * i / 500 for i in range(1001))
    for margin, status in ((-0.01, "proved"), (0.01, "refuted")):
        claim = f"exp(-{a}*x) + {b}*x >= {float(least) + margin:.4f}"
        assert formal.prove(claim, "0 <= x <= 2").status == status
