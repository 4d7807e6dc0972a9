"""How a notebook shows what the lowest layers make. They cannot import the code that draws."""

from collections.abc import Callable
from typing import Any

#: SVG for an object, by the name of its type. `formal/__init__.py` fills it.
PICTURES: dict[str, Callable[[Any], str]] = {}
#: The modules that templates take words from, by name, each imported when called. It is filled there too.
MODULES: dict[str, Callable[[], Any]] = {}


class PlainError(Exception):
    """An error in what the user gave. A notebook shows its message once, and not our own traceback."""

    def _render_traceback_(self) -> list[str]:
        return f"{type(self).__name__}: {self}".splitlines()
