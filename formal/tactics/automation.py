"""Closing a goal: instantiate what is known on the goal's own terms, and ask the solver once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from formal import kernel as k
from formal.cache import may_share_solver
from formal.kernel import Symbol, Term, Theorem
from formal.tactics import derived
from formal.tactics.chaining import Chaining
from formal.tactics.inference import Inference
from formal.tactics.instances import Instances
from formal.tactics.rules import Rule, is_general, rule_of
from formal.tactics.statements import CITED, Definition, Fact, Lemma, definition_of
from formal.tactics.syntax import conjuncts, fresh

DEPTH = 3
_MOST_EXAMINED = 12  # hypotheses, after a failure


class Unmet(NamedTuple):
    """A lemma's hypothesis, at the instance that a step tried, which does not follow from what is known."""

    lemma: str
    hypothesis: Term


class Stuck(Exception):
    """The solver did not close a goal. `complete` says that it knew all there is to know of the terms.

    `unmet` finds, on request, the hypotheses of the named lemmas that could not be shown.
    """

    def __init__(
        self, unproved: k.Unproved, unused: list[str], complete: bool, unmet: Callable[[], list[Unmet]]
    ) -> None:
        super().__init__(str(unproved))
        self.countermodel, self.unused, self.complete = unproved.countermodel, unused, complete
        self.unmet = unmet


def rules_of(fact: Fact) -> list[Rule]:
    if isinstance(fact, Lemma):
        return [fact.rule]
    if isinstance(fact, Theorem):
        return [rule_of(fact)]
    definition = definition_of(fact) if isinstance(fact, Symbol) else None
    if definition is None:
        raise k.KernelError(f"{fact!r} is not a lemma, a theorem or a defined constant")
    return definition.rules


def origin_of(fact: Fact) -> Lemma | Definition | None:
    if isinstance(fact, Lemma):
        return fact
    if isinstance(fact, Theorem):
        return CITED.get(fact)
    return definition_of(fact) if isinstance(fact, Symbol) else None


@dataclass
class Automation:
    """One attempt, with the lemmas that always apply and the facts that the proof names."""

    automatic: Sequence[Rule]
    facts: Sequence[Fact]
    depth: int = DEPTH
    effort: int = 1
    fired: dict[Rule, None] = field(default_factory=dict)

    def prove(self, goal: Term, known: Sequence[Theorem]) -> Theorem:
        """Take the goal apart as far as that shows more terms to instantiate on."""
        given = [*known, *(fact for fact in self.facts if isinstance(fact, Theorem))]
        named = [fact.rule for fact in self.facts if isinstance(fact, Lemma)]
        chaining = Chaining(given, [*self.automatic, *named])
        if plan := chaining.plan(goal):
            theorem = plan()
            self.fired |= chaining.fired
            return theorem
        if goal.head is k.FORALL:
            point = fresh(goal.args[0].sort.args[0])
            return k.generalise(point, self.prove(goal.args[0](point), known))
        if goal.head is k.IMPLIES:
            return k.discharge(goal.args[0], self.prove(goal.args[1], [*known, k.assume(goal.args[0])]))
        if goal.head is k.AND and any(is_general(part) or _compares_functions(part) for part in goal.args):
            return derived.conjoin(*[self.prove(part, known) for part in goal.args])
        if _compares_functions(goal):
            (f, g), point = goal.args, fresh(goal.args[0].sort.args[0])
            if goal.head is k.EQ:
                pointwise = k.generalise(point, self.prove(f(point) == g(point), known))
                return k.modus_ponens(derived.extensionality(f, g), pointwise)
            pointwise = k.generalise(point, self.prove(k.IMPLIES(f(point), g(point)), known))
            return k.modus_ponens(derived.instance(_subset_of_members(), {_A: f, _B: g}), pointwise)
        return self._solve(goal, given)

    def _solve(self, goal: Term, given: Sequence[Theorem]) -> Theorem:
        """By the instances that the lemmas' triggers call for; failing that, by inferred ones too."""
        known = [each.conclusion for each in given]
        inferences = [Inference(fact, goal, known) for fact in self.facts if isinstance(fact, Lemma)]
        given = [*given, *filter(None, (each.of_goal() for each in inferences))]
        instances = Instances(self.automatic)
        try:
            return self._by_instances(goal, given, instances)
        except Stuck:
            inferred = [next(each.instances()) for each in inferences]
            if all(each.conclusion in instances.theorems for each in inferred):
                raise
        return self._by_instances(goal, [*given, *inferred], Instances(self.automatic))

    def _by_instances(self, goal: Term, given: Sequence[Theorem], instances: Instances) -> Theorem:
        instances.add_terms(goal, *[fact for fact in self.facts if isinstance(fact, Term)])
        for theorem in given:
            instances.add_fact(theorem)
        cited = [fact for fact in self.facts if isinstance(fact, Lemma | Symbol)]
        named = [rule for fact in cited for rule in rules_of(fact)]
        for rule in named:
            if not rule.variables:
                instances.add_fact(rule.prove())
                instances.fired[rule] = None
        instances.grow(named, self.depth)
        unused = [fact for fact in cited if instances.fired.keys().isdisjoint(rules_of(fact))]
        for lemma in unused:
            if isinstance(lemma, Lemma):
                instances.add_fact(lemma.theorem)  # it may be meant just as it stands
        self.fired |= instances.fired
        ground = [each for formula, each in instances.theorems.items() if not is_general(formula)]
        # A quantified fact can derail the solver: it goes along if an instance asks for it word for
        # word, and otherwise only in a second attempt, to meet another quantifier.
        general = [each for formula, each in instances.theorems.items() if is_general(formula)]
        mentioned = set(k.subterms(goal, *[each.conclusion for each in ground])) if general else set()
        first = [each for each in general if each.conclusion in mentioned]
        quantified = any(term.head in (k.FORALL, k.EXISTS) for term in mentioned)
        second = [each for each in general if quantified or rule_of(each) not in instances.fired]
        solve = partial(k.solve, goal, effort=self.effort, reuse=may_share_solver())
        try:
            if len(second) > len(first):
                with suppress(k.Unproved):
                    return solve(ground + first)
                return solve(ground + second)
            return solve(ground + first)
        except k.Unproved as unproved:
            complete = not general and _fully_interpreted([goal, *instances.theorems], instances)
            tried = [(CITED[each].name, each.conclusion) for each in given if each in CITED]
            lemmas = [fact for fact in cited if isinstance(fact, Lemma)]
            tried += [(lemma.name, each) for lemma in lemmas for each in instances.made[lemma.rule]]
            unmet = partial(self._unmet, goal, given, tried)
            raise Stuck(unproved, [fact.name for fact in unused], complete, unmet) from None

    def _unmet(self, goal: Term, given: Sequence[Theorem], tried: Sequence[tuple[str, Term]]) -> list[Unmet]:
        """The hypotheses whose lack holds the goal up; failing those, all of a lemma that never applied."""

        def follows(claim: Term, *assumed: Term) -> bool:
            with suppress(Stuck):
                self.prove(claim, [*given, *map(k.assume, assumed)])
                return True
            return False

        needs = [(name, conjuncts(each.args[0])) for name, each in tried if each.head is k.IMPLIES]
        owners = {part: name for name, parts in reversed(needs) for part in parts}
        known = {each.conclusion for each in given}
        doubtful = [part for part in reversed(owners) if part not in known][:_MOST_EXAMINED]
        lacking = dict.fromkeys(part for part in doubtful if not follows(part))
        if lacking and follows(goal, *lacking):
            for part in reversed(list(lacking)):
                if len(lacking) > 1 and follows(goal, *(each for each in lacking if each is not part)):
                    del lacking[part]
            return [Unmet(owners[part], part) for part in lacking]
        applied = {name for name, parts in needs if lacking.keys().isdisjoint(parts)}
        nearest: dict[str, list[Term]] = {}  # of each lemma, the instance that lacks the least
        for name, parts in needs:
            missing = [part for part in parts if part in lacking]
            if name not in applied and (name not in nearest or len(missing) < len(nearest[name])):
                nearest[name] = missing
        return [Unmet(name, part) for name, parts in nearest.items() for part in parts]


_A, _B = k.Var("A", k.Set(k.ALPHA)), k.Var("B", k.Set(k.ALPHA))


def _subset_of_members() -> Theorem:
    x = k.Var("x", k.ALPHA)
    return derived.evident(k.IMPLIES(k.ForAll([x], k.IMPLIES(_A(x), _B(x))), _A <= _B))


def _compares_functions(goal: Term) -> bool:
    return goal.head in (k.EQ, k.SUBSET) and goal.args[0].sort.name == "Fun"


def _fully_interpreted(formulas: Sequence[Term], instances: Instances) -> bool:
    """Whether a model of these formulas is a real one: nothing in them is left to mean anything at all."""
    unfolded = {each.args[0] for each in instances.theorems if each.head is k.EQ}
    for term in k.subterms(*formulas):
        if term.head is k.DIV and (term.args[1].head != "number" or term.args[1].data == 0):
            return False
        if isinstance(term.head, Symbol) and term.head.kind in ("primitive", "definable"):
            definition = definition_of(term.head)
            if not definition or definition.opaque or len(definition.equations) > 1 or term not in unfolded:
                return False
    return True
