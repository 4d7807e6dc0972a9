"""Seeded search for values on which a statement's hypotheses are true: instances and counterexamples.

Samples are drawn for the variables, and then bent towards the hypotheses. How they were come by does
not matter, since a fresh evaluator then judges every hypothesis and the conclusion.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import Any

from formal import kernel as k
from formal.audit.evaluator import Evaluator, Scope
from formal.audit.numerics import NUMERICAL
from formal.audit.outcomes import Event
from formal.audit.quantifiers import SAMPLED, conjuncts, solutions
from formal.audit.reals import Unknown, compare
from formal.audit.samples import Sampler, Style, fields_of
from formal.audit.values import INT, REAL, Built, Shape, Vocabulary, shape_of, show
from formal.kernel import Symbol, Term
from formal.render.text import text
from formal.tactics.statements import definition_of

_RELATIONS = ("independent", "disjoint", "dependent")


@dataclass(frozen=True, eq=False)
class Statement:
    """`name` finds the recipe, if one is written."""

    name: str
    given: tuple[Term, ...]
    shows: Term

    @staticmethod
    def of(name: str, claim: Term) -> Statement:
        """With the claim's outer ∀ and ⟹ taken apart, so that no hypothesis hides in the conclusion."""
        given: list[Term] = []
        while claim.head in (k.IMPLIES, k.FORALL):
            if claim.head is k.IMPLIES:
                given, claim = [*given, *conjuncts(claim.args[0])], claim.args[1]
            else:
                taken = {each.data for each in k.free_variables(claim, *given)}
                unused = next(each for each in (f"x{n}" for n in range(len(taken) + 1)) if each not in taken)
                claim = claim.args[0](k.Var(unused, claim.args[0].sort.args[0]))
        return Statement(name, tuple(given), claim)

    @cached_property
    def variables(self) -> list[Term]:
        return list(k.free_variables(*self.given, self.shows))


@dataclass(frozen=True)
class Instance:
    """Values by variable, as text, and what the evaluation on them rests on."""

    values: dict[str, str]
    caveats: tuple[str, ...]

    @property
    def is_certain(self) -> bool:
        """False if a sampled quantifier or a numerical method may have misled the evaluator."""
        return SAMPLED not in self.caveats and NUMERICAL not in self.caveats

    def __str__(self) -> str:
        values = ", ".join(f"{name} = {value}" for name, value in self.values.items()) or "no variables"
        return values + (f" ({'; '.join(self.caveats)})" if self.caveats else "")


class Trial:
    """A statement on one set of values. `met` and `holds` are True, False or None for unknown."""

    def __init__(self, statement: Statement, values: dict[Term, Any], evaluator: Evaluator) -> None:
        self.statement, self.values, self.evaluator = statement, values, evaluator
        self._scope = Scope(dict(values))
        for variable, value in values.items():
            shape, items = shape_of(variable.sort), [value]
            while shape.name == "List":
                shape, items = shape.args[0], [item for each in items for item in each]
            evaluator.at_hand.setdefault(shape, []).extend(items)
        #: The hypothesis that is false or unknown, and why something is unknown.
        self.obstacle: Term | None = None
        self.reason = ""
        self.met: bool | None = True
        for hypothesis in sorted(statement.given, key=lambda each: not _is_about_numbers(each)):
            if (truth := self.value(hypothesis)) is not True:
                self.met, self.obstacle = truth, hypothesis
                break
        self.holds: bool | None = self.value(statement.shows) if self.met else None

    def value(self, term: Term) -> Any:
        try:
            return self.evaluator.evaluate(term, self._scope)
        except (Unknown, RecursionError) as error:
            self.reason = str(error)
            return None

    def instance(self) -> Instance:
        caveats = sorted(self.evaluator.caveats)
        if self.evaluator.tolerance:
            caveats.append(f"numbers were taken as equal within {max(self.evaluator.tolerance, 1e-40):.0e}")
        return Instance({text(name): show(value) for name, value in self.values.items()}, tuple(caveats))

    def is_trivial(self) -> bool:
        """Whether a list is short, a component is null or sure, or all that the conclusion weighs is."""
        vocabulary, shows = self.evaluator.vocabulary, self.statement.shows
        if any(_is_trivial(vocabulary, shape_of(name.sort), value) for name, value in self.values.items()):
            return True
        outside = k.subterms(shows, children=lambda term: () if term.head == "lambda" else term.args)
        weights = [each for each in outside if str(each.head) in vocabulary.probabilities]
        equations = [each.args for each in k.subterms(shows) if each.head is k.EQ]
        stated = {left for left, right in equations if right.head == "number"}
        return not stated.issuperset(weights) and not any(is_proper(self.value(each)) for each in weights)


def is_proper(probability: Any) -> bool:
    """Whether it lies strictly between 0 and 1."""
    with suppress(Unknown):
        return probability is not None and compare(probability, 0)[0] > 0 > compare(probability, 1)[0]
    return False


def _is_trivial(vocabulary: Vocabulary, shape: Shape, value: Any) -> bool:
    if shape in vocabulary.trivial:
        return vocabulary.trivial[shape](value)
    if isinstance(value, tuple):
        return len(value) < 2 or any(_is_trivial(vocabulary, shape.args[0], each) for each in value)
    if isinstance(value, Built) and value.fields:
        parts = zip(fields_of(shape)[value.constructor], value.fields, strict=True)
        return any(_is_trivial(vocabulary, *each) for each in parts)
    return isinstance(value, Event) and not is_proper(value.probability)


def _is_numbers(shape: Shape) -> bool:
    return shape in (INT, REAL) or (shape.name in ("List", "Pair") and all(map(_is_numbers, shape.args)))


@cache
def _is_about_numbers(hypothesis: Term) -> bool:
    return all(_is_numbers(shape_of(each.sort)) for each in k.free_variables(hypothesis))


@cache
def constants_beneath(term: Term) -> frozenset[str]:
    """The names of the constants in a term, in their definitions, and so on down."""
    seen: set[Symbol] = set()
    waiting = [term]
    while waiting:
        heads = {each.head for each in k.subterms(waiting.pop()) if isinstance(each.head, Symbol)} - seen
        seen |= heads
        waiting += [
            each.conclusion for found in map(definition_of, heads) if found for each in found.equations
        ]
    return frozenset(each.name for each in seen)


@cache
def _parts(term: Term) -> frozenset[Term]:
    return frozenset(k.subterms(term))


@cache
def _marks(term: Term) -> list[Fraction]:
    return [each.data for each in k.subterms(term) if each.head == "number"]


def _written_length(term: Term) -> int:
    return 1 + _written_length(term.args[1]) if term.head is k.CONS else 0


class _Draft:
    """Values for one trial, as they are bent towards the hypotheses."""

    def __init__(self, statement: Statement, sampler: Sampler, mixed: bool, written: bool) -> None:
        self.sampler, self.vocabulary, self.given = sampler, sampler.vocabulary, statement.given
        recipe = self.vocabulary.recipes.get(statement.name) if written else None
        supplied = recipe(sampler) if recipe else {}
        self.values = {each: supplied[each.data] for each in statement.variables if each.data in supplied}
        self.fixed = set(self.values)
        self.evaluators: list[Evaluator] = []
        # A list that a hypothesis sets beside a written one is likely to need its length.
        lengths = {arg: max(map(_written_length, each.args)) for each in self.given for arg in each.args}
        style = sampler.style
        claims = (*self.given, statement.shows) if style.edges else self.given
        for variable in statement.variables:
            events = sampler.random.choice(_RELATIONS) if mixed else style.events
            sampler.style = style._replace(events=events, length=lengths.get(variable) or style.length)
            sampler.marks = [mark for each in claims if variable in _parts(each) for mark in _marks(each)]
            if variable not in self.fixed:
                self.values[variable] = sampler.draw(shape_of(variable.sort))
        sampler.style, sampler.marks = style, []
        self.meet_conditions_on_numbers()
        self.grant_wishes()
        self.solve([each for each in self.given if not _is_about_numbers(each)])

    def evaluator(self, vocabulary: Vocabulary | None = None) -> Evaluator:
        evaluator = Evaluator(vocabulary or self.vocabulary, most_steps=100_000)
        evaluator.sampler = self.sampler
        self.evaluators.append(evaluator)
        return evaluator

    def meet_conditions_on_numbers(self) -> None:
        conditions, random = [each for each in self.given if _is_about_numbers(each)], self.sampler.random
        for round_ in range(150):
            self.solve(conditions)
            unmet = next((each for each in conditions if not self.holds(each)), None)
            free = (
                [] if unmet is None else [each for each in k.free_variables(unmet) if each not in self.fixed]
            )
            if unmet is None or not free:
                return
            variable, marks = random.choice(free), _marks(unmet)
            value = self.sampler.draw(shape_of(variable.sort))
            if round_ >= 30 and isinstance(value, int | Fraction):
                moved = random.choice([1, -1]) * (
                    random.choice([Fraction(0), *marks]) + random.choice([1, 0, -1]) * value
                )
                value = type(value)(moved)
            self.values[variable] = value

    def holds(self, hypothesis: Term) -> bool:
        with suppress(Unknown):
            return bool(self.evaluator().value(hypothesis, self.values))
        return False

    def grant_wishes(self) -> None:
        def granted(wish: Callable[..., None], evaluator: Evaluator, *values: Any) -> bool:
            wish(evaluator.sampler, *values)
            return True

        wishes = {name: partial(granted, wish) for name, wish in self.vocabulary.wishes.items()}
        wishing = self.evaluator(replace(self.vocabulary, shortcuts={**self.vocabulary.shortcuts, **wishes}))
        for hypothesis in self.given:
            if not constants_beneath(hypothesis).isdisjoint(wishes):
                with suppress(Unknown):
                    wishing.value(hypothesis, self.values)

    def solve(self, hypotheses: Sequence[Term]) -> None:
        """Give a variable the value that an equation, or a relation with a solver, asks of it."""
        settled = set(self.fixed)

        def sought(term: Term) -> Term | None:
            wrapped = (
                isinstance(term.head, Symbol) and term.head.kind == "constructor" and len(term.args) == 1
            )
            inner = term.args[0] if wrapped else term
            return inner if inner.head == "var" and inner not in settled else None

        for hypothesis in hypotheses:
            with suppress(Unknown):
                scope = Scope(dict(self.values))
                found = solutions(
                    self.evaluator(), hypothesis, scope, lambda t: sought(t) is not None, lambda _: True
                )
                for term, values, _ in found:
                    variable, value = sought(term), self.sampler.random.choice(values or [None])
                    if variable is not term:
                        value = value.fields[0] if value and value.constructor == str(term.head) else None
                    if variable is not None and value is not None:
                        self.values[variable] = value
                        settled.update(k.free_variables(hypothesis))
                        break


def trials(
    statement: Statement,
    vocabulary: Vocabulary,
    seed: int,
    count: int,
    *,
    edges: bool,
    literal: bool = False,
    steps: int = 100_000,
) -> Iterator[Trial]:
    """At most so many trials, and no new one once the evaluator has taken so many steps.

    With `edges`, two trials in three may use edge cases. A recipe is followed in all but every fourth.
    """
    spent = 0
    for index in range(count if statement.variables else 1):
        mixed, turn = index % 4 == 3, index // 4
        relation = "independent" if mixed else _RELATIONS[index % 4 * (turn % 2 == 0)]
        style = Style(relation, (2, 2, None, 3)[turn % 4], edges and index % 3 != 0)
        sampler = Sampler(vocabulary, f"{seed} {statement.name} {index} {edges}", style)
        draft = _Draft(statement, sampler, mixed, written=not mixed)
        trial = Trial(
            statement,
            draft.values,
            Evaluator(vocabulary, seed + index, literal=literal, most_steps=5 * steps),
        )
        yield trial
        spent += trial.evaluator.steps + sum(25 + each.steps for each in draft.evaluators)
        if spent > steps:
            return


def find_counterexample(
    statement: Statement, vocabulary: Vocabulary, seed: int = 0, count: int = 120, steps: int = 30_000
) -> Instance | None:
    """Values on which the hypotheses are true and the conclusion is false, if the search meets any.

    >>> x = k.Var("x", k.REAL)
    >>> print(find_counterexample(Statement.of("square", k.IMPLIES(x >= 1, x * x > x)), Vocabulary()))
    x = 1
    """
    for trial in trials(statement, vocabulary, seed, count, edges=True, steps=steps):
        if trial.holds is False:
            return trial.instance()
    return None
