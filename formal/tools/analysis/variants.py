"""The subjects of a sweep. Each takes over from an earlier one all that the swept value does not reach."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

from formal.circuits.budget import Meter
from formal.models import Component, Model, ModelError, override
from formal.models.overrides import Entries, entries
from formal.models.revaluing import Revalued, Revaluer
from formal.tools.analysis.instances import Instances
from formal.tools.analysis.leaf import Leaf
from formal.tools.analysis.leaves import component_leaf, in_simplest_terms
from formal.tools.analysis.results import Settings
from formal.tools.analysis.subjects import Subject
from formal.tools.analysis.sweeps import FEWEST
from formal.tools.analysis.system import Leaves, System

if TYPE_CHECKING:
    from formal.tools.analysis.markov.open_chains import OpenChain
    from formal.tools.analysis.markov.solving import MarkovPart
    from formal.tools.analysis.markov.wiring import Wiring
    from formal.tools.analysis.open_parts import OpenPart


class _Plan(NamedTuple):
    """Whether there are enough values, or times, for a general theorem, and whether no formula is read."""

    many_values: bool
    many_times: bool
    only_figures: bool


class _Pattern:
    """A subject that was made in full, with its systems and the names of the leaves that vary."""

    def __init__(self, subject: Subject, changed: Entries, meter: Meter, plan: _Plan) -> None:
        self.subject, self._changed, self._meter, self._plan = subject, changed, meter, plan
        self._open: dict[str, OpenPart] = {}
        self._chains: dict[str, OpenChain] = {}
        self._systems: dict[str, tuple[System, list[int], Instances | None]] = {}

    @cached_property
    def _revaluer(self) -> Revaluer:
        return Revaluer(self.subject.model, self._changed)

    @cached_property
    def _components(self) -> set[str]:
        return {each.name for each in self._revaluer.first_components}

    @cached_property
    def _parts(self) -> list[str]:
        """The dynamic parts on which a component bears that varies."""
        leaves, varying = self.subject.leaves, self._components
        if wiring := leaves.wiring:
            return [x for x in leaves.dynamic if not varying.isdisjoint(wiring.influencing([x]))]
        return [x for x in leaves.dynamic if any(node.name in varying for node in leaves.logic.below(x))]

    @cached_property
    def _is_wired(self) -> bool:
        """Whether what varies is in a model with dependent components, or in a Markov part."""
        leaves = self.subject.leaves
        return bool(leaves.wiring) or any(leaves.dynamic[name].part for name in self._parts)

    def variant(self, changed: Entries) -> Subject | None:
        """None unless only numbers change."""
        revalued = self._revaluer.revalued(changed)
        if revalued is None or (self._is_wired and not self._keeps_wiring(revalued.components)):
            return None
        logic = self.subject.logic.grafted(revalued.components, revalued.model)
        wiring = self.subject.leaves.wiring
        wiring = wiring and wiring.revalued(revalued.components, revalued.model)
        parts = wiring.logic if wiring else logic
        solved = {name: leaf for name in self._parts if (leaf := self._instance(name, parts))}
        if (rest := [name for name in self._parts if name not in solved]) and wiring:
            from formal.tools.analysis.markov.leaves import leaves_of

            solved |= leaves_of(wiring, rest, self._meter)
        elif rest:
            solved |= Leaves(logic, rest, self._meter).dynamic
        if solved.keys() != set(self._parts) or (logic.symbols and any(x.part for x in solved.values())):
            return None
        return _Variant(self, revalued, logic, wiring, solved)

    def _keeps_wiring(self, components: list[Component]) -> bool:
        """A 0 or a 1 in disguise may cut a link, and a symbol changes how a Markov part enters a system."""
        both = (*self._revaluer.first_components, *components)
        return not self.subject.logic.symbols and all(in_simplest_terms(each) == each for each in both)

    def markov_part(self, name: str, logic: Model) -> MarkovPart | None:
        """All that influences a node as one chain, whose states are explored once for all values."""
        if not self._plan.many_values or logic.symbols:
            return None
        if name not in self._chains:
            from formal.tools.analysis.markov import open_chains, wiring

            leaves = self.subject.leaves
            first, varying = leaves.wiring or wiring.Wiring(leaves.logic), sorted(self._components)
            self._chains[name] = open_chains.OpenChain(first, name, varying, logic, self._meter)
        return self._chains[name].part(logic)

    def _instance(self, name: str, logic: Model) -> Leaf | None:
        leaf = self.subject.leaves.dynamic[name]
        if leaf.part:
            needs_cases = getattr(leaf.part, "otherwise", None) and not self._plan.only_figures
            part = self.markov_part(name, logic) if leaf.event and not needs_cases else None
            return part.leaf() if part else None
        if not (self._plan.many_values and self._plan.only_figures) or leaf.reason or logic.symbols:
            return None
        if name not in self._open:
            from formal.tools.analysis import open_parts

            self._open[name] = open_parts.OpenPart(name, self.subject.leaves.logic, logic, self._meter)
        return self._open[name].leaf(logic)

    def system(self, name: str) -> tuple[System, list[int], Instances | None]:
        """The system, the positions of its leaves that vary, and what proves their figures."""
        if name not in self._systems:
            first, names = self.subject.system(name), {*self._components, *self._parts}
            varying = [at for at, leaf in enumerate(first.leaves) if leaf.name in names]
            is_worth_it = self._plan.many_values or self._plan.many_times
            instances = Instances(first, varying, self._plan.many_times) if is_worth_it else None
            self._systems[name] = first, varying, instances
        return self._systems[name]


class _Variant(Subject):
    def __init__(
        self,
        pattern: _Pattern,
        revalued: Revalued,
        logic: Model,
        wiring: Wiring | None,
        solved: dict[str, Leaf],
    ) -> None:
        vars(self).update(vars(pattern.subject), model=revalued.model, logic=logic)
        self._pattern, self._wiring, self._new = pattern, wiring, dict(solved)

    def _leaf(self, name: str) -> Leaf:
        if name not in self._new:
            self._new[name] = component_leaf(self.logic.components[name])
        return self._new[name]

    def system(self, name: str) -> System:
        first, varying, instances = self._pattern.system(name)
        leaves = list(first.leaves)
        for at in varying:
            leaves[at] = self._leaf(leaves[at].name)
        system = first.with_leaves(leaves)
        system.model, system.wiring = self.logic, self._wiring
        system.logic = self._wiring.logic if self._wiring else self.logic
        system.as_one_part = partial(self._pattern.markov_part, system.root, system.logic)
        system.instances = instances
        if first.flags.keys().isdisjoint(varying):  # so its diagram holds whatever their probabilities are
            system.flags = first.flags
        return system


class Variants:
    """The subject at each of the `wanted` settings. `subject_of` makes one in full.

    Those that differ only in the name with the most values follow one pattern. With `only_figures`,
    nothing is asked for but probabilities at given times.
    """

    def __init__(
        self,
        model: Model,
        wanted: Sequence[Settings],
        subject_of: Callable[[Model], Subject],
        meter: Meter,
        times: int,
        only_figures: bool = False,
    ) -> None:
        self._model, self._subject_of, self._meter = model, subject_of, meter
        counts = {name: len({each[name] for each in wanted}) for name in wanted[0]}
        self._inner = max(counts, key=counts.__getitem__)
        self._plan = _Plan(counts[self._inner] >= FEWEST, times >= FEWEST, only_figures)
        self._patterns: dict[object, _Pattern] = {}

    def at(self, settings: Settings) -> Subject:
        outer = {name: value for name, value in settings.items() if name != self._inner}
        pattern, changed = self._patterns.get(key := tuple(outer.values())), entries(self._model, settings)
        if outer:
            with suppress(ModelError):  # a name may make a law only along with the others
                changed = _differing(changed, entries(self._model, {self._inner: settings[self._inner]}))
        if pattern and (variant := pattern.variant(changed)):
            return variant
        subject = self._subject_of(override(self._model, settings))
        self._patterns[key] = _Pattern(subject, changed, self._meter, self._plan)
        return subject


def _differing(changed: Entries, inner: Entries) -> Entries:
    """Those of the entries that the inner name sets."""
    nodes = {name: changed.nodes[name] for name in inner.nodes}
    return Entries(nodes, {name: changed.parameters[name] for name in inner.parameters}, changed.notes)
