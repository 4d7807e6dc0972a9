"""Theorems that the sets which the search found are the minimal cut sets."""

from __future__ import annotations

import gc
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from functools import cached_property, reduce

from formal import kernel as k
from formal.circuits.budget import Exhausted, TooLarge
from formal.circuits.cut_sets import CutSetFamily
from formal.circuits.diagram import Diagram, diagram_of
from formal.circuits.terms import differing
from formal.kernel import Term, Theorem
from formal.kernel.count import folded
from formal.tools.analysis.equivalence import equality
from formal.tools.analysis.static_system import UNIVERSE
from formal.tools.analysis.system import System
from theories.foundations.probability import NOTHING

#: So many sets are proved complete even if fewer are listed.
ALWAYS_COMPLETE = 50
OUT_OF_BUDGET = "the budget left no room for the proof"
_MOST_SETS, _MOST_WORK = 1000, 100_000
_SPARE_STEPS = 200_000
_SHARE_FOR_ALL_SETS, _SHARE_FOR_FREE_FLAGS = 0.5, 0.25


class CutSetProofs:
    """The minimal cut sets of a system, each as the positions of its leaves, and the theorems about them.

    >>> from formal.models import and_, build, component, or_
    >>> a, b, c = (component(name, probability=0.1) for name in "ABC")
    >>> proofs = CutSetProofs(System(build(and_(or_(a, b), or_(a, c)))), listed=10)
    >>> proofs.minimal([1, 2]).conclusion
    (∅ ∪ B) ∩ (∅ ∪ C) = B ∩ C
    >>> proofs.complete.conclusion
    (A ∪ B) ∩ (A ∪ C) = A ∪ (B ∩ C)
    """

    def __init__(self, system: System, listed: int) -> None:
        self.system, self._listed = system, listed
        self._minimal: dict[tuple[int, ...], Theorem] = {}
        #: How many sets are proved at most. Each takes a pass over the whole tree.
        self.limit = max(10, min(_MOST_SETS, _MOST_WORK // system.size))

    def whole(self, most_steps: float) -> Diagram | None:
        """The diagram in which the flags are free, unless it outgrows these steps or its time."""
        with suppress(TooLarge, Exhausted), self.system.meter.share(_SHARE_FOR_FREE_FLAGS):
            return self.system.diagram_fixing({}, most_steps)
        return None

    @cached_property
    def family(self) -> CutSetFamily:
        """All the sets; or, if those outgrow the budget, all without an event of probability 0.

        Plant models switch whole subsystems off by such events. What is left of the family is unchanged.
        """
        system, coherent = self.system, not self.negates
        impossible = {at: value for at, value in system.flags.items() if not value}
        if not impossible:
            return CutSetFamily(system.diagram, system.meter, coherent)
        with suppress(Exhausted), system.meter.share(_SHARE_FOR_ALL_SETS):
            return CutSetFamily(system.diagram, system.meter, coherent)
        gc.collect()  # the diagram that was given up
        return CutSetFamily(system.diagram_fixing(impossible), system.meter, coherent)

    @property
    def left_out(self) -> tuple[str, ...]:
        """The events whose sets are not in the `family`."""
        return tuple(self.system.leaves[at].name for at in sorted(self.family.diagram.fixed))

    @cached_property
    def negates(self) -> bool:
        """Whether a negation is left once the house events are put in."""
        top = folded(self.system.circuit, UNIVERSE, {})[self.system.circuit]
        return any(part.head is k.DIFF for part in k.subterms(top))

    @cached_property
    def all_sets(self) -> list[list[int]] | None:
        """None if there are too many to prove."""
        if self.family.count() > min(max(self._listed, ALWAYS_COMPLETE), self.limit):
            return None
        return list(self.family.cheapest_first([1] * len(self.system.inputs)))

    def union(self, sets: Iterable[Sequence[int]]) -> Term:
        """The event that one of the sets has failed."""
        inputs = self.system.inputs
        parts = [reduce(k.INTER, [inputs[at] for at in each]) if each else UNIVERSE for each in sets]
        return reduce(k.UNION, parts) if parts else NOTHING

    def minimal(self, members: Sequence[int]) -> Theorem:
        """With ∅ for every other event, the top is the intersection of these: it needs them, and no more."""
        if (key := tuple(members)) not in self._minimal:
            system, chosen = self.system, set(members)
            system.meter.check("proving the cut sets")
            working = {each: NOTHING for at, each in enumerate(system.inputs) if at not in chosen}
            top, inputs = k.substitute(system.circuit, working), [system.inputs[at] for at in members]
            self._minimal[key] = self._equal(top, self.union([members]), inputs, (), float("inf"))
        return self._minimal[key]

    @cached_property
    def complete(self) -> Theorem | None:
        """The top is the union of `all_sets`, each of which is minimal. So there is no other."""
        system = self.system
        if self.all_sets is not None and not self.negates and not self.left_out:
            for members in self.all_sets:
                self.minimal(members)
            with suppress(TooLarge):
                steps = _SPARE_STEPS + 10 * len(system.diagram.nodes)
                return self._equal(
                    system.circuit, self.union(self.all_sets), system.inputs, system.named, steps
                )
        return None

    @property
    def why_incomplete(self) -> str:
        """Why there is no theorem `complete`, if there is none."""
        if self.complete:
            return ""
        if self.left_out:
            return "sets with an event of probability 0 are left out, as their diagram outgrew the budget"
        if self.negates:
            return "the tree negates, so it is not the union of its cut sets"
        if self.all_sets is not None:
            return "comparing the tree with its cut sets takes too large a diagram"
        if self.family.count() > self.limit:
            return f"at most {self.limit:,} cut sets of a tree of this size are proved"
        return f"more than {ALWAYS_COMPLETE} cut sets are proved complete only if all are listed"

    def _equal(
        self, first: Term, second: Term, inputs: list[Term], gates: Collection[Term], steps: float
    ) -> Theorem:
        found = diagram_of(differing(first, second), UNIVERSE, inputs, self.system.meter, gates, None, steps)
        return equality(found, inputs)
