"""The complete diagram over any number of boxes, and its classes by the number of NO answers.

With n boxes there are 2ⁿ paths. They exclude each other and their probabilities add up to 1, whether
or not the subsystems are independent. The paths with exactly k NO answers form a class. For independent
subsystems its probability is the coefficient of zᵏ in ∏(r + (1 − r)·z), which takes n·k steps to
calculate, however many paths the class has.

Main definitions: `all_paths`, `paths_with_no`, `class_formula`.
Main results: `all_paths_disjoint`, `all_paths_sum_to_one`, `mem_class_iff`, `prob_class_of_indep_blocks`.
"""

from theories.prelude import *
from formal.tactics.derived import split
from theories.block_diagrams.diagrams import d, ds, rbd_blocks, rbd_blocks_list, rbd_formula_list, rbd_struct
from theories.block_diagrams.diagrams import rbd_struct_list, rbd_struct_stands_for_blocks
from theories.block_diagrams.structures import LL
from theories.cause_consequence import boxes
from theories.cause_consequence.boxes import CONSEQ_BOX, DECISION_BOX, MM, NO, YES, R, conseq_box_eq_union
from theories.cause_consequence.boxes import decision_box_is_event, path_events, prob_conseq_box_of_disjoint
from theories.event_trees.trees import all_disjoint, all_disjoint_append
from theories.fault_trees.voting import binomial, failure_count
from theories.foundations.event_lists import EVENTS
from theories.foundations.grouping import indep_given_of_stands_for
from theories.foundations.lists import Q

theory = Theory("Complete diagrams and their classes", uses=[boxes.theory])
space = theory.section(prob_space(p), variables=[d])
event_list = space.section(all_events(p, L))

PATHS = LL.sort
_EMPTY_PATH = cons(nil(EVENT), nil(EVENTS))

prefix_paths = theory.recursive(
    "prefix_paths",
    [EVENT, PATHS, PATHS],
    lambda each: [each(A, []) == [], each(A, cons(L, LL)) == cons(cons(A, L), each(A, LL))],
    "Each path, with one more box in front.",
)


def _fork(after_yes: Term, after_no: Term) -> Term:
    return append(
        prefix_paths(DECISION_BOX(p, YES, R), after_yes), prefix_paths(DECISION_BOX(p, NO, R), after_no)
    )


all_paths = theory.recursive(
    "all_paths",
    [SPACE, EVENTS, PATHS],
    lambda paths: [paths(p, []) == _EMPTY_PATH, paths(p, cons(R, L)) == _fork(paths(p, L), paths(p, L))],
    "The complete diagram: one path for each way to answer YES or NO about each subsystem.",
    opaque=True,
)
paths_with_no = theory.recursive(
    "paths_with_no",
    [SPACE, EVENTS, INT, PATHS],
    lambda paths: [
        paths(p, [], k) == If(k == 0, _EMPTY_PATH, nil(EVENTS)),
        paths(p, cons(R, L), k) == _fork(paths(p, L, k), paths(p, L, k - 1)),
    ],
    "The paths of the complete diagram that have exactly k NO answers.",
    opaque=True,
)
class_formula = theory.recursive(
    "class_formula",
    [REALS, INT, REAL],
    lambda weight: [
        weight([], k) == If(k == 0, to_real(1), 0),
        weight(cons(r, Q), k) == r * weight(Q, k) + (1 - r) * weight(Q, k - 1),
    ],
    "The coefficient of zᵏ in the product of r + (1 − r)·z over the reliabilities r.",
    opaque=True,
)


def _union(paths: Term) -> Term:
    return union_list(path_events(p, paths))


def _disjoint(paths: Term) -> Term:
    return all_disjoint(path_events(p, paths))


def _class(subsystems: Term, count: Term) -> Term:
    return CONSEQ_BOX(p, paths_with_no(p, subsystems, count))


@theory.theorem(
    shows=And(_union(prefix_paths(A, LL)) == A & _union(LL), length(prefix_paths(A, LL)) == length(LL))
)
def union_prefix_paths(proof: Proof) -> None:
    """A box in front of every path is a box in front of their union, and makes no new paths."""
    proof.by_induction(LL)


@theory.theorem(given=[_disjoint(LL)], shows=_disjoint(prefix_paths(A, LL)))
def prefix_paths_disjoint(proof: Proof) -> None:
    """Disjoint paths stay so."""
    _, step = proof.induct(LL, L)
    step.by(union_prefix_paths)


@space.theorem(
    given=[is_event(A), all_events(p, path_events(p, LL))],
    shows=all_events(p, path_events(p, prefix_paths(A, LL))),
)
def all_events_prefix_paths(proof: Proof) -> None:
    """Paths that are events stay so."""
    proof.by_induction(LL)


@theory.theorem(
    shows=And(
        CONSEQ_BOX(p, _fork(LL, MM)) == (R & CONSEQ_BOX(p, LL)) | (compl(p, R) & CONSEQ_BOX(p, MM)),
        length(_fork(LL, MM)) == length(LL) + length(MM),
    )
)
def conseq_box_of_fork(proof: Proof) -> None:
    """One more box, with some paths after its YES and some after its NO."""
    yes, no = DECISION_BOX(p, YES, R), DECISION_BOX(p, NO, R)
    proof.by(conseq_box_eq_union, union_prefix_paths(A=yes), union_prefix_paths(A=no, LL=MM), depth=1)


@theory.theorem(given=[_disjoint(LL), _disjoint(MM)], shows=_disjoint(_fork(LL, MM)))
def fork_disjoint(proof: Proof) -> None:
    """No path after a YES meets a path after the NO."""
    proof.by(all_disjoint_append, prefix_paths_disjoint, union_prefix_paths, depth=1)


@space.theorem(
    given=[is_event(R), *[all_events(p, path_events(p, each)) for each in (LL, MM)]],
    shows=all_events(p, path_events(p, _fork(LL, MM))),
)
def all_events_fork(proof: Proof) -> None:
    """The paths through one more box are events."""
    proof.use(all_events_prefix_paths(A=DECISION_BOX(p, YES, R)))
    proof.use(all_events_prefix_paths(A=DECISION_BOX(p, NO, R), LL=MM), decision_box_is_event)


_all, _some = all_paths(p, L), {"LL": paths_with_no(p, L, k), "MM": paths_with_no(p, L, k - 1)}


@theory.theorem(shows=to_real(length(_all)) == power(2, length(L)))
def length_all_paths(proof: Proof) -> None:
    """A complete diagram of n boxes has 2ⁿ paths."""
    empty, step = proof.induct(L, R)
    empty.by(all_paths)
    step.by(all_paths, conseq_box_of_fork, depth=1)


@theory.theorem(shows=_disjoint(_all))
def all_paths_disjoint(proof: Proof) -> None:
    """No two paths of a complete diagram meet."""
    empty, step = proof.induct(L, R)
    empty.by(all_paths)
    step.by(all_paths, fork_disjoint, depth=1)


@theory.theorem(shows=CONSEQ_BOX(p, _all) == p_space(p))
def all_paths_cover(proof: Proof) -> None:
    """Every outcome takes some path of a complete diagram."""
    empty, step = proof.induct(L, R)
    empty.by(all_paths, conseq_box_eq_union)
    step.by(all_paths, conseq_box_of_fork, depth=1)


@event_list.theorem(shows=all_events(p, path_events(p, _all)))
def all_events_all_paths(proof: Proof) -> None:
    """The paths of a complete diagram are events."""
    empty, step = proof.induct(L, R)
    empty.by(all_paths)
    step.by(all_paths, all_events_fork, depth=1)


@event_list.theorem(shows=list_sum(list_prob(p, path_events(p, _all))) == 1)
def all_paths_sum_to_one(proof: Proof) -> None:
    """The probabilities of all the paths add up to 1, with or without independence."""
    proof.by(prob_conseq_box_of_disjoint, all_events_all_paths, all_paths_disjoint, all_paths_cover)


def _by_no_boxes(proof: Proof) -> None:
    """Without boxes there is one path, the empty one, and it is in class 0."""
    none = paths_with_no(p, [], k)
    for case, paths in zip(proof.cases(k == 0), (_EMPTY_PATH, nil(EVENTS)), strict=True):
        case.have(none == paths, paths_with_no)
        case.by(conseq_box_eq_union(LL=none), class_formula, binomial(0, k))


def _by_forks(proof: Proof, *facts: Fact) -> None:
    """Induct on the subsystems for all k; the facts are about the fork at the first of them."""
    empty, step = proof.induct(L, R, generalising=[k])
    _by_no_boxes(empty)
    step.by(paths_with_no, at(step.hypothesis, k), at(step.hypothesis, k - 1), *facts, depth=1)


@theory.theorem(shows=length(paths_with_no(p, L, k)) == binomial(length(L), k))
def length_paths_with_no(proof: Proof) -> None:
    """A class has "n choose k" paths."""
    _by_forks(proof, conseq_box_of_fork(**_some))


@theory.theorem(shows=_disjoint(paths_with_no(p, L, k)))
def paths_with_no_disjoint(proof: Proof) -> None:
    """No two paths of a class meet."""
    _by_forks(proof, fork_disjoint(**_some))


@event_list.theorem(shows=all_events(p, path_events(p, paths_with_no(p, L, k))))
def all_events_paths_with_no(proof: Proof) -> None:
    """The paths of a class are events."""
    _by_forks(proof, all_events_fork(**_some))


@theory.theorem(shows=mem(M, prefix_paths(A, LL)) == And(M != nil(EVENT), HD(M) == A, mem(TL(M), LL)))
def mem_prefix_paths(proof: Proof) -> None:
    """The paths that come of putting a box in front."""
    proof.by_induction(LL)


@theory.theorem(given=[mem(M, paths_with_no(p, L, k))], shows=mem(M, _all))
def mem_all_paths_of_class(proof: Proof) -> None:
    """A class consists of paths of the complete diagram."""
    empty, step = proof.induct(L, R, generalising=[k, M])
    empty.by(paths_with_no, all_paths)
    earlier = at(step.hypothesis, k, TL(M)), at(step.hypothesis, k - 1, TL(M))
    step.by(paths_with_no, all_paths, mem_prefix_paths, *earlier, depth=2)


@theory.theorem(
    shows=member(omega, _class(L, k))
    == And(member(omega, p_space(p)), failure_count(omega, compl_list(p, L)) == k)
)
def mem_class_iff(proof: Proof) -> None:
    """The consequence box of a class is the event that exactly k subsystems have failed."""
    _by_forks(proof, conseq_box_of_fork(**_some))


@event_list.theorem(shows=is_event(_class(L, k)))
def class_is_event(proof: Proof) -> None:
    """A class is an event."""
    proof.by(conseq_box_eq_union, all_events_paths_with_no)


@event_list.theorem(
    shows=prob(p, _class(L, k)) == list_sum(list_prob(p, path_events(p, paths_with_no(p, L, k))))
)
def prob_class_eq_sum_of_paths(proof: Proof) -> None:
    """A class has the sum of the probabilities of its paths."""
    proof.use(
        prob_conseq_box_of_disjoint,
        all_events_paths_with_no(),
        paths_with_no_disjoint(),
    )


@space.theorem(
    given=[is_event(C), is_event(R), is_event(A), is_event(B)],
    shows=prob(p, C & ((R & A) | (compl(p, R) & B))) == prob(p, (C & R) & A) + prob(p, (C - R) & B),
)
def prob_by_answer(proof: Proof) -> None:
    """The YES side and the NO side of a box add up, within any event C."""
    proof.by(prob_add_of_disjoint(A=(C & R) & A, B=(C - R) & B))


@space.theorem(
    given=[all_events(p, cons(R, L)), is_event(C), indep_given(p, C, cons(R, L))],
    shows=And(
        And(prob(p, C & R) == prob(p, C) * prob(p, R), prob(p, C - R) == prob(p, C) * (1 - prob(p, R))),
        is_event(R),
        all_events(p, L),
        *[And(is_event(side), indep_given(p, side, L)) for side in (C & R, C - R)],
    ),
)
def indep_given_either_answer(proof: Proof) -> None:
    """The later subsystems still multiply after either answer about the first."""
    proof.by(indep_given, indep_given_diff, prob_split, depth=1)


@event_list.theorem(
    given=[is_event(C), indep_given(p, C, L)],
    shows=prob(p, C & _class(L, k)) == prob(p, C) * class_formula(list_prob(p, L), k),
)
def prob_class_within(proof: Proof) -> None:
    """Within any context in which the subsystems multiply, a class has the weight of its formula."""
    empty, step = proof.induct(L, R, generalising=[C, k])
    _by_no_boxes(empty)
    equations = [step.know(part) for part in split(step.use(indep_given_either_answer))][:2]
    step.use(class_is_event)
    step.use(class_is_event(k=k - 1))
    equations += [
        step.use(prob_by_answer(A=_class(L, k), B=_class(L, k - 1))),
        step.use(at(step.hypothesis, C & R, k)),
        step.use(at(step.hypothesis, C - R, k - 1)),
    ]
    step.by_algebra(paths_with_no, conseq_box_of_fork, *equations, list_prob, class_formula)


@theory.theorem(given=independent_events(L), shows=prob(p, _class(L, k)) == class_formula(list_prob(p, L), k))
def prob_class_of_indep(proof: Proof) -> None:
    """The probability that exactly k of some independent subsystems have failed."""
    proof.use(prob_class_within(C=p_space(p)), mutual_indep_iff_indep_given)
    proof.by(class_is_event)


_parts, _blocks = rbd_struct_list(p, ds), rbd_blocks_list(ds)


@theory.theorem(
    given=[*independent_events(_blocks), is_event(C), indep_given(p, C, _blocks)],
    shows=And(
        all_events(p, _parts), list_prob(p, _parts) == rbd_formula_list(p, ds), indep_given(p, C, _parts)
    ),
)
def subsystems_indep_within(proof: Proof) -> None:
    """Diagrams multiply within any context in which their blocks do."""
    empty, step = proof.induct(ds, d, generalising=[C])
    empty.by(indep_given)
    first = rbd_struct(p, d)
    step.use(mutual_indep_of_append(L=rbd_blocks(d), M=_blocks))
    step.use(rbd_struct_stands_for_blocks)
    step.use(indep_given_of_stands_for, N=_blocks)
    step.by(indep_given, at(step.hypothesis, C), at(step.hypothesis, C & first), depth=1)


@theory.theorem(
    given=independent_events(_blocks),
    shows=prob(p, _class(_parts, k)) == class_formula(rbd_formula_list(p, ds), k),
)
def prob_class_of_indep_blocks(proof: Proof) -> None:
    """The probability of each class, for any number of boxes over any diagrams of independent blocks."""
    proof.use(subsystems_indep_within(C=p_space(p)), mutual_indep_iff_indep_given)
    proof.use(prob_class_of_indep, mutual_indep_iff_indep_given)
