"""Suggests replacements for words that are not in the claim language.

A hint on a gate gives its spelling for events and for failure times, since `*` is the OR gate of the latter.
"""

from __future__ import annotations

import re

_AND = "an AND gate is A & B for events, and X + Y (the later) for failure times"
_OR = "an OR gate is A | B for events, and X * Y (the earlier) for failure times"
_VOTE = "atleast(k, A, B, C) is the event that k or more of them happen"
_EARLIER = "the earlier of two failure times (series) is X * Y"
_LATER = "the later of two failure times (parallel) is X + Y"
_IN_A_MODEL = "only a model has this gate: use --model or `formal equiv`"
_WORDS = {
    "and": _AND,
    "or": _OR,
    "not": "the complement of an event is ~A",
    "xor": "exactly one of two events is A ^ B",
    "nand": "a NAND gate of events is ~(A & B)",
    "nor": "a NOR gate of events is ~(A | B)",
    "pand": "a priority-AND gate, X and then Y, is incl_after(Y, X)",
    "simult": "write simult(X, Y)",
    "after": "write after(X, Y)",
    "union": "the union of events is A | B",
    "given": "a conditional probability is written P(A given B)",
    "kofn": f"{_VOTE}; k of n parts work unless n − k + 1 have failed",
    **dict.fromkeys(("inter", "intersect", "intersection"), "the intersection of events is A & B"),
    **dict.fromkeys(("vote", "vot", "voting"), _VOTE),
    **dict.fromkeys(("min", "series"), _EARLIER),
    **dict.fromkeys(("max", "parallel"), _LATER),
    **dict.fromkeys(("por", "spare", "standby", "fdep"), _IN_A_MODEL),
    **dict.fromkeys(("independent", "ind"), "independence is written indep(A, B)"),
    **dict.fromkeys(("pr", "prob"), "a probability is written P(A)"),
}
_PROBABILITY = re.compile(r"\b(?:P|exp)\((?:[^()]|\([^()]*\))*\)")
_NO_FACTORS = ("ln", "log", "sqrt", "abs", "sin", "cos", "tan", "exp", "sum", "prod", "mean", "var")
_SPARES = "; a model's {0}(main, spare, ...) is another gate, which needs --model"
_ARGUMENTS = {
    "prob": "; both of two events is P(A & B), and a condition is written P(A given B & C)",
    "wsp": "; they are the main part, and its spare when active and when dormant" + _SPARES.format("wsp"),
    "csp": _SPARES.format("csp"),
    "hsp": f"; {_LATER}",
}


def for_word(word: str) -> str:
    """The end of a message about a gate's name, or nothing for any other word.

    >>> for_word("XOR"), for_word("pump")
    ('; exactly one of two events is A ^ B', '')
    """
    return f"; {_WORDS[word.lower()]}" if word.lower() in _WORDS else ""


def for_neighbours(before: str, after: str) -> str:
    """The same for two operands side by side, given the text on each side of the gap.

    >>> for_neighbours("P(A) ", "(1 - P(B))")
    '; a product of numbers is written with *'
    """
    left = [*re.findall(r"\w+", _PROBABILITY.sub("p", before)), ""][-2:][0]
    right = [*re.findall(r"\w+", _PROBABILITY.sub("p", after)), ""][0]
    if hint := for_word(right) or for_word(left):
        return hint
    if left[:1].isupper() and right[:1].isupper():
        return f"; {_AND}; {_OR}"
    return "; a product of numbers is written with *"


def for_function(name: str, arguments: list[str]) -> str:
    """The same for a function that does not exist, which may be a factor before a bracket.

    >>> for_function("ln", ["x"]), for_function("R", ["t"])
    ('', '; R(t) needs a model')
    """
    if for_word(name) or name.lower() in _NO_FACTORS or len(arguments) > 1:
        return for_word(name)
    if name in ("R", "F", "A", "U") and arguments[0] == arguments[0].lower():
        return f"; {name}(t) needs a model"
    if name == "p" and arguments[0].lstrip("~¬(")[:1].isupper() and "P(" not in arguments[0]:
        return for_word("prob")
    return for_neighbours(name, arguments[0]) if any(sign in arguments[0] for sign in "+-−|&") else ""


def for_arguments(function: str) -> str:
    """The same for a function with the wrong number of arguments.

    >>> for_arguments("exp")
    ''
    """
    return _ARGUMENTS.get(function, "")
