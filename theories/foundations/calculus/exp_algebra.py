"""Equality of terms built from + − · / and exp.

Every exponent is a whole combination of a few basic ones. So, by the addition formula, every exponential
is a product of powers of a few basic exponentials, and what remains is a question for the ring rule.
"""

from __future__ import annotations

from bisect import bisect_left, insort
from collections import defaultdict
from fractions import Fraction
from functools import reduce
from math import gcd, lcm

from formal import kernel as k
from formal.tactics import Proof, ProofError, Term, Theorem, derived, exp, real, recalling
from theories.foundations.axioms import exp_add
from formal.algebra.rational_functions import Field, NoNormalForm, Ratio, operands, signed_sum
from theories.foundations.calculus.steps import by_ring, pointwise, restate, rewritten, side_condition
from theories.foundations.exponential import exp_of_opposite, exp_of_parts, exp_zero

#: An exponent, as pairs of a basic exponent's index and its non-zero multiple.
Vector = tuple[tuple[int, int], ...]


class _Exponentials:
    """Proves each exponential equal to a product of basic ones, by one addition of exponents a step."""

    def __init__(self, proof: Proof, exponents: list[Term]) -> None:
        self._proof, field = proof, Field(*exponents)
        sums = {each: field.monomials(field.ratio(each)) for each in exponents}
        multiples: dict[Ratio, list[Fraction]] = defaultdict(list)
        for monomial, multiple in (pair for pairs in sums.values() for pair in pairs):
            multiples[monomial].append(multiple)
        units = {monomial: _unit(values) for monomial, values in multiples.items()}
        index = {monomial: i for i, monomial in enumerate(units)}
        self._basis = [field.term(monomial * field.constant(unit)) for monomial, unit in units.items()]
        self._vectors: dict[Term, Vector] = {
            each: tuple(sorted((index[monomial], int(c / units[monomial])) for monomial, c in pairs))
            for each, pairs in sums.items()
        }
        self._written = {vector: each for each, vector in reversed(self._vectors.items()) if vector}
        self._reached: dict[int, list[int]] = defaultdict(lambda: [1])
        self.proved: dict[Vector, Theorem] = {}

    def equations(self) -> dict[Term, Theorem]:
        """An equation for each exponential that is not basic as it stands."""
        found = {}
        for exponent, vector in sorted(
            self._vectors.items(), key=lambda pair: sum(abs(n) for _, n in pair[1])
        ):
            theorem = self._product(vector)
            if (written := theorem.conclusion.args[0].args[0]) is not exponent:
                same = derived.congruence(exp(exponent), [by_ring(self._proof, exponent, written)])
                theorem = derived.transitive(same, theorem)
            if theorem.conclusion.args[1] is not exp(exponent):
                found[exp(exponent)] = theorem
        return found

    def _term(self, vector: Vector) -> Term:
        if vector not in self._written:
            self._written[vector] = signed_sum((n < 0, abs(n) * self._basis[i]) for i, n in vector)
        return self._written[vector]

    def _parts(self, vector: Vector) -> list[Vector]:
        if len(vector) != 1:
            return [vector[:-1], vector[-1:]] if vector else []
        ((i, n),) = vector
        if n <= 1:
            return [((i, -n),)] if n < 0 else []
        # The step from the nearest power reached so far tends to recur; failing that, square.
        nearest = self._reached[i][bisect_left(self._reached[i], n) - 1]
        first = nearest if 2 * nearest >= n else n - 1 if n % 2 else n // 2
        return [((i, first),), ((i, n - first),)]

    def _product(self, wanted: Vector) -> Theorem:
        stack = [(wanted, self._parts(wanted))]
        while stack:
            vector, parts = stack[-1]
            if vector in self.proved:
                stack.pop()
            elif missing := next((part for part in parts if part not in self.proved), None):
                stack.append((missing, self._parts(missing)))
            else:
                self.proved[vector] = self._step(vector, [self.proved[part] for part in parts])
                if len(vector) == 1 and vector[0][1] > 1:
                    insort(self._reached[vector[0][0]], vector[0][1])
        return self.proved[wanted]

    def _step(self, vector: Vector, parts: list[Theorem]) -> Theorem:
        if not parts:
            return derived.reflexive(exp(self._term(vector))) if vector else exp_zero.theorem
        values = {"z": self._term(vector)}
        for exponent, value, part in zip("xy", "ab", parts, strict=False):
            values |= {exponent: part.conclusion.args[0].args[0], value: part.conclusion.args[1]}
        rule = (exp_of_parts if parts[1:] else exp_of_opposite)(**values)
        return derived.apply(rule, by_ring(self._proof, *rule.conclusion.args[0].args[0].args), *parts)


def _unit(values: list[Fraction]) -> Fraction:
    """The largest number of which all are whole multiples, with the sign that most of them have."""
    size = Fraction(gcd(*[each.numerator for each in values]), lcm(*[each.denominator for each in values]))
    return size if 2 * sum(each > 0 for each in values) >= len(values) else -size


def _split_denominators(proof: Proof, *roots: Term) -> dict[Term, Theorem]:
    """a/(p·q) = a/p/q. The ring rule finds no factor that two products share, and would multiply them all."""
    quotients = [
        part
        for part in k.subterms(*roots, children=operands)
        if part.head is k.DIV and part.args[1].head is k.MUL
        if not any(each.head is exp for each in k.subterms(part, children=operands))
    ]
    if len({each.args[1] for each in quotients}) < 3:
        return {}

    def divided(top: Term, bottom: Term) -> Term:
        return reduce(divided, bottom.args, top) if bottom.head is k.MUL else top / bottom

    return {each: by_ring(proof, each, divided(*each.args)) for each in quotients}


def exp_equation(proof: Proof, left: Term, right: Term) -> Theorem:
    """⊢ left = right, by the ring rule and the addition formula."""
    if left is right:
        return derived.reflexive(left)
    exponents = [part.args[0] for part in k.subterms(left, right, children=operands) if part.head is exp]
    try:
        exponentials = _Exponentials(proof, exponents)
    except NoNormalForm as error:
        raise proof.fail(f"an exponent cannot be normalised: {error}", left == right) from None
    changes = rewritten([left, right], exponentials.equations() | _split_denominators(proof, left, right))
    first, second = (changes.get(side) or derived.reflexive(side) for side in (left, right))
    try:
        theorem = recalling.ring(first.conclusion.args[1], second.conclusion.args[1])
    except k.KernelError:
        raise proof.fail(
            "the two sides differ as rational functions of exponentials", left == right
        ) from None
    if theorem.conclusion.head is k.IMPLIES:
        origins = {
            each.conclusion.args[1]: each for each in (*exponentials.proved.values(), *changes.values())
        }
        owed = theorem.conclusion.args[0]
        conditions = [
            _nonzero(proof, each, origins) for each in (owed.args if owed.head is k.AND else [owed])
        ]
        theorem = k.modus_ponens(theorem, derived.conjoin(*conditions))
    return derived.transitive(first, theorem, derived.symmetric(second))


def _nonzero(proof: Proof, claim: Term, origins: dict[Term, Theorem]) -> Theorem:
    """A denominator is known not to be zero in the form in which it was written."""
    equation = origins.get(claim.args[0].args[0])
    if equation is None:
        return side_condition(proof, claim)
    written = side_condition(proof, equation.conclusion.args[0] != 0)
    same = derived.congruence(written.conclusion.args[0], [equation, derived.reflexive(real(0))])
    return restate(written, 0, same)


def exp_identity(proof: Proof, left: Term, right: Term | int) -> Theorem:
    """Know that two terms are equal by algebra and the addition formula of the exponential.

    >>> from formal.tactics import REAL, TRUE, Var
    >>> t = Var("t", REAL)
    >>> exp_identity(Proof(TRUE), (1 - exp(-t)) * (1 + exp(-t)), 1 - exp(-2 * t))
    ⊢ (1 − e^(−t))·(1 + e^(−t)) = 1 − e^((−2)·t)
    """
    theorem = exp_equation(proof, k.to_term(left, k.REAL), k.to_term(right, k.REAL))
    proof.note("by algebra", theorem.conclusion, [exp_add])
    return proof.know(theorem)


def by_exp_algebra(proof: Proof) -> None:
    """Close an equation by `exp_identity`. Each denominator must be known not to be zero.

    >>> proof = Proof(exp(1) / exp(3) == exp(-2))
    >>> by_exp_algebra(proof)
    >>> proof.qed()
    ⊢ e¹/e³ = e^(−2)
    """
    if proof.goal.head is not k.EQ or proof.goal.args[0].sort is not k.REAL:
        raise proof.fail("the goal is not an equation of real numbers")
    theorem = exp_identity(proof, *proof.goal.args)
    proof.close(lambda: theorem)


def with_value(proof: Proof, theorem: Theorem, value: Term | int | None) -> Theorem:
    """The theorem with its last argument restated, by algebra or else by what is known."""
    found = theorem.conclusion.args[-1]
    if value is None or (wanted := k.to_term(value, k.REAL)) is found:
        return theorem
    try:
        equation = exp_equation(proof, found, wanted)
    except ProofError as error:
        try:
            equation = pointwise(proof, found == wanted)
        except ProofError:
            raise error from None
    return restate(theorem, -1, equation)
