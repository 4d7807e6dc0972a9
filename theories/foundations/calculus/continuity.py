"""Continuity of the elementary functions, and continuity on a closed interval.

Main results: `continuous_exp`, `continuous_ln`, `continuous_on_of_continuous_at`, `continuous_on_mul`.
"""

from theories.prelude import *
from theories.foundations import exponential
from theories.foundations.calculus import limits
from theories.foundations.calculus.definitions import at_point, continuous_at, continuous_on, f, from_left
from theories.foundations.calculus.definitions import eventually, from_right, g, tends_to
from theories.foundations.calculus.limit_algebra import LimitAlgebra
from theories.foundations.calculus.limits import by_estimate, eventually_near, have_eventually, tends_to_abs
from theories.foundations.calculus.limits import tends_to_congr, tends_to_id, tends_to_of_sides
from theories.foundations.calculus.limits import conclude_eventually, eventually_of_sides, tends_to_sides
from theories.foundations.calculus.limits import within
from theories.foundations.calculus.steps import show_body

theory = Theory("Continuity", uses=[limits.theory, exponential.theory])


def _variable_tends(proof: Proof) -> Term:
    return proof.use(tends_to_id(F=at_point(a))).conclusion


@theory.theorem(shows=continuous_at(Lambda(x, exp(x)), a))
def continuous_exp(proof: Proof) -> None:
    """The exponential is continuous."""
    show_body(proof)
    variable = _variable_tends(proof)
    proof.have(exp(a + 1) > 0, exp_pos)
    tangents = exp_tangent(x=a, y=x), exp_tangent(y=a)
    below = exp_le_of_le(y=a + 1), exp_le_of_le(x=a, y=a + 1), exp_pos(), exp_pos(x=a)
    by_estimate(proof, variable, variable, exp(a + 1), *tangents, *below)


@theory.theorem(given=[a > 0], shows=continuous_at(Lambda(x, ln(x)), a))
def continuous_ln(proof: Proof) -> None:
    """The logarithm is continuous on the positive numbers."""
    show_body(proof)
    variable = _variable_tends(proof)
    close = proof.use(eventually_near(F=at_point(a), delta=a / 2))
    by_estimate(proof, variable, variable, 1 / a, close, ln_tangent(x=a, y=x), ln_tangent(y=a))


@theory.theorem(shows=continuous_at(Lambda(x, absolute(x)), a))
def continuous_abs(proof: Proof) -> None:
    """The absolute value is continuous."""
    show_body(proof)
    _variable_tends(proof)
    proof.use(tends_to_abs)


f_continuous = theory.section(continuous_on(f, a, b))
both_continuous = f_continuous.section(continuous_on(g, a, b))


@f_continuous.theorem(given=[a <= x, x < b], shows=tends_to(f, from_right(x), f(x)))
def right_limit_of_continuous_on(proof: Proof) -> None:
    """Before the right end, a continuous function is its own limit from the right."""
    proof.by(at(proof.unfolded(continuous_on(f, a, b)), x))


@f_continuous.theorem(given=[a < x, x <= b], shows=tends_to(f, from_left(x), f(x)))
def left_limit_of_continuous_on(proof: Proof) -> None:
    """Past the left end, a continuous function is its own limit from the left."""
    proof.by(at(proof.unfolded(continuous_on(f, a, b)), x))


@f_continuous.theorem(given=[a < x, x < b], shows=continuous_at(f, x))
def continuous_at_of_continuous_on(proof: Proof) -> None:
    """Inside the interval, a continuous function is continuous from both sides."""
    proof.by(right_limit_of_continuous_on, left_limit_of_continuous_on, tends_to_of_sides)


_close = Lambda(x, Implies([a <= x, x <= b], absolute(f(x) - f(z)) < eps))


@f_continuous.theorem(given=[a <= z, z <= b, eps > 0], shows=eventually(at_point(z), _close))
def eventually_close_of_continuous_on(proof: Proof) -> None:
    """Within the interval, the values near a point are near its own, at an end as well as inside."""
    sides = (from_right, z < b, right_limit_of_continuous_on), (from_left, a < z, left_limit_of_continuous_on)
    for side, has_room, one_sided in sides:
        with proof.claim(eventually(side(z), _close)) as block:
            inner, end = block.cases(has_room)
            conclude_eventually(inner, within(inner, inner.use(one_sided(x=z)).conclusion, eps))
            conclude_eventually(end)
    proof.use(eventually_of_sides(a=z, P=_close))


_inside = ForAll(x, Implies([a < x, x < b], continuous_at(f, x)))


@theory.theorem(
    given=[_inside, tends_to(f, from_right(a), f(a)), tends_to(f, from_left(b), f(b))],
    shows=continuous_on(f, a, b),
)
def continuous_on_of_ends(proof: Proof) -> None:
    """Continuity inside, and from the inside at each end, is continuity on the interval."""
    show_body(proof)
    proof.fix(x)
    proof.by(at(proof.derive(_inside), x), tends_to_sides)


_throughout = ForAll(x, Implies([a <= x, x <= b], continuous_at(f, x)))


@theory.theorem(given=[_throughout], shows=continuous_on(f, a, b))
def continuous_on_of_continuous_at(proof: Proof) -> None:
    """A function that is continuous at every point of an interval is continuous on it."""
    show_body(proof)
    proof.fix(x)
    proof.by(at(proof.derive(_throughout), x), tends_to_sides)


@f_continuous.theorem(given=[a <= c, d <= b], shows=continuous_on(f, c, d))
def continuous_on_subinterval(proof: Proof) -> None:
    """Continuity passes to a smaller interval."""
    show_body(proof)
    proof.fix(x)
    proof.by(right_limit_of_continuous_on, left_limit_of_continuous_on)


def sides_of_interval(proof: Proof, point: Term) -> list[tuple[Proof, Lemma]]:
    """Split continuity on an interval into the two one-sided limits at any point, each with its lemma."""
    show_body(proof)
    proof.fix(point)
    sides = proof.parts()
    for side in sides:
        side.assume()
    return list(zip(sides, (right_limit_of_continuous_on, left_limit_of_continuous_on), strict=True))


def _by_limit_rules(proof: Proof) -> None:
    for side, one_sided in sides_of_interval(proof, x):
        side.use(one_sided())
        side.use(one_sided(f=g))
        algebra = LimitAlgebra(side, *side.goal.args[:2])
        algebra.conclude(algebra.run())


@both_continuous.theorem(shows=continuous_on(Lambda(x, f(x) + g(x)), a, b))
def continuous_on_add(proof: Proof) -> None:
    """A sum of continuous functions is continuous."""
    _by_limit_rules(proof)


@both_continuous.theorem(shows=continuous_on(Lambda(x, f(x) - g(x)), a, b))
def continuous_on_sub(proof: Proof) -> None:
    """A difference of continuous functions is continuous."""
    _by_limit_rules(proof)


@both_continuous.theorem(shows=continuous_on(Lambda(x, f(x) * g(x)), a, b))
def continuous_on_mul(proof: Proof) -> None:
    """A product of continuous functions is continuous."""
    _by_limit_rules(proof)


@theory.theorem(shows=continuous_on(Lambda(x, c), a, b))
def continuous_on_const(proof: Proof) -> None:
    """A constant is continuous."""
    for side, _ in sides_of_interval(proof, x):
        side.know(limits.tends_to_const(F=side.goal.args[1]))


_equal_on = ForAll(x, Implies([a <= x, x <= b], f(x) == g(x)))


@f_continuous.theorem(given=[_equal_on], shows=continuous_on(g, a, b))
def continuous_on_congr(proof: Proof) -> None:
    """Continuity on an interval depends only on the values there."""
    equal = proof.derive(_equal_on)
    for (side, one_sided), room in zip(sides_of_interval(proof, x), (b - x, x - a), strict=True):
        approach = side.goal.args[1]
        side.use(one_sided())
        have_eventually(side, y, approach, f(y) == g(y), side.use(eventually_near(F=approach, delta=room)))
        side.use(tends_to_congr, l=f(x))
        side.by(at(equal, x))
