"""Diagrams and classes mean what enumeration says, and the case studies are their model files."""

from fractions import Fraction
from itertools import product
from math import prod

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from case_studies import models, smart_grid, wind_turbine
from formal import kernel as k
from formal.models import class_paths
from formal.tactics import TRUE, Proof, ProofError, Vars, approximately, real
from theories.block_diagrams import diagrams, duality, structures
from theories.block_diagrams.diagrams import atomic, parallel, rbd_formula, series
from theories.cause_consequence import boxes, classes, paths
from theories.event_trees import trees
from theories.foundations.probability import EVENT, p, prob

shapes = st.recursive(
    st.integers(0, 10).map(lambda tenths: Fraction(tenths, 10)),
    lambda inner: st.tuples(st.sampled_from([all, any]), st.lists(inner, max_size=3)),
    max_leaves=6,
)


def _items(term):
    return [term.args[0], *_items(term.args[1])] if term.head is k.CONS else []


def _value(term, *facts):
    return Proof(TRUE).equation(term, *facts, unfold=True).conclusion.args[1]


def _leaves(shape):
    return [shape] if isinstance(shape, Fraction) else [leaf for part in shape[1] for leaf in _leaves(part)]


def _fold(shape, leaves, join):
    if isinstance(shape, Fraction):
        return next(leaves)
    return join(shape[0], [_fold(part, leaves, join) for part in shape[1]])


@settings(max_examples=15, derandomize=True, deadline=None)
@given(shapes)
def test_the_formula_of_any_nesting_is_the_sum_over_its_states(shape):
    chances = _leaves(shape)
    events = Vars(" ".join(f"B{i}" for i in range(len(chances))), EVENT)
    diagram = _fold(
        shape, map(atomic, events), lambda kind, parts: (series if kind is all else parallel)(parts)
    )
    facts = [k.assume(prob(p, event) == real(r)) for event, r in zip(events, chances, strict=True)]
    expected = sum(
        prod(r if up else 1 - r for r, up in zip(chances, state, strict=True))
        for state in product([True, False], repeat=len(chances))
        if _fold(shape, iter(state), lambda kind, parts: kind(parts))
    )
    assert _value(rbd_formula(p, diagram), *facts).data == expected


@pytest.mark.parametrize(
    "lemma",
    [
        diagrams.prob_rbd_struct_of_indep,
        structures.prob_four_level_of_indep,
        duality.prob_fault_tree_of_indep,
        trees.prob_node_of_disjoint,
        boxes.prob_conseq_box_of_disjoint,
        paths.prob_path_of_indep,
        classes.prob_class_of_indep_blocks,
    ],
    ids=lambda lemma: lemma.name,
)
def test_the_general_theorems_rest_on_no_axiom_and_need_their_last_hypothesis(lemma):
    assert list(lemma.theorem.rests_on("axiom")) == []
    with pytest.raises(ProofError):
        classes.theory.start(lemma.shows, lemma.given[:-1]).by(lemma(), depth=0)


def test_the_classes_list_the_paths_that_the_model_file_does():
    (diagram,) = models.load("smart_grid").trees.values()
    farms = Vars(" ".join(diagram.boxes), EVENT)
    assert [each.no_counts for each in diagram.classes] == [(down,) for down in range(9)]
    for down in 0, 2, 7:
        rules = classes.paths_with_no, classes.prefix_paths, classes.append
        listed = Proof(TRUE).equation(classes.paths_with_no(p, farms, down), *rules).conclusion.args[1]
        answers = [tuple(box.args[1].data == boxes.YES for box in _items(path)) for path in _items(listed)]
        assert sorted(answers) == sorted(class_paths(diagram, diagram.classes[down]))


def test_the_smart_grid_is_that_of_its_model_file():
    model = models.load("smart_grid")
    (diagram,) = model.trees.values()
    assert diagram.boxes == tuple(smart_grid.FARMS)
    assert smart_grid.TABLE_VALUES[smart_grid.t].data == model.time
    for name, term in zip(diagram.boxes, smart_grid.DIAGRAMS, strict=True):
        gate = model.gates[name]
        assert term.head.name == gate.kind
        rates = [model.resolve(model.components[unit].law.rate).value for unit in gate.inputs]
        assert [rate.data for rate in _items(smart_grid.TABLE_VALUES[smart_grid.RATES[name]])] == rates


def test_the_wind_turbine_is_that_of_its_model_file():
    model = models.load("wind_turbine")
    (diagram,) = model.trees.values()
    subsystems = [(model.gates[name].kind, list(model.gates[name].inputs)) for name in diagram.boxes]
    assert subsystems == [
        ("series", [part.data for part in parts])
        for parts in (wind_turbine.GENERATOR, wind_turbine.CONVERTER)
    ]
    answer = {True: boxes.YES, False: boxes.NO, None: boxes.IRRELEVANT}
    rows = {each.name: [tuple(map(answer.get, row)) for row in each.rows] for each in diagram.classes}
    assert rows == {"success": wind_turbine.SUCCESS_PATHS, "failure": wind_turbine.FAILURE_PATHS}
    assert model.time == 1


@pytest.mark.parametrize("digits, right", [("1.68254717074163e-20", True), ("1.68254717074164e-20", False)])
def test_the_smallest_class_is_pinned_to_its_last_digit(digits, right):
    lemma = smart_grid.CLASSES[8]
    blackout = lemma.shows.args[0].args[0].args[1]
    proof = smart_grid.theory.start(approximately(blackout, digits), lemma.given)
    if right:
        smart_grid.by_table(proof, 8)
        assert not proof.qed().hypotheses
    else:
        with pytest.raises(ProofError, match="enclosures do not show it"):
            smart_grid.by_table(proof, 8)
