"""A counterexample in the user's terms: an order of failures, a table of outcomes, or numbers."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from itertools import combinations, groupby
from math import inf
from typing import Any

from formal.frozen import frozen
from formal.render.notebook import displayed
from formal.tools.claims.language import numbers
from formal.tools.claims.language.evaluation import Evaluation, Measures, Outcome, Point, Time
from formal.tools.claims.language.nodes import EVENT, RELATIONS, TIME, Node, Question, joined
from formal.tools.claims.language.notation import exactly, printed
from formal.tools.claims.language.numbers import Undetermined
from formal.tools.claims.language.points import independent_outcomes, marginals

JSON_DIGITS = 17
LONGEST_TABLE = 8


def time_text(value: Time) -> str:
    return "∞" if value == inf else exactly(Fraction(value))


def json_number(value: Time) -> str:
    """A decimal string of 17 digits or more, exact if the number has a decimal that ends.

    >>> json_number(Fraction(1, 2)), json_number(inf)
    ('0.50000000000000000', 'inf')
    """
    if value == inf:
        return "inf"
    exact = Fraction(value)
    digits = JSON_DIGITS + (
        0 if abs(exact.numerator) + exact.denominator < 10**6 else exact.denominator.bit_length()
    )
    rounded = numbers.decimal(lambda make: make(exact), digits)
    return f"{rounded:.{digits}g}" if exact else "0." + "0" * (JSON_DIGITS - 1)


def order_of_failures(times: Mapping[str, Time]) -> str:
    """Who fails when.

    >>> order_of_failures({"X": inf, "Y": Fraction(1), "Z": Fraction(1)})
    'Y = Z = 1 < X = ∞'
    """
    together = groupby(sorted(times, key=times.__getitem__), key=times.__getitem__)
    return " < ".join(" = ".join([*names, time_text(time)]) for time, names in together)


def _happening(happens: Mapping[str, bool]) -> str:
    clauses = []
    for wanted, verbs in (True, ("happens", "happen")), (False, ("does not happen", "do not happen")):
        if names := [name for name, value in happens.items() if value == wanted]:
            listed = " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
            clauses.append(f"{listed} {verbs[len(names) > 1]}")
    return ", and ".join(clauses)


@displayed("counterexample")
@frozen
class Counterexample:
    """A point at which the assumptions hold and the claim does not.

    `values` has a Fraction or `inf` for each failure time and number. For an event it has whether it
    happens, if one outcome without a probability is enough, and otherwise its places in `outcomes`.
    `sides` says what the two sides of the claim come to.
    """

    values: Mapping[str, Any]
    point: Point
    outcomes: tuple[Outcome, ...]
    sides: tuple[str, ...]

    def __repr__(self) -> str:
        return "\n".join(self.lines())

    def lines(self) -> list[str]:
        lines = [f"at {order_of_failures(self.point.times)}"] if self.point.times else []
        roots = {each.name: each for each in self.point.roots}
        values = [
            f"{name} ≈ {numbers.decimal(lambda make: make(value), 15):g}"  # noqa: B023
            if name in roots
            else f"{name} = {exactly(value)}"
            for name, value in self.point.reals.items()
        ]
        lines += ["at " + ", ".join(values)] if values else []
        lines += [
            f"{name} solves {printed(equation)}; a solution is enclosed to ±{exactly(radius)}"
            for name, radius, equation in roots.values()
        ]
        happens = {name: value for name, value in self.values.items() if isinstance(value, bool)}
        if happens:
            lines.append(f"in an outcome where {_happening(happens)}")
        names = [name for name, value in self.values.items() if isinstance(value, tuple)]
        chances = {name: marginals(self.outcomes).get(name, Fraction(0)) for name in names}
        if len(self.outcomes) > LONGEST_TABLE and set(self.outcomes) == set(independent_outcomes(chances)):
            listed = ", ".join(f"P({name}) = {exactly(chance)}" for name, chance in chances.items())
            lines.append(f"for independent events with {listed}")
        elif self.outcomes:
            rows = [["outcome", *names, "probability"]] + [
                [str(i), *("yes" if name in events else "no" for name in names), exactly(probability)]
                for i, (events, probability) in enumerate(self.outcomes, 1)
            ]
            widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
            lines += ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return [*lines, *self.sides]

    def as_json(self) -> dict[str, Any]:
        numeric = {**self.point.times, **self.point.reals}
        enclosures = {
            name: [exactly(self.point.reals[name] + side * radius) for side in (-1, 1)]
            for name, radius, _ in self.point.roots
        }
        return {
            "counterexample": {
                name: json_number(value)
                if name in numeric
                else list(value)
                if isinstance(value, tuple)
                else value
                for name, value in self.values.items()
            },
            "exact": {
                name: "inf" if value == inf else str(value)
                for name, value in numeric.items()
                if name not in enclosures
            },
            **({"enclosures": enclosures} if enclosures else {}),
            "outcomes": [
                {
                    "outcome": i,
                    "events": sorted(events),
                    "probability": json_number(chance),
                    "exact": str(chance),
                }
                for i, (events, chance) in enumerate(self.outcomes, 1)
            ],
            "sides": list(self.sides),
        }


def described(question: Question, point: Point, measures: Measures | None = None) -> Counterexample:
    """The counterexample at a point, which is checked once more here."""
    evaluation = Evaluation(point, measures)
    if not evaluation.refutes(question):
        raise AssertionError("a counterexample does not stand up to evaluation")
    claim, written = (
        question.claim,
        list(map(evaluation.written_out, (question.claim, *question.assumptions))),
    )
    question = Question(written[0], tuple(written[1:]))
    events = question.names("event")
    tabled = bool(events) and (len(point.outcomes) > 1 or bool(question.having("prob", "indep")))
    values: dict[str, Any] = {**point.times, **point.reals}
    for name in events:
        places = tuple(i for i, each in enumerate(point.outcomes, 1) if name in each.events)
        values[name] = places if tabled else bool(places)
    sides = dict.fromkeys(
        _Explanation(evaluation, tabled).of(claim if claim.op in RELATIONS else question.claim, False)
    )
    return Counterexample(values, point, point.outcomes if tabled else (), tuple(sides))


class _Explanation:
    def __init__(self, evaluation: Evaluation, tabled: bool) -> None:
        self._at, self._tabled = evaluation, tabled

    def of(self, claim: Node, holds: bool) -> list[str]:
        """The values that show why a claim has this truth value."""
        if claim.op == "not":
            return self.of(claim.args[0], not holds)
        if claim.op in ("and", "or"):
            parts = [each for each in claim.args if self._is(each, holds)]
            return [
                line
                for each in parts[: None if holds == (claim.op == "and") else 1]
                for line in self.of(each, holds)
            ]
        if claim.op in RELATIONS:
            return self._sides(*claim.args)
        if holds:
            return [f"{printed(claim)} holds"]
        sizes = range(2, len(claim.args) + 1)
        some = next(
            each
            for n in sizes
            for each in combinations(claim.args, n)
            if not self._at.holds(Node(claim.op, each))
        )
        if claim.op == "disjoint":
            return self._sides(joined("inter", some))
        product = Node("product", tuple(Node("prob", (each,)) for each in some), "*" * len(some))
        return self._sides(Node("prob", (joined("inter", some),)), product)

    def _is(self, claim: Node, holds: bool) -> bool:
        try:
            return self._at.holds(claim) == holds
        except Undetermined:
            return False

    def _sides(self, *sides: Node) -> list[str]:
        bare = [each.args[0] if each.op == "instant" else each for each in sides]
        shown = [
            each for each, inside in zip(sides, bare, strict=True) if inside.args or inside.op == "measure"
        ]
        # Two sides that differ must not look alike.
        for digits in (15, 30, 60, 600):
            values = [self._value(each, digits) for each in sides]
            if len(set(values)) == len(values) or "≈" not in values[0]:
                break
        return [
            f"{printed(each)} {value}" for each, value in zip(sides, values, strict=True) if each in shown
        ]

    def _value(self, node: Node, digits: int) -> str:
        if node.kind == TIME:
            return f"= {time_text(self._at.time(node))}"
        if node.kind == EVENT:
            bits = self._at.event(node)
            if not self._tabled:
                return "happens" if bits else "does not happen"
            return (
                f"= {{{', '.join(str(i + 1) for i in range(bits.bit_length()) if bits >> i & 1)}}}"
                if bits
                else "= ∅"
            )
        exact = self._at.rational(node)
        if exact is not None and abs(exact.numerator) + exact.denominator < 10 ** (2 * digits):
            return f"= {exactly(exact)}"
        try:
            return f"≈ {numbers.decimal(self._at.calculation(node), digits):g}"
        except Undetermined:
            return "is too large or too small to write out"
