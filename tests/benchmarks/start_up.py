"""Small commands, whole, beside Storm's whole command on a small model, in one run.

    python tests/benchmarks/start_up.py [--storm VENV/bin/python] [--released CHECKOUT] [--repeats 9]

Times are CPU seconds, each the least of several runs, since other work on a machine only adds to them.
"First" is with an empty cache folder, and "again" is the same command after that. "Varied" has other numbers,
names or words, which the store has not seen. `--released` names a checkout of an earlier release, to set
beside the first run. A first run may use two cores, so each of those two has its seconds by the clock too.
Storm and the repeated command take turns, so that a slow spell of the machine falls on both. A claim or a
look-up is compared with Storm on the static tree.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from analyze import ROOT, storm

AIM = 2
STATIC = """toplevel Top; Top or Pumps Valves; Pumps 2of3 P1 P2 P3; Valves and V1 V2;
P1 lambda={0}e-5 dorm=1; P2 lambda=2e-4 dorm=1; P3 lambda=3e-4 dorm=1;
V1 lambda=1e-4 dorm=1; V2 lambda=4e-4 dorm=1;
"""
SPARED = """toplevel Top; Top or Sensor Brake Computers; Computers wsp Main Spare;
Sensor lambda={0}e-5 dorm=1; Brake lambda=2e-4 dorm=1; Main lambda=2e-4 dorm=1; Spare lambda=3e-4 dorm=0.5;
"""
MODELS = {
    "a static tree": (STATIC,),
    "a static tree, --mttf": (STATIC, "--mttf"),
    "a warm spare": (SPARED,),
    "a warm spare, --mttf": (SPARED, "--mttf"),
}
# The first of each list is the one that is repeated.
OTHERS = {
    "a claim of events": [("prove", f"P({a} | {b}) <= P({a}) + P({b})") for a, b in ("AB", "CD", "EG", "HJ")],
    "a claim of independence": [
        ("prove", f"P({a} | {b}) == P({a}) + P({b}) - P({a})*P({b})", "--assume", f"indep({a}, {b})")
        for a, b in ("AB", "CD", "EG", "HJ")
    ],
    "a claim of failure times": [
        ("prove", f"{x} * (Y + Z) == {x} * Y + {x} * Z") for x in ("X", "U", "V", "W")
    ],
    "show": [("show", name) for name in ("fta.thm2", "fta.thm1", "fta.table2.not", "fta.table2.xor")],
    "search": [("search", word) for word in ("weibull", "xor", "variance", "erlang")],
}


def seconds(words, cache, root=ROOT):
    """The CPU time of a command with its worker, and the time by the clock."""
    environment = os.environ | {"FORMAL_CACHE_DIR": str(cache), "FORMAL_FRESH": "0", "PYTHONPATH": str(root)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    command = [sys.executable, "-m", "formal", *map(str, words)]
    started = time.monotonic()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, cwd=root, env=environment)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"formal {' '.join(command[3:])} failed")
    return usage.ru_utime + usage.ru_stime, time.monotonic() - started


def cpu(words, cache):
    return seconds(words, cache)[0]


def least(runs):
    return [min(each) for each in zip(*runs, strict=True)]


def by_storm(model, options):
    run = storm(options.storm, model, 1000)
    return run.cpu if run.value is not None else sys.exit(f"Storm failed on {model}")


def report(name, commands, model, options):
    usual, *varied = commands
    with tempfile.TemporaryDirectory() as cache:
        cpu(usual, Path(cache, "byte code"))
        before = [None, None]
        if options.released:
            before = least(seconds(usual, Path(cache, f"old {each}"), options.released) for each in "abc")
        first = least(seconds(usual, Path(cache, each)) for each in "abc")
        again, peer = least(
            (cpu(usual, Path(cache, "a")), by_storm(model, options) if options.storm else 0)
            for _ in range(options.repeats)
        )
        other = statistics.median(min(cpu(words, Path(cache, each)) for each in "abc") for words in varied)
    cells = [*before, *first, again, other, peer, peer and again / peer, peer and other / peer]
    missed = "missed" if peer and again > AIM * peer else ""
    print(f"{name:26}", *(f"{each:8.2f}" if each else " " * 8 for each in cells), missed, flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--storm", metavar="PYTHON", help="a Python that has stormpy")
    parser.add_argument("--released", metavar="CHECKOUT", type=Path)
    parser.add_argument("--repeats", type=int, default=9)
    options, models = parser.parse_args(), []
    headings = ("released", "clock", "first", "clock", "again", "varied", "Storm", "again/S", "varied/S")
    print(" " * 26, *(f"{each:>8}" for each in headings))
    with tempfile.TemporaryDirectory() as folder:
        for name, (text, *flags) in MODELS.items():
            paths = [Path(folder, f"{rate}.dft") for rate in (10, 17, 23, 41)]
            for path in paths:
                path.write_text(text.format(path.stem).replace("; ", ";\n"))
            models.append(paths[0])
            report(name, [("analyze", path, "--time", 1000, *flags) for path in paths], paths[0], options)
        for name, commands in OTHERS.items():
            report(name, commands, models[0], options)


if __name__ == "__main__":
    main()
