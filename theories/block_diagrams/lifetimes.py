"""The blocks of a diagram at a time t, from the failure times of its parts.

Main definitions: `working_events`, `exp_lifetimes`.
Main results: `list_prob_working_events`, `list_prob_working_events_of_exp`.
"""

from theories.prelude import *
from theories.block_diagrams import structures
from theories.foundations import random_variables
from theories.foundations.event_lists import EVENTS

theory = Theory("Blocks with lifetimes", uses=[structures.theory, random_variables.theory])

cs = Var("cs", REALS)
space = theory.section(prob_space(p))
_works = compl(p, fail_event(p, X, t))

working_events = theory.recursive(
    "working_events",
    [SPACE, Xs.sort, REAL, EVENTS],
    lambda each: [each(p, [], t) == [], each(p, cons(X, Xs), t) == cons(_works, each(p, Xs, t))],
    "For each part, the event that it has not failed by time t.",
)
exp_lifetimes = theory.recursive(
    "exp_lifetimes",
    [SPACE, Xs.sort, REALS, BOOL],
    lambda each: [
        each(p, [], cs) == (cs == []),
        each(p, cons(X, Xs), cs) == And(cs != nil(REAL), exp_dist(p, X, HD(cs)), each(p, Xs, TL(cs))),
    ],
    "There is one rate for each part, and the part's lifetime is exponential with that rate.",
    opaque=True,
)
_blocks = working_events(p, Xs, t)


@space.theorem(given=[is_event(_works)], shows=prob(p, _works) == Reliability(p, X, t))
def prob_not_failed(proof: Proof) -> None:
    """A part works at t with its reliability."""
    proof.have(compl(p, _works) == fail_event(p, X, t), fail_event)
    proof.by(prob_compl)


@space.theorem(
    given=[all_events(p, _blocks)],
    shows=list_prob(p, _blocks) == list_map(Lambda(X, Reliability(p, X, t)), Xs),
)
def list_prob_working_events(proof: Proof) -> None:
    """The probabilities of the blocks are the reliabilities of the parts."""
    _, step = proof.induct(Xs, X)
    step.by(prob_not_failed)


@space.theorem(
    given=[all_events(p, _blocks), exp_lifetimes(p, Xs, cs), t >= 0],
    shows=list_prob(p, _blocks) == list_map(Lambda(c, exp(-(c * t))), cs),
)
def list_prob_working_events_of_exp(proof: Proof) -> None:
    """Parts with constant failure rates c work with the probabilities e^(−ct)."""
    empty, step = proof.induct(Xs, X, generalising=[cs])
    empty.by(exp_lifetimes)
    step.have(cs == cons(HD(cs), TL(cs)), exp_lifetimes)
    step.by(exp_lifetimes, prob_not_failed, reliability_of_exp_dist)
