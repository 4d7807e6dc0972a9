"""Square grids of links, from one corner to the opposite one, as whole commands.

    python tests/benchmarks/networks.py [SIDE ...]

Each is proved from scratch. The aim for the 6 by 6 grid, which has 1,262,816 paths, is 5 CPU seconds.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path


def grid(side):
    corners = [(row, column) for row in range(side) for column in range(side)]
    pairs = [((r, c), end) for r, c in corners for end in ((r + 1, c), (r, c + 1)) if max(end) < side]
    links = [f'links.c{i} = ["{a}", "{b}"]' for i, (a, b) in enumerate(pairs, 1)]
    head = [
        "version = 1",
        "time = 1000",
        "[networks.grid]",
        f'source = "{corners[0]}"',
        f'sink = "{corners[-1]}"',
    ]
    return len(links), "\n".join([*head, *links, "[components]", f'"c1..c{len(links)}" = {{ rate = 1e-4 }}'])


def spent():
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def main():
    print("| Grid | Links | Failure probability | Assurance | CPU seconds |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for side in map(int, sys.argv[1:] or (4, 6, 8)):
            count, text = grid(side)
            (path := Path(folder, "grid.toml")).write_text(text)
            command, before = [sys.executable, "-m", "formal", "analyze", path, "--json"], spent()
            done = subprocess.run(
                command, capture_output=True, check=True, env=os.environ | {"FORMAL_FRESH": "1"}
            )
            (result,) = json.loads(done.stdout)["results"]
            figure = f"{result['failure_probability']} | {result['assurance']}"
            print(f"| {side} by {side} | {count} | {figure} | {spent() - before:.1f} |")


if __name__ == "__main__":
    main()
