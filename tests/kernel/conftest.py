import pytest

from formal.kernel import terms


@pytest.fixture(autouse=True)
def _sorts_are_checked_anew():
    """What an earlier test built would let a later one pass without the check that it is about."""
    terms._WELL_SORTED.clear()
