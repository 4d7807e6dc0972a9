"""Finds the linear constraints on some probabilities, and a finite space in which they have given values."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial, reduce
from typing import Any

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import derived, real
from formal.tactics.arithmetic import atoms, conclude
from formal.tools.claims.deciding.pointwise import SPACE, Outcomes
from formal.tools.claims.deciding.solving import Budget, DeferredProofs, Undecided
from formal.tools.claims.deciding.venn import MAX_REGIONS, Combination, TooManyRegions, Venn, whole
from formal.tools.claims.language.evaluation import Outcome
from formal.tools.claims.language.points import independent_outcomes
from theories.claims.combinations import weighted_prob_between
from theories.claims.tallies import tallied
from theories.foundations.probability import (
    omega,
    p,
    prob,
    prob_le_one,
)

_FEW_EVENTS = 12
_MOST_UNCERTAIN = 8  # events in a space that is a product


class Polytope:
    """For events with these truth `tables`, of which only the `possible` rows count.

    A space must give each event its probability if `singly`; else it may only need to suit the `formulas`.
    """

    def __init__(
        self,
        tables: Mapping[Term, int],
        possible: int,
        formulas: Sequence[Term],
        outcomes: Outcomes,
        deferred: DeferredProofs,
        singly: bool,
    ) -> None:
        self._events, self._outcomes, self._deferred = list(tables), outcomes, deferred
        self._places = {prob(p, event): j for j, event in enumerate(tables)}
        comparisons = [
            part
            for part in k.subterms(*formulas)
            if part.head in (k.EQ, k.LE, k.LT) and part.args[0].sort is k.REAL
        ]
        self._axes = self._chosen_axes(comparisons, singly)
        self._venn = None
        with suppress(TooManyRegions):
            self._venn = Venn(list(tables.values()), possible, self._axes) if possible else None
        self.facts = self._linear_facts([each for each in comparisons if each.head is not k.EQ])

    def _chosen_axes(self, comparisons: Sequence[Term], singly: bool) -> list[Combination]:
        """What a space must get right: each probability or, if those are many, just what is compared."""
        singles: list[Combination] = [{j: Fraction(1)} for j in range(len(self._events))]
        if singly or len(singles) <= _FEW_EVENTS:
            return singles
        axes = []
        for comparison in comparisons:
            combination, others = _linear_part(comparison, self._places)
            axes += [singles[self._places[each]] for each in others]
            axes += [whole(combination)] if len(combination) > 1 else [singles[j] for j in combination]
        distinct = {frozenset(each.items()): each for each in sorted(axes, key=len)}
        return min(singles, list(distinct.values()), key=len)

    def _total(self, combination: Combination) -> Term:
        chances = [(c, prob(p, self._events[j])) for j, c in combination.items()]
        return reduce(k.ADD, [chance if c == 1 else real(c) * chance for c, chance in chances])

    def _linear_facts(self, inequalities: Sequence[Term]) -> list[Theorem]:
        venn, axes, facts = self._venn, self._axes, []
        for axis in [axes[i] for i in venn.basis] if venn else axes:
            if len(axis) == 1:
                in_unit = k.And(0 <= self._total(axis), self._total(axis) <= 1)
                facts.append(self._deferred.defer(in_unit, partial(self._in_unit, *axis)))
            elif venn:
                facts.append(self._bounded(axis))
        if not venn:
            return facts
        for i, factors in venn.dependency.items():
            difference = venn.combined({i: Fraction(1), **{other: -c for other, c in factors.items()}})
            parts = [real(c) * self._total(axes[other]) for other, c in factors.items()]
            equation = self._total(axes[i]) == reduce(k.ADD, parts, real(venn.bounds(difference)[0]))
            facts.append(self._deferred.defer(equation, partial(self._by_score, equation, difference)))
        for inequality in inequalities:
            combination, _ = _linear_part(inequality, self._places)
            facts += [self._bounded(whole(combination))] if len(combination) > 1 else []
        return facts

    def _in_unit(self, place: int) -> Theorem:
        event = self._events[place]
        at_most_one = derived.apply(prob_le_one(A=event), SPACE, self._outcomes.is_event(event))
        return derived.conjoin(derived.conjunct(self._outcomes.bounded(event), 1), at_most_one)

    def _bounded(self, combination: Combination) -> Theorem:
        assert self._venn is not None
        low, high = map(real, self._venn.bounds(combination))
        total = self._total(combination)
        fact = k.And(low <= total, total <= high)
        return self._deferred.defer(fact, partial(self._by_score, fact, combination))

    def _by_score(self, fact: Term, combination: Combination) -> Theorem:
        """A fact that follows from the bounds of a combination."""
        assert self._venn is not None
        written = tallied({self._events[j]: c for j, c in combination.items()}, self._outcomes.is_event)
        are_events, scored, weighted = (derived.conjunct(written, i) for i in range(3))
        low, high = self._venn.bounds(combination)
        lemma = weighted_prob_between(W=are_events.conclusion.args[1], low=low, high=high)
        scores = self._outcomes.everywhere(lemma.conclusion.args[0].args[2].args[0](omega), scored)
        return conclude(fact, [derived.apply(lemma, SPACE, are_events, scores), weighted])

    @property
    def free_events(self) -> list[Term]:
        """The events whose probabilities a space takes from the solver one by one."""
        return [self._events[j] for axis in self._axes if len(axis) == 1 for j in axis]

    def _chances(self, values: Mapping[Term, Any]) -> list[Fraction]:
        return [Fraction(values.get(each, 0)) for each in self._places]

    def objection(self, values: Mapping[Term, Any], budget: Budget) -> list[Theorem]:
        """A fact that these values of the probabilities break, if no space gives them."""
        if not self._venn:
            raise Undecided(f"the events cut the space into too many regions; the limit is {MAX_REGIONS:,}")
        if not self._venn.basis:
            return []
        violated = self._venn.violated(self._chances(values), budget)
        return [self._bounded(violated)] if violated else []

    def spaces(self, values: Mapping[Term, Any], budget: Budget) -> Iterator[tuple[Outcome, ...]]:
        """Spaces in which the probabilities may have these values."""
        weights = self._venn.weights(self._chances(values), budget) if self._venn else None
        if weights is None or self._venn is None:
            return
        names, ways = sorted(each.data for each in self._outcomes.names), self._venn.regions
        happening = [frozenset(name for i, name in enumerate(names) if way >> i & 1) for way in ways]
        yield tuple(Outcome(each, weight) for each, weight in zip(happening, weights, strict=True) if weight)
        chances = {each.data: Fraction(values.get(prob(p, each), 0)) for each in self._outcomes.names}
        if sum(0 < each < 1 for each in chances.values()) <= _MOST_UNCERTAIN:
            yield independent_outcomes(chances)


def _linear_part(comparison: Term, places: Mapping[Term, int]) -> tuple[Combination, list[Term]]:
    """The coefficients of the probabilities in left − right, and the probabilities that enter otherwise."""
    found: dict[int, Fraction] = defaultdict(Fraction)
    waiting, others = [(comparison.args[0] - comparison.args[1], Fraction(1))], []
    while waiting:
        part, factor = waiting.pop()
        if part in places:
            found[places[part]] += factor
        elif part.head in (k.ADD, k.SUB, k.NEG):
            waiting += [(arg, factor) for arg in part.args[:-1]]
            waiting.append((part.args[-1], factor if part.head is k.ADD else -factor))
        elif part.head is k.MUL and part.args[0].head == "number":
            waiting.append((part.args[1], factor * part.args[0].data))
        elif part.head in (k.MUL, k.DIV) and part.args[1].head == "number" and part.args[1].data:
            waiting.append((part.args[0], factor * part.args[1].data ** (1 if part.head is k.MUL else -1)))
        else:
            others += [each for each in atoms(part) if each in places]
    return {place: c for place, c in found.items() if c}, others
