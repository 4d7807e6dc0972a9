"""Warnings that another natural reading of a text has another verdict, found by deciding that reading."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from formal.tools.claims.deciding.decide import decide
from formal.tools.claims.deciding.solving import Budget
from formal.tools.claims.hints import conditions, contradiction
from formal.tools.claims.language.nodes import ClaimError, Node, Question
from formal.tools.claims.language.notation import typed
from formal.tools.claims.language.reader import read_texts
from formal.tools.claims.language.readings import Reading, combined_readings, other_readings

SECONDS_FOR_A_READING = 3.0
_OF_A_CLAIM = {
    "proved": "the claim is proved",
    "refuted": "the claim is refuted",
    "undecided": "the claim was not decided, so the verdict may differ",
}
_OF_A_RESULT = {
    "refuted": "the result does not equal the input",
    "undecided": "the result was not checked, and may differ",
}


class Answer(NamedTuple):
    """A status, and the conditions that the denominators need for it."""

    status: str
    needs: tuple[str, ...] = ()


def _differs(own: Answer, other: Answer) -> bool:
    return own.status != other.status or (own.status == "proved" and bool(own.needs) and not other.needs)


def _answer(question: Question, reading: Reading, own: Answer, seconds: float) -> Answer | None:
    """The answer in another reading; None if it is one's own, or if the assumptions rule the reading out."""
    budget, needs = Budget(min(seconds, SECONDS_FOR_A_READING)), []
    finding = decide(question, budget)
    if finding.unsafe:
        needs = list(dict.fromkeys(each for part in finding.unsafe for each in conditions(part)))
        question = question.assuming(*needs)
        finding = decide(question, budget)
    status = "proved" if finding.theorem else "undecided"
    # A counterexample within the bounds that are offered may yet miss the constant.
    if finding.point and (not reading.closer or decide(question.assuming(*reading.closer), budget).point):
        status = "refuted"
    other = Answer(status, tuple(map(typed, needs)))
    if not _differs(own, other):
        return None
    if status == "proved" and question.assumptions and decide(contradiction(question), budget).theorem:
        return None
    return other


def _quoted(text: str) -> str:
    quote = "'" if "`" in text else '"'
    return quote + " ".join(text.split()) + quote


def _warning(reading: Reading, outcome: str, texts: Sequence[str], needs: Sequence[str]) -> str:
    spelling = " --assume ".join(map(_quoted, [*texts, *reading.added, *needs]))
    return f"{reading.taken}; {reading.meant}, {outcome}. For that meaning, write {spelling}"


def _warnings(texts: Sequence[str], warning: Callable[[Reading], str | None]) -> tuple[str, ...]:
    """The warnings on single readings, or else on two at once."""

    def found(readings: Iterator[Reading]) -> Iterator[str]:
        reading = None
        try:
            for reading in readings:
                yield from filter(None, [warning(reading)])
        except ClaimError as error:
            if reading:
                yield f"{reading.taken}; {reading.meant}, the answer may differ, but {error.cause}"

    return tuple(found(other_readings(texts))) or tuple(found(combined_readings(texts)))


def claim_warnings(texts: Sequence[str], own: Answer, seconds: float) -> tuple[str, ...]:
    """For a claim and its assumptions, which have this answer as they are typed.

    >>> claim_warnings(["e > 2"], Answer("refuted"), 10)
    ('e is read as any number; with the constant, the claim is proved. For that meaning, write "exp(1) > 2"',)
    """

    def warning(reading: Reading) -> str | None:
        if reading.instance and own.status == "proved" and not own.needs:
            return None
        claim, *assumptions = read_texts([*reading.texts, *reading.added])
        other = _answer(Question(claim, tuple(assumptions)), reading, own, seconds)
        return other and _warning(reading, _OF_A_CLAIM[other.status], reading.texts, other.needs)

    return _warnings(texts, warning)


def model_warnings(reading: Reading, own: Answer, other: Answer) -> tuple[str, ...]:
    """For a claim about a model, whose caller has decided the other reading.

    >>> model_warnings(next(other_readings(["pi > 4"])), Answer("refuted"), Answer("refuted"))
    ()
    """
    return (_warning(reading, _OF_A_CLAIM[other.status], reading.texts, other.needs),) * _differs(own, other)


def result_warnings(subject: str, result: str, assumptions: Sequence[str], seconds: float) -> tuple[str, ...]:
    """For an expression that has been simplified to this result.

    >>> result_warnings("X + X", "X", [], 10)[0].split("; ")[1]
    'with the names as numbers, the result does not equal the input. For that meaning, write "x + x"'
    """

    def warning(reading: Reading) -> str | None:
        typed_texts = [reading.texts[0], *reading.texts[2:]]
        if reading.instance or typed_texts == [subject, *assumptions]:
            return None
        left, right, *given = read_texts([*reading.texts, *reading.added])
        other = _answer(Question(Node("==", (left, right)), tuple(given)), reading, Answer("proved"), seconds)
        return other and _warning(reading, _OF_A_RESULT[other.status], typed_texts, other.needs)

    return _warnings([subject, result, *assumptions], warning)
