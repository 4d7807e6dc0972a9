"""Seeded sample values of any sort."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import count
from random import Random
from typing import Any, NamedTuple

from formal.audit import reals
from formal.audit.outcomes import EVERYTHING, NOTHING, Event, Point, event, sign_of
from formal.audit.values import (
    BOOL,
    EVENT,
    INT,
    OUTCOME,
    REAL,
    SORTS,
    Built,
    Named,
    Shape,
    Table,
    Vocabulary,
    bindings,
    shape_of,
    show,
)
from formal.kernel import constructors


class Style(NamedTuple):
    """How samples relate. `events` are "independent", "disjoint" or "dependent".

    `length` is that of every outermost list, or None for lengths that differ. With `edges`, samples
    may be empty lists, null and sure events, zeros, negative numbers, ties and infinities.
    """

    events: str = "independent"
    length: int | None = 2
    edges: bool = False


@cache
def fields_of(shape: Shape) -> dict[str, tuple[Shape, ...]]:
    """The shapes of each constructor's fields; nothing, unless the shape is a datatype's."""
    found = {}
    for each in constructors(SORTS[shape.name]):
        binding = tuple(bindings(each.make.result, shape))
        found[each.make.name] = tuple(shape_of(param, binding) for param in each.make.params)
    return found


@dataclass(eq=False)
class RealFunction(Named):
    """`derivative` is the true one wherever there is one."""

    derivative: Named


def _off_zero(function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda x: function(x) if sign_of(x) else Fraction(0)


def _root(x: Any) -> Any:
    return reals.exp(reals.ln(sign_of(x) * x) / 2)


def _real_function(
    text: str, function: Callable[[Any], Any], derivative: Callable[[Any], Any]
) -> RealFunction:
    return RealFunction(f"x ↦ {text}", function, Named(f"the derivative of x ↦ {text}", derivative))


SMOOTH = [
    _real_function("x³ − 2·x", lambda x: x * x * x - 2 * x, lambda x: 3 * x * x - 2),
    _real_function("e^(−x)", lambda x: reals.exp(-x), lambda x: -reals.exp(-x)),
    _real_function("x/2 + 1", lambda x: x / 2 + 1, lambda _: Fraction(1, 2)),
    _real_function("sin x", reals.sin, reals.cos),
    _real_function("1/(1 + x²)", lambda x: 1 / (1 + x * x), lambda x: -2 * x / (1 + x * x) / (1 + x * x)),
    _real_function("3", lambda _: Fraction(3), lambda _: Fraction(0)),
]
# Each breaks at 0 and nowhere else, and 0 is a point that every quantifier tries.
BROKEN = [
    _real_function("|x|", lambda x: sign_of(x) * x, lambda x: Fraction(sign_of(x))),
    _real_function("√|x|", _off_zero(_root), _off_zero(lambda x: sign_of(x) / (2 * _root(x)))),
    _real_function("sign x", lambda x: Fraction(sign_of(x)), lambda _: Fraction(0)),
    _real_function("1/x, or 0 at 0", _off_zero(lambda x: 1 / x), _off_zero(lambda x: -1 / (x * x))),
]
CONVERGENT = [
    Named("n ↦ 1 − 1/(|n| + 1)", lambda n: 1 - Fraction(1, abs(n) + 1)),
    Named("n ↦ −e^(−n)", lambda n: -reals.exp(Fraction(-n))),
    Named("n ↦ 1/(n² + 2)", lambda n: Fraction(1, n * n + 2)),
    Named("n ↦ min(n, 3)/4", lambda n: Fraction(min(n, 3), 4)),
    Named("n ↦ 1/2", lambda _: Fraction(1, 2)),
]
DIVERGENT = [Named("n ↦ n", Fraction), Named("n ↦ (−1)ⁿ", lambda n: Fraction(1 - 2 * (n % 2)))]

_CHANCES = [Fraction(each, 60) for each in (12, 15, 20, 24, 30, 36, 40, 45)]
_PLAIN = [*_CHANCES, *(Fraction(each, 4) for each in (4, 5, 6, 8, 10, 12))]
_EDGES = [Fraction(each, 1000) for each in (0, 0, 0, 1, -1, -500, 1000, -1000, -3000, 6000, 20000)]
_SLICES = 60


class Sampler:
    """Draws values in a style. Independent samples take a coordinate each, which no other has.

    >>> sampler = Sampler(Vocabulary(), seed=1)
    >>> first, second = sampler.draw(Shape("List", (EVENT,)))
    >>> (first & second).probability == first.probability * second.probability
    True
    """

    def __init__(self, vocabulary: Vocabulary, seed: int | str, style: Style | None = None) -> None:
        self.vocabulary, self.random, self.style = vocabulary, Random(seed), style or Style()
        #: Numbers that the statement sets beside the variable being drawn.
        self.marks: list[Fraction] = []
        self._fresh, self._slices, self._depth = count(2), count(), 0

    def varied(self, shape: Shape) -> Any:
        """A value in some style, edge cases included."""
        style = Style(self.random.choice(["independent", "disjoint", "dependent"]), None, True)
        return Sampler(self.vocabulary, self.random.getrandbits(32), style).draw(shape)

    def at_edge(self, chance: float = 0.3) -> bool:
        return self.style.edges and self.random.random() < chance

    def coordinate(self, exponential: bool = False) -> int:
        index = next(self._fresh) if self.style.events == "independent" else self.random.randrange(2)
        return 2 * index + exponential

    def chance(self) -> Fraction:
        """A probability strictly between 0 and 1."""
        marks = [each for each in self.marks if 0 < each < 1]
        if marks and self.random.random() < 0.9:
            mark = self.random.choice(marks)
            return self.random.choice([mark] * 6 + [mark / 2, (1 + mark) / 2])
        return self.random.choice(_CHANCES)

    def draw(self, shape: Shape) -> Any:
        if shape in self.vocabulary.makers:
            return self.vocabulary.makers[shape](self)
        choice = self.random.choice
        if shape == BOOL:
            return choice([False, True])
        if shape in (INT, REAL) and self.marks and self.at_edge(0.2):
            beside = choice(self.marks) + choice([-1, 0, 1])
            return int(beside) if shape == INT else beside
        if shape == INT:
            return (
                choice([-1, 0, 0, 1, 1, 5])
                if self.at_edge()
                else choice([0, 1, 2] if self._depth else [1, 2, 2, 3, 3, 4])
            )
        if shape == REAL:
            return choice(_EDGES if self.at_edge() else _PLAIN)
        if shape == OUTCOME:
            return Point(lambda: Fraction(self.random.randrange(1, 101), 101))
        if shape == EVENT:
            return choice([NOTHING, EVERYTHING]) if self.at_edge(0.15) else self._event()
        if shape.name == "Fun":
            return self._function(*shape.args)
        self._depth += 1
        try:
            return self._list(shape.args[0]) if shape.name == "List" else self._built(shape)
        finally:
            self._depth -= 1

    def _event(self) -> Event:
        if self.style.events == "disjoint":
            low = next(self._slices) % _SLICES
            high = low + Fraction(self.random.randrange(2, 5), 4)
            return event(lambda w: w[0] >= Fraction(low, _SLICES) and w[0] < Fraction(high, _SLICES))
        index, chance = self.coordinate(), self.chance()
        if self.style.events == "independent":
            return event(lambda w: w[index] < chance)
        start = (1 - chance) * Fraction(self.random.randrange(3), 2)
        return event(lambda w: w[index] >= start and w[index] < start + chance)

    def _list(self, element: Shape) -> tuple[Any, ...]:
        length = self.random.choice([2, 3] if self._depth < 3 else [2])
        length = (
            self.style.length
            if self.style.length and self._depth == 1
            else 2
            if self.style.length
            else length
        )
        if self.at_edge() or self._depth > 8:
            length = self.random.randrange(2) * (self._depth <= 8)
        return tuple(self.draw(element) for _ in range(length))

    def _built(self, shape: Shape) -> Any:
        cases = fields_of(shape)
        if not cases:
            return Built(f"{shape.name}_{self.random.randrange(3)}")
        nested = [
            name for name, fields in cases.items() if any(shape in (each, *each.args) for each in fields)
        ]
        plain = [name for name in cases if name not in nested] or nested
        branches = nested and self._depth == 1 and not self.at_edge()
        name = self.random.choice(nested if branches else plain if self._depth > 4 else list(cases))
        return Built(name, tuple(self.draw(each) for each in cases[name]))

    def _function(self, domain: Shape, result: Shape) -> Any:
        choice = self.random.choice
        if result == REAL and domain in (REAL, INT):
            usual, unusual = (SMOOTH, BROKEN) if domain == REAL else (CONVERGENT, DIVERGENT)
            return choice(unusual if self.at_edge(0.4) else usual)
        if result == BOOL and domain in (REAL, INT):
            cut = self.draw(domain)
            return choice(
                [
                    Named(f"{{x | x > {cut}}}", lambda x: sign_of(x - cut) > 0),
                    Named("{x | x ≥ 0}", lambda x: sign_of(x) >= 0),
                    Named(f"{{x | x ≤ {cut}}}", lambda x: sign_of(x - cut) <= 0),
                ]
            )
        if domain == OUTCOME or domain.name in ("Real", "Fun"):
            # A table would give different values to equal arguments, which cannot be told to be equal.
            value = self.draw(result)
            return Named(f"_ ↦ {show(value)}", lambda _: value)
        return Table(lambda: self.draw(result))
