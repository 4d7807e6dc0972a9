"""The explore rule against exact solutions, and against proposals that lie."""

import random
from fractions import Fraction
from itertools import product

import mpmath
import numpy as np
import pytest
from flint import arb, fmpq, fmpq_mat

from formal import kernel as k
from formal.kernel import INT, REAL, And, KernelError, Lambda, Var, to_term
from formal.kernel.chains import ASSIGN, CHAIN_EQUATIONS, ENTRY, GAIN, HITTING, ONE_ON, STATE, TRANSIENT
from formal.kernel.enclose import precision
from formal.kernel.explore import explore, operands, ranges

a, b, c = (STATE(i) for i in range(3))
ZEROS, CHANGES = Lambda(Var("i", INT), 0), k.List(k.Pair(INT, INT))
HALF, TINY = Fraction(1, 2), fmpq(1, 10**70)


def move(guard, weight, changes, base=STATE):
    listed = [k.PAIR(i, to_term(e)) for i, e in (changes.items() if isinstance(changes, dict) else changes)]
    return k.PAIR(guard, k.PAIR(to_term(weight, REAL), ASSIGN(base, to_term(listed, CHANGES))))


def terms(commands, down, starts=((1, {}),)):
    listed = to_term([move(*each) for each in commands], k.List(move(k.TRUE, 1, {}).sort))
    return (
        Lambda(STATE, listed),
        to_term([move(k.TRUE, *each, ZEROS) for each in starts]),
        Lambda(STATE, down),
    )


def as_found(rows):
    return np.zeros(rows.shape, bool), []


def explored(commands, down, starts=((1, {}),), propose=as_found, orders=(), width=3, small=True, most=10**6):
    rule = explore(*terms(commands, down, starts), width, small)
    assert [rule.symmetry(order) for order in orders] == list(range(len(orders)))
    rule.states, rule.down, done = [], [], 0
    while not rule.states or done < min(most, len(rule.states)):
        numbers = range(done, done := min(most, len(rule.states)))
        _, _, rows, down = rule.expand(numbers, propose)
        rule.states += rows.tolist()
        rule.down += down
    return rule


def converged(steps, sums):
    return steps > 5000 or all(rest.rad() <= 1e-15 * (total + rest).mid() + 1e-280 for total, rest in sums)


def ends(theorem):
    claim = theorem.conclusion
    if claim.head is TRANSIENT:
        return claim.args[4].data, claim.args[5].data
    lower, upper = claim.args[0](Var("x", REAL)).args[1].args
    return lower.args[0].data, upper.args[1].data


def assert_encloses(theorem, exact, digits=11):
    lower, upper = ends(theorem)
    assert lower <= exact <= upper
    assert upper - lower <= abs(exact) / 10**digits + Fraction(1, 10**50)


def fraction(value):
    if isinstance(value, fmpq):
        return Fraction(int(value.p), int(value.q))
    return Fraction(str(mpmath.nstr(value, 110)))


def at(rule, time=1, method=converged, entering=False):
    return rule.transient([to_term(time, REAL)], entering, 1100 if method else 400, method)[0]


class Reference:
    """A random chain, with its generator found state by state in exact arithmetic."""

    def __init__(self, seed, absorbing=False):
        rng, self.states = random.Random(seed), list(product(range(3), range(2), range(2)))
        self.size, self.commands = len(self.states), []
        bad = rng.choice([1, 2])
        self.down, self.inside = a + b > bad, [x + y > bad for x, y, _ in self.states]
        self.q = fmpq_mat(self.size, self.size)
        for _ in range(rng.randint(6, 12)):
            i, j, value = rng.randrange(3), rng.randrange(3), rng.randrange(2)
            new, rate = rng.randrange(2 + (j == 0)), Fraction(rng.randint(1, 30), rng.choice([30, 100]))
            swap = rng.random() < 0.3 and j == 0
            guard = And(STATE(i) == value, ~self.down) if absorbing else STATE(i) == value
            self.commands.append((guard, rate, {j: new} | ({1: c, 2: b} if swap else {})))
            for number, state in enumerate(self.states):
                if state[i] == value and not (absorbing and self.inside[number]):
                    to = [new, state[2], state[1]] if swap else [*state[:j], new, *state[j + 1 :]]
                    self.q[number, self.states.index(tuple(to))] += fmpq(*rate.as_integer_ratio())
                    self.q[number, number] -= fmpq(*rate.as_integer_ratio())
        self.starts = [(Fraction(1, 3), {}), (Fraction(2, 3), {2: 1})]
        self.rule = explored(self.commands, self.down, self.starts)
        self.order = [self.states.index(tuple(state)) for state in self.rule.states]

    def values(self, entering):
        inside = fmpq_mat(self.size, 1, list(map(int, self.inside)))
        rates = [0 if m else x for m, x in zip(self.inside, (self.q * inside).entries(), strict=True)]
        return fmpq_mat(self.size, 1, rates) if entering else inside

    def resolvent(self, right, shift=TINY):
        """(shift − Q)⁻¹·right, exactly."""
        scaled = [shift * (i == j) for i in range(self.size) for j in range(self.size)]
        return (fmpq_mat(self.size, self.size, scaled) - self.q).solve(right)

    def at_start(self, values):
        return (fraction(values[0]) + 2 * fraction(values[1])) / 3

    def proposed(self, column):
        return [arb(column[i, 0]) for i in self.order]


@pytest.mark.parametrize("seed", range(6))
def test_transient_values_of_random_chains(seed):
    chain, times = Reference(seed), [Fraction(1, 100), Fraction(2)]
    with mpmath.workdps(110):
        for entering in (False, True):
            exact = []
            for time in times:  # the Taylor series in exact rationals, until the terms vanish
                total = term = chain.values(entering)
                for n in range(1, 130):
                    term = chain.q * term * fmpq(time.numerator, time.denominator * n)
                    total += term
                exact.append(chain.at_start(total.entries()))
            for method in (converged, None):
                found = chain.rule.transient([to_term(each) for each in times], entering, 400, method)
                for theorem, value in zip(found, exact, strict=True):
                    assert_encloses(theorem, value)
            cut_short = chain.rule.transient([to_term(times[1])], entering, 400, lambda steps, _: steps == 9)
            assert_encloses(cut_short[0], exact[1], digits=-9)
            if not entering:
                for most in range(1, len(chain.order), 3):
                    part = explored(chain.commands, chain.down, chain.starts, most=most)
                    lower, upper = ends(at(part, 2, converged if most % 2 else None))
                    assert lower <= exact[1] <= upper


@pytest.mark.parametrize("seed", range(25))
def test_mean_times_of_random_chains(seed):
    chain, rng = Reference(seed, absorbing=True), random.Random(seed)
    times = chain.resolvent(fmpq_mat(chain.size, 1, [int(not each) for each in chain.inside]))
    exact = chain.at_start(times.entries())
    with precision(400):
        proposed = chain.proposed(times)
    if exact > 10**30:  # some state never goes down
        with pytest.raises(KernelError, match="fail their equations"):
            chain.rule.hitting_time(proposed, 400)
        return
    lower, upper = ends(chain.rule.hitting_time(proposed, 128))
    assert lower <= exact * (1 + Fraction(1, 10**50)) and exact <= upper <= lower * (1 + Fraction(1, 10**25))
    for scale in (1e-6, 1e-3, 0.5):
        try:
            wrong = chain.rule.hitting_time([x * (1 + scale * rng.uniform(-1, 1)) for x in proposed], 128)
        except KernelError:
            assert scale > 1e-6
        else:
            assert_encloses(wrong, exact, digits=2 if scale == 1e-6 else -9)


@pytest.mark.parametrize(("seed", "entering"), list(product(range(15), (False, True))))
def test_gains_of_random_chains_from_good_and_bad_guesses(seed, entering):
    chain, rng = Reference(seed), random.Random(seed)
    values = chain.values(entering)
    gains = chain.resolvent(values) * TINY
    exact, bias = chain.at_start(gains.entries()), chain.resolvent(values - gains, fmpq(1, 10**35))
    with precision(400):
        h, g = chain.proposed(bias), [float(each) for each in chain.proposed(gains)]
    low, high = [min(g)] * len(g), [max(g)] * len(g)
    lower, upper = ends(chain.rule.gain(entering, [h, low, high], 200))
    assert lower - Fraction(1, 10**60) <= exact <= upper + Fraction(1, 10**60)
    assert upper - lower <= 3.01 * (max(g) - min(g)) + 1e-14
    for _ in range(5):
        guess = [[rng.uniform(-1, 1) for _ in g], [rng.random()] * len(g), [rng.random()] * len(g)]
        lower, upper = ends(chain.rule.gain(entering, guess, 200))
        assert lower - Fraction(1, 10**60) <= exact <= upper + Fraction(1, 10**60)


FORK = [(a == 0, 1, {0: 1}), (a == 0, 3, {0: 2})]


def test_a_gain_over_two_closed_classes():
    rule, h, g = explored(FORK, a == 2), [-3 / 16, 0, 0], [0.75, 0, 1]
    assert ends(rule.gain(False, [h, g, g], 64)) == (Fraction(3, 4), Fraction(3, 4))
    for low, high in (([0.8, 0, 1], g), (g, [0.7, 0, 1])):
        with pytest.raises(KernelError, match="drifts"):
            rule.gain(False, [h, low, high], 64)
    for bad in (float("nan"), float("inf")):
        with pytest.raises(KernelError):
            rule.gain(False, [[bad, 0, 0], g, g], 64)
    for short in ([h[:2], g, g], [h, g[:2], g], [h, g, [*g, 0]]):
        with pytest.raises(KernelError, match="each a value"):
            rule.gain(False, short, 64)


UNIT = [(a == 0, 2, {0: 1}), (a == 1, 6, {0: 0})]


def test_what_the_theorems_say():
    (commands, starts, down), rule, x = terms(UNIT[:1], a == 1), explored(UNIT[:1], a == 1), Var("x", REAL)
    for theorem, claim, value in (
        (rule.hitting_time([7, 5], 64), HITTING(commands, starts, down, x), HALF),
        (rule.gain(False, [[-0.5, 0], [1, 1], [1, 1]], 64), GAIN(commands, starts, ONE_ON(down), x), 1),
        (rule.gain(True, [[1, 0], [0, 0], [0, 0]], 64), GAIN(commands, starts, ENTRY(commands, down), x), 0),
    ):
        assert theorem.conclusion.head is k.EXISTS and theorem.conclusion.args[0](x).args[0] is claim
        assert_encloses(theorem, value)
        assert not theorem.hypotheses and theorem.rests_on("rule") == ["explore"]
        assert theorem.rests_on("definition") == sorted(each.name for each in CHAIN_EQUATIONS)
    assert at(rule, 0, None).conclusion is TRANSIENT(commands, starts, ONE_ON(down), 0, 0, 0)
    assert at(rule, 0, None, True).conclusion is TRANSIENT(commands, starts, ENTRY(commands, down), 0, 2, 2)
    assert ends(at(explored(UNIT, k.FALSE))) == (0, 0)
    assert ends(explored(UNIT, k.TRUE).hitting_time([3, 4], 64)) == (0, 0)


def test_wrong_mean_times_are_refused():
    line = [(a == 0, 1, {0: 1}), (a == 1, 1, {0: 2})]
    for commands, down, guess in (
        (line, a == 2, [1, 1, 0]),
        (line, a == 2, [1, 2, 0]),
        (line, a == 2, [-2, -1, 0]),
        (line, a == 2, [2, 0, 0]),
        (line, a == 2, [float("nan"), 1, 0]),
        (UNIT, a == 1, [1, 0]),
        (FORK, a == 2, [1, 1, 0]),
    ):
        with pytest.raises(KernelError, match="fail their equations"):
            explored(commands, down).hitting_time(guess, 64)
    with pytest.raises(KernelError, match="explore every state"):
        explored(line, a == 2, most=2).hitting_time([2, 1, 0], 64)
    with pytest.raises(KernelError, match="explore every state"):
        at(explored(line, a == 2, most=2), entering=True)


def test_stiff_rates_and_tiny_probabilities():
    fails = [(STATE(i) == 0, Fraction(1, 10**6), {i: 1}) for i in range(5)]
    mends = [(STATE(i) == 1, 1, {i: 0}) for i in range(5)]
    rule = explored(fails + mends, And(*[STATE(i) == 1 for i in range(5)]), width=5)
    with mpmath.workdps(110):
        rate = mpmath.mpf(10) ** -6
        for time in (Fraction(1, 1000), Fraction(100_000)):
            one = rate / (1 + rate) * -mpmath.expm1(-(1 + rate) * time.numerator / time.denominator)
            for method in (converged, None):
                assert_encloses(at(rule, time, method), fraction(one**5), digits=10)


def test_rounding_and_underflow_are_allowed_for():
    with mpmath.workdps(110):
        rule = explored([(a == 0, k.EXP(-9), {0: 1}), (b == 0, k.LN(3), {1: 1}), (b == 1, 1, {1: 0})], a == 1)
        exact = fraction(-mpmath.expm1(-1000 * mpmath.exp(-9)))
    assert_encloses(theorem := at(rule, 1000), exact, digits=10)
    lower, upper = ends(theorem)
    assert upper - lower > exact * 2 * 2200 * 10 / 2**53  # 2,200 steps and more, of two moves each
    rare = [(a == i, Fraction(1, 10**90), {0: i + 1}) for i in range(4)] + [(b == 0, 1, {1: 1})]
    lower, upper = ends(at(explored(rare, a == 4)))
    assert lower <= Fraction(1, 25 * 10**360) and Fraction(1, 24 * 10**360) <= upper < Fraction(1, 10**270)


def test_a_state_that_is_not_explored_may_do_anything():
    rule = explored([(a < 5, 1, {0: a + 1})], a >= 1, most=1)
    lower, upper = ends(at(rule))
    assert -1e-200 < lower <= 0 and abs(upper - 0.6321205588285577) < 1e-12
    assert ends(at(explored(UNIT, a == 1, most=0), method=None)) == (0, 1)


PAIR = [(STATE(i) == 0, 1, {i: 1}) for i in range(2)]


def sort_pair(rows):
    return np.zeros(rows.shape, bool), [(0, rows[:, 0] < rows[:, 1])]


@pytest.mark.parametrize("down", [a + c + b >= 2, And(a == 1, b == 1), And(a == b, k.OR(a == 1, b == 1))])
def test_a_symmetry_saves_states_and_changes_no_value(down):
    rule = explored(PAIR, down, propose=sort_pair, orders=[[1, 0, 2]])
    assert rule.states == [[0, 0, 0], [1, 0, 0], [1, 1, 0]]
    assert_encloses(rule.hitting_time([1.5, 1, 0], 64), Fraction(3, 2))


@pytest.mark.parametrize(
    ("commands", "down"),
    [
        (PAIR, a == 1),
        (PAIR, a < b),
        (PAIR, a <= b),
        (PAIR, a - b == 1),
        (PAIR, a + a + b == 2),
        (PAIR, k.IMPLIES(a == 1, b == 1)),
        (PAIR, k.ITE(c == 0, a, b) == 1),
        (PAIR, And(a == 1, b == 2)),
        (PAIR, And(k.OR(a == 1, c == 1), And(b == 1, c == 1))),
        (PAIR[:1], c == 1),
        (PAIR + PAIR[:1], c == 1),
        ([PAIR[0], (b == 0, 2, {1: 1})], c == 1),
        ([PAIR[0], (b == 0, 1, {1: 2})], c == 1),
        ([PAIR[0], (b == 0, 1, {0: 1})], c == 1),
        ([PAIR[0], (b <= 0, 1, {1: 1})], c == 1),
        ([PAIR[0], (b == 0, 1, {1: 1, 2: 1})], c == 1),
        ([(k.TRUE, 1, {2: a})], c == 1),
    ],
)
def test_a_false_symmetry_is_refused(commands, down):
    rule = explore(*terms(commands, down), 3, True)
    with pytest.raises(KernelError, match="no symmetry"):
        rule.symmetry([1, 0, 2])
    with pytest.raises(IndexError):
        rule.expand([], sort_pair)


@pytest.mark.parametrize("order", [[0, 0, 2], [1, 0], [1, 0, 3], [1, 0, -1], [1, 0, 2, 3]])
def test_a_symmetry_is_a_permutation(order):
    with pytest.raises(KernelError, match="no symmetry"):
        explore(*terms(PAIR, a == b), 3, True).symmetry(order)


def blank(column, where=lambda rows: True):
    def propose(rows):
        mask = np.zeros(rows.shape, bool)
        mask[:, column] = where(rows)
        rows[:] = 7  # the rule keeps its own rows
        return mask, []

    return propose


def test_a_blank_variable_saves_states_and_changes_no_value():
    commands = [*PAIR, (And(k.OR(a == 1, b == 1), c == 0), 1, {2: 1})]
    rule = explored(commands, c == 1, propose=blank(1, lambda rows: rows[:, 0] == 1))
    assert sorted(rule.states) == [[0, 0, 0], [0, 1, 0], [0, 1, 1], [1, -1, 0], [1, -1, 1]]
    assert_encloses(
        rule.hitting_time([1.5 - (sum(row[:2]) != 0 or row[0]) / 2 for row in rule.states], 64), 1.5
    )


@pytest.mark.parametrize(
    ("commands", "down", "reason"),
    [
        (PAIR, b == 1, "decides whether"),
        (PAIR, a + b < 9, "decides whether"),
        (PAIR, b - b == 0, "decides whether"),
        ([(k.TRUE, 1, {0: b})], a == 1, "decides whether"),
        ([(k.TRUE, 1, {0: k.ITE(b == 0, 0, 1)})], a == 1, "decides whether"),
        ([(b == 0, 1, {0: 1})], a == 1, "decides a move"),
        ([(b >= 0, 1, {0: 1, 1: 1})], a == 1, "decides a move"),
        ([(b == 0, 1, {0: b})], a == 1, "decides a move"),
        ([(b == 0, 1, {2: 1})], a == 1, "decides a move"),
    ],
)
def test_a_variable_that_matters_cannot_be_blank(commands, down, reason):
    with pytest.raises(KernelError, match=reason):
        explored(commands, down, propose=blank(1))


def random_term(rng, depth, truth):
    """A term, and the Python function that it means."""
    if not depth:
        i, n = rng.randrange(3), rng.randrange(4)
        constant = ([k.FALSE, k.TRUE][n % 2], lambda s: n % 2) if truth else (to_term(n), lambda s: n)
        return constant if truth or rng.random() < 0.3 else (STATE(i), lambda s: s[i])
    chosen = (k.ITE, lambda p, x, y: x if p else y, True, truth, truth)
    numbers = [(k.ADD, lambda x, y: x + y, False, False), (k.SUB, lambda x, y: x - y, False, False)]
    truths = [
        (k.AND, min, True, True, True), (k.OR, max, True, True), (k.NOT, lambda p: not p, True),
        (k.IMPLIES, lambda p, q: not p or q, True, True), (k.EQ, lambda p, q: p == q, True, True),
        (k.EQ, lambda x, y: x == y, False, False), (k.LT, lambda x, y: x < y, False, False),
        (k.LE, lambda x, y: x <= y, False, False),
    ]  # fmt: skip
    symbol, meaning, *kinds = rng.choice([chosen, *(truths if truth else numbers)])
    parts = [random_term(rng, rng.randrange(depth), kind) for kind in kinds]
    return symbol(*[term for term, _ in parts]), lambda s: meaning(*[f(s) for _, f in parts])


def test_ranges_are_exact_without_blanks_and_hold_every_value_with_them():
    rng, rows = random.Random(0), np.array(list(product([-1, 0, 2], repeat=3)), np.int8)
    for _ in range(300):
        term, meaning = random_term(rng, 5, rng.random() < 0.7)
        least, most = ranges(list(k.subterms(term, children=operands)), rows)[term]
        for row, low, high in zip(rows.tolist(), least, most, strict=True):
            values = [meaning(s) for s in product(*[[x] if x >= 0 else [-9, 0, 2, 9] for x in row])]
            assert low <= min(values) and max(values) <= high and (low == high or -1 in row)


def test_sums_past_the_exact_range_are_unknown():
    large = to_term(32767)
    for _ in range(10):
        large = k.ITE(k.TRUE, large + large, 0)
    with pytest.raises(KernelError, match="decides whether"):
        explored(PAIR, large + 1 == large)


def test_values_keep_to_their_range():
    count_to = [(a < 300, 1, {0: a + 1})]
    assert len(explored(count_to, a == 300, small=False).states) == 301
    assert len(explored([(a < 126, 1, {0: a + 1})], a == 1).states) == 127
    for commands, small in (
        (count_to, True),
        ([(k.TRUE, 1, {0: a - 2})], False),
        ([(k.TRUE, 1, {0: a + 32767 + 32767 + 3})], False),
    ):
        with pytest.raises(KernelError, match="decides whether"):
            explored(commands, a == 1, small=small)
    with pytest.raises(KernelError, match="small natural"):
        explored(PAIR, a == 1, starts=[(1, {0: 256})])


def test_the_first_assignment_wins_and_a_zero_rate_is_never_taken():
    assert explored([(a == 0, 1, [(0, 1), (0, 2)]), (k.TRUE, 0, {1: 1})], a == 1).states == [
        [0, 0, 0],
        [1, 0, 0],
    ]


@pytest.mark.parametrize(
    "command",
    [
        (a == 0, -1, {0: 1}),
        (a == 0, Fraction(1, 10**100), {0: 1}),
        (a == 0, 10**100, {0: 1}),
        (a == 0, k.EXP(1) - k.EXP(1), {0: 1}),
        (a == 0, k.EXP(780) + 1 - k.EXP(780), {0: 1}),
        (a == 0, k.DIV(1, 0), {0: 1}),
        (a == 0, k.TO_REAL(a), {0: 1}),
        (a == 0, 1, {0: STATE(a)}),
        (a == 0, 1, {0: STATE(3)}),
        (a == 0, 1, {0: STATE(-1)}),
        (a == 0, 1, {-1: 1}),
        (a == 0, 1, {0: a * 2}),
        (a == 0, 1, {0: ASSIGN(STATE, [k.PAIR(0, 1)])(0)}),
        (a < HALF, 1, {0: 1}),
        (to_term(HALF) < Fraction(2, 3), 1, {0: 1}),
        (a == 0, 1, {0: 1}, ZEROS),
    ],
)
def test_commands_outside_the_language_are_refused(command):
    with pytest.raises(KernelError):
        explored([command], a == 1)


def test_misuse_is_refused():
    commands, starts, down = terms(UNIT, a == 1)
    for parts in (
        (commands, to_term([move(k.FALSE, 1, {}, ZEROS)]), down),
        (commands, to_term([move(k.TRUE, -1, {}, ZEROS)]), down),
        (commands, to_term([move(k.TRUE, 1, {}, Lambda(Var("i", INT), 1))]), down),
        (Lambda(STATE, k.ITE(a == 0, commands(STATE), commands(STATE))), starts, down),
    ):
        with pytest.raises(KernelError):
            explore(*parts, 3, True)
    with pytest.raises(KernelError, match="find the starts"):
        at(explore(commands, starts, down, 3, True))
    with pytest.raises(KernelError, match="negative"):
        at(explored(UNIT, a == 1), -1)
    for numbers in ([0], [1, 1], [-1]):
        with pytest.raises(KernelError, match="only once"):
            explored(UNIT, a == 1, most=1).expand(numbers, as_found)


def test_what_the_rule_hands_out_is_not_its_own():
    rule = explore(*terms(UNIT, a == 1), 3, True)
    for numbers in ([], [0], [1]):
        begun, moves, _, down = rule.expand(numbers, as_found)
        assert begun == [0] and moves.T.tolist() == [[i, i, 1 - i] for i in numbers]
        begun[:], moves[:], down[:] = [1], 0, []
    assert_encloses(at(rule, 100), Fraction(1, 4))


# Proposed numbers.


def named_by(*answers):
    """A rule whose namer gives these answers in turn, and spoils what it is shown."""
    waiting = list(answers)

    def namer(rows):
        rows[:] = 9
        return waiting.pop(0)

    return explore(*terms(PAIR, a + b == 2), 3, True, namer)


def test_a_state_may_have_two_numbers():
    rule = named_by([0], [], [1, 2], [3, 4], [])
    found = [rule.expand(numbers, as_found)[2:] for numbers in ([], [0], [1, 2], [3, 4])]
    assert [(rows.tolist(), down) for rows, down in found] == [
        ([[0, 0, 0]], [False]),
        ([[1, 0, 0], [0, 1, 0]], [False, False]),
        ([[1, 1, 0], [1, 1, 0]], [True, True]),
        ([], []),
    ]
    assert_encloses(rule.hitting_time([1.5, 1, 1, 0, 0], 64), Fraction(3, 2))


@pytest.mark.parametrize(
    "numbers", [[1, 1], [0, 1], [1, 0], [2, 1], [1, 3], [-1, 1], [1], [1, 2, 3], [[1, 2]]]
)
def test_a_row_cannot_take_the_number_of_another(numbers):
    rule = named_by([0], [], numbers)
    rule.expand([], as_found)
    with pytest.raises((KernelError, IndexError)):
        rule.expand([0], as_found)


def test_a_number_is_not_counted_from_the_end():
    rule = named_by([0], [], [1, 2], [3, -1])
    rule.expand([], as_found)
    rule.expand([0], as_found)
    with pytest.raises(KernelError, match="another's number"):
        rule.expand([1, 2], as_found)


# Proposed parts, each with steps at its own rate.


def part(values, steps, rate, raised=lambda _: -np.inf):
    return values, lambda done, _: done > steps, rate, raised


def by_parts(rule, time, below, above, entering=False):
    return rule.transient([to_term(time, REAL)], entering, 1100, None, below, above)[0]


def plainly(rule, time, values, steps, rate, entering=False):
    return by_parts(rule, time, *([part(sign * np.array(values), steps, rate)] for sign in (-1, 1)), entering)


def exactly(chain, time, entering=False):
    total = term = chain.values(entering)
    for n in range(1, 130):
        term = chain.q * term * fmpq(time, n)
        total += term
    return chain.at_start(total.entries())


@pytest.mark.parametrize("seed", range(8))
def test_any_parts_that_cover_the_function_give_true_bounds(seed):
    chain, rng = Reference(seed), np.random.default_rng(seed)
    rule, exact, size = chain.rule, exactly(chain, 1), len(chain.order)
    assert_encloses(plainly(rule, 1, np.array(rule.down, float), 70, 9), exact)
    rates = np.array([float(chain.values(True)[i, 0]) for i in chain.order])
    sides = [[part(sign * rates + 1e-14 * rates, 70, 9)] for sign in (-1, 1)]
    assert_encloses(by_parts(rule, 1, *sides, entering=True), exactly(chain, 1, True))
    for rate, steps in product((0.01, 0.5, 3, 20), (0, 1, 2, 5, 60)):
        share, sides = rng.integers(-8, 8, size) / 8, []
        for sign in (-1, 1):
            first = part(share, steps, rate, lambda _: rng.normal(-2, 1, size))
            sides.append([first, part(sign * np.array(rule.down) - share, 70, 9)])
        lower, upper = ends(by_parts(rule, 1, *sides))
        assert lower <= exact <= upper


def test_parts_that_fall_short_are_refused():
    rule, short = explored(UNIT, a == 1), np.nextafter(1, 0)
    low, high = [part([0, -1], 9, 8)], [part([0, 1], 9, 8)]
    for below, above in (
        (low, [part([0, short], 9, 8)]),
        (low, [part([-1e-300, 1], 9, 8)]),
        (low, [part([0, 1], 9, 8), part([0, -1e-30], 9, 8)]),
        (low, [part([0, np.nan], 9, 8)]),
        (low, []),
        ([part([0, -1 / short], 9, 8)], high),
        (high, low),
    ):
        with pytest.raises(KernelError, match="fall short"):
            by_parts(rule, 1, below, above)
    with pytest.raises(IndexError):
        rule.transient([to_term(1, REAL)], False, 128, None, low)


def test_slow_steps_on_a_stiff_chain():
    """A slow move and then a fast one: 60 slow steps stand for 10¹² fast ones."""
    slow = Fraction(1, 10**12)
    rule = explored([(a == 0, slow, {0: 1}), (a == 1, 1, {0: 2})], a == 2)

    def side(sign):
        def row(k):  # at the rate of wear, one step wears it out; the fast state is ahead by what it must be
            return sign * np.array([k > 0, 1, 1]) + (k + 1) * 1e-14 + np.array([0, 1e-15, 0])

        return [part(row(0), 60, 1e-12, row), part([0, 0, 0], 0, 1)]

    above = by_parts(rule, 10**12, [part([0, 0, -1], 0, 1)], side(1))
    with mpmath.workdps(110):
        rate = mpmath.mpf(10) ** -12
        exact = fraction(1 - mpmath.exp(-1) / (1 - rate))
    assert exact <= ends(above)[1] <= exact * (1 + Fraction(1, 10**11))


def test_steps_that_are_too_slow_only_widen_the_bounds():
    rule = explored(UNIT, a == 1)
    exact = fraction(-mpmath.expm1(-8) / 4)
    for rate, steps in product((0.1, 1, 3, 0, -5, 1e-200), (0, 1, 2, 3)):
        try:
            lower, upper = ends(plainly(rule, 1, [0, 1], steps, rate))
        except KernelError:
            assert rate < 0.1
        else:
            assert lower <= exact <= upper
    # One step at the rate 1 gives 2 in the start state, and that stands for every later step.
    assert abs(ends(plainly(rule, 1, [0, 1], 1, 1))[1] - 2 * (1 - np.exp(-1))) < 1e-12
    for bad in (np.nan, np.inf):
        with pytest.raises(KernelError, match="not finite"):
            by_parts(rule, 1, [part([0, -1], 9, 8)], [part([0, 1], 9, 8, lambda _, bad=bad: [0, bad])])


@pytest.mark.parametrize(
    ("proposed", "taken"), [(0, 1e-99), (-3, 1e-99), (1e-200, 1e-99), (1e200, 1e99), (5, 5)]
)
def test_an_own_rate_is_kept_in_range(proposed, taken):
    rule, time = (
        explored([(a == 0, Fraction(taken) * 2 if taken < 1 else 1, {0: 1})], k.FALSE),
        1 / Fraction(taken),
    )
    found = by_parts(rule, time, [part([0, 0], 0, 1)], [part([0, 0], 1, proposed, lambda _: [1, 1])])
    assert abs(ends(found)[1] - (1 - np.exp(-1))) < 1e-12


def after_one_step(values, rates):
    """The greatest value after a step at the rate 1. The time is so late that all weight is on the rest."""
    rule = explored([(a == 0, each, {0: i}) for i, each in enumerate(rates, 1)], k.FALSE)
    seen, cover = [], part([max(0, -each) for each in values], 0, 1)

    def enough(steps, sums):
        seen.append(sums[0][1].mid())
        return steps > 1

    by_parts(rule, 1000, [part([0] * len(values), 0, 1)], [(values, enough, 1, lambda _: -np.inf), cover])
    return float(seen[1])


def test_a_step_at_an_own_rate_is_rounded_up():
    assert after_one_step([0, 0], [1]) == 1e-290
    assert after_one_step([1, 1], [1]) == 1 + 2**-51
    assert after_one_step([-1, -1], [1]) == -1 + 2**-51
    # Two flows of size 2⁶⁰ cancel, and each is allowed (2 + 8)·2⁻⁵³ of that.
    assert after_one_step([0, 1, -1], [2**60, 2**60]) == pytest.approx(2 * 10 * 2**7, rel=0.11)


def test_a_sum_that_overflows_is_not_raised_back():
    rule, huge = explored([(a == 0, 1, {0: 1}), (a == 0, 1, {0: 2})], k.FALSE), 1.7e308
    parts = [part([0, -huge, -huge], 1, 1, lambda _: [0, 0, 0]), part([0, huge, huge], 0, 1)]
    with pytest.raises(KernelError, match="not finite"), np.errstate(all="ignore"):
        by_parts(rule, 1, [part([0, 0, 0], 0, 1)], parts)


def test_parts_count_an_unexplored_state_as_0_and_as_1():
    rule = explored([(a < 5, 1, {0: a + 1})], a >= 3, most=1)
    lower, upper = ends(by_parts(rule, 1, [part([0, 0], 40, 1)], [part([0, 1], 40, 1)]))
    assert -1e-200 < lower <= 0 and abs(upper - 0.6321205588285577) < 1e-12
    for below, above in (([0, -1], [0, 1]), ([0, 0], [0, 0])):
        with pytest.raises(KernelError, match="fall short"):
            by_parts(rule, 1, [part(below, 40, 1)], [part(above, 40, 1)])


def test_a_part_is_not_changed_once_it_is_checked():
    rule, values = explored(UNIT, a == 1), np.array([0.0, 1.0])

    def spoiling(*_):
        values[:] = 0
        return True

    found = by_parts(rule, 100, [part([0, -1], 0, 8)], [([0, 0], spoiling, 8, None), part(values, 2000, 8)])
    assert abs(ends(found)[1] - 0.25) < 1e-11


def test_the_rounding_of_plain_steps_is_allowed_for_in_full():
    """With nothing but rounding left, the radius is (d + 8)·2⁻⁵³ for each step."""
    for moves in (1, 3):
        rule = explored([(a == 0, 1, {0: i + 1}) for i in range(moves)], k.TRUE)
        lower, upper = ends(at(rule, 1, lambda steps, _: steps == 100))
        assert float(upper - lower) == pytest.approx(2 * 100 * (moves + 8) * 2**-53, rel=1e-6, abs=0)


def sum_at_step(rule, time, last):
    seen = []
    at(rule, time, lambda steps, sums: seen.append(sums[0][0]) or steps == last)
    return seen[-1]


def test_plain_steps_are_over_twice_as_fast_as_the_least_rate_that_is_allowed():
    rule = explored([(a == 0, Fraction(2, 10**99), {0: 1})], k.TRUE)
    assert float(sum_at_step(rule, 10**99, 2)) == pytest.approx(np.exp(-5.002), rel=1e-12)


def test_a_plain_step_is_not_rounded_up():
    with precision(200):
        rate, total = arb(2.001), sum_at_step(explored(UNIT[:1], a == 1), HALF, 3)
        assert abs(total / (rate * (-rate).exp()) - 1 / 2.001) < 1e-30


def test_underflow_is_allowed_for_however_many_steps_are_taken():
    lower, upper = ends(
        at(explored([(a < 4, Fraction(1, 10**90), {0: a + 1})], a == 4), 1, lambda n, _: n > 20)
    )
    assert lower <= -0.9e-280 and 0.9e-280 <= upper < 1e-279


def test_a_raise_that_is_no_number_is_refused():
    with pytest.raises(KernelError, match="not finite"):
        by_parts(explored(UNIT, a == 1), 1, [part([0, -1], 9, 8)], [part([0, 1], 9, 8, lambda _: None)])


def test_a_chain_of_one_state():
    assert ends(explored([(a == 1, 1, {0: 2})], k.TRUE).hitting_time([0], 64)) == (0, 0)


def test_every_constant_that_the_rule_speaks_of_is_defined():
    assert {TRANSIENT, HITTING, GAIN} <= CHAIN_EQUATIONS.keys() and all(CHAIN_EQUATIONS.values())


# Weights that hold variables.

u, w = Var("u", REAL), Var("w", REAL)


def put(rule, **values):
    return rule.at({Var(name, REAL): to_term(value, REAL) for name, value in values.items()})


@pytest.mark.parametrize(("fails", "mended", "begins"), [(2, 6, HALF), (1, 0, 1), (0, 3, 0), (k.LN(2), 1, 1)])
def test_one_exploration_gives_the_theorem_of_each_closed_chain(fails, mended, begins):
    def unit(fails, mended, begins):
        starts = [(begins, {}), (1 - to_term(begins, REAL), {0: 1})]
        return explored([(a == 0, fails, {0: 1}), (a == 1, mended, {0: 0})], a == 1, starts)

    shared = put(unit(u, w, Var("x", REAL)), u=fails, w=mended, x=begins)
    alone = unit(fails, mended, begins)
    for method, entering in product((converged, None), (False, True)):
        assert at(shared, 1, method, entering).conclusion is at(alone, 1, method, entering).conclusion
    guess = [[0, 1], [0, 0], [1, 1]]
    assert shared.gain(False, guess, 64).conclusion is alone.gain(False, guess, 64).conclusion


def test_a_rate_that_may_be_0_reaches_its_states_and_values_do_not_mix():
    rule = explored([(a == 0, u, {0: 1}), (a == 0, 0 * w, {0: 2})], a >= 1)
    assert rule.states == [[0, 0, 0], [1, 0, 0], [2, 0, 0]]
    values = {u: to_term(2, REAL), w: to_term(1, REAL)}
    first, second = rule.at(values), put(rule, u=0, w=1)
    values[u] = to_term(5, REAL)
    assert_encloses(first.hitting_time([1, 0, 0], 64), HALF)
    assert ends(at(second, method=None)) == (0, 0)


def test_values_may_be_put_in_before_the_states_are_explored():
    rule = explore(*terms([(a == 0, u, {0: 1})], a == 1), 3, True)
    early = put(rule, u=4)
    for numbers in ([], [0], [1]):
        rule.expand(numbers, as_found)
    assert_encloses(early.hitting_time([1, 0], 64), Fraction(1, 4))


def test_a_symmetry_holds_for_all_values_or_is_refused():
    def pair(first, second):
        return explore(*terms([(a == 0, first, {0: 1}), (b == 0, second, {1: 1})], a + b == 2), 3, True)

    assert pair(u, u).symmetry([1, 0, 2]) == 0
    for other in (w, 1):
        with pytest.raises(KernelError, match="no symmetry"):
            pair(u, other).symmetry([1, 0, 2])


def test_no_theorem_is_about_a_chain_with_a_variable():
    rule = explored([(a == 0, u, {0: 1})], a == 1)
    assert not {"transient", "hitting_time", "gain"} & vars(rule).keys()
    one = to_term(1, REAL)
    for value in (
        w,
        k.ITE(And(one <= w, w <= one), w, one),
        k.ITE(And(one <= a, a <= one), k.TO_REAL(a), one),
    ):
        with pytest.raises(KernelError, match="is open"):
            put(rule, u=value)
    for value in (-1, 10**100, Fraction(1, 10**100)):
        with pytest.raises(KernelError, match="weights are"):
            put(rule, u=value)
    with pytest.raises(KernelError, match="weights are"):
        put(explored(UNIT, a == 1, [(u, {})]), u=-1)
    with pytest.raises(KernelError, match="small natural"):
        explored([(And(a == 0, u > 0), 1, {0: 1})], a == 1)


def test_the_state_is_no_variable_to_give_a_value():
    commands, starts, _ = terms([(a == 0, u, {0: 1})], a == 1)
    rule = explore(commands, starts, Lambda(Var("other", STATE.sort), a == 1), 3, True)
    for value in (ZEROS, to_term(1, REAL)):
        with pytest.raises(KernelError, match="expected a term of sort"):
            rule.at({u: to_term(1, REAL), STATE: value})
