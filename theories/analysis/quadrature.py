"""Rules of quadrature with a proved error, such as Gauss's.

A rule is a weighted sum of a function's values. If it nearly integrates the first powers, and the later ones
are small anyway, then its error on any function is at most that function's majorant times a fixed number.

Main definitions: `is_rule`, `accurate`, `integrates`.
Main results: `accurate_step`, `area_by_rule`, `area_of_sliver`, `area_continued`.
Reference: P. J. Davis and P. Rabinowitz, "Methods of Numerical Integration", second edition, 1984, chapter 4.
"""

from theories.prelude import *
from theories.analysis import expansions
from theories.analysis.expansions import around, expands, take_rest
from theories.analysis.power_series import BACK, NEAR, REACH, abs_of_product, bound_of, g1, has_series, nearby
from theories.analysis.power_series import series_nonneg, take_first, v, w
from theories.foundations.calculus.continuity import sides_of_interval
from theories.foundations.calculus.definitions import FUNCTION, G, antiderivative, continuous_on
from theories.foundations.calculus.definitions import f, g, h, has_derivative, has_integral, integrable
from theories.foundations.calculus.definitions import integral, m
from theories.foundations.calculus.integrals import antiderivative_of_derivative
from theories.foundations.calculus.integrals import continuous_on_of_antiderivative
from theories.foundations.calculus.integrals import derivative_of_antiderivative, has_integral_bounds
from theories.foundations.calculus.integrals import has_integral_congr, has_integral_const
from theories.foundations.calculus.integrals import has_integral_of_antiderivative, has_integral_scale
from theories.foundations.calculus.integrals import has_integral_sub, integral_of_antiderivative
from theories.foundations.calculus.integrals import obtain_antiderivative
from theories.foundations.calculus.limits import show_limit, within
from theories.foundations.calculus.special_values import held
from theories.foundations.calculus.steps import obtain_from, show_body, unfold
from theories.foundations.calculus.sums import abs_power, power_add, power_le_power, power_nonneg
from theories.foundations.calculus.tactics import differentiate
from theories.foundations.inequalities import products_ordered, scaled_le

theory = Theory("Quadrature with a proved error", uses=[expansions.theory])

Q = Var("Q", Fun(FUNCTION, REAL))
start, end, low, high, gap = Vars("start end low high gap", REAL)
WIDTH, ONE = real("1.2"), Lambda(x, real(1))

_COMBINED, _BOUNDED = nearby(h(x) == a * f(x) + g(x)), nearby(absolute(f(x)) <= v)
is_rule = theory.definition(
    "is_rule",
    [Q, m],
    And(
        ForAll([a, f, g, h], Implies(_COMBINED, Q(h) == a * Q(f) + Q(g))),
        ForAll([f, v], Implies(_BOUNDED, absolute(Q(f)) <= m * v)),
    ),
    "Q is linear, and weighs the values within reach by at most m in all.",
    opaque=True,
)
_SHIFTED = nearby(f(x) == power(x, k) * g(x))
_INTEGRATED = [has_series(g, n, v), _SHIFTED, has_integral(f, BACK, REACH, l)]
accurate = theory.definition(
    "accurate",
    [Q, k, n, eps],
    And(k >= 0, n >= 0, ForAll([f, g, v, l], Implies(_INTEGRATED, absolute(l - Q(f)) <= v * eps))),
    "On the k-th power times a series, the error of Q is at most ε times the series' bound.",
    opaque=True,
)
integrates = theory.definition(
    "integrates",
    [Q, n, eps],
    And(is_rule(Q, WIDTH), Q(ONE) == WIDTH, accurate(Q, 1, n, eps)),
    "Q is exact on constants, and errs by at most ε for each unit by which a function varies.",
    opaque=True,
)


def _show_rule(proof: Proof) -> tuple[Proof, Theorem, Proof, Theorem]:
    """The proofs of linearity and of the bound, each with what it assumes of all x."""
    show_body(proof)
    linear, bounded = proof.parts()
    linear.fix(a, f, g, h)
    bounded.fix(f, v)
    return linear, *linear.forget(linear.assume()), bounded, *bounded.forget(bounded.assume())  # type: ignore[return-value]


@theory.theorem(shows=is_rule(Lambda(f, real(0)), 0))
def is_rule_zero(proof: Proof) -> None:
    """The rule with no node."""
    _show_rule(proof)


@theory.theorem(
    given=[is_rule(Q, m), And(w >= 0, BACK <= y, y <= REACH, z == m + w)],
    shows=is_rule(Lambda(f, Q(f) + w * f(y)), z),
)
def is_rule_add(proof: Proof) -> None:
    """One more node."""
    known = proof.unfolded(is_rule(Q, m))
    linear, combined, bounded, small = _show_rule(proof)
    linear.by_algebra(linear.use(at(conjunct(known, 0), a, f, g, h), combined), linear.use(at(combined, y)))
    bounded.use(at(conjunct(known, 1), f, v), small)
    bounded.use(at(small, y))
    bounded.by(scaled_le(d=w, r=absolute(f(y)), x=v), abs_of_product(x=w, y=f(y)))


def _linear(proof: Proof, factor: Term, first: Term, second: Term, whole: Term) -> Theorem:
    return proof.use(at(conjunct(proof.unfolded(is_rule(Q, WIDTH)), 0), factor, first, second, whole))


def _show_accurate(proof: Proof) -> Proof:
    show_body(proof)
    *_, each = proof.parts()
    each.fix(f, g, v, l)
    each.assume()
    return each


rule = theory.section(is_rule(Q, WIDTH))
#: That h is the k-th power. A product is given for it, since ball arithmetic knows no powers.
IS_POWER = ForAll(x, h(x) == power(x, k))


@theory.theorem(shows=ForAll(x, x == power(x, 1)))
def first_power(proof: Proof) -> None:
    """The first power."""


@theory.theorem(
    given=[ForAll(x, f(x) == power(x, i)), ForAll(x, g(x) == power(x, j)), And(i >= 0, j >= 0, k == i + j)],
    shows=ForAll(x, f(x) * g(x) == power(x, k)),
)
def product_of_powers(proof: Proof) -> None:
    """Exponents add."""
    first, second = proof.forget(*product_of_powers.given[:2])
    proof.fix(x)
    proof.by(at(first, x), at(second, x), power_add(n=i, m=j))


@rule.theorem(given=[IS_POWER, k >= 0, 2 * WIDTH * h(REACH) <= eps], shows=accurate(Q, k, 0, eps))
def accurate_rest(proof: Proof) -> None:
    """A high power is small throughout, so its integral and its sum are too."""
    proof.have(2 * WIDTH * power(REACH, k) <= eps, at(proof.forget(IS_POWER)[0], REACH))
    block, most = _show_accurate(proof), power(REACH, k)
    bound, (shifted,) = bound_of(block, has_series(g, 0, v)), block.forget(_SHIFTED)
    block.use(series_nonneg(f=g, n=0))
    with block.claim(absolute(f(x)) <= most * v, fixing=[x], given=NEAR) as each:
        each.use(at(bound, x))
        each.use(power_le_power(n=k, x=absolute(x), y=REACH))
        each.use(power_nonneg(n=k, x=absolute(x)))
        each.use(products_ordered(a=power(absolute(x), k), b=most, c=absolute(g(x)), d=v))
        each.rewrite(each.use(at(shifted, x)), abs_of_product, each.use(abs_power(n=k)))
    summed = block.use(at(conjunct(block.unfolded(is_rule(Q, WIDTH)), 1), f, most * v))
    between = And(-(most * v) <= f(x), f(x) <= most * v)
    with block.claim(between, fixing=[x], given=[BACK < x, x < REACH]) as inside:
        inside.by(at(each.qed(), x))
    area = block.use(has_integral_bounds(a=BACK, b=REACH, c=-(most * v), d=most * v))
    block.by(summed, area, block.use(scaled_le(d=v, r=2 * WIDTH * most, x=eps)), alone=True)


_POWER = Lambda(x, power(x, k))
_MOMENT = REACH * (h(REACH) + h(BACK)) / y


@theory.theorem(given=[IS_POWER, k >= 0, y == to_real(k) + 1], shows=has_integral(h, BACK, REACH, _MOMENT))
def integral_of_power(proof: Proof) -> None:
    """What a rule should give for a power."""
    (same,) = proof.forget(IS_POWER)
    higher = Lambda(x, power(x, k + 1) / (to_real(k) + 1))
    with proof.claim(has_derivative(higher, x, h(x)), fixing=[x], given=NEAR) as each:
        each.rewrite(at(same, x))
        differentiate(each, higher, x, equals=power(x, k))
    proof.use(antiderivative_of_derivative(G=higher, f=h, a=BACK, b=REACH))
    proof.forget(each.qed())
    area = proof.use(has_integral_of_antiderivative(G=higher, f=h, a=BACK, b=REACH)).conclusion.args[3]
    proof.identity(area, _MOMENT, power, at(same, REACH), at(same, BACK), proof.fact(y == to_real(k) + 1))


@rule.theorem(
    given=[
        accurate(Q, j, n, eps),
        IS_POWER,
        And(k >= 0, j == k + 1, i == n + 1, y == to_real(k) + 1),
        And(-eps <= _MOMENT - Q(h), _MOMENT - Q(h) <= eps),
    ],
    shows=accurate(Q, k, i, eps),
)
def accurate_step(proof: Proof) -> None:
    """The error on one more power, times its coefficient."""
    proof.use(integral_of_power())
    (same,) = proof.forget(IS_POWER)
    later = proof.rewritten(proof.unfolded(accurate(Q, j, n, eps)), proof.fact(j == k + 1))
    proof.know(conjunct(later, 1))
    proof.rewrite(proof.fact(i == n + 1))
    block = _show_accurate(proof)
    (shifted,) = block.forget(_SHIFTED)
    first = take_first(block, has_series(g, n + 1, v), c, g1)
    scaled = block.use(has_integral_scale(f=h, a=BACK, b=REACH, l=_MOMENT)).conclusion.args
    rest, _, _, area = block.use(has_integral_sub(g=scaled[0], a=BACK, b=REACH, m=scaled[3])).conclusion.args
    summed = _linear(block, c, h, rest, f)
    with block.claim(rest(x) == power(x, k + 1) * g1(x), fixing=[x], given=NEAR) as each:
        each.by_algebra(each.use(at(shifted, x)), each.use(at(first, x)), at(same, x), power)
    error = block.use(at(conjunct(later, 2), rest, g1, v - absolute(c), area))
    block.let(z, _MOMENT - Q(h))
    whole = block.identity(l - Q(f), area - Q(rest) + c * z, summed, block.fact(z == _MOMENT - Q(h)))
    own = block.derive(absolute(z) <= eps, only=[z == _MOMENT - Q(h), accurate_step.given[-1]])
    own = block.use(scaled_le(d=absolute(c), r=absolute(z), x=eps), own, only=[])
    block.let(q, area - Q(rest))
    named = reverse(block.fact(q == area - Q(rest)))
    facts = block.rewritten(whole, named), block.rewritten(error, named)
    block.by(*facts, own, abs_of_product(x=c, y=z), alone=True)


@rule.theorem(given=[Q(ONE) == WIDTH, accurate(Q, 1, n, eps)], shows=integrates(Q, n, eps))
def integrates_of_accurate(proof: Proof) -> None:
    """The three facts about a rule, as one."""
    proof.by(integrates)


_LEFT, _RIGHT = c + r * BACK, c + r * REACH


@theory.theorem(given=[r > 0, continuous_on(G, _LEFT, _RIGHT)], shows=continuous_on(around(G), BACK, REACH))
def continuous_on_around(proof: Proof) -> None:
    """A change of scale keeps continuity."""
    for side, one_sided in sides_of_interval(proof, z):
        side.have(And(_LEFT <= c + r * z, c + r * z <= _RIGHT))
        known = side.use(one_sided(f=G, a=_LEFT, b=_RIGHT, x=c + r * z)).conclusion
        show_limit(side, eps)
        close = obtain_from(side, delta, unfold(within(side, known, eps)))
        side.keep(r > 0, delta > 0)
        side.obtain(gap, r * gap == delta, side.derive(r * (delta / r) == delta))
        show_body(side)
        side.witness(gap)
        _, each = side.parts()
        each.fix(x)
        each.assume()
        each.use(at(conjunct(close, 1), c + r * x))


@theory.theorem(
    given=[r > 0, has_integral(f, _LEFT, _RIGHT, l)], shows=has_integral(around(f), BACK, REACH, l / r)
)
def has_integral_around(proof: Proof) -> None:
    """The substitution t = c + r·x."""
    obtain_antiderivative(proof, G, has_integral(f, _LEFT, _RIGHT, l))
    slope = Lambda(x, r * around(f)(x))
    with proof.claim(antiderivative(around(G), slope, BACK, REACH)) as block:
        show_body(block)
        continuous, each = block.parts()
        continuous.use(continuous_on_of_antiderivative(a=_LEFT, b=_RIGHT))
        continuous.use(continuous_on_around())
        each.fix(x)
        each.assume()
        each.use(derivative_of_antiderivative(a=_LEFT, b=_RIGHT, x=c + r * x))
        differentiate(each, around(G), x, equals=slope(x))
    rise = proof.use(has_integral_of_antiderivative(G=around(G), f=slope, a=BACK, b=REACH)).conclusion.args[3]
    scaled = proof.use(has_integral_scale(f=slope, a=BACK, b=REACH, l=rise, c=1 / r)).conclusion.args
    with proof.claim(scaled[0](x) == around(f)(x), fixing=[x], given=[BACK < x, x < REACH]) as same:
        same.by_algebra()
    proof.use(has_integral_congr(f=scaled[0], g=around(f), a=BACK, b=REACH, l=scaled[3]))
    proof.rewrite(proof.identity(l / r, scaled[3], proof.fact(l == G(_RIGHT) - G(_LEFT))))


@theory.theorem(
    given=[integrates(Q, n, eps), expands(f, c, r, n, v), has_integral(around(f), BACK, REACH, l)],
    shows=absolute(l - Q(around(f))) <= v * eps,
)
def error_of_rule(proof: Proof) -> None:
    """The value at the centre is integrated exactly, and what varies is x times a series."""
    for part in range(3):
        proof.know(conjunct(proof.unfolded(integrates(Q, n, eps)), part))
    first = take_rest(proof, expands(f, c, r, n, v), h)
    level = proof.use(has_integral_const(a=BACK, b=REACH, c=f(c))).conclusion.args
    rest, _, _, area = proof.use(
        has_integral_sub(f=around(f), g=level[0], a=BACK, b=REACH, m=level[3])
    ).conclusion.args
    summed = _linear(proof, f(c), ONE, rest, around(f))
    with proof.claim(rest(x) == power(x, 1) * h(x), fixing=[x], given=NEAR) as each:
        each.by(each.use(at(first, x)), alone=True)
    error = proof.use(at(conjunct(proof.unfolded(accurate(Q, 1, n, eps)), 2), rest, h, v, area))
    proof.by(error, proof.rewritten(summed, proof.fact(Q(ONE) == WIDTH)), alone=True, depth=1)


# The area under a function over [start, end], piece by piece.

spanned = theory.section(integrable(f, start, end))
_WITHIN = And(start <= a, a <= b, b <= end)
_piece = integral(f, a, b)


def _know_antiderivative(proof: Proof, *pieces: tuple[Term, Term]) -> None:
    obtain_antiderivative(proof, G, has_integral(f, start, end, integral(f, start, end)))
    for left, right in pieces:
        proof.use(integral_of_antiderivative(a=start, b=end, c=left, d=right))


@spanned.theorem(
    given=[
        integrates(Q, n, eps),
        ForAll(t, Implies([low < t, t < high], g(t) == f(t))),
        expands(g, c, r, n, v),
        Q(around(g)) == y,
        And(start <= low, low <= a, a == _LEFT, r > 0, b == _RIGHT, b <= high, high <= end),
    ],
    shows=_piece == held(_piece, r * (y - v * eps), r * (y + v * eps)),
)
def area_by_rule(proof: Proof) -> None:
    """A piece within which the function has a smooth formula."""
    (same,) = proof.forget(area_by_rule.given[2])
    _know_antiderivative(proof, (a, b))
    with proof.claim(f(x) == g(x), fixing=[x], given=[a < x, x < b]) as each:
        each.by(at(same, x))
    proof.use(has_integral_congr(l=_piece))
    proof.forget(each.qed())
    proof.use(has_integral_around(f=g, l=_piece))
    error = proof.use(error_of_rule(f=g, l=_piece / r))
    proof.let(z, v * eps)
    named = reverse(proof.fact(z == v * eps))
    proof.rewrite(named)
    proof.by(proof.rewritten(error, named, proof.fact(Q(around(g)) == y)), only=[r > 0])


_SHARE = ForAll(t, Implies([start < t, t < end], And(0 <= f(t), f(t) <= 1)))


@spanned.theorem(given=[_SHARE, _WITHIN], shows=_piece == held(_piece, real(0), b - a))
def area_of_sliver(proof: Proof) -> None:
    """A piece so narrow that any probability will do."""
    (share,) = proof.forget(_SHARE)
    _know_antiderivative(proof, (a, b))
    with proof.claim(And(0 <= f(x), f(x) <= 1), fixing=[x], given=[a < x, x < b]) as each:
        each.by(at(share, x))
    proof.by(proof.use(has_integral_bounds(l=_piece, c=0, d=1)), alone=True)


@spanned.theorem(
    given=[integral(f, start, a) == y, _piece == z, _WITHIN], shows=integral(f, start, b) == y + z
)
def area_continued(proof: Proof) -> None:
    """The pieces add up."""
    _know_antiderivative(proof, (start, a), (a, b), (start, b))
