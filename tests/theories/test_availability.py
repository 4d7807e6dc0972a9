"""Wrong limits do not go through, and the solar array with repair is that of its model files."""

from dataclasses import replace
from itertools import product

import pytest

from case_studies import models
from case_studies import solar_array_availability as solar
from formal.models import failure_logic
from formal.tactics import Lambda, Not, ProofError, member, pair, real
from theories.availability import diagrams, gates, units
from theories.availability.cycles import avail_event, finite_cycles
from theories.availability.exponential import positive_rates
from theories.foundations.extended_reals import Normal, PosInf
from theories.foundations.probability import omega, p, p_space


def test_the_block_diagram_is_that_of_its_model_file():
    model = models.load("solar_array_availability")
    top = model.gates[model.top(None)]
    stages = [model.gates[name].inputs if name in model.gates else (name,) for name in top.inputs]
    assert (top.kind, tuple(stages)) == ("series", solar.STAGES)
    assert {model.gates[name].kind for name in top.inputs if name in model.gates} == {"parallel"}
    for name, component in model.components.items():
        rates = [model.resolve(each).value for each in (component.law.rate, component.law.repair)]
        assert [each.data for each in solar.DIAGRAM_RATES[solar.UNIT_RATES[name]].args] == rates


def test_the_fault_tree_is_that_of_its_model_file():
    logic = failure_logic(models.load("solar_array_unavailability"))
    names = [part.data for part in solar.PARTS]
    for states in product([False, True], repeat=14):
        down = dict(zip(names, states, strict=True))
        for name, gate in logic.gates.items():
            down[name] = {"and": all, "or": any}[gate.kind](down[each] for each in gate.inputs)
        assert down[logic.top(None)] == (any(states[:4] + states[6:]) or all(states[4:6]))


@pytest.mark.parametrize(
    "time, cycle", [("0", 0), ("1.9", 0), ("2", None), ("2.9", None), ("3", 1), ("1000", 1), ("-1", None)]
)
def test_a_component_is_up_from_the_start_of_a_cycle_until_just_before_its_failure(time, cycle):
    lasting = [Lambda(omega, each) for each in (Normal(2), Normal(1), PosInf, Normal(5))]
    component = finite_cycles([pair(*lasting[:2]), pair(*lasting[2:])])
    for index in range(3):
        within = member(omega, avail_event(p, component, index, real(time)))
        claim = within if index == cycle else Not(within)
        proof = units.theory.start(claim, [member(omega, p_space(p))])
        proof.by(avail_event)
        assert proof.qed().conclusion.args[1] is claim


def test_a_limit_with_the_shares_exchanged_is_not_proved():
    wrong = replace(diagrams.SERIES, formula=lambda a, u: diagrams.all_of(u))
    proof = diagrams.theory.start(**wrong.in_the_limit)
    with pytest.raises(ProofError):
        wrong.take_to_limit(proof, diagrams.series_avail_at)


def test_a_limit_needs_positive_rates():
    statement = gates.NOT_GATE.in_the_limit
    given = [each for each in statement["given"] if each.head is not positive_rates]
    with pytest.raises(ProofError):
        gates.NOT_GATE.take_to_limit(gates.theory.start(statement["shows"], given), gates.not_gate_unavail_at)


def test_a_limit_needs_independence():
    statement = diagrams.SERIES.in_the_limit
    proof = diagrams.theory.start(statement["shows"], statement["given"][:-1])
    with pytest.raises(ProofError):
        diagrams.SERIES.take_to_limit(proof, diagrams.series_avail_at)
