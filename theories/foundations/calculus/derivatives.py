"""The rules of differentiation, from the limit of the difference quotient.

Main results: `derivative_mul`, `derivative_comp` (the chain rule), `derivative_exp`, `derivative_ln`, and
`derivative_of_increments`, which differentiates a function that is known only through bounds.
Reference: W. Rudin, "Principles of Mathematical Analysis", third edition, 1976, chapter 5.
"""

from collections.abc import Sequence

from theories.prelude import *
from formal.tactics.derived import apply, congruence, reflexive
from theories.foundations.calculus import continuity
from theories.foundations.calculus.continuity import continuous_exp
from theories.foundations.calculus.definitions import G, at_point, continuous_at, eventually, f, g, h
from theories.foundations.calculus.definitions import has_derivative, m, tends_to
from theories.foundations.calculus.limit_algebra import LimitAlgebra, by_limit_algebra
from theories.foundations.calculus.limits import by_estimate, eventually_ne_of_tends_to, eventually_near
from theories.foundations.calculus.limits import have_eventually, tends_to_comp, tends_to_unique
from theories.foundations.calculus.steps import show_body, unfold

theory = Theory("Derivatives", uses=[continuity.theory])

u, v = Vars("u v", REAL)
_f_slope, _g_slope = has_derivative(f, a, l), has_derivative(g, a, m)


def _quotient(function: Term, point: Term = a, at: Term = x) -> Term:
    return (function(at) - function(point)) / (at - point)


def _by_quotients(proof: Proof, model: Term, *known: Term, facts: Sequence[Fact] = ()) -> None:
    """Close a derivative: away from the point the difference quotient is `model`, a term in x."""
    for fact in known:
        proof.know(unfold(proof.derive(fact)))
    show_body(proof)
    by_limit_algebra(proof, Lambda(x, model), *facts)


f_differentiable = theory.section(_f_slope)
both_differentiable = f_differentiable.section(_g_slope)


@f_differentiable.theorem(shows=continuous_at(f, a))
def continuous_of_derivative(proof: Proof) -> None:
    """A differentiable function is continuous."""
    _by_quotients(proof, f(a) + _quotient(f) * (x - a), _f_slope)


@f_differentiable.theorem(given=[has_derivative(f, a, m)], shows=l == m)
def derivative_unique(proof: Proof) -> None:
    """A function has at most one derivative at a point."""
    proof.by(has_derivative, tends_to_unique(f=Lambda(x, _quotient(f)), F=at_point(a)))


_agree = eventually(at_point(a), Lambda(x, f(x) == g(x)))


@f_differentiable.theorem(given=[f(a) == g(a), _agree], shows=has_derivative(g, a, l))
def derivative_congr(proof: Proof) -> None:
    """Functions that agree at and near a point have the same derivative there."""
    proof.know(unfold(proof.derive(_f_slope)))
    show_body(proof)
    by_limit_algebra(proof, Lambda(x, _quotient(f)), _agree)


_agree_inside = ForAll(x, Implies([b < x, x < c], f(x) == g(x)))


@f_differentiable.theorem(given=[b < a, a < c, _agree_inside], shows=has_derivative(g, a, l))
def derivative_congr_on(proof: Proof) -> None:
    """Functions that agree on an open interval have the same derivatives in it."""
    inside = proof.use(eventually_near(F=at_point(a), delta=If(a - b <= c - a, a - b, c - a)))
    have_eventually(proof, x, at_point(a), f(x) == g(x), inside)
    proof.use(derivative_congr)


@theory.theorem(shows=has_derivative(Lambda(x, c), a, 0))
def derivative_const(proof: Proof) -> None:
    """A constant has the derivative 0."""
    _by_quotients(proof, real(0))


@theory.theorem(shows=has_derivative(Lambda(x, x), a, 1))
def derivative_id(proof: Proof) -> None:
    """The variable has the derivative 1."""
    _by_quotients(proof, real(1))


@both_differentiable.theorem(shows=has_derivative(Lambda(x, f(x) + g(x)), a, l + m))
def derivative_add(proof: Proof) -> None:
    """The derivative of a sum."""
    _by_quotients(proof, _quotient(f) + _quotient(g), _f_slope, _g_slope)


@both_differentiable.theorem(shows=has_derivative(Lambda(x, f(x) - g(x)), a, l - m))
def derivative_sub(proof: Proof) -> None:
    """The derivative of a difference."""
    _by_quotients(proof, _quotient(f) - _quotient(g), _f_slope, _g_slope)


@f_differentiable.theorem(shows=has_derivative(Lambda(x, -f(x)), a, -l))
def derivative_neg(proof: Proof) -> None:
    """The derivative of a negation."""
    _by_quotients(proof, -_quotient(f), _f_slope)


@theory.theorem(given=[d != 0], shows=u / d * d == u)
def cancel_divisor(proof: Proof) -> None:
    """Multiplication undoes division."""


@theory.theorem(given=[d != 0, u * d == v], shows=u == v / d)
def eq_div_of_mul_eq(proof: Proof) -> None:
    """Division undoes multiplication."""


@theory.theorem(given=[d != 0], shows=(u - b) / d * v + b * ((v - c) / d) == (u * v - b * c) / d)
def quotient_of_product(proof: Proof) -> None:
    """The step of a product is that of one factor, and then that of the other."""
    first, second = (u - b) / d, (v - c) / d
    undone = [proof.use(cancel_divisor(u=step)) for step in (u - b, v - c)]
    scaled = [
        congruence(each.conclusion.args[0] * by, [each, reflexive(by)])
        for each, by in zip(undone, (v, b), strict=True)
    ]
    product = proof.derive((first * v + b * second) * d == u * v - b * c, *scaled, alone=True)
    proof.by(apply(eq_div_of_mul_eq(u=first * v + b * second, v=u * v - b * c), proof.fact(d != 0), product))


@both_differentiable.theorem(shows=has_derivative(Lambda(x, f(x) * g(x)), a, l * g(a) + f(a) * m))
def derivative_mul(proof: Proof) -> None:
    """The product rule."""
    proof.use(continuous_of_derivative)
    same = quotient_of_product(u=f(x), v=g(x), b=f(a), c=g(a), d=x - a)
    _by_quotients(proof, _quotient(f) * g(x) + f(a) * _quotient(g), _f_slope, _g_slope, facts=[same])


@theory.theorem(
    given=[d != 0, v != 0, c != 0],
    shows=((u - b) / d * c - b * ((v - c) / d)) / (v * c) == (u / v - b / c) / d,
)
def quotient_of_ratio(proof: Proof) -> None:
    """The step of a ratio, over a common denominator."""
    proof.by_algebra()


@both_differentiable.theorem(
    given=[g(a) != 0], shows=has_derivative(Lambda(x, f(x) / g(x)), a, (l * g(a) - f(a) * m) / (g(a) * g(a)))
)
def derivative_div(proof: Proof) -> None:
    """The quotient rule."""
    proof.know(unfold(proof.use(continuous_of_derivative)))
    away = proof.use(eventually_ne_of_tends_to)
    for each in (_f_slope, _g_slope):
        proof.know(unfold(proof.derive(each)))
    show_body(proof)
    same = quotient_of_ratio(u=f(x), v=g(x), b=f(a), c=g(a), d=x - a)
    by_limit_algebra(
        proof, Lambda(x, (_quotient(f) * g(a) - f(a) * _quotient(g)) / (g(x) * g(a))), away, same
    )


@f_differentiable.theorem(
    given=[has_derivative(g, f(a), m)], shows=has_derivative(Lambda(x, g(f(x))), a, m * l)
)
def derivative_comp(proof: Proof) -> None:
    """The chain rule. The quotient of g, completed by its limit, is continuous."""
    slope = Lambda(x, If(x == f(a), m, _quotient(g, f(a))))
    with proof.claim(continuous_at(slope, f(a))) as completed:
        _by_quotients(completed, _quotient(g, f(a)), has_derivative(g, f(a), m))
    proof.know(unfold(proof.use(continuous_of_derivative())))
    proof.use(tends_to_comp)
    _by_quotients(proof, slope(f(x)) * _quotient(f), _f_slope)


_bracketed = eventually(
    at_point(a),
    Lambda(
        x,
        Or(And(g(x) <= _quotient(f), _quotient(f) <= h(x)), And(h(x) <= _quotient(f), _quotient(f) <= g(x))),
    ),
)
_g_tends, _h_tends = tends_to(g, at_point(a), l), tends_to(h, at_point(a), l)


@theory.theorem(given=[_g_tends, _h_tends, _bracketed], shows=_f_slope)
def derivative_of_squeeze(proof: Proof) -> None:
    """A difference quotient between two functions, in either order, tends to their common limit."""
    show_body(proof)
    by_estimate(proof, _g_tends, _h_tends, 1, _bracketed)


_increments = ForAll(
    [u, v],
    Implies(
        [b < u, u < v, v < c], And((f(v) - f(u)) * g(u) <= G(v) - G(u), G(v) - G(u) <= (f(v) - f(u)) * g(v))
    ),
)


@f_differentiable.theorem(
    given=[continuous_at(g, a), b < a, a < c, _increments], shows=has_derivative(G, a, l * g(a))
)
def derivative_of_increments(proof: Proof) -> None:
    """If each increment of G is that of f times a weight between the end values of g, then G′ = f′·g."""
    increments = proof.derive(_increments)
    proof.know(unfold(proof.derive(_f_slope)))
    low, high = Lambda(x, _quotient(f) * g(a)), Lambda(x, _quotient(f) * g(x))
    for bound in (low, high):
        algebra = LimitAlgebra(proof, bound, at_point(a))
        algebra.conclude(algebra.run())
    inside = proof.use(eventually_near(F=at_point(a), delta=If(a - b <= c - a, a - b, c - a)))
    rule = derivative_of_squeeze(f=G, g=low, h=high, l=l * g(a))
    between = rule.conclusion.args[0].args[2].args[1](x)
    have_eventually(proof, x, at_point(a), between, inside, at(increments, a, x), at(increments, x, a))
    proof.use(rule)


@theory.theorem(shows=has_derivative(Lambda(x, exp(x)), a, exp(a)))
def derivative_exp(proof: Proof) -> None:
    """The exponential is its own derivative: a chord's slope lies between those of the two tangents."""
    continuous = proof.know(unfold(continuous_exp())).conclusion
    show_body(proof)
    by_estimate(proof, continuous, continuous, 1, exp_tangent(x=a, y=x), exp_tangent(y=a))


@theory.theorem(given=[a > 0], shows=has_derivative(Lambda(x, ln(x)), a, 1 / a))
def derivative_ln(proof: Proof) -> None:
    """The derivative of the logarithm, again between two tangents."""
    algebra = LimitAlgebra(proof, Lambda(x, 1 / x), at_point(a))
    reciprocal = algebra.conclude(algebra.run()).conclusion
    positive = proof.use(eventually_near, F=at_point(a))
    show_body(proof)
    by_estimate(proof, reciprocal, reciprocal, 1, positive, ln_tangent(x=a, y=x), ln_tangent(y=a))
