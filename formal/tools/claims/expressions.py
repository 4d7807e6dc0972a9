"""Claims that are given as sympy or z3 expressions, or as terms.

Each is written out in the claim language, node by node, so that one reader settles what every claim means.
A name that the language would read otherwise is replaced, and never reaches the reader.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import count
from math import inf
from typing import Any

from formal import foreign
from formal import kernel as k
from formal.foreign import Tree, Unfaithful
from formal.kernel import Term
from formal.models.numbers import number_text
from formal.tools.claims.language.counterexample import Counterexample
from formal.tools.claims.language.nodes import ClaimError
from formal.tools.claims.language.reader import RESERVED
from formal.tools.claims.term_trees import tree_of
from formal.tools.claims.verdicts import Verdict

_WORD = re.compile(r"[^\W\d]\w*")
_NO_NAMES = {*RESERVED, "given", "e", "oo", "infinity"}
_RELATIONS = ("==", "!=", "<", "<=")
_INFIX = {"add": "+", "sub": "-", "mul": "*", "div": "/", "pow": "**", "and": "and", "or": "or"}
_INFIX |= {"inter": "&", "union": "|", "setminus": "-", "sym_diff": "^", "series": "*", "parallel": "+"}
_CONSTANTS = {"inf": "inf", "certain": "Ω", "impossible": "∅", "always": "ALWAYS", "never": "NEVER"}
_CALLS = {"exp", "ln", "abs", "min", "max", "gamma", "binomial", "factorial", "sum", "prod", "integral"}
_CALLS |= {"diff", "limit", "P", "indep", "atleast", "after", "simult", "incl_after", "wsp", "csp", "hsp"}
_AS_EVENTS = {"and": "inter", "or": "union", "not": "compl", "xor": "sym_diff"}
_AS_EVENTS |= {"true": "certain", "false": "impossible"}
_MOST_CASES = 64


@dataclass(frozen=True, repr=False)
class Substitution(Counterexample):
    """A counterexample whose `values` are keyed by the user's own symbols. It iterates over those pairs."""

    named: Counterexample = field(kw_only=True)

    def __getitem__(self, symbol: Any) -> Any:
        return self.values[symbol]

    def __iter__(self) -> Iterator[tuple[Any, Any]]:
        return iter(self.values.items())

    def lines(self) -> list[str]:
        return self.named.lines()

    def as_json(self) -> dict[str, Any]:
        return self.named.as_json()


class Written:
    """A claim and its assumptions as text, with the way back to the user's symbols.

    >>> import sympy
    >>> R = sympy.Symbol("R", positive=True)
    >>> written = Written(R**2 >= R / 10, [])
    >>> written.claim, written.assumptions
    ('(0.1 * r) <= (r ** 2)', ['0 < r'])
    """

    def __init__(self, claim: Any, assumptions: Sequence[Any], *, of_model: bool = False) -> None:
        self._of_model = of_model
        try:
            parts = [each if isinstance(each, str) else _tree(each) for each in (claim, *assumptions)]
            while isinstance(parts[0], Tree) and parts[0].op == "implies" and not _is_boolean(parts[0]):
                parts = [parts[0].args[1], *parts[1:], parts[0].args[0]]
            trees = [each for each in parts if isinstance(each, Tree)]
            self._has_ranges = any(node.op in ("sum", "prod") for tree in trees for node in tree.walk())
            self._symbols = foreign.names_in(*trees)
            self._names = self._safe_names([each for each in parts if isinstance(each, str)])
            free = list(dict.fromkeys(name for tree in trees for name in _free(tree)))
            parts += foreign.assumptions_on(*free)
            parts += [f"integer({self._names[each.name]})" for each in free if each.sort == "integer"]
            if isinstance(parts[0], Tree) and parts[0].op == "true":
                raise Unfaithful("this only says what every claim takes for granted")
            stated = [each for each in parts if isinstance(each, str) or each.op != "true"]
            texts = [each if isinstance(each, str) else self._statement(each) for each in stated]
        except Unfaithful as error:
            raise ClaimError(str(error)) from None
        self.claim, *self.assumptions = texts

    def _safe_names(self, texts: Sequence[str]) -> dict[str, str]:
        typed = {word for text in texts for word in _WORD.findall(text)}
        names, taken = {}, {*typed, *_NO_NAMES, *(each.name for each in self._symbols)}
        for symbol in self._symbols:
            is_number, name = symbol.sort in ("real", "integer"), symbol.name
            stem = re.sub("[^A-Za-z0-9_]", "", name).lstrip("0123456789_")[:20] or "x"
            stem = (stem[0].lower() if is_number else stem[0].upper()) + stem[1:]
            is_greek = is_number and re.fullmatch("[α-ω][A-Za-z0-9_]*", name)
            if (
                name == stem or is_greek or (self._of_model and name.isidentifier())
            ) and name not in _NO_NAMES:
                names[name] = name
            elif name in typed:
                raise Unfaithful(
                    f"in a text, {name} would not mean the symbol {name}; give both as expressions"
                )
            else:
                names[name] = next(each for i in count() if (each := f"{stem}{i or ''}") not in taken)
                taken.add(names[name])
        return names

    def _statement(self, tree: Tree) -> str:
        if not _is_boolean(tree):
            text = self._text(_without_cases(tree, count()))
            return text[1:-1] if tree.op in _RELATIONS else text
        sides = [self._text(_as_event(each)) for each in tree.args]
        if tree.op in ("iff", "implies") and any(each.args for each in tree.args):
            return (" == " if tree.op == "iff" else " <= ").join(sides)
        return f"{self._text(_as_event(tree))} == Ω"

    def _text(self, tree: Tree) -> str:
        op, args = tree.op, [self._text(each) for each in tree.args]
        if op == "number":
            return text if re.fullmatch(r"[\d.]+", text := number_text(tree.value)) else f"({text})"
        if op == "name" and tree.sort != "truth":
            return self._names[tree.name]
        if op in _INFIX or op in _RELATIONS:
            return "(" + f" {_INFIX.get(op, op)} ".join(args) + ")"
        if op in _CALLS or (op == "call" and self._of_model and tree.name in ("R", "F", "A")):
            return f"{tree.name or op}({', '.join(args)})"
        if op in _CONSTANTS:
            return _CONSTANTS[op]
        match op, args:
            case "neg" | "not" | "compl", [inside]:
                return f"({ {'neg': '-', 'not': 'not ', 'compl': '~'}[op] }{inside})"
            case "implies", [condition, consequence]:
                return f"((not {condition}) or {consequence})"
            case "iff", [first, second]:
                return f"(({first} and {second}) or ((not {first}) and (not {second})))"
            case "name", _:
                raise Unfaithful(f"the Boolean {tree.name} cannot stand in a claim about numbers")
        raise Unfaithful(f"{tree.name or op} has no counterpart in a claim")

    def restored(self, verdict: Verdict) -> Verdict:
        """The verdict in the user's symbols. Advice on how a text is read does not concern them."""
        notes = [f"{name!r} is written {new}" for name, new in self._names.items() if name != new]
        if any(
            each.sort == "real" and getattr(each.source, "is_real", True) is None for each in self._symbols
        ):
            notes.append("the symbols stand for real numbers")
        if any(each.sort == "time" for each in self._symbols):
            notes.append("a failure time lies in [0, ∞]")
        if self._has_ranges:
            notes.append("a range that ends before it begins is empty, where sympy would reverse it")
        if found := verdict.counterexample:
            symbols = {self._names[each.name]: each for each in self._symbols}
            values = {
                symbols[name].source if name in symbols else name: _as_users(value, symbols.get(name))
                for name, value in found.values.items()
            }
            kept: dict[str, Any] = {**vars(found), "values": values}
            found = Substitution(**kept, named=found)
        return replace(verdict, counterexample=found, notes=tuple(notes))


def _tree(value: Any) -> Tree:
    if isinstance(value, Term):
        return tree_of(value)
    if not isinstance(value, bool) and not foreign.library_of(value):
        raise Unfaithful(
            f"a claim is text, a term, or a sympy or z3 expression, not a {type(value).__name__}"
        )
    if isinstance(value, bool) or (tree := foreign.read(value)).op in ("true", "false"):
        raise Unfaithful(foreign.ALREADY_EVALUATED)
    return tree


def _free(tree: Tree) -> list[Tree]:
    """The names, less the variables of sums, integrals and limits."""
    if tree.op in ("sum", "prod", "integral", "limit"):
        body, variable, *ends = tree.args
        if foreign.assumptions_on(variable):
            raise Unfaithful(f"{variable.name} is bound, so its assumptions could not be stated; drop them")
        return [*(each for each in _free(body) if each != variable), *(x for end in ends for x in _free(end))]
    return [tree] if tree.op == "name" else [each for arg in tree.args for each in _free(arg)]


def _is_boolean(tree: Tree) -> bool:
    """Whether it is a formula of Boolean symbols alone, which are then events."""
    return all(
        each.sort == "truth" or each.op in (*_AS_EVENTS, "iff", "implies", "ite") for each in tree.walk()
    )


def _as_event(tree: Tree) -> Tree:
    args = tuple(map(_as_event, tree.args))
    match tree.op, args:
        case "name", _:
            return replace(tree, sort="event")
        case "iff", _:
            return Tree("compl", (Tree("sym_diff", args),))
        case "implies", (condition, consequence):
            return Tree("union", (Tree("compl", (condition,)), consequence))
        case "ite", (test, yes, no):
            return Tree("union", (Tree("inter", (test, yes)), Tree("setminus", (no, test))))
    return Tree(_AS_EVENTS[tree.op], args)


def _without_cases(tree: Tree, splits: Iterator[int]) -> Tree:
    """The language has no if, so a comparison that holds one is split into its two cases."""
    if tree.op not in (*_RELATIONS, "ite"):
        return replace(tree, args=tuple(_without_cases(each, splits) for each in tree.args))
    if (choice := next((each for each in tree.walk() if each.op == "ite"), None)) is None:
        return tree
    if next(splits) == _MOST_CASES or any(
        each.op in ("sum", "prod", "integral", "limit", "diff") for each in tree.walk()
    ):
        raise Unfaithful(
            f"an if or a Piecewise cannot stand beside a sum or calculus, or make over {_MOST_CASES} cases"
        )

    def taking(branch: Tree, part: Tree) -> Tree:
        return (
            branch
            if part == choice
            else replace(part, args=tuple(taking(branch, each) for each in part.args))
        )

    test, yes, no = choice.args
    cases = Tree("and", (test, taking(yes, tree))), Tree("and", (Tree("not", (test,)), taking(no, tree)))
    return _without_cases(Tree("or", cases), splits)


def _as_users(value: Any, symbol: Tree | None) -> Any:
    """A value of the kind that the symbol's own library substitutes."""
    library = symbol and foreign.library_of(symbol.source)
    if symbol is None or not isinstance(value, Fraction | bool) or value == inf:
        return value
    exact = int(value) if symbol.sort == "integer" else value
    if library == "sympy":
        import sympy

        return sympy.sympify(exact, strict=True)
    if library == "z3":
        return symbol.source.sort().cast(exact if isinstance(exact, bool) else str(exact))
    return k.to_term(exact) if symbol.sort in ("real", "integer") else value
