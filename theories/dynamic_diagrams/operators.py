"""The operators of dynamic reliability block diagrams.

A block is its failure time: a function from outcomes to the extended reals, with ∞ for "never".
Nothing is repaired. A series X·Y fails with the first of its blocks and a parallel pair X + Y with
the last; the temporal operators ▷, Δ and ⊵ make the order of failures count, and spares are built
from them. A spare's two failure times, active and dormant, are both read on the system's clock.

Main definitions: `R_AND`, `R_OR`, `R_AFTER`, `R_SIMULT`, `R_INCLUSIVE_AFTER`, `nR_AND`, `nR_OR`,
`R_WSP`, `R_CSP`, `R_HSP`.
Reference: Y. Elderhalli, O. Hasan and S. Tahar, "A Formally Verified HOL Algebra for Dynamic
Reliability Block Diagrams", Concordia University, 2019.
"""

from theories.prelude import *
from formal.render.layout import LIST, PRODUCT, SUM, set_notation
from theories.foundations import extended_reals

theory = Theory("The operators of dynamic block diagrams", uses=[extended_reals.theory])

TIME = Fun(OUTCOME, EXTREAL)
Y, Z, Xa, Xd = Vars("Y Z Xa Xd", TIME)
_x, _y = X(omega), Y(omega)


def _operator(name: str, value: Term, doc: str, sign: str, binding: int) -> Symbol:
    symbol = theory.definition(name, [X, Y], Lambda(omega, value), doc)
    # The paper gives the temporal operators no precedence, so they are always shown with brackets.
    set_notation(symbol, "{0}" + sign + "{1}", binding, inside=PRODUCT + 1 if binding != SUM else SUM + 1)
    return symbol


R_ALWAYS = theory.definition(
    "R_ALWAYS", [], Lambda(omega, Normal(0)), "The block that has failed from the start.", notation="ALWAYS"
)
R_NEVER = theory.definition(
    "R_NEVER", [], Lambda(omega, PosInf), "The block that never fails.", notation="NEVER"
)
ALWAYS, NEVER = R_ALWAYS(), R_NEVER()

R_AND = _operator("R_AND", ext_min(_x, _y), "Blocks in series: the first failure counts.", "·", PRODUCT)
R_OR = _operator("R_OR", ext_max(_x, _y), "Blocks in parallel: the last failure counts.", " + ", SUM)
R_AFTER = _operator(
    "R_AFTER", If(ext_lt(_y, _x), _x, PosInf), "Fails with X, if that is later than Y.", " ▷ ", LIST + 1
)
R_SIMULT = _operator(
    "R_SIMULT", If(_x == _y, _x, PosInf), "Fails with X, if Y fails at the same time.", " Δ ", LIST + 1
)
R_INCLUSIVE_AFTER = _operator(
    "R_INCLUSIVE_AFTER",
    If(ext_le(_y, _x), _x, PosInf),
    "Fails with X, if that is no earlier than Y.",
    " ⊵ ",
    LIST + 1,
)

nR_AND = theory.recursive(
    "nR_AND",
    [Xs.sort, TIME],
    lambda series: [series([]) == NEVER, series(cons(X, Xs)) == R_AND(X, series(Xs))],
    "Any number of blocks in series.",
)
nR_OR = theory.recursive(
    "nR_OR",
    [Xs.sort, TIME],
    lambda parallel: [parallel([]) == ALWAYS, parallel(cons(X, Xs)) == R_OR(X, parallel(Xs))],
    "Any number of blocks in parallel.",
)

R_WSP = theory.definition(
    "R_WSP",
    [Y, Xa, Xd],
    R_AND(R_AFTER(Xa, Y), R_AFTER(Y, Xd)),
    "A main part Y with a warm spare, which fails at Xa if it is active and at Xd if it is dormant.",
    notation="WSP({0}, {1}, {2})",
)
R_CSP = theory.definition(
    "R_CSP",
    [Y, X],
    R_AFTER(X, Y),
    "A main part Y with a cold spare X, which cannot fail while it waits.",
    notation="CSP({0}, {1})",
)
R_HSP = theory.definition(
    "R_HSP",
    [Y, X],
    R_OR(X, Y),
    "A main part Y with a hot spare X, which ages alike whether it waits or works.",
    notation="HSP({0}, {1})",
)
