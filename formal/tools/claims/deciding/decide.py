"""Decides a question, and returns a theorem, a counterexample or the reason why neither was found."""

from __future__ import annotations

from contextlib import suppress
from itertools import islice

from formal import kernel as k
from formal.tactics import Implies, recalling
from formal.tools.claims.deciding.findings import Background, Finding, closed, is_analytic
from formal.tools.claims.deciding.solving import Budget, Undecided
from formal.tools.claims.deciding.translation import Translation, is_safe
from formal.tools.claims.language.evaluation import Evaluation, Point
from formal.tools.claims.language.nodes import (
    OF_LIFETIMES,
    Node,
    Question,
    denominators,
    number,
)
from formal.tools.claims.language.points import essence, simple_points

# Of the time for a claim with exp; the rest is for Taylor bounds, monotonicity and bisection.
_SHARE_OF_ALGEBRA, _SHARE_WITH_A_MODEL = 0.25, 0.7
_SECONDS_TO_PROVE_AGAIN = 3600


def nonzero(value: Node) -> Node:
    return Node("!=", (value, number(0)))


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

            return settle(question, budget, background, plainly, decide)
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


def _analytically(question: Question, budget: Budget, background: Background) -> Finding:
    from formal.tools.claims.analytic.settle import settle

    if question.having("time"):
        raise Undecided("failure times are not decided together with functions, sums or integers")
    return settle(question, budget, background, decide)


def _algebraically(question: Question, budget: Budget, background: Background, plainly: bool) -> Finding:
    stride = 1 + len(question.parts) // 100  # a long claim is tried at fewer points
    tried: dict[object, Point] = {}  # with few names, most points come up again
    for point in () if question.having("time") else islice(simple_points(question), 0, None, stride):
        budget.left()
        is_new = tried.setdefault(essence(point), point) is point
        if is_new and Evaluation(point, background.measures).refutes(question):
            return Finding(point=point)
    if background.facts or not all(map(is_safe, denominators(question.claim))):
        return _attempted(question, budget, background, plainly)
    return _recalled_or_attempted(question, budget, background, plainly)


def _recalled_or_attempted(
    question: Question, budget: Budget, background: Background, plainly: bool
) -> Finding:
    """A theorem with no hypotheses and no denominators is all of the answer, so the kernel keeps it."""

    def prove_again() -> k.Theorem:
        if theorem := _attempted(question, Budget(_SECONDS_TO_PROVE_AGAIN), background, plainly).theorem:
            return theorem
        raise k.KernelError(f"{statement} was recalled, and its proof was not found again")

    translation = Translation(background.terms)
    statement = Implies(translation.hypotheses(question), translation(question.claim))
    if theorem := recalling.recalled(statement, prove_again, "claim"):
        return Finding(theorem=theorem)
    finding = _attempted(question, budget, background, plainly)
    if finding.theorem and not budget.quick:
        recalling.keep(finding.theorem, "claim")
    return finding


def _attempted(question: Question, budget: Budget, background: Background, plainly: bool) -> Finding:
    from formal.tools.claims.deciding.attempt import Attempt  # a recalled claim does without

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
