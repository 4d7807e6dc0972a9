"""Reduces a question about lifetimes to one about numbers: each measure gives way to its closed form."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import permutations

from formal import kernel as k
from formal.tactics import Term, Theorem, Var, derived
from formal.tactics.arithmetic import conclude
from formal.tactics.resolution import forward
from formal.tools.analysis.dynamic.part import TooLarge
from formal.tools.claims.analytic.methods import context_of
from formal.tools.claims.analytic.prover import DEAD_ENDS, show
from formal.tools.claims.deciding.findings import Decide, Finding
from formal.tools.claims.deciding.replacing import replaced
from formal.tools.claims.deciding.solving import Budget, Undecided
from formal.tools.claims.language.binding import loose, substituted, variable_of
from formal.tools.claims.language.evaluation import Formulas
from formal.tools.claims.language.nodes import Node, Question, number, walk
from formal.tools.claims.language.notation import typed
from formal.tools.claims.lifetimes.calculus import Range, evaluated
from formal.tools.claims.lifetimes.chances import SPACE, Cases, Chances, Unsafe
from formal.tools.claims.lifetimes.measurability import measurable
from formal.tools.claims.lifetimes.measures import closed_form_of
from formal.tools.claims.lifetimes.setting import Setting, in_order, names_in
from formal.tools.claims.lifetimes.terms import MEASURES, LifetimeTranslation, as_node
from theories.claims.lifetime_events import cdf_bounds
from theories.dynamic_diagrams.failure_times import lifetime
from theories.foundations.probability import p, prob, prob_space
from theories.foundations.random_variables import CDF, cdf_mono, random_variable

MAX_CASE_SPLITS = 6


@lru_cache(maxsize=256)
def _derived_before(measure: Node, laws: tuple[Node, ...], lines: tuple[Node, ...]) -> list[Theorem]:
    """The closed forms so far, under various hypotheses. Advice asks for the same ones many times."""
    return []


def _measures(*nodes: Node) -> list[Node]:
    """The measures, and whatever binds a variable in one; the innermost first."""
    return [each for each in walk(*nodes) if not loose(each) and (each.op in MEASURES or _binds(each))]


def _binds(node: Node) -> bool:
    return variable_of(node) is not None and any(each.op in MEASURES and loose(each) for each in walk(node))


def _hypotheses(claim: Node, setting: Setting, names: Sequence[Node]) -> list[Term]:
    translation = LifetimeTranslation()
    # The hypotheses on the numbers depend on the measures only through their terms.
    places = {
        each: Node("measure", value=typed(each) + str(i))
        for i, each in enumerate(_measures(claim, *setting.numbers))
    }
    opaque = LifetimeTranslation({new: translation(old) for old, new in places.items()})
    numbers = Question(
        substituted(claim, places), tuple(substituted(each, places) for each in setting.numbers)
    )
    kinds = [prob_space(p), *(lifetime(p, translation(each)) for each in names)]
    stated = map(translation, (*setting.laws, *setting.lines))
    return list(dict.fromkeys([*kinds, *stated, *opaque.hypotheses(numbers)]))


class Case:
    """The question under further conditions, on the order of its times and on which rates are equal."""

    def __init__(
        self,
        question: Question,
        conditions: tuple[Node, ...],
        budget: Budget,
        formulas: Formulas,
        decide: Decide,
    ) -> None:
        self.question, self.conditions, self.budget, self.formulas = question, conditions, budget, formulas
        self.decide = decide
        self.translation = translation = LifetimeTranslation()
        self.setting = setting = Setting.of(question)
        names = in_order(names_in(question.claim, *question.assumptions))
        self.hypotheses = _hypotheses(question.claim, setting, names)
        self.goal = k.And(*translation.existence(question.claim), translation(question.claim))
        self.given = dict.fromkeys([*self.hypotheses, *map(translation, conditions)])
        self.numbers = [*setting.numbers, *conditions]
        self.plain = tuple(each for each in self.numbers if not _measures(each))
        for each in (*setting.laws, *self.numbers):
            translation(each)
        facts = [each for each in self.given if p not in k.free_variables(each)]
        self.chances = Chances(setting, translation, context_of(map(k.assume, facts), budget))
        self.equations: dict[Term, Theorem] = {}
        self.forms: dict[Node, Node] = {}
        self.existence: list[Theorem] = []
        #: The probabilities that have no closed form, and the names that stand for them.
        self.unknowns: dict[Term, Node] = {}

    def _under(self, condition: Node) -> Case:
        return Case(self.question, (*self.conditions, condition), self.budget, self.formulas, self.decide)

    def _node(self, term: Term) -> Node:
        for part in k.subterms(term):
            if part.head in (prob, CDF):
                self.unknowns.setdefault(part, Node("real", value=f"chance′{len(self.unknowns)}"))
        known = {old: node for old, node in self.translation.origin.items() if not _measures(node)}
        return as_node(term, known | self.unknowns)

    def _under_given(self, theorem: Theorem) -> Theorem:
        context = self.chances.context
        for owed in theorem.hypotheses - self.given.keys():
            theorem = derived.cut(context.holds(owed) or show(context, owed, 1), theorem)
        return theorem

    def _closed_form(self, measure: Node) -> Theorem:
        earlier = _derived_before(measure, self.setting.laws, self.setting.lines)
        tied = [each for each in self.given if each.head is k.EQ]
        if not tied and (found := next((e for e in earlier if e.hypotheses <= set(self.given)), None)):
            return found
        found = self._under_given(closed_form_of(self.chances, measure))
        earlier += [] if self.chances.bounds else [found]
        return found

    def _of_measure(self, measure: Node) -> Theorem:
        plain = replace(measure, args=tuple(substituted(each, self.forms) for each in measure.args))
        if set(walk(plain)) & set(self.unknowns.values()):
            raise Undecided(f"a time in {typed(measure)} has no closed form")
        term = self.translation(measure)
        inner = replaced(term, {old: new for old, new in self.equations.items() if old is not term})
        if inner.conclusion.args[1] is not self.translation(plain):
            raise Undecided(f"in {typed(measure)}, a measure is an input of a gate")
        return derived.transitive(inner, self._closed_form(plain))

    def _of_calculus(self, node: Node) -> Theorem:
        variable, name = (
            Node("bound", value=node.value),
            Node("real", value=f"{node.value}′{len(self.conditions)}"),
        )
        within, body = Range.of(node).holding(name), substituted(node.args[0], {variable: name})
        if node.op == "derivative" and not self.chances.context.holds(self.translation(node.args[1]) > 0):
            raise Unsafe(Node(">", (node.args[1], number(0))))
        inner = self._under(within)
        try:
            inner.derive(body)
        except (Cases, Unsafe):
            raise Undecided(f"in {typed(node)}, no one closed form holds for each {node.value}") from None
        if inner.unknowns:
            raise Undecided(f"{typed(node)} has no closed form")
        for measure, form in inner.forms.items():  # so that a counterexample is checked by quadrature
            self.formulas.add(
                substituted(measure, {name: variable}), self.plain, substituted(form, {name: variable})
            )
        same, term = replaced(inner.translation(body), inner.equations), self.translation(node)
        equation, exists = evaluated(
            self.chances.context, term, inner.translation(name), inner.translation(within), same
        )
        self.existence.append(exists)
        return equation

    def derive(self, *nodes: Node) -> None:
        """Find the closed form of each measure in the nodes."""
        for measure in _measures(*nodes):
            try:
                equation = self._of_measure(measure) if measure.op in MEASURES else self._of_calculus(measure)
            except (*DEAD_ENDS, TooLarge) as error:
                cause = str(error).splitlines()[0]
                raise Undecided(f"no closed form of {typed(measure)} was found: {cause}") from None
            self.equations[self.translation(measure)] = equation
            self.forms[measure] = self._node(equation.conclusion.args[1])

    def _bounds(self) -> Iterator[Theorem]:
        """What holds of the probabilities without a closed form, whatever the laws are."""
        yield from map(self._under_given, self.chances.bounds)
        values = [each for each in self.unknowns if each.head is CDF]
        for each in values:
            yield from derived.split(
                forward(cdf_bounds, SPACE, k.assume(lifetime(p, each.args[1])), t=each.args[2])
            )
        for first, second in permutations(values, 2):
            order = first.args[1] is second.args[1] and self.chances.context.holds(
                first.args[2] <= second.args[2]
            )
            if order:
                yield forward(cdf_mono, SPACE, measurable(random_variable(p, first.args[1])), order)

    def settled(self, plainly: bool) -> Finding:
        """A theorem here has the `given` as its hypotheses."""
        try:
            self.derive(self.question.claim, *self.numbers)
        except Unsafe as unsafe:
            return Finding(unsafe=unsafe.conditions)
        except Cases as cases:
            return self._by_cases(self._node(cases.condition), plainly)
        bounds = [(each, self._node(each.conclusion)) for each in self._bounds()]
        given = (*(substituted(each, self.forms) for each in self.numbers), *(node for _, node in bounds))
        found = self.decide(
            Question(substituted(self.question.claim, self.forms), given), self.budget, None, plainly
        )
        if found.theorem:
            return Finding(
                theorem=self._restored(found.theorem, [*self.existence, *(each for each, _ in bounds)])
            )
        if found.unsafe:
            measures = {
                form: measure for measure, form in self.forms.items() if form.op not in ("number", "real")
            }
            return Finding(unsafe=tuple(substituted(each, measures) for each in found.unsafe))
        if self.unknowns:
            raise Undecided(found.reason or "the bounds that hold of any lifetimes do not give it")
        for measure, form in self.forms.items():
            self.formulas.add(measure, self.plain, form)
        if found.point is None:
            forms = "; ".join(
                f"{typed(m)} is {typed(form)}" for m, form in self.forms.items() if len(typed(form)) < 200
            )
            raise Undecided(f"{found.reason}. {forms}" if forms else str(found.reason))
        return found

    def _restored(self, theorem: Theorem, bounds: Sequence[Theorem]) -> Theorem:
        """From the theorem about the closed forms to the one about the measures."""
        theorem = k.instantiate(
            theorem, {Var(node.value, k.REAL): term for term, node in self.unknowns.items()}
        )
        known = [derived.transport(replaced(each, self.equations), k.assume(each)) for each in self.given]
        goal = replaced(self.goal, self.equations)
        try:
            shown = conclude(goal.conclusion.args[1], [theorem, *known, *bounds], effort=1, opaque=True)
        except k.Unproved:
            if theorem.conclusion.head is not k.IMPLIES:
                raise Undecided("a measure stands inside an integral, a limit or a sum") from None
            try:
                due = show(context_of([*known, *bounds], self.budget), theorem.conclusion.args[0])
                shown = conclude(
                    goal.conclusion.args[1], [k.modus_ponens(theorem, due)], effort=1, opaque=True
                )
            except (*DEAD_ENDS, k.Unproved):
                raise Undecided("a measure stands inside an integral, a limit or a sum") from None
        return derived.transport(derived.symmetric(goal), shown)

    def _by_cases(self, condition: Node, plainly: bool) -> Finding:
        other = Node("!=", condition.args) if condition.op == "==" else Node("<", condition.args[::-1])
        if len(self.conditions) == MAX_CASE_SPLITS or {condition, other} & set(self.conditions):
            raise Undecided(
                f"its closed form depends on whether {typed(condition)}; assume that, or the opposite"
            )
        cases = [other, condition] if condition.op == "==" else [condition, other]
        proofs, failure = [], None
        for case in cases:
            try:
                found = self._under(case).settled(plainly)
            except Undecided as undecided:
                failure = failure or Undecided(f"where {typed(case)}: {undecided}")
                continue
            if found.theorem is None:
                return found
            proofs.append(k.discharge(self.translation(case), found.theorem))
        if failure:
            raise failure
        return Finding(theorem=derived.by_cases(conclude(k.OR(*map(self.translation, cases)), []), proofs))
