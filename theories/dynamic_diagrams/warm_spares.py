"""The warm spare, built from three independent lifetimes, and its closed form for exponential ones.

The lifetimes are the main part's Y, the spare's Xd while it is dormant, and its active life A, counted
from the switch-over. The spare's active failure time on the system's clock is then Y + A, or ∞ if it
did not last until the switch-over. Every rate is allowed, 0 included.

Main definitions: `active_failure`, `indep_three`.
Main results: `rel_warm_spare_of_slopes`, `rel_warm_spare_of_exp_dist`, `rel_warm_spare_of_equal_rates`.
Reference: Y. Elderhalli, O. Hasan and S. Tahar, "A Formally Verified HOL Algebra for Dynamic
Reliability Block Diagrams", Concordia University, 2019.
"""

from theories.prelude import *
from theories.dynamic_diagrams import exponential_spares
from theories.dynamic_diagrams.convolution import exponential_cdf, forget_quantified, slice_squeezed, up_to
from theories.dynamic_diagrams.distributions import has_cdf_of_exp_dist
from theories.dynamic_diagrams.exponential_spares import IN_TURN, A, alpha, exponential, lam, survival
from theories.dynamic_diagrams.exponential_spares import up_to_union_null
from theories.dynamic_diagrams.failure_times import earlier, earlier_lifetime_is_event, failed, has_cdf
from theories.dynamic_diagrams.failure_times import know_cdf, lifetime, lifetime_after, lifetime_nonneg
from theories.dynamic_diagrams.failure_times import lifetime_series, lifetime_standby
from theories.dynamic_diagrams.failure_times import random_variable_of_lifetime, show_lifetime, standby
from theories.dynamic_diagrams.operators import R_WSP, Xa, Xd, Y, Z
from theories.dynamic_diagrams.reliability import DRBD_event, Rel, drbd_event_eq_compl
from theories.dynamic_diagrams.slopes import F, G, K, f, g, has_slope, has_slope_mul, has_slope_sub
from theories.dynamic_diagrams.slopes import increase_eq_of_squeeze, slope_of, squeezed, v, z

theory = Theory("Warm spares", uses=[exponential_spares.theory])

D = Var("D", Fun(REAL, REAL))
s = Var("s", REAL)
space = theory.section(prob_space(p), variables=[A, z])

active_failure = theory.definition(
    "active_failure",
    [Y, Xd, A],
    Lambda(omega, If(ext_lt(Xd(omega), Y(omega)), PosInf, IN_TURN(omega))),
    "When a spare fails in use, on the system's clock: at Y + A, or never if it has failed dormant before Y.",
)
indep_three = theory.definition(
    "indep_three",
    [p, X, Y, Z],
    ForAll([r, s, t], mutual_indep(p, [failed(X, r), failed(Y, s), failed(Z, t)])),
    "Three failure times are mutually independent.",
)


def warm_pair(main: Term, dormant: Term, active: Term) -> Term:
    """The paper's WSP for a spare that is given by its dormant life and its active life."""
    return R_WSP(main, active_failure(main, dormant, active), dormant)


def warm_reliability(main: Term, active: Term, dormant: Term, time: Term = t) -> Term:
    """The closed form, where the active rate is not the sum of the other two."""
    gain = survival(active, time) - survival(main + dormant, time)
    return survival(main, time) + main / (main + dormant - active) * gain


three_lifetimes = space.section(lifetime(p, Y), lifetime(p, Xd), lifetime(p, A))
_WARM = warm_pair(Y, Xd, A)


@space.theorem(given=[lifetime(p, each) for each in (Y, Xa, Xd)], shows=lifetime(p, R_WSP(Y, Xa, Xd)))
def lifetime_warm_spare(proof: Proof) -> None:
    """A part with a warm spare has a lifetime."""
    proof.by(lifetime_after, lifetime_after(X=Y, Y=Xd), lifetime_series)


@three_lifetimes.theorem(shows=lifetime(p, active_failure(Y, Xd, A)))
def lifetime_active_failure(proof: Proof) -> None:
    """The time of the spare's failure in use is a lifetime."""
    proof.use(lifetime_standby(X=A, d=0))
    measurable, nonnegative = show_lifetime(proof)
    measurable.have(failed(active_failure(Y, Xd, A), t) == failed(IN_TURN, t) - earlier(Xd, Y), fail_event)
    measurable.by(earlier_lifetime_is_event)
    nonnegative.by(lifetime_nonneg(X=IN_TURN))


def _both_last(dormant: Term, active: Term) -> Term:
    return compl(p, failed(Xd, dormant)) & compl(p, failed(A, active))


@three_lifetimes.theorem(
    given=[indep_three(p, Xd, A, Y)],
    shows=up_to(_both_last(r, s), b) == CDF(p, Y, b) * (1 - CDF(p, Xd, r)) * (1 - CDF(p, A, s)),
)
def prob_spare_lasts(proof: Proof) -> None:
    """Independence, for the event that the main part has failed and the spare lasts in both its states."""
    spare, main = [failed(Xd, r), failed(A, s)], failed(Y, b)
    proof.know(at(proof.unfolded(indep_three(p, Xd, A, Y)), r, s, b))
    proof.use(mutual_indep_compl_append(L=spare, M=[main]))
    proof.use(prob_inter_list_of_indep(L=[*(compl(p, each) for each in spare), main]))
    proof.by(prob_compl)


_WORKS = DRBD_event(p, _WARM, t)
_RISE, _MASS = up_to(_WORKS, b) - up_to(_WORKS, a), CDF(p, Y, b) - CDF(p, Y, a)


@three_lifetimes.theorem(
    given=[indep_three(p, Xd, A, Y), CDF(p, A, 0) == 0, a <= b, b <= t],
    shows=And(
        _MASS * (1 - CDF(p, Xd, b)) * (1 - CDF(p, A, t - a)) <= _RISE,
        _RISE <= _MASS * (1 - CDF(p, Xd, a)) * (1 - CDF(p, A, t - b)),
    ),
)
def warm_spare_squeezed(proof: Proof) -> None:
    """If the main part fails in (a, b], the spare must last dormant until then, and active from then to t."""
    proof.have(lifetime(p, _WARM), lifetime_warm_spare, lifetime_active_failure)
    proof.have(is_event(_WORKS), drbd_event_eq_compl)
    low, high, tie = _both_last(b, t - a), _both_last(a, t - b), failed(A, 0)
    bounds = proof.use(slice_squeezed(E=_WORKS, Low=low, High=high | tie), fail_event, DRBD_event, standby)
    facts = [
        proof.use(prob_spare_lasts(r=r, s=s, b=end)) for r, s in [(b, t - a), (a, t - b)] for end in (a, b)
    ]
    facts += [proof.use(up_to_union_null(E=high, B=tie, b=end)) for end in (a, b)]
    proof.by(bounds, *facts, alone=True)


_m, _r, _ua, _ub, _va, _vb = Vars("m r u_a u_b v_a v_b", REAL)


@theory.theorem(
    given=[
        And(_m >= 0, _ub >= 0, _ub <= _ua, _ua <= 1, _va >= 0, _va <= _vb, _vb <= 1),
        And(_m * _ub * _va <= _r, _r <= _m * _ua * _vb),
    ],
    shows=squeezed(_r, _m, _ua * _va, (_vb - _ub) - (_va - _ua)),
)
def squeezed_of_products(proof: Proof) -> None:
    """A product of two probabilities moves by no more than the two together."""
    spread = (_vb - _ub) - (_va - _ua)
    proof.have(_ua * _va - _ub * _va <= spread)
    proof.have(_ua * _vb - _ua * _va <= spread)
    proof.have(_m * (_ua * _va - _ub * _va) <= _m * spread)
    proof.have(_m * (_ua * _vb - _ua * _va) <= _m * spread)


_WAITS, _SERVES = Lambda(y, 1 - D(y)), Lambda(y, 1 - G(t - y))


@space.theorem(
    given=[
        has_cdf(p, Y, F),
        has_cdf(p, Xd, D),
        has_cdf(p, A, G),
        indep_three(p, Xd, A, Y),
        And(F(0) == 0, G(0) == 0),
        t >= 0,
        has_slope(F, f, t),
        has_slope(_WAITS, v, t),
        has_slope(_SERVES, z, t),
        has_slope(K, g, t),
        ForAll(y, g(y) == f(y) * (_WAITS(y) * _SERVES(y))),
    ],
    shows=Rel(p, _WARM, t) == 1 - F(t) + K(t) - K(0),
)
def rel_warm_spare_of_slopes(proof: Proof) -> None:
    """The pair works if the main part does, or it failed at y and the spare lasted until y and on to t."""
    main, dormant, active = (know_cdf(proof, *each) for each in [(Y, F), (Xd, D), (A, G)])
    weight = proof.use(has_slope_mul, f=_WAITS, u=_SERVES).conclusion.args
    spread = proof.use(has_slope_sub, f=_SERVES, u=_WAITS).conclusion.args
    squeeze = squeezed(_RISE, F(b) - F(a), weight[0](a), spread[0](b) - spread[0](a))
    with proof.claim(squeeze, fixing=[a, b], given=[a >= 0, a <= b, b <= t]) as step:
        forget_quantified(step)
        for law, early, late, time in (main, a, b, Y), (dormant, a, b, Xd), (active, t - b, t - a, A):
            step.use(at(law, early))
            step.use(at(law, late))
            step.use(cdf_mono, random_variable_of_lifetime, X=time, s=early)
        step.use(warm_spare_squeezed, at(active, 0))
        ends = {"u_a": _WAITS(a), "u_b": _WAITS(b), "v_a": _SERVES(a), "v_b": _SERVES(b)}
        bounded = prob_le_one(A=failed(Xd, b)), prob_le_one(A=failed(A, t - a))
        step.use(squeezed_of_products(m=F(b) - F(a), r=_RISE, **ends), *bounded)
    rise = Lambda(y, up_to(_WORKS, y))
    proof.use(increase_eq_of_squeeze(G=rise, w=weight[0], v=weight[1], u=spread[0], z=spread[1]))
    forget_quantified(proof)
    proof.have(lifetime(p, _WARM), lifetime_warm_spare, lifetime_active_failure)
    proof.have(is_event(_WORKS), drbd_event_eq_compl)
    proof.have(_WORKS - failed(Y, t) == compl(p, failed(Y, t)), fail_event, DRBD_event)
    start = prob_mono(A=failed(Y, 0) & _WORKS, B=failed(Y, 0))
    proof.by(at(main, 0), at(main, t), start, prob_split, prob_compl)


def warm_hypotheses(times: tuple[Term, Term, Term], rates: tuple[Term, Term, Term]) -> list[Term]:
    """The main part's, the dormant and the active life are independent and exponential with these rates."""
    main, dormant, active = times
    laws = [each for time, rate in zip(times, rates, strict=True) for each in exponential(time, rate)]
    return [*laws, indep_three(p, dormant, active, main)]


_EXPONENTIAL = [prob_space(p), *warm_hypotheses((Y, Xd, A), (lam, delta, alpha)), t >= 0]
_ALL_LAST = Lambda(y, survival(lam, y) * survival(delta, y) * survival(alpha, t - y))


def _by_antiderivative(proof: Proof, antiderivative: Term, rates: Theorem) -> Theorem:
    laws = dict(zip("FDG", map(exponential_cdf, (lam, delta, alpha)), strict=True))
    functions = laws["F"], Lambda(y, 1 - laws["D"](y)), Lambda(y, 1 - laws["G"](t - y)), antiderivative
    slopes = [proof.know(slope_of(each)).conclusion.args[1] for each in functions]
    instance = rel_warm_spare_of_slopes(K=antiderivative, **laws, **dict(zip("fvzg", slopes, strict=True)))
    proof.have(instance.conclusion.args[0].args[-1], rates, alone=True)
    return proof.use(instance, has_cdf_of_exp_dist, exp_zero)


@theory.theorem(
    given=[*_EXPONENTIAL, alpha != lam + delta], shows=Rel(p, _WARM, t) == warm_reliability(lam, alpha, delta)
)
def rel_warm_spare_of_exp_dist(proof: Proof) -> None:
    """A warm spare: λ is the main part's rate, α the spare's when active and δ when dormant."""
    share = proof.let(c, lam / (lam + delta - alpha))
    found = _by_antiderivative(
        proof, Lambda(y, -(c * _ALL_LAST(y))), proof.have(c * (lam + delta - alpha) == lam)
    )
    first = exp_of_sum(z=-((lam + delta) * t), x=-(lam * t), y=-(delta * t))
    proof.by(found, share, first, exp_zero, alone=True)


@theory.theorem(
    given=[*_EXPONENTIAL, alpha == lam + delta],
    shows=Rel(p, _WARM, t) == survival(lam) + lam * t * survival(alpha),
)
def rel_warm_spare_of_equal_rates(proof: Proof) -> None:
    """A warm spare whose active rate is the rate of the first failure."""
    rates = proof.derive(alpha == lam + delta)
    found = _by_antiderivative(proof, Lambda(y, lam * y * _ALL_LAST(y)), rates)
    proof.by(found, rates, exp_of_sum(z=-(alpha * t), x=-(lam * t), y=-(delta * t)), exp_zero, alone=True)
