"""How far a formula can vary around a point, as the sum of the sizes of its Taylor coefficients.

There is one rule for each way of building a formula. The bounds are terms that ball arithmetic can evaluate.

Main definition: `expands`.
Main results: `expands_add`, `expands_mul`, `expands_comp`, `expands_of_derivative`, `expands_exp`.
Reference: S. G. Krantz and H. R. Parks, "A Primer of Real Analytic Functions", second edition, 2002.
"""

from theories.prelude import *
from theories.analysis import power_series
from theories.analysis.power_series import NEAR, SLACK, f1, g1, has_series, horner, nearby, series_bound
from theories.analysis.power_series import series_comp, series_const, series_exp, series_linear, series_longer
from theories.analysis.power_series import series_mul, series_nonneg, series_of_derivative, series_reciprocal
from theories.analysis.power_series import series_scale, series_shorter, show_each, u, v, w
from theories.foundations.calculus.definitions import G, f, g, h, has_derivative
from theories.foundations.calculus.steps import obtain_from, show_body
from theories.foundations.calculus.tactics import differentiate

theory = Theory("Majorants of formulas", uses=[power_series.theory])


def size(value: Term) -> Term:
    """The absolute value, in the form of a case that ball arithmetic accepts."""
    return If(And(-value <= value, value <= value), value, -value)


def around(function: Term) -> Term:
    """The function in units of the radius r around the centre c."""
    return Lambda(x, function(c + r * x))


expands = theory.definition(
    "expands",
    [f, c, r, n, v],
    And(n >= 0, r >= 0, Exists(h, And(horner(around(f), f(c), h), has_series(h, n, v)))),
    "Around c and in units of r, the sizes of f's coefficients after the first add up to at most v.",
    opaque=True,
)


def _by(function: Term, bound: Term | int) -> Term:
    return expands(function, c, r, n, bound)


def take_rest(proof: Proof, claim: Term, rest: Term) -> Theorem:
    """Name the series behind a known expansion, and give the equation between them."""
    parts = proof.unfolded(claim)
    proof.know(conjunct(parts, 0))
    proof.know(conjunct(parts, 1))
    return proof.forget(conjunct(obtain_from(proof, rest, conjunct(parts, 2)), 0))[0]


def _show_rest(proof: Proof, rest: Term) -> tuple[Proof, Proof]:
    """The proofs of the equation at any x, and of the series."""
    show_body(proof)
    *_, exists = proof.parts()
    exists.witness(rest)
    step, series = exists.parts()
    show_each(step)
    return step, series


@theory.theorem(shows=size(y) == absolute(y))
def size_eq_abs(proof: Proof) -> None:
    """The two forms agree."""


start = theory.section(n >= 0, r >= 0)


@start.theorem(shows=_by(Lambda(t, y), 0))
def expands_const(proof: Proof) -> None:
    """A constant does not vary."""
    _show_rest(proof, Lambda(x, real(0)))[1].use(series_const(c=0, v=0))


@start.theorem(shows=_by(Lambda(t, t), r))
def expands_id(proof: Proof) -> None:
    """The variable varies by the radius."""
    _show_rest(proof, Lambda(x, r))[1].use(series_const(c=r, v=r))


one = theory.section(_by(f, u))
two = one.section(_by(g, v))


@one.theorem(shows=And(u >= 0, has_series(around(f), n, absolute(f(c)) + u)))
def series_of_expands(proof: Proof) -> None:
    """The whole series has the value at the centre too."""
    step = take_rest(proof, _by(f, u), f1)
    proof.use(series_nonneg(f=f1, v=u))
    proof.use(series_longer(f=around(f), c=f(c), g=f1, v=u, w=absolute(f(c)) + u), step)
    proof.use(series_shorter(f=around(f), v=absolute(f(c)) + u))


@two.theorem(given=[ForAll(t, h(t) == a * f(t) + g(t)), absolute(a) * u + v <= w], shows=_by(h, w))
def expands_linear(proof: Proof) -> None:
    """Expansions combine linearly."""
    of_f, of_g = take_rest(proof, _by(f, u), f1), take_rest(proof, _by(g, v), g1)
    (combined,) = proof.forget(expands_linear.given[2])
    rest = Lambda(x, a * f1(x) + g1(x))
    step, series = _show_rest(proof, rest)
    step.by_algebra(at(combined, c + r * x), at(combined, c), step.use(at(of_f, x)), step.use(at(of_g, x)))
    series.use(series_linear(f=f1, g=g1, h=rest))


def _by_linear(proof: Proof, factor: Term | int, **operands: Term | int) -> None:
    function, *_, bound = proof.goal.args
    proof.use(expands_linear(a=factor, h=function, w=bound, **operands), only=list(proof.known))


@two.theorem(shows=_by(Lambda(t, f(t) + g(t)), u + v))
def expands_add(proof: Proof) -> None:
    """A sum."""
    _by_linear(proof, 1)


@two.theorem(shows=_by(Lambda(t, f(t) - g(t)), u + v))
def expands_sub(proof: Proof) -> None:
    """A difference."""
    _by_linear(proof, -1, f=g, u=v, g=f, v=u)


def _by_scaling(proof: Proof, factor: Term | int) -> None:
    for part in 0, 1:
        proof.know(conjunct(proof.unfolded(_by(f, u)), part))
    proof.use(expands_const(y=0))
    _by_linear(proof, factor, g=Lambda(t, real(0)), v=0)


@one.theorem(shows=_by(Lambda(t, -f(t)), u))
def expands_neg(proof: Proof) -> None:
    """A negation."""
    _by_scaling(proof, -1)


@one.theorem(shows=_by(Lambda(t, a * f(t)), size(a) * u))
def expands_scale(proof: Proof) -> None:
    """A constant factor."""
    proof.rewrite(size_eq_abs)
    _by_scaling(proof, a)


@one.theorem(given=[a > 0], shows=_by(Lambda(t, f(t) / a), u / a))
def expands_div(proof: Proof) -> None:
    """A constant divisor."""
    _by_scaling(proof, 1 / a)


@two.theorem(shows=_by(Lambda(t, f(t) * g(t)), size(f(c)) * v + u * (size(g(c)) + v)))
def expands_mul(proof: Proof) -> None:
    """A product."""
    proof.rewrite(size_eq_abs)
    whole = proof.know(conjunct(proof.use(series_of_expands(f=g, u=v)), 1)).conclusion.args
    of_f, of_g = take_rest(proof, _by(f, u), f1), take_rest(proof, _by(g, v), g1)
    product, _, bound = proof.use(series_mul(f=f1, g=whole[0], v=whole[2])).conclusion.args
    rest = Lambda(x, f(c) * g1(x) + product(x))
    step, series = _show_rest(proof, rest)
    step.by_algebra(step.use(at(of_f, x)), step.use(at(of_g, x)))
    series.use(series_linear(a=f(c), f=g1, u=v, g=product, v=bound, h=rest, w=series.goal.args[2]))


@one.theorem(given=[expands(g, f(c), u, n, v)], shows=_by(Lambda(t, g(f(t))), v))
def expands_comp(proof: Proof) -> None:
    """The outer function is expanded as far as the inner one varies."""
    of_f, of_g = take_rest(proof, _by(f, u), f1), take_rest(proof, expands(g, f(c), u, n, v), g1)
    inverse = If(u > 0, 1 / u, 0)
    scaling = And(a >= 0, a * u <= 1, Or(u == 0, a * u == 1))
    proof.obtain(a, scaling, proof.derive(substitute(scaling, {a: inverse}), only=[u >= 0]))
    unit = Lambda(x, a * f1(x))
    proof.use(series_scale(f=f1, h=unit, w=1))
    inner = proof.use(series_comp(f=g1, h=unit)).conclusion.args[0]
    product = proof.use(series_mul(f=unit, u=1, g=inner)).conclusion.args[0]
    step, _ = _show_rest(proof, product)
    small, bounded = step.use(series_bound(f=f1, v=u)), step.use(series_bound(f=unit, v=1))
    moved = step.derive(x * f1(x) == u * (x * unit(x)), only=[small, Or(u == 0, a * u == 1)])
    step.let(y, unit(x))
    near = step.derive(absolute(x * y) <= absolute(x), step.derive(absolute(y) <= 1, bounded), alone=True)
    outer = step.rewritten(step.use(at(of_g, x * y), near), step.fact(y == unit(x)))
    step.by_algebra(step.use(at(of_f, x)), moved, outer)


_SLOPES = nearby(has_derivative(G, c + r * x, f(c + r * x)))


@start.theorem(given=[_SLOPES, has_series(around(f), n, v)], shows=_by(G, r * v))
def expands_of_slope_series(proof: Proof) -> None:
    """A function varies by at most the radius times the bound on its derivative."""
    slope, (slopes,) = Lambda(x, r * f(c + r * x)), proof.forget(_SLOPES)
    proof.use(series_scale(f=around(f), u=v, h=slope, a=r, w=r * v))
    with proof.claim(has_derivative(around(G), x, slope(x)), fixing=[x], given=NEAR) as each:
        each.use(at(slopes, x))
        differentiate(each, around(G), x, equals=slope(x))
    found = obtain_from(proof, h, proof.use(series_of_derivative(G=around(G), f=slope, v=r * v)))
    step, _ = _show_rest(proof, h)
    step.by(step.use(at(conjunct(found, 0), x)), alone=True)


@one.theorem(
    given=[ForAll(t, Implies(t >= c - r, has_derivative(G, t, f(t))))], shows=_by(G, r * (size(f(c)) + u))
)
def expands_of_derivative(proof: Proof) -> None:
    """The same from the derivative's own expansion."""
    proof.rewrite(size_eq_abs)
    (slopes,) = proof.forget(expands_of_derivative.given[1])
    take_rest(proof, _by(f, u), f1)
    proof.know(conjunct(proof.use(series_of_expands()), 1))
    with proof.claim(has_derivative(G, c + r * x, f(c + r * x)), fixing=[x], given=NEAR) as each:
        each.use(at(slopes, c + r * x), only=[*NEAR, r >= 0])
    proof.use(expands_of_slope_series(v=absolute(f(c)) + u))


_EXP, _LN = Lambda(t, exp(t)), Lambda(t, ln(t))


@start.theorem(shows=_by(_EXP, r * exp(c + SLACK * r)))
def expands_exp(proof: Proof) -> None:
    """The exponential."""
    growth, _, bound = proof.use(series_exp(v=r)).conclusion.args
    with proof.claim(exp(c + r * x) == exp(c) * growth(x), fixing=[x], given=NEAR) as each:
        each.use(exp_of_sum(z=c + r * x, x=c, y=r * x))
    facts = exp_pos(x=c), exp_of_sum(z=c + SLACK * r, x=c, y=SLACK * r)
    proof.use(series_scale(f=growth, u=bound, a=exp(c), h=around(_EXP), w=exp(c + SLACK * r)), *facts)
    with proof.claim(has_derivative(_EXP, c + r * x, exp(c + r * x)), fixing=[x], given=NEAR) as each:
        differentiate(each, _EXP, c + r * x, equals=exp(c + r * x))
    proof.use(expands_of_slope_series(G=_EXP, f=_EXP, v=exp(c + SLACK * r)))


@start.theorem(given=[r < c], shows=_by(_LN, r * (1 / (c - r))))
def expands_ln(proof: Proof) -> None:
    """The logarithm, short of 0."""
    with proof.claim(has_derivative(_LN, c + r * x, 1 / (c + r * x)), fixing=[x], given=NEAR) as each:
        each.have(c + r * x > 0)
        differentiate(each, _LN, c + r * x, equals=1 / (c + r * x))
    proof.use(series_reciprocal(y=c, v=r))
    proof.use(expands_of_slope_series(G=_LN, f=Lambda(t, 1 / t), v=1 / (c - r)))
