"""The lifetime of a coherent system, and that its mean is the area under the system's reliability.

The failure logic of a model is a circuit of events. Read as an expression in failure times, the same circuit
is the system's lifetime: an OR gate fails with the first of its inputs, an AND gate with the last, and a
voting gate with the k-th. `ends_as` ties the two readings together, gate by gate.

Main definitions: `ends_as`, `from_the_start`.
Main results: `mttf_of_ends_as`, `mttf_infinite_of_ends_as`.
Reference: R. E. Barlow and F. Proschan, "Statistical Theory of Reliability and Life Testing", 1975.
"""

from theories.prelude import *
from formal.tactics.deferring import for_proofs
from theories.analysis.counting import OMEGA, at_least_of
from theories.dynamic_diagrams.early_definitions import first_of, kth_failure
from theories.dynamic_diagrams.failure_times import failed, has_cdf, know_cdf, lifetime_nonneg, standby
from theories.dynamic_diagrams.operators import ALWAYS, NEVER, R_AFTER, R_AND, R_INCLUSIVE_AFTER, R_OR, Y
from theories.foundations.calculus.definitions import f, has_infinite_integral, has_integral_to_infinity
from theories.foundations.early_definitions import fail_before, mttf
from theories.independence.families import history

with for_proofs():
    from theories.foundations import lebesgue
    from theories.foundations.calculus.improper import has_infinite_integral_congr
    from theories.foundations.calculus.improper import has_integral_to_infinity_congr
    from theories.foundations.countable import fail_before_is_event
    from theories.independence import measurable
    from theories.independence.measurable import random_variable_always, random_variable_never
    from theories.independence.measurable import random_variable_of_cases, random_variable_parallel
    from theories.independence.measurable import random_variable_series
    from theories.lifetimes.mttf import mttf_eq_integral, mttf_infinite, never_negative_of_cdf

theory = Theory("The lifetime of a system", uses=lambda: [measurable.theory, lebesgue.theory])


def _negative(time: Term) -> Term:
    return fail_before(p, time, 0)


from_the_start = theory.definition(
    "from_the_start",
    [A],
    Lambda(omega, If(member(omega, A), Normal(0), PosInf)),
    "The failure time of a part that has failed from the start on the event, and otherwise never fails.",
)
never_negative = theory.definition(
    "never_negative", [X], ForAll(omega, ext_le(Normal(0), X(omega))), "No outcome gives a negative time."
)
ends_as = theory.definition(
    "ends_as",
    [p, X, t, A],
    And(random_variable(p, X), prob(p, _negative(X)) == 0, failed(X, t) == A),
    "X is a random variable that is almost surely not negative, and A is the event that it has ended by t.",
)
all_end_as = theory.recursive(
    "all_end_as",
    [SPACE, Xs.sort, REAL, L.sort, BOOL],
    lambda each: [
        each(p, [], t, L) == (L == []),
        each(p, cons(X, Xs), t, L) == And(L != [], ends_as(p, X, t, HD(L)), each(p, Xs, t, TL(L))),
    ],
    "The same of each time and the event in the same position.",
)
all_never_negative = theory.recursive(
    "all_never_negative",
    [Xs.sort, BOOL],
    lambda each: [each([]) == TRUE, each(cons(X, Xs)) == And(never_negative(X), each(Xs))],
    "No time in the list is ever negative.",
)


def _at_outcome(proof: Proof, *inputs: Term) -> Proof:
    """To show that a time is never negative, take any outcome, at which the inputs are not."""
    proof.rewrite(never_negative)
    proof.fix(omega)
    for time in inputs:
        proof.know(at(proof.unfolded(never_negative(time)), omega))
    return proof


@theory.theorem(given=[has_cdf(p, X, f)], shows=never_negative(X))
def never_negative_of_has_cdf(proof: Proof) -> None:
    """A lifetime is never negative."""
    know_cdf(proof, X, f)
    _at_outcome(proof).by(lifetime_nonneg())


def _stays_nonnegative(name: str, time: Term, *inputs: Term) -> Lemma:
    @theory.theorem(
        given=list(map(never_negative, inputs)), shows=never_negative(time), name=f"never_negative_{name}"
    )
    def script(proof: Proof) -> None:
        """The gate fails no sooner than time 0 if its inputs do."""
        _at_outcome(proof, *inputs).by(*[standby] * (time.head is standby))

    return script


never_negative_always = _stays_nonnegative("always", ALWAYS)
never_negative_never = _stays_nonnegative("never", NEVER)
never_negative_series = _stays_nonnegative("series", R_AND(X, Y), X, Y)
never_negative_parallel = _stays_nonnegative("parallel", R_OR(X, Y), X)
never_negative_after = _stays_nonnegative("after", R_AFTER(X, Y), X)
never_negative_inclusive_after = _stays_nonnegative("inclusive_after", R_INCLUSIVE_AFTER(X, Y), X)
never_negative_first_of = _stays_nonnegative("first_of", first_of(X, Y), X)
never_negative_standby = _stays_nonnegative("standby", standby(Y, X, d), Y)


@theory.theorem(given=[all_never_negative(Xs)], shows=never_negative(kth_failure(k, Xs)))
def never_negative_kth_failure(proof: Proof) -> None:
    """So does a voting gate."""
    none, step = proof.induct(Xs, X)
    none.by(kth_failure, never_negative_always(), never_negative_never())
    with_first = R_OR(X, kth_failure(k - 1, Xs))
    step.use(never_negative_parallel(Y=kth_failure(k - 1, Xs)))
    step.use(never_negative_series(X=kth_failure(k, Xs), Y=with_first))
    step.by(kth_failure, depth=1)


space = theory.section(prob_space(p))
random_time = space.section(random_variable(p, X))


@random_time.theorem(given=[never_negative(X)], shows=ends_as(p, X, t, failed(X, t)))
def ends_as_of_never_negative(proof: Proof) -> None:
    """A random variable that is never negative."""
    proof.have(_negative(X) == NOTHING, fail_before, proof.unfolded(never_negative(X)))


@random_time.theorem(
    given=[ForAll(x, CDF(p, X, x) == If(x >= 0, f(x), 0))], shows=ends_as(p, X, t, failed(X, t))
)
def ends_as_of_cdf(proof: Proof) -> None:
    """A random variable whose distribution function is 0 before time 0."""
    proof.use(never_negative_of_cdf())


@random_time.theorem(given=[exp_dist(p, X, c)], shows=ends_as(p, X, t, failed(X, t)))
def ends_as_of_exp_dist(proof: Proof) -> None:
    """An exponential lifetime. It has not failed by time 0, so this needs no limit."""
    start = proof.derive(
        prob(p, failed(X, 0)) == 0, at(proof.unfolded(exp_dist(p, X, c)), 0), exp_zero, alone=True
    )
    proof.use(fail_before_is_event(t=0))
    proof.have(_negative(X) <= failed(X, 0), fail_before, fail_event, alone=True)
    proof.by(start, prob_mono(A=_negative(X), B=failed(X, 0)))


@space.theorem(given=[is_event(A), t >= 0], shows=ends_as(p, from_the_start(A), t, A))
def ends_as_from_the_start(proof: Proof) -> None:
    """A part with a fixed probability of failure."""
    time = from_the_start(A)
    proof.use(
        random_variable_of_cases(Z=time, X=ALWAYS, Y=NEVER), random_variable_always(), random_variable_never()
    )
    proof.have(_negative(time) == NOTHING, fail_before, alone=True)
    proof.have(failed(time, t) == A, fail_event, subset_and_nonneg_of_event())


@space.theorem(given=[t >= 0], shows=ends_as(p, ALWAYS, t, OMEGA))
def ends_as_always(proof: Proof) -> None:
    """The gate that has failed from the start."""
    proof.use(ends_as_of_never_negative(X=ALWAYS), random_variable_always(), never_negative_always())
    proof.have(failed(ALWAYS, t) == OMEGA, fail_event)


@space.theorem(shows=ends_as(p, NEVER, t, NOTHING))
def ends_as_never(proof: Proof) -> None:
    """The gate that never fails."""
    proof.use(ends_as_of_never_negative(X=NEVER), random_variable_never(), never_negative_never())
    proof.have(failed(NEVER, t) == NOTHING, fail_event)


two_inputs = space.section(ends_as(p, X, t, A), ends_as(p, Y, t, B))


def _by_sets(proof: Proof, time: Term, negative: Term, ended: Term) -> None:
    """The gate's events are those of its inputs, joined; and two null events join to a null one."""
    proof.use(fail_before_is_event(t=0))
    proof.use(fail_before_is_event(X=Y, t=0))
    proof.have(prob(p, negative) == 0, prob_union(A=_negative(X), B=_negative(Y)))
    proof.have(_negative(time) == negative, fail_before, alone=True)
    proof.have(failed(time, t) == ended, fail_event, alone=True)


@two_inputs.theorem(shows=ends_as(p, R_AND(X, Y), t, A | B))
def ends_as_series(proof: Proof) -> None:
    """An OR gate fails with the first of its inputs."""
    proof.use(random_variable_series())
    _by_sets(proof, R_AND(X, Y), _negative(X) | _negative(Y), failed(X, t) | failed(Y, t))


@two_inputs.theorem(shows=ends_as(p, R_OR(X, Y), t, A & B))
def ends_as_parallel(proof: Proof) -> None:
    """An AND gate fails with the last of its inputs."""
    proof.use(random_variable_parallel())
    _by_sets(proof, R_OR(X, Y), _negative(X) & _negative(Y), failed(X, t) & failed(Y, t))


@theory.theorem(shows=all_end_as(p, [], t, []))
def all_end_as_nil(proof: Proof) -> None:
    """No inputs."""


@theory.theorem(
    given=[ends_as(p, X, t, A), all_end_as(p, Xs, t, L)], shows=all_end_as(p, cons(X, Xs), t, cons(A, L))
)
def all_end_as_cons(proof: Proof) -> None:
    """One more input."""


@space.theorem(
    given=[t >= 0, all_end_as(p, Xs, t, L)], shows=ends_as(p, kth_failure(k, Xs), t, at_least_of(OMEGA, k, L))
)
def ends_as_kth_failure(proof: Proof) -> None:
    """A voting gate fails with the k-th of its inputs."""
    none, step = proof.induct(Xs, X, generalising=[k, L])
    none.by(kth_failure, at_least_of, ends_as_always(), ends_as_never(), at_least_of(OMEGA, k, []))
    (hypothesis,) = step.forget(step.hypothesis)
    step.have(L == cons(HD(L), TL(L)))
    (_, same, _, enough), (_, fewer, _, nearly) = (
        step.use(at(hypothesis, count, TL(L))).conclusion.args for count in (k, k - 1)
    )
    step.use(ends_as_parallel(A=HD(L), Y=fewer, B=nearly))
    step.use(ends_as_series(X=same, A=enough, Y=R_OR(X, fewer), B=HD(L) & nearly))
    step.by(kth_failure, at_least_of, depth=1)


_ALWAYS_ENDS_AS = ForAll(t, Implies(t >= 0, ends_as(p, X, t, history(t))))
_WORKS, _SURVIVES = Lambda(t, prob(p, OMEGA - history(t))), Lambda(t, Reliability(p, X, t))
system = space.section(_ALWAYS_ENDS_AS)


def _know_same_curve(proof: Proof) -> None:
    (ends,) = proof.forget(_ALWAYS_ENDS_AS)
    proof.use(at(ends, 0))
    with proof.claim(_WORKS(t) == _SURVIVES(t), fixing=[t], given=[t > 0]) as block:
        block.by(at(ends, t), prob_compl(A=failed(X, t)))


@system.theorem(given=[has_integral_to_infinity(_WORKS, 0, l)], shows=mttf(p, X) == Normal(l))
def mttf_of_ends_as(proof: Proof) -> None:
    """The expected lifetime of a system is the area under the probability that it works."""
    _know_same_curve(proof)
    proof.use(has_integral_to_infinity_congr(f=_WORKS, g=_SURVIVES, a=0))
    proof.use(mttf_eq_integral())


@system.theorem(given=[has_infinite_integral(_WORKS, 0)], shows=mttf(p, X) == PosInf)
def mttf_infinite_of_ends_as(proof: Proof) -> None:
    """If that area is infinite, so is the expected lifetime."""
    _know_same_curve(proof)
    proof.use(has_infinite_integral_congr(f=_WORKS, g=_SURVIVES, a=0))
    proof.use(mttf_infinite())
