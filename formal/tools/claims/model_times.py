"""Two models with dynamic gates, compared as functions of their components' failure times.

A spare's time is when it fails, waiting or in use, so a spare gate fails with the last of its inputs.
What sets it apart from a parallel group is when each spare is taken into use, which is compared too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce
from itertools import combinations, pairwise
from math import inf

from formal import kernel as k
from formal.kernel import Theorem
from formal.models import Gate, Model, ModelError
from formal.tactics import If
from formal.tools.claims.deciding.attempt import Attempt
from formal.tools.claims.deciding.decide import decide
from formal.tools.claims.deciding.solving import Budget, Undecided
from formal.tools.claims.deciding.translation import Translation
from formal.tools.claims.language.evaluation import Evaluation, Point
from formal.tools.claims.language.nodes import TIME, Node, Question, number
from theories.foundations.extended_reals import PosInf
from theories.foundations.probability import omega

MAX_COMPONENTS = 400
MAX_DEPTH = 150
_NOW = Node("real", value="t")
_ALWAYS, _NEVER = Node("always"), Node("never")


class _Writer:
    """Gates as failure times; above a negation, as claims about the time t. Equal parts are one object."""

    def __init__(self) -> None:
        self._made: dict[Node, Node] = {}
        self._depth: dict[Node, int] = {}

    def make(self, op: str, *args: Node, value: object = None) -> Node:
        if len(args) == 1 and op in ("series", "parallel", "and", "or"):
            return args[0]
        node = Node(op, args, value)
        self._depth[node] = 1 + max((self._depth.get(each, 0) for each in args), default=0)
        if self._depth[node] > MAX_DEPTH:
            raise ModelError(f"with dynamic gates, a model to compare may be at most {MAX_DEPTH} gates deep")
        return self._made.setdefault(node, node)

    def failed(self, node: Node) -> Node:
        return self.make("<=", node, Node("instant", (_NOW,))) if node.kind == TIME else node

    def differ(self, first: Node, second: Node) -> Node:
        only = [self.make("and", a, self.make("not", b)) for a, b in ((first, second), (second, first))]
        return self.make("or", *only)

    def gate(self, gate: Gate, inputs: list[Node]) -> Node:
        some, every = "series", "parallel"
        if gate.kind in ("not", "xor") or any(each.kind != TIME for each in inputs):
            some, every, inputs = "or", "and", list(map(self.failed, inputs))
        match gate.kind:
            case "true" | "false":
                return _ALWAYS if gate.kind == "true" else _NEVER
            case "or" | "and" | "spare":
                return self.make(some if gate.kind == "or" else every, *inputs)
            case "not" | "after":
                return self.make(gate.kind, *inputs)
            case "xor":
                return reduce(self.differ, inputs)
            case "pand":
                return reduce(lambda earlier, later: self.make("incl_after", later, earlier), inputs)
            case "por":
                return self.make("simult", inputs[0], self.make("series", *inputs))
        reached: list[Node] = []  # when one, two, … of the inputs so far have failed
        for each in inputs:
            with_it = [each, *(self.make(every, fewer, each) for fewer in reached)]
            reached = [
                *(self.make(some, *pair) for pair in zip(reached, with_it, strict=False)),
                with_it[-1],
            ][: gate.k]
        return reached[-1]

    def model(self, logic: Model, top: str) -> tuple[Node, dict[str, Node]]:
        """The top event, and the time at which each spare is taken into use."""
        nodes: dict[str, Node] = {}
        in_use: dict[str, Node] = {}
        for each in logic.below(top):
            if not isinstance(each, Gate):
                nodes[each.name] = self.make("time", value=each.name)
                continue
            inputs = [nodes[name] for name in each.inputs]
            nodes[each.name] = self.gate(each, inputs)
            if each.kind == "spare":
                in_use |= {
                    name: self.make("parallel", *inputs[:i]) for i, name in enumerate(each.inputs) if i
                }
        return nodes[top], in_use


@dataclass(frozen=True)
class TimesComparison:
    """A theorem, or a `point` at which the tops differ, or the times at which a `spare` is taken into use."""

    theorem: Theorem | None = None
    point: Point | None = None
    spare: str | None = None
    only_at_ties: bool = False


def compare_times(models: Sequence[tuple[Model, str]], ties: bool, budget: Budget) -> TimesComparison:
    """Compare two failure logics, each with its top. Raises `Undecided` if the budget runs out."""
    writer = _Writer()
    (first, first_use), (second, second_use) = (writer.model(*each) for each in models)
    parts = [
        {each.name: each for each in logic.below(top) if not isinstance(each, Gate)} for logic, top in models
    ]
    names = list({**parts[0], **parts[1]})
    if len(names) > MAX_COMPONENTS:
        raise ModelError(
            f"with dynamic gates, models to compare may have at most {MAX_COMPONENTS} components"
        )
    if first.kind == second.kind == TIME:
        claims, given = {"": Node("==", (first, second))}, []
    else:
        claims = {"": Node("not", (writer.differ(writer.failed(first), writer.failed(second)),))}
        given = [Node(">=", (_NOW, number(0)))]
    for name in [each for each in names if each in parts[0] and each in parts[1]]:
        uses = [use.get(name, _ALWAYS) for use in (first_use, second_use)]
        speeds = {
            own[name].dormancy.value if use is not _ALWAYS else 1
            for own, use in zip(parts, uses, strict=True)
        }
        if speeds != {1}:
            claims[name] = Node("==", tuple(uses))
        if speeds == {0}:
            time = writer.make("time", value=name)
            given.append(Node("or", (Node("==", (time, _NEVER)), *(Node(">", (time, use)) for use in uses))))
    times = [writer.make("time", value=name) for name in names]
    ordered = any(
        each.kind in ("pand", "por", "after")
        for logic, top in models
        for each in logic.below(top)
        if isinstance(each, Gate)
    )
    question = Question(writer.make("and", *claims.values()), tuple(given))
    apart = [Node("or", (Node("!=", pair), Node("==", (pair[0], _NEVER)))) for pair in combinations(times, 2)]
    untied = question.assuming(*apart, *(Node(">", (each, _ALWAYS)) for each in times))
    finding = decide(question, budget)
    strict = decide(untied, budget) if finding.point and ordered else finding
    if finding.theorem or (strict.theorem and not ties):
        return TimesComparison(strict.theorem)
    if not (strict.point or strict.theorem):
        raise Undecided(str(strict.reason))
    point = _shortest(untied if ordered and strict.point else question, budget)
    evaluation = Evaluation(point)
    spare = next(name for name, claim in claims.items() if not evaluation.holds(claim))
    return TimesComparison(None, point, spare or None, strict.theorem is not None)


def _shortest(question: Question, budget: Budget) -> Point:
    """A counterexample in which as few components fail as can be, and one at a time if that will do."""
    translation = Translation()
    times = [translation(each)(omega) for each in question.having("time")]
    failures = reduce(k.ADD, [If(each == PosInf, 0, 1) for each in times], k.to_term(0))
    search: Callable[[int], Point | None] = Attempt(question, translation, budget).bounded_search(failures)
    low, best = 0, search(len(times))
    assert best is not None
    while low < (count := sum(each != inf for each in best.times.values())):
        middle = min(2 * low + 1, (low + count) // 2)
        found = search(middle)
        low, best = (low, found) if found else (middle + 1, best)
    return next(each for each in [*_renumbered(best), best] if Evaluation(each).refutes(question))


def _renumbered(point: Point) -> Iterator[Point]:
    """The same order at the times 1, 2, 3: first with its ties broken, then with them, then from 0."""
    moments = {**point.times, **({"": point.reals["t"]} if point.reals else {})}  # "" is the time t
    order = sorted(
        (name for name in moments if moments[name] != inf), key=lambda name: (moments[name], not name)
    )
    for first, untie in (1, True), (1, False), (0, False):
        ranks = dict.fromkeys(order[:1], Fraction(first))
        for earlier, later in pairwise(order):
            ranks[later] = ranks[earlier] + (bool(later) and (untie or moments[earlier] != moments[later]))
        now = {"t": ranks.pop("")} if "" in ranks else {}
        yield replace(point, times={**point.times, **ranks}, reals=now)
