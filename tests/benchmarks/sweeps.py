"""A sweep beside one run, and samples beside SCRAM's. Times are CPU seconds of whole processes.

    python tests/benchmarks/sweeps.py [TREE ...]

Each Aralia tree is swept over 200 probabilities of its first event. For samples, every probability becomes
the mean of a log-normal deviate with an error factor of 3. The aims are 3 times one run, and SCRAM's time.
"""

import json
import shutil
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from analyze import CORPUS, timed

TREES = ("chinese", "baobab1", "edf9205", "jbd9601")


def ours(path, *options):
    def read(output):
        rows = json.loads(output)["results"]
        assert all(row["assurance"] == "proved" for row in rows)
        return (float(rows[-1].get("uncertainty", {}).get("mean", len(rows))),)

    return timed([sys.executable, "-m", "formal", "analyze", path, *options, "--json"], read)


def scram(path):
    def read(output):
        return (float(ElementTree.fromstring(output).find(".//measure/mean").get("value")),)

    options = ["--bdd", "--uncertainty", "true", "--num-trials", 10_000, "-l", 1]
    return timed(["scram", *options, path], read, 120)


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


def main(trees):
    print("tree        one run  sweep  ratio | samples  SCRAM   mean, and SCRAM's")
    with tempfile.TemporaryDirectory() as folder:
        for tree in trees:
            path, uncertain = CORPUS / f"openpsa/aralia/{tree}.xml", Path(folder, f"{tree}.xml")
            first = made_uncertain(path, uncertain)
            one, swept = ours(path), ours(path, "--sweep", f"{first}=0.001:0.2:200")
            assert swept.value == 200
            sampled = ours(uncertain, "--samples", 10_000)
            peer = scram(uncertain) if shutil.which("scram") else None
            print(
                f"{tree:10} {one.cpu:8.2f} {swept.cpu:6.2f} {swept.cpu / one.cpu:6.1f} | {sampled.cpu:7.2f}",
                f"{peer.cpu:6.2f}   {sampled.value:.4g}, {peer.value}" if peer else "",
                flush=True,
            )


if __name__ == "__main__":
    main(sys.argv[1:] or TREES)
