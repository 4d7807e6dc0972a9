"""The k-out-of-n gate, which fails when at least k of its inputs have failed.

Main definitions: `failure_count`, `K_OUT_N_FT_gate`, `at_least_prob`, `binomial`.
Main results: `prob_voting_gate_of_indep` for any inputs, and `prob_voting_gate_binomial` for like ones.
"""

from theories.prelude import *
from theories.fault_trees import gates
from theories.foundations.event_lists import EVENTS
from theories.foundations.lists import Q

theory = Theory("Voting gates", uses=[gates.theory])
natural_count = theory.section(n >= 0)


failure_count = theory.recursive(
    "failure_count",
    [OUTCOME, EVENTS, INT],
    lambda count: [
        count(omega, []) == 0,
        count(omega, cons(A, L)) == count(omega, L) + If(member(omega, A), 1, 0),
    ],
    "How many of the events happen in this outcome.",
)
K_OUT_N_FT_gate = theory.definition(
    "K_OUT_N_FT_gate",
    [p, k, L],
    p_space(p) & Lambda(omega, failure_count(omega, L) >= k),
    "At least k of the inputs have failed.",
    opaque=True,
)
at_least_prob = theory.recursive(
    "at_least_prob",
    [INT, REALS, REAL],
    lambda least: [
        least(k, []) == If(k <= 0, 1, 0),
        least(k, cons(q, Q)) == q * least(k - 1, Q) + (1 - q) * least(k, Q),
    ],
    "The chance of at least k hits in trials with these chances, by cases on the first trial.",
)
binomial = theory.recursive(
    "binomial",
    [INT, INT, INT],
    lambda choose: [choose(0, k) == If(k == 0, 1, 0), choose(n + 1, k) == choose(n, k - 1) + choose(n, k)],
    "The binomial coefficient, by Pascal's triangle.",
)


def _gate(count: Value, inputs: Value) -> Term:
    return K_OUT_N_FT_gate(p, count, inputs)


@theory.theorem(shows=_gate(k, []) == If(k <= 0, p_space(p), NOTHING))
def voting_gate_nil(proof: Proof) -> None:
    """With no inputs, only a threshold of 0 or less is met."""
    proof.by(K_OUT_N_FT_gate)


@theory.theorem(shows=_gate(k, cons(A, L)) == (A & _gate(k - 1, L)) | (_gate(k, L) - A))
def voting_gate_cons(proof: Proof) -> None:
    """Either the first input has failed and k − 1 others have, or it has not and k others have."""
    proof.by(K_OUT_N_FT_gate)


@theory.theorem(given=[prob_space(p), all_events(p, L)], shows=is_event(_gate(k, L)), triggers=[_gate(k, L)])
def voting_gate_is_event(proof: Proof) -> None:
    """A voting gate of events is an event."""
    proof.by_induction(L, voting_gate_nil, voting_gate_cons, empty_is_event(), generalising=[k])


@theory.theorem(
    given=[prob_space(p), is_event(C), all_events(p, L), indep_given(p, C, L)],
    shows=prob(p, C & _gate(k, L)) == prob(p, C) * at_least_prob(k, list_prob(p, L)),
)
def prob_voting_gate_within(proof: Proof) -> None:
    """The gate's probability within any event C that its inputs are independent of."""
    empty, step = proof.induct(L, A, generalising=[C, k])
    empty.by(voting_gate_nil, prob_empty)
    failed, working = (C & A) & _gate(k - 1, L), (C - A) & _gate(k, L)
    first = step.know(step.unfolded(indep_given(p, C, cons(A, L))))
    step.use(indep_given_diff)
    parts = [
        step.use(at(step.hypothesis, C & A, k - 1)),
        step.use(at(step.hypothesis, C - A, k)),
        step.use(prob_add_of_disjoint(A=failed, B=working), voting_gate_is_event),
        step.have(C & _gate(k, cons(A, L)) == failed | working, voting_gate_cons, alone=True),
        step.have(prob(p, C - A) == prob(p, C) * (1 - prob(p, A)), prob_split(A=C, B=A), depth=0),
    ]
    step.by(first, *parts, alone=True)


@theory.theorem(given=independent_events(L), shows=prob(p, _gate(k, L)) == at_least_prob(k, list_prob(p, L)))
def prob_voting_gate_of_indep(proof: Proof) -> None:
    """A k-out-of-n gate of independent inputs, whatever their probabilities."""
    proof.use(prob_voting_gate_within(C=p_space(p)), mutual_indep_iff_indep_given)
    proof.by(voting_gate_is_event)


def _exactly(hits: Term, trials: Term) -> Term:
    return binomial(trials, hits) * power(q, hits) * power(1 - q, trials - hits)


def _fewer_than(hits: Term, trials: Term) -> Term:
    return partial_sum(Lambda(i, _exactly(i, trials)), hits)


@natural_count.theorem(given=[(k < 0) | (k > n)], shows=binomial(n, k) == 0)
def binomial_eq_zero(proof: Proof) -> None:
    """Outside the triangle the coefficients are 0."""
    proof.by_induction(n, generalising=[k])


@natural_count.theorem(
    given=[k >= 0], shows=_exactly(k, n + 1) == q * _exactly(k - 1, n) + (1 - q) * _exactly(k, n)
)
def binomial_term_succ(proof: Proof) -> None:
    """Exactly k hits in one more trial: that trial hits, or it misses."""
    fewer, same, misses = binomial(n, k - 1), binomial(n, k), power(1 - q, n + 1 - k)
    steps = [
        proof.derive(binomial(n + 1, k) == fewer + same),
        proof.derive(
            (fewer == 0) | (power(q, k) == q * power(q, k - 1)), binomial_eq_zero, power(q, k - 1 + 1)
        ),
        proof.derive(
            (same == 0) | (misses == (1 - q) * power(1 - q, n - k)), binomial_eq_zero, power(1 - q, n - k + 1)
        ),
        proof.derive(power(1 - q, n - (k - 1)) == misses),
    ]
    proof.by(*steps, alone=True)


@natural_count.theorem(
    given=[k >= 0], shows=_fewer_than(k + 1, n + 1) == q * _fewer_than(k, n) + (1 - q) * _fewer_than(k + 1, n)
)
def binomial_sum_succ(proof: Proof) -> None:
    """The same for at most k hits."""
    start, step = proof.induct(k)
    start.by(binomial_term_succ(k=0), binomial_eq_zero(k=-1))
    earlier, last = step.use(step.hypothesis), step.use(binomial_term_succ(k=k + 1))
    sums = [(k + 1, n + 1), (k + 1, n), (k, n)]
    grown = [step.have(_fewer_than(j + 1, m) == _fewer_than(j, m) + _exactly(j, m)) for j, m in sums]
    same = step.have(_exactly(k + 1 - 1, n) == _exactly(k, n), alone=True)
    step.rewrite(grown[0], grown[1])
    step.by_algebra(earlier, last, same, grown[2])


@theory.theorem(given=[k <= 0], shows=at_least_prob(k, Q) == 1)
def at_least_prob_of_nonpos(proof: Proof) -> None:
    """There are always at least 0 hits."""
    proof.by_induction(Q, generalising=[k])


@theory.theorem(given=[k >= 0], shows=_fewer_than(k, to_term(0)) == If(k <= 0, 0, 1))
def binomial_sum_zero(proof: Proof) -> None:
    """No trials give no hits."""
    proof.by_induction(k, power(q, 0), power(1 - q, 0))


_ALIKE = every(Lambda(A, prob(p, A) == q), L)


@theory.theorem(
    given=[_ALIKE, k >= 0], shows=at_least_prob(k, list_prob(p, L)) == 1 - _fewer_than(k, length(L))
)
def at_least_prob_binomial(proof: Proof) -> None:
    """With equal chances, the recursion is solved by the binomial sum."""
    empty, step = proof.induct(L, A, generalising=[k])
    empty.by(binomial_sum_zero)
    none, some = step.cases(k == 0)
    none.by(at_least_prob_of_nonpos, _fewer_than(to_term(0), length(L) + 1))
    parts = [some.use(at(step.hypothesis, each)) for each in (k, k - 1)]
    parts += [some.use(binomial_sum_succ, k=k - 1), some.derive(prob(p, A) == q)]
    some.by(*parts, alone=True)


@theory.theorem(
    given=[*independent_events(L), _ALIKE, k >= 0],
    shows=prob(p, _gate(k, L)) == 1 - _fewer_than(k, length(L)),
)
def prob_voting_gate_binomial(proof: Proof) -> None:
    """A k-out-of-n gate of independent inputs that each fail with probability q, be it 0 or 1."""
    proof.by(prob_voting_gate_of_indep, at_least_prob_binomial, depth=0)
