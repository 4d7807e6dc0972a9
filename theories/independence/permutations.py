"""The papers' own definition of mutual independence, by permutations, and that it is ours.

The papers ask that the first n events of every permutation of the list multiply. `mutual_indep` asks it of
every sub-list. The two agree, because a sub-list can be moved to the front, and because neither an
intersection nor a product depends on the order.

Main definitions: `PERM`, `TAKE`. Main result: `mutual_indep_iff_perm_take`.
Reference: W. Ahmed and O. Hasan, "Formal Availability Analysis using Theorem Proving", 2016.
"""

from theories.prelude import *
from theories.foundations import independence
from theories.foundations.lists import ITEM, ITEMS, NIL

theory = Theory("Independence by permutations", uses=[independence.theory])

N, S, R = Vars("N S R", L.sort)
u, v = Vars("u v", ITEM)
U, V = Vars("U V", ITEMS)

occurrences = theory.recursive(
    "occurrences",
    [ITEM, ITEMS, INT],
    lambda count: [count(v, NIL) == 0, count(v, cons(u, U)) == If(v == u, 1, 0) + count(v, U)],
    "How often the item is listed.",
)
PERM = theory.definition(
    "PERM", [U, V], ForAll(u, occurrences(u, U) == occurrences(u, V)), "Two lists differ only in their order."
)
TAKE = theory.recursive(
    "TAKE",
    [INT, ITEMS, ITEMS],
    lambda take: [take(n, NIL) == NIL, take(n, cons(u, U)) == If(n <= 0, NIL, cons(u, take(n - 1, U)))],
    "The first n items.",
)
without_first = theory.recursive(
    "without_first",
    [ITEM, ITEMS, ITEMS],
    lambda rest: [rest(v, NIL) == NIL, rest(v, cons(u, U)) == If(v == u, U, cons(u, rest(v, U)))],
    "The list without the first occurrence of an item.",
)


def _product(listed: Term) -> Term:
    return list_prod(list_prob(p, listed))


def _multiplies(listed: Term) -> Term:
    return prob(p, inter_list(p, listed)) == _product(listed)


@theory.theorem(shows=occurrences(v, U) >= 0, automatic=True)
def occurrences_nonneg(proof: Proof) -> None:
    """No count is negative."""
    proof.by_induction(U)


@theory.theorem(shows=occurrences(v, append(U, V)) == occurrences(v, U) + occurrences(v, V), automatic=True)
def occurrences_append(proof: Proof) -> None:
    """Counts add."""
    proof.by_induction(U)


@theory.theorem(shows=occurrences(v, TAKE(n, U)) <= occurrences(v, U))
def occurrences_take(proof: Proof) -> None:
    """The first few items hold nothing more often than the whole list."""
    _, step = proof.induct(U, u, generalising=[n])
    step.by(at(step.hypothesis, n - 1), occurrences(v, NIL), occurrences(v, cons(u, TAKE(n - 1, U))), depth=0)


@theory.theorem(shows=TAKE(length(U), append(U, V)) == U)
def take_length_append(proof: Proof) -> None:
    """The first part of two lists joined."""
    none, _ = proof.induct(U)
    _, longer = none.cases(V == NIL)
    longer.have(V == cons(HD(V), TL(V)))


_FEWER = without_first(A, N)


@theory.theorem(
    given=[occurrences(A, N) > 0],
    shows=And(
        occurrences(B, N) == If(B == A, 1, 0) + occurrences(B, _FEWER),
        inter_list(p, N) == A & inter_list(p, _FEWER),
        _product(N) == prob(p, A) * _product(_FEWER),
    ),
)
def to_the_front(proof: Proof) -> None:
    """To move an event to the front changes no count, intersection or product."""
    _, step = proof.induct(N, C)
    _, later = step.cases(A == C)
    later.rewrite(later.have(without_first(A, cons(C, N)) == cons(C, _FEWER)))


def _no_more_often(first: Term, second: Term) -> Term:
    return ForAll(B, occurrences(B, first) <= occurrences(B, second))


def _in_order(listed: Term) -> Term:
    return And(is_sublist(S, L), inter_list(p, S) == inter_list(p, listed), _product(S) == _product(listed))


@theory.theorem(given=[_no_more_often(N, L)], shows=Exists(S, _in_order(N)))
def exists_sublist_in_order(proof: Proof) -> None:
    """Events drawn from a list in any order can be put in the list's own order."""
    none, step = proof.induct(L, A, generalising=[N])
    none.witness(N)
    _, longer = none.cases(N == [])
    longer.have(N == cons(HD(N), TL(N)))
    longer.by(at(longer.fact(_no_more_often(N, nil(EVENT))), HD(N)))
    hypothesis, drawn = step.forget(step.hypothesis, _no_more_often(N, cons(A, L)))
    for case, rest, found in zip(
        step.cases(occurrences(A, N) > 0), (_FEWER, N), (cons(A, S), S), strict=True
    ):
        with case.claim(_no_more_often(rest, L)) as block:
            block.fix(B)
            block.by(at(drawn, B), to_the_front())
        case.obtain(S, _in_order(rest), case.use(at(hypothesis, rest)))
        case.witness(found)
        case.by(to_the_front())


@theory.theorem(given=[is_sublist(S, L)], shows=And(length(S) <= length(L), Exists(R, PERM(L, append(S, R)))))
def exists_perm_of_sublist(proof: Proof) -> None:
    """A sub-list can be moved to the front."""
    others = Var("others", L.sort)
    none, step = proof.induct(L, A, generalising=[S])
    _, moved = none.parts()
    moved.witness(S)
    moved.rewrite(PERM)
    (hypothesis,) = step.forget(step.hypothesis)
    left_out, chosen = step.cases(is_sublist(S, L))
    chosen.have(S == cons(A, TL(S)))
    for case, shorter, rest in (left_out, S, cons(A, others)), (chosen, TL(S), others):
        case.obtain(others, PERM(L, append(shorter, others)), case.use(at(hypothesis, shorter)))
        _, moved = case.parts()
        moved.witness(rest)
        moved.rewrite(PERM)
        moved.fix(B)
        moved.by(at(moved.unfolded(PERM(L, append(shorter, others))), B))


_AS_PRINTED = ForAll([M, n], Implies([PERM(L, M), n >= 1, n <= length(L)], _multiplies(TAKE(n, M))))


@theory.theorem(given=[prob_space(p)], shows=mutual_indep(p, L) == _AS_PRINTED)
def mutual_indep_iff_perm_take(proof: Proof) -> None:
    """Every sub-list multiplies exactly if the first n events of every permutation do."""
    forward, backward = proof.parts()
    forward.assume()
    forward.fix(M, n)
    forward.assume()
    with forward.claim(_no_more_often(TAKE(n, M), L)) as block:
        block.fix(B)
        block.by(at(block.unfolded(PERM(L, M)), B), occurrences_take(v=B, U=M))
    forward.obtain(S, _in_order(TAKE(n, M)), forward.use(exists_sublist_in_order(N=TAKE(n, M))))
    forward.by(at(forward.unfolded(mutual_indep(p, L)), S))
    (printed,) = backward.forget(backward.assume())
    backward.rewrite(mutual_indep)
    backward.fix(S)
    backward.assume()
    none, some = backward.cases(S == [])
    none.by(_multiplies(nil(EVENT)))
    some.have(S == cons(HD(S), TL(S)))
    some.obtain(R, PERM(L, append(S, R)), some.use(exists_perm_of_sublist()))
    some.by(at(printed, append(S, R), length(S)), take_length_append(U=S, V=R))
