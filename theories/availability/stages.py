"""One more stage after a random time: the distribution of Y + X, for an independent exponential X.

Nothing is assumed of the law of Y. Time is cut into slices, within each of which independence bounds the
probability that the stage outlasts a given time. That shows the stage to have no memory, and so it ends at
its rate times the probability of being under way.

Main definitions: `followed_by`.
Main results: `stage_has_no_memory`, `has_slope_followed_by`, `le_of_slope_le`.
Reference: W. Feller, "An Introduction to Probability Theory and Its Applications", volume 2.
"""

from theories.prelude import *
from theories.availability.cycles import time_plus
from theories.dynamic_diagrams import convolution, slopes
from theories.dynamic_diagrams.convolution import slice_squeezed_of_indep, up_to
from theories.dynamic_diagrams.failure_times import (
    failed,
    lifetime,
    lifetime_nonneg,
    lifetime_standby,
    standby,
)
from theories.dynamic_diagrams.operators import Y
from theories.dynamic_diagrams.reliability import indep_fail_events_of_indep_var, indep_var
from theories.dynamic_diagrams.slopes import F, L, f, g, h, has_slope, has_slope_mul, has_slope_sub, m
from theories.dynamic_diagrams.slopes import any_step, slope_of, step_bound, u, v, within
from theories.foundations.countable import exists_multiple_gt

theory = Theory("An exponential stage", uses=[convolution.theory, slopes.theory])

s = Var("s", REAL)

followed_by = theory.definition(
    "followed_by",
    [Y, X],
    Lambda(omega, time_plus(Y(omega), X(omega))),
    "The time at which a stage of length X ends, if it begins at Y.",
    opaque=True,
)

_SMALL_STEPS = ForAll([a, b], Implies([s <= a, a <= b, b <= t], f(b) - f(a) <= (b - a) * (F(b) - F(a))))


@theory.theorem(given=[s <= t, _SMALL_STEPS], shows=f(t) <= f(s))
def le_of_small_steps(proof: Proof) -> None:
    """If a step of length h raises f by at most h times the rise of F, many short steps do not raise it."""
    (steps,) = proof.forget(_SMALL_STEPS)
    proof.contradiction()
    whole = (t - s) * (F(t) - F(s))
    proof.obtain(m, And(m >= 1, m * (f(t) - f(s)) > whole), exists_multiple_gt(a=f(t) - f(s), b=whole))
    proof.let(h, (t - s) / m)
    grid = proof.have(And(h >= 0, s + m * h == t), only=[h == (t - s) / m, m >= 1, s <= t])
    walked = Implies(s + n * h <= t, f(s + n * h) - f(s) <= h * (F(s + n * h) - F(s)))
    with proof.claim(walked, fixing=[n], given=[n >= 0]) as walk:
        first, step = walk.induct(n)
        first.by(alone=True)
        signs = step.derive(And(n * h >= 0, h >= 0), only=[grid, n >= 0])
        step.by(at(steps, s + n * h, s + (n + 1) * h), step.hypothesis, signs, alone=True)
    end = proof.have(f(t) - f(s) <= h * (F(t) - F(s)), at(walk.qed(), m), only=[grid, m >= 1])
    proof.by(only=[end, grid, proof.have(And(m >= 1, m * (f(t) - f(s)) > whole))])


def on_interval(claim: Term) -> Term:
    """The claim holds for all 0 ≤ y ≤ t."""
    return ForAll(y, Implies([y >= 0, y <= t], claim))


_SAME = on_interval(And(f(y) == u(y), g(y) == v(y)))


@theory.theorem(given=[has_slope(f, g, t), _SAME], shows=has_slope(u, v, t))
def has_slope_congr(proof: Proof) -> None:
    """Only the values on [0, t] matter."""
    (same,) = proof.forget(_SAME)
    step = step_bound(proof, f, g, L)
    any_step(proof, L)
    proof.by(step, at(same, a), at(same, b), only=[a >= 0, a <= b, b <= t])


@theory.theorem(given=[t >= 0, has_slope(f, g, t), on_interval(g(y) <= 0)], shows=f(t) <= f(0))
def le_of_slope_nonpos(proof: Proof) -> None:
    """What has no positive slope does not rise."""
    (sign,) = proof.forget(on_interval(g(y) <= 0))
    step = step_bound(proof, f, g, L)
    with proof.claim(f(b) - f(a) <= (b - a) * (L * b - L * a), [a, b], [a >= 0, a <= b, b <= t]) as each:
        falls = each.derive(g(a) * (b - a) <= 0, at(sign, a), only=[a >= 0, a <= b, b <= t])
        each.by(step, falls, only=[a >= 0, a <= b, b <= t])
    proof.use(le_of_small_steps(s=0, F=Lambda(y, L * y)))


_PULLED = on_interval(g(y) <= r * (l - f(y)))


@theory.theorem(given=[t >= 0, has_slope(f, g, t), _PULLED], shows=f(t) - l <= (f(0) - l) * exp(-(r * t)))
def le_of_slope_le(proof: Proof) -> None:
    """Grönwall's inequality: what is pulled towards l at least at the rate r stays below the solution."""
    (pulled,) = proof.forget(_PULLED)
    level, growth = (proof.know(slope_of(Lambda(y, each))).conclusion.args for each in (l, exp(r * y)))
    gap = proof.use(has_slope_sub(u=level[0], v=level[1])).conclusion.args
    scaled, slope, _ = proof.use(has_slope_mul(f=gap[0], g=gap[1], u=growth[0], v=growth[1])).conclusion.args
    with proof.claim(slope(y) <= 0, fixing=[y], given=[y >= 0, y <= t]) as each:
        each.by(each.use(at(pulled, y)), exp_pos(x=r * y), alone=True)
    falls = proof.use(le_of_slope_nonpos(f=scaled, g=slope))
    falls = proof.have((f(t) - l) * exp(r * t) <= f(0) - l, exp_zero, only=[falls])
    proof.by(exp_mul_exp_neg(x=r * t), exp_pos(x=r * t), only=[falls])


@theory.theorem(
    given=[x >= 0], shows=And(exp(-x) > 0, exp(-x) <= 1, 1 - x <= exp(-x), exp(-x) <= 1 - x + x * x)
)
def exp_neg_bounds(proof: Proof) -> None:
    """e^(−x) to the second order."""
    proof.by(exp_tangent(x=0, y=-x), exp_tangent(x=-x, y=0), exp_zero, exp_pos(x=-x), depth=0)


END = followed_by(Y, X)
two_lifetimes = theory.section(prob_space(p), lifetime(p, X), lifetime(p, Y))


@two_lifetimes.theorem(shows=And(lifetime(p, END), failed(END, t) <= failed(Y, t) & failed(X, t)))
def lifetime_followed_by(proof: Proof) -> None:
    """A stage ends no sooner than it begins, and no sooner than its length."""
    with proof.claim(END == standby(Y, X, 0)) as same:
        same.ext(omega)
        same.by(followed_by, standby, lifetime_nonneg(), lifetime_nonneg(X=Y))
    random, later = proof.parts()
    random.use(lifetime_standby(d=0))
    later.forget(END == standby(Y, X, 0))
    later.by(followed_by, fail_event, lifetime_nonneg)


@theory.theorem(given=[prob_space(p), random_variable(p, X), exp_dist(p, X, c)], shows=c >= 0)
def rate_nonneg_of_exp_dist(proof: Proof) -> None:
    """No exponential distribution has a negative rate."""
    facts = prob_fail_of_exp_dist(t=1), subset_and_nonneg_of_event(A=failed(X, 1))
    proof.by(*facts, exp_tangent(x=0, y=-(c * 1)), exp_zero)


@theory.theorem(given=[prob_space(p), lifetime(p, X)], shows=And(CDF(p, X, t) >= 0, CDF(p, X, t) <= 1))
def cdf_of_lifetime_bounds(proof: Proof) -> None:
    """A distribution function lies between 0 and 1."""
    proof.by(prob_le_one(A=failed(X, t)), subset_and_nonneg_of_event(A=failed(X, t)))


stage = two_lifetimes.section(indep_var(p, Y, X), exp_dist(p, X, c), c >= 0)


def _begun(time: Term | int) -> Term:
    return CDF(p, Y, time)


def _lasts(time: Term, begun_by: Term | int) -> Term:
    """P(Y ≤ begun_by, and Y + X > time)."""
    return _begun(begun_by) - up_to(failed(END, time), begun_by)


def _under_way(time: Term) -> Term:
    return _begun(time) - CDF(p, END, time)


@stage.theorem(given=[t >= 0], shows=CDF(p, END, t) <= _begun(t) * (1 - exp(-(c * t))))
def cdf_followed_by_le(proof: Proof) -> None:
    """Each stage makes it less likely, by a fixed factor, that all have ended."""
    proof.use(lifetime_followed_by())
    below = proof.use(prob_mono(A=failed(END, t), B=failed(Y, t) & failed(X, t)))
    product = proof.use(indep_fail_events_of_indep_var(X=Y, Y=X, s=t))
    proof.by(only=[below, product, proof.use(prob_fail_of_exp_dist())])


_MASS, _RISE = _begun(y) - _begun(x), _lasts(t, y) - _lasts(t, x)


@stage.theorem(
    given=[x <= y, y <= t],
    shows=And(_MASS >= 0, _MASS * exp(-(c * (t - x))) <= _RISE, _RISE <= _MASS * exp(-(c * (t - y)))),
)
def stage_outlasts_slice(proof: Proof) -> None:
    """A stage that begins in (x, y] outlasts t if it is longer than t − x, and only if longer than t − y."""
    proof.use(lifetime_followed_by())
    instance = slice_squeezed_of_indep(E=failed(END, t), a=x, b=y, c=t - y, d=t - x)
    for inclusion in instance.conclusion.args[0].args[-2:]:
        proof.have(inclusion, followed_by, fail_event, lifetime_nonneg, only=[lifetime(p, X), lifetime(p, Y)])
    bounds = proof.use(instance)
    values = [proof.use(prob_fail_of_exp_dist(t=t - each)) for each in (x, y)]
    mass = proof.have(_MASS >= 0, fail_event_mono(X=Y, s=x, t=y), prob_mono(A=failed(Y, x), B=failed(Y, y)))
    proof.by(only=[bounds, mass, *values])


_w, _first, _second = Vars("w first second", REAL)


@theory.theorem(
    given=[
        And(c >= 0, x <= y, y <= a, a <= b),
        *(
            And(_w >= 0, _w * exp(-(c * (end - x))) <= rise, rise <= _w * exp(-(c * (end - y))))
            for end, rise in ((a, _first), (b, _second))
        ),
    ],
    shows=within(_second - exp(-(c * (b - a))) * _first, (y - x) * c * _w),
)
def slices_nearly_cancel(proof: Proof) -> None:
    """Two such rises are in the ratio e^(−c·(b − a)), but for the exponential's change over the slice."""
    order, first, second = slices_nearly_cancel.given
    ratio, low, high = exp(-(c * (b - a))), exp(-(c * (b - x))), exp(-(c * (b - y)))
    sums = [
        proof.use(exp_of_sum(z=-(c * (b - e)), x=-(c * (b - a)), y=-(c * (a - e))), only=[]) for e in (x, y)
    ]
    scaled = proof.have(
        And(_w * low <= ratio * _first, ratio * _first <= _w * high),
        exp_pos(x=-(c * (b - a))),
        only=[first, *sums],
    )
    small = proof.use(exp_neg_bounds(x=c * (b - y)), only=[order])
    width = proof.have(c * (y - x) >= 0, only=[order])
    tangent = exp_tangent(x=-(c * (b - y)), y=-(c * (b - x)))
    shrunk = proof.have(high * c * (y - x) <= c * (y - x), only=[width, proof.have(high <= 1, only=[small])])
    near = proof.have(high - low <= c * (y - x), tangent, only=[shrunk])
    near = proof.have(_w * (high - low) <= _w * c * (y - x), only=[near, proof.have(_w >= 0, only=[first])])
    proof.by(only=[near, scaled, second])


def _know_under_way(proof: Proof, time: Term) -> Theorem:
    ended = failed(END, time)
    proof.use(lifetime_followed_by(t=time))
    same = proof.have(failed(Y, time) & ended == ended)
    return proof.have(_lasts(time, time) == _under_way(time), only=[same])


_RATIO = exp(-(c * (b - a)))


@stage.theorem(given=[a >= 0, a <= b], shows=_lasts(b, a) == _RATIO * _under_way(a))
def stage_has_no_memory(proof: Proof) -> None:
    """A stage that is under way at a still is at b with probability e^(−c·(b − a)), whenever it began."""
    gap = Lambda(y, _lasts(b, y) - _RATIO * _lasts(a, y))
    mass = Lambda(y, c * _begun(y))
    small = within(gap(y) - gap(x), (y - x) * (mass(y) - mass(x)))
    with proof.claim(small, fixing=[x, y], given=[x <= y, y <= a]) as each:
        for end in a, b:
            each.use(stage_outlasts_slice(t=end))
        rises = {name: substitute(_RISE, {t: end}) for name, end in (("first", a), ("second", b))}
        each.by(only=[each.use(slices_nearly_cancel(w=_MASS, **rises))])
    (steps,) = proof.forget(each.qed())
    ends = []
    for signed in gap, Lambda(y, -gap(y)):
        rule = le_of_small_steps(f=signed, F=mass, s=-1, t=a)
        with proof.claim(rule.conclusion.args[0].args[1]) as block:
            block.fix(x, y)
            block.by(at(steps, x, y), alone=True)
        ends.append(proof.use(rule))
        proof.forget(block.qed())
    never = proof.have(failed(Y, -1) == NOTHING, fail_event, lifetime_nonneg, only=[lifetime(p, Y)])
    start = proof.have(And(_lasts(a, -1) == 0, _lasts(b, -1) == 0), prob_empty, only=[never, prob_space(p)])
    proof.by(only=[*ends, start, _know_under_way(proof, a)])


_ENDING = _under_way(a) * (1 - _RATIO)
_ENDED = CDF(p, END, b) - CDF(p, END, a)


@stage.theorem(
    given=[a >= 0, a <= b],
    shows=And(_ENDING <= _ENDED, _ENDED <= _ENDING + (_begun(b) - _begun(a)) * (1 - _RATIO)),
)
def stage_ends_in_step(proof: Proof) -> None:
    """A stage ends within (a, b] if it was under way and is cut short, or else only if it begins there."""
    late = proof.use(stage_outlasts_slice(x=a, y=b, t=b))
    one = proof.have(exp(-(c * (b - b))) == 1, exp_zero, alone=True)
    proof.by(only=[late, one, proof.use(stage_has_no_memory()), _know_under_way(proof, b)])


@theory.theorem(
    given=[
        And(c >= 0, h >= 0, L >= 0),
        And(_w >= 0, _w <= 1),
        And(d >= 0, d <= 1, d <= L * h),
        And(q >= 0, q <= c * h, c * h - c * h * c * h <= q),
        And(_w * q <= z, z <= _w * q + d * q),
    ],
    shows=And(
        within(c * _w, _BOUND := 1 + 2 * c + c * c + c * L),
        within(z, _BOUND * h),
        within(z - c * _w * h, _BOUND * h * h),
        _BOUND >= 1,
    ),
)
def ending_within(proof: Proof) -> None:
    """The arithmetic of one step: w is under way, d begins, q is the chance to end, and z does end."""
    signs, share, begun, chance, ended = ending_within.given
    products = [
        proof.have(And(c * c >= 0, c * L >= 0, c * h >= 0), only=[signs]),
        proof.have(And(c * c * h >= 0, c * L * h >= 0), only=[signs]),
        proof.have(And(h * h >= 0, c * h * h >= 0, c * c * h * h >= 0, c * L * h * h >= 0), only=[signs]),
        proof.have(And(c * _w >= 0, c * _w <= c), only=[signs, share]),
        proof.have(And(_w * q >= 0, _w * q <= q, _w * (c * h - q) >= 0), only=[share, chance]),
        proof.have(_w * (c * h - q) <= c * h - q, only=[share, chance]),
        proof.have(And(d * q <= q, d * q <= L * h * q), only=[begun, chance]),
        proof.have(L * h * q <= L * h * c * h, only=[signs, proof.have(q <= c * h, only=[chance])]),
    ]
    for part in proof.parts():
        part.by(only=[*products, signs, chance, ended])


@stage.theorem(
    given=[has_slope(Lambda(y, _begun(y)), g, t)],
    shows=has_slope(Lambda(y, CDF(p, END, y)), Lambda(y, c * _under_way(y)), t),
)
def has_slope_followed_by(proof: Proof) -> None:
    """A stage ends at its rate, times the probability that it is under way."""
    step, size = step_bound(proof, Lambda(y, _begun(y)), g, l), absolute(l)
    convolution.forget_quantified(proof)
    any_step(proof, substitute(_BOUND, {L: size}))
    mass, length = _begun(b) - _begun(a), b - a
    slow = proof.have(mass <= l * length, step, only=[a >= 0, a <= b, b <= t])
    proof.have(mass <= size * length, only=[slow, a <= b])
    proof.use(lifetime_followed_by(t=a))
    ranges = [proof.use(cdf_of_lifetime_bounds(X=time, t=end)) for time in (Y, END) for end in (a, b)]
    orders = [proof.use(prob_mono(A=failed(END, a), B=failed(Y, a)))]
    orders.append(proof.use(prob_mono(A=failed(Y, a), B=failed(Y, b)), fail_event_mono(X=Y, s=a, t=b)))
    ratio = proof.use(exp_neg_bounds(x=c * length), only=[c >= 0, a <= b])
    ends = proof.use(stage_ends_in_step())
    rule = ending_within(h=length, L=size, w=_under_way(a), d=mass, q=1 - _RATIO, z=_ENDED)
    needs: tuple[list[Term | Theorem], ...]
    needs = [c >= 0, a <= b], [*ranges, *orders], [*ranges, *orders, mass <= size * length], [ratio], [ends]
    for premise, facts in zip(rule.conclusion.args[0].args, needs, strict=True):
        proof.have(premise, only=facts)
    proof.by(only=[proof.use(rule), *ranges])
