"""TOML values that know their line. tomllib checks and reads the text; a scan of it then finds the lines."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Collection, Iterator
from typing import Any, TypeVar

from formal.frozen import frozen

from ..errors import MAX_DIGITS, MAX_NESTING, ModelError, Place, located, suggestion
from ..expr import Expr, expression
from ..numbers import exact
from .source import NOT_UNICODE, UNDECODED, Source

_Key = tuple[str | int, ...]
_Type = TypeVar("_Type")
_TOKEN = re.compile(
    r'''\#.*|"""(?:[^"\\]|\\[\s\S]|"(?!""))*+"{3,5}|\'\'\'[\s\S]*?'{3,5}|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*'|[\w+:-]+|\S|\n'''
)


@frozen
class _Decimal:
    """A TOML float as it was written, so that no digit is lost."""

    text: str


@frozen
class Value:
    """A value of a TOML file. Asking for it as the wrong type raises an error with its line."""

    raw: Any
    key: _Key
    file: str
    lines: dict[_Key, int]

    @property
    def place(self) -> Place:
        known = (self.key[:length] for length in range(len(self.key), -1, -1))
        return Place(self.file, next((self.lines[key] for key in known if key in self.lines), 1))

    @property
    def name(self) -> str:
        return next((part for part in reversed(self.key) if isinstance(part, str)), "the file")

    def expect(self, kind: type[_Type], wanted: str) -> _Type:
        if type(self.raw) is not kind:
            raise ModelError(f"{self.name} must be {wanted}", self.place)
        return self.raw

    def text(self) -> str:
        return self.expect(str, "text in quotes").strip()

    def expression(self) -> Expr:
        with located(self.place, self.name):
            if isinstance(self.raw, _Decimal):
                return expression(exact(self.raw.text.replace("_", "")))
        value = (
            self.raw if type(self.raw) is int else self.expect(str, "a number, or an expression in quotes")
        )
        with located(self.place, self.name):
            return expression(value)

    def table(
        self, allowed: Collection[str] | None = None, required: Collection[str] = ()
    ) -> dict[str, Value]:
        raw = self.expect(dict, "a table")
        entries = {key: Value(value, (*self.key, key), self.file, self.lines) for key, value in raw.items()}
        for key, entry in entries.items():
            if allowed is not None and key not in allowed:
                hint = suggestion(key, allowed) or f"; the keys here are {', '.join(allowed)}"
                raise ModelError(f"unknown key {key}{hint}", entry.place)
        for key in required:
            if key not in entries:
                raise ModelError(f"{self.name} needs the key {key}", self.place)
        return entries

    def each(self) -> list[Value]:
        """The items of an array; a single value stands for an array of one."""
        if not isinstance(self.raw, list):
            return [self]
        return [Value(item, (*self.key, index), self.file, self.lines) for index, item in enumerate(self.raw)]


def parse(source: Source) -> Value:
    """The whole file as a value."""
    source.limit_definitions(r"(?m)^[^=\n#]*+=")
    text = source.text()
    tokens = list(_tokens(text, source.name))
    try:
        raw = tomllib.loads(text, parse_float=_Decimal)
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(str(error), text, source.name) from None
    return Value(raw, (), source.name, _key_lines(tokens))


def _syntax_error(message: str, text: str, file: str) -> ModelError:
    lines = text.rstrip("\n").split("\n")
    cause, _, position = message.rpartition(" (at ")
    found = re.match(r"line (\d+), column (\d+)", position)
    line = min(int(found[1]), len(lines)) if found else len(lines)
    hints = (
        (r"[“”‘’]", "use straight quotes"),
        (r"=\s*[0-9]+,[0-9]", "write decimals with a point"),
        (r"=\s*(\.[0-9]|[0-9]+\.(?![0-9]))", "a decimal point needs a digit on each side"),
        (r"=\s*(?!true|false)([^\W\d]|[0-9.]+\s*[*/])", "put formulas, names and expressions in quotes"),
        (r"^\s*[^\s\"'=]*(\.\.|[^\x00-\x7f])", "put this key in quotes"),
    )
    hint = next((f"; {advice}" for pattern, advice in hints if re.search(pattern, lines[line - 1][:500])), "")
    if re.search("overwrite|twice|Duplicate", cause):
        cause, hint = f"{lines[line - 1].partition('=')[0].strip()[:60]} is defined twice", ""
    return ModelError(
        f"invalid TOML: {cause}{f' at column {found[2]}' if found else ''}{hint}", Place(file, line)
    )


def _tokens(text: str, file: str) -> Iterator[tuple[str, int]]:
    line, depth = 1, 0
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] != "#":
            depth += (token in ("[", "{")) - (token in ("]", "}"))
            if UNDECODED in token:
                raise ModelError(NOT_UNICODE, Place(file, line))
            if depth > MAX_NESTING:
                raise ModelError(
                    f"the file is nested past the limit of {MAX_NESTING} levels", Place(file, line)
                )
            if len(token) > MAX_DIGITS and token[0] not in "\"'":
                raise ModelError(
                    f"a number or key is past the limit of {MAX_DIGITS} digits", Place(file, line)
                )
            yield token, line
        line += token.count("\n")


def _key_lines(tokens: list[tuple[str, int]]) -> dict[_Key, int]:
    """The line of every key and array item, in text that is known to be valid."""
    lines: dict[_Key, int] = {}
    array_lengths: dict[_Key, int] = {}
    tokens = [("", 0), *reversed(tokens)]

    def key(base: _Key, end: str) -> _Key:
        while (token := tokens.pop())[0] != end:
            if token[0] != ".":
                base += (array_lengths[base] - 1,) if base in array_lengths else ()
                base += (tomllib.loads("k=" + token[0])["k"] if token[0][0] in "\"'" else token[0],)
                lines.setdefault(base, token[1])
        return base

    def value(at: _Key) -> None:
        opening = tokens.pop()[0]
        index = 0
        while opening in ("[", "{"):
            token, line = tokens[-1]
            if token in (",", "\n", "]", "}"):
                if tokens.pop()[0] in "]}":
                    return
            elif opening == "{":
                value(key(at, "="))
            else:
                lines[(*at, index)] = line
                value((*at, index))
                index += 1
        while tokens[-1][0] not in (",", "\n", "]", "}", ""):
            tokens.pop()

    table: _Key = ()
    while token := tokens[-1][0]:
        if token in ("\n", "]"):
            tokens.pop()
        elif token != "[":
            value(key(table, "="))
        else:
            line = tokens.pop()[1]
            is_array = tokens[-1][0] == "[" and tokens.pop()
            table = key((), "]")
            if is_array:
                array_lengths[table] = array_lengths.get(table, 0) + 1
                table += (array_lengths[table] - 1,)
                lines[table] = line
    return lines
