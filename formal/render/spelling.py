"""Offering the known words that are close to a misspelt one."""

from __future__ import annotations

import difflib
from collections.abc import Iterable


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence to add to an error, or nothing.

    >>> did_you_mean("chekc", ["check", "show"])
    ' Did you mean check?'
    """
    spelling = {each.lower(): each for each in known}
    close = [spelling[each] for each in difflib.get_close_matches(word.lower(), spelling)]
    return f" Did you mean {' or '.join(close)}?" if close else ""
