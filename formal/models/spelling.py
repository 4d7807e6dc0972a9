"""Tells a mistyped word from another word that looks like it."""

import re
from collections.abc import Iterable

# Words with a meaning of their own, which the rules below would take for a slip of another.
_TERMS = frozenset({"if", "mu", "rep", "mode", "mean", "means", "share", "sparse", "space", "prior"})
_SHORT = 4  # so many short words are one letter apart: and, nand, sand, pand; mttf, mtbf, mttr


def intended(word: str, known: Iterable[str]) -> str:
    """The one known word that differs only in case, in separators or by one slip; or else nothing.

    >>> intended("Repair Time", ["repair", "repair_time"]), intended("pump3", ["pump1", "pump2"])
    ('repair_time', '')
    """
    typed = _letters(word)
    same, near = set(), set()
    for name in known:
        letters = _letters(name)
        if letters == typed:
            same.add(name)
        elif typed not in _TERMS and _is_slip(typed, letters):
            near.add(name)
    found = same or near
    return min(found) if typed and len(set(map(_letters, found))) == 1 else ""


def _letters(word: str) -> str:
    return re.sub(r"[\s_-]+", "", word.casefold())


def _is_slip(typed: str, word: str) -> bool:
    """Whether one letter is swapped, doubled, missing, extra or wrong, where that makes no new word.

    Meaning lies in digits (log2, pump3), in a first letter (nand, cspare) and in a last one (asinh, pumpB).
    """
    if abs(len(typed) - len(word)) > 1:
        return False
    at = next((i for i, letter in enumerate(typed) if letter != word[i : i + 1]), len(typed))
    rest, wanted = typed[at:], word[at:]
    if any(map(str.isdigit, rest[:1] + wanted[:1])):
        return False
    if len(rest) > 1 and rest[1] + rest[0] + rest[2:] == wanted:
        return True
    if at == 0:
        return False
    if rest == wanted[1:]:
        return True
    if rest[1:] == wanted and rest[0] == typed[at - 1]:
        return True
    if not wanted:
        return rest == "s"
    return len(word) > _SHORT and (rest[1:] == wanted or (len(wanted) > 1 and rest[1:] == wanted[1:]))
