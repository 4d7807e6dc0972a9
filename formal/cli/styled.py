"""Text with styles, and how it breaks into lines. It spares a small command the time to import rich's."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import click

_UNSHOWN = dict.fromkeys(map(ord, "\a\b\v\f\r"))
_COLOURS = ("green", "yellow")
_TAB = 8


def _cells(words: str) -> int:
    """The columns that the words take on a terminal."""
    if words.isascii() and words.isprintable():
        return len(words)
    from rich.cells import cell_len

    return cell_len(words)


class Text:
    """A style is any of bold, underline, green and yellow, with spaces between.

    >>> words = Text.assemble(("Mean time: ", "bold"), "12 hours")
    >>> [line.plain for line in words.wrapped(10)]
    ['Mean time:', '12 hours']
    """

    def __init__(self, words: str = "", style: str = "") -> None:
        self.plain = words.translate(_UNSHOWN)
        self._styles = [style] * len(self.plain)

    @staticmethod
    def assemble(*parts: str | Text | tuple[str, str]) -> Text:
        whole = Text()
        for part in parts:
            piece = Text(part) if isinstance(part, str) else Text(*part) if isinstance(part, tuple) else part
            whole.plain += piece.plain
            whole._styles += piece._styles
        return whole

    def __getitem__(self, span: slice) -> Text:
        part = Text()
        part.plain, part._styles = self.plain[span], self._styles[span]
        return part

    @property
    def width(self) -> int:
        return _cells(self.plain)

    def rstripped(self) -> Text:
        return self[: len(self.plain.rstrip())]

    def wrapped(self, width: int) -> list[Text]:
        """Lines break at spaces, and a word is cut only if it is longer than a line."""
        if self.width <= width:
            return [self]
        pieces = [line[a:b] for line in self.lines() for a, b in pairwise(_breaks(line.plain, width))]
        return [x[: max(len(x.plain.rstrip()), len(x.plain) - max(x.width - width, 0))] for x in pieces]

    def lines(self) -> Iterator[Text]:
        """Its own lines, with spaces for tabs."""
        start = 0
        for words in self.plain.split("\n"):
            line, start = self[start : start + len(words)], start + len(words) + 1
            while (tab := line.plain.find("\t")) >= 0:
                spaces = " " * (_TAB - line[:tab].width % _TAB)
                line = Text.assemble(line[:tab], (spaces, line._styles[tab]), line[tab + 1 :])
            yield line

    def for_terminal(self) -> str:
        """With the escape codes of its styles, less the colours if `NO_COLOR` is set."""
        runs = groupby(zip(self.plain, self._styles, strict=True), key=lambda pair: pair[1])
        return "".join(_styled("".join(sign for sign, _ in run), style.split()) for style, run in runs)


def _styled(words: str, style: Sequence[str]) -> str:
    colour = None if os.environ.get("NO_COLOR") else next((x for x in style if x in _COLOURS), None)
    bold, underline = ("bold" in style or None), ("underline" in style or None)
    return (
        click.style(words, colour, bold=bold, underline=underline) if colour or bold or underline else words
    )


def _breaks(line: str, width: int) -> list[int]:
    """Where each piece of the line begins, and where the last one ends."""
    starts, taken = [0], 0
    for word in re.finditer(r"\s*\S+\s*", line):
        size = _cells(word[0].rstrip())
        if taken + size > width and word.start():
            starts.append(word.start())
            taken = 0
        if size <= width:
            taken += _cells(word[0])
            continue
        for at, sign in enumerate(word[0], word.start()):
            if taken + _cells(sign) > width:
                starts.append(at)
                taken = 0
            taken += _cells(sign)
    return [*starts, len(line)]
