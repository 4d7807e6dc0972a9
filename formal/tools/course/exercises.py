"""The kinds of exercise in a lesson. A mark says what is amiss with an answer, and never what is right."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, ClassVar

from formal.models import Model, loads
from formal.render.greek import in_greek
from formal.tactics import Exercise, Lemma, Term, Theorem, Theory
from formal.tactics.exercise import Mark
from formal.tools.analysis.request import analyze
from formal.tools.analysis.results import Figure
from formal.tools.claims.language.evaluation import Evaluation, Outcome, Point
from formal.tools.claims.language.nodes import ClaimError, Question
from formal.tools.claims.language.notation import restated
from formal.tools.claims.language.reader import read_expression, read_question
from formal.tools.claims.prove import prove

#: The greatest relative error of a number that is rounded to four significant digits.
TOLERANCE = 5e-4
_PLAIN_ARITHMETIC = ("number", "real", "sum", "product", "power", "neg", "exp")


def _listed(names: Sequence[str]) -> str:
    *others, last = (
        f"`{each}`" + (f" ({in_greek(each)})" if in_greek(each) != each else "") for each in names
    )
    return f"{', '.join(others)} and {last}" if others else last


class _Amiss(Exception):
    """Why an answer does not pass."""


@dataclass
class Task(ABC):
    """`stars` run from 1, for a few minutes, to 3. `words` are Markdown, and `form` says what to hand in."""

    kind: ClassVar[str]
    name: str
    stars: int
    words: str

    @property
    @abstractmethod
    def form(self) -> str: ...

    @abstractmethod
    def _judge(self, answer: Any) -> Mark | None: ...

    @property
    def blank(self) -> str:
        """The Python that a student fills in."""
        return f"{self.name} = ..."

    def mark(self, answer: object) -> Mark:
        if answer is ...:
            return Mark(self.name, "missing", "put your answer in place of the three dots")
        try:
            mark = self._judge(answer)
        except _Amiss as fault:
            return Mark(self.name, "failed", str(fault))
        return Mark(self.name, "passed") if mark is None else mark


@dataclass
class Compute(Task):
    """A number, which is compared with a proved figure.

    >>> both = Compute("both", 1, "", lambda: failure(system("and(a, b)", a="rate = 1", b="rate = 2"), 1))
    >>> both.mark(0.5466).status, both.mark(0.55).status
    ('passed', 'failed')
    """

    kind = "Compute"
    figure: Callable[[], Figure]

    @property
    def form(self) -> str:
        return "Give a number, to at least four significant digits."

    def _judge(self, answer: Any) -> None:
        try:
            if isinstance(answer, str | bytes | bool):
                raise TypeError
            value = float(answer)
        except (TypeError, ValueError, OverflowError):
            raise _Amiss("the answer must be one number, without quotes, such as 0.01234") from None
        right = float(self.figure())
        if not abs(value - right) <= TOLERANCE * abs(right):
            raise _Amiss(f"{value:.6g} is not the value, to four significant digits")


@dataclass
class Derive(Task):
    """A formula in `names`, which must be proved equal to `quantity` for all their values.

    >>> either = Derive("either", 1, "", "P(A | B)", "a b", ["P(A) == a", "P(B) == b", "disjoint(A, B)"])
    >>> either.mark("b + a").status, either.mark("a * b").status, either.mark("P(A | B)").status
    ('passed', 'failed', 'failed')
    """

    kind = "Derive"
    quantity: str
    names: str
    assume: Sequence[str] = ()
    model: Model | None = None

    @property
    def form(self) -> str:
        names = self.names.split()
        listed = _listed(names)
        return f'Give a formula in {listed}, in quotes and in the style of `"1 - 2*{names[0]}**2"`.'

    def _judge(self, answer: Any) -> None:
        if not isinstance(answer, str):
            raise _Amiss("the answer must be a formula in quotes")
        try:
            written = Question(read_expression(answer)[0])
            foreign = set(written.names("real")) - set(self.names.split())
            if foreign or any(each.op not in _PLAIN_ARITHMETIC for each in written.parts):
                raise _Amiss(f"use only numbers, + - * / **, exp and {', '.join(self.names.split())}")
            verdict = prove(f"{self.quantity} == ({answer})", self.assume, model=self.model)
        except ClaimError as error:
            raise _Amiss(f"the formula cannot be read: {error.cause}") from None
        # The verdict itself is not shown, since its counterexample has the value of the right formula.
        if verdict.status == "refuted":
            raise _Amiss("there are values at which this formula is wrong; try it on an extreme case")
        if verdict.needs:
            raise _Amiss(f"the formula is defined only if {' and '.join(verdict.needs)}")
        if not verdict:
            raise _Amiss("the formula was neither proved nor refuted; write it more simply")


@dataclass
class Refute(Task):
    """Values at which the assumptions hold and the claim does not. An event is a set of faces of a die.

    >>> square = Refute("square", 1, "", "x*x >= x", ["x >= 0"])
    >>> square.mark({"x": 0.5}).status, square.mark({"x": 2})
    ('passed', square: failed
      the claim holds at these values)
    """

    kind = "Find the flaw"
    claim: str
    assume: Sequence[str] = ()
    faces: int = 6

    @property
    def question(self) -> Question:
        return read_question(self.claim, self.assume)

    @property
    def stated(self) -> str:
        """The false claim in a sentence, with Greek letters."""
        question = self.question
        claim, *given = (restated(Question(each)) for each in (question.claim, *question.assumptions))
        return in_greek(f"If {', '.join(given).replace(' ∧ ', ', ')}, then {claim}." if given else claim)

    def _names(self, kind: str) -> list[str]:
        return list(dict.fromkeys(self.question.names(kind)))

    @property
    def form(self) -> str:
        if self._names("event"):
            return (
                f"Give a counterexample for a fair die with the faces 1 to {self.faces}: "
                "each event is a set of faces, such as `{1, 2}`."
            )
        names = _listed([*self._names("time"), *self._names("real")])
        return f'Give a counterexample: exact values of {names}, written like `0.25` or `"1/3"`.'

    @property
    def blank(self) -> str:
        names = (f'"{name}": ...' for kind in ("event", "time", "real") for name in self._names(kind))
        return f"{self.name} = {{{', '.join(names)}}}"

    def mark(self, answer: object) -> Mark:
        untouched = isinstance(answer, Mapping) and any(each is ... for each in answer.values())
        return super().mark(... if untouched else answer)

    def _judge(self, answer: Any) -> None:
        question = self.question
        events, times, reals = map(self._names, ("event", "time", "real"))
        if not isinstance(answer, Mapping) or set(answer) != {*events, *times, *reals}:
            raise _Amiss(f"the answer must have the form {self.blank}")
        faces = range(1, self.faces + 1)
        for name in events:
            chosen = answer[name]
            if not isinstance(chosen, set | frozenset | list | tuple | range) or any(
                each not in faces for each in chosen
            ):
                raise _Amiss(f"{name} must be a set of faces from 1 to {self.faces}; set() is the empty one")
        point = Point(
            times={name: _time(name, answer[name]) for name in times},
            reals={name: _exact(name, answer[name]) for name in reals},
            outcomes=tuple(
                Outcome(frozenset(name for name in events if face in answer[name]), Fraction(1, self.faces))
                for face in faces
            ),
        )
        there = Evaluation(point)
        if there.refutes(question):
            return
        for words, assumption in zip(self.assume, question.assumptions, strict=True):
            if there.refutes(Question(assumption)):
                raise _Amiss(f"these values break the assumption {words}")
        if there.refutes(Question(read_question(f"not ({self.claim})", self.assume).claim)):
            raise _Amiss("the claim holds at these values")
        raise _Amiss("the claim is not defined at these values, or its sides cannot be told apart")


def _exact(name: str, value: object) -> Fraction:
    """A float means the decimal that was typed."""
    try:
        return Fraction(str(value))
    except (ValueError, ZeroDivisionError):
        raise _Amiss(f"{name} must be a finite number") from None


def _time(name: str, value: object) -> Fraction | float:
    time = math.inf if value == math.inf else _exact(name, value)
    if time < 0:
        raise _Amiss(f"{name} is a failure time, and cannot be negative")
    return time


def _untouched(proof: object) -> None: ...


@dataclass
class Prove(Task):
    """A proof, which the kernel checks as it does for any `Exercise`."""

    kind = "Prove"
    theory: Theory
    given: Sequence[Term]
    shows: Term
    exercise: Exercise = field(init=False)

    def __post_init__(self) -> None:
        self.exercise = Exercise(self.name, self.theory, given=self.given, shows=self.shows, doc=self.words)

    @property
    def form(self) -> str:
        return "Give a function that takes the proof and carries out its steps."

    @property
    def blank(self) -> str:
        return f"def {self.name}(proof):\n    ..."

    def _judge(self, answer: Any) -> Mark:
        if not (callable(answer) or isinstance(answer, Theorem)):
            raise _Amiss("the answer must be a function that takes the proof, or a theorem")
        if getattr(getattr(answer, "__code__", None), "co_code", None) == _untouched.__code__.co_code:
            return Mark(self.name, "missing", "put the steps of your proof in place of the three dots")
        return self.exercise.mark(answer.theorem if isinstance(answer, Lemma) else answer)


def system(top: str, more: str = "", **components: str) -> Model:
    """A small model, from its formula, each component's values as in TOML, and any further tables."""
    rows = "".join(f"{name} = {{ {values} }}\n" for name, values in components.items())
    return loads("version = 1\n" + f'top = "{top}"\n' * bool(top) + f"{more}\n[components]\n{rows}")


def _proved(figure: Figure | None) -> Figure:
    if figure is None or figure.assurance != "proved":
        raise ValueError(f"an exercise is marked by a proved figure, and {figure!r} is none")
    return figure


def failure(model: Model, time: int | None = None) -> Figure:
    return _proved(analyze(model, () if time is None else time).results[0].failure)


def mean_life(model: Model) -> Figure:
    return _proved(analyze(model, 1, mttf=True).results[0].mttf)


def long_run(model: Model) -> Figure:
    """The steady-state availability."""
    return _proved(analyze(model, 1).results[0].steady_state)


def outcome(model: Model, name: str) -> Figure:
    return _proved(next(each.probability for each in analyze(model).sequences if each.sequence == name))
