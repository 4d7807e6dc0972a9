"""Quantifiers: the values that a bound variable is tried at, and whether they are all that matter.

A quantifier over outcomes, or over a finite range, is exhaustive. Any other is sampled, at and around
the points where its guard changes, which is how ε, δ and "x near a" get values that test something.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import chain, pairwise
from typing import TYPE_CHECKING, Any

from formal.audit.numerics import roots
from formal.audit.outcomes import LINE, Outcome, cells
from formal.audit.reals import Unknown
from formal.audit.values import BOOL, INT, OUTCOME, REAL, Shape, shape_of
from formal.kernel import Term

if TYPE_CHECKING:
    from formal.audit.evaluator import Evaluator, Scope

SAMPLED = "a quantifier was only sampled"
_SAMPLES, _LONGEST_RANGE = 8, 3000
_TINY = [Fraction(1, 10**power) for power in (8, 14, 30, 4)]


def conjuncts(formula: Term) -> list[Term]:
    if str(formula.head) == "and":
        return [part for arg in formula.args for part in conjuncts(arg)]
    return [formula]


class _Guards:
    """The conditions that a quantifier's body puts on its variable, past any quantifiers of the same kind."""

    def __init__(self, evaluator: Evaluator, body: Term, scope: Scope, universal: bool) -> None:
        self.evaluator, self._scope, self._depth = evaluator, scope, 0
        while str(body.head) == ("forall" if universal else "exists") and body.args[0].head == "lambda":
            body, self._depth = body.args[0].args[0], self._depth + 1
        found = parts = conjuncts(body)
        if universal:
            found = [each for part in parts if str(part.head) == "=>" for each in conjuncts(part.args[0])]
        own = 1 << self._depth
        self.conditions = [each for each in found if each.loose % (2 * own) == own]
        #: Whether the body says nothing of a value that fails a condition.
        self.cover = not universal or len(parts) == 1

    def scope(self, point: Any) -> Scope:
        return self._scope._replace(bound=(*[None] * self._depth, point, *self._scope.bound))

    def value(self, term: Term, point: Any) -> Any:
        return self.evaluator.evaluate(term, self.scope(point))

    def solved(self) -> tuple[Sequence[Any], bool] | None:
        def is_variable(term: Term) -> bool:
            return term.head == "bound" and term.data == self._depth

        def is_known(term: Term) -> bool:
            return not term.loose >> self._depth & 1

        for each in self.conditions:
            for _, found, complete in solutions(
                self.evaluator, each, self.scope(None), is_variable, is_known
            ):
                return found, complete and self.cover
        return None

    def cuts(self) -> tuple[list[Fraction], list[Term]]:
        """Where the conditions change, and those of them that change nowhere else."""
        cuts, linear = set[Fraction](), []
        for condition in self.conditions:
            if str(condition.head) not in ("forall", "exists"):
                with suppress(Unknown):
                    for bounds, _ in cells(partial(self._on_line, condition)):
                        cuts.update(each.offset for each in bounds)
                    linear.append(condition)
        return sorted(cuts), linear

    def _on_line(self, condition: Term, line: Outcome) -> Any:
        return self.value(condition, line[LINE])

    def roots(self, cuts: list[Fraction]) -> Iterator[Any]:
        def gap(equation: Term, point: Any) -> Any:
            return self.value(equation.args[0], point) - self.value(equation.args[1], point)

        for each in self.conditions:
            if str(each.head) == "=" and each.args[0].sort.name == "Real":
                for low, high in pairwise([min(cuts, default=0) - 10, *cuts, max(cuts, default=0) + 10]):
                    yield from roots(partial(gap, each), Fraction(low), Fraction(high))


def solutions(
    evaluator: Evaluator,
    relation: Term,
    scope: Scope,
    is_sought: Callable[[Term], bool],
    is_known: Callable[[Term], bool],
) -> Iterator[tuple[Term, Sequence[Any], bool]]:
    """A sought argument of an equation or solvable relation, its values, and whether they are all."""
    name = str(relation.head)
    equated = [(position, lambda _, other: ([other], True)) for position in (0, 1)]
    for position, find in equated if name == "=" else evaluator.vocabulary.solvers.get(name, ()):
        others = [*relation.args[:position], *relation.args[position + 1 :]]
        if is_sought(relation.args[position]) and all(map(is_known, others)):
            yield (
                relation.args[position],
                *find(evaluator, *[evaluator.evaluate(each, scope) for each in others]),
            )


def _reals(evaluator: Evaluator, cuts: list[Fraction], universal: bool) -> list[Fraction]:
    cuts = sorted({*cuts, Fraction(0)})
    part = Fraction(evaluator.sampler.random.randrange(100, 900), 1009)
    steps = [_TINY[0], part, 1 + 3 * part] if universal else [*_TINY[1:], part, Fraction(1), Fraction(10**6)]
    points = [cuts[-1] + step * (1 + cuts[-1]) for step in steps]
    for low, high in pairwise(cuts):
        points += [low + (high - low) * each for each in (Fraction(1, 1000), part, Fraction(999, 1000))]
    return [*points, *cuts, *(cuts[0] - step * (1 - cuts[0]) for step in steps)]


def _integers(cuts: list[Fraction], many: bool) -> list[int]:
    around = range(-1, 6) if many else (-1, 0, 1, 2, 3, 6)
    return list(dict.fromkeys(math.floor(cut) + step for cut in (*cuts, Fraction(0)) for step in around))


def _candidates(
    evaluator: Evaluator, shape: Shape, holds: Callable[[Any], Any], guards: _Guards | None, universal: bool
) -> tuple[Iterable[Any], bool]:
    """Values to try, and whether no other could change the answer."""
    if shape == BOOL:
        return (False, True), True
    if guards and (solved := guards.solved()):
        return solved
    at_hand = evaluator.at_hand.get(shape, [])[:_SAMPLES]
    if shape not in (INT, REAL):
        return chain(at_hand, (evaluator.sampler.varied(shape) for _ in range(_SAMPLES))), False
    cuts, linear = guards.cuts() if guards else ([], [])
    if shape == REAL:
        exact = () if universal or not guards else guards.roots(cuts)
        is_epsilon = guards and [str(each.head) for each in guards.conditions] == ["<"] and cuts == [0]
        return chain(_reals(evaluator, cuts, universal), [] if is_epsilon else at_hand[:3], exact), False
    if guards and guards.cover and cuts and cuts[-1] - cuts[0] < _LONGEST_RANGE:
        ends = math.floor(cuts[0]) - 1, math.ceil(cuts[-1]) + 1
        if not any(all(guards.value(each, end) for each in linear) for end in ends):
            return range(*ends), True
    return chain(_integers(cuts, not universal), at_hand, _large(holds, universal)), False


def _large(holds: Callable[[int], Any], universal: bool) -> Iterator[int]:
    """Late exceptions, and witnesses of "from some N on". One out of a recursion's reach is no sample."""
    for point in (100,) if universal else (12, 10**12):
        with suppress(Unknown):
            if holds(point) is not universal:
                yield point


def _decided(
    evaluator: Evaluator, holds: Callable[[Any], Any], universal: bool, points: Iterable[Any], complete: bool
) -> bool:
    truth = evaluator.settled(not universal, (partial(holds, each) for each in points))
    if truth is universal and not complete:
        evaluator.caveats.add(SAMPLED)
    return truth


def for_all(evaluator: Evaluator, shape: Shape, holds: Callable[[Any], Any]) -> bool:
    """Whether a predicate holds of every value of a shape."""
    if shape == OUTCOME:
        return all(truth for _, truth in cells(holds))
    return _decided(evaluator, holds, True, *_candidates(evaluator, shape, holds, None, True))


def bound_value(evaluator: Evaluator, binder: str, predicate: Term, scope: Scope) -> Any:
    """The value of ∀, ∃ or a choice."""
    shape, holds = shape_of(predicate.sort, scope.binding).args[0], evaluator.function(predicate, scope)
    universal = binder == "forall"
    if shape == OUTCOME and binder != "choose":
        return (all if universal else any)(truth for _, truth in cells(holds))
    guards = _Guards(evaluator, predicate.args[0], scope, universal) if predicate.head == "lambda" else None
    points, complete = _candidates(evaluator, shape, holds, guards, universal)
    if binder != "choose":
        return _decided(evaluator, holds, universal, points, complete)
    for point in points:
        with suppress(Unknown):
            if holds(point):
                return point
    raise Unknown("no value was found for a choice")
