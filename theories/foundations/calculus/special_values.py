"""Proved digits of Γ, of the gamma distribution function and of Φ.

The kernel knows none of these functions. Integration by parts turns the incomplete gamma function into a
series, whose remainder is bounded, and the part of Γ beyond a far point is bounded too. Those bounds are
elementary terms, which the `enclose` rule evaluates.

Main results: `lower_gamma_series_step`, `gamma_fn_between`; the tactics `enclosable` and `enclose_special`.
Reference: M. Abramowitz and I. Stegun, "Handbook of Mathematical Functions", 1964, section 6.5.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

from theories.prelude import *
from formal import kernel
from formal.render.text import text
from formal.tactics import derived
from formal.tactics.numerics import bounds
from theories.foundations.calculus import gamma
from theories.foundations.calculus.gamma import gamma_cdf, gamma_cdf_mono, gamma_fn, gamma_fn_le, gamma_fn_pos
from theories.foundations.calculus.gamma import lower_gamma, lower_gamma_bounds, lower_gamma_by_parts
from theories.foundations.calculus.gamma import lower_gamma_le_gamma_fn
from theories.foundations.calculus.normal import HALF, normal_cdf
from theories.foundations.calculus.powers import rpow, rpow_add, rpow_of_pos, rpow_one, rpow_pos

theory = Theory("Digits of the gamma function and its kin", uses=[gamma.theory])

#: The most terms of one series, and the largest shape, whose Γ has nearly as many bits as the kernel writes.
MOST_TERMS, MOST_SHAPE = 20_000, 5_000
#: A tail below 2^−MOST_TAIL_BITS is only bounded, since its digits would take thousands of terms.
MOST_TAIL_BITS = 1024


def held(value: Term, low: Term, high: Term) -> Term:
    """A term that equals the value if that lies between the bounds, and lies between them in any case."""
    return If(And(low <= value, value <= high), value, low)


def _factor(shape: Term, point: Term) -> Term:
    return exp(shape * ln(point) - point)


gamma_series = theory.definition(
    "gamma_series",
    [r, t],
    lower_gamma(r, t) / _factor(r, t),
    "The sum of the series 1/r + t/(r·(r + 1)) + t²/(r·(r + 1)·(r + 2)) + …",
    opaque=True,
)
_series = gamma_series(r, t)
positive = theory.section(r > 0, t > 0)


@positive.theorem(
    shows=And(
        lower_gamma(r, t) == _factor(r, t) * _series, _factor(r, t) == rpow(t, r) * exp(-t), _factor(r, t) > 0
    )
)
def lower_gamma_eq_series(proof: Proof) -> None:
    """The incomplete gamma function is t^r·e^(−t) times the series."""
    proof.use(exp_pos(x=r * ln(t) - t))
    series, factor, _ = proof.parts()
    series.by_algebra(gamma_series)
    factor.by(rpow_of_pos, exp_of_sum(z=r * ln(t) - t, x=r * ln(t), y=-t))


@theory.theorem(
    given=[Implies(And(r + 1 > 0, t > 0), gamma_series(r + 1, t) == y)],
    shows=Implies(And(r > 0, t > 0), _series == (1 + t * y) / r),
)
def lower_gamma_series_step(proof: Proof) -> None:
    """One term of the series, by Horner's rule. The conditions are carried along, so that steps chain."""
    proof.assume()
    rest = proof.derive(y == gamma_series(r + 1, t))
    proof.keep(r > 0, t > 0)
    lower, higher = (conjunct(proof.use(lower_gamma_eq_series(r=each)), 1) for each in (r, r + 1))
    proof.use(rpow_pos(x=t, y=r))
    proof.use(exp_pos(x=-t))
    raised = proof.have(
        rpow(t, r + 1) == rpow(t, r) * t, rpow_add(x=t, y=r, z=1), rpow_one(x=t), only=[t > 0]
    )
    parts = conjunct(proof.use(lower_gamma_by_parts()), 1)
    proof.keep(r > 0, t > 0, rpow(t, r) > 0, exp(-t) > 0)
    proof.by_algebra(rest, gamma_series, lower, higher, raised, parts)


@theory.theorem(
    given=[t < r], shows=Implies(And(r > 0, t > 0), _series == held(_series, real(0), 1 / (r - t)))
)
def lower_gamma_series_rest(proof: Proof) -> None:
    """Once r has passed t, a geometric series bounds what is left."""
    proof.assume()
    same, factor, sign = derived.split(proof.use(lower_gamma_eq_series()))
    small = proof.rewritten(proof.use(lower_gamma_bounds()), reverse(factor))
    proof.by(same, sign, conjunct(small, 2), conjunct(small, 3), only=[t < r])


_head, _tail = _factor(r, t) * y, _factor(r, t) / (t - r)


@positive.theorem(given=[t > r, _series == y], shows=gamma_fn(r) == held(gamma_fn(r), _head, _head + _tail))
def gamma_fn_between(proof: Proof) -> None:
    """Γ(r) is the integral up to a far point t, but for a small tail."""
    same, factor, _ = derived.split(proof.use(lower_gamma_eq_series()))
    above = proof.rewritten(proof.use(gamma_fn_le(a=t)), reverse(factor))
    proof.by(same, above, proof.use(lower_gamma_le_gamma_fn()), only=[_series == y])


@positive.theorem(given=[_series == y, gamma_fn(r) == c], shows=gamma_cdf(r, t) == _head / c)
def gamma_cdf_of_series(proof: Proof) -> None:
    """The distribution function, from the series and Γ."""
    proof.by(gamma_cdf, conjunct(proof.use(lower_gamma_eq_series()), 0))


@positive.theorem(
    given=[t > r, gamma_fn(r) == c], shows=gamma_cdf(r, t) == held(gamma_cdf(r, t), 1 - _tail / c, real(1))
)
def gamma_cdf_near_one(proof: Proof) -> None:
    """Far out, the distribution function is 1 but for the tail."""
    factor = conjunct(proof.use(lower_gamma_eq_series()), 1)
    above = proof.rewritten(proof.use(gamma_fn_le(a=t)), reverse(factor))
    proof.let(d, _tail)
    facts = above, proof.use(gamma_fn_pos()), conjunct(proof.use(gamma_cdf_mono(a=t, b=t)), 2)
    proof.by(gamma_cdf, *facts, only=[t > 0, d == _tail, gamma_fn(r) == c])


@theory.theorem(given=[t <= 0], shows=gamma_cdf(r, t) == 0)
def gamma_cdf_of_nonpos(proof: Proof) -> None:
    """Nothing lies below 0."""
    proof.by(gamma_cdf)


@theory.theorem(
    given=[r > 0, a <= t, t <= b, gamma_cdf(r, a) == x, gamma_cdf(r, b) == y],
    shows=gamma_cdf(r, t) == held(gamma_cdf(r, t), x, y),
)
def gamma_cdf_between(proof: Proof) -> None:
    """Bounds on the argument give bounds on the value."""
    proof.by(gamma_cdf_mono(b=t), gamma_cdf_mono(a=t))


_within = gamma_cdf(HALF, z * z / 2)


@theory.theorem(given=[z >= 0, _within == y], shows=normal_cdf(z) == (1 + y) / 2)
def normal_cdf_of_nonneg(proof: Proof) -> None:
    """Φ from 0 on."""
    proof.by(normal_cdf)


@theory.theorem(given=[z <= 0, _within == y], shows=normal_cdf(z) == (1 - y) / 2)
def normal_cdf_of_nonpos(proof: Proof) -> None:
    """Φ up to 0."""
    proof.by(normal_cdf, gamma_cdf)


@theory.theorem(given=[_within == y], shows=normal_cdf(z) == held(normal_cdf(z), (1 - y) / 2, (1 + y) / 2))
def normal_cdf_near_half(proof: Proof) -> None:
    """Bounds on Φ at an argument whose sign is not known."""
    proof.by(normal_cdf, gamma_cdf_mono(r=HALF, a=z * z / 2, b=z * z / 2))


def _ends(term: Term, bits: int) -> tuple[Fraction, Fraction]:
    return bounds(kernel.enclose(term, bits))


def _compared(claim: Term, bits: int) -> Theorem:
    """⊢ a comparison of two closed terms, from their enclosures."""
    if all(side.head == "number" for side in claim.args):
        return kernel.solve(claim)
    facts = [kernel.enclose(side, bits) for side in claim.args]
    (low, high), (other_low, other_high) = (map(real, bounds(each)) for each in facts)
    below = kernel.LT if claim.head is kernel.LT else kernel.LE
    rule = derived.evident(Implies([And(a <= x, x <= b), And(c <= y, y <= d), below(b, c)], below(x, y)))
    values = {x: claim.args[0], y: claim.args[1], a: low, b: high, c: other_low, d: other_high}
    return derived.apply(kernel.instantiate(rule, values), *facts, kernel.solve(below(high, other_low)))


def _applied(instance: Theorem, bits: int, *facts: Theorem) -> Theorem:
    """The conclusion of an instance, whose hypotheses are the facts and comparisons of closed terms."""
    ready, needed = {each.conclusion: each for each in facts}, instance.conclusion.args[0]
    parts = needed.args if needed.head is kernel.AND else (needed,)
    return derived.apply(instance, *[ready.get(each) or _compared(each, bits) for each in parts])


def _value(equation: Theorem) -> Term:
    return equation.conclusion.args[1]


def narrowed(equation: Theorem, bits: int) -> Theorem:
    """From ⊢ v = q, for a long closed term q, to ⊢ v = v held between two rationals."""
    value, closed = equation.conclusion.args
    enclosure = kernel.enclose(closed, bits)
    low, high = map(real, bounds(enclosure))
    rule = derived.evident(Implies([x == y, And(a <= y, y <= b)], x == held(x, a, b)))
    return derived.apply(
        kernel.instantiate(rule, {x: value, y: closed, a: low, b: high}), equation, enclosure
    )


def _size(term: Term, bits: int) -> float:
    """Roughly a term's value, within the range in which floats can plan a series."""
    return float(min(max(sum(_ends(term, bits)) / 2, Fraction(1, 10**300)), Fraction(10**300)))


def series_length(order: float, reach: float, bits: float) -> int:
    """After how many terms the series at this shape and point is so many bits below its largest term."""
    count, term, largest = 0, 0.0, 0.0  # the last two are logarithms to the base 2
    while (order + count < reach + 1 or term > largest - bits) and count <= MOST_TERMS:
        count += 1
        term += math.log2(reach) - math.log2(order + count)
        largest = max(largest, term)
    return count


def partial_series(shape: Term, point: Term, count: int) -> Theorem:
    """point < shape + count ⊢ (both are positive) ⟹ gamma_series(shape, point) = so many terms and a rest."""
    if count > MOST_TERMS:
        raise KernelError(f"the gamma series of shape {text(shape)} takes over {MOST_TERMS:,} terms")
    shapes = [shape]
    for _ in range(count):
        shapes.append(shapes[-1] + 1)
    last = lower_gamma_series_rest(r=shapes.pop(), t=point)
    found = kernel.modus_ponens(last, kernel.assume(last.conclusion.args[0]))
    for each in reversed(shapes):
        rest = found.conclusion.args[1].args[1]
        found = kernel.modus_ponens(
            kernel.instantiate(lower_gamma_series_step.theorem, {r: each, t: point, y: rest}), found
        )
    return found


def _summed(shape: Term, point: Term, bits: int) -> Theorem:
    """⊢ gamma_series(shape, point) = a closed term, with enough terms for so many bits."""
    found = partial_series(shape, point, series_length(_size(shape, bits), _size(point, bits), bits))
    (late,) = found.hypotheses
    return _applied(derived.cut(_compared(late, bits), found), bits)


def tail_bits(order: float, reach: float) -> float:
    """About how many bits of Γ lie before the point."""
    if reach <= order + 1:
        return 0
    return (math.lgamma(order) + reach - order * math.log(reach) + math.log(reach - order)) / math.log(2)


def _guarded(bits: int) -> int:
    return bits + 64  # against the rounding of thousands of terms, and of a large exponent


@lru_cache(maxsize=64)
def _gamma_fn(shape: Term, bits: int) -> Theorem:
    order = _size(shape, bits)
    if order > MOST_SHAPE:
        raise KernelError(f"a gamma function is enclosed up to {MOST_SHAPE:,}, and not at {text(shape)}")
    reach = math.ceil(order) + 2
    while tail_bits(order, reach) < bits:
        reach += 1 + reach // 50
    series = _summed(shape, real(reach), _guarded(bits))
    found = _applied(gamma_fn_between(r=shape, t=reach, y=_value(series)), _guarded(bits), series)
    return narrowed(found, _guarded(bits))


def _gamma_cdf(shape: Term, point: Term, bits: int) -> Theorem:
    low, high = _ends(point, _guarded(bits))
    if high <= 0:
        return _applied(gamma_cdf_of_nonpos(r=shape, t=point), _guarded(bits))
    if low <= 0:
        ends = [_gamma_cdf(shape, real(each), bits) for each in (low, high)]
        rule = gamma_cdf_between(r=shape, t=point, a=low, b=high, x=_value(ends[0]), y=_value(ends[1]))
        return _applied(rule, _guarded(bits), *ends, *derived.split(kernel.enclose(point, _guarded(bits))))
    tail = tail_bits(_size(shape, bits), _size(point, bits))
    if tail > MOST_TAIL_BITS:
        whole = _gamma_fn(shape, bits)
        found = _applied(gamma_cdf_near_one(r=shape, t=point, c=_value(whole)), _guarded(bits), whole)
        return narrowed(found, _guarded(bits + MOST_TAIL_BITS))
    bits += 64 * math.ceil(max(tail, 0) / 64)  # so that the complement has its digits too
    whole, series = _gamma_fn(shape, bits), _summed(shape, point, _guarded(bits))
    rule = gamma_cdf_of_series(r=shape, t=point, y=_value(series), c=_value(whole))
    return narrowed(_applied(rule, _guarded(bits), series, whole), _guarded(bits))


def _normal_cdf(point: Term, bits: int) -> Theorem:
    low, high = _ends(point, _guarded(bits))
    rule = normal_cdf_of_nonneg if low >= 0 else normal_cdf_of_nonpos if high <= 0 else normal_cdf_near_half
    within = _gamma_cdf(HALF, point * point / 2, bits)
    found = _applied(rule(z=point, y=_value(within)), _guarded(bits), within)
    return narrowed(found, _guarded(bits + MOST_TAIL_BITS + 64))


_SPECIAL: dict[object, Callable[..., Theorem]] = {
    gamma_fn: _gamma_fn,
    gamma_cdf: _gamma_cdf,
    normal_cdf: _normal_cdf,
}


def enclosable(term: Term, bits: int = 128) -> Theorem:
    """⊢ term = a term that the kernel's `enclose` and `count` rules can evaluate.

    Each value of `gamma_fn`, `gamma_cdf` or `normal_cdf` is held between two rationals, which agree to
    about so many bits. So do their distances from 1, unless those are below 2^−MOST_TAIL_BITS.

    >>> enclosable(gamma_fn(3), bits=8).conclusion.args[1].head is If
    True
    """
    done: dict[Term, Theorem] = {}
    for part in kernel.subterms(term):
        if not done.keys().isdisjoint(part.args):
            done[part] = derived.congruence(
                part, [done.get(each) or derived.reflexive(each) for each in part.args]
            )
        if part.head in _SPECIAL:
            inner = done.get(part) or derived.reflexive(part)
            arguments = _value(inner).args
            if part.head is not normal_cdf and _ends(arguments[0], _guarded(bits))[0] <= 0:
                raise KernelError(f"{text(part)} is unspecified, unless {text(part.args[0])} is positive")
            done[part] = derived.transitive(inner, _SPECIAL[part.head](*arguments, bits))
    return done.get(term) or derived.reflexive(term)


def enclose_special(term: Term, bits: int = 128) -> Theorem:
    """⊢ lower ≤ term ∧ term ≤ upper, for a closed term that may hold Γ, `gamma_cdf` and Φ.

    >>> [f"{float(each):.15f}" for each in bounds(enclose_special(gamma_fn(real("1.5"))))]
    ['0.886226925452758', '0.886226925452758']
    """
    equation = enclosable(term, bits)
    enclosure = kernel.enclose(_value(equation), _guarded(bits + MOST_TAIL_BITS + 64))
    low, high = map(real, bounds(enclosure))
    rule = derived.evident(Implies([x == y, And(a <= y, y <= b)], And(a <= x, x <= b)))
    values = {x: term, y: _value(equation), a: low, b: high}
    return derived.apply(kernel.instantiate(rule, values), equation, enclosure)
