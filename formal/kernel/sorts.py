"""Sorts: the types of the logic. Every sort is non-empty.

The examples take the kernel's public names, the real variables x and y, and the integer variable n.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NoReturn


class KernelError(Exception):
    """A term is ill-formed, or a rule's side condition does not hold."""


def require(condition: object, message: str) -> None:
    """Not `assert`, which `python -O` would remove."""
    if not condition:
        raise KernelError(message)


class Sealed:
    """An object that only the kernel builds, and that nobody changes, copies or unpickles."""

    __slots__ = ("__weakref__",)

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise KernelError(f"a {type(self).__name__} comes only from the kernel, and cannot change")

    def __init__(self, *_: object, **__: object) -> None:
        self._refuse()

    def __init_subclass__(cls) -> None:
        require(cls.__bases__ == (Sealed,), "the kernel's classes have no subclasses")

    __setattr__ = __delattr__ = __reduce_ex__ = _refuse


def seal(cls: type, **fields: object) -> Any:
    made, put = object.__new__(cls), object.__setattr__  # type: ignore[var-annotated]
    for name in fields:
        put(made, name, fields[name])
    return made


class Sort(Sealed):
    """Equal sorts are the same object. A name that starts with `'` is a sort variable."""

    __slots__ = ("args", "name")
    name: str
    args: tuple[Sort, ...]

    def __repr__(self) -> str:
        return f"{self.name}({', '.join(map(repr, self.args))})" if self.args else self.name

    def parts(self) -> Iterator[Sort]:
        yield self
        for arg in self.args:
            yield from arg.parts()

    @cache  # noqa: B019 (sorts live for ever in any case)
    def variables(self) -> frozenset[Sort]:
        return frozenset(part for part in self.parts() if part.name.startswith("'"))

    def substitute(self, sorts: Mapping[Sort, Sort]) -> Sort:
        if not (self.args and sorts and self.variables()):
            return sorts.get(self, self)
        return make_sort(self.name, *(arg.substitute(sorts) for arg in self.args))

    def match(self, actual: Sort, found: dict[Sort, Sort]) -> bool:
        """Extend `found` so that it turns this sort into `actual`, if that can be done."""
        if self.name.startswith("'"):
            return found.setdefault(self, actual) is actual
        if not self.variables():
            return self is actual
        pairs = zip(self.args, actual.args, strict=True)
        return self.name == actual.name and all(mine.match(theirs, found) for mine, theirs in pairs)


_SORTS: dict[tuple[str, tuple[Sort, ...]], Sort] = {}


def make_sort(name: str, *args: Sort) -> Sort:
    if (name, args) not in _SORTS:
        require(all(type(arg) is Sort for arg in args), f"{name} is built from sorts")
        _SORTS[name, args] = seal(Sort, name=name, args=args)
    return _SORTS[name, args]


def new_sort(name: str) -> Sort:
    """A sort of which nothing is known but that it is not empty.

    >>> new_sort("Valve")
    Valve
    """
    require(type(name) is str and name.isidentifier(), f"{name!r} cannot name a sort")
    require(all(name != known for known, _ in _SORTS), f"the sort {name} exists already")
    return make_sort(name)


def SortVar(name: str) -> Sort:
    """A sort variable, for which any sort may be put.

    >>> SortVar("a")
    'a
    """
    return make_sort(f"'{name}")


def Fun(domain: Sort, codomain: Sort) -> Sort:
    """The sort of total functions.

    >>> Fun(INT, REAL)
    Fun(Int, Real)
    """
    return make_sort("Fun", domain, codomain)


def Set(element: Sort) -> Sort:
    """As in HOL4, a set is its membership predicate.

    >>> Set(REAL)
    Fun(Real, Bool)
    """
    return Fun(element, BOOL)


def List(element: Sort) -> Sort:
    """The sort of finite lists.

    >>> List(REAL)
    List(Real)
    """
    return make_sort("List", element)


def Pair(first: Sort, second: Sort) -> Sort:
    """The sort of ordered pairs.

    >>> Pair(INT, REAL)
    Pair(Int, Real)
    """
    return make_sort("Pair", first, second)


def is_set(sort: Sort) -> bool:
    """Whether the sort is that of a predicate.

    >>> is_set(Set(REAL)), is_set(List(REAL))
    (True, False)
    """
    return sort.name == "Fun" and sort.args[1] is BOOL


BOOL, INT, REAL = new_sort("Bool"), new_sort("Int"), new_sort("Real")
ALPHA, BETA = SortVar("a"), SortVar("b")
