"""Cut sets and importance as theorems: what each theorem says, against enumeration of the states."""

import json
import pickle
import random
from fractions import Fraction
from math import prod

import pytest
from click.testing import CliRunner

from formal import kernel as k
from formal.circuits.budget import Exhausted, TooLarge
from formal.cli import main
from formal.models import and_, build, component, not_, or_
from formal.tactics.numerics import bounds
from formal.tools.analysis import importance
from formal.tools.analysis.cut_set_proofs import CutSetProofs
from formal.tools.analysis.equivalence import failure_event
from tests.tools.analysis.test_properties import agrees, chance, fails, random_model, states
from theories.analysis import System, analyze
from theories.analysis.counting import OMEGA
from theories.foundations.probability import EVENT, NOTHING


def holds(event, failed):
    """Whether an outcome at which just these components have failed is in the event."""
    if event is OMEGA or event is NOTHING or event.head == "var":
        return event is OMEGA or event.data in failed
    if event.head is k.AT_LEAST:
        cells = k.subterms(event.args[2], children=lambda cell: cell.args[1:])
        return sum(holds(cell.args[0], failed) for cell in cells if cell.args) >= event.args[1].data
    a, b = (holds(each, failed) for each in event.args)
    return {k.UNION: a or b, k.INTER: a and b, k.DIFF: a and not b}[event.head]


def measured(term, model, q):
    """The exact value of a difference or quotient of probabilities."""
    if term.head in (k.SUB, k.DIV):
        a, b = (measured(each, model, q) for each in term.args)
        return a - b if term.head is k.SUB else a / b
    return chance([state for state in states(model) if holds(term.args[1], state)], q)


def enumerated(seed):
    model = random_model(random.Random(1000 + seed), size=5)
    failing = [state for state in states(model) if fails(model, state)]
    minimal = [state for state in failing if not any(other < state for other in failing)]
    return (
        model,
        {name: each.law.probability.value for name, each in model.components.items()},
        failing,
        minimal,
    )


@pytest.mark.parametrize("seed", range(15))
def test_the_theorems_about_cut_sets_are_about_the_top_and_the_listed_sets(seed):
    model, q, failing, minimal = enumerated(seed)
    found, top = analyze(model, cut_sets=True, listed=100).results[0].cut_sets, failure_event(model)
    assert found.assurance == "proved" and len(found.minimal) == len(found.enclosures) == len(minimal)
    for (names, value), theorem, enclosure in zip(
        found.most_probable, found.minimal, found.enclosures, strict=True
    ):
        alone, all_failed = theorem.conclusion.args
        assert alone is k.substitute(top, {k.Var(name, EVENT): NOTHING for name in q if name not in names})
        assert all(holds(all_failed, state) == (set(names) <= state) for state in states(model))
        lower, upper = bounds(enclosure)
        assert lower <= prod(q[name] for name in names) <= upper and agrees(
            value, prod(q[name] for name in names)
        )
    is_coherent = all(any(each <= state for each in minimal) == (state in failing) for state in states(model))
    assert (found.count_assurance == "proved") == bool(found.complete) <= is_coherent
    if found.complete:
        assert found.complete.conclusion.args[0] is top
    else:
        assert "negates" in found.count_reason


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("flags_one_by_one", [False, True])
def test_importance_is_enclosed_also_for_flags(seed, flags_one_by_one, monkeypatch):
    model, q, failing, minimal = enumerated(seed)
    if flags_one_by_one:
        if not System(model).flags:
            return
        usual = System.diagram_fixing

        def refusing(self, fixed, most_steps=float("inf")):
            if most_steps < float("inf"):
                raise TooLarge
            return usual(self, fixed)

        monkeypatch.setattr(System, "diagram_fixing", refusing)
    (result,), total = analyze(model, importance=True).results, chance(failing, q)
    for row in result.importance:
        failed, working = (chance(failing, q | {row.event: state}) for state in (1, 0))
        assert agrees(row.birnbaum, failed - working) and agrees(row.fussell_vesely, total - working, total)
        assert agrees(row.risk_achievement, failed, total) and agrees(row.risk_reduction, total, working)
        assert row.assurance == "proved" and row.theorem.hypotheses == result.failure.theorem.hypotheses
        values = []
        for below, above in (part.args for part in row.theorem.conclusion.args):
            values.append(measured(below.args[1], model, q))
            assert below.args[0].data <= values[-1] <= above.args[1].data
        assert values[0] == failed - working
        if row.fussell_vesely_cut_sets is not None:
            held = [s for s in states(model) if any(row.event in each and each <= s for each in minimal)]
            assert agrees(row.fussell_vesely_cut_sets, chance(held, q), total)
            assert not row.cut_sets_reason and values[-1] == (chance(held, q) / total if total else 0)


@pytest.mark.parametrize("seed", range(25))
def test_past_the_stated_size_the_same_values_are_computed(seed, monkeypatch):
    monkeypatch.setattr(importance, "MOST_WORK", 0)
    model, q, failing, minimal = enumerated(100 + seed)
    negates = CutSetProofs(System(model), 0).negates
    for row in analyze(model, importance=True).results[0].importance:
        assert (row.assurance, row.theorem) == ("computed", None) and "this size" in row.reason
        held = [s for s in states(model) if any(row.event in each and each <= s for each in minimal)]
        assert row.cut_sets_reason
        if negates:
            assert row.fussell_vesely_cut_sets is None
        else:
            assert agrees(row.fussell_vesely_cut_sets, chance(held, q), chance(failing, q))


A, B, C = (component(name, probability=0.5) for name in "ABC")


@pytest.mark.parametrize("members", [[0, 1], [1], [], [0, 1, 2]])
def test_a_set_that_is_not_a_minimal_cut_set_gets_no_theorem(members):
    with pytest.raises(k.KernelError):
        CutSetProofs(System(build(or_(A, and_(B, C)))), 10).minimal(members)


def test_a_list_with_a_set_missing_gets_no_theorem():
    proofs = CutSetProofs(System(build(or_(A, and_(B, C)))), 10)
    proofs.all_sets = [[0]]
    with pytest.raises(k.KernelError):
        _ = proofs.complete


def test_a_large_family_has_its_listed_sets_proved_and_its_count_once_all_are_listed():
    model = build(and_(*[or_(*[component(f"c{i}{j}", probability=0.1) for j in range(4)]) for i in range(3)]))
    few, every = (analyze(model, cut_sets=True, listed=n).results[0].cut_sets for n in (3, 64))
    assert (few.count, few.assurance, few.count_assurance, few.complete) == (64, "proved", "computed", None)
    assert (every.count, every.assurance, every.count_assurance) == (64, "proved", "proved")


def test_rows_keep_their_six_items_and_their_assurance_in_another_process():
    result = analyze(build(or_(A, and_(B, C))), importance=True, cut_sets=True).results[0]
    copy = pickle.loads(pickle.dumps(result))
    row = copy.importance[1]
    assert len(row) == 6 and (row.assurance, row.theorem, copy.cut_sets.assurance) == (
        "proved",
        None,
        "proved",
    )
    assert (Fraction(row.fussell_vesely), Fraction(row.fussell_vesely_cut_sets)) == (
        Fraction(1, 5),
        Fraction(2, 5),
    )
    assert (
        analyze(build(or_(A, not_(B))), importance=True).results[0].importance[0].fussell_vesely_cut_sets
        is None
    )


def test_json_says_what_is_proved(tmp_path):
    (path := tmp_path / "m.toml").write_text(
        'version = 1\ntime = 10\ntop = "or(a, and(b, c))"\n[components]\n'
        "a = {rate = 0.01}\nb = {rate = 0.02}\nc = {rate = 0}\n"
    )
    ran = CliRunner().invoke(main, ["analyze", str(path), "--cut-sets", "--importance", "--json"])
    (row,) = json.loads(ran.stdout)["results"]
    assert {row[f"{key}_assurance"] for key in ("cut_sets", "minimal_cut_sets", "importance")} == {"proved"}
    shares = {each["event"]: float(each["fussell_vesely_cut_sets"]) for each in row["importance"]}
    assert shares == {"a": 1, "b": 0, "c": 0}


def test_proofs_that_outgrow_the_budget_leave_the_computed_values(monkeypatch):
    def spent(*_):
        raise Exhausted("the time budget ran out")

    monkeypatch.setattr(System, "enclosure", spent)
    (result,) = analyze(build(or_(A, and_(B, C))), importance=True, cut_sets=True).results
    assert (result.cut_sets.count, result.cut_sets.assurance) == (2, "computed")
    assert [(row.birnbaum, row.assurance) for row in result.importance[:2]] == [
        (0.75, "computed"),
        (0.25, "computed"),
    ]
    assert "budget" in result.cut_sets.reason and "budget" in result.importance[0].cut_sets_reason
