"""Gauss's rules, with rational nodes and weights, and the theorem that bounds the error of each."""

from __future__ import annotations

from fractions import Fraction
from functools import cache
from typing import NamedTuple

import flint

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import Lambda, real, recalling
from formal.tools.analysis.over_time.conditions import assuming, unconditional
from formal.tools.analysis.results import midpoint
from theories.analysis import quadrature as theory
from theories.analysis.power_series import REACH
from theories.foundations.calculus.definitions import f

SIZES = (2, 6, 12, 20)
_DECIMALS = 10**24


class Rule(NamedTuple):
    """Weights and nodes; how many powers are checked; and the largest error on any of them."""

    points: tuple[tuple[Fraction, Fraction], ...]
    order: int
    error: Fraction


@cache
def gauss_rule(size: int) -> Rule:
    """The rule with an even number of nodes.

    >>> rule = gauss_rule(2)
    >>> [round(float(node), 4) for _, node in rule.points], float(rule.error)
    ([0.3464, -0.3464], 0.015)
    """
    reach = REACH.data
    with flint.ctx.workprec(160):
        roots = [flint.arb.legendre_p_root(size, at, weight=True) for at in range(size // 2)]
        half = [
            [Fraction(round(midpoint(x) * reach * _DECIMALS), _DECIMALS) for x in (w, z)] for z, w in roots
        ]
    half[-1][0] += reach - sum(weight for weight, _ in half)  # so that it is exact on constants
    worst, order = Fraction(0), 0
    while 4 * reach ** (order + 1) > worst:
        order += 2
        moment = reach ** (order + 1) / (order + 1)
        worst = max(worst, 2 * abs(moment - sum(weight * node**order for weight, node in half)))
    points = tuple((weight, sign * node) for weight, node in half for sign in (1, -1))
    return Rule(points, order, Fraction(f"{float(worst) * 1.06:.2g}"))


def _weighted_sum(rule: Rule) -> Term:
    return Lambda(f, sum((weight * f(real(node)) for weight, node in rule.points), real(0)))


@cache
def _power(exponent: int) -> Theorem:
    """⊢ ∀x. a product of x's = the power."""
    if exponent == 1:
        return theory.first_power.theorem
    i, j = exponent // 2, exponent - exponent // 2
    factors = {"f": _product(i), "g": _product(j)}
    return assuming(theory.product_of_powers, _power(i), _power(j), **factors, i=i, j=j, k=exponent)


def _product(exponent: int) -> Term:
    x = k.Var("x", k.REAL)
    return Lambda(x, _power(exponent).conclusion.args[0](x).args[0])


def _prove(rule: Rule) -> Theorem:
    is_rule = theory.is_rule_zero.theorem
    for weight, node in rule.points:
        Q, m = is_rule.conclusion.args
        is_rule = assuming(
            theory.is_rule_add, is_rule, Q=Q, m=m, w=real(weight), y=real(node), z=real(m.data + weight)
        )
    own, last = {"Q": is_rule.conclusion.args[0], "eps": real(rule.error)}, rule.order + 1
    found = assuming(theory.accurate_rest, is_rule, _power(last), **own, h=_product(last), k=last)
    for i in range(rule.order, 0, -1):
        numbers = {"k": i, "j": i + 1, "y": i + 1, "n": rule.order - i, "i": last - i}
        found = assuming(theory.accurate_step, is_rule, found, _power(i), **own, h=_product(i), **numbers)
    return unconditional(assuming(theory.integrates_of_accurate, is_rule, found, **own, n=rule.order))


@cache
def accuracy(rule: Rule) -> Theorem:
    """⊢ integrates(the rule's sum, its order, its error).

    >>> accuracy(gauss_rule(2)).conclusion.args[2]
    0.015
    """
    claim = theory.integrates(_weighted_sum(rule), rule.order, real(rule.error))
    return recalling.recalled(claim, lambda: _prove(rule)) or recalling.keep(_prove(rule))
