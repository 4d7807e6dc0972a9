"""An audit: which statements and proof steps it covers, and its report."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, closing, nullcontext
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from random import Random
from typing import TypeAlias, TypeVar

from formal import kernel as k
from formal.audit import second_solver
from formal.audit.findings import AxiomTest, Vacuity, find_instance, try_axiom
from formal.audit.mutation import Mutants, try_variants
from formal.audit.obligations import Obligation, steps_beneath
from formal.audit.replay import Replayed, replay
from formal.audit.search import Statement
from formal.cache import fresh
from formal.render.text import text
from formal.tactics import Lemma
from formal.tactics.statements import Result
from formal.tools.library.checking import as_result, check_result, selected
from formal.tools.library.counterexamples import statement_of
from formal.tools.library.index import InputError, is_file_name, library, load_theory_file
from formal.tools.library.instances.recipes import AS_PRINTED, WITHOUT_INSTANCE
from formal.tools.library.instances.vocabulary import VOCABULARY
from formal.tools.library.workers import in_parallel

Item = TypeVar("Item")
Report = TypeVar("Report")
Progress: TypeAlias = Callable[[str, int], AbstractContextManager[Callable[[str], None]]]

LEAST_CONFIRMED = 0.95
_FAILING, _DOUBTFUL = ("false", "vacuous", "degenerate"), ("doubtful", "unmet", "unevaluated")
_FLAGS = ("vacuous", "degenerate", "unmet")


@dataclass(frozen=True)
class _Scale:
    """How many cases an axiom gets; and how many results get an instance, variants, and a replay."""

    cases: int
    searched: int | None = None
    proved: int | None = None
    obligations: int | None = None


_FULL, _QUICK = _Scale(120), _Scale(16, 12, 2, 60)


@dataclass(frozen=True)
class Audited:
    """A result, with the worst `status` of its theorems. `reason` says why it can have no instance."""

    id: str
    status: str
    theorems: tuple[Vacuity, ...]
    reason: str | None = None


@dataclass(frozen=True)
class Replay:
    """Counts of distinct obligations; how the confirmed ones were; and the theorem and goal of each other."""

    confirmed: int
    undecided: int
    contradicted: int
    methods: dict[str, int]
    unconfirmed: tuple[dict[str, str], ...]

    @property
    def rate(self) -> float:
        total = self.confirmed + self.undecided + self.contradicted
        return self.confirmed / total if total else 1.0


@dataclass(frozen=True)
class Audit:
    """`status` is "passed", "failed" if there are `failures`, or "undecided" if there are only `doubts`."""

    seed: int
    axioms: tuple[AxiomTest, ...]
    results: tuple[Audited, ...]
    as_printed: tuple[Audited, ...]
    mutants: tuple[Mutants, ...]
    replay: Replay | None
    unproved: dict[str, str] = field(default_factory=dict)

    @property
    def failures(self) -> list[str]:
        found = [
            f"the axiom {each.name} is {each.status}: {each.detail}" for each in self.axioms if each.detail
        ]
        found += [
            _complaint(each) for row in self.results for each in row.theorems if each.status in _FAILING
        ]
        found += [
            f"{each.id} as printed is not flagged" for each in self.as_printed if each.status not in _FLAGS
        ]
        found += [f"{name} is not proved: {error}" for name, error in self.unproved.items()]
        found += [f"{each.name}, {variant}" for each in self.mutants for variant in each.provable]
        rows = self.replay.unconfirmed if self.replay else ()
        return found + [
            f"cvc5 contradicts a step of {each['theorem']}: {each['goal']}"
            for each in rows
            if each["verdict"] == "contradicted"
        ]

    @property
    def doubts(self) -> list[str]:
        unsure = [each for row in self.results for each in row.theorems]
        found = [_complaint(each) for each in unsure if each.status in _DOUBTFUL]
        found += [f"the library does not state {each.id}" for each in self.results if not each.theorems]
        found += [
            f"the proof of {each.name} fails if run again" for each in self.mutants if not each.repeatable
        ]
        if self.replay and self.replay.rate < LEAST_CONFIRMED:
            found.append(f"cvc5 confirms only {self.replay.rate:.1%} of the solver obligations")
        return found

    @property
    def status(self) -> str:
        return "failed" if self.failures else "undecided" if self.doubts else "passed"


def _complaint(found: Vacuity) -> str:
    said = {
        "false": f"is false at {found.instance}",
        "doubtful": f"seems false at {found.instance}",
        "degenerate": f"is degenerate: only trivial values met its hypotheses, such as {found.instance}",
        "unmet": "may be vacuous, for none of the values tried meets its hypotheses",
        "vacuous": "is vacuous: its hypotheses contradict each other",
        "unevaluated": "could not be evaluated",
    }[found.status]
    return f"{found.name} {said}" + (f": {found.detail}" if found.detail else "")


def _examined(seed: int, mutated: set[Lemma], lemma: Lemma) -> tuple[Vacuity, Mutants | None]:
    if lemma.name in WITHOUT_INSTANCE and library().entries.get(lemma.name) is lemma:
        return Vacuity(lemma.name, "excused", None, WITHOUT_INSTANCE[lemma.name]), None
    found, trial = find_instance(statement_of(lemma), VOCABULARY, seed)
    return found, try_variants(lemma, trial, VOCABULARY, seed) if trial and lemma in mutated else None


def _row(name: str, theorems: Sequence[Vacuity]) -> Audited:
    order = [*_FAILING, *_DOUBTFUL, "excused", "instance"]
    status = min((each.status for each in theorems), key=order.index, default="missing")
    reason = next((each.detail for each in theorems if each.status == "excused"), None)
    return Audited(name, status, tuple(theorems), reason)


def _as_printed(seed: int, scale: _Scale, id: str) -> Audited:
    """One of the result's own theorems may show that the printed hypotheses contradict each other."""
    lemma, result = library().entries[AS_PRINTED[id]], library().results[id]
    assert isinstance(lemma, Lemma)
    facts = [each for each in result.obligations if each.shows.head is k.NOT and scale is _FULL]
    return _row(id, [find_instance(statement_of(lemma), VOCABULARY, seed, scale.cases // 2, facts)[0]])


@dataclass
class _Run:
    seed: int
    jobs: int
    progress: Progress

    def sample(self, items: Sequence[Item], size: int | None) -> list[Item]:
        places = range(len(items))
        return [
            items[each]
            for each in sorted(Random(self.seed).sample(places, min(len(items), size or len(items))))
        ]

    def each(
        self, title: str, work: Callable[[Item], Report], items: Sequence[Item], jobs: int = 0
    ) -> list[Report]:
        reports = {}
        with self.progress(title, len(items)) as done:
            batches = [[index] for index in range(len(items))]
            for index, report in in_parallel(lambda index: work(items[index]), batches, jobs or self.jobs):
                reports[index] = report
                done("")
        return [reports[index] for index in range(len(items))]

    def replayed(self, lemmas: Sequence[Lemma], size: int | None) -> Replay:
        found: dict[str, tuple[Lemma, Obligation]] = {}
        seen: set[k.Theorem] = set()
        for lemma in lemmas:
            for step in steps_beneath(lemma.theorem, seen):
                if step.rule == "solver":
                    obligation = Obligation.of(step)
                    found.setdefault(obligation.script, (lemma, obligation))
        chosen = self.sample(list(found.values()), size)
        # The solver starts at its first query, so each worker has its own, which ends when its input does.
        with closing(second_solver.SecondSolver()) as solver:
            answers: list[Replayed] = self.each("replaying", lambda each: replay(each[1], solver), chosen)
        verdicts = Counter(each.verdict for each in answers)
        unconfirmed = tuple(
            {"theorem": lemma.name, "goal": text(obligation.formulas[-1].args[0]), **answer._asdict()}
            for (lemma, obligation), answer in zip(chosen, answers, strict=True)
            if answer.verdict != "confirmed"
        )
        methods = Counter(each.method for each in answers if each.verdict == "confirmed")
        confirmed, undecided, contradicted = (
            verdicts[each] for each in ("confirmed", "undecided", "contradicted")
        )
        return Replay(confirmed, undecided, contradicted, dict(methods.most_common()), unconfirmed)


def _lemmas(results: Sequence[Result]) -> list[Lemma]:
    return list(dict.fromkeys(lemma for result in results for lemma in result.obligations))


@fresh()
def audit(
    *targets: str | os.PathLike[str],
    replay: bool = False,
    quick: bool = False,
    seed: int = 0,
    jobs: int = 1,
    progress: Progress = lambda *_: nullcontext(lambda _: None),
) -> Audit:
    """Audit results by id or prefix, theorems by name, or a theory file; with no target, the library.

    >>> report = audit("fta.table2.not")
    >>> report.status, report.results[0].status
    ('passed', 'instance')
    """
    if replay and not second_solver.is_installed():
        raise InputError("a replay needs cvc5: pip install 'formal-dependability[audit]'")
    run, scale, shipped = _Run(seed, jobs, progress), _QUICK if quick else _FULL, library()
    results = run.sample(selected(targets), scale.searched)
    proved = run.sample(results, scale.proved)
    if replay and not targets and not quick:
        proved = [*(as_result(each) for theory in shipped.theories for each in theory.lemmas), *proved]
    # Here, and not in the workers, which then inherit the theorems.
    checks = run.each("proving", check_result, proved, jobs=1)
    unproved = {each.id: each.error for each in checks if each.error}
    proved = [result for result in proved if result.id not in unproved]

    names = {name for each in checks for name in each.axioms} | set(() if targets else shipped.axioms)
    for target in targets:
        if isinstance(target, os.PathLike) or is_file_name(target):
            names |= load_theory_file(Path(target)).axioms.keys()
    statements = [Statement.of(name, each.conclusion) for name, each in k.axioms().items() if name in names]
    axioms = run.each(
        "testing axioms", lambda each: try_axiom(each, VOCABULARY, seed, scale.cases), statements
    )

    printed = [each.id for each in results if each.id in AS_PRINTED] if targets else list(AS_PRINTED)
    lemmas, mutated = _lemmas(results), {lemma for lemma in _lemmas(proved) if lemma.script}
    found = dict(zip(lemmas, run.each("evaluating", partial(_examined, seed, mutated), lemmas), strict=True))
    return Audit(
        seed,
        tuple(axioms),
        tuple(_row(result.id, [found[each][0] for each in result.obligations]) for result in results),
        tuple(run.each("as printed", partial(_as_printed, seed, scale), printed)),
        tuple(mutants for _, mutants in found.values() if mutants),
        run.replayed(_lemmas(proved), scale.obligations) if replay else None,
        unproved,
    )
