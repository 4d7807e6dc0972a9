"""Proves two coupled models the same: their Markov parts by their commands, and the rest as static trees."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from formal import kernel as k
from formal.circuits.budget import Meter
from formal.kernel import Term, Theorem
from formal.kernel.chains import STATE
from formal.models import Chain, Component, Coupling, Crew, Dependency, Fixed, Gate, Model, Node
from formal.models.expr import ONE
from formal.models.graph import FreshNames
from formal.models.nodes import Law
from formal.tools.analysis import chains
from formal.tools.analysis.dynamic_leaves import simplified
from formal.tools.analysis.equivalence import compare
from formal.tools.analysis.expressions import t
from formal.tools.analysis.markov.commands import Program
from formal.tools.analysis.markov.parts import Parts, separated
from formal.tools.analysis.markov.races import Races
from formal.tools.analysis.markov.semantics import Machine
from formal.tools.analysis.markov.solving import is_memoryless
from formal.tools.analysis.markov.wiring import Wiring
from formal.tools.claims.reports import listed
from theories.foundations.probability import EVENT, p
from theories.markov.processes import in_states

_ORDERLESS = ("and", "or", "xor", "atleast")


def _keys(logic: Model) -> dict[str, str]:
    """What each node is made of, whatever the gates are called. The keys only decide an order."""
    keys: dict[str, str] = {}
    for name, node in logic.nodes.items():
        if isinstance(node, Component):
            keys[name] = f"component {name}"
        else:
            inputs = [keys[each] for each in node.inputs]
            made = repr((node.kind, node.k, sorted(inputs) if node.kind in _ORDERLESS else inputs))
            keys[name] = f"gate {hashlib.sha256(made.encode()).hexdigest()}"
    return keys


def _in_order(wiring: Wiring, keys: dict[str, str], moving: set[str]) -> Wiring:
    """The same wiring, with all whose order has no meaning sorted."""

    def ordered(names: Sequence[str]) -> tuple[str, ...]:
        return tuple(sorted(names, key=keys.__getitem__))

    def tidy(node: Node) -> Node:
        if isinstance(node, Gate):
            return replace(node, inputs=ordered(node.inputs)) if node.kind in _ORDERLESS else node
        if isinstance(law := node.law, Chain):
            moves = tuple(sorted(law.moves, key=lambda move: (move.source, move.target)))
            return replace(node, law=replace(law, moves=moves, down=tuple(sorted(law.down))))
        return node

    couplings: list[Coupling] = []
    for each in wiring.logic.couplings:
        if isinstance(each, Dependency):  # only the dependents of a PDEP share anything: its coin
            groups = [[name] for name in each.dependents] if each.probability == ONE else [each.dependents]
            couplings += [replace(each, dependents=ordered(group)) for group in groups]
        elif isinstance(each, Crew):
            couplings.append(replace(each, members=ordered(each.members)))
        else:
            couplings.append(each if each.kind == "seq" else replace(each, inputs=ordered(each.inputs)))
    couplings.sort(key=lambda each: (type(each).__name__, [keys[name] for name in each.inputs]))
    names = sorted(wiring.nodes, key=lambda name: (name not in moving, keys[name]))
    nodes = [tidy(wiring.nodes[name]) for name in names]
    waiting = {
        name: tuple(sorted(claims, key=lambda claim: (keys[claim[0]], claim[1])))
        for name, claims in wiring.waiting.items()
    }
    return Wiring(wiring.logic.replace(nodes=nodes, tops=names, trees=(), couplings=couplings), waiting)


class _Process(NamedTuple):
    """What a Markov part means: its components, each with its law unless the commands say all of it."""

    components: tuple[tuple[str, Law | None], ...]
    commands: Term
    starts: Term


#: A node that a static gate reads: a process, and the states in which the node is down.
_Output: TypeAlias = tuple[_Process, Term]


def _cut(
    logic: Model, top: str, meter: Meter, known: dict[_Process, chains.Chain]
) -> tuple[list[Node], dict[str, _Output]]:
    """The static nodes beneath the top, which is the last, and those among them that Markov parts give."""
    wiring, names = separated(simplified(logic), [top])
    parts, keys = Parts(wiring, names.get(top, top)), _keys(wiring.logic)
    clusters = [(wiring.influencing(each), each) for each in parts.outputs.values()]
    ordered = _in_order(wiring, keys, {name for members, _ in clusters for name in members})
    for name in parts.outermost:  # with a race that matters, no list of commands is the model's meaning
        Races(Machine(wiring, name)).check(meter)
    outputs: dict[str, _Output] = {}
    for members, read in clusters:
        first, *others = sorted(members, key=keys.__getitem__)
        program = Program(machine := Machine(ordered, first, others), meter, check_races=False)
        chain, title = program.chain(), f"state of {listed(read)}"
        laws = tuple((node.name, None if is_memoryless(node) else node.law) for node in machine.components)
        process = _Process(laws, chain.terms["commands"], chain.terms["starts"])
        title += "′" * any(each.name == title for each in known.values())
        known.setdefault(process, chains.Chain(chain.commands, chain.down, chain.starts, title))
        outputs |= {name: (process, program.is_down(name)) for name in read}
    static = [wiring.nodes[name] for name in parts.static]
    # The coin of a PDEP may have become a component. Its probability is no datum of the model's own.
    coins = {
        node.name: f"{node.name} with {node.law.probability}"
        for node in static
        if isinstance(node, Component) and isinstance(node.law, Fixed)
        if node.name not in logic.nodes and node.name not in outputs
    }
    tossed = (Gate(node.name, "or", (coins[node.name],)) if node.name in coins else node for node in static)
    return [*map(Component, coins.values()), *tossed], outputs


class Sameness(NamedTuple):
    """The `theorem`, or else the components of a Markov part that the other model does not have."""

    theorem: Theorem | None
    unmatched: tuple[str, ...] = ()
    #: The components without a constant rate. Their parts are any events in the theorem.
    worn: tuple[str, ...] = ()


def same_up_to_order(models: Sequence[tuple[Model, str]], meter: Meter) -> Sameness:
    """⊢ the two top events are equal, where a part with the same commands in both is one process.

    >>> from formal.models import build, component, spare
    >>> a, b, c = (component(name, rate=1, dormancy=0) for name in "ABC")
    >>> first, second = build(spare(a, c) & spare(b, c)), build(spare(b, c) & spare(a, c))
    >>> same_up_to_order([(first, "top"), (second, "top")], Meter()).theorem is not None
    True
    """
    known: dict[_Process, chains.Chain] = {}
    cuts = [_cut(logic, top, meter, known) for logic, top in models]
    fresh = FreshNames({node.name for nodes, _ in cuts for node in nodes})
    leaves, trees = dict[_Output, str](), list[Model]()
    for nodes, outputs in cuts:
        read = {name: leaves.setdefault(output, fresh(name)) for name, output in outputs.items()}
        inputs: list[Node] = [Component(leaf) for leaf in dict.fromkeys(read.values())]
        inputs += [Gate(name, "or", (leaf,)) for name, leaf in read.items()]
        static = [x if isinstance(x, Gate) else Component(x.name) for x in nodes if x.name not in read]
        trees.append(Model([*inputs, *static], [nodes[-1].name]))
    theorem = compare(trees[0], None, trees[1], None, meter).theorem
    if theorem is None:
        first, second = ({process for process, _ in outputs.values()} for _, outputs in cuts)
        alone = next((process.components for process in known if process in first ^ second), ())
        return Sameness(None, tuple(sorted(name for name, _ in alone)))
    markov = {each: chain for each, chain in known.items() if not any(law for _, law in each.components)}
    events = {
        k.Var(name, EVENT): in_states(p, markov[process].process, k.Lambda(STATE, down), t)
        for (process, down), name in leaves.items()
        if process in markov
    }
    theorem = k.instantiate(theorem, events)
    for chain in markov.values():  # so that the theorem says which process it is about
        theorem = k.modus_ponens(k.discharge(chain.hypothesis, theorem), k.assume(chain.hypothesis))
    return Sameness(theorem, worn=tuple(name for each in known for name, law in each.components if law))
