"""Computes all the figures that are requested for a model."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeVar

from formal.circuits.budget import Budget, Exhausted, Meter, Progress
from formal.frozen import frozen
from formal.models import Model, ModelError, Outcome, ProofTested, exact, load
from formal.models.ranges import numbers
from formal.tools.analysis.lifetime import Unavailable, formula, mean_time_to_failure
from formal.tools.analysis.over_time.asking import OverTime, mtbf_notes
from formal.tools.analysis.results import Analysis, Figure, SequenceResult, TopResult
from formal.tools.analysis.subjects import Subject
from formal.tools.analysis.sweeps import FEWEST, Sweep, combinations, swept
from formal.tools.analysis.system import System
from formal.tools.analysis.turns import Incomplete, Job, take_turns

if TYPE_CHECKING:
    from formal.models.overrides import Setting
    from formal.tools.analysis.sampling import Sampler

Number = Fraction | int | float | str
_Found = TypeVar("_Found")
_CLOSE = Fraction(101, 100)  # bounds of a Markov chain that are within this factor count as an answer


@frozen
class _Asked:
    cut_sets: bool
    mttf: bool
    formula: bool
    importance: bool
    listed: int
    tops: int
    over_time: OverTime
    samples: int | None
    seed: int


def analyze(
    model: Model | str | PathLike[str],
    times: Sequence[Number] | Number = (),
    *,
    top: str | None = None,
    cut_sets: bool = False,
    mttf: bool = False,
    formula: bool = False,
    importance: bool = False,
    average: bool = False,
    hazard: bool = False,
    quantile: Number | None = None,
    frequency: bool = False,
    listed: int = 10,
    budget: Budget | None = None,
    progress: Progress | None = None,
    overrides: Mapping[str, Setting] | Iterable[str] = (),
    sweep: Sweep = (),
    samples: int | None = None,
    seed: int = 0,
) -> Analysis:
    """The figures of a model, or of the model in a file, at each time: by default its own.

    `top` picks one gate, component or tree, and `listed` is the number of cut sets to list. A bad or
    unsupported model raises `ModelError`, and one that outgrows the budget raises `Exhausted`: an
    `Incomplete`, whose `analysis` has what was found, unless the budget ran out before any figure was begun.
    Cut sets need no failure data, and every other figure does. `overrides` are as for `override`.

    A time may be a range, as in `"0:1000:11"`. `sweep` maps names to their values, or to such a range, and
    each result has its `settings`. With `samples` of the uncertain parameters, each has an `uncertainty`.

    >>> from formal.models import and_, build, component, or_
    >>> a, b, c = (component(name, probability=0.1) for name in "ABC")
    >>> (result,) = analyze(build(and_(or_(a, b), or_(a, c))), cut_sets=True).results
    >>> result.failure, result.cut_sets.count
    (<0.109, proved>, 2)
    """
    meter = Meter(budget, progress)
    over_time = OverTime(average, hazard, None if quantile is None else exact(quantile), frequency)
    if not isinstance(model, Model):
        model = load(model, overrides=overrides, require_data=not (cut_sets or top or sweep))
    elif overrides:
        from formal.models.overrides import override

        model = override(model, overrides)
    asked = _Asked(cut_sets, mttf, formula, importance, listed, 0, over_time, samples, seed)
    given = list(dict.fromkeys(_exact_times(times)))
    only_structure = cut_sets and not (mttf or formula or importance or over_time or samples)
    diagrams: dict[Any, Any] | None = {} if sweep else None
    subject_of = partial(
        Subject,
        top=top,
        meter=meter,
        only_structure=only_structure,
        diagrams=diagrams,
        only_probabilities=not (cut_sets or mttf or formula or importance or over_time),
    )
    if sweep:
        from formal.tools.analysis.variants import Variants

        wanted, only_figures = (
            combinations(sweep),
            not (cut_sets or mttf or formula or importance or over_time),
        )
        analysed = partial(_analysed, given=given, asked=asked, meter=meter)
        variants = Variants(model, wanted, subject_of, analysed, meter, given, only_figures)
        analysis = swept(model, wanted, variants.analysis)
    else:
        analysis = _analysed(subject_of(model), given, asked, meter)
    if analysis.unfinished:
        raise Incomplete(analysis)
    return analysis


def _analysed(subject: Subject, given: Sequence[Fraction], asked: _Asked, meter: Meter) -> Analysis:
    """The analysis at one set of values."""
    model, logic, tops = subject.model, subject.logic, subject.tops
    for time in given:
        model.check_at(time)
    when: Sequence[Fraction | None] = given or [model.time]
    asked = replace(asked, tops=len(tops))
    sampler: Sampler | None = None
    if asked.samples is not None:
        from formal.tools.analysis import sampling

        sampler = sampling.Sampler(model, asked.samples, asked.seed, meter)

    def system_of(name: str) -> System:
        system = subject.system(name)
        for leaf in system.leaves if len(given) > 1 else ():
            if leaf.part:
                leaf.part.expect(given)
        if len(when) >= FEWEST and system.instances is None:
            from formal.tools.analysis.instances import Instances

            system.instances = Instances(system, {}, [], many_times=True, rows=len(when))
        return system

    def top_results(name: str) -> Iterable[TopResult]:
        if name in subject.bare:
            from formal.tools.analysis.structure import structure_of

            return [structure_of(logic, name, asked.listed, meter)]
        rows = _top_results(system := system_of(name), when, asked)
        return sampler.of_top(rows, system) if sampler else rows

    def sequence_results(outcome: Outcome) -> Iterable[SequenceResult]:
        rows = _sequence_results(outcome, when, meter, logic, systems := cache(system_of))
        return sampler.of_sequence(rows, systems) if sampler else rows

    of_tops = [Job(name, partial(top_results, name)) for name in tops]
    of_ends = [Job(f"{end.name} of {end.tree}", partial(sequence_results, end)) for end in subject.ends]
    unfinished = take_turns([*of_tops, *of_ends], meter)
    results = [replace(row, notes=(*row.notes, *subject.excuses)) for job in of_tops for row in job.rows]
    return Analysis(model, tuple(results), tuple(row for job in of_ends for row in job.rows), unfinished)


def _exact_times(times: Any) -> list[Fraction]:
    """One time, or any collection of them. A numpy array or scalar gives the decimals that it shows."""
    if hasattr(times, "flat"):
        times = times.flat
    listed = times if isinstance(times, Iterable) and not isinstance(times, str) else [times]
    return [time for each in listed for time in numbers(each)]


def _no_time(name: str, model: Model) -> ModelError:
    return ModelError(f"{name} depends on the time, and the model gives none: add --time T", model.place)


def _top_results(system: System, times: Sequence[Fraction | None], asked: _Asked) -> Iterator[TopResult]:
    notes: list[str] = []

    outgrown: Exhausted | None = None

    def attempt(what: str, wanted: bool, measure: Callable[[], _Found]) -> _Found | None:
        """A measure that has no meaning, or that outgrows the budget, leaves the others standing."""
        nonlocal outgrown
        try:
            if wanted and is_bounded:
                notes.append(f"no {what}: the decision diagram outgrew the budget")
            return measure() if wanted and not is_bounded else None
        except Unavailable as excuse:
            notes.append(str(excuse) if str(excuse).startswith("no ") else f"no {what}: {excuse}")
        except Exhausted as error:
            notes.append(f"no {what}: {error}")
            outgrown = error.with_traceback(None)
        return None

    notes += [
        f"here {whole} is the failure of {name} by any cause, its triggers included"
        for name, whole in system.model.triggered
        if whole == system.top != name
    ]
    recovering = [leaf for leaf in system.leaves if leaf.recovers]
    repairable = any(leaf.formula is None for leaf in recovering)
    by_formula = bool(recovering) and not repairable
    if by_formula:
        notes.append(
            f"since {recovering[0].doubt}, the figures are availabilities: they are about the instant, "
            "not the time up to it"
        )
    timeless = system.needs_time and times[0] is None
    unsolved = next((leaf for leaf in system.leaves if not leaf.fact and not leaf.special), None)
    if unsolved and not timeless:
        timeless, advice = True, f"give {', '.join(system.symbols)} values with --set"
        notes.append(
            f"no probability at a time, as {unsolved.name} has no formula ({unsolved.reason}): {advice}"
        )
    if timeless and asked.importance and not system.symbols:
        raise _no_time(f"the importance of the events beneath {system.top}", system.model)
    needs_time = asked.over_time.average or asked.over_time.hazard
    needs_time |= asked.over_time.frequency and not repairable
    if timeless and needs_time and not system.symbols:
        raise _no_time(system.top, system.model)
    if timeless and not (
        asked.over_time or asked.mttf or asked.formula or asked.cut_sets or repairable or system.symbols
    ):
        raise _no_time(system.top, system.model)
    if asked.importance and system.symbols:
        notes.append(f"no importance: give a value to {', '.join(system.symbols)} with --set")
    if (asked.cut_sets or asked.importance) and any(
        leaf.name in system.logic.gates for leaf in system.leaves
    ):
        notes.append("in cut sets and importance, each dynamic part is one event, named by its gate")
    outgrown = system.build_or_bound(_latest(times))
    if is_bounded := outgrown is not None:
        notes.append("the figures are only bounds, since the whole decision diagram outgrew the budget")
    figures: list[tuple[Figure | None, Figure | None]]
    figures = [(None, None) if timeless else system.figures(t) for t in times]
    if shortfall := system.shortfall:
        notes.append(f"the figures are only bounds, since {shortfall}")
        figures = [(_as_bounds(down), _as_bounds(up)) for down, up in figures]
        if any(x.lower is not None and x.upper > x.lower * _CLOSE for x, _ in figures if x and x.upper):
            outgrown = outgrown or Exhausted(f"{shortfall}. Raise --max-seconds or --max-megabytes.")
    steady_state = system.steady_state() if repairable else None
    if repairable and not steady_state:
        why = "it is given only where every part has a known long-run probability"
        if system.symbols and any(leaf.part for leaf in system.leaves):
            why = f"its Markov chain gives no formula; give {', '.join(system.symbols)} values with --set"
        notes.append(f"no steady state: {why}")
    shared = TopResult(
        *(system.top, None, None, None, bool(recovering), steady_state),
        recovers_by_formula=by_formula,
        mttf=attempt("MTTF", asked.mttf, partial(mean_time_to_failure, system)),
        formula=attempt(
            "formula",
            asked.formula or (timeless and bool(system.symbols) and not unsolved),
            partial(formula, system),
        ),
    )
    numeric = not timeless and not system.symbols
    families = importances = None
    if asked.cut_sets or asked.importance:
        from formal.tools.analysis import measures
        from formal.tools.analysis.cut_set_proofs import CutSetProofs
        from formal.tools.analysis.importance import Importances

        proofs = CutSetProofs(system, asked.listed * asked.cut_sets)
        families = attempt(
            "cut sets",
            asked.cut_sets,
            lambda: [measures.cut_sets(proofs, asked.listed, t, numeric, len(times)) for t in times],
        )
        importances = attempt(
            "importance",
            asked.importance and numeric,
            lambda: list(map(Importances(system, proofs, len(times), asked.tops).at, times)),
        )
    over_time = list(asked.over_time.fields(system, times, attempt))
    notes += mtbf_notes(system) if any(row.get("mtbf") is not None for row in over_time) else []
    notes += _just_tested(system, times, "--average gives the mean over the mission")
    for at, (failure, reliability) in enumerate(figures):
        yield replace(
            shared,
            time=times[at],
            failure=failure,
            reliability=reliability,
            cut_sets=families[at] if families else None,
            importance=importances[at] if importances else None,
            notes=tuple(dict.fromkeys(notes)),
            **over_time[at],
        )
    if outgrown:
        raise outgrown


def _just_tested(system: System, times: Sequence[Fraction | None], advice: str) -> Iterator[str]:
    """A mission often ends at a test, where the unavailability says nothing of the time before it."""
    for leaf in system.leaves:
        law = getattr(system.logic.components.get(leaf.name), "law", None) if leaf.recovers else None
        interval = law.test_interval.value if isinstance(law, ProofTested) else None
        if interval and any(time and not time % interval for time in times):
            yield f"at the instant of a test {leaf.name} has just been mended, and is up; {advice}"
            return


def _as_bounds(figure: Figure | None) -> Figure | None:
    return figure and replace(figure, bounds_only=True)


def _latest(times: Sequence[Fraction | None]) -> Fraction | None:
    return max((time for time in times if time is not None), default=None)


def _sequence_results(
    outcome: Outcome,
    times: Sequence[Fraction | None],
    meter: Meter,
    logic: Model,
    system_of: Callable[[str], System],
) -> Iterator[SequenceResult]:
    from formal.tools.analysis.sequences import outcome_value

    if None in times and any(f.uses_time or system_of(event).needs_time for event, f in outcome.terms):
        raise _no_time(outcome.tree, logic)
    outgrown, paths = None, list(dict.fromkeys(event for event, _ in outcome.terms))
    for event in paths:
        with meter.share(1 if event == paths[-1] else 0.5):
            outgrown = system_of(event).build_or_bound(_latest(times)) or outgrown
    for time in times:
        figure = replace(outcome_value(outcome, time, system_of), bounds_only=outgrown is not None)
        advice = "--time gives the outcomes between tests"
        tested = [note for event in paths for note in _just_tested(system_of(event), [time], advice)]
        yield SequenceResult(outcome.tree, outcome.name, time, figure, notes=tuple(tested[:1]) or None)
    if outgrown:
        raise outgrown
