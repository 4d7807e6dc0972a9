"""The mean time to failure by numerical integration, for systems without a closed form. It proves nothing."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import flint

from formal.circuits.sensitivity import ball_of
from formal.tools.analysis.results import INFINITY, Figure, Unavailable, midpoint, rounded
from formal.tools.analysis.system import System

_FAR = 10**1200
_PRECISIONS = (256, 512, 1024, 2048, 8192, 32768)
_FINEST_STEP = Fraction(1, 1024)
# The closed Newton-Cotes rule of 9 points. It sees both ends of a piece, so no jump hides from it.
_WEIGHTS = (989, 5888, -928, 10496, -4540, 10496, -928, 5888, 989)


def _sampler(system: System) -> Callable[[Any, Any], Any]:
    survival = system.survival()

    def sample(time: Any, slack: Any) -> Any:
        """The reliability, to 24 digits or to within the slack. A wide ball is never taken for 0."""
        for bits in _PRECISIONS:
            system.meter.check("integrating the reliability")
            with flint.ctx.workprec(bits):
                ball = survival(midpoint(time))
            if ball.is_finite() and (ball.rel_accuracy_bits() > 80 or ball.rad() < slack):
                return flint.arb(0) if ball.contains(0) else ball.mid()
        raise Unavailable(
            f"no MTTF: the reliability at the time {time.str(3, radius=False)} cannot be evaluated"
        )

    return sample


def mean_by_quadrature(system: System, reason: str, roughly: bool = False) -> Figure:
    """The trapezoid rule in u, for t = scale·exp(u − exp(−u)), whose error squares as the step halves.

    With `roughly`, it stops once it knows the mean's size.
    """
    sample = _sampler(system)
    with flint.ctx.workprec(256):
        far = flint.arb(_FAR)
        # A heavy tail is positive at any time too, but it keeps falling.
        if (lasting := sample(far, 1 / far)) > 0 and sample(far * far, 1 / far) > lasting / 2:
            return Figure(INFINITY, reason=f"{reason}; at far times the reliability stays above 0")
        start = sample(flint.arb(0), 1 / far)
        if start.is_zero():
            return Figure(rounded(Fraction(0)), reason="the system has failed from the start")
        low, high = -4096, 4096
        while high - low > 1:  # the median, to a factor of 2
            middle = (low + high) // 2
            is_early = sample(flint.arb(2) ** middle, start / 1000) > start / 2
            low, high = (middle, high) if is_early else (low, middle)
        scale = flint.arb(2) ** low
        negligible = scale * start / 10**24  # the mean is at least scale·start/2

        def height(u: Fraction, slack: Any = negligible) -> Any:
            x = ball_of(u)
            time = scale * (x - (-x).exp()).exp()
            stretch = time * (1 + (-x).exp())
            return (sample(time, slack / stretch) * stretch).mid()

        # A low plateau may last long enough to matter, so the tail is cut only once all of it is seen.
        first, heights, unseen = -4, [flint.arb(0)], negligible / far
        while len(heights) < 6 or (heights[-1] > unseen and len(heights) < 3000):
            heights.append(height(first + Fraction(len(heights)), unseen))
        if heights[-1] > negligible:
            raise Unavailable("no MTTF: the reliability falls so slowly that its integral may be infinite")
        while heights[-2] < negligible:
            heights.pop()
        total, span, step = sum(heights), len(heights) - 1, Fraction(1)
        # A corner spoils the rule, and by chance two steps may still agree.
        while step > _FINEST_STEP and (roughly or not system.has_corners):
            finer = total + sum(height(first + step * (i + Fraction(1, 2))) for i in range(int(span / step)))
            settled = step < 1 and abs(finer - 2 * total) < finer / (10 if roughly else 10**11)
            total, step = finer, step / 2
            if settled:
                return _figure(system, midpoint(total) * step, reason)
        pieces = (_by_halving(height, Fraction(first + i), negligible * 1000) for i in range(span))
        return _figure(system, midpoint(sum(pieces)), reason)


def _by_halving(height: Callable[[Fraction], Any], start: Fraction, tolerance: Any) -> Any:
    """The integral over one unit, in pieces that get small only around corners and jumps."""
    known: dict[Fraction, Any] = {}

    def rule(left: Fraction, width: Fraction) -> Any:
        points = [left + width * i / 8 for i in range(9)]
        known.update({u: height(u) for u in points if u not in known})
        return sum(w * known[u] for w, u in zip(_WEIGHTS, points, strict=True)) * ball_of(width / 28350)

    total, pending = flint.arb(0), [(start, Fraction(1))]
    while pending:
        left, width = pending.pop()
        halves = [(left, width / 2), (left + width / 2, width / 2)]
        finer = sum(rule(*half) for half in halves)
        if abs(finer - rule(left, width)) < tolerance + abs(finer) / 10**18:
            total += finer
        else:
            pending += halves
    return total


def _figure(system: System, mean: Fraction, reason: str) -> Figure:
    if error := mean * system.tolerance:
        return Figure.between(mean - error, mean + error, reason=reason)
    return Figure(rounded(mean), reason=reason)
