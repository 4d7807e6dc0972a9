"""How templates write terms, numbers, docstrings and pictures."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from decimal import ROUND_CEILING, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from typing import Any

from markupsafe import Markup, escape

from formal.kernel import Symbol, Term, Theorem, to_term
from formal.models import Model
from formal.render.diagram import draw
from formal.render.greek import in_greek
from formal.render.layout import Box
from formal.render.mathml import mathml, typeset
from formal.render.text import ranges_text, text
from formal.render.textbook import Textbook, lettered, reworded

__all__ = ["FILTERS", "drawing", "hypotheses", "math", "number", "prose"]

_LABEL = re.compile(
    r"(?:^|(?<=\. ))(Main definitions?|Main results?|Assumptions?|References?):", re.MULTILINE
)
_FIRST = ("prob_space", "all_events", "mutual_indep")
# Below this share of its size, a drawing's labels are too small to read, and it scrolls instead.
_LEAST_SCALE = 0.62


def math(term: Term, spell: Symbol | None = None, after: str = "", **limit: int) -> Markup:
    return Markup(f'<span class="formula">{mathml(term, spell, after, **limit)}</span>')


def formula(box: Box, after: str = "") -> Markup:
    return Markup(f'<span class="formula">{typeset(box, after)}</span>')


def textbook(claims: Iterable[Term], spell: Symbol | None = None) -> Textbook:
    return Textbook(list(claims), spell)


def described(stated: Any) -> str:
    """The description of a lemma or definition, with the letters that its statement is written in."""
    equations = getattr(stated, "equations", None)
    claims = [each.conclusion for each in equations] if equations else [stated.statement]
    return reworded(stated.doc, claims)


def number(value: Decimal | Fraction | float | None, digits: int = 15, upward: bool = False) -> Markup:
    """A number for people to read.

    >>> [str(number(Decimal(each), 3)) for each in ("0.25000", "1.2345e-7", "1200", "Infinity")]
    ['0.25', '1.23×10<sup>−7</sup>', '1200', '∞']
    """
    if value is None:
        return Markup("undefined")
    context = Context(digits, ROUND_CEILING if upward else ROUND_HALF_EVEN)
    if isinstance(value, Fraction):
        value = context.divide(value.numerator, value.denominator)
    value = Decimal(value)
    if value.is_infinite():
        return Markup("∞" if value > 0 else "−∞")
    value = context.normalize(value)
    written = format(value, "f" if -5 < value.adjusted() < 15 else "e").replace("-", "−")
    return Markup(re.sub(r"e\+?(.*)", r"×10<sup>\1</sup>", written))


def exact(value: Fraction | float) -> Markup:
    """A rational in full, or ∞."""
    return math(to_term(value)) if isinstance(value, Fraction) else number(Decimal(value))


def code(name: str, links: Mapping[str, str] | None = None) -> Markup:
    written = f"<code>{escape(name)}</code>"
    return Markup(f'<a href="{escape(links[name])}">{written}</a>' if links and name in links else written)


def inline(words: str, links: Mapping[str, str] | None = None) -> Markup:
    """A sentence in which `a name` is code, and a link if `links` has it.

    >>> print(inline("x < `y`", {"y": "page.html#y"}))
    x &lt; <a href="page.html#y"><code>y</code></a>
    """

    pieces = re.split(r"`([^`]+)`", " ".join(words.split()))
    return Markup("".join(code(piece, links) if i % 2 else escape(piece) for i, piece in enumerate(pieces)))


def prose(doc: str, links: Mapping[str, str] | None = None) -> Markup:
    """A docstring as paragraphs. A label such as "Main results:" begins one of its own."""
    paragraphs = []
    for block in re.split(r"\n\s*\n", _LABEL.sub(r"\n\n\1:", doc)):
        if label := _LABEL.match(block):
            rest = inline(block[label.end() :], links)
            paragraphs.append(Markup('<p class="labelled"><b>{}</b> {}</p>').format(label[0], rest))
        elif block.strip():
            paragraphs.append(Markup("<p>{}</p>").format(inline(block, links)))
    return Markup("\n").join(paragraphs)


def hypotheses(theorems: Iterable[Theorem | None]) -> list[Term]:
    """All that the theorems assume: what concerns the whole space, and then the rest by kind."""

    def place(claim: Term) -> tuple[int, str, list[str]]:
        kind = str(claim.head)
        counted = [part.zfill(12) if part.isdecimal() else part for part in re.split(r"(\d+)", text(claim))]
        return (*_FIRST, kind).index(kind), kind, counted

    return sorted({claim for each in theorems if each for claim in each.hypotheses}, key=place)


def drawing(model: Model, top: str | None = None) -> Markup:
    svg = draw(model, top)
    width = re.search(r'width="(\d+)"', svg)
    least = round(int(width[1]) * _LEAST_SCALE) if width else 0
    return Markup('<div class="drawing"><div style="min-width:{}px">{}</div></div>').format(
        least, Markup(svg)
    )


def ranges(claims: Iterable[Term]) -> str:
    return ranges_text(*claims)


def sentence(words: str) -> str:
    return words[:1].upper() + words[1:] + "." * (not words.endswith("."))


FILTERS = {
    each.__name__: each
    for each in (
        code,
        described,
        drawing,
        exact,
        formula,
        hypotheses,
        in_greek,
        inline,
        lettered,
        math,
        number,
        prose,
        ranges,
        sentence,
        textbook,
    )
}
