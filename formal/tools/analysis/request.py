"""Computes all the figures that are requested for a model."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from os import PathLike
from typing import Any, TypeVar

from formal.circuits.budget import Budget, Meter, Progress
from formal.circuits.cut_sets import CutSetFamily
from formal.models import Model, ModelError, Outcome, exact, load, outcomes, override
from formal.models.errors import suggestion
from formal.models.logic import failure_logic
from formal.models.overrides import Setting
from formal.tools.analysis import measures
from formal.tools.analysis.lifetime import Unavailable, formula, mean_time_to_failure
from formal.tools.analysis.results import Analysis, SequenceResult, TopResult
from formal.tools.analysis.sequences import outcome_value
from formal.tools.analysis.structure import lacking_data, structure_of
from formal.tools.analysis.system import Leaves, System

Number = Fraction | int | float | str
_Found = TypeVar("_Found")


@dataclass(frozen=True)
class _Asked:
    cut_sets: bool
    mttf: bool
    formula: bool
    importance: bool
    listed: int


def analyze(
    model: Model | str | PathLike[str],
    times: Sequence[Number] | Number = (),
    *,
    top: str | None = None,
    cut_sets: bool = False,
    mttf: bool = False,
    formula: bool = False,
    importance: bool = False,
    listed: int = 10,
    budget: Budget | None = None,
    progress: Progress | None = None,
    overrides: Mapping[str, Setting] | Iterable[str] = (),
) -> Analysis:
    """The figures of a model, or of the model in a file, at each time: by default its own.

    `top` picks one gate, component or tree, and `listed` is the number of cut sets to list. A bad or
    unsupported model raises `ModelError`, and one that outgrows the budget raises `Exhausted`.
    Cut sets need no failure data, and every other figure does. `overrides` are as for `override`.

    >>> from formal.models import and_, build, component, or_
    >>> a, b, c = (component(name, probability=0.1) for name in "ABC")
    >>> (result,) = analyze(build(and_(or_(a, b), or_(a, c))), cut_sets=True).results
    >>> result.failure, result.cut_sets.count
    (<0.109, proved>, 2)
    """
    meter = Meter(budget, progress)
    if not isinstance(model, Model):
        model = load(model, overrides=overrides, require_data=not (cut_sets or top))
    elif overrides:
        model = override(model, overrides)
    given = _exact_times(times)
    for time in given:
        model.check_at(time)
    when: Sequence[Fraction | None] = list(dict.fromkeys(given)) or [model.time]
    logic, tops, ends = _chosen(model, top)
    events = [event for outcome in ends for event, _ in outcome.terms]
    bare: dict[str, TopResult] = {}
    excuses: list[str] = []
    if cut_sets and tops and not (mttf or formula or importance):
        if lack := lacking_data(logic, events):
            ends, events, excuses = (), [], [f"no outcomes of trees: {lack}"]
        bare = {
            name: structure_of(logic, name, listed, meter) for name in tops if lacking_data(logic, [name])
        }
    roots = [*(name for name in tops if name not in bare), *events]
    if roots:
        logic.require_data(*roots)
    leaves = Leaves(logic, roots, meter)
    asked = _Asked(cut_sets, mttf, formula, importance, listed)
    results = [
        replace(row, notes=(*row.notes, *excuses))
        for name in tops
        for row in (
            [bare[name]] if name in bare else _top_results(System(logic, name, meter, leaves), when, asked)
        )
    ]
    sequences = [row for outcome in ends for row in _sequence_results(outcome, when, meter, leaves)]
    return Analysis(model, tuple(results), tuple(sequences))


def _exact_times(times: Any) -> list[Fraction]:
    """One time, or any collection of them. A numpy array or scalar gives the decimals that it shows."""
    if hasattr(times, "flat"):
        times = times.flat
    return [
        exact(each)
        for each in (times if isinstance(times, Iterable) and not isinstance(times, str) else [times])
    ]


def _chosen(model: Model, top: str | None) -> tuple[Model, Sequence[str], Sequence[Outcome]]:
    if top is not None and top not in model.nodes and top not in model.trees:
        hint = suggestion(top, [*model.trees, *model.nodes])
        raise ModelError(f"no gate, component or tree is named {top}{hint}", model.place)
    if not model.trees or (top is not None and top not in model.trees):
        return failure_logic(model), model.tops if top is None else [top], ()
    logic, ends = outcomes(model)
    return logic, model.tops if top is None else (), [each for each in ends if top in (None, each.tree)]


def _no_time(name: str, model: Model) -> ModelError:
    return ModelError(f"{name} depends on the time, and the model gives none: add --time T", model.place)


def _top_results(system: System, times: Sequence[Fraction | None], asked: _Asked) -> Iterator[TopResult]:
    notes: list[str] = []

    def attempt(wanted: bool, measure: Callable[[System], _Found]) -> _Found | None:
        try:
            return measure(system) if wanted else None
        except Unavailable as excuse:
            notes.append(str(excuse))
            return None

    recovering = [leaf for leaf in system.leaves if leaf.recovers]
    repairable = any(leaf.formula is None for leaf in recovering)
    by_formula = bool(recovering) and not repairable
    if by_formula:
        notes.append(
            f"{recovering[0].doubt}, so the figures are availabilities: they are about the instant, "
            "not the time up to it"
        )
    timeless = system.needs_time and times[0] is None
    if timeless and asked.importance and not system.symbols:
        raise _no_time(f"the importance of the events beneath {system.top}", system.model)
    if timeless and not (asked.mttf or asked.formula or asked.cut_sets or repairable or system.symbols):
        raise _no_time(system.top, system.model)
    if asked.importance and system.symbols:
        notes.append(f"no importance: give a value to {', '.join(system.symbols)} with --set")
    if (asked.cut_sets or asked.importance) and any(
        leaf.name in system.model.gates for leaf in system.leaves
    ):
        notes.append("in cut sets and importance, each dynamic part is one event, named by its gate")
    steady_state = system.steady_state() if repairable else None
    if repairable and not steady_state:
        notes.append("no steady state: it is given only where every part has a known long-run probability")
    shared = TopResult(
        *(system.top, None, None, None, bool(recovering), steady_state),
        recovers_by_formula=by_formula,
        mttf=attempt(asked.mttf, mean_time_to_failure),
        formula=attempt(asked.formula or (timeless and bool(system.symbols)), formula),
    )
    family = CutSetFamily(system.diagram, system.meter) if asked.cut_sets else None
    for time in times:
        numeric = not timeless and not system.symbols
        weights = system.probabilities(time) if numeric and (family or asked.importance) else None
        yield replace(
            shared,
            time=time,
            failure=None if timeless else system.failure(time),
            reliability=None if timeless else system.reliability(time),
            cut_sets=measures.cut_sets(system, family, weights, asked.listed) if family else None,
            importance=measures.importance(system, weights)
            if asked.importance and weights is not None
            else None,
            notes=tuple(notes),
        )


def _sequence_results(
    outcome: Outcome, times: Sequence[Fraction | None], meter: Meter, leaves: Leaves
) -> Iterator[SequenceResult]:
    @cache
    def system_of(event: str) -> System:
        return System(leaves.logic, event, meter, leaves)

    for time in times:
        if time is None and any(f.uses_time or system_of(event).needs_time for event, f in outcome.terms):
            raise _no_time(outcome.tree, leaves.logic)
        yield SequenceResult(outcome.tree, outcome.name, time, outcome_value(outcome, time, system_of))
