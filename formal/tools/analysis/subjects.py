"""What a request is about: the tops and outcomes of a model, and the system of each."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from formal.circuits.budget import Meter
from formal.models import Model, ModelError, Outcome, outcomes
from formal.models.errors import suggestion
from formal.models.logic import failure_logic
from formal.tools.analysis.siblings import Siblings
from formal.tools.analysis.system import Leaves, System


class Subject:
    """The `tops` and `ends` that are asked about. Of the `bare` tops, only the structure is known.

    `only_structure` allows those. Subjects that are given the same `diagrams` share them.
    The sequences are built together, and with them the tops if `only_probabilities` are asked of those.
    """

    def __init__(
        self,
        model: Model,
        top: str | None,
        meter: Meter,
        only_structure: bool = False,
        diagrams: dict[Any, Any] | None = None,
        only_probabilities: bool = False,
    ) -> None:
        self.model, self._meter, self._diagrams = model, meter, diagrams
        self.logic, self.tops, self.ends = _chosen(model, top)
        events = [event for outcome in self.ends for event, _ in outcome.terms]
        self.bare: set[str] = set()
        self.excuses: list[str] = []
        if only_structure and self.tops:
            from formal.tools.analysis.structure import lacking_data

            if lack := lacking_data(self.logic, events):
                self.ends, events, self.excuses = (), [], [f"no outcomes of trees: {lack}"]
            self.bare = {name for name in self.tops if lacking_data(self.logic, [name])}
        roots = [*(name for name in self.tops if name not in self.bare), *events]
        if roots:
            self.logic.require_data(*roots)
        self.leaves = Leaves(self.logic, roots, meter)
        self._together = dict.fromkeys(roots if only_probabilities else events)
        self._siblings = Siblings(self.leaves, list(self._together))

    def system(self, name: str) -> System:
        system = System(self.logic, name, self._meter, self.leaves)
        if self._diagrams is not None:
            system.diagrams = self._diagrams
        if name in self._together:
            system.shared = self._siblings.diagram
        return system


def _chosen(model: Model, top: str | None) -> tuple[Model, Sequence[str], Sequence[Outcome]]:
    if top is not None and top not in model.nodes and top not in model.trees:
        hint = suggestion(top, [*model.trees, *model.nodes])
        raise ModelError(f"no gate, component or tree is named {top}{hint}", model.place)
    if not model.trees or (top is not None and top not in model.trees):
        return failure_logic(model), model.tops if top is None else [model.asked(top)], ()
    logic, ends = outcomes(model)
    return logic, model.tops if top is None else (), [each for each in ends if top in (None, each.tree)]
