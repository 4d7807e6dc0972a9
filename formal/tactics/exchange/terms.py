"""sympy and z3 expressions as the kernel's terms, for the statements of theorems."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import Any

from formal import foreign
from formal import kernel as k
from formal.foreign import Tree, Unfaithful
from formal.kernel import Term
from formal.tactics.statements import DEFINITIONS
from formal.tactics.syntax import Or, real

_SORTS = {"real": k.REAL, "integer": k.INT, "truth": k.BOOL}
_OPERATORS: Mapping[str, Callable[..., Term]] = {
    "add": lambda *terms: reduce(k.ADD, terms), "sub": lambda *terms: reduce(k.SUB, terms),
    "mul": lambda *terms: reduce(k.MUL, terms), "div": k.DIV, "neg": k.NEG,
    "min": lambda *terms: reduce(lambda a, b: k.ITE(a <= b, a, b), terms),
    "max": lambda *terms: reduce(lambda a, b: k.ITE(a <= b, b, a), terms),
    "abs": lambda x: k.ITE(x >= 0, x, -x), "floor": k.FLOOR, "pi": lambda: 4 * k.ATAN(1),
    "exp": k.EXP, "ln": k.LN, "sin": k.SIN, "cos": k.COS, "atan": k.ATAN,
    "==": k.EQ, "!=": lambda a, b: a != b, "<": k.LT, "<=": k.LE, "iff": k.EQ, "ite": k.ITE,
    "and": k.And, "or": Or, "not": k.NOT, "implies": k.IMPLIES, "true": lambda: k.TRUE,
    "false": lambda: k.FALSE, "xor": lambda *terms: reduce(lambda a, b: a != b, terms),
}  # fmt: skip


def to_term(value: Any) -> Term:
    """The term for a sympy or z3 expression. A symbol becomes the variable of its name.

    The symbols' assumptions are no part of a term: in a statement they become hypotheses.

    >>> import sympy
    >>> x = sympy.Symbol("x")
    >>> to_term(sympy.exp(-x) / 3 <= 0.1)
    1/3·e^(−x) ≤ 0.1
    """
    if isinstance(value, Term):
        return value
    if not foreign.library_of(value):
        return k.to_term(value)
    return _terms(value)[0][0]


def as_statement(given: Sequence[Any], shows: Any) -> tuple[Sequence[Term], Term]:
    """Hypotheses and a conclusion as terms. The symbols' own assumptions become the first hypotheses.

    >>> import sympy
    >>> x = sympy.Symbol("x", positive=True)
    >>> as_statement([], x < x**2 + 1)
    ([x > 0], x < 1 + x²)
    """
    parts = [*given, shows]
    outside = [each for each in parts if not isinstance(each, Term) and foreign.library_of(each)]
    if not outside:
        return given, shows
    terms, assumed = _terms(*outside)
    if any(term is k.TRUE or term is k.FALSE for term in terms):
        raise k.KernelError(foreign.ALREADY_EVALUATED)
    translated = dict(zip(map(id, outside), terms, strict=True))
    *given, shows = (translated.get(id(each), each) for each in parts)
    return list(dict.fromkeys([*assumed, *given])), shows


def _terms(*values: Any) -> tuple[list[Term], list[Term]]:
    try:
        trees = [foreign.read(each) for each in values]
        return list(map(_term, trees)), list(map(_term, foreign.assumptions_on(*trees)))
    except Unfaithful as error:
        raise k.KernelError(str(error)) from None


def _term(tree: Tree) -> Term:
    if tree.op == "number":
        return k.to_term(int(tree.value) if tree.value.denominator == 1 else tree.value)
    if tree.op == "name":
        return k.Var(tree.name, _SORTS[tree.sort])
    if tree.op not in (*_OPERATORS, "pow"):
        raise Unfaithful(f"{tree.name or tree.op} has no counterpart in a statement")
    args = [_term(each) for each in tree.args]
    return _power(*args) if tree.op == "pow" else _OPERATORS[tree.op](*args)


def _power(base: Term, power: Term) -> Term:
    if power.head == "number" and power.sort is k.INT and 0 <= power.data <= 1000:
        return base ** int(power.data)
    rpow = next((each for each in DEFINITIONS if each.name == "rpow"), None)
    if rpow is None:
        raise Unfaithful(
            "a real power needs its theory: from theories.foundations.calculus.powers import rpow"
        )
    return rpow(base, real(power.data) if power.head == "number" else power)
