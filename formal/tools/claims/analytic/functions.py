"""Rewrite rules for exp, ln, powers, factorials and Γ. Each gives an equation, if it applies."""

from __future__ import annotations

from fractions import Fraction
from math import floor
from typing import TYPE_CHECKING

import flint

from formal import kernel as k
from formal.algebra.rational_functions import operands, product
from formal.tactics import Term, Theorem, Vars, derived, exp, ln, real, to_real
from formal.tactics.syntax import with_arguments
from formal.tools.claims.analytic.algebra import (
    as_integer,
    as_real,
    atoms_of,
    canonical,
    canonical_integer,
    constant,
    factors,
    field_of,
    offset,
    polynomial_part,
    unmerged,
)  # fmt: skip
from formal.tools.claims.analytic.context import Context, schema
from formal.tools.claims.analytic.prover import identity, use
from theories.claims.binomials import binomial_factorial, binomial_step, factorial_step, one_power
from theories.claims.estimates import ln_div
from theories.claims.ranges import power_step, range_prod, range_prod_exp
from theories.claims.steps import unfolded
from theories.fault_trees.voting import binomial, binomial_eq_zero
from theories.foundations.axioms import exp_ln
from theories.foundations.calculus import gamma, powers, sums
from theories.foundations.exponential import exp_of_opposite, exp_of_sum, exp_zero, ln_exp, ln_mul, ln_one

if TYPE_CHECKING:
    from formal.tools.claims.analytic.normal_form import Normaliser

MOST_STEPS = 200
_a, _b, _c = Vars("a b c", k.REAL)


def with_first(context: Context, term: Term, new: Term) -> Theorem | None:
    """⊢ f(old, …) = f(new, …), where the two are equal by algebra; None if they are the same."""
    if new is term.args[0]:
        return None
    return derived.congruence(term, [context.ring(term.args[0], new), *map(derived.reflexive, term.args[1:])])


def _tidied(context: Context, term: Term) -> Theorem | None:
    """The function of its last argument in canonical form, with the exponentials in that taken apart."""
    old, new = term.args[-1], unmerged(term.args[-1])
    same = None if new is old else identity(context, old, new)
    return same and derived.congruence(term, [*map(derived.reflexive, term.args[:-1]), same])


def then(first: Theorem | None, second: Theorem | None) -> Theorem | None:
    return derived.transitive(first, second) if first and second else second


def of_exp(form: Normaliser, term: Term) -> Theorem | None:
    """exp(0) is 1, and whole multiples of ln(x) leave the exponent as powers of x."""
    context, (exponent,) = form.context, term.args
    field = field_of(exponent)
    ratio = field.ratio(exponent)
    if not ratio:
        return then(with_first(context, term, real(0)), exp_zero.theorem)
    for part, count in polynomial_part(field, ratio):
        if (
            part.head is ln
            and 0 < abs(floor(count)) < MOST_STEPS
            and (once := context.granted(exp_ln(x=part.args[0])))
        ):
            if count < 0:
                once = derived.apply(
                    exp_of_opposite(z=-part, x=part, a=part.args[0]), derived.reflexive(-part), once
                )
            step = once.conclusion.args[0].args[0]
            rest = canonical(exponent - step)
            apart = k.modus_ponens(
                exp_of_sum(z=exponent, x=rest, y=step), context.ring(exponent, rest + step)
            )
            return then(
                apart, derived.congruence(apart.conclusion.args[1], [derived.reflexive(exp(rest)), once])
            )
    return _tidied(context, term)


def signed_factors(context: Context, term: Term, strict: bool) -> tuple[list[Term], list[Term]] | None:
    """The factors above and below the bar, each signed to be positive (or not negative)."""
    number, found = factors(term)
    sides: tuple[list[Term], list[Term]] = ([], [])
    for factor, count in found:
        options = (factor, canonical(-factor))
        chosen = next((each for each in options if context.holds(each > 0 if strict else each >= 0)), None)
        if chosen is None:
            return None
        number *= 1 if chosen is factor else Fraction(-1) ** count
        sides[count < 0].extend([chosen] * abs(count))
    if number <= 0:
        return None
    for side, whole in zip(sides, number.as_integer_ratio(), strict=True):
        primes = flint.fmpz(whole).factor() if whole < 2**64 else [(whole, 1)]
        side.extend(real(int(prime)) for prime, count in primes for _ in range(count))
    return sides


def of_ln(form: Normaliser, term: Term) -> Theorem | None:
    """The logarithm of a product is taken apart, as far as the signs of its factors are known."""
    context, (argument,) = form.context, term.args
    if argument is real(1) or argument.head is exp:
        return ln_exp(x=argument.args[0]) if argument.args else ln_one.theorem
    if argument.head is range_prod:
        factor, first, last = argument.args
        index = context.variable(k.INT)
        rule = range_prod_exp(s=factor, u=k.Lambda(index, ln(factor(index))), K=first, N=last)
        return derived.congruence(term, [use(context, rule)])
    if argument.head in (sums.power, powers.sqrt) and (explicit := by_logarithm(context, argument)):
        return derived.congruence(term, [explicit])
    sides = signed_factors(context, argument, strict=True)
    if sides is None or (len(sides[0]) < 2 and not sides[1]):
        return with_first(context, term, canonical(argument))
    above, below = sides
    lemma, x, y = (
        (ln_div, product(above), product(below)) if below else (ln_mul, product(above[1:]), above[0])
    )
    return then(with_first(context, term, x / y if below else x * y), context.granted(lemma(x=x, y=y)))


def by_logarithm(context: Context, term: Term) -> Theorem | None:
    """A root or a natural power of a positive base, as an exponential."""
    base = term.args[0]
    if not (undone := context.granted(exp_ln(x=base))):
        return None
    if term.head is powers.sqrt:
        return then(unfolded(term), context.granted(powers.rpow_of_pos(x=base, y=real("1/2"))))
    raised = derived.congruence(term, [derived.symmetric(undone), derived.reflexive(term.args[1])])
    return then(raised, context.granted(sums.power_exp(x=ln(base), n=term.args[1])))


def of_rpow(form: Normaliser, term: Term) -> Theorem | None:
    """A real power is an exponential, unless its base may be 0."""
    context, (base, exponent) = form.context, term.args
    if constant(exponent) == 0:
        same = derived.congruence(term, [derived.reflexive(base), context.ring(exponent, real(0))])
        return then(same, powers.rpow_zero(x=base))
    if constant(base) == 0:
        return then(with_first(context, term, real(0)), context.granted(powers.zero_rpow(y=exponent)))
    return context.granted(powers.rpow_of_pos(x=base, y=exponent))


def of_sqrt(form: Normaliser, term: Term) -> Theorem | None:
    explicit = by_logarithm(form.context, term) if form.logarithms else None
    return explicit or with_first(form.context, term, canonical(term.args[0]))


def _apart_by_form(base: Term) -> tuple[Term, Term] | None:
    """Two factors of a monomial, whatever their signs are."""
    number, found = factors(base)
    if any(count < 0 or operands(each) for each, count in found):
        return None
    first, *rest = [real(number)] * (number != 1) + [each for each, count in found for _ in range(count)] or [
        base
    ]
    return (first, product(rest)) if rest else None


def of_power(form: Normaliser, term: Term) -> Theorem | None:
    """A power is taken apart by its base's factors and its exponent's terms."""
    context, (base, count) = form.context, term.args
    if count.head == "number":
        if not 0 <= count.data <= MOST_STEPS:
            return None
        return context.granted(power_step(x=base, n=count)) if count.data else unfolded(term)
    if base is real(1) or base.head is exp:
        return context.granted(sums.power_exp(x=base.args[0], n=count) if base.args else one_power(n=count))
    if form.logarithms and (explicit := by_logarithm(context, term)):
        return explicit
    sides = signed_factors(context, base, strict=False)
    if sides and len(sides[0]) > 1 and not sides[1]:
        x, y = product(sides[0][1:]), sides[0][0]
        return then(with_first(context, term, x * y), context.granted(sums.power_mul(x=x, y=y, n=count)))
    if atoms_of(base) and not sides and (pair := _apart_by_form(base)):
        rule = sums.power_mul(x=pair[0], y=pair[1], n=count)
        return then(with_first(context, term, pair[0] * pair[1]), context.granted(rule))
    plain = unmerged(base)
    if len(atoms_of(plain)) < len(atoms_of(base)) and (same := identity(context, base, plain)):
        return derived.congruence(term, [same, derived.reflexive(count)])
    if tidier := with_first(context, term, canonical(base)):
        return tidier
    if form.is_above_lowest((term.head, base), count) or constant(base) == 0:
        return context.granted(power_step(x=base, n=count))
    for part in k.free_variables(count):
        rest = canonical_integer(count - part)
        if part not in k.free_variables(offset(rest)[0]) or canonical_integer(rest - part) is k.to_term(0):
            apart = (
                context.granted(sums.power_add(x=base, m=rest, n=part)) if k.free_variables(rest) else None
            )
            if apart:
                same = derived.congruence(term, [derived.reflexive(base), k.ring(count, rest + part)])
                return then(same, apart)
    return None


def of_factorial(form: Normaliser, term: Term) -> Theorem | None:
    (count,) = term.args
    if count is k.to_term(0):
        return unfolded(term)
    is_small = count.head == "number" and count.data <= MOST_STEPS
    lowers = is_small or form.is_above_lowest((term.head,), count)
    return form.context.granted(factorial_step(n=count)) if lowers else None


def of_gamma(form: Normaliser, term: Term) -> Theorem | None:
    """Γ of an integer is a factorial, and Γ(x + 1) is x·Γ(x)."""
    context, argument = form.context, canonical(term.args[0])
    if (whole := as_integer(argument)) is not None:
        count = canonical_integer(whole - 1)
        if found := context.granted(gamma.gamma_fn_factorial(n=count)):
            return then(with_first(context, term, to_real(count) + 1), found)
    lower = canonical(argument - 1)
    if 1 <= offset(argument)[1] <= MOST_STEPS and (found := context.granted(gamma.gamma_fn_succ(r=lower))):
        return then(with_first(context, term, lower + 1), found)
    return with_first(context, term, argument)


def of_gamma_cdf(form: Normaliser, term: Term) -> Theorem | None:
    shape, time = term.args
    if constant(time) != 0:
        return _tidied(form.context, term)
    context = form.context
    facts = [context.granted(gamma.gamma_cdf_of_nonneg(r=shape, t=0))]
    facts += [context.granted(each(r=shape)) for each in (gamma.lower_gamma_zero, gamma.gamma_fn_pos)]
    same = derived.congruence(term, [derived.reflexive(shape), context.ring(time, real(0))])
    return then(same, context.solve(same.conclusion.args[1] == 0, list(filter(None, facts))))


def of_conversion(form: Normaliser, term: Term) -> Theorem | None:
    """An integer becomes a real at its leaves, and a binomial coefficient outside a sum a quotient."""
    context, (whole,) = form.context, term.args
    if whole.head is not binomial:
        return None if as_real(whole) is term else k.ring(term, as_real(whole))
    top, bottom = whole.args
    if any(each.data.startswith("′") for each in k.free_variables(bottom)):
        return None
    if found := context.granted(binomial_factorial(n=top, k=bottom)):
        below, above = found.conclusion.args[0].args[1], found.conclusion.args[1]
        rule = k.IMPLIES(k.And(_a * _b == _c, _b != 0), _a == _c / _b)
        return schema(rule, {_a: term, _b: below, _c: above}, found, context.require(below != 0))
    if zero := context.granted(binomial_eq_zero(n=top, k=bottom)):
        return derived.congruence(term, [zero])
    if form.is_above_lowest((binomial,), top) and (
        step := context.granted(binomial_step(n=top - 1, k=bottom))
    ):
        same = derived.congruence(whole, [k.ring(top, top - 1 + 1), derived.reflexive(bottom)])
        return then(derived.congruence(with_arguments(term, [whole]), [same]), step)
    return None
