"""The value of an integral, a derivative or a limit, with the theorem that it exists."""

from __future__ import annotations

from formal import kernel as k
from formal.render.text import text
from formal.tactics import Term, Theorem, derived
from formal.tools.claims.analytic.calculus import slope_of
from formal.tools.claims.analytic.context import Context, Stuck
from formal.tools.claims.analytic.prover import DEAD_ENDS
from formal.tools.claims.analytic.terms import EXISTENCE
from theories.claims.estimates import derivative, derivative_eq, integral_to_infinity, integral_to_infinity_eq
from theories.foundations.calculus import definitions
from theories.foundations.calculus.integrals import integral_eq
from theories.foundations.calculus.limits import limit_eq
from theories.foundations.calculus.sequences import sequence_limit_eq
from theories.foundations.calculus.steps import restate

_UNIQUE = {
    definitions.integral: (integral_eq, "fabl"), integral_to_infinity: (integral_to_infinity_eq, "fal"),
    derivative: (derivative_eq, "fxl"), definitions.limit: (limit_eq, "fFl"),
    definitions.sequence_limit: (sequence_limit_eq, "sl"),
}  # fmt: skip


def _existing(context: Context, term: Term) -> Theorem:
    # Their theories take time to load, and a normal form seldom needs them.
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
