"""Wrong variants of the gate theorems do not go through, and the solar array is the model file's tree."""

from itertools import product

import pytest

from case_studies import models, solar_array
from formal import kernel as k
from formal.models import failure_logic
from formal.tactics import ProofError
from formal.tactics.syntax import replace
from theories.fault_trees import gates, inclusion_exclusion, voting

THEOREMS = [
    gates.prob_and_gate_of_indep,
    gates.prob_or_gate,
    gates.prob_or_gate_of_indep,
    gates.prob_nor_gate_of_indep,
    gates.prob_nand_gate_of_indep,
    gates.prob_not_and_gate_of_indep,
    gates.prob_xor_gate_of_indep,
    gates.prob_not_gate,
    voting.prob_voting_gate_of_indep,
    inclusion_exclusion.inclusion_exclusion,
]


def _variants(lemma):
    """The last hypothesis is the one that each theorem most plainly needs."""
    left, right = lemma.shows.args
    yield lemma.given[:-1], lemma.shows
    yield lemma.given, left == -right
    yield lemma.given, left == 1 - right
    for part in k.subterms(right):
        if part.head is k.SUB and not part.loose:
            yield lemma.given, left == replace(right, {part: part.args[0] + part.args[1]})


@pytest.mark.parametrize("lemma", THEOREMS, ids=lambda lemma: lemma.name)
def test_wrong_variants_are_not_provable_even_from_the_true_theorem(lemma):
    right = gates.theory.start(lemma.shows, lemma.given)
    right.by(lemma(), depth=0)
    assert right.qed().conclusion is lemma.statement
    for given, shows in _variants(lemma):
        with pytest.raises(ProofError):
            gates.theory.start(shows, given).by(lemma(), depth=0)


def test_the_gate_theorems_rest_on_no_axiom():
    assert [name for lemma in THEOREMS for name in lemma.theorem.rests_on("axiom")] == []


def test_the_model_file_has_the_cut_sets_of_the_theorem():
    logic = failure_logic(models.load("solar_array"))
    names = [time.data for time in solar_array.TIMES]
    for states in product([False, True], repeat=14):
        failed = dict(zip(names, states, strict=True))
        for name, gate in logic.gates.items():
            failed[name] = {"and": all, "or": any}[gate.kind](failed[each] for each in gate.inputs)
        assert failed[logic.top(None)] == (any(states[:4] + states[6:]) or all(states[4:6]))
