"""The two small languages inside model files: arithmetic expressions and gate formulas."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar, cast

from .builder import Input, Part
from .errors import (
    MAX_EXPRESSION_SIZE,
    MAX_NESTING,
    MAX_NODES,
    NOWHERE,
    ModelError,
    Place,
    excerpt,
    suggestion,
)
from .expr import ONE, PI, TIME, ZERO, Expr, apply, expression, parameter
from .functions import call
from .nodes import ARITY, Gate, Kind
from .numbers import UNSIGNED, exact

_QUOTED = r"`(?:[^`]|``)+`"
BARE_NAME = r"\w[\w.'/-]*"
_EXPRESSION_TOKEN = re.compile(rf"{UNSIGNED}|\w+|{_QUOTED}|\*\*|\S")
_FORMULA_TOKEN = re.compile(rf"{BARE_NAME}|{_QUOTED}|\S")
_NUMBER = re.compile(rf"\s*[-+]?{UNSIGNED}\s*")
_RANGE = re.compile(r"(.*?)([0-9]{1,9})\.\.(?:\1)?([0-9]{1,9})")
_LETTER_RANGE = re.compile(r"(.*)([A-Za-z])\.\.(?:\1)?([A-Za-z])")
_SPARES = {"wsp": None, "csp": ZERO, "hsp": ONE}
_Item = TypeVar("_Item")


class _Tokens:
    def __init__(self, pattern: re.Pattern[str], text: str) -> None:
        self._text = text
        self._matches = pattern.finditer(text)
        self._depth = 0
        self.current = ""
        self.take()

    def take(self) -> str:
        taken, match = self.current, next(self._matches, None)
        self.current, self._offset = (match[0], match.start()) if match else ("", len(self._text))
        return taken

    def accept(self, *tokens: str) -> str:
        return self.take() if self.current in tokens else ""

    def unexpected(self, wanted: str) -> ModelError:
        found = excerpt(self.current) if self.current else "the end"
        where = f"at character {self._offset + 1} of {excerpt(self._text)}"
        return ModelError(f"expected {wanted} but found {found}, {where}")

    def nested(self, read: Callable[[_Tokens], _Item]) -> _Item:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise ModelError(
                f"the formula is nested past the limit of {MAX_NESTING} levels; name some of its parts"
            )
        item = read(self)
        self._depth -= 1
        return item

    def arguments(self, read: Callable[[_Tokens], _Item]) -> list[_Item]:
        """What follows an opening bracket, up to the closing one."""
        items = []
        while not self.accept(")"):
            items.append(self.nested(read))
            if not self.accept(",") and self.current != ")":
                raise self.unexpected("',' or ')'")
        return items


def _unquoted(token: str) -> str | None:
    return token[1:-1].replace("``", "`") if len(token) > 2 and token[0] == "`" else None


def parse_expression(text: str) -> Expr:
    """Numbers, parameters, `t`, `pi`, `+ - * / ^` and calls of functions."""
    if _NUMBER.fullmatch(text.replace(",", ".")):
        return expression(exact(text))  # which has advice on a decimal comma
    if sum(map(text.count, "+-*/^,")) > MAX_EXPRESSION_SIZE:
        raise ModelError(f"the expression is past the limit of {MAX_EXPRESSION_SIZE:,} terms")
    tokens = _Tokens(_EXPRESSION_TOKEN, text.replace("\N{MINUS SIGN}", "-"))
    result = _sum(tokens)
    if tokens.current:
        raise tokens.unexpected("an operator")
    return result


def _sum(tokens: _Tokens) -> Expr:
    terms = [_product(tokens)]
    while sign := tokens.accept("+", "-"):
        terms.append(_product(tokens))
        if sign == "-":
            terms = [apply("add", *terms[:-1]) - terms[-1]]
    return apply("add", *terms)


def _product(tokens: _Tokens) -> Expr:
    factors = [_factor(tokens)]
    while sign := tokens.accept("*", "/"):
        factors.append(_factor(tokens))
        if sign == "/":
            factors = [apply("mul", *factors[:-1]) / factors[-1]]
    return apply("mul", *factors)


def _factor(tokens: _Tokens) -> Expr:
    if sign := tokens.accept("-", "+"):
        operand = tokens.nested(_factor)
        return -operand if sign == "-" else operand
    base = _atom(tokens)
    return base ** tokens.nested(_factor) if tokens.accept("^", "**") else base


def _atom(tokens: _Tokens) -> Expr:
    if tokens.accept("("):
        inner = tokens.nested(_sum)
        if not tokens.accept(")"):
            raise tokens.unexpected("')'")
        return inner
    if re.fullmatch(UNSIGNED, tokens.current):
        return expression(exact(tokens.take()))
    if name := _unquoted(tokens.current):
        tokens.take()
        return parameter(name)
    if not re.fullmatch(r"\w+", tokens.current):
        raise tokens.unexpected("a number or a name")
    name = tokens.take()
    if tokens.accept("("):
        return call(name, tokens.arguments(_sum))
    return {"t": TIME, "pi": PI}.get(name) or parameter(name)


def expand_range(name: str) -> list[str]:
    """The names that `x1..x3` or `xA..xC` stands for; a name in backticks stands for itself."""
    if ".." not in name:
        return [name]
    if name[-1] == "`" and (literal := _unquoted(name)):
        return [literal]
    if len(name) < 1000 and (match := _LETTER_RANGE.fullmatch(name)):
        stem, first, last = match.groups()
        if first <= last and first.isupper() == last.isupper():
            return [stem + chr(code) for code in range(ord(first), ord(last) + 1)]
    match = _RANGE.fullmatch(name) if len(name) < 1000 else None
    if not match:
        raise ModelError(
            f"{excerpt(name)} is no range such as x1..x3 or xA..xC; if it is one name, put it in backticks"
        )
    stem, first, last = match.groups()
    if not 0 <= int(last) - int(first) < MAX_NODES:
        raise ModelError(f"the range {name} must run upwards, over at most {MAX_NODES:,} names")
    return [stem + str(number).zfill(len(first)) for number in range(int(first), int(last) + 1)]


def parse_formula(text: str, place: Place = NOWHERE) -> Input:
    """A name, or a gate such as `or(A, atleast(2, B1..B3))`."""
    budget = MAX_NODES

    def term(tokens: _Tokens) -> list[Input]:
        nonlocal budget
        if name := _unquoted(tokens.current):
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

    tokens = _Tokens(_FORMULA_TOKEN, text)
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
