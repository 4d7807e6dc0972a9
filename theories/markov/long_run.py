"""The mean time to absorption, and the long-run probability and frequency of a set of states.

Each comes from a function h of the state that solves a linear equation in the generator Q. The limits are
those of the probabilities themselves, and not only of their averages over time. The chain may have any
number of closed classes.

Main results: `mean_time_of_hitting_time`, `long_run_prob_of_gain`, `long_run_frequency_of_gain`,
`infinite_mean_time_of_gain`.
"""

from theories.prelude import *
from formal.tactics.deferring import for_proofs
from theories.foundations.calculus.definitions import antiderivative, at_infinity, eventually, has_derivative
from theories.foundations.calculus.definitions import has_infinite_integral, has_integral_to_infinity
from theories.foundations.calculus.definitions import integrable, integral, limit, tends_to
from theories.markov.commands import S, bounded_on_states, commands, entry_rate, f, g, gain, h, hitting_time
from theories.markov.commands import on_states, one_on, s, starts
from theories.markov.processes import RUNS, Z, between_means, drift_of, entry_frequency, entry_frequency_eq
from theories.markov.processes import in_states, mean, prob_in_states, state_mean_antiderivative
from theories.markov.processes import state_mean_at_start, state_mean_bounded, state_mean_mono
from theories.markov.transient import MARKOV, F, name_states, opened, within

with for_proofs():
    from theories.foundations.calculus.improper import has_integral_to_infinity_of_antiderivative
    from theories.foundations.calculus.improper import has_integral_to_infinity_unique
    from theories.foundations.calculus.integrals import antiderivative_add, antiderivative_congr
    from theories.foundations.calculus.integrals import antiderivative_of_derivative, antiderivative_scale
    from theories.foundations.calculus.integrals import integral_of_antiderivative
    from theories.foundations.calculus.limits import eventually_gt, eventually_mono, limit_eq, tends_to_const
    from theories.foundations.calculus.limits import tends_to_of_estimate
    from theories.foundations.calculus.tactics import differentiate
    from theories.markov.settling import drift_tends_to_zero

theory = Theory("Mean times and the long run", uses=lambda: imported_theories())
process, markov = theory.section(RUNS), theory.section(MARKOV)

PROBABILITY, FREQUENCY = Lambda(t, prob(p, in_states(p, Z, S, t))), Lambda(t, entry_frequency(p, Z, S, t))
OUTSIDE = Lambda(t, 1 - PROBABILITY(t))
_CHANGE = Lambda(t, mean(drift_of(h), t))
_CLOSE = ForAll(t, Implies(t >= 0, absolute(F(t) - l) <= c * absolute(_CHANGE(t))))


@process.theorem(given=[c > 0, _CLOSE], shows=tends_to(F, at_infinity, l))
def tends_to_of_drift_bound(proof: Proof) -> None:
    """What differs from l by a multiple of a mean drift at most tends to l."""
    (close,) = proof.forget(_CLOSE)
    proof.use(drift_tends_to_zero(f=h))
    rule = tends_to_of_estimate(f=_CHANGE, l=0, g=Lambda(x, real(0)), m=0, h=F, y=l, F=at_infinity)
    near = rule.conclusion.args[0].args[3].args[1]
    with proof.claim(near(x), [x], [real(0) < x]) as each:
        each.by(only=[each.use(at(close, x))])
    proof.use(eventually_mono(F=at_infinity, P=Lambda(x, real(0) < x), Q=near), eventually_gt(a=0))
    proof.use(rule, tends_to_const(c=0, F=at_infinity))


def _equal_means(
    proof: Proof, time: Term, parts: list[tuple[int, Term]], constant: int, fact: Theorem
) -> list[Theorem]:
    return [
        between_means(proof, time, [(sign * k, each) for k, each in parts], sign * constant, fact)
        for sign in (1, -1)
    ]


_BALANCED = ForAll(t, Implies(t >= 0, mean(f, t) + _CHANGE(t) == l))


@process.theorem(given=[gain(commands, starts, f, l)], shows=Exists(h, _BALANCED))
def state_mean_of_gain(proof: Proof) -> None:
    """A mean differs from its gain by a mean drift."""
    kept, start = opened(proof, gain(commands, starts, f, l), g, h).args
    proof.witness(h)
    proof.fix(t)
    proof.assume()
    known = [
        proof.fact(start),
        *_equal_means(proof, t, [(1, f), (1, drift_of(h)), (-1, g)], 0, within(proof, kept, t)),
    ]
    for sign in (1, -1):
        rule = state_mean_mono(f=g, a=sign)
        with proof.claim(rule.conclusion.args[0].args[2]) as each:
            each.fix(y, s)
            each.assume()
            each.by(within(each, kept, y))
        known.append(proof.use(rule))
    proof.by(only=known)


def _settles(proof: Proof, function: Term, values: Term, same: Theorem) -> None:
    name_states(proof)
    proof.obtain(h, balanced := substitute(_BALANCED, {f: values}), state_mean_of_gain(f=values))
    with proof.claim(substitute(_CLOSE, {F: function, c: real(1)})) as each:
        each.fix(t)
        each.assume()
        each.by(only=[each.use(same), each.use(at(each.fact(balanced), t))])
    proof.use(tends_to_of_drift_bound(F=function, c=1))


@markov.theorem(given=[gain(commands, starts, one_on(S), l)], shows=tends_to(PROBABILITY, at_infinity, l))
def long_run_prob_of_gain(proof: Proof) -> None:
    """The probability of a set of states tends to the gain of its indicator."""
    _settles(proof, PROBABILITY, one_on(S), prob_in_states())


@markov.theorem(
    given=[gain(commands, starts, entry_rate(commands, S), l)], shows=tends_to(FREQUENCY, at_infinity, l)
)
def long_run_frequency_of_gain(proof: Proof) -> None:
    """The frequency of entering a set of states tends to the gain of the rate into it."""
    _settles(proof, FREQUENCY, entry_rate(commands, S), entry_frequency_eq())


@markov.theorem(given=[hitting_time(commands, starts, S, l)], shows=has_integral_to_infinity(OUTSIDE, 0, l))
def mean_time_of_hitting_time(proof: Proof) -> None:
    """The mean time outside an absorbing set is the solution of Qh = −1, at the start."""
    name_states(proof)
    kept, start = opened(proof, hitting_time(commands, starts, S, l), h).args
    left = Lambda(t, -1 * mean(h, t))
    with proof.claim(_CHANGE(t) == -OUTSIDE(t), [t], [t >= 0]) as slope:
        sides = _equal_means(slope, t, [(1, drift_of(h)), (-1, one_on(S))], 1, within(slope, kept, t))
        slope.by(only=[*sides, slope.use(prob_in_states())])
    proof.obtain(c, And(c >= 0, bound := on_states(absolute(h(s)) <= c)), bounded_on_states(f=h))
    with proof.claim(substitute(_CLOSE, {F: left, l: real(0), c: c + 1})) as each:
        each.fix(t)
        each.assume()
        facts = within(each, kept, t), at(each.fact(bound), s)
        sides = [
            between_means(each, t, [(1, h), (-c, one_on(S))], c, *facts),
            between_means(each, t, [(-1, h), (-c, one_on(S))], c, *facts),
        ]
        each.by(only=[*sides, c >= 0, each.use(prob_in_states()), each.use(at(slope.qed(), t))])
    proof.use(tends_to_of_drift_bound(F=left, l=0, c=c + 1))
    with proof.claim(antiderivative(left, OUTSIDE, 0, b), [b], [real(0) <= b]) as each:
        each.use(state_mean_antiderivative(f=h))
        part = each.use(antiderivative_scale(G=Lambda(t, mean(h, t)), f=_CHANGE, c=-1, a=0)).conclusion.args[
            1
        ]
        each.use(antiderivative_congr(G=left, f=part, g=OUTSIDE, a=0), at(slope.qed(), x))
    whole = proof.use(has_integral_to_infinity_of_antiderivative(G=left, f=OUTSIDE, a=0, l=0))
    proof.by(only=[whole, start, proof.use(state_mean_at_start(f=h))])


@markov.theorem(given=[gain(commands, starts, one_on(S), l), l < 1], shows=has_infinite_integral(OUTSIDE, 0))
def infinite_mean_time_of_gain(proof: Proof) -> None:
    """If the process may stay outside a set for ever, its mean time outside is infinite."""
    name_states(proof)
    proof.obtain(h, balanced := substitute(_BALANCED, {f: one_on(S)}), state_mean_of_gain(f=one_on(S)))
    proof.obtain(c, And(c >= 0, size := ForAll(t, absolute(mean(h, t)) <= c)), state_mean_bounded(f=h))
    balance, bound = proof.forget(balanced, size)
    line, rise = Lambda(x, (1 - l) * x), Lambda(x, 1 - l)
    whole = Lambda(x, line(x) + mean(h, x))
    area = And(integrable(OUTSIDE, 0, b), integral(OUTSIDE, 0, b) == whole(b) - whole(0))
    with proof.claim(area, [b], [b >= 0]) as areas:
        with areas.claim(has_derivative(line, x, rise(x)), [x], [x >= 0, x <= b]) as each:
            differentiate(each, line, x, equals=rise(x))
        areas.use(antiderivative_of_derivative(G=line, f=rise, a=0))
        areas.use(state_mean_antiderivative(f=h))
        part = areas.use(
            antiderivative_add(G=line, f=rise, H=Lambda(t, mean(h, t)), g=_CHANGE, a=0)
        ).conclusion.args[1]
        with areas.claim(part(x) == OUTSIDE(x), [x], [x > 0, x < b]) as each:
            each.by(only=[each.use(at(balance, x)), each.use(prob_in_states(t=x))])
        areas.use(antiderivative_congr(G=whole, f=part, g=OUTSIDE, a=0))
        areas.use(integral_of_antiderivative(G=whole, f=OUTSIDE, a=0, c=0, d=b))
    late, beyond = (absolute(y) + 2 * c) / (1 - l), Lambda(b, integral(OUTSIDE, 0, b) > y)
    with proof.claim(eventually(at_infinity, beyond), [y]) as grows:
        with grows.claim(beyond(x), [x], [late < x]) as each:
            large = each.have(And(x >= 0, line(x) > absolute(y) + 2 * c), only=[late < x, l < 1, c >= 0])
            each.by(at(bound, x), at(bound, 0), only=[large, each.use(at(areas.qed(), x))])
        grows.use(eventually_mono(F=at_infinity, P=Lambda(x, late < x), Q=beyond), eventually_gt(a=late))
    proof.rewrite(has_infinite_integral)
    proof.by(only=[areas.qed(), grows.qed()])


# The explore rule gives a value as "some x between a and b". These are its conclusions for a process.


def _between(value: Term) -> Term:
    return And(a <= value, value <= b)


def _some(claim: Term) -> Term:
    return Exists(l, And(claim, _between(l)))


def _limit_between(function: Term) -> Term:
    return And(
        tends_to(function, at_infinity, limit(function, at_infinity)), _between(limit(function, at_infinity))
    )


def _by_limit(proof: Proof, values: Term, rule: Theorem) -> None:
    proof.obtain(l, And(gain(commands, starts, values, l), _between(l)))
    proof.by(limit_eq(f=proof.use(rule).conclusion.args[0], F=at_infinity))


@markov.theorem(given=[_some(gain(commands, starts, one_on(S), l))], shows=_limit_between(PROBABILITY))
def long_run_prob_between(proof: Proof) -> None:
    """Bounds on the gain are bounds on the long-run probability, which exists."""
    _by_limit(proof, one_on(S), long_run_prob_of_gain())


@markov.theorem(
    given=[_some(gain(commands, starts, entry_rate(commands, S), l))], shows=_limit_between(FREQUENCY)
)
def long_run_frequency_between(proof: Proof) -> None:
    """Bounds on the gain are bounds on the long-run frequency, which exists."""
    _by_limit(proof, entry_rate(commands, S), long_run_frequency_of_gain())


mean_time_outside = theory.definition(
    "mean_time_outside",
    [p, Z, S],
    _CHOSEN := Choose(l, has_integral_to_infinity(OUTSIDE, 0, l)),
    "The integral over all times of the probability of being outside the set, if it converges.",
)
_MEAN_TIME = mean_time_outside(p, Z, S)


@markov.theorem(
    given=[_some(hitting_time(commands, starts, S, l))],
    shows=And(has_integral_to_infinity(OUTSIDE, 0, _MEAN_TIME), _between(_MEAN_TIME)),
)
def mean_time_between(proof: Proof) -> None:
    """Bounds on the hitting time are bounds on the mean time to absorption, which is finite."""
    proof.obtain(l, And(hitting_time(commands, starts, S, l), _between(l)))
    proof.use(mean_time_of_hitting_time())
    proof.choice(_CHOSEN, l)
    proof.by(mean_time_outside, has_integral_to_infinity_unique(f=OUTSIDE, a=0, m=_CHOSEN))


@markov.theorem(
    given=[_some(gain(commands, starts, one_on(S), l)), b < 1], shows=has_infinite_integral(OUTSIDE, 0)
)
def infinite_mean_time_of_bounds(proof: Proof) -> None:
    """If the long-run probability of a set is below 1, the mean time outside it is infinite."""
    proof.obtain(l, And(gain(commands, starts, one_on(S), l), _between(l)))
    proof.use(infinite_mean_time_of_gain())
