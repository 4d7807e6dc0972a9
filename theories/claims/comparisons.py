"""Comparing compound failure times by comparing their parts.

Every operator of a dynamic diagram returns one of its operands, or ∞. A comparison with its result is
therefore a Boolean combination of comparisons with the operands, and a claim depends only on the order in
which its basic components fail.

Main results: `compare_min`, `compare_max`, `compare_choice`.
"""

from collections.abc import Callable

from theories.prelude import *

theory = Theory("Comparing failure times")

a, b, s, v = Vars("a b s v", EXTREAL)  # failure times at one outcome, which may be infinite
Q = Var("Q", BOOL)


def _compares(below: Callable[[Term, Term], Term], above: Callable[[Term, Term], Term]) -> Term:
    return And(
        ext_le(v, s) == below(ext_le(a, s), ext_le(b, s)), ext_le(s, v) == above(ext_le(s, a), ext_le(s, b))
    )


@theory.theorem(given=[v == ext_min(a, b)], shows=_compares(Or, And))
def compare_min(proof: Proof) -> None:
    """The earlier of two times has passed if either has."""
    proof.by()


@theory.theorem(given=[v == ext_max(a, b)], shows=_compares(And, Or))
def compare_max(proof: Proof) -> None:
    """The later of two times has passed if both have."""
    proof.by()


def _chosen(first: Term, second: Term) -> Term:
    return If(Q, first, second)


@theory.theorem(given=[v == If(Q, a, b)], shows=_compares(_chosen, _chosen))
def compare_choice(proof: Proof) -> None:
    """A choice between two times compares as the one that is chosen."""
    proof.by()


@theory.theorem(given=[v == a], shows=And(ext_le(v, s) == ext_le(a, s), ext_le(s, v) == ext_le(s, a)))
def compare_equal(proof: Proof) -> None:
    """Equal times compare alike."""
    proof.by()


@theory.theorem(shows=And((a == b) == And(ext_le(a, b), ext_le(b, a)), ext_le(a, a)))
def ext_le_antisymm_and_refl(proof: Proof) -> None:
    """Two times are equal exactly if neither is later than the other."""
    proof.by()
