"""Power series whose coefficients are known only by the sum of their sizes.

`has_series(f, n, M)` says that, near 0, Horner's rule writes f as n coefficients and a rest, whose sizes add
up to at most M. That one number passes through sums, products, integrals and substitution, and it bounds the
error of a rule of quadrature. No coefficient is ever computed. This is Cauchy's method of majorants.

Main definition: `has_series`.
Main results: `series_linear`, `series_mul`, `series_of_derivative`, `series_comp`, `series_exp`.
Reference: S. G. Krantz and H. R. Parks, "A Primer of Real Analytic Functions", second edition, 2002.
"""

from theories.prelude import *
from formal.tactics import derived
from theories.foundations.calculus import integrals
from theories.foundations.calculus.definitions import G, f, g, h, has_derivative
from theories.foundations.calculus.integrals import antiderivative_of_derivative, has_integral_bounds
from theories.foundations.calculus.integrals import has_integral_of_antiderivative
from theories.foundations.calculus.limits import abs_mul_le
from theories.foundations.calculus.steps import obtain_from
from theories.foundations.calculus.sums import abs_power, power_le_power, power_nonneg
from theories.foundations.calculus.tactics import differentiate
from theories.foundations.inequalities import products_ordered, scaled_le

theory = Theory("Majorants of power series", uses=[integrals.theory])

#: A series is used up to this share of the radius at which its coefficients are summed.
REACH, BACK = real("0.6"), real("-0.6")
u, v, w = Vars("u v w", REAL)
f1, g1, h1 = Vars("f1 g1 h1", f.sort)
NEAR = [BACK <= x, x <= REACH]


def nearby(claim: Term) -> Term:
    """The claim, for all x within reach."""
    return ForAll(x, Implies(NEAR, claim))


def horner(whole: Term, first: Term, rest: Term) -> Term:
    """One step of Horner's rule."""
    return nearby(whole(x) == first + x * rest(x))


has_series = theory.recursive(
    "has_series",
    [f.sort, INT, REAL, BOOL],
    lambda series: [
        series(f, 0, v) == nearby(absolute(f(x)) <= v),
        series(f, n + 1, v) == Exists([c, g], And(horner(f, c, g), series(g, n, v - absolute(c)))),
    ],
    "Within reach of 0, f has n coefficients and a rest, whose sizes add up to at most v.",
    opaque=True,
)


@theory.theorem(
    given=[n >= 0, has_series(f, n + 1, v)],
    shows=Exists([c, g], And(horner(f, c, g), has_series(g, n, v - absolute(c)))),
)
def exists_first_coefficient(proof: Proof) -> None:
    """One step of the definition, and no more."""
    proof.know(proof.rewritten(proof.fact(has_series(f, n + 1, v)), has_series))


def bound_of(proof: Proof, claim: Term) -> Theorem:
    """The bound at all x, from a known series with no coefficient."""
    return proof.rewritten(proof.fact(claim), has_series)


def take_first(proof: Proof, claim: Term, first: Term, rest: Term) -> Theorem:
    """Name the first coefficient and the rest of a known series, and give the equation between them."""
    whole, length, size = claim.args
    found = proof.use(exists_first_coefficient(f=whole, n=length.args[0], v=size))
    found = obtain_from(proof, rest, obtain_from(proof, first, found))
    return proof.forget(conjunct(found, 0))[0]


def show_each(proof: Proof) -> None:
    """To show a claim for all x within reach, take one."""
    proof.fix(x)
    proof.assume()


def _show_bound(proof: Proof) -> None:
    proof.rewrite(has_series)
    show_each(proof)


def _show_first(proof: Proof, first: Term | int, rest: Term) -> tuple[Proof, Proof]:
    """The proofs of Horner's step at any x, and of the series of the rest."""
    proof.rewrite(has_series)
    proof.witness(first, rest)
    step, series = proof.parts()
    show_each(step)
    return step, series


def _induct(proof: Proof, *generalising: Term) -> tuple[Proof, Proof, Theorem]:
    none, step = proof.induct(n, generalising=generalising)
    return none, step, step.forget(conjunct(step.hypothesis, 1))[0]


natural = theory.section(n >= 0)


@natural.theorem(given=[has_series(f, n, v), *NEAR], shows=absolute(f(x)) <= v)
def series_bound(proof: Proof) -> None:
    """The sum of the sizes bounds the function."""
    none, step, hypothesis = _induct(proof, f, v)
    none.by(at(bound_of(none, has_series(f, 0, v)), x))
    first = take_first(step, has_series(f, n + 1, v), c, g)
    step.use(at(hypothesis, g, v - absolute(c)))
    step.by(at(first, x), abs_mul_le(y=g(x), c=1))


@natural.theorem(given=[has_series(f, n, v)], shows=v >= 0)
def series_nonneg(proof: Proof) -> None:
    """So it is not negative."""
    proof.use(series_bound(x=0))


@natural.theorem(given=[absolute(c) <= v], shows=has_series(Lambda(x, c), n, v))
def series_const(proof: Proof) -> None:
    """A constant has one coefficient."""
    none, step, hypothesis = _induct(proof, c, v)
    _show_bound(none)
    _, rest = _show_first(step, c, Lambda(x, real(0)))
    rest.use(at(hypothesis, 0, v - absolute(c)))


@theory.theorem(shows=absolute(x * y) == absolute(x) * absolute(y))
def abs_of_product(proof: Proof) -> None:
    """The size of a product."""


_COMBINED = nearby(h(x) == a * f(x) + g(x))


@natural.theorem(
    given=[has_series(f, n, u), has_series(g, n, v), _COMBINED, absolute(a) * u + v <= w],
    shows=has_series(h, n, w),
)
def series_linear(proof: Proof) -> None:
    """Series combine linearly."""
    none, step, hypothesis = _induct(proof, f, g, h, u, v, w)
    facts = [
        *none.forget(_COMBINED),
        bound_of(none, has_series(f, 0, u)),
        bound_of(none, has_series(g, 0, v)),
    ]
    _show_bound(none)
    scaled = scaled_le(d=absolute(a), r=absolute(f(x)), x=u)
    none.by(*(at(each, x) for each in facts), scaled, abs_of_product(x=a, y=f(x)))
    facts = step.forget(_COMBINED)
    facts += (
        take_first(step, has_series(f, n + 1, u), c, f1),
        take_first(step, has_series(g, n + 1, v), d, g1),
    )
    combined = Lambda(x, a * f1(x) + g1(x))
    first, rest = _show_first(step, a * c + d, combined)
    first.by_algebra(*(first.use(at(each, x)) for each in facts))
    sizes = u - absolute(c), v - absolute(d), w - absolute(a * c + d)
    rest.use(at(hypothesis, f1, g1, combined, *sizes), abs_of_product(x=a, y=c))


@natural.theorem(
    given=[has_series(f, n, u), nearby(h(x) == a * f(x)), absolute(a) * u <= w], shows=has_series(h, n, w)
)
def series_scale(proof: Proof) -> None:
    """A multiple, an equal function or a larger bound."""
    proof.use(series_const(c=0, v=0))
    proof.use(series_linear(g=Lambda(x, real(0)), v=0))


@natural.theorem(given=[has_series(f, n + 1, v)], shows=has_series(f, n, v))
def series_shorter(proof: Proof) -> None:
    """The last coefficient may join the rest."""
    none, step, hypothesis = _induct(proof, f, v)
    _show_bound(none)
    none.use(series_bound(n=to_term(0) + 1))
    horner_step = take_first(step, has_series(f, n + 1 + 1, v), c, g)
    first, rest = _show_first(step, c, g)
    first.use(at(horner_step, x))
    rest.use(at(hypothesis, g, v - absolute(c)))


@natural.theorem(
    given=[has_series(f, n, u), has_series(g, n, v)], shows=has_series(Lambda(x, f(x) * g(x)), n, u * v)
)
def series_mul(proof: Proof) -> None:
    """The bounds of a product multiply."""
    none, step, hypothesis = _induct(proof, f, g, u, v)
    facts = bound_of(none, has_series(f, 0, u)), bound_of(none, has_series(g, 0, v))
    _show_bound(none)
    ordered = products_ordered(a=absolute(f(x)), b=u, c=absolute(g(x)), d=v)
    none.by(*(at(each, x) for each in facts), ordered, abs_of_product(x=f(x), y=g(x)))
    step.use(series_shorter(f=g))
    of_f, of_g = (
        take_first(step, has_series(f, n + 1, u), c, f1),
        take_first(step, has_series(g, n + 1, v), d, g1),
    )
    product, _, size = step.use(at(hypothesis, f1, g, u - absolute(c), v)).conclusion.args
    combined = Lambda(x, c * g1(x) + product(x))
    first, rest = _show_first(step, c * d, combined)
    first.by_algebra(first.use(at(of_f, x)), first.use(at(of_g, x)))
    total = u * v - absolute(c * d)
    rest.identity(absolute(c) * (v - absolute(d)) + size, total, abs_of_product(x=c, y=d))
    rest.use(series_linear(a=c, f=g1, u=v - absolute(d), g=product, v=size, h=combined, w=total))


_SLOPES = nearby(has_derivative(G, x, f(x)))
_SMALL = ForAll(x, Implies([a < x, x < b], absolute(f(x)) <= v))


@theory.theorem(
    given=[_SLOPES, BACK <= a, a <= b, b <= REACH, _SMALL],
    shows=absolute(G(b) - G(a)) <= v * (b - a),
)
def rise_le_of_slope_le(proof: Proof) -> None:
    """The mean value inequality."""
    proof.use(antiderivative_of_derivative())
    proof.use(has_integral_of_antiderivative())
    with proof.claim(And(-v <= f(x), f(x) <= v), fixing=[x], given=[a < x, x < b]) as each:
        each.by(at(proof.fact(_SMALL), x))
    proof.by(proof.use(has_integral_bounds(l=G(b) - G(a), c=-v, d=v)), alone=True)


_WEIGHED = nearby(has_derivative(G, x, power(x, k) * g(x)))
_RAISED = nearby(G(x) == power(x, k + 1) * h(x))


@theory.theorem(
    given=[k >= 0, _WEIGHED, G(0) == 0, has_series(g, 0, v), BACK <= y, y <= REACH],
    shows=absolute(G(y)) <= v * absolute(power(y, k + 1)),
)
def weighed_rise_le(proof: Proof) -> None:
    """Integration raises the order at which a function vanishes."""
    bound, most = bound_of(proof, has_series(g, 0, v)), power(absolute(y), k)
    proof.let(a, If(y >= 0, 0, y))
    proof.let(b, If(y >= 0, y, 0))
    slope = Lambda(x, power(x, k) * g(x))
    (slopes,) = proof.forget(_WEIGHED)
    with proof.claim(absolute(slope(x)) <= most * v, fixing=[x], given=[a < x, x < b]) as each:
        each.use(at(bound, x))
        each.use(power_le_power(n=k, x=absolute(x), y=absolute(y)))
        each.use(power_nonneg(n=k, x=absolute(x)))
        each.use(products_ordered(a=power(absolute(x), k), b=most, c=absolute(g(x)), d=v))
        each.rewrite(abs_of_product, each.use(abs_power(n=k)))
    found = proof.use(rise_le_of_slope_le(f=slope, v=most * v), slopes)
    ends = proof.derive(And(absolute(G(b) - G(a)) == absolute(G(y)), b - a == absolute(y)))
    found = proof.rewritten(found, *derived.split(ends))
    proof.rewrite(proof.use(abs_power(x=y, n=k + 1)))
    proof.by(found, only=[k >= 0])


@natural.theorem(
    given=[k >= 0, _WEIGHED, G(0) == 0, has_series(g, n, v)],
    shows=Exists(h, And(_RAISED, has_series(h, n, v))),
)
def series_of_weighed_derivative(proof: Proof) -> None:
    """Integration moves each coefficient up by one place, and makes none larger."""
    none, step, hypothesis = _induct(proof, k, G, g, v)
    higher, (slopes,) = power(x, k + 1), none.forget(_WEIGHED)
    none.use(series_nonneg(f=g, n=0))
    none.witness(Lambda(x, If(higher == 0, 0, G(x) / higher)))
    same, bounded = none.parts()
    show_each(same)
    _show_bound(bounded)
    for case in same, bounded:
        found = case.use(weighed_rise_le(y=x), slopes)
        named = case.let(y, higher)
        case.rewrite(reverse(named))
        case.by(case.rewritten(found, reverse(named)), only=[v >= 0])

    (slopes,) = step.forget(_WEIGHED)
    horner_step = take_first(step, has_series(g, n + 1, v), c, g1)
    step.obtain(d, d * (to_real(k) + 1) == c, step.derive(c / (to_real(k) + 1) * (to_real(k) + 1) == c))
    smaller = step.derive(absolute(d) <= absolute(c), only=[k >= 0, d * (to_real(k) + 1) == c])
    less, unfolded = Lambda(x, G(x) - d * higher), step.derive(higher == x * power(x, k), only=[k >= 0])
    with step.claim(has_derivative(less, x, higher * g1(x)), fixing=[x], given=NEAR) as each:
        each.use(at(slopes, x))
        slope = differentiate(each, less, x).conclusion.args[2]
        first = reverse(each.fact(d * (to_real(k) + 1) == c))
        each.rewrite(
            reverse(each.identity(slope, higher * g1(x), each.use(at(horner_step, x)), unfolded, first))
        )
    found = obtain_from(step, h1, step.use(at(hypothesis, k + 1, less, g1, v - absolute(c))))
    raised, _ = step.forget(conjunct(found, 0), each.qed())
    step.witness(Lambda(x, d + x * h1(x)))
    equal, series = step.parts()
    show_each(equal)
    equal.by(equal.use(at(raised, x)), only=[k >= 0])
    _, rest = _show_first(series, d, h1)
    rest.use(series_scale(f=h1, h=h1, a=1, u=v - absolute(c), w=v - absolute(d)), smaller)


@natural.theorem(
    given=[_SLOPES, has_series(f, n, v)], shows=Exists(h, And(horner(G, G(0), h), has_series(h, n, v)))
)
def series_of_derivative(proof: Proof) -> None:
    """So the series of a derivative bounds all coefficients but the first."""
    less, (slopes,) = Lambda(x, G(x) - G(0)), proof.forget(_SLOPES)
    with proof.claim(has_derivative(less, x, power(x, 0) * f(x)), fixing=[x], given=NEAR) as each:
        each.use(at(slopes, x))
        each.rewrite(power)
        differentiate(each, less, x, equals=1 * f(x))
    found = obtain_from(proof, h, proof.use(series_of_weighed_derivative(G=less, g=f, k=0)))
    raised, _ = proof.forget(conjunct(found, 0), each.qed())
    proof.witness(h)
    equal, _ = proof.parts()
    show_each(equal)
    equal.by(at(raised, x))


@natural.theorem(
    given=[horner(f, c, g), has_series(g, n, v), absolute(c) + v <= w], shows=has_series(f, n + 1, w)
)
def series_longer(proof: Proof) -> None:
    """A first coefficient joins the series."""
    _, rest = _show_first(proof, c, g)
    rest.use(series_scale(f=g, h=g, a=1, u=v, w=w - absolute(c)))


@natural.theorem(
    given=[has_series(f, n, v), has_series(h, n, 1)], shows=has_series(Lambda(x, f(x * h(x))), n, v)
)
def series_comp(proof: Proof) -> None:
    """Substituting a series that starts at 0, and whose sizes add up to at most 1, keeps the bound."""
    none, step, hypothesis = _induct(proof, f, v)
    bound, within = bound_of(none, has_series(f, 0, v)), absolute(x * h(x)) <= absolute(x)
    _show_bound(none)
    none.use(series_bound(f=h, n=0, v=1))
    none.have(within, only=[absolute(h(x)) <= 1])
    none.use(at(bound, x * h(x)))
    horner_step = take_first(step, has_series(f, n + 1, v), c, g)
    step.use(series_shorter(f=h, v=1))
    inner, _, size = step.use(at(hypothesis, g, v - absolute(c))).conclusion.args
    product = step.use(series_mul(f=h, u=1, g=inner, v=size)).conclusion.args[0]
    first, _ = _show_first(step, c, product)
    first.use(series_bound(f=h, v=1))
    first.have(within, only=[absolute(h(x)) <= 1])
    first.by_algebra(first.use(at(horner_step, x * h(x))))


def _growth(rate: Term) -> Term:
    return Lambda(x, exp(rate * x))


@natural.theorem(given=[0 <= w, w < 1, v * (1 - w) == 1], shows=has_series(_growth(w), n, v))
def series_of_slow_exp(proof: Proof) -> None:
    """The geometric series bounds that of e^(w·x), which is w times its own derivative's."""
    none, step = proof.induct(n)
    _show_bound(none)
    none.have(w * x <= w, only=[*NEAR, 0 <= w])
    below = none.derive(exp(w) * (1 - w) <= 1, exp_tangent(x=w, y=0), exp_zero, alone=True)
    none.have(exp(w) <= v, below, only=[w < 1, v * (1 - w) == 1])
    none.by(exp_le_of_le(x=w * x, y=w), exp_pos(x=w * x))
    slope = Lambda(x, w * exp(w * x))
    step.use(series_scale(f=_growth(w), u=v, h=slope, a=w, w=w * v))
    with step.claim(has_derivative(_growth(w), x, slope(x)), fixing=[x], given=NEAR) as each:
        differentiate(each, _growth(w), x, equals=slope(x))
    obtain_from(step, h, step.use(series_of_derivative(G=_growth(w), f=slope, v=w * v)))
    step.use(series_longer(f=_growth(w), c=exp(w * 0), g=h, v=w * v, w=v), exp_zero)


#: The bound on the series of e^(v·x) is e^(SLACK·v), where e^v would be exact.
SLACK = real("1.125")


@natural.theorem(given=[v >= 0], shows=has_series(_growth(v), n, exp(SLACK * v)))
def series_exp(proof: Proof) -> None:
    """Any exponential is a power of a slow one."""
    proof.obtain(j, j == floor(9 * v) + 1)
    proof.have(j >= 1)
    proof.have(9 * v <= to_real(j))
    proof.obtain(w, to_real(j) * w == v, proof.derive(to_real(j) * (v / to_real(j)) == v, only=[j >= 1]))
    proof.have(And(0 <= w, 9 * w <= 1), only=[to_real(j) * w == v, And(j >= 1, 9 * v <= to_real(j)), v >= 0])
    named, positive = proof.fact(to_real(j) * w == v), proof.derive(j >= 0)
    proof.keep(n >= 0, And(0 <= w, 9 * w <= 1))
    proof.use(series_of_slow_exp(v=1 / (1 - w)))
    proof.have(1 / (1 - w) <= 1 + SLACK * w)
    proof.have(1 + SLACK * w <= exp(SLACK * w), exp_tangent(x=0, y=SLACK * w), exp_zero, alone=True)
    proof.use(series_scale(f=_growth(w), h=_growth(w), a=1, u=1 / (1 - w), w=exp(SLACK * w)))
    proof.keep(n >= 0, has_series(_growth(w), n, exp(SLACK * w)))
    rate, faster = to_real(i) * w, to_real(i + 1) * w
    with proof.claim(has_series(_growth(rate), n, exp(SLACK * rate)), fixing=[i], given=[i >= 0]) as powers:
        none, step = powers.induct(i)
        one = none.use(series_const(c=1, v=1)).conclusion.args[0]
        none.use(series_scale(f=one, u=1, a=1, h=none.goal.args[0], w=none.goal.args[2]), exp_zero)
        product, _, size = step.use(
            series_mul(f=_growth(rate), u=exp(SLACK * rate), g=_growth(w), v=exp(SLACK * w))
        ).conclusion.args
        step.use(exp_of_sum(z=SLACK * faster, x=SLACK * rate, y=SLACK * w))
        with step.claim(exp(faster * x) == 1 * product(x), fixing=[x], given=NEAR) as each:
            each.by_algebra(each.use(exp_of_sum(z=faster * x, x=rate * x, y=w * x), only=[]))
        step.use(series_scale(f=product, u=size, a=1, h=_growth(faster), w=exp(SLACK * faster)))
    proof.know(proof.rewritten(proof.use(at(powers.qed(), j), positive), named))


_RECIPROCAL = Lambda(x, 1 / (y + v * x))


@natural.theorem(given=[0 <= v, v < y], shows=has_series(_RECIPROCAL, n, 1 / (y - v)))
def series_reciprocal(proof: Proof) -> None:
    """The geometric series."""
    none, step = proof.induct(n)
    _show_bound(none)
    none.have(y - v <= y + v * x, only=[*NEAR, 0 <= v])
    none.let(z, y + v * x)
    none.rewrite(reverse(none.fact(z == y + v * x)))
    none.by(none.derive(y - v <= z), only=[v < y])
    share = v / y
    step.have(And(absolute(-share) == share, absolute(1 / y) == 1 / y), only=[0 <= v, v < y])
    rest = Lambda(x, -share * _RECIPROCAL(x))
    step.identity(1 / y + share * (1 / (y - v)), 1 / (y - v))
    step.use(series_scale(f=_RECIPROCAL, u=1 / (y - v), a=-share, h=rest, w=share * (1 / (y - v))))
    with step.claim(_RECIPROCAL(x) == 1 / y + x * rest(x), fixing=[x], given=NEAR) as each:
        each.keep(*NEAR, 0 <= v, v < y)
        each.by_algebra()
    step.use(series_longer(f=_RECIPROCAL, c=1 / y, g=rest, v=share * (1 / (y - v)), w=1 / (y - v)))
