"""The probability of an event about lifetimes, and the distribution function of any gate, as theorems.

What is needed of the numbers is checked in the context at once, and stays a hypothesis of the theorem, so
that none of the context's own hypotheses stands in the way of a step that is about all times.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, cmp_to_key, partial, reduce
from itertools import combinations, pairwise

from formal import kernel as k
from formal.tactics import Lambda, Term, Theorem, Var, derived, real
from formal.tactics.arithmetic import conclude
from formal.tactics.resolution import forward
from formal.tactics.syntax import fresh, replace
from formal.tools.claims.analytic.algebra import canonical, factors
from formal.tools.claims.analytic.calculus import InContext
from formal.tools.claims.analytic.context import Context
from formal.tools.claims.analytic.limits import limit_of
from formal.tools.claims.analytic.prover import DEAD_ENDS, show
from formal.tools.claims.deciding.pointwise import meanings
from formal.tools.claims.deciding.replacing import replaced
from formal.tools.claims.deciding.solving import Undecided
from formal.tools.claims.language.nodes import Node, number
from formal.tools.claims.language.notation import typed
from formal.tools.claims.lifetimes.distributions import Gates, of_law
from formal.tools.claims.lifetimes.expansion import Run, Shape, Sum, is_modular
from formal.tools.claims.lifetimes.measurability import measurable
from formal.tools.claims.lifetimes.setting import Setting, in_order, names_in
from formal.tools.claims.lifetimes.terms import LifetimeTranslation
from theories.claims import lifetime_events as rules
from theories.claims.lifetime_events import almost_sure, ever_fails
from theories.dynamic_diagrams.distributions import prob_fail_of_has_cdf
from theories.dynamic_diagrams.failure_times import lifetime, lifetime_nonneg
from theories.dynamic_diagrams.operators import R_AFTER
from theories.foundations.calculus.definitions import at_infinity
from theories.foundations.calculus.steps import restate
from theories.foundations.calculus.tactics import continuity
from theories.foundations.extended_reals import Normal, ext_le
from theories.foundations.independence import indep
from theories.foundations.integrands import indicator
from theories.foundations.probability import is_event, omega, p, p_space, prob, prob_space
from theories.foundations.random_variables import fail_event, random_variable
from theories.independence.tactics import Independence
from theories.independence.tactics import names_in as variables_in
from theories.lifetimes.weibull_erlang import exp_dist_of_weibull

SPACE = k.assume(prob_space(p))


class Cases(Exception):
    """The closed form depends on whether the condition holds, and the assumptions do not tell."""

    def __init__(self, condition: Term) -> None:
        self.condition = condition


class Unsafe(Exception):
    """A measure has a value only under conditions that the assumptions do not give."""

    def __init__(self, *conditions: Node) -> None:
        self.conditions = conditions


def _solved(zero: Term) -> dict[Term, Term]:
    """A name, and the value at which the term is 0, if it is linear in one."""
    for name in (each for each in reversed(k.free_variables(zero)) if each.sort is k.REAL):
        with suppress(*DEAD_ENDS, ZeroDivisionError):
            start = replace(zero, {name: real(0)})
            slope = canonical((zero - start) / name)
            if slope.head == "number" and slope.data:
                return {name: canonical(-start / slope)}
    return {}


def _nonnegative(time: Term) -> Term:
    return ext_le(Normal(0), time(omega))


class Chances:
    """`bounds` gathers what is known of probabilities that have no closed form, for want of independence."""

    def __init__(self, setting: Setting, translation: LifetimeTranslation, context: Context) -> None:
        self.setting, self.translation, self.context = setting, translation, context
        self.bounds: list[Theorem] = []
        self.cdf, self._run, self.ever = cache(self._cdf), cache(self._cdf_of_run), cache(self._ever)
        self._tactic = cache(lambda line: Independence(k.assume(translation(line))))
        # Equal rates have closed forms of their own, so names that are tied by an equation make way.
        self._values: dict[Term, Term] = {}
        for claim in context.facts:
            if claim.head is k.EQ and claim.args[0].sort is k.REAL:
                new = _solved(replace(claim.args[0] - claim.args[1], self._values))
                if all(str(each) != "t" for value in new.values() for each in k.free_variables(value)):
                    self._values = {name: replace(old, new) for name, old in self._values.items()} | new

    def _line(self, *times: Term) -> Independence:
        names = {Node("time", value=each.data) for time in times for each in variables_in(time)}
        if (line := self.setting.line_of(names)) is None:
            raise Undecided(f"it needs {typed(Node('indep_times', tuple(in_order(names))))}")
        return self._tactic(line)

    def law(self, name: Node) -> Theorem | None:
        """The law that is assumed, with its rate in terms of the names that are kept."""
        if (node := self.setting.law_of(name)) is None:
            return None
        law = k.assume(self.translation(node))
        if node.op == "weibull" and self.context.holds(is_plain := law.conclusion.args[2] == 1):
            law = law if node.args[1] == number(1) else restate(law, 2, k.assume(is_plain))
            law = forward(exp_dist_of_weibull, k.assume(law.conclusion.args[-1] > 0), law)
        rate = law.conclusion.args[-1]
        kept = replace(rate, self._values)
        if kept is rate or not self.context.holds(rate == kept):
            return law
        return restate(law, len(law.conclusion.args) - 1, k.assume(rate == kept))

    def _gate(self, op: str, inputs: Sequence[Theorem], value: int | Term | None = None) -> Theorem:
        self.context.budget.left()
        rates = [law.conclusion.args[-1] for each in self.setting.laws if (law := self.law(each.args[0]))]
        dormancies = [
            part.args[2]
            for law in inputs
            for part in k.subterms(law.conclusion)
            if str(part.head) == "standby"
        ]
        gates = Gates([*rates, *dormancies, *([value] if isinstance(value, Term) else [])], self._line)
        theorem = gates.gate(op, inputs, value)
        for claim in gates.conditions:
            if claim.head is k.NOT and not self.context.holds(claim):
                for factor, _ in factors(claim.args[0].args[0])[1]:
                    if not self.context.holds(factor != 0):
                        raise Cases(factor == 0)
        return theorem

    def _cdf(self, time: Node) -> Theorem:
        """⊢ has_cdf(time, formula)."""
        if time.op == "time":
            return of_law(self.translation(time), self.law(time))
        if not is_modular(time, self.setting):
            return self._cdf_by_events(time)
        if time.op != "standby":
            return self._gate(
                time.op, list(map(self.cdf, time.args)), time.value if time.op == "vote" else None
            )
        limits = [Node(">=", (time.args[2], number(0))), Node("<=", (time.args[2], number(1)))]
        if wanting := [each for each in limits if not self.context.holds(self.translation(each))]:
            raise Unsafe(*wanting)
        dormancy = self.translation(time.args[2])
        if "t" in map(str, k.free_variables(dormancy)):
            raise Undecided(f"in {typed(time)}, t is a dormancy; give it another name")
        kept = replace(dormancy, self._values)
        kept = kept if self.context.holds(dormancy == kept) else dormancy
        law = self._gate(time.op, list(map(self.cdf, time.args[:2])), kept)
        gate = law.conclusion.args[1]
        same = [*map(derived.reflexive, gate.args[:2]), k.assume(kept == dormancy)]
        return law if kept is dormancy else restate(law, 1, derived.congruence(gate, same))

    def _cdf_by_events(self, time: Node) -> Theorem:
        moment = fresh(k.REAL, "u")
        level = Node("real", value=moment.data)
        event = Node("<=", (time, Node("instant", (level,))))
        shape, term = Shape(event, self.setting, opened=time), self.translation(time)
        if shape.levels != [level]:
            raise Undecided(f"{typed(time)} holds a fixed time, and is decided only inside P")
        known = len(self.bounds)
        value = self._by_orders(event, shape, [level])
        if self.bounds[known:]:
            self._line(term)
        signs = [forward(lifetime_nonneg, k.assume(lifetime(p, each))) for each in variables_in(term)]
        sign = conclude(
            _nonnegative(term), [*signs, *meanings(_nonnegative(term), *[e.conclusion for e in signs])]
        )
        rule = rules.has_cdf_of_values(X=term, F=Lambda(moment, value.conclusion.args[1]))
        always = k.generalise(moment, k.discharge(moment >= 0, value))
        return derived.apply(rule, measurable(random_variable(p, term)), k.generalise(omega, sign), always)

    def _cdf_of_run(self, units: tuple[Node, ...]) -> Theorem:
        last = self.cdf(units[-1])
        return self._gate("after", [last, self._run(units[:-1])]) if units[1:] else last

    def _ever(self, units: tuple[Node, ...]) -> Theorem:
        """⊢ P(the units fail, and in this order) = a closed form."""
        law = self._run(units)
        tends = limit_of(self.context, law.conclusion.args[2], at_infinity)
        value = tends.conclusion.args[2]
        found = derived.apply(
            rules.prob_ever_fails(X=law.conclusion.args[1], F=law.conclusion.args[2], l=value),
            SPACE,
            law,
            tends,
        )
        return derived.transitive(found, self.context.ring(value, canonical(value)))

    # Null sets.

    def finite(self, time: Node) -> Theorem:
        """⊢ that the time is almost surely not ∞."""
        value = self.ever((time,))
        event, chance = value.conclusion.args[0].args[1], value.conclusion.args[1]
        if chance is not real(1):
            raise Undecided(f"{typed(time)} may never fail: it fails with probability {chance}")
        claim = almost_sure(p, event)
        return conclude(claim, [value, measurable(is_event(event)), *meanings(claim)[:1]])

    def _apart(self, first: Node, second: Node) -> Theorem:
        ways = [self.ever((second, first)), self.ever((first, second))]
        total = replaced(
            k.ADD(*[each.conclusion.args[0] for each in ways]), {e.conclusion.args[0]: e for e in ways}
        )
        whole = derived.transitive(total, self.context.ring(total.conclusion.args[1], real(1)))
        random = [measurable(random_variable(p, self.translation(each))) for each in (first, second)]
        return forward(rules.almost_surely_apart, SPACE, *random, whole)

    def _not_at(self, unit: Node, level: Node) -> Theorem:
        law, moment = self.cdf(unit), self.translation(level)
        _, time, formula = law.conclusion.args
        later = self.context.child([*self.context.known, k.assume(moment > 0)])
        smooth = k.discharge(moment > 0, continuity(InContext(later), formula, moment))
        rule = rules.almost_surely_not_at(X=time, F=formula, t=moment)
        return derived.apply(
            rule, SPACE, law, k.assume(moment >= 0), show(self.context, formula(0) == 0), smooth
        )

    def _null_sets(
        self, shape: Shape, rising: Sequence[Node], named: Callable[[Node], Term]
    ) -> Iterator[Mapping[Term, Callable[[], Theorem]]]:
        """Ever more events of probability 1, each with the way to prove that."""
        finite = {ever_fails(named(each)): partial(self.finite, each) for each in shape.compared}
        apart = {
            ever_fails(R_AFTER(named(a), named(b))) | ever_fails(R_AFTER(named(b), named(a))): partial(
                self._apart, a, b
            )
            for group in shape.groups
            for a, b in combinations(group, 2)
        }
        not_at = {
            rules.not_at(named(unit), named(level)): partial(self._not_at, unit, level)
            for unit in shape.units
            for level in rising
        }
        yield from ({}, finite, not_at, finite | apart, finite | not_at, finite | apart | not_at)

    # Events.

    def _is_before(self, first: Node, second: Node) -> bool:
        a, b = self.translation(first), self.translation(second)
        if not self.context.holds(a <= b) and not self.context.holds(b <= a):
            raise Cases(a <= b)
        return bool(self.context.holds(a <= b))

    def of(self, event: Node) -> Theorem:
        """⊢ P(event) = a closed form."""
        shape = Shape(event, self.setting)
        rising = [each for each in shape.levels if self._is_reached(self.translation(each))]
        rising.sort(key=cmp_to_key(lambda a, b: -1 if self._is_before(a, b) else 1))
        return self._by_orders(event, shape, rising)

    def _is_reached(self, level: Term) -> bool:
        if not self.context.holds(level >= 0) and not self.context.holds(level < 0):
            raise Cases(level >= 0)
        return bool(self.context.holds(level >= 0))

    def _of_runs(self, runs: Sequence[Run], rising: Sequence[Node]) -> Theorem:
        first, *rest = runs
        if first.level is None:
            value = self.ever(first.units)
        else:
            value = forward(
                prob_fail_of_has_cdf,
                self._run(first.units),
                k.assume(self.translation(rising[first.level]) >= 0),
            )
        if not rest:
            return value
        values = [value, self._of_runs(rest, rising)]
        both = [each.conclusion.args[0].args[1] for each in values]
        premises = [SPACE, *(measurable(is_event(each)) for each in both), *values]
        if self.setting.line_of(names_in(*(unit for run in runs for unit in run.units))):
            return forward(rules.prob_inter_of_values, *premises, self._line(*both).prove(indep(p, *both)))
        self.bounds += derived.split(forward(rules.frechet_bounds, *premises))
        return derived.reflexive(prob(p, k.INTER(*both)))

    def _by_orders(self, event: Node, shape: Shape, rising: Sequence[Node]) -> Theorem:
        terms = _in_order(shape, shape.expanded(rising, self.context.budget))
        total = forward(rules.indicator_sum_nil, SPACE)
        for runs, c in terms:
            value = self._of_runs(runs, rising) if runs else forward(rules.prob_of_space, SPACE)
            part = value.conclusion.args[0].args[1]
            known = measurable(is_event(part))
            rule = rules.indicator_sum_cons(
                W=total.conclusion.args[1],
                x=total.conclusion.args[2],
                A=part,
                y=value.conclusion.args[1],
                c=real(c),
            )
            total = derived.apply(rule, SPACE, total, known, value)
        sure, agrees = self._pointwise(event, shape, rising, terms)
        whole = self.translation.event(event)
        rule = rules.prob_of_indicator_sum(
            W=total.conclusion.args[1], x=total.conclusion.args[2], A=whole, B=sure.conclusion.args[1]
        )
        return derived.apply(rule, SPACE, total, measurable(is_event(whole)), sure, agrees)

    def _pointwise(
        self, event: Node, shape: Shape, rising: Sequence[Node], terms: Sequence[tuple[list[Run], int]]
    ) -> tuple[Theorem, Theorem]:
        """An almost sure event, and that the sum is the indicator on it. The solver sees units as names."""
        hidden = {
            each: Var(f"part′{i}", self.translation(each).sort)
            for i, each in enumerate([*shape.units, *shape.levels])
        }
        named, total = LifetimeTranslation(hidden), real(0)
        for runs, c in terms:
            parts = [_event_of(each, named, rising) for each in reversed(runs)] or [p_space(p)]
            total += real(c) * indicator(reduce(lambda rest, first: first & rest, parts), omega)
        signs = [_nonnegative(hidden[each]) for each in shape.units]
        order = [hidden[a] <= hidden[b] for a, b in pairwise(rising)]
        order += [hidden[each] >= 0 if each in rising else hidden[each] < 0 for each in shape.levels]
        values = {name: self.translation(node) for node, name in hidden.items()}
        for null_sets in {tuple(each): each for each in self._null_sets(shape, rising, named)}.values():
            self.context.budget.left()
            sure = reduce(k.INTER, null_sets, p_space(p))
            claim = k.IMPLIES(sure(omega), total == indicator(named.event(event), omega))
            try:
                general = conclude(derived.chain(*signs, *order, claim), meanings(claim, *signs), effort=50)
            except k.Unproved:
                continue
            given = [forward(rules.nonneg_of_has_cdf, self.cdf(each)) for each in shape.units]
            given += [k.assume(k.substitute(each, values)) for each in order]
            agrees = k.generalise(omega, reduce(k.modus_ponens, given, k.instantiate(general, values)))
            proved = [forward(rules.almost_sure_space, SPACE), *(each() for each in null_sets.values())]
            return reduce(lambda a, b: forward(rules.almost_sure_inter, SPACE, a, b), proved), agrees
        raise Undecided(f"{typed(event)} was not reduced to orders of failures")


def _in_order(shape: Shape, terms: Sum) -> list[tuple[list[Run], int]]:
    def place(run: Run) -> tuple[list[int], int]:
        return list(map(shape.units.index, run.units)), -1 if run.level is None else run.level

    found = [(sorted(runs, key=place), c) for runs, c in terms.items() if c]
    return sorted(found, key=lambda term: list(map(place, term[0])))


def _event_of(run: Run, named: Callable[[Node], Term], rising: Sequence[Node]) -> Term:
    time = reduce(lambda early, late: R_AFTER(late, early), map(named, run.units))
    return ever_fails(time) if run.level is None else fail_event(p, time, named(rising[run.level]))
