"""Continuity and derivatives of a function that is known only through bounds on its increments.

The probability that a spared part has failed is such a function of the time at which its main part fails.

Main results: `antiderivative_of_integrals`, `continuous_on_of_smaller_increments`, `derivative_of_brackets`.
"""

from theories.prelude import *
from formal.kernel import assume
from formal.tactics.derived import cut
from theories.foundations.calculus import integrals
from theories.foundations.calculus.continuity import continuous_on_congr, sides_of_interval
from theories.foundations.calculus.definitions import FUNCTION, G, antiderivative, at_point, continuous_at
from theories.foundations.calculus.definitions import continuous_on, f, g, has_derivative, has_integral
from theories.foundations.calculus.definitions import integral
from theories.foundations.calculus.derivatives import derivative_congr_on
from theories.foundations.calculus.integrals import antiderivative_integral, continuous_on_of_antiderivative
from theories.foundations.calculus.integrals import derivative_of_antiderivative, integrable_of_has_integral
from theories.foundations.calculus.integrals import integral_eq
from theories.foundations.calculus.limits import by_estimate, eventually_near, have_eventually
from theories.foundations.calculus.steps import show_body, unfold

theory = Theory("Increments", uses=[integrals.theory])

u, v = Vars("u v", REAL)
J = Var("J", Fun(REAL, FUNCTION))


def integrates_to(integrand: Term, total: Term) -> Term:
    """For every t ≥ 0, the integral from 0 to t is total(t)."""
    return ForAll(t, Implies(t >= 0, has_integral(integrand, 0, t, total(t))))


@theory.theorem(given=[integrates_to(f, G), b >= 0], shows=And(antiderivative(G, f, 0, b), G(0) == 0))
def antiderivative_of_integrals(proof: Proof) -> None:
    """An integral, as a function of its upper end, is the antiderivative that starts at 0."""
    each, running = proof.fact(integrates_to(f, G)), Lambda(x, integral(f, 0, x))
    with proof.claim(running(x) == G(x), fixing=[x], given=[x >= 0]) as same:
        same.use(integral_eq, at(each, x))
    proof.use(antiderivative_integral(a=0), integrable_of_has_integral(a=0, l=G(b)), at(each, b))
    whole, start = proof.parts()
    show_body(whole)
    continuous, slope = whole.parts()
    continuous.use(continuous_on_of_antiderivative, G=running)
    continuous.use(continuous_on_congr)
    slope.fix(x)
    slope.assume()
    slope.use(derivative_of_antiderivative, G=running)
    slope.use(derivative_congr_on)
    start.use(integrals.integral_of_antiderivative, G=running, c=0, d=0)
    start.by(at(same.qed(), 0))


def _rise(function: Term) -> Term:
    return function(v) - function(u)


_SMALLER = ForAll([u, v], Implies(u <= v, And(_rise(G) >= 0, _rise(G) <= _rise(f))))


@theory.theorem(given=[continuous_on(f, a, b), _SMALLER], shows=continuous_on(G, a, b))
def continuous_on_of_smaller_increments(proof: Proof) -> None:
    """What rises, but by no more than a continuous function, is continuous."""
    smaller = proof.fact(_SMALLER)
    for side, one_sided in sides_of_interval(proof, y):
        limit = side.use(one_sided(x=y)).conclusion
        by_estimate(side, limit, limit, 1, at(smaller, x, y), at(smaller, y, x))


_BRACKETS = ForAll(
    [c, u, v, d], Implies([c <= u, u <= v, v <= d], And(_rise(J(c)) <= _rise(G), _rise(G) <= _rise(J(d))))
)


def _quotient(function: Term) -> Term:
    return (function(x) - function(a)) / (x - a)


@theory.theorem(
    given=[x != a, c <= x, x <= d, c <= a, a <= d, _BRACKETS],
    shows=And(_quotient(J(c)) <= _quotient(G), _quotient(G) <= _quotient(J(d))),
)
def quotient_within_brackets(proof: Proof) -> None:
    """Bounds on the increments bound the difference quotient, on either side of the point."""
    [brackets] = proof.forget(_BRACKETS)
    proof.by(at(brackets, c, a, x, d), at(brackets, c, x, a, d))


_SLOPES = ForAll(c, has_derivative(J(c), a, g(c)))


@theory.theorem(
    given=[_SLOPES, continuous_at(g, a), _BRACKETS],
    shows=has_derivative(G, a, g(a)),
)
def derivative_of_brackets(proof: Proof) -> None:
    """Near a, let G rise faster than each J(c) with c < a and more slowly than each with c > a. If the
    derivatives of these close in on one value, G has that derivative."""
    slopes, continuous, brackets = proof.forget(_SLOPES, continuous_at(g, a), _BRACKETS)
    show_body(proof)
    show_body(proof)
    proof.fix(eps)
    proof.assume()
    close = unfold(proof.use(at(unfold(unfold(continuous)), eps / 2)))
    within = proof.obtain(delta, close.conclusion.args[0](delta), close)
    radius, everywhere = conjunct(within, 0), conjunct(within, 1)
    proof.keep(eps > 0, radius)
    ends = a - delta / 2, a + delta / 2
    near = [proof.use(at(everywhere, end)) for end in ends]
    quotients = [proof.use(at(unfold(unfold(at(slopes, end))), eps / 2)) for end in ends]
    inside = proof.use(eventually_near(F=at_point(a), delta=delta / 2))
    between = quotient_within_brackets(c=ends[0], d=ends[1])
    between = cut(
        brackets,
        proof.derive(
            Implies(between.conclusion.args[0].args[:-1], between.conclusion.args[1]),
            between,
            assume(_BRACKETS),
            alone=True,
        ),
    )
    have_eventually(
        proof, x, at_point(a), absolute(_quotient(G) - g(a)) < eps, inside, *quotients, between, *near
    )
