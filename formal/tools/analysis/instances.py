"""One theorem with what varies left open, of which each value of a sweep, or each time, is an instance."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace as changed
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING, Any

import flint

from formal import kernel as k
from formal.circuits.budget import Exhausted, room_for
from formal.circuits.diagram import Diagram
from formal.kernel import Term, Theorem
from formal.kernel.enclose import balls
from formal.tactics import And, If, ProofError, Vars, derived, real
from formal.tactics.numerics import bounds
from formal.tactics.syntax import replace
from formal.tools.analysis.counts import by_independence, count_bounds, is_tight, outward
from formal.tools.analysis.expressions import pinned_ends, t
from formal.tools.analysis.independence import independence_step, line_of, resting_on
from formal.tools.analysis.leaf import Leaf, settled
from formal.tools.analysis.results import Figure, Step, Unavailable, midpoint
from formal.tools.analysis.templates import LOWER, TERM, UPPER, Template, Values, is_elementary
from theories.analysis.counting import BY_PROBABILITY, OMEGA, prob_near_of_counts, prob_near_of_exact_counts
from theories.foundations.probability import (
    is_event,
    p,
    prob,
    prob_le_one,
    prob_space,
    subset_and_nonneg_of_event,
)

if TYPE_CHECKING:
    from formal.tools.analysis.system import System

_BITS = 320
#: With few nodes the whole count is as quick to evaluate as a polynomial. With too many, it fills memory.
_FEW_NODES, _MOST_NODES = 100, 100_000
_share, _x, _y, _below, _above = Vars("share x y below above", k.REAL)
_ENDS = Vars("low high low_y high_y", k.REAL)
_HELD = If(And(real(0) <= _share, _share <= 1), _share, real(0))


@cache
def _unheld() -> tuple[Theorem, Term]:
    """What holds of a share that is held within [0, 1] holds of the share itself, if it is a probability."""
    holds = k.Var("holds", k.Set(k.REAL))
    given = holds(_HELD), _x == _share, _x >= 0, _x <= 1
    return derived.evident(derived.chain(*given, holds(_share))), holds


@cache
def _rounding(is_exact: bool) -> Theorem:
    low, high, low_y, high_y = _ENDS
    below, above = (real(0), real(0)) if is_exact else (_below, _above)
    lower, upper = (LOWER, UPPER) if is_exact else (LOWER + below, UPPER + above)
    known = And(And(below <= _x - TERM, _x - TERM <= above), _y == 1 - _x)
    margins = And(low <= lower, upper <= high, low_y + upper <= 1, high_y + lower >= 1)
    both = And(And(low <= _x, _x <= high), And(low_y <= _y, _y <= high_y))
    return derived.evident(derived.chain(known, And(LOWER <= TERM, TERM <= UPPER), margins, both))


def _event(fact: Theorem) -> Term:
    return fact.conclusion.args[0].args[1]


def _value(fact: Theorem) -> Term:
    return fact.conclusion.args[1]


def _step(leaf: Leaf, fact: Theorem) -> Step:
    return Step(leaf.title, leaf.by, fact)


def _at_any_time(leaf: Leaf) -> Leaf:
    """With a fact in t that balls can evaluate, if it has one. That of a Markov part only names its event."""
    if leaf.event:
        return changed(leaf, fact=k.assume(prob(p, leaf.event(t)) == _share))
    return changed(leaf, fact=leaf.after_start()) if leaf.after_start else leaf


def _are_narrow(lower: Fraction, upper: Fraction, of_parts: Sequence[Theorem]) -> bool:
    """Whether the bounds, and their complements, have all the digits that the Markov parts' facts leave."""
    if is_tight(lower, upper) and is_tight(1 - upper, 1 - lower):
        return True
    ends = [[x.data for x in pinned_ends(_value(fact))] for fact in of_parts]
    if not ends or any(a <= 0 or b >= 1 for a, b in ends):
        return False
    width = float(upper - lower)
    down = sum(float(b - a) / float(a) for a, b in ends)
    up = sum(float(b - a) / float(1 - b) for a, b in ends)
    return width <= 4 * max(down, up) * float(min(lower, 1 - upper))


def _printed(lower: Fraction, upper: Fraction) -> dict[Term, Fraction]:
    return dict(zip(_ENDS, [*outward(lower, upper), *outward(1 - upper, 1 - lower)], strict=True))


class _General:
    """⊢ the top's probability is near a term in the open values, and in the shares of the `stated` leaves.

    Those are the leaves with no formula that balls can evaluate, so each instance proves their probabilities.
    If the leaves that are `alike` are the only ones to vary, the term is a polynomial in their probability,
    whose coefficients the count rule checks in one pass over the diagram. Otherwise it is the whole count.
    """

    def __init__(
        self,
        system: System,
        facts: list[Theorem],
        stated: Sequence[int],
        alike: Sequence[int],
        variables: Sequence[Term],
    ) -> None:
        self._line = line_of(list(map(_event, facts)))
        facts = [resting_on(self._line, each) for each in facts]
        self._steps = [*map(_step, system.leaves, facts), independence_step(facts)]
        self._parts = [at for at, leaf in enumerate(system.leaves) if leaf.event]
        self._shares = {at: k.Var(f"share{0 if alike else at}", k.REAL) for at in stated}
        for at, share in self._shares.items():
            facts[at] = k.assume(facts[at].conclusion.args[0] == share)
        self._by = prob_near_of_counts if alike else prob_near_of_exact_counts
        with room_for(system.reduced.levels):
            known = self._near(system.reduced, facts, alike) if alike else self._exact(system.reduced, facts)
        ((below, gap), (_, above)), (complement, _) = (
            (part.args for part in known.conclusion.args[0].args),
            known.conclusion.args[1].args,
        )
        self._error = (below.data, above.data) if alike else None
        term = gap.args[1]
        # If the system is one Markov part, the chain's own bounds are those of the term.
        self._is_a_chain = len(facts) == len(self._parts) == 1 and term is self._shares.get(0)
        self._is_a_chain &= t not in set(variables)
        if self._is_a_chain:
            term, stated = facts[0].conclusion.args[0], ()
            known = derived.cut(derived.reflexive(term), k.instantiate(known, {self._shares[0]: term}))
        self._template = Template(
            k.instantiate(_rounding(not alike), {_below: below, _above: above}),
            known,
            term,
            variables,
            [claim for leaf in system.leaves for claim in leaf.conditions],
            [facts[at].conclusion for at in stated],
            {_x: gap.args[0], _y: complement},
        )

    def _counted(self, diagram: Diagram, facts: list[Theorem], near: Sequence[Term] = ()) -> Theorem:
        sets = [OMEGA, *map(_event, facts)]
        count = diagram.count.weigh(sets, BY_PROBABILITY, facts, _BITS if near else None, near=near)
        self._steps.append(Step("the weighted count of the circuit", "count", count))
        return count

    def _exact(self, diagram: Diagram, facts: list[Theorem]) -> Theorem:
        _, _, inputs, event, value = (count := self._counted(diagram, facts)).conclusion.args
        return by_independence(self._by, count, L=inputs, E=event, x=value)

    def _near(self, diagram: Diagram, facts: list[Theorem], alike: Sequence[int]) -> Theorem:
        held = list(facts)
        for at in alike:
            held[at] = k.assume(facts[at].conclusion.args[0] == _HELD)
        count = self._counted(diagram, held, (_HELD, *_coefficients(diagram, held)))
        counted, within = count.conclusion.args[0].args[0].args
        (lower, upper), polynomial = count_bounds(count), within.args[0].args[1].args[1]
        values = {"L": counted.args[2], "E": counted.args[3], "y": polynomial, "lower": lower, "upper": upper}
        found = by_independence(self._by, count, **values)
        for at in reversed(alike):
            found = k.discharge(held[at].conclusion, found)
        (rule, holds), fact = _unheld(), facts[alike[0]]
        put = {
            holds: k.Lambda(_share, replace(found.conclusion, {_HELD: _share})),
            _x: fact.conclusion.args[0],
        }
        found = k.instantiate(k.modus_ponens(k.instantiate(rule, put), found), {_share: _value(fact)})
        given = k.assume(prob_space(p)), self._line.prove(is_event(_event(fact)))
        least, most = (
            derived.apply(each(A=_event(fact)), *given) for each in (subset_and_nonneg_of_event, prob_le_one)
        )
        return derived.apply(found, fact, derived.conjunct(least, 1), most, *(facts[at] for at in alike))

    def _ends(self, of_parts: list[Theorem], lower: Fraction, upper: Fraction) -> dict[Term, Fraction] | None:
        if self._error:
            lower, upper = lower + self._error[0], upper + self._error[1]
        return _printed(lower, upper) if _are_narrow(lower, upper, of_parts) else None

    def figures(
        self, leaf_at: Callable[[int], Leaf], values: Values, time: Fraction | None
    ) -> tuple[Figure, Figure] | None:
        """The failure probability and its complement, unless the bounds miss a digit of either."""
        leaves = {at: leaf_at(at) for at in self._shares}
        if any(leaf.reason or (self._is_a_chain and not leaf.between) for leaf in leaves.values()):
            return None
        if self._is_a_chain and time is not None and (between := leaves[0].between):
            found = self._template.given(enclosure := between(time), _printed(*bounds(enclosure)))
            return self._figures(found, {0: _step(leaves[0], enclosure)})
        begun = () if time is None or not leaves else (real(time) >= 0,)
        facts = {at: resting_on(self._line, settled(leaf.at(time), *begun)) for at, leaf in leaves.items()}
        ends = partial(self._ends, [facts.get(at) or leaf_at(at).at(time) for at in self._parts])
        values = {**values, **{self._shares[at]: _value(fact) for at, fact in facts.items()}}
        if (shown := self._template.instance(values, ends, list(facts.values()))) is None:
            return None
        return self._figures(shown[0], {at: _step(leaves[at], fact) for at, fact in facts.items()})

    def _figures(self, both: Theorem, own_steps: Mapping[int, Step]) -> tuple[Figure, Figure]:
        steps = [own_steps.get(at, step) for at, step in enumerate(self._steps)]

        def figure(theorem: Theorem) -> Figure:
            (lower, _), (_, upper) = (each.args for each in theorem.conclusion.args)
            last = Step("the count is the probability", self._by.name, theorem)
            return Figure.between(lower.data, upper.data, theorem=theorem, steps=(*steps, last))

        return figure(derived.conjunct(both, 0)), figure(derived.conjunct(both, 1))


def _coefficients(diagram: Diagram, facts: Sequence[Theorem]) -> list[Term]:
    """Of the count as a polynomial in the open share. They are only a proposal."""
    values = list(map(_value, facts))
    with flint.ctx.workprec(_BITS):
        pairs = zip(values, balls(values), strict=True)
        weights = [flint.arb_poly([0, 1]) if value is _HELD else ball for value, ball in pairs]
        count = flint.arb_poly([0]) + diagram.values(weights, flint.arb(1))[0][diagram.root]
        return [real(midpoint(each)) for each in count.coeffs()] or [real(0)]


class _SteadyState:
    """⊢ the availability tends to a term in the open values."""

    def __init__(self, system: System, variables: Sequence[Term]) -> None:
        from formal.tools.analysis.steady_state import limit_of_availability
        from theories.analysis.steady_states import limit_bounds_of_tends_to as lemma

        with system.meter.share(0.5):
            self._steps, self._by = limit_of_availability(system, as_formula=True).steps, lemma.name
        known = self._steps[-1].theorem
        course, _, value = known.conclusion.args
        rule = lemma(f=course, x=TERM, lower=LOWER, upper=UPPER, a=_ENDS[0], b=_ENDS[1])
        given = rule.conclusion.args[0].args
        rule = derived.apply(rule, *map(k.assume, given))
        for claim in reversed(given):
            rule = k.discharge(claim, rule)
        self._template = Template(rule, known, value, variables)

    def figure(self, values: Values) -> Figure | None:
        def ends(lower: Fraction, upper: Fraction) -> dict[Term, Fraction] | None:
            return dict(zip(_ENDS, outward(lower, upper), strict=False)) if is_tight(lower, upper) else None

        if (found := self._template.instance(values, ends)) is None:
            return None
        theorem, lower, upper = found
        steps = (*self._steps, Step("its value", self._by, theorem))
        return Figure.between(lower, upper, theorem=theorem, steps=steps)


class Instances:
    """The figures of systems like the `first`, but for the numbers in the `varying` leaves, at some times.

    `varying` has for each position the leaf with `symbols` for those numbers, or None if there is none.
    There are so many `rows` to give. A figure that this cannot give is left to the system to prove.

    >>> from formal.models import build, component
    >>> from formal.tools.analysis.system import System
    >>> pumps = System(build(component("A", rate=0.001) & component("B", rate=0.002)))
    >>> Instances(pumps, {}, [], many_times=True, rows=9).figures(pumps.leaves.__getitem__, {}, Fraction(100))
    (<0.0172500495677764, proved>, <0.982749950432224, proved>)
    """

    def __init__(
        self,
        first: System,
        varying: Mapping[int, Leaf | None],
        symbols: Sequence[Term],
        many_times: bool,
        rows: int,
    ) -> None:
        self._first, self._varying, self._symbols = first, varying, symbols
        self._many_times, self._rows = many_times, rows
        self._generals: dict[Fraction | None, _General | None] = {}
        #: The further measures that have been proved with symbols.
        self.measures: dict[object, Any] = {}
        self._unvarying: dict[Fraction | None, tuple[Figure, Figure]] = {}

    def figures(
        self, leaf_at: Callable[[int], Leaf], values: Values, time: Fraction | None
    ) -> tuple[Figure, Figure] | None:
        """The failure probability and its complement, with these leaves and the symbols' values in them."""
        if not self._is_plain or (time is None and self._first.needs_time):
            return None
        self._first.meter.glance(f"evaluating the decision diagram of {self._first.top}")
        with suppress(k.KernelError, ProofError):
            if time is not None and self._at_any_time:
                return self._at_any_time.figures(leaf_at, {**values, t: real(time)}, time)
            if not self._varying:
                return None if self._many_times else self._of_the_first(time)
            if time not in self._generals:
                self._generals[time] = None
                self._generals[time] = self._at_one_time(leaf_at, time)
            if general := self._generals[time]:
                return general.figures(leaf_at, values, time)
        return None

    def steady_state(self, values: Values) -> Figure | None:
        """The limit of the availability."""
        with suppress(ProofError):
            return self._steady_state.figure(values) if self._steady_state else None
        return None

    def with_symbols(self, fewest: int = 1) -> System | None:
        """The system for all values, if each of its leaves has a formula, and there are so many rows."""
        has_formulas = all(self._varying.values()) and not any(leaf.part for leaf in self._first.leaves)
        return (
            self._open if self._is_plain and self._varying and has_formulas and self._rows >= fewest else None
        )

    def _of_the_first(self, time: Fraction | None) -> tuple[Figure, Figure]:
        if time not in self._unvarying:
            self._unvarying[time] = self._first.failure(time), self._first.reliability(time)
        return self._unvarying[time]

    @cached_property
    def _open(self) -> System:
        """The first system, with the leaves that have symbols."""
        system = self._first.with_leaves(
            [self._varying.get(at) or x for at, x in enumerate(self._first.leaves)]
        )
        system.flags = self._first.flags
        return system

    @cached_property
    def _steady_state(self) -> _SteadyState | None:
        if self.with_symbols() and self._suits_the_whole_count:
            with suppress(k.KernelError, ProofError, Unavailable, Exhausted):
                return _SteadyState(self._open, self._symbols)
        return None

    @cached_property
    def _at_any_time(self) -> _General | None:
        if not self._many_times or not self._suits_the_whole_count or self._suits_a_polynomial:
            return None
        leaves = self._open.leaves
        facts = self._open.with_leaves(list(map(_at_any_time, leaves))).facts(None)
        # A probability that the model gives as a formula is assumed with its arithmetic done.
        stated = [
            at for at, leaf in enumerate(leaves) if leaf.event or (leaf.formula and leaf.by == "hypothesis")
        ]
        stated += self._without_formula(facts, range(len(facts)))
        with suppress(k.KernelError, ProofError):
            return _General(self._open, facts, sorted({*stated}), (), [*self._symbols, t])
        return None

    def _at_one_time(self, leaf_at: Callable[[int], Leaf], time: Fraction | None) -> _General | None:
        facts = self._open.facts(time)
        stated = self._without_formula(facts, list(self._varying))
        # Two values are looked at, since at one the leaves may be alike by chance.
        shares = [
            {_value(facts[at]) for at in self._varying},
            {_value(leaf_at(at).at(time)) for at in stated},
        ]
        is_alike = all(len(each) <= 1 for each in shares) and len(stated) in (0, len(self._varying))
        # A polynomial would carry a chain's error into values that are far smaller.
        is_rough = any(leaf.event for leaf in self._first.leaves) and self._suits_the_whole_count
        if is_alike and not is_rough and len(self._first.reduced.live) > _FEW_NODES:
            return _General(self._open, facts, stated, list(self._varying), self._symbols)
        return _General(self._open, facts, stated, (), self._symbols) if self._suits_the_whole_count else None

    def _without_formula(self, facts: Sequence[Theorem], among: Sequence[int]) -> list[int]:
        return [at for at in among if not self._varying.get(at, True) or not is_elementary(_value(facts[at]))]

    @cached_property
    def _is_plain(self) -> bool:
        """Whether each leaf has a proved formula with a value, and no leaf that varies is a flag."""
        first = self._first
        is_proved = all((x.event or (x.fact and not x.part)) and not x.reason for x in first.leaves)
        return is_proved and not first.symbols and first.flags.keys().isdisjoint(self._varying)

    @property
    def _suits_a_polynomial(self) -> bool:
        """Whether one pass over the diagram for each time would cost less than one for each row."""
        shares = {leaf and leaf.fact and _value(leaf.fact) for leaf in self._varying.values()}
        return len(shares) == 1 and len(self._first.reduced.live) > 10 * _FEW_NODES

    @property
    def _suits_the_whole_count(self) -> bool:
        """Its term takes 25 weighings' time to build, and then spares each row the work on the leaves."""
        first, nodes = self._first, len(self._first.reduced.live)
        has_room = first.meter.megabytes() + nodes / 500 < first.meter.budget.megabytes / 2
        return (
            has_room and nodes <= _MOST_NODES and self._rows * (nodes + 300 * len(first.leaves)) > 25 * nodes
        )
