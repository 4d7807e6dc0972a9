"""Runs the calculus tactics in a context, and finds derivatives with them."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from formal import kernel as k
from formal.tactics import Fact, Lambda, Proof, Term, Theorem
from formal.tactics.syntax import has_quantifier
from formal.tools.claims.analytic.algebra import parts
from formal.tools.claims.analytic.context import Context, Stuck
from formal.tools.claims.analytic.prover import DEAD_ENDS, show, simplified, use
from formal.tools.claims.analytic.samples import bounds_on
from formal.tools.claims.analytic.terms import EXISTENCE
from theories.foundations.calculus import definitions
from theories.foundations.calculus.derivatives import derivative_congr_on
from theories.foundations.calculus.differentiation import differentiate


def _is_arithmetic(claim: Term) -> bool:
    return not has_quantifier(claim) and all(
        each.head
        not in (
            *EXISTENCE.values(),
            definitions.near,
            definitions.eventually,
            definitions.continuous_at,
            definitions.continuous_on,
        )
        for each in parts(claim)
    )


class InContext(Proof):
    """A proof for the calculus tactics, whose side conditions and equations are shown in a context."""

    def __init__(self, context: Context, known: Sequence[Theorem] = (), goal: Term = k.TRUE) -> None:
        super().__init__(goal)
        self.context, self.known = context, list(known)

    def subproof(self, goal: Term, known: Sequence[Theorem] | None = None) -> Proof:
        return InContext(self.context, self.known if known is None else known, goal)

    def derive(self, claim: Term, *facts: Fact, **options: object) -> Theorem:
        given = [*self.known, *(each for each in facts if isinstance(each, Theorem))]
        if not _is_arithmetic(claim):
            plain = Proof(claim)
            plain.known = [*self.context.facts.values(), *self.known]
            return plain.derive(claim, *facts, **options)  # type: ignore[arg-type]
        more = [each for each in given if _is_arithmetic(each.conclusion) and each.conclusion is not k.TRUE]
        try:
            return show(
                self.context.restated([*self.context.given, *self.context.general.values(), *more]), claim
            )
        except Stuck as stuck:
            raise self.fail(str(stuck), claim) from None


def slope_of(context: Context, function: Term, point: Term, known: Sequence[Theorem] = ()) -> Theorem:
    """⊢ has_derivative(function, point, …), directly or by a function that agrees around the point."""
    with suppress(*DEAD_ENDS):
        return differentiate(InContext(context, known), function, point)
    lower, upper = bounds_on(point, list(context.facts))
    low = next((each for each in [*lower, k.to_term(0, k.REAL)] if context.holds(each < point)), point - 1)
    high = next((each for each in upper if context.holds(point < each)), point + 1)
    x = context.variable(k.REAL)
    plain = Lambda(x, simplified(context.assuming(k.And(low < x, x < high)), function(x), True, merged=False))
    found = context.remember(differentiate(InContext(context, known), plain, point))
    values = {"f": plain, "g": function, "a": point, "l": found.conclusion.args[2], "b": low, "c": high}
    return use(context, derivative_congr_on(**values))
