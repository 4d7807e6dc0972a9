"""A dynamic part of a sweep, solved once with symbols for the values that vary."""

from __future__ import annotations

from dataclasses import replace

from formal import kernel as k
from formal.circuits.budget import Exhausted, Meter
from formal.kernel import Term, Theorem
from formal.models import Component, Model, ModelError, Parameter
from formal.tactics import ProofError, derived
from formal.tactics.numerically import numerically
from formal.tools.analysis.dynamic.pairs import general_pair
from formal.tools.analysis.expressions import real_term, symbol
from formal.tools.analysis.leaf import Leaf
from formal.tools.analysis.openings import Opening
from formal.tools.analysis.system import Leaves


def _checked(claim: Term) -> Theorem:
    return derived.conjoin(*map(_checked, claim.args)) if claim.head is k.AND else numerically(claim)


class OpenPart:
    """The part `name` of the `first` logic. The values that are otherwise in the `second` are left open.

    Its leaves' formulas are not simplified, so they serve for numbers, and not to be read.

    >>> from formal.models import build, component, override, spare
    >>> pair = build(spare(component("A", rate=1), component("B", rate=2, dormancy=0), name="G"))
    >>> part = OpenPart("G", pair, override(pair, ["B=3"]), Meter())
    >>> part.leaf(override(pair, ["B=4"])).fact.conclusion
    P({standby(A, B, 0) ≤ t}) = 1 − e^(−1·t) − (1/(1 + 0·4 − 4))·(e^(−4·t) − e^(−(1 + 0·4)·t))
    >>> part.leaf(override(pair, ["B=1"])) is None  # equal rates have another formula
    True
    """

    def __init__(self, name: str, first: Model, second: Model, meter: Meter) -> None:
        nodes = first.below(name)
        self._names = [node.name for node in nodes if isinstance(node, Component)]
        self._opening = Opening(self._components(first), self._components(second))
        opened = {node.name: node for node in (*nodes, *self._opening.components)}
        self._general: Leaf | None = None
        try:
            model = Model(opened.values(), [name], map(Parameter, self._opening.symbols))
            if pair := general_pair(model, name):
                self._general = Leaf(name, pair[0], "the closed form of a dynamic part", conditions=pair[1])
            else:
                self._general = Leaves(model, [name], meter).dynamic.get(name)
        except (ModelError, Exhausted):
            return

    def _components(self, logic: Model) -> list[Component]:
        return [logic.components[name] for name in self._names]

    def leaf(self, logic: Model) -> Leaf | None:
        """The part's leaf in this logic, unless the formula does not hold for its values."""
        general, values = self._general, self._opening.values(self._components(logic))
        if general is None or general.fact is None or general.reason or general.part:
            return None
        if values is None or any(value.value is None for value in values.values()):
            return None
        put = {symbol(name): real_term(value) for name, value in values.items()}
        fact = k.instantiate(general.fact, put)
        try:
            for claim in general.conditions:
                fact = derived.cut(_checked(k.substitute(claim, put)), fact)
        except (ProofError, k.KernelError):
            return None
        return replace(general, fact=fact, conditions=())
