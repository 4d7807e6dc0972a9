"""A circuit of static gates over independent leaves, and the theorems about its probability."""

from __future__ import annotations

import gc
import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, Self

import flint

from formal import kernel as k
from formal.circuits.budget import Exhausted, Meter, TooLarge, room_for
from formal.circuits.diagram import Diagram, Plan, diagram_of
from formal.circuits.terms import beneath, events
from formal.kernel import Term, Theorem
from formal.models import (
    Expr,
    Model,
    ModelError,
    exact,
)
from formal.tactics import derived, real, recalling
from formal.tactics.numerics import bounds
from formal.tools.analysis.counts import (
    PRECISIONS,
    by_independence,
    count_bounds,
    for_all_times,
    in_decimals,
    is_long,
    is_tight,
    of_probability,
)
from formal.tools.analysis.expressions import evaluator, pinned_ends, t
from formal.tools.analysis.independence import independence_step, on_one_line
from formal.tools.analysis.leaf import Leaf, settled, stated
from formal.tools.analysis.leaves import ComponentLeaves
from formal.tools.analysis.results import Figure, Step, midpoint
from theories.analysis.counting import (
    BY_PROBABILITY,
    OMEGA,
    prob_bounds_of_counts,
    prob_le_of_counts,
    prob_of_counts,
)
from theories.foundations.exponential import exp_zero
from theories.foundations.probability import EVENT, prob

if TYPE_CHECKING:
    from formal.tools.analysis.union_bound import UnionBound

Time = Fraction | int | float | str | None

MAX_FORMULA_NODES = 20_000
#: The share of the time that a whole diagram may take, where bounds could be given in its place.
_SHARE_FOR_WHOLE = 0.75
_ZERO, _ONE = real(0), real(1)
UNIVERSE = k.Var("", EVENT)


@dataclass
class _Moment:
    """The leaves' probabilities at one time, and the count and bounds of the top's, once they are known."""

    time: Fraction | None
    facts: list[Theorem]
    failure: tuple[Step, Theorem] | None = None


class StaticSystem:
    """A top event over leaves that are given. The solvers of dynamic parts build on it, and `System` on them.

    >>> from formal.models import build, component
    >>> model = build(component("A", rate=0.001) & component("B", rate=0.002))
    >>> StaticSystem(model, "top", Meter(), ComponentLeaves(model)).failure(100)
    <0.0172500495677764, proved>
    """

    def __init__(self, model: Model, top: str, meter: Meter, leaves: ComponentLeaves) -> None:
        self.model, self.top, self.meter = model, top, meter
        #: The gates that are analysed, and the top's name among them. They may have dependencies written out.
        self.logic, self.wiring, self.root = leaves.logic, leaves.wiring, leaves.names.get(self.top, self.top)
        names, self.gates = beneath(leaves.logic, self.root, leaves.dynamic)
        self.leaves = [leaves[name] for name in names]
        #: The top is a `circuit` over one of the `inputs` for each leaf. Its gates are the `named` terms.
        self.inputs = [k.Var(name, EVENT) for name in names]
        found = events(self.gates, UNIVERSE, dict(zip(names, self.inputs, strict=True)))
        self.circuit, self.named = found[self.root], list(found.values())
        #: The diagrams that have been built, which systems may share.
        self.diagrams: dict[object, Diagram] = {}
        #: What may give it a diagram that other top events or sequences have begun.
        self.shared: Callable[[StaticSystem], Diagram | None] | None = None
        self._truncated: Diagram | None = None
        self._union: UnionBound | None = None
        self._latest: _Moment | None = None
        if any(leaf.part for leaf in self.leaves) and self.symbols:  # a formula has no room for bounds
            self.leaves = [_for_a_formula(leaf) for leaf in self.leaves]
            del self._variables

    @property
    def reason(self) -> str:
        """Why its figures are not theorems about the model, if they are not."""
        return next((f"{leaf.name}: {leaf.reason}" for leaf in self.leaves if leaf.reason), "")

    @property
    def shortfall(self) -> str:
        """Why the bounds of a Markov part are wide at the times so far, if they are."""
        return next((why for leaf in self.leaves if leaf.part and (why := leaf.part.shortfall)), "")

    def with_leaves(self, leaves: list[Leaf]) -> Self:
        """The same circuit over other facts about its leaves."""
        other = copy(self)
        other.leaves, other._latest = leaves, None
        for name in ("_variables", "has_corners", "event", "flags", "reduced"):
            other.__dict__.pop(name, None)
        return other

    def in_closed_form(self) -> Self:
        """The system with the formula in t of each Markov part that has one. It is only computed."""
        if not any(leaf.part for leaf in self.leaves):
            return self
        return self.with_leaves([_closed(leaf) for leaf in self.leaves])

    @property
    def size(self) -> int:
        """The number of its gates and leaves."""
        return len(self.named)

    @cached_property
    def flags(self) -> dict[int, bool]:
        """Whether it has failed, for each leaf whose probability is always 0 or 1, by its position."""
        return {at: flag for at, leaf in enumerate(self.leaves) if (flag := flag_of(leaf)) is not None}

    def diagram_fixing(self, fixed: Mapping[int, bool], most_steps: float = math.inf) -> Diagram:
        """The diagram for all probabilities of the leaves that are not `fixed`. May raise `TooLarge`."""
        key = (id(self.circuit), *map(id, self.inputs), frozenset(fixed.items()))  # a diagram keeps its terms
        if key not in self.diagrams:
            self.meter.check(f"building the decision diagram of {self.top}")
            shared = self.shared(self) if self.shared and fixed == self.flags else None
            self.diagrams[key] = shared or diagram_of(
                self.circuit, UNIVERSE, self.inputs, self.meter, self.named, fixed, most_steps
            )
        return self.diagrams[key]

    @cached_property
    def diagram(self) -> Diagram:
        """The diagram of the structure, which holds for any probabilities."""
        return self.diagram_fixing({})

    @cached_property
    def reduced(self) -> Diagram:
        """The diagram without the `flags`, or what they switch off."""
        return self.diagram_fixing(self.flags)

    def build_or_bound(self, time: Fraction | None) -> Exhausted | None:
        """Build the diagram. If it outgrows the budget, return why, and give only bounds from here on.

        The bounds are made narrow for this time, and hold at all. If there are none, it raises instead.
        """
        can_bound = not self.symbols and (time is not None or not self.needs_time)
        try:
            with self.meter.share(_SHARE_FOR_WHOLE if can_bound else 1):
                self.reduced  # noqa: B018
                return None
        except Exhausted as error:
            outgrown = error.with_traceback(None)  # which holds all that was built
        gc.collect()
        if can_bound and self.meter.seconds_left() > 0:
            from formal.circuits.truncation import narrowest
            from formal.tools.analysis.union_bound import UnionBound

            with suppress(TooLarge, Exhausted), self.meter.share(0.5):
                self._union = UnionBound(self.circuit, self._diagram_of_part)
            plan = Plan(self.circuit, UNIVERSE, self.inputs, self.named, self.flags)
            with self.meter.share(0.9):
                self._truncated = narrowest(plan, list(map(float, self.probabilities(time))), self.meter)
        if self._truncated is None:
            raise outgrown
        return outgrown

    def _diagram_of_part(self, part: Term, most_steps: int) -> Diagram:
        self.meter.check(f"bounding the probability of {self.top}")
        return diagram_of(part, UNIVERSE, self.inputs, self.meter, self.named, self.flags, most_steps)

    def enclosure(
        self, diagram: Diagram, facts: list[Theorem], bits: int, pinned: Mapping[int, bool] | None = None
    ) -> Theorem:
        """⊢ lower ≤ P(a circuit of the leaves) ≤ upper, with Ω or ∅ in the place of each `pinned` leaf."""
        put = {self.inputs[at]: value for at, value in (pinned or {}).items()}
        self.meter.check(f"evaluating the decision diagram of {self.top}")
        with room_for(diagram.levels):
            count = diagram.count.weigh([OMEGA, *map(_event, facts)], BY_PROBABILITY, facts, bits, False, put)
        return derived.conjunct(of_probability(count), 0)

    @staticmethod
    def at_time(theorem: Theorem, time: Fraction | None) -> Theorem:
        """The theorem without the hypothesis that this time is not negative."""
        return theorem if time is None else settled(theorem, real(time) >= 0)

    @cached_property
    def event(self) -> Term:
        """That the top has failed at the time t."""
        failed = dict(zip(self.inputs, map(_event, self.facts(None)), strict=True))
        return k.substitute(self.circuit, {UNIVERSE: OMEGA, **failed})

    @cached_property
    def _variables(self) -> dict[Term, None]:
        return k.free_variables(*[_value(leaf.fact) if leaf.fact else t for leaf in self.leaves])

    @property
    def needs_time(self) -> bool:
        return t in self._variables

    @property
    def symbols(self) -> list[str]:
        """The parameters without a value on which the probability depends."""
        of_parts = (name for leaf in self.leaves if leaf.part and not leaf.fact for name in leaf.part.symbols)
        return list(dict.fromkeys([*(each.data for each in self._variables if each is not t), *of_parts]))

    @property
    def conditions(self) -> tuple[Term, ...]:
        """What the laws take those parameters to satisfy."""
        return tuple(dict.fromkeys(each for leaf in self.leaves for each in leaf.conditions))

    @property
    def tolerance(self) -> Fraction:
        """The relative error that parts which are integrated numerically may bring into a figure."""
        return sum((leaf.tolerance for leaf in self.leaves if leaf.tolerance), Fraction(0))

    @cached_property
    def has_corners(self) -> bool:
        """Whether a part's probability over time has cases, and so may bend or jump after the time 0."""
        values = [_value(leaf.fact) for leaf in self.leaves if leaf.fact and not leaf.constant]
        cases = (part for part in k.subterms(*values) if part.head in (k.ITE, k.FLOOR))
        return any(part.args[0] is not (t > 0) for part in cases)

    def facts(self, time: Fraction | None) -> list[Theorem]:
        """The theorem of each leaf's probability, at this time or at the variable t."""
        return on_one_line([_fact(leaf, time) for leaf in self.leaves])

    def failure(self, time: Time = None) -> Figure:
        """The probability that the top has failed, or is down, at this time."""
        return self._at(time, negated=False)

    def reliability(self, time: Time = None) -> Figure:
        """The probability that it works then, with as many right digits even if that is near 0."""
        return self._at(time, negated=True)

    def _reliability_given(self, probabilities: list[Expr]) -> Figure:
        """The reliability, under the hypotheses that the leaves have these probabilities."""
        return self._figure(_Moment(None, list(map(stated, self.inputs, probabilities))), negated=True)

    def reliability_theorem(self) -> Theorem:
        """t ≥ 0 ⊢ P(Ω ∖ event) = R(t). No other hypothesis holds t: each is for all t ≥ 0."""
        if self.reason:
            raise ModelError(f"the formula cannot be proved for {self.reason}", self.model.place)
        return for_all_times(self.formula_theorem())

    def formula_theorem(self) -> Theorem:
        """The same equation, with its hypotheses at the one time t."""
        return self._exactly(self.facts(None), negated=True)[-1].theorem

    def failure_equation(self, time: Fraction | None = None) -> Theorem:
        """⊢ P(event) = a term, at this time or at the variable t."""
        theorem = self._exactly(self.facts(time), negated=False)[-1].theorem
        return theorem if time is None else settled(theorem, real(time) >= 0)

    def is_event_theorem(self, negated: bool) -> Theorem:
        """⊢ that the top has failed at t, or if `negated` that it has not, is an event."""
        count = self._count(self.facts(None), None, negated).theorem
        _, _, inputs, event, value = count.conclusion.args
        return derived.conjunct(by_independence(prob_of_counts, count, L=inputs, E=event, x=value), 0)

    def survival(self) -> Callable[[Fraction], Any]:
        """The reliability as a function from a time to a ball; for plots and integrals, and no theorem."""
        weights = self._weights()
        return lambda time: self.reduced.values(weights(time), flint.arb(1))[0][self.reduced.root ^ 1]

    def curve(self, times: Sequence[Fraction | int | float | str]) -> list[float]:
        """The reliability, or the availability, at each time."""
        survival = self.survival()
        with flint.ctx.workprec(256):
            return [float(survival(exact(time))) for time in times]

    def probabilities(self, time: Fraction | None) -> list[Fraction]:
        """The leaves' probabilities, exact or right to 30 digits, and so are their complements."""
        values = [_value(fact) for fact in self._moment(time).facts]
        found = {value: value.data for value in values if value.head == "number"}
        found |= {x: sum(end.data for end in pinned_ends(x)) / 2 for x in values if _is_of_a_part(x)}
        for bits in PRECISIONS[1:]:
            open_values = [value for value in values if value not in found]
            with flint.ctx.workprec(bits):
                for value, ball in zip(open_values, evaluator(open_values)(Fraction(0)), strict=True):
                    if min(ball.rel_accuracy_bits(), (1 - ball).rel_accuracy_bits()) > 100:
                        found[value] = midpoint(ball)
                    elif bits == PRECISIONS[-1]:
                        if not ball.rad() < flint.arb(2) ** -1000:  # all that is left is 0 or 1, or all but
                            cause = f"a probability beneath {self.top} has no right digit at {bits:,} bits"
                            raise ModelError(cause, self.model.place)
                        found[value] = Fraction(round(midpoint(ball)))
        return [found[value] for value in values]

    def _weights(self) -> Callable[[Fraction], list[Any]]:
        if self.symbols:
            raise ModelError(f"give a value to {', '.join(self.symbols)} with --set", self.model.place)

        def one_by_one(time: Fraction) -> list[Any]:
            rough = [leaf.part.roughly(time) if leaf.part and not leaf.fact else None for leaf in self.leaves]
            exact = (_value(leaf.at(time)) for leaf, x in zip(self.leaves, rough, strict=True) if x is None)
            balls = iter(evaluator(list(exact))(time))
            return [next(balls) if each is None else flint.arb(each) for each in rough]

        if not all(leaf.fact for leaf in self.leaves):
            return one_by_one
        at_any_time = evaluator([_value(fact) for fact in self.facts(None)])

        def at(time: Fraction) -> list[Any]:
            """At the very instant of a step, balls cannot tell the side, but the exact time does."""
            balls = at_any_time(time)
            is_wide = self.has_corners and not all(each.rad() < 1e-30 for each in balls)
            return one_by_one(time) if is_wide else balls

        return at

    def _at(self, time: Time, negated: bool) -> Figure:
        when = None if time is None else exact(time)
        if when is not None and when < 0:
            raise ModelError(f"the time {time} is negative")
        system = self.in_closed_form() if when is None else self
        return system._figure(system._moment(when), negated)

    def _moment(self, when: Fraction | None) -> _Moment:
        if self._latest is None or self._latest.time != when:
            if when is not None and any(leaf.formula for leaf in self.leaves):
                self.model.check_at(when)  # a probability that is any formula may leave [0, 1]
            self._latest = _Moment(when, self.facts(when))
        return self._latest

    def _figure(self, moment: _Moment, negated: bool) -> Figure:
        time, facts = moment.time, moment.facts
        symbolic = k.free_variables(*(x for x in map(_value, facts) if not _is_of_a_part(x)))
        steps = self._exactly(facts, negated) if symbolic else self._bounded(moment, negated)
        theorem = steps[-1].theorem if time is None else settled(steps[-1].theorem, real(time) >= 0)
        laws = zip(self.leaves, facts, strict=True)
        known = [Step(leaf.title, leaf.by, fact) for leaf, fact in laws]
        steps[:0] = [*known, independence_step(facts)]
        steps[-1] = steps[-1]._replace(theorem=theorem)
        figure = Figure(reason=self.reason) if self.reason else Figure(theorem=theorem, steps=tuple(steps))
        if symbolic:
            return replace(figure, term=_value(theorem))
        lower, upper = bounds(theorem)
        error = self.tolerance * upper
        lower, upper = max(lower - error, Fraction(0)), min(upper + error, Fraction(1))
        value, is_bounded = Figure.between(lower, upper).value, self._truncated is not None
        return replace(figure, value=value, lower=lower, upper=upper, bounds_only=is_bounded)

    def _count(self, facts: list[Theorem], bits: int | None, negated: bool) -> Step:
        diagram = self._truncated or self.reduced
        if not diagram.truncated:  # bounds are the last thing that a spent budget gives
            self.meter.check(f"evaluating the decision diagram of {self.top}")
        with room_for(diagram.levels):
            count = diagram.count.weigh([OMEGA, *map(_event, facts)], BY_PROBABILITY, facts, bits, negated)
        return Step("the weighted count of the circuit", "count", count)

    def _exactly(self, facts: list[Theorem], negated: bool) -> list[Step]:
        if len(self.reduced.live) > MAX_FORMULA_NODES:
            raise Exhausted(
                f"the formula for {self.top} is past the limit of {MAX_FORMULA_NODES:,} decision nodes. "
                "Give the parameters values with --set, and a time with --time."
            )
        count = self._count(facts, None, negated)
        _, _, inputs, event, value = count.theorem.conclusion.args
        equation = derived.conjunct(
            by_independence(prob_of_counts, count.theorem, L=inputs, E=event, x=value), 1
        )
        return [count, Step("the count is the probability", prob_of_counts.name, equation)]

    def _bounded(self, moment: _Moment, negated: bool) -> list[Step]:
        """The reliability is one minus the failure probability, unless that would lose its digits."""
        count, found = moment.failure = moment.failure or self._enclosed(moment.facts, negated=False)
        lower, upper = bounds(derived.conjunct(found, 0))
        subtract = negated and is_tight(1 - upper, 1 - lower) and not is_long(lower, upper)
        subtract = negated if self._truncated else subtract
        if negated and not subtract:
            count, found = self._enclosed(moment.facts, negated=True)
        step = Step("the count is the probability", prob_bounds_of_counts.name, in_decimals(found, subtract))
        return [count, step]

    def _enclosed(self, facts: list[Theorem], negated: bool) -> tuple[Step, Theorem]:
        is_rough = any(_is_of_a_part(_value(fact)) for fact in facts)  # more bits do not narrow its bounds
        for bits in PRECISIONS:
            try:
                count = self._count(facts, bits, negated)
            except k.KernelError as error:
                if bits < PRECISIONS[-1]:
                    continue
                raise ModelError(f"{self.top} cannot be evaluated: {error}", self.model.place) from None
            lower, upper = count_bounds(count.theorem)
            # A 0 that is the difference of two balls never gets tight, so a large diagram gives up early.
            if is_rough and (bits > PRECISIONS[1] or upper.data - lower.data <= lower.data / 10**15):
                break
            if self._truncated or is_tight(lower.data, upper.data) or bits * len(self.reduced.nodes) > 10**9:
                break
        found = of_probability(count.theorem)
        if self._union:
            sets = [OMEGA, *map(_event, facts)]
            with room_for(2 * len(sets)):
                counts = [
                    each.count.weigh(sets, BY_PROBABILITY, facts, bits) for each in self._union.diagrams
                ]
            parts = [of_probability(each, prob_le_of_counts) for each in counts]
            put = dict(zip([UNIVERSE, *self.inputs], sets, strict=True))
            enclosure, rest = (derived.conjunct(found, at) for at in (0, 1))
            found = derived.conjoin(self._union.tightened(enclosure, parts, put), rest)
        return count, found


def flag_of(leaf: Leaf) -> bool | None:
    """Whether it has failed, if its probability is always 0 or 1."""
    value = _ZERO if _is_idle(leaf) else _value(leaf.fact) if leaf.constant and leaf.fact else None
    return value is _ONE if value is _ZERO or value is _ONE else None


def _is_idle(leaf: Leaf) -> bool:
    """Whether its probability is 1 − e^(−0·t), that of an exponential lifetime with the rate 0."""
    value = _value(leaf.fact) if leaf.fact and not leaf.special else _ONE
    for head, at in ((k.SUB, 1), (k.EXP, 0), (k.NEG, 0), (k.MUL, 0)):
        if value.head is not head or (head is k.SUB and value.args[0] is not _ONE):
            return False
        value = value.args[at]
    return value is _ZERO


def _fact(leaf: Leaf, time: Fraction | None) -> Theorem:
    fact = leaf.at(time)  # the count rule knows a flag only by the number 0
    return derived.transitive(fact, _is_zero(_value(fact))) if _is_idle(leaf) else fact


@lru_cache(maxsize=8)
def _is_zero(value: Term) -> Theorem:
    return k.modus_ponens(recalling.solve(k.IMPLIES(exp_zero.statement, value == 0)), exp_zero.theorem)


def _is_of_a_part(value: Term) -> bool:
    """Whether it is a probability of which only bounds are known."""
    return bool(pinned_ends(value)) and value.args[1].head is prob


def _closed(leaf: Leaf) -> Leaf:
    closed = leaf.part.closed if leaf.part and not leaf.fact else None
    return closed if isinstance(closed, Leaf) else leaf


def _for_a_formula(leaf: Leaf) -> Leaf:
    if leaf.part is None or leaf.fact:
        return leaf
    if isinstance(closed := leaf.part.closed, Leaf) and closed.fact:
        return replace(closed, part=leaf.part)
    reason = closed.reason if isinstance(closed, Leaf) else closed
    return replace(leaf, special=None, event=None, reason=reason)


def _event(fact: Theorem) -> Term:
    return fact.conclusion.args[0].args[1]


def _value(fact: Theorem) -> Term:
    return fact.conclusion.args[1]
