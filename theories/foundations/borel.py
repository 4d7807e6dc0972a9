"""Borel sets of reals, and measurable functions.

Main definitions: `is_borel`, `is_measurable`.
Main results: `is_borel_of_open`, `is_measurable_of_continuous`, `is_measurable_by_cases`.
Reference: P. Billingsley, "Probability and Measure", third edition, 1995, sections 2 and 13.
"""

from functools import partial

from theories.prelude import *
from formal.tactics.derived import apply
from theories.foundations import countable
from theories.foundations.calculus import limits
from theories.foundations.calculus.definitions import at_point, continuous_at, eventually, g, h
from theories.foundations.calculus.limits import eventually_gt_of_tends_to
from theories.foundations.calculus.steps import obtain_from, restate, show_body, unfold
from theories.foundations.countable import exists_rational_between

theory = Theory("Borel sets", uses=[countable.theory, limits.theory])

S, T = Vars("S T", Set(REAL))
Ss, Cover, Family = Var("Ss", Fun(INT, S.sort)), Var("Cover", Fun(REAL, S.sort)), Var("Family", Set(S.sort))
u, v = Vars("u v", REAL)
RAY, OUTSIDE, UNION = Lambda(x, x > c), Lambda(x, ~S(x)), Lambda(x, Exists(n, And(n >= 0, Ss(n, x))))
_CLOSED = [
    ForAll(c, Family(RAY)),
    ForAll(S, Implies(Family(S), Family(OUTSIDE))),
    ForAll(Ss, Implies(ForAll(n, Implies(n >= 0, Family(Ss(n)))), Family(UNION))),
]

is_borel = theory.definition(
    "is_borel",
    [S],
    ForAll(Family, Implies(_CLOSED, Family(S))),
    "The set is in every family with the rays (c, ∞) that is closed under complements and countable unions.",
)


def above(function: Term, level: Term) -> Term:
    """The set where a function exceeds a level."""
    return Lambda(x, function(x) > level)


is_measurable = theory.definition(
    "is_measurable", [h], ForAll(c, is_borel(above(h, c))), "The function exceeds each level on a Borel set."
)


def _in_any_family(proof: Proof) -> list[Theorem]:
    """Take any closed family; return the three ways in which it is closed."""
    show_body(proof)
    proof.fix(Family)
    proof.assume()
    return proof.forget(*_CLOSED)


@theory.theorem(shows=is_borel(RAY))
def is_borel_ray(proof: Proof) -> None:
    """A ray is a Borel set."""
    rays, _, _ = _in_any_family(proof)
    proof.know(at(rays, c))


@theory.theorem(given=[is_borel(S)], shows=is_borel(OUTSIDE))
def is_borel_compl(proof: Proof) -> None:
    """So is the complement of a Borel set."""
    closed = _in_any_family(proof)
    proof.use(at(proof.unfolded(is_borel(S)), Family), *closed)
    proof.use(at(closed[1], S))


_EACH_BOREL = ForAll(n, Implies(n >= 0, is_borel(Ss(n))))


@theory.theorem(given=[_EACH_BOREL], shows=is_borel(UNION))
def is_borel_union(proof: Proof) -> None:
    """So is a countable union of Borel sets."""
    [each] = proof.forget(_EACH_BOREL)
    closed = _in_any_family(proof)
    with proof.claim(Family(Ss(n)), fixing=[n], given=[n >= 0]) as block:
        block.use(at(unfold(block.use(at(each, n))), Family), *closed)
    proof.use(at(closed[2], Ss))


def same_members(proof: Proof, found: Theorem) -> Proof:
    """Close an `is_borel` from that of another set; return the proof that any x is in both or in neither."""
    equal = proof.subproof(found.conclusion.args[0] == proof.goal.args[0])
    equal.ext(x)
    proof.close(lambda: restate(found, 0, equal.qed()))
    return equal


@theory.theorem(given=[is_borel(S), is_borel(T)], shows=is_borel(Lambda(x, Or(S(x), T(x)))))
def is_borel_or(proof: Proof) -> None:
    """The union of two Borel sets is one."""
    forward, backward = same_members(proof, proof.use(is_borel_union(Ss=Lambda(n, If(n == 0, S, T))))).parts()
    obtain_from(forward, n, forward.assume())
    backward.assume()
    backward.witness(If(S(x), 0, 1))


@theory.theorem(given=[is_borel(S), is_borel(T)], shows=is_borel(Lambda(x, And(S(x), ~T(x)))))
def is_borel_diff(proof: Proof) -> None:
    """The difference of two Borel sets is one."""
    proof.use(is_borel_compl())
    either = proof.use(is_borel_or(S=OUTSIDE)).conclusion.args[0]
    same_members(proof, proof.use(is_borel_compl(S=either))).by(alone=True)


@theory.theorem(shows=is_borel(Lambda(x, And(a < x, x <= b))))
def is_borel_interval(proof: Proof) -> None:
    """An interval (a, b] is a Borel set."""
    first, second = (proof.know(is_borel_ray(c=end)).conclusion.args[0] for end in (a, b))
    same_members(proof, proof.use(is_borel_diff(S=first, T=second))).by(alone=True)


def _covered_between(low: Term, high: Term) -> Term:
    return And(low < high, ForAll(q, Implies([low < q, q < high], Cover(q, x))))


_COVERS = [
    ForAll(q, is_borel(Cover(q))),
    ForAll([q, x], Implies(Cover(q, x), S(x))),
    ForAll(x, Implies(S(x), Exists([a, b], _covered_between(a, b)))),
]


@theory.theorem(given=_COVERS, shows=is_borel(S))
def is_borel_of_open_cover(proof: Proof) -> None:
    """A union of Borel sets Cover(q) is one, if the rational q are enough to make it up."""
    each, within, covered = proof.forget(*_COVERS)
    signed = Lambda([k, i], Lambda(x, Or(Cover(i / k, x), Cover(-i / k, x))))
    row = Lambda(k, substitute(UNION, {Ss: signed(k)}))
    with proof.claim(is_borel(row(k)), fixing=[k], given=[k >= 0]) as rows:
        with rows.claim(is_borel(signed(k, i)), fixing=[i], given=[i >= 0]) as block:
            block.use(is_borel_or(S=Cover(i / k), T=Cover(-i / k)), at(each, i / k), at(each, -i / k))
        rows.use(is_borel_union(Ss=signed(k)))
    found = proof.use(is_borel_union(Ss=row))
    proof.keep()
    forward, backward = same_members(proof, found).parts()
    obtain_from(forward, i, conjunct(obtain_from(forward, k, forward.assume()), 1))
    forward.by(at(within, i / k, x), at(within, -i / k, x))
    backward.assume()
    between = obtain_from(backward, b, obtain_from(backward, a, backward.use(at(covered, x))))
    obtain_from(backward, i, obtain_from(backward, k, backward.use(exists_rational_between())))
    backward.use(at(backward.forget(conjunct(between, 1))[0], i / k))
    backward.witness(k)
    backward.parts()[1].witness(If(i >= 0, i, -i))


def _by_cover(proof: Proof, cover: Term) -> tuple[Proof, Proof, Proof]:
    """The proofs that Cover(q) is a Borel set, that it lies in the set, and that any x of it is covered."""
    rule = is_borel_of_open_cover(Cover=cover, S=proof.goal.args[0])
    proof.reduce(rule.conclusion.args[0], partial(apply, rule))
    each, within, covered = proof.parts()
    each.fix(q)
    within.fix(q, x)
    within.assume()
    covered.fix(x)
    covered.assume()
    return each, within, covered


_OPEN = ForAll(z, Implies(S(z), eventually(at_point(z), S)))
_reaches = Lambda([u, v], And(u < v, ForAll(y, Implies([u < y, y <= v], S(y)))))


def _radius(proof: Proof, is_open: Theorem) -> Theorem:
    """Let δ be so small that the open set holds all points that near to x."""
    return proof.forget(conjunct(obtain_from(proof, delta, unfold(proof.use(at(is_open, x)))), 1))[0]


@theory.theorem(given=[_OPEN], shows=is_borel(_reaches(u)))
def is_borel_reach(proof: Proof) -> None:
    """The points that can be reached from u without leaving an open set make up a Borel set."""
    [is_open] = proof.forget(_OPEN)
    each, _, covered = _by_cover(proof, Lambda([q, x], And(u < x, x <= q, _reaches(u, q))))
    for case, end in zip(each.cases(_reaches(u, q)), (q, u), strict=True):
        same_members(case, is_borel_interval(a=u, b=end))
    covered.use(at(covered.fact(_reaches(u, x).args[1]), x))
    nearby = _radius(covered, is_open)
    covered.witness(x, x + delta)
    _, further = covered.parts()
    further.fix(q)
    further.assume()
    further.have(_reaches(u, q), nearby)


@theory.theorem(given=[_OPEN], shows=is_borel(S))
def is_borel_of_open(proof: Proof) -> None:
    """An open set is a Borel set."""
    [is_open] = proof.forget(_OPEN)
    each, within, covered = _by_cover(proof, _reaches)
    each.use(is_borel_reach(u=q), is_open)
    within.use(at(within.fact(_reaches(q, x).args[1]), x))
    nearby = _radius(covered, is_open)
    covered.witness(x - delta, x)
    covered.by(nearby)


@theory.theorem(given=[ForAll(x, continuous_at(h, x))], shows=is_measurable(h))
def is_measurable_of_continuous(proof: Proof) -> None:
    """A continuous function is measurable."""
    [continuous] = proof.forget(ForAll(x, continuous_at(h, x)))
    show_body(proof)
    proof.fix(c)
    with proof.claim(eventually(at_point(z), above(h, c)), fixing=[z], given=[h(z) > c]) as block:
        block.use(eventually_gt_of_tends_to(f=h, F=at_point(z), l=h(z), m=c), unfold(at(continuous, z)))
    proof.use(is_borel_of_open(S=above(h, c)))


@theory.theorem(shows=is_measurable(Lambda(x, d)))
def is_measurable_const(proof: Proof) -> None:
    """A constant is measurable."""
    show_body(proof)
    proof.fix(c)
    nothing = proof.know(is_borel_interval(a=0, b=0))
    whole, none = proof.cases(d > c)
    same_members(whole, whole.use(is_borel_compl(S=nothing.conclusion.args[0])))
    same_members(none, nothing)


@theory.theorem(
    given=[is_borel(S), is_measurable(g), is_measurable(h)],
    shows=is_measurable(Lambda(x, If(S(x), g(x), h(x)))),
)
def is_measurable_by_cases(proof: Proof) -> None:
    """A function that is made of measurable pieces is measurable."""
    show_body(proof)
    proof.fix(c)
    proof.use(is_borel_compl())
    pieces = []
    for function, elsewhere in ((g, OUTSIDE), (h, S)):
        proof.know(at(proof.unfolded(is_measurable(function)), c))
        pieces.append(proof.use(is_borel_diff(S=above(function, c), T=elsewhere)).conclusion.args[0])
    same_members(proof, proof.use(is_borel_or(S=pieces[0], T=pieces[1]))).by(alone=True)
