"""Gauge integrals that are shifted or scaled, and those of functions that are given piece by piece.

Main results: `has_gauge_integral_shift`, `has_gauge_integral_scale`; the tactic `integrate_pieces`.
"""

from collections.abc import Sequence
from itertools import pairwise

from theories.prelude import *
from theories.foundations.calculus import gauge
from theories.foundations.calculus.continuity import sides_of_interval
from theories.foundations.calculus.control_algebra import le_of_is_control, little_o_of_controls
from theories.foundations.calculus.controls import inside, is_control, negligible, phi, u, v
from theories.foundations.calculus.definitions import F, G, P, at_point, eventually, f, from_left, from_right
from theories.foundations.calculus.definitions import g, near
from theories.foundations.calculus.gauge import ZERO, by_indefinite, evaluated, gauge_integral
from theories.foundations.calculus.gauge import has_gauge_integral, has_gauge_integral_congr
from theories.foundations.calculus.gauge import has_gauge_integral_join, has_gauge_integral_linear
from theories.foundations.calculus.gauge import has_gauge_integral_of_has_integral, indefinite_congr
from theories.foundations.calculus.gauge import indefinite_integral, indefinite_zero
from theories.foundations.calculus.gauge import obtain_control, show_indefinite
from theories.foundations.calculus.integrals import obtain_antiderivative
from theories.foundations.calculus.integration import integrate
from theories.foundations.calculus.limits import conclude_eventually, show_limit, within
from theories.foundations.calculus.steps import obtain_from, show_body

theory = Theory("Gauge integrals in pieces", uses=[gauge.theory])

E = Var("E", F.sort)


def _delayed(function: Term) -> Term:
    return Lambda(x, function(x - c))


_MOVED = Or(*[And(F == side(z - c), E == side(z)) for side in (at_point, from_right, from_left)])


@theory.theorem(given=[eventually(F, P), _MOVED], shows=eventually(E, _delayed(P)))
def eventually_shift(proof: Proof) -> None:
    """What holds near z − c holds, once delayed by c, near z."""
    [nearby] = proof.forget(conjunct(obtain_from(proof, delta, proof.unfolded(eventually(F, P))), 1))
    show_body(proof)
    proof.witness(delta)
    _, each = proof.parts()
    each.fix(x)
    sides = (at_point, from_right, from_left)
    nearness = [near(side(z - lag), delta, x - lag) for side in sides for lag in (c, 0)]
    each.by(at(nearby, x - c), *nearness)


def _conclude_shifted(proof: Proof, fact: Theorem) -> None:
    approach, holds = proof.know(fact).conclusion.args
    conclude_eventually(proof, proof.use(eventually_shift(F=approach, P=holds, E=proof.goal.args[0])))


@theory.theorem(
    given=[indefinite_integral(G, f, a, b)], shows=indefinite_integral(_delayed(G), _delayed(f), a + c, b + c)
)
def indefinite_shift(proof: Proof) -> None:
    """An indefinite integral moves with its integrand, and so does its control."""
    obtain_control(proof, phi, indefinite_integral(G, f, a, b))
    with proof.claim(is_control(_delayed(phi))) as block:
        show_body(block)
        block.fix(u, v)
        block.by(le_of_is_control(u=u - c, v=v - c))
    continuous, slope = show_indefinite(proof, _delayed(phi))
    for side, one_sided in sides_of_interval(continuous, z):
        show_limit(side, eps)
        _conclude_shifted(side, within(side, side.use(one_sided(f=G, x=z - c)).conclusion, eps))
    show_limit(slope, eps)
    _conclude_shifted(slope, negligible(slope, slope.use(little_o_of_controls(z=z - c)), eps))


integrable = theory.section(has_gauge_integral(f, a, b, l))


@integrable.theorem(given=[q == a + c, r == b + c], shows=has_gauge_integral(_delayed(f), q, r, l))
def has_gauge_integral_shift(proof: Proof) -> None:
    """Moving the integrand and the interval together keeps the integral."""
    obtain_antiderivative(proof, G, has_gauge_integral(f, a, b, l))
    proof.use(indefinite_shift())
    by_indefinite(proof, proof.derive(indefinite_integral(_delayed(G), _delayed(f), q, r)))


@integrable.theorem(given=[inside(g(z) == c * f(z))], shows=has_gauge_integral(g, a, b, c * l))
def has_gauge_integral_scale(proof: Proof) -> None:
    """A constant factor leaves an integral."""
    integrand, _, _, value = proof.use(has_gauge_integral_linear(g=f, m=l, d=0)).conclusion.args
    proof.use(has_gauge_integral_congr(f=integrand, l=value, m=c * l))


@theory.theorem(given=[a <= b, inside(f(z) == 0)], shows=has_gauge_integral(f, a, b, 0))
def has_gauge_integral_zero(proof: Proof) -> None:
    """What vanishes inside an interval has the integral 0."""
    proof.know(indefinite_zero())
    by_indefinite(proof, proof.use(indefinite_congr(G=ZERO, f=ZERO, H=ZERO, g=f, c=0)))


@integrable.theorem(given=[inside(f(z) == c * g(z))], shows=l == c * gauge_integral(g, a, b))
def gauge_integral_of_multiple(proof: Proof) -> None:
    """A factor leaves an integral that exists, even the factor 0 from a function that has no integral."""
    [same] = proof.forget(inside(f(z) == c * g(z)))
    own = evaluated(proof, proof.fact(has_gauge_integral(f, a, b, l)))
    zero, other = proof.cases(c == 0)
    zero.know(conjunct(zero.unfolded(has_gauge_integral(f, a, b, l)), 0))
    zero.by(own, evaluated(zero, zero.use(has_gauge_integral_zero(), same)), only=[c == 0])
    other.let(d, 1 / c)
    inverse = other.have(c * d == 1, only=[d == 1 / c, c != 0])
    with other.claim(inside(g(z) == d * f(z))) as block:
        block.fix(z)
        block.by(at(same, z), inverse, alone=True)
    value = conjunct(evaluated(other, other.use(has_gauge_integral_scale(c=d))), 1)
    other.by(value, inverse, alone=True)


def integrate_pieces(
    proof: Proof, integrand: Term, points: Sequence[Value], pieces: Sequence[Term], *facts: Fact
) -> Theorem:
    """Know the gauge integral of a function that has a smooth form between each two of the points.

    The points must be known to be in order. The facts show that each piece is the integrand at any z inside.

    >>> proof = theory.start(TRUE)
    >>> step, pieces = Lambda(x, If(x < 1, x, 5)), [Lambda(x, x), Lambda(x, real(5))]
    >>> found = integrate_pieces(proof, step, [0, 1, 3], pieces)
    >>> proof.have(gauge_integral(step, 0, 3) == real("10.5")).conclusion.args[1]
    10.5
    """
    ends = [to_term(each, REAL) for each in points]
    if not pieces or len(ends) != len(pieces) + 1:
        raise proof.fail("give at least one piece, and one point more than there are pieces")
    whole: list[Theorem] = []
    for (start, end), piece in zip(pairwise(ends), pieces, strict=True):
        inner = proof.subproof(TRUE)
        value = integrate(inner, piece, start, end).conclusion.args[3]
        on = {"a": start, "b": end, "l": value}
        inner.use(has_gauge_integral_of_has_integral(f=piece, **on))
        with inner.claim(piece(z) == integrand(z), fixing=[z], given=[start < z, z < end]) as same:
            same.by(*facts)
        found = inner.use(has_gauge_integral_congr(f=piece, g=integrand, m=value, **on))
        if whole:
            so_far = whole[-1].conclusion.args[3]
            join = has_gauge_integral_join(f=integrand, a=ends[0], c=start, b=end, l=so_far, m=value)
            found = inner.use(join, whole[-1])
        whole.append(found)
    evaluated(proof, whole[-1])
    return proof.know(whole[-1])
