"""Several parts of one circuit, counted from one table of nodes, and each way of lying about a part."""

import random
from fractions import Fraction

import pytest

from formal import kernel as k
from formal.kernel import KernelError, Var
from formal.kernel.count import folded
from tests.kernel.test_count import HALF, SET, A, B, C, D, U, ends, enumerated, random_circuit, value, w

INPUTS = [Var(f"A{i}", SET) for i in range(6)]


def weigh(count, top, own, weights=None, bits=None, negated=False):
    facts = [k.assume(w(each) == q) for each, q in zip(own, weights or [HALF] * len(own), strict=True)]
    return count.weigh([U, *own], w, facts, bits, negated, part=(top, own))


@pytest.mark.parametrize("seed", range(80))
def test_a_part_has_the_count_and_the_statement_that_it_has_alone(seed):
    rng = random.Random(seed)
    tops = [random_circuit(rng, INPUTS, rng.randint(1, 8)) for _ in range(4)]
    circuit = k.AT_LEAST(U, 2, [top for top, _ in tops])
    fixed = {each: rng.random() < 0.5 for each in rng.sample(INPUTS, rng.randint(0, 2))}
    weight = {each: Fraction(fixed.get(each, Fraction(rng.randint(0, 8), 8))) for each in INPUTS}
    new = folded(circuit, U, fixed)
    left = set(k.subterms(new[circuit]))
    order = rng.sample(INPUTS, 6)
    for gate in [part for part in k.subterms(new[circuit]) if part.sort is SET and part.args]:
        try:
            k.count(circuit, U, INPUTS, [gate, *order], {}, fixed)
            order.insert(rng.randint(0, len(order)), gate)
        except KernelError:
            pass
    count = k.count(circuit, U, INPUTS, order, {}, fixed)
    for top, truth in [(top, truth) for top, truth in tops if new[top] in left and new[top] is not U]:
        count.build(10**6, top)
        own = [each for each in k.free_variables(top) if each is not U][::-1]
        weights = [weight[each] for each in own]
        expected, theorem = enumerated(truth, own, weights), weigh(count, top, own, weights)
        assert theorem.conclusion.args[2] is k.to_term(own, k.List(SET)) and theorem.conclusion.args[3] is top
        assert value(theorem) == expected and len(theorem.hypotheses) == len(own)
        lower, upper = ends(weigh(count, top, own, weights, 80, negated=True))
        assert lower <= 1 - expected <= upper <= lower + Fraction(1, 2**70)


def test_a_part_that_was_built_for_another_takes_no_step():
    first, circuit = (A & B) | C, ((A & B) | C) & D
    count = k.count(circuit, U, [A, B, C, D], [A, B, C, D], {})
    count.build(100)
    assert count.build(0, first)[0] == count.build(0, first)[0] != count.build(0)[0]
    assert value(weigh(count, first, [A, B, C])) == Fraction(5, 8)


def test_only_the_part_is_built_and_only_what_is_built_is_weighed():
    circuit = (A & B) | (C & D)
    count = k.count(circuit, U, [A, B, C, D], [A, B, C, D], {})
    assert len(count.build(100, A & B)[2]) == 4
    for top, own in ((C & D, [C, D]), (circuit, [A, B, C, D]), (B & A, [A, B])):
        with pytest.raises(KernelError, match="build, then weigh"):
            weigh(count, top, own)


def test_no_term_is_built_that_could_reach_into_a_module():
    circuit = (A | C | B) & D
    count = k.count(circuit, U, [A, B, C, D], [A | B, A, B, C, D], {A | C | B: [A | B, C]})
    for stranger in (A | C, (A | B) & A):
        with pytest.raises(KernelError, match="no such part"):
            count.build(100, stranger)
    count.build(100, A | B)  # a bracket that the regrouping made is built, but no theorem speaks of it
    with pytest.raises(KernelError, match="build, then weigh"):
        weigh(count, A | B, [A, B])


@pytest.mark.parametrize(
    ("own", "cause"),
    [([A, C], "missing"), ([A, B], "missing"), ([A, B, C, A], "once"), ([A, B, C, U], "once")],
)
def test_a_part_lists_each_of_its_inputs_once_even_if_it_cancels_or_is_fixed(own, cause):
    top = (A | (B - B)) & C
    count = k.count(top | D, U, [A, B, C, D], [A, B, D], {}, {C: True})
    count.build(100)
    with pytest.raises(KernelError, match=cause):
        weigh(count, top, own, [1] * len(own))


def test_a_part_takes_no_module_for_an_input_and_no_other_weight_for_a_flag():
    top = (A | B) & C
    count = k.count(top | D, U, [A, B, C, D], [A | B, A, B, D], {}, {C: True})
    count.build(100)
    with pytest.raises(KernelError, match="each input, once"):
        weigh(count, top, [A, B, C, A | B], [HALF, HALF, 1, 0])
    with pytest.raises(KernelError, match="0 or 1"):
        weigh(count, top, [A, B, C])
    assert value(weigh(count, top, [A, B, C], [HALF, HALF, 1])) == Fraction(3, 4)
