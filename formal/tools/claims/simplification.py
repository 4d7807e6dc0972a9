"""`simplify`: an expression or a model reduced by the proved laws, with the theorem that it is the same."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from typing import TYPE_CHECKING, Any, NamedTuple

from formal.kernel import Theorem
from formal.render.notebook import displayed
from formal.render.text import text
from formal.tactics import Lemma
from formal.tools.claims.ambiguity import result_warnings
from formal.tools.claims.boolean_forms import TooLong
from formal.tools.claims.collecting import collected
from formal.tools.claims.deciding.decide import decide
from formal.tools.claims.deciding.findings import Background
from formal.tools.claims.deciding.solving import Budget, Undecided
from formal.tools.claims.language.nodes import REAL, ClaimError, Node, Question
from formal.tools.claims.language.notation import printed, typed
from formal.tools.claims.language.reader import read_expression
from formal.tools.claims.normal_forms import in_form, model_in_form, occurrences, shorter_forms
from formal.tools.claims.reports import Reported, listed, theorem_json, theorem_lines
from formal.tools.claims.rewriting import flattened, rewrites
from formal.tools.claims.verdicts import DEFAULT_SECONDS, judge

if TYPE_CHECKING:
    from formal.models import Model

_MOST_STEPS_SHOWN = 200


class Step(NamedTuple):
    """`law` is a theorem that `formal show` knows, "algebra", "definition" or "normal form".

    `result` is what came of it.
    """

    law: str
    statement: str
    result: str


@displayed("simplification")
@dataclass(frozen=True)
class Simplification(Reported):
    """If `status` is "proved", `result` is text that reads back: an expression, or a model in TOML.

    `theorem` says that the result equals the input, under the assumptions and the further `needs`.
    `warnings` say where the two are not equal in another natural reading of the text.
    """

    status: str
    input: str
    result: str | None = None
    steps: tuple[Step, ...] = ()
    theorem: Theorem | None = None
    model: Model | None = None
    needs: tuple[str, ...] = ()
    reason: str | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return "\n".join(self.lines())

    def lines(self) -> list[str]:
        """The steps and the result, as `formal simplify` prints them."""
        if self.result is None:
            return [
                f"undecided: {self.input}",
                f"  {self.reason}",
                *(f"  note: {each}" for each in self.notes),
            ]
        lines = [*(f"warning: {each}" for each in self.warnings), f"  {self.input}"]
        shown = self.steps[:_MOST_STEPS_SHOWN]
        width = min(48, max((len(step.result) for step in shown), default=0))
        for law, statement, result in shown:
            reason = f"{law}: {statement}" if statement else law
            lines.append(f"{'-' if self.model else '='} {result:{width}}   by {reason}")
        lines += [f"… and {len(self.steps) - len(shown)} more steps; --json lists all"] * (
            len(shown) < len(self.steps)
        )
        lines.append("proved equal to the input:" if self.steps else "no law makes it simpler:")
        lines += [] if self.model else [f"  {self.result}"]
        lines += [f"  provided that {' and '.join(self.needs)}"] if self.needs else []
        return [*lines, *theorem_lines(self.theorem), *(f"  note: {each}" for each in self.notes)]

    def as_json(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "input": self.input,
            "result": self.result,
            "steps": [each._asdict() for each in self.steps],
            **theorem_json(self.theorem),
            "needs": list(self.needs),
            "reason": self.reason,
            "notes": list(self.notes),
            "warnings": list(self.warnings),
        }


def _step(law: Lemma | None, result: str) -> Step:
    if law is None:
        return Step("definition", "", result)
    law.theorem  # noqa: B018  # a law is named only once it is proved
    return Step(law.name, text(law.shows), result)


def simplify(
    subject: str | PathLike[str] | Model,
    assume: str | Sequence[str] = (),
    *,
    top: str | None = None,
    seconds: float = DEFAULT_SECONDS,
    form: str | None = None,
) -> Simplification:
    """Simplify an expression, given as text, or a model, given as a `Model` or a `Path`.

    `form` is "cut-sets", "path-sets", "disjoint-products" or "cut-sequences"; by default, just short.

    >>> simplify("X * (X + Y) * NEVER").result
    'X'
    """
    assumptions = [assume] if isinstance(assume, str) else list(assume)
    if isinstance(subject, str):
        if top is not None:
            raise ClaimError("only a model has a top event")
        found = _of_expression(*read_expression(subject, assumptions), seconds, form)
        if found.result is None or not found.steps:
            return found
        return replace(found, warnings=result_warnings(subject, found.result, assumptions, seconds))
    if assumptions:
        raise ClaimError("assumptions go with an expression, and not with a model")
    return _of_model(subject, top, seconds, form)


def _reduced(start: Node, assumptions: tuple[Node, ...], budget: Budget) -> Iterator[tuple[Step, Node]]:
    """Each step by a law, until none applies."""
    current = flattened(start)

    def holds(law: Lemma, new: Node) -> bool:
        return (
            not law.given
            or new.kind == REAL
            or bool(decide(Question(Node("==", (current, new)), assumptions), budget).theorem)
        )

    while found := next((each for each in rewrites(current, budget.left) if holds(*each)), None):
        current = found[1]
        yield _step(found[0], printed(current)), current


def _shortened(start: Node, assumptions: tuple[Node, ...], budget: Budget) -> Iterator[tuple[Step, Node]]:
    """By the laws; then through a normal form, if that and the laws leave fewer occurrences of names."""
    current = flattened(start)
    for step, current in _reduced(start, assumptions, budget):
        yield step, current
    if current.kind == REAL and (shorter := collected(current)) != current:
        yield Step("algebra", "", printed(shorter)), shorter
    routes = [
        [(Step("normal form", "", printed(each)), each), *_reduced(each, assumptions, budget)]
        for each in shorter_forms(current, budget.left)
    ]
    best = min(routes, key=lambda route: occurrences(route[-1][1]), default=[])
    if best and occurrences(best[-1][1]) < occurrences(current):
        yield from best


def _of_expression(
    start: Node, assumptions: tuple[Node, ...], seconds: float, form: str | None
) -> Simplification:
    budget, steps, notes, current = Budget(seconds), [], list[str](), flattened(start)
    try:
        if form:
            current, notes = in_form(current, form, budget.left)
            steps.append(Step("normal form", form.replace("-", " "), printed(current)))
        for step, shorter in () if form else _shortened(start, assumptions, budget):
            steps, current = [*steps, step], shorter
    except (Undecided, TooLong) as stopped:
        if form:
            return Simplification("undecided", printed(start), reason=str(stopped))
        notes.append(f"it may simplify further: {stopped}")
    verdict = judge(Question(Node("==", (start, current)), assumptions), seconds, Background())
    if verdict.status == "refuted":
        raise AssertionError(f"a simplification is wrong: {verdict}")
    theorem = verdict.theorem or (
        verdict.suggestion.theorem if verdict.needs and verdict.suggestion else None
    )
    if theorem is None:
        return Simplification("undecided", printed(start), reason=verdict.reason)
    notes += verdict.warnings
    return Simplification(
        "proved",
        printed(start),
        typed(current),
        tuple(steps),
        theorem,
        needs=verdict.needs,
        notes=tuple(notes),
    )


def _of_model(
    subject: PathLike[str] | Model, top: str | None, seconds: float, form: str | None
) -> Simplification:
    from formal.models import Model, dumps, load
    from formal.models.coupling import is_coupled
    from formal.tools.claims.equivalence import equiv
    from formal.tools.claims.model_rewriting import ModelRewriter

    model = subject if isinstance(subject, Model) else load(subject, require_data=False)
    if form:
        model.require_independent("a normal form")
    top = model.asked(top)
    before = Simplification("undecided", f"{top}: {_size(model, top)}", notes=model.notes)
    try:
        if form:
            result, notes = model_in_form(model, top, form, Budget(seconds).left)
            steps: tuple[Step, ...] = (
                Step("normal form", "", f"{top}: write it in {form.replace('-', ' ')}"),
            )
        else:
            rewriter = ModelRewriter(model, top, Budget(seconds).left)
            result, notes, steps = rewriter.result(), [], tuple(_step(*each) for each in rewriter.steps)
            notes += ["the Markov parts are kept as they are written"] * is_coupled(model)
    except (Undecided, TooLong) as stopped:
        return replace(before, reason=str(stopped))
    same = equiv(model, result, top, seconds=seconds)
    if is_coupled(model) and not same:  # which spares wait depends on the gates above them too
        return replace(before, reason="the simpler gates would change a Markov part, so they are not proved")
    if same.status == "refuted":
        raise AssertionError(f"a simplification is wrong: {same}")
    if same.theorem is None:
        return replace(before, reason=same.reason)
    notes += [f"it now has {_size(result, top)}"] * bool(steps)
    notes += [f"these components do not matter, and are gone: {listed(same.only_in_first)}"] * bool(
        same.only_in_first
    )
    notes += [f"the result holds only {top} and what lies beneath it"] * bool(
        model.trees or model.tops != (top,)
    )
    return Simplification(
        "proved", before.input, dumps(result), steps, same.theorem, result, notes=(*model.notes, *notes)
    )


def _size(model: Model, top: str) -> str:
    gates = [each for each in model.below(top) if each.name in model.gates]
    return f"{len(gates)} gate{'s' * (len(gates) != 1)} with {sum(len(each.inputs) for each in gates)} inputs"
