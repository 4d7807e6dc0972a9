"""A dynamic part of a sweep, solved once with symbols for the values that vary."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from formal import kernel as k
from formal.circuits.budget import Exhausted, Meter
from formal.kernel import Term, Theorem
from formal.models import Component, Expr, Model, ModelError, Node, Parameter
from formal.models.expr import parameter
from formal.models.nodes import law_values
from formal.tactics import ProofError, derived
from formal.tactics.numerically import numerically
from formal.tools.analysis.dynamic.pairs import general_pair
from formal.tools.analysis.expressions import real_term, symbol
from formal.tools.analysis.leaf import Leaf
from formal.tools.analysis.system import Leaves

_Slot = tuple[str, str]


def _slots(logic: Model, names: list[str]) -> Iterator[tuple[_Slot, Expr]]:
    for name in names:
        node = logic.components[name]
        for key, value in (*law_values(node.law).items(), ("dormancy", node.dormancy)):
            yield (name, key), value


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
        self._first, other = dict(_slots(first, self._names)), dict(_slots(second, self._names))
        alike: dict[tuple[Expr, Expr], str] = {}  # values that move together get one symbol
        self._open = {
            slot: alike.setdefault((value, other[slot]), f"value{len(alike)}")
            for slot, value in self._first.items()
            if value != other[slot]
        }
        self._general: Leaf | None = None
        try:
            model = Model(map(self._opened, nodes), [name], map(Parameter, alike.values()))
            if pair := general_pair(model, name):
                self._general = Leaf(name, pair[0], "the closed form of a dynamic part", conditions=pair[1])
            else:
                self._general = Leaves(model, [name], meter).dynamic.get(name)
        except (ModelError, Exhausted):
            return

    def _opened(self, node: Node) -> Node:
        if not isinstance(node, Component):
            return node
        values = {key: parameter(each) for (name, key), each in self._open.items() if name == node.name}
        dormancy = values.pop("dormancy", node.dormancy)
        return replace(node, law=replace(node.law, **values), dormancy=dormancy)  # type: ignore[type-var]

    def leaf(self, logic: Model) -> Leaf | None:
        """The part's leaf in this logic, unless the formula does not hold for its values."""
        general, values = self._general, dict[str, Expr]()
        if general is None or general.fact is None or general.reason or general.part:
            return None
        for slot, value in _slots(logic, self._names):
            expected = values.setdefault(self._open[slot], value) if slot in self._open else self._first[slot]
            if value != expected or value.value is None:
                return None
        put = {symbol(name): real_term(value) for name, value in values.items()}
        fact = k.instantiate(general.fact, put)
        try:
            for claim in general.conditions:
                fact = derived.cut(_checked(k.substitute(claim, put)), fact)
        except (ProofError, k.KernelError):
            return None
        return replace(general, fact=fact, conditions=())
