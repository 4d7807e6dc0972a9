"""Terms as one line of Unicode mathematics."""

from __future__ import annotations

from formal.kernel import Symbol, Term
from formal.render.layout import ATOM, POWER, PRODUCT, Box, layout, ranges

__all__ = ["ranges_text", "statement_text", "text"]

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def line(box: Box, least: int = 0) -> str:
    """A laid-out term, in brackets if it binds less tightly than `least`."""
    if box.kind == "brackets" or box.binding < least:
        return f"({line(box.parts[0] if box.kind == 'brackets' else box)})"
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
    return box.text + "".join(map(line, box.parts))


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


def statement_text(term: Term, spell: Symbol | None = None) -> str:
    """A whole statement, with the ranges that its truth depends on.

    >>> from formal.kernel import INT, Var
    >>> n = Var("n", INT)
    >>> statement_text(n <= n * n)
    'n ≤ n², where n ∈ ℤ'
    """
    return ", where ".join(filter(None, [text(term, spell), ranges_text(term)]))


Term.display = text
