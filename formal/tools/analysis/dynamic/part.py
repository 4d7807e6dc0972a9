"""The result for one dynamic part, and the error for a part that is too large."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias

import flint

from formal.circuits.budget import Exhausted
from formal.frozen import frozen
from formal.kernel import Term, Theorem
from formal.models import Expr
from formal.tools.analysis.expressions import evaluator

Convert: TypeAlias = Callable[[Expr], Term]
_PRECISIONS = (128, 512, 2048, 8192)


class TooLarge(Exhausted):
    """A dynamic part is past a stated limit of size."""


@frozen(eq=False)
class Part:
    """The probability that a part has failed by the time `t`.

    `theorem` says that P(`event`) = `probability`; where there is none, `reason` says why. `probability`
    is a formula in t, valid under the `conditions` on symbolic rates. A part with no formula has
    `numerically` instead. `hypotheses` puts the theorem's assumptions into words. One that has neither
    needs a Markov chain, and if that is too large it may be solved `otherwise`.
    """

    probability: Term | None = None
    theorem: Theorem | None = None
    hypotheses: tuple[str, ...] = ()
    conditions: tuple[Term, ...] = ()
    reason: str | None = None
    numerically: Callable[[Fraction], Any] | None = None
    otherwise: Callable[[], "Part"] | None = None

    @property
    def event(self) -> Term | None:
        """That the part has failed by time t, if there is a theorem about it."""
        return self.theorem.conclusion.args[0].args[1] if self.theorem else None

    def value(self, time: Fraction) -> Any:
        """An Arb ball around the probability at this time. The part must have no symbolic rates.

        >>> from formal.tools.analysis.expressions import t
        >>> float(Part(probability=t / 4).value(Fraction(1)))
        0.25
        """
        if self.probability is None:
            assert self.numerically is not None
            return self.numerically(time)
        evaluate = evaluator([self.probability])
        for bits in _PRECISIONS:  # the terms of a small probability nearly cancel
            with flint.ctx.workprec(bits):
                (ball,) = evaluate(time)
                if min(ball.rel_accuracy_bits(), (1 - ball).rel_accuracy_bits()) >= 100:
                    return ball
        if not ball.rad() < flint.arb(2) ** -1000:
            raise TooLarge(f"a dynamic part cannot be evaluated with {bits:,} bits")
        return flint.arb(0) if ball.contains(0) else flint.arb(1) if ball.contains(1) else ball
