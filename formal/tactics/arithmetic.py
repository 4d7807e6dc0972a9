"""Plain logic and arithmetic: whatever else a formula holds is an atom, hidden behind a variable."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce

from formal import kernel as k
from formal.kernel import Symbol, Term, Theorem
from formal.tactics import derived
from formal.tactics.syntax import replace

MOST_EFFORT = 1000


_LONGEST_NUMBER = 14_000  # bits; Python does not write out longer ones


def is_atom(term: Term) -> bool:
    if term.head == "number":
        return bool(max(abs(term.data.numerator), term.data.denominator).bit_length() > _LONGEST_NUMBER)
    if not isinstance(term.head, Symbol):
        return False
    about_sets = term.head in (k.EQ, k.SUBSET) and k.is_set(term.args[0].sort)
    return about_sets or term.head is k.APPLY or term.head.kind in ("definable", "primitive")


def atoms(*formulas: Term) -> list[Term]:
    return list(filter(is_atom, k.subterms(*formulas, children=lambda t: () if is_atom(t) else t.args)))


def is_linear(*terms: Term) -> bool:
    """Whether nothing is multiplied or divided but by a number."""
    return not any(
        part.head in (k.MUL, k.DIV) and all(each.head != "number" for each in part.args[part.head is k.DIV :])
        for part in k.subterms(*terms)
    )


def with_atoms_hidden(formulas: Sequence[Term], opaque: bool) -> tuple[list[Term], dict[Term, Term]]:
    hide = atoms(*formulas)
    if opaque:
        logic = k.subterms(
            *formulas, children=lambda t: t.args if t.sort is k.BOOL and not is_atom(t) else ()
        )
        hide = [each for each in logic if is_atom(each) or each.sort is k.REAL]
    names = {atom: k.Var(f"atom′{i}", atom.sort) for i, atom in enumerate(hide)}
    return list(replace(k.And(k.TRUE, *formulas), names).args[1:]), names


def conclude(
    goal: Term, facts: Iterable[Theorem], effort: int = MOST_EFFORT, opaque: bool = False
) -> Theorem:
    """⊢ goal, from the facts by logic and arithmetic; if `opaque`, each side of a comparison is an atom."""
    premises = list({each.conclusion: each for each in facts}.values())
    (claim, *given), names = with_atoms_hidden([goal, *(each.conclusion for each in premises)], opaque)
    general = k.solve(derived.chain(*given, claim), (), effort)
    return reduce(
        k.modus_ponens, premises, k.instantiate(general, {name: atom for atom, name in names.items()})
    )
