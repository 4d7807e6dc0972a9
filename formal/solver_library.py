"""Where z3's compiled library is looked for. Left alone, z3 tries the working directory first."""

from __future__ import annotations

import builtins
import os
import sys
from importlib.machinery import PathFinder


def prefer_installed_solver() -> None:
    """Keep a file that lies beside a user's models from being run, and believed, as the solver.

    z3 reads `builtins.Z3_LIB_DIRS` when it is imported. A list that the user has put there stands.

    >>> prefer_installed_solver()
    >>> "." in builtins.Z3_LIB_DIRS
    False
    """
    spec = PathFinder.find_spec("z3")
    folders = [*((spec and spec.submodule_search_locations) or ())]
    folders += [os.path.join(each, "lib") for each in (*folders, sys.prefix)]
    vars(builtins).setdefault("Z3_LIB_DIRS", folders)
