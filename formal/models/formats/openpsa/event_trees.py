"""Open-PSA event trees, walked once so that each becomes a plain list of paths."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ...errors import MAX_NODES, MAX_PATHS, ModelError, located, suggestion
from ...expr import Expr, apply
from ...graph import cycle_error, inputs_first
from ...nodes import EventTree, Gate, Path
from ...validate import known_value, repeated
from ..source import Draft
from .document import Element
from .expressions import Expressions
from .fault_trees import FaultTrees, house_state
from .names import Definitions, define

MAX_STEPS = 10 * MAX_PATHS
_INSTRUCTIONS = (
    "set-house-event",
    "collect-formula",
    "collect-expression",
    "if",
    "block",
    "rule",
    "event-tree",
)
_TARGETS = ("fork", "sequence", "branch")
_Houses = frozenset[tuple[str, bool]]


@dataclass(frozen=True)
class _Walk:
    """What a path has gathered so far."""

    tree: str
    steps: tuple[tuple[str, str, str], ...] = ()  # tree, functional event, state
    events: tuple[str, ...] = ()
    factors: tuple[Expr, ...] = ()
    houses: _Houses = frozenset()
    link: str = ""


@dataclass
class _Tree:
    start: Element
    parts: dict[str, dict[str, Element]] = field(default_factory=dict)


class EventTrees:
    """Adds an event tree to the draft for each initiating event, and for each tree that nothing leads to."""

    def __init__(self, definitions: Definitions, fault_trees: FaultTrees, draft: Draft) -> None:
        self.definitions, self.fault_trees, self.draft = definitions, fault_trees, draft
        self.rules = definitions.others["define-rule"]
        self.tree_elements = definitions.others["define-event-tree"]
        self.trees = {name: _parts(element) for name, element in self.tree_elements.items()}
        self.formulas: dict[Element, str] = {}
        self.copies: dict[_Houses, dict[str, str]] = {}
        self.steps_taken = 0

    def read(self) -> None:
        reached = self._check()
        for name, event in self.definitions.others["define-initiating-event"].items():
            event.holding(0)
            if "event-tree" in event.attributes:
                reached.add(_lookup(self.tree_elements, event, "event tree", "event-tree"))
                self._add(name, event["event-tree"], event)
        for name, element in self.tree_elements.items():
            if element not in reached:
                self._add(name, name, element)

    def _destination(self, reference: Element, tree: str) -> Element:
        """The definition that a `<rule>`, `<event-tree>`, `<branch>` or `<sequence>` refers to."""
        if reference.tag in ("rule", "event-tree"):
            table = self.rules if reference.tag == "rule" else self.tree_elements
        else:
            table = self.trees[tree].parts[f"define-{reference.tag}"]
        if reference.tag == "sequence" and reference["name"] not in table:
            table = {n: e for other in self.trees.values() for n, e in other.parts["define-sequence"].items()}
        return _lookup(table, reference, reference.tag.replace("-", " "))

    def _check(self) -> set[Element]:
        """Check all that is written, whether or not a path reaches it, and return what is referred to."""
        bodies = [(rule, "") for rule in self.rules.values()]
        for name, tree in self.trees.items():
            parts = [
                tree.start,
                *tree.parts["define-sequence"].values(),
                *tree.parts["define-branch"].values(),
            ]
            bodies += [(part, name) for part in parts]
        leads_to = {self.tree_elements[name]: [tree.start] for name, tree in self.trees.items()}
        for body, tree_name in bodies:
            leads_to[body] = [self._destination(use, tree_name) for use in self._uses(body, tree_name)]
        elements = {str(id(element)): element for element in leads_to}

        def cyclic(cycle: list[str]) -> ModelError:
            names = [elements[key]["name"] for key in cycle if elements[key].tag != "initial-state"]
            return cycle_error("event tree branches, links or rules", names, elements[cycle[0]].place)

        inputs_first(elements, lambda key: [str(id(element)) for element in leads_to[elements[key]]], cyclic)
        return {element for found in leads_to.values() for element in found}

    def _uses(self, body: Element, tree: str) -> Iterator[Element]:
        """The references within a branch, sequence or rule, whose form is checked on the way."""
        if body.tag in ("define-rule", "define-sequence"):
            yield from self._instruction_uses(body.children, may_link=True)
            return
        if not body.children:
            raise ModelError(f"<{body.tag}> must end in a fork, a sequence or a branch", body.place)
        *instructions, target = body.children
        yield from self._instruction_uses(instructions, may_link=False)
        target.require(_TARGETS, f"at the end of <{body.tag}>")
        if target.tag != "fork":
            target.holding(0)
            yield target
            return
        _lookup(
            self.trees[tree].parts["define-functional-event"], target, "functional event", "functional-event"
        )
        for path in target.children:
            path.require(["path"], "in <fork>")
            yield from self._uses(path, tree)
        twice = repeated(path["state"] for path in target.children)
        if twice or not target.children:
            fault = f"two paths with the state {twice}" if twice else "no path"
            raise ModelError(f"the fork on {target['functional-event']} has {fault}", target.place)

    def _instruction_uses(self, instructions: list[Element], may_link: bool) -> Iterator[Element]:
        read = Expressions(self.definitions, [], test=lambda _: False)
        for element in instructions:
            element.require(_INSTRUCTIONS if may_link else _INSTRUCTIONS[:-1], "among the instructions")
            match element.tag:
                case "rule" | "event-tree":
                    element.holding(0)
                    yield element
                case "block":
                    yield from self._instruction_uses(element.children, may_link)
                case "if":
                    read(element.holding(2, 3)[0])
                    yield from self._instruction_uses(element.children[1:], may_link)
                case "collect-expression":
                    read(element.holding(1)[0])
                case "collect-formula":
                    self.formulas[element] = self.fault_trees.formula(element.holding(1)[0], "collected")
                case _:
                    self.definitions.find(element, "house-event", ())
                    house_state(element.holding(1)[0])
                    if (direction := element.attributes.get("direction", "forward")) != "forward":
                        raise ModelError(
                            f"setting a house event in direction {direction} is not supported", element.place
                        )

    def _add(self, initiator: str, tree: str, origin: Element) -> None:
        ends = []
        pending = [(self.trees[tree].start, _Walk(tree))]
        while pending:
            body, walk = pending.pop()
            *instructions, target = body.children
            walk = self._run(instructions, walk, initiator, body)
            if walk.link:
                raise ModelError("only a sequence may link to another event tree", body.place)
            if target.tag == "fork":
                step = (walk.tree, target["functional-event"])
                if any(earlier[:2] == step for earlier in walk.steps):
                    raise ModelError(f"a path forks twice on {step[1]}", target.place)
                for path in reversed(target.children):
                    pending.append((path, replace(walk, steps=(*walk.steps, (*step, path["state"])))))
            elif target.tag == "branch":
                pending.append((self._destination(target, walk.tree), walk))
            else:
                walk = self._run(self._destination(target, walk.tree).children, walk, initiator, target)
                if walk.link:
                    pending.append((self.trees[walk.link].start, replace(walk, tree=walk.link, link="")))
                else:
                    ends.append((walk, target))
            if len(ends) > MAX_PATHS:
                raise ModelError(
                    f"the event tree {tree} is past the limit of {MAX_PATHS:,} paths", origin.place
                )
        columns: dict[tuple[str, str], str] = {}
        for name in dict.fromkeys([tree, *(step[0] for walk, _ in ends for step in walk.steps)]):
            taken = set(columns.values())
            for event in self.trees[name].parts["define-functional-event"]:
                columns[name, event] = f"{name}.{event}" if event in taken else event
        paths = []
        for walk, end in ends:
            steps = tuple((columns[name, event], state) for name, event, state in walk.steps)
            paths.append(Path(steps, end["name"], walk.events, apply("mul", 1, *walk.factors), end.place))
        self.draft.trees.append(
            EventTree(
                initiator, tuple(columns.values()), tuple(paths), label=origin.label, place=origin.place
            )
        )

    def _run(self, instructions: list[Element], walk: _Walk, initiator: str, body: Element) -> _Walk:
        taken = {step[1:] for step in walk.steps if step[0] == walk.tree}

        def test(element: Element) -> bool:
            if element.tag == "test-initiating-event":
                return element["name"] == initiator
            return (element["name"], element["state"]) in taken

        read = Expressions(self.definitions, self.draft.bounds, test=test)
        pending = instructions[::-1]
        self._spend(1 + len(walk.steps) // 20, body)
        while pending:
            element = pending.pop()
            self._spend(1, element)
            match element.tag:
                case "rule":
                    pending += self._destination(element, "").children[::-1]
                case "block":
                    pending += element.children[::-1]
                case "if":
                    holds = self._decide(read(element.children[0]), element)
                    pending += element.children[1:2] if holds else element.children[2:]
                case "event-tree":
                    if walk.link or pending:
                        raise ModelError("a link must be the last instruction of its sequence", element.place)
                    walk = replace(walk, link=element["name"])
                case "collect-expression":
                    walk = replace(walk, factors=(*walk.factors, read(element.children[0])))
                case "collect-formula":
                    walk = replace(walk, events=(*walk.events, self._under(walk.houses, element)))
                case _:
                    house = self.definitions.find(element, "house-event", ())
                    states = {**dict(walk.houses), house: house_state(element.children[0])}
                    walk = replace(walk, houses=frozenset(states.items()))
        return walk

    def _spend(self, steps: int, element: Element) -> None:
        self.steps_taken += steps
        if self.steps_taken > MAX_STEPS or len(self.draft.nodes) > MAX_NODES:
            limits = f"{MAX_STEPS:,} steps or {MAX_NODES:,} nodes"
            raise ModelError(f"walking the event trees goes past the limit of {limits}", element.place)

    def _decide(self, condition: Expr, element: Element) -> bool:
        self.fault_trees.deciding |= condition.parameters
        with located(element.place):
            value = known_value(condition.substitute(self.fault_trees.values))
            if value is None:
                raise ModelError("a condition that depends on the time or on a symbol is not supported")
        return bool(value)

    def _under(self, houses: _Houses, collect: Element) -> str:
        """The collected formula; where house events were set, a copy of the gates that they affect."""
        root, nodes, states = self.formulas[collect], self.fault_trees.nodes, dict(houses)
        if not houses:
            return root
        copies = self.copies.setdefault(houses, {})
        for name in inputs_first([root], lambda n: nodes[n].inputs if n in nodes and n not in copies else ()):
            gate = nodes.get(name)
            if gate is None:
                raise ModelError(
                    f"house events cannot be set for {name}, which is not in an XML file", collect.place
                )
            if name in copies or not isinstance(gate, Gate):
                continue
            copy = replace(gate, inputs=tuple(copies.get(child, child) for child in gate.inputs))
            if name in states:
                copy = replace(gate, kind="true" if states[name] else "false")
            if name in states or copy.inputs != gate.inputs:
                copies[name] = self.fault_trees.add(replace(copy, name=self.fault_trees.fresh(name)))
            else:
                copies[name] = name
        return copies.get(root, root)


def _parts(element: Element) -> _Tree:
    parts: dict[str, dict[str, Element]] = {
        "define-functional-event": {},
        "define-sequence": {},
        "define-branch": {},
    }
    starts = [child for child in element.children if child.tag == "initial-state"]
    for child in element.children:
        child.require([*parts, "initial-state"], "in <define-event-tree>")
        if child.tag in parts:
            define(parts[child.tag], child)
    if len(starts) != 1:
        raise ModelError(f"the event tree {element['name']} needs one <initial-state>", element.place)
    return _Tree(starts[0], parts)


def _lookup(table: dict[str, Element], reference: Element, noun: str, key: str = "name") -> Element:
    name = reference[key]
    if name not in table:
        raise ModelError(
            f"the {noun} {name} is used but not defined{suggestion(name, table)}", reference.place
        )
    return table[name]
