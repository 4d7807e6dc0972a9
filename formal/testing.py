"""Assertions for a team's own tests: that a claim is proved, or that a model meets a requirement."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from os import PathLike
from typing import Any

from formal.circuits.budget import Exhausted
from formal.models import Model, ModelError, exact
from formal.tools.analysis.request import analyze
from formal.tools.analysis.results import Analysis, Figure, short
from formal.tools.claims.equivalence import equiv
from formal.tools.claims.prove import prove

__all__ = ["assert_equivalent", "assert_meets", "assert_proved", "assert_refuted"]

#: Each measure's field of a result, and the option of `analyze` that asks for it.
_MEASURES = {
    "failure_probability": ("failure", None),
    "unavailability": ("failure", None),
    "reliability": ("reliability", None),
    "availability": ("reliability", None),
    "steady_state_availability": ("steady_state", None),
    "mttf": ("mttf", "mttf"),
}


def assert_proved(claim: Any, assume: Any = (), **options: Any) -> None:
    """Fail, with the counterexample, unless `formal.prove` proves the claim from assumptions that can hold.

    >>> assert_proved("P(A | B) <= P(A) + P(B)")
    """
    __tracebackhide__ = True
    verdict = prove(claim, assume, **options)
    if verdict.status != "proved" or any("contradict" in each for each in verdict.warnings):
        raise AssertionError(repr(verdict))


def assert_refuted(claim: Any, assume: Any = (), **options: Any) -> None:
    """Fail unless `formal.prove` finds a counterexample.

    >>> assert_refuted("P(A | B) == P(A) + P(B)")
    """
    __tracebackhide__ = True
    verdict = prove(claim, assume, **options)
    if verdict.status != "refuted":
        raise AssertionError(repr(verdict))


def assert_equivalent(
    first: Model | str | PathLike[str], second: Model | str | PathLike[str], **options: Any
) -> None:
    """Fail, with a case in which they differ, unless `formal.equiv` proves two models the same.

    >>> from formal.models import build, component
    >>> a, b = component("A"), component("B")
    >>> assert_equivalent(build(a | (a & b) | b), build(a | b))
    """
    __tracebackhide__ = True
    verdict = equiv(first, second, **options)
    if verdict.status != "proved":
        raise AssertionError(repr(verdict))


def assert_meets(
    model: Model | str | PathLike[str],
    measure: str,
    *,
    at_most: Any = None,
    at_least: Any = None,
    times: Any = (),
    allow_computed: bool = False,
    **options: Any,
) -> None:
    """Fail unless proved bounds show that the measure is within these limits, for each top event and time.

    `measure` is a JSON key of `formal analyze`, or the name of a sequence. `options` go to `analyze`.

    >>> from formal.models import build, component, parallel
    >>> pumps = build(parallel(component("A", rate=0.001), component("B", rate=0.002)))
    >>> assert_meets(pumps, "reliability", at_least=0.99, times=100)
    Traceback (most recent call last):
    AssertionError: the reliability of top at 100 is 0.982749950432224, which is below 0.99
    The likeliest ways for top to fail: A and B (0.0173)
    """
    __tracebackhide__ = True
    if at_most is None and at_least is None:
        raise TypeError("give at_most, at_least or both")
    _, option = _MEASURES.get(measure, ("", None))
    options |= {option: True} if option else {}
    analysis = analyze(model, times, **options)
    least, most = (None if each is None else exact(each) for each in (at_least, at_most))
    figures = list(_figures(analysis, measure))
    if not figures:
        known = ", ".join([*_MEASURES, *dict.fromkeys(each.sequence for each in analysis.sequences)])
        raise ValueError(f"this model has no measure or sequence {measure!r}; there are {known}")
    failures = {
        f"{subject} {complaint}": top
        for subject, top, figure, notes in figures
        if (complaint := _complaint(figure, notes, least, most, allow_computed))
    }
    if failures:
        tops = dict.fromkeys(filter(None, failures.values()))
        causes = [line for top in tops for line in _causes(analysis, top, options)]
        raise AssertionError("\n".join([*failures, *causes]))


def _figures(analysis: Analysis, measure: str) -> Iterator[tuple[str, str, Figure | None, tuple[str, ...]]]:
    def when(time: Fraction | None) -> str:
        return "" if time is None else f" at {float(time):g}"

    for result in analysis.results if measure in _MEASURES else ():
        figure, notes = getattr(result, _MEASURES[measure][0]), result.notes
        if measure == "reliability" and result.repairable:
            figure, notes = None, ("its parts recover, so ask for its availability",)
        yield f"the {measure} of {result.top}{when(result.time)}", result.top, figure, notes
    for row in analysis.sequences:
        if row.sequence == measure:
            yield f"{measure} of {row.initiating_event}{when(row.time)}", "", row.probability, ()


def _complaint(
    figure: Figure | None,
    notes: tuple[str, ...],
    least: Fraction | None,
    most: Fraction | None,
    allow_computed: bool,
) -> str:
    if figure is None or figure.value is None:
        return "has no value" + "".join(f"; {each}" for each in ([f"it is {figure}"] if figure else notes))
    lower, upper = (figure.value if each is None else each for each in (figure.lower, figure.upper))
    if least is not None and lower < least:
        return f"is {figure}, which is {'below' if upper < least else 'not shown to reach'} {float(least):g}"
    if most is not None and upper > most:
        return (
            f"is {figure}, which is {'above' if lower > most else 'not shown to stay within'} {float(most):g}"
        )
    if figure.assurance != "proved" and not allow_computed:
        return f"is {figure}, but is only computed ({figure.reason}); allow_computed=True accepts that"
    return ""


def _causes(analysis: Analysis, top: str, options: dict[str, Any]) -> Iterator[str]:
    """The cut sets are a help and no more, so a model that has none gets none."""
    time = max(each.time or 0 for each in analysis.results)
    try:
        found = analyze(analysis.model, time, top=top, cut_sets=True, listed=3, budget=options.get("budget"))
    except (ModelError, Exhausted):
        return
    if (cut_sets := found.results[0].cut_sets) and cut_sets.most_probable:
        ways = (f"{' and '.join(each[0])} ({short(each[1], 3)})" for each in cut_sets.most_probable)
        yield f"The likeliest ways for {top} to fail: {'; '.join(ways)}"
