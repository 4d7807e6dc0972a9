"""Events that are built from countably many others.

The rational numbers are countable and dense, so a set is an event if each of its outcomes is covered
throughout some interval of thresholds. That one argument shows most sets of interest to be events.

Main definitions: `fail_before`, `fail_between`.
Main results: `event_of_open_cover`, `fail_before_is_event`, `earlier_is_event`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, section 13.
"""

from theories.prelude import *
from theories.foundations import random_variables
from theories.foundations.early_definitions import fail_before as fail_before
from theories.foundations.extended_reals import is_finite, real_part
from theories.foundations.probability import F
from theories.foundations.random_variables import TIME

theory = Theory("Countable unions of events", uses=[random_variables.theory])

G, Y = Var("G", Fun(REAL, EVENT)), Var("Y", TIME)

theory.include(fail_before)
fail_between = theory.definition(
    "fail_between",
    [p, X, a, b],
    fail_event(p, X, b) - fail_event(p, X, a),
    "The part fails after time a, and by time b.",
    notation="{{2} < {1} ≤ {3}}",
)


@theory.theorem(given=[n >= 0, member(omega, F(n))], shows=member(omega, big_union(F)))
def mem_big_union(proof: Proof) -> None:
    """A union holds each of its sets."""
    proof.rewrite(big_union)
    proof.witness(n)


@theory.theorem(given=[member(omega, big_union(F))], shows=Exists(n, And(n >= 0, member(omega, F(n)))))
def exists_of_mem_big_union(proof: Proof) -> None:
    """What is in a union is in one of its sets."""
    proof.by(proof.equation(member(omega, big_union(F)), big_union))


@theory.theorem(shows=Exists(n, And(n >= 1, q < n)))
def exists_natural_gt(proof: Proof) -> None:
    """The natural numbers have no bound."""
    proof.witness(If(q < 0, 1, floor(q) + 1))


@theory.theorem(given=[t > 0, a * t < q, q < b * t], shows=And(a < q / t, q / t < b))
def quotient_between(proof: Proof) -> None:
    """Bounds may be divided by a positive number."""


@theory.theorem(given=[a > 0], shows=Exists(n, And(n >= 1, b < n * a)))
def exists_multiple_gt(proof: Proof) -> None:
    """The Archimedean property: enough steps of any size pass any bound."""
    proof.let(q, b / a)
    proof.obtain(j, And(j >= 1, q < j), exists_natural_gt())
    proof.witness(j)
    proof.have(b == q * a)
    proof.have(q * a < j * a)


@theory.theorem(given=[a < b], shows=Exists([n, i], And(n >= 1, a < i / n, i / n < b)))
def exists_rational_between(proof: Proof) -> None:
    """Between two reals lies a fraction."""
    proof.obtain(j, And(j >= 1, j * (b - a) > 1), exists_multiple_gt(a=b - a, b=1))
    proof.let(q, j * a)
    proof.let(i, floor(q) + 1)
    proof.witness(j, i)
    proof.by(quotient_between)


def covers(cover: Term, event: Term, point: Term = omega) -> Term:
    """If the point is in the event, it is in cover(q) for all q of some open interval."""
    inside = ForAll(q, Implies(And(a < q, q < b), member(point, cover(q))))
    return Implies(member(point, event), Exists([a, b], And(a < b, inside)))


_each_within = ForAll(q, G(q) <= A)
_covered = ForAll(omega, covers(G, A))


@theory.theorem(
    given=[prob_space(p), ForAll(q, is_event(G(q))), _each_within, _covered],
    shows=is_event(A),
)
def event_of_open_cover(proof: Proof) -> None:
    """A union of events G(q) is an event, if the rational q are enough to make it up."""
    each_within, covered = proof.fact(_each_within), proof.fact(_covered)
    row = Lambda(n, Lambda(i, G(i / n) | G(-i / n)))
    rows = Lambda(n, big_union(row(n)))
    with proof.claim(is_event(rows(n)), fixing=[n], given=[n >= 0]) as block:
        block.use(big_union_is_event)
    proof.use(big_union_is_event)
    proof.suffices(big_union(rows) == A)
    proof.ext(omega)
    forward, backward = proof.parts()
    forward.assume()
    forward.obtain(n, And(n >= 0, member(omega, rows(n))), exists_of_mem_big_union(F=rows))
    forward.obtain(i, And(i >= 0, member(omega, row(n, i))), exists_of_mem_big_union(F=row(n)))
    forward.by(at(each_within, i / n), at(each_within, -i / n))
    backward.assume()
    inside = ForAll(q, Implies(And(a < q, q < b), member(omega, G(q))))
    backward.obtain(a, Exists(b, And(a < b, inside)), at(covered, omega))
    backward.obtain(b, And(a < b, inside))
    between = And(n >= 1, a < i / n, i / n < b)
    backward.obtain(n, Exists(i, between), exists_rational_between())
    backward.obtain(i, between)
    backward.use(at(backward.derive(inside), i / n))
    backward.use(mem_big_union(F=row(n), n=If(i >= 0, i, -i)))
    backward.use(mem_big_union)


def by_open_cover(proof: Proof, cover: Term, lower: Term, upper: Term, *facts: Fact) -> None:
    """Prove that a set is an event: each ω of it is in cover(q) for lower < q < upper, and no other is."""
    event = proof.goal.args[1]
    with proof.claim(covers(cover, event), fixing=[omega]) as block:
        block.assume()
        block.witness(lower, upper)
        for part in block.parts():
            part.by(*facts)
    proof.have(ForAll(q, cover(q) <= event), *facts)
    proof.use(event_of_open_cover(G=cover, A=event))


lifetime = theory.section(prob_space(p), random_variable(p, X))


@lifetime.theorem(shows=is_event(fail_before(p, X, t)), triggers=[fail_before(p, X, t)])
def fail_before_is_event(proof: Proof) -> None:
    """Failing strictly before a given time is an event."""
    cover = Lambda(q, fail_event(p, X, If(q < t, q, t - 1)))
    lower = If(is_finite(X(omega)), real_part(X(omega)), t - 1)
    by_open_cover(proof, cover, lower, t, fail_event, fail_before)


@lifetime.theorem(
    given=[random_variable(p, Y)], shows=is_event(p_space(p) & Lambda(omega, ext_lt(X(omega), Y(omega))))
)
def earlier_is_event(proof: Proof) -> None:
    """That one part fails strictly before another is an event: some rational time separates them."""
    x, y = real_part(X(omega)), real_part(Y(omega))
    lower = If(is_finite(X(omega)), x, If(is_finite(Y(omega)), y - 1, 0))
    upper = If(is_finite(Y(omega)), y, lower + 1)
    by_open_cover(proof, Lambda(q, fail_event(p, X, q) - fail_event(p, Y, q)), lower, upper, fail_event)


@lifetime.theorem(given=[a <= b], shows=prob(p, fail_between(p, X, a, b)) == CDF(p, X, b) - CDF(p, X, a))
def prob_fail_between(proof: Proof) -> None:
    """The probability of an interval is the rise of the distribution function over it."""
    proof.by(fail_event_mono(s=a, t=b), prob_split)
