"""Evaluates a claim at one point. It shares nothing with the prover, so it can check a counterexample."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, cached_property, lru_cache, reduce
from itertools import combinations, compress, pairwise
from math import inf, lcm, prod
from typing import Any, NamedTuple, TypeAlias

import flint

from formal.frozen import frozen
from formal.tools.claims.language import numbers, numerical
from formal.tools.claims.language.binding import domain, substituted
from formal.tools.claims.language.instances import Instance, has_integers
from formal.tools.claims.language.nodes import (
    DISTRIBUTIONS,
    EVENT,
    OF_CALCULUS,
    TIME,
    Node,
    Question,
    number,
    walk,
)
from formal.tools.claims.language.numbers import Calculation, Undetermined

#: A failure time; the only float is `inf`.
Time: TypeAlias = Fraction | float
#: The value of a measure, of a model or of lifetimes, at the values of the names,
#: in the numbers that the last argument makes.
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


class Root(NamedTuple):
    """The name stands for a solution of the equation, which lies within the radius of its listed value."""

    name: str
    radius: Fraction
    equation: Node


@frozen
class Point:
    """Values for all the names of a question. A family has its members at the `indices`, as `lam[2]`."""

    times: Mapping[str, Time] = field(default_factory=dict)
    reals: Mapping[str, Fraction] = field(default_factory=dict)
    outcomes: tuple[Outcome, ...] = (Outcome(frozenset(), Fraction(1)),)
    roots: tuple[Root, ...] = ()
    indices: tuple[int, ...] = ()


@dataclass
class Formulas:
    """Measures by their closed forms, each of which holds under some conditions on the names.

    The lifetimes have the `laws`. They are independent, but for the `twins`, which are equal.
    """

    laws: tuple[Node, ...] | None = None
    twins: tuple[Node, ...] = ()
    _forms: dict[Node, dict[tuple[Node, ...], Node]] = field(default_factory=dict)

    def add(self, measure: Node, conditions: tuple[Node, ...], form: Node) -> None:
        self._forms.setdefault(measure, {})[conditions] = form

    def adopt(self, other: Formulas) -> bool:
        """Take over the other's closed forms, unless they are for other laws."""
        if self.laws is not None and (self.laws, self.twins) != (other.laws, other.twins):
            return False
        self.laws, self.twins = other.laws, other.twins
        for measure, forms in other._forms.items():
            self._forms.setdefault(measure, {}).update(forms)
        return True

    def at(self, measure: Node, point: Evaluation) -> Node:
        measure = substituted(measure, {self.twins[0]: self.twins[1]}) if self.twins else measure
        for conditions, form in self._forms.get(measure, {}).items():
            if all(map(point.holds, conditions)):
                return form
        raise Undetermined

    def __call__(self, measure: Node, reals: Mapping[str, Fraction], make: Callable[[Fraction], Any]) -> Any:
        return Evaluation(Point(reals=reals), self).calculation(measure)(make)


def _after(x: Time, y: Time) -> Time:
    return x if x > y else inf


_ON_TIMES: dict[str, Callable[..., Time]] = {
    "series": min, "parallel": max, "hsp": max, "after": _after,
    "simult": lambda x, y: x if x == y else inf,
    "incl_after": lambda x, y: x if x >= y else inf,
    "csp": lambda main, spare: _after(spare, main),
    "wsp": lambda main, active, dormant: min(_after(active, main), _after(main, dormant)),
    "before": lambda x, y: x if x < y else inf,
    "incl_before": lambda x, y: x if x <= y else inf,
    "por": lambda *times: times[0] if times[0] == min(times) else inf,
    "pand": lambda *times: times[-1] if list(times) == sorted(times) else inf,
    "always": lambda: Fraction(0), "never": lambda: inf,
}  # fmt: skip
_MEASURED = ("measure", "chance", "mean", "variance", "hazard")
_IRRATIONAL = ("exp", "ln", "sqrt", "gamma", "rpow", *_MEASURED, *OF_CALCULUS)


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

    def written_out(self, node: Node) -> Node:
        """The node at this point's integers, without families and sums over ranges."""
        if not has_integers(node):
            return node
        instance = Instance(self.point.reals, self.point.indices)
        found = instance(node)
        if not instance.used <= set(self.point.indices or [1]):
            raise Undetermined
        return found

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
        return event_bits(self.written_out(node), self._named, self._everything)

    def _time(self, node: Node) -> Time:
        if node.op == "time":
            return self.point.times[node.value]
        if node.op == "instant":
            value = self.rational(node.args[0])
            if value is None:
                raise Undetermined
            return value
        if node.op == "vote":
            times = [Fraction(0), *sorted(map(self.time, node.args))]
            return times[node.value] if node.value < len(times) else inf
        if node.op == "standby":
            main, spare, dormancy = map(self.time, (*node.args[:2], Node("instant", node.args[2:])))
            return inf if inf in (main, spare) else main + max(spare - dormancy * main, Fraction(0))
        return _ON_TIMES[node.op](*map(self.time, node.args))

    def calculation(self, node: Node, bound: Mapping[Node, Any] | None = None) -> Calculation:
        """`bound` has the values of the variables that are bound outside the node."""
        parts = _numeric_parts(self.written_out(node))

        def calculate(make: Callable[[Fraction], Any]) -> Any:
            values = dict(bound or {})
            for part in parts:
                values[part] = values[part] if part.op == "bound" else self._real(part, values, make)
            return values[parts[-1]]

        return calculate

    def _named_real(self, name: str, make: Callable[[Fraction], Any]) -> Any:
        if name not in self.point.reals:
            raise Undetermined
        value = make(self.point.reals[name])
        for root in self.point.roots:
            if root.name == name:
                if not isinstance(value, flint.arb):
                    raise Undetermined
                return value + flint.arb(0, make(root.radius).upper())
        return value

    def _estimated(self, node: Node, values: Mapping[Node, Any], make: Callable[[Fraction], Any]) -> Any:
        if not isinstance(make(Fraction(0)), flint.arb):
            raise Undetermined
        body, outer = node.args[0], {part: each for part, each in values.items() if part.op == "bound"}
        if node.op in ("sequence_limit", "infinite_sum"):
            index = Node("index", value=node.value)
            late = Node("big_sum", (body, node.args[1], index), node.value) if node.args[1:] else body
            return numerical.sequence_limit(
                lambda n: self.calculation(substituted(late, {index: number(n)}), outer)(make)
            )
        places = [None if a.op == "infinity" else self.calculation(a, outer)(make) for a in node.args[1:]]
        variable = Node("bound", value=node.value)
        estimate = getattr(numerical, node.op)
        return estimate(lambda x: self.calculation(body, {**outer, variable: x})(make), *places)

    def _real(self, node: Node, values: Mapping[Node, Any], make: Callable[[Fraction], Any]) -> Any:
        if node.op in ("number", "real"):
            return make(node.value) if node.op == "number" else self._named_real(node.value, make)
        if node.op == "prob":
            return make(self.probability(self.event(node.args[0])))
        if node.op in _MEASURED:
            if isinstance(self.measures, Formulas):
                bound = {part: each for part, each in values.items() if part.op == "bound"}
                return self.calculation(self.measures.at(node, self), bound)(make)
            if self.measures is None or self.point.roots:
                raise Undetermined
            return self.measures(node, self.point.reals, make)
        if node.op in OF_CALCULUS:
            return self._estimated(node, values, make)
        parts = [values[arg] for arg in node.args]
        if node.op in ("rpow", "sqrt"):
            return numbers.raised(parts[0], parts[1] if parts[1:] else make(Fraction(1, 2)))
        if node.op in ("ln", "gamma"):
            return parts[0].log() if node.op == "ln" else parts[0].gamma()
        if node.op in ("min", "max", "abs"):
            return numbers.extreme(
                *(("max", [parts[0], -parts[0]]) if node.op == "abs" else (node.op, parts))
            )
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
        node = self.written_out(node)
        if self.point.roots or _is_transcendental(node):
            return numbers.rational(self.calculation(node))
        try:
            return numbers.exactly_rational(self.calculation(node))
        except ZeroDivisionError:
            raise Undetermined from None

    def sign(self, node: Node) -> int:
        node = self.written_out(node)
        value = None if self.point.roots or _is_transcendental(node) else self.rational(node)
        return numbers.sign(self.calculation(node)) if value is None else (value > 0) - (value < 0)

    def _holds(self, node: Node) -> bool:
        if any(node == root.equation for root in self.point.roots):
            return True
        node = self.written_out(node)
        if node.op in DISTRIBUTIONS:  # such lifetimes exist, and independent ones too
            return all(self.sign(each) > 0 for each in node.args[1:])
        if node.op == "indep_times":
            twins = self.measures.twins if isinstance(self.measures, Formulas) else ()
            return not twins or not set(twins) <= set(node.args)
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

    def _encloses(self, place: int) -> bool:
        """By the intermediate value theorem, whatever the values of the earlier roots are."""
        root, later = self.point.roots[place], {each.name for each in self.point.roots[place + 1 :]}
        gap = self.written_out(Node("sum", root.equation.args, "+-"))
        if any(each.op in OF_CALCULUS or (each.op == "real" and each.value in later) for each in walk(gap)):
            return False
        ends = [self.point.reals[root.name] + side * root.radius for side in (-1, 1)]
        points = [
            replace(self.point, reals={**self.point.reals, root.name: end}, roots=self.point.roots[:place])
            for end in ends
        ]
        return prod(Evaluation(each, self.measures).sign(gap) for each in points) < 0

    def refutes(self, question: Question) -> bool:
        """Whether this is a point at which all is defined, the assumptions hold and the claim does not."""
        weights, unit = self._whole_weights
        if sum(weights) != unit or min(*weights, *self.point.times.values(), 0) < 0:
            return False
        try:
            return (
                all(map(self._encloses, range(len(self.point.roots))))
                and all(
                    map(self.holds, _domain(*map(self.written_out, (*question.assumptions, question.claim))))
                )
                and all(map(self.holds, sorted(question.assumptions, key=lambda each: each.op == "indep")))
                and not self.holds(question.claim)
            )
        except Undetermined:
            return False


@lru_cache(maxsize=256)
def _is_transcendental(node: Node) -> bool:
    return any(part.op in _IRRATIONAL for part in walk(node))


@lru_cache(maxsize=256)
def _numeric_parts(node: Node) -> list[Node]:
    """Operands first. A measure sees to its own argument, and so does an integral."""
    if node.op in ("prob", *_MEASURED, *OF_CALCULUS):
        return [node]
    return list(dict.fromkeys([*(part for arg in node.args for part in _numeric_parts(arg)), node]))


_domain = lru_cache(maxsize=256)(domain)
