"""Series and parallel structures of any number of dynamic blocks.

The paper's finite index sets are lists here, and a partition is a list of lists. Independence is stated for
the positions in a list, so the paper's hypothesis that the index sets are disjoint is not needed. A block
may be any failure time, including that of a spare. Unlike in the paper, a group may be empty.

Main definitions: `DRBD_series`, `DRBD_parallel`.
Main results: `drbd_event_nary_and`, `drbd_event_nary_or`, `prob_drbd_series_parallel_of_indep`,
`prob_drbd_four_level_of_indep`, `mutual_indep_grouped_unions`.
Reference: Y. Elderhalli, O. Hasan and S. Tahar, "A Formally Verified HOL Algebra for Dynamic
Reliability Block Diagrams", Concordia University, 2019.
"""

from theories.prelude import *
from formal.render.layout import PRODUCT, SUM, set_notation
from theories.block_diagrams import structures
from theories.block_diagrams.diagrams import atomic, parallel, rbd_blocks, series
from theories.block_diagrams.structures import LL, by_diagram
from theories.dynamic_diagrams import reliability
from theories.dynamic_diagrams.operators import ALWAYS, NEVER, nR_AND, nR_OR
from theories.dynamic_diagrams.reliability import DRBD_event, Rel, drbd_event_and, drbd_event_or
from theories.foundations.grouping import indep_given_of_stands_for, stands_for, stands_for_lists
from theories.foundations.lists import ITEM, ITEMS, f, x

theory = Theory("Structures of dynamic blocks", uses=[reliability.theory, structures.theory])

works, s = Var("works", Fun(ITEM, EVENT)), Var("s", ITEMS)
Xss = Var("Xss", List(Xs.sort))
Xsss = Var("Xsss", List(Xss.sort))
Xssss = Var("Xssss", List(Xsss.sort))

DRBD_series = theory.definition(
    "DRBD_series", [p, works, s], inter_list(p, list_map(works, s)), "Every member of a family works."
)
DRBD_parallel = theory.definition(
    "DRBD_parallel", [works, s], union_list(list_map(works, s)), "Some member of a family works."
)
set_notation(DRBD_series, "⋂_({1.bound} ∈ {2}) {1.body}", SUM - 1, PRODUCT)
set_notation(DRBD_parallel, "⋃_({0.bound} ∈ {1}) {0.body}", SUM - 1, PRODUCT)

block_works = Lambda(X, DRBD_event(p, X, t))


def independent_blocks(blocks: Term) -> list[Term]:
    """That these blocks work at time t are mutually independent events."""
    return independent_events(list_map(block_works, blocks))


def all_work(blocks: Term) -> Term:
    """The product of the blocks' reliabilities."""
    return prod_over(Lambda(X, Rel(p, X, t)), blocks)


@theory.theorem(shows=DRBD_event(p, NEVER, t) == p_space(p))
def drbd_event_never(proof: Proof) -> None:
    """The block that never fails always works."""
    proof.by(DRBD_event)


@theory.theorem(given=[t >= 0], shows=DRBD_event(p, ALWAYS, t) == NOTHING)
def drbd_event_always(proof: Proof) -> None:
    """The block that has failed from the start never works."""
    proof.by(DRBD_event)


@theory.theorem(shows=DRBD_event(p, nR_AND(Xs), t) == DRBD_series(p, block_works, Xs), paper="drbd.thm3.10")
def drbd_event_nary_and(proof: Proof) -> None:
    """The n-ary AND is the series structure."""
    proof.by_induction(Xs, drbd_event_never, drbd_event_and)


@theory.theorem(
    given=[t >= 0], shows=DRBD_event(p, nR_OR(Xs), t) == DRBD_parallel(block_works, Xs), paper="drbd.thm3.11"
)
def drbd_event_nary_or(proof: Proof) -> None:
    """The n-ary OR is the parallel structure; for no blocks at all, only from time 0 on."""
    proof.by_induction(Xs, drbd_event_always, drbd_event_or)


@theory.theorem(shows=flat(list_map(Lambda(x, [f(x)]), s)) == list_map(f, s))
def flat_map_singleton(proof: Proof) -> None:
    """Lists of one value each flatten to the values."""
    proof.by_induction(s)


_group, _groups = Var("j", SortVar("c")), Var("J", List(SortVar("c")))
_members = Var("members", Fun(_group.sort, ITEMS))


@theory.theorem(
    shows=flat(list_map(Lambda(_group, list_map(f, _members(_group))), _groups))
    == list_map(f, flat(list_map(_members, _groups)))
)
def flat_map_map(proof: Proof) -> None:
    """Mapping group by group is mapping all the members."""
    proof.by_induction(_groups)


def _by_blocks(proof: Proof, diagram: Term) -> None:
    """Close "P(event) = formula" by the theorem for all nestings, for a diagram over lists of blocks."""
    blocks = rbd_blocks(diagram)
    proof.evaluate(blocks, flat_map_singleton, flat_map_map, *structures.FAMILY_RULES)
    proof.evaluate(proof.goal.args[1])
    by_diagram(proof, diagram)


_atoms = list_map(Lambda(X, atomic(block_works(X))), Xs)
_some_works = 1 - prod_over(Lambda(X, 1 - Rel(p, X, t)), Xs)
_stages_work = DRBD_series(p, Lambda(Xs, DRBD_parallel(block_works, Xs)), Xss)
_stages = series(list_map(Lambda(Xs, parallel(_atoms)), Xss))
_each_stage_works = prod_over(Lambda(Xs, _some_works), Xss)


@theory.theorem(
    given=independent_blocks(Xs),
    shows=prob(p, DRBD_series(p, block_works, Xs)) == all_work(Xs),
    paper="drbd.thm3.8",
)
def prob_drbd_series_of_indep(proof: Proof) -> None:
    """The reliabilities of independent blocks in series multiply."""
    _by_blocks(proof, series(_atoms))


@theory.theorem(
    given=independent_blocks(Xs),
    shows=prob(p, DRBD_parallel(block_works, Xs)) == _some_works,
    paper="drbd.thm3.9",
)
def prob_drbd_parallel_of_indep(proof: Proof) -> None:
    """Independent blocks in parallel work unless all have failed."""
    _by_blocks(proof, parallel(_atoms))


@theory.theorem(
    given=independent_blocks(flat(Xss)),
    shows=prob(p, _stages_work) == _each_stage_works,
    paper="drbd.thm3.12",
)
def prob_drbd_series_parallel_of_indep(proof: Proof) -> None:
    """Stages in series, each of independent blocks in parallel."""
    _by_blocks(proof, _stages)


@theory.theorem(
    given=independent_blocks(flat(Xss)),
    shows=prob(p, DRBD_parallel(Lambda(Xs, DRBD_series(p, block_works, Xs)), Xss))
    == 1 - prod_over(Lambda(Xs, 1 - all_work(Xs)), Xss),
    paper="drbd.thm3.13",
)
def prob_drbd_parallel_series_of_indep(proof: Proof) -> None:
    """Branches in parallel, each of independent blocks in series."""
    _by_blocks(proof, parallel(list_map(Lambda(Xs, series(_atoms)), Xss)))


@theory.theorem(
    given=independent_blocks(flat(flat(flat(Xssss)))),
    shows=prob(p, DRBD_series(p, Lambda(Xsss, DRBD_parallel(Lambda(Xss, _stages_work), Xsss)), Xssss))
    == prod_over(Lambda(Xsss, 1 - prod_over(Lambda(Xss, 1 - _each_stage_works), Xsss)), Xssss),
    paper="drbd.thm3.16",
)
def prob_drbd_four_level_of_indep(proof: Proof) -> None:
    """A series of parallels of series of parallels, of independent blocks."""
    _by_blocks(proof, series(list_map(Lambda(Xsss, parallel(list_map(Lambda(Xss, _stages), Xsss))), Xssss)))


join = Var("join", Fun(L.sort, EVENT))
_joined = list_map(join, LL)
_JOIN_STANDS_FOR_GROUP = ForAll(L, Implies(independent_events(L), stands_for(p, join(L), L)))


@theory.theorem(
    given=[_JOIN_STANDS_FOR_GROUP, *independent_events(flat(LL)), is_event(C), indep_given(p, C, flat(LL))],
    shows=all_events(p, _joined) & indep_given(p, C, _joined),
)
def indep_given_grouped(proof: Proof) -> None:
    """Within a context, each group may be replaced by an event that stands for it."""
    empty, step = proof.induct(LL, L, generalising=[C])
    empty.by(indep_given)
    step.use(mutual_indep_of_append(M=flat(LL)))
    step.have(stands_for(p, join(L), L))
    step.use(indep_given_of_stands_for, N=flat(LL))
    step.by(indep_given, at(step.hypothesis, C), at(step.hypothesis, C & join(L)), depth=1)


def _by_regrouping(proof: Proof, joined: Term) -> None:
    values = {"join": Lambda(L, joined), "C": p_space(p)}
    proof.use(indep_given_grouped(**values), stands_for_lists, mutual_indep_iff_indep_given)
    proof.by(mutual_indep_iff_indep_given, depth=1)


@theory.theorem(
    given=independent_events(flat(LL)), shows=mutual_indep(p, list_map(Lambda(L, union_list(L)), LL))
)
def mutual_indep_grouped_unions(proof: Proof) -> None:
    """The unions of separate groups of independent events are independent."""
    _by_regrouping(proof, union_list(L))


@theory.theorem(
    given=independent_events(flat(LL)), shows=mutual_indep(p, list_map(Lambda(L, inter_list(p, L)), LL))
)
def mutual_indep_grouped_inters(proof: Proof) -> None:
    """The intersections of separate groups of independent events are independent."""
    _by_regrouping(proof, inter_list(p, L))
