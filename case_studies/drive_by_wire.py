"""A drive-by-wire system, for any distributions of its parts' failure times.

The throttle TF, the engine EF, the brake control unit BCU, the primary control unit PC with its warm
spare SC, the throttle sensor TS and the brake sensor BS are in series. The spare's failure time is
SCa if it is active and SCd if it is dormant.

Main definition: `Q_DBW`. Main result: `rel_drive_by_wire`.
Reference: Y. Elderhalli, O. Hasan and S. Tahar, "A Formally Verified HOL Algebra for Dynamic
Reliability Block Diagrams", Concordia University, 2019.
"""

from functools import reduce
from operator import mul

from theories.prelude import *
from theories.dynamic_diagrams import structures
from theories.dynamic_diagrams.operators import R_AND, R_WSP, TIME, nR_AND
from theories.dynamic_diagrams.reliability import DRBD_event, Rel
from theories.dynamic_diagrams.structures import drbd_event_nary_and, prob_drbd_series_of_indep

theory = Theory("Drive-by-wire", uses=[structures.theory])

PARTS = TF, EF, BCU, PC, SCa, SCd, TS, BS = Vars("TF EF BCU PC SCa SCd TS BS", TIME)
BLOCKS = [TF, EF, BCU, R_WSP(PC, SCa, SCd), TS, BS]

Q_DBW = theory.definition(
    "Q_DBW", PARTS, reduce(R_AND, BLOCKS), "The failure time of the drive-by-wire system.", opaque=True
)


@theory.theorem(shows=Q_DBW(*PARTS) == nR_AND(BLOCKS))
def drive_by_wire_eq_nary_and(proof: Proof) -> None:
    """The system is a series of six blocks."""
    proof.by(Q_DBW)


@theory.theorem(
    given=independent_events(to_term([DRBD_event(p, block, t) for block in BLOCKS])),
    shows=Rel(p, Q_DBW(*PARTS), t) == reduce(mul, [Rel(p, block, t) for block in BLOCKS]),
    paper="drbd.dbw",
)
def rel_drive_by_wire(proof: Proof) -> None:
    """If its six blocks are independent, the system's reliability is the product of theirs."""
    series = prob_drbd_series_of_indep(Xs=BLOCKS)
    proof.by(drive_by_wire_eq_nary_and, drbd_event_nary_and(Xs=BLOCKS), series)
