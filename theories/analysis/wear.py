"""The area under e^(−H), where H is a sum of powers of the time, as for Weibull parts in series.

It has no closed form. But integration by parts gives each moment of e^(−H) on [0, b] from higher ones, in
positive terms alone, and a high moment has so little weight that a crude bound on it will do.

Main definitions: `smooth`, `wears`, `wear_moment`, `whole_area`.
Main results: `wears_add`, `wear_moment_by_parts`, `wear_moment_bounds`, `whole_area_bounds`.
Reference: for one power this is the series of the incomplete gamma function; see NIST DLMF, section 8.7.
"""

from theories.prelude import *
from theories.foundations.calculus import antiderivatives, gamma
from theories.foundations.calculus.antiderivatives import integrable_by_lower_integral
from theories.foundations.calculus.definitions import FUNCTION, G, antiderivative, at_infinity, continuous_at
from theories.foundations.calculus.definitions import f, from_right, g, has_derivative, has_integral
from theories.foundations.calculus.definitions import has_integral_to_infinity, integrable, integral, limit
from theories.foundations.calculus.definitions import tends_to
from theories.foundations.calculus.derivatives import continuous_of_derivative
from theories.foundations.calculus.gamma import tends_to_of_increasing_bounded
from theories.foundations.calculus.improper import has_integral_to_infinity_of_limit
from theories.foundations.calculus.integrals import (
    antiderivative_subinterval,
    continuous_on_of_antiderivative,
)
from theories.foundations.calculus.integrals import has_integral_add, has_integral_bounds, has_integral_congr
from theories.foundations.calculus.integrals import has_integral_const, has_integral_le
from theories.foundations.calculus.integrals import has_integral_of_antiderivative, has_integral_scale
from theories.foundations.calculus.integrals import has_integral_unique, integral_eq, integral_split
from theories.foundations.calculus.limit_algebra import by_limit_algebra
from theories.foundations.calculus.limits import eventually_gt, tends_to_const, tends_to_le, tends_to_sides
from theories.foundations.calculus.powers import rpow, rpow_add, rpow_lt_of_lt, rpow_nonneg, rpow_of_pos
from theories.foundations.calculus.powers import rpow_one, rpow_zero, tends_to_rpow
from theories.foundations.calculus.steps import show_body
from theories.foundations.calculus.tactics import differentiate, have_eventually, take_limit

theory = Theory("The area under a product of Weibull curves", uses=[antiderivatives.theory, gamma.theory])

H, D = Vars("H D", FUNCTION)
shape, scale = Vars("shape scale", REAL)

smooth = theory.definition(
    "smooth",
    [G, f],
    And(ForAll(t, Implies(t > 0, has_derivative(G, t, f(t)))), tends_to(G, from_right(0), G(0))),
    "G has the derivative f after 0, and is continuous at 0.",
    opaque=True,
)
wears = theory.definition(
    "wears",
    [H, D],
    And(
        smooth(H, Lambda(t, D(t) / t)),
        ForAll(t, Implies(t >= 0, H(t) >= 0)),
        ForAll([x, y], Implies([0 <= x, x <= y], D(x) <= D(y))),
    ),
    "H is a cumulative hazard, and D, which is t times its derivative, never falls.",
    opaque=True,
)
LASTING = Lambda(t, exp(-H(t)))


def weighed(order: Term, factor: Term | None = None) -> Term:
    """The integrand of a moment, perhaps times another function."""
    weight = rpow(t / b, order)
    return Lambda(t, (weight if factor is None else weight * factor(t)) * LASTING(t))


wear_moment = theory.definition(
    "wear_moment",
    [H, b, r],
    integral(weighed(r), 0, b),
    "The integral of (t/b)^r·e^(−H) up to b.",
    opaque=True,
)
whole_area = theory.definition(
    "whole_area",
    [H],
    limit(Lambda(x, integral(LASTING, 0, x)), at_infinity),
    "The integral of e^(−H) up to ∞, if it converges.",
    opaque=True,
)


def _know_smooth(proof: Proof, fact: Term) -> list[Theorem]:
    return [proof.know(conjunct(proof.unfolded(fact), part)) for part in (0, 1)]


def _show_smooth(proof: Proof, *known: Term) -> None:
    """By the rules of derivatives and limits, from these smooth functions."""
    function, slope = proof.goal.args
    for each in known:
        _know_smooth(proof, each)
    show_body(proof)
    later, start = proof.parts()
    later.fix(t)
    later.assume()
    differentiate(later, function, t, equals=slope(t))
    take_limit(start, function, from_right(0), equals=function(0))


@theory.theorem(given=[smooth(G, f)], shows=antiderivative(G, f, 0, b))
def antiderivative_of_smooth(proof: Proof) -> None:
    """A smooth function is an antiderivative from 0 on."""
    slopes, _ = _know_smooth(proof, smooth(G, f))
    with proof.claim(continuous_at(G, t), fixing=[t], given=[t > 0]) as inside:
        inside.use(continuous_of_derivative(f=G, a=t, l=f(t)), at(slopes, t))
    show_body(proof)
    continuous, derivative = proof.parts()
    show_body(continuous)
    continuous.fix(t)
    continuous.by(
        at(inside.qed(), t), tends_to_sides(f=G, a=t, l=G(t)), only=[tends_to(G, from_right(0), G(0))]
    )
    derivative.fix(t)
    derivative.by(at(slopes, t))


@theory.theorem(given=[smooth(G, f), b >= 0], shows=has_integral(G, 0, b, integral(G, 0, b)))
def has_integral_of_smooth(proof: Proof) -> None:
    """It has an integral too."""
    proof.use(antiderivative_of_smooth())
    proof.use(continuous_on_of_antiderivative(a=0))
    proof.use(integrable_by_lower_integral(f=G, a=0))
    proof.by(proof.unfolded(integrable(G, 0, b)))


_POWER, _POWER_SLOPE = Lambda(t, rpow(t / b, r)), Lambda(t, r * rpow(t / b, r) / t)


@theory.theorem(given=[b > 0, r >= 0], shows=smooth(_POWER, _POWER_SLOPE))
def smooth_power(proof: Proof) -> None:
    """A power of the time."""
    show_body(proof)
    later, start = proof.parts()
    later.fix(t)
    later.assume()
    later.have(t / b > 0)
    found = differentiate(later, _POWER, t).conclusion.args[2]
    lowered = rpow_add(x=t / b, y=r - 1, z=1), rpow_one(x=t / b)
    raised = later.derive(rpow(t / b, r) == rpow(t / b, r - 1) * (t / b), *lowered, only=[t / b > 0])
    later.identity(_POWER_SLOPE(t), found, raised)
    flat, rising = start.cases(r == 0, r > 0)
    flat.have(_POWER(0) == 1, rpow_zero(x=0 / b))
    by_limit_algebra(flat, Lambda(x, real(1)), rpow_zero)
    take_limit(rising, Lambda(x, x / b), from_right(0), equals=0 / b)
    have_eventually(rising, x, from_right(0), x / b >= 0)
    rising.use(tends_to_rpow(f=Lambda(x, x / b), F=from_right(0), a=0 / b, y=r))


@theory.theorem(shows=wears(Lambda(t, real(0)), Lambda(t, real(0))))
def wears_zero(proof: Proof) -> None:
    """The empty sum."""
    show_body(proof)
    _show_smooth(proof.parts()[0])


_H_SLOPE = Lambda(t, D(t) / t)
wearing = theory.section(wears(H, D), b > 0)


def _know_wear(proof: Proof) -> tuple[Theorem, Theorem]:
    """Know that H is smooth, and give the two facts about all times, which would distract the solver."""
    whole = proof.unfolded(wears(H, D))
    proof.know(conjunct(whole, 0))
    return conjunct(whole, 1), conjunct(whole, 2)


@wearing.theorem(
    given=[c >= 0, r > 0],
    shows=wears(Lambda(t, H(t) + c * _POWER(t)), Lambda(t, D(t) + c * r * _POWER(t))),
)
def wears_add(proof: Proof) -> None:
    """One more power."""
    signs, rises = _know_wear(proof)
    proof.use(smooth_power())
    show_body(proof)
    regular, positive, rising = proof.parts()
    _show_smooth(regular, smooth(H, _H_SLOPE), smooth(_POWER, _POWER_SLOPE))
    positive.fix(t)
    positive.by(at(signs, t), rpow_nonneg(x=t / b, y=r), only=[b > 0, c >= 0])
    rising.fix(x, y)
    rising.assume()
    rising.keep(b > 0, c >= 0, r > 0, 0 <= x, x <= y)
    rising.have(And(0 <= x / b, x / b <= y / b))
    rising.have(_POWER(x) <= _POWER(y), rpow_lt_of_lt(x=x / b, y=y / b, z=r))
    rising.have(c * r * _POWER(x) <= c * r * _POWER(y), only=[_POWER(x) <= _POWER(y), c >= 0, r > 0])
    rising.by(at(rises, x, y))


_moment = wear_moment(H, b, r)
moments = wearing.section(r >= 0)
_FALL = Lambda(t, (r * _POWER(t) - _POWER(t) * D(t)) * LASTING(t) / t)


def _have_smooth(proof: Proof, function: Term, slope: Term, *known: Term) -> None:
    with proof.claim(smooth(function, slope)) as block:
        _show_smooth(block, smooth(H, _H_SLOPE), *known)


@moments.theorem(shows=has_integral(weighed(r), 0, b, _moment))
def has_wear_moment(proof: Proof) -> None:
    """Each moment exists."""
    _know_wear(proof)
    proof.use(smooth_power())
    _have_smooth(proof, weighed(r), _FALL, smooth(_POWER, _POWER_SLOPE))
    proof.use(has_integral_of_smooth(G=weighed(r), f=_FALL))
    proof.by(wear_moment)


@theory.theorem(given=[b > 0], shows=_POWER(b) == 1)
def power_at_end(proof: Proof) -> None:
    """The weight of a moment ends at 1."""
    proof.rewrite(proof.derive(b / b == 1))
    proof.by(rpow_of_pos(x=1, y=r), ln_one, exp_zero)


@moments.theorem(shows=_moment == If(And(0 <= _moment, _moment <= b), _moment, 0))
def wear_moment_bounds(proof: Proof) -> None:
    """The integrand lies between 0 and 1. The statement has the form that ball arithmetic can use."""
    signs, _ = _know_wear(proof)
    proof.use(has_wear_moment())
    height = weighed(r)(x)
    with proof.claim(And(0 <= height, height <= 1), fixing=[x], given=[0 < x, x < b]) as block:
        block.keep(b > 0, r >= 0, 0 < x, x < b)
        block.have(And(0 < x / b, x / b < 1))
        at_most = rpow_lt_of_lt(x=x / b, y=b / b, z=r), power_at_end(), rpow_zero(x=x / b)
        weight = block.derive(And(0 <= _POWER(x), _POWER(x) <= 1), *at_most, rpow_nonneg(x=x / b, y=r))
        below = at(signs, x), exp_le_of_le(x=-H(x), y=0), exp_zero, exp_pos(x=-H(x))
        block.by(weight, block.derive(And(0 < LASTING(x), LASTING(x) <= 1), *below), alone=True)
    proof.use(has_integral_bounds(f=weighed(r), a=0, l=_moment, c=0, d=1))


def _restated(proof: Proof, area: Theorem, integrand: Term, *equations: Lemma | Theorem) -> Theorem:
    """The same integral, with an integrand that is equal within the interval."""
    before, start, end, value = area.conclusion.args
    with proof.claim(before(x) == integrand(x), fixing=[x], given=[start < x, x < end]) as block:
        block.by_algebra(*[block.use(each) for each in equations])
    return proof.use(has_integral_congr(f=before, g=integrand, a=start, b=end, l=value))


def _plus(proof: Proof, first: Theorem, factor: Term | int, second: Theorem) -> Theorem:
    """The integral of one function plus a multiple of another."""
    integrand, start, end, value = second.conclusion.args
    scaled = proof.use(has_integral_scale(f=integrand, a=start, b=end, l=value, c=factor)).conclusion.args
    other = first.conclusion.args
    return proof.use(has_integral_add(f=other[0], g=scaled[0], a=start, b=end, l=other[3], m=scaled[3]))


@theory.theorem(given=[b > 0], shows=has_integral(weighed(r, Lambda(t, real(0))), 0, b, 0 * (b - 0)))
def weighed_zero(proof: Proof) -> None:
    """The empty sum of moments."""
    _restated(proof, proof.use(has_integral_const(a=0, c=0)), proof.goal.args[0])


@moments.theorem(
    given=[has_integral(weighed(r, g), 0, b, l), shape > 0],
    shows=has_integral(
        weighed(r, Lambda(t, g(t) + c * rpow(t / b, shape))), 0, b, l + c * wear_moment(H, b, r + shape)
    ),
)
def weighed_add(proof: Proof) -> None:
    """A further power under the integral adds a higher moment."""
    higher = proof.use(has_wear_moment(r=r + shape))
    area = _plus(proof, proof.fact(has_integral(weighed(r, g), 0, b, l)), c, higher)
    _restated(proof, area, proof.goal.args[0], rpow_add(x=x / b, y=r, z=shape))


@moments.theorem(
    given=[has_integral(weighed(r, D), 0, b, l)], shows=_moment == (b * LASTING(b) + l) / (r + 1)
)
def wear_moment_by_parts(proof: Proof) -> None:
    """Differentiate t·(t/b)^r·e^(−H)."""
    _know_wear(proof)
    proof.use(smooth_power())
    product = Lambda(t, t * weighed(r)(t))
    slope = Lambda(t, (r + 1) * weighed(r)(t) - weighed(r, D)(t))
    _have_smooth(proof, product, slope, smooth(_POWER, _POWER_SLOPE))
    proof.use(antiderivative_of_smooth(G=product, f=slope))
    rise = proof.use(has_integral_of_antiderivative(G=product, f=slope, a=0))
    total = _plus(proof, rise, 1, proof.fact(has_integral(weighed(r, D), 0, b, l)))
    proof.use(has_wear_moment())
    scaled = proof.use(has_integral_scale(f=weighed(r), a=0, l=_moment, c=r + 1)).conclusion.args
    value = _restated(proof, total, scaled[0]).conclusion.args[3]
    same = proof.use(has_integral_unique(f=scaled[0], a=0, l=value, m=scaled[3]))
    proof.by(same, power_at_end(), only=[b > 0, r >= 0])


@wearing.theorem(shows=has_integral(LASTING, 0, b, wear_moment(H, b, 0)))
def has_first_wear_moment(proof: Proof) -> None:
    """The moment of order 0 is the area up to b."""
    _restated(proof, proof.use(has_wear_moment(r=0)), LASTING, rpow_zero(x=x / b))


_DECAY = Lambda(t, -(D(t) / t) * LASTING(t))
_AREA = Lambda(x, integral(LASTING, 0, x))
_tail = b * LASTING(b) / (D(b) - 1)


@theory.theorem(
    given=[wears(H, D), 0 <= y, y <= z],
    shows=And(
        has_integral(LASTING, 0, z, _AREA(z)),
        has_integral(LASTING, y, z, integral(LASTING, y, z)),
        _AREA(z) == _AREA(y) + integral(LASTING, y, z),
        integral(LASTING, y, z) >= 0,
    ),
)
def wear_area_split(proof: Proof) -> None:
    """The area grows with its end."""
    _know_wear(proof)
    _have_smooth(proof, LASTING, _DECAY)
    proof.use(has_integral_of_smooth(G=LASTING, f=_DECAY, b=z))
    proof.have(integrable(LASTING, 0, z), integrable)
    proof.use(integral_split(f=LASTING, a=0, b=z, c=y))
    proof.know(proof.unfolded(integrable(LASTING, y, z)))
    nothing = proof.use(has_integral_const(a=y, b=z, c=0)).conclusion.args
    with proof.claim(0 <= LASTING(x), fixing=[x], given=[y < x, x < z]) as block:
        block.by(exp_pos(x=-H(x)), alone=True)
    proof.use(has_integral_le(f=nothing[0], g=LASTING, a=y, b=z, l=nothing[3], m=integral(LASTING, y, z)))


steep = wearing.section(D(b) > 1)


@steep.theorem(given=[b <= z], shows=_AREA(z) <= _AREA(b) + _tail)
def wear_tail_le(proof: Proof) -> None:
    """After b, the curve t·e^(−H) falls at least D(b) − 1 times as fast as the area grows."""
    _, rises = _know_wear(proof)
    product, slope = Lambda(t, t * LASTING(t)), Lambda(t, (1 - D(t)) * LASTING(t))
    _have_smooth(proof, product, slope)
    proof.use(antiderivative_of_smooth(G=product, f=slope, b=z))
    proof.use(antiderivative_subinterval(G=product, f=slope, a=0, b=z, c=b, d=z))
    fall = proof.use(has_integral_of_antiderivative(G=product, f=slope, a=b, b=z)).conclusion.args[3]
    split, rest = proof.use(wear_area_split(y=b)), integral(LASTING, b, z)
    scaled = proof.use(has_integral_scale(f=LASTING, a=b, b=z, l=rest, c=1 - D(b))).conclusion.args
    with proof.claim(slope(x) <= scaled[0](x), fixing=[x], given=[b < x, x < z]) as block:
        block.by(at(rises, b, x), exp_pos(x=-H(x)), only=[b > 0, b < x])
    compared = proof.use(has_integral_le(f=slope, g=scaled[0], a=b, b=z, l=fall, m=scaled[3]))
    bound = proof.derive(rest <= _tail, compared, exp_pos(x=-H(z)), only=[b > 0, b <= z, D(b) > 1])
    proof.by(bound, conjunct(split, 2), alone=True)


_beyond = whole_area(H) - wear_moment(H, b, 0)


@steep.theorem(
    shows=And(
        has_integral_to_infinity(LASTING, 0, whole_area(H)),
        whole_area(H) == wear_moment(H, b, 0) + If(And(0 <= _beyond, _beyond <= _tail), _beyond, 0),
    )
)
def whole_area_bounds(proof: Proof) -> None:
    """The integral up to ∞ converges, and exceeds that up to b by no more than the bound on the tail."""
    most, whole = _AREA(b) + _tail, limit(_AREA, at_infinity)
    with proof.claim(_AREA(y) <= _AREA(z), fixing=[y, z], given=[y >= 0, y <= z]) as rising:
        rising.use(wear_area_split())
    with proof.claim(_AREA(y) <= most, fixing=[y], given=[y >= 0]) as bounded:
        bounded.by(
            wear_tail_le(z=y),
            wear_tail_le(z=b),
            at(rising.qed(), y, b),
            only=[y >= 0, wears(H, D), b > 0, D(b) > 1],
        )
    found = proof.use(tends_to_of_increasing_bounded(f=_AREA, c=most))
    proof.forget(rising.qed(), bounded.qed(), conjunct(found, 1))
    proof.have(_AREA(b) <= whole, at(conjunct(found, 1), b))
    have_eventually(proof, x, at_infinity, _AREA(x) <= most, eventually_gt(), at(bounded.qed(), x))
    proof.use(tends_to_const(c=most, F=at_infinity))
    proof.use(tends_to_le(f=_AREA, g=Lambda(x, most), F=at_infinity, l=whole, m=most))
    with proof.claim(has_integral(LASTING, 0, z, _AREA(z)), fixing=[z], given=[0 <= z]) as areas:
        areas.use(wear_area_split(y=0))
    proof.use(has_integral_to_infinity_of_limit(f=LASTING, G=_AREA, a=0, l=whole))
    proof.forget(areas.qed())
    proof.use(has_first_wear_moment())
    proof.use(integral_eq(f=LASTING, a=0, l=wear_moment(H, b, 0)))
    proof.by(whole_area)


@theory.theorem(
    given=[t > 0, b > 0, scale > 0], shows=rpow(t / scale, r) == exp(r * ln(b / scale)) * rpow(t / b, r)
)
def rescaled_power(proof: Proof) -> None:
    """A Weibull hazard in units of b."""
    proof.have(And(t / scale > 0, b / scale > 0, t / b > 0))
    proof.have(t / scale == b / scale * (t / b))
    logs = proof.derive(ln(t / scale) == ln(b / scale) + ln(t / b), ln_mul(x=b / scale, y=t / b))
    proof.rewrite(rpow_of_pos)
    proof.by(logs, exp_of_sum(z=r * ln(t / scale), x=r * ln(b / scale), y=r * ln(t / b)), alone=True)


@theory.theorem(given=[t > 0, b > 0], shows=t == b * rpow(t / b, 1))
def rescaled_time(proof: Proof) -> None:
    """And so the time itself."""
    proof.have(t / b > 0)
    proof.by(rpow_one(x=t / b))
