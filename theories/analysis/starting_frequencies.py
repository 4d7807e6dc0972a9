"""The failure frequency where a law has no derivative: as it starts, and between proof tests.

Main results: `weibull_starts_flat`, `gamma_starts_flat`, `lognormal_starts_flat`, `fails_at_between_tests`.
"""

from theories.prelude import *
from formal.tactics import derived
from theories.analysis import frequencies, special_slopes
from theories.analysis.frequencies import ALWAYS_EVENT, SOON, failing_soon, fails_at, fails_at_of_growing
from theories.analysis.frequencies import slope_of_failure
from theories.analysis.special_slopes import HALF
from theories.foundations.axioms import exp_ln
from theories.foundations.calculus.definitions import f, tends_to
from theories.foundations.calculus.gamma import gamma_cdf, gamma_cdf_mono, gamma_cdf_of_whole, gamma_fn
from theories.foundations.calculus.gamma import gamma_fn_pos, lower_gamma, lower_gamma_bounds
from theories.foundations.calculus.limit_algebra import by_limit_algebra
from theories.foundations.calculus.limits import eventually_near, have_eventually, tends_to_const
from theories.foundations.calculus.limits import tends_to_squeeze
from theories.foundations.calculus.normal import normal_cdf, normal_cdf_mono, normal_cdf_neg, normal_tail_le
from theories.foundations.calculus.powers import rpow, rpow_of_pos, rpow_tends_to_zero
from theories.foundations.calculus.tactics import take_limit
from theories.foundations.inequalities import quotient_le_quotient, scaled_le
from theories.independence.families import history
from theories.lifetimes.gamma_lognormal import mu, sigma
from theories.lifetimes.maintained import hidden_failure, interval, lives, prob_hidden_failure_between_tests
from theories.lifetimes.maintained import scale, shape, tested_exp_dist

theory = Theory("Frequencies at corners", uses=[frequencies.theory, special_slopes.theory])


def _starts(law: Term, slope: Term | int) -> Term:
    """The law, a term in x that starts from 0, has this slope there."""
    return tends_to(Lambda(x, (law - 0) / x), SOON, slope)


_POWER = exp(shape * ln(a * x))
_BELOW = ForAll(x, Implies([0 < x, x < delta], And(0 <= f(x), f(x) <= _POWER / c)))


@theory.theorem(given=[shape > 1, a > 0, c > 0, delta > 0, _BELOW], shows=_starts(f(x), 0))
def starts_flat_of_power(proof: Proof) -> None:
    """What is below a power higher than the first has the slope 0."""
    (below,) = proof.forget(_BELOW)
    lower, rate = rpow(a * x, shape - 1), (f(x) - 0) / x
    high = a / c * lower
    with proof.claim(And(0 <= rate, rate <= high), fixing=[x], given=[0 < x, x < delta]) as each:
        each.have(a * x > 0)
        parts = exp_of_sum(z=shape * ln(a * x), x=(shape - 1) * ln(a * x), y=ln(a * x)), exp_ln(x=a * x)
        split = each.derive(
            _POWER == lower * (a * x), *parts, rpow_of_pos(x=a * x, y=shape - 1), only=[a * x > 0]
        )
        each.rewrite(each.identity(high, _POWER / c / x, split))
        known = each.use(at(below, x))
        each.by(
            each.use(quotient_le_quotient(d=x, r=f(x) - 0, x=_POWER / c)), conjunct(known, 0), only=[0 < x]
        )
    near = proof.use(eventually_near(F=SOON))
    have_eventually(proof, x, SOON, And(0 <= rate, rate <= high), near, at(proof.forget(each.qed())[0], x))
    take_limit(proof, Lambda(x, a * x), SOON, equals=0)
    have_eventually(proof, x, SOON, a * x >= 0)
    proof.use(rpow_tends_to_zero(f=Lambda(x, a * x), F=SOON, y=shape - 1))
    with proof.claim(tends_to(Lambda(x, high), SOON, 0)) as block:
        by_limit_algebra(block, Lambda(x, high))
    proof.know(tends_to_const(c=0, F=SOON))
    proof.use(tends_to_squeeze(f=Lambda(x, real(0)), g=Lambda(x, high), h=Lambda(x, rate), F=SOON, l=0))


def _below_power(proof: Proof, law: Term, **values: Term | int) -> Proof:
    """To show that a law starts flat, show at any early x that it is below a power."""
    rule = starts_flat_of_power(f=Lambda(x, law), **values)
    *signs, below = rule.conclusion.args[0].args
    facts = [proof.derive(each) for each in signs]
    proof.reduce(below, lambda found: derived.apply(rule, *facts, found))
    proof.fix(x)
    proof.assume()
    return proof


def weibull_law(power: Term) -> Term:
    """The probability that a Weibull part of this shape has failed at the age x."""
    return 1 - exp(-exp(power * ln(x / scale)))


@theory.theorem(given=[shape > 1, scale > 0], shows=_starts(weibull_law(shape), 0))
def weibull_starts_flat(proof: Proof) -> None:
    """A Weibull part that wears out cannot fail at once."""
    each, wear = (
        _below_power(proof, weibull_law(shape), a=1 / scale, c=1, delta=1),
        exp(shape * ln(x / scale)),
    )
    each.rewrite(each.identity(1 / scale * x, x / scale))
    each.by(
        exp_tangent(x=0, y=-wear), exp_zero, exp_le_of_le(x=-wear, y=0), exp_pos(x=wear.args[0]), alone=True
    )


@theory.theorem(given=[scale > 0], shows=_starts(weibull_law(real(1)), 1 / scale))
def weibull_starts_evenly(proof: Proof) -> None:
    """With the shape 1 it is exponential."""
    rate = proof.know(failing_soon(c=1 / scale)).conclusion.args[0]
    with proof.claim(exp(1 * ln(x / scale)) == 1 / scale * x, fixing=[x], given=[x > 0]) as each:
        each.by(exp_ln(x=x / scale))
    by_limit_algebra(proof, rate, at(each.qed(), x))


@theory.theorem(given=[shape > 1, c > 0], shows=_starts(gamma_cdf(shape, c * x), 0))
def gamma_starts_flat(proof: Proof) -> None:
    """Nor can a gamma part of a shape above 1."""
    whole, power, area = gamma_fn(shape), exp(shape * ln(c * x)), lower_gamma(shape, c * x)
    proof.use(gamma_fn_pos(r=shape))
    each = _below_power(proof, gamma_cdf(shape, c * x), a=c, c=whole, delta=(shape - 1) / c)
    early = each.have(And(c * x > 0, 1 <= shape - c * x), only=[c > 0, 0 < x, x < (shape - 1) / c])
    bounds = each.rewritten(each.use(lower_gamma_bounds(r=shape, t=c * x)), rpow_of_pos)
    signs = exp_pos(x=power.args[0]), exp_le_of_le(x=-(c * x), y=0), exp_zero
    damped = each.use(scaled_le(d=power, r=exp(-(c * x)), x=1), *signs)
    small = each.derive(
        area <= power, bounds, damped, each.use(scaled_le(d=area, r=1, x=shape - c * x)), alone=True
    )
    below = each.use(quotient_le_quotient(d=whole, r=area, x=power), small)
    each.by(below, gamma_cdf, gamma_cdf_mono(r=shape, a=c * x, b=c * x), only=[early, shape > 1])


@theory.theorem(given=[c > 0], shows=_starts(gamma_cdf(real(1), c * x), c))
def gamma_starts_evenly(proof: Proof) -> None:
    """With the shape 1 it is exponential too."""
    rate = proof.know(failing_soon()).conclusion.args[0]
    with proof.claim(gamma_cdf(real(1), c * x) == 1 - exp(-(c * x)), fixing=[x], given=[x > 0]) as each:
        each.by(
            each.evaluate(gamma_cdf(real(1), c * x), each.use(gamma_cdf_of_whole(t=c * x, n=1))), alone=True
        )
    by_limit_algebra(proof, rate, at(each.qed(), x))


_SCORE = (ln(x) - mu) / sigma


@theory.theorem(given=[sigma > 0], shows=_starts(normal_cdf(_SCORE), 0))
def lognormal_starts_flat(proof: Proof) -> None:
    """A log-normal law starts below the square of the time."""
    early, whole = mu - sigma * (2 + 4 * sigma), gamma_fn(HALF)
    for fact in gamma_fn_pos(r=HALF), exp_pos(x=-mu), exp_pos(x=early):
        proof.use(fact)
    each = _below_power(proof, normal_cdf(_SCORE), shape=2, a=exp(-mu), c=whole, delta=exp(early))
    each.have(ln(x) < early, ln_lt_of_lt(y=exp(early)), ln_exp(x=early))
    each.rewrite(each.derive(ln(exp(-mu) * x) == ln(x) - mu, ln_mul(x=exp(-mu), y=x), ln_exp(x=-mu)))
    each.let(z, -_SCORE)
    far = each.have(
        And(z >= 2 + 4 * sigma, sigma * z == mu - ln(x)), only=[z == -_SCORE, ln(x) < early, sigma > 0]
    )
    exponent = each.derive(-(z * z / 2) <= 2 * (ln(x) - mu), only=[far, sigma > 0])
    below = each.use(exp_le_of_le(x=-(z * z / 2), y=2 * (ln(x) - mu)), exponent).conclusion.args
    facts = [each.use(quotient_le_quotient(d=whole, r=below[0], x=below[1])), each.use(normal_tail_le())]
    each.by(*facts, normal_cdf_neg(z=_SCORE), normal_cdf_mono(a=_SCORE, b=_SCORE), only=[z == -_SCORE])


_HIDDEN, _AGE = Lambda(t, hidden_failure(p, lives, interval, t)), t - interval * to_real(n)
_SPAN = [interval > 0, interval * to_real(n) <= t, t < interval * (to_real(n) + 1)]


@theory.theorem(given=_SPAN, shows=_HIDDEN(t) == fail_event(p, lives(n), _AGE))
def hidden_failure_between_tests(proof: Proof) -> None:
    """Between two tests, a tested part has one lifetime."""
    proof.have(And(to_real(n) <= t / interval, t / interval < to_real(n) + 1))
    proof.have(floor(t / interval) == n)
    proof.by(hidden_failure)


@theory.theorem(
    given=[prob_space(p), substitute(ALWAYS_EVENT, {history: _HIDDEN}), tested_exp_dist(p, lives, c), *_SPAN],
    shows=fails_at(p, _HIDDEN, t, c * (1 - (1 - exp(-(c * _AGE))))),
)
def fails_at_between_tests(proof: Proof) -> None:
    """So it fails at its rate, from the instant of a test on."""
    left, later = interval * (to_real(n) + 1) - t, Lambda(x, 1 - exp(-(c * (_AGE + x))))
    now = proof.use(prob_hidden_failure_between_tests())
    grows = And(_HIDDEN(t) <= _HIDDEN(t + x), prob(p, _HIDDEN(t + x)) == later(x))
    with proof.claim(grows, fixing=[x], given=[0 < x, x < left]) as each:
        age = each.derive(t + x - interval * to_real(n) == _AGE + x, alone=True)
        ordered, value = each.parts()
        value.know(value.rewritten(value.use(prob_hidden_failure_between_tests(t=t + x)), age))
        ordered.rewrite(*(ordered.use(hidden_failure_between_tests(t=time)) for time in (t, t + x)))
        ordered.rewrite(age)
        ordered.by(fail_event, only=[0 < x])
    slope = slope_of_failure(proof, c, _AGE).conclusion.args[2]
    proof.use(fails_at_of_growing(history=_HIDDEN, delta=left, g=later, y=now.conclusion.args[1], w=slope))
