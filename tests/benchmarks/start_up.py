"""Small commands, whole, beside Storm's whole command on a small model, in one run.

    python tests/benchmarks/start_up.py [--storm PYTHON] [--released CHECKOUT] [--warm] [ROW ...]

Times are CPU seconds, each the least of several runs, since other work on a machine only adds to them.
"First" is with an empty cache folder, and "again" is the same command after that. `--released` names a
checkout of an earlier release, to set beside the first run. A first run may use two cores, so each of those
two has its seconds by the clock too.

"Varied" is what a user might type next: other rates, other shapes of model, other claims or other words.
Each run of those starts from the store as the first command left it. The columns have their median and
their worst.

Storm takes turns with the repeated and the varied commands, so that a slow spell of the machine falls on
both. It gets the same model, and the static tree for a claim or a look-up. A ROW is a part of a row's name.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from analyze import ROOT, storm

AIM = 2
PUMPS = "Top or Pumps Valves; Pumps 2of3 P1 P2 P3; Valves and V1 V2"
CAR = "Top or Sensor Brake Computers; Computers wsp Main Spare"
# The first of each list is the one that is repeated. A component has a rate, and may have a dormancy.
STATIC = [
    (PUMPS, "P1 10e-5, P2 2e-4, P3 3e-4, V1 1e-4, V2 4e-4"),
    (PUMPS, "P1 17e-5, P2 2e-4, P3 3e-4, V1 1e-4, V2 4e-4"),
    ("Top and L R; L or A B; R or A C D", "A 1.3e-5, B 2.2e-4, C 3.1e-4, D 7e-4"),
    ("Top or Voter Units; Units 2of3 A B C", "Voter 1e-6, A 5e-4, B 5e-4, C 5e-4"),
    ("Top or X Y Z; X and A B; Y and C D; Z and E F", "A 1e-4, B 2e-4, C 3e-4, D 5e-4, E 7e-4, F 11e-4"),
]
SPARED = [
    (CAR, "Sensor 10e-5, Brake 2e-4, Main 2e-4, Spare 3e-4 0.5"),
    (CAR, "Sensor 17e-5, Brake 2e-4, Main 2e-4, Spare 3e-4 0.5"),
    (CAR, "Sensor 10e-5, Brake 2e-4, Main 2.7e-4, Spare 3e-4 0.4"),
    ("Top and L R; L or A B; R wsp C D", "A 1.3e-5, B 2.2e-4, C 3.1e-4, D 7e-4 0.3"),
    ("Top or L R; L csp A B; R wsp C D", "A 1e-4, B 2e-4 0, C 3e-4, D 3e-4 0.1"),
]
ORDERED = [("Top or P C; P pand A B", f"A {rate}e-5, B 2e-4, C 3e-5") for rate in (10, 17, 23)]
TWO_SPARES = [("Top csp A B C", f"A {rate}e-5, B 2e-4 0, C 3e-4 0") for rate in (10, 17, 23)]
MODELS = {
    "a static tree": (STATIC,),
    "a static tree, --mttf": (STATIC, "--mttf"),
    "a warm spare": (SPARED,),
    "a warm spare, --mttf": (SPARED, "--mttf"),
    "a priority gate": (ORDERED,),
    "two cold spares, --mttf": (TWO_SPARES, "--mttf"),
}
OF_EVENTS = (
    "P(A | B) <= P(A) + P(B)",
    "P(C | D) <= P(C) + P(D)",
    "P(A & B) >= P(A) + P(B) - 1",
    "P(A | B | C) <= P(A) + P(B) + P(C)",
    "P(A & B) <= P(A)",
)
OF_INDEPENDENCE = (
    ("P(A | B) == P(A) + P(B) - P(A)*P(B)", "indep(A, B)"),
    ("P(C | D) == P(C) + P(D) - P(C)*P(D)", "indep(C, D)"),
    ("P(A & ~B) == P(A)*(1 - P(B))", "indep(A, B)"),
    ("P(A | B) == 1 - (1 - P(A))*(1 - P(B))", "indep(A, B)"),
    ("P(A & (B | C)) == P(A)*P(B | C)", "indep(A, B, C)"),
)
OF_TIMES = (
    "X * (Y + Z) == X * Y + X * Z",
    "U * (Y + Z) == U * Y + U * Z",
    "X + X * Y == X",
    "(X + Y) * (X + Z) == X + Y * Z",
    "after(X, Y) * after(Y, X) >= X + Y",
)
OTHERS = {
    "a claim of events": [("prove", claim) for claim in OF_EVENTS],
    "a claim of independence": [("prove", claim, "--assume", given) for claim, given in OF_INDEPENDENCE],
    "a claim of failure times": [("prove", claim) for claim in OF_TIMES],
    "show": [("show", name) for name in ("fta.thm2", "fta.thm1", "fta.table2.not", "fta.table2.xor")],
    "search": [("search", word) for word in ("weibull", "xor", "variance", "erlang")],
}


def written(path, gates, components):
    lines = ["toplevel Top", *gates.split("; ")]
    for name, rate, *dormancy in map(str.split, components.split(", ")):
        lines.append(f"{name} lambda={rate} dorm={dormancy[0] if dormancy else 1}")
    path.write_text("".join(f"{line};\n" for line in lines))
    return path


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


def beside_storm(words, model, store, repeats, options):
    """The least times of a command and of Storm, in turn. The store stays as it is."""

    def once():
        with tempfile.TemporaryDirectory() as folder:
            own = cpu(words, shutil.copytree(store, Path(folder, "store")))
        return own, by_storm(model, options) if options.storm else 0

    return least(once() for _ in range(repeats))


def report(name, commands, models, options):
    if options.rows and not any(each in name for each in options.rows):
        return
    usual, *varied = commands
    with tempfile.TemporaryDirectory() as cache:
        cpu(usual, store := Path(cache, "store"))  # which also writes the byte code
        before = first = [None, None]
        if options.released:
            before = least(seconds(usual, Path(cache, f"old {each}"), options.released) for each in "abc")
        if not options.warm:
            first = least(seconds(usual, Path(cache, each)) for each in "abc")
        again, peer = beside_storm(usual, models[0], store, options.repeats, options)
        others = [
            beside_storm(words, model, store, max(3, options.repeats // 2), options)
            for words, model in zip(varied, models[1:], strict=False)
        ]
    own, ratios = [each for each, _ in others], [ours / theirs if theirs else 0 for ours, theirs in others]
    cells = [*before, *first, again, statistics.median(own), max(own), peer]
    cells += [peer and again / peer, statistics.median(ratios), max(ratios)]
    print(f"{name:26}", *(f"{each:8.2f}" if each else " " * 8 for each in cells), flush=True)
    for words, ratio in zip(commands, [peer and again / peer, *ratios], strict=True):
        if ratio > AIM:
            print(f"  missed, at {ratio:.2f} times Storm:", *(getattr(each, "name", each) for each in words))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("rows", nargs="*", metavar="ROW")
    parser.add_argument("--storm", metavar="PYTHON", help="a Python that has stormpy")
    parser.add_argument("--released", metavar="CHECKOUT", type=Path)
    parser.add_argument("--repeats", type=int, default=9)
    parser.add_argument("--warm", action="store_true", help="do not time first runs")
    options = parser.parse_args()
    headings = "released clock first clock again varied worst Storm again/S varied/S worst/S"
    print(" " * 26, *(f"{each:>8}" for each in headings.split()))
    with tempfile.TemporaryDirectory() as folder:
        for name, (models, *flags) in MODELS.items():
            paths = [written(Path(folder, f"{at}.dft"), *each) for at, each in enumerate(models)]
            report(name, [("analyze", path, "--time", 1000, *flags) for path in paths], paths, options)
        static = written(Path(folder, "static.dft"), *STATIC[0])
        for name, commands in OTHERS.items():
            report(name, commands, [static] * len(commands), options)


if __name__ == "__main__":
    main()
