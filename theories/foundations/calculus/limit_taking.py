"""Taking the limit of a term, and showing it continuous.

At ∞ an exponential polynomial is expanded, and each of its rates must be known to be positive: the
order of two parameters is never guessed.
"""

from __future__ import annotations

from contextlib import suppress

from formal import kernel as k
from formal.render.text import text
from formal.tactics import Lambda, Proof, ProofError, Term, Theorem, derived, exp, ln, real
from formal.tactics.syntax import fresh, replace
from theories.foundations.calculus import continuity as continuous, decay, limits, powers, sequences
from theories.foundations.calculus.definitions import at_infinity, at_point, continuous_at, continuous_on
from theories.foundations.calculus.definitions import from_left, from_right, has_derivative
from theories.foundations.calculus.derivatives import continuous_of_derivative
from theories.foundations.calculus.differentiation import Derivatives
from theories.foundations.calculus.exp_algebra import exp_equation, with_value
from formal.algebra.exp_polynomials import ExpPolynomial, Summand
from theories.foundations.calculus.limit_algebra import ByStructure, LimitAlgebra
from formal.algebra.rational_functions import NoNormalForm, operands, product, signed_sum
from theories.foundations.calculus.steps import equal_functions, facts_about, fold, restate, unfold
from theories.foundations.numbers import absolute, converges, power


def _known_continuity(rules: ByStructure, function: Term, point: Term) -> Theorem | None:
    for fact in facts_about(rules.proof, function, point, continuous_at, has_derivative, continuous_on):
        claim = fact.conclusion
        if claim.head is continuous_on:
            with suppress(ProofError):
                ends = {"a": claim.args[1], "b": claim.args[2]}
                return rules.apply(
                    continuous.continuous_at_of_continuous_on, fact, f=function, x=point, **ends
                )
        elif claim.args[1] is point and claim.head is has_derivative:
            return rules.apply(continuous_of_derivative, fact, f=function, a=point, l=claim.args[2])
        elif claim.args[1] is point:
            return fact
    return None


def _continuity_of(rules: ByStructure, function: Term, point: Term) -> Theorem:
    """⊢ continuous_at(function, point), for one that is elementary or known to be continuous."""
    if known := _known_continuity(rules, function, point):
        return known
    hole = fresh(k.REAL)
    body = function(hole)
    lemmas = {
        exp: continuous.continuous_exp,
        ln: continuous.continuous_ln,
        absolute: continuous.continuous_abs,
    }
    if isinstance(body.head, k.Symbol) and body.head in lemmas:
        return rules.apply(lemmas[body.head], a=point)
    if body.head is power:
        return rules.apply(powers.continuous_power, a=point, n=body.args[1])
    if slope := Derivatives(rules.proof, function, point).elementary(function, point):
        return rules.apply(continuous_of_derivative, slope, f=function, a=point, l=slope.conclusion.args[2])
    raise rules.unknown(function)


class _Limits(LimitAlgebra):
    def whole(self, part: Term) -> Theorem | None:
        if theorem := super().whole(part):
            return theorem
        if self.approach is at_infinity:
            return self._at_infinity(part)
        if operands(part) or not self.approach.args:
            return None
        return self._from_continuity(self.function(part), self.approach.args[0])

    def _from_continuity(self, function: Term, point: Term) -> Theorem | None:
        side = self.approach.head
        if side in (from_right, from_left):
            lemma = (
                continuous.right_limit_of_continuous_on
                if side is from_right
                else continuous.left_limit_of_continuous_on
            )
            for fact in facts_about(self.proof, function, point, continuous_on):
                with suppress(ProofError):
                    _, start, end = fact.conclusion.args
                    return self.apply(lemma, fact, f=function, a=start, b=end, x=point)
        if side not in (at_point, from_right, from_left) or not (
            known := _known_continuity(self, function, point)
        ):
            return None
        if side is at_point:
            return unfold(known)
        both = self.apply(limits.tends_to_sides, unfold(known), f=function, a=point, l=function(point))
        return derived.conjunct(both, int(side is from_left))

    def _at_infinity(self, part: Term) -> Theorem | None:
        if part.head is k.DIV and part.args[0] not in self.varying:
            top, bottom = part.args
            if bottom is self.variable:
                return self.apply(decay.inverse_tends_to_zero, c=top)
            if (
                bottom.head is k.ADD
                and bottom.args[0] is self.variable
                and bottom.args[1] not in self.varying
            ):
                return self.apply(decay.shifted_inverse_tends_to_zero, c=top, r=bottom.args[1])
        try:
            summands = ExpPolynomial(part, self.variable).summands()
        except NoNormalForm:
            return None
        return self._of_expansion(part, summands)

    def _of_expansion(self, part: Term, summands: list[Summand]) -> Theorem:
        if any(each.rate is None and each.degree for each in summands):
            raise self.proof.fail(
                f"{text(self.function(part))} has a term that grows, so no rule gives its limit"
            )
        signed, decays = [], []
        for each in summands:
            term = each.size
            if each.rate is not None:
                decays.append(self._decay(each.degree, each.rate))
                term = product([term, decays[-1].conclusion.args[0](self.variable)])
            signed.append((each.negative, term))
        expanded = signed_sum(signed)
        algebra = LimitAlgebra(self.proof.subproof(k.TRUE, decays), self.function(expanded), at_infinity)
        same = equal_functions(self.variable, exp_equation(self.proof, expanded, part))
        steady = signed_sum((each.negative, each.size) for each in summands if each.rate is None)
        return with_value(self.proof, restate(algebra.run(), 0, same), steady)

    def _decay(self, degree: int, rate: Term) -> Theorem:
        if not degree:
            return self.apply(decay.exp_decay, r=rate)
        grows = variable = self.apply(decay.subexponential_id)
        for _ in range(degree - 1):
            factors = {"f": grows.conclusion.args[0], "g": variable.conclusion.args[0]}
            grows = self.apply(decay.subexponential_mul, grows, variable, **factors)
        return self.apply(decay.decay_of_subexponential, grows, f=grows.conclusion.args[0], r=rate)

    def composed(self, outer: Term, inner: Theorem) -> Theorem:
        function, _, value = inner.conclusion.args
        try:
            known = _continuity_of(self, outer, value)
        except ProofError:
            body = outer(self.variable)
            if body.head is not powers.rpow or body.args[0] is not self.variable:
                raise
            scratch = self.proof.subproof(k.TRUE)
            positive = limits.have_eventually(
                scratch, self.variable, self.approach, function(self.variable) >= 0
            )
            values = {"f": function, "F": self.approach, "a": value, "y": body.args[1]}
            return self.apply(powers.tends_to_rpow, inner, positive, **values)
        return self.apply(limits.tends_to_comp, inner, known, f=function, g=outer, F=self.approach, l=value)


class _SequenceLimits(ByStructure):
    rules = {  # noqa: RUF012
        k.ADD: sequences.converges_add,
        k.SUB: sequences.converges_sub,
        k.MUL: sequences.converges_mul,
        k.DIV: sequences.converges_div,
        k.NEG: sequences.converges_neg,
    }
    names, what = (("s", "l"), ("u", "m")), "limit"

    def whole(self, part: Term) -> Theorem | None:
        if part not in self.varying:
            return self.apply(sequences.converges_const, c=part)
        if known := next(facts_about(self.proof, self.function(part), real(0), converges), None):
            return known
        if part.head is power and part.args[1] is self.variable and part.args[0] not in self.varying:
            return self.apply(sequences.converges_power, x=part.args[0])
        point = fresh(k.REAL)
        integers = [each for each in k.subterms(part) if each.head is k.TO_REAL and not each.loose]
        continued = replace(part, {each: self._continued(each.args[0], point) for each in integers})
        if self.variable in k.free_variables(continued):
            return None
        try:
            theorem = _Limits(self.proof, Lambda(point, continued), at_infinity).run()
        except ProofError:
            if any(each.conclusion.head is converges for each in self.proof.known) and operands(part):
                return None
            raise
        function, _, value = theorem.conclusion.args
        theorem = self.apply(sequences.converges_of_tends_to, theorem, f=function, l=value)
        if (along := function(self.variable)) is part:
            return theorem
        return restate(theorem, 0, equal_functions(self.variable, k.solve(along == part)))

    def _continued(self, integer: Term, point: Term) -> Term:
        """An integer term as a real one, with the point in the place of the index."""
        if integer is self.variable:
            return point
        if isinstance(integer.head, k.Symbol) and operands(integer) and integer in self.varying:
            return integer.head(*[self._continued(arg, point) for arg in integer.args])
        return k.to_term(integer, k.REAL)

    def composed(self, outer: Term, inner: Theorem) -> Theorem:
        sequence, value = inner.conclusion.args
        known = _continuity_of(self, outer, value)
        return self.apply(sequences.converges_comp, inner, known, s=sequence, g=outer, l=value)


def take_limit(
    proof: Proof, function: Term, approach: Term | None = None, equals: Term | int | None = None
) -> Theorem:
    """Know the limit of a function, or without an approach that of a sequence.

    Any part that is not elementary must have a limit that is known, or be known to be continuous.

    >>> from formal.tactics import TRUE, Vars
    >>> c, t = Vars("c t", k.REAL)
    >>> proof = decay.theory.start(TRUE, given=[c > 0])
    >>> take_limit(proof, Lambda(t, 1 - (1 + c * t) * exp(-c * t)), at_infinity)
    c > 0 ⊢ 1 − (1 + c·t)·e^((−c)·t) → 1 as t → ∞
    """
    if function.sort is not k.Fun(k.INT if approach is None else k.REAL, k.REAL):
        raise proof.fail("a limit needs a real function and an approach, or a sequence alone")
    rules = _SequenceLimits(proof, function) if approach is None else _Limits(proof, function, approach)
    return rules.conclude(with_value(proof, rules.run(), equals))


def continuity(proof: Proof, function: Term, point: Term | int) -> Theorem:
    """Know that a function is continuous at a point.

    >>> from formal.tactics import TRUE, Var
    >>> t = Var("t", k.REAL)
    >>> continuity(Proof(TRUE), Lambda(t, ln(t) / t), 2)
    ⊢ continuous_at(t ↦ ln(t)/t, 2)
    """
    rules = _Limits(proof, function, at_point(point))
    theorem = with_value(proof, rules.run(), function(point))
    return rules.conclude(fold(continuous_at(function, point), theorem))


def continuity_on(proof: Proof, function: Term, start: Term | int, end: Term | int) -> Theorem:
    """Know that a function is continuous on a closed interval.

    >>> from formal.tactics import TRUE, Var
    >>> x = Var("x", k.REAL)
    >>> continuity_on(Proof(TRUE), Lambda(x, powers.rpow(x, real("1/2"))), 0, 1)
    ⊢ continuous_on(x ↦ x^0.5, 0, 1)
    """
    claim = continuous_on(function, start, end)
    if known := next((each for each in proof.known if each.conclusion is claim), None):
        return known
    inner = proof.subproof(claim)
    for side, _ in continuous.sides_of_interval(inner, fresh(k.REAL)):
        take_limit(side, *side.goal.args)
    proof.note("have", claim)
    return proof.know(inner.qed())
