"""Networks as ordinary gates, built without listing a single path.

The links are taken one at a time. All that matters of those taken so far is which junctions they have
joined, among the source, the sink and the junctions that have links still to come. There is one gate for
each such state: the network has failed if it does so even with the next link working, or if that link has
failed and the network fails without it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from .errors import ModelError, located, suggestion
from .graph import FreshNames
from .nodes import Gate, Link, Network, Node

if TYPE_CHECKING:
    from .model import Model

MAX_STATES = 200_000
_JOINED, _CUT = -1, -2
_MOST_STARTS = 20
#: For each open junction, its group. The source's is 0, the sink's is 1, and the others follow in order.
_State = tuple[int, ...]


def neighbours(links: Iterable[Link]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for _, one, other in links:
        found.setdefault(one, []).append(other)
        found.setdefault(other, []).append(one)
    return found


def distances(near: Mapping[str, Sequence[str]], start: str) -> dict[str, int]:
    """The number of links from the start to each junction that it reaches, the nearest first."""
    found, pending = {start: 0}, [start]
    for junction in pending:  # grows as it is read
        for other in near[junction]:
            if other not in found:
                found[other] = found[junction] + 1
                pending.append(other)
    return found


def _check(network: Network) -> None:
    near = neighbours(network.links)
    for name, one, other in network.links:
        if one == other:
            raise ModelError(f"the link {name} joins {one} to itself")
    for role, junction in (("source", network.source), ("sink", network.sink)):
        if junction not in near:
            raise ModelError(f"no link ends at its {role} {junction}{suggestion(junction, near)}")
    if network.source == network.sink:
        raise ModelError("its source is its sink")
    reached = distances(near, network.source)
    if network.sink not in reached:
        raise ModelError(f"no path joins {network.source} to {network.sink}, even with every link working")
    for name, one, _ in network.links:
        if one not in reached:
            raise ModelError(f"the link {name} is joined to neither {network.source} nor {network.sink}")


def _greedily(near: Mapping[str, Sequence[str]], start: str) -> list[str]:
    """The junctions, each next one chosen so that few stay open."""
    left = {junction: len(others) for junction, others in near.items()}
    taken: dict[str, None] = {}
    waiting = {start: None}

    def opened(junction: str) -> tuple[int, int]:
        behind = Counter(other for other in near[junction] if other in taken)
        closed = sum(left[other] == count for other, count in behind.items())
        return (left[junction] > 0) - closed, -behind.total()

    while waiting:
        del waiting[junction := min(waiting, key=opened)]
        taken[junction] = None
        for other in near[junction]:
            left[other] -= 1
        waiting.update((other, None) for other in near[junction] if other not in taken)
    return list(taken)


def _orders(network: Network) -> Iterator[list[Link]]:
    near = neighbours(network.links)
    starts = dict.fromkeys([network.source, network.sink, *sorted(near, key=lambda each: len(near[each]))])
    for start in list(starts)[: _MOST_STARTS if len(near) < 500 else 2]:
        for junctions in (distances(near, start), _greedily(near, start)):
            rank = {junction: at for at, junction in enumerate(junctions)}
            for backwards in (False, True):
                yield sorted(
                    network.links, key=lambda link: sorted(map(rank.__getitem__, link[1:]), reverse=backwards)
                )


def _frontiers(network: Network, links: Sequence[Link]) -> Iterator[list[str]]:
    """The open junctions before the first link, and after each."""
    left = Counter(junction for link in links for junction in link[1:])
    frontier = [network.source, network.sink]
    yield frontier
    for _, *ends in links:
        left.subtract(ends)
        frontier = [junction for junction in dict.fromkeys([*frontier, *ends]) if left[junction]]
        yield frontier


def _settled(groups: Iterable[int]) -> _State | None:
    """The state with its groups renumbered; None if the source's or the sink's has no link to come."""
    numbers = {0: 0, 1: 1}
    state = tuple([numbers.setdefault(group, len(numbers)) for group in groups])
    return state if 0 in state and 1 in state else None


def _layers(network: Network, links: Sequence[Link]) -> Iterator[list[tuple[int, int]]]:
    """For each link and each state before it: the next state's number if it works, and if it has failed."""
    frontiers, count = list(_frontiers(network, links)), 0
    states: dict[_State, int] = {(0, 1): 0}
    for link, before, after in zip(links, frontiers, frontiers[1:], strict=False):
        position = {junction: at for at, junction in enumerate(dict.fromkeys([*before, *link[1:]]))}
        kept, new = [position[each] for each in after], tuple(range(len(before), len(position)))
        following: dict[_State, int] = {}
        layer = []
        for state in states:
            groups = state + new
            low, high = sorted(groups[position[end]] for end in link[1:])
            apart = _settled([groups[at] for at in kept])
            fails = _CUT if apart is None else following.setdefault(apart, len(following))
            if (low, high) == (0, 1):
                works = _JOINED
            else:
                joined = _settled([low if groups[at] == high else groups[at] for at in kept])
                works = _CUT if joined is None else following.setdefault(joined, len(following))
            layer.append((works, fails))
        if (count := count + len(following)) > MAX_STATES:
            raise ModelError(
                f"it is too densely meshed: it takes more than the limit of {MAX_STATES:,} states"
            )
        states = following
        yield layer


def network_gates(gate: Gate, taken: Iterable[str]) -> list[Gate]:
    """The gate of a network with its inputs, and then the gates beneath it, under names that are not taken.

    >>> links = (Link("A", "in", "x"), Link("B", "x", "out"), Link("C", "in", "out"))
    >>> len(network_gates(Gate("net", "or", network=Network("in", "out", links)), ()))
    3
    """
    network, fresh = gate.network, FreshNames({*taken})
    assert network is not None
    with located(gate.place, f"the network {gate.name}"):
        _check(network)
        links = min(_orders(network), key=lambda each: sum(3 ** len(x) for x in _frontiers(network, each)))
        layers = list(_layers(network, links))
    gates: dict[tuple[bool, str, str], Gate] = {}

    def joined(is_and: bool, first: str, second: str) -> str:
        if (key := (is_and, first, second)) not in gates:
            kind = "and" if is_and else "or"
            gates[key] = Gate(fresh(gate.name), kind, (first, second), anonymous=True, place=gate.place)  # type: ignore[arg-type]
        return gates[key].name

    def failure(link: str, works: str | bool, fails: str | bool) -> str | bool:
        if works == fails:
            return works
        needed = joined(True, link, fails) if isinstance(fails, str) else link
        return joined(False, needed, works) if isinstance(works, str) else needed

    below: list[str | bool] = []
    for link, layer in zip(reversed(links), reversed(layers), strict=True):
        below += (True, False)  # where _CUT and _JOINED point
        below = [failure(link.name, below[works], below[fails]) for works, fails in layer]
    root = below[0]
    assert isinstance(root, str)
    *inner, last = [*gates.values()] or [Gate("", "or", (root,))]
    return [replace(gate, kind=last.kind, inputs=last.inputs), *inner]


def with_networks(nodes: Sequence[Node]) -> list[Node]:
    """The nodes, with each network that has only its links for inputs written out as gates."""
    names, found = {node.name for node in nodes}, list[Node]()
    for node in nodes:
        gates = network_gates(node, names) if isinstance(node, Gate) and node.network else [node]
        names.update(each.name for each in gates)
        found += gates
    return found


def inner_gates(model: Model, gate: Gate) -> set[str] | None:
    """The gates that only spell out this network; None if it is none, or they have been changed since."""
    if gate.network is None or not all(link.name in model.nodes for link in gate.network.links):
        return None
    links = {link.name for link in gate.network.links}
    root, *inner = network_gates(gate, links)
    expected, actual = {each.name: each for each in inner}, dict[str, str]()
    pending: list[tuple[Gate, Node]] = [(root, gate)]
    for wanted, found in pending:  # grows as it is read
        if not isinstance(found, Gate) or (wanted.kind, len(wanted.inputs)) != (
            found.kind,
            len(found.inputs),
        ):
            return None
        for name, other in zip(wanted.inputs, found.inputs, strict=True):
            if name in expected and name not in actual:
                actual[name] = other
                pending.append((expected[name], model.nodes[other]))
            elif actual.get(name, name) != other:
                return None
    return set(actual.values())
