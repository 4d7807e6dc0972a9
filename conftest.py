"""Shared by the tests and by the doctests in the source."""

import gc
import os
import tempfile

import pytest

from formal import kernel as k
from formal.render import layout
from formal.tactics import Proof


def pytest_configure(config):
    """Tests, and the commands that they start, prove everything anew and leave the user's cache alone."""
    gc.set_threshold(300_000)  # as a command does: proofs make many lasting objects and few cycles
    if hasattr(config, "workerinput"):  # a worker of xdist inherits the run's folder
        return
    folder = tempfile.TemporaryDirectory(prefix="formal-tests-", ignore_cleanup_errors=True)
    config.add_cleanup(folder.cleanup)
    os.environ.update(FORMAL_CACHE_DIR=folder.name, FORMAL_FRESH="1")


@pytest.fixture(autouse=True)
def bound_names_of_its_own(monkeypatch):
    """A bound variable prints by the name that it was first given, which must not be another test's."""
    monkeypatch.setattr(layout, "_NAMES", dict(layout._NAMES))


@pytest.fixture(autouse=True)
def names_for_examples(request, doctest_namespace, monkeypatch):
    """The names that the docstrings of the kernel's modules and of `proof` say their examples take."""
    if not isinstance(request.node, pytest.DoctestItem):
        return
    x, y, n = k.Var("x", k.REAL), k.Var("y", k.REAL), k.Var("n", k.INT)
    if request.node.name.startswith("formal.kernel."):
        names = {name: getattr(k, name) for name in k.__all__}
    elif request.node.name.startswith("formal.tactics.proof."):
        names = {"proof": Proof(k.IMPLIES((x > 1) & (y > x), y > 0))}
        names["proof"].assume()
    else:
        return
    for name, value in {"x": x, "y": y, "n": n, **names}.items():
        monkeypatch.setitem(doctest_namespace, name, value)
