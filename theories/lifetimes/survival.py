"""The survival function and the hazard rate of a lifetime.

The hazard rate is the chance of failing in the next instant, per unit of time, given survival so far.
Its definition is a two-sided limit, so each theorem about it also states that the limit exists.

Main definitions: `survival_function`, `hazard_function`.
Main results: `survival_antitone`, `survival_tendsto_zero`, `hazard_of_derivative`,
`survival_exponential`, `hazard_exponential`, `exponential_is_memoryless`.
Reference: N. Abbasi, O. Hasan and S. Tahar, "Formal Lifetime Reliability Analysis Using Continuous Random
Variables", 2010, Definitions 2 and 3.
"""

from theories.prelude import *
from theories.foundations import quantities
from theories.foundations.calculus.definitions import at_point, from_left, from_right, g, has_derivative
from theories.foundations.calculus.definitions import limit, tends_to
from theories.foundations.calculus.limit_algebra import by_limit_algebra
from theories.foundations.calculus.limits import eventually_near, limit_eq, tends_to_comp_of_ne
from theories.foundations.calculus.limits import tends_to_congr, tends_to_sides, tends_to_unique
from theories.foundations.calculus.tactics import differentiate, have_eventually, take_limit
from theories.foundations.integrands import Y, extended
from theories.foundations.monotone_events import cdf_tendsto_one
from theories.foundations.quantities import is_random
from theories.lifetimes.errata import SURVIVAL_AT_ZERO

theory = Theory("Survival and hazard", uses=[quantities.theory])

m = Var("m", REAL)  # a constant failure rate

survival_function = theory.definition(
    "survival_function", [p, X, t], 1 - CDF(p, X, t), "S(t), the probability of outliving time t."
)


def hazard_quotient(survival: Term, time: Term) -> Term:
    """The chance of failing within a after the time, given survival to it, per unit of a."""
    return Lambda(a, (survival(time) - survival(time + a)) / (a * survival(time)))


def survival_curve(lifetime: Term) -> Term:
    """The function t ↦ S(t)."""
    return Lambda(x, survival_function(p, lifetime, x))


hazard_function = theory.definition(
    "hazard_function",
    [p, X, t],
    limit(hazard_quotient(survival_curve(X), t), at_point(0)),
    "h(t), the rate of failure at time t among the parts that still work.",
    opaque=True,
)


def hazard_is(lifetime: Term, time: Term, rate: Term) -> Term:
    """The hazard rate's limit exists, and is this rate."""
    exists = tends_to(hazard_quotient(survival_curve(lifetime), time), at_point(0), rate)
    return And(hazard_function(p, lifetime, time) == rate, exists)


_RANDOM = [prob_space(p), random_variable(p, X)]
_STARTS_AT_ONE = survival_function(p, X, 0) == 1


@theory.theorem(given=[*_RANDOM, prob(p, fail_event(p, X, 0)) == 0], shows=_STARTS_AT_ONE)
def survival_at_zero(proof: Proof) -> None:
    """A part that surely works at first has S(0) = 1."""


@theory.refutation(printed=_STARTS_AT_ONE, given=_RANDOM, at={X: Lambda(omega, Normal(0))})
def survival_at_zero_fails_if_dead(proof: Proof) -> None:
    """A part that is dead from the start has S(0) = 0."""
    proof.have(fail_event(p, Lambda(omega, Normal(0)), 0) == p_space(p), fail_event)


theory.result(
    "life.prop1",
    survival_at_zero,
    counterexample=survival_at_zero_fails_if_dead,
    added_hypothesis="P(X ≤ 0) = 0",
    erratum=SURVIVAL_AT_ZERO,
)


@theory.theorem(
    given=[prob_space(p), is_random(Y)],
    shows=converges(Lambda(n, survival_function(p, extended(Y), n)), 0),
    paper="life.prop2",
)
def survival_tendsto_zero(proof: Proof) -> None:
    """A real-valued lifetime ends sooner or later."""
    proof.use(cdf_tendsto_one)
    proof.rewrite(survival_function)
    take_limit(proof, proof.goal.args[0], equals=0)


@theory.theorem(
    given=[*_RANDOM, a < b],
    shows=survival_function(p, X, b) <= survival_function(p, X, a),
    paper="life.prop3",
)
def survival_antitone(proof: Proof) -> None:
    """The survival function never rises."""
    proof.by(cdf_mono)


@theory.theorem(
    given=[has_derivative(g, t, d), g(t) != 0, d == -(l * g(t))],
    shows=tends_to(hazard_quotient(g, t), at_point(0), l),
)
def hazard_quotient_tends_to(proof: Proof) -> None:
    """The hazard quotient of a differentiable function tends to −g′/g."""
    shift, slope = Lambda(a, t + a), proof.know(proof.unfolded(has_derivative(g, t, d))).conclusion.args[0]
    take_limit(proof, shift, at_point(0), equals=t)
    have_eventually(proof, a, at_point(0), t + a != t)
    proof.use(tends_to_comp_of_ne)
    model = Lambda(a, -slope(t + a) / g(t))
    with proof.claim(model(a) == hazard_quotient(g, t)(a), fixing=[a], given=[a != 0]) as same:
        same.by_algebra()
    by_limit_algebra(proof, model, at(same.qed(), x))


_survival_is_g = ForAll(x, Implies(x >= 0, survival_function(p, X, x) == g(x)))
_SMOOTH = [_survival_is_g, has_derivative(g, t, d), g(t) != 0, d == -(l * g(t))]
_quotient = hazard_quotient(survival_curve(X), t)


def _transfer(proof: Proof, approach: Term, *facts: Fact) -> None:
    """Know the limit of the lifetime's quotient, from that of the formula g."""
    agree = [at(proof.fact(_survival_is_g), each) for each in (t, t + a)]
    have_eventually(proof, a, approach, hazard_quotient(g, t)(a) == _quotient(a), *agree, *facts)
    proof.use(tends_to_congr(f=hazard_quotient(g, t), g=_quotient, F=approach))


@theory.theorem(given=[*_SMOOTH, t > 0], shows=hazard_is(X, t, l))
def hazard_of_derivative(proof: Proof) -> None:
    """Where the survival function is differentiable, the hazard rate is −S′/S."""
    proof.use(hazard_quotient_tends_to)
    _transfer(proof, at_point(0), proof.use(eventually_near, F=at_point(0)))
    proof.by(hazard_function, limit_eq)


@theory.theorem(given=[*_SMOOTH, t >= 0], shows=tends_to(_quotient, from_right(0), l))
def right_hazard_of_derivative(proof: Proof) -> None:
    """From the right, the same holds at time 0 too."""
    proof.use(hazard_quotient_tends_to)
    proof.use(tends_to_sides, f=hazard_quotient(g, t))
    _transfer(proof, from_right(0))


def by_hazard_rule(proof: Proof, rule: Lemma, survival: Term, rate: Term, *facts: Fact) -> None:
    """Prove a hazard rate at t, from a formula for the survival function that the facts give."""
    proof.have(ForAll(x, Implies(x >= 0, survival_function(p, X, x) == survival(x))), *facts)
    differentiate(proof, survival, t, equals=-(rate * survival(t)))
    proof.use(rule(g=survival, d=-(rate * survival(t)), l=rate), exp_pos)


_decay = Lambda(x, exp(-(m * x)))
exponential = theory.section(m > 0, exp_dist(p, X, m))


@exponential.theorem(given=[t >= 0], shows=survival_function(p, X, t) == _decay(t))
def survival_exponential(proof: Proof) -> None:
    """The survival function of an exponential lifetime."""
    proof.by(reliability_of_exp_dist(c=m))


@exponential.theorem(
    given=[t >= 0, a >= 0],
    shows=survival_function(p, X, t + a) == survival_function(p, X, t) * survival_function(p, X, a),
)
def exponential_is_memoryless(proof: Proof) -> None:
    """A part that has survived to t lasts a further time a as often as a new one does."""
    proof.rewrite(survival_exponential)
    proof.by(exp_of_sum(x=-(m * t), y=-(m * a), z=-(m * (t + a))))


@exponential.theorem(given=[t > 0], shows=hazard_is(X, t, m))
def hazard_exponential(proof: Proof) -> None:
    """An exponential lifetime does not age: its hazard rate is constant."""
    by_hazard_rule(proof, hazard_of_derivative, _decay, m, survival_exponential)


@exponential.theorem(given=[t >= 0], shows=tends_to(_quotient, from_right(0), m))
def right_hazard_exponential(proof: Proof) -> None:
    """Taken from the right, the hazard rate is m from time 0 on."""
    by_hazard_rule(proof, right_hazard_of_derivative, _decay, m, survival_exponential)


@theory.refutation(
    printed=Exists(l, tends_to(_quotient, at_point(0), l)), given=[*exponential.given, t >= 0], at={t: 0}
)
def no_hazard_exponential_at_zero(proof: Proof) -> None:
    """At time 0 the quotient has no limit: it is 0 on the left, and tends to m on the right."""
    quotient, law = hazard_quotient(survival_curve(X), real(0)), proof.unfolded(exp_dist(p, X, m))
    proof.contradiction()
    proof.obtain(l, tends_to(quotient, at_point(0), l))
    proof.use(tends_to_sides)
    proof.use(right_hazard_exponential)
    with proof.claim(tends_to(quotient, from_left(0), 0)) as left:
        left.have(survival_function(p, X, 0) == 1, at(law, 0), exp_zero)
        by_limit_algebra(left, Lambda(a, real(0)), at(law, 0 + x))
    proof.use(tends_to_unique(f=quotient, F=from_left(0), m=0))
    proof.use(tends_to_unique(f=quotient, F=from_right(0)))
