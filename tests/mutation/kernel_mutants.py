"""Run mutmut on the kernel, and account for every mutant that the kernel's tests let live.

    pip install mutmut
    python tests/mutation/kernel_mutants.py SCRATCH_FOLDER [--jobs N] [--module NAME] [--ending DIGITS]

A survivor is harmless if it changes only an error's wording, or if `harmless.toml` gives a reason
for it. Any other survivor is printed, and the exit status is 1. A second run in the same folder
tries only those and what has changed. `--module` takes one file of the kernel and its own tests, and
`--ending` samples the mutants whose number ends so.
"""

import argparse
import ast
import copy
import difflib
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[2]
SETTINGS = """[tool.mutmut]
source_paths = ["formal"]
pytest_add_cli_args_test_selection = ["tests/kernel"]
pytest_add_cli_args = ["-p", "no:xdist", "-m", "not slow"]
timeout_multiplier = 6.0
timeout_constant = 5.0
[tool.pytest.ini_options]
markers = ["slow"]
"""
SURVIVED = (0, 5, 33)  # passed, or reached by no test
TIMED_OUT = (36, -24, 24, 152, 255)
# mutmut picks the tests that called a function in its own process, after the kernel was imported. That misses
# what these files do on import or in a subprocess, so their survivors face these tests in a new process.
TESTS_ANEW = {"chains": "test_explore.py", "store": "test_store.py"}


def run_mutmut(folder, jobs, module, ending):
    for part in ("formal/kernel", "tests/kernel"):
        shutil.copytree(
            ROOT / part, folder / part, dirs_exist_ok=True, ignore=shutil.ignore_patterns("__pycache__")
        )
    (folder / "formal/__init__.py").write_text("")
    alone = f'["tests/kernel/test_{module}.py"]\nonly_mutate = ["formal/kernel/{module}.py"]'
    (folder / "pyproject.toml").write_text(
        SETTINGS.replace('["tests/kernel"]', alone) if module else SETTINGS
    )
    again = [name for name, verdict, _ in verdicts(folder) if verdict == "unexplained"]
    command = [sys.executable, "-m", "mutmut", "run", "--max-children", str(jobs)]
    with (folder / "log.txt").open("w") as log:
        sample = [f"*{ending}"] if ending else []
        for names in (sample, again) if again else (sample,):
            subprocess.run([*command, *names], cwd=folder, stdout=log, stderr=log, check=True)


def retry_in_new_processes(folder):
    unexplained = {name for name, verdict, _ in verdicts(folder) if verdict == "unexplained"}
    for module, tests in TESTS_ANEW.items():
        file = folder / f"mutants/formal/kernel/{module}.py.meta"
        meta = json.loads(file.read_text()) if file.exists() else {"exit_code_by_key": {}}

        def fails(name, tests=tests):
            command = [sys.executable, "-m", "pytest", "-x", "-p", "no:xdist", f"tests/kernel/{tests}"]
            environment = os.environ | {"MUTANT_UNDER_TEST": name}
            return subprocess.run(
                command, cwd=folder / "mutants", env=environment, capture_output=True
            ).returncode

        if names := sorted(unexplained & meta["exit_code_by_key"].keys()):
            if fails(""):
                sys.exit(f"{tests} fails with no mutant")
            meta["exit_code_by_key"] |= {name: 1 for name in names if fails(name)}
            file.write_text(json.dumps(meta))


def statuses(folder):
    files = sorted((folder / "mutants/formal/kernel").glob("*.meta"))
    return {
        name: code
        for file in files
        for name, code in json.loads(file.read_text())["exit_code_by_key"].items()
    }


def functions(folder):
    """mutmut keeps each mutant, and each original, as a function of its own."""
    return {
        f"formal.kernel.{file.stem}.{node.name}": node
        for file in (folder / "mutants/formal/kernel").glob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.FunctionDef)
    }


def lines(function, messages=True):
    function = copy.deepcopy(function)
    function.name = "f"
    for call in [] if messages else ast.walk(function):
        name = getattr(getattr(call, "func", None), "id", None)
        at = {"require": 1, "KernelError": 0, "Unproved": 0}.get(name)
        if at is not None and len(call.args) > at:
            call.args[at] = ast.Constant("")
    return [line.strip() for line in ast.unparse(function).splitlines()]


def verdicts(folder):
    """Each mutant's name, what became of it, and for a survivor the lines that it changes."""
    reviewed = tomllib.loads(Path(__file__).with_name("harmless.toml").read_text(encoding="utf-8"))[
        "harmless"
    ]
    bodies = functions(folder)
    for name, status in statuses(folder).items():
        mutant, original = bodies[name], bodies[re.sub(r"\d+$", "orig", name)]
        if status in TIMED_OUT:
            yield name, "stopped for time", ""
        elif status not in SURVIVED:
            yield name, "not run" if status is None else "killed", ""
        elif lines(mutant, messages=False) == lines(original, messages=False):
            yield name, "change only an error's wording", ""
        else:
            changed = difflib.ndiff(lines(original), lines(mutant))
            change = " ".join(line[2:] for line in changed if line.startswith("+ "))
            parts = [part for each in reviewed if each["function"] in name for part in each["changes"]]
            known = any(part in change for part in parts)
            yield name, "harmless for a stated reason" if known else "unexplained", change


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--report-only", action="store_true")
    parser.add_argument("--module")
    parser.add_argument("--ending", default="")
    arguments = parser.parse_args()
    if not arguments.report_only:
        run_mutmut(arguments.folder, arguments.jobs, arguments.module, arguments.ending)
        retry_in_new_processes(arguments.folder)
    counts = Counter()
    for name, verdict, change in verdicts(arguments.folder):
        if not name.endswith(arguments.ending):
            continue
        counts[verdict] += 1
        if verdict == "unexplained":
            print(f"{name.removeprefix('formal.kernel.')}: {change}")
    print(f"{counts.total()} mutants: " + ", ".join(f"{n} {kind}" for kind, n in counts.most_common()))
    return bool(counts["unexplained"] or counts["not run"])


if __name__ == "__main__":
    sys.exit(main())
