"""A shared context saves time, and nothing that one query says reaches another."""

import re
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest
import z3

from formal import kernel as k
from formal.kernel import BOOL, INT, REAL, Unproved, Var, solver

x = Var("x", REAL)


@pytest.fixture
def attempts(monkeypatch):
    """For each attempt, its solver, options and script."""
    seen, set_options, read = [], z3.Solver.set, z3.Solver.from_string

    def setting(self, **options):
        seen.append([self, options])
        set_options(self, **options)

    def reading(self, text):
        seen[-1].append(text)
        read(self, text)

    monkeypatch.setattr(z3.Solver, "set", setting)
    monkeypatch.setattr(z3.Solver, "from_string", reading)
    return seen


def contexts(attempts):
    return len({each[0].ctx for each in attempts})


def test_contexts_are_fresh_unless_asked_otherwise(attempts):
    for _ in range(3):
        k.solve(x < x + 1)
    assert contexts(attempts) == len(attempts) == 3


def test_a_context_serves_a_batch_of_queries_with_no_name_in_common(attempts, monkeypatch):
    monkeypatch.setattr(solver, "_QUERIES", count(498))
    items, whole = Var("to_1", k.List(REAL)), Var("n", INT)
    claim = k.And(k.CONS(x, items) != items, k.FLOOR(k.TO_REAL(whole)) == whole)
    for _ in range(4):
        assert k.solve(claim, reuse=True).conclusion is claim
    assert (contexts(attempts[:2]), contexts(attempts[2:]), contexts(attempts)) == (1, 1, 2)
    first, second = (set(re.findall(r"\w+_\d+", each[2])) for each in attempts[:2])
    assert len(first) > 5 and first.isdisjoint(second)


def test_facts_and_datatypes_are_forgotten():
    assert k.solve(k.FALSE, [k.assume(x < x)], reuse=True).hypotheses == {x < x}
    with pytest.raises(Unproved):
        k.solve(k.FALSE, [k.assume(x <= x)], reuse=True)
    for _ in range(2):
        for sort in (BOOL, INT):  # the two scripts differ only in the sort of a field
            a, b, c = (Var(name, k.Pair(sort, k.BOOL)) for name in "abc")
            rest = [k.constructors(a.sort)[0].selectors[1](each) for each in (a, b, c)]
            claim = k.IMPLIES(k.And(*rest), k.OR(a == b, b == c, a == c))
            if sort is BOOL:
                assert k.solve(claim, reuse=True).conclusion is claim
            else:
                with pytest.raises(Unproved, match="does not follow"):
                    k.solve(claim, reuse=True)


def test_a_counterexample_comes_from_a_fresh_context(attempts):
    with pytest.raises(Unproved) as failure:
        k.solve(x != 2, reuse=True)
    assert failure.value.countermodel == {x: "2.0"}
    assert contexts(attempts) == 2 and attempts[1][2] == k.Script([~(x != 2)]).text


def test_the_shared_attempt_is_short_and_takes_nothing_from_the_others(attempts, monkeypatch):
    a, b, c = (Var(name, INT) for name in "abc")
    monkeypatch.setattr(solver, "RESOURCE_LIMIT", 10_000)
    with pytest.raises(Unproved, match="budget of 20,000"):
        k.solve(k.IMPLIES(k.And(a > 0, b > 0), a**3 + b**3 != c**3), effort=2, reuse=True)
    budgets = [(options["rlimit"], options["timeout"], options["mbqi"]) for _, options, _ in attempts]
    assert budgets == [(1000, 1000, False), (10_000, 20_000, False), (20_000, 20_000, True)]
    assert k.solve(x < x + 1, reuse=True) and len(attempts) == 4


def test_threads_share_no_context(attempts):
    k.solve(x < x + 1, reuse=True)
    with ThreadPoolExecutor(1) as pool:
        pool.submit(k.solve, x < x + 1, reuse=True).result()
    assert contexts(attempts) == 2
