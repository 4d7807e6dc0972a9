"""Derives the probabilities and the independence of events that are functions of independent events."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, cached_property, partial

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import derived
from formal.tactics.syntax import fresh
from formal.tools.claims.deciding.pointwise import SPACE, Outcomes, items
from formal.tools.claims.deciding.solving import DeferredProofs
from theories.claims import branching
from theories.claims.branching import apart, branch, branch_prob
from theories.claims.steps import same_prob
from theories.foundations.independence import mutual_indep
from theories.foundations.probability import NOTHING, p, p_space, prob


class _NoFunction(Exception):
    """The members do not settle whether the event happens."""


class Group:
    """Events that `assumed` says are mutually independent. `table` gives an event's truth table."""

    def __init__(
        self, assumed: Theorem, table: Callable[[Term], int], outcomes: Outcomes, deferred: DeferredProofs
    ) -> None:
        self._assumed, self._table, self._outcomes, self._deferred = assumed, table, outcomes, deferred
        self.members = items(assumed.conclusion.args[1])
        self._places = _first_places(self.members)
        self._names = {place: _names(member) for member, place in self._places.items()}

    def expansion(self, event: Term) -> list[Theorem] | None:
        """Equations that give P(event) from the members' probabilities; None if these do not settle it."""
        if event in self._places:
            return []
        diagram = self._diagram(event)
        if diagram is None:
            return None
        equations = self._equations(diagram)
        if event is not diagram:
            equations.append(
                self._deferred.defer(prob(p, event) == prob(p, diagram), partial(self._same, event, diagram))
            )
        return equations

    def envelopes(self, event: Term) -> list[Term]:
        """The largest function of the members that lies within the event, and the smallest that holds it."""
        inner, outer = (self._diagram(event, unsettled) for unsettled in (NOTHING, p_space(p)))
        return [each for each in (inner, outer) if each is not None and _arms(each) and inner is not outer]

    def _equations(self, diagram: Term) -> list[Theorem]:
        return [
            self._deferred.defer(
                prob(p, node) == branch_prob(_condition(node), *_arms(node)), partial(self._prob, node)
            )
            for node in _branches(diagram)
        ]

    def independence(self, listed: Term) -> Theorem | None:
        """⊢ the listed events are independent, if each is a function of members that no other needs."""
        diagrams = []
        for event in items(listed):
            if (diagram := self._diagram(event)) is None:
                return None
            diagrams.append((event, diagram))
        needed = [index for _, diagram in diagrams for index in self._needed(diagram)]
        if len(set(needed)) < len(needed):
            return None
        return self._deferred.defer(mutual_indep(p, listed), partial(self._independence, diagrams))

    def _needed(self, diagram: Term) -> list[int]:
        return sorted({self._places[_condition(node)] for node in _branches(diagram)})

    def _diagram(self, event: Term, unsettled: Term | None = None) -> Term | None:
        def decide(case: int, members: Sequence[int]) -> Term:
            if not table & case or not case & ~table:
                return p_space(p) if table & case else NOTHING
            if not members:
                if unsettled is None:
                    raise _NoFunction
                return unsettled
            *earlier, index = members
            happens = self._table(self.members[index])
            arms = [decide(part, earlier) for part in (case & happens, case & ~happens) if part]
            if arms[0] is arms[-1]:
                return arms[0]
            return branch(self.members[index], *arms)

        table, names = self._table(event), _names(event)
        relevant = sorted(place for place, each in self._names.items() if not names.isdisjoint(each))
        try:
            return decide(self._table(p_space(p)), relevant)
        except _NoFunction:
            return None

    def _same(self, event: Term, diagram: Term) -> Theorem:
        return same_prob(self._outcomes.equal(event, diagram))

    def _prob(self, node: Term) -> Theorem:
        return derived.conjunct(self._prover.branch(node), 1)

    @cached_property
    def _prover(self) -> _DiagramProver:
        listed = self._assumed.conclusion.args[1]
        are_events = self._outcomes.all_events(listed)
        certain = derived.apply(branching.apart_space(L=listed), SPACE, are_events, self._assumed)
        return _DiagramProver(certain, self._outcomes)

    def _independence(self, diagrams: Sequence[tuple[Term, Term]]) -> Theorem:
        """Each event in turn, the last first, takes the place of its members at the front of the list."""
        prover = self._prover
        slots: list[int | None] = list(range(len(self.members)))
        unused = sorted(set(range(len(slots))).difference(*[self._needed(each) for _, each in diagrams]))

        def to_front(needed: Sequence[int]) -> _DiagramProver:
            certain = prover.certain
            for index in reversed(needed):
                certain = self._moved_forward(certain, slots.index(index))
                slots.insert(0, slots.pop(slots.index(index)))
            del slots[: len(needed)]
            return _DiagramProver(certain, self._outcomes)

        prover = _DiagramProver(to_front(unused).is_apart(p_space(p), len(unused)), self._outcomes)
        for event, diagram in reversed(diagrams):
            needed = self._needed(diagram)
            prover = to_front(needed)
            certain, of_diagram = (prover.is_apart(each, len(needed)) for each in (p_space(p), diagram))
            rest = certain.conclusion.args[2]
            equations = [derived.reflexive(p), self._outcomes.equal(diagram, event), derived.reflexive(rest)]
            of_event = derived.transport(derived.congruence(of_diagram.conclusion, equations), of_diagram)
            longer = derived.apply(branching.apart_space_cons(H=event, L=rest), SPACE, certain, of_event)
            prover = _DiagramProver(longer, self._outcomes)
            slots.insert(0, None)
        lemma = branching.mutual_indep_of_apart(L=prover.certain.conclusion.args[2])
        return derived.apply(lemma, SPACE, prover.certain)

    def _moved_forward(self, certain: Theorem, place: int) -> Theorem:
        """From ⊢ Ω is apart from a list, to the same with the item at this place put first."""
        if not place:
            return certain
        tails = _tails(certain.conclusion.args[2])
        moved, others = tails[place].args
        anything = fresh(moved.sort)
        stays = apart(p, anything, tails[place])
        moves = k.generalise(anything, k.discharge(stays, k.assume(stays)))
        for tail in reversed(tails[:place]):
            passed, rest = tail.args
            lemma = branching.apart_move_forward(A=passed, B=moved, L=rest, M=others)
            moves = derived.apply(lemma, SPACE, *map(self._outcomes.is_event, (passed, moved)), moves)
            others = k.CONS(passed, others)
        return derived.apply(derived.at(moves, p_space(p)), certain)


class _DiagramProver:
    """Diagrams from their leaves up, given that Ω is apart from a list. An arm branches on earlier items."""

    def __init__(self, certain: Theorem, outcomes: Outcomes) -> None:
        self.certain, self._outcomes = certain, outcomes
        self._tails = _tails(certain.conclusion.args[2])
        self._places = _first_places(items(self._tails[0]))
        self._apart = {(id(p_space(p)), 0): certain}
        self.branch = cache(self._branch)

    def _level(self, node: Term) -> int:
        """How many items of the list the node has used up."""
        return self._places[_condition(node)] + 1 if _arms(node) else 0

    def _branch(self, node: Term) -> Theorem:
        level, member, (then, otherwise) = self._level(node), _condition(node), _arms(node)
        lemma = branching.apart_branch(A=member, H=then, G=otherwise, L=self._tails[level])
        arms = [self.is_apart(arm, level - 1) for arm in (then, otherwise)]
        return derived.apply(lemma, SPACE, self._outcomes.is_event(member), *arms)

    def is_apart(self, node: Term, start: int) -> Theorem:
        """⊢ the node is apart from the items from `start` on."""
        if (id(node), start) not in self._apart:
            if start > self._level(node):
                passed, rest = self._tails[start - 1].args
                lemma = branching.apart_tail(H=node, A=passed, L=rest)
                theorem = derived.apply(lemma, self.is_apart(node, start - 1))
            elif start:
                theorem = derived.conjunct(self.branch(node), 0)
            else:
                are_events = self._outcomes.all_events(self._tails[0])
                theorem = derived.apply(branching.apart_empty(L=self._tails[0]), SPACE, are_events)
            self._apart[id(node), start] = theorem
        return self._apart[id(node), start]


def _names(event: Term) -> set[Term]:
    return set(k.free_variables(event)) - {p}


def _first_places(members: Sequence[Term]) -> dict[Term, int]:
    """An event that is listed again tells nothing new."""
    return {member: place for place, member in reversed(list(enumerate(members)))}


def _tails(listed: Term) -> list[Term]:
    return [listed, *(_tails(listed.args[1]) if listed.head is k.CONS else ())]


def _condition(node: Term) -> Term:
    return node.args[0].args[0]


def _arms(node: Term) -> tuple[Term, ...]:
    """A leaf has none."""
    return (node.args[0].args[1], node.args[1].args[0]) if node.head is k.UNION else ()


def _branches(diagram: Term) -> list[Term]:
    return list(filter(_arms, k.subterms(diagram, children=_arms)))
