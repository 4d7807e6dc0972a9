"""Integrals up to ∞, as limits of integrals over intervals.

Main results: `has_integral_to_infinity_of_antiderivative`, linearity, `gamma_integral`, and
`has_infinite_integral_add_const` for a reliability that does not fall to 0.
"""

from theories.prelude import *
from formal.tactics import derived
from formal.tactics.deferring import for_proofs
from theories.foundations.calculus.definitions import G, antiderivative, at_infinity, f, g, has_derivative
from theories.foundations.calculus.definitions import has_infinite_integral, has_integral
from theories.foundations.calculus.definitions import has_integral_to_infinity, integral, m, tends_to
from theories.foundations.calculus.steps import by_ring, equal_functions, pointwise, restate, show_body
from theories.foundations.calculus.steps import unfold
from theories.foundations.early_definitions import factorial

with for_proofs():
    from theories.foundations.calculus import decay, integrals, limits, sums
    from theories.foundations.calculus.decay import exp_decay, power_mul_exp_tends_to_zero
    from theories.foundations.calculus.differentiation import Derivatives, differentiate
    from theories.foundations.calculus.exp_algebra import with_value
    from theories.foundations.calculus.integrals import antiderivative_of_derivative, has_integral_add
    from theories.foundations.calculus.integrals import has_integral_congr, has_integral_const
    from theories.foundations.calculus.integrals import has_integral_le, has_integral_of_antiderivative
    from theories.foundations.calculus.integrals import has_integral_scale, has_integral_sub, integral_eq
    from theories.foundations.calculus.limit_algebra import LimitAlgebra, by_limit_algebra
    from theories.foundations.calculus.limits import conclude_eventually, eventually_gt, have_eventually
    from theories.foundations.calculus.limits import tends_to_le, within
    from theories.foundations.calculus.sums import power_pos

theory = Theory("Integrals up to infinity", uses=lambda: [integrals.theory, decay.theory, sums.theory])

_f_converges = has_integral_to_infinity(f, a, l)


def _area(function: Term) -> Term:
    return Lambda(b, integral(function, a, b))


def _from_a_on(claim: Term) -> Term:
    return ForAll(b, Implies(b >= a, claim))


def _beyond_a(claim: Term) -> Term:
    return ForAll(x, Implies(x > a, claim))


convergent = theory.section(_f_converges)
both_convergent = convergent.section(has_integral_to_infinity(g, a, m))


@convergent.theorem(given=[b >= a], shows=has_integral(f, a, b, integral(f, a, b)))
def has_integral_of_to_infinity(proof: Proof) -> None:
    """An integral up to ∞ exists on the way."""
    proof.by(at(derived.conjunct(unfold(proof.derive(_f_converges)), 0), b))


@convergent.theorem(shows=tends_to(_area(f), at_infinity, l))
def integral_tends_to(proof: Proof) -> None:
    """The integrals on the way tend to the integral up to ∞."""
    proof.know(derived.conjunct(unfold(proof.derive(_f_converges)), 1))


_areas = _from_a_on(has_integral(f, a, b, G(b)))


@theory.theorem(given=[_areas, tends_to(G, at_infinity, l)], shows=_f_converges)
def has_integral_to_infinity_of_limit(proof: Proof) -> None:
    """A formula for the integral up to b, and its limit, give the integral up to ∞."""
    areas = proof.derive(_areas)
    show_body(proof)
    exists, tends = proof.parts()
    exists.fix(b)
    exists.by(at(areas, b), integral_eq)
    by_limit_algebra(tends, G, eventually_gt(), at(areas, x), integral_eq(b=x, l=G(x)))


def _by_areas(proof: Proof, instance: Theorem, *facts: Theorem) -> None:
    """Close the goal by an instance that gives the integral up to b, and by the algebra of limits."""
    for fact in [each.conclusion for each in proof.known if each.conclusion.head is has_integral_to_infinity]:
        proof.use(integral_tends_to(f=fact.args[0], l=fact.args[2]))
        facts += (has_integral_of_to_infinity(f=fact.args[0], l=fact.args[2]),)
    integrand, _, _, area = instance.conclusion.args[1].args
    with proof.claim(has_integral(integrand, a, b, area), fixing=[b], given=[b >= a]) as up_to_b:
        up_to_b.use(instance, *facts)
    algebra = LimitAlgebra(proof, Lambda(b, area), at_infinity)
    value = algebra.conclude(algebra.run()).conclusion.args[2]
    proof.use(has_integral_to_infinity_of_limit(f=integrand, G=Lambda(b, area), l=value))


@theory.theorem(
    given=[_from_a_on(antiderivative(G, f, a, b)), tends_to(G, at_infinity, l)],
    shows=has_integral_to_infinity(f, a, l - G(a)),
)
def has_integral_to_infinity_of_antiderivative(proof: Proof) -> None:
    """The integral up to ∞ is the increase of an antiderivative up to its limit."""
    _by_areas(proof, has_integral_of_antiderivative())


_slopes = ForAll(x, Implies(x >= a, has_derivative(G, x, f(x))))


@theory.theorem(given=[_slopes, tends_to(G, at_infinity, l)], shows=has_integral_to_infinity(f, a, l - G(a)))
def has_integral_to_infinity_of_derivative(proof: Proof) -> None:
    """The same for a function that has a derivative at the lower end too."""
    with proof.claim(antiderivative(G, f, a, b), fixing=[b], given=[b >= a]) as up_to_b:
        up_to_b.use(antiderivative_of_derivative)
    proof.use(has_integral_to_infinity_of_antiderivative)


@both_convergent.theorem(shows=has_integral_to_infinity(Lambda(x, f(x) + g(x)), a, l + m))
def has_integral_to_infinity_add(proof: Proof) -> None:
    """The integral of a sum."""
    _by_areas(proof, has_integral_add(l=_area(f)(b), m=_area(g)(b)))


@both_convergent.theorem(shows=has_integral_to_infinity(Lambda(x, f(x) - g(x)), a, l - m))
def has_integral_to_infinity_sub(proof: Proof) -> None:
    """The integral of a difference."""
    _by_areas(proof, has_integral_sub(l=_area(f)(b), m=_area(g)(b)))


@convergent.theorem(shows=has_integral_to_infinity(Lambda(x, c * f(x)), a, c * l))
def has_integral_to_infinity_scale(proof: Proof) -> None:
    """A constant factor leaves an integral."""
    _by_areas(proof, has_integral_scale(l=_area(f)(b)))


@theory.theorem(shows=has_integral_to_infinity(Lambda(x, real(0)), a, 0))
def has_integral_to_infinity_zero(proof: Proof) -> None:
    """The integral of 0."""
    zero = Lambda(x, real(0))
    with proof.claim(has_integral(zero, a, b, 0), fixing=[b], given=[b >= a]) as up_to_b:
        up_to_b.by(has_integral_const(c=0))
    proof.know(limits.tends_to_const(c=0, F=at_infinity))
    proof.use(has_integral_to_infinity_of_limit)


@convergent.theorem(given=[_beyond_a(f(x) == g(x))], shows=has_integral_to_infinity(g, a, l))
def has_integral_to_infinity_congr(proof: Proof) -> None:
    """Integrands that agree beyond the lower end have the same integral."""
    _by_areas(proof, has_integral_congr(l=_area(f)(b)))


@both_convergent.theorem(given=[_beyond_a(f(x) <= g(x))], shows=l <= m)
def has_integral_to_infinity_le(proof: Proof) -> None:
    """A larger integrand has a larger integral."""
    with proof.claim(_area(f)(b) <= _area(g)(b), fixing=[b], given=[b >= a]) as up_to_b:
        facts = has_integral_of_to_infinity(), has_integral_of_to_infinity(f=g, l=m)
        up_to_b.use(has_integral_le, *facts)
    have_eventually(proof, x, at_infinity, _area(f)(x) <= _area(g)(x), eventually_gt(), at(up_to_b.qed(), x))
    proof.use(tends_to_le, integral_tends_to(), integral_tends_to(f=g, l=m))


@convergent.theorem(given=[has_integral_to_infinity(f, a, m)], shows=l == m)
def has_integral_to_infinity_unique(proof: Proof) -> None:
    """An integral up to ∞ has one value."""
    proof.use(has_integral_to_infinity_le(g=f))
    proof.use(has_integral_to_infinity_le, m=l)


@convergent.theorem(given=[b >= a, _beyond_a(f(x) >= 0)], shows=integral(f, a, b) <= l)
def integral_le_integral_to_infinity(proof: Proof) -> None:
    """Where the integrand is not negative, the integrals on the way stay below their limit."""
    with proof.claim(_area(f)(b) <= _area(f)(c), fixing=[c], given=[c >= b]) as later:
        later.use(integrals.integral_split, has_integral_of_to_infinity(b=c))
        later.use(has_integral_const, c=0)
        later.use(has_integral_le, g=f, m=integral(f, b, c))
    have_eventually(proof, x, at_infinity, _area(f)(b) <= _area(f)(x), eventually_gt(a=b), at(later.qed(), x))
    constant = proof.know(limits.tends_to_const(c=_area(f)(b), F=at_infinity)).conclusion.args[0]
    proof.use(tends_to_le, integral_tends_to(), f=constant)


@convergent.theorem(given=[c > 0], shows=has_infinite_integral(Lambda(x, f(x) + c), a))
def has_infinite_integral_add_const(proof: Proof) -> None:
    """A positive constant makes a convergent integral infinite."""
    total, area = Lambda(x, f(x) + c), _area(f)(b) + c * (b - a)
    with proof.claim(
        And(has_integral(total, a, b, area), _area(total)(b) == area), fixing=[b], given=[b >= a]
    ) as up_to_b:
        facts = has_integral_of_to_infinity(), has_integral_const()
        up_to_b.use(has_integral_add, *facts)
        up_to_b.use(integral_eq)
    close = within(proof, proof.use(integral_tends_to).conclusion, real(1))
    show_body(proof)
    exists, grows = proof.parts()
    exists.fix(b)
    exists.by(at(up_to_b.qed(), b))
    grows.fix(m)
    conclude_eventually(grows, close, eventually_gt(a=a + absolute(m - l + 1) / c), at(up_to_b.qed(), x))


_diverges = has_infinite_integral(f, a)


@theory.theorem(given=[_diverges, _beyond_a(f(x) == g(x))], shows=has_infinite_integral(g, a))
def has_infinite_integral_congr(proof: Proof) -> None:
    """Integrands that agree beyond the lower end diverge alike."""
    on_the_way, unbounded = derived.split(unfold(proof.derive(_diverges)))
    same = And(has_integral(g, a, b, _area(f)(b)), _area(g)(b) == _area(f)(b))
    with proof.claim(same, fixing=[b], given=[b >= a]) as up_to_b:
        up_to_b.use(has_integral_congr, at(on_the_way, b))
        up_to_b.use(integral_eq)
    show_body(proof)
    exists, grows = proof.parts()
    exists.fix(b)
    exists.by(at(up_to_b.qed(), b))
    grows.fix(m)
    conclude_eventually(grows, at(unbounded, m), eventually_gt(), at(up_to_b.qed(), x))


def _damped(exponent: Term | int) -> Term:
    return Lambda(x, power(x, exponent) * exp(-(r * x)))


@theory.theorem(given=[r > 0], shows=has_integral_to_infinity(Lambda(x, exp(-(r * x))), 0, 1 / r))
def exp_integral(proof: Proof) -> None:
    """The area under an exponential decay."""
    # Every MTTF rests on this, so it does without the ring rule, whose import would take longer than it.
    integrand, function = proof.goal.args[0], Lambda(x, -1 / r * exp(-(r * x)))
    with proof.claim(has_derivative(function, x, integrand(x)), fixing=[x], given=[x >= 0]) as each:
        slope = Derivatives(each, function, x).run()
        same = each.derive(slope.conclusion.args[2] == integrand(x), only=[r > 0])
        each.know(restate(slope, 2, same))
    proof.use(exp_decay)
    algebra = LimitAlgebra(proof, function, at_infinity)
    limit = algebra.conclude(algebra.run()).conclusion.args[2]
    found = proof.use(has_integral_to_infinity_of_derivative, l=limit)
    same = proof.derive(found.conclusion.args[2] == 1 / r, exp_zero, only=[r > 0])
    proof.know(restate(found, 2, same))


@theory.theorem(
    given=[n >= 0, r > 0, has_integral_to_infinity(_damped(n), 0, l)],
    shows=has_integral_to_infinity(_damped(n + 1), 0, (to_real(n) + 1) * l / r),
)
def integral_power_exp_succ(proof: Proof) -> None:
    """Integration by parts: the derivative of xⁿ⁺¹·e^(−rx) has the integral 0."""
    count, higher = to_real(n) + 1, _damped(n + 1)
    slope = Lambda(x, count * _damped(n)(x) - r * higher(x))
    with proof.claim(has_derivative(higher, x, slope(x)), fixing=[x], given=[x >= 0]) as each:
        differentiate(each, higher, x, equals=slope(x))
    proof.use(power_mul_exp_tends_to_zero(n=n + 1))
    by_parts = proof.use(has_integral_to_infinity_of_derivative)
    proof.know(restate(by_parts, 2, pointwise(proof, by_parts.conclusion.args[2] == 0)))
    lower = proof.use(has_integral_to_infinity_scale, f=_damped(n), c=count).conclusion.args[0]
    rest = proof.use(has_integral_to_infinity_sub, f=lower, g=slope).conclusion
    found = proof.use(has_integral_to_infinity_scale, f=rest.args[0], l=rest.args[2], c=1 / r)
    same = equal_functions(x, by_ring(proof, found.conclusion.args[0](x), higher(x)))
    proof.know(with_value(proof, restate(found, 0, same), count * l / r))


@theory.theorem(
    given=[n >= 0, r > 0], shows=has_integral_to_infinity(_damped(n), 0, factorial(n) / power(r, n + 1))
)
def gamma_integral(proof: Proof) -> None:
    """The integral of xⁿ·e^(−rx) is n!/rⁿ⁺¹."""
    zero, step = proof.induct(n)
    zero.rewrite(power, factorial)
    found = zero.use(exp_integral)
    same = equal_functions(x, by_ring(zero, found.conclusion.args[0](x), zero.goal.args[0](x)))
    zero.know(with_value(zero, restate(found, 0, same), zero.goal.args[2]))
    step.use(power_pos)
    found = step.use(integral_power_exp_succ(l=factorial(n) / power(r, n + 1)))
    step.know(restate(found, 2, pointwise(step, found.conclusion.args[2] == step.goal.args[2])))
