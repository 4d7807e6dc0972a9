"""Reducing comparisons of compound failure times to the order of their names."""

from collections.abc import Iterable, Iterator

from formal import kernel as k
from formal.tactics import Lemma, Term, Theorem, conjunct
from formal.tactics.arithmetic import atoms
from formal.tools.claims.deciding.pointwise import meaning
from theories.claims.comparisons import (
    Q,
    a,
    b,
    compare_choice,
    compare_equal,
    compare_max,
    compare_min,
    ext_le_antisymm_and_refl,
    s,
    v,
)
from theories.claims.steps import unfolding
from theories.foundations.extended_reals import EXTREAL, ext_le, ext_lt, ext_max, ext_min


def _comparisons(formula: Term, holds: bool | None) -> Iterator[tuple[Term, bool | None]]:
    """Each comparison of times, with the truth value that helps the formula to be `holds`."""
    waiting, seen = [(formula, holds)], set()
    for part, wanted in waiting:
        if (id(part), wanted) in seen:
            continue
        seen.add((id(part), wanted))
        if part.head in (k.AND, k.OR, k.NOT):
            waiting += [
                (each, None if wanted is None else wanted != (part.head is k.NOT)) for each in part.args
            ]
        elif part.head in (ext_le, ext_lt, k.EQ) and part.args[0].sort is EXTREAL:
            yield part, wanted


def _by_parts(time: Term, other: Term, side: int) -> Theorem | None:
    """⊢ time ≤ other (side 0) or other ≤ time (side 1) ⟺ the same of its operands; None if it has none."""
    equation = meaning(time) if time.head is k.APPLY else None
    if equation is None:
        return None
    body = equation.conclusion.args[1]
    lemmas: dict[object, Lemma] = {ext_min: compare_min, ext_max: compare_max, k.ITE: compare_choice}
    parts = dict(zip((b, a, Q), reversed(body.args), strict=False)) if body.head in lemmas else {a: body}
    lemma = k.instantiate(lemmas.get(body.head, compare_equal).theorem, {**parts, v: time, s: other})
    return conjunct(k.modus_ponens(lemma, equation), side)


def order_facts(goal: Term, known: Iterable[Term]) -> list[Theorem]:
    """Facts that reduce every comparison of times in these formulas to the order of the names.

    Where a ≤ b matters only if it fails, b is kept whole as a threshold: that b has failed by then and a
    has not. For series and parallel blocks, that leaves one Boolean unknown for each name.
    """
    waiting = [
        *_comparisons(goal, False),
        *(each for formula in known for each in _comparisons(formula, True)),
    ]
    facts, thresholds = [], set()
    seen: dict[bool, set[Term]] = {False: set(), True: set()}
    for comparison, holds in waiting:
        if comparison in seen[holds is False]:
            continue
        seen[holds is False].add(comparison)
        first, second = comparison.args
        if comparison.head is k.EQ:
            facts.append(conjunct(ext_le_antisymm_and_refl(a=first, b=second), 0))
            waiting += [(ext_le(first, second), holds), (ext_le(second, first), holds)]
            continue
        by_parts = None if comparison.head is ext_lt else _by_parts(first, second, 0)
        by_parts = by_parts or (
            None if comparison.head is ext_lt or holds is False else _by_parts(second, first, 1)
        )
        fact = by_parts or unfolding(comparison)
        assert fact is not None
        facts.append(fact)
        right = fact.conclusion.args[1]
        if comparison.head is ext_lt:
            waiting += _comparisons(right, holds)
        elif by_parts:
            waiting += _comparisons(right.args[0], None) if right.head is k.ITE else ()
            waiting += [(each, holds) for each in atoms(*right.args[1:] if right.head is k.ITE else [right])]
        if holds is False and comparison.head is ext_le and second not in thresholds:
            thresholds.add(second)
            facts.append(conjunct(ext_le_antisymm_and_refl(a=second, b=second), 1))
            waiting.append((ext_le(second, second), False))
    return facts
