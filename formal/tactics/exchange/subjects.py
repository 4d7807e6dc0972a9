"""What can be translated: a term, a definition, a theorem, or a result that holds one of them; and how."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

from formal import kernel as k
from formal.kernel import Symbol, Term, Theorem
from formal.render.text import text
from formal.tactics.statements import Definition, Lemma, definition_of
from formal.tactics.syntax import Implies


def subject_of(value: object) -> tuple[Term | Definition, bool]:
    """The term or the definition that a value stands for, and whether it holds for all its variables.

    A lemma is proved on the way, so that no unproved statement leaves as a theorem.
    """
    if isinstance(value, Symbol):
        if (definition := definition_of(value)) is None:
            raise TypeError(f"{value.name} has no definition; apply it to arguments first")
        return definition, True
    if isinstance(value, Definition):
        return value, True
    if isinstance(value, Lemma):
        return value.theorem.conclusion, True
    if isinstance(value, Theorem):
        return Implies(sorted(value.hypotheses, key=text), k.genuine(value).conclusion), True
    term = getattr(value, "term", value)
    if not isinstance(term, Term):
        raise TypeError(f"expected a term, a definition or a theorem, not a {type(value).__name__}")
    return term, False


class Names:
    """A name for each variable. One that looks like another variable, or like a constant, gets a new one."""

    def __init__(self, *terms: Term) -> None:
        self._of: dict[Term, str] = {}
        given = {
            part.head.name for part in k.subterms(*terms) if isinstance(part.head, Symbol) and not part.args
        }
        self._taken = given | {each.data for each in k.free_variables(*terms)}
        for variable in k.free_variables(*terms):
            is_first = variable.data not in given
            given.add(variable.data)
            self._of[variable] = variable.data if is_first else self._unused(variable.data)

    def __getitem__(self, variable: Term) -> str:
        return self._of.get(variable, variable.data)

    def _unused(self, stem: str) -> str:
        name = next(
            each for i in range(len(self._taken) + 1) if (each := f"{stem}{i or ''}") not in self._taken
        )
        self._taken.add(name)
        return name

    def bound(self, function: Term) -> Term:
        """A new variable at which to open a function."""
        sort = function.sort.args[0]
        return k.Var(self._unused("n" if sort is k.INT else "x"), sort)


class Translation(ABC):
    """A walk that translates each distinct subterm once, after its arguments, and without recursion."""

    #: The heads whose arguments hold a bound variable. `_node` gets none of those, and opens the term itself.
    binders: tuple[object, ...] = ("lambda",)

    def __init__(self, root: Term) -> None:
        self._names = Names(root)
        self._done: dict[Term, Any] = {}

    def __call__(self, root: Term) -> Any:
        def children(term: Term) -> tuple[Term, ...]:
            return () if term in self._done or term.head in self.binders else term.args

        for term in k.subterms(root, children=children):
            if term not in self._done:
                self._done[term] = self._node(term, [self._done[each] for each in children(term)])
        return self._done[root]

    @abstractmethod
    def _node(self, term: Term, args: list[Any]) -> Any:
        """The translation of a term, from those of its arguments."""
