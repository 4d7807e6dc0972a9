"""The kernel accepts whatever brackets and modules are proposed, however the gates overlap."""

import random
from fractions import Fraction
from functools import reduce
from itertools import product

import pytest

from formal import kernel as k
from formal.circuits import shape
from formal.circuits.budget import Meter
from formal.circuits.cut_sets import CutSetFamily
from formal.circuits.diagram import diagram_of
from formal.circuits.shape import Shape
from formal.models import load
from tests.tools.analysis.test_large_models import PWR
from theories.analysis import System

U, *INPUTS = (k.Var(name, k.Set(k.INT)) for name in "UABCDE")
STATES = range(2 ** len(INPUTS))
ALWAYS = 2 ** len(STATES) - 1


def tangle(rng):
    """Few inputs and few kinds of gate, so that one gate is often a bracket of another."""
    table = {each: sum(1 << s for s in STATES if s >> i & 1) for i, each in enumerate(INPUTS)}
    table = dict(list(table.items())[: rng.randint(2, 5)]) | ({U: ALWAYS} if rng.random() < 0.2 else {})
    heads = rng.choice([[k.UNION], [k.INTER, k.INTER, k.UNION], [k.UNION, k.UNION, k.INTER, k.DIFF]])
    on_tables = {k.UNION: int.__or__, k.INTER: int.__and__, k.DIFF: lambda a, b: a & ~b}
    for _ in range(rng.randint(1, 8)):
        head, operands = rng.choice(heads), rng.choices(list(table), k=rng.randint(2, 4))
        top = reduce(head, operands)
        table[top] = reduce(on_tables[head], [table[each] for each in operands])
    return top, table


def check(seed):
    top, table = tangle(random.Random(seed))
    diagram = diagram_of(top, U, INPUTS, Meter(), table)
    share = diagram.values([Fraction(1, 2)] * len(INPUTS), Fraction(1))[0][diagram.root]
    assert share == Fraction(table[top].bit_count(), len(STATES)), top


@pytest.mark.parametrize("first", range(0, 1000, 250))
def test_tangled_circuits_have_their_truth_table_s_count(first):
    for seed in range(first, first + 250):
        check(seed)


@pytest.mark.parametrize("seed", range(30))
def test_every_order_lists_each_leaf_once(seed):
    top, table = tangle(random.Random(seed))
    for body in Shape(top, U, table).bodies():
        leaves = [at for at, operands in enumerate(body.below) if not operands]
        for order in (
            body.shared_first(),
            body.largest_first(),
            body.by_weight(4, 0.5, 1),
            body.finishing_gates(),
        ):
            assert sorted(order) == leaves


def test_a_coherent_circuit_s_cut_sets_are_the_least_of_its_failed_states():
    tried = 0
    for seed in range(600):
        top, table = tangle(random.Random(seed))
        if all(part.head is not k.DIFF for part in k.subterms(top)):
            failed = [s for s in STATES if table[top] >> s & 1]
            least = {s for s in failed if not any(s & each == each != s for each in failed)}
            family = CutSetFamily(diagram_of(top, U, INPUTS, Meter(), table), Meter(), coherent=True)
            assert {sum(1 << at for at in each) for each in family.cheapest_first([1] * 5)} == least, top
            tried += len(least) > 2
    assert tried > 100


def test_a_plant_model_s_whole_structure_takes_few_steps():
    """An order that does not tell AND from OR takes millions here."""
    if not PWR.is_dir():
        pytest.skip("the corpus is absent")
    system = System(load(next(PWR.glob("*SLOCA*"))), "FT42.G186")
    assert CutSetFamily(system.diagram_fixing({}, most_steps=100_000), Meter(), True).count() == 55_427


def test_brackets_in_wide_gates_keep_the_count(monkeypatch):
    monkeypatch.setattr(shape, "_WIDE", 1)
    monkeypatch.setattr(shape, "_BRACKET", 2)
    for seed in range(1500):
        check(seed)


def diagram_within(steps, top, gates):
    inputs = list(k.free_variables(top))
    found = diagram_of(top, U, inputs, Meter(), gates, most_steps=steps)
    return found.values([Fraction(1, 2)] * len(inputs), Fraction(1))[0][found.root]


def events(name, count):
    return [k.Var(f"{name}{i}", U.sort) for i in range(count)]


def test_many_trains_on_common_supports_are_not_joined_one_by_one():
    power, cooling = events("power", 2), events("cooling", 2)
    pairs = list(zip(events("a", 300), events("b", 300), strict=True))
    trains = [(a | power[i % 2]) & (b | cooling[i % 2]) for i, (a, b) in enumerate(pairs)]
    half_works = (Fraction(3, 4) ** 150 + 2 * Fraction(1, 2) ** 150) / 4
    assert diagram_within(25_000, reduce(k.UNION, trains), trains) == 1 - half_works**2


def test_a_ladder_that_shares_both_gates_at_every_rung_takes_few_steps():
    left, right = events("end", 2)
    chances = dict.fromkeys(product((0, 1), repeat=2), Fraction(1, 4))
    for rung in range(100):
        a, b, c, d = events(f"rung{rung}_", 4)
        left, right = (left | a) & (right | b), (left | c) & (right | d)
        before, chances = chances, dict.fromkeys(chances, 0)
        for (x, y), (p, q, r, s) in product(before, product((0, 1), repeat=4)):
            chances[(x | p) & (y | q), (x | r) & (y | s)] += before[x, y] / 16
    assert diagram_within(30_000, left & right, ()) == chances[1, 1]
