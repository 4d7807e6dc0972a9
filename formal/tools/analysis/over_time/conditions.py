"""Comparisons of numbers. A step only assumes those that it needs, and all are proved together at the end."""

from __future__ import annotations

from collections.abc import Sequence

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import Lemma, derived
from formal.tactics.numerically import numerically
from formal.tools.analysis.expressions import t
from formal.tools.analysis.over_time.shared import NoTheorem

_BATCH = 200


def assuming(lemma: Lemma, *premises: Theorem, **values: Term | int) -> Theorem:
    """The lemma's conclusion at these values. Each hypothesis that is not among the premises is assumed."""
    rule, known = lemma(**values), {each.conclusion: each for each in premises}
    if not lemma.given:
        return rule
    wanted = rule.conclusion.args[0].args if len(lemma.given) > 1 else rule.conclusion.args[:1]
    return derived.apply(rule, *[known.get(each) or k.assume(each) for each in wanted])


def _is_rational(claim: Term) -> bool:
    return not any(part.head in (k.EXP, k.LN, k.SIN, k.COS, k.ATAN) for part in k.subterms(claim))


def unconditional(theorem: Theorem) -> Theorem:
    """The theorem without its hypotheses about numbers alone.

    >>> unconditional(k.assume(k.EXP(1) < 3))
    ⊢ e¹ < 3
    """
    claims = [each for each in theorem.hypotheses if not k.free_variables(each)]
    facts = [numerically(each) for each in claims if not _is_rational(each)]
    rational = list(filter(_is_rational, claims))
    for at in range(0, len(rational), _BATCH):
        facts += derived.evident_at_once(rational[at : at + _BATCH])
    for fact in facts:
        theorem = derived.cut(fact, theorem)
    return theorem


def require_only(theorem: Theorem, sources: Sequence[Theorem]) -> Theorem:
    """The theorem, if it assumes only what the model's own theorems do, and nothing that a step assumed.

    >>> require_only(k.assume(t > 1), [])
    Traceback (most recent call last):
    formal.tools.analysis.over_time.shared.NoTheorem: its proof would have to assume t > 1
    """
    allowed = frozenset[Term]().union(*(each.hypotheses for each in sources)) - {t >= 0}
    for claim in theorem.hypotheses - allowed:
        raise NoTheorem(f"its proof would have to assume {claim}")
    return theorem
