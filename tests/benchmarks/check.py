"""Wall time and peak memory of the commands that prove the library. Run: python tests/benchmarks/check.py"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time

REPEATS = 3


def measure(*args):
    """Seconds, CPU seconds and the largest process's megabytes, with the output."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen([sys.executable, "-m", "formal", *args], stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            sys.exit(f"formal {' '.join(args)} failed")
        output.seek(0)
        return seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output.read()


def report(*args, repeats=REPEATS):
    runs = [measure(*args) for _ in range(repeats)]
    seconds, cpu, megabytes = (statistics.median(run[i] for run in runs) for i in range(3))
    print(f"formal {' '.join(args):32} {seconds:6.2f} s {cpu:6.2f} CPU s {megabytes:5.0f} MB", flush=True)
    return runs[0][3]


def without_times(output):
    return [row | {"seconds": None} for row in json.loads(output)["results"]]


if __name__ == "__main__":
    report("--help")
    report("check", "fta")
    in_order = report("check", "--json", repeats=1)
    shuffled = report("check", "--json", "--shuffle", "1", repeats=1)
    print("the same results in shuffled order:", without_times(in_order) == without_times(shuffled))
    report("check", "theories", "case_studies", repeats=1)
    with tempfile.TemporaryDirectory() as folder:
        report("book", folder, repeats=1)
