"""An expression or a model in one of the normal forms that engineers use."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from formal.tools.claims.boolean_forms import Forms, TooLong, are_disjoint
from formal.tools.claims.language.nodes import EVENT, TIME, ClaimError, Node, joined, walk

if TYPE_CHECKING:
    from formal.models import Model

FORMS = ("cut-sets", "path-sets", "disjoint-products", "cut-sequences")
_MOST_NAMES_UNASKED = {EVENT: 12, TIME: 5}
_MOST_DEPTH = 100
_KINDS = {
    "union": "or", "series": "or", "inter": "and", "parallel": "and", "compl": "not", "after": "after",
    "incl_before": "por", "certain": "true", "always": "true", "impossible": "false", "never": "false",
}  # fmt: skip


def in_form(
    node: Node, form: str, check: Callable[[], object], strict: str = "before"
) -> tuple[Node, list[str]]:
    """The expression in that form, and notes on it. Raises `TooLong`, or `ClaimError` if it has none."""
    if form not in FORMS:
        raise ClaimError(f"there is no form {form}; the forms are {', '.join(FORMS)}")
    if node.kind not in (EVENT, TIME):
        raise ClaimError(f"only an event or a failure time has {form.replace('-', ' ')}")
    forms = Forms(node, check)
    if any(each.op not in ("event", "time") for each in forms.atoms):
        if node.kind == EVENT:
            raise ClaimError("a family of events has no normal form; write its members out")
        if form != "cut-sequences":
            raise ClaimError("the order of failures matters here, so ask for the form cut-sequences")
        from formal.tools.claims.cut_sequences import MAX_NAMES, cut_sequences

        result, is_canonical = cut_sequences(node, check, strict)
        return result, [] if is_canonical else [
            f"with over {MAX_NAMES} names, the sum may not be the canonical one"
        ]
    if form == "disjoint-products":
        if node.kind == TIME:
            raise ClaimError("disjoint products need complements, so write events with & and |")
        products = forms.disjoint_products()
        assert are_disjoint(products)
        return forms.as_sum(products), ["no two products hold together, so their probabilities add up"]
    primes = forms.primes(failed=form != "path-sets")
    result = forms.as_product(primes) if form == "path-sets" else forms.as_sum(primes)
    if any(each.op == "compl" for each in walk(result)):
        return result, [
            "the function is not coherent, so these are all its prime implicants, with complements"
        ]
    return result, ["each factor says that a minimal path set has lost a member"] * (form == "path-sets")


def shorter_forms(node: Node, check: Callable[[], object]) -> Iterator[Node]:
    """Forms of a small expression that may be shorter than what the laws have left."""
    if len([each for each in walk(node) if not each.args]) > _MOST_NAMES_UNASKED.get(node.kind, -1):
        return
    with suppress(TooLong):
        forms = Forms(node, check)
        yield forms.as_sum(forms.irredundant())
        if node.kind == EVENT:
            yield forms.as_product(forms.irredundant(failed=False))
        elif any(each.args for each in forms.atoms):
            from formal.tools.claims.cut_sequences import cut_sequences

            yield cut_sequences(node, check)[0]


def occurrences(node: Node) -> int:
    """How often names occur in it."""
    return sum(map(occurrences, node.args)) if node.args else int(node.value is not None)


def model_in_form(model: Model, top: str, form: str, check: Callable[[], object]) -> tuple[Model, list[str]]:
    """The model with its top in that form. A spare gate stays whole, as one event."""
    from formal.models import Gate, failure_logic
    from formal.models.graph import FreshNames, inputs_first

    logic = failure_logic(model)
    result, notes = in_form(_expression(logic, top, form), form, check, strict="after")
    fresh, nodes, names = FreshNames(logic.nodes), dict(logic.nodes), dict[Node, str]()
    for node in walk(_as_gates(result)):
        if node.op in ("event", "time"):
            names[node] = node.value
        else:
            name, inputs = fresh(top), tuple(names[each] for each in node.args)
            names[node], nodes[name] = name, Gate(name, _KINDS[node.op], inputs, anonymous=True)  # type: ignore[arg-type]
    nodes |= model.components  # as they were written, so that their parameters still reach them
    whole = nodes[names[node]]
    if whole.name != top:
        is_new = whole.name not in logic.nodes and isinstance(whole, Gate)
        kind, inputs = (whole.kind, whole.inputs) if is_new else ("or", (whole.name,))  # type: ignore[union-attr]
        nodes[top] = Gate(top, kind, inputs, label=logic.nodes[top].label)
    kept = [nodes[name] for name in inputs_first([top], lambda name: nodes[name].inputs)]
    notes += ["a spare gate stands as one event"] * any(getattr(each, "kind", "") == "spare" for each in kept)
    return logic.replace(nodes=kept, tops=[top], trees=()), notes


def _expression(logic: Model, top: str, form: str) -> Node:
    from formal.models import Gate
    from formal.models.graph import inputs_first

    def is_whole(name: str) -> bool:
        return not isinstance(node := logic.nodes[name], Gate) or node.kind == "spare"

    order = list(inputs_first([top], lambda name: () if is_whole(name) else logic.nodes[name].inputs))
    kinds = {logic.gates[name].kind for name in order if not is_whole(name)}
    is_ordered = not kinds.isdisjoint(("pand", "por", "after"))
    if is_ordered and not kinds.isdisjoint(("not", "xor")):
        raise ClaimError("a model with both order gates and negations has no normal form")
    ops = {"or": "union", "and": "inter", "not": "compl", "true": "certain", "false": "impossible"}
    if is_ordered:
        ops = {"or": "series", "and": "parallel", "atleast": "vote", "true": "always", "false": "never"}
    made: dict[str, Node] = {}
    depth: dict[str, int] = {}
    for name in order:
        if is_whole(name):
            made[name], depth[name] = Node("time" if is_ordered else "event", value=name), 0
            continue
        gate = logic.gates[name]
        depth[name] = 1 + max((depth[each] for each in gate.inputs), default=0)
        if depth[name] > _MOST_DEPTH:
            raise TooLong(
                f"for its {form.replace('-', ' ')}, a model may be at most {_MOST_DEPTH} gates deep"
            )
        args = tuple(made[each] for each in gate.inputs)
        made[name] = Node(ops.get(gate.kind, gate.kind), args, gate.k if gate.kind == "atleast" else None)
        hash(made[name])  # now, while its operands' hashes are known, and not by deep recursion later
    return made[top]


def _as_gates(node: Node) -> Node:
    """A model has no gate for a tie, which is a priority in both directions."""
    if node.op == "simult":
        return joined("parallel", [Node("incl_before", node.args), Node("incl_before", node.args[::-1])])
    return Node(node.op, tuple(map(_as_gates, node.args)), node.value)
