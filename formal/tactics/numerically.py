"""A comparison of numbers as a theorem, in one call. It needs `Proof`, which itself imports `numerics`."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache, reduce

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.tactics import derived
from formal.tactics.proof import Proof
from formal.tactics.syntax import Vars, real

_a, _b = Vars("a b", k.REAL)
_BITS, _LARGEST = 192, 2**100


def in_unit_interval(terms: Sequence[Term]) -> Term:
    """That each term is at least 0 and below 1, worded so that the enclose rule proves it as it stands.

    The rule's bounds are in binary, and to compare them with a decimal would take a call of the solver.

    >>> claim = in_unit_interval([k.EXP(1) - real("2.7")])
    >>> enclosed(claim, 64).conclusion is claim
    True
    """
    floors = [k.TO_REAL(k.FLOOR(each)) for each in terms]
    total = reduce(k.ADD, [each * each for each in floors])
    return k.And(real(0) <= total, total <= 0)


def enclosed(claim: Term, bits: int) -> Theorem:
    """⊢ a claim of `in_unit_interval`. Raises `KernelError` if so many bits do not show it."""
    theorem = k.enclose(claim.args[0].args[1], bits)
    if theorem.conclusion is not claim:
        raise k.KernelError("the enclosure does not show it")
    return theorem


@cache
def _by_sign(relation: k.Symbol) -> Theorem:
    """Scaled down to between −1 and 1, a difference has the floor −1 just if it is negative."""
    rise, fall = (k.TO_REAL(k.FLOOR(each / _LARGEST)) for each in (_b - _a, _a - _b))
    zero, claim = {k.LE: (rise, _a <= _b), k.LT: (fall + 1, _a < _b), k.EQ: (rise + fall + 1, _a != _b)}[
        relation
    ]
    return derived.evident(k.IMPLIES(in_unit_interval([zero]), claim))


@cache
def numerically(claim: Term) -> Theorem:
    """Prove a comparison of closed terms.

    >>> from formal.tactics import exp
    >>> numerically(exp(1) < 3).conclusion
    e¹ < 3
    """
    is_unequal = claim.head is k.NOT and claim.args[0].head is k.EQ
    sides = claim.args[0] if is_unequal else claim
    if (is_unequal or claim.head in (k.LE, k.LT)) and sides.args[0].sort is k.REAL:
        with suppress(k.KernelError):
            rule = k.instantiate(_by_sign(sides.head), {_a: sides.args[0], _b: sides.args[1]})
            return k.modus_ponens(rule, enclosed(rule.conclusion.args[0], _BITS))
    proof = Proof(claim)
    proof.by_numerics()
    return proof.qed()
