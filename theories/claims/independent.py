"""The probability of an event that is a function of independent ones, as a polynomial in theirs."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import derived
from theories.claims.branching import apart_branch, apart_empty, apart_space, apart_tail, branch, branch_prob
from theories.claims.pointwise import SPACE, Outcomes, items
from theories.claims.solving import Promises
from theories.foundations.probability import NOTHING, p, p_space, prob


class _NoFunction(Exception):
    """The members do not settle whether the event happens."""


class Group:
    """Events that `assumed` says are mutually independent. `table` gives an event's truth table."""

    def __init__(
        self, assumed: Theorem, table: Callable[[Term], int], outcomes: Outcomes, promises: Promises
    ) -> None:
        self._assumed, self._table, self._outcomes, self._promises = assumed, table, outcomes, promises
        self._tails = [assumed.conclusion.args[1]]
        self.members = items(self._tails[0])
        for _ in self.members:
            self._tails.append(self._tails[-1].args[1])
        # A branch on member i, whose arms branch on earlier members only, has level i + 1.
        self._levels = {p_space(p): 0, NOTHING: 0}
        self._apart: dict[tuple[Term, int], Theorem] = {}

    def expansion(self, event: Term) -> list[Theorem] | None:
        """Equations that give P(event) from the members' probabilities; None if these do not settle it."""
        if any(event is member for member in self.members):
            return []
        names = {each for each in k.free_variables(event) if each is not p}
        relevant = [
            i for i, member in enumerate(self.members) if not names.isdisjoint(k.free_variables(member))
        ]
        try:
            diagram = self._diagram(self._table(event), self._table(p_space(p)), relevant)
        except _NoFunction:
            return None
        arms = k.subterms(diagram, children=lambda node: _arms(node) if self._levels[node] else ())
        equations = [
            self._promises.make(
                prob(p, node) == branch_prob(node.args[0].args[0], *_arms(node)), partial(self._prob, node)
            )
            for node in arms
            if self._levels[node]
        ]
        if event is not diagram:
            equations.append(
                self._promises.make(prob(p, event) == prob(p, diagram), partial(self._same, event, diagram))
            )
        return equations

    def _diagram(self, table: int, case: int, members: list[int]) -> Term:
        if not table & case or not case & ~table:
            return p_space(p) if table & case else NOTHING
        if not members:
            raise _NoFunction
        *earlier, index = members
        happens = self._table(self.members[index])
        arms = [self._diagram(table, part, earlier) for part in (case & happens, case & ~happens) if part]
        if arms[0] is arms[-1]:
            return arms[0]
        node = branch(self.members[index], *arms)
        self._levels.setdefault(node, index + 1)
        return node

    def _same(self, event: Term, diagram: Term) -> Theorem:
        return derived.congruence(
            prob(p, event), [derived.reflexive(p), self._outcomes.equal(event, diagram)]
        )

    def _prob(self, node: Term) -> Theorem:
        return derived.conjunct(self._branch(node), 1)

    def _branch(self, node: Term) -> Theorem:
        level, (then, otherwise) = self._levels[node], _arms(node)
        member = self.members[level - 1]
        lemma = apart_branch(A=member, H=then, G=otherwise, L=self._tails[level])
        arms = [self._is_apart(arm, level - 1) for arm in (then, otherwise)]
        return derived.apply(lemma, SPACE, self._outcomes.is_event(member), *arms)

    @cached_property
    def _all_events(self) -> Theorem:
        return self._outcomes.all_events(self._tails[0])

    def _is_apart(self, node: Term, start: int) -> Theorem:
        """⊢ the node is apart from the members from `start` on."""
        if (node, start) not in self._apart:
            if start > self._levels[node]:
                lemma = apart_tail(H=node, A=self.members[start - 1], L=self._tails[start])
                theorem = derived.apply(lemma, self._is_apart(node, start - 1))
            elif start:
                theorem = derived.conjunct(self._branch(node), 0)
            elif node is NOTHING:
                theorem = derived.apply(apart_empty(L=self._tails[0]), SPACE, self._all_events)
            else:
                theorem = derived.apply(apart_space(L=self._tails[0]), SPACE, self._all_events, self._assumed)
            self._apart[node, start] = theorem
        return self._apart[node, start]


def _arms(node: Term) -> tuple[Term, Term]:
    return node.args[0].args[1], node.args[1].args[0]
