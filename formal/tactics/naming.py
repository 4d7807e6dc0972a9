"""Users' constants and datatypes beside the library's.

The kernel gives out each name once. Where a user picks a name of the library's, loaded or not, the
kernel is asked for `user_NAME`, so that the two are told apart wherever they are printed.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping

from formal import kernel as k
from formal.kernel import Sort, Symbol
from formal.tactics.library_names import CONSTANTS, SORTS

__all__ = ["datatype", "declare", "declare_in"]

_LIBRARY_PACKAGES = ("theories", "case_studies")


class _Names:
    """One of the kernel's two tables of names: constants, or sorts."""

    def __init__(self, library: frozenset[str]) -> None:
        self.library, self.of_users = library, dict[str, str]()

    def in_kernel(self, name: str, module: str, *, tested: bool = False) -> str:
        """A name that a user gives twice comes out the same, for the kernel to refuse.

        A constructor is `tested`: it takes the name `is_NAME` as well.
        """
        if module.partition(".")[0] in _LIBRARY_PACKAGES or not isinstance(name, str):
            return name
        if name not in self.of_users:
            free, taken = name, self.of_users.values()
            while free in self.library or free in taken or (tested and f"is_{free}" in self.library):
                free = f"user_{free}"
            self.of_users[name] = free
        return self.of_users[name]


_CONSTANTS, _SORTS = _Names(CONSTANTS), _Names(SORTS)


def _calling_module() -> str:
    return str(sys._getframe(2).f_globals.get("__name__", ""))


def declare_in(module: str, name: str, *signature: Sort) -> Symbol:
    """`declare`, on behalf of a module.

    >>> declare_in("my_theory", "list_prod", k.REAL)
    user_list_prod
    """
    return k.declare(_CONSTANTS.in_kernel(name, module), *signature)


def declare(name: str, *signature: Sort) -> Symbol:
    """A constant for `Theory.define` to give a meaning. The last sort is its result's.

    >>> declare("half_life", k.REAL, k.REAL)(2)
    half_life(2)
    """
    return declare_in(_calling_module(), name, *signature)


def datatype(name: str, shape: Callable[[Sort], Mapping[str, Mapping[str, Sort]]]) -> Sort:
    """The free datatype with the constructors and fields that `shape(the new sort)` lists.

    It may recur directly or within lists.

    >>> datatype("Pipework", lambda own: {"outlet": {}, "junction": {"branches_off": k.List(own)}})
    Pipework
    """
    module = _calling_module()

    def renamed(sort: Sort) -> dict[str, dict[str, Sort]]:
        return {
            _CONSTANTS.in_kernel(label, module, tested=True): {
                _CONSTANTS.in_kernel(field, module): of for field, of in fields.items()
            }
            for label, fields in shape(sort).items()
        }

    return k.datatype(_SORTS.in_kernel(name, module), renamed)
