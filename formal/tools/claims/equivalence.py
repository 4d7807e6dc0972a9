"""`equiv`: two models proved the same, or the failures on which they differ."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf
from os import PathLike
from typing import Any, NamedTuple

from formal.circuits import budget as circuits
from formal.kernel import Theorem
from formal.models import Component, Gate, Model, Node, failure_logic, load
from formal.models.common_causes import named_alike
from formal.models.coupling import activators, is_coupled
from formal.models.nodes import DYNAMIC_KINDS, Chain, Erlang, law_values
from formal.render.notebook import displayed
from formal.tools.claims.deciding.solving import Budget, Undecided
from formal.tools.claims.language.counterexample import json_number, order_of_failures, time_text
from formal.tools.claims.language.evaluation import Time
from formal.tools.claims.language.failures import Failures
from formal.tools.claims.reports import Reported, advice_of, listed, theorem_json, theorem_lines

DEFAULT_SECONDS = 120.0
_MOST_LISTED = 20
ModelOrPath = Model | str | PathLike[str]


class DataDifference(NamedTuple):
    """A component whose failure data are not the same in the two models."""

    component: str
    first: str
    second: str


@displayed("equivalence")
@dataclass(frozen=True)
class Equivalence(Reported):
    """`status` is about the structure alone; `rate_differences` is about the components' data.

    A `counterexample` gives each component whether it has failed or, for dynamic models, when it fails.
    `failures` lists those that fail, in order: no fewer tell the models apart, or in a large coupled
    model none can be left out. Coupled models may instead be refuted by a `theorem` about their figures.
    """

    status: str
    tops: tuple[str, str]
    theorem: Theorem | None = None
    counterexample: Mapping[str, Any] | None = None
    failures: tuple[str, ...] = ()
    reason: str | None = None
    rate_differences: tuple[DataDifference, ...] = ()
    only_in_first: tuple[str, ...] = ()
    only_in_second: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    has_data: bool = True  # whether any component that they share has failure data

    def __bool__(self) -> bool:
        return self.status == "proved"

    def __repr__(self) -> str:
        return "\n".join(self.lines())

    def lines(self) -> list[str]:
        """The result as `formal equiv` prints it."""
        verdict = {"proved": "have the same structure", "refuted": "differ in structure"}
        tops = "the two models" if self.tops[0] == self.tops[1] else " and ".join(self.tops)
        lines = [f"{self.status}: {tops} {verdict.get(self.status, 'could not be compared')}"]
        lines += [f"  {self.reason}"] if self.reason else []
        lines += theorem_lines(self.theorem)
        for which, names in ("first", self.only_in_first), ("second", self.only_in_second):
            lines += [f"  only in the {which} model: {listed(names)}"] if names else []
        lines += [f"  note: {each}" for each in self.notes]
        if not self.rate_differences and not self.has_data:
            return [*lines, "They share no component that has failure data."]
        if not self.rate_differences:
            return [*lines, "The components that they share have the same rates."]
        lines.append(f"The rates differ in {len(self.rate_differences)} of the components that they share:")
        lines += [
            f"  {name}: {first} in the first, {second} in the second"
            for name, first, second in self.rate_differences[:_MOST_LISTED]
        ]
        return lines + ["  … and more; --json lists all"] * (len(self.rate_differences) > _MOST_LISTED)

    def as_json(self) -> dict[str, Any]:
        values = self.counterexample
        return {
            "status": self.status,
            "counterexample": values
            and {
                name: each if isinstance(each, bool) else json_number(each) for name, each in values.items()
            },
            "failures": list(self.failures),
            "tops": list(self.tops),
            **theorem_json(self.theorem),
            "reason": self.reason,
            "rate_differences": [each._asdict() for each in self.rate_differences],
            "only_in_first": list(self.only_in_first),
            "only_in_second": list(self.only_in_second),
            "notes": list(self.notes),
        }


def _data(component: Component, dormant: bool) -> str:
    fields: dict[str, object] = dict(law_values(component.law))
    if isinstance(component.law, Erlang) and component.law.phases > 1:
        fields["phases"] = component.law.phases
    if dormant:
        fields["dormancy"] = component.dormancy
    if component.switch.value != 1:
        fields["switch"] = component.switch
    named = sorted(fields.items()) if isinstance(component.law, Chain) else fields.items()
    return ", ".join(f"{name} {value}" for name, value in named) or "no data"


def _bearing_on(logic: Model, top: str) -> list[Node]:
    """The nodes beneath the top, and those that a coupling lets act on them."""
    if not is_coupled(logic):
        return logic.below(top)
    from formal.tools.analysis.markov.wiring import Wiring

    return [logic.nodes[name] for name in Wiring(logic).influencing([top])]


def _data_differences(models: Sequence[tuple[Model, str]]) -> dict[str, Any]:
    below = [_bearing_on(logic, top) for logic, top in models]
    first, second = ({each.name: each for each in nodes if isinstance(each, Component)} for nodes in below)
    spares = [
        {
            name
            for each in nodes
            if isinstance(each, Gate) and each.kind == "spare"
            for name in each.inputs[1:]
        }
        for nodes in below
    ]
    # A top event that is itself a spare waits for a gate above it.
    dormant = spares[0] & spares[1] | {top for logic, top in models if top in activators(logic)}
    if all(is_coupled(logic) for logic, _ in models):  # so does all of a spare module
        dormant |= activators(models[0][0]).keys() & activators(models[1][0]).keys()
    data = (
        DataDifference(name, *(_data(own[name], name in dormant) for own in (first, second)))
        for name in first
        if name in second
    )
    return {
        "rate_differences": tuple(each for each in data if each.first != each.second),
        "has_data": any(first[name].law or second[name].law for name in first if name in second),
        "only_in_first": tuple(name for name in first if name not in second),
        "only_in_second": tuple(name for name in second if name not in first),
    }


def equiv(
    first: ModelOrPath,
    second: ModelOrPath,
    top: str | tuple[str, str] | None = None,
    *,
    ties: bool = True,
    seconds: float = DEFAULT_SECONDS,
) -> Equivalence:
    """Whether two top events are the same function of their components, which are matched by name.

    `top` names the gate in both models, or in each. Without `ties`, no two components fail in one
    instant. Raises `ModelError` if a model cannot be read.

    >>> from formal.models import build, component, parallel, series
    >>> a, b, c = map(component, "ABC")
    >>> equiv(build(a | (b & c)), build(series(a, parallel(b, c)))).status
    'proved'
    >>> equiv(build(a | (b & c)), build((a | b) & c)).failures
    ('A',)
    """
    loaded = [each if isinstance(each, Model) else load(each, require_data=False) for each in (first, second)]
    tops = top if isinstance(top, tuple) else (top, top)
    models = [(failure_logic(model), model.asked(name)) for model, name in zip(loaded, tops, strict=True)]
    models[1] = named_alike(models[1][0], models[0][0]), models[1][1]
    notes = tuple(dict.fromkeys(note for each in loaded for note in each.notes))
    notes += ("event trees and consequence diagrams are not compared",) * any(each.trees for each in loaded)
    result = Equivalence("undecided", (models[0][1], models[1][1]), notes=notes, **_data_differences(models))
    dynamic = any(
        getattr(each, "kind", "") in DYNAMIC_KINDS for logic, name in models for each in logic.below(name)
    )
    try:
        if any(is_coupled(logic) for logic, _ in models):
            from formal.tools.claims.coupled_models import compared, coupling_of

            if coupling_of(models):
                fields = compared(models, circuits.Meter(circuits.Budget(seconds)))
                fields["notes"] = (*notes, *fields.get("notes", ()))
                return replace(result, **fields)
        return _dynamic(result, models, ties, seconds) if dynamic else _static(result, models, seconds)
    except circuits.Exhausted as exhausted:
        return replace(result, reason=advice_of(exhausted))
    except Undecided as undecided:
        return replace(result, reason=str(undecided))


def _components(models: Sequence[tuple[Model, str]]) -> list[str]:
    return list(
        {each.name: 0 for logic, top in models for each in logic.below(top) if isinstance(each, Component)}
    )


def _which_has_failed(models: Sequence[tuple[Model, str]], times: Mapping[str, Time], now: Fraction) -> str:
    failed = [Failures(logic, top, times, now).failed[top] for logic, top in models]
    if failed[0] == failed[1]:
        raise AssertionError("a counterexample does not stand up to evaluation")
    return "the {} has failed and the {} has not".format(*["second", "first"][:: -1 if failed[0] else 1])


def _static(result: Equivalence, models: Sequence[tuple[Model, str]], seconds: float) -> Equivalence:
    from formal.tools.analysis.equivalence import compare

    found = compare(*models[0], *models[1], circuits.Meter(circuits.Budget(seconds)))
    if found.theorem:
        return replace(result, status="proved", theorem=found.theorem)
    failed = set(found.failed)
    values = {name: name in failed for name in _components(models)}
    outcome = _which_has_failed(
        models, {name: Fraction(0) if down else inf for name, down in values.items()}, Fraction(0)
    )
    state = f"just {', '.join(found.failed)}" if failed else "no component"
    return replace(
        result,
        status="refuted",
        counterexample=values,
        failures=found.failed,
        reason=f"with {state} failed, {outcome}",
    )


def _when(spare: str | None, moment: Time, which: str) -> str:
    if spare is None:
        return f"the {which} model " + ("never fails" if moment == inf else f"fails at {time_text(moment)}")
    return f"the {which} model " + (
        f"never uses {spare}" if moment == inf else f"uses {spare} from time {time_text(moment)}"
    )


def _dynamic(
    result: Equivalence, models: Sequence[tuple[Model, str]], ties: bool, seconds: float
) -> Equivalence:
    from formal.tools.claims.model_times import compare_times

    found = compare_times(models, ties, Budget(seconds))
    if found.point is None:
        return replace(result, status="proved", theorem=found.theorem)
    times = {name: found.point.times.get(name, inf) for name in _components(models)}
    failing = {name: times[name] for name in sorted(times, key=times.__getitem__) if times[name] != inf}
    order = (
        f"with the failure times {order_of_failures(failing)} and no other failure"
        if failing
        else "with no failure"
    )
    if found.spare is None and found.point.reals:
        now = found.point.reals["t"]
        outcome = f"at time {time_text(now)} {_which_has_failed(models, times, now)}"
    else:
        runs = [(Failures(logic, top, times, Fraction(0)), top) for logic, top in models]
        moments = [
            run.taken_into_use.get(found.spare, Fraction(0)) if found.spare else run.time[top]
            for run, top in runs
        ]
        if moments[0] == moments[1]:
            raise AssertionError("a counterexample does not stand up to evaluation")
        said = [
            _when(found.spare, moment, which)
            for moment, which in zip(moments, ("first", "second"), strict=True)
        ]
        outcome = " and ".join(said)
    note = "they differ only if failures share an instant, and are proved the same with --no-ties"
    notes = (*result.notes, *[note] * found.only_at_ties)
    return replace(
        result,
        status="refuted",
        counterexample=times,
        failures=tuple(failing),
        reason=f"{order}, {outcome}",
        notes=notes,
    )
