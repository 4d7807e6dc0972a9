"""Replaces terms by equal ones, such as measures by their closed forms."""

from __future__ import annotations

from collections.abc import Mapping

from formal import kernel as k
from formal.tactics import Term, Theorem, derived


def replaced(term: Term, equations: Mapping[Term, Theorem]) -> Theorem:
    """⊢ term = the same with the left sides of the equations replaced, outside binders.

    >>> x, y = k.Var("x", k.REAL), k.Var("y", k.REAL)
    >>> replaced(k.EXP(x), {x: k.assume(x == y)})
    x = y ⊢ e^x = e^y
    """
    done = dict(equations)

    def inside(part: Term) -> tuple[Term, ...]:
        return () if part in equations or not isinstance(part.head, k.Symbol) else part.args

    for part in k.subterms(term, children=inside):
        if not done.keys().isdisjoint(inside(part)):
            done[part] = derived.congruence(part, [done.get(a) or derived.reflexive(a) for a in part.args])
    return done.get(term) or derived.reflexive(term)
