"""The lemmas that the analysis of a model applies, and the public names of that analysis.

`analyze` gives a model's figures, and `System` the theorems about one top event. They live in
`formal.tools.analysis`, and are forwarded from here on first use.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "Analysis": "formal.tools.analysis.results",
    "Budget": "formal.circuits.budget",
    "CutSet": "formal.tools.analysis.results",
    "CutSets": "formal.tools.analysis.results",
    "Exhausted": "formal.circuits.budget",
    "Figure": "formal.tools.analysis.results",
    "Formula": "formal.tools.analysis.results",
    "Importance": "formal.tools.analysis.results",
    "Incomplete": "formal.tools.analysis.turns",
    "SequenceResult": "formal.tools.analysis.results",
    "Step": "formal.tools.analysis.results",
    "System": "formal.tools.analysis.system",
    "TopResult": "formal.tools.analysis.results",
    "Uncertainty": "formal.tools.analysis.results",
    "analyze": "formal.tools.analysis.request",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*globals(), *_HOMES]
