"""A Markov process that moves by guarded commands, and Kolmogorov's equation for it.

The hypothesis is the textbook's: from any state and at any time, each enabled command fires within h with
probability rate·h + o(h), where the o(h) does not depend on the time. The states are finitely many.

Main definitions: `in_states`, `markov_process`, `state_mean`, `entry_frequency`.
Main results: `kolmogorov_equation`, `prob_in_states`, `entry_frequency_eq`, `invariant_holds`.
Reference: W. Feller, "An Introduction to Probability Theory and Its Applications", volume 1, chapter XVII.
"""

from theories.prelude import *
from formal.kernel import subterms
from formal.tactics.deferring import for_proofs
from formal.tactics.derived import split
from theories.foundations.calculus.definitions import antiderivative, from_right, has_derivative, limit
from theories.markov.commands import ONE, S, bounded_on_states, commands, dot, dot_combination_nonneg
from theories.markov.commands import dot_congr, dot_linear, dot_swap, drift, drift_by_states
from theories.markov.commands import entry_rate, f, g, h, invariant, just, leads_into, no_repeats, on_states
from theories.markov.commands import one_on, s, short_step, starts, states, u, weighted, weighted_by_states
from theories.markov.first_order import antiderivative_of_slope, derivative_of_slope, has_uniform_slope
from theories.markov.first_order import negligible_congr, negligible_dot, quotient_of_negligible, small

with for_proofs():
    from theories.foundations.calculus.integrals import antiderivative_scale, le_of_derivative_nonneg
    from theories.foundations.calculus.limits import limit_eq

theory = Theory("States, rates and Kolmogorov's equation", uses=lambda: imported_theories())

Z = Var("Z", Fun(REAL, Fun(OUTCOME, s.sort)))

in_states = theory.definition(
    "in_states",
    [p, Z, S, t],
    p_space(p) & Lambda(omega, S(Z(t)(omega))),
    "At time t the process is in one of the states S.",
    opaque=True,
)


def at_state(state: Term, time: Value) -> Term:
    """The event that the process is in the state at the time."""
    return in_states(p, Z, just(state), time)


def _error(start: Term, end: Term) -> Term:
    both = prob(p, at_state(start, t) & at_state(end, t + x))
    return both - prob(p, at_state(start, t)) * short_step(start, end, x)


_FINITE = ForAll([t, omega], mem(Z(t)(omega), states))
_EVENTS = ForAll([s, t], is_event(at_state(s, t)))
_CLOSED = on_states(leads_into(commands(s), states))
_BEGINS = on_states(prob(p, at_state(s, 0)) == weighted(starts, one_on(just(s))))
_MOVES = on_states(ForAll(u, Implies(mem(u, states), small(_error(s, u)))))
#: What it takes to be a Markov process on the `states`.
CONDITIONS = (
    prob_space(p), no_repeats(states), _FINITE, _EVENTS, leads_into(starts, states), _CLOSED, _BEGINS, _MOVES
)  # fmt: skip
markov_on = theory.definition(
    "markov_on",
    [p, Z, commands, starts, states],
    And(*CONDITIONS),
    "The process keeps to these states, begins as the starts say, and moves at the commands' rates.",
)
markov_process = theory.definition(
    "markov_process",
    [p, Z, commands, starts],
    Exists(states, markov_on(p, Z, commands, starts, states)),
    "The process has finitely many states, begins as the starts say, and moves at the commands' rates.",
)


def _law(time: Value) -> Term:
    return Lambda(s, prob(p, at_state(s, time)))


state_mean = theory.definition(
    "state_mean", [p, Z, states, f, t], dot(f, _law(t), states), "The mean of f(Z) at time t.", opaque=True
)
_ENTERS = prob(p, in_states(p, Z, S, t + x) - in_states(p, Z, S, t))
entry_frequency = theory.definition(
    "entry_frequency",
    [p, Z, S, t],
    limit(Lambda(x, _ENTERS / x), from_right(0)),
    "How often the process enters the set at time t: the chance of doing so within x, over x, as x → 0.",
    opaque=True,
)

RUNS = markov_on(p, Z, commands, starts, states)
process = theory.section(RUNS)
_ALL = Lambda(s, TRUE)


def mean(values: Term, time: Value) -> Term:
    """The mean of a function of the state, at the time."""
    return state_mean(p, Z, states, values, time)


def drift_of(values: Term) -> Term:
    """The generator, applied to a function of the state."""
    return Lambda(s, drift(commands, values, s))


def condition(proof: Proof, claim: Term, *values: Value) -> Theorem:
    """One of the `CONDITIONS`, at some values."""
    return at(next(each for each in split(proof.unfolded(RUNS)) if each.conclusion is claim), *values)


@theory.theorem(
    shows=in_states(p, Z, S, t)(omega) == And(p_space(p)(omega), S(Z(t)(omega))),
    triggers=[in_states(p, Z, S, t)(omega)],
)
def mem_in_states(proof: Proof) -> None:
    """The outcomes in which the process is in the set."""
    proof.by(in_states)


def same_event(proof: Proof, left: Term, right: Term, *facts: Fact) -> Theorem:
    """Know that two events about the process are equal, outcome by outcome."""
    parts = [each for each in subterms(left, right) if each.head is in_states]
    members = [mem_in_states(Z=each.args[1], S=each.args[2], t=each.args[3]) for each in parts]
    with proof.claim(left == right) as block:
        block.ext(omega)
        block.by(*members, *facts, only=[])
    return block.qed()


def _among(some: Term) -> Term:
    return in_states(p, Z, Lambda(s, And(S(s), mem(s, some))), t)


_WITHIN = Lambda(s, prob(p, A & at_state(s, t)))


@theory.theorem(
    given=[prob_space(p), _EVENTS, is_event(A), no_repeats(states)],
    shows=And(is_event(_among(states)), prob(p, A & _among(states)) == dot(one_on(S), _WITHIN, states)),
)
def prob_by_listed_states(proof: Proof) -> None:
    """Different states are disjoint events, so their probabilities add."""
    empty, step = proof.induct(states, u)
    empty.by(same_event(empty, _among(nil(s.sort)), NOTHING), prob_empty)
    rest, longer, here = _among(states), _among(cons(u, states)), at_state(u, t)
    step.know(at(step.fact(_EVENTS), u, t))
    step.use(step.hypothesis)
    new = step.have(~mem(u, states))
    step.forget(_EVENTS, step.hypothesis)
    inside, outside = step.cases(S(u))
    outside.by(same_event(outside, longer, rest, outside.fact(~S(u))))
    same_event(inside, longer, here | rest, inside.fact(S(u)))
    same_event(inside, (A & here) & (A & rest), NOTHING, new)
    inside.use(prob_add_of_disjoint(A=A & here, B=A & rest))
    inside.have(A & longer == (A & here) | (A & rest), only=[longer == here | rest])


@process.theorem(
    given=[is_event(A)],
    shows=And(
        is_event(in_states(p, Z, S, t)), prob(p, A & in_states(p, Z, S, t)) == dot(one_on(S), _WITHIN, states)
    ),
)
def prob_by_states(proof: Proof) -> None:
    """The law of total probability, over the states at a time."""
    same = same_event(proof, _among(states), in_states(p, Z, S, t), condition(proof, _FINITE, t, omega))
    known = [condition(proof, each) for each in (prob_space(p), _EVENTS, no_repeats(states))]
    proof.by(only=[same, proof.use(prob_by_listed_states(), *known)])


@process.theorem(shows=And(prob_space(p), is_event(in_states(p, Z, S, t))))
def in_states_is_event(proof: Proof) -> None:
    """Being in a set of states is an event."""
    proof.know(condition(proof, prob_space(p)))
    proof.use(prob_by_states(A=p_space(p)), prob_univ)


@process.theorem(shows=prob(p, in_states(p, Z, S, t)) == mean(one_on(S), t))
def prob_in_states(proof: Proof) -> None:
    """The probability of a set of states is the mean of its indicator."""
    whole, event = p_space(p), in_states(p, Z, S, t)
    proof.know(condition(proof, prob_space(p)))
    total = proof.use(prob_by_states(A=whole), prob_univ)
    within = substitute(_WITHIN, {A: whole})
    with proof.claim(within(s) == _law(t)(s), fixing=[s]) as block:
        block.by(only=[same_event(block, whole & at_state(s, t), at_state(s, t))])
    same = proof.use(dot_congr(f=one_on(S), w=within, g=one_on(S), h=_law(t)), only=[block.qed()])
    proof.by(state_mean, only=[total, same, same_event(proof, whole & event, event)])


@process.theorem(shows=mean(ONE, t) == 1)
def state_mean_one(proof: Proof) -> None:
    """The process is always in some state."""
    proof.use(prob_in_states(S=_ALL))
    proof.use(dot_congr(f=one_on(_ALL), w=_law(t), g=ONE, h=_law(t)), only=[])
    same_event(proof, in_states(p, Z, _ALL, t), p_space(p))
    proof.by(state_mean, prob_univ, condition(proof, prob_space(p)))


@process.theorem(shows=mean(f, 0) == weighted(starts, f))
def state_mean_at_start(proof: Proof) -> None:
    """At time 0 a mean is the sum over the starts."""
    first = Lambda(s, weighted(starts, one_on(just(s))))
    proof.use(dot_congr(w=_law(0), g=f, h=first), only=[condition(proof, _BEGINS)])
    known = [condition(proof, each) for each in (no_repeats(states), leads_into(starts, states))]
    proof.use(weighted_by_states(moves=starts), *known)
    proof.by(state_mean)


def possible(time: Value) -> Term:
    """The process may be in the state s at the time."""
    return And(mem(s, states), prob(p, at_state(s, time)) > 0)


_COMBINED = ForAll(s, Implies(possible(t), a * f(s) + b * g(s) + c * h(s) + d >= 0))


@process.theorem(given=[_COMBINED], shows=a * mean(f, t) + b * mean(g, t) + c * mean(h, t) + d >= 0)
def state_mean_combination_nonneg(proof: Proof) -> None:
    """A linear inequality that holds in every possible state holds of the means."""
    with proof.claim(_law(t)(s) * (a * f(s) + b * g(s) + c * h(s) + d) >= 0, [s], [mem(s, states)]) as each:
        each.use(in_states_is_event(S=just(s)))
        chance = each.have(_law(t)(s) >= 0, subset_and_nonneg_of_event(A=at_state(s, t)))
        each.let(y, a * f(s) + b * g(s) + c * h(s) + d)
        sign = each.have(Implies(_law(t)(s) > 0, y >= 0), at(each.fact(_COMBINED), s))
        each.have(_law(t)(s) * y >= 0, only=[chance, sign])
    total = proof.use(dot_combination_nonneg(w=_law(t)))
    proof.by(state_mean, only=[total, proof.use(state_mean_one)])


#: Up to three functions of the state, each with its coefficient.
Combination = list[tuple[Term | int, Term]]


def between_means(proof: Proof, time: Value, parts: Combination, constant: Value, *facts: Fact) -> Theorem:
    """Know that ∑ coefficient·mean(function) + constant ≥ 0, from facts about any possible state s."""
    (a1, f1), (b1, g1), (c1, h1) = [*parts, (0, ONE), (0, ONE)][:3]
    rule = state_mean_combination_nonneg(t=time, a=a1, f=f1, b=b1, g=g1, c=c1, h=h1, d=constant)
    with proof.claim(rule.conclusion.args[0].args[1]) as each:
        each.fix(s)
        each.by(*facts, only=[each.assume()])
    return proof.use(rule)


@process.theorem(shows=Exists(c, And(c >= 0, ForAll(t, absolute(mean(f, t)) <= c))))
def state_mean_bounded(proof: Proof) -> None:
    """A mean stays within the bounds of its function."""
    proof.obtain(c, And(c >= 0, bound := on_states(absolute(f(s)) <= c)), bounded_on_states())
    with proof.claim(absolute(mean(f, t)) <= c, fixing=[t]) as each:
        each.by(only=[between_means(each, t, [(sign, f)], c, at(each.fact(bound), s)) for sign in (1, -1)])
    proof.witness(c)


_JOINT = Lambda([s, u], prob(p, at_state(s, t) & at_state(u, t + x)))


@process.theorem(
    given=[mem(s, states)],
    shows=small(dot(f, _JOINT(s), states) - _law(t)(s) * (f(s) + x * drift(commands, f, s))),
)
def step_from_state(proof: Proof) -> None:
    """From one state, f changes within a short time by its drift."""
    errors = Lambda(u, _error(s, u))
    rule = negligible_dot(errors=Lambda([u, t, x], _error(s, u)))
    proof.use(rule, proof.use(condition(proof, _MOVES, s)))
    error = proof.goal.args[0]
    with proof.claim(dot(f, errors, states) == error(t, x), [t, x]) as same:
        steps = Lambda(u, short_step(s, u, x))
        mixed = same.use(dot_linear(w=f, h=errors, f=_JOINT(s), g=steps, a=1, b=-_law(t)(s)), only=[])
        closed = same.use(condition(same, _CLOSED, s))
        same.by_algebra(mixed, same.use(drift_by_states(), closed, condition(same, no_repeats(states))))
    proof.use(negligible_congr(error=Lambda([t, x], dot(f, errors, states)), other=error))


_LATER = Lambda(u, prob(p, at_state(u, t + x) & in_states(p, Z, S, t)))
_NOW, _CHANGE = Lambda(s, one_on(S)(s) * f(s)), Lambda(s, one_on(S)(s) * drift(commands, f, s))


@process.theorem(shows=small(dot(f, _LATER, states) - mean(_NOW, t) - x * mean(_CHANGE, t)))
def step_from_states(proof: Proof) -> None:
    """Summing over the states of a set S gives the change of f on the outcomes that set out from S."""
    errors, error, share = Lambda(s, step_from_state.shows.args[0](t, x)), proof.goal.args[0], one_on(S)
    with proof.claim(step_from_state.shows, [s], [mem(s, states)]) as each:
        each.use(step_from_state())
    proof.use(negligible_dot(f=share, errors=Lambda([s, t, x], errors(s))))
    with proof.claim(dot(share, errors, states) == error(t, x), [t, x]) as same:
        same.keep(RUNS)
        rows, columns = (
            Lambda(s, dot(f, _JOINT(s), states)),
            Lambda(u, dot(share, Lambda(s, _JOINT(s, u)), states)),
        )
        with same.claim(columns(u) == _LATER(u), [u]) as one:
            one.use(in_states_is_event(S=just(u), t=t + x))
            total = one.use(prob_by_states(A=at_state(u, t + x)))
            turned = substitute(_WITHIN, {A: at_state(u, t + x)})
            with one.claim(turned(s) == _JOINT(s, u), [s]) as either:
                either.by(only=[same_event(either, turned(s).args[1], _JOINT(s, u).args[1])])
            one.by(
                only=[
                    total,
                    one.use(
                        dot_congr(f=share, w=turned, g=share, h=Lambda(s, _JOINT(s, u))), only=[either.qed()]
                    ),
                ]
            )
        now, change = Lambda(s, _law(t)(s) * f(s)), Lambda(s, _law(t)(s) * drift(commands, f, s))
        both = Lambda(s, now(s) + x * change(s))
        same.by_algebra(
            same.use(dot_linear(w=share, h=errors, f=rows, g=both, a=1, b=-1), only=[]),
            same.use(dot_linear(w=share, h=both, f=now, g=change, a=1, b=x), only=[]),
            dot_swap(g=share, K=_JOINT, others=states),
            same.use(dot_congr(w=columns, g=f, h=_LATER), only=[one.qed()]),
            same.use(dot_congr(f=share, w=now, g=_NOW, h=_law(t)), only=[]),
            same.use(dot_congr(f=share, w=change, g=_CHANGE, h=_law(t)), only=[]),
            state_mean,
        )
    proof.use(negligible_congr(error=Lambda([t, x], dot(share, errors, states)), other=error))


def _same_mean(proof: Proof, one: Term, other: Term, *facts: Fact) -> Theorem:
    same = proof.use(dot_congr(f=one, w=_law(t), g=other, h=_law(t)), *facts, only=[])
    return proof.have(mean(one, t) == mean(other, t), state_mean, only=[same])


_MEAN, _DRIFT = Lambda(t, mean(f, t)), Lambda(t, mean(drift_of(f), t))


@process.theorem(shows=has_uniform_slope(_MEAN, _DRIFT))
def state_mean_has_uniform_slope(proof: Proof) -> None:
    """Within a short time, a mean changes by the mean of the drift."""
    error = proof.use(step_from_states(S=_ALL)).conclusion.args[0]
    later, now, change = (substitute(each, {S: _ALL}) for each in (_LATER, _NOW, _CHANGE))
    wanted = mean(f, t + x) - mean(f, t) - x * mean(drift_of(f), t)
    with proof.claim(error(t, x) == wanted, [t, x]) as same:
        with same.claim(later(u) == _law(t + x)(u), [u]) as one:
            one.by(only=[same_event(one, later(u).args[1], at_state(u, t + x))])
        total = same.use(dot_congr(w=later, g=f, h=_law(t + x)), only=[one.qed()])
        total = same.have(dot(f, later, states) == mean(f, t + x), state_mean, only=[total])
        same.by_algebra(total, _same_mean(same, now, f), _same_mean(same, change, drift_of(f)))
    proof.by(has_uniform_slope, only=[proof.use(negligible_congr(error=error, other=Lambda([t, x], wanted)))])


def _slopes(proof: Proof) -> dict[str, Term]:
    twice = drift_of(drift_of(f))
    proof.use(state_mean_has_uniform_slope())
    proof.use(state_mean_has_uniform_slope(f=drift_of(f)))
    proof.obtain(c, And(c >= 0, ForAll(t, absolute(mean(twice, t)) <= c)), state_mean_bounded(f=twice))
    return {"f": _MEAN, "g": _DRIFT, "h": Lambda(t, mean(twice, t))}


@process.theorem(given=[x > 0], shows=has_derivative(_MEAN, x, _DRIFT(x)))
def kolmogorov_equation(proof: Proof) -> None:
    """Kolmogorov's forward equation: the mean of f changes at the mean of its drift."""
    proof.use(derivative_of_slope(**_slopes(proof), a=x))


@process.theorem(given=[b >= 0], shows=antiderivative(_MEAN, _DRIFT, 0, b))
def state_mean_antiderivative(proof: Proof) -> None:
    """Kolmogorov's equation on [0, b], with continuity at the ends."""
    proof.use(antiderivative_of_slope(**_slopes(proof)))


_RATE = entry_rate(commands, S)


@process.theorem(shows=small(_ENTERS - x * mean(_RATE, t)))
def prob_of_entering(proof: Proof) -> None:
    """The process enters a set within a short time at the mean of the rate into it."""
    outside, wanted = Lambda(s, ~S(s)), proof.goal.args[0]
    error = proof.use(step_from_states(S=outside, f=one_on(S))).conclusion.args[0]
    later, now, change = (substitute(each, {S: outside, f: one_on(S)}) for each in (_LATER, _NOW, _CHANGE))
    before = in_states(p, Z, outside, t)
    turned = substitute(_WITHIN, {A: before, t: t + x})
    with proof.claim(error(t, x) == wanted(t, x), [t, x]) as same:
        same.use(in_states_is_event(S=outside))
        with same.claim(later(u) == turned(u), [u]) as one:
            one.by(only=[same_event(one, later(u).args[1], turned(u).args[1])])
        known = [
            same.use(prob_by_states(A=before, t=t + x)),
            same.use(dot_congr(f=one_on(S), w=later, g=one_on(S), h=turned), only=[one.qed()]),
            same_event(same, before & in_states(p, Z, S, t + x), _ENTERS.args[1]),
            *[between_means(same, t, [(sign, now)], 0) for sign in (1, -1)],
            _same_mean(same, change, _RATE, same.have(ForAll(s, change(s) == _RATE(s)), entry_rate, only=[])),
        ]
        same.by(only=known)
    proof.use(negligible_congr(error=error, other=wanted))


@process.theorem(given=[t >= 0], shows=entry_frequency(p, Z, S, t) == mean(_RATE, t))
def entry_frequency_eq(proof: Proof) -> None:
    """The frequency of entering a set is the mean of the rate into it."""
    error = proof.use(prob_of_entering()).conclusion.args[0]
    quotient = proof.use(quotient_of_negligible(error=error, f=Lambda(x, _ENTERS), l=mean(_RATE, t), a=t))
    proof.by(entry_frequency, limit_eq, only=[quotient])


_RISES = ForAll([y, s], Implies([y > 0, possible(y)], a * drift(commands, f, s) >= 0))


@process.theorem(given=[t >= 0, _RISES], shows=a * weighted(starts, f) <= a * mean(f, t))
def state_mean_mono(proof: Proof) -> None:
    """A mean rises if the drift is never negative. The factor a gives the falling case too."""
    proof.use(state_mean_antiderivative(b=t))
    scaled = proof.use(antiderivative_scale(G=_MEAN, f=_DRIFT, c=a, a=0, b=t)).conclusion
    with proof.claim(a * _DRIFT(x) >= 0, [x], [x > 0, x < t]) as each:
        signs = at(each.fact(_RISES), x, s), each.fact(x > 0)
        each.by(only=[between_means(each, x, [(a, drift_of(f))], 0, *signs)])
    rises = proof.use(le_of_derivative_nonneg(G=scaled.args[0], f=scaled.args[1], a=0, b=t))
    proof.by(only=[rises, proof.use(state_mean_at_start())])


_BEGINS_WITHIN = weighted(starts, one_on(S)) == weighted(starts, ONE)
_NEVER_LEFT = ForAll([y, s], Implies([y > 0, possible(y)], drift(commands, one_on(S), s) >= 0))
_STAYS = ForAll(u, Implies(substitute(possible(t), {s: u}), S(u)))


@process.theorem(given=[_BEGINS_WITHIN, _NEVER_LEFT, t >= 0], shows=_STAYS)
def stays_within(proof: Proof) -> None:
    """The process stays within a set that holds the starts, and that it leaves from no possible state."""
    proof.use(state_mean_mono(f=one_on(S), a=1))
    proof.forget(_NEVER_LEFT)
    proof.fix(u)
    proof.assume()
    outside = proof.contradiction()
    between_means(proof, t, [(-1, one_on(S)), (-1, one_on(just(u)))], 1, outside)
    proof.by(state_mean_at_start(f=ONE), state_mean_one(t=0), prob_in_states(S=just(u)))


@process.theorem(given=[invariant(commands, starts, S), t >= 0], shows=_STAYS)
def invariant_holds(proof: Proof) -> None:
    """The process stays within an invariant, with probability 1."""
    kept, exists = Var("I", S.sort), proof.unfolded(invariant(commands, starts, S))
    proof.obtain(kept, body := exists.conclusion.args[0](kept), exists)
    inside = proof.use(stays_within(S=kept))
    proof.fix(u)
    proof.by(only=[at(inside, u), at(proof.fact(body.args[1]), u)])
