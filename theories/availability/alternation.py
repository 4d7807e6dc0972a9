"""The availability of a component whose exponential up times and repair times are never negative.

Its up times and repair times are stages, one after another. If Fⱼ(t) is the probability that j stages have
ended, the component is up within n cycles with probability Aₙ = F₀ − F₁ + … − F₂ₙ₋₁, and its availability
lies between Aₙ and Bₙ = Aₙ + F₂ₙ. Each stage ends at its own rate, so Bₙ′ = μ·(1 − Bₙ) − λ·Aₙ. That is the
two-state equation but for λ·F₂ₙ, which tends to 0 as n grows.

Main definitions: `cycle_times`, `exp_cycles`. Main results: `availability_of_lengths`.
Reference: R. E. Barlow and F. Proschan, "Statistical Theory of Reliability and Life Testing", 1975.
"""

from theories.prelude import *
from theories.availability import exponential, stages
from theories.availability.cycles import (
    X,
    avail_event,
    avail_event_subset_up,
    cycle_start,
    mem_up_iff,
    time_plus,
)
from theories.availability.cycles import union_avail_events, up
from theories.availability.exponential import inst_avail, m
from theories.availability.exponential import steady_state_avail
from theories.availability.exponential import steady_state_unavail_eq
from theories.availability.stages import cdf_followed_by_le, cdf_of_lifetime_bounds
from theories.availability.stages import followed_by, has_slope_congr, has_slope_followed_by, le_of_slope_le
from theories.availability.stages import lifetime_followed_by, on_interval, rate_nonneg_of_exp_dist
from theories.dynamic_diagrams.distributions import has_cdf_always
from theories.dynamic_diagrams.failure_times import failed, know_cdf, lifetime
from theories.dynamic_diagrams.operators import ALWAYS, TIME
from theories.dynamic_diagrams.reliability import indep_var
from theories.dynamic_diagrams.slopes import f, g, has_slope, has_slope_add, has_slope_const, has_slope_neg
from theories.dynamic_diagrams.slopes import has_slope_sub
from theories.foundations.countable import exists_multiple_gt
from theories.independence import indexed
from theories.independence.indexed import group_events, indep_var_of_disjoint_groups, indep_vars
from theories.independence.indexed import prob_space_of_group, random_variable_in_group
from theories.independence.indexed import random_variable_of_indep_vars
from theories.independence.measurable import random_variable_always, random_variable_time_plus
from theories.independence.sigma_algebras import generated

theory = Theory("Up times and repair times in turn", uses=[exponential.theory, stages.theory, indexed.theory])

Z = Var("Z", Fun(INT, TIME))
NATURALS = Lambda(i, i >= 0)
_FAILURE, _REPAIR = FST(m), SND(m)
_TOTAL = _FAILURE + _REPAIR

_HALF = floor(to_real(j) / 2)
cycle_times = theory.definition(
    "cycle_times",
    [X],
    Lambda(j, If(j == 2 * _HALF, FST(X(_HALF)), SND(X(_HALF)))),
    "A component's times in their order: the first up time, the first repair time, the second up time, …",
    opaque=True,
)
_LAWS = And(exp_dist(p, FST(X(k)), _FAILURE), exp_dist(p, SND(X(k)), _REPAIR))
exp_cycles = theory.definition(
    "exp_cycles",
    [p, X, m],
    And(indep_vars(p, cycle_times(X), NATURALS), ForAll(k, Implies(k >= 0, _LAWS))),
    "The component's endless up times and repair times are independent and exponential, with the "
    "failure rate and the repair rate.",
)
has_lengths = theory.definition(
    "has_lengths",
    [p, X],
    ForAll(j, Implies(j >= 0, lifetime(p, cycle_times(X)(j)))),
    "Each of the component's times is a random variable that no outcome makes negative.",
)
elapsed = theory.recursive(
    "elapsed",
    [Z.sort, INT, TIME],
    lambda elapsed: [elapsed(Z, 0) == ALWAYS, elapsed(Z, n + 1) == followed_by(elapsed(Z, n), Z(n))],
    "The time that the first n stages take.",
    opaque=True,
)


@theory.theorem(given=[n >= 0], shows=elapsed(Z, n + 1) == followed_by(elapsed(Z, n), Z(n)))
def elapsed_succ(proof: Proof) -> None:
    """One more stage."""
    proof.by(elapsed)


@theory.theorem(
    given=[n >= 0], shows=elapsed(Z, n + 1)(omega) == time_plus(elapsed(Z, n)(omega), Z(n)(omega))
)
def elapsed_succ_at(proof: Proof) -> None:
    """The same, of one outcome."""
    proof.rewrite(proof.use(elapsed_succ()), followed_by)


_FIRST_ARE_RANDOM = ForAll(i, Implies([i >= 0, i < j], random_variable(p, Z(i))))


@theory.theorem(
    given=[prob_space(p), _FIRST_ARE_RANDOM, n >= 0, n <= j], shows=random_variable(p, elapsed(Z, n))
)
def random_variable_elapsed(proof: Proof) -> None:
    """A sum of random times is one."""
    first, step = proof.induct(n)
    first.rewrite(elapsed)
    first.use(random_variable_always())
    step.use(at(step.forget(_FIRST_ARE_RANDOM)[0], n))
    step.use(random_variable_time_plus(X=elapsed(Z, n), Y=Z(n)))
    step.rewrite(elapsed, followed_by)


@theory.theorem(
    given=[prob_space(p), indep_vars(p, Z, NATURALS), n >= 0], shows=indep_var(p, elapsed(Z, n), Z(n))
)
def indep_var_elapsed(proof: Proof) -> None:
    """The length of a stage is independent of when it begins."""
    before, own = Lambda(i, And(i >= 0, i < n)), Lambda(i, i == n)
    past = generated(p, group_events(p, Z, before))
    proof.use(prob_space_of_group(Z=Z, I=NATURALS, J=before))
    with proof.claim(random_variable(past, Z(i)), fixing=[i], given=[i >= 0, i < n]) as each:
        each.use(random_variable_in_group(Z=Z, i=i, J=before))
    proof.use(random_variable_elapsed(p=past, j=n))
    proof.use(random_variable_in_group(Z=Z, i=n, J=own))
    proof.use(indep_var_of_disjoint_groups(Z=Z, I=NATURALS, J=before, K=own, X=elapsed(Z, n), Y=Z(n)))


_TIMES = cycle_times(X)


def _end(count: Term | int) -> Term:
    return elapsed(_TIMES, count)


def _over(count: Term | int, time: Term | int = t) -> Term:
    """The event that so many stages have ended."""
    return failed(_end(count), time)


def _ended(count: Term | int, time: Term | int = t) -> Term:
    return CDF(p, _end(count), time)


@theory.theorem(shows=And(_TIMES(2 * k) == FST(X(k)), _TIMES(2 * k + 1) == SND(X(k))))
def cycle_times_eq(proof: Proof) -> None:
    """The even stages are up times, and the odd ones repair times."""
    proof.rewrite(cycle_times)
    proof.have(And(floor(to_real(2 * k) / 2) == k, floor(to_real(2 * k + 1) / 2) == k))


@theory.theorem(given=[k >= 0], shows=cycle_start(X, k, omega) == _end(2 * k)(omega))
def cycle_start_eq_elapsed(proof: Proof) -> None:
    """A cycle starts when twice as many stages have ended."""
    first, step = proof.induct(k)
    first.by(first.equation(_end(0), elapsed))
    step.by(cycle_times_eq(), *(elapsed_succ_at(Z=_TIMES, n=each) for each in (2 * k, 2 * k + 1)))


@theory.theorem(given=[k >= 0], shows=avail_event(p, X, k, t) == _over(2 * k) - _over(2 * k + 1))
def avail_event_eq_stage(proof: Proof) -> None:
    """A cycle has the component up while its even stage is under way."""
    proof.ext(omega)
    facts = cycle_start_eq_elapsed(), cycle_times_eq(), elapsed_succ_at(Z=_TIMES, n=2 * k)
    proof.by(*facts, avail_event, fail_event)


endless = theory.section(prob_space(p), exp_cycles(p, X, m), variables=[X])
component = endless.section(has_lengths(p, X))


def know_laws(proof: Proof, cycle: Term | int) -> Theorem:
    """Know that the times are independent, and return the laws of those of one cycle."""
    proof.know(conjunct(proof.unfolded(exp_cycles(p, X, m)), 0))
    return proof.use(at(conjunct(proof.unfolded(exp_cycles(p, X, m)), 1), cycle))


@endless.theorem(given=[n >= 0], shows=random_variable(p, _TIMES(n)))
def random_variable_cycle_times(proof: Proof) -> None:
    """Each of the times is a random variable."""
    know_laws(proof, 0)
    proof.use(random_variable_of_indep_vars(Z=_TIMES, I=NATURALS, i=n))


@endless.theorem(shows=And(_FAILURE >= 0, _REPAIR >= 0))
def rates_nonneg_of_exp_cycles(proof: Proof) -> None:
    """Neither rate is negative."""
    know_laws(proof, 0)
    for stage, rate in enumerate([_FAILURE, _REPAIR]):
        proof.use(random_variable_cycle_times(n=stage))
        proof.use(rate_nonneg_of_exp_dist(X=_TIMES(stage), c=rate), cycle_times_eq(k=0))


@component.theorem(given=[n >= 0], shows=lifetime(p, _TIMES(n)))
def lifetime_cycle_times(proof: Proof) -> None:
    """Each stage has a length."""
    proof.use(at(proof.unfolded(has_lengths(p, X)), n))


def _know_stage(proof: Proof, count: Term, time: Term = t) -> None:
    """Know that the stage of this number follows those before it, of which it is known when they end."""
    proof.use(lifetime_cycle_times(n=count))
    proof.use(elapsed_succ(Z=_TIMES, n=count))
    proof.use(lifetime_followed_by(Y=_end(count), X=_TIMES(count), t=time))


@component.theorem(given=[n >= 0], shows=lifetime(p, _end(n)))
def lifetime_elapsed(proof: Proof) -> None:
    """Each stage begins at a random time."""
    first, step = proof.induct(n)
    first.rewrite(elapsed)
    know_cdf(first, *first.use(has_cdf_always()).conclusion.args[1:])
    _know_stage(step, n)


@component.theorem(given=[i >= 0, n >= 0, i <= n], shows=_over(n) <= _over(i))
def stages_end_in_order(proof: Proof) -> None:
    """The stages end in their order."""
    _, step = proof.induct(n)
    step.use(lifetime_elapsed())
    _know_stage(step, n)


@component.theorem(given=[t >= 0], shows=And(_over(0) == p_space(p), _ended(0) == 1))
def no_stage_is_over(proof: Proof) -> None:
    """The first stage begins at time 0."""
    proof.rewrite(elapsed)
    proof.have(failed(ALWAYS, t) == p_space(p), fail_event)


@endless.theorem(shows=is_event(up))
def up_is_event(proof: Proof) -> None:
    """That the component is up is an event."""
    with proof.claim(is_event(avail_event(p, X, k, t)), fixing=[k], given=[k >= 0]) as each:
        each.have(substitute(_FIRST_ARE_RANDOM, {Z: _TIMES, j: 2 * k + 1}), random_variable_cycle_times)
        for count in 2 * k, 2 * k + 1:
            each.use(random_variable_elapsed(Z=_TIMES, n=count, j=2 * k + 1))
        each.by(avail_event_eq_stage())
    proof.use(big_union_is_event(F=Lambda(k, avail_event(p, X, k, t))))
    proof.by(union_avail_events)


_IN_CYCLE, _UP_IN_CYCLE = _over(2 * n) - _over(2 * n + 2), _over(2 * n) - _over(2 * n + 1)


@component.theorem(given=[n >= 0], shows=up & _IN_CYCLE == _UP_IN_CYCLE)
def up_within_cycle(proof: Proof) -> None:
    """During a cycle, no other has the component up."""
    proof.ext(omega)
    forward, backward = proof.parts()
    forward.assume()
    forward.obtain(k, And(k >= 0, member(omega, avail_event(p, X, k, t))), mem_up_iff())
    orders = stages_end_in_order(i=2 * k + 1, n=2 * n), stages_end_in_order(i=2 * n + 2, n=2 * k)
    forward.by(avail_event_eq_stage(), *orders, depth=0)
    orders = stages_end_in_order(i=2 * n + 1, n=2 * n + 2), avail_event_subset_up(k=n)
    backward.by(avail_event_eq_stage(k=n), *orders, depth=0)


def _early(count: Term | int, time: Term | int = t) -> Term:
    """Aₙ: the probability of being up within so many cycles."""
    return partial_sum(Lambda(k, _ended(2 * k, time) - _ended(2 * k + 1, time)), count)


def _at_most(count: Term, time: Term | int = t) -> Term:
    """Bₙ: that, or being past them."""
    return _early(count, time) + _ended(2 * count, time)


def _know_lifetimes(proof: Proof, *counts: Term) -> None:
    for count in counts:
        proof.use(lifetime_elapsed(n=count))


@component.theorem(given=[t >= 0, n >= 0], shows=prob(p, up - _over(2 * n)) == _early(n))
def prob_up_within_cycles(proof: Proof) -> None:
    """Aₙ is the probability of being up before n cycles are over."""
    proof.use(up_is_event())
    first, step = proof.induct(n)
    first.by(only=[prob_space(p), first.have(up - _over(2 * to_term(0)) == NOTHING, no_stage_is_over())])
    _know_lifetimes(step, 2 * n, 2 * n + 1, 2 * n + 2)
    cycle = step.use(up_within_cycle())
    orders = [step.use(stages_end_in_order(i=2 * n, n=2 * n + more)) for more in (1, 2)]
    before, after = up - _over(2 * n), up - _over(2 * n + 2)
    sets = [
        step.have(after == before | _UP_IN_CYCLE, only=[cycle, *orders]),
        step.have(_over(2 * n) & _over(2 * n + 1) == _over(2 * n + 1), only=orders),
    ]
    added = step.use(prob_add_of_disjoint(A=before, B=_UP_IN_CYCLE))
    split = step.use(prob_split(A=_over(2 * n), B=_over(2 * n + 1)))
    step.by(only=[*sets, added, split, step.hypothesis, n >= 0])


def _of_next_cycle(proof: Proof, lemma: Lemma, odd: bool, **values: Term) -> Theorem:
    """A lemma about an exponential stage, for the up time or the repair time of cycle n."""
    count, rate = (2 * n + 1, _REPAIR) if odd else (2 * n, _FAILURE)
    for fact in rates_nonneg_of_exp_cycles(), lifetime_elapsed(n=count), lifetime_cycle_times(n=count):
        proof.use(fact)
    proof.have(exp_dist(p, _TIMES(count), rate), cycle_times_eq(k=n), only=[know_laws(proof, n)])
    proof.use(indep_var_elapsed(Z=_TIMES, n=count))
    found = proof.use(lemma(Y=_end(count), X=_TIMES(count), c=rate, **values))
    following = _end(2 * n + (2 if odd else 1))
    same = proof.have(
        followed_by(_end(count), _TIMES(count)) == following, elapsed_succ(Z=_TIMES, n=count), only=[n >= 0]
    )
    return proof.know(proof.rewritten(found, same))


_SURVIVES = exp(-(_FAILURE * t))


@component.theorem(
    given=[t >= 0, n >= 0],
    shows=And(
        _ended(2 * n + 1) <= _ended(2 * n) * (1 - _SURVIVES),
        _ended(2 * n + 2) <= _ended(2 * n + 1),
        _ended(2 * n + 2) >= 0,
    ),
)
def next_cycle_less_likely(proof: Proof) -> None:
    """Each further cycle is less likely to be over, by a fixed factor."""
    _of_next_cycle(proof, cdf_followed_by_le, odd=False)
    _know_lifetimes(proof, 2 * n + 1, 2 * n + 2)
    proof.use(cdf_of_lifetime_bounds(X=_end(2 * n + 2)))
    proof.use(
        prob_mono(A=_over(2 * n + 2), B=_over(2 * n + 1)), stages_end_in_order(i=2 * n + 1, n=2 * n + 2)
    )


@theory.theorem(
    given=[n >= 0, And(q > 0, x >= 0, x * n * q <= 1 - x), And(y <= x * (1 - q), z <= y, z >= 0)],
    shows=z * (n + 1) * q <= 1 - z,
)
def shrinks_in_step(proof: Proof) -> None:
    """One step of Bernoulli's inequality."""
    count, before, after = shrinks_in_step.given
    product = proof.have(n * q >= 0, only=[count, before])
    less = proof.have(
        z * (1 + n * q + q) <= x * (1 - q) * (1 + n * q + q), only=[product, after, proof.have(q > 0)]
    )
    proof.by(
        only=[
            less,
            before,
            proof.have(x * q * (n * q + q) >= 0, only=[product, proof.have(And(q > 0, x >= 0))]),
        ]
    )


@component.theorem(given=[t >= 0, n >= 0], shows=_ended(2 * n) * n * _SURVIVES <= 1 - _ended(2 * n))
def many_cycles_unlikely(proof: Proof) -> None:
    """So the probability that n cycles are over falls at least as 1/n."""
    first, step = proof.induct(n)
    first.by(no_stage_is_over())
    _know_lifetimes(step, 2 * n)
    step.use(cdf_of_lifetime_bounds(X=_end(2 * n)))
    step.use(next_cycle_less_likely())
    values = {"x": _ended(2 * n), "y": _ended(2 * n + 1), "z": _ended(2 * n + 2)}
    step.by(only=[step.use(shrinks_in_step(q=_SURVIVES, **values), exp_pos(x=-(_FAILURE * t)))])


@component.theorem(given=[n >= 0], shows=_at_most(n, 0) == 1)
def cycles_start_up(proof: Proof) -> None:
    """Bₙ(0) = 1."""
    first, step = proof.induct(n)
    first.by(no_stage_is_over(t=0))
    one = step.have(exp(-(_FAILURE * 0)) == 1, exp_zero, alone=True)
    step.by(only=[step.use(next_cycle_less_likely(t=0)), one, step.hypothesis, n >= 0])


def _by_same_values(proof: Proof, slope: Theorem, *facts: Fact) -> None:
    """Show a slope from a known one, of a function with the same values."""
    (known, its_slope, _), (wanted, own_slope, _) = slope.conclusion.args, proof.goal.args
    same = And(known(y) == wanted(y), its_slope(y) == own_slope(y))
    with proof.claim(same, fixing=[y], given=[y >= 0, y <= t]) as each:
        each.by(*facts, only=[y >= 0, prob_space(p), exp_cycles(p, X, m), has_lengths(p, X)])
    proof.use(has_slope_congr(f=known, g=its_slope, u=wanted, v=own_slope))


_FLOW = Lambda(y, _REPAIR * (1 - _at_most(n, y)) - _FAILURE * _early(n, y))
_ENTERED = Lambda(y, If(n == 0, 0, _REPAIR * (_ended(2 * n - 1, y) - _ended(2 * n, y))))


@component.theorem(
    given=[n >= 0],
    shows=And(
        has_slope(Lambda(y, _ended(2 * n, y)), _ENTERED, t), has_slope(Lambda(y, _at_most(n, y)), _FLOW, t)
    ),
)
def has_slope_of_cycles(proof: Proof) -> None:
    """Bₙ′ = μ·(1 − Bₙ) − λ·Aₙ, since each stage ends at its own rate."""
    first, step = proof.induct(n)
    constant = first.know(has_slope_const(c=1))
    for part in first.parts():
        _by_same_values(part, constant, no_stage_is_over(t=y))
    begun, total = (step.have(each).conclusion.args for each in has_slope_of_cycles.shows.args)
    failing = _of_next_cycle(step, has_slope_followed_by, odd=False, g=begun[1]).conclusion.args
    mended = _of_next_cycle(step, has_slope_followed_by, odd=True, g=failing[1])
    less = step.use(has_slope_sub(f=total[0], g=total[1], u=failing[0], v=failing[1])).conclusion.args
    more = step.use(
        has_slope_add(f=less[0], g=less[1], u=mended.conclusion.args[0], v=mended.conclusion.args[1])
    )
    natural = step.derive(n >= 0)
    for part, slope in zip(step.parts(), (mended, more), strict=True):
        _by_same_values(part, slope, natural)


_EXCESS = g(y) - (_REPAIR - _TOTAL * f(y))
_NEARLY = on_interval(And(_EXCESS >= 0, _EXCESS <= _TOTAL * eps))


@theory.theorem(
    given=[t >= 0, _TOTAL > 0, eps >= 0, has_slope(f, g, t), f(0) == 1, _NEARLY],
    shows=And(inst_avail(m, t) <= f(t), f(t) <= inst_avail(m, t) + eps),
)
def near_two_state_solution(proof: Proof) -> None:
    """What nearly solves the two-state equation is nearly Equation 1."""
    (nearly,) = proof.forget(_NEARLY)
    steady, decay = steady_state_avail(m), exp(-(_TOTAL * t))
    share = proof.have(_TOTAL * steady == _REPAIR, steady_state_avail, only=[_TOTAL > 0])
    negated, its_slope, _ = proof.use(has_slope_neg()).conclusion.args
    bounds = []
    for function, slope, level in (f, g, steady + eps), (negated, its_slope, -steady):
        with proof.claim(slope(y) <= _TOTAL * (level - function(y)), [y], [y >= 0, y <= t]) as each:
            each.by(only=[each.use(at(nearly, y)), share])
        bounds.append(proof.use(le_of_slope_le(f=function, g=slope, r=_TOTAL, l=level)))
    formula = proof.have(
        inst_avail(m, t) == steady + (1 - steady) * decay,
        inst_avail,
        steady_state_unavail_eq(),
        only=[_TOTAL > 0],
    )
    proof.by(
        only=[
            *bounds,
            formula,
            f(0) == 1,
            proof.have(eps * decay >= 0, exp_pos(x=-(_TOTAL * t)), only=[eps >= 0]),
        ]
    )


changing = component.section(_TOTAL > 0, t >= 0)


@changing.theorem(given=[n >= 0], shows=absolute(prob(p, up) - inst_avail(m, t)) <= _ended(2 * n))
def availability_near_formula(proof: Proof) -> None:
    """The availability and Equation 1 both lie between Aₙ and Bₙ."""
    past, upper = _ended(2 * n), Lambda(y, _at_most(n, y))
    _know_lifetimes(proof, 2 * n)
    rates = proof.use(rates_nonneg_of_exp_cycles())
    proof.know(conjunct(proof.use(has_slope_of_cycles()), 1))
    proof.use(cycles_start_up())
    proof.use(cdf_of_lifetime_bounds(X=_end(2 * n)))
    rule = near_two_state_solution(f=upper, g=_FLOW, eps=past)
    with proof.claim(rule.conclusion.args[0].args[-1]) as each:
        each.fix(y)
        each.assume()
        sign = each.use(cdf_of_lifetime_bounds(X=_end(2 * n), t=y))
        order = each.use(prob_mono(A=_over(2 * n, y), B=_over(2 * n)), fail_event_mono(X=_end(2 * n), s=y))
        then = _ended(2 * n, y)
        each.by(
            only=[
                each.have(
                    And(_FAILURE * then >= 0, _FAILURE * then <= _TOTAL * past), only=[sign, order, rates]
                )
            ]
        )
    formula = proof.use(rule)
    proof.use(up_is_event())
    late = up & _over(2 * n)
    facts = prob_up_within_cycles(), prob_split(A=up, B=_over(2 * n)), prob_mono(A=late, B=_over(2 * n))
    proof.by(only=[formula, *map(proof.use, facts), proof.use(subset_and_nonneg_of_event(A=late))])


@changing.theorem(shows=prob(p, up) == inst_avail(m, t))
def availability_of_lengths(proof: Proof) -> None:
    """As n grows, the two bounds close in on Equation 1."""
    proof.contradiction()
    proof.let(d, absolute(prob(p, up) - inst_avail(m, t)))
    positive = proof.have(_SURVIVES > 0, exp_pos, alone=True)
    gap = proof.have(d > 0)
    proof.have(d * _SURVIVES > 0, only=[gap, positive])
    many = proof.obtain(
        n, And(n >= 1, n * (d * _SURVIVES) > 1), proof.use(exists_multiple_gt(a=d * _SURVIVES, b=1))
    )
    near = proof.have(d <= _ended(2 * n), proof.use(availability_near_formula()))
    scaled = proof.have(
        d * n * _SURVIVES <= _ended(2 * n) * n * _SURVIVES, only=[near, positive, proof.have(n >= 1)]
    )
    proof.by(only=[scaled, many, near, gap, proof.use(many_cycles_unlikely())])
