import pytest

from case_studies.models import NAMES, load, text
from formal.models import ModelError, class_paths, dumps, loads

from .oracle import markov, number, outcome_values, probability


def close(value):
    return pytest.approx(value, rel=1e-11, abs=0)


@pytest.mark.parametrize("name", NAMES)
def test_written_and_read_back_the_same(name):
    assert loads(dumps(load(name))) == load(name)


@pytest.mark.parametrize(
    ("name", "time", "failure"),
    [
        ("solar_array", 1000, 0.0897443965267575),
        ("solar_array_availability", 1, 1 - 0.296549923102515),
        ("solar_array_availability", 1000, 1 - 40 / 343),
        ("solar_array_unavailability", 1, 0.0712742810192775),
        ("wind_turbine", 1, 0.221199216928595),
        ("sen_plus_no_spares", 10000, 1 - 0.297224506482847),
        ("capacitor", 10, 1 - 0.754192898282024),
    ],
)
def test_static_figures(name, time, failure):
    assert probability(load(name), t=time) == close(failure)


def test_spares():
    assert 1 - markov(load("drive_by_wire"), 10000) == close(0.477249421871125)
    network = load("sen_plus")
    paths = 1 - probability(network, "L1", 10000) * probability(network, "L2", 10000)
    ends = [network.replace(nodes=network.below(end), tops=[end]) for end in ("source", "destination")]
    assert (1 - markov(ends[0], 10000)) * paths * (1 - markov(ends[1], 10000)) == close(0.359315866803996)


def test_capacitor_rate():
    assert number(load("capacitor"), "base_rate") == close(0.0470178517381078)


def test_wind_turbine_outcomes():
    expected = {("turbine", "success"): 0.778800783071405, ("turbine", "failure"): 0.221199216928595}
    assert outcome_values(load("wind_turbine")) == close(expected)


def test_smart_grid_classes():
    grid = load("smart_grid")
    diagram = grid.trees["load_shed"]
    assert [len(list(class_paths(diagram, c))) for c in diagram.classes] == [1, 8, 28, 56, 70, 56, 28, 8, 1]
    farms = "\n".join(f"{f} = {{ probability = {probability(grid, f)!r} }}" for f in diagram.boxes)
    source = text("smart_grid")
    values = outcome_values(
        loads(f"version = 1\n[components]\n{farms}\n" + source[source.index("[conseq") :])
    )
    assert values["load_shed", "25%"] == close(0.357443052678987)
    assert values["load_shed", "100%"] == close(1.68254717074163e-20)
    assert sum(values.values()) == close(1)


def test_unknown_name_gets_a_suggestion():
    with pytest.raises(ModelError, match="did you mean smart_grid"):
        load("smartgrid")
