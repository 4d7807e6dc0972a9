"""What a question assumes: each lifetime's law, which are independent, and the rest, about numbers."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from formal.tools.claims.deciding.solving import Undecided
from formal.tools.claims.language.nodes import DISTRIBUTIONS, TIME, Node, Question, conjuncts, number, walk
from formal.tools.claims.language.notation import typed
from formal.tools.claims.lifetimes.terms import MEASURES


def names_in(*nodes: Node) -> frozenset[Node]:
    """The lifetimes that the nodes speak of."""
    return frozenset(each for each in walk(*nodes) if each.op == "time")


def in_order(names: Collection[Node]) -> list[Node]:
    return sorted(names, key=lambda each: (len(each.value), each.value))


def _about_numbers(node: Node) -> bool:
    if node.op in MEASURES:
        return True
    return node.kind != TIME and node.op != "indep_times" and all(map(_about_numbers, node.args))


@dataclass(frozen=True)
class Setting:
    """`lines` are the assumptions of independence. `numbers` include that the laws' parameters are positive.

    >>> from formal.tools.claims.language.reader import read_question
    >>> [typed(each) for each in Setting.of(read_question("mean(X) > t", ["X ~ exponential(a)"])).numbers]
    ['a > 0']
    """

    laws: tuple[Node, ...]
    lines: tuple[Node, ...]
    numbers: tuple[Node, ...]

    @staticmethod
    def of(question: Question) -> Setting:
        """Raises `Undecided` if lifetimes occur in a way that is not decided."""
        given = list(dict.fromkeys(conjuncts(*question.assumptions)))
        laws = [each for each in given if each.op in DISTRIBUTIONS]
        lines = [each for each in given if each.op == "indep_times"]
        numbers = [each for each in given if each not in (*laws, *lines)]
        for law in laws:
            if law.args[0].op != "time" or names_in(*law.args[1:]):
                raise Undecided(f"in {typed(law)}, a law must be that of a name, with numbers as parameters")
            if sum(each.args[0] == law.args[0] for each in laws) > 1:
                raise Undecided(f"{typed(law.args[0])} is given two laws; keep one")
            if Node("real", value="t") in walk(law):
                raise Undecided(f"in {typed(law)}, t is a parameter; give it another name")
        for line in lines:
            if len(names_in(line)) != len(line.args) or any(each.op != "time" for each in line.args):
                raise Undecided(f"{typed(line)} must list different names of lifetimes")
        for each in (question.claim, *numbers):
            if not _about_numbers(each):
                raise Undecided(
                    f"{typed(each)} is not about numbers. With lifetimes, compare failure times inside P, "
                    "as in P(X <= Y) == 1, and state independence as an assumption"
                )
        positive = [Node(">", (each, number(0))) for law in laws for each in law.args[1:]]
        positive = [each for each in positive if each.args[0].op != "number" or each.args[0].value <= 0]
        return Setting(tuple(laws), tuple(lines), tuple(dict.fromkeys([*positive, *numbers])))

    def law_of(self, name: Node) -> Node | None:
        return next((each for each in self.laws if each.args[0] == name), None)

    def line_of(self, names: Collection[Node]) -> Node | None:
        """An assumption that these lifetimes are mutually independent."""
        return next((each for each in self.lines if set(names) <= set(each.args)), None)
