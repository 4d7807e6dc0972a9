"""Which modules to import for a name, judged by their text, which is far quicker to read than to run."""

from __future__ import annotations

import os
import re
from functools import cache
from importlib.util import find_spec

PACKAGES = ("theories", "case_studies")


@cache
def _texts() -> dict[str, bytes]:
    found = {}
    for package in PACKAGES:
        root = os.path.dirname(getattr(find_spec(package), "origin", None) or "")
        for folder, _, names in os.walk(root):
            for name in (each for each in sorted(names) if each.endswith(".py") and each[0].isalpha()):
                with open(path := os.path.join(folder, name), "rb") as stream:
                    found[package + path[len(root) : -3].replace(os.sep, ".")] = stream.read()
    return found


def stating(name: str) -> list[str]:
    """The modules that seem to state a theorem, definition or result. It is only a guess.

    >>> stating("fta.thm2"), stating("drbd.table6.3")
    (['theories.fault_trees.gates'], ['theories.dynamic_diagrams.laws'])
    """
    word = name.encode(errors="replace")
    marks = [b"def %s(" % word, b'"%s"' % word]
    formats = [b'f"%s{' % word[:end] for end in range(min(len(word), 40), 2, -1)]
    for signs in (marks, *([each] for each in formats)):
        if found := [module for module, text in _texts().items() if any(each in text for each in signs)]:
            return found
    return []


@cache
def _named_in(method: bytes) -> dict[str, list[str]]:
    # The further lines of a statement are indented, or close a bracket.
    calls, found = re.compile(rb"\.%s\(.*(?:\n[ )].*)*" % method), dict[str, list[str]]()
    for module, text in _texts().items():
        for word in set(re.findall(rb"\w+", b" ".join(calls.findall(text)))):
            found.setdefault(word.decode(), []).append(module)
    return found


def taking_over(name: str, is_lemma: bool) -> list[str]:
    """The modules that name a lemma in `Theory.result`, or a definition in `Theory.include`.

    >>> taking_over("has_slope", is_lemma=False)
    ['theories.dynamic_diagrams.slopes']
    """
    return _named_in(b"result" if is_lemma else b"include").get(name, [])
