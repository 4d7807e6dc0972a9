"""Every continuous function has an antiderivative, by Perron's method.

Call H a minor function of f if on no interval it rises faster than a bound on f there. The lower integral
from a to x is the most that a minor function can rise. A minor function can be cut short, and it can be
continued by a line that is no steeper than f. So the increase of the lower integral over an interval lies
between any bounds on f there, times the length, and for a continuous f that makes f its derivative.

Main definitions: `is_minor`, `lower_integral`. Main result: `antiderivative_lower_integral`.
"""

from theories.prelude import *
from theories.foundations.calculus import mean_values
from theories.foundations.calculus.completeness import le_supremum, supremum, supremum_le, upper_bound
from theories.foundations.calculus.continuity import continuous_on_const, continuous_on_sub
from theories.foundations.calculus.continuity import eventually_close_of_continuous_on, sides_of_interval
from theories.foundations.calculus.definitions import G, antiderivative, at_point, continuous_on
from theories.foundations.calculus.definitions import f, integrable, m
from theories.foundations.calculus.integrals import H, has_integral_of_antiderivative
from theories.foundations.calculus.integrals import integrable_of_has_integral
from theories.foundations.calculus.limits import by_estimate, conclude_eventually, eventually_near, show_limit
from theories.foundations.calculus.limits import tends_to_id
from theories.foundations.calculus.mean_values import exists_bound_of_continuous_on
from theories.foundations.calculus.steps import obtain_from, show_body, unfold

theory = Theory("Antiderivatives of continuous functions", uses=[mean_values.theory])

u, v = Vars("u v", REAL)


def _on(start: Term, end: Term, claim: Term) -> Term:
    return ForAll(y, Implies([start <= y, y <= end], claim))


is_minor = theory.definition(
    "is_minor",
    [H, f, a, b],
    ForAll([q, r, m], Implies([a <= q, q <= r, r <= b, _on(q, r, f(y) <= m)], H(r) - H(q) <= m * (r - q))),
    "On no part of [a, b] does H rise faster than a bound on f there.",
)


def _rises(end: Term) -> Term:
    return Lambda(l, Exists(H, And(is_minor(H, f, a, end), l == H(end) - H(a))))


lower_integral = theory.definition(
    "lower_integral",
    [f, a, x],
    supremum(_rises(x)),
    "The most that a minor function of f rises from a to x.",
    opaque=True,
)


def _show_minor(proof: Proof) -> Theorem:
    """Take any part [q, r] of the interval, and return that m bounds f on it."""
    show_body(proof)
    proof.fix(q, r, m)
    return proof.forget(conjunct(proof.assume(), 3))[0]


def _rise_le(proof: Proof, minor: Theorem, start: Term, end: Term, bound: Term, *facts: Theorem) -> Theorem:
    """Know how little a minor function rises from start to end, where the facts about y bound f."""
    with proof.claim(f(y) <= bound, fixing=[y], given=[start <= y, y <= end]) as block:
        block.by(*[at(each, y) for each in facts])
    return proof.use(at(unfold(minor), start, end, bound))


@theory.theorem(given=[is_minor(H, f, a, v), u <= v], shows=is_minor(H, f, a, u))
def is_minor_on_start(proof: Proof) -> None:
    """A minor function may be cut short."""
    bound = _show_minor(proof)
    _rise_le(proof, proof.fact(is_minor(H, f, a, v)), q, r, m, bound)


@theory.theorem(given=[_on(a, b, c <= f(y))], shows=is_minor(Lambda(x, c * x), f, a, b))
def is_minor_line(proof: Proof) -> None:
    """A line that is no steeper than f is a minor function."""
    [least] = proof.forget(_on(a, b, c <= f(y)))
    bound = _show_minor(proof)
    proof.by(proof.derive(c <= m, at(least, q), at(bound, q)), only=[q <= r])


_CONTINUED = Lambda(x, If(x <= u, H(x), H(u) + c * (x - u)))


@theory.theorem(given=[is_minor(H, f, a, u), _on(u, v, c <= f(y))], shows=is_minor(_CONTINUED, f, a, v))
def is_minor_continued(proof: Proof) -> None:
    """Such a line may continue a minor function."""
    minor, least = proof.forget(is_minor(H, f, a, u), _on(u, v, c <= f(y)))
    bound = _show_minor(proof)
    before, across, after = proof.cases(r <= u, And(q <= u, u < r), u < q)
    _rise_le(before, minor, q, r, m, bound)
    across.have(c <= m, at(least, r), at(bound, r))
    rise = _rise_le(across, minor, q, u, m, bound)
    across.by(rise, only=[c <= m, q <= u, u < r])
    after.by(after.derive(c <= m, at(least, r), at(bound, r)), only=[u < q, q <= r])


_BOUNDED = _on(a, b, And(-t <= f(y), f(y) <= t))
bounded = theory.section(_BOUNDED, a <= x, x <= b)


@bounded.theorem(given=[is_minor(H, f, a, x)], shows=H(x) - H(a) <= lower_integral(f, a, x))
def le_lower_integral(proof: Proof) -> None:
    """No minor function rises by more than the lower integral."""
    [bounds] = proof.forget(_BOUNDED)
    with proof.claim(upper_bound(_rises(x), t * (x - a))) as block:
        show_body(block)
        block.fix(l)
        _rise_le(block, conjunct(obtain_from(block, G, block.assume()), 0), a, x, t, bounds)
    with proof.claim(_rises(x)(H(x) - H(a))) as block:
        block.witness(H)
    proof.rewrite(lower_integral)
    proof.use(le_supremum(S=_rises(x), x=H(x) - H(a), b=t * (x - a)))


_EACH_RISE = ForAll(H, Implies(is_minor(H, f, a, x), H(x) - H(a) <= z))


@bounded.theorem(given=[_EACH_RISE], shows=lower_integral(f, a, x) <= z)
def lower_integral_le(proof: Proof) -> None:
    """What bounds the rise of every minor function bounds the lower integral."""
    bounds, each = proof.forget(_BOUNDED, _EACH_RISE)
    with proof.claim(upper_bound(_rises(x), z)) as block:
        show_body(block)
        block.fix(l)
        block.use(at(each, G), obtain_from(block, G, block.assume()))
    line = Lambda(y, -t * y)
    with proof.claim(_rises(x)(line(x) - line(a))) as block:
        block.use(is_minor_line(c=-t, b=x), bounds)
        block.witness(line)
    proof.rewrite(lower_integral)
    proof.use(supremum_le(S=_rises(x), x=line(x) - line(a), b=z))


_AREA = Lambda(x, lower_integral(f, a, x))
_GAIN = _AREA(v) - _AREA(u)
_BETWEEN = _on(u, v, And(c <= f(y), f(y) <= d))


@theory.theorem(
    given=[_BOUNDED, a <= u, u <= v, v <= b, _BETWEEN], shows=And(c * (v - u) <= _GAIN, _GAIN <= d * (v - u))
)
def lower_integral_increase(proof: Proof) -> None:
    """Bounds on f over an interval bound the increase of the lower integral."""
    [between] = proof.forget(_BETWEEN)
    most, least = _AREA(v) - c * (v - u), _AREA(u) + d * (v - u)
    with proof.claim(H(u) - H(a) <= most, fixing=[H], given=[is_minor(H, f, a, u)]) as block:
        block.use(is_minor_continued(), between)
        block.by(block.use(le_lower_integral(H=_CONTINUED, x=v)), only=[a <= u, u <= v])
    first = proof.use(lower_integral_le(x=u, z=most))
    proof.forget(block.qed())
    with proof.claim(H(v) - H(a) <= least, fixing=[H], given=[is_minor(H, f, a, v)]) as block:
        block.use(is_minor_on_start())
        start = block.use(le_lower_integral(x=u))
        block.by(start, _rise_le(block, block.fact(is_minor(H, f, a, v)), u, v, d, between), alone=True)
    proof.by(first, proof.use(lower_integral_le(x=v, z=least)), alone=True)


_NEARBY = ForAll(y, Implies([a <= y, y <= b, absolute(y - z) <= absolute(x - z)], absolute(f(y) - c) <= d))


@theory.theorem(
    given=[_BOUNDED, a <= x, x <= b, a <= z, z <= b, _NEARBY],
    shows=absolute(_AREA(x) - _AREA(z) - c * (x - z)) <= d * absolute(x - z),
)
def lower_integral_remainder(proof: Proof) -> None:
    """Where f is near c, the lower integral is near a line of slope c, on either side of a point."""
    [nearby] = proof.forget(_NEARBY)
    for case, (start, end) in zip(proof.cases(z <= x), ((z, x), (x, z)), strict=True):
        with case.claim(And(c - d <= f(y), f(y) <= c + d), fixing=[y], given=[start <= y, y <= end]) as block:
            block.by(at(nearby, y))
        rise = case.use(lower_integral_increase(u=start, v=end, c=c - d, d=c + d))
        case.by(rise, case.derive(start <= end), alone=True)


@theory.theorem(
    given=[x != z, d < eps, absolute(y - c * (x - z)) <= d * absolute(x - z)],
    shows=absolute(y / (x - z) - c) < eps,
)
def quotient_near_of_remainder(proof: Proof) -> None:
    """A bound on a remainder may be divided by the distance."""


@theory.theorem(given=[_BOUNDED, t > 0], shows=continuous_on(_AREA, a, b))
def continuous_on_lower_integral(proof: Proof) -> None:
    """The lower integral of a bounded function is continuous."""
    bounds = proof.fact(_BOUNDED)
    estimate = absolute(_AREA(x) - _AREA(z) - 0 * (x - z)) <= t * absolute(x - z)
    with proof.claim(estimate, fixing=[z, x], given=[a <= x, x <= b, a <= z, z <= b]) as steep:
        steep.use(lower_integral_remainder(c=0, d=t), bounds)
    proof.keep(t > 0)
    for (side, _), room in zip(sides_of_interval(proof, z), (b - z, z - a), strict=True):
        variable = side.use(tends_to_id(F=side.goal.args[1], a=z)).conclusion
        within = side.use(eventually_near(F=side.goal.args[1], delta=room))
        by_estimate(side, variable, variable, t, within, at(steep.qed(), z, x))


continuous = theory.section(a <= b, continuous_on(f, a, b))


@continuous.theorem(shows=antiderivative(_AREA, f, a, b))
def antiderivative_lower_integral(proof: Proof) -> None:
    """The lower integral of a continuous function is an antiderivative of it."""
    proof.know(continuous_on_const(c=0))
    negated = proof.use(continuous_on_sub(f=Lambda(x, real(0)), g=f)).conclusion.args[0]
    sides = [
        obtain_from(proof, bound, proof.use(exists_bound_of_continuous_on(f=each)))
        for bound, each in ((q, f), (r, negated))
    ]
    proof.keep(a <= b, continuous_on(f, a, b))
    size = absolute(q) + absolute(r) + 1
    with proof.claim(substitute(_BOUNDED, {t: size})) as block:
        block.fix(y)
        block.by(*[at(each, y) for each in sides])
    show_body(proof)
    unbroken, slope = proof.parts()
    unbroken.use(continuous_on_lower_integral(t=size))
    slope.fix(z)
    slope.assume()
    show_body(slope)
    show_limit(slope, eps)
    close = unfold(slope.use(eventually_close_of_continuous_on(eps=eps / 2)))
    [nearby] = slope.forget(conjunct(obtain_from(slope, delta, close), 1))
    near_enough = [a <= x, x <= b, absolute(x - z) < delta]
    rule = lower_integral_remainder(t=size, c=f(z), d=eps / 2)
    with slope.claim(rule.conclusion.args[1], fixing=[x], given=near_enough) as small:
        with small.claim(rule.conclusion.args[0].args[-1]) as each:
            each.fix(y)
            each.by(at(nearby, y), only=[*near_enough, eps > 0])
        small.use(rule)
    slope.keep(a < z, z < b, eps > 0, delta > 0)
    windows = [slope.use(eventually_near(F=at_point(z), delta=each)) for each in (delta, z - a, b - z)]
    divided = quotient_near_of_remainder(y=_AREA(x) - _AREA(z), c=f(z), d=eps / 2)
    conclude_eventually(slope, *windows, at(small.qed(), x), divided)


@continuous.theorem(shows=integrable(f, a, b))
def integrable_by_lower_integral(proof: Proof) -> None:
    """So a continuous function is integrable."""
    proof.use(antiderivative_lower_integral())
    proof.use(has_integral_of_antiderivative(G=_AREA))
    proof.use(integrable_of_has_integral(l=_AREA(b) - _AREA(a)))
