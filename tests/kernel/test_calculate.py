"""The calculate rule accepts exactly the true comparisons of rational numbers."""

import operator
import random
from fractions import Fraction

import pytest

from formal import kernel as k
from formal.kernel import INT, REAL, KernelError, Var, calculate, to_term

ONE, THIRD, x = to_term(1, REAL), to_term(Fraction(1, 3)), Var("x", REAL)
TRUE, FALSE = THIRD < ONE, ONE < THIRD
RELATIONS = (operator.eq, operator.ne, operator.le, operator.lt, operator.ge, operator.gt)


def holds(claim):
    try:
        theorem = calculate(claim)
    except KernelError as error:
        assert str(error) == "the claim is false"
        return False
    assert theorem.conclusion is claim and not theorem.hypotheses
    assert theorem.basis == {("rule", "calculate")}
    return True


@pytest.mark.parametrize("seed", range(10))
def test_it_agrees_with_fractions_however_near_the_sides_are(seed):
    draw = random.Random(seed)
    values = [Fraction(draw.randint(1, 99), draw.randint(1, 99)) for _ in range(3)]
    pairs = [(to_term(each), each) for each in values]
    for operation in (operator.truediv, operator.add, operator.mul, operator.sub):
        (a, first), (b, second) = pairs[-1], draw.choice(pairs[:3])
        pairs.append((operation(a, b), operation(first, second)))
    term, value = -pairs[-1][0], -pairs[-1][1]
    for other in (value, value + Fraction(1, 10**400), value - Fraction(1, 10**400)):
        for relation in RELATIONS:
            assert holds(relation(term, other)) == relation(value, other)


def test_connectives():
    assert holds(k.And(TRUE, TRUE, ~FALSE)) and holds(TRUE == TRUE) and holds(~(TRUE & FALSE))
    assert not any(map(holds, [k.And(TRUE, TRUE, FALSE), FALSE & TRUE, ~TRUE, TRUE == FALSE]))


def test_integers():
    three = to_term(1, INT) + 2
    assert holds(three * three == 9) and holds(1 / k.TO_REAL(-three) == -THIRD) and not holds(three < 3)


@pytest.mark.parametrize("claim", [ONE / 0 == ONE / 0, 0 / (ONE - 1) == 0, ~(FALSE & (ONE / 0 < 1))])
def test_no_division_by_zero(claim):
    with pytest.raises(KernelError, match="a denominator is 0"):
        calculate(claim)


def test_a_numerator_may_be_zero():
    assert holds(0 / THIRD == 0)


@pytest.mark.parametrize(
    "claim",
    [x == x, Var("p", k.BOOL), k.EXP(0) == 1, ~k.FALSE, k.FLOOR(ONE) == 1, k.ITE(TRUE, ONE, ONE) == 1],
)
def test_nothing_but_rational_numbers(claim):
    with pytest.raises(KernelError, match="rational numbers alone"):
        calculate(claim)


@pytest.mark.parametrize("claim", [ONE, True, k.Lambda(x, x > 0).args[0]])
def test_only_a_formula_is_a_claim(claim):
    with pytest.raises(KernelError):
        calculate(claim)


def test_the_number_0_is_not_taken_for_a_false_claim():
    with pytest.raises(KernelError, match="sort Bool"):
        calculate(to_term(0))
