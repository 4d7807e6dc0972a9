"""Evaluates a claim at one point. It shares nothing with the prover, so it can check a counterexample."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, cached_property, lru_cache, reduce
from itertools import combinations, compress, pairwise
from math import inf, lcm, prod
from typing import Any, NamedTuple, TypeAlias

from formal.tools.claims.language import numbers
from formal.tools.claims.language.nodes import EVENT, TIME, Node, Question, denominators, walk
from formal.tools.claims.language.numbers import Calculation, Undetermined

#: A failure time; the only float is `inf`.
Time: TypeAlias = Fraction | float
#: The value of a model's measure at the values of the names, in the numbers that the last argument makes.
Measures: TypeAlias = Callable[[Node, Mapping[str, Fraction], Callable[[Fraction], Any]], Any]

COMPARE: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le,
    ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
}  # fmt: skip


class Outcome(NamedTuple):
    """One outcome of a finite probability space, with the events that happen in it."""

    events: frozenset[str]
    probability: Fraction


@dataclass(frozen=True)
class Point:
    """Values for all the names of a question."""

    times: Mapping[str, Time] = field(default_factory=dict)
    reals: Mapping[str, Fraction] = field(default_factory=dict)
    outcomes: tuple[Outcome, ...] = (Outcome(frozenset(), Fraction(1)),)


def _after(x: Time, y: Time) -> Time:
    return x if x > y else inf


_ON_TIMES: dict[str, Callable[..., Time]] = {
    "series": min, "parallel": max, "hsp": max, "after": _after,
    "simult": lambda x, y: x if x == y else inf,
    "incl_after": lambda x, y: x if x >= y else inf,
    "csp": lambda main, spare: _after(spare, main),
    "wsp": lambda main, active, dormant: min(_after(active, main), _after(main, dormant)),
    "always": lambda: Fraction(0), "never": lambda: inf,
}  # fmt: skip


def event_bits(node: Node, named: Callable[[str], int], everything: int) -> int:
    """An event as one bit for each outcome, given those of the named events and of the whole space."""
    if node.op == "event":
        return named(node.value)
    parts = [event_bits(arg, named, everything) for arg in node.args]
    if node.op == "atleast":
        reached = [everything] + [0] * node.value
        for part in parts:
            reached = [everything, *(more | (fewer & part) for fewer, more in pairwise(reached))]
        return reached[-1]
    if node.op in ("certain", "impossible", "compl"):
        return 0 if node.op == "impossible" else everything & ~sum(parts)
    join = {"inter": operator.and_, "union": operator.or_, "xor": operator.xor, "diff": lambda a, b: a & ~b}
    return int(reduce(join[node.op], parts))


class Evaluation:
    """The values of expressions and claims at a point.

    >>> from formal.tools.claims.language.reader import read_question
    >>> question = read_question("wsp(Y, X, X) == X + Y")
    >>> at_tie = Evaluation(Point(times={"X": Fraction(1), "Y": Fraction(1)}))
    >>> [at_tie.time(side) for side in question.claim.args], at_tie.refutes(question)
    ([inf, Fraction(1, 1)], True)
    """

    def __init__(self, point: Point, measures: Measures | None = None) -> None:
        self.point, self.measures = point, measures
        self._everything = 2 ** len(point.outcomes) - 1
        self._named, self.probability = cache(self._bits_of), cache(self._probability)
        # A model's gates share their inputs.
        self.time, self.holds = cache(self._time), cache(self._holds)

    def _bits_of(self, name: str) -> int:
        return sum(1 << i for i, outcome in enumerate(self.point.outcomes) if name in outcome.events)

    def _probability(self, bits: int) -> Fraction:
        weights, unit = self._whole_weights
        return Fraction(sum(compress(weights, map("1".__eq__, reversed(f"{bits:b}")))), unit)

    @cached_property
    def _whole_weights(self) -> tuple[list[int], int]:
        """The outcomes' probabilities over a common denominator, since adding fractions is slow."""
        chances = [each.probability for each in self.point.outcomes]
        unit = lcm(*[each.denominator for each in chances])
        return [each.numerator * (unit // each.denominator) for each in chances], unit

    def event(self, node: Node) -> int:
        return event_bits(node, self._named, self._everything)

    def _time(self, node: Node) -> Time:
        if node.op == "time":
            return self.point.times[node.value]
        if node.op == "instant":
            value = self.rational(node.args[0])
            if value is None:
                raise Undetermined
            return value
        return _ON_TIMES[node.op](*map(self.time, node.args))

    def calculation(self, node: Node) -> Calculation:
        def calculate(make: Callable[[Fraction], Any]) -> Any:
            values: dict[Node, Any] = {}
            for part in _numeric_parts(node):
                values[part] = self._real(part, values, make)
            return values[node]

        return calculate

    def _real(self, node: Node, values: Mapping[Node, Any], make: Callable[[Fraction], Any]) -> Any:
        if node.op in ("number", "real"):
            return make(node.value if node.op == "number" else self.point.reals[node.value])
        if node.op == "prob":
            return make(self.probability(self.event(node.args[0])))
        if node.op == "measure":
            assert self.measures is not None
            return self.measures(node, self.point.reals, make)
        parts = [values[arg] for arg in node.args]
        if node.op == "rpow":
            return numbers.raised(*parts)
        if node.op == "power":
            one = make(Fraction(1))
            power = prod(parts * abs(node.value), start=one)
            return power if node.value >= 0 else one / power
        if node.op in ("neg", "exp"):
            return -parts[0] if node.op == "neg" else parts[0].exp()
        for sign, part in zip(node.value[1:], parts[1:], strict=True):
            parts[0] = ARITHMETIC[sign](parts[0], part)
        return parts[0]

    def rational(self, node: Node) -> Fraction | None:
        """The exact value, unless it is irrational."""
        if _is_transcendental(node):
            return numbers.rational(self.calculation(node))
        try:
            return numbers.exactly_rational(self.calculation(node))
        except ZeroDivisionError:
            raise Undetermined from None

    def sign(self, node: Node) -> int:
        value = None if _is_transcendental(node) else self.rational(node)
        return numbers.sign(self.calculation(node)) if value is None else (value > 0) - (value < 0)

    def _holds(self, node: Node) -> bool:
        if node.op in ("and", "or"):
            return (all if node.op == "and" else any)(map(self.holds, node.args))
        if node.op == "not":
            return not self.holds(node.args[0])
        if node.op == "disjoint":
            return not any(a & b for a, b in combinations(map(self.event, node.args), 2))
        if node.op == "indep":
            return self._independent(list(map(self.event, node.args)))
        if node.args[0].kind == TIME:
            sides: list[Any] = list(map(self.time, node.args))
        elif node.args[0].kind == EVENT:
            outcomes = range(len(self.point.outcomes))
            sides = [{i for i in outcomes if bits >> i & 1} for bits in map(self.event, node.args)]
        else:
            sides = [self.sign(Node("sum", node.args, "+-")), 0]
        return bool(COMPARE[node.op](*sides))

    def _independent(self, events: list[int]) -> bool:
        products = {(self._everything, Fraction(1))}
        for event in events:
            longer = {(bits & event, product * self.probability(event)) for bits, product in products}
            if any(self.probability(bits) != product for bits, product in longer):
                return False
            products |= longer
        return True

    def refutes(self, question: Question) -> bool:
        """Whether this is a point at which all is defined, the assumptions hold and the claim does not."""
        weights, unit = self._whole_weights
        if sum(weights) != unit or min(*weights, *self.point.times.values(), 0) < 0:
            return False
        try:
            return (
                all(self.sign(each) for each in _denominators(question))
                and all(map(self.holds, sorted(question.assumptions, key=lambda each: each.op == "indep")))
                and not self.holds(question.claim)
            )
        except Undetermined:
            return False


@lru_cache(maxsize=256)
def _is_transcendental(node: Node) -> bool:
    return any(part.op in ("exp", "rpow", "measure") for part in walk(node))


@lru_cache(maxsize=256)
def _numeric_parts(node: Node) -> list[Node]:
    """Operands first. A measure sees to its own argument."""
    if node.op in ("prob", "measure"):
        return [node]
    return list(dict.fromkeys([*(part for arg in node.args for part in _numeric_parts(arg)), node]))


@lru_cache(maxsize=256)
def _denominators(question: Question) -> list[Node]:
    return denominators(*question.assumptions, question.claim)
