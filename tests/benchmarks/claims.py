"""Time of `formal prove` on claims of up to 8 names, and of `formal equiv` on the Aralia trees.

Run: python tests/benchmarks/claims.py [claims | aralia [TREE ...]]
Each figure is a whole command. The targets are 2 s for a claim, and 30 s for a tree whose decision
diagram has under 100,000 nodes.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from itertools import combinations
from pathlib import Path

ROOT = Path(__file__).parents[2]
ARALIA = ROOT.parent / "shared" / "corpus" / "openpsa" / "aralia"
NAMES = "ABCDEFGH"
INDEPENDENT = f"indep({', '.join(NAMES)})"
UNION = f"P({' | '.join(NAMES)})"
CLAIMS = {
    "after over a series of 7": [
        "after(A, B*C*D*E*F*G*H) == " + "*".join(f"after(A, {x})" for x in NAMES[1:])
    ],
    "cut sets = path sets, 4 of 8": [
        " + ".join(map("*".join, combinations(NAMES, 4)))
        + " == "
        + "*".join(f"({'+'.join(each)})" for each in combinations(NAMES, 5))
    ],
    "4 hot spares, with its ties": ["wsp(A,B,B)*wsp(C,D,D)*wsp(E,F,F)*wsp(G,H,H) == (A+B)*(C+D)*(E+F)*(G+H)"],
    "4 of 8 events": [
        f"atleast(4, {', '.join(NAMES)}) == " + "|".join(map("&".join, combinations(NAMES, 4)))
    ],
    "union of 2, refuted": ["P(A | B) == P(A) + P(B) - P(A)*P(B)"],
    "union of 2, independent": ["P(A | B) == P(A) + P(B) - P(A)*P(B)", "indep(A, B)"],
    "union of 8, refuted": [f"{UNION} == 1 - " + "*".join(f"(1 - P({x}))" for x in NAMES)],
    "union of 8, independent": [f"{UNION} == 1 - " + "*".join(f"(1 - P({x}))" for x in NAMES), INDEPENDENT],
    "union of 8, disjoint": [
        f"{UNION} == " + " + ".join(f"P({x})" for x in NAMES),
        f"disjoint({', '.join(NAMES)})",
    ],
    "Bonferroni bound, 8 events": [
        f"{UNION} >= "
        + " + ".join(f"P({x})" for x in NAMES)
        + "".join(f" - P({a}&{b})" for a, b in combinations(NAMES, 2))
    ],
    "inclusion-exclusion, 8 events": [
        f"{UNION} == 0"
        + "".join(f"{'-+'[n % 2]}P({'&'.join(each)})" for n in range(1, 9) for each in combinations(NAMES, n))
    ],
    "independence of 4 groups": ["indep(A | B, C & D, E ^ F, G | H)", INDEPENDENT],
    "a quotient that needs x != 1": ["(x**2 - 1)/(x - 1) == x + 1"],
    "a series of 7 exponentials": [
        "exp(-(a+b+c+d+e+f+g)*t) == " + "*".join(f"exp(-{x}*t)" for x in "abcdefg")
    ],
}


def measure(*args):
    """The status, the seconds by the clock and the CPU seconds of one command."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen([sys.executable, "-m", "formal", *args, "--json"], stdout=output, cwd=ROOT)
        *_, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        output.seek(0)
        return json.load(output)["status"], seconds, usage.ru_utime + usage.ru_stime


def shown(run):
    return "{:9} {:6.2f} s {:6.2f} CPU s".format(*run)


def claims():
    for title, (claim, *assumptions) in CLAIMS.items():
        print(
            f"{title:32}",
            shown(measure("prove", claim, *(f"--assume={each}" for each in assumptions))),
            flush=True,
        )


def aralia(names):
    sys.path.insert(0, str(ROOT))
    from formal.circuits.budget import Budget, Exhausted, Meter
    from formal.models import dumps, load
    from tests.claims.restructuring import regrouped, with_a_gate_flipped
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
    if sys.argv[1:2] != ["aralia"]:
        claims()
    if sys.argv[1:2] != ["claims"]:
        aralia(sys.argv[2:])
