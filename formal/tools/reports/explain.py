"""How an analysis came by its figures: the steps, and the theorems of the library that each one uses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from formal.cache import RECALLED
from formal.frozen import frozen
from formal.kernel import Term, Theorem
from formal.models.numbers import number_text
from formal.render.text import text
from formal.tactics import Lemma
from formal.tactics.recalling import derived_again, is_recalled
from formal.tactics.theory import THEORIES
from formal.tools.analysis.results import OVER_TIME, Analysis, Figure, Formula, Settings, Step
from formal.tools.analysis.sweeps import settings_text

_Named = dict[Theorem, Lemma]
_InFull = dict[Theorem, Theorem]
_LONGEST_CLAIM = 400
_RULES = {
    "count": "Shannon's expansion of the gates, one independent event at a time",
    "solver": "a consequence in logic and arithmetic",
    "ring": "an identity of rational functions",
    "calculate": "exact arithmetic",
    "enclose": "bounds by ball arithmetic",
}


@frozen
class Explained:
    """A step, with the library's theorems that it applies and the kernel's deciding rules that it calls."""

    title: str
    claim: Term
    lemmas: tuple[Lemma, ...]
    rules: tuple[tuple[str, str], ...]
    is_assumed: bool

    @property
    def is_restated(self) -> bool:
        """A count's claim is long, with bounds in binary, and the next step says the same more plainly."""
        return "count" in dict(self.rules) and not self.lemmas


@frozen
class Derivation:
    """The steps to a figure and the axioms beneath it; or none, and the `reason` that it is only computed."""

    title: str
    steps: tuple[Explained, ...]
    axioms: tuple[str, ...]
    reason: str
    recalled: bool = False


def _explained(step: Step, earlier: set[Theorem], named: _Named, in_full: _InFull) -> Explained:
    """Read off the kernel's own record, as far down as the earlier steps and the named theorems."""
    lemmas: dict[Lemma, None] = {}
    own = in_full.get(step.theorem, step.theorem)
    rules, seen, pending = set[str](), set[Theorem](), [own]
    while pending:
        theorem = pending.pop()
        if theorem in in_full:
            pending.append(in_full[theorem])
        elif theorem in named:
            lemmas[named[theorem]] = None
        elif theorem not in seen and (theorem is own or theorem not in earlier):
            seen.add(theorem)
            rules.update(theorem.rests_on("rule") if theorem.rule == "recall" else [theorem.rule])
            pending += reversed(theorem.premises)
    # The solver glues every step together, so it is named only where it does the work.
    called = [rule for rule in _RULES if rule in rules and (rule != "solver" or step.by == rule)]
    claim = step.theorem.conclusion
    described = tuple((rule, _RULES[rule]) for rule in called)
    return Explained(step.title, claim, tuple(lemmas), described, claim in step.theorem.hypotheses)


def _derivation(title: str, found: Figure | Formula, named: _Named, in_full: _InFull) -> Derivation:
    if found.theorem is None:
        return Derivation(title, (), (), found.reason)
    steps = getattr(found, "steps", ()) or (Step("from the laws of the parts", "", found.theorem),)
    theorems = {in_full.get(step.theorem, step.theorem) for step in steps}
    explained = tuple(_explained(step, theorems, named, in_full) for step in steps)
    return Derivation(
        title, explained, tuple(found.theorem.rests_on("axiom")), "", is_recalled(found.theorem)
    )


def _with(settings: Settings | None) -> str:
    return f" with {settings_text(settings)}" if settings else ""


def _figures(analysis: Analysis) -> Iterator[tuple[str, Figure | Formula | None]]:
    seen = set()
    for result in analysis.results:
        top = result.top + _with(result.settings)
        measure = "unavailability" if result.repairable else "failure probability"
        yield f"The {measure} of {top}{at_time(result.time)}", result.failure
        for key, figure in result.over_time.items():
            name, is_timed = OVER_TIME[key]
            if is_timed or top not in seen:
                moment = at_time(result.time) * is_timed
                moment = moment.replace(" at ", " up to ") if key == "average_unavailability" else moment
                yield f"The {name} of {top}{moment}", figure
        if top not in seen:
            seen.add(top)
            yield f"The steady-state availability of {top}", result.steady_state
            yield f"The formula of {top}", result.formula
            yield f"The mean time to failure of {top}", result.mttf
    for row in analysis.sequences:
        when = _with(row.settings) + at_time(row.time)
        yield f"The outcome {row.sequence} of {row.initiating_event}{when}", row.probability


def derivations(analysis: Analysis) -> list[Derivation]:
    """One for each figure.

    >>> from formal.models import build, component
    >>> from formal.tools.analysis.request import analyze
    >>> (found,) = derivations(analyze(build(component("A", rate=2) | component("B", rate=3)), 1))
    >>> [lemma.name for step in found.steps for lemma in step.lemmas]
    ['prob_fail_of_exp_dist', 'prob_fail_of_exp_dist', 'mutual_indep_of_picks', ..., 'prob_bounds_of_counts']
    """
    in_full = derived_again()  # first, as it may load lemmas
    named = {lemma.theorem: lemma for theory in THEORIES for lemma in theory.lemmas if lemma.is_proved}
    return [_derivation(title, found, named, in_full) for title, found in _figures(analysis) if found]


def _shortened(claim: Term) -> str:
    written = text(claim, chained=True)
    half = _LONGEST_CLAIM // 2
    return written if len(written) <= _LONGEST_CLAIM else f"{written[:half]} … {written[-half:]}"


def explanation_lines(found: Sequence[Derivation]) -> Iterator[str]:
    """What `--explain` prints. A theorem is described where it is first used."""
    described: set[object] = set()

    def cited(name: str, words: str) -> str:
        is_new = name not in described
        described.add(name)
        return f"       by {name}" + f": {' '.join(words.split())}" * bool(is_new and words)

    for derivation in found:
        if not derivation.steps:
            yield f"{derivation.title} has no derivation. It is only computed: {derivation.reason}\n"
            continue
        yield f"{derivation.title}:"
        for number, step in enumerate(derivation.steps, 1):
            yield f"{number:>5}. {step.title}"
            yield from [] if step.is_restated else [f"       {_shortened(step.claim)}"]
            yield from ["       by hypothesis: the model says so"] * step.is_assumed
            yield from (cited(lemma.name, lemma.doc) for lemma in step.lemmas)
            yield from (cited(f"the kernel's {rule} rule", words) for rule, words in step.rules)
        yield from [f"  It is {RECALLED}."] * derivation.recalled
        yield f"  Axioms beneath it: {', '.join(derivation.axioms) or 'none'}\n"
    yield "`formal show NAME` prints any of these theorems with its proof."


def explanation_data(found: Sequence[Derivation]) -> list[dict[str, Any]]:
    """What `--explain` adds to the JSON."""
    return [
        {
            "figure": derivation.title,
            "steps": [
                {
                    "title": step.title,
                    "claim": text(step.claim, chained=True),
                    "theorems": [lemma.name for lemma in step.lemmas],
                    "rules": [rule for rule, _ in step.rules],
                    "assumed": step.is_assumed,
                }
                for step in derivation.steps
            ],
            "axioms": derivation.axioms,
            "recalled": derivation.recalled,
            "reason": derivation.reason or None,
        }
        for derivation in found
    ]


def at_time(time: Fraction | None) -> str:
    return "" if time is None else f" at time {number_text(time)}"
