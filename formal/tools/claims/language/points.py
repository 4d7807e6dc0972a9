"""Generates small test points for a claim, and shrinks a counterexample until it can be checked on paper."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import inf, prod

from formal.tools.claims.language.evaluation import Evaluation, Outcome, Point, Time
from formal.tools.claims.language.nodes import Question, conjuncts, walk
from formal.tools.claims.language.numbers import Undetermined

# Decimal fractions only, so that a counterexample is exact in JSON too.
_SIMPLE = [
    Fraction(each)
    for each in [
        "1",
        "2",
        "3",
        "0",
        "0.5",
        "-1",
        "4",
        "5",
        "0.1",
        "0.25",
        "-2",
        "-0.5",
        "10",
        "0.9",
        "0.01",
        "100",
        "0.001",
        "1000",
    ]
]
_SPLITS = [
    [Fraction(each) for each in split.split()]
    for split in ("1", ".5 .5", ".75 .25", ".5 .25 .25", ".25 " * 4)
]
_SMALL = [Fraction(each) for each in ("0.5", "0.1", "0.25")]
_TRIES = 24


def independent_outcomes(chances: Mapping[str, Fraction]) -> tuple[Outcome, ...]:
    """The smallest space in which events with these probabilities are independent."""
    ways = [[(each, chance), ("", 1 - chance)] for each, chance in chances.items()]
    return tuple(
        Outcome(
            frozenset(name for name, _ in way if name), prod((chance for _, chance in way), start=Fraction(1))
        )
        for way in product(*[[pair for pair in both if pair[1]] for both in ways])
    )


def simple_points(question: Question) -> Iterator[Point]:
    """Numbers and small probability spaces, the simplest first; always the same ones."""
    chance, events, reals = random.Random(0), question.names("event"), question.names("real")

    def spaces() -> Iterator[tuple[Outcome, ...]]:
        for split in _SPLITS:
            for _ in range(_TRIES):
                density = chance.choice([0.2, 0.5, 0.8])
                sets = [frozenset(each for each in events if chance.random() < density) for _ in split]
                yield tuple(map(Outcome, sets, split))
        for _ in range(_TRIES):
            uncertain = chance.sample(events, min(3, len(events)))
            quarters = {each: chance.choice([1, 2] if each in uncertain else [0, 4]) for each in events}
            yield independent_outcomes({each: Fraction(count, 4) for each, count in quarters.items()})

    equations = [each.args for each in conjuncts(*question.assumptions) if each.op == "=="]
    sides = [pair for each in equations for pair in (each, each[::-1])]
    defined = [
        (a.value, b) for a, b in sides if a.op == "real" and all(each.op != "measure" for each in walk(b))
    ]
    for index, outcomes in enumerate(spaces() if events or reals else [Point().outcomes]):
        values = _SMALL if index % 3 == 2 else _SIMPLE[: 3 + index // 6]
        point = Point(reals={each: chance.choice(values) for each in reals}, outcomes=outcomes)
        for name, value in defined:
            with suppress(Undetermined):
                if (exact := Evaluation(point).rational(value)) is not None:
                    point = replace(point, reals={**point.reals, name: exact})
        yield point


def essence(point: Point) -> object:
    """What is the same for two simple points whose outcomes differ only in their order."""
    outcomes = sorted((sorted(events), chance.as_integer_ratio()) for events, chance in point.outcomes)
    return str(outcomes), *point.reals.values()


def _ranked(point: Point) -> Iterator[Point]:
    order = sorted({each for each in point.times.values() if each != inf})
    for first in (1, 0):
        rank: dict[Time, Time] = {each: Fraction(first + i) for i, each in enumerate(order)}
        yield replace(point, times={name: rank.get(each, inf) for name, each in point.times.items()})


def _simpler_than(value: Fraction) -> list[Fraction]:
    if value in _SIMPLE:
        return _SIMPLE[: _SIMPLE.index(value)]
    return [*_SIMPLE, *(near for places in range(10) if (near := round(value, places)) != value)]


def _merged(outcomes: list[Outcome]) -> tuple[Outcome, ...]:
    total: dict[frozenset[str], Fraction] = {}
    for events, probability in outcomes:
        total[events] = total.get(events, Fraction(0)) + probability
    return tuple(Outcome(each, total[each]) for each in sorted(total, key=lambda e: (-len(e), sorted(e))))


def _smaller_spaces(outcomes: tuple[Outcome, ...]) -> Iterator[list[Outcome]]:
    for name in sorted({name for each in outcomes for name in each.events}):
        yield [Outcome(events - {name}, probability) for events, probability in outcomes]
        if len(fewer := _merged([Outcome(events | {name}, each) for events, each in outcomes])) < len(
            outcomes
        ):
            yield list(fewer)
    if 1 < len(outcomes) <= 16:
        for i, j in product(range(len(outcomes)), repeat=2):
            if i != j:
                yield [
                    *outcomes[:i],
                    *outcomes[i + 1 :],
                    Outcome(outcomes[j].events, outcomes[i].probability),
                ]


def marginals(outcomes: tuple[Outcome, ...]) -> dict[str, Fraction]:
    """The probability of each event that happens at all."""
    names = sorted({name for each in outcomes for name in each.events})
    return {
        name: sum((each.probability for each in outcomes if name in each.events), Fraction(0))
        for name in names
    }


def _plain_product(point: Point, refutes: Callable[[Point], bool]) -> Point:
    """Independent events with plain probabilities, if they will do."""
    chances = marginals(point.outcomes)
    if sum(0 < each < 1 for each in chances.values()) > 8:
        return point
    for name, value in chances.items():
        for plainer in [each for each in _simpler_than(value) if 0 <= each <= 1]:
            other = replace(point, outcomes=_merged(list(independent_outcomes({**chances, name: plainer}))))
            if refutes(other):
                point, chances[name] = other, plainer
                break
    return point


def tidied(point: Point, refutes: Callable[[Point], bool]) -> Point:
    """A counterexample with fewer outcomes and plainer numbers, where there is one nearby."""
    point = replace(point, outcomes=_merged(list(point.outcomes)))
    if len(point.outcomes) > 8:
        point = _plain_product(point, refutes)
    while True:
        spaces = (replace(point, outcomes=_merged(each)) for each in _smaller_spaces(point.outcomes))
        if (smaller := next(filter(refutes, spaces), None)) is None:
            break
        point = smaller
    if point.times and (ranked := next(filter(refutes, _ranked(point)), None)):
        point = ranked
    for name, value in point.reals.items():
        options = [replace(point, reals={**point.reals, name: each}) for each in _simpler_than(value)]
        point = next(filter(refutes, options), point)
    return point
