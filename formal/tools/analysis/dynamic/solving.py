"""Finds the dynamic parts of a model, and solves those without a shared event by a proof or by quadrature."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from formal.algebra.rational_functions import NoNormalForm
from formal.kernel import Term, Theorem
from formal.models import Component, Expr, Gate, Model, ModelError, Node, modules
from formal.models.graph import FreshNames
from formal.models.nodes import DYNAMIC_KINDS, law_values
from formal.tools.analysis.dynamic.laws import in_words, is_constant, law_name, phase_law
from formal.tools.analysis.dynamic.pairs import spare_pairs
from formal.tools.analysis.dynamic.part import Convert, Part, TooLarge
from formal.tools.analysis.expressions import real_term

if TYPE_CHECKING:
    from formal.algebra.horner import Horner


def dynamic_parts(logic: Model, tops: Sequence[str], convert: Convert) -> dict[str, Part]:
    """The smallest independent parts that hold all the dynamic gates beneath the tops, by name.

    `logic` is a model's failure logic, and `convert` turns its expressions into terms.

    >>> from fractions import Fraction
    >>> from formal.models import build, component, spare
    >>> from formal.tactics import real
    >>> pair = build(spare(component("A", rate=1), component("B", rate=1, dormancy=0), name="G"))
    >>> dynamic_parts(pair, ["G"], lambda rate: real(rate.value))["G"].theorem.conclusion
    P({standby(A, B, 0) ≤ t}) = 1 − e^(−1·t) − 1·t·e^(−1·t)
    """
    logic.require_data(*tops)
    solver = _Solver(logic, convert)
    return solver.solve(list(dict.fromkeys(name for top in tops for name in solver.outermost(top))))


def outermost_parts(logic: Model, top: str) -> list[str]:
    """The names of those parts, for which no failure data are needed."""
    return _Solver(logic, real_term).outermost(top)


def _is_dynamic(node: Node) -> bool:
    return isinstance(node, Gate) and node.kind in DYNAMIC_KINDS


def _with_constants_copied(logic: Model) -> Model:
    """Sharing a node that never changes makes nothing dependent, so give each further use a copy."""
    uses = Counter(name for gate in logic.gates.values() for name in gate.inputs)
    shared = {name for name, count in uses.items() if count > 1 and is_constant(logic.nodes[name])}
    if not shared:
        return logic
    fresh = FreshNames(logic.nodes)
    nodes: list[Node] = []
    for node in logic.nodes.values():
        if isinstance(node, Gate):
            copies = {
                name: replace(logic.nodes[name], name=fresh(name)) for name in node.inputs if name in shared
            }
            nodes += copies.values()
            node = replace(
                node, inputs=tuple(copies[name].name if name in copies else name for name in node.inputs)
            )
        nodes.append(node)
    return logic.replace(nodes=nodes)


class _Solver:
    def __init__(self, logic: Model, convert: Convert) -> None:
        self._logic, self._separated, self._convert = logic, _with_constants_copied(logic), convert

    @cached_property
    def _horner(self) -> Horner:
        """One for all the parts, so that a large model soon turns to the ring rule."""
        from formal.algebra.horner import Horner

        return Horner()

    def _all_parts(self, top: str) -> set[str]:
        """For each dynamic gate beneath the top, the smallest module that holds it."""
        independent = modules(self._separated, top)
        holding: set[str] = set()
        for node in self._logic.below(top):
            if _is_dynamic(node) or any(name in holding and name not in independent for name in node.inputs):
                holding.add(node.name)
        return holding & independent

    def outermost(self, top: str) -> list[str]:
        parts, reached = self._all_parts(top), {top}
        for node in reversed(below := self._logic.below(top)):
            if node.name in reached and node.name not in parts:
                reached.update(node.inputs)
        return [node.name for node in below if node.name in reached and node.name in parts]

    def solve(self, names: Sequence[str]) -> dict[str, Part]:
        pairs = spare_pairs(self._logic, names)
        return {
            name: _proved(pairs[name], self._logic.below(name)) if name in pairs else self._solved(name)
            for name in names
        }

    def _solved(self, name: str) -> Part:
        nodes = self._logic.below(name)
        uses = Counter(each for node in nodes for each in node.inputs)
        if shared := next((node for node in nodes if uses[node.name] > 1 and not is_constant(node)), None):
            return Part(reason=f"it holds a dynamic gate and the shared event {shared.name}")
        if worn := next(
            (node for node in nodes if isinstance(node, Component) and not phase_law(node)), None
        ):
            return _by_quadrature(nodes, f"{worn.name} has a {law_name(worn)} lifetime")
        from formal.tools.analysis.dynamic.proving import (
            Prover,  # a model of plain pairs starts faster without
        )

        try:
            prover = Prover(nodes, self._convert, self._horner)
        except (TooLarge, NoNormalForm) as error:
            obstacle = str(error)
        else:
            return _proved(prover.theorem, nodes, list(prover.conditions))
        return Part(reason=obstacle, otherwise=partial(_by_quadrature, nodes, obstacle))


def _assumed(nodes: Sequence[Node], who_fails: str) -> tuple[str, ...]:
    components = {node.name: node for node in nodes if isinstance(node, Component)}
    gates = [node for node in nodes if isinstance(node, Gate) and node.kind == "spare"]
    spares = [components[name] for gate in gates for name in gate.inputs[1:]]
    ageing = [
        f"While it waits, the spare {each.name} ages at {each.dormancy} times its usual speed."
        for each in spares
    ]
    independence = f"Within {nodes[-1].name}, {who_fails} independently of each other."
    return (*map(in_words, components.values()), *ageing, independence)


def _proved(theorem: Theorem, nodes: Sequence[Node], conditions: Sequence[Term] = ()) -> Part:
    assumed = _assumed(nodes, "the components fail")
    return Part(theorem.conclusion.args[1], theorem, assumed, tuple(conditions))


def _values(nodes: Sequence[Node]) -> list[Expr]:
    components = [node for node in nodes if isinstance(node, Component)]
    return [value for each in components for value in (*law_values(each.law).values(), each.dormancy)]


def _require_values(nodes: Sequence[Node], obstacle: str) -> None:
    if any(value.parameters for value in _values(nodes)):
        cause = f"the dynamic part {nodes[-1].name} needs values for its parameters: {obstacle}"
        raise ModelError(cause, nodes[-1].place)


def _by_quadrature(nodes: Sequence[Node], obstacle: str) -> Part:
    from formal.tools.analysis.dynamic.quadrature import TOLERANCE, Quadrature

    _require_values(nodes, obstacle)
    reason = f"it was integrated numerically, to a relative error of {TOLERANCE}, as {obstacle}"
    return Part(None, None, _assumed(nodes, "the components fail"), (), reason, Quadrature(nodes))
