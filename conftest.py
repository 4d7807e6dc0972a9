"""Shared by the tests and by the doctests in the source."""

import gc
import os
import tempfile

import pytest

from formal import kernel as k
from formal.render import layout
from formal.tactics import Proof

#: Tests that prove much the same lemmas, by parts of their paths.
SUBJECTS = {
    "analyses": ("tools/analysis/", "tools/reports/", "cli/test_cases.py", "theories/markov/"),
    "claims": ("tools/claims/", "theories/claims/", "tools/course/"),
    "theories": ("tests/theories/", "tools/library/", "book/test_pages.py", "tests/audit/"),
}
LONG_FILES = ("tests/tools/book/test_book.py", "tests/test_docs.py", "tests/cli/test_checked_library.py")


def pytest_configure(config):
    """Tests, and the commands that they start, prove everything anew and leave the user's cache alone."""
    gc.set_threshold(300_000)  # as a command does: proofs make many lasting objects and few cycles
    if hasattr(config, "workerinput"):  # a worker of xdist inherits the run's folder
        return
    folder = tempfile.TemporaryDirectory(prefix="formal-tests-", ignore_cleanup_errors=True)
    config.add_cleanup(folder.cleanup)
    os.environ.update(FORMAL_CACHE_DIR=folder.name, FORMAL_FRESH="1")


def pytest_sessionfinish():
    gc.freeze()  # a last collection of all the proofs takes so long that xdist interrupts the worker


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """Give each worker whole subjects, the longest first, so that few lemmas and fixtures are made twice."""
    workers = getattr(config, "workerinput", {}).get("workercount")
    if not workers:
        return

    def group(item):
        file = item.nodeid.partition("::")[0]
        subjects = (name for name, paths in SUBJECTS.items() if any(each in file for each in paths))
        return next(subjects, file) if workers <= len(SUBJECTS) else file

    for item in items:
        item.add_marker(pytest.mark.xdist_group(group(item)))
    first = {name: place for place, name in enumerate([*SUBJECTS, *LONG_FILES])}
    items.sort(key=lambda item: first.get(group(item), len(first)))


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
