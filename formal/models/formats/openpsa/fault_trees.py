"""The gates, events and parameters of an Open-PSA model."""

from dataclasses import replace
from typing import cast

from ...errors import ModelError, located
from ...expr import TIME, ZERO, Expr
from ...graph import FreshNames, inputs_first
from ...nodes import (
    Component,
    Exponential,
    Fixed,
    Gate,
    Kind,
    Law,
    Node,
    Parameter,
    Repairable,
    ShiftedWeibull,
    Weibull,
)
from ...validate import parameter_values
from ..source import Draft
from .common_cause import expand
from .document import Element
from .expressions import DEVIATES, Expressions
from .names import Definition, Definitions, Scope

_REFERENCES = ("event", "gate", "basic-event", "house-event")
_CONNECTIVES = (
    "and",
    "or",
    "not",
    "xor",
    "nand",
    "nor",
    "iff",
    "imply",
    "atleast",
    "cardinality",
    "null",
    "constant",
)


class FaultTrees:
    """Adds every parameter, event and gate to the draft, and reads further formulas on request."""

    def __init__(self, definitions: Definitions, draft: Draft) -> None:
        self.definitions, self.draft = definitions, draft
        self.nodes: dict[str, Node] = {}
        self.passed: set[str] = set()  # parameters that only held a lifetime, which a component now has
        self.deciding: set[str] = set()  # parameters whose values decided how something was read
        self.fresh = FreshNames({*definitions.events.by_name, *definitions.events.foreign})
        for entry in definitions.parameters.by_name.values():
            read, (held,) = self._expressions(entry), entry.element.holding(1)
            drawn = read.deviate(held) if held.tag in DEVIATES else None
            value = drawn.mean if drawn else read(held)
            draft.parameters.append(Parameter(entry.name, value, entry.element.place, deviate=drawn))
        self.values = definitions.values = parameter_values({entry.name: entry for entry in draft.parameters})
        for entry in definitions.events.by_name.values():
            self._event(entry)
        for group, members in definitions.groups:
            for node in expand(group.element, members, self._expressions(group)):
                self.add(node)
        if not draft.tops:
            self._find_tops()

    def settle(self) -> None:
        """Mark the parameters that overriding would no longer affect as it should."""
        values = {entry.name: entry.value for entry in self.draft.parameters if entry.value}
        beneath = inputs_first(self.deciding, lambda name: values[name].parameters if name in values else ())
        settled = self.passed.union(beneath)
        self.draft.parameters = [replace(p, settled=p.name in settled) for p in self.draft.parameters]

    def add(self, node: Node) -> str:
        self.nodes[node.name] = node
        self.draft.nodes.append(node)
        return node.name

    def _expressions(self, entry: Definition) -> Expressions:
        return Expressions(self.definitions, self.draft.bounds, entry.scope)

    def _event(self, entry: Definition) -> None:
        element = entry.element
        if element.tag == "define-gate":
            self._gate(entry.name, element.holding(1)[0], entry.scope, element)
        elif element.tag == "define-house-event":
            kind: Kind = "true" if any(map(house_state, element.holding(0, 1))) else "false"
            self.add(Gate(entry.name, kind, label=element.label, place=element.place))
        elif element.tag == "define-basic-event":
            with located(element.place, entry.name):
                law = (
                    self._law(element.children[0], self._expressions(entry))
                    if element.holding(0, 1)
                    else None
                )
            self.add(Component(entry.name, law, label=element.label, place=element.place))

    def _law(self, element: Element, read: Expressions) -> Law:
        """A lifetime where the expression is one, so that it has a mean and a closed form."""
        probability = read(element)
        passed: set[str] = set()
        while element.tag == "parameter" and (
            held := self.definitions.parameters.by_name.get(read(element).name)
        ):
            passed.add(held.name)
            element, read = held.element.children[0], self._expressions(held)
        if element.tag in ("exponential", "Weibull", "GLM"):
            *args, time = map(read, element.children)
            varies = any(arg.substitute(self.values).uses_time for arg in args)
            if time.substitute(self.values) == TIME and not varies and (law := _lifetime(element.tag, args)):
                self.passed |= passed
                self.deciding |= time.parameters
                return law
        return Fixed(probability)

    def formula(self, element: Element, stem: str, scope: Scope = ()) -> str:
        """The name of the node that a formula stands for."""
        if element.tag not in _REFERENCES:
            return self._gate(self.fresh(stem), element, scope, None, stem)
        kind = element.attributes.get("type", element.tag)
        if kind not in _REFERENCES:
            raise ModelError(
                f"the type of an event must be gate, basic-event or house-event, not {kind}", element.place
            )
        element.holding(0)
        return self.definitions.find(element, kind, scope)

    def _gate(
        self, name: str, formula: Element, scope: Scope, definition: Element | None, stem: str = ""
    ) -> str:
        formula.require(_CONNECTIVES + _REFERENCES, "in a formula")
        kind, arguments, k, most = formula.tag, formula.children, 0, 0
        if kind in _REFERENCES or kind == "null":
            kind, arguments = "or", formula.holding(1) if kind == "null" else [formula]
        elif kind == "constant":
            kind = "true" if formula.truth() else "false"
        elif kind == "cardinality":
            k, most = formula.whole_number("min"), formula.whole_number("max")
        elif kind == "atleast":
            k = formula.whole_number("min")
        inputs = tuple(self.formula(argument, stem or name, scope) for argument in arguments)
        if kind == "iff" and len(inputs) == 1:
            kind = "or"
        elif kind == "iff" and len(inputs) > 2:  # a chain of n is their parity, negated if n is even
            kind = "xor"
            if len(inputs) % 2 == 0:
                odd = Gate(self.fresh(stem or name), "xor", inputs, anonymous=True, place=formula.place)
                kind, inputs = "not", (self.add(odd),)
        origin = definition or formula
        return self.add(
            Gate(name, cast(Kind, kind), inputs, k, most, origin.label, not definition, origin.place)
        )

    def _find_tops(self) -> None:
        """A top event is a gate that no gate of the same fault tree uses."""
        defined = self.definitions.events.by_name
        gates = [entry for entry in defined.values() if entry.kind == "gate"]
        used = set()
        for entry in gates:
            inputs = list(self.nodes[entry.name].inputs)
            for name in inputs:  # grows as it is read
                if name in defined and defined[name].scope[:1] == entry.scope[:1]:
                    used.add(name)
                elif name not in defined and name in self.nodes:
                    inputs += self.nodes[name].inputs
        self.draft.tops += [(entry.name, entry.element.place) for entry in gates if entry.name not in used]


def _lifetime(tag: str, args: list[Expr]) -> Law | None:
    if tag == "exponential":
        return Exponential(args[0])
    if tag == "Weibull":
        return (
            Weibull(shape=args[1], scale=args[0])
            if args[2] == ZERO
            else ShiftedWeibull(args[1], args[0], args[2])
        )
    if args[0] != ZERO:
        return None
    return Exponential(args[1]) if args[2] == ZERO else Repairable(args[1], args[2])


def house_state(element: Element) -> bool:
    element.require(["constant"], "as the state of a house event")
    element.holding(0)
    return element.truth()
