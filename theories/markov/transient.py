"""Bounds on a Markov process at a given time, by uniformisation and with no matrix exponential.

For f ≥ 0, the mean of f at time t is at least e^(−rt)·∑ (rt)^k/k!·((1 + Q/r)^k f)(start), summed over any
number of terms. That follows by induction from Kolmogorov's equation. The upper bound is that of −f.

Main results: `exp_series_le`, `prob_between_of_transient`, `frequency_between_of_transient`.
Reference: A. Jensen, "Markoff chains as an aid in the study of Markoff processes", 1953.
"""

from theories.prelude import *
from formal.kernel import assume, discharge, modus_ponens
from formal.tactics.deferring import for_proofs
from theories.foundations.calculus.definitions import FUNCTION, antiderivative, continuous_on, has_derivative
from theories.markov.commands import ONE, S, commands, conclude_by, entry_rate, exp_series, exp_term, f
from theories.markov.commands import one_on, s, starts, states, transient, uniformised, weighted
from theories.markov.processes import RUNS, Z, between_means, drift_of, entry_frequency, entry_frequency_eq
from theories.markov.processes import in_states, in_states_is_event, invariant_holds, markov_process, mean
from theories.markov.processes import prob_in_states, state_mean_antiderivative, state_mean_at_start
from theories.markov.processes import Combination, state_mean_one

with for_proofs():
    from theories.foundations.calculus.derivatives import derivative_add, derivative_const, derivative_mul
    from theories.foundations.calculus.integrals import antiderivative_of_derivative
    from theories.foundations.calculus.integrals import derivative_of_antiderivative
    from theories.foundations.calculus.integrals import continuous_on_of_antiderivative
    from theories.foundations.calculus.integrals import le_of_derivative_nonneg
    from theories.foundations.calculus.tactics import continuity_on, differentiate

theory = Theory("Transient probabilities", uses=lambda: imported_theories())
MARKOV = markov_process(p, Z, commands, starts)
process, markov = theory.section(RUNS), theory.section(MARKOV)

F, G, U, V = Vars("F G U V", FUNCTION)
v, w = Vars("v w", Fun(INT, REAL))


def name_states(proof: Proof) -> None:
    """Let `states` list the states of the Markov process."""
    proof.obtain(states, RUNS, proof.unfolded(MARKOV))


@theory.theorem(
    given=[has_derivative(F, y, l), ForAll(x, F(x) == G(x)), l == d], shows=has_derivative(G, y, d)
)
def derivative_of_same(proof: Proof) -> None:
    """Equal functions have equal derivatives."""
    proof.have(F == G)


def _derivative_from(proof: Proof, known: Theorem, *equations: Fact) -> None:
    """The goal is a known derivative, but for algebra and the equations."""
    (old, _, slope), (new, _, wanted) = known.conclusion.args, proof.goal.args
    with proof.claim(old(x) == new(x), [x]) as same:
        same.by_algebra(*equations)
    proof.identity(slope, wanted, *equations)
    proof.use(derivative_of_same(F=old, G=new, l=slope, d=wanted), known)


def _term(order: Value) -> Term:
    return Lambda(x, exp_term(r * x, order))


@theory.theorem(given=[k >= 0], shows=has_derivative(_term(k + 1), y, r * exp_term(r * y, k)))
def derivative_exp_term(proof: Proof) -> None:
    """The derivative of each term of the exponential series is the term before."""
    base, step = proof.induct(k)
    _derivative_from(base, differentiate(base, Lambda(x, r * x), y), exp_term)
    factor = Lambda(x, r * x / (k + 1 + 1))
    slope = differentiate(step, factor, y).conclusion.args[2]
    product = derivative_mul(f=_term(k + 1), g=factor, a=y, l=r * exp_term(r * y, k), m=slope)
    _derivative_from(step, step.use(product), exp_term)


def _series(sequence: Term, terms: Value) -> Term:
    return Lambda(x, exp_series(sequence, r * x, terms))


_SHIFTED = ForAll(k, w(k) == v(k + 1))


@theory.theorem(
    given=[n >= 0, _SHIFTED], shows=has_derivative(_series(v, n + 1), y, r * exp_series(w, r * y, n))
)
def derivative_exp_series(proof: Proof) -> None:
    """The derivative of the series is that of the shifted sequence."""
    base, step = proof.induct(n)
    _derivative_from(base, derivative_const(c=v(0), a=y), exp_series, exp_term)
    slope, constant = r * exp_term(r * y, n), Lambda(x, v(n + 1))
    step.use(derivative_exp_term(k=n))
    product = derivative_mul(f=constant, g=_term(n + 1), a=y, l=0, m=slope)
    last, _, change = step.use(product, derivative_const(c=v(n + 1), a=y)).conclusion.args
    whole = derivative_add(f=_series(v, n + 1), g=last, a=y, l=r * exp_series(w, r * y, n), m=change)
    _derivative_from(step, step.use(whole), exp_series, at(step.fact(_SHIFTED), n))


@theory.theorem(given=[n >= 0, x == 0], shows=exp_series(v, x, n + 1) == v(0))
def exp_series_at_zero(proof: Proof) -> None:
    """At 0 only the first term is left."""
    proof.by_induction(n)


_SLOWER = ForAll(x, Implies([x > 0, x < t], V(x) <= exp(r * x) * (r * F(x) + G(x))))


@theory.theorem(
    given=[t >= 0, antiderivative(F, G, 0, t), antiderivative(U, V, 0, t), _SLOWER],
    shows=U(t) - U(0) <= exp(r * t) * F(t) - F(0),
)
def le_exp_mul_of_slower(proof: Proof) -> None:
    """What grows more slowly than e^(rx)·F(x) gains less."""
    (slower,) = proof.forget(_SLOWER)
    gap, slope = Lambda(x, exp(r * x) * F(x) - U(x)), Lambda(x, exp(r * x) * (r * F(x) + G(x)) - V(x))
    for whole, part in ((F, G), (U, V)):
        proof.use(continuous_on_of_antiderivative(G=whole, f=part, a=0, b=t))
    continuity_on(proof, gap, 0, t)
    with proof.claim(has_derivative(gap, x, slope(x)), [x], [x > 0, x < t]) as inside:
        for whole, part in ((F, G), (U, V)):
            inside.use(derivative_of_antiderivative(G=whole, f=part, a=0, b=t))
        differentiate(inside, gap, x, equals=slope(x))
    proof.have(
        antiderivative(gap, slope, 0, t), antiderivative, only=[inside.qed(), continuous_on(gap, 0, t)]
    )
    rises = proof.use(le_of_derivative_nonneg(G=gap, f=slope, a=0, b=t), slower)
    proof.by(exp_zero, only=[rises, proof.have(exp(r * 0) == 1, exp_zero, only=[])])


m, slopes = Vars("m slopes", Fun(INT, FUNCTION))
_SMOOTH = ForAll([k, b], Implies([k >= 0, b >= 0], antiderivative(m(k), slopes(k), 0, b)))
_STEPS = ForAll(
    [k, x], Implies([k >= 0, x >= 0], And(m(k)(x) >= 0, r * (m(k + 1)(x) - m(k)(x)) <= slopes(k)(x)))
)


def _from(first: Term) -> Term:
    return Lambda(k, m(first + k)(0))


@theory.theorem(
    given=[r > 0, _SMOOTH, _STEPS, n >= 0, j >= 0, t >= 0],
    shows=exp_series(_from(j), r * t, n) <= exp(r * t) * m(j)(t),
)
def exp_series_le(proof: Proof) -> None:
    """The bound of uniformisation, for any functions m(k) ≥ 0 with m(k) + m(k)′/r ≥ m(k + 1)."""
    base, step = proof.induct(n, generalising=[j, t])
    base.by(exp_pos(x=r * t), only=[base.use(at(base.fact(_STEPS), j, t))])
    smooth, steps, earlier = step.forget(_SMOOTH, _STEPS, conjunct(step.hypothesis, 1))
    whole, part = _series(_from(j), n + 1), Lambda(x, r * exp_series(_from(j + 1), r * x, n))
    with step.claim(has_derivative(whole, x, part(x)), [x], [x >= 0, x <= t]) as each:
        each.use(derivative_exp_series(v=_from(j), w=_from(j + 1), y=x))
    step.use(antiderivative_of_derivative(G=whole, f=part, a=0, b=t))
    step.forget(each.qed())
    step.use(at(smooth, j, t))
    growth = r * m(j)(x) + slopes(j)(x)
    with step.claim(part(x) <= exp(r * x) * growth, [x], [x > 0, x < t]) as each:
        bound, slope = each.use(at(earlier, j + 1, x)), each.use(at(steps, j, x))
        bound = each.have(part(x) <= exp(r * x) * (r * m(j + 1)(x)), only=[bound, r > 0])
        slope = each.have(r * m(j + 1)(x) <= growth, only=[slope])
        slope = each.have(
            exp(r * x) * (r * m(j + 1)(x)) <= exp(r * x) * growth, exp_pos(x=r * x), only=[slope]
        )
        conclude_by(each, bound, slope)
    gained = step.use(le_exp_mul_of_slower(F=m(j), G=slopes(j), U=whole, V=part))
    start = step.use(exp_series_at_zero(v=_from(j), x=r * 0))
    conclude_by(step, gained, step.have(whole(0) == m(j)(0), only=[start], depth=0))


def within(proof: Proof, claim: Term, time: Value) -> Theorem:
    """For any possible state s at the time, what a known invariant says of it."""
    return at(proof.use(invariant_holds(S=claim.args[2], t=time)), s)


def opened(proof: Proof, fact: Term, *names: Term) -> Term:
    """Unfold a known fact and name its witnesses. Returns what is then known of them."""
    known = proof.unfolded(fact)
    for name in names:
        known = proof.obtain(name, known.conclusion.args[0](name), known)
    return known.conclusion


@process.theorem(given=[t >= 0, uniformised(commands, starts, f, t, y)], shows=y <= mean(f, t))
def le_state_mean_of_uniformised(proof: Proof) -> None:
    """What uniformisation reaches, the mean reaches."""
    steps = Var("steps", Fun(INT, f.sort))
    _, _, kept, reached = opened(proof, uniformised(commands, starts, f, t, y), steps, r, c, n).args
    means, drifts = Lambda([k, t], mean(steps(k), t)), Lambda([k, t], mean(drift_of(steps(k)), t))
    given = {m: means, slopes: drifts}
    with proof.claim(antiderivative(means(k), drifts(k), 0, b), [k, b], [k >= 0, b >= 0]) as each:
        each.use(state_mean_antiderivative(f=steps(k)))
    with proof.claim(substitute(_STEPS, given)) as each:
        each.fix(k, x)
        each.assume()
        facts = _at_step(each, kept, x), each.fact(k >= 0)
        parts: Combination = [(1, drift_of(steps(k))), (r, steps(k)), (-r, steps(k + 1))]
        positive = between_means(each, x, [(1, steps(k))], 0, *facts)
        each.by(only=[positive, between_means(each, x, parts, 0, *facts)])
    bound = proof.use(exp_series_le(m=means, slopes=drifts, j=0))
    proof.keep(RUNS, kept, reached, t >= 0)
    first, sequence = bound.conclusion.args[0].args[0], reached.args[1].args[0]
    with proof.claim(first == sequence) as same:
        same.ext(k)
        same.by(state_mean_at_start(f=steps(k)), only=[RUNS])
    total = proof.have(
        weighted(starts, ONE) == 1, state_mean_at_start(f=ONE), state_mean_one(t=0), only=[RUNS]
    )
    bound, reached_by = proof.rewritten(bound, same.qed()), proof.rewritten(proof.fact(reached), total)
    below = proof.have(y + c <= mean(steps(0), t), exp_pos(x=r * t), only=[bound, reached_by], depth=0)
    proof.by(only=[below, between_means(proof, t, [(1, f), (-1, steps(0))], c, within(proof, kept, t))])


def _at_step(proof: Proof, kept: Term, time: Term) -> Theorem:
    holds = within(proof, kept, time)
    condition = holds.conclusion.args[0]
    step = at(conjunct(modus_ponens(holds, assume(condition)), 1), k)
    return discharge(condition, step)


@process.theorem(
    given=[transient(commands, starts, f, t, a, b)], shows=And(t >= 0, a <= mean(f, t), mean(f, t) <= b)
)
def state_mean_between(proof: Proof) -> None:
    """The bounds of uniformisation are bounds on the mean."""
    both, negated = proof.unfolded(transient(commands, starts, f, t, a, b)), Lambda(s, -f(s))
    proof.know(conjunct(both, 0))
    opposite = between_means(proof, t, [(-1, f), (-1, negated)], 0)
    found = [proof.fact(t >= 0), opposite]
    for values, bound in ((f, a), (negated, -b)):
        gap = (bound - mean(values, t)) / 2
        found += [le_state_mean_of_uniformised(f=values, y=bound - gap), at(conjunct(both, 1), gap)]
    proof.by(only=[RUNS, *found])


_EVENT = in_states(p, Z, S, t)


@markov.theorem(shows=And(prob_space(p), is_event(_EVENT)))
def is_event_of_markov(proof: Proof) -> None:
    """That a Markov process is in a set of states is an event."""
    name_states(proof)
    proof.use(in_states_is_event())


@markov.theorem(
    given=[transient(commands, starts, one_on(S), t, a, b)],
    shows=And(a <= prob(p, _EVENT), prob(p, _EVENT) <= b),
)
def prob_between_of_transient(proof: Proof) -> None:
    """Uniformisation encloses the probability of a set of states."""
    name_states(proof)
    proof.by(state_mean_between(f=one_on(S)), prob_in_states())


@markov.theorem(
    given=[transient(commands, starts, entry_rate(commands, S), t, a, b)],
    shows=And(a <= entry_frequency(p, Z, S, t), entry_frequency(p, Z, S, t) <= b),
)
def frequency_between_of_transient(proof: Proof) -> None:
    """Uniformisation encloses the frequency of entering a set of states."""
    name_states(proof)
    proof.by(state_mean_between(f=entry_rate(commands, S)), entry_frequency_eq())
