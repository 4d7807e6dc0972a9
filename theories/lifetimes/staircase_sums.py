"""The second moment as the limit of staircase sums.

A staircase takes finitely many values, so its expected value is a finite sum. The staircases rise to x²,
so by monotone convergence these sums rise to E[X²], whatever the distribution.

Main definitions: `staircase_cell`, `reaches`.
Main results: `has_expec_staircase`, `second_moment_staircase`, `staircase_sums_converge`.
Reference: N. Abbasi, O. Hasan and S. Tahar, "Formal Lifetime Reliability Analysis Using Continuous Random
Variables", 2010, Theorem 1.
"""

from theories.prelude import *
from theories.foundations.countable import exists_natural_gt, fail_before, fail_before_is_event
from theories.foundations.expectation import has_expec, nonnegative
from theories.foundations.expectation_rules import by_linearity, expec_monotone_convergence, has_expec_le
from theories.foundations.expectation_rules import linearity
from theories.foundations.extended_reals import real_part
from theories.foundations.integrands import extended, indicator, rises_to
from theories.foundations.quantities import at_most, is_random, measurability, pointwise
from theories.foundations.rising_limits import converges_of_rises_to, le_of_rises_to, rises_to_of_converges
from theories.foundations.rising_limits import rises_to_unique_limit
from theories.lifetimes import moments
from theories.lifetimes.errata import STAIRCASE_TAIL
from theories.lifetimes.moments import X, expected, second_moment
from theories.lifetimes.square_sums import M, two_to, two_to_gt
from theories.lifetimes.staircase import PRINTED_TAIL, SQUARED_TAIL, admissible, round_down, staircase
from theories.lifetimes.staircase import staircase_with, staircase_with_converges, staircase_with_rises
from theories.lifetimes.staircase import step_iff_floor, tail, tails_admissible

theory = Theory("The second moment by staircase sums", uses=[moments.theory])


staircase_cell = theory.definition(
    "staircase_cell",
    [p, X, n, i],
    fail_before(p, extended(X), (i + 1) / two_to(n)) - fail_before(p, extended(X), i / two_to(n)),
    "X lies under the i-th step of the n-th staircase.",
    opaque=True,
    notation="{{3}/2^{2} ≤ {1} < ({3} + 1)/2^{2}}",
)
reaches = theory.definition(
    "reaches",
    [p, X, t],
    p_space(p) - fail_before(p, extended(X), t),
    "X is at least t.",
    opaque=True,
    notation="{{1} ≥ {2}}",
)


def steps_sum(count: Term) -> Term:
    """What the first steps of the n-th staircase add to its expected value."""
    return partial_sum(Lambda(i, (i / two_to(n)) ** 2 * prob(p, staircase_cell(p, X, n, i))), count)


def staircase_sum(level: Term) -> Term:
    """The n-th staircase sum, whose last step has this level."""
    return steps_sum(n * two_to(n)) + level * prob(p, reaches(p, X, n))


@theory.theorem(
    given=[n >= 0],
    shows=member(omega, staircase_cell(p, X, n, i))
    == And(member(omega, p_space(p)), i == floor(two_to(n) * X(omega))),
)
def mem_staircase_cell(proof: Proof) -> None:
    """Each outcome lies in exactly one cell."""
    proof.by(staircase_cell, fail_before, step_iff_floor)


@theory.theorem(
    given=[n >= 0],
    shows=And((x >= 0) == (floor(two_to(n) * x) >= 0), (x < n) == (floor(two_to(n) * x) < n * two_to(n))),
)
def step_index_bounds(proof: Proof) -> None:
    """The numbers from 0 up to n lie under the steps from 0 up to n·2ⁿ."""
    proof.use(two_to_gt)
    proof.let(d, two_to(n))
    proof.have(And((x >= 0) == (d * x >= 0), (x < n) == (d * x < n * d)), proof.derive(d > 0), alone=True)
    proof.have(n * d == n * two_to(n))


quantity = theory.section(prob_space(p), is_random(X), variables=[X, M])
nth_staircase = quantity.section(n >= 0)
nonneg_quantity = quantity.section(nonnegative(X))


@nth_staircase.theorem(
    given=[i >= 0],
    shows=And(is_event(staircase_cell(p, X, n, i)), is_event(reaches(p, X, n)), i / two_to(n) >= 0),
)
def staircase_cell_is_event(proof: Proof) -> None:
    """The cells and the rest beyond them are events, and no cell begins below 0."""
    proof.have(i / two_to(n) >= 0, two_to_gt)
    events, rest, _ = proof.parts()
    events.rewrite(staircase_cell)
    events.by(fail_before_is_event)
    rest.rewrite(reaches)
    rest.by(fail_before_is_event)


@theory.theorem(
    given=[n >= 0, member(omega, p_space(p)), X(omega) >= 0, X(omega) < n],
    shows=Exists(i, And(i >= 0, i < n * two_to(n), member(omega, staircase_cell(p, X, n, i)))),
)
def staircase_cells_cover(proof: Proof) -> None:
    """Finitely many cells, n·2ⁿ of them, cover the values from 0 up to n."""
    proof.witness(floor(two_to(n) * X(omega)))
    proof.by(mem_staircase_cell, step_index_bounds)


theory.result("life.eq6", staircase_cell_is_event, staircase_cells_cover, mem_staircase_cell)


def _first_steps(count: Term) -> Term:
    index = floor(two_to(n) * X(omega))
    return pointwise(If(And(index >= 0, index < count), (index / two_to(n)) ** 2, 0))


@nth_staircase.theorem(given=[M >= 0], shows=has_expec(p, _first_steps(M), steps_sum(M)))
def has_expec_first_steps(proof: Proof) -> None:
    """Each step adds its level times the probability of its cell."""
    zero, step = proof.induct(M)
    by_linearity(zero, pointwise(real(0)))
    step.have(has_expec(p, _first_steps(M), steps_sum(M)))
    step.use(staircase_cell_is_event(i=M))
    added = (M / two_to(n)) ** 2 * indicator(staircase_cell(p, X, n, M), omega)
    by_linearity(step, pointwise(_first_steps(M)(omega) + added), mem_staircase_cell)


@nth_staircase.theorem(
    shows=has_expec(p, pointwise(staircase_with(tail, n, X(omega))), staircase_sum(tail(n)))
)
def has_expec_staircase(proof: Proof) -> None:
    """The expected value of a staircase is a finite sum."""
    steps = _first_steps(n * two_to(n))
    proof.use(has_expec_first_steps(M=n * two_to(n)), two_to_gt())
    proof.use(staircase_cell_is_event(i=0))
    whole = steps(omega) + tail(n) * indicator(reaches(p, X, n), omega)
    with proof.claim(
        whole == staircase_with(tail, n, X(omega)), fixing=[omega], given=[member(omega, p_space(p))]
    ) as block:
        block.have(member(omega, reaches(p, X, n)) == (X(omega) >= n), reaches, fail_before)
        block.by(step_index_bounds, round_down)
    by_linearity(proof, pointwise(whole))


@nonneg_quantity.theorem(
    given=[admissible(tail)], shows=rises_to(Lambda(n, staircase_sum(tail(n))), second_moment(p, X))
)
def staircase_with_sums_rise(proof: Proof) -> None:
    """By monotone convergence, the staircase sums rise to the second moment."""
    sign = proof.fact(nonnegative(X))
    stairs, square = staircase_with(tail, n, X(omega)), pointwise(X(omega) ** 2)
    measurability(proof, square)
    with proof.claim(
        And(stairs >= 0, stairs <= staircase_with(tail, n + 1, X(omega))), fixing=[n, omega], given=[n >= 0]
    ) as rise:
        rise.use(staircase_with_rises, at(sign, omega))
    with proof.claim(rises_to(Lambda(n, stairs), extended(square)(omega)), fixing=[omega]) as block:
        block.use(staircase_with_converges, at(sign, omega))
        block.use(rises_to_of_converges)
    with proof.claim(
        has_expec(p, pointwise(stairs), staircase_sum(tail(n))), fixing=[n], given=[n >= 0]
    ) as block:
        block.use(has_expec_staircase)
    proof.rewrite(second_moment)
    sums = Lambda(n, staircase_sum(tail(n)))
    proof.use(expec_monotone_convergence, s=sums)


@nth_staircase.theorem(shows=expected(staircase(n, X(omega))) == Normal(staircase_sum(to_real(n))))
def expec_staircase(proof: Proof) -> None:
    """The expected value of the paper's staircase is the paper's sum."""
    proof.rewrite(staircase)
    proof.by(proof.unfolded(proof.use(has_expec_staircase(tail=PRINTED_TAIL)).conclusion), alone=True)


PAPER_SUMS = Lambda(n, staircase_sum(to_real(n)))


@nonneg_quantity.theorem(shows=rises_to(PAPER_SUMS, second_moment(p, X)))
def second_moment_staircase(proof: Proof) -> None:
    """The second moment, finite or not, is the limit of the paper's sums."""
    proof.use(staircase_with_sums_rise, tails_admissible())


@nonneg_quantity.theorem(shows=rises_to(Lambda(n, staircase_sum(SQUARED_TAIL(n))), second_moment(p, X)))
def second_moment_staircase_squared(proof: Proof) -> None:
    """The same holds with n² in the last term."""
    proof.use(staircase_with_sums_rise, tails_admissible())


theory.result(
    "life.thm1",
    second_moment_staircase,
    expec_staircase,
    second_moment_staircase_squared,
    erratum=STAIRCASE_TAIL,
)

_HAS_REAL_LIMIT = Exists(l, converges(PAPER_SUMS, l))


@nonneg_quantity.theorem(given=[ext_lt(second_moment(p, X), PosInf)], shows=_HAS_REAL_LIMIT)
def staircase_sums_converge(proof: Proof) -> None:
    """If the second moment is finite, the sums have a real limit."""
    limit = real_part(second_moment(p, X))
    proof.use(second_moment_staircase)
    proof.use(le_of_rises_to, n=0)
    proof.witness(limit)
    proof.use(converges_of_rises_to)


_HEAVY_TAIL = ForAll(t, Implies(t >= 1, CDF(p, extended(X), t) == 1 - 1 / t))


@theory.refutation(printed=_HAS_REAL_LIMIT, given=[*nonneg_quantity.given, _HEAVY_TAIL], at={})
def staircase_sums_diverge_for_heavy_tail(proof: Proof) -> None:
    """If P(X > t) = 1/t, a real limit would be E[X²], which is at least t²·P(X > t) = t for every t."""
    heavy, square = proof.fact(_HEAVY_TAIL), pointwise(X(omega) ** 2)
    proof.contradiction()
    proof.obtain(l, converges(PAPER_SUMS, l))
    proof.use(second_moment_staircase)
    proof.use(rises_to_unique_limit)
    proof.have(has_expec(p, square, l), has_expec, measurability(proof, square))
    proof.obtain(n, And(n >= 1, l < n), exists_natural_gt(q=l))
    proof.let(x, n)
    floor_ = pointwise(x**2 * (1 - indicator(at_most(X, x), omega)))
    least = linearity(proof, floor_)
    proof.have(
        ForAll(omega, Implies(member(omega, p_space(p)), floor_(omega) <= square(omega))),
        proof.derive(x >= 1),
        alone=True,
    )
    proof.use(has_expec_le)
    proof.identity(least, x, proof.have(prob(p, at_most(X, x)) == 1 - 1 / x, at(heavy, x)))


theory.result(
    "life.eq5",
    staircase_sums_converge,
    counterexample=staircase_sums_diverge_for_heavy_tail,
    added_hypothesis="E[X²] < ∞",
    erratum=STAIRCASE_TAIL,
)
