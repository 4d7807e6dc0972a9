"""The value of an integral, a derivative or a limit, with the theorem that it exists."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from formal import kernel as k
from formal.render.text import text
from formal.tactics import Fact, Lambda, Proof, Term, Theorem, derived
from formal.tactics.syntax import has_quantifier
from formal.tools.claims.analytic.algebra import parts
from formal.tools.claims.analytic.context import Context, Stuck
from formal.tools.claims.analytic.prover import DEAD_ENDS, show, simplified, use
from formal.tools.claims.analytic.samples import bounds_on
from formal.tools.claims.analytic.terms import EXISTENCE
from theories.claims.estimates import derivative, derivative_eq, integral_to_infinity, integral_to_infinity_eq
from theories.foundations.calculus import definitions
from theories.foundations.calculus.derivatives import derivative_congr_on
from theories.foundations.calculus.differentiation import differentiate
from theories.foundations.calculus.integrals import integral_eq
from theories.foundations.calculus.limits import limit_eq
from theories.foundations.calculus.sequences import sequence_limit_eq
from theories.foundations.calculus.steps import restate

_UNIQUE = {
    definitions.integral: (integral_eq, "fabl"), integral_to_infinity: (integral_to_infinity_eq, "fal"),
    derivative: (derivative_eq, "fxl"), definitions.limit: (limit_eq, "fFl"),
    definitions.sequence_limit: (sequence_limit_eq, "sl"),
}  # fmt: skip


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


def _existing(context: Context, term: Term) -> Theorem:
    from formal.tools.claims.analytic import integrals, limits

    if term.head is derivative:
        return slope_of(context, term.args[0], term.args[1])
    if term.head is definitions.limit:
        return limits.limit_of(context, *term.args)
    if term.head is definitions.sequence_limit:
        return limits.limit_of_sequence(context, *term.args)
    return integrals.integral_of(context, *term.args)


def _evaluated(context: Context, term: Term) -> tuple[Theorem, Theorem]:
    key = ("value", term)
    if not context.recalled(key) and key not in context.memory:
        # While it is worked out, an assumption about this very value must leave it alone.
        context.memory[key] = "pending"
        try:
            found = _existing(context, term)
        except DEAD_ENDS:
            context.memory[key] = None
        else:
            assert isinstance(term.head, k.Symbol)
            lemma, names = _UNIQUE[term.head]
            equation = k.modus_ponens(lemma(**dict(zip(names, found.conclusion.args, strict=True))), found)
            context.memory[key] = equation, restate(found, -1, derived.symmetric(equation))
    if not isinstance(result := context.recalled(key), tuple):
        raise Stuck(f"no closed form was found for {text(term)}, nor that it exists")
    return result


def value_of(context: Context, term: Term) -> Theorem:
    """⊢ term = a closed form."""
    return _evaluated(context, term)[0]


def existence_of(context: Context, term: Term) -> Theorem:
    """⊢ the integral, derivative or limit exists, and is the term."""
    return context.proved(EXISTENCE[term.head](*term.args, term)) or _evaluated(context, term)[1]
