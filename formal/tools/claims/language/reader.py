"""Reads text into a question. It resolves each name and operator, and reports type errors.

Capitalised names are events if `P` or a set operator occurs anywhere in the claim or its
assumptions, and failure times otherwise.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from typing import Any, NoReturn

from lark import Token

from formal.tools.claims.language import misspellings
from formal.tools.claims.language.grammar import Syntax, column, parse, plain
from formal.tools.claims.language.nodes import (
    CLAIM,
    EVENT,
    REAL,
    TIME,
    ClaimError,
    Node,
    Question,
    conditional,
    joined,
    number,
    walk,
)

MAX_NAMES = 64
MAX_EVENTS_WITH_PROBABILITY = 16
MAX_POWER = 200
MAX_DIGITS = 100
MAX_EXPONENT = 400

_SET_OPERATORS = {"|": "union", "^": "xor", "&": "inter"}
_TEMPORAL = {"▷": "after", "Δ": "simult", "⊵": "incl_after"}
# The operator of a function, the kind of its arguments, and how many; None for "at least two".
_FUNCTIONS: dict[str, tuple[str, str, int | None]] = {
    **{name: (name, TIME, 2) for name in ("after", "simult", "incl_after", "csp", "hsp")},
    "wsp": ("wsp", TIME, 3),
    "P": ("prob", EVENT, 1),
    "indep": ("indep", EVENT, None),
    "disjoint": ("disjoint", EVENT, None),
    "atleast": ("atleast", EVENT, None),
    "exp": ("exp", REAL, 1),
}
_SPELLINGS = {"WSP": "wsp", "CSP": "csp", "HSP": "hsp"}
_CONSTANTS = {
    TIME: {"ALWAYS": "always", "NEVER": "never", "∞": "never", "inf": "never"},
    EVENT: {"ALWAYS": "certain", "Ω": "certain", "NEVER": "impossible", "∅": "impossible"},
}
#: Words that are no names of numbers or failure times.
RESERVED = frozenset({*_FUNCTIONS, *_CONSTANTS[TIME], "and", "or", "not"})
_POWER_HINT = "a power is written x**2 or exp(x), and the name of a number begins in lower case"
_DIGITS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def _an(kind: str) -> str:
    return f"an {kind}" if kind == EVENT else f"a {kind}"


def _speaks_of_events(tree: Syntax) -> bool:
    def capitalised(part: Any) -> bool:
        return any(str(each.children[0])[0].isupper() for each in part.find_data("name"))

    for part in tree.iter_subtrees():
        first = plain(part.children[0]) if isinstance(part.children[0], Token) else ""
        if (part.data == "call" and _FUNCTIONS.get(first, ("", "", 0))[1] == EVENT) or first in ("Ω", "∅"):
            return True
        if (part.data in _SET_OPERATORS.values() or first == "~") and capitalised(part):
            return True
    return False


class _Reader:
    """`numbers` are further names of reals; `measures` says how many arguments a model's measures take."""

    def __init__(
        self, source: str, world: str, numbers: Collection[str], measures: Mapping[str, int]
    ) -> None:
        self.source, self.world, self.numbers, self.measures = source, world, numbers, measures
        self._nodes: dict[Node, Node] = {}

    def fail(self, cause: str, part: Syntax | Token) -> NoReturn:
        raise ClaimError(cause, self.source, column(part))

    def read(self, tree: Syntax) -> Node:
        """Equal parts are one object, which makes them quick to look up."""
        node = self._read(tree)
        return self._nodes.setdefault(node, node)

    def _read(self, tree: Syntax) -> Node:
        parts: list[Any] = tree.children
        if tree.data in ("number", "name", "call", "prefix", "power", "group"):
            node: Node = getattr(self, tree.data)(*parts)
            return node
        operands, signs = parts[::2], parts[1::2]
        if tree.data == "conditional":
            self.fail("given stands once, directly inside P, as in P(A given B & C)", signs[-1])
        if tree.data in ("either", "both"):
            return Node(plain(signs[0]), self.all_of(CLAIM, operands, signs[0]))
        if tree.data in _SET_OPERATORS.values():
            return self.set_operation(operands, signs[0])
        if tree.data == "temporal":
            return self.temporal(operands, signs)
        return self.comparison(operands, signs) if tree.data == "comparison" else self.chain(operands, signs)

    def all_of(self, kind: str, trees: Sequence[Syntax], user: Token) -> tuple[Node, ...]:
        nodes = tuple(map(self.read, trees))
        for node, tree in zip(nodes, trees, strict=True):
            if node.kind != kind:
                why = self.why(kind, node, plain(user))
                self.fail(f"{user} needs {_an(kind)}, but this is {_an(node.kind)}{why}", tree)
        return nodes

    def why(self, wanted: str, found: Node, user: str) -> str:
        if wanted == CLAIM and found.kind in (TIME, EVENT):
            return misspellings.for_word(user)
        if user == "~" and found.kind == CLAIM:
            return "; a claim is denied by `not`"
        if user == "-" and found.kind == EVENT:
            return misspellings.for_word("not")
        if wanted == TIME and found.kind == EVENT:
            return "; failure times cannot be mixed with P or the set operators"
        if wanted == REAL and found.op in ("time", "event"):
            return "; the name of a number begins in lower case"
        return "; its name must begin with a capital" if wanted != CLAIM and found.op == "real" else ""

    def group(self, inside: Syntax) -> Node:
        return self.read(inside)

    def number(self, token: Token) -> Node:
        digits, _, exponent = token.lower().partition("e")
        if len(token) > MAX_DIGITS:
            self.fail(f"this number is past the limit of {MAX_DIGITS} digits", token)
        if abs(int(exponent or 0)) > MAX_EXPONENT:
            self.fail(f"this exponent is past the limit of ±{MAX_EXPONENT}", token)
        return number(Fraction(digits) * Fraction(10) ** int(exponent or 0))

    def name(self, token: Token) -> Node:
        name = str(token)
        if name in self.numbers:
            return Node("real", value=name)
        if name in self.measures:
            return self.measure(token, ())
        if name.startswith("`"):
            self.fail("only the name of a model's parameter or component stands in backticks", token)
        if name in _CONSTANTS[self.world]:
            return Node(_CONSTANTS[self.world][name])
        if name in _CONSTANTS[TIME]:
            self.fail(f"{name} is a failure time, and cannot be mixed with P or the set operators", token)
        if name in _FUNCTIONS and name != "P":
            self.fail(f"{name} is a function, and needs its arguments in brackets", token)
        return Node(("time" if self.world == TIME else "event") if name[0].isupper() else "real", value=name)

    def measure(self, name: Token, trees: Sequence[Syntax]) -> Node:
        if len(trees) != self.measures[name]:
            self.fail(f"write {name}(time)" if self.measures[name] else f"{name} takes no arguments", name)
        return Node("measure", self.all_of(REAL, trees, name), str(name))

    def call(self, name: Token, *trees: Syntax) -> Node:
        if name in self.measures:
            return self.measure(name, trees)
        if _SPELLINGS.get(name, name) not in _FUNCTIONS:
            known = ", ".join(sorted([*_FUNCTIONS, *self.measures], key=str.lower))
            arguments = [self.source[each.meta.start_pos : each.meta.end_pos] for each in trees]
            hint = misspellings.for_function(name, arguments)
            self.fail(f"there is no function {name}{hint}. The functions are {known}", name)
        op, kind, count = _FUNCTIONS[_SPELLINGS.get(name, name)]
        if len(trees) != count if count else len(trees) < 2:
            wanted = f"{count or 'at least 2'} argument{'' if count == 1 else 's'}"
            self.fail(f"{name} takes {wanted}, not {len(trees)}{misspellings.for_arguments(op)}", name)
        if op == "prob" and trees[0].data == "conditional" and len(trees[0].children) == 3:
            sides: list[Any] = trees[0].children
            return conditional(*self.all_of(EVENT, sides[::2], sides[1]))
        if op == "atleast":
            threshold = self.whole(trees[0], "atleast begins with a whole number: how many must happen")
            if not 0 <= threshold <= MAX_NAMES:
                self.fail(f"this number must be from 0 to {MAX_NAMES}", trees[0])
            return Node(op, self.all_of(kind, trees[1:], name), threshold)
        if op == "indep" and len(trees) > MAX_EVENTS_WITH_PROBABILITY:
            self.fail(f"indep takes at most {MAX_EVENTS_WITH_PROBABILITY} events", name)
        return Node(op, self.all_of(kind, trees, name))

    def whole(self, tree: Syntax, cause: str) -> int:
        value = _whole(self.read(tree))
        if value is None:
            self.fail(cause, tree)
        return value

    def prefix(self, sign: Token, tree: Syntax) -> Node:
        if plain(sign) == "+":
            return self.all_of(REAL, [tree], sign)[0]
        op, kind = {"not": ("not", CLAIM), "~": ("compl", EVENT), "-": ("neg", REAL)}[plain(sign)]
        return Node(op, self.all_of(kind, [tree], sign))

    def power(self, base: Syntax, sign: Token, raised: Syntax | None = None) -> Node:
        if raised is None:
            exponent = int(sign.translate(_DIGITS)[:MAX_DIGITS])
        elif self.measures and _whole(self.read(raised)) is None:  # for Weibull lifetimes
            return Node("rpow", self.all_of(REAL, [base, raised], sign))
        else:
            exponent = self.whole(raised, "an exponent is a whole number; a power of e is written exp(x)")
        node = Node("power", self.all_of(REAL, [base], sign), exponent)
        if _highest_power(node) > MAX_POWER:
            self.fail(f"this power is past the limit of {MAX_POWER}", sign)
        return node

    def set_operation(self, trees: Sequence[Syntax], sign: Token) -> Node:
        # It binds loosely, so in 3*R^2 the fault would otherwise be laid on the product.
        if sign == "^" and re.match(r"[\s(-]*(\d|[a-z]\w*\b(?!\s*\())", self.source[sign.end_pos :]):
            self.fail(f"^ joins events, but has a number beside it; {_POWER_HINT}", sign)
        operands = tuple(map(self.read, trees))
        if all(each.kind == EVENT for each in operands):
            return Node(_SET_OPERATORS[plain(sign)], operands)
        kind = next(each.kind for each in operands if each.kind != EVENT)
        if kind == CLAIM:
            word = {"&": "`and`", "|": "`or`"}.get(plain(sign), "`and`, `or` and `not`")
            advice = f"claims are joined by {word}"
        elif sign == "^":
            advice = _POWER_HINT
        elif any(each.op == "real" for each in operands):
            advice = "the name of an event begins with a capital"
        else:
            advice = "the certain event is ALWAYS, the impossible one NEVER, and P goes round a whole event"
        raise ClaimError(
            f"{sign} joins events, but has {_an(kind)} beside it; {advice}", self.source, column(sign)
        )

    def temporal(self, trees: Sequence[Syntax], signs: Sequence[Token]) -> Node:
        if len(signs) > 1 or any(tree.data in ("sum", "product") for tree in trees):
            self.fail(f"{signs[-1]} has no agreed precedence: put brackets round its operands", signs[-1])
        return Node(_TEMPORAL[plain(signs[0])], self.all_of(TIME, trees, signs[0]))

    def chain(self, trees: Sequence[Syntax], signs: Sequence[Token]) -> Node:
        operands, is_sum = tuple(map(self.read, trees)), plain(signs[0]) in "+-"
        kind = operands[0].kind
        for sign, operand in zip(signs, operands[1:], strict=True):
            if (
                operand.kind != kind
                or plain(sign) not in {REAL: "+-*/", TIME: "+*", EVENT: "-", CLAIM: ""}[kind]
            ):
                advice = {
                    TIME: "; a capitalised name is a failure time, * is the earlier (an OR gate) and + the "
                    "later (an AND gate); the name of a number begins in lower case",
                    EVENT: "; P, indep or a set operator makes the names events, which are joined by "
                    "& and |: A & B is both, A | B is either, and ~A is the complement",
                }.get(operand.kind if kind == REAL else kind, "")
                self.fail(f"{sign} cannot join {_an(kind)} and {_an(operand.kind)}{advice}", sign)
        if kind == REAL:
            marks = ("+" if is_sum else "*") + "".join(map(plain, signs))
            return Node("sum" if is_sum else "product", operands, marks)
        return Node("diff" if kind == EVENT else "parallel" if is_sum else "series", operands)

    def comparison(self, trees: Sequence[Syntax], signs: Sequence[Token]) -> Node:
        operands, links = list(map(self.read, trees)), []
        for left, sign, right in zip(operands, signs, operands[1:], strict=False):
            if {left.kind, right.kind} == {TIME, REAL}:
                if any(part.op == "exp" for part in walk(left, right)):
                    self.fail(
                        "a failure time can be compared with a number, but not with one that holds exp", sign
                    )
                left, right = (
                    each if each.kind == TIME else Node("instant", (each,)) for each in (left, right)
                )
            if left.kind != right.kind or left.kind == CLAIM:
                self.fail(f"{sign} cannot compare {_an(left.kind)} with {_an(right.kind)}", sign)
            links.append(Node(plain(sign), (left, right)))
        return joined("and", links)


def _whole(node: Node) -> int | None:
    sign, node = (-1, node.args[0]) if node.op == "neg" else (1, node)
    return sign * int(node.value) if node.op == "number" and node.value.denominator == 1 else None


def _highest_power(node: Node) -> int:
    inside = max(map(_highest_power, node.args), default=1)
    return inside * max(1, abs(node.value)) if node.op == "power" else inside


def _read(sources: Sequence[str], numbers: Collection[str], measures: Mapping[str, int]) -> list[Node]:
    trees = [parse(source) for source in sources]
    world = EVENT if any(map(_speaks_of_events, trees)) else TIME
    nodes = [
        _Reader(text, world, numbers, measures).read(tree) for text, tree in zip(sources, trees, strict=True)
    ]
    whole = Question(nodes[0], tuple(nodes[1:]))
    if (count := len(whole.having("time", "event", "real"))) > MAX_NAMES:
        raise ClaimError(f"there are {count} names; the limit is {MAX_NAMES}")
    if whole.having("prob", "indep") and (count := len(whole.having("event"))) > MAX_EVENTS_WITH_PROBABILITY:
        raise ClaimError(
            f"there are {count} events; with P or indep the limit is {MAX_EVENTS_WITH_PROBABILITY}"
        )
    return nodes


def read_texts(texts: Sequence[str]) -> list[Node]:
    """Claims or expressions that share their names.

    >>> [each.kind for each in read_texts(["A", "P(A) > 0"])]
    ['event', 'claim']
    """
    return _read(texts, (), {})


def _require_claim(node: Node, source: str) -> None:
    if node.kind != CLAIM:
        cause = f"this is {_an(node.kind)}, not a claim: compare it with something, by == or <= for instance"
        raise ClaimError(cause, source, len(source.rstrip()) + 1)


def read_question(
    claim: str,
    assumptions: Sequence[str] = (),
    numbers: Collection[str] = (),
    measures: Mapping[str, int] | None = None,
) -> Question:
    """A claim and its assumptions.

    >>> read_question("X * Y <= X").claim.args[0].op, read_question("x * y <= x").claim.args[0].op
    ('series', 'product')
    """
    sources = [claim, *assumptions]
    nodes = _read(sources, numbers, measures or {})
    for node, source in zip(nodes, sources, strict=True):
        _require_claim(node, source)
    return Question(nodes[0], tuple(nodes[1:]))


def read_expression(expression: str, assumptions: Sequence[str] = ()) -> tuple[Node, tuple[Node, ...]]:
    """A failure time, an event or a number, and the assumptions about it."""
    first, *rest = read_texts([expression, *assumptions])
    if first.kind == CLAIM:
        raise ClaimError("this is a claim, not an expression: use `formal prove`, or give one side of it")
    for node, source in zip(rest, assumptions, strict=True):
        _require_claim(node, source)
    return first, tuple(rest)
