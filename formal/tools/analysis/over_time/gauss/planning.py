"""Where to cut a span, and which rule each piece gets. A bad plan would only give wide bounds."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import flint

from formal import kernel as k
from formal.circuits.sensitivity import ball_of
from formal.kernel import Term, Theorem
from formal.tools.analysis.expressions import evaluator
from formal.tools.analysis.over_time.gauss.majorants import CENTRE, ORDER, RADIUS
from formal.tools.analysis.over_time.gauss.rules import SIZES, Rule, gauss_rule
from formal.tools.analysis.over_time.gauss.special import Evaluable
from formal.tools.analysis.over_time.shared import NoTheorem
from theories.analysis.power_series import REACH

#: The shares of what is left of a span that a piece may take.
_SHARES = (1.0, *(0.66 * 0.8**i for i in range(60)))
#: What a piece costs besides its nodes, in nodes.
OVERHEAD = 5


class Panel(NamedTuple):
    """A piece of a span. Without a rule it is so narrow that any probability will do."""

    start: Fraction
    end: Fraction
    rule: Rule | None

    @property
    def centre(self) -> Fraction:
        return (self.start + self.end) / 2

    @property
    def radius(self) -> Fraction:
        return (self.end - self.start) / 2 / Fraction(REACH.data)


class Estimate:
    """The size of a term, at numbers for its variables; infinite where the theorem's conditions fail."""

    def __init__(self, theorem: Theorem, term: Evaluable | None = None) -> None:
        claims = [
            x for x in theorem.hypotheses if x.head in (k.LE, k.LT) and ORDER not in k.free_variables(x)
        ]
        self._numbers: dict[Term, Any] = {}
        self._names = term.names if term else {}
        self._conditions = evaluator(claims, self._numbers)
        self._special = evaluator(list(self._names), self._numbers)
        self._size = evaluator([term.abstract] if term else [], self._numbers)

    def holds(self, numbers: dict[Term, Fraction]) -> bool:
        self._numbers.update({name: ball_of(value) for name, value in numbers.items()})
        return all(self._conditions(Fraction(0)))

    def at(self, numbers: dict[Term, Fraction], slack: Fraction = Fraction(0)) -> Any:
        """Each special value may be off by the slack."""
        if not self.holds(numbers):
            return flint.arb.pos_inf()
        for (part, name), value in zip(self._names.items(), self._special(Fraction(0)), strict=True):
            self._numbers[name] = value + flint.arb(0, ball_of(slack) if k.free_variables(part) else 0)
        return self._size(Fraction(0))[0].abs_upper()


def slack_within(panel: Panel, tolerance: Fraction) -> Fraction:
    """How far off a special value may be, for the area of the panel to be within the tolerance."""
    return min(tolerance / (panel.end - panel.start) / 16, Fraction(1, 16))


def panels(variation: Estimate, start: Fraction, end: Fraction, tolerance: Fraction) -> Iterator[Panel]:
    """From the end back to the start, where the formula may be singular. Each errs within the tolerance."""
    previous = 1
    while end - start > tolerance:
        options: list[tuple[float, int, Panel]] = []
        for at in (0, *range(max(previous - 2, 1), len(_SHARES))):
            width = Fraction(f"{float(end - start) * _SHARES[at]:.3g}") if at else end - start
            panel = Panel(end - width, end, None)
            varies = variation.at(
                {CENTRE: panel.centre, RADIUS: panel.radius}, slack_within(panel, tolerance)
            )
            allowed = ball_of(tolerance / panel.radius)
            rules = (gauss_rule(size) for size in SIZES)
            if rule := next((each for each in rules if varies * ball_of(each.error) < allowed), None):
                gain = -math.log1p(-_SHARES[at]) if at else math.inf
                options.append(((len(rule.points) + OVERHEAD) / gain, at, panel._replace(rule=rule)))
            if options and (not options[0][1] or at >= min(options)[1] + 2):
                break
        if not options:
            raise NoTheorem("no bound is found on the error of quadrature for its formula")
        _, previous, panel = min(options)
        yield panel
        end = panel.start
    if end > start:
        yield Panel(start, end, None)
