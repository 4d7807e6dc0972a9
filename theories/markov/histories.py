"""A process as one name in a line of independence: its events are those of its state at any time.

Main definition: `process_events`. Main result: `decided_by_process`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, section 36.
"""

from theories.prelude import *
from theories.independence import sigma_algebras
from theories.independence.sigma_algebras import decided, subset_sigma
from theories.independence.tactics import DECIDED, SOURCES
from theories.markov import processes
from theories.markov.processes import in_states

theory = Theory("The events of a process", uses=[processes.theory, sigma_algebras.theory])

_STATE = Fun(INT, INT)  # the value of each variable, as in the chains of a model
Z, S = Var("Z", Fun(REAL, Fun(OUTCOME, _STATE))), Var("S", Set(_STATE))

process_events = theory.definition(
    "process_events",
    [p, Z],
    Lambda(A, Exists([S, t], A == in_states(p, Z, S, t))),
    "That the process is in some set of states at some time. The family is written as the process itself.",
    notation="{1}",
)


@theory.theorem(shows=decided(in_states(p, Z, S, t), process_events(p, Z)))
def decided_by_process(proof: Proof) -> None:
    """A process decides where it is."""
    with proof.claim(member(in_states(p, Z, S, t), process_events(p, Z))) as block:
        block.rewrite(process_events)
        block.witness(S, t)
    proof.by(subset_sigma(G=process_events(p, Z)))


SOURCES[Z.sort] = lambda process: process_events(p, process)
DECIDED[in_states] = decided_by_process
