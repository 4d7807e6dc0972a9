"""Proving all that the book shows, on several cores. What comes back is plain data."""

from __future__ import annotations

import multiprocessing
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from markupsafe import Markup

from formal.cache import fresh
from formal.render.html.filters import formula
from formal.render.textbook import Textbook
from formal.tactics import Lemma, Theory
from formal.tactics.recalling import prove_all_recalled
from formal.tools.book.contents import Page
from formal.tools.book.reproductions import reproduction
from formal.tools.book.studies import exhibit
from formal.tools.course.writing import LessonError, Written, write
from formal.tools.library.checking import as_result, check_result
from formal.tools.library.scheduling import place_in_line, rounds
from formal.tools.library.workers import in_parallel

_LONGEST_STEP = 500  # nodes; a statement is written in full


class Line(NamedTuple):
    """A step of an outline, with its claim typeset."""

    depth: int
    verb: str
    claim: Markup
    uses: tuple[str, ...]


@dataclass(frozen=True)
class Proved:
    """What the proof of a lemma did, and what its theorem rests on."""

    steps: tuple[Line, ...]
    uses: tuple[str, ...]
    axioms: tuple[str, ...]
    rules: tuple[str, ...]


@dataclass
class Evidence:
    """The proofs and the failures by lemma, and the figures of each case study and paper by its file."""

    proofs: dict[str, Proved] = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)
    exhibits: dict[str, Markup] = field(default_factory=dict)
    lessons: dict[str, Written] = field(default_factory=dict)


def _proved(lemma: Lemma) -> Proved:
    theorem, record = lemma.theorem, lemma.record
    style = Textbook([*lemma.given, lemma.shows])
    steps = tuple(
        Line(
            step.depth,
            step.verb,
            Markup() if step.claim is None else formula(style.layout(step.claim, _LONGEST_STEP)),
            step.uses,
        )
        for step in record.steps
    )
    uses = tuple(sorted(each.name for each in record.uses))
    return Proved(steps, uses, tuple(theorem.rests_on("axiom")), tuple(theorem.rests_on("rule")))


@fresh()
def gather(
    theories: Sequence[Theory], studies: Sequence[Page], jobs: int, done: Callable[[str], None]
) -> Evidence:
    """Prove every lemma and each study's figures; `done` hears of each. A failed proof is not raised."""
    prove_all_recalled()  # the studies' figures may rest on what the tactics hold from earlier work
    in_line = sorted(theories, key=lambda theory: place_in_line(theory.module))
    lemmas = [lemma for theory in in_line for lemma in theory.theorems]
    tasks: list[Lemma | Page] = [*lemmas, *studies]
    taken = multiprocessing.RawArray("b", len(tasks))  # a race here costs only some work done twice

    def work(ticket: int) -> Evidence:
        index, found = ticket % len(tasks), Evidence()
        if taken[index]:
            return found
        taken[index], task = 1, tasks[index]
        if isinstance(task, Page) and task.kind == "part":
            try:
                found.lessons[task.file] = write(task.subject.course, task.title)
            except LessonError as fault:
                found.failures[task.file] = str(fault)
        elif isinstance(task, Page):
            found.exhibits[task.file] = (reproduction if task.kind == "paper" else exhibit)(task.subject)
        elif error := check_result(as_result(task)).error:
            found.failures[task.name] = error
        for i, lemma in enumerate(lemmas):  # those that were proved on the way need no turn of their own
            if lemma.is_proved and (i == index or not taken[i]):
                taken[i], found.proofs[lemma.name] = 1, _proved(lemma)
        return found

    whole = Evidence()

    def keep(found: Evidence) -> None:
        for part, more in zip(vars(whole).values(), vars(found).values(), strict=True):
            for name in more.keys() - part.keys():
                part[name] = more[name]
                done(name)

    tickets = [[job * len(tasks) + i for i in way] for job, way in enumerate(rounds(len(tasks), jobs))]
    for _, found in in_parallel(work, tickets, jobs):
        keep(found)
    for index, task in enumerate(tasks):  # whatever a process took and did not live to finish
        name = task.file if isinstance(task, Page) else task.name
        if not any(name in part for part in vars(whole).values()):
            taken[index] = 0
            keep(work(index))
    return whole
