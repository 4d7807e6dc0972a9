"""The time average of a Markov process, from a chain that is inspected once at a random time.

The inspected chain moves as the process does until an exponential time of the rate ε. It then notes whether
it is in the set, and stops. Its chance of such a note by the time t is ∫ ε·e^(−εx)·P(in the set at x) dx,
which for a tiny ε is ε·t times the average. That chain is only a means of calculation: no process is assumed
to move by it.

Main results: `discounted_between_of_transient`, `time_average_between_of_transient`.
"""

from theories.prelude import *
from formal.tactics.derived import split
from theories.analysis.time_measures import time_average, time_average_eq
from theories.foundations.axioms import integrable_of_continuous
from theories.foundations.calculus.definitions import antiderivative, continuous_on, has_integral, integrable
from theories.foundations.calculus.definitions import integral
from theories.foundations.calculus.gauge import gauge_integrable, has_gauge_integral_of_has_integral
from theories.foundations.calculus.integrals import continuous_on_of_antiderivative
from theories.markov.commands import ONE, S, commands, drift, f, invariant, move, moves, one_on
from theories.markov.commands import s, starts, transient, u, uniformised, weighted
from theories.markov.discounting import area_so_far, discounted_between, ended, exists_discounted_area
from theories.markov.discounting import exp_series_le_discounted
from theories.markov.long_run import PROBABILITY
from theories.markov.processes import RUNS, between_means, drift_of, invariant_holds, mean, possible
from theories.markov.processes import prob_in_states, state_mean_antiderivative, state_mean_at_start
from theories.markov.processes import state_mean_one, stays_within
from theories.markov.small_chains import weighted_one_on_nonneg
from theories.markov.transient import MARKOV, U, name_states, opened, v

theory = Theory("Averages over time", uses=imported_theories())

inspected, look = Var("inspected", commands.sort), Var("look", Fun(s.sort, s.sort))
running, noted, kept = Vars("running noted kept", S.sort)
g, steps = Var("g", f.sort), Var("steps", Fun(INT, f.sort))

#: While it runs, the inspected chain has one more move, to the state look(s). After that it has none.
MOVES = ForAll(
    [s, f], weighted(inspected(s), f) == If(running(s), eps * f(look(s)) + weighted(commands(s), f), 0)
)
LOOKS = ForAll(s, And(~running(look(s)), noted(look(s)) == S(s), Implies(noted(s), ~running(s))))
_SETTING = eps > 0, MOVES, LOOKS, invariant(commands, starts, running)
inspection = theory.section(RUNS, *_SETTING)
_IN_SET = Lambda(x, mean(one_on(S), x))


@theory.theorem(shows=weighted(moves, one_on(S)) <= weighted(moves, ONE))
def weighted_one_on_le(proof: Proof) -> None:
    """The rate into a set is at most the whole rate."""
    proof.induct(moves, move)


@theory.theorem(
    given=[MOVES],
    shows=drift(inspected, g, s) == If(running(s), drift(commands, g, s) + eps * (g(look(s)) - g(s)), 0),
)
def drift_of_inspected(proof: Proof) -> None:
    """The generator of the inspected chain."""
    proof.by(drift, only=[at(proof.fact(MOVES), s, each) for each in (g, ONE)])


@theory.theorem(
    given=[eps > 0, MOVES, running(s), drift(inspected, one_on(kept), s) >= 0],
    shows=And(drift(commands, one_on(kept), s) >= 0, Implies(kept(s), kept(look(s)))),
)
def closed_of_inspected(proof: Proof) -> None:
    """A set that the inspected chain does not leave is left neither by a command nor by the look."""
    proof.use(drift_of_inspected(g=one_on(kept)))
    proof.forget(MOVES)
    proof.by(
        drift, *[each(moves=commands(s), S=kept) for each in (weighted_one_on_le, weighted_one_on_nonneg)]
    )


def _possibly(claim: Term, time: Term) -> Term:
    return ForAll(u, substitute(Implies(possible(time), claim), {s: u}))


_HOLDS = And(running(s), kept(s), kept(look(s)))


@inspection.theorem(given=[invariant(inspected, starts, kept), t >= 0], shows=_possibly(_HOLDS, t))
def inspected_invariant_holds(proof: Proof) -> None:
    """An invariant of the inspected chain holds in each possible state of the process, and after a look."""
    closure, exists = Var("I", S.sort), proof.unfolded(invariant(inspected, starts, kept))
    proof.obtain(closure, body := exists.conclusion.args[0](closure), exists)
    closed, moving, _ = proof.forget(body.args[1], MOVES, LOOKS)

    def closed_at(block: Proof, time: Term) -> list[Theorem]:
        runs = block.have(running(s), at(block.use(invariant_holds(S=running, t=time)), s))
        return [runs, block.use(closed_of_inspected(kept=closure), moving, at(closed, s))]

    with proof.claim(drift(commands, one_on(closure), s) >= 0, [y, s], [y > 0, possible(y)]) as each:
        each.by(only=closed_at(each, y))
    inside = proof.use(stays_within(S=closure))
    proof.fix(s)
    here = proof.assume()
    proof.by(only=[here, *closed_at(proof, t), at(inside, s), at(closed, s), at(closed, look(s))])


_FALLS = ForAll(j, Implies(j >= 0, r * (v(j + 1) - v(j)) <= 0))


@theory.theorem(given=[r > 0, _FALLS, k >= 0], shows=v(k) <= v(0))
def le_first_of_falling(proof: Proof) -> None:
    """A sequence that never rises stays below its first term."""
    _, step = proof.induct(k)
    step.by(at(step.fact(_FALLS), k))


def _step(state: Term, number: Term) -> Term:
    change = r * (steps(number + 1)(state) - steps(number)(state))
    return And(steps(number)(state) >= 0, change <= drift(inspected, steps(number), state))


def _stepping(state: Term) -> Term:
    """What `uniformised` says of one state."""
    return And(steps(0)(state) <= f(state) + c, ForAll(k, Implies(k >= 0, _step(state, k))))


_GAIN = drift(commands, steps(k), s) + eps * (f(look(s)) + c - steps(k)(s))
_STEP = And(steps(k)(s) >= 0, f(look(s)) + c >= 0, r * (steps(k + 1)(s) - steps(k)(s)) <= _GAIN)


@theory.theorem(
    given=[r > 0, eps > 0, MOVES, running(s), ~running(look(s)), _stepping(s), _stepping(look(s)), k >= 0],
    shows=_STEP,
)
def step_of_inspected(proof: Proof) -> None:
    """After the look nothing moves, so there the steps of uniformisation stay below their first value."""
    after = look(s)
    moving, here, there = proof.forget(MOVES, _stepping(s).args[1], _stepping(after).args[1])
    with proof.claim(r * (steps(j + 1)(after) - steps(j)(after)) <= 0, [j], [j >= 0]) as each:
        each.by(at(there, j), each.use(drift_of_inspected(g=steps(j), s=after), moving))
    falls = proof.use(le_first_of_falling(v=Lambda(j, steps(j)(after))))
    proof.forget(each.qed())
    below = proof.have(eps * (steps(k)(after) - steps(k)(s)) <= _GAIN.args[1], falls)
    proof.by(below, at(here, k), at(there, k), proof.use(drift_of_inspected(g=steps(k)), moving))


_SCALED = ForAll(s, f(s) == a * one_on(noted)(s))


@inspection.theorem(
    given=[area_so_far(_IN_SET), _SCALED, t >= 0, uniformised(inspected, starts, f, t, y)],
    shows=y <= a * (U(t) - U(0)),
)
def le_discounted_of_uniformised(proof: Proof) -> None:
    """What uniformisation of the inspected chain reaches, the discounted integral reaches."""
    _, _, always, reached = opened(proof, uniformised(inspected, starts, f, t, y), steps, r, c, n).args
    moving, looks, scaled, area = proof.forget(MOVES, LOOKS, _SCALED, area_so_far(_IN_SET))
    values = [at(looks, s), at(scaled, s), at(scaled, look(s))]

    def at_step(block: Proof, time: Term, number: Value) -> Theorem:
        """What is known in any possible state s."""
        holds = block.use(inspected_invariant_holds(kept=always.args[2], t=time), moving, looks)
        step = step_of_inspected(k=number)
        claim = And(step.conclusion.args[1], steps(0)(s) <= c, f(look(s)) == a * one_on(S)(s))
        with block.claim(claim, [s], [possible(time)]) as each:
            known = each.use(at(holds, s))
            for part in (*split(known)[1:], known):
                each.know(part)
            each.by(*values, only=[each.use(step, moving, at(looks, s)), known])
        block.forget(holds, each.qed())
        return at(each.qed(), s)

    means, drifts = Lambda([k, t], mean(steps(k), t)), Lambda([k, t], mean(drift_of(steps(k)), t))
    rule = exp_series_le_discounted(m=means, slopes=drifts, V=_IN_SET)
    _, _, _, _, never_below, stepping, _, _ = rule.conclusion.args[0].args
    with proof.claim(antiderivative(means(k), drifts(k), 0, b), [k, b], [k >= 0, b >= 0]) as smooth:
        smooth.use(state_mean_antiderivative(f=steps(k)))
    with proof.claim(never_below) as first:
        first.fix(x)
        first.assume()
        between_means(first, x, [(a, one_on(S))], c, at_step(first, x, 0))
    with proof.claim(stepping) as each:
        each.fix(k, x)
        each.assume()
        step, both = at_step(each, x, k), Lambda(s, drift(commands, steps(k), s) + eps * a * one_on(S)(s))
        found = [
            between_means(each, x, [(1, steps(k))], 0, step),
            between_means(each, x, [(1, both), (r - eps, steps(k)), (-r, steps(k + 1))], eps * c, step),
            between_means(each, x, [(-1, both), (1, drift_of(steps(k))), (eps * a, one_on(S))], 0),
        ]
        each.by(only=found, depth=0)
    bound = proof.use(rule, area)
    proof.forget(smooth.qed(), first.qed(), each.qed())
    below = between_means(proof, t, [(-1, steps(0))], c, at_step(proof, t, 0))
    with proof.claim(bound.conclusion.args[0].args[0] == reached.args[1].args[0]) as same:
        same.ext(k)
        same.by(state_mean_at_start(f=steps(k)), only=[RUNS])
    total = proof.have(
        weighted(starts, ONE) == 1, state_mean_at_start(f=ONE), state_mean_one(t=0), only=[RUNS]
    )
    bounds = [proof.rewritten(bound, same.qed()), proof.rewritten(proof.fact(reached), total)]
    last = proof.have(y + c <= ended(mean(steps(0), t), t), exp_pos(x=r * t), only=bounds, depth=0)
    proof.by(exp_pos(x=-(eps * t)), only=[last, below], depth=0)


_ENCLOSED = transient(inspected, starts, one_on(noted), t, a, b)


@inspection.theorem(given=[area_so_far(_IN_SET), _ENCLOSED], shows=And(a <= U(t) - U(0), U(t) - U(0) <= b))
def discounted_between_of_transient(proof: Proof) -> None:
    """The bounds for the inspected chain are bounds on the discounted integral."""
    both, area = proof.unfolded(_ENCLOSED), U(t) - U(0)
    proof.know(conjunct(both, 0))
    found = []
    for sign, values, bound in ((1, one_on(noted), a), (-1, Lambda(s, -one_on(noted)(s)), -b)):
        gap = (bound - sign * area) / 2
        with proof.claim(bound - gap <= sign * area, [], [gap > 0]) as beyond:
            beyond.use(at(conjunct(both, 1), gap))
            beyond.have(substitute(_SCALED, {f: values, a: real(sign)}), only=[])
            beyond.use(le_discounted_of_uniformised(f=values, a=sign, y=bound - gap))
        found.append(beyond.qed())
    proof.by(only=found, depth=0)


low, high = Vars("low high", REAL)
#: How the bounds on the inspected chain turn into bounds on the average.
RESCALED = And(t > 0, eps * t < 1, eps * t * low <= a, b <= eps * t * (1 - eps * t) * high)


def average_between(function: Term) -> Term:
    """The function has an average up to t, which is between `low` and `high`."""
    average = time_average(function, t)
    return And(gauge_integrable(function, 0, t), And(low <= average, average <= high))


@theory.theorem(
    given=[eps > 0, RESCALED, a <= eps * l, eps * (1 - eps * t) * l <= b],
    shows=And(low <= l / t, l / t <= high),
)
def average_between_of_area(proof: Proof) -> None:
    """Divide by ε·t, and allow for the discount."""
    share = proof.have(eps * (1 - eps * t) > 0, only=[eps > 0, eps * t < 1])
    above = proof.have(t * low <= l, only=[eps > 0, eps * t * low <= a, a <= eps * l])
    below = proof.have(l <= t * high, only=[share, RESCALED.args[3], eps * (1 - eps * t) * l <= b])
    proof.by(only=[above, below, t > 0])


@theory.theorem(given=[MARKOV, *_SETTING, _ENCLOSED, RESCALED], shows=average_between(PROBABILITY))
def time_average_between_of_transient(proof: Proof) -> None:
    """Uniformisation of the inspected chain encloses the average probability of the set."""
    name_states(proof)
    moving, looks = proof.forget(MOVES, LOOKS)
    with proof.claim(continuous_on(_IN_SET, 0, y), [y], [y >= 0]) as continuous:
        whole, slope, _, _ = continuous.use(state_mean_antiderivative(f=one_on(S), b=y)).conclusion.args
        continuous.use(continuous_on_of_antiderivative(G=whole, f=slope, a=0, b=y))
    proof.obtain(U, area_so_far(_IN_SET), proof.use(exists_discounted_area(V=_IN_SET)))
    enclosed = proof.use(discounted_between_of_transient(), moving, looks)
    area, _ = proof.forget(area_so_far(_IN_SET), continuous.qed())
    proof.use(integrable_of_continuous(f=_IN_SET, a=0, b=t), proof.use(at(continuous.qed(), t)))
    whole = integral(_IN_SET, 0, t)
    proof.have(has_integral(_IN_SET, 0, t, whole), integrable, only=[integrable(_IN_SET, 0, t)])
    with proof.claim(_IN_SET(x) >= 0, [x]) as positive:
        positive.by(only=[between_means(positive, x, [(1, one_on(S))], 0)])
    discounts = proof.use(discounted_between(V=_IN_SET, l=whole), proof.use(at(area, t)))
    bounds = proof.use(average_between_of_area(l=whole), only=[enclosed, discounts, eps > 0, RESCALED])
    with proof.claim(_IN_SET == PROBABILITY) as same:
        same.ext(x)
        same.by(prob_in_states(t=x), only=[RUNS])
    proof.use(has_gauge_integral_of_has_integral(f=_IN_SET, a=0, b=t, l=whole))
    average = proof.use(time_average_eq(f=_IN_SET, l=whole))
    proof.by(only=[proof.rewritten(each, same.qed()) for each in (average, bounds)], depth=0)
