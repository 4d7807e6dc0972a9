"""A part that is proof-tested at intervals, and a Weibull part that cannot fail before some time.

A failure of a tested part stays hidden until the next test, which mends it at once. So the part has one
lifetime for each interval, and is down when that of the present interval has run out.

Main definitions: `hidden_failure`, `tested_exp_dist`, `shifted_weibull_dist`.
Main results: `prob_hidden_failure`, `prob_fail_of_shifted_weibull_dist`.
Reference: M. Rausand and A. Høyland, "System Reliability Theory", second edition, 2004, chapters 2 and 10.
"""

from theories.prelude import *
from theories.foundations import random_variables
from theories.foundations.random_variables import TIME
from theories.independence import sigma_algebras
from theories.independence.sigma_algebras import sigma, subset_sigma
from theories.independence.tactics import DECIDED, SOURCES

theory = Theory(
    "Tested parts, and lifetimes that start late", uses=[random_variables.theory, sigma_algebras.theory]
)

TESTED = Fun(INT, TIME)
lives = Var("lives", TESTED)
interval, shape, scale, shift = Vars("interval shape scale shift", REAL)
tests = floor(t / interval)

hidden_failure = theory.definition(
    "hidden_failure",
    [p, lives, interval, t],
    fail_event(p, lives(tests), t - interval * to_real(tests)),
    "The part has failed since its last test. It is tested at each multiple of the interval.",
    opaque=True,
    notation="{{1} failed by {3} since its test, every {2}}",
)
tested_exp_dist = theory.definition(
    "tested_exp_dist",
    [p, lives, c],
    ForAll(n, exp_dist(p, lives(n), c)),
    "After each test, the time to failure is exponential with the rate c.",
)
tested_events = theory.definition(
    "tested_events",
    [p, lives],
    Lambda(A, Exists([n, x], A == fail_event(p, lives(n), x))),
    "All events of the form: in some interval, the part lasts at most some time.",
    notation="{1}",
)


@theory.theorem(
    given=[
        tested_exp_dist(p, lives, c),
        interval > 0,
        interval * to_real(n) <= t,
        t < interval * (to_real(n) + 1),
    ],
    shows=prob(p, hidden_failure(p, lives, interval, t)) == 1 - exp(-(c * (t - interval * to_real(n)))),
)
def prob_hidden_failure_between_tests(proof: Proof) -> None:
    """Between two tests, the part is down with the probability of failing in the time since the first."""
    proof.have(And(to_real(n) <= t / interval, t / interval < to_real(n) + 1))
    proof.have(tests == n)
    proof.know(at(proof.unfolded(tested_exp_dist(p, lives, c)), n))
    proof.by(hidden_failure, prob_fail_of_exp_dist(X=lives(n), t=t - interval * to_real(n)))


@theory.theorem(
    given=[tested_exp_dist(p, lives, c), interval > 0],
    shows=prob(p, hidden_failure(p, lives, interval, t)) == 1 - exp(-(c * (t - interval * to_real(tests)))),
)
def prob_hidden_failure(proof: Proof) -> None:
    """The unavailability of a tested part, at any time."""
    with proof.claim(
        Implies([y <= t / interval, t / interval < y + 1], And(interval * y <= t, t < interval * (y + 1))),
        fixing=[y],
    ) as scaled:
        scaled.by()
    proof.by(at(scaled.qed(), to_real(tests)), prob_hidden_failure_between_tests(n=tests))


@theory.theorem(
    given=[prob_space(p), tested_events(p, lives) <= events(p)],
    shows=member(hidden_failure(p, lives, interval, t), sigma(p, tested_events(p, lives))),
)
def hidden_failure_decided(proof: Proof) -> None:
    """Whether a tested part is down depends on its own lifetimes alone."""
    down = hidden_failure(p, lives, interval, t)
    with proof.claim(Exists([n, x], down == fail_event(p, lives(n), x))) as some:
        some.witness(tests, t - interval * to_real(tests))
        some.by(hidden_failure)
    proof.have(member(down, tested_events(p, lives)), tested_events)
    proof.by(subset_sigma(G=tested_events(p, lives)))


SOURCES[TESTED] = lambda part: tested_events(p, part)
DECIDED[hidden_failure] = hidden_failure_decided

worn = If(t > shift, 1 - exp(-exp(shape * ln((t - shift) / scale))), 0)
shifted_weibull_dist = theory.definition(
    "shifted_weibull_dist",
    [p, X, shape, scale, shift],
    ForAll(t, CDF(p, X, t) == If(t >= 0, worn, 0)),
    "The failure time is the shift plus a Weibull time.",
)


@theory.theorem(
    given=[shifted_weibull_dist(p, X, shape, scale, shift), t >= 0],
    shows=prob(p, fail_event(p, X, t)) == worn,
)
def prob_fail_of_shifted_weibull_dist(proof: Proof) -> None:
    """The failure probability of a shifted Weibull lifetime."""
    proof.by(at(proof.unfolded(shifted_weibull_dist(p, X, shape, scale, shift)), t))
