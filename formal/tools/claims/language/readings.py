"""Lists the other possible readings of an ambiguous claim, each rewritten so that it parses that way."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, reduce
from itertools import count
from typing import Any, NamedTuple

import flint
from lark import Token

from formal.tools.claims.language.grammar import Syntax, parse
from formal.tools.claims.language.nodes import (
    CLAIM,
    OF_LIFETIMES,
    TIME,
    ClaimError,
    Node,
    conjuncts,
    number,
    walk,
)
from formal.tools.claims.language.notation import typed
from formal.tools.claims.language.reader import MAX_DIGITS, RESERVED, read_texts

_OF_TIMES_ONLY = (
    "after", "simult", "incl_after", "wsp", "csp", "hsp", "always", "never", "before", "incl_before", "pand",
    "por", "vote", "standby", *OF_LIFETIMES,
)  # fmt: skip
_NAMED_GATES = ("AND", "OR", "series", "parallel")
_PI = ("3.14159265358979", "3.1415926535898")
_BOUNDS = {"pi": _PI, "π": _PI, "e": ("2.71828182845904", "2.71828182845905")}


class Reading(NamedTuple):
    """`taken` says how the texts are read, and `meant` how else they may be meant.

    The respelt `texts` say the latter, with the `added` assumptions. `closer` are far closer bounds on
    the constants that these enclose. If it is an `instance`, what is proved as typed holds in it too.
    """

    taken: str
    meant: str
    texts: tuple[str, ...]
    added: tuple[str, ...] = ()
    closer: tuple[Node, ...] = ()
    instance: bool = False


def _edited(texts: Sequence[str], edits: Callable[[Syntax], Iterable[tuple[Any, str]]]) -> tuple[str, ...]:
    def edit(text: str) -> str:
        for token, new in sorted(edits(parse(text)), key=lambda each: -each[0].start_pos):
            text = text[: token.start_pos] + new + text[token.end_pos :]
        return text

    return tuple(map(edit, texts))


def _renamed(texts: Sequence[str], new: dict[str, str]) -> tuple[str, ...]:
    def edits(tree: Syntax) -> list[tuple[Any, str]]:
        names = [each.children[0] for each in tree.find_data("name")]
        return [(name, new[str(name)]) for name in names if str(name) in new]

    return _edited(texts, edits)


def _rebuilt(texts: Sequence[str], change: Callable[[Node], Node]) -> tuple[str, ...]:
    @cache
    def rebuild(node: Node) -> Node:
        return change(replace(node, args=tuple(map(rebuild, node.args))))

    pairs = zip(texts, read_texts(texts), strict=True)
    return tuple(text if rebuild(node) == node else typed(rebuild(node)) for text, node in pairs)


def _names(texts: Sequence[str]) -> set[str]:
    return {str(each.children[0]) for text in texts for each in parse(text).find_data("name")}


def _fresh(name: str, used: set[str]) -> str:
    options = (f"{name}_{n}" if n > 1 else name for n in count(1))
    used.add(found := next(each for each in options if each not in used and each not in RESERVED))
    return found


def _operators(texts: Sequence[str]) -> set[str]:
    return {each.op for each in walk(*read_texts(texts))}


def _conditional(texts: Sequence[str]) -> Reading:
    def edits(tree: Syntax) -> Iterator[tuple[Any, str]]:
        for call in tree.find_data("call"):
            inside: Any = call.children[1]
            if call.children[0] == "P" and inside.data == "union":
                bars = [each for each in inside.children if isinstance(each, Token) and each == "|"]
                yield from [(bars[0], " given ")] if len(bars) == 1 else []

    return Reading("| is read as union", "as conditional probability", _edited(texts, edits))


def _run_together(texts: Sequence[str]) -> Reading:
    events = {each.value for each in walk(*read_texts(texts)) if each.op == "event"}
    new = {name: f"({' & '.join(name)})" for name in sorted(events) if name[1:] and set(name) <= events}
    return Reading(
        f"{', '.join(new)} is read as an event of its own", "as an intersection", _renamed(texts, new)
    )


def _numbers(texts: Sequence[str]) -> Reading:
    parts, used = list(walk(*read_texts(texts))), _names(texts)
    plain = not any(each.op in _OF_TIMES_ONLY or (each.args and each.value in _NAMED_GATES) for each in parts)
    plain &= any(each.op in ("series", "parallel") and not each.value for each in parts) or not any(
        each.op in ("series", "parallel") for each in parts
    )
    new = {each.value: _fresh(each.value.lower(), used) for each in parts if plain and each.op == "time"}
    taken = "capitalised names are read as failure times, with * the earlier and + the later"
    return Reading(taken, "with the names as numbers", _renamed(texts, new))


def _are_probabilities(texts: Sequence[str]) -> bool:
    """Whether each capitalised name is assumed to be at most 1, which marks it as no input of a gate."""
    nodes, small = read_texts(texts), set()
    for claim in conjuncts(*nodes[1:]):
        if claim.op in ("<", "<=", ">", ">="):
            low, high = claim.args if "<" in claim.op else claim.args[::-1]
            if high.op == "instant" and high.args[0].op == "number" and high.args[0].value <= 1:
                small.add(low)
    return all(each in small for each in walk(*nodes) if each.op == "time")


def _dual(texts: Sequence[str]) -> Reading:
    swapped = {"series": "parallel", "parallel": "series"}
    # Reversing the order of time swaps the two, and keeps every equation between them.
    operators, plain = _operators(texts), {*swapped, "time", "==", "!=", "and", "or", "not"}
    numeric = operators.isdisjoint(_OF_TIMES_ONLY) and _are_probabilities(texts)
    named = any(each.op in swapped and each.value for each in walk(*read_texts(texts)))
    if (operators <= plain and not named) or numeric:
        swapped = {}
    return Reading(
        "* is read as the earlier failure (an OR gate) and + as the later (an AND gate)",
        "in fault-tree algebra, where * is AND and + is OR",
        _rebuilt(texts, lambda node: node if node.value else replace(node, op=swapped.get(node.op, node.op))),
    )


def _gates_of_events(texts: Sequence[str]) -> Reading:
    """Equations between AND, OR and vote gates hold of failure times exactly if they hold of events."""
    parts = list(walk(*read_texts(texts)))
    gates = {"OR": "union", "AND": "inter"}
    constants = {"time": "event", "always": "certain", "never": "impossible", "vote": "atleast"}

    def change(node: Node) -> Node:
        if node.op in ("series", "parallel"):
            return Node(gates[node.value], node.args)
        return replace(node, op=constants.get(node.op, node.op))

    timed = [each for each in parts if each.kind != CLAIM]
    fits = all(each.op in constants or (each.args and each.value in gates) for each in timed)
    ordered = any(each.op in ("<", "<=", ">", ">=") for each in parts) and any(each.args for each in timed)
    respelt = _rebuilt(texts, change) if fits and ordered else tuple(texts)
    return Reading("the inputs of the gates are read as failure times", "as events", respelt)


def _not_gate(texts: Sequence[str]) -> Reading:
    def edits(tree: Syntax) -> Iterator[tuple[Any, str]]:
        for prefix in tree.find_data("prefix"):
            parts: list[Any] = prefix.children
            if parts[0] == "not" and parts[1].data == "comparison" and parts[1].children[0].data == "group":
                yield parts[0], "NOT"

    respelt = _edited(texts, edits) if "event" in _operators(texts) else tuple(texts)
    try:
        read_texts(respelt)
    except ClaimError:
        respelt = tuple(texts)
    return Reading("not is read as denying the whole comparison", "as the NOT gate", respelt)


def _added_lifetimes(texts: Sequence[str]) -> Reading:
    def change(node: Node) -> Node:
        if node.op != "parallel" or node.value:
            return node
        return reduce(lambda main, spare: Node("standby", (main, spare, number(0))), node.args)

    respelt = tuple(texts) if _operators(texts).isdisjoint(OF_LIFETIMES) else _rebuilt(texts, change)
    return Reading("+ is read as the later of two lifetimes (parallel)", "as their sum", respelt)


def _spares(texts: Sequence[str]) -> Reading:
    used, added = _names(texts), list[str]()

    @cache
    def dormancy(spare: Node) -> Node:
        added.append(f"0 <= {(name := _fresh('dormancy', used))} <= 1")
        return Node("real", value=name)

    def change(node: Node) -> Node:
        # No model has one input twice under a spare gate, as wsp(Y, X, X) does.
        if node.op not in ("csp", "wsp") or len(set(node.args)) < len(node.args):
            return node
        gate = node.args[0]
        for spare in node.args[1:]:
            gate = Node("standby", (gate, spare, dormancy(spare) if node.op == "wsp" else number(0)))
        return gate

    meanings = {
        "csp": "csp(Y, X) is read as after(X, Y)",
        "wsp": "wsp(Y, Xa, Xd) is read as one spare, active and dormant",
    }
    taken = " and ".join(meanings[op] for op in sorted(_operators(texts) & set(meanings)))
    respelt = _rebuilt(texts, change)
    meant = "as the gate of a model, where each spare in turn adds what is left of its life"
    return Reading(taken, meant, respelt, tuple(added))


def _closely_bounded(name: str) -> Node:
    """To more digits than a claim can hold."""
    with flint.ctx.workprec(4 * MAX_DIGITS + 128):
        value = flint.arb(1).exp() if name == "e" else flint.arb.pi()
        unit = 10 ** (MAX_DIGITS + 10)
        below = int((value * unit).floor().unique_fmpz())
    low, high = (number(Fraction(each, unit)) for each in (below, below + 1))
    constant = Node("real", value=name)
    return Node("and", (Node("<", (low, constant)), Node("<", (constant, high))))


def constants(texts: Sequence[str], others: Collection[str] = (), exact: bool = True) -> Reading:
    """e and pi as the constants, unless they are among the `others`. If `exact`, e is exp(1).

    >>> constants(["e < pi"])[2:4]
    (('exp(1) < pi',), ('3.14159265358979 < pi < 3.1415926535898',))
    """
    names = sorted(_names(texts) & set(_BOUNDS) - set(others))
    new = {"e": "exp(1)"} if exact and "e" in names else {}
    bounds = [(name, *_BOUNDS[name]) for name in names if name not in new]
    return Reading(
        f"{' and '.join(names)} {'are read as any numbers' if names[1:] else 'is read as any number'}",
        f"with the constant{'s' * (len(names) > 1)}",
        _renamed(texts, new),
        tuple(f"{low} < {name} < {high}" for name, low, high in bounds),
        tuple(_closely_bounded(name) for name, *_ in bounds),
        instance=True,
    )


def _constants(texts: Sequence[str]) -> Reading:
    # A failure time is not compared with exp, and a counterexample cannot give a name the value e.
    nodes = read_texts(texts)
    equated = [each for each in walk(*nodes[1:]) if each.op == "=="]
    bounded = any(each.kind == TIME for each in walk(*nodes)) or Node("real", value="e") in walk(*equated)
    free = {each.value for each in walk(*nodes) if each.op == "real"}
    return constants(texts, set(_BOUNDS) - free, exact=not bounded)


# Those that add assumptions come last, since a second respelling does not reach these.
_RESPELLINGS = (
    _conditional, _not_gate, _run_together, _numbers, _gates_of_events, _added_lifetimes, _dual, _spares,
    _constants,
)  # fmt: skip


def other_readings(texts: Sequence[str], start: int = 0) -> Iterator[Reading]:
    """Each other natural reading of a claim and its assumptions, by the respellings from `start` on.

    >>> [each.texts for each in other_readings(["X * Y <= X"])]
    [('x * y <= x',), ('X + Y <= X',)]
    """
    for respell in _RESPELLINGS[start:]:
        reading = respell(texts)
        if reading.added or reading.texts != tuple(texts):
            yield reading


def combined_readings(texts: Sequence[str]) -> Iterator[Reading]:
    """Two other readings at once.

    >>> [each.texts for each in combined_readings(["X + X > e"])][0]
    ('x + x > exp(1)',)
    """
    for place, respell in enumerate(_RESPELLINGS, 1):
        first = respell(texts)
        for second in other_readings(first.texts, place) if first.texts != tuple(texts) else ():
            yield Reading(
                f"{first.taken}, and {second.taken}",
                f"{first.meant} and {second.meant}",
                second.texts,
                first.added + second.added,
                second.closer,
            )
