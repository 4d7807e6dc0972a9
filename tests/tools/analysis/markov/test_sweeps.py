"""A sweep explores a Markov part once, and each row has the theorem that a run of its own would have."""

import random
from collections import Counter
from fractions import Fraction

import pytest

from formal.models import ModelError, loads, override
from formal.render.text import text
from formal.tools.analysis.chains import StateSpace
from formal.tools.analysis.request import analyze
from tests.tools.analysis.markov.oracle import random_tree

HEAD = "version = 1\ntime = 2\n"
MODELS = {
    "crew": """top = "and(a, b)"
        crews.fitter = { members = ["a", "b"], size = 1 }
        components = { "a..b" = { rate = 0.3, mttr = 0.5 } }""",
    "alike": """top = "atleast(3, u1..u5)"
        parameters = { x = 0.3, heat = 1 }
        crews.fitter = { members = ["u1..u5"], size = 2 }
        components = { "u1..u5" = { rate = "x*exp(1 - 1/heat)", repair = 1 } }""",
    "spares": """top = "or(and(wsp(a, s), wsp(b, s)), wsp(c, d), e)"
        [components]
        "a..c" = { rate = 0.3 }
        s = { rate = 0.2, dormancy = 0.5, switch = 0.9 }
        d = { rate = 0.1, dormancy = 0.2 }
        e = { probability = 0.01 }""",
    "coin": """top = "and(wsp(a, s), wsp(b, s))"
        components = { a = { probability = 0.2 }, b = { rate = 0.3 }, s = { rate = 0.2, dormancy = 0.5 } }""",
    "load": """top = "and(a, b)"
        parameters = { x = 0.3, more = 2 }
        components = { a = { rate = "x*(1 + more*failed(b))" }, b = { rate = "0.2 + x*failed(a)" } }""",
    "written": """top = "or(unit, supply)"
        parameters = { x = 0.3, value = 2 }
        components.supply = { rate = 0.01, repair = 1 }
        [chains.unit]
        start = "new"
        down = ["broken"]
        moves = [
            { from = "new", to = "worn", rate = "x" }, { from = "worn", to = "broken", rate = "2*x" },
            { from = "worn", to = "new", rate = 1 }, { from = "broken", to = "new", rate = "value" },
        ]""",
    "outside": """top = "and(a, b, c)"
        crews.fitter = { members = ["a", "b"], size = 1 }
        components = { "a..b" = { rate = 0.3, repair = 2 }, c = { shape = 2, scale = 3 } }""",
    "pool": """top = "or(wsp(a, s, u), wsp(b, s, u), wsp(c, u, v), wsp(d, v, s), wsp(e, v))"
        parameters.x = 1
        [components]
        a = { rate = "x" }
        b = { rate = "2*x" }
        c = { rate = "3*x" }
        d = { rate = "4*x" }
        e = { rate = "5*x" }
        s = { rate = "6*x", dormancy = 0.5 }
        u = { rate = "7*x", dormancy = 0.5 }
        v = { rate = "8*x", dormancy = 0.5 }""",
    "repairable": """top = "and(a, b)"
        components = { "a..b" = { rate = 0.3, repair = 2 } }""",
}
SHARED_SPARE = """toplevel T; T and G H; G wsp A S; H wsp B S;
    A lambda=0.3 dorm=0; B lambda=0.3 dorm=0; S lambda=0.2 dorm=0.5;"""
FIGURES = (
    *("failure", "reliability", "steady_state", "mttf", "failure_frequency", "steady_state_frequency"),
    *("quantile", "average_unavailability"),
)


def model_of(name):
    return loads(HEAD + MODELS[name], "toml") if name in MODELS else loads(SHARED_SPARE).replace(time=2)


@pytest.fixture
def work(monkeypatch):
    """How many chains were explored, and how often one was solved for some times."""
    counts, explore, probability = Counter(), StateSpace.__init__, StateSpace.probability

    def counted(name, function):
        def run(space, *arguments):
            found = function(space, *arguments)
            counts.update([name, *["left unexplored"] * (not space.complete)])
            return found

        return run

    monkeypatch.setattr(StateSpace, "__init__", counted("explored", explore))
    monkeypatch.setattr(StateSpace, "probability", counted("solved", probability))
    return counts


def assert_same(row, alone, same_terms=True):
    for name in FIGURES:
        ours, theirs = getattr(row, name), getattr(alone, name)
        assert (ours is None, ours and ours.assurance) == (theirs is None, theirs and theirs.assurance)
        if ours is None or ours.lower is None:
            assert ours == theirs
            continue
        assert ours.lower <= theirs.upper and theirs.lower <= ours.upper
        assert ours.digits >= min(theirs.digits - 1, 11 if name != "reliability" or ours.upper > 0.1 else 6)
        if ours.theorem and same_terms:
            assert ours.theorem.hypotheses == theirs.theorem.hypotheses
        if ours.theorem and name in ("failure", "reliability"):
            assert ours.theorem.conclusion.args[0].args[1] is theirs.theorem.conclusion.args[0].args[1]
    assert row.repairable == alone.repairable and set(alone.notes) <= set(row.notes)


def assert_as_single_runs(model, rows, same_terms=True, **options):
    for row in rows:
        (alone,) = analyze(override(model, row.settings or {}), row.time, top=row.top, **options).results
        assert_same(row, alone, same_terms)


@pytest.mark.parametrize(
    ("name", "sweep", "most"),
    [
        ("crew", "a=0.1:0.6:6", 4),
        ("crew", "a.mttr=0.25:1.5:6", 4),
        ("alike", "u1=0.3,0.1,0.2,0.4,0.5", 4),  # the first value has a symmetry that the others lack
        ("alike", "x=0.1:0.5:5", 4),
        ("spares", "s.dormancy=0.1:0.9:6", 2),
        ("spares", "s.switch=0.5:0.95:6", 2),
        ("spares", "d=0.1:0.6:6", 1),
        ("spares", "e=0.1:0.6:6", 1),
        ("coin", "a=0.1:0.6:6", 2),
        ("load", "more=0.5:3:6", 2),
        ("load", "x=0.5:3:6", 2),
        ("written", "x=0.1:0.6:6", 4),
        ("written", "value=1:6:6", 4),
        ("written", "supply=0.1:0.6:6", 3),
        ("galileo", "S=0.1:0.6:6", 2),
        ("galileo", "A=0.1:0.6:6", 2),
    ],
)
def test_the_states_are_explored_once_for_all_values(name, sweep, most, work):
    rows = analyze(model := model_of(name), sweep=[sweep]).results
    assert work["explored"] <= most
    assert all(row.steps[-1].by == "prob_near_of_exact_counts" for row in rows[1:])
    assert_as_single_runs(model, rows)


@pytest.mark.parametrize(
    ("name", "sweep"),
    [
        ("crew", ["a=0,0.1,0.2,0,0.3,0.4"]),
        ("crew", ["a.repair=1,2,0,3,4"]),
        ("crew", ["a=0.1:0.5:5", "b=0.3,0.4"]),
        ("spares", ["s.dormancy=0.5,0.2,1,0.3,0.4,0,0.6"]),
        ("spares", ["s.switch=0.5,0.2,1,0.3,0.4,0,0.6"]),
        ("coin", ["a=0.5,0.2,1,0.3,0.4,0,0.6"]),
        ("load", ["more=1,2,-1,3,4"]),  # at −1, one case of a rate is 0
        ("written", ["value=1,2,0,3,4"]),
        ("galileo", ["S=0.1,0.2,0,0.3,0.4"]),
        ("galileo", ["S=0.1,0.2"]),
    ],
)
def test_values_that_change_which_states_are_reached(name, sweep):
    assert_as_single_runs(model := model_of(name), analyze(model, sweep=sweep).results)


def test_a_part_that_never_moves():
    model = override(model_of("crew"), ["a=0", "b=0"])
    rows = analyze(model, sweep=["a.repair=1:5:5"]).results
    assert [(row.failure.upper, row.steady_state.lower) for row in rows] == [(0, 1)] * 5


def test_large_chains_are_explored_further_for_the_values_that_need_it(work, monkeypatch):
    monkeypatch.setattr("formal.tools.analysis.chains.exploring._FIRST_LOOK", 1)
    monkeypatch.setattr("formal.tools.analysis.chains.exploring._BATCH_BYTES", 1)
    rows = analyze(model := model_of("pool"), sweep=["x=1e-18,2e-18,3e-18,4e-18,1,2"]).results
    assert work["left unexplored"] and work["explored"] == 3
    assert_as_single_runs(model, rows)


def test_rates_that_are_no_fractions(work):
    rows = analyze(model := model_of("alike"), sweep=["heat=2:6:5"]).results
    assert work["explored"] <= 4
    assert_as_single_runs(model, rows)


def test_a_value_outside_the_part_does_not_solve_it_again(work):
    rows = analyze(model := model_of("outside"), sweep=["c.scale=1:6:6"]).results
    assert work == {"explored": 1, "solved": 1}
    assert_as_single_runs(model, rows)


@pytest.mark.parametrize(
    ("name", "sweep", "options"),
    [
        ("crew", "a=0.1:0.5:5", {"mttf": True, "frequency": True, "average": True}),
        ("repairable", "a=0.1:0.5:5", {"mttf": True}),
        ("written", "x=0.1:0.5:5", {"mttf": True, "frequency": True}),
        ("galileo", "S=0.1:0.5:5", {"mttf": True, "quantile": 0.1, "importance": True}),
    ],
)
def test_the_other_measures_follow_the_value(name, sweep, options):
    rows = analyze(model := model_of(name), sweep=[sweep], **options).results
    assert len({row.mttf.value for row in rows}) == 5
    assert_as_single_runs(model, rows, **options)


def test_a_formula_follows_the_value():
    for row in analyze(model := model_of("galileo"), sweep=["S=0.1:0.5:5"], formula=True).results:
        assert (
            row.formula.term is analyze(override(model, row.settings), formula=True).results[0].formula.term
        )


@pytest.mark.parametrize("name", ["crew", "alike", "spares", "written", "outside"])
def test_many_times_are_solved_together(name, work):
    rows = analyze(model := model_of(name), "0:6:7").results
    assert work["solved"] <= 2
    assert sum(row.steps[-1].by == "prob_near_of_exact_counts" for row in rows) >= 6
    assert_as_single_runs(model, rows)


@pytest.mark.parametrize(
    ("name", "sweep"),
    [("crew", "a=0.3,2,1/3,1e-30,1"), ("coin", "a=0.1,0.5,0.2,0.3,0.7"), ("alike", "heat=1:5:5")],
)
def test_each_row_states_its_own_hypotheses(name, sweep):
    for row in analyze(model_of(name), sweep=[sweep]).results:
        assert set(row.failure.hypotheses) == set(map(text, row.failure.theorem.hypotheses))


@pytest.mark.parametrize("most_squared", [500, 0])
@pytest.mark.parametrize("times", ["0", "0:4:5"])
def test_a_chain_that_takes_steps_is_solved_at_the_time_0(times, most_squared, monkeypatch):
    monkeypatch.setattr("formal.tools.analysis.chains.space._MOST_SQUARED", most_squared)
    row = analyze(model_of("pool"), times).results[0]
    assert not row.notes and row.failure.upper <= (0 if most_squared else 1e-270)


def test_a_sweep_at_many_times():
    rows = analyze(model := model_of("crew"), "1:5:5", sweep=["a=0.1:0.5:5"]).results
    assert_as_single_runs(model, rows[::3])


def test_a_race_that_matters_only_where_two_rates_differ():
    model = loads("""toplevel T; T and G H; G csp A S C; H csp B S D; F fdep X A B;
        X lambda=1; A lambda=1; B lambda=1; S lambda=1; C lambda=1; D lambda=1;""")
    assert_as_single_runs(model, analyze(model, 1, sweep=["X=1:5:5"]).results)
    with pytest.raises(ModelError, match=r"with C = 2: .*a race changes the result"):
        analyze(model, 1, sweep=["C=1:5:5"])


def test_a_rate_that_the_kernel_does_not_take_is_refused():
    with pytest.raises(ModelError, match=r"with a = 1e-200.*outside 1e-98"):
        analyze(model_of("crew"), sweep=["a=1,2,3,4,1e-200"])


@pytest.mark.parametrize("seed", range(16))
def test_sweeps_of_random_models(seed):
    rng = random.Random(seed)
    try:
        model = loads(random_tree(rng, repair=seed % 3 == 0).toml()).replace(time=Fraction(2, 5))
        analyze(model)
    except ModelError:
        return
    node = rng.choice(list(model.components.values()))
    fields = [name for name in ("rate", "repair", "probability") if hasattr(node.law, name)]
    name = f"{node.name}.{rng.choice(fields + ['dormancy'] * (node.dormancy.value != 1))}"
    values, alone = rng.sample(["0", "1", "0.1", "0.25", "0.5", "0.7", "0.9"], 6), []
    for value in values:
        try:
            alone += analyze(override(model, {name: value})).results
        except ModelError:
            with pytest.raises(ModelError, match="with "):
                analyze(model, sweep={name: values})
            return
    for row, own in zip(analyze(model, sweep={name: values}).results, alone, strict=True):
        assert_same(row, own)
