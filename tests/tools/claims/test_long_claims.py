"""Claims of many events or many terms, each beside one that just fails."""

from fractions import Fraction
from itertools import combinations

import pytest

import formal

EIGHT, SIXTEEN = "ABCDEFGH", "ABCDEFGHIJKLMNOQ"


def union(names):
    return f"P({' | '.join(names)})"


def inclusion_exclusion(names, order):
    chosen = [some for size in range(1, order + 1) for some in combinations(names, size)]
    return "0" + "".join(f" {'-+'[len(some) % 2]} P({'&'.join(some)})" for some in chosen)


def each_at_most(names, bound):
    return [f"P({name}) <= {bound}" for name in names]


@pytest.mark.parametrize(
    ("claim", "given", "status"),
    [
        (f"{union(EIGHT)} == {inclusion_exclusion(EIGHT, 8)}", [], "proved"),
        (f"{union(EIGHT)} == {inclusion_exclusion(EIGHT, 7)}", [], "refuted"),
        (f"{union(EIGHT)} <= {inclusion_exclusion(EIGHT, 3)}", [], "proved"),
        (f"{union(EIGHT)} <= {inclusion_exclusion(EIGHT, 4)}", [], "refuted"),
        (f"{inclusion_exclusion(EIGHT, 2)} <= 0.8", each_at_most(EIGHT, 0.1), "proved"),
        (f"{inclusion_exclusion(EIGHT, 2)} <= 0.79", each_at_most(EIGHT, 0.1), "refuted"),
        (f"{union(SIXTEEN)} <= {inclusion_exclusion(SIXTEEN, 1)}", [], "proved"),
        (
            f"indep({', '.join('~' + name for name in SIXTEEN[::-1])})",
            [f"indep({', '.join(SIXTEEN)})"],
            "proved",
        ),
    ],
    ids=range(8),
)
def test_the_verdict(claim, given, status):
    assert formal.prove(claim, given).status == status


def test_a_missing_last_term_shows_only_where_all_the_events_happen():
    found = formal.prove(f"{union(EIGHT)} == {inclusion_exclusion(EIGHT, 7)}").counterexample
    assert [tuple(each) for each in found.outcomes] == [(frozenset(EIGHT), Fraction(1))]


def test_too_many_regions_are_named_as_the_reason():
    names = SIXTEEN[:13]
    verdict = formal.prove(f"{union(names)} <= 0.13", each_at_most(names, 0.01))
    assert verdict.status == "undecided" and "the limit is 4,096" in verdict.reason
