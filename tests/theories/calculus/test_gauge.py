"""The gauge integral and densities, used as a theory file would use them."""

from fractions import Fraction

import pytest

from formal.audit.evaluator import Evaluator
from formal.audit.findings import find_instance
from formal.audit.reals import Unknown
from formal.audit.search import Statement
from formal.tactics import TRUE, And, If, Lambda, ProofError, exp, real
from formal.tools.library.index import library
from formal.tools.library.instances.vocabulary import VOCABULARY
from theories.foundations import axioms
from theories.foundations.calculus import piecewise
from theories.foundations.calculus.gauge import almost_everywhere, gauge_integral, has_gauge_integral
from theories.foundations.calculus.piecewise import integrate_pieces
from theories.foundations.letters import c, t, x, y

ZERO = Lambda(x, real(0))
CUT_OFF = Lambda(x, If(x < c, exp(-x), 0))


def knowing(*given):
    return piecewise.theory.start(TRUE, given=given)


@pytest.mark.parametrize("name", ["mean_value", "integrable_of_continuous"])
def test_the_classical_theorems_rest_on_completeness_alone(name):
    assert getattr(axioms, name).theorem.rests_on("axiom") == ["monotone_bounded_converges"]


def test_a_function_with_a_jump_is_integrated():
    proof = knowing(c >= 0, t >= c)
    integrate_pieces(proof, CUT_OFF, [0, c, t], [Lambda(x, exp(-x)), ZERO])
    proof.have(gauge_integral(CUT_OFF, 0, t) == 1 - exp(-c))
    with pytest.raises(ProofError):
        proof.have(gauge_integral(CUT_OFF, 0, t) == 1 - exp(-t))


@pytest.mark.parametrize(
    ("given", "points", "pieces"),
    [
        ([c >= 0, t >= c], [0, t], [Lambda(x, exp(-x))]),  # the jump is left out
        ([c >= 0], [0, c, t], [Lambda(x, exp(-x)), ZERO]),  # t may lie before c
        ([c >= 0, t >= c], [0, c, t], [ZERO]),  # a piece is missing
        ([], [0], []),
    ],
)
def test_wrong_pieces_are_refused(given, points, pieces):
    with pytest.raises(ProofError):
        integrate_pieces(knowing(*given), CUT_OFF, points, pieces)


@pytest.mark.parametrize(
    ("integrand", "value"),
    [
        (Lambda(x, If(And(x > real("0.3"), x < real("0.7")), x, 0)), 0.2),
        (Lambda(x, If(x * x < 2, real(1), 0)), 2**0.5),
        (Lambda(y, gauge_integral(Lambda(x, If(x > y, real(1), 0)), 0, 1)), 0.5),
    ],
)
def test_the_audit_finds_the_jumps(integrand, value):
    evaluator = Evaluator(VOCABULARY)
    assert float(evaluator.value(gauge_integral(integrand, 0, 2))) == pytest.approx(value, abs=1e-12)
    assert not evaluator.value(has_gauge_integral(integrand, 0, 2, real("0.25")))


def test_the_audit_knows_a_null_set_and_refuses_a_reversed_interval():
    evaluator = Evaluator(VOCABULARY)
    assert evaluator.value(almost_everywhere(Lambda(x, x != 1), 0, 2))
    assert not evaluator.value(almost_everywhere(Lambda(x, x < 1), 0, 2))
    with pytest.raises(Unknown):
        evaluator.value(gauge_integral(ZERO, t, 0), {t: Fraction(1)})


@pytest.mark.parametrize(
    "name", ["rel_warm_spare_of_joint_pdf", "has_expec_iff_integral_of_pdf", "has_expec_of_uniform_dist"]
)
def test_a_theorem_about_densities_has_an_instance(name):
    lemma = library().entries[name]
    assert find_instance(Statement.of(name, lemma.statement), VOCABULARY)[0].status == "instance"
