"""Users' names beside the library's, and calls with a wrong number of arguments."""

import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from formal.tactics import REAL, KernelError, Theory, Vars, library_names
from theories.prelude import X, c, exp_dist, p

ROOT = Path(__file__).parents[2]
USER = """
from formal.kernel import constructors
from formal.tactics import *
theory, x = Theory("Mine"), Var("x", REAL)
mine = theory.definition("absolute", [x], x + 1, "Not the library's.")
other = theory.definition("user_absolute", [x], x + 2, "Nor is this.")
diagram = datatype("RBD", lambda own: {"atomic": {}, "sublist": {"in_series": own}})
"""
LIBRARY = """
from theories.block_diagrams.diagrams import RBD
from theories.prelude import absolute
"""
BOTH = """
@theory.theorem(given=[x >= 0], shows=mine(x) == absolute(x) + 1)
def differ(proof): pass
print(differ.shows.args[0], absolute.name, other.name, *sorted(differ.theorem.rests_on("definition")))
print(diagram, RBD, *[each.make for each in constructors(diagram)])
try: theory.definition("absolute", [x], x, "Again.")
except KernelError as error: print(error)
"""


def python(*words):
    return subprocess.run(
        [sys.executable, *words], cwd=ROOT, capture_output=True, text=True, check=True
    ).stdout


@pytest.mark.parametrize("start", [USER + LIBRARY, LIBRARY + USER], ids=["user first", "library first"])
def test_a_user_may_take_a_name_of_the_library_once(start):
    assert python("-c", start + BOTH).splitlines() == [
        "user_absolute(x) absolute user_user_absolute absolute user_absolute",
        "user_RBD RBD user_atomic user_sublist",
        "the name user_absolute is taken",
    ]


def test_the_list_of_the_librarys_names_is_complete(tmp_path):
    python("-m", "tests.tactics.library_names", str(tmp_path / "names.py"))
    fresh = runpy.run_path(str(tmp_path / "names.py"))
    for table in ("CONSTANTS", "SORTS"):
        assert fresh[table] == getattr(library_names, table), "run python -m tests.tactics.library_names"
        assert not [name for name in fresh[table] if name.startswith(("user_", "is_user_"))]


@pytest.mark.parametrize(
    ("args", "said"),
    [
        ((X, c), "(p, X, c), and p is missing."),
        ((p, 2), "and X is missing."),
        ((X,), "and p and c are missing."),
        ((c, X), "not 2: it takes (p, X, c). Its signature is exp_dist(p: Space, X: "),
        ((p, X, c, c), "not 4: it takes (p, X, c). "),
    ],
)
def test_a_missing_argument_is_named(args, said):
    with pytest.raises(KernelError) as caught:
        exp_dist(*args)
    assert said in str(caught.value)


def test_among_parameters_of_one_sort_the_names_decide_or_all_are_offered():
    low, high = Vars("low high", REAL)
    width = Theory("Widths").definition("width_of_range", [low, high], high - low, "A width.")
    with pytest.raises(KernelError, match="and low is missing"):
        width(high)
    with pytest.raises(KernelError, match="and high or low is missing"):
        width(1)
