"""The algebra of limits, proved once for a point, for either side of it and for ∞.

Main results: `tends_to_add`, `tends_to_mul`, `tends_to_div`, `tends_to_comp`, `tends_to_squeeze`,
`tends_to_le`, `tends_to_unique`. Nearly all follow from one estimate, `tends_to_of_estimate`.
No axiom is used.
Reference: W. Rudin, "Principles of Mathematical Analysis", third edition, 1976, chapter 4.
"""

from theories.prelude import *
from formal import kernel
from formal.tactics import derived
from formal.tactics.syntax import fresh
from theories.foundations.calculus import definitions
from theories.foundations.calculus.definitions import F, P, at_infinity, at_point, continuous_at, eventually
from theories.foundations.calculus.definitions import f, from_left, from_right, g, h, limit, m, near, tends_to
from theories.foundations.calculus.steps import pointwise, show_body, side_condition, unfold

theory = Theory("Limits of functions", uses=[definitions.theory])

Q = Var("Q", Set(REAL))


def _radius(proof: Proof, radius: Term, fact: Theorem) -> Theorem:
    """Name how near is near enough for an eventual fact."""
    approach, holds = fact.conclusion.args
    inside = ForAll(x, Implies(near(approach, radius, x), holds(x)))
    return derived.conjunct(proof.obtain(radius, And(radius > 0, inside), unfold(fact)), 1)


def _show_eventually(proof: Proof, radius: Term) -> None:
    """To prove an eventual fact, prove it at any x within the radius."""
    show_body(proof)
    proof.witness(radius)
    positive = pointwise(proof, radius > 0)
    proof.reduce(proof.goal.args[1], lambda theorem: derived.conjoin(positive, theorem))
    proof.fix(x)
    proof.assume()


@theory.theorem(given=[delta > 0, delta <= eps, near(F, delta, x)], shows=near(F, eps, x))
def near_mono(proof: Proof) -> None:
    """What is within a smaller distance is within a larger one."""
    proof.by_induction(F)


@theory.theorem(given=[delta > 0], shows=eventually(F, Lambda(x, near(F, delta, x))))
def eventually_near(proof: Proof) -> None:
    """Points come within any given distance."""
    _show_eventually(proof, delta)


@theory.theorem(given=[eventually(F, P), ForAll(x, Implies(P(x), Q(x)))], shows=eventually(F, Q))
def eventually_mono(proof: Proof) -> None:
    """A consequence of an eventual fact is eventual."""
    inside = _radius(proof, delta, proof.derive(eventually(F, P)))
    _show_eventually(proof, delta)
    proof.by(at(inside, x))


@theory.theorem(given=[eventually(F, P), eventually(F, Q)], shows=eventually(F, Lambda(x, And(P(x), Q(x)))))
def eventually_and(proof: Proof) -> None:
    """Two eventual facts eventually hold together."""
    first = _radius(proof, a, proof.derive(eventually(F, P)))
    second = _radius(proof, b, proof.derive(eventually(F, Q)))
    least = If(a <= b, a, b)
    _show_eventually(proof, least)
    proof.by(at(first, x), at(second, x), near_mono(delta=least, eps=a), near_mono(delta=least, eps=b))


def _renamed(fact: Fact, old: Term, new: Term) -> Fact:
    if isinstance(fact, Term):
        return kernel.substitute(fact, {old: new})
    if isinstance(fact, Theorem) and old in kernel.free_variables(fact.conclusion):
        return (
            fact if old in kernel.free_variables(*fact.hypotheses) else kernel.instantiate(fact, {old: new})
        )
    return fact


def have_eventually(proof: Proof, point: Term, approach: Term, claim: Term, *facts: Fact) -> Theorem:
    """Know that a claim about `point` holds eventually, by proving it where the eventual facts hold.

    An eventual fact is a theorem, or a term that is known; the other facts may mention the point.
    That it lies on the right side of the approach is always given.

    >>> have_eventually(theory.start(a > 0), x, from_right(a), x > a - 1)
    ⊢ eventually(a⁺, {x | a − 1 < x})
    """
    eventual, others = [], []
    for fact in facts:
        if isinstance(fact, Term) and fact.head is eventually:
            eventual.append(proof.derive(fact))
        elif isinstance(fact, Theorem) and fact.conclusion.head is eventually:
            eventual.append(fact)
        else:
            others.append(fact)
    together = derived.apply(eventually_near(F=approach, delta=1), derived.evident(real(1) > 0))
    for each in eventual:
        rule = eventually_and(F=approach, P=together.conclusion.args[1], Q=each.conclusion.args[1])
        together = derived.apply(rule, together, each)
    holds, wanted, new = together.conclusion.args[1], Lambda(point, claim), fresh(REAL)
    moved = [_renamed(fact, point, new) for fact in others]
    step = kernel.generalise(new, pointwise(proof, Implies(holds(new), wanted(new)), *moved))
    theorem = derived.apply(eventually_mono(F=approach, P=holds, Q=wanted), together, step)
    proof.note("have", theorem.conclusion, [eventually_mono, *facts])
    return proof.know(theorem)


@theory.theorem(shows=eventually(at_infinity, Lambda(x, x > a)))
def eventually_gt(proof: Proof) -> None:
    """On the way to ∞, every bound is passed."""
    _show_eventually(proof, 1 / If(a > 1, a, 1))


@theory.theorem(given=[eventually(at_infinity, P)], shows=Exists(a, ForAll(x, Implies(x >= a, P(x)))))
def bound_of_eventually(proof: Proof) -> None:
    """What holds eventually on the way to ∞ holds from some point on."""
    inside = _radius(proof, delta, proof.derive(eventually(at_infinity, P)))
    proof.witness(1 / delta + 1)
    proof.fix(x)
    proof.by(at(inside, x))


@theory.theorem(given=[delta > 0], shows=Exists(x, near(F, delta, x)))
def exists_near(proof: Proof) -> None:
    """However near, there is a point."""
    points = (a + delta / 2, a + delta / 2, a - delta / 2, 1 / delta + 1)
    for case, point in zip(proof.induct(F, a, a, a), points, strict=True):
        case.witness(point)


@theory.theorem(given=[eventually(F, P)], shows=Exists(x, P(x)))
def exists_of_eventually(proof: Proof) -> None:
    """What holds eventually holds somewhere."""
    inside = _radius(proof, delta, proof.derive(eventually(F, P)))
    proof.obtain(y, near(F, delta, y), proof.use(exists_near))
    proof.witness(y)
    proof.by(at(inside, y))


@theory.theorem(
    given=[eventually(at_point(a), P)],
    shows=And(eventually(from_right(a), P), eventually(from_left(a), P)),
)
def eventually_sides(proof: Proof) -> None:
    """What holds near a point holds on either side of it."""
    inside = _radius(proof, delta, proof.derive(eventually(at_point(a), P)))
    for side in proof.parts():
        _show_eventually(side, delta)
        side.by(at(inside, x))


@theory.theorem(
    given=[eventually(from_right(a), P), eventually(from_left(a), P)], shows=eventually(at_point(a), P)
)
def eventually_of_sides(proof: Proof) -> None:
    """What holds on both sides of a point holds near it."""
    right = _radius(proof, b, proof.derive(eventually(from_right(a), P)))
    left = _radius(proof, c, proof.derive(eventually(from_left(a), P)))
    _show_eventually(proof, If(b <= c, b, c))
    proof.by(at(right, x), at(left, x))


def within(proof: Proof, fact: Term, distance: Term) -> Theorem:
    """From a known limit: the function is eventually within a positive distance of it."""
    return kernel.modus_ponens(at(unfold(proof.derive(fact)), distance), side_condition(proof, distance > 0))


def show_limit(proof: Proof, distance: Term) -> None:
    """To prove a limit, take any positive distance."""
    show_body(proof)
    proof.fix(distance)
    proof.assume()


def conclude_eventually(proof: Proof, *facts: Fact) -> None:
    """Close an eventual goal by `have_eventually`."""
    approach, holds = proof.goal.args
    theorem = have_eventually(proof, x, approach, holds(x), *facts)
    proof.close(lambda: theorem)


@theory.theorem(shows=tends_to(Lambda(x, c), F, c))
def tends_to_const(proof: Proof) -> None:
    """A constant tends to itself."""
    show_limit(proof, eps)
    conclude_eventually(proof)


@theory.theorem(
    given=[Or(F == at_point(a), F == from_right(a), F == from_left(a))], shows=tends_to(Lambda(x, x), F, a)
)
def tends_to_id(proof: Proof) -> None:
    """The variable tends to the point that it approaches."""
    show_limit(proof, eps)
    sides = [near(each(a), eps, x) for each in (at_point, from_right, from_left)]
    conclude_eventually(proof, proof.use(eventually_near), *sides)


_f_tends, _g_tends = tends_to(f, F, l), tends_to(g, F, m)
_estimate = eventually(F, Lambda(x, absolute(h(x) - y) <= c * (absolute(f(x) - l) + absolute(g(x) - m))))
_agree = eventually(F, Lambda(x, f(x) == g(x)))
_ordered = eventually(F, Lambda(x, f(x) <= g(x)))
_between = eventually(F, Lambda(x, And(f(x) <= h(x), h(x) <= g(x))))
_avoids = eventually(F, Lambda(x, f(x) != l))
f_tends = theory.section(_f_tends)
both_tend = f_tends.section(_g_tends)


@both_tend.theorem(given=[c > 0, _estimate], shows=tends_to(h, F, y))
def tends_to_of_estimate(proof: Proof) -> None:
    """A distance that is at most a multiple of two vanishing distances vanishes."""
    show_limit(proof, eps)
    proof.let(delta, eps / (2 * c))
    proof.know(pointwise(proof, And(delta > 0, 2 * c * delta == eps)))
    conclude_eventually(proof, _estimate, within(proof, _f_tends, delta), within(proof, _g_tends, delta))


def by_estimate(proof: Proof, first: Term, second: Term, factor: Term | int, *facts: Fact) -> None:
    """Close a limit by `tends_to_of_estimate`, from two limits that are known."""
    (h_, approach, y_), (f_, _, l_), (g_, _, m_) = proof.goal.args, first.args, second.args
    rule = tends_to_of_estimate(f=f_, g=g_, h=h_, F=approach, l=l_, m=m_, y=y_, c=factor)
    *_, positive, estimate = rule.conclusion.args[0].args
    holds = have_eventually(proof, x, approach, estimate.args[1](x), *facts)
    theorem = derived.apply(
        rule, proof.derive(first), proof.derive(second), side_condition(proof, positive), holds
    )
    proof.note("conclude", proof.goal, [tends_to_of_estimate])
    proof.close(lambda: theorem)


@f_tends.theorem(given=[_agree], shows=tends_to(g, F, l))
def tends_to_congr(proof: Proof) -> None:
    """Functions that eventually agree have the same limit."""
    by_estimate(proof, _f_tends, _f_tends, 1, _agree)


@both_tend.theorem(shows=tends_to(Lambda(x, f(x) + g(x)), F, l + m))
def tends_to_add(proof: Proof) -> None:
    """The limit of a sum."""
    by_estimate(proof, _f_tends, _g_tends, 1)


@both_tend.theorem(shows=tends_to(Lambda(x, f(x) - g(x)), F, l - m))
def tends_to_sub(proof: Proof) -> None:
    """The limit of a difference."""
    by_estimate(proof, _f_tends, _g_tends, 1)


@f_tends.theorem(shows=tends_to(Lambda(x, -f(x)), F, -l))
def tends_to_neg(proof: Proof) -> None:
    """The limit of a negation."""
    by_estimate(proof, _f_tends, _f_tends, 1)


@f_tends.theorem(shows=tends_to(Lambda(x, absolute(f(x))), F, absolute(l)))
def tends_to_abs(proof: Proof) -> None:
    """The limit of an absolute value."""
    by_estimate(proof, _f_tends, _f_tends, 1)


@theory.theorem(given=[absolute(x) <= c], shows=absolute(x * y) <= c * absolute(y))
def abs_mul_le(proof: Proof) -> None:
    """A bounded factor stretches a distance by at most its bound."""


@theory.theorem(
    given=[absolute(x) <= c * a, absolute(y) <= c * b, z == x + y], shows=absolute(z) <= c * (a + b)
)
def abs_add_le_mul(proof: Proof) -> None:
    """Two bounds with a common factor add up."""


@both_tend.theorem(shows=tends_to(Lambda(x, f(x) * g(x)), F, l * m))
def tends_to_mul(proof: Proof) -> None:
    """The limit of a product."""
    proof.let(c, absolute(l) + absolute(m) + 1)
    parts = abs_mul_le(x=g(x), y=f(x) - l), abs_mul_le(x=l, y=g(x) - m)
    whole = abs_add_le_mul(
        x=g(x) * (f(x) - l),
        a=absolute(f(x) - l),
        y=l * (g(x) - m),
        b=absolute(g(x) - m),
        z=f(x) * g(x) - l * m,
    )
    by_estimate(proof, _f_tends, _g_tends, c, within(proof, _g_tends, real(1)), *parts, whole)


@theory.theorem(
    given=[m != 0, absolute(y - m) < absolute(m) / 2],
    shows=absolute(1 / y - 1 / m) <= 1 / (m * m) * (absolute(y - m) + absolute(y - m)),
)
def inverse_estimate(proof: Proof) -> None:
    """Away from 0, near numbers have near reciprocals."""


@theory.theorem(given=[_g_tends, m != 0], shows=tends_to(Lambda(x, 1 / g(x)), F, 1 / m))
def tends_to_inverse(proof: Proof) -> None:
    """The limit of a reciprocal."""
    away = within(proof, _g_tends, absolute(m) / 2)
    by_estimate(proof, _g_tends, _g_tends, 1 / (m * m), away, inverse_estimate(y=g(x)))


@f_tends.theorem(given=[l != m], shows=eventually(F, Lambda(x, f(x) != m)))
def eventually_ne_of_tends_to(proof: Proof) -> None:
    """A function eventually avoids any value but its limit."""
    conclude_eventually(proof, within(proof, _f_tends, absolute(l - m)))


@f_tends.theorem(given=[l < m], shows=eventually(F, Lambda(x, f(x) < m)))
def eventually_lt_of_tends_to(proof: Proof) -> None:
    """A function is eventually below any number above its limit."""
    conclude_eventually(proof, within(proof, _f_tends, m - l))


@f_tends.theorem(given=[l > m], shows=eventually(F, Lambda(x, f(x) > m)))
def eventually_gt_of_tends_to(proof: Proof) -> None:
    """A function is eventually above any number below its limit."""
    conclude_eventually(proof, within(proof, _f_tends, l - m))


@both_tend.theorem(given=[m != 0], shows=tends_to(Lambda(x, f(x) / g(x)), F, l / m))
def tends_to_div(proof: Proof) -> None:
    """The limit of a quotient."""
    proof.use(tends_to_inverse)
    product = proof.use(tends_to_mul(g=Lambda(x, 1 / g(x)), m=1 / m)).conclusion
    away = proof.use(eventually_ne_of_tends_to)
    same = derived.evident(Implies(m != 0, l / m == l * (1 / m)))
    by_estimate(proof, product, product, 1, away, same, derived.instance(same, {l: f(x), m: g(x)}))


@f_tends.theorem(given=[tends_to(g, F, l), _between], shows=tends_to(h, F, l))
def tends_to_squeeze(proof: Proof) -> None:
    """A function between two others shares their common limit."""
    by_estimate(proof, _f_tends, tends_to(g, F, l), 1, _between)


@both_tend.theorem(given=[_ordered], shows=l <= m)
def tends_to_le(proof: Proof) -> None:
    """Limits keep a weak inequality."""
    proof.contradiction()
    close = [within(proof, each, (l - m) / 2) for each in (_f_tends, _g_tends)]
    have_eventually(proof, x, F, FALSE, _ordered, *close)
    proof.by(proof.use(exists_of_eventually), alone=True)


@f_tends.theorem(given=[tends_to(f, F, m)], shows=l == m)
def tends_to_unique(proof: Proof) -> None:
    """A function has at most one limit."""
    have_eventually(proof, x, F, f(x) <= f(x))
    proof.by(proof.use(tends_to_le(g=f)), proof.use(tends_to_le, m=l), alone=True)


@f_tends.theorem(shows=limit(f, F) == l)
def limit_eq(proof: Proof) -> None:
    """A limit that exists is the limit."""
    proof.choice(kernel.CHOOSE(Lambda(l, _f_tends)), l)
    proof.by(limit, tends_to_unique(m=kernel.CHOOSE(Lambda(l, _f_tends))))


@f_tends.theorem(given=[eventually(at_point(l), P)], shows=eventually(F, Lambda(x, Or(f(x) == l, P(f(x))))))
def eventually_comp(proof: Proof) -> None:
    """What holds near a limit eventually holds of the function's other values."""
    inside = _radius(proof, delta, proof.derive(eventually(at_point(l), P)))
    conclude_eventually(proof, within(proof, _f_tends, delta), inside, near(at_point(l), delta, f(x)))


@f_tends.theorem(given=[continuous_at(g, l)], shows=tends_to(Lambda(x, g(f(x))), F, g(l)))
def tends_to_comp(proof: Proof) -> None:
    """A limit passes through a continuous function."""
    outer = proof.know(unfold(proof.derive(continuous_at(g, l)))).conclusion
    show_limit(proof, eps)
    close = proof.know(within(proof, outer, eps))
    conclude_eventually(proof, proof.use(eventually_comp(P=close.conclusion.args[1])))


@f_tends.theorem(given=[tends_to(g, at_point(l), m), _avoids], shows=tends_to(Lambda(x, g(f(x))), F, m))
def tends_to_comp_of_ne(proof: Proof) -> None:
    """The variable of a limit may be replaced by a function that tends to the point and avoids it."""
    show_limit(proof, eps)
    close = proof.know(within(proof, tends_to(g, at_point(l), m), eps))
    conclude_eventually(proof, _avoids, proof.use(eventually_comp(P=close.conclusion.args[1])))


_two_sided = tends_to(f, at_point(a), l)
_one_sided = [tends_to(f, from_right(a), l), tends_to(f, from_left(a), l)]


@theory.theorem(given=[_two_sided], shows=And(*_one_sided))
def tends_to_sides(proof: Proof) -> None:
    """A limit at a point is the limit from either side."""
    for side in proof.parts():
        show_limit(side, eps)
        close = within(side, _two_sided, eps)
        both = kernel.modus_ponens(eventually_sides(P=close.conclusion.args[1]), close)
        side.by(*derived.split(both))


@theory.theorem(given=_one_sided, shows=_two_sided)
def tends_to_of_sides(proof: Proof) -> None:
    """Equal limits from the two sides make a limit at the point."""
    show_limit(proof, eps)
    for each in _one_sided:
        proof.know(within(proof, each, eps))
    proof.use(eventually_of_sides)
