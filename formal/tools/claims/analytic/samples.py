"""The values of terms in ball arithmetic, and sample points that steer the search for a proof."""

from __future__ import annotations

import random
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from math import prod
from typing import Any, TypeAlias

import flint

from formal import kernel as k
from formal.algebra.rational_functions import ARITHMETIC
from formal.tactics import Term
from formal.tools.claims.analytic.algebra import varies
from formal.tools.claims.language.numbers import Undetermined, raised
from theories.claims.ranges import range_prod, range_sum
from theories.fault_trees.voting import binomial
from theories.foundations.calculus.gamma import gamma_fn
from theories.foundations.calculus.powers import rpow, sqrt
from theories.foundations.calculus.sums import factorial
from theories.foundations.numbers import absolute, power

#: A ball for each variable, and for each member of a family.
Sample: TypeAlias = Mapping[Term, Any]
_SAMPLES, _TRIES, _MOST_TERMS = 24, 12, 2000
_SIZES = (2**-7, 2**-3, 0.25, 0.5, 0.75, 0.9375, 1, 1.5, 2, 3, 8, 32)


def _whole(ball: Any) -> int:
    if (found := ball.unique_fmpz()) is None:
        raise Undetermined
    return int(found)


_BALLS: dict[object, Callable[..., Any]] = {
    **ARITHMETIC, k.TO_REAL: lambda x: x, k.FLOOR: flint.arb.floor, k.EXP: flint.arb.exp, k.LN: flint.arb.log,
    rpow: raised, sqrt: flint.arb.sqrt, gamma_fn: flint.arb.gamma, absolute: abs,
    power: lambda x, n: x ** _whole(n), factorial: lambda n: (n + 1).gamma(),
    binomial: lambda n, i: n.bin(_whole(i)) if i >= 0 else flint.arb(0),
}  # fmt: skip


def ball(value: Fraction) -> Any:
    return flint.arb(flint.fmpq(value.numerator, value.denominator))


def value_at(term: Term, sample: Sample) -> Any:
    """A ball around the value. Raises `Undetermined` if there is none.

    >>> value_at(range_sum(k.Lambda(i := k.Var("i", k.INT), k.to_term(i, k.REAL)), 1, 4), {})
    10.0000000000000
    """
    if term in sample:
        return sample[term]
    if term.head == "number":
        return ball(term.data)
    if term.head in (range_sum, range_prod):
        first, last = (_whole(value_at(each, sample)) for each in term.args[1:])
        if last - first > _MOST_TERMS:
            raise Undetermined
        each = [value_at(term.args[0](i), sample) for i in range(first, last + 1)]
        return sum(each, flint.arb(0)) if term.head is range_sum else prod(each, start=flint.arb(1))
    if term.head is k.APPLY and term.args[1].sort is k.INT:
        found = sample.get(term.args[0](_whole(value_at(term.args[1], sample))))
    elif term.head is k.ITE and (chosen := truth_at(term.args[0], sample)) is not None:
        found = value_at(term.args[1 if chosen else 2], sample)
    else:
        found = _BALLS[term.head](*[value_at(a, sample) for a in term.args]) if term.head in _BALLS else None
    if found is None or not found.is_finite():
        raise Undetermined
    return found


def truth_at(claim: Term, sample: Sample) -> bool | None:
    """Whether the claim holds at the sample; None if that cannot be told."""
    if claim.head in (k.AND, k.OR):
        found, decisive = [truth_at(each, sample) for each in claim.args], claim.head is k.OR
        return decisive if decisive in found else None if None in found else not decisive
    if claim.head is k.NOT:
        return None if (inner := truth_at(claim.args[0], sample)) is None else not inner
    if claim.head in (k.EQ, k.LE, k.LT):
        with suppress(Undetermined):
            gap = value_at(claim.args[1], sample) - value_at(claim.args[0], sample)
            if gap.is_zero():
                return claim.head is not k.LT
            if gap > 0 or gap < 0:
                return claim.head is not k.EQ and bool(gap > 0)
    return None


def bounds_on(variable: Term, facts: Sequence[Term]) -> tuple[list[Term], list[Term]]:
    """What the facts, as they stand, put below and above the variable."""
    found: tuple[list[Term], list[Term]] = ([], [])
    for fact in facts:
        for side in (0, 1) if fact.head in (k.LE, k.LT, k.EQ) else ():
            inner = fact.args[1 - side]
            if (inner.args[0] if inner.head is k.TO_REAL else inner) is variable and not varies(
                fact.args[side], variable
            ):
                for each in found if fact.head is k.EQ else [found[side]]:
                    each.append(fact.args[side])
    return found


def _drawn(variable: Term, facts: Sequence[Term], sample: Sample, chance: random.Random) -> Any:
    ends: list[list[Any]] = [[], []]
    for side, terms in zip(ends, bounds_on(variable, facts), strict=True):
        for each in terms:
            with suppress(Undetermined):
                side.append(value_at(each, sample))
    low, high = (pick(side, key=float) if side else None for pick, side in zip((max, min), ends, strict=True))
    size = chance.choice((0, 1, 1, 2, 3, 6) if variable.sort is k.INT else _SIZES)
    if low is not None and high is not None:
        found = low + (high - low) * chance.choice((0, 2**-6, 0.25, 0.5, 0.75, 0.96875, 1))
    else:
        found = (
            low + size
            if low is not None
            else high - size
            if high is not None
            else size * chance.choice((1, 1, -1))
        )
    return flint.arb(found).mid().ceil() if variable.sort is k.INT else flint.arb(found)


def extended(samples: Sequence[Sample], facts: Sequence[Term], variables: Sequence[Term]) -> list[Sample]:
    """Samples that give the variables values too, and break none of the facts. They are always the same."""
    chance, found = random.Random(0), list[Sample]()
    for start in (list(samples) * _SAMPLES)[:_SAMPLES]:
        missing = [each for each in variables if each not in start and each.sort in (k.REAL, k.INT)]
        for _ in range(_TRIES if missing else 1):
            sample = dict(start)
            for variable in missing:
                sample[variable] = _drawn(variable, facts, sample, chance)
            if all(truth_at(each, sample) is not False for each in facts):
                found.append(sample)
                break
            chance.shuffle(missing)
    return found
