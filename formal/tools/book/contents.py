"""The book's pages in their order, from contents.toml and the library. Nothing is proved here."""

from __future__ import annotations

import tomllib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib.resources import files
from string import ascii_uppercase
from typing import Any

from formal.tactics import Theory
from formal.tools.course.lesson import Lesson, lesson
from formal.tools.library.index import Library
from theories.papers import PAPERS


@dataclass(frozen=True, eq=False)
class Page:
    """`kind` names its template, and `subject` is the part, theory, study or paper that it shows."""

    file: str
    kind: str
    title: str
    summary: str
    subject: Any = None
    number: str = ""
    within: tuple[Page, ...] = ()


@dataclass(frozen=True)
class Part:
    """A part of the course has a `course` lesson to work through, and an appendix only a few words."""

    lesson: str
    key: Sequence[str]
    technical: bool
    course: Lesson | None


@dataclass(frozen=True)
class Study:
    lesson: str
    key: Sequence[str]
    models: Sequence[str]
    top: str | None
    times: Sequence[int]
    horizon: int
    theories: Sequence[Theory]


def _chapter(theory: Theory, number: str) -> Page:
    stem = theory.module.removeprefix("theories.").replace(".", "-").replace("_", "-")
    summary = " ".join(theory.doc.split("\n\n")[0].split())
    return Page(f"{stem}.html", "chapter", theory.title, summary, theory, number)


def _shared_out(theories: Iterable[Theory], parts: Sequence[dict[str, Any]]) -> list[list[Theory]]:
    """Each part's theories, in the order of its list, and those of one package in the library's order."""
    named: dict[str, list[Theory]] = {name: [] for part in parts for name in part["chapters"]}
    for theory in theories:
        fitting = [name for name in named if f"{theory.module}.".startswith(f"{name}.")]
        named[max(fitting, key=len, default=parts[-1]["chapters"][-1])].append(theory)
    return [[theory for name in part["chapters"] for theory in named[name]] for part in parts]


def _part(row: dict[str, Any], theories: Sequence[Theory], number: str) -> Page:
    technical = row.get("technical", False)
    part = Part(
        row.get("lesson", ""), row.get("key", ()), technical, None if technical else lesson(row["name"])
    )
    chapters = tuple(_chapter(theory, f"{number}.{i}") for i, theory in enumerate(theories, 1))
    return Page(f"part-{row['name']}.html", "part", row["title"], row["summary"], part, number, chapters)


def _study(row: dict[str, Any], library: Library) -> Page:
    theories = [theory for theory in library.theories if theory.module in row["chapters"]]
    horizon = row.get("horizon", max(row["times"]))
    study = Study(row["lesson"], row["key"], row["models"], row.get("top"), row["times"], horizon, theories)
    return Page(f"study-{row['name']}.html", "study", row["title"], row["summary"], study)


class Contents:
    """`sections` are the pages under each heading, and `pages` all of them in reading order.

    >>> from formal.tools.library.index import library
    >>> [page.title for page in Contents(library()).sections["The course"]][:3]
    ['Events and probability', 'Fault trees', 'Block diagrams']
    """

    def __init__(self, library: Library) -> None:
        plan = tomllib.loads((files("formal.tools.book") / "contents.toml").read_text(encoding="utf-8"))
        course: list[Page] = []
        appendices: list[Page] = []
        for row, theories in zip(plan["parts"], _shared_out(library.theories, plan["parts"]), strict=True):
            if theories and row.get("technical"):
                appendices.append(_part(row, theories, ascii_uppercase[len(appendices)]))
            elif theories:
                course.append(_part(row, theories, str(len(course) + 1)))
        self.sections = {
            "The course": course,
            "Case studies": [_study(row, library) for row in plan["studies"]],
            "The papers": [
                *(
                    Page(f"paper-{each.prefix}.html", "paper", each.subject, each.citation, each)
                    for each in PAPERS
                ),
                Page(
                    "errata.html", "errata", "Errata", "What is printed, why it cannot stand, and what holds."
                ),
            ],
            "Reference": [
                Page("notation.html", "notation", "Notation", "How to read a statement and its proof."),
                Page("trust.html", "trust", "What is trusted", "The kernel's rules, and the axioms."),
            ],
            "Technical foundations": appendices,
        }
        listed = [page for pages in self.sections.values() for page in pages]
        self.pages = [
            Page("index.html", "index", "Dependability, proved", "The contents."),
            *(each for page in listed for each in (page, *page.within)),
        ]

    def of_kind(self, kind: str) -> list[Page]:
        return [page for page in self.pages if page.kind == kind]

    @property
    def lessons(self) -> list[Page]:
        return [page for page in self.of_kind("part") if page.subject.course]

    def part_of(self, chapter: Page) -> Page:
        return next(page for page in self.pages if chapter in page.within)

    def chapters_of(self, theories: Sequence[Theory]) -> list[Page]:
        return [page for page in self.of_kind("chapter") if page.subject in theories]

    def studies_of(self, theory: Theory) -> list[Page]:
        return [page for page in self.of_kind("study") if theory in page.subject.theories]
