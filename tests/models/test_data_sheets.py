from fractions import Fraction

import pytest

from formal.models import ModelError, build, component, dumps, failure_logic, load, loads, override
from formal.models.nodes import law_values

BASE = """version = 1
top = "or(valve, pump)"
{head}
[components]
valve = {{ probability = 0.001 }}
pump = {{ {pump} }}
"""


def text(pump="rate = 2e-4, repair = 0.04", head=""):
    return BASE.format(pump=pump, head=head)


def values(model, name="pump"):
    return {key: value.value for key, value in law_values(model.components[name].law).items()}


@pytest.fixture
def table(write):
    return lambda rows, head="", **options: load(
        write("m.toml", text(head=head)), rates=write("r.csv", rows), **options
    )


@pytest.mark.parametrize(
    ("data", "unit", "expected"),
    [
        ({"reliability": 0.99}, "", {"probability": "0.01"}),
        ({"mttf": 50000}, "", {"rate": "2e-5"}),
        ({"mtbf": 4, "mttr": 0.5}, "years", {"rate": "1/4", "repair": "2"}),
        ({"rate": 1, "repair_time": 8}, "", {"rate": "1", "repair": "1/8"}),
        ({"fit": 500}, "", {"rate": "5e-7"}),
        ({"fit": 500}, "Years", {"rate": "0.00438"}),
        ({"fit": 600}, "min", {"rate": "1e-8"}),
    ],
)
def test_keys_mean_the_same_everywhere(write, data, unit, expected):
    head = f'unit = "{unit}"'
    plain = write("m.toml", text("rate = 7", head))
    rows = f"name;{';'.join(data)}\npump;{';'.join(map(str, data.values()))}"
    for model in (
        loads(text(", ".join(f"{key} = {value}" for key, value in data.items()), head)),
        build(component("pump", **data), unit=unit),
        load(plain, overrides=[f"pump.{key}={value}" for key, value in data.items()]),
        load(plain, rates=write("r.csv", rows)),
    ):
        assert values(model) == {key: Fraction(value) for key, value in expected.items()}
        assert values(loads(dumps(model))) == values(model)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (text("rate = 1, mttf = 1"), "rate and mttf both give the rate"),
        (text("mttf = 0"), "the mttf 0 is not positive"),
        (text("reliability = 99"), "the reliability 99 is outside"),
        (text("reliability = 0.9, mttr = 1"), "mttr gives the repair"),
        (text("mttf = 9, phases = 3"), "one phase or of all"),
        (text("fit = 9", 'unit = "cycles"'), "FIT cannot be converted"),
        (text('rate = "2 * pi"', "parameters.pi = 1"), "not the parameter pi"),
    ],
)
def test_refused_models(source, cause):
    with pytest.raises(ModelError, match=cause):
        loads(source)


def test_files_in_different_units_are_refused(write):
    with pytest.raises(ModelError, match="years here, but h in another"):
        load(
            write("a.toml", text(head='unit = "h"')),
            write("b.toml", 'version = 1\nunit = "years"\nparameters.x = 1'),
        )


def test_the_unit_of_a_file_without_times_is_a_label(write):
    model = load(
        write("b.toml", 'version = 1\nunit = "years"'), write("a.toml", text("fit = 1", 'unit = "h"'))
    )
    assert values(model) == {"rate": Fraction("1e-9")} and "nothing is converted" in model.notes[0]


def test_a_cold_gate_overrules_the_default_dormancy():
    model = loads(text("rate = 1, dormancy = 1").replace("or(", "csp("))
    assert model.components["pump"].dormancy.value == 0 and any("overrules" in each for each in model.notes)


@pytest.mark.parametrize(
    ("unit", "head", "note"),
    [
        ("1/year", "", "in years"),
        ("1/cycle", "", "no known unit"),
        ("1/h", 'unit = "Stunden"', "unconverted"),
    ],
)
def test_a_heading_that_cannot_be_converted_gets_a_note(table, unit, head, note):
    model = table(f"name,rate ({unit})\npump,8", head)
    assert values(model)["rate"] == 8 and note in model.notes[0]


@pytest.mark.parametrize(
    "headings", ["rate (1/year),mttr (h)", "rate (per 1000 km),mttr", "rate (FIT max),mttr"]
)
def test_headings_that_would_mislead_are_refused(table, headings):
    with pytest.raises(ModelError, match="unit"):
        table(f"name,{headings}\npump,8.0,2.0")


def test_a_parameter_that_a_built_in_name_hides():
    assert loads(text('rate = "`pi`"', "parameters.pi = 1")).notes == ()
    with pytest.raises(ModelError, match="not the parameter pi"):
        build(component("A", rate="pi"), parameters={"pi": 1})
    with pytest.raises(ModelError, match="not the parameter pi"):
        override(loads(text(head="parameters.pi = 1")), ["pump=pi"])


def test_a_range_of_letters():
    model = loads('version = 1\ntop = "and(pA..pC)"\n[components]\n"pA..C" = { rate = 1 }')
    assert list(model.components) == ["pA", "pB", "pC"]
    assert values(override(model, ["pB..pC.mttf=4"]), "pC") == {"rate": Fraction(1, 4)}


@pytest.mark.parametrize(
    ("source", "settings", "note"),
    [
        (text(), ["pump=1", "pump.rate=3"], "3 is used, and 1 is dropped"),
        (text(head="parameters.x = 1"), ["x=2", "x=3"], "3 is used, and 2 is dropped"),
        (text(), ["pump.probability=0.1"], "loses its rate and repair"),
        (text(), ["pump.dormancy=0"], "no spare"),
        (text("fit = 5"), ["valve=0.5"], "line 6: the model names no unit of time"),
        (text("mtbf = 5, mttr = 1"), [], "mean time up"),
        (text("rate = 1, dormancy = 0"), [], "no effect on pump"),
        (text('probability = "1 - exp(-t)"', 'symbols = ["t"]'), [], "not the parameter t"),
        (text('rate = "pi"', "parameters.pi = 3.1416"), [], "not the parameter pi"),
        (text().replace("pump", "x1..y3", 1).replace("pump", '"x1..y3"'), [], "is one component"),
        (text().replace("valve, pump", "valve"), [], "no gate or tree uses pump"),
    ],
)
def test_notes_survive_changes(source, settings, note):
    (found,) = failure_logic(override(loads(source), settings)).notes
    assert note in found


@pytest.mark.parametrize(
    ("settings", "cause"),
    [(["pump=6"], "pump.mttf or pump.rate"), (["pump.fit=1", "pump.rate=1"], "different values")],
)
def test_refused_settings(settings, cause):
    with pytest.raises(ModelError, match=cause):
        override(loads(text("mttf = 5")), settings)


@pytest.mark.parametrize(
    ("rows", "field", "value"),
    [
        (",repair\npump,0.5", "repair", "0.5"),
        ("repair\npump,0.5", "repair", "0.5"),
        (",mttr\n,days\npump,1", "repair", "1/24"),
        ("name,probability (%)\npump,0.5", "probability", "0.005"),
        ("name,probability %\npump,0.5%", "probability", "0.005"),
        ("name;Reliability [%]\npump;99,5", "probability", "0.005"),
        ("id,name,rate\n1,pump,1e-4", "rate", "1e-4"),
        ("ID,Name,rate\npump,Main pump,1e-4", "rate", "1e-4"),
        ("#,name,rate\n1,pump,1e-4", "rate", "1e-4"),
        (",name,rate\n0,pump,1e-4", "rate", "1e-4"),
        ("name,rate\n,1/h\npump,1e-4", "rate", "1e-4"),
        ("name,rate\nunits,[FIT]\npump,100", "rate", "1e-7"),
        ("# name,rate (FIT)\npump,100", "rate", "1e-7"),
        ("name,value,unit\npump,100,FIT\nvalve,1,%", "rate", "1e-7"),
        ("pump,100 FIT", "rate", "1e-7"),
        ("name,λ (per 10⁶ h)\npump,3", "rate", "3e-6"),
        ("name,rate (1e-6/h)\npump,3", "rate", "3e-6"),
        ("name,rate (%/1000 hrs)\npump,3", "rate", "3e-5"),
        ("name,rate [yr⁻¹]\npump,876", "rate", "0.1"),
        ("name,MTBF in years\npump,1", "rate", "1/8760"),
        ("name,Repair time (min)\npump,30", "repair", "2"),
        ('name,rate,note\npump,0.5,"two\nlines, here"', "rate", "0.5"),
    ],
)
def test_tables(table, rows, field, value):
    assert values(table(rows, 'unit = "hours"'))[field] == Fraction(value)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ('name,value,note\nvalve,0.001,"\npump,0.01,x', "not closed"),
        ('name,value,note\nvalve,0.001,"\npump,0.01,"', "not closed"),
        ("name,rate,note\npump,0,0003", "decimal comma"),
        ("name,rate,note\npump,2,5E-04", "decimal comma"),
        ("name,rate,repair\npump,0,5", "decimal comma"),
        ("name,mttf,mttr\npump,50,000", "decimal comma"),
        ("name,repair (h)\npump,8", "no unit of repair"),
        ("name,rate (%)\npump,8", "no unit of rate"),
        ("name,value (FIT)\nvalve,1", "no unit of probability"),
        ("name,rate (1/h) x 1000\npump,8", "no known unit"),
        ("name,rate (1/h)\n,FIT\npump,8", "contradict"),
        (",downtime\npump,8", "unknown column"),
        ("probability,rate\npump,0.5", "no column holds the names"),
        ("id,name,rate\nvalve,pump,1", "both hold names"),
        ("name,rate,mttf\npump,0.5,3", "different values"),
        ("pump,0.5\npump.rate,0.25", "another value on line 1"),
        ("name,rate\n#REF!,0.5\npump,0.1", "no such"),
    ],
)
def test_refused_tables(table, rows, cause):
    with pytest.raises(ModelError, match=cause):
        table(rows)


def test_notes_of_a_table(table):
    title, twice = table("All in FIT\npump,0.5", overrides=["pump=2"]).notes
    assert "r.csv:1: 'All in FIT' is skipped" in title
    assert "r.csv:2: the rate of pump is set twice: 2 is used" in twice


@pytest.mark.parametrize("heading", ["value (mttf)", "repair (time)", "probability (success)", "mttr (min)"])
def test_a_heading_of_another_quantity_or_unit_is_refused(table, heading):
    with pytest.raises(ModelError, match="unit"):
        table(f"name,{heading}\npump,0.5")


@pytest.mark.parametrize("rows", ["# in FIT\nname,rate\npump,100", "name,rate,note\npump,100,FIT"])
def test_a_unit_in_skipped_text_gets_a_note(table, rows):
    (note,) = table(rows).notes
    assert "FIT' is skipped" in note


@pytest.mark.parametrize("name", ["p1...p3", "p1a..p3a", "pA1..pC1"])
def test_a_mistyped_range_is_refused(name):
    with pytest.raises(ModelError, match="is no range"):
        loads(text().replace("pump", name, 1).replace("pump", f'"{name}"'))


@pytest.mark.parametrize("rows", ["name,rate \uff081/day\uff09\npump,24", "name,rate (1/day)\n-,-\npump,24"])
def test_units_as_people_type_them(table, rows):
    assert values(table(rows, 'unit = "\uff48"'))["rate"] == 1
