"""Definitions: equations that some function is sure to satisfy.

The examples take the kernel's public names, the real variables x and y, and the integer variable n.
"""

from __future__ import annotations

from formal.kernel.datatypes import new_symbol
from formal.kernel.sorts import BOOL, INT, KernelError, Sort, require
from formal.kernel.terms import ADD, EQ, IMPLIES, Symbol, Term, checked, free_variables, subterms, to_term
from formal.kernel.theorem import Theorem, derive

#: By a constant's name, all the equations of the call that defined it.
EQUATIONS: dict[str, tuple[Term, ...]] = {}


def primitive(name: str, *signature: Sort) -> Symbol:
    """A constant that can never be defined: only axioms speak of it. The last sort is its result's.

    >>> primitive("wear", REAL, REAL)(x)
    wear(x)
    """
    return new_symbol(name, *signature, kind="primitive")


def declare(name: str, *signature: Sort) -> Symbol:
    """A constant for `define` to give a meaning. The last sort is its result's.

    >>> declare("load", REAL, REAL)(x)
    load(x)
    """
    return new_symbol(name, *signature, kind="definable")


def _pattern(term: Term) -> tuple[object, tuple[Term, ...]]:
    """Which case a pattern covers, and the smaller values that it names."""
    if term is to_term(0):
        return "zero", ()
    if term.head is ADD and term.sort is INT and term.args[1] is to_term(1):
        return "successor", term.args[:1]
    if not isinstance(term.head, Symbol) or term.head.kind != "constructor":
        raise KernelError(f"{term} is not a pattern")
    return term.head, term.args


def define(*equations: Term) -> tuple[Theorem, ...]:
    """Define declared constants, by one equation each or by structural recursion on one argument.

    A pattern is a constructor of variables, or 0, or n + 1 (which then holds for n ≥ 0). Where no
    equation applies, the value is unspecified. Every recursive call takes a variable of the pattern.

    >>> twice = declare("twice_of", REAL, REAL)
    >>> define(twice(x) == x + x)
    (⊢ twice_of(x) = x + x,)
    """
    position: dict[Symbol, int | None] = {}
    covered: set[tuple[Symbol, object]] = set()
    clauses = []
    for equation in equations:
        require(checked(equation, BOOL).head is EQ, "a definition is an equation")
        left, right = equation.args
        symbol = left.head
        if not isinstance(symbol, Symbol) or symbol.kind != "definable" or symbol.name in EQUATIONS:
            raise KernelError(f"{symbol} is not a new constant")
        signature = (*symbol.params, symbol.result)
        require(tuple(part.sort for part in (*left.args, left)) == signature, "the sorts are not as declared")
        at = next((i for i, arg in enumerate(left.args) if arg.head != "var"), None)
        case, smaller = (None, ()) if at is None else _pattern(left.args[at])
        require(position.setdefault(symbol, at) == at, f"{symbol} must recur on one argument")
        require((symbol, case) not in covered, f"two equations for {symbol} overlap")
        covered.add((symbol, case))
        named = [*smaller, *(arg for i, arg in enumerate(left.args) if i != at)]
        require(all(each.head == "var" for each in named), "only one argument may be a pattern, of variables")
        require(len(set(named)) == len(named), "a variable is repeated on the left")
        require(free_variables(right).keys() <= set(named), f"the body of {symbol} has a stray variable")
        declared = {variable for sort in signature for variable in sort.variables()}
        require(all(each.sort.variables() <= declared for each in subterms(right)), "a sort variable strays")
        claim = IMPLIES(smaller[0] >= 0, equation) if case == "successor" else equation
        clauses.append((symbol, claim, right, set(smaller)))
    for _, _, right, allowed in clauses:
        for call in subterms(right):
            head = call.head
            if isinstance(head, Symbol) and head.kind == "definable" and head.name not in EQUATIONS:
                require(head in position, f"{head} is not defined yet")
                at = position[head]
                require(at is not None and call.args[at] in allowed, f"a call of {head} does not decrease")
    EQUATIONS.update({each.name: equations for each in position})
    return tuple(derive("define", claim, adds=[("definition", each.name)]) for each, claim, _, _ in clauses)
