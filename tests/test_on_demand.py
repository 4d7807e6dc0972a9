"""A module that is run on demand has the objects that it would have had."""

import subprocess
import sys

import pytest

from formal.on_demand import FLINT, SELDOM_USED

START = "import sys; from formal import on_demand; on_demand.load_on_demand(); import flint\n"
WHOLE = "'flint.types.nmod_series' in sys.modules"


def run(code, start=START):
    done = subprocess.run([sys.executable, "-c", start + code], capture_output=True, text=True)
    assert not done.stderr
    return done.stdout.split()


@pytest.mark.parametrize("name", FLINT)
def test_a_name_may_come_first_and_is_the_one_that_the_package_has(name):
    code = f"first = flint.{name}; print({WHOLE}); flint.__version__; print({WHOLE}, first is flint.{name})"
    assert run(code) == ["False", "True", "True"]


def test_a_name_that_has_moved_is_still_found():
    assert run("on_demand.FLINT['arb'] = 'flint.moved'; print(flint.arb(2))") == ["2.00000000000000"]


def test_an_unknown_name_is_missing():
    assert run("print(hasattr(flint, 'nothing'), hasattr(flint, 'nothing'))") == ["False", "False"]


def test_a_module_is_run_by_its_first_use_and_not_by_its_import():
    names = "print(*sorted(each for each in vars(module) if each[0] != '_'))"
    code = f"for module in map(__import__, {SELDOM_USED}): hasattr(module, 'anything'); {names}"
    assert run(code) == run(code, start="")
    code = "import textwrap; print('fill' in vars(textwrap)); from textwrap import fill; print(fill('a'))"
    assert run(code) == ["False", "a"]
