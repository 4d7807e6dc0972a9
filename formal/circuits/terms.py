"""A model's failure logic as a term over sets, gate for gate."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from functools import reduce

from formal import kernel as k
from formal.kernel import Term
from formal.models import Gate, Model, ModelError
from formal.models.graph import inputs_first


def beneath(logic: Model, top: str | list[str], leaves: Container[str] = ()) -> tuple[list[str], list[Gate]]:
    """The components and other `leaves` beneath some tops, and the gates above them, inputs first."""
    tops = [top] if isinstance(top, str) else top
    names = inputs_first(tops, lambda name: () if name in leaves else logic.nodes[name].inputs)
    gates = {name: logic.gates[name] for name in names if name in logic.gates and name not in leaves}
    return [name for name in names if name not in gates], list(gates.values())


def events(gates: Sequence[Gate], universe: Term, leaves: Mapping[str, Term]) -> dict[str, Term]:
    """The event that each gate has failed, given the events of the leaves.

    >>> U, A, B, C = (k.Var(name, k.Set(k.ALPHA)) for name in "UABC")
    >>> gates = [Gate("G", "not", ("C",)), Gate("top", "or", ("A", "B", "G"))]
    >>> events(gates, U, {"A": A, "B": B, "C": C})["top"] is A | B | (U - C)
    True
    """
    event = dict(leaves)
    for gate in gates:
        event[gate.name] = _gate_event(gate, [event[name] for name in gate.inputs], universe)
    return event


def differing(first: Term, second: Term) -> Term:
    """The event that exactly one of the two happens."""
    return (first - second) | (second - first)


def _gate_event(gate: Gate, inputs: list[Term], universe: Term) -> Term:
    match gate.kind:
        case "and":
            return reduce(k.INTER, inputs)
        case "or":
            return reduce(k.UNION, inputs)
        case "xor":
            return reduce(differing, inputs)
        case "not":
            return universe - inputs[0]
        case "atleast":
            return k.AT_LEAST(universe, gate.k, inputs)
        case "true":
            return universe
        case "false":
            return k.EMPTY(sort=universe.sort)
    raise ModelError(f"the {gate.kind} gate {gate.name} depends on the order of failures", gate.place)
