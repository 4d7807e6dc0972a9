"""Tells a claim about several designs from one about a model in several files."""

from __future__ import annotations

import re

_NUMBERED = re.compile(r"\b(?:[RFAU]\d+\s*\(|MTTF\d+\b)")
_PLAIN = re.compile(r"\b(?:[RFAU]\s*\(|MTTF\b)")


def compares_designs(text: str) -> bool:
    """Whether the text has measures with the number of a model, and none without.

    >>> compares_designs("R1(t) >= R2(t)"), compares_designs("R(t) == exp(-R1*t)")
    (True, False)
    """
    text = re.sub(r"#.*|`[^`]*`", "", text)
    return bool(_NUMBERED.search(text)) and not _PLAIN.search(text)
