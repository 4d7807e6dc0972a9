"""Sweeps beside one run, and samples beside SCRAM. Times are CPU seconds of a process, the least of three.

    python tests/benchmarks/sweeps.py [TREE or KIND ...]
    python tests/benchmarks/sweeps.py --samples [TREE ...]

Each Aralia tree is swept over 200 probabilities of its first event. For samples, every probability becomes
the mean of a log-normal deviate with an error factor of 3. The aims are 3 times one run, and SCRAM's time.
Then come the other kinds of sweep, of 200 values each.

`--samples` times only the samples, by default of every Aralia tree. They take turns with SCRAM, so that a
slow spell of the machine falls on both. A run is stopped after 20 seconds by the clock.
"""

import json
import shutil
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from analyze import CORPUS, ROOT, timed

TREES = ("chinese", "baobab1", "edf9205", "isp9603")
SECONDS_FOR_SAMPLES = 20
SPARES = """
version = 1
time = 1000
top = "or(wsp(pump, standby), and(valve1, valve2), supply)"

[components]
pump = { rate = 4e-4 }
standby = { rate = 5e-4, dormancy = 0.2 }
"valve1..valve2" = { rate = 1e-4 }
supply = { probability = 1e-3 }
"""
#: Chains of 326 and of 146 states. The first has a steady state too.
CREW = """
version = 1
time = 1000
top = "atleast(3, pump1..pump5)"
crews.fitter = { members = ["pump1..pump5"], size = 1 }

[components]
pump1 = { rate = 1e-3, mttr = 10 }
pump2 = { rate = 2e-3, mttr = 12 }
pump3 = { rate = 3e-3, mttr = 8 }
pump4 = { rate = 4e-4, mttr = 20 }
pump5 = { rate = 5e-4, mttr = 24 }
"""
POOL = """
toplevel T; T or Trains Supply; Trains 2of4 G1 G2 G3 G4; Supply lambda=1e-6 dorm=0;
G1 wsp P1 S1 S2; G2 wsp P2 S1 S2; G3 wsp P3 S2 S3; G4 wsp P4 S3 S1;
P1 lambda=1e-4 dorm=0; P2 lambda=2e-4 dorm=0; P3 lambda=3e-4 dorm=0; P4 lambda=4e-4 dorm=0;
S1 lambda=5e-4 dorm=0.2; S2 lambda=6e-4 dorm=0.3; S3 lambda=7e-4 dorm=0.4;
"""


def least(command, read, limit=None):
    """Of three runs. The first may have had lemmas to prove."""
    return min((timed(command, read, limit) for _ in range(3)), key=lambda run: run.cpu)


def ours(path, *options):
    def read(output):
        rows = json.loads(output)["results"]
        assert all(row["assurance"] == "proved" for row in rows)
        return (float(rows[-1].get("uncertainty", {}).get("mean", len(rows))),)

    return least([sys.executable, "-m", "formal", "analyze", path, *options, "--json"], read)


def samples_and_scram(path):
    """The quickest of three runs of each. A run that was stopped has no value, and is not repeated."""

    def our_mean(output):
        (row,) = json.loads(output)["results"]
        assert row["assurance"] == "proved"
        return (float(row["uncertainty"]["mean"]),)

    def its_mean(output):
        return (float(ElementTree.fromstring(output).find(".//measure/mean").get("value")),)

    own = [sys.executable, "-m", "formal", "analyze", path, "--samples", 10_000, "--json"]
    peer = ["scram", "--bdd", "--uncertainty", "true", "--num-trials", 10_000, "-l", 1, path]
    tools = [(own, our_mean, []), *([(peer, its_mean, [])] if shutil.which("scram") else [])]
    for _ in range(3):
        for command, read, runs in tools:
            if not runs or runs[-1].value is not None:
                runs.append(timed(command, read, SECONDS_FOR_SAMPLES))
    return [min(runs, key=lambda run: run.cpu) for *_, runs in tools]


def compared(runs):
    times = (f"{'>' * (run.value is None)}{run.cpu:.2f}".rjust(7) for run in runs)
    means = (f"{run.value:.4g}" if run.value is not None else "none" for run in runs)
    return f"{''.join(times)}   {', '.join(means)}"


def made_uncertain(path, target):
    """Write the tree with deviates, and return the name of its first event."""
    tree = ElementTree.parse(path)
    events = tree.findall(".//define-basic-event")
    for event in events:
        mean = event.find("float")
        event.remove(mean)
        deviate = ElementTree.SubElement(event, "lognormal-deviate")
        for value in (mean.get("value"), "3", "0.95"):
            ElementTree.SubElement(deviate, "float", value=value)
    tree.write(target)
    return events[0].get("name")


def with_rates(path, target, shared):
    """Write the tree with exponential lifetimes, of which the first few have the rate `shared`."""
    tree = ElementTree.parse(path)
    for at, event in enumerate(tree.findall(".//define-basic-event")):
        event.remove(event.find("float"))
        law = ElementTree.SubElement(event, "exponential")
        if at < shared:
            ElementTree.SubElement(law, "parameter", name="shared")
        else:
            ElementTree.SubElement(law, "float", value=f"{at + 1}e-7")
        ElementTree.SubElement(law, "system-mission-time")
    parameter = ElementTree.SubElement(tree.find("model-data"), "define-parameter", name="shared")
    ElementTree.SubElement(parameter, "float", value="1e-6")
    tree.write(target)
    return target


def kinds(folder):
    """For each kind of sweep: the model with its options, and what is added to them."""
    large = with_rates(CORPUS / "openpsa/aralia/baobab1.xml", Path(folder, "rates.xml"), 8)
    problems, galileo, rates = ROOT / "tests/tools/analysis/problems", CORPUS / "galileo", "1e-5:1e-3:200"
    spares = Path(folder, "spares.toml")
    crew, pool = Path(folder, "crew.toml"), Path(folder, "pool.dft")
    for path, text in ((spares, SPARES), (crew, CREW), (pool, POOL)):
        path.write_text(text, encoding="utf-8")
    return {
        "rate": ([large], ["--sweep", f"e20={rates}"]),
        "shared-rate": ([large], ["--sweep", f"shared={rates}"]),
        "network": ([problems / "bridge.toml"], ["--sweep", f"c5={rates}"]),
        "common-cause": ([problems / "common_cause.toml"], ["--sweep", "pumps.beta=0.01:0.2:200"]),
        "weibull": ([problems / "wear.toml"], ["--sweep", "bearing.scale=1000:9000:200"]),
        "repair": ([problems / "repairable_pair.toml"], ["--sweep", "disk1.repair=0.01:1:200"]),
        "spare": ([spares], ["--sweep", f"standby={rates}"]),
        "dormancy": ([spares], ["--sweep", "standby.dormancy=0:1:200"]),
        "mttf": ([problems / "bridge.toml", "--mttf"], ["--sweep", f"c5={rates}"]),
        "average": ([problems / "proof_test.toml", "--average"], ["--sweep", f"valve1={rates}"]),
        "galileo-pand": ([galileo / "storm_pand.dft", "--time", 1], ["--sweep", "B=0.1:2:200"]),
        "markov": ([problems / "one_crew.toml"], ["--sweep", f"disk1={rates}"]),
        "markov-repair": ([problems / "one_crew.toml"], ["--sweep", "disk1.mttr=1:100:200"]),
        "markov-146": ([pool, "--time", 1000], ["--sweep", "S1.dormancy=0:1:200"]),
        "markov-326": ([crew], ["--sweep", f"pump1={rates}"]),
        "beside-markov": ([pool, "--time", 1000], ["--sweep", f"Supply={rates}"]),
        "times": ([problems / "bridge.toml"], ["--time", "5:1000:200"]),
        "times-spare": ([spares], ["--time", "5:1000:200"]),
        "times-large": ([large], ["--time", "5:1000:200"]),
        "times-markov": ([problems / "one_crew.toml"], ["--time", "5:1000:200"]),
        "times-326": ([crew], ["--time", "5:1000:200"]),
    }


def only_samples(trees):
    print("tree       samples  SCRAM   mean, and SCRAM's")
    aralia = CORPUS / "openpsa/aralia"
    with tempfile.TemporaryDirectory() as folder:
        for tree in trees or sorted(each.stem for each in aralia.glob("*.xml")):
            made_uncertain(aralia / f"{tree}.xml", uncertain := Path(folder, f"{tree}.xml"))
            own, *peer = runs = samples_and_scram(uncertain)
            is_behind = any(
                own.value is None or (each.value is not None and each.cpu < own.cpu) for each in peer
            )
            print(f"{tree:10} {compared(runs)}", "missed" * is_behind, flush=True)


def main(names):
    with tempfile.TemporaryDirectory() as folder:
        others = kinds(folder)
        if trees := [name for name in names or TREES if name not in others]:
            print("tree        one run  sweep  ratio | samples  SCRAM   mean, and SCRAM's")
        for tree in trees:
            path, uncertain = CORPUS / f"openpsa/aralia/{tree}.xml", Path(folder, f"{tree}.xml")
            first = made_uncertain(path, uncertain)
            one, swept = ours(path), ours(path, "--sweep", f"{first}=0.001:0.2:200")
            assert swept.value == 200
            sampled = compared(samples_and_scram(uncertain))
            print(
                f"{tree:10} {one.cpu:8.2f} {swept.cpu:6.2f} {swept.cpu / one.cpu:6.1f} | {sampled}",
                flush=True,
            )
        if chosen := [name for name in names or others if name in others]:
            print("kind          one run  sweep  ratio")
        for name in chosen:
            single, added = others[name]
            one, swept = ours(*single), ours(*single, *added)
            assert swept.value == 200
            print(f"{name:13} {one.cpu:7.2f} {swept.cpu:6.2f} {swept.cpu / one.cpu:6.1f}", flush=True)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--samples"]:
        only_samples(sys.argv[2:])
    else:
        main(sys.argv[1:])
