"""The subjects of a sweep. Each takes over from an earlier one all that the swept value does not reach."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

from formal.circuits.budget import Meter
from formal.models import Component, Model, ModelError, override
from formal.models.overrides import Entries, entries
from formal.models.revaluing import Revalued, Revaluer
from formal.tools.analysis.instances import Instances
from formal.tools.analysis.leaf import Leaf
from formal.tools.analysis.leaves import component_leaf, in_simplest_terms
from formal.tools.analysis.open_parts import OpenParts
from formal.tools.analysis.results import Analysis, Figure, Settings
from formal.tools.analysis.subjects import Subject
from formal.tools.analysis.sweeps import FEWEST
from formal.tools.analysis.system import Leaves, System
from formal.tools.analysis.templates import Values

if TYPE_CHECKING:
    from formal.tools.analysis.markov.open_chains import OpenChain
    from formal.tools.analysis.markov.solving import MarkovPart
    from formal.tools.analysis.markov.wiring import Wiring

#: With so many values, one name is left open alone, which in a large diagram gives a polynomial.
_ENOUGH_ALONE = 40
_MOST_SAMPLES = 8


class _Plan(NamedTuple):
    """How many values follow one pattern, the times that are given, and whether no formula is read."""

    values: int
    times: Sequence[Fraction]
    only_figures: bool

    @property
    def many_values(self) -> bool:
        return self.values >= FEWEST

    @property
    def many_times(self) -> bool:
        return len(self.times) >= FEWEST


class _Pattern:
    """A subject that was made in full and its analysis, with the general theorems for others like it."""

    def __init__(
        self, subject: Subject, first: Analysis, changed: Entries, meter: Meter, plan: _Plan
    ) -> None:
        self.subject, self._first = subject, first
        self._changed, self._meter, self._plan = changed, meter, plan
        self._open: OpenParts | None = None
        self._chains: dict[str, OpenChain] = {}
        self._systems: dict[str, tuple[System, list[int]]] = {}
        self._instances: dict[str, Instances] = {}

    @cached_property
    def revaluer(self) -> Revaluer:
        return Revaluer(self.subject.model, self._changed)

    @cached_property
    def _components(self) -> set[str]:
        return {each.name for each in self.revaluer.first_components}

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

    def _values(self, logic: Model) -> Values | None:
        """Those of the general theorems' symbols. If more varies than was seen so far, more is left open."""
        values = self._open.values(logic) if self._open else None
        samples = self._open.samples if self._open else [self.subject.leaves.logic]
        if (
            values is None
            and len(samples) < _MOST_SAMPLES
            and (self._plan.many_values or self._plan.many_times)
        ):
            varying = [x.name for x in self.revaluer.first_components if x.name in logic.components]
            self._open, self._instances = OpenParts([*samples, logic], varying, self._meter), {}
            return self._open.values(logic)
        return values

    @cached_property
    def _has_plain_rows(self) -> bool:
        """Whether its rows differ from those at other values in nothing but their figures."""
        if not self._plan.only_figures or self._is_wired or self.subject.ends:
            return False
        leaves = [leaf for name in self.subject.tops for leaf in self.system(name)[0].leaves]
        has_notes = any(leaf.part or (leaf.formula and leaf.name in self._components) for leaf in leaves)
        return not has_notes and all(
            row.failure is not None and not row.uncertainty for row in self._first.results
        )

    def instance(self, revalued: Revalued) -> Analysis | None:
        """The first analysis with other figures, if each is an instance of a general theorem."""
        if not self._has_plain_rows:
            return None
        logic = self.subject.logic.grafted(revalued.components, revalued.model)
        values = self._values(logic)
        if values is None or self._open is None or not all(map(self._open.leaf, self._parts)):
            return None
        for time in self._plan.times:
            revalued.model.check_at(time)
        rows, steady_states = [], dict[str, Figure | None]()
        for row in self._first.results:
            (first, varying), instances = self.system(row.top), self.instances(row.top)
            if varying:
                if row.steady_state is not None and row.top not in steady_states:
                    steady_states[row.top] = instances.steady_state(values)
                steady = steady_states.get(row.top)
                if row.steady_state is not None and steady is None:
                    return None
                figures = instances.figures(partial(self._leaf_at, first, logic), values, row.time)
                if figures is None:
                    return None
                row = replace(row, failure=figures[0], reliability=figures[1], steady_state=steady)
            rows.append(row)
        return Analysis(revalued.model, tuple(rows), ())

    def _leaf_at(self, first: System, logic: Model, at: int) -> Leaf:
        """It is not asked for a dynamic part that varies, since that has a general formula."""
        leaf = first.leaves[at]
        assert leaf.name not in self._parts
        return component_leaf(logic.components[leaf.name]) if leaf.name in self._components else leaf

    def variant(self, revalued: Revalued) -> Subject | None:
        """None if more than numbers change."""
        if self._is_wired and not self._keeps_wiring(revalued.components):
            return None
        logic = self.subject.logic.grafted(revalued.components, revalued.model)
        wiring = self.subject.leaves.wiring
        wiring = wiring and wiring.revalued(revalued.components, revalued.model)
        parts = wiring.logic if wiring else logic
        values = self._values(parts)
        solved = {name: leaf for name in self._parts if (leaf := self._part(name, parts, values))}
        if (rest := [name for name in self._parts if name not in solved]) and wiring:
            from formal.tools.analysis.markov.leaves import leaves_of

            solved |= leaves_of(wiring, rest, self._meter)
        elif rest:
            solved |= Leaves(logic, rest, self._meter).dynamic
        if solved.keys() != set(self._parts) or (logic.symbols and any(x.part for x in solved.values())):
            return None
        return _Variant(self, revalued, logic, wiring, solved, values)

    def _keeps_wiring(self, components: list[Component]) -> bool:
        """A 0 or a 1 in disguise may cut a link, and a symbol changes how a Markov part enters a system."""
        both = (*self.revaluer.first_components, *components)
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

    def _part(self, name: str, logic: Model, values: Values | None) -> Leaf | None:
        leaf = self.subject.leaves.dynamic[name]
        if leaf.part:
            needs_cases = getattr(leaf.part, "otherwise", None) and not self._plan.only_figures
            part = self.markov_part(name, logic) if leaf.event and not needs_cases else None
            return part.leaf() if part else None
        if self._open is None or values is None or not self._plan.only_figures or leaf.reason:
            return None
        return self._open.instance(name, values)

    def system(self, name: str) -> tuple[System, list[int]]:
        """The system, and the positions of its leaves that vary."""
        if name not in self._systems:
            first, names = self.subject.system(name), {*self._components, *self._parts}
            self._systems[name] = first, [at for at, leaf in enumerate(first.leaves) if leaf.name in names]
        return self._systems[name]

    def instances(self, name: str) -> Instances:
        """What proves the system's figures, in the symbols of the latest values."""
        if name not in self._instances:
            assert self._open is not None
            (first, varying), plan = self.system(name), self._plan
            leaves = {at: first.leaves[at] for at in varying}
            opened = {at: None if x.part or x.reason else self._open.leaf(x.name) for at, x in leaves.items()}
            rows = plan.values * (len(plan.times) if plan.many_times else 1)
            self._instances[name] = Instances(first, opened, self._open.symbols, plan.many_times, rows)
        return self._instances[name]


class _Variant(Subject):
    def __init__(
        self,
        pattern: _Pattern,
        revalued: Revalued,
        logic: Model,
        wiring: Wiring | None,
        solved: dict[str, Leaf],
        values: Values | None,
    ) -> None:
        vars(self).update(vars(pattern.subject), model=revalued.model, logic=logic)
        self._pattern, self._wiring, self._new, self._values = pattern, wiring, dict(solved), values

    def _leaf(self, name: str) -> Leaf:
        if name not in self._new:
            self._new[name] = component_leaf(self.logic.components[name])
        return self._new[name]

    def system(self, name: str) -> System:
        first, varying = self._pattern.system(name)
        leaves = list(first.leaves)
        for at in varying:
            leaves[at] = self._leaf(leaves[at].name)
        system = first.with_leaves(leaves)
        system.model, system.wiring = self.logic, self._wiring
        system.logic = self._wiring.logic if self._wiring else self.logic
        system.as_one_part = partial(self._pattern.markov_part, system.root, system.logic)
        if self._values is not None:
            system.instances, system.values = self._pattern.instances(name), self._values
        if first.flags.keys().isdisjoint(varying):  # so its diagram holds whatever their probabilities are
            system.flags = first.flags
        return system


class Variants:
    """The analysis at each of the `wanted` settings. `subject_of` makes a subject in full, to be `analysed`.

    Those that differ only in the open names follow one pattern. With `only_figures`, nothing is asked for but
    probabilities at the `times`.
    """

    def __init__(
        self,
        model: Model,
        wanted: Sequence[Settings],
        subject_of: Callable[[Model], Subject],
        analysed: Callable[[Subject], Analysis],
        meter: Meter,
        times: Sequence[Fraction],
        only_figures: bool = False,
    ) -> None:
        self._model, self._subject_of, self._analysed, self._meter = model, subject_of, analysed, meter
        counts = {name: len({each[name] for each in wanted}) for name in wanted[0]}
        inner = max(counts, key=counts.__getitem__)
        # A name with two values may be a house event, which changes the gates.
        others = [name for name in counts if counts[name] > 2 and counts[inner] < _ENOUGH_ALONE]
        self._open = list(dict.fromkeys([inner, *others]))
        self._plan = _Plan(math.prod(counts[name] for name in self._open), times, only_figures)
        self._patterns: dict[object, list[_Pattern]] = {}

    def analysis(self, settings: Settings) -> Analysis:
        outer = tuple(value for name, value in settings.items() if name not in self._open)
        patterns, changed = self._patterns.setdefault(outer, []), entries(self._model, settings)
        if outer:
            with suppress(ModelError):  # a name may make a law only along with the others
                changed = _differing(changed, entries(self._model, {x: settings[x] for x in self._open}))
        for pattern in patterns:  # a value such as 0 gives a law of another kind, and so another pattern
            if revalued := pattern.revaluer.revalued(changed):
                if found := pattern.instance(revalued):
                    return found
                if variant := pattern.variant(revalued):
                    return self._analysed(variant)
                patterns.remove(pattern)
                break
        found = self._analysed(subject := self._subject_of(override(self._model, settings)))
        patterns[:] = [_Pattern(subject, found, changed, self._meter, self._plan), *patterns[:3]]
        return found


def _differing(changed: Entries, inner: Entries) -> Entries:
    """Those of the entries that the open names set."""
    nodes = {name: changed.nodes[name] for name in inner.nodes}
    return Entries(nodes, {name: changed.parameters[name] for name in inner.parameters}, changed.notes)
