"""On random claims the verdict is that of brute force, and each counterexample is one."""

import operator
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from math import prod

import pytest

import formal
from tests.tools.claims.random_claims import NAMES, ORDERS, WAYS, random_event, random_time

RELATIONS = {"==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">=": operator.ge}


def _comparison(chance, make, relations):
    (left, f), (right, g), sign = make(chance), make(chance), chance.choice(relations)
    return f"{left} {sign} {right}", lambda at: RELATIONS[sign](f(at), g(at))


def _balanced(cases, count):
    """So many true claims, and as many false ones; random claims are mostly false."""
    seen = Counter()
    for truth, *rest in cases:
        seen[truth] += 1
        if seen[truth] <= count:
            yield truth, *rest
        if min(seen[True], seen[False]) >= count:
            return


def _pointwise_cases(chance, make, points, relations):
    while True:
        claim, holds = _comparison(chance, make, relations)
        given = [_comparison(chance, make, relations) for _ in range(chance.randrange(2))]

        def refutes(at, holds=holds, given=given):
            return all(each(at) for _, each in given) and not holds(at)

        if any(all(each(at) for _, each in given) for at in points):
            yield not any(map(refutes, points)), claim, [text for text, _ in given], refutes


def _agrees(cases, count):
    for truth, claim, given, refutes in _balanced(cases, count):
        verdict = formal.prove(claim, given)
        assert verdict.status == ("proved" if truth else "refuted"), (claim, given)
        assert "contradict" not in str(verdict.warnings), (claim, given)
        yield verdict.counterexample, refutes


def test_failure_times():
    for found, refutes in _agrees(
        _pointwise_cases(random.Random(1), random_time, ORDERS, list(RELATIONS)), 15
    ):
        assert not found or refutes(found.values)


def test_events():
    for found, refutes in _agrees(_pointwise_cases(random.Random(2), random_event, WAYS, ["==", "<="]), 15):
        assert not found or refutes(found.values)


def _space(found):
    assert sum(weight for _, weight in found.outcomes) == 1 and min(each for _, each in found.outcomes) >= 0
    return [(dict.fromkeys(events, True), weight) for events, weight in found.outcomes]


def _chance(event, space):
    return sum(weight for way, weight in space if event(way))


@pytest.mark.parametrize("by_sums", [False, True])
def test_linear_claims_about_dependent_events(by_sums, monkeypatch):
    """Such a claim holds in all spaces exactly if it holds in those of one outcome."""
    if by_sums:  # as a long claim is decided
        monkeypatch.setattr("formal.tools.claims.deciding.polytope._FEW_EVENTS", 0)
        monkeypatch.setattr("formal.tools.claims.deciding.decide.simple_points", lambda _: ())

    def cases(chance):
        while True:
            (a, f), (b, g), (c, h) = (random_event(chance, 1) for _ in range(3))
            sign = chance.choice(["==", "<=", ">="])

            def refutes(space, f=f, g=g, h=h, sign=sign):
                return not RELATIONS[sign](_chance(f, space), _chance(g, space) + _chance(h, space))

            yield not any(refutes([(way, 1)]) for way in WAYS), f"P({a}) {sign} P({b}) + P({c})", [], refutes

    for found, refutes in _agrees(cases(random.Random(3)), 6):
        assert not found or refutes(_space(found))


def _product_spaces(degree):
    """So many that they decide an identity of this degree in each name."""
    return [
        [(way, prod(q if way[name] else 1 - q for name, q in zip(NAMES, qs, strict=True))) for way in WAYS]
        for qs in product([Fraction(i, degree) for i in range(degree + 1)], repeat=3)
    ]


def _independent(events, space):
    return all(
        _chance(lambda way, some=some: all(each(way) for each in some), space)
        == prod(_chance(each, space) for each in some)
        for size in range(2, len(events) + 1)
        for some in combinations(events, size)
    )


def test_independence_of_functions_of_independent_events():
    spaces = _product_spaces(3)

    def cases(chance):
        while True:
            texts, events = zip(*(random_event(chance, chance.randrange(2)) for _ in range(3)), strict=True)

            def refutes(space, events=events):
                return not _independent(events, space)

            given = [f"indep({', '.join(chance.sample(NAMES, 3))})"]
            yield not any(map(refutes, spaces)), f"indep({', '.join(texts)})", given, refutes

    for found, refutes in _agrees(cases(random.Random(6)), 8):
        assert not found or refutes(_space(found))


def test_products_of_independent_events():
    spaces = _product_spaces(2)

    def cases(chance):
        while True:
            (a, f), (b, g) = random_event(chance), random_event(chance, 1)

            def refutes(space, f=f, g=g):
                return _chance(lambda way: f(way) and g(way), space) != _chance(f, space) * _chance(g, space)

            yield not any(map(refutes, spaces)), f"P({a} & {b}) == P({a})*P({b})", ["indep(A, B, C)"], refutes

    for found, refutes in _agrees(cases(random.Random(4)), 6):
        if found:
            space = _space(found)
            assert refutes(space)
            assert _independent([lambda way, name=name: way.get(name) for name in NAMES], space)


def test_polynomial_identities():
    def polynomial(chance, depth=2):
        if depth == 0:
            leaf = chance.choice(["x", "y", "1", "2"])
            return leaf, lambda at: at.get(leaf, 0) if leaf in "xy" else int(leaf)
        (a, f), (b, g), sign = (
            polynomial(chance, depth - 1),
            polynomial(chance, depth - 1),
            chance.choice("+-*"),
        )
        function = {"+": operator.add, "-": operator.sub, "*": operator.mul}[sign]
        return f"({a} {sign} {b})", lambda at: function(f(at), g(at))

    grid = [{"x": x, "y": y} for x in range(5) for y in range(5)]
    for found, refutes in _agrees(_pointwise_cases_without_assumptions(polynomial, grid), 8):
        assert not found or refutes(found.values)


def _pointwise_cases_without_assumptions(make, points):
    return (case for case in _pointwise_cases(random.Random(5), make, points, ["=="]) if not case[2])
