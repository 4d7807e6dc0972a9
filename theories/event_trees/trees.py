"""Event trees: a node is the union of its outcomes, and a branch is an event followed by a tree.

The outcomes of a node exclude each other, so their probabilities add. The paper also asks them to be
independent. Nothing needs that, and it leaves at most one outcome possible, so it is dropped here; the
printed forms are kept beside the theorem that shows this.

Main definitions: `ETREE` over `ATOMIC`, `NODE` and `BRANCH`; `all_disjoint`.
Main results: `prob_node_of_disjoint`, `prob_branch_of_disjoint`, `disjoint_and_indep_is_degenerate`.
Reference: M. Abdelghany and S. Tahar, "Formalization of RBD-based Cause Consequence Analysis in HOL", 2021.
"""

from theories.prelude import *
from formal.kernel import constructors
from theories.foundations import grouping
from theories.foundations.event_lists import EVENTS
from theories.foundations.grouping import indep_of_stands_for, stands_for_lists, stands_for_self

theory = Theory("Event trees", uses=[grouping.theory])

E12 = Erratum(
    "E12",
    printed="Theorems 3, 4 and 25 ask that the outcomes be disjoint, and also that they (in Theorem 25, all "
    "the boxes of all the paths) be mutually independent.",
    fault="The statements are true, but events that are both disjoint and independent have P(A)·P(B) = 0, so "
    "at most one term of each sum is not 0. A fair YES/NO split does not qualify (0 is not 1/4), and neither "
    "does the paper's own failure box of the wind turbine, which lists the generator and its complement.",
    correction="Leave out the independence of the outcomes. Theorem 4 needs only that the branch's event be "
    "independent of each outcome.",
    origin="The paper, for all three; the authors' script has the same hypothesis in Theorems 4 and 25.",
)

EVENT_TREE = datatype(
    "EventTree",
    lambda tree: {
        "ATOMIC": {"atomic_outcome": EVENT},
        "NODE": {"node_children": List(tree)},
        "BRANCH": {"branch_event": EVENT, "branch_tree": tree},
    },
)
ATOMIC, NODE, BRANCH = (each.make for each in constructors(EVENT_TREE))
T, Ts, Y = Var("T", EVENT_TREE), Var("Ts", List(EVENT_TREE)), Var("Y", EVENT)

ETREE = declare("ETREE", EVENT_TREE, EVENT)
ETREE_list = declare("ETREE_list", Ts.sort, EVENTS)
theory.define(
    ETREE(ATOMIC(A)) == A,
    ETREE(NODE(Ts)) == union_list(ETREE_list(Ts)),
    ETREE(BRANCH(Y, T)) == Y & ETREE(T),
    ETREE_list([]) == [],
    ETREE_list(cons(T, Ts)) == cons(ETREE(T), ETREE_list(Ts)),
    doc="The event that a tree describes: some child of a node, or a branch's event and then its tree.",
)
EVENT_TREE_LIST = theory.recursive(
    "EVENT_TREE_LIST",
    [EVENTS, Ts.sort],
    lambda each: [each([]) == [], each(cons(A, L)) == cons(ATOMIC(A), each(L))],
    "Each event as a leaf.",
)
all_disjoint = theory.recursive(
    "all_disjoint",
    [EVENTS, BOOL],
    lambda apart: [apart([]) == TRUE, apart(cons(A, L)) == And(A & union_list(L) == NOTHING, apart(L))],
    "No two events of the list meet.",
)
ALL_DISTINCT = theory.recursive(
    "ALL_DISTINCT",
    [EVENTS, BOOL],
    lambda apart: [apart([]) == TRUE, apart(cons(A, L)) == And(~mem(A, L), apart(L))],
    "No event is listed twice.",
)


def node(outcomes: Term) -> Term:
    """The node whose children are the events of a list."""
    return NODE(EVENT_TREE_LIST(outcomes))


_total = list_sum(list_prob(p, L))
disjoint_outcomes = theory.section(prob_space(p), all_events(p, L), all_disjoint(L))


@theory.theorem(shows=ETREE_list(EVENT_TREE_LIST(L)) == L, automatic=True)
def etree_list_of_leaves(proof: Proof) -> None:
    """Leaves mean just their events."""
    proof.by_induction(L)


@theory.theorem(given=[ForAll(B, Implies(mem(B, L), A & B == NOTHING))], shows=A & union_list(L) == NOTHING)
def disjoint_union_of_each(proof: Proof) -> None:
    """What meets no event of a list does not meet their union."""
    _, step = proof.induct(L, Y)
    step.have(A & Y == NOTHING, at(step.fact(ForAll(B, Implies(mem(B, cons(Y, L)), A & B == NOTHING))), Y))
    step.use(step.hypothesis)


@theory.theorem(
    given=[ALL_DISTINCT(L), ForAll([A, B], Implies([mem(A, L), mem(B, L), A != B], A & B == NOTHING))],
    shows=all_disjoint(L),
)
def all_disjoint_of_distinct(proof: Proof) -> None:
    """The paper's "distinct and pairwise disjoint" gives `all_disjoint`."""
    _, step = proof.induct(L, Y)
    step.use(disjoint_union_of_each(A=Y))
    step.use(step.hypothesis)


@theory.theorem(
    shows=all_disjoint(append(L, M))
    == And(all_disjoint(L), all_disjoint(M), union_list(L) & union_list(M) == NOTHING)
)
def all_disjoint_append(proof: Proof) -> None:
    """Two disjoint lists, joined."""
    proof.by_induction(L)


@disjoint_outcomes.theorem(shows=prob(p, union_list(L)) == _total)
def prob_union_list_of_all_disjoint(proof: Proof) -> None:
    """The probabilities of any number of disjoint events add."""
    _, step = proof.induct(L, A)
    step.by(prob_add_of_disjoint)


@disjoint_outcomes.theorem(shows=prob(p, ETREE(node(L))) == _total)
def prob_node_of_disjoint(proof: Proof) -> None:
    """A node has the sum of the probabilities of its outcomes."""
    proof.by(prob_union_list_of_all_disjoint())


@disjoint_outcomes.theorem(
    given=[is_event(Y), every(Lambda(A, indep(p, Y, A)), L)],
    shows=prob(p, ETREE(BRANCH(Y, node(L)))) == prob(p, Y) * _total,
)
def prob_branch_of_disjoint(proof: Proof) -> None:
    """A branch whose event is independent of each outcome multiplies the node by its probability."""
    proof.suffices(prob(p, Y & union_list(L)) == prob(p, Y) * _total)
    _, step = proof.induct(L, A)
    step.have(prob(p, Y & union_list(L)) == prob(p, Y) * _total)
    step.use(prob_add_of_disjoint(A=Y & A, B=Y & union_list(L)))


theory.result("ccd.thm3", prob_node_of_disjoint, all_disjoint_of_distinct, erratum=E12)
theory.result("ccd.thm4", prob_branch_of_disjoint, all_disjoint_of_distinct, erratum=E12)


@theory.theorem(given=[*independent_events(L), all_disjoint(L)], shows=prob(p, ETREE(node(L))) == _total)
def prob_node_as_printed(proof: Proof) -> None:
    """Theorem 3 with the paper's hypotheses, which no node with two possible outcomes meets."""
    proof.by(prob_node_of_disjoint)


@theory.theorem(
    given=independent_events(cons(Y, L)), shows=And(indep(p, Y, union_list(L)), *independent_events(L)[1:])
)
def indep_head_union(proof: Proof) -> None:
    """The first of some independent events is independent of the union of the rest."""
    proof.use(mutual_indep_of_append, L=[Y])
    proof.use(indep_of_stands_for, stands_for_self(A=Y), stands_for_lists(), L=[Y], M=L)


@theory.theorem(
    given=[*independent_events(cons(Y, L)), all_disjoint(L)],
    shows=prob(p, ETREE(BRANCH(Y, node(L)))) == prob(p, Y) * _total,
)
def prob_branch_as_printed(proof: Proof) -> None:
    """Theorem 4 with the paper's hypotheses, which no node with two possible outcomes meets."""
    proof.by(indep_head_union(), prob_union_list_of_all_disjoint)


@theory.theorem(
    given=[*independent_events(cons(A, L)), all_disjoint(cons(A, L))], shows=prob(p, A) * _total == 0
)
def disjoint_and_indep_is_degenerate(proof: Proof) -> None:
    """Among disjoint and independent outcomes, if one is possible then none of the later ones is."""
    proof.by(indep_head_union, prob_union_list_of_all_disjoint)
