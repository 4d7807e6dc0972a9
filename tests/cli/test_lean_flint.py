"""Loading python-flint on demand gives the objects that its package would."""

import subprocess
import sys

import pytest

from formal.cli.lean_flint import HOMES

START = "import sys; from formal.cli import lean_flint; lean_flint.load_flint_on_demand(); import flint\n"
WHOLE = "'flint.types.nmod_series' in sys.modules"


def run(code):
    done = subprocess.run([sys.executable, "-c", START + code], capture_output=True, text=True)
    assert not done.stderr
    return done.stdout.split()


@pytest.mark.parametrize("name", HOMES)
def test_a_name_may_come_first_and_is_the_one_that_the_package_has(name):
    code = f"first = flint.{name}; print({WHOLE}); flint.__version__; print({WHOLE}, first is flint.{name})"
    assert run(code) == ["False", "True", "True"]


def test_a_name_that_has_moved_is_still_found():
    assert run("lean_flint.HOMES['arb'] = 'flint.moved'; print(flint.arb(2))") == ["2.00000000000000"]


def test_an_unknown_name_is_missing():
    assert run("print(hasattr(flint, 'nothing'), hasattr(flint, 'nothing'))") == ["False", "False"]
