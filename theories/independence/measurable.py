"""The gates and the spares make random variables out of random variables.

No failure time here need be finite or non-negative. Each theorem holds in any probability space, and so in
the one that a group of components generates: a gate over that group is a function of the group.

Main results: `random_variable_of_cases`, `random_variable_series`, `random_variable_standby`,
`random_variable_kth_failure`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, section 13.
"""

from theories.prelude import *
from formal.tactics.deferring import for_proofs
from theories.dynamic_diagrams.early_definitions import DRBD_event, first_of, kth_failure
from theories.dynamic_diagrams.failure_times import earlier, failed, fails_earlier, standby
from theories.dynamic_diagrams.operators import ALWAYS, NEVER, R_AFTER, R_AND, R_INCLUSIVE_AFTER, R_OR
from theories.dynamic_diagrams.operators import R_SIMULT, Y, Z, nR_AND, nR_OR
from theories.foundations.early_definitions import time_plus
from theories.foundations.extended_reals import is_finite, real_part
from theories.independence import sigma_algebras
from theories.independence.sigma_algebras import OMEGA, G, decided, fail_event_mem_sigma, generated
from theories.independence.sigma_algebras import prob_space_generated, sigma_closed

with for_proofs():
    from theories.dynamic_diagrams import distributions
    from theories.dynamic_diagrams.reliability import drbd_event_eq_compl
    from theories.foundations.countable import earlier_is_event

theory = Theory("Measurability of the gates", uses=lambda: [distributions.theory, sigma_algebras.theory])

value = Var("value", EXTREAL)
_x, _y = real_part(X(omega)), real_part(Y(omega))

all_random = theory.recursive(
    "all_random",
    [SPACE, Xs.sort, BOOL],
    lambda each: [each(p, []) == TRUE, each(p, cons(X, Xs)) == And(random_variable(p, X), each(p, Xs))],
    "Every failure time in the list is a random variable.",
)

space = theory.section(prob_space(p))
one_time = space.section(random_variable(p, X))
two_times = one_time.section(random_variable(p, Y))


def _by_level_set(proof: Proof, event: Term, *facts: Fact) -> None:
    """Prove that a time is a random variable: for any t, it has failed by t on this event."""
    level = failed(proof.goal.args[1], t)
    proof.rewrite(random_variable)
    proof.fix(t)
    proof.have(is_event(event))
    proof.by(proof.derive(level == event, fail_event, *facts, alone=True))


@space.theorem(shows=random_variable(p, Lambda(omega, value)))
def random_variable_constant(proof: Proof) -> None:
    """A constant is a random variable, even if it is infinite."""
    proof.know(proof.derive(is_event(NOTHING)))
    _by_level_set(proof, If(ext_le(value, Normal(t)), OMEGA, NOTHING))


@space.theorem(shows=random_variable(p, ALWAYS))
def random_variable_always(proof: Proof) -> None:
    """The block that has failed from the start."""
    proof.by(random_variable_constant(value=Normal(0)))


@space.theorem(shows=random_variable(p, NEVER))
def random_variable_never(proof: Proof) -> None:
    """The block that never fails."""
    proof.by(random_variable_constant(value=PosInf))


_BY_CASES = ForAll(omega, Implies(member(omega, OMEGA), Z(omega) == If(member(omega, A), X(omega), Y(omega))))


@two_times.theorem(given=[is_event(A), _BY_CASES], shows=random_variable(p, Z))
def random_variable_of_cases(proof: Proof) -> None:
    """What is one random variable on an event, and another off it, is a random variable."""
    _by_level_set(proof, (failed(X, t) & A) | (failed(Y, t) - A), proof.fact(_BY_CASES))


@two_times.theorem(shows=is_event(earlier(X, Y)))
def fails_earlier_is_event(proof: Proof) -> None:
    """That one part fails strictly before another is an event."""
    proof.use(earlier_is_event())


@two_times.theorem(shows=random_variable(p, R_AND(X, Y)))
def random_variable_series(proof: Proof) -> None:
    """The minimum of two random variables."""
    _by_level_set(proof, failed(X, t) | failed(Y, t))


@two_times.theorem(shows=random_variable(p, R_OR(X, Y)))
def random_variable_parallel(proof: Proof) -> None:
    """The maximum of two random variables."""
    _by_level_set(proof, failed(X, t) & failed(Y, t))


@two_times.theorem(shows=random_variable(p, R_AFTER(X, Y)))
def random_variable_after(proof: Proof) -> None:
    """X ▷ Y."""
    proof.use(fails_earlier_is_event(X=Y, Y=X))
    _by_level_set(proof, failed(X, t) & earlier(Y, X))


@two_times.theorem(shows=random_variable(p, R_INCLUSIVE_AFTER(X, Y)))
def random_variable_inclusive_after(proof: Proof) -> None:
    """X ⊵ Y."""
    proof.use(fails_earlier_is_event())
    _by_level_set(proof, failed(X, t) - earlier(X, Y))


@two_times.theorem(shows=random_variable(p, R_SIMULT(X, Y)))
def random_variable_simult(proof: Proof) -> None:
    """X Δ Y."""
    proof.use(fails_earlier_is_event())
    proof.use(fails_earlier_is_event(X=Y, Y=X))
    _by_level_set(proof, failed(X, t) - earlier(X, Y) - earlier(Y, X))


@two_times.theorem(shows=random_variable(p, first_of(X, Y)))
def random_variable_first_of(proof: Proof) -> None:
    """The priority-OR."""
    proof.use(fails_earlier_is_event(X=Y, Y=X))
    _by_level_set(proof, failed(X, t) - earlier(Y, X))


@space.theorem(given=[all_random(p, Xs)], shows=random_variable(p, kth_failure(k, Xs)))
def random_variable_kth_failure(proof: Proof) -> None:
    """The time at which k of the parts have failed."""
    none, step = proof.induct(Xs, X, generalising=[k])
    none.by(kth_failure, random_variable_always(), random_variable_never())
    step.use(at(step.hypothesis, k))
    step.use(at(step.hypothesis, k - 1))
    step.use(random_variable_parallel(Y=kth_failure(k - 1, Xs)))
    step.use(random_variable_series(X=kth_failure(k, Xs), Y=R_OR(X, kth_failure(k - 1, Xs))))
    step.by(kth_failure, depth=1)


@space.theorem(given=[all_random(p, Xs)], shows=random_variable(p, nR_AND(Xs)))
def random_variable_nary_and(proof: Proof) -> None:
    """Any number of blocks in series."""
    proof.by_induction(Xs, random_variable_never(), random_variable_series)


@space.theorem(given=[all_random(p, Xs)], shows=random_variable(p, nR_OR(Xs)))
def random_variable_nary_or(proof: Proof) -> None:
    """Any number of blocks in parallel."""
    proof.by_induction(Xs, random_variable_always(), random_variable_parallel)


def finite(time: Term) -> Term:
    """The event that a time is finite."""
    return OMEGA & Lambda(omega, is_finite(time(omega)))


@one_time.theorem(shows=is_event(finite(X)))
def finite_is_event(proof: Proof) -> None:
    """That a random variable is finite is an event."""
    bottom, top = Lambda(omega, NegInf), Lambda(omega, PosInf)
    proof.use(fails_earlier_is_event(X=bottom, Y=X), random_variable_constant(value=NegInf))
    proof.use(fails_earlier_is_event(Y=top), random_variable_constant(value=PosInf))
    proof.have(finite(X) == earlier(bottom, X) & earlier(X, top), alone=True)


def _where_finite(total: Term) -> Term:
    return Lambda(omega, If(is_finite(X(omega)) & is_finite(Y(omega)), Normal(total), PosInf))


@theory.theorem(
    shows=And(Implies(c > 0, (x <= c * y) == (x / c <= y)), Implies(c < 0, (x <= c * y) == (y <= x / c)))
)
def le_mul_iff(proof: Proof) -> None:
    """A bound on a multiple is a bound on the number, which a negative factor turns round."""


def _linear(start: Term) -> Term:
    return Lambda(omega, If(is_finite(Y(omega)), Normal(start - c * _y), PosInf))


@space.theorem(given=[random_variable(p, Y)], shows=random_variable(p, _linear(a)))
def random_variable_linear(proof: Proof) -> None:
    """a − c·Y, taken as ∞ unless Y is finite."""
    bound = (a - t) / c
    below = earlier(Y, Lambda(omega, Normal(bound)))
    proof.use(finite_is_event(X=Y))
    proof.rewrite(random_variable)
    proof.fix(t)
    proof.use(
        fails_earlier_is_event(X=Y, Y=Lambda(omega, Normal(bound))),
        random_variable_constant(value=Normal(bound)),
    )
    rising, falling, always, never = proof.cases(c < 0, c > 0, (c == 0) & (a <= t), (c == 0) & (a > t))
    for case, sign, event in (
        (rising, c < 0, finite(Y) & failed(Y, bound)),
        (falling, c > 0, finite(Y) - below),
        (always, (c == 0) & (a <= t), finite(Y)),
        (never, (c == 0) & (a > t), NOTHING),
    ):
        with case.claim(failed(_linear(a), t) == event) as same:
            same.ext(omega)
            same.by(fail_event, le_mul_iff(x=a - t, y=_y), only=[sign])
        case.rewrite(same.qed())


@two_times.theorem(shows=random_variable(p, _where_finite(_x + c * _y)))
def random_variable_combination(proof: Proof) -> None:
    """X + c·Y, taken as ∞ unless both are finite. It exceeds t if t − c·Y comes before X."""
    total, both = _where_finite(_x + c * _y), finite(X) & finite(Y)
    proof.have(is_event(both), finite_is_event(), finite_is_event(X=Y))
    proof.rewrite(random_variable)
    proof.fix(t)
    late = proof.use(fails_earlier_is_event(X=_linear(t), Y=X), random_variable_linear(a=t))
    event = both - late.conclusion.args[1]
    same = proof.derive(failed(total, t) == event, fail_event, alone=True)
    proof.by(same, proof.derive(is_event(event)), alone=True)


@two_times.theorem(shows=random_variable(p, standby(Y, X, d)))
def random_variable_standby(proof: Proof) -> None:
    """A part with a spare fails at the later of Y and X + (1 − d)·Y."""
    total = _where_finite(_x + (1 - d) * _y)
    proof.use(random_variable_combination(c=1 - d))
    _by_level_set(proof, failed(Y, t) & failed(total, t), standby)


@two_times.theorem(shows=random_variable(p, Lambda(omega, time_plus(X(omega), Y(omega)))))
def random_variable_time_plus(proof: Proof) -> None:
    """One stretch of time after another."""
    total, top = _where_finite(_x + 1 * _y), Lambda(omega, PosInf)
    proof.use(random_variable_combination(c=1))
    proof.use(random_variable_constant(value=PosInf))
    for time in X, Y:
        proof.use(finite_is_event(X=time))
        proof.use(fails_earlier_is_event(X=time, Y=top))
    endless_past = (earlier(X, top) & earlier(Y, top)) - (finite(X) & finite(Y))
    _by_level_set(proof, failed(total, t) | endless_past)


_PART = generated(p, G)


@theory.theorem(given=[random_variable(_PART, X)], shows=decided(DRBD_event(p, X, t), G))
def drbd_event_mem_sigma(proof: Proof) -> None:
    """A family decides whether a function of it still works."""
    proof.by(drbd_event_eq_compl(), fail_event_mem_sigma(), sigma_closed(A=failed(X, t)))


@space.theorem(
    given=[G <= events(p), random_variable(_PART, X), random_variable(_PART, Y)],
    shows=decided(earlier(X, Y), G),
)
def fails_earlier_mem_sigma(proof: Proof) -> None:
    """A family decides which of two functions of it fails first."""
    proof.use(fails_earlier_is_event(p=_PART), prob_space_generated())


#: For each operator, the theorem that it makes a random variable, or an event that a family decides.
CLOSURE: dict[object, Lemma] = {
    ALWAYS.head: random_variable_always,
    NEVER.head: random_variable_never,
    R_AND: random_variable_series,
    R_OR: random_variable_parallel,
    R_AFTER: random_variable_after,
    R_INCLUSIVE_AFTER: random_variable_inclusive_after,
    R_SIMULT: random_variable_simult,
    first_of: random_variable_first_of,
    kth_failure: random_variable_kth_failure,
    nR_AND: random_variable_nary_and,
    nR_OR: random_variable_nary_or,
    standby: random_variable_standby,
    DRBD_event: drbd_event_mem_sigma,
    fails_earlier: fails_earlier_mem_sigma,
}
