"""cvc5 in a process of its own, so that a query which overruns its limit or crashes costs only itself."""

from __future__ import annotations

import importlib.util
import json
import signal
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress


def is_installed() -> bool:
    return importlib.util.find_spec("cvc5") is not None


class SecondSolver:
    """The process starts with the first query, and again after one that ended it."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[str] | None = None

    def check(self, script: str, options: Mapping[str, str], seconds: float) -> str:
        """The answer: "unsat", "sat", "unknown", or an error. The seconds are of processor time."""
        if self._process is None:
            pipe = subprocess.PIPE
            command = [sys.executable, "-P", __file__]
            self._process = subprocess.Popen(
                command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, text=True
            )
        assert self._process.stdin and self._process.stdout
        with suppress(OSError):
            print(json.dumps([script, options, seconds]), file=self._process.stdin, flush=True)
            if answer := self._process.stdout.readline():
                return str(json.loads(answer))
        self.close()
        return "unknown"

    def close(self) -> None:
        if self._process is not None:
            self._process.kill()
            with suppress(OSError):
                self._process.communicate()
            self._process = None


def _answer(script: str, options: Mapping[str, str], seconds: float) -> str:
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    if hasattr(signal, "setitimer"):
        signal.setitimer(signal.ITIMER_PROF, seconds)  # it ends the process, wherever the solver is
        seconds *= 20
    for name, value in {"incremental": "false", "tlimit-per": str(int(1000 * seconds)), **options}.items():
        solver.setOption(name, value)
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "obligation")
    said = ""
    while not (command := parser.nextCommand()).isNull():
        said += command.invoke(solver, parser.getSymbolManager())
    return "unknown" if said.startswith("unknown") else said.strip()


def _serve() -> None:
    for line in sys.stdin:
        try:
            answer = _answer(*json.loads(line))
        except (RuntimeError, ImportError) as error:
            answer = f"(error {error})"
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    _serve()
