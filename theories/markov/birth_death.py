"""Birth-death processes of any size, and the repairable pair with one crew and with two.

The state counts the failed units. From k it rises at the rate up(k) and falls at the rate down(k). With
w(k) = up(0)·…·up(k − 1) / (down(1)·…·down(k)), the long-run probability of k is in proportion to w(k).

Main definitions: `birth_death`, `balance_weight`, `repairable_pair`.
Main results: `birth_death_steady_state`, `pair_steady_state_one_crew`, `pair_steady_state_two_crews`,
`pair_mean_time_to_failure`.
Reference: K. S. Trivedi, "Probability and Statistics with Reliability, Queuing and Computer Science
Applications", second edition, 2002, chapter 8.
"""

from theories.prelude import *
from theories.foundations.calculus.definitions import at_infinity, has_integral_to_infinity, tends_to
from theories.markov.commands import drift, gain, hitting_time, one_on, weighted
from theories.markov.long_run import long_run_prob_of_gain, mean_time_of_hitting_time
from theories.markov.processes import in_states, markov_process
from theories.markov.small_chains import Listed, by_listed_states, invariant_of_closed

theory = Theory("Birth and death", uses=imported_theories())

up, down, f = Vars("up down f", Fun(INT, REAL))
Z, S = Var("Z", Fun(REAL, Fun(OUTCOME, INT))), Var("S", Set(INT))
failure, repair = Vars("lam mu", REAL)


def _move(guard: Term, weight: Value, target: Value) -> Term:
    return pair(guard, pair(to_term(weight, REAL), target))


birth_death = theory.definition(
    "birth_death",
    [up, down, n],
    Lambda(k, [_move(k < n, up(k), k + 1), _move(k > 0, down(k), k - 1)]),
    "The commands of a count from 0 to n, which rises at the rates `up` and falls at the rates `down`.",
    opaque=True,
)
balance_weight = theory.recursive(
    "balance_weight",
    [up.sort, down.sort, INT, REAL],
    lambda w: [w(up, down, 0) == 1, w(up, down, k + 1) == w(up, down, k) * up(k) / down(k + 1)],
    "The weight of the state k that balances the flows between neighbours, where that of 0 is 1.",
)


def _from(first: Value) -> Term:
    return to_term([_move(TRUE, 1, first)])


def _weight(state: Value) -> Term:
    return balance_weight(up, down, state)


def _mass(values: Term, below: Value) -> Term:
    return partial_sum(Lambda(i, values(i) * _weight(i)), below)


def _all(below: Value) -> Term:
    return partial_sum(Lambda(i, _weight(i)), below)


_COMMANDS = birth_death(up, down, n)
_POSITIVE = ForAll(k, Implies([k >= 0, k < n], And(up(k) > 0, down(k + 1) > 0)))
positive = theory.section(_POSITIVE)


@positive.theorem(given=[j >= 0, j <= n], shows=And(_weight(j) > 0, _all(j + 1) > 0))
def balance_weight_pos(proof: Proof) -> None:
    """The weights, and so their sums, are positive."""
    _, step = proof.induct(j)
    rates, earlier = step.use(at(step.fact(_POSITIVE), j)), step.use(conjunct(step.hypothesis, 1))
    step.by(only=[j >= 0, earlier, step.have(_weight(j + 1) > 0, only=[j >= 0, rates, earlier])])


def _lack(below: Value) -> Term:
    return l * _all(below) - _mass(f, below)


def _rise(state: Term) -> Term:
    """h(state + 1) − h(state), for the h of Poisson's equation."""
    return _lack(state + 1) / (_weight(state) * up(state))


@positive.theorem(
    given=[j >= 0, j < n],
    shows=And(
        up(j) * _rise(j) == _lack(j + 1) / _weight(j), down(j + 1) * _rise(j) == _lack(j + 1) / _weight(j + 1)
    ),
)
def birth_death_flows(proof: Proof) -> None:
    """What a rise from j, and a fall to j, add to the drift."""
    proof.use(at(proof.fact(_POSITIVE), j))
    proof.use(balance_weight_pos())
    rising, falling = proof.parts()
    rising.by_algebra()
    falling.by_algebra(falling.equation(_weight(j + 1), balance_weight))


_BIAS = Lambda(k, partial_sum(Lambda(i, _rise(i)), k))


@positive.theorem(given=[j >= 0, j <= n, _lack(n + 1) == 0], shows=f(j) + drift(_COMMANDS, _BIAS, j) == l)
def birth_death_poisson(proof: Proof) -> None:
    """Poisson's equation holds in every state."""
    proof.know(conjunct(proof.use(balance_weight_pos()), 0))
    rates = [at(proof.fact(_POSITIVE), each) for each in (j, j - 1)]
    above, below = _lack(j + 1) / _weight(j), _lack(j) / _weight(j)
    proof.let(a, If(j < n, up(j) * _rise(j), 0))
    proof.let(b, If(j > 0, down(j) * _rise(j - 1), 0))
    with proof.claim(a == above) as rising:
        inner, last = rising.cases(j < n)
        inner.by(
            only=[j < n, conjunct(inner.use(birth_death_flows()), 0), a == If(j < n, up(j) * _rise(j), 0)],
            depth=0,
        )
        last.have(_lack(j + 1) == 0, only=[last.have(j == n), _lack(n + 1) == 0], depth=0)
        last.by(only=[last.have(a == 0), _lack(j + 1) == 0, _weight(j) > 0], depth=0)
    with proof.claim(b == below) as falling:
        inner, first = falling.cases(j > 0)
        flow = conjunct(inner.use(birth_death_flows(j=j - 1)), 1)
        flow = inner.rewritten(flow, inner.have(j - 1 + 1 == j, only=[]))
        inner.by(
            only=[
                j > 0,
                inner.rewritten(
                    inner.have(b == down(j) * _rise(j - 1), depth=0), inner.have(j - 1 + 1 == j, only=[])
                ),
                flow,
            ],
            depth=0,
        )
        first.have(_lack(j) == 0, _lack(0), only=[first.have(j == 0)])
        first.by(only=[first.have(b == 0), _lack(j) == 0, _weight(j) > 0], depth=0)
    rule = birth_death_drift(f=_BIAS, x=_rise(j), y=_rise(j - 1))
    total = proof.use(rule, *rates, _BIAS(j - 1 + 1), only=[j >= 0, j <= n])
    total = proof.have(drift(_COMMANDS, _BIAS, j) == a - b, depth=0)
    proof.rewrite(total, rising.qed(), falling.qed())
    proof.by_algebra(partial_sum)


@theory.theorem(
    given=[
        Implies(j < n, And(up(j) > 0, f(j + 1) == f(j) + x)),
        Implies(j > 0, And(down(j) > 0, f(j) == f(j - 1) + y)),
    ],
    shows=drift(_COMMANDS, f, j) == If(j < n, up(j) * x, 0) - If(j > 0, down(j) * y, 0),
)
def birth_death_drift(proof: Proof) -> None:
    """The drift of a function, from its steps to the two neighbours."""
    proof.rewrite(drift, birth_death, weighted)


_SHARE = _mass(f, n + 1) / _all(n + 1)


@positive.theorem(given=[i >= 0, i <= n], shows=gain(_COMMANDS, _from(i), f, _SHARE))
def birth_death_gain(proof: Proof) -> None:
    """The gain of f is its mean by the weights, from any start."""
    proof.use(balance_weight_pos(j=n))
    balanced = proof.identity(substitute(_lack(n + 1), {l: _SHARE}), real(0))
    proof.rewrite(gain)
    proof.witness(level := Lambda(k, _SHARE), substitute(_BIAS, {l: _SHARE}))
    kept, begins = proof.parts()
    begins.rewrite(weighted)
    begins.by_algebra()
    counts = Lambda(k, And(k >= 0, k <= n))
    rule = invariant_of_closed(commands=_COMMANDS, starts=_from(i), S=kept.goal.args[2], I=counts)
    with kept.claim(rule.conclusion.args[0].args[1]) as each:
        each.fix(j)
        each.assume()
        rates = [at(each.fact(_POSITIVE), state) for state in (j, j - 1)]
        closed, equations = each.parts()
        closed.rewrite(birth_death, weighted, one_on)
        closed.by(only=[j >= 0, j <= n], depth=0)
        equations.use(birth_death_poisson(l=_SHARE), balanced)
        equations.use(birth_death_drift(f=level, x=0, y=0), *rates, only=[j >= 0, j <= n])
        equations.by(depth=0)
    kept.use(rule, only=[i >= 0, i <= n, each.qed()])


def _probability(states: Term) -> Term:
    return Lambda(t, prob(p, in_states(p, Z, states, t)))


@positive.theorem(
    given=[i >= 0, i <= n, markov_process(p, Z, _COMMANDS, _from(i))],
    shows=tends_to(_probability(S), at_infinity, substitute(_SHARE, {f: one_on(S)})),
)
def birth_death_steady_state(proof: Proof) -> None:
    """From any start, the probability of a set of states tends to its share of the weights."""
    share = proof.use(birth_death_gain(f=one_on(S))).conclusion.args[3]
    proof.use(long_run_prob_of_gain(Z=Z, commands=_COMMANDS, starts=_from(i), S=S, l=share))


# Two units in parallel, each failing at the rate λ. A crew mends one unit at a time, at the rate μ.

crews = Var("crews", INT)
repairable_pair = theory.definition(
    "repairable_pair",
    [failure, repair, crews],
    birth_death(Lambda(k, (2 - k) * failure), Lambda(k, If(k < crews, k, crews) * repair), 2),
    "The commands of two units with so many repair crews. The state is the number of units that are down.",
    opaque=True,
)
BOTH_DOWN = Lambda(k, k == 2)
rates = theory.section(failure > 0, repair > 0)


def _pair_steady_state(proof: Proof, size: int) -> None:
    written = proof.equation(repairable_pair(failure, repair, size), repairable_pair)
    proof.know(
        proof.rewritten(proof.fact(markov_process(p, Z, written.conclusion.args[0], _from(0))), written)
    )
    rising, falling, _ = written.conclusion.args[1].args
    limit = proof.use(birth_death_steady_state(up=rising, down=falling, n=2, i=0, S=BOTH_DOWN))
    value = proof.equation(limit.conclusion.args[2], partial_sum, balance_weight, one_on).conclusion.args[1]
    proof.identity(value, proof.goal.args[2])
    proof.know(proof.equation(limit.conclusion.args[2], partial_sum, balance_weight, one_on))
    proof.by(depth=0)


@rates.theorem(
    given=[markov_process(p, Z, repairable_pair(failure, repair, 1), _from(0))],
    shows=tends_to(
        _probability(BOTH_DOWN),
        at_infinity,
        2 * failure**2 / (repair**2 + 2 * failure * repair + 2 * failure**2),
    ),
)
def pair_steady_state_one_crew(proof: Proof) -> None:
    """With one crew, a unit may have to wait, and the pair is down about twice as long as with two."""
    _pair_steady_state(proof, 1)


@rates.theorem(
    given=[markov_process(p, Z, repairable_pair(failure, repair, 2), _from(0))],
    shows=tends_to(_probability(BOTH_DOWN), at_infinity, (failure / (failure + repair)) ** 2),
)
def pair_steady_state_two_crews(proof: Proof) -> None:
    """With a crew for each unit, the unavailabilities multiply."""
    _pair_steady_state(proof, 2)


#: The pair until both units are down. Until then one crew is as good as two.
UNTIL_DOWN = Lambda(k, [_move(k == 0, 2 * failure, 1), _move(k == 1, failure, 2), _move(k == 1, repair, 0)])
_MEAN_TIME = (3 * failure + repair) / (2 * failure**2)


@rates.theorem(
    given=[markov_process(p, Z, UNTIL_DOWN, _from(0))],
    shows=has_integral_to_infinity(Lambda(t, 1 - _probability(BOTH_DOWN)(t)), 0, _MEAN_TIME),
)
def pair_mean_time_to_failure(proof: Proof) -> None:
    """The mean time until both units are down, with one crew or with two."""
    table = [
        Listed(k == 0, False, [(2 * failure, 1)]),
        Listed(k == 1, False, [(failure, 2), (repair, 0)]),
        Listed(k == 2, True, []),
    ]
    with proof.claim(hitting_time(UNTIL_DOWN, _from(0), BOTH_DOWN, _MEAN_TIME)) as solved:
        times = [_MEAN_TIME, _MEAN_TIME - 1 / (2 * failure), real(0)]
        by_listed_states(solved, k, table, [(real(1), 0)], [times])
    proof.use(mean_time_of_hitting_time(Z=Z, commands=UNTIL_DOWN, starts=_from(0), S=BOTH_DOWN, l=_MEAN_TIME))
