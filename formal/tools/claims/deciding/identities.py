"""Proves identities by substituting known equations, expressing exponentials in a basis and expanding."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, partial, reduce
from math import lcm

from formal import kernel as k
from formal.algebra.horner import Horner
from formal.algebra.rational_functions import ARITHMETIC
from formal.kernel import Term, Theorem
from formal.tactics import derived, exp, real
from formal.tactics.arithmetic import conclude, is_linear
from formal.tools.claims.deciding.expansion import Expansion
from formal.tools.claims.deciding.quotients import quotient_identity
from formal.tools.claims.deciding.solving import DeferredProofs
from theories.foundations.axioms import exp_add
from theories.foundations.exponential import exp_pos, exp_zero

_THROUGH = {*ARITHMETIC, k.EXP, k.LN, k.EQ, k.NOT}


class Substitution:
    """Equations `atom = term`, applied until none is left; an atom never leads back to itself."""

    def __init__(self, equations: Iterable[Theorem] = ()) -> None:
        self._equations: dict[Term, Theorem] = {}
        self._done: dict[Term, Theorem | None] = {}
        for each in equations:
            self.learn(each)

    def _children(self, term: Term) -> Sequence[Term]:
        if term in self._done:
            return ()
        if term in self._equations:
            return self._equations[term].conclusion.args[1:]
        return term.args if term.head in _THROUGH else ()

    def learn(self, equation: Theorem) -> None:
        """Take up the equation if, after the earlier ones, it gives the value of an atom."""
        if equation.conclusion.head is not k.EQ or equation.conclusion.args[0].sort is not k.REAL:
            return
        for flipped in (False, True):
            atom, value = equation.conclusion.args[:: -1 if flipped else 1]
            if atom.head not in (*ARITHMETIC, "number", k.EXP) and atom not in self._equations:
                reached = k.subterms(
                    value,
                    children=lambda t: (
                        self._equations[t].conclusion.args[1:] if t in self._equations else t.args
                    ),
                )
                if not any(part is atom for part in reached):
                    self.force(derived.symmetric(equation) if flipped else equation)
                    return

    def force(self, equation: Theorem) -> None:
        """Take up an equation that is known not to lead back to its left side."""
        self._equations[equation.conclusion.args[0]] = equation
        self._done.clear()

    def __call__(self, term: Term) -> Theorem:
        """⊢ term = what it comes to."""
        for part in list(k.subterms(term, children=self._children)):
            if part not in self._done:
                self._done[part] = self._step(part)
        return self._done[term] or derived.reflexive(term)

    def _step(self, term: Term) -> Theorem | None:
        inner = [self._done[each] for each in self._children(term)]
        if term in self._equations:
            return derived.transitive(self._equations[term], *filter(None, inner))
        if not any(inner):
            return None
        return derived.congruence(
            term, [new or derived.reflexive(old) for new, old in zip(inner, term.args, strict=True)]
        )

    def of_fact(self, fact: Theorem) -> Theorem:
        return derived.transport(self(fact.conclusion), fact)


class Algebra:
    """Proves identities. `nonzero` proves the `d ≠ 0` that a denominator owes."""

    def __init__(self, deferred: DeferredProofs, nonzero: Callable[[Term], Theorem]) -> None:
        self._deferred, self._nonzero, self._horner = deferred, nonzero, Horner()

    def ring(self, left: Term, right: Term, nonzero: Callable[[Term], Theorem] | None = None) -> Theorem:
        """⊢ left = right, which hold as rational functions."""
        nonzero = cache(nonzero or self._nonzero)
        if is_linear(left, right):
            with suppress(k.Unproved):
                return conclude(left == right, (), effort=1)
        if small := quotient_identity(left, right, self._horner, nonzero):
            return small
        theorem = k.ring(left, right)
        if theorem.conclusion.head is not k.IMPLIES:
            return theorem
        owed = theorem.conclusion.args[0]
        return derived.apply(theorem, *map(nonzero, owed.args if owed.head is k.AND else [owed]))

    def exponentials(self, terms: Sequence[Term], highest: int | None = None) -> list[Theorem]:
        """Equations that write these exponentials as products and quotients of powers of independent ones.

        With `highest`, an equation that needs a higher power is left out.
        """
        # The simplest come first, and so are the independent ones: few of the others then need a quotient.
        terms = sorted(terms, key=lambda each: len(list(k.subterms(each))))
        exponents = [each.args[0] for each in terms]
        functions = Expansion(*exponents)
        if functions.divides_by_zero:
            return []
        coordinates = functions.coordinates(exponents)
        parts = {
            j: lcm(*[each.get(j, Fraction(1)).denominator for each in coordinates]) for j in range(len(terms))
        }
        bases = {j: exponents[j] if count == 1 else exponents[j] / count for j, count in parts.items()}
        found = []
        for term, combination in zip(terms, coordinates, strict=True):
            powers = {bases[j]: int(c * parts[j]) for j, c in combination.items()}
            above, below = (
                [(base, sign * n) for base, n in powers.items() if sign * n > 0] for sign in (1, -1)
            )
            value = _product(above) / _product(below) if below else _product(above)
            if value is not term and (highest is None or sum(map(abs, powers.values())) <= highest):
                found.append(
                    self._deferred.defer(term == value, partial(self._exponential, term, above, below))
                )
        return found

    def _same_exp(self, exponent: Term, expanded: Theorem) -> Theorem:
        same = self.ring(exponent, expanded.conclusion.args[0].args[0])
        return derived.transitive(derived.congruence(exp(exponent), [same]), expanded)

    def _exponential(
        self, term: Term, above: list[tuple[Term, int]], below: list[tuple[Term, int]]
    ) -> Theorem:
        if not below:
            return self._same_exp(term.args[0], _expanded(above))
        lower = _expanded(below)
        whole = _sum(derived.reflexive(term), lower)
        cross = derived.transitive(
            derived.symmetric(whole), self._same_exp(whole.conclusion.args[0].args[0], _expanded(above))
        )
        values = {_a: term, _b: lower.conclusion.args[1], _c: cross.conclusion.args[1]}
        quotient = k.instantiate(
            derived.evident(k.IMPLIES(k.And(_b != 0, _a * _b == _c), _a == _c / _b)), values
        )
        return derived.apply(quotient, _product_nonzero(values[_b]), cross)

    def identity(self, claim: Term, known: Substitution) -> Theorem | None:
        """⊢ claim, if it is an equation whose sides agree once what is known is put in."""
        difference = claim.args[0] - claim.args[1]
        steps = [known]
        changes = [steps[0](difference)]
        for level in range(1, max(_nesting(changes[0].conclusion.args[1]).values(), default=0) + 1):
            reached = [
                each for each, depth in _nesting(changes[-1].conclusion.args[1]).items() if depth <= level
            ]
            steps.append(Substitution())
            for equation in self.exponentials(reached) if reached else ():
                steps[-1].force(equation)
            changes.append(steps[-1](changes[-1].conclusion.args[1]))
        result = changes[-1].conclusion.args[1]
        if not Expansion(result).is_zero(result):
            return None
        # Each denominator as it has become, and as it was. The claim's own come last: they are known.
        owed = {
            reduce(lambda now, step: step(now).conclusion.args[1], steps, part.args[1] != 0): part.args[1]
            for side in reversed(changes[0].conclusion.args)
            for part in k.subterms(side)
            if part.head is k.DIV and not part.loose
        }

        def nonzero(condition: Term) -> Theorem:
            if condition not in owed:
                return _product_nonzero(condition.args[0].args[0])
            return reduce(lambda fact, step: step.of_fact(fact), steps, self._nonzero(owed[condition] != 0))

        zero = derived.transitive(*changes, self.ring(result, real(0), nonzero))
        rule = derived.evident(k.IMPLIES(_a - _b == 0, _a == _b))
        return k.modus_ponens(k.instantiate(rule, {_a: claim.args[0], _b: claim.args[1]}), zero)


_a, _b, _c = (k.Var(name, k.REAL) for name in "abc")


def exponentials_in(*terms: Term) -> list[Term]:
    """Those that are terms on their own, unlike the one under the integral of a log-normal law."""
    return [each for each in k.subterms(*terms) if each.head is k.EXP and not each.loose]


def _nesting(term: Term) -> dict[Term, int]:
    """The exponentials of a term, each with 1 if there is none in its exponent, and so on."""
    depth: dict[Term, int] = {}
    for part in k.subterms(term):
        depth[part] = max((depth[arg] for arg in part.args), default=0) + (part.head is k.EXP)
    return {part: depth[part] for part in exponentials_in(term)}


def _power(base: Term, count: int) -> Term:
    if count == 1:
        return base
    half = _power(base, count // 2)
    return half * half * base if count % 2 else half * half


def _product(powers: Sequence[tuple[Term, int]]) -> Term:
    return reduce(k.MUL, [_power(exp(base), count) for base, count in powers]) if powers else real(1)


def _sum(first: Theorem, second: Theorem) -> Theorem:
    """From ⊢ exp(x) = a and ⊢ exp(y) = b to ⊢ exp(x + y) = a·b."""
    added = exp_add(x=first.conclusion.args[0].args[0], y=second.conclusion.args[0].args[0])
    return derived.transitive(added, derived.congruence(added.conclusion.args[1], [first, second]))


def _expanded(powers: Sequence[tuple[Term, int]]) -> Theorem:
    """⊢ exp(a sum of the bases, each so many times) = `_product(powers)`."""

    def repeated(base: Theorem, count: int) -> Theorem:
        if count == 1:
            return base
        half = repeated(base, count // 2)
        return _sum(_sum(half, half), base) if count % 2 else _sum(half, half)

    return (
        reduce(_sum, [repeated(derived.reflexive(exp(x)), n) for x, n in powers])
        if powers
        else exp_zero.theorem
    )


def _product_nonzero(product: Term) -> Theorem:
    """⊢ product ≠ 0, for a product of exponentials."""
    found: dict[Term, Theorem] = {}
    for part in k.subterms(product, children=lambda term: term.args if term.head is k.MUL else ()):
        if part.head is k.MUL:
            rule = derived.evident(k.IMPLIES(k.And(_a != 0, _b != 0), _a * _b != 0))
            found[part] = derived.apply(
                k.instantiate(rule, {_a: part.args[0], _b: part.args[1]}),
                *[found[each] for each in part.args],
            )
        else:
            rule = k.instantiate(derived.evident(k.IMPLIES(_a > 0, _a != 0)), {_a: part})
            found[part] = k.modus_ponens(rule, exp_pos(x=part.args[0]))
    return found[product]
