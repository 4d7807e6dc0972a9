"""Find the dynamic parts of a model, and solve each in the best way that is open to it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from formal.kernel import Term, Theorem, free_variables
from formal.models import Component, Gate, Model, ModelError, Node, modules
from formal.models.graph import FreshNames
from formal.models.nodes import DYNAMIC_KINDS, law_values
from theories.analysis.dynamic.laws import in_words, is_constant, phase_law
from theories.analysis.dynamic.markov import Chain
from theories.analysis.dynamic.pairs import spare_pairs
from theories.analysis.dynamic.part import Convert, Part, TooLarge
from theories.analysis.dynamic.quadrature import TOLERANCE, Quadrature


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
    separated = _with_constants_copied(logic)
    names = list(dict.fromkeys(name for top in tops for name in _outermost(separated, top)))
    pairs = spare_pairs(logic, names)
    return {
        name: _proved(pairs[name], logic.below(name))
        if name in pairs
        else _solved(logic.below(name), convert)
        for name in names
    }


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


def _outermost(logic: Model, top: str) -> list[str]:
    independent, below = modules(logic, top), logic.below(top)
    unsettled: set[str] = set()  # has a dynamic gate beneath it that no smaller module holds
    for node in below:
        is_dynamic = isinstance(node, Gate) and node.kind in DYNAMIC_KINDS
        if is_dynamic or any(name in unsettled and name not in independent for name in node.inputs):
            unsettled.add(node.name)
    reached, found = {top}, []
    for node in reversed(below):
        if node.name in reached and node.name in unsettled and node.name in independent:
            found.append(node.name)
        elif node.name in reached:
            reached.update(node.inputs)
    return found[::-1]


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
    assumed = _assumed(nodes, "the inputs of each gate fail")
    return Part(theorem.conclusion.args[1], theorem, assumed, tuple(conditions))


def _solved(nodes: Sequence[Node], convert: Convert) -> Part:
    uses = Counter(name for node in nodes for name in node.inputs)
    shared = next((node.name for node in nodes if uses[node.name] > 1 and not is_constant(node)), None)
    unusual = next((node for node in nodes if isinstance(node, Component) and not phase_law(node)), None)
    if shared and unusual:
        cause = f"{shared} is shared within {nodes[-1].name}, which must then be solved as one Markov chain"
        raise ModelError(f"{unusual.name} has a law that is not supported here: {cause}", unusual.place)
    if shared:
        return _by_chain(nodes, convert, shared)
    if unusual:
        return _by_quadrature(nodes, f"{unusual.name} has a Weibull lifetime")
    from theories.analysis.dynamic.proving import Prover  # a model of plain pairs starts faster without

    try:
        prover = Prover(nodes, convert)
    except TooLarge as error:
        return _by_quadrature(nodes, str(error))
    return _proved(prover.theorem, nodes, list(prover.conditions))


def _by_chain(nodes: Sequence[Node], convert: Convert, shared: str) -> Part:
    top, chain = nodes[-1], Chain(nodes, convert)
    try:
        probability = chain.probability()
    except TooLarge as error:
        cause = f"{top.name} is too large: {shared} is shared within it, and {error}"
        raise TooLarge(str(ModelError(cause, top.place))) from None
    reason = (
        f"{top.name} holds a dynamic gate and the shared event {shared}: "
        "its Markov chain was solved exactly, but outside the kernel"
    )
    conditions = tuple(each != 0 for each in chain.field.divisors if free_variables(each))
    return Part(probability, None, _assumed(nodes, "the components fail"), conditions, reason)


def _by_quadrature(nodes: Sequence[Node], obstacle: str) -> Part:
    top, components = nodes[-1], [node for node in nodes if isinstance(node, Component)]
    if any(
        value.parameters for each in components for value in (*law_values(each.law).values(), each.dormancy)
    ):
        raise ModelError(
            f"the dynamic part {top.name} needs values for its parameters: {obstacle}", top.place
        )
    reason = f"{top.name} was integrated numerically, to a relative error of {TOLERANCE}, as {obstacle}"
    return Part(None, None, _assumed(nodes, "the components fail"), (), reason, Quadrature(nodes))
