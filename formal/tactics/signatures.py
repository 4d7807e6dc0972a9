"""The parameters of a constant by name, and what to say of a call with too few or too many arguments."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations, count, islice
from typing import TYPE_CHECKING

from formal import kernel as k
from formal.kernel import Sort, Symbol, Term, Value
from formal.render.layout import letters_for
from formal.tactics.statements import definition_of

if TYPE_CHECKING:
    from formal.render.python import Spelling

__all__ = ["signature"]


def _parameters(symbol: Symbol) -> list[str]:
    """As the definition or the datatype names them; one with no name there gets a letter for its sort."""
    for constructor in k.constructors(symbol.result):
        if constructor.make is symbol:
            return [each.name for each in constructor.selectors]
    definition = definition_of(symbol)
    given = definition.rules[0].triggers[0][0].args if definition else ()
    named = {at: each.data for at, each in enumerate(given) if each.head == "var"}
    for at, sort in enumerate(symbol.params):
        letters = letters_for(k.Var("f", k.Set(sort)))
        options = (f"{letter}{number or ''}" for number in count() for letter in letters)
        named.setdefault(at, next(each for each in options if each not in named.values()))
    return [named[at] for at in range(len(symbol.params))]


def signature(symbol: Symbol, spellings: Mapping[object, Spelling] | None = None) -> str:
    """A constant with the names and sorts of its parameters, and the sort of its value.

    >>> signature(k.EXP)
    'exp(x: REAL) -> REAL'
    """
    from formal.render.python import sort_python

    pairs = zip(_parameters(symbol), symbol.params, strict=True)
    listed = ", ".join(f"{name}: {sort_python(sort, spellings)}" for name, sort in pairs)
    return f"{symbol.name}({listed}) -> {sort_python(symbol.result, spellings)}"


def _fit(params: Sequence[Sort], args: Sequence[Value]) -> bool:
    found: dict[Sort, Sort] = {}
    for param, arg in zip(params, args, strict=True):
        if isinstance(arg, list | tuple):
            fits = param.name == "List" or param.name.startswith("'")
        else:
            sort = arg.sort if isinstance(arg, Term) else k.INT if isinstance(arg, int) else k.REAL
            fits = (sort is k.INT and param is k.REAL) or param.match(sort, found)
        if not fits:
            return False
    return True


def _missing(symbol: Symbol, args: Sequence[Value]) -> list[list[str]]:
    """Each choice of parameters whose absence fits the arguments' sorts and, next, their names."""
    names, scored = _parameters(symbol), []
    for kept in islice(combinations(range(len(names)), len(args)), 5000):
        if _fit([symbol.params[at] for at in kept], args):
            alike = sum(
                isinstance(arg, Term) and arg.data == names[at] for at, arg in zip(kept, args, strict=True)
            )
            scored.append((alike, [name for at, name in enumerate(names) if at not in kept]))
    best = max((alike for alike, _ in scored), default=0)
    return [absent for alike, absent in scored if alike == best]


def _wrong_count(symbol: Symbol, args: Sequence[Value]) -> str:
    wanted = len(symbol.params)
    message = f"{symbol.name} takes {wanted} argument{'s' * (wanted != 1)}, not {len(args)}"
    if symbol.kind == "builtin":
        return message
    message += f": it takes ({', '.join(_parameters(symbol))})"
    choices = _missing(symbol, args)
    if 0 < len(choices) <= 4:
        several = len(choices[0]) > 1
        absent = (", or " if several else " or ").join(" and ".join(each) for each in choices)
        message += f", and {absent} {'are' if several else 'is'} missing"
    return f"{message}. Its signature is {signature(symbol)}"


Symbol.wrong_count = _wrong_count
