"""One theorem with what varies left open, of which each value of a sweep, or each time, is an instance."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace as changed
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING

import flint

from formal import kernel as k
from formal.circuits.budget import room_for
from formal.circuits.diagram import Diagram
from formal.kernel import Term, Theorem
from formal.kernel.enclose import balls
from formal.tactics import And, If, Vars, derived, real
from formal.tactics.numerically import enclosed, in_unit_interval
from formal.tactics.syntax import replace
from formal.tools.analysis.counts import by_independence, count_bounds, is_tight, outward
from formal.tools.analysis.expressions import pinned_ends, t
from formal.tools.analysis.independence import independence_step, line_of, resting_on
from formal.tools.analysis.leaf import Leaf, settled
from formal.tools.analysis.results import Figure, Step, midpoint
from theories.analysis.counting import BY_PROBABILITY, OMEGA, prob_near_of_counts, prob_near_of_exact_counts
from theories.foundations.probability import p, prob

if TYPE_CHECKING:
    from formal.tools.analysis.static_system import StaticSystem

_BITS = 320
_share, _x, _y, _near, _below, _above = Vars("share x y near below above", k.REAL)
_ENDS = Vars("low high low_y high_y", k.REAL)
_HELD = If(And(real(0) <= _share, _share <= 1), _share, real(0))


@cache
def _unheld() -> tuple[Theorem, Term]:
    holds = k.Var("holds", k.Set(k.REAL))
    return derived.evident(derived.chain(holds(_HELD), in_unit_interval([_share]), holds(_share))), holds


@cache
def _rounding() -> Theorem:
    low, high, low_y, high_y = _ENDS
    lower, upper = _near + _below, _near + _above
    known = And(And(_below <= _x - _near, _x - _near <= _above), _y == 1 - _x)
    margins = in_unit_interval([lower - low, high - upper, 1 - upper - low_y, high_y - (1 - lower)])
    both = And(And(low <= _x, _x <= high), And(low_y <= _y, _y <= high_y))
    return derived.evident(derived.chain(margins, known, both))


def _event(fact: Theorem) -> Term:
    return fact.conclusion.args[0].args[1]


def _value(fact: Theorem) -> Term:
    return fact.conclusion.args[1]


def _discharged(theorem: Theorem, facts: Sequence[Theorem]) -> Theorem:
    for fact in reversed(facts):
        theorem = k.discharge(fact.conclusion, theorem)
    return theorem


def _step(leaf: Leaf, fact: Theorem) -> Step:
    return Step(leaf.title, leaf.by, fact)


def _at_any_time(leaf: Leaf) -> Leaf:
    """A Markov part has no formula, so its probability is left open."""
    return changed(leaf, fact=k.assume(prob(p, leaf.event(t)) == _share)) if leaf.event else leaf


def _are_narrow(lower: Fraction, upper: Fraction, leaves: Sequence[Leaf], time: Fraction | None) -> bool:
    """Whether the bounds, and their complements, have all the digits that the Markov parts leave."""
    if is_tight(lower, upper) and is_tight(1 - upper, 1 - lower):
        return True
    ends = [[x.data for x in pinned_ends(_value(leaf.at(time)))] for leaf in leaves if leaf.event]
    if not ends or any(a <= 0 or b >= 1 for a, b in ends):
        return False
    width = float(upper - lower)
    down = sum(float(b - a) / float(a) for a, b in ends)
    up = sum(float(b - a) / float(1 - b) for a, b in ends)
    return width <= 4 * max(down, up) * float(min(lower, 1 - upper))


class _General:
    """⊢ the `opened` leaves have some probabilities ⟹ the top's is near a term in those.

    If they all have the same one, the term is a polynomial, whose coefficients the count rule checks in one
    pass over the diagram. If not, it is the whole count, which suits only a small diagram.
    """

    def __init__(
        self, system: StaticSystem, time: Fraction | None, opened: Sequence[int], whole: bool
    ) -> None:
        self._opened, self._is_whole, self._time = opened, whole, time
        facts, diagram = system.facts(time), system.reduced
        self._steps = [*map(_step, system.leaves, facts), independence_step(facts)]
        self._line = line_of(list(map(_event, facts)))
        self._shares = [k.Var(f"share{at}", k.REAL) if whole else _share for at in opened]
        stated = [
            k.assume(facts[at].conclusion.args[0] == (share if whole else _HELD))
            for at, share in zip(opened, self._shares, strict=True)
        ]
        for at, fact in zip(opened, stated, strict=True):
            facts[at] = fact
        near = () if whole else (_HELD, *_coefficients(diagram, facts))
        with room_for(diagram.levels):
            sets = [OMEGA, *map(_event, facts)]
            count = diagram.count.weigh(sets, BY_PROBABILITY, facts, None if whole else _BITS, near=near)
        self._steps.append(Step("the weighted count of the circuit", "count", count))
        self._by = prob_near_of_exact_counts if whole else prob_near_of_counts
        if whole:
            _, _, inputs, event, value = count.conclusion.args
            self._theorem = _discharged(by_independence(self._by, count, L=inputs, E=event, x=value), stated)
            return
        counted, within = count.conclusion.args[0].args[0].args
        (lower, upper), polynomial = count_bounds(count), within.args[0].args[1].args[1]
        values = {"L": counted.args[2], "E": counted.args[3], "y": polynomial, "lower": lower, "upper": upper}
        held = _discharged(by_independence(self._by, count, **values), stated)
        rule, holds = _unheld()
        rule = k.instantiate(rule, {holds: k.Lambda(_share, replace(held.conclusion, {_HELD: _share}))})
        self._theorem = k.generalise(_share, k.modus_ponens(rule, held))

    def figures(self, leaves: Sequence[Leaf], time: Fraction | None) -> tuple[Figure, Figure] | None:
        """The failure probability and its complement, unless the bounds miss a digit of either."""
        facts = [resting_on(self._line, leaves[at].at(time)) for at in self._opened]
        if self._is_whole:
            values = dict(zip(self._shares, map(_value, facts), strict=True))
            found = k.instantiate(self._theorem, values if time is None else {**values, t: real(time)})
        else:
            found = k.specialise(self._theorem, _value(facts[0]))
            found = k.modus_ponens(found, enclosed(found.conclusion.args[0], _BITS))
        for fact in facts:
            found = k.modus_ponens(found, fact)
        found = found if time is None else settled(found, real(time) >= 0)
        ((below, gap), (_, above)), (complement, _) = (
            (part.args for part in found.conclusion.args[0].args),
            found.conclusion.args[1].args,
        )
        with flint.ctx.workprec(_BITS - 64):  # so that the kernel's narrower ball is well inside
            (ball,) = balls([gap.args[1]])
            lower, upper = midpoint(ball.lower()) + below.data, midpoint(ball.upper()) + above.data
        if not _are_narrow(lower, upper, leaves, time):
            return None
        ends = [*outward(lower, upper), *outward(1 - upper, 1 - lower)]
        values = {_x: gap.args[0], _y: complement, _near: gap.args[1], _below: below, _above: above}
        rule = k.instantiate(_rounding(), values | dict(zip(_ENDS, map(real, ends), strict=True)))
        both = k.modus_ponens(k.modus_ponens(rule, enclosed(rule.conclusion.args[0], _BITS)), found)
        steps = list(self._steps)
        for at, fact in zip(self._opened, facts, strict=True):
            steps[at] = _step(leaves[at], fact)

        def figure(at: int) -> Figure:
            last = Step("the count is the probability", self._by.name, derived.conjunct(both, at))
            return Figure.between(*ends[2 * at : 2 * at + 2], theorem=last.theorem, steps=(*steps, last))

        return figure(0), figure(1)


def _coefficients(diagram: Diagram, facts: Sequence[Theorem]) -> list[Term]:
    """Of the count as a polynomial in the open share. They are only a proposal."""
    values = list(map(_value, facts))
    with flint.ctx.workprec(_BITS):
        pairs = zip(values, balls(values), strict=True)
        weights = [flint.arb_poly([0, 1]) if value is _HELD else ball for value, ball in pairs]
        count = flint.arb_poly([0]) + diagram.values(weights, flint.arb(1))[0][diagram.root]
        return [real(midpoint(each)) for each in count.coeffs()] or [real(0)]


class Instances:
    """The figures of systems like the `first`, but for the numbers in the `varying` leaves, at some times.

    A figure that this cannot give is left to the system, which proves it on its own.

    >>> from formal.models import build, component
    >>> from formal.tools.analysis.system import System
    >>> pumps = System(build(component("A", rate=0.001) & component("B", rate=0.002)))
    >>> Instances(pumps, [], many_times=True).figures(pumps, Fraction(100))
    (<0.0172500495677764, proved>, <0.982749950432224, proved>)
    """

    def __init__(self, first: StaticSystem, varying: Sequence[int], many_times: bool) -> None:
        self._first, self._varying, self._many_times = first, varying, many_times
        self._generals: dict[tuple[Fraction | None, bool], _General | None] = {}

    def figures(self, system: StaticSystem, time: Fraction | None) -> tuple[Figure, Figure] | None:
        """The failure probability and its complement."""
        with suppress(k.KernelError):
            if general := self._general(system, time):
                system.meter.check(f"evaluating the decision diagram of {system.top}")
                return general.figures(system.leaves, time)
        return None

    def _general(self, system: StaticSystem, time: Fraction | None) -> _General | None:
        if (None, False) not in self._generals:
            self._generals[None, False] = None
            if self._many_times and self._is_plain and self._is_small:
                special = [at for at, leaf in enumerate(self._first.leaves) if leaf.special]
                opened = sorted({*self._varying, *special})
                first = self._first.with_leaves(list(map(_at_any_time, self._first.leaves)))
                self._generals[None, False] = _General(first, None, opened, whole=True)
        if self._generals[None, False] or not self._varying:
            return self._generals[None, False]
        if (time, True) not in self._generals:
            self._generals[time, True] = None
            if self._is_plain and (time is not None or not self._first.needs_time):
                # Two values are looked at, since at one the leaves may be alike by chance.
                alike = all(
                    len({_value(each.leaves[at].at(time)) for at in self._varying}) == 1
                    for each in (self._first, system)
                )
                # A polynomial would carry a chain's error into values that are far smaller.
                alike &= not (self._is_small and any(leaf.event for leaf in system.leaves))
                if alike or self._is_small:
                    self._generals[time, True] = _General(self._first, time, self._varying, not alike)
        return self._generals[time, True]

    @property
    def _is_plain(self) -> bool:
        """Whether each leaf has a proved formula with a value, and no leaf that varies is a flag."""
        first = self._first
        is_proved = all(
            (leaf.event or (leaf.fact and not leaf.part)) and not leaf.reason for leaf in first.leaves
        )
        return is_proved and not first.symbols and first.flags.keys().isdisjoint(self._varying)

    @property
    def _is_small(self) -> bool:
        """Whether an instance of the whole count costs less than weighing the diagram again."""
        return len(self._first.reduced.live) <= 60 + 4 * len(self._first.leaves)
