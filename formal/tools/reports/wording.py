"""The words that the terminal and the report share: titles, names of measures, and hypotheses in brief."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import fields
from fractions import Fraction
from pathlib import PurePath
from typing import NamedTuple

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.models import Model
from formal.models.numbers import number_text
from formal.render.text import text
from formal.tools.analysis.results import Figure, TopResult
from formal.tools.reports.tidying import tidy

#: For a field of a result: its name, its dimension as a power of time, and whether it changes with the time.
_MEASURES = {
    "steady_state": ("steady-state availability", 0, False),
    "mttf": ("MTTF", 1, False),
    "hazard_rate": ("hazard rate", -1, True),
    "failure_frequency": ("failure frequency", -1, True),
    "steady_state_frequency": ("steady-state failure frequency", -1, False),
    "mtbf": ("MTBF", 1, False),
}
_LAWS = {
    "exp_dist": "exponential lifetime",
    "weibull_dist": "Weibull lifetime",
    "erlang_dist": "Erlang lifetime",
    "gamma_dist": "gamma lifetime",
    "lognormal_dist": "log-normal lifetime",
    "shifted_weibull_dist": "shifted Weibull lifetime",
    "tested_exp_dist": "proof-tested component",
    "markov_process": "Markov part",
    "has_cdf": "given distribution",
    "has_density": "given density function",
    "exp_cycles": "repairable component",
}


class Measure(NamedTuple):
    """A figure of a result. `key` is its field."""

    key: str
    name: str
    unit: str
    is_timed: bool
    figure: Figure


def measures_of(result: TopResult, unit: str = "") -> list[Measure]:
    """Every figure of the result, the failure probability first. `unit` is that of time."""
    down, up = (
        ("unavailability", "availability") if result.repairable else ("failure probability", "reliability")
    )
    known = _MEASURES | {"failure": (down, 0, True), "reliability": (up, 0, True)}
    if level := result.quantile_level:
        known["quantile"] = f"time to a failure probability of {number_text(level)}", 1, False
    found = []
    for field in fields(result):
        if isinstance(figure := getattr(result, field.name), Figure):
            name, power, is_timed = known.get(field.name, (field.name.replace("_", " "), 0, True))
            written = {1: unit, -1: f"per {_singular(unit)}"}.get(power, "") if unit else ""
            found.append(Measure(field.name, name, written, is_timed, figure))
    return found


def _singular(unit: str) -> str:
    return unit.removesuffix("s") if len(unit) > 3 else unit


def when(time: Fraction | None, unit: str) -> str:
    """The words that follow a measure's name.

    >>> when(Fraction(100), "hours"), when(Fraction(1), "years"), when(Fraction(2), "")
    (' at 100 hours', ' at 1 year', ' at time 2')
    """
    if time is None:
        return ""
    number = number_text(time)
    return f" at {number} {_singular(unit) if time == 1 else unit}" if unit else f" at time {number}"


def model_name(model: Model) -> str:
    """Its own name, or else that of its file."""
    stem = PurePath(model.place.file).stem if not model.place.file.startswith("<") else ""
    return model.name or stem


def title(model: Model, top: str) -> str:
    """The model's name, and the top event's where that says something more.

    >>> from formal.models import build, component
    >>> model = build(component("A", rate=1) | component("B", rate=1), name="Pumps")
    >>> title(model, "top"), title(model, "A")
    ('Pumps', 'Pumps: A')
    """
    name = model_name(model)
    is_nameless = top.lower() == "top" and model.tops == (top,) and not model.trees
    return (name or "The system") if is_nameless or top == name else f"{name}: {top}" if name else top


def figure_text(figure: Figure) -> str:
    """As `str`, but a formula is tidied."""
    return text(tidy(figure.term)) if figure.value is None and figure.term is not None else str(figure)


def assumed_by(theorems: Iterable[Theorem | None]) -> list[Term]:
    """All their hypotheses, each once."""
    return list({each: None for theorem in theorems if theorem for each in theorem.hypotheses})


def hypotheses_in_brief(claims: Sequence[Term]) -> str:
    """How many parts are assumed to have each kind of law. What is of no known kind is named as it stands.

    >>> from formal.models import build, component
    >>> from formal.tools.analysis.system import System
    >>> system = System(build(component("A", rate=1) | component("B", probability=0.5)))
    >>> hypotheses_in_brief(assumed_by([system.failure(1).theorem]))
    'independent components, 1 exponential lifetime, 1 given probability'
    """
    subjects: dict[str, set[object]] = {}
    for claim in claims:
        kind, subject = _kind(claim)
        subjects.setdefault(kind, set()).add(subject)
    subjects.pop("", None)
    words = ["independent components"] * (subjects.pop("independent", None) is not None)
    for kind, parts in sorted(subjects.items()):
        plural = kind.replace("probability", "probabilitie") + "s"
        words.append(f"{len(parts):,} {kind if len(parts) == 1 else plural}")
    return ", ".join(words)


def _kind(claim: Term) -> tuple[str, object]:
    """What a hypothesis says, and of which part. The space and the sign of the time go without saying."""
    while claim.head in (k.FORALL, k.IMPLIES):
        claim = claim.args[-1]
        claim = claim.args[0] if claim.head == "lambda" else claim
    head = str(claim.head)
    if head == "prob_space" or (claim.head is k.LE and text(claim) == "t ≥ 0"):
        return "", None
    if head in ("independent", "mutual_indep"):
        return "independent", None
    if claim.head in (k.LT, k.LE):
        return "range condition", claim
    if claim.head is k.EQ and str(claim.args[0].head) == "prob":
        event = claim.args[0].args[1]
        return "given probability", event.args[0] if event.head is k.APPLY else event
    return (_LAWS[head], claim.args[1]) if head in _LAWS else (f"{head} condition", claim)
