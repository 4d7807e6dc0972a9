"""The gamma function, and the part of its integral up to a finite point.

Integration by parts links the exponents r and r + 1. That one step shows that the integral exists where its
integrand is unbounded at 0, that it converges at ∞, and that Γ(r + 1) = r·Γ(r). For r ≤ 0 all is unspecified.

Main definitions: `lower_gamma`, `gamma_fn`, `gamma_cdf`.
Main results: `gamma_fn_integral`, `gamma_fn_pos`, `gamma_fn_succ`, `gamma_fn_factorial`.
Reference: W. Rudin, "Principles of Mathematical Analysis", third edition, 1976, chapter 8.
"""

from theories.prelude import *
from theories.foundations.axioms import exp_ln, integrable_of_continuous, monotone_bounded_converges
from theories.foundations.calculus import improper
from theories.foundations.calculus.continuity import right_limit_of_continuous_on
from theories.foundations.calculus.decay import inverse_tends_to_zero
from theories.foundations.calculus.definitions import antiderivative, at_infinity, continuous_at, f, from_left
from theories.foundations.calculus.definitions import from_right, has_derivative, has_integral
from theories.foundations.calculus.definitions import has_integral_to_infinity, integral, limit
from theories.foundations.calculus.definitions import sequence_limit, tends_to
from theories.foundations.calculus.derivatives import continuous_of_derivative, derivative_congr_on
from theories.foundations.calculus.derivatives import derivative_const
from theories.foundations.calculus.improper import exp_integral, has_integral_to_infinity_congr
from theories.foundations.calculus.improper import has_integral_to_infinity_of_limit
from theories.foundations.calculus.improper import has_integral_to_infinity_unique
from theories.foundations.calculus.integrals import antiderivative_integral, antiderivative_subinterval
from theories.foundations.calculus.integrals import continuous_on_of_antiderivative
from theories.foundations.calculus.integrals import derivative_of_antiderivative, has_integral_add
from theories.foundations.calculus.integrals import has_integral_congr, has_integral_le
from theories.foundations.calculus.integrals import has_integral_of_antiderivative, has_integral_scale
from theories.foundations.calculus.integrals import integral_eq, le_of_derivative_nonneg
from theories.foundations.calculus.limit_algebra import by_limit_algebra
from theories.foundations.calculus.limits import conclude_eventually, eventually_gt, limit_eq, show_limit
from theories.foundations.calculus.limits import tends_to_const, tends_to_le, tends_to_of_sides
from theories.foundations.calculus.limits import tends_to_squeeze, tends_to_unique
from theories.foundations.calculus.powers import rpow, rpow_add, rpow_nonneg, rpow_one, rpow_pos, rpow_zero
from theories.foundations.calculus.powers import zero_rpow
from theories.foundations.calculus.sequences import le_limit_of_increasing
from theories.foundations.calculus.steps import show_body
from theories.foundations.calculus.sums import factorial, one_le_factorial, power_exp
from theories.foundations.calculus.tactics import continuity_on, differentiate, have_eventually, integrate
from theories.foundations.inequalities import scaled_le

theory = Theory("The gamma function", uses=[improper.theory])


def damped_power(exponent: Term) -> Term:
    """The function t ↦ t^exponent·e^(−t)."""
    return Lambda(t, rpow(t, exponent) * exp(-t))


_integrand, _damped = damped_power(r - 1), damped_power(r)

lower_gamma = theory.definition(
    "lower_gamma",
    [r, t],
    integral(_integrand, 0, t),
    "The lower incomplete gamma function: the gamma integral up to t.",
    opaque=True,
)
_area = Lambda(t, lower_gamma(r, t))
gamma_fn = theory.definition(
    "gamma_fn", [r], limit(_area, at_infinity), "The gamma function.", opaque=True, notation="Γ({0})"
)
gamma_cdf = theory.definition(
    "gamma_cdf",
    [r, t],
    If(t > 0, lower_gamma(r, t) / gamma_fn(r), 0),
    "The share of Γ(r) that lies below t: the gamma distribution function of shape r and rate 1.",
    opaque=True,
)
_share = Lambda(t, gamma_cdf(r, t))

_increasing = ForAll([a, b], Implies([a >= 0, a <= b], f(a) <= f(b)))


@theory.theorem(
    given=[_increasing, ForAll(a, Implies(a >= 0, f(a) <= c))],
    shows=And(
        tends_to(f, at_infinity, limit(f, at_infinity)),
        ForAll(t, Implies(t >= 0, f(t) <= limit(f, at_infinity))),
    ),
)
def tends_to_of_increasing_bounded(proof: Proof) -> None:
    """A bounded increasing function has a limit at ∞, and stays below it."""
    rises, values = proof.fact(_increasing), Lambda(n, f(n))
    proof.have(ForAll(n, Implies(n >= 0, values(n) <= values(n + 1))))
    proof.use(monotone_bounded_converges(s=values, b=c))
    proof.let(l, sequence_limit(values))
    with proof.claim(f(t) <= l, fixing=[t], given=[t >= 0]) as below:
        below.use(le_limit_of_increasing(s=values, i=floor(t) + 1))
        below.by(at(rises, t, floor(t) + 1))
    with proof.claim(tends_to(f, at_infinity, l)) as block:
        show_limit(block, eps)
        near = And(n >= 0, absolute(values(n) - l) < eps, absolute(values(n + 1) - l) < eps)
        block.obtain(n, near, block.use(late_terms_near_limit(s=values, m=0)))
        conclude_eventually(block, eventually_gt(a=n), at(rises, n, x), at(below.qed(), x))
    proof.use(limit_eq(F=at_infinity))


positive = theory.section(r > 0)


@theory.theorem(given=[t > 0], shows=And(_integrand(t) > 0, _damped(t) == t * _integrand(t)))
def damped_power_succ(proof: Proof) -> None:
    """The integrand is positive, and a higher exponent multiplies it by t."""
    proof.have(rpow(t, r) == rpow(t, r - 1) * t, rpow_add(x=t, y=r - 1, z=1), rpow_one(x=t))
    proof.by(rpow_pos(x=t, y=r - 1), exp_pos(x=-t))


@positive.theorem(
    given=[t >= 0],
    shows=And(
        has_integral(_integrand, 0, t, lower_gamma(r, t)),
        lower_gamma(r + 1, t) == r * lower_gamma(r, t) - _damped(t),
    ),
)
def lower_gamma_by_parts(proof: Proof) -> None:
    """The integral exists, and integration by parts raises its exponent."""
    slope, higher = Lambda(y, r * _integrand(y) - _damped(y)), integral(_damped, 0, t)
    continuity_on(proof, _damped, 0, t)
    proof.use(integrable_of_continuous(f=_damped, a=0, b=t))
    with proof.claim(antiderivative(_damped, slope, 0, t)) as block:
        show_body(block)
        _, inside = block.parts()
        inside.fix(y)
        inside.assume()
        differentiate(inside, _damped, y, equals=slope(y))
    rise = proof.use(has_integral_of_antiderivative(G=_damped, f=slope, a=0, b=t)).conclusion.args[3]
    both = proof.use(has_integral_add(f=slope, g=_damped, a=0, b=t, l=rise, m=higher)).conclusion.args
    scaled, _, _, area = proof.use(
        has_integral_scale(f=both[0], a=0, b=t, l=both[3], c=1 / r)
    ).conclusion.args
    with proof.claim(scaled(y) == _integrand(y), fixing=[y], given=[y > 0, y < t]) as block:
        block.by_algebra()
    proof.use(has_integral_congr(f=scaled, g=_integrand, a=0, b=t, l=area))
    value = proof.use(integral_eq(f=_integrand, a=0, b=t, l=area))
    proof.rewrite(lower_gamma, proof.identity(r + 1 - 1, r), value)
    _, recurrence = proof.parts()
    recurrence.by_algebra(proof.derive(rpow(0, r) == 0, zero_rpow, only=[r > 0]))


@positive.theorem(given=[a >= 0, a <= b], shows=antiderivative(_area, _integrand, a, b))
def antiderivative_lower_gamma(proof: Proof) -> None:
    """The incomplete gamma function is an antiderivative of its integrand."""
    exists = proof.rewritten(conjunct(proof.use(lower_gamma_by_parts(t=b)), 0), lower_gamma)
    proof.rewrite(lower_gamma)
    whole = proof.use(antiderivative_integral(f=_integrand, a=0), exists).conclusion.args[0]
    proof.use(antiderivative_subinterval(G=whole, f=_integrand, a=0, c=a, d=b))


@positive.theorem(shows=lower_gamma(r, 0) == 0)
def lower_gamma_zero(proof: Proof) -> None:
    """The integral over no interval is 0."""
    proof.use(antiderivative_lower_gamma(a=0, b=0))
    proof.use(has_integral_of_antiderivative(G=_area, f=_integrand, a=0, b=0))
    found = proof.use(integral_eq(f=_integrand, a=0, b=0, l=_area(0) - _area(0)))
    proof.by(found, lower_gamma, alone=True)


_gain, _next_gain = (lower_gamma(each, b) - lower_gamma(each, a) for each in (r, r + 1))


@positive.theorem(
    given=[a >= 0, a <= b], shows=And(_gain >= 0, a * _gain <= _next_gain, _next_gain <= b * _gain)
)
def lower_gamma_steps(proof: Proof) -> None:
    """The function rises, and between a and b a higher exponent multiplies its rise by between a and b."""
    higher = damped_power(r + 1 - 1)
    for exponent, integrand in ((r, _integrand), (r + 1, higher)):
        area = proof.use(antiderivative_lower_gamma(r=exponent)).conclusion.args[0]
        proof.use(has_integral_of_antiderivative(G=area, f=integrand))
    between = And(_integrand(y) >= 0, a * _integrand(y) <= higher(y), higher(y) <= b * _integrand(y))
    with proof.claim(between, fixing=[y], given=[a < y, y < b]) as block:
        block.keep(a >= 0, a < y, y < b)
        block.rewrite(block.identity(r + 1 - 1, r))
        block.by(block.use(damped_power_succ(t=y)))
    proof.use(le_of_derivative_nonneg(G=_area, f=_integrand))
    low, high = (
        proof.use(has_integral_scale(f=_integrand, l=_gain, c=end)).conclusion.args for end in (a, b)
    )
    proof.use(has_integral_le(f=low[0], l=low[3], g=higher, m=_next_gain))
    proof.use(has_integral_le(g=high[0], m=high[3], f=higher, l=_next_gain))


@positive.theorem(
    given=[t >= 0],
    shows=And(_damped(t) >= 0, _damped(t) <= r * _area(t), (r - t) * _area(t) <= _damped(t), _area(t) >= 0),
)
def lower_gamma_bounds(proof: Proof) -> None:
    """Bounds on the incomplete gamma function, which are close if r is far above t."""
    proof.have(_damped(t) >= 0, rpow_nonneg(x=t, y=r), exp_pos(x=-t))
    proof.use(lower_gamma_zero())
    proof.use(lower_gamma_zero(r=r + 1))
    proof.know(conjunct(proof.use(lower_gamma_by_parts()), 1))
    proof.use(lower_gamma_steps(a=0, b=t))


@positive.theorem(given=[a > r, b >= 0], shows=_area(b) <= _area(a) + _damped(a) / (a - r))
def lower_gamma_le(proof: Proof) -> None:
    """Little of the integral lies beyond a point that is far above r."""
    proof.use(lower_gamma_bounds(t=a))
    proof.suffices((a - r) * _gain <= _damped(a), proof.derive(a > r))
    later, earlier = proof.cases(a <= b)
    facts = [conjunct(later.use(lower_gamma_by_parts(t=end)), 1) for end in (a, b)]
    facts += [conjunct(later.use(lower_gamma_steps()), 1), conjunct(later.use(lower_gamma_bounds(t=b)), 0)]
    later.by(*facts, alone=True)
    fall = conjunct(earlier.use(lower_gamma_steps(a=b, b=a)), 0)
    earlier.by(fall, earlier.derive(_damped(a) >= 0), only=[a > r])


@positive.theorem(
    shows=And(tends_to(_area, at_infinity, gamma_fn(r)), ForAll(t, Implies(t >= 0, _area(t) <= gamma_fn(r))))
)
def lower_gamma_tends_to(proof: Proof) -> None:
    """The incomplete gamma function rises to Γ."""
    bound = _area(r + 1) + _damped(r + 1) / (r + 1 - r)
    with proof.claim(_area(a) <= _area(b), fixing=[a, b], given=[a >= 0, a <= b]) as block:
        block.by(conjunct(block.use(lower_gamma_steps()), 0), alone=True)
    with proof.claim(_area(b) <= bound, fixing=[b], given=[b >= 0]) as block:
        block.use(lower_gamma_le(a=r + 1))
    proof.rewrite(gamma_fn)
    proof.use(tends_to_of_increasing_bounded(f=_area, c=bound))


def _know_limit(proof: Proof, exponent: Term) -> None:
    proof.know(conjunct(proof.use(lower_gamma_tends_to(r=exponent)), 0))


@positive.theorem(given=[t >= 0], shows=_area(t) <= gamma_fn(r))
def lower_gamma_le_gamma_fn(proof: Proof) -> None:
    """A part of the integral is at most the whole."""
    proof.use(at(conjunct(proof.use(lower_gamma_tends_to()), 1), t))


@positive.theorem(given=[a > r], shows=gamma_fn(r) <= _area(a) + _damped(a) / (a - r))
def gamma_fn_le(proof: Proof) -> None:
    """An upper bound on Γ(r), which is close if a is far above r."""
    bound = proof.goal.args[1]
    have_eventually(proof, y, at_infinity, _area(y) <= bound, eventually_gt(a=0), lower_gamma_le(b=y))
    _know_limit(proof, r)
    proof.know(tends_to_const(c=bound, F=at_infinity))
    proof.use(tends_to_le(f=_area, g=Lambda(y, bound), F=at_infinity, l=gamma_fn(r), m=bound))


@positive.theorem(shows=has_integral_to_infinity(_integrand, 0, gamma_fn(r)))
def gamma_fn_integral(proof: Proof) -> None:
    """Γ(r) is the integral of t^(r − 1)·e^(−t) from 0 to ∞."""
    with proof.claim(has_integral(_integrand, 0, b, _area(b)), fixing=[b], given=[b >= 0]) as block:
        block.know(conjunct(block.use(lower_gamma_by_parts(t=b)), 0))
    _know_limit(proof, r)
    proof.use(has_integral_to_infinity_of_limit(f=_integrand, a=0, G=_area, l=gamma_fn(r)))


@positive.theorem(shows=gamma_fn(r) > 0)
def gamma_fn_pos(proof: Proof) -> None:
    """The gamma function is positive."""
    proof.use(damped_power_succ(t=1))
    proof.use(lower_gamma_bounds(t=1))
    proof.use(lower_gamma_le_gamma_fn(t=1))


@positive.theorem(shows=tends_to(_damped, at_infinity, 0))
def damped_power_tends_to_zero(proof: Proof) -> None:
    """The decay outweighs a real power, since even the next power leaves it bounded."""
    bound = (r + 1) * gamma_fn(r + 1)
    between = And(_damped(y) >= 0, _damped(y) <= bound / y)
    with proof.claim(between, fixing=[y], given=[y > 0]) as block:
        step = block.rewritten(block.use(damped_power_succ(r=r + 1, t=y)), block.identity(r + 1 - 1, r))
        below = conjunct(block.use(lower_gamma_bounds(r=r + 1, t=y)), 1)
        block.use(lower_gamma_le_gamma_fn(r=r + 1, t=y))
        whole = block.use(scaled_le(d=r + 1, r=lower_gamma(r + 1, y), x=gamma_fn(r + 1)))
        block.by(step, below, whole, only=[y > 0])
    have_eventually(proof, y, at_infinity, between, eventually_gt(a=0), at(block.qed(), y))
    proof.know(tends_to_const(c=0, F=at_infinity))
    proof.know(inverse_tends_to_zero(c=bound))
    proof.use(tends_to_squeeze(f=Lambda(y, real(0)), g=Lambda(y, bound / y), h=_damped, F=at_infinity, l=0))


@positive.theorem(shows=gamma_fn(r + 1) == r * gamma_fn(r))
def gamma_fn_succ(proof: Proof) -> None:
    """The functional equation of the gamma function."""
    higher = Lambda(t, lower_gamma(r + 1, t))
    with proof.claim(higher(t) == r * _area(t) - _damped(t), fixing=[t], given=[t >= 0]) as parts:
        parts.know(conjunct(parts.use(lower_gamma_by_parts()), 1))
    _know_limit(proof, r)
    proof.use(damped_power_tends_to_zero())
    with proof.claim(tends_to(higher, at_infinity, r * gamma_fn(r))) as block:
        by_limit_algebra(block, Lambda(t, r * _area(t) - _damped(t)), eventually_gt(a=0), at(parts.qed(), x))
    _know_limit(proof, r + 1)
    proof.use(tends_to_unique(f=higher, F=at_infinity, l=gamma_fn(r + 1), m=r * gamma_fn(r)))


@theory.theorem(shows=gamma_fn(1) == 1)
def gamma_fn_one(proof: Proof) -> None:
    """Γ(1) is the area under e^(−t)."""
    decay, _, area = proof.use(exp_integral(r=1)).conclusion.args
    integrand = proof.use(gamma_fn_integral(r=1)).conclusion.args[0]
    with proof.claim(decay(y) == integrand(y), fixing=[y]) as block:
        block.rewrite(block.identity(real(1) - 1, real(0)), rpow_zero)
    proof.use(has_integral_to_infinity_congr(f=decay, g=integrand, a=0, l=area))
    proof.use(has_integral_to_infinity_unique(f=integrand, a=0, l=gamma_fn(1), m=area))


@theory.theorem(given=[n >= 0], shows=gamma_fn(to_real(n) + 1) == factorial(n))
def gamma_fn_factorial(proof: Proof) -> None:
    """The gamma function extends the factorial."""
    zero, step = proof.induct(n)
    zero.by(gamma_fn_one)
    step.by(gamma_fn_succ(r=to_real(n) + 1))


@positive.theorem(given=[t >= 0], shows=_share(t) == _area(t) / gamma_fn(r))
def gamma_cdf_of_nonneg(proof: Proof) -> None:
    """The formula for the share holds at 0 too."""
    proof.by(gamma_cdf, lower_gamma_zero(), gamma_fn_pos())


@positive.theorem(given=[a <= b], shows=And(_share(a) >= 0, _share(a) <= _share(b), _share(b) <= 1))
def gamma_cdf_mono(proof: Proof) -> None:
    """The share rises, from at least 0 to at most 1."""
    low, high = (If(each > 0, each, 0) for each in (a, b))
    proof.use(gamma_fn_pos())
    facts = [conjunct(proof.use(lower_gamma_bounds(t=low)), 3), proof.use(lower_gamma_le_gamma_fn(t=high))]
    facts.append(conjunct(proof.use(lower_gamma_steps(a=low, b=high)), 0))
    proof.keep(r > 0, gamma_fn(r) > 0)
    for end, cut in ((a, low), (b, high)):
        facts.append(proof.derive(_share(end) == _area(cut) / gamma_fn(r), gamma_cdf, lower_gamma_zero()))
    proof.by(*facts)


@positive.theorem(shows=tends_to(_share, at_infinity, 1))
def gamma_cdf_tends_to_one(proof: Proof) -> None:
    """The share tends to the whole."""
    proof.use(gamma_fn_pos())
    _know_limit(proof, r)
    by_limit_algebra(proof, Lambda(t, _area(t) / gamma_fn(r)), gamma_cdf, eventually_gt(a=0))


@positive.theorem(given=[t > 0], shows=has_derivative(_share, t, _integrand(t) / gamma_fn(r)))
def derivative_gamma_cdf(proof: Proof) -> None:
    """The density of the gamma distribution."""
    model, density = Lambda(y, _area(y) / gamma_fn(r)), proof.goal.args[2]
    proof.use(gamma_fn_pos())
    proof.use(antiderivative_lower_gamma(a=0, b=t + 1))
    proof.use(derivative_of_antiderivative(G=_area, f=_integrand, a=0, b=t + 1, x=t))
    differentiate(proof, model, t, equals=density)
    proof.use(derivative_congr_on(f=model, g=_share, a=t, l=density, b=0, c=t + 1), gamma_cdf)


@positive.theorem(shows=continuous_at(_share, t))
def continuous_gamma_cdf(proof: Proof) -> None:
    """The gamma distribution function has no jump, not even at 0."""
    after, start, before = proof.cases(t > 0, t == 0, t < 0)
    slope = after.use(derivative_gamma_cdf()).conclusion.args[2]
    after.use(continuous_of_derivative(f=_share, a=t, l=slope))
    before.know(derivative_const(c=0, a=t))
    before.use(derivative_congr_on(f=Lambda(y, real(0)), g=_share, a=t, l=0, b=t - 1, c=0), gamma_cdf)
    before.use(continuous_of_derivative(f=_share, a=t, l=0))
    start.rewrite(start.fact(t == 0))
    show_body(start)
    start.rewrite(start.derive(_share(0) == 0, gamma_cdf, alone=True))
    with start.claim(tends_to(_share, from_left(0), 0)) as left:
        by_limit_algebra(left, Lambda(y, real(0)), gamma_cdf)
    with start.claim(tends_to(_share, from_right(0), 0)) as right:
        right.use(gamma_fn_pos())
        right.use(lower_gamma_zero())
        right.use(antiderivative_lower_gamma(a=0, b=1))
        right.use(continuous_on_of_antiderivative(G=_area, f=_integrand, a=0, b=1))
        right.use(right_limit_of_continuous_on(f=_area, a=0, b=1, x=0))
        by_limit_algebra(right, Lambda(y, _area(y) / gamma_fn(r)), gamma_cdf)
    start.use(tends_to_of_sides(f=_share, a=0, l=0))


@theory.theorem(given=[x >= 0, n >= 1], shows=rpow(x, to_real(n)) == power(x, n))
def rpow_eq_power(proof: Proof) -> None:
    """A real power with a whole exponent is the usual one."""
    proof.by(rpow, power_exp(x=ln(x)), exp_ln(), power(x, n - 1 + 1))


def _poisson_sum(count: Term) -> Term:
    return exp(-t) * partial_sum(Lambda(i, power(t, i) / factorial(i)), count)


@theory.theorem(
    given=[t >= 0, n >= 0], shows=lower_gamma(to_real(n) + 1, t) == factorial(n) * (1 - _poisson_sum(n + 1))
)
def lower_gamma_of_whole(proof: Proof) -> None:
    """With a whole exponent, integration by parts comes to an end."""
    zero, step = proof.induct(n)
    decay, integrand = Lambda(y, exp(-y)), damped_power(real(1) - 1)
    integrate(zero, decay, 0, t, equals=1 - exp(-t))
    with zero.claim(decay(y) == integrand(y), fixing=[y]) as block:
        block.rewrite(block.identity(real(1) - 1, real(0)), rpow_zero)
    zero.use(has_integral_congr(f=decay, g=integrand, a=0, b=t, l=1 - exp(-t)))
    first = zero.use(integral_eq(f=integrand, a=0, b=t, l=1 - exp(-t)))
    zero.by(first, zero.equation(lower_gamma(1, t), lower_gamma), partial_sum, alone=True)
    order = to_real(n) + 1
    facts = [step.use(step.hypothesis), conjunct(step.use(lower_gamma_by_parts(r=order)), 1)]
    facts += [step.use(rpow_eq_power(x=t, n=n + 1)), step.use(one_le_factorial(n=n + 1))]
    step.by(*facts, only=[n >= 0])


@theory.theorem(given=[t >= 0, n >= 1], shows=gamma_cdf(to_real(n), t) == 1 - _poisson_sum(n))
def gamma_cdf_of_whole(proof: Proof) -> None:
    """For a whole shape n, the distribution function is the chance of n or more Poisson events."""
    facts = lower_gamma_of_whole(n=n - 1), gamma_fn_factorial(n=n - 1), one_le_factorial(n=n - 1)
    proof.by(gamma_cdf_of_nonneg(r=to_real(n)), *facts, depth=0)
