"""Results that cross a process boundary. Their terms are built anew there, and their theorems stay behind."""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module
from typing import Any, Self

from formal import kernel as k
from formal.kernel import Sort, Symbol, Term, Theorem
from formal.tactics.statements import DEFINITIONS
from formal.tactics.syntax import fresh
from formal.tactics.theory import THEORIES

#: A node of a term: its kind, what tells it from others of that kind, and where its arguments stand.
_Node = tuple[str, Any, tuple[int, ...]]
_NAMED = {name: value for name in k.__all__ if isinstance(value := getattr(k, name), Symbol)}
_NAMED |= {"TRUE": k.TRUE.head, "FALSE": k.FALSE.head}  # type: ignore[dict-item]
_KEYS = {symbol: name for name, symbol in _NAMED.items()}
_SORTS = {"Real": k.REAL, "Int": k.INT, "Bool": k.BOOL}


class Portable:
    """A frozen result that can be pickled. A copy within one process is the result itself."""

    def __getstate__(self) -> dict[str, Any]:
        return {name: _carried(value) for name, value in vars(self).items()}

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, _: object) -> Self:
        return self


def _carried(value: Any) -> Any:
    if isinstance(value, Theorem):
        return None
    if isinstance(value, Term):
        return _Packed(list(_nodes(value, {})))
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        row = type(value)(*map(_carried, value))
        for name, beside in getattr(value, "__dict__", {}).items():
            setattr(row, name, _carried(beside))
        return row
    return tuple(map(_carried, value)) if type(value) is tuple else value


class _Packed:
    def __init__(self, nodes: list[_Node]) -> None:
        self._nodes = nodes

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpacked, (self._nodes,)


def _nodes(root: Term, places: dict[Term, int]) -> Iterator[_Node]:
    """The parts of a term about numbers, each after its arguments."""
    for term in k.subterms(root, children=lambda t: () if t in places or t.head == "lambda" else t.args):
        if term in places:
            continue
        args = term.args
        if term.head == "lambda":
            point = fresh(term.sort.args[0])
            args = (point, term(point))
            yield from (node for each in args for node in _nodes(each, places))
        places[term] = len(places)
        yield *_identity(term), tuple(places[each] for each in args)


def _identity(term: Term) -> tuple[str, Any]:
    if not isinstance(term.head, Symbol):
        return term.head, None if term.head == "lambda" else (term.data, _sort_name(term.sort))
    if term.head in _KEYS:
        return "kernel", _KEYS[term.head]
    homes = (theory.module for theory in THEORIES if DEFINITIONS.get(term.head) in theory.entries)
    if (module := next(homes, None)) is None:
        raise TypeError(f"a term with {term.head} cannot leave its process")
    return "defined", (module, term.head.name)


def _sort_name(sort: Sort) -> str:
    if sort.name not in _SORTS:
        raise TypeError(f"a term of sort {sort} cannot leave its process")
    return sort.name


def _unpacked(nodes: list[_Node]) -> Term:
    terms: list[Term] = []
    for kind, data, places in nodes:
        args = [terms[each] for each in places]
        if kind == "number":
            terms.append(k.to_term(int(data[0]) if data[1] == "Int" else data[0]))
        elif kind == "var":
            terms.append(k.Var(data[0], _SORTS[data[1]]))
        elif kind == "lambda":
            terms.append(k.Lambda(*args))
        elif kind == "kernel":
            terms.append(_NAMED[data](*args))
        else:
            import_module(data[0])  # as pickle itself does for a class
            terms.append(next(each for each in DEFINITIONS if each.name == data[1])(*args))
    return terms[-1]
