"""Ways to write terms, beside the Python operators."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import count

from formal import kernel as k
from formal.kernel import And, Sort, Symbol, Term, Value
from formal.render.layout import suggest_name

_serial = count(1)


def Vars(names: str, sort: Sort) -> tuple[Term, ...]:
    """Variables of one sort.

    >>> x, y = Vars("x y", k.REAL)
    >>> Implies([x > 0, y > 0], x * y > 0)
    x > 0 ∧ y > 0 ⟹ x·y > 0
    """
    return tuple(k.Var(name, sort) for name in names.split())


def fresh(sort: Sort, stem: str = "x") -> Term:
    """A variable that occurs nowhere yet."""
    return k.Var(f"{stem}′{next(_serial)}", sort)


def real(value: int | str | Fraction) -> Term:
    """An exact real number. Decimals are given as text, since a float is not the number it shows.

    >>> real("1e-3") + real("1/3")
    0.001 + 1/3
    """
    return k.to_term(Fraction(value) if isinstance(value, str) else value, k.REAL)


def Or(*parts: Term) -> Term:
    """Any of the parts; false if there is none."""
    return k.OR(*parts) if len(parts) > 1 else k.to_term(parts[0], k.BOOL) if parts else k.FALSE


def _listed(terms: Term | Sequence[Term]) -> list[Term]:
    return [terms] if isinstance(terms, Term) else list(terms)


def Implies(given: Term | Sequence[Term], conclusion: Term) -> Term:
    """If all that is given holds, so does the conclusion."""
    conditions = _listed(given)
    return k.IMPLIES(And(*conditions), conclusion) if conditions else k.to_term(conclusion, k.BOOL)


def Lambda(variables: Term | Sequence[Term], body: Value) -> Term:
    """The function of the variables; with a formula as body, the set of its solutions.

    >>> (x,) = Vars("x", k.REAL)
    >>> Lambda(x, x + 1), Lambda(x, x + 1)(2), Lambda(x, x > 0)
    (x ↦ x + 1, 2 + 1, {x | x > 0})
    """
    term = k.to_term(body)
    for variable in reversed(_listed(variables)):
        term = k.Lambda(variable, term)
        if term.head == "lambda" and "′" not in variable.data:
            suggest_name(term, variable)
    return term


def _quantified(quantifier: Symbol, variables: Term | Sequence[Term], body: Term) -> Term:
    return reduce(lambda inner, each: quantifier(Lambda(each, inner)), reversed(_listed(variables)), body)


def ForAll(variables: Term | Sequence[Term], body: Term) -> Term:
    """The body holds for all values of the variables."""
    return _quantified(k.FORALL, variables, body)


def Exists(variables: Term | Sequence[Term], body: Term) -> Term:
    """The body holds for some values of the variables."""
    return _quantified(k.EXISTS, variables, body)


def Choose(variable: Term, body: Term) -> Term:
    """Some value for which the body holds, if there is one; see `Proof.choice`."""
    return _quantified(k.CHOOSE, variable, body)


def member(element: Value, collection: Term) -> Term:
    """element ∈ collection."""
    return k.to_term(collection(element), k.BOOL)


def empty(element: Sort) -> Term:
    """The empty set of such elements."""
    return k.EMPTY(sort=k.Set(element))


def nil(element: Sort) -> Term:
    """The empty list of such elements. Where the sort is clear, `[]` will do."""
    return k.NIL(sort=k.List(element))


def conjuncts(formula: Term) -> list[Term]:
    """The parts of a conjunction, however it is nested."""
    if formula.head is k.AND:
        return [part for arg in formula.args for part in conjuncts(arg)]
    return [] if formula is k.TRUE else [formula]


def has_quantifier(*terms: Term) -> bool:
    return any(part.head in (k.FORALL, k.EXISTS, k.CHOOSE) for part in k.subterms(*terms))


def with_arguments(term: Term, args: Sequence[Term]) -> Term:
    """The same symbol, applied to other arguments."""
    assert isinstance(term.head, Symbol)
    return term.head(*args, sort=term.sort)


def replace(term: Term, new: Mapping[Term, Term]) -> Term:
    """Put other terms in the place of some subterms, outside binders."""
    done = dict(new)
    for part in k.subterms(term, children=lambda t: () if t in new or t.head == "lambda" else t.args):
        if part not in done:
            inside = part.args and part.head != "lambda"
            done[part] = with_arguments(part, [done[arg] for arg in part.args]) if inside else part
    return done[term]
