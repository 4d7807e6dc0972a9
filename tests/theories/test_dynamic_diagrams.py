"""The algebra of dynamic diagrams: its hypotheses are needed, and its case studies are the paper's."""

import pytest

from case_studies import drive_by_wire, shuffle_exchange
from formal.render.text import text
from formal.tactics import Lambda, Not
from formal.tactics.syntax import real
from theories.dynamic_diagrams import laws, structures
from theories.dynamic_diagrams.operators import ALWAYS, R_AND, R_OR, Xs, nR_OR
from theories.dynamic_diagrams.reliability import DRBD_event
from theories.foundations.extended_reals import Normal
from theories.foundations.probability import omega, p, p_space

NEGATIVE = Lambda(omega, Normal(-1))


@pytest.mark.parametrize(
    ("left", "right"), [(R_AND(NEGATIVE, ALWAYS), ALWAYS), (R_OR(NEGATIVE, ALWAYS), NEGATIVE)]
)
def test_the_laws_of_always_fail_for_a_negative_time(left, right):
    assert laws.theory.start(left(omega) != right(omega)).qed().conclusion.head is Not


def test_no_blocks_in_parallel_work_before_time_zero():
    nothing = nR_OR([], sort=Xs.sort.args[0])
    proof = structures.theory.start(DRBD_event(p, nothing, real(-1)) == p_space(p))
    proof.by(DRBD_event)
    assert not proof.qed().hypotheses


def test_the_corrected_and_the_refuted_row_differ_in_one_sign():
    assert text(laws.after_after.shows) == "X ▷ (Y ▷ Z) = ((X ▷ Y) + (X ▷ Z)) + (Y ▷ Z)"
    assert text(laws.after_after_not_with_and.refutes[1]) == "X ▷ (Y ▷ Z) = ((X ▷ Y) + (X ▷ Z))·(Y ▷ Z)"


def test_drive_by_wire_multiplies_its_six_blocks():
    product = text(drive_by_wire.rel_drive_by_wire.shows.args[1]).replace(", t)", ")")
    assert product == "Rel(TF)·Rel(EF)·Rel(BCU)·Rel(WSP(PC, SCa, SCd))·Rel(TS)·Rel(BS)"


def test_the_shuffle_exchange_paths_have_any_length():
    statement = shuffle_exchange.rel_shuffle_exchange
    assert {each.data for each in statement.variables if each.sort is Xs.sort} == {"L1", "L2"}
    assert [str(each.head) for each in statement.given] == ["prob_space", "all_events", "mutual_indep"]
