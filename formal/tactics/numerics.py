"""Numbers: enclosures of closed terms, and the claim that a value has certain digits."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction

from formal import kernel as k
from formal.kernel import Symbol, Term, Theorem
from formal.tactics.syntax import real

_ELEMENTARY = {k.EXP, k.LN, k.SIN, k.COS, k.ATAN}
_EVALUABLE = {k.ADD, k.SUB, k.MUL, k.DIV, k.NEG, k.TO_REAL, k.FLOOR, *_ELEMENTARY}


def approximately(term: Term, digits: str) -> Term:
    """The claim that `term` rounds to these digits: it is within half a unit of the last one.

    >>> approximately(k.EXP(1), "2.718")
    e¹ ≥ 2.7175 ∧ e¹ ≤ 2.7185
    """
    half = Fraction(10) ** int(Decimal(digits).as_tuple().exponent) / 2
    return k.And(real(Fraction(digits) - half) <= term, term <= real(Fraction(digits) + half))


def numeric_parts(*formulas: Term) -> list[Term]:
    """The largest closed real terms that hold an elementary function, of which the solver knows nothing."""
    closed: set[Term] = set()
    elementary: set[Term] = set()
    for term in k.subterms(*formulas):
        if term.head == "number" or (term.head in _EVALUABLE and closed.issuperset(term.args)):
            closed.add(term)
            if isinstance(term.head, Symbol) and (
                term.head in _ELEMENTARY or not elementary.isdisjoint(term.args)
            ):
                elementary.add(term)
    largest = k.subterms(*formulas, children=lambda term: () if term in closed else term.args)
    return [term for term in largest if term in elementary and term.sort is k.REAL]


def bounds(enclosure: Theorem) -> tuple[Fraction, Fraction]:
    """The two rationals of ⊢ lower ≤ term ∧ term ≤ upper."""
    below, above = enclosure.conclusion.args
    return below.args[0].data, above.args[1].data
