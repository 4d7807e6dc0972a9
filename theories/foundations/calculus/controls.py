"""Slopes that are measured against a control, and why a function with no negative slope does not fall.

A derivative asks that the remainder G(x) − G(z) − d·(x − z) be small beside x − z. Here it need only be small
beside φ(x) − φ(z), for a function φ that never falls, the control. Where φ jumps or rises steeply, this asks
less, and yet real induction still bounds the increase of G. The gauge integral rests on that.

Main definitions: `is_control`, `little_o`, `controls`.
Main results: `le_of_controls`, `little_o_of_derivative`.
The idea, the "monotonically controlled" integral, is due to H. Bendová and J. Malý.
"""

from theories.prelude import *
from formal.tactics.derived import apply
from theories.foundations.calculus import completeness, continuity
from theories.foundations.calculus.completeness import passes_on, real_induction
from theories.foundations.calculus.continuity import eventually_close_of_continuous_on
from theories.foundations.calculus.definitions import FUNCTION, G, at_point, continuous_on, eventually, f
from theories.foundations.calculus.definitions import has_derivative
from theories.foundations.calculus.limits import conclude_eventually, show_limit
from theories.foundations.calculus.steps import side_condition, unfold

theory = Theory("Controlled slopes", uses=[completeness.theory, continuity.theory])

phi = Var("phi", FUNCTION)
u, v = Vars("u v", REAL)
IDENTITY = Lambda(x, x)


def remainder(function: Term, slope: Value) -> Term:
    """How far the function is from the line of this slope through its point at z."""
    return Lambda(x, function(x) - function(z) - slope * (x - z))


def inside(claim: Term) -> Term:
    """The claim holds at every z strictly between a and b."""
    return ForAll(z, Implies([a < z, z < b], claim))


is_control = theory.definition(
    "is_control", [phi], ForAll([u, v], Implies(u <= v, phi(u) <= phi(v))), "The function never falls."
)
_SMALL = Lambda(x, absolute(f(x)) <= eps * absolute(phi(x) - phi(z)))
little_o = theory.definition(
    "little_o",
    [f, phi, z],
    ForAll(eps, Implies(eps > 0, eventually(at_point(z), _SMALL))),
    "As x tends to z, f(x) becomes negligible beside φ(x) − φ(z).",
)
controls = theory.definition(
    "controls",
    [phi, G, f, a, b],
    And(is_control(phi), inside(little_o(remainder(G, f(z)), phi, z))),
    "Measured against the control φ, G has the slope f at every point between a and b.",
)


def negligible(proof: Proof, fact: Theorem, share: Term) -> Theorem:
    """From a `little_o`: eventually the function is at most a positive share of the control's increase."""
    return apply(at(unfold(fact), share), side_condition(proof, share > 0))


@theory.theorem(
    given=[x != z, absolute(y / (x - z) - d) < eps], shows=absolute(y - d * (x - z)) <= eps * absolute(x - z)
)
def remainder_le_of_quotient(proof: Proof) -> None:
    """A bound on a difference quotient may be multiplied out."""


@theory.theorem(given=[has_derivative(G, z, d)], shows=little_o(remainder(G, d), IDENTITY, z))
def little_o_of_derivative(proof: Proof) -> None:
    """A derivative is a slope under the plainest control, x itself."""
    [slope] = proof.forget(has_derivative(G, z, d))
    show_limit(proof, eps)
    close = apply(at(unfold(unfold(slope)), eps), proof.fact(eps > 0))
    conclude_eventually(proof, close, remainder_le_of_quotient(y=G(x) - G(z)))


@theory.theorem(
    given=[
        d >= 0,
        eps > 0,
        Implies(z <= x, r >= 0),
        Implies(x <= z, r <= 0),
        absolute(y - d * (x - z)) <= eps * absolute(r),
    ],
    shows=And(Implies(z < x, y + eps * r >= 0), Implies(x < z, y + eps * r <= 0)),
)
def increase_ge_of_remainder(proof: Proof) -> None:
    """With a slope that is not negative, a function falls by no more than its remainder."""


_CONTROLLED = [continuous_on(G, a, b), controls(phi, G, f, a, b), inside(f(z) >= 0)]


@theory.theorem(given=[a <= b, *_CONTROLLED], shows=G(a) <= G(b))
def le_of_controls(proof: Proof) -> None:
    """A continuous function whose controlled slope is nowhere negative does not fall.

    By real induction G + ε·φ does not fall, but for ε at each end, where only continuity is known.
    """
    continuous, controlled, signs = proof.forget(*_CONTROLLED)
    rises, slopes = unfold(conjunct(unfold(controlled), 0)), conjunct(unfold(controlled), 1)
    proof.contradiction()
    proof.use(at(rises, a, b))
    spare = eps * (phi(b) - phi(a) + 3) == G(a) - G(b)
    proof.let(eps, (G(a) - G(b)) / (phi(b) - phi(a) + 3))
    chosen = proof.derive(And(eps > 0, spare))
    proof.keep(a <= b, conjunct(chosen, 0))
    ends = If(x > a, eps, 0) + If(x >= b, eps, 0)
    holds = Lambda(x, G(x) + eps * phi(x) + ends >= G(a) + eps * phi(a))
    with proof.claim(passes_on(holds, z), fixing=[z], given=[a <= z, z <= b]) as block:
        inner, end = block.cases(And(a < z, z < b))
        order = at(rises, z, x), at(rises, x, z)
        small = negligible(inner, apply(at(slopes, z), inner.fact(a < z), inner.fact(z < b)), eps)
        step = increase_ge_of_remainder(d=f(z), y=G(x) - G(z), r=phi(x) - phi(z))
        conclude_eventually(inner, small, at(signs, z), step, *order)
        close = end.use(eventually_close_of_continuous_on(f=G), continuous)
        conclude_eventually(end, close, *order)
    proof.by(proof.use(real_induction(P=holds)), chosen, alone=True)
