"""The mean time to failure by numerical integration, for systems without a closed form. It proves nothing."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import flint

from theories.analysis.results import INFINITY, Figure, midpoint, rounded
from theories.analysis.system import System

_FAR = Fraction(10**1200)


def mean_by_quadrature(system: System, reason: str) -> Figure:
    """The trapezoid rule in u, for t = scale·exp(u − exp(−u)), whose error squares as the step halves."""
    survival = system.survival()

    def sample(time: Any) -> Any:
        system.meter.check("integrating the reliability")
        return survival(midpoint(time))

    with flint.ctx.workprec(256):
        # A heavy tail is positive at any time too, but it keeps falling.
        if (far := survival(_FAR)) > 0 and survival(_FAR**2) > far / 2:
            return Figure(INFINITY, reason=f"{reason}; at far times the reliability stays above 0")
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
        while len(heights) < 6 or (heights[-1] > 0 and heights[-1] > max(heights) / int(_FAR)):
            heights.append(height(first + Fraction(len(heights))))
        # A low plateau may last long enough to matter, so the tail is cut only once all of it is seen.
        negligible = max(heights) / 10**30
        while heights[-2] < negligible:
            heights.pop()
        total, span = sum(heights), len(heights)
        while True:
            finer = total + sum(height(first + step * (i + Fraction(1, 2))) for i in range(int(span / step)))
            settled = step < 1 and abs(finer - 2 * total) < finer / 10**11
            total, step = finer, step / 2
            if settled:
                return Figure(rounded(midpoint(total) * step), reason=reason)
