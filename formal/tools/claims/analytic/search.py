"""Searches for a counterexample: small integers first, and numbers within the assumed bounds."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice, pairwise, product
from typing import TypeAlias

from formal.tools.claims.deciding.solving import Budget
from formal.tools.claims.language import numbers
from formal.tools.claims.language.evaluation import Evaluation, Point, Root
from formal.tools.claims.language.instances import Instance
from formal.tools.claims.language.nodes import Node, Question, conjuncts, walk
from formal.tools.claims.language.numbers import Undetermined
from formal.tools.claims.language.points import simple_points

Evaluate: TypeAlias = Callable[[Point], Evaluation]
_INTEGERS = (1, 2, 0, 3, 4, 5, 6, 8, 10, -1, -2, 20, 50, 100, 1000)
_SIZES = [Fraction(n, 1000) for n in (1000, 2000, 500, 3000, 100, 0, 1500, 250, 5000, 10**4, 900, 10, 750)]
_SIZES += [Fraction(4), Fraction(100), Fraction(1, 1000), Fraction(1000)]
_SHARES = [Fraction(n, 100) for n in (50, 25, 75, 100, 0, 10, 90, 1, 99, 40, 60)]
_GRID = sorted(
    {sign * Fraction(2) ** n for n in range(-20, 21) for sign in (1, -1)} | {Fraction(0)}, key=float
)
_RADIUS = Fraction(1, 10**30)


def instances(question: Question) -> Iterator[tuple[Question, Point]]:
    """The question written out at each choice of its integers that the assumptions may allow, small first."""
    names = question.names("whole")
    choices = islice(product(range(len(_INTEGERS)), repeat=len(names)), 50_000)
    about_integers = [each for each in conjuncts(*question.assumptions) if _names(each) <= set(names)]
    about_integers = [
        e for e in about_integers if all(p.op not in ("item", "event", "event_item") for p in walk(e))
    ]
    for places in sorted(choices, key=lambda each: (max(each, default=0), sum(each))):
        values = {name: Fraction(_INTEGERS[place]) for name, place in zip(names, places, strict=True)}
        with suppress(Undetermined):
            if all(map(Evaluation(Point(reals=values)).holds, about_integers)):
                first = Instance(values)
                for each in (question.claim, *question.assumptions):
                    first(each)
                write = Instance(values, indices := sorted(first.used))
                written = Question(write(question.claim), tuple(map(write, question.assumptions)))
                unused = {
                    each: Fraction(1) for each in question.names("real") if each not in written.names("real")
                }
                yield written, Point(reals=values | unused, indices=tuple(indices))


def _names(node: Node) -> set[str]:
    return {each.value for each in walk(node) if each.op in ("real", "whole")}


class Sampler:
    """Points for a question without ranges. An assumed equation is solved for one of its names."""

    def __init__(self, question: Question, start: Point, evaluate: Evaluate) -> None:
        self._question, self._start, self._evaluate = question, start, evaluate
        self._chance, self._free = random.Random(0), question.names("real")
        given = conjuncts(*question.assumptions)
        orders = [each for each in given if each.op in ("<", "<=", ">", ">=")]
        self._orders = [each.args if "<" in each.op else each.args[::-1] for each in orders]
        self._equations: list[tuple[str, Node]] = []
        waiting = [each for each in given if each.op == "==" and each.args[0].kind == "number"]
        # The last to be solved comes first: it is one with a name that no other has.
        while waiting:
            for equation in waiting:
                others = {name for each in waiting if each is not equation for name in _names(each)}
                own = sorted(_names(equation) & set(self._free) - others)
                if own:
                    alone = [each.value for each in equation.args if each.op == "real" and each.value in own]
                    self._equations.insert(0, ((alone or own[::-1])[0], equation))
                    break
            waiting.remove(equation)

    def _value(self, node: Node, point: Point) -> Fraction:
        at = self._evaluate(point)
        exact = at.rational(node)
        return Fraction(numbers.decimal(at.calculation(node), 45)) if exact is None else exact

    def _drawn(self, name: str, reals: Mapping[str, Fraction], reach: int) -> Fraction:
        ends: list[list[Fraction]] = [[], []]
        for pair, side in product(self._orders, (0, 1)):
            if pair[1 - side] == Node("real", value=name) and _names(pair[side]) <= set(reals):
                with suppress(Undetermined):
                    value = self._value(pair[side], replace(self._start, reals=reals))
                    ends[side].append(
                        value
                        if value.denominator < 10**12
                        else round(value, 6) + Fraction(1 - 2 * side, 10**6)
                    )
        size, low, high = (
            self._chance.choice(_SIZES[:reach]),
            max(ends[0], default=None),
            min(ends[1], default=None),
        )
        if reach > 3 * len(_SIZES):
            size *= Fraction(self._chance.randrange(10, 100), 50)
        if low is not None and high is not None:
            share = (
                Fraction(self._chance.randrange(101), 100)
                if reach > 3 * len(_SIZES)
                else self._chance.choice(_SHARES[:reach])
            )
            return low + (high - low) * share
        if low is None and high is None:
            return size * self._chance.choice((1, 1, 1, -1))
        return low + size if low is not None else high - size  # type: ignore[operator]

    def _solved(self, point: Point, name: str, equation: Node) -> Point:
        gap = Node("sum", equation.args, "+-")

        def at(value: Fraction) -> Point:
            return replace(point, reals={**point.reals, name: value})

        def sign(value: Fraction) -> int | None:
            with suppress(Undetermined):
                return self._evaluate(at(value)).sign(gap)
            return None

        sides = [
            b for a, b in (equation.args, equation.args[::-1]) if a.value == name and name not in _names(b)
        ]
        if sides:
            found = self._value(sides[0], point)
        else:
            signs = [(each, sign(each)) for each in _GRID]
            pairs = [
                (a, b, s) for (a, s), (b, t) in pairwise(signs) if s is not None and t is not None and s != t
            ]
            if not pairs:
                raise Undetermined
            found, high, first = pairs[-1]
            for _ in range(130 if first else 0):
                middle = (found + high) / 2
                found, high = (middle, high) if sign(middle) == first else (found, middle)
        for plain in (found.limit_denominator(10**6), found):
            if sign(plain) == 0:
                return at(plain)
        return replace(at(round(found, 35)), roots=(*point.roots, Root(name, _RADIUS, equation)))

    def completed(self, point: Point) -> Point:
        point = replace(point, roots=())
        for name, equation in self._equations:
            point = self._solved(point, name, equation)
        return point

    def points(self, count: int) -> Iterator[Point]:
        """The simplest come first."""
        has_events = bool(self._question.having("event", "certain", "impossible"))
        spaces = (
            [
                each.outcomes
                for each in simple_points(
                    Question(
                        self._question.claim,
                        tuple(each for each in conjuncts(*self._question.assumptions) if each.op != "=="),
                    )
                )
            ]
            if has_events
            else []
        )
        for place in range(max(count, len(spaces)) if self._free or has_events else 1):
            reals, names = dict(self._start.reals), list(self._free)
            self._chance.shuffle(names)
            for name in names:
                reals[name] = self._drawn(name, reals, 3 + place // 2)
            outcomes = spaces[place % len(spaces)] if spaces else self._start.outcomes
            with suppress(Undetermined):
                yield self.completed(replace(self._start, reals=reals, outcomes=outcomes))

    def _margin(self, point: Point) -> Fraction:
        """By how much an inequality holds, relative to its sides."""
        claim = self._question.claim
        if not all(map(self._evaluate(point).holds, self._question.assumptions)):
            raise Undetermined
        left, right = (self._value(each, point) for each in claim.args)
        return (right - left if "<" in claim.op else left - right) / (
            abs(left) + abs(right) + Fraction(1, 10**9)
        )

    def descent(self, budget: Budget) -> Iterator[Point]:
        """From the points at which an inequality barely holds, steps that make it hold less."""
        scored = []
        for point in (
            self.points(60) if self._free and self._question.claim.op in ("<", "<=", ">", ">=") else ()
        ):
            with suppress(Undetermined):
                scored.append((self._margin(point), point))
        for margin, point in sorted((each for each in scored if each[0] > 0), key=lambda each: each[0])[:4]:
            for step in range(120):
                if budget.is_spent:
                    return
                name, change = self._chance.choice(self._free), Fraction(self._chance.randrange(-50, 51), 100)
                moved = Fraction(f"{float(point.reals[name] * (1 + change / (1 + step // 8))):.4g}")
                with suppress(Undetermined):
                    other = self.completed(replace(point, reals={**point.reals, name: moved}))
                    if (less := self._margin(other)) < margin:
                        margin, point = less, other
                        yield point
