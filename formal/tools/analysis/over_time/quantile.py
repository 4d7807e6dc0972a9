"""The time by which the failure probability reaches a given level, such as the B10 life."""

from __future__ import annotations

import decimal
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import flint

from formal import kernel as k
from formal.circuits.budget import Exhausted
from formal.circuits.sensitivity import ball_of
from formal.kernel import Theorem
from formal.tactics import Lambda, derived, real
from formal.tools.analysis.expectation import life_in, lifetime_of
from formal.tools.analysis.expressions import t
from formal.tools.analysis.over_time import shared
from formal.tools.analysis.over_time.shared import NoTheorem
from formal.tools.analysis.results import INFINITY, Figure, Step, Unavailable, midpoint, rounded
from formal.tools.analysis.system import System
from theories.analysis import time_measures as rules
from theories.foundations.probability import p, prob_space

_FARTHEST = 1000  # as a power of 2
_x = k.Var("x", k.REAL)


def _bracket(gap: Callable[[Fraction], Any]) -> tuple[Fraction, Fraction] | None:
    """Powers of 2 between which the level is passed. It looks near 1 first, as far times may be costly."""
    is_early, near, far = gap(Fraction(1)) < 0, 0, 1
    sign = 1 if is_early else -1
    while (gap(Fraction(2) ** (sign * far)) < 0) == is_early:
        if far == _FARTHEST:
            return None if is_early else (Fraction(0), Fraction(2) ** -far)
        near, far = far, min(far + 1 + far // 8, _FARTHEST)
    low, high = sorted(Fraction(2) ** (sign * each) for each in (near, far))
    return low, high


def _narrowed(gap: Callable[[Fraction], Any], low: Fraction, high: Fraction, width: Fraction) -> Fraction:
    """False position by the Illinois rule, with a halving whenever that is slow."""
    ends, values, kept = [low, high], [midpoint(gap(low)), midpoint(gap(high))], -1
    for step in range(600):
        low, high = ends
        if high - low <= width * high:
            break
        share = Fraction(1, 2) if step % 4 == 3 or values[1] <= 0 else values[0] / (values[0] - values[1])
        share = Fraction(min(max(round(share * 2**30), 1), 2**30 - 1), 2**30)
        value = gap(time := low + share * (high - low))
        side = int(not value < 0)
        ends[side], values[side] = time, midpoint(value)
        values[1 - side] /= 2 if kept == side else 1
        kept = side
    return ends[1]


def _compared(system: System, time: Fraction, level: Fraction, is_below: bool) -> Theorem:
    """⊢ the failure probability at this time is below the level, or is not."""
    for bits in (192, 1024):
        enclosure = system.at_time(system.enclosure(system.reduced, system.facts(time), bits), time)
        (lower, down), (_, upper) = (each.args for each in enclosure.conclusion.args)
        if upper.data < level if is_below else lower.data >= level:
            claim = _x < level if is_below else _x >= level
            rule = k.solve(k.IMPLIES(k.And(lower <= _x, _x <= upper), claim))
            return k.modus_ponens(k.instantiate(rule, {_x: down}), enclosure)
    raise NoTheorem("the failure probability is too flat there to be told from the level")


def _proved(system: System, level: Fraction, time: Fraction) -> Figure:
    if system.reason:
        raise NoTheorem(system.reason)
    if any(leaf.part for leaf in system.leaves):
        from formal.tools.analysis.markov import quantiles

        try:
            with system.meter.share(0.5):
                return quantiles.quantile(system, level, time)
        except (Unavailable, Exhausted) as error:
            raise NoTheorem(str(error)) from None
    if (lasting := lifetime_of(system.event, system.facts(None))) is None:
        raise NoTheorem("a part is only a formula in t, and no theorem says that it rises")
    low = Fraction(rounded(time * (1 - Fraction(1, 10**18)), decimal.ROUND_FLOOR))
    high = Fraction(rounded(time * (1 + Fraction(1, 10**18)), decimal.ROUND_CEILING))
    before, after = _compared(system, low, level, True), _compared(system, high, level, False)
    history, life = Lambda(t, system.event), life_in(lasting)
    rule = rules.reaches_between_of_ends_as(X=life, history=history, q=real(level), a=real(low), b=real(high))
    ordered = k.solve(k.And(real(0) <= low, real(low) <= high))
    theorem = derived.apply(rule, k.assume(prob_space(p)), lasting, ordered, before, after)
    steps = (
        Step("just before, the level is not reached", "count", before),
        Step("just after, it is", "count", after),
        Step("a failure probability never falls", rules.reaches_between_of_ends_as.name, theorem),
    )
    return Figure.between(low, high, theorem=theorem, steps=steps)


def quantile(system: System, level: Fraction) -> Figure:
    """The first time at which the failure probability is at least the level; `inf` if it never is.

    >>> from formal.models import build, component
    >>> quantile(System(build(component("A", rate=0.001))), Fraction(1, 2))
    <693.147180559945, proved>
    """
    shared.require_numbers(system, "quantile")
    if cause := shared.recovery(system):
        raise Unavailable(f"no quantile: {cause}, so its state at a time does not tell when it first failed")
    closed = system.in_closed_form()
    down, noise = shared.failing(closed), shared.noise(closed)

    def gap(time: Fraction) -> Any:
        return down(time) - ball_of(level)

    with flint.ctx.workprec(256):
        if not gap(Fraction(0)) < 0:
            return Figure(rounded(Fraction(0)), reason="the level is reached from the start")
        if (ends := _bracket(gap)) is None:
            return Figure(INFINITY, reason="at far times the failure probability stays below the level")
        if not gap(4 * ends[1]) > 0:
            return Figure(INFINITY, reason="the failure probability only tends to the level")
        time = _narrowed(gap, *ends, noise / 100 or Fraction(1, 10**20))
        error = Fraction(0)
        if noise:  # an error in the probability moves the time by that error over the slope
            rise = midpoint(down(time * Fraction(1001, 1000)) - down(time * Fraction(999, 1000)))
            error = shared.noise(closed, time) * level / 500 / rise if rise > 0 else Fraction(1)
            error = min(error, Fraction(1))
    try:
        return _proved(system, level, time)
    except NoTheorem as obstacle:
        with flint.ctx.workprec(256):
            return shared.computed(ball_of(time), error, f"it is found numerically, since {obstacle}")
