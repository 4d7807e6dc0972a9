"""Differentiating a term, by one rule of differentiation for each of its parts."""

from __future__ import annotations

from contextlib import suppress

from formal import kernel as k
from formal.tactics import Proof, ProofError, Term, Theorem, exp, ln, real
from formal.tactics.syntax import fresh
from theories.foundations.calculus import derivatives, powers
from theories.foundations.calculus.definitions import has_derivative
from theories.foundations.calculus.exp_algebra import with_value
from theories.foundations.calculus.limit_algebra import ByStructure
from formal.algebra.rational_functions import operands
from theories.foundations.calculus.steps import by_ring, facts_about, restate
from theories.foundations.numbers import power

_RULES = {
    k.ADD: derivatives.derivative_add,
    k.SUB: derivatives.derivative_sub,
    k.MUL: derivatives.derivative_mul,
    k.DIV: derivatives.derivative_div,
    k.NEG: derivatives.derivative_neg,
}


def known_derivative(proof: Proof, function: Term, point: Term) -> Theorem | None:
    facts = facts_about(proof, function, point, has_derivative)
    return next((fact for fact in facts if fact.conclusion.args[1] is point), None)


class Derivatives(ByStructure):
    """Derivatives from the elementary functions, and from the derivatives that are known."""

    rules, names, what = _RULES, (("f", "l"), ("g", "m")), "derivative"

    def __init__(self, proof: Proof, function: Term, point: Term) -> None:
        super().__init__(proof, function, a=point)
        self.point = point

    def whole(self, part: Term) -> Theorem | None:
        if part not in self.varying:
            return self.apply(derivatives.derivative_const, c=part, a=self.point)
        if part is self.variable:
            return self.apply(derivatives.derivative_id, a=self.point)
        return None if operands(part) else known_derivative(self.proof, self.function(part), self.point)

    def elementary(self, function: Term, point: Term) -> Theorem | None:
        """The derivative of exp, ln or a power."""
        hole = fresh(k.REAL)
        body = function(hole)
        if not body.args or body.args[0] is not hole or hole in k.free_variables(*body.args[1:]):
            return None
        if body.head in (exp, ln):
            return self.apply(
                derivatives.derivative_exp if body.head is exp else derivatives.derivative_ln, a=point
            )
        if body.head is powers.rpow:
            return self.apply(powers.derivative_rpow, a=point, y=body.args[1])
        if body.head is not power:
            return None
        exponent = body.args[1]
        if exponent.head is k.ADD and exponent.args[1] is k.to_term(1):
            return self.apply(powers.derivative_power_succ, a=point, n=exponent.args[0])
        return self.apply(powers.derivative_power, a=point, n=exponent)

    def composed(self, outer: Term, inner: Theorem) -> Theorem:
        function, _, slope = inner.conclusion.args
        value = function(self.point)
        found = self.elementary(outer, value) or known_derivative(self.proof, outer, value)
        if found is None:
            raise self.unknown(outer)
        values = {"f": function, "g": outer, "a": self.point, "l": slope, "m": found.conclusion.args[2]}
        return self.apply(derivatives.derivative_comp, inner, found, **values)


def _tidied(term: Term) -> Term:
    """The term without the zeros and ones that the rules leave behind."""
    zero, one, done = real(0), real(1), dict[Term, Term]()
    for part in k.subterms(term, children=operands):
        head, args = part.head, [done[arg] for arg in operands(part)]
        if not isinstance(head, k.Symbol) or not args:
            done[part] = part
        elif (head in (k.MUL, k.DIV, k.NEG) and args[0] is zero) or (head is k.MUL and args[1] is zero):
            done[part] = zero
        elif head in (k.ADD, k.SUB, k.MUL, k.DIV) and args[1] is (zero if head in (k.ADD, k.SUB) else one):
            done[part] = args[0]
        elif head in (k.ADD, k.SUB, k.MUL) and args[0] is (one if head is k.MUL else zero):
            done[part] = -args[1] if head is k.SUB else args[1]
        else:
            done[part] = head(*args)
    return done[term]


def differentiate(
    proof: Proof, function: Term, point: Term | int, equals: Term | int | None = None
) -> Theorem:
    """Know the derivative of a function at a point, in the form `equals` if that is given.

    Any part that is not elementary must have a derivative that is known.

    >>> from formal.tactics import TRUE, Lambda, Vars
    >>> c, t = Vars("c t", k.REAL)
    >>> differentiate(Proof(TRUE), Lambda(t, 1 - exp(-(c * t))), t, equals=c * exp(-(c * t)))
    ⊢ has_derivative(x ↦ 1 − e^(−c·x), t, c·e^(−c·t))
    """
    rules = Derivatives(proof, function, k.to_term(point, k.REAL))
    theorem = rules.run()
    found = theorem.conclusion.args[2]
    if equals is None:
        with suppress(ProofError):  # a quotient among the constants may have no known denominator
            theorem = restate(theorem, 2, by_ring(proof, found, _tidied(found)))
    return rules.conclude(with_value(proof, theorem, equals))
