"""Derives facts about the probabilities in a claim from its set relations and its independent events."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, partial, reduce
from itertools import combinations, compress
from typing import TYPE_CHECKING

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import derived
from formal.tactics.arithmetic import atoms
from formal.tools.claims.deciding.pointwise import SPACE, Outcomes, items, meanings, set_relations
from formal.tools.claims.deciding.polytope import Polytope
from formal.tools.claims.deciding.solving import DeferredProofs, Undecided
from formal.tools.claims.deciding.translation import Translation
from formal.tools.claims.deciding.venn import truth_table
from formal.tools.claims.language.evaluation import Point, event_bits
from theories.claims.steps import same_prob
from theories.foundations.independence import mutual_indep, mutual_indep_iff_indep_given
from theories.foundations.probability import (
    NOTHING,
    p,
    p_space,
    prob,
    prob_empty,
    prob_univ,
)

if TYPE_CHECKING:
    from formal.tools.claims.deciding.independent import Group

MAX_SPELT_OUT = 8  # events in an `indep` whose every sub-list must be written down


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
        deferred: DeferredProofs,
        thorough: bool,
    ) -> None:
        self._origin, self._outcomes, self._deferred = translation.origin, outcomes, deferred
        self._names = sorted(each.data for each in outcomes.names)
        self._table: Callable[[Term], int] = cache(self._truth_table)
        self._everything: int = 2 ** (2 ** len(self._names)) - 1
        self._possible: int = self._everything
        for relation in outcomes.relations:
            self._possible &= ~self._table(_violation(relation.conclusion))
        lists = [each for each in known if each.conclusion.head is mutual_indep]
        groups = list(map(self._group, lists))
        assumed = {each.conclusion for each in [*lists, *outcomes.relations]}
        self.general = self._connections(formulas, assumed, groups)
        formulas = [*formulas, *(each.conclusion for each in self.general)]
        self.products: list[Theorem] = []
        mentioned = [each.args[1] for each in atoms(*formulas) if each.head is prob]
        tables = {event: self._table(event) for event in self._expanded(mentioned, groups, thorough)}
        self.polytope = Polytope(tables, self._possible, formulas, outcomes, deferred, singly=bool(groups))
        self.general += self.polytope.facts

    def _group(self, fact: Theorem) -> Group:
        from formal.tools.claims.deciding.independent import Group  # most claims do without its theory

        return Group(fact, self._possible_table, self._outcomes, self._deferred)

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

    def probability(self, event: Term, point: Point) -> Fraction:
        ways = [sum(1 << self._names.index(name) for name in each.events) for each in point.outcomes]
        within = [self._table(event) >> way & 1 for way in ways]
        return sum((each.probability for each in compress(point.outcomes, within)), Fraction(0))

    def _possible_table(self, event: Term) -> int:
        return self._table(event) & self._possible

    def _connections(
        self, formulas: Sequence[Term], assumed: set[Term], groups: Sequence[Group]
    ) -> list[Theorem]:
        """What each `indep` and each relation of sets that is not simply assumed says of probabilities."""
        facts = [derived.conjunct(derived.apply(prob_univ(), SPACE), 1)]
        facts.append(self._deferred.defer(prob(p, NOTHING) == 0, lambda: derived.apply(prob_empty(), SPACE)))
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
                facts.append(self._deferred.defer(recursive, partial(self._recursive_form, listed)))
        for relation in {
            each: None for formula in formulas for each, _ in set_relations(formula) if each not in assumed
        }:
            null = k.IMPLIES(relation, prob(p, _violation(relation)) == 0)
            facts.append(self._deferred.defer(null, partial(self._null, relation)))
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


def _require_short(members: Sequence[Term]) -> None:
    if len(members) > MAX_SPELT_OUT:
        raise Undecided(
            f"this needs an indep of {len(members)} events spelt out; the limit is {MAX_SPELT_OUT}"
        )
