"""Shared by the tests and by the doctests in the source."""

import pytest

from formal.render import layout


@pytest.fixture(autouse=True)
def bound_names_of_its_own(monkeypatch):
    """A bound variable prints by the name that it was first given, which must not be another test's."""
    monkeypatch.setattr(layout, "_NAMES", dict(layout._NAMES))
