"""The library's statements and proofs as Python, with the imports that a reader would need."""

from __future__ import annotations

import ast
import importlib
import inspect
import linecache
import sys
from collections.abc import Iterator, Mapping
from dataclasses import astuple, replace
from functools import cache

from formal import kernel as k
from formal.kernel import Sort, Symbol, Term
from formal.notes import noted
from formal.render.python import Program, Spelling, program
from formal.tactics import Lemma
from formal.tactics.section import shared_hypotheses
from formal.tactics.statements import Definition
from formal.tools.library.index import library, loaded

__all__ = ["as_python", "proof_source", "spellings"]

_PRELUDE = "theories.prelude"


def _exported() -> Iterator[tuple[str, str, object]]:
    """Modules, names and values, with the module best to import a thing from first."""
    theories = library().theories
    prelude = sys.modules[_PRELUDE]
    yield from ((_PRELUDE, name, getattr(prelude, name)) for name in prelude.__all__)
    for module in ("formal.kernel", *(each.module for each in theories)):
        public = {name: each for name, each in vars(sys.modules[module]).items() if name[0] != "_"}
        # A sort that is built from others is clearer in full than by a name that one theory gives it.
        yield from ((module, name, each) for name, each in public.items() if not getattr(each, "args", ()))


def _key(thing: object) -> str:
    return f"{thing.name}: {thing.kind} {thing.params}" if isinstance(thing, Symbol) else str(thing)


class _Spellings(Mapping[object, Spelling]):
    """Looked up by name, so that the constants of theories that are not loaded can be among them."""

    def __init__(self, by_key: dict[str, Spelling]) -> None:
        self._by_key = by_key

    def __getitem__(self, thing: object) -> Spelling:
        return self._by_key[_key(thing)]

    def __iter__(self) -> Iterator[object]:
        return iter(self._by_key)

    def __len__(self) -> int:
        return len(self._by_key)


@cache
def spellings() -> Mapping[object, Spelling]:
    """How to name each constant and sort of the library after `from theories.prelude import *`.

    >>> spellings()[library().entries["OR_FT_gate"].symbol]
    Spelling(code='OR_FT_gate', imports=(('theories.fault_trees.gates', 'OR_FT_gate'),))
    """
    rows = noted("spellings", lambda: [(_key(it), *astuple(spelt)) for it, spelt in _spelt().items()])
    return _Spellings({key: Spelling(code, tuple(map(tuple, imports))) for key, code, imports in rows})


def _spelt() -> dict[object, Spelling]:
    found: dict[object, Spelling] = {}
    taken = {"constructors", "library"}
    for module, name, value in _exported():
        if isinstance(value, Symbol | Sort) and value not in found:
            alias = name
            while alias in taken:
                alias += "_"
            imported = name if alias == name else f"{name} as {alias}"
            found[value] = Spelling(alias, () if module == _PRELUDE else ((module, imported),))
            taken.add(alias)
        elif module == _PRELUDE and callable(value) and not isinstance(value, Term | Lemma):
            taken.add(name)
    datatypes = [(each, spelt) for each, spelt in found.items() if isinstance(each, Sort) and not each.args]
    for sort, spelt in [*datatypes, (k.List(k.REAL), Spelling("List(REAL)"))]:
        imports = (("formal.kernel", "constructors"), *spelt.imports)
        for at, each in enumerate(k.constructors(sort)):
            fields = {selector: f"selectors[{i}]" for i, selector in enumerate(each.selectors)}
            for symbol, part in {each.make: "make", each.test: "test", **fields}.items():
                found.setdefault(symbol, Spelling(f"constructors({spelt.code})[{at}].{part}", imports))
    for name, entry in library().entries.items():
        if isinstance(entry, Definition):
            imports = (("formal.tools.library.index", "library"),)
            found.setdefault(entry.symbol, Spelling(f'library().entries["{name}"].symbol', imports))
    return found


def as_python(entry: Lemma | Definition) -> Program:
    """A theorem's statement, or a definition's equations. The imports bring the entry itself too.

    >>> as_python(library().entries["exp_pos"]).expressions
    ('exp(x) > 0',)
    """
    terms = [entry.statement] if isinstance(entry, Lemma) else [each.conclusion for each in entry.equations]
    written = program(terms, spellings())
    imports = [f"from {_PRELUDE} import *", *written.imports]
    if isinstance(entry, Lemma) and entry.name not in importlib.import_module(_PRELUDE).__all__:
        module = loaded().home[entry].module
        if getattr(sys.modules[module], entry.name, None) is entry:
            imports.append(f"from {module} import {entry.name}")
    return replace(written, imports=tuple(imports))


@cache
def _statements(file: str) -> list[tuple[int, int]]:
    """The first and last line of each top-level statement, with its decorators."""
    return [
        (min(part.lineno for part in (each, *getattr(each, "decorator_list", ()))), each.end_lineno or 0)
        for each in ast.parse("".join(linecache.getlines(file))).body
    ]


def proof_source(lemma: Lemma) -> str | None:
    """The source of a proof; for one made by a function or a loop, all of that. An axiom has none.

    >>> "def prob_compl(" in proof_source(library().entries["prob_compl"])
    True
    """
    if lemma.script is None:
        return None
    script = inspect.getclosurevars(lemma.script).nonlocals["script"]
    file, line = script.__code__.co_filename, script.__code__.co_firstlineno
    notes = [f"{script.__module__}, line {line}"]
    if shared := shared_hypotheses(lemma):
        notes.append(f"Its section assumes: {', '.join(program(shared, spellings()).expressions)}")
    if script.__name__ != lemma.name or "<locals>" in script.__qualname__:
        notes.append(f"{lemma.name} is made by the code below")
        for name, value in inspect.getclosurevars(script).nonlocals.items():
            if isinstance(value, Term):
                notes.append(f"  with {name} = {program([value], spellings()).expressions[0]}")
            elif isinstance(value, Lemma | Symbol | int):
                notes.append(f"  with {name} = {getattr(value, 'name', value)}")
    first, last = next((span for span in _statements(file) if span[0] <= line <= span[1]), (1, 0))
    source = "".join(linecache.getlines(file)[first - 1 : last]) or "# Its source is not installed."
    return "".join(f"# {each}\n" for each in notes) + source.rstrip()
