"""Everything that the library assumes. Each axiom is a textbook fact, with its source.

Reference: W. Rudin, "Principles of Mathematical Analysis", third edition, 1976.
"""

from formal.tactics import REAL, And, Exists, ForAll, Implies, Theory, Vars, exp, ln
from theories.foundations.calculus import definitions
from theories.foundations.calculus.definitions import (
    G,
    antiderivative,
    continuous_on,
    f,
    integrable,
    sequence_limit,
)
from theories.foundations.numbers import converges, n, s

theory = Theory("Axioms", uses=[definitions.theory])

a, b, x, y = Vars("a b x y", REAL)

exp_add = theory.axiom(
    "exp_add", shows=exp(x + y) == exp(x) * exp(y), source="The addition formula (Rudin, Theorem 8.6)."
)
one_add_le_exp = theory.axiom(
    "one_add_le_exp",
    shows=1 + x <= exp(x),
    source="The exponential lies above its tangent at 0 (from Rudin, Theorem 8.6).",
)
exp_ln = theory.axiom(
    "exp_ln",
    given=[x > 0],
    shows=exp(ln(x)) == x,
    source="The logarithm inverts the exponential (Rudin, chapter 8).",
    triggers=[ln(x)],
)
monotone_bounded_converges = theory.axiom(
    "monotone_bounded_converges",
    given=[ForAll(n, Implies(n >= 0, And(s(n) <= s(n + 1), s(n) <= b)))],
    shows=converges(s, sequence_limit(s)),
    source="The reals are complete: a bounded increasing sequence converges (Rudin, Theorem 3.14).",
)
mean_value = theory.axiom(
    "mean_value",
    given=[a < b, antiderivative(G, f, a, b)],
    shows=Exists(x, And(a < x, x < b, G(b) - G(a) == f(x) * (b - a))),
    source="The mean value theorem (Rudin, Theorem 5.10).",
)
integrable_of_continuous = theory.axiom(
    "integrable_of_continuous",
    given=[a <= b, continuous_on(f, a, b)],
    shows=integrable(f, a, b),
    source="The fundamental theorem: a continuous function has an antiderivative (Rudin, Theorem 6.20).",
)
