"""What makes components depend on each other: spares, restrictions, crews and rates that watch a state."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

from .errors import MAX_NODES, ModelError, Place, suggestion
from .expr import ONE, watched
from .graph import inputs_first
from .nodes import (
    NEGATING_KINDS,
    Chain,
    Component,
    Crew,
    Dependency,
    Exponential,
    Gate,
    Node,
    ProofTested,
    Repairable,
    Restriction,
    Varying,
    law_values,
    tree_inputs,
)

if TYPE_CHECKING:
    from .model import Model


def describe(gate: Gate) -> str:
    """The gate, as a message names it."""
    if gate.anonymous:
        return f"the {gate.kind} gate in {gate.name.rpartition('/')[0] or gate.name}"
    return f"the {gate.kind} gate {gate.name}"


def spare_gates(model: Model) -> list[Gate]:
    return [gate for gate in model.gates.values() if gate.kind == "spare"]


def waiting_with(nodes: Mapping[str, Node], spares: Iterable[str]) -> list[str]:
    """The components that wait as long as these spares do, leaving out those that wait for longer."""

    def beneath(name: str) -> tuple[str, ...]:
        node = nodes.get(name)
        return () if not isinstance(node, Gate) else node.inputs[: 1 if node.kind == "spare" else None]

    return [name for name in inputs_first(spares, beneath) if isinstance(nodes.get(name), Component)]


def watched_by(model: Model, component: Component) -> list[str]:
    """The nodes whose state the component's rates depend on."""
    values = (value for value in law_values(component.law).values() if value.parameters)
    return sorted({name for value in values for name in watched(model.resolve(value))})


def activators(model: Model) -> dict[str, tuple[tuple[str, int], ...]]:
    """For each node that may wait, the spare gates that can put it to work, each with the input's position.

    A spare module is all that is connected without passing from a spare gate to its inputs. One that
    holds a top event, or no input of a spare gate, is at work from the start.

    >>> from formal.models import build, component, spare
    >>> a, b, c = map(component, "ABC")
    >>> activators(build(spare(a, b | c, name="G")))["B"]
    (('G', 1),)
    """
    gates = spare_gates(model)
    links: dict[str, list[str]] = {name: [] for name in model.nodes} if gates else {}
    for gate in model.gates.values() if gates else ():
        for name in gate.inputs if gate.kind != "spare" else ():
            links[name].append(gate.name)
            links[gate.name].append(name)
    claims: dict[str, list[tuple[str, int]]] = {}
    for gate in gates:
        for position, name in enumerate(gate.inputs):
            claims.setdefault(name, []).append((gate.name, position))
    roots = {*model.tops, *(name for tree in model.trees.values() for name, _ in tree_inputs(tree))}
    found: dict[str, tuple[tuple[str, int], ...]] = {}
    seen: set[str] = set()
    for head in claims:
        if head in seen:
            continue
        module = inputs_first([head], links.__getitem__)
        seen.update(module)
        if roots.isdisjoint(module):
            heads = [name for name in module if name in claims]
            _check_apart(model, heads, claims)
            found.update(dict.fromkeys(module, tuple(claim for name in heads for claim in claims[name])))
    # The first input of a gate that is at work from the start is so too, and may lead to more.
    for name in reversed(list(model.nodes)) if found else ():
        if any(not position and gate not in found for gate, position in found.get(name, ())):
            for member in inputs_first([name], links.__getitem__):
                del found[member]
    return found


def _check_apart(model: Model, heads: list[str], claims: Mapping[str, list[tuple[str, int]]]) -> None:
    spare = next((name for name in heads if all(position for _, position in claims[name])), None)
    if spare is not None and len(heads) > 1:
        other = next(name for name in heads if name != spare)
        cause = f"the spare modules {spare} and {other} overlap, so it is not defined when their parts wait"
        raise ModelError(cause, model.nodes[claims[spare][0][0]].place)


def recoveries(model: Model) -> dict[str, str]:
    """The nodes that may work again after they have failed, each with the cause."""
    found: dict[str, str] = {}
    triggers: dict[str, list[str]] = {}
    for each in model.couplings:
        for name in each.dependents if isinstance(each, Dependency) else ():
            triggers.setdefault(name, []).append(each.inputs[0])
    count = -1
    while count < len(found):
        count = len(found) if triggers else MAX_NODES
        for name, node in model.nodes.items():
            causes = (found[each] for each in (*node.inputs, *triggers.get(name, ())) if each in found)
            if cause := found.get(name) or _own_recovery(node) or next(causes, ""):
                found[name] = cause
    return found


def _own_recovery(node: Node) -> str:
    if isinstance(node, Gate):
        return f"{describe(node)} can recover" if node.kind in NEGATING_KINDS else ""
    if isinstance(node.law, Repairable) or (isinstance(node.law, Chain) and node.law.recovers):
        return f"{node.name} is repairable"
    if isinstance(node.law, ProofTested):
        return f"{node.name} is mended at each test"
    return f"{node.name} has a time-dependent probability" if isinstance(node.law, Varying) else ""


def couplings_in_words(model: Model) -> Iterator[tuple[str, str, Place]]:
    """Each feature that takes a Markov chain: a node that it concerns, what it is, and where it stands."""
    for each in model.couplings:
        for name in each.dependents if isinstance(each, Dependency) else each.inputs:
            yield name, each.title, each.place
    for name, node in model.components.items():
        if isinstance(node.law, Chain):
            yield name, f"the chain {name}", node.place
        if node.switch != ONE:
            yield name, f"the switch-over to {name}", node.place
        for other in watched_by(model, node):
            yield name, f"the rate of {name}, which depends on {other}", node.place
    gates = spare_gates(model)
    uses: dict[str, int] = {}
    roots = [*model.tops, *(name for tree in model.trees.values() for name, _ in tree_inputs(tree))]
    for name in [*roots, *(name for gate in model.gates.values() for name in gate.inputs)] if gates else ():
        uses[name] = uses.get(name, 0) + 1
    recovering = recoveries(model) if gates else {}
    for gate in gates:
        if gate.name in recovering:
            yield gate.name, f"{describe(gate)}, beneath which {recovering[gate.name]}", gate.place
        for name in gate.inputs[1:]:
            if name in model.gates or uses[name] > 1:
                what = "spare module" if name in model.gates else "shared spare"
                yield gate.name, f"the {what} {name}", gate.place


def is_coupled(model: Model) -> bool:
    """Whether the model has any such feature."""
    return any(couplings_in_words(model))


def check_couplings(model: Model) -> None:
    """Raise `ModelError` unless each coupling, chain, switch and watching rate has one meaning."""
    crews: dict[str, Crew] = {}
    for each in model.couplings:
        if len(set(each.inputs)) < len(each.inputs) and not isinstance(each, Dependency):
            twice = next(name for name in each.inputs if each.inputs.count(name) > 1)
            raise ModelError(f"{each.title} lists {twice} twice", each.place)
        if isinstance(each, Crew):
            _check_crew(model, each, crews)
        elif len(each.inputs) < 2:
            raise ModelError(f"{each.title} needs two or more events", each.place)
    for node in model.components.values():
        if isinstance(node.law, Chain):
            _check_chain(node, node.law)
        for name in watched_by(model, node):
            if not isinstance(node.law, Exponential | Repairable | Chain):
                cause = "only a constant rate of failure or repair may use failed(...)"
                raise ModelError(f"{node.name}: {cause}", node.place)
            if name not in model.nodes:
                raise ModelError(f"{name} is used but not defined{suggestion(name, model.nodes)}", node.place)
    activators(model)
    ordered = [gate for gate in model.gates.values() if gate.kind in ("pand", "por", "after")]
    recovering = recoveries(model) if ordered or model.couplings else {}
    lasting = [(describe(gate), gate.inputs, gate.place) for gate in ordered]
    for each in model.couplings:
        if (isinstance(each, Restriction) and each.kind == "seq") or (
            isinstance(each, Dependency) and each.probability != ONE
        ):
            lasting.append((each.title, each.inputs, each.place))
    for what, inputs, place in lasting:
        if cause := next((recovering[name] for name in inputs if name in recovering), ""):
            raise ModelError(f"{what} needs inputs that fail for good, but {cause}", place)
    _check_spares(model)


def _check_spares(model: Model) -> None:
    """A spare gate acts when an input fails or is repaired, so it needs inputs that do just that."""
    erratic: dict[str, str] = {}
    for name, node in model.nodes.items() if spare_gates(model) else ():
        if getattr(node, "kind", "") in NEGATING_KINDS or isinstance(
            getattr(node, "law", None), Varying | ProofTested
        ):
            erratic[name] = _own_recovery(node)
        elif cause := next((erratic[each] for each in node.inputs if each in erratic), ""):
            if isinstance(node, Gate) and node.kind == "spare":
                raise ModelError(f"{describe(node)} needs inputs that fail for good, but {cause}", node.place)
            erratic[name] = cause
    spares = {name for gate in spare_gates(model) for name in gate.inputs[1:]}
    spares -= {gate.inputs[0] for gate in spare_gates(model)}  # no gate can switch over to a primary
    for name, node in model.components.items():
        if node.switch != ONE and name not in spares:
            raise ModelError(f"{name} has a switch, but is not itself a spare of any gate", node.place)


def _check_crew(model: Model, crew: Crew, crews: dict[str, Crew]) -> None:
    if crew.size < 1 or not crew.members:
        raise ModelError(f"{crew.title} needs a size of 1 or more, and a member", crew.place)
    for name in crew.members:
        node = model.nodes[name]
        if node.inputs[:1] == (f"[{name}]",):
            cause = "it is not defined how a crew repairs a common failure"
            raise ModelError(
                f"{name} is in {crew.title} and in a common-cause group, but {cause}", crew.place
            )
        if not isinstance(node, Component) or not isinstance(node.law, Repairable | None):
            raise ModelError(f"{name} is in {crew.title}, but is no component with a repair rate", crew.place)
        if (first := crews.setdefault(name, crew)) is not crew:
            raise ModelError(f"{name} is in {first.title} and in {crew.title}", crew.place)


def _check_chain(node: Component, chain: Chain) -> None:
    def fault(cause: str) -> ModelError:
        return ModelError(f"the chain {node.name} {cause}", node.place)

    if not chain.moves or not chain.down:
        raise fault("needs a move, and a state in which it is down")
    pairs: set[tuple[str, str]] = set()
    for move in chain.moves:
        if move.source == move.target:
            raise fault(f"has a move from {move.source} to itself, which would have no effect")
        if (move.source, move.target) in pairs:
            raise fault(
                f"has two moves from {move.source} to {move.target}; give one, with the sum of the rates"
            )
        pairs.add((move.source, move.target))
    known = {state for pair in pairs for state in pair}
    for state in known:
        if not state.strip() or not state.isprintable():
            raise fault(f"has the state {state!r}, which is empty or holds an invisible character")
    for state in (chain.start, *chain.down):
        if state not in known:
            raise fault(f"has no move from or to {state}{suggestion(state, sorted(known))}")
    for state in sorted(known - {chain.start} - {target for _, target in pairs}):
        raise fault(f"has no move to {state}{suggestion(state, sorted(known - {state}))}")
