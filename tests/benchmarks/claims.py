"""Time of `formal prove` on claims of up to 8 names, and of `formal equiv` on the Aralia trees.

Run: python tests/benchmarks/claims.py [claims | exam | textbook | aralia [TREE ...]]
Each figure is a whole command; for a claim it is the median of five. The targets are 2 s for a claim,
and 30 s for a tree whose decision diagram has under 100,000 nodes. The exam is run twice, and from the second
run on its median is to be within 1 s, and no claim over 10 s. The longer textbook sheet is run once.
"""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from claim_list import CLAIMS

ROOT = Path(__file__).parents[2]
ARALIA = ROOT.parent / "shared" / "corpus" / "openpsa" / "aralia"
REPEATS = 5
MODEL = """version = 1
top = "series(valve, parallel(pump1, pump2))"
parameters = { lam = 1e-4 }
components = { valve = { rate = 1e-6 }, pump1 = { rate = "lam" }, pump2 = { rate = "lam" } }
"""
ABOUT_THE_MODEL = {
    "a requirement": "R(1000) >= 0.98",
    "a closed form": "R(t) == exp(-valve*t) * (2*exp(-lam*t) - exp(-2*lam*t))",
    "the MTTF": "MTTF == 2/(lam + valve) - 1/(2*lam + valve)",
}


def measure(*args):
    """The status, the seconds by the clock and the CPU seconds of one command."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        command = [sys.executable, "-m", "formal", args[0], "--json", *args[1:]]
        process = subprocess.Popen(command, stdout=output, cwd=ROOT)
        *_, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        output.seek(0)
        return json.load(output)["status"], seconds, usage.ru_utime + usage.ru_stime


def shown(run):
    return "{:9} {:6.2f} s {:6.2f} CPU s".format(*run)


def claims():
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "pumps.toml"
        model.write_text(MODEL, encoding="utf-8")
        commands = {
            (kind, title): [claim, *(f"--assume={each}" for each in assumptions)]
            for kind, group in CLAIMS.items()
            for title, (claim, *assumptions) in group.items()
        }
        for title, claim in ABOUT_THE_MODEL.items():
            commands["a model", title] = [claim, f"--model={model}"]
        # In rounds, so that a spell in which the machine is slow does not fall on one claim alone.
        rounds = [{key: measure("prove", *args) for key, args in commands.items()} for _ in range(REPEATS)]
    for kind, title in commands:
        runs = sorted((each[kind, title] for each in rounds), key=lambda run: run[1])
        print(f"{kind:27} {title:37} {shown(runs[REPEATS // 2])}, at most {runs[-1][1]:.2f} s")


def textbook(name, rounds):
    sys.path.insert(0, str(ROOT))
    from tests.tools.claims.sheets import sheet

    rows = sheet(name)
    for _ in range(rounds):
        runs = [
            measure("prove", *(f"--assume={a}" for a in row.assumptions), "--", row.claim) for row in rows
        ]
    for row, run in zip(rows, runs, strict=True):
        if run[0] != row.status or run[2] > 3:
            print(f"{shown(run)}  {row.claim}")
    right = [run for row, run in zip(rows, runs, strict=True) if run[0] == row.status]
    wrong = sum(run[0] != "undecided" for run in runs) - len(right)
    print(f"{name}: {len(right)} of {len(rows)} right, {wrong} wrong")
    for place, unit in ((1, "s"), (2, "CPU s")):
        times = [run[place] for run in right]
        print(f"  median {statistics.median(times):.2f} {unit}, at most {max(times):.2f} {unit}")


def aralia(names):
    sys.path.insert(0, str(ROOT))
    from formal.circuits.budget import Budget, Exhausted, Meter
    from formal.models import dumps, load
    from tests.tools.claims.restructuring import regrouped, with_a_gate_flipped
    from theories.analysis import System

    if not ARALIA.is_dir():
        sys.exit(f"the Aralia trees are not at {ARALIA}")
    print(f"{'tree':10} {'nodes':>8}  {'a regrouped copy':32} a changed copy")
    for path in [ARALIA / f"{name}.xml" for name in names] or sorted(ARALIA.glob("*.xml")):
        model, chance = load(path), random.Random(1)
        try:
            nodes = len(System(model, meter=Meter(Budget(seconds=30))).diagram.live)
        except Exhausted:
            nodes = None
        if nodes is None or nodes >= 100_000:
            print(f"{path.stem:10} {nodes or 'more':>8}  skipped", flush=True)
            continue
        with tempfile.TemporaryDirectory() as folder:
            copy, same = Path(folder) / "copy.toml", regrouped(model, chance)
            copy.write_text(dumps(same), encoding="utf-8")
            runs = [measure("equiv", str(path), str(copy))]
            while len(runs) < 2 or runs[-1][0] == "proved":  # the flipped gate may be redundant
                copy.write_text(dumps(with_a_gate_flipped(same, chance)), encoding="utf-8")
                runs.append(measure("equiv", str(path), str(copy)))
        print(f"{path.stem:10} {nodes:8}  {shown(runs[0]):32} {shown(runs[-1])}", flush=True)


if __name__ == "__main__":
    parts = {
        "claims": claims,
        "exam": lambda: textbook("exam", 2),
        "textbook": lambda: textbook("textbook", 1),
        "aralia": lambda: aralia(sys.argv[2:]),
    }
    for part in sys.argv[1:2] or parts:
        parts[part]()
