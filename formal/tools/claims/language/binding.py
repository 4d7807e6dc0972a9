"""Bound variables: where they occur, how a value takes their place, and what a claim needs to be defined."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

from formal.tools.claims.language.nodes import OF_CALCULUS, OVER_RANGES, Node, number, walk

_ZERO = number(0)


def variable_of(node: Node) -> Node | None:
    """The variable that the node binds in its first operand, if it binds one."""
    if node.op in (*OVER_RANGES, "sequence_limit", "infinite_sum"):
        return Node("index", value=node.value)
    return Node("bound", value=node.value) if node.op in OF_CALCULUS else None


@lru_cache(maxsize=4096)
def loose(node: Node) -> frozenset[Node]:
    """The variables in the node that something outside it binds."""
    if node.op in ("index", "bound"):
        return frozenset([node])
    inside = [loose(each) - {variable_of(node) if i == 0 else None} for i, each in enumerate(node.args)]
    return frozenset().union(*inside)


def substituted(node: Node, values: Mapping[Node, Node]) -> Node:
    """The node with values for some of its parts; the values must hold no variable that it binds."""
    if node in values or not node.args:
        return values.get(node, node)
    variable = variable_of(node)
    inner = {old: new for old, new in values.items() if variable not in loose(old)} if variable else values
    return replace(node, args=tuple(substituted(a, values if i else inner) for i, a in enumerate(node.args)))


def is_integer(node: Node) -> bool:
    """Whether it is an integer by its form.

    >>> is_integer(Node("sum", (Node("whole", value="n"), number(1)), "+-"))
    True
    """
    if node.op == "number":
        return bool(node.value.denominator == 1)
    if node.op in ("sum", "neg") or (node.op == "product" and "/" not in node.value):
        return all(map(is_integer, node.args))
    return node.op in ("whole", "index")


def own_domain(node: Node) -> Iterator[Node]:
    """What the operator needs of its operands: a denominator that is not 0, a positive number under ln."""
    if node.op == "product":
        divisors = [arg for arg, sign in zip(node.args, node.value, strict=True) if sign == "/"]
        yield from (Node("!=", (each, _ZERO)) for each in divisors)
    elif node.op == "power" and node.value < 0:
        yield Node("!=", (node.args[0], _ZERO))
    elif node.op in ("ln", "gamma"):
        yield Node(">", (node.args[0], _ZERO))
    elif node.op in ("sqrt", "factorial", "binomial", "npow"):
        yield Node(">=", (node.args[node.op == "npow"], _ZERO))
    elif node.op == "rpow":
        base, exponent = node.args
        yield Node(">=", (base, _ZERO))
        yield Node("or", (Node(">", (base, _ZERO)), Node(">=", (exponent, _ZERO))))
    elif node.op == "integral" and node.args[2].op != "infinity":
        yield Node("<=", node.args[1:])


def domain(*roots: Node) -> list[Node]:
    """The conditions that hold no bound variable, the innermost first."""
    found = (each for node in walk(*roots) for each in own_domain(node))
    return list(dict.fromkeys(each for each in found if not loose(each)))
