"""Formulas as a self-contained script in standard SMT-LIB 2.6.

This is a second translation, written apart from the kernel's, so that a replay tests that one too.
A set is an array of Booleans, and each set operation is declared with the axiom that defines it.
Any other function is a value of a declared sort, with a declared `apply`. So is a set of sets, since
not every solver lets an array index another; it gets the axiom of extensionality.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import count

from formal import kernel as k
from formal.kernel import Sort, Symbol, Term

__all__ = ["smtlib"]

_LONG = 120
_MEMBERSHIP = {k.UNION: "(or {} {})", k.INTER: "(and {} {})", k.DIFF: "(and {} (not {}))"}
_FINITE = {k.UNION: "set.union", k.INTER: "set.inter", k.DIFF: "set.minus", k.SUBSET: "set.subset"}


def smtlib(formulas: Sequence[Term], *, finite_sets: bool = False) -> str:
    """A script that asserts the formulas and asks whether they can all hold.

    `finite_sets` uses cvc5's own theory of sets, which is not standard. It changes the question
    unless the formulas are free of quantifiers and lambdas, so it is refused for others.

    >>> x = k.Var("x", k.REAL)
    >>> print(smtlib([x * x < 0]))
    (set-info :smt-lib-version 2.6)
    (set-logic ALL)
    (declare-fun x.1 () Real)
    (assert (< (* x.1 x.1) 0.0))
    (check-sat)
    """
    if finite_sets and has_binder(formulas):
        raise ValueError("under a quantifier or a lambda, sets may be infinite")
    return _Writer(finite_sets).script(formulas)


def has_binder(formulas: Sequence[Term]) -> bool:
    return any(term.head in ("lambda", k.FORALL, k.EXISTS) for term in k.subterms(*formulas))


def _call(name: str, args: Sequence[str]) -> str:
    return f"({name} {' '.join(args)})" if args else name


def _number(term: Term) -> str:
    # Python refuses to write an int of thousands of digits, but not a Decimal.
    top, bottom = Decimal(abs(term.data.numerator)), Decimal(term.data.denominator)
    size = str(top) if term.sort is k.INT else f"{top}.0" if bottom == 1 else f"(/ {top}.0 {bottom}.0)"
    return f"(- {size})" if term.data < 0 else size


def _parameters(function: Term) -> list[Term]:
    """The largest parts of a lambda that do not depend on its argument."""
    inside = k.subterms(function.args[0], children=lambda term: term.args if term.loose else ())
    return [term for term in inside if not term.loose]


class _Writer:
    def __init__(self, finite_sets: bool) -> None:
        self.finite_sets = finite_sets
        self.names: dict[object, str] = {}
        self.sorts: list[str] = []
        self.datatypes: dict[str, str] = {}
        self.lines: list[str] = []
        self.serial = count(1)

    def script(self, formulas: Sequence[Term]) -> str:
        self.taken = {each.data for each in k.free_variables(*formulas)}
        claims = [f"(assert {each})" for each in self.write(formulas, {}, 0, None)]
        if self.datatypes:
            heads = " ".join(f"({name} 0)" for name in self.datatypes)
            self.sorts.append(f"(declare-datatypes ({heads}) ({' '.join(self.datatypes.values())}))")
        head = ["(set-info :smt-lib-version 2.6)", "(set-logic ALL)"]
        return "\n".join([*head, *self.sorts, *self.lines, *claims, "(check-sat)"])

    def name(self, key: object, hint: object) -> str:
        """Only the letters of a user's name get through; the number keeps names apart."""
        if key not in self.names:
            self.names[key] = f"{re.sub('[^A-Za-z_]', '', str(hint))[:40] or 'v'}.{next(self.serial)}"
        return self.names[key]

    def sort(self, sort: Sort) -> str:
        if sort in (k.BOOL, k.INT, k.REAL):
            return sort.name
        if self.is_built_in(sort):
            element = self.sort(sort.args[0])
            return f"(Set {element})" if self.finite_sets else f"(Array {element} Bool)"
        if sort not in self.names:
            self.sorts.append(f"(declare-sort {self.name(sort, sort.name)} 0)")
            if k.is_set(sort):
                differ = self.declare(("differ", sort), "differ", [sort, sort], sort.args[0])
                sets, agree = self.names[sort], self.agree(sort, "A", "B")
                self.lines.append(
                    f"(assert (forall ((A {sets}) (B {sets})) "
                    f"(! (=> {agree} (= A B)) :pattern (({differ} A B)))))"
                )
        return self.names[sort]

    def is_built_in(self, sort: Sort) -> bool:
        return k.is_set(sort) and (self.finite_sets or not k.is_set(sort.args[0]))

    def agree(self, sort: Sort, left: str, right: str) -> str:
        """Two sets agree even at the point where they would differ."""
        point = f"({self.names['differ', sort]} {left} {right})"
        return f"(= {self.apply(sort, left, point)} {self.apply(sort, right, point)})"

    def equal(self, sort: Sort, left: str, right: str) -> str:
        self.sort(sort)
        return self.agree(sort, left, right) if ("differ", sort) in self.names else f"(= {left} {right})"

    def datatype(self, sort: Sort) -> None:
        """A datatype stays a bare sort until a formula builds or takes apart one of its values."""
        name = self.sort(sort)
        if name in self.datatypes:
            return
        self.sorts.remove(f"(declare-sort {name} 0)")
        cases = []
        for each in k.constructors(sort):
            fields = zip(each.selectors, k.field_sorts(each, sort), strict=True)
            parts = [f"({self.name((pick, sort), pick)} {self.sort(field)})" for pick, field in fields]
            cases.append(f"({' '.join([self.name((each.make, sort), each.make), *parts])})")
            self.names[each.test, sort] = f"(_ is {self.names[each.make, sort]})"
        self.datatypes[name] = f"({' '.join(cases)})"

    def declare(self, key: object, hint: object, params: Sequence[Sort], result: Sort) -> str:
        if key not in self.names:
            signature = f"({' '.join(map(self.sort, params))}) {self.sort(result)}"
            self.lines.append(f"(declare-fun {self.name(key, hint)} {signature})")
        return self.names[key]

    def apply(self, sort: Sort, function: str, point: str) -> str:
        if not self.is_built_in(sort):
            self.sort(sort)
            head = self.declare(("apply", sort), "apply", [sort, sort.args[0]], sort.args[1])
            return f"({head} {function} {point})"
        return f"(set.member {point} {function})" if self.finite_sets else f"(select {function} {point})"

    def set_operation(self, symbol: Symbol, sort: Sort, args: Sequence[str]) -> str:
        sets, elements = self.sort(sort), self.sort(sort.args[0])
        if self.finite_sets:
            return f"(as set.empty {sets})" if symbol is k.EMPTY else _call(_FINITE[symbol], args)
        if symbol is k.SUBSET:
            return self.equal(
                sort, self.set_operation(k.DIFF, sort, args), self.set_operation(k.EMPTY, sort, [])
            )
        if (symbol, sort) not in self.names:
            name = self.declare((symbol, sort), symbol, [sort] * len(args), sort)
            made = _call(name, "AB"[: len(args)])
            in_made, in_a, in_b = (self.apply(sort, each, "x") for each in (made, "A", "B"))
            if symbol is k.EMPTY:
                self.lines.append(f"(assert (forall ((x {elements})) (not {in_made})))")
            else:
                self.lines.append(
                    f"(assert (forall ((A {sets}) (B {sets}) (x {elements})) "
                    f"(! (= {in_made} {_MEMBERSHIP[symbol].format(in_a, in_b)}) "
                    f":pattern ({in_made}) :pattern ({made} {in_a}) :pattern ({made} {in_b}))))"
                )
        return _call(self.names[symbol, sort], args)

    def body(self, function: Term, known: dict[Term, str], depth: int) -> str:
        """The function's value at the variable x{depth}."""
        while (name := f"bound {next(self.serial)}") in self.taken:
            continue
        point = k.Var(name, function.sort.args[0])
        lets: list[str] = []
        (text,) = self.write([function(point)], known | {point: f"x{depth}"}, depth + 1, lets)
        return "".join(lets) + text + ")" * len(lets)

    def lifted(self, function: Term) -> str:
        """A lambda is a declared function of its parameters; lambdas of one shape share it."""
        parts = _parameters(function)
        known = {part: f"a{index}" for index, part in enumerate(parts)}
        body, sorts = self.body(function, known, 0), [part.sort for part in parts]
        if (key := (body, function.sort, *sorts)) not in self.names:
            name = self.declare(key, "lambda", sorts, function.sort)
            binders = [f"({known[part]} {self.sort(part.sort)})" for part in parts]
            binders.append(f"(x0 {self.sort(function.sort.args[0])})")
            value = self.apply(function.sort, _call(name, list(known.values())), "x0")
            self.lines.append(
                f"(assert (forall ({' '.join(binders)}) (! (= {value} {body}) :pattern ({value}))))"
            )
        return self.names[key]

    def write(
        self, roots: Sequence[Term], known: dict[Term, str], depth: int, lets: list[str] | None
    ) -> list[str]:
        """A long subterm is written once: by `define-fun`, or under a binder by `let`."""

        def children(term: Term) -> Sequence[Term]:
            if term in known or term.head in (k.FORALL, k.EXISTS):
                return ()
            return _parameters(term) if term.head == "lambda" else term.args

        text = dict(known)
        for term in k.subterms(*roots, children=children):
            if term in known:
                continue
            written = self.node(term, [text[child] for child in children(term)], known, depth)
            if len(written) <= _LONG:
                text[term] = written
            elif lets is None:
                text[term] = self.name(("shared", term), "t")
                self.lines.append(f"(define-fun {text[term]} () {self.sort(term.sort)} {written})")
            else:
                text[term] = f"t{depth}_{len(lets)}"
                lets.append(f"(let (({text[term]} {written})) ")
        return [text[root] for root in roots]

    def node(self, term: Term, args: list[str], known: dict[Term, str], depth: int) -> str:
        head, sorts = term.head, [arg.sort for arg in term.args]
        if head == "number":
            return _number(term)
        if head == "lambda":
            return _call(self.lifted(term), args)
        if not isinstance(head, Symbol):
            return self.declare(term, term.data, [], term.sort)
        if head in (k.FORALL, k.EXISTS):
            binder = f"(x{depth} {self.sort(sorts[0].args[0])})"
            return f"({head.name} ({binder}) {self.body(term.args[0], known, depth)})"
        if head is k.APPLY:
            return self.apply(sorts[0], *args)
        if head is k.EQ:
            return self.equal(sorts[0], *args)
        if head is k.EMPTY or head in _FINITE:
            return self.set_operation(head, sorts[0] if sorts else term.sort, args)
        if head.kind == "builtin":
            return _call(head.name, args)
        if head.kind in ("constructor", "selector", "tester"):
            sort = term.sort if head.kind == "constructor" else sorts[0]
            self.datatype(sort)
            return _call(self.names[head, sort], args)
        return _call(self.declare((head, term.sort, *sorts), head, sorts, term.sort), args)
