"""The library's statements and proofs as Python, with the imports that a reader would need."""

from __future__ import annotations

import ast
import importlib
import inspect
import linecache
import sys
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache, lru_cache

from formal import kernel as k
from formal.kernel import Sort, Symbol, Term
from formal.render.python import Program, Spelling, program
from formal.tactics import Lemma
from formal.tactics.deferring import is_put_off
from formal.tactics.section import shared_hypotheses
from formal.tactics.statements import DEFINITIONS, Definition, definition_of
from formal.tools.library.index import Library, library, loaded
from formal.tools.library.sources import PACKAGES

__all__ = ["as_python", "proof_source", "spellings"]

_PRELUDE = "theories.prelude"


def _exported(shipped: Library) -> Iterator[tuple[str, str, object]]:
    """Modules, names and values: a definition from its own theory, and the rest from where it was made.

    So a name is spelt the same however much of the library is loaded.
    """
    prelude = importlib.import_module(_PRELUDE)
    yield from ((_PRELUDE, name, getattr(prelude, name)) for name in prelude.__all__)
    for module in ("formal.kernel", *(each.module for each in shipped.theories)):
        names = vars(sys.modules[module])
        for name, each in names.items():
            # A sort that is built from others is clearer in full than by a name that one theory gives it.
            if isinstance(each, Symbol | Sort) and name[0] != "_" and not getattr(each, "args", ()):
                definition = definition_of(each) if isinstance(each, Symbol) else None
                home = definition and shipped.home.get(definition)
                is_own = home.module == module if home else not is_put_off(name, names)
                if is_own or module == "formal.kernel":
                    yield module, name, each


def spellings() -> Mapping[object, Spelling]:
    """How to name each constant and sort of the library after `from theories.prelude import *`.

    >>> spellings()[library().entries["OR_FT_gate"].symbol]
    Spelling(code='OR_FT_gate', imports=(('theories.fault_trees.gates', 'OR_FT_gate'),))
    """
    library()
    return spellings_in(loaded())


@lru_cache(maxsize=1)
def spellings_in(shipped: Library) -> Mapping[object, Spelling]:
    """The same, for the theories that are `loaded`."""
    found: dict[object, Spelling] = {}
    taken = {"constructors", "library"}
    for module, name, value in _exported(shipped):
        if isinstance(value, Symbol | Sort) and value not in found:
            # Two theories may each have a short name for their own definitions. The full names all differ.
            is_defined = module.startswith(PACKAGES) and module != _PRELUDE and value in DEFINITIONS
            alias = value.name if is_defined else name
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
    for name, entry in shipped.entries.items():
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
    written = program(terms, spellings_in(loaded()))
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
        notes.append(f"Its section assumes: {', '.join(program(shared, spellings_in(loaded())).expressions)}")
    if script.__name__ != lemma.name or "<locals>" in script.__qualname__:
        notes.append(f"{lemma.name} is made by the code below")
        for name, value in inspect.getclosurevars(script).nonlocals.items():
            if isinstance(value, Term):
                notes.append(f"  with {name} = {program([value], spellings_in(loaded())).expressions[0]}")
            elif isinstance(value, Lemma | Symbol | int):
                notes.append(f"  with {name} = {getattr(value, 'name', value)}")
    first, last = next((span for span in _statements(file) if span[0] <= line <= span[1]), (1, 0))
    source = "".join(linecache.getlines(file)[first - 1 : last]) or "# Its source is not installed."
    return "".join(f"# {each}\n" for each in notes) + source.rstrip()
