"""Imports that only a theory's proofs need, put off until the first of them is run.

To import a theory is to build all its statements. A command that recalls its lemmas runs no proof, and so
need not build those of the theories that the proofs draw on.
"""

from __future__ import annotations

import builtins
import sys
from importlib import import_module
from types import SimpleNamespace
from typing import Any, NamedTuple

__all__ = ["for_proofs"]

_WAITING = "__for_proofs__"


class _Name(NamedTuple):
    module: str
    name: str

    def imported(self) -> object:
        module = import_module(self.module)
        return getattr(module, self.name) if hasattr(module, self.name) else import_module(".".join(self))


class for_proofs:
    """A block of `from module import name` lines, whose names are not defined until `run_imports`.

    The module's `Theory` calls that before its first proof. So its statements, and any tactic that other
    modules take from it, must do without these names, and `uses` is then a function that lists the theories.

    >>> with for_proofs():
    ...     from colorsys import rgb_to_hls
    >>> "rgb_to_hls" in globals()
    False
    >>> run_imports(globals())
    >>> rgb_to_hls(0, 0, 0)
    (0.0, 0.0, 0.0)
    """

    def __enter__(self) -> None:
        self._names, self._import = sys._getframe(1).f_globals, builtins.__import__
        builtins.__import__ = self._note

    def _note(
        self, name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> Any:
        if globals is not self._names:  # another thread is importing
            return self._import(name, globals, locals, fromlist, level)
        if level or not fromlist or "*" in fromlist:
            raise ImportError("for_proofs takes only lines of the form `from package.module import name`")
        return SimpleNamespace(**{each: _Name(name, each) for each in fromlist})

    def __exit__(self, *_: object) -> None:
        builtins.__import__, names = self._import, self._names
        waiting = names.setdefault(_WAITING, {})
        waiting |= {key: names.pop(key) for key, value in list(names.items()) if type(value) is _Name}

        def asked_from_outside(key: str) -> object:
            if key not in waiting:
                raise AttributeError(f"module {names['__name__']!r} has no attribute {key!r}")
            return waiting[key].imported()

        names.setdefault("__getattr__", asked_from_outside)


def is_put_off(name: str, names: dict[str, Any]) -> bool:
    """Whether `for_proofs` imports this name, among these globals of a module."""
    return name in names.get(_WAITING, ())


def run_imports(names: dict[str, Any]) -> None:
    """Define what `for_proofs` put off, among these globals of a module. Its own definitions stay."""
    for key, value in names.get(_WAITING, {}).items():
        names.setdefault(key, value.imported())
