"""python-flint, loaded a type at a time.

Its package only gathers the names of forty compiled modules, which takes a tenth of a small command.
Such a command needs a few of them, or none.
"""

from __future__ import annotations

import sys
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec, module_from_spec

__all__ = ["load_flint_on_demand"]

_TYPES = ("arb", "arb_mat", "arb_poly", "fmpq", "fmpq_mat", "fmpq_poly", "fmpz", "fmpz_mat")
#: The module from which the package takes each of the names that small commands use.
HOMES = {name: f"flint.types.{name}" for name in _TYPES}
HOMES |= {"ctx": "flint.pyflint", "fmpq_mpoly_ctx": "flint.types.fmpq_mpoly"}


def load_flint_on_demand() -> None:
    """Put off running the package until a name that is not in `HOMES` is asked of it.

    >>> load_flint_on_demand()
    >>> import flint
    >>> flint.fmpq(2, 4)
    1/2
    """
    if "flint" in sys.modules or not (spec := find_spec("flint")) or not (loader := spec.loader):
        return
    package = sys.modules["flint"] = module_from_spec(spec)
    names = vars(package)

    def missing(name: str) -> object:
        with suppress(KeyError, ImportError, AttributeError):  # another release may keep it elsewhere
            import_module(HOMES["ctx"])  # as the package does: its modules import each other in a circle
            return names.setdefault(name, getattr(import_module(HOMES[name]), name))
        del names["__getattr__"]
        loader.exec_module(package)
        return getattr(package, name)

    names["__getattr__"] = missing
