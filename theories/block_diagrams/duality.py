"""A block diagram and a fault tree describe one system, from its success and from its failure.

Exchange series for OR, parallel for AND, and each block for its complement: the top event is then the
complement of the diagram's event. This is De Morgan's law at every level, and needs no independence.

Main definitions: `FTree`, `fault_tree_of`, `diagram_of`.
Main results: `fault_tree_of_fails_iff`, `diagram_of_works_iff`, `prob_fault_tree_of_indep`.
"""

from theories.prelude import *
from formal.kernel import constructors
from theories.block_diagrams import diagrams
from theories.block_diagrams.diagrams import RBD, RBDS, atomic, d, ds, parallel, prob_rbd_struct_of_indep
from theories.block_diagrams.diagrams import rbd_blocks, rbd_blocks_list, rbd_formula, rbd_struct
from theories.block_diagrams.diagrams import rbd_struct_list, series
from theories.fault_trees import gates
from theories.fault_trees.gates import AND_FT_gate, OR_FT_gate
from theories.foundations.event_lists import EVENTS

theory = Theory("Fault trees and block diagrams are dual", uses=[diagrams.theory, gates.theory])

FAULT_TREE = datatype(
    "FaultTree",
    lambda tree: {
        "ft_basic": {"ft_event": EVENT},
        "ft_and": {"ft_and_inputs": List(tree)},
        "ft_or": {"ft_or_inputs": List(tree)},
    },
)
FAULT_TREES = List(FAULT_TREE)
ft_basic, ft_and, ft_or = (each.make for each in constructors(FAULT_TREE))
T, Ts = Var("T", FAULT_TREE), Var("Ts", FAULT_TREES)

FTree = declare("FTree", SPACE, FAULT_TREE, EVENT)
FTree_list = declare("FTree_list", SPACE, FAULT_TREES, EVENTS)
theory.define(
    FTree(p, ft_basic(A)) == A,
    FTree(p, ft_and(Ts)) == AND_FT_gate(p, FTree_list(p, Ts)),
    FTree(p, ft_or(Ts)) == OR_FT_gate(FTree_list(p, Ts)),
    FTree_list(p, []) == [],
    FTree_list(p, cons(T, Ts)) == cons(FTree(p, T), FTree_list(p, Ts)),
    doc="The top event of a tree of AND and OR gates.",
)

ft_leaves = declare("ft_leaves", FAULT_TREE, EVENTS)
ft_leaves_list = declare("ft_leaves_list", FAULT_TREES, EVENTS)
theory.define(
    ft_leaves(ft_basic(A)) == [A],
    ft_leaves(ft_and(Ts)) == ft_leaves_list(Ts),
    ft_leaves(ft_or(Ts)) == ft_leaves_list(Ts),
    ft_leaves_list([]) == [],
    ft_leaves_list(cons(T, Ts)) == append(ft_leaves(T), ft_leaves_list(Ts)),
    doc="The basic events from left to right, each as often as it is drawn.",
)

fault_tree_of = declare("fault_tree_of", SPACE, RBD, FAULT_TREE)
fault_trees_of = declare("fault_trees_of", SPACE, RBDS, FAULT_TREES)
theory.define(
    fault_tree_of(p, atomic(A)) == ft_basic(compl(p, A)),
    fault_tree_of(p, series(ds)) == ft_or(fault_trees_of(p, ds)),
    fault_tree_of(p, parallel(ds)) == ft_and(fault_trees_of(p, ds)),
    fault_trees_of(p, []) == [],
    fault_trees_of(p, cons(d, ds)) == cons(fault_tree_of(p, d), fault_trees_of(p, ds)),
    doc="The dual of a diagram: a series fails by OR, and a parallel by AND.",
)

diagram_of = declare("diagram_of", SPACE, FAULT_TREE, RBD)
diagrams_of = declare("diagrams_of", SPACE, FAULT_TREES, RBDS)
theory.define(
    diagram_of(p, ft_basic(A)) == atomic(compl(p, A)),
    diagram_of(p, ft_and(Ts)) == parallel(diagrams_of(p, Ts)),
    diagram_of(p, ft_or(Ts)) == series(diagrams_of(p, Ts)),
    diagrams_of(p, []) == [],
    diagrams_of(p, cons(T, Ts)) == cons(diagram_of(p, T), diagrams_of(p, Ts)),
    doc="The dual of a fault tree: an AND gate is survived in parallel, and an OR gate in series.",
)


@theory.theorem(shows=compl(p, inter_list(p, L)) == union_list(compl_list(p, L)), triggers=[compl_list(p, L)])
def compl_of_inter_list(proof: Proof) -> None:
    """De Morgan: not all happen exactly if one fails to happen."""
    proof.by_induction(L)


@theory.theorem(shows=compl_list(p, append(L, M)) == append(compl_list(p, L), compl_list(p, M)))
def compl_list_of_append(proof: Proof) -> None:
    """Complementing goes through appending."""
    proof.by_induction(L)


@theory.theorem(shows=FTree(p, fault_tree_of(p, d)) == compl(p, rbd_struct(p, d)))
def fault_tree_of_fails_iff(proof: Proof) -> None:
    """The top event of a diagram's fault tree is that the diagram does not work."""
    parts = FTree_list(p, fault_trees_of(p, ds)) == compl_list(p, rbd_struct_list(p, ds))
    for case in proof.induct(d, A, alongside=[(ds, parts)]):
        case.by(compl_of_inter_list, compl_union_list, depth=1)


@theory.theorem(shows=rbd_struct(p, diagram_of(p, T)) == compl(p, FTree(p, T)))
def diagram_of_works_iff(proof: Proof) -> None:
    """A fault tree's diagram works exactly if the top event does not happen."""
    parts = rbd_struct_list(p, diagrams_of(p, Ts)) == compl_list(p, FTree_list(p, Ts))
    for case in proof.induct(T, A, alongside=[(Ts, parts)]):
        case.by(compl_of_inter_list, compl_union_list, depth=1)


@theory.theorem(shows=rbd_blocks(diagram_of(p, T)) == compl_list(p, ft_leaves(T)))
def rbd_blocks_diagram_of(proof: Proof) -> None:
    """The blocks of the dual are the complements of the basic events."""
    parts = rbd_blocks_list(diagrams_of(p, Ts)) == compl_list(p, ft_leaves_list(Ts))
    for case in proof.induct(T, A, alongside=[(Ts, parts)]):
        case.by(compl_list_of_append)


@theory.theorem(given=[prob_space(p), all_events(p, ft_leaves(T))], shows=is_event(FTree(p, T)))
def top_event_is_event(proof: Proof) -> None:
    """The top of a tree of events is an event."""
    inputs = Implies(all_events(p, ft_leaves_list(Ts)), all_events(p, FTree_list(p, Ts)))
    proof.induct(T, A, alongside=[(Ts, inputs)])


@theory.theorem(
    given=independent_events(ft_leaves(T)), shows=prob(p, FTree(p, T)) == 1 - rbd_formula(p, diagram_of(p, T))
)
def prob_fault_tree_of_indep(proof: Proof) -> None:
    """Any tree of independent basic events can be calculated through its block diagram."""
    proof.use(prob_rbd_struct_of_indep, rbd_blocks_diagram_of(), mutual_indep_compl_list)
    proof.by(diagram_of_works_iff, prob_compl, top_event_is_event)
