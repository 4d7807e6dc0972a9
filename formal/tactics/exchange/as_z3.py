"""Terms as z3 expressions, in z3's main context, for a user's own solver.

Sets and functions become arrays, and datatypes become z3's. A defined constant is an uninterpreted function
of its name, whose equations come from its definition. The kernel uses none of this.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import z3

from formal import foreign
from formal import kernel as k
from formal.kernel import Sort, Symbol, Term
from formal.tactics.exchange.subjects import Translation, subject_of
from formal.tactics.statements import Definition, definition_of

_BUILT_IN: Mapping[object, Callable[..., Any]] = {
    k.ADD: operator.add, k.SUB: operator.sub, k.MUL: operator.mul, k.DIV: operator.truediv,
    k.NEG: operator.neg, k.TO_REAL: z3.ToReal, k.FLOOR: z3.ToInt, k.LT: operator.lt, k.LE: operator.le,
    k.EQ: operator.eq, k.AND: z3.And, k.OR: z3.Or, k.NOT: z3.Not, k.IMPLIES: z3.Implies, k.ITE: z3.If,
    k.UNION: z3.SetUnion, k.INTER: z3.SetIntersect, k.DIFF: z3.SetDifference, k.SUBSET: z3.IsSubset,
    k.APPLY: z3.Select, k.TRUE.head: lambda: z3.BoolVal(True), k.FALSE.head: lambda: z3.BoolVal(False),
}  # fmt: skip
_READ_BACK = {
    "exp": "exp",
    "ln": "ln",
    "sin": "sin",
    "cos": "cos",
    "atan": "atan",
    "rpow": "pow",
    "absolute": "abs",
}
_SORTS: dict[Sort, Any] = {}
_DECLARATIONS: dict[tuple[Symbol, tuple[Sort, ...]], Any] = {}


class Z3Definition(NamedTuple):
    """A constant's declaration, and the closed equations that give it its meaning.

    `beneath` has the equations of every constant that these mention in turn, at the sorts that they need.
    """

    declaration: Any
    equations: list[Any]
    beneath: list[Any]


def to_z3(value: object) -> Any:
    """A term as a z3 expression, a theorem as a closed formula, or a definition as a `Z3Definition`.

    >>> x = k.Var("x", k.REAL)
    >>> to_z3(k.solve(x < x + 1))
    ForAll(x, x < x + 1)
    """
    subject, is_general = subject_of(value)
    if isinstance(subject, Definition):
        symbol, equations = subject.symbol, [each.conclusion for each in subject.equations]
        beneath = list(map(_closed, _equations_beneath(equations, symbol)))
        declared = _declaration(symbol, (*symbol.params, symbol.result))
        return Z3Definition(declared, list(map(_closed, equations)), beneath)
    return _closed(subject) if is_general else _Translation(subject)(subject)


def as_script(value: object) -> str:
    """A theorem, or a definition's equations, as SMT-LIB text with its declarations."""
    translated, solver = to_z3(value), z3.Solver()
    solver.add(
        [*translated.equations, *translated.beneath] if isinstance(translated, Z3Definition) else translated
    )
    return str(solver.sexpr()).rstrip()


def _equations_beneath(formulas: list[Term], own: Symbol) -> list[Term]:
    waiting, seen = list(formulas), {(own, (*own.params, own.result))}
    for formula in waiting:
        for term in k.subterms(formula):
            if not isinstance(term.head, Symbol) or not (definition := definition_of(term.head)):
                continue
            signature = tuple(each.sort for each in (*term.args, term))
            if (term.head, signature) not in seen:
                seen.add((term.head, signature))
                sorts: dict[Sort, Sort] = {}
                for general, actual in zip((*term.head.params, term.head.result), signature, strict=True):
                    general.match(actual, sorts)
                waiting += [k.substitute(each.conclusion, {}, sorts) for each in definition.equations]
    return waiting[len(formulas) :]


def _closed(formula: Term) -> Any:
    translate = _Translation(formula)
    variables = [translate(each) for each in k.free_variables(formula)]
    return z3.ForAll(variables, translate(formula)) if variables else translate(formula)


def _sort(sort: Sort) -> Any:
    if sort not in _SORTS:
        if sort in (k.BOOL, k.INT, k.REAL):
            _SORTS[sort] = getattr(z3, f"{sort.name}Sort")()
        elif sort.name == "Fun":
            _SORTS[sort] = z3.ArraySort(*map(_sort, sort.args))
        elif k.constructors(sort):
            _declare_datatypes(sort)
        else:
            _SORTS[sort] = z3.DeclareSort(sort.name)
    return _SORTS[sort]


def _fields(sort: Sort) -> list[Sort]:
    return [field for each in k.constructors(sort) for field in k.field_sorts(each, sort)]


def _reached(sort: Sort) -> list[Sort]:
    found = [sort]
    for each in found:
        found += [field for field in dict.fromkeys(_fields(each)) if field not in found]
    return found


def _declare_datatypes(sort: Sort) -> None:
    """A datatype that recurs through a list must be declared together with that list."""
    group = {each: z3.Datatype(repr(each)) for each in _reached(sort) if sort in _reached(each)}
    for member, datatype in group.items():
        for each in k.constructors(member):
            fields = zip(each.selectors, k.field_sorts(each, member), strict=True)
            # Nothing but its name tells one sort's empty list from another's in SMT-LIB text.
            suffix = re.sub(r"\W+", "_", repr(member.args)).rstrip("_") if not each.selectors else ""
            datatype.declare(
                each.make.name + suffix, *[(s.name, group.get(f) or _sort(f)) for s, f in fields]
            )
    _SORTS.update(zip(group, z3.CreateDatatypes(*group.values()), strict=True))


def _declaration(symbol: Symbol, signature: tuple[Sort, ...]) -> Any:
    if symbol.kind in ("constructor", "selector", "tester"):
        whole = signature[-1 if symbol.kind == "constructor" else 0]
        for i, each in enumerate(k.constructors(whole)):
            if symbol in (each.make, each.test):
                return _sort(whole).constructor(i) if symbol is each.make else _sort(whole).recognizer(i)
            if symbol in each.selectors:
                return _sort(whole).accessor(i, each.selectors.index(symbol))
    if (symbol, signature) not in _DECLARATIONS:
        made = _DECLARATIONS[symbol, signature] = z3.Function(symbol.name, *map(_sort, signature))
        if symbol.name in _READ_BACK:
            foreign.Z3_FUNCTIONS[made.ctx, made.get_id()] = _READ_BACK[symbol.name]
    return _DECLARATIONS[symbol, signature]


class _Translation(Translation):
    binders = ("lambda", k.FORALL, k.EXISTS)

    def _node(self, term: Term, args: list[Any]) -> Any:
        head = term.head
        if head == "number":
            return z3.IntVal(int(term.data)) if term.sort is k.INT else z3.RealVal(term.data)
        if head == "var":
            return z3.Const(self._names[term], _sort(term.sort))
        if not isinstance(head, Symbol):
            return self._binding(z3.Lambda, term)
        if head in (k.FORALL, k.EXISTS):
            return self._binding(z3.ForAll if head is k.FORALL else z3.Exists, term.args[0])
        if head is k.EMPTY:
            return z3.EmptySet(_sort(term.sort.args[0]))
        signature = tuple(each.sort for each in (*term.args, term))
        return (_BUILT_IN.get(head) or _declaration(head, signature))(*args)

    def _binding(self, binder: Callable[..., Any], function: Term) -> Any:
        point = self._names.bound(function)
        return binder([self(point)], self(function(point)))
