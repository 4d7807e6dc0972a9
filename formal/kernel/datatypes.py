"""New names, datatypes, and induction over datatypes and the naturals.

The examples take the kernel's public names, the real variables x and y, and the integer variable n.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

from formal.kernel.sorts import ALPHA, BETA, BOOL, INT, List, Pair, Sort, is_set, new_sort, require
from formal.kernel.terms import (
    CONS,
    FORALL,
    IMPLIES,
    NIL,
    And,
    ForAll,
    Symbol,
    Term,
    Var,
    checked,
    free_variables,
    make_symbol,
)
from formal.kernel.theorem import Theorem, derive

_NAMES = {"nil", "cons", "choose"}


def new_symbol(name: str, *signature: Sort, kind: str) -> Symbol:
    require(type(name) is str and name.isidentifier(), f"{name!r} cannot name a constant")
    require(name not in _NAMES, f"the name {name} is taken")
    symbol = make_symbol(name, *signature, kind=kind)
    _NAMES.add(name)
    return symbol


class Constructor(NamedTuple):
    """On another constructor's value, a selector gives some unspecified value."""

    make: Symbol
    test: Symbol
    selectors: tuple[Symbol, ...]


_DATATYPES: dict[str, tuple[Constructor, ...]] = {}
UNFINISHED: set[Sort] = set()


def constructors(sort: Sort) -> tuple[Constructor, ...]:
    """Empty unless the sort is a datatype.

    >>> [each.make for each in constructors(List(REAL))]
    [nil, cons]
    """
    return _DATATYPES.get(sort.name, ())


def field_sorts(constructor: Constructor, sort: Sort) -> list[Sort]:
    """The sorts of a constructor's fields, in a value of this sort.

    >>> field_sorts(constructors(List(REAL))[1], List(REAL))
    [Real, List(Real)]
    """
    arguments = dict(zip(constructor.make.result.args, sort.args, strict=True))
    return [param.substitute(arguments) for param in constructor.make.params]


def _constructor(make: Symbol, *fields: str) -> Constructor:
    pairs = zip(fields, make.params, strict=True)
    selectors = tuple(new_symbol(name, make.result, sort, kind="selector") for name, sort in pairs)
    return Constructor(make, new_symbol(f"is_{make.name}", make.result, BOOL, kind="tester"), selectors)


def datatype(name: str, shape: Callable[[Sort], Mapping[str, Mapping[str, Sort]]]) -> Sort:
    """The free datatype with the constructors and fields that `shape(the new sort)` lists.

    It may recur directly or within lists. A field such as a set of itself would have no model.

    >>> constructors(datatype("Tally", lambda tally: {"Blank": {}, "Stroke": {"earlier": tally}}))[1]
    Constructor(make=Stroke, test=is_Stroke, selectors=(earlier,))
    """
    sort = new_sort(name)
    # A sort still being shaped is no field of another, or the two could recur through a function.
    UNFINISHED.add(sort)
    listed = {label: dict(fields) for label, fields in shape(sort).items()}
    for field in [field for fields in listed.values() for field in fields.values()]:
        require(not field.variables(), "a datatype takes no sort variables")
        while field.name == "List":
            field = field.args[0]
        require(field is sort or UNFINISHED.isdisjoint(field.parts()), f"{name} may recur only within lists")
    require(any(sort not in fields.values() for fields in listed.values()), f"{name} would be empty")
    _DATATYPES[name] = tuple(
        _constructor(new_symbol(label, *fields.values(), sort, kind="constructor"), *fields)
        for label, fields in listed.items()
    )
    UNFINISHED.remove(sort)
    return sort


PAIR = new_symbol("pair", ALPHA, BETA, Pair(ALPHA, BETA), kind="constructor")
_DATATYPES[List(ALPHA).name] = (_constructor(NIL), _constructor(CONS, "HD", "TL"))
_DATATYPES[PAIR.result.name] = (_constructor(PAIR, "FST", "SND"),)


def induct(*predicates: Term) -> Theorem:
    """⊢ (one case per constructor) ⟹ ∀x. P(x), or the same for the integers from 0 on.

    Several predicates, on different datatypes, are proved together: on trees and lists of trees, say.

    >>> induct(Lambda(n, n * n >= n))
    ⊢ 0² ≥ 0 ∧ (∀i ∈ ℤ. i ≥ 0 ∧ i ≤ i² ⟹ i + 1 ≤ (i + 1)²) ⟹ (∀i ∈ ℤ. i ≥ 0 ⟹ i ≤ i²)
    """
    require(predicates and all(is_set(checked(each).sort) for each in predicates), "expected predicates")
    holds = {each.sort.args[0]: each for each in predicates}
    # Longer than every free name, so that binding it captures nothing.
    stem = "x" * max((len(each.data) for each in free_variables(*predicates)), default=1)
    if list(holds) == [INT]:
        claim, n = holds[INT], Var(f"{stem}0", INT)
        step = ForAll([n], IMPLIES(And(n >= 0, claim(n)), claim(n + 1)))
        return derive("induct", IMPLIES(And(claim(0), step), ForAll([n], IMPLIES(n >= 0, claim(n)))))
    cases = []
    for sort, claim in holds.items():
        require(constructors(sort), f"there is no induction on {sort}")
        for each in constructors(sort):
            fields = [Var(f"{stem}{i}", field) for i, field in enumerate(field_sorts(each, sort))]
            known = And(*[holds[field.sort](field) for field in fields if field.sort in holds])
            cases.append(ForAll(fields, IMPLIES(known, claim(each.make(*fields, sort=sort)))))
    return derive("induct", IMPLIES(And(*cases), And(*map(FORALL, holds.values()))))
