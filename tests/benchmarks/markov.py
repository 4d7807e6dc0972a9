"""Markov parts beside Storm: the corpus, models of its families, random models, and large chains.

    python -m tests.benchmarks.markov --storm PYTHON [corpus] [families] [random] [large] [stiff]

`corpus` times whole commands, Storm with modularisation. `families` and `random` compare values with
Storm's, whose symmetry reduction is then off. Times are CPU seconds.
"""

import argparse
import csv
import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from formal.models import ModelError, loads
from tests.benchmarks.analyze import CORPUS, timed
from tests.benchmarks.analyze import STORM as TIMED_STORM
from tests.tools.analysis.markov.oracle import Oracle, random_tree
from theories.analysis import analyze

CHAINED = {"shared-spare", "spare-module", "spare-overlap", "pdep", "seq", "mutex"}
STORM = """
import sys, stormpy, stormpy.dft as d
environment = d.DftEnvironment()
environment.model_builder_environment.use_symmetry_reduction = False
properties = stormpy.parse_properties('Pmin=? [F<=1 "failed"]; Pmax=? [F<=1 "failed"]')
try:
    tree = d.prepare_for_analysis(d.load_dft_galileo_file(sys.argv[1]))
    print("=", *d.analyze_dft(tree, properties, environment=environment))
except Exception:
    pass
"""


def events(rate, *names, dorm=0):
    return [f"{name} lambda={rate} dorm={dorm};" for name in names]


def multiprocessor(computers, spares):
    """Each computer has two disks and a memory; all share the spare memories, and pairs a power supply."""
    pool = [f"S{i}" for i in range(spares)]
    lines = [f"T and {' '.join(f'C{i}' for i in range(computers))};", *events(0.3, *pool, dorm=0.5)]
    for i in range(computers):
        lines += [f"C{i} or P{i} D{i} M{i};", f"D{i} wsp DA{i} DB{i};", f"M{i} wsp MA{i} {' '.join(pool)};"]
        lines += [*events(0.05, f"P{i}"), *events(0.8, f"DA{i}", f"DB{i}", dorm=0.5), *events(0.3, f"MA{i}")]
        lines += [f"F{i} fdep W{i // 2} P{i};", *events(0.1, f"W{i // 2}") * (1 - i % 2)]
    return lines


def computer_system(count, needed):
    """Two processors with one spare, and five memories behind two interfaces."""
    lines = [f"T vot{needed} {' '.join(f'S{i}' for i in range(count))};"]
    for i in range(count):
        memories = [f"M{i}{j}" for j in range(5)]
        lines += [
            f"S{i} or P{i} M{i};",
            f"P{i} and G{i} H{i};",
            f"G{i} wsp A{i} C{i};",
            f"H{i} wsp B{i} C{i};",
        ]
        lines += [f"M{i} 3of5 {' '.join(memories)};", f"I{i} and U{i} V{i};", f"FI{i} fdep I{i} M{i}2;"]
        lines += [f"FU{i} fdep U{i} M{i}0 M{i}1;", f"FV{i} fdep V{i} M{i}3 M{i}4;"]
        lines += events(0.5, f"A{i}", f"B{i}", f"C{i}") + events(0.2, *memories, f"U{i}", f"V{i}")
    return lines


def parallel_processor(groups, width, shifted):
    """Each network element fails one processor of each group; if shifted, a different one in each."""
    lines = [f"T or {' '.join(f'G{g}' for g in range(groups))};"]
    for g in range(groups):
        lines += [f"G{g} vot{width - 1} {' '.join(f'K{g}{i}' for i in range(width))};"]
        lines += [f"K{g}{i} csp P{g}{i} P{g}{width};" for i in range(width)]
        lines += events(0.11, *(f"P{g}{i}" for i in range(width + 1)))
    for i in range(width + 1):
        dependents = " ".join(f"P{g}{(i + g * shifted) % (width + 1)}" for g in range(groups))
        lines += [f"F{i} fdep N{i} {dependents};", *events(0.017, f"N{i}")]
    return lines


def crossing(barriers):
    """Motors that are spare modules, behind a switch that must not fail first, with one reserve for all."""
    lines = [f"T vot2 {' '.join(f'B{i}' for i in range(barriers))};", "R or RA RB;", "RB wsp RC RD;"]
    for i in range(barriers):
        lines += [f"B{i} or W{i} K{i};", f"W{i} pand X{i} M{i};", f"K{i} wsp N{i} R;", f"N{i} or M{i} E{i};"]
        lines += events(0.4, f"X{i}", f"M{i}", f"E{i}", dorm=1)
    return [*lines, *events(0.3, "RA", "RC", "RD", dorm=0.2)]


def guidance(channels):
    """Faults that count only once their safety mechanism has failed, and channels that fail others."""
    lines = [f"T vot2 {' '.join(f'C{i}' for i in range(channels))};"]
    for i in range(channels):
        lines += [f"C{i} or U{i} K{i} I{i};", f"K{i} and S{i} L{i};", f"Q{i} seq S{i} L{i};"]
        lines += [f"F{i} pdep=0.3 K{i} I{(i + 1) % channels};", *events(0, f"I{i}")]
        lines += events(0.05, f"U{i}") + events(0.7, f"S{i}", f"L{i}")
    return lines


FAMILIES = {
    make.__name__ + str(arguments): "\n".join(["toplevel T;", *make(*arguments), ""])
    for make, listed in {
        multiprocessor: [(2, 1), (3, 2), (4, 1), (4, 2)],
        computer_system: [(1, 1), (2, 1), (2, 2)],
        parallel_processor: [(2, 3, 0), (3, 3, 1), (2, 4, 1), (4, 3, 1)],
        crossing: [(2,), (3,), (4,)],
        guidance: [(3,), (4,)],
    }.items()
    for arguments in listed
}


def compared(python, name, text, folder):
    """Whether both tools give the same value, or both see a race; None if Storm gives none."""
    (path := folder / "model.dft").write_text(text)
    try:
        output = subprocess.run(
            [python, "-c", STORM, path], capture_output=True, text=True, timeout=60
        ).stdout
    except subprocess.TimeoutExpired:
        output = ""
    if "\n= " not in "\n" + output:
        return None
    least, most = map(float, output.split()[-2:])
    start = time.process_time()
    try:
        ours = analyze(loads(text), 1).results[0].failure
        good = (
            ours.assurance == "proved" and max(float(ours) - least, most - float(ours)) <= 1e-6 * most + 1e-12
        )
    except ModelError as error:
        ours, good = error.cause, "race" in error.cause and most - least > 1e-9
    if not good and name.isdigit() and not isinstance(ours, str):
        oracle = Oracle(random_tree(random.Random(int(name)), for_storm=True))
        if all(abs(oracle.probability(1, best) - float(ours)) < 1e-9 for best in (min, max)):
            print(f"{name:32} Storm's {most} is against the oracle's {ours}")
            return None
    if not good or not name.isdigit():
        print(
            f"{name:32} {time.process_time() - start:6.2f} {ours} {least} {most}", "" if good else "DIFFERS"
        )
    return good


def values(python, models):
    with tempfile.TemporaryDirectory() as folder:
        verdicts = [compared(python, name, text, Path(folder)) for name, text in models.items()]
    agree, differ, others = map(verdicts.count, (True, False, None))
    print(f"{agree} agree, {differ} differ, and for {others} Storm gives no value or a wrong one")
    return False not in verdicts


def command(path, when):
    def read(output):
        (result,) = json.loads(output)["results"]
        width = 1 - float(result["lower"]) / float(result["upper"]) if float(result["upper"]) else 0
        return float(result["upper"]), f"{result['assurance']} to {width:.0e}"

    return timed([sys.executable, "-m", "formal", "analyze", path, "--time", when, "--json"], read)


def storm(python, path, when):
    """Storm takes a fixed probability, or a dependency with several dependents, only once it is prepared."""
    load = "stormpy.dft.load_dft_galileo_file(sys.argv[1])"
    script = TIMED_STORM.replace(load, f"stormpy.dft.prepare_for_analysis({load})")
    return timed([python, "-c", script, path, when], lambda output: (float(output.split()[-1]),), 30)


def corpus(python):
    totals, right = [0, 0], True
    with (CORPUS / "galileo" / "expected.tsv").open() as table:
        for row in csv.DictReader(table, delimiter="\t"):
            features, path = set(row["features"].split(",")), CORPUS / "galileo" / row["file"]
            if features & CHAINED and not features & {"rejected", "nondeterministic", "weibull"}:
                ours, expected = command(path, row["time"]), row["unreliability"]
                if expected == "NA":
                    print(f"{row['file']:32}", ours, f"{'':14}", ours.remark, ours.value, flush=True)
                    continue
                theirs = storm(python, path, row["time"])
                right &= (good := abs(ours.value - float(expected)) <= 1e-8 * float(expected))
                if theirs.value is not None:
                    totals = [totals[0] + ours.cpu, totals[1] + theirs.cpu]
                print(f"{row['file']:32}", ours, theirs, ours.remark, "" if good else "WRONG", flush=True)
    print(f"where both answer: formal {totals[0]:.1f} s, Storm {totals[1]:.1f} s")
    return right


def ring(title, needed, units, when):
    """Different units, each of which fails faster once the next has: no state can be spared."""
    lines = ["version = 1", f'top = "atleast({needed}, U0..U{len(units) - 1})"', "[components]"]
    for i, (rate, rest) in enumerate(units):
        lines.append(f'U{i} = {{ rate = "{rate} * (1 + failed(U{(i + 1) % len(units)}))"{rest} }}')
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "ring.toml").write_text("\n".join(lines))
        run = command(path, when)
    print(f"{title}:", run, run.remark, run.value)
    return run.value is not None


def large():
    return ring("988,117 states", 14, [(f"{i + 10}e-3", "") for i in range(20)], 20)


def stiff():
    """Two of the units are never mended, so the chain does not settle."""
    units = [(f"{i + 10}e-7", ", repair = 1" * (i > 1)) for i in range(14)]
    return ring("16,384 states, stiff", 8, units, 100_000)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--storm", default=sys.executable, help="a Python that has stormpy")
    parser.add_argument("parts", nargs="*", default=["corpus", "families", "random", "large", "stiff"])
    options = parser.parse_args()
    trees = {str(seed): random_tree(random.Random(seed), for_storm=True).galileo() for seed in range(150)}
    parts = {
        "corpus": lambda: corpus(options.storm),
        "families": lambda: values(options.storm, FAMILIES),
        "random": lambda: values(options.storm, trees),
        "large": large,
        "stiff": stiff,
    }
    verdicts = [parts[name]() for name in options.parts]
    sys.exit(not all(verdicts))
