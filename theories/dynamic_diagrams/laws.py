"""The laws by which a dynamic block diagram is simplified.

Each holds outcome by outcome, so for all distributions and with no independence. The two laws about
`ALWAYS` need a failure time that is not negative, and a hot spare is a warm one only without a tie.

Main results: the nineteen laws of the paper's Table 6; `wsp_eq_lifetime`, `wsp_never_dormant`,
`wsp_eq_or_of_no_tie`. The last few laws are not the paper's; `formal simplify` uses them too.
Reference: Y. Elderhalli, O. Hasan and S. Tahar, "A Formally Verified HOL Algebra for Dynamic
Reliability Block Diagrams", Concordia University, 2019.
"""

from collections.abc import Sequence

from theories.prelude import *
from theories.dynamic_diagrams import operators
from theories.dynamic_diagrams.operators import ALWAYS, NEVER, R_AFTER, R_AND, R_CSP, R_HSP, R_INCLUSIVE_AFTER
from theories.dynamic_diagrams.operators import R_OR, R_SIMULT, R_WSP, Xa, Xd, Y, Z

theory = Theory("The laws of dynamic block diagrams", uses=[operators.theory])


def nonnegative(time: Term) -> Term:
    """No outcome makes the failure time negative."""
    return ForAll(omega, ext_le(Normal(0), time(omega)))


def _law(name: str, row: int | None, shows: Term, doc: str, given: Sequence[Term] = ()) -> Lemma:
    """A law that follows by comparing the failure times at any one outcome."""

    def pointwise(proof: Proof) -> None:
        proof.ext(omega)
        proof.by(*[at(proof.fact(hypothesis), omega) for hypothesis in given])

    pointwise.__doc__ = doc
    paper = f"drbd.table6.{row}" if row else None
    return theory.theorem(given=given, shows=shows, name=name, paper=paper)(pointwise)


def _constant(time: int) -> Term:
    return Lambda(omega, Normal(time))


and_always = _law(
    "and_always", 1, R_AND(X, ALWAYS) == ALWAYS, "A failed block stops a series.", [nonnegative(X)]
)
and_assoc = _law(
    "and_assoc", 2, R_AND(R_AND(X, Y), Z) == R_AND(X, R_AND(Y, Z)), "A series may be grouped in any way."
)
and_comm = _law("and_comm", 3, R_AND(X, Y) == R_AND(Y, X), "A series may be taken in any order.")
and_idem = _law("and_idem", 4, R_AND(X, X) == X, "A block counts once in a series.")
and_never = _law("and_never", 5, R_AND(X, NEVER) == X, "A perfect block takes nothing from a series.")
or_always = _law(
    "or_always", 6, R_OR(X, ALWAYS) == X, "A failed block adds nothing in parallel.", [nonnegative(X)]
)
or_assoc = _law(
    "or_assoc", 7, R_OR(R_OR(X, Y), Z) == R_OR(X, R_OR(Y, Z)), "Parallel blocks may be grouped in any way."
)
or_comm = _law("or_comm", 8, R_OR(X, Y) == R_OR(Y, X), "Parallel blocks may be taken in any order.")
or_idem = _law("or_idem", 9, R_OR(X, X) == X, "A block counts once in parallel.")
or_never = _law(
    "or_never", 10, R_OR(X, NEVER) == NEVER, "A perfect block in parallel makes the whole perfect."
)
or_absorb = _law(
    "or_absorb", 11, R_OR(X, R_AND(X, Y)) == X, "A series adds nothing beside one of its own blocks."
)

_NESTED, _AFTER_BOTH = R_AFTER(X, R_AFTER(Y, Z)), R_OR(R_AFTER(X, Y), R_AFTER(X, Z))
after_after = _law(
    "after_after",
    None,
    _NESTED == R_OR(_AFTER_BOTH, R_AFTER(Y, Z)),
    "X fails after a Y that fails after Z exactly if all three pairs are in that order.",
)
after_after_short = _law(
    "after_after_short",
    None,
    _NESTED == R_OR(R_AFTER(X, Y), R_AFTER(Y, Z)),
    "Of the three pairs, the outer one follows from the other two.",
)


@theory.refutation(
    printed=_NESTED == R_AND(_AFTER_BOTH, R_AFTER(Y, Z)),
    at={X: _constant(3), Y: _constant(2), Z: _constant(1)},
)
def after_after_not_with_and(proof: Proof) -> None:
    """Read with · in the gap, the law fails: the left side is 3 and the right side 2."""
    left, right = proof.goal.args[0].args
    proof.by(left(omega), right(omega))


theory.result(
    "drbd.table6.12",
    after_after,
    after_after_short,
    counterexample=after_after_not_with_and,
    fault="misprint",
    erratum=Erratum(
        "E9",
        printed="X ▷ (Y ▷ Z) = ((X ▷ Y) + (X ▷ Z)) (Y ▷ Z), with no operator before the last bracket.",
        fault="If the gap is read as ·, then at X = 3, Y = 2, Z = 1 the left side is 3 and the right side 2.",
        correction="The law holds with + in the gap, as does the shorter X ▷ (Y ▷ Z) = (X ▷ Y) + (Y ▷ Z).",
        origin="Most likely a sign lost in typesetting or in extracting the text: another sign in the row "
        "is broken too. We cannot tell which operator was meant, and do not count it as the authors' error.",
    ),
)

after_or_after = _law(
    "after_or_after",
    13,
    R_OR(R_AFTER(X, Y), R_AFTER(Y, X)) == NEVER,
    "Two blocks cannot each fail after the other.",
)
after_and_distrib = _law(
    "after_and_distrib",
    14,
    R_AFTER(X, R_AND(Y, Z)) == R_AND(R_AFTER(X, Y), R_AFTER(X, Z)),
    "To fail after a series is to fail after either of its blocks.",
)
theory.result("drbd.thm3.2", after_and_distrib)
and_or_distrib = _law(
    "and_or_distrib",
    15,
    R_AND(X, R_OR(Y, Z)) == R_OR(R_AND(X, Y), R_AND(X, Z)),
    "Series distributes over parallel.",
)
or_and_distrib = _law(
    "or_and_distrib",
    16,
    R_OR(X, R_AND(Y, Z)) == R_AND(R_OR(X, Y), R_OR(X, Z)),
    "Parallel distributes over series.",
)
inclusive_after_eq = _law(
    "inclusive_after_eq",
    17,
    R_INCLUSIVE_AFTER(X, Y) == R_AND(R_AFTER(X, Y), R_SIMULT(X, Y)),
    "No earlier means later or at the same time.",
)
after_or_distrib = _law(
    "after_or_distrib",
    18,
    R_AFTER(X, R_OR(Y, Z)) == R_OR(R_AFTER(X, Y), R_AFTER(X, Z)),
    "To fail after a parallel pair is to fail after both of its blocks.",
)
simult_comm = _law("simult_comm", 19, R_SIMULT(X, Y) == R_SIMULT(Y, X), "A tie has no order.")

_main, _active, _dormant = Y(omega), Xa(omega), Xd(omega)


@theory.theorem(
    given=[_dormant != _main, Implies(ext_lt(_main, _dormant), ext_lt(_main, _active))],
    shows=R_WSP(Y, Xa, Xd)(omega) == If(ext_lt(_dormant, _main), _main, _active),
    paper="drbd.eq8",
)
def wsp_eq_lifetime(proof: Proof) -> None:
    """The warm spare lasts as long as the main part if the spare has failed waiting, else as the spare."""
    proof.by()


@theory.theorem(shows=R_WSP(Y, Xa, NEVER) == R_AFTER(Xa, Y), paper="drbd.eq11")
def wsp_never_dormant(proof: Proof) -> None:
    """A warm spare that cannot fail while it waits is a cold one."""
    proof.by()


@theory.theorem(given=[ForAll(omega, X(omega) != Y(omega))], shows=R_WSP(Y, X, X) == R_OR(X, Y))
def wsp_eq_or_of_no_tie(proof: Proof) -> None:
    """A warm spare that ages alike in both states is a hot one, unless it fails with the main part."""
    proof.by()


@theory.refutation(printed=R_WSP(Y, X, X) == R_OR(X, Y), at={X: _constant(1), Y: _constant(1)})
def wsp_ne_or_at_tie(proof: Proof) -> None:
    """If both fail at time 1, the warm spare never fails and the hot one fails at 1."""
    left, right = proof.goal.args[0].args
    proof.by(left(omega), right(omega))


theory.result(
    "drbd.eq10",
    wsp_eq_or_of_no_tie,
    counterexample=wsp_ne_or_at_tie,
    added_hypothesis="X ≠ Y: spare and main part never fail at the same time, as the paper itself assumes",
    erratum=Erratum(
        "E11",
        printed="Only Q_hotspare = X + Y, and that the hot spare is a special case of the warm one. The "
        "equation WSP(Y, X, X) = X + Y is our reading of that sentence.",
        fault="At X = Y = 1 neither fails after the other, so the left side is ∞ while the right side is 1.",
        correction="The equation holds wherever X ≠ Y.",
        origin="Our reading, and no fault of the paper. Its Section 2.1 says that ties can be neglected, so "
        "the added hypothesis is its own.",
        is_remark=True,
    ),
)

_LATER, _TIED, _NO_EARLIER = R_AFTER(X, Y), R_SIMULT(X, Y), R_INCLUSIVE_AFTER(X, Y)
_FURTHER = [
    _law(name, None, shows, doc)
    for name, shows, doc in (
        ("csp_eq_after", R_CSP(Y, X) == _LATER, "A cold spare fails after its main part."),
        ("hsp_eq_or", R_HSP(Y, X) == R_OR(X, Y), "A hot spare is in parallel with its main part."),
        (
            "and_absorb",
            R_AND(X, R_OR(X, Y)) == X,
            "A parallel group adds nothing to a series with its own block.",
        ),
        ("after_self", R_AFTER(X, X) == NEVER, "No block fails after itself."),
        ("after_never", R_AFTER(X, NEVER) == NEVER, "No block fails after one that never does."),
        ("never_after", R_AFTER(NEVER, X) == NEVER, "A perfect block fails after nothing."),
        ("simult_self", R_SIMULT(X, X) == X, "A block fails together with itself."),
        ("simult_never", R_SIMULT(X, NEVER) == NEVER, "No block fails together with a perfect one."),
        ("inclusive_after_self", R_INCLUSIVE_AFTER(X, X) == X, "A block fails no earlier than itself."),
        ("inclusive_after_never", R_INCLUSIVE_AFTER(X, NEVER) == NEVER, "A failure is earlier than never."),
        ("never_inclusive_after", R_INCLUSIVE_AFTER(NEVER, X) == NEVER, "A perfect block stays perfect."),
        ("and_after_left", R_AND(X, _LATER) == X, "X ▷ Y does not fail before X."),
        ("and_after_right", R_AND(Y, _LATER) == Y, "X ▷ Y does not fail before Y."),
        ("or_after_left", R_OR(X, _LATER) == _LATER, "X ▷ Y outlasts X."),
        ("or_after_right", R_OR(Y, _LATER) == _LATER, "X ▷ Y outlasts Y."),
        ("and_simult", R_AND(X, _TIED) == X, "X Δ Y does not fail before X."),
        ("or_simult", R_OR(X, _TIED) == _TIED, "X Δ Y outlasts X."),
        ("and_inclusive_after", R_AND(X, _NO_EARLIER) == X, "X ⊵ Y does not fail before X."),
        ("or_inclusive_after", R_OR(X, _NO_EARLIER) == _NO_EARLIER, "X ⊵ Y outlasts X."),
        (
            "and_inclusive_after_both",
            R_AND(_NO_EARLIER, R_INCLUSIVE_AFTER(Y, X)) == R_OR(X, Y),
            "To fail in one order or the other is just that both fail.",
        ),
        (
            "and_or_and",
            R_AND(X, R_OR(Y, R_AND(X, Z))) == R_AND(X, R_OR(Y, Z)),
            "In series with X, a deeper X counts as working.",
        ),
        (
            "or_and_or",
            R_OR(X, R_AND(Y, R_OR(X, Z))) == R_OR(X, R_AND(Y, Z)),
            "In parallel with X, a deeper X counts as failed.",
        ),
    )
]

#: The laws whose right side is the simpler one, and those whose left side is.
REDUCING = (
    and_always, and_never, or_always, or_never, and_idem, or_idem, or_absorb, after_or_after,
    wsp_never_dormant, wsp_eq_or_of_no_tie, *_FURTHER,
)  # fmt: skip
EXPANDING = (inclusive_after_eq, after_and_distrib, after_or_distrib, and_or_distrib, or_and_distrib)
