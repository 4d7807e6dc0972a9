"""The words that go with a node, in every kind of diagram."""

from collections import Counter
from collections.abc import Sequence
from typing import TypeVar

from formal.models import (
    Chain,
    Component,
    Erlang,
    Exponential,
    Expr,
    Fixed,
    Gamma,
    Gate,
    LogNormal,
    Model,
    Node,
    ProofTested,
    Repairable,
    ShiftedWeibull,
    Varying,
    Weibull,
)
from formal.models.approximate import approximate
from formal.models.expr import ONE, ZERO

from .figure import NAME, NOTE, PLAIN, REPEATED, Figure, Line, rectangle, text_figure, wrapped

_MOST_COUNTED, _LONGEST_FORMULA = 10_000, 40
_Item = TypeVar("_Item")


def value_text(model: Model, value: Expr) -> str:
    """The value, marked if it is rounded; or the expression, if it depends on a symbol or the time."""
    value = model.resolve(value)
    text = str(value).replace("`", "") if value.size < 200 else "a long formula"
    if len(text) > 8 and not value.parameters and not value.uses_time:
        return f"≈{approximate(value):.4g}"
    return text


def data(model: Model, component: Component) -> list[str]:
    match component.law:
        case Varying(probability) if len(value_text(model, probability)) > _LONGEST_FORMULA:
            return ["p varies with t"]
        case Fixed(probability) | Varying(probability):
            values = {"p": probability}
        case Exponential(rate):
            values = {"λ": rate}
        case Repairable(rate, repair):
            values = {"λ": rate, "μ": repair}
        case Weibull(shape, scale):
            values = {"shape": shape, "scale": scale}
        case ShiftedWeibull(shape, scale, shift):
            values = {"shape": shape, "scale": scale, "shift": shift}
        case LogNormal(median, sigma):
            values = {"median": median, "σ": sigma}
        case Gamma(shape, rate):
            values = {"gamma shape": shape, "λ": rate}
        case ProofTested(rate, interval):
            values = {"λ": rate, "test interval": interval}
        case Erlang(phases, rate):
            return [f"λ = {value_text(model, rate)}", f"{phases} phase{'s' * (phases > 1)}"]
        case Chain(start, _, _) as chain:
            return [f"chain of {len(chain.states)} states", f"starts in {start}"]
        case None:
            values = {}
    return [f"{symbol} = {value_text(model, value)}".replace("= ≈", "≈ ") for symbol, value in values.items()]


def caption(
    model: Model, node: Node, width: float, notes: Sequence[str] = (), *, named: bool = False
) -> list[Line]:
    """The name, label and data of a node. A name that was made up is left out, unless it must be `named`."""
    is_gate = isinstance(node, Gate)
    lines = (
        [] if isinstance(node, Gate) and node.anonymous and not named else wrapped(node.name, NAME, width, 3)
    )
    for part in node.label.split("\n", 1) if is_gate and node.label.startswith("P = ") else [node.label]:
        lines += wrapped(part, PLAIN, width, 4 if is_gate else 3)  # a probability has a line to itself
    for note in [*(data(model, node) if isinstance(node, Component) else ()), *notes]:
        lines += wrapped(note, NOTE, width, 2)
    return lines


def tip(model: Model, node: Node) -> str:
    """All that a caption may cut short."""
    return "\n".join(
        filter(None, [node.name, node.label, *(data(model, node) if isinstance(node, Component) else ())])
    )


def standby(model: Model, spare: str) -> str:
    if spare in model.gates:
        return "spare module"
    dormancy = model.resolve(model.components[spare].dormancy)
    switch = model.resolve(model.components[spare].switch)
    kind = {ZERO: "cold spare", ONE: "hot spare"}.get(
        dormancy
    ) or f"warm spare ({value_text(model, dormancy)})"
    return kind if switch == ONE else f"{kind.replace(' spare', '')}, switch {value_text(model, switch)}"


def threshold(gate: Gate) -> str:
    return f"{gate.k}–{gate.most}" if gate.kind == "cardinality" else f"{gate.k}/{len(gate.inputs)}"


def extent(model: Model, name: str) -> str:
    seen, pending = {name}, [name]
    while pending:
        if len(seen) > _MOST_COUNTED:
            return f"over {_MOST_COUNTED:,} nodes"
        found = set(model.nodes[pending.pop()].inputs) - seen
        seen |= found
        pending += found
    count = sum(node in model.components for node in seen)
    return f"{count:,} event{'s' * (count != 1)}"


def repeated_nodes(model: Model, top: str) -> set[str]:
    uses = Counter(name for node in model.below(top) for name in node.inputs)
    return {name for name, count in uses.items() if count > 1}


def shortened(items: Sequence[_Item], most: int) -> list[_Item | int]:
    """The items, or if there are too many the first few, the number left out, and the last."""
    return list(items) if len(items) <= most else [*items[: most - 2], len(items) - most + 1, items[-1]]


def repeated_legend(text: str) -> Figure:
    legend = Figure()
    legend.shape(0, 1, rectangle(11, 11), REPEATED)
    legend.place(text_figure([(text, NOTE)], "start"), 17, 0)
    return legend
