"""`show` imports only the theories that it needs, and says just what it would with the whole library."""

import ast
import json
import os
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

import pytest

from formal.tools.library.index import InputError, library, library_with
from formal.tools.library.lookup import show
from formal.tools.library.sources import stating, taking_over

ALONE = """import dataclasses, json, sys
from formal.tools.library.lookup import show
shown = dataclasses.asdict(show(sys.argv[1]))
print(json.dumps([shown, [name for name in sys.modules if name.startswith(("theories.", "case_studies"))]]))
"""


def test_a_theory_that_cites_another_s_lemma_is_found():
    shipped = library()
    cited = [(each, lemma) for each in shipped.theories for it in each.results for lemma in it.obligations]
    foreign = [(theory, lemma) for theory, lemma in cited if shipped.home[lemma] is not theory]
    assert foreign
    for theory, lemma in foreign:
        assert theory.module in taking_over(lemma.name, is_lemma=True), lemma.name


def test_a_theory_that_includes_another_s_definition_is_found():
    included = []
    for theory in library().theories:
        module = sys.modules[theory.module]
        source = Path(module.__file__).read_bytes()
        for call in ast.walk(ast.parse(source if b"include" in source else "")):
            if isinstance(call, ast.Call) and getattr(call.func, "attr", "") == "include":
                included += [(theory, getattr(module, each.id).name) for each in call.args]
    assert included
    for theory, name in included:
        assert theory.module in taking_over(name, is_lemma=False), name


def test_every_result_is_found_without_the_whole_library():
    for theory in library().theories:
        for result in theory.results:
            assert theory.module in stating(result.id), result.id


@pytest.mark.parametrize("name", ["", "é\udc80", "fta.thm", '"', "x" * 100_000])
def test_no_such_name(name):
    with pytest.raises(InputError, match="there is no result"):
        library_with(name)


def places(shown):
    """The letters of bound variables are left out: each is that of whichever theory was loaded first."""
    keys = ("name", "ids", "theory", "imports", "signature")
    return shown["source"], [[each[key] for key in keys] for each in shown["theorems"] + shown["definitions"]]


@pytest.mark.parametrize("name", ["fta.table2.not", "has_slope", "Rel", "structure_mean"])
def test_alone_as_with_the_whole_library(name):
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[3])}
    done = subprocess.run(
        [sys.executable, "-c", ALONE, name], capture_output=True, env=environment, check=True
    )
    shown, modules = json.loads(done.stdout)
    assert len(modules) < len(library().theories) / 2
    assert places(shown) == places(json.loads(json.dumps(asdict(show(name)))))
