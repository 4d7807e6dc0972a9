"""A worker proves lemmas into the store, and the command is right whatever becomes of it."""

import json
import os
import signal
import subprocess
import sys
import time
from importlib import import_module
from pathlib import Path

import pytest

from formal.tactics import Lemma
from formal.tools.analysis.foresight import plans

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has a worker")
ROOT = Path(__file__).parents[2]
THEORY = """
import os, pathlib, time
from formal.tactics import *

x, theory, COMMAND = Var("x", REAL), Theory("Mine"), os.getpid()
begun = pathlib.Path("begun")

@theory.theorem(shows=x < x + 1)
def early(proof):
    from formal.tactics import ahead
    while ahead._pair.worker and not begun.exists():
        time.sleep(0.01)

@theory.theorem(shows=x < x + 2)
def late(proof):
    with open("proofs", "a") as log:
        log.write("command " if os.getpid() == COMMAND else "worker ")
    if os.getpid() != COMMAND:
        pathlib.Path("draft").write_text(str(os.getpid()))
        os.rename("draft", begun)
        MEANWHILE

@theory.theorem(shows=x < x + 3)
def last(proof):
    pathlib.Path("went on").touch()
"""
COMMAND = """
import json, os, mine
from formal.tactics import ahead
ahead._has_second_core = lambda: True
with ahead.proving_ahead({"early": ["mine.late", "mine.last"]}):
    rules = [each.theorem.rule for each in (mine.early, mine.late)]
try:
    os.waitpid(-1, os.WNOHANG)
except ChildProcessError:  # no process is left
    print(json.dumps(rules))
"""


def start(folder, meanwhile="time.sleep(0.2)", fresh="0"):
    (folder / "mine.py").write_text(THEORY.replace("MEANWHILE", meanwhile))
    variables = {"PYTHONPATH": str(ROOT), "FORMAL_CACHE_DIR": str(folder / "cache"), "FORMAL_FRESH": fresh}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([sys.executable, "-c", COMMAND], cwd=folder, env=os.environ | variables, **pipes)


def outcome(folder, **options):
    """The rule by which the command has the later lemma, and who ran its proof."""
    output, errors = start(folder, **options).communicate(timeout=120)
    assert not errors
    return json.loads(output)[1], (folder / "proofs").read_text().split()


def soon(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    return condition()


def has_ended(pid):
    try:
        return ") Z " in Path(f"/proc/{pid}/stat").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return True


def test_the_command_waits_for_the_workers_lemma_and_says_that_it_is_recalled(tmp_path):
    assert outcome(tmp_path) == ("recall", ["worker"])


@pytest.mark.parametrize("mishap", ["os.kill(os.getpid(), 9)", "proof.have(x > 0)"])
def test_the_command_proves_what_the_worker_did_not(tmp_path, mishap):
    assert outcome(tmp_path, meanwhile=mishap) == ("solver", ["worker", "command"])


def test_a_fresh_command_has_no_worker(tmp_path):
    assert outcome(tmp_path, fresh="1") == ("solver", ["command"])


def test_nor_has_one_whose_store_is_passed_over(tmp_path):
    (tmp_path / "cache").mkdir()
    (tmp_path / "cache").chmod(0o777)
    assert outcome(tmp_path) == ("solver", ["command"])
    assert not list((tmp_path / "cache").iterdir())


@pytest.mark.parametrize(
    ("stop", "meanwhile"),
    [
        (signal.SIGINT, "time.sleep(100)"),
        (signal.SIGKILL, "while os.getppid() == COMMAND: time.sleep(0.01)"),
    ],
)
def test_the_worker_does_not_outlive_the_command(tmp_path, stop, meanwhile):
    command = start(tmp_path, meanwhile)
    assert soon((tmp_path / "begun").exists)
    command.send_signal(stop)
    command.communicate(timeout=60)
    assert soon(lambda: has_ended(int((tmp_path / "begun").read_text())))
    assert not (tmp_path / "went on").exists()


HALVES = """
import os
from formal.tactics import ahead
ahead._has_second_core, command = lambda: True, os.getpid()

def work(number):
    if number == DIES_AT and os.getpid() != command:
        os.kill(os.getpid(), 9)
    return f"{number}{'c' if os.getpid() == command else 'w'}"

print(*ahead.side_by_side(lambda: work(0), lambda: work(1)))
with ahead.proving_ahead({}):
    print(*ahead.side_by_side(lambda: work(2), lambda: work(3)))
"""


@pytest.mark.parametrize(("dies_at", "done"), [("None", "2c 3w"), ("3", "2c 3c")])
def test_only_a_command_shares_work_and_it_does_what_the_worker_did_not(dies_at, done):
    command = [sys.executable, "-c", HALVES.replace("DIES_AT", dies_at)]
    assert subprocess.check_output(command, cwd=ROOT, text=True).splitlines() == ["0c 1c", done]


def test_the_plans_name_lemmas():
    for mttf in (False, True):
        for module, _, name in {each.rpartition(".") for plan in plans(mttf).values() for each in plan}:
            assert isinstance(getattr(import_module(module), name), Lemma)
    first = (
        "analysis.counting dynamic_diagrams.convolution availability.renewal foundations.calculus.improper"
    )
    first += " dynamic_diagrams.distributions markov.transient"
    first += " lifetimes.gamma_lognormal foundations.calculus.special_values"
    known = {each.name for name in first.split() for each in import_module(f"theories.{name}").theory.lemmas}
    assert plans(True).keys() <= known
