"""The words that the terminal and the report share: titles, names of measures, and hypotheses in brief."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import fields
from decimal import Decimal
from fractions import Fraction
from pathlib import PurePath
from typing import NamedTuple

from formal import kernel as k
from formal.kernel import Term, Theorem
from formal.models import Model
from formal.models.numbers import number_text
from formal.render.text import text
from formal.tools.analysis.results import Figure, SequenceResult, TopResult, Uncertainty, short
from formal.tools.analysis.sweeps import setting_text, settings_text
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
_ENOUGH_DIGITS, _AVERAGE = 10, "average_unavailability"
BAND = "IEC 61508 band of that PFDavg, for low demand"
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

    def named_at(self, time: Fraction | None, unit: str) -> str:
        """Its name, with the time if it depends on that. An average is over the time up to then."""
        preposition = "up to" if self.key == _AVERAGE else "at"
        return self.name + when(time, unit, preposition) * self.is_timed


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
            written = {1: unit, -1: per(unit)}.get(power, "")
            found.append(Measure(field.name, name, written, is_timed, figure))
    return found


class Panel(NamedTuple):
    """Some measures, with their figures in each result, and beside an average the `bands` of IEC 61508."""

    measures: list[Measure]
    figures: list[list[Figure | None]]
    bands: list[str]

    @property
    def headings(self) -> list[str]:
        names = [headed(each.name, each.unit) for each in self.measures]
        return [*names, *["low-demand SIL band"] * bool(self.bands), "assurance"]


class Table(NamedTuple):
    """The results of one top event: the measures that differ in `panels`, and the rest `alone`.

    A panel has two columns of figures, so that it fits 80 columns or a page along with its assurance.
    """

    headings: list[str]
    keys: list[list[str]]
    panels: list[Panel]
    alone: list[Measure]


def table_of(results: Sequence[TopResult], unit: str) -> Table:
    rows = [{each.key: each for each in measures_of(result, unit)} for result in results]
    measures = list({key: each for row in reversed(rows) for key, each in row.items()}.values())
    if results[0].settings:  # the complement would only crowd out the other measures
        measures = [each for each in measures if each.key != "reliability"]
    tabled = {each.key: each for each in measures if results[0].settings or (each.is_timed and len(rows) > 1)}

    def panel(keys: list[str]) -> Panel:
        figures = [[row[key].figure if key in row else None for key in keys] for row in rows]
        bands = [result.sil_band or "none" for result in results] if keys == [_AVERAGE] else []
        return Panel([tabled[key] for key in keys], figures, bands)

    paired = [key for key in tabled if key != _AVERAGE]
    groups = [paired[at : at + 2] for at in range(0, len(paired), 2)] + [[_AVERAGE]] * (_AVERAGE in tabled)
    alone = [each for each in measures if each.key not in tabled]
    return Table(*key_columns(results, unit), list(map(panel, groups)), alone)


def key_columns(rows: Sequence[TopResult | SequenceResult], unit: str) -> tuple[list[str], list[list[str]]]:
    """The headings and cells that tell the rows apart: a sweep's values, and the time if it varies."""
    is_timed = len({row.time for row in rows}) > 1
    cells = [
        [
            *map(setting_text, (row.settings or {}).values()),
            *[number_text(row.time or Fraction(0))] * is_timed,
        ]
        for row in rows
    ]
    return [*(rows[0].settings or ()), *[headed("time", unit)] * is_timed], cells


def headed(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def occasion(row: TopResult | SequenceResult, unit: str) -> str:
    """As `when`, with the values of a sweep."""
    return when(row.time, unit) + f" with {settings_text(row.settings)}" * bool(row.settings)


def spread_of(found: Uncertainty) -> dict[str, str]:
    """The cells of a table of samples, by their headings."""
    values = {"mean": (found.mean, 4), "standard error": (found.standard_error, 2)}
    values |= {f"{level:.0%}": (found.quantiles[level], 3) for level in (0.05, 0.5, 0.95)}
    return {name: short(Decimal(value), digits) for name, (value, digits) in values.items()}


def samples_in_words(found: Sequence[Uncertainty]) -> str:
    clipped = max(each.clipped for each in found)
    moved = f"; in {clipped:,} a value was out of range, and was moved to the nearest end" * bool(clipped)
    return f"{found[0].samples:,} samples, seed {found[0].seed}{moved}"


def per(unit: str) -> str:
    return unit and f"per {_singular(unit)}"


def _singular(unit: str) -> str:
    return unit.removesuffix("s") if len(unit) > 3 else unit


def when(time: Fraction | None, unit: str, preposition: str = "at") -> str:
    """The words that follow a measure's name.

    >>> when(Fraction(100), "hours"), when(Fraction(1), "years"), when(Fraction(2), "")
    (' at 100 hours', ' at 1 year', ' at time 2')
    """
    if time is None:
        return ""
    number = number_text(time)
    moment = f"{number} {_singular(unit) if time == 1 else unit}" if unit else f"time {number}"
    return f" {preposition} {moment}"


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


def is_nearly_exact(figure: Figure) -> bool:
    """Whether it is an interval whose ends agree so far that they would only be hard to read."""
    return figure.interval is not None and figure.digits >= _ENOUGH_DIGITS and not figure.bounds_only


def figure_text(figure: Figure) -> str:
    """As `str`, but a formula is tidied, and an interval with many certified digits is given by those."""
    if is_nearly_exact(figure):
        return short(figure.value, figure.digits)
    return text(tidy(figure.term)) if figure.value is None and figure.term is not None else str(figure)


def theorems_of(results: Iterable[TopResult]) -> list[Theorem | None]:
    """Those of all their figures and formulas."""
    found = [(*(each.figure for each in measures_of(row)), row.formula) for row in results]
    return [each.theorem for row in found for each in row if each]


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
        if kind == _LAWS["markov_process"] and len(parts) > 1:
            words.append(plural)  # each measure may have a chain of its own, so a count would mislead
        else:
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
    if head == "markov_process":  # the MTTF has a chain of its own, which stops
        return _LAWS[head], text(claim.args[1]).removesuffix(" until it fails")
    return (_LAWS[head], claim.args[1]) if head in _LAWS else (f"{head} condition", claim)
