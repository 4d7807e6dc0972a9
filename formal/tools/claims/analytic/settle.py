"""Settles a question with functions, ranges or calculus: by a quick search, a proof, and a long search."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import Any

import flint

from formal import kernel as k
from formal.tactics import Implies, Term, Theorem, Var, derived
from formal.tools.claims.analytic import events, facts, limits
from formal.tools.claims.analytic.algebra import as_integer, having
from formal.tools.claims.analytic.context import Context, Stuck
from formal.tools.claims.analytic.integrals import inside
from formal.tools.claims.analytic.methods import context_of
from formal.tools.claims.analytic.normal_form import Normaliser
from formal.tools.claims.analytic.prover import DEAD_ENDS, by_cases, show
from formal.tools.claims.analytic.samples import value_at
from formal.tools.claims.analytic.search import Sampler, instances
from formal.tools.claims.analytic.terms import AnalyticTranslation
from formal.tools.claims.analytic.values import existence_of, value_of
from formal.tools.claims.deciding.attempt import Attempt
from formal.tools.claims.deciding.findings import Background, Decide, Finding, closed, is_analytic
from formal.tools.claims.deciding.solving import Budget, Undecided
from formal.tools.claims.language.binding import loose, own_domain, substituted, variable_of
from formal.tools.claims.language.evaluation import Evaluation, Point
from formal.tools.claims.language.nodes import OF_CALCULUS, OF_INTEGERS, Node, Question, number, walk
from formal.tools.claims.language.notation import typed
from formal.tools.claims.language.numbers import Undetermined
from theories.foundations.calculus.powers import rpow

_DEPTH = 3
_SHARE_OF_PROOF = 0.7
_MOST_EVENTS = 6
_ADVICE = "bounds on the names, a smaller claim or a closed form as an assumption may help"


class _ByClosedForms(Evaluation):
    """Takes an integral, a derivative or a limit from the closed form that the kernel has proved."""

    def __init__(
        self, point: Point, background: Background, forms: Mapping[Node, Term], budget: Budget | None = None
    ) -> None:
        super().__init__(point, background.measures)
        self._forms, self._budget = forms, budget

    def _at_this_point(self, node: Node) -> Term:
        """A closed form may be found only once the names have values, as when it depends on their order."""
        if self._budget is None or self.point.roots:
            raise Undetermined
        values = {Node("real", value=name): number(value) for name, value in self.point.reals.items()}
        try:
            term = AnalyticTranslation()(substituted(node, values))
            return Normaliser(context_of([], self._budget)).equation(term).conclusion.args[1]
        except DEAD_ENDS:
            raise Undetermined from None

    def _estimated(self, node: Node, values: Mapping[Node, Any], make: Callable[[Fraction], Any]) -> Any:
        form = next((term for each, term in self._forms.items() if self.written_out(each) == node), None)
        if not isinstance(make(Fraction(0)), flint.arb):
            raise Undetermined
        form = self._at_this_point(node) if form is None else form
        sample: dict[Term, Any] = {}
        for name in self.point.reals:
            value, (stem, _, index) = self._named_real(name, make), name.partition("[")
            sample |= {Var(name, k.REAL): value, Var(name, k.INT): value}
            if index and not name.startswith("`"):
                sample[Var(stem, k.Fun(k.INT, k.REAL))(int(index[:-1]))] = value
        return value_at(form, sample)


class _Settlement:
    def __init__(self, question: Question, budget: Budget, background: Background, decide: Decide) -> None:
        self.question, self.budget, self.background, self.decide = question, budget, background, decide
        self.translation = AnalyticTranslation(background.terms)
        self.hypotheses = self.translation.hypotheses(question)
        self.forms: dict[Node, Term] = {}
        self.tried = dict.fromkeys(["algebra"])

    def refutes(self, point: Point, written: Question) -> bool:
        """Both by the closed forms, if there are any, and by the evaluator alone; the quicker one first."""
        checks = [
            (_ByClosedForms(point, self.background, self.forms, self.budget), written),
            (Evaluation(point, self.background.measures), self.question),
        ]
        is_open = any(
            not loose(each) and each not in self.forms for each in self.question.having(*OF_CALCULUS)
        )
        return all(at.refutes(question) for at, question in checks[:: -1 if is_open else 1])

    def evaluate(self, point: Point) -> Evaluation:
        return _ByClosedForms(point, self.background, self.forms)

    def candidates(self, thorough: bool) -> Iterator[tuple[Point, Question]]:
        few = 8 if len(self.question.names("whole")) > 1 else 3
        few = few if self.question.having("real", "item", "event_item", *OF_CALCULUS) else 30
        for written, start in islice(instances(self.question), 60 if thorough else few):
            if len(written.names("event")) > _MOST_EVENTS:
                continue
            sampler, size = Sampler(written, start, self.evaluate), 1 + len(written.parts) // 100
            yield from ((each, written) for each in sampler.points(max(2, (200 if thorough else 30) // size)))
            if thorough and size == 1:
                yield from ((each, written) for each in sampler.descent(self.budget))
                if not is_analytic(written, self.background) and self.question.having(*OF_INTEGERS):
                    moment = Budget(min(0.5, self.budget.left()), quick=True)
                    found = self.decide(written, moment, self.background, False)
                    if found.point:
                        reals = {**start.reals, **found.point.reals}
                        yield replace(found.point, reals=reals, indices=start.indices), written

    def counterexample(self, thorough: bool) -> Point | None:
        for point, written in self.candidates(thorough):
            self.budget.left()
            if self.refutes(point, written):
                return point
        return None

    def undefined(self, context: Context, node: Node, seen: set[Node]) -> Iterator[Node]:
        """The conditions of the domain that are not shown. Those that are, become known."""
        if node in seen or node.op in ("measure", "prob"):
            return
        seen.add(node)
        variable = variable_of(node)
        for arg in node.args[bool(variable) :]:
            yield from self.undefined(context, arg, seen)
        for condition in own_domain(node):
            claim = self.translation(condition)
            try:
                context.know(context.holds(claim) or show(context, claim, 1))
            except DEAD_ENDS:
                context.know(k.assume(claim))
                yield condition
        if variable:
            yield from self._undefined_within(context, node, variable)

    def _undefined_within(self, context: Context, node: Node, variable: Node) -> Iterator[Node]:
        if node.op == "derivative":
            yield from self.undefined(context, substituted(node.args[0], {variable: node.args[1]}), set())
            return
        x = context.variable(k.INT if variable.op == "index" else k.REAL)
        name = Node("whole" if x.sort is k.INT else "real", value=x.data)
        body = substituted(node.args[0], {variable: name})
        places = [self.translation(each) for each in node.args[1:] if each.op != "infinity"]
        if node.op == "limit":
            where = limits.nearby(context, self.translation(body), x, self.translation(node).args[1])
        elif node.op == "sequence_limit":
            where = limits.late_indices(context, self.translation(node).args[0]) <= x
        elif node.op == "integral":
            where = inside(x, tuple(places))
        else:
            ends = [each for each in map(as_integer, places) if each is not None]
            where = k.And(*[each <= x for each in ends[:1]], *[x <= each for each in ends[1:]])
        inner = context.child([*context.known, k.assume(where)])
        for condition in self.undefined(inner, body, set()):
            if name in walk(condition):
                written = typed(substituted(condition, {name: variable}))
                raise Undecided(
                    f"it is not known to be defined: it needs {written} for each {variable.value} that counts"
                )
            yield condition

    def closed_forms(self, context: Context) -> None:
        for node in self.question.having(*OF_CALCULUS):
            if not loose(node):
                with suppress(*DEAD_ENDS):
                    value = value_of(context, self.translation(node)).conclusion.args[1]
                    self.forms[node] = Normaliser(context).equation(value).conclusion.args[1]

    def with_probabilities(self, context: Context) -> Theorem | Point:
        """Named events go to the procedure that is complete for them, with the facts about the functions."""
        claims = [self.translation(self.question.claim), *self.hypotheses]
        known = [*context.given, *facts.of_functions(context, claims)]
        attempt = Attempt(self.question, self.translation, context.budget, known, self.background.measures)
        return attempt.settle(self.question.claim, plainly=True)

    def proof(self, context: Context) -> Theorem | Point:
        if self.question.having("event") and not self.question.having(*OF_INTEGERS, *OF_CALCULUS):
            return self.with_probabilities(context)
        goal = self.translation(self.question.claim)
        # One member is enough to show that the assumptions about a family contradict each other.
        some = (
            [] if having([goal], k.APPLY, "lambda") else context.instances(Var("a", k.Fun(k.INT, k.REAL))(1))
        )
        for fact in [*some, *events.family_facts(context, goal)]:
            context.know(fact)
        if some and (absurd := context.solve(goal, list(context.facts.values()))):
            return absurd
        try:
            return self.shown(context, goal)
        except Stuck:
            if not self.question.having(*OF_CALCULUS):
                raise
            # A limit may have a closed form only in each order of a and b, or once a base of 0 is set apart.
            cases = [[a < b, a == b, b < a] for a, b in (each.args[0].args for each in having([goal], k.ITE))]
            bases = [
                each.args[0] for each in k.subterms(goal) if each.head is rpow and not each.args[0].loose
            ]
            cases += [[each == 0, each > 0] for each in bases if not context.holds(each > 0)]
            if not cases:
                raise
        return by_cases(context, cases[0], lambda case: self.shown(case, goal))

    def shown(self, context: Context, goal: Term) -> Theorem:
        existence = [
            existence_of(context, each.args[-1]) for each in self.translation.existence(self.question.claim)
        ]
        return derived.conjoin(
            *existence, show(context, goal, 1 if self.budget.quick else _DEPTH, self.tried)
        )

    def checked(self, result: Theorem) -> Theorem:
        theorem, claim = closed(result, self.hypotheses), self.question.claim
        statement = Implies(
            self.hypotheses, k.And(*self.translation.existence(claim), self.translation(claim))
        )
        allowed = {each for fact in self.background.facts for each in fact.hypotheses}
        if theorem.conclusion is not statement or not theorem.hypotheses <= allowed:
            raise k.KernelError(f"the proof shows something other than the claim: {theorem}")
        return theorem

    def run(self) -> Finding:
        if not self.question.having(*OF_CALCULUS) and (point := self.counterexample(thorough=False)):
            return Finding(point=point)
        share = Budget(self.budget.left() * _SHARE_OF_PROOF)
        context = context_of([*self.background.facts, *map(k.assume, self.hypotheses)], share)
        try:
            if unsafe := list(dict.fromkeys(self.undefined(context, self.question.claim, set()))):
                return Finding(
                    unsafe=tuple(e.args[0] if e.op == "!=" and e.args[1] == number(0) else e for e in unsafe)
                )
            self.closed_forms(context)
            if self.forms and (point := self.counterexample(thorough=False)):
                return Finding(point=point)
            result = self.proof(context)
        except (*DEAD_ENDS, Undecided, k.Unproved, RecursionError) as error:
            reason = self.reason(error, share)
        else:
            return (
                Finding(point=result) if isinstance(result, Point) else Finding(theorem=self.checked(result))
            )
        with suppress(Undecided):
            if not self.budget.quick and (point := self.counterexample(thorough=True)):
                return Finding(point=point)
        return Finding(reason=reason)

    def reason(self, error: Exception, share: Budget) -> str:
        if not share.is_spent and (isinstance(error, Undecided) or str(error).startswith("no closed form")):
            return f"{error}; no counterexample was found"
        *first, last = filter(None, self.tried)
        methods = f"{', '.join(first)} and {last}" if first else last
        advice = f"the time ran out after {self.budget.seconds:.0f} s; --timeout allows more"
        searched = "a search at small integers and sample points no counterexample"
        return f"{methods} gave no proof, and {searched}; {advice if share.is_spent else _ADVICE}"


def settle(question: Question, budget: Budget, background: Background, decide: Decide) -> Finding:
    """As `decide`. A theorem also states that each integral, derivative and limit of the claim exists.

    >>> from formal.tools.claims.deciding.decide import decide
    >>> from formal.tools.claims.language.reader import read_question
    >>> question = read_question("p**n <= 1", ["0 <= p <= 1", "integer(n)", "n >= 0"])
    >>> settle(question, Budget(20), Background(), decide).theorem
    ⊢ p ≥ 0 ∧ p ≤ 1 ∧ n ≥ 0 ⟹ p^n ≤ 1
    """
    return _Settlement(question, budget, background, decide).run()
