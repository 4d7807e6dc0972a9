"""Cuts a model into independent parts, each as small as its dependencies allow."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from formal.models import (
    Chain,
    Component,
    Coupling,
    Dependency,
    Fixed,
    Gate,
    Model,
    ModelError,
    Node,
    Restriction,
    modules,
)
from formal.models.dependencies import as_gates
from formal.models.expr import ONE
from formal.models.graph import FreshNames, inputs_first
from formal.models.nodes import DYNAMIC_KINDS
from formal.tools.analysis.dynamic.laws import is_constant
from formal.tools.analysis.markov.wiring import Wiring

_MOST_NAMED = 4


def separated(logic: Model, tops: Sequence[str]) -> tuple[Wiring, dict[str, str]]:
    """The same system with smaller parts, and the new name of each node that a dependency can fail.

    Dependencies become gates where no order can show, and inputs that belong together get a gate.

    >>> from formal.models import build, component, spare
    >>> a, b, c, d = (component(name, rate=1) for name in "ABCD")
    >>> from formal.models import or_
    >>> wiring, _ = separated(build(or_(spare(a, c, name="G"), spare(b, c, name="H"), d)), ["top"])
    >>> Parts(wiring, "top").outermost
    ['or(G, H)']
    """
    wiring, names = Wiring(logic), dict[str, str]()
    if any(isinstance(each, Dependency) for each in logic.couplings):
        with suppress(ModelError):  # a loop that gates cannot express is left to the chain
            lowered, names = _with_gates(wiring)
            wiring = Wiring(lowered, wiring.waiting)
    for top in tops:
        wiring = Parts(wiring, names.get(top, top)).grouped()
    return wiring, names


def extended(wiring: Wiring, nodes: Iterable[Node]) -> Wiring:
    """The wiring with these nodes added, or put in the place of those of their names."""
    table = {**wiring.nodes, **{node.name: node for node in nodes}}
    return Wiring(wiring.logic.replace(nodes=table.values(), tops=table, trees=()), wiring.waiting)


def _with_gates(wiring: Wiring) -> tuple[Model, dict[str, str]]:
    logic = wiring.logic
    dependencies = [each for each in logic.couplings if isinstance(each, Dependency)]
    links: dict[str, list[str]] = defaultdict(list)
    for each in dependencies:
        for name in each.dependents:
            links[name] += [each.trigger] if each.probability == ONE else each.inputs  # they share a coin
    timed = [name for gate in logic.gates.values() if gate.kind in DYNAMIC_KINDS for name in gate.inputs]
    timed += [name for each in logic.couplings if isinstance(each, Restriction) for name in each.inputs]
    timed += [name for names in wiring.watched.values() for name in names]
    observed = set(inputs_first(timed, lambda name: [*logic.nodes[name].inputs, *links[name]]))
    nodes, fresh = dict(logic.nodes), FreshNames(logic.nodes)
    kept: list[Coupling] = [each for each in logic.couplings if not isinstance(each, Dependency)]
    written = []
    for each in dependencies:
        if seen := tuple(name for name in each.dependents if name in observed):
            kept.append(replace(each, dependents=seen))
        if unseen := tuple(name for name in each.dependents if name not in observed and name != each.trigger):
            trigger = each.trigger
            if each.probability != ONE:
                name = f"{trigger} spreads"
                coin = Component(
                    fresh(name) if name in nodes else name, Fixed(logic.resolve(each.probability))
                )
                gate = Gate(fresh(trigger), "and", (trigger, coin.name), anonymous=True, place=each.place)
                nodes.update({coin.name: replace(coin, place=each.place), (trigger := gate.name): gate})
            written.append(Dependency(trigger, unseen, each.place))
    # With every node a top, the new gates cannot make spare modules overlap.
    return as_gates(logic.replace(nodes=nodes.values(), tops=nodes, trees=(), couplings=kept), written)


class Parts:
    """The clusters beneath a top event, and the independent parts that hold them.

    A cluster is a set of nodes that move together. Its *outputs* are those that the static gates read.
    """

    def __init__(self, wiring: Wiring, top: str) -> None:
        self._wiring, self._top, nodes = wiring, top, wiring.nodes
        seeds = {name: 0 for name in wiring.influencing([top]) if self._moves(name)}
        timed = [name for name in wiring.influencing(seeds) if name in seeds or not is_constant(nodes[name])]
        links: dict[str, list[str]] = {name: [] for name in timed}
        for name in timed:
            for other in filter(links.__contains__, (*nodes[name].inputs, *wiring.couples(name))):
                links[name].append(other)
                links[other].append(name)
        cluster: dict[str, str] = {}
        for name in timed:
            if name not in cluster:
                cluster.update(dict.fromkeys(inputs_first([name], links.__getitem__), name))
        #: The static gates and components, and the outputs, each after its inputs.
        self.static = inputs_first([top], lambda name: () if name in cluster else nodes[name].inputs)
        self.outputs: dict[str, list[str]] = defaultdict(list)
        fresh, self._inputs = FreshNames(nodes), dict[str, tuple[str, ...]]()
        sources = {each: fresh(each) for each in set(cluster.values())}
        for name in self.static:
            if name in cluster:
                self.outputs[cluster[name]].append(name)
                self._inputs.update({sources[cluster[name]]: (), name: (sources[cluster[name]],)})
            else:
                self._inputs[name] = tuple(
                    n for n in nodes[name].inputs if n in cluster or not is_constant(nodes[n])
                )
        skeleton = (Gate(n, "or", inputs) if inputs else Component(n) for n, inputs in self._inputs.items())
        independent, self._holding = modules(Model(skeleton, [top]), top), set[str]()
        for name in self.static:
            if name in cluster or not self._holding.isdisjoint(set(self._inputs[name]) - independent):
                self._holding.add(name)
        self._roots = self._holding & independent
        reached = inputs_first([top], lambda name: () if name in self._roots else self._inputs[name])
        #: The parts that no other holds.
        self.outermost = [name for name in reached if name in self._roots]

    def _moves(self, name: str) -> bool:
        node = self._wiring.nodes[name]
        is_chain = isinstance(node, Component) and isinstance(node.law, Chain)
        return is_chain or getattr(node, "kind", "") in DYNAMIC_KINDS or bool(self._wiring.couples(name))

    def grouped(self) -> Wiring:
        """The wiring in which no AND or OR that heads a part has inputs that are independent of it."""
        nodes, added = self._wiring.nodes, dict[str, Node]()
        outputs = {name for each in self.outputs.values() for name in each}
        for name in self.outermost:
            gate = nodes[name]
            if name in outputs or not isinstance(gate, Gate) or gate.kind not in ("and", "or"):
                continue
            groups: list[tuple[set[str], list[str]]] = []
            for child in gate.inputs:
                reach, members = set(inputs_first([child], self._inputs.__getitem__)), [child]
                for group in [each for each in groups if not each[0].isdisjoint(reach)]:
                    groups.remove(group)
                    reach, members = reach | group[0], group[1] + members
                groups.append((reach, members))
            inputs = []
            for _, members in groups if len(groups) > 1 else ():
                if len(members) > 1:
                    shown = [*members[:_MOST_NAMED], *["…"] * (len(members) > _MOST_NAMED)]
                    title = f"{gate.kind}({', '.join(shown)})"
                    title = FreshNames(nodes)(title) if title in nodes or title in added else title
                    added[title] = Gate(title, gate.kind, tuple(members), place=gate.place)
                    members = [title]
                inputs += members
            if inputs:
                added[name] = replace(gate, inputs=tuple(inputs))
        return extended(self._wiring, added.values()) if added else self._wiring


def is_plain(wiring: Wiring, part: str) -> bool:
    """Whether a part is a tree of gates over failure times, in which each spare serves just its own gate."""
    nodes = wiring.logic.below(part)
    spares: dict[str, object] = {}
    for gate in (node for node in nodes if isinstance(node, Gate) and node.kind == "spare"):
        if gate.name in wiring.recovering:
            return False
        for position, name in enumerate(gate.inputs[1:], 1):
            unit, own = wiring.nodes[name], ((gate.name, position),)
            if isinstance(unit, Gate) or wiring.claims.get(name) != own or gate.name in wiring.waiting:
                return False
            if unit.dormancy != ONE and wiring.slowed(name) != own:
                return False
            spares[name] = gate.name
    return not any(
        isinstance(getattr(node, "law", None), Chain)
        or wiring.has_switch(node.name)
        or set(wiring.couples(node.name)) - {spares.get(node.name)}
        for node in nodes
    )
