"""Constants of `distributions` and `reliability`, for statements that need none of their theorems.

`theories.foundations.early_definitions` says why they stand apart.
"""

from theories.prelude import *
from theories.dynamic_diagrams.operators import ALWAYS, NEVER, R_AND, R_OR, R_SIMULT, TIME, Y
from theories.foundations.random_variables import s

_early = Theory("Early definitions of blocks")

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
DRBD_event = _early.definition(
    "DRBD_event",
    [p, X, t],
    p_space(p) & Lambda(omega, ext_lt(Normal(t), X(omega))),
    "The block still works at time t.",
    opaque=True,
    notation="{{1} > {2}}",
)
indep_var = _early.definition(
    "indep_var",
    [p, X, Y],
    ForAll([s, t], indep(p, fail_event(p, X, s), fail_event(p, Y, t))),
    "Two failure times are independent: all events {X ≤ s} and {Y ≤ t} are.",
)
