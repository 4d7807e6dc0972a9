"""A claim about all n at one n: its sums, products and families written out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from math import comb, factorial, prod

from formal.tools.claims.language.binding import loose, substituted
from formal.tools.claims.language.nodes import OF_INTEGERS, OVER_RANGES, Node, joined, number, walk
from formal.tools.claims.language.numbers import Undetermined

MOST_TERMS = 2000
_TRUE = Node("==", (number(0), number(0)))
_OVER_NOTHING = {
    "big_sum": number(0), "big_prod": number(1), "big_union": Node("impossible"),
    "big_inter": Node("certain"),
}  # fmt: skip


@lru_cache(maxsize=1024)
def has_integers(node: Node) -> bool:
    return any(each.op in OF_INTEGERS for each in walk(node))


def _integer(node: Node) -> int:
    if node.op == "number":
        return int(node.value)
    if not node.args:
        raise Undetermined
    parts = list(map(_integer, node.args))
    if node.op == "sum":
        return sum(part if sign == "+" else -part for sign, part in zip(node.value, parts, strict=True))
    return -parts[0] if node.op == "neg" else prod(parts)


class Instance:
    """Writes nodes out at values of the integers. The member 2 of the family `lam` becomes the name `lam[2]`.

    What is assumed for every index is written out for the `indices`, which must hold all that are used: a
    member with any other index can then be a copy of one of these.

    >>> from formal.tools.claims.language.notation import typed
    >>> from formal.tools.claims.language.reader import read_expression
    >>> typed(Instance({"n": Fraction(2)})(read_expression("sum(a[i] * x**i, i, 1, n)")[0]))
    'a[1]*x**1 + a[2]*x**2'
    """

    def __init__(self, values: Mapping[str, Fraction], indices: Sequence[int] = ()) -> None:
        self._values, self._indices, self._left = values, indices or [1], MOST_TERMS
        #: The indices of the members that have been written out.
        self.used: set[int] = set()

    def __call__(self, node: Node) -> Node:
        if not has_integers(node):
            return node
        if node.op == "whole":
            if self._values[node.value].denominator != 1:
                raise Undetermined
            return number(self._values[node.value])
        if node.op == "integer":
            return Node("==", (self(node.args[0]),) * 2)
        if node.op in OVER_RANGES and not any(map(loose, node.args[1:])):
            return self._over_range(node)
        if node.op in ("sequence_limit", "infinite_sum"):
            return node  # its terms are written out one by one, when it is evaluated
        node = replace(node, args=tuple(map(self, node.args)))
        return self._of_integers(node) if node.op in OF_INTEGERS and node.args else node

    def _of_integers(self, node: Node) -> Node:
        numbers = list(map(_integer, node.args[node.op == "npow" :]))
        if node.op in ("item", "event_item"):
            self.used.add(numbers[0])
            return Node("real" if node.op == "item" else "event", value=f"{node.value}[{numbers[0]}]")
        if numbers[0] < 0:
            raise Undetermined
        if numbers[0] > MOST_TERMS:
            if node.op == "npow":
                return Node("rpow", node.args)
            raise Undetermined
        if node.op == "npow":
            return Node("power", node.args[:1], numbers[0])
        if node.op == "factorial":
            return number(factorial(numbers[0]))
        return number(comb(*numbers) if numbers[1] >= 0 else 0)

    def _over_range(self, node: Node) -> Node:
        body, *ends = node.args
        first, last = [_integer(self(each)) for each in ends] or (0, 0)
        self._left -= max(0, last - first)
        if self._left < 0:
            raise Undetermined
        index, indices = Node("index", value=node.value), range(first, last + 1) if ends else self._indices
        parts = tuple(self(substituted(body, {index: number(i)})) for i in indices)
        if node.op in ("big_indep", "big_disjoint"):
            return Node(node.op.removeprefix("big_"), parts) if parts[1:] else _TRUE
        if not parts:
            return _OVER_NOTHING.get(node.op, _TRUE)
        if node.op in ("big_sum", "big_prod") and parts[1:]:
            op, sign = ("sum", "+") if node.op == "big_sum" else ("product", "*")
            return Node(op, parts, sign * len(parts))
        return joined("and" if node.op == "every" else node.op.removeprefix("big_"), parts)
