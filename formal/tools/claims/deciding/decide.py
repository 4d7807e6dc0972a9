"""Decides a question, and returns a theorem, a counterexample or the reason why neither was found."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import reduce
from itertools import islice

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import Implies, derived
from formal.tools.claims.deciding.attempt import Attempt
from formal.tools.claims.deciding.solving import Budget, Undecided
from formal.tools.claims.deciding.translation import Translation, is_safe
from formal.tools.claims.language.evaluation import Evaluation, Measures, Point
from formal.tools.claims.language.nodes import (
    FUNCTIONS,
    OF_CALCULUS,
    OF_INTEGERS,
    OF_LIFETIMES,
    Node,
    Question,
    denominators,
    number,
)
from formal.tools.claims.language.points import simple_points

# Of the time for a claim with exp; the rest is for Taylor bounds, monotonicity and bisection.
_SHARE_OF_ALGEBRA, _SHARE_WITH_A_MODEL = 0.25, 0.7


@dataclass(frozen=True)
class Background:
    """What a model adds to a claim: a term for each measure, theorems about them, and their values."""

    terms: Mapping[Node, Term] = field(default_factory=dict)
    facts: Sequence[Theorem] = ()
    measures: Measures | None = None


@dataclass(frozen=True)
class Finding:
    """One of: a theorem; a counterexample; the denominators that may be 0, and other conditions of the
    domain that may fail; the reason for none of these."""

    theorem: Theorem | None = None
    point: Point | None = None
    unsafe: tuple[Node, ...] = ()
    reason: str | None = None


def nonzero(value: Node) -> Node:
    return Node("!=", (value, number(0)))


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


def decide(
    question: Question, budget: Budget, background: Background | None = None, plainly: bool = False
) -> Finding:
    """A theorem states exactly the question, under the hypotheses of the background's facts and no others.

    `plainly` says that a counterexample will be shown.

    >>> from formal.tools.claims.language.reader import read_question
    >>> decide(read_question("x / x == 1", ["x > 0"]), Budget(10)).theorem
    ⊢ x > 0 ⟹ x/x = 1
    """
    background = background or Background()
    try:
        if question.having(*OF_LIFETIMES):
            from formal.tools.claims.lifetimes.settle import settle

            return settle(question, budget, background, plainly)
        if is_analytic(question, background):
            return _analytically(question, budget, background)
        if not question.having("exp", "rpow") or question.having("time", "event") or budget.quick:
            return _algebraically(question, budget, background, plainly)
        with suppress(Undecided):
            share = budget.left() * (_SHARE_WITH_A_MODEL if background.terms else _SHARE_OF_ALGEBRA)
            return _algebraically(question, Budget(share), background, plainly)
        return _analytically(question, budget, background)
    except Undecided as undecided:
        return Finding(reason=str(undecided))


def is_analytic(question: Question, background: Background) -> bool:
    """Whether it has more than algebra and exp. A model's real powers are those of its own closed form."""
    functions = set(FUNCTIONS) - {"rpow"} if background.terms else FUNCTIONS
    return bool(question.having(*OF_INTEGERS, *OF_CALCULUS, *functions))


def _analytically(question: Question, budget: Budget, background: Background) -> Finding:
    from formal.tools.claims.analytic.settle import settle

    if question.having("time"):
        raise Undecided("failure times are not decided together with functions, sums or integers")
    return settle(question, budget, background)


def _algebraically(question: Question, budget: Budget, background: Background, plainly: bool) -> Finding:
    stride = 1 + len(question.parts) // 100  # a long claim is tried at fewer points
    for point in () if question.having("time") else islice(simple_points(question), 0, None, stride):
        budget.left()
        if Evaluation(point, background.measures).refutes(question):
            return Finding(point=point)
    return _attempted(question, budget, background, plainly)


def _attempted(question: Question, budget: Budget, background: Background, plainly: bool) -> Finding:
    translation = Translation(background.terms)
    attempt = Attempt(question, translation, budget, background.facts, background.measures)
    unsafe = []
    for denominator in denominators(question.claim):
        if not is_safe(denominator):
            try:
                result = attempt.at_a_glance(nonzero(denominator)) or attempt.settle(nonzero(denominator))
            except Undecided:
                budget.left()
                result = Point()
            unsafe += [denominator] if isinstance(result, Point) else []
            attempt.know(k.assume(translation(nonzero(denominator))) if isinstance(result, Point) else result)
    if unsafe:
        return Finding(unsafe=tuple(unsafe))
    result = attempt.settle(question.claim, plainly)
    if isinstance(result, Point):
        return Finding(point=result)
    theorem = closed(result, attempt.hypotheses)
    allowed = {each for fact in background.facts for each in fact.hypotheses}
    statement = Implies(attempt.hypotheses, translation(question.claim))
    if theorem.conclusion is not statement or not theorem.hypotheses <= allowed:
        raise k.KernelError(f"the proof shows something other than the claim: {theorem}")
    return Finding(theorem=theorem)
