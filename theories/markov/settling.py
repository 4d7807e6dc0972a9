"""Every finite Markov process settles: the mean of any drift tends to 0.

Let m(k) be the mean of (1 + Q/r)^k f, and z = r·t. That a Poisson mixture has no negative second moment
about any point y reads z²·m(2) + z·(1 − 2y)·m(1) + y²·m(0) ≥ 0. It is proved here from Kolmogorov's
equation, by halving a lower bound again and again, and it puts m(1) − m(0) within a multiple of 1/√z.

Main results: `second_moment_of_steps_nonneg`, `drift_tends_to_zero`.
"""

from theories.prelude import *
from theories.foundations.calculus.definitions import FUNCTION, antiderivative, at_infinity, continuous_on
from theories.foundations.calculus.definitions import has_derivative, tends_to
from theories.foundations.calculus.integrals import antiderivative_congr, antiderivative_of_derivative
from theories.foundations.calculus.integrals import continuous_on_of_antiderivative
from theories.foundations.calculus.integrals import derivative_of_antiderivative
from theories.foundations.calculus.limits import eventually_gt, eventually_mono
from theories.foundations.calculus.sequences import archimedes
from theories.foundations.calculus.tactics import continuity_on, differentiate
from theories.markov.commands import ONE, VALUES, abs_weighted_le, bounded_on_states, commands, conclude_by
from theories.markov.commands import drift, f, leads_into, on_states, s, states, weighted
from theories.markov.processes import RUNS, between_means, condition, drift_of, mean
from theories.markov.processes import Combination, state_mean_antiderivative
from theories.markov.transient import le_exp_mul_of_slower, m

theory = Theory("A finite process settles", uses=imported_theories())
process = theory.section(RUNS)

F0, F1, F2, F3 = Vars("F0 F1 F2 F3", FUNCTION)


def _moves_on(now: Term, later: Term, end: Term) -> Term:
    return antiderivative(now, Lambda(x, r * (later(x) - now(x))), 0, end)


def _moment(first: Term, second: Term, third: Term, centre: Term, scaled: Term) -> Term:
    return scaled * scaled * third + scaled * (1 - 2 * centre) * second + centre * centre * first


def _of(functions: list[Term], centre: Term) -> Term:
    """The second moment, as a function of time, for the functions shifted by d and scaled by q."""
    first, second, third = (d + q * each(x) for each in functions)
    return Lambda(x, _moment(first, second, third, centre, r * x))


_NOW, _NEXT = _of([F0, F1, F2], y), _of([F1, F2, F3], y - 1)
_CHAINED = [_moves_on(now, later, t) for now, later in ((F0, F1), (F1, F2), (F2, F3))]


@theory.theorem(given=_CHAINED, shows=_moves_on(_NOW, _NEXT, t))
def second_moment_moves_on(proof: Proof) -> None:
    """The second moment about y moves on to that of the next step about y − 1."""
    pairs = [{"G": each.args[0], "f": each.args[1], "a": real(0), "b": t} for each in _CHAINED]
    for each in pairs:
        proof.use(continuous_on_of_antiderivative(**each))
    continuity_on(proof, _NOW, 0, t)
    slope = r * (_NEXT(x) - _NOW(x))
    with proof.claim(has_derivative(_NOW, x, slope), [x], [x > 0, x < t]) as inside:
        for each in pairs:
            inside.use(derivative_of_antiderivative(**each))
        differentiate(inside, _NOW, x, equals=slope)
    proof.by(antiderivative, only=[inside.qed(), continuous_on(_NOW, 0, t)])


def _in_range(value: Term) -> Term:
    return And(value >= 1, value <= b)


a0, a1, a2 = Vars("a0 a1 a2", REAL)


@theory.theorem(
    given=[*map(_in_range, (a0, a1, a2)), z >= 0, z <= l],
    shows=_moment(a0, a1, a2, y, z) >= -(l * b * (l * b)),
)
def second_moment_bounded_below(proof: Proof) -> None:
    """A first lower bound, which does not depend on the centre."""
    square = proof.have((y - z * a1) * (y - z * a1) >= 0, only=[])
    size = proof.have(And(z * a1 >= 0, z * a1 <= l * b))
    sizes = (
        proof.have(z * a1 * (z * a1) <= l * b * (l * b), only=[size]),
        proof.have(z * a1 >= 0, only=[size]),
    )
    rest = proof.have(z * z * a2 >= 0, only=[a2 >= 1]), proof.have(y * y * (a0 - 1) >= 0, only=[a0 >= 1])
    parts = (y - z * a1) * (y - z * a1) - z * a1 * (z * a1) + z * a1 + z * z * a2 + y * y * (a0 - 1)
    conclude_by(proof, square, *sizes, *rest, proof.identity(_moment(a0, a1, a2, y, z), parts))


_MOVES = ForAll([k, t], Implies([k >= 0, t >= 0], _moves_on(m(k), m(k + 1), t)))
_RANGE = ForAll([k, t], Implies([k >= 0, t >= 0], _in_range(d + q * m(k)(t))))


def _at_step(step: Term, centre: Term) -> Term:
    return _of([m(step), m(step + 1), m(step + 1 + 1)], centre)


steps = theory.section(r > 0, _MOVES, _RANGE)
_FLOOR = r * l * b * (r * l * b)


@steps.theorem(
    given=[n >= 0, j >= 0, z >= 0, z <= l, c * (n + 1) >= _FLOOR, c >= 0],
    shows=_at_step(j, y)(z) >= -(c * exp(r * z)),
)
def second_moment_nearly_nonneg(proof: Proof) -> None:
    """Kolmogorov's equation halves any lower bound of this form."""
    base, step = proof.induct(n, generalising=[j, y, z, c])
    _, in_range = base.forget(_MOVES, _RANGE)
    values = [d + q * m(each)(z) for each in (j, j + 1, j + 1 + 1)]
    for each in (j, j + 1, j + 1 + 1):
        base.use(at(in_range, each, z))
    base.have(And(r * z >= 0, r * z <= r * l), only=[r > 0, z >= 0, z <= l])
    first = base.use(second_moment_bounded_below(a0=values[0], a1=values[1], a2=values[2], z=r * z, l=r * l))
    grows = base.have(exp(r * z) >= 1, exp_le_of_le(x=0, y=r * z), exp_zero, only=[r > 0, z >= 0])
    grows = base.have(c * exp(r * z) >= c, only=[grows, c >= 0])
    conclude_by(base, first, grows, base.have(c >= _FLOOR))
    moves, in_range, earlier = step.forget(_MOVES, _RANGE, conjunct(step.hypothesis, 1))
    chain = [j, j + 1, j + 1 + 1, j + 1 + 1 + 1]
    for each in chain[:3]:
        step.use(at(moves, each, z))
    now, later = _at_step(j, y), _at_step(j + 1, y - 1)
    named = {f"F{place}": m(each) for place, each in enumerate(chain)}
    slope = step.use(second_moment_moves_on(**named, t=z)).conclusion.args[1]
    floor_of, falls = (
        Lambda(x, -(c * exp(r * x) * exp(r * x))),
        Lambda(x, -(2 * r * c * exp(r * x) * exp(r * x))),
    )
    with step.claim(has_derivative(floor_of, x, falls(x)), [x], [x >= 0, x <= z]) as each_time:
        differentiate(each_time, floor_of, x, equals=falls(x))
    step.use(antiderivative_of_derivative(G=floor_of, f=falls, a=0, b=z))
    step.forget(each_time.qed())
    more = step.have(2 * c * (n + 1) >= c * (n + 1 + 1), only=[n >= 0, c >= 0])
    more = step.have(2 * c * (n + 1) >= _FLOOR, only=[more, c * (n + 1 + 1) >= _FLOOR])
    growth = exp(r * x) * (r * now(x) + slope(x))
    with step.claim(falls(x) <= growth, [x], [x > 0, x < z]) as inside:
        bound = inside.use(
            at(earlier, j + 1, y - 1, x, 2 * c), only=[more, n >= 0, j >= 0, x > 0, x < z, z <= l, c >= 0]
        )
        scaled = inside.use(
            mul_le_mul_twice(a=-(2 * c * exp(r * x)), b=later(x), x=exp(r * x)), exp_pos, only=[bound, r > 0]
        )
        sides = scaled.conclusion.args
        conclude_by(inside, scaled, inside.identity(falls(x), sides[0]), inside.identity(growth, sides[1]))
    gained = step.use(le_exp_mul_of_slower(F=now, G=slope, U=floor_of, V=falls, t=z))
    start = step.identity(now(0), y * y * (d + q * m(j)(0)))
    at_start = step.use(at(in_range, j, 0))
    one = step.have(exp(r * 0) == 1, exp_zero, only=[])
    step.use(
        _halved(a=now(z), a0=now(0), a1=d + q * m(j)(0), x=exp(r * z), z=exp(r * 0)),
        exp_pos(x=r * z),
        only=[gained, start, at_start, one, c >= 0],
    )


@theory.theorem(given=[a <= b, r > 0, x > 0], shows=r * x * a <= r * x * b)
def mul_le_mul_twice(proof: Proof) -> None:
    """An inequality may be scaled by two positive factors."""


@theory.theorem(
    given=[-(c * x * x) - -(c * z * z) <= x * a - a0, a0 == y * y * a1, a1 >= 1, x > 0, z == 1, c >= 0],
    shows=a >= -(c * x),
    name="bound_of_scaled_gain",
)
def _halved(proof: Proof) -> None:
    """The last step of a halving, as plain arithmetic."""
    proof.have(a0 >= 0)
    proof.have(x * (a + c * x) >= 0)


@steps.theorem(given=[t >= 0], shows=_at_step(to_term(0), y)(t) >= 0)
def second_moment_of_steps_nonneg(proof: Proof) -> None:
    """The second moment about any point is not negative."""
    moment, floor_of = _at_step(to_term(0), y)(t), substitute(_FLOOR, {l: t})
    proof.let(a, moment)
    proof.suffices(a >= 0)
    below, positive = proof.contradiction(), proof.have(exp(r * t) > 0, exp_pos, only=[])
    share = -a / (2 * exp(r * t))
    proof.obtain(
        c,
        And(c > 0, c * exp(r * t) == -a / 2),
        proof.derive(And(share > 0, share * exp(r * t) == -a / 2), only=[below, positive]),
    )
    proof.obtain(n, And(n >= 1, floor_of < n * c), archimedes(eps=c, x=floor_of))
    enough = proof.derive(c * (n + 1) >= floor_of, only=[floor_of < n * c, c > 0])
    known: list[Term | Theorem] = [enough, c > 0, n >= 1, t >= 0, r > 0, _MOVES, _RANGE]
    bound = proof.use(second_moment_nearly_nonneg(j=0, z=t, l=t), only=known)
    with proof.claim(a >= 0) as wrong:
        wrong.have(a >= -(c * exp(r * t)), only=[bound, a == moment])
        wrong.by(only=[a >= -(c * exp(r * t)), c * exp(r * t) == -a / 2])
    proof.by(only=[wrong.qed(), below])


def _signed(sign: int) -> Term:
    first, second, third = (c + 1 + sign * each for each in (a0, a1, a2))
    return _moment(first, second, third, z + x * sign, z)


@theory.theorem(
    given=[z > 0, _signed(1) >= 0, _signed(-1) >= 0], shows=2 * x * z * (a1 - a0) <= (c + 1) * (z + x * x)
)
def step_bound_of_second_moments(proof: Proof) -> None:
    """Two second moments, added, bound the first step."""
    gap = (c + 1) * (z + x * x) - 2 * x * z * (a1 - a0)
    total = proof.identity(_signed(1) + _signed(-1), gap + gap)
    conclude_by(proof, total, proof.fact(_signed(1) >= 0), proof.fact(_signed(-1) >= 0))


_SIZE = ForAll([k, t], Implies([k >= 0, t >= 0], absolute(m(k)(t)) <= c))


@theory.theorem(
    given=[r > 0, c >= 0, _MOVES, _SIZE, t > 0],
    shows=2 * x * (r * t) * (m(0 + to_term(1))(t) - m(0)(t)) <= (c + 1) * (r * t + x * x),
)
def step_bound(proof: Proof) -> None:
    """For every x, a bound on the first step; x = ±ε·r·t makes it small."""
    for sign in (1, -1):
        rule = second_moment_of_steps_nonneg(d=c + 1, q=sign, b=2 * c + 1, y=r * t + x * sign)
        with proof.claim(rule.conclusion.args[0].args[2]) as each:
            each.fix(k, z)
            each.by(at(each.fact(_SIZE), k, z), only=[])
        proof.use(rule)
        proof.forget(each.qed())
    zero = to_term(0)
    proof.forget(_MOVES, _SIZE)
    proof.have(r * t > 0, only=[r > 0, t > 0])
    proof.use(step_bound_of_second_moments(a0=m(0)(t), a1=m(zero + 1)(t), a2=m(zero + 1 + 1)(t), z=r * t))


@theory.theorem(
    given=[c > 0, q > 0, z * q * q > 1, 2 * (q * z) * z * a <= c * (z + q * z * (q * z))], shows=a < c * q
)
def lt_of_step_bound(proof: Proof) -> None:
    """The bound on the first step, at x = q·z and for large z."""
    proof.have(z > 0)
    proof.have(2 * q * z * a <= c * (1 + q * q * z))
    proof.have(2 * q * z * a < 2 * q * z * (c * q))


_FIRST_STEP = Lambda(t, r * (m(0 + to_term(1))(t) - m(0)(t)))


@theory.theorem(given=[r > 0, c >= 0, _MOVES, _SIZE], shows=tends_to(_FIRST_STEP, at_infinity, 0))
def first_step_tends_to_zero(proof: Proof) -> None:
    """The first step dies away."""
    general = proof.forget(_MOVES, _SIZE)
    proof.rewrite(tends_to)
    proof.fix(eps)
    proof.assume()
    share = eps / (r * (c + 1))
    proof.obtain(
        q, And(q > 0, r * ((c + 1) * q) == eps), proof.derive(And(share > 0, r * ((c + 1) * share) == eps))
    )
    late, step = 1 / (r * q * q), _FIRST_STEP(x).args[1]
    with proof.claim(proof.goal.args[1](x), [x], [late < x]) as each:
        large = each.have(And(x > 0, r * x * q * q > 1), only=[late < x, r > 0, q > 0])
        for sign in (1, -1):
            bound = each.use(step_bound(t=x, x=sign * q * (r * x)), *general)
            rule = lt_of_step_bound(c=c + 1, z=r * x, a=sign * step)
            each.use(rule, only=[bound, large, c >= 0, q > 0])
        sides = [sign * step < (c + 1) * q for sign in (1, -1)]
        each.by(only=[*sides, r > 0, r * ((c + 1) * q) == eps])
    proof.use(
        eventually_mono(F=at_infinity, P=Lambda(x, late < x), Q=proof.goal.args[1]), eventually_gt(a=late)
    )


jumps = theory.recursive(
    "uniformised_steps",
    [commands.sort, REAL, VALUES, INT, VALUES],
    lambda jumps: [
        jumps(commands, r, f, 0) == f,
        jumps(commands, r, f, k + 1)
        == Lambda(s, jumps(commands, r, f, k)(s) + drift(commands, jumps(commands, r, f, k), s) / r),
    ],
    "k steps of 1 + Q/r, applied to f.",
    opaque=True,
)


def _after(count: Value) -> Term:
    return jumps(commands, r, f, count)


_SLOW = on_states(absolute(weighted(commands(s), ONE)) <= r)


@theory.theorem(
    given=[r > 0, absolute(a) <= c, absolute(y) <= c * z, absolute(z) <= r],
    shows=absolute(a + (y - a * z) / r) <= c,
)
def abs_step_le(proof: Proof) -> None:
    """One step is an average, so it keeps a bound."""
    proof.have(absolute(a * (r - z)) <= c * (r - z))
    proof.have(absolute(a * r + (y - a * z)) <= c * r)


@process.theorem(
    given=[r > 0, _SLOW, on_states(absolute(f(s)) <= c), k >= 0], shows=on_states(absolute(_after(k)(s)) <= c)
)
def uniformised_steps_bounded(proof: Proof) -> None:
    """At a rate above all exit rates, no step passes a bound of the function."""
    base, step = proof.induct(k)
    base.rewrite(jumps)
    step.fix(s)
    step.assume()
    step.use(condition(step, on_states(leads_into(commands(s), states)), s))
    total, exits = weighted(commands(s), _after(k)), weighted(commands(s), ONE)
    known = [step.use(at(each, s)) for each in (step.use(conjunct(step.hypothesis, 1)), step.fact(_SLOW))]
    known.append(step.use(abs_weighted_le(moves=commands(s), f=_after(k))))
    bound = step.use(abs_step_le(a=_after(k)(s), y=total, z=exits), only=[*known, r > 0])
    step.rewrite(jumps, drift)
    step.by(only=[bound])


@process.theorem(shows=tends_to(Lambda(t, mean(drift_of(f), t)), at_infinity, 0))
def drift_tends_to_zero(proof: Proof) -> None:
    """The mean of any drift tends to 0."""
    exits = Lambda(s, weighted(commands(s), ONE))
    proof.obtain(c, And(c >= 0, on_states(absolute(f(s)) <= c)), bounded_on_states())
    proof.obtain(d, And(d >= 0, on_states(absolute(exits(s)) <= d)), bounded_on_states(f=exits))
    proof.let(r, d + 1)
    proof.have(r > 0)
    proof.have(_SLOW)
    means = Lambda([k, t], mean(_after(k), t))
    slope = r * (means(k + 1, x) - means(k, x))
    with proof.claim(mean(drift_of(_after(k)), x) == slope, [k, x], [k >= 0]) as same:
        here = same.equation(_after(k + 1)(s), jumps)
        with same.claim(
            drift(commands, _after(k), s) == r * _after(k + 1)(s) - r * _after(k)(s), [s]
        ) as each:
            each.by_algebra(here)
        parts: Combination = [(1, drift_of(_after(k))), (-r, _after(k + 1)), (r, _after(k))]
        both = [parts, [(-a1, values) for a1, values in parts]]
        same.by(only=[between_means(same, x, some, 0, at(each.qed(), s)) for some in both])
    proof.forget(same.qed())
    with proof.claim(substitute(_MOVES, {m: means})) as each:
        each.fix(k, t)
        each.assume()
        whole, part = each.use(state_mean_antiderivative(f=_after(k), b=t)).conclusion.args[:2]
        with each.claim(part(x) == slope, [x], [x > 0, x < t]) as inside:
            inside.use(at(same.qed(), k, x))
        each.use(antiderivative_congr(G=whole, f=part, g=Lambda(x, slope), a=0, b=t))
    with proof.claim(substitute(_SIZE, {m: means})) as each:
        each.fix(k, t)
        each.assume()
        bound = at(each.use(uniformised_steps_bounded()), s)
        each.by(only=[between_means(each, t, [(sign, _after(k))], c, bound) for sign in (1, -1)])
    first = proof.use(first_step_tends_to_zero(m=means)).conclusion.args[0]
    wanted = proof.goal.args[0]
    proof.keep(tends_to(first, at_infinity, 0))
    with proof.claim(first == wanted) as equal:
        equal.ext(x)
        equal.by(at(same.qed(), 0, x), equal.equation(_after(0), jumps), only=[])
