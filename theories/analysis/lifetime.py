"""The reliability as a formula in t, and its integral, the mean time to failure."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import flint

from formal.circuits.budget import Exhausted
from formal.models import ModelError
from formal.render.layout import MAX_NODES
from theories.analysis.expressions import written_size
from theories.analysis.results import INFINITY, Figure, Formula, midpoint, rounded
from theories.analysis.system import System, for_all_times


class Unavailable(Exception):
    """A measure has no meaning for this system, or is too large to give. The rest of the analysis stands."""


def formula(system: System) -> Formula:
    """R(t), or A(t) for a repairable system."""
    try:
        theorem = for_all_times(system.formula_theorem())
    except (Exhausted, ModelError) as error:
        system.meter.check("deriving the formula")
        raise Unavailable(f"no formula: {error}") from None
    term = theorem.conclusion.args[1]
    if written_size(term) > MAX_NODES:
        raise Unavailable(f"no formula: written out, it would pass the limit of {MAX_NODES:,} signs")
    return Formula(term, None if system.reason else theorem, system.conditions, system.reason)


def mean_time_to_failure(system: System) -> Figure:
    """The integral of R(t) from 0 to ∞."""
    if recovering := next((leaf.name for leaf in system.leaves if leaf.recovers), None):
        raise Unavailable(
            f"no MTTF: {recovering} can recover, so the state at time t does not tell the time of first failure"
        )
    if negating := next((gate.name for gate in system.gates if gate.kind in ("not", "xor")), None):
        raise Unavailable(f"no MTTF: {negating} negates its inputs, so the top event may cease to hold")
    return _by_quadrature(system, "it is integrated numerically")


_FAR = Fraction(10**1200)


def _by_quadrature(system: System, reason: str) -> Figure:
    """The trapezoid rule in u, for t = scale·exp(u − exp(−u)), whose error squares as the step halves."""
    survival = system.survival()

    def sample(time: Any) -> Any:
        system.meter.check("integrating the reliability")
        return survival(midpoint(time))

    with flint.ctx.workprec(256):
        if survival(_FAR) > 0:
            return Figure(
                INFINITY, reason="the system may never fail, as its reliability at a far time shows"
            )
        start = sample(flint.arb(0))
        if not start > 0:
            return Figure(rounded(Fraction(0)), reason="the system has failed from the start")
        low, high = -4096, 4096
        while high - low > 1:  # the median, to a factor of 2
            middle = (low + high) // 2
            low, high = (middle, high) if sample(flint.arb(2) ** middle) > start / 2 else (low, middle)
        scale = flint.arb(2) ** low

        def height(u: Fraction) -> Any:
            x = flint.arb(u.numerator) / u.denominator
            time = scale * (x - (-x).exp()).exp()
            value = sample(time)
            return (value * time * (1 + (-x).exp())).mid() if value > 0 else flint.arb(0)

        first, step, heights = -4, Fraction(1), [flint.arb(0)]
        while len(heights) < 6 or (heights[-1] > 0 and heights[-1] > max(heights) / 10**40):
            heights.append(height(first + Fraction(len(heights))))
        total, span = sum(heights), len(heights)
        while True:
            finer = total + sum(height(first + step * (i + Fraction(1, 2))) for i in range(int(span / step)))
            settled = abs(finer - 2 * total) < finer / 10**13
            total, step = finer, step / 2
            if settled:
                return Figure(rounded(midpoint(total) * step), reason=reason)
