"""The one error that a bad or unsupported model raises, and the limits on a model's size."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

MAX_FILE_BYTES = 64 * 2**20
MAX_NODES = 500_000
MAX_NESTING = 100  # within one formula or expression; chains of named gates may be any length
MAX_EXPRESSION_SIZE = 100_000
MAX_EXPONENT = 1000  # of ten, in a written number
MAX_DIGITS = 1000
MAX_PATHS = 100_000
MAX_PHASES = 1000


class Place(NamedTuple):
    """Where something was written. Both parts are empty for what was built in Python.

    >>> print(Place("pump.toml", 7))
    pump.toml:7
    """

    file: str = ""
    line: int = 0

    def __str__(self) -> str:
        if self.file and self.line:
            return f"{self.file}:{self.line}"
        return f"line {self.line}" if self.line else self.file


NOWHERE = Place()


class ModelError(ValueError):
    """A model is invalid, unsupported or past a limit.

    >>> error = ModelError("B is used but not defined", Place("pump.toml", 7))
    >>> print(error)
    pump.toml:7: B is used but not defined
    >>> error.file, error.line, error.cause
    ('pump.toml', 7, 'B is used but not defined')
    """

    def __init__(self, cause: str, place: Place = NOWHERE) -> None:
        super().__init__(cause, place)
        self.cause = cause
        self.place = place
        self.file, self.line = place

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place != NOWHERE else self.cause


@contextmanager
def located(place: Place, subject: str = "") -> Iterator[None]:
    """Give a place and a subject to any error that is raised without a place."""
    try:
        yield
    except ModelError as error:
        if error.place != NOWHERE:
            raise
        raise ModelError(f"{subject}: {error.cause}" if subject else error.cause, place) from None


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message that offers the closest known word, if one is close."""
    from difflib import get_close_matches
    from itertools import islice

    folded = {name.casefold(): name for name in islice(known, 20_000)}
    close = get_close_matches(word.casefold()[:100], folded, n=1, cutoff=0.7)
    return f"; did you mean {folded[close[0]]}?" if close else ""


def excerpt(text: str) -> str:
    """Text in quotes, short enough for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")
