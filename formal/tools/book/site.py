"""The book's files, from its contents and the evidence of the proofs."""

from __future__ import annotations

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from formal import kernel
from formal.render.html import asset, page
from formal.render.text import text
from formal.tactics import Erratum, Lemma, Term
from formal.tactics.statements import FAULTS, Definition, Result, definition_of
from formal.tools.book.contents import Contents, Page
from formal.tools.book.proving import Evidence, Proved
from formal.tools.library.index import Library
from formal.tools.library.ranking import WORDING, topic_of, weights
from theories.papers import PAPERS, Paper, paper_of

_STYLE, _SEARCH, _INDEX = "book.css", "search.js", "search-index.js"
_SEARCHED_OF_A_STATEMENT = 400


@dataclass(frozen=True)
class Entry:
    """A definition or statement, with all that the book says of it.

    `written` is a definition's notation, if it has one, and `mentions` are the defined terms in the entry.
    """

    name: str
    kind: str
    stated: Lemma | Definition
    proof: Proved | None
    results: Sequence[Result]
    mentions: Sequence[str]
    uses: Sequence[str]
    used_by: Sequence[str]
    written: Term | None


def _claims(stated: Lemma | Definition) -> list[Term]:
    return [stated.statement] if isinstance(stated, Lemma) else [each.conclusion for each in stated.equations]


def _mentions(stated: Lemma | Definition) -> list[str]:
    heads = dict.fromkeys(term.head for term in kernel.subterms(*_claims(stated)))
    found = (definition_of(head) for head in heads if isinstance(head, kernel.Symbol))
    return [each.name for each in found if each and each is not stated]


def _written(stated: Lemma | Definition) -> Term | None:
    if isinstance(stated, Lemma):
        return None
    uses = [
        term for term in kernel.subterms(*_claims(stated)) if term.head is stated.symbol and not term.loose
    ]
    plainest = min(uses, key=lambda term: sum(arg.head != "var" for arg in term.args))
    return plainest if text(plainest) != text(plainest, stated.symbol) else None


def _by_number(label: str) -> tuple[int, str]:
    return int(re.sub(r"\D", "", label) or 0), label


class Book:
    """What the templates of book/ draw on. `links` has the address of each entry and each paper's result."""

    def __init__(self, library: Library, contents: Contents, evidence: Evidence) -> None:
        self._library, self.contents, self._proofs = library, contents, evidence.proofs
        self.exhibits, self.lessons = evidence.exhibits, evidence.lessons
        chapters = contents.of_kind("chapter")
        stated = {each.name: each for chapter in chapters for each in chapter.subject.entries}
        self.links = {
            **{each.name: f"{home.file}#{each.name}" for home in chapters for each in home.subject.entries},
            **{id: f"{home.file}#{id}" for home in contents.of_kind("paper") for id in home.subject.ids},
        }
        self._used_by: dict[str, list[str]] = defaultdict(list)
        for name, each in stated.items():
            for used in dict.fromkeys([*self._uses(name), *_mentions(each)]):
                self._used_by[used].append(name)
        self._results: dict[str, list[Result]] = defaultdict(list)
        for result in library.results.values():
            for lemma in dict.fromkeys(result.obligations):
                self._results[lemma.name].append(result)
        self._named = {name for each in chapters for name in re.findall(r"`(\w+)`", each.subject.doc)}
        self._named |= {name for each in contents.pages for name in getattr(each.subject, "key", ())}
        self.entries = {name: self._entry(each) for name, each in stated.items()}
        self.on_rule = Counter(rule for each in self._proofs.values() for rule in each.rules)
        self.on_axiom = Counter(axiom for each in self._proofs.values() for axiom in each.axioms)
        self.counts = {
            "chapters": len(chapters),
            "theorems": len(self._proofs),
            "without_axioms": sum(not each.axioms for each in self._proofs.values()),
            "definitions": sum(isinstance(each, Definition) for each in stated.values()),
            "axioms": len(library.axioms),
            "results": sum(len(self.results_of(paper)) for paper in PAPERS),
        }

    def _uses(self, name: str) -> Sequence[str]:
        return self._proofs[name].uses if name in self._proofs else ()

    def _entry(self, stated: Lemma | Definition) -> Entry:
        name = stated.name
        results = self._results[name]
        if isinstance(stated, Definition):
            kind = "definition"
        elif name in self._library.axioms:
            kind = "axiom"
        else:
            is_main = results or name in self._named or not self._used_by[name]
            kind = "counterexample" if stated.refutes else "theorem" if is_main else "lemma"
        related = _mentions(stated), self._uses(name), self._used_by[name]
        return Entry(name, kind, stated, self._proofs.get(name), results, *related, _written(stated))

    def results_of(self, paper: Paper) -> list[Result]:
        return [self._library.results[id] for id in paper.ids if id in self._library.results]

    def tables_of(self, paper: Paper) -> dict[str, list[Result]]:
        """The rows of each of the paper's tables of formulas, by the table's number."""
        found: dict[str, list[Result]] = {}
        for result in self.results_of(paper):
            table = re.match(r"\w+\.table(\d+)\.", result.id)
            if table and not self._library.home[result.lemmas[0]].module.startswith("case_studies"):
                found.setdefault(table[1], []).append(result)
        return found

    @staticmethod
    def cited(result: Result) -> str:
        """The authors and year of its paper."""
        paper = paper_of(result.id)
        return re.sub(r', ".*, (\d+)$', r" (\1)", paper.citation) if paper else "no paper"

    @property
    def errata(self) -> dict[str, dict[Erratum, list[Result]]]:
        """By label, each wording of the erratum with the results that it concerns."""
        found: dict[str, dict[Erratum, list[Result]]] = {}
        for result in (each for paper in PAPERS for each in self.results_of(paper)):
            if result.erratum:
                found.setdefault(result.erratum.label, {}).setdefault(result.erratum, []).append(result)
        return {label: found[label] for label in sorted(found, key=_by_number)}

    @property
    def faults(self) -> list[tuple[str, str, list[str]]]:
        """Each grade of refutation, its meaning, and the ids of the results that have it."""
        results = [each for paper in PAPERS for each in self.results_of(paper)]
        return [
            (fault, meaning, [each.id for each in results if each.fault == fault])
            for fault, meaning in FAULTS.items()
        ]

    def _index(self) -> Iterator[tuple[str, str, str, str, str, str, float]]:
        """The rows of search.js. A statement comes before the page that it is on, and before its erratum."""
        for each in self.contents.pages:
            more = getattr(each.subject, "doc", None) or getattr(each.subject, "lesson", "")
            kind = each.kind if each.subject else "page"
            if each.file in self.lessons:
                kind, more = "lesson", self.lessons[each.file].words
            yield each.title, kind, each.file, each.summary, more, "", 0.9
        weight = weights(self._library)
        for entry in self.entries.values():
            ids, stated = [each.id for each in entry.results], entry.stated
            statement = " ".join(map(text, _claims(stated)))[:_SEARCHED_OF_A_STATEMENT]
            more, topic = " ".join([*ids, statement]), " ".join([topic_of(self._library.home[stated]), *ids])
            yield entry.name, entry.kind, self.links[entry.name], stated.doc, more, topic, weight[stated]
        for result in (each for paper in PAPERS for each in self.results_of(paper)):
            yield result.id, "result", self.links[result.id], result.lemmas[0].doc, result.status, "", 0.7
        for label, wordings in self.errata.items():
            more = " ".join(f"erratum {each.fault} {each.correction}" for each in wordings)
            first = next(iter(wordings))
            yield label, first.kind, f"errata.html#{label}", first.printed, more, "", 0.7

    def search_files(self) -> dict[str, str]:
        """The search box's script, and the index that it reads."""
        rows = [(*row[:3], row[3].replace("`", ""), *row[4:]) for row in self._index()]
        return {
            _SEARCH: f"const BOOK_WORDING = {json.dumps(WORDING)};\n{asset(_SEARCH)}",
            _INDEX: f"const BOOK_INDEX = {json.dumps(rows)};\n",
        }

    def page(self, here: Page) -> str:
        around = [None, *self.contents.pages, None]
        before, _, after = around[around.index(here) - 1 :][:3]
        return page(
            f"book/{here.kind}.html", book=self, contents=self.contents, here=here, before=before, after=after
        )

    def files(self, solutions: bool = False) -> dict[str, str]:
        """The text of each of `file_names`."""
        written = {here.file: self.page(here) for here in self.contents.pages} | self.beside_the_pages()
        courses = [each.subject.course for each in self.contents.lessons if solutions]
        return written | {each.solutions_file: each.solutions() for each in courses}

    def beside_the_pages(self) -> dict[str, str]:
        """The notebooks, the style sheet and the search."""
        lessons = self.contents.lessons
        return {
            **{each.subject.course.notebook_file: self.lessons[each.file].notebook for each in lessons},
            _STYLE: "\n".join(map(asset, ("content.css", "page.css", "book.css", "lesson.css"))),
            **self.search_files(),
        }


def file_names(contents: Contents, solutions: bool = False) -> list[str]:
    """They are known before anything is proved."""
    courses = [each.subject.course for each in contents.lessons]
    return [
        *(each.file for each in contents.pages),
        *(each.notebook_file for each in courses),
        *(each.solutions_file for each in courses if solutions),
        *(_STYLE, _SEARCH, _INDEX),
    ]
