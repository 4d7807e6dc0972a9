"""The leaves that a sweep reaches, each proved once with symbols for the values that vary."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from formal import kernel as k
from formal.circuits.budget import Exhausted, Meter
from formal.kernel import Term
from formal.models import Component, Expr, Model, ModelError, Parameter
from formal.models.certain import is_closed, simplest
from formal.models.nodes import law_values
from formal.tactics import ProofError, derived
from formal.tools.analysis.expressions import real_term, symbol
from formal.tools.analysis.leaf import Leaf
from formal.tools.analysis.leaves import component_leaf
from formal.tools.analysis.openings import Opening
from formal.tools.analysis.system import Leaves
from formal.tools.analysis.templates import Values, is_elementary, of_numbers


class OpenParts:
    """A logic in which the `varying` components' values that differ between some `samples` are left open.

    The formulas of its leaves are not simplified, so they serve for numbers, and not to be read.

    >>> from formal.models import build, component, override, spare
    >>> pair = build(spare(component("A", rate=1), component("B", rate=2, dormancy=0), name="G"))
    >>> parts = OpenParts([pair, override(pair, ["B=3"])], ["B"], Meter())
    >>> parts.instance("G", parts.values(override(pair, ["B=4"]))).fact.conclusion
    P({standby(A, B, 0) ≤ t}) = 1 − e^(−1·t) − (1/(1 + 0·4 − 4))·(e^(−4·t) − e^(−(1 + 0·4)·t))
    >>> parts.instance("G", parts.values(override(pair, ["B=1"]))) is None  # equal rates have another formula
    True
    """

    def __init__(self, samples: Sequence[Model], varying: Sequence[str], meter: Meter) -> None:
        self.samples, self._meter = samples, meter
        self._logic = first = samples[0]
        self._names = [name for name in varying if _has_numbers(first.components[name])]
        #: These have formulas in the time, or in other symbols, so no leaf above them has a general form.
        self._others = set(varying) - set(self._names)
        one, other, *further = map(self._components, samples)
        self._opening = Opening(one, other, first.parameters, further)
        self._opened = {node.name: node for node in self._opening.components}
        self._variables = {name: symbol(name) for name in self._opening.symbols}
        self._leaves: dict[str, Leaf | None] = {}

    @property
    def symbols(self) -> list[Term]:
        """The variables that stand for the open values."""
        return list(self._variables.values())

    def values(self, logic: Model) -> Values | None:
        """What the symbols stand for in this logic; None if it differs from the first in more than those."""
        found = self._opening.values(self._components(logic))
        return None if found is None else {self._variables[name]: _term(x) for name, x in found.items()}

    def leaf(self, name: str) -> Leaf | None:
        """That of a component or a dynamic part, if it has a proved formula in the symbols."""
        if name not in self._leaves:
            self._leaves[name] = None
            with suppress(ModelError, Exhausted):
                self._leaves[name] = next(filter(self._holds_for_a_sample, self._candidates(name)), None)
        return self._leaves[name]

    def instance(self, name: str, values: Values) -> Leaf | None:
        """The leaf of a dynamic part at these values, unless its formula does not hold for them."""
        general = self.leaf(name)
        return general and _instance(general, values)

    def _components(self, logic: Model) -> list[Component]:
        return [logic.components[name] for name in self._names]

    def _candidates(self, name: str) -> Iterator[Leaf]:
        nodes = [self._opened.get(node.name, node) for node in self._logic.below(name)]
        if any(node.name in self._others for node in nodes):
            return
        if isinstance(nodes[-1], Component):
            yield component_leaf(nodes[-1])
            return
        from formal.tools.analysis.dynamic.pairs import general_pair

        model = Model(nodes, [name], map(Parameter, self._variables))
        if pair := general_pair(model, name):
            yield Leaf(name, pair[0], "the closed form of a dynamic part", conditions=pair[1])
        solved = Leaves(model, [name], self._meter).dynamic.get(name)
        if solved and solved.fact and is_elementary(solved.fact.conclusion.args[1]):
            yield from [] if solved.reason or solved.part else [solved]

    def _holds_for_a_sample(self, leaf: Leaf) -> bool:
        """The formula for rates that differ is of no use if they stay equal."""
        return any(_instance(leaf, self.values(each) or {}) for each in self.samples)


def _has_numbers(node: Component) -> bool:
    return all(map(is_closed, (*law_values(node.law).values(), node.dormancy, node.switch)))


def _term(value: Expr) -> Term:
    return real_term(simplest(value)) if value.value is None else k.to_term(value.value)


def _instance(general: Leaf, values: Values) -> Leaf | None:
    assert general.fact is not None
    with suppress(ProofError, k.KernelError):
        fact = k.instantiate(general.fact, values)
        for claim in general.conditions:
            fact = derived.cut(of_numbers(k.substitute(claim, values)), fact)
        return replace(general, fact=fact, conditions=())
    return None
