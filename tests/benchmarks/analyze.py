"""`formal analyze` beside SCRAM and Storm, in one run. Neither is a dependency; a missing one is left out.

    python tests/benchmarks/analyze.py [--without das9701] [--storm VENV/bin/python] [--only PART]

SCRAM is `scram` on the PATH, and Storm is the `stormpy` 2 of the Python that `--storm` names. Every run is a
process of its own. Times are CPU seconds. "Start-up aside" takes off each tool's time on a one-gate model.
"""

import argparse
import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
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


def timed(command, read, limit=None):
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
        answer = (None,) if status else read(output.read())
        return Run(
            time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, *answer
        )


def formal(path, *options):
    def read(output):
        row = json.loads(output)["results"][0]
        return float(row["failure_probability"]), row["assurance"]

    return timed([sys.executable, "-m", "formal", "analyze", path, *options, "--json"], read)


def scram(path):
    def read(output):
        return (float(ElementTree.fromstring(output).find(".//sum-of-products").get("probability")),)

    return timed(["scram", "--bdd", "--probability", "true", "-l", "1", path], read, PEER_SECONDS)


def storm(python, path, when):
    return timed([python, "-c", STORM, path, when], lambda output: (float(output.split()[-1]),), 20)


def agrees(run, expected, tolerance):
    return run.value is not None and abs(run.value - expected) <= tolerance * expected


def aralia(without):
    folder, tools = (
        CORPUS / "openpsa",
        {"formal": formal} | ({"SCRAM": scram} if shutil.which("scram") else {}),
    )
    start_up = {
        name: sorted(tool(folder / "core/abc.xml").cpu for _ in range(3))[1] for name, tool in tools.items()
    }
    print("tree      ", *(f"{name + ' s':>9} {'MB':>4}" for name in tools), " wall s")
    times, right = {}, True
    with (folder / "aralia_exact.tsv").open() as table:
        for row in csv.DictReader(table, delimiter="\t"):
            if (tree := Path(row["files"]).stem) not in without:
                runs = {name: tool(folder / row["files"]) for name, tool in tools.items()}
                ours = runs["formal"]
                good = agrees(ours, float(row["probability"]), 1e-14) and ours.remark == "proved"
                print(
                    f"{tree:10}", *runs.values(), f"{ours.seconds:7.2f}", "" if good else "WRONG", flush=True
                )
                times[tree], right = (
                    {name: run.cpu - start_up[name] for name, run in runs.items()},
                    right and good,
                )
    print("start-up:", ", ".join(f"{name} {seconds:.2f} s" for name, seconds in start_up.items()))
    for trees in dict.fromkeys([tuple(times), tuple(each for each in times if each != "das9701")]):
        totals = {name: sum(times[tree][name] for tree in trees) for name in tools}
        ratio = (
            f", {totals['formal'] / totals['SCRAM']:.1f} times SCRAM's {totals['SCRAM']:.1f} s"
            if "SCRAM" in totals
            else ""
        )
        print(f"{len(trees)} trees, start-up aside: {totals['formal']:.1f} s{ratio}")
    return right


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
    parser.add_argument("--only", choices=["aralia", "small", "spares", "cut-sets"])
    options = parser.parse_args()
    parts = {
        "aralia": (aralia, options.without),
        "small": (small, options.storm),
        "spares": (spares, options.storm),
        "cut-sets": (cut_sets, options.without),
    }
    right = True
    for name in [options.only] if options.only else list(parts)[:-1]:
        if name == "spares" or CORPUS.is_dir():
            right = parts[name][0](parts[name][1]) and right
            print()
        else:
            print(f"{name}: left out, as {CORPUS} is missing")
    sys.exit(not right)


if __name__ == "__main__":
    main()
