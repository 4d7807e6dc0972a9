"""Lists, their sub-lists, and sums and products over them.

Main definitions: `append`, `length`, `mem`, `list_map`, `flat`, `every`, `is_sublist`,
`nonempty_sublists`, `list_prod`, `list_sum`, `one_minus_list`, `sum_over`, `prod_over`.
Main result: `mem_nonempty_sublists`.
"""

from formal.tactics import *
from theories.foundations.letters import *
from formal.render.layout import LIST, PREFIX, PRODUCT, RELATION, SUM, set_notation

theory = Theory("Lists")

ITEM, OTHER = SortVar("a"), SortVar("b")
ITEMS, REALS = List(ITEM), List(REAL)
x, y = Vars("x y", ITEM)  # items of any sort, not only numbers
L, M, N, S = Vars("L M N S", ITEMS)  # lists of any items, not only of events
LL, MM = Vars("LL MM", List(ITEMS))
Q, R = Vars("Q R", REALS)
f, g, P = Var("f", Fun(ITEM, OTHER)), Var("g", Fun(ITEM, REAL)), Var("P", Set(ITEM))
NIL = nil(ITEM)

append = theory.recursive(
    "append",
    [ITEMS, ITEMS, ITEMS],
    lambda append: [append(NIL, M) == M, append(cons(x, L), M) == cons(x, append(L, M))],
    "One list followed by another.",
)
length = theory.recursive(
    "length",
    [ITEMS, INT],
    lambda length: [length(NIL) == 0, length(cons(x, L)) == length(L) + 1],
    "The number of items.",
)
mem = theory.recursive(
    "mem",
    [ITEM, ITEMS, BOOL],
    lambda mem: [mem(y, NIL) == FALSE, mem(y, cons(x, L)) == Or(y == x, mem(y, L))],
    "The item occurs in the list.",
)
list_map = theory.recursive(
    "list_map",
    [f.sort, ITEMS, List(OTHER)],
    lambda each: [each(f, NIL) == [], each(f, cons(x, L)) == cons(f(x), each(f, L))],
    "The function's value at each item.",
)
flat = theory.recursive(
    "flat",
    [List(ITEMS), ITEMS],
    lambda flat: [flat(nil(ITEMS)) == NIL, flat(cons(L, LL)) == append(L, flat(LL))],
    "The lists of a list, one after the other.",
)
every = theory.recursive(
    "every",
    [P.sort, ITEMS, BOOL],
    lambda every: [every(P, NIL) == TRUE, every(P, cons(x, L)) == And(member(x, P), every(P, L))],
    "Every item has the property.",
)
is_sublist = theory.recursive(
    "is_sublist",
    [ITEMS, ITEMS, BOOL],
    lambda sub: [
        sub(S, NIL) == (S == NIL),
        sub(S, cons(x, L)) == Or(sub(S, L), And(S != NIL, HD(S) == x, sub(TL(S), L))),
    ],
    "The first list is the second with any items left out.",
)
nonempty_sublists = theory.recursive(
    "nonempty_sublists",
    [ITEMS, List(ITEMS)],
    lambda subs: [
        subs(NIL) == [],
        subs(cons(x, L)) == cons([x], append(subs(L), list_map(Lambda(S, cons(x, S)), subs(L)))),
    ],
    "One sub-list for each non-empty choice of positions.",
)
list_prod = theory.recursive(
    "list_prod",
    [REALS, REAL],
    lambda prod: [prod([]) == 1, prod(cons(q, Q)) == q * prod(Q)],
    "The product of a list of numbers.",
)
list_sum = theory.recursive(
    "list_sum",
    [REALS, REAL],
    lambda total: [total([]) == 0, total(cons(q, Q)) == q + total(Q)],
    "The sum of a list of numbers.",
)
one_minus_list = theory.recursive(
    "one_minus_list",
    [REALS, REALS],
    lambda rest: [rest([]) == [], rest(cons(q, Q)) == cons(1 - q, rest(Q))],
    "One minus each number.",
)
sum_over = theory.recursive(
    "sum_over",
    [g.sort, ITEMS, REAL],
    lambda total: [total(g, NIL) == 0, total(g, cons(x, L)) == g(x) + total(g, L)],
    "The sum of a function over the items.",
)
prod_over = theory.recursive(
    "prod_over",
    [g.sort, ITEMS, REAL],
    lambda prod: [prod(g, NIL) == 1, prod(g, cons(x, L)) == g(x) * prod(g, L)],
    "The product of a function over the items.",
)
set_notation(append, "{0} ++ {1}", LIST)
set_notation(length, "|{0}|")
set_notation(mem, "{0} ∈ {1}", RELATION)
set_notation(is_sublist, "{0} ⊑ {1}", RELATION)
set_notation(list_prod, "∏{0}", PREFIX)
set_notation(list_sum, "∑{0}", PREFIX)
set_notation(one_minus_list, "[1 − q | q ∈ {0}]")
set_notation(list_map, "[{0.body} | {0.bound} ∈ {1}]")
set_notation(every, "∀{0.bound} ∈ {1}. {0.body}", 0)
set_notation(sum_over, "∑_({0.bound} ∈ {1}) {0.body}", SUM - 1, PRODUCT)
set_notation(prod_over, "∏_({0.bound} ∈ {1}) {0.body}", SUM - 1, PRODUCT)


@theory.theorem(shows=append(L, NIL) == L, automatic=True)
def append_nil(proof: Proof) -> None:
    """Appending nothing changes nothing."""
    proof.by_induction(L)


@theory.theorem(shows=append(append(L, M), N) == append(L, append(M, N)))
def append_assoc(proof: Proof) -> None:
    """Appending is associative."""
    proof.by_induction(L)


@theory.theorem(shows=length(L) >= 0, automatic=True)
def length_nonneg(proof: Proof) -> None:
    """No list has a negative length."""
    proof.by_induction(L)


@theory.theorem(shows=length(append(L, M)) == length(L) + length(M), automatic=True)
def length_append(proof: Proof) -> None:
    """Lengths add."""
    proof.by_induction(L)


@theory.theorem(shows=length(list_map(f, L)) == length(L), automatic=True)
def length_map(proof: Proof) -> None:
    """Mapping keeps the length."""
    proof.by_induction(L)


@theory.theorem(shows=mem(y, append(L, M)) == Or(mem(y, L), mem(y, M)), automatic=True)
def mem_append(proof: Proof) -> None:
    """An item of two lists joined is an item of one of them."""
    proof.by_induction(L)


@theory.theorem(shows=every(P, append(L, M)) == And(every(P, L), every(P, M)), automatic=True)
def every_append(proof: Proof) -> None:
    """A property of all items of two lists joined."""
    proof.by_induction(L)


@theory.theorem(shows=list_map(f, append(L, M)) == append(list_map(f, L), list_map(f, M)), automatic=True)
def map_append(proof: Proof) -> None:
    """Mapping goes through appending."""
    proof.by_induction(L)


@theory.theorem(shows=list_prod(append(Q, R)) == list_prod(Q) * list_prod(R), automatic=True)
def list_prod_append(proof: Proof) -> None:
    """Products multiply."""
    proof.by_induction(Q)


@theory.theorem(shows=sum_over(g, append(L, M)) == sum_over(g, L) + sum_over(g, M), automatic=True)
def sum_over_append(proof: Proof) -> None:
    """Sums add."""
    proof.by_induction(L)


@theory.theorem(shows=is_sublist(NIL, L), automatic=True)
def nil_is_sublist(proof: Proof) -> None:
    """Every item may be left out."""
    proof.by_induction(L)


@theory.theorem(
    shows=mem(M, list_map(Lambda(S, cons(x, S)), LL)) == And(M != NIL, HD(M) == x, mem(TL(M), LL))
)
def mem_map_cons(proof: Proof) -> None:
    """The lists that come of putting one item before each of some lists."""
    proof.by_induction(LL)


@theory.theorem(shows=mem(S, nonempty_sublists(L)) == And(S != NIL, is_sublist(S, L)))
def mem_nonempty_sublists(proof: Proof) -> None:
    """`nonempty_sublists` lists exactly the non-empty sub-lists."""
    proof.by_induction(L, mem_map_cons, nil_is_sublist(), generalising=[S])
