"""The count rule with fixed and pinned inputs and with truncated diagrams, against enumeration."""

import random
from fractions import Fraction

import pytest

from formal import kernel as k
from formal.kernel import KernelError, Var
from formal.kernel.count import folded
from tests.kernel.test_count import HALF, NONE, SET, A, B, C, U, ends, enumerated, random_circuit, value, w

INPUTS = [Var(f"A{i}", SET) for i in range(6)]


def weigh(count, inputs, weights, *options):
    count.build(10**6)
    facts = [k.assume(w(each) == q) for each, q in zip(inputs, weights, strict=True)]
    return count.weigh([U, *inputs], w, facts, *options)


def drawn(seed):
    rng = random.Random(seed)
    return (
        rng,
        *random_circuit(rng, INPUTS, rng.randint(1, 14)),
        [Fraction(rng.randint(0, 8), 8) for _ in INPUTS],
    )


@pytest.mark.parametrize("seed", range(100))
def test_fixed_inputs_change_neither_the_statement_nor_the_count(seed):
    rng, circuit, truth, weights = drawn(seed)
    fixed = {each: rng.random() < 0.5 for each in rng.sample(INPUTS, rng.randint(0, 4))}
    weights = [Fraction(fixed.get(each, q)) for each, q in zip(INPUTS, weights, strict=True)]
    count = k.count(circuit, U, INPUTS, [each for each in INPUTS if each not in fixed], {}, fixed)
    theorem = weigh(count, INPUTS, weights, None)
    assert theorem.conclusion.args[3] is circuit
    assert value(theorem) == enumerated(truth, INPUTS, weights)


@pytest.mark.parametrize("seed", range(40))
def test_a_pinned_input_is_a_constant_in_the_statement_and_in_the_count(seed):
    rng, circuit, truth, weights = drawn(seed)
    at, state = rng.randrange(6), rng.random() < 0.5
    theorem = weigh(
        k.count(circuit, U, INPUTS, INPUTS, {}), INPUTS, weights, None, False, {INPUTS[at]: state}
    )
    assert theorem.conclusion.args[2] is k.to_term(INPUTS)
    assert theorem.conclusion.args[3] is k.substitute(circuit, {INPUTS[at]: U if state else NONE})
    assert value(theorem) == enumerated(truth, INPUTS, [*weights[:at], state, *weights[at + 1 :]])


@pytest.mark.parametrize("seed", range(150))
def test_whatever_is_given_up_the_bounds_hold(seed):
    rng, circuit, truth, weights = drawn(seed)
    gates = [part for part in k.subterms(circuit) if part.sort is SET and part.args]

    def give_up(*_):
        return rng.sample(range(2000), 2000 // (2 + seed % 9))

    try:
        count = k.count(
            circuit, U, INPUTS, [*rng.sample(gates, min(1, len(gates))), *INPUTS], {}, {}, give_up
        )
    except KernelError:
        count = k.count(circuit, U, INPUTS, INPUTS, {}, {}, give_up)
    expected = enumerated(truth, INPUTS, weights)
    for negated in (False, True):
        lower, upper = ends(weigh(count, INPUTS, weights, 80, negated))
        assert lower <= (1 - expected if negated else expected) <= upper


def test_two_unknowns_do_not_cancel():
    def give_up(f, g, *_):
        return [max(f, g) ** 2 + min(f, g)] * (min(f, g) > 3)

    count = k.count((A & B) - (A & C), U, [A, B, C], [A, B, C], {}, {}, give_up)
    lower, upper = ends(weigh(count, [A, B, C], [HALF] * 3, 64))
    assert lower <= 0 and 1 <= upper


def test_what_gives_up_sees_the_nodes_and_a_copy_of_the_modules():
    seen = []

    def give_up(f, g, node, modules):
        seen.append((node(max(f, g) >> 1)[0], list(modules)))
        modules.clear()
        return []

    count = k.count((A & B) | C, U, [A, B, C], [A & B, A, B, C], {}, {}, give_up)
    assert ends(weigh(count, [A, B, C], [HALF] * 3, 64)) == (HALF + HALF**3,) * 2
    assert seen[0] == (2, []) and seen[-1][1] == [0]


def test_a_truncated_diagram_that_gave_nothing_up_is_tight():
    count = k.count((A & B) | (C - A), U, [A, B, C], [A, B, C], {}, {}, lambda *_: [])
    assert ends(weigh(count, [A, B, C], [HALF] * 3, 64)) == (HALF, HALF)


@pytest.mark.parametrize(
    ("weight", "bits", "cause"), [(HALF, None, "precision"), (2, 64, "from 0 to 1"), (-1, 64, "from 0 to 1")]
)
def test_a_truncated_diagram_gives_only_bounds_and_only_for_probabilities(weight, bits, cause):
    with pytest.raises(KernelError, match=cause):
        weigh(k.count(A & B, U, [A, B], [A, B], {}, {}, lambda *_: []), [A, B], [HALF, weight], bits)


@pytest.mark.parametrize(
    ("state", "weight", "pinned"), [(True, 0, {}), (False, 1, {}), (False, HALF, {}), (True, 1, {A: False})]
)
def test_a_fixed_input_takes_no_other_weight(state, weight, pinned):
    with pytest.raises(KernelError, match="0 or 1"):
        weigh(k.count(A & B, U, [A, B], [B], {}, {A: state}), [A, B], [weight, HALF], 64, False, pinned)


@pytest.mark.parametrize(
    ("circuit", "fixed"), [(A & B, {U: False}), (A & B, {A & B: True}), (A & C, {C: True}), (C | U, {})]
)
def test_only_inputs_are_fixed_or_folded_away(circuit, fixed):
    with pytest.raises(KernelError, match=r"not fixed|missing"):
        k.count(circuit, U, [A, B], [A, B], {}, fixed)


def test_folding_leaves_no_constant_in_a_gate():
    vote = k.AT_LEAST(U, 2, [A, B, C])
    assert folded(vote, U, {A: True})[vote] is k.AT_LEAST(U, 1, [B, C])
    assert folded(vote, U, {A: True, B: False})[vote] is C
    assert folded(A - B, U, {B: False})[A - B] is A
    assert folded(A - B, U, {B: True})[A - B] is folded(A - B, U, {A: False})[A - B] is NONE


SHARE = Var("x", k.REAL)  # the name that the rule binds, which must not capture it
HELD = k.ITE(k.And(SHARE >= 0, SHARE <= 1), SHARE, 0)


def near(circuit, weights, coefficients, share=HELD, **options):
    """The bounds on the count less the polynomial, and that polynomial as the theorem has it."""
    count = k.count(circuit, U, INPUTS, INPUTS, {})
    count.build(10**6)
    facts = [k.assume(w(each) == q) for each, q in zip(INPUTS, weights, strict=True)]
    terms = [k.to_term(each, k.REAL) for each in coefficients]
    theorem = count.weigh([U, *INPUTS], w, facts, 200, near=[share, *terms], **options)
    below, above = theorem.conclusion.args[0].args[0].args[1].args
    assert below.args[1] is above.args[0] and below.args[1].head is k.SUB
    return below.args[0].data, above.args[1].data, below.args[1].args[1]


def at_share(term, share):
    if term is HELD or term.head == "number":
        return share if term is HELD else term.data
    a, b = (at_share(each, share) for each in term.args)
    return {k.ADD: a + b, k.MUL: a * b}[term.head]


@pytest.mark.parametrize("seed", range(80))
def test_whatever_polynomial_is_proposed_the_bounds_hold_at_every_share(seed):
    rng, circuit, truth, weights = drawn(seed)
    free, negated = rng.sample(range(6), rng.randint(0, 4)), rng.random() < 0.5
    proposed = [Fraction(rng.randint(-8, 8), 8) for _ in range(rng.randint(0, 5))]
    given = [HELD if at in free else q for at, q in enumerate(weights)]
    lower, upper, polynomial = near(circuit, given, proposed, negated=negated)
    for share in (Fraction(n, 7) for n in range(8)):
        assert at_share(polynomial, share) == sum(c * share**n for n, c in enumerate(proposed))
        count = enumerated(truth, INPUTS, [share if at in free else q for at, q in enumerate(weights)])
        assert lower <= (1 - count if negated else count) - at_share(polynomial, share) <= upper


def test_only_the_right_polynomial_gets_narrow_bounds():
    a, b, c, *_ = INPUTS
    circuit, weights = (a | b) & c, [HELD, HELD, *[HALF] * 4]
    assert near(circuit, weights, [0, 1, -HALF])[:2] == (0, 0)
    for wrong in ([0, 1], [0, -HALF, 1], [0, 1, HALF], [1, 1, -HALF], [0, 1, -HALF, HALF]):
        lower, upper, _ = near(circuit, weights, wrong)
        assert max(-lower, upper) >= HALF


def test_a_weight_that_only_holds_the_share_is_not_taken_for_it():
    lower, upper, _ = near(INPUTS[0], [1 - HELD, *[HALF] * 5], [0, 1])
    assert lower <= -1 and upper >= 1


def test_the_share_and_the_coefficients_need_values():
    for share, coefficients in ((SHARE, [0, 1]), (HELD, [SHARE]), (HELD, [k.DIV(1, 0)])):
        with pytest.raises(KernelError):
            near(INPUTS[0], [HALF] * 6, coefficients, share)
