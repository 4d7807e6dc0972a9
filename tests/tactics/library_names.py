"""`python -m tests.tactics.library_names` writes formal/tactics/library_names.py afresh."""

import sys
import textwrap
from pathlib import Path

import formal.tactics  # noqa: F401 (the names taken by now are the kernel's own)
from formal.kernel.datatypes import _NAMES
from formal.kernel.sorts import _SORTS
from formal.tools.library.index import library

HEAD = '''"""The names that the library takes in the kernel, known here without loading it.

Written by `python -m tests.tactics.library_names`; a test keeps it complete.
"""
'''


def source():
    def sorts():
        return {name for name, args in _SORTS if not args and name.isidentifier()}

    constants_before, sorts_before = set(_NAMES), sorts()
    library()
    tables = {"CONSTANTS": _NAMES - constants_before, "SORTS": sorts() - sorts_before}
    return HEAD + "".join(
        f'\n_{table} = """\n{textwrap.fill(" ".join(sorted(names)), 108)}\n"""\n'
        f"{table} = frozenset(_{table}.split())\n"
        for table, names in tables.items()
    )


if __name__ == "__main__":
    target = Path(sys.argv[1] if sys.argv[1:] else "formal/tactics/library_names.py")
    target.write_text(source(), encoding="utf-8")
