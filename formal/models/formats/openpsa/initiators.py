"""Initiating events: the tree that each one starts, and how often it occurs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...errors import ModelError, located
from ...expr import ONE, Expr, expression
from ...numbers import exact
from .document import Element
from .expressions import Expressions
from .fault_trees import FaultTrees
from .names import Definitions, lookup, members_of


@dataclass(frozen=True)
class Initiator:
    """`events` are collected at the start of every path. `names` are its own and its groups'."""

    element: Element
    tree: str
    names: frozenset[str]
    frequency: Expr = ONE
    events: tuple[str, ...] = ()


def initiators(definitions: Definitions, fault_trees: FaultTrees) -> Iterator[Initiator]:
    """The initiating events that start a tree, whether they name it or a group of theirs does."""
    holders: dict[str, list[Element]] = {}
    for group, members in members_of(definitions, "initiating-event").items():
        for member in members:
            holders.setdefault(member, []).append(group)
    for name, element in definitions.others["define-initiating-event"].items():
        naming = [element, *holders.get(name, ())]
        trees = {
            lookup(definitions.others["define-event-tree"], each, "event tree", "event-tree")["name"]: None
            for each in naming
            if "event-tree" in each.attributes
        }
        if len(trees) > 1:
            cause = f"the initiating event {name} starts more than one event tree: {', '.join(trees)}"
            raise ModelError(cause, element.place)
        found = Initiator(element, next(iter(trees), ""), frozenset(each["name"] for each in naming))
        for item in element.holding(0, 1):
            found = _occurring(found, item, fault_trees)
        if trees:
            yield found
        else:
            sentence = "an initiating event that names no event tree has no sequences"
            definitions.notes.add(element.place, sentence, name)


def _occurring(initiator: Initiator, item: Element, fault_trees: FaultTrees) -> Initiator:
    definitions, name = fault_trees.definitions, initiator.element["name"]
    if item.tag in ("consequence", "consequence-group"):
        cause = f"a consequence as an initiating event is not supported: link the trees of {name} instead"
        raise ModelError(cause, item.place)
    if item.tag in ("basic-event", "gate", "event"):
        sentence = "the event that an initiating event holds is collected on every path of its tree"
        definitions.notes.add(item.place, sentence, name)
        return replace(initiator, events=(fault_trees.formula(item, name),))
    sentence = "the figure of a sequence is its probability times the frequency of its initiating event"
    definitions.notes.add(item.place, sentence, name)
    if item.tag == "frequency" and "value" in item.attributes:
        item.holding(0)
        with located(item.place):
            return replace(initiator, frequency=expression(exact(item["value"])))
    read = Expressions(definitions, fault_trees.draft.bounds)
    return replace(initiator, frequency=read(item.holding(1)[0] if item.tag == "frequency" else item))
