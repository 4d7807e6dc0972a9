"""Comparing compound failure times by comparing their parts.

Every operator of a dynamic diagram picks one of its operands, or ∞. So a comparison with it is a
Boolean combination of comparisons with the operands, and a claim comes down to the order of its names.

Main results: `compare_min`, `compare_max`, `compare_choice`.
"""

from collections.abc import Callable, Iterable, Iterator

from formal import kernel as k
from formal.tactics import BOOL, And, If, Lemma, Or, Proof, Term, Theorem, Theory, Var, Vars, conjunct
from theories.claims.pointwise import meaning, unfolding
from theories.claims.solving import atoms
from theories.foundations.extended_reals import EXTREAL, ext_le, ext_lt, ext_max, ext_min

theory = Theory("Comparing failure times")

a, b, s, v = Vars("a b s v", EXTREAL)
Q = Var("Q", BOOL)


def _compares(below: Callable[[Term, Term], Term], above: Callable[[Term, Term], Term]) -> Term:
    return And(
        ext_le(v, s) == below(ext_le(a, s), ext_le(b, s)), ext_le(s, v) == above(ext_le(s, a), ext_le(s, b))
    )


@theory.theorem(given=[v == ext_min(a, b)], shows=_compares(Or, And))
def compare_min(proof: Proof) -> None:
    """The earlier of two times has passed if either has."""
    proof.by()


@theory.theorem(given=[v == ext_max(a, b)], shows=_compares(And, Or))
def compare_max(proof: Proof) -> None:
    """The later of two times has passed if both have."""
    proof.by()


def _chosen(first: Term, second: Term) -> Term:
    return If(Q, first, second)


@theory.theorem(given=[v == If(Q, a, b)], shows=_compares(_chosen, _chosen))
def compare_choice(proof: Proof) -> None:
    """A choice between two times compares as the one that is chosen."""
    proof.by()


@theory.theorem(given=[v == a], shows=And(ext_le(v, s) == ext_le(a, s), ext_le(s, v) == ext_le(s, a)))
def compare_equal(proof: Proof) -> None:
    """Equal times compare alike."""
    proof.by()


@theory.theorem(shows=And((a == b) == And(ext_le(a, b), ext_le(b, a)), ext_le(a, a)))
def ext_le_antisymm_and_refl(proof: Proof) -> None:
    """Two times are equal exactly if neither is later than the other."""
    proof.by()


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
