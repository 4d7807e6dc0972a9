"""The product's own terms as the neutral trees from which a claim is written."""

from __future__ import annotations

from fractions import Fraction

from formal import foreign
from formal import kernel as k
from formal.foreign import Tree, Unfaithful
from formal.kernel import Term
from theories.foundations.probability import EVENT, SPACE, events, p, prob_space
from theories.foundations.random_variables import X

_SORTS = {k.REAL: "real", k.INT: "integer", k.BOOL: "truth", EVENT: "event", X.sort: "time"}
_OPERATORS = {
    "+": "add", "*": "mul", "/": "div", "<": "<", "<=": "<=", "subset": "<=", "=>": "implies", "and": "and",
    "or": "or", "not": "not", "ite": "ite", "exp": "exp", "ln": "ln", "rpow": "pow", "absolute": "abs",
    "intersection": "inter", "union": "union", "setminus": "setminus", "empty": "impossible", "prob": "P",
    "p_space": "certain", "compl": "compl", "NOT_FT_gate": "compl", "XOR_FT_gate": "sym_diff",
    "indep": "indep", "mutual_indep": "indep", "K_OUT_N_FT_gate": "atleast", "AND_FT_gate": "inter",
    "inter_list": "inter", "OR_FT_gate": "union", "union_list": "union", "R_AND": "series",
    "R_OR": "parallel", "R_AFTER": "after", "R_SIMULT": "simult", "R_INCLUSIVE_AFTER": "incl_after",
    "R_WSP": "wsp", "R_CSP": "csp", "R_HSP": "hsp", "R_ALWAYS": "always", "R_NEVER": "never",
}  # fmt: skip


def tree_of(term: Term, depth: int = 0) -> Tree:
    """What every claim takes for granted, that p is a probability space and A an event, comes out as true.

    >>> x = k.Var("x", k.REAL)
    >>> [each.op for each in tree_of(-x < 1).walk()]
    ['<', 'neg', 'name', 'number']
    """
    if depth > foreign.MOST_DEPTH:
        raise Unfaithful(f"the term is nested past the limit of {foreign.MOST_DEPTH} levels")
    if term.head == "number":
        return foreign.number(term.data)
    if term.head == "var" and term.sort in _SORTS:
        return Tree("name", name=term.data, sort=_SORTS[term.sort], source=term)
    if term is prob_space(p) or (
        term.head is k.APPLY and term.args[0] is events(p) and term.args[1].head == "var"
    ):
        return Tree("true")
    name = str(term.head)
    if name not in (*_OPERATORS, "-", "=", "to_real", "sqrt") or (name == "empty" and term.sort is not EVENT):
        raise Unfaithful(f"a claim cannot speak of {term}; state it as a theorem of a Theory")
    if any(each.sort is SPACE and each is not p for each in term.args):
        raise Unfaithful("a claim speaks of one probability space, p")
    args = tuple(tree_of(item, depth + 1) for each in term.args if each is not p for item in _items(each))
    if name == "and" and Tree("true") in args:
        args = tuple(each for each in args if each.op != "true")
        return Tree("and", args) if len(args) > 1 else args[0] if args else Tree("true")
    if name in ("to_real", "sqrt"):
        return args[0] if name == "to_real" else Tree("pow", (*args, foreign.number(Fraction(1, 2))))
    if name in ("-", "="):
        is_truth = term.args[0].sort is k.BOOL
        return Tree(("iff" if is_truth else "==") if name == "=" else "sub" if args[1:] else "neg", args)
    return Tree(_OPERATORS[name], args)


def _items(term: Term) -> list[Term]:
    """The items of a list that is written out; any other term stands for itself."""
    items = []
    while term.head is k.CONS:
        item, term = term.args
        items.append(item)
    return items if items and term.head is k.NIL else [*items, term]
