"""Proving results from scratch, and the report on each."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from formal.cache import fresh
from formal.render.notebook import displayed
from formal.render.text import statement_text
from formal.tactics import Implies, Lemma, ProofError
from formal.tactics.statements import Fault, Result
from formal.tools.library.index import described, is_file_name, library, load_theory_file
from formal.tools.library.scheduling import along_line, place_in_line

_LONGEST_STATEMENT = 360


@dataclass(frozen=True)
class Checked:
    """The outcome for one result or theorem.

    `status` is "proved", "proved-with-hypothesis", "refuted" (the printed form has a counterexample,
    and the corrected form is proved) or "failed". `added_axioms` are those of `axioms` that are not
    the library's: the theorem is only as true as they are.

    Of a refuted result, `statement` is the corrected form, `printed` is the paper's (in words, if it
    is long or a misprint), and `fault` is "error", "misprint" or "rounding". `erratum_kind` is "erratum",
    or "remark" if the note of that label finds no fault with the paper.
    """

    id: str
    status: str
    statement: str
    axioms: tuple[str, ...] = ()
    narrower: str | None = None
    seconds: float = 0.0
    added_hypothesis: str | None = None
    erratum: str | None = None
    added_axioms: tuple[str, ...] = ()
    error: str | None = None
    fault: Fault | None = None
    printed: str | None = None
    erratum_kind: str | None = None
    remark: str | None = None

    @property
    def brief(self) -> str:
        """The middle of a long statement goes, since its conclusion is at the end."""
        if len(self.statement) <= _LONGEST_STATEMENT:
            return self.statement
        start, end = self.statement[: _LONGEST_STATEMENT // 3], self.statement[-2 * _LONGEST_STATEMENT // 3 :]
        return f"{start.rpartition(' ')[0]} […] {end.partition(' ')[2]}"

    @property
    def notes(self) -> list[str]:
        """What a table says beneath the statement."""
        notes = {
            f"{self.erratum_kind} ": self.erratum,
            "added hypothesis: ": self.added_hypothesis,
            "narrower: ": self.narrower,
            "remark: ": self.remark,
            "assumes the added axioms ": ", ".join(self.added_axioms),
        }
        return [label + note for label, note in notes.items() if note]

    def to_dict(self) -> dict[str, Any]:
        """Its fields, as plain Python values."""
        return asdict(self)


@displayed("checks")
class _Checks(list[Checked]):
    """A list that a notebook shows as a table."""


@fresh()
def check_result(result: Result) -> Checked:
    """Prove all that a result owes. Any failure is reported, not raised."""
    statement = "; ".join(statement_text(lemma.statement) for lemma in result.lemmas)
    if not result.lemmas:
        return Checked(result.id, "failed", statement, error="the library has no proof of this result")
    start = time.perf_counter()
    try:
        axioms = sorted({name for lemma in result.obligations for name in lemma.theorem.rests_on("axiom")})
    except (Exception, SystemExit) as error:
        reason = str(error) if isinstance(error, ProofError) else described(error)
        if isinstance(error, ProofError) and error.verdict != "false" and error.lemma == result.id:
            reason += _whether_false(result.lemmas[0])
        return Checked(result.id, "failed", statement, seconds=time.perf_counter() - start, error=reason)
    return Checked(
        result.id,
        result.status,
        statement,
        tuple(axioms),
        result.narrower,
        time.perf_counter() - start,
        result.added_hypothesis,
        result.erratum.label if result.erratum else None,
        tuple(name for name in axioms if name not in library().axioms),
        fault=result.fault,
        printed=_printed(result),
        erratum_kind=result.erratum.kind if result.erratum else None,
        remark=result.remark,
    )


def _printed(result: Result) -> str | None:
    if not (result.fault and result.counterexample and result.counterexample.refutes):
        return None
    given, conclusion, _ = result.counterexample.refutes
    formula = statement_text(Implies(given, conclusion))
    # The formula that a misprint is refuted as is our reading of it, and may not be what stands on the page.
    in_words = result.fault == "misprint" or len(formula) > _LONGEST_STATEMENT
    return result.erratum.printed if result.erratum and in_words else formula


def _whether_false(lemma: Lemma) -> str:
    """A stuck proof does not say whether the statement is true; a concrete instance may."""
    from formal.tools.library.counterexamples import counterexample  # only a failure needs the evaluator

    instance = counterexample(lemma)
    if instance is None:
        return ""
    return f"\nThe statement itself {'is' if instance.is_certain else 'seems'} false, at {instance}"


def as_result(lemma: Lemma) -> Result:
    """A theorem that is checked on its own, under its name."""
    return Result(lemma.name, (lemma,))


def selected(targets: Sequence[str | os.PathLike[str]]) -> list[Result]:
    """What the arguments of `check` stand for, in their order."""
    shipped = library()
    results: dict[object, Result] = {}
    for target in targets or [None]:  # type: ignore[list-item]
        if isinstance(target, os.PathLike) or (target and is_file_name(target)):
            results |= {lemma: as_result(lemma) for lemma in load_theory_file(Path(target)).lemmas}
            continue
        for name in shipped.select([] if target is None else [target]):
            entry = shipped.entries.get(name)
            results[name] = (
                as_result(entry) if isinstance(entry, Lemma) else shipped.results.get(name, Result(name, ()))
            )
    return list(results.values())


def check_all(
    results: Sequence[Result],
    jobs: int = 1,
    done: Callable[[str], None] = lambda _: None,
    regroup: bool = True,
) -> list[Checked]:
    """Several processes `regroup` the results by their theories, so that each has its own lemmas to prove."""

    def place(index: int) -> int:
        home = next((library().home.get(lemma) for lemma in results[index].lemmas), None)
        return place_in_line(home.module if home else "")

    line = sorted(range(len(results)), key=place if regroup and jobs > 1 else None)
    reports: dict[int, Checked] = {}
    for index, report in along_line(lambda index: check_result(results[index]), line, jobs):
        reports[index] = report
        done(report.id)
    return [reports[index] for index in range(len(results))]


@fresh()
def check(*targets: str | os.PathLike[str]) -> list[Checked]:
    """Prove results by id or prefix, theorems by name, or a theory file; with no target, all the results.

    >>> [(each.id, each.status) for each in check("fta.thm1")]
    [('fta.thm1', 'proved')]
    """
    return _Checks(check_all(selected(targets)))
