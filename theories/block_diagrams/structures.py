"""The usual shapes of a block diagram, over lists of events of any lengths.

Each is a diagram, so its formula is `prob_rbd_struct_of_indep` written out. Groups may differ in size
and may be empty: an empty series works, and an empty parallel does not.

Main definitions: `series_struct`, `parallel_struct`, `series_parallel_struct`, `parallel_series_struct`,
`four_level_struct`. Main results: `prob_series_parallel_of_indep`, `prob_four_level_of_indep`.
Reference: M. Abdelghany and S. Tahar, "Formalization of RBD-based Cause Consequence Analysis in HOL", 2021.
"""

from theories.prelude import *
from theories.block_diagrams import diagrams
from theories.block_diagrams.diagrams import RBD, in_parallel, parallel, prob_rbd_struct_of_indep, rbd_blocks
from theories.block_diagrams.diagrams import rbd_blocks_list, rbd_formula, rbd_formula_list, rbd_list
from theories.block_diagrams.diagrams import rbd_list_meaning, rbd_struct, rbd_struct_list, series
from theories.foundations import lists
from theories.foundations.event_lists import EVENTS
from theories.foundations.lists import ITEM, ITEMS, g, x

theory = Theory("Series and parallel structures", uses=[diagrams.theory])

LL = Var("LL", List(EVENTS))
LLL = Var("LLL", List(LL.sort))
LLLL = Var("LLLL", List(LLL.sort))
xs, xss = Var("xs", ITEMS), Var("xss", List(ITEMS))
xsss = Var("xsss", List(xss.sort))
xssss = Var("xssss", List(xsss.sort))
f = Var("f", Fun(ITEM, RBD))
independent = theory.section(*independent_events(L), variables=[x])

series_struct = theory.definition("series_struct", [p, L], inter_list(p, L), "All the parts work.")
parallel_struct = theory.definition("parallel_struct", [L], union_list(L), "Some part works.")
series_parallel_struct = theory.definition(
    "series_parallel_struct",
    [p, LL],
    series_struct(p, list_map(Lambda(L, parallel_struct(L)), LL)),
    "Stages in series, each of parts in parallel.",
)
parallel_series_struct = theory.definition(
    "parallel_series_struct",
    [p, LL],
    parallel_struct(list_map(Lambda(L, series_struct(p, L)), LL)),
    "Branches in parallel, each of parts in series.",
)
four_level_struct = theory.definition(
    "four_level_struct",
    [p, LLLL],
    series_struct(
        p,
        list_map(
            Lambda(LLL, parallel_struct(list_map(Lambda(LL, series_parallel_struct(p, LL)), LLL))), LLLL
        ),
    ),
    "A series of parallels of series of parallels.",
)


@theory.theorem(shows=rbd_struct_list(p, list_map(f, xs)) == list_map(Lambda(x, rbd_struct(p, f(x))), xs))
def rbd_struct_list_map(proof: Proof) -> None:
    """The events of a family of diagrams."""
    proof.by_induction(xs)


@theory.theorem(shows=rbd_formula_list(p, list_map(f, xs)) == list_map(Lambda(x, rbd_formula(p, f(x))), xs))
def rbd_formula_list_map(proof: Proof) -> None:
    """The formulas of a family of diagrams."""
    proof.by_induction(xs)


@theory.theorem(shows=rbd_blocks_list(list_map(f, xs)) == flat(list_map(Lambda(x, rbd_blocks(f(x))), xs)))
def rbd_blocks_list_map(proof: Proof) -> None:
    """The blocks of a family of diagrams."""
    proof.by_induction(xs)


@theory.theorem(shows=list_prod(list_map(g, xs)) == prod_over(g, xs))
def list_prod_of_map(proof: Proof) -> None:
    """The product of a function's values."""
    proof.by_induction(xs)


@theory.theorem(shows=one_minus_list(list_map(g, xs)) == list_map(Lambda(x, 1 - g(x)), xs))
def one_minus_list_of_map(proof: Proof) -> None:
    """One minus each of a function's values."""
    proof.by_induction(xs)


@theory.theorem(shows=list_map(Lambda(x, x), xs) == xs)
def list_map_identity(proof: Proof) -> None:
    """Mapping each item to itself changes nothing."""
    proof.by_induction(xs)


@theory.theorem(shows=flat(append(xss, lists.MM)) == append(flat(xss), flat(lists.MM)))
def flat_of_append(proof: Proof) -> None:
    """Flattening goes through appending."""
    proof.by_induction(xss, append_assoc, depth=1)


@theory.theorem(shows=flat(list_map(Lambda(xss, flat(xss)), xsss)) == flat(flat(xsss)))
def flat_map_flat(proof: Proof) -> None:
    """Three levels flatten to the same list from the inside as from the outside."""
    proof.by_induction(xsss, flat_of_append)


@theory.theorem(shows=flat(list_map(Lambda(xsss, flat(flat(xsss))), xssss)) == flat(flat(flat(xssss))))
def flat_map_flat_flat(proof: Proof) -> None:
    """So do four levels."""
    proof.by_induction(xssss, flat_of_append)


#: These rewrite the event, the formula and the blocks of a diagram that is built by `list_map`.
FAMILY_RULES = (
    rbd_list_meaning,
    rbd_struct_list_map,
    rbd_formula_list_map,
    rbd_blocks_list_map,
    list_prod_of_map,
    one_minus_list_of_map,
    list_map_identity,
    flat_map_flat,
    flat_map_flat_flat,
)


def diagram_probability(proof: Proof, diagram: Term) -> Theorem:
    """Know the probability of a diagram that is written out, if the list of its blocks is independent.

    >>> from formal.tactics import TRUE, Vars, to_term
    >>> from theories.block_diagrams.diagrams import atomic
    >>> from theories.foundations.probability import EVENT
    >>> A, B, C = Vars("A B C", EVENT)
    >>> proof = theory.start(TRUE, independent_events(to_term([A, B, C])))
    >>> diagram_probability(proof, series([atomic(A), parallel_of(to_term([B, C]))])).conclusion.args[1]
    P(A)·(1 − (1 − P(B))·(1 − P(C)))
    """
    rules = (*FAMILY_RULES, proof.derive(ForAll(q, q * 1 == q), alone=True))
    values = [
        proof.equation(term, *rules, unfold=True) for term in (rbd_blocks(diagram), rbd_formula(p, diagram))
    ]
    return proof.use(proof.rewritten(prob_rbd_struct_of_indep(d=diagram), *values))


def by_diagram(proof: Proof, diagram: Term) -> None:
    """Close "P(event) = formula" for the diagram of a family of lists, as the theorems below do."""
    for term in rbd_blocks(diagram), rbd_struct(p, diagram), rbd_formula(p, diagram), proof.goal.args[0]:
        proof.evaluate(term, *FAMILY_RULES)
    proof.by(prob_rbd_struct_of_indep(d=diagram), depth=0)


def series_of(group: Term) -> Term:
    """The diagram of a list of events in series."""
    return series(rbd_list(group))


def parallel_of(group: Term) -> Term:
    """The diagram of a list of events in parallel."""
    return parallel(rbd_list(group))


_all_work, _some_works = list_prod(list_prob(p, L)), in_parallel(list_prob(p, L))
_stages = series(list_map(Lambda(L, parallel_of(L)), LL))
_each_stage_works = prod_over(Lambda(L, _some_works), LL)


@independent.theorem(shows=prob(p, series_struct(p, L)) == _all_work)
def prob_series_of_indep(proof: Proof) -> None:
    """Independent parts in series work with the product of their reliabilities."""
    by_diagram(proof, series_of(L))


@independent.theorem(shows=prob(p, parallel_struct(L)) == _some_works)
def prob_parallel_of_indep(proof: Proof) -> None:
    """Independent parts in parallel work unless all of them fail."""
    by_diagram(proof, parallel_of(L))


@independent.theorem(shows=prob(p, rbd_struct(p, series_of(L))) == _all_work, paper="ccd.thm1")
def prob_rbd_series_of_indep(proof: Proof) -> None:
    """The diagram of independent blocks in series."""
    by_diagram(proof, series_of(L))


@independent.theorem(shows=prob(p, rbd_struct(p, parallel_of(L))) == _some_works, paper="ccd.thm2")
def prob_rbd_parallel_of_indep(proof: Proof) -> None:
    """The diagram of independent blocks in parallel."""
    by_diagram(proof, parallel_of(L))


@theory.theorem(
    given=independent_events(flat(LL)), shows=prob(p, series_parallel_struct(p, LL)) == _each_stage_works
)
def prob_series_parallel_of_indep(proof: Proof) -> None:
    """Redundant stages in series, over independent parts."""
    by_diagram(proof, _stages)


@theory.theorem(
    given=independent_events(flat(LL)),
    shows=prob(p, parallel_series_struct(p, LL)) == 1 - prod_over(Lambda(L, 1 - _all_work), LL),
)
def prob_parallel_series_of_indep(proof: Proof) -> None:
    """Redundant branches, each a series, over independent parts."""
    by_diagram(proof, parallel(list_map(Lambda(L, series_of(L)), LL)))


@theory.theorem(
    given=independent_events(flat(flat(flat(LLLL)))),
    shows=prob(p, four_level_struct(p, LLLL))
    == prod_over(Lambda(LLL, 1 - prod_over(Lambda(LL, 1 - _each_stage_works), LLL)), LLLL),
)
def prob_four_level_of_indep(proof: Proof) -> None:
    """Four alternating levels over independent parts."""
    by_diagram(proof, series(list_map(Lambda(LLL, parallel(list_map(Lambda(LL, _stages), LLL))), LLLL)))
