"""Suggests replacements for words that are not in the claim language.

A hint on a gate gives its spelling for events and for failure times, since `*` is the OR gate of the latter.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from difflib import get_close_matches

_AND = "an AND gate is A & B for events, and X + Y (the later) for failure times"
_OR = "an OR gate is A | B for events, and X * Y (the earlier) for failure times"
_VOTE = "atleast(k, A, B, C) is the event that k or more of them happen"
_LATER = "the later of two failure times (parallel) is X + Y"
_WORDS = {
    "and": _AND,
    "or": _OR,
    "not": "the complement of an event is ~A",
    "xor": "exactly one of two events is A ^ B",
    "pand": "a priority-AND gate, X and then Y, is pand(X, Y)",
    "simult": "write simult(X, Y)",
    "after": "write after(X, Y)",
    "before": "write before(X, Y)",
    "union": "the union of events is A | B",
    "given": "a conditional probability is written P(A given B)",
    "kofn": f"{_VOTE}; k of n parts work unless n − k + 1 have failed",
    "spare": "a main part Y with a spare X of dormancy d is standby(Y, X, d)",
    "fdep": "only a model has this gate: use --model or `formal equiv`",
    "log": "the natural logarithm is ln(x), and that to the base 10 is ln(x)/ln(10)",
    **dict.fromkeys(("inter", "intersect", "intersection"), "the intersection of events is A & B"),
    **dict.fromkeys(("vot", "voting"), _VOTE),
    **dict.fromkeys(("independent", "ind"), "independence is written indep(A, B)"),
    **dict.fromkeys(("exponential", "weibull", "erlang"), "a distribution is assumed, as X ~ exponential(a)"),
    **dict.fromkeys(("sd", "std"), "the standard deviation is sqrt(variance(X))"),
}
_PROBABILITY = re.compile(r"\b(?:P|exp)\((?:[^()]|\([^()]*\))*\)")
_NO_FACTORS = ("sin", "cos", "tan")
_SPARES = "; a model's {0}(main, spare, ...) is written standby(main, spare, dormancy) here"
_ARGUMENTS = {
    "standby": "; they are the main part, the spare and its dormancy, which is 0 for a cold spare",
    "hazard": "; they are the lifetime and the time",
    "P": "; both of two events is P(A & B), and a condition is written P(A given B & C)",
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


def for_function(name: str, arguments: list[str], known: Sequence[str] = ()) -> str:
    """The same for a function that does not exist, which may be a factor before a bracket.

    >>> for_function("sin", ["x"]), for_function("R", ["t"])
    ('', '; R(t) needs a model; of a lifetime X, write P(X > t) or P(X <= t)')
    """
    if not for_word(name) and (close := get_close_matches(name.lower(), known, 1, 0.8)):
        return f"; the nearest is {close[0]}"
    if for_word(name) or name.lower() in _NO_FACTORS or len(arguments) > 1:
        return for_word(name)
    if name in ("R", "F", "A", "U") and arguments[0] == arguments[0].lower():
        return f"; {name}(t) needs a model; of a lifetime X, write P(X > t) or P(X <= t)"
    if name == "p" and arguments[0].lstrip("~¬(")[:1].isupper() and "P(" not in arguments[0]:
        return "; a probability is written P(A)"
    return for_neighbours(name, arguments[0]) if any(sign in arguments[0] for sign in "+-−|&") else ""


def for_arguments(function: str) -> str:
    """The same for a function with the wrong number of arguments.

    >>> for_arguments("exp")
    ''
    """
    return _ARGUMENTS.get(function, "")
