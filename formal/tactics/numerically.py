"""A comparison of numbers as a theorem, in one call. It needs `Proof`, which itself imports `numerics`."""

from functools import cache

from formal.kernel import Term, Theorem
from formal.tactics.proof import Proof


@cache
def numerically(claim: Term) -> Theorem:
    """Prove a comparison of closed terms.

    >>> from formal.tactics import exp
    >>> numerically(exp(1) < 3).conclusion
    e¹ < 3
    """
    proof = Proof(claim)
    proof.by_numerics()
    return proof.qed()
