"""Events that are built from families: that they are events, and what is known of their probabilities."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from formal import kernel as k
from formal.tactics import ForAll, Term, Theorem, derived
from formal.tactics.syntax import fresh, replace
from formal.tools.claims.analytic.algebra import having, parts
from formal.tools.claims.analytic.context import Context, Stuck
from formal.tools.claims.deciding.pointwise import SPACE, Outcomes
from theories.claims import families
from theories.claims.families import range_disjoint, range_inter, range_union
from theories.claims.ranges import members
from theories.claims.steps import unfolded
from theories.foundations.independence import indep, mutual_indep
from theories.foundations.probability import (
    NOTHING,
    compl,
    is_event,
    p,
    p_space,
    prob,
    prob_empty,
    prob_le_one,
    prob_univ,
)


class Events(Outcomes):
    """Proves that a term is an event, if the members of its families are assumed to be."""

    def __init__(self) -> None:
        super().__init__((), ())

    def each_is_event(self, family: Term) -> Theorem:
        index = fresh(k.INT)
        return k.generalise(index, self.is_event(family(index)))

    def _is_event(self, term: Term) -> Theorem:
        if term.head is k.APPLY:
            index = k.Var("i", k.INT)
            return derived.at(k.assume(ForAll(index, is_event(term.args[0](index)))), term.args[1])
        if term.head in (range_union, range_inter):
            rule = families.range_is_event(**dict(zip("FKN", term.args, strict=False)))
            both = derived.apply(rule, SPACE, self.each_is_event(term.args[0]))
            return derived.conjunct(both, int(term.head is range_inter))
        return super()._is_event(term)


def is_of_names(event: Term) -> bool:
    """Whether it is built from a claim's own events, and not from the failure times of a model."""
    sorts = (p.sort, NOTHING.sort, k.Fun(k.INT, NOTHING.sort), k.INT)
    return all(each.sort in sorts for each in k.free_variables(event))


def probability_facts(context: Context, claims: Sequence[Term]) -> list[Theorem]:
    """The bounds of each probability, and how that of a compound event relates to those of its parts."""
    waiting, found, events = [each.args[1] for each in having(list(claims), prob)], [], Events()
    for event in filter(is_of_names, waiting):
        found += [events.bounded(event), derived.apply(prob_le_one(A=event), SPACE, events.is_event(event))]
        if event.head in (k.UNION, k.INTER, k.DIFF):
            rule = families.prob_of_pair(A=event.args[0], B=event.args[1])
            found.append(derived.apply(rule, SPACE, *map(events.is_event, event.args)))
            waiting += [each for each in event.args if each not in set(waiting)]
        elif event is NOTHING or event is p_space(p):
            found.append(derived.apply((prob_empty if event is NOTHING else prob_univ)(), SPACE))
    return found + [unfolded(each) for each in having(list(claims), indep)]


def _of_independent(fact: Theorem, wanted: set[Term], events: Events) -> list[Theorem]:
    found = []
    for _ in ("the events", "their complements"):
        family, first, last = fact.conclusion.args[1].args
        rule = families.prob_range_of_indep(F=family, K=first, N=last)
        *equations, fact = derived.split(derived.apply(rule, SPACE, events.each_is_event(family), fact))
        found += [each for each in equations if each.conclusion.args[0].args[1] in wanted]
    return found


def _of_disjoint(fact: Theorem, wanted: set[Term], events: Events) -> list[Theorem]:
    family, first, last = fact.conclusion.args
    union, found = range_union(family, first, last), []
    within = [each for each in wanted if each.head == "var" and each.sort is union.sort]
    for event in [union, *sorted(within, key=lambda each: each.data)]:
        rule = families.prob_range_of_disjoint(
            F=family, K=first, N=last, B=p_space(p) if event is union else event
        )
        whole = events.is_event(rule.conclusion.args[1].args[0].args[1].args[0])
        found.append(derived.apply(rule, SPACE, events.each_is_event(family), whole, fact))
    return found


def family_facts(context: Context, goal: Term) -> list[Theorem]:
    """The probabilities that follow from an assumption that a family is independent, or disjoint."""
    found, events, wanted = [], Events(), set(k.subterms(goal, *context.facts))
    for claim, fact in context.facts.items():
        if claim.head is mutual_indep and claim.args[1].head is members:
            found += _of_independent(fact, wanted, events)
        elif claim.head is range_disjoint:
            found += _of_disjoint(fact, wanted, events)
    return found


def by_set_algebra(context: Context, goal: Term) -> Theorem:
    """A relation between events, with each union or intersection over a range as one unknown event."""
    facts = [f for c, f in context.facts.items() if c.head in (k.EQ, k.SUBSET) and k.is_set(c.args[0].sort)]
    facts += [f for f in context.instances(goal) if f.conclusion.head in (k.EQ, k.SUBSET)]
    claims, events = [goal, *(each.conclusion for each in facts)], Events()
    opaque = having(claims, range_union, range_inter, k.APPLY)
    opaque = [each for each in opaque if each.sort is NOTHING.sort]
    named = [each for each in parts(*claims) if each.head == "var" and each.sort is NOTHING.sort]
    facts += [derived.conjunct(events.bounded(each), 0) for each in (*opaque, *named)]
    facts += [unfolded(each) for each in having(claims, compl)]
    names = {each: fresh(each.sort) for each in opaque}
    general = replace(derived.chain(*[each.conclusion for each in facts], goal), names)
    with suppress(k.Unproved):
        theorem = k.instantiate(k.solve(general), {name: each for each, name in names.items()})
        for fact in facts:
            theorem = k.modus_ponens(theorem, fact)
        return theorem
    raise Stuck("the algebra of events does not give it")


def by_de_morgan(term: Term) -> Theorem | None:
    """The union or the intersection of a family of complements, as a complement."""
    index = fresh(k.INT)
    if (member := term.args[0](index)).head is not compl:
        return None
    family = k.Lambda(index, member.args[1])
    rule = families.compl_range(F=family, K=term.args[1], N=term.args[2])
    return derived.conjunct(
        derived.apply(rule, SPACE, Events().each_is_event(family)), int(term.head is range_union)
    )


def plainer_event(context: Context, event: Term) -> Theorem | None:
    """An intersection without the certain event, and with its two operands in a fixed order."""
    if event.head is not k.INTER:
        return None
    kept = sorted((each for each in event.args if each is not p_space(p)), key=repr) or [p_space(p)]
    plain = kept[0] & kept[1] if kept[1:] else kept[0]
    return None if plain is event else by_set_algebra(context, event == plain)
