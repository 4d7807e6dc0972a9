"""The paper's own route to the exponential's second moment: the staircase sums, and their limits.

With P = e^(−m/2ⁿ), the i-th cell has the probability Pⁱ·(1 − P). The n-th sum then splits into four terms,
of which only the third outlasts the limit.

Main results: `staircase_sum_exponential`, `staircase_terms_converge`, `step_ratio_tends_to`.
Assumptions: X is a real random variable, exponential with a positive rate m.
Reference: N. Abbasi, O. Hasan and S. Tahar, "Formal Lifetime Reliability Analysis Using Continuous Random
Variables", 2010, proof of Theorem 2.
"""

from theories.prelude import *
from theories.foundations.axioms import one_add_le_exp
from theories.foundations.calculus.definitions import at_point, from_left, tends_to
from theories.foundations.calculus.limit_algebra import by_limit_algebra
from theories.foundations.calculus.limits import eventually_near, tends_to_const, tends_to_le
from theories.foundations.calculus.limits import tends_to_squeeze
from theories.foundations.calculus.sequences import converges_comp_of_ne, converges_congr, converges_const
from theories.foundations.calculus.sequences import converges_inverse, converges_squeeze
from theories.foundations.calculus.sums import partial_sum_congr, partial_sum_scale, power_exp
from theories.foundations.calculus.tactics import have_eventually, take_limit
from theories.foundations.countable import fail_before, fail_before_is_event
from theories.foundations.inequalities import quotient_le_of_larger_divisor, quotient_le_quotient
from theories.foundations.integrands import extended
from theories.foundations.quantities import at_most
from theories.lifetimes import staircase_sums
from theories.lifetimes.exponential_moments import EXPONENTIAL, m
from theories.lifetimes.moments import X, expected
from theories.lifetimes.square_sums import STEP_SURVIVAL, square_sum, step_survival_lt_one
from theories.lifetimes.square_sums import sum_squares_geometric_exp, two_to, two_to_gt
from theories.lifetimes.staircase import staircase
from theories.lifetimes.staircase_sums import expec_staircase, reaches, staircase_cell, staircase_sum
from theories.lifetimes.staircase_sums import steps_sum

theory = Theory("The exponential distribution's staircase", uses=[staircase_sums.theory])

P = STEP_SURVIVAL


def _before(time: Term) -> Term:
    return fail_before(p, extended(X), time)


exponential = theory.section(*EXPONENTIAL, variables=[X])


@exponential.theorem(given=[t >= 0], shows=prob(p, _before(t)) == 1 - exp(-(m * t)))
def prob_fail_before_exponential(proof: Proof) -> None:
    """An exponential lifetime has no chance of ending at exactly the time t."""
    chance, law = prob(p, _before(t)), Lambda(x, 1 - exp(-(m * x)))
    proof.use(fail_before_is_event)
    proof.use(prob_mono, fail_before, B=at_most(X, t))
    proof.use(prob_fail_of_exp_dist)
    start, later = proof.cases(t == 0)
    start.by(exp_zero)
    with later.claim(law(x) <= chance, fixing=[x], given=[x >= 0, x < t]) as below:
        below.use(prob_mono, fail_before, A=at_most(X, x))
        below.use(prob_fail_of_exp_dist)
    near = later.use(eventually_near(F=from_left(t), delta=t))
    have_eventually(later, x, from_left(t), law(x) <= chance, near, at(below.qed(), x))
    take_limit(later, law, from_left(t), equals=law(t))
    later.use(tends_to_const(c=chance, F=from_left(t)))
    later.use(tends_to_le)


@exponential.theorem(
    given=[n >= 0, i >= 0], shows=prob(p, staircase_cell(p, X, n, i)) == (1 - P) * power(P, i)
)
def prob_staircase_cell_exponential(proof: Proof) -> None:
    """The cells' probabilities form a geometric sequence."""
    left, right = i / two_to(n), (i + 1) / two_to(n)
    proof.use(two_to_gt)
    proof.have(
        And(left >= 0, left <= right),
        quotient_le_quotient(d=two_to(n), r=0, x=i),
        quotient_le_quotient(d=two_to(n), r=i, x=i + 1),
    )
    ends = [proof.use(prob_fail_before_exponential(t=end)) for end in (left, right)]
    proof.have(_before(right) & _before(left) == _before(left), fail_before)
    proof.use(prob_split(A=_before(right), B=_before(left)), fail_before_is_event)
    difference = prob(p, _before(right)) - prob(p, _before(left))
    cell = proof.have(proof.goal.args[0] == difference, staircase_cell)
    proof.identity(-(m * right), -(m * left) + P.args[0])
    one_more = proof.use(exp_of_sum, x=-(m * left))
    proof.by_algebra(cell, *ends, one_more, power_exp, proof.identity(i * P.args[0], -(m * left)))


_last = exp(-(m * n))
_TERMS = [
    -(to_real(n) ** 2 * _last),
    -(2 * to_real(n) * _last * P / (two_to(n) * (1 - P))),
    (1 - _last) * P * (P + 1) / (to_real(two_to(n)) ** 2 * (1 - P) ** 2),
    n * _last,
]
_SPLIT = _TERMS[0] + _TERMS[1] + _TERMS[2] + _TERMS[3]


@exponential.theorem(given=[n >= 0], shows=staircase_sum(to_real(n)) == _SPLIT)
def staircase_sum_exponential(proof: Proof) -> None:
    """The n-th staircase sum of an exponential lifetime, in four terms."""
    count, factor = n * two_to(n), (1 - P) / two_to(n) ** 2
    proof.use(two_to_gt)
    proof.use(step_survival_lt_one)
    steps, squares = steps_sum(count).args[0], square_sum(P, count).args[0]
    with proof.claim(steps(i) == factor * squares(i), fixing=[i], given=[i >= 0, i < count]) as block:
        block.by_algebra(block.use(prob_staircase_cell_exponential))
    rules = [
        proof.use(partial_sum_congr, u=Lambda(i, factor * squares(i))),
        proof.use(partial_sum_scale, s=squares),
        proof.use(sum_squares_geometric_exp),
    ]
    proof.use(prob_fail_before_exponential)
    proof.use(prob_compl(A=_before(to_real(n))), fail_before_is_event)
    rules.append(proof.have(prob(p, reaches(p, X, n)) == _last, reaches))
    raised = proof.use(power_exp)
    exponents = proof.identity(count * P.args[0], _last.args[0])
    rules.append(proof.have(power(P, count) == _last, raised, exponents, alone=True))
    proof.by_algebra(*rules, power)


@exponential.theorem(given=[n >= 0], shows=expected(staircase(n, X(omega))) == Normal(_SPLIT))
def expec_staircase_exponential(proof: Proof) -> None:
    """The expected value of the n-th staircase of an exponential lifetime."""
    proof.rewrite(proof.use(expec_staircase), proof.use(staircase_sum_exponential))


_ratio = Lambda(x, x / (1 - exp(-(m * x))))


@theory.theorem(
    given=[y != 0, a * b == 1, 1 - y <= a, 1 + y <= b, a > 0],
    shows=And(a != 1, absolute(y / (1 - a) - 1) <= absolute(y)),
)
def ratio_near_one(proof: Proof) -> None:
    """The two tangent inequalities of the exponential keep y/(1 − e^(−y)) within |y| of 1."""


positive_rate = theory.section(m > 0)


@positive_rate.theorem(given=[absolute(m * a) <= absolute(m * x)], shows=absolute(a) <= absolute(x))
def abs_le_of_scaled(proof: Proof) -> None:
    """A positive factor may be cancelled from a comparison of sizes."""


@positive_rate.theorem(
    given=[x != 0], shows=And(exp(-(m * x)) != 1, absolute(_ratio(x) - 1 / m) <= absolute(x))
)
def step_ratio_near(proof: Proof) -> None:
    """A step's length over its chance of failure is within that length of 1/m."""
    tangents = one_add_le_exp(x=m * x), one_add_le_exp(x=-(m * x))
    proof.use(ratio_near_one, *tangents, exp_mul_exp_neg, exp_pos, y=m * x, a=exp(-(m * x)))
    proof.identity(m * x / (1 - exp(-(m * x))) - 1, m * (_ratio(x) - 1 / m))
    proof.use(abs_le_of_scaled(a=_ratio(x) - 1 / m))


@positive_rate.theorem(shows=tends_to(_ratio, at_point(0), 1 / m))
def step_ratio_tends_to(proof: Proof) -> None:
    """x/(1 − e^(−mx)) tends to 1/m as x tends to 0, from either side."""
    below, above = Lambda(x, 1 / m - absolute(x)), Lambda(x, 1 / m + absolute(x))
    for bound in (below, above):
        take_limit(proof, bound, at_point(0))
        proof.have(tends_to(bound, at_point(0), 1 / m))
    have_eventually(
        proof, x, at_point(0), And(below(x) <= _ratio(x), _ratio(x) <= above(x)), step_ratio_near()
    )
    proof.use(tends_to_squeeze)


@positive_rate.theorem(
    shows=And(
        *[
            tends_to(Lambda(x, x * exp(each) / (1 - exp(-(m * x)))), at_point(0), 1 / m)
            for each in (m * x, -(m * x))
        ]
    )
)
def weighted_step_ratios_tend_to(proof: Proof) -> None:
    """A further factor e^(mx) or e^(−mx) does not change that limit."""
    proof.use(step_ratio_tends_to)
    for part, exponent in zip(proof.parts(), (m * x, -(m * x)), strict=True):
        model, wanted = Lambda(x, _ratio(x) * exp(exponent)), part.goal.args[0]
        take_limit(part, model, at_point(0), equals=1 / m)
        with part.claim(model(x) == wanted(x), fixing=[x], given=[x != 0]) as same:
            same.use(step_ratio_near)
            same.by_algebra()
        by_limit_algebra(part, model, at(same.qed(), x))


theory.result("life.thm2.limits", step_ratio_tends_to, weighted_step_ratios_tend_to)

_step = 1 / two_to(n)


@theory.theorem(shows=converges(Lambda(n, _step), 0))
def steps_tend_to_zero(proof: Proof) -> None:
    """The steps 1/2ⁿ tend to 0."""
    with proof.claim(And(0 <= _step, _step <= 1 / n), fixing=[n], given=[n >= 1]) as block:
        block.by(two_to_gt, quotient_le_of_larger_divisor(x=1, r=n, d=two_to(n)))
    bounds = {"s": Lambda(n, real(0)), "u": Lambda(n, 1 / n)}
    proof.use(
        converges_squeeze(**bounds, v=Lambda(n, _step), l=0, N=1),
        converges_const(c=0),
        converges_inverse(c=1),
    )


def _by_step_limits(proof: Proof, model: Term) -> None:
    """Close the limit of a sequence that equals the model, which is built from the step and its ratio."""
    sequence, value = proof.goal.args
    proof.use(steps_tend_to_zero())
    proof.use(step_ratio_tends_to())
    proof.use(converges_comp_of_ne(s=Lambda(n, _step), l=0, g=_ratio, m=1 / m, N=0), two_to_gt)
    take_limit(proof, Lambda(n, model), equals=value)
    with proof.claim(model == sequence(n), fixing=[n], given=[n >= 0]) as block:
        block.use(two_to_gt())
        block.use(step_survival_lt_one())
        block.by_algebra(block.identity(m * _step, m / two_to(n)))
    proof.use(converges_congr(s=Lambda(n, model), u=sequence, l=value, N=0))


_survives, _per_step = exp(-(m * _step)), _ratio(_step)


@positive_rate.theorem(
    shows=And(
        *[
            converges(Lambda(n, term), limit)
            for term, limit in zip(_TERMS, (real(0), real(0), 2 / m**2, real(0)), strict=True)
        ]
    )
)
def staircase_terms_converge(proof: Proof) -> None:
    """The four terms tend to 0, 0, 2/m² and 0."""
    first, second, third, fourth = proof.parts()
    for part in (first, fourth):
        take_limit(part, part.goal.args[0], equals=0)
    _by_step_limits(second, -(2 * _TERMS[3] * _survives * _per_step))
    _by_step_limits(third, (1 - _last) * _survives * (_survives + 1) * _per_step * _per_step)


@positive_rate.theorem(
    shows=And(
        *[
            converges(Lambda(n, top / (two_to(n) * (1 - P))), limit)
            for top, limit in ((_last, real(0)), (P, 1 / m))
        ]
    )
)
def misprinted_step_limits(proof: Proof) -> None:
    """With the printed numerator e^(−mn) the limit is 0; it is 1/m with e^(−m/2ⁿ)."""
    printed, meant = proof.parts()
    _by_step_limits(printed, _last * _per_step)
    _by_step_limits(meant, _survives * _per_step)
