"""The verdict on a claim, with its theorem or its counterexample."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING, Any

from formal.frozen import frozen
from formal.kernel import Theorem
from formal.render.notebook import displayed
from formal.tactics.exchange.pickling import Portable
from formal.tools.claims.ambiguity import Answer
from formal.tools.claims.deciding.decide import decide
from formal.tools.claims.deciding.findings import Background, Finding
from formal.tools.claims.deciding.solving import Budget
from formal.tools.claims.hints import conditions, contradiction, usual_hypotheses
from formal.tools.claims.language.counterexample import Counterexample, described
from formal.tools.claims.language.evaluation import Evaluation, Point
from formal.tools.claims.language.nodes import OF_CALCULUS, OF_LIFETIMES, TIME, Node, Question
from formal.tools.claims.language.notation import restated, typed
from formal.tools.claims.language.points import tidied
from formal.tools.claims.reports import Reported, theorem_json, theorem_lines

if TYPE_CHECKING:
    pass

DEFAULT_SECONDS = 20.0
_SECONDS_FOR_ADVICE = 3.0
_NARROWINGS = 8  # attempts to do with a part of a hypothesis
_COST_OF_UNDECIDED = 4  # in attempts, since such a one takes the longest


@frozen
class Suggestion(Portable):
    """Further assumptions, with which the claim has been proved."""

    kind: str
    assume: tuple[str, ...]
    theorem: Theorem


@displayed("verdict")
@frozen
class Verdict(Reported):
    """`status` is "proved" (see `theorem`), "refuted" (`counterexample`) or "undecided" (`reason`).

    `claim` is the claim restated in mathematical notation. `needs` are the conditions under which its
    denominators are not 0, if the assumptions do not ensure that. `warnings` say where another natural
    reading of the text has another verdict, and where the assumptions contradict each other.
    """

    status: str
    claim: str
    theorem: Theorem | None = None
    counterexample: Counterexample | None = None
    reason: str | None = None
    needs: tuple[str, ...] = ()
    suggestion: Suggestion | None = None
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.status == "proved"

    def __repr__(self) -> str:
        return "\n".join(self.lines())

    def lines(self) -> list[str]:
        """The verdict as `formal prove` prints it."""
        lines = [f"warning: {each}" for each in self.warnings]
        lines += [f"{'not proved' if self.needs else self.status}: {self.claim}"]
        lines += [f"  {self.reason}"] if self.reason else []
        lines += [f"  {line}" for line in self.counterexample.lines()] if self.counterexample else []
        lines += theorem_lines(self.theorem)
        if self.suggestion:
            options = " ".join(f'--assume "{each}"' for each in self.suggestion.assume)
            lines.append(f"  It is proved with {options} ({self.suggestion.kind}).")
        return lines + [f"  note: {each}" for each in self.notes]

    def as_json(self) -> dict[str, Any]:
        suggestion = self.suggestion and {
            "kind": self.suggestion.kind,
            "assume": list(self.suggestion.assume),
        }
        return {
            "status": self.status,
            "claim": self.claim,
            **(self.counterexample.as_json() if self.counterexample else {"counterexample": None}),
            **theorem_json(self.theorem),
            "reason": self.reason,
            "needs": list(self.needs),
            "suggestion": suggestion,
            "warnings": list(self.warnings),
            "notes": list(self.notes),
        }


def answer_of(verdict: Verdict) -> Answer:
    """What is compared between two readings. A claim that only lacks its denominators counts as proved.

    >>> from formal import prove
    >>> answer_of(prove("x/x == 1"))
    Answer(status='proved', needs=('x != 0',))
    """
    status = "proved" if verdict.needs and verdict.suggestion else verdict.status
    return Answer(status, verdict.needs)


def judge(question: Question, seconds: float, background: Background) -> Verdict:
    """The verdict on a question, with the advice that goes with it."""
    budget = Budget(seconds)
    finding = decide(question, budget, background, plainly=True)
    advice = _Adviser(question, Budget(min(seconds, _SECONDS_FOR_ADVICE), quick=True), background)
    verdict = Verdict("undecided", restated(question), reason=finding.reason, notes=_notes(question))
    if finding.unsafe:
        needs = advice.needed(finding.unsafe)
        guarded = question.assuming(*needs)
        finding = decide(guarded, Budget(seconds), background, plainly=True)
        if finding.point is None:
            return advice.on_denominators(verdict, needs, finding)
        advice = _Adviser(guarded, Budget(min(seconds, _SECONDS_FOR_ADVICE), quick=True), background, needs)
    if finding.theorem:
        warnings = ("the assumptions contradict each other, so anything follows from them",)
        vacuous = (
            question.assumptions and decide(contradiction(question), Budget(seconds), background).theorem
        )
        return replace(
            verdict, status="proved", theorem=finding.theorem, warnings=warnings if vacuous else ()
        )
    if finding.point is None:
        return verdict if budget.is_spent else replace(verdict, suggestion=advice.suggestion(None))
    patience = Budget(_SECONDS_FOR_ADVICE)
    point = finding.point
    if not point.roots and not question.having(*OF_CALCULUS):  # these were checked in further ways
        point = tidied(
            point,
            lambda each: not patience.is_spent and Evaluation(each, background.measures).refutes(question),
        )
    counterexample = described(question, point, background.measures)
    return replace(
        verdict, status="refuted", counterexample=counterexample, suggestion=advice.suggestion(point)
    )


def _notes(question: Question) -> tuple[str, ...]:
    """Warnings against the readings that the restated claim does not rule out."""
    if not question.having("measure") and any(
        each.value[0].isupper() for each in question.having("real", "item")
    ):
        return ("the capitalised names are read as numbers, since the claim cannot be read otherwise",)
    gates = question.having("series", "parallel")
    if {each.op for each in question.parts if each.kind == TIME} - {"series", "parallel", "instant"} == {
        "time"
    } and not (all(each.value for each in gates) and (gates or question.having(*OF_LIFETIMES))):
        return ("a capitalised name is a failure time: * takes the earlier of two, and + the later",)
    chances = question.having("prob")
    if not any(each.value == "given" for each in chances) and any(
        each.args[0].op == "union" and len(each.args[0].args) == 2 for each in chances
    ):
        return ("| is union; the conditional probability of A given B is written P(A given B)",)
    return ()


class _Adviser:
    """Tries the question with further assumptions; `added` are those that it has been given already."""

    def __init__(
        self, question: Question, budget: Budget, background: Background, added: Sequence[Node] = ()
    ) -> None:
        self._question, self._background, self._added = question, background, added
        self._narrowings = _NARROWINGS
        self._decide = cache(partial(decide, budget=budget, background=background))

    def needed(self, denominators: Sequence[Node]) -> list[Node]:
        every = dict.fromkeys(each for denominator in denominators for each in conditions(denominator))
        return [each for each in every if not self._decide(replace(self._question, claim=each)).theorem]

    def on_denominators(self, verdict: Verdict, needs: Sequence[Node], guarded: Finding) -> Verdict:
        written, divides = tuple(map(typed, needs)), all(each.op == "!=" for each in needs)
        fault = "divides by 0" if divides else "is not defined"
        verdict = replace(verdict, needs=written, reason=f"it needs {' and '.join(written)}, or it {fault}")
        if guarded.theorem is None:
            return replace(
                verdict, reason=f"{verdict.reason}; even then, {guarded.reason or 'it is undecided'}"
            )
        if self._decide(contradiction(self._question.assuming(*needs))).theorem:
            fault = "always divides by 0" if divides else "is never defined"
            return replace(verdict, reason=f"it {fault}: it needs {' and '.join(written)}, which cannot be")
        distinct = all(side.op == "real" for each in needs for side in each.args)
        kind = "the domain" if not divides else "distinct rates" if distinct else "no division by 0"
        return replace(verdict, suggestion=Suggestion(kind, written, guarded.theorem))

    def suggestion(self, point: Point | None) -> Suggestion | None:
        """The first usual hypothesis that proves the claim without contradicting the assumptions."""
        for kind, whole in usual_hypotheses(self._question):
            kept, theorem = self._enough(whole, point)
            if theorem is None or self._question.claim in kept:
                continue
            kept, theorem = self._fewest(kept, theorem, kept[:-1] if point else kept)
            if self._decide(contradiction(self._question.assuming(*kept))).point:
                return Suggestion(
                    kind,
                    tuple(typed(each) for each in [*self._added, *whole] if each in [*self._added, *kept]),
                    theorem,
                )
        return None

    def _enough(self, whole: Sequence[Node], point: Point | None) -> tuple[list[Node], Theorem | None]:
        """Take up a hypothesis that rules out the counterexample, until there is none or it cannot be."""
        if point and all(map(Evaluation(point, self._background.measures).holds, whole)):
            return [], None
        with_all = self._decide(self._question.assuming(*whole))
        if with_all.point:
            return [], None
        kept: list[Node] = []
        self._narrowings = _NARROWINGS
        while point and self._narrowings > 0:
            evaluation = Evaluation(point, self._background.measures)
            broken = next((each for each in whole if not evaluation.holds(each)), None)
            if broken is None:
                return [], None
            kept.append(broken)
            finding = self._with_only(kept)
            if finding.theorem:
                return kept, finding.theorem
            point = finding.point
        return list(whole), with_all.theorem

    def _fewest(
        self, kept: list[Node], theorem: Theorem, doubtful: Sequence[Node]
    ) -> tuple[list[Node], Theorem]:
        """Leave out each doubtful hypothesis that the claim is proved without."""
        for each in doubtful:
            fewer = [other for other in kept if other is not each]
            if fewer and self._narrowings > 0 and (stronger := self._with_only(fewer).theorem):
                kept, theorem = fewer, stronger
        return kept, theorem

    def _with_only(self, some: Sequence[Node]) -> Finding:
        finding = self._decide(self._question.assuming(*some))
        self._narrowings -= _COST_OF_UNDECIDED if finding.reason else 1
        return finding
