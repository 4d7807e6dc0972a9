"""Integrals discounted at a rate ε, and the bound of uniformisation for a chain that ends at that rate.

This is the calculus beneath the time average of a Markov process. No process occurs in it.

Main results: `exp_series_le_discounted`, `discounted_between`.
"""

from theories.prelude import *
from theories.foundations.axioms import integrable_of_continuous, one_add_le_exp
from theories.foundations.calculus.definitions import antiderivative, continuous_on, has_derivative
from theories.foundations.calculus.definitions import has_integral, integral
from theories.foundations.calculus.integrals import antiderivative_integral, antiderivative_linear
from theories.foundations.calculus.integrals import continuous_on_of_antiderivative, has_integral_le
from theories.foundations.calculus.integrals import derivative_of_antiderivative, has_integral_scale
from theories.foundations.calculus.integrals import has_integral_of_antiderivative, le_of_derivative_nonneg
from theories.foundations.calculus.tactics import continuity_on, differentiate
from theories.markov.commands import conclude_by, exp_series
from theories.markov.transient import F, G, U, V, exp_series_le, m, slopes

theory = Theory("Discounted integrals", uses=imported_theories())


def _left(time: Term) -> Term:
    return exp(-(eps * time))


def discounted(function: Term) -> Term:
    """The function, times the density of an exponential time of the rate ε."""
    return Lambda(x, eps * _left(x) * function(x))


def area_so_far(function: Term) -> Term:
    """That U is an antiderivative of the discounted function, from 0 on."""
    return ForAll(b, Implies(b >= 0, antiderivative(U, discounted(function), 0, b)))


@theory.theorem(given=[ForAll(b, Implies(b >= 0, continuous_on(V, 0, b)))], shows=Exists(U, area_so_far(V)))
def exists_discounted_area(proof: Proof) -> None:
    """A continuous function has a discounted integral."""
    (continuous,) = proof.forget(exists_discounted_area.given[0])
    proof.witness(Lambda(x, integral(discounted(V), 0, x)))
    proof.fix(b)
    proof.assume()
    proof.use(at(continuous, b))
    continuity_on(proof, discounted(V), 0, b)
    proof.use(integrable_of_continuous(f=discounted(V), a=0))
    proof.use(antiderivative_integral(f=discounted(V), a=0))


def ended(value: Term, time: Term) -> Term:
    """The mean of a function that has this value while the chain runs, and a·V + c from when it ends."""
    return _left(time) * (value - c) + c + a * (U(time) - U(0))


def _ended_slope(value: Term, slope: Term, time: Term) -> Term:
    return _left(time) * (slope + eps * (a * V(time) + c - value))


_AREA = antiderivative(U, discounted(V), 0, b)
_WHOLE, _PART = Lambda(x, ended(F(x), x)), Lambda(x, _ended_slope(F(x), G(x), x))


@theory.theorem(given=[antiderivative(F, G, 0, b), _AREA], shows=antiderivative(_WHOLE, _PART, 0, b))
def antiderivative_ended(proof: Proof) -> None:
    """The product rule, for that mean."""
    pairs = (F, G), (U, discounted(V))
    for whole, part in pairs:
        proof.use(continuous_on_of_antiderivative(G=whole, f=part, a=0))
    continuous = continuity_on(proof, _WHOLE, 0, b)
    with proof.claim(has_derivative(_WHOLE, x, _PART(x)), [x], [x > 0, x < b]) as inside:
        for whole, part in pairs:
            inside.use(derivative_of_antiderivative(G=whole, f=part, a=0))
        differentiate(inside, _WHOLE, x, equals=_PART(x))
    proof.by(antiderivative, only=[inside.qed(), continuous])


_NEVER_BELOW = ForAll(x, Implies(x >= 0, a * V(x) + c >= 0))


@theory.theorem(given=[eps > 0, b >= 0, _AREA, _NEVER_BELOW, y >= 0], shows=ended(y, b) >= 0)
def ended_nonneg(proof: Proof) -> None:
    """The mean is not negative if neither value is."""
    (never_below,) = proof.forget(_NEVER_BELOW)
    nothing, flat, _, _ = proof.use(antiderivative_linear(c=0, a=0)).conclusion.args
    whole, part, _, _ = proof.use(antiderivative_ended(F=nothing, G=flat)).conclusion.args
    with proof.claim(part(x) >= 0, [x], [x > 0, x < b]) as each:
        each.by(exp_pos(x=-(eps * x)), only=[each.use(at(never_below, x)), eps > 0])
    rises = proof.use(le_of_derivative_nonneg(G=whole, f=part, a=0))
    start = proof.have(_left(real(0)) == 1, exp_zero, only=[])
    proof.by(exp_pos(x=-(eps * b)), only=[rises, start, y >= 0], depth=0)


_SMOOTH = ForAll([k, b], Implies([k >= 0, b >= 0], antiderivative(m(k), slopes(k), 0, b)))
_GAIN = slopes(k)(x) + eps * (a * V(x) + c - m(k)(x))
_STEPS = ForAll([k, x], Implies([k >= 0, x >= 0], And(m(k)(x) >= 0, r * (m(k + 1)(x) - m(k)(x)) <= _GAIN)))


@theory.theorem(
    given=[r > 0, eps > 0, _SMOOTH, area_so_far(V), _NEVER_BELOW, _STEPS, n >= 0, t >= 0],
    shows=exp_series(Lambda(k, m(k)(0)), r * t, n) <= exp(r * t) * ended(m(0)(t), t),
)
def exp_series_le_discounted(proof: Proof) -> None:
    """The bound of uniformisation, where each step also ends the chain at the rate ε."""
    smooth, area, never_below, steps = proof.forget(_SMOOTH, area_so_far(V), _NEVER_BELOW, _STEPS)
    means, drifts = Lambda([k, x], ended(m(k)(x), x)), Lambda([k, x], _ended_slope(m(k)(x), slopes(k)(x), x))
    rule = exp_series_le(m=means, slopes=drifts, j=0)
    with proof.claim(antiderivative(means(k), drifts(k), 0, b), [k, b], [k >= 0, b >= 0]) as each:
        each.use(antiderivative_ended(F=m(k), G=slopes(k)), each.use(at(smooth, k, b)), each.use(at(area, b)))
    with proof.claim(rule.conclusion.args[0].args[2]) as each:
        each.fix(k, x)
        each.assume()
        known = each.use(at(steps, k, x))
        positive = each.use(ended_nonneg(y=m(k)(x), b=x), each.use(at(area, x)), never_below)
        change = r * (m(k + 1)(x) - m(k)(x))
        scaled = each.have(_left(x) * change <= _left(x) * _GAIN, exp_pos(x=-(eps * x)), only=[known])
        conclude_by(each, positive, scaled, each.identity(each.goal.args[1].args[0], _left(x) * change))
    bound = proof.use(rule)
    with proof.claim(bound.conclusion.args[0].args[0] == proof.goal.args[0].args[0]) as same:
        same.ext(k)
        same.by(only=[same.have(_left(real(0)) == 1, exp_zero, only=[])])
    proof.by(only=[proof.rewritten(bound, same.qed())], depth=0)


_POSITIVE = ForAll(x, V(x) >= 0)


@theory.theorem(
    given=[eps > 0, has_integral(V, 0, t, l), antiderivative(U, discounted(V), 0, t), _POSITIVE],
    shows=And(eps * (1 - eps * t) * l <= U(t) - U(0), U(t) - U(0) <= eps * l),
)
def discounted_between(proof: Proof) -> None:
    """Discounting takes at most the share ε·t off an integral up to t."""
    (positive,) = proof.forget(_POSITIVE)
    proof.have(t >= 0, has_integral, only=[has_integral(V, 0, t, l)])
    area = proof.use(has_integral_of_antiderivative(G=U, f=discounted(V), a=0, b=t))
    least, most = (
        proof.use(has_integral_scale(f=V, a=0, b=t, c=each)) for each in (eps * (1 - eps * t), eps)
    )
    found = []
    for lesser, greater in ((least, area), (area, most)):
        (f, _, _, low), (g, _, _, high) = lesser.conclusion.args, greater.conclusion.args
        with proof.claim(f(x) <= g(x), [x], [x > 0, x < t]) as each:
            spent = each.have(And(-(eps * x) <= 0, eps * x <= eps * t), only=[eps > 0, x > 0, x < t])
            facts = one_add_le_exp(x=-(eps * x)), exp_le_of_le(x=-(eps * x), y=0), exp_zero
            left = each.have(And(1 - eps * t <= _left(x), _left(x) <= 1), *facts, only=[spent])
            each.by(only=[left, at(positive, x), eps > 0], depth=0)
        found.append(proof.use(has_integral_le(f=f, g=g, a=0, b=t, l=low, m=high)))
    proof.by(only=found, depth=0)
