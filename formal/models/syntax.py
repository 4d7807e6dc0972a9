"""The grammar of arithmetic expressions, and the tokens that gate formulas share with it."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeVar

from .errors import (
    MAX_EXPRESSION_SIZE,
    MAX_NESTING,
    ModelError,
    excerpt,
)
from .expr import PI, TIME, Expr, apply, expression, parameter
from .functions import call
from .numbers import UNSIGNED, exact

QUOTED = r"`(?:[^`]|``)+`"
_EXPRESSION_TOKEN = re.compile(rf"{UNSIGNED}|\w+|{QUOTED}|\*\*|\S")
_NUMBER = re.compile(rf"\s*[-+]?{UNSIGNED}\s*")
_Item = TypeVar("_Item")


class Tokens:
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

    def nested(self, read: Callable[[Tokens], _Item]) -> _Item:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise ModelError(
                f"the formula is nested past the limit of {MAX_NESTING} levels; name some of its parts"
            )
        item = read(self)
        self._depth -= 1
        return item

    def arguments(self, read: Callable[[Tokens], _Item]) -> list[_Item]:
        """What follows an opening bracket, up to the closing one."""
        items = []
        while not self.accept(")"):
            items.append(self.nested(read))
            if not self.accept(",") and self.current != ")":
                raise self.unexpected("',' or ')'")
        return items


def unquoted(token: str) -> str | None:
    return token[1:-1].replace("``", "`") if len(token) > 2 and token[0] == "`" else None


def parse_expression(text: str) -> Expr:
    """Numbers, parameters, `t`, `pi`, `+ - * / ^` and calls of functions."""
    if _NUMBER.fullmatch(text.replace(",", ".")):
        return expression(exact(text))  # which has advice on a decimal comma
    if sum(map(text.count, "+-*/^,")) > MAX_EXPRESSION_SIZE:
        raise ModelError(f"the expression is past the limit of {MAX_EXPRESSION_SIZE:,} terms")
    tokens = Tokens(_EXPRESSION_TOKEN, text.replace("\N{MINUS SIGN}", "-"))
    result = _sum(tokens)
    if tokens.current:
        raise tokens.unexpected("an operator")
    return result


def _sum(tokens: Tokens) -> Expr:
    terms = [_product(tokens)]
    while sign := tokens.accept("+", "-"):
        terms.append(_product(tokens))
        if sign == "-":
            terms = [apply("add", *terms[:-1]) - terms[-1]]
    return apply("add", *terms)


def _product(tokens: Tokens) -> Expr:
    factors = [_factor(tokens)]
    while sign := tokens.accept("*", "/"):
        factors.append(_factor(tokens))
        if sign == "/":
            factors = [apply("mul", *factors[:-1]) / factors[-1]]
    return apply("mul", *factors)


def _factor(tokens: Tokens) -> Expr:
    if sign := tokens.accept("-", "+"):
        operand = tokens.nested(_factor)
        return -operand if sign == "-" else operand
    base = _atom(tokens)
    return base ** tokens.nested(_factor) if tokens.accept("^", "**") else base


def _atom(tokens: Tokens) -> Expr:
    if tokens.accept("("):
        inner = tokens.nested(_sum)
        if not tokens.accept(")"):
            raise tokens.unexpected("')'")
        return inner
    if re.fullmatch(UNSIGNED, tokens.current):
        return expression(exact(tokens.take()))
    if name := unquoted(tokens.current):
        tokens.take()
        return parameter(name)
    if not re.fullmatch(r"\w+", tokens.current):
        raise tokens.unexpected("a number or a name")
    name = tokens.take()
    if tokens.accept("("):
        return call(name, tokens.arguments(_sum))
    return {"t": TIME, "pi": PI}.get(name) or parameter(name)
