"""The functions of the claim language, under all their names, and how a call of each is read."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from lark import Token

from formal.tools.claims.language import misspellings
from formal.tools.claims.language.grammar import Syntax
from formal.tools.claims.language.nodes import CLAIM, EVENT, LIFETIME, REAL, TIME, Node, conditional

if TYPE_CHECKING:
    from formal.tools.claims.language.reader import Reader

MAX_INPUTS = 64
MAX_INDEPENDENT = 16

#: The kind of each argument of the functions that take a fixed number.
_FIXED: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("after", "simult", "incl_after", "before", "incl_before", "csp", "hsp"), (TIME, TIME)),
    **dict.fromkeys(("exp", "ln", "sqrt", "gamma", "abs"), (REAL,)),
    "wsp": (TIME, TIME, TIME), "standby": (TIME, TIME, REAL),
    "mean": (TIME,), "variance": (TIME,), "hazard": (TIME, REAL),
}  # fmt: skip
#: The operator for each kind of arguments, of the functions that take two or more.
_GATES: dict[str, dict[str, str]] = {
    "and": {TIME: "parallel", EVENT: "inter", CLAIM: "and"},
    "or": {TIME: "series", EVENT: "union", CLAIM: "or"},
    "min": {TIME: "series", REAL: "min"}, "max": {TIME: "parallel", REAL: "max"},
    "series": {TIME: "series"}, "parallel": {TIME: "parallel"}, "pand": {TIME: "pand"}, "por": {TIME: "por"},
    "xor": {EVENT: "xor"}, "union": {EVENT: "union"}, "inter": {EVENT: "inter"},
    "nand": {EVENT: "inter"}, "nor": {EVENT: "union"},
    "indep": {EVENT: "indep", TIME: "indep_times"}, "disjoint": {EVENT: "disjoint"},
}  # fmt: skip
_OVER_RANGES = {
    "sum": REAL, "prod": REAL, "union": EVENT, "inter": EVENT, "indep": EVENT, "disjoint": EVENT,
    "all": CLAIM,
}  # fmt: skip
_OF_CALCULUS = {"integral": ("from", "to"), "diff": (), "limit": ("to",)}
_DISTRIBUTIONS = {"exponential": ("rate",), "weibull": ("shape", "scale"), "erlang": ("phases", "rate")}
_OTHERS = ("P", "not", "atleast", "vote", "binomial", "factorial", "integer")
_NAMES = sorted({*_FIXED, *_GATES, *_OVER_RANGES, *_OF_CALCULUS, *_OTHERS}, key=str.lower)
_ALIASES = {
    "independent": "indep", "pr": "P", "prob": "P", "mttf": "mean", "expectation": "mean", "var": "variance",
    "intersection": "inter", "intersect": "inter", "product": "prod", "integrate": "integral", "lim": "limit",
    "derivative": "diff", "choose": "binomial", "comb": "binomial", "binom": "binomial", "forall": "all",
}  # fmt: skip
_INFINITY = ("inf", "∞", "oo", "infinity")


def canonical(name: str) -> str:
    """The function that a name stands for before a bracket. Only a single letter has a case that matters.

    >>> [canonical(each) for each in ("PAND", "E", "Var", "independent", "p")]
    ['pand', 'mean', 'variance', 'indep', 'p']
    """
    if len(name) == 1:
        return "mean" if name == "E" else name
    return _ALIASES.get(name.lower(), name.lower())


def _name_in(tree: Syntax) -> str | None:
    return str(tree.children[0]) if tree.data == "name" else None


def _require_count(reader: Reader, name: Token, trees: Sequence[Syntax], count: int | None) -> None:
    if len(trees) != count if count else len(trees) < 2:
        wanted = f"{count or 'at least 2'} argument{'' if count == 1 else 's'}"
        hint = misspellings.for_arguments(canonical(name))
        reader.fail(f"{name} takes {wanted}, not {len(trees)}{hint}", name)


def read_call(reader: Reader, name: Token, trees: Sequence[Syntax]) -> Node:
    """The node for a function and its arguments."""
    function = canonical(name)
    if function not in _NAMES:
        known = ", ".join([*_NAMES, *reader.measures])
        hint = misspellings.for_function(name, list(map(reader.text_of, trees)), _NAMES)
        reader.fail(f"there is no function {name}{hint}. The functions are {known}", name)
    has_index = len(trees) == 4 and (_name_in(trees[1]) or "A")[0].islower()
    if function in _OVER_RANGES and (has_index or function not in _GATES):
        return _over_range(reader, name, trees)
    if function in _OF_CALCULUS:
        return _of_calculus(reader, name, trees)
    if function in _FIXED:
        _require_count(reader, name, trees, len(_FIXED[function]))
        pairs = zip(_FIXED[function], trees, strict=True)
        return Node(function, tuple(reader.all_of(kind, [tree], name)[0] for kind, tree in pairs))
    if function in _GATES:
        return _gate(reader, name, trees)
    if function in ("atleast", "vote"):
        return _vote(reader, name, trees)
    if function == "integer":
        return reader.declared(trees, name)
    _require_count(reader, name, trees, 2 if function == "binomial" else 1)
    if function == "P":
        return _probability(reader, name, trees[0])
    if function == "not":
        kind = CLAIM if reader.read(trees[0]).kind == CLAIM else EVENT
        return Node("not" if kind == CLAIM else "compl", reader.all_of(kind, trees, name))
    return Node(function, tuple(reader.integer(each, name) for each in trees))


def _probability(reader: Reader, name: Token, tree: Syntax) -> Node:
    op, kind = ("chance", CLAIM) if reader.world == LIFETIME else ("prob", EVENT)
    if tree.data == "conditional" and len(tree.children) == 3:
        sides: list[Any] = tree.children
        return conditional(*reader.all_of(kind, sides[::2], sides[1]))
    return Node(op, reader.all_of(kind, [tree], name))


def _gate(reader: Reader, name: Token, trees: Sequence[Syntax]) -> Node:
    function = canonical(name)
    _require_count(reader, name, trees, None)
    if function == "indep" and len(trees) > MAX_INDEPENDENT:
        reader.fail(f"indep takes at most {MAX_INDEPENDENT} events", name)
    operators, kind = _GATES[function], reader.read(trees[0]).kind
    kind = kind if kind in operators else next(iter(operators))
    spelling = function.upper() if function in ("and", "or") else function
    op = operators[kind]
    node = Node(op, reader.all_of(kind, trees, name), spelling if op in ("series", "parallel") else None)
    return Node("compl", (node,)) if function in ("nand", "nor") else node


def _vote(reader: Reader, name: Token, trees: Sequence[Syntax]) -> Node:
    _require_count(reader, name, trees, None)
    threshold = reader.whole(trees[0], f"{name} begins with a whole number: how many must happen")
    if not 0 <= threshold <= MAX_INPUTS:
        reader.fail(f"this number must be from 0 to {MAX_INPUTS}", trees[0])
    op, kind = ("atleast", EVENT) if reader.world == EVENT else ("vote", TIME)
    return Node(op, reader.all_of(kind, trees[1:], name), threshold)


def _variable(reader: Reader, name: Token, trees: Sequence[Syntax], letter: str, rest: Sequence[str]) -> str:
    variable = _name_in(trees[1]) if len(trees) == 2 + len(rest) else None
    if variable is None or not variable[0].isalpha() or variable in _INFINITY:
        reader.fail(f"write {canonical(name)}({', '.join(['expression', letter, *rest])})", name)
    return variable


def _over_range(reader: Reader, name: Token, trees: Sequence[Syntax]) -> Node:
    function, index = canonical(name), _variable(reader, name, trees, "i", ("from", "to"))
    with reader.binding(index, "index"):
        (body,) = reader.all_of(_OVER_RANGES[function], trees[:1], name)
    first = reader.integer(trees[2], name)
    if _name_in(trees[3]) in _INFINITY:
        if function != "sum":
            reader.fail("only a sum can run to infinity", trees[3])
        return Node("infinite_sum", (body, first), index)
    op = "every" if function == "all" else f"big_{function}"
    return Node(op, (body, first, reader.integer(trees[3], name)), index)


def _of_calculus(reader: Reader, name: Token, trees: Sequence[Syntax]) -> Node:
    function = canonical(name)
    variable = _variable(reader, name, trees, "t", _OF_CALCULUS[function])
    endless = function != "diff" and _name_in(trees[-1]) in _INFINITY
    of_sequence = function == "limit" and endless and reader.counts(variable)
    with reader.binding(variable, "index" if of_sequence else "bound"):
        (body,) = reader.all_of(REAL, trees[:1], name)
    if of_sequence:
        return Node("sequence_limit", (body,), variable)
    if function == "diff":
        (point,) = reader.all_of(REAL, trees[1:], name)
        if point.op in ("whole", "index"):
            reader.fail(f"{variable} is an integer, so nothing has a derivative by it", trees[1])
        return Node("derivative", (body, point), variable)
    places = reader.all_of(REAL, trees[2 : len(trees) - endless], name)
    return Node(function, (body, *places, *[Node("infinity")] * endless), variable)


def read_distribution(reader: Reader, subject: Syntax, sign: Token, law: Syntax) -> Node:
    """X ~ exponential(rate), or another distribution."""
    parts: list[Any] = law.children
    name = str(parts[0]).lower() if law.data == "call" else ""
    name = "exponential" if name in ("exp", "expon") else name
    if name not in _DISTRIBUTIONS:
        known = ", ".join(f"{each}({', '.join(names)})" for each, names in _DISTRIBUTIONS.items())
        reader.fail(f"after a name, ~ gives its distribution, which is one of {known}", law)
    if len(parts) != 1 + len(_DISTRIBUTIONS[name]):
        reader.fail(f"write {name}({', '.join(_DISTRIBUTIONS[name])})", law)
    (time,) = reader.all_of(TIME, [subject], sign)
    phases = [reader.integer(parts[1], parts[0])] if name == "erlang" else []
    return Node(name, (time, *phases, *reader.all_of(REAL, parts[1 + len(phases) :], parts[0])))
