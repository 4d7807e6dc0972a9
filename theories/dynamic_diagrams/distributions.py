"""The distribution function of each gate's output, so that gates can be nested to any depth.

Each theorem derives `has_cdf` of a gate from `has_cdf` of its independent inputs. Its last hypothesis is an
identity between formulas, through which the caller supplies a closed form. A priority-AND is `Y ⊵ X`, and a
priority-OR is `first_of(X, Y)`. Both allow ties, which have positive probability only at time 0.

Main definitions: `first_of`, `kth_failure`.
Main results: `has_cdf_series`, `has_cdf_parallel`, `has_cdf_kth_failure`, `has_cdf_after`,
`has_cdf_inclusive_after`, `has_cdf_first_of`, `has_cdf_standby`.
"""

from theories.prelude import *
from theories.dynamic_diagrams import convolution
from theories.dynamic_diagrams.convolution import cdf_after, cdf_standby
from theories.dynamic_diagrams.early_definitions import first_of as first_of, kth_failure as kth_failure
from theories.dynamic_diagrams.failure_times import failed, has_cdf, know_cdf, lifetime, lifetime_after
from theories.dynamic_diagrams.failure_times import lifetime_nonneg, lifetime_standby, show_lifetime, standby
from theories.dynamic_diagrams.operators import ALWAYS, NEVER, R_AFTER, R_AND, R_INCLUSIVE_AFTER, R_OR, Y
from theories.dynamic_diagrams.reliability import indep_fail_events_of_indep_var, indep_var
from theories.dynamic_diagrams.slopes import F, G, K, f, g, has_slope, v
from theories.foundations.calculus.steps import show_body

theory = Theory("Distributions through gates", uses=[convolution.theory])

H, J = Vars("H J", Fun(REAL, REAL))
space = theory.section(prob_space(p))

theory.include(first_of, kth_failure)


def _show_cdf(proof: Proof) -> tuple[Proof, Proof]:
    """To show `has_cdf`: the proofs that the time is a lifetime, and of the value at any t ≥ 0."""
    show_body(proof)
    is_lifetime, value = proof.parts()
    value.fix(t)
    value.assume()
    return is_lifetime, value


def _by_events(proof: Proof, time: Term, event: Term, *facts: Fact) -> None:
    """Show `has_cdf` for a time whose failure event by t is built from those of known lifetimes."""
    with proof.claim(failed(time, t) == event, fixing=[t]) as same:
        same.by(fail_event)
    is_lifetime, value = _show_cdf(proof)
    measurable, nonnegative = show_lifetime(is_lifetime)
    measurable.by(at(same.qed(), t))
    nonnegative.by(lifetime_nonneg)
    value.by(at(same.qed(), t), *facts)


@theory.theorem(given=[has_cdf(p, X, F), t >= 0], shows=prob(p, failed(X, t)) == F(t))
def prob_fail_of_has_cdf(proof: Proof) -> None:
    """The probability of failure by time t."""
    proof.by(at(know_cdf(proof, X, F), t))


@theory.theorem(
    given=[lifetime(p, X), exp_dist(p, X, c)], shows=has_cdf(p, X, convolution.exponential_cdf(c))
)
def has_cdf_of_exp_dist(proof: Proof) -> None:
    """The distribution function of an exponential lifetime."""
    _, value = _show_cdf(proof)
    value.by(prob_fail_of_exp_dist)


@theory.theorem(
    shows=ext_le(kth_failure(k - 1, Xs)(omega), kth_failure(k, Xs)(omega)),
    triggers=[kth_failure(k, Xs)(omega)],
)
def kth_failure_le(proof: Proof) -> None:
    """Failures come in their order."""
    empty, step = proof.induct(Xs, X, generalising=[k])
    empty.by(kth_failure)
    step.by(kth_failure, at(step.hypothesis, k), depth=1)


_CERTAIN, _IMPOSSIBLE = Lambda(t, real(1)), Lambda(t, real(0))


@space.theorem(shows=has_cdf(p, ALWAYS, _CERTAIN))
def has_cdf_always(proof: Proof) -> None:
    """The block that has failed from the start."""
    is_lifetime, value = _show_cdf(proof)
    measurable, _ = show_lifetime(is_lifetime)
    late, early = measurable.cases(t >= 0)
    early.have(failed(ALWAYS, t) == NOTHING, fail_event)
    for case in late, value:
        case.have(failed(ALWAYS, t) == p_space(p), fail_event)


@space.theorem(shows=has_cdf(p, NEVER, _IMPOSSIBLE))
def has_cdf_never(proof: Proof) -> None:
    """The block that never fails."""
    _by_events(proof, NEVER, NOTHING)


@space.theorem(given=[k <= 0], shows=has_cdf(p, kth_failure(k, []), _CERTAIN))
def has_cdf_no_failure_needed(proof: Proof) -> None:
    """At least no parts have always failed."""
    proof.by(kth_failure, has_cdf_always)


@space.theorem(given=[k > 0], shows=has_cdf(p, kth_failure(k, []), _IMPOSSIBLE))
def has_cdf_no_failure_left(proof: Proof) -> None:
    """Among no parts, none ever fails."""
    proof.by(kth_failure, has_cdf_never)


independent_inputs = space.section(has_cdf(p, X, F), has_cdf(p, Y, G), indep_var(p, X, Y))
_x, _y = failed(X, t), failed(Y, t)


def _is(formula: Term) -> Term:
    return ForAll(t, H(t) == formula)


def _inputs(proof: Proof) -> list[Fact]:
    """Know that both inputs are lifetimes; return their values at t, and that they multiply."""
    values = at(know_cdf(proof, X, F), t), at(know_cdf(proof, Y, G), t)
    return [*values, indep_fail_events_of_indep_var(s=t)]


@independent_inputs.theorem(given=[_is(1 - (1 - F(t)) * (1 - G(t)))], shows=has_cdf(p, R_AND(X, Y), H))
def has_cdf_series(proof: Proof) -> None:
    """The first of two independent failures."""
    _by_events(proof, R_AND(X, Y), _x | _y, *_inputs(proof), prob_union(A=_x, B=_y))


@independent_inputs.theorem(given=[_is(F(t) * G(t))], shows=has_cdf(p, R_OR(X, Y), H))
def has_cdf_parallel(proof: Proof) -> None:
    """The last of two independent failures."""
    _by_events(proof, R_OR(X, Y), _x & _y, *_inputs(proof))


_SAME, _FEWER = kth_failure(k, Xs), kth_failure(j, Xs)


@space.theorem(
    given=[
        j == k - 1,
        has_cdf(p, X, F),
        has_cdf(p, _SAME, G),
        has_cdf(p, _FEWER, J),
        indep_var(p, X, _SAME),
        indep_var(p, X, _FEWER),
        _is(F(t) * J(t) + (1 - F(t)) * G(t)),
    ],
    shows=has_cdf(p, kth_failure(k, cons(X, Xs)), H),
)
def has_cdf_kth_failure(proof: Proof) -> None:
    """Either the first part has failed and k − 1 others have, or it works and k others have failed."""
    values = [at(know_cdf(proof, *each), t) for each in [(X, F), (_SAME, G), (_FEWER, J)]]
    products = [indep_fail_events_of_indep_var(Y=each, s=t) for each in (_SAME, _FEWER)]
    same, fewer, time = failed(_SAME, t), failed(_FEWER, t), R_AND(_SAME, R_OR(X, _FEWER))
    proof.suffices(has_cdf(p, time, H), kth_failure)
    event = (same - _x) | (_x & fewer)
    sums = prob_add_of_disjoint(A=same - _x, B=_x & fewer), prob_split(A=same, B=_x)
    nested = proof.derive(same <= fewer, fail_event, kth_failure_le)
    by_either = same | (_x & fewer)
    split = proof.derive(by_either == event, nested, alone=True)
    _by_events(proof, time, by_either, *values, *products, *sums, split)


@independent_inputs.theorem(
    given=[
        ForAll(t, has_slope(F, f, t)),
        ForAll(t, has_slope(G, v, t)),
        ForAll(t, has_slope(K, g, t)),
        ForAll(y, g(y) == f(y) * G(y)),
        _is(K(t) - K(0)),
    ],
    shows=has_cdf(p, R_AFTER(X, Y), H),
)
def has_cdf_after(proof: Proof) -> None:
    """X ▷ Y has the distribution function ∫₀ᵗ F′·G."""
    _inputs(proof)
    is_lifetime, value = _show_cdf(proof)
    is_lifetime.use(lifetime_after)
    value.use(cdf_after(X=Y, Y=X))


@independent_inputs.theorem(
    given=[has_cdf(p, R_AFTER(X, Y), J), _is(F(t) * G(t) - J(t))],
    shows=has_cdf(p, R_INCLUSIVE_AFTER(Y, X), H),
)
def has_cdf_inclusive_after(proof: Proof) -> None:
    """Y ⊵ X has failed if both parts have, and X did not fail strictly after Y."""
    late = failed(R_AFTER(X, Y), t)
    facts = *_inputs(proof), at(know_cdf(proof, R_AFTER(X, Y), J), t), prob_split(A=_x & _y, B=late)
    within = proof.derive(late <= _x & _y, fail_event, alone=True)
    _by_events(proof, R_INCLUSIVE_AFTER(Y, X), (_x & _y) - late, *facts, within)


@space.theorem(
    given=[has_cdf(p, X, F), has_cdf(p, R_AFTER(X, Y), J), _is(F(t) - J(t))],
    shows=has_cdf(p, first_of(X, Y), H),
)
def has_cdf_first_of(proof: Proof) -> None:
    """X is first if it has failed, and not strictly after Y."""
    late = failed(R_AFTER(X, Y), t)
    values = at(know_cdf(proof, X, F), t), at(know_cdf(proof, R_AFTER(X, Y), J), t)
    within = proof.derive(late <= _x, fail_event, alone=True)
    _by_events(proof, first_of(X, Y), _x - late, *values, prob_split(A=_x, B=late), within)


# In a convolution the antiderivative and the slopes depend on the time t as well as on y.
K2, g2, v2 = Vars("K g v", Fun(REAL, Fun(REAL, REAL)))
_WEIGHT = Lambda(y, G(t - (1 - d) * y))


@independent_inputs.theorem(
    given=[
        And(d >= 0, d <= 1),
        ForAll(t, has_slope(F, f, t)),
        ForAll(t, has_slope(_WEIGHT, v2(t), t)),
        ForAll(t, has_slope(K2(t), g2(t), t)),
        ForAll([t, y], g2(t, y) == f(y) * _WEIGHT(y)),
        _is(F(0) * G(t) + K2(t, t) - K2(t, 0)),
    ],
    shows=has_cdf(p, standby(X, Y, d), H),
)
def has_cdf_standby(proof: Proof) -> None:
    """A main part X with a spare Y has the convolution of their distributions."""
    _inputs(proof)
    is_lifetime, value = _show_cdf(proof)
    is_lifetime.use(lifetime_standby)
    value.use(cdf_standby(X=Y, Y=X, K=K2(t), g=g2(t), v=v2(t)))
