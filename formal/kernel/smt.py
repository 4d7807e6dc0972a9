"""The text that the solver sees: a first-order SMT-LIB script that is unsatisfiable only if the goal follows.

Sets are arrays of Booleans. Other functions are values of a declared sort, with a declared `apply`.
A lambda is a declared function of its free parts. What is only declared can but weaken the solver.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

from formal.kernel.datatypes import constructors, field_sorts
from formal.kernel.sorts import BOOL, INT, REAL, Sort, is_set
from formal.kernel.terms import APPLY, EMPTY, EXISTS, FORALL, Symbol, Term, make_term, subterms, transform


def _call(name: str, args: Sequence[str]) -> str:
    return f"({name} {' '.join(args)})" if args else name


@lru_cache(maxsize=1024)  # the steps of a proof have most of their facts in common
def _lift(function: Term) -> tuple[Term, tuple[Term, ...], tuple[Term, ...]]:
    """A lambda with a hole for each largest part that does not depend on its argument; holes; parts."""
    holes: dict[Term, Term] = {}

    def cut(term: Term, _: int) -> Term | None:
        if term.loose or term is function:
            return None
        return holes.setdefault(term, make_term("hole", len(holes), (), term.sort))

    return transform(function, cut), tuple(holes.values()), tuple(holes)


class Script:
    """`text` asserts the formulas; `names` maps free variables, among other things, to their names."""

    def __init__(self, formulas: Sequence[Term]) -> None:
        self.names: dict[object, str] = {}
        self._datatypes: dict[Sort, str] = {}
        self._lines: list[str] = []
        self._lines += [f"(assert {each})" for each in self._expressions(formulas, None)]
        opaque = [key for key in self.names if type(key) is Sort and key not in self._datatypes]
        lines = [f"(declare-sort {self.names[sort]} 0)" for sort in opaque]
        if self._datatypes:
            heads = " ".join(f"({self._sort(sort)} 0)" for sort in self._datatypes)
            lines.append(f"(declare-datatypes ({heads}) ({' '.join(self._datatypes.values())}))")
        self.text = "\n".join(lines + self._lines)

    def _name(self, key: object, hint: object) -> str:
        """Users' text never reaches the solver as it is; the number keeps names apart."""
        letters = re.sub("[^A-Za-z_]", "", str(hint))[:40] or "v"
        return self.names.setdefault(key, f"{letters}_{len(self.names)}")

    def _sort(self, sort: Sort) -> str:
        if sort in (BOOL, INT, REAL):
            return sort.name
        if is_set(sort):
            return f"(Array {self._sort(sort.args[0])} Bool)"
        return self.names.get(sort) or self._name(sort, sort.name)

    def _function(self, key: object, hint: object, args: Sequence[Term], sort: Sort) -> str:
        if key not in self.names:
            params = " ".join(self._sort(arg.sort) for arg in args)
            self._lines.append(f"(declare-fun {self._name(key, hint)} ({params}) {self._sort(sort)})")
        return self.names[key]

    def _datatype_symbol(self, symbol: Symbol, sort: Sort) -> str:
        if sort not in self._datatypes:
            cases = []
            for each in constructors(sort):
                pairs = zip(each.selectors, field_sorts(each, sort), strict=True)
                fields = [f"({self._name((pick, sort), pick)} {self._sort(field)})" for pick, field in pairs]
                name = self._name((each.make, sort), each.make)
                self.names[each.test, sort] = f"(_ is {name})"
                cases.append(f"({' '.join([name, *fields])})")
            self._datatypes[sort] = f"({' '.join(cases)})"
        return self.names[symbol, sort]

    def _children(self, term: Term) -> tuple[Term, ...]:
        if term.head == "lambda":
            return _lift(term)[2]
        return () if term.head in (FORALL, EXISTS) else term.args

    def _expressions(self, roots: Sequence[Term], lets: list[str] | None) -> list[str]:
        """Long subterms get a name: by `let` under a binder, and by `define-fun` outside."""
        text: dict[Term, str] = {}
        for term in subterms(*roots, children=self._children):
            text[term] = self._node(term, [text[child] for child in self._children(term)])
            if len(text[term]) > 200:
                name = self._name(object(), "t")
                if lets is None:
                    self._lines.append(f"(define-fun {name} () {self._sort(term.sort)} {text[term]})")
                else:
                    lets.append(f"(let (({name} {text[term]})) ")
                text[term] = name
        return [text[root] for root in roots]

    def _scope(self, body: Term) -> str:
        lets: list[str] = []
        (text,) = self._expressions([body], lets)
        return "".join(lets) + text + ")" * len(lets)

    def _binders(self, *holes: Term) -> str:
        return " ".join(f"({self._name(hole, 'x')} {self._sort(hole.sort)})" for hole in holes)

    def _apply(self, sort: Sort) -> str:
        holes = [make_term("hole", 0, (), each) for each in (sort, sort.args[0])]
        return "select" if is_set(sort) else self._function((APPLY, sort), "apply", holes, sort.args[1])

    def _lambda(self, function: Term) -> str:
        shape, holes, _ = _lift(function)
        if shape not in self.names:
            name = self._function(shape, "lambda", holes, shape.sort)
            point = make_term("hole", object(), (), shape.sort.args[0])
            binders = self._binders(*holes, point)
            lifted = _call(name, [self.names[hole] for hole in holes])
            left = _call(self._apply(shape.sort), [lifted, self.names[point]])
            body = self._scope(shape(point))
            self._lines.append(f"(assert (forall ({binders}) (! (= {left} {body}) :pattern ({left}))))")
        return self.names[shape]

    def _node(self, term: Term, args: list[str]) -> str:
        head, sort = term.head, term.sort
        if head == "number":
            # Python refuses to write an integer of thousands of digits, but not a Decimal, which is exact.
            size, below = Decimal(abs(term.data.numerator)), Decimal(term.data.denominator)
            text = str(size) if sort is INT else f"{size}.0" if below == 1 else f"(/ {size}.0 {below}.0)"
            return f"(- {text})" if term.data < 0 else text
        if head == "lambda":
            return _call(self._lambda(term), args)
        if not isinstance(head, Symbol):
            return self._function(term, term.data, (), sort)
        if head in (FORALL, EXISTS):
            point = make_term("hole", object(), (), term.args[0].sort.args[0])
            return f"({head.name} ({self._binders(point)}) {self._scope(term.args[0](point))})"
        if head is EMPTY:
            return f"((as const {self._sort(sort)}) false)"
        if head.kind == "builtin":
            return _call(self._apply(term.args[0].sort) if head is APPLY else head.name, args)
        if head.kind in ("constructor", "selector", "tester"):
            datatype = sort if head.kind == "constructor" else term.args[0].sort
            return _call(self._datatype_symbol(head, datatype), args)
        signature = (head, sort, *[arg.sort for arg in term.args])
        return _call(self._function(signature, head, term.args, sort), args)
