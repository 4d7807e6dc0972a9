"""Horner's form tells equal polynomials from unequal ones, as multiplying out does."""

import operator
import random
from collections import Counter
from fractions import Fraction
from functools import reduce

import pytest

from formal.algebra.horner import Horner
from formal.kernel import assume
from formal.tactics import REAL, Vars, exp, real
from formal.tools.claims.deciding.expansion import Expansion
from formal.tools.claims.deciding.quotients import quotient_identity

a, b, x = Vars("a b x", REAL)  # named as in the laws, which must not matter
LEAVES = [a, b, x, exp(a * b), real(0), real(1), real(-1), real(Fraction(2, 3))]


def polynomial(chance, depth):
    if depth == 0:
        return chance.choice(LEAVES)
    join = chance.choice([operator.add, operator.sub, operator.mul, lambda s, _: -s, lambda s, _: s / 4])
    return join(polynomial(chance, depth - 1), polynomial(chance, chance.randrange(depth)))


def test_random_polynomials():
    chance, seen = random.Random(1), Counter()
    for _ in range(60):
        p, q, r = (polynomial(chance, 2) for _ in range(3))
        left, right = (p + q) * (r - p), q * r - p * (chance.choice([q, r]) + p) + r * p
        equal = Expansion(left - right).is_zero(left - right)
        theorem = Horner().identity(left, right)
        assert (theorem is not None) == equal
        assert not equal or (theorem.conclusion is (left == right) and not theorem.hypotheses)
        seen[equal] += 1
    assert min(seen[True], seen[False]) >= 15


def test_random_quotients_owe_each_denominator():
    chance, seen = random.Random(2), Counter()
    for _ in range(30):
        p, q, r = (chance.choice([a, b, x]) + polynomial(chance, 1) / 7 for _ in range(3))
        left, right = -(p / q + r / p) / 3 * r, (0 - p * p - chance.choice([q, r]) * r) / (3 * q * p / r)
        equal = Expansion(left - right).is_zero(left - right)
        theorem = quotient_identity(left, right, Horner(), assume)
        assert (theorem is not None) == equal
        if equal:
            assert theorem.conclusion is (left == right)
            assert theorem.hypotheses == {p != 0, q != 0, r != 0, 3 * q * p / r != 0}
        seen[equal] += 1
    assert min(seen[True], seen[False]) >= 8


def test_a_division_by_the_number_zero_is_owed_too():
    assert quotient_identity(x / a / 0 * 0, x / a, Horner(), assume).hypotheses == {a != 0, real(0) != 0}


@pytest.mark.parametrize(
    "side",
    [
        x / x,
        x / 0,
        x**200 * (x + 1),
        real(2**2000) * x,
        reduce(operator.mul, [a + b + x + i for i in range(30)]),
    ],
    ids=["quotient", "by zero", "deep", "long number", "many steps"],
)
def test_what_does_not_suit_is_left_to_the_ring_rule(side):
    assert Horner().identity(side + 0, side) is None


def test_a_refusal_does_not_spoil_the_next_identity():
    horner = Horner()
    assert horner.identity(x * real(2**600) * real(2**600), x) is None
    assert horner.identity(x * (a + b), b * x + a * x).conclusion is (x * (a + b) == b * x + a * x)
