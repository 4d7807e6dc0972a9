"""Reliability block diagrams, and one theorem for every nesting of series and parallel.

A block is the event that a part works. A diagram is data: `atomic(A)`, or `series` or `parallel` of a
list of diagrams. `rbd_struct` is the event that it works, and `rbd_formula` is the number that an
engineer gets by multiplying through it. The two agree if the blocks are independent, which rules out
a block that occurs twice, unless its probability is 0 or 1.

Main definitions: `rbd_struct`, `rbd_blocks`, `rbd_formula`. Main result: `prob_rbd_struct_of_indep`.
Reference: M. Abdelghany and S. Tahar, "Formalization of RBD-based Cause Consequence Analysis in HOL", 2021.
"""

from theories.prelude import *
from formal.kernel import constructors
from theories.foundations import grouping
from theories.foundations.event_lists import EVENTS
from theories.foundations.grouping import prob_of_stands_for, stands_for, stands_for_empty, stands_for_inter
from theories.foundations.grouping import stands_for_self, stands_for_space, stands_for_union

theory = Theory("A diagram and its formula", uses=[grouping.theory])

RBD = datatype(
    "RBD",
    lambda rbd: {
        "atomic": {"atomic_block": EVENT},
        "series": {"in_series": List(rbd)},
        "parallel": {"in_parallel": List(rbd)},
    },
)
RBDS = List(RBD)
atomic, series, parallel = (each.make for each in constructors(RBD))
d, ds = Var("d", RBD), Var("ds", RBDS)  # a diagram, and a list of diagrams

rbd_struct = declare("rbd_struct", SPACE, RBD, EVENT)
rbd_struct_list = declare("rbd_struct_list", SPACE, RBDS, EVENTS)
theory.define(
    rbd_struct(p, atomic(A)) == A,
    rbd_struct(p, series(ds)) == inter_list(p, rbd_struct_list(p, ds)),
    rbd_struct(p, parallel(ds)) == union_list(rbd_struct_list(p, ds)),
    rbd_struct_list(p, []) == [],
    rbd_struct_list(p, cons(d, ds)) == cons(rbd_struct(p, d), rbd_struct_list(p, ds)),
    doc="The event that a diagram works: all parts of a series do, or some part of a parallel.",
)

rbd_blocks = declare("rbd_blocks", RBD, EVENTS)
rbd_blocks_list = declare("rbd_blocks_list", RBDS, EVENTS)
theory.define(
    rbd_blocks(atomic(A)) == [A],
    rbd_blocks(series(ds)) == rbd_blocks_list(ds),
    rbd_blocks(parallel(ds)) == rbd_blocks_list(ds),
    rbd_blocks_list([]) == [],
    rbd_blocks_list(cons(d, ds)) == append(rbd_blocks(d), rbd_blocks_list(ds)),
    doc="The blocks from left to right, each as often as it is drawn.",
)


def in_parallel(reliabilities: Term) -> Term:
    """1 − ∏(1 − r), over a list of numbers."""
    return 1 - list_prod(one_minus_list(reliabilities))


rbd_formula = declare("rbd_formula", SPACE, RBD, REAL)
rbd_formula_list = declare("rbd_formula_list", SPACE, RBDS, REALS)
theory.define(
    rbd_formula(p, atomic(A)) == prob(p, A),
    rbd_formula(p, series(ds)) == list_prod(rbd_formula_list(p, ds)),
    rbd_formula(p, parallel(ds)) == in_parallel(rbd_formula_list(p, ds)),
    rbd_formula_list(p, []) == [],
    rbd_formula_list(p, cons(d, ds)) == cons(rbd_formula(p, d), rbd_formula_list(p, ds)),
    doc="The textbook calculation: ∏r in series, and 1 − ∏(1 − r) in parallel.",
)

rbd_list = theory.recursive(
    "rbd_list",
    [EVENTS, RBDS],
    lambda each: [each([]) == [], each(cons(A, L)) == cons(atomic(A), each(L))],
    "Each event as a diagram of one block.",
)


@theory.theorem(
    shows=And(
        rbd_struct_list(p, rbd_list(L)) == L,
        rbd_blocks_list(rbd_list(L)) == L,
        rbd_formula_list(p, rbd_list(L)) == list_prob(p, L),
    )
)
def rbd_list_meaning(proof: Proof) -> None:
    """Diagrams of one block each mean just their events."""
    proof.by_induction(L)


@theory.theorem(
    given=[prob_space(p), all_events(p, rbd_blocks(d))],
    shows=is_event(rbd_struct(p, d)),
    triggers=[rbd_struct(p, d)],
)
def rbd_struct_is_event(proof: Proof) -> None:
    """That a diagram of events works is an event."""
    parts = Implies(all_events(p, rbd_blocks_list(ds)), all_events(p, rbd_struct_list(p, ds)))
    proof.induct(d, A, alongside=[(ds, parts)])


def _stands_with(event: Term, blocks: Term, probability: Term) -> Term:
    return And(stands_for(p, event, blocks), prob(p, event) == probability)


@theory.theorem(
    given=independent_events(rbd_blocks(d)),
    shows=_stands_with(rbd_struct(p, d), rbd_blocks(d), rbd_formula(p, d)),
)
def rbd_struct_stands_for_blocks(proof: Proof) -> None:
    """A diagram stands for its blocks in any independent list, and has the probability of its formula."""
    parts, blocks, numbers = rbd_struct_list(p, ds), rbd_blocks_list(ds), rbd_formula_list(p, ds)
    joined = And(
        _stands_with(inter_list(p, parts), blocks, list_prod(numbers)),
        _stands_with(union_list(parts), blocks, in_parallel(numbers)),
    )
    one, _, _, empty, step = proof.induct(d, A, alongside=[(ds, Implies(independent_events(blocks), joined))])
    one.by(stands_for_self)
    empty.by(stands_for_space, stands_for_empty)
    step.assume()
    first = {"A": rbd_struct(p, d), "L": rbd_blocks(d), "M": blocks}
    step.use(mutual_indep_of_append(L=rbd_blocks(d), M=blocks))
    for rest, lemma in (inter_list(p, parts), stands_for_inter), (union_list(parts), stands_for_union):
        step.use(lemma(B=rest, **first))
        step.use(prob_of_stands_for(B=rest, **first))


@theory.theorem(given=independent_events(rbd_blocks(d)), shows=prob(p, rbd_struct(p, d)) == rbd_formula(p, d))
def prob_rbd_struct_of_indep(proof: Proof) -> None:
    """The textbook calculation is right for every nesting of series and parallel over independent blocks."""
    proof.by(rbd_struct_stands_for_blocks)
