"""The reliability of the after operator and of warm and cold spares, for densities without jumps.

These theorems use Newton's integral; `density_spares` has them for any density, with the gauge integral.

If Y fails in a short interval around y, the event "X fails before Y" lies between two events "X ≤ c" with c
near y. The joint distribution gives the probabilities of these two bounds, and they determine the
derivative of the probability that X fails first. The proofs therefore never exchange the order of a double
integral.

Main definitions: `has_density`, `conditional_cdf`, `conditional_density`.
Main results: `rel_after_of_density`, `rel_cold_spare_of_density`, `rel_warm_spare_of_density`.
Assumptions: a density is the derivative of its distribution function at every time after 0. A
conditional density is asked for only beyond y, so it may jump at y and have any mass up to 1.
Reference: Y. Elderhalli, O. Hasan and S. Tahar, "A Formally Verified HOL Algebra for Dynamic
Reliability Block Diagrams", Concordia University, 2019.
"""

from collections.abc import Sequence

from theories.prelude import *
from formal.tactics.derived import apply, conjoin
from theories.dynamic_diagrams import exponential_spares
from theories.dynamic_diagrams.convolution import slice_squeezed, up_to
from theories.dynamic_diagrams.failure_times import E, earlier, earlier_lifetime_is_event, failed, lifetime
from theories.dynamic_diagrams.failure_times import lifetime_after, show_lifetime
from theories.dynamic_diagrams.increments import antiderivative_of_integrals
from theories.dynamic_diagrams.increments import continuous_on_of_smaller_increments, derivative_of_brackets
from theories.dynamic_diagrams.increments import integrates_to
from theories.dynamic_diagrams.operators import R_AFTER, R_CSP, R_INCLUSIVE_AFTER, R_WSP, Xa, Xd, Y
from theories.dynamic_diagrams.reliability import Rel, drbd_event_eq_compl, indep_fail_events_of_indep_var
from theories.dynamic_diagrams.reliability import indep_var, nonneg_and_finite_of_proper, proper
from theories.foundations.calculus.definitions import FUNCTION, antiderivative, at_point, continuous_at
from theories.foundations.calculus.definitions import has_derivative, has_integral, integrable, integral
from theories.foundations.calculus.integrals import continuous_on_of_antiderivative
from theories.foundations.calculus.integrals import derivative_of_antiderivative, has_integral_congr
from theories.foundations.calculus.integrals import has_integral_of_antiderivative, has_integral_scale
from theories.foundations.calculus.integrals import has_integral_sub, integrable_of_has_integral, integral_eq
from theories.foundations.calculus.limits import tends_to_const, tends_to_mul
from theories.foundations.calculus.steps import fold, restate, show_body, unfold

theory = Theory("Spares with continuous densities", uses=[exponential_spares.theory])

u, v = Vars("u v", REAL)
f, h = Vars("f h", FUNCTION)
C, g = Vars("C g", Fun(REAL, FUNCTION))  # a conditional distribution function, and its density
space = theory.section(prob_space(p), variables=[C])


def cdf(time: Term) -> Term:
    """The distribution function of a failure time."""
    return Lambda(x, CDF(p, time, x))


def continuous_after_zero(time: Term) -> Term:
    """The distribution function is continuous at every time after 0."""
    return ForAll(y, Implies(y > 0, continuous_at(cdf(time), y)))


def _rectangles(threshold: Term) -> Term:
    return Lambda(y, up_to(failed(X, threshold), y))


def _weighted(threshold: Term) -> Term:
    return Lambda(y, f(y) * C(threshold, y))


has_density = theory.definition(
    "has_density", [p, Y, f], integrates_to(f, cdf(Y)), "From time 0 on, P(Y ≤ t) is the integral of f."
)
conditional_cdf = theory.definition(
    "conditional_cdf",
    [p, X, Y, f, C],
    ForAll(c, integrates_to(_weighted(c), _rectangles(c))),
    "With f the density of Y, C(c, y) is the probability of X ≤ c given Y = y: "
    "weighted by f, it integrates to the probability of each rectangle {Y ≤ t} ∩ {X ≤ c}.",
)
_NO_TIE = continuous_at(Lambda(x, C(x, y)), y)
_BEYOND = ForAll(c, Implies(c >= y, has_integral(Lambda(x, g(x, y)), y, c, C(c, y) - C(y, y))))
conditional_density = theory.definition(
    "conditional_density",
    [C, g],
    ForAll(y, Implies(y > 0, And(_NO_TIE, _BEYOND))),
    "For each y > 0, the distribution C(·, y) has no jump at y, and beyond y it has the density g(·, y).",
)


def value_of(found: Theorem) -> Theorem:
    """From a `has_integral`: the integral exists, and its value."""
    values = dict(zip("fabl", found.conclusion.args, strict=True))
    return conjoin(*[apply(lemma(**values), found) for lemma in (integrable_of_has_integral, integral_eq)])


@theory.theorem(given=[proper(p, X)], shows=lifetime(p, X))
def lifetime_of_proper(proof: Proof) -> None:
    """The paper's proper failure times are the lifetimes that never take the value ∞."""
    _, nonnegative = show_lifetime(proof)
    nonnegative.by(nonneg_and_finite_of_proper)


_rising = Lambda(y, up_to(E, y))


@space.theorem(
    given=[lifetime(p, Y), is_event(E), u <= v],
    shows=And(_rising(v) - _rising(u) >= 0, _rising(v) - _rising(u) <= CDF(p, Y, v) - CDF(p, Y, u)),
)
def slice_le_mass(proof: Proof) -> None:
    """No more of an event lies in a slice than the whole slice."""
    bounds = proof.use(slice_squeezed, Low=NOTHING, High=p_space(p))
    proof.by(bounds)


_RISES_AT_RATE = ForAll(y, Implies(y > 0, has_derivative(_rising, y, h(y))))


@space.theorem(
    given=[lifetime(p, Y), is_event(E), has_density(p, Y, f), t >= 0, _RISES_AT_RATE],
    shows=has_integral(h, 0, t, up_to(E, t)),
)
def prob_up_to_of_derivative(proof: Proof) -> None:
    """If Y has a density, then P(E ∩ {Y ≤ t}) is the integral of its derivative."""
    [slopes] = proof.forget(_RISES_AT_RATE)
    density = proof.unfolded(has_density(p, Y, f))
    whole = apply(antiderivative_of_integrals(G=cdf(Y), b=t), density, proof.derive(t >= 0))
    start = proof.have(up_to(E, 0) == 0, conjunct(whole, 1), prob_mono(A=failed(Y, 0) & E, B=failed(Y, 0)))
    smaller = continuous_on_of_smaller_increments(f=cdf(Y), G=_rising, a=0, b=t)
    proof.have(smaller.conclusion.args[0].args[1], slice_le_mass)
    proof.know(apply(continuous_on_of_antiderivative(G=cdf(Y), a=0, b=t), conjunct(whole, 0)))
    proof.use(smaller)
    with proof.claim(antiderivative(_rising, h, 0, t)) as block:
        show_body(block)
        _, slope = block.parts()
        slope.by(slopes, alone=True)
    found = proof.use(has_integral_of_antiderivative)
    proof.by(found, start, alone=True)


two_lifetimes = space.section(lifetime(p, X), lifetime(p, Y))
_JOINT = [has_density(p, Y, f), conditional_cdf(p, X, Y, f, C)]
# Ties may fall either way.
_ORDER = And(
    Implies(member(omega, earlier(X, Y)), E(omega)), Implies(member(omega, earlier(Y, X)), ~E(omega))
)
X_IS_FIRST = [is_event(E), ForAll(omega, _ORDER)]


@two_lifetimes.theorem(
    given=[*X_IS_FIRST, c <= u, u <= v, v <= d],
    shows=And(
        _rectangles(c)(v) - _rectangles(c)(u) <= _rising(v) - _rising(u),
        _rising(v) - _rising(u) <= _rectangles(d)(v) - _rectangles(d)(u),
    ),
)
def first_failure_between_rectangles(proof: Proof) -> None:
    """Within a slice for Y, the event that X is first lies between two rectangles."""
    proof.use(slice_squeezed(a=u, b=v, Low=failed(X, c), High=failed(X, d)), fail_event)


@two_lifetimes.theorem(
    given=[*X_IS_FIRST, *_JOINT, t >= 0, ForAll(y, Implies(y > 0, _NO_TIE))],
    shows=has_integral(Lambda(y, f(y) * C(y, y)), 0, t, up_to(E, t)),
)
def prob_first_of_conditional_cdf(proof: Proof) -> None:
    """Y fails by t, and X before it, with probability ∫₀ᵗ f(y)·C(y, y) dy."""
    [no_tie] = proof.forget(ForAll(y, Implies(y > 0, _NO_TIE)))
    joint = proof.unfolded(_JOINT[1])
    between = first_failure_between_rectangles
    with proof.claim(between.shows, fixing=[c, u, v, d], given=[c <= u, u <= v, v <= d]) as brackets:
        brackets.use(between())
    rule = derivative_of_brackets(J=Lambda(c, _rectangles(c)), G=_rising, a=y, g=Lambda(c, _weighted(c)(y)))
    with proof.claim(rule.conclusion.args[1], fixing=[y], given=[y > 0]) as at_y:
        with at_y.claim(has_derivative(_rectangles(c), y, _weighted(c)(y)), fixing=[c]) as each:
            laws = {"G": _rectangles(c), "f": _weighted(c), "b": y + 1}
            each.know(at(joint, c))
            each.know(conjunct(each.use(antiderivative_of_integrals(**laws)), 0))
            each.use(derivative_of_antiderivative(**laws, a=0, x=y))
        factors = tends_to_const(c=f(y), F=at_point(y)), unfold(apply(at(no_tie, y), at_y.derive(y > 0)))
        limits = {"f": Lambda(x, f(y)), "g": Lambda(x, C(x, y)), "l": f(y), "m": C(y, y), "F": at_point(y)}
        at_y.know(fold(rule.conclusion.args[0].args[1], apply(tends_to_mul(**limits), *factors)))
        at_y.use(rule)
    proof.use(prob_up_to_of_derivative)


_INDEPENDENT = [*two_lifetimes.given, indep_var(p, Y, X), has_density(p, Y, f)]


@theory.theorem(given=_INDEPENDENT, shows=conditional_cdf(p, X, Y, f, Lambda([c, y], CDF(p, X, c))))
def conditional_cdf_of_indep(proof: Proof) -> None:
    """If X is independent of Y, knowing Y changes nothing."""
    density = proof.unfolded(has_density(p, Y, f))
    show_body(proof)
    proof.fix(c, t)
    proof.assume()
    share, mass = CDF(p, X, c), CDF(p, Y, t)
    product = proof.have(
        share * mass == up_to(failed(X, c), t), indep_fail_events_of_indep_var(X=Y, Y=X, s=t, t=c)
    )
    proof.use(at(density, t))
    proof.use(has_integral_scale, c=share)
    found = proof.use(has_integral_congr, g=Lambda(y, f(y) * share), l=share * mass)
    proof.know(restate(found, 3, product))


_AFTER = Lambda(y, f(y) * CDF(p, X, y))


@theory.theorem(
    given=[*_INDEPENDENT, *X_IS_FIRST, continuous_after_zero(X), t >= 0],
    shows=And(integrable(_AFTER, 0, t), integral(_AFTER, 0, t) == up_to(E, t)),
)
def prob_first_of_indep(proof: Proof) -> None:
    """For independent parts, Y fails by t and X before it with probability ∫₀ᵗ f_Y·F_X."""
    proof.use(conditional_cdf_of_indep)
    proof.know(value_of(proof.use(prob_first_of_conditional_cdf)))


_LATER = [*two_lifetimes.given, indep_var(p, X, Y), has_density(p, X, f), continuous_after_zero(Y), t >= 0]
_LATER_FAILS = Lambda(x, f(x) * CDF(p, Y, x))


def reliability_by_order(proof: Proof, time: Term, order: Term, wanted: Sequence[Term]) -> list[Theorem]:
    """A time has come by t exactly if X has failed, in this order with Y: return what that makes of its
    reliability, and know the wanted facts about the order."""
    plain = proof.subproof(TRUE, [proof.fact(each) for each in two_lifetimes.given])
    plain.have(is_event(order), earlier_lifetime_is_event(), earlier_lifetime_is_event(X=Y, Y=X))
    same = plain.have(failed(time, t) == failed(X, t) & order, fail_event)
    complement = plain.have(Rel(p, time, t) == 1 - prob(p, failed(time, t)), drbd_event_eq_compl, prob_compl)
    for each in wanted:
        proof.know(plain.derive(each))
    return [same, complement]


def _by_order(proof: Proof, time: Term, order: Term) -> None:
    rule = prob_first_of_indep(X=Y, Y=X, E=order)
    facts = reliability_by_order(proof, time, order, rule.conclusion.args[0].args[5:7])
    proof.by(proof.use(rule), *facts, alone=True)


@theory.theorem(
    given=_LATER,
    shows=And(integrable(_LATER_FAILS, 0, t), Rel(p, R_AFTER(X, Y), t) == 1 - integral(_LATER_FAILS, 0, t)),
)
def rel_after_of_density(proof: Proof) -> None:
    """X ▷ Y has failed if X failed at some x ≤ t, and Y before x."""
    _by_order(proof, R_AFTER(X, Y), earlier(Y, X))


@theory.theorem(
    given=_LATER,
    shows=And(
        integrable(_LATER_FAILS, 0, t), Rel(p, R_INCLUSIVE_AFTER(X, Y), t) == 1 - integral(_LATER_FAILS, 0, t)
    ),
)
def rel_inclusive_after_of_density(proof: Proof) -> None:
    """X ⊵ Y has the same reliability, since a tie has probability 0."""
    _by_order(proof, R_INCLUSIVE_AFTER(X, Y), compl(p, earlier(X, Y)))


_NOT_AFTER, _BOTH = compl(p, earlier(Y, X)), failed(Y, t) & failed(X, t)


@two_lifetimes.theorem(shows=Rel(p, R_CSP(Y, X), t) == 1 - (prob(p, _BOTH) - up_to(_NOT_AFTER, t)))
def rel_cold_spare_eq(proof: Proof) -> None:
    """A cold spare has failed if both parts have, unless the spare's time is not after the main part's."""
    proof.have(is_event(_NOT_AFTER), earlier_lifetime_is_event)
    proof.have(failed(R_CSP(Y, X), t) == _BOTH - _NOT_AFTER, fail_event)
    proof.have(_BOTH & _NOT_AFTER == failed(Y, t) & _NOT_AFTER, fail_event)
    proof.by(drbd_event_eq_compl, prob_compl, prob_split(A=_BOTH, B=_NOT_AFTER))


IN_USE = Lambda(y, f(y) * integral(Lambda(x, g(x, y)), y, t))


@two_lifetimes.theorem(
    given=[*_JOINT, conditional_density(C, g), t >= 0],
    shows=And(integrable(IN_USE, 0, t), Rel(p, R_CSP(Y, X), t) == 1 - integral(IN_USE, 0, t)),
)
def rel_cold_spare_of_density(proof: Proof) -> None:
    """A cold spare has failed if the main part failed at some y, and the spare between y and t."""
    at_each, joint = proof.unfolded(conditional_density(C, g)), proof.unfolded(_JOINT[1])
    proof.have(is_event(_NOT_AFTER), earlier_lifetime_is_event)
    complement = proof.use(rel_cold_spare_eq())
    rule = prob_first_of_conditional_cdf(E=_NOT_AFTER)
    proof.know(proof.derive(rule.conclusion.args[0].args[4], alone=True))
    with proof.claim(_NO_TIE, fixing=[y], given=[y > 0]) as block:
        block.know(conjunct(block.use(at(at_each, y)), 0))
    diagonal = proof.use(rule).conclusion.args[0]
    proof.use(at(joint, t, t))
    difference = proof.use(has_integral_sub, g=diagonal)
    integrand = difference.conclusion.args[0]
    with proof.claim(integrand(y) == IN_USE(y), fixing=[y], given=[y > 0, y < t]) as block:
        ordered = block.derive(t >= y, only=[y < t])
        beyond = apply(at(conjunct(block.use(at(at_each, y)), 1), t), ordered)
        block.by_algebra(conjunct(value_of(beyond), 1))
    found = proof.use(has_integral_congr, g=IN_USE)
    proof.by(value_of(found), complement, alone=True)


WHILE_DORMANT = Lambda(y, f(y) * CDF(p, Xd, y))
EXCLUSIVE_WAYS = (earlier(Y, Xa) & failed(Xa, t)) & (earlier(Xd, Y) & failed(Y, t)) == NOTHING


@space.theorem(
    given=[*(lifetime(p, each) for each in (Y, Xa, Xd)), EXCLUSIVE_WAYS],
    shows=Rel(p, R_WSP(Y, Xa, Xd), t) == Rel(p, R_CSP(Y, Xa), t) + Rel(p, R_AFTER(Y, Xd), t) - 1,
)
def rel_warm_spare_eq(proof: Proof) -> None:
    """If the two ways for a warm spare to fail exclude each other, their probabilities add."""
    in_use, dormant = R_AFTER(Xa, Y), R_AFTER(Y, Xd)
    proof.use(lifetime_after(X=Xa))
    proof.use(lifetime_after(X=Y, Y=Xd))
    first, second = failed(in_use, t), failed(dormant, t)
    proof.have(failed(R_WSP(Y, Xa, Xd), t) == first | second, fail_event)
    proof.use(prob_add_of_disjoint(A=first, B=second), fail_event)
    proof.by(drbd_event_eq_compl, prob_compl)


@space.theorem(
    given=[
        *(lifetime(p, each) for each in (Y, Xa, Xd)),
        EXCLUSIVE_WAYS,
        has_density(p, Y, f),
        conditional_cdf(p, Xa, Y, f, C),
        conditional_density(C, g),
        indep_var(p, Y, Xd),
        continuous_after_zero(Xd),
        t >= 0,
    ],
    shows=And(
        integrable(IN_USE, 0, t),
        integrable(WHILE_DORMANT, 0, t),
        Rel(p, R_WSP(Y, Xa, Xd), t) == 1 - integral(IN_USE, 0, t) - integral(WHILE_DORMANT, 0, t),
    ),
)
def rel_warm_spare_of_density(proof: Proof) -> None:
    """A warm spare has failed in use after the main part, or had failed dormant when the main part failed."""
    ways = proof.use(rel_cold_spare_of_density), proof.use(rel_after_of_density)
    proof.by(proof.use(rel_warm_spare_eq()), *ways, alone=True)
