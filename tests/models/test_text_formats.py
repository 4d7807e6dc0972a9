"""Our TOML format and Galileo."""

import re
from pathlib import Path

import pytest

from formal.models import ModelError, build, component, dumps, load, loads, or_
from formal.models.errors import MAX_FILE_BYTES

from .oracle import outcome_values, probability

TOML = """\
version = 1
top = "or(Kühler, and(B1..B2))"  # a comment
time = 100

[components]
"Kühler" = { rate = 1e-3, label = "µ" }
"B1..B2" = { probability = 0.1 }
"""
GALILEO = """\
// Kühler
toplevel "T";
"T" 2of3 "A" "B" "C"; /* two
lines */
"A" lambda=2.0E-5 dorm=0.5;
"B" prob=1/4;
"C" shape=2 rate=10;
"""
SAVED_AS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows lines": lambda text: text.replace("\n", "\r\n"),
    "old mac lines": lambda text: text.replace("\n", "\r"),
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "decomposed": lambda text: text.replace("ü", "u\u0308", 1),
}


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
@pytest.mark.parametrize(
    ("name", "text"), [("m.toml", TOML), ("m.DFT", GALILEO), ("a.txt", TOML), ("b.txt", GALILEO)]
)
def test_files_as_they_are_saved(write, save, name, text):
    assert load(write(name, save(text))) == loads(text)


def test_a_legacy_code_page_is_refused_unless_only_comments_use_it(write, refusal):
    assert load(write("m.dft", GALILEO.encode("cp1252"))) == loads(GALILEO)
    assert refusal("m.toml", TOML.encode("cp1252")) == (
        2,
        "this line is in a legacy code page; save the file as UTF-8",
    )


def test_toml_numbers_keep_every_digit():
    model = loads('version = 1\ntop = "A"\ncomponents.A.probability = 0.100_000_000_000_000_000_001e-400')
    assert model.components["A"].law.probability.value * 10**421 == 10**20 + 1


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("version = 1\n", "", 1, "must start with the line: version = 1"),
        ("version = 1", "version = 2", 1, "reads only version = 1"),
        ("time", "tme", 3, "unknown key tme; did you mean time?"),
        ("time = 100", "time = -1", 3, "0 or more"),
        ("[components]", "[component]", 5, "did you mean components?"),
        ("rate", "rat", 6, "did you mean rate?"),
        ("1e-3", "-1e-3", 6, "the rate -0.001 is negative"),
        ("1e-3", "inf", 6, "not a number"),
        ("1e-3", "true", 6, "must be a number"),
        ("1e-3", "1e-99999999", 6, "past the limit"),
        ("1e-3", '"lamda"', 6, "the parameter lamda is used but not defined"),
        ("1e-3", '"2 *"', 6, "expected a number or a name but found the end"),
        ("0.1", "0,1", 7, "write decimals with a point"),
        ("0.1", ".1", 7, "a digit on each side"),
        ("{ probability = 0.1 }", "0.1", 7, "such as { rate"),
        ('"B1..B2" =', "B1..B2 =", 7, "put this key in quotes"),
        ('"B1..B2" =', "B1.x =", 7, "holds a dot in quotes"),
        ('"B1..B2" =', '"B1..B999999999" =', 7, "at most 500,000"),
        ("0.1 }", "0.1 }\nB2 = {}", 8, "B2 is defined twice"),
        ("0.1 }", '0.1 }\n"B1..B2" = {}', 8, "is defined twice"),
        ("0.1 }", '0.1 }\ntop = "B1"', 8, "above the first"),
        ("{ probability = 0.1 }", "{}", 7, "B1 has no probability"),
        ("and(", "nad(", 2, "unknown gate nad"),
        ("and(", "atleast(", 2, "starts with its number"),
        ("and(", "wsp(", 2, "the spare B2 needs a dormancy"),
        ("B2))", "B2)", 2, "expected ',' or ')'"),
        ("and(B1..B2)", "B3", 2, "B3 is used but not defined"),
        ("and(B1..B2)", "not(" * 5000 + "B1" + ")" * 5000, 2, "nested past the limit"),
        ("= 100", "= " + "[" * 5000 + "]" * 5000, 3, "nested past the limit"),
        ("= 100", "= " + "1" * 5000, 3, "past the limit"),
        ('"or(Kühler, and(B1..B2))"', "or(A, B)", 2, "in quotes"),
        ('"or(Kühler, and(B1..B2))"', "“B1”", 2, "straight quotes"),
        ('"or(Kühler, and(B1..B2))"', '[\n"B1", # ]\n"""\nB2""",\n\'b1\']', 6, "b1 is not defined"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_toml_errors(refusal, old, new, line, cause):
    found_line, found_cause = refusal("m.toml", TOML.replace(old, new))
    assert cause in found_cause
    assert found_line == line


GENERAL_TREE = """
[event_trees.leak]
events = ["alarm", "crew"]
frequency = 0.5
[[event_trees.leak.paths]]
states = { alarm = "sounds", crew = "early" }
when = "not(B1)"
factor = 0.3
sequence = "stopped"
[[event_trees.leak.paths]]
states = { alarm = "silent" }
when = ["B1"]
sequence = "fire"
"""


def test_event_trees_with_any_states(refusal):
    model = loads(TOML + GENERAL_TREE)
    assert outcome_values(model) == pytest.approx({("leak", "stopped"): 0.135, ("leak", "fire"): 0.05})
    assert outcome_values(loads(dumps(model))) == outcome_values(model)
    assert refusal("m.toml", TOML + GENERAL_TREE.replace('["B1"]', "[1]")) == (
        19,
        "when must be text in quotes",
    )


def test_cold_and_hot_spares_set_the_dormancy():
    text = 'version = 1\ntop = "or(csp(x1, x2), hsp(x3, x4))"\n[components]\n"x1..x4" = { rate = 1 }'
    assert [node.dormancy.value for node in loads(text).components.values()] == [1, 0, 1, 1]
    with pytest.raises(ModelError, match=r"x2 has dormancy 0\.5, but its gate's spares are cold"):
        loads(text.replace("rate = 1", "rate = 1, dormancy = 0.5"))


def test_dependencies_and_house_events():
    extra = '[gates]\nstorm = false\n[dependencies]\nB1 = "B2"\nstorm = ["Kühler"]'
    assert probability(loads(TOML + extra), t=0) == pytest.approx(0.1)
    assert probability(loads(TOML + extra.replace("false", "true")), t=0) == 1


@pytest.mark.parametrize(
    "name", ['<b>&"x', "a`b", "true", "x y", "or", "1", "a.b", "a\\b", "[A B]", "x1..x3", "😀"]
)
def test_any_name_survives_writing(name):
    event = component(name, rate=f"`{name.replace('`', '``')}`", label=f"{name}\xa0\n.")
    model = build(or_(event, component("other", rate=1), name=f"{name}!"), name=name)
    assert loads(dumps(model)) == model


def test_files_of_different_formats_merge(write):
    tree = write("tree.dft", "toplevel T; T and A B;")
    data = write("data.toml", "version = 1\ntime = 1\ncomponents.A.probability = 0.5")
    more = write(
        "b.xml",
        '<opsa-mef><define-gate name="B"><not><event name="A"/></not></define-gate></opsa-mef>',
    )
    model = load(more, tree, data)
    assert (model.tops, model.time, probability(model)) == (("T",), 1, 0)


def test_what_is_no_model_is_refused(refusal, tmp_path):
    assert "workbook" in refusal("m.toml", b"PK\x03\x04....")[1]
    assert "not a text file" in refusal("m.dft", b"toplevel Top;\0")[1]
    assert "--rates" in refusal("m.csv", "A,1")[1]
    assert "no top event" in refusal("m.toml", "version = 1")[1]
    with (tmp_path / "huge.xml").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    for path, cause in ((tmp_path / "huge.xml", "past the limit of 64 MiB"), (tmp_path, "cannot read")):
        with pytest.raises(ModelError, match=cause):
            load(path)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ('toplevel "T";', "", 1, "toplevel must be given exactly once"),
        ('toplevel "T";', 'toplevel "T"', 2, "does not end in ';'"),
        ('toplevel "T"', 'toplevel "t"', 2, "did you mean T?"),
        ("0.5;", "0.5", 5, "does not end in ';'"),
        ("rate=10;", "rate=1", 7, "does not end in ';'"),
        ("2of3", "2of4", 3, "has 3 inputs"),
        ("2of3", "vot4", 3, "asks for 4"),
        ("2of3", "nand", 3, "unknown gate type"),
        ("2of3", "pdep", 3, "needs a probability"),
        ("lines */", "", 3, "never closed"),
        ('"B" prob', '"B prob', 6, "never closed"),
        ('"B" prob', '"A" prob', 6, "A is defined twice"),
        ("dorm=0.5", "dorm=0,5", 5, "write decimals with a point"),
        ("dorm=0.5", "dorm=0.5 dorm=1", 5, "given twice"),
        ("dorm=0.5", "drom=0.5", 5, "did you mean dorm?"),
        ("dorm=0.5", "cov=0.5", 5, "cov is not supported"),
        ("dorm=0.5", "repl=2", 5, "repl is not supported"),
        ("dorm=0.5", "prob=0.5", 5, "exactly one distribution"),
        ("2.0E-5", "2*x", 5, "declare it with 'param x;'"),
    ],
)
def test_galileo_errors(refusal, old, new, line, cause):
    found_line, found_cause = refusal("m.dft", GALILEO.replace(old, new))
    assert cause in found_cause
    assert found_line == line


def test_galileo_as_it_is_typed():
    typed = (
        "TOPLEVEL T; T VOT2 A\n B C;;\nA lambda = 2e-5 dorm=.5 repl=1;B prob=0.25;C rate=10 shape=2;// end"
    )
    assert loads(typed, "galileo") == loads(GALILEO)


def test_a_galileo_parameter_may_be_named_t():
    model = loads("param t; toplevel A; A lambda=100*t;", "galileo")
    assert (model.symbols, model.components["A"].law.rate.uses_time) == (("t",), False)


def test_exclusive_priority_gates_are_read_only_where_ties_are_impossible():
    events = "A lambda=1; B lambda=1; G or A B;"
    assert loads(f"toplevel T; T pand-excl A B; {events}").gates["T"].kind == "pand"
    with pytest.raises(ModelError, match="exclusive POR gate is not supported"):
        loads(f"toplevel T; T por< A G; {events}")


def test_the_models_in_the_manual_load(write):
    page = (Path(__file__).resolve().parents[2] / "docs" / "models.md").read_text(encoding="utf-8")
    blocks = re.findall(r"```(toml|dft|csv)\n(.*?)```", page, re.DOTALL)
    paths = [write(f"{index}.{suffix}", text) for index, (suffix, text) in enumerate(blocks)]
    [table] = [path for path in paths if path.suffix == ".csv"]
    models = [load(path) for path in paths if path != table]
    [leak] = [model for model in models if "leak" in model.trees]
    assert outcome_values(leak) == pytest.approx({("leak", "minor"): 0.98, ("leak", "major"): 0.02})
    assert str(load(paths[0], rates=table).components["pump2"].law.repair) == "0.04"


@pytest.mark.parametrize(
    ("name", "line"), [("m.dft", "A or B;"), ("m.toml", "A = {}"), ("m.xml", "<define-gate/>")]
)
def test_too_many_definitions_are_refused_before_parsing(refusal, name, line):
    assert refusal(name, f"{line}\n" * 500_001) == (
        500_001,
        "the file is past the limit of 500,000 definitions",
    )
