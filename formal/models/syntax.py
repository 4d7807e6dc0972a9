"""The grammar of arithmetic expressions, and the tokens that gate formulas share with it."""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from typing import Generic, TypeVar

from formal.frozen import frozen

from .errors import (
    MAX_EXPRESSION_SIZE,
    MAX_NESTING,
    ModelError,
    excerpt,
)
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


@frozen
class Arithmetic(Generic[_Item]):
    """Reads numbers, names, `+ - * / ^` and calls, and leaves what they mean to its three functions."""

    number: Callable[[Fraction], _Item]
    name: Callable[[str, bool], _Item]  # is told whether the name stood in backticks
    call: Callable[[str, list[_Item]], _Item]  # for an operator too: add, sub, mul, div, pow or neg

    def parse(self, text: str) -> _Item:
        if _NUMBER.fullmatch(text.replace(",", ".")):
            return self.number(exact(text))  # which has advice on a decimal comma
        if sum(map(text.count, "+-*/^,")) > MAX_EXPRESSION_SIZE:
            raise ModelError(f"the expression is past the limit of {MAX_EXPRESSION_SIZE:,} terms")
        tokens = Tokens(_EXPRESSION_TOKEN, text.replace("\N{MINUS SIGN}", "-"))
        result = self._sum(tokens)
        if tokens.current:
            raise tokens.unexpected("an operator")
        return result

    def _sum(self, tokens: Tokens) -> _Item:
        terms = [self._product(tokens)]
        while sign := tokens.accept("+", "-"):
            terms.append(self._product(tokens))
            if sign == "-":
                terms = [self.call("sub", [self.call("add", terms[:-1]), terms[-1]])]
        return self.call("add", terms)

    def _product(self, tokens: Tokens) -> _Item:
        factors = [self._factor(tokens)]
        while sign := tokens.accept("*", "/"):
            factors.append(self._factor(tokens))
            if sign == "/":
                factors = [self.call("div", [self.call("mul", factors[:-1]), factors[-1]])]
        return self.call("mul", factors)

    def _factor(self, tokens: Tokens) -> _Item:
        if sign := tokens.accept("-", "+"):
            operand = tokens.nested(self._factor)
            return self.call("neg", [operand]) if sign == "-" else operand
        base = self._atom(tokens)
        return self.call("pow", [base, tokens.nested(self._factor)]) if tokens.accept("^", "**") else base

    def _atom(self, tokens: Tokens) -> _Item:
        if tokens.accept("("):
            inner = tokens.nested(self._sum)
            if not tokens.accept(")"):
                raise tokens.unexpected("')'")
            return inner
        if re.fullmatch(UNSIGNED, tokens.current):
            return self.number(exact(tokens.take()))
        if name := unquoted(tokens.current):
            tokens.take()
            return self.name(name, True)
        if not re.fullmatch(r"\w+", tokens.current):
            raise tokens.unexpected("a number or a name")
        name = tokens.take()
        return self.call(name, tokens.arguments(self._sum)) if tokens.accept("(") else self.name(name, False)
