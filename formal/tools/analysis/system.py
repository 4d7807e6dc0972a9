"""One top event of a model, with the choice of a solver for each of its parts and for its steady state."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Self

from formal.circuits.budget import Exhausted, Meter
from formal.models import Model, failure_logic
from formal.models.coupling import is_coupled, spare_gates
from formal.models.expr import ONE
from formal.models.nodes import DYNAMIC_KINDS, Gate
from formal.tools.analysis.leaf import Leaf
from formal.tools.analysis.leaves import ComponentLeaves
from formal.tools.analysis.results import Figure, Unavailable
from formal.tools.analysis.static_system import StaticSystem, Time

if TYPE_CHECKING:
    from formal.tools.analysis.dynamic import Part
    from formal.tools.analysis.instances import Instances
    from formal.tools.analysis.markov.solving import MarkovPart
    from formal.tools.analysis.markov.wiring import Wiring
    from formal.tools.analysis.templates import Values


class System(StaticSystem):
    """A top event over independent leaves. Its decision diagram is built once, on first use.

    >>> from formal.models import build, component, parallel
    >>> pumps = System(build(parallel(component("A", rate=0.001), component("B", rate=0.002))))
    >>> pumps.event
    {A ≤ t} ∩ {B ≤ t}
    >>> pumps.failure(100)
    <0.0172500495677764, proved>
    >>> pumps.reliability_theorem().conclusion
    P(Ω ∖ ({A ≤ t} ∩ {B ≤ t})) = (1 − e^(−0.001·t))·e^(−0.002·t) + e^(−0.001·t)
    """

    def __init__(
        self, model: Model, top: str | None = None, meter: Meter | None = None, leaves: Leaves | None = None
    ) -> None:
        top, meter = model.top(top), meter or Meter()
        super().__init__(model, top, meter, leaves or Leaves(failure_logic(model), [top], meter))
        #: In a sweep, or for many times, what gives its figures as instances of one theorem.
        self.instances: Instances | None = None
        #: What the symbols of that theorem stand for in this system.
        self.values: Values = {}
        #: In a sweep, what may give the whole system as one Markov part, whose states are known already.
        self.as_one_part: Callable[[], MarkovPart | None] | None = None

    def figures(self, time: Fraction | None) -> tuple[Figure, Figure]:
        """The failure probability and the reliability."""
        return self._instance(time) or (super().failure(time), self.reliability(time))

    def failure(self, time: Time = None) -> Figure:
        """The probability that the top has failed, or is down, at this time."""
        found = self._instance(time) if time is None or isinstance(time, Fraction) else None
        return found[0] if found else super().failure(time)

    def _instance(self, time: Fraction | None) -> tuple[Figure, Figure] | None:
        if self.instances is None or self._truncated:
            return None
        return self.instances.figures(self.leaves.__getitem__, self.values, time)

    def with_leaves(self, leaves: list[Leaf]) -> Self:
        other = super().with_leaves(leaves)
        other.instances = other.as_one_part = None  # they hold only for the leaves that they were made for
        return other

    def steady_state(self) -> Figure | None:
        """The limit of the availability as t → ∞; None if that of some leaf is not known.

        Where no theorem shows that limit, each leaf's long-run probability is put in, which is only computed.
        """
        if any(leaf.part for leaf in self.leaves):
            from formal.tools.analysis.markov.measures import steady_state

            return steady_state(self)
        if any(leaf.formula and not leaf.long_run for leaf in self.leaves):
            return None
        why = "the whole decision diagram outgrew the budget"
        if not self._truncated:
            if self.instances and (found := self.instances.steady_state(self.values)):
                return found
            from formal.tools.analysis.steady_state import limit_of_availability

            try:
                with self.meter.share(0.5):
                    return limit_of_availability(self)
            except (Unavailable, Exhausted) as error:
                why = str(error) if isinstance(error, Unavailable) else "its proof outgrew the budget"
        limits = [leaf.long_run for leaf in self.leaves if leaf.long_run]
        if len(limits) < len(self.leaves):
            return None
        figure = self._reliability_given(limits)
        reason = f"each part's long-run probability is put in, since {why}"
        return replace(figure, theorem=None, steps=(), reason=reason)


def _has_waiting_spare(logic: Model, tops: Sequence[str]) -> bool:
    """A spare that is asked about alone still ages only as its gate, which is above it, lets it."""
    spares = {name for gate in spare_gates(logic) for name in gate.inputs[1:]}
    return any(logic.components[name].dormancy != ONE for name in spares.intersection(tops))


def _by_chains(logic: Model, meter: Meter) -> Callable[[str, Part], Leaf]:
    """What solves the parts that have no closed form. Most models have none, and then it loads nothing."""
    wiring: Wiring | None = None

    def leaf(name: str, part: Part) -> Leaf:
        nonlocal wiring
        from formal.tools.analysis.markov import leaves
        from formal.tools.analysis.markov import wiring as wirings

        wiring = wiring or wirings.Wiring(logic)
        return leaves.unsolved_leaf(wiring, meter, name, part)

    return leaf


class Leaves(ComponentLeaves):
    """The leaves beneath some tops, with the `dynamic` parts found and solved.

    A solver is imported only when a part needs it, so that a static model is quick.
    """

    def __init__(self, logic: Model, tops: Sequence[str], meter: Meter | None = None) -> None:
        super().__init__(logic, meter)
        if tops and (is_coupled(logic) or _has_waiting_spare(logic, tops)):
            from formal.tools.analysis.dynamic_leaves import simplified
            from formal.tools.analysis.markov.leaves import part_leaves
            from formal.tools.analysis.markov.parts import separated

            self.wiring, self.names = separated(simplified(logic), tops)
            self.logic = self.wiring.logic
            self.dynamic = part_leaves(self.wiring, [self.names.get(top, top) for top in tops], self._meter)
        elif any(isinstance(node, Gate) and node.kind in DYNAMIC_KINDS for node in logic.below(*tops)):
            from formal.tools.analysis.dynamic_leaves import dynamic_leaves, simplified

            simple = simplified(logic)
            self.dynamic = dynamic_leaves(simple, tops, self._meter, _by_chains(simple, self._meter))
