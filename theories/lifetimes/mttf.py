"""The mean time to failure is the area under the survival function.

The failure time may be ∞, and may be 0 with a positive probability. It must almost surely not be negative.
The Lebesgue integral is the least upper bound of sums of slices. Such a sum is also a lower sum for the
area, so the two agree by their definitions, with no need for the rules of expectation.

Main definition: `mttf`. Main results: `mttf_eq_integral`, `mttf_infinite`, `mttf_exponential`.
Reference: M. Rausand and A. Høyland, "System Reliability Theory", second edition, 2004, chapter 2.
"""

from theories.prelude import *
from formal.tactics.deferring import for_proofs
from formal.tactics.derived import apply, split
from theories.foundations.calculus.definitions import f, has_infinite_integral, has_integral_to_infinity
from theories.foundations.calculus.definitions import integrable, integral
from theories.foundations.calculus.steps import obtain_from, unfold
from theories.foundations.countable import exists_multiple_gt, exists_natural_gt, fail_before
from theories.foundations.countable import fail_before_is_event
from theories.foundations.early_definitions import mttf as mttf
from theories.foundations.expectation import above_zero, below_zero, expec
from theories.foundations.extended_reals import is_finite, real_part
from theories.foundations.integrands import T, below_slice_sum, passes, pos_fn_integral, rises_to, slice_sum
from theories.lifetimes import layer_cake
from theories.lifetimes.layer_cake import capped, convex_weight, time

with for_proofs():
    from theories.foundations.calculus.improper import has_integral_to_infinity_congr
    from theories.foundations.calculus.integrals import has_integral_bounds, integral_split
    from theories.foundations.calculus.limits import bound_of_eventually
    from theories.foundations.calculus.tactics import differentiate, integrate_to_infinity
    from theories.foundations.inequalities import scaled_le
    from theories.foundations.lebesgue import lt_integral_iff, slice_sum_le_integral
    from theories.foundations.monotone_events import prob_fail_before_le

theory = Theory("Mean time to failure", uses=[layer_cake.theory])

m = Var("m", REAL)  # a constant failure rate
IDENTITY, UNIT_SLOPE = Lambda(x, x), Lambda(x, real(1))

theory.include(mttf)

_curve = Lambda(t, Reliability(p, X, t))
_NEVER_NEGATIVE = prob(p, fail_before(p, X, 0)) == 0
_areas = Lambda(n, integral(_curve, 0, n))


@theory.theorem(shows=convex_weight(IDENTITY, UNIT_SLOPE))
def convex_weight_identity(proof: Proof) -> None:
    """Time itself is a convex weight."""
    proof.rewrite(convex_weight)
    _, slope, _ = proof.parts()
    slope.fix(a)
    differentiate(slope, IDENTITY, a)


@theory.theorem(shows=rises_to(Lambda(n, capped(time, n)), ext_max(time, Normal(0))))
def capped_rises(proof: Proof) -> None:
    """Stopping later and later tends to the time itself, even if that is ∞."""
    proof.rewrite(rises_to)
    _, reaches = proof.parts()
    reaches.fix(t)
    reaches.assume()
    reaches.obtain(n, And(n >= 1, t < n), exists_natural_gt(q=t))
    reaches.witness(n)


lifetime = theory.section(prob_space(p), random_variable(p, X))
nonneg_lifetime = lifetime.section(_NEVER_NEGATIVE)


@lifetime.theorem(given=[ForAll(t, Implies(t < 0, CDF(p, X, t) == 0))], shows=_NEVER_NEGATIVE)
def never_negative_of_cdf(proof: Proof) -> None:
    """A distribution function that is 0 before time 0 leaves no probability to negative times."""
    proof.use(prob_fail_before_le, c=0)
    proof.use(fail_before_is_event(t=0))


_ALL_INTEGRABLE = ForAll(b, Implies(b >= 0, integrable(_curve, 0, b)))
integrable_lifetime = lifetime.section(_ALL_INTEGRABLE)


def _area(end: Value) -> Term:
    return integral(_curve, 0, end)


def _slices(part: Symbol) -> Term:
    return slice_sum(p, part(X), d, n)


@integrable_lifetime.theorem(
    given=[a >= 0, d >= 0],
    shows=And(
        _area(a) <= _area(a + d),
        d * _curve(a + d) <= _area(a + d) - _area(a),
        _area(a + d) - _area(a) <= d * _curve(a),
    ),
)
def area_step_between(proof: Proof) -> None:
    """Over an interval the area grows at a rate between the survival probabilities at the two ends."""
    (exists,) = proof.forget(_ALL_INTEGRABLE)
    ordered = And(_curve(a + d) <= _curve(x), _curve(x) <= _curve(a))
    with proof.claim(ordered, fixing=[x], given=[a < x, x < a + d]) as block:
        block.by(cdf_mono(s=a, t=x), cdf_mono(s=x, t=a + d))
    proof.use(integral_split(f=_curve, a=0, c=a, b=a + d), at(exists, a + d))
    piece = integral(_curve, a, a + d)
    proof.use(has_integral_bounds(f=_curve, b=a + d, l=piece, c=_curve(a + d), d=_curve(a)))
    proof.forget(block.qed())
    proof.by(prob_le_one(A=fail_event(p, X, a + d)), scaled_le(r=0, x=_curve(a + d)))


@integrable_lifetime.theorem(
    given=[d > 0, n >= 0],
    shows=And(
        _slices(above_zero) <= _area(n * d), _area(n * d) <= _slices(above_zero) + d * CDF(p, X, n * d)
    ),
)
def slice_sum_near_area(proof: Proof) -> None:
    """A sum of slices of the lifetime is a lower sum for the area, and short of it by at most one slice."""
    first, step = proof.induct(n)
    first.use(integral_split(f=_curve, a=0, c=0, b=0), at(first.fact(_ALL_INTEGRABLE), 0))
    first.by(scaled_le(r=0, x=CDF(p, X, 0)), fail_event(p, X, 0 * d))
    level = (n + 1) * d
    signs = step.have(And(n * d >= 0, level == n * d + d), only=[d > 0, n >= 0])
    outlives = step.derive(
        substitute(passes(level), {T: above_zero(X)}) == p_space(p) - fail_event(p, X, level),
        above_zero,
        fail_event,
        only=[d > 0, signs],
    )
    step.use(area_step_between(a=n * d))
    step.forget(_ALL_INTEGRABLE)
    step.by(outlives, prob_compl(A=fail_event(p, X, level)))


@nonneg_lifetime.theorem(given=[d > 0, n >= 0], shows=_slices(below_zero) == 0)
def slice_sum_below_zero(proof: Proof) -> None:
    """No slice of the negative part has any probability."""
    _, step = proof.induct(n)
    level = (n + 1) * d
    earlier, negative = fail_before(p, X, -level), fail_before(p, X, 0)
    same = substitute(passes(level), {T: below_zero(X)}) == earlier
    sign = step.derive(level > 0, only=[d > 0, n >= 0])
    step.have(And(same, earlier <= negative), below_zero, fail_before, only=[sign])
    step.by(fail_before_is_event(t=0), fail_before_is_event(t=-level), prob_mono(A=earlier, B=negative))


def _obtain_slices(proof: Proof, part: Symbol, level: Term, *facts: Fact) -> None:
    """Name d and n for a sum of slices that exceeds the level."""
    exceeds = And(d > 0, n >= 0, level < _slices(part))
    found = proof.derive(Exists([d, n], exceeds), below_slice_sum, *facts)
    proof.obtain(n, exceeds, proof.obtain(d, Exists(n, exceeds), found))


@nonneg_lifetime.theorem(shows=mttf(p, X) == pos_fn_integral(p, above_zero(X)))
def mttf_eq_lebesgue(proof: Proof) -> None:
    """The negative part has the integral 0, so only the positive part counts."""
    loss = pos_fn_integral(p, below_zero(X))
    with proof.claim(ext_le(loss, Normal(0))) as none:
        none.contradiction()
        _obtain_slices(none, below_zero, real(0), lt_integral_iff(T=below_zero(X), t=0))
        none.by(slice_sum_below_zero())
    signs = [slice_sum_le_integral(T=part(X), d=1, n=0) for part in (above_zero, below_zero)]
    proof.by(expec, *signs, only=[none.qed()])


integrable_nonneg = nonneg_lifetime.section(_ALL_INTEGRABLE)


@integrable_nonneg.theorem(given=[b >= 0], shows=ext_le(Normal(_area(b)), mttf(p, X)))
def area_le_mttf(proof: Proof) -> None:
    """Thin slices come as near to the area up to any time as one likes."""
    proof.use(mttf_eq_lebesgue())
    proof.contradiction()
    proof.let(d, If(is_finite(mttf(p, X)), (_area(b) - real_part(mttf(p, X))) / 2, 1))
    proof.have(d > 0)
    obtain_from(proof, n, proof.use(exists_multiple_gt(a=d)))
    proof.by(
        slice_sum_near_area(),
        area_step_between(a=b, d=n * d - b),
        slice_sum_le_integral(T=above_zero(X)),
        prob_le_one(A=fail_event(p, X, n * d)),
        scaled_le(r=CDF(p, X, n * d), x=1),
    )


@integrable_nonneg.theorem(
    given=[ext_lt(Normal(t), mttf(p, X))], shows=Exists(b, And(b >= c, b >= 0, t < _area(b)))
)
def exists_area_gt(proof: Proof) -> None:
    """The areas pass every number below the mean, and do so at a time as late as one likes."""
    _obtain_slices(proof, above_zero, t, mttf_eq_lebesgue(), lt_integral_iff(T=above_zero(X)))
    proof.let(a, n * d)
    proof.have(a >= 0, only=[d > 0, n >= 0, a == n * d])
    proof.witness(a + absolute(c))
    proof.by(slice_sum_near_area(), area_step_between(d=absolute(c)))


@nonneg_lifetime.theorem(given=[_ALL_INTEGRABLE], shows=rises_to(_areas, mttf(p, X)))
def areas_rise_to_mttf(proof: Proof) -> None:
    """The areas under the survival function up to n rise to the mean time to failure."""
    proof.rewrite(rises_to)
    below, reaches = proof.parts()
    below.fix(n)
    below.by(area_step_between(a=n, d=1), area_le_mttf(b=n))
    reaches.fix(t)
    reaches.assume()
    obtain_from(reaches, b, reaches.use(exists_area_gt(c=0)))
    reaches.obtain(n, And(n >= 1, b < n), exists_natural_gt(q=b))
    reaches.witness(n)
    reaches.by(area_step_between(a=b, d=n - b))


def _late_areas(proof: Proof, eventually: Theorem) -> Theorem:
    """Name a time a from which on the areas have a property, and give the theorem that they do."""
    holds = proof.know(eventually).conclusion.args[1]
    late = obtain_from(proof, a, proof.use(bound_of_eventually(P=holds)))
    proof.forget(eventually, late)
    return late


@nonneg_lifetime.theorem(given=[has_integral_to_infinity(_curve, 0, l)], shows=mttf(p, X) == Normal(l))
def mttf_eq_integral(proof: Proof) -> None:
    """The mean time to failure is the integral of the survival function."""
    exists, tends = split(proof.unfolded(has_integral_to_infinity(_curve, 0, l)))
    proof.forget(has_integral_to_infinity(_curve, 0, l))
    proof.know(exists)
    proof.contradiction()
    proof.let(eps, If(is_finite(mttf(p, X)), absolute(real_part(mttf(p, X)) - l) / 2, 1))
    late = _late_areas(proof, apply(at(unfold(tends), eps), proof.derive(eps > 0)))
    above, below = proof.cases(ext_lt(Normal(l + eps), mttf(p, X)))
    obtain_from(above, b, above.use(exists_area_gt(t=l + eps, c=a)))
    above.by(at(late, b))
    below.by(at(late, absolute(a)), area_le_mttf(b=absolute(a)))


@nonneg_lifetime.theorem(given=[has_infinite_integral(_curve, 0)], shows=mttf(p, X) == PosInf)
def mttf_infinite(proof: Proof) -> None:
    """If that integral diverges, the mean time to failure is ∞."""
    exists, diverges = split(proof.unfolded(has_infinite_integral(_curve, 0)))
    proof.know(exists)
    late = _late_areas(proof, at(diverges, real_part(mttf(p, X))))
    proof.by(at(late, absolute(a)), area_le_mttf(b=absolute(a)))


@lifetime.theorem(
    given=[ForAll(t, CDF(p, X, t) == If(t >= 0, 1 - f(t), 0)), has_integral_to_infinity(f, 0, l)],
    shows=mttf(p, X) == Normal(l),
)
def mttf_of_survival_formula(proof: Proof) -> None:
    """The mean of a distribution with a survival formula from time 0 on is that formula's integral."""
    proof.use(never_negative_of_cdf)
    proof.use(has_integral_to_infinity_congr, g=_curve)
    proof.use(mttf_eq_integral)


@lifetime.theorem(given=[m > 0, exp_dist(p, X, m)], shows=mttf(p, X) == Normal(1 / m))
def mttf_exponential(proof: Proof) -> None:
    """An exponential lifetime lasts, on average, the reciprocal of its rate."""
    decay = Lambda(t, exp(-(m * t)))
    integrate_to_infinity(proof, decay, 0, equals=1 / m)
    proof.use(mttf_of_survival_formula, proof.unfolded(exp_dist(p, X, m)))
