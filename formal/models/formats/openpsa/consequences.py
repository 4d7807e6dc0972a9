"""Consequences and their groups. Each kind becomes one more tree, whose outcomes are sums of sequences."""

from collections.abc import Mapping

from ...errors import MAX_PATHS, ModelError
from ...expr import ONE, ZERO, Expr
from ...nodes import EventTree, Gate, Path
from .document import Element
from .fault_trees import FaultTrees
from .names import lookup, members_of

_End = tuple[str, str]  # an initiating event and a sequence
_COLUMNS = ("initiating event", "sequence", "term")


class Consequences:
    """`links` are the sequences that go on in another tree, and so have no figure of their own."""

    def __init__(
        self,
        fault_trees: FaultTrees,
        trees: Mapping[str, EventTree],
        sequences: dict[str, Element],
        links: set[_End],
    ) -> None:
        self.fault_trees, self.definitions = fault_trees, fault_trees.definitions
        self.trees, self.sequences, self.links = trees, sequences, links
        self.reaching: dict[_End, list[Path]] = {}
        for tree in trees.values():
            for path in tree.paths:
                self.reaching.setdefault((tree.name, path.sequence), []).append(path)

    def read(self) -> None:
        defined = self.definitions.others["define-consequence"]
        ends = {name: self._end(element) for name, element in defined.items()}
        terms = {end: self._terms(end) for end in dict.fromkeys(ends.values())}
        groups = {
            group: list(dict.fromkeys(ends[member] for member in members))
            for group, members in members_of(self.definitions, "consequence").items()
        }
        for group, its_ends in groups.items():
            self._note_sum(group, its_ends)
        self._add("consequence", {defined[name]: [end] for name, end in ends.items()}, terms)
        self._add("consequence group", groups, terms)

    def _end(self, consequence: Element) -> _End:
        parts = {part.tag: part for part in consequence.holding(2)}
        if set(parts) != {"initiating-event", "sequence"} or any(part.children for part in parts.values()):
            raise ModelError(
                "a consequence names one <initiating-event> and one <sequence>", consequence.place
            )
        initiators = self.definitions.others["define-initiating-event"]
        end = (
            lookup(initiators, parts["initiating-event"], "initiating event")["name"],
            lookup(self.sequences, parts["sequence"], "sequence")["name"],
        )
        if end in self.links:
            cause = (
                f"the sequence {end[1]} links to another event tree; name a sequence in which that one ends"
            )
            raise ModelError(cause, consequence.place)
        if end not in self.reaching:
            sentence = "a consequence is 0 if no path leads from its initiating event to its sequence"
            self.definitions.notes.add(consequence.place, sentence, consequence["name"])
        return end

    def _note_sum(self, group: Element, ends: list[_End]) -> None:
        notes, defined = self.definitions.notes, self.definitions.others["define-initiating-event"]
        if len(ends) > 1:
            notes.add(group.place, "a consequence group is the sum of its distinct sequences", group["name"])
        initiators = dict.fromkeys(initiator for initiator, _ in ends)
        for name in initiators if len(initiators) > 1 else ():
            if not defined[name].children:
                sentence = "in a consequence group, an initiating event without a frequency counts as 1"
                notes.add(group.place, sentence, name)

    def _terms(self, end: _End) -> list[tuple[tuple[str, ...], Expr]]:
        """The sequence as a sum, each term being the events that must all occur, and a factor."""
        if end not in self.reaching:
            return [((), ZERO)]
        paths, frequency = self.reaching[end], self.trees[end[0]].frequency
        if len(paths) == 1 or any(path.weighted for path in paths):
            return [(path.events, frequency * path.factor) for path in paths]
        if not all(path.events for path in paths):
            return [((), frequency)]
        add, fresh, place = self.fault_trees.add, self.fault_trees.fresh, paths[0].place
        ways = tuple(
            add(Gate(fresh(end[1]), "and", tuple(dict.fromkeys(path.events)), anonymous=True, place=place))
            for path in paths
        )
        return [((add(Gate(fresh(end[1]), "or", ways, anonymous=True, place=place)),), frequency)]

    def _add(
        self,
        kind: str,
        outcomes: dict[Element, list[_End]],
        terms: dict[_End, list[tuple[tuple[str, ...], Expr]]],
    ) -> None:
        paths = []
        for element, ends in outcomes.items():
            for end in ends:
                for number, (events, factor) in enumerate(terms[end], 1):
                    states = (element["name"], *end, str(number))
                    steps = tuple(zip((kind, *_COLUMNS), states, strict=True))
                    paths.append(Path(steps, element["name"], events, factor, element.place, weighted=True))
            if len(paths) > MAX_PATHS:
                raise ModelError(f"the {kind}s are past the limit of {MAX_PATHS:,} paths", element.place)
        if paths:
            draft, name = self.fault_trees.draft, f"{kind}s"
            while any(tree.name == name for tree in draft.trees):
                name = f"all {name}"
            draft.trees.append(EventTree(name, (kind, *_COLUMNS), tuple(paths), ONE, place=paths[0].place))
