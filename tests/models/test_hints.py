import pytest
from click.testing import CliRunner

from formal.cli import main
from formal.models import ModelError, build, component, event_tree, loads
from formal.models.errors import suggestion
from formal.models.expr import FUNCTIONS

WORDS = [*FUNCTIONS, "probability", "reliability", "repair", "rate", "mttf", "iff", "pand", "parallel"]
WORDS += ["spare", "imply", "atleast", "repl", "dorm", "pumpA", "valve1"]


@pytest.mark.parametrize(
    "word",
    [
        "sand",
        "nand",
        "nor",
        "xor",
        "xnor",
        "spand",
        "nimply",
        "cspare",
        "atmost",
        "unreliability",
        "availability",
        "repair_time",
        "mttr",
        "mtbf",
        "log2",
        "log1p",
        "expm1",
        "asinh",
        "atan2",
        "neq",
        "if",
        "rep",
        "ratio",
        "pumpB",
        "valve2",
    ],
)
def test_a_word_of_another_meaning_gets_no_hint(word):
    assert suggestion(word, WORDS) == ""


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("probabilty", "probability"),
        ("relaibility", "reliability"),
        ("paralell", "parallel"),
        ("repeir", "repair"),
        ("at_least", "atleast"),
        ("rates", "rate"),
        ("drom", "dorm"),
        ("MTTF", "mttf"),
    ],
)
def test_a_slip_gets_a_hint(typed, meant):
    assert suggestion(typed, WORDS) == f"; did you mean {meant}?"


def test_galileo_sand_is_not_and():
    with pytest.raises(ModelError) as caught:
        loads("toplevel T;\nT sand A B;\nA lambda=1;\nB lambda=1;")
    assert "SAND" in caught.value.cause and "did you mean" not in caught.value.cause


@pytest.mark.parametrize(
    ("arguments", "hinted"),
    [("analyze --mttr", False), ("analyze --mtft", True), ("import", False), ("analyse", True)],
)
def test_flags_and_commands(arguments, hinted):
    result = CliRunner().invoke(main, arguments.split())
    assert result.exit_code == 2 and ("Did you mean" in result.stderr) == hinted


def test_control_characters_become_escapes():
    model = build(component("A", label="a\x9b\nb"), name="n\u202e", unit="h\x1b[31m").replace(notes=["\a"])
    assert (model.name, model.unit, model.notes) == (r"n\u202e", r"h\x1b[31m", (r"\x07",))
    assert model.components["A"].label == "a\\x9b\nb"
    with pytest.raises(ModelError, match=r"unknown key \\x1b\[2J"):
        loads('version = 1\n"\\u001b[2J" = 1')
    with pytest.raises(ModelError, match="invisible"):
        build(event_tree("fire", [component("A")], {"out\x1b[0m": "YES"}))
