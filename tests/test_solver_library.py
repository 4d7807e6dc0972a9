"""The solver is the one that is installed, whatever lies in the working directory."""

import _ctypes
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import z3


def test_a_library_in_the_working_directory_is_not_loaded(tmp_path):
    if not (other := getattr(_ctypes, "__file__", None)):
        pytest.skip("this Python has no shared library to stand in for z3's")
    for library in Path(z3.__file__).with_name("lib").glob("libz3*"):
        shutil.copy(other, tmp_path / library.name)
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[1])}

    def run(code):
        command = [sys.executable, "-c", code]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, check=False)

    if run("import z3").returncode == 0:
        pytest.skip("this z3 does not look in the working directory")
    assert run("from formal import kernel as k; k.solve(k.TRUE)").returncode == 0
