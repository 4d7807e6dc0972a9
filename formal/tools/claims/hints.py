"""Hypotheses that a claim may be missing. None is offered until the claim has been proved with it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from formal.tools.claims.language.nodes import (
    CLAIM,
    DISTRIBUTIONS,
    OF_LIFETIMES,
    Node,
    Question,
    joined,
    number,
)

MAX_TIMES_FOR_TIES = 10
_ZERO = number(0)


def conditions(denominator: Node) -> list[Node]:
    """That a denominator is not 0, as a user would say it.

    >>> from formal.tools.claims.language.notation import typed
    >>> from formal.tools.claims.language.reader import read_expression
    >>> [typed(each) for each in conditions(read_expression("2 * (x - 1)**2 * (a + b - c)")[0])]
    ['x != 1', 'a + b != c']
    """
    if denominator.kind == CLAIM:  # another condition of the domain
        return [denominator]
    if denominator.op == "exp" or (denominator.op == "number" and denominator.value):
        return []
    if denominator.op in ("product", "neg", "power"):
        return [each for factor in denominator.args for each in conditions(factor)]
    if denominator.op != "sum":
        return [Node("!=", (denominator, _ZERO))]
    terms = list(zip(denominator.value, denominator.args, strict=True))
    sides = [[term for sign, term in terms if sign == wanted] for wanted in "+-"]
    if not sides[1] and (constant := next((term for term in sides[0] if term.op == "number"), None)):
        sides = [[term for term in sides[0] if term is not constant], [Node("neg", (constant,))]]
    left, right = (
        Node("sum", tuple(side), "+" * len(side)) if side[1:] else [*side, _ZERO][0] for side in sides
    )
    return [Node("!=", (right, left) if left.op == "number" else (left, right))]


def _named(question: Question, op: str) -> list[Node]:
    return [Node(op, value=name) for name in question.names(op)]


def usual_hypotheses(question: Question) -> Iterator[tuple[str, Sequence[Node]]]:
    """Each kind of hypothesis that people tend to leave unsaid, in full; a part of it may be enough."""
    times, events, reals = (_named(question, op) for op in ("time", "event", "real"))
    if question.having(*OF_LIFETIMES):
        if len(times) > 1 and all(len(each.args) < len(times) for each in question.having("indep_times")):
            yield "independence", [Node("indep_times", tuple(times))]
        parameters = {each for law in question.having(*DISTRIBUTIONS) for each in law.args}
        if moments := [each for each in reals if each not in parameters]:
            yield "no negative values", [Node(">=", (each, _ZERO)) for each in moments]
            yield "positive values", [Node(">", (each, _ZERO)) for each in moments]
        return
    if 1 < len(times) <= MAX_TIMES_FOR_TIES:
        yield "no ties", [Node("!=", pair) for pair in combinations(times, 2)]
    if times:
        yield "finite failure times", [Node("<", (each, Node("never"))) for each in times]
    if len(events) > 1 and question.having("prob", "indep"):
        yield "independence", [Node("indep", tuple(events))]
        if not question.having("indep"):
            yield "disjoint events", [Node("disjoint", tuple(events))]
    for least in (0, 1) if question.having("whole") else ():
        yield "natural numbers", [Node(">=", (each, number(least))) for each in _named(question, "whole")]
    if reals:
        yield "no negative values", [Node(">=", (each, _ZERO)) for each in reals]
        yield "positive values", [Node(">", (each, _ZERO)) for each in reals]
    if reals and not times and not question.having("exp", "measure", "ln"):
        limits = ((">=", _ZERO), ("<=", number(1)))
        yield "probabilities", [Node(relation, (each, end)) for each in reals for relation, end in limits]
    if 1 < len(reals) <= MAX_TIMES_FOR_TIES:
        yield "distinct values", [Node("!=", pair) for pair in combinations(reals, 2)]


def contradiction(question: Question) -> Question:
    """The question whether the assumptions can never all hold. A counterexample to it meets them."""
    names = [each for op in ("time", "event", "real") for each in _named(question, op)]
    false = joined(
        "or", [Node("!=", (each, each)) for each in names if each.op == "real"] or [Node("<", (_ZERO, _ZERO))]
    )
    return Question(false, question.assumptions)
