"""The mean of a function of a lifetime is an integral against its density: E[h(X)] = ∫h·f.

For a bounded h, the part of the mean that falls in a short slice is bounded through the sets where h
exceeds a level, whose probabilities the density gives. Monotone convergence then removes the bound.

Main result: `has_expec_iff_integral_of_pdf`, for any measurable h that is not negative.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, section 21.
"""

from theories.prelude import *
from theories.dynamic_diagrams.failure_times import failed, lifetime
from theories.dynamic_diagrams.general_spares import cdf, lifetime_of_proper
from theories.dynamic_diagrams.reliability import nonneg_and_finite_of_proper, proper
from theories.foundations import expectation_rules
from theories.foundations.axioms import monotone_bounded_converges
from theories.foundations.borel import above, is_borel_ray, is_measurable, is_measurable_by_cases
from theories.foundations.borel import is_measurable_const, is_measurable_of_continuous
from theories.foundations.calculus.continuity import continuous_abs
from theories.foundations.calculus.control_algebra import around, on_parts, psi, rise, summed
from theories.foundations.calculus.controls import negligible, u, v
from theories.foundations.calculus.definitions import G, at_infinity, at_point, f, h, m, sequence_limit
from theories.foundations.calculus.gauge import by_indefinite, continuous_on_of_indefinite, evaluated
from theories.foundations.calculus.gauge import gauge_integrable, gauge_integral, has_gauge_integral
from theories.foundations.calculus.gauge import has_gauge_integral_le, has_gauge_integral_to_infinity
from theories.foundations.calculus.gauge import indefinite_integral, indefinite_linear, show_indefinite
from theories.foundations.calculus.gauge import slope_under
from theories.foundations.calculus.gauge_limits import J, bracketed_remainder_le, chi
from theories.foundations.calculus.gauge_limits import continuous_on_of_estimate
from theories.foundations.calculus.gauge_limits import exists_control_of_dense_subfamily
from theories.foundations.calculus.gauge_limits import indefinite_of_rising_limit
from theories.foundations.calculus.integrals import H
from theories.foundations.calculus.limits import abs_mul_le, bound_of_eventually, conclude_eventually
from theories.foundations.calculus.limits import eventually_gt, have_eventually, show_limit, tends_to_unique
from theories.foundations.calculus.limits import within
from theories.foundations.calculus.sequences import converges_const, converges_le
from theories.foundations.calculus.steps import obtain_from, show_body, unfold
from theories.foundations.densities import has_pdf_of_uniform_dist, integrate_uniform, uniform_dist
from theories.foundations.expectation import expec, has_expec
from theories.foundations.expectation_rules import expec_monotone_convergence, has_expec_le
from theories.foundations.expectation_rules import has_expec_of_bounded, linearity
from theories.foundations.extended_reals import real_part
from theories.foundations.integrands import extended, indicator, rises_to
from theories.foundations.quantities import is_random, pointwise
from theories.foundations.rising_limits import exists_gt_of_rises_to, le_of_rises_to
from theories.lifetimes import density_sets
from theories.lifetimes.density_sets import NONNEGATIVE, TIME_OF_FAILURE, falls_in, know_distribution
from theories.lifetimes.density_sets import pdf_on_borel, restricted, share, with_density

theory = Theory("Means from densities", uses=[density_sets.theory, expectation_rules.theory])


def _weighted(function: Term) -> Term:
    return Lambda(x, function(x) * f(x))


def _bounded(function: Term, bound: Term) -> Term:
    return ForAll(x, And(function(x) >= 0, function(x) <= bound))


_level = Lambda(c, restricted(above(h, c)))
_lower, _upper = (Lambda([c, x], c * J(c, x) + 0 * J(c, x)), Lambda([c, x], c * H(x) + m * J(c, x)))
_lower_slope, _upper_slope = (substitute(each, {J: _level, H: f}) for each in (_lower, _upper))
_LEVELS = ForAll(c, indefinite_integral(J(c), _level(c), a, b))
_ENVELOPED = ForAll(
    [c, d], Implies(d >= 0, on_parts(And(rise(_lower(c)) <= rise(G), rise(G) <= rise(_upper(d)))))
)


@theory.theorem(
    given=[eps > 0], shows=Exists(delta, And(delta > 0, delta <= 1, delta * absolute(y) <= eps / 2))
)
def exists_small_factor(proof: Proof) -> None:
    """A small enough factor makes any number small."""
    proof.witness(eps / (2 * absolute(y) + eps))


@theory.theorem(
    given=[a <= b, indefinite_integral(H, f, a, b), _LEVELS, _bounded(h, m), _ENVELOPED],
    shows=indefinite_integral(G, _weighted(h), a, b),
)
def indefinite_of_level_sets(proof: Proof) -> None:
    """Let J(c) integrate f where h > c. If G rises faster than each c·J(c), and more slowly than each
    d·∫f + m·J(d), it integrates h·f: at z these have the slopes c·f(z) and d·f(z), if c < h(z) < d."""
    levels, bounds, enveloped = proof.forget(_LEVELS, _bounded(h, m), _ENVELOPED)
    proof.have(m >= 0, at(bounds, 0))
    families, found = [(_lower, _lower_slope, psi), (_upper, _upper_slope, chi)], []
    sums = (
        indefinite_linear(G=J(c), f=_level(c), H=J(c), g=_level(c), d=0),
        indefinite_linear(G=H, H=J(c), g=_level(c), d=m),
    )
    for (family, slope, control), linear in zip(families, sums, strict=True):
        with proof.claim(
            indefinite_integral(family(c), slope(c), a, b), fixing=[c], given=[-1 <= c, c <= m + 1]
        ) as each:
            each.use(linear, at(levels, c))
        dense = obtain_from(
            proof, control, proof.use(exists_control_of_dense_subfamily(J=family, K=slope, q=-1, r=m + 1))
        )
        found.append(proof.forget(each.qed(), conjunct(dense, 1), conjunct(dense, 2)))
    whole = summed(proof, psi, chi)
    continuous, local = show_indefinite(proof, whole)
    continuous.use(at(found[1][0], m))
    continuous.use(continuous_on_of_indefinite(G=_upper(m), f=_upper_slope(m)))
    rule = continuous_on_of_estimate(f=_upper(m), g=_upper(m), H=G, c=1)
    widest = continuous.use(at(enveloped, 0, m))
    with continuous.claim(rule.conclusion.args[0].args[-1]) as block:
        block.fix(z, x)
        block.by(at(widest, x, z), at(widest, z, x), alone=True)
    continuous.use(rule)
    show_limit(local, eps)
    obtain_from(local, delta, local.use(exists_small_factor(y=f(z))))
    local.know(at(bounds, z))
    small, windows = [], ((h(z) - delta, h(z)), (h(z), h(z) + delta))
    for (family, slope, control), (_, _, dense), end, window in zip(
        families, found, (c, d), windows, strict=True
    ):
        placed = obtain_from(local, end, local.use(at(dense, *window)))
        facts = conjunct(placed, 0), conjunct(placed, 1), abs_mul_le(x=end - h(z), y=f(z), c=delta)
        only = [delta * absolute(f(z)) <= eps / 2]
        local.have(absolute(slope(end, z) - h(z) * f(z)) <= eps / 2, *facts, only=only)
        small.append(negligible(local, slope_under(local, family(end), slope(end), control, whole), eps / 2))
    changes = [each(x) - each(z) for each in (G, _lower(c), _upper(d), whole)]
    rule = bracketed_remainder_le(
        y=changes[0], u=changes[1], v=changes[2], q=_lower_slope(c, z), l=_upper_slope(d, z), m=h(z) * f(z),
        t=x - z, r=absolute(changes[3]),
    )  # fmt: skip
    [between] = local.forget(local.use(at(enveloped, c, d)))
    squeezed, *_, distance = rule.conclusion.args[0].args
    inner = have_eventually(
        local, x, at_point(z), squeezed, around(local), at(between, x, z), at(between, z, x)
    )
    steep = [at(each[1], *pair) for each in found for pair in ((x, z), (z, x))]
    conclude_eventually(local, inner, *small, rule, local.derive(distance, *steep, alone=True))


def _of_lifetime(function: Term) -> Term:
    return pointwise(function(TIME_OF_FAILURE))


def _cut(function: Term, end: Term) -> Term:
    return Lambda(x, If(x > end, 0, function(x)))


def _mean(function: Term) -> Term:
    return real_part(expec(p, extended(_of_lifetime(function))))


measurable = theory.section(*with_density.given, NONNEGATIVE, is_measurable(h))
bounded = measurable.section(_bounded(h, m))


@measurable.theorem(shows=is_random(_of_lifetime(h)))
def random_of_measurable(proof: Proof) -> None:
    """A measurable function of the lifetime is a random variable."""
    proof.rewrite(random_variable)
    proof.fix(t)
    proof.know(at(proof.unfolded(is_measurable(h)), t))
    proof.keep(prob_space(p), conjunct(proof.use(pdf_on_borel(S=above(h, t), b=0)), 0))
    proof.have(proof.goal.args[1] == p_space(p) - falls_in(above(h, t)))


@bounded.theorem(shows=has_expec(p, _of_lifetime(_cut(h, y)), _mean(_cut(h, y))))
def has_expec_of_cut(proof: Proof) -> None:
    """The part of a bounded function that falls before a time has a mean."""
    proof.know(is_borel_ray(c=y))
    proof.know(is_measurable_const(d=0))
    proof.use(is_measurable_by_cases(S=Lambda(x, x > y), g=Lambda(x, real(0))))
    proof.keep(prob_space(p), _bounded(h, m), proof.use(random_of_measurable(h=_cut(h, y))))
    proof.use(has_expec_of_bounded(Y=_of_lifetime(_cut(h, y)), c=m))


def _compare(proof: Proof, smaller: Term, larger: Term, *facts: Fact) -> Theorem:
    """Know that the means of two combinations of known quantities are in order; the facts are about ω."""
    one, other = pointwise(smaller), pointwise(larger)
    means = {"x": linearity(proof, one), "y": linearity(proof, other)}
    with proof.claim(smaller <= larger, fixing=[omega], given=[member(omega, p_space(p))]) as block:
        block.by(*facts, fail_event, only=[member(omega, p_space(p))])
    found = proof.use(has_expec_le(Y=one, Z=other, A=p_space(p), **means))
    proof.forget(block.qed())
    return found


def _slice(event: Term) -> Term:
    return indicator(failed(X, v) & event, omega) - indicator(failed(X, u) & event, omega)


_running = Lambda(y, _mean(_cut(h, y)))
_shares = Lambda(c, share(falls_in(above(h, c))))


def _know_levels(proof: Proof, *levels: Term) -> list[Theorem]:
    """Know that h(X) > c is an event at these levels; return the indefinite integrals."""
    found = []
    for each in levels:
        proof.know(at(proof.unfolded(is_measurable(h)), each))
        found.append(proof.use(pdf_on_borel(S=above(h, each))))
        proof.know(conjunct(found[-1], 0))
    return [conjunct(each, 1) for each in found]


@bounded.theorem(
    given=[b >= 0], shows=substitute(_ENVELOPED, {J: _shares, H: cdf(X), G: _running, a: real(0)})
)
def mean_within_envelopes(proof: Proof) -> None:
    """Within a slice, h is at least c where it exceeds c, and at most d, or m where it exceeds d."""
    proof.fix(c, d)
    proof.assume()
    proof.fix(u, v)
    proof.assume()
    _know_levels(proof, c, d)
    facts = [proof.use(nonneg_and_finite_of_proper()), at(proof.fact(_bounded(h, m)), TIME_OF_FAILURE)]
    facts += [proof.fact(u <= v), proof.fact(d >= 0)]
    low, high = (falls_in(above(h, each)) for each in (c, d))
    means = [proof.use(has_expec_of_cut(y=end)) for end in (u, v)]
    proof.keep(prob_space(p), proof.use(lifetime_of_proper()), is_event(low), is_event(high), *means)
    gain = _cut(h, v)(TIME_OF_FAILURE) - _cut(h, u)(TIME_OF_FAILURE)
    mass = indicator(failed(X, v), omega) - indicator(failed(X, u), omega)
    bounds = (
        _compare(proof, c * _slice(low), gain, *facts),
        _compare(proof, gain, d * mass + m * _slice(high), *facts),
    )
    proof.by(*bounds, alone=True)


@bounded.theorem(
    given=[b >= 0], shows=And(indefinite_integral(_running, _weighted(h), 0, b), _running(0) == 0)
)
def indefinite_bounded_mean(proof: Proof) -> None:
    """For a bounded function, the part of the mean that falls before y is the integral up to y."""
    know_distribution(proof)
    integral, start = proof.parts()
    with integral.claim(substitute(_LEVELS, {J: _shares, a: real(0)})) as block:
        block.fix(c)
        block.know(*_know_levels(block, c))
    integral.use(mean_within_envelopes())
    integral.use(indefinite_of_level_sets(J=_shares, H=cdf(X), G=_running, a=0))
    facts = start.use(nonneg_and_finite_of_proper()), at(start.fact(_bounded(h, m)), TIME_OF_FAILURE)
    zero = start.fact(CDF(p, X, 0) == 0)
    start.keep(prob_space(p), lifetime(p, X), start.use(has_expec_of_cut(y=0)))
    part, most = _cut(h, real(0))(TIME_OF_FAILURE), m * indicator(failed(X, 0), omega)
    start.by(zero, _compare(start, real(0), part, *facts), _compare(start, part, most, *facts), alone=True)


_NOT_NEGATIVE = ForAll(x, h(x) >= 0)
_capped = Lambda([n, x], If(h(x) > n, to_real(n), h(x)))
_part = Lambda([n, y], _mean(_cut(_capped(n), y)))
_WHOLE = _of_lifetime(h)
unbounded = measurable.section(_NOT_NEGATIVE)


@unbounded.theorem(given=[n >= 0], shows=And(is_measurable(_capped(n)), _bounded(_capped(n), to_real(n))))
def capped_is_measurable(proof: Proof) -> None:
    """The function, cut off at the height n, is measurable and bounded."""
    proof.know(at(proof.unfolded(is_measurable(h)), n))
    proof.know(is_measurable_const(d=n))
    proof.use(is_measurable_by_cases(S=above(h, to_real(n)), g=Lambda(x, to_real(n))))
    proof.have(_bounded(_capped(n), to_real(n)), only=[_NOT_NEGATIVE, n >= 0])


def _of_capped(proof: Proof, lemma: Lemma, height: Term, **values: Value) -> Theorem:
    """A lemma about bounded functions, for h cut off at this height."""
    capped = proof.use(capped_is_measurable(n=height))
    proof.forget(capped)
    return proof.use(lemma(h=_capped(height), m=height, **values), conjunct(capped, 0), conjunct(capped, 1))


def _sign(proof: Proof) -> Theorem:
    return at(proof.fact(_NOT_NEGATIVE), TIME_OF_FAILURE)


@unbounded.theorem(given=[n >= 0, n <= k, y <= t], shows=_part(n, y) <= _part(k, t))
def capped_mean_mono(proof: Proof) -> None:
    """A higher cap and a later end take in more of the mean."""
    parts = [
        _of_capped(proof, has_expec_of_cut, cap, y=end).conclusion.args[1] for cap, end in ((n, y), (k, t))
    ]
    _compare(proof, parts[0](omega), parts[1](omega), _sign(proof), proof.fact(And(n >= 0, n <= k, y <= t)))


@unbounded.theorem(shows=rises_to(Lambda(n, _part(n, n)), expec(p, extended(_WHOLE))))
def capped_means_rise(proof: Proof) -> None:
    """As the cap and the end grow, these parts rise to the whole mean."""
    parts = Lambda(n, _of_lifetime(_cut(_capped(n), to_real(n))))
    rule = expec_monotone_convergence(T=extended(_WHOLE), Ys=parts, s=Lambda(n, _part(n, n)))
    _, _, expected, signs, rising = rule.conclusion.args[0].args
    proof.use(random_of_measurable())
    with proof.claim(expected) as block:
        block.fix(n)
        block.assume()
        _of_capped(block, has_expec_of_cut, n, y=n)
    proof.have(signs, only=[_NOT_NEGATIVE])
    with proof.claim(rising) as block:
        block.fix(omega)
        block.keep(_sign(block))
        show_body(block)
        _, passes = block.parts()
        passes.fix(t)
        passes.assume()
        passes.witness(floor(absolute(TIME_OF_FAILURE) + h(TIME_OF_FAILURE)) + 1)
    proof.use(rule)


_AREA = Lambda(b, gauge_integral(_weighted(h), 0, b))


@theory.theorem(shows=converges(Lambda(n, _capped(n, z) * f(z)), h(z) * f(z)))
def capped_converges(proof: Proof) -> None:
    """At each point the cap soon ceases to matter."""
    show_limit(proof, eps)
    proof.witness(floor(h(z)) + 1)
    proof.fix(n)
    proof.assume()
    proof.rewrite(proof.derive(_capped(n, z) == h(z)))


@unbounded.theorem(
    given=[has_expec(p, _WHOLE, l), b >= 0], shows=And(gauge_integrable(_weighted(h), 0, b), _AREA(b) <= l)
)
def integrable_of_has_expec(proof: Proof) -> None:
    """If the mean is finite, h·f is integrable by monotone convergence, and the mean bounds its integral."""
    limit = Lambda(y, sequence_limit(Lambda(n, _part(n, y))))
    with proof.claim(And(converges(Lambda(n, _part(n, y)), limit(y)), limit(y) <= l), fixing=[y]) as tend:
        rule = monotone_bounded_converges(s=Lambda(n, _part(n, y)), b=l)
        with tend.claim(rule.conclusion.args[0]) as block:
            block.fix(n)
            block.assume()
            part = _of_capped(block, has_expec_of_cut, n).conclusion.args[1]
            below = _compare(block, part(omega), _WHOLE(omega), _sign(block))
            block.by(below, block.use(capped_mean_mono(k=n + 1, t=y)), alone=True)
        tend.keep(tend.use(rule), block.qed(), converges_const(c=l))
        tend.use(converges_le(s=Lambda(n, _part(n, y)), u=Lambda(n, l), l=limit(y), m=l, N=0))
    proof.forget(tend.qed())
    with proof.claim(
        And(indefinite_integral(_part(n), _weighted(_capped(n)), 0, b), _part(n, 0) == 0),
        fixing=[n],
        given=[n >= 0],
    ) as each:
        _of_capped(each, indefinite_bounded_mean, n)
    sign = proof.fact(NONNEGATIVE)
    proof.keep(b >= 0)
    rule = indefinite_of_rising_limit(
        Gs=_part, fs=Lambda(n, _weighted(_capped(n))), G=limit, f=_weighted(h), a=0
    )
    _, integrals, rising, integrands, limits = rule.conclusion.args[0].args
    wanted = [
        (integrals, [n], [at(each.qed(), n)]),
        (integrands, [z], [capped_converges()]),
        (limits, [y], [at(tend.qed(), y)]),
    ]
    for claim, points, facts in wanted:
        with proof.claim(claim) as block:
            block.fix(*points)
            block.by(*facts, alone=True)
    proof.have(rising, sign, alone=True)
    whole = proof.use(rule)
    proof.keep(b >= 0, conjunct(at(tend.qed(), 0), 0))
    proof.use(limit_of_eventually_constant(s=Lambda(n, _part(n, 0)), l=limit(0), m=0, x=0), each.qed())
    with proof.claim(has_gauge_integral(_weighted(h), 0, b, limit(b))) as block:
        by_indefinite(block, whole)
    proof.by(evaluated(proof, block.qed()), conjunct(at(tend.qed(), b), 1), alone=True)


@unbounded.theorem(
    given=[n >= 0, n <= b, gauge_integrable(_weighted(h), 0, b)], shows=_part(n, n) <= _AREA(b)
)
def capped_mean_le_integral(proof: Proof) -> None:
    """The integral up to b bounds each part of the mean that ends before b."""
    earlier = proof.use(capped_mean_mono(k=n, y=n, t=b))
    found = _of_capped(proof, indefinite_bounded_mean, n)
    proof.keep(n >= 0, n <= b, gauge_integrable(_weighted(h), 0, b), NONNEGATIVE, conjunct(found, 1))
    with proof.claim(has_gauge_integral(_weighted(_capped(n)), 0, b, _part(n, b))) as block:
        by_indefinite(block, conjunct(found, 0))
    rule = has_gauge_integral_le(f=_weighted(_capped(n)), g=_weighted(h), a=0, l=_part(n, b), m=_AREA(b))
    proof.have(rule.conclusion.args[0].args[-1], only=[NONNEGATIVE])
    proof.by(proof.use(rule), earlier, alone=True)


_CONVERGES = has_gauge_integral_to_infinity(_weighted(h), 0, l)
_PARTS, _MEAN = Lambda(n, _part(n, n)), expec(p, extended(_WHOLE))


@unbounded.theorem(given=[has_expec(p, _WHOLE, l)], shows=_CONVERGES)
def integral_of_has_expec(proof: Proof) -> None:
    """If h(X) has a finite mean, that is the integral of h·f."""
    show_body(proof)
    exists, tends = proof.parts()
    exists.fix(b)
    exists.assume()
    exists.know(conjunct(exists.use(integrable_of_has_expec()), 0))
    show_limit(tends, eps)
    mean = conjunct(tends.unfolded(has_expec(p, _WHOLE, l)), 1)
    tends.use(capped_means_rise())
    obtain_from(tends, n, tends.use(exists_gt_of_rises_to(s=_PARTS, top=_MEAN, t=l - eps), mean))
    with tends.claim(absolute(_AREA(b) - l) < eps, fixing=[b], given=[b > n]) as late:
        bounds = late.use(integrable_of_has_expec())
        below = late.use(capped_mean_le_integral(), conjunct(bounds, 0))
        late.by(conjunct(bounds, 1), below, only=[l - eps < _part(n, n), eps > 0])
    tends.keep()
    conclude_eventually(tends, eventually_gt(a=n), at(late.qed(), x))


@unbounded.theorem(given=[_CONVERGES], shows=has_expec(p, _WHOLE, l))
def has_expec_of_integral(proof: Proof) -> None:
    """If the integral of h·f converges, it bounds the parts of the mean, which is therefore finite."""
    exists, tends = (conjunct(proof.unfolded(_CONVERGES), index) for index in (0, 1))
    close = proof.know(within(proof, proof.know(tends).conclusion, real(1)))
    [late] = proof.forget(obtain_from(proof, c, proof.use(bound_of_eventually(P=close.conclusion.args[1]))))
    proof.use(capped_means_rise())
    with proof.claim(_MEAN != PosInf) as finite:
        finite.contradiction()
        obtain_from(finite, n, finite.use(exists_gt_of_rises_to(s=_PARTS, top=_MEAN, t=l + 1)))
        finite.let(b, If(c >= n, c, n))
        facts = finite.use(at(late, b)), finite.use(capped_mean_le_integral(), finite.use(at(exists, b)))
        finite.by(*facts, only=[l + 1 < _part(n, n)])
    lowest = proof.use(le_of_rises_to(s=_PARTS, top=_MEAN, n=0))
    value = real_part(_MEAN)
    random = proof.use(random_of_measurable())
    own = proof.have(has_expec(p, _WHOLE, value), has_expec, lowest, random, only=[_MEAN != PosInf])
    proof.know(conjunct(unfold(proof.use(integral_of_has_expec(l=value))), 1))
    proof.by(own, proof.use(tends_to_unique(f=_AREA, F=at_infinity, m=value)), alone=True)


@unbounded.theorem(shows=has_expec(p, _WHOLE, l) == _CONVERGES)
def has_expec_iff_integral_of_pdf(proof: Proof) -> None:
    """E[h(X)] = ∫₀^∞ h·f: if either is finite, so is the other, and they are equal."""
    for direction, lemma in zip(proof.parts(), (integral_of_has_expec, has_expec_of_integral), strict=True):
        direction.assume()
        direction.use(lemma())


@theory.theorem(
    given=[prob_space(p), proper(p, X), uniform_dist(p, X, a, b), a >= 0, a < b],
    shows=has_expec(p, pointwise(TIME_OF_FAILURE), (a + b) / 2),
)
def has_expec_of_uniform_dist(proof: Proof) -> None:
    """A uniform lifetime has its mean at the middle."""
    density, size = proof.use(has_pdf_of_uniform_dist()).conclusion.args[2], Lambda(x, absolute(x))
    rule = has_expec_of_integral(h=size, f=density, l=(a + b) / 2)
    integrand = rule.conclusion.args[0].args[-1].args[0]
    value = And(
        gauge_integrable(integrand, 0, t), Implies(t > b, gauge_integral(integrand, 0, t) == (a + b) / 2)
    )
    with proof.claim(value, fixing=[t], given=[t >= 0]) as areas:
        areas.keep(a >= 0, a < b, t >= 0)
        integrate_uniform(areas, integrand, Lambda(x, x * (1 / (b - a))))
    proof.forget(areas.qed())
    with proof.claim(rule.conclusion.args[0].args[-1]) as block:
        show_body(block)
        exists, tends = block.parts()
        exists.by(areas.qed(), alone=True)
        show_limit(tends, eps)
        conclude_eventually(tends, eventually_gt(a=b), at(areas.qed(), x))
    proof.use(is_measurable_of_continuous(h=size), continuous_abs)
    proof.rewrite(proof.derive(proof.goal.args[1] == _of_lifetime(size), nonneg_and_finite_of_proper))
    proof.use(rule)
