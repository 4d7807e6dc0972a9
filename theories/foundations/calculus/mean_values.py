"""Extreme values, and the mean value theorem.

Main results: `exists_bound_of_continuous_on`, `exists_maximum`, `rolle`, `exists_mean_slope`.
Reference: W. Rudin, "Principles of Mathematical Analysis", third edition, 1976, chapters 4 and 5.
"""

from theories.prelude import *
from theories.foundations.calculus import integrals
from theories.foundations.calculus.completeness import S, le_supremum, passes_on, real_induction, supremum
from theories.foundations.calculus.completeness import supremum_le, upper_bound
from theories.foundations.calculus.continuity import eventually_close_of_continuous_on
from theories.foundations.calculus.definitions import G, antiderivative, continuous_on, eventually
from theories.foundations.calculus.definitions import f, from_left, from_right, has_derivative, m
from theories.foundations.calculus.integrals import antiderivative_linear, antiderivative_scale
from theories.foundations.calculus.integrals import antiderivative_sub, continuous_on_of_antiderivative
from theories.foundations.calculus.integrals import derivative_of_antiderivative
from theories.foundations.calculus.limits import eventually_near, have_eventually
from theories.foundations.calculus.limits import tends_to_const, tends_to_le, tends_to_sides
from theories.foundations.calculus.steps import obtain_from, unfold

theory = Theory("Extreme and mean values", uses=[integrals.theory])

u = Var("u", REAL)


def _throughout(claim: Term) -> Term:
    return ForAll(y, Implies([a <= y, y <= b], claim))


continuous = theory.section(a <= b, continuous_on(f, a, b))

_ROOM = _throughout(Exists(c, And(f(y) < c, S(c))))


def _bounded_up_to(end: Term) -> Term:
    return Exists(m, And(S(m), ForAll(y, Implies([a <= y, y <= end], f(y) <= m))))


@continuous.theorem(given=[_ROOM], shows=_bounded_up_to(b))
def exists_bound_among(proof: Proof) -> None:
    """If a set has a member above each value of a continuous function, one member bounds all the values."""
    [room] = proof.forget(_ROOM)
    holds = Lambda(x, _bounded_up_to(x))
    with proof.claim(passes_on(holds, z), fixing=[z], given=[a <= z, z <= b]) as block:
        obtain_from(block, c, block.use(at(room, z)))
        close = unfold(block.use(eventually_close_of_continuous_on(eps=c - f(z))))
        [nearby] = block.forget(conjunct(obtain_from(block, delta, close), 1))
        block.keep(a <= z, z <= b, f(z) < c, S(c), delta > 0)
        block.rewrite(eventually)
        block.witness(delta)
        _, each = block.parts()
        each.fix(x)
        each.assume()
        each.assume()
        for side in each.parts():
            earlier = conjunct(side.assume(), 1)
            [bound] = side.forget(conjunct(obtain_from(side, d, earlier), 1))
            side.witness(If(c <= d, d, c))
            _, values = side.parts()
            values.fix(y)
            values.by(at(bound, y), at(nearby, y))
    with proof.claim(holds(a)) as start:
        obtain_from(start, c, start.use(at(room, a)))
        start.witness(c)
    proof.use(real_induction(P=holds))


@continuous.theorem(shows=Exists(m, _throughout(f(y) <= m)))
def exists_bound_of_continuous_on(proof: Proof) -> None:
    """A continuous function on a closed interval is bounded above."""
    with proof.claim(Exists(c, And(f(y) < c, TRUE)), fixing=[y], given=[a <= y, y <= b]) as block:
        block.witness(f(y) + 1)
    obtain_from(proof, m, proof.use(exists_bound_among(S=Lambda(x, TRUE))))
    proof.witness(m)


@continuous.theorem(shows=Exists(x, And(a <= x, x <= b, _throughout(f(y) <= f(x)))))
def exists_maximum(proof: Proof) -> None:
    """A continuous function attains its supremum, or else a smaller number would bound it."""
    values = Lambda(c, Exists(y, And(a <= y, y <= b, c == f(y))))
    top = supremum(values)
    with proof.claim(values(f(u)), fixing=[u], given=[a <= u, u <= b]) as taken:
        taken.witness(u)
    with proof.claim(upper_bound(values, d), fixing=[d], given=[_throughout(f(y) <= d)]) as bounds:
        bounds.rewrite(upper_bound)
        bounds.fix(c)
        obtain_from(bounds, u, bounds.assume())
        bounds.by(at(bounds.fact(_throughout(f(y) <= d)), u), only=[a <= u, u <= b, c == f(u)])
    proof.forget(taken.qed(), bounds.qed())
    bound = obtain_from(proof, m, proof.use(exists_bound_of_continuous_on()))
    proof.use(at(bounds.qed(), m))
    proof.forget(bound)
    with proof.claim(f(y) <= top, fixing=[y], given=[a <= y, y <= b]) as below:
        below.use(at(taken.qed(), y))
        below.use(le_supremum(S=values, x=f(y), b=m))
    proof.forget(below.qed())
    attained, missed = proof.cases(Exists(x, And(a <= x, x <= b, f(x) == top)))
    obtain_from(attained, x, attained.fact(Exists(x, And(a <= x, x <= b, f(x) == top))))
    attained.witness(x)
    attained.by(below.qed())
    with missed.claim(Exists(c, And(f(y) < c, c < top)), fixing=[y], given=[a <= y, y <= b]) as room:
        room.witness((f(y) + top) / 2)
        room.by(at(below.qed(), y))
    obtain_from(missed, d, missed.use(exists_bound_among(S=Lambda(c, c < top))))
    missed.use(at(bounds.qed(), d))
    missed.use(at(taken.qed(), a))
    missed.contradiction()
    missed.by(missed.use(supremum_le(S=values, x=f(a), b=d)), only=[d < top])


@theory.theorem(given=[has_derivative(f, z, d), a < z, z < b, _throughout(f(y) <= f(z))], shows=d == 0)
def derivative_zero_at_maximum(proof: Proof) -> None:
    """Fermat's rule: at a maximum the difference quotient has opposite signs on the two sides."""
    slope, highest = proof.forget(has_derivative(f, z, d), _throughout(f(y) <= f(z)))
    quotient, zero = unfold(slope).conclusion.args[0], Lambda(x, real(0))
    proof.know(unfold(slope))
    both = proof.use(tends_to_sides(f=quotient, a=z, l=d))
    signs = []
    sides = (
        (from_right(z), b - z, (quotient, zero), (d, real(0))),
        (from_left(z), z - a, (zero, quotient), (real(0), d)),
    )
    for index, (side, room, (low, high), (least, most)) in enumerate(sides):
        proof.know(conjunct(both, index))
        proof.know(tends_to_const(F=side, c=0))
        within = proof.use(eventually_near(F=side, delta=room))
        have_eventually(proof, x, side, low(x) <= high(x), within, at(highest, x))
        signs.append(proof.use(tends_to_le(f=low, g=high, F=side, l=least, m=most)))
    proof.by(*signs, alone=True)


_LEVEL = Exists(x, And(a < x, x < b, f(x) == 0))


@theory.theorem(given=[antiderivative(G, f, a, b), a < c, c < b, G(a) <= G(c), G(b) <= G(c)], shows=_LEVEL)
def exists_level_point(proof: Proof) -> None:
    """What is somewhere inside as high as at both ends has a maximum inside, and is level there."""
    proof.use(continuous_on_of_antiderivative())
    [highest] = proof.forget(conjunct(obtain_from(proof, u, proof.use(exists_maximum(f=G))), 2))
    proof.let(z, If(And(a < u, u < b), u, c))
    proof.have(And(a < z, z < b))
    with proof.claim(G(y) <= G(z), fixing=[y], given=[a <= y, y <= b]) as block:
        block.by(at(highest, y))
    proof.use(derivative_of_antiderivative(x=z))
    proof.use(derivative_zero_at_maximum(f=G, d=f(z)))
    proof.witness(z)


@theory.theorem(given=[a < b, antiderivative(G, f, a, b), G(a) == G(b)], shows=_LEVEL)
def rolle(proof: Proof) -> None:
    """Rolle's theorem: between two equal values the derivative vanishes somewhere."""
    middle = (a + b) / 2
    high, low = proof.cases(G(a) <= G(middle))
    high.use(exists_level_point(c=middle))
    mirrored, slope, _, _ = low.use(antiderivative_scale(c=-1)).conclusion.args
    obtain_from(low, x, low.use(exists_level_point(G=mirrored, f=slope, c=middle)))
    low.witness(x)


@theory.theorem(
    given=[a < b, antiderivative(G, f, a, b)],
    shows=Exists(x, And(a < x, x < b, G(b) - G(a) == f(x) * (b - a))),
)
def exists_mean_slope(proof: Proof) -> None:
    """Rolle's theorem, for the function less its chord."""
    proof.let(c, (G(b) - G(a)) / (b - a))
    chord = proof.have(G(b) - G(a) == c * (b - a))
    proof.keep(a < b, antiderivative(G, f, a, b), chord)
    proof.know(antiderivative_linear())
    gap, slope, _, _ = proof.use(antiderivative_sub(H=Lambda(x, c * x), g=Lambda(x, c))).conclusion.args
    obtain_from(proof, x, proof.use(rolle(G=gap, f=slope)))
    proof.witness(x)
