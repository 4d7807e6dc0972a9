"""Integrals. An antiderivative is proposed and then differentiated; for all n, induction helps."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce

from formal import kernel as k
from formal.algebra.exp_polynomials import ExpPolynomial
from formal.algebra.rational_functions import NoNormalForm, product
from formal.tactics import Lambda, Term, Theorem, derived, exp, ln, real
from formal.tools.claims.analytic import oracle
from formal.tools.claims.analytic.algebra import (
    atoms_of,
    canonical,
    factors,
    having,
    mapped,
    separated,
    varies,
)
from formal.tools.claims.analytic.calculus import InContext, slope_of
from formal.tools.claims.analytic.context import Context, Stuck
from formal.tools.claims.analytic.induction import first_values, induct
from formal.tools.claims.analytic.limits import as_monomial, limit_of
from formal.tools.claims.analytic.prover import DEAD_ENDS, show, simplified, use
from theories.claims.ranges import range_prod, range_sum
from theories.foundations.calculus import gamma, improper, integrals
from theories.foundations.calculus.definitions import at_infinity, has_integral, has_integral_to_infinity
from theories.foundations.calculus.integration import integrate, integrate_to_infinity
from theories.foundations.calculus.powers import rpow
from theories.foundations.calculus.steps import restate
from theories.foundations.numbers import power


def _by_substitution(inner: Context, part: Term, x: Term) -> Term:
    """A constant multiple of a candidate whose derivative is a constant multiple of the integrand."""
    found = [each for each, _ in factors(part)[1] if varies(each, x)]
    exponentials = [each for each in found if each.head is exp]
    candidates = [power(each.args[0], each.args[1] + 1) for each in found if each.head is power]
    candidates += [*exponentials, product(exponentials), x * part]
    candidates += [
        option
        for each in found
        if each.head not in (exp, power)
        for option in (ln(each), ln(-each), 1 / each, each * part)
    ]
    for candidate in dict.fromkeys(candidates):
        with suppress(*DEAD_ENDS):
            slope = slope_of(inner, Lambda(x, candidate), x).conclusion.args[2]
            if not varies(weight := simplified(inner, part / slope), x):
                return weight * candidate
    raise Stuck("no substitution gives an antiderivative")


def _by_gamma(inner: Context, part: Term, x: Term) -> Term:
    """For a power of x times exp(−c·x^y), by the distribution function of the gamma law."""
    for atom in (each for each in atoms_of(part) if each.head is exp and varies(each, x)):
        with suppress(*DEAD_ENDS):
            count = next(n for each, n in factors(part)[1] if each is atom)
            size, degree = as_monomial(inner, -count * atom.args[0], x)
            weight, raised = as_monomial(inner, simplified(inner, part / atom**count, True, merged=False), x)
            shape = canonical((raised + 1) / degree)
            whole = weight * gamma.gamma_fn(shape) / (degree * rpow(size, shape))
            return whole * gamma.gamma_cdf(shape, size * (x if degree is real(1) else rpow(x, degree)))
    raise Stuck("this is no gamma integral")


def _of_part(inner: Context, part: Term, x: Term) -> Term:
    with suppress(NoNormalForm):
        return ExpPolynomial(part, x).antiderivative()
    with suppress(Stuck):
        return _by_substitution(inner, part, x)
    return _by_gamma(inner, part, x)


def _with_powers(term: Term, x: Term) -> Term:
    """exp(y·ln(u)) as u^y, which is continuous where u is 0 too."""

    def change(part: Term) -> Term:
        if part.head is not exp or not varies(part, x):
            return part
        pairs = separated(part.args[0], x)
        if not any(each.head is ln for _, each in pairs):
            return part
        return product(rpow(each.args[0], c) if each.head is ln else exp(c * each) for c, each in pairs)

    return mapped(term, change)


def _antiderivatives(inner: Context, integrand: Term, x: Term) -> Iterator[Term]:
    with suppress(NoNormalForm):
        yield ExpPolynomial(integrand, x).antiderivative()
    for logarithms in (False, True):
        body = simplified(inner, integrand, logarithms, merged=False)
        with suppress(*DEAD_ENDS):
            yield reduce(k.ADD, [c * _of_part(inner, part, x) for c, part in separated(body, x)], real(0))
        with suppress(*DEAD_ENDS):
            yield _by_substitution(inner, body, x)
        if any(varies(each, x) for each in having([body], power, range_sum, range_prod)):
            return
        if not having([body], rpow, gamma.gamma_fn) and (
            logarithms or body is simplified(inner, integrand, True, False)
        ):
            yield oracle.antiderivative(body, x, inner.budget)
            return


def _of_gamma_laws(context: Context, antiderivative: Term) -> list[Theorem]:
    t, found = context.variable(k.REAL), []
    for each in having([antiderivative], gamma.gamma_cdf):
        shape = each.args[0]
        found.append(k.generalise(t, use(context, gamma.continuous_gamma_cdf(r=shape, t=t))))
        slope = use(context.assuming(t > 0), gamma.derivative_gamma_cdf(r=shape, t=t))
        found.append(k.generalise(t, k.discharge(t > 0, slope)))
    return found


def inside(x: Term, ends: tuple[Term, ...]) -> Term:
    return k.And(ends[0] < x, x < ends[1]) if ends[1:] else ends[0] < x


def _directly(context: Context, function: Term, *ends: Term) -> Theorem:
    x = context.variable(k.REAL)
    for proposal in _antiderivatives(context.assuming(inside(x, ends)), function(x), x):
        with suppress(*DEAD_ENDS):
            primitive = Lambda(x, _with_powers(proposal, x))
            known = _of_gamma_laws(context, primitive(x))
            if ends[1:]:
                return integrate(
                    InContext(context, known), function, ends[0], ends[1], antiderivative=primitive
                )
            known.append(limit_of(context, primitive, at_infinity))
            return integrate_to_infinity(
                InContext(context, known), function, ends[0], antiderivative=primitive
            )
    raise Stuck("no antiderivative was found")


def _by_differences(context: Context, function: Term, n: Term, start: Term, *ends: Term) -> Theorem:
    """The integral at the first n, plus those of the differences from each n to the next."""
    x, i = context.variable(k.REAL), context.variable(k.INT)
    has = has_integral if ends[1:] else has_integral_to_infinity
    laws = (
        (integrals.has_integral_add, integrals.has_integral_congr)
        if ends[1:]
        else (improper.has_integral_to_infinity_add, improper.has_integral_to_infinity_congr)
    )
    places = dict(zip("ab", ends, strict=False))

    def at(value: Term) -> Term:
        return k.substitute(function, {n: value})

    first = _directly(context, at(start), *ends)
    gap = Lambda(x, at(i)(x) - at(i - 1)(x))
    each = _directly(context.assuming(start + 1 <= i), gap, *ends)
    every = k.generalise(i, k.discharge(start + 1 <= i, each))
    gains = Lambda(i, simplified(context.assuming(start + 1 <= i), each.conclusion.args[-1], True))
    claim = has(function, *ends, first.conclusion.args[-1] + range_sum(gains, start + 1, n))

    def prove(inner: Context, goal: Term, value: Term) -> Theorem:
        found = first
        if value is not start:
            earlier, gain = k.substitute(claim, {n: value.args[0]}), use(inner, derived.at(every, value))
            new, size = inner.remember(gain).conclusion.args[0], gain.conclusion.args[-1]
            both = use(inner, laws[0](f=earlier.args[0], g=new, l=earlier.args[-1], m=size, **places))
            total = inner.remember(both).conclusion
            found = use(inner, laws[1](f=total.args[0], g=goal.args[0], l=total.args[-1], **places))
        return restate(found, -1, show(inner, found.conclusion.args[-1] == goal.args[-1]))

    return induct(context, n, start, claim, prove)


def integral_of(context: Context, function: Term, *ends: Term) -> Theorem:
    """⊢ the integral between the ends, or from the one end to ∞, exists and is some closed form."""
    with suppress(*DEAD_ENDS):
        return _directly(context, function, *ends)
    for n in (each for each in k.free_variables(function) if each.sort is k.INT):
        for start in dict.fromkeys([k.to_term(0), *first_values(context, n)]):
            if context.holds(start <= n) and not any(varies(each, n) for each in ends):
                with suppress(*DEAD_ENDS):
                    return _by_differences(context, function, n, start, *ends)
    raise Stuck("no antiderivative was found")
