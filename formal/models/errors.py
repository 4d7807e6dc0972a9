"""The one error that a bad or unsupported model raises, and the limits on a model's size."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from formal.display import PlainError

from .spelling import intended

MAX_FILE_BYTES = 64 * 2**20
MAX_NODES = 500_000
MAX_NESTING = 100  # within one formula or expression; chains of named gates may be any length
MAX_EXPRESSION_SIZE = 100_000
MAX_EXPONENT = 1000  # of ten, in a written number
MAX_DIGITS = 1000
MAX_PATHS = 100_000
MAX_PHASES = 1000
# The control codes, the separators of lines, and the marks that reorder what follows them.
_CONTROL = r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]"


class Place(NamedTuple):
    """Where something was written. Both parts are empty for what was built in Python.

    >>> print(Place("pump.toml", 7))
    pump.toml:7
    """

    file: str = ""
    line: int = 0

    def __str__(self) -> str:
        if self.file and self.line:
            return f"{visible(self.file)}:{self.line}"
        return f"line {self.line}" if self.line else visible(self.file)


NOWHERE = Place()


class ModelError(PlainError, ValueError):
    """A model is invalid, unsupported or past a limit.

    >>> error = ModelError("B is used but not defined", Place("pump.toml", 7))
    >>> print(error)
    pump.toml:7: B is used but not defined
    >>> error.file, error.line, error.cause
    ('pump.toml', 7, 'B is used but not defined')
    """

    def __init__(self, cause: str, place: Place = NOWHERE) -> None:
        cause = visible(cause)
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
    """The end of a message that offers the known word of which this one is a slip of the keys, if any.

    A word that merely looks alike is not offered, as taking the advice would change the model.

    >>> suggestion("probabilty", ["probability"]), suggestion("sand", ["and", "or"])
    ('; did you mean probability?', '')
    """
    meant = intended(word, known)
    return f"; did you mean {meant}?" if meant else ""


def excerpt(text: str) -> str:
    """Text in quotes, short enough for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def visible(text: str, keep: str = "") -> str:
    r"""The text with an escape for each character that a terminal would obey, other than those to keep.

    >>> print(visible("h\x1b[31m"))
    h\x1b[31m
    """
    if text.isprintable():  # as is usual, which spares compiling the pattern
        return text
    return re.sub(_CONTROL, lambda found: found[0] if found[0] in keep else ascii(found[0])[1:-1], text)
