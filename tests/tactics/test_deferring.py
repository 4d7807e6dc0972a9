"""Imports that are put off until a theory's first proof."""

import ast
import builtins
import sys
from importlib import import_module
from pathlib import Path

import pytest

import theories

BELOW = """
from theories.prelude import *
theory = Theory("Below")
@theory.theorem(shows=exp(x) + 1 > 1, automatic=True, triggers=[exp(x)])
def above_one(proof):
    proof.by(exp_pos)
"""
ABOVE = """
from theories.prelude import *
from formal.tactics.deferring import for_proofs
with for_proofs():
    from {below} import above_one as lemma
theory = Theory("Above", uses=lambda: imported_theories())
@theory.theorem(shows=exp(x) + 2 > 2)
def above_two(proof):
    proof.by(lemma)
"""


@pytest.fixture
def modules(tmp_path, monkeypatch):
    below, above = (f"{name}_{tmp_path.name}" for name in ("below", "above"))
    (tmp_path / f"{below}.py").write_text(BELOW)
    (tmp_path / f"{above}.py").write_text(ABOVE.format(below=below))
    monkeypatch.syspath_prepend(tmp_path)
    yield below, import_module(above)
    for name in (below, above):
        sys.modules.pop(name, None)


def test_the_first_proof_runs_the_imports(modules):
    below, above = modules
    assert below not in sys.modules and "lemma" not in vars(above)
    assert above.above_two.theorem.conclusion is above.above_two.statement
    assert sys.modules[below].theory in above.theory.uses and above.theory not in above.theory.uses


def test_another_module_can_still_take_such_a_name(modules):
    below, above = modules
    assert above.lemma is sys.modules[below].above_one and not hasattr(above, "no_such_lemma")


@pytest.mark.parametrize("line", ["import colorsys", "from colorsys import *"])
def test_other_forms_are_refused_and_imports_work_as_before(line):
    before = builtins.__import__
    with pytest.raises(ImportError, match="takes only lines of the form"):
        exec(f"from formal.tactics.deferring import for_proofs\nwith for_proofs():\n    {line}", {})
    assert builtins.__import__ is before


def _names(node):
    return {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}


def test_no_public_tactic_needs_a_name_that_was_put_off():
    """Another module may call it before any proof of this one has been run."""
    files = [
        each
        for each in Path(theories.__file__).parent.rglob("*.py")
        if "with for_proofs" in each.read_text("utf-8")
    ]
    assert files
    for file in files:
        body = ast.parse(file.read_text("utf-8")).body
        blocks = [line for each in body if isinstance(each, ast.With) for line in each.body]
        late = {name.asname or name.name for line in blocks for name in line.names}
        helpers = [
            each
            for each in body
            if isinstance(each, ast.FunctionDef | ast.ClassDef)
            and not any(isinstance(x, ast.Call) for x in each.decorator_list)
        ]
        for _ in helpers:
            late |= {each.name for each in helpers if _names(each) & late}
        assert not [each.name for each in helpers if each.name in late and each.name[0] != "_"], file
