"""Paragraphs and tables that fit the terminal, or 80 columns where there is none."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence

from rich.text import Text

from formal.cli.output import console

Cell = str | Text
_GAP, _NARROWEST = 2, 24


class Page:
    """Lines break at spaces and end without any. Only a word that is longer than a line is cut."""

    def __init__(self) -> None:
        self._out, self._owes_gap, self._is_begun = console(), False, False
        asked = os.environ.get("COLUMNS", "")
        width = self._out.width if self._out.is_terminal else int(asked) if asked.isdecimal() else 80
        self.width = max(width, 2 * _NARROWEST)

    def gap(self) -> None:
        """One blank line, if anything follows."""
        self._owes_gap = self._is_begun

    def _print(self, line: Text) -> None:
        line.rstrip()
        self._out.print(Text("\n") + line if self._owes_gap else line, soft_wrap=True)
        self._owes_gap, self._is_begun = False, True

    def _wrapped(self, words: Text, width: int) -> list[Text]:
        return [words] if words.cell_len <= width else list(words.wrap(self._out, width, overflow="fold"))

    def say(self, *parts: Cell | tuple[str, str], indent: int = 0, hang: int = 2) -> None:
        """A paragraph, whose later lines are indented by `hang` more."""
        words = Text.assemble(*parts)
        first, *rest = self._wrapped(words, self.width - indent)
        self._print(Text(" " * indent) + first)
        after = words[len(words) - len(words.plain[len(first) :].lstrip()) :]
        for line in self._wrapped(after, self.width - indent - hang) if rest else ():
            self._print(Text(" " * (indent + hang)) + line)

    def table(self, columns: Sequence[str], rows: Iterable[Sequence[Cell]], keys: int = 1) -> None:
        """A table that is too wide goes on below, where its first `keys` columns are repeated."""
        cells = [[Text(each, "bold") for each in columns], *([Text.assemble(c) for c in row] for row in rows)]
        widths = [max(row[at].cell_len for row in cells) + _GAP for at in range(len(columns))]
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
        wrapped = [self._wrapped(cell, width - _GAP) for cell, width in cells]
        for at in range(max(map(len, wrapped))):
            line = Text()
            for pieces, (_, width) in zip(wrapped, cells, strict=True):
                piece = pieces[at] if at < len(pieces) else Text()
                line.append_text(piece).append(" " * (width - piece.cell_len))
            self._print(line)
