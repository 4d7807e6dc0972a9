"""Rewrites the usual slips in a claim. A repair is only ever offered, and only if the result can be read."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence

_LONGEST = 400
_OPERAND = r"(?:\w+(?:\[[^][]*\])?|(?<!\w)\([^()]*\))"
_FACTOR = r"(?![eE][-+]?\d)(?!(?:and|or|not|given)\b)(?=[^\W\d]|\()"
_IN_P = r"\bP\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)"


def _of_probability(found: re.Match[str]) -> str:
    text = found[0]
    if re.search("[<>≤≥]", text):
        text = re.sub(r"\s*\|\s*", " given ", text, count=1) if not re.search(r"\)\s*\|\s*\(", text) else text
        text = re.sub(r"\s*&\s*|\s*,\s*(?=[^()]*[<>≤≥][^()]*\)$)", " and ", text)
        return re.sub(r"\s*\|\s*", " or ", text)
    if "[" in text:
        return text
    text = re.sub(r"\s*(?:[*·]|\band\b)\s*", " & ", re.sub(r"\s*(?:\+|\bor\b)\s*", " | ", text))
    return re.sub(r"\s*,\s*", " & ", text) if text.count("(") == 1 else text


_SLIPS: list[tuple[str, str | Callable[[re.Match[str]], str]]] = [
    (r"=>", ">="), (r"=<", "<="), (r"<>|=/=|/=", "!="), (r"===", "=="), (r"&&", "&"), (r"\|\|", "|"),
    (r"\{", "("), (r"\}", ")"), (r"(?<![\w\]])\[([^][]*)\]", r"(\1)"), (r"\bexp\[([^][]*)\]", r"exp(\1)"),
    (r"(?<![\w.])([\d.]+)\s*%", r"(\1/100)"), (r"\blog\(", "ln("), (r"\bp\((?=[~(]*[A-Z])", "P("),
    (r"\bC\((?=[^()]*,)", "binomial("), (r"√\(", "sqrt("), (r"√(\w+)", r"sqrt(\1)"), (r"Γ\(", "gamma("),
    (rf"({_OPERAND})!(?!=)", lambda found: f"factorial({found[1].removeprefix('(').removesuffix(')')})"),
    (rf"({_OPERAND})['′ᶜ]", r"~\1"), (r"!(?!=)", "~"), (r"\bNOT\s+(?=\w)", "~"),
    (r"(?i)(?<=[\w)])\s+XOR\s+", " ^ "), (r"(?<=[\w)])\s+(AND|And)\s+", " & "),
    (r"(?<=[\w)])\s+(OR|Or)\s+", " | "),
    (r"^\s*([A-Z]\w*(?:\s*,\s*[A-Z]\w*)+)\s*(~.*)$",
     lambda found: " and ".join(f"{name.strip()} {found[2]}" for name in found[1].split(","))),
    (r"^\s*(\w+(?:\s*,\s*\w+)+)\s*([<>]=?[^,]*)$",
     lambda found: " and ".join(f"{name.strip()} {found[2]}" for name in found[1].split(","))),
    (r"^\s*(\w+(?:\s*,\s*\w+)+)\s+(?:are\s+)?(independent|disjoint)\s*$", r"\2(\1)"),
    (r"^\s*(\w+)\s+(?:is\s+)?(?:an\s+)?integer\s*$", r"integer(\1)"),
    (r"\b(?:E|mean)\(([A-Z]\w*)\s*(?:\*\*|\^)\s*2\)", r"(variance(\1) + mean(\1)**2)"),
    (r"\b(sum|prod|integral|integrate)\((.*?),\s*\((\w+,[^(),]+,[^(),]+)\)\)", r"\1(\2, \3)"),
    (r"\b(standby\(\w+,\s*\w+)\)", r"\1, 0)"),
    (rf"(?<![\w.])(\d+\.?\d*)(?![\d.])\s*{_FACTOR}", r"\1*"), (rf"\)\s*{_FACTOR}", ")*"),
    (r"(?<![\w.])([a-zα-ω]|lam|lambda|mu)\s*\(", r"\1*("),
    (r"\b(?!(?:and|or|not|given)\b)([a-zα-ω]\w*) +(?!(?:and|or|not|given)\b)(?=[a-zα-ω])", r"\1*"),
]  # fmt: skip
#: These change what may be right, so each is tried only if the others are not enough.
_GUESSES: list[tuple[str, str | Callable[[re.Match[str]], str]]] = [
    (_IN_P, _of_probability), (r"(?<=\d),(?=\d)", "."),
    (r"\band\b(?!\()|\bor\b(?!\()|\bnot\b *", lambda found: {"a": "&", "o": "|", "n": "~"}[found[0][0]]),
    (r" [&|] |, ", lambda found: " or " if "|" in found[0] else " and "),
]  # fmt: skip


def _mended(text: str) -> str:
    for pattern, new in _SLIPS:
        text = re.sub(pattern, new, text)
    return text + ")" * (
        text.count("(") == text.count(")") + 1 and not re.search(r"\([^)]*[=<>][^)]*$", text)
    )


def repairs(sources: Sequence[str], faulty: str) -> Iterator[list[str]]:
    """The texts as they may have been meant, the likeliest first. In each, the faulty one is changed.

    >>> next(repairs(["2x(1 - x) =< 50%"], "2x(1 - x) =< 50%"))
    ['2*x*(1 - x) <= (50/100)']
    """
    if max(map(len, sources)) > _LONGEST or faulty not in sources or "`" in faulty:
        return
    mended, place = list(map(_mended, sources)), sources.index(faulty)
    guessed = [[re.sub(pattern, new, each) for each in mended] for pattern, new in _GUESSES]
    alone = [[*mended[:place], each[place], *mended[place + 1 :]] for each in guessed]
    yield from (each for each in (mended, *alone, *guessed) if each[place] != faulty)
