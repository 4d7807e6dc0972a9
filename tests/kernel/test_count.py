"""The count rule, against enumeration, and each way of handing it what it must refuse."""

import random
import sys
from fractions import Fraction
from functools import reduce
from itertools import product
from math import comb, prod

import pytest

from formal import kernel as k
from formal.kernel import REAL, KernelError, Var

SET = k.Set(k.INT)
U, A, B, C, D = (Var(name, SET) for name in "UABCD")
NONE = k.EMPTY(sort=SET)
w = Var("w", k.Fun(SET, REAL))
HALF = Fraction(1, 2)


def built(circuit, inputs, order=None, regrouped=()):
    count = k.count(circuit, U, inputs, inputs if order is None else order, dict(regrouped))
    count.build(10**6)
    return count


def weighed(count, inputs, weights, bits=None, negated=False):
    facts = [k.assume(w(each) == q) for each, q in zip(inputs, weights, strict=True)]
    return count.weigh([U, *inputs], w, facts, bits, negated)


def rational(term):
    if term.head == "number":
        return term.data
    a, b = map(rational, term.args)
    return {k.ADD: a + b, k.SUB: a - b, k.MUL: a * b}[term.head]


def value(theorem):
    return rational(theorem.conclusion.args[-1])


def ends(theorem):
    below, above = theorem.conclusion.args[0](Var("x", REAL)).args[1].args
    return below.args[0].data, above.args[1].data


def random_circuit(rng, inputs, gates):
    """A circuit, and its truth as a function of the set of true inputs."""
    pool = [(each, lambda s, each=each: each in s) for each in inputs]
    pool += [(U, lambda s: True), (NONE, lambda s: False)]
    for _ in range(gates):
        (a, f), (b, g), (c, h) = pool[-1] if rng.random() < 0.6 else rng.choice(pool), *rng.sample(pool, 2)
        n = rng.randint(1, 3)
        options = [
            (a | b, lambda s, f=f, g=g: f(s) or g(s)),
            (b & a, lambda s, f=f, g=g: f(s) and g(s)),
            (b - a, lambda s, f=f, g=g: g(s) and not f(s)),
            (k.AT_LEAST(U, n, [a, b, c]), lambda s, f=f, g=g, h=h, n=n: f(s) + g(s) + h(s) >= n),
        ]
        pool.append(rng.choice(options))
    return pool[-1]


def enumerated(truth, inputs, weights):
    return sum(
        prod(q if on else 1 - q for q, on in zip(weights, state, strict=True))
        for state in product([False, True], repeat=len(inputs))
        if truth({each for each, on in zip(inputs, state, strict=True) if on})
    )


@pytest.mark.parametrize("seed", range(60))
def test_any_order_and_any_modules_give_the_count_or_are_refused(seed):
    rng = random.Random(seed)
    inputs = [Var(f"A{i}", SET) for i in range(5)]
    circuit, truth = random_circuit(rng, inputs, rng.randint(1, 9))
    weights = [Fraction(rng.randint(0, 7), 7) for _ in inputs]
    expected = enumerated(truth, inputs, weights)
    gates = [part for part in k.subterms(circuit) if part.sort is SET and part.args]
    for modules in [[], *([gate] for gate in gates), gates]:
        order = rng.sample([*inputs, *modules], len(inputs) + len(modules))
        try:
            count = built(circuit, inputs, order)
        except KernelError as error:
            assert modules and "shares an input" in str(error)
            continue
        assert value(weighed(count, inputs, weights)) == expected
        assert value(weighed(count, inputs, weights, negated=True)) == 1 - expected
        lower, upper = ends(weighed(count, inputs, weights, 80))
        assert lower <= expected <= upper <= lower + Fraction(1, 2**70)


def test_the_statement_names_the_sets_the_weights_and_what_it_rests_on():
    a, b, q, r = Var("a", SET), Var("b", SET), Var("q", REAL), Var("r", REAL)
    facts = [k.assume(w(a) == q), k.assume(w(b) == 1 - r)]
    count = built(A | B, [A, B])
    theorem = count.weigh([D, a, b], w, facts, None)
    assert theorem.conclusion is k.COUNTS(D, w, [a, b], a | b, q + (1 - q) * (1 - r))
    assert theorem.hypotheses == {each.conclusion for each in facts}
    assert theorem.rule == "count" and theorem.rests_on("rule") == ["assume", "count"]
    assert theorem.rests_on("definition") == ["at_least_of", "counts"]
    negation = count.weigh([D, a, b], w, facts, None, True)
    assert negation.conclusion is k.COUNTS(D, w, [a, b], D - (a | b), (1 - q) * r)


def test_an_enclosure_captures_no_variable_of_the_sets():
    x, family = Var("x", REAL), Var("F", k.Fun(REAL, SET))
    theorem = built(A, [A]).weigh([U, family(x)], w, [k.assume(w(family(x)) == HALF)], 64)
    y = Var("y", REAL)
    body = k.And(k.COUNTS(U, w, [family(x)], family(x), y), k.And(k.to_term(HALF) <= y, y <= HALF))
    assert theorem.conclusion is k.EXISTS(k.Lambda(y, body))


def test_the_definitions_are_shannon_expansion_and_voting():
    sorts = {k.ALPHA: k.INT}
    E, E1, E0 = (Var(name, SET) for name in ("E", "E1", "E0"))
    x, x1, x0 = (Var(name, REAL) for name in ("x", "x1", "x0"))
    L, n = Var("L", k.List(SET)), Var("k", k.INT)
    split = k.And(E == (A & E1) | (E0 - A), x == w(A) * x1 + (1 - w(A)) * x0)
    split = k.And(split, k.COUNTS(U, w, L, E1, x1), k.COUNTS(U, w, L, E0, x0))
    for variable in (x0, x1, E0, E1):
        split = k.EXISTS(k.Lambda(variable, split))
    expected = [
        k.COUNTS(U, w, [], E, x) == (k.And(E == U, x == 1) | k.And(E == NONE, x == 0)),
        k.COUNTS(U, w, k.CONS(A, L), E, x) == k.IMPLIES(A <= U, split),
        k.AT_LEAST(U, n, []) == k.ITE(n <= 0, U, NONE),
        k.AT_LEAST(U, n, k.CONS(A, L)) == (A & k.AT_LEAST(U, n - 1, L)) | k.AT_LEAST(U, n, L),
    ]
    for equation, claim in zip((*k.COUNTS_EQUATIONS, *k.AT_LEAST_EQUATIONS), expected, strict=True):
        assert k.instantiate(equation, {}, sorts).conclusion is claim


def test_tiny_counts_and_their_complements_keep_their_digits():
    tiny, huge = Fraction(1, 10**300), 1 - k.EXP(-700)
    count = built((A & B) | C, [A, B, C], [A & B, A, B, C])
    lower, upper = ends(weighed(count, [A, B, C], [tiny, tiny, 0], 64))
    assert lower <= tiny**2 <= upper <= lower * (1 + Fraction(1, 10**15))
    lower, upper = ends(weighed(count, [A, B, C], [huge, 1, 0], 64, negated=True))
    assert float(lower) == pytest.approx(9.85967654375977e-305, rel=1e-14, abs=0) == float(upper)


def test_a_build_that_runs_out_of_steps_goes_on_where_it_stopped():
    inputs = [Var(f"A{i}", SET) for i in range(20)]
    count, stops = k.count(k.AT_LEAST(U, 10, inputs), U, inputs, inputs, {}), 0
    while True:
        try:
            count.build(10)
            break
        except k.OverBudget:
            stops += 1
            with pytest.raises(KernelError, match="build, then"):
                weighed(count, inputs, [HALF] * 20)
    assert 10 <= stops <= 60
    lower, upper = ends(weighed(count, inputs, [HALF] * 20, 64))
    assert lower == upper == Fraction(sum(comb(20, i) for i in range(10, 21)), 2**20)


def test_a_gate_larger_than_the_memo_s_limit_is_finished_by_turns(monkeypatch):
    monkeypatch.setattr(sys.modules[k.count.__module__], "_MEMO_LIMIT", 200)
    first, second = ([Var(f"{name}{i}", SET) for i in range(9)] for name in "AB")
    pairs = list(map(k.INTER, first, second))
    gate, inputs = reduce(k.UNION, pairs), first + second
    count, stops = k.count(gate, U, inputs, inputs, {gate: pairs}), 0
    for _ in range(40):
        try:
            count.build(40)
        except k.OverBudget:
            stops += 1
    assert 20 < stops < 40
    lower, upper = ends(weighed(count, inputs, [HALF] * 18, 64))
    assert lower == upper == 1 - Fraction(3, 4) ** 9


def test_equal_functions_cancel_and_a_constant_module_is_no_variable():
    left, right = (A | B) & (A | C), A | (B & C)
    difference = (left - right) | (right - left)
    assert built(difference, [A, B, C]).build(0)[0] == 0
    assert built(difference | (U - NONE), [A, B, C]).build(0)[0] == 1
    assert built(D & difference, [A, B, C, D], [D, difference, A, B, C]).build(0)[:2] == (0, {})


def test_a_wide_gate_takes_a_step_for_each_input_whatever_the_order():
    inputs = [Var(f"A{i}", SET) for i in range(300)]
    gate = reduce(k.UNION, inputs)
    for order in (inputs, inputs[::-1]):
        assert k.count(gate, U, inputs, order, {gate: inputs}).build(299)[0] > 1


def test_changing_what_build_returns_changes_no_theorem():
    inputs = [A, B, C]
    count = built((A & B) | C, inputs, [A & B, A, B, C])
    _, modules, nodes = count.build(0)
    modules.clear(), nodes.clear(), inputs.reverse()
    assert value(weighed(count, [A, B, C], [HALF, HALF, 0])) == Fraction(1, 4)


@pytest.mark.parametrize(
    ("circuit", "inputs", "order", "cause"),
    [
        ((A & B) | A, [A, B], [A & B, A, B], "shares an input"),
        ((A & B) | (A & C), [A, B, C], [A & B, A & C, A, B, C], "shares an input"),
        (((A & B) | C) & ((A & B) | D), [A, B, C, D], [A & B, (A & B) | C, A, B, C, D], "shares an input"),
        (A | B, [A], [A, B], "missing"),
        (A | B, [A, B], [A], "missing"),
        (A | B, [A, B, A], [A, B], "twice"),
        (A | B, [A, B, U], [A, B], "twice"),
        (A | B, [A, B], [A, B, U], "no level"),
        (A | B, [A, B, A | B], [A, B], "set variables"),
        (A | B, [A, B, Var("x", REAL)], [A, B], "sort"),
        (A | k.ITE(Var("P", k.BOOL), A, B), [A, B], [A, B], "not a circuit"),
        (A | k.Lambda(Var("i", k.INT), k.TRUE), [A], [A], "not a circuit"),
        (k.AT_LEAST(A, 1, [B]), [A, B], [A, B], "the universe"),
        (k.AT_LEAST(U, 1, k.CONS(A, Var("L", k.List(SET)))), [A], [A], "written list"),
        (k.AT_LEAST(U, Var("n", k.INT), [A]), [A], [A], "from 1 to n"),
        (k.AT_LEAST(U, 0, [A]), [A], [A], "from 1 to n"),
        (k.AT_LEAST(U, 2, [A]), [A], [A], "from 1 to n"),
    ],
)
def test_what_is_no_circuit_or_no_module_is_refused(circuit, inputs, order, cause):
    with pytest.raises(KernelError, match=cause):
        k.count(circuit, U, inputs, order, {})


def test_regrouping_makes_a_module_of_inputs_that_stand_apart():
    left, right, inputs = A | C | B, B | D | A, [A, B, C, D]
    order, regrouped = [A | B, *inputs], {left: [A | B, C], right: [D, A | B, D]}
    count = built(left & right, inputs, order, regrouped)
    assert list(count.build(0)[1]) == [0]
    assert value(weighed(count, inputs, [HALF] * 4)) == Fraction(13, 16)
    with pytest.raises(KernelError, match="shares an input"):
        built(left & right, inputs, order, {left: [A | B, C]})


@pytest.mark.parametrize(
    ("gate", "operands"),
    [
        (A | B | C, [A, B]),
        (A | B, [A, B, C]),
        (A | B, []),
        (A | B, [A | B | C]),
        (A | B | C, [A & B, C]),
        ((A & B) | C, [A, B, C]),
        (A & (B | C), [A, B, C]),
        (A - B, [B, A]),
        (A, [B]),
    ],
)
def test_regrouping_may_change_only_order_and_brackets(gate, operands):
    with pytest.raises(KernelError, match="regroup"):
        built(gate, [A, B, C], regrouped={gate: operands})


def test_a_part_may_stand_for_operands_that_are_also_written_beside_it():
    gate = C & (B & C) & B
    count = built(gate, [B, C], [B & C, B, C], {gate: [B & C]})
    assert value(weighed(count, [B, C], [HALF, HALF])) == Fraction(1, 4)


def test_a_gate_regrouped_as_itself_gives_no_theorem():
    with pytest.raises((KernelError, KeyError)):
        built(A | B, [A, B], regrouped={A | B: [A | B]})


def test_only_sets_are_counted():
    x = Var("x", REAL)
    with pytest.raises(KernelError, match="set variables"):
        k.count(x, Var("y", REAL), [x], [x], {})


@pytest.mark.parametrize(
    ("sets", "claims", "cause"),
    [
        ([U, A, B], [w(B) == HALF, w(A) == HALF], "weight of an input"),
        ([U, A, B], [w(A) <= HALF, w(B) == HALF], "weight of an input"),
        ([U, A, B], [Var("v", w.sort)(A) == HALF, w(B) == HALF], "weight of an input"),
        ([U, A, B], [w(A) == HALF], "each input"),
        ([U, A], [w(A) == HALF], "each input"),
        ([U, A, B], [w(A) == Var("q", REAL), w(B) == HALF], "not built from numbers"),
        ([U, A, B], [w(A) == k.DIV(1, 0), w(B) == HALF], "undefined"),
    ],
)
def test_each_input_needs_its_own_weight(sets, claims, cause):
    with pytest.raises(KernelError, match=cause):
        built(A | B, [A, B]).weigh(sets, w, [k.assume(each) for each in claims], 64)


def test_a_weight_must_be_a_theorem():
    with pytest.raises(KernelError, match="expected a theorem"):
        built(A, [A]).weigh([U, A], w, [w(A) == HALF], 64)


@pytest.mark.parametrize("parts", [[A, B & C, B], [A, B & C, B, C], [A, B, C]])
def test_regrouping_opens_no_bracket_of_the_other_operator(parts):
    with pytest.raises(KernelError, match="regrouping"):
        built(A | (B & C), [A, B, C], regrouped={A | (B & C): parts})


def test_an_input_without_a_level_lends_its_weight_to_no_other():
    weights = [Fraction(1, 3), Fraction(1, 5), Fraction(1, 7), Fraction(1, 11)]
    count = built(A & B & C, [A, B, C, D], [A, B, C])
    assert value(weighed(count, [A, B, C, D], weights)) == Fraction(1, 105)


def test_a_circuit_without_inputs():
    assert value(weighed(built(U - NONE, []), [], [])) == 1


def test_the_diagram_is_canonical_and_a_constant_module_is_no_module():
    one_way, other_way = (U - A) & (U - B), U - (A | B)
    assert built((one_way - other_way) | (other_way - one_way), [A, B]).build(0)[0] == 0
    root, _, nodes = built((A & B) | (B - A), [A, B]).build(0)
    assert nodes[root // 2] == (1, 0, 1)
    always = A | (U - A)
    assert built(always & B, [A, B], [always, A, B]).build(0)[1] == {}
    assert list(built((A & A) | B, [A, B], [A & A, A, B]).build(0)[1]) == [0]
    nodes = built((U - A) & (B | C), [A, B, C]).build(0)[2]
    assert all(low % 2 == 0 and low != high for _, low, high in nodes[1:])


def test_running_out_of_steps_says_how_far_it_got():
    with pytest.raises(k.OverBudget) as stopped:
        k.count(A & B, U, [A, B], [A, B], {}).build(0)
    assert stopped.value.args == (3,)
