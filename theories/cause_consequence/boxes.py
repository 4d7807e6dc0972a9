"""Decision boxes, consequence paths and consequence boxes, and the reduction of a diagram.

A decision box asks whether a subsystem works. Its answer is 1 (YES), 0 (NO), or any other number if the
question is irrelevant. A path is a list of answered boxes, and a consequence box gathers the paths
that have the same outcome.

Main definitions: `DECISION_BOX`, `CONSEQ_PATH`, `CONSEQ_BOX`.
Main results: `prob_decision_box_of_indep`, `prob_conseq_box_of_disjoint`, `conseq_box_merge_paths`.
Reference: M. Abdelghany and S. Tahar, "Formalization of RBD-based Cause Consequence Analysis in HOL", 2021.
"""

from theories.prelude import *
from theories.block_diagrams import structures
from theories.block_diagrams.diagrams import d, in_parallel, parallel, rbd_blocks, rbd_formula
from theories.block_diagrams.diagrams import rbd_list_meaning, rbd_struct, rbd_struct_stands_for_blocks
from theories.block_diagrams.structures import FAMILY_RULES, LL, parallel_of, series_of
from theories.event_trees import trees
from theories.event_trees.trees import E12, ETREE, all_disjoint, all_disjoint_of_distinct, node
from theories.event_trees.trees import prob_node_of_disjoint
from theories.foundations.event_lists import EVENTS
from theories.foundations.grouping import indep_of_stands_for, stands_for, stands_for_compl, stands_for_lists
from theories.foundations.grouping import stands_for_space

theory = Theory("Decision boxes and consequences", uses=[structures.theory, trees.theory])
space = theory.section(prob_space(p), variables=[d])

YES, NO, IRRELEVANT = 1, 0, 2
R, MM = Var("R", EVENT), Var("MM", LL.sort)

DECISION_BOX = theory.definition(
    "DECISION_BOX",
    [p, k, R],
    If(k == YES, R, If(k == NO, compl(p, R), p_space(p))),
    "The subsystem works (k = 1), does not work (k = 0), or is not asked about (any other k).",
)
answer_weight = theory.definition(
    "answer_weight",
    [k, r],
    If(k == YES, r, If(k == NO, 1 - r, 1)),
    "The probability of the answer k, for a subsystem of reliability r.",
)
CONSEQ_PATH = theory.definition(
    "CONSEQ_PATH", [p, L], inter_list(p, L), "Every box of the path is as answered."
)
path_events = theory.recursive(
    "path_events",
    [p.sort, LL.sort, EVENTS],
    lambda each: [each(p, []) == [], each(p, cons(L, LL)) == cons(CONSEQ_PATH(p, L), each(p, LL))],
    "The event of each path.",
)
CONSEQ_BOX = theory.definition(
    "CONSEQ_BOX", [p, LL], ETREE(node(path_events(p, LL))), "Some one of the paths is taken.", opaque=True
)


def _weight(reliability: Term) -> Term:
    return If(k == YES, reliability, If(k == NO, 1 - reliability, 1))


_box = DECISION_BOX(p, k, rbd_struct(p, d))


@space.theorem(given=[is_event(R)], shows=is_event(DECISION_BOX(p, k, R)))
def decision_box_is_event(proof: Proof) -> None:
    """A box about an event is an event."""
    proof.by(is_event(compl(p, R)))


@theory.theorem(
    given=independent_events(rbd_blocks(d)),
    shows=And(stands_for(p, _box, rbd_blocks(d)), prob(p, _box) == answer_weight(k, rbd_formula(p, d))),
)
def prob_decision_box_of_indep(proof: Proof) -> None:
    """A box over any diagram of independent blocks stands for them, and has the weight of its answer."""
    works, blocks = rbd_struct(p, d), rbd_blocks(d)
    proof.use(rbd_struct_stands_for_blocks)
    proof.by(stands_for_compl(E=works, L=blocks), stands_for_space(L=blocks), prob_compl(A=works))


@theory.theorem(
    given=independent_events(L),
    shows=prob(p, DECISION_BOX(p, k, rbd_struct(p, series_of(L)))) == _weight(list_prod(list_prob(p, L))),
    paper="ccd.thm5",
)
def prob_decision_box_series(proof: Proof) -> None:
    """A decision box over independent blocks in series."""
    proof.by(prob_decision_box_of_indep, rbd_list_meaning)


@theory.theorem(
    given=independent_events(L),
    shows=prob(p, DECISION_BOX(p, k, rbd_struct(p, parallel_of(L)))) == _weight(in_parallel(list_prob(p, L))),
    paper="ccd.thm6",
)
def prob_decision_box_parallel(proof: Proof) -> None:
    """A decision box over independent blocks in parallel."""
    proof.by(prob_decision_box_of_indep, rbd_list_meaning)


@theory.theorem(shows=CONSEQ_BOX(p, LL) == union_list(path_events(p, LL)))
def conseq_box_eq_union(proof: Proof) -> None:
    """A consequence box is the union of its paths."""
    proof.by(CONSEQ_BOX)


@theory.theorem(
    shows=path_events(p, append(LL, MM)) == append(path_events(p, LL), path_events(p, MM)), automatic=True
)
def path_events_append(proof: Proof) -> None:
    """The events of two lists of paths, joined."""
    proof.by_induction(LL)


@space.theorem(given=[all_events(p, flat(LL))], shows=all_events(p, path_events(p, LL)))
def all_events_path_events(proof: Proof) -> None:
    """Paths of events are events."""
    proof.by_induction(LL)


_sum_of_paths = list_sum(list_prob(p, path_events(p, LL)))


@space.theorem(
    given=[all_events(p, path_events(p, LL)), all_disjoint(path_events(p, LL))],
    shows=prob(p, CONSEQ_BOX(p, LL)) == _sum_of_paths,
)
def prob_conseq_box_of_disjoint(proof: Proof) -> None:
    """A consequence box has the sum of the probabilities of its paths, if no two of them meet."""
    proof.by(CONSEQ_BOX, prob_node_of_disjoint)


theory.result(
    "ccd.thm25", prob_conseq_box_of_disjoint, all_events_path_events, all_disjoint_of_distinct, erratum=E12
)


@theory.theorem(
    given=[*independent_events(flat(LL)), all_disjoint(path_events(p, LL))],
    shows=prob(p, CONSEQ_BOX(p, LL)) == _sum_of_paths,
)
def prob_conseq_box_as_printed(proof: Proof) -> None:
    """Theorem 25 with the paper's hypotheses, which no box with two possible paths meets."""
    proof.use(prob_conseq_box_of_disjoint, all_events_path_events())


@theory.theorem(
    given=[*independent_events(flat(cons(L, LL))), all_disjoint(path_events(p, cons(L, LL)))],
    shows=prob(p, CONSEQ_PATH(p, L)) * _sum_of_paths == 0,
)
def independent_paths_are_degenerate(proof: Proof) -> None:
    """In Theorem 25 as printed, if one path is possible then none of the later ones is."""
    rest = parallel(list_map(Lambda(M, series_of(M)), LL))
    with proof.claim(path_events(p, MM) == list_map(Lambda(M, inter_list(p, M)), MM), fixing=[MM]) as same:
        same.by_induction(MM)
    proof.evaluate(rbd_blocks(rest), *FAMILY_RULES)
    proof.evaluate(rbd_struct(p, rest), *FAMILY_RULES)
    proof.use(mutual_indep_of_append(M=flat(LL)))
    proof.use(rbd_struct_stands_for_blocks(d=rest))
    others = union_list(path_events(p, LL))
    proof.use(indep_of_stands_for(A=inter_list(p, L), B=others, M=flat(LL)), stands_for_lists())
    proof.use(prob_conseq_box_as_printed())
    proof.by(conseq_box_eq_union, prob(p, NOTHING))


def _through(answer: int | Term) -> Term:
    return append(L, cons(DECISION_BOX(p, answer, R), M))


@theory.theorem(given=[k != YES, k != NO], shows=CONSEQ_PATH(p, _through(k)) == CONSEQ_PATH(p, append(L, M)))
def conseq_path_drop_irrelevant(proof: Proof) -> None:
    """An irrelevant box may be left out, wherever it stands in a path."""


@theory.theorem(
    shows=CONSEQ_BOX(p, append(LL, cons(_through(YES), cons(_through(NO), MM))))
    == CONSEQ_BOX(p, append(LL, cons(_through(IRRELEVANT), MM)))
)
def conseq_box_merge_paths(proof: Proof) -> None:
    """Two paths with one outcome that differ in one answer reduce to one, on which that box is irrelevant."""
    proof.by(conseq_box_eq_union)
