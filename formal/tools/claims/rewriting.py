"""Rewriting an expression by the library's laws, whatever the order and the brackets of its operands.

The patterns are read off the laws' statements, so a step cannot stray from the law that it names.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache, partial
from itertools import permutations
from typing import NamedTuple

from formal.tactics import Lemma
from formal.tools.claims.deciding.translation import node_of
from formal.tools.claims.language.nodes import EVENT, TIME, Node, joined
from formal.tools.claims.language.notation import typed

_ASSOCIATIVE = ("series", "parallel", "inter", "union", "xor")
_Bindings = Mapping[str, Node]


class Law(NamedTuple):
    lemma: Lemma
    left: Node
    right: Node


def _oriented(lemma: Lemma, backwards: bool = False) -> Law:
    left, right = (node_of(side, {}) for side in lemma.shows.args[:: -1 if backwards else 1])
    return Law(lemma, flattened(left), right)


@cache
def _laws(kind: str) -> list[Law]:
    """In the order in which they are tried: factoring comes last, since it can hide an absorption."""
    if kind == TIME:
        from theories.dynamic_diagrams import laws

        return [*map(_oriented, laws.REDUCING), *(_oriented(each, backwards=True) for each in laws.EXPANDING)]
    from theories.claims import event_laws

    moving = (event_laws.union_assoc, event_laws.inter_assoc, event_laws.union_comm, event_laws.inter_comm)
    return [_oriented(each) for each in event_laws.BOOLEAN_LAWS if each not in moving]


def flattened(node: Node) -> Node:
    """Without the brackets that associativity makes needless, and with each difference of two operands."""
    args = [flattened(each) for each in node.args]
    if node.op in _ASSOCIATIVE:
        args = [part for each in args for part in _operands(each, node.op)]
    while node.op == "diff" and len(args) > 2:
        args[:2] = [Node("diff", tuple(args[:2]))]
    return replace(node, args=tuple(args))


def _operands(node: Node, op: str) -> tuple[Node, ...]:
    return node.args if node.op == op else (node,)


@lru_cache(maxsize=100_000)
def _key(node: Node) -> str:
    """The same for two nodes that differ only in the order of operands that commute."""
    keys = [_key(each) for each in node.args]
    commutes = node.op in (*_ASSOCIATIVE, "simult", "atleast")
    return f"{node.op}{node.value}({','.join(sorted(keys) if commutes else keys)})" if keys else typed(node)


def _match(pattern: Node, node: Node, bound: _Bindings) -> Iterator[_Bindings]:
    if pattern.op in ("time", "event"):
        if _key(bound.get(pattern.value, node)) == _key(node):
            yield {pattern.value: node, **bound}
    elif pattern.op == node.op and pattern.op in _ASSOCIATIVE:
        for order in permutations(pattern.args):
            yield from (found for found, rest in _among(order, node.op, node.args, bound, True) if not rest)
    elif pattern.op == node.op:
        for args in (node.args, node.args[::-1]) if node.op == "simult" else (node.args,):
            yield from _match_all(pattern.args, args, bound)


def _match_all(patterns: Sequence[Node], nodes: Sequence[Node], bound: _Bindings) -> Iterator[_Bindings]:
    if not patterns:
        yield bound
    else:
        for found in _match(patterns[0], nodes[0], bound):
            yield from _match_all(patterns[1:], nodes[1:], found)


def _among(
    patterns: Sequence[Node], op: str, items: tuple[Node, ...], bound: _Bindings, greedy: bool
) -> Iterator[tuple[_Bindings, tuple[Node, ...]]]:
    """Find the patterns among the operands, and yield the rest. If `greedy`, a last name takes them all."""
    if not patterns:
        yield bound, items
        return
    first, is_name = patterns[0], patterns[0].op in ("time", "event")
    if is_name and first.value in bound:
        rest = list(items)
        for part in _operands(bound[first.value], op):
            if (place := next((i for i, each in enumerate(rest) if _key(each) == _key(part)), None)) is None:
                return
            del rest[place]
        yield from _among(patterns[1:], op, tuple(rest), bound, greedy)
    elif is_name and greedy and len(patterns) == 1:
        yield from [({**bound, first.value: joined(op, items)}, ())] if items else ()
    else:
        for i, item in enumerate(items):
            for found in _match(first, item, bound):
                yield from _among(patterns[1:], op, (*items[:i], *items[i + 1 :]), found, greedy)


def _filled(pattern: Node, bound: _Bindings) -> Node:
    if pattern.op in ("time", "event"):
        return bound[pattern.value]
    return replace(pattern, args=tuple(_filled(each, bound) for each in pattern.args))


def _applications(law: Law, node: Node) -> Iterator[Node]:
    if law.left.op != node.op:
        return
    if node.op not in _ASSOCIATIVE:
        yield from (_filled(law.right, bound) for bound in _match(law.left, node, {}))
        return
    for order in permutations(law.left.args):
        for bound, rest in _among(order, node.op, node.args, {}, False):
            place = next(
                (i for i, (a, b) in enumerate(zip(rest, node.args, strict=False)) if a is not b), len(rest)
            )
            yield joined(node.op, [*rest[:place], _filled(law.right, bound), *rest[place:]])


def _places(node: Node, rebuild: Callable[[Node], Node]) -> Iterator[tuple[Node, Callable[[Node], Node]]]:
    """Each part, the innermost first, with the way to put another in its place."""

    def with_operand(place: int, new: Node) -> Node:
        return rebuild(replace(node, args=(*node.args[:place], new, *node.args[place + 1 :])))

    for place, arg in enumerate(node.args):
        yield from _places(arg, partial(with_operand, place))
    yield node, rebuild


def rewrites(whole: Node, check: Callable[[], object]) -> Iterator[tuple[Lemma, Node]]:
    """Each way to apply a law somewhere, with the whole result; `check` is called now and then."""
    places = list(_places(whole, lambda new: new))
    for part, rebuild in places:
        if part.op == "atleast" and part.value in (1, len(part.args)):
            from theories.claims.event_laws import voting_gate_all, voting_gate_one

            lemma, op = (voting_gate_one, "union") if part.value == 1 else (voting_gate_all, "inter")
            yield lemma, flattened(rebuild(joined(op, part.args)))
    for kind in {TIME, EVENT} & {part.kind for part, _ in places}:
        for law in _laws(kind):
            for part, rebuild in places:
                check()
                yield from ((law.lemma, flattened(rebuild(new))) for new in _applications(law, part))
