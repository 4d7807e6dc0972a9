"""Terms as MathML Core, which browsers typeset with no script. Users' names stay text.

Browsers do not break a formula into lines, so a long one is a run of <math> elements that wraps like words.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from html import escape

from formal.kernel import Symbol, Term
from formal.render.layout import IN_A_LINE, MAX_NODES, Box, indexed, layout

__all__ = ["mathml", "typeset"]

# In characters. The style sheet keeps a group on one line where the page is wide enough.
_LONGEST_UNBROKEN, _LONGEST_GROUP = 22, 64
_RAISED = {"⁺": "<mo>+</mo>", "⁻": "<mo>−</mo>", "²": "<mn>2</mn>"}
_LETTERLIKE = "Ω∅∞ℝℤℕ…"
_GAPS = {**dict.fromkeys("⟹⟺", ".6em"), **dict.fromkeys("∧∨", ".45em"), **dict.fromkeys("+−∪∩∖", ".22em")}
_SIGN = re.compile(r"( ?)(\d+|[A-Za-z]+|\+\+|::|\S)( ?)| ")


def _is_tall(box: Box) -> bool:
    inner = box.parts[:1] if box.kind == "power" else box.parts
    return box.kind == "fraction" or any(map(_is_tall, inner))


@cache
def _signs(written: str) -> str:
    return _SIGN.sub(_sign, written)


def _sign(match: re.Match[str]) -> str:
    before, sign, after = match.groups()
    if sign is None:
        return '<mspace width=".28em"/>'
    if sign in _LETTERLIKE or (sign.isascii() and sign.isalnum()):
        token = f"<mn>{sign}</mn>" if sign.isdecimal() else f'<mi mathvariant="normal">{sign}</mi>'
        return token.join('<mspace width=".28em"/>' * len(gap) for gap in (before, after))
    gap = _GAPS.get(sign, ".28em")
    left, right = (gap if space else ".08em" if sign == "·" else "0" for space in (before, after))
    plain = ' stretchy="false"' * (sign in "()[]{}|⌊⌋⟨⟩→↑↦⟹⟺√") + ' largeop="false"' * (sign in "∑∏⋃⋂∫")
    return f'<mo lspace="{left}" rspace="{right}"{plain}>{escape(sign)}</mo>'


@lru_cache(maxsize=4096)
def _name(box: Box) -> str:
    if box.kind == "variable" and (parts := indexed(box.text)):
        letter, index, primes = parts
        written = f"<mi>{letter}</mi>"
        if index:
            tag = "mn" if index.isdecimal() else "mi" if len(index) == 1 else "mtext"
            written = f"<msub>{written}<{tag}>{index}</{tag}></msub>"
        return f'<mrow>{written}<mo lspace="0" rspace="0">{primes}</mo></mrow>' if primes else written
    if box.text.rstrip("′").isidentifier():
        look = (
            ' class="variable"' if box.kind == "variable" else ' mathvariant="normal"' * (len(box.text) == 1)
        )
        return f"<mi{look}>{escape(box.text)}</mi>"
    # A name with signs or spaces in it is set apart, or it would read as part of the formula.
    return f'<mtext class="name">{escape(box.text)}</mtext>'


def _number(digits: str) -> str:
    if not (small := re.fullmatch(r"0\.(0{6,})(\d)(\d*)", digits)):
        return f"<mn>{digits}</mn>"
    mantissa = f"{small[2]}.{small[3]}".rstrip(".")
    power = (
        f'<msup><mn>10</mn><mrow><mo lspace="0" rspace="0">−</mo><mn>{len(small[1]) + 1}</mn></mrow></msup>'
    )
    times = '<mo lspace=".05em" rspace=".05em">×</mo>'
    return power if mantissa == "1" else f"<mrow><mn>{mantissa}</mn>{times}{power}</mrow>"


def _base(box: Box) -> str:
    """What an exponent stands on. A small number has an exponent of its own."""
    written = _element(box)
    return _bracketed(written, False) if box.kind == "number" and "<msup>" in written else written


def _bracketed(inside: str, tall: bool) -> str:
    fixed = "" if tall else ' stretchy="false"'
    return f"<mrow><mo{fixed}>(</mo>{inside}<mo{fixed}>)</mo></mrow>"


def _sequence(boxes: Sequence[Box]) -> str:
    written: list[str] = []
    for before, box in zip([None, *boxes], boxes, strict=False):
        if before and box.kind == "operator" and box.text[:1] in _RAISED:
            written[-1] = f"<msup><mrow>{_base(before)}</mrow>{_RAISED[box.text[0]]}</msup>"
            box = Box("operator", box.text[1:])
        written.append(_element(box))
    return "".join(written)


def _element(box: Box) -> str:
    """One MathML element, but for an operator, which stands only in a row and may be several."""
    match box.kind:
        case "variable" | "constant":
            return _name(box)
        case "number":
            return _number(box.text)
        case "operator":
            return _signs(box.text)
        case "tall":
            return (
                f'<mo stretchy="true" symmetric="true" minsize="2.2em" lspace="0" rspace="0">{box.text}</mo>'
            )
        case "brackets" if box.text == IN_A_LINE:
            return _argument(box.parts[0])
        case "brackets":
            return _bracketed(_element(box.parts[0]), _is_tall(box.parts[0]))
        case "fraction":
            return f"<mfrac>{''.join(map(_argument, box.parts))}</mfrac>"
        case "power":
            return f"<msup><mrow>{_base(box.parts[0])}</mrow>{_argument(box.parts[1])}</msup>"
        case "subscript":
            return f"<msub>{''.join(map(_argument, box.parts))}</msub>"
        case "limits":
            sign = escape("".join(part.text for part in box.parts[0].parts))
            tag = ("msub", "msubsup") if sign == "∫" else ("munder", "munderover")
            ends = "".join(map(_argument, box.parts[1:]))
            return "<{0}><mo>{1}</mo>{2}</{0}>".format(tag[len(box.parts) - 2], sign, ends)
    return f"<mrow>{_sequence(box.parts)}</mrow>"


def _argument(box: Box) -> str:
    return f"<mrow>{_element(box)}</mrow>" if box.kind == "operator" else _element(box)


def _run(boxes: Sequence[Box]) -> str:
    return f'<math displaystyle="true">{_sequence(boxes)}</math>' if boxes else ""


def _opened(box: Box, is_grouped: bool = False) -> Iterator[Box | str]:
    """The formula as boxes that stay whole, and between them the markup that lets a line end there."""
    size = box.size
    if box.kind == "power" and box.parts[0].kind == "brackets" and size > _LONGEST_UNBROKEN:
        *start, last = _opened(box.parts[0], is_grouped=True)
        yield from [*start, Box("power", parts=(last, box.parts[1])) if isinstance(last, Box) else last]
        return
    if box.kind not in ("row", "brackets") or box.text == IN_A_LINE or size <= _LONGEST_UNBROKEN:
        yield box
        yield from [""] * (box.kind == "operator" and box.text.endswith((" ", "·")))
        return
    is_group = not is_grouped and size <= _LONGEST_GROUP
    yield from ['<span class="group">'] * is_group
    if box.kind == "brackets":
        yield Box("tall" if _is_tall(box) else "operator", "(")
    for part in box.parts:
        yield from _opened(part, is_grouped or is_group)
    if box.kind == "brackets":
        yield Box("tall" if _is_tall(box) else "operator", ")")
    yield from ["</span>"] * is_group


def mathml(term: Term, spell: Symbol | None = None, after: str = "", room: int = 3 * MAX_NODES) -> str:
    """A term as markup to stand in a line of HTML, with the punctuation that comes `after` it.

    >>> from formal.kernel import REAL, Var
    >>> print(mathml(Var("lam1", REAL) / Var("<b>", REAL)).replace("><", "> <"))
    <math displaystyle="true"> <mfrac> <msub> <mi>λ</mi> <mn>1</mn> </msub>
    <mtext class="name">&lt;b&gt;</mtext> </mfrac> </math>
    """
    return typeset(layout(term, spell, chained=True, room=room), after)


def typeset(box: Box, after: str = "") -> str:
    """The same, of a term that is laid out already."""
    written: list[str] = []
    run: list[Box] = []
    is_closing = False
    for item in [*_opened(box), *[Box("operator", after)] * bool(after)]:
        if isinstance(item, Box):
            run.append(item)
        elif item == "</span>":
            is_closing = True  # only at the next gap, so that no line begins with a comma or a bracket
        elif item:
            written += [] if is_closing else [item]
            is_closing = False
        else:
            written += [_run(run), "</span>" * is_closing]
            run, is_closing = [], False
    return "".join([*written, _run(run), "</span>" * is_closing])
