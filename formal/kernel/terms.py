"""Terms of simply typed higher-order logic.

Bound variables are indices, so nothing can be captured. Terms are kept beta- and eta-normal and
are shared: two terms are the same formula exactly if `a is b`. `a == b` builds an equation.

The examples take the kernel's public names, the real variables x and y, and the integer variable n.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import chain
from operator import is_not
from typing import Any, ClassVar, TypeAlias
from weakref import ref

from formal.kernel.sorts import (
    ALPHA,
    BETA,
    BOOL,
    INT,
    REAL,
    Fun,
    KernelError,
    List,
    Sealed,
    Set,
    Sort,
    is_set,
    require,
    seal,
)

Value: TypeAlias = "Term | int | Fraction | Sequence[Value]"
# The sort of each application that has passed the checks, by its symbol, wanted sort and arguments' sorts.
_WELL_SORTED: dict[tuple[object, ...], Sort] = {}


class Symbol(Sealed):
    """A constant. Calling it builds a term; ints, fractions and lists become terms on the way."""

    __slots__ = ("kind", "name", "params", "result")
    name: str
    params: tuple[Sort, ...]
    result: Sort
    kind: str  # builtin, primitive, definable, constructor, selector or tester
    wrong_count: ClassVar[Callable[[Symbol, Sequence[Value]], str]] = lambda s, _: f"{s} takes {s.params}"

    def __repr__(self) -> str:
        return self.name

    def __call__(self, *args: Value, sort: Sort | None = None) -> Term:
        shape = (self, sort, *[arg.sort if type(arg) is Term else None for arg in args])
        if shape in _WELL_SORTED:
            return rebuild(self, args, _WELL_SORTED[shape])  # type: ignore[arg-type]  # they are all terms
        params = self.params * len(args) if self in (AND, OR) and len(args) > 1 else self.params
        if len(args) != len(params):
            raise KernelError(Symbol.wrong_count(self, args))
        found: dict[Sort, Sort] = {}
        pairs = list(zip(params, args, strict=True))
        require(sort is None or self.result.match(sort, found), f"{self.name} has no value of sort {sort}")
        # Integers go last, since they turn into reals where another argument asks for it.
        for param, arg in sorted(pairs, key=lambda pair: _flexibility(pair[1])):
            if not param.variables() <= found.keys():
                param.match(to_term(arg).sort, found)
        require(self.result.variables() <= found.keys(), f"the sort of {self.name} is not determined")
        terms = [to_term(arg, param.substitute(found), self.name) for param, arg in pairs]
        require(self not in ARITHMETIC or terms[0].sort in (INT, REAL), f"{self.name} needs numbers")
        result = _WELL_SORTED[self, sort, *[term.sort for term in terms]] = self.result.substitute(found)
        return rebuild(self, tuple(terms), result)


def _flexibility(value: Value) -> int:
    if isinstance(value, Term):
        return int(value.sort is INT)
    return 0 if type(value) is Fraction else 2


class Term(Sealed):
    """`head` is a Symbol, or "var", "number", "bound" or "lambda" with the name, value or index in `data`."""

    __slots__ = ("args", "data", "head", "loose", "sort")
    head: Symbol | str
    data: Any
    args: tuple[Term, ...]
    sort: Sort
    loose: int  # bit i is set if index i is not bound within the term
    display: ClassVar[Callable[[Term], str]] = lambda t: f"{t.head}({t.data if not t.args else t.args})"

    def __repr__(self) -> str:
        return Term.display(self)

    def __bool__(self) -> bool:
        raise KernelError("a formula has no Python truth value: use And, Or, Not and If, or compare by `is`")

    __hash__ = object.__hash__

    # fmt: off
    def __eq__(self, other: Value) -> Term: return EQ(self, other)  # type: ignore[override]
    def __ne__(self, other: Value) -> Term: return NOT(EQ(self, other))  # type: ignore[override]
    def __lt__(self, other: Value) -> Term: return LT(self, other)
    def __gt__(self, other: Value) -> Term: return LT(other, self)
    def __le__(self, other: Value) -> Term: return (SUBSET if is_set(self.sort) else LE)(self, other)
    def __ge__(self, other: Value) -> Term: return (SUBSET if is_set(self.sort) else LE)(other, self)
    def __add__(self, other: Value) -> Term: return ADD(self, other)
    def __radd__(self, other: Value) -> Term: return ADD(other, self)
    def __sub__(self, other: Value) -> Term: return (DIFF if is_set(self.sort) else SUB)(self, other)
    def __rsub__(self, other: Value) -> Term: return SUB(other, self)
    def __mul__(self, other: Value) -> Term: return MUL(self, other)
    def __rmul__(self, other: Value) -> Term: return MUL(other, self)
    def __truediv__(self, other: Value) -> Term: return DIV(self, other)
    def __rtruediv__(self, other: Value) -> Term: return DIV(other, self)
    def __neg__(self) -> Term: return NEG(self)
    def __and__(self, other: Term) -> Term: return (INTER if is_set(self.sort) else AND)(self, other)
    def __or__(self, other: Term) -> Term: return (UNION if is_set(self.sort) else OR)(self, other)
    def __invert__(self) -> Term: return NOT(self)
    def __call__(self, *args: Value) -> Term: return reduce(APPLY, args, self)
    # fmt: on

    def __pow__(self, exponent: int) -> Term:
        """Repeated multiplication, so that x**0 is 1 for every x."""
        require(type(exponent) is int and 0 <= exponent <= 1000, "** takes an integer from 0 to 1000")
        return reduce(MUL, [self] * exponent) if exponent else to_term(1, self.sort)


_TERMS: dict[tuple[object, ...], ref[Term]] = {}  # a WeakValueDictionary would double the cost of a term


def make_term(head: Symbol | str, data: Any, args: tuple[Term, ...], sort: Sort) -> Term:
    key = (head, data.as_integer_ratio() if head == "number" else data, sort, *map(id, args))
    if (known := _TERMS.get(key)) is None or (term := known()) is None:
        loose = 1 << data if head == "bound" else 0
        for arg in args:
            loose |= arg.loose >> (head == "lambda")
        term = seal(Term, head=head, data=data, args=args, sort=sort, loose=loose)
        _TERMS[key] = ref(term, lambda dead: _TERMS.get(key) is dead and _TERMS.pop(key))
    return term


def rebuild(head: Symbol | str, args: tuple[Term, ...], sort: Sort) -> Term:
    """The normal form of a node whose arguments are normal and well sorted."""
    if head is APPLY and args[0].head == "lambda":
        return _shift(args[0].args[0], -1, args[1])
    if head == "lambda" and args[0].head is APPLY:
        function, last = args[0].args
        if last.head == "bound" and last.data == 0 and not function.loose & 1:
            return _shift(function, -1)
    if head is TO_REAL and args[0].head == "number":
        return make_term("number", args[0].data, (), REAL)
    return make_term(head, None, args, sort)


def transform(root: Term, replace: Callable[[Term, int], Term | None]) -> Term:
    """Rebuild a term, taking `replace(subterm, binder depth)` wherever that is not None."""
    done: dict[tuple[int, int], Term] = {}
    stack = [(root, 0, False)]
    while stack:
        term, depth, ready = stack.pop()
        key, inner = (id(term), depth), depth + (term.head == "lambda")
        if ready:
            args = tuple([done[id(arg), inner] for arg in term.args])
            done[key] = rebuild(term.head, args, term.sort) if any(map(is_not, args, term.args)) else term
        elif key not in done:
            if (new := replace(term, depth)) is not None:
                done[key] = new
            else:
                stack += [(term, depth, True), *[(arg, inner, False) for arg in reversed(term.args)]]
    return done[id(root), 0]


def _shift(body: Term, by: int, value: Term | None = None) -> Term:
    """Add `by` to the loose indices; with a value, index 0 becomes that value."""

    def replace(term: Term, depth: int) -> Term | None:
        if not term.loose >> depth:
            return term
        if term.head != "bound":
            return None
        if term.data == depth and value is not None:
            return _shift(value, depth)
        return make_term("bound", term.data + by, (), term.sort)

    return transform(body, replace) if body.loose else body


def subterms(*roots: Term, children: Callable[[Term], Sequence[Term]] = lambda t: t.args) -> Iterator[Term]:
    """Each distinct subterm once, arguments first.

    >>> list(subterms(x * y + x))
    [x, y, x·y, x·y + x]
    """
    seen: set[Term] = set()
    path, unvisited = [], [iter(roots)]
    while unvisited:
        for term in unvisited[-1]:
            if term not in seen:
                seen.add(term)
                path.append(term)
                unvisited.append(iter(children(term)))
                break
        else:
            unvisited.pop()
            if path:
                yield path.pop()


@lru_cache(maxsize=4096)  # the same few statements are instantiated again and again
def _parts_in_order(term: Term) -> tuple[Term, ...]:
    return tuple(subterms(term))


def free_variables(*terms: Term) -> dict[Term, None]:
    """In order of appearance. A dictionary, because `in` on a list of terms would build equations.

    >>> list(free_variables(ForAll([x], x > y)))
    [y]
    """
    return {term: None for term in subterms(*terms) if term.head == "var"}


def checked(term: Term, sort: Sort | None = None) -> Term:
    """The gate through which every term enters a rule."""
    if type(term) is not Term:
        raise KernelError(f"expected a term, not the {type(term).__name__} {term!r}")
    require(not term.loose, "the inside of a binder is not a term on its own")
    if sort is not None and term.sort is not sort:
        raise KernelError(f"expected a term of sort {sort}, but {term} has sort {term.sort}")
    return term


def substitute(term: Term, values: Mapping[Term, Term], sorts: Mapping[Sort, Sort] | None = None) -> Term:
    """Replace variables and sort variables at once. Each value has its variable's new sort.

    >>> substitute(x + y, {x: y, y: x})
    y + x
    """
    return substituted([term], values, sorts or {})[0]


def substituted(terms: Sequence[Term], values: Mapping[Term, Term], sorts: Mapping[Sort, Sort]) -> list[Term]:
    """The same for several terms. Only the parts that change are built again."""
    values, sorts = dict(values), dict(sorts)
    require(all(key.variables() == {key} and not key.args for key in sorts), "only sort variables vary")
    require(all(type(sort) is Sort for pair in sorts.items() for sort in pair), "expected sorts")
    for variable, value in values.items():
        require(checked(variable).head == "var", "only a variable can be given a value")
        checked(value, variable.sort.substitute(sorts))
    for part in chain.from_iterable(map(_parts_in_order, map(checked, terms))):
        if (sorts or not values.keys().isdisjoint(part.args)) and part not in values:
            head, sort = part.head, part.sort.substitute(sorts) if sorts else part.sort
            args = tuple(map(values.get, part.args, part.args))
            values[part] = rebuild(head, args, sort) if args else make_term(head, part.data, (), sort)
    return [values.get(term, term) for term in terms]


def to_term(value: Value, sort: Sort | None = None, where: str = "this place") -> Term:
    """Exact values only: a float or a Python bool is refused.

    >>> to_term([1, x]).sort
    List(Real)
    """
    if isinstance(value, list | tuple):
        element = sort.args[0] if sort and sort.name == "List" else None
        require(element or value, "the sort of this empty list is not determined: write nil(sort)")
        element = element or to_term(min(value, key=_flexibility)).sort
        term = reduce(lambda rest, x: CONS(x, rest, sort=rest.sort), value[::-1], NIL(sort=List(element)))
    elif type(value) is int or type(value) is Fraction:
        term = make_term("number", Fraction(value), (), INT if type(value) is int else REAL)
    elif isinstance(value, Term):
        term = value
    else:
        raise KernelError(f"{value!r} is not a term: numbers must be exact, as int or Fraction")
    if term.sort is INT and sort is REAL:
        return rebuild(TO_REAL, (term,), REAL)
    if sort is not None and term.sort is not sort:
        raise KernelError(f"{where} needs sort {sort}, but {term} has sort {term.sort}")
    return term


def Var(name: str, sort: Sort) -> Term:
    """A variable. It has nothing to do with a constant of the same name.

    >>> Var("x", REAL) is x, Var("x", INT) is x
    (True, False)
    """
    require(type(name) is str and type(sort) is Sort, "a variable has a name and a sort")
    return make_term("var", name, (), sort)


def Lambda(variable: Term, body: Value) -> Term:
    """The function of `variable`; with a formula as body, the set of its solutions.

    >>> Lambda(x, x + 1)(y)
    y + 1
    """
    require(checked(variable).head == "var", "only a variable can be bound")
    inside = checked(to_term(body))
    bound = transform(inside, lambda t, at: make_term("bound", at, (), t.sort) if t is variable else None)
    return rebuild("lambda", (bound,), Fun(variable.sort, inside.sort))


def make_symbol(name: str, *signature: Sort, kind: str = "builtin") -> Symbol:
    require(signature and all(type(sort) is Sort for sort in signature), f"{name} needs a list of sorts")
    symbol: Symbol = seal(Symbol, name=name, params=signature[:-1], result=signature[-1], kind=kind)
    return symbol


# A built-in symbol is named as in SMT-LIB, or as in z3 for the operations on sets.
_SET = Set(ALPHA)
TRUE, FALSE = (make_term(make_symbol(name, BOOL), None, (), BOOL) for name in ("true", "false"))
NOT, AND, OR = (make_symbol(name, BOOL, BOOL) for name in ("not", "and", "or"))
IMPLIES, ITE = make_symbol("=>", BOOL, BOOL, BOOL), make_symbol("ite", BOOL, ALPHA, ALPHA, ALPHA)
EQ, LT, LE = (make_symbol(name, ALPHA, ALPHA, BOOL) for name in ("=", "<", "<="))
ADD, SUB, MUL = (make_symbol(name, ALPHA, ALPHA, ALPHA) for name in "+-*")
NEG, DIV = make_symbol("-", ALPHA, ALPHA), make_symbol("/", REAL, REAL, REAL)
ARITHMETIC = (LT, LE, ADD, SUB, MUL, NEG)
TO_REAL, FLOOR = make_symbol("to_real", INT, REAL), make_symbol("to_int", REAL, INT)
UNION, INTER, DIFF = (make_symbol(name, _SET, _SET, _SET) for name in ("union", "intersection", "setminus"))
SUBSET, EMPTY = make_symbol("subset", _SET, _SET, BOOL), make_symbol("empty", _SET)
FORALL, EXISTS = make_symbol("forall", _SET, BOOL), make_symbol("exists", _SET, BOOL)
APPLY = make_symbol("apply", Fun(ALPHA, BETA), ALPHA, BETA)
CHOOSE = make_symbol("choose", _SET, ALPHA, kind="primitive")
NIL = make_symbol("nil", List(ALPHA), kind="constructor")
CONS = make_symbol("cons", ALPHA, List(ALPHA), List(ALPHA), kind="constructor")


def And(*parts: Term) -> Term:
    """The conjunction of any number of formulas.

    >>> And(x > 0, y > 0), And()
    (x > 0 ∧ y > 0, true)
    """
    return AND(*parts) if len(parts) > 1 else to_term(parts[0], BOOL) if parts else TRUE


def ForAll(variables: Sequence[Term], body: Term) -> Term:
    """The formula, for all values of the variables.

    >>> ForAll([x], x * x >= 0)
    ∀x. x² ≥ 0
    """
    return reduce(lambda inner, variable: FORALL(Lambda(variable, inner)), reversed(variables), body)
