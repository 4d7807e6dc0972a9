"""Independent exponential lifetimes are a Markov process, for any number of units.

The state lists which units have failed, and each working unit has one command, which fails it at its
rate. This ties the hypothesis `markov_process` to the papers' exponential lifetimes, and shows that
it can hold.

Main definitions: `exponential_units`, `failed_units`, `unit_failures`.
Main results: `markov_on_with_unit`, `markov_of_exponential_units`.
"""

from theories.prelude import *
from formal.tactics.derived import split
from theories.foundations.random_variables import TIME
from theories.independence.families import indep_of_indep_families, independent, pooled, pooled_subset_events
from theories.independence.families import decided_by_time, separate
from theories.independence.sigma_algebras import FAMILY, H, decided, inter_mem_sigma, sigma, sigma_closed
from theories.independence.sigma_algebras import sigma_mono, sigma_subset_events, time_events
from theories.independence.sigma_algebras import time_events_subset_iff
from theories.markov.commands import conclude_by, drift, just, leads_into, no_repeats, one_on, weighted
from theories.markov.commands import weighted_linear
from theories.markov.first_order import negligible_of_le, negligible_zero
from theories.markov.processes import in_states, markov_on, markov_process, mem_in_states, same_event

theory = Theory("Exponential lifetimes as a Markov process", uses=imported_theories())

STATE, UNIT = List(BOOL), Pair(TIME, REAL)
MOVE = Pair(BOOL, Pair(REAL, STATE))
s, u = Vars("s u", STATE)
was, now = Vars("was now", BOOL)
unit, units, states = Var("unit", UNIT), Var("units", List(UNIT)), Var("states", List(STATE))
move, (moves, starts) = Var("move", MOVE), Vars("moves starts", List(MOVE))
commands, Z = Var("commands", Fun(STATE, moves.sort)), Var("Z", Fun(REAL, Fun(OUTCOME, STATE)))
f = Var("f", Fun(STATE, REAL))
_NO_UNITS, _EMPTY, _ONE = nil(UNIT), nil(BOOL), Lambda(s, real(1))

behind = theory.recursive(
    "moves_behind",
    [BOOL, moves.sort, moves.sort],
    lambda each: [
        each(was, nil(MOVE)) == nil(MOVE),
        each(was, cons(move, moves))
        == cons(pair(FST(move), pair(FST(SND(move)), cons(was, SND(SND(move))))), each(was, moves)),
    ],
    "The moves of the other units, while the first stays as it was.",
)
doubled = theory.recursive(
    "with_either_head",
    [states.sort, states.sort],
    lambda each: [
        each(nil(STATE)) == nil(STATE),
        each(cons(u, states)) == cons(cons(FALSE, u), cons(cons(TRUE, u), each(states))),
    ],
    "Each state with one more unit, working and then failed.",
)


def _with_unit(rate: Term, others: Term) -> Term:
    """The moves out of s: the first unit fails, or one of the others moves."""
    return cons(pair(~HD(s), pair(rate, cons(TRUE, TL(s)))), behind(HD(s), others))


def _has_failed(time: Term) -> Term:
    return ext_le(time(omega), Normal(t))


exponential_units = theory.recursive(
    "exponential_units",
    [SPACE, units.sort, BOOL],
    lambda each: [
        each(p, _NO_UNITS) == TRUE,
        each(p, cons(unit, units)) == And(SND(unit) >= 0, exp_dist(p, FST(unit), SND(unit)), each(p, units)),
    ],
    "Each unit is a pair of an exponential lifetime and its rate.",
)
unit_events = theory.recursive(
    "unit_events",
    [SPACE, units.sort, List(FAMILY)],
    lambda each: [
        each(p, _NO_UNITS) == nil(FAMILY),
        each(p, cons(unit, units)) == cons(time_events(p, FST(unit)), each(p, units)),
    ],
    "The events of each unit's lifetime.",
)
failed_units = theory.recursive(
    "failed_units",
    [units.sort, REAL, OUTCOME, STATE],
    lambda each: [
        each(_NO_UNITS, t, omega) == _EMPTY,
        each(cons(unit, units), t, omega) == cons(_has_failed(FST(unit)), each(units, t, omega)),
    ],
    "Whether each unit has failed by time t.",
)
unit_failures = theory.recursive(
    "unit_failures",
    [units.sort, STATE, moves.sort],
    lambda each: [
        each(_NO_UNITS, s) == nil(MOVE),
        each(cons(unit, units), s) == _with_unit(SND(unit), each(units, TL(s))),
    ],
    "The commands: each unit that works fails at its rate.",
)
all_working = theory.recursive(
    "all_working",
    [units.sort, moves.sort],
    lambda each: [
        each(_NO_UNITS) == [pair(TRUE, pair(real(1), _EMPTY))],
        each(cons(unit, units)) == behind(FALSE, each(units)),
    ],
    "The one start, in which no unit has failed.",
)


@theory.theorem(shows=mem(s, doubled(states)) == And(s != _EMPTY, mem(TL(s), states)))
def mem_with_either_head(proof: Proof) -> None:
    """The longer states are those whose tail is a state."""
    proof.induct(states, u)


@theory.theorem(given=[no_repeats(states)], shows=no_repeats(doubled(states)))
def no_repeats_with_either_head(proof: Proof) -> None:
    """No longer state is listed twice."""
    _, step = proof.induct(states, u)
    step.rewrite(doubled, no_repeats, mem, mem_with_either_head)


@theory.theorem(given=[leads_into(moves, states)], shows=leads_into(behind(was, moves), doubled(states)))
def leads_into_behind(proof: Proof) -> None:
    """The moves of the other units keep to the longer states."""
    empty, step = proof.induct(moves, move)
    empty.rewrite(behind, leads_into)
    step.rewrite(behind, leads_into, mem_with_either_head)


@theory.theorem(shows=weighted(behind(was, moves), f) == weighted(moves, Lambda(s, f(cons(was, s)))))
def weighted_behind(proof: Proof) -> None:
    """A sum over the moves of the other units."""
    for case in proof.induct(moves, move):
        case.rewrite(behind, weighted)


def _same(first: Term, second: Term) -> Term:
    return If(first == second, real(1), 0)


@theory.theorem(
    given=[u != _EMPTY],
    shows=weighted(behind(was, moves), one_on(just(u)))
    == _same(was, HD(u)) * weighted(moves, one_on(just(TL(u)))),
)
def weighted_behind_just(proof: Proof) -> None:
    """The other units reach a state only if the first is as it should be."""
    shorter, longer = one_on(just(TL(u))), Lambda(s, one_on(just(u))(cons(was, s)))
    proof.use(weighted_linear(moves=moves, h=longer, f=shorter, g=shorter, a=_same(was, HD(u)), b=0))
    proof.by(weighted_behind(f=one_on(just(u))), depth=0)


def _flow(first: Term, second: Term) -> Term:
    """The generator of one unit."""
    return If(first, 0, If(second, c, -c))


_COMMANDS = Lambda(s, _with_unit(c, commands(TL(s))))


@theory.theorem(
    given=[s != _EMPTY, u != _EMPTY, c >= 0],
    shows=drift(_COMMANDS, one_on(just(u)), s)
    == _flow(HD(s), HD(u)) * one_on(just(TL(u)))(TL(s))
    + _same(HD(s), HD(u)) * drift(commands, one_on(just(TL(u))), TL(s)),
)
def drift_with_unit(proof: Proof) -> None:
    """The generator of a product is the sum of those of its factors."""
    others = commands(TL(s))
    sums = (
        proof.use(weighted_behind_just(was=HD(s), moves=others)),
        weighted_behind(was=HD(s), moves=others, f=_ONE),
    )
    proof.keep(s != _EMPTY, u != _EMPTY, c >= 0)
    proof.rewrite(drift, weighted, *sums)


def _side(failed: Term, time: Value) -> Term:
    return If(failed, fail_event(p, X, time), compl(p, fail_event(p, X, time)))


def _chance(event: Term) -> Term:
    return And(prob(p, event) >= 0, prob(p, event) <= 1)


@theory.theorem(given=[y >= 0], shows=And(exp(-y) - 1 + y >= 0, exp(-y) - 1 + y <= y * y))
def exp_neg_second_order(proof: Proof) -> None:
    """e^(−y) is 1 − y, but for y² at most."""
    proof.have(exp(-y) >= 1 - y, exp_tangent(x=0, y=-y), exp_zero)
    proof.have(exp(y) >= 1 + y, exp_tangent(x=0), exp_zero)
    proof.have(exp(-y) * (1 + y) <= 1, exp_mul_exp_neg(x=y), exp_pos(x=-y))


_BOTH = _side(was, t) & _side(now, t + x)
_UNIT_ERROR = prob(p, _BOTH) - prob(p, _side(was, t)) * (_same(was, now) + x * _flow(was, now))
lifetime = theory.section(prob_space(p), random_variable(p, X), exp_dist(p, X, c), c >= 0)


@lifetime.theorem(given=[t >= 0, x > 0], shows=absolute(_UNIT_ERROR) <= c * x * (c * x))
def exponential_step(proof: Proof) -> None:
    """A working unit fails within x with probability c·x, to second order, whatever its age."""
    early, late = fail_event(p, X, t), fail_event(p, X, t + x)
    alive, gap = exp(-(c * t)), exp(-(c * x)) - 1 + c * x
    proof.use(fail_event_mono(s=t, t=t + x))
    proof.have(c * x >= 0, only=[c >= 0, x > 0])
    small = proof.use(exp_neg_second_order(y=c * x))
    chance = proof.have(
        And(alive > 0, alive <= 1), exp_pos, exp_le_of_le(x=-(c * t), y=0), exp_zero, only=[c >= 0, t >= 0]
    )
    bound = proof.have(And(alive * gap >= 0, alive * gap <= c * x * (c * x)), only=[small, chance], depth=0)
    product = proof.use(exp_of_sum(z=-(c * (t + x)), x=-(c * t), y=-(c * x)))
    proof.forget(small, chance, bound, product, c * x >= 0)
    first, second = (proof.use(prob_fail_of_exp_dist(t=time)) for time in (t, t + x))
    proof.forget(first, second)
    between = prob(p, late) - prob(p, early)
    joint = If(was, If(now, prob(p, early), 0), If(now, between, 1 - prob(p, late)))
    sides: list[Fact] = [prob_compl(A=early), prob_compl(A=late), prob_split(A=late, B=early), prob_empty]
    events_are = proof.have(_BOTH == If(was, If(now, early, NOTHING), If(now, late - early, compl(p, late))))
    both = proof.have(prob(p, _BOTH) == joint, *sides, proof.have(late & early == early))
    one = proof.have(prob(p, _side(was, t)) == If(was, prob(p, early), 1 - prob(p, early)), *sides)
    proof.forget(events_are)
    signed = If(was, 0, If(now, -(alive * gap), alive * gap))
    error = proof.have(_UNIT_ERROR == signed, only=[both, one, first, second, product], depth=0)
    proof.rewrite(error)
    proof.by(only=[bound], depth=0)


def _at(process: Term, state: Term, time: Value) -> Term:
    return in_states(p, process, just(state), time)


_PROCESS = Lambda([t, omega], cons(_has_failed(X), Z(t)(omega)))


@theory.theorem(shows=_at(_PROCESS, s, t) == If(s == _EMPTY, NOTHING, _side(HD(s), t) & _at(Z, TL(s), t)))
def in_state_with_unit(proof: Proof) -> None:
    """A longer state is an event of the first unit, together with one of the others."""
    proof.ext(omega)
    states_at = [mem_in_states(Z=_PROCESS, S=just(s)), mem_in_states(Z=Z, S=just(TL(s)))]
    failed = proof.derive(fail_event(p, X, t)(omega) == And(p_space(p)(omega), _has_failed(X)), fail_event)
    proof.by(*states_at, failed)


_DECIDED = ForAll([s, t], decided(_at(Z, s, t), H))
_OWN = time_events(p, X)


@theory.theorem(shows=decided(_side(was, t), _OWN))
def side_is_decided(proof: Proof) -> None:
    """Whether a unit has failed is decided by its lifetime."""
    proof.by(decided_by_time(), sigma_closed(A=fail_event(p, X, t), G=_OWN))


apart = lifetime.section(H <= events(p), separate(_OWN, H), _DECIDED)


@apart.theorem(
    given=[s != _EMPTY, u != _EMPTY],
    shows=And(
        prob(p, _at(_PROCESS, s, t) & _at(_PROCESS, u, y))
        == prob(p, _side(HD(s), t) & _side(HD(u), y)) * prob(p, _at(Z, TL(s), t) & _at(Z, TL(u), y)),
        _chance(_side(HD(s), t) & _side(HD(u), y)),
        _chance(_at(Z, TL(s), t) & _at(Z, TL(u), y)),
    ),
)
def prob_states_with_unit(proof: Proof) -> None:
    """By independence, the probability of two states at two times is a product."""
    (known,) = proof.forget(_DECIDED)
    own, others = [_side(HD(s), t), _side(HD(u), y)], [_at(Z, TL(s), t), _at(Z, TL(u), y)]
    proof.have(_OWN <= events(p), time_events_subset_iff())
    found = []
    for family, (first, second), facts in (
        (_OWN, own, [side_is_decided(was=HD(s)), side_is_decided(was=HD(u), t=y)]),
        (H, others, [at(known, TL(s), t), at(known, TL(u), y)]),
    ):
        both = proof.use(inter_mem_sigma(G=family, A=first, B=second), *facts)
        event = proof.have(
            is_event(first & second), only=[both, proof.use(sigma_subset_events(G=family))], depth=0
        )
        found.append(
            proof.have(
                _chance(first & second),
                prob_le_one(A=first & second),
                subset_and_nonneg_of_event(A=first & second),
                only=[event, prob_space(p)],
            )
        )
    mine, theirs = own[0] & own[1], others[0] & others[1]
    product = proof.use(indep_of_indep_families(G=sigma(p, _OWN), H=sigma(p, H), A=mine, B=theirs))
    whole = _at(_PROCESS, s, t) & _at(_PROCESS, u, y)
    same = proof.have(
        whole == mine & theirs,
        in_state_with_unit(),
        in_state_with_unit(s=u, t=y),
        only=[s != _EMPTY, u != _EMPTY],
        depth=0,
    )
    proof.by(only=[*found, product, same], depth=1)


@apart.theorem(
    given=[s != _EMPTY],
    shows=And(
        prob(p, _at(_PROCESS, s, t)) == prob(p, _side(HD(s), t)) * prob(p, _at(Z, TL(s), t)),
        _chance(_side(HD(s), t)),
        _chance(_at(Z, TL(s), t)),
    ),
)
def prob_state_with_unit(proof: Proof) -> None:
    """So is that of one state."""
    both = proof.use(prob_states_with_unit(u=s, y=t))
    proof.by(only=[proof.rewritten(both, proof.derive(ForAll(A, A & A == A), only=[]))], depth=0)


@theory.theorem(given=[absolute(x) <= a, absolute(y) <= b], shows=absolute(x * y) <= a * b)
def abs_mul_le_mul(proof: Proof) -> None:
    """Bounds on two factors bound their product."""


J1, J2, m1, m2, d1, d2, q1, q2 = Vars("J1 J2 m1 m2 d1 d2 q1 q2", REAL)
_FIRST, _SECOND = J1 - m1 * (d1 + x * q1), J2 - m2 * (d2 + x * q2)
_PRODUCT = J1 * J2 - m1 * m2 * (d1 * d2 + x * (q1 * d2 + d1 * q2))
_CURVATURE = c * c * (1 + absolute(q2)) + absolute(q1) * absolute(q2)


@theory.theorem(
    given=[
        *[absolute(each) <= 1 for each in (J1, m1, m2, d2)],
        x > 0,
        x < 1,
        absolute(_FIRST) <= c * x * (c * x),
    ],
    shows=absolute(_PRODUCT) <= absolute(_SECOND) + _CURVATURE * x * x,
)
def product_error_le(proof: Proof) -> None:
    """The error of a product of two steps is that of the second, and terms of second order."""
    bounds = {
        each.conclusion.args[0].args[0]: each
        for each in proof.known
        if each.conclusion.args[0].head is absolute
    }
    bounds |= {each: proof.derive(absolute(each) <= absolute(each), only=[]) for each in (_SECOND, q1, q2)}
    bounds[x] = proof.derive(absolute(x) <= x, only=[x > 0])
    step = d2 + x * q2
    bounds[step] = proof.derive(absolute(step) <= 1 + absolute(q2), only=[bounds[d2], x > 0, x < 1])

    def bound(term: Term) -> Theorem:
        if term not in bounds:
            first, second = map(bound, term.args)
            rule = abs_mul_le_mul(
                x=term.args[0], y=term.args[1], a=first.conclusion.args[1], b=second.conclusion.args[1]
            )
            bounds[term] = proof.use(rule, first, second, only=[])
        return bounds[term]

    parts = [J1 * _SECOND, _FIRST * m2 * step, x * x * m1 * m2 * q1 * q2]
    total, sizes = parts[0] + parts[1] + parts[2], [bound(each).conclusion.args[1] for each in parts]
    triangle = abs_sum_le(x=parts[0], y=parts[1], z=parts[2])
    proof.rewrite(proof.identity(_PRODUCT, total))
    conclude_by(
        proof,
        triangle,
        *map(bound, parts),
        proof.identity(proof.goal.args[1], sizes[0] + sizes[1] + sizes[2]),
    )


@theory.theorem(shows=absolute(x + y + z) <= absolute(x) + absolute(y) + absolute(z))
def abs_sum_le(proof: Proof) -> None:
    """The triangle inequality for three terms."""


_RUNS = markov_on(p, Z, commands, starts, states)


@apart.theorem(given=[_RUNS], shows=markov_on(p, _PROCESS, _COMMANDS, behind(FALSE, starts), doubled(states)))
def markov_on_with_unit(proof: Proof) -> None:
    """A Markov process stays one when an independent exponential lifetime is added to it."""
    _, unrepeated, finite, measurable, starts_in, closed, begins, moving = split(proof.unfolded(_RUNS))
    proof.rewrite(markov_on)
    goals = proof.parts()
    goals[1].use(no_repeats_with_either_head(), unrepeated)
    goals[2].fix(t, omega)
    goals[2].by(at(finite, t, omega), mem_with_either_head, only=[])
    goals[3].fix(s, t)
    goals[3].rewrite(in_state_with_unit())
    side = goals[3].have(is_event(_side(HD(s), t)), compl_is_event(A=fail_event(p, X, t)))
    both = goals[3].use(inter_is_event(A=_side(HD(s), t), B=_at(Z, TL(s), t)), at(measurable, TL(s), t))
    goals[3].by(only=[side, both, goals[3].use(empty_is_event())])
    goals[4].use(leads_into_behind(was=FALSE, moves=starts), starts_in)
    for goal in goals[5:]:
        _longer_state(goal, s)
    goals[5].use(leads_into_behind(was=HD(s), moves=commands(TL(s))), at(closed, TL(s)))
    goals[5].rewrite(leads_into, mem_with_either_head)
    goals[5].by(depth=0)

    first = goals[6]
    product = conjunct(first.use(prob_state_with_unit(t=0)), 0)
    sure = first.use(prob_fail_of_exp_dist(t=0)), first.derive(exp(-(c * 0)) == 1, exp_zero, only=[])
    own = first.derive(
        prob(p, _side(HD(s), 0)) == _same(FALSE, HD(s)),
        *sure,
        prob_compl(A=fail_event(p, X, 0)),
        only=[prob_space(p), random_variable(p, X)],
    )
    others = first.use(at(begins, TL(s))), first.use(weighted_behind_just(u=s, was=FALSE, moves=starts))
    first.by_algebra(product, own, *others)

    last = goals[7]
    _longer_state(last, u)
    error, wanted = last.use(at(last.use(at(moving, TL(s))), TL(u))).conclusion.args[0], last.goal.args[0]
    target = one_on(just(TL(u)))
    values = {"q1": _flow(HD(s), HD(u)), "q2": drift(commands, target, TL(s))}
    curvature = substitute(_CURVATURE, {q1: values["q1"], q2: values["q2"]})
    rule = negligible_of_le(error=error, other=wanted, c=curvature)
    with last.claim(rule.conclusion.args[0].args[2]) as each:
        each.fix(t, x)
        each.assume()
        two, one = each.use(prob_states_with_unit(y=t + x)), each.use(prob_state_with_unit())
        values |= dict(zip(("J1", "J2"), conjunct(two, 0).conclusion.args[1].args, strict=True))
        values |= dict(zip(("m1", "m2"), conjunct(one, 0).conclusion.args[1].args, strict=True))
        values |= {"d1": _same(HD(s), HD(u)), "d2": target(TL(s))}
        each.use(exponential_step(was=HD(s), now=HD(u)))
        ranges: list[Term | Theorem] = [conjunct(two, 1), conjunct(one, 1), conjunct(one, 2), x > 0, x < 1]
        rule_here = product_error_le(**values)
        for need in rule_here.conclusion.args[0].args[:4]:
            each.have(need, only=ranges, depth=2)
        bound = each.use(rule_here)
        stays = each.have(one_on(just(u))(s) == values["d1"] * values["d2"], only=[s != _EMPTY, u != _EMPTY])
        equations = conjunct(two, 0), conjunct(one, 0), each.use(drift_with_unit()), stays
        each.rewrite(each.identity(wanted(t, x), bound.conclusion.args[0].args[0], *equations))
    last.have(curvature >= 0, curvature_nonneg(q1=values["q1"], q2=values["q2"]), only=[], depth=0)
    last.use(rule)


@theory.theorem(shows=_CURVATURE >= 0)
def curvature_nonneg(proof: Proof) -> None:
    """The constant of the second-order terms is not negative."""


def _longer_state(proof: Proof, state: Term) -> None:
    """Take any one of the longer states."""
    proof.fix(state)
    for part in split(proof.rewritten(proof.assume(), mem_with_either_head)):
        proof.know(part)


def _process(some: Term) -> Term:
    return Lambda([t, omega], failed_units(some, t, omega))


def _commands(some: Term) -> Term:
    return Lambda(s, unit_failures(some, s))


_INDEPENDENT = independent(p, unit_events(p, units))


@theory.theorem(
    given=[prob_space(p), _INDEPENDENT],
    shows=decided(_at(_process(units), s, t), pooled(unit_events(p, units))),
)
def failed_units_decided(proof: Proof) -> None:
    """The lifetimes decide the state."""
    empty, step = proof.induct(units, unit, generalising=[s])
    none = empty.goal.args[0].args[1]
    same_event(empty, _at(_process(_NO_UNITS), s, t), If(s == _EMPTY, p_space(p), p_space(p) - p_space(p)))
    empty.by(sigma_closed(G=none, A=p_space(p)))
    whole, rest, own = step.goal.args[0].args[1], pooled(unit_events(p, units)), time_events(p, FST(unit))
    step.use(pooled_subset_events(Gs=unit_events(p, cons(unit, units))))
    (earlier,) = step.forget(step.hypothesis)
    side, others = substitute(_side(HD(s), t), {X: FST(unit)}), _at(_process(units), TL(s), t)
    step.have(
        decided(others, whole), step.use(at(earlier, TL(s))), step.use(sigma_mono(G=rest, H=whole)), depth=0
    )
    step.have(
        decided(side, whole),
        side_is_decided(X=FST(unit), was=HD(s)),
        step.use(sigma_mono(G=own, H=whole)),
        depth=0,
    )
    both = step.use(inter_mem_sigma(G=whole, A=side, B=others))
    step.rewrite(failed_units)
    step.rewrite(in_state_with_unit(X=FST(unit), Z=_process(units)))
    step.by(
        sigma_closed(G=whole, A=p_space(p)),
        only=[both, step.have(p_space(p) - p_space(p) == NOTHING, only=[])],
        depth=0,
    )


@theory.theorem(
    given=[prob_space(p), exponential_units(p, units), _INDEPENDENT],
    shows=markov_process(p, _process(units), _commands(units), all_working(units)),
)
def markov_of_exponential_units(proof: Proof) -> None:
    """Independent exponential lifetimes are a Markov process, where each working unit fails at its rate."""
    empty, step = proof.induct(units, unit)
    empty.rewrite(markov_process, failed_units, unit_failures, all_working)
    empty.witness([_EMPTY])
    empty.rewrite(markov_on)
    still = Lambda([t, omega], _EMPTY)
    with empty.claim(_at(still, s, t) == If(s == _EMPTY, p_space(p), NOTHING), [s, t]) as events_are:
        events_are.by(only=[same_event(events_are, *events_are.goal.args)])
    *plain, last = empty.parts()
    for goal in plain:
        goal.by(prob_univ, empty_is_event, events_are.qed())
    for state in (s, u):
        last.fix(state)
        last.assume()
    last.use(negligible_zero(error=last.goal.args[0]), events_are.qed(), prob_univ, drift)

    shorter = {"Z": _process(units), "commands": _commands(units), "starts": all_working(units)}
    runs = markov_on(p, *shorter.values(), states)
    step.obtain(states, runs, step.unfolded(step.use(step.hypothesis).conclusion))
    family = pooled(unit_events(p, units))
    step.have(_INDEPENDENT)
    step.use(pooled_subset_events(Gs=unit_events(p, units)))
    step.have(random_variable(p, FST(unit)), time_events_subset_iff(X=FST(unit)))
    with step.claim(failed_units_decided.shows, [s, t]) as each:
        each.use(failed_units_decided())
    step.use(markov_on_with_unit(**shorter, X=FST(unit), c=SND(unit), H=family))
    step.rewrite(markov_process, failed_units, unit_failures, all_working)
    step.witness(doubled(states))
