"""Limits. A form of the function is proposed whose limit the rules give, and shown to agree nearby."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce

from formal import kernel as k
from formal.algebra.exp_polynomials import ExpPolynomial
from formal.algebra.rational_functions import NoNormalForm, product
from formal.tactics import Lambda, Term, Theorem, derived, exp, ln, real, to_real
from formal.tactics.syntax import replace, with_arguments
from formal.tools.claims.analytic.algebra import (
    as_real,
    atoms_of,
    canonical,
    constant,
    factors,
    fraction,
    having,
    mapped,
    parts,
    separated,
    varies,
)  # fmt: skip
from formal.tools.claims.analytic.calculus import InContext, slope_of
from formal.tools.claims.analytic.context import Context, Stuck
from formal.tools.claims.analytic.prover import DEAD_ENDS, show, simplified, use
from theories.claims import estimates
from theories.claims.ranges import range_prod, range_sum
from theories.foundations.calculus import decay, gamma, sequences
from theories.foundations.calculus.definitions import at_infinity, at_point, integral
from theories.foundations.calculus.limit_taking import take_limit
from theories.foundations.calculus.powers import rpow, sqrt
from theories.foundations.numbers import power

_DEPTH = 3


def _roots(body: Term, x: Term) -> list[Term]:
    """Where a linear factor of a denominator or a base is 0, and where an integral or a sum begins."""
    found = [each.args[1] for each in having([body], integral, range_sum, range_prod)]
    for part in parts(body):
        if part.head in (k.DIV, ln, rpow, sqrt, power):
            for factor, _ in factors(part.args[part.head is k.DIV])[1]:
                pieces = {each: weight for weight, each in separated(factor, x)}
                if x in pieces and real(1) in pieces and len(pieces) == 2:
                    found.append(canonical(-pieces[real(1)] / pieces[x]))
    return [k.to_term(each, k.REAL) for each in dict.fromkeys(found) if not varies(each, x)]


def far_out(context: Context, body: Term, x: Term) -> Term:
    """A point beyond which the body has no singularity that is easily seen."""
    late = [each for each in _roots(body, x) if not context.holds(each <= 0)]
    return canonical(
        reduce(k.ADD, [each if context.holds(each >= 0) else 1 + each * each for each in late], real(0))
    )


def around(context: Context, body: Term, x: Term, point: Term) -> tuple[Term, Term]:
    """The ends of an interval round the point, without another singularity that is easily seen."""
    gaps = [each - point for each in [*_roots(body, x), real(0)] if context.holds(each - point != 0)]
    radius = 1 / reduce(k.ADD, [1 / (each * each) for each in gaps], real(2))
    return point - radius, point + radius


def _by_logarithms(term: Term) -> Term:
    def change(part: Term) -> Term:
        if part.head in (rpow, power, sqrt):
            return exp(
                (real("1/2") if part.head is sqrt else k.to_term(part.args[1], k.REAL)) * ln(part.args[0])
            )
        return part

    return mapped(term, change)


def _tidy(term: Term) -> Term:
    return mapped(term, lambda e: with_arguments(e, [canonical(e.args[0])]) if e.head in (exp, ln) else e)


def _agreeing(context: Context, function: Term, found: Theorem, beyond: Term) -> Theorem:
    other, _, value = context.remember(found).conclusion.args
    if other is function:
        return found
    return use(context, estimates.tends_to_of_eq_beyond(f=function, g=other, l=value, b=beyond))


def as_monomial(inner: Context, term: Term, x: Term) -> tuple[Term, Term]:
    """c and y such that the term is c·x^y."""
    slope = slope_of(inner, Lambda(x, term), x).conclusion.args[2]
    degree = simplified(inner, x * slope / term, True)
    if varies(degree, x) or varies(size := simplified(inner, term / exp(degree * ln(x)), True), x):
        raise Stuck("this is no power of the variable")
    return size, degree


def _of_atom(context: Context, atom: Term, x: Term, depth: int) -> Theorem:
    """The limit at ∞ of a function of what grows as a power, or else of the function's argument."""
    inner = context.assuming(x > 0)
    options = []
    if atom.head is exp:
        options = [(decay.exp_decay(r=1), -atom.args[0]), (decay.inverse_tends_to_zero(c=1), 1 / atom)]
    elif atom.head is gamma.gamma_cdf:
        options = [(gamma.gamma_cdf_tends_to_one(r=atom.args[0]), atom.args[1])]
    for outer, growing in options:
        with suppress(*DEAD_ENDS):
            size, degree = as_monomial(inner, _by_logarithms(growing), x)
            g, _, value = context.remember(use(context, outer)).conclusion.args
            found = use(context, estimates.tends_to_along_power(g=g, l=value, c=size, y=degree))
            return _agreeing(context, Lambda(x, atom), found, real(0))
    if atom.head not in (exp, ln):
        raise Stuck("no rule gives this limit")
    return _at_infinity(context, Lambda(x, atom.args[0]), depth - 1)


def _divided(body: Term, x: Term) -> Iterator[Term]:
    """The quotient with both its sides divided by each term of the denominator, which may dominate."""

    def over(side: Term, divisor: Term) -> Term:
        terms = []
        for weight, part in separated(side, x):
            number, found = factors(part / divisor)
            each = [(f if n > 0 else exp(-f.args[0]) if f.head is exp else 1 / f) ** abs(n) for f, n in found]
            moving = [f for f in each if having([f], exp)]
            terms.append(
                product([weight, real(number), product(moving), *(f for f in each if not having([f], exp))])
            )
        return reduce(k.ADD, terms, real(0))

    above, below = fraction(body)
    for _, divisor in separated(below, x):
        yield over(above, divisor) / over(below, divisor)


def _at_infinity(context: Context, function: Term, depth: int) -> Theorem:
    with suppress(*DEAD_ENDS):
        return take_limit(InContext(context), function, at_infinity)
    if not depth:
        raise Stuck("no rule gives this limit")
    x = context.variable(k.REAL)
    beyond, written = far_out(context, function(x), x), _by_logarithms(function(x))
    normal = simplified(context.assuming(x > beyond), function(x), True, merged=False)
    for body in dict.fromkeys([normal, written]):
        known = []
        for atom in (each for each in atoms_of(body) if each.args and varies(each, x)):
            try:
                ExpPolynomial(atom, x)
            except NoNormalForm:
                with suppress(*DEAD_ENDS):
                    known.append(_of_atom(context, atom, x, depth))
        for form in dict.fromkeys([body, *_divided(body, x)]):
            with suppress(*DEAD_ENDS):
                found = take_limit(InContext(context, known), Lambda(x, form), at_infinity)
                return _agreeing(context, function, found, beyond)
    above, below = fraction(_tidy(k.substitute(written, {x: 1 / x})))
    near = context.remember(_by_slopes(context, Lambda(x, above), Lambda(x, below), real(0)))
    found = use(
        context, estimates.tends_to_along_inverse(g=near.conclusion.args[0], l=near.conclusion.args[2])
    )
    return _agreeing(context, function, found, beyond)


def _by_slopes(context: Context, above: Term, below: Term, point: Term) -> Theorem:
    first, second = (context.remember(slope_of(context, each, point)).conclusion for each in (above, below))
    return use(
        context, estimates.tends_to_of_slopes(f=above, g=below, a=point, l=first.args[2], m=second.args[2])
    )


def _by_lhopital(context: Context, above: Term, below: Term, point: Term, depth: int) -> Theorem:
    x = context.variable(k.REAL)
    if not depth or not all(context.is_plausible(each(point) == 0) for each in (above, below)):
        raise Stuck("no rule gives this limit")
    low, high = around(context, above(x) + below(x), x, point)
    inner = context.assuming(near := k.And(low < x, x < high))
    slopes = [slope_of(inner, each, x) for each in (above, below)]
    context.remember(k.generalise(x, k.discharge(near, derived.conjoin(*slopes))))
    rise, run = (Lambda(x, each.conclusion.args[2]) for each in slopes)
    found = context.remember(_at_point(context, Lambda(x, rise(x) / run(x)), point, depth - 1)).conclusion
    values = {"f": above, "g": below, "u": rise, "v": run, "a": point, "b": low, "c": high}
    return use(context, estimates.lhopital(**values, l=found.args[2]))


def _at_point(context: Context, function: Term, point: Term, depth: int = _DEPTH) -> Theorem:
    x = context.variable(k.REAL)
    with suppress(*DEAD_ENDS):
        return take_limit(InContext(context), function, at_point(point))
    if function(x).head is not k.DIV:
        raise Stuck("no rule gives this limit")
    above, below = (Lambda(x, each) for each in function(x).args)
    with suppress(*DEAD_ENDS):
        return _by_slopes(context, above, below, point)
    return _by_lhopital(context, above, below, point, depth)


def nearby(context: Context, body: Term, x: Term, approach: Term) -> Term:
    """That x is so near to what is approached that a limit depends on nothing else."""
    if approach is at_infinity:
        return x > far_out(context, body, x)
    low, high = around(context, body, x, approach.args[0])
    return k.And(low < x, x < high, x != approach.args[0])


def limit_of(context: Context, function: Term, approach: Term) -> Theorem:
    """⊢ the function tends to some closed form."""
    if approach is at_infinity:
        return _at_infinity(context, function, _DEPTH)
    (point,), x = approach.args, context.variable(k.REAL)
    with suppress(*DEAD_ENDS):
        return _at_point(context, function, point)
    near = nearby(context, function(x), x, approach)
    above, below = fraction(simplified(context.assuming(near), function(x), merged=False))
    other, _, value = context.remember(_at_point(context, Lambda(x, above / below), point)).conclusion.args
    ends = {"b": near.args[0].args[0], "c": near.args[1].args[1]}
    return use(context, estimates.tends_to_of_eq_around(f=function, g=other, a=point, l=value, **ends))


def late_indices(context: Context, sequence: Term) -> Term:
    """An index from which on the terms have no singularity that is easily seen."""
    n, x = context.variable(k.INT), context.variable(k.REAL)
    beyond = far_out(context, replace(sequence(n), {to_real(n): x}), x)
    if (value := constant(beyond)) is not None:
        return k.to_term(int(value) + 1)
    context.know(derived.instance(derived.evident(x < to_real(k.FLOOR(x)) + 1), {x: beyond}))
    return k.FLOOR(beyond) + 1


def limit_of_sequence(context: Context, sequence: Term) -> Theorem:
    """⊢ the sequence converges to some closed form."""
    n, x, start = context.variable(k.INT), context.variable(k.REAL), late_indices(context, sequence)
    inner = context.assuming(start <= n)
    same = context.methods.normalised(inner, sequence(n), closing=True)[1]
    closed = same.conclusion.args[1]
    try:
        found = take_limit(InContext(context), Lambda(n, closed))
    except DEAD_ENDS:
        written = _by_logarithms(closed if having([sequence(n)], range_sum, range_prod) else sequence(n))
        continued = mapped(written, lambda each: _continued(each, n, x))
        if varies(continued, n):
            raise
        along = context.remember(_at_infinity(context, Lambda(x, continued), _DEPTH)).conclusion
        found = use(context, sequences.converges_of_tends_to(f=along.args[0], l=along.args[2]))
    other, value = context.remember(found).conclusion.args
    agree = derived.transitive(show(inner, other(n) == closed), derived.symmetric(same))
    context.remember(k.generalise(n, k.discharge(start <= n, agree)))
    return use(context, sequences.converges_congr(s=other, u=sequence, l=value, N=start))


def _continued(part: Term, n: Term, x: Term) -> Term:
    return replace(as_real(part.args[0]), {to_real(n): x}) if part.head is k.TO_REAL else part
