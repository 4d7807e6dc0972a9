"""The gates that `distributions` defines, for statements that need none of its theorems.

`theories.foundations.early_definitions` says why they stand apart.
"""

from theories.prelude import *
from theories.dynamic_diagrams.operators import ALWAYS, NEVER, R_AND, R_OR, R_SIMULT, TIME, Y

_early = Theory("Early definitions of gates")

first_of = _early.definition(
    "first_of", [X, Y], R_SIMULT(X, R_AND(X, Y)), "Fails with X, unless Y has failed strictly before."
)
kth_failure = _early.recursive(
    "kth_failure",
    [INT, Xs.sort, TIME],
    lambda kth: [
        kth(k, []) == If(k <= 0, ALWAYS, NEVER),
        kth(k, cons(X, Xs)) == R_AND(kth(k, Xs), R_OR(X, kth(k - 1, Xs))),
    ],
    "The time at which k of the parts have failed.",
    opaque=True,
)
