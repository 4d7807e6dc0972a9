"""Reads text into a question. It resolves each name and operator, and reports type errors.

`worlds` says what the capitalised names stand for. If the text cannot be read that way, but can with all
of them as numbers, it is read so.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any, NoReturn

from lark import Token

from formal.tools.claims.language import misspellings
from formal.tools.claims.language.binding import is_integer, substituted
from formal.tools.claims.language.calls import canonical, read_call, read_distribution
from formal.tools.claims.language.grammar import Syntax, column, parse, plain
from formal.tools.claims.language.nodes import (
    CLAIM,
    DISTRIBUTIONS,
    EVENT,
    FUNCTIONS,
    LIFETIME,
    OF_CALCULUS,
    OVER_RANGES,
    REAL,
    TIME,
    ClaimError,
    Node,
    Question,
    conjuncts,
    joined,
    number,
    walk,
)
from formal.tools.claims.language.repairs import repairs
from formal.tools.claims.language.worlds import is_euler, world_of

MAX_NAMES = 64
MAX_EVENTS_WITH_PROBABILITY = 16
MAX_POWER = 200
MAX_DIGITS = 100
MAX_EXPONENT = 400

_SET_OPERATORS = {"|": "union", "^": "xor", "&": "inter"}
_TEMPORAL = {"▷": "after", "Δ": "simult", "⊵": "incl_after"}
# Any other function's name is a plain name where no bracket follows it.
_NO_NAMES = ("after", "simult", "incl_after", "csp", "hsp", "wsp", "indep", "disjoint", "atleast", "exp")
_CONSTANTS = {
    TIME: {"ALWAYS": "always", "NEVER": "never", "∞": "never", "inf": "never"},
    EVENT: {"ALWAYS": "certain", "Ω": "certain", "NEVER": "impossible", "∅": "impossible"},
}
#: Words that are no names of numbers or failure times.
RESERVED = frozenset({*_NO_NAMES, "P", *_CONSTANTS[TIME], "and", "or", "not"})
_POWER_HINT = "a power is written x**2 or exp(x), and the name of a number begins in lower case"
_NOT_BESIDE_TIMES = ("exp", "whole", "item", "big_sum", "big_prod", *FUNCTIONS, *OF_CALCULUS)
# With no other signs than these, 0 and 1 may be meant as false and true.
_BOOLEAN = re.compile(r"(?:[A-Z]\w*\b|[01]\b|[+*·()=\s])*")
_DIGITS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def _an(kind: str) -> str:
    return f"an {kind}" if kind == EVENT else f"a {kind}"


@dataclass
class _Integers:
    """The names that stand for integers, and the variables of limits that do. Reading adds to both."""

    names: set[str] = field(default_factory=set)
    counters: set[str] = field(default_factory=set)


@dataclass
class Reader:
    """`numbers` are further names of reals; `measures` says how many arguments a model's measures take."""

    source: str
    world: str
    numbers: Collection[str]
    measures: Mapping[str, int]
    integers: _Integers
    euler: bool
    _nodes: dict[Node, Node] = field(default_factory=dict)
    _trees: dict[int, Node] = field(default_factory=dict)
    _scope: dict[str, str] = field(default_factory=dict)

    def text_of(self, tree: Syntax) -> str:
        return self.source[tree.meta.start_pos : tree.meta.end_pos]

    @contextmanager
    def binding(self, name: str, op: str) -> Iterator[None]:
        """Within the block, the name is an "index" or a "bound" real."""
        outer, self._scope = self._scope, {**self._scope, name: op}
        yield
        self._scope = outer

    def counts(self, name: str) -> bool:
        return name in self.integers.names or name in self.integers.counters

    def integer(self, tree: Syntax, user: Token) -> Node:
        """A number that must be an integer, which makes integers of the names in it."""
        (node,) = self.all_of(REAL, [tree], user)
        names = [each for each in walk(node) if each.op in ("real", "bound")]
        if not is_integer(substituted(node, dict.fromkeys(names, number(0)))) or any(
            each.value in self.numbers or (each.op == "bound" and self.counts(each.value)) for each in names
        ):
            self.fail(f"{user} needs an integer here: whole numbers and names, joined by + - and *", tree)
        for each in names:
            (self.integers.names if each.op == "real" else self.integers.counters).add(each.value)
        return node

    def declared(self, trees: Sequence[Syntax], user: Token) -> Node:
        if any(each.data != "name" for each in trees):
            self.fail("write integer(n), of a name", user)
        return joined("and", [Node("integer", (self.integer(each, user),)) for each in trees])

    def fail(self, cause: str, part: Syntax | Token) -> NoReturn:
        raise ClaimError(cause, self.source, column(part))

    def read(self, tree: Syntax) -> Node:
        """Equal parts are one object, which makes them quick to look up."""
        if id(tree) not in self._trees:
            node = self._read(tree)
            self._trees[id(tree)] = self._nodes.setdefault(node, node)
        return self._trees[id(tree)]

    def _read(self, tree: Syntax) -> Node:
        parts: list[Any] = tree.children
        if tree.data in ("number", "name", "call", "prefix", "power", "group", "item", "distributed"):
            node: Node = getattr(self, tree.data)(*parts)
            return node
        operands, signs = parts[::2], parts[1::2]
        if tree.data == "conditional":
            self.fail("given stands once, directly inside P, as in P(A given B & C)", signs[-1])
        if tree.data in ("either", "both"):
            return self.in_words(operands, signs[0])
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
        if wanted == CLAIM and user in ("P", "given"):
            return "; of lifetimes, P takes a comparison, as in P(X > t)"
        if user in ("series", "parallel") and found.kind == EVENT:
            return "; of failure events, series is A | B and parallel is A & B"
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
        if name in self._scope:
            return Node(self._scope[name], value=name)
        if name in self.numbers:
            return Node("real", value=name)
        if name in self.measures:
            return self.measure(token, ())
        if name.startswith("`"):
            self.fail("only the name of a model's parameter or component stands in backticks", token)
        if name in (constants := _CONSTANTS.get(TIME if self.world == LIFETIME else self.world, {})):
            return Node(constants[name])
        if name in _CONSTANTS[TIME]:
            self.fail(f"{name} is a failure time, and cannot be mixed with P or the set operators", token)
        if name in _NO_NAMES:
            self.fail(f"{name} is a function, and needs its arguments in brackets", token)
        if name[0].isupper() and self.world != REAL:
            return Node("event" if self.world == EVENT else "time", value=name)
        return Node("whole" if name in self.integers.names else "real", value=name)

    def item(self, name: Token, index: Syntax) -> Node:
        if canonical(name) in ("P", "mean", "variance") and self.read(index).kind != REAL:
            return read_call(self, name, [index])
        if name[0].isupper() and self.world not in (EVENT, REAL):
            self.fail("a family is of numbers or of events, and not of failure times", name)
        is_event = name[0].isupper() and self.world == EVENT
        return Node("event_item" if is_event else "item", (self.integer(index, name),), str(name))

    def measure(self, name: Token, trees: Sequence[Syntax]) -> Node:
        if len(trees) != self.measures[name]:
            self.fail(f"write {name}(time)" if self.measures[name] else f"{name} takes no arguments", name)
        if trees and self.read(trees[0]) == Node("never"):
            return Node("measure", (Node("infinity"),), str(name))
        return Node("measure", self.all_of(REAL, trees, name), str(name))

    def call(self, name: Token, *trees: Syntax) -> Node:
        return self.measure(name, trees) if name in self.measures else read_call(self, name, trees)

    def distributed(self, subject: Syntax, sign: Token, law: Syntax) -> Node:
        return read_distribution(self, subject, sign, law)

    def in_words(self, trees: Sequence[Syntax], sign: Token) -> Node:
        """`and` and `or` join claims, or events that have no operator of their own outside brackets."""
        if all(self.read(each).kind == EVENT and each.data not in _SET_OPERATORS.values() for each in trees):
            return Node("inter" if plain(sign) == "and" else "union", self.all_of(EVENT, trees, sign))
        return Node(plain(sign), self.all_of(CLAIM, trees, sign))

    def whole(self, tree: Syntax, cause: str) -> int:
        value = _whole(self.read(tree))
        if value is None:
            self.fail(cause, tree)
        return value

    def prefix(self, sign: Token, tree: Syntax) -> Node:
        if plain(sign) == "+":
            return self.all_of(REAL, [tree], sign)[0]
        if plain(sign) == "not" and tree.data in ("name", "group", "item") and self.read(tree).kind == EVENT:
            return Node("compl", (self.read(tree),))
        op, kind = {"not": ("not", CLAIM), "~": ("compl", EVENT), "-": ("neg", REAL)}[plain(sign)]
        return Node(op, self.all_of(kind, [tree], sign))

    def power(self, base: Syntax, sign: Token, raised: Syntax | None = None) -> Node:
        if raised is None:
            exponent = number(int(sign.translate(_DIGITS)[:MAX_DIGITS]))
        else:
            (exponent,) = self.all_of(REAL, [raised], sign)
        (root,) = self.all_of(REAL, [base], sign)
        if self.euler and root == Node("real", value="e"):
            return Node("exp", (exponent,))
        if (count := _whole(exponent)) is not None:
            node = Node("power", (root,), count)
            if _highest_power(node) > MAX_POWER:
                self.fail(f"this power is past the limit of {MAX_POWER}", sign)
            return node
        if not is_integer(exponent) or self.measures:
            return Node("rpow", (root, exponent))
        if exponent.op == "neg":
            return Node("product", (number(1), Node("npow", (root, *exponent.args))), "*/")
        return Node("npow", (root, exponent))

    def set_operation(self, trees: Sequence[Syntax], sign: Token) -> Node:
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
                if self.world != LIFETIME and any(part.op in _NOT_BESIDE_TIMES for part in walk(left, right)):
                    self.fail(
                        "a failure time can be compared with a number, but not with a function",
                        sign,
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


def _in_world(
    sources: Sequence[str], world: str | None, numbers: Collection[str], measures: Mapping[str, int]
) -> list[Node]:
    trees, integers = [parse(source, world == REAL) for source in sources], _Integers()
    world, euler = world or world_of(trees), not measures and is_euler(trees)
    while True:
        known = len(integers.names) + len(integers.counters)
        readers = [Reader(text, world, numbers, measures, integers, euler) for text in sources]
        nodes = [reader.read(tree) for reader, tree in zip(readers, trees, strict=True)]
        if known == len(integers.names) + len(integers.counters):
            return nodes


def _nodes(sources: Sequence[str], numbers: Collection[str], measures: Mapping[str, int]) -> list[Node]:
    try:
        return _in_world(sources, None, numbers, measures)
    except ClaimError as error:
        if measures or all(map(_BOOLEAN.fullmatch, sources)):
            raise
        try:
            return _in_world(sources, REAL, numbers, measures)
        except ClaimError as other:
            # The reading that got further is the likelier one.
            further = other.source == error.source and other.column > error.column
            raise (
                other if further and other.cause.startswith(("there is no function", "write ")) else error
            ) from None


def _with_repair(error: ClaimError, sources: Sequence[str], *context: Any) -> ClaimError:
    """The error with the line as it should be typed, if a usual slip explains it."""
    for repaired in repairs(sources, error.source):
        try:
            _nodes(repaired, *context)
        except ClaimError:
            continue
        line = repaired[sources.index(error.source)]
        cause = error.cause.partition(". The functions are")[0]
        return ClaimError(f'{cause}. Did you mean "{line}"?', error.source, error.column)
    return error


def _for_all_indices(assumption: Node, claim: Node) -> Node:
    """An index that is free in an assumption, and not in the claim, stands for all its values."""
    members = [each for each in walk(assumption) if each.op in ("item", "event_item")]
    names = {part for each in members for part in walk(each) if part.op == "whole"} - set(walk(claim))
    for name in sorted(names, key=lambda each: each.value):
        body = substituted(assumption, {name: Node("index", value=name.value)})
        others = substituted(assumption, {each: number(0) for each in members if each.args[0] == name})
        ranges = [
            each.args[1:] for each in walk(claim) if each.op in OVER_RANGES and each.value == name.value
        ]
        # Such an assumption as lam[i] == i*a may not be meant outside the range of i.
        ends = ranges if name in walk(others) and ranges else [()]
        assumption = joined("and", [Node("every", (body, *each), name.value) for each in dict.fromkeys(ends)])
    return assumption


def _read(sources: Sequence[str], numbers: Collection[str], measures: Mapping[str, int]) -> list[Node]:
    try:
        nodes = _nodes(sources, numbers, measures)
    except ClaimError as error:
        raise _with_repair(error, sources, numbers, measures) if error.column else error from None
    nodes[1:] = [_for_all_indices(each, nodes[0]) for each in nodes[1:]]
    whole = Question(nodes[0], tuple(nodes[1:]))
    if (count := len(whole.having("time", "event", "real", "whole"))) > MAX_NAMES:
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
    return list(_read_plain(*texts))


@lru_cache(maxsize=16)  # each other reading of a claim looks at it again
def _read_plain(*texts: str) -> list[Node]:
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
    return Question(nodes[0], _declaring(nodes, sources))


def _declaring(nodes: Sequence[Node], sources: Sequence[str]) -> tuple[Node, ...]:
    """The assumptions, with integer(n) for each name that only its use has made an integer."""
    for place, (node, source) in enumerate(zip(nodes, sources, strict=True)):
        inner = [arg for each in conjuncts(node) for arg in each.args] if place else [node]
        if any(each.op in ("integer", *DISTRIBUTIONS) for each in walk(*inner)):
            cause = 'integer(n) and a distribution are assumptions of their own, as in --assume "integer(n)"'
            raise ClaimError(cause, source, 1)
    declarations = [Node("integer", (each,)) for each in walk(*nodes) if each.op == "whole"]
    return (*(each for each in declarations if each not in conjuncts(*nodes[1:])), *nodes[1:])


def _unnamed(node: Node) -> Node:
    value = None if node.op in ("series", "parallel") else node.value
    return replace(node, args=tuple(map(_unnamed, node.args)), value=value)


def read_expression(expression: str, assumptions: Sequence[str] = ()) -> tuple[Node, tuple[Node, ...]]:
    """A failure time, an event or a number, and the assumptions about it."""
    first, *rest = read_texts([expression, *assumptions])
    if first.kind == CLAIM:
        raise ClaimError("this is a claim, not an expression: use `formal prove`, or give one side of it")
    for node, source in zip(rest, assumptions, strict=True):
        _require_claim(node, source)
    return _unnamed(first), tuple(rest)
