"""How likely a repairable component that is up now is to be down a short time later.

It must fail within that time, which has the same chance in whichever cycle it is. And it suffices that it
fails, and that the repair takes longer than that time.

Main result: `prob_breakdown_bounds`.
Reference: M. Rausand and A. Høyland, "System Reliability Theory", second edition, 2004, chapter 9.
"""

from theories.prelude import *
from formal.tactics import derived
from theories.availability import renewal
from theories.availability.alternation import NATURALS, avail_event_eq_stage, cycle_times, cycle_times_eq
from theories.availability.alternation import elapsed, elapsed_succ, elapsed_succ_at, exp_cycles, has_lengths
from theories.availability.alternation import indep_var_elapsed, know_laws, lifetime_cycle_times
from theories.availability.alternation import lifetime_elapsed, many_cycles_unlikely, no_stage_is_over
from theories.availability.alternation import random_variable_elapsed, rates_nonneg_of_exp_cycles
from theories.availability.alternation import stages_end_in_order, up_is_event, up_within_cycle
from theories.availability.cycles import X, avail_event_subset_up, union_avail_events, up
from theories.availability.exponential import m
from theories.availability.renewal import exp_cycles_raised, instant_stages_null, prob_eq_off_null
from theories.availability.renewal import raised_cycles, up_raised
from theories.availability.stages import exp_neg_bounds, followed_by, stage_has_no_memory
from theories.dynamic_diagrams.failure_times import failed
from theories.foundations.countable import exists_multiple_gt
from theories.independence.indexed import group_events, indep_of_disjoint_groups, prob_space_of_group
from theories.independence.indexed import random_variable_in_group
from theories.independence.sigma_algebras import fail_event_generated, generated

theory = Theory("Breaking down within a short time", uses=[renewal.theory])

_TIMES = cycle_times(X)


def _over(count: Term | int, time: Term = t) -> Term:
    return failed(elapsed(_TIMES, count), time)


_LATER = union_avail_events(p, X, t + x)
_STAGE = _over(2 * n) - _over(2 * n + 1)
_ENDS, _SLOW = _STAGE & _over(2 * n + 1, t + x), failed(_TIMES(2 * n + 1), x)
FAILS, STAYS_DOWN = 1 - exp(-(FST(m) * x)), exp(-(SND(m) * x))

endless = theory.section(prob_space(p), exp_cycles(p, X, m), t >= 0, x >= 0, variables=[X])
component = endless.section(has_lengths(p, X))
cycle = component.section(n >= 0)


def _know_events(proof: Proof, *counts: Term) -> None:
    for count in counts:
        proof.use(lifetime_elapsed(n=count))


@cycle.theorem(shows=prob(p, _ENDS) == FAILS * prob(p, _STAGE))
def up_stage_ends(proof: Proof) -> None:
    """An up time that is under way ends within x as a new one would."""
    _know_events(proof, 2 * n, 2 * n + 1)
    for fact in rates_nonneg_of_exp_cycles(), lifetime_cycle_times(n=2 * n):
        proof.use(fact)
    proof.have(exp_dist(p, _TIMES(2 * n), FST(m)), cycle_times_eq(k=n), only=[know_laws(proof, n)])
    proof.use(indep_var_elapsed(Z=_TIMES, n=2 * n))
    begun = elapsed(_TIMES, 2 * n)
    found = proof.use(stage_has_no_memory(Y=begun, X=_TIMES(2 * n), c=FST(m), a=t, b=t + x))
    same = proof.derive(
        followed_by(begun, _TIMES(2 * n)) == elapsed(_TIMES, 2 * n + 1), elapsed_succ(Z=_TIMES, n=2 * n)
    )
    found = proof.rewritten(found, same, proof.derive(t + x - t == x, alone=True))
    both, ended = _over(2 * n) & _over(2 * n + 1, t + x), _over(2 * n + 1)
    orders = [
        proof.use(stages_end_in_order(i=2 * n, n=2 * n + 1)),
        proof.use(fail_event_mono(X=elapsed(_TIMES, 2 * n + 1), s=t, t=t + x)),
    ]
    sets = proof.derive(
        And(both & ended == ended, both - ended == _ENDS, _over(2 * n) & ended == ended), only=orders
    )
    splits = [proof.use(prob_split(A=each, B=ended)) for each in (both, _over(2 * n))]
    proof.by(found, *(proof.rewritten(each, *derived.split(sets)) for each in splits), alone=True)


@cycle.theorem(shows=prob(p, _ENDS - _SLOW) == prob(p, _ENDS) * STAYS_DOWN)
def repair_outlasts(proof: Proof) -> None:
    """The repair that follows is independent of all that."""
    law = proof.derive(
        exp_dist(p, _TIMES(2 * n + 1), SND(m)), cycle_times_eq(k=n), only=[know_laws(proof, n)]
    )
    before, own = Lambda(i, And(i >= 0, i < 2 * n + 1)), Lambda(i, i == 2 * n + 1)
    past, last = (generated(p, group_events(p, _TIMES, each)) for each in (before, own))
    proof.use(prob_space_of_group(Z=_TIMES, I=NATURALS, J=before))
    with proof.claim(random_variable(past, _TIMES(i)), fixing=[i], given=[i >= 0, i < 2 * n + 1]) as each:
        each.use(random_variable_in_group(Z=_TIMES, i=i, J=before))
    for count in 2 * n, 2 * n + 1:
        proof.use(random_variable_elapsed(p=past, Z=_TIMES, n=count, j=2 * n + 1))
    proof.forget(each.qed())
    proof.use(random_variable_in_group(Z=_TIMES, i=2 * n + 1, J=own))
    for space, count, time in (past, 2 * n, t), (past, 2 * n + 1, t), (past, 2 * n + 1, t + x):
        found = proof.use(fail_event_is_event(p=space, X=elapsed(_TIMES, count), t=time))
        proof.know(proof.rewritten(found, fail_event_generated))
    found = proof.use(fail_event_is_event(p=last, X=_TIMES(2 * n + 1), t=x))
    proof.know(proof.rewritten(found, fail_event_generated))
    proof.use(diff_is_event(p=past, A=_over(2 * n), B=_over(2 * n + 1)))
    proof.use(inter_is_event(p=past, A=_STAGE, B=_over(2 * n + 1, t + x)))
    apart = proof.use(indep_of_disjoint_groups(Z=_TIMES, I=NATURALS, J=before, K=own, A=_ENDS, B=_SLOW))
    proof.keep(prob_space(p), exp_cycles(p, X, m), has_lengths(p, X), n >= 0, x >= 0)
    _know_events(proof, 2 * n, 2 * n + 1)
    proof.use(lifetime_cycle_times(n=2 * n + 1))
    slow = proof.use(prob_fail_of_exp_dist(X=_TIMES(2 * n + 1), c=SND(m), t=x), law)
    proof.by(apart, slow, proof.use(prob_split(A=_ENDS, B=_SLOW)), alone=True)


@cycle.theorem(shows=And(_ENDS - _SLOW <= _STAGE - _LATER, _STAGE - _LATER <= _ENDS))
def breakdown_in_cycle(proof: Proof) -> None:
    """What it takes, and what suffices, to be down a time x later."""
    begun = proof.use(fail_event_mono(X=elapsed(_TIMES, 2 * n), s=t, t=t + x))
    within = proof.use(up_within_cycle(t=t + x))
    still_up = [proof.use(each(k=n, t=t + x)) for each in (avail_event_eq_stage, avail_event_subset_up)]
    ended = _over(2 * n + 2, t + x)
    length = at(conjunct(proof.unfolded(proof.use(lifetime_cycle_times(n=2 * n + 1)).conclusion), 1), omega)
    added = proof.derive(
        elapsed(_TIMES, 2 * n + 2)(omega)
        == elapsed_succ_at(Z=_TIMES, n=2 * n + 1).conclusion.args[1].args[1],
        elapsed_succ_at(Z=_TIMES, n=2 * n + 1),
        only=[n >= 0],
    )
    with proof.claim(
        Or(member(omega, _over(2 * n + 1)), member(omega, _SLOW)),
        fixing=[omega],
        given=[member(omega, ended)],
    ) as quick:
        quick.by(fail_event, added, length, only=[member(omega, ended)])
    covered = proof.derive(ended <= _over(2 * n + 1) | _SLOW, only=[quick.qed()])
    proof.by(begun, within, *still_up, covered, alone=True, depth=0)


@cycle.theorem(
    given=[is_event(A)],
    shows=prob(p, (up - A) - _over(2 * n + 2)) == prob(p, (up - A) - _over(2 * n)) + prob(p, _STAGE - A),
)
def one_more_cycle(proof: Proof) -> None:
    """The cycles are disjoint."""
    proof.use(up_is_event())
    _know_events(proof, 2 * n, 2 * n + 1, 2 * n + 2)
    facts = [proof.use(stages_end_in_order(i=2 * n, n=2 * n + 2)), proof.use(up_within_cycle())]
    before = (up - A) - _over(2 * n)
    proof.rewrite(proof.derive((up - A) - _over(2 * n + 2) == before | (_STAGE - A), only=facts))
    proof.use(prob_add_of_disjoint(A=before, B=_STAGE - A))


def _bounded(breaks: Term, works: Term) -> Term:
    return And(
        FAILS * STAYS_DOWN * prob(p, works) <= prob(p, breaks), prob(p, breaks) <= FAILS * prob(p, works)
    )


@cycle.theorem(shows=_bounded((up - _LATER) - _over(2 * n), (up - NOTHING) - _over(2 * n)))
def prob_early_breakdown(proof: Proof) -> None:
    """The bounds hold within the first n cycles."""
    proof.use(up_is_event(t=t + x))
    first, step = proof.induct(n)
    begun = first.derive(_over(0) == p_space(p), no_stage_is_over())
    sets = [first.derive((up - event) - _over(0) == NOTHING, only=[begun]) for event in (_LATER, NOTHING)]
    first.rewrite(first.derive(2 * to_term(0) == 0, alone=True))
    first.rewrite(*sets)
    _know_events(step, 2 * n, 2 * n + 1)
    step.use(lifetime_cycle_times(n=2 * n + 1))
    step.rewrite(step.derive(2 * (n + 1) == 2 * n + 2, alone=True))
    step.rewrite(*(step.use(one_more_cycle(A=event)) for event in (_LATER, NOTHING)))
    step.rewrite(step.derive(_STAGE - NOTHING == _STAGE, alone=True))
    lower, upper = derived.split(step.use(breakdown_in_cycle()))
    facts = [
        step.use(prob_mono(A=each.conclusion.args[0], B=each.conclusion.args[1])) for each in (lower, upper)
    ]
    equations = step.use(repair_outlasts()), step.use(up_stage_ends())
    earlier = step.use(conjunct(step.hypothesis, 1))
    step.by(*(step.rewritten(each, *equations) for each in facts), earlier, alone=True, depth=0)


@component.theorem(given=[eps > 0], shows=Exists(n, And(n >= 0, prob(p, _over(2 * n)) < eps)))
def exists_unlikely_cycle(proof: Proof) -> None:
    """Some number of cycles is as unlikely to be over as we please."""
    survives = exp(-(FST(m) * t))
    positive = proof.have(survives > 0, exp_pos, alone=True)
    proof.have(eps * survives > 0, only=[eps > 0, positive])
    many = proof.obtain(
        n, And(n >= 1, n * (eps * survives) > 1), proof.use(exists_multiple_gt(a=eps * survives, b=1))
    )
    proof.witness(n)
    proof.by(only=[many, positive, eps > 0, proof.use(many_cycles_unlikely())])


@component.theorem(shows=_bounded(up - _LATER, up))
def prob_breakdown_of_lengths(proof: Proof) -> None:
    """So they hold over all cycles."""
    breaks, works = prob(p, up - _LATER), prob(p, up)
    proof.use(rates_nonneg_of_exp_cycles())
    signs = [proof.use(exp_neg_bounds(x=rate * x)) for rate in (FST(m), SND(m))]
    between = And(0 <= FAILS, FAILS <= 1, 0 <= FAILS * STAYS_DOWN, FAILS * STAYS_DOWN <= 1)
    shares = proof.derive(between, *(conjunct(each, part) for each in signs for part in (0, 1)), alone=True)
    for time in t, t + x:
        proof.use(up_is_event(t=time))
    for side, gap in zip(
        proof.parts(), (FAILS * STAYS_DOWN * works - breaks, breaks - FAILS * works), strict=True
    ):
        side.contradiction()
        small = side.use(exists_unlikely_cycle(eps=gap))
        small = side.obtain(n, And(n >= 0, prob(p, _over(2 * n)) < gap), small)
        _know_events(side, 2 * n)
        early, facts = side.use(prob_early_breakdown()), [small, shares]
        for event in up - _LATER, up:
            late = event & _over(2 * n)
            facts += (
                side.use(prob_split(A=event, B=_over(2 * n))),
                side.use(prob_mono(A=late, B=_over(2 * n))),
            )
            facts.append(conjunct(side.use(subset_and_nonneg_of_event(A=late)), 1))
        facts.append(side.rewritten(early, side.derive(up - NOTHING == up, alone=True)))
        side.let(y, FAILS * STAYS_DOWN)
        side.let(z, FAILS)
        names = reverse(side.fact(y == FAILS * STAYS_DOWN)), reverse(side.fact(z == FAILS))
        side.by(
            *(side.rewritten(side.rewritten(each, names[0]), names[1]) for each in facts), alone=True, depth=0
        )


@endless.theorem(shows=_bounded(up - _LATER, up))
def prob_breakdown_bounds(proof: Proof) -> None:
    """A component that is up goes down within x at about its failure rate."""
    raised = raised_cycles(X)
    null = proof.use(instant_stages_null()).conclusion.args[0].args[1]
    proof.use(exp_cycles_raised())
    now, later = (union_avail_events(p, raised, time) for time in (t, t + x))
    for time in t, t + x:
        proof.use(up_is_event(t=time))
        proof.use(up_is_event(X=raised, t=time))
    same = up_raised(), up_raised(t=t + x)
    proof.rewrite(proof.use(prob_eq_off_null(A=up - _LATER, B=now - later, C=null), *same))
    proof.rewrite(proof.use(prob_eq_off_null(A=up, B=now, C=null), *same))
    proof.use(prob_breakdown_of_lengths(X=raised))
