"""The audit's repairable component is repaired, and tells a right availability from a wrong one."""

from fractions import Fraction

import pytest

from formal.audit.evaluator import Evaluator
from formal.audit.values import Built
from formal.tools.library.instances.repairs import Endless
from formal.tools.library.instances.spaces import PRODUCT
from formal.tools.library.instances.vocabulary import VOCABULARY
from theories.availability.alternation import exp_cycles
from theories.availability.cycles import X, up
from theories.availability.exponential import inst_avail, m
from theories.prelude import FST, Reliability, p, prob, t

RATES = Fraction(3, 4), Fraction(2, 5)
PART = Endless(*RATES)


def holds(claim, part=PART, rates=RATES):
    return Evaluator(VOCABULARY).value(
        claim, {p: PRODUCT, X: part, m: Built("pair", rates), t: Fraction(1, 2)}
    )


def test_it_has_the_law_and_the_availability_of_its_own_rates_only():
    for claim in exp_cycles(p, X, m), prob(p, up) == inst_avail(m, t):
        assert holds(claim) and not holds(claim, rates=(RATES[0], Fraction(401, 1000)))
    assert holds(prob(p, up) > Reliability(p, FST(X(0)), t))


@pytest.mark.parametrize("part", [lambda _: PART(0), lambda k: PART(k - k % 2), lambda k: PART(min(k, 2))])
def test_cycles_that_repeat_are_not_independent(part):
    assert not holds(exp_cycles(p, X, m), part)
