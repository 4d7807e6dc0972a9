"""Terms as one line of Unicode mathematics."""

from __future__ import annotations

from formal.kernel import Symbol, Term
from formal.render.layout import (
    ATOM,
    MAX_DEPTH,
    MAX_NODES,
    POWER,
    PRODUCT,
    Box,
    Writer,
    in_letters,
    layout,
    ranges,
)

__all__ = ["ranges_text", "statement_text", "text"]

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def line(box: Box, least: int = 0) -> str:
    """A laid-out term, in brackets if it binds less tightly than `least`."""
    if box.kind == "brackets" or box.binding < least:
        return f"({line(box.parts[0] if box.kind == 'brackets' else box)})"
    if box.kind == "row":
        return "".join([line(part) if part.parts else part.text for part in box.parts])
    if box.kind == "fraction":
        return f"{line(box.parts[0], PRODUCT)}/{line(box.parts[1], POWER)}"
    if box.kind == "power":
        base, exponent = line(box.parts[0]), line(box.parts[1], ATOM)
        return base + (exponent.translate(_RAISED) if exponent.isdecimal() else f"^{exponent}")
    if box.kind in ("limits", "subscript"):
        marked = zip("_^", map(line, box.parts[1:]), strict=False)
        return line(box.parts[0]) + "".join(
            mark + (end if end.isalnum() or end == "∞" else f"({end})") for mark, end in marked
        )
    return box.text


def text(term: Term, spell: Symbol | None = None, *, chained: bool = False) -> str:
    """A term as it would be written in a paper.

    >>> from formal.kernel import EXP, REAL, Var
    >>> c, t = Var("c", REAL), Var("t", REAL)
    >>> text((1 - EXP(-(c * t))) ** 2 <= 1 / (c + 1))
    '(1 − e^(−c·t))² ≤ 1/(c + 1)'
    """
    return line(layout(term, spell, chained=chained))


def ranges_text(*terms: Term) -> str:
    """The ranges of the free variables that the notation does not show, or "".

    >>> from formal.kernel import INT, Var
    >>> ranges_text(Var("n", INT) < Var("m", INT))
    'm, n ∈ ℤ'
    """
    box = ranges(*terms)
    return line(box) if box else ""


#: For each part that has been written: its text, as a leaf, and its number of nodes.
Written = dict[Term, tuple[Box, int]]


class _Remembering(Writer):
    """Writes a part once, unless it binds a variable, whose name depends on the surroundings."""

    def __init__(self, term: Term, spell: Symbol | None, known: Written) -> None:
        super().__init__([term], spell, False, MAX_NODES)
        is_usual = spell is None and all(self.name(each) == in_letters(each) for each in self.written)
        self._known, self._bound = known if is_usual else {}, 0

    def bind(self, function: Term) -> tuple[Box, Term]:
        self._bound += 1
        return super().bind(function)

    def write(self, term: Term, depth: int = 0) -> Box:
        known, room, bound = self._known.get(term), self.room, self._bound
        if known and known[1] <= min(room, MAX_DEPTH - depth):
            self.room -= known[1]
            return known[0]
        box = super().write(term, depth)
        if bound == self._bound and room - self.room <= min(room, MAX_DEPTH - depth):
            box = Box("constant", line(box), (), box.binding)
            self._known[term] = box, room - self.room
        return box


def statement_text(term: Term, spell: Symbol | None = None, known: Written | None = None) -> str:
    """A whole statement, with the ranges that its truth depends on. Many are quicker with one `known`.

    >>> from formal.kernel import INT, Var
    >>> n = Var("n", INT)
    >>> statement_text(n <= n * n)
    'n ≤ n², where n ∈ ℤ'
    """
    writer = _Remembering(term, spell, {} if known is None else known)
    return ", where ".join(map(line, filter(None, [writer.write(term), writer.ranges()])))


Term.display = text
