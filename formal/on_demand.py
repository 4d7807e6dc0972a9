"""Modules that a small command imports and hardly uses. Each is run when a name is first asked of it.

`importlib.util.LazyLoader` would not do: with it, a second `import` statement runs the module.
"""

from __future__ import annotations

import sys
from collections.abc import Mapping
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec, module_from_spec

__all__ = ["load_on_demand"]

#: lark, numpy, z3 and the standard library itself import these, for features that few commands reach.
SELDOM_USED = (
    "getpass", "ipaddress", "linecache", "pickle", "pkgutil", "shutil", "tempfile", "textwrap", "tokenize",
    "traceback", "zipfile",
)  # fmt: skip
_TYPES = ("arb", "arb_mat", "arb_poly", "fmpq", "fmpq_mat", "fmpq_poly", "fmpz", "fmpz_mat")
#: python-flint's package only gathers the names of forty compiled modules. It takes these from here.
#: They import each other in a circle, which must be entered at the first, as the package does.
FLINT = {"ctx": "flint.pyflint", "fmpq_mpoly_ctx": "flint.types.fmpq_mpoly"}
FLINT |= {name: f"flint.types.{name}" for name in _TYPES}


def load_on_demand() -> None:
    """For a command only: `dir` and `vars` show too little of a module that has not been run.

    >>> load_on_demand()
    >>> import flint
    >>> flint.fmpq(2, 4)
    1/2
    """
    _put_off("flint", FLINT)
    for name in SELDOM_USED:
        _put_off(name, {})


def _put_off(module_name: str, homes: Mapping[str, str]) -> None:
    if module_name in sys.modules or not (spec := find_spec(module_name)) or not (loader := spec.loader):
        return
    module = sys.modules[module_name] = module_from_spec(spec)
    names = vars(module)

    def missing(name: str) -> object:
        if name in homes:
            with suppress(ImportError, AttributeError):  # another release may keep it elsewhere
                import_module(next(iter(homes.values())))
                return names.setdefault(name, getattr(import_module(homes[name]), name))
        del names["__getattr__"]
        loader.exec_module(module)
        return getattr(module, name)

    names["__getattr__"] = missing
