"""The shipped theories and users' theory files, loaded and indexed. Loading proves nothing."""

from __future__ import annotations

import importlib
import pkgutil
import sys
import traceback
import types
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from pathlib import Path

from formal import kernel
from formal.display import PlainError
from formal.frozen import frozen
from formal.render.spelling import did_you_mean
from formal.tactics import Lemma, Theory
from formal.tactics.statements import Definition, Result, definition_of
from formal.tactics.theory import THEORIES
from formal.tools.library.sources import PACKAGES, stating, taking_over
from theories.papers import PAPERS


class InputError(PlainError):
    """An id, name or theory file that cannot be used."""


class Library:
    """Theories, with their entries by name and their results by id."""

    def __init__(self, theories: Iterable[Theory]) -> None:
        self.theories = list(theories)
        self.entries: dict[str, Lemma | Definition] = {}
        self.home: dict[Lemma | Definition, Theory] = {}
        self.results: dict[str, Result] = {}
        for theory in self.theories:
            for entry in theory.entries:
                if self.entries.setdefault(entry.name, entry) is not entry:
                    other = self.home[self.entries[entry.name]]
                    raise InputError(f"{entry.name} is stated twice, in {other.module} and {theory.module}")
                self.home[entry] = theory
            for result in theory.results:
                if self.results.setdefault(result.id, result) is not result:
                    raise InputError(f"the result {result.id} is recorded twice")
        self._ids: dict[Lemma | Definition, list[str]] = {}
        for result in self.results.values():
            for lemma in dict.fromkeys(result.obligations):
                self._ids.setdefault(lemma, []).append(result.id)
        self.axioms = {axiom.name: axiom for theory in self.theories for axiom in theory.axioms}

    def ids_of(self, lemma: Lemma | Definition) -> list[str]:
        """The paper results that a lemma is part of."""
        return list(self._ids.get(lemma, ()))

    def find(self, name: str) -> Result | Lemma | Definition:
        """A result by its id, or a theorem or definition by its name."""
        found = self.results.get(name) or self.entries.get(name)
        if found is None:
            known = [*self.results, *self.entries, *(paper.prefix for paper in PAPERS)]
            raise InputError(
                f"there is no result, theorem or definition {name!r}.{did_you_mean(name, known)}"
            )
        return found

    def select(self, words: Sequence[str]) -> list[str]:
        """The ids and names that these ids, prefixes of ids, theorem names and module names stand for."""
        ids = [each for paper in PAPERS for each in paper.ids]
        chosen = [] if words else ids
        for word in words:
            stem = word.rstrip(".")
            named = [each for each in ids if f"{each}.".startswith(f"{stem}.")]
            if word in ids or isinstance(self.entries.get(word), Lemma):
                named = [word]
            modules = [each for each in self.theories if f"{each.module}.".startswith(f"{stem}.")]
            named = named or [lemma.name for each in modules for lemma in each.theorems]
            named = named or [each for each in ids if word and each.startswith(word)]
            if not named:
                self.find(word)
                raise InputError(f"{word} is a definition: there is nothing to prove")
            chosen += named
        return list(dict.fromkeys(chosen))


def _in_order(theories: Iterable[Theory]) -> list[Theory]:
    return list(dict.fromkeys(each for theory in theories for each in (*theory.ancestors, theory)))


@cache
def library() -> Library:
    """All the shipped theories and case studies, each after those that it uses."""
    for name in PACKAGES:
        for module in pkgutil.walk_packages(importlib.import_module(name).__path__, f"{name}."):
            importlib.import_module(module.name)
    theories = sorted(_shipped(), key=lambda each: (each.module.startswith("case_studies"), each.module))
    return Library(_in_order(theories))


def _shipped() -> list[Theory]:
    theories = [each for each in THEORIES if each.module.split(".")[0] in PACKAGES]
    return [each for each in theories if getattr(sys.modules.get(each.module), "theory", None) is each]


def loaded() -> Library:
    """Those of the shipped theories that have been imported so far, in the order of that."""
    return _loaded(len(THEORIES))


@lru_cache(maxsize=1)
def _loaded(_theories_so_far: int) -> Library:
    return Library(_shipped())


def library_with(name: str) -> Library:
    """Enough of the library to hold this id or name, with the results that it is part of.

    >>> library_with("fta.thm1").find("fta.thm1").status
    'proved'
    """
    if name not in loaded().results and name not in loaded().entries:
        for module in (*stating(name), *taking_over(name, is_lemma=False)):
            importlib.import_module(module)
    found = loaded().results.get(name) or loaded().entries.get(name) or library().find(name)
    for module in _modules_for(found):
        importlib.import_module(module)
    return loaded()


def _modules_for(found: Result | Lemma | Definition) -> list[str]:
    """Those that may cite its lemmas, or list the definitions in it: it may have them from a lighter one."""
    entries = found.obligations if isinstance(found, Result) else [found]
    terms = [each.statement for each in entries if isinstance(each, Lemma)]
    terms += [each.conclusion for each in found.equations] if isinstance(found, Definition) else []
    heads = (each.head for each in kernel.subterms(*terms) if isinstance(each.head, kernel.Symbol))
    parts = [*entries, *filter(None, map(definition_of, heads))]
    return [module for each in parts for module in taking_over(each.name, isinstance(each, Lemma))]


@frozen
class TheoryFile:
    """A user's file: the theories that it states, and the axioms that it adds to the library's."""

    path: Path
    theories: list[Theory]
    axioms: dict[str, kernel.Theorem]

    @property
    def lemmas(self) -> list[Lemma]:
        return [lemma for theory in self.theories for lemma in theory.theorems]


def is_file_name(word: str) -> bool:
    """Whether a command's argument means a theory file rather than an id."""
    return word.lower().endswith(".py") or "/" in word or "\\" in word


def load_theory_file(path: Path) -> TheoryFile:
    """Run a theory file, which is a Python program, and collect what it states."""
    return _run(path.resolve(), str(path), _source(path))


def run_file(path: Path) -> types.ModuleType:
    """Run any Python file of a user's. Whatever goes wrong is an `InputError` with its line."""
    return _module(path.resolve(), str(path), _source(path))


def _source(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


@cache  # a constant can be defined only once in a process
def _run(path: Path, shown: str, source: bytes) -> TheoryFile:
    library()
    axioms, count = kernel.axioms(), len(THEORIES)
    _module(path, shown, source)
    added = {name: theorem for name, theorem in kernel.axioms().items() if name not in axioms}
    file = TheoryFile(Path(shown), THEORIES[count:], added)
    if not file.lemmas:
        raise InputError(f"{shown}: it states no theorem; make a Theory, and use @theory.theorem(...)")
    return file


def _module(path: Path, shown: str, source: bytes) -> types.ModuleType:
    module = types.ModuleType(f"<{path.stem}>")
    module.__file__ = shown
    sys.modules[module.__name__] = module
    sys.path.append(str(path.parent))  # so that it can import its neighbours
    try:
        wide = source.startswith((b"\xff\xfe", b"\xfe\xff"))
        exec(
            compile(source.decode("utf-16") if wide else source, shown, "exec", dont_inherit=True),
            module.__dict__,
        )
    except SyntaxError as error:
        raise InputError(f"{error.filename or shown}:{error.lineno or 1}: {error.msg}") from None
    except (Exception, SystemExit) as error:
        raise InputError(described(error, shown)) from None
    return module


def described(error: BaseException, file: str | None = None) -> str:
    """An error of a theory's own code, with the innermost line of that code."""
    machinery = str(Path(kernel.__file__).parent.parent)
    frames = traceback.extract_tb(error.__traceback__)
    own = [each for each in frames if not each.filename.startswith((machinery, sys.base_prefix, "<"))]
    place = f"{own[-1].filename}:{own[-1].lineno}: " if own else f"{file}: " if file else ""
    return place + (
        str(error) if isinstance(error, kernel.KernelError) else f"{type(error).__name__}: {error}"
    )
