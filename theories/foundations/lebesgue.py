"""The Lebesgue integral is linear, keeps an order, and passes to rising limits.

Everything goes through simple functions. One that lies beneath an integrand has at most its integral as its
mean, and the staircases come as near to that as one likes. `theories.foundations.axioms` states the four
results under the names by which the library uses them.

Main results: `integral_of_indicator`, `integral_le_of_almost_le`, `integral_of_combination`,
`integrals_rise`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, sections 15 and 16.
"""

from collections.abc import Callable

from theories.prelude import *
from formal.kernel import generalise, obtain
from theories.claims.combinations import W, over_events, plus_term, score, weighted_prob
from theories.foundations import axioms, simple_functions
from theories.foundations.calculus.completeness import exists_gt_of_lt_supremum, le_supremum, supremum
from theories.foundations.calculus.completeness import upper_bound
from theories.foundations.calculus.steps import obtain_from
from theories.foundations.countable import exists_multiple_gt
from theories.foundations.extended_reals import is_finite, real_part
from theories.foundations.inequalities import scaled_le
from theories.foundations.integrands import S, T, Y, Ys, Z, below_slice_sum, extended, indicator, is_integrand
from theories.foundations.integrands import pos_fn_integral, rises_to, slice_sum, top
from theories.foundations.monotone_events import prob_tendsto_of_exhausts
from theories.foundations.quantities import at_most, is_integrand_iff, is_random, measurability, pointwise
from theories.foundations.simple_functions import ZERO, U, V, on_space, plus_multiple, random_score
from theories.foundations.simple_functions import score_le_total_weight, score_plus_multiple, simple_le
from theories.foundations.simple_functions import slices, slices_near, total_weight
from theories.foundations.simple_functions import weighted_prob_plus_multiple, weighted_prob_slices

theory = Theory("The Lebesgue integral", uses=[simple_functions.theory])

_integral, _sum = pos_fn_integral(p, T), slice_sum(p, T, d, n)
_exceeded = And(d > 0, n >= 0, t < _sum)


@theory.theorem(given=[d > 0, n >= 0, t < _sum], shows=below_slice_sum(p, T, t))
def below_slice_sum_of_lt(proof: Proof) -> None:
    """One sum of slices is enough as a witness."""
    proof.rewrite(below_slice_sum)
    proof.witness(d, n)


def _obtain_slices(proof: Proof, level: Term) -> None:
    """Name d and n for a sum of slices that is known to exceed the level."""
    claim = substitute(_exceeded, {t: level})
    proof.obtain(d, Exists(n, claim), proof.unfolded(below_slice_sum(p, T, level)))
    proof.obtain(n, claim)


@theory.theorem(shows=ext_lt(Normal(t), _integral) == below_slice_sum(p, T, t))
def lt_integral_iff(proof: Proof) -> None:
    """The least upper bound in the definition exists, since the reals are complete."""
    passed = Lambda(x, below_slice_sum(p, T, x))
    is_bound = Lambda(top, ForAll(x, ext_lt(Normal(x), top) == passed(x)))
    proof.use(below_slice_sum_of_lt(d=1, n=0, t=-1))
    with proof.claim(Exists(top, is_bound(top))) as exists:
        bounded, unbounded = exists.cases(Exists(b, upper_bound(passed, b)))
        bounded.obtain(b, upper_bound(passed, b))
        for case, bound in ((bounded, Normal(supremum(passed))), (unbounded, PosInf)):
            case.witness(bound)
            case.fix(x)
        forward, backward = bounded.parts()
        forward.assume()
        _obtain(forward, y, exists_gt_of_lt_supremum(S=passed, x=-1, c=x))
        _obtain_slices(forward, y)
        forward.use(below_slice_sum_of_lt(t=x))
        backward.assume()
        _obtain_slices(backward, x)
        backward.use(below_slice_sum_of_lt(t=(x + _sum) / 2))
        backward.use(le_supremum(S=passed, x=(x + _sum) / 2))
        unbounded.suffices(passed(x))
        unbounded.contradiction()
        unbounded.suffices(Exists(b, upper_bound(passed, b)))
        unbounded.witness(x)
        unbounded.rewrite(upper_bound)
        unbounded.fix(y)
        unbounded.assume()
        _obtain_slices(unbounded, y)
        unbounded.by(below_slice_sum_of_lt(t=x))
    chosen = proof.rewritten(obtain(exists.qed()), reverse(proof.equation(_integral, pos_fn_integral)))
    proof.by(at(chosen, t), alone=True)


@theory.theorem(given=[d > 0, n >= 0], shows=ext_le(Normal(_sum), _integral))
def slice_sum_le_integral(proof: Proof) -> None:
    """No sum of slices exceeds the integral."""
    level = If(is_finite(_integral), real_part(_integral), _sum - 1)
    proof.by(lt_integral_iff(t=level), below_slice_sum_of_lt(t=level))


def _know_nonneg(proof: Proof, function: Term) -> None:
    proof.have(
        ext_le(Normal(0), pos_fn_integral(p, function)),
        slice_sum_le_integral(T=function, d=1, n=0),
        alone=True,
    )


def _sign(proof: Proof, function: Term) -> Theorem:
    """⊢ the integrand is not negative at ω."""
    return at(conjunct(proof.unfolded(is_integrand(p, function)), 1), omega)


def _obtain(proof: Proof, variable: Term, instance: Theorem) -> Theorem:
    """Name what the instance of a lemma says to exist."""
    return obtain_from(proof, variable, proof.use(instance))


integrand = theory.section(prob_space(p), is_integrand(p, T))
_beneath = on_space(ext_le(Normal(score(omega, W)), T(omega)))


@integrand.theorem(
    given=[ext_lt(Normal(t), _integral)],
    shows=Exists(W, And(over_events(p, W), t < weighted_prob(p, W), _beneath)),
)
def exists_simple_beneath(proof: Proof) -> None:
    """The simple functions beneath an integrand have means that come near to its integral."""
    proof.have(below_slice_sum(p, T, t), lt_integral_iff())
    _obtain_slices(proof, t)
    proof.use(weighted_prob_slices())
    proof.witness(slices(p, T, d, n))
    *_, beneath = proof.parts()
    beneath.fix(omega)
    beneath.assume()
    beneath.use(slices_near(), _sign(beneath, T))


_height = score(omega, U)
_near = on_space(And(_height >= 0, Or(_height >= c, ext_le(T(omega), Normal(_height + d)))))


@integrand.theorem(
    given=[d > 0],
    shows=Exists(U, And(over_events(p, U), ext_le(Normal(weighted_prob(p, U)), _integral), _near)),
)
def exists_simple_near(proof: Proof) -> None:
    """Up to any height c, a staircase stays within d of the integrand."""
    _obtain(proof, n, exists_multiple_gt(a=d, b=c))
    proof.use(weighted_prob_slices())
    proof.use(slice_sum_le_integral())
    proof.witness(slices(p, T, d, n))
    *_, near = proof.parts()
    near.fix(omega)
    near.assume()
    near.use(slices_near(), _sign(near, T))


_nearly_beneath = ForAll(omega, Implies(member(omega, A), ext_le(Normal(score(omega, W) - eps), T(omega))))
_least = weighted_prob(p, W) - eps - total_weight(W) * (1 - prob(p, A))


@integrand.theorem(
    given=[over_events(p, W), is_event(A), eps >= 0, _nearly_beneath], shows=ext_le(Normal(_least), _integral)
)
def simple_le_integral(proof: Proof) -> None:
    """A simple function that lies beneath the integrand on an event, but for ε, bounds the integral."""
    bound, outside = total_weight(W), plus_term(1, p_space(p) - A, ZERO)
    _know_nonneg(proof, T)
    proof.contradiction()
    proof.let(d, (_least - real_part(_integral)) / 2)
    near = conjunct(_obtain(proof, U, exists_simple_near(c=bound)), 2)
    ordered = score(omega, W) <= 1 * _height + bound * score(omega, outside) + (eps + d)
    with proof.claim(ordered, fixing=[omega], given=[member(omega, p_space(p))]) as block:
        facts = [block.use(at(near, omega)), at(block.fact(_nearly_beneath), omega), block.derive(d > 0)]
        block.by(*facts, score_le_total_weight(), only=[eps >= 0, member(omega, p_space(p))])
    proof.use(simple_le(V=outside, a=1, b=bound, c=eps + d))
    proof.have(weighted_prob(p, outside) == 1 - prob(p, A), prob_compl())


def _as_stated(lemma: Lemma) -> Callable[[Callable[[Proof], None]], Lemma]:
    return theory.theorem(given=lemma.given, shows=lemma.shows)


def _know_integrand(proof: Proof, quantity: Term, *facts: Fact) -> None:
    measurability(proof, quantity)
    with proof.claim(is_integrand(p, extended(quantity))) as block:
        block.rewrite(is_integrand_iff)
        _, sign = block.parts()
        sign.fix(omega)
        sign.by(*facts)


@_as_stated(axioms.lebesgue_indicator)
def integral_of_indicator(proof: Proof) -> None:
    """An indicator is a simple function itself."""
    quantity, single = pointwise(indicator(A, omega)), plus_term(1, A, ZERO)
    _know_integrand(proof, quantity)
    proof.use(simple_le_integral(T=extended(quantity), W=single, A=p_space(p), eps=0))
    proof.contradiction()
    _obtain(proof, W, exists_simple_beneath(T=extended(quantity), t=prob(p, A)))
    proof.use(simple_le(U=single, V=ZERO, a=1, b=0, c=0))


@_as_stated(axioms.lebesgue_monotone)
def integral_le_of_almost_le(proof: Proof) -> None:
    """What lies beneath the smaller integrand lies almost surely beneath the larger."""
    _know_nonneg(proof, T)
    proof.contradiction()
    beneath = conjunct(_obtain(proof, W, exists_simple_beneath(T=S, t=real_part(_integral))), 2)
    ordered = ext_le(Normal(score(omega, W) - 0), T(omega))
    with proof.claim(ordered, fixing=[omega], given=[member(omega, A)]) as block:
        block.use(at(beneath, omega))
    proof.use(simple_le_integral(eps=0))


@theory.theorem(given=[a >= 0, eps > 0], shows=Exists(d, And(d > 0, a * d < eps)))
def exists_small_multiple(proof: Proof) -> None:
    """A small enough step stays small when it is multiplied."""
    proof.witness(eps / (a + 1))


@theory.theorem(
    given=[a >= 0, x >= 0, Or(x >= If(a > 0, c / a, 0), y <= x + d)],
    shows=And(a * x >= 0, Or(a * x >= c, a * y <= a * x + a * d)),
)
def multiple_near(proof: Proof) -> None:
    """If x is high or near to y, so is a multiple of x."""


_combined = pointwise(a * Y(omega) + b * Z(omega))
_TERMS = (a, Y, U, x), (b, Z, V, y)


@_as_stated(axioms.lebesgue_linear)
def integral_of_combination(proof: Proof) -> None:
    """Combine simple functions beneath the two terms for one bound, and ones near to them for the other."""
    whole, value = pos_fn_integral(p, extended(_combined)), a * x + b * y
    for each in (Y, Z):
        proof.have(is_random(each), is_integrand_iff)
    signs = [scaled_le(d=factor, r=0, x=each(omega)) for factor, each, *_ in _TERMS]
    _know_integrand(proof, _combined, _sign(proof, extended(Y)), _sign(proof, extended(Z)), *signs)
    _know_nonneg(proof, extended(_combined))
    with proof.claim(ext_le(Normal(value), whole)) as lower:
        lower.contradiction()
        _obtain(lower, d, exists_small_multiple(a=a + b, eps=value - real_part(whole)))
        both, ordered = ZERO, []
        for factor, quantity, simple, mean in _TERMS:
            found = _obtain(lower, simple, exists_simple_beneath(T=extended(quantity), t=mean - d))
            lower.use(scaled_le(d=factor, r=mean - d, x=weighted_prob(p, simple)))
            lower.use(weighted_prob_plus_multiple(U=both, a=factor, W=simple))
            ordered += [
                at(conjunct(found, 2), omega),
                scaled_le(d=factor, r=score(omega, simple), x=quantity(omega)),
            ]
            ordered.append(score_plus_multiple(U=both, a=factor, W=simple))
            both = plus_multiple(both, factor, simple)
        beneath = ext_le(Normal(score(omega, both) - 0), extended(_combined)(omega))
        with lower.claim(beneath, fixing=[omega], given=[member(omega, p_space(p))]) as block:
            block.by(*ordered, only=[a >= 0, b >= 0, member(omega, p_space(p))])
        lower.use(simple_le_integral(T=extended(_combined), W=both, A=p_space(p), eps=0))
    proof.contradiction()
    found = _obtain(proof, W, exists_simple_beneath(T=extended(_combined), t=value))
    _obtain(proof, d, exists_small_multiple(a=a + b, eps=weighted_prob(p, W) - value))
    bound, ordered = total_weight(W), [at(conjunct(found, 2), omega), score_le_total_weight()]
    for factor, quantity, simple, mean in _TERMS:
        found = _obtain(
            proof, simple, exists_simple_near(T=extended(quantity), c=If(factor > 0, bound / factor, 0))
        )
        proof.use(scaled_le(d=factor, r=weighted_prob(p, simple), x=mean))
        ordered += [
            at(conjunct(found, 2), omega),
            multiple_near(a=factor, x=score(omega, simple), y=quantity(omega), c=bound),
        ]
        ordered.append(scaled_le(d=factor, r=0, x=d))
    above = score(omega, W) <= a * score(omega, U) + b * score(omega, V) + (a * d + b * d)
    with proof.claim(above, fixing=[omega], given=[member(omega, p_space(p))]) as block:
        block.by(*ordered, only=[a >= 0, b >= 0, d > 0, member(omega, p_space(p))])
    proof.use(simple_le(c=a * d + b * d))


@_as_stated(axioms.lebesgue_monotone_convergence)
def integrals_rise(proof: Proof) -> None:
    """A simple function beneath the limit lies, but for ε, beneath late terms on a nearly sure event."""
    *_, integrands, means, limits = map(proof.fact, axioms.lebesgue_monotone_convergence.given)
    proof.forget(integrands, means, limits)
    proof.know(at(limits, omega))
    rises, reaches = (conjunct(proof.unfolded(at(limits, omega).conclusion), part) for part in (0, 1))
    proof.forget(at(limits, omega))
    rises, reaches = generalise(omega, rises), generalise(omega, reaches)
    proof.rewrite(rises_to)
    below, passes = proof.parts()
    below.fix(n)
    below.assume()
    for index in (n, n + 1):
        below.use(at(integrands, index))
        below.use(at(means, index))
    for larger in (extended(Ys(n + 1)), T):
        ordered = ext_le(extended(Ys(n))(omega), larger(omega))
        with below.claim(ordered, fixing=[omega], given=[member(omega, p_space(p))]) as block:
            block.by(at(rises, omega, n), only=[n >= 0])
        below.use(integral_le_of_almost_le(S=extended(Ys(n)), T=larger, A=p_space(p)))
    passes.fix(t)
    passes.assume()
    beneath = conjunct(_obtain(passes, W, exists_simple_beneath()), 2)
    passes.let(eps, (weighted_prob(p, W) - t) / 2)
    passes.use(random_score())
    near = Lambda(n, at_most(pointwise(score(omega, W) - Ys(n, omega)), eps))
    with passes.claim(is_event(near(n)), fixing=[n], given=[n >= 0]) as each:
        each.have(is_random(Ys(n)), at(integrands, n), is_integrand_iff)
        measurability(each, pointwise(score(omega, W) - Ys(n, omega)))
    with passes.claim(near(n) <= near(n + 1), fixing=[n], given=[n >= 0]) as block:
        block.by(rises, only=[n >= 0])
    reached = Exists(n, And(n >= 0, member(omega, near(n))))
    with passes.claim(reached, fixing=[omega], given=[member(omega, p_space(p))]) as block:
        block.use(at(beneath, omega))
        _obtain(block, n, at(reaches, omega, score(omega, W) - eps))
        block.witness(n)
    chances = passes.use(prob_tendsto_of_exhausts(F=near, A=p_space(p))).conclusion.args[0]
    passes.have(total_weight(W) >= 0, score_le_total_weight(), alone=True)
    _obtain(passes, d, exists_small_multiple(a=total_weight(W)))
    _obtain(passes, n, late_terms_near_limit(s=chances, l=prob(p, p_space(p)), eps=d, m=0))
    for fact in (each.qed(), integrands, means):
        passes.use(at(fact, n))
    passes.use(scaled_le(d=total_weight(W), r=1 - chances(n), x=d))
    passes.use(simple_le_integral(T=extended(Ys(n)), A=near(n)))
    passes.witness(n)
