"""The means of the Weibull, gamma and log-normal distributions, and the moments of the first.

Each survival function has an antiderivative in terms of `gamma_cdf` or Φ, whose limit is the mean. A power
of a Weibull variable is a Weibull variable again, so its mean gives all the moments.

Main results: `mttf_weibull`, `has_expec_rpow_weibull`, `nth_moment_weibull`, `variance_weibull`,
`mttf_gamma`, `mttf_lognormal`.
Reference: M. Rausand and A. Høyland, "System Reliability Theory", second edition, 2004, chapter 2.
"""

from theories.prelude import *
from formal.kernel import generalise
from theories.foundations.axioms import exp_ln
from theories.foundations.calculus.definitions import G, antiderivative, at_infinity, continuous_at, f
from theories.foundations.calculus.definitions import from_right, g, has_derivative, tends_to
from theories.foundations.calculus.derivatives import continuous_of_derivative, derivative_congr_on
from theories.foundations.calculus.gamma import continuous_gamma_cdf, damped_power, damped_power_tends_to_zero
from theories.foundations.calculus.gamma import derivative_gamma_cdf, gamma_cdf, gamma_cdf_mono
from theories.foundations.calculus.gamma import gamma_cdf_tends_to_one, gamma_fn, gamma_fn_le, gamma_fn_pos
from theories.foundations.calculus.gamma import gamma_fn_succ, rpow_eq_power
from theories.foundations.calculus.improper import has_integral_to_infinity_of_antiderivative
from theories.foundations.calculus.limit_algebra import by_limit_algebra
from theories.foundations.calculus.limits import bound_of_eventually, conclude_eventually, eventually_gt
from theories.foundations.calculus.limits import eventually_near, show_limit, tends_to_comp, tends_to_const
from theories.foundations.calculus.limits import tends_to_sides, tends_to_squeeze, within
from theories.foundations.calculus.normal import BELL, HALF, bell_constants_pos, derivative_normal_cdf
from theories.foundations.calculus.normal import limit_along, normal_cdf, normal_cdf_mono, normal_cdf_neg
from theories.foundations.calculus.normal import normal_cdf_tends_to_one, normal_tail_le
from theories.foundations.calculus.powers import rpow, rpow_add, rpow_lt_of_lt, rpow_nonneg, rpow_of_pos
from theories.foundations.calculus.powers import rpow_one, rpow_pos, tends_to_rpow
from theories.foundations.calculus.steps import obtain_from, show_body
from theories.foundations.calculus.tactics import differentiate, exp_identity, have_eventually, take_limit
from theories.foundations.expectation import has_expec
from theories.foundations.expectation_rules import has_expec_of_almost_equal
from theories.foundations.inequalities import products_ordered, quotient_le_quotient
from theories.foundations.integrands import Y, extended
from theories.foundations.quantities import at_most, is_random, measurability, pointwise, positive_part
from theories.lifetimes import moments
from theories.lifetimes.distributions import scale, shape, weibull_dist, weibull_survival
from theories.lifetimes.gamma_lognormal import gamma_dist, lognormal_dist, mu, sigma
from theories.lifetimes.moments import nth_moment, variance, variance_eq_moments
from theories.lifetimes.mttf import mttf, mttf_of_survival_formula
from theories.lifetimes.weibull_erlang import survival_weibull_at_zero

theory = Theory("Means of the Weibull, gamma and log-normal laws", uses=[moments.theory])

lifetime = theory.section(prob_space(p), random_variable(p, X))
_slopes = ForAll(t, Implies(t > 0, has_derivative(G, t, f(t))))


@lifetime.theorem(
    given=[
        ForAll(t, CDF(p, X, t) == If(t >= 0, 1 - f(t), 0)),
        _slopes,
        tends_to(G, from_right(0), G(0)),
        tends_to(G, at_infinity, l),
        c == l - G(0),
    ],
    shows=mttf(p, X) == Normal(c),
)
def mttf_of_antiderivative(proof: Proof) -> None:
    """The mean is the whole rise of an antiderivative of the survival function."""
    with proof.claim(continuous_at(G, t), fixing=[t], given=[t > 0]) as smooth:
        smooth.use(continuous_of_derivative(f=G, a=t, l=f(t)), at(proof.fact(_slopes), t))
    with proof.claim(antiderivative(G, f, 0, b), fixing=[b], given=[b >= 0]) as block:
        show_body(block)
        continuous, _ = block.parts()
        show_body(continuous)
        continuous.fix(t)
        continuous.by(
            at(smooth.qed(), t), tends_to_sides(f=G, a=t, l=G(t)), only=[tends_to(G, from_right(0), G(0))]
        )
    proof.use(has_integral_to_infinity_of_antiderivative(a=0))
    proof.use(mttf_of_survival_formula(l=l - G(0)))


@theory.theorem(given=[x >= 0, y != 0, z != 0], shows=rpow(rpow(x, y), z) == rpow(x, y * z))
def rpow_rpow(proof: Proof) -> None:
    """The exponents of a power of a power multiply."""
    zero, positive = proof.cases(x == 0, x > 0)
    zero.by(rpow, zero.derive(y * z != 0))
    positive.use(exp_pos(x=y * ln(x)))
    positive.rewrite(rpow_of_pos, ln_exp)
    positive.by(positive.identity(z * (y * ln(x)), y * z * ln(x)), alone=True)


@theory.theorem(given=[x >= 0, y >= 0, r > 0], shows=(rpow(x, r) <= y) == (x <= rpow(y, 1 / r)))
def rpow_le_iff(proof: Proof) -> None:
    """A root undoes a power."""
    root = rpow(y, 1 / r)
    proof.use(rpow_nonneg(x=y, y=1 / r))
    back = proof.rewritten(
        proof.use(rpow_rpow(x=y, y=1 / r, z=r)), proof.identity(1 / r * r, real(1)), rpow_one
    )
    proof.by(
        back, rpow_lt_of_lt(y=root, z=r), rpow_lt_of_lt(x=root, y=x, z=r), only=[x >= 0, r > 0, root >= 0]
    )


@theory.theorem(given=[x > 0, r > 0], shows=rpow(rpow(x, r), 1 / r - 1) == 1 / rpow(x, r - 1))
def rpow_rpow_cancel(proof: Proof) -> None:
    """The slopes of a power and of its root are reciprocal, but for their constant factors."""
    proof.use(exp_pos(x=r * ln(x)))
    proof.rewrite(rpow_of_pos, ln_exp)
    exp_identity(proof, *proof.goal.args)


@theory.theorem(
    given=[x >= 0, a > 0, b > 0, r > 0], shows=rpow(rpow(x, 1 / r) / b, a) == rpow(x / rpow(b, r), a / r)
)
def rpow_of_scaled_root(proof: Proof) -> None:
    """A root may be taken before or after scaling."""
    proof.have(And(1 / r > 0, a / r > 0))
    proof.use(rpow_pos(x=b, y=r))
    zero, positive = proof.cases(x == 0, x > 0)
    zero.by(rpow)
    positive.use(rpow_pos(y=1 / r))
    logarithms = []
    for top, bottom in ((rpow(x, 1 / r), b), (x, rpow(b, r))):
        positive.have(top / bottom > 0, only=[top > 0, bottom > 0])
        product = (
            positive.use(ln_mul(x=top / bottom, y=bottom)),
            positive.identity(top / bottom * bottom, top),
        )
        logarithms.append(positive.derive(ln(top / bottom) == ln(top) - ln(bottom), *product, alone=True))
    positive.rewrite(
        *[positive.use(rpow_of_pos(x=each.args[0], y=each.args[1])) for each in positive.goal.args]
    )
    positive.rewrite(*logarithms)
    positive.rewrite(rpow_of_pos, ln_exp)
    exp_identity(positive, *positive.goal.args)


@lifetime.theorem(
    given=[shape > 0, scale > 0, weibull_dist(p, X, shape, scale)],
    shows=mttf(p, X) == Normal(scale * gamma_fn(1 + 1 / shape)),
)
def mttf_weibull(proof: Proof) -> None:
    """The mean of a Weibull lifetime, by substituting the cumulative hazard (t/scale)^shape."""
    order, wear = 1 / shape, Lambda(t, rpow(t / scale, shape))
    mean, survival = scale * (order * gamma_fn(order)), Lambda(t, weibull_survival(shape, scale, t))
    area = Lambda(t, mean * gamma_cdf(order, wear(t)))
    law = proof.unfolded(weibull_dist(p, X, shape, scale))
    space = proof.forget(prob_space(p), random_variable(p, X), weibull_dist(p, X, shape, scale))
    proof.have(order > 0)
    proof.use(gamma_fn_pos(r=order))
    with proof.claim(has_derivative(area, t, survival(t)), fixing=[t], given=[t > 0]) as slope:
        slope.have(t / scale > 0, only=[t > 0, scale > 0])
        slope.use(rpow_pos(x=t / scale, y=shape))
        slope.use(derivative_gamma_cdf(r=order, t=wear(t)))
        found = differentiate(slope, area, t).conclusion.args[2]
        undone = slope.use(rpow_rpow_cancel(x=t / scale, r=shape))
        slope.use(rpow_pos(x=t / scale, y=shape - 1))
        slope.identity(found, survival(t), undone)
    with proof.claim(tends_to(area, from_right(0), area(0))) as early:
        early.keep(shape > 0, scale > 0, order > 0)
        take_limit(early, Lambda(x, x / scale), from_right(0), equals=0 / scale)
        have_eventually(early, x, from_right(0), x / scale >= 0)
        early.use(tends_to_rpow(f=Lambda(x, x / scale), F=from_right(0), a=0 / scale, y=shape))
        early.use(continuous_gamma_cdf(r=order, t=wear(0)))
        early.use(tends_to_comp(f=wear, g=Lambda(t, gamma_cdf(order, t)), F=from_right(0), l=wear(0)))
        by_limit_algebra(early, area)
    start = proof.derive(area(0) == 0, proof.identity(0 / scale, real(0)), rpow, gamma_cdf, only=[shape > 0])
    level = scale * rpow(absolute(y), order)
    passes = rpow_le_iff(x=x / scale, y=absolute(y), r=shape), rpow_nonneg(x=absolute(y), y=order)
    limit_along(proof, proof.use(gamma_cdf_tends_to_one(r=order)), wear, level, *passes)
    take_limit(proof, area, at_infinity, equals=mean)
    value = proof.derive(
        gamma_fn(1 + order) == order * gamma_fn(order), gamma_fn_succ(r=order), only=[order > 0]
    )
    proof.rewrite(value)
    proof.use(mttf_of_antiderivative(f=survival, G=area, l=mean, c=mean), law, start, *space)


weibull = theory.section(
    prob_space(p), is_random(Y), shape > 0, scale > 0, weibull_dist(p, extended(Y), shape, scale)
)
_raised = pointwise(rpow(positive_part(Y(omega)), r))


def _moment(order: Term) -> Term:
    return rpow(scale, order) * gamma_fn(1 + order / shape)


@weibull.theorem(
    given=[r > 0],
    shows=And(is_random(_raised), weibull_dist(p, extended(_raised), shape / r, rpow(scale, r))),
)
def weibull_dist_rpow(proof: Proof) -> None:
    """A power of a Weibull variable is a Weibull variable."""
    root, base = rpow(t, 1 / r), positive_part(Y(omega))
    level = If(t >= 0, at_most(Y, root), NOTHING)
    with proof.claim(at_most(_raised, t) == level, fixing=[t]) as levels:
        levels.ext(omega)
        facts = rpow_le_iff(x=base, y=t), rpow_nonneg(x=base, y=r), rpow_nonneg(x=t, y=1 / r)
        levels.by(*facts, member(omega, at_most(Y, root)), only=[r > 0])
    random, law = proof.parts()
    random.rewrite(random_variable)
    random.fix(t)
    random.by(at(levels.qed(), t), is_event(at_most(Y, root)), is_event(NOTHING))
    law.rewrite(weibull_dist)
    law.fix(t)
    own = at(law.unfolded(weibull_dist(p, extended(Y), shape, scale)), root)
    same = rpow_of_scaled_root(x=t, a=shape, b=scale)
    law.by(at(levels.qed(), t), own, same, rpow_nonneg(x=t, y=1 / r), prob(p, NOTHING))


@weibull.theorem(given=[r > 0], shows=has_expec(p, _raised, _moment(r)))
def has_expec_rpow_weibull(proof: Proof) -> None:
    """The moment of any positive order r. A negative value, which has no probability, counts as 0."""
    proof.use(weibull_dist_rpow())
    proof.use(rpow_pos(x=scale, y=r))
    mean = proof.use(mttf_weibull(X=extended(_raised), shape=shape / r, scale=rpow(scale, r)))
    mean = proof.rewritten(mean, mttf, proof.identity(1 / (shape / r), r / shape))
    proof.rewrite(has_expec, mean)


@weibull.theorem(given=[k >= 1], shows=has_expec(p, pointwise(power(Y(omega), k)), _moment(to_real(k))))
def has_expec_power_weibull(proof: Proof) -> None:
    """A whole power needs no care for negative values."""
    early, whole = at_most(Y, real(0)), pointwise(power(Y(omega), k))
    known = proof.use(has_expec_rpow_weibull(r=to_real(k))).conclusion.args[1]
    proof.use(survival_weibull_at_zero(X=extended(Y)))
    proof.have(prob(p, p_space(p) - early) == 1, prob_compl(A=early))
    measurability(proof, whole)
    with proof.claim(
        known(omega) == whole(omega), fixing=[omega], given=[member(omega, p_space(p) - early)]
    ) as same:
        same.use(rpow_eq_power(x=Y(omega), n=k))
    proof.use(has_expec_of_almost_equal(Y=known, Z=whole, x=_moment(to_real(k)), A=p_space(p) - early))


@weibull.theorem(given=[k >= 1], shows=nth_moment(p, Y, k) == Normal(_moment(to_real(k))))
def nth_moment_weibull(proof: Proof) -> None:
    """The k-th moment of a Weibull lifetime."""
    proof.by(proof.unfolded(proof.use(has_expec_power_weibull()).conclusion), alone=True)


_first, _second = (scale**order * gamma_fn(1 + order / shape) for order in (1, 2))


@weibull.theorem(shows=variance(p, Y) == Normal(_second - _first**2))
def variance_weibull(proof: Proof) -> None:
    """The variance of a Weibull lifetime."""
    for order, value in ((1, _first), (2, _second)):
        _, quantity, found = proof.use(has_expec_power_weibull(k=order)).conclusion.args
        same = proof.identity(quantity(omega), Y(omega) ** order, power)
        proof.have(quantity == pointwise(Y(omega) ** order), generalise(omega, same), alone=True)
        proof.have(found == value, rpow_one(x=scale), rpow_add(x=scale, y=1, z=1), only=[scale > 0])
    proof.use(variance_eq_moments(X=Y, mu=_first, m2=_second))


def _by_squeeze_to_zero(proof: Proof, small: Theorem, start: Term, bounded: Theorem) -> None:
    """Close a limit 0 at ∞. Beyond `start`, `bounded` puts the function between 0 and a vanishing one."""
    function, bound = proof.goal.args[0], small.conclusion.args[0]
    between = And(function(x) >= 0, function(x) <= bound(x))
    have_eventually(proof, x, at_infinity, between, eventually_gt(a=start), at(bounded, x))
    proof.know(tends_to_const(c=0, F=at_infinity))
    proof.use(tends_to_squeeze(f=Lambda(x, real(0)), g=bound, h=function, F=at_infinity, l=0))


_gamma_tail = Lambda(t, t * (1 - gamma_cdf(r, t)))


@theory.theorem(given=[r > 0], shows=tends_to(_gamma_tail, at_infinity, 0))
def gamma_tail_tends_to_zero(proof: Proof) -> None:
    """The gamma survival function falls faster than 1/t."""
    proof.use(gamma_fn_pos())
    proof.use(damped_power_tends_to_zero())
    damped = damped_power(r)
    bound = Lambda(t, 2 * damped(t) / gamma_fn(r))
    with proof.claim(
        And(_gamma_tail(t) >= 0, _gamma_tail(t) <= bound(t)), fixing=[t], given=[t > 2 * r]
    ) as block:
        block.let(a, 1 - gamma_cdf(r, t))
        block.let(d, damped(t))
        block.have(a >= 0, gamma_cdf_mono(a=t, b=t))
        rest = block.derive(a * gamma_fn(r) <= d / (t - r), gamma_fn_le(a=t), gamma_cdf)
        block.have(
            And(t * a >= 0, t * a <= 2 * d / gamma_fn(r)),
            rest,
            only=[a >= 0, r > 0, t > 2 * r, gamma_fn(r) > 0],
        )
    _by_squeeze_to_zero(proof, take_limit(proof, bound, at_infinity, equals=0), 2 * r, block.qed())


@lifetime.theorem(given=[shape > 0, c > 0, gamma_dist(p, X, shape, c)], shows=mttf(p, X) == Normal(shape / c))
def mttf_gamma(proof: Proof) -> None:
    """The mean of a gamma lifetime, by integration by parts."""
    survival, tail = Lambda(t, 1 - gamma_cdf(shape, c * t)), substitute(_gamma_tail, {r: shape})
    unit = Lambda(t, (tail(t) + shape * gamma_cdf(shape + 1, t)) / c)
    area, law = Lambda(t, unit(c * t)), proof.unfolded(gamma_dist(p, X, shape, c))
    space = proof.forget(prob_space(p), random_variable(p, X), gamma_dist(p, X, shape, c))
    with proof.claim(CDF(p, X, t) == If(t >= 0, 1 - survival(t), 0), fixing=[t]) as block:
        block.by(at(law, t), gamma_cdf)
    for order in (shape, shape + 1):
        proof.use(gamma_fn_pos(r=order))
        with proof.claim(continuous_at(Lambda(t, gamma_cdf(order, t)), t), fixing=[t]) as block:
            block.use(continuous_gamma_cdf(r=order))
    with proof.claim(has_derivative(area, t, survival(t)), fixing=[t], given=[t > 0]) as slope:
        slope.have(c * t > 0, only=[c > 0, t > 0])
        for order in (shape, shape + 1):
            slope.use(derivative_gamma_cdf(r=order, t=c * t))
        found = differentiate(slope, area, t).conclusion.args[2]
        raised = slope.derive(
            rpow(c * t, shape + 1 - 1) == rpow(c * t, shape - 1) * (c * t),
            rpow_add(x=c * t, y=shape - 1, z=1),
            rpow_one(x=c * t),
            only=[c * t > 0],
        )
        slope.identity(found, survival(t), raised, slope.use(gamma_fn_succ(r=shape)))
    take_limit(proof, area, from_right(0), equals=area(0))
    proof.use(gamma_tail_tends_to_zero(r=shape))
    proof.use(gamma_cdf_tends_to_one(r=shape + 1))
    with proof.claim(tends_to(unit, at_infinity, shape / c)) as block:
        by_limit_algebra(block, unit)
    limit_along(proof, block.qed(), Lambda(x, c * x), y / c)
    start = proof.derive(area(0) == 0, gamma_cdf, only=[c > 0])
    proof.use(mttf_of_antiderivative(f=survival, G=area, l=shape / c, c=shape / c), start, *space)


_normal_tail = Lambda(z, exp(mu + sigma * z) * (1 - normal_cdf(z)))
_lognormal_mean = exp(mu + sigma**2 / 2)
#: The area under the log-normal survival function, up to the time whose standard score is z.
_area_by_score = Lambda(z, _normal_tail(z) + _lognormal_mean * normal_cdf(z - sigma))
spread = theory.section(sigma > 0)


@spread.theorem(shows=tends_to(_area_by_score, at_infinity, _lognormal_mean))
def lognormal_area_tends_to_mean(proof: Proof) -> None:
    """The tail of Φ outweighs any exponential."""
    proof.use(bell_constants_pos())
    bound, start = Lambda(z, exp(mu - z) / gamma_fn(HALF)), 2 * sigma + 2
    with proof.claim(
        And(_normal_tail(z) >= 0, _normal_tail(z) <= bound(z)), fixing=[z], given=[z > start]
    ) as block:
        growth, decay, whole = mu + sigma * z, -(z * z / 2), gamma_fn(HALF)
        block.use(normal_tail_le())
        block.use(exp_pos(x=growth))
        block.use(normal_cdf_mono(a=z, b=z))
        below = block.use(
            products_ordered(a=exp(growth), b=exp(growth), c=1 - normal_cdf(z), d=exp(decay) / whole)
        )
        block.use(exp_le_of_le(x=growth + decay, y=mu - z), only=[z > start, sigma > 0])
        smaller = block.use(quotient_le_quotient(d=whole, r=exp(growth + decay), x=exp(mu - z)))
        same = exp_identity(block, exp(growth) * (exp(decay) / whole), exp(growth + decay) / whole)
        block.by(below, smaller, same, alone=True)
    with proof.claim(tends_to(_normal_tail, at_infinity, 0)) as tail:
        _by_squeeze_to_zero(tail, take_limit(tail, bound, at_infinity, equals=0), start, block.qed())
    limit_along(proof, proof.use(normal_cdf_tends_to_one()), Lambda(x, x - sigma), y + sigma)
    by_limit_algebra(proof, _area_by_score)


@spread.theorem(shows=tends_to(Lambda(z, _area_by_score(-z)), at_infinity, 0))
def lognormal_area_tends_to_zero(proof: Proof) -> None:
    """Towards time 0, whose score is −∞, no area is left."""
    limit_along(proof, proof.use(normal_cdf_tends_to_one()), Lambda(x, x + sigma), y - sigma)
    take_limit(proof, Lambda(z, exp(mu + sigma * -z)), at_infinity, equals=0)
    model = Lambda(z, exp(mu + sigma * -z) * normal_cdf(z) + _lognormal_mean * (1 - normal_cdf(z + sigma)))
    by_limit_algebra(proof, model, normal_cdf_neg(z=x), normal_cdf_neg(z=x + sigma))


_score = Lambda(t, (ln(t) - mu) / sigma)


@spread.theorem(
    given=[t > 0],
    shows=And((_score(t) > z) == (t > exp(mu + sigma * z)), (_score(t) < z) == (t < exp(mu + sigma * z))),
)
def score_gt_iff(proof: Proof) -> None:
    """The standard score of a time rises with it."""
    level = mu + sigma * z
    proof.have(And((_score(t) > z) == (ln(t) > level), (_score(t) < z) == (ln(t) < level)), only=[sigma > 0])
    proof.by(exp_ln(x=t), exp_lt_of_lt(x=level, y=ln(t)), exp_lt_of_lt(x=ln(t), y=level))


@spread.theorem(
    given=[tends_to(Lambda(z, g(-z)), at_infinity, l)],
    shows=tends_to(Lambda(t, g(_score(t))), from_right(0), l),
)
def tends_to_of_score(proof: Proof) -> None:
    """As the time falls to 0, its score falls to −∞."""
    show_limit(proof, eps)
    close = proof.know(within(proof, tends_to(Lambda(z, g(-z)), at_infinity, l), eps))
    late = obtain_from(proof, a, proof.use(bound_of_eventually(P=close.conclusion.args[1])))
    early = proof.use(eventually_near(F=from_right(0), delta=exp(mu + sigma * -a)), exp_pos)
    conclude_eventually(proof, early, at(late, -_score(x)), score_gt_iff(t=x, z=-a))


@lifetime.theorem(
    given=[sigma > 0, lognormal_dist(p, X, mu, sigma)], shows=mttf(p, X) == Normal(_lognormal_mean)
)
def mttf_lognormal(proof: Proof) -> None:
    """The mean of a log-normal lifetime, by integration by parts and completing the square."""
    inner = Lambda(t, _area_by_score(_score(t)))
    area, survival = Lambda(t, If(t > 0, inner(t), 0)), Lambda(t, If(t > 0, 1 - normal_cdf(_score(t)), 1))
    law = proof.unfolded(lognormal_dist(p, X, mu, sigma))
    space = proof.forget(prob_space(p), random_variable(p, X), lognormal_dist(p, X, mu, sigma))
    with proof.claim(CDF(p, X, t) == If(t >= 0, 1 - survival(t), 0), fixing=[t]) as block:
        block.by(at(law, t), alone=True)
    with proof.claim(has_derivative(area, t, survival(t)), fixing=[t], given=[t > 0]) as slope:
        slope.use(bell_constants_pos())
        for point in (_score(t), _score(t) - sigma):
            slope.use(derivative_normal_cdf(z=point))
        found, value = differentiate(slope, inner, t).conclusion.args[2], 1 - normal_cdf(_score(t))
        growth, bell, shifted = (
            mu + sigma * _score(t),
            *(BELL(each).args[0] for each in (_score(t), _score(t) - sigma)),
        )
        time = slope.derive(exp(growth) == t, slope.identity(growth, ln(t)), exp_ln(x=t), only=[t > 0])
        square = exp_identity(slope, shifted, exp(growth) * bell / _lognormal_mean)
        slope.use(exp_pos(x=_lognormal_mean.args[0]))
        slope.identity(found, value, square, time)
        slope.use(derivative_congr_on(f=inner, g=area, a=t, l=found, b=0, c=t + 1))
    proof.use(lognormal_area_tends_to_zero())
    proof.use(tends_to_of_score(g=_area_by_score, l=0))
    level = mu + sigma * y
    limit_along(
        proof,
        proof.use(lognormal_area_tends_to_mean()),
        _score,
        exp(level),
        score_gt_iff(t=x, z=y),
        exp_pos(x=level),
    )
    for approach, value, facts in (
        (from_right(0), area(0), ()),
        (at_infinity, _lognormal_mean, (eventually_gt(a=0),)),
    ):
        with proof.claim(tends_to(area, approach, value)) as block:
            by_limit_algebra(block, inner, *facts)
    proof.use(mttf_of_antiderivative(f=survival, G=area, l=_lognormal_mean, c=_lognormal_mean), *space)
