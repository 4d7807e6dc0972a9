"""Figures that know their size, are placed inside each other, and are written out as SVG."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from html import escape
from itertools import pairwise

INK = "#1f2937"
MUTED = "#5b6472"
PAPER = "#ffffff"
EVENT = "#f3f5f8"
GATE = "#dbe8f7"
DYNAMIC = "#e9defa"
REPEATED = "#fde9b8"
GOOD = "#dcf2e0"
BAD = "#fbdfdc"
_MARGIN = 16


@dataclass(frozen=True)
class Style:
    size: float
    bold: bool = False
    colour: str = INK

    @property
    def height(self) -> float:
        return self.size * 1.3

    def width(self, text: str) -> float:
        """An upper bound for the common sans-serif fonts, since the viewer chooses the font."""
        return sum(map(_character_width, text)) * self.size * (1.14 if self.bold else 1)


NAME = Style(12, bold=True)
PLAIN = Style(11)
NOTE = Style(10, colour=MUTED)
HEADING = Style(14, bold=True)
Line = tuple[str, Style]
Area = tuple[float, float, float, float]  # left, top, right, bottom


def _character_width(character: str) -> float:
    if character in " iljI.,:;'|/\\":
        return 0.35
    if character in "ftr()[]-!":
        return 0.43
    if character in "mwMW@%":
        return 1.0
    if character.isascii():
        return 0.8 if character.isupper() else 0.65 if character.isalnum() else 0.85
    return 1.3 if unicodedata.east_asian_width(character) in "WF" else 0.7 if character in "λμ" else 1.1


def wrapped(text: str, style: Style, width: float, most: int) -> list[Line]:
    """At most `most` lines of this width. What does not fit gives way to an ellipsis."""
    rest = " ".join(text[:1000].split())
    lines: list[Line] = []
    while rest:
        length = 1
        while length < len(rest) and style.width(rest[: length + 1]) <= width:
            length += 1
        if length < len(rest) and len(lines) == most - 1:
            return [*lines, (rest[: length - 1].rstrip() + "…", style)]
        if length < len(rest) and rest[length] != " ":
            humps = [i for i in range(2, length + 1) if rest[i].isupper() and rest[i - 1].islower()]
            length = max(rest.rfind(mark, 1, length) for mark in " -_./") + 1 or max(humps, default=length)
        lines.append((rest[:length].rstrip(), style))
        rest = rest[length:].lstrip()
    return lines


def size_of(lines: Sequence[Line]) -> tuple[float, float]:
    return max((style.width(text) for text, style in lines), default=0), sum(
        style.height for _, style in lines
    )


def _text(text: str) -> str:
    return escape("".join(c if c.isprintable() or c in "\n\u200d" else "\ufffd" for c in text))


def _number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


@dataclass(frozen=True)
class _Shape:
    x: float
    y: float
    moves: str  # relative path commands, so that only the start moves with the shape
    fill: str
    dashed: bool
    stroke: str
    tip: str

    def svg(self) -> str:
        look = (f' fill="{self.fill}"' if self.fill else "") + ' stroke-dasharray="4 3"' * self.dashed
        look += f' stroke="{self.stroke}"' if self.stroke else ""
        start = f'<path d="M{_number(self.x)} {_number(self.y)}{self.moves}"{look}'
        return f"{start}><title>{_text(self.tip)}</title></path>" if self.tip else f"{start}/>"


@dataclass(frozen=True)
class _Text:
    x: float
    y: float
    text: str
    style: Style
    anchor: str

    def svg(self) -> str:
        look = (
            f'font-size="{self.style.size}" fill="{self.style.colour}"'
            + ' font-weight="bold"' * self.style.bold
        )
        position = f'x="{_number(self.x)}" y="{_number(self.y)}" text-anchor="{self.anchor}"'
        return f"<text {position} {look}>{_text(self.text)}</text>"


@dataclass
class Figure:
    """A drawing from (0, 0) to (width, height). A line joins it at `port`, along its top or its sides."""

    width: float = 0
    height: float = 0
    port: float = 0
    shapes: list[_Shape] = field(default_factory=list)
    texts: list[_Text] = field(default_factory=list)
    outline: list[Area] = field(default_factory=list)  # what it really covers, if that is less than all

    def areas(self) -> list[Area]:
        return self.outline or [(0, 0, self.width, self.height)]

    def clearance(self, other: Figure, y: float) -> float:
        """The least x at which another figure, at this height, lies wholly to the right of this one."""
        return max(
            right - left
            for _, top, right, bottom in self.areas()
            for left, other_top, _, other_bottom in other.areas()
            if top - 12 < other_bottom + y and other_top + y < bottom + 12
        )

    def place(self, other: Figure, x: float, y: float) -> None:
        """Put another figure into this one, which grows to hold it."""
        self.shapes += [replace(shape, x=shape.x + x, y=shape.y + y) for shape in other.shapes]
        self.texts += [replace(text, x=text.x + x, y=text.y + y) for text in other.texts]
        self.outline += [(a + x, b + y, c + x, d + y) for a, b, c, d in other.areas()]
        self.width, self.height = max(self.width, x + other.width), max(self.height, y + other.height)

    def shape(
        self,
        x: float,
        y: float,
        moves: str,
        fill: str = "",
        *,
        dashed: bool = False,
        stroke: str = "",
        tip: str = "",
    ) -> None:
        self.shapes.append(_Shape(x, y, moves, fill, dashed, stroke, tip))

    def line(self, *points: tuple[float, float], dashed: bool = False, stroke: str = "") -> None:
        steps = pairwise(points)
        moves = "".join(f"l{b[0] - a[0]:.2f} {b[1] - a[1]:.2f}" for a, b in steps)
        self.shape(*points[0], moves, dashed=dashed, stroke=stroke)

    def write(self, x: float, top: float, lines: Iterable[Line], anchor: str = "middle") -> None:
        for text, style in lines:
            self.texts.append(_Text(x, top + style.size, text, style, anchor))
            top += style.height

    def write_centred(self, x: float, y: float, lines: Sequence[Line], anchor: str = "middle") -> None:
        self.write(x, y - size_of(lines)[1] / 2, lines, anchor)

    def svg(self, title: str) -> str:
        """A document with no id, style sheet or link in it, so that any number can stand in one page."""
        width, height = round(self.width + 2 * _MARGIN), round(self.height + 2 * _MARGIN)
        return "\n".join(
            [
                f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" role="img"'
                f' viewBox="{-_MARGIN} {-_MARGIN} {width} {height}" aria-label="{_text(title)}"'
                ' font-family="Helvetica, Arial, sans-serif">',
                f'<rect x="{-_MARGIN}" y="{-_MARGIN}" width="{width}" height="{height}" fill="{PAPER}"/>',
                f'<g fill="none" stroke="{INK}" stroke-width="1.2" stroke-linejoin="round">',
                *(shape.svg() for shape in self.shapes),
                '</g>\n<g pointer-events="none">',
                *(text.svg() for text in self.texts),
                "</g>\n</svg>\n",
            ]
        )


def rectangle(width: float, height: float) -> str:
    """The moves from the top left corner."""
    return f"h{width:.1f}v{height:.1f}h{-width:.1f}z"


def circle(radius: float) -> str:
    """The moves from the top."""
    return f"a{radius} {radius} 0 0 0 0 {2 * radius}a{radius} {radius} 0 0 0 0 {-2 * radius}z"


def text_figure(lines: Sequence[Line], anchor: str = "middle") -> Figure:
    width, height = size_of(lines)
    figure = Figure(width, height, width / 2)
    figure.write(width / 2 if anchor == "middle" else 0, 0, lines, anchor)
    return figure


def box(
    lines: Sequence[Line],
    fill: str,
    *,
    least: tuple[float, float] = (48, 0),
    dashed: bool = False,
    tip: str = "",
) -> Figure:
    """Text in a rectangle, whose port is the middle of its top."""
    width, height = size_of(lines)
    width, height = max(width + 14, least[0]), max(height + 10, least[1])
    figure = Figure(width, height, width / 2)
    figure.shape(0, 0, rectangle(width, height), fill, dashed=dashed, tip=tip)
    figure.write_centred(width / 2, height / 2, lines)
    return figure


def column(*figures: Figure, gap: float = 0, joined: bool = False) -> Figure:
    """One below the other with their ports in line, and if `joined` with a line across each gap."""
    result = Figure(port=max(figure.port for figure in figures))
    for index, figure in enumerate(figures):
        top = result.height + gap * bool(index)
        if joined and index:
            result.line((result.port, result.height), (result.port, top))
        result.place(figure, result.port - figure.port, top)
    return result


def flowed(figures: Iterable[Figure], width: float, gap: float) -> Figure:
    """From left to right, in as many rows as this width needs."""
    result = Figure()
    x = y = 0.0
    for figure in figures:
        if x and x + figure.width > width:
            x, y = 0, result.height + gap
        result.place(figure, x, y)
        x += figure.width + gap
    return result
