"""The shuffle-exchange network SEN+, for paths of any length and any distributions.

A message passes the source switch Y, one of two paths of switches L1 and L2, and the destination
switch Z. In the paper's network Y and Z each have a warm spare. The theorems are first proved for
any two end blocks, which gives the network with and without spares at once.

Main definitions: `SEN_between`, `Q_SEN`.
Main results: `drbd_event_shuffle_exchange`, `rel_shuffle_exchange`, `rel_sen_between`.
Reference: Y. Elderhalli, O. Hasan and S. Tahar, "A Formally Verified HOL Algebra for Dynamic
Reliability Block Diagrams", Concordia University, 2019.
"""

from theories.prelude import *
from theories.block_diagrams.diagrams import atomic, parallel, prob_rbd_struct_of_indep, rbd_blocks
from theories.block_diagrams.diagrams import rbd_formula, rbd_struct, series
from theories.block_diagrams.structures import FAMILY_RULES
from theories.dynamic_diagrams import structures
from theories.dynamic_diagrams.operators import R_AND, R_OR, R_WSP, TIME, Y, Z, nR_AND
from theories.dynamic_diagrams.reliability import DRBD_event, Rel, drbd_event_and, drbd_event_or
from theories.dynamic_diagrams.structures import DRBD_series, all_work, block_works, drbd_event_nary_and
from theories.dynamic_diagrams.structures import flat_map_singleton, independent_blocks

theory = Theory("The shuffle-exchange network", uses=[structures.theory])

Ysa, Ysd, Zsa, Zsd = Vars("Ysa Ysd Zsa Zsd", TIME)
L1, L2 = Vars("L1 L2", List(TIME))
SOURCE, DESTINATION = R_WSP(Y, Ysa, Ysd), R_WSP(Z, Zsa, Zsd)
PARTS = Y, Ysa, Ysd, L1, L2, Z, Zsa, Zsd

SEN_between = theory.definition(
    "SEN_between",
    [Y, L1, L2, Z],
    R_AND(R_AND(Y, R_OR(nR_AND(L1), nR_AND(L2))), Z),
    "The failure time of two paths between two end blocks: the network without spares.",
    opaque=True,
)
Q_SEN = theory.definition(
    "Q_SEN",
    PARTS,
    SEN_between(SOURCE, L1, L2, DESTINATION),
    "The failure time of the network whose end switches have warm spares.",
)


def _works(source: Term, destination: Term) -> Term:
    some_path = DRBD_series(p, block_works, L1) | DRBD_series(p, block_works, L2)
    return DRBD_event(p, source, t) & some_path & DRBD_event(p, destination, t)


def _independent(source: Term, destination: Term) -> list[Term]:
    return independent_blocks(cons(source, cons(destination, append(L1, L2))))


def _reliability(source: Term, destination: Term) -> Term:
    return Rel(p, source, t) * Rel(p, destination, t) * (1 - (1 - all_work(L1)) * (1 - all_work(L2)))


@theory.theorem(shows=DRBD_event(p, SEN_between(Y, L1, L2, Z), t) == _works(Y, Z))
def drbd_event_sen_between(proof: Proof) -> None:
    """The network works while both ends do, and all the switches of some path."""
    proof.rewrite(SEN_between, drbd_event_and, drbd_event_or, drbd_event_nary_and)


@theory.theorem(given=_independent(Y, Z), shows=Rel(p, SEN_between(Y, L1, L2, Z), t) == _reliability(Y, Z))
def rel_sen_between(proof: Proof) -> None:
    """The reliability of the network without spares, for independent switches."""
    paths = parallel([series(list_map(Lambda(X, atomic(block_works(X))), path)) for path in (L1, L2)])
    network = series([atomic(block_works(Y)), atomic(block_works(Z)), paths])
    rules = flat_map_singleton, *FAMILY_RULES
    for term in rbd_blocks(network), rbd_struct(p, network):
        proof.evaluate(term, *rules)
    proof.have(DRBD_event(p, SEN_between(Y, L1, L2, Z), t) == rbd_struct(p, network), drbd_event_sen_between)
    proof.use(prob_rbd_struct_of_indep(d=network))
    proof.identity(rbd_formula(p, network), _reliability(Y, Z), *rules, unfold=True)


@theory.theorem(shows=DRBD_event(p, Q_SEN(*PARTS), t) == _works(SOURCE, DESTINATION), paper="drbd.thm4.1")
def drbd_event_shuffle_exchange(proof: Proof) -> None:
    """The network works while both spared ends do, and all the switches of some path."""
    proof.by(drbd_event_sen_between)


@theory.theorem(
    given=_independent(SOURCE, DESTINATION),
    shows=Rel(p, Q_SEN(*PARTS), t) == _reliability(SOURCE, DESTINATION),
    paper="drbd.thm4.2",
)
def rel_shuffle_exchange(proof: Proof) -> None:
    """The reliability of the network with spares, if its blocks are independent."""
    proof.by(rel_sen_between)
