"""Probability is continuous along rising and falling sequences of events.

Both follow from countable additivity. They give a distribution function its familiar shape: it is
continuous from the right, and tends to 1 if the part is sure to fail at some time.

Main results: `prob_continuous_from_below`, `prob_continuous_from_above`, `cdf_right_continuous`,
`cdf_tendsto_one`, `prob_fail_before_le`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, Theorem 2.1 and section 14.
"""

from theories.prelude import *
from theories.foundations import countable
from theories.foundations.countable import exists_multiple_gt, exists_natural_gt, exists_of_mem_big_union
from theories.foundations.countable import fail_before, mem_big_union
from theories.foundations.extended_reals import is_finite, real_part
from theories.foundations.probability import F, all_terms_are_events, terms_are_disjoint

theory = Theory("Continuity of probability", uses=[countable.theory])

m, N = Vars("m N", INT)
s = Var("s", REAL)


def rising(sequence: Term) -> Term:
    """Each set of the sequence lies within the next."""
    return ForAll(n, Implies(n >= 0, sequence(n) <= sequence(n + 1)))


def falling(sequence: Term) -> Term:
    """Each set of the sequence holds the next."""
    return ForAll(n, Implies(n >= 0, sequence(n + 1) <= sequence(n)))


@theory.theorem(given=[rising(F), n >= 0, m >= 0, m <= n], shows=F(m) <= F(n))
def subset_of_rising(proof: Proof) -> None:
    """In a rising sequence each set lies within all later ones."""
    _, step = proof.induct(n)
    step.by(at(step.fact(rising(F)), n))


_new_parts = Lambda(i, If(i == 0, F(0), F(i) - F(i - 1)))


@theory.theorem(shows=big_union(_new_parts) == big_union(F))
def big_union_of_new_parts(proof: Proof) -> None:
    """A union is made up of what each set adds to the one before."""
    proof.ext(omega)
    forward, backward = proof.parts()
    forward.assume()
    forward.obtain(n, And(n >= 0, member(omega, _new_parts(n))), exists_of_mem_big_union(F=_new_parts))
    forward.use(mem_big_union)
    backward.assume()
    backward.obtain(n, And(n >= 0, member(omega, F(n))), exists_of_mem_big_union())
    first, later = backward.induct(n)
    first.by(mem_big_union)
    later.by(mem_big_union)


space = theory.section(prob_space(p))
event_sequence = space.section(all_terms_are_events(F))
lifetime = space.section(random_variable(p, X))


@event_sequence.theorem(given=[rising(F)], shows=converges(Lambda(n, prob(p, F(n))), prob(p, big_union(F))))
def prob_continuous_from_below(proof: Proof) -> None:
    """The probabilities of rising events tend to that of their union."""
    each_event, rises = proof.fact(all_terms_are_events(F)), proof.fact(rising(F))
    sums, whole = Lambda(n, partial_sum(Lambda(i, prob(p, _new_parts(i))), n)), prob(p, big_union(F))
    with proof.claim(sums(n + 1) == prob(p, F(n)), fixing=[n], given=[n >= 0]) as telescope:
        _, step = telescope.induct(n)
        parts = step.use(prob_split(A=F(n + 1), B=F(n)), at(each_event, n), at(each_event, n + 1))
        same = step.derive(F(n + 1) & F(n) == F(n), at(rises, n), only=[n >= 0])
        step.by(step.rewritten(parts, same), step.hypothesis, only=[n >= 0], depth=0)
    with proof.claim(terms_are_disjoint(_new_parts)) as apart:
        apart.fix(m, n)
        apart.by(subset_of_rising(n=n - 1))
    with proof.claim(is_event(_new_parts(n)), fixing=[n], given=[n >= 0]) as block:
        block.by(at(each_event, n), at(each_event, n - 1), is_event(F(n) - F(n - 1)))
    proof.use(prob_countably_additive)
    proof.have(converges(sums, whole), big_union_of_new_parts)
    limit = proof.unfolded(converges(sums, whole))
    proof.rewrite(converges)
    proof.fix(eps)
    proof.assume()
    near = proof.obtain(N, ForAll(n, Implies(n >= N, absolute(sums(n) - whole) < eps)), at(limit, eps))
    proof.witness(If(N >= 0, N, 0))
    proof.fix(n)
    proof.by(at(near, n + 1), at(telescope.qed(), n), alone=True)


_A_within_each = ForAll(n, Implies(n >= 0, A <= F(n)))
_others_left_out = ForAll(omega, Implies(~member(omega, A), Exists(n, And(n >= 0, ~member(omega, F(n))))))


@event_sequence.theorem(
    given=[falling(F), is_event(A), _A_within_each, _others_left_out],
    shows=converges(Lambda(n, prob(p, F(n))), prob(p, A)),
)
def prob_continuous_from_above(proof: Proof) -> None:
    """The probabilities of falling events tend to that of their intersection A."""
    each_event, falls = proof.fact(all_terms_are_events(F)), proof.fact(falling(F))
    within, left_out = proof.fact(_A_within_each), proof.fact(_others_left_out)
    rest = Lambda(n, p_space(p) - F(n))
    with proof.claim(big_union(rest) == p_space(p) - A) as union:
        union.ext(omega)
        forward, backward = union.parts()
        forward.assume()
        forward.obtain(n, And(n >= 0, member(omega, rest(n))), exists_of_mem_big_union(F=rest))
        forward.by(at(within, n))
        backward.assume()
        backward.obtain(n, And(n >= 0, ~member(omega, F(n))), at(left_out, omega))
        backward.use(mem_big_union)
    with proof.claim(is_event(rest(n)), fixing=[n], given=[n >= 0]) as block:
        block.by(at(each_event, n))
    with proof.claim(rest(n) <= rest(n + 1), fixing=[n], given=[n >= 0]) as block:
        block.by(at(falls, n))
    proof.use(prob_continuous_from_below)
    whole = prob(p, big_union(rest))
    limit = proof.unfolded(converges(Lambda(n, prob(p, rest(n))), whole))
    proof.rewrite(converges)
    proof.fix(eps)
    proof.assume()
    near = proof.obtain(
        N, ForAll(n, Implies(n >= N, absolute(prob(p, rest(n)) - whole) < eps)), at(limit, eps)
    )
    proof.witness(If(N >= 0, N, 0))
    proof.fix(n)
    proof.by(at(near, n), at(each_event, n), prob_compl(A=F(n)), prob_compl())


_each_within_A = ForAll(n, Implies(n >= 0, F(n) <= A))
_A_reached = ForAll(omega, Implies(member(omega, A), Exists(n, And(n >= 0, member(omega, F(n))))))


@event_sequence.theorem(
    given=[rising(F), _each_within_A, _A_reached], shows=converges(Lambda(n, prob(p, F(n))), prob(p, A))
)
def prob_tendsto_of_exhausts(proof: Proof) -> None:
    """Continuity from below, for a union that is given by its members."""
    within, reached = proof.fact(_each_within_A), proof.fact(_A_reached)
    proof.use(prob_continuous_from_below)
    proof.suffices(big_union(F) == A)
    proof.ext(omega)
    forward, backward = proof.parts()
    forward.assume()
    forward.obtain(n, And(n >= 0, member(omega, F(n))), exists_of_mem_big_union())
    forward.by(at(within, n))
    backward.assume()
    backward.obtain(n, And(n >= 0, member(omega, F(n))), at(reached, omega))
    backward.use(mem_big_union)


_step = 1 / (n + 1)


def _obtain_near(proof: Proof, sequence: Term, limit: Term, gap: Term) -> Theorem:
    """Let n be an index at which a convergent sequence is within the gap of its limit."""
    near = And(n >= 0, absolute(sequence(n) - limit) < gap, absolute(sequence(n + 1) - limit) < gap)
    return proof.obtain(n, near, proof.use(late_terms_near_limit(s=sequence, l=limit, eps=gap, m=0)))


@theory.theorem(given=[n >= 0], shows=And(1 / (n + 1 + 1) > 0, 1 / (n + 1 + 1) < _step), triggers=[_step])
def reciprocals_fall(proof: Proof) -> None:
    """The sequence 1, 1/2, 1/3, … is positive and falls."""


@theory.theorem(given=[eps > 0], shows=Exists(n, And(n >= 0, _step < eps)))
def exists_reciprocal_lt(proof: Proof) -> None:
    """The sequence 1, 1/2, 1/3, … passes below any positive number."""
    proof.obtain(m, And(m >= 1, m * eps > 1), exists_multiple_gt(a=eps, b=1))
    proof.witness(m)


@lifetime.theorem(
    given=[eps > 0], shows=Exists(delta, And(delta > 0, CDF(p, X, t + delta) < CDF(p, X, t) + eps))
)
def cdf_right_continuous(proof: Proof) -> None:
    """Shortly after any time, a distribution function has hardly risen."""
    later, now = Lambda(n, fail_event(p, X, t + _step)), fail_event(p, X, t)
    proof.have(falling(later), reciprocals_fall, fail_event)
    proof.have(ForAll(n, Implies(n >= 0, now <= later(n))), reciprocals_fall, fail_event)
    left_out = Exists(n, And(n >= 0, ~member(omega, later(n))))
    with proof.claim(left_out, fixing=[omega], given=[~member(omega, now)]) as block:
        gap = If(And(member(omega, p_space(p)), is_finite(X(omega))), real_part(X(omega)) - t, 1)
        block.obtain(n, And(n >= 0, _step < gap), block.use(exists_reciprocal_lt(eps=gap), fail_event))
        block.witness(n)
        block.by(fail_event)
    proof.use(prob_continuous_from_above)
    near = _obtain_near(proof, Lambda(n, prob(p, later(n))), prob(p, now), eps)
    proof.witness(_step)
    proof.by(near, reciprocals_fall)


@lifetime.theorem(
    given=[ForAll(s, Implies(s < t, CDF(p, X, s) <= c))], shows=prob(p, fail_before(p, X, t)) <= c
)
def prob_fail_before_le(proof: Proof) -> None:
    """What bounds a distribution function before a time bounds the probability of failing before it."""
    bound = proof.fact(ForAll(s, Implies(s < t, CDF(p, X, s) <= c)))
    earlier, before = Lambda(n, fail_event(p, X, t - _step)), fail_before(p, X, t)
    proof.have(rising(earlier), reciprocals_fall, fail_event)
    proof.have(ForAll(n, Implies(n >= 0, earlier(n) <= before)), reciprocals_fall, fail_event, fail_before)
    reached = Exists(n, And(n >= 0, member(omega, earlier(n))))
    with proof.claim(reached, fixing=[omega], given=[member(omega, before)]) as block:
        gap = If(is_finite(X(omega)), t - real_part(X(omega)), 1)
        block.obtain(n, And(n >= 0, _step < gap), block.use(exists_reciprocal_lt(eps=gap), fail_before))
        block.witness(n)
        block.by(fail_event, fail_before)
    proof.use(prob_tendsto_of_exhausts)
    proof.contradiction()
    _obtain_near(proof, Lambda(n, prob(p, earlier(n))), prob(p, before), prob(p, before) - c)
    proof.by(at(bound, t - _step), reciprocals_fall)


@lifetime.theorem(given=[ForAll(omega, X(omega) != PosInf)], shows=converges(Lambda(n, CDF(p, X, n)), 1))
def cdf_tendsto_one(proof: Proof) -> None:
    """A part that fails at some time, whatever the outcome, has a distribution function that tends to 1."""
    failed = Lambda(n, fail_event(p, X, n))
    reached = Exists(n, And(n >= 0, member(omega, failed(n))))
    with proof.claim(reached, fixing=[omega], given=[member(omega, p_space(p))]) as block:
        block.obtain(n, And(n >= 1, real_part(X(omega)) < n), exists_natural_gt(q=real_part(X(omega))))
        block.witness(n)
        block.by(fail_event)
    proof.have(rising(failed), fail_event)
    proof.use(prob_tendsto_of_exhausts)
    proof.rewrite(CDF)
