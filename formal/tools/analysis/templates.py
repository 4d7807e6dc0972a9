"""Bounds on a figure at given values, from a theorem that has variables for them.

The term for the figure may be as large as a decision diagram. The enclose rule evaluates it as it stands,
so that only the statement about the model is built anew.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, reduce

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import Vars, derived
from formal.tactics.numerically import numerically
from formal.tactics.numerics import bounds

Values = Mapping[Term, Term]
#: What the rule of a template calls the term, and the ends of its enclosure.
TERM, LOWER, UPPER = Vars("term lower upper", k.REAL)
_PRECISIONS = (128, 512)
_RATIONAL = ("number", k.ADD, k.SUB, k.MUL, k.DIV, k.NEG, k.TO_REAL, k.LE, k.LT, k.EQ, k.NOT, k.AND)


def is_elementary(term: Term) -> bool:
    """Whether the enclose rule can evaluate it, once its variables have values.

    >>> is_elementary(k.EXP(TERM) / 2), is_elementary(k.ITE(TERM > 0, TERM, 1))
    (True, False)
    """
    heads = ("number", "var", k.ADD, k.SUB, k.MUL, k.DIV, k.NEG, k.TO_REAL, k.FLOOR, k.EXP, k.LN, k.ATAN)
    return all(part.head in heads for part in k.subterms(term))


def of_numbers(claim: Term) -> Theorem:
    """Prove a conjunction of comparisons of closed terms. Raises `KernelError` or `ProofError`.

    >>> of_numbers((k.EXP(1) < 3) & (k.to_term(1) / 3 < 1)).conclusion
    e¹ < 3 ∧ 1/3 < 1
    """
    if all(part.head in _RATIONAL for part in k.subterms(claim)):
        return k.calculate(claim)
    return derived.conjoin(*map(of_numbers, claim.args)) if claim.head is k.AND else numerically(claim)


@cache
def _reflexive() -> Theorem:
    return derived.reflexive(TERM)


class Template:
    """`rule` is ⊢ K(TERM) ⟹ LOWER ≤ TERM ≤ UPPER ⟹ a comparison of those with further ends ⟹ the goal.

    `known` is ⊢ K(`term`), in the `variables`. Its hypotheses on those alone are checked for each instance,
    as are the `conditions`. The `stated` ones are proved by facts. The `subjects` are large terms for
    further variables of the rule; put in last, they are not searched for each instance.

    >>> x, y, end = Vars("x y end", k.REAL)
    >>> rule = k.solve(derived.chain(y == TERM, k.And(LOWER <= TERM, TERM <= UPPER), UPPER <= end, y <= end))
    >>> template = Template(rule, k.assume(y == k.EXP(x)), k.EXP(x), [x])
    >>> template.instance({x: k.to_term(Fraction(1))}, lambda lower, upper: {end: Fraction(3)})[0]
    y = e¹ ⊢ y ≤ 3
    """

    def __init__(
        self,
        rule: Theorem,
        known: Theorem,
        term: Term,
        variables: Collection[Term],
        conditions: Sequence[Term] = (),
        stated: Sequence[Term] = (),
        subjects: Values | None = None,
    ) -> None:
        self._rule, self._term, self._stated = rule, term, stated
        self._put = {TERM: term, **(subjects or {})}
        allowed, checked = set(variables), list[Term]()
        for claim in dict.fromkeys([*conditions, *known.hypotheses]):
            if not (free := k.free_variables(claim)):
                known = derived.cut(of_numbers(claim), known)
            elif free.keys() <= allowed:
                checked.append(claim)
        self._conditions = [reduce(k.AND, checked)] if checked else []
        rest = k.assume(self._conditions[0]) if checked else known
        for _ in checked[1:]:
            known, rest = derived.cut(derived.conjunct(rest, 1), known), derived.conjunct(rest, 0)
        self._known = derived.cut(rest, known) if checked else known

    def instance(
        self,
        values: Values,
        ends_for: Callable[[Fraction, Fraction], Mapping[Term, Fraction] | None],
        facts: Sequence[Theorem] = (),
    ) -> tuple[Theorem, Fraction, Fraction] | None:
        """The goal at these values, and the term's enclosure; None if `ends_for` finds that too wide."""
        for bits in _PRECISIONS:
            with suppress(k.KernelError):
                enclosure = k.enclose(self._term, bits, values)
                lower, upper = bounds(enclosure)
                if (ends := ends_for(lower, upper)) is not None:
                    return self._at(self.given(enclosure, ends), values, facts), lower, upper
        return None

    def given(self, enclosure: Theorem, ends: Mapping[Term, Fraction]) -> Theorem:
        """The goal with these ends, from ⊢ lower ≤ term ≤ upper. May raise `KernelError`."""
        (lower, _), (_, upper) = (each.args for each in enclosure.conclusion.args)
        put = {end: k.to_term(value) for end, value in ends.items()}
        rule = k.instantiate(self._rule, {**self._put, LOWER: lower, UPPER: upper, **put})
        found = k.modus_ponens(k.modus_ponens(rule, self._known), enclosure)
        return k.modus_ponens(found, k.calculate(found.conclusion.args[0]))

    def _at(self, found: Theorem, values: Values, facts: Sequence[Theorem]) -> Theorem:
        equations = [variable == value for variable, value in values.items()]
        for claim in reversed([*self._conditions, *self._stated, *equations]):
            found = k.discharge(claim, found)
        found = k.instantiate(found, values)
        if self._conditions:
            found = k.modus_ponens(found, of_numbers(found.conclusion.args[0]))
        same = (k.instantiate(_reflexive(), {TERM: value}) for value in values.values())
        return reduce(k.modus_ponens, [*facts, *same], found)
