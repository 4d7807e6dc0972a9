"""All that there is to say of a result, theorem or definition, and search among them."""

from __future__ import annotations

from dataclasses import KW_ONLY
from functools import cache
from typing import Any

from formal import kernel
from formal.frozen import frozen
from formal.notes import noted
from formal.render.notebook import displayed
from formal.render.text import Written, ranges_text, statement_text, text
from formal.tactics import Erratum, Lemma, Theory
from formal.tactics.ahead import side_by_side
from formal.tactics.recalling import is_recalled
from formal.tactics.signatures import signature
from formal.tactics.statements import Definition, Fault, Result, Step, definition_of
from formal.tools.library.index import library, library_with, loaded
from formal.tools.library.ranking import Document, folded, ranked, topic_of, weights
from formal.tools.library.typing_back import as_python, proof_source, spellings_in
from theories.papers import paper_of


@frozen
class Entry:
    """A theorem, axiom or definition, in words, in notation and in Python.

    After the lines of `imports` and `variables`, `python` builds its statement or equations.
    A definition has a `signature`, and a theorem has the source of its `proof` on request.
    """

    name: str
    kind: str
    ids: tuple[str, ...]
    theory: str
    description: str
    statement: str
    _: KW_ONLY
    signature: str | None = None
    imports: tuple[str, ...] = ()
    variables: tuple[str, ...] = ()
    python: tuple[str, ...] = ()
    proof: str | None = None

    @property
    def code(self) -> str:
        """All the lines to type."""
        return "\n".join((*self.imports, *self.variables, *self.python))


@frozen
class Proved(Entry):
    """A theorem with its outline and trust report. If `recalled`, it or a lemma of it came from the disk."""

    hypotheses: tuple[str, ...]
    conclusion: str
    outline: tuple[str, ...]
    uses: tuple[str, ...]
    axioms: tuple[str, ...]
    rules: tuple[str, ...]
    where: str = ""
    recalled: bool = False


@displayed("shown")
@frozen
class Shown:
    """What `formal show` prints. `definitions` are those that the statements mention."""

    name: str
    status: str
    source: str | None
    theorems: tuple[Proved, ...]
    definitions: tuple[Entry, ...]
    counterexample: Proved | None = None
    added_hypothesis: str | None = None
    narrower: str | None = None
    erratum: Erratum | None = None
    fault: Fault | None = None
    remark: str | None = None

    @property
    def _stated(self) -> list[Lemma | Definition]:
        """The same as terms, for a notebook to typeset."""
        parts = (*self.theorems, *filter(None, [self.counterexample]), *self.definitions)
        return [loaded().entries[each.name] for each in parts]


@displayed("entries")
class _Entries(list[Entry]):
    """A list that a notebook shows as a table."""


def _entry(entry: Lemma | Definition, written: Written | None = None) -> Entry:
    shipped = loaded()
    if isinstance(entry, Definition):
        kind, statement = (
            "definition",
            "; ".join(statement_text(each.conclusion, spell=entry.symbol) for each in entry.equations),
        )
    else:
        kind, statement = (
            "axiom" if entry.name in shipped.axioms else "theorem",
            statement_text(entry.statement, known=written),
        )
    return Entry(
        entry.name, kind, tuple(shipped.ids_of(entry)), shipped.home[entry].module, entry.doc, statement
    )


def _typed(entry: Lemma | Definition, proof: bool = False) -> dict[str, Any]:
    written, spelt = as_python(entry), spellings_in(loaded())
    return vars(_entry(entry)) | {
        "signature": signature(entry.symbol, spelt) if isinstance(entry, Definition) else None,
        "imports": written.imports,
        "variables": written.variables,
        "python": written.expressions,
        "proof": proof_source(entry) if proof and isinstance(entry, Lemma) else None,
    }


def _line(step: Step) -> str:
    claim = "" if step.claim is None else f" {text(step.claim)}"
    return "  " * step.depth + step.verb + claim + (f"   by {', '.join(step.uses)}" if step.uses else "")


def _outline(lemma: Lemma) -> tuple[list[str], list[str]]:
    uses = sorted(each.name for each in lemma.record.uses if isinstance(each, Lemma))
    return list(map(_line, lemma.record.steps)), uses


def _proved(lemma: Lemma, proof: bool) -> Proved:
    theorem = lemma.theorem
    outline, uses = noted(f"outline of {lemma.name}", lambda: _outline(lemma))
    return Proved(
        **_typed(lemma, proof),
        hypotheses=tuple(map(text, lemma.given)),
        conclusion=text(lemma.shows),
        outline=tuple(outline),
        uses=tuple(uses),
        axioms=tuple(theorem.rests_on("axiom")),
        rules=tuple(theorem.rests_on("rule")),
        where=ranges_text(lemma.statement),
        recalled=is_recalled(theorem),
    )


def _mentioned(*terms: kernel.Term) -> tuple[Entry, ...]:
    heads = dict.fromkeys(term.head for term in kernel.subterms(*terms))
    found = [definition_of(head) for head in heads if isinstance(head, kernel.Symbol)]
    return tuple(Entry(**_typed(each)) for each in found if each)


def show(name: str, *, proof: bool = False) -> Shown:
    """Look up a result by id, or a theorem or definition by name. Theorems are recalled or proved.

    With `proof`, each theorem has the source of its proof.

    >>> show("fta.table2.not").theorems[0].conclusion
    'P(NOT_FT_gate(A)) = 1 − P(A)'
    """
    shipped = library_with(name)
    found = shipped.find(name)
    if isinstance(found, Definition):
        others = [
            each for each in _mentioned(*[each.conclusion for each in found.equations]) if each.name != name
        ]
        return Shown(name, "definition", None, (), (Entry(**_typed(found)), *others))
    result = found if isinstance(found, Result) else Result(name, (found,))
    ids = [name] if isinstance(found, Result) else shipped.ids_of(found)
    paper = paper_of(ids[0]) if ids else None
    return Shown(
        name,
        "axiom" if name in shipped.axioms else result.status,
        f"{paper.citation} ({', '.join(ids)})" if paper else None,
        tuple(_proved(each, proof) for each in result.lemmas),
        _mentioned(*[lemma.statement for lemma in result.obligations]),
        _proved(result.counterexample, proof) if result.counterexample else None,
        result.added_hypothesis,
        result.narrower,
        result.erratum,
        result.fault,
        result.remark,
    )


def _restored(fields: dict[str, Any]) -> Entry:
    parts: dict[str, Any] = {key: tuple(it) if isinstance(it, list) else it for key, it in fields.items()}
    return Entry(**parts)


def _indexed() -> list[Any]:
    """For each theory its folded topic, and the fields, folded name, description and weight of each entry."""
    shipped = library()
    weight, written = weights(shipped), Written()

    def of_theory(theory: Theory) -> object:
        rows = []
        for stated in theory.entries:
            each = _entry(stated, written)
            fields = each.name, each.kind, each.ids, each.theory, each.description, each.statement
            rows.append((*fields, folded(each.name), folded(each.description), weight[stated]))
        return folded(topic_of(theory)), rows

    half = len(shipped.theories) // 2
    early, late = (map(of_theory, each) for each in (shipped.theories[:half], shipped.theories[half:]))
    first, second = side_by_side(lambda: list(early), lambda: list(late))
    return [*first, *second]


@cache
def _index() -> tuple[list[Any], list[Document]]:
    entries, documents = [], []
    for topic, rows in noted("search index", _indexed):
        for name, kind, ids, theory, description, statement, named, described, weight in rows:
            entries.append((name, kind, tuple(ids), theory, description, statement))
            about = topic + folded(" ".join(ids))[1:] if ids else topic
            typed = " ".join([name, description, *ids, statement]).lower()
            documents.append(Document(named, described, about, typed, weight))
    return entries, documents


def listing() -> list[Entry]:
    """Every entry of the library, without its Python."""
    return [Entry(*each) for each in _index()[0]]


def matching(*words: str) -> list[Entry]:
    """What `search` finds, without its Python."""
    entries, documents = _index()
    return [Entry(*entries[place]) for place in ranked(" ".join(words), documents)]


def search(*words: str) -> list[Entry]:
    """The entries whose name, id, description or statement holds all the words, the best match first.

    Case, plurals and usual synonyms do not matter, so "k out of n" finds the voting gate.

    >>> [each.name for each in search("xor", "table2", "fta")]
    ['prob_xor_gate_of_indep']
    """

    def typed(name: str) -> Entry:
        return _restored(noted(f"entry {name}", lambda: _typed(library_with(name).entries[name])))

    return _Entries(typed(each.name) for each in matching(*words))
