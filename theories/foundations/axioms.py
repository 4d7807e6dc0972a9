"""Everything that the library assumes. Each axiom is a textbook fact, with its source.

Reference: W. Rudin, "Principles of Mathematical Analysis", third edition, 1976.
"""

from formal.tactics import REAL, Theory, Vars, exp, ln
from theories.foundations import numbers

theory = Theory("Axioms", uses=[numbers.theory])

x, y = Vars("x y", REAL)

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
