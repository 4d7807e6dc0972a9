"""The sum of i²·Pⁱ, which the paper needs for the exponential distribution's staircase.

Main definition: `two_to`. Main results: `sum_squares_geometric`, `sum_squares_geometric_exp`.
Reference: N. Abbasi, O. Hasan and S. Tahar, "Formal Lifetime Reliability Analysis Using Continuous Random
Variables", 2010, proof of Theorem 2.
"""

from theories.prelude import *
from formal.render.layout import set_notation
from theories.foundations import exponential

theory = Theory("A sum of squares and powers", uses=[exponential.theory])

m, P = Vars("m P", REAL)
M = Var("M", INT)  # how many terms a sum has

two_to = theory.recursive(
    "two_to",
    [INT, INT],
    lambda two_to: [two_to(0) == 1, two_to(n + 1) == 2 * two_to(n)],
    "A power of 2, as an integer.",
)
set_notation(two_to, "2^{0}")

#: The chance that an exponential lifetime of rate m lasts one more step of length 1/2ⁿ.
STEP_SURVIVAL = exp(-(m / two_to(n)))


def square_sum(ratio: Term, count: Term) -> Term:
    """The sum of i²·ratioⁱ over the first `count` values of i."""
    return partial_sum(Lambda(i, i**2 * power(ratio, i)), count)


def _closed_form(count: Term) -> Term:
    top = count**2 * P**2 - 2 * count**2 * P + count**2 - 2 * count * P**2 + 2 * count * P + P**2 + P
    return (power(P, count) * top - P * (P + 1)) / (P - 1) ** 3


def _in_three_parts(ratio: Term, count: Term) -> Term:
    return (
        count**2 * power(ratio, count) / (ratio - 1)
        - 2 * count * power(ratio, count + 1) / (ratio - 1) ** 2
        + (power(ratio, count) - 1) * ratio * (ratio + 1) / (ratio - 1) ** 3
    )


@theory.theorem(given=[n >= 0], shows=two_to(n) > n, triggers=[two_to(n)])
def two_to_gt(proof: Proof) -> None:
    """The powers of 2 outgrow their exponents."""
    proof.by_induction(n)


@theory.theorem(given=[P != 1, M >= 0], shows=square_sum(P, M) == _closed_form(M))
def sum_squares_geometric(proof: Proof) -> None:
    """The sum of i²·Pⁱ in closed form, for any ratio but 1."""
    zero, step = proof.induct(M)
    zero.by_algebra(partial_sum, power)
    step.by_algebra(partial_sum, power, step.have(square_sum(P, M) == _closed_form(M)))


@theory.refutation(printed=ForAll(M, Implies(M >= 0, square_sum(P, M) == _closed_form(M))), at={P: 1})
def sum_squares_geometric_fails_at_one(proof: Proof) -> None:
    """At P = 1 the closed form is 0/0 for every M, which cannot be both the sums 0 and 1."""
    printed = proof.contradiction()
    claimed = proof.derive(printed.conclusion.args[0].args[0])
    for count in (1, 2):
        instance = proof.use(at(claimed, count))
        proof.evaluate(instance.conclusion)


theory.result(
    "life.sum_i2",
    sum_squares_geometric,
    counterexample=sum_squares_geometric_fails_at_one,
    added_hypothesis="P ≠ 1",
)


@theory.theorem(given=[m > 0, n >= 0], shows=And(STEP_SURVIVAL < 1, n * two_to(n) >= 0))
def step_survival_lt_one(proof: Proof) -> None:
    """Each step of the staircase has some chance of failure."""
    proof.have(m / two_to(n) > 0, two_to_gt)
    proof.by(exp_lt_of_lt, exp_zero, two_to_gt)


@theory.theorem(given=[P != 1, M >= 0], shows=square_sum(P, M) == _in_three_parts(P, M))
def sum_squares_geometric_in_parts(proof: Proof) -> None:
    """The closed form, sorted by powers of M."""
    proof.by_algebra(sum_squares_geometric, power)


@theory.theorem(
    given=[m > 0, n >= 0],
    shows=square_sum(STEP_SURVIVAL, n * two_to(n)) == _in_three_parts(STEP_SURVIVAL, n * two_to(n)),
    paper="life.sum_i2.exp",
)
def sum_squares_geometric_exp(proof: Proof) -> None:
    """The sum over the n·2ⁿ steps of an exponential lifetime's staircase."""
    proof.use(step_survival_lt_one)
    proof.use(sum_squares_geometric_in_parts)
