"""Model in, theorem out: `analyze` gives a model's figures, and `System` the theorems about one top event."""

from formal.circuits.budget import Budget, Exhausted
from theories.analysis.request import analyze
from theories.analysis.results import (
    Analysis,
    CutSet,
    CutSets,
    Figure,
    Formula,
    Importance,
    SequenceResult,
    Step,
    TopResult,
)
from theories.analysis.system import System

__all__ = [
    "Analysis", "Budget", "CutSet", "CutSets", "Exhausted", "Figure", "Formula", "Importance",
    "SequenceResult", "Step", "System", "TopResult", "analyze",
]  # fmt: skip
