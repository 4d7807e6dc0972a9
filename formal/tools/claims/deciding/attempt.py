"""One attempt at a claim. It gathers facts about the atoms until a proof or a counterexample is found."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations
from math import inf
from typing import TYPE_CHECKING, Any

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import derived
from formal.tactics.arithmetic import MOST_EFFORT, atoms, conclude, is_linear
from formal.tools.claims.deciding.bernstein import within_bounds
from formal.tools.claims.deciding.exponentials import ExponentialFacts
from formal.tools.claims.deciding.identities import Algebra, Substitution, exponentials_in
from formal.tools.claims.deciding.order_facts import order_facts
from formal.tools.claims.deciding.pointwise import SPACE, Outcomes, meanings, set_relations, witness_of
from formal.tools.claims.deciding.solving import (
    OUT_OF_BUDGET,
    Budget,
    DeferredProofs,
    Undecided,
    denial,
    essential,
    find_model,
)
from formal.tools.claims.deciding.translation import Translation
from formal.tools.claims.language.evaluation import Evaluation, Measures, Outcome, Point
from formal.tools.claims.language.nodes import Node, Question
from theories.foundations.extended_reals import Normal, PosInf
from theories.foundations.probability import NOTHING, omega, p, p_space, prob, prob_empty, prob_univ

if TYPE_CHECKING:
    from formal.tools.claims.deciding.probabilities import Probabilities

MAX_ROUNDS = 200
MAX_TANGENTS = 12
_FEW_FACTS = 24
_SECONDS_FOR_PLAIN_VALUES = 1.0
_PLAIN_CHANCES = [Fraction(each) for each in ("0.5", "0.25", "0", "1", "0.75", "0.1", "0.9", "0.125")]


class Attempt:
    """Settles claims under the assumptions of a question and some further `facts`, such as a model's."""

    def __init__(
        self,
        question: Question,
        translation: Translation,
        budget: Budget,
        facts: Sequence[Theorem] = (),
        measures: Measures | None = None,
    ) -> None:
        self._question, self._translation, self._budget, self._measures = (
            question,
            translation,
            budget,
            measures,
        )
        self.hypotheses = translation.hypotheses(question)
        self._known = [*facts, *(part for each in self.hypotheses for part in derived.split(k.assume(each)))]
        self._deferred, self._plainly = DeferredProofs(), False
        self._algebra = Algebra(self._deferred, self._nonzero)
        self._exponentials = ExponentialFacts(self._algebra, self._deferred)
        names = [translation(Node("event", value=name)) for name in question.names("event")]
        relations = [
            each for each in self._known if next(set_relations(each.conclusion), [0])[0] is each.conclusion
        ]
        self._outcomes = Outcomes(names, relations)

    def know(self, fact: Theorem) -> None:
        self._known.append(fact)

    def at_a_glance(self, claim: Node) -> Theorem | None:
        """The theorem, if linear arithmetic on what is known gives it, as it does for most denominators."""
        goal, linear = self._translation(claim), [each for each in self._known if is_linear(each.conclusion)]
        if is_linear(goal):
            with suppress(k.Unproved):
                return conclude(goal, linear, effort=1)
        return None

    def settle(self, claim: Node, plainly: bool = False) -> Theorem | Point:
        """The claim's theorem, under the `hypotheses`, or a counterexample. Else raises `Undecided`.

        With `plainly`, time is spent on a counterexample that is easy to read.
        """
        self._plainly = plainly
        result = self._settle(self._translation(claim), replace(self._question, claim=claim))
        return result if isinstance(result, Point) else self._deferred.discharge(result, self._budget)

    def bounded_search(self, size: Term) -> Callable[[int], Point | None]:
        """For failure times: the search for a counterexample whose size is at most a bound."""
        goal = self._translation(self._question.claim)
        facts = [*self._known, *order_facts(goal, [each.conclusion for each in self._known])]
        return lambda bound: self._refine(
            goal, self._question, (), None, (), [*facts, k.assume(size <= bound)]
        )

    def _nonzero(self, condition: Term) -> Theorem:
        """A denominator's due. Those of the claim and the assumptions are known by now, and others follow."""
        known = [each for each in self._known if each.conclusion is condition]
        if known:
            return known[0]
        result = self._settle(condition, None)
        assert isinstance(result, Theorem)
        return result

    def _settle(self, goal: Term, question: Question | None) -> Theorem | Point:
        if self._question.having("standby"):  # it adds times, so their order alone does not decide
            facts = meanings(goal, *[each.conclusion for each in self._known])
            return self._search(goal, question, (), [*self._known, *facts], None)
        if self._question.having("time", "always", "never"):
            order = order_facts(goal, [each.conclusion for each in self._known])
            return self._search(goal, question, (), [*self._known, *order], None)
        facts, witnesses = self._pointwise_facts(goal)
        search = partial(self._search, goal, question, witnesses)
        if not self._question.having("prob", "indep"):
            return search(facts, None)
        from formal.tools.claims.deciding.probabilities import Probabilities

        formulas = [goal, *(each.conclusion for each in self._known)]
        about = partial(
            Probabilities, formulas, self._known, self._translation, self._outcomes, self._deferred
        )
        if any(len(each.args) > 2 for each in self._question.having("indep")):
            with suppress(Undecided):
                return search(facts, about(thorough=False))
        return search(facts, about(thorough=True))

    def _pointwise_facts(self, goal: Term) -> tuple[list[Theorem], list[Term]]:
        """What is known, with the definitions at an outcome for each relation of sets that might fail."""
        relations = [
            *set_relations(goal, False),
            *(r for each in self._known for r in set_relations(each.conclusion)),
        ]
        holding = list({each: None for each, holds in relations if holds})
        failing = list({each: None for each, holds in relations if not holds})
        facts = list(self._known)
        if holding:
            inhabited = p_space(p) != NOTHING
            facts.append(
                self._deferred.defer(
                    inhabited, lambda: k.solve(inhabited, [SPACE, prob_univ(), prob_empty()])
                )
            )
            failing.append(inhabited.args[0])
        witnesses = list(map(witness_of, failing))
        if witnesses:
            facts += [theorem for _, theorem in witnesses]
            facts += self._outcomes.facts_at([outcome for outcome, _ in witnesses], holding)
        return facts + meanings(goal, *[each.conclusion for each in facts]), [
            outcome for outcome, _ in witnesses
        ]

    def _search(
        self,
        goal: Term,
        question: Question | None,
        witnesses: Sequence[Term],
        facts: list[Theorem],
        chances: Probabilities | None,
    ) -> Theorem | Point:
        general = [*facts, *(chances.general if chances else ())]
        products = chances.products if chances else []
        without_products = denial(goal, general)
        if products and is_linear(*without_products) and find_model(without_products, self._budget) is None:
            return self._conclude(goal, general)
        found = self._identities(goal, [*products, *general])
        logic = [*found, *(each for each in general if _is_definition(each.conclusion))]
        if found and find_model(denial(goal, logic), self._budget, opaque=True) is None:
            return conclude(goal, logic, opaque=True)
        general += found
        if products and self._find_model(goal, general) is None:
            return self._conclude(goal, general)
        facts = general + products
        exponentials = exponentials_in(goal, *[f.conclusion for f in facts])
        facts += self._exponentials.general(exponentials)
        refine = partial(self._refine, goal, question, witnesses, chances, exponentials)
        point = refine(facts)
        if point is None:
            return self._conclude(goal, facts)
        return self._plainer(point, facts, refine, chances) if chances and self._plainly else point

    def _refine(
        self,
        goal: Term,
        question: Question | None,
        witnesses: Sequence[Term],
        chances: Probabilities | None,
        exponentials: Sequence[Term],
        facts: list[Theorem],
    ) -> Point | None:
        """A counterexample, or None once the facts, which grow here, leave the solver no room for one."""
        tangents = 0
        for _ in range(MAX_ROUNDS):
            values = self._find_model(goal, facts)
            if values is None:
                return None
            more = chances.polytope.objection(values, self._budget) if chances else []
            for point in () if more or question is None else self._points(values, witnesses, chances):
                if question and Evaluation(point, self._measures).refutes(question):
                    return point
            if not more and tangents < MAX_TANGENTS:
                more, tangents = self._exponentials.tangents(exponentials, values), tangents + 1
            if not more:
                raise Undecided("neither a proof nor a counterexample in rational numbers was found")
            facts += more
        raise Undecided(f"no answer within {MAX_ROUNDS} rounds of the solver")

    def _plainer(
        self,
        point: Point,
        facts: list[Theorem],
        refine: Callable[[list[Theorem]], Point | None],
        chances: Probabilities,
    ) -> Point:
        """The solver's fractions can be unwieldy: fix one probability after another at a plain value."""
        whole, self._budget = self._budget, Budget(_SECONDS_FOR_PLAIN_VALUES)
        with suppress(Undecided):
            for event in chances.polytope.free_events:
                if all(1000 % each.probability.denominator == 0 for each in point.outcomes):
                    break
                if (present := chances.probability(event, point)) in _PLAIN_CHANCES:
                    facts = [*facts, k.assume(prob(p, event) == present)]
                    continue
                plain = [prob(p, event) == value for value in _PLAIN_CHANCES]
                for equation in plain if refine([*facts, k.assume(k.OR(*plain))]) else ():
                    fixed = [*facts, k.assume(equation)]
                    if other := refine(fixed):
                        point, facts = other, fixed
                        break
        self._budget = whole
        return point

    def _identities(self, goal: Term, facts: Sequence[Theorem]) -> list[Theorem]:
        """Those of the goal's comparisons that hold by algebra alone; linear ones are left to the solver."""
        equations = [each for each in facts if _is_real_equation(each.conclusion)]
        for each in facts:
            if each.conclusion.head is k.EQ and _is_real_equation(each.conclusion.args[1]):  # indep(A, B)
                equations[:0] = [
                    derived.transport(each, fact)
                    for fact in facts
                    if fact.conclusion is each.conclusion.args[0]
                ]
        unfolded = {
            each.conclusion.args[0]: each.conclusion.args[1] for each in facts if each.conclusion.head is k.EQ
        }
        parts = k.subterms(
            goal, children=lambda t: (unfolded[t],) if t.sort is k.BOOL and t in unfolded else t.args
        )
        claims = [each for each in parts if each.head in (k.EQ, k.LE, k.LT) and each.args[0].sort is k.REAL]
        formulas = [*claims, *(each.conclusion for each in equations)]
        if not claims or (is_linear(*formulas) and not any(each.head is k.EXP for each in atoms(*formulas))):
            return []
        substitution, found = Substitution(equations), []
        for claim in claims:
            self._budget.left()
            theorem = self._algebra.identity(k.EQ(*claim.args), substitution)
            if theorem is None and claim.head is not k.EQ:
                ends = [] if is_linear(claim) else self._exponentials.decaying(claim, facts, self._budget)
                theorem = within_bounds(claim, substitution, [*facts, *ends], self._algebra)
            found += [theorem] if theorem else []
        return found

    def _find_model(self, goal: Term, facts: Sequence[Theorem]) -> dict[Term, Any] | None:
        """Values that meet the facts and not the goal: rational and without ties, if they can be."""
        formulas = denial(goal, facts)
        times = [self._translation(Node("time", value=name))(omega) for name in self._question.names("time")]
        soft_constraints = [a != b for a, b in combinations(times, 2)] if len(times) <= 16 else []
        soft_constraints += [each != end for end in (PosInf, Normal(0)) for each in times]
        values = find_model(formulas, self._budget, soft_constraints)
        for unknown in list(values or ()):
            if values and any(_is_irrational(each) for each in values.values()) and unknown.sort is k.REAL:
                pinned = unknown == Fraction(values.get(unknown, 0)).limit_denominator(100)
                if other := find_model([*formulas, pinned], self._budget):
                    values, formulas = other, [*formulas, pinned]
        return values

    def _conclude(self, goal: Term, facts: Sequence[Theorem]) -> Theorem:
        if len(facts) > _FEW_FACTS and self._question.having("prob", "indep"):
            # Each deferred fact among them costs a proof.
            facts = essential(goal, facts, self._budget)
        # The kernel's solver spends half of its budget before it turns to non-linear methods.
        linear = is_linear(goal, *[each.conclusion for each in facts])
        for effort in (MOST_EFFORT,) if linear else (1, 10, 100):
            self._budget.left()
            with suppress(k.Unproved):
                return conclude(goal, facts, effort)
        raise Undecided(OUT_OF_BUDGET)

    def _points(
        self, values: Mapping[Term, Any], witnesses: Sequence[Term], chances: Probabilities | None
    ) -> Iterator[Point]:
        def named(op: str) -> dict[str, Term]:
            return {name: self._translation(Node(op, value=name)) for name in self._question.names(op)}

        times = {name: values.get(term(omega), Fraction(1)) for name, term in named("time").items()}
        times = {name: Fraction(value) if _is_irrational(value) else value for name, value in times.items()}
        point = Point(times, {name: Fraction(values.get(term, 1)) for name, term in named("real").items()})
        shown = [
            frozenset(name for name, term in named("event").items() if values.get(term(outcome)))
            for outcome in witnesses
            if values.get(p_space(p)(outcome), True)
        ]
        if not chances:
            shown = shown or [frozenset()]
            yield replace(point, outcomes=tuple(Outcome(each, Fraction(1, len(shown))) for each in shown))
            return
        for space in chances.polytope.spaces(values, self._budget):
            yield replace(point, outcomes=(*space, *(Outcome(each, Fraction(0)) for each in shown)))


def _is_definition(formula: Term) -> bool:
    return formula.head is k.EQ and formula.args[0].sort is k.BOOL


def _is_real_equation(formula: Term) -> bool:
    return formula.head is k.EQ and formula.args[0].sort is k.REAL


def _is_irrational(value: object) -> bool:
    return isinstance(value, float) and value != inf
