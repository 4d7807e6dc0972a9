"""Estimates for exp and ln, monotonicity through the derivative, and rules for the limits of claims.

Main definitions: `derivative`, `integral_to_infinity`. Main results: `exp_taylor`, `le_of_slope`,
`tends_to_along_power`, `lhopital`.
"""

from theories.prelude import *
from formal import kernel
from formal.render.layout import PRODUCT, SUM, set_notation
from formal.tactics import derived
from theories.foundations.axioms import exp_ln, mean_value, one_add_le_exp
from theories.foundations.calculus.definitions import at_infinity, at_point, f, g, h, has_derivative
from theories.foundations.calculus.definitions import has_integral_to_infinity, m, tends_to
from theories.foundations.calculus.derivatives import derivative_unique
from theories.foundations.calculus.differentiation import differentiate
from theories.foundations.calculus.improper import has_integral_to_infinity_unique
from theories.foundations.calculus.integrals import antiderivative_of_derivative
from theories.foundations.calculus.limits import bound_of_eventually, conclude_eventually, eventually_gt
from theories.foundations.calculus.limits import eventually_ne_of_tends_to, have_eventually, show_limit
from theories.foundations.calculus.limits import tends_to_comp_of_ne, tends_to_congr, tends_to_div
from theories.foundations.calculus.limits import tends_to_id, within
from theories.foundations.calculus.decay import inverse_tends_to_zero
from theories.foundations.calculus.steps import unfold

theory = Theory("Estimates and limits for claims", uses=imported_theories())

derivative = theory.definition(
    "derivative", [f, x], Choose(l, has_derivative(f, x, l)), "The derivative, if there is one.", opaque=True
)
integral_to_infinity = theory.definition(
    "integral_to_infinity",
    [f, a],
    Choose(l, has_integral_to_infinity(f, a, l)),
    "The integral from a to ∞, if it converges.",
    opaque=True,
)
set_notation(integral_to_infinity, "∫_({1})^∞ {0.body} d{0.bound}", SUM - 1, PRODUCT)


@theory.theorem(given=[has_derivative(f, x, l)], shows=derivative(f, x) == l)
def derivative_eq(proof: Proof) -> None:
    """The derivative is the one that there is."""
    chosen = Choose(l, has_derivative(f, x, l))
    proof.choice(chosen, l)
    proof.by(derivative, derivative_unique(a=x, m=chosen))


@theory.theorem(given=[has_integral_to_infinity(f, a, l)], shows=integral_to_infinity(f, a) == l)
def integral_to_infinity_eq(proof: Proof) -> None:
    """The integral is the value to which it converges."""
    chosen = Choose(l, has_integral_to_infinity(f, a, l))
    proof.choice(chosen, l)
    proof.by(integral_to_infinity, has_integral_to_infinity_unique(m=chosen))


_SLOPES = ForAll(x, Implies([a <= x, x <= b], has_derivative(f, x, g(x))))


def _inside(claim: Term) -> Term:
    return ForAll(x, Implies([a < x, x < b], claim))


def _mean_value(proof: Proof, sign: Term) -> None:
    proof.use(antiderivative_of_derivative(G=f, f=g))
    proof.obtain(z, And(a < z, z < b, f(b) - f(a) == g(z) * (b - a)), proof.use(mean_value(G=f, f=g)))
    signs = proof.forget(_SLOPES, _inside(sign))[1]
    proof.by(at(signs, z))


@theory.theorem(given=[a <= b, _SLOPES, _inside(g(x) >= 0)], shows=f(a) <= f(b))
def le_of_slope(proof: Proof) -> None:
    """A function whose derivative is not negative does not fall."""
    _, proper = proof.cases(a == b, a < b)
    _mean_value(proper, g(x) >= 0)


@theory.theorem(given=[a < b, _SLOPES, _inside(g(x) > 0)], shows=f(a) < f(b))
def lt_of_slope(proof: Proof) -> None:
    """A function whose derivative is positive rises."""
    _mean_value(proof, g(x) > 0)


@theory.theorem(shows=And(exp(x) > 0, (x < 0) == (exp(x) < 1), (x > 0) == (exp(x) > 1)))
def exp_sign(proof: Proof) -> None:
    """The exponential is positive, and passes 1 at 0."""
    proof.by(exp_pos, exp_zero, exp_lt_of_lt(y=0), exp_lt_of_lt(x=0, y=x))


@theory.theorem(given=[x > 0], shows=And((x < 1) == (ln(x) < 0), (x > 1) == (ln(x) > 0), ln(x) <= x - 1))
def ln_sign(proof: Proof) -> None:
    """The logarithm passes 0 at 1, and lies below its tangent there."""
    proof.by(exp_sign(x=ln(x)), exp_ln, one_add_le_exp(x=ln(x)))


@theory.theorem(given=[x > 0, y > 0], shows=ln(x / y) == ln(x) - ln(y))
def ln_div(proof: Proof) -> None:
    """The logarithm of a quotient."""
    proof.have(x / y * y == x)
    proof.have(x / y > 0)
    proof.by(ln_mul(x=x / y))


def _remainder(degree: int) -> Term:
    total, term = real(1), real(1)
    for count in range(1, degree + 1):
        term = term * x / count
        total += term
    return exp(x) - total


def _sign_of_remainder(degree: int) -> Term:
    rest = _remainder(degree)
    return rest >= 0 if degree % 2 else And(Implies(x >= 0, rest >= 0), Implies(x <= 0, rest <= 0))


@theory.theorem(shows=And(*map(_sign_of_remainder, range(1, 4))))
def exp_taylor(proof: Proof) -> None:
    """The error of a Taylor polynomial of exp has the sign of the first term that is left out."""
    signs = [proof.derive(_sign_of_remainder(1), one_add_le_exp)]
    for degree in (2, 3):
        rest, slope = Lambda(x, _remainder(degree)), Lambda(x, _remainder(degree - 1))
        falls, sides = degree == 3, []
        for ends, flip in (((real(0), x), False), ((x, real(0)), falls)):
            function, rate = (Lambda(y, -each(y)) if flip else each for each in (rest, slope))
            rule = le_of_slope(f=function, g=rate, a=ends[0], b=ends[1])
            with proof.claim(rule.conclusion.args[1], given=[ends[0] <= ends[1]]) as side:
                with side.claim(
                    has_derivative(function, z, rate(z)), [z], [ends[0] <= z, z <= ends[1]]
                ) as at_z:
                    differentiate(at_z, function, z, equals=rate(z))
                with side.claim(rate(z) >= 0, [z], [ends[0] < z, z < ends[1]]) as sign:
                    sign.by(derived.instance(signs[-1], {x: z}), only=[ends[0] < z, z < ends[1]])
                side.use(rule)
            sides.append(side.qed())
            proof.forget(side.qed())
        signs.append(proof.derive(_sign_of_remainder(degree), *sides, exp_zero))
    proof.close(lambda: derived.conjoin(*signs))


@theory.theorem(
    given=[tends_to(g, at_infinity, l), ForAll(x, Implies(x > b, f(x) == g(x)))],
    shows=tends_to(f, at_infinity, l),
)
def tends_to_of_eq_beyond(proof: Proof) -> None:
    """Only the values beyond some point matter to a limit at ∞."""
    same = proof.forget(ForAll(x, Implies(x > b, f(x) == g(x))))[0]
    have_eventually(proof, x, at_infinity, g(x) == f(x), eventually_gt(a=b), at(same, x))
    proof.use(tends_to_congr(f=g, g=f, F=at_infinity))


_AROUND = ForAll(x, Implies([b < x, x < c, x != a], f(x) == g(x)))


@theory.theorem(given=[tends_to(g, at_point(a), l), b < a, a < c, _AROUND], shows=tends_to(f, at_point(a), l))
def tends_to_of_eq_around(proof: Proof) -> None:
    """Only the values around a point matter to the limit there."""
    same = proof.forget(_AROUND)[0]
    close = proof.use(tends_to_id(F=at_point(a)))
    near_enough = within(proof, close.conclusion, a - b), within(proof, close.conclusion, c - a)
    have_eventually(proof, x, at_point(a), g(x) == f(x), *near_enough, at(same, x))
    proof.use(tends_to_congr(f=g, g=f, F=at_point(a)))


_GROWING = c * exp(y * ln(x))


@theory.theorem(
    given=[tends_to(g, at_infinity, l), c > 0, y > 0], shows=tends_to(Lambda(x, g(_GROWING)), at_infinity, l)
)
def tends_to_along_power(proof: Proof) -> None:
    """A limit at ∞ is also taken along c·x^y."""
    show_limit(proof, eps)
    late = within(proof, tends_to(g, at_infinity, l), eps)
    close = ForAll(x, Implies(a <= x, absolute(g(x) - l) < eps))
    bound = proof.obtain(a, close, proof.use(bound_of_eventually(P=late.conclusion.args[1]), late))
    proof.forget(close)
    start = a / c / y
    grows = Implies(exp(start) < x, a <= _GROWING)
    with proof.claim(a <= _GROWING, given=[exp(start) < x]) as large:
        large.keep(c > 0, y > 0, exp(start) < x)
        large.have(start < ln(x), ln_lt_of_lt(x=exp(start), y=x), ln_exp(x=start), exp_pos)
        large.have(a / c < y * ln(x), only=[c > 0, y > 0, start < ln(x)])
        large.have(a / c < exp(y * ln(x)), one_add_le_exp(x=y * ln(x)), only=[a / c < y * ln(x)])
        large.by(only=[c > 0, a / c < exp(y * ln(x))])
    (growth,) = proof.forget(grows)
    conclude_eventually(proof, eventually_gt(a=exp(start)), growth, at(bound, _GROWING))


@theory.theorem(given=[tends_to(g, at_point(0), l)], shows=tends_to(Lambda(x, g(1 / x)), at_infinity, l))
def tends_to_along_inverse(proof: Proof) -> None:
    """A limit at 0 is also taken along 1/x."""
    proof.know(inverse_tends_to_zero(c=1))
    have_eventually(proof, x, at_infinity, 1 / x != 0, eventually_gt(a=0))
    proof.use(tends_to_comp_of_ne(f=Lambda(x, 1 / x), F=at_infinity, l=0, m=l))


@theory.theorem(
    given=[has_derivative(f, a, l), has_derivative(g, a, m), f(a) == 0, g(a) == 0, m != 0],
    shows=tends_to(Lambda(x, f(x) / g(x)), at_point(a), l / m),
)
def tends_to_of_slopes(proof: Proof) -> None:
    """The simplest form of l'Hôpital's rule."""
    above, below = (
        proof.know(unfold(proof.fact(each))).conclusion.args[0]
        for each in (has_derivative(f, a, l), has_derivative(g, a, m))
    )
    quotient = proof.use(tends_to_div(f=above, g=below, F=at_point(a))).conclusion.args[0]
    nonzero = proof.use(eventually_ne_of_tends_to(f=below, F=at_point(a), l=m, m=0))
    same = Implies([f(a) == 0, g(a) == 0, x != a, below(x) != 0], quotient(x) == f(x) / g(x))
    have_eventually(
        proof, x, at_point(a), quotient(x) == f(x) / g(x), nonzero, proof.derive(same, alone=True)
    )
    proof.use(tends_to_congr(f=quotient, g=Lambda(x, f(x) / g(x)), F=at_point(a), l=l / m))


_RISE, _RUN = Vars("u v", f.sort)
_SMOOTH = ForAll(
    x, Implies([b < x, x < c], And(has_derivative(f, x, _RISE(x)), has_derivative(g, x, _RUN(x))))
)
_STEEP = ForAll(x, Implies([b < x, x < c, x != a], _RUN(x) != 0))
vanishing = theory.section(b < a, a < c, f(a) == 0, g(a) == 0, _SMOOTH, _STEEP)


def _between(point: Term, end: Term) -> Term:
    same = f(end) / g(end) == _RISE(point) / _RUN(point)
    return And(Or(And(a < point, point < end), And(end < point, point < a)), same)


@vanishing.theorem(given=[b < y, y < c, y != a], shows=Exists(z, _between(z, y)))
def cauchy_mean_value(proof: Proof) -> None:
    """A quotient of functions that vanish at a is that of their derivatives at some point on the way to a."""
    smooth, steep = proof.forget(_SMOOTH, _STEEP)
    mixed, slope = Lambda(x, f(x) * r - g(x) * q), Lambda(x, _RISE(x) * r - _RUN(x) * q)
    proof.let(q, f(y))
    proof.let(r, g(y))
    for case, (low, high) in zip(proof.cases(a < y, y < a), ((a, y), (y, a)), strict=True):
        for function, rate, point in ((g, _RUN, t), (mixed, slope, z)):
            with case.claim(has_derivative(function, x, rate(x)), [x], [low <= x, x <= high]) as inner:
                for each in derived.split(inner.use(at(smooth, x))):
                    inner.know(each)
                differentiate(inner, function, x, equals=rate(x))
            values = {"G": function, "f": rate, "a": low, "b": high}
            primitive = case.use(antiderivative_of_derivative(**values))
            mean = case.use(mean_value(**values))
            case.forget(inner.qed(), primitive, mean)
            rise = function(high) - function(low) == rate(point) * (high - low)
            case.obtain(point, And(low < point, point < high, rise), mean)
            case.use(at(steep, point))
        case.have(r != 0)
        case.have(slope(z) * (high - low) == 0)
        case.have(slope(z) == 0, only=[slope(z) * (high - low) == 0, low < high])
        case.have(q / r == _RISE(z) / _RUN(z), only=[slope(z) == 0, r != 0, _RUN(z) != 0])
        case.witness(z)


@vanishing.theorem(
    given=[tends_to(Lambda(x, _RISE(x) / _RUN(x)), at_point(a), l)],
    shows=tends_to(Lambda(x, f(x) / g(x)), at_point(a), l),
)
def lhopital(proof: Proof) -> None:
    """L'Hôpital's rule for 0/0."""
    middle, ratio = Lambda(x, Choose(z, _between(z, x))), Lambda(x, _RISE(x) / _RUN(x))
    with proof.claim(_between(middle(y), y), [y], [b < y, y < c, y != a]) as chosen:
        some = chosen.use(cauchy_mean_value())
        chosen.close(lambda: kernel.obtain(some))
    proof.forget(_SMOOTH, _STEEP, chosen.qed())
    proof.let(h, middle)
    with proof.claim(_between(h(y), y), [y], [b < y, y < c, y != a]) as named:
        named.by(chosen_at := named.use(at(chosen.qed(), y)), only=[chosen_at, h == middle])
    proof.forget(named.qed(), h == middle)
    close = proof.use(tends_to_id(F=at_point(a))).conclusion
    facts = within(proof, close, a - b), within(proof, close, c - a), at(named.qed(), x)
    with proof.claim(tends_to(h, at_point(a), a)) as follows:
        show_limit(follows, eps)
        conclude_eventually(follows, within(follows, close, eps), *facts)
    have_eventually(proof, x, at_point(a), h(x) != a, *facts)
    along = proof.use(tends_to_comp_of_ne(f=h, g=ratio, F=at_point(a), l=a, m=l)).conclusion.args[0]
    have_eventually(proof, x, at_point(a), along(x) == f(x) / g(x), *facts)
    proof.use(tends_to_congr(f=along, g=Lambda(x, f(x) / g(x)), F=at_point(a)))
