"""Proof-checked dependability analysis.

>>> import formal
>>> formal.check("fta.thm2")[0].status
'proved'
"""

from __future__ import annotations

import importlib
from typing import Any

from formal.display import MODULES, PICTURES
from formal.solver_library import prefer_installed_solver

# A name is imported on first use, so that `import formal` and `formal --help` load no prover.
_HOMES = {
    "analyze": "formal.tools.analysis.request",
    "check": "formal.tools.library.checking",
    "InputError": "formal.tools.library.index",
    "draw": "formal.render.diagram",
    "lesson": "formal.tools.course.lesson",
    "load": "formal.models",
    "loads": "formal.models",
    "prove": "formal.tools.claims.prove",
    "equiv": "formal.tools.claims.equivalence",
    "simplify": "formal.tools.claims.simplification",
    "ClaimError": "formal.tools.claims.language.nodes",
    "search": "formal.tools.library.lookup",
    "to_sympy": "formal.tactics.exchange.as_sympy",
    "to_z3": "formal.tactics.exchange.as_z3",
    "to_term": "formal.tactics.exchange.terms",
    "show": "formal.tools.library.lookup",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'formal' has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*globals(), *_HOMES]


prefer_installed_solver()
PICTURES["Model"] = lambda model: str(__getattr__("draw")(model))
MODULES["wording"] = lambda: importlib.import_module("formal.tools.reports.wording")
