"""Comparisons of closed terms, most of which need no call of the solver."""

from fractions import Fraction
from itertools import product
from operator import le, lt, ne

import pytest

from formal.tactics import ProofError, real
from formal.tactics.numerically import numerically

VALUES = [Fraction(each) for each in ("-3", "0", "1e-300", "0.1", "1e40")]


@pytest.mark.parametrize("relation", [le, lt, ne])
def test_just_the_true_comparisons_are_proved(relation):
    for a, b in product(VALUES, repeat=2):
        claim = relation(real(a), real(b))
        if relation(a, b):
            theorem = numerically(claim)
            assert theorem.conclusion is claim and not theorem.hypotheses
            assert "enclose" in theorem.rests_on("rule") or a == b or abs(a - b) > 10**30
        else:
            with pytest.raises(ProofError):
                numerically(claim)
