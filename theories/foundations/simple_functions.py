"""Simple functions: weighted sums of finitely many indicators.

Such a function is a `Combination`. Its value at an outcome is its `score`, and its mean is its
`weighted_prob`. An inequality between simple functions holds of their means too.

Main definitions: `plus_multiple`, `total_weight`, `slices`. Main results: `simple_le`, `slices_near`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, sections 5 and 13.
"""

from theories.prelude import *
from theories.claims import combinations
from theories.claims.combinations import COMBINATION, W, no_terms, over_events, plus_term, score
from theories.claims.combinations import weighted_prob, weighted_prob_between
from theories.foundations import quantities
from theories.foundations.integrands import T, is_integrand, passes, slice_sum
from theories.foundations.quantities import by_level_set, is_integrand_iff, is_random, measurability
from theories.foundations.quantities import pointwise

theory = Theory("Simple functions", uses=[quantities.theory, combinations.theory])

U, V = Vars("U V", COMBINATION)
ZERO = no_terms()

plus_multiple = theory.recursive(
    "plus_multiple",
    [COMBINATION, REAL, COMBINATION, COMBINATION],
    lambda plus: [
        plus(U, a, ZERO) == U,
        plus(U, a, plus_term(c, A, W)) == plus_term(a * c, A, plus(U, a, W)),
    ],
    "One simple function, plus a multiple of another.",
)
total_weight = theory.recursive(
    "total_weight",
    [COMBINATION, REAL],
    lambda total: [total(ZERO) == 0, total(plus_term(c, A, W)) == absolute(c) + total(W)],
    "The sum of the weights' absolute values, which bounds the function.",
)
slices = theory.recursive(
    "slices",
    [SPACE, T.sort, REAL, INT, COMBINATION],
    lambda slices: [
        slices(p, T, d, 0) == ZERO,
        slices(p, T, d, n + 1) == plus_term(d, passes((n + 1) * d), slices(p, T, d, n)),
    ],
    "The staircase beneath T that has n steps of height d.",
)


def on_space(claim: Term) -> Term:
    """The claim about ω holds of every outcome of the space."""
    return ForAll(omega, Implies(member(omega, p_space(p)), claim))


@theory.theorem(shows=score(omega, plus_multiple(U, a, W)) == score(omega, U) + a * score(omega, W))
def score_plus_multiple(proof: Proof) -> None:
    """The values of simple functions combine as the functions do."""
    proof.by_induction(W)


@theory.theorem(
    given=[over_events(p, U), over_events(p, W)],
    shows=And(
        over_events(p, plus_multiple(U, a, W)),
        weighted_prob(p, plus_multiple(U, a, W)) == weighted_prob(p, U) + a * weighted_prob(p, W),
    ),
)
def weighted_prob_plus_multiple(proof: Proof) -> None:
    """So do their means."""
    proof.by_induction(W)


@theory.theorem(shows=absolute(score(omega, W)) <= total_weight(W), triggers=[score(omega, W)])
def score_le_total_weight(proof: Proof) -> None:
    """A simple function is bounded."""
    proof.by_induction(W)


space = theory.section(prob_space(p))


@space.theorem(
    given=[
        *[over_events(p, each) for each in (W, U, V)],
        on_space(score(omega, W) <= a * score(omega, U) + b * score(omega, V) + c),
    ],
    shows=weighted_prob(p, W) <= a * weighted_prob(p, U) + b * weighted_prob(p, V) + c,
)
def simple_le(proof: Proof) -> None:
    """A linear inequality between simple functions holds of their means."""
    part = plus_multiple(W, -a, U)
    gap = plus_multiple(part, -b, V)
    proof.use(weighted_prob_plus_multiple(U=W, a=-a, W=U))
    proof.use(weighted_prob_plus_multiple(U=part, a=-b, W=V))
    facts = score_plus_multiple, score_le_total_weight
    proof.use(weighted_prob_between(W=gap, low=-total_weight(gap), high=c), *facts)


@space.theorem(given=[over_events(p, W)], shows=is_random(pointwise(score(omega, W))))
def random_score(proof: Proof) -> None:
    """A simple function is a random variable."""
    zero, step = proof.induct(W, c, A)
    zero.rewrite(score)
    measurability(zero, pointwise(real(0)))
    step.use(step.hypothesis)
    with step.claim(is_random(pointwise(If(member(omega, A), c, 0)))) as first:
        by_level_set(first, If(c <= t, If(t >= 0, p_space(p), A), If(t >= 0, p_space(p) - A, NOTHING)))
    step.rewrite(score)
    measurability(step, pointwise(If(member(omega, A), c, 0) + score(omega, W)))


_stairs = slices(p, T, d, n)


@space.theorem(
    given=[is_integrand(p, T), n >= 0],
    shows=And(over_events(p, _stairs), weighted_prob(p, _stairs) == slice_sum(p, T, d, n)),
)
def weighted_prob_slices(proof: Proof) -> None:
    """The mean of a staircase is its sum of slices."""
    proof.have(random_variable(p, T), is_integrand_iff)
    _, step = proof.induct(n)
    step.have(passes((n + 1) * d) == p_space(p) - fail_event(p, T, (n + 1) * d), fail_event)


_height = score(omega, _stairs)


@theory.theorem(
    given=[member(omega, p_space(p)), ext_le(Normal(0), T(omega)), d > 0, n >= 0],
    shows=And(
        _height >= 0,
        ext_le(Normal(_height), T(omega)),
        _height <= n * d,
        Or(_height == n * d, And(ext_le(T(omega), Normal(_height + d)), ext_le(T(omega), Normal(n * d)))),
    ),
)
def slices_near(proof: Proof) -> None:
    """The staircase lies beneath the function, and within one step of it unless it has reached its top."""
    _, step = proof.induct(n)
    step.identity((n + 1) * d, n * d + d, step.derive(to_real(n + 1) == to_real(n) + 1, alone=True))
