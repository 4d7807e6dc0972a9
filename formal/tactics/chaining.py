"""Side conditions, such as "this is an event", by working back through lemmas, known facts and definitions.

Most conditions of a lemma are of this kind, and a solver call costs many times what these steps do.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import chain

from formal import kernel as k
from formal.kernel import Symbol, Term, Theorem
from formal.tactics import derived
from formal.tactics.matching import Classes, Match, Matcher
from formal.tactics.rules import Rule, rule_of
from formal.tactics.statements import definition_of, unfold_once

MAX_GOALS = 40
MAX_UNFOLDINGS = 8

#: A proof that is known to exist. No lemma is proved for the sake of an attempt that then fails.
Plan = Callable[[], Theorem]


def _exact_match(rule: Rule, pattern: Term, term: Term) -> Match | None:
    """Values for all the rule's variables, at which the pattern is the term word for word."""
    matcher = Matcher(rule.variables, rule.fixed_sorts, Classes())
    for match in matcher.match_top(pattern, term, matcher.start):
        if len(match.values) == len(rule.variables) and k.substitute(pattern, *match) is term:
            return match
    return None


@lru_cache(maxsize=1024)
def _unfolding(formula: Term) -> tuple[Rule, Theorem] | None:
    """A transparent definition's equation, if it has no condition."""
    definition = definition_of(formula.head) if isinstance(formula.head, Symbol) else None
    found = unfold_once(formula) if definition and not definition.opaque else None
    return found if found and found[1].conclusion.args[0] is formula else None


def _may_conclude(formula: Term, goal: Term) -> bool:
    """A glance at what a formula concludes, which saves making a rule of most known facts."""
    is_general = formula.head is k.FORALL
    while formula.head in (k.FORALL, k.IMPLIES, "lambda"):
        formula = formula.args[-1]
    parts = formula.args if formula.head is k.AND else [formula]
    return any(part.head is goal.head if is_general else part is goal for part in parts)


def _parts(formula: Term, plan: Plan) -> Iterator[tuple[Term, Plan]]:
    """The formula and, if it is a conjunction, its own parts."""
    yield formula, plan
    for index, part in enumerate(formula.args if formula.head is k.AND else ()):
        yield part, partial(lambda index: derived.conjunct(plan(), index), index)


class Chaining:
    """One attempt from what is `known`, and by the `rules`. `fired` gathers the rules that its proof uses."""

    def __init__(self, known: Sequence[Theorem], rules: Sequence[Rule]) -> None:
        self.fired: dict[Rule, None] = {}
        self._rules = rules
        self._conditional = [each for each in known if each.conclusion.head in (k.FORALL, k.IMPLIES)]
        self._plans: dict[Term, Plan | None] = {k.TRUE: partial(derived.evident, k.TRUE)}
        for theorem in known:
            self._learn(theorem.conclusion, partial(k.genuine, theorem), MAX_UNFOLDINGS)
        self._most = len(self._plans) + MAX_GOALS

    def _learn(self, formula: Term, plan: Plan, unfoldings: int) -> None:
        for part, proof in _parts(formula, plan):
            if part not in self._plans:
                self._plans[part] = proof
                if unfoldings and (found := _unfolding(part)):
                    body = found[1].conclusion.args[1]
                    self._learn(body, partial(self._unfolded, *found, proof), unfoldings - 1)

    def _unfolded(self, rule: Rule, equation: Theorem, plan: Plan) -> Theorem:
        self.fired[rule] = None
        return derived.transport(equation, plan())

    def plan(self, goal: Term) -> Plan | None:
        if goal not in self._plans and len(self._plans) < self._most:
            self._plans[goal] = None  # so that no goal rests on itself
            self._plans[goal] = self._search(goal)
        return self._plans.get(goal)

    def _search(self, goal: Term) -> Plan | None:
        if goal.head is k.AND:
            plans = []
            for part in goal.args:
                if (plan := self.plan(part)) is None:
                    return None
                plans.append(plan)
            return lambda: derived.conjoin(*[each() for each in plans])
        if (found := _unfolding(goal)) and (body := self.plan(found[1].conclusion.args[1])):
            return lambda: self._unfolded(found[0], derived.symmetric(found[1]), body)
        if goal.head is k.OR and goal.args[1].head is k.NOT and goal is (goal.args[0] | ~goal.args[0]):
            return partial(derived.excluded_middle, goal.args[0])
        if goal.head is k.EQ and goal.args[0] is goal.args[1]:
            return partial(derived.reflexive, goal.args[0])
        if goal.head is k.LE and goal.args[0] is goal.args[1]:
            point = k.Var("x", goal.args[0].sort)
            return lambda: k.instantiate(derived.evident(point <= point), {point: goal.args[0]})
        rules = chain(
            self._rules,
            (rule_of(each) for each in self._conditional if _may_conclude(each.conclusion, goal)),
        )
        return next(filter(None, (self._by_rule(rule, goal) for rule in rules)), None)

    def _by_rule(self, rule: Rule, goal: Term) -> Plan | None:
        condition, claim = rule.body.args if rule.body.head is k.IMPLIES else (None, rule.body)
        for pattern in claim.args if claim.head is k.AND else [claim]:
            if pattern.head is goal.head and (match := _exact_match(rule, pattern, goal)):
                premise = None if condition is None else self.plan(k.substitute(condition, *match))
                if premise or condition is None:
                    return partial(self._applied, rule, match, premise, goal)
        return None

    def _applied(self, rule: Rule, match: Match, premise: Plan | None, goal: Term) -> Theorem:
        self.fired[rule] = None
        theorem = k.modus_ponens(rule.instance(match), premise()) if premise else rule.instance(match)
        return next(plan for part, plan in _parts(theorem.conclusion, lambda: theorem) if part is goal)()
