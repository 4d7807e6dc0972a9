"""What is known of the probabilities in a claim, and the finite space that gives them chosen values."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, partial, reduce
from itertools import combinations
from typing import Any

from formal import kernel as k
from formal.claims.evaluation import Outcome, event_bits
from formal.claims.points import independent_outcomes
from formal.kernel import Term, Theorem
from formal.tactics import derived, real
from theories.claims.combinations import weighted_prob_between
from theories.claims.independent import Group
from theories.claims.pointwise import SPACE, Outcomes, items, meanings, same_prob, set_relations
from theories.claims.solving import Budget, Promises, Undecided, atoms, conclude
from theories.claims.tallies import tallied
from theories.claims.translation import Translation
from theories.claims.venn import MAX_REGIONS, Combination, TooManyRegions, Venn, truth_table, whole
from theories.foundations.independence import mutual_indep, mutual_indep_iff_indep_given
from theories.foundations.probability import (
    NOTHING,
    omega,
    p,
    p_space,
    prob,
    prob_empty,
    prob_le_one,
    prob_univ,
)

MAX_SPELT_OUT = 8  # events in an `indep` whose every sub-list must be written down
_FEW_EVENTS = 12


def _violation(relation: Term) -> Term:
    first, second = relation.args
    if relation.head is k.SUBSET:
        return first - second
    return first if second is NOTHING else (first - second) | (second - first)


class Probabilities:
    """Facts about the probabilities in `formulas`, of which `known` are theorems.

    `general` holds the facts that need no independence, and `products` the further ones that do.
    If `thorough`, these say that every sub-list of an independent list multiplies, which is all there
    is to say; otherwise they only expand the events that depend on one such list alone, and bound the
    others by such events.
    """

    def __init__(
        self,
        formulas: Sequence[Term],
        known: Sequence[Theorem],
        translation: Translation,
        outcomes: Outcomes,
        promises: Promises,
        thorough: bool,
    ) -> None:
        self._origin, self._outcomes, self._promises = translation.origin, outcomes, promises
        self._names = sorted(each.data for each in outcomes.names)
        self._table: Callable[[Term], int] = cache(self._truth_table)
        self._everything: int = 2 ** (2 ** len(self._names)) - 1
        self._possible: int = self._everything
        for relation in outcomes.relations:
            self._possible &= ~self._table(_violation(relation.conclusion))
        lists = [each for each in known if each.conclusion.head is mutual_indep]
        groups = [Group(each, self._possible_table, outcomes, promises) for each in lists]
        assumed = {each.conclusion for each in [*lists, *outcomes.relations]}
        self.general = self._connections(formulas, assumed, groups)
        formulas = [*formulas, *(each.conclusion for each in self.general)]
        self.products: list[Theorem] = []
        self.events = self._expanded(
            [each.args[1] for each in atoms(*formulas) if each.head is prob], groups, thorough
        )
        self._places = {prob(p, event): j for j, event in enumerate(self.events)}
        comparisons = [
            part
            for part in k.subterms(*formulas)
            if part.head in (k.EQ, k.LE, k.LT) and part.args[0].sort is k.REAL
        ]
        self._axes = self._chosen_axes(None if groups else comparisons)
        tables = [self._table(each) for each in self.events]
        self._venn = None
        with suppress(TooManyRegions):
            self._venn = Venn(tables, self._possible, self._axes) if self._possible else None
        self.general += self._linear_facts([each for each in comparisons if each.head is not k.EQ])

    def _truth_table(self, event: Term) -> int:
        if event in self._origin:
            count = len(self._names)
            return event_bits(
                self._origin[event],
                lambda name: truth_table(self._names.index(name), count),
                self._everything,
            )
        if event.head not in (k.INTER, k.UNION, k.DIFF):
            return 0 if event is NOTHING else self._everything
        first, second = map(self._table, event.args)
        if event.head is k.UNION:
            return first | second
        return first & (second if event.head is k.INTER else ~second)

    def _possible_table(self, event: Term) -> int:
        return self._table(event) & self._possible

    def _connections(
        self, formulas: Sequence[Term], assumed: set[Term], groups: Sequence[Group]
    ) -> list[Theorem]:
        """What each `indep` and each relation of sets that is not simply assumed says of probabilities."""
        facts = [derived.conjunct(derived.apply(prob_univ(), SPACE), 1)]
        facts.append(self._promises.make(prob(p, NOTHING) == 0, lambda: derived.apply(prob_empty(), SPACE)))
        for atom in atoms(*formulas):
            if atom.head is mutual_indep and atom not in assumed:
                listed = atom.args[1]
                if inherited := next(filter(None, (group.independence(listed) for group in groups)), None):
                    facts.append(inherited)
                    continue
                _require_short(items(listed))
                recursive = k.substitute(
                    mutual_indep_iff_indep_given.shows, {k.Var("L", listed.sort): listed}
                )
                facts.append(self._promises.make(recursive, partial(self._recursive_form, listed)))
        for relation in {
            each: None for formula in formulas for each, _ in set_relations(formula) if each not in assumed
        }:
            null = k.IMPLIES(relation, prob(p, _violation(relation)) == 0)
            facts.append(self._promises.make(null, partial(self._null, relation)))
        return facts + meanings(*formulas, *[each.conclusion for each in facts])

    def _recursive_form(self, listed: Term) -> Theorem:
        return derived.apply(mutual_indep_iff_indep_given(L=listed), SPACE, self._outcomes.all_events(listed))

    def _null(self, relation: Term) -> Theorem:
        event = _violation(relation)
        nothing = Outcomes(self._outcomes.names, [k.assume(relation)]).equal(event, NOTHING)
        return k.discharge(
            relation, derived.transitive(same_prob(nothing), derived.apply(prob_empty(), SPACE))
        )

    def _expanded(self, events: list[Term], groups: Sequence[Group], thorough: bool) -> list[Term]:
        """Add the `products`, and return all the events that matter, those for the basis first."""
        mentioned = list(events)
        for group in groups:
            if thorough:
                _require_short(group.members)
                sizes = range(2, len(group.members) + 1)
                events += [
                    reduce(k.INTER, some) for size in sizes for some in combinations(group.members, size)
                ]
            else:
                events += [each for event in mentioned for each in group.envelopes(event)]
        used = set(k.subterms(*events))
        members = [each for group in groups for each in group.members if each in used or each.head != "var"]
        events = sorted(dict.fromkeys([*members, *events]), key=lambda each: len(list(k.subterms(each))))
        expanded = []
        for event in events:
            for group in groups:
                if (equations := group.expansion(event)) is not None:
                    self.products += equations
                    expanded.append(event)
        return [
            each
            for each in dict.fromkeys([*members, *expanded, *events])
            if each is not NOTHING and each.head is not p_space
        ]

    def _chosen_axes(self, comparisons: Sequence[Term] | None) -> list[Combination]:
        """What a space must get right: each probability or, if those are many, just what is compared."""
        singles: list[Combination] = [{j: Fraction(1)} for j in range(len(self.events))]
        if comparisons is None or len(singles) <= _FEW_EVENTS:
            return singles
        axes = []
        for comparison in comparisons:
            combination, others = _linear_part(comparison, self._places)
            axes += [singles[self._places[each]] for each in others]
            axes += [whole(combination)] if len(combination) > 1 else [singles[j] for j in combination]
        distinct = {frozenset(each.items()): each for each in sorted(axes, key=len)}
        return min(singles, list(distinct.values()), key=len)

    def _total(self, combination: Combination) -> Term:
        chances = [(c, prob(p, self.events[j])) for j, c in combination.items()]
        return reduce(k.ADD, [chance if c == 1 else real(c) * chance for c, chance in chances])

    def _linear_facts(self, inequalities: Sequence[Term]) -> list[Theorem]:
        venn, axes, facts = self._venn, self._axes, []
        for axis in [axes[i] for i in venn.basis] if venn else axes:
            if len(axis) == 1:
                in_unit = k.And(0 <= self._total(axis), self._total(axis) <= 1)
                facts.append(self._promises.make(in_unit, partial(self._in_unit, *axis)))
            elif venn:
                facts.append(self._bounded(axis))
        if not venn:
            return facts
        for i, factors in venn.dependency.items():
            difference = venn.combined({i: Fraction(1), **{other: -c for other, c in factors.items()}})
            parts = [real(c) * self._total(axes[other]) for other, c in factors.items()]
            equation = self._total(axes[i]) == reduce(k.ADD, parts, real(venn.bounds(difference)[0]))
            facts.append(self._promises.make(equation, partial(self._by_score, equation, difference)))
        for inequality in inequalities:
            combination, _ = _linear_part(inequality, self._places)
            facts += [self._bounded(whole(combination))] if len(combination) > 1 else []
        return facts

    def _in_unit(self, place: int) -> Theorem:
        event = self.events[place]
        at_most_one = derived.apply(prob_le_one(A=event), SPACE, self._outcomes.is_event(event))
        return derived.conjoin(derived.conjunct(self._outcomes.bounded(event), 1), at_most_one)

    def _bounded(self, combination: Combination) -> Theorem:
        assert self._venn is not None
        low, high = map(real, self._venn.bounds(combination))
        total = self._total(combination)
        fact = k.And(low <= total, total <= high)
        return self._promises.make(fact, partial(self._by_score, fact, combination))

    def _by_score(self, fact: Term, combination: Combination) -> Theorem:
        """A fact that follows from the bounds of a combination."""
        assert self._venn is not None
        written = tallied({self.events[j]: c for j, c in combination.items()}, self._outcomes.is_event)
        are_events, scored, weighted = (derived.conjunct(written, i) for i in range(3))
        low, high = self._venn.bounds(combination)
        lemma = weighted_prob_between(W=are_events.conclusion.args[1], low=low, high=high)
        scores = self._outcomes.everywhere(lemma.conclusion.args[0].args[2].args[0](omega), scored)
        return conclude(fact, [derived.apply(lemma, SPACE, are_events, scores), weighted])

    @property
    def free_events(self) -> list[Term]:
        """The events whose probabilities a space takes from the solver one by one."""
        return [self.events[j] for axis in self._axes if len(axis) == 1 for j in axis]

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
        ways = self._venn.regions
        happening = [frozenset(name for i, name in enumerate(self._names) if way >> i & 1) for way in ways]
        yield tuple(Outcome(each, weight) for each, weight in zip(happening, weights, strict=True) if weight)
        chances = {each.data: Fraction(values.get(prob(p, each), 0)) for each in self._outcomes.names}
        if sum(0 < each < 1 for each in chances.values()) <= MAX_SPELT_OUT:
            yield independent_outcomes(chances)


def _require_short(members: Sequence[Term]) -> None:
    if len(members) > MAX_SPELT_OUT:
        raise Undecided(
            f"this needs an indep of {len(members)} events spelt out; the limit is {MAX_SPELT_OUT}"
        )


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
