"""Unfolds definitions at single outcomes, which makes claims about events and failure times decidable."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache

from formal import kernel as k
from formal.kernel import Symbol, Term, Theorem
from formal.tactics import derived
from formal.tactics.arithmetic import atoms, conclude
from formal.tactics.syntax import Vars
from theories.claims.lemmas import agree, eq_of_agree_at_witness, includes, subset_of_holds_at_witness
from theories.claims.steps import unfolded, unfolding
from theories.foundations.event_lists import all_events
from theories.foundations.probability import (
    NOTHING,
    A,
    B,
    diff_is_event,
    empty_is_event,
    events,
    inter_is_event,
    is_event,
    omega,
    p,
    p_space,
    prob_space,
    prob_univ,
    subset_and_nonneg_of_event,
    union_is_event,
)

SPACE = k.assume(prob_space(p))
_f, _g = Vars("f g", k.Fun(k.ALPHA, k.BETA))
_x = k.Var("x", k.ALPHA)
_SAME_VALUE = k.IMPLIES(_f == _g, _f(_x) == _g(_x))
_Q = k.Var("Q", k.BOOL)
_CHOICE = k.ITE(_Q, _f, _g)(_x) == k.ITE(_Q, _f(_x), _g(_x))
_MEMBERSHIP: dict[object, Term] = {
    k.INTER: (A & B)(omega) == (A(omega) & B(omega)),
    k.UNION: (A | B)(omega) == (A(omega) | B(omega)),
    k.DIFF: (A - B)(omega) == (A(omega) & ~B(omega)),
    k.EMPTY: ~NOTHING(omega),
    k.EQ: k.IMPLIES(A == B, agree(A, B, omega)),
    k.SUBSET: k.IMPLIES(A <= B, includes(A, B, omega)),
}
derived.together(_SAME_VALUE, *_MEMBERSHIP.values())


def at_outcome(whole: Term, outcome: Term) -> Theorem:
    """What a set operation, or a relation between sets, means at one outcome."""
    values = {omega: outcome, **dict(zip((A, B), whole.args, strict=False))}
    return k.instantiate(derived.evident(_MEMBERSHIP[whole.head]), values)


@lru_cache(maxsize=4096)
def meaning(atom: Term) -> Theorem | None:
    """One step of unfolding, under an application too."""
    if atom.head is not k.APPLY:
        return unfolding(atom)
    function, outcome = atom.args
    if function.head in _MEMBERSHIP:
        return at_outcome(function, outcome)
    if function.head is k.ITE:
        return derived.instance(
            derived.evident(_CHOICE), {**dict(zip((_Q, _f, _g), function.args, strict=True)), _x: outcome}
        )
    if (equation := unfolding(function)) is None:
        return None
    values = {_f: function, _g: equation.conclusion.args[1], _x: outcome}
    return k.modus_ponens(derived.instance(derived.evident(_SAME_VALUE), values), equation)


def meanings(*formulas: Term, done: Collection[Term] = ()) -> list[Theorem]:
    """The definitions of the atoms of the formulas, and of their atoms in turn."""
    seen, found = set(done), []
    waiting = [each for each in atoms(*formulas) if each not in seen]
    seen.update(waiting)
    for atom in waiting:
        if theorem := meaning(atom):
            found.append(theorem)
            new = [each for each in atoms(theorem.conclusion) if each not in seen]
            seen.update(new)
            waiting += new
    return found


def set_relations(formula: Term, holds: bool = True) -> Iterator[tuple[Term, bool]]:
    """Each equation or inclusion of sets, with the truth value that helps the formula to be `holds`."""
    if formula.head in (k.AND, k.OR, k.NOT):
        for part in formula.args:
            yield from set_relations(part, holds != (formula.head is k.NOT))
    elif formula.head in (k.EQ, k.SUBSET) and k.is_set(formula.args[0].sort):
        yield formula, holds


def witness_of(relation: Term) -> tuple[Term, Theorem]:
    """An outcome at which the relation fails if it does at all, and the theorem that says so."""
    lemma = eq_of_agree_at_witness if relation.head is k.EQ else subset_of_holds_at_witness
    values = dict(zip((A, B), relation.args, strict=True))
    return k.substitute(lemma.given[0].args[0].args[1], values), k.instantiate(lemma.theorem, values)


class Outcomes:
    """Reasoning at single outcomes, about named events between which some relations are known."""

    def __init__(self, names: Sequence[Term], relations: Sequence[Theorem]) -> None:
        self.names, self.relations = names, relations
        self._events: dict[Term, Theorem] = {}

    def facts_at(self, outcomes: Iterable[Term], relations: Iterable[Term]) -> list[Theorem]:
        """That the named events lie within the space, and what the relations mean, at each outcome."""
        within = [derived.conjunct(self.bounded(each), 0) for each in self.names]
        wanted = [*relations, *(each.conclusion for each in within)]
        return [*within, *(at_outcome(each, outcome) for outcome in outcomes for each in wanted)]

    def bounded(self, event: Term) -> Theorem:
        """⊢ event ⊆ Ω ∧ P(event) ≥ 0."""
        return derived.apply(subset_and_nonneg_of_event(A=event), SPACE, self.is_event(event))

    @cached_property
    def _anywhere(self) -> list[Theorem]:
        return [*self.relations, *self.facts_at([omega], [each.conclusion for each in self.relations])]

    def everywhere(self, claim: Term, *given: Theorem) -> Theorem:
        """⊢ ∀ω. claim. The given equations take the place of their left sides' definitions."""
        facts = [*self._anywhere, *given]
        facts += meanings(
            claim, *[each.conclusion for each in facts], done=[each.conclusion.args[0] for each in given]
        )
        return k.generalise(omega, conclude(claim, facts))

    def equal(self, first: Term, second: Term) -> Theorem:
        """⊢ first = second."""
        return k.modus_ponens(
            derived.extensionality(first, second), self.everywhere(agree(first, second, omega))
        )

    def is_event(self, term: Term) -> Theorem:
        """⊢ term ∈ events."""
        for part in k.subterms(term, children=lambda t: () if t in self._events else filter_sets(t.args)):
            if part not in self._events:
                self._events[part] = self._is_event(part)
        return self._events[term]

    def _is_event(self, term: Term) -> Theorem:
        closure = {k.INTER: inter_is_event, k.UNION: union_is_event, k.DIFF: diff_is_event}
        if term.head == "var":
            return k.assume(is_event(term))
        if isinstance(term.head, Symbol) and term.head in closure:
            lemma = closure[term.head](A=term.args[0], B=term.args[1])
            return derived.apply(lemma, SPACE, *map(self.is_event, term.args))
        if term.head is p_space:
            return derived.conjunct(derived.apply(prob_univ(), SPACE), 0)
        if term is NOTHING:
            return derived.apply(empty_is_event(), SPACE)
        if not k.is_set(term.args[-1].sort):
            from theories.fault_trees.voting import voting_gate_is_event

            _, count, inputs = term.args
            return derived.apply(voting_gate_is_event(k=count, L=inputs), SPACE, self.all_events(inputs))
        equation = unfolded(term)
        same = derived.congruence(is_event(term), [derived.reflexive(events(p)), equation])
        return derived.transport(derived.symmetric(same), self.is_event(equation.conclusion.args[1]))

    def all_events(self, listed: Term) -> Theorem:
        """⊢ each item of a list that is written out is an event."""
        if listed.head is k.CONS:
            parts = [self.is_event(listed.args[0]), self.all_events(listed.args[1])]
        else:
            parts = [derived.evident(k.TRUE)]
        return derived.transport(derived.symmetric(unfolded(all_events(p, listed))), derived.conjoin(*parts))


def filter_sets(terms: Iterable[Term]) -> list[Term]:
    return [each for each in terms if k.is_set(each.sort)]


def items(listed: Term) -> list[Term]:
    """The items of a list that is written out."""
    return [listed.args[0], *items(listed.args[1])] if listed.head is k.CONS else []
