"""Paragraphs and tables that fit the terminal, or 80 columns where there is none."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress

import click

from formal.cli.output import is_terminal
from formal.cli.styled import Text

Cell = str | Text
_GAP, _NARROWEST, _PAPER = 2, 24, 80
_DUMB = ("dumb", "unknown")


def _terminal_width() -> int:
    for stream in (1, 0, 2):
        with suppress(OSError, ValueError):
            return os.get_terminal_size(stream).columns or _PAPER
    return _PAPER


class Page:
    """Lines break at spaces and end without any. Only a word that is longer than a line is cut."""

    def __init__(self) -> None:
        self._owes_gap, self._is_begun = False, False
        self._is_styled = is_terminal(sys.stdout) and os.environ.get("TERM", "").lower() not in _DUMB
        asked = os.environ.get("COLUMNS", "")
        width = int(asked) if asked.isdecimal() else _terminal_width() if self._is_styled else _PAPER
        self.width = max(width, 2 * _NARROWEST)

    def gap(self) -> None:
        """One blank line, if anything follows."""
        self._owes_gap = self._is_begun

    def _print(self, words: Text) -> None:
        lines = [line.for_terminal() if self._is_styled else line.plain for line in words.rstripped().lines()]
        click.echo("\n" * self._owes_gap + "\n".join(lines), color=True)
        self._owes_gap, self._is_begun = False, True

    def say(self, *parts: Cell | tuple[str, str], indent: int = 0, hang: int = 2) -> None:
        """A paragraph, whose later lines are indented by `hang` more."""
        words = Text.assemble(*parts)
        first, *rest = words.wrapped(self.width - indent)
        self._print(Text.assemble(" " * indent, first))
        after = words[len(words.plain) - len(words.plain[len(first.plain) :].lstrip()) :]
        for line in after.wrapped(self.width - indent - hang) if rest else ():
            self._print(Text.assemble(" " * (indent + hang), line))

    def table(self, columns: Sequence[str], rows: Iterable[Sequence[Cell]], keys: int = 1) -> None:
        """A table that is too wide goes on below, where its first `keys` columns are repeated."""
        cells = [[Text(each, "bold") for each in columns], *([Text.assemble(c) for c in row] for row in rows)]
        widths = [max(row[at].width for row in cells) + _GAP for at in range(len(columns))]
        for at in range(keys):
            widths[at] = min(widths[at], self.width // (keys + 1))
        room = self.width + _GAP - sum(widths[:keys])
        panels: list[list[int]] = [[]]
        for at in range(keys, len(columns)):
            widths[at] = min(widths[at], room)
            if sum(widths[each] for each in panels[-1]) + widths[at] > room:
                panels.append([])
            panels[-1].append(at)
        for panel in panels:
            shown = [*range(keys), *panel]
            for row in cells:
                self._row([(row[at], widths[at]) for at in shown])
            self.gap()

    def _row(self, cells: Sequence[tuple[Text, int]]) -> None:
        wrapped = [cell.wrapped(width - _GAP) for cell, width in cells]
        for at in range(max(map(len, wrapped))):
            line: list[Cell] = []
            for pieces, (_, width) in zip(wrapped, cells, strict=True):
                piece = pieces[at] if at < len(pieces) else Text()
                line += [piece, " " * (width - piece.width)]
            self._print(Text.assemble(*line))
