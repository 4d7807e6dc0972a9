"""The steps from the laws of lifetimes to the probability of any event about their order.

Off a null set, the indicator of such an event is a sum of multiples of simpler indicators, and so its
probability is the same sum of theirs. The null set holds the ties, and the parts that never fail.

Main definitions: `almost_sure`.
Main results: `prob_of_indicator_sum`, `prob_ever_fails`, `almost_surely_apart`, `almost_surely_not_at`.
"""

from theories.prelude import *
from theories.claims.order_gates import before, incl_before
from theories.dynamic_diagrams.failure_times import F, earlier, failed, has_cdf, know_cdf, lifetime
from theories.dynamic_diagrams.failure_times import lifetime_nonneg, random_variable_of_lifetime
from theories.dynamic_diagrams.operators import NEVER, R_AFTER, Y
from theories.foundations.calculus.definitions import (
    at_infinity,
    at_point,
    continuous_at,
    from_left,
    tends_to,
)
from theories.foundations.calculus.limits import (
    eventually_gt_of_tends_to,
    eventually_near,
    exists_of_eventually,
)
from theories.foundations.calculus.limits import have_eventually, tends_to_sides
from theories.foundations.calculus.sequences import converges_congr, converges_of_tends_to, converges_unique
from theories.foundations.countable import exists_natural_gt, fail_before, fail_before_is_event
from theories.foundations.expectation import has_expec
from theories.foundations.expectation_rules import (
    by_linearity,
    has_expec_indicator,
    has_expec_of_almost_equal,
)
from theories.foundations.extended_reals import real_part
from theories.foundations.integrands import QUANTITY, indicator
from theories.foundations.monotone_events import prob_tendsto_of_exhausts, rising
from theories.foundations.quantities import pointwise
from theories.independence.measurable import fails_earlier_is_event, random_variable_after
from theories.independence.measurable import random_variable_never, random_variable_of_cases
from theories.lifetimes.distributions import erlang_dist, erlang_survival, prob_fail_of_erlang_dist
from theories.lifetimes.distributions import prob_fail_of_weibull_dist, scale, shape, weibull_dist
from theories.lifetimes.distributions import weibull_survival

theory = Theory("Events about lifetimes", uses=imported_theories())

W = Var("W", QUANTITY)
space = theory.section(prob_space(p))

almost_sure = theory.definition(
    "almost_sure", [p, A], And(is_event(A), prob(p, A) == 1), "The event has probability 1."
)


def ever_fails(time: Term) -> Term:
    """The event that a failure time is not ∞."""
    return earlier(time, NEVER)


def not_at(time: Term, level: Term) -> Term:
    """The event that a failure time is not this very number."""
    return p_space(p) - (failed(time, level) - fail_before(p, time, level))


@space.theorem(shows=is_event(p_space(p)))
def whole_space_is_event(proof: Proof) -> None:
    """The intersection of no events is one."""
    proof.by(prob_space)


@space.theorem(shows=prob(p, p_space(p)) == 1)
def prob_of_space(proof: Proof) -> None:
    """The empty product of indicators."""
    proof.by(prob_univ)


@space.theorem(shows=almost_sure(p, p_space(p)))
def almost_sure_space(proof: Proof) -> None:
    """Some outcome happens."""
    proof.by(prob_univ)


@space.theorem(given=[almost_sure(p, A), almost_sure(p, B)], shows=almost_sure(p, A & B))
def almost_sure_inter(proof: Proof) -> None:
    """Two null sets make a null set."""
    proof.by(prob_union(A=A, B=B), prob_le_one(A=A | B), prob_le_one(A=A & B))


@space.theorem(shows=has_expec(p, pointwise(real(0)), 0))
def indicator_sum_nil(proof: Proof) -> None:
    """The empty sum of indicators."""
    by_linearity(proof, pointwise(real(0)))


_longer = pointwise(W(omega) + c * indicator(A, omega))


@space.theorem(
    given=[has_expec(p, W, x), is_event(A), prob(p, A) == y], shows=has_expec(p, _longer, x + c * y)
)
def indicator_sum_cons(proof: Proof) -> None:
    """One more multiple of an indicator."""
    by_linearity(proof, _longer)


_two = space.section(is_event(A), is_event(B), prob(p, A) == x, prob(p, B) == y)
_both = prob(p, A & B)


@_two.theorem(given=[indep(p, A, B)], shows=_both == x * y)
def prob_inter_of_values(proof: Proof) -> None:
    """The probabilities of independent events multiply."""


@_two.theorem(shows=And(_both >= 0, _both <= x, _both <= y, x + y - 1 <= _both))
def frechet_bounds(proof: Proof) -> None:
    """All that can be said of two events together, if nothing is known of their dependence."""
    proof.use(subset_and_nonneg_of_event(A=A & B))
    proof.by(prob_union(), prob_le_one(A=A | B), prob_mono(A=A & B, B=A), prob_mono(A=A & B, B=B))


@space.theorem(given=[lifetime(p, X)], shows=And(CDF(p, X, t) >= 0, CDF(p, X, t) <= 1))
def cdf_bounds(proof: Proof) -> None:
    """A distribution function's values are probabilities."""
    proof.by(subset_and_nonneg_of_event(A=failed(X, t)), prob_le_one(A=failed(X, t)))


_agrees = ForAll(omega, Implies(member(omega, B), W(omega) == indicator(A, omega)))


@space.theorem(given=[has_expec(p, W, x), is_event(A), almost_sure(p, B), _agrees], shows=prob(p, A) == x)
def prob_of_indicator_sum(proof: Proof) -> None:
    """An event's probability is the expected value of whatever is almost surely its indicator."""
    own = pointwise(indicator(A, omega))
    proof.know(proof.unfolded(proof.use(has_expec_indicator()).conclusion))
    proof.know(proof.unfolded(proof.use(has_expec_of_almost_equal(Y=W, Z=own, x=x, A=B)).conclusion))


def _stays_random(gate: Symbol, event: Term) -> Lemma:
    @space.theorem(
        given=[random_variable(p, X), random_variable(p, Y)],
        shows=random_variable(p, gate(X, Y)),
        name=f"random_variable_{gate}",
    )
    def script(proof: Proof) -> None:
        """The gate's failure time is a random variable."""
        proof.use(random_variable_never())
        proof.have(is_event(event), fails_earlier_is_event(), fails_earlier_is_event(X=Y, Y=X))
        proof.use(random_variable_of_cases(X=X, Y=NEVER, A=event, Z=gate(X, Y)))

    return script


random_variable_before = _stays_random(before, earlier(X, Y))
random_variable_incl_before = _stays_random(incl_before, p_space(p) - earlier(Y, X))


def _by_law(proof: Proof, *facts: Fact) -> None:
    proof.rewrite(has_cdf)
    _, value = proof.parts()
    value.fix(t)
    value.assume()
    value.by(*facts)


one_lifetime = theory.section(lifetime(p, X))


@one_lifetime.theorem(shows=has_cdf(p, X, Lambda(t, CDF(p, X, t))))
def has_cdf_own(proof: Proof) -> None:
    """A lifetime without a stated law still has a distribution function."""
    _by_law(proof)


@one_lifetime.theorem(
    given=[weibull_dist(p, X, shape, scale)],
    shows=has_cdf(p, X, Lambda(t, 1 - weibull_survival(shape, scale, t))),
)
def has_cdf_of_weibull_dist(proof: Proof) -> None:
    """The distribution function of a Weibull lifetime."""
    _by_law(proof, prob_fail_of_weibull_dist())


@one_lifetime.theorem(
    given=[erlang_dist(p, X, k, c), ForAll(t, F(t) == 1 - erlang_survival(k, c, t))], shows=has_cdf(p, X, F)
)
def has_cdf_of_erlang_dist(proof: Proof) -> None:
    """The distribution function of an Erlang lifetime, in any form that equals it."""
    _by_law(
        proof, prob_fail_of_erlang_dist(), at(proof.fact(ForAll(t, F(t) == 1 - erlang_survival(k, c, t))), t)
    )


_values = ForAll(t, Implies(t >= 0, prob(p, failed(X, t)) == F(t)))


@theory.theorem(
    given=[random_variable(p, X), ForAll(omega, ext_le(Normal(0), X(omega))), _values], shows=has_cdf(p, X, F)
)
def has_cdf_of_values(proof: Proof) -> None:
    """What makes a function the distribution function of a lifetime."""
    proof.rewrite(has_cdf, lifetime, CDF)


@theory.theorem(given=[has_cdf(p, X, F)], shows=ext_le(Normal(0), X(omega)))
def nonneg_of_has_cdf(proof: Proof) -> None:
    """A lifetime is never negative."""
    know_cdf(proof, X, F)
    proof.by(lifetime_nonneg())


with_law = space.section(has_cdf(p, X, F))


@with_law.theorem(given=[tends_to(F, at_infinity, l)], shows=prob(p, ever_fails(X)) == l)
def prob_ever_fails(proof: Proof) -> None:
    """The probability of failing at all is the limit of the distribution function."""
    value, by_then = know_cdf(proof, X, F), Lambda(n, failed(X, n))
    proof.use(random_variable_of_lifetime())
    proof.use(fails_earlier_is_event(Y=NEVER), random_variable_never)
    reached = Exists(n, And(n >= 0, member(omega, by_then(n))))
    with proof.claim(reached, fixing=[omega], given=[member(omega, ever_fails(X))]) as block:
        block.obtain(n, And(n >= 1, real_part(X(omega)) < n), exists_natural_gt(q=real_part(X(omega))))
        block.witness(n)
        block.by(fail_event)
    proof.have(rising(by_then), fail_event)
    proof.have(ForAll(n, Implies(n >= 0, by_then(n) <= ever_fails(X))), fail_event)
    proof.use(prob_tendsto_of_exhausts(F=by_then, A=ever_fails(X)))
    chances, values = Lambda(n, prob(p, by_then(n))), Lambda(n, F(n))
    proof.use(converges_of_tends_to(f=F, l=l))
    with proof.claim(values(n) == chances(n), fixing=[n], given=[n >= 0]) as block:
        block.by(at(value, n))
    proof.use(converges_congr(s=values, u=chances, l=l, N=0))
    proof.use(converges_unique(s=chances, l=l, m=prob(p, ever_fails(X))))


_one_way, _other_way = ever_fails(R_AFTER(X, Y)), ever_fails(R_AFTER(Y, X))


@space.theorem(
    given=[random_variable(p, X), random_variable(p, Y), prob(p, _one_way) + prob(p, _other_way) == 1],
    shows=almost_sure(p, _one_way | _other_way),
)
def almost_surely_apart(proof: Proof) -> None:
    """If the two orders of two failures take up all the probability, none is left for a tie."""
    proof.use(random_variable_never())
    for late, early in ((X, Y), (Y, X)):
        proof.use(random_variable_after(X=late, Y=early))
        proof.use(fails_earlier_is_event(X=R_AFTER(late, early), Y=NEVER))
    proof.have(_one_way & _other_way == NOTHING)
    proof.by(prob_add_of_disjoint(A=_one_way, B=_other_way))


_at_once = failed(X, t) - fail_before(p, X, t)


@with_law.theorem(
    given=[t >= 0, F(0) == 0, Implies(t > 0, continuous_at(F, t))],
    shows=almost_sure(p, not_at(X, t)),
)
def almost_surely_not_at(proof: Proof) -> None:
    """Where the distribution function has no jump, to fail at that very time has no probability."""
    value, sooner = know_cdf(proof, X, F), fail_before(p, X, t)
    proof.use(random_variable_of_lifetime())
    proof.use(fail_before_is_event())
    proof.have(failed(X, t) & sooner == sooner, fail_event, fail_before)
    with proof.claim(prob(p, sooner) >= F(t)) as block:
        later, first = block.cases(t > 0)
        first.by(subset_and_nonneg_of_event(A=sooner))
        later.contradiction()
        later.have(tends_to(F, at_point(t), F(t)))
        later.use(tends_to_sides(f=F, a=t, l=F(t)))
        high = later.use(eventually_gt_of_tends_to(f=F, F=from_left(t), l=F(t), m=prob(p, sooner)))
        late = later.use(eventually_near(F=from_left(t), delta=t))
        wanted = And(x >= 0, x < t, F(x) > prob(p, sooner))
        have_eventually(later, x, from_left(t), wanted, high, late)
        later.obtain(x, wanted, later.use(exists_of_eventually(F=from_left(t), P=Lambda(x, wanted))))
        later.have(failed(X, x) <= sooner, fail_event, fail_before)
        later.by(at(value, x), prob_mono(A=failed(X, x), B=sooner))
    proof.by(
        at(value, t),
        prob_split(A=failed(X, t), B=sooner),
        prob_compl(A=_at_once),
        prob_le_one(A=p_space(p) - _at_once),
    )
