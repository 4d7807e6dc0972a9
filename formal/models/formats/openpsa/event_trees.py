"""Open-PSA event trees, walked once so that each becomes a plain list of paths."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ...errors import MAX_NODES, MAX_PATHS, ModelError, located
from ...expr import Expr, apply
from ...graph import cycle_error, inputs_first
from ...nodes import EventTree, Gate, Path
from ...validate import known_value, repeated
from ..source import Draft
from .consequences import Consequences
from .document import Element
from .expressions import Expressions
from .fault_trees import FaultTrees, house_state
from .initiators import Initiator, initiators
from .names import Definitions, define, lookup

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
_UNCONDITIONAL = (
    "a path of a fork that collects nothing adds no condition: it is not the complement of the other paths"
)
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
        self.notes = definitions.notes
        self.sequences = self._of_all_trees("define-sequence")
        self.functional_events = self._of_all_trees("define-functional-event")
        self.states = {
            (fork.attributes.get("functional-event"), path.attributes.get("state"))
            for tree in self.tree_elements.values()
            for fork in tree.descendants()
            if fork.tag == "fork"
            for path in fork.children
        }
        self.undefined: dict[Element, dict[str, Element]] = {}  # tests, with what they could have named
        self.walked: set[Element] = set()
        self.links: set[tuple[str, str]] = set()  # initiating event, and a sequence that links

    def _of_all_trees(self, tag: str) -> dict[str, Element]:
        return {name: element for tree in self.trees.values() for name, element in tree.parts[tag].items()}

    def read(self) -> None:
        reached = self._check()
        started = {}
        for initiator in initiators(self.definitions, self.fault_trees):
            reached.add(self.tree_elements[initiator.tree])
            started[initiator.element["name"]] = self._add(initiator)
        for name, element in self.tree_elements.items():
            if element not in reached:
                self._add(Initiator(element, name, frozenset([name])))
        Consequences(self.fault_trees, started, self.sequences, self.links).read()
        parts = [self.rules]
        parts += [tree.parts[f"define-{kind}"] for tree in self.trees.values() for kind in _TARGETS[1:]]
        for element in (each for table in parts for each in table.values() if each not in self.walked):
            kind = element.tag.removeprefix("define-")
            self.notes.add(element.place, f"a {kind} that no path reaches is left out", element["name"])

    def _destination(self, reference: Element, tree: str) -> Element:
        """The definition that a `<rule>`, `<event-tree>`, `<branch>` or `<sequence>` refers to."""
        if reference.tag in ("rule", "event-tree"):
            table = self.rules if reference.tag == "rule" else self.tree_elements
        else:
            table = self.trees[tree].parts[f"define-{reference.tag}"]
        if reference.tag == "sequence" and reference["name"] not in table:
            table = self.sequences
            found = [other.parts["define-sequence"].get(reference["name"]) for other in self.trees.values()]
            if len(namesakes := [each for each in found if each]) > 1 and any(e.children for e in namesakes):
                cause = f"the sequence {reference['name']} is not defined in {tree}, but in several others"
                raise ModelError(cause, reference.place)
        return lookup(table, reference, reference.tag.replace("-", " "))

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
        lookup(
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
        read = Expressions(self.definitions, [], test=self._check_test)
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

    def _check_test(self, test: Element) -> bool:
        """Note a test that can never hold. Its answer does not matter before a tree is walked."""
        if test.tag == "test-functional-event":
            known = self.functional_events
        else:
            known = self.definitions.others["define-initiating-event"]
            known = {
                **self.tree_elements,
                **self.definitions.others["define-initiating-event-group"],
                **known,
            }
        if test["name"] not in known:
            self.undefined[test] = known
            self.notes.add(test.place, "a test of an event that is not defined is false", test["name"])
        elif test.tag == "test-functional-event" and (test["name"], test["state"]) not in self.states:
            sentence = "a test for a state that no path has is always false"
            self.notes.add(test.place, sentence, f"{test['state']} of {test['name']}")
        return False

    def _require_defined(self, expression: Element) -> None:
        """SCRAM takes an undefined event as false. That may not cost an instruction or change a factor."""
        for test in (expression, *expression.descendants()) if self.undefined else ():
            if test in self.undefined:
                lookup(self.undefined[test], test, test.tag.removeprefix("test-").replace("-", " "))

    def _enter(self, reference: Element, tree: str) -> Element:
        destination = self._destination(reference, tree)
        self.walked.add(destination)
        return destination

    def _add(self, initiator: Initiator) -> EventTree:
        tree, origin = initiator.tree, initiator.element
        ends = []
        endings: dict[str, Element] = {}
        pending = [(self.trees[tree].start, _Walk(tree, events=initiator.events))]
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
                for path in target.children:
                    if len(path.children) == 1 and len(target.children) > 1:
                        self.notes.add(path.place, _UNCONDITIONAL, f"{path['state']} of {step[1]}")
                for path in reversed(target.children):
                    pending.append((path, replace(walk, steps=(*walk.steps, (*step, path["state"])))))
            elif target.tag == "branch":
                pending.append((self._enter(target, walk.tree), walk))
            else:
                sequence = self._enter(target, walk.tree)
                walk = self._run(sequence.children, walk, initiator, target)
                if walk.link:
                    self.links.add((origin["name"], target["name"]))
                    pending.append((self.trees[walk.link].start, replace(walk, tree=walk.link, link="")))
                else:
                    ends.append((walk, target))
                    if endings.setdefault(target["name"], sequence) is not sequence:
                        sentence = "sequences of linked trees that have the same name are one outcome"
                        self.notes.add(sequence.place, sentence, target["name"])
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
            factor = apply("mul", 1, *walk.factors)
            paths.append(Path(steps, end["name"], walk.events, factor, end.place, bool(walk.factors)))
        added = EventTree(
            origin["name"], (*columns.values(),), (*paths,), initiator.frequency, origin.label, origin.place
        )
        self.draft.trees.append(added)
        return added

    def _run(self, instructions: list[Element], walk: _Walk, initiator: Initiator, body: Element) -> _Walk:
        taken = {step[1:] for step in walk.steps if step[0] == walk.tree}

        def test(element: Element) -> bool:
            if element.tag == "test-initiating-event":
                return element["name"] in initiator.names
            own = self.trees[walk.tree].parts["define-functional-event"]
            if element["name"] not in own and element not in self.undefined:
                sentence = "a test of a functional event of another tree is false, even across a link"
                self.notes.add(element.place, sentence, element["name"])
            return (element["name"], element["state"]) in taken

        read = Expressions(self.definitions, self.draft.bounds, test=test)
        pending = instructions[::-1]
        self._spend(1 + len(walk.steps) // 20, body)
        while pending:
            element = pending.pop()
            self._spend(1, element)
            match element.tag:
                case "rule":
                    pending += self._enter(element, "").children[::-1]
                case "block":
                    pending += element.children[::-1]
                case "if":
                    holds = self._decide(read(element.children[0]), element)
                    if not holds or len(element.children) == 3:
                        self._require_defined(element.children[0])
                    pending += element.children[1:2] if holds else element.children[2:]
                case "event-tree":
                    if walk.link or pending:
                        raise ModelError("a link must be the last instruction of its sequence", element.place)
                    walk = replace(walk, link=element["name"])
                case "collect-expression":
                    self._require_defined(element.children[0])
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
