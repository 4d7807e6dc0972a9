"""A Weibull or an Erlang component fails in the end.

Main results: `weibull_dist_tends_to_one`, `erlang_dist_tends_to_one`.
"""

from theories.prelude import *
from theories.analysis import settling_laws
from theories.analysis.settling_laws import by_formula
from theories.analysis.steady_states import prob_tends_to
from theories.foundations.axioms import one_add_le_exp
from theories.foundations.calculus.decay import power_mul_exp_tends_to_zero
from theories.foundations.calculus.definitions import at_infinity, f, tends_to
from theories.foundations.calculus.limits import eventually_gt, have_eventually, tends_to_add, tends_to_congr
from theories.foundations.calculus.limits import tends_to_const, tends_to_mul, tends_to_sub
from theories.foundations.calculus.powers import rpow
from theories.foundations.calculus.sums import factorial, one_le_factorial, power_mul
from theories.lifetimes import distributions
from theories.lifetimes.distributions import erlang_dist, erlang_survival, prob_fail_of_erlang_dist
from theories.lifetimes.distributions import prob_fail_of_weibull_dist, scale, shape, weibull_dist
from theories.lifetimes.distributions import weibull_survival

theory = Theory("Aging components in the long run", uses=[settling_laws.theory, distributions.theory])


def _vanishes(term: Term) -> Term:
    return tends_to(Lambda(t, term), at_infinity, 0)


@theory.theorem(given=[_vanishes(f(t))], shows=tends_to(Lambda(t, 1 - f(t)), at_infinity, 1))
def one_sub_tends_to_one(proof: Proof) -> None:
    """If survival tends to 0, failure tends to 1."""
    one = proof.know(tends_to_const(c=1, F=at_infinity)).conclusion.args[0]
    found = proof.use(tends_to_sub(f=one, l=1, g=f, m=0, F=at_infinity))
    proof.by(proof.rewritten(found, proof.have(real(1) - 0 == 1)), alone=True)


@theory.theorem(given=[shape > 0, scale > 0], shows=_vanishes(weibull_survival(shape, scale, t)))
def weibull_survival_vanishes(proof: Proof) -> None:
    """A power of t passes every bound, however small its exponent."""
    proof.rewrite(tends_to)
    proof.fix(eps)
    proof.assume()
    proof.obtain(r, shape * r * eps == 1, proof.have(shape * (1 / (shape * eps)) * eps == 1))
    late, survival, ratio = scale * exp(r), weibull_survival(shape, scale, t), t / scale
    with proof.claim(absolute(survival - 0) < eps, fixing=[t], given=[t > late]) as each:
        big = each.have(And(exp(r) > 0, exp(r) < ratio), exp_pos(x=r), only=[t > late, scale > 0])
        big = each.have(
            And(ratio > 0, r < ln(ratio)), ln_lt_of_lt(x=exp(r), y=ratio), ln_exp(x=r), only=[big]
        )
        each.let(y, rpow(ratio, shape))
        each.have(y == exp(shape * ln(ratio)), rpow)
        above = each.have(
            y > shape * r,
            one_add_le_exp(x=shape * ln(ratio)),
            only=[y == exp(shape * ln(ratio)), big, shape > 0],
        )
        above = each.have(exp(y) * eps > 1, one_add_le_exp(x=y), only=[above, eps > 0, shape * r * eps == 1])
        small = each.have(And(exp(-y) > 0, exp(-y) < eps), exp_mul_exp_neg(x=y), exp_pos(x=y), only=[above])
        each.by(only=[small, y == rpow(ratio, shape)])
    have_eventually(proof, t, at_infinity, absolute(survival - 0) < eps, eventually_gt(a=late))


@theory.theorem(
    given=[weibull_dist(p, X, shape, scale), shape > 0, scale > 0],
    shows=prob_tends_to(fail_event(p, X, t), 1),
)
def weibull_dist_tends_to_one(proof: Proof) -> None:
    """A Weibull part fails in the end."""
    survival = proof.use(weibull_survival_vanishes()).conclusion.args[0]
    by_formula(proof, proof.use(one_sub_tends_to_one(f=survival)), prob_fail_of_weibull_dist())


@theory.theorem(given=[n >= 0, c > 0], shows=_vanishes(erlang_survival(n, c, t)))
def erlang_survival_vanishes(proof: Proof) -> None:
    """Each term is a power of t times a decaying exponential."""
    first, step = proof.induct(n)
    zero = first.know(tends_to_const(c=0, F=at_infinity))
    earlier, weight = step.have(_vanishes(erlang_survival(n, c, t))), power(c, n) / factorial(n)
    level = step.know(tends_to_const(c=weight, F=at_infinity)).conclusion.args[0]
    damped = step.use(power_mul_exp_tends_to_zero(r=c)).conclusion.args[0]
    term = step.use(tends_to_mul(f=level, l=weight, g=damped, m=0, F=at_infinity)).conclusion.args
    total = step.use(tends_to_add(f=earlier.conclusion.args[0], l=0, g=term[0], m=term[2], F=at_infinity))
    total = step.know(step.rewritten(total, step.have(0 + weight * 0 == 0, alone=True)))
    facts = power_mul(x=c, y=t), one_le_factorial(), step.derive(n >= 0)
    for case, known, given in (first, zero, ()), (step, total, facts):
        old, new = known.conclusion.args[0], case.goal.args[0]
        with case.claim(old(t) == new(t), fixing=[t]) as same:
            same.by(*given, alone=True)
        have_eventually(case, t, at_infinity, old(t) == new(t), eventually_gt(a=0))
        case.use(tends_to_congr(f=old, g=new, F=at_infinity, l=0))


@theory.theorem(given=[erlang_dist(p, X, k, c), k >= 0, c > 0], shows=prob_tends_to(fail_event(p, X, t), 1))
def erlang_dist_tends_to_one(proof: Proof) -> None:
    """An Erlang part fails in the end."""
    survival = proof.use(erlang_survival_vanishes(n=k)).conclusion.args[0]
    by_formula(proof, proof.use(one_sub_tends_to_one(f=survival)), prob_fail_of_erlang_dist())


@theory.theorem(given=[n >= 0], shows=erlang_survival(n + 1, real(0), t) == 1)
def erlang_survival_of_rate_zero(proof: Proof) -> None:
    """At the rate 0, the first phase never ends."""
    first, step = proof.induct(n)
    first.by(exp_zero)
    step.by(exp_zero, one_le_factorial(n=n + 1))


@theory.theorem(given=[erlang_dist(p, X, k, 0), k >= 1], shows=prob_tends_to(fail_event(p, X, t), 0))
def erlang_dist_of_rate_zero(proof: Proof) -> None:
    """So such a part never fails."""
    facts = prob_fail_of_erlang_dist(c=0), erlang_survival_of_rate_zero(n=k - 1)
    by_formula(proof, tends_to_const(c=0, F=at_infinity), *facts)
