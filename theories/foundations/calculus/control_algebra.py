"""Negligible remainders add up, and countably many controls can be replaced by one.

A control may always give way to one that rises at least as fast, up to a constant factor. Two controls are
dominated by their sum, and a sequence of them by a series, once each has been scaled to be small.

Main definition: `dominates`.
Main results: `little_o_of_estimate`, `controls_of_dominates`, `exists_dominating_control`.
"""

from theories.prelude import *
from formal.tactics.derived import apply
from theories.foundations.axioms import monotone_bounded_converges
from theories.foundations.calculus import controls as controlled_slopes
from theories.foundations.calculus import sequences
from theories.foundations.calculus.completeness import halved
from theories.foundations.calculus.controls import controls, is_control, little_o, negligible, phi, remainder
from theories.foundations.calculus.controls import u, v
from theories.foundations.calculus.definitions import (
    FUNCTION,
    G,
    at_point,
    continuous_at,
    eventually,
    f,
    g,
    h,
)
from theories.foundations.calculus.definitions import sequence_limit
from theories.foundations.calculus.limits import conclude_eventually, eventually_near
from theories.foundations.calculus.limits import have_eventually, show_limit, within
from theories.foundations.calculus.sequences import converges_sub, le_limit_of_increasing, le_of_increasing
from theories.foundations.calculus.steps import obtain_from, show_body, unfold

theory = Theory("The algebra of controls", uses=[controlled_slopes.theory, sequences.theory])

psi = Var("psi", FUNCTION)
Gs = Var("Gs", Fun(INT, FUNCTION))


def rise(function: Term) -> Term:
    """The increase from u to v."""
    return function(v) - function(u)


def on_parts(claim: Term) -> Term:
    """The claim holds of every part [u, v] of [a, b]."""
    return ForAll([u, v], Implies([a <= u, u <= v, v <= b], claim))


def each_term(claim: Term) -> Term:
    """The claim holds for every natural n."""
    return ForAll(n, Implies(n >= 0, claim))


def clamped(point: Term, low: Term = a, high: Term = b) -> Term:
    """The nearest point of an interval."""
    return If(point < low, low, If(point > high, high, point))


def around(proof: Proof, low: Term = a, high: Term = b) -> Theorem:
    """Near z, which lies strictly between two points, all points do."""
    return proof.use(eventually_near(F=at_point(z), delta=If(z - low <= high - z, z - low, high - z)))


dominates = theory.definition(
    "dominates",
    [psi, phi, a, b],
    And(is_control(psi), is_control(phi), Exists(c, And(c > 0, on_parts(c * rise(phi) <= rise(psi))))),
    "Both are controls, and throughout [a, b] ψ rises by at least a fixed share of what φ does.",
)


@theory.theorem(given=[is_control(phi), u <= v], shows=phi(u) <= phi(v))
def le_of_is_control(proof: Proof) -> None:
    """A control never falls."""
    proof.use(at(proof.unfolded(is_control(phi)), u, v))


def ordered(control: Term) -> tuple[Theorem, Theorem]:
    """That a control orders x and z, whichever comes first."""
    return le_of_is_control(phi=control, u=x, v=z), le_of_is_control(phi=control, u=z, v=x)


controlled = theory.section(controls(phi, G, f, a, b))


@controlled.theorem(shows=is_control(phi))
def is_control_of_controls(proof: Proof) -> None:
    """What controls a function is a control."""
    proof.know(conjunct(proof.unfolded(controls(phi, G, f, a, b)), 0))


@controlled.theorem(given=[a < z, z < b], shows=little_o(remainder(G, f(z)), phi, z))
def little_o_of_controls(proof: Proof) -> None:
    """Inside the interval, the remainder is negligible."""
    proof.use(at(conjunct(proof.unfolded(controls(phi, G, f, a, b)), 1), z))


_ESTIMATE = eventually(at_point(z), Lambda(x, absolute(h(x)) <= c * (absolute(f(x)) + absolute(g(x)))))


@theory.theorem(given=[little_o(f, phi, z), little_o(g, phi, z), c > 0, _ESTIMATE], shows=little_o(h, phi, z))
def little_o_of_estimate(proof: Proof) -> None:
    """What is at most a multiple of two negligible functions is negligible."""
    show_limit(proof, eps)
    proof.let(delta, eps / (2 * c))
    share = proof.derive(And(delta > 0, 2 * c * delta == eps), only=[delta == eps / (2 * c), c > 0, eps > 0])
    proof.forget(delta == eps / (2 * c))
    proof.know(share)
    small = [negligible(proof, proof.fact(little_o(each, phi, z)), delta) for each in (f, g)]
    conclude_eventually(proof, _ESTIMATE, *small)


def by_remainders(proof: Proof, first: Theorem, second: Theorem, factor: Value, *facts: Fact) -> None:
    """Close a `little_o` by `little_o_of_estimate`, from two that are proved."""
    (wanted, control, _), one, other = proof.goal.args, first.conclusion.args[0], second.conclusion.args[0]
    rule = little_o_of_estimate(f=one, g=other, h=wanted, phi=control, c=factor)
    *_, positive, estimate = rule.conclusion.args[0].args
    holds = have_eventually(proof, x, at_point(z), estimate.args[1](x), *facts)
    proof.know(apply(rule, first, second, proof.derive(positive, alone=True), holds))


@theory.theorem(
    given=[dominates(psi, phi, a, b), a < z, z < b, little_o(f, phi, z)], shows=little_o(f, psi, z)
)
def little_o_of_dominates(proof: Proof) -> None:
    """What is negligible beside one control is so beside a steeper one."""
    parts = proof.unfolded(dominates(psi, phi, a, b))
    proof.know(conjunct(parts, 1))
    [steeper] = proof.forget(conjunct(obtain_from(proof, c, conjunct(parts, 2)), 1))
    show_limit(proof, eps)
    larger = c * absolute(phi(x) - phi(z)) <= absolute(psi(x) - psi(z))
    both = at(steeper, x, z), at(steeper, z, x), *ordered(phi)
    compared = have_eventually(proof, x, at_point(z), larger, around(proof), *both)
    conclude_eventually(proof, compared, negligible(proof, proof.fact(little_o(f, phi, z)), eps * c))


def show_controls(proof: Proof) -> Proof:
    """To show `controls` for a known control: the proof that the remainder is negligible at any z inside."""
    show_body(proof)
    rises, slope = proof.parts()
    rises.by(is_control_of_dominates)
    slope.fix(z)
    slope.assume()
    return slope


@theory.theorem(given=[dominates(psi, phi, a, b)], shows=is_control(psi))
def is_control_of_dominates(proof: Proof) -> None:
    """What dominates a control is one."""
    proof.know(conjunct(proof.unfolded(dominates(psi, phi, a, b)), 0))


@controlled.theorem(given=[dominates(psi, phi, a, b)], shows=controls(psi, G, f, a, b))
def controls_of_dominates(proof: Proof) -> None:
    """A steeper control serves as well."""
    slope = show_controls(proof)
    slope.use(little_o_of_controls())
    slope.use(little_o_of_dominates(f=remainder(G, f(z))))


_SUM = Lambda(x, phi(x) + psi(x))


@theory.theorem(
    given=[is_control(phi), is_control(psi)],
    shows=And(is_control(_SUM), dominates(_SUM, phi, a, b), dominates(_SUM, psi, a, b)),
)
def sum_dominates(proof: Proof) -> None:
    """The sum of two controls dominates both."""
    rises = le_of_is_control(), le_of_is_control(phi=psi)
    with proof.claim(is_control(_SUM)) as block:
        show_body(block)
        block.fix(u, v)
        block.by(*rises)
    for part in proof.parts()[1:]:
        show_body(part)
        share = part.parts()[2]
        share.witness(1)
        _, each = share.parts()
        each.fix(u, v)
        each.by(*rises)


def summed(proof: Proof, first: Term, second: Term) -> Term:
    """The sum of two known controls, which is then known to be a control that dominates both."""
    found = proof.use(sum_dominates(phi=first, psi=second))
    proof.forget(found)
    for index in range(3):
        proof.know(conjunct(found, index))
    return found.conclusion.args[0].args[0]


@theory.theorem(shows=is_control(Lambda(x, x)))
def is_control_id(proof: Proof) -> None:
    """The variable is a control."""
    show_body(proof)


def step_at(point: Term) -> Term:
    """A control that jumps on both sides of a point."""
    return Lambda(x, If(x < point, real(-1), If(x > point, real(1), 0)))


@theory.theorem(shows=is_control(step_at(c)))
def is_control_step(proof: Proof) -> None:
    """A step is a control."""
    show_body(proof)


@theory.theorem(given=[continuous_at(G, z), z == c], shows=little_o(remainder(G, d), step_at(c), z))
def little_o_step(proof: Proof) -> None:
    """Where the control jumps, a continuous function has every slope."""
    limit = proof.know(unfold(proof.fact(continuous_at(G, z)))).conclusion
    show_limit(proof, eps)
    proof.let(delta, eps / (2 * absolute(d) + 2))
    share = proof.derive(And(delta > 0, absolute(d) * delta <= eps / 2))
    proof.forget(delta == eps / (2 * absolute(d) + 2))
    proof.know(share)
    close = proof.use(eventually_near(F=at_point(z)))
    line = have_eventually(proof, x, at_point(z), absolute(d * (x - z)) <= eps / 2, close)
    proof.forget(share)
    conclude_eventually(proof, line, within(proof, limit, eps / 2))


@theory.theorem(given=[n >= 0], shows=halved(1, n) > 0)
def halved_pos(proof: Proof) -> None:
    """Halving never reaches 0."""
    proof.by_induction(n)


_SUMMABLE = each_term(And(is_control(Gs(n)), ForAll(x, And(Gs(n, x) >= 0, Gs(n, x) <= halved(1, n)))))


def _sums(point: Term) -> Term:
    return Lambda(n, partial_sum(Lambda(i, Gs(i, point)), n))


@theory.theorem(
    given=[_SUMMABLE],
    shows=Exists(
        psi, And(is_control(psi), each_term(ForAll([u, v], Implies(u <= v, rise(Gs(n)) <= rise(psi)))))
    ),
)
def exists_series_of_controls(proof: Proof) -> None:
    """Controls below 1, 1/2, 1/4, … have a sum, which rises by at least as much as each of them."""
    [terms] = proof.forget(_SUMMABLE)
    total = Lambda(x, sequence_limit(_sums(x)))
    with proof.claim(converges(_sums(y), total(y)), fixing=[y]) as sums:
        with sums.claim(_sums(y)(n) <= 2 - 2 * halved(1, n), fixing=[n], given=[n >= 0]) as below:
            _, step = below.induct(n)
            step.by(at(conjunct(step.use(at(terms, n)), 1), y))
        rule = monotone_bounded_converges(s=_sums(y), b=2)
        with sums.claim(rule.conclusion.args[0]) as block:
            block.fix(n)
            block.assume()
            block.by(at(conjunct(block.use(at(terms, n)), 1), y), at(below.qed(), n), halved_pos())
        sums.use(rule)
    proof.keep()
    gains = Lambda(n, _sums(v)(n) - _sums(u)(n))
    claim = And(rise(Gs(k)) >= 0, rise(Gs(k)) <= rise(total))
    with proof.claim(claim, fixing=[k, u, v], given=[k >= 0, u <= v]) as larger:
        with larger.claim(gains(n) <= gains(n + 1), fixing=[n], given=[n >= 0]) as block:
            block.by(conjunct(block.use(at(terms, n)), 0), le_of_is_control(phi=Gs(n)))
        larger.know(at(sums.qed(), u))
        larger.know(at(sums.qed(), v))
        larger.use(converges_sub(s=_sums(v), u=_sums(u), l=total(v), m=total(u)))
        start = larger.use(le_of_increasing(s=gains, i=0, n=k))
        end = larger.use(le_limit_of_increasing(s=gains, l=rise(total), i=k + 1))
        larger.by(start, end, at(block.qed(), k), only=[k >= 0])
    proof.keep()
    proof.witness(total)
    rises, each = proof.parts()
    show_body(rises)
    rises.fix(u, v)
    rises.by(at(larger.qed(), 0, u, v))
    each.fix(n)
    each.assume()
    each.fix(u, v)
    each.by(at(larger.qed(), n, u, v))


def scaled(function: Term, factor: Term) -> Term:
    """A multiple of the increase from a, held constant outside [a, b]."""
    return Lambda(x, factor * (function(clamped(x)) - function(a)))


@theory.theorem(
    given=[a <= b, on_parts(rise(G) >= 0), c >= 0, c * (G(b) - G(a)) <= d],
    shows=And(is_control(scaled(G, c)), ForAll(x, And(scaled(G, c)(x) >= 0, scaled(G, c)(x) <= d))),
)
def scaled_is_small_control(proof: Proof) -> None:
    """A function that rises on [a, b] gives a control that is as small as one likes."""
    [rises] = proof.forget(on_parts(rise(G) >= 0))
    with proof.claim(c * G(u) <= c * G(v), fixing=[u, v], given=[a <= u, u <= v, v <= b]) as order:
        order.by(order.use(at(rises, u, v)), only=[c >= 0])
    proof.forget(order.qed())
    control, bounds = proof.parts()
    show_body(control)
    control.fix(u, v)
    control.by(at(order.qed(), clamped(u), clamped(v)))
    bounds.fix(x)
    bounds.by(at(order.qed(), a, clamped(x)), at(order.qed(), clamped(x), b))


@theory.theorem(given=[a <= u, u <= v, v <= b], shows=rise(scaled(G, c)) == c * rise(G))
def scaled_increase(proof: Proof) -> None:
    """Within [a, b], the increases are scaled."""
    proof.by_algebra(*[proof.derive(clamped(each) == each) for each in (u, v)])


@theory.theorem(given=[d > 0, y >= 0], shows=And(d / (y + 1) > 0, d / (y + 1) * y <= d))
def share_of_total(proof: Proof) -> None:
    """A factor that brings a total down to any positive size."""


@theory.theorem(
    given=[a <= b, each_term(is_control(Gs(n)))], shows=Exists(psi, each_term(dominates(psi, Gs(n), a, b)))
)
def exists_dominating_control(proof: Proof) -> None:
    """One control dominates a whole sequence of them."""
    [each] = proof.forget(each_term(is_control(Gs(n))))
    total = Gs(n, b) - Gs(n, a)
    factor = halved(1, n) / (total + 1)
    rule = exists_series_of_controls(Gs=Lambda(n, scaled(Gs(n), factor)))
    with proof.claim(And(factor > 0, factor * total <= halved(1, n)), fixing=[n], given=[n >= 0]) as share:
        facts = at(each, n), le_of_is_control(phi=Gs(n), u=a, v=b), halved_pos()
        share.use(share_of_total(d=halved(1, n), y=total), *facts)
    proof.forget(share.qed())
    with proof.claim(rule.conclusion.args[0]) as small:
        small.fix(n)
        small.assume()
        with small.claim(on_parts(rise(Gs(n)) >= 0)) as block:
            block.fix(u, v)
            block.by(at(each, n), le_of_is_control(phi=Gs(n)))
        small.use(scaled_is_small_control(G=Gs(n), c=factor, d=halved(1, n)), at(share.qed(), n))
    series = obtain_from(proof, psi, apply(rule, *proof.forget(small.qed())))
    [larger] = proof.forget(conjunct(series, 1))
    proof.witness(psi)
    proof.fix(n)
    proof.assume()
    proof.use(at(each, n))
    show_body(proof)
    steeper = proof.parts()[2]
    steeper.witness(factor)
    positive, parts = steeper.parts()
    positive.know(conjunct(positive.use(at(share.qed(), n)), 0))
    parts.fix(u, v)
    parts.assume()
    bound = parts.use(at(parts.use(at(larger, n)), u, v))
    parts.by(bound, parts.use(scaled_increase(G=Gs(n), c=factor)), alone=True)
