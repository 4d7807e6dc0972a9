"""Flags that switch a tangle off, and tangles that outgrow the budget."""

import csv
import json
import random
from pathlib import Path

import pytest
from click.testing import CliRunner

from formal.circuits import truncation
from formal.circuits.budget import Budget, Exhausted, Meter
from formal.circuits.diagram import Plan
from formal.circuits.ordering import Body
from formal.circuits.relevance import Gates
from formal.cli import main
from formal.models import load, loads
from formal.tactics.numerics import bounds
from formal.tools.analysis import static_system as systems
from formal.tools.analysis.turns import Job, take_turns
from tests.tools.analysis.test_properties import chance, fails, random_model, states
from theories.analysis import Incomplete, System, analyze

PWR = Path(__file__).parents[4] / "shared/corpus/openpsa/pwr"
_RNG = random.Random(0)
TRIPLES = [_RNG.sample(range(1, 81), 3) for _ in range(160)]
TANGLE = "or(" + ", ".join("and(k{}, k{}, k{})".format(*each) for each in TRIPLES) + ")"


def text(tops, gates="", second_half="probability = 0.01"):
    return f"""version = 1
time = 1
top = {json.dumps(tops)}
[gates]
tangle = "{TANGLE}"
{gates}
[components]
mains = {{ probability = 0.002 }}
off = {{ probability = 0 }}
on = {{ probability = 1 }}
"k1..k40" = {{ probability = 0.01 }}
"k41..k80" = {{ {second_half} }}
"""


@pytest.mark.parametrize("switched", ["and(off, tangle)", "and(winter, tangle)", "not(or(on, tangle))"])
def test_what_is_switched_off_is_not_built(switched):
    system = System(
        loads(text(f"or(mains, {switched})", "winter = false")), meter=Meter(Budget(megabytes=100))
    )
    assert (str(system.failure()), system.failure().assurance) == ("0.002", "proved")
    assert len(system.reduced.nodes) == 2


@pytest.mark.parametrize("never", ["probability = 0", "rate = 0"])
def test_events_that_never_happen_leave_the_diagram(never):
    system = System(loads(text("tangle", second_half=never)), meter=Meter(Budget(megabytes=100)))
    left = sum(max(each) <= 40 for each in TRIPLES)
    assert left * 0.99e-6 < float(system.failure(1)) < left * 1e-6 and len(system.reduced.nodes) < 20_000
    assert system.failure(1).assurance == "proved"


@pytest.mark.skipif(not PWR.is_dir(), reason="the corpus is absent")
def test_a_plant_model_with_flags():
    (path,) = PWR.glob("*FRI-MCR*")
    with (PWR / "expected.tsv").open() as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["file"] == path.name]
    found = {each.sequence: each.probability for each in analyze(path).sequences}
    assert {name: float(each) for name, each in found.items()} == pytest.approx(
        {row["sequence"]: float(row["probability"]) for row in rows}, rel=1e-5, abs=0
    )
    assert {each.assurance for each in found.values()} == {"proved"}


@pytest.mark.parametrize("seed", range(40))
def test_truncated_diagrams_bound_the_probability(seed):
    rng = random.Random(seed)
    system = System(model := random_model(rng, 8))
    q = {name: each.law.probability.value for name, each in model.components.items()}
    plan = Plan(system.circuit, systems.UNIVERSE, system.inputs, system.named, system.flags)
    gates, weights = Gates(plan), [float(q[leaf.name]) for leaf in system.leaves]
    kept = {gate for gate in gates.votes if rng.random() < 0.8}
    trial = truncation._Trial(kept, rng.choice(truncation._RULES), rng.randint(0, 3))
    expected = chance([state for state in states(model) if fails(model, state)], q)
    diagram = truncation._truncated(plan, gates, trial, weights, Meter()).diagram
    lower, upper = bounds(system.enclosure(diagram, system.facts(None), 128))
    assert lower <= expected <= upper
    lower, upper = bounds(
        system.enclosure(truncation.narrowest(plan, weights, Meter()), system.facts(None), 128)
    )
    assert lower <= expected <= upper <= lower * 1.0002 + 1e-30


def test_what_only_rare_states_need_is_given_up_whole():
    system = System(loads(text("or(mains, and(k1, k2, k3, k4, tangle))")))
    plan = Plan(system.circuit, systems.UNIVERSE, system.inputs, system.named, system.flags)
    diagram = truncation.narrowest(plan, list(map(float, system.probabilities(None))), Meter())
    lower, upper = bounds(system.enclosure(diagram, system.facts(None), 128))
    assert 0.00199999 < lower < upper < 0.00200002 and len(diagram.nodes) < 5000


def test_a_module_that_is_given_up_widens_the_bounds_no_more_than_it_must():
    system = System(loads(text("or(mains, and(k1, k2, or(k3, k4)), and(k1, k5))")))
    plan = Plan(system.circuit, systems.UNIVERSE, system.inputs, system.named, system.flags)
    gates, weights = Gates(plan), list(map(float, system.probabilities(None)))
    kept = {gate for gate in gates.votes if str(gates.parts[gate]) != "k3 ∪ k4"}
    diagram = truncation._truncated(
        plan, gates, truncation._Trial(kept, Body.shared_first, 9), weights, Meter()
    )
    found = bounds(system.enclosure(diagram.diagram, system.facts(None), 128))
    expected = [0.002 + 0.998 * 0.01 * each for each in (0.01, 1 - 0.99**2)]
    assert list(map(float, found)) == pytest.approx(expected, rel=1e-3)


@pytest.mark.skipif(not PWR.is_dir(), reason="the corpus is absent")
def test_the_support_systems_of_a_large_tree_do_not_hide_its_probability(monkeypatch):
    monkeypatch.setattr(truncation, "_NEAR_ENOUGH", 0.03)
    system = System(load(PWR.parent / "aralia/nus9601.xml"))
    plan = Plan(system.circuit, systems.UNIVERSE, system.inputs, system.named, system.flags)
    diagram = truncation.narrowest(plan, list(map(float, system.probabilities(None))), Meter())
    lower, upper = bounds(system.enclosure(diagram, system.facts(None), 128))
    assert 9.939e-6 < lower < upper < 1.03 * lower and len(diagram.nodes) < 200_000


@pytest.fixture
def small_memory(monkeypatch):
    """Neither a whole diagram nor a truncated one may be large, whatever the speed of the machine."""
    usual = systems.diagram_of

    def limited(*arguments):
        try:
            return usual(*arguments[:6], 20_000)
        except systems.TooLarge:
            raise Exhausted("the memory budget ran out.") from None

    monkeypatch.setattr(systems, "diagram_of", limited)
    monkeypatch.setattr(truncation, "_GREATEST_WIDTH", 4)


def test_a_top_that_outgrows_the_budget_is_bounded_and_spoils_no_other(small_memory, tmp_path):
    (path := tmp_path / "m.toml").write_text(text(["tangle", "easy"], 'easy = "or(mains, off)"'))
    ran = CliRunner().invoke(main, ["analyze", str(path), "--json", "--cut-sets"])
    data = json.loads(ran.stdout)
    tangle, easy = data["results"]
    assert ran.exit_code == 3 and "Not finished: tangle." in ran.stderr
    assert [each["name"] for each in data["unfinished"]] == ["tangle"]
    assert (float(easy["failure_probability"]), easy["minimal_cut_sets"]) == (
        0.002,
        2,
    ) and "bounds_only" not in easy
    assert (tangle["failure_probability"], tangle["assurance"], tangle["bounds_only"]) == (
        None,
        "proved",
        True,
    )
    assert float(tangle["lower"]) <= 1.59e-4 and 1.58e-4 <= float(tangle["upper"]) <= 1.6001e-4
    assert any("no cut sets" in note for note in tangle["notes"])


def test_a_measure_that_outgrows_the_budget_leaves_the_probability(small_memory):
    with pytest.raises(Incomplete) as raised:
        analyze(loads(text("or(mains, and(not(on), tangle))")), cut_sets=True)
    (result,) = raised.value.analysis.results
    assert str(result.failure) == "0.002"
    assert result.cut_sets is None and not result.failure.bounds_only and "no cut sets" in result.notes[-1]


def test_a_job_that_was_cut_short_gets_the_time_that_the_others_left():
    meter, turns = Meter(Budget(seconds=1000)), []

    def slow():
        turns.append(meter.seconds_left())
        if turns[-1] < 500:
            with meter.share(0):
                meter.check("working")
        yield "found"

    jobs = [Job("slow", slow), *(Job(name, list) for name in "abc")]
    assert take_turns(jobs, meter) == () and jobs[0].rows == ["found"]
    assert [round(each, -1) for each in turns] == [250, 1000]
