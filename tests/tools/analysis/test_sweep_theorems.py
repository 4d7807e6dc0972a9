"""Each row of a sweep, or of many times, has the theorem that a run of its own would have."""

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
    ],
)
def test_a_row_of_a_sweep_is_that_of_its_own_model(name, sweep, least):
    model = model_of(name)
    rows = analyze(model, sweep=sweep).results
    assert instances(rows) >= least
    for row in rows:
        assert_same(row, *analyze(override(model, row.settings)).results)


@pytest.mark.parametrize("name", ["static", "recovering", "repairable", "dynamic"])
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


@pytest.mark.parametrize("seed", range(6))
def test_a_diagram_too_large_for_its_whole_count_gets_a_polynomial(seed):
    rng = random.Random(seed)
    names = [f"e{at}" for at in range(22)]
    top = ", ".join(f"and({', '.join(rng.sample(names, 4))})" for _ in range(40))
    shared = rng.sample(names, seed + 1)
    laws = [f'{x} = {{ rate = "{"x" if x in shared else rng.randint(1, 99) / 1000}" }}' for x in names]
    model = loads("\n".join([HEAD, f'top = "or({top})"', "parameters.x = 1", "[components]", *laws]), "toml")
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
