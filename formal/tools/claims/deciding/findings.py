"""What the decision procedures share: a question's background and kind, and the form of an answer."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import field
from functools import reduce

from formal import kernel as k
from formal.frozen import frozen
from formal.kernel import Term, Theorem
from formal.tactics import Implies, derived
from formal.tools.claims.deciding.solving import Budget
from formal.tools.claims.language.evaluation import Measures, Point
from formal.tools.claims.language.nodes import (
    FUNCTIONS,
    OF_CALCULUS,
    OF_INTEGERS,
    Node,
    Question,
)


@frozen
class Background:
    """What a model adds to a claim: a term for each measure, theorems about them, and their values."""

    terms: Mapping[Node, Term] = field(default_factory=dict)
    facts: Sequence[Theorem] = ()
    measures: Measures | None = None


@frozen
class Finding:
    """One of: a theorem; a counterexample; the denominators that may be 0, and other conditions of the
    domain that may fail; the reason for none of these."""

    theorem: Theorem | None = None
    point: Point | None = None
    unsafe: tuple[Node, ...] = ()
    reason: str | None = None


#: `decide`, as it is passed to a procedure that reduces its question to simpler ones.
Decide = Callable[[Question, Budget, Background | None, bool], Finding]


def closed(theorem: Theorem, hypotheses: Sequence[Term]) -> Theorem:
    """⊢ all the hypotheses ⟹ conclusion."""
    for hypothesis in reversed(hypotheses):
        theorem = k.discharge(hypothesis, theorem)
    if len(hypotheses) < 2:
        return theorem
    *names, last = [k.Var(f"P{i}", k.BOOL) for i in range(len(hypotheses) + 1)]
    chain = derived.chain(*names, last)
    conclusion = reduce(lambda formula, _: formula.args[1], hypotheses, theorem.conclusion)
    values = {**dict(zip(names, hypotheses, strict=True)), last: conclusion}
    return k.modus_ponens(
        k.instantiate(derived.evident(k.IMPLIES(chain, Implies(names, last))), values), theorem
    )


def is_analytic(question: Question, background: Background) -> bool:
    """Whether it has more than algebra and exp. A model's real powers are those of its own closed form."""
    functions = set(FUNCTIONS) - {"rpow"} if background.terms else FUNCTIONS
    return bool(question.having(*OF_INTEGERS, *OF_CALCULUS, *functions))
