"""Expected values from the survival function: E[H(X)] = ∫ H′(t)·P(X > t) dt.

Stop the clock at time t, and let K(t) be the expected value of H at the stopped time. Between two times
K grows by the rise of H, times a survival probability in between. So does the integral. The two differ
by the square of the step, hence not at all; monotone convergence then lets t go to ∞. The distribution
need not have a density.

Main definitions: `capped`, `convex_weight`. Main results: `has_expec_capped_weight`, `layer_cake`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, section 21.
"""

from theories.prelude import *
from formal.tactics.deferring import for_proofs
from theories.foundations import expectation
from theories.foundations.calculus.definitions import FUNCTION, has_derivative, has_integral_to_infinity
from theories.foundations.calculus.definitions import integrable, integral
from theories.foundations.countable import exists_multiple_gt, exists_natural_gt
from theories.foundations.expectation import expec, has_expec
from theories.foundations.extended_reals import real_part
from theories.foundations.integrands import S, T, Y, extended, indicator, rises_to
from theories.foundations.quantities import by_level_set, increasing_from_zero, is_random, measurability
from theories.foundations.quantities import pointwise, positive_part, random_of_monotone

with for_proofs():
    from theories.foundations.calculus.integrals import antiderivative_of_derivative, has_integral_bounds
    from theories.foundations.calculus.integrals import has_integral_of_antiderivative, integral_split
    from theories.foundations.expectation_rules import by_linearity, expec_monotone_convergence, has_expec_le
    from theories.foundations.expectation_rules import has_expec_of_bounded, linearity
    from theories.foundations.inequalities import products_ordered, scaled_le
    from theories.foundations.rising_limits import rises_to_unique_limit

theory = Theory("The layer-cake formula", uses=[expectation.theory])

D, H, V, h = Vars("D H V h", FUNCTION)
time = Var("time", EXTREAL)

capped = theory.definition(
    "capped",
    [time, t],
    If(ext_le(time, Normal(0)), 0, If(ext_le(Normal(t), time), t, real_part(time))),
    "The part of [0, t] that has passed by the given time.",
)
convex_weight = theory.definition(
    "convex_weight",
    [H, h],
    And(
        H(0) == 0,
        ForAll(x, has_derivative(H, x, h(x))),
        ForAll([x, y], Implies([x >= 0, x <= y], And(h(x) >= 0, h(x) <= h(y)))),
    ),
    "H starts at 0, and its derivative h is non-negative and increasing on [0, ∞).",
)


def weighted_survival(lifetime: Term, slope: Term = h) -> Term:
    """The integrand t ↦ h(t)·P(X > t)."""
    return Lambda(t, slope(t) * Reliability(p, lifetime, t))


def _stopped(end: Term) -> Term:
    return pointwise(H(capped(T(omega), end)))


def _stopped_mean(end: Term) -> Term:
    return real_part(expec(p, extended(_stopped(end))))


def _small_steps(end: Term) -> Term:
    return ForAll(
        [a, b], Implies([a >= 0, a <= b, b <= end], absolute(D(b) - D(a)) <= (b - a) * (V(b) - V(a)))
    )


@theory.theorem(given=[t >= 0, _small_steps(t)], shows=D(t) == D(0))
def constant_of_second_order_steps(proof: Proof) -> None:
    """A function whose every step is a product of two small ones does not move at all."""
    gap = absolute(D(t) - D(0))
    with proof.claim(
        absolute(D(x) - D(0)) <= d * (V(x) - V(0)),
        fixing=[d, n, x],
        given=[d >= 0, n >= 0, x == n * d, x <= t],
    ) as walk:
        _, step = walk.induct(n, generalising=[x])
        step.have(And(x - d == n * d, x - d >= 0))
        before = step.use(at(conjunct(step.hypothesis, 1), x - d))
        last = step.use(at(step.derive(_small_steps(t)), x - d, x))
        step.by(before, last, alone=True)
    proof.contradiction()
    proof.obtain(
        n, And(n >= 1, t * (V(t) - V(0)) < n * gap), proof.use(exists_multiple_gt(a=gap, b=t * (V(t) - V(0))))
    )
    proof.let(c, t / n)
    proof.have(And(c >= 0, t == n * c))
    proof.use(at(walk.qed(), c, n, t))
    proof.use(products_ordered, a=n, b=n, c=gap)
    proof.identity(n * (c * (V(t) - V(0))), t * (V(t) - V(0)), proof.derive(c == t / n))


@theory.theorem(
    given=[convex_weight(H, h), a >= 0, a <= b],
    shows=And(
        H(0) == 0,
        h(a) >= 0,
        h(a) <= h(b),
        H(a) <= H(b),
        h(a) * (b - a) <= H(b) - H(a),
        H(b) - H(a) <= h(b) * (b - a),
    ),
)
def convex_weight_steps(proof: Proof) -> None:
    """Over an interval, a convex weight rises at a rate between its slopes at the ends."""
    *_, rises = (proof.know(conjunct(proof.unfolded(convex_weight(H, h)), part)) for part in range(3))
    proof.use(antiderivative_of_derivative(G=H, f=h))
    proof.use(has_integral_of_antiderivative)
    with proof.claim(And(h(a) <= h(x), h(x) <= h(b)), fixing=[x], given=[a < x, x < b]) as block:
        block.by(at(rises, a, x), at(rises, x, b))
    proof.use(has_integral_bounds)
    proof.use(at(rises, a, b))
    proof.use(products_ordered, b=h(a), c=b - a, d=b - a)


@theory.theorem(given=[convex_weight(H, h)], shows=And(H(0) == 0, increasing_from_zero(H)))
def convex_weight_increasing(proof: Proof) -> None:
    """A convex weight rises from 0."""
    start, rises = proof.parts()
    start.by(convex_weight_steps)
    rises.fix(x, y)
    rises.by(convex_weight_steps(a=x, b=y))


lifetime = theory.section(prob_space(p), random_variable(p, T))
weighted = lifetime.section(convex_weight(H, h))


@lifetime.theorem(given=[c >= 0], shows=is_random(pointwise(capped(T(omega), c))))
def random_capped(proof: Proof) -> None:
    """A stopped failure time is a random variable."""
    by_level_set(proof, If(t >= c, p_space(p), If(t >= 0, fail_event(p, T, t), NOTHING)), fail_event)


@weighted.theorem(given=[t >= 0], shows=has_expec(p, _stopped(t), _stopped_mean(t)))
def has_expec_stopped(proof: Proof) -> None:
    """The weight of a stopped failure time is bounded, so it has an expected value."""
    rises = conjunct(proof.use(convex_weight_increasing), 1)
    time = capped(T(omega), t)
    proof.use(random_capped)
    proof.use(random_of_monotone, rises)
    with proof.claim(And(H(time) >= 0, H(time) <= H(t)), fixing=[omega]) as block:
        block.by(at(rises, 0, time), at(rises, time, t))
    proof.use(has_expec_of_bounded, c=H(t))


@weighted.theorem(
    given=[a >= 0, a <= b],
    shows=And(
        (H(b) - H(a)) * Reliability(p, T, b) <= _stopped_mean(b) - _stopped_mean(a),
        _stopped_mean(b) - _stopped_mean(a) <= (H(b) - H(a)) * Reliability(p, T, a),
    ),
)
def stopped_mean_steps(proof: Proof) -> None:
    """Stopping at b rather than a adds the rise of H if the part outlives b, and nothing if it fails by a."""
    for end in (a, b):
        proof.use(has_expec_stopped(t=end))
    gain = pointwise(_stopped(b)(omega) - _stopped(a)(omega))
    least, most = (pointwise((H(b) - H(a)) * (1 - indicator(fail_event(p, T, end), omega))) for end in (b, a))
    time = real_part(T(omega))
    ordered = And(least(omega) <= gain(omega), gain(omega) <= most(omega))
    with proof.claim(ordered, fixing=[omega], given=[member(omega, p_space(p))]) as block:
        steps = [convex_weight_steps(a=low, b=high) for low, high in ((a, time), (time, b), (a, b))]
        block.by(
            fail_event,
            *[
                block.derive(Implies([each.conclusion.args[0]], each.conclusion.args[1].args[3]), each)
                for each in steps
            ],
        )
    for low, high in ((least, gain), (gain, most)):
        proof.use(
            has_expec_le(Y=low, x=linearity(proof, low), Z=high, y=linearity(proof, high), A=p_space(p))
        )


@lifetime.theorem(
    given=[a <= b],
    shows=And(
        Reliability(p, T, b) >= 0, Reliability(p, T, b) <= Reliability(p, T, a), Reliability(p, T, a) <= 1
    ),
)
def reliability_falls(proof: Proof) -> None:
    """Reliability falls, from at most 1 to at least 0."""
    proof.by(cdf_mono, prob_le_one)


_survival = weighted_survival(T)


@weighted.theorem(
    given=[a >= 0, a <= b, integrable(_survival, a, b)],
    shows=absolute(_stopped_mean(b) - _stopped_mean(a) - integral(_survival, a, b))
    <= (b - a) * (h(b) * Reliability(p, T, a) - h(a) * Reliability(p, T, b)),
)
def stopped_mean_near_integral(proof: Proof) -> None:
    """The stopped mean and the integral both grow by an amount between the same two bounds."""
    early, late = Reliability(p, T, a), Reliability(p, T, b)
    with proof.claim(
        And(h(a) * late <= _survival(x), _survival(x) <= h(b) * early), fixing=[x], given=[a < x, x < b]
    ) as block:
        for low, high in ((a, x), (x, b)):
            block.use(convex_weight_steps(a=low, b=high))
            block.use(reliability_falls(a=low, b=high))
        block.use(products_ordered, a=h(a))
        block.use(products_ordered, a=h(x), d=early)
    area = proof.use(has_integral_bounds, l=integral(_survival, a, b))
    steps = proof.use(stopped_mean_steps)
    proof.use(convex_weight_steps())
    proof.use(reliability_falls)
    proof.use(products_ordered(a=h(a), b=h(a), c=b - a, d=b - a))
    below = proof.use(products_ordered, b=H(b) - H(a), c=late, d=late)
    above = proof.use(products_ordered, a=H(b) - H(a), c=early, d=early)
    proof.by(area, steps, below, above, alone=True)


@weighted.theorem(
    given=[t >= 0, integrable(_survival, 0, t)], shows=has_expec(p, _stopped(t), integral(_survival, 0, t))
)
def has_expec_capped_weight(proof: Proof) -> None:
    """The layer-cake formula up to a finite time."""
    error = Lambda(x, _stopped_mean(x) - integral(_survival, 0, x))
    spread = Lambda(x, h(x) - h(t) * Reliability(p, T, x))
    early, late = Reliability(p, T, a), Reliability(p, T, b)
    small = absolute(error(b) - error(a)) <= (b - a) * (spread(b) - spread(a))
    with proof.claim(small, fixing=[a, b], given=[a >= 0, a <= b, b <= t]) as block:
        block.use(integral_split, c=b)
        split = block.use(integral_split)
        near = block.use(stopped_mean_near_integral())
        for lemma in (convex_weight_steps(), convex_weight_steps(b=t), reliability_falls()):
            block.use(lemma)
        first = block.use(products_ordered, a=h(b) - h(a), b=h(b) - h(a), c=early)
        second = block.use(products_ordered, a=h(a), c=early - late, d=early - late)
        bound = block.use(
            scaled_le(d=b - a, r=h(b) * early - h(a) * late, x=spread(b) - spread(a)), first, second
        )
        block.by(split, near, bound, alone=True)
    proof.use(constant_of_second_order_steps, D=error)
    proof.use(integral_split)
    with proof.claim(has_expec(p, _stopped(real(0)), 0)) as start:
        by_linearity(start, pointwise(real(0)), convex_weight_steps(a=0, b=0))
    proof.have(_stopped_mean(real(0)) == 0, proof.unfolded(start.qed().conclusion), alone=True)
    proof.use(has_expec_stopped)


@weighted.theorem(
    given=[
        random_variable(p, S),
        ForAll(omega, rises_to(Lambda(n, _stopped(n)(omega)), S(omega))),
        ForAll(b, Implies(b >= 0, integrable(_survival, 0, b))),
    ],
    shows=rises_to(Lambda(n, integral(_survival, 0, n)), expec(p, S)),
)
def survival_integrals_rise(proof: Proof) -> None:
    """If the stopped weights rise to S, the integrals rise to its expected value."""
    exists = proof.fact(ForAll(b, Implies(b >= 0, integrable(_survival, 0, b))))
    with proof.claim(
        has_expec(p, _stopped(n), integral(_survival, 0, n)), fixing=[n], given=[n >= 0]
    ) as block:
        block.use(has_expec_capped_weight, at(exists, n))
    with proof.claim(_stopped(n)(omega) >= 0, fixing=[n, omega], given=[n >= 0]) as block:
        block.by(convex_weight_steps(a=0, b=capped(T(omega), n)))
    proof.use(expec_monotone_convergence)


@theory.theorem(
    given=[convex_weight(H, h)],
    shows=rises_to(Lambda(n, H(capped(Normal(x), n))), Normal(H(positive_part(x)))),
)
def capped_weight_rises(proof: Proof) -> None:
    """A finite time is reached by stopping later and later."""
    rises = conjunct(
        proof.derive(convex_weight_increasing().conclusion.args[1], convex_weight_increasing()), 1
    )
    proof.rewrite(rises_to)
    below, passes = proof.parts()
    below.fix(n)
    now = capped(Normal(x), n)
    below.by(at(rises, now, capped(Normal(x), n + 1)), at(rises, now, positive_part(x)))
    passes.fix(t)
    passes.assume()
    passes.obtain(n, And(n >= 1, x < n), exists_natural_gt(q=x))
    passes.witness(n)


@theory.theorem(
    given=[
        prob_space(p),
        is_random(Y),
        convex_weight(H, h),
        has_integral_to_infinity(weighted_survival(extended(Y)), 0, l),
    ],
    shows=has_expec(p, pointwise(H(positive_part(Y(omega)))), l),
)
def layer_cake(proof: Proof) -> None:
    """E[H(Y⁺)] is the integral of H′(t)·P(Y > t) from 0 to ∞."""
    weight, survival = pointwise(H(positive_part(Y(omega)))), weighted_survival(extended(Y))
    measurability(proof, pointwise(positive_part(Y(omega))))
    proof.use(random_of_monotone, convex_weight_increasing(), h=H)
    with proof.claim(
        rises_to(Lambda(n, H(capped(extended(Y)(omega), n))), extended(weight)(omega)), fixing=[omega]
    ) as block:
        block.rewrite(extended)
        block.use(capped_weight_rises)
    areas = know_integrals_converge(proof, survival, l)
    proof.use(survival_integrals_rise)
    proof.use(rises_to_unique_limit, s=areas)
    proof.rewrite(has_expec)


def know_integrals_converge(proof: Proof, integrand: Term, value: Term) -> Term:
    """From a known improper integral: the integrals up to n exist, and converge. Returns their sequence."""
    from theories.foundations.calculus.improper import integral_tends_to
    from theories.foundations.calculus.sequences import converges_of_tends_to

    proof.know(conjunct(proof.unfolded(has_integral_to_infinity(integrand, 0, value)), 0))
    proof.use(integral_tends_to(f=integrand, a=0, l=value))
    proof.use(converges_of_tends_to(f=Lambda(b, integral(integrand, 0, b)), l=value))
    return Lambda(n, integral(integrand, 0, n))
