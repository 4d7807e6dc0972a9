"""`formal analyze` beside SCRAM and Storm, in one run. Neither is a dependency; a missing one is left out.

    python tests/benchmarks/analyze.py [--long] [--storm VENV/bin/python] [--only PART]

SCRAM is `scram` on the PATH, and Storm is the `stormpy` 2 of the Python that `--storm` names. Every run is a
process of its own. Times are CPU seconds. "Start-up aside" takes off each tool's time on a one-gate model.
The two tools take turns on each Aralia tree and on that model, and the least of `--runs` times counts.
It takes about five minutes. `--long` adds das9701, gives nus9601 the default budget, and gives SCRAM two
minutes for each plant model.
"""

import argparse
import csv
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple
from xml.etree import ElementTree

ROOT = Path(__file__).parents[2]
CORPUS = ROOT.parent / "shared" / "corpus"
PEER_SECONDS = 120
SLOW = ("cea9601", "das9601", "edf9204", "edfpa")
STORM = """
import sys, stormpy, stormpy.dft
dft = stormpy.dft.load_dft_galileo_file(sys.argv[1])
properties = stormpy.parse_properties(f'P=? [F<={sys.argv[2]} "failed"]')
environment = stormpy.dft.DftEnvironment()
environment.analysis_environment.use_modularisation = True
print(stormpy.dft.analyze_dft(dft, properties, environment=environment)[0])
"""


class Run(NamedTuple):
    seconds: float
    cpu: float
    megabytes: float
    value: float | None
    remark: str | int = ""

    def __str__(self):
        return f"{self.cpu:7.2f} {self.megabytes:6.0f}" if self.value is not None else f"{'no answer':>14}"


def timed(command, read, limit=None, wanted=0):
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen([*map(str, command)], stdout=output, stderr=subprocess.DEVNULL, cwd=ROOT)
        timer = threading.Timer(limit or threading.TIMEOUT_MAX, process.kill)
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        finally:
            timer.cancel()
        output.seek(0)
        text = output.read()
        answer = read(text) if text and os.waitstatus_to_exitcode(status) in (0, wanted) else (None,)
        return Run(
            time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, *answer
        )


def formal(path, *options):
    def read(output):
        row = json.loads(output)["results"][0]
        return float(row["failure_probability"]), row["assurance"]

    return timed([sys.executable, "-m", "formal", "analyze", path, *options, "--json"], read)


def scram(path, limit=PEER_SECONDS):
    def read(output):
        return (float(ElementTree.fromstring(output).find(".//sum-of-products").get("probability")),)

    return timed(["scram", "--bdd", "--probability", "true", "-l", "1", path], read, limit)


def storm(python, path, when):
    return timed([python, "-c", STORM, path, when], lambda output: (float(output.split()[-1]),), 20)


def agrees(run, expected, tolerance):
    return run.value is not None and abs(run.value - expected) <= tolerance * expected


def least(runs):
    """The least time by each measure, since other work on the machine only ever adds to it."""
    fastest = min(runs, key=lambda run: run.cpu)
    return fastest._replace(seconds=min(run.seconds for run in runs))


def aralia(options):
    folder = CORPUS / "openpsa"
    tools = {"formal": formal} | ({"SCRAM": scram} if shutil.which("scram") else {})
    with (folder / "aralia_exact.tsv").open() as table:
        rows = {Path(row["files"]).stem: row for row in csv.DictReader(table, delimiter="\t")}
    formal(one_gate := folder / "core/abc.xml")  # fills the checked library
    print("tree      ", *(f"{name + ' s':>9} {'MB':>4} {'wall s':>7}" for name in tools))
    times, start_ups, right = {}, {name: [] for name in tools}, True
    for tree in [each for each in rows if each not in options.without]:
        # Start-up is measured beside each tree, and as often, since the machine's speed drifts.
        runs = {(name, path): [] for name in tools for path in (one_gate, folder / rows[tree]["files"])}
        for _ in range(1 if tree == "das9701" else options.runs):
            for (name, path), found in runs.items():
                found.append(tools[name](path))
        good = all(
            agrees(run, float(rows[tree]["probability"]), 1e-14) and run.remark == "proved"
            for run in runs["formal", folder / rows[tree]["files"]]
        )
        best = {name: least(runs[name, folder / rows[tree]["files"]]) for name in tools}
        cells = (f"{run} {run.seconds:7.2f}" for run in best.values())
        print(f"{tree:10}", *cells, "" if good else "WRONG", flush=True)
        times[tree], right = {}, right and good
        for name, run in best.items():
            start_ups[name].append(start := least(runs[name, one_gate]))
            times[tree][name] = {"CPU": run.cpu - start.cpu, "clock": run.seconds - start.seconds}
    middles = (f"{name} {median(run.cpu for run in runs):.2f} s" for name, runs in start_ups.items())
    print("start-up:", ", ".join(middles))
    for trees in dict.fromkeys([tuple(times), tuple(each for each in times if each != "das9701")]):
        for measure in ("CPU", "clock"):
            ours, *theirs = (sum(times[tree][name][measure] for tree in trees) for name in tools)
            ratio = "".join(f", {ours / each:.2f} times SCRAM's {each:.1f} s" for each in theirs)
            print(f"{len(trees)} trees, start-up aside, {measure}: {ours:.1f} s{ratio}")
    return right


def whole(path, *options):
    """A run whose value is all of the JSON, also where a top event outgrew the budget."""
    command = [sys.executable, "-m", "formal", "analyze", path, *options, "--json"]
    return timed(command, lambda output: (json.loads(output),), wanted=3)


def plants(long):
    folder, right = CORPUS / "openpsa" / "pwr", True
    limit = PEER_SECONDS if long else 5
    with (folder / "expected.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    print(
        f"{'plant model':14} {'formal s':>9} {'MB':>4} {'wall s':>7} {'SCRAM s':>9} {'MB':>4}, in {limit} s"
    )
    for path in sorted(folder.glob("*.xml")):
        ours, expected = (
            whole(path),
            {x["sequence"]: float(x["probability"]) for x in rows if x["file"] == path.name},
        )
        data = ours.value or {"results": [], "sequences": []}
        found = {each["sequence"]: float(each["probability"] or "nan") for each in data["sequences"]}
        good = found.keys() == expected.keys() and "unfinished" not in data
        good = good and all(abs(found[name] - value) <= 1e-5 * value for name, value in expected.items())
        good = good and all(each["assurance"] == "proved" for each in data["results"] + data["sequences"])
        theirs = scram(path, limit) if shutil.which("scram") else ""
        print(
            f"{path.stem.split('_')[1]:14}",
            ours,
            f"{ours.seconds:7.2f}",
            theirs,
            "" if good else "WRONG",
            flush=True,
        )
        right = right and good
    return right


def plant_measures(_):
    """Cut sets and importance of every top event of each plant model. Run only by `--only measures`."""
    print(f"{'plant model':14} {'formal s':>9} {'MB':>4} {'wall s':>7}, with --cut-sets --importance")
    right = True
    for path in sorted((CORPUS / "openpsa" / "pwr").glob("*.xml")):
        run = whole(path, "--cut-sets", "--importance")
        rows = run.value["results"] if run.value and "unfinished" not in run.value else []
        good = bool(rows) and all(row["cut_sets_assurance"] == "proved" and row["importance"] for row in rows)
        partial = f"{sum('cut_sets_left_out' in row for row in rows)} of {len(rows)} counts leave sets out"
        print(f"{path.stem.split('_')[1]:14}", run, f"{run.seconds:7.2f}", partial, "" if good else "WRONG")
        right = right and good
    return right


def sequences(_):
    """The diagrams of each plant model's top events and sequences, built one by one and together."""
    sys.path.insert(0, str(ROOT))
    from formal.circuits.budget import Meter
    from formal.models import load
    from formal.tools.analysis.subjects import Subject

    print("plant model    CPU s of the diagrams alone: one by one, together")
    for path in sorted((CORPUS / "openpsa" / "pwr").glob("*.xml")):
        model, cells = load(path), []
        for together in (False, True):
            subject = Subject(model, None, Meter(), only_probabilities=True)
            names = [*subject.tops, *(event for end in subject.ends for event, _ in end.terms)]
            systems, start = list(map(subject.system, names)), time.process_time()
            for system in systems:
                system.shared = system.shared if together else None
                assert system.reduced
            cells.append(f"{time.process_time() - start:7.2f}")
        print(f"{path.stem.split('_')[1]:14}", *cells, flush=True)
    return True


def flags(_):
    """Small files whose whole diagram is out of reach."""
    right = True
    for name, expected, *options in (
        ("flags_as_probabilities", 1.39881314236805e-5),
        ("house_off_subtree", 0.002),
        ("one_slow_top_hides_all", 0.0001, "--max-seconds", 5),
    ):
        run = whole(CORPUS.parent / "cases" / f"{name}.toml", *options)
        first, *others = run.value["results"] if run.value else [{"failure_probability": "nan"}]
        good = abs(float(first["failure_probability"]) - expected) <= 1e-14 * expected
        print(
            f"{name:24}",
            run,
            f"{run.seconds:7.2f}",
            *map(bounds_of, others),
            "" if good else "WRONG",
            flush=True,
        )
        right = right and good
    return right


def bounds_of(row):
    lower, upper = float(row["lower"]), float(row["upper"])
    apart = f"{upper / lower - 1:.2%} apart" if lower else "from 0"
    return f"{row['top']}: {lower:.6g} to {upper:.6g}, {apart}, {row['assurance']}"


def unsolved(long):
    """The Aralia tree that has no reference value."""
    run = whole(CORPUS / "openpsa/aralia/nus9601.xml", *([] if long else ["--max-seconds", 30]))
    print(
        "nus9601   ", run, f"{run.seconds:7.2f}", *map(bounds_of, run.value["results"] if run.value else [])
    )
    return run.value is not None


def copies(_):
    """Whether the orders depend on how a tree is written. Times are of the diagram alone."""
    sys.path.insert(0, str(ROOT))
    from formal.models import load
    from tests.tools.claims.restructuring import regrouped
    from theories.analysis import System

    print("tree       CPU s and nodes built, as written and in two shuffled and regrouped copies")
    for tree in ("das9601", "edf9202", "edf9204", "edfpa14b", "edfpa14o", "edfpa15p"):
        model, cells = load(CORPUS / "openpsa" / "aralia" / f"{tree}.xml"), []
        for each in (model, *(regrouped(model, random.Random(seed)) for seed in (1, 2))):
            system, start = System(each), time.process_time()
            nodes = len(system.diagram.nodes)
            cells.append(f"{time.process_time() - start:7.2f} {nodes:9,}")
        print(f"{tree:10}", *cells, flush=True)
    return True


def cut_sets(without):
    """The rows of the reference table that are too slow for the tests. Run only by `--only cut-sets`."""
    folder, right = CORPUS / "openpsa", True

    def read(output):
        row = json.loads(output)["results"][0]
        return float(row["failure_probability"]), row["minimal_cut_sets"]

    with (folder / "expected.tsv").open() as table:
        for row in csv.DictReader(table, delimiter="\t"):
            paths = [folder / name for name in row["files"].split()]
            if (
                row["minimal_cut_sets"]
                and paths[0].stem.lower().startswith(SLOW)
                and paths[0].stem not in without
            ):
                run = timed([sys.executable, "-m", "formal", "analyze", *paths, "--cut-sets", "--json"], read)
                good = agrees(run, float(row["probability"]), 1e-5) and run.remark == int(
                    row["minimal_cut_sets"]
                )
                print(
                    f"{paths[0].stem:10}",
                    run,
                    f"{run.remark:>12} cut sets",
                    "" if good else "WRONG",
                    flush=True,
                )
                right = right and good
    return right


def beside_storm(cases, python):
    print(
        f"{'model':28} {'formal s':>9} {'MB':>4} {'wall s':>7}", f"{'Storm s':>9} {'MB':>4}" if python else ""
    )
    right = True
    for name, path, when in cases:
        ours, theirs = formal(path, "--time", when), python and storm(python, path, when)
        good = ours.remark == "proved" and (
            not theirs or theirs.value is None or agrees(ours, theirs.value, 1e-5)
        )
        print(f"{name:28}", ours, f"{ours.seconds:7.2f}", theirs or "", "" if good else "WRONG", flush=True)
        right = right and good
    return right


def small(python):
    names = {"storm_voting3": 1, "drive_by_wire": 10000, "sen_plus": 10000, "examples_rc_10_10_sc": 0.1}
    return beside_storm(
        [(name, CORPUS / "galileo" / f"{name}.dft", when) for name, when in names.items()], python
    )


def spares(python):
    with tempfile.TemporaryDirectory() as folder:
        cases = []
        for size in (100, 300, 1000):
            lines = ["toplevel top;", f"top or {' '.join(f'P{i}' for i in range(size))};"]
            for i in range(size):
                lines += [f"P{i} wsp M{i} S{i};", f"M{i} lambda={1000 + 7 * i}e-7 dorm=1;"]
                lines.append(f"S{i} lambda={1003 + 11 * i}e-7 dorm=0.3;")
            (path := Path(folder, f"{size}.dft")).write_text("\n".join(lines) + "\n")
            cases.append((f"{size} warm-spare pairs", path, 100))
        return beside_storm(cases, python)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--without", nargs="*", default=[], metavar="TREE", help="Aralia trees to leave out")
    parser.add_argument("--storm", metavar="PYTHON", help="a Python that has stormpy")
    parser.add_argument("--runs", type=int, default=3, help="how often each Aralia tree is run")
    usual = ["aralia", "copies", "plants", "sequences", "flags", "nus9601", "small", "spares"]
    parser.add_argument("--only", choices=[*usual, "cut-sets", "measures"])
    parser.add_argument("--long", action="store_true", help="add the rows that take minutes")
    options = parser.parse_args()
    options.without += [] if options.long else ["das9701"]
    parts = {
        "aralia": (aralia, options),
        "copies": (copies, None),
        "plants": (plants, options.long),
        "sequences": (sequences, None),
        "measures": (plant_measures, None),
        "flags": (flags, None),
        "nus9601": (unsolved, options.long),
        "small": (small, options.storm),
        "spares": (spares, options.storm),
        "cut-sets": (cut_sets, options.without),
    }
    right = True
    for name in [options.only] if options.only else usual:
        if name == "spares" or CORPUS.is_dir():
            right = parts[name][0](parts[name][1]) and right
            print()
        else:
            print(f"{name}: left out, as {CORPUS} is missing")
    sys.exit(not right)


if __name__ == "__main__":
    main()
