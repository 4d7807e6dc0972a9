"""The area under a reliability after a far time, and the continuity that gives it an area at all.

Every usual survival function falls faster than any power of the time. So a formula built of them is bounded,
from a far time b on, by a number times (t/b)^(−2), and the area that is left is at most that number times b.

Main definitions: `falls`, `steep`.
Main results: `falls_mul`, `falls_exp`, `falls_normal`, `falls_gamma`, `whole_area_of_falls`.
"""

from theories.prelude import *
from theories.analysis import expansions, special_slopes
from theories.analysis.expansions import size
from theories.analysis.power_series import abs_of_product, u, v
from theories.analysis.special_slopes import HALF
from theories.foundations.axioms import exp_ln, integrable_of_continuous
from theories.foundations.calculus.continuity import continuous_on_congr, sides_of_interval
from theories.foundations.calculus.definitions import at_infinity, continuous_at, continuous_on, f, g
from theories.foundations.calculus.definitions import has_derivative, has_integral, has_integral_to_infinity
from theories.foundations.calculus.definitions import integral, limit, m
from theories.foundations.calculus.derivatives import continuous_of_derivative, derivative_congr_on
from theories.foundations.calculus.gamma import continuous_gamma_cdf, gamma_cdf, gamma_cdf_mono, gamma_fn
from theories.foundations.calculus.gamma import gamma_fn_le, gamma_fn_pos, lower_gamma
from theories.foundations.calculus.gamma import tends_to_of_increasing_bounded
from theories.foundations.calculus.improper import has_integral_to_infinity_of_limit
from theories.foundations.calculus.integrals import antiderivative_of_derivative, has_integral_const
from theories.foundations.calculus.integrals import has_integral_le, has_integral_of_antiderivative
from theories.foundations.calculus.integrals import integral_split
from theories.foundations.calculus.limits import bound_of_eventually, eventually_gt, have_eventually
from theories.foundations.calculus.limits import show_limit, tends_to_const, tends_to_le, tends_to_sides
from theories.foundations.calculus.limits import within
from theories.foundations.calculus.normal import derivative_normal_cdf, normal_cdf
from theories.foundations.calculus.normal import normal_cdf_mono, normal_cdf_neg, normal_cdf_tends_to_one
from theories.foundations.calculus.normal import normal_tail_le
from theories.foundations.calculus.powers import rpow, rpow_of_pos, zero_rpow
from theories.foundations.calculus.special_values import held
from theories.foundations.calculus.steps import obtain_from, show_body, unfold
from theories.foundations.calculus.tactics import continuity_on, differentiate
from theories.foundations.inequalities import products_ordered, quotient_le_quotient, scaled_le
from theories.lifetimes.gamma_lognormal import mu, sigma
from theories.lifetimes.maintained import scale, shape, shift, worn

theory = Theory("Tails and corners of lifetime laws", uses=[expansions.theory, special_slopes.theory])

_SINCE = ln(t) - ln(b)
falls = theory.definition(
    "falls",
    [f, b, v, q],
    And(b > 0, v >= 0, ForAll(t, Implies(t >= b, absolute(f(t)) <= v * exp(q * _SINCE)))),
    "From b on, the size of f is at most v times (t/b)^q.",
    opaque=True,
)
steep = theory.definition(
    "steep",
    [f, b, m],
    And(b > 0, m >= 0, ForAll(t, Implies(t >= b, f(t) >= f(b) + m * _SINCE))),
    "From b on, f rises by at least m times ln(t/b).",
    opaque=True,
)


@theory.theorem(given=[b > 0, t >= b], shows=_SINCE >= 0)
def log_ratio_nonneg(proof: Proof) -> None:
    """The logarithm rises."""
    proof.by(ln_lt_of_lt(x=b, y=t))


def _at_late_time(proof: Proof, *known: Term) -> Proof:
    """To show that a function falls or is steep, take a time from b on, and call ln(t/b) x."""
    bodies = [proof.unfolded(each) for each in known]
    for body in bodies:
        proof.know(conjunct(body, 0))
        proof.know(conjunct(body, 1))
    show_body(proof)
    *_, each = proof.parts()
    each.fix(t)
    each.assume()
    named = reverse(each.let(x, _SINCE))
    each.rewrite(named)
    facts = [each.use(at(conjunct(body, 2), t)) for body in bodies] + [each.use(log_ratio_nonneg())]
    for fact in each.forget(*facts):
        each.know(each.rewritten(fact, named))
    return each


_FLAT = exp(0 * x) == 1


@theory.theorem(given=[b > 0], shows=falls(Lambda(t, y), b, size(y), 0))
def falls_const(proof: Proof) -> None:
    """A constant."""
    each = _at_late_time(proof)
    each.rewrite(each.have(_FLAT, exp_zero))


@theory.theorem(given=[b > 0], shows=falls(Lambda(t, t), b, b, 1))
def falls_id(proof: Proof) -> None:
    """The time itself."""
    each = _at_late_time(proof)
    each.by(exp_of_sum(z=ln(t), x=ln(b), y=1 * x), exp_ln(x=t), exp_ln(x=b))


one = theory.section(falls(f, b, u, q))
two = one.section(falls(g, b, v, r))


@one.theorem(given=[q <= r], shows=falls(f, b, u, r))
def falls_slower(proof: Proof) -> None:
    """A higher power bounds it too."""
    each = _at_late_time(proof, falls(f, b, u, q))
    each.use(exp_le_of_le(x=q * x, y=r * x), only=[q <= r, x >= 0])
    each.use(scaled_le(d=u, r=exp(q * x), x=exp(r * x)))


def _joined(name: str, combined: Term) -> Lemma:
    @one.theorem(
        given=[falls(g, b, v, q)], shows=falls(Lambda(t, combined), b, u + v, q), name=f"falls_{name}"
    )
    def script(proof: Proof) -> None:
        """The bounds of a sum or a difference add."""
        _at_late_time(proof, falls(f, b, u, q), falls(g, b, v, q))

    return script


falls_add, falls_sub = _joined("add", f(t) + g(t)), _joined("sub", f(t) - g(t))


@one.theorem(shows=falls(Lambda(t, -f(t)), b, u, q))
def falls_neg(proof: Proof) -> None:
    """A negation."""
    _at_late_time(proof, falls(f, b, u, q))


@one.theorem(shows=falls(Lambda(t, 1 - (1 - f(t))), b, u, q))
def falls_complement_twice(proof: Proof) -> None:
    """The complement of a failure probability is the survival in it."""
    _at_late_time(proof, falls(f, b, u, q))


@one.theorem(given=[a > 0], shows=falls(Lambda(t, f(t) / a), b, u / a, q))
def falls_div(proof: Proof) -> None:
    """A constant divisor."""
    each = _at_late_time(proof, falls(f, b, u, q))
    each.use(quotient_le_quotient(d=a, r=absolute(f(t)), x=u * exp(q * x)))
    each.identity(u / a * exp(q * x), u * exp(q * x) / a)
    each.have(absolute(f(t) / a) == absolute(f(t)) / a, only=[a > 0])


@two.theorem(given=[z == q + r], shows=falls(Lambda(t, f(t) * g(t)), b, u * v, z))
def falls_mul(proof: Proof) -> None:
    """The powers of a product add."""
    each = _at_late_time(proof, falls(f, b, u, q), falls(g, b, v, r))
    found = each.use(products_ordered(a=absolute(f(t)), b=u * exp(q * x), c=absolute(g(t)), d=v * exp(r * x)))
    parts = each.use(exp_of_sum(z=z * x, x=q * x, y=r * x), only=[z == q + r])
    same = each.identity(u * v * exp(z * x), u * exp(q * x) * (v * exp(r * x)), parts)
    each.rewrite(abs_of_product, same)
    each.by(found, alone=True, depth=0)


def _by_share(proof: Proof, between: Theorem) -> None:
    each = _at_late_time(proof)
    each.rewrite(each.have(_FLAT, exp_zero))
    each.use(between)


@theory.theorem(given=[b > 0], shows=falls(Lambda(t, normal_cdf(f(t))), b, 1, 0))
def falls_normal_cdf(proof: Proof) -> None:
    """Φ is bounded."""
    _by_share(proof, normal_cdf_mono(a=f(t), b=f(t)))


@theory.theorem(given=[b > 0, r > 0], shows=falls(Lambda(t, gamma_cdf(r, f(t))), b, 1, 0))
def falls_gamma_cdf(proof: Proof) -> None:
    """So is the gamma distribution function."""
    _by_share(proof, gamma_cdf_mono(a=f(t), b=f(t)))


@theory.theorem(given=[b > 0], shows=steep(Lambda(t, t), b, b))
def steep_id(proof: Proof) -> None:
    """The time is above the tangent of its logarithm."""
    _at_late_time(proof).use(ln_tangent(x=b, y=t))


rising = theory.section(steep(f, b, m))


@rising.theorem(given=[a >= 0], shows=steep(Lambda(t, a * f(t)), b, a * m))
def steep_scale(proof: Proof) -> None:
    """A constant factor."""
    _at_late_time(proof, steep(f, b, m)).use(scaled_le(d=a, r=f(b) + m * x, x=f(t)))


@rising.theorem(given=[a > 0], shows=steep(Lambda(t, f(t) / a), b, m / a))
def steep_div(proof: Proof) -> None:
    """A constant divisor."""
    each = _at_late_time(proof, steep(f, b, m))
    each.use(quotient_le_quotient(d=a, r=f(b) + m * x, x=f(t)))
    each.identity(f(b) / a + m / a * x, (f(b) + m * x) / a)


@rising.theorem(shows=steep(Lambda(t, f(t) - a), b, m))
def steep_shift(proof: Proof) -> None:
    """A constant term."""
    _at_late_time(proof, steep(f, b, m))


@rising.theorem(shows=steep(Lambda(t, exp(f(t))), b, exp(f(b)) * m))
def steep_exp(proof: Proof) -> None:
    """An exponential is above its tangent."""
    proof.use(exp_pos(x=f(b)))
    each = _at_late_time(proof, steep(f, b, m))
    each.by(exp_tangent(x=f(b), y=f(t)), scaled_le(d=exp(f(b)), r=f(b) + m * x, x=f(t)))


_PROPORTIONAL = ForAll(t, Implies(t >= b, t * f(b) <= b * f(t)))


@theory.theorem(given=[b > 0, f(b) > 0, _PROPORTIONAL], shows=steep(Lambda(t, ln(f(t))), b, 1))
def steep_ln(proof: Proof) -> None:
    """The logarithm of what grows at least in proportion to the time."""
    (grows,) = proof.forget(_PROPORTIONAL)
    each = _at_late_time(proof)
    each.have(And(t * f(b) > 0, f(t) > 0), each.use(at(grows, t)), only=[b > 0, t >= b, f(b) > 0])
    each.by(ln_mul(x=t, y=f(b)), ln_mul(x=b, y=f(t)), ln_lt_of_lt(x=t * f(b), y=b * f(t)))


def _steep_logarithm(name: str, age: Term, *given: Term) -> Lemma:
    inner = Lambda(t, age)

    @theory.theorem(given=[b > 0, *given], shows=steep(Lambda(t, ln(age)), b, 1), name=f"steep_ln_{name}")
    def script(proof: Proof) -> None:
        """The logarithm of an age."""
        proof.use(steep_ln(f=inner))

    return script


steep_ln_time = _steep_logarithm("time", t)
steep_ln_scaled = _steep_logarithm("scaled", t / scale, scale > 0)
steep_ln_shifted = _steep_logarithm("shifted", (t - shift) / scale, scale > 0, shift >= 0, shift < b)


@theory.theorem(given=[x >= 0, -q <= m, y + m * x <= z], shows=exp(-z) <= exp(-y) * exp(q * x))
def exp_le_power(proof: Proof) -> None:
    """What rises in the exponent makes the power fall."""
    proof.have(-z <= -y + q * x)
    proof.by(exp_le_of_le(x=-z, y=-y + q * x), exp_of_sum(z=-y + q * x, x=-y, y=q * x))


@rising.theorem(given=[-q <= m], shows=falls(Lambda(t, exp(-f(t))), b, exp(-f(b)), q))
def falls_exp(proof: Proof) -> None:
    """The survival function of a steep cumulative hazard."""
    proof.use(exp_pos(x=-f(b)))
    each = _at_late_time(proof, steep(f, b, m))
    each.by(each.use(exp_le_power(y=f(b), z=f(t))), exp_pos(x=-f(t)), alone=True)


def _by_tail(each: Proof, tail: Theorem, whole: Term, first: Term, last: Term, slope: Term) -> None:
    """From 1 − F ≤ e^(−last)/whole, where the exponent has risen from `first` at this slope."""
    below = each.use(exp_le_power(y=first, z=last, m=slope))
    below = each.use(quotient_le_quotient(d=whole, r=exp(-last), x=below.conclusion.args[1]))
    each.rewrite(each.identity(each.goal.args[1], below.conclusion.args[1]))
    each.by(tail, below, only=[tail.conclusion.args[0] >= 0])


@rising.theorem(
    given=[f(b) >= 2, -q <= f(b) * m],
    shows=falls(Lambda(t, 1 - normal_cdf(f(t))), b, exp(-(f(b) * f(b) / 2)) / gamma_fn(HALF), q),
)
def falls_normal(proof: Proof) -> None:
    """The normal tail."""
    first, last = f(b) * f(b) / 2, f(t) * f(t) / 2
    signs = proof.use(gamma_fn_pos(r=HALF)), exp_pos(x=-first)
    proof.have(proof.goal.args[2] >= 0, *signs, alone=True)
    each = _at_late_time(proof, steep(f, b, m))
    rise = each.have(m * x >= 0, only=[m >= 0, x >= 0]), each.fact(f(t) >= f(b) + m * x)
    each.have(f(t) >= 2, only=[*rise, f(b) >= 2])
    square = each.derive((f(t) - f(b)) * (f(t) - f(b)) >= 0, alone=True)
    scaled = each.use(scaled_le(d=f(b), r=f(b) + m * x, x=f(t)))
    each.have(first + f(b) * m * x <= last, square, scaled, alone=True)
    each.have(1 - normal_cdf(f(t)) >= 0, normal_cdf_mono(a=f(t), b=f(t)), alone=True)
    _by_tail(each, each.use(normal_tail_le(z=f(t))), gamma_fn(HALF), first, last, f(b) * m)


def _gamma_exponent(point: Term) -> Term:
    return point - r * ln(point)


@theory.theorem(
    given=[r > 0, y >= r + 1], shows=1 - gamma_cdf(r, y) <= exp(-_gamma_exponent(y)) / gamma_fn(r)
)
def gamma_tail_le(proof: Proof) -> None:
    """The gamma tail, once the point is past the shape."""
    damped, whole = exp(-_gamma_exponent(y)), gamma_fn(r)
    parts = rpow_of_pos(x=y, y=r), exp_of_sum(z=-_gamma_exponent(y), x=r * ln(y), y=-y)
    bound = proof.rewritten(proof.use(gamma_fn_le(a=y)), proof.derive(rpow(y, r) * exp(-y) == damped, *parts))
    rest = proof.derive(
        whole - lower_gamma(r, y) <= damped, bound, exp_pos(x=damped.args[0]), only=[y >= r + 1]
    )
    share = proof.derive(gamma_cdf(r, y) == lower_gamma(r, y) / whole, gamma_cdf)
    proof.by(share, rest, proof.use(gamma_fn_pos()), alone=True)


@theory.theorem(
    given=[b > 0, r > 0, c * b >= r + 1, -q <= c * b - r],
    shows=falls(Lambda(t, 1 - gamma_cdf(r, c * t)), b, exp(-_gamma_exponent(c * b)) / gamma_fn(r), q),
)
def falls_gamma(proof: Proof) -> None:
    """The gamma tail at a constant rate."""
    first, last = _gamma_exponent(c * b), _gamma_exponent(c * t)
    proof.have(proof.goal.args[2] >= 0, proof.use(gamma_fn_pos()), exp_pos(x=-first), alone=True)
    proof.have(c > 0, only=[b > 0, r > 0, c * b >= r + 1])
    each = _at_late_time(proof)
    each.have(c * t >= r + 1, only=[c > 0, t >= b, c * b >= r + 1])
    logs = [each.use(ln_mul(x=c, y=time)) for time in (b, t)]
    tangent = each.use(scaled_le(d=c, r=b * _SINCE, x=t - b), ln_tangent(x=b, y=t))
    with each.claim(first + (c * b - r) * x <= last) as rise:
        rise.rewrite(*logs, each.fact(x == _SINCE))
        rise.by(tangent, alone=True)
    each.have(1 - gamma_cdf(r, c * t) >= 0, gamma_cdf_mono(a=c * t, b=c * t), only=[r > 0])
    _by_tail(each, each.use(gamma_tail_le(y=c * t)), gamma_fn(r), first, last, c * b - r)


_CONTINUOUS, _NONNEGATIVE = ForAll(z, continuous_on(f, 0, z)), ForAll(t, Implies(t > 0, f(t) >= 0))
_LATE = ForAll(t, Implies(t >= b, g(t) == f(t)))
_AREA = Lambda(x, integral(f, 0, x))
WHOLE = limit(_AREA, at_infinity)
curve = theory.section(_CONTINUOUS, _NONNEGATIVE)


@curve.theorem(
    given=[0 <= y, y <= z],
    shows=And(
        has_integral(f, 0, z, _AREA(z)),
        has_integral(f, y, z, integral(f, y, z)),
        _AREA(z) == _AREA(y) + integral(f, y, z),
        integral(f, y, z) >= 0,
    ),
)
def area_grows(proof: Proof) -> None:
    """The area under a continuous curve exists, and grows with its end."""
    continuous, sign = proof.forget(_CONTINUOUS, _NONNEGATIVE)
    proof.use(integrable_of_continuous(a=0, b=z), at(continuous, z))
    proof.use(integral_split(a=0, b=z, c=y))
    nothing = proof.use(has_integral_const(a=y, b=z, c=0)).conclusion.args
    with proof.claim(0 <= f(x), fixing=[x], given=[y < x, x < z]) as each:
        each.by(at(sign, x))
    proof.use(has_integral_le(f=nothing[0], g=f, a=y, b=z, l=nothing[3], m=integral(f, y, z)))


tail = curve.section(_LATE, falls(g, b, v, -2))


@tail.theorem(given=[b <= z], shows=_AREA(z) <= _AREA(b) + v * b)
def area_le_of_falls(proof: Proof) -> None:
    """The curve is below v·b²/t², whose area from b on is v·b."""
    body, (late,) = proof.unfolded(falls(g, b, v, -2)), proof.forget(_LATE)
    proof.know(conjunct(body, 0))
    proof.know(conjunct(body, 1))
    split = proof.use(area_grows(y=b))
    proof.forget(_CONTINUOUS, _NONNEGATIVE)
    bound, rest = Lambda(t, v * exp(-2 * _SINCE)), Lambda(t, -(v * b * exp(-_SINCE)))
    with proof.claim(has_derivative(rest, t, bound(t)), fixing=[t], given=[b <= t, t <= z]) as each:
        found = differentiate(each, rest, t).conclusion.args[2]
        parts = exp_of_sum(z=ln(b), x=-_SINCE, y=ln(t)), exp_ln(x=t), exp_ln(x=b)
        ratio = each.derive(exp(-_SINCE) == b / t, *parts, only=[b > 0, b <= t])
        twice = each.use(exp_of_sum(z=-2 * _SINCE, x=-_SINCE, y=-_SINCE))
        each.rewrite(each.identity(bound(t), found, twice, ratio))
    proof.use(antiderivative_of_derivative(G=rest, f=bound, a=b, b=z))
    area = proof.use(has_integral_of_antiderivative(G=rest, f=bound, a=b, b=z)).conclusion.args[3]
    with proof.claim(f(t) <= bound(t), fixing=[t], given=[b < t, t < z]) as each:
        each.by(at(late, t), at(conjunct(body, 2), t), only=[b < t])
    below = proof.use(has_integral_le(g=bound, a=b, b=z, l=integral(f, b, z), m=area))
    start = proof.derive(exp(-(ln(b) - ln(b))) == 1, exp_zero, alone=True)
    left = proof.derive(-rest(z) >= 0, exp_pos(x=-(ln(z) - ln(b))), only=[b > 0, v >= 0])
    proof.by(proof.rewritten(below, start), left, conjunct(split, 2), alone=True)


_beyond = WHOLE - _AREA(b)


@tail.theorem(
    shows=And(has_integral_to_infinity(f, 0, WHOLE), WHOLE == _AREA(b) + held(_beyond, real(0), v * b))
)
def whole_area_of_falls(proof: Proof) -> None:
    """The integral up to ∞ converges, and exceeds that up to b by at most v·b."""
    proof.know(conjunct(proof.unfolded(falls(g, b, v, -2)), 0))
    with proof.claim(_AREA(y) <= _AREA(z), fixing=[y, z], given=[y >= 0, y <= z]) as rises:
        rises.by(rises.use(area_grows()), alone=True)
    with proof.claim(has_integral(f, 0, z, _AREA(z)), fixing=[z], given=[0 <= z]) as areas:
        areas.know(conjunct(areas.use(area_grows(y=0)), 0))
    with proof.claim(_AREA(y) <= _AREA(b) + v * b, fixing=[y], given=[y >= 0]) as bounded:
        later, earlier = bounded.cases(b <= y)
        later.use(area_le_of_falls(z=y))
        earlier.by(earlier.use(area_le_of_falls(z=b)), earlier.use(at(rises.qed(), y, b)), alone=True)
    proof.keep(b > 0, rises.qed(), areas.qed(), bounded.qed())
    most = _AREA(b) + v * b
    found = proof.use(tends_to_of_increasing_bounded(f=_AREA, c=most))
    converges = proof.use(has_integral_to_infinity_of_limit(G=_AREA, a=0, l=WHOLE))
    proof.keep(b > 0, conjunct(found, 0))
    below = proof.use(at(conjunct(found, 1), b))
    have_eventually(proof, x, at_infinity, _AREA(x) <= most, eventually_gt(a=0), at(bounded.qed(), x))
    proof.use(tends_to_const(c=most, F=at_infinity))
    above = proof.use(tends_to_le(f=_AREA, g=Lambda(x, most), F=at_infinity, l=WHOLE, m=most))
    proof.by(converges, below, above, alone=True)


# Continuity from the time 0 on, of the laws that have a case.

LOGNORMAL = If(t > 0, normal_cdf((ln(t) - mu) / sigma), 0)


@theory.theorem(given=[sigma > 0], shows=continuous_on(Lambda(t, LOGNORMAL), 0, b))
def continuous_lognormal(proof: Proof) -> None:
    """A log-normal law starts without a jump, since Φ tends to 0 to the left."""
    law, smooth = Lambda(t, LOGNORMAL), Lambda(t, LOGNORMAL.args[1])
    with proof.claim(continuous_at(law, z), fixing=[z], given=[z > 0]) as inside:
        inside.know(derivative_normal_cdf(z=(ln(z) - mu) / sigma))
        slope = differentiate(inside, smooth, z).conclusion.args[2]
        inside.use(derivative_congr_on(f=smooth, g=law, a=z, l=slope, b=0, c=z + 1))
        inside.use(continuous_of_derivative(f=law, a=z, l=slope))
    (continuous,) = proof.forget(inside.qed())
    (right, _), (left, _) = sides_of_interval(proof, z)
    later, start = right.cases(z > 0)
    for side, which in (later, 0), (left, 1):
        both = side.use(tends_to_sides(f=law, a=z, l=law(z)), unfold(side.use(at(continuous, z))))
        side.know(conjunct(both, which))
    show_limit(start, eps)
    close = within(start, start.know(normal_cdf_tends_to_one()).conclusion, eps)
    far = obtain_from(start, a, start.use(bound_of_eventually(P=close.conclusion.args[1]), close))
    start.keep(start.derive(z == 0), sigma > 0)
    show_body(start)
    start.witness(exp(mu - sigma * a))
    positive, each = start.parts()
    positive.by(exp_pos(x=mu - sigma * a))
    each.fix(x)
    each.assume()
    score = (ln(x) - mu) / sigma
    early = each.derive(ln(x) < mu - sigma * a, ln_lt_of_lt(y=exp(mu - sigma * a)), ln_exp(x=mu - sigma * a))
    each.by(each.use(at(far, -score), early, only=[sigma > 0]), normal_cdf_neg(z=score))


@theory.theorem(given=[shape > 0, scale > 0], shows=continuous_on(Lambda(t, worn), 0, b))
def continuous_shifted_weibull(proof: Proof) -> None:
    """A shifted law has a power of the time since the shift, or else of 0."""
    age = (t - shift) / scale
    past = (age + absolute(age)) / 2
    model = Lambda(t, 1 - exp(-rpow(past, shape)))
    continuity_on(proof, model, 0, b)
    with proof.claim(model(t) == worn, fixing=[t], given=[0 <= t, t <= b]) as same:
        after, before = same.cases(t > shift)
        after.have(And(past == age, age > 0))
        after.rewrite(after.derive(past == age), rpow_of_pos)
        before.rewrite(before.derive(past == 0), zero_rpow)
        before.by(exp_zero)
    proof.use(continuous_on_congr(f=model, g=Lambda(t, worn), a=0))


@theory.theorem(given=[r > 0], shows=continuous_on(Lambda(t, gamma_cdf(r, c * t)), 0, b))
def continuous_gamma_law(proof: Proof) -> None:
    """A gamma law is continuous."""
    with proof.claim(continuous_at(Lambda(t, gamma_cdf(r, t)), t), fixing=[t]) as each:
        each.use(continuous_gamma_cdf())
    continuity_on(proof, *proof.goal.args)


@theory.theorem(
    given=[shape > 0, scale > 0], shows=continuous_on(Lambda(t, exp(-rpow(t / scale, shape))), 0, b)
)
def continuous_weibull(proof: Proof) -> None:
    """So is a Weibull law, whatever its shape."""
    continuity_on(proof, *proof.goal.args)


@theory.theorem(shows=continuous_on(Lambda(t, exp(-(c * t))), 0, b))
def continuous_decay(proof: Proof) -> None:
    """And an exponential one."""
    continuity_on(proof, *proof.goal.args)


@theory.theorem(given=[prob_space(p), is_event(A), prob(p, A) == y], shows=And(0 <= y, y <= 1))
def formula_is_share(proof: Proof) -> None:
    """A formula for a probability lies between 0 and 1."""
    proof.by(prob_le_one)
