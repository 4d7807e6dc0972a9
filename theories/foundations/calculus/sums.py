"""Finite sums, natural powers and factorials.

Main definition: `factorial`. Main results: `partial_sum_le`, `partial_sum_telescope`, `geometric_sum`,
`bernoulli_inequality`.
"""

from theories.prelude import *
from theories.foundations import exponential
from theories.foundations.axioms import exp_add
from theories.foundations.early_definitions import factorial as factorial
from theories.foundations.numbers import SEQUENCE, s

theory = Theory("Sums, powers and factorials", uses=[exponential.theory])

m = Var("m", INT)
u = Var("u", SEQUENCE)

theory.include(factorial)

natural = theory.section(n >= 0)


@natural.theorem(shows=factorial(n) >= 1)
def one_le_factorial(proof: Proof) -> None:
    """A factorial is at least 1."""
    proof.by_induction(n)


@natural.theorem(shows=partial_sum(Lambda(i, s(i) + u(i)), n) == partial_sum(s, n) + partial_sum(u, n))
def partial_sum_add(proof: Proof) -> None:
    """Sums add term by term."""
    proof.by_induction(n)


@natural.theorem(shows=partial_sum(Lambda(i, c * s(i)), n) == c * partial_sum(s, n))
def partial_sum_scale(proof: Proof) -> None:
    """A constant factor leaves a sum."""
    proof.by_induction(n)


@natural.theorem(
    given=[ForAll(i, Implies([i >= 0, i < n], s(i) <= u(i)))], shows=partial_sum(s, n) <= partial_sum(u, n)
)
def partial_sum_le(proof: Proof) -> None:
    """Smaller terms make a smaller sum."""
    with proof.claim(
        Implies(m <= n, partial_sum(s, m) <= partial_sum(u, m)), fixing=[m], given=[m >= 0]
    ) as upto:
        upto.by_induction(m)
    proof.by(at(upto.qed(), n))


@natural.theorem(
    given=[ForAll(i, Implies([i >= 0, i < n], s(i) == u(i)))], shows=partial_sum(s, n) == partial_sum(u, n)
)
def partial_sum_congr(proof: Proof) -> None:
    """Equal terms make equal sums."""
    proof.use(partial_sum_le())
    proof.use(partial_sum_le, u=s)


@natural.theorem(shows=partial_sum(Lambda(i, s(i + 1) - s(i)), n) == s(n) - s(0))
def partial_sum_telescope(proof: Proof) -> None:
    """A sum of differences collapses."""
    proof.by_induction(n)


@natural.theorem(shows=(1 - x) * partial_sum(Lambda(i, power(x, i)), n) == 1 - power(x, n))
def geometric_sum(proof: Proof) -> None:
    """The geometric sum, in the form that holds at ratio 1 too."""
    proof.by_induction(n)


@natural.theorem(given=[x > 0], shows=power(x, n) > 0)
def power_pos(proof: Proof) -> None:
    """A power of a positive number is positive."""
    proof.by_induction(n)


@natural.theorem(given=[x >= 0], shows=power(x, n) >= 0)
def power_nonneg(proof: Proof) -> None:
    """A power of a number that is not negative is not negative."""
    proof.by_induction(n)


@natural.theorem(given=[m >= 0], shows=power(x, m + n) == power(x, m) * power(x, n))
def power_add(proof: Proof) -> None:
    """Exponents add."""
    _, step = proof.induct(n)
    step.by(power(x, m + n + 1))


@natural.theorem(shows=power(x * y, n) == power(x, n) * power(y, n))
def power_mul(proof: Proof) -> None:
    """A power of a product."""
    proof.by_induction(n)


@natural.theorem(shows=absolute(power(x, n)) == power(absolute(x), n))
def abs_power(proof: Proof) -> None:
    """The absolute value passes through a power."""
    proof.by_induction(n)


@natural.theorem(shows=power(exp(x), n) == exp(n * x))
def power_exp(proof: Proof) -> None:
    """A power of an exponential."""
    zero, step = proof.induct(n)
    zero.by(exp_zero)
    step.by(exp_add(x=n * x, y=x))


@natural.theorem(given=[x >= 0], shows=1 + n * x <= power(1 + x, n))
def bernoulli_inequality(proof: Proof) -> None:
    """Compound growth is at least simple growth."""
    proof.by_induction(n)


@natural.theorem(given=[x >= 0, x <= y], shows=power(x, n) <= power(y, n))
def power_le_power(proof: Proof) -> None:
    """A larger base gives a larger power."""
    proof.by_induction(n, power_nonneg)
