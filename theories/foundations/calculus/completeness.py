"""Least upper bounds, and induction over a real interval.

The library assumes only that a bounded rising sequence converges. Bisection turns that into the existence of
suprema. Real induction then carries a property from one end of an interval to the other in short steps,
and so does the work that compactness does in a textbook.

Main definitions: `upper_bound`, `supremum`.
Main results: `le_supremum`, `supremum_le`, `exists_gt_of_lt_supremum`, `real_induction`.
Reference: W. Rudin, "Principles of Mathematical Analysis", third edition, 1976, chapter 1.
"""

from theories.prelude import *
from formal.tactics.derived import apply
from theories.foundations.axioms import monotone_bounded_converges
from theories.foundations.calculus import definitions
from theories.foundations.calculus.definitions import P, at_point, eventually, sequence_limit
from theories.foundations.calculus.steps import show_body, unfold
from theories.foundations.numbers import N

theory = Theory("Completeness of the reals", uses=[definitions.theory])

S = Var("S", Set(REAL))

upper_bound = theory.definition(
    "upper_bound", [S, b], ForAll(x, Implies(S(x), x <= b)), "No member of the set exceeds b."
)
_LEAST = And(upper_bound(S, l), ForAll(c, Implies(upper_bound(S, c), l <= c)))
supremum = theory.definition(
    "supremum", [S], Choose(l, _LEAST), "The least upper bound, if there is one.", notation="sup {0}"
)
halved = theory.recursive(
    "halved",
    [REAL, INT, REAL],
    lambda halved: [halved(d, 0) == d, halved(d, n + 1) == halved(d, n) / 2],
    "The length d, halved n times.",
)


def _next_left_end(left: Term) -> Term:
    middle = left + halved(d, n) / 2
    return If(upper_bound(S, middle), left, middle)


bisection = theory.recursive(
    "bisection",
    [S.sort, REAL, REAL, INT, REAL],
    lambda left: [left(S, a, d, 0) == a, left(S, a, d, n + 1) == _next_left_end(left(S, a, d, n))],
    "The left end of [a, a + d] after n halvings, each of which keeps an upper bound of S at the right end.",
)
_left, _right = bisection(S, a, d, n), bisection(S, a, d, n) + halved(d, n)
bracketed = theory.section(d > 0, ~upper_bound(S, a), upper_bound(S, a + d))


@bracketed.theorem(
    given=[n >= 0],
    shows=And(~upper_bound(S, _left), upper_bound(S, _right), a <= _left, _left < _right, _right <= a + d),
)
def bisection_brackets(proof: Proof) -> None:
    """At each stage the right end is an upper bound, and the left end is not."""
    proof.by_induction(n)


_CLOSE = And(~upper_bound(S, x), upper_bound(S, y), l - eps < x, y < l + eps)
_BOUNDARY = ForAll(eps, Implies(eps > 0, Exists([x, y], _CLOSE)))


@bracketed.theorem(shows=Exists(l, _BOUNDARY))
def exists_boundary_of_upper_bounds(proof: Proof) -> None:
    """The two ends converge, and to one point, since the distance between them halves at each step."""
    limits = []
    for end, bound in ((_left, a + d), (-_right, -a)):
        rule = monotone_bounded_converges(s=Lambda(n, end), b=bound)
        with proof.claim(rule.conclusion.args[0]) as rises:
            rises.fix(n)
            rises.by(bisection_brackets())
        limits.append(unfold(apply(rule, *proof.forget(rises.qed()))))
    proof.witness(sequence_limit(Lambda(n, _left)))
    proof.fix(eps)
    proof.assume()
    small, late = proof.derive(eps / 10 > 0), []
    for index, limit in zip((N, k), limits, strict=True):
        exists = apply(at(limit, eps / 10), small)
        late.append(proof.obtain(index, exists.conclusion.args[0](index), exists))
    proof.forget(*late)
    proof.let(i, If(N >= 0, N, 0) + If(k >= 0, k, 0))
    proof.witness(Lambda(n, _left)(i), Lambda(n, _right)(i))
    proof.by(bisection_brackets(n=i), *[at(each, index) for each in late for index in (i, i + 1)])


@theory.theorem(given=[upper_bound(S, b), S(x)], shows=x <= b)
def le_of_upper_bound(proof: Proof) -> None:
    """A member is at most any upper bound."""
    proof.use(at(proof.unfolded(upper_bound(S, b)), x))


bounded = theory.section(S(x), upper_bound(S, b))


@bounded.theorem(shows=Lambda(l, _LEAST)(supremum(S)))
def supremum_is_least_upper_bound(proof: Proof) -> None:
    """A set that has a member and an upper bound has a least upper bound."""
    bounds = le_of_upper_bound(), le_of_upper_bound(b=x - 1)
    exists = proof.use(exists_boundary_of_upper_bounds(a=x - 1, d=b - x + 1), *bounds)
    [boundary] = proof.forget(proof.obtain(l, _BOUNDARY, exists))
    proof.keep()

    def close_within(block: Proof, distance: Term) -> None:
        block.contradiction()
        pair = block.use(at(boundary, distance))
        inner = block.obtain(q, pair.conclusion.args[0](q), pair)
        block.obtain(r, inner.conclusion.args[0](r), inner)
        block.forget(pair, inner)

    with proof.claim(z <= l, fixing=[z], given=[S(z)]) as above:
        close_within(above, z - l)
        above.by(le_of_upper_bound(b=r, x=z))
    with proof.claim(l <= c, fixing=[c], given=[upper_bound(S, c)]) as least:
        close_within(least, l - c)
        least.suffices(upper_bound(S, q))
        show_body(least)
        least.fix(z)
        least.by(le_of_upper_bound(b=c, x=z))
    proof.have(upper_bound(S, l), upper_bound)
    chosen = proof.use(proof.choice(Choose(l, _LEAST), l))
    proof.rewrite(supremum)
    proof.by(chosen)


@bounded.theorem(shows=x <= supremum(S))
def le_supremum(proof: Proof) -> None:
    """No member exceeds the supremum."""
    proof.know(conjunct(proof.use(supremum_is_least_upper_bound()), 0))
    proof.use(le_of_upper_bound(b=supremum(S)))


@bounded.theorem(shows=supremum(S) <= b)
def supremum_le(proof: Proof) -> None:
    """The supremum exceeds no upper bound."""
    proof.use(at(conjunct(proof.use(supremum_is_least_upper_bound()), 1), b))


@theory.theorem(given=[S(x), c < supremum(S)], shows=Exists(y, And(S(y), c < y)))
def exists_gt_of_lt_supremum(proof: Proof) -> None:
    """Some member exceeds any number below the supremum."""
    proof.by(proof.derive(~upper_bound(S, c), supremum_le(b=c)), upper_bound, alone=True)


def passes_on(holds: Term, point: Term) -> Term:
    """Within [a, b], the property passes from just left of the point to it, and on to just right of it."""
    onward = And(Implies([point < x, holds(point)], holds(x)), Implies([x < point, holds(x)], holds(point)))
    return eventually(at_point(point), Lambda(x, Implies([a <= x, x <= b], onward)))


_LOCALLY = ForAll(z, Implies([a <= z, z <= b], passes_on(P, z)))


@theory.theorem(given=[a <= b, P(a), _LOCALLY], shows=P(b))
def real_induction(proof: Proof) -> None:
    """What holds at a, and near each point passes from left to right, holds at b.

    It passes to the supremum of the points where it holds, and would pass beyond, were that less than b.
    """
    [locally] = proof.forget(_LOCALLY)
    reached = Lambda(x, And(a <= x, x <= b, P(x)))
    proof.let(c, supremum(reached))
    proof.have(upper_bound(reached, b), upper_bound, alone=True)
    proof.have(And(a <= c, c <= b), le_supremum(S=reached, x=a), supremum_le(S=reached, x=a))
    radius = unfold(proof.use(at(locally, c)))
    found = proof.obtain(delta, radius.conclusion.args[0](delta), radius)
    [passes] = proof.forget(conjunct(found, 1))
    earlier = proof.use(exists_gt_of_lt_supremum(S=reached, x=a, c=c - delta))
    proof.obtain(z, earlier.conclusion.args[0](z), earlier)
    proof.forget(earlier)
    later = If(c + delta / 2 <= b, c + delta / 2, b)
    proof.by(*[fact for each in (z, later) for fact in (at(passes, each), le_supremum(S=reached, x=each))])
