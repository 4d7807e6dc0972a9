"""Integrating by an antiderivative that is proposed, and then checked by differentiating it."""

from __future__ import annotations

from contextlib import suppress

from formal import kernel as k
from formal.render.text import text
from formal.tactics import Lambda, Proof, ProofError, Term, Theorem, derived
from formal.tactics.syntax import fresh
from theories.foundations.calculus import definitions, improper, integrals, oracle
from theories.foundations.calculus.differentiation import differentiate
from theories.foundations.calculus.exp_algebra import with_value
from formal.algebra.exp_polynomials import ExpPolynomial, simplified
from theories.foundations.calculus.limit_taking import continuity_on, take_limit
from formal.algebra.rational_functions import NoNormalForm
from theories.foundations.calculus.steps import for_all, show_body, side_condition


def _proposed(proof: Proof, integrand: Term) -> Term:
    point = fresh(k.REAL)
    with suppress(NoNormalForm):
        return Lambda(point, ExpPolynomial(integrand(point), point).antiderivative())
    try:
        return Lambda(point, oracle.ask_sympy(integrand(point), point))
    except NoNormalForm as error:
        raise proof.fail(f"no antiderivative of {text(integrand)} was found ({error}): give one") from None


def _slopes(proof: Proof, claim: Term) -> Theorem:
    """⊢ ∀x. (x in the interval) ⟹ has_derivative(G, x, f(x))."""
    return for_all(proof, claim, lambda inner: differentiate(inner, *inner.goal.args))


def _is_antiderivative(proof: Proof, function: Term, integrand: Term, start: Term, end: Term) -> Theorem:
    rule = integrals.antiderivative_of_derivative(G=function, f=integrand, a=start, b=end)
    with suppress(ProofError):
        return k.modus_ponens(rule, _slopes(proof, rule.conclusion.args[0]))
    # The integrand may be unbounded at an end, where continuity is enough.
    inner = proof.subproof(rule.conclusion.args[1])
    show_body(inner)
    slopes = _slopes(inner, inner.goal.args[1])
    theorem = derived.conjoin(continuity_on(inner, function, start, end), slopes)
    inner.close(lambda: theorem)
    return inner.qed()


def _with_result(proof: Proof, theorem: Theorem, equals: Term | int | None) -> Theorem:
    if equals is not None:
        return with_value(proof, theorem, equals)
    with suppress(ProofError):
        return with_value(proof, theorem, simplified(theorem.conclusion.args[-1]))
    return theorem


def integrate(
    proof: Proof,
    integrand: Term,
    start: Term | int,
    end: Term | int,
    equals: Term | int | None = None,
    antiderivative: Term | None = None,
) -> Theorem:
    """Know that an integral exists, and its value. The start must be known not to exceed the end.

    >>> from formal.tactics import TRUE, Vars, exp
    >>> c, t, x = Vars("c t x", k.REAL)
    >>> proof = integrals.theory.start(TRUE, given=[c > 0, t >= 0])
    >>> integrate(proof, Lambda(x, c * exp(-c * x)), 0, t).conclusion
    ∫_0^t c·e^((−c)·x) dx exists and is (1 − e^(−c·t))
    """
    a, b = k.to_term(start, k.REAL), k.to_term(end, k.REAL)
    function = _proposed(proof, integrand) if antiderivative is None else antiderivative
    ordered = side_condition(proof, a <= b)
    rule = integrals.has_integral_of_antiderivative(G=function, f=integrand, a=a, b=b)
    theorem = derived.apply(rule, ordered, _is_antiderivative(proof, function, integrand, a, b))
    theorem = _with_result(proof, theorem, equals)
    proof.note("have", theorem.conclusion, [rule])
    named = integrals.integral_eq(f=integrand, a=a, b=b, l=theorem.conclusion.args[3])
    proof.know(k.modus_ponens(named, theorem))
    return proof.know(theorem)


def integrate_to_infinity(
    proof: Proof,
    integrand: Term,
    start: Term | int,
    equals: Term | int | None = None,
    antiderivative: Term | None = None,
) -> Theorem:
    """Know that an integral up to ∞ converges, and its value.

    >>> from formal.tactics import TRUE, Vars, exp
    >>> c, x = Vars("c x", k.REAL)
    >>> integrate_to_infinity(integrals.theory.start(TRUE, given=[c > 0]), Lambda(x, x * exp(-c * x)), 0)
    c > 0 ⊢ ∫_0^∞ x·e^((−c)·x) dx converges to 1/c²
    """
    function = _proposed(proof, integrand) if antiderivative is None else antiderivative
    tends = take_limit(proof.subproof(k.TRUE), function, definitions.at_infinity)
    values = {"G": function, "f": integrand, "a": start, "l": tends.conclusion.args[2]}
    rule = improper.has_integral_to_infinity_of_antiderivative(**values)
    on_the_way = for_all(
        proof, rule.conclusion.args[0].args[0], lambda inner: _is_antiderivative(inner, *inner.goal.args)
    )
    theorem = _with_result(proof, derived.apply(rule, on_the_way, tends), equals)
    proof.note("have", theorem.conclusion, [rule])
    return proof.know(theorem)
