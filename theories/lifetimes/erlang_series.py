"""The Erlang distribution function in Horner's form, which can be evaluated for any number of phases.

The sum 1 + x + x²/2! + … of k terms is 1 + x/1·(1 + x/2·(1 + …)). `series_rest` ties the sum to its
innermost brackets, and one step adds a bracket, so that k phases take k steps and no powers or factorials.

Main definition: `series_rest`. Main result: `prob_fail_of_series_rest`.
Reference: M. Rausand and A. Høyland, "System Reliability Theory", second edition, 2004, chapter 2.
"""

from theories.prelude import *
from theories.foundations.calculus.sums import factorial, one_le_factorial
from theories.lifetimes import distributions
from theories.lifetimes.distributions import erlang_dist, prob_fail_of_erlang_dist

theory = Theory("The Erlang series in Horner's form", uses=[distributions.theory])

_TERMS = Lambda(i, power(x, i) / factorial(i))

series_rest = theory.definition(
    "series_rest",
    [x, k, n, r],
    partial_sum(_TERMS, k) == partial_sum(_TERMS, n) + _TERMS(n) * r,
    "The terms of the exponential series from the n-th to just before the k-th add up to r times the n-th.",
)


@theory.theorem(given=[And(n >= 0, k == n + 1)], shows=series_rest(x, k, n, 1))
def series_rest_last(proof: Proof) -> None:
    """The last term is the innermost bracket."""
    proof.by(partial_sum(_TERMS, n + 1))


@theory.theorem(
    given=[And(n >= 0, j == n + 1), series_rest(x, k, j, r)], shows=series_rest(x, k, n, 1 + x / j * r)
)
def series_rest_step(proof: Proof) -> None:
    """Each term is x/j times the one before."""
    proof.use(one_le_factorial())
    steps = (
        proof.have(power(x, j) == x * power(x, n), power(x, n + 1)),
        proof.have(factorial(j) == j * factorial(n), factorial(n + 1)),
    )
    ratio = proof.identity(_TERMS(n) + _TERMS(j) * r, _TERMS(n) * (1 + x / j * r), *steps)
    proof.by(partial_sum(_TERMS, n + 1), only=[ratio, n >= 0, j == n + 1, series_rest(x, k, j, r)])


@theory.theorem(
    given=[erlang_dist(p, X, k, c), t >= 0, series_rest(c * t, k, 0, r)],
    shows=prob(p, fail_event(p, X, t)) == 1 - exp(-(c * t)) * r,
)
def prob_fail_of_series_rest(proof: Proof) -> None:
    """The failure probability of an Erlang lifetime, once all the brackets are there."""
    proof.by(prob_fail_of_erlang_dist())
