"""What was released keeps working. `pin.py` says how to see the differences, and how to pin a release."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from formal.kernel import INT, REAL, ForAll, Var
from tests.compatibility import outputs, pin
from tests.compatibility.digests import digest
from tests.compatibility.names import parameters


@pytest.mark.parametrize("parts", ["names statements flags", "outputs"])
def test_nothing_released_is_gone_or_changed(parts):
    if parts == "outputs":
        pytest.importorskip("cvc5", reason="the audit's keys include those of the replay")
    # In a process of its own, as other tests add theories and the stored theory defines a constant.
    command = [sys.executable, "-X", "utf8", "-m", "tests.compatibility.pin", *parts.split()]
    root, environment = Path(__file__).parents[2], os.environ | {"FORMAL_FRESH": "0"}
    run = subprocess.run(command, cwd=root, env=environment, capture_output=True, encoding="utf-8")
    assert run.returncode == 0, run.stdout + run.stderr


def test_the_keys_of_every_released_command_are_pinned():
    commands = {key.split(":")[0].removeprefix("formal ") for key in pin.released("flags")} - {"formal"}
    assert commands <= {shlex.split(line)[0] for line in (*outputs.ANALYSES, *outputs.OTHERS)}
    assert {f"JSON of {each}" for each in commands} <= {key.split(":")[0] for key in pin.released("outputs")}


def test_a_removal_or_change_is_named_and_an_addition_is_not():
    old = {"m:gone": "key", "m:stated": "ab", "m:figure": 0.5, "m:kept": 0.25}
    new = {"m:stated": "cd", "m:figure": 0.5000001, "m:kept": 0.25, "m:added": "key"}
    assert pin.broken(old, new) == [
        "m:gone is gone",
        "m:stated was ab, and is cd",
        "m:figure was 0.5, and is 0.5000001",
    ]


@pytest.mark.parametrize(
    ("new", "kept"),
    [
        (lambda a, b=1, *, c=2: 0, True),
        (lambda a, b=1, d=0, *, e=0, c=2: 0, True),
        (lambda a=0, b=1, c=2: 0, True),
        (lambda a, d=0, b=1, *, c=2: 0, False),
        (lambda a, b=2, *, c=2: 0, False),
        (lambda a, b, *, c=2: 0, False),
        (lambda z, b=1, *, c=2: 0, False),
        (lambda a, /, b=1, *, c=2: 0, False),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda a, b=1: 0, False),
        (lambda a, b=1, *, c=2, d: 0, False),
    ],
)
def test_parameters_may_change_only_so_that_old_calls_mean_the_same(new, kept):
    assert pin.accepts_the_same_calls(parameters(lambda a, b=1, *, c=2: 0), parameters(new)) is kept


def test_a_digest_ignores_bound_names_and_nothing_else():
    x, y, z = (Var(name, REAL) for name in "xyz")
    assert digest(ForAll([x], x < z)) == digest(ForAll([y], y < z))
    different = [x < z, y < z, z < x, x <= z, x < 1, x < 2, Var("x", INT) < 1, ForAll([x], x < z)]
    assert len(set(map(digest, different))) == len(different)
