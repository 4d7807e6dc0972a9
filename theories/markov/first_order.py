"""Errors that are o(h) at all times alike, and the derivatives that they give.

Main definitions: `negligible`, `has_uniform_slope`.
Main results: `negligible_dot`, `derivative_of_slope`, `antiderivative_of_slope`.
"""

from theories.prelude import *
from formal.tactics.deferring import for_proofs
from theories.foundations.calculus.definitions import antiderivative, continuous_at
from theories.foundations.calculus.definitions import continuous_on, eventually, f, from_right, g, h
from theories.foundations.calculus.definitions import has_derivative, tends_to
from theories.markov import commands
from theories.markov.commands import dot, on_states, s, states, u

with for_proofs():
    from theories.foundations.calculus.continuity import continuous_on_of_ends
    from theories.foundations.calculus.derivatives import continuous_of_derivative
    from theories.foundations.calculus.limits import tends_to_sides

theory = Theory("Errors of first order", uses=lambda: imported_theories())

error, other = Vars("error other", Fun(REAL, f.sort))
errors = Var("errors", Fun(s.sort, error.sort))


def _within(some: Term, slope: Term, width: Term) -> Term:
    return ForAll([t, x], Implies([t >= 0, x > 0, x < width], absolute(some(t, x)) <= slope * x))


negligible = theory.definition(
    "negligible",
    [error],
    ForAll(eps, Implies(eps > 0, Exists(delta, And(delta > 0, _within(error, eps, delta))))),
    "error(t, x) is o(x) as x → 0⁺, uniformly over the times t ≥ 0.",
)


def small(term: Term) -> Term:
    """A term in the time t and the step x is o(x)."""
    return negligible(Lambda([t, x], term))


has_uniform_slope = theory.definition(
    "has_uniform_slope",
    [f, g],
    small(_SLOPE := f(t + x) - f(t) - x * g(t)),
    "f(t + x) = f(t) + x·g(t) + o(x), at all times alike.",
    opaque=True,
)


def _width(proof: Proof, fact: Theorem, slope: Term, name: Term) -> Theorem:
    """Name a width within which a negligible error is at most slope·x."""
    some = proof.know(fact).conclusion.args[0]
    exists = proof.use(at(proof.unfolded(negligible(some)), slope))
    proof.obtain(name, And(name > 0, _within(some, slope, name)), exists)
    return proof.forget(exists, _within(some, slope, name))[1]


def _for_any_step(proof: Proof, width: Term) -> None:
    """Go on with any t and x within the width, for the goal ∃δ."""
    proof.witness(width)
    proof.suffices(proof.goal.args[1])
    proof.fix(t, x)
    proof.assume()


def _least(*terms: Term) -> Term:
    return terms[0] if len(terms) == 1 else If(terms[0] < (rest := _least(*terms[1:])), terms[0], rest)


def _any_tolerance(proof: Proof) -> None:
    proof.rewrite(negligible if proof.goal.head is negligible else tends_to)
    proof.fix(eps)
    proof.assume()


@theory.theorem(
    given=[negligible(error), ForAll([t, x], error(t, x) == other(t, x))], shows=negligible(other)
)
def negligible_congr(proof: Proof) -> None:
    """Only the values of an error matter."""
    proof.have(error == other)


_NEARLY = ForAll(
    [t, x], Implies([t >= 0, x > 0, x < 1], absolute(other(t, x)) <= absolute(error(t, x)) + c * x * x)
)


@theory.theorem(given=[ForAll([t, x], error(t, x) == 0)], shows=negligible(error))
def negligible_zero(proof: Proof) -> None:
    """No error at all is negligible."""
    _any_tolerance(proof)
    _for_any_step(proof, real(1))


@theory.theorem(given=[negligible(error), c >= 0, _NEARLY], shows=negligible(other))
def negligible_of_le(proof: Proof) -> None:
    """An error of second order may be added to a negligible one."""
    (nearly,) = proof.forget(_NEARLY)
    _any_tolerance(proof)
    bound, width = _width(proof, proof.fact(negligible(error)), eps / 2, delta), eps / (2 * c + 1)
    proof.have(width > 0, only=[c >= 0, eps > 0])
    _for_any_step(proof, _least(real(1), delta, width))
    short = proof.have(c * x <= eps / 2, only=[proof.have(x < width), c >= 0, x > 0])
    short = proof.have(c * x * x <= eps / 2 * x, only=[short, x > 0])
    proof.by(only=[short, proof.use(at(bound, t, x)), proof.use(at(nearly, t, x))])


@theory.theorem(given=[negligible(error), negligible(other)], shows=small(c * error(t, x) + other(t, x)))
def negligible_add(proof: Proof) -> None:
    """Negligible errors may be scaled and added."""
    _any_tolerance(proof)
    proof.obtain(
        r,
        And(r > 0, absolute(c) * r + r == eps),
        proof.have(absolute(c) * (share := eps / (absolute(c) + 1)) + share == eps),
        proof.have(share > 0),
    )
    first, second = (
        _width(proof, proof.fact(negligible(error)), r, a),
        _width(proof, proof.fact(negligible(other)), r, b),
    )
    _for_any_step(proof, If(a < b, a, b))
    one, two = proof.use(at(first, t, x)), proof.use(at(second, t, x))
    scaled = proof.have(absolute(c * error(t, x)) <= absolute(c) * r * x, only=[one])
    total = proof.have(absolute(c) * r * x + r * x == eps * x, only=[absolute(c) * r + r == eps])
    proof.by(only=[scaled, two, total])


def _sum(some: Term) -> Term:
    return Lambda([t, x], dot(commands.f, Lambda(s, errors(s, t, x)), some))


@theory.theorem(given=[on_states(negligible(errors(s)))], shows=negligible(_sum(states)))
def negligible_dot(proof: Proof) -> None:
    """A finite combination of negligible errors is negligible."""
    empty, step = proof.induct(states, u)
    empty.use(negligible_zero(error=_sum(nil(s.sort))), only=[])
    step.have(
        negligible(errors(u)),
        at(step.fact(ForAll(s, Implies(mem(s, cons(u, states)), negligible(errors(s))))), u),
    )
    step.have(on_states(negligible(errors(s))))
    step.use(step.hypothesis)
    added = step.use(negligible_add(error=errors(u), other=_sum(states), c=commands.f(u)))
    step.use(negligible_congr(error=added.conclusion.args[0], other=_sum(cons(u, states))), added, only=[])


def _near_enough(proof: Proof, width: Term) -> None:
    """Go on with any y within the width, for the goal that something holds eventually."""
    proof.rewrite(eventually)
    proof.witness(width)
    proof.suffices(proof.goal.args[1])
    proof.fix(y)
    proof.assume()


@theory.theorem(given=[x > 0, absolute(y - x * l) <= r * x], shows=absolute(y / x - l) <= r)
def abs_quotient_le(proof: Proof) -> None:
    """An error of r·x in a difference is an error of r in its quotient."""


@theory.theorem(
    given=[negligible(error), a >= 0, ForAll(x, error(a, x) == f(x) - x * l)],
    shows=tends_to(Lambda(x, f(x) / x), from_right(0), l),
)
def quotient_of_negligible(proof: Proof) -> None:
    """What is l·x + o(x), divided by x, tends to l."""
    (same,) = proof.forget(quotient_of_negligible.given[2])
    _any_tolerance(proof)
    bound = _width(proof, proof.fact(negligible(error)), eps / 2, delta)
    _near_enough(proof, delta)
    close = proof.use(abs_quotient_le(x=y, y=f(y), r=eps / 2), at(bound, a, y), at(same, y))
    proof.by(only=[close, eps > 0])


_BOUNDED = ForAll(t, absolute(g(t)) <= c)


@theory.theorem(
    given=[has_uniform_slope(f, g), c >= 0, _BOUNDED],
    shows=Exists(delta, And(delta > 0, _within(Lambda([t, x], f(t + x) - f(t)), c + 1, delta))),
)
def lipschitz_of_slope(proof: Proof) -> None:
    """A bounded slope bounds the change over a short time."""
    (bounded,) = proof.forget(_BOUNDED)
    bound = _width(proof, proof.unfolded(has_uniform_slope(f, g)), real(1), delta)
    _for_any_step(proof, delta)
    product = proof.have(absolute(x * g(t)) <= c * x, at(bounded, t), only=[x > 0])
    proof.by(only=[product, proof.use(at(bound, t, x))])


def _lipschitz(proof: Proof, function: Term, slope: Term, name: Term) -> Theorem:
    exists = proof.use(lipschitz_of_slope(f=function, g=slope))
    proof.obtain(name, body := exists.conclusion.args[0](name), exists)
    return proof.forget(exists, body.args[1], ForAll(t, absolute(slope(t)) <= c))[1]


sloped = theory.section(
    has_uniform_slope(f, g), has_uniform_slope(g, h), c >= 0, ForAll(t, absolute(h(t)) <= c)
)


@sloped.theorem(given=[a > 0], shows=has_derivative(f, a, g(a)))
def derivative_of_slope(proof: Proof) -> None:
    """The slope is the derivative from the right, and from the left too since it is continuous."""
    steady = _lipschitz(proof, g, h, d)
    proof.rewrite(has_derivative)
    _any_tolerance(proof)
    bound = _width(proof, proof.unfolded(has_uniform_slope(f, g)), eps / 3, delta)
    proof.obtain(
        r,
        And(r > 0, (c + 1) * r == eps / 3),
        proof.have((c + 1) * (share := eps / 3 / (c + 1)) == eps / 3, only=[c >= 0]),
        proof.have(share > 0, only=[c >= 0, eps > 0]),
    )
    _near_enough(proof, _least(a, d, delta, r))
    right, left = proof.cases(y > a)
    step = right.use(at(bound, a, y - a))
    step = right.use(abs_quotient_le(x=y - a, y=f(y) - f(a), l=g(a), r=eps / 3), only=[step, y > a])
    right.by(only=[step, eps > 0])
    before, step = left.have(y < a), left.use(at(bound, y, a - y))
    step = left.use(abs_quotient_le(x=a - y, y=f(a) - f(y), l=g(y), r=eps / 3), only=[step, before])
    short = left.have(
        (c + 1) * (a - y) <= eps / 3, only=[left.have(a - y < r), c >= 0, (c + 1) * r == eps / 3]
    )
    change = left.have(absolute(g(a) - g(y)) <= eps / 3, only=[left.use(at(steady, y, a - y)), short])
    left.have(And(y - a != 0, a - y != 0), only=[before])
    left.by(only=[step, change, eps > 0, left.identity((f(y) - f(a)) / (y - a), (f(a) - f(y)) / (a - y))])


@theory.theorem(given=[has_uniform_slope(f, g)], shows=tends_to(f, from_right(0), f(0)))
def right_limit_of_slope(proof: Proof) -> None:
    """A function with a slope is continuous at 0 from the right."""
    _any_tolerance(proof)
    bound, size = _width(proof, proof.unfolded(has_uniform_slope(f, g)), real(1), delta), absolute(g(0)) + 1
    proof.have(eps / size > 0, only=[eps > 0])
    _near_enough(proof, _least(delta, eps / size))
    short = proof.have(size * y < eps, only=[proof.have(And(y > 0, y < eps / size))])
    proof.by(only=[short, proof.have(y > 0), proof.use(at(bound, 0, y))])


@sloped.theorem(given=[b >= 0], shows=antiderivative(f, g, 0, b))
def antiderivative_of_slope(proof: Proof) -> None:
    """A function is an antiderivative of its slope, from 0 on."""
    with proof.claim(And(has_derivative(f, x, g(x)), continuous_at(f, x)), [x], [x > 0]) as inside:
        inside.use(derivative_of_slope(a=x))
        inside.use(continuous_of_derivative(a=x, l=g(x)))
    proof.use(right_limit_of_slope())
    proof.forget(ForAll(t, absolute(h(t)) <= c))
    point, interval = proof.cases(b == 0)
    point.have(continuous_on(f, 0, b), continuous_on, only=[b == 0])
    interval.use(tends_to_sides(a=b, l=f(b)), at(inside.qed(), b))
    interval.use(continuous_on_of_ends(a=0))
    for case in (point, interval):
        case.by(antiderivative)
