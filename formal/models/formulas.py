"""Gate formulas such as `or(A, atleast(2, B1..B3))`, and ranges of names."""

import re
from dataclasses import replace
from typing import cast

from .builder import Input, Part
from .errors import MAX_NODES, NOWHERE, ModelError, Place, excerpt, suggestion
from .expr import ONE, ZERO
from .nodes import ARITY, Gate, Kind
from .syntax import QUOTED, Tokens, unquoted

BARE_NAME = r"\w[\w.'/-]*"
_FORMULA_TOKEN = re.compile(rf"{BARE_NAME}|{QUOTED}|\S")
_RANGE = re.compile(r"(.*?)([0-9]{1,9})\.\.(?:\1)?([0-9]{1,9})")
_LETTER_RANGE = re.compile(r"(.*)([A-Za-z])\.\.(?:\1)?([A-Za-z])")
_SPARES = {"wsp": None, "csp": ZERO, "hsp": ONE}


def expand_range(name: str) -> list[str]:
    """The names that `x1..x3` or `xA..xC` stands for; any other name stands for itself."""
    if ".." not in name:
        return [name]
    if name[-1] == "`" and (literal := unquoted(name)):
        return [literal]
    if len(name) < 1000 and (match := _LETTER_RANGE.fullmatch(name)):
        stem, first, last = match.groups()
        if first <= last and first.isupper() == last.isupper():
            return [stem + chr(code) for code in range(ord(first), ord(last) + 1)]
    match = _RANGE.fullmatch(name) if len(name) < 1000 else None
    if not match:
        start, end = (re.sub("[0-9]+", "0", each.strip(".")) for each in name.split("..", 1))
        if len(start) == len(end) and sum(map(str.__ne__, start, end)) <= (len(start) > 2):
            advice = "if it is one name, put it in backticks"
            raise ModelError(f"{excerpt(name)} is no range such as x1..x3 or xA..xC; {advice}")
        return [name]
    stem, first, last = match.groups()
    if not 0 <= int(last) - int(first) < MAX_NODES:
        raise ModelError(f"the range {name} must run upwards, over at most {MAX_NODES:,} names")
    return [stem + str(number).zfill(len(first)) for number in range(int(first), int(last) + 1)]


def parse_formula(text: str, place: Place = NOWHERE) -> Input:
    """A name, or a gate such as `or(A, atleast(2, B1..B3))`."""
    budget = MAX_NODES

    def term(tokens: Tokens) -> list[Input]:
        nonlocal budget
        if name := unquoted(tokens.current):
            tokens.take()
            return [name]
        if not re.fullmatch(BARE_NAME, tokens.current):
            raise tokens.unexpected("a name or a gate")
        name = tokens.take()
        if tokens.accept("("):
            return [_gate(name, [item for items in tokens.arguments(term) for item in items], place)]
        names = expand_range(name)
        if (budget := budget - len(names)) < 0:
            raise ModelError(f"the formula is past the limit of {MAX_NODES:,} inputs")
        return [_gate(name, [], place)] if name in ("true", "false") else [*names]

    tokens = Tokens(_FORMULA_TOKEN, text)
    first, *more = term(tokens)
    if tokens.current:
        raise tokens.unexpected("the end (gates are written like or(A, B))")
    if more:
        raise ModelError(f"the range {excerpt(text)} needs a gate around it")
    return first


def _gate(word: str, inputs: list[Input], place: Place) -> Part:
    kind = word.lower()
    if kind in _SPARES:
        return replace(_gate("spare", inputs, place), spare_dormancy=_SPARES[kind])
    if kind not in ARITY:
        known = [*ARITY, *_SPARES]
        raise ModelError(
            f"unknown gate {word}{suggestion(word, known) or '; the gates are ' + ', '.join(known)}"
        )
    count = {"atleast": 1, "kofn": 1, "cardinality": 2}.get(kind, 0)
    numbers = [int(n) for n in inputs[:count] if isinstance(n, str) and re.fullmatch("[0-9]{1,9}", n)]
    if len(numbers) < count:
        raise ModelError(
            f"{kind} starts with its number(s), as in {kind}({'1, 2'[-3 * count + 2 :]}, A, B, C)"
        )
    k, most = [*numbers, 0, 0][:2]
    return Part(Gate("", cast(Kind, kind), (), k, most, place=place), tuple(inputs[count:]))
