"""Outcomes, random quantities and events, kept symbolic, so that a probability is exact and not sampled.

A function of the outcome is run on an `Outcome` whose coordinates are unknowns. Each comparison that
could go either way splits the space, and the function is run again on each side. With uniform
coordinates cut at rational points, the cells make a finite space with rational probabilities.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from formal.audit.reals import Near, Real, Unknown, compare, ln, middle
from formal.audit.regions import Bound, Polynomial, below_zero, integral, is_feasible, plus, times

Value = TypeVar("Value")
MOST_CELLS = 3000
#: The coordinate that stands for a bound number, not for a part of the outcome.
LINE = -1


class Outcome:
    """Any outcome of one cell. `bounds` grows as questions are asked of it."""

    def __init__(self, bounds: list[Bound], others: list[list[Bound]]) -> None:
        self.bounds, self._others = bounds, others

    def __getitem__(self, coordinate: int) -> Quantity:
        return Quantity(self, {(coordinate,): Fraction(1)})

    def meets(self, bound: Bound | bool) -> bool:
        if isinstance(bound, bool):
            return bound
        related = self.bounds
        if not bound.slope and not any(each.slope for each in related):
            related = [each for each in related if each.coordinate == bound.coordinate]
        if not is_feasible([*related, bound]):
            return False
        if is_feasible([*related, bound.negated()]):
            self._others.append([*self.bounds, bound.negated()])
            self.bounds.append(bound)
        return True


def cells(function: Callable[[Outcome], Value]) -> Iterator[tuple[list[Bound], Value]]:
    """A partition of all the outcomes, with the function's value on each part."""
    waiting: list[list[Bound]] = [[]]
    for _ in range(MOST_CELLS):
        outcome = Outcome(waiting.pop(), waiting)
        value = function(outcome)
        yield outcome.bounds, value
        if not waiting:
            return
    raise Unknown("the space splits into too many cells")


class Quantity:
    """A polynomial in the coordinates of an outcome. A product keeps its factors, which give its sign."""

    __slots__ = ("factors", "outcome", "polynomial")

    def __init__(self, outcome: Outcome, polynomial: Polynomial, factors: tuple[Any, ...] = ()) -> None:
        self.outcome, self.polynomial, self.factors = outcome, polynomial, factors

    def _other(self, value: Any) -> Polynomial:
        if isinstance(value, Quantity):
            if value.outcome is not self.outcome or isinstance(value, Quantile):
                raise Unknown("a term mixes two unknowns")
            return value.polynomial
        return constant(value)

    def _made(self, polynomial: Polynomial, *factors: Any) -> Any:
        return (
            Quantity(self.outcome, polynomial, factors)
            if any(polynomial)
            else polynomial.get((), Fraction(0))
        )

    def __add__(self, other: Any) -> Any:
        return self._made(plus(self.polynomial, self._other(other)))

    def __mul__(self, other: Any) -> Any:
        return self._made(times(self.polynomial, self._other(other)), self, other)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Any:
        return self * -1

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __truediv__(self, other: Any) -> Any:
        if isinstance(other, Quantity):
            raise Unknown("a division by a random quantity")
        return self * (Fraction(1) / other)

    def __rtruediv__(self, other: Any) -> Any:
        raise Unknown("a division by a random quantity")

    def _below(self, other: Any, sign: int, strict: bool) -> bool:
        form = plus({}, plus(self.polynomial, self._other(other), -1), sign)
        if all(len(monomial) <= 1 for monomial in form):
            return self.outcome.meets(below_zero(form, strict))
        if not self.factors or self._other(other):
            raise Unknown("a comparison is not linear in the outcome")
        return sign * math.prod(map(sign_of, self.factors)) < (0 if strict else 1)

    def __lt__(self, other: Any) -> bool:
        return self._below(other, 1, True)

    def __le__(self, other: Any) -> bool:
        return self._below(other, 1, False)

    def __gt__(self, other: Any) -> bool:
        return self._below(other, -1, True)

    def __ge__(self, other: Any) -> bool:
        return self._below(other, -1, False)

    def __floor__(self) -> int:
        low, high = -1, 1
        while not (self >= low and self < high):
            low, high = 2 * low, 2 * high
            if high > MOST_CELLS:
                raise Unknown("the floor of an unbounded quantity")
        while high - low > 1:
            half = (low + high) // 2
            low, high = (low, half) if self < half else (half, high)
        return low


class Quantile(Quantity):
    """A quantity with any continuous distribution function. It can be compared with numbers, and no more."""

    __slots__ = ("_cdf", "_uniform")

    def __init__(self, uniform: Quantity, cdf: Callable[[Real], Real]) -> None:
        super().__init__(uniform.outcome, {})
        self._uniform, self._cdf = uniform, cdf

    def _other(self, value: Any) -> Polynomial:
        raise Unknown("arithmetic on a quantity that is known only by its distribution")

    def _below(self, other: Any, sign: int, strict: bool) -> bool:
        if isinstance(other, Quantity):
            raise Unknown("a comparison is not linear in the outcome")
        return (self._uniform < self._cdf(other)) is (sign > 0)


class Decay(Quantile):
    """e^(−q) for a quantity q, or 1 less that. It can be compared with numbers, and taken from 1.

    >>> event(lambda w: 1 - Decay(w[1]) > 1).is_empty
    True
    """

    __slots__ = ("_complement", "_exponent")

    def __init__(self, exponent: Quantity, complement: bool = False) -> None:
        Quantity.__init__(self, exponent.outcome, {})
        self._exponent, self._complement = exponent, complement

    def __rsub__(self, other: Any) -> Any:
        return Decay(self._exponent, not self._complement) if other == 1 else self._other(other)

    def _below(self, other: Any, sign: int, strict: bool) -> bool:
        if isinstance(other, Quantity):
            raise Unknown("a comparison is not linear in the outcome")
        level, sign = (1 - other, -sign) if self._complement else (other, sign)
        return sign < 0 if sign_of(level) <= 0 else self._exponent._below(-ln(level), -sign, strict)

    def logarithm(self) -> Any:
        return self._other(self) if self._complement else -self._exponent


def sign_of(number: Any) -> int:
    """Of a real number, or of a quantity on the cell of its outcome."""
    return (number > 0) - (number < 0) if isinstance(number, Quantity) else compare(number, 0)[0]


def constant(value: Real) -> Polynomial:
    if isinstance(value, Near) and value.width() > 1e-50 * max(1, abs(float(value))):
        raise Unknown("a random quantity depends on a value that is known only roughly")
    exact = middle(value)
    return {(): exact} if exact else {}


def expectation(function: Callable[[Outcome], Any]) -> Real:
    """The mean of a function that is a polynomial on each cell.

    >>> expectation(lambda outcome: outcome[1] * outcome[1])  # the second moment of an exponential
    Fraction(2, 1)
    """
    total: Real = Fraction(0)
    for bounds, value in cells(function):
        if isinstance(value, Quantile):
            raise Unknown("the mean of a quantity that is known only by its distribution")
        if isinstance(value, Quantity):
            total = total + integral(bounds, value.polynomial)
        else:
            total = total + value * integral(bounds)
    return total


class Event:
    """A set of outcomes, as a decision diagram on bounds, with the highest coordinate first.

    >>> first, second = event(lambda w: w[0] < Fraction(1, 2)), event(lambda w: w[2] < Fraction(1, 3))
    >>> (first | second).probability, (first - (first | second)).is_empty
    (Fraction(2, 3), True)
    """

    def __init__(self, test: Bound | None = None, yes: Event | None = None, no: Event | None = None) -> None:
        self.test, self.yes, self.no = test, yes or self, no or self

    def __call__(self, outcome: Outcome) -> bool:
        node = self
        while node.test is not None:
            node = node.yes if outcome.meets(node.test) else node.no
        return node is EVERYTHING

    def __and__(self, other: Event) -> Event:
        return _chosen(self, other, NOTHING, {})

    def __or__(self, other: Event) -> Event:
        return _chosen(self, EVERYTHING, other, {})

    def __sub__(self, other: Event) -> Event:
        return _chosen(other, NOTHING, self, {})

    def _steps(self, bounds: list[Bound], lowest: int) -> Iterator[tuple[list[Bound], Event]]:
        """The regions of the first few coordinates, each with the independent event that is left."""
        if self is NOTHING or (bounds and not is_feasible(bounds)):
            return
        if self.test is None or (bounds and self.test.coordinate < lowest):
            yield bounds, self
            return
        lowest = min(lowest, *self.test.coordinates())
        yield from self.yes._steps([*bounds, self.test], lowest)
        yield from self.no._steps([*bounds, self.test.negated()], lowest)

    @cached_property
    def probability(self) -> Real:
        if self.test is None:
            return Fraction(self is EVERYTHING)
        total: Real = Fraction(0)
        for bounds, rest in self._steps([], self.test.coordinate):
            total = total + integral(bounds) * rest.probability
        return total

    @cached_property
    def is_empty(self) -> bool:
        if self.test is None:
            return self is NOTHING
        return all(rest.is_empty for _, rest in self._steps([], self.test.coordinate))

    def regions(self, bounds: tuple[Bound, ...] = ()) -> Iterator[tuple[Bound, ...]]:
        """Disjoint regions whose union is the event."""
        if self is EVERYTHING:
            yield bounds
        elif self.test is not None:
            for bound, branch in ((self.test, self.yes), (self.test.negated(), self.no)):
                if is_feasible([*bounds, bound]):
                    yield from branch.regions((*bounds, bound))


EVERYTHING, NOTHING = Event(), Event()
_NODES: WeakValueDictionary[tuple[Bound, Event, Event], Event] = WeakValueDictionary()


def _node(test: Bound, yes: Event, no: Event) -> Event:
    return yes if yes is no else _NODES.setdefault((test, yes, no), Event(test, yes, no))


def _chosen(choice: Event, yes: Event, no: Event, done: dict[tuple[Event, ...], Event]) -> Event:
    """(choice ∩ yes) ∪ (no ∖ choice)."""
    if choice.test is None or yes is no:
        return yes if choice is EVERYTHING else no
    if yes is EVERYTHING and no is NOTHING:
        return choice
    if (three := (choice, yes, no)) not in done:
        test = max(each.test for each in three if each.test is not None)
        a, b, c = ((each.yes, each.no) if each.test == test else (each, each) for each in three)
        done[three] = _node(test, _chosen(a[0], b[0], c[0], done), _chosen(a[1], b[1], c[1], done))
    return done[three]


def event(holds: Callable[[Outcome], Any]) -> Event:
    """The outcomes of which a predicate holds."""
    if isinstance(holds, Event):
        return holds
    union = NOTHING
    for bounds, inside in cells(holds):
        if inside:
            cell = EVERYTHING
            for each in bounds:
                cell &= (
                    _node(each, EVERYTHING, NOTHING)
                    if each.below
                    else _node(each.negated(), NOTHING, EVERYTHING)
                )
            union |= cell
    return union


class Point(Outcome):
    """One outcome, whose coordinates are drawn as they are read."""

    def __init__(self, draw: Callable[[], Fraction]) -> None:
        self._draw = draw
        self.coordinates: dict[int, Fraction] = {}

    def __getitem__(self, coordinate: int) -> Any:
        if coordinate not in self.coordinates:
            self.coordinates[coordinate] = self._draw()
        return self.coordinates[coordinate]

    def meets(self, bound: Bound | bool) -> bool:
        if isinstance(bound, bool):
            return bound
        gap = self[bound.coordinate] - bound.offset - sum(weight * self[each] for each, weight in bound.slope)
        return not bound.strict if gap == 0 else bool(gap < 0) is bound.below
