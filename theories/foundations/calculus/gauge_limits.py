"""Integrals that are known through bounds on their increments, or as limits.

The first theorem integrates a monotone weight against an integral. The second is Tonelli's theorem for the
triangle below the diagonal, given the rectangles. The third is the monotone convergence theorem.

Main results: `indefinite_of_weighted_increments`, `indefinite_of_brackets`, `indefinite_of_rising_limit`.
"""

from theories.prelude import *
from formal import kernel
from formal.tactics.derived import apply
from theories.foundations.calculus import gauge
from theories.foundations.calculus.completeness import halved
from theories.foundations.calculus.continuity import continuous_at_of_continuous_on, sides_of_interval
from theories.foundations.calculus.control_algebra import Gs, around, by_remainders, clamped
from theories.foundations.calculus.control_algebra import controls_of_dominates, dominates, each_term
from theories.foundations.calculus.control_algebra import exists_dominating_control, exists_series_of_controls
from theories.foundations.calculus.control_algebra import halved_pos, is_control_id, is_control_of_controls
from theories.foundations.calculus.control_algebra import is_control_of_dominates, le_of_is_control, on_parts
from theories.foundations.calculus.control_algebra import ordered, psi, rise, scaled, scaled_increase
from theories.foundations.calculus.control_algebra import scaled_is_small_control, summed
from theories.foundations.calculus.controls import IDENTITY, controls, inside, is_control, little_o
from theories.foundations.calculus.controls import negligible, phi, u, v
from theories.foundations.calculus.definitions import (
    FUNCTION,
    G,
    P,
    at_point,
    continuous_at,
    continuous_on,
    f,
)
from theories.foundations.calculus.definitions import g, m
from theories.foundations.calculus.gauge import almost_everywhere, continuous_on_of_indefinite
from theories.foundations.calculus.gauge import indefinite_congr_ae, indefinite_integral, indefinite_le
from theories.foundations.calculus.gauge import indefinite_subinterval, obtain_control, passed_up
from theories.foundations.calculus.gauge import show_indefinite, slope_under
from theories.foundations.calculus.integrals import H
from theories.foundations.calculus.limits import abs_mul_le, by_estimate, conclude_eventually, eventually_near
from theories.foundations.calculus.limits import have_eventually, show_limit, tends_to_const, within
from theories.foundations.calculus.sequences import archimedes, converges_sub, le_limit_of_increasing
from theories.foundations.calculus.steps import obtain_from, unfold
from theories.foundations.countable import exists_rational_between
from theories.foundations.inequalities import scaled_le
from theories.foundations.numbers import N

theory = Theory("Gauge integrals from bounds and limits", uses=[gauge.theory])

w, chi = Vars("w chi", FUNCTION)
J, K = Vars("J K", Fun(REAL, FUNCTION))
fs = Var("fs", Gs.sort)
_WITHIN = [a <= x, x <= b, a <= z, z <= b]


def _change(function: Term) -> Term:
    return function(x) - function(z)


def _sides_within(proof: Proof) -> list[tuple[Proof, Lemma, Theorem]]:
    """The two sides of continuity at z, each with its lemma, and with the points eventually in [a, b]."""
    sides = zip(sides_of_interval(proof, z), (b - z, z - a), strict=True)
    return [
        (side, rule, side.use(eventually_near(F=side.goal.args[1], delta=room)))
        for (side, rule), room in sides
    ]


_LARGER = ForAll(
    [z, x], Implies(_WITHIN, absolute(_change(H)) <= c * (absolute(_change(f)) + absolute(_change(g))))
)


@theory.theorem(
    given=[continuous_on(f, a, b), continuous_on(g, a, b), c > 0, _LARGER], shows=continuous_on(H, a, b)
)
def continuous_on_of_estimate(proof: Proof) -> None:
    """What changes by at most a multiple of the changes of two continuous functions is continuous."""
    [larger] = proof.forget(_LARGER)
    for side, one_sided, room in _sides_within(proof):
        first, second = (side.use(one_sided(f=each, x=z)).conclusion for each in (f, g))
        by_estimate(side, first, second, c, room, at(larger, z, x))


@theory.theorem(given=[continuous_at(G, z)], shows=little_o(Lambda(x, _change(G) * _change(w)), w, z))
def little_o_mul_of_continuous(proof: Proof) -> None:
    """A vanishing multiple of a control's increase is negligible."""
    limit = proof.know(unfold(proof.fact(continuous_at(G, z)))).conclusion
    show_limit(proof, eps)
    conclude_eventually(proof, within(proof, limit, eps), abs_mul_le(x=_change(G), y=_change(w), c=eps))


def _between(value: Term, low: Term, high: Term) -> Term:
    return Or(And(low <= value, value <= high), And(high <= value, value <= low))


@theory.theorem(
    given=[_between(y, d * q, d * r), absolute(q) <= c, absolute(r) <= c],
    shows=absolute(y) <= c * absolute(d),
)
def abs_le_of_between_multiples(proof: Proof) -> None:
    """What lies between two multiples of d is no larger than the larger."""
    proof.by(abs_mul_le(x=q, y=d), abs_mul_le(x=r, y=d))


@theory.theorem(
    given=[absolute(y - q * x) <= absolute(z)],
    shows=absolute(y) <= (absolute(q) + 1) * (absolute(x) + absolute(z)),
)
def abs_le_of_near_multiple(proof: Proof) -> None:
    """What is near to a multiple of x is bounded by x and by the distance."""
    proof.let(c, absolute(q) + 1)
    proof.by(abs_mul_le(x=q, y=x), abs_mul_le(x=1, y=z))


@theory.theorem(
    given=[_between(y, d * q, d * r)],
    shows=absolute(y - m * q * t) <= (absolute(q) + 1) * (absolute(d - m * t) + absolute(d * (r - q))),
)
def weighted_remainder_le(proof: Proof) -> None:
    """The remainder of a weighted increase has two parts: that of the increase, and that of the weight."""
    increase, weight = d - m * t, d * (r - q)
    near = proof.have(absolute(y - m * q * t - q * increase) <= absolute(weight))
    proof.use(abs_le_of_near_multiple(y=y - m * q * t, x=increase, z=weight), only=[near])


_WEIGHTED = on_parts(And(rise(G) * w(u) <= rise(H), rise(H) <= rise(G) * w(v)))


@theory.theorem(
    given=[indefinite_integral(G, f, a, b), is_control(w), _WEIGHTED],
    shows=indefinite_integral(H, Lambda(x, f(x) * w(x)), a, b),
)
def indefinite_of_weighted_increments(proof: Proof) -> None:
    """If each increase of H is that of ∫f times a value between those of a rising weight, H is ∫f·w.

    The weight need not be continuous, since it becomes a part of the control.
    """
    [weighted] = proof.forget(_WEIGHTED)
    between = _between(_change(H), _change(G) * w(z), _change(G) * w(x))
    with proof.claim(between, fixing=[z, x], given=_WITHIN) as squeezed:
        squeezed.by(at(weighted, x, z), at(weighted, z, x), only=_WITHIN)
    proof.forget(squeezed.qed())
    obtain_control(proof, phi, indefinite_integral(G, f, a, b))
    both = summed(proof, phi, w)
    continuous, slope = show_indefinite(proof, both)
    values = {"y": _change(H), "d": _change(G), "q": w(z), "r": w(x)}
    size = absolute(w(a)) + absolute(w(b)) + 1
    with continuous.claim(substitute(_LARGER, {c: size, f: G, g: G})) as block:
        block.fix(z, x)
        block.assume()
        block.keep(*_WITHIN, is_control(w))
        orders = [le_of_is_control(phi=w, u=low, v=high) for low, high in ((a, x), (x, b), (a, z), (z, b))]
        block.use(at(squeezed.qed(), z, x))
        block.by(block.use(abs_le_of_between_multiples(**values, c=size), *orders), alone=True)
    continuous.use(continuous_on_of_estimate(f=G, g=G, c=size))
    slope.use(continuous_at_of_continuous_on(f=G, x=z))
    weight = passed_up(slope, slope.use(little_o_mul_of_continuous()), both)
    bound = weighted_remainder_le(**values, m=f(z), t=x - z)
    with slope.claim(bound.conclusion.args[1], fixing=[x], given=[a < x, x < b]) as block:
        block.know(apply(bound, block.use(at(squeezed.qed(), z, x))))
    estimate = at(slope.forget(block.qed())[0], x)
    by_remainders(
        slope, slope_under(slope, G, f, phi, both), weight, absolute(w(z)) + 1, around(slope), estimate
    )


def steep(control: Term) -> Term:
    """The control rises at least as fast as x."""
    return ForAll([u, v], Implies(u <= v, v - u <= rise(control)))


_EACH_INDEFINITE = each_term(indefinite_integral(Gs(n), fs(n), a, b))


@theory.theorem(
    given=[a <= b, _EACH_INDEFINITE], shows=Exists(psi, each_term(controls(psi, Gs(n), fs(n), a, b)))
)
def exists_common_control(proof: Proof) -> None:
    """One control serves a whole sequence of indefinite integrals."""
    [each] = proof.forget(_EACH_INDEFINITE)
    own = Lambda(n, Choose(phi, controls(phi, Gs(n), fs(n), a, b)))
    with proof.claim(controls(own(n), Gs(n), fs(n), a, b), fixing=[n], given=[n >= 0]) as serves:
        serves.know(kernel.obtain(conjunct(unfold(serves.use(at(each, n))), 1)))
    proof.forget(serves.qed())
    with proof.claim(is_control(own(n)), fixing=[n], given=[n >= 0]) as block:
        block.use(at(serves.qed(), n))
        block.use(is_control_of_controls(phi=own(n), G=Gs(n), f=fs(n)))
    [steeper, _] = proof.forget(
        obtain_from(proof, psi, proof.use(exists_dominating_control(Gs=own))), block.qed()
    )
    proof.witness(psi)
    proof.fix(n)
    proof.assume()
    proof.use(at(serves.qed(), n))
    proof.use(at(steeper, n))
    proof.use(controls_of_dominates(phi=own(n), G=Gs(n), f=fs(n)))


def _steepened(proof: Proof, control: Term) -> Term:
    """A known control plus x, which is then known to be steep."""
    proof.know(is_control_id())
    whole = summed(proof, control, IDENTITY)
    with proof.claim(steep(whole)) as block:
        block.fix(u, v)
        block.by(le_of_is_control(phi=control), only=[is_control(control)])
    return whole


_FAMILY = ForAll(c, Implies([q <= c, c <= r], indefinite_integral(J(c), K(c), a, b)))
_DENSELY = ForAll(
    [u, v], Implies([q <= u, u < v, v <= r], Exists(c, And(u < c, c < v, controls(psi, J(c), K(c), a, b))))
)


@theory.theorem(
    given=[a <= b, q <= r, _FAMILY], shows=Exists(psi, And(is_control(psi), steep(psi), _DENSELY))
)
def exists_control_of_dense_subfamily(proof: Proof) -> None:
    """Of a family of indefinite integrals, one control serves a dense set: those at the fractions."""
    [family] = proof.forget(_FAMILY)
    point = Lambda([k, n], clamped(q + n / k, q, r))
    rule = exists_common_control(Gs=Lambda(n, J(point(k, n))), fs=Lambda(n, K(point(k, n))))
    row = Lambda(k, kernel.CHOOSE(rule.conclusion.args[1].args[0]))
    with proof.claim(rule.conclusion.args[1].args[0](row(k)), fixing=[k]) as serves:
        with serves.claim(rule.conclusion.args[0].args[1]) as block:
            block.fix(n)
            block.assume()
            block.use(at(family, point(k, n)))
        serves.know(kernel.obtain(serves.use(rule)))
    proof.forget(serves.qed())
    with proof.claim(is_control(row(k)), fixing=[k], given=[k >= 0]) as block:
        block.use(at(serves.qed(), k, 0))
        block.use(is_control_of_controls(phi=row(k), G=J(point(k, 0)), f=K(point(k, 0))))
    rows = proof.use(exists_dominating_control(Gs=row))
    [steeper, _] = proof.forget(obtain_from(proof, chi, rows), block.qed())
    proof.use(is_control_of_dominates(psi=chi, phi=row(0)), proof.use(at(steeper, 0)))
    proof.keep(is_control(chi))
    whole = _steepened(proof, chi)
    proof.witness(whole)
    dense = proof.parts()[2]
    dense.keep(dominates(whole, chi, a, b))
    dense.fix(u, v)
    dense.assume()
    obtain_from(dense, i, obtain_from(dense, k, dense.use(exists_rational_between(a=u - q, b=v - q))))
    dense.have(i >= 0, only=[q <= u, k >= 1, u - q < i / k])
    placed = dense.derive(And(u < point(k, i), point(k, i) < v))
    dense.witness(point(k, i))
    for fact in (at(serves.qed(), k, i), at(steeper, k)):
        dense.use(fact)
    for lower, upper in ((row(k), chi), (chi, whole)):
        found = dense.use(controls_of_dominates(phi=lower, psi=upper, G=J(point(k, i)), f=K(point(k, i))))
    dense.by(placed, found, alone=True)


def obtain_dense_control(proof: Proof, exists: Theorem) -> tuple[Theorem, Theorem]:
    """Let ψ be the control of a dense subfamily; return that it is steep, and that it serves densely."""
    found = obtain_from(proof, psi, exists)
    is_steep, densely = proof.forget(conjunct(found, 1), conjunct(found, 2))
    return is_steep, densely


def distance_within(proof: Proof, is_steep: Theorem, control: Term) -> Theorem:
    """That x is no further from z than a steep control's values there are."""
    claim = absolute(x - z) <= absolute(_change(control))
    return proof.derive(claim, at(is_steep, x, z), at(is_steep, z, x), alone=True)


@theory.theorem(
    given=[
        _between(y, u, v),
        absolute(u - q * t) <= eps / 2 * r,
        absolute(v - l * t) <= eps / 2 * r,
        absolute(q - m) <= eps / 2,
        absolute(l - m) <= eps / 2,
        absolute(t) <= r,
    ],
    shows=absolute(y - m * t) <= eps * r,
)
def bracketed_remainder_le(proof: Proof) -> None:
    """Between two increases with nearly the slope m lies one with nearly that slope."""
    proof.have(eps / 2 * absolute(t) <= eps / 2 * r, only=[absolute(t) <= r, absolute(q - m) <= eps / 2])
    proof.by(*[abs_mul_le(x=each - m, y=t, c=eps / 2) for each in (q, l)])


_EACH_INTEGRAL = substitute(_FAMILY, {q: a, r: b})
_BRACKETS = ForAll(
    [c, u, v, d],
    Implies([a <= c, c <= u, u <= v, v <= d, d <= b], And(rise(J(c)) <= rise(G), rise(G) <= rise(J(d)))),
)
_UNBROKEN = continuous_at(Lambda(c, K(c, z)), z)
_ON_DIAGONAL = indefinite_integral(G, Lambda(y, K(y, y)), a, b)
bracketed = theory.section(a <= b, _EACH_INTEGRAL, _BRACKETS)


@bracketed.theorem(given=[inside(_UNBROKEN)], shows=_ON_DIAGONAL)
def indefinite_of_continuous_brackets(proof: Proof) -> None:
    """Near z, G rises between J(c) and J(d) for fractions c < z < d, whose slopes are near K(z, z)."""
    is_steep, densely = obtain_dense_control(proof, proof.use(exists_control_of_dense_subfamily(q=a, r=b)))
    family, brackets, unbroken = proof.forget(_EACH_INTEGRAL, _BRACKETS, inside(_UNBROKEN))
    order = [a <= c, c <= x, x <= d, c <= z, z <= d, d <= b]
    between = _between(_change(G), _change(J(c)), _change(J(d)))
    with proof.claim(between, fixing=[c, d, z, x], given=order) as squeezed:
        squeezed.by(at(brackets, c, x, z, d), at(brackets, c, z, x, d))
    proof.forget(squeezed.qed())
    continuous, slope = show_indefinite(proof, psi)
    for end in (a, b):
        continuous.use(continuous_on_of_indefinite(G=J(end), f=K(end)), at(family, end))
    with continuous.claim(substitute(_LARGER, {c: real(1), f: J(a), g: J(b), H: G})) as block:
        block.fix(z, x)
        block.by(at(squeezed.qed(), a, b, z, x), alone=True)
    continuous.use(continuous_on_of_estimate(f=J(a), g=J(b), H=G, c=1))
    show_limit(slope, eps)
    close = unfold(slope.use(at(unfold(unfold(slope.use(at(unbroken, z)))), eps / 2)))
    [nearby] = slope.forget(conjunct(obtain_from(slope, delta, close), 1))
    slope.keep(a < z, z < b, eps > 0, delta > 0)
    small = []
    windows = (If(a <= z - delta, z - delta, a), z), (z, If(z + delta <= b, z + delta, b))
    for end, window in zip((c, d), windows, strict=True):
        obtain_from(slope, end, slope.use(at(densely, *window)))
        slope.have(absolute(K(end, z) - K(z, z)) <= eps / 2, at(nearby, end))
        small.append(negligible(slope, slope_under(slope, J(end), K(end), psi), eps / 2))
    rule = bracketed_remainder_le(
        y=_change(G), u=_change(J(c)), v=_change(J(d)), q=K(c, z), l=K(d, z), m=K(z, z), t=x - z,
        r=absolute(_change(psi)),
    )  # fmt: skip
    inner = have_eventually(
        slope, x, at_point(z), between, around(slope, c, d), at(squeezed.qed(), c, d, z, x)
    )
    conclude_eventually(slope, inner, *small, rule, distance_within(slope, is_steep, psi))


@bracketed.theorem(given=[almost_everywhere(P, a, b), inside(Implies(P(z), _UNBROKEN))], shows=_ON_DIAGONAL)
def indefinite_of_brackets(proof: Proof) -> None:
    """Let J(c) be ∫K(c, y) dy, and let G rise faster than J(c) after c and more slowly before. Then G is
    ∫K(y, y) dy, if for almost every y the function K(·, y) is continuous at y."""
    family, unbroken = proof.forget(_EACH_INTEGRAL, inside(Implies(P(z), _UNBROKEN)))
    [brackets] = proof.forget(_BRACKETS)
    mended = Lambda([c, y], If(P(y), K(c, y), 0))
    with proof.claim(substitute(_EACH_INTEGRAL, {K: mended})) as each:
        each.fix(c)
        each.assume()
        each.use(at(family, c))
        each.use(indefinite_congr_ae(G=J(c), f=K(c), g=mended(c)))
    with proof.claim(inside(substitute(_UNBROKEN, {K: mended}))) as block:
        block.fix(z)
        block.assume()
        for case, section in zip(block.cases(P(z)), (K(c, z), real(0)), strict=True):
            same = case.derive(Lambda(c, mended(c, z)) == Lambda(c, section))
            case.by(same, at(unbroken, z), tends_to_const(c=0, F=at_point(z)))
    found = proof.use(indefinite_of_continuous_brackets(K=mended), brackets)
    proof.keep(found, almost_everywhere(P, a, b))
    proof.use(indefinite_congr_ae(f=Lambda(y, mended(y, y)), g=Lambda(y, K(y, y))))


@theory.theorem(given=[y >= 0, eps > 0, c * eps >= 1, c * y <= r], shows=y <= eps * r)
def le_share_of_multiple_le(proof: Proof) -> None:
    """If a large multiple of y is at most r, y is at most a small share of r."""


def _total(function: Term) -> Term:
    return function(b) - function(a)


_EACH_RISES = each_term(on_parts(rise(Gs(n)) >= 0))
_VANISHING = converges(Lambda(n, _total(Gs(n))), 0)
_DWARFED = ForAll(
    [eps, N], Implies(eps > 0, Exists(n, And(n >= N, n >= 0, on_parts(rise(Gs(n)) <= eps * rise(psi)))))
)


@theory.theorem(given=[a <= b, _EACH_RISES, _VANISHING], shows=Exists(psi, And(is_control(psi), _DWARFED)))
def exists_control_of_vanishing(proof: Proof) -> None:
    """If rising functions flatten out, one control rises many times as fast as some late ones."""
    [rises] = proof.forget(_EACH_RISES)
    late = And(n >= k, (k + 1) * _total(Gs(n)) <= halved(1, k))
    pick = Lambda(k, Choose(n, late))
    with proof.claim(Lambda(n, late)(pick(k)), fixing=[k], given=[k >= 0]) as picked:
        picked.let(delta, halved(1, k) / (k + 1))
        picked.have(And(delta > 0, (k + 1) * delta == halved(1, k)), halved_pos(n=k))
        near = late_terms_near_limit(s=Lambda(n, _total(Gs(n))), l=0, eps=delta, m=k)
        obtain_from(picked, i, picked.use(near))
        picked.have(_total(Gs(i)) <= delta)
        facts = [k >= 0, i >= k, _total(Gs(i)) <= delta, And(delta > 0, (k + 1) * delta == halved(1, k))]
        picked.use(picked.choice(pick(k), i), only=facts)
    proof.keep(a <= b)
    rule = exists_series_of_controls(Gs=Lambda(k, scaled(Gs(pick(k)), to_real(k + 1))))
    with proof.claim(rule.conclusion.args[0]) as small:
        small.fix(k)
        small.assume()
        small.use(at(picked.qed(), k))
        small.use(at(rises, pick(k)))
        small.use(scaled_is_small_control(G=Gs(pick(k)), c=k + 1, d=halved(1, k)))
    series = obtain_from(proof, psi, apply(rule, *proof.forget(small.qed())))
    [larger] = proof.forget(conjunct(series, 1))
    proof.witness(psi)
    _, dwarfed = proof.parts()
    dwarfed.fix(eps, N)
    dwarfed.assume()
    obtain_from(dwarfed, j, dwarfed.use(archimedes(x=1)))
    dwarfed.let(k, If(j >= N, j, N))
    dwarfed.have(And(k >= 0, k >= N, (k + 1) * eps >= 1))
    dwarfed.have(pick(k) >= k, conjunct(dwarfed.use(at(picked.qed(), k)), 0))
    dwarfed.witness(pick(k))
    parts = dwarfed.parts()[2]
    parts.fix(u, v)
    parts.assume()
    bound = parts.use(at(parts.use(at(larger, k)), u, v))
    same = parts.use(scaled_increase(G=Gs(pick(k)), c=k + 1))
    parts.use(at(parts.use(at(rises, pick(k))), u, v))
    parts.use(le_share_of_multiple_le(y=rise(Gs(pick(k))), c=k + 1, r=rise(psi)), bound, same)


_RISING = each_term(inside(fs(n, z) <= fs(n + 1, z)))
_INTEGRANDS_TEND = inside(converges(Lambda(n, fs(n, z)), f(z)))
_INTEGRALS_TEND = ForAll(x, Implies([a <= x, x <= b], converges(Lambda(n, Gs(n, x)), G(x))))
_tail = Lambda([n, x], G(x) - Gs(n, x))


@theory.theorem(
    given=[a <= b, _EACH_INDEFINITE, _RISING, _INTEGRALS_TEND],
    shows=And(substitute(_EACH_RISES, {Gs: _tail}), substitute(_VANISHING, {Gs: _tail})),
)
def tails_rise_and_vanish(proof: Proof) -> None:
    """What each integral of a rising sequence lacks of the limit is a rising function, and vanishes."""
    each, rising, tend = proof.forget(_EACH_INDEFINITE, _RISING, _INTEGRALS_TEND)
    gains = Lambda(n, rise(Gs(n)))
    with proof.claim(on_parts(converges(gains, rise(G)))) as limits:
        limits.fix(u, v)
        limits.assume()
        ends = [limits.use(at(tend, end)).conclusion.args[0] for end in (v, u)]
        limits.use(converges_sub(s=ends[0], u=ends[1], l=G(v), m=G(u)))
    proof.forget(limits.qed())
    rises, vanishes = proof.parts()
    rises.fix(k)
    rises.assume()
    rises.fix(u, v)
    rises.assume()
    with rises.claim(gains(n) <= gains(n + 1), fixing=[n], given=[n >= 0]) as block:
        for index in (n, n + 1):
            block.use(indefinite_subinterval(G=Gs(index), f=fs(index), c=u, d=v), at(each, index))
        block.use(at(rising, n))
        block.use(indefinite_le(G=Gs(n), f=fs(n), H=Gs(n + 1), g=fs(n + 1), a=u, b=v))
    rises.use(at(limits.qed(), u, v))
    rises.by(rises.use(le_limit_of_increasing(s=gains, l=rise(G), i=k)), alone=True)
    totals = unfold(vanishes.use(at(limits.qed(), a, b)))
    show_limit(vanishes, eps)
    [late] = vanishes.forget(obtain_from(vanishes, N, vanishes.use(at(totals, eps))))
    vanishes.witness(N)
    vanishes.fix(n)
    vanishes.by(at(late, n), alone=True)


@theory.theorem(
    given=[a <= b, _EACH_INDEFINITE, _RISING, _INTEGRANDS_TEND, _INTEGRALS_TEND],
    shows=indefinite_integral(G, f, a, b),
)
def indefinite_of_rising_limit(proof: Proof) -> None:
    """The monotone convergence theorem: if integrands rise to f and their integrals tend to G, G is ∫f."""
    tails = proof.use(tails_rise_and_vanish())
    rises, vanishing = conjunct(tails, 0), conjunct(tails, 1)
    common = obtain_from(proof, phi, proof.use(exists_common_control()))
    dwarfing = obtain_from(proof, psi, proof.use(exists_control_of_vanishing(Gs=_tail), rises, vanishing))
    each, tend = proof.fact(_EACH_INDEFINITE), proof.fact(_INTEGRANDS_TEND)
    proof.keep(a <= b, is_control(psi))
    proof.use(is_control_of_controls(G=Gs(0), f=fs(0)), proof.use(at(common, 0)))
    both = summed(proof, phi, psi)
    whole = _steepened(proof, both)
    [is_steep] = proof.forget(steep(whole))
    continuous, slope = show_indefinite(proof, whole)
    continuous.keep()
    for side, one_sided, room in _sides_within(continuous):
        show_limit(side, eps)
        flat = late_terms_near_limit(s=Lambda(n, _total(_tail(n))), l=0, eps=eps / 2, m=0)
        obtain_from(side, n, side.use(flat, vanishing))
        side.use(continuous_on_of_indefinite(G=Gs(n), f=fs(n)), at(each, n))
        close = within(side, side.use(one_sided(f=Gs(n), x=z)).conclusion, eps / 2)
        [order] = side.forget(side.use(at(rises, n)))
        conclude_eventually(
            side, room, close, *[at(order, *pair) for pair in ((a, x), (x, b), (a, z), (z, b))]
        )
    show_limit(slope, eps)
    share = eps / 3
    late = obtain_from(slope, N, slope.use(at(unfold(slope.use(at(tend, z))), share)))
    small = conjunct(obtain_from(slope, n, slope.use(at(conjunct(dwarfing, 1), share, N))), 2)
    slope.forget(late, small)
    slope.use(at(common, n))
    own = negligible(slope, slope_under(slope, Gs(n), fs(n), phi, both, whole), share)
    [order] = slope.forget(slope.use(at(rises, n)))
    slope.keep(a < z, z < b, eps > 0, is_control(phi), is_control(psi), slope.use(at(late, n)))
    facts = [at(fact, *pair) for fact in (order, small) for pair in ((x, z), (z, x))]
    first = absolute(_change(_tail(n))) <= share * absolute(_change(psi))
    tail = have_eventually(slope, x, at_point(z), first, around(slope), *facts, *ordered(psi))
    slower = slope.derive(absolute(_change(psi)) <= absolute(_change(whole)), *ordered(psi), *ordered(phi))
    shares = [
        scaled_le(d=share, r=absolute(part), x=absolute(_change(whole))) for part in (_change(psi), x - z)
    ]
    line = abs_mul_le(x=fs(n, z) - f(z), y=x - z, c=share)
    conclude_eventually(slope, own, tail, slower, distance_within(slope, is_steep, whole), *shares, line)
