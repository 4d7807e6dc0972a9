"""The "before" operators of dynamic fault trees, which mirror ▷ and ⊵.

Main definitions: `before`, `incl_before`. Main result: `incl_before_eq`.
"""

from theories.prelude import *
from theories.dynamic_diagrams import operators
from theories.dynamic_diagrams.operators import R_AND, R_SIMULT, Y

theory = Theory("Failing first", uses=[operators.theory])

_x, _y = X(omega), Y(omega)

before = theory.definition(
    "before",
    [X, Y],
    Lambda(omega, If(ext_lt(_x, _y), _x, PosInf)),
    "Fails with X, if that is earlier than Y.",
)
incl_before = theory.definition(
    "incl_before",
    [X, Y],
    Lambda(omega, If(ext_le(_x, _y), _x, PosInf)),
    "Fails with X, if that is no later than Y.",
)


@theory.theorem(shows=incl_before(X, Y) == R_AND(before(X, Y), R_SIMULT(X, Y)))
def incl_before_eq(proof: Proof) -> None:
    """To fail no later is to fail earlier or at the same time."""
    proof.by()
