"""The tactic that derives the independence of composite times and events from one line."""

import random

import pytest

from formal import kernel as k
from formal.tactics import Vars
from theories.dynamic_diagrams.distributions import first_of, kth_failure
from theories.dynamic_diagrams.failure_times import earlier, standby
from theories.dynamic_diagrams.operators import NEVER, R_AFTER, R_AND, R_OR, R_SIMULT, R_WSP, TIME, nR_OR
from theories.dynamic_diagrams.reliability import DRBD_event, indep_var
from theories.dynamic_diagrams.warm_spares import indep_three
from theories.independence.tactics import Independence, independence_of
from theories.prelude import (
    A,
    B,
    all_events,
    compl,
    d,
    fail_event,
    indep,
    is_event,
    mutual_indep,
    p,
    prob_space,
    random_variable,
    t,
)

TIMES = a, b, c, e, f, g, h = Vars("a b c e f g h", TIME)
LINE = independence_of([a, b, A, c, e, f, B, g, h])


def proves(claim):
    theorem = Independence(k.assume(LINE)).prove(claim)
    return theorem.conclusion is claim and theorem.hypotheses <= {LINE, prob_space(p)}


@pytest.mark.parametrize(
    "claim",
    [
        indep_var(p, standby(standby(a, b, d), c, 0), e),
        indep_var(p, R_WSP(h, a, c), kth_failure(2, [g, b, e])),
        indep_var(p, a, NEVER),
        indep_three(p, R_AND(h, a), first_of(f, b), nR_OR([c, g])),
        indep(p, earlier(a, h) | B, compl(p, A) & DRBD_event(p, R_SIMULT(b, c), t)),
        all_events(p, [A, A & fail_event(p, a, 1)]),
        is_event(earlier(a, b)),
        random_variable(p, a),
        random_variable(p, R_AFTER(a, a)),
        independence_of([h, A, a]),
        mutual_indep(p, []),
    ],
    ids=str,
)
def test_what_follows_from_the_line(claim):
    assert proves(claim)


@pytest.mark.parametrize("seed", range(20))
def test_any_grouping_in_any_order(seed):
    rng = random.Random(seed)
    groups = [NEVER] * 4
    for name in rng.sample(TIMES, rng.randrange(2, 8)):
        index = rng.randrange(4)
        groups[index] = rng.choice([R_AND, R_OR, R_AFTER])(name, groups[index])
    assert proves(mutual_indep(p, [fail_event(p, each, t) for each in groups]))


@pytest.mark.parametrize(
    ("claim", "cause"),
    [
        (indep_var(p, R_AND(a, b), R_OR(c, a)), "a is in two of the groups"),
        (mutual_indep(p, [A, B, A]), "A is in two of the groups"),
        (indep_var(p, a, k.Var("stranger", TIME)), "stranger is not in the line"),
        (indep_var(p, a, k.Var("any", k.Fun(TIME, TIME))(b)), "no rule shows"),
    ],
)
def test_what_does_not_follow_is_refused(claim, cause):
    with pytest.raises(k.KernelError, match=cause):
        proves(claim)
