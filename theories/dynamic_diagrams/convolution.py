"""The distribution of X ▷ Y and of a part with a spare, from those of the independent parts.

The proofs divide time into short intervals. If the main part fails in (a, b], a short enough life of the
spare implies that the pair has failed by t, and a long enough life implies that it has not. By
independence, this bounds the pair's failure probability by a lower and an upper sum. Both sums tend to the
convolution integral as the intervals shrink.

Main results: `slice_squeezed`, `cdf_after`, `cdf_standby`, `cdf_exponential_standby`.
Assumptions: from time 0 on the distribution functions have slopes; they may jump at 0.
"""

from theories.prelude import *
from formal.tactics.deferring import for_proofs
from formal.tactics.derived import congruence, reflexive
from formal.tactics.syntax import has_quantifier
from theories.dynamic_diagrams import failure_times
from theories.dynamic_diagrams.early_definitions import indep_var
from theories.dynamic_diagrams.early_slopes import has_slope
from theories.dynamic_diagrams.failure_times import E, failed, has_cdf, know_cdf, lifetime, lifetime_after
from theories.dynamic_diagrams.failure_times import lifetime_nonneg, lifetime_standby, mem_fail_event_standby
from theories.dynamic_diagrams.failure_times import standby
from theories.dynamic_diagrams.operators import R_AFTER, Y

with for_proofs():
    from theories.dynamic_diagrams.reliability import indep_fail_events_of_indep_var
    from theories.dynamic_diagrams.slopes import has_slope_neg, increase_eq_of_squeeze, slope_of, squeezed

theory = Theory("Convolution by slices", uses=[failure_times.theory])

f, g, v, F, G, K = Vars("f g v F G K", Fun(REAL, REAL))
lam, alpha, s = Vars("lam alpha s", REAL)
Low, High = Vars("Low High", EVENT)
space = theory.section(prob_space(p))
SLICE = failed(Y, b) - failed(Y, a)


def up_to(event: Term, time: Term | int) -> Term:
    """P(event ∩ {Y ≤ time})."""
    return prob(p, failed(Y, time) & event)


@space.theorem(
    given=[lifetime(p, Y), is_event(E), a <= b], shows=prob(p, SLICE & E) == up_to(E, b) - up_to(E, a)
)
def prob_slice(proof: Proof) -> None:
    """The part of an event in which Y fails within (a, b]."""
    early, late = failed(Y, a), failed(Y, b)
    nested = proof.use(fail_event_mono(X=Y, s=a, t=b))
    same = proof.derive(And(late & E & early == early & E, (late & E) - early == SLICE & E), only=[nested])
    proof.by(same, proof.use(prob_split(A=late & E, B=early)), alone=True)


@space.theorem(
    given=[lifetime(p, Y), *map(is_event, (E, Low, High)), a <= b, SLICE & Low <= E, SLICE & E <= High],
    shows=And(
        up_to(Low, b) - up_to(Low, a) <= up_to(E, b) - up_to(E, a),
        up_to(E, b) - up_to(E, a) <= up_to(High, b) - up_to(High, a),
    ),
)
def slice_squeezed(proof: Proof) -> None:
    """An event that lies between two others within a slice has a probability between theirs."""
    rises = [prob_slice(E=each) for each in (Low, E, High)]
    proof.by(*rises, prob_mono(A=SLICE & Low, B=SLICE & E), prob_mono(A=SLICE & E, B=SLICE & High), depth=0)


_MASS = CDF(p, Y, b) - CDF(p, Y, a)


@space.theorem(
    given=[
        lifetime(p, X),
        lifetime(p, Y),
        indep_var(p, Y, X),
        is_event(E),
        a <= b,
        SLICE & failed(X, c) <= E,
        SLICE & E <= failed(X, d),
    ],
    shows=And(
        _MASS * CDF(p, X, c) <= up_to(E, b) - up_to(E, a), up_to(E, b) - up_to(E, a) <= _MASS * CDF(p, X, d)
    ),
)
def slice_squeezed_of_indep(proof: Proof) -> None:
    """If the two others are thresholds on an independent lifetime, their probabilities are products."""
    bounds = proof.use(slice_squeezed(Low=failed(X, c), High=failed(X, d)))
    products = [proof.use(indep_fail_events_of_indep_var, s=s, t=t) for s in (a, b) for t in (c, d)]
    proof.by(bounds, *products, alone=True)


def _laws(weight: Term) -> list[Term]:
    """Independent Y and X with distribution functions F and G, and an antiderivative K of F′·weight."""
    parts = [prob_space(p), has_cdf(p, Y, F), has_cdf(p, X, G), indep_var(p, Y, X), t >= 0]
    slopes = [has_slope(F, f, t), has_slope(weight, v, t), has_slope(K, g, t)]
    return [*parts, *slopes, ForAll(y, g(y) == f(y) * weight(y))]


def forget_quantified(proof: Proof) -> None:
    """Set the quantified facts aside, where the proof supplies the instances that it needs."""
    proof.keep(*(each for each in proof.known if not has_quantifier(each.conclusion)))


def _add_up_slices(
    proof: Proof, laws: tuple[Theorem, Theorem], event: Term, threshold: Term, *facts: Fact, rising: bool
) -> Theorem:
    """Know the rise of P(event ∩ {Y ≤ y}) over [0, t], where X must be below threshold(Y) for the event."""
    (main, other), weight = laws, Lambda(y, G(threshold(y)))
    spread = proof.derive(has_slope(weight, v, t)) if rising else proof.use(has_slope_neg(f=weight, g=v))
    u, z, _ = spread.conclusion.args
    least, most = (threshold(a), threshold(b)) if rising else (threshold(b), threshold(a))
    squeeze = squeezed(up_to(event, b) - up_to(event, a), F(b) - F(a), weight(a), u(b) - u(a))
    with proof.claim(squeeze, fixing=[a, b], given=[a >= 0, a <= b, b <= t]) as step:
        forget_quantified(step)
        bounds = step.use(slice_squeezed_of_indep(E=event, c=least, d=most), *facts)
        signs = step.derive(And(a >= 0, b >= 0, least >= 0, most >= 0))
        step.by(bounds, signs, at(main, a), at(main, b), at(other, least), at(other, most), alone=True)
    return proof.use(increase_eq_of_squeeze(G=Lambda(y, up_to(event, y)), w=weight, u=u, z=z))


@theory.theorem(given=_laws(G), shows=CDF(p, R_AFTER(Y, X), t) == K(t) - K(0))
def cdf_after(proof: Proof) -> None:
    """Y ▷ X fails by t with probability ∫₀ᵗ F′·G. A tie at time 0 does not count."""
    event = failed(R_AFTER(Y, X), t)
    laws = know_cdf(proof, Y, F), know_cdf(proof, X, G)
    proof.use(lifetime_after, X=Y)
    _add_up_slices(proof, laws, event, Lambda(y, y), fail_event, rising=True)
    proof.have(failed(Y, t) & event == event, fail_event)
    proof.have(failed(Y, 0) & event == NOTHING, fail_event, lifetime_nonneg)


_AGE = Lambda(y, t - (1 - d) * y)


@theory.theorem(
    given=[d >= 0, d <= 1, *_laws(Lambda(y, G(_AGE(y))))],
    shows=CDF(p, standby(Y, X, d), t) == F(0) * G(t) + K(t) - K(0),
)
def cdf_standby(proof: Proof) -> None:
    """A part with a spare fails by t with probability F(0)·G(t) + ∫₀ᵗ F′(y)·G(t − (1 − d)·y) dy."""
    event = failed(standby(Y, X, d), t)
    main, other = know_cdf(proof, Y, F), know_cdf(proof, X, G)
    proof.use(lifetime_standby())
    rise = _add_up_slices(proof, (main, other), event, _AGE, mem_fail_event_standby, fail_event, rising=False)
    whole = proof.have(failed(Y, t) & event == event, mem_fail_event_standby)
    start = proof.have(
        failed(Y, 0) & event == failed(Y, 0) & failed(X, t),
        mem_fail_event_standby,
        fail_event,
        lifetime_nonneg,
    )
    product = proof.use(indep_fail_events_of_indep_var, s=0)
    proof.by(rise, whole, start, product, at(main, 0), at(other, t), proof.derive(t >= 0), alone=True)


def exponential_cdf(rate: Term) -> Term:
    """t ↦ 1 − exp(−rate·t)."""
    return Lambda(t, 1 - exp(-(rate * t)))


_PAIR = [
    prob_space(p),
    has_cdf(p, Y, exponential_cdf(lam)),
    has_cdf(p, X, exponential_cdf(alpha)),
    indep_var(p, Y, X),
    t >= 0,
]
_PAIR_FAILS = prob(p, failed(standby(Y, X, d), t))
# The main part lasts until y, and the spare from then until t.
_BOTH_LAST = Lambda(y, exp(-(lam * y)) * exp(-(alpha * _AGE(y))))


def _by_antiderivative(proof: Proof, antiderivative: Term, condition: Term) -> Theorem:
    functions = exponential_cdf(lam), Lambda(y, exponential_cdf(alpha)(_AGE(y))), antiderivative
    f, v, g = (proof.know(slope_of(each)).conclusion.args[1] for each in functions)
    instance = cdf_standby(F=functions[0], G=exponential_cdf(alpha), K=antiderivative, f=f, v=v, g=g)
    with proof.claim(instance.conclusion.args[0].args[-1]) as same:
        same.fix(y)
        both = _BOTH_LAST(y)
        scaled = congruence(condition.args[0] * both, [proof.derive(condition), reflexive(both)])
        same.by(scaled, alone=True)
    return proof.use(instance)


@theory.theorem(
    given=[And(d >= 0, d <= 1, s == lam + d * alpha, c * (s - alpha) == lam), *_PAIR],
    shows=_PAIR_FAILS == 1 - exp(-(lam * t)) - c * (exp(-(alpha * t)) - exp(-(s * t))),
)
def cdf_exponential_standby(proof: Proof) -> None:
    """An exponential part with an exponential spare: s is the rate of a first failure, and c is λ/(s − α)."""
    rates = And(s == lam + d * alpha, c * (s - alpha) == lam)
    balance = proof.know(proof.rewritten(proof.fact(rates.args[1]), proof.fact(rates.args[0]))).conclusion
    found = _by_antiderivative(proof, Lambda(y, c * _BOTH_LAST(y) - exp(-(lam * y))), balance)
    last = proof.use(exp_of_sum(z=-(s * t), x=-(lam * t), y=-(alpha * _AGE(t))), only=[rates])
    proof.by(found, last, exp_zero, alone=True)


@theory.theorem(
    given=[And(d >= 0, d <= 1, alpha == lam + d * alpha), *_PAIR],
    shows=_PAIR_FAILS == 1 - exp(-(lam * t)) - lam * t * exp(-(alpha * t)),
)
def cdf_exponential_standby_of_equal_rates(proof: Proof) -> None:
    """The same when the second failure comes at the rate of the first."""
    rates = alpha == lam + d * alpha
    found = _by_antiderivative(proof, Lambda(y, -(lam * y * _BOTH_LAST(y)) - exp(-(lam * y))), rates)
    last = exp_of_sum(z=-(alpha * t), x=-(lam * t), y=-(alpha * _AGE(t)))
    proof.by(found, last, exp_zero, proof.derive(rates), alone=True)
