"""The evaluator's verdict on an axiom, and on whether a theorem says anything."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from formal.audit.search import Instance, Statement, Trial, trials
from formal.audit.values import Vocabulary
from formal.render.text import text
from formal.tactics import FALSE, Implies, Lemma, Proof, ProofError, Term

#: An axiom counts as tested once its hypotheses have been met so many times.
LEAST_CASES = 3


@dataclass(frozen=True)
class AxiomTest:
    """`status` is "passed", "false", or "untested" if too few cases, or not all, could be evaluated.

    Of the `cases`, `met` had true hypotheses and `skipped` had one that could not be evaluated.
    """

    name: str
    status: str
    cases: int
    met: int
    skipped: int
    caveats: tuple[str, ...]
    detail: str | None = None


def try_axiom(statement: Statement, vocabulary: Vocabulary, seed: int, count: int) -> AxiomTest:
    """Evaluate an axiom on edge cases and plain ones, by its definitions and with no shortcut.

    There are `count` cases, or up to four times as many if few of them meet the hypotheses.
    """
    seen, caveats, status, detail = (
        Counter[bool | None](),
        set[str](),
        "untested",
        "too few cases meet its hypotheses",
    )
    for trial in trials(
        statement, vocabulary, seed, 4 * count, edges=True, literal=True, steps=50_000 * count
    ):
        seen[trial.met] += 1
        if trial.met and not trial.holds:
            status = "untested" if trial.holds is None else "false"
            detail = f"{trial.reason}, " * (trial.holds is None) + f"at {trial.instance()}"
            break
        if trial.met:
            caveats |= trial.evaluator.caveats | (
                {"numerical equality"} if trial.evaluator.tolerance else set()
            )
        elif trial.met is None:
            detail = trial.reason
        if (seen.total() >= count and seen[True] >= LEAST_CASES) or (trial.met and not statement.variables):
            status, detail = "passed", ""
            break
    return AxiomTest(
        statement.name, status, seen.total(), seen[True], seen[None], tuple(sorted(caveats)), detail or None
    )


@dataclass(frozen=True)
class Vacuity:
    """What the search for a non-trivial instance of a theorem came to.

    instance      its hypotheses and conclusion are true on `instance`
    false         its hypotheses are true on `instance`, and its conclusion is not
    doubtful      the same, as far as sampling and numerical methods can tell
    degenerate    only trivial values, such as `instance`, were found to meet its hypotheses
    unmet         no values were found that meet its hypotheses
    vacuous       there are none: the prover derives falsehood from its hypotheses
    unevaluated   it could not be evaluated
    """

    name: str
    status: str
    instance: Instance | None = None
    detail: str | None = None


def _contradict(hypotheses: tuple[Term, ...], facts: Sequence[Lemma]) -> bool:
    with suppress(ProofError):
        return bool(Proof(FALSE).derive(Implies(hypotheses, FALSE), *[each.theorem for each in facts]))
    return False


def find_instance(
    statement: Statement, vocabulary: Vocabulary, seed: int = 0, count: int = 96, facts: Sequence[Lemma] = ()
) -> tuple[Vacuity, Trial | None]:
    """The verdict, and the trial that gave a non-trivial instance. `facts` may help to prove it vacuous."""
    trivial: Trial | None = None
    obstacles, unknown = Counter[str](), ""
    for edges in (False, True):
        for trial in trials(
            statement, vocabulary, seed, count, edges=edges, steps=40_000 if edges else 100_000
        ):
            if trial.holds is False:
                found = trial.instance()
                return Vacuity(statement.name, "false" if found.is_certain else "doubtful", found), None
            if trial.holds and not trial.is_trivial():
                return Vacuity(statement.name, "instance", trial.instance()), trial
            if trial.holds:
                trivial = trivial or trial
            elif trial.met is False and trial.obstacle is not None:
                obstacles[text(trial.obstacle)] += not edges
            else:
                unknown = unknown or trial.reason
    detail = "; ".join(f"{each} failed {n} times" for each, n in obstacles.most_common(3) if n) or None
    if not trivial and _contradict(statement.given, facts):
        return Vacuity(statement.name, "vacuous"), None
    if unknown:
        return Vacuity(statement.name, "unevaluated", None, unknown), None
    if trivial:
        return Vacuity(statement.name, "degenerate", trivial.instance(), detail), None
    return Vacuity(statement.name, "unmet", None, detail), None
