"""What the capitalised names of a claim stand for: events, failure times or lifetimes with distributions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from lark import Token

from formal.tools.claims.language.calls import canonical
from formal.tools.claims.language.grammar import Syntax, plain
from formal.tools.claims.language.nodes import EVENT, LIFETIME, TIME

_OF_EVENTS = ("P", "indep", "disjoint", "atleast", "xor", "union", "inter", "nand", "nor")


def _called(part: Syntax) -> str:
    return canonical(str(part.children[0])) if part.data in ("call", "item") else ""


def _capitalised(part: Any) -> bool:
    names = [*part.find_data("name"), *part.find_data("item")]
    return any(str(each.children[0])[0].isupper() for each in names)


def _speaks_of_events(part: Syntax) -> bool:
    first = plain(part.children[0]) if isinstance(part.children[0], Token) else ""
    if (part.data == "call" and _called(part) in _OF_EVENTS) or first in ("Ω", "∅"):
        return True
    if part.data == "item" and first == "P":
        return _capitalised(part.children[1])
    is_operator = part.data in ("union", "xor", "inter") or first == "~" or _called(part) == "not"
    return is_operator and _capitalised(part)


def _speaks_of_lifetimes(part: Syntax) -> bool:
    if part.data == "distributed" or (
        part.data == "call" and _called(part) in ("mean", "variance", "hazard")
    ):
        return True
    return _called(part) == "P" and any(part.find_data("comparison"))


def world_of(trees: Sequence[Syntax]) -> str:
    """`LIFETIME`, `EVENT` or `TIME`.

    >>> from formal.tools.claims.language.grammar import parse
    >>> [world_of([parse(text)]) for text in ("P(X > t)", "P(X)", "AND(X, Y)")]
    ['lifetime', 'event', 'failure time']
    """
    parts = [part for tree in trees for part in tree.iter_subtrees()]
    if any(map(_speaks_of_lifetimes, parts)):
        return LIFETIME
    return EVENT if any(map(_speaks_of_events, parts)) else TIME


def is_euler(trees: Sequence[Syntax]) -> bool:
    """Whether e is only ever raised to a power, and once by `^` or to one that is no whole number."""
    parts: list[Any] = [part for tree in trees for part in tree.iter_subtrees()]
    powers = [each.children for each in parts if each.data == "power" and each.children[0].children == ["e"]]
    if len(powers) != sum(each.data == "name" and each.children == ["e"] for each in parts):
        return False
    raised = [(each[1], each[2].scan_values(lambda _: True)) for each in powers if each[2:]]
    return any(sign == "↑" or not "".join(tokens).lstrip("-+").isdigit() for sign, tokens in raised)
