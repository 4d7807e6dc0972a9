"""A density gives the probability of every Borel set, and not only that of an interval.

The sets S for which P(X ∈ S, X ≤ t) is the integral of the density over S include the rays, and are closed
under complements. They are closed under the union of two, since near each point its probability is squeezed
between those of known sets, and under countable unions by monotone convergence.

Main result: `prob_borel_of_pdf`.
"""

from theories.prelude import *
from formal.tactics.derived import apply
from theories.dynamic_diagrams import general_spares
from theories.dynamic_diagrams.convolution import slice_squeezed
from theories.dynamic_diagrams.failure_times import E, failed, lifetime
from theories.dynamic_diagrams.general_spares import cdf, lifetime_of_proper, slice_le_mass
from theories.dynamic_diagrams.reliability import nonneg_and_finite_of_proper, proper
from theories.foundations import borel, densities
from theories.foundations.borel import OUTSIDE, RAY, UNION, S, Ss, T, is_borel
from theories.foundations.calculus.control_algebra import around, by_remainders, on_parts, psi, rise, summed
from theories.foundations.calculus.controls import is_control, phi, u, v
from theories.foundations.calculus.definitions import FUNCTION, G, f
from theories.foundations.calculus.gauge import by_congruence, by_indefinite, has_gauge_integral
from theories.foundations.calculus.gauge import indefinite_integral, indefinite_linear, obtain_control
from theories.foundations.calculus.gauge import show_indefinite, slope_under
from theories.foundations.calculus.gauge_limits import chi, continuous_on_of_estimate
from theories.foundations.calculus.gauge_limits import indefinite_of_rising_limit
from theories.foundations.calculus.gauge_limits import indefinite_of_weighted_increments
from theories.foundations.calculus.integrals import H
from theories.foundations.calculus.limits import show_limit
from theories.foundations.calculus.steps import obtain_from, show_body
from theories.foundations.countable import exists_of_mem_big_union, mem_big_union
from theories.foundations.densities import has_pdf, indefinite_cdf
from theories.foundations.extended_reals import real_part
from theories.foundations.monotone_events import prob_tendsto_of_exhausts

theory = Theory("Densities on Borel sets", uses=[densities.theory, borel.theory, general_spares.theory])

J, K = Vars("J K", FUNCTION)
TIME_OF_FAILURE = real_part(X(omega))
NONNEGATIVE = ForAll(x, f(x) >= 0)


def falls_in(times: Term) -> Term:
    """The event that X lies in a set."""
    return p_space(p) & Lambda(omega, times(TIME_OF_FAILURE))


def share(event: Term) -> Term:
    """The function y ↦ P(event ∩ {X ≤ y})."""
    return Lambda(y, prob(p, failed(X, y) & event))


def restricted(times: Term) -> Term:
    """The density on a set, and 0 off it."""
    return Lambda(x, If(times(x), f(x), 0))


def _integrates(times: Term) -> Term:
    return And(
        is_event(falls_in(times)), indefinite_integral(share(falls_in(times)), restricted(times), 0, b)
    )


def _know(proof: Proof, found: Theorem) -> None:
    for index in (0, 1):
        proof.know(conjunct(found, index))


union_below = theory.recursive(
    "union_below",
    [Ss.sort, INT, REAL, BOOL],
    lambda below: [below(Ss, 0, x) == FALSE, below(Ss, n + 1, x) == Or(below(Ss, n, x), Ss(n, x))],
    "x is in one of the first n sets.",
)
_first = Lambda([n, x], union_below(Ss, n, x))


@theory.theorem(given=[n >= 0, i >= 0, i < n, Ss(i, x)], shows=_first(n, x))
def mem_union_below(proof: Proof) -> None:
    """A finite union holds each of its sets."""
    proof.by_induction(n)


@theory.theorem(given=[n >= 0, _first(n, x)], shows=UNION(x))
def mem_union_of_below(proof: Proof) -> None:
    """A finite union lies within the whole union."""
    _, step = proof.induct(n)
    last, _ = step.cases(Ss(n, x))
    last.witness(n)


_EITHER = Lambda(x, Or(S(x), T(x)))
_SQUEEZED = on_parts(
    And(
        rise(G) >= 0, rise(G) <= rise(K), rise(H) <= rise(K), rise(K) <= rise(J), rise(K) <= rise(G) + rise(H)
    )
)
_PARTS = [(G, restricted(S), phi), (H, restricted(T), psi), (J, f, chi)]


@theory.theorem(
    given=[*[indefinite_integral(each, slope, a, b) for each, slope, _ in _PARTS], _SQUEEZED],
    shows=indefinite_integral(K, restricted(_EITHER), a, b),
)
def indefinite_on_union(proof: Proof) -> None:
    """At a point of either set, K is squeezed between that set's integral and the whole; at any other point,
    between 0 and the sum of the two."""
    [squeezed] = proof.forget(_SQUEEZED)
    both_ways = at(squeezed, x, z), at(squeezed, z, x)
    for each, slope, control in _PARTS:
        obtain_control(proof, control, indefinite_integral(each, slope, a, b))
    two = summed(proof, phi, psi)
    whole = summed(proof, two, chi)
    continuous, local = show_indefinite(proof, whole)
    rule = continuous_on_of_estimate(f=J, g=J, H=K, c=1)
    with continuous.claim(rule.conclusion.args[0].args[-1]) as block:
        block.fix(z, x)
        block.by(*both_ways, alone=True)
    continuous.use(rule)
    first, second = (slope_under(local, *each, two, whole) for each in _PARTS[:2])
    total, nearby = slope_under(local, *_PARTS[2], whole), around(local)
    local.keep(a < z, z < b)
    pairs = (first, total), (second, total), (first, second)
    for case, pair in zip(local.cases(S(z), T(z), ~_EITHER(z)), pairs, strict=True):
        by_remainders(case, *pair, 1, nearby, *both_ways)


with_density = theory.section(prob_space(p), proper(p, X), has_pdf(p, X, f))
up_to_b = with_density.section(b >= 0)


def know_distribution(proof: Proof) -> None:
    """Know that X is a lifetime, whose distribution function integrates f on [0, b]."""
    proof.use(lifetime_of_proper())
    _know(proof, proof.use(indefinite_cdf()))


@up_to_b.theorem(shows=_integrates(RAY))
def pdf_on_ray(proof: Proof) -> None:
    """A ray puts a weight on the density that steps from 0 to 1."""
    know_distribution(proof)
    event, step = falls_in(RAY), Lambda(x, If(x > c, real(1), 0))
    same = proof.derive(event == p_space(p) - failed(X, c), fail_event, nonneg_and_finite_of_proper)
    proof.have(is_event(event), same)
    with proof.claim(is_control(step)) as block:
        show_body(block)
    rule = indefinite_of_weighted_increments(G=cdf(X), w=step, H=share(event), a=0)
    with proof.claim(rule.conclusion.args[0].args[-1]) as block:
        block.fix(u, v)
        block.assume()
        block.keep(prob_space(p), lifetime(p, X), proper(p, X), is_event(event), u <= v)
        bounds = (p_space(p), p_space(p)), (NOTHING, p_space(p)), (NOTHING, NOTHING)
        for case, (low, high) in zip(block.cases(u > c, And(u <= c, v > c), v <= c), bounds, strict=True):
            squeeze = slice_squeezed(Y=X, E=event, a=u, b=v, Low=low, High=high)
            case.use(squeeze, fail_event, nonneg_and_finite_of_proper)
    found = proof.use(rule)
    proof.keep(is_event(event))
    by_congruence(proof.parts()[1], found)


@up_to_b.theorem(given=[_integrates(S)], shows=_integrates(OUTSIDE))
def pdf_on_compl(proof: Proof) -> None:
    """What one set does not take of the density, its complement does."""
    know_distribution(proof)
    event, rest = falls_in(S), falls_in(OUTSIDE)
    found = proof.use(indefinite_linear(G=cdf(X), H=share(event), g=restricted(S), a=0, c=1, d=-1))
    proof.keep(prob_space(p), lifetime(p, X), is_event(event))
    proof.have(is_event(rest), proof.derive(rest == p_space(p) - event, alone=True))
    with proof.claim(share(rest)(y) == CDF(p, X, y) - share(event)(y), fixing=[y]) as block:
        same = block.derive(failed(X, y) & rest == failed(X, y) - event, fail_event, alone=True)
        block.by(same, prob_split(A=failed(X, y), B=event))
    by_congruence(proof.parts()[1], found)


@theory.theorem(
    given=[prob_space(p), lifetime(p, X), is_event(A), is_event(E)],
    shows=substitute(_SQUEEZED, {G: share(A), H: share(E), K: share(A | E), J: cdf(X)}),
)
def shares_of_union(proof: Proof) -> None:
    """Within a slice, a union is at least as likely as each event, and at most as likely as the two."""
    proof.fix(u, v)
    proof.assume()
    facts = [proof.use(slice_le_mass(Y=X, E=each)) for each in (A, A | E, A & E)]
    for each in (A, E):
        facts.append(proof.use(slice_squeezed(Y=X, Low=each, E=A | E, High=A | E, a=u, b=v)))
    for end in (u, v):
        one, other = failed(X, end) & A, failed(X, end) & E
        laws = one | other == failed(X, end) & (A | E), one & other == failed(X, end) & (A & E)
        union = proof.use(prob_union(A=one, B=other))
        facts.append(proof.rewritten(union, *[proof.derive(each, alone=True) for each in laws]))
    proof.by(*facts, alone=True)


@up_to_b.theorem(given=[_integrates(S), _integrates(T)], shows=_integrates(_EITHER))
def pdf_on_either(proof: Proof) -> None:
    """The density serves for the union of two sets for which it serves."""
    know_distribution(proof)
    first, second = falls_in(S), falls_in(T)
    proof.rewrite(proof.derive(falls_in(_EITHER) == first | second, alone=True))
    proof.have(is_event(first | second))
    proof.use(shares_of_union(A=first, E=second, a=0))
    shares = {"G": share(first), "H": share(second), "K": share(first | second)}
    proof.use(indefinite_on_union(**shares, J=cdf(X), a=0))


_EACH_SERVED = ForAll(n, Implies(n >= 0, _integrates(Ss(n))))


@up_to_b.theorem(given=[_EACH_SERVED, n >= 0], shows=_integrates(_first(n)))
def pdf_on_finite_union(proof: Proof) -> None:
    """So it does for a finite union; the empty one is the complement of a set and its complement."""
    none, more = proof.induct(n)
    none.use(pdf_on_ray(c=0))
    ray = substitute(RAY, {c: real(0)})
    none.use(pdf_on_compl(S=ray))
    whole = Lambda(x, Or(ray(x), ~ray(x)))
    none.use(pdf_on_either(S=ray, T=Lambda(x, ~ray(x))))
    _by_same_set(none, _first(0), Lambda(x, ~whole(x)), none.use(pdf_on_compl(S=whole)))
    more.have(_integrates(_first(n)))
    more.use(at(more.fact(_EACH_SERVED), n))
    either = more.use(pdf_on_either(S=_first(n), T=Ss(n)))
    _by_same_set(more, _first(n + 1), Lambda(x, Or(_first(n, x), Ss(n, x))), either)


@theory.theorem(given=[_integrates(S), T == S], shows=_integrates(T))
def pdf_on_equal(proof: Proof) -> None:
    """Equal sets are served alike."""
    proof.rewrite(proof.fact(T == S))


def _by_same_set(proof: Proof, wanted: Term, other: Term, found: Theorem) -> None:
    proof.know(apply(pdf_on_equal(S=other, T=wanted), found, proof.derive(wanted == other)))


@theory.theorem(shows=converges(Lambda(n, restricted(_first(n))(z)), restricted(UNION)(z)))
def restricted_converges(proof: Proof) -> None:
    """At each point, the density on the finite unions reaches that on the whole union."""
    show_limit(proof, eps)
    held, missed = proof.cases(UNION(z))
    held.obtain(i, And(i >= 0, Ss(i, z)))
    for case, start, fact in ((held, i + 1, mem_union_below), (missed, 0, mem_union_of_below)):
        case.witness(start)
        case.fix(n)
        case.by(fact(x=z))


@up_to_b.theorem(given=[NONNEGATIVE, _EACH_SERVED], shows=_integrates(UNION))
def pdf_on_union(proof: Proof) -> None:
    """The density serves for a countable union of sets for which it serves."""
    proof.use(lifetime_of_proper())
    with proof.claim(_integrates(_first(n)), fixing=[n], given=[n >= 0]) as finite:
        finite.use(pdf_on_finite_union())
    sign, whole, parts = proof.fact(NONNEGATIVE), falls_in(UNION), Lambda(n, falls_in(_first(n)))
    proof.keep(prob_space(p), lifetime(p, X), b >= 0)
    with proof.claim(is_event(parts(n)), fixing=[n], given=[n >= 0]) as events_:
        events_.know(conjunct(events_.use(at(finite.qed(), n)), 0))
    proof.use(big_union_is_event(F=parts))
    proof.forget(events_.qed())
    reached = Exists(n, And(n >= 0, member(omega, parts(n))))
    with proof.claim(reached, fixing=[omega], given=[member(omega, whole)]) as reaches:
        reaches.obtain(i, And(i >= 0, Ss(i, TIME_OF_FAILURE)))
        reaches.witness(i + 1)
    proof.forget(reaches.qed())
    within = mem_union_of_below(x=TIME_OF_FAILURE)
    with proof.claim(big_union(parts) == whole) as same:
        same.ext(omega)
        forward, backward = same.parts()
        forward.assume()
        obtain_from(forward, n, forward.use(exists_of_mem_big_union(F=parts)))
        forward.by(within)
        backward.assume()
        obtain_from(backward, n, backward.use(at(reaches.qed(), omega)))
        backward.use(mem_big_union(F=parts))
    proof.keep(prob_space(p), lifetime(p, X), b >= 0, proof.derive(is_event(whole)))
    rule = indefinite_of_rising_limit(
        Gs=Lambda(n, share(parts(n))),
        fs=Lambda(n, restricted(_first(n))),
        G=share(whole),
        f=restricted(UNION),
        a=0,
    )
    _, each, rising, integrands, integrals = rule.conclusion.args[0].args
    with proof.claim(integrals) as tend:
        tend.fix(y)
        tend.assume()
        exhausts = prob_tendsto_of_exhausts(F=Lambda(n, failed(X, y) & parts(n)), A=failed(X, y) & whole)
        _, are_events, grow, inner, all_reached = exhausts.conclusion.args[0].args
        with tend.claim(are_events) as block:
            block.fix(n)
            block.by(at(events_.qed(), n))
        with tend.claim(inner) as block:
            block.fix(n)
            block.assume()
            block.by(
                proof.derive(
                    ForAll(x, Implies([n >= 0, _first(n, x)], UNION(x))), mem_union_of_below, alone=True
                )
            )
        with tend.claim(all_reached) as block:
            block.fix(omega)
            block.assume()
            obtain_from(block, n, block.use(at(reaches.qed(), omega)))
            block.witness(n)
        tend.have(grow, alone=True)
        tend.use(exhausts)
    with proof.claim(each) as block:
        block.fix(n)
        block.assume()
        block.know(conjunct(block.use(at(finite.qed(), n)), 1))
    with proof.claim(integrands) as block:
        block.fix(z)
        block.by(restricted_converges(), alone=True)
    proof.have(rising, sign, alone=True)
    proof.use(rule)


@up_to_b.theorem(given=[NONNEGATIVE, is_borel(S)], shows=_integrates(S))
def pdf_on_borel(proof: Proof) -> None:
    """So the density serves for every Borel set."""
    induction = at(proof.unfolded(is_borel(S)), Lambda(T, _integrates(T)))
    rays, complements, unions = induction.conclusion.args[0].args
    with proof.claim(rays) as first:
        first.fix(c)
        first.use(pdf_on_ray())
    with proof.claim(complements) as second:
        second.fix(T)
        second.assume()
        second.use(pdf_on_compl(S=T))
    with proof.claim(unions) as third:
        third.fix(Ss)
        third.assume()
        third.use(pdf_on_union())
    proof.use(induction)


@up_to_b.theorem(
    given=[NONNEGATIVE, is_borel(S)], shows=has_gauge_integral(restricted(S), 0, b, share(falls_in(S))(b))
)
def prob_borel_of_pdf(proof: Proof) -> None:
    """The probability of failing by b, at a time in a Borel set, is the integral of the density over it."""
    know_distribution(proof)
    served = proof.use(pdf_on_borel())
    proof.keep(prob_space(p), lifetime(p, X), b >= 0, CDF(p, X, 0) == 0, conjunct(served, 0))
    proof.have(share(falls_in(S))(0) == 0, prob_mono(A=failed(X, 0) & falls_in(S), B=failed(X, 0)))
    by_indefinite(proof, conjunct(served, 1))
