"""Each row of a sweep, or of many times, has the theorem that a run of its own would have."""

import math
import random
from fractions import Fraction

import pytest

from formal import kernel as k
from formal.models import ModelError, loads, override
from formal.tools.analysis.instances import Instances
from formal.tools.analysis.request import analyze
from formal.tools.analysis.system import System

HEAD = "version = 1\ntime = 10\n"
MODELS = {
    "static": """top = "or(and(a, b), atleast(2, a, c, d), and(not(b), e))"
        parameters = { x = 0.02, y = "3*x", q = 0.2 }
        [components]
        a = { rate = "x" }
        b = { probability = "q" }
        c = { rate = "y" }
        d = { rate = "x" }
        e = { shape = 2, scale = 30 }""",
    "recovering": """top = "and(a, or(b, c))"
        [components]
        a = { rate = 0.1, repair = 0.5 }
        b = { rate = 0.01, test_interval = 4 }
        c = { probability = "0.5*(1 - exp(-t))" }""",
    "repairable": """top = "and(a, b)"
        components = { a = { rate = 0.1, repair = 0.5 }, b = { rate = 0.2, mttr = 3 } }""",
    "dynamic": """top = "or(wsp(a, s), pand(b, c), d)"
        parameters = { x = 0.1 }
        [components]
        a = { rate = 0.1 }
        s = { rate = 0.3, dormancy = 0.5 }
        b = { rate = "x" }
        c = { rate = "x" }
        d = { probability = 0.01 }""",
    "shared": """top = "or(pand(a, b), and(a, c))"
        components = { a = { rate = 0.1 }, b = { rate = 0.2 }, c = { rate = 0.3 } }""",
    "tested": """top = "or(and(a, b), c)"
        parameters.every = 4
        [components]
        "a..b" = { rate = 0.02, test_interval = "every" }
        c = { rate = 0.001 }""",
    "shifted": """top = "and(a, b)"
        components = { a = { shape = 2, scale = 30, shift = 4 }, b = { rate = 0.1 } }""",
    "cold": """top = "or(csp(a, b), c)"
        parameters.x = 0.1
        components = { "a..b" = { rate = "x" }, c = { rate = "0.01*exp(x)" } }""",
    "balanced": """top = "wsp(a, b)"
        parameters.x = 0.1
        components = { a = { rate = "x" }, b = { rate = "2*x", dormancy = 0.5 } }""",
    "causes": """top = "atleast(2, a, b, c)"
        common_causes.g = { members = ["a", "b", "c"], beta = 0.1 }
        components = { "a..c" = { rate = 0.01 } }""",
}


def model_of(name):
    return loads(HEAD + MODELS[name], "toml")


def assert_same(row, alone):
    for ours, theirs in ((row.failure, alone.failure), (row.reliability, alone.reliability)):
        (low, value), (_, high) = (each.args for each in ours.theorem.conclusion.args)
        assert value is theirs.theorem.conclusion.args[0].args[1]
        assert ours.theorem.hypotheses == theirs.theorem.hypotheses
        assert (ours.lower, ours.upper) == (low.data, high.data)
        assert ours.lower <= theirs.upper and theirs.lower <= ours.upper and str(ours) == str(theirs)
    assert (row.repairable, row.steady_state) == (alone.repairable, alone.steady_state)
    if row.steady_state is not None and row.steady_state.theorem:
        ours, theirs = row.steady_state.theorem, alone.steady_state.theorem
        assert ours.conclusion is theirs.conclusion and ours.hypotheses == theirs.hypotheses
    assert set(alone.notes) <= set(row.notes)


def instances(rows):
    return sum(row.steps[-1].by.startswith("prob_near_of") for row in rows)


@pytest.mark.parametrize(
    ("name", "sweep", "least"),
    [
        ("static", ["q=0:1:6"], 3),
        ("static", ["b=0.1,0.2,1,0.3,0.4,1e-80,0.5"], 3),
        ("static", ["x=0:0.5:6"], 4),
        ("static", ["y=0.02:0.1:5"], 4),
        ("static", ["a.mttf=10:50:5"], 4),
        ("static", ["e.shape=0.5:2.5:5"], 4),
        ("static", ["x=0.1:0.5:5", "q=0.1,0.9"], 8),
        ("static", ["a.scale=10:50:5", "a.shape=2"], 4),
        ("static", ["a.repair=0:1:5"], 3),
        ("recovering", ["b.test_interval=3:7:5"], 0),
        ("recovering", ["b.rate=0.1:0.5:5"], 4),
        ("repairable", ["b.mttr=1:5:5"], 4),
        ("dynamic", ["s=0:0.5:6"], 3),
        ("dynamic", ["s.dormancy=0:1:7"], 3),
        ("dynamic", ["x=0.1:0.5:5"], 4),
        ("dynamic", ["c=0.05:0.25:5"], 4),
        ("dynamic", ["d=0.1:0.5:5"], 4),
        ("shared", ["a=0,0.1,0.2,0.3,0.4"], 0),
        ("causes", ["g.beta=0:1:6"], 3),
        ("cold", ["x=0.1:0.5:5"], 4),
        ("dynamic", ["a=0", "s=0.1:0.5:5"], 0),
        ("balanced", ["x=0.1:0.5:5"], 4),
        ("tested", ["every=3,4,7,6,9"], 4),
        ("shifted", ["a.shift=2,6,10,14,7"], 2),
        ("repairable", ["a.rate=0.1:0.3:3", "a.repair=0:1:3", "b.mttr=1,2"], 8),
        ("static", ["x=0.1:0.3:3", "y=0.1:0.3:3", "q=0.1:0.3:3"], 26),
    ],
)
def test_a_row_of_a_sweep_is_that_of_its_own_model(name, sweep, least):
    model = model_of(name)
    rows = analyze(model, sweep=sweep).results
    assert instances(rows) >= least
    for row in rows:
        assert_same(row, *analyze(override(model, row.settings)).results)


@pytest.mark.parametrize("name", ["static", "recovering", "repairable", "dynamic", "tested", "shifted"])
def test_a_row_of_many_times_is_that_of_its_own_time(name):
    rows = analyze(model_of(name), "0:12:7").results
    assert instances(rows) >= 4
    for row in rows:
        assert_same(row, *analyze(model_of(name), row.time).results)


@pytest.mark.parametrize("times", ["1,7", "1:9:5"])
def test_a_sweep_at_several_times(times):
    model = model_of("static")
    rows = analyze(model, times.split(","), sweep=["x=0.1:0.5:5"]).results
    assert instances(rows) >= len(rows) - 2
    for row in rows:
        assert_same(row, *analyze(override(model, row.settings), row.time).results)


def test_the_other_measures_follow_the_value():
    model, options = (
        model_of("dynamic"),
        {"mttf": True, "formula": True, "cut_sets": True, "importance": True},
    )
    for row in analyze(model, sweep=["s=0.1:0.5:5"], **options).results:
        (alone,) = analyze(override(model, row.settings), **options).results
        assert row.formula.term is alone.formula.term
        assert (row.mttf, row.cut_sets, row.importance) == (alone.mttf, alone.cut_sets, alone.importance)


def test_the_steady_state_is_an_instance_of_one_limit():
    rows = analyze(model_of("repairable"), sweep=["a.repair=1:5:5"]).results
    assert [row.steady_state.steps[-1].by for row in rows[1:]] == ["limit_bounds_of_tends_to"] * 4
    assert float(rows[3].steady_state) == pytest.approx(1 - 0.1 / 4.1 * 0.6 / 1.6, rel=1e-15)


@pytest.mark.parametrize(("name", "sweep"), [("causes", "g.beta=0.1:0.5:5"), ("dynamic", "s=0.1:0.5:5")])
def test_the_mean_is_an_instance_of_one_closed_form(name, sweep, monkeypatch):
    monkeypatch.setattr("formal.tools.analysis.lifetime._FEWEST_VALUES", 5)
    model = model_of(name)
    rows = analyze(model, sweep=[sweep], mttf=True).results
    assert sum(row.mttf.steps[-1].by == "calculate" for row in rows) >= 3
    for row in rows[1:4]:
        ours, theirs = row.mttf, analyze(override(model, row.settings), mttf=True).results[0].mttf
        assert ours.theorem.conclusion is theirs.theorem.conclusion
        assert ours.theorem.hypotheses == theirs.theorem.hypotheses
        assert (ours.value, ours.lower, ours.upper) == (theirs.value, theirs.lower, theirs.upper)


@pytest.mark.parametrize("sweep", ["a=0.01:0.05:5", "every=3,2,1,7,10"])
def test_the_average_is_that_of_its_own_model(sweep):
    model = model_of("tested")
    for row in analyze(model, sweep=[sweep], average=True).results[1:4]:
        (alone,) = analyze(override(model, row.settings), average=True).results
        ours, theirs = row.average_unavailability.theorem, alone.average_unavailability.theorem
        assert ours.conclusion.args[1] is theirs.conclusion.args[1] and ours.hypotheses == theirs.hypotheses


def test_an_average_assumes_no_denominator_that_is_zero():
    law = 'components.a.probability = "1 - exp(-floor(t/5)*t/10)"'
    (row,) = analyze(loads(f'{HEAD}top = "a"\n{law}', "toml"), average=True).results
    found = row.average_unavailability
    assert float(found) == pytest.approx(0.5 - math.exp(-0.5) + math.exp(-1), rel=1e-12)
    assert found.theorem is None or all(map(k.free_variables, found.theorem.hypotheses))


def large_model(seed):
    rng = random.Random(seed)
    names = [f"e{at}" for at in range(22)]
    top = ", ".join(f"and({', '.join(rng.sample(names, 4))})" for _ in range(40))
    shared = rng.sample(names, seed + 1)
    laws = [f'{x} = {{ rate = "{"x" if x in shared else rng.randint(1, 99) / 1000}" }}' for x in names]
    return loads("\n".join([HEAD, f'top = "or({top})"', "parameters.x = 1", "[components]", *laws]), "toml")


def test_many_times_in_a_large_diagram_share_its_whole_count():
    rows = analyze(model := large_model(0), "1e-6:1000:30:log").results
    assert instances(rows) >= 28
    for row in rows[::7]:
        assert_same(row, *analyze(model, row.time).results)


@pytest.mark.parametrize("seed", range(6))
def test_one_probability_in_a_large_diagram_gets_a_polynomial(seed):
    model = large_model(seed)
    rows = analyze(model, sweep=["x=1e-9:1:5:log"]).results
    assert [row.steps[-1].by for row in rows[1:]] == ["prob_near_of_counts"] * 4
    for row in rows[1::3]:
        assert_same(row, *analyze(override(model, row.settings)).results)


@pytest.mark.parametrize(
    ("sweep", "cause"),
    [
        ("q=0.1,0.2,0.3,0.4,1.5", "outside"),
        ("x=0.1,0.2,0.3,0.4,-1", "negative"),
        ("e.scale=3,2,1,0", "positive"),
    ],
)
def test_a_late_value_is_checked_as_the_first_is(sweep, cause):
    with pytest.raises(ModelError, match=f"with .*{cause}"):
        analyze(model_of("static"), sweep=[sweep])


def test_a_wrong_polynomial_gives_no_figure(monkeypatch):
    system = System(model_of("static"))
    at = [leaf.name for leaf in system.leaves].index("b")
    monkeypatch.setattr("formal.tools.analysis.instances._FEW_NODES", 0)

    def figures():
        return Instances(system, {at: None}, [], False, 9).figures(
            system.leaves.__getitem__, {}, Fraction(10)
        )

    assert figures()
    monkeypatch.setattr(
        "formal.tools.analysis.instances._coefficients", lambda *_: [k.to_term(Fraction(1, 2))]
    )
    assert figures() is None


@pytest.mark.parametrize("name", ["repairable", "shared"])
def test_nothing_has_failed_at_the_start(name):
    (row,) = analyze(model_of(name), 0).results
    assert (row.failure.upper, row.reliability.lower) == (0, 1)


@pytest.mark.parametrize(("frequency", "rule"), [("0.01", "calculate"), ('"exp(-5)"', "solver")])
def test_a_sequence_with_a_rational_factor_needs_no_solver(frequency, rule):
    text = f"""components = {{ a.probability = 0.02, b.probability = 0.05 }}
        [event_trees.fire]
        frequency = {frequency}
        events = ["a", "b"]
        sequences = {{ contained = "YES YES", damage = ["YES NO", "NO -"] }}"""
    rows = analyze(loads(HEAD + text, "toml"), sweep=["a=0.1:0.5:5"]).sequences
    factor = 0.01 if rule == "calculate" else math.exp(-5)
    for row in rows:
        found, works = row.probability, (1 - row.settings["a"]) * 0.95
        assert float(found) == pytest.approx(factor * (works if row.sequence == "contained" else 1 - works))
        (low, _), (_, high) = (each.args for each in found.theorem.conclusion.args)
        assert (low.data, high.data, found.steps[-1].by) == (found.lower, found.upper, rule)
