"""Equation 1, for a component that fails and is repaired for ever.

All that is assumed is the law of the component: its up times and repair times are independent and
exponential. Such a time may be negative on a null set. Raising each to 0 keeps the law, and changes whether
the component is up only on a countable union of null sets.

Main results: `availability_of_exp_cycles`, `prob_down_of_exp_cycles`.
Reference: R. E. Barlow and F. Proschan, "Statistical Theory of Reliability and Life Testing", 1975.
"""

from theories.prelude import *
from theories.availability import alternation
from theories.availability.alternation import NATURALS, Z, avail_event_eq_stage, availability_of_lengths
from theories.availability.alternation import cycle_times, elapsed, elapsed_succ_at, exp_cycles, has_lengths
from theories.availability.alternation import know_laws, random_variable_cycle_times, up_is_event
from theories.availability.cycles import T, X, avail_event, down, mem_up_iff, union_avail_events, up
from theories.availability.exponential import RATE_FORMULAS, avail_exp_at, inst_avail, m
from theories.availability.exponential import prob_down_of_avail_exp_at
from theories.dynamic_diagrams.failure_times import failed, lifetime
from theories.dynamic_diagrams.operators import ALWAYS, R_OR
from theories.foundations.countable import exists_of_mem_big_union, mem_big_union
from theories.foundations.monotone_events import prob_tendsto_of_exhausts
from theories.foundations.probability import F
from theories.independence.indexed import indep_vars, indep_vars_grouped, prob_space_of_group
from theories.independence.indexed import group_events, random_variable_in_group
from theories.independence.measurable import random_variable_always, random_variable_parallel
from theories.independence.sigma_algebras import generated

theory = Theory("Endless cycles of failure and repair", uses=[alternation.theory])

W = Var("W", Z.sort)


def _raised(time: Term) -> Term:
    return R_OR(time, ALWAYS)


raised_cycles = theory.definition(
    "raised_cycles",
    [X],
    Lambda(k, pair(_raised(FST(X(k))), _raised(SND(X(k))))),
    "The same component, with each negative time raised to 0.",
    opaque=True,
)
union_of_first = theory.recursive(
    "union_of_first",
    [F.sort, INT, EVENT],
    lambda first: [first(F, 0) == NOTHING, first(F, n + 1) == first(F, n) | F(n)],
    "The union of the first n sets of a sequence.",
)
space = theory.section(prob_space(p), variables=[X])


def _null(event: Term) -> Term:
    return And(is_event(event), prob(p, event) == 0)


_ALL_NULL = ForAll(n, Implies(n >= 0, _null(F(n))))


@space.theorem(given=[_ALL_NULL], shows=_null(big_union(F)))
def big_union_of_null(proof: Proof) -> None:
    """A countable union of null events is null."""
    proof.use(big_union_is_event())
    (each,) = proof.forget(_ALL_NULL)
    first = union_of_first(F, n)
    with proof.claim(And(_null(first), first <= big_union(F)), fixing=[n], given=[n >= 0]) as block:
        _, step = block.induct(n)
        step.have(F(n) <= big_union(F), mem_big_union)
        step.by(at(each, n), prob_union(A=first, B=F(n)), is_event(first & F(n)))
    reached = Exists(n, And(n >= 0, member(omega, first)))
    with proof.claim(reached, fixing=[omega], given=[member(omega, big_union(F))]) as some:
        some.obtain(i, And(i >= 0, member(omega, F(i))), exists_of_mem_big_union())
        some.witness(i + 1)
    limit = proof.use(prob_tendsto_of_exhausts(F=Lambda(n, first), A=big_union(F)))
    proof.use(limit_of_eventually_constant(s=limit.conclusion.args[0], l=prob(p, big_union(F)), m=0, x=0))


@space.theorem(given=[is_event(A), is_event(B), _null(C), A - C == B - C], shows=prob(p, A) == prob(p, B))
def prob_eq_off_null(proof: Proof) -> None:
    """Events that differ only within a null event are equally likely."""
    for event in A, B:
        proof.have(prob(p, event & C) == 0, prob_mono(A=event & C, B=C))
        proof.use(prob_split(A=event, B=C))


@space.theorem(given=[random_variable(p, T)], shows=lifetime(p, _raised(T)))
def lifetime_raised(proof: Proof) -> None:
    """A raised time is a lifetime."""
    proof.use(random_variable_parallel(X=T, Y=ALWAYS), random_variable_always())
    proof.rewrite(lifetime)


@space.theorem(given=[exp_dist(p, T, c)], shows=And(exp_dist(p, _raised(T), c), prob(p, failed(T, 0)) == 0))
def exp_dist_raised(proof: Proof) -> None:
    """An exponential time is almost surely positive, so raising it keeps its law."""
    law, null = proof.parts()
    null.by(prob_fail_of_exp_dist, exp_zero)
    law.rewrite(exp_dist)
    law.fix(t)
    for case, event in zip(law.cases(t >= 0), (failed(T, t), NOTHING), strict=True):
        with case.claim(failed(_raised(T), t) == event) as same:
            same.ext(omega)
            same.by(fail_event)
        case.by(prob_fail_of_exp_dist(X=T))


_EACH_RAISED = ForAll(j, W(j) == _raised(Z(j)))


@space.theorem(given=[indep_vars(p, Z, NATURALS), _EACH_RAISED], shows=indep_vars(p, W, NATURALS))
def indep_vars_raised(proof: Proof) -> None:
    """Raised times are still independent, each being a function of a group of one."""
    (raised,) = proof.forget(_EACH_RAISED)
    alone = Lambda(i, i == j)
    part = generated(p, group_events(p, Z, alone))
    with proof.claim(random_variable(part, W(j)), fixing=[j], given=[j >= 0]) as each:
        each.use(prob_space_of_group(Z=Z, I=NATURALS, J=alone))
        each.use(random_variable_in_group(Z=Z, i=j, J=alone))
        each.use(random_variable_parallel(p=part, X=Z(j), Y=ALWAYS), random_variable_always(p=part))
        each.rewrite(at(raised, j))
    proof.use(indep_vars_grouped(Z=Z, I=NATURALS, W=W, groups=NATURALS, members=Lambda(j, alone)))


_RAISED = raised_cycles(X)
_TIMES, _RAISED_TIMES = cycle_times(X), cycle_times(_RAISED)


@theory.theorem(shows=_RAISED_TIMES(j) == _raised(_TIMES(j)))
def cycle_times_raised(proof: Proof) -> None:
    """Each stage is raised."""
    proof.rewrite(cycle_times, raised_cycles)


_AGREE = ForAll(j, Implies(j >= 0, W(j)(omega) == Z(j)(omega)))


@theory.theorem(given=[_AGREE, n >= 0], shows=elapsed(W, n)(omega) == elapsed(Z, n)(omega))
def elapsed_congr(proof: Proof) -> None:
    """Stages of the same lengths end at the same times."""
    first, step = proof.induct(n)
    first.rewrite(elapsed)
    step.by(elapsed_succ_at(), elapsed_succ_at(Z=W), at(step.forget(_AGREE)[0], n))


_INSTANT = Lambda(j, failed(_TIMES(j), 0))
_UP_IF_RAISED = union_avail_events(p, _RAISED, t)


@theory.theorem(shows=up - big_union(_INSTANT) == _UP_IF_RAISED - big_union(_INSTANT))
def up_raised(proof: Proof) -> None:
    """Where all the times are positive, raising them changes nothing."""
    given = [member(omega, p_space(p)), ~member(omega, big_union(_INSTANT))]
    with proof.claim(member(omega, up) == member(omega, _UP_IF_RAISED), [omega], given) as block:
        with block.claim(_RAISED_TIMES(j)(omega) == _TIMES(j)(omega), fixing=[j], given=[j >= 0]) as each:
            each.rewrite(cycle_times_raised)
            each.by(mem_big_union(F=_INSTANT, n=j), fail_event)
        old, new = (member(omega, avail_event(p, each, k, t)) for each in (X, _RAISED))
        with block.claim(old == new, fixing=[k], given=[k >= 0]) as cycle:
            same = [cycle.use(elapsed_congr(Z=_TIMES, W=_RAISED_TIMES, n=n)) for n in (2 * k, 2 * k + 1)]
            cycle.by(
                avail_event_eq_stage(), avail_event_eq_stage(X=_RAISED), fail_event, only=[*same, k >= 0]
            )
        block.rewrite(mem_up_iff)
        block.by(only=[cycle.qed()], depth=0)
    proof.ext(omega)
    proof.by(at(proof.forget(block.qed())[0], omega))


endless = space.section(exp_cycles(p, X, m))


@endless.theorem(shows=And(exp_cycles(p, _RAISED, m), has_lengths(p, _RAISED)))
def exp_cycles_raised(proof: Proof) -> None:
    """The raised component has the same law, and no negative time."""
    law, lengths = proof.parts()
    law.rewrite(exp_cycles)
    independent, each = law.parts()
    know_laws(independent, 0)
    independent.use(indep_vars_raised(Z=_TIMES, W=_RAISED_TIMES), cycle_times_raised)
    each.fix(k)
    each.assume()
    know_laws(each, k)
    each.rewrite(raised_cycles)
    each.by(exp_dist_raised(T=FST(X(k)), c=FST(m)), exp_dist_raised(T=SND(X(k)), c=SND(m)))
    lengths.rewrite(has_lengths, cycle_times_raised)
    lengths.fix(j)
    lengths.by(lifetime_raised(T=_TIMES(j)), random_variable_cycle_times(n=j))


@endless.theorem(shows=_null(big_union(_INSTANT)))
def instant_stages_null(proof: Proof) -> None:
    """Almost surely, every stage takes some time."""
    with proof.claim(_null(_INSTANT(n)), fixing=[n], given=[n >= 0]) as each:
        each.use(random_variable_cycle_times())
        cycle = floor(to_real(n) / 2)
        know_laws(each, cycle)
        rate = If(n == 2 * cycle, FST(m), SND(m))
        each.have(exp_dist(p, _TIMES(n), rate), each.equation(_TIMES(n), cycle_times))
        each.use(exp_dist_raised(T=_TIMES(n), c=rate))
    proof.use(big_union_of_null(F=_INSTANT))


changing = endless.section(FST(m) + SND(m) > 0, t >= 0)


@changing.theorem(shows=prob(p, up) == inst_avail(m, t))
def availability_of_exp_cycles(proof: Proof) -> None:
    """Endless independent exponential up times and repair times give the availability of Equation 1."""
    proof.use(instant_stages_null())
    proof.use(exp_cycles_raised())
    proof.use(up_is_event())
    proof.use(up_is_event(X=_RAISED))
    same = proof.use(prob_eq_off_null(A=up, B=_UP_IF_RAISED, C=big_union(_INSTANT)), up_raised())
    proof.by(only=[same, proof.use(availability_of_lengths(X=_RAISED))])


@changing.theorem(shows=avail_exp_at(p, X, m, t))
def avail_exp_at_of_exp_cycles(proof: Proof) -> None:
    """So such a component meets what the paper's theorems assume."""
    proof.use(up_is_event())
    proof.use(availability_of_exp_cycles())


_SHARE = c / (c + r)


@theory.theorem(
    given=[prob_space(p), exp_cycles(p, X, pair(c, r)), c + r > 0, t >= 0],
    shows=prob(p, down) == _SHARE - _SHARE * exp(-((c + r) * t)),
)
def prob_down_of_exp_cycles(proof: Proof) -> None:
    """With the failure rate c and the repair rate r, it is down with the probability of Equation 7."""
    proof.use(avail_exp_at_of_exp_cycles(m=pair(c, r)))
    found = conjunct(proof.use(prob_down_of_avail_exp_at(m=pair(c, r))), 1)
    proof.by(proof.rewritten(found, *RATE_FORMULAS), alone=True)
